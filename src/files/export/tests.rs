//! Exports, read back.

use calamine::{Data, Reader, Xlsx};
use ical::parser::ical::component::IcalCalendar;
use proptest::{
    prelude::*,
    sample::{Index, subsequence},
    test_runner::RngSeed,
};
use std::{fs, io::Cursor, sync::Arc};
use tempfile::TempDir;

use super::*;
use crate::files::{
    import::{self, Answers, Kind, Source},
    ron,
};
use crate::roster::{Duty, Plan, model::Model};
use crate::scenario::{Assignment, Person, Roster};

const SHOP: &str = r#"(version: 1, name: "<i>Shop</i>", settings: (currency: "€"),
    headcount: (start: 2, max_hires: 1, max_leavers: "1/3", change_cost: 160, shortage_cost: 777,
        months: [(name: "<Feb>", min: 2), (name: "=Mar", min: 3, max: 4)]),
    roster: (starts: "2027-03-26", days: 3, period: "1h", time_zone: "Europe/Paris",
        shifts: [
            (id: "N", name: "Night", start: "22:00", end: "06:00", hourly_cost: 10),
            (id: "n", name: "<u>", start: "22:00", end: "06:00"),
            (id: "-F; x", start: "20:00", end: "04:00", length: ("5h", "6h"), breaks: [(length: "1h")], least_on_skill: "2h"),
            (id: "9-5", start: "09:00", end: "17:00", breaks: [(length: "1h", paid: true, after: ("0h", "7h"))]),
            (id: "leave", length: ("8h", "8h")),
        ],
        skills: [(name: "Till"), (name: "Till; <s>")],
        demand: [Curve(from: "22:00", skill: "Till", desired: [1]), Curve(from: "22:00", skill: "Till; <s>", desired: [1]),
            Shift(shift: "N", on: "Sun", required: [1])],
        staff: [(name: "Ana", skills: ["Till"]), (name: "Bo", leave: ["Fri"], unavailable: ["Sun"])],
        plan: [(person: "Ana", on: "2027-03-27", shift: "N"), (person: "Bo", on: "2027-03-27", shift: "leave")],
    ))"#;
const AWKWARD: [&str; 18] = [
    "=SUM(A1)",
    "<b>",
    "a,b;c",
    "../x",
    "bell\u{7}\u{1b}[2J",
    "two\r\nlines",
    "@home",
    "+1",
    "'quoted\"",
    "ana",
    "Total",
    "Name",
    "Date",
    "May",
    "nul",
    "12",
    "_x0041_",
    "李\u{202e}",
];

fn shop_with(names: &[&str]) -> Scenario {
    let mut scenario: Scenario = ron::parse(SHOP).unwrap();
    for &name in names {
        let roster: &mut Roster = roster(&mut scenario);
        roster.staff.push(Person { name: name.into(), ..Person::default() });
        let plan: &mut Vec<Assignment> = roster.plan.as_mut().unwrap();
        plan.push(Assignment { person: name.into(), ..plan[0].clone() });
    }
    scenario
}

pub fn roster(scenario: &mut Scenario) -> &mut Roster {
    scenario.roster.as_mut().unwrap()
}

pub fn plans(scenario: &Scenario) -> Plans<'_> {
    Plans::of(scenario, Costs::Shown).unwrap()
}

pub fn assert_imports_back(scenario: &Scenario) {
    let mut unplanned: Scenario = scenario.clone();
    let expected: Option<Vec<Assignment>> = roster(&mut unplanned).plan.take();
    for bytes in [csv::write(&plans(scenario)).unwrap(), xlsx::write(&plans(scenario)).unwrap()] {
        let source: Source = Source::from_bytes(&bytes).unwrap();
        let mut back: Scenario = import::import(&unplanned, &source, Kind::Rota, &Answers::default()).unwrap().scenario;
        assert_eq!(roster(&mut back).plan.take(), expected);
        assert_eq!(back, unplanned);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_plan_imports_back_the_same(
        names in subsequence(&AWKWARD[..], 0..6),
        days in 1..10_u16,
        picks in prop::collection::vec(prop::option::of(any::<(Index, Index)>()), 80),
    ) {
        let mut scenario: Scenario = shop_with(&names);
        roster(&mut scenario).days = days;
        let model: Model = Model::new(roster(&mut scenario)).unwrap();
        let mut plan: Plan = Plan::all_off(model.people.len(), model.days());
        for (cell, pick) in plan.rows.iter_mut().flatten().zip(picks) {
            *cell = pick.map(|(shift, form)| {
                let forms: Vec<&Arc<Duty>> = model.forms().iter().filter(|duty| duty.shift == shift.index(model.shifts.len())).collect();
                Arc::clone(forms[form.index(forms.len())])
            });
        }
        roster(&mut scenario).plan = Some(model.assignments(&plan));
        assert_imports_back(&scenario);
    }
}

#[test]
fn awkward_names_and_hand_made_shifts_import_back() {
    let mut scenario: Scenario = shop_with(&AWKWARD);
    let unbroken: Assignment =
        ron::parse(r#"(person: "Ana", on: "2027-03-26", shift: "9-5", time: "10:15-15:00")"#).unwrap();
    roster(&mut scenario).plan.as_mut().unwrap().insert(0, unbroken);
    assert_imports_back(&scenario);
}

#[test]
fn months_import_back() {
    let scenario: Scenario = Scenario { roster: None, ..shop_with(&[]) };
    let mut blank: Scenario = scenario.clone();
    blank
        .headcount
        .iter_mut()
        .flat_map(|section| &mut section.months)
        .for_each(|month| (month.min, month.max) = Default::default());
    for bytes in [csv::write(&plans(&scenario)).unwrap(), xlsx::write(&plans(&scenario)).unwrap()] {
        let source: Source = Source::from_bytes(&bytes).unwrap();
        assert_eq!(import::import(&blank, &source, Kind::Months, &Answers::default()).unwrap().scenario, scenario);
    }
}

#[test]
fn no_cell_of_a_csv_can_run_or_split() {
    let text: String = String::from_utf8(csv::write(&plans(&shop_with(&AWKWARD))).unwrap()).unwrap();
    assert!(text.contains("\r\n\"'=SUM(A1)\",") && text.contains("\r\n\"a,b;c\",") && text.contains("\"'@home\""));
    assert!(!text.replace("\r\n", "").contains(super::super::display::is_unprintable));
}

#[test]
fn a_workbook_has_frozen_headers_colours_totals_and_costs_and_no_formula() {
    let bytes: Vec<u8> = xlsx::write(&plans(&shop_with(&["=SUM(A1)"]))).unwrap();
    let mut workbook: Xlsx<Cursor<&[u8]>> = Xlsx::new(Cursor::new(&bytes[..])).unwrap();
    let mut row = |sheet: &str, index: usize| -> String {
        let cells: Vec<String> = workbook.worksheet_range(sheet).unwrap()[index].iter().map(Data::to_string).collect();
        cells.join("|")
    };
    // The clocks go forward that night, so it has seven hours.
    assert_eq!(row("Rota", 4), "=SUM(A1)||N||1|7");
    assert_eq!([row("Rota", 5), row("Rota", 6)], ["Total at work|0|3|0|3|22", "Total short|0|0|1||"]);
    assert_eq!([row("Costs", 3), row("Months", 3)], ["Total|140", "=Mar|3|4|3|1|0|0|160"]);
    assert_eq!(row("Pay", 10), "=SUM(A1)|7|70");
    assert!(workbook.worksheet_formula("Rota").unwrap().used_cells().next().is_none());
    let mut archive: zip::ZipArchive<Cursor<&[u8]>> = zip::ZipArchive::new(Cursor::new(&bytes[..])).unwrap();
    let mut part = |name: &str| std::io::read_to_string(archive.by_name(name).unwrap()).unwrap();
    assert!(part("xl/worksheets/sheet1.xml").contains(r#"topLeftCell="B3" activePane="bottomRight" state="frozen""#));
    assert!(part("xl/styles.xml").contains("CFE3FB"));
}

#[test]
fn a_page_stands_alone_keeps_names_as_text_and_can_hide_costs() {
    let scenario: Scenario = shop_with(&AWKWARD);
    let page: String = html::write(&plans(&scenario));
    for part in
        ["A4 landscape", "<bdi>&lt;b&gt;</bdi>", "Each person's hours", "<svg", "&lt;Feb&gt;", "€160", "1 short"]
    {
        assert!(page.contains(part), "{part}");
    }
    for part in ["<bdi><b>", "<i>Shop", "<u>", "<Feb>", "\u{1b}", "\u{202e}", "http:", "https:", "src=", "<script"] {
        assert!(!page.contains(part), "{part}");
    }
    let wall: Plans = Plans::of(&scenario, Costs::Hidden).unwrap();
    assert!(["€", "Cost", "Wages", ">160<"].iter().all(|part| !html::write(&wall).contains(part)));
    let workbook: Xlsx<Cursor<Vec<u8>>> = Xlsx::new(Cursor::new(xlsx::write(&wall).unwrap())).unwrap();
    assert_eq!(workbook.sheet_names(), ["Rota", "Months"]);
}

pub fn written(export: Export) {
    export.folder.iter().for_each(|folder| fs::create_dir_all(folder).unwrap());
    export.files.iter().for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
}

/// The values of one property in a person's calendar, exported at this second.
fn exported(scenario: &Scenario, folder: &Path, second: i64, key: &str) -> Vec<String> {
    let now = Timestamp::from_second(1_800_000_000 + second).unwrap();
    written(calendar::for_everyone(&plans(scenario), folder, now).unwrap());
    let text: String = fs::read_to_string(folder.join("Ana.ics")).unwrap();
    text.split("\r\n").filter_map(|line| line.strip_prefix(key)).map(str::to_owned).collect()
}

#[test]
fn a_night_has_its_true_length_when_the_clocks_change() {
    for (date, start, end) in
        [("2027-03-27", "20270327T210000Z", "20270328T040000Z"), ("2027-10-30", "20271030T200000Z", "20271031T050000Z")]
    {
        let scenario: Scenario = ron::parse(&SHOP.replace("2027-03-26", date).replace("2027-03-27", date)).unwrap();
        let folder: TempDir = TempDir::new().unwrap();
        assert_eq!(["DTSTART:", "DTEND:"].map(|key| exported(&scenario, folder.path(), 0, key)), [[start], [end]]);
    }
}

#[test]
fn a_second_export_updates_and_cancels() {
    let (mut scenario, folder): (Scenario, TempDir) = (shop_with(&[]), TempDir::new().unwrap());
    let first: Vec<String> = exported(&scenario, folder.path(), 0, "UID:");
    publish(roster(&mut scenario), &Default::default(), jiff::civil::date(2026, 12, 20), None).unwrap();
    let mut unpublished: Scenario = shop_with(&[]);
    roster(&mut unpublished).plan.as_mut().unwrap()[0].shift = "9-5".into();
    assert_eq!(exported(&unpublished, folder.path(), 0, "UID:"), first);
    let sequence = |second: i64| exported(&unpublished, folder.path(), second, "SEQUENCE:")[0].parse::<u32>().unwrap();
    assert!(sequence(0) < sequence(5));

    // A shift that is gone is known from the earlier file, or from the published plan.
    for (scenario, folder) in [(&mut unpublished, folder), (&mut scenario, TempDir::new().unwrap())] {
        roster(scenario).plan.as_mut().unwrap()[0].on = jiff::civil::date(2027, 3, 28);
        assert_eq!(exported(scenario, folder.path(), 9, "STATUS:"), ["CANCELLED", "CONFIRMED"]);
        assert_eq!(exported(scenario, folder.path(), 9, "UID:")[0], first[0]);
    }
}

#[test]
fn a_leavers_shifts_are_cancelled_but_not_by_another_plan() {
    let (scenario, folder) = (shop_with(&[]), TempDir::new().unwrap());
    let sent = exported(&scenario, folder.path(), 0, "UID:");
    let mut without = scenario.clone();
    without.rename_person(&"Ana".into(), "Ada".into()).unwrap();
    let other = Scenario { identity: Some(Scenario::new_identity()), ..without.clone() };
    assert_eq!(exported(&other, folder.path(), 1, "STATUS:"), ["CONFIRMED"]);
    assert_eq!(exported(&without, folder.path(), 2, "STATUS:"), ["CANCELLED"]);
    assert_eq!(exported(&without, folder.path(), 3, "UID:"), sent);
}

#[test]
fn each_plan_has_its_own_uids_and_one_of_version_1_keeps_those_it_sent() {
    let uids = |scenario: &Scenario| exported(scenario, TempDir::new().unwrap().path(), 0, "UID:");
    let new = || Scenario { identity: Some(Scenario::new_identity()), ..shop_with(&[]) };
    assert_ne!(uids(&new()), uids(&new()));
    assert_ne!(uids(&shop_with(&[])), uids(&Scenario { name: "Other".into(), ..shop_with(&[]) }));
    let mut old = shop_with(&[]);
    old.migrate_from_version_1();
    let saved_again = ron::read(&ron::write(&old, "").unwrap()).unwrap();
    assert_eq!([uids(&old), uids(&saved_again)], [["20270327-f999bc199ff42b65@rotaplan"]; 2]);
}

#[test]
fn each_person_gets_a_file_of_their_own_inside_the_folder() {
    let outer: TempDir = TempDir::new().unwrap();
    let folder: PathBuf = outer.path().join("calendars");
    written(plans(&shop_with(&AWKWARD)).export(Format::Ics, &folder).unwrap());
    let names: Vec<String> =
        fs::read_dir(&folder).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    let distinct: std::collections::BTreeSet<String> = names.iter().map(|name| name.to_lowercase()).collect();
    assert_eq!((distinct.len(), fs::read_dir(outer.path()).unwrap().count()), (AWKWARD.len() + 2, 1));
    for name in names {
        assert!(
            name != "nul.ics"
                && name.trim_end_matches(".ics").chars().all(|letter| letter.is_alphanumeric() || letter == '_'),
            "{name}"
        );
        let text: String = fs::read_to_string(folder.join(name)).unwrap();
        assert!(text.split("\r\n").all(|line| line.len() <= 75 && !line.contains(char::is_control)), "{text}");
    }
}

#[test]
fn another_parser_reads_each_calendar_back() {
    let long: String = format!("Nuit, été; \\ {}", "très-longue".repeat(12));
    let (mut scenario, folder): (Scenario, TempDir) = (shop_with(&AWKWARD), TempDir::new().unwrap());
    roster(&mut scenario).shifts[0].name.clone_from(&long);
    written(plans(&scenario).export(Format::Ics, folder.path()).unwrap());
    let mut events: Vec<[String; 4]> = Vec::new();
    for file in fs::read_dir(folder.path()).unwrap() {
        let bytes: Vec<u8> = fs::read(file.unwrap().path()).unwrap();
        let calendars: Vec<IcalCalendar> = ical::IcalParser::new(&bytes[..]).map(Result::unwrap).collect();
        let [IcalCalendar { events: own, .. }] = &calendars[..] else { panic!("{calendars:?}") };
        for event in own {
            let value = |key: &str| event.properties.iter().find(|it| it.name == key).and_then(|it| it.value.clone());
            assert!(value("DTSTAMP").is_some_and(|stamp| stamp.ends_with('Z')));
            events.push(["DTSTART", "DTEND", "SUMMARY", "UID"].map(|key| value(key).unwrap()));
        }
    }
    events.sort();
    events.dedup_by(|one, other| one[3] == other[3]);
    assert_eq!(
        (events.len(), &events[0][..3]),
        (AWKWARD.len() + 2, &["20270327", "20270328", "leave"].map(String::from)[..])
    );
    // This parser unfolds lines, trimming their ends, and leaves escapes as they are.
    let escaped: String = long.replace('\\', "\\\\").replace(',', "\\,").replace(';', "\\;");
    for night in &events[1..] {
        assert_eq!(night[..3], ["20270327T210000Z", "20270328T040000Z", &escaped]);
    }
}

#[test]
fn changes_are_listed_by_person_since_publication() {
    let mut scenario: Scenario = shop_with(&["Cy\u{1b}"]);
    assert!(plans(&scenario).changes().unwrap_err().cause.contains("not been published"));
    publish(roster(&mut scenario), &Default::default(), jiff::civil::date(2026, 12, 20), None).unwrap();
    assert!(plans(&scenario).changes().unwrap().starts_with("Nothing has changed"));
    let edited: &mut Roster = roster(&mut scenario);
    edited.shifts[0].start = "23:00".parse().ok();
    edited.plan.as_mut().unwrap()[1].on = jiff::civil::date(2027, 3, 28);
    edited.staff.pop();
    let expected: &str = "\nAna\n  Sat 27 Mar: Night 23:00-06:00 (was Night 22:00-06:00)\n\
                          \nBo\n  Sat 27 Mar: off (was leave)\n  Sun 28 Mar: leave (was off)\n\
                          \nCy\\u{1b} (no longer on the staff)\n  Sat 27 Mar: off (was Night 22:00-06:00)\n";
    assert_eq!(plans(&scenario).changes().unwrap().split_once('\n').unwrap().1, expected);
}

#[test]
fn months_with_roles_and_fractions_import_back() {
    let mut scenario: Scenario = Scenario { roster: None, ..crate::year::tests::year() };
    scenario.headcount.as_mut().unwrap().each_role(|role| role.follows_roster = false);
    let mut blank: Scenario = scenario.clone();
    let clear = |month: &mut crate::scenario::headcount::Month| (month.min, month.max) = Default::default();
    blank.headcount.as_mut().unwrap().each_role(|role| role.months.iter_mut().for_each(clear));
    let source: Source = Source::from_bytes(&csv::write(&plans(&scenario)).unwrap()).unwrap();
    assert_eq!(import::import(&blank, &source, Kind::Months, &Answers::default()).unwrap().scenario, scenario);
}
