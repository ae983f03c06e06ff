//! `rotaplan size`.

use super::Exit;

/// Find how many people the work needs
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("size is not available yet")
}
