//! The Lagrangian bound at a restricted master's duals.

use super::restricted::RestrictedMaster;
use crate::roster::solver::crew::Crew;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::{HASTY_WIDTH, Pricer, Scope};
use crate::roster::solver::problem::GRID;
use crate::roster::solver::thread::WorkerThread;

/// The beam's width when it serves the bound.
const PROVING_WIDTH: usize = 48;
/// Each moves the pricer's multipliers, and may raise its lower bound. Only every fifth has the wide beam.
const TRIES: usize = 10;

#[derive(Clone, Copy, Default)]
pub struct Bound {
    /// No plan that keeps the personal rules has a lower weighed cost.
    pub value: f64,
    /// How much of it the beams gave up, by ending with rows unexplored.
    pub doubt: f64,
}

impl<'a> RestrictedMaster<'a> {
    /// For a master over the whole plan, which began from `state`. With `drops_guide`, it is a bound on every
    /// plan, and not only on those that the master's guide speaks of. The crew meets for this.
    pub fn lower_bound(
        &mut self,
        state: &State<'a>,
        drops_guide: bool,
        largest_table: usize,
        crew: &Crew,
        thread: &mut WorkerThread<'_>,
    ) -> Option<Bound> {
        let (rows, problem) = (&self.rows, self.rows.problem);
        let prices = crew.agree(|| {
            let mut prices = rows.settled_prices(&self.demands);
            prices[rows.first_sum() + problem.pay_caps.len()..]
                .iter_mut()
                .filter(|_| drops_guide)
                .for_each(|price| *price = 0.0);
            prices
        });
        let (mut own, mut people) = (Bound::default(), 0);
        for member in &mut self.members {
            if thread.is_spent() || !problem.prices_open_frames_exactly {
                break;
            }
            let cutoff = member.columns().map(|column| rows.value(column, &prices)).fold(f64::INFINITY, f64::min);
            let mut relaxed =
                if drops_guide { &problem.subproblems[member.subproblem.person] } else { member.subproblem }.clone();
            // What only a beam could hold is left out of a row that is slow to price, which can only lower its cost.
            relaxed.graph.aside.retain(|_| !problem.is_slow_to_price);
            let (mut wide, person) = (None, relaxed.person);
            if member.pricer.is_narrowed || drops_guide {
                let is_strict = state.is_clean(person);
                let scope = Scope {
                    largest_table,
                    is_strict,
                    weights: rows.weights,
                    ..Scope::whole(problem, &state.rows[person])
                };
                let pricer = wide.insert(Pricer::new(problem, &relaxed, &scope));
                pricer.learn_from(&member.pricer);
                thread.scratch.work += pricer.work();
            }
            let (mut lower_bound, mut least) = (f64::NEG_INFINITY, cutoff);
            for left in (0..TRIES).rev() {
                let width = if left % 5 == 0 { PROVING_WIDTH } else { HASTY_WIDTH + 1 };
                let mut price = |pricer: &mut Pricer<'_>| {
                    (rows.cheapest(pricer, &prices, cutoff, width, &mut thread.scratch), pricer.has_multipliers())
                };
                let (found, has_multipliers) =
                    wide.as_mut().map(&mut price).unwrap_or_else(|| price(&mut member.pricer));
                lower_bound = lower_bound.max(found.lower_bound.min(cutoff));
                if let Some(cells) = found.cells {
                    least =
                        least.min(rows.value(&rows.column(&member.pricer, &relaxed, &mut member.row, cells), &prices));
                }
                if lower_bound >= least - GRID || !has_multipliers {
                    break;
                }
            }
            (own.value, own.doubt, people) =
                (own.value + lower_bound, own.doubt + (least - lower_bound).max(0.0), people + 1);
        }
        let parts = crew.gather((own, people));
        (parts.iter().map(|part| part.1).sum::<usize>() == problem.subproblems.len()).then(|| Bound {
            value: rows.least_net_cost(&prices) + parts.iter().map(|part| part.0.value).sum::<f64>(),
            doubt: parts.iter().map(|part| part.0.doubt).sum(),
        })
    }
}
