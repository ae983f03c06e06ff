//! `rotaplan export`.

use super::Exit;

/// Write the plan as a spreadsheet, a page or calendars
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Exit> {
    anyhow::bail!("export is not available yet")
}
