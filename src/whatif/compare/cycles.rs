//! Two cycles side by side: what gave way, the figures that cycles are judged by, and the rows that differ.

use super::{SavedPlans, Section, Total, cells};
use crate::cycle::{self, Design, Model, Plan, Solution};
use crate::scenario::Cycle;
use crate::solving::{Budget, Status};
use crate::values::words::counted;

struct Side {
    model: Model,
    design: Design,
    status: Option<Status>,
}

pub(super) fn compare(sides: [&Cycle; 2], saved: SavedPlans, budget: &dyn Fn(usize) -> Budget) -> Section {
    let both: [Side; 2] = [0, 1].map(|side| Side::new(sides[side], saved, || budget(side)));
    Section {
        key: "cycle",
        title: "Cycle",
        totals: both.each_ref().map(Side::total),
        lines: Vec::new(),
        figures: cells::side_by_side(both.each_ref().map(Side::figures)),
        cells: cells::by_label(both.each_ref().map(Side::rows)),
    }
}

impl Side {
    fn new(cycle: &Cycle, saved: SavedPlans, budget: impl Fn() -> Budget) -> Self {
        let model: Model = Model::new(cycle);
        let kept: Option<Plan> = model.saved_plan().filter(|_| saved == SavedPlans::Keep);
        if let Some(plan) = kept {
            return Self { design: Design::new(&model, plan), model, status: None };
        }
        let Solution { model, status, mut designs, .. } = cycle::solve(cycle, &budget());
        Self { model, design: designs.swap_remove(0), status: Some(status) }
    }

    fn total(&self) -> Total {
        let faults: usize = self.design.score.breaches.len();
        let missing: Option<String> = (!self.design.score.rank.holds()).then(|| counted(faults as i64, "fault"));
        Total { cost: None, pay: None, missing, status: self.status }
    }

    fn figures(&self) -> Vec<(String, String)> {
        let people: usize = self.model.people(&self.model.rows_in(&self.design.plan));
        let of_ring = |ring: usize| {
            let figures = self.model.figures(&self.design, ring).into_iter();
            figures.map(move |(label, value)| (format!("{}{label}", self.model.ring_scope(ring)), value))
        };
        [("People".to_owned(), people.to_string())]
            .into_iter()
            .chain((0..self.model.rings()).flat_map(of_ring))
            .collect()
    }

    fn rows(&self) -> Vec<(String, String)> {
        let model: &Model = &self.model;
        let of_ring = |ring: usize| {
            let rows = self.design.plan.rings[ring].chunks(model.days).zip(1..);
            rows.map(move |(cells, row)| {
                (format!("{}Row {row}", model.ring_scope(ring)), model.sequence(cells).to_string())
            })
        };
        (0..model.rings()).flat_map(of_ring).collect()
    }
}
