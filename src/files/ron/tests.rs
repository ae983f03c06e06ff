use super::*;
use crate::files::{self, Opened};
use crate::scenario::Assignment;

const SHOP: &str = r#"// The shop
(
    version: 2,
    name: "Shop // north",
    roster: ( // January
        starts: "2027-01-04",
        days: 7, // a week
        period: "30m",
        shifts: [
            (id: "D", start: "09:00", end: "17:00"),
        ],
        demand: [
            Shift(shift: "D", required: [1, 2]),
        ],
        rules: [
            /* agreed /* twice */ */
            Shifts(max: 5),
            Shifts(min: 1), // at least
        ],
        staff: [
            // Has the keys
            (name: "Ana"),
            (name: "O'Neil"), // new
            (name: "अनु", unavailable: ["Sat"]),
            // Hire one more
        ],
    ),
)
// The end
"#;

fn open(text: &str) -> Result<Opened, BadFile> {
    files::read(text.to_owned())
}

fn saved_after(change: impl FnOnce(&mut crate::scenario::Roster)) -> String {
    let mut scenario: Scenario = open(SHOP).unwrap().scenario;
    change(scenario.roster.as_mut().unwrap());
    write(&scenario, SHOP).unwrap()
}

#[test]
fn an_unchanged_scenario_is_saved_as_it_was_written() {
    assert_eq!(saved_after(|_| {}), SHOP);
}

#[test]
fn comments_follow_what_they_are_about() {
    let moved: String = saved_after(|roster| {
        roster.staff.swap(0, 2);
        roster.staff[2].wage = Some(crate::scenario::Money::whole(12));
        roster.rules.reverse();
        roster.days = 14;
    });
    for line in
        ["// Has the keys\n            (name: \"Ana\", wage: 12),", "Shifts(min: 1), // at least", "14, // a week"]
    {
        assert!(moved.contains(line), "{moved}");
    }
    let renamed: String = saved_after(|roster| roster.staff[1].name = "Neil".into());
    assert_eq!(renamed, SHOP.replace("O'Neil", "Neil"));
}

#[test]
fn the_comment_of_something_removed_is_kept_and_says_what_it_was_about() {
    let saved: String = saved_after(|roster| drop(roster.staff.remove(0)));
    assert!(saved.contains("// Written about (\"Ana\"):\n            // Has the keys\n        ],"), "{saved}");
    assert_eq!(write(&open(&saved).unwrap().scenario, &saved).unwrap(), saved);
}

#[test]
fn each_mistake_gets_its_line_its_column_and_a_remedy() {
    for (right, wrong, place, words) in [
        ("days: 7", "dayz: 7", (7, 9), "there is no field dayz; did you mean days?"),
        ("Shifts(max", "Shift(max", (17, 13), "there is no choice Shift; did you mean Shifts?"),
        ("max: 5", "maks: 5", (17, 20), "did you mean max?"),
        ("days: 7", "days: 7.5", (7, 15), "expected a whole number, found 7.5"),
        ("days: 7", "days: -7", (7, 15), "-7 is negative"),
        ("days: 7", "days: 99999999999", (7, 15), "beyond the limit"),
        ("days: 7", "days: \"7\"", (7, 15), "without quotes"),
        ("days: 7,", "days: 7", (8, 9), "expected a comma, found period"),
        ("days: 7,", "days: 7, days: 8,", (7, 18), "days is given twice"),
        ("days: 7,", "", (5, 13), "days is missing"),
        ("2027-01-04", "2027-02-30", (6, 17), "\"2027-02-30\" is not a date; write year, month and day"),
        ("\"09:00\"", "\"9h\"", (10, 30), "\"9h\" is not a time of day; write one such as"),
        ("\"30m\"", "30", (8, 17), "expected text in quotes"),
        ("\"Ana\"", "\"Ana", (22, 20), "a quote is missing on this line"),
        ("\"Ana\"", "“Ana”", (22, 20), "a word processor's character"),
        ("[1, 2]", "[1, 2", (13, 46), "this ) comes before the [ of line 13 is closed"),
        ("[\"Sat\"]", "\"Sat\"", (24, 40), "expected a list"),
        ("max: 5", "max: 5, cost: 1,5", (17, 36), "decimals with a point"),
        ("max: 5", "max: 5, matters: High", (17, 37), "the choices here are Little, Fair, Lot"),
        ("max: 5", "max: 5, matters: \"a lot\"", (17, 37), "write Little, Fair or Lot, without quotes"),
        ("max: 5", "max: 5, on: \"Sun\"", (17, 32), "as in on: [\"Sun\"]"),
        ("max: 5", "max: 5, weights: {\"D\": \"two\"}", (17, 43), "found \"two\"; give each shift a number"),
        ("max: 5", "max: 5, weights: [2]", (17, 37), "as in weights: {\"N\": 2"),
        ("Shifts(max: 5", "Never(days: [\"D\", \"D\"]", (17, 26), "give each day its own list"),
        ("Shifts(max: 5", "Never(days: [[\"D\"]], from: [\"Fri\"]", (17, 40), "as in from: \"Fri\""),
        ("\n)\n", "\n", (2, 1), "this ( is never closed"),
        ("version: 2,", "version: 3, teams: {1: <>,", (3, 14), "from a newer rotaplan"),
    ] {
        let bad: BadFile = open(&SHOP.replace(right, wrong)).unwrap_err();
        assert!(format!("{bad:#}").contains(words), "{wrong}: {bad}");
        assert_eq!(bad.place.as_ref().map(|place| (place.line, place.column)), Some(place), "{bad}");
    }
}

#[test]
fn an_invalid_value_is_shown_in_its_line() {
    let said = |path: &str| locate(SHOP, &Invalid::new(path, "wrong", "change it")).to_string();
    let shown: &str = "line 13, column 45: roster.demand[0].required[1]: wrong
    Shift(shift: \"D\", required: [1, 2]),
                                    ^
change it";
    assert_eq!(said("roster.demand[0].required[1]"), shown);
    assert!(said("roster.staff[1].wage").starts_with("line 23, column 13"));
}

#[test]
fn the_spelling_of_other_ron_writers_opens_too() {
    let spelled: String = format!("#![enable(implicit_some)]\n{}", SHOP.replace("max: 5", "max: Some(5)"))
        .replace("\n(\n", "\nScenario(\n")
        .replace("\"Ana\"", "r#\"Ana\"#")
        .replace("Sat", "SATURDAY");
    let scenario: Scenario = open(&spelled).unwrap().scenario;
    assert_eq!(write(&scenario, &spelled).unwrap(), SHOP);
}

#[test]
fn nesting_and_long_lists_are_refused_by_their_limit() {
    let cause = |text: String| open(&text).unwrap_err().cause;
    assert_eq!(cause("(".repeat(100_000)), "brackets are nested beyond the limit of 16");
    let staff = |people: usize| format!("(version: 1, roster: (staff: [{}]))", "(name: \"A\"),".repeat(people));
    assert_eq!(cause(staff(5_001)), "staff has more entries than the limit of 5000");
    assert_eq!(cause("(version: 0)".into()), "there is no version 0");
    assert_eq!(cause(staff(5_000)), "starts is missing");
}

#[test]
fn a_limit_is_reported_before_a_large_plan_is_read() {
    let unreadable_plan: String = format!("plan: [{}], staff:", "(no: 1),".repeat(20_000));
    let bad: BadFile = open(&SHOP.replace("days: 7", "days: 732").replace("staff:", &unreadable_plan)).unwrap_err();
    assert!(format!("{bad:#}").starts_with("line 7, column 15: roster.days"), "{bad}");
}

#[test]
fn what_could_not_be_opened_again_is_not_saved() {
    let folder: tempfile::TempDir = tempfile::TempDir::new().unwrap();
    let path: std::path::PathBuf = folder.path().join("plan.ron");
    let bad: BadFile = files::save_over(&path, &Scenario::named(&"long".repeat(2_500)), "").unwrap_err();
    assert_eq!((bad.cause.as_str(), path.exists()), ("a text is longer than the limit of 10000 bytes", false));
}

fn with_plan(plan: &str) -> String {
    SHOP.replace("staff:", &format!("plan: [\n{plan}\n], staff:"))
}

#[test]
fn a_plan_of_one_shift_a_line_opens_and_is_saved_as_one_line_a_person() {
    let line = |(person, day, more): (&str, u8, &str)| {
        format!("(person: {person:?}, on: \"2027-01-{day:02}\", shift: \"D\"{more}),")
    };
    let late: &str = r#", time: "10:00-17:00""#;
    let worked = [("Ana", 4, ""), ("Ana", 5, late), ("Ana", 11, ""), ("O'Neil", 6, late), ("O'Neil", 7, "")];
    let scenario: Scenario = open(&with_plan(&worked.map(line).concat())).unwrap().scenario;
    let saved: String = write(&scenario, "").unwrap();
    let rows: &str = r#"plan: [
            (code: "D1", shift: "D", time: "10:00-17:00"),
            (person: "Ana", from: "2027-01-04", days: "D D1 - - - - -  D"),
            (person: "O'Neil", from: "2027-01-04", days: "- - D1 D - - -  -"),
        ],"#;
    assert!(saved.contains(rows), "{saved}");
    assert_eq!(open(&saved).unwrap().scenario, scenario);
}

#[test]
fn a_fault_in_a_row_is_shown_at_its_day() {
    let rows: &str = r#"(code: "D1", shift: "D"), (person: "Ana", on: "2027-01-10", shift: "D"),
(person: "Ana", from: "2027-01-04", days: "D - D1"),
(person: "O'Neil", from: "2027-01-04", days: "- D D"),"#;
    for (right, wrong, words) in [
        ("- D D", "- D Q", "line 23, column 51: roster.plan[3]: there is no shift called \"Q\""),
        ("- D D", "- - - - - - - D", "line 23, column 61: roster.plan[3]: 2027-01-11 is not a day of the plan"),
        ("O'Neil", "Neil", "line 23, column 10: roster.plan[3]: there is no person"),
        ("01-10", "01-11", "line 21, column 47: roster.plan[1]: 2027-01-11 is not"),
        ("days: \"D - D1\"", "shift: \"D\"", "line 22, column 48: this entry lacks a field"),
        ("code: \"D1\"", "code: \"-\"", "cannot be a code"),
        ("- D D\"),", "D2\"), (code: \"D2\", shift: \"D\")", "the code D2 has been used already"),
        ("2027-01-04", "9999-12-31", "runs past the year 9999"),
    ] {
        let checked = open(&with_plan(&rows.replace(right, wrong))).and_then(|opened| {
            let roster: &crate::scenario::Roster = opened.scenario.roster.as_ref().unwrap();
            files::plans::check(roster, roster.plan.as_ref().unwrap(), "roster.plan").map_err(|it| opened.locate(&it))
        });
        let said: String = format!("{:#}", checked.unwrap_err());
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn the_largest_plan_of_flexible_shifts_fits_a_file_twice_over() {
    let mut scenario: Scenario = open(SHOP).unwrap().scenario;
    let roster: &mut crate::scenario::Roster = scenario.roster.as_mut().unwrap();
    roster.days = crate::scenario::Roster::MOST_DAYS;
    let first: Assignment = parse(r#"(person: "Ana", on: "2027-01-04", shift: "D", breaks: ["12:00-13:00"])"#).unwrap();
    let worked = roster.dates().zip(0..).map(|(on, day): (_, i32)| {
        let time = format!("09:{:02}-17:{:02}", day % 60, day / 60).parse().ok();
        Assignment { on, time, ..first.clone() }
    });
    let row: Vec<Assignment> = worked.collect();
    let mut bytes_for = |people: usize| -> usize {
        let own = |person: usize| {
            row.iter().map(move |it| Assignment { person: format!("P{person}").as_str().into(), ..it.clone() })
        };
        scenario.roster.as_mut().unwrap().plan = Some((0..people).flat_map(own).collect());
        write(&scenario, "").unwrap().len()
    };
    let a_person: usize = bytes_for(3) - bytes_for(2);
    assert!((2 * crate::scenario::Roster::MOST_PEOPLE * a_person) < files::LARGEST_FILE_BYTES as usize, "{a_person}");
}
