//! Where a plan under search stands in the rules across people.

use rustc_hash::FxHashMap;
use std::sync::Arc;

use super::edit::{Edit, by_person};
use super::row::{Paid, Rewrite};
use crate::roster::solver::problem::{Cost, Coupling, CouplingConstraint, PayCap, Problem, Rows};
use crate::rules::primitives::Share;

/// The shares are remembered for so many totals.
const MOST_TOTALS: usize = 256;

#[derive(Clone)]
pub struct CouplingState {
    /// By coupling constraint.
    pub standings: Vec<Standing>,
    /// For each cap on pay, the steps that count toward it.
    pub spent: Vec<i64>,
    /// Of the change in hand: (constraint, place, what it adds to the tally), (constraint, day) for the daily ones,
    /// (constraint, times charged, change in cost), and what it adds to each cap.
    added: Vec<(usize, usize, i32)>,
    days: Vec<(usize, usize)>,
    changes: Vec<(usize, i64, Cost)>,
    spending: Vec<i64>,
}

#[derive(Clone)]
pub struct Standing {
    pub cost: Cost,
    /// These are for a constraint on tallies.
    pub tallies: Vec<i32>,
    pub total: i64,
    times: i64,
    shares: FxHashMap<i64, Arc<[Share]>>,
}

impl Standing {
    fn new(problem: &Problem, coupling: &CouplingConstraint, rows: &Rows) -> Self {
        let tallies =
            coupling.measures.iter().zip(&coupling.people).map(|(it, &person)| it.total(problem, &rows[person]));
        let tallies: Vec<i32> = tallies.collect();
        let times = coupling.times(&tallies);
        let daily = (0..problem.days).filter(|_| coupling.is_daily()).map(|day| coupling.day_cost(problem, rows, day));
        let (cost, total) = (coupling.cost.times(times) + daily.sum(), tallies.iter().map(|&it| i64::from(it)).sum());
        Self { cost, tallies, total, times, shares: FxHashMap::default() }
    }

    /// How many times it would be charged once these are added.
    fn times_after(&mut self, coupling: &CouplingConstraint, added: &[(usize, usize, i32)]) -> i64 {
        let total = self.total + added.iter().map(|it| i64::from(it.2)).sum::<i64>();
        let mut times = self.times;
        if self.shares.len() > MOST_TOTALS {
            self.shares.clear();
        }
        let shares = match &coupling.kind {
            Coupling::Shares { shares, .. } => {
                Some(&*self.shares.entry(total).or_insert_with(|| shares.of(total).collect()))
            }
            _ => None,
        };
        for &(_, place, more) in added {
            let before = self.tallies[place];
            self.tallies[place] += more;
            let own = |tally: i32| match shares {
                Some(shares) => coupling.times_missed(shares[place], tally),
                None => coupling.unevenness(&self.tallies, place, tally).into(),
            };
            times += own(before + more) - own(before);
        }
        if let Some(shares) = shares.filter(|_| total != self.total) {
            times = shares.iter().zip(&self.tallies).map(|(&share, &tally)| coupling.times_missed(share, tally)).sum();
        }
        added.iter().for_each(|&(_, place, more)| self.tallies[place] -= more);
        times
    }
}

impl CouplingState {
    pub fn new(problem: &Problem, rows: &Rows) -> Self {
        let people = problem.subproblems.iter().zip(rows).filter(|_| !problem.pay_caps.is_empty());
        let pay: Vec<Vec<i64>> = people.map(|(own, row)| own.pay(problem, row)).collect();
        let spent_on = |cap: &PayCap| cap.people.iter().flat_map(|&person| &pay[person][cap.days.clone()]).sum();
        Self {
            standings: problem.couplings.iter().map(|coupling| Standing::new(problem, coupling, rows)).collect(),
            spent: problem.pay_caps.iter().map(spent_on).collect(),
            added: Vec::new(),
            days: Vec::new(),
            changes: Vec::new(),
            spending: Vec::new(),
        }
    }

    pub fn cost(&self, problem: &Problem) -> Cost {
        self.standings.iter().map(|standing| standing.cost).sum::<Cost>() + self.overspending(problem)
    }

    fn overspending(&self, problem: &Problem) -> Cost {
        problem.pay_caps.iter().zip(&self.spent).map(|(cap, &spent)| cap.cost(spent)).sum()
    }

    /// About the most that a few edits to this person's row can save.
    #[inline]
    pub fn likely_saving(&self, problem: &Problem, person: usize) -> Cost {
        let of_coupling = |&(at, place): &(usize, usize)| {
            let (coupling, cost) = (&problem.couplings[at], self.standings[at].cost);
            let largest = coupling.measures.get(place).map_or(1, |measure| measure.largest);
            if coupling.is_squared || cost == Cost::ZERO { cost } else { cost.min(coupling.cost * (2 * largest)) }
        };
        problem.couplings_of[person].iter().map(of_coupling).sum::<Cost>() + self.overspending(problem)
    }

    /// Keeps what [`Self::make`] needs.
    pub fn price(&mut self, problem: &Problem, rows: &Rows, edits: &[Edit], paid: &[Paid]) -> Cost {
        self.added.clear();
        self.days.clear();
        self.changes.clear();
        for edits in by_person(edits) {
            let rewrite = Rewrite { problem, row: &rows[edits[0].person], edits };
            for &(at, place) in &problem.couplings_of[edits[0].person] {
                let Some(measure) = problem.couplings[at].measures.get(place) else {
                    self.days.extend(edits.iter().map(|edit| (at, edit.day)));
                    continue;
                };
                let mut more = 0;
                rewrite.differences(|(day, choice, after_work), sign| {
                    more += sign * measure.amount(day, choice, after_work)
                });
                self.added.extend((more != 0).then_some((at, place, more)));
            }
        }
        self.added.sort_unstable();
        for added in self.added.chunk_by(|one, next| one.0 == next.0) {
            let (coupling, standing) = (&problem.couplings[added[0].0], &mut self.standings[added[0].0]);
            let times = standing.times_after(coupling, added);
            self.changes.push((added[0].0, times, coupling.cost.times(times) - standing.cost));
        }
        self.days.sort_unstable();
        self.days.dedup();
        for &(at, day) in &self.days {
            let edited = |person: usize| {
                let found = edits.binary_search_by_key(&(person, day), |edit| (edit.person, edit.day));
                found.map_or(rows[person][day], |found| edits[found].form)
            };
            let coupling = &problem.couplings[at];
            self.changes.push((
                at,
                0,
                coupling.day_cost_of(problem, day, edited) - coupling.day_cost(problem, rows, day),
            ));
        }
        let toward = |cap: &PayCap| {
            paid.iter().filter(|it| cap.days.contains(&it.1) && cap.counts(it.0)).map(|it| it.2).sum::<i64>()
        };
        self.spending.clear();
        self.spending.extend(problem.pay_caps.iter().map(toward));
        let caps = problem.pay_caps.iter().zip(&self.spent).zip(&self.spending).filter(|it| *it.1 != 0);
        self.changes
            .iter()
            .map(|it| it.2)
            .chain(caps.map(|((cap, &spent), more)| cap.cost(spent + more) - cap.cost(spent)))
            .sum()
    }

    /// Makes the change that was last priced.
    pub fn make(&mut self) {
        for &(at, place, more) in &self.added {
            self.standings[at].tallies[place] += more;
            self.standings[at].total += i64::from(more);
        }
        for &(at, times, change) in &self.changes {
            self.standings[at].times = times;
            self.standings[at].cost += change;
        }
        self.spent.iter_mut().zip(&self.spending).for_each(|(spent, more)| *spent += more);
    }
}
