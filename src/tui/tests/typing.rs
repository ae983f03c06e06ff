//! What is typed is understood as people write it, and said back before it is kept.

use super::{Harness, VANS};
use crate::scenario::Scenario;
use crate::values::field::Value;

const WARD: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 7,
    shifts: [(id: "E", name: "Early", start: "06:00", end: "14:00"), (id: "L", name: "Late", start: "14:00", end: "22:00")],
    demand: [Shift(shift: "E", required: [1])], staff: [(name: "Ana"), (name: "Bilal")]))"#;

#[test]
fn a_field_says_how_it_is_understood_and_how_to_get_the_other_reading() {
    let mut planner = Harness::of_ron(VANS);
    planner.command("add opening hours").write("Tue-Sun").shows("= Tue, Wed, Thu, Fri, Sat, Sun");
    planner.press("Tab").write("10").shows("\"10\" is not a stretch of time");
    planner.write("-1").shows("= 10:00 to 13:00, 3 hours. For 15 hours, type 10-01:00");
    planner.write("5, 18-1").shows("= 10:00 to 15:00 and 18:00 to 01:00, 12 hours").lacks("For 15").press("Enter");
    assert_eq!(planner.app.roster().unwrap().opening[0].hours.text(), "10:00-15:00, 18:00-01:00");
}

#[test]
fn names_between_commas_are_so_many_skills() {
    let mut planner = Harness::of_ron(VANS);
    planner
        .command("add a skill")
        .write("Cuisine, Salle, Bar")
        .shows("= 3 skills: Cuisine · Salle · Bar")
        .press("Enter");
    let names: Vec<&str> = planner.app.roster().unwrap().skills.iter().map(|skill| skill.name.as_str()).collect();
    assert_eq!(names, ["Cuisine", "Salle", "Bar"]);
}

#[test]
fn a_shift_takes_short_times_and_a_code_from_its_name() {
    let mut planner = Harness::of_ron(WARD);
    planner
        .command("add a kind of shift")
        .press("Enter Tab")
        .write("Long day")
        .press("Tab")
        .write("7h")
        .shows("= 07:00");
    planner.press("Tab").write("7").shows("= 07:00. For 19:00, type 7pm").write("pm").press("Enter");
    let shift = &planner.app.roster().unwrap().shifts[2];
    assert_eq!([shift.id.to_string(), shift.start.text(), shift.end.text()], ["LD", "07:00", "19:00"]);
}

#[test]
fn hours_in_a_cell_are_those_that_fit_a_shift() {
    let mut planner = Harness::of_ron(WARD);
    planner.write("6").shows("\"6\" is no shift").write("-12").shows("= 06:00 to 12:00, 6 hours, as Early");
    planner.shows("18:00-00:00").press("Enter");
    assert!(planner.days_of("Ana").starts_with("E 06:00-12:00"), "{}", planner.days_of("Ana"));
}

fn new_flexible_rota() -> Harness {
    let mut planner = Harness::new(Scenario::named("New"));
    planner.command("start a rota").write("flexible").press("Enter Tab").write("Ana, Bo, Cy").shows("= 3 names");
    planner.press("Tab Tab");
    planner
}

#[test]
fn a_new_rota_takes_two_services_and_days_typed_into_a_list() {
    for (typed, ticked) in
        [("Fri, Sat", "Friday, Saturday"), ("Sun-Tue", "Monday, Tuesday, Sunday"), ("sunday", "Sunday")]
    {
        let mut planner = new_flexible_rota();
        planner.write("10-15/18-23").shows("10:00 to 15:00 and 18:00 to 23:00");
        planner.press("Tab Tab").write(typed).press("Enter");
        assert!(planner.line("Closed on").contains(&format!("Closed on {ticked} ")), "{}", planner.screen());
        planner.press("Enter");
        assert_eq!(planner.app.roster().unwrap().opening[0].hours.text(), "10:00-15:00, 18:00-23:00");
    }
}

#[test]
fn a_rule_of_a_cycle_is_a_sentence_as_it_is_typed() {
    let mut planner = Harness::new(Scenario::named("New"));
    planner.command("start a new cycle").press("Enter a").write("a rule").press("Enter").write("rest between");
    planner.press("Enter").write("13").shows("= 13 hours").shows("13h");
}

#[test]
fn no_field_of_any_kind_panics_on_odd_text() {
    let mut planner = Harness::of_ron(WARD);
    for command in ["add opening hours", "edit the person's details", "add a study or management day", "add an absence"]
    {
        planner.command(command);
        for _ in 0..8 {
            for odd in ["-", ", ,", "99999999999-1", "9999-12-31..9999-12-31", "é:€ 1-", "0-0 0-0", "31 Feb"] {
                planner.send(crossterm::event::Event::Paste(odd.to_owned())).press("Tab Shift-Tab");
            }
            planner.press("Tab");
        }
        assert_eq!(planner.press("Esc").app.dialogs.len(), 0, "{command}");
    }
}
