use std::sync::atomic::AtomicBool;

use super::bush::{WHOLE, span};
use super::dive::relax;
use super::{Flow, Flows};
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::search::board::Board;
use crate::roster::search::first_plan;
use crate::roster::search::lane::{Dice, Lane};
use crate::roster::search::problem::Problem;
use crate::roster::search::state::State;
use crate::roster::search::tests::compile;
use crate::roster::search::tests::random::{ROW_RULES, Shape, every_rank, parse, roster, some_rules};
use crate::roster::{Rank, Start};
use crate::scenario::Money;
use crate::solving::Budget;

fn with_lane<T>(work: impl FnOnce(&Budget, &mut Lane<'_>) -> T) -> T {
    let (budget, open): (Budget, AtomicBool) = (Budget::of_work(u64::MAX), AtomicBool::new(false));
    work(&budget, &mut Lane::new(&budget, &open, 0))
}

fn relaxed(problem: &Problem, rounds: usize) -> Flow<'_> {
    with_lane(|budget, lane| {
        let state: State<'_> = first_plan(problem, None, budget).0;
        let mut flow: Flow<'_> = Flow::new(&state, &problem.workers, &vec![0.0; problem.slots.len()], lane);
        relax(&mut flow, rounds, lane);
        flow
    })
}

#[test]
fn the_floor_is_under_every_plan_for_every_rule_and_mostly_near_the_best() {
    let mut near: usize = 0;
    for (seed, rule) in ROW_RULES.into_iter().enumerate() {
        let mut dice: Dice = Dice::new(seed as u64);
        let rules: Vec<&str> = [vec![rule], some_rules(1, &ROW_RULES, &mut dice)].concat();
        let text: String = roster(&Shape { people: 2, days: 3, is_flexible: false }, &rules, &mut dice);
        let model: Model = parse(&text);
        let (problem, best): (Problem, Rank) = (compile(&model), every_rank(&model).into_iter().min().unwrap());
        let floor: Option<f64> = with_lane(|_, lane| relaxed(&problem, 60).floor(lane));
        if let Some(floor) = floor.filter(|_| best.holds()).map(|steps| steps * problem.step.to_f64()) {
            assert!(floor <= best.cost.to_f64(), "{floor} above {best:?}\n{text}");
            near += usize::from(floor > 0.9 * best.cost.to_f64());
        }
    }
    assert!(near >= 10, "{near} floors are near the best cost");
}

#[test]
fn no_flow_is_lost_and_the_market_counts_all_of_it() {
    let rules: [&str; 3] = ["DaysInARow(min: 2, max: 3,", "Weekends(max: 1,", "Hours(max: 17, per: Days(4),"];
    let mut divided: usize = 0;
    for seed in 0..6 {
        let text: String = roster(&Shape { people: 4, days: 20, is_flexible: true }, &rules, &mut Dice::new(seed));
        let problem: Problem = compile(&parse(&text));
        let flow: Flow<'_> = relaxed(&problem, 10);
        if flow.members.len() == 4 {
            divided += usize::from(!flow.is_whole());
            assert_conserved(&flow);
        }
    }
    assert!(divided >= 2);
}

fn assert_conserved(flow: &Flow<'_>) {
    let mut totals: Vec<f32> = vec![0.0; flow.market.demands.len()];
    for bush in flow.members.iter().map(|member| &member.bush) {
        let mut entering: Vec<u32> = [vec![WHOLE], vec![0; bush.nodes.len() - 1]].concat();
        for (at, node) in bush.nodes[..bush.nodes.len() - 1].iter().enumerate() {
            assert_eq!(bush.arcs[span(&node.arcs)].iter().map(|arc| arc.weight).sum::<u32>(), entering[at]);
            for arc in &bush.arcs[span(&node.arcs)] {
                entering[arc.to as usize] += arc.weight;
                for used in &bush.uses[span(&arc.uses)] {
                    totals[used.total as usize] += used.amount * arc.weight as f32 / WHOLE as f32;
                }
            }
        }
    }
    assert!(totals.iter().zip(&flow.market.demands).all(|(total, demand)| (total - demand.cover).abs() < 1e-3));
}

#[test]
fn a_dive_spends_limits_over_the_whole_plan_where_they_save_most() {
    let model: Model = parse(
        r#"(starts: "2027-01-04", days: 112, staff: [(name: "Nurse", count: 6)],
        shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:00", end: "22:00")],
        demand: [Shift(shift: "E", desired: [2], under_cost: 100, over_cost: 1),
                 Shift(shift: "L", desired: [2, 2, 2, 2, 2, 1, 1], under_cost: 100, over_cost: 1)],
        rules: [Rest(min: "11h"), DaysInARow(min: 2, max: 5), DaysOffInARow(min: 2), Weekends(max: 8), Shifts(max: 66)])"#,
    );
    let problem: Problem = Problem::new(&model, &Start::Afresh, &Budget::of_work(1)).unwrap();
    with_lane(|budget, lane| {
        let first: State<'_> = first_plan(&problem, None, budget).0;
        assert!(problem.step * first.cost.steps() > Money::whole(2_200), "each person's best row in turn does worse");
        let board: Board<'_> = Board::new(&problem, first.rows, first.cost, vec![0.0; problem.slots.len()], &drop);
        assert!(Flows::new(&problem).unwrap().attempt(&board, lane));
        let rank: Rank = score(&model, &board.found().plan).rank;
        // 416 shifts are wanted, and 396 can be worked.
        assert!(rank.holds() && rank.cost <= Money::whole(2_200), "{rank:?}");
        assert!(board.found().bound.is_some_and(|bound| Money::whole(1_500) < bound && bound <= Money::whole(2_000)));
    });
}
