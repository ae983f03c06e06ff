//! The search held to the scorer and to brute force.

mod coupling_slots;
mod crews;
mod lowering;
mod open_frames;
mod pacing;
pub mod random;
mod shares;
mod warm;

use std::sync::atomic::AtomicBool;

use super::incumbent::Incumbent;
use super::local_search::energy::Energy;
use super::local_search::first::first_plan;
use super::local_search::moves::Move;
use super::local_search::region::Region;
use super::local_search::respond::fill_gaps;
use super::local_search::state::State;
use super::neighbourhoods::LargeNeighbourhoodSearch;
use super::pricing::{Pricer, Scope, Scratch};
use super::problem::{Cost, FEW_FORMS, Form, Problem, Rows};
use super::random::RandomGenerator;
use super::relaxation::Relaxation;
use super::thread::WorkerThread;
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::{Method, Plan, Rank, Request, Solution, Start, Warm, solve, solve_by};
use crate::scenario::{Money, Rule};
use crate::solving::{Budget, Status};
use random::{ROW_RULES, SHARED_RULES, Shape, each_combination, every_rank, parse, roster, some_rules};

pub fn compile(model: &Model) -> Problem {
    Problem::new(model, &Start::Afresh, &Budget::of_work(1), FEW_FORMS).unwrap()
}

pub fn no_prices(problem: &Problem) -> Relaxation {
    Relaxation { duals: vec![0.0; problem.slots.len()], ..Relaxation::default() }
}

/// So many moves of every kind, some of which cost much.
fn stir(state: &mut State<'_>, moves: usize, rng: &mut RandomGenerator) {
    let (mut step, mut energy) = (Move::default(), Energy::firm(state));
    let mut region = Region::everyone(state.problem, 0..state.problem.days);
    region.aim(state, &energy);
    for _ in 0..moves {
        step.draw(state, &region, Some(&mut energy).filter(|_| rng.below(2) == 0), rng);
        if step.attempt(state, [Cost::ZERO, Cost::CLASH * 100][rng.below(2)]) {
            energy.follow(state);
        }
    }
}

fn solved(model: &Model, start: Start, work: u64) -> Solution {
    solve(model, &Request { start, budget: Budget::of_work(work) }, &mut Warm::default(), &|_| ())
}

fn as_cost(problem: &Problem, rank: Rank) -> Cost {
    assert_eq!(rank.cost.ticks() % problem.step.ticks(), 0, "the step divides every cost");
    Cost::CLASH * rank.clashes as i32
        + Cost::personal(rank.personal as i64)
        + Cost::missing(rank.missing as i64)
        + Cost::shared(rank.shared as i64)
        + Cost::money((rank.cost.ticks() / problem.step.ticks()) as i64)
}

fn open_forms(problem: &Problem, person: usize, day: usize) -> Vec<Form> {
    (0..problem.frames.all.len() as u32)
        .map(Form::listed)
        .filter(|&form| problem.subproblems[person].cell_cost(problem, day, form) != Cost::BARRED)
        .collect()
}

fn random_state<'a>(problem: &'a Problem, rng: &mut RandomGenerator) -> State<'a> {
    let mut cell = |person: usize, day: usize| {
        let open = open_forms(problem, person, day);
        open[if rng.below(3) == 0 { 0 } else { rng.below(open.len()) }]
    };
    State::new(
        problem,
        (0..problem.subproblems.len()).map(|person| (0..problem.days).map(|day| cell(person, day)).collect()).collect(),
    )
}

#[test]
fn every_kind_of_rule_is_among_those_tested() {
    for rule in Rule::catalogue() {
        let written = ron::to_string(&rule).unwrap();
        let name = written.split_inclusive('(').next().unwrap();
        assert!(ROW_RULES.iter().chain(SHARED_RULES).any(|tested| tested.starts_with(name)), "{name}");
    }
}

#[test]
fn incremental_costs_match_the_scorer_for_every_rule() {
    let all = [ROW_RULES, SHARED_RULES].concat();
    for seed in 0..4 * all.len() {
        let mut rng = RandomGenerator::new(seed as u64);
        let rules = [vec![all[seed % all.len()]], some_rules(seed / all.len(), &all, &mut rng)].concat();
        let text = roster(
            &Shape { people: 3, days: 17, is_flexible: rng.below(2) == 0, comes_and_goes: false },
            &rules,
            &mut rng,
        );
        let model = parse(&text);
        let problem = compile(&model);
        let mut state = random_state(&problem, &mut rng);
        for _ in 0..10 {
            assert_eq!(
                state.cost,
                as_cost(&problem, score(&model, &problem.plan_of(&state.rows)).rank),
                "{text}\n{:?}",
                state.rows
            );
            stir(&mut state, 30, &mut rng);
        }
    }
}

/// The least of the weighed cost and the slot prices over every row of the scope.
fn cheapest_by_brute_force(problem: &Problem, scope: &Scope<'_>, value: impl Fn(&[Form]) -> f64) -> f64 {
    let is_free =
        |day: usize| scope.days.contains(&day) && (day + 1 < scope.days.end || scope.days.end == problem.days);
    let cells =
        (0..problem.days).map(|day| if is_free(day) { open_forms(problem, 0, day) } else { vec![scope.row[day]] });
    let mut least = f64::INFINITY;
    each_combination(&cells.collect::<Vec<_>>(), |row| least = least.min(value(row)));
    least
}

#[test]
fn the_row_solver_matches_brute_force_for_every_rule() {
    for seed in 0..4 * ROW_RULES.len() {
        let mut rng = RandomGenerator::new(seed as u64);
        let rules =
            [vec![ROW_RULES[seed % ROW_RULES.len()]], some_rules(seed / ROW_RULES.len(), ROW_RULES, &mut rng)].concat();
        let is_flexible = rng.below(4) == 0;
        let text = roster(&Shape { people: 1, days: 10, is_flexible, comes_and_goes: false }, &rules, &mut rng);
        let problem = compile(&parse(&text));
        let (subproblem, state) = (&problem.subproblems[0], random_state(&problem, &mut rng));
        let length: usize = if is_flexible { 3 } else { 7 };
        let start = rng.below(problem.days - length + 1);
        let scope = Scope {
            days: start..start + length,
            is_strict: state.is_clean(0),
            most_axes: rng.below(4),
            ..Scope::whole(&problem, &state.rows[0])
        };
        let prices: Vec<f32> =
            problem.slots.iter().map(|_| (rng.below(41) as f32 - 30.0) * problem.fine as f32).collect();
        let value = |row: &[Form]| {
            let cost = subproblem.row_cost(&problem, row);
            let slots = scope.days.clone().flat_map(|day| problem.slots_of(0, day, row[day]));
            let is_left_out = scope.is_strict && cost.breaks_personal_rule();
            if is_left_out {
                f64::INFINITY
            } else {
                cost.weigh(&scope.weights) + slots.map(|slot| f64::from(prices[slot])).sum::<f64>()
            }
        };
        let least = cheapest_by_brute_force(&problem, &scope, value);
        let rounding: f64 = 1e-5 * state.row_states[0].cost.weigh(&scope.weights).max(least.abs());
        let mut pricer = Pricer::new(&problem, subproblem, &scope);
        // The narrow beams leave multipliers behind, which must not spoil the lower bound or the wide beam.
        for width in [1, 1, 2, usize::MAX] {
            let found = pricer.cheapest(&prices, 0, f64::INFINITY, width, &mut Scratch::default());
            assert!(found.lower_bound <= least + rounding, "lower_bound {} above {least}\n{text}", found.lower_bound);
            if width == usize::MAX {
                let mut row = state.rows[0].clone();
                row[scope.days.clone()].copy_from_slice(&found.cells.unwrap());
                assert!((value(&row) - least).abs() <= rounding, "{} for {least}\n{text}", value(&row));
            }
        }
    }
}

#[test]
fn plans_bounds_and_proofs_match_brute_force_for_every_rule() {
    let all = [ROW_RULES, SHARED_RULES].concat();
    let (mut proven, mut proven_impossible): (usize, usize) = (0, 0);
    for seed in 0..2 * all.len() {
        let mut rng = RandomGenerator::new(seed as u64);
        let rules = [vec![all[seed % all.len()]], some_rules(2 * (seed / all.len()), &all, &mut rng)].concat();
        let shape =
            Shape { people: 2 + seed % 2, days: 3 - seed % 2, is_flexible: false, comes_and_goes: seed % 3 == 2 };
        let text = roster(&shape, &rules, &mut rng);
        let model = parse(&text);
        let (ranks, solution) = (every_rank(&model), solved(&model, Start::Afresh, 2_000));
        let best = *ranks.iter().min().unwrap();
        assert_eq!(solution.score.rank, best, "{text}");
        let request = Request { start: Start::Afresh, budget: Budget::of_work(200_000) };
        let exact: Solution =
            solve_by("exact".parse().unwrap(), &model, &request, &mut Warm::default(), &|_| ()).unwrap();
        assert!(exact.bound <= Some(best.cost) || !best.holds(), "{text}");
        assert!(
            !best.holds() || (exact.score.rank, exact.status) == (best, Status::Optimal),
            "{:?} for {best:?}\n{text}",
            exact.score.rank
        );
        assert!(solution.bound <= Some(best.cost), "{:?} above {best:?}\n{text}", solution.bound);
        assert!(!(solution.must_give_way && best.holds()), "{text}");
        proven += usize::from(solution.status == Status::Optimal);
        proven_impossible += usize::from(solution.must_give_way);
    }
    assert!(proven >= 25 && proven_impossible >= 5, "{proven} proven best, {proven_impossible} proven impossible");
}

fn ward(seed: u64) -> Model {
    let rules: [&str; 4] =
        ["Rest(min: \"11h\",", "DaysInARow(min: 2, max: 3,", "Weekends(max: 1,", "Balance(of: Nights,"];
    parse(&roster(
        &Shape { people: 6, days: 14, is_flexible: false, comes_and_goes: false },
        &rules,
        &mut RandomGenerator::new(seed),
    ))
}

#[test]
fn one_seed_and_one_budget_of_work_give_one_plan_on_any_number_of_threads() {
    let model = ward(1);
    let plan = |threads: usize| {
        let budget = Budget { threads, seed: 7, ..Budget::of_work(10_000) };
        solve(&model, &Request { start: Start::Afresh, budget }, &mut Warm::default(), &|_| ()).plan
    };
    assert_eq!(plan(1), plan(4));
}

#[test]
fn every_method_returns_a_scored_plan_or_says_why_it_does_not_apply() {
    let model = ward(3);
    let all_off = score(&model, &Plan::all_off(6, 14)).rank;
    for &method in Method::ALL {
        let request = Request {
            start: Start::Afresh,
            budget: Budget::of_work(if method.name == "cp" { 300_000 } else { 3_000 }),
        };
        match solve_by(method, &model, &request, &mut Warm::default(), &|_| ()) {
            Ok(solution) => assert!(solution.score.rank < all_off, "{method}"),
            Err(reason) => assert!(reason.to_string().contains(method.name), "{reason}"),
        }
    }
}

#[test]
fn a_repair_with_nothing_to_gain_moves_nothing() {
    let model = ward(2);
    let plan = solved(&model, Start::Afresh, 20_000).plan;
    let repaired = solved(&model, Start::Repair { plan: plan.clone(), change_cost: Money::whole(50) }, 10_000);
    assert_eq!((repaired.changes, repaired.plan), (Some(0), plan));
}

#[test]
fn a_stand_in_is_found_before_any_longer_search() {
    let model = parse(
        r#"(starts: "2027-01-04", days: 28, shifts: [(id: "D", start: "08:00", end: "17:00")], staff: [(name: "Driver", count: 3)],
        demand: [Shift(shift: "D", required: [1])], rules: [DaysInARow(min: 3, max: 4)])"#,
    );
    let problem = compile(&model);
    let mut state = State::new(&problem, problem.cheapest_cells());
    let (budget, open) = (Budget::of_work(u64::MAX), AtomicBool::new(false));
    fill_gaps(&mut state, &mut WorkerThread::new(&budget, &open, 0));
    assert!(score(&model, &problem.plan_of(&state.rows)).rank.holds());
}

#[test]
fn a_first_plan_split_between_threads_gives_everyone_a_legal_row() {
    let model = parse(
        r#"(starts: "2027-01-04", days: 364, shifts: [(id: "D", start: "08:00", end: "17:00")], staff: [(name: "Driver", count: 36)],
        demand: [Shift(shift: "D", required: [0], over_cost: 1)], rules: [Shifts(min: 3, per: Week)])"#,
    );
    let problem = compile(&model);
    let three_threads: Budget = Budget { work: None, threads: 3, ..Budget::of_work(1) };
    let (state, must_give_way): (State<'_>, bool) = first_plan(&problem, None, &three_threads);
    let rank = score(&model, &problem.plan_of(&state.rows)).rank;
    assert!(rank.holds() && !must_give_way);
    assert_eq!(rank.cost.to_f64(), f64::from(36 * 52 * 3));
    assert_eq!(state.cost, as_cost(&problem, rank));
}

#[test]
fn two_gaps_in_a_year_are_closed_without_touching_the_other_months() {
    let problem = compile(&parse(
        r#"(starts: "2027-01-04", days: 364, shifts: [(id: "D", start: "08:00", end: "17:00")], staff: [(name: "Driver", count: 2)],
        demand: [Shift(shift: "D", required: [1], over_cost: 1)], rules: [DaysInARow(max: 3)])"#,
    ));
    let mut rows: Rows = (0..2).map(|person| (0..364).map(|day| Form::listed((day + person) % 2)).collect()).collect();
    (rows[1][100], rows[1][300]) = (Form::OFF, Form::OFF);
    let state = State::new(&problem, rows.clone());
    assert_eq!(state.troubled_days(), [100, 300]);
    let incumbent = Incumbent::new(&problem, state.rows, state.cost, no_prices(&problem), &|_| ());
    LargeNeighbourhoodSearch::new(&problem)
        .close_gaps(&incumbent, &mut WorkerThread::new(&Budget::of_work(u64::MAX), &AtomicBool::new(false), 0));
    let mended = incumbent.state();
    assert_eq!(mended.cost, Cost::ZERO);
    assert!((0..2).all(|person| mended.rows[person][..90] == rows[person][..90]));
}

#[test]
fn a_hard_similar_load_is_bounded_case_by_case() {
    // Alone, the stretches would have two people work all week.
    let model = parse(
        r#"(starts: "2027-01-04", days: 6, shifts: [(id: "D", start: "08:00", end: "17:00")], staff: [(name: "Driver", count: 4)],
        demand: [Shift(shift: "D", required: [2], most: [2])], rules: [SimilarLoad(within: 1), Stretches(cost: 1)])"#,
    );
    let solution = solved(&model, Start::Afresh, 100_000);
    assert_eq!((solution.status, solution.bound), (Status::Optimal, Some(Money::whole(4))));
}
