//! Requests, and a clock's export.

use super::*;
use crate::roster::model::Model;
use crate::scenario::{Approval, Asked};

fn requests(imported: &Imported) -> Vec<String> {
    let words = |request: crate::scenario::Request| match &request.asked {
        Asked::TimeOff(off) => format!("{} {} {}", request.person, off.kind, off.on),
        Asked::Wish(wish) => format!(
            "{} {} {:?} {} {}",
            request.person,
            wish.to_work,
            wish.shift.as_ref().map(|it| it.as_str()),
            wish.on,
            wish.priority
        ),
    };
    imported.scenario.roster.as_ref().unwrap().requests().into_iter().map(words).collect()
}

#[test]
fn wishes_and_leave_wait_for_an_answer_and_come_in_once() {
    let table = "Name,Date,Request,Priority\nAna,5 Jan 2027,Day off,High\nChloé,6 Jan 2027,Early,\n\
        Ana,7 Jan 2027,No nights,Low\nChloé,8-12 Feb 2027,Annual leave,\n";
    let first = imported(&shop(), Kind::Requests, table);
    let asked = [
        "Ana false None 2027-01-05 High",
        "Chloé true Some(\"E\") 2027-01-06 ",
        "Ana false Some(\"N\") 2027-01-07 Low",
        "Chloé Leave 2027-02-08..2027-02-12",
    ];
    assert_eq!(requests(&first), asked);
    assert_eq!(imported(&first.scenario, Kind::Requests, table).changes, Vec::<String>::new());
    let study =
        imported(&shop_with("Early", "Study day"), Kind::Requests, "Name,Date,Type\nAna,5 Jan 2027,Study day\n");
    assert_eq!(requests(&study), ["Ana Study 2027-01-05"]);
    refused(&shop(), Kind::Requests, "Name,Date,Request\nAna,5 Jan 2027,A pony\n", "not a request");
}

#[test]
fn only_a_status_that_says_yes_grants_leave() {
    let table = "Name,From,To,Type,Status\nAna,2027-01-04,2027-01-05,Annual leave,Approved\n\
        Ana,2027-01-07,2027-01-07,Annual leave,Maybe\nChloé,2027-01-06,2027-01-06,Study day,Refused\n";
    let done = imported(&shop(), Kind::Requests, table);
    assert_eq!(requests(&done), ["Ana Leave 2027-01-07"]);
    let staff = &done.scenario.roster.unwrap().staff;
    let approved =
        |person: usize| staff[person].time_off().iter().filter(|off| off.status == Approval::Approved).count();
    assert_eq!([0, 1].map(approved), [1, 0]);
}

#[test]
fn a_clock_corrects_the_days_that_it_has_and_keeps_what_was_planned() {
    let plan = r#"plan: [(person: "Ana", from: "2027-01-04", days: "E N C"), (person: "Chloé", from: "2027-01-04", days: "L")], staff:"#;
    let table = "Employee,Date,Clock in,Clock out\nAna,2027-01-04,05:58,14:20\nAna,2027-01-05,20:00,07:30\n\
        Ana,2027-01-06,09:00,12:00\nAna,2027-01-06,12:45,18:00\nDoris Day,2027-01-04,14:05,22:00\n";
    let done = imported(&shop_with("staff:", plan), Kind::Actuals, table);
    let roster = done.scenario.roster.as_ref().unwrap();
    let model = Model::new(roster).unwrap();
    let worked = model.plan_from(roster.plan.as_ref().unwrap());
    let minutes = |(person, day): (usize, usize)| model.worked(day as i32, worked.duty(person, day).unwrap()).0;
    assert_eq!([(0, 0), (0, 1), (0, 2), (1, 0), (2, 0)].map(minutes), [502, 690, 495, 480, 475]);
    assert_eq!((roster.actuals[3].shift.as_ref().unwrap().as_str(), roster.planned.len()), ("L", 3));
    assert!(
        done.notes.iter().any(|note| note.contains("left as planned") && note.contains("Chloé")),
        "{:?}",
        done.notes
    );
    assert_eq!(imported(&done.scenario, Kind::Actuals, table).changes, Vec::<String>::new());
    let missed =
        imported(&shop(), Kind::Actuals, "Name,Date,In,Out\nAna,2027-01-04,06:00,\nChloé,2027-01-04,06:00,14:00\n");
    assert!(
        missed.changes.len() == 1 && missed.notes[0].starts_with("Ana has no time in, or no time out"),
        "{missed:?}"
    );
    let late = "Name,Date,In,Out\nAna,2027-01-04,06:00,late\n";
    refused(&shop(), Kind::Actuals, late, "row 2, column D: \"06:00 and late\" are not times");
    let with = |pause: &str| format!("Name,Date,In,Out,Break\nAna,2027-01-04,09:00,17:00,{pause}\n");
    refused(&shop(), Kind::Actuals, &with("long"), "row 2, column E");
    let [whole, with_a_point] = ["30", "30.0"].map(|it| imported(&shop(), Kind::Actuals, &with(it)).scenario);
    assert_eq!(whole, with_a_point);
    let with_a_break = imported(&shop(), Kind::Actuals, "Name,Date,In,Out,Break\nAna,2027-01-04,09:00,17:00,30\n");
    assert!(with_a_break.changes[0].contains("worked 7h30"), "{:?}", with_a_break.changes);
}
