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
