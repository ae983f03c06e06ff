use crate::tui::ViewId;
use crate::tui::harness::Harness;
use crate::tui::views::rules::tests::{open_in, roster_of};

pub fn open(staff: &str) -> Harness {
    let day: &str = r#"shifts: [(id: "D", start: "09:00", end: "16:00")], demand: [Shift(shift: "D", required: [1], over_cost: 1)]"#;
    let mut planner: Harness = open_in(ViewId::Staff, &format!("{day}, {staff}"));
    planner.resize(160, 30);
    planner
}

fn names(planner: &Harness) -> String {
    roster_of(planner).staff.iter().map(|person| person.name.as_str()).collect::<Vec<&str>>().join(",")
}

#[test]
fn people_are_added_renamed_and_removed() {
    let mut planner: Harness = open("staff: []");
    planner
        .shows("No one on the staff yet")
        .press("a")
        .write("Ana, Ben, Cy")
        .press("Enter Down r")
        .write("Ana")
        .press("Enter");
    planner.shows("\"Ana\" is already in use").write("ïs").press("Enter");
    assert_eq!(names(&planner), "Ana,Anaïs,Cy");
    planner.press("Shift-Down x");
    assert_eq!(names(&planner), "Ana");
    assert_eq!(names(planner.press("u")), "Ana,Anaïs,Cy");
}

#[test]
fn a_contract_and_leave_show_in_the_totals_and_the_timeline() {
    let mut planner: Harness = open(r#"staff: [(name: "Ana")], pins: [(person: "Ana", on: "Mon", shift: "D")]"#);
    planner.press("Enter Down Enter").write("Full").press("Tab Tab Tab").write("10").press("Enter");
    assert!(planner.line("Ana  ").starts_with("Ana Full 10.00 · 7 49/35 · 1 · · · 490"), "{}", planner.screen());
    planner.press("l Tab Tab").write("5 Jan").press("Enter").shows("the pin on Monday 4 Jan is removed");
    assert!(planner.line("Ana  ").starts_with("Ana Full 10.00 · 5 49/35 · 1 · 2 · 490.00"), "{}", planner.screen());
    assert_eq!(["leave", "D 9-16"].map(|words| planner.line("D 9-16").matches(words).count()), [2, 5]);
    planner.press("Right +").shows("385");
}

#[test]
fn a_pools_row_changes_all_of_it_and_a_members_splits_it() {
    let mut planner: Harness = open(r#"staff: [(name: "Agent", count: 2)]"#);
    planner.press("Right Right Enter Enter").write("Phones").press("Enter Down e Enter");
    assert_eq!((names(&planner), roster_of(&planner).staff[0].skills.len()), ("Agent".to_owned(), 1));
    planner.press("Left 9 Enter");
    let wages: Vec<bool> = roster_of(&planner).staff.iter().map(|person| person.wage.is_some()).collect();
    assert_eq!((names(&planner), wages), ("Agent 1,Agent 2".to_owned(), vec![true, false]));
}

#[test]
fn wishes_and_balances_are_set_from_the_person() {
    let mut planner: Harness = open(r#"staff: [(name: "Ana"), (name: "Ben")]"#);
    planner.press("Down m Enter").write("Sat").press("Enter").shows("off, every Sat");
    assert!(planner.app.rota().unwrap().plan.duty(1, 5).is_none());
    planner.press("m End Enter Down Enter").lacks("off, every Sat");
    planner.press("Right Right Right Enter Tab Tab Tab 4 Enter").shows("4 weekends");
    planner.press("Enter Up").write("-3.5").press("Enter").shows("4 weekends, 3h30 still owed");
}

#[test]
fn absences_are_typed_in_the_persons_form_as_people_write_them() {
    let mut planner: Harness = open(r#"staff: [(name: "Ana")]"#);
    planner.press("e Tab Tab Tab Tab").write("Sun, Tue 17:00-22:00, 6 Jan to 8 Jan").press("Enter");
    planner.shows("every Sun; every Tue 17:00-22:00; Wed 6 Jan to Fri 8 Jan");
}

#[test]
fn several_people_are_tagged_at_once_and_the_column_shows_only_then() {
    let mut planner: Harness = open(r#"staff: [(name: "Ana"), (name: "Ben"), (name: "Cy")]"#);
    let tags = |planner: &Harness| roster_of(planner).staff.iter().map(|it| it.tags.len()).collect::<Vec<_>>();
    planner.lacks("Tags").press("Shift-Down").command("tag").write("Minor").press("Enter").shows("Tags");
    assert_eq!(tags(&planner), [1, 1, 0]);
    assert_eq!(tags(planner.press("Ctrl-Home @").shows("has it: take it away").press("Enter")), [0, 1, 0]);
    planner.press("u u").lacks("Tags");
}

#[test]
fn a_range_of_weekdays_can_be_away_for_part_of_each_day() {
    let mut planner: Harness = open(r#"staff: [(name: "Ana")]"#);
    planner.press("e Tab Tab Tab Tab").write("Mon-Fri 9-12 and weekends").press("Enter");
    planner.shows("every Mon-Fri 09:00-12:00; weekends");
}
