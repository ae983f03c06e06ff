//! `rotaplan cover`.

use super::Exit;

/// Find who can stand in for someone
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("cover is not available yet")
}
