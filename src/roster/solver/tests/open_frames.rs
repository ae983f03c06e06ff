//! Frames whose posts are not listed, against the scorer and against the list of every form.

use std::sync::Arc;

use super::random::{ROW_RULES, SHARED_RULES, Shape, each_combination, parse, roster, some_rules};
use super::{as_cost, solved, stir};
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::{Pricer, Scope, Scratch};
use crate::roster::solver::problem::{Cost, Form, Problem};
use crate::roster::solver::random::RandomGenerator;
use crate::roster::{Plan, Start};
use crate::scenario::Money;
use crate::solving::Budget;

/// A random flexible roster with three posts, one of which the second person can only stand in on.
fn with_posts(shape: &Shape, rules: &[&str], rng: &mut RandomGenerator) -> String {
    let least = ["", r#"least_on_skill: "1h","#, r#"least_on_skill: "2h", needs_post: true,"#][rng.below(3)];
    let from = ["05:00", "06:00", "05:30"][rng.below(3)];
    let risk = ["", "risk: (cost: 60),"][rng.below(2)];
    let demand = format!(
        r#"{risk} skills: [(name: "A"), (name: "B", covers: ["A"], stand_in_cost: {}), (name: "C")], demand: [
        Curve(from: "{from}", skill: "A", desired: [1, 0, 2, 1], under_cost: 9, over_cost: 1),
        Window(time: "07:00-09:00", skill: "B", desired: 1, under_cost: 4), Window(time: "10:00-10:30", skill: "B", required: 1),
        Curve(from: "05:00", skill: "C", who: ["Senior"], desired: [0, 1, 1, 0, 1, 1], under_cost: 6, over_cost: 2),
        Shift(shift: "D", skill: "C", desired: [1], under_cost: 3),"#,
        rng.below(3)
    );
    let text = roster(shape, rules, rng).replacen("demand: [", &demand, 1).replacen(
        r#"id: "D","#,
        &format!(r#"id: "D", {least}"#),
        1,
    );
    let skilled = |text: String, (name, skills): (&str, &str)| {
        text.replacen(&format!("(name: \"{name}\","), &format!("(name: \"{name}\", skills: [{skills}],"), 1)
    };
    [("P0", r#""A", "B", "C""#), ("P1", r#""B""#)].into_iter().fold(text, skilled)
}

fn opened(model: &Model, start: &Start) -> Problem {
    Problem::new(model, start, &Budget::of_work(1), 4).filter(|problem| problem.frames.has_open()).unwrap()
}

#[test]
fn every_move_keeps_the_cost_that_the_scorer_gives() {
    let (all, mut with_changes) = ([ROW_RULES, SHARED_RULES].concat(), 0);
    for (seed, &rule) in all.iter().enumerate() {
        let mut rng = RandomGenerator::new(seed as u64);
        let shape = Shape { people: 3, days: 9, is_flexible: true, comes_and_goes: seed % 3 == 0 };
        let text = with_posts(&shape, &[rule], &mut rng);
        let (model, change_cost) = (parse(&text), Money::whole(7));
        let mut start = Start::Afresh;
        for _ in 0..2 {
            let problem = opened(&model, &start);
            let mut state =
                State::new(&problem, start.plan().map_or_else(|| problem.cheapest_cells(), |it| problem.rows_of(it)));
            assert!(start.plan().is_none_or(|given| *given == problem.plan_of(&state.rows)), "{text}");
            for _ in 0..4 {
                stir(&mut state, 80, &mut rng);
                let plan = problem.plan_of(&state.rows);
                let mut rank = score(&model, &plan).rank;
                rank.cost += change_cost * start.plan().map_or(0, |given| plan.moves_from(given).len() as i64);
                assert_eq!(state.cost, as_cost(&problem, rank), "{text}\n{plan:?}");
            }
            with_changes += state.rows.iter().flatten().filter(|form| form.posts.has_changes()).count();
            start = Start::Repair { plan: problem.plan_of(&state.rows), change_cost };
        }
    }
    assert!(with_changes > 50, "{with_changes}");
}

#[test]
fn pricing_finds_the_row_that_listing_every_form_finds() {
    let (mut bounded, mut exact, mut with_changes) = (0, 0, 0);
    for seed in 0..60 {
        let mut rng = RandomGenerator::new(seed);
        let shape = Shape { people: 2, days: 2, is_flexible: true, comes_and_goes: false };
        let text = with_posts(&shape, &some_rules(1, ROW_RULES, &mut rng), &mut rng);
        let (model, person) = (parse(&text), usize::from(seed % 3 == 2));
        let problem = opened(&model, &Start::Afresh);
        let (subproblem, rows) = (&problem.subproblems[person], problem.cheapest_cells());
        let prices: Vec<f32> =
            problem.slots.iter().map(|_| (rng.below(41) as f32 - 25.0) * problem.coarse.ceil() as f32).collect();
        let of_slots = |day: usize, form: Form| {
            problem.slots_of(person, day, form).iter().map(|&it| f64::from(prices[it])).sum::<f64>()
        };
        let value = |row: &[Form]| {
            subproblem.row_cost(&problem, row).weigh(&problem.weights) + of_slots(0, row[0]) + of_slots(1, row[1])
        };
        let best_of_each_choice = |day: usize| {
            let cells = model.forms().iter().map(|duty| Some(Arc::as_ref(duty))).chain([None]);
            let forms = cells.flat_map(|cell| problem.frames.forms_of(cell));
            let mut forms: Vec<Form> =
                forms.filter(|&form| subproblem.cell_cost(&problem, day, form) != Cost::BARRED).collect();
            let price =
                |form: Form| subproblem.cell_cost(&problem, day, form).weigh(&problem.weights) + of_slots(day, form);
            forms.sort_by_cached_key(|&form| (problem.choice(form), price(form) as i64));
            forms.dedup_by_key(|form| problem.choice(*form));
            forms
        };
        let mut least = f64::INFINITY;
        each_combination(&[best_of_each_choice(0), best_of_each_choice(1)], |row| least = least.min(value(row)));
        let mut pricer =
            Pricer::new(&problem, subproblem, &Scope { is_strict: false, ..Scope::whole(&problem, &rows[person]) });
        let found = pricer.cheapest(&prices, 0, f64::INFINITY, usize::MAX, &mut Scratch::default());
        let (row, rounding) = (found.cells.unwrap(), 1e-4 * least.abs() + 1.0);
        assert!(
            row.iter().all(|&form| problem.frames.duty_of(form).is_none_or(|duty| model.is_legal(&duty))),
            "{text}"
        );
        if !pricer.is_narrowed {
            assert!(found.lower_bound <= least + rounding, "{} above {least}\n{text}", found.lower_bound);
            bounded += 1;
            exact += usize::from(value(&row) <= least + rounding);
            with_changes += usize::from(row.iter().any(|form| form.posts.has_changes()));
        }
    }
    assert!(
        bounded >= 25 && 10 * exact >= 9 * bounded && with_changes >= 5,
        "{exact} of {bounded} are the cheapest, and {with_changes} change post"
    );
}

#[test]
fn a_change_of_post_every_hour_among_nineteen_posts_is_planned() {
    let posts = || (0..19).map(|post| format!("\"T{post}\""));
    let curve = |(hour, post): (usize, String)| {
        format!(r#"Window(time: "{:02}:00-{:02}:00", skill: {post}, required: 1),"#, 8 + hour % 8, 9 + hour % 8)
    };
    let (skills, demand): (String, String) =
        (posts().map(|it| format!("(name: {it}),")).collect(), posts().take(16).enumerate().map(curve).collect());
    let model = parse(&format!(
        r#"(starts: "2027-01-04", days: 2, period: "15m", skills: [{skills}], demand: [{demand}],
        shifts: [(id: "D", start: "06:00", end: "18:00", length: ("6h", "9h"), least_on_skill: "1h", hourly_cost: 1)],
        staff: [(name: "P", count: 2, skills: [{}])])"#,
        posts().collect::<Vec<_>>().join(", ")
    ));
    assert!(!model.lists_every_form());
    let solution = solved(&model, Start::Afresh, 30_000);
    assert!(solution.score.rank.holds());
    assert_eq!(solution.score.rank.cost, Money::whole(2 * 16));
}

#[test]
fn a_repair_keeps_a_shift_with_more_posts_than_the_search_gives() {
    let model = parse(
        r#"(starts: "2027-01-04", days: 2, period: "30m", skills: [(name: "A"), (name: "B")], staff: [(name: "P", skills: ["A", "B"])],
        shifts: [(id: "D", start: "08:00", end: "16:00", least_on_skill: "30m")],
        demand: [Window(time: "08:00-08:30", skill: "A", required: 1), Window(time: "08:30-09:00", skill: "B", required: 1)])"#,
    );
    let busiest = model
        .forms()
        .iter()
        .filter(|duty| duty.posts.first().is_some_and(|it| it.skill == 0))
        .max_by_key(|it| it.posts.len());
    let plan = Plan { rows: vec![vec![busiest.cloned(), None]] };
    let repaired = solved(&model, Start::Repair { plan: plan.clone(), change_cost: Money::whole(1) }, 5_000);
    assert!(repaired.score.rank.holds());
    assert_eq!((busiest.unwrap().posts.len(), repaired.plan.moves_from(&plan)), (16, vec![(0, 1)]));
}
