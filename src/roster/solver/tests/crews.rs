//! Threads that share one relaxation, or one anneal. Each is bounded by its own work.

use std::sync::atomic::AtomicBool;

use super::random::parse;
use super::{as_cost, compile, no_prices};
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::solver::crew::Crew;
use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::first::first_plan;
use crate::roster::solver::local_search::together::{Melt, cool};
use crate::roster::solver::master::flow::Flows;
use crate::roster::solver::master::whole::Whole;
use crate::roster::solver::thread::{WorkerThread, side_by_side};
use crate::scenario::Money;
use crate::solving::Budget;

/// Twelve people can work 5 days in 7, and 70 shifts a week are wanted.
fn short_handed(days: usize) -> Model {
    parse(&format!(
        r#"(starts: "2027-01-04", days: {days}, staff: [(name: "Nurse", count: 12)],
        shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:00", end: "22:00")],
        demand: [Shift(shift: "E", desired: [5], under_cost: 10, over_cost: 1), Shift(shift: "L", desired: [5], under_cost: 10, over_cost: 1)],
        rules: [Rest(min: "11h"), Shifts(max: 5, per: Week), DaysOffInARow(min: 2)])"#
    ))
}

/// Returns the cost of the plan as the scorer has it, and the bound.
fn by_two(model: &Model, work: impl Fn(&Incumbent<'_>, &Crew, &mut WorkerThread<'_>) + Sync) -> (Money, Option<Money>) {
    let (problem, budget, open) = (compile(model), Budget::of_work(1_000_000), AtomicBool::new(false));
    let first = first_plan(&problem, Some(problem.cheapest_cells()), &budget).0;
    let incumbent = Incumbent::new(&problem, first.rows, first.cost, no_prices(&problem), &drop);
    side_by_side(Crew::of(2), |number, crew| work(&incumbent, &crew, &mut WorkerThread::new(&budget, &open, number)));
    let found = incumbent.found();
    let rank = score(model, &found.plan).rank;
    assert!(rank.holds() && as_cost(&problem, rank) == incumbent.best().cost);
    (rank.cost, found.bound)
}

#[test]
fn two_threads_relax_and_dive_one_master_with_a_true_bound() {
    let (cost, bound) = by_two(&short_handed(14), |incumbent, crew, thread| {
        assert!(Whole::new(incumbent, thread).attempt(incumbent, crew, thread));
    });
    assert!(bound.is_some_and(|bound| bound <= Money::whole(200)), "{bound:?}");
    assert!(cost < Money::whole(400), "with no one at work it is 1,400, and here {cost}");
}

#[test]
fn two_threads_relax_and_dive_one_flow_with_a_true_bound() {
    let (cost, bound) = by_two(&short_handed(28), |incumbent, crew, thread| {
        assert!(Flows::new(incumbent.problem).unwrap().attempt(incumbent, crew, thread));
    });
    assert!(bound.is_some_and(|bound| bound <= Money::whole(400)), "{bound:?}");
    assert!(cost < Money::whole(800), "with no one at work it is 2,800, and here {cost}");
}

#[test]
fn two_threads_anneal_one_plan_and_lose_none_of_each_others_changes() {
    let model = parse(
        r#"(starts: "2027-01-04", days: 14, period: "30m", staff: [(name: "Clerk", count: 16)],
        shifts: [(id: "D", start: "08:00", end: "20:00", length: ("4h", "8h"))], rules: [Hours(max: 40, per: Week)],
        demand: [Window(time: "08:00-20:00", required: 4, over_cost: 1)])"#,
    );
    let (cost, _) = by_two(&model, |incumbent, crew, thread| {
        let melt = Melt { moves: 60_000, share_of_budget: 1.0, heat: 1.0 };
        cool(
            incumbent.problem,
            || incumbent.best().rows.clone(),
            melt,
            (crew, thread),
            |rows, cost| incumbent.offer(rows, cost),
        );
    });
    assert!(cost < Money::whole(40), "{cost}");
}
