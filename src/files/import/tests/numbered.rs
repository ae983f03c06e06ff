//! Tables that only imply their days or their person.

use super::figures::demand;
use super::*;

#[test]
fn days_that_run_through_the_plan_need_no_question() {
    for text in [
        "Name,Day 0,Day 1,Day 2\nAna,,x,\nChloé,,,x",
        "Nom,Jour 1,Jour 2,Jour 3\nAna,,x,\nChloé,,,x",
        "Name,0,1,2,3,4,5,6,7\nAna,,x,,,,,,\nChloé,,,x,,,,,",
        "day_index,nurse\n1,Ana\n2,Chloé\n0,Doris Day\n9,Ana",
    ] {
        let after = imported(&shop(), Kind::Leave, text);
        assert!(after.noted("is Mon 4 Jan 2027").absences().starts_with("Ana 5 leave, Chloé 6 leave"), "{text}");
    }
}

#[test]
fn days_within_a_week_are_asked_about_once() {
    let text = "day,shift,required\n0,E,2\n6,E,3";
    for (label, [first, last]) in
        [("0 is Monday", ["Mon", "Sun"]), ("0 is Sunday", ["Sun", "Sat"]), ("0 is Mon 4", ["2027-01-04", "2027-01-10"])]
    {
        let after = answered(&shop(), Kind::Demand, text, "which day is which?", label);
        let expected = format!(
            r#"Shift(shift: "E", on: "{first}", required: [2]), Shift(shift: "E", on: "{last}", required: [3])"#
        );
        let expected = demand(&expected);
        assert!(
            after.roster().demand.len() == 2 && expected.iter().all(|it| after.roster().demand.contains(it)),
            "{label}"
        );
        assert!(imported(&after.scenario, Kind::Demand, text).changes.is_empty());
    }
    let after = answered(&shop(), Kind::Availability, "Name,Weekday\nAna,1\nChloé,7", "which day", "1 is Sunday");
    assert_eq!(after.absences(), "Ana 10, Chloé 9");
    refused(&shop(), Kind::Demand, "Shift,0,1,2,3,4,5,6\nEarly,1,2,2,2,2,2,1", "which day is which?");
}

#[test]
fn days_of_the_month_stay_so_unless_they_cannot_be() {
    assert_eq!(imported(&shop(), Kind::Leave, "Name,Day\nAna,5").absences(), "Ana 5 leave");
    assert_eq!(answered(&shop(), Kind::Leave, "Name,Day\nAna,2", "which day", "1 is Mon 4").absences(), "Ana 5 leave");
    let wrong = attempt(&shop(), Kind::Leave, "Name,Day\nAna,0", &[Answer::read("--day-numbers=mon-1").unwrap()]);
    assert!(wrong.unwrap_err().to_string().starts_with("row 2, column B: \"0\" is no day"));
}

#[test]
fn a_list_with_no_names_is_one_persons() {
    let after = answered(&shop(), Kind::Rota, "Date,Shift\n4 Jan,E\n5 Jan,Holiday", "names no one", "Chloé");
    assert_eq!((after.absences().as_str(), after.roster().plan.as_ref().unwrap().len()), ("Chloé 5 leave", 1));
    let own = |kind: Kind, text: &str| attempt(&shop(), kind, text, &[Answer::Person("Ana".into())]);
    let diary = own(Kind::Rota, "Date,Event,Start,End\n4 Jan,Working,06:00,14:00\n5 Jan,Holiday,,").unwrap();
    assert_eq!((diary.absences().as_str(), diary.roster().plan.as_ref().unwrap().len()), ("Ana 5 leave", 1));
    assert!(own(Kind::Leave, "From,To,Zzz\n4 Jan,5 Jan,no").unwrap_err().to_string().contains("looks like a status"));
}
