//! One person's row under search: where it stands in each of their rules, so that a change to it is priced at once.

use std::ops::Range;

use super::edit::Edit;
use crate::roster::solver::problem::{Cost, Counted, Form, Memory, Problem, Subproblem};

#[derive(Clone)]
pub struct RowState {
    pub cost: Cost,
    /// The part of it that comes from elastic counters.
    pub elastic: Cost,
    /// The graph's node before each day.
    nodes: Vec<u32>,
    /// For each automaton outside the graph: its memory before each day, and what it charged on the day before.
    aside: Vec<Vec<(Memory, Cost)>>,
    counts: Vec<i32>,
}

#[derive(Clone, Copy, Default)]
pub struct RowChange {
    pub person: usize,
    pub cost: Cost,
    pub elastic: Cost,
}

/// Pay that a change adds: to whom, on which day, and how many steps.
pub type Paid = (usize, usize, i64);

#[derive(Clone, Default)]
pub struct RowBuffers {
    /// What a change adds to each counter, and the runs of counters where that may not be 0.
    added: Vec<i32>,
    touched: Vec<Range<usize>>,
    /// Only where pay is capped.
    pub paid: Vec<Paid>,
}

/// One person's edits, by day, and the row that they are made to.
#[derive(Clone, Copy)]
pub struct Rewrite<'a> {
    pub problem: &'a Problem,
    pub row: &'a [Form],
    pub edits: &'a [Edit],
}

impl Rewrite<'_> {
    /// Steps from each edit on, for as long as `step(day, choice)` says that the row is off its old course, which
    /// it takes up afresh where `is_fresh`. `None` from a step ends it.
    #[inline]
    fn replay(self, mut step: impl FnMut(usize, usize, bool) -> Option<bool>) -> Option<()> {
        let mut edits = self.edits.iter().peekable();
        while let Some(first) = edits.peek().map(|edit| edit.day) {
            for day in first..self.row.len() {
                let form = edits.next_if(|edit| edit.day == day).map_or(&self.row[day], |edit| &edit.form);
                if !step(day, self.problem.choice(*form), day == first)? {
                    break;
                }
            }
        }
        Some(())
    }

    /// Calls `count` with each cell that is taken out (-1) or put in (+1). The day after a change is among them
    /// where it may count differently.
    #[inline]
    pub fn differences(self, mut count: impl FnMut(Counted, i32)) {
        let Self { problem, row, edits } = self;
        for (at, &Edit { day, form, .. }) in edits.iter().enumerate() {
            let was = problem.ends_weekend[day] && problem.after_work(row, day);
            let before =
                at.checked_sub(1).map(|at| &edits[at]).filter(|it| problem.ends_weekend[day] && it.day + 1 == day);
            let is = before.map_or(was, |before| problem.is_work(before.form));
            let (old, new) = ((day, problem.choice(row[day]), was), (day, problem.choice(form), is));
            if old != new {
                count(old, -1);
                count(new, 1);
            }
            let next_reads_it = problem.ends_weekend.get(day + 1) == Some(&true)
                && edits.get(at + 1).is_none_or(|it| it.day != day + 1);
            if next_reads_it && problem.is_work(row[day]) != problem.is_work(form) {
                count((day + 1, problem.choice(row[day + 1]), problem.is_work(row[day])), -1);
                count((day + 1, problem.choice(row[day + 1]), problem.is_work(form)), 1);
            }
        }
    }
}

impl RowState {
    pub fn new(problem: &Problem, subproblem: &Subproblem, row: &[Form]) -> Self {
        let (mut cost, mut nodes) = (Cost::ZERO, Vec::with_capacity(row.len() + 1));
        nodes.push(subproblem.graph.start);
        for (day, &form) in row.iter().enumerate() {
            let (next, step) = subproblem.graph.layers[day].step(nodes[day], problem.choice(form));
            cost += step + subproblem.cell_cost(problem, day, form);
            nodes.push(next);
        }
        let mut aside = Vec::new();
        for (automaton, memory) in &subproblem.graph.aside {
            let mut steps = vec![(*memory, Cost::ZERO)];
            (0..row.len())
                .for_each(|day| steps.push(problem.step(automaton, steps[day].0, day, problem.choice(row[day]))));
            cost += steps.iter().map(|step| step.1).sum();
            aside.push(steps);
        }
        let counts = subproblem.counts(problem, row, 0..row.len());
        let counters = || subproblem.counters.iter().zip(&counts);
        cost += counters().map(|(counter, &count)| counter.cost(count)).sum();
        let elastic = counters().filter(|it| it.0.is_elastic).map(|(counter, &count)| counter.cost(count)).sum();
        Self { cost, elastic, nodes, aside, counts }
    }

    /// `None` if a cell is barred. With `is_careful`, also if it would be the first to break a rule that is not elastic.
    #[inline]
    pub fn price(&self, rewrite: Rewrite<'_>, is_careful: bool, buffers: &mut RowBuffers) -> Option<RowChange> {
        let Rewrite { problem, row, edits } = rewrite;
        let (person, is_capped) = (edits[0].person, !problem.pay_caps.is_empty());
        let subproblem = &problem.subproblems[person];
        let is_careful = is_careful && !(self.cost - self.elastic).breaks_personal_rule();
        let allowed = |cost: Cost| Some(cost).filter(|cost| !(is_careful && cost.breaks_personal_rule()));
        let (mut cost, mut elastic, mut moves_choice) = (Cost::ZERO, Cost::ZERO, false);
        for &Edit { day, form, .. } in edits {
            cost += allowed(subproblem.cell_cost(problem, day, form)).filter(|&it| it != Cost::BARRED)?;
            cost = cost - subproblem.cell_cost(problem, day, row[day]);
            moves_choice |= problem.choice(form) != problem.choice(row[day]);
            if is_capped {
                let added = subproblem.cell_pay(problem, day, form) - subproblem.cell_pay(problem, day, row[day]);
                buffers.paid.push((person, day, added));
            }
        }
        if !moves_choice {
            return Some(RowChange { person, cost, elastic });
        }
        let mut node = 0;
        rewrite.replay(|day, choice, is_fresh| {
            let layer = &subproblem.graph.layers[day];
            let (next, step) = layer.step(if is_fresh { self.nodes[day] } else { node }, choice);
            cost += allowed(step)? - layer.step(self.nodes[day], problem.choice(row[day])).1;
            node = next;
            Some(next != self.nodes[day + 1])
        })?;
        for ((automaton, _), steps) in subproblem.graph.aside.iter().zip(&self.aside) {
            let mut memory = 0;
            rewrite.replay(|day, choice, is_fresh| {
                let (next, step) = problem.step(automaton, if is_fresh { steps[day].0 } else { memory }, day, choice);
                cost += allowed(step)? - steps[day + 1].1;
                memory = next;
                Some(next != steps[day + 1].0)
            })?;
        }
        let RowBuffers { added, touched, paid } = buffers;
        added.resize(added.len().max(self.counts.len()), 0);
        rewrite.differences(|cell, sign| {
            subproblem.count_runs(problem, cell, |run, amount| {
                added[run.clone()].iter_mut().for_each(|added| *added += sign * amount);
                match touched.iter_mut().rev().find(|known| known.start < run.end && run.start < known.end) {
                    Some(known) => *known = known.start.min(run.start)..known.end.max(run.end),
                    None => touched.push(run),
                }
            });
        });
        for run in touched.drain(..) {
            for at in run {
                let (counter, before) = (&subproblem.counters[at], self.counts[at]);
                let after = before + std::mem::take(&mut added[at]);
                if after == before || before.min(after) >= counter.min && before.max(after) <= counter.max {
                    continue;
                }
                let change = counter.cost(after) - counter.cost(before);
                cost += change;
                elastic += if counter.is_elastic { change } else { Cost::ZERO };
                if is_capped && counter.is_pay {
                    paid.push((person, counter.days.end - 1, counter.pay(after) - counter.pay(before)));
                }
            }
        }
        allowed(self.cost - self.elastic + cost - elastic).map(|_| RowChange { person, cost, elastic })
    }

    pub fn make(&mut self, rewrite: Rewrite<'_>, change: &RowChange) {
        let (problem, subproblem) = (rewrite.problem, &rewrite.problem.subproblems[change.person]);
        self.cost += change.cost;
        self.elastic += change.elastic;
        rewrite.replay(|day, choice, _| {
            let next = subproblem.graph.layers[day].step(self.nodes[day], choice).0;
            Some(std::mem::replace(&mut self.nodes[day + 1], next) != next)
        });
        for ((automaton, _), steps) in subproblem.graph.aside.iter().zip(&mut self.aside) {
            rewrite.replay(|day, choice, _| {
                let next = problem.step(automaton, steps[day].0, day, choice);
                Some(std::mem::replace(&mut steps[day + 1], next).0 != next.0)
            });
        }
        rewrite
            .differences(|cell, sign| subproblem.count(problem, cell, |at, amount| self.counts[at] += sign * amount));
    }
}
