//! The presets, against weeks whose right verdict is known.

use super::*;
use crate::roster::model::{Model, fixture};
use crate::roster::score::{Account, Cause, Score, score};
use crate::sizing::Sizing;
use crate::solving::Budget;

const EU: usize = 0;
const FRANCE: usize = 1;
const MINORS: usize = 2;

/// Each long shift has the break that every preset asks for. Those of H and T are paid.
const SHIFTS: &str = r#"shifts: [
    (id: "M", start: "09:00", end: "14:30", breaks: [(length: "30m", paid: true)]),
    (id: "H", start: "09:00", end: "17:00", breaks: [(length: "30m", paid: true)]),
    (id: "T", start: "08:00", end: "18:00", breaks: [(length: "30m", paid: true)]),
    (id: "L", start: "17:00", end: "23:00", breaks: [(length: "30m", paid: true)]),
    (id: "N", start: "21:00", end: "07:00", breaks: [(length: "30m")]),
    (id: "S", start: "07:00", end: "23:00", breaks: [(length: "8h", between: "11:00-19:00")]),
    (id: "U", length: ("5h", "5h")),
]"#;

/// One person's row under a preset, in a plan as long as the row.
fn scored(preset: usize, person: &str, row: &str) -> (Model, Score) {
    let days = row.replace(' ', "").len();
    let mut roster = fixture::roster(&format!(
        r#"days: {days}, {SHIFTS}, contracts: [(name: "Full", hours: 35)], staff: [(name: "Ana", wage: 10, {person})]"#
    ));
    Preset::all()[preset].apply(&mut roster);
    let model = Model::new(&roster).unwrap();
    let score = score(&model, &fixture::plan(&model, &[row]));
    (model, score)
}

/// The names of the rules that the row breaks.
fn broken(preset: usize, person: &str, row: &str) -> String {
    let (model, score) = scored(preset, person, row);
    let name = |cause: &Cause| match *cause {
        Cause::Rule { rule, .. } => model.rules[rule].rule.name(),
        _ => panic!("{cause:?}"),
    };
    let mut names: Vec<&str> = score.breaches.iter().map(|item| name(&item.cause)).collect();
    names.sort_unstable();
    names.dedup();
    names.join(", ")
}

#[test]
fn six_mornings_with_one_day_off_hold_week_after_week() {
    for preset in [EU, FRANCE] {
        for week in ["MMMMMM-", "-MMMMMM", "UUUUUU-"] {
            assert_eq!([1, 4].map(|weeks| broken(preset, "", &week.repeat(weeks))), ["", ""], "{week}");
        }
        assert_eq!(broken(preset, "", "MMMMML- MMMMM--"), "Weekly rest");
    }
    assert_eq!([EU, FRANCE].map(|it| broken(it, "", "MMMMMMM")), ["Weekly rest", "Days off, Weekly rest"]);
}

#[test]
fn one_person_is_enough_for_six_mornings_a_week() {
    for preset in [EU, FRANCE] {
        let mut roster = fixture::roster(
            r#"days: 21, shifts: [(id: "M", start: "09:00", end: "14:30")],
            demand: [Shift(shift: "M", on: "Mon-Sat", required: [1])]"#,
        );
        Preset::all()[preset].apply(&mut roster);
        let model = Model::new(&roster).unwrap();
        assert_eq!(fixture::rows(&model, &fixture::solved(&model).plan), ["MMMMMM-".repeat(3)]);
        assert_eq!(Sizing::of(&roster).unwrap().smallest(&Budget::of_work(60_000), &drop).unwrap().people, 1);
    }
}

#[test]
fn a_lone_week_of_48_hours_holds_in_france_with_overtime_at_two_rates() {
    let (_, score) = scored(FRANCE, "", "HHHHHH-");
    let extra = score.lines.iter().filter(|line| matches!(line.account, Account::Rule(_))).map(|line| line.amount);
    assert_eq!((score.rank.holds(), extra.sum::<Money>()), (true, Money::whole(45)));
    assert_eq!(broken(FRANCE, "", "TTTTT--"), "Hours");
    assert_eq!([11, 12].map(|weeks| broken(FRANCE, "", &"HHHHHH-".repeat(weeks))), ["", "Average hours"]);
}

#[test]
fn leave_is_not_work() {
    for preset in [EU, FRANCE] {
        assert_eq!(broken(preset, r#"contract: "Full", leave: ["2027-01-04..2027-01-05"]"#, "--TTTT-"), "");
    }
}

#[test]
fn leave_does_not_make_up_for_long_weeks_in_the_eu() {
    let row = |week: &str| week.repeat(13) + &"-".repeat(28);
    for contract in ["", r#"contract: "Full","#] {
        let on_leave = format!(r#"{contract} leave: ["2027-04-05..2027-05-02"]"#);
        assert_eq!(broken(EU, &on_leave, &row("TTTTTT-")), "Average hours");
        assert_eq!(broken(EU, &on_leave, &row("HHHHHH-")), "");
        assert_eq!(broken(EU, contract, &row("TTTTTT-")), "");
    }
}

#[test]
fn a_split_day_of_sixteen_hours_breaks_the_daily_rest() {
    assert_eq!([EU, FRANCE].map(|preset| broken(preset, "", "S------")), ["Length of the day"; 2]);
}

#[test]
fn a_french_night_has_at_most_eight_hours() {
    assert_eq!([EU, FRANCE].map(|preset| broken(preset, "", "N------")), ["", "Length of a night"]);
}

#[test]
fn minors_have_shorter_days_longer_rests_and_no_nights() {
    for (row, rules) in [
        ("MMMMM--", ""),
        ("MM-MMM-", "Days off"),
        ("HHHHH--", "Hours"),
        ("T------", "Hours"),
        ("L------", "No work at some hours"),
        ("LM-----", "No work at some hours, Rest"),
        ("S------", "Length of the day, No work at some hours"),
    ] {
        assert_eq!([r#"tags: ["Minor"]"#, ""].map(|person| broken(MINORS, person, row)), [rules, ""], "{row}");
    }
}

#[test]
fn the_preset_for_minors_takes_the_rosters_own_tag_or_says_how_to_give_one() {
    let mut roster = fixture::roster("");
    let report = Preset::all()[MINORS].apply(&mut roster);
    assert!(report.contains("A break of 30m is added") && report.ends_with("press @ to tag them Minor"), "{report}");
    let mut roster = fixture::roster(r#"staff: [(name: "Ana", tags: ["minors"])]"#);
    assert!(!Preset::all()[MINORS].apply(&mut roster).contains("tag"));
    assert!(Model::new(&roster).unwrap().rules.iter().all(|rule| rule.members == [0]));
}

#[test]
fn an_earlier_preset_is_brought_up_to_date() {
    for preset in &Preset::all()[..MINORS] {
        let mut roster = Roster { rules: preset.earlier.clone(), ..fixture::roster("") };
        assert_eq!(Vec::from_iter(Preset::outdated_in(&roster).map(|it| &it.name)), [&preset.name]);
        assert!(preset.apply(&mut roster).contains("is up to date. Corrected: Weekly rest"));
        assert_eq!((&roster.rules, Preset::outdated_in(&roster).count()), (&preset.rules, 0));
    }
}

#[test]
fn an_update_keeps_what_the_user_changed() {
    let rules = |weekly_rest: &str, added: &str| {
        fixture::roster(&format!(
            r#"rules: [Rest(min: "11h"), {weekly_rest}, AverageHours(max: 40, weeks: 17), BreakAfter(hours: 6), {added}]"#
        ))
    };
    let mut roster = rules(r#"WeeklyRest(min: "35h", except: ["Ana"], cost: 5)"#, "");
    let report = Preset::all()[EU].apply(&mut roster);
    assert_eq!(report, "EU working time is up to date. Corrected: Weekly rest. Added: Length of the day");
    assert_eq!(
        roster,
        rules(r#"WeeklyRest(min: "35h", overrun: 11, except: ["Ana"], cost: 5)"#, r#"Span(max: "13h")"#)
    );
}

#[test]
fn a_rule_or_two_is_no_preset_but_is_corrected_when_one_is_added() {
    let mut roster = fixture::roster(r#"rules: [Rest(min: "11h"), WeeklyRest(min: "35h")]"#);
    assert_eq!(Preset::outdated_in(&roster).count(), 0);
    assert!(Preset::all()[EU].apply(&mut roster).contains("Corrected: Weekly rest"));
    assert_eq!(roster.rules, Preset::all()[EU].rules);
}

#[test]
fn presets_are_valid_and_are_not_added_twice() {
    let mut roster: Roster = Roster::starter(jiff::civil::date(2027, 1, 4));
    let reports: Vec<String> = Preset::all().iter().map(|preset| preset.apply(&mut roster)).collect();
    assert!(reports[0].starts_with("4 of 5 rules added") && reports[0].ends_with("of 20m is added to Day"));
    assert!(reports[1].starts_with("7 of 10 rules added") && reports[1].ends_with("agreements"), "{reports:?}");
    assert_eq!((roster.rules.len(), roster.validate()), (24, Ok(())));
}

#[test]
fn a_preset_gives_long_shifts_the_break_that_it_enforces() {
    let shifts: &str = r#"shifts: [(id: "A", start: "08:00", end: "14:00"),
        (id: "B", start: "08:00", end: "16:00", breaks: [(length: "10m")]),
        (id: "C", start: "08:00", end: "16:00", block: ("8h", "8h"))]"#;
    for (preset, words) in [
        (EU, "agreements. Add a break yourself to C"),
        (FRANCE, "A break of 20m is added to A, B. Add a break yourself to C"),
    ] {
        let mut roster: Roster = fixture::roster(shifts);
        let report: String = Preset::all()[preset].apply(&mut roster);
        assert!(report.ends_with(words), "{report}");
        let model: Model = Model::new(&roster).unwrap();
        let breaks_it = |row: &str| !score(&model, &fixture::plan(&model, &[row])).rank.holds();
        assert_eq!(["A", "B", "C"].map(breaks_it), [false, false, true]);
        assert_eq!(score(&model, &fixture::plan(&model, &["A"])).totals[0].worked, Minutes::hours(6));
    }
}

#[test]
fn someone_who_works_only_nights_or_none_is_left_out_of_their_fair_share() {
    let rules = r#"rules: [Balance(of: Nights), Shifts(max: 0, of: ["E", "L"], who: ["Ana"]),
        Shifts(max: 0, of: ["E"], who: ["Bo"]), Shifts(max: 0, of: ["N"], who: ["Cy"])]"#;
    let mut roster = fixture::roster(rules);
    roster.rules.split_off(1).into_iter().for_each(|rule| roster.add_rule(rule));
    assert_eq!((roster.rules.len(), &roster.rules[0].except), (4, &vec!["Ana".into(), "Cy".into()]));
}
