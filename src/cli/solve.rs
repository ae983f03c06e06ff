//! `rotaplan solve`.

use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::{Duration, Instant};

use anyhow::bail;

use super::effort::Effort;
use super::input::Input;
use super::output::{self, Style};
use super::report::{self, Outcome, Sections};
use super::{Exit, cycle_report, progress};
use crate::explain::futile::futile_rules;
use crate::files::export::Rota;
use crate::files::plans::JsonPlans;
use crate::files::{self, BadFile, Opened};
use crate::headcount;
use crate::jobs::default_change_cost;
use crate::roster::model::Model;
use crate::roster::{self, Method, Plan, Request, Solution, Start, Warm};
use crate::scenario::{Assignment, Money, Roster, Scenario, Settings};
use crate::sizing;
use crate::solving::Budget;
use crate::values::typed;

/// What scoring and printing take for each cell of a plan, with a margin. Saving takes twice as much again.
const FINISHING_A_CELL: Duration = Duration::from_micros(2);
const FINISHING: Duration = Duration::from_millis(3);

/// Find the best plans, and print them with their costs
///
/// A plan saved in the file is a first guess. Ctrl-C ends the search and prints the best so far.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
    /// How to search for the rota; docs/developers/methods.md lists the choices
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: Method,
    /// Repair the rota of an earlier --json result
    #[arg(long, value_name = "PLAN.json")]
    start_from: Option<PathBuf>,
    /// The price of each person's day that a repair changes. Without --start-from, repairs the saved rota
    /// [default: as in the planner]
    #[arg(long, value_name = "AMOUNT", value_parser = typed::option::<Money>)]
    change_cost: Option<Money>,
    /// Ignore the saved rota
    #[arg(long, conflicts_with_all = ["start_from", "change_cost"])]
    afresh: bool,
    /// Also save the result, with any --set, to this RON file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let mut opened: Opened = args.input.open()?;
    let style: Style = if args.json { Style::Json } else { Style::Text };
    let budget: Budget = args.effort.budget();
    let roster: Option<(Model, Start)> = args.prepare(&opened)?;
    let scenario: &mut Scenario = &mut opened.scenario;
    let mut sections: Sections = Sections::default();
    if let Some(section) = &mut scenario.headcount {
        let solutions: Vec<headcount::Solution> = headcount::solve_roles(section);
        sections.headcount = Some(report::headcount(section, &solutions, true, &scenario.settings, style)?);
        (0..).zip(solutions).for_each(|(role, solution)| section.role_mut(role).plan = Some(solution.staff));
    }
    if let Some(cycle) = &mut scenario.cycle {
        let share: Budget = shortened(&budget, |left| if roster.is_some() { left / 2 } else { FINISHING });
        let solved = progress::showing(&args.effort, |_| cycle_report::solve(cycle, &share, style));
        sections.cycle = Some(solved?);
    }
    if let Some((section, (model, start))) = scenario.roster.as_mut().zip(roster) {
        let change_cost: Option<Money> =
            if let Start::Repair { change_cost, .. } = start { Some(change_cost) } else { None };
        let solution: Solution = args.search(&model, start, &budget, &scenario.settings)?;
        let Solution { plan, score, status, bound, must_give_way, changes, .. } = solution;
        let outcome: Outcome = Outcome { status, bound, must_give_way, changes, change_cost };
        if args.save.is_some() {
            section.plan = Some(model.assignments(&plan));
        }
        let rota = Rota::new(section, &scenario.settings, model, plan, score);
        sections.roster = Some(report::roster(&rota, Some(outcome), style)?);
    }
    if sections.is_empty() {
        let remedy: &str = "add a headcount, roster or cycle section, or open it in the planner";
        bail!(BadFile::new("there is nothing to plan", remedy).in_file(&args.input.file));
    }
    // Plans that could not be saved are still printed.
    let saved: Result<(), BadFile> = args.save.iter().try_for_each(|path| save(&opened, &args.input.file, path));
    let exit: Exit = sections.print(&opened.scenario.name, style)?;
    Ok(saved.map(|()| exit)?)
}

/// What no plan can do is said as soon as a first plan falls short, so no one need wait for the search to end.
fn warn_of_shortfalls(model: &Model) {
    const SHOWN: usize = 5;
    let shortfalls: Vec<String> = sizing::shortfalls(model);
    shortfalls.iter().take(SHOWN).for_each(|words| output::note(&format!("rotaplan: {words}")));
    if shortfalls.len() > SHOWN {
        output::note(&format!("rotaplan: and {} more; rotaplan size lists them all", shortfalls.len() - SHOWN));
    }
}

impl Args {
    /// Reads all that the roster needs, so that bad input is refused before any search.
    fn prepare(&self, opened: &Opened) -> anyhow::Result<Option<(Model, Start)>> {
        let is_repair: bool = self.start_from.is_some() || self.change_cost.is_some();
        let Some(roster) = &opened.scenario.roster else {
            return if is_repair { bail!("only a rota can be repaired, and the file has none") } else { Ok(None) };
        };
        let model: Model = Model::new(roster).map_err(|invalid| opened.locate(&invalid).in_file(&self.input.file))?;
        futile_rules(&model).iter().for_each(|line| output::note(line));
        let earlier: Option<Plan> = match &self.start_from {
            Some(path) => Some(earlier_plan(path, roster, &model).map_err(|bad| bad.in_file(path))?),
            None => roster.plan.as_ref().filter(|_| !self.afresh).map(|saved| model.plan_from(saved)),
        };
        let start: Start = match (earlier, is_repair) {
            (Some(plan), true) => {
                let asked: Option<Money> = self.change_cost.or(roster.change_cost);
                Start::Repair { plan, change_cost: asked.unwrap_or_else(|| default_change_cost(&model)) }
            }
            (Some(plan), false) => Start::Guess(plan),
            (None, true) => bail!("--change-cost needs a plan to repair; save one in the file, or add --start-from"),
            (None, false) => Start::Afresh,
        };
        Ok(Some((model, start)))
    }

    fn search(&self, model: &Model, start: Start, budget: &Budget, settings: &Settings) -> anyhow::Result<Solution> {
        let cells: u32 = (model.people.len() * model.days()) as u32;
        let finishing: Duration = FINISHING + FINISHING_A_CELL * cells * if self.save.is_some() { 3 } else { 1 };
        let request: Request = Request { start, budget: shortened(budget, |_| finishing) };
        let warned: Once = Once::new();
        let warn = |solution: &Solution| {
            if !solution.score.rank.holds() {
                warned.call_once(|| warn_of_shortfalls(model));
            }
        };
        let solution: Solution = progress::showing(&self.effort, |say| {
            roster::solve_by(self.method, model, &request, &mut Warm::default(), &|better| {
                warn(better);
                say(report::brief(better, settings))
            })
            .map_err(anyhow::Error::msg)
        })?;
        warn(&solution);
        Ok(solution)
    }
}

/// Takes `kept(time left)` off the deadline, but never more than half of what is left.
fn shortened(budget: &Budget, kept: impl FnOnce(Duration) -> Duration) -> Budget {
    let earlier = |deadline: Instant| {
        let left: Duration = deadline.saturating_duration_since(Instant::now());
        deadline - kept(left).min(left / 2)
    };
    Budget { deadline: budget.deadline.map(earlier), ..budget.clone() }
}

/// People and shifts may have gone since the plan was made, so what no longer fits is only remarked on.
fn earlier_plan(path: &Path, roster: &Roster, model: &Model) -> Result<Plan, BadFile> {
    let text: String = files::read_text(path)?;
    let result: JsonPlans = JsonPlans::read(&text)?;
    let assignments: Vec<Assignment> = (result.assignments(roster.starts))
        .ok_or_else(|| BadFile::new("there are no assignments in it", "give what solve --json printed for a roster"))?;
    let plan: Plan = model.plan_from(&assignments);
    if let Err(bad) = result.check(&text, roster, &assignments).map_err(|bad| bad.in_file(path)) {
        if plan.rows.iter().flatten().all(Option::is_none) {
            return Err(bad);
        }
        output::note(&format!("rotaplan: not all of the earlier plan fits, and the rest is used: {bad:#}"));
    }
    Ok(plan)
}

pub fn save(opened: &Opened, source: &Path, target: &Path) -> Result<(), BadFile> {
    if files::is_same_file(source, target) && files::read_text(source)? != opened.text {
        return Err(BadFile::new("not saved: the file changed during the search", "solve it again").in_file(target));
    }
    output::save("solve", source, target, &opened.scenario, &opened.text)
}
