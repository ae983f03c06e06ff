//! Why a day of a cycle has the shift that it has, and what each other would take.

use serde::Serialize;

use super::offer::some_of;
use super::{Answer, Line, Proposal, part};
use crate::cycle::words::count;
use crate::cycle::{self, Cell, Design, Model, Plan, Solution};
use crate::scenario::Cycle;
use crate::solving::{Budget, Status};

const MOST_SHOWN: usize = 3;

#[derive(Clone, Copy)]
pub struct Place {
    pub ring: usize,
    pub row: usize,
    pub day: usize,
}

#[derive(Serialize)]
pub struct Why {
    pub holds: bool,
    pub cell: String,
    pub reasons: Vec<String>,
    pub alternatives: Vec<Offer>,
    /// Proven to leave no valid cycle.
    pub forbidden: Vec<String>,
    /// With neither a cycle nor a proof.
    pub unsettled: Vec<String>,
}

/// Another shift pinned on the day, with a valid cycle around it.
#[derive(Serialize)]
pub struct Offer {
    pub action: String,
    pub summary: String,
    pub details: Vec<String>,
    pub proven: bool,
    #[serde(skip)]
    section: Cycle,
}

struct Question<'a> {
    model: &'a Model,
    design: &'a Design,
    at: Place,
}

/// `at` must lie within the design.
pub fn explain(model: &Model, design: &Design, at: Place, budget: &Budget) -> Why {
    let question: Question<'_> = Question { model, design, at };
    let planned: Cell = design.plan.rings[at.ring][question.index()];
    let (scope, day): (String, String) = (model.ring_scope(at.ring), model.day_name(at.day));
    let mut why: Why = Why {
        holds: design.score.rank.holds(),
        cell: format!("{scope}Row {}, {day}: {}", at.row + 1, model.shift_name(planned)),
        reasons: question.reasons(planned),
        alternatives: Vec::new(),
        forbidden: Vec::new(),
        unsettled: Vec::new(),
    };
    let others: Vec<Cell> = model.cells().filter(|&cell| cell != planned).collect();
    for (done, &cell) in others.iter().enumerate() {
        let share: Budget = part(budget, others.len() - done);
        let (solution, name): (Solution, &str) = (question.solve_with(cell, &share), model.shift_name(cell));
        match solution.status {
            Status::Optimal | Status::Feasible => why.alternatives.push(question.offer(cell, &solution)),
            Status::Infeasible => why.forbidden.push(format!("Not {name}: {}", solution.notes.join(". "))),
            _ => why.unsettled.push(format!("With {name}: no cycle was found in time, and none was ruled out")),
        }
    }
    why
}

impl Question<'_> {
    fn index(&self) -> usize {
        self.at.row * self.model.days + self.at.day
    }

    fn reasons(&self, planned: Cell) -> Vec<String> {
        let pin: Option<String> = self.model.pin(self.at.ring, self.index()).map(|_| "It is pinned".to_owned());
        let need: String = match planned.shift() {
            Some(shift) => {
                let slot: usize = self.model.slot(self.model.season_of(self.at.ring), shift, self.at.day);
                let (needed, working): (u32, u32) = (self.model.slots[slot].needed, self.design.score.cover[slot]);
                format!("{} needs {needed} that day, and has {working}", self.model.shift_name(planned))
            }
            None => "It is a day off".to_owned(),
        };
        pin.into_iter().chain([need, format!("The cycle has {}", self.figures(self.model, self.design))]).collect()
    }

    fn figures(&self, model: &Model, design: &Design) -> String {
        let figures = model.figures(design, self.at.ring).map(|(label, value)| format!("{label}: {value}"));
        let rows: String = count(design.plan.rings[self.at.ring].len() / model.days, "row");
        format!("{rows}; {}", figures.join("; ").to_lowercase())
    }

    fn solve_with(&self, cell: Cell, budget: &Budget) -> Solution {
        let (model, Place { ring, row, day }): (&Model, Place) = (self.model, self.at);
        let mut section: Cycle = model.cycle.clone();
        model.save_plan(&self.design.plan, &mut section);
        let season = model.cycle.season_name(model.season_of(ring));
        section.groups[model.group_of(ring)].set_pin(season, row, day, Some(model.id(cell).into()));
        cycle::solve(&section, budget)
    }

    fn offer(&self, cell: Cell, solution: &Solution) -> Offer {
        let (model, best): (&Model, &Design) = (&solution.model, &solution.designs[0]);
        let mut section: Cycle = model.cycle.clone();
        model.save_plan(&best.plan, &mut section);
        let cells = |plan: &Plan| plan.rings.concat();
        let moved: usize =
            cells(&best.plan).into_iter().zip(cells(&self.design.plan)).filter(|it| it.0 != it.1).count();
        let moves: Option<String> = (model.rows_in(&best.plan) == model.rows_in(&self.design.plan))
            .then(|| format!("It changes {}", count(moved, "day")));
        let proven: bool = solution.status == Status::Optimal;
        Offer {
            action: format!("With {}", model.shift_name(cell)),
            summary: format!(
                "the best cycle {} {}",
                if proven { "has" } else { "found has" },
                self.figures(model, best)
            ),
            details: moves.into_iter().chain(self.broken_by_itself(model, cell)).collect(),
            proven,
            section,
        }
    }

    /// What the one change would newly break. `pinned` is the model that asks for it.
    fn broken_by_itself(&self, pinned: &Model, cell: Cell) -> Option<String> {
        let mut plan: Plan = self.design.plan.clone();
        plan.rings[self.at.ring][self.index()] = cell;
        let before: Vec<String> = self.model.breaches(self.design);
        let mut new: Vec<String> = pinned.breaches(&Design::new(pinned, plan));
        new.retain(|breach| !before.contains(breach));
        (!new.is_empty()).then(|| format!("If nothing else moved: {}", some_of(new.into_iter(), MOST_SHOWN)))
    }
}

impl Why {
    pub fn answer(&self) -> Answer {
        let mut answer: Answer = Answer::new(self.cell.clone());
        answer.section("Why", self.reasons.iter().cloned().map(Line::Point));
        let refused = self.forbidden.iter().chain(&self.unsettled).cloned().map(Line::Point);
        answer.section("Why not something else", self.alternatives.iter().map(Line::from).chain(refused));
        answer
    }
}

impl From<&Offer> for Line {
    fn from(offer: &Offer) -> Self {
        let section: Cycle = offer.section.clone();
        Self::Proposal(Proposal {
            action: offer.action.clone(),
            summary: offer.summary.clone(),
            details: offer.details.clone(),
            holds: true,
            moves_people: false,
            apply: Box::new(move |scenario| scenario.cycle = Some(section.clone())),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two rows share one shift a day, and Monday of the first is asked about.
    fn asked(pins: &str) -> Why {
        let text: String = format!(
            r#"(shifts: [(id: "D", start: "08:00", end: "16:00", demand: [1])], groups: [(rows: 2, pins: [{pins}],
            work_block: (min: 2, max: 4), rest_block: (min: 2, max: 4), plan: ["D D - - D D D", "- - D D - - -"])])"#
        );
        let model: Model = Model::new(&crate::files::ron::parse(&text).unwrap());
        let design: Design = Design::new(&model, model.saved_plan().unwrap());
        explain(&model, &design, Place { ring: 0, row: 0, day: 0 }, &Budget::of_work(20_000))
    }

    #[test]
    fn an_offered_cycle_is_valid_and_has_the_other_shift() {
        let why: Why = asked("");
        assert_eq!((why.cell.as_str(), why.reasons[0].as_str()), ("Row 1, Mon: D", "D needs 1 that day, and has 1"));
        let [offer] = &why.alternatives[..] else { panic!("one other choice") };
        assert!(offer.details[1].contains("Mon: 1 short on D"), "{:?}", offer.details);
        let model: Model = Model::new(&offer.section);
        let design: Design = Design::new(&model, model.saved_plan().unwrap());
        assert!(design.score.rank.holds());
        assert_eq!((design.plan.rings[0][0], model.pin(0, 0)), (Cell::OFF, Some(Cell::OFF)));
    }

    #[test]
    fn a_day_off_is_forbidden_while_the_only_other_row_is_pinned_off() {
        let why: Why = asked(r#"(row: 2, day: 1, shift: "-")"#);
        assert!(why.alternatives.is_empty() && why.unsettled.is_empty());
        assert!(why.forbidden[0].starts_with("Not rest: ") && why.forbidden[0].contains("pin"), "{:?}", why.forbidden);
    }
}
