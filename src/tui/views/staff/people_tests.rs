//! Teams, sites, bank staff, dates and absences, set from the Staff view.

use super::tests::open;
use crate::roster::model::fixture::roster;
use crate::tui::harness::Harness;
use crate::tui::views::rules::tests::roster_of;

const THREE: &str = r#"staff: [(name: "Ana"), (name: "Ben"), (name: "Cy")]"#;
const ON_CONTRACT: &str = r#"contracts: [(name: "Full", hours: 40, wage: 10), (name: "Half", hours: 20)],
    skills: [(name: "Senior")], staff: [(name: "Ana", contract: "Full")]"#;

#[track_caller]
fn assert_staff(planner: &Harness, staff: &str) {
    assert_eq!(roster_of(planner).staff, roster(&format!("staff: [{staff}]")).staff, "{}", planner.screen());
}

#[track_caller]
fn assert_ana(planner: &Harness, fields: &str) {
    assert_staff(planner, &format!(r#"(name: "Ana", contract: "Full", {fields})"#));
}

fn order(planner: &Harness) -> String {
    let mut names = ["Ana", "Ben", "Cy", "Zoe"].map(|name| (planner.screen().find(&format!(" {name} ")), name));
    names.sort_unstable();
    names.iter().filter(|(at, _)| at.is_some()).map(|it| it.1).collect::<Vec<_>>().join(" ")
}

#[test]
fn several_people_join_a_team_at_once_and_the_rows_are_grouped() {
    let mut planner = open(THREE);
    planner.lacks("Team  ").press("Down Shift-Down &").write("Kitchen").press("Enter").shows("Team  ");
    assert_eq!(order(&planner), "Ben Cy Ana");
    planner.press("Down &").write("Bar").shows("in the new team Bar").press("Enter").shows("(Bar 1, Kitchen 2)");
    planner.press("Ctrl-End &").write("ba").press("Enter");
    assert_staff(&planner, r#"(name: "Ana", team: "Bar"), (name: "Ben", team: "Kitchen"), (name: "Cy", team: "Bar")"#);
    assert_eq!(order(&planner), "Ana Cy Ben");
    planner.press("u u u").lacks("Team  ");
}

#[test]
fn bank_staff_come_last_and_are_counted_apart() {
    let mut planner = open(THREE);
    planner.command("add agency").write("Zoe").press("Tab").write("€31,50").press("Enter");
    planner.shows("3 on the staff, and 1 bank or agency");
    assert!(planner.line("Zoe (bank)").contains("31.50"));
    planner.press("Ctrl-Home").command("move to bank").shows("2 on the staff, and 2 bank");
    assert_eq!(order(&planner), "Ben Cy Ana Zoe");
}

#[test]
fn someone_given_a_second_site_keeps_the_first() {
    let mut planner = open(&format!(r#"sites: [(name: "Zinc"), (name: "Café")], {THREE}"#));
    planner.press("Shift-Down").command("sites").write("caf").press("Enter").shows("Zinc, Café");
    let both = r#"sites: ["Zinc", "Café"]"#;
    assert_staff(&planner, &format!(r#"(name: "Ana", {both}), (name: "Ben", {both}), (name: "Cy")"#));
}

#[test]
fn starters_and_leavers_show_in_the_table_and_contradictions_are_refused() {
    let mut planner = open(THREE);
    planner.lacks("Dates").command("starter").write("6 Jan").press("Enter");
    planner.command("leaver").write("5 Jan").press("Enter").shows("before joining").press("Esc");
    planner.command("supernumerary").write("soon").press("Enter").shows("such as 4 Jan 2027").press("Esc");
    planner.command("supernumerary").write("8 Jan").press("Enter").shows("joins 6 Jan, supernumerary until 8 Jan");
    planner.press("Down ; Down Enter").write("7 January").press("Enter");
    assert!(planner.line("Ben  ").contains("leaves 7 Jan") && planner.line("Ana  ").contains("joins 6 Jan"));
    planner.command("leaver").press("Delete Enter");
    assert_staff(
        &planner,
        r#"(name: "Ana", joins: "2027-01-06", supernumerary_until: "2027-01-08"), (name: "Ben"), (name: "Cy")"#,
    );
}

#[test]
fn a_change_of_terms_is_added_changed_and_removed() {
    let mut planner = open(ON_CONTRACT);
    planner.command("wage from a date").write("7 Jan").press("Enter").shows("Nothing changes");
    planner
        .press("Esc ;")
        .write("change")
        .press("Enter")
        .write("7 Jan")
        .press("Tab h Tab Tab")
        .write("senior")
        .press("Enter");
    planner.shows("from 7 Jan: contract Half, gains Senior").shows("changes 7 Jan");
    planner.press("; End Enter Enter Tab Tab").write("14").press("Enter");
    assert_ana(&planner, r#"changes: [(from: "2027-01-07", contract: "Half", wage: 14, gains: ["Senior"])]"#);
    assert_ana(planner.press("; End Enter Down Enter"), "");
}

#[test]
fn an_absence_has_a_kind_its_days_a_part_of_the_day_and_hours() {
    let mut planner = open(ON_CONTRACT);
    planner.command("sick").press("s s Tab").write("5 Jan").press("Tab").write("4 Jan").press("Enter");
    planner.shows("Last day: it is before 5 Jan").press("Home Delete 7 Enter").shows("Sick, Tue 5 Jan to Thu 7 Jan");
    planner.press("l s Tab").write("8 Jan").press("Tab Tab").write("9-1").press("Tab").write("3.5").press("Enter");
    planner.shows("Study, Fri 8 Jan 09:00-13:00, counts 3h30");
    assert!(planner.line("sick ").matches("sick").count() == 3);
    let study = r#"(kind: "Study", on: "2027-01-08 09:00-13:00", hours: 3.5)"#;
    assert_ana(&planner, &format!(r#"absences: [(kind: "Sick", on: "2027-01-05..2027-01-07"), {study}]"#));
    planner.command("list absences").press("Down Enter Down Enter Tab").write("6 Jan").press("Tab Delete Enter");
    planner.shows("Sick, Tue 5 Jan; Sick, Thu 7 Jan; Study");
    planner.command("list absences").press("Down Enter Enter l Enter");
    planner.command("list absences").press("Down Down Enter End Enter");
    assert_ana(&planner, &format!(r#"leave: ["2027-01-05"], absences: [{study}]"#));
}

#[test]
fn a_request_for_leave_bars_nothing_until_it_is_approved() {
    let mut planner = open(ON_CONTRACT);
    planner.press("l Up Enter Right Enter").shows("Leave, Mon 4 Jan, asked for");
    assert!(planner.app.rota().unwrap().plan.duty(0, 0).is_some());
    assert_ana(planner.press("l Enter"), r#"leave: ["2027-01-04"]"#);
}

#[test]
fn a_pools_absence_is_that_of_all_its_members() {
    let mut planner =
        open(r#"staff: [(name: "Agent", count: 2)], pins: [(person: "Agent 2", on: "2027-01-04", shift: "D")]"#);
    planner.press("l u Enter").shows("pin on Monday 4 Jan is removed");
    assert_staff(&planner, r#"(name: "Agent", count: 2, absences: [(kind: "Unpaid", on: "2027-01-04")])"#);
}

#[test]
fn the_persons_form_fits_a_small_screen_with_its_rare_fields_put_away() {
    let mut planner = open(ON_CONTRACT);
    planner.resize(80, 24).press("e").shows("Bank or agency").shows("▸ Supernumerary until");
    planner.press("Up Up Up Up").write("18 Jan").press("Enter");
    assert_ana(&planner, r#"joins: "2027-01-18""#);
}

#[test]
fn new_bank_staff_come_under_the_budget_for_the_bank() {
    let mut planner = open(r#"staff: [(name: "Ana", bank: true)], rules: [Budget(max: 900, who: ["Bank staff"])]"#);
    planner.command("add agency").write("Zoe").press("Enter Up").command("move to bank");
    assert_staff(&planner, r#"(name: "Ana"), (name: "Zoe", bank: true)"#);
    let model = &planner.app.rota().unwrap().model;
    assert_eq!(model.people.iter().map(|worker| worker.rules.len()).collect::<Vec<_>>(), [0, 1]);
}
