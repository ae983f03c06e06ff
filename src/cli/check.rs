//! `rotaplan check`.

use std::path::{Path, PathBuf};

use anyhow::bail;

use super::input::Input;
use super::output::Style;
use super::report::{self, Sections};
use super::{Exit, cycle_report};
use crate::explain::futile::futile_rules;
use crate::files::export::Rota;
use crate::files::import::{self, Kind, Options};
use crate::files::plans::{self, JsonPlans};
use crate::files::{self, BadFile, Opened};
use crate::headcount;
use crate::roster::Plan;
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::scenario::{Assignment, Cycle, Heads, Preset, Roster, Scenario};

/// Cost a plan as it stands, and list each gap and broken rule
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// A --json result, or a rota kept in a spreadsheet [default: the plans saved in FILE]
    plan: Option<PathBuf>,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: Options,
}

/// The plans to score. A cycle's is kept in its section.
#[derive(Default)]
struct Given {
    /// By role.
    staff: Option<Vec<Vec<Heads>>>,
    assignments: Option<Vec<Assignment>>,
    cycle: Option<Cycle>,
    /// In place of the scenario's own, where the plan came with leave or people.
    roster: Option<Roster>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Opened = args.input.open()?;
    let scenario: &Scenario = &opened.scenario;
    let style: Style = if args.json { Style::Json } else { Style::Text };
    let model: Option<Model> = (scenario.roster.as_ref().map(Model::new).transpose())
        .map_err(|invalid| opened.locate(&invalid).in_file(&args.input.file))?;
    model.iter().flat_map(futile_rules).for_each(|line| super::output::note(&line));
    for preset in scenario.roster.iter().flat_map(Preset::outdated_in) {
        let remedy = "to bring them up to date, add that preset again in the planner's Rules";
        super::output::note(&format!(
            "the rules are from an earlier form of the preset {:?}, since corrected; {remedy}",
            preset.name
        ));
    }
    let source: &Path = args.plan.as_ref().unwrap_or(&args.input.file);
    let given: Given = match &args.plan {
        Some(path) => Given::in_file(path, scenario, &args.options)?,
        None => Given::saved(&opened).map_err(|bad| bad.in_file(source))?,
    };

    let mut sections: Sections = Sections::default();
    if let Some((section, staff)) = scenario.headcount.as_ref().zip(given.staff) {
        let each = staff.into_iter().chain(std::iter::repeat(Vec::new()));
        let plans: Vec<_> =
            section.roles().zip(each).map(|(role, staff)| headcount::Solution::given(role, staff)).collect();
        sections.headcount = Some(report::headcount(section, &plans, false, &scenario.settings, style)?);
    }
    let (roster, model) = match &given.roster {
        Some(own) => (Some(own), Some(Model::new(own)?)),
        None => (scenario.roster.as_ref(), model),
    };
    if let (Some(roster), Some(model), Some(assignments)) = (roster, model, given.assignments) {
        let plan: Plan = model.plan_from(&assignments);
        let score: Score = score(&model, &plan);
        sections.roster =
            Some(report::roster(&Rota::new(roster, &scenario.settings, model, plan, score), None, style)?);
    }
    if let Some(cycle) = &given.cycle {
        sections.cycle = cycle_report::check(cycle, style)?;
    }
    if sections.is_empty() {
        let remedy: &str = "save one in the planner or with solve --save, or name a plan after the scenario";
        bail!(BadFile::new("there is no plan in it for this scenario", remedy).in_file(source));
    }
    sections.print(&scenario.name, style)
}

impl Given {
    fn saved(opened: &Opened) -> Result<Self, BadFile> {
        let Scenario { headcount, roster, cycle, .. } = &opened.scenario;
        if let Some(roster @ Roster { plan: Some(plan), .. }) = roster {
            plans::check(roster, plan, "roster.plan").map_err(|invalid| opened.locate(&invalid))?;
        }
        Ok(Self {
            staff: headcount.as_ref().and_then(|section| section.roles().map(|role| role.plan.clone()).collect()),
            assignments: roster.as_ref().and_then(|section| section.plan.clone()),
            cycle: cycle.clone(),
            roster: None,
        })
    }

    fn in_file(path: &Path, scenario: &Scenario, options: &Options) -> anyhow::Result<Self> {
        let bytes: Vec<u8> = files::read_bytes(path)?;
        match files::text::decode(&bytes) {
            Ok(text) if JsonPlans::recognises(&text) => {
                Ok(Self::in_json(&text, scenario).map_err(|bad| bad.in_file(path))?)
            }
            _ => Self::in_table(path, &bytes, scenario, options),
        }
    }

    /// The table is the whole plan. Its leave, and anyone whom it adds, count in the score.
    fn in_table(path: &Path, bytes: &[u8], scenario: &Scenario, options: &Options) -> anyhow::Result<Self> {
        let mut unplanned: Scenario = scenario.clone();
        unplanned.roster.iter_mut().for_each(|roster| roster.plan = None);
        let read = |source: &_, answers: &_| import::import(&unplanned, source, Kind::Rota, answers);
        let roster: Option<Roster> = super::import::settle((path, bytes), options, read)?.scenario.roster;
        Ok(Self { assignments: roster.as_ref().and_then(|roster| roster.plan.clone()), roster, ..Self::default() })
    }

    fn in_json(text: &str, scenario: &Scenario) -> Result<Self, BadFile> {
        let result: JsonPlans = JsonPlans::read(text)?;
        let mut given: Self = Self { staff: result.staff(), ..Self::default() };
        if let Some(roster) = &scenario.roster {
            given.assignments = result.assignments(roster.starts);
            given.assignments.iter().try_for_each(|listed| result.check(text, roster, listed))?;
        }
        given.cycle = scenario.cycle.as_ref().and_then(|cycle| result.in_cycle(cycle));
        given.cycle.iter().try_for_each(Cycle::validate).map_err(|invalid| BadFile::from(&invalid))?;
        Ok(given)
    }
}
