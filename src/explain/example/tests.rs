use super::Example;
use crate::roster::Plan;
use crate::roster::model::fixture::{roster, rows};
use crate::roster::score::{Cause, score};
use crate::rules::Kind;

fn breaches(example: &Example, plan: &Plan) -> usize {
    let score = score(&example.model, plan);
    assert_eq!(score.rank.clashes, 0);
    score.breaches.iter().chain(&score.charges).filter(|item| matches!(item.cause, Cause::Rule { .. })).count()
}

fn example(rule: &str) -> Option<[String; 2]> {
    let roster = roster(&format!("rules: [{rule}]"));
    let example = Example::of(&roster.rules[0], &roster)?;
    Some([&example.keeps, &example.breaks].map(|plan| rows(&example.model, plan).join(" ")))
}

#[test]
fn every_kind_has_an_example_that_the_scorer_bears_out() {
    let usual = roster("");
    let with_a_long_night =
        roster(r#"shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "N", start: "18:00", end: "08:00")]"#);
    let with_a_split_shift = roster(
        r#"shifts: [(id: "E", start: "06:00", end: "14:00"),
        (id: "S", start: "10:00", end: "22:00", breaks: [(length: "3h", between: "15:00-18:00")])]"#,
    );
    for rule in usual.rules_on_offer().into_iter().filter(|rule| !rule.caps_pay()) {
        let roster = match rule.kind {
            Kind::Span(_) | Kind::NightLength(_) => &with_a_long_night,
            Kind::SplitDays(_) => &with_a_split_shift,
            _ => &usual,
        };
        let example = Example::of(&rule, roster).unwrap_or_else(|| panic!("no example of {}", rule.name()));
        let shown = [&example.keeps, &example.breaks].map(|plan| rows(&example.model, plan));
        println!("{}: {shown:?}", rule.sentence());
        assert_eq!(example.model.rules[0].rule.kind, rule.kind);
        assert_eq!(breaches(&example, &example.keeps), 0, "{}: {shown:?}", rule.name());
        assert!(breaches(&example, &example.breaks) > 0 && !example.marks.is_empty(), "{}: {shown:?}", rule.name());
        assert!(example.breaks.changes_from(&example.keeps).len() <= 2, "{}: {shown:?}", rule.name());
    }
}

#[test]
fn an_example_is_an_ordinary_week_with_one_cell_changed() {
    assert_eq!(example("Shifts(max: 5, per: Week)").unwrap(), ["EEEEE--", "EEEEEE-"]);
}

#[test]
fn a_long_run_of_days_is_found() {
    let [_, breaks] = example(r#"Never(days: [["L"], ["-"], ["N"], ["-"], ["E"], ["L"], ["-"], ["N"]])"#).unwrap();
    assert!(breaks.contains("L-N-EL-N"), "{breaks}");
}

#[test]
fn a_rule_that_is_always_kept_or_never_has_none() {
    assert_eq!(["Shifts(max: 7, per: Week)", "Shifts(min: 8, per: Week)"].map(example), [None, None]);
}

#[test]
fn a_shift_that_would_overlap_the_night_is_not_the_one_shown_after_it() {
    let roster = roster(
        r#"rules: [After(days: [["N"], ["N"]], then: [["N", "-"]])], shifts: [
            (id: "E", start: "06:45", end: "14:15"), (id: "L", start: "13:45", end: "21:15"), (id: "N", start: "21:00", end: "07:00"),
        ]"#,
    );
    let example = Example::of(&roster.rules[0], &roster).unwrap();
    assert!(rows(&example.model, &example.breaks)[0].contains("NNL"));
}

#[test]
fn every_built_in_workplace_has_an_example_of_one_sunday_a_month() {
    let rule = &roster(r#"rules: [Shifts(max: 1, on: ["Sun"], per: Month)]"#).rules[0];
    for example in crate::files::examples::EXAMPLES {
        let roster = example.open().unwrap().scenario.roster;
        assert!(roster.is_none_or(|roster| Example::of(rule, &roster).is_some()), "{}", example.id);
    }
}

#[test]
fn two_shifts_in_a_day_are_an_example_of_a_split() {
    let roster = roster(r#"shifts_a_day: 2, rules: [SplitDays(max: 1, per: Week)]"#);
    let example = Example::of(&roster.rules[0], &roster).unwrap();
    assert_eq!([breaches(&example, &example.keeps), breaches(&example, &example.breaks)], [0, 1]);
}
