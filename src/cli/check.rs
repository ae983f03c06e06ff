//! `rotaplan check`.

use std::path::{Path, PathBuf};

use anyhow::bail;

use super::input::Input;
use super::output::Style;
use super::report::{self, Sections};
use super::{Exit, cycle_report};
use crate::files::plans::{self, JsonPlans};
use crate::files::{self, BadFile, Opened, nurses};
use crate::headcount;
use crate::roster::Plan;
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::scenario::{Assignment, Cycle, Roster, Scenario};

/// Score a plan as it stands, and list each breach
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// A --json result, or a rota kept in a spreadsheet [default: the plans saved in FILE]
    plan: Option<PathBuf>,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
}

/// The plans to score. A cycle's is kept in its section.
#[derive(Default)]
struct Given {
    staff: Option<Vec<u32>>,
    assignments: Option<Vec<Assignment>>,
    cycle: Option<Cycle>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Opened = args.input.open()?;
    let scenario: &Scenario = &opened.scenario;
    let style: Style = if args.json { Style::Json } else { Style::Text };
    let model: Option<Model> = (scenario.roster.as_ref().map(Model::new).transpose())
        .map_err(|invalid| opened.locate(&invalid).in_file(&args.input.file))?;
    let source: &Path = args.plan.as_ref().unwrap_or(&args.input.file);
    let given: Given = match &args.plan {
        Some(path) => Given::in_file(path, scenario),
        None => Given::saved(&opened),
    }
    .map_err(|bad| bad.in_file(source))?;

    let mut sections: Sections = Sections::default();
    if let Some((section, staff)) = scenario.headcount.as_ref().zip(given.staff) {
        let score: headcount::Score = headcount::score(section, &staff);
        sections.headcount = Some(report::headcount(section, &staff, &score, None, &scenario.settings, style)?);
    }
    if let Some((model, assignments)) = model.zip(given.assignments) {
        let plan: Plan = model.plan_from(&assignments);
        let score: Score = score(&model, &plan);
        sections.roster = Some(report::roster(&model, &plan, &score, None, &scenario.settings, style)?);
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
            staff: headcount.as_ref().and_then(|section| section.plan.clone()),
            assignments: roster.as_ref().and_then(|section| section.plan.clone()),
            cycle: cycle.clone(),
        })
    }

    fn in_file(path: &Path, scenario: &Scenario) -> Result<Self, BadFile> {
        match files::read_text(path) {
            Ok(text) if JsonPlans::recognises(&text) => Self::in_json(&text, scenario),
            _ => {
                let assignments = scenario.roster.as_ref().map(|roster| rota_in(path, roster)).transpose()?;
                Ok(Self { assignments, ..Self::default() })
            }
        }
    }

    fn in_json(text: &str, scenario: &Scenario) -> Result<Self, BadFile> {
        let result: JsonPlans = JsonPlans::read(text)?;
        let mut given: Self = Self { staff: result.staff().map(<[u32]>::to_vec), ..Self::default() };
        if let Some(roster) = &scenario.roster {
            given.assignments = result.assignments(roster.starts);
            given.assignments.iter().try_for_each(|listed| result.check(text, roster, listed))?;
        }
        given.cycle = scenario.cycle.as_ref().and_then(|cycle| result.in_cycle(cycle));
        given.cycle.iter().try_for_each(Cycle::validate).map_err(|invalid| BadFile::from(&invalid))?;
        Ok(given)
    }
}

fn rota_in(path: &Path, roster: &Roster) -> Result<Vec<Assignment>, BadFile> {
    let assignments: Vec<Assignment> = nurses::read_plan(&files::read_text(path)?, roster)?;
    plans::check(roster, &assignments, "").map_err(|invalid| BadFile::new(invalid.cause, invalid.remedy))?;
    Ok(assignments)
}
