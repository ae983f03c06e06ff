//! Every claim of certainty, and the closest plan, against brute force.

use super::bars;
use super::futile::{Futility, futility};
use crate::roster::model::Model;
use crate::roster::model::fixture::{self, model};
use crate::roster::samples::{ROW_RULES, SHARED_RULES, each_plan, some_rules};
use crate::roster::score::score;
use crate::roster::{Plan, RandomGenerator, Rank, Request, Solution, Start, Warm, solve};
use crate::sizing::shortfalls;
use crate::solving::Budget;

fn solved(model: &Model, seed: u64) -> Solution {
    let budget = Budget { seed, ..Budget::of_work(30_000) };
    solve(model, &Request { start: Start::Afresh, budget }, &mut Warm::default(), &|_| ())
}

/// Hard rules, tight demand with caps, and a history, from a day near the weekend.
fn tight_roster(seed: usize, rule: &'static str) -> String {
    let mut rng = RandomGenerator::new(seed as u64);
    let (people, days) = if SHARED_RULES.contains(&rule) || seed.is_multiple_of(3) { (2, 3) } else { (1, 7) };
    let first = 8 + rng.below(3);
    let rules = [vec![rule], some_rules(rng.below(2), ROW_RULES, &mut rng)].concat();
    let rules: String = rules.iter().map(|rule| format!("{rule}),")).collect();
    let mut demand = |shift: &str| {
        let required: Vec<usize> = (0..7).map(|_| usize::from(rng.below(7) < 1 + people)).collect();
        let most: Vec<usize> = required.iter().map(|required| required + rng.below(2)).collect();
        format!(r#"Shift(shift: "{shift}", required: {required:?}, most: {most:?}),"#)
    };
    let demand = demand("D") + &demand("N");
    let (mut staff, mut worked) = (String::new(), String::new());
    for person in 0..people {
        let away = format!("\"2027-01-{:02}\"", first + rng.below(days)).repeat(rng.below(2));
        let tags = "\"Senior\"".repeat(1 - person);
        staff += &format!(r#"(name: "P{person}", contract: "C", tags: [{tags}], unavailable: [{away}]),"#);
        let shift = ["D", "N"][rng.below(2)];
        worked += &format!(r#"(person: "P{person}", on: "2027-01-{:02}", shift: "{shift}"),"#, first - 1)
            .repeat(rng.below(2));
    }
    format!(
        r#"starts: "2027-01-{first:02}", days: {days}, contracts: [(name: "C", hours: 24)], staff: [{staff}],
        shifts: [(id: "D", start: "09:00", end: "16:00"), (id: "N", tags: ["Dark"], start: "22:00", end: "06:00")],
        demand: [{demand}], rules: [{rules}], history: (days: 1, worked: [{worked}])"#
    )
}

/// The same over fewer days, with on-call, and perhaps with two shifts in a day.
fn with_several_a_day(roster: &str, seed: usize) -> String {
    let on_call = format!(
        r#"shifts_a_day: {}, shifts: [(id: "C", start: "17:00", end: "21:00", alongside: true, counts_percent: {}),"#,
        1 + seed % 2,
        seed % 3 * 25
    );
    let days = if roster.contains("P1") { "days: 2, c" } else { "days: 4, c" };
    let roster = roster.replace("days: 3, c", days).replace("days: 7, c", days).replacen(
        "shifts: [(id",
        &format!("{on_call} (id"),
        1,
    );
    roster.replace(r#"demand: ["#, r#"demand: [Shift(shift: "C", required: [0, 1, 0, 0, 0, 1, 0], most: [1]),"#)
}

#[test]
fn what_is_called_certain_with_several_shifts_a_day_is_so() {
    let rules = [ROW_RULES, SHARED_RULES].concat();
    let (mut counted, mut held) = (0, 0);
    for (seed, rule) in rules.iter().enumerate() {
        let text = with_several_a_day(&tight_roster(2 * seed + 1, rule), seed);
        let (model, mut holds) = (model(&text), false);
        each_plan(&model, |plan| holds = holds || score(&model, plan).rank.holds());
        let claims = [!shortfalls(&model).is_empty(), bars::is_impossible(&model)];
        assert!(!holds || claims == [false; 2], "{claims:?} {:?}\n{text}", shortfalls(&model));
        (counted, held) = (counted + usize::from(claims[0]), held + usize::from(holds));
    }
    assert!(counted >= 10 && held >= 10, "{counted} certain to fall short, {held} held");
}

#[test]
fn on_call_does_not_hide_a_week_that_is_short_of_days() {
    let model = model(
        r#"shifts: [(id: "D", start: "09:00", end: "17:00"), (id: "C", start: "17:00", end: "23:00", alongside: true)],
        demand: [Shift(shift: "D", required: [1]), Shift(shift: "C", required: [1])], rules: [Shifts(max: 5, per: Week)]"#,
    );
    assert!(
        shortfalls(&model).iter().any(|it| it.contains("7 shifts") && it.contains('5')),
        "{:?}",
        shortfalls(&model)
    );
}

fn minutes(model: &Model, plan: &Plan) -> i32 {
    score(model, plan).totals.iter().map(|totals| totals.worked.0).sum()
}

#[test]
fn what_is_called_certain_is_so_and_the_closest_plan_is_the_closest() {
    let rules = [ROW_RULES, SHARED_RULES].concat();
    let (mut certain, mut held) = (0, 0);
    for seed in 0..2 * rules.len() {
        let text = tight_roster(seed, rules[seed / 2]);
        let (model, mut best) = (model(&text), None::<(Rank, i32)>);
        each_plan(&model, |plan| {
            let scored = score(&model, plan);
            let standing = (scored.rank, scored.totals.iter().map(|totals| totals.worked.0).sum());
            best = Some(best.map_or(standing, |best| best.min(standing)));
        });
        let ((rank, least_work), solution) = (best.unwrap(), solved(&model, 0));
        let is_never = (0..model.rules.len())
            .any(|rule| futility(&model, rule) == Some(Futility::NeverHolds) && model.rules[rule].rule.is_hard());
        let claims = [!shortfalls(&model).is_empty(), bars::is_impossible(&model), solution.must_give_way, is_never];
        assert!(!rank.holds() || claims == [false; 4], "{claims:?}\n{text}");
        assert!(bars::surely_missing(&model) <= rank.missing, "{text}");
        assert_eq!(solution.score.rank, rank, "{text}");
        assert!(!rank.holds() || minutes(&model, &solution.plan) == least_work, "{text}");
        (certain, held) = (certain + usize::from(claims[0]), held + usize::from(rank.holds()));
    }
    assert!(certain >= 20 && held >= 20, "{certain} certain to fall short, {held} held");
}

#[test]
fn a_weekend_begun_before_the_plan_is_no_shortfall() {
    let model = model(
        r#"starts: "2027-01-10", demand: [Shift(shift: "E", required: [0, 0, 0, 0, 0, 1, 1])], rules: [Weekends(max: 1)],
        history: (days: 1, worked: [(person: "Ana", on: "2027-01-09", shift: "E")])"#,
    );
    assert_eq!((shortfalls(&model), solved(&model, 0).score.rank), (Vec::new(), Rank::default()));
}

#[test]
fn a_rule_gives_way_once_rather_than_a_cap_twice() {
    let model = model(
        r#"starts: "2027-01-08", days: 5, rules: [AlwaysAfter(first: ["L", "N"], next: ["L"])],
        demand: [Shift(shift: "L", required: [1, 0, 0, 1, 1, 0, 0], most: [1, 0, 1, 2, 2, 0, 1])],
        history: (days: 1, worked: [(person: "Ana", on: "2027-01-07", shift: "N")])"#,
    );
    assert_eq!(solved(&model, 0).score.rank.personal, Rank::UNIT);
}

#[test]
fn spare_shifts_that_are_free_are_not_given() {
    for (days, shifts) in [(7, 12), (1, 2)] {
        let model = model(&format!(
            r#"days: {days}, staff: [(name: "P", count: 7)], demand: [Shift(shift: "E", required: [2, 2, 2, 2, 2, 2, 0])],
            rules: [Rest(min: "11h"), DaysInARow(max: 6), Balance(of: Shifts, cost: 10)]"#
        ));
        for seed in 0..4 {
            let rows = fixture::rows(&model, &solved(&model, seed).plan).concat();
            assert_eq!(rows.replace('-', ""), "E".repeat(shifts), "seed {seed}");
        }
    }
}

#[test]
fn a_flexible_shift_that_is_free_is_no_longer_than_it_need_be() {
    for days in [1, 3] {
        let model = model(&format!(
            r#"days: {days}, period: "1h", staff: [(name: "P", count: 3)], demand: [Curve(from: "10:00", required: [1, 1, 2, 2, 1])],
            shifts: [(id: "D", start: "08:00", end: "18:00", length: ("2h", "8h"))]"#
        ));
        assert_eq!(minutes(&model, &solved(&model, 0).plan), days * 7 * 60);
    }
}
