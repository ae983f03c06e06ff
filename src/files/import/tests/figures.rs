//! Staff, demand, calls and months.

use super::*;
use crate::scenario::{Demand, Headcount, Seconds};

pub fn demand(entries: &str) -> Vec<Demand> {
    ron::parse(&format!("[{entries}]")).unwrap()
}

#[test]
fn staff_come_with_contracts_wages_skills_and_days_off() {
    let text: &str = "Équipe\nPrénom;Nom;Contrat;Heures;Taux horaire;Compétences;Repos;Téléphone\n\
                      ana;;CDI;35;12,50 €;Caisse, Rayon;samedi, mar 17h-22h;0601\n\
                      Marc;Roy;CDI;17,5;11,88;caisse;;0602\nZoé;Li;;7h36;;;;\nTotal;;;60;;;;";
    let after: Imported = imported(&shop(), Kind::Staff, text);
    let expected: [&str; 4] = [
        "The currency is €",
        "Ana: contract CDI, €12.50 an hour, skills Caisse + Rayon, away Sat, away Tue 17:00-22:00",
        "Marc Roy joins: contract CDI 17h30, €11.88 an hour, skills Caisse",
        "Zoé Li joins: contract 7h36",
    ];
    assert_eq!(after.noted("Téléphone").noted("Total").changes, expected);
    let contracts: Vec<i32> = after.roster().contracts.iter().map(|contract| contract.hours.0.0).collect();
    assert_eq!((contracts, after.roster().staff.len()), (vec![2100, 1050, 456], 5));
    assert_eq!(after.roster().staff[3].wage, "11.88".parse().ok());
    assert_eq!(imported(&after.scenario, Kind::Staff, text).scenario, after.scenario);
}

#[test]
fn a_staff_list_may_be_bare_or_lie_on_its_side() {
    for text in ["Ana\nOmar", "Name\nOmar", "Name,Omar\nWage,"] {
        assert_eq!(imported(&shop(), Kind::Staff, text).changes, ["Omar joins"], "{text}");
    }
    refused(&shop(), Kind::Staff, "Name\nOmar\nOMAR", "row 3, column A: Omar is there twice");
    refused(&shop(), Kind::Staff, "Name,Wage\nOmar,lots", "row 2, column B: \"lots\" is not a number");
    let unclear: Imported =
        answered(&shop(), Kind::Staff, "Name;Wage\nOmar;12,125", "may be 12125 or 12.125", "12.125");
    assert_eq!(unclear.changes, ["Omar joins: 12.125 an hour"]);
}

#[test]
fn shift_demand_reads_from_any_layout() {
    let expected: Vec<Demand> = demand("Shift(shift: \"E\", required: [1, 2, 3, 4, 5, 6, 0])");
    for text in [
        "Shift,Mon,Tue,Wed,Thu,Fri,Sat,Sun,Total\nEarly,1,2,3,4,5,6,,21\nTotal,1,2,3,4,5,6,0,21",
        "Jour;6h-14h\ndimanche;0\nlundi;1\nmardi;2,0\nmercredi;3\njeudi;4\nvendredi;5\nsamedi;6",
        "Day,Shift,Required\nMon,E,1\nTue,E,2\nWed,E,3\nThu,E,4\nFri,E,5\nSat,E,6\nSun,E,0",
    ] {
        assert_eq!(imported(&shop(), Kind::Demand, text).roster().demand, expected, "{text}");
    }
    refused(
        &shop(),
        Kind::Demand,
        "Shift,Mon,Tue\nE,1,1\nEarley,1,1",
        "row 3, column A: \"Earley\" is no shift and no clear time of day; did you mean \"Early\"?",
    );
    refused(&shop(), Kind::Demand, "Shift,Mon,Tue\nE,1,1.5", "row 2, column C: \"1.5\" is not a whole number");
}

#[test]
fn figures_for_days_with_no_shift_are_refused_with_the_layout() {
    for text in ["Mon,Tue,Wed\n3,4,5", "Mon,Tue,Wed\n3,3,3\n2,2,2", "Mon,3\nTue,4\nWed,5", "4 Jan,3\n5 Jan,4"] {
        refused(&shop(), Kind::Demand, text, "shifts or times down the side");
    }
}

#[test]
fn curves_come_to_the_plans_period() {
    for (text, expected) in [
        (
            "Time,Min,Ideal\n9:00,1,2\n10:00,3,3",
            "Curve(from: \"09:00\", required: [1, 1, 3, 3], desired: [2, 2, 3, 3])",
        ),
        ("09:00,1\n09:15,2\n09:30,4\n09:45,3", "Curve(from: \"09:00\", required: [2, 4])"),
        ("From,To,Needed\n9am,10am,2\n10:30,11:00,1", "Curve(from: \"09:00\", required: [2, 2, 0, 1])"),
        (",23h,23h30,0h\nSat,3,2,1", "Curve(on: \"Sat\", from: \"23:00\", required: [3, 2, 1])"),
        ("Hour,5 Jan\n8,1\n9,2", "Curve(on: \"2027-01-05\", from: \"08:00\", required: [1, 1, 2, 2])"),
    ] {
        assert_eq!(imported(&shop(), Kind::Demand, text).roster().demand, demand(expected), "{text}");
    }
}

#[test]
fn new_figures_keep_the_costs_and_the_caps_that_still_suit() {
    let priced: Scenario =
        shop_with("staff:", "demand: [Shift(shift: \"E\", required: [1], most: [3], under_cost: 20)], staff:");
    let after = |people: u32| imported(&priced, Kind::Demand, &format!("Shift,Required\nE,{people}"));
    assert_eq!(after(2).roster().demand, demand("Shift(shift: \"E\", required: [2], most: [3], under_cost: 20)"));
    assert_eq!(after(4).noted("dropped").roster().demand, demand("Shift(shift: \"E\", required: [4], under_cost: 20)"));
}

#[test]
fn calls_are_summed_and_past_days_become_history() {
    const TARGET: &str = "handle_time: \"180s\", answer_percent: 80, answer_within: \"20s\"";
    let forecast: Imported =
        answered(&shop(), Kind::Calls, "Time;Calls\n09:00;1 001\n10:00;4,4", "how long a call takes", "3 minutes");
    assert_eq!(forecast.roster().demand, demand(&format!("Calls(from: \"09:00\", calls: [500, 501, 2, 2], {TARGET})")));
    let past: &str = "datetime,calls\n2026-12-07 09:00,1\n2026-12-07 09:15,2\n2026-12-14 09:30,4\n2026-12-14 09:45,5";
    let history: Imported = attempt(&shop(), Kind::Calls, past, &[Answer::HandleTime(Seconds(180))]).unwrap();
    assert_eq!(
        history.roster().demand,
        demand(&format!("Calls(on: \"Mon\", from: \"09:00\", past: [[3, 0], [0, 9]], {TARGET})"))
    );
    refused(&shop(), Kind::Demand, past, "import it as calls");
}

fn months(scenario: &Scenario, text: &str) -> String {
    let section: Headcount = imported(scenario, Kind::Months, text).scenario.headcount.unwrap();
    section
        .months
        .iter()
        .map(|month| format!("{} {} {:?}", month.name, month.min, month.max))
        .collect::<Vec<String>>()
        .join(", ")
}

#[test]
fn month_bounds_read_either_way_round() {
    let expected: &str = "Feb 2027 3 Some(5), Mar 2027 4 None";
    for text in [
        "Needs\nMonth,Min,Max\nFeb 2027,3,5\nMar 2027,4,\nTotal,7,5",
        ",Feb 2027,Mar 2027\nMax staff,5,-\nMin staff,3,4",
        "Mois;Mini;Maxi\n01/02/2027;3,0;5\n01/03/2027;4;",
        "Feb 2027,3,5\nMar 2027,4",
    ] {
        assert_eq!(months(&Scenario::named(""), text), expected, "{text}");
    }
}

#[test]
fn known_months_are_updated_in_place() {
    let year: Scenario = Scenario { headcount: Some(Headcount::starter()), ..Scenario::named("") };
    assert!(months(&year, "Mois;Besoin\nfévrier;6").starts_with("Jan 5 Some(6), Feb 6 Some(6), Mar 5"));
    refused(&year, Kind::Months, "Month,Min,Max\nPeak,,8", "Peak has no minimum");
    refused(&year, Kind::Months, "Month,Min,Max\nFeb,9,8", "row 2, column A: Feb has a max of 8");
}

#[test]
fn a_row_with_no_figure_is_noted() {
    let table: &str = "Day,Shift,Required\nMon,Early,\nTue,Early,2\n";
    imported(&shop(), Kind::Demand, table).noted("Rows with no figure count as 0: 1, the first at row 2");
}

#[test]
fn staff_come_with_tags_spelt_as_the_plan_has_them() {
    let text = "Name,Tags\nAna,Minor; Key holder\nOmar,minor + MINOR\nChloé,";
    let after = imported(&shop(), Kind::Staff, text);
    assert_eq!(after.changes, ["Ana: tags Minor + Key holder", "Omar joins: tags Minor"]);
    assert_eq!(after.roster().staff[3].tags, ["Minor".into()]);
    assert_eq!(imported(&after.scenario, Kind::Staff, "Name,Tags\nAna,-").changes, ["Ana: no tags"]);
    refused(&shop(), Kind::Staff, "Name,Tags\nAna,Chloé", "give the tag another name");
}

#[test]
fn demand_may_be_for_a_range_of_weekdays() {
    let expected =
        demand(r#"Shift(shift: "E", on: "Mon-Fri", required: [2]), Shift(shift: "E", on: "Weekend", required: [1])"#);
    for text in [
        "Shift,Mon-Fri,Weekend\nE,2,1",
        "Jour;E\ndu lundi au vendredi;2\nsam.–dim.;1",
        "Day,Shift,Required\nMon to Fri,E,2\nSat-Sun,E,1",
    ] {
        assert_eq!(imported(&shop(), Kind::Demand, text).roster().demand, expected, "{text}");
    }
    let own = r#"demand: [Shift(shift: "E", on: "Sat-Sun", required: [5]), Shift(shift: "E", on: "Tue", required: [4])], staff:"#;
    let after = imported(&shop_with("staff:", own), Kind::Demand, "Shift,Mon-Fri,Weekend\nE,2,1");
    let entries = &after.noted("Shift E, Tue: keeps its own figures").roster().demand;
    assert_eq!((entries.len(), &entries[0], &entries[2]), (3, &expected[1], &expected[0]));
    let totalled = imported(&shop(), Kind::Demand, "Shift,Sat,Sun,Weekend\nE,1,1,2");
    assert_eq!(totalled.noted("Weekend").roster().demand.len(), 2);
}

#[test]
fn demand_can_ask_for_anyone_with_a_tag() {
    let marked = imported(&shop(), Kind::Staff, "Name,Tags\nAna,Can take charge").scenario;
    let shift = &marked.roster.as_ref().unwrap().shifts[0].id;
    let table = |label: &str| format!("Shift,Skill,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n{shift},{label},1,1,1,1,1,1,0");
    let named = imported(&marked, Kind::Demand, &table("can take charge"));
    let asked = answered(&marked, Kind::Demand, &table("In charge"), "is no skill", "marked Can take charge");
    for after in [named, asked] {
        let cover = after.roster().demand.last().unwrap().cover();
        assert_eq!((cover.who, cover.skill), (&["Can take charge".into()][..], None));
        assert_eq!(after.roster().skills, marked.roster.as_ref().unwrap().skills);
    }
}

#[test]
fn shifts_that_the_plan_lacks_are_asked_about_beside_skills_that_it_has() {
    let skilled = imported(&shop(), Kind::Staff, "Name,Skills\nAna,Till").scenario;
    let text = "Shift,Skill,Mon,Tue\nTwilight,Till,1,1\nSunrise,Till,1,1";
    refused(&skilled, Kind::Demand, text, "\"Twilight\" is no shift");
    let hours = [Answer::code("Twilight", "14:00-22:00"), Answer::code("Sunrise", "06:00-14:00")];
    let after = attempt(&skilled, Kind::Demand, text, &hours).unwrap();
    assert_eq!(after.changes.len(), 4, "{:?}", after.changes);
}

#[test]
fn demand_that_leaves_someone_no_post_says_so() {
    let mut skilled = imported(&shop(), Kind::Staff, "Name,Skills\nAna,Till\nChloé,Till").scenario;
    let shifts = &mut skilled.roster.as_mut().unwrap().shifts;
    shifts.truncate(1);
    shifts[0].needs_post = true;
    let after = imported(&skilled, Kind::Demand, "Shift,Skill,Mon,Tue\nEarly,Till,1,1");
    assert!(after.notes.iter().any(|it| it.starts_with("No shift has a post for \"Doris Day\",")), "{:?}", after.notes);
}
