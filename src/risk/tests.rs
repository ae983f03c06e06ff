use std::sync::Arc;

use jiff::civil::date;

use super::*;
use crate::explain::Case;
use crate::explain::samples::{DAY, EARLY_AND_NIGHT, case, reopened, scenario};
use crate::files::ron::parse;
use crate::roster::model::Model;
use crate::roster::score::Account;
use crate::scenario::{Money, Percent, Roster};
use crate::solving::Budget;

/// One day on which `at_work` of `people` work, with 10% of absence.
fn day(required: u32, at_work: u32, people: u32) -> Case {
    let staff: String = (1..=people).map(|it| format!(r#"(name: "P{it}", wage: 10),"#)).collect();
    let plan: String = (1..=at_work).map(|it| format!(r#"(person: "P{it}", on: "2027-01-04", shift: "D"),"#)).collect();
    let rest: String = format!(
        r#"demand: [Shift(shift: "D", required: [{required}])], expected_absence: (sickness_percent: 10),
        staff: [{staff}], plan: [{plan}]"#
    );
    case(scenario(1, DAY, &rest))
}

fn changed(case: &Case, change: impl FnOnce(&mut Roster)) -> Case {
    let mut roster: Roster = Roster { plan: Some(case.model.assignments(&case.plan)), ..Roster::clone(&case.roster) };
    change(&mut roster);
    reopened(roster)
}

fn budget() -> Budget {
    Budget::of_work(1_000_000)
}

fn outlook(case: &Case) -> Outlook {
    Outlook::of(case, &budget())
}

#[track_caller]
fn assert_near(found: f64, expected: f64, margin: f64) {
    assert!((found - expected).abs() <= margin + 1e-9, "{found} is not within {margin} of {expected}");
}

#[test]
fn a_shift_falls_short_by_the_binomial() {
    for (at_work, expected) in [(3, 1.0), (4, 1.0 - 0.6561), (5, 1.0 - 0.59049 - 0.32805)] {
        let chance: Chance = outlook(&day(4, at_work, 5)).days[0].chance;
        assert_near(chance.chance_short, expected, 0.0);
        assert_eq!(chance.margin, 0.0);
    }
}

#[test]
fn more_confidence_takes_more_floaters_and_each_way_has_its_cost() {
    let at = |percent: u32| {
        outlook(&changed(&day(4, 4, 4), |it| it.risk.confidence_percent = Some(Percent::whole(percent))))
    };
    assert_eq!([60, 90, 99, 100].map(|percent| at(percent).floaters), [0, 1, 2, 4]);
    let (found, gaps_left): (Outlook, f64) = (at(90), 0.4 - (1.0 - 0.6561));
    assert_near(found.expected_gaps, 0.4, 0.0);
    assert_near(found.costs.unwrap().agency.to_f64(), 0.4 * 120.0, 0.01);
    assert_near(found.costs.unwrap().floaters.to_f64(), 80.0 + gaps_left * 120.0, 0.01);
}

/// Overlapping shifts under a curve, and a skill within it, against every way of being away.
#[test]
fn the_exact_chance_is_that_of_going_through_every_set_of_absentees() {
    let shifts: &str =
        r#"period: "4h", shifts: [(id: "A", start: "08:00", end: "16:00"), (id: "B", start: "12:00", end: "20:00")]"#;
    let on = |(person, shift): (char, char)| format!(r#"(person: "{person}", on: "2027-01-04", shift: "{shift}"),"#);
    let rest: String = format!(
        r#"demand: [Curve(from: "08:00", required: [2, 5, 1]), Curve(from: "08:00", skill: "Key", required: [1, 1, 1])],
        skills: [(name: "Key")], expected_absence: (sickness_percent: 20), plan: [{}],
        staff: [(name: "a", skills: ["Key"]), (name: "b", skills: ["Key"]), (name: "c"), (name: "d"), (name: "e", skills: ["Key"]),
            (name: "f"), (name: "g")]"#,
        "abcdefg".chars().zip("AAAABBB".chars()).map(on).collect::<String>()
    );
    let case: Case = case(scenario(1, shifts, &rest));
    let chance_of = |away: u32| {
        let mut plan = (*case.plan).clone();
        (0..7).filter(|person| away >> person & 1 == 1).for_each(|person| plan.rows[person][0] = None);
        let (is_short, absent): (bool, i32) = (!case.with_plan(plan).score.rank.holds(), away.count_ones() as i32);
        f64::from(u8::from(is_short)) * 0.2_f64.powi(absent) * 0.8_f64.powi(7 - absent)
    };
    assert_near(outlook(&case).days[0].chance.chance_short, (0..128).map(chance_of).sum(), 0.0);
}

#[test]
fn too_many_cases_are_drawn_and_the_margin_takes_in_the_exact_figure() {
    // Each entry counts all but one person, so no two people are alike.
    let each = |write: fn(u32) -> String| (0..30).map(write).collect::<String>();
    let all_but = |one: u32| {
        let others: String = (0..30).filter(|&it| it != one).map(|it| format!("\"P{it}\",")).collect();
        format!(r#"Shift(shift: "D", who: [{others}], required: [1]),"#)
    };
    let rest: String = format!(
        r#"demand: [Shift(shift: "D", required: [25]), {}], staff: [{}], plan: [{}], expected_absence: (sickness_percent: 10)"#,
        each(all_but),
        each(|it| format!(r#"(name: "P{it}"),"#)),
        each(|it| format!(r#"(person: "P{it}", on: "2027-01-04", shift: "D"),"#)),
    );
    let drawn: Chance = outlook(&case(scenario(1, DAY, &rest))).days[0].chance;
    assert!(drawn.margin > 0.0 && drawn.to_string().contains('±'), "{drawn:?}");
    assert_near(drawn.chance_short, outlook(&day(25, 30, 30)).days[0].chance.chance_short, drawn.margin);
}

#[test]
fn demand_given_as_past_days_is_drawn_from_them() {
    let calls: Case = changed(&day(0, 2, 2), |roster| {
        roster.expected_absence.sickness_percent = Some(Percent::default());
        roster.demand = parse(
            r#"[Calls(from: "09:00", past: [[1], [1], [1], [90]], percentile: 50, handle_time: "180s", answer_percent: 80, answer_within: "20s")]"#,
        )
        .unwrap();
    });
    assert!(calls.score.rank.holds());
    assert_near(outlook(&calls).days[0].chance.chance_short, 0.25, 0.0);
    assert!(Simulation::of(&calls, 40, &budget(), &drop).short_before.mean > 0.0);
}

#[test]
fn shrinkage_raises_the_demand_and_is_there_to_be_lost() {
    let with = |roster: &mut Roster| {
        roster.demand = parse(r#"[Shift(shift: "D", required: [4], shrinkage_percent: 20)]"#).unwrap()
    };
    let case: Case = changed(&day(4, 5, 5), with);
    assert_eq!(case.model.slots[0].required, 5);
    assert_eq!(outlook(&case).days[0].chance, outlook(&day(4, 5, 5)).days[0].chance);
}

#[test]
fn a_shift_that_one_person_at_most_could_cover_is_named() {
    let only = |people: u32| Vec::from_iter(outlook(&day(1, 1, people)).sole_cover.iter().map(ToString::to_string));
    assert_eq!(only(1), ["Mon 4 Jan, P1, Day: no one was found"]);
    assert_eq!(only(2), ["Mon 4 Jan, P1, Day: only P2"]);
    assert!(only(3).is_empty() && outlook(&day(1, 2, 2)).sole_cover.is_empty());
}

#[test]
fn the_simulation_agrees_with_the_exact_figures_on_any_number_of_threads() {
    let case: Case = day(4, 4, 5);
    let played = |threads: usize| Simulation::of(&case, 1_000, &Budget { threads, ..budget() }, &drop);
    let found: Simulation = played(1);
    assert_eq!((found.runs, &found), (1_000, &played(3)));
    assert_near(found.short_before.mean, 0.4, 1.5 * found.short_before.margin);
    // The one who is free stands in for the first call, unless they are ill too.
    assert_near(found.stand_ins.mean, (1.0 - 0.6561) * 0.9, 1.5 * found.stand_ins.margin);
    assert_near(found.short_after.mean + found.stand_ins.mean, found.short_before.mean, 0.0);
}

#[test]
fn the_rate_is_taken_from_past_sickness() {
    let mut roster: Roster = Roster::clone(&day(1, 1, 4).roster);
    roster.expected_absence.sickness_percent = None;
    assert_eq!(roster.sickness().percent, Percent::whole(5));
    let mut with = |days: &str| {
        roster.staff[0].absences = parse(&format!(r#"[(kind: "Sick", on: "{days}")]"#)).unwrap();
        format!("{} {}", roster.sickness().percent, roster.sickness().source)
    };
    assert_eq!(with("2026-12-07..2026-12-08"), "5% a usual figure");
    assert_eq!(with("2026-07-06..2026-07-07"), "0.4% from 2 sick days in 520 since 6 Jul 2026");
    assert_eq!(with("2026-12-07..2026-12-18"), "12.5% from 10 sick days in 80 since 7 Dec 2026");
    roster.starts = date(2026, 12, 14);
    assert_eq!(roster.sickness().percent, Percent::whole(5));
}

#[test]
fn a_rate_above_a_hundred_is_refused() {
    let mut roster: Roster = Roster::clone(&day(1, 1, 1).roster);
    roster.expected_absence.sickness_percent = Some(Percent::whole(101));
    assert_eq!(roster.validate().unwrap_err().path, "roster.expected_absence.sickness_percent");
}

/// Six must work where five are needed, and the plan in hand has the sixth where only one can fall ill.
fn one_spare() -> Case {
    let on = |(person, shift): (u32, char)| format!(r#"(person: "P {person}", on: "2027-01-04", shift: "{shift}"),"#);
    let rest: String = format!(
        r#"demand: [Shift(shift: "E", required: [1]), Shift(shift: "N", required: [4])], rules: [Shifts(min: 1)],
        expected_absence: (sickness_percent: 10), staff: [(name: "P", count: 6, wage: 10)], plan: [{}]"#,
        (1..).zip("EENNNN".chars()).map(on).collect::<String>()
    );
    case(scenario(1, EARLY_AND_NIGHT, &rest))
}

#[test]
fn a_price_moves_the_spare_person_to_where_they_help_most() {
    let Gain { in_hand, priced, .. } =
        Gain::of(&one_spare(), Money::whole(100), 1_000, &Budget::of_work(20_000), &drop).unwrap();
    assert_eq!(in_hand.pay, priced.pay);
    let [before, after] = [in_hand, priced].map(|side| side.simulation.short_before);
    assert_near(before.mean, 0.01 + 0.4, 1.5 * before.margin);
    assert_near(after.mean, 0.1 + 0.5 - (1.0 - 0.59049), 1.5 * after.margin);
}

#[test]
fn the_price_is_paid_for_the_people_who_are_expected_to_be_missing() {
    let cost = |at_work: u32| {
        let case: Case = changed(&day(4, at_work, 6), |roster| roster.risk.cost = Some(Money::whole(100)));
        assert!(case.score.lines.iter().any(|line| line.account == Account::Risk));
        case.score.penalty().to_f64()
    };
    assert_near(cost(4) - cost(5), 100.0 * (0.4 - (0.5 - (1.0 - 0.59049))), 0.01);
    let unpriced: Arc<Model> = day(4, 4, 6).model;
    assert_eq!(unpriced.slots.len(), unpriced.demand_slots().len());
}
