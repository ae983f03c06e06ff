//! `rotaplan why`.

use super::Exit;

/// Explain a cell of the plan, or a shortfall
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("why is not available yet")
}
