//! `rotaplan leave`.

use super::input::Input;
use super::{Exit, output};
use crate::files::{BadFile, Opened};
use crate::year::leave::{Calendar, MOST_WEEKS, Room, USUAL_WEEKS, Week};

/// Show how many of each role can be on leave in each week
///
/// Beside each figure is the leave that is approved, and the leave that is asked for.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// How many weeks to show, from the rota's first
    #[arg(long, value_name = "N", default_value_t = USUAL_WEEKS, value_parser = clap::value_parser!(u16).range(1..=i64::from(MOST_WEEKS)))]
    weeks: u16,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Opened = args.input.open()?;
    let no_roster =
        || BadFile::new("there is no rota", "add one, in the planner's Rota view").in_file(&args.input.file);
    let calendar: Calendar = Calendar::of(
        opened.scenario.roster.as_ref().ok_or_else(no_roster)?,
        opened.scenario.headcount.as_ref(),
        args.weeks,
    )
    .map_err(|invalid| opened.locate(&invalid).in_file(&args.input.file))?;
    if args.json {
        output::print_json(&calendar)?;
    } else {
        let headings =
            ["Week of".to_owned()].into_iter().chain(calendar.weeks[0].roles.iter().map(|room| room.role.to_string()));
        let row = |week: &Week| {
            [week.starts.strftime("%e %b %Y").to_string()]
                .into_iter()
                .chain(week.roles.iter().map(Room::figures))
                .collect()
        };
        let rows: Vec<Vec<String>> = [headings.collect()].into_iter().chain(calendar.weeks.iter().map(row)).collect();
        let legend = calendar.legend();
        output::print(&format!("{legend}\n\n{}", output::table(&rows, usize::MAX)))?;
    }
    Ok(Exit::holds_if(!calendar.weeks.iter().flat_map(|week| &week.roles).any(Room::is_over)))
}
