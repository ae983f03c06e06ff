use std::sync::atomic::AtomicBool;

use super::dive::relax;
use super::subgraph::{WHOLE, span};
use super::{Flow, Flows};
use crate::roster::score::score;
use crate::roster::solver::crew::Crew;
use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::first::first_plan;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::Problem;
use crate::roster::solver::random::RandomGenerator;
use crate::roster::solver::tests::random::{ROW_RULES, Shape, every_rank, parse, roster, some_rules};
use crate::roster::solver::tests::{compile, no_prices};
use crate::roster::solver::thread::WorkerThread;
use crate::scenario::Money;
use crate::solving::Budget;

fn with_thread<T>(work: impl FnOnce(&Budget, &mut WorkerThread<'_>) -> T) -> T {
    let (budget, open) = (Budget::of_work(u64::MAX), AtomicBool::new(false));
    work(&budget, &mut WorkerThread::new(&budget, &open, 0))
}

fn relaxed(problem: &Problem, rounds: usize) -> Flow<'_> {
    with_thread(|budget, thread| {
        let state: State<'_> = first_plan(problem, None, budget).0;
        let mut flow = Flow::new(&state, &problem.subproblems, &vec![0.0; problem.slots.len()], &Crew::alone(), thread);
        relax(&mut flow, rounds, thread);
        flow
    })
}

#[test]
fn the_lower_bound_is_under_every_plan_for_every_rule_and_mostly_near_the_best() {
    let mut near: usize = 0;
    for (seed, rule) in ROW_RULES.iter().copied().enumerate() {
        let mut rng = RandomGenerator::new(seed as u64);
        let rules = [vec![rule], some_rules(1, ROW_RULES, &mut rng)].concat();
        let text = roster(&Shape { people: 2, days: 3, is_flexible: false, comes_and_goes: false }, &rules, &mut rng);
        let model = parse(&text);
        let (problem, best) = (compile(&model), every_rank(&model).into_iter().min().unwrap());
        let lower_bound: Option<f64> =
            with_thread(|_, thread| relaxed(&problem, 60).lower_bound(&Crew::alone(), thread));
        if let Some(lower_bound) = lower_bound.filter(|_| best.holds()).map(|steps| steps * problem.step.to_f64()) {
            assert!(lower_bound <= best.cost.to_f64(), "{lower_bound} above {best:?}\n{text}");
            near += usize::from(lower_bound > 0.9 * best.cost.to_f64());
        }
    }
    assert!(near >= 10, "{near} lower_bounds are near the best cost");
}

#[test]
fn no_flow_is_lost_and_the_duals_count_all_of_it() {
    let rules: [&str; 3] = ["DaysInARow(min: 2, max: 3,", "Weekends(max: 1,", "Hours(max: 17, per: Days(4),"];
    let mut divided: usize = 0;
    for seed in 0..6 {
        let text = roster(
            &Shape { people: 4, days: 20, is_flexible: true, comes_and_goes: false },
            &rules,
            &mut RandomGenerator::new(seed),
        );
        let problem = compile(&parse(&text));
        let flow = relaxed(&problem, 10);
        if flow.members.len() == 4 {
            divided += usize::from(!flow.is_whole());
            assert_conserved(&flow);
        }
    }
    assert!(divided >= 2);
}

fn assert_conserved(flow: &Flow<'_>) {
    let mut totals: Vec<f32> = vec![0.0; flow.duals.demands.len()];
    for subgraph in flow.members.iter().map(|member| &member.subgraph) {
        let mut entering: Vec<u32> = [vec![WHOLE], vec![0; subgraph.nodes.len() - 1]].concat();
        for (at, node) in subgraph.nodes[..subgraph.nodes.len() - 1].iter().enumerate() {
            assert_eq!(subgraph.arcs[span(&node.arcs)].iter().map(|arc| arc.weight).sum::<u32>(), entering[at]);
            for arc in &subgraph.arcs[span(&node.arcs)] {
                entering[arc.to as usize] += arc.weight;
                for used in &subgraph.uses[span(&arc.uses)] {
                    totals[used.total as usize] += used.amount * arc.weight as f32 / WHOLE as f32;
                }
            }
        }
    }
    assert!(totals.iter().zip(&flow.duals.demands).all(|(total, demand)| (total - demand.cover).abs() < 1e-3));
}

#[test]
fn a_dive_spends_limits_over_the_whole_plan_where_they_save_most() {
    let model = parse(
        r#"(starts: "2027-01-04", days: 112, staff: [(name: "Nurse", count: 6)],
        shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:00", end: "22:00")],
        demand: [Shift(shift: "E", desired: [2], under_cost: 100, over_cost: 1),
                 Shift(shift: "L", desired: [2, 2, 2, 2, 2, 1, 1], under_cost: 100, over_cost: 1)],
        rules: [Rest(min: "11h"), DaysInARow(min: 2, max: 5), DaysOffInARow(min: 2), Weekends(max: 8), Shifts(max: 66)])"#,
    );
    let problem = compile(&model);
    with_thread(|budget, thread| {
        let first: State<'_> = first_plan(&problem, None, budget).0;
        assert!(problem.step * first.cost.steps() > Money::whole(2_200), "each person's best row in turn does worse");
        let incumbent = Incumbent::new(&problem, first.rows, first.cost, no_prices(&problem), &drop);
        assert!(Flows::new(&problem).unwrap().attempt(&incumbent, &Crew::alone(), thread));
        let rank = score(&model, &incumbent.found().plan).rank;
        // 416 shifts are wanted, and 396 can be worked.
        assert!(rank.holds() && rank.cost <= Money::whole(2_200), "{rank:?}");
        assert!(
            incumbent.found().bound.is_some_and(|bound| Money::whole(1_500) < bound && bound <= Money::whole(2_000))
        );
    });
}
