//! `rotaplan sweep`.

use super::Exit;

/// Show the ranges of a value over which each plan is best
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("sweep is not available yet")
}
