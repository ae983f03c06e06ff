use crossterm::event::{MouseButton, MouseEventKind};

use crate::scenario::{Approval, Minutes, Roster};
use crate::tui::harness::Harness;

/// Each day needs an early and a late. Cy has Monday to Friday free, and Di is bank staff.
const WARD: &str = r#"(version: 2, name: "Ward", roster: (starts: "2027-01-04", days: 14,
    shifts: [(id: "E", name: "Early", start: "06:00", end: "14:00"), (id: "L", name: "Late", start: "14:00", end: "22:00")],
    demand: [Shift(shift: "E", required: [1, 1, 1, 1, 1, 0, 0]), Shift(shift: "L", required: [1, 1, 1, 1, 1, 0, 0])],
    rules: [Rest(min: "11h")], contracts: [(name: "Full", hours: 40, wage: 10)],
    staff: [(name: "Ana", contract: "Full", entitlement: 16), (name: "Bo", contract: "Full"),
            (name: "Cy", wage: 10, unavailable: ["Thu", "Fri"]), (name: "Di", wage: 30, bank: true, unavailable: ["Fri"])],
    plan: [(person: "Ana", from: "2027-01-04", days: "E E E E E - - E E E E E"),
           (person: "Bo", from: "2027-01-04", days: "L L L L L - - L L L L L")]))"#;

fn ward() -> Harness {
    let mut planner = Harness::of_ron(WARD);
    planner.resize(160, 40);
    planner
}

fn published() -> Harness {
    let mut planner = ward();
    planner.press("Ctrl-U Down Enter").shows("Published up to 10 Jan 2027");
    planner
}

fn roster(planner: &Harness) -> &Roster {
    planner.app.roster().unwrap()
}

/// The first days of each row, with `-` for a day off.
fn rows(planner: &Harness, days: usize) -> Vec<String> {
    let rota = planner.app.rota().unwrap();
    crate::roster::model::fixture::rows(&rota.model, &rota.plan).iter().map(|row| row[..days].to_owned()).collect()
}

fn hours(planner: &Harness, person: usize) -> (Minutes, Minutes) {
    let totals = planner.app.rota().unwrap().score.totals[person];
    (totals.worked, totals.leave)
}

#[test]
fn a_gap_in_a_published_week_shows_its_repair_and_a_gap_in_a_draft_week_is_mended() {
    let mut planner = published();
    planner.press("Space").shows("·›E").shows("No one short");
    assert_eq!(rows(&planner, 2), ["-E", "LL", "--", "--"]);
    planner.press("Esc").lacks("·›E").press("b Down Down").shows("moved; was off");
    assert_eq!(rows(&planner, 2), ["-E", "LL", "E-", "--"]);
    planner.press("Up Up ] Space").lacks("·›");
    assert_eq!(rows(&planner, 8)[2], "E------E");
}

#[test]
fn a_save_that_ends_the_typing_of_a_cell_has_that_cell() {
    let mut planner = published();
    let file = planner.folder.path().join("ward.ron");
    planner.press("Ctrl-S").write(&file.display().to_string()).press("Enter").write("06:00-12:00").app.jobs.hold();
    planner.app.handle(crossterm::event::Event::Key(crate::tui::Key::named("Ctrl-S").unwrap().event));
    let saved: crate::scenario::Scenario = crate::files::ron::parse(&std::fs::read_to_string(file).unwrap()).unwrap();
    assert_eq!(saved.roster.unwrap().plan.unwrap()[0].time.unwrap().to_string(), "06:00-12:00");
}

#[test]
fn an_offer_is_taken_one_part_at_a_time() {
    let mut planner = published();
    planner
        .press("Space Down Right Right Right Delete Ctrl-T")
        .shows("part by part")
        .shows("Cy, Mon 4 Jan: off › Early");
    let before = rows(&planner, 4);
    planner.press("Enter").shows("Took that part");
    assert_ne!(rows(&planner, 4), before);
    assert_eq!(planner.app.rota().unwrap().score.rank.missing, 1);
    assert!(planner.press("b").app.rota().unwrap().score.rank.holds());
}

#[test]
fn a_swap_shows_its_breach_first_and_moves_two_cells() {
    let mut planner = ward();
    planner
        .press("Ctrl-X Down Ctrl-X")
        .shows("Swap the shifts?")
        .shows("Ana, Mon 4 Jan: Early → Late")
        .shows("But then:");
    assert_eq!(rows(planner.press("Esc"), 2), ["EE", "LL", "--", "--"]);
    planner.press("Ctrl-X Up Enter Enter");
    assert_eq!(rows(&planner, 2), ["LE", "EL", "--", "--"]);
    assert_eq!(rows(planner.press("u"), 2), ["EE", "LL", "--", "--"]);
    planner.press("Right Right Right Ctrl-X Down Down Ctrl-X").shows("Cy, Thursday 7").shows("choose another cell");
}

#[test]
fn the_shift_under_the_cursor_is_dragged_to_someone_else() {
    let mut planner = ward();
    let ((x, _), (_, from), (_, to)) = (planner.find("Mon 4"), planner.find("Ana"), planner.find("Cy  "));
    planner
        .mouse(MouseEventKind::Down(MouseButton::Left), (x, from))
        .mouse(MouseEventKind::Drag(MouseButton::Left), (x, to));
    planner
        .mouse(MouseEventKind::Up(MouseButton::Left), (x, to))
        .shows("Move the shift?")
        .shows("breaks no rule")
        .press("Enter");
    assert_eq!(rows(&planner, 2), ["-E", "LL", "E-", "--"]);
}

#[test]
fn sickness_counts_the_shift_leads_into_cover_and_is_on_record_with_its_notice() {
    let mut planner = published();
    planner
        .reopen_on("2027-01-05")
        .press("Ctrl-K")
        .shows("Cover for Ana, Tuesday 5")
        .shows("Cy takes Early")
        .press("Enter");
    assert_eq!(
        (rows(&planner, 3), hours(&planner, 0)),
        (["E-E", "LLL", "-E-", "---"].map(String::from).into(), (Minutes::hours(72), Minutes::hours(8)))
    );
    planner.press("Ctrl-U Down Enter").reopen_on("2027-01-06").command("publications");
    planner
        .shows("5 Jan 2027: published up to 10 Jan 2027, with 2 changes")
        .shows("on the day  Cy, Tue 5 Jan: Early 06:00-14:00 (was off)");
    planner.shows("1 Dec 2026: published up to 10 Jan 2027").lacks("Not yet published");
    assert_eq!(hours(&planner, 0).1, Minutes::hours(8));
}

#[test]
fn closed_days_are_corrected_and_reopened_and_the_last_leads_to_payroll() {
    let mut planner = published();
    planner
        .reopen_on("2027-01-06")
        .shows("Ana, Wed 6 Jan")
        .shows("Ctrl-D closes the 2 days")
        .press("Ctrl-D Enter")
        .shows("Closed up to 5 Jan");
    planner
        .press("Left")
        .write("6-21")
        .press("Enter")
        .reopen_on("2027-01-06")
        .press("Left")
        .shows("planned Early 06:00-14:00, 7h more");
    // The rest before today's early is too short, and today can still be changed.
    assert_eq!((hours(&planner, 0).0, planner.app.rota().unwrap().score.rank.holds()), (Minutes::hours(87), false));
    planner.press("Right Ctrl-D").write("6 Jan").press("Enter").shows("±");
    let score = &planner.app.rota().unwrap().score;
    assert_eq!((score.rank.holds(), score.past.len()), (true, 1));
    planner.press("Ctrl-D Delete Enter").shows("Every day is open");
    assert_eq!((roster(&planner).closed_until, hours(&planner, 0).0), (None, Minutes::hours(87)));
    planner
        .press("Ctrl-D")
        .write("17 Jan")
        .press("Enter")
        .shows("days that have not come")
        .press("y")
        .shows("payroll.csv");
    planner.press("Esc Ctrl-D").write("3 Jan").press("Enter").shows("Every day is open");
}

#[test]
fn todays_late_finish_is_recorded_and_tomorrows_is_refused() {
    let mut planner = published();
    planner.reopen_on("2027-01-04").press("Ctrl-W").write("6-15:30").press("Enter").shows("1h30 more");
    planner.press("t").shows("No one's shifts have changed").press("Right Ctrl-W").shows("has not come yet");
    assert_eq!(roster(planner.press("u")).actuals, []);
}

#[test]
fn each_request_says_what_granting_it_would_do_and_is_answered_with_a_key() {
    let asked = r#"entitlement: 16, requests: [(on: "2027-01-09", priority: "High")], absences: [
        (kind: "Leave", on: "2027-01-04", status: Pending), (kind: "Leave", on: "2027-01-07", status: Pending),
        (kind: "Leave", on: "2027-01-08", status: Pending), (kind: "Leave", on: "2027-03-01..2027-03-03", status: Pending)]"#;
    let mut planner = Harness::of_ron(&WARD.replace("entitlement: 16", asked));
    planner
        .resize(160, 40)
        .shows("5 requests: Ctrl-R")
        .press("Ctrl-R")
        .shows("16h left of 16h now, and 8h left with this");
    for (request, verdict) in [
        ("Leave, Mon 4 Jan", "can be covered, for up to 80.00"),
        ("Leave, Thu 7 Jan", "costs 240.00 of bank"),
        ("Leave, Fri 8 Jan", "Fri 8 would be 1 short"),
        ("Day off, Sat 9 Jan, high", "moves no one else"),
        ("Leave, Mon 1 Mar", "over the entitlement; too many off in the week of 1 Mar"),
    ] {
        assert!(planner.line(request).contains(verdict), "{}", planner.screen());
    }
    planner.press("y").shows("8h left of 16h now").press("Down n y");
    assert_eq!(rows(&planner, 1), ["-", "L", "E", "-"]);
    let statuses = Vec::from_iter(roster(&planner).staff[0].absences.iter().map(|off| off.status));
    assert_eq!(
        (statuses, roster(&planner).wishes.len()),
        (vec![Approval::Pending, Approval::Pending, Approval::Refused], 1)
    );
    planner.press("a").write("bo").press("Enter").write("d").press("Tab").write("11-12 Jan").press("Enter");
    assert!(planner.line("Day off, Mon 11 Jan to Tue 12 Jan").contains("can be covered"), "{}", planner.screen());
}

#[test]
fn an_entitlement_is_found_by_its_name_and_shows_in_staff() {
    let mut planner = ward();
    planner.command("entitlement").write("bo").press("Enter").write("200").press("Tab").write("40").press("Enter");
    planner.command("go to staff").press("Down").shows("160h left of 200h");
}

#[test]
fn the_next_period_is_a_copy_repaired_around_new_leave_and_the_last_is_one_key_away() {
    let mut planner = Harness::of_ron(&WARD.replace("entitlement: 16", r#"leave: ["2027-01-19"]"#));
    let file = |name: &str| planner.folder.path().join(name).display().to_string();
    let (this, next) = (file("this.ron"), file("next.ron"));
    planner.resize(160, 40).press("Ctrl-S").write(&this).press("Enter n Tab Tab Space Enter");
    assert_eq!(rows(&planner, 3), ["E-E", "LLL", "-E-", "---"]);
    planner
        .press("Ctrl-S")
        .write(&next)
        .press("Enter {")
        .shows("Mon 4")
        .press("Down Ctrl-C } Down Down Ctrl-V")
        .shows("Mon 18");
    assert_eq!(rows(&planner, 1)[2], "L");
}

#[test]
fn closing_the_last_day_asks_about_the_requests_that_wait() {
    let asked = r#"absences: [(kind: "Leave", on: "2027-01-07", status: Pending), (kind: "Leave", on: "2027-03-01", status: Pending)]"#;
    let mut planner = Harness::of_ron(&WARD.replace("entitlement: 16", asked));
    planner
        .reopen_on("2027-01-18")
        .resize(160, 40)
        .press("Ctrl-D")
        .write("17 Jan")
        .press("Enter")
        .shows("not answered 1 request");
    assert_eq!(roster(planner.press("Enter").shows("Leave, Thu 7 Jan").press("Esc")).closed_until, None);
    planner.press("Ctrl-D").write("17 Jan").press("Enter y").shows("payroll.csv").shows("Still to answer: 2 requests");
}

#[test]
fn printing_asks_before_it_publishes_a_plan_with_problems() {
    let mut planner =
        Harness::of_ron(&WARD.replace("required: [1, 1, 1, 1, 1, 0, 0]", "required: [1, 1, 1, 1, 9, 0, 0]"));
    let page = planner.folder.path().join("wall.html").display().to_string();
    planner.press("Ctrl-P").write(&page).press("Enter").shows("Publish with problems?");
    assert!(roster(&planner).published.is_none());
    assert!(roster(planner.press("y")).published.is_some());
}

#[test]
fn a_late_finish_keeps_lunch_and_dinner_and_what_it_broke_is_in_the_panel() {
    let mut planner = Harness::of_ron(
        r#"(version: 2, name: "Inn", roster: (starts: "2027-01-04", days: 7, shifts_a_day: 2, closed_until: "2027-01-10",
        shifts: [(id: "L", name: "Lunch", start: "10:00", end: "15:00", length: ("4h", "5h")),
            (id: "D", name: "Dinner", start: "18:30", end: "23:30", length: ("4h", "5h"))],
        rules: [Hours(max: 10, per: Day)], staff: [(name: "Nico")],
        plan: [(person: "Nico", on: "2027-01-04", shift: "L", time: "11:00-15:00")]))"#,
    );
    planner.resize(120, 35).press("Ctrl-W").write("11-15, 18:30-0:45").press("Enter Esc");
    planner.shows("Lunch 11:00-15:00 + Dinner 18:30-00:45 · 10h15, but the rule is at most 10h");
    planner.lacks("no rule broken").shows("In the days that are over");
}
