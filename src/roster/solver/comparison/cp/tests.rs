//! Constraint programming against the covering programme and against brute force.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::roster::Duty;
use crate::roster::solver::day;
use crate::roster::solver::day::tests::{model_of, tiny_day, tiny_day_in_full};
use crate::roster::solver::random::RandomGenerator;
use crate::roster::solver::tests::random::{ROW_RULES, SHARED_RULES, Shape, every_rank, in_full, parse, roster};
use crate::scenario::Money;

fn solve(model: &Model, request: &Request) -> Result<SolverResult, Unsupported> {
    super::solve(model, request, &drop)
}

fn request(start: Start) -> Request {
    Request { start, budget: Budget::of_work(2_000_000) }
}

#[test]
fn a_day_has_the_optimum_of_the_covering_programme() {
    for seed in 0..27 {
        let model = if seed < 15 { tiny_day(seed) } else { tiny_day_in_full(seed) };
        let mut plan = Plan::all_off(model.people.len(), 1);
        plan.rows[2][0] = model.forms().get(seed as usize % 3).cloned();
        let repair = Start::Repair { plan, change_cost: Money::whole(4) };
        for request in [Start::Afresh, repair].map(request) {
            let (found, expected) = (solve(&model, &request).unwrap(), day::solve(&model, &request, &drop).unwrap());
            let gave_way = |found: &SolverResult| Rank { cost: Money::ZERO, ..score(&model, &found.plan).rank };
            assert_eq!((gave_way(&found), found.bound), (gave_way(&expected), expected.bound), "seed {seed}");
        }
    }
}

#[test]
fn a_fair_week_matches_brute_force() {
    for seed in 0..6 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let required: [u32; 3] = std::array::from_fn(|_| random.random_range(0..=3));
        let away = ["Mon", "Tue", "Wed"][random.random_range(0..3)];
        let model = model_of(&format!(
            r#"days: 3, shifts: [(id: "D", start: "08:00", end: "16:00")],
            demand: [Shift(shift: "D", required: {required:?}, most: {required:?})],
            rules: [FairShare(), SimilarLoad(within: 1), Stretches(cost: 1), Hours(max: 12, cost: 0.5)],
            staff: [(name: "Driver", count: 2), (name: "Ana", unavailable: ["{away}"])]"#
        ));
        let rank_of = |worked: u32| {
            let cell = |at: u32| -> Option<Arc<Duty>> { (worked >> at & 1 == 1).then(|| model.forms()[0].clone()) };
            score(
                &model,
                &Plan { rows: (0..3).map(|person| (0..3).map(|day| cell(3 * person + day)).collect()).collect() },
            )
            .rank
        };
        let found = solve(&model, &request(Start::Afresh)).unwrap();
        assert_eq!(
            (Some(score(&model, &found.plan).rank), found.is_proven),
            ((0..512).map(rank_of).min(), true),
            "seed {seed}"
        );
    }
}

#[test]
fn a_night_is_not_followed_by_a_shift_that_it_overlaps() {
    let model = model_of(
        r#"days: 2, shifts: [(id: "N", start: "22:00", end: "07:00"), (id: "E", start: "06:00", end: "14:00")],
        demand: [Shift(shift: "N", required: [1, 0]), Shift(shift: "E", required: [0, 1])], staff: [(name: "Ana")]"#,
    );
    let found = solve(&model, &request(Start::Afresh)).unwrap();
    assert_eq!((score(&model, &found.plan).rank, found.is_proven), (Rank { missing: 1, ..Rank::default() }, true));
}

#[test]
fn every_rule_has_the_optimum_of_brute_force() {
    for (seed, rule) in [ROW_RULES, SHARED_RULES].concat().into_iter().enumerate() {
        let (people, days) = if SHARED_RULES.contains(&rule) { (2, 3) } else { (1, 5) };
        let text = roster(
            &Shape { people, days, is_flexible: false, comes_and_goes: days > 2 && seed % 3 == 2 },
            &[rule],
            &mut RandomGenerator::new(seed as u64),
        );
        let model = parse(&text);
        match solve(&model, &request(Start::Afresh)) {
            Ok(found) => assert_eq!(
                (Some(score(&model, &found.plan).rank), found.is_proven),
                (every_rank(&model).into_iter().min(), true),
                "{text}"
            ),
            Err(why) => assert!(matches!(why, Unsupported::TooFine) && text.contains("squared: true"), "{why}\n{text}"),
        }
    }
}

#[test]
fn on_call_two_shifts_a_day_and_sites_have_the_optimum_of_brute_force() {
    let mut proven = 0;
    let rules = [ROW_RULES, SHARED_RULES].concat().into_iter().enumerate();
    for (seed, rule) in rules.filter(|(seed, _)| seed % 2 == 0) {
        let (people, days) = if SHARED_RULES.contains(&rule) { (2, 2) } else { (1, 3) };
        let rng = &mut RandomGenerator::new(seed as u64);
        let text =
            in_full(&roster(&Shape { people, days, is_flexible: false, comes_and_goes: false }, &[rule], rng), rng);
        let model = parse(&text);
        match solve(&model, &request(Start::Afresh)) {
            Ok(found) => {
                let best = every_rank(&model).into_iter().min();
                assert_eq!((Some(score(&model, &found.plan).rank), found.is_proven), (best, true), "{text}");
                proven += 1;
            }
            Err(why) => assert!(matches!(why, Unsupported::TooFine), "{why}\n{text}"),
        }
    }
    assert!(proven > 35, "{proven}");
}

/// Demand pulls one person toward every shift, so that each rule is pressed, with a night just before the plan.
#[test]
fn every_rule_that_is_expressed_over_several_days_matches_brute_force() {
    let rules: [&str; 14] = [
        "Shifts(min: 1, max: 2,",
        "Hours(max: 17, per: Days(3),",
        "ContractHours(",
        "AverageHours(max: 20, weeks: 1,",
        "Overtime(after: 9,",
        "DaysOff(min: 2,",
        r#"Premium(between: "23:00-05:00","#,
        "BreakAfter(hours: 8,",
        "Stretches(",
        "DaysInARow(max: 2,",
        r#"NeverAfter(first: ["N"], next: ["N"],"#,
        "SameShift(",
        r#"Rest(min: "16h","#,
        r#"Rest(min: "40h","#,
    ];
    for (rule, price) in rules.iter().flat_map(|rule| ["", "cost: 3"].map(|price| (rule, price))) {
        let model = model_of(&format!(
            r#"days: 4, shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "N", start: "22:00", end: "07:00")],
            demand: [Shift(shift: "E", desired: [1, 1, 0, 1], under_cost: 7), Shift(shift: "N", desired: [1], under_cost: 5)],
            history: (days: 1, worked: [(person: "Ana", on: "2027-01-03", shift: "N")]), rules: [{rule} {price})],
            contracts: [(name: "C", hours: 20)], staff: [(name: "Ana", contract: "C")]"#
        ));
        let rank_of = |number: usize| {
            let cell = |day: u32| model.forms().get(number / 3_usize.pow(day) % 3).cloned();
            score(&model, &Plan { rows: vec![(0..4).map(cell).collect()] }).rank
        };
        let found = solve(&model, &request(Start::Afresh)).unwrap();
        let best = (0..81).map(rank_of).min();
        assert_eq!((Some(score(&model, &found.plan).rank), found.is_proven), (best, true), "{rule} {price}");
    }
}

#[test]
fn a_search_cut_short_at_any_point_claims_nothing_false() {
    let model = tiny_day(0);
    let best = solve(&model, &request(Start::Afresh)).unwrap().bound;
    let bound =
        |work: u64| solve(&model, &Request { start: Start::Afresh, budget: Budget::of_work(work) }).unwrap().bound;
    assert!(best.is_some() && bound(1).is_none());
    assert!((4..16).all(|power| [None, best].contains(&bound(1 << power))));
}
