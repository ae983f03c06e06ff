//! `rotaplan compare`.

use super::Exit;

/// Compare scenarios side by side
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("compare is not available yet")
}
