//! `rotaplan bench`.

use super::Exit;

/// Measure the solver on benchmark files
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("bench is not available yet")
}
