//! The `cycle` section of `solve` and `check`.

use serde::Serialize;

use super::output::{self, Section, Style};
use crate::cycle::score::Comfort;
use crate::cycle::words::count;
use crate::cycle::{self, Cell, Design, Model, Solution};
use crate::scenario::{Cycle, Name, Pattern};
use crate::solving::{Budget, Status};

/// A day off is null.
type Rows<'a> = Vec<Vec<Option<&'a str>>>;

#[derive(Serialize)]
struct Report<'a> {
    status: Status,
    /// Those of the first of `cycles`.
    rows: Rows<'a>,
    violations: Vec<String>,
    notes: &'a [String],
    cycles: Vec<RingReport<'a>>,
    alternatives: Vec<Vec<RingReport<'a>>>,
}

#[derive(Serialize)]
struct RingReport<'a> {
    group: String,
    season: Option<&'a Name>,
    team: u32,
    relief_rows: u16,
    rows: Rows<'a>,
    weekly_hours: f64,
    #[serde(flatten)]
    comfort: Comfort,
}

/// Solves the cycle, and leaves in it whatever `--save` should keep.
pub fn solve(cycle: &mut Cycle, budget: &Budget, style: Style) -> anyhow::Result<Section> {
    // A time limit is only a limit, but a budget of work is meant to be used.
    let solution: Solution =
        if budget.work.is_some() { cycle::solve_thoroughly(cycle, budget) } else { cycle::solve(cycle, budget) };
    solution.model.save_plan(&solution.designs[0].plan, cycle);
    section(&solution, style)
}

/// Scores the saved pattern, if there is one.
pub fn check(cycle: &Cycle, style: Style) -> anyhow::Result<Option<Section>> {
    let model: Model = Model::new(cycle);
    let Some(design) = model.saved_plan().map(|plan| Design::new(&model, plan)) else {
        let is_blank: bool = cycle.groups.iter().all(|group| group.plan.is_empty() && group.season_plans.is_empty());
        anyhow::ensure!(is_blank, "the cycle's plan is incomplete; give each group rows, and as many in every season");
        return Ok(None);
    };
    let status: Status = if design.score.rank.holds() { Status::Feasible } else { Status::Relaxed };
    section(&Solution { model, status, designs: vec![design], notes: Vec::new() }, style).map(Some)
}

fn section(solution: &Solution, style: Style) -> anyhow::Result<Section> {
    let body: String = match style {
        Style::Text => text(solution),
        Style::Json => output::json(&report(solution))?,
    };
    Ok(Section { holds: solution.designs[0].score.rank.holds(), body })
}

fn rows<'a>(model: &'a Model, ring: &[Cell]) -> Rows<'a> {
    let row = |cells: &[Cell]| cells.iter().map(|&cell| cell.is_work().then(|| model.id(cell))).collect();
    ring.chunks(model.days).map(row).collect()
}

fn rings<'a>(model: &'a Model, design: &Design) -> Vec<RingReport<'a>> {
    let ring = |ring: usize| RingReport {
        group: model.group_name(model.group_of(ring)),
        season: model.cycle.season_name(model.season_of(ring)),
        team: model.rules_of(ring).team,
        relief_rows: model.cycle.groups[model.group_of(ring)].relief,
        rows: rows(model, &design.plan.rings[ring]),
        weekly_hours: f64::from(design.score.weekly_hours[model.group_of(ring)].0.0) / 60.0,
        comfort: design.score.comfort[ring],
    };
    (0..model.rings()).map(ring).collect()
}

fn report(Solution { model, status, designs, notes }: &Solution) -> Report<'_> {
    let (causes, notes): (&[String], &[String]) =
        if designs[0].score.rank.holds() { (&[], notes) } else { (notes, &[]) };
    Report {
        status: *status,
        rows: rows(model, &designs[0].plan.rings[0]),
        violations: causes.iter().cloned().chain(model.breaches(&designs[0])).collect(),
        notes,
        cycles: rings(model, &designs[0]),
        alternatives: designs[1..].iter().map(|design| rings(model, design)).collect(),
    }
}

fn ring_text(model: &Model, design: &Design, ring: usize) -> String {
    let cells: &[Cell] = &design.plan.rings[ring];
    let mut grid: Vec<Vec<String>> =
        vec![["Row".to_owned()].into_iter().chain((0..model.days).map(|day| model.day_name(day))).collect()];
    for (index, row) in cells.chunks(model.days).enumerate() {
        grid.push(
            [(index + 1).to_string()].into_iter().chain(row.iter().map(|&cell| model.id(cell).to_owned())).collect(),
        );
    }
    for _ in 0..model.cycle.groups[model.group_of(ring)].relief {
        grid.push(
            [format!("{}, relief", grid.len())]
                .into_iter()
                .chain(vec![Pattern::RELIEF.to_owned(); model.days])
                .collect(),
        );
    }
    let size: String =
        format!("{}{} of {}", model.ring_scope(ring), count(grid.len() - 1, "row"), model.rules_of(ring).team);
    let figures: Vec<Vec<String>> =
        model.figures(design, ring).into_iter().map(|(label, value)| vec![label.to_owned(), value]).collect();
    format!("\n{}{}\n{}", output::table(&[vec![size]], 1), output::table(&grid, usize::MAX), output::table(&figures, 2))
}

fn text(Solution { model, status, designs, notes }: &Solution) -> String {
    let verdict: &str = match status {
        Status::Optimal => "best possible",
        Status::Feasible => "keeps every rule",
        Status::Relaxed => "it breaks its rules",
        Status::Infeasible => "impossible; this is the best try",
        Status::Unknown => "none found in time; this is the best try",
    };
    let lines = |lines: &[String]| output::table(&lines.iter().map(|line| vec![line.clone()]).collect::<Vec<_>>(), 1);
    let mut text: String = format!("Cycle: {verdict}\n{}", lines(notes));
    text.extend((0..model.rings()).map(|ring| ring_text(model, &designs[0], ring)));
    if !designs[0].score.rank.holds() {
        text += &format!("\nProblems\n{}", lines(&model.breaches(&designs[0])));
    }
    if designs.len() > 1 {
        text += &format!("\n  {}, in the planner or with --json\n", count(designs.len() - 1, "alternative"));
    }
    text
}
