use crossterm::event::Event;
use std::{fs, path::PathBuf};

use crate::scenario::Person;
use crate::tui::harness::Harness;

fn shop() -> Harness {
    Harness::of_ron(
        r#"(version: 1, name: "../Shop", roster: (starts: "2027-01-04", days: 2,
            shifts: [(id: "D", name: "Day", start: "09:00", end: "17:00", hourly_cost: 10)],
            demand: [Shift(shift: "D", required: [1])], staff: [(name: "Ana"), (name: "Bo")],
            plan: [(person: "Ana", on: "2027-01-04", shift: "D"), (person: "Ana", on: "2027-01-05", shift: "D")]))"#,
    )
}

fn staff(planner: &Harness) -> &[Person] {
    &planner.app.roster().unwrap().staff
}

fn workers(planner: &Harness) -> Vec<String> {
    planner
        .app
        .scenario_with_plan()
        .roster
        .unwrap()
        .plan
        .unwrap()
        .iter()
        .map(|work| format!("{} {}", work.person, work.on.day()))
        .collect()
}

fn paste<'a>(planner: &'a mut Harness, text: &str) -> &'a mut Harness {
    planner.send(Event::Paste(text.to_owned()))
}

fn import_file(planner: &mut Harness, text: &str) {
    let path: PathBuf = planner.folder.path().join("away.csv");
    fs::write(&path, text).unwrap();
    planner.press("i").shows("Who cannot work when").press("Enter");
    if planner.screen().contains("Another file") {
        planner.click("Another file");
    }
    paste(planner, path.to_str().unwrap()).press("Enter");
}

#[test]
fn an_import_asks_previews_repairs_the_plan_and_is_one_undo() {
    let mut planner: Harness = shop();
    import_file(&mut planner, "Week 1\nName,Mon,Tue\nAna,X,\nBo,,X");
    planner
        .shows("Row 3, column B")
        .shows("Cannot work")
        .press("Enter")
        .shows("Ana: away every Mon")
        .shows("Row 1 was not used");
    assert!(staff(&planner)[0].unavailable.is_empty());
    planner.press("Enter").shows("Imported away.csv");
    assert_eq!(workers(&planner), ["Ana 5", "Bo 4"]);
    planner.press("u");
    assert!(staff(&planner).iter().all(|person| person.unavailable.is_empty()));
    assert_eq!(workers(&planner), ["Ana 4", "Ana 5"]);
}

#[test]
fn a_failed_or_abandoned_import_changes_nothing() {
    let mut planner: Harness = shop();
    import_file(&mut planner, "Name,From,To\nAna,4 Jan,4 Jan\nBo,soon,");
    planner.shows("Row 3, column B").shows("Nothing was changed").press("Esc");
    import_file(&mut planner, "Name,From,To\nAna,4 Jan,4 Jan");
    planner.shows("What will change").press("Esc");
    assert!(!planner.app.is_unsaved() && staff(&planner)[0].unavailable.is_empty());
}

#[test]
fn a_pasted_table_is_imported_and_bare_cells_are_not() {
    let mut planner: Harness = shop();
    paste(&mut planner, "Name\tMon 4\tTue 5\nAna\t\t9-5\nBo\t9-5\t\n").shows("What do the pasted cells hold?");
    planner.press("Enter").shows("Import rota").press("Enter");
    assert_eq!(workers(&planner), ["Ana 5", "Bo 4"]);
    for cells in ["D\t\n\tD\n", "9-5\t9-5", "1\t2\n3\t4", "Ana"] {
        assert_eq!(super::pasted(&mut planner.app, cells), Ok(false), "{cells}");
    }
}

#[test]
fn a_printed_page_has_costs_only_if_asked_and_replaces_a_file_only_if_asked() {
    let mut planner: Harness = shop();
    let page: PathBuf = planner.folder.path().join("wall.html");
    let export = |planner: &mut Harness, keys: &str| {
        paste(planner.press("Ctrl-P").shows("___Shop-plan.html").press("Ctrl-U"), page.to_str().unwrap()).press(keys);
    };
    export(&mut planner, "Down Space Enter");
    planner.shows("Wrote wall.html");
    assert!(planner.app.roster().unwrap().published.is_some());
    export(&mut planner, "Enter");
    assert!(fs::read_to_string(&page).unwrap().contains("Wages"));
    planner.shows("Replace the file?").press("y");
    assert!(!fs::read_to_string(&page).unwrap().contains("Wages"));
}

#[test]
fn a_name_with_no_ending_gets_the_formats_own() {
    let mut planner: Harness = shop();
    let page: PathBuf = planner.folder.path().join("Week 4.1");
    paste(planner.press("Ctrl-P Ctrl-U"), page.to_str().unwrap()).press("Enter").shows("Wrote Week 4.1.html");
}

#[test]
fn changes_are_counted_from_publication() {
    let mut planner: Harness = shop();
    planner.command("mark published");
    import_file(&mut planner, "Name,Date\nAna,5 Jan");
    planner.press("Enter t").shows("Tue 5 Jan: off (was Day 09:00-17:00)");
    planner.press("End Enter t").shows("No one's shifts have changed since the plan was published");
}

#[test]
fn the_sheet_is_shown_and_pointed_at_and_the_next_one_needs_one_key() {
    let mut planner: Harness = shop();
    import_file(&mut planner, "Wer,Dann,Weg\nAna,5 Jan,4 Jan");
    planner.shows("before the first").shows("Nothing was changed").shows("Wer");
    planner.press("c").shows("What does column C (\"Weg\") hold?").write("start: the first").press("Enter");
    planner.shows("Ana: away Mon 4 Jan to Tue 5 Jan").press("Tab Left c").write("back at work").press("Enter");
    assert_eq!(planner.shows("Ana: away Mon 4 Jan ").line("name "), "│ name day back start │");
    planner.press("Enter").shows("Imported away.csv");
    import_file(&mut planner, "Wer,Dann,Weg\nBo,6 Jan,5 Jan");
    planner.shows("As you said last time").press("Enter");
    assert_eq!(staff(&planner)[1].unavailable, ["2027-01-05".parse().unwrap()]);
}

#[test]
fn a_cell_is_retyped_a_row_is_left_out_and_an_answer_is_taken_back() {
    let mut planner: Harness = shop();
    import_file(&mut planner, "Name,Date\nAna,soon\nBo,5 Jan");
    planner.press("r").write("leave it out").press("Enter").shows("Left out row 2").press("u").shows("is not a date");
    planner.press("e Ctrl-U").write("4 Jan").press("Enter").shows("Ana: away Mon 4 Jan");
    for (width, height) in [(200, 60), (30, 8), (1, 1), (0, 0), (80, 24)] {
        planner.resize(width, height).press("Tab End PageDown Tab PageDown Up");
    }
    planner.press("Home PageUp").click("› Import").shows("Imported away.csv");
}

#[test]
fn a_new_plan_starts_from_a_rota() {
    let mut planner: Harness = shop();
    let path = planner.folder.path().join("Bakery.csv");
    fs::write(&path, "Name,4 Jan 2027,5 Jan 2027\nEve,B,\nFinn,,B").unwrap();
    planner.press("Ctrl-N").write("spreadsheet").press("Enter");
    if planner.screen().contains("Another file") {
        planner.click("Another file");
    }
    paste(&mut planner, path.to_str().unwrap()).press("Enter").shows("what does \"B\" stand for?");
    planner.press("PageDown PageDown").click("Something else").write("04:00-12:00").press("Enter");
    planner.shows("2 people: Eve, Finn").press("Enter").shows("Which working-time rules apply?");
    planner.press("Down Enter").shows("Here is your rota as a plan");
    assert!(planner.app.roster().unwrap().rules.iter().any(|rule| rule.name() == "Weekly rest"));
    assert!(planner.app.rota().unwrap().score.rank.holds());
    assert_eq!(
        (planner.app.scenario().name.as_str(), workers(&planner)),
        ("Bakery", vec!["Eve 4".into(), "Finn 5".into()])
    );
}

#[test]
fn a_new_plan_starts_from_a_staff_list_and_asks_only_what_that_does_not_say() {
    let mut planner: Harness = shop();
    let path = planner.folder.path().join("Team.csv");
    let mut sheet = "Name,Role,Hours,Wage,Can take charge,Notes\nEve,Sister,35,£25,Y,Prefers tea\n".to_owned();
    for (role, wage) in [("HCA", 12), ("RN", 19)] {
        (1..6).for_each(|at| {
            sheet += &format!(
                "{role} {},{role},35,£{wage},{},\n",
                ["Al", "Bo", "Cy", "Di", "Ed"][at - 1],
                if wage > 12 { "Y" } else { "N" }
            )
        });
    }
    fs::write(&path, sheet + "Finn,HCA,20,£12,N,No nights").unwrap();
    planner.press("Ctrl-N").write("spreadsheet").press("Enter");
    if planner.screen().contains("Another file") {
        planner.click("Another file");
    }
    paste(&mut planner, path.to_str().unwrap()).press("Enter").shows("Go on with these people").press("Enter");
    planner.click("A ward").lacks("Teams").shows("£").press("Tab Tab").write("1 week").press("Enter Enter");
    planner.shows("3 of 6: how many are needed").press("Enter").shows("Sister works as").press("Enter Enter Enter");
    planner.shows("Follow these notes").shows("Prefers tea").shows("Finn, for").press("Enter");
    let roster = planner.app.roster().unwrap();
    let in_charge = roster.staff.iter().filter(|person| person.tags.contains(&"In charge".into()));
    assert_eq!((roster.days, roster.staff.len(), in_charge.count()), (7, 12, 6));
    assert_eq!((roster.skills[0].covers[0].as_str(), roster.rules.last().unwrap().who[0].as_str()), ("RN", "Finn"));
    assert!(planner.app.rota().unwrap().plan.rows[0].iter().any(Option::is_some));
    // The planner's own first draft is made afresh, so no cell is marked as moved.
    paste(&mut planner, "Shift\tSkill\tRequired\nEarly\tHCA\t2")
        .press("Enter")
        .shows("What will change")
        .press("Enter");
    assert!(planner.shows("Imported").app.rota().unwrap().earlier.is_none());
}

#[test]
fn a_shift_that_only_the_demand_has_is_added_with_its_hours() {
    let mut planner: Harness = shop();
    paste(&mut planner, "Shift\tMon\tTue\nNight\t1\t2").click("A new shift").write("21-7").press("Enter");
    planner.shows("is a new shift, 21:00-07:00").press("Enter");
    assert_eq!(planner.app.roster().unwrap().shifts.last().unwrap().name, "Night");
}

#[test]
fn someone_elses_calendar_is_replaced_only_if_asked_and_is_kept() {
    let mut planner: Harness = shop();
    let (folder, theirs) = (planner.folder.path().to_owned(), planner.folder.path().join("Ana.ics"));
    fs::write(&theirs, "Holidays").unwrap();
    let export = |planner: &mut Harness| {
        paste(planner.command("export a calendar").press("Ctrl-U"), folder.to_str().unwrap()).press("Enter");
    };
    export(&mut planner);
    planner.shows("Ana.ics holds something other").press("n");
    assert_eq!(fs::read_to_string(&theirs).unwrap(), "Holidays");
    export(&mut planner);
    planner.press("y").shows("Wrote");
    assert_eq!(fs::read_to_string(folder.join("Ana.ics.bak")).unwrap(), "Holidays");
    export(&mut planner);
    planner.shows("Wrote");
}

fn import_as(planner: &mut Harness, kind: &str, text: &str) {
    let path: PathBuf = planner.folder.path().join("table.csv");
    fs::write(&path, text).unwrap();
    planner.press("i").click(kind);
    if planner.screen().contains("Another file") {
        planner.click("Another file");
    }
    paste(planner, path.to_str().unwrap()).press("Enter");
}

#[test]
fn a_staff_list_moves_no_shift() {
    let mut planner: Harness = shop();
    import_as(&mut planner, "Names, with contracts", "Name,Hours,Wage\nAna Silva,,50\nBo,40,10");
    planner.shows("The same person as Ana").press("Enter").press("Enter").shows("moved no shift");
    assert_eq!(workers(&planner), ["Ana Silva 4", "Ana Silva 5"]);
}

#[test]
fn a_staff_list_with_keyholders_offers_to_require_one() {
    let mut planner: Harness = shop();
    import_as(&mut planner, "Names, with contracts", "Name,Hours,Keyholder\nAna,35,Y\nBo,35,N");
    planner.press("Enter").shows("Must one of them").press("y Enter");
    let roster = planner.app.roster().unwrap();
    assert_eq!(roster.demand.last().unwrap().cover().who, &[roster.staff[0].tags[0].clone()]);
}

#[test]
fn the_past_days_of_an_imported_rota_outlast_a_repair() {
    let mut planner: Harness = shop();
    planner.app.today = Box::new(|| jiff::civil::date(2027, 1, 5));
    import_as(&mut planner, "Who works which shift", "Name,4 Jan,5 Jan\nAna,,\nBo,D,D");
    planner.shows("The days up to Mon 4 Jan").press("Enter");
    import_file(&mut planner, "Name,Date\nBo,5 Jan");
    planner.press("Enter");
    assert_eq!(workers(&planner), ["Ana 5", "Bo 4"]);
    assert_eq!(planner.app.roster().unwrap().closed_until, Some(jiff::civil::date(2027, 1, 4)));
}
