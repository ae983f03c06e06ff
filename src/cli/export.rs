//! `rotaplan export`.

use std::path::PathBuf;

use anyhow::bail;
use jiff::civil::Date;

use super::{Exit, effort::Effort, import::save_back, input::Input, output, progress, report};
use crate::files::export::{self, Costs, Format, Plans};
use crate::files::{self, Opened, display::printable, session::StateFolder};
use crate::roster::{self, Request, Solution, Start, Warm, model::Model};
use crate::scenario::Scenario;
use crate::values::typed;

/// Write the plan as a spreadsheet, a page, calendars or a table for payroll, or list what changed
///
/// Writes the plan saved in FILE as it stands. If none is saved, one is found first.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// What to write
    format: Format,
    #[command(flatten)]
    input: Input,
    /// The file to write, or the folder for calendars [default: beside FILE; changes are printed]
    #[arg(long, short = 'o', value_name = "PATH")]
    to: Option<PathBuf>,
    /// Leave out costs and wages, for the copy on the wall
    #[arg(long)]
    no_costs: bool,
    /// Then record the plan in FILE as published, so that later changes are counted from it
    #[arg(long, conflicts_with_all = ["set", "variant"])]
    publish: bool,
    /// With --publish: publish only up to this day, and leave the later ones a draft
    #[arg(long, value_name = "DATE", requires = "publish", value_parser = typed::option::<Date>)]
    until: Option<Date>,
    /// For html: fit the week that has this date, or with no date the whole plan, on one page with no costs
    #[arg(long, value_name = "DATE")]
    one_page: Option<Option<Date>>,
    /// For payroll: only these days of the plan, such as "4 Jan to 10 Jan"
    #[arg(long, value_name = "DATES", conflicts_with = "publish")]
    days: Option<String>,
    #[command(flatten)]
    effort: Effort,
}

pub fn plan_if_need_be(scenario: &mut Scenario, effort: &Effort) -> anyhow::Result<()> {
    let Some(section) = scenario.roster.as_mut().filter(|section| section.plan.is_none()) else { return Ok(()) };
    let model: Model = Model::new(section)?;
    let request: Request = Request { start: Start::Afresh, budget: effort.budget() };
    let solution: Solution = progress::showing(effort, |say| {
        roster::solve(&model, &request, &mut Warm::default(), &|better| say(report::brief(better, &scenario.settings)))
    });
    section.plan = Some(model.assignments(&solution.plan));
    output::note(
        "note: No plan was saved, so one was found now. Save one with solve --save to get the same plan each time",
    );
    Ok(())
}

pub fn tell_what_gave_way(plans: &Plans) -> Exit {
    let holds: bool = plans.breaches().is_empty();
    plans.verdict().iter().filter(|_| !holds).for_each(|line| output::note(&printable(line)));
    Exit::holds_if(holds)
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Opened = args.input.open()?;
    let target: PathBuf = args.to.clone().unwrap_or_else(|| args.format.usual_path(&args.input.file));
    if files::is_same_file(&target, &args.input.file) {
        bail!("--to names the scenario itself; choose another file");
    }
    if args.publish && opened.scenario.roster.is_none() {
        bail!("only a roster can be published, and the file has none");
    }
    if args.one_page.is_some() && args.format != Format::Html {
        bail!("--one-page is for a printed page; export html, or leave it out");
    }
    if let Some((until, roster)) = args.until.zip(opened.scenario.roster.as_ref()).filter(|it| it.0 < it.1.starts) {
        bail!("--until is {until}, before the plan starts on {}; give one of its days", roster.starts);
    }
    let mut scenario: Scenario = opened.scenario.clone();
    plan_if_need_be(&mut scenario, &args.effort)?;
    if let Some((days, roster)) = args.days.as_ref().zip(scenario.roster.as_mut()) {
        if args.format != Format::Payroll {
            bail!("--days is for the payroll sheet; export payroll, or leave it out");
        }
        let days = typed::days(days, roster.starts).map_err(|why| anyhow::anyhow!("--days: {why}"))?;
        *roster = roster.on_days(days)?;
    }
    let mut plans: Plans = Plans::of(&scenario, if args.no_costs { Costs::Hidden } else { Costs::Shown })?;
    if let Some(week) = args.one_page {
        plans.fit_on_one_page(week)?;
    }
    let is_first_publication: bool =
        args.publish && scenario.roster.as_ref().is_some_and(|roster| roster.published.is_none());
    match args.format {
        Format::Changes if is_first_publication => {}
        Format::Changes if args.to.is_none() => output::print(&plans.changes()?)?,
        format => {
            let own = plans.output(&StateFolder::of_user(), format, Some(&args.input.file));
            plans
                .export(format, &target)?
                .write(&own)?
                .iter()
                .for_each(|note| output::note(&format!("note: {}", printable(note))));
            output::note(&format!("Wrote {}", printable(&target.to_string_lossy())));
        }
    }
    let exit = tell_what_gave_way(&plans);
    if let Some(roster) = scenario.roster.as_mut().filter(|_| args.publish) {
        export::publish(roster, &opened.scenario.settings, crate::values::today(), args.until)?;
        save_back(&args.input.file, &opened, &scenario)?;
        output::note("The plan is recorded as published.");
    }
    Ok(exit)
}
