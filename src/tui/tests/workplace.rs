//! Open shifts, demand by the hour, teams, several shifts in a day, pay and notes.

use crossterm::event::Event;

use super::{Harness, VANS};
use crate::scenario::{Demand, Roster};

/// Closed on Monday. Marc has the key, and Zoé is from an agency.
pub const BISTRO: &str = r#"(version: 2, name: "Bistro", settings: (currency: "€"), roster: (
    starts: "2027-01-04", days: 7, period: "1h", shifts_a_day: 2,
    opening: [(on: "Tue-Sun", hours: ["11:00-15:00", "18:00-23:00"])],
    shifts: [(id: "M", start: "11:00", end: "15:00"), (id: "S", start: "18:00", end: "23:00")],
    skills: [(name: "Cook")],
    demand: [Window(time: "11:00-15:00", skill: "Cook", required: 1), Window(time: "11:00-12:00", who: ["Key"], required: 1)],
    staff: [(name: "Zoé", wage: 30, bank: true), (name: "Claire", wage: 12, team: "Floor"),
        (name: "Marc", wage: 20, team: "Kitchen", skills: ["Cook"], tags: ["Key"]), (name: "Yanis", wage: 11, team: "Floor")],
))"#;

fn vans_with(fields: &str) -> Harness {
    Harness::of_ron(&VANS.replace("staff:", &format!("{fields}, staff:")))
}

impl Harness {
    fn go(&mut self, row: &str) -> &mut Self {
        self.press("/").write(row).press("Enter")
    }

    fn roster(&self) -> &Roster {
        self.app.roster().unwrap()
    }

    fn windows(&self) -> Vec<String> {
        let words = |entry: &Demand| match entry {
            Demand::Window { on: Some(on), time, required, .. } => Some(format!("{on} {time} {}", required[0])),
            _ => None,
        };
        self.roster().demand.iter().filter_map(words).collect()
    }
}

#[test]
fn an_open_shift_has_a_row_only_while_there_is_one_and_can_be_left_open() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.lacks("Open").go("D required").press("4 Enter").shows("4 required");
    assert_eq!(planner.line("Open"), "Open D!");
    planner.press("Up").shows("_ leave open").press("_").shows("left open on purpose").lacks("1 short");
    assert_eq!((planner.line("Open").as_str(), planner.roster().left_open.len()), ("Open D○", 1));
    assert!(planner.line("D required").starts_with("D required 3/4○"));
    planner.press("d").shows("Open D").press("d _").shows("1 short");
    planner.press("u u u").lacks("Open");
}

#[test]
fn an_open_shift_is_given_to_someone_with_what_it_costs_and_breaks() {
    let mut planner: Harness = vans_with(r#"rules: [Shifts(max: 2)]"#);
    planner.command("open shift").press("Enter").shows("Who can take it").shows("But: Ana");
    assert!(planner.line("Ana takes").contains("! Ana takes D: +80.00 pay, 24h in all"), "{}", planner.screen());
    assert!(planner.find("Ana takes").1 < planner.find("Chloé takes").1);
    planner.press("Enter").shows("Ana takes D: done").shows("1 rule broken").lacks("Open");
}

#[test]
fn someone_who_would_leave_a_gap_behind_is_offered_with_a_warning() {
    let mut planner: Harness = Harness::of_ron(
        r#"(version: 2, roster: (starts: "2027-01-04", days: 2, period: "1h", staff: [(name: "Ana")],
            shifts: [(id: "M", start: "11:00", end: "15:00"), (id: "S", start: "18:00", end: "19:00")],
            demand: [Window(on: "Mon", time: "11:00-15:00", required: 1), Window(on: "Mon", time: "18:00-19:00", required: 1)],
            pins: [(person: "Ana", on: "Mon", shift: "S")]))"#,
    );
    planner.go("Open").press("Enter").shows("! Ana goes from S to M");
    assert!(planner.line("But:").contains("18:00"), "{}", planner.screen());
}

#[test]
fn a_shift_that_was_left_open_can_still_be_given() {
    let mut planner: Harness = vans_with(r#"left_open: [(on: "2027-01-04", shift: "D")]"#);
    assert_eq!(planner.days_of("Ana"), ". D D D D D D");
    planner.go("Open").press("c").shows("› Ana takes D").press("Enter").lacks("Open");
    assert_eq!((planner.days_of("Ana").as_str(), planner.roster().left_open.len()), ("D* D D D D D D", 0));
}

#[test]
fn demand_is_typed_as_hours_for_a_date_or_every_week() {
    let mut planner: Harness = Harness::of_ron(BISTRO);
    planner.press("Home");
    planner.go("Cook cover").shows("Cook, Mon 4 Jan: closed").press("Right").write("18-22 1").press("Enter");
    planner.shows("Demand set for Tue 5 Jan").press("Right").write("12:00-14:00 2 weekly").press("Enter");
    assert_eq!(planner.windows(), ["2027-01-05 18:00-22:00 1", "Wed 12:00-14:00 2"]);
    assert_eq!(planner.line("Open"), "Open 12-14!");
    planner.press("Esc").shows("required 11:00-12:00 1, 12:00-14:00 2, 14:00-15:00 1");
    planner.write("3").press("Enter").shows("write it like 12-14:30 3").press("Esc");
    planner.press("Left Ctrl-C Right Ctrl-V Esc").shows("Wed 6 Jan: required 11:00-15:00 1, 18:00-22:00 1");
    planner.press("Enter").write("13-15 1").press("Enter Esc");
    assert_eq!(planner.line("Cook, Wed"), "Cook, Wed 6 Jan: required 13:00-15:00 1");
    planner.press("Delete Esc").shows("no demand");
}

#[test]
fn demand_is_painted_in_day_and_passes_over_closed_hours() {
    let mut planner: Harness = Harness::of_ron(BISTRO);
    planner.press("Home");
    planner.resize(100, 28).press("Right d").go("Required").press("Home Right Right Right");
    planner.press("Shift-Right Shift-Right Shift-Right Shift-Right Shift-Right 2 Enter");
    assert_eq!(planner.windows(), ["2027-01-05 14:00-15:00 2", "2027-01-05 18:00-20:00 2"]);
    assert!(planner.line("Required").contains("2 ╱╱"), "{}", planner.screen());
    planner.press("u").go("Key needs").write("22-23 1").press("Enter");
    assert_eq!(planner.roster().demand.last().unwrap().cover().who, ["Key".into()]);
    planner.press("[").shows("Monday 4 January 2027   closed");
}

#[test]
fn a_second_site_has_its_own_row_and_its_shifts_are_marked() {
    let mut planner: Harness = Harness::of_ron(
        r#"(version: 2, roster: (starts: "2027-01-04", days: 2, period: "1h", sites: [(name: "Inn"), (name: "Café")],
            shifts: [(id: "K", start: "09:00", end: "12:00", site: "Café")],
            demand: [Window(time: "09:00-12:00", site: "Café", required: 1)], staff: [(name: "Ana", sites: ["Café"])]))"#,
    );
    planner.shows("K 09:00-12:00 at Café").shows("»");
    planner.go("Café cover").write("10-11 2").press("Enter").shows("10-11 Café!");
}

#[test]
fn teams_have_headings_with_totals_and_the_bank_comes_last() {
    let mut planner: Harness = Harness::of_ron(BISTRO);
    planner.press("Home");
    let rows = ["Floor", "Claire", "Yanis", "Kitchen", "Marc", "Bank staff", "Zoé"].map(|name| planner.find(name).1);
    assert!(rows.is_sorted(), "{}", planner.screen());
    assert_eq!(planner.line("Kitchen"), "Kitchen 1 person · 24h · €480.00");
    assert_eq!(planner.line("Marc"), format!("Marc closed {}24", "11-15^ ".repeat(6)));
    planner.shows("Claire, Mon 4 Jan: closed").press("Right Down Down Down").shows("^ Key").press("d");
    assert_eq!(planner.line("Kitchen"), "Kitchen 1 at work · 4h · €80.00 in wages");
    planner.shows("Marc, Tue 5 Jan").press("d Shift-Up Shift-Up Space").shows("2 people, Tue 5 Jan: away");
    assert!(planner.roster().staff[1].unavailable.is_empty() && !planner.roster().staff[3].unavailable.is_empty());
}

#[test]
fn dates_and_kinds_of_absence_show_in_the_grid() {
    let ana = r#"wage: 10, joins: "2027-01-05", leaves: "2027-01-09", absences: [(kind: "Sick", on: "2027-01-06"),
        (kind: "Study", on: "2027-01-07 09:00-13:00"), (kind: "Leave", on: "2027-01-08", status: Pending)]"#;
    let text = VANS.replace("wage: 10", ana).replace("wage: 30", r#"wage: 30, supernumerary_until: "2027-01-04""#);
    let mut planner: Harness = Harness::of_ron(&text.replace("version: 1", "version: 2"));
    planner.resize(100, 24);
    assert!(
        planner.line("Ana").starts_with("Ana not yet D 08-16 sick ·░ D 08-16? D 08-16 left"),
        "{}",
        planner.screen()
    );
    planner.shows("joins on Tue 5 Jan").press("Right Right Right").shows("away (Study) 09:00-13:00");
    planner.press("Right").shows("Leave asked for").press("Home Down Down D Esc").shows("supernumerary").shows("°");
    planner.press("Right").send(Event::Paste("study".to_owned()));
    assert_eq!(planner.roster().staff[2].absences[0].kind.as_str(), "Study");
}

#[test]
fn two_shifts_are_typed_into_a_day_and_each_moves_alone() {
    let mut planner: Harness = Harness::of_ron(BISTRO);
    planner.press("Home");
    planner.press("Right M + S Enter");
    assert_eq!(planner.days_of("Claire"), ". M+S• . . . . .");
    planner.press("d End Left - o").shows("Claire: 18:00-22:00");
    assert!(planner.days_of("Claire").starts_with(". M+S 18:00-22:00"), "{}", planner.days_of("Claire"));
    planner.press("< < < <").shows("would run into their other shift");
    assert!(planner.days_of("Claire").starts_with(". M+S 15:00-19:00"), "{}", planner.days_of("Claire"));
    planner
        .press("Down")
        .write("M+S")
        .press("Enter d Right")
        .write("M+M")
        .press("Enter")
        .shows("cannot be worked on one day");
    assert!(planner.days_of("Yanis").starts_with(". M+S•"));
}

#[test]
fn on_call_goes_on_top_of_the_days_work_and_comes_off_again() {
    let call = r#"end: "16:00"), (id: "C", start: "20:00", end: "08:00", alongside: true, covers: false, counts_percent: 0, allowance: 15)"#;
    let mut planner: Harness = Harness::of_ron(&VANS.replace(r#"end: "16:00")"#, call));
    planner.press("C").shows("Pay 575.00").press("D Down (");
    assert_eq!([planner.days_of("Ana"), planner.days_of("Bilal")], ["D+C• D D D D D D", "C• . . . . . ."]);
    assert!(planner.line("Ana").contains("+C") && planner.line("At work").starts_with("At work 1 1"));
    planner.press("( Up (").shows("off call").shows("Pay 560.00");
    assert_eq!([planner.days_of("Ana"), planner.days_of("Bilal")], ["D• D D D D D D", ".• . . . . . ."]);
    planner.press("u").command("whole row").press("d + o");
    assert!(planner.days_of("Ana").starts_with("D 07:30-16:00+C"), "{}", planner.days_of("Ana"));
}

#[test]
fn pay_shows_by_day_against_the_budget_and_the_sales() {
    let mut planner: Harness = Harness::of_ron(&BISTRO.replace("staff:", "rules: [Budget(max: 640)], staff:"));
    planner.press("Home");
    assert_eq!(planner.line("Pay "), format!("Pay €0.00{}", " €80.00".repeat(6)));
    planner.shows("Budget ▇▇▇▇▇▇░░ €160.00 left").lacks("Sales").command("sales");
    planner.press("Right").write("400 Tue-Sun").press("Enter Right").write("1x").press("Enter");
    planner.shows("is not an amount").press("Esc").write("1 000,00").press("Enter").shows("Pay €480.00, 16% of sales");
    let mut one_day = Harness::of_ron(BISTRO);
    one_day.command("sales").press("Right").write("400").press("Enter").shows("Pay €480.00, 20% of sales on 1 day");
    assert_eq!(planner.line("Of sales"), "Of sales 20% 8% 20% 20% 20% 20%");
    planner.resize(160, 50).shows("€160.00 left").command("pay").shows("By team").shows("By person");
    assert!(planner.line("Wed 6 Jan  ").contains("Wed 6 Jan €80.00 €1,000.00 8%"));
    planner.press("x").shows("payroll.csv");
}

#[test]
fn pay_and_points_are_never_added_and_a_plan_with_no_wages_shows_no_pay() {
    let mut planner: Harness = Harness::of_ron(&VANS.replace("roster:", r#"settings: (currency: "€"), roster:"#));
    planner
        .press("Shift-Down D")
        .shows("Pay €720.00 +€160.00   Penalty points 1 +1")
        .press("$")
        .shows("1 point")
        .shows("€720.00");
    let unpaid: String =
        ["10", "20", "30"].iter().fold(VANS.to_owned(), |it, wage| it.replace(&format!(", wage: {wage}"), ""));
    Harness::of_ron(&unpaid).resize(200, 60).lacks("Pay").lacks("Sales").shows("Penalty points");
}

#[test]
fn notes_are_written_marked_shown_and_removed() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner
        .press("\"")
        .write("Dentist")
        .press("Tab")
        .write("No vans over 3t")
        .press("Tab")
        .write("Market")
        .press("Enter");
    planner.shows("¶ Dentist · ¶ No vans over 3t · ¶ Market").shows("Mon 4¶").shows("08-16¶");
    planner.press("Down Right").lacks("Market").press("Left d").shows("2027   ¶ Market");
    planner.press("d Up \" Backspace Enter");
    let notes: Vec<&str> = planner.roster().notes.iter().map(|note| note.text.as_str()).collect();
    assert_eq!(notes, ["No vans over 3t", "Market"]);
}

#[test]
fn a_break_that_no_one_asked_a_time_for_shows_none_in_week() {
    let with = |pause: &str| VANS.replace(r#"end: "16:00""#, &format!(r#"end: "16:00", breaks: [{pause}]"#));
    Harness::of_ron(&with(r#"(length: "30m")"#)).shows("break 30m").press("d").lacks("break 30m").shows("break ");
    Harness::of_ron(&with(r#"(length: "30m", between: "12:00-12:30")"#)).shows("break 12:00-12:30");
}

#[test]
fn the_palette_finds_these_by_a_managers_words() {
    let mut planner: Harness = Harness::of_ron(&BISTRO.replace("required: 1), Window", "required: 2), Window"));
    for (words, found) in [
        ("budget", "Budget: set the most"),
        ("split", "Split shifts: limit"),
        ("move", "Move a shift, or swap"),
        ("pay", "Pay: by day"),
        ("sales", "each day's expected sales"),
        ("payroll", "Export hours for payroll"),
        ("note", "Write a note"),
        ("open shift", "Give an open shift"),
        ("on call", "on-call duty"),
        ("keyholder", "Add a keyholder"),
        ("team", "in a team"),
        ("site", "Add a site"),
        ("closed", "Add a closed day"),
    ] {
        planner.press(":").write(words).shows(found).press("Esc");
    }
    planner.command("staff").shows("[Staff]").command("rules").shows("[Rules]").press("!").shows("Cook");
    assert!(!planner.app.dialogs.is_empty());
}

#[test]
fn a_whole_workplace_is_drawn_at_any_size() {
    let mut planner: Harness = Harness::of_ron(&BISTRO.replace("required: 1), Window", "required: 2), Window"));
    planner.command("sales").write("400 daily").press("Enter Right");
    for keys in ["Ctrl-Up", "Ctrl-Down", "d", "k", "k Ctrl-Up"] {
        for (width, height) in [(0, 0), (9, 5), (40, 10), (111, 12), (200, 60), (80, 24)] {
            planner.resize(width, height);
        }
        planner.press(keys).shows("Open");
    }
}
