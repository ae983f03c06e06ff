//! A legal row made day by day, with no table: the quickest first plan for a long and large roster.
//!
//! Each day takes the cell that helps cover most, less what it adds to the counts that are ahead of an even pace, and
//! plus what it adds to those that are behind. A dead end steps back a day. It can fail where pricing would not.

use std::sync::atomic::{AtomicI32, Ordering};

use rustc_hash::FxHashSet;

use crate::roster::solver::problem::{Cost, Form, FrameId, Problem, Subproblem};

/// How much cover counts beside the pace, and the share of a window by which its least is to be reached.
const TRIES: [(f32, f32); 3] = [(2.0, 0.97), (0.5, 0.9), (0.0, 0.6)];
/// A try ends after so many steps for each day.
const MOST_STEPS_A_DAY: usize = 4;

/// The people in each slot, as far as rows have been made. Threads share it.
pub struct SharedCover(Vec<AtomicI32>);

impl SharedCover {
    pub fn empty(problem: &Problem) -> Self {
        Self(problem.slots.iter().map(|_| AtomicI32::new(0)).collect())
    }

    pub fn add(&self, problem: &Problem, person: usize, row: &[Form]) {
        for (day, form) in row.iter().enumerate() {
            problem.each_slot(person, day, form, |slot| _ = self.0[slot].fetch_add(1, Ordering::Relaxed));
        }
    }

    /// What one more person adds, in large prices. Among equal gains, the emptiest slot comes first.
    fn price(&self, problem: &Problem, slot: usize) -> f32 {
        let (people, slot) = (self.0[slot].load(Ordering::Relaxed), &problem.slots[slot]);
        let unmet = (slot.desired - people) as f32 / slot.desired.max(1) as f32;
        match () {
            () if people >= slot.most => f32::INFINITY,
            () if people < slot.required => -2.0 - 0.2 * unmet,
            () if people < slot.desired => -(slot.under.steps() as f32 / problem.coarse as f32) * (1.0 + 0.2 * unmet),
            () => slot.over.steps() as f32 / problem.coarse as f32,
        }
    }
}

struct Walk<'a> {
    problem: &'a Problem,
    own: &'a Subproblem,
    row: Vec<Form>,
    /// Before each day of the row, and after its last.
    nodes: Vec<u32>,
    counts: Vec<i32>,
    dead_ends: FxHashSet<(usize, u32)>,
    /// By series, on the present day: the price of each one added, and how many can be.
    paces: Vec<(f32, i32)>,
}

/// `None` where it finds no row that keeps the person's rules.
pub fn paced_row(problem: &Problem, person: usize, cover: &SharedCover) -> Option<Vec<Form>> {
    let own = &problem.subproblems[person];
    if problem.frames.has_open() || !own.graph.aside.is_empty() {
        return None;
    }
    TRIES.into_iter().find_map(|(appetite, due_by)| {
        let (row, nodes, counts) = (Vec::new(), vec![own.graph.start], vec![0; own.counters.len()]);
        let mut walk = Walk { problem, own, row, nodes, counts, dead_ends: FxHashSet::default(), paces: Vec::new() };
        for _ in 0..MOST_STEPS_A_DAY * problem.days {
            if walk.row.len() == problem.days {
                break;
            }
            walk.set_paces(due_by);
            match walk.best_step(cover, appetite) {
                Some((form, node)) => walk.advance(form, node),
                None => walk.retreat()?,
            }
        }
        let is_kept = own.counters.iter().zip(&walk.counts).all(|(it, &count)| !it.cost(count).breaks_personal_rule());
        (is_kept && walk.row.len() == problem.days).then_some(walk.row)
    })
}

impl Walk<'_> {
    fn set_paces(&mut self, due_by: f32) {
        let day = self.row.len();
        self.paces.clear();
        for series in &self.own.series {
            let (counters, step) = (&self.own.counters[series.counters.clone()], series.measure.largest.max(1) as f32);
            let (mut price, mut room) = (0.0, i32::MAX);
            let open =
                counters.partition_point(|it| it.days.end <= day)..counters.partition_point(|it| it.days.start <= day);
            for at in open {
                let (counter, count) = (&counters[at], self.counts[series.counters.start + at]);
                let along = (day + 1 - counter.days.start) as f32 / counter.days.len() as f32;
                let behind = counter.min as f32 * (along / due_by).min(1.0) - count as f32;
                let ahead = count as f32 + step - counter.max as f32 * along;
                price += if behind > 0.0 { -behind } else { ahead.max(0.0) } / (step * step);
                room = if counter.over.breaks_personal_rule() { room.min(counter.max - count) } else { room };
            }
            self.paces.push((price, room));
        }
    }

    /// With the node that it leads to.
    fn best_step(&self, cover: &SharedCover, appetite: f32) -> Option<(Form, u32)> {
        let (problem, own, day) = (self.problem, self.own, self.row.len());
        let (after_work, mut best) = (problem.after_work(&self.row, day), (f32::INFINITY, None));
        for (frame, grade) in problem.frames.all.iter().map(|frame| frame.grade as usize).enumerate() {
            let (form, cell) = (Form::listed(frame as FrameId), problem.prices[own.cells[day][grade] as usize]);
            if cell == Cost::BARRED || cell.breaks_personal_rule() {
                continue;
            }
            let choice = problem.choice(form);
            let (node, step) = own.graph.layers[day].step(self.nodes[day], choice);
            if step.breaks_personal_rule() {
                continue;
            }
            let mut money = (cell + step).steps() as f32 / problem.coarse as f32;
            problem.each_slot(own.person, day, &form, |slot| money += cover.price(problem, slot));
            let mut price = if money.is_finite() { appetite * money } else { money };
            for &series in &own.series_of[problem.frames.choices[choice].shift.map_or(0, |shift| shift + 1)] {
                let (each, room) = self.paces[series as usize];
                let amount = own.series[series as usize].measure.amount(day, choice, after_work);
                price += if amount > room.max(0) { f32::INFINITY } else { each * amount as f32 };
            }
            if price < best.0 && !self.dead_ends.contains(&(day + 1, node)) {
                best = (price, Some((form, node)));
            }
        }
        best.1
    }

    fn advance(&mut self, form: Form, node: u32) {
        self.count(form, 1);
        self.row.push(form);
        self.nodes.push(node);
    }

    /// `None` on the first day.
    fn retreat(&mut self) -> Option<()> {
        self.dead_ends.insert((self.row.len(), self.nodes.pop()?));
        let form = self.row.pop()?;
        self.count(form, -1);
        Some(())
    }

    /// For the day after the row's last.
    fn count(&mut self, form: Form, sign: i32) {
        let day = self.row.len();
        let cell = (day, self.problem.choice(form), self.problem.after_work(&self.row, day));
        self.own.count(self.problem, cell, |counter, amount| self.counts[counter] += sign * amount);
    }
}
