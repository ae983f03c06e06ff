//! `rotaplan roll-out`.

use std::path::PathBuf;

use anyhow::bail;
use jiff::civil::Date;

use super::effort::Effort;
use super::input::Input;
use super::{Exit, output};
use crate::cycle::rollout::{MOST_WEEKS, RollOut, USUAL_PRICE};
use crate::cycle::{self, Model, Solution};
use crate::files::{BadFile, Opened};
use crate::scenario::{Money, Roster};
use crate::values::typed;

/// Repeat the cycle in the rota, for solve or the planner to repair around leave
///
/// The cycle saved in the file is used as it stands. If none is saved, one is designed first.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The first day, such as 2027-01-04
    #[arg(long, value_name = "DATE", value_parser = typed::option::<Date>)]
    from: Date,
    /// How many weeks, up to 53
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=i64::from(MOST_WEEKS)))]
    weeks: u16,
    /// The points for each day on which someone does not work their row's shift
    #[arg(long, value_name = "AMOUNT", default_value_t = USUAL_PRICE, value_parser = typed::option::<Money>)]
    price: Money,
    /// The RON file to save the plan to
    #[arg(long, value_name = "FILE")]
    save: PathBuf,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let Opened { mut scenario, text, .. } = args.input.open()?;
    let Some(cycle) = &mut scenario.cycle else {
        bail!(
            BadFile::new("there is no cycle to roll out", "design one in the planner's Cycle view")
                .in_file(&args.input.file)
        );
    };
    if Model::new(cycle).saved_plan().is_none() {
        let Solution { model, designs, notes, .. } = cycle::solve(cycle, &args.effort.budget());
        if !designs[0].score.rank.holds() {
            output::note(&format!("rotaplan: nothing was rolled out. {}", notes.join(". ")));
            return Ok(Exit::FallsShort);
        }
        model.save_plan(&designs[0].plan, cycle);
    }
    let roll_out: RollOut = RollOut { price: args.price, ..RollOut::of_weeks(args.from, args.weeks) };
    let roster: Roster =
        roll_out.apply(cycle, scenario.roster.take()).map_err(|it| BadFile::from(&it).in_file(&args.input.file))?;
    let people: usize = cycle.groups.iter().flat_map(|group| &group.people).map(Vec::len).sum();
    let summary: String = format!("Rolled out from {} to {}; people on rows: {people}", roster.starts, roster.ends());
    scenario.roster = Some(roster);
    output::save("roll-out", &args.input.file, &args.save, &scenario, &text)?;
    output::print(&summary).map(|()| Exit::Holds)
}
