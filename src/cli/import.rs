//! `rotaplan import`.

use super::Exit;

/// Merge a spreadsheet or a calendar into a scenario
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("import is not available yet")
}
