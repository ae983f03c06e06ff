use crossterm::event::{Event, MouseButton, MouseEventKind};

use super::{Harness, VANS};
use crate::scenario::Roster;

#[test]
fn marking_a_driver_away_shows_who_covers_and_what_it_costs() {
    let mut planner: Harness = Harness::of_ron(VANS);
    assert_eq!(planner.line("Ana"), format!("Ana {}56", "08-16 ".repeat(7)));
    planner
        .shows("Pay 560.00")
        .press("Right Right Space")
        .shows("Pay 640.00 +80.00")
        .shows("2 changes (*)")
        .shows("Vans *");
    assert_eq!(planner.line("Bilal"), "Bilal · · 08-16* · · · · 8");
    assert!(planner.line("Ana").contains("░*"));
    planner.press("Space").shows("80.00 less pay, 2 changes: b takes it").press("b").shows("Pay 560.00 -80.00");
}

#[test]
fn a_cell_set_or_cleared_by_hand_is_pinned_until_an_absence_removes_the_pin() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("Delete Right Down Down D");
    assert_eq!([planner.days_of("Ana"), planner.days_of("Chloé")], [".• D D D D D D", ". D• . . . . ."]);
    planner.press("Space").shows("pin");
    assert_eq!(planner.app.roster().unwrap().pins.len(), 1);
    planner.press("D").shows("Chloé is away then");
}

#[test]
fn an_absence_pasted_over_a_pin_says_that_the_pin_has_gone() {
    for absence in ["away", "leave"] {
        let mut planner: Harness = Harness::of_ron(VANS);
        planner.press("D").send(Event::Paste(absence.to_owned()));
        assert!(planner.app.roster().unwrap().pins.is_empty());
        assert!(planner.app.message.as_ref().is_some_and(|(_, words)| words.contains("pin")), "{}", planner.screen());
    }
}

#[test]
fn week_and_day_say_what_counting_proves_cannot_be_met() {
    let mut planner: Harness = Harness::of_ron(&VANS.replace("staff:", "rules: [Shifts(max: 2)], staff:"));
    let certain: String = crate::tui::tools::size::shortfalls(&planner.app)[0].chars().take(60).collect();
    planner.shows(&certain).press("d").shows(&certain);
}

#[test]
fn a_gap_that_no_one_can_fill_shows_beside_the_cost_with_its_cause() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("Down Down Down 4 Enter").shows("! 1 short").shows("Monday").shows("only 3 people are available");
    assert!(planner.line("D required").starts_with("D required 3/4! 1/1"));
    planner
        .shows("has problems")
        .resize(120, 24)
        .shows("has problems · unavoidable")
        .lacks("best possible")
        .press("-")
        .lacks("short");
}

#[test]
fn a_hand_made_breach_is_flagged_on_its_cell() {
    let mut planner: Harness = Harness::of_ron(&VANS.replace("staff:", "rules: [DaysInARow(max: 2)], staff:"));
    planner.press("Shift-Right Shift-Right D").shows("1 rule broken").press("Home !").shows("in a row");
    assert!(planner.days_of("Ana").contains("D!"));
}

#[test]
fn availability_is_set_by_range_by_part_of_a_day_and_for_every_week() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner
        .press("Shift-Right Space Esc Right l Right e Tab")
        .write("Thu")
        .press("Tab Tab")
        .write("9-11")
        .press("Enter");
    let roster: &Roster = planner.app.roster().unwrap();
    let away: Vec<String> = roster.staff[0].unavailable.iter().map(ToString::to_string).collect();
    assert_eq!(away, ["2027-01-04..2027-01-05", "Thu 09:00-11:00"]);
    assert_eq!(planner.days_of("Ana"), "# # leave .* D D D");
}

#[test]
fn a_wish_is_granted_when_it_outweighs_the_cost() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("m Tab Tab").write("5").press("Enter Right m Tab Tab").write("500").press("Enter");
    assert_eq!(planner.days_of("Ana"), "D× .* D D D D D");
}

#[test]
fn pinning_a_row_or_everything_up_to_a_day_holds_those_cells() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("Right").command("pin everything up to").press("Down").command("whole row");
    assert_eq!([planner.days_of("Ana"), planner.days_of("Bilal")], ["D• D• D D D D D", ".• .• .• .• .• .• .•"]);
    planner.press("Up Right Space");
    assert_eq!(planner.days_of("Chloé"), ".• .• D* . . . .");
}

#[test]
fn departures_from_a_pattern_are_marked_and_counted() {
    let patterned: String =
        VANS.replace("wage: 20", r#"wage: 20, pattern: (from: "2027-01-04", days: ["D", "-", "-", "-"])"#);
    let mut planner: Harness = Harness::of_ron(&patterned);
    assert_eq!(planner.days_of("Bilal"), ".≠ . . . .≠ . .");
    planner.press("Down End").shows("2 departures from the pattern");
}

#[test]
fn cells_are_copied_pasted_and_undone_as_one() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("Shift-Down Ctrl-C Down Shift-Right Up Down Ctrl-V").shows("Pay");
    planner.press("u Ctrl-Up Home Down").send(Event::Paste("D\tleave\r\n\taway\r\n".to_owned()));
    assert_eq!([planner.days_of("Bilal"), planner.days_of("Chloé")], ["D• leave . . . . .", ".• # . . . . ."]);
    planner.press("u");
    assert!(!planner.app.is_unsaved());
    planner.send(Event::Paste("D\tZ".to_owned())).shows("\"Z\" is no shift");
    assert!(!planner.app.is_unsaved());
}

#[test]
fn the_mouse_selects_and_search_finds_a_name_without_its_accent() {
    let mut planner: Harness = Harness::of_ron(VANS);
    let (row, from, to): (u16, u16, u16) = (planner.find("Bilal").1, planner.find("Tue 5").0, planner.find("Thu 7").0);
    planner
        .mouse(MouseEventKind::Down(MouseButton::Left), (from, row))
        .mouse(MouseEventKind::Drag(MouseButton::Left), (to, row));
    assert_eq!(planner.click("Space away").days_of("Bilal"), ". # # # . . .");
    planner.press("/").write("chloe").press("Enter").shows("Chloé, Thu 7 Jan").click("Day").shows("Thursday 7 January");
    planner.press("d /").write("sat").press("Enter").shows("Chloé, Sat 9 Jan");
}

#[test]
fn names_headers_and_cover_stay_in_sight_while_a_large_grid_scrolls() {
    let large: String = VANS.replace("days: 7", "days: 60").replace("wage: 30", "wage: 30, count: 30");
    let mut planner: Harness = Harness::with_work(crate::files::ron::parse(&large).unwrap(), 10);
    planner.press("PageDown PageDown g").write("3 Mar").press("Enter");
    planner.lacks("Bilal").shows("Chloé 20").shows("D required").shows("Hours").shows("Wed 3 Mar");
}

#[test]
fn a_tall_screen_also_shows_the_day_under_the_cursor() {
    Harness::of_ron(VANS)
        .lacks("Monday 4")
        .resize(200, 60)
        .shows("Monday 4 January")
        .press("Right")
        .shows("Tuesday 5 January");
}

#[test]
fn settings_change_how_money_and_times_read() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.command("settings").press("Tab").write("€").press("Tab Tab Right Tab Tab Right Enter").shows("8am-4pm");
    assert_eq!(planner.app.settings().pay(planner.app.rota().unwrap().score.rank.cost), "€560.00");
}

#[test]
fn four_weeks_with_long_names_are_all_in_sight_at_120_columns() {
    let mut planner = Harness::of_ron(
        r#"(version: 2, name: "Ward", roster: (starts: "2027-01-04", days: 28, shifts: [(id: "LD", start: "07:00", end: "19:30")],
        contracts: [(name: "Part", hours: "28h10")], staff: [(name: "Siobhan Murphy-Okafor-Reid", contract: "Part")]))"#,
    );
    assert!(planner.resize(120, 35).line("Hours").contains("30 31"), "{}", planner.screen());
}
