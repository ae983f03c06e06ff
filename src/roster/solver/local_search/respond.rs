//! One person's best answer to everyone else's rows. It builds the first plan and mends broken rows.

use super::state::State;
use crate::roster::solver::pricing::{Pricer, SMALL_TABLE, Scope};
use crate::roster::solver::problem::{Form, GRID, Problem, Weights};
use crate::roster::solver::thread::WorkerThread;

/// A try for a row that keeps every personal rule.
struct Try {
    leeway: Option<i32>,
    largest_table: usize,
    width: usize,
    /// Prices can lure a beam into using up a count too early; without them any legal row will do.
    is_priced: bool,
}

const TRIES: [Try; 4] = [
    Try { leeway: Some(2), largest_table: SMALL_TABLE / 4, width: 8, is_priced: true },
    Try { leeway: Some(4), largest_table: 1_000, width: 16, is_priced: true },
    Try { leeway: Some(8), largest_table: 3_000, width: 32, is_priced: false },
    Try { leeway: None, largest_table: 3_000, width: 256, is_priced: false },
];

/// What the person's presence in each slot is worth, the others staying as they are.
pub fn marginal_prices(state: &State<'_>, person: usize, weights: &Weights, thread: &mut WorkerThread<'_>) -> Vec<f32> {
    let problem = state.problem;
    let mut others = state.cover.clone();
    state.rows[person]
        .iter()
        .enumerate()
        .for_each(|(day, form)| problem.each_slot(person, day, form, |slot| others[slot] -= 1));
    thread.scratch.work += 20 * others.len() as u64;
    let price = |(slot, &people): (&crate::roster::solver::problem::PricedSlot, &i32)| {
        let change = slot.cost(people + 1).weigh(weights) - slot.cost(people).weigh(weights);
        // Among equal gains, the emptiest slot first: that leaves less for the last people to mend.
        let unmet = f64::from((slot.desired - people).max(0)) / f64::from(slot.desired.max(1));
        ((change * (1.0 + 0.2 * unmet) / GRID).round() * GRID) as f32
    };
    problem.slots.iter().zip(&others).map(price).collect()
}

/// While something gives way, asks each person in turn for a better row: the quickest way to a stand-in.
pub fn fill_gaps(state: &mut State<'_>, thread: &mut WorkerThread<'_>) {
    let mut people = state.problem.everyone();
    thread.rng.shuffle(&mut people);
    for person in people {
        if state.cost.is_only_money() || thread.is_spent() {
            break;
        }
        let (row, before) = (state.rows[person].clone(), state.cost);
        respond(state, person, thread);
        if state.cost.given_way() >= before.given_way() {
            state.set(person, 0, &row);
        }
    }
}

/// Gives the person their best row that keeps their rules, or else the one that breaks them least.
/// Returns whether it is proven that no row keeps them.
pub fn respond(state: &mut State<'_>, person: usize, thread: &mut WorkerThread<'_>) -> bool {
    respond_with_noise(state, person, 0.0, thread)
}

/// The same, with each slot's price blurred by up to `noise` large prices.
pub fn respond_with_noise(state: &mut State<'_>, person: usize, noise: f64, thread: &mut WorkerThread<'_>) -> bool {
    let problem = state.problem;
    let mut prices = marginal_prices(state, person, &problem.weights, thread);
    if noise > 0.0 {
        prices.iter_mut().for_each(|price| *price += (noise * problem.coarse * (thread.rng.share() - 0.5)) as f32);
    }
    best_row(problem, person, &state.rows[person], &prices, thread).apply(state)
}

/// A person's new row, if one was found.
pub struct Response {
    person: usize,
    cells: Option<Vec<Form>>,
    is_impossible: bool,
}

impl Response {
    /// Returns whether it is proven that no row keeps the person's rules.
    pub fn apply(self, state: &mut State<'_>) -> bool {
        self.cells.iter().for_each(|cells| state.set(self.person, 0, cells));
        self.is_impossible
    }
}

/// Any row that keeps the person's rules, if a quick look finds one. With no prices to lure it, it seldom fails.
pub fn any_row(problem: &Problem, person: usize, row: &[Form], thread: &mut WorkerThread<'_>) -> Option<Response> {
    let scope = Scope { leeway: Some(1), largest_table: SMALL_TABLE / 16, ..Scope::whole(problem, row) };
    let (mut pricer, free) =
        (Pricer::new(problem, &problem.subproblems[person], &scope), vec![0.0; problem.slots.len()]);
    thread.scratch.work += pricer.work();
    let cells = (0..4).find_map(|_| pricer.cheapest(&free, 0, f64::INFINITY, 2, &mut thread.scratch).cells)?;
    Some(Response { person, cells: Some(cells), is_impossible: false })
}

pub fn best_row(
    problem: &Problem,
    person: usize,
    row: &[Form],
    prices: &[f32],
    thread: &mut WorkerThread<'_>,
) -> Response {
    let free: Vec<f32> = vec![0.0; prices.len()];
    let strict = TRIES.map(|Try { leeway, largest_table, width, is_priced }| {
        (Scope { leeway, largest_table, ..Scope::whole(problem, row) }, width, if is_priced { prices } else { &free })
    });
    let weights = Weights { personal: problem.weights.personal * 64.0, ..problem.weights };
    let lenient = Scope { is_strict: false, weights, leeway: Some(16), ..Scope::whole(problem, row) };
    let mut is_impossible = false;
    for (scope, width, prices) in strict.into_iter().chain([(lenient, 64, prices)]) {
        if is_impossible && scope.is_strict {
            continue;
        }
        let mut pricer = Pricer::new(problem, &problem.subproblems[person], &scope);
        thread.scratch.work += pricer.work();
        // Each failure moves the multipliers, which steer the next try away from its dead end.

        for _ in 0..4 {
            let found = pricer.cheapest(prices, 0, f64::INFINITY, width, &mut thread.scratch);
            if found.cells.is_some() {
                return Response { person, cells: found.cells, is_impossible };
            }
            is_impossible |= found.lower_bound.is_infinite() && !pricer.is_narrowed;
            if found.lower_bound.is_infinite() || thread.is_spent() {
                break;
            }
        }
    }
    Response { person, cells: None, is_impossible }
}
