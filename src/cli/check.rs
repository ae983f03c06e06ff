//! `rotaplan check`.

use std::path::{Path, PathBuf};

use anyhow::bail;

use super::input::Input;
use super::output::Style;
use super::report::{self, Sections};
use super::{Exit, cycle_report};
use crate::files::plans::{self, JsonPlans, Misfit};
use crate::files::{self, BadFile, Opened, nurses};
use crate::headcount;
use crate::roster::Plan;
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::scenario::{Assignment, Scenario};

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
    cycle: Option<crate::scenario::Cycle>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Opened = args.input.open()?;
    let scenario: &Scenario = &opened.scenario;
    let style: Style = if args.json { Style::Json } else { Style::Text };
    let model: Option<Model> = (scenario.roster.as_ref().map(Model::new).transpose())
        .map_err(|invalid| opened.locate(&invalid).in_file(&args.input.file))?;
    let source: &Path = args.plan.as_ref().unwrap_or(&args.input.file);
    let given: Given = match &args.plan {
        Some(path) => Given::in_file(path, scenario, model.as_ref()),
        None => Given::saved(&opened, model.as_ref()),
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
    fn saved(opened: &Opened, model: Option<&Model>) -> Result<Self, BadFile> {
        let Scenario { headcount, roster, cycle, .. } = &opened.scenario;
        let given: Self = Self {
            staff: headcount.as_ref().and_then(|section| section.plan.clone()),
            assignments: roster.as_ref().and_then(|section| section.plan.clone()),
            cycle: cycle.clone(),
        };
        given.fitting(model, |misfit| opened.locate(&misfit.within("roster.plan")))
    }

    fn in_file(path: &Path, scenario: &Scenario, model: Option<&Model>) -> Result<Self, BadFile> {
        let text: String = files::read_text(path)?;
        if JsonPlans::recognises(&text) {
            let result: JsonPlans = JsonPlans::read(&text)?;
            let given: Self = Self {
                staff: result.staff().map(<[u32]>::to_vec),
                assignments: scenario.roster.as_ref().and_then(|roster| result.assignments(roster.starts)),
                cycle: None,
            };
            return given.fitting(model, |misfit| result.locate(&text, misfit));
        }
        let assignments = scenario.roster.as_ref().map(|roster| nurses::read_plan(&text, roster)).transpose()?;
        Self { assignments, ..Self::default() }.fitting(model, |misfit| BadFile::new(&misfit.cause, &misfit.remedy))
    }

    /// A score is true only if every assignment counts in it.
    fn fitting(self, model: Option<&Model>, locate: impl FnOnce(&Misfit) -> BadFile) -> Result<Self, BadFile> {
        match model.zip(self.assignments.as_ref()).and_then(|(model, listed)| plans::first_misfit(model, listed)) {
            Some(misfit) => Err(locate(&misfit)),
            None => Ok(self),
        }
    }
}
