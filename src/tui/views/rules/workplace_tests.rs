//! Opening hours, sites, sales, kinds of work and holders, set from the Rules view.

use crossterm::event::Event;

use super::tests::{open, roster_of};
use crate::roster::model::fixture::roster;
use crate::tui::ViewId;
use crate::tui::harness::Harness;

const STAFF: &str = r#"skills: [(name: "Head cook")], staff: [(name: "Ana"), (name: "Ben"), (name: "Cy")]"#;

fn answer<'a>(planner: &'a mut Harness, command: &str, answers: &[&str]) -> &'a mut Harness {
    planner.command(command);
    for (index, words) in answers.iter().enumerate() {
        planner.press(if index > 0 { "Tab" } else { "" }).write(words);
    }
    planner.press("Enter")
}

#[track_caller]
fn assert_opening(planner: &Harness, opening: &str) {
    assert_eq!(roster_of(planner).opening, roster(&format!("opening: [{opening}]")).opening, "{}", planner.screen());
}

#[track_caller]
fn assert_demand(planner: &Harness, demand: &str) {
    assert_eq!(roster_of(planner).demand, roster(&format!("demand: [{demand}]")).demand, "{}", planner.screen());
}

#[test]
fn opening_hours_are_lines_with_two_services_and_closed_days() {
    let mut planner = open("");
    planner
        .shows("always; Enter sets")
        .press("Up Enter")
        .write("Tue-Sat")
        .press("Tab")
        .write("10-15 18-1")
        .press("Enter");
    planner.shows("Tue-Sat: 10:00-15:00 and 18:00-01:00").shows("Mon, Sun: closed");
    answer(&mut planner, "opening hours", &["Sun 10-4"]).shows("Sun: 10:00-16:00").shows("Mon: closed");
    answer(&mut planner, "closed", &["6 Jan"]).shows("Wed 6 Jan: closed");
    answer(&mut planner, "opening hours", &["Sun", "10-15 14-18"]).shows("overlap").press("Esc");
    answer(&mut planner, "opening hours", &["Sun", "noon-5pm"]);
    let week = r#"(on: "Tue-Sat", hours: ["10:00-15:00", "18:00-01:00"]), (on: "Sun", hours: ["12:00-17:00"])"#;
    assert_opening(&planner, &format!(r#"{week}, (on: "2027-01-06")"#));
    assert_opening(planner.press("Enter Enter Up Enter Enter Down Down Enter Enter x"), week);
    assert_opening(planner.press("Up Shift-Up x").shows("always"), "");
}

#[test]
fn a_first_closed_day_leaves_the_others_open() {
    let mut planner = open("");
    answer(&mut planner, "closed", &["Monday"]).shows("Mon-Sun: all day").shows("Mon: closed");
    let model = planner.app.rota().unwrap().model.clone();
    assert_eq!([model.is_closed(0), model.is_closed(1)], [true, false]);
    assert_opening(planner.press("Up Enter Enter x").shows("every day is open"), "");
}

#[test]
fn a_site_is_added_given_hours_renamed_and_removed() {
    let mut planner = open(r#"opening: [(on: "Mon-Sun", hours: ["06:00-22:00"])]"#);
    answer(planner.lacks("Sites"), "site", &["Ward"]).shows("used twice").press("Esc");
    answer(&mut planner, "site", &["Café"]).shows("Ward: 1 person, 3 shifts").shows("Café: 0 people, 0 shifts");
    answer(&mut planner, "closed", &["Sun", "", "c"]).shows("Café, Mon-Sun: 06:00-22:00").shows("Café, Sun: closed");
    planner.press("] ] Enter Up Up Left Enter").shows("06:00-14:00, at Café");
    planner
        .press("Ctrl-Home Down Down Enter")
        .write("Kiosk")
        .press("Enter")
        .shows("at Kiosk")
        .shows("Kiosk, Sun: closed");
    planner.press("x").shows("The shifts of Kiosk are now at Ward").lacks("Sun: closed").press("u").shows("at Kiosk");
}

#[test]
fn sales_two_shifts_and_kinds_of_absence_show_once_they_are_set() {
    let mut planner =
        open(r#"absence_kinds: [(name: "Jury")], staff: [(name: "Ana", absences: [(kind: "Jury", on: "Mon")])]"#);
    answer(planner.lacks("Sales"), "sales", &["Fri, Sat", "4,100"]).shows("Fri: 4,100.00 a day").shows("Sat: 4,100.00");
    planner.resize(120, 30).command("two shifts").shows("two shifts in a day");
    planner.press("Ctrl-End Up Up x").shows("Ana has an absence of this kind");
    planner.press("Enter").write("Strike").press("Tab y Enter").shows("Strike: unpaid");
    assert_eq!(roster_of(&planner).staff[0].absences[0].kind.as_str(), "Strike");
}

#[test]
fn shifts_come_ready_made_and_their_lines_say_what_they_are() {
    let mut planner = open(&format!("shifts: [], {STAFF}"));
    planner.resize(160, 30).press("] a Enter Tab Tab").write("8").press("Tab").write("4pm").press("Enter");
    planner.shows("D: 08:00-16:00, each person on it works one");
    answer(&mut planner, "study day", &[]).shows("SD Study day: 09:00-17:00, not cover, only by hand");
    answer(&mut planner, "on call", &["", "", "", "", "30"]);
    planner.shows("C On call: 20:00-08:00, on call, 30.00 allowance, 0% counts as hours");
    assert_demand(&planner, r#"Shift(shift: "C", required: [1], over_cost: 1)"#);
    for words in ["share out on-call fairly", "no on call two days running"] {
        answer(&mut planner, words, &[]);
    }
    let rules =
        r#"rules: [Balance(of: Shifts, shifts: ["C"], matters: Little), Shifts(max: 1, of: ["C"], per: Days(2))]"#;
    assert_eq!(roster_of(&planner).rules, roster(rules).rules);
}

#[test]
fn demand_between_two_times_is_typed_in_one_line() {
    let mut planner = open(&format!(r#"sites: [(name: "Zinc"), (name: "Café")], {STAFF}"#));
    for line in ["12-14:30 2", "12-14:30 3", "Fri-Sat 18-1 4 head cooks", "Café 6 Jan 8am to 11am 1"] {
        planner.command("add demand").send(Event::Paste(line.to_owned())).shows("required").press("Enter");
    }
    assert_demand(
        &planner,
        r#"Window(time: "12:00-14:30", required: 3, over_cost: 1),
           Window(on: "Fri-Sat", time: "18:00-01:00", required: 4, skill: "Head cook", over_cost: 1),
           Window(on: "2027-01-06", time: "08:00-11:00", required: 1, site: "Café", over_cost: 1)"#,
    );
}

#[test]
fn a_keyholder_opens_and_closes_on_each_days_own_hours() {
    let opening =
        r#"opening: [(on: "Tue-Sat", hours: ["10:00-15:00", "18:00-23:00"]), (on: "Sat", hours: ["10:00-01:00"])]"#;
    let mut planner = open(&format!("{opening}, {STAFF}"));
    planner.command("keyholder").press("Tab Space Space Down Down Space Enter Enter").shows("only Key");
    assert_demand(
        &planner,
        r#"Window(on: "Tue-Sat", time: "10:00-10:30", required: 1, who: ["Key"]),
           Window(on: "Tue-Fri", time: "14:30-15:00", required: 1, who: ["Key"]),
           Window(on: "Tue-Fri", time: "18:00-18:30", required: 1, who: ["Key"]),
           Window(on: "Tue-Fri", time: "22:30-23:00", required: 1, who: ["Key"]),
           Window(on: "Sat", time: "23:30-01:00", required: 1, who: ["Key"])"#,
    );
    assert_eq!(Vec::from_iter(roster_of(&planner).staff.iter().map(|person| person.tags.len())), [1, 0, 1]);
}

#[test]
fn a_keyholder_goes_by_the_shifts_until_there_are_opening_hours_and_then_follows_those() {
    let mut planner = open(&format!(
        r#"opening: [(on: "Mon-Sun", hours: ["00:00-00:00"])], demand: [Shift(shift: "E", required: [1])], {STAFF}"#
    ));
    planner.command("keyholder").press("Tab Space Space Enter Enter");
    let shift = r#"Shift(shift: "E", required: [1])"#;
    let ends = |first: &str, last: &str| {
        let window = |time: &str| format!(r#"Window(on: "Mon-Sun", time: "{time}", required: 1, who: ["Key"])"#);
        format!("{shift}, {}, {}", window(first), window(last))
    };
    assert_demand(&planner, &ends("06:00-06:30", "13:30-14:00"));
    planner.command("add opening hours").write("Mon-Sun 6-22").press("Enter");
    assert_demand(&planner, &ends("06:00-06:30", "21:30-22:00"));
}

#[test]
fn two_who_are_never_off_together_become_a_need_for_one_of_them() {
    let mut planner = open(r#"staff: [(name: "Ana"), (name: "Ben"), (name: "Cyd")]"#);
    planner.command("add a rule").write("Ana and Cyd never off on the same day").shows("Ana or Cyd is at work");
    planner.press("Enter Enter");
    let roster = roster_of(&planner);
    assert_eq!(Vec::from_iter(roster.staff.iter().map(|person| person.tags.len())), [1, 0, 1]);
    assert_eq!(roster.demand.last().unwrap().cover().who, &["Ana or Cyd".into()]);
}

#[test]
fn a_shifts_demand_is_typed_with_its_weekdays() {
    let mut planner = open(STAFF);
    planner
        .command("add demand")
        .press("Enter Tab")
        .write("2, Sat 3, Sun 0")
        .shows("Fri 2 · Sat 3 · Sun 0")
        .press("Enter");
    let entry = roster_of(&planner).demand.last().unwrap().clone();
    assert!(matches!(entry, crate::scenario::Demand::Shift { required, .. } if required == [2, 2, 2, 2, 2, 3, 0]));
}

#[test]
fn someone_is_in_charge_of_every_shift_even_before_anyone_can_be() {
    let mut planner = open("");
    answer(&mut planner, "in charge", &["In charge"]).shows("No one is tagged In charge yet");
    assert!(planner.line("Early, only In charge").ends_with("no one can"));
    planner.press("Up").shows("No one is In charge");
    let each = ["E", "L", "N"].map(|id| format!(r#"Shift(shift: "{id}", required: [1], who: ["In charge"])"#));
    assert_demand(&planner, &each.join(","));
    assert_demand(planner.press("u"), "");
}

#[test]
fn the_palette_finds_each_thing_by_a_managers_word() {
    let mut planner = open(STAFF);
    for (view, typed, name) in [
        (ViewId::Rota, "opening hours", "Add opening hours"),
        (ViewId::Rota, "closed", "Add a closed day"),
        (ViewId::Rules, "site", "Add a site"),
        (ViewId::Rota, "staff", "Go to Staff"),
        (ViewId::Rota, "starter", "Starter"),
        (ViewId::Rota, "leaver", "Leaver"),
        (ViewId::Rota, "bank", "Add bank or agency"),
        (ViewId::Rota, "agency", "Add bank or agency"),
        (ViewId::Staff, "sick", "Add an absence"),
        (ViewId::Rules, "study", "Add a study"),
        (ViewId::Rota, "on call", "Add an on-call"),
        (ViewId::Rota, "keyholder", "Add a keyholder"),
        (ViewId::Rota, "supernumerary", "Supernumerary"),
        (ViewId::Staff, "team", "Put the selected people in a team"),
        (ViewId::Rules, "sales", "Add expected sales"),
    ] {
        planner.app.view = view;
        let first = usize::from(planner.press(":").send(Event::Paste(typed.to_owned())).find("› ").1) + 1;
        assert!(planner.screen().lines().nth(first).unwrap().contains(name), "{typed}:\n{}", planner.screen());
        planner.press("Esc");
    }
}
