use crate::roster::model::Model;
use crate::roster::model::fixture::roster;
use crate::scenario::Invalid;

#[test]
fn bad_values_are_refused_with_their_place_and_a_remedy() {
    let calls = |rest: &str| format!(r#"demand: [Calls(from: "09:00", answer_within: "20s", {rest})]"#);
    let cases: [(&str, &str, &str); 24] = [
        (
            r#"staff: [(name: "Ann")], wishes: [Against(person: "Anne", on: "Mon")]"#,
            "wishes[0].person",
            "did you mean \"Ann\"?",
        ),
        (r#"rules: [Apart(), Shifts(max: 1, of: ["E", "Z"])]"#, "rules[1].of[1]", "choose among E, L, N"),
        (r#"staff: [(name: "P", count: 2), (name: "P 2")]"#, "staff[1].name", "used twice"),
        (r#"contracts: [(name: "Ana", hours: 35)]"#, "contracts[0].name", "used twice"),
        (r#"staff: [(name: " ")]"#, "staff[0].name", "blank"),
        (r#"staff: [(name: "P", count: 4294967295)]"#, "staff[0].count", "1 to 5000"),
        (r#"staff: [(name: "Ana", pattern: (from: "2027-01-04", days: []))]"#, "staff[0].pattern.days", "no days"),
        ("days: 732", "days", "1 to 731"),
        (r#"period: "0m""#, "period", "5m to 24h"),
        (r#"starts: "9999-12-31""#, "starts", "2999"),
        (r#"time_zone: "Paris""#, "time_zone", "\"Europe/Paris\""),
        (r#"shifts: [(id: "D")]"#, "shifts[0]", "one exact length"),
        (
            r#"shifts: [(id: "D", start: "09:00", end: "12:00", length: ("4h", "5h"))]"#,
            "shifts[0].length",
            "does not fit",
        ),
        (r#"shifts: [(id: "D", start: "09:00", end: "17:00", block: ("1h", "4h"))]"#, "shifts[0]", "no way to work it"),
        (
            r#"period: "5m", shifts: [(id: "D", start: "00:00", end: "00:00", breaks: [(length: "5m"), (length: "5m"), (length: "5m"), (length: "5m")])]"#,
            "shifts[0]",
            "more than 1142857 ways",
        ),
        (r#"demand: [Shift(shift: "E", required: [3], most: [2])]"#, "demand[0].most", "is above the maximum"),
        (
            r#"demand: [Shift(shift: "E", required: [3]), Shift(shift: "E", desired: [4])]"#,
            "demand[1]",
            "an earlier entry",
        ),
        (r#"demand: [Workload(from: "09:00", units: [3], per_person: 0)]"#, "demand[0].per_person", "does no work"),
        (&calls(r#"calls: [9], handle_time: "3m", answer_percent: 100"#), "demand[0].answer_percent", "less than 100"),
        (&calls(r#"calls: [4000000000], handle_time: "3m", answer_percent: 80"#), "demand[0]", "the limit is 10000"),
        ("rules: [Hours(min: 40, max: 35)]", "rules[0].min", "is above the maximum"),
        ("rules: [WeekendsOff(off: 3, every: 2)]", "rules[0].off", "0 to 2"),
        (
            r#"pins: [(person: "Ana", on: "Mon", shift: "E", breaks: ["15:00-15:30"])]"#,
            "pins[0].breaks[0]",
            "outside the shift",
        ),
        (
            r#"history: (days: 2, worked: [(person: "Ana", on: "2027-01-04", shift: "E")])"#,
            "history.worked[0].on",
            "2027-01-02 to 2027-01-03",
        ),
    ];
    for (fields, path, words) in cases {
        let invalid: Invalid = roster(fields).validate().expect_err(fields);
        assert_eq!(invalid.path, format!("roster.{path}"));
        assert!(invalid.to_string().contains(words), "{invalid}");
    }
}

#[test]
fn the_largest_sizes_are_accepted() {
    let shifts: String = (0..64).map(|shift| format!(r#"(id: "S{shift}", length: ("8h", "8h")), "#)).collect();
    let model: Model =
        Model::new(&roster(&format!(r#"days: 731, shifts: [{shifts}], staff: [(name: "P", count: 5000)]"#))).unwrap();
    assert_eq!((model.people.len(), model.days(), model.forms().len()), (5000, 731, 64));
}

#[test]
fn dates_at_the_ends_of_the_calendar_do_not_overflow() {
    let ever: &str = "\"0001-01-01..9999-12-31\"";
    let model: Model = Model::new(&roster(&format!(
        r#"holidays: ["9999-12-31"], demand: [Shift(shift: "E", on: {ever}, required: [1])],
        staff: [(name: "Ana", leave: [{ever}], pattern: (from: "9999-12-31", days: ["E"]))]"#
    )))
    .unwrap();
    assert_eq!((model.slots.len(), model.days_available(0), model.people[0].pattern_on(0)), (7, 0, Some(Some(0))));
}

#[test]
fn a_misspelt_name_is_shown_on_its_line() {
    let text: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 7, staff: [(name: "Ann")],
        pins: [(person: "Anne", on: "Mon")]))"#;
    let said: String = crate::files::read(text.to_owned()).err().unwrap().to_string();
    assert!(said.contains("line 2") && said.contains("did you mean \"Ann\"?"), "{said}");
}

#[test]
fn a_pattern_or_a_tag_that_cannot_stand_is_refused() {
    let open_days = |count: usize| r#"["*", "-"], "#.repeat(count);
    for (fields, path, words) in [
        (format!(r#"rules: [Never(days: [{}])]"#, r#"["N"], "#.repeat(22)), "rules[0].days", "the limit is 21"),
        (format!(r#"rules: [Never(days: [["N"], {}["E"]])]"#, open_days(12)), "rules[0].days", "more than 512 ways"),
        (format!("rules: [Never(days: [{}])]", open_days(2)), "rules[0].days", "can never be kept"),
        (r#"rules: [After(days: [["N"]])]"#.to_owned(), "rules[0].then", "has no days"),
        (r#"rules: [Never(days: [["N"], ["Nite"]])]"#.to_owned(), "rules[0].days[1][0]", "no shift or tag called"),
        (r#"rules: [Shifts(max: 1, except: ["Minors"])]"#.to_owned(), "rules[0].except[0]", "skill or tag called"),
        (r#"rules: [Shifts(max: 1, weights: {"Q": 2})]"#.to_owned(), "rules[0].weights", "no shift or tag called"),
        ("rules: [Shifts(max: 1, per: Weeks(0))]".to_owned(), "rules[0].per", "out of range"),
        ("rules: [Overtime(higher_percent: 50)]".to_owned(), "rules[0].higher_after", "never begins"),
        (
            "rules: [Overtime(percent: 25, higher_after: 43, higher_percent: 10)]".to_owned(),
            "rules[0].higher_percent",
            "below the first",
        ),
        ("rules: [Curfew()]".to_owned(), "rules[0].between", "has no hours"),
        ("rules: [Overtime(squared: true)]".to_owned(), "rules[0].squared", "adds to pay"),
        (r#"staff: [(name: "Ana"), (name: "Bo", tags: ["Ana"])]"#.to_owned(), "staff[1].tags[0]", "also the name"),
    ] {
        let invalid = crate::roster::model::fixture::roster(&fields).validate().unwrap_err();
        assert!(invalid.path == format!("roster.{path}") && invalid.cause.contains(words), "{invalid}");
    }
}
