use super::*;
use crate::roster::model::fixture::roster;

#[track_caller]
fn assert_added(imported: &Imported, staff: &str) {
    assert_eq!(imported.roster().staff[3..], roster(&format!("staff: [{staff}]")).staff);
}

#[test]
fn a_list_gives_dates_teams_sites_bank_staff_and_qualifications() {
    let text = "Name,Department,Site,WTE,Team leader?,Till,Start date,Leaving date,Bank\n\
                Eve,Kitchen,Zinc,1,Y,yes,03/04/98,20/01/2027,\n\
                Finn,kitchen,Zinc + Café,1,N,,11/01/2027,TBC,N\n\
                Gus,,Café,1,,no,-,,Y";
    let once = imported(&shop_with("staff:", r#"skills: [(name: "Till")], staff:"#), Kind::Staff, text);
    assert_added(
        once.noted("taken to be at Zinc").noted("\"TBC\" at row 3").noted("Column D was not used"),
        r#"(name: "Eve", team: "Kitchen", sites: ["Zinc"], tags: ["Team leader"], skills: ["Till"], joins: "1998-04-03", leaves: "2027-01-20"),
           (name: "Finn", team: "Kitchen", sites: ["Zinc", "Café"], joins: "2027-01-11"),
           (name: "Gus", sites: ["Café"], bank: true)"#,
    );
    assert_eq!(imported(&once.scenario, Kind::Staff, text).changes, [""; 0]);
    let later = imported(&once.scenario, Kind::Staff, "Name,Team leader,Bank\nEve,no,\nGus,,no");
    assert_eq!(later.changes, ["Eve: no tags", "Gus: not bank or agency"]);
}

#[test]
fn bank_staff_are_known_by_their_contract_or_type_and_are_guaranteed_no_hours() {
    let text = "Name,Contract,Hours,Type,Bank\nEve,,30,Permanent,Lloyds Bank\nFinn,Agency,,,\nGus,,30,Bank,";
    let staff = imported(&shop(), Kind::Staff, text);
    assert_added(
        &staff,
        r#"(name: "Eve", contract: "30h"), (name: "Finn", bank: true), (name: "Gus", contract: "Bank 30h", bank: true)"#,
    );
    assert_eq!(Vec::from_iter(staff.roster().contracts.iter().map(|it| it.guaranteed)), [true, false]);
}

#[test]
fn a_date_that_matters_is_never_guessed() {
    let text = "Name,Start date\nEve,03/04/2015\nFinn,11/01/2027";
    let asked = answered(&shop(), Kind::Staff, text, "row 3, column B: \"11/01/2027\" may be", "1 Nov");
    assert_added(&asked, r#"(name: "Eve", joins: "2015-03-04"), (name: "Finn", joins: "2027-11-01")"#);
    assert_added(
        imported(&shop(), Kind::Staff, "Name,Start date\nEve,03/04/2015").noted("could be swapped"),
        r#"(name: "Eve")"#,
    );
    refused(&shop(), Kind::Staff, "Name,Last day\nEve,31/02/2027", "row 2, column B: \"31/02/2027\" is not a date");
    refused(
        &shop(),
        Kind::Staff,
        "Name,Joined,Last day\nEve,9 Jan,5 Jan",
        "row 2, column C: Eve leaves on Tue 5 Jan 2027, before",
    );
}

fn names(imported: &Imported) -> Vec<&str> {
    imported.roster().staff.iter().map(|person| person.name.as_str()).collect()
}

#[test]
fn a_name_like_one_on_the_staff_is_a_question_and_the_fuller_one_is_kept() {
    for (written, kept) in [("Ana Silva", "Ana Silva"), ("Ana S.", "Ana S."), ("Doris", "Ana"), ("D. Day", "Ana")] {
        let text = format!("Name,Wage\n{written},12");
        let same = answered(&shop(), Kind::Staff, &text, "already on the staff?", "The same person");
        assert_eq!(names(&same), [kept, "Chloé", "Doris Day"]);
        assert_eq!(imported(&same.scenario, Kind::Staff, &text).changes, [""; 0]);
        let new = answered(&shop(), Kind::Staff, &text, "already on the staff?", "Someone new");
        assert_eq!(names(&new), ["Ana", "Chloé", "Doris Day", written]);
    }
    assert_eq!(
        names(&imported(&shop(), Kind::Staff, "Name\nAna Silva\nAna\nDoris Lee"))[3..],
        ["Ana Silva", "Doris Lee"]
    );
}

#[test]
fn one_answer_settles_every_name_that_can_be_only_one_person() {
    let planned = imported(&shop(), Kind::Rota, "Name,4 Jan,5 Jan\nAna,E,").scenario;
    let all = answered(&planned, Kind::Staff, "Name\nAna Silva\nChloe Roy\nEve", "Ana Silva", "same person, and so");
    assert_eq!(names(&all), ["Ana Silva", "Chloe Roy", "Doris Day", "Eve"]);
    assert_eq!(all.roster().plan.as_ref().unwrap()[0].person.as_str(), "Ana Silva");
    let next = answered(&all.scenario, Kind::Rota, "Name,6 Jan,7 Jan\nAna,E,\nChloe,,L", "Ana Silva", "Match every");
    assert_eq!((names(&next).len(), next.roster().plan.as_ref().unwrap().len()), (4, 3));
    let two = attempt(&shop(), Kind::Staff, "Name\nAna Silva\nAna Roy", &[Answer::SamePeople]).unwrap_err();
    assert!(two.cause.contains("is \"Ana Silva\" the Ana"), "{two}");
}

#[test]
fn a_job_is_one_more_skill() {
    let skilled = imported(&shop(), Kind::Staff, "Name,Skills\nAna,Till").scenario;
    for heading in ["Job", "Position", "Title", "Job title"] {
        let jobs = imported(&skilled, Kind::Staff, &format!("Name,{heading}\nAna,Chef\nEve,Waiter"));
        assert_eq!(jobs.changes, ["Ana: skills Till + Chef", "Eve joins: skills Waiter"]);
    }
    assert_eq!(imported(&shop(), Kind::Staff, "Title,Name\nMrs,Eve").changes, ["Eve joins"]);
}

#[test]
fn the_most_hours_are_a_question() {
    let ask = |text: &str, label: &str| answered(&shop(), Kind::Staff, text, "is a limit", label).changes;
    assert_eq!(ask("Name,Hours,Max hours\nAna,20,30", "Leave it out"), ["Ana: contract 20h"]);
    assert_eq!(ask("Name,Max hours\nAna,30", "contract's hours"), ["Ana: contract 30h"]);
}

#[test]
fn the_least_hours_of_a_range_are_the_contracts() {
    let list = "Name,min_hours_per_week,max_hours_per_week\nAna,20,30";
    assert_eq!(imported(&shop(), Kind::Staff, list).changes, ["Ana: contract 20h"]);
}

#[test]
fn a_wage_is_written_in_the_plans_currency() {
    let pounds = shop_with("roster:", r#"settings: (currency: "£"), roster:"#);
    assert_eq!(imported(&pounds, Kind::Staff, "Name,Wage\nAna,12").changes, ["Ana: £12.00 an hour"]);
}

#[test]
fn figures_are_told_apart_by_their_headings() {
    let changes = |text: &str| imported(&shop(), Kind::Staff, text).changes;
    assert_eq!(changes("Nom;Heures;Droit CP (jours)\nEve;35;25"), ["Eve joins: contract 35h, 175h of leave a year"]);
    assert_eq!(changes("Name,Hours\nEve,16-24"), ["Eve joins: contract 16h"]);
    refused(&shop(), Kind::Staff, "Name,Hours,Days\nEve,35,25", "row 2, column C: a week cannot have 25 days");
}

#[test]
fn a_row_that_is_there_twice_is_one_person_only_if_a_number_says_so() {
    let after = imported(&shop(), Kind::Staff, "ID,Name\n71,Eve\n71,Eve");
    assert_eq!(after.noted("as it is there twice").changes, ["Eve joins"]);
    refused(&shop(), Kind::Staff, "ID,Name\n71,Eve\n72,Eve", "is there twice");
    refused(&shop(), Kind::Staff, "Name,Wage\nEve,12\nEve,12", "is there twice");
}
