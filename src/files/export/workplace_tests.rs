//! Teams, sites, holders, notes, open shifts, absences and pay, in each export.

use calamine::{Data, Reader, Xlsx};
use std::{fs, io::Cursor};
use tempfile::TempDir;

use super::tests::{assert_imports_back, plans, roster};
use super::*;
use crate::files::ron;

const BISTRO: &str = include_str!("bistro.ron");

fn bistro() -> Scenario {
    ron::parse(BISTRO).unwrap()
}

fn lines(csv: Vec<u8>) -> Vec<String> {
    String::from_utf8(csv)
        .unwrap()
        .lines()
        .map(|line| line.replace("\",\"", "|").replace(['"', '\u{feff}'], ""))
        .collect()
}

fn rows(workbook: &[u8], sheet: &str) -> Vec<String> {
    let range = Xlsx::new(Cursor::new(workbook)).unwrap().worksheet_range(sheet).unwrap();
    let row = |cells: &[Data]| cells.iter().map(Data::to_string).collect::<Vec<_>>().join("|");
    range.rows().map(|cells| row(cells).trim_end_matches('|').to_owned()).collect()
}

/// The page's rows, with a bar between cells and no tags.
fn page_rows(page: &str) -> Vec<String> {
    let plain = |row: &str| {
        let row = row.split("</tr>").next().unwrap().replace("</td>", "|").replace("</th>", "|");
        let row = row.replace("<small>", "/").replace("<div", "+<div");
        row.split('<').map(|part| part.split_once('>').map_or("", |(_, text)| text)).collect()
    };
    page.split("<tr").skip(1).map(plain).collect()
}

#[track_caller]
fn assert_has(found: &[String], wanted: &[&str]) {
    for row in wanted {
        assert!(found.iter().any(|it| it == row), "{row} is not in {found:#?}");
    }
}

#[test]
fn plain_cells_are_grouped_by_team_and_say_all_that_a_day_holds() {
    let expected = [
        "Name|2027-01-04|2027-01-05|2027-01-06|2027-01-07|Hours",
        "'=Kitchen, total|1|1|1|0|20",
        "Ana|M + S [<Key>]|C|M + C||15",
        "Cy|away [not joined]|M||away [has left]|5",
        "Floor, total|1|0|1|0|8",
        "Bo|K [at <Café>]|leave [Study]|K [at <Café>, Leave 14:00-18:00]|away [Unpaid]|8",
        "Bank staff, total|0|0|0|1|5",
        "Eli||||M|5",
        "Open shifts to cover|||2× M|S|",
        "Note. Tue 5 Jan: <Delivery> at nine|||||",
        "Note. Cy: =On trial|||||",
        "Note. Ana, Mon 4 Jan: Stocktake|||||",
    ];
    assert_eq!(lines(csv::write(&plans(&bistro())).unwrap()), expected);
}

#[test]
fn all_of_it_imports_back() {
    let mut scenario = bistro();
    let plan = plans(&scenario).rota.map(|rota| rota.model.assignments(&rota.plan));
    roster(&mut scenario).plan = plan;
    assert_imports_back(&scenario);
}

#[test]
fn a_workbook_keeps_pay_off_the_sheet_of_the_rota() {
    let workbook = xlsx::write(&plans(&bistro())).unwrap();
    let rota = [
        "=Kitchen, total|1|1|1|0|4|20|0|20",
        "Ana|M + S [<Key>]|C|M + C||3|15|0|20",
        "Total at work|2|1|2|1|7|33|11|33",
        "Open shifts to cover|||2× M|S",
        "K = Counter 08:00-12:00 at <Café>",
        "Note. Cy: =On trial",
    ];
    assert_has(&rows(&workbook, "Rota"), &rota);
    let costs =
        ["Pay", "Wages|440", "Paid absence|110", "Total|550", "", "Points", "Fewer than desired|1200.5", "Budget|120"];
    assert_eq!(rows(&workbook, "Costs")[1..9], costs);
    let pay = ["Eli, 4 Jan to 7 Jan|100|40||60", "Tue 5 Jan|150|1000|0.15", "Floor|8|190", "Ana|15|210"];
    assert_has(&rows(&workbook, "Pay"), &pay);
}

#[test]
fn the_page_shows_everything_but_what_a_person_is_paid() {
    let scenario = bistro();
    let page = html::write(&plans(&scenario));
    let wanted = [
        "Jan 2027|Mon 4 Jan|Tue 5 Jan¹|Wed 6 Jan|Thu 7 Jan|Hours|",
        "=Kitchen|1|1|1|0|20h|",
        "Ana|M*³ 10:00-15:00+S* 18:00-23:00|C 23:00-07:00|M 10:00-15:00+C 23:00-07:00||15h|",
        "Cy²|not joined|M 10:00-15:00||has left|5h|",
        "Bo|K 08:00-12:00/at &lt;Café&gt;|Study|K 08:00-12:00/at &lt;Café&gt;/Leave 14:00-18:00|Unpaid|8h|",
        "Open shifts|||/2× M|/S||",
        "Total|€550.00|",
        "Total|1,320.5|",
        "Total|€550.00|€4,000.00|13.8%|",
    ];
    assert_has(&page_rows(&page), &wanted);
    assert!(page.contains("<b>*</b> &lt;Key&gt;") && page.contains("<li>¹ Tue 5 Jan: &lt;Delivery&gt; at nine"));
    assert!(["<Key>", "<Café>", "<Delivery>", "Far off", "€210", "class=pause"].iter().all(|it| !page.contains(it)));
    assert!(!html::write(&Plans::of(&scenario, Costs::Hidden).unwrap()).contains('€'));
}

#[test]
fn a_post_is_printed_unless_it_is_the_persons_team() {
    let page = |team: &str| {
        let roster = crate::roster::model::fixture::roster(&format!(
            r#"skills: [(name: "Nurse")], demand: [Shift(shift: "E", skill: "Nurse", required: [1])],
            staff: [(name: "Ana", team: "{team}", skills: ["Nurse"])],
            plan: [(person: "Ana", on: "2027-01-04", shift: "E", posts: [("06:00", "Nurse")])]"#
        ));
        html::write(&plans(&Scenario { roster: Some(roster), ..Scenario::named("") }))
    };
    assert_eq!(["Nurse", "Ward"].map(|team| page(team).contains("<small>Nurse</small>")), [false, true]);
}

#[test]
fn a_break_is_printed_once_it_has_a_window() {
    let timed: Scenario = ron::parse(&BISTRO.replace("paid: true", r#"paid: true, between: "14:00-14:30""#)).unwrap();
    assert!(html::write(&plans(&timed)).contains("<small>break 14:00-14:30</small>"));
    assert_has(&lines(csv::write(&plans(&timed)).unwrap()), &["Eli||||M; break 14:00-14:30|5"]);
}

#[test]
fn payroll_has_a_row_for_each_person_and_numbers_that_stay_numbers() {
    let (scenario, write) = (bistro(), |plans: Plans, name: &str| plans.payroll(Path::new(name)).unwrap());
    let expected = [
        "Name|Team|Worked|Leave|Study|Sick|Unpaid|Owed|Brought forward|Balance|Ordinary|Overtime|Night|Saturday|Sunday|\
         Public holiday|Wages|Allowances|Absence pay|Guaranteed pay|Overtime and premiums|Pay|From|To",
        "Ana|'=Kitchen|15|0|0|0|0|20|0|-5|15|0|2|0|0|0|150.00|60.00|0.00|0.00|0.00|210.00|2027-01-04|2027-01-07",
        "Cy|'=Kitchen|5|0|0|0|0||||5|0|0|0|0|0|50.00|0.00|0.00|0.00|0.00|50.00|2027-01-04|2027-01-07",
        "Bo|Floor|8|4|7|0|7|13|0|6|8|0|0|0|0|0|80.00|0.00|110.00|0.00|0.00|190.00|2027-01-04|2027-01-07",
        "Eli|Bank staff|5|0|0|0|0||||5|0|0|0|0|0|100.00|0.00|0.00|0.00|0.00|100.00|2027-01-04|2027-01-07",
    ];
    assert_eq!(lines(write(plans(&scenario), "pay.csv")), expected);
    let workbook = write(Plans::of(&scenario, Costs::Hidden).unwrap(), "pay.XLSX");
    assert_eq!(rows(&workbook, "Payroll")[2], "Ana|=Kitchen|15|0|0|0|0|20|0|-5|15|0|2|0|0|0");
}

#[test]
fn payroll_has_peoples_numbers_as_text() {
    let mut scenario = bistro();
    scenario.roster.as_mut().unwrap().own_entry(&"Bo".into()).unwrap().payroll_number = "00731".to_owned();
    let sheet = rows(&plans(&scenario).payroll(Path::new("pay.xlsx")).unwrap(), "Payroll");
    let starts = ["Name|Payroll number|Team|", "Ana||=Kitchen|", "Cy||", "Bo|00731|Floor|"];
    assert!(starts.iter().zip(&sheet[1..]).all(|(start, row)| row.starts_with(start)), "{sheet:?}");
}

#[test]
fn the_payroll_of_each_week_adds_up_to_that_of_the_plan() {
    let scenario: Scenario = ron::parse(
        r#"(version: 2, name: "Bar", roster: (starts: "2027-01-04", days: 14, shifts: [(id: "D", start: "09:00", end: "17:00")],
        contracts: [(name: "Full", hours: 35, wage: 10, guaranteed: true)], rules: [Overtime(after: 35, percent: 25)],
        staff: [(name: "Ana", contract: "Full", leave: ["2027-01-15"])], closed_until: "2027-01-12",
        pins: [(person: "Ana", on: "2027-01-17"), (person: "Ana", on: "2027-01-04", shift: "D")],
        actuals: [(person: "Ana", on: "2027-01-11", shift: "D", time: "09:00-19:00")],
        plan: [(person: "Ana", from: "2027-01-04", days: "D D D D D - - D D - - - - -")]))"#,
    )
    .unwrap();
    let figures = |days: &str| {
        let roster = Some(scenario.roster.as_ref().unwrap().on_days(days.parse().unwrap()).unwrap());
        let sheet = lines(plans(&Scenario { roster, ..scenario.clone() }).payroll(Path::new("pay.csv")).unwrap());
        let under = |heading: &str| sheet[0].split('|').zip(sheet[1].split('|')).find(|it| it.0 == heading).unwrap().1;
        ["Worked", "Brought forward", "Balance", "Pay", "From"].map(under).join(" ")
    };
    assert_eq!(figures("2027-01-04..2027-01-10"), "40 0 5 412.50 2027-01-04");
    assert_eq!(figures("2027-01-11..2027-01-17"), "18 5 -5 350.00 2027-01-11");
    assert_eq!(figures("2027-01-04..2027-01-17"), "58 0 -5 762.50 2027-01-04");
    assert!(scenario.roster.as_ref().unwrap().on_days("2027-01-18".parse().unwrap()).is_err());
}

#[test]
fn a_long_week_makes_up_for_a_short_one_where_the_contract_is_averaged() {
    let figures = |averaged: &str| {
        let scenario: Scenario = ron::parse(&format!(
            r#"(version: 2, name: "Ward", roster: (starts: "2027-01-04", days: 21, shifts: [(id: "D", start: "07:00", end: "19:00")],
            contracts: [(name: "Full", hours: 30, wage: 10, guaranteed: true, {averaged})], staff: [(name: "Ana", contract: "Full")],
            plan: [(person: "Ana", from: "2027-01-04", days: "D D D - - - - D D - - - - - D D - - - - -")]))"#
        ))
        .unwrap();
        let sheet = lines(plans(&scenario).payroll(Path::new("pay.csv")).unwrap());
        let under = |heading: &str| sheet[0].split('|').zip(sheet[1].split('|')).find(|it| it.0 == heading).unwrap().1;
        ["Overtime", "Guaranteed pay", "Pay"].map(under).join(" ")
    };
    assert_eq!([figures(""), figures("averaged_over: 2")], ["6 120.00 960.00", "0 60.00 900.00"]);
}

#[test]
fn payroll_has_overtime_at_each_rate() {
    let scenario: Scenario = ron::parse(
        r#"(version: 2, name: "Bar", roster: (starts: "2027-01-04", days: 7, shifts: [(id: "D", start: "09:00", end: "17:00")],
        rules: [Overtime(after: 35, percent: 25, higher_after: 43, higher_percent: 50)], staff: [(name: "Ana", wage: 10)],
        plan: [(person: "Ana", from: "2027-01-04", days: "D D D D D D")]))"#,
    )
    .unwrap();
    let sheet = lines(plans(&scenario).payroll(Path::new("pay.csv")).unwrap());
    let under = |heading: &str| sheet[0].split('|').zip(sheet[1].split('|')).find(|it| it.0 == heading).unwrap().1;
    let headings =
        ["Ordinary", "Overtime at 25% more", "Overtime at 50% more", "Saturday", "Overtime and premiums", "Pay"];
    assert_eq!(headings.map(under), ["35", "8", "5", "8", "45.00", "525.00"]);
}

#[test]
fn a_calendar_has_an_event_for_each_shift_and_cancels_the_one_that_goes() {
    let (mut scenario, folder) = (bistro(), TempDir::new().unwrap());
    let exported = |scenario: &Scenario, name: &str, key: &str| -> Vec<String> {
        super::tests::written(plans(scenario).export(Format::Ics, folder.path()).unwrap());
        let text = fs::read_to_string(folder.path().join(name)).unwrap().replace("\r\n ", "");
        text.lines().filter_map(|line| line.strip_prefix(key)).map(str::to_owned).collect()
    };
    assert_eq!(exported(&scenario, "Ana.ics", "SUMMARY:"), ["Lunch", "Dinner", "On call", "Lunch", "On call"]);
    assert_eq!(exported(&scenario, "Ana.ics", "DESCRIPTION:")[0], "Bistro\\nYour duty: <Key>\\nNote: Stocktake");
    assert_eq!(exported(&scenario, "Bo.ics", "LOCATION:"), ["<Café>", "<Café>"]);
    let ids = exported(&scenario, "Ana.ics", "UID:");
    assert_eq!(ids.iter().collect::<std::collections::BTreeSet<_>>().len(), 5);
    roster(&mut scenario).plan.as_mut().unwrap().remove(1);
    assert_eq!(exported(&scenario, "Ana.ics", "STATUS:")[..3], ["CONFIRMED", "CANCELLED", "CONFIRMED"]);
    assert_eq!(exported(&scenario, "Ana.ics", "UID:"), ids);
}

#[test]
fn changes_name_both_shifts_the_site_and_the_absence_but_no_unasked_break() {
    let mut scenario = bistro();
    publish(roster(&mut scenario), &Default::default(), jiff::civil::date(2026, 12, 20), None).unwrap();
    let edited = roster(&mut scenario);
    edited.staff[3].absences.push(ron::parse(r#"(kind: "Sick", on: "2027-01-05")"#).unwrap());
    let plan = edited.plan.as_mut().unwrap();
    plan[7] =
        ron::parse(r#"(person: "Eli", on: "2027-01-07", shift: "M", time: "10:00-15:00", breaks: ["13:00-13:30"])"#)
            .unwrap();
    plan.remove(8);
    plan.remove(1);
    let expected = "\nAna\n  Mon 4 Jan: Lunch 10:00-15:00 at Bistro \
        (was Lunch 10:00-15:00 at Bistro and Dinner 18:00-23:00 at Bistro). Your duty: <Key>. Note: Stocktake\n\
        \nCy\n  Tue 5 Jan: off, Sick (was Lunch 10:00-15:00 at Bistro). Note: <Delivery> at nine\n\
        \nOpen shifts\n  Thu 7 Jan: S\n";
    assert_eq!(plans(&scenario).changes().unwrap().split_once('\n').unwrap().1, expected);
}

#[test]
fn one_page_has_the_week_with_its_notes_and_no_costs_and_does_not_say_who_is_sick() {
    let mut scenario = bistro();
    let (name, starts) = (roster(&mut scenario).people()[0].clone(), roster(&mut scenario).starts);
    let sick = crate::scenario::Absence { days: crate::scenario::Days::On(roster(&mut scenario).date(8)), time: None };
    roster(&mut scenario).days = 21;
    roster(&mut scenario).set_time_off(&name, crate::scenario::TimeOff::new("Sick", sick));
    let page = |week: Option<jiff::civil::Date>| {
        let mut plans = plans(&scenario);
        plans.fit_on_one_page(week).map(|()| html::write(&plans))
    };
    let [first, second, whole] =
        [Some(starts), Some(starts + jiff::Span::new().days(9)), None].map(|it| page(it).unwrap());
    let days = |page: &str| page_rows(page)[0].matches('|').count() - 2;
    assert_eq!(
        [&first, &second, &whole].map(|page| (page.matches("<table").count(), days(page))),
        [(1, 7), (1, 7), (1, 21)]
    );
    assert!(first.matches("<li>").count() > second.matches("<li>").count());
    assert!(second.contains(">away<") && !whole.contains("Sick") && !whole.contains("Costs"));
    assert!(page(Some(jiff::civil::date(2020, 1, 1))).is_err());
}
