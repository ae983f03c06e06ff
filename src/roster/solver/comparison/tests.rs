use std::sync::atomic::AtomicBool;

use super::evolve::{breed, cross};
use super::local::{NEARLY_GREEDY, RANDOM, Tabu, build, descend};
use crate::roster::solver::local_search::anneal::{Cooling, anneal, wander};
use crate::roster::solver::local_search::energy::Energy;
use crate::roster::solver::local_search::region::Region;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Cost, Problem};
use crate::roster::solver::tests::compile;
use crate::roster::solver::tests::random::parse;
use crate::roster::solver::thread::WorkerThread;
use crate::solving::Budget;

fn on_a_ward(test: impl FnOnce(&Problem, &mut WorkerThread<'_>)) {
    let problem = compile(&parse(
        r#"(starts: "2027-01-04", days: 10, staff: [(name: "Nurse", count: 6)],
        shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:00", end: "22:00")],
        demand: [Shift(shift: "E", desired: [2, 1, 3], under_cost: 20, over_cost: 1), Shift(shift: "L", desired: [2], under_cost: 20, over_cost: 1)],
        rules: [Rest(min: "11h"), DaysInARow(min: 2, max: 4), Shifts(min: 6, max: 7), Stretches(cost: 1)])"#,
    ));
    test(&problem, &mut WorkerThread::new(&Budget::of_work(u64::MAX), &AtomicBool::new(false), 0));
}

fn is_legal(state: &State<'_>) -> bool {
    (0..state.rows.len()).all(|person| state.is_clean(person))
}

#[test]
fn grasp_builds_varied_legal_plans_that_beat_random_ones() {
    on_a_ward(|problem, thread| {
        let [greedy, random]: [Vec<State<'_>>; 2] =
            [NEARLY_GREEDY, RANDOM].map(|noise| (0..3).map(|_| build(problem, noise, thread)).collect());
        assert!(greedy.iter().chain(&random).all(is_legal));
        assert_ne!(greedy[0].rows, greedy[1].rows);
        assert!(greedy.iter().map(|plan| plan.cost).max() < random.iter().map(|plan| plan.cost).min());
    });
}

#[test]
fn descent_goes_down_and_annealing_ends_no_higher_than_it_began() {
    on_a_ward(|problem, thread| {
        let mut state = build(problem, RANDOM, thread);
        let built = state.cost;
        descend(&mut state, thread);
        let descended = state.cost;
        anneal(&mut state, &Cooling { days: 0..problem.days, moves: 3_000, from: 1e3, to: 1e3 }, thread);
        assert!(state.cost <= descended && descended < built && is_legal(&state));
    });
}

#[test]
fn annealing_climbs_more_the_warmer_it_is_and_never_when_cold() {
    on_a_ward(|problem, thread| {
        let mut valley = build(problem, RANDOM, thread);
        descend(&mut valley, thread);
        let [cold, warm, hot]: [Vec<Cost>; 3] = [1e-3, 5.0, 200.0].map(|temperature| {
            let mut state = valley.clone();
            let batch = |_| {
                let mut energy = Energy::firm(&state);
                wander(&mut state, &mut energy, &Region::everyone(problem, 0..problem.days), temperature, 256, thread);
                assert!(is_legal(&state));
                state.cost
            };
            (0..40).map(batch).collect()
        });
        assert!(cold[0] <= valley.cost && cold.is_sorted_by(|before, after| after <= before));
        assert!(!warm.is_sorted_by(|before, after| after <= before));
        assert!(warm.into_iter().sum::<Cost>() < hot.into_iter().sum());
    });
}

#[test]
fn a_tabu_cell_moves_only_for_a_new_best() {
    on_a_ward(|problem, thread| {
        let mut tabu = Tabu::new(build(problem, RANDOM, thread));
        let (mut aspired, mut climbed) = (false, false);
        for _ in 0..150 {
            let (rows, cost, best, free_from, turn) =
                (tabu.state.rows.clone(), tabu.state.cost, tabu.best, tabu.free_from.clone(), tabu.turn);
            tabu.step(thread);
            let mut cells = rows.iter().flatten().zip(tabu.state.rows.iter().flatten()).zip(free_from.iter().flatten());
            let moved_tabu = cells.any(|((old, new), &free_from)| old != new && free_from > turn);
            assert!(!moved_tabu || tabu.state.cost < best);
            (aspired, climbed) = (aspired || moved_tabu, climbed || tabu.state.cost > cost);
        }
        assert!(aspired && climbed);
    });
}

#[test]
fn children_inherit_whole_rows_and_learning_improves_them() {
    on_a_ward(|problem, thread| {
        let parents: Vec<State<'_>> = (0..16).map(|_| build(problem, RANDOM, thread)).collect();
        let child = cross(&parents[0], &parents[1], thread);
        assert!((0..6).all(|person| parents[..2].iter().any(|parent| parent.rows[person] == child.rows[person])));
        let [plain, taught]: [Vec<State<'_>>; 2] =
            [false, true].map(|learns| (0..3).map(|_| breed(&parents, learns, thread)).collect());
        assert!(plain.iter().chain(&taught).all(is_legal));
        assert!(taught.iter().map(|child| child.cost).sum::<Cost>() < plain.iter().map(|child| child.cost).sum());
    });
}
