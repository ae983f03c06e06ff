use crate::scenario::{Money, Percent};
use crate::tui::harness::Harness;

/// Two are needed each day, and on Tuesday there are three.
const WEEK: &str = r#"(version: 2, roster: (starts: "2027-01-04", days: 7,
    shifts: [(id: "D", name: "Day", start: "09:00", end: "17:00")], demand: [Shift(shift: "D", required: [2, 2, 0, 0, 0, 0, 0])],
    contracts: [(name: "Full", hours: 40, wage: 10)], staff: [(name: "Ana", contract: "Full"), (name: "Bo", contract: "Full"),
        (name: "Cy", contract: "Full", absences: [(kind: "Leave", on: "2027-02-01..2027-02-07", status: Pending)])],
    plan: [(person: "Ana", from: "2027-01-04", days: "D D"), (person: "Bo", from: "2027-01-04", days: "D D"),
        (person: "Cy", from: "2027-01-04", days: "- D")]))"#;

#[test]
fn one_key_gives_the_report_and_leaves_a_row_that_follows_each_edit() {
    let mut planner: Harness = Harness::of_ron(WEEK);
    planner.resize(100, 40).lacks("Risk %").press("Ctrl-G").shows("The riskiest is Mon 4 Jan, at 10%");
    planner
        .shows("with sick calls, on average")
        .shows("1 floater at work every day")
        .shows("Mon 4 Jan, Bo, Day: only Cy");
    assert_eq!(planner.press("Esc").line("Risk %"), "Risk % 10 1");
    planner.command("absence to expect").write("20").press("Enter");
    assert_eq!(planner.line("Risk %"), "Risk % 36 10");
    planner.command("hide the chance").lacks("Risk %");
}

#[test]
fn a_rate_of_the_files_own_shows_unasked_and_a_bad_one_is_refused() {
    let mut planner: Harness = Harness::of_ron(WEEK);
    planner.command("absence to expect").write("140").press("Enter").shows("140 is not a percentage from 0 to 100");
    planner.press("Backspace Down Down Down Down").write("500").press("Enter").shows("Risk %");
    let roster = planner.app.roster().unwrap();
    assert_eq!((roster.sickness().percent, roster.risk.cost), (Percent::whole(14), Some(Money::whole(500))));
}

#[test]
fn a_request_beyond_the_plan_is_set_against_the_leave_calendar() {
    let mut planner: Harness = Harness::of_ron(WEEK);
    planner.press("Ctrl-R").shows("the leave calendar has room").shows("Staff, week of 1 Feb: 1 would").press("l");
    assert!(planner.line("1 Feb 2027").contains("0/2.1 +1? Cy?"), "{}", planner.screen());
    for (width, height) in [(0, 0), (12, 5), (30, 9)] {
        planner.resize(width, height);
    }
}
