//! Between a plan's duties and the search's forms.

use super::{Cost, Form, FrameId, Posts, Problem, Rows, Subproblem};
use crate::roster::{Duty, Plan};

impl Problem {
    /// A form of the frame, with the first post that the person can work if it needs one.
    pub fn plainest_form(&self, subproblem: &Subproblem, day: usize, id: FrameId) -> Form {
        let frame = &self.frames.all[id as usize];
        let posting = Some(frame).filter(|it| it.is_open).map(|it| self.frames.posting(it)).filter(|it| it.needs_post);
        let skill = posting.and_then(|posting| posting.asked.and(subproblem.skills[day]).iter().next());
        Form { frame: id, posts: skill.map_or(Posts::NONE, Posts::on) }
    }

    /// A plan's cells; in place of one that is barred, the most similar that is not.
    pub fn rows_of(&self, plan: &Plan) -> Rows {
        let frames = &self.frames;
        let cell = |subproblem: &Subproblem, day: usize| {
            let wanted = plan.duty(subproblem.person, day);
            let is_similar = |&id: &FrameId| Duty::same_cell(frames.duties[id as usize].as_deref(), wanted);
            let others = frames.with_outline_of(wanted).filter(is_similar).chain(0..frames.all.len() as FrameId);
            let mut forms = frames.forms_of(wanted).chain(others.map(|id| self.plainest_form(subproblem, day, id)));
            forms.find(|&form| subproblem.cell_cost(self, day, form) != Cost::BARRED).unwrap_or(Form::OFF)
        };
        self.subproblems.iter().map(|subproblem| (0..self.days).map(|day| cell(subproblem, day)).collect()).collect()
    }

    /// Each cell's cheapest form on its own: days off, but for pins, wishes and patterns.
    pub fn cheapest_cells(&self) -> Rows {
        (0..self.subproblems.len()).map(|person| self.cheapest_row(person)).collect()
    }

    pub fn cheapest_row(&self, person: usize) -> Vec<Form> {
        let subproblem = &self.subproblems[person];
        let cell = |day: usize| {
            let prices = &subproblem.cells[day];
            let grade = match self.prices[prices[0] as usize] {
                Cost::ZERO => 0,
                _ => (0..prices.len()).min_by_key(|&grade| self.prices[prices[grade] as usize]).unwrap_or(0),
            };
            self.plainest_form(subproblem, day, self.frames.grades[grade].frames.start)
        };
        (0..self.days).map(cell).collect()
    }

    pub fn plan_of(&self, rows: &Rows) -> Plan {
        Plan { rows: rows.iter().map(|row| row.iter().map(|&form| self.frames.duty_of(form)).collect()).collect() }
    }
}
