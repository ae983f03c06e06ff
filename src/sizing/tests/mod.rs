//! Bounds, checks and teams on cases whose answers can be worked out by hand.

mod proofs;

use std::sync::Arc;

use jiff::civil::{Date, date};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::roster::model::fixture;
use crate::roster::score::{Cause, Score, score};
use crate::roster::{Duty, Plan};
use crate::scenario::{Headcount, Name};

const DAY_SHIFT: &str = r#"shifts: [(id: "D", start: "09:00", end: "17:00")]"#;
const FIVE_DAYS: &str = r#"contracts: [(name: "Full", hours: 40, wage: 10)]"#;

fn roster(days: u16, fields: &str) -> Roster {
    crate::files::ron::parse(&format!(r#"(starts: "2027-01-04", days: {days}, {fields})"#)).unwrap()
}

fn week_of(required: &str, rest: &str) -> Roster {
    roster(7, &format!(r#"{DAY_SHIFT}, demand: [Shift(shift: "D", required: {required})], {rest}"#))
}

fn binding(roster: &Roster) -> (String, u32) {
    let bound: Bound = Sizing::of(roster).unwrap().bounds()[0].clone();
    (bound.name, bound.people)
}

fn smallest(roster: &Roster) -> Result<Team, NoTeam> {
    Sizing::of(roster).unwrap().smallest(&Budget::of_work(60_000), &drop)
}

fn checks(roster: &Roster) -> Vec<String> {
    shortfalls(&Model::new(roster).unwrap())
}

#[test]
fn ten_a_day_on_five_day_contracts_take_fourteen() {
    let roster: Roster = week_of("[10]", FIVE_DAYS);
    let sizing: Sizing = Sizing::of(&roster).unwrap();
    assert_eq!(
        sizing.bounds()[0].reason,
        "Monday to Sunday: 70 shifts to cover, and one person can work at most 5 shifts"
    );
    assert_eq!(binding(&roster), ("Total load".to_owned(), 14));
    assert_eq!(smallest(&roster).unwrap().mix, [("Full".to_owned(), 14)]);
}

#[test]
fn the_peak_or_the_weekends_bind_where_they_are_larger() {
    assert_eq!(binding(&week_of("[2, 2, 9, 2, 2, 1, 1]", FIVE_DAYS)), ("Peak day".to_owned(), 9));
    let rules: &str = "rules: [WeekendsOff(off: 3, every: 5)]";
    assert_eq!(binding(&week_of("[3]", &format!("{FIVE_DAYS}, {rules}"))), ("Weekends off".to_owned(), 8));
    let five_weeks: Roster = Roster { days: 35, ..week_of("[3]", &format!("{FIVE_DAYS}, {rules}")) };
    assert_eq!(binding(&five_weeks), ("Weekends off".to_owned(), 8));
}

#[test]
fn shifts_add_up_and_a_night_bars_the_next_morning() {
    let ward = |rules: &str| {
        let shifts: &str =
            r#"shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "N", start: "22:00", end: "06:00")]"#;
        let demand: &str = r#"demand: [Shift(shift: "E", required: [1, 4]), Shift(shift: "N", required: [3, 1])]"#;
        binding(&roster(2, &format!("{shifts}, {demand}, rules: [{rules}]")))
    };
    assert_eq!(ward(""), ("Peak day".to_owned(), 5));
    assert_eq!(ward(r#"Rest(min: "11h")"#), ("Rest between shifts".to_owned(), 7));
}

#[test]
fn a_level_of_a_hierarchy_carries_those_above_it() {
    let team = |covers: &str| {
        let demand: &str = r#"demand: [Shift(shift: "D", skill: "Senior", required: [1]), Shift(shift: "D", skill: "Junior", required: [1])]"#;
        let staff: &str = r#"staff: [(name: "S", contract: "Full", skills: ["Senior"]), (name: "J", contract: "Full", skills: ["Junior"])]"#;
        let skills: String = format!(r#"skills: [(name: "Senior", covers: [{covers}]), (name: "Junior")]"#);
        roster(7, &format!("{DAY_SHIFT}, {FIVE_DAYS}, {demand}, {staff}, {skills}"))
    };
    let bounds: Vec<Bound> = Sizing::of(&team(r#""Junior""#)).unwrap().bounds();
    let of = |name: &str| bounds.iter().find(|bound| bound.name == name).map(|bound| bound.people);
    assert_eq!((of("Total load of Senior"), of("Total load of Junior and above")), (Some(2), Some(3)));
    assert_eq!(smallest(&team(r#""Junior""#)).unwrap().people, 3);
    assert_eq!(binding(&team("")), ("All counts together".to_owned(), 4));
}

#[test]
fn days_off_together_can_take_more_people_than_the_counts_say() {
    let roster: Roster = week_of("[2, 1, 2, 1, 2, 1, 1]", FIVE_DAYS);
    assert_eq!(smallest(&roster).unwrap().people, 2);
    assert_eq!(smallest(&with_days_off(&roster, Some(2))).unwrap().people, 3);
}

#[test]
fn the_cheapest_mix_pays_for_idle_contract_hours() {
    let contracts: &str =
        r#"contracts: [(name: "Full", hours: 40, wage: 10), (name: "Weekend", hours: 16, days: 2, wage: 11)]"#;
    let sizing: Sizing = Sizing::of(&week_of("[1, 1, 1, 1, 1, 2, 2]", contracts)).unwrap();
    let Teams { smallest, cheapest, least_cost, .. } = sizing.teams(&Budget::of_work(100_000), &drop).unwrap();
    assert_eq!(least_cost, cheapest.cost);
    assert_eq!((smallest.mix_words(), smallest.cost), ("2 × Full".to_owned(), Money::whole(800)));
    assert_eq!((cheapest.mix_words(), cheapest.cost), ("1 × Full; 2 × Weekend".to_owned(), Money::whole(400 + 352)));
}

#[test]
fn a_team_is_taken_by_keeping_hiring_and_letting_go() {
    let mut roster: Roster = week_of(
        "[1]",
        r#"contracts: [(name: "Full", hours: 40), (name: "Half", hours: 20), (name: "Spare", hours: 8)],
        rules: [Weekends(max: 0, who: ["Ana"])],
        staff: [(name: "Ana", contract: "Half", unavailable: ["Mon"]), (name: "P", count: 4, contract: "Full"), (name: "S", contract: "Spare")]"#,
    );
    let team = |mix: &[(&str, u32)]| Team {
        roles: Vec::new(),
        tried: None,
        people: 0,
        mix: mix.iter().map(|&(kind, people)| (kind.to_owned(), people)).collect(),
        cost: Money::ZERO,
        pay: Money::ZERO,
    };
    assert_eq!(take_team(&mut roster, &team(&[("Half", 2), ("Full", 2)])), Ok((1, 3)));
    assert_eq!(roster.people(), ["Ana", "P 1", "P 2", "New Half 1"].map(Name::from));
    assert_eq!(Model::new(&roster).unwrap().rules[0].members, [0, 3]);
    assert_eq!(take_team(&mut roster, &team(&[("Full", 3)])), Ok((1, 2)));
    assert_eq!(roster.people(), ["P 1", "P 2", "P 3"].map(Name::from));
    assert!(take_team(&mut roster, &team(&[("Gone", 1)])).is_err());
}

#[test]
fn work_that_no_team_can_do_is_named() {
    let late: Roster = roster(1, &format!(r#"{DAY_SHIFT}, demand: [Curve(from: "16:30", required: [1, 1])]"#));
    let words: &str = "No team is large enough. Monday 17:00-17:30: no shift covers it; add one, or lengthen one";
    assert_eq!(smallest(&late).unwrap_err().to_string(), words);
    assert_eq!(smallest(&week_of("[0]", "")).unwrap().people, 0);
}

#[test]
fn shortfalls_are_told_once_by_day_by_shift_and_by_person() {
    let two: &str = r#"staff: [(name: "Ana"), (name: "Ben", unavailable: ["Sat", "Sun"])]"#;
    assert_eq!(checks(&week_of("[3, 2, 2, 2, 2, 1, 1]", two)), ["Monday: 1 short; only 2 people are available"]);
    assert_eq!(
        checks(&week_of("[1]", &format!("{two}, rules: [Shifts(max: 3)]"))),
        ["Monday to Sunday: 1 shift short; the work takes 7 shifts, and the team can give 6 shifts"]
    );
    assert_eq!(
        checks(&week_of("[1]", &format!("{two}, rules: [Hours(min: 48)]"))),
        ["Ben, Monday to Sunday: must work 48h, but can work at most 40h"]
    );
    let shifts: &str =
        r#"shifts: [(id: "D", start: "09:00", end: "17:00"), (id: "N", name: "Night", start: "22:00", end: "06:00")]"#;
    let nights: &str = r#"demand: [Shift(shift: "N", required: [1])], rules: [Shifts(max: 2, of: ["N"])]"#;
    assert!(checks(&roster(5, &format!("{shifts}, {nights}, {two}")))[0].contains("Night: 1 shift short"));
}

/// Demand is what a random plan covers, and the rules are those that the plan keeps.
#[test]
fn no_check_objects_to_work_that_some_plan_does() {
    let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(0);
    let rules: &str = r#"rules: [Shifts(max: 4), Shifts(max: 2, of: ["N"]), Shifts(min: 3), Hours(max: 30), Hours(max: 15, per: Days(3)),
        DaysInARow(max: 2), Rest(min: "11h"), DaysOff(min: 2, together: true), Weekends(max: 0), NeverAfter(first: ["N"], next: ["F"])]"#;
    let shifts: &str = r#"period: "1h", shifts: [(id: "N", start: "22:00", end: "08:00"),
        (id: "F", start: "06:00", end: "20:00", length: ("4h", "8h"), breaks: [(length: "1h")])]"#;
    let demand: String =
        format!(r#"demand: [Curve(from: "00:00", required: {:?}), Shift(shift: "N"), Shift(shift: "F")]"#, [0; 24]);
    let mut kept: usize = 0;
    for _ in 0..60 {
        let mut roster: Roster = roster(7, &format!(r#"{shifts}, {demand}, {rules}, staff: [(name: "P", count: 2)]"#));
        let model: Model = Model::new(&roster).unwrap();
        let mut cell = |_| -> Option<Arc<Duty>> {
            let form: usize = if random.random_bool(0.3) { 0 } else { random.random_range(0..model.forms().len()) };
            random.random_bool(0.6).then(|| model.forms()[form].clone())
        };
        let plan: Plan = Plan { rows: (0..2).map(|_| (0..7).map(&mut cell).collect()).collect() };
        let scored: Score = score(&model, &plan);
        let mut rule: usize = 0;
        roster.rules.retain(|_| {
            rule += 1;
            !scored
                .breaches
                .iter()
                .any(|item| matches!(item.cause, Cause::Rule { rule: broken, .. } if broken + 1 == rule))
        });
        let mut model: Model = Model::new(&roster).unwrap();
        model.slots.iter_mut().zip(&scored.cover).for_each(|(slot, &present)| slot.required = present);
        if scored.rank.clashes == 0 {
            assert_eq!(shortfalls(&model), Vec::<String>::new(), "{plan:?}");
            kept += roster.rules.len();
        }
    }
    assert!(kept > 50);
}

#[test]
fn each_month_gets_its_own_demand_and_its_min() {
    let daily: Vec<u32> = [vec![1; 28], vec![3; 28]].concat();
    let roster: Roster =
        Roster { days: 56, ..week_of(&format!("{daily:?}"), &format!("{FIVE_DAYS}, rules: [Shifts(max: 30)]")) };
    let sizes: Vec<(Date, u32)> = by_month(&roster).iter().map(|(date, part)| (*date, binding(part).1)).collect();
    assert_eq!(sizes, [(date(2027, 1, 4), 2), (date(2027, 2, 1), 6)]);
    let row = |headcount: Option<Headcount>| -> Vec<(String, u32, Option<u32>)> {
        let mut headcount: Option<Headcount> = headcount;
        set_minimums(&mut headcount, &[(date(2027, 2, 9), 7), (date(2027, 2, 1), 6), (date(2028, 2, 1), 2)]);
        headcount
            .unwrap()
            .months
            .into_iter()
            .map(|month| (month.name, month.min.hundredths() / 100, month.max.map(|max| max.hundredths() / 100)))
            .collect()
    };
    assert_eq!(row(None), [("Feb 2027".to_owned(), 7, None), ("Feb 2028".to_owned(), 2, None)]);
    let year: Vec<(String, u32, Option<u32>)> = row(Some(Headcount::starter()));
    assert_eq!((&year[1], &year[12]), (&("Feb".to_owned(), 7, Some(7)), &("Feb 2028".to_owned(), 2, None)));
}

#[test]
fn more_work_may_be_owed_than_the_caps_allow() {
    let with = |shifts: u32| {
        let rest: String =
            format!(r#"rules: [Shifts(min: {shifts}, per: Week)], staff: [(name: "Ana"), (name: "Ben")]"#);
        checks(&roster(7, &format!(r#"{DAY_SHIFT}, demand: [Shift(shift: "D", required: [1], most: [1])], {rest}"#)))
    };
    assert_eq!(
        with(5),
        ["Monday to Sunday: 3 shifts too many; people must work 10 shifts, and the demand allows at most 7 shifts"]
    );
    assert!(with(3).is_empty());
}

fn ward() -> Roster {
    crate::files::ron::parse::<crate::scenario::Scenario>(crate::year::tests::WARD).unwrap().roster.unwrap()
}

#[test]
fn each_role_is_sized_with_its_allowances_and_the_bank_is_no_part_of_the_team() {
    let sizing: Sizing = Sizing::of(&ward()).unwrap();
    assert_eq!(sizing.present_words(), "Present team: 6 people, not counting 1 bank, agency or without a contract");
    let lines = sizing
        .establishment
        .unwrap()
        .lines()
        .into_iter()
        .map(|(label, figures, _)| format!("{label} {}", figures.join(" ")));
    let expected: [&str; 8] = [
        " Nurse Aide",
        "The work 2.80 1.40",
        "Leave 10% 0.34 0.17",
        "Training 2% 0.07 0.03",
        "Sickness 5% 0.17 0.08",
        "Needed 3.38 1.68",
        "In post 3.00 2.50",
        "To hire +0.38 -0.82",
    ];
    assert_eq!(lines.collect::<Vec<String>>(), expected);
}

#[test]
fn with_no_time_to_search_the_plan_in_hand_is_the_answer() {
    let mut roster: Roster = ward();
    let model: Model = Model::new(&roster).unwrap();
    let plan: Plan = crate::explain::samples::solved_with(&roster, 5_000).plan;
    assert_eq!(score(&model, &plan).rank, crate::roster::Rank { cost: Money::whole(5_600), ..Default::default() });
    roster.plan = Some(model.assignments(&plan));
    let sizing: Sizing = Sizing::of(&roster).unwrap();
    for work in [1, 20_000] {
        let teams: Teams = sizing.teams(&Budget::of_work(work), &drop).unwrap();
        assert!(teams.smallest.people <= sizing.people_in_hand().unwrap());
        assert!(teams.cheapest.mix.iter().all(|(kind, _)| !kind.contains("Bank")), "{:?}", teams.cheapest.mix);
    }
}

#[test]
fn taking_charge_is_part_of_the_role_that_most_who_can_do_it_have() {
    let roles = |team: &str| {
        let fields = format!(
            r#"{DAY_SHIFT}, {FIVE_DAYS}, skills: [(name: "RN"), (name: "In charge")],
            demand: [Shift(shift: "D", skill: "RN", required: [1]), Shift(shift: "D", skill: "In charge", required: [1])],
            staff: [(name: "Sister", contract: "Full", skills: ["In charge"], team: "{team}"),
                (name: "Nurse", count: 3, contract: "Full", skills: ["RN", "In charge"])]"#
        );
        let roles = Sizing::of(&roster(7, &fields)).unwrap().establishment.unwrap().roles;
        Vec::from_iter(roles.iter().map(|it| format!("{} {}h {}", it.role, it.hours_a_week, it.people_in_post)))
    };
    assert_eq!(roles("Nurses"), ["RN 112h 4"]);
    assert_eq!(roles("In charge"), ["RN 56h 3", "In charge 56h 1"]);
}

#[test]
fn a_cheapest_team_that_pays_more_says_that_points_decide() {
    let team = |people: u32, pay: i64, points: i64| Team {
        people,
        pay: Money::whole(pay),
        cost: Money::whole(pay + points),
        ..Team::default()
    };
    let (smallest, cheapest) = (team(3, 500, 300), team(4, 600, 50));
    let teams = Teams { smallest, cheapest, is_proven_smallest: true, least_cost: Money::ZERO, repeats: false };
    let verdict = &teams.described(&Default::default())[1].2;
    assert!(verdict.contains("pays 100.00 more than the smallest team, but is 250 points closer"), "{verdict}");
}
