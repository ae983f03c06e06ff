//! Branch and price, which closes the gap that the relaxation leaves on a small roster.
//!
//! It branches on the total shortfall, then on single cells. The master does not see the rules across
//! people, so a whole plan that breaks one is split further, at worst until every cell is fixed.

mod simplex;

use std::collections::BTreeMap;
use std::ops::Range;

use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::{PricedRow, Pricer, Scope};
use crate::roster::solver::problem::{Cost, Form, FrameId, Problem, Rows};
use crate::roster::solver::thread::WorkerThread;
use simplex::{SimplexColumn, SimplexMaster};

const WIDTH: usize = 256;
const WHOLE: f64 = 1e-5;

/// A cell whose form must be among `forms`, or must not.
#[derive(Clone, PartialEq)]
struct Fix {
    person: usize,
    day: usize,
    forms: Range<FrameId>,
    is_among: bool,
}

#[derive(Clone)]
struct BranchNode {
    fixes: Vec<Fix>,
    shortfall: (f64, f64),
    /// No plan of this node has a lower weighed cost.
    lower_bound: f64,
}

pub struct Exact<'a> {
    problem: &'a Problem,
    master: SimplexMaster<'a>,
    open: Vec<BranchNode>,
    /// The lowest lower bound of a node that is closed.
    closed_lower_bound: f64,
    /// For each person, the fixes that the pricer was built under.
    pricers: Vec<Option<(Vec<Fix>, Pricer<'a>)>>,
}

impl Fix {
    fn allows(&self, form: Form) -> bool {
        self.forms.contains(&form.frame) == self.is_among
    }
}

impl BranchNode {
    fn with(&self, fix: Fix) -> [Self; 2] {
        [false, true].map(|is_among| Self {
            fixes: [&self.fixes[..], &[Fix { is_among, ..fix.clone() }]].concat(),
            ..self.clone()
        })
    }
}

impl<'a> Exact<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let root: BranchNode = BranchNode { fixes: Vec::new(), shortfall: (0.0, f64::INFINITY), lower_bound: 0.0 };
        let pricers = problem.subproblems.iter().map(|_| None).collect();
        Self {
            problem,
            master: SimplexMaster::new(problem),
            open: vec![root],
            closed_lower_bound: f64::INFINITY,
            pricers,
        }
    }

    /// Works until the thread has done `until`. Returns false once there is nothing left to search.
    pub fn advance(&mut self, incumbent: &Incumbent<'a>, until: u64, thread: &mut WorkerThread<'_>) -> bool {
        let best = incumbent.state();
        for person in (0..best.rows.len()).filter(|&person| best.is_clean(person)) {
            self.master.add(person, best.rows[person].clone());
        }
        while thread.work() < until && !thread.is_spent() {
            let lowest = (0..self.open.len()).rev().min_by_key(|&at| self.open[at].lower_bound.ceil() as i64);
            let Some(mut node) = lowest.map(|at| self.open.remove(at)) else { return false };
            thread.scratch.work += 5 * self.open.len() as u64;
            let Some(is_open) = self.relax(&mut node, incumbent, until, thread) else {
                self.open.push(node);
                // With budget left, the node is beyond the simplex or the beam.
                return thread.is_spent() || thread.work() >= until;
            };
            match is_open.then(|| self.branch(&mut node, incumbent)).flatten() {
                Some(children) => self.open.extend(children),
                None => self.closed_lower_bound = self.closed_lower_bound.min(node.lower_bound),
            }
            let lower_bound = self.open.iter().map(|node| node.lower_bound).fold(self.closed_lower_bound, f64::min);
            incumbent.update(|best| best.raise_lower_bound(lower_bound));
        }
        true
    }

    fn cheapest(
        &mut self,
        node: &BranchNode,
        person: usize,
        prices: &[f32],
        cutoff: f64,
        thread: &mut WorkerThread<'_>,
    ) -> PricedRow {
        let problem = self.problem;
        let fixes: Vec<Fix> = node.fixes.iter().filter(|fix| fix.person == person).cloned().collect();
        let known = &mut self.pricers[person];
        known.take_if(|known| known.0 != fixes);
        let (_, pricer): &mut (Vec<Fix>, Pricer<'a>) = known.get_or_insert_with(|| {
            let barred = |day: usize, form: Form| {
                Cost::CLASH * fixes.iter().any(|fix| fix.day == day && !fix.allows(form)).into()
            };
            let days_off: Vec<Form> = vec![Form::OFF; problem.days];
            let scope = Scope { surcharge: Some(&barred), ..Scope::whole(problem, &days_off) };
            let pricer = Pricer::new(problem, &problem.subproblems[person], &scope);
            thread.scratch.work += pricer.work();
            (fixes.clone(), pricer)
        });
        pricer.cheapest(prices, 0, cutoff, WIDTH, &mut thread.scratch)
    }

    /// Raises the node's lower bound by column generation. Returns whether it may still hold a better plan.
    fn relax(
        &mut self,
        node: &mut BranchNode,
        incumbent: &Incumbent<'_>,
        until: u64,
        thread: &mut WorkerThread<'_>,
    ) -> Option<bool> {
        let allows = |column: &SimplexColumn| {
            node.fixes.iter().all(|fix| fix.person != column.person || fix.allows(column.cells[fix.day]))
        };
        let has_column = self.master.restrict(node.shortfall, allows);
        for person in (0..has_column.len()).filter(|&person| !has_column[person]) {
            let found = self.cheapest(node, person, &vec![0.0; self.problem.slots.len()], f64::INFINITY, thread);
            if found.lower_bound.is_infinite() {
                node.lower_bound = f64::INFINITY;
                return Some(false);
            }
            self.master.add(person, found.cells?);
        }
        loop {
            if node.lower_bound > incumbent.best().cost.weigh(&self.problem.weights) - 1.0 + WHOLE {
                return Some(false);
            }
            let value = (thread.work() < until).then(|| self.master.solve(thread))??;
            let prices = self.master.prices();
            let thresholds: Vec<f64> = (0..has_column.len()).map(|person| self.master.threshold(person)).collect();
            // These prices are off the grid on which a pricer sums exactly.
            let rounding: f64 = 1e-6 * (value.abs() + prices.iter().map(|price| f64::from(price.abs())).sum::<f64>());
            let (mut lower_bound, mut has_grown) = (value, false);
            for (person, threshold) in thresholds.into_iter().enumerate() {
                let found = self.cheapest(node, person, &prices, threshold - rounding, thread);
                lower_bound += (found.lower_bound - threshold).min(0.0) - rounding;
                has_grown |= found.cells.is_some_and(|cells| self.master.add(person, cells));
            }
            node.lower_bound = node.lower_bound.max(lower_bound);
            if !has_grown {
                return Some(node.lower_bound <= incumbent.best().cost.weigh(&self.problem.weights) - 1.0 + WHOLE);
            }
        }
    }

    /// `None` where the node holds just one plan, which is offered as the incumbent.
    fn branch(&self, node: &mut BranchNode, incumbent: &Incumbent<'_>) -> Option<[BranchNode; 2]> {
        let shortfall = self.master.shortfall();
        let is_inside = node.shortfall.0 < shortfall && shortfall < node.shortfall.1;
        if is_inside && (shortfall - shortfall.round()).abs() > WHOLE {
            let limits = [(node.shortfall.0, shortfall.floor()), (shortfall.ceil(), node.shortfall.1)];
            return Some(limits.map(|shortfall| BranchNode { shortfall, ..node.clone() }));
        }
        if let Some(fix) = self.most_divided_cell() {
            return Some(node.with(fix));
        }
        let mut rows: Rows = vec![Vec::new(); self.problem.subproblems.len()];
        self.master
            .in_use()
            .filter(|used| used.1 > 0.5)
            .for_each(|(column, _)| rows[column.person].clone_from(&column.cells));
        let state = State::new(self.problem, rows);
        incumbent.offer(&state.rows, state.cost);
        let coupled = self.problem.couplings.iter().flat_map(|coupling| coupling.people.iter().copied());
        let cells =
            coupled.chain(0..state.rows.len()).flat_map(|person| (0..self.problem.days).map(move |day| (person, day)));
        let mut fixes = cells.map(|(person, day)| Fix {
            person,
            day,
            forms: state.rows[person][day].frame..state.rows[person][day].frame + 1,
            is_among: true,
        });
        let is_solved = node.lower_bound > state.cost.weigh(&self.problem.weights) - 1.0 + WHOLE;
        match fixes.find(|fix| !node.fixes.contains(fix)) {
            _ if is_solved => None,
            Some(fix) => Some(node.with(fix)),
            None => {
                node.lower_bound = state.cost.weigh(&self.problem.weights);
                None
            }
        }
    }

    /// The day off nearest to half taken; failing that a choice, and then a form.
    fn most_divided_cell(&self) -> Option<Fix> {
        let mut shares: BTreeMap<(u8, usize, usize, FrameId, FrameId), f64> = BTreeMap::new();
        for (column, weight) in self.master.in_use() {
            for (day, &form) in column.cells.iter().enumerate() {
                let (alike, id) = (&self.problem.frames.choices[self.problem.choice(form)].frames, form.frame);
                *shares
                    .entry(((id != 0).into(), column.person, day, alike.start, alike.end.max(id + 1)))
                    .or_default() += weight;
                *shares.entry((2, column.person, day, id, id + 1)).or_default() += weight;
            }
        }
        let divided = shares.into_iter().filter(|&(_, share)| WHOLE < share && share < 1.0 - WHOLE);
        let ((_, person, day, first, end), _) =
            divided.min_by_key(|&(cell, share)| (cell.0, ((share - 0.5).abs() * 1e3) as i32))?;
        Some(Fix { person, day, forms: first..end, is_among: true })
    }
}
