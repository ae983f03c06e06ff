//! Demand with a least and a most, and with more than one figure in a row.

use super::figures::demand;
use super::*;

#[track_caller]
fn demand_of(text: &str) -> Vec<crate::scenario::Demand> {
    imported(&shop(), Kind::Demand, text).roster().demand.clone()
}

#[test]
fn a_range_is_the_least_and_the_most() {
    let expected =
        r#"Shift(shift: "E", on: "Mon", required: [2], most: [3]), Shift(shift: "E", on: "Tue", required: [4])"#;
    for text in [
        "Shift,Mon,Tue\nEarly,2-3,4",
        "Poste;Lun;Mar\nEarly;2 à 3;4+",
        "Day,Early\nMon,2 to 3\nTue,4",
        "Day,Shift,Staff\nMon,Early,2 – 3\nTue,Early,4",
        "Shift,Mon,Tue\nEarly,2027-03-02,4",
        "Shift,Mon,Tue\nEarly,3-Feb,4",
    ] {
        assert_eq!(demand_of(text), demand(expected), "{text}");
    }
    let by_hour = imported(&shop(), Kind::Demand, "Hour,Mon\n9:00,1-2\n10:00,2");
    assert_eq!(by_hour.changes, ["At work, Mon from 09:00: 1 1 2 2; at most 2 2 any any"]);
    refused(&shop(), Kind::Demand, "Shift,Mon\nEarly,3-2", "write it as 2-3");
}

#[test]
fn rows_that_add_up_have_a_most_only_if_each_has() {
    let text = |other: &str| format!("Shift,Place,Required\nEarly,Door,2-3\nEarly,Yard,{other}");
    assert_eq!(demand_of(&text("4-5")), demand(r#"Shift(shift: "E", required: [6], most: [8])"#));
    assert_eq!(demand_of(&text("4")), demand(r#"Shift(shift: "E", required: [6])"#));
}

#[test]
fn a_skill_may_be_counted_beside_everyone() {
    let plan = shop_with("staff: [", r#"skills: [(name: "Till")], staff: ["#);
    let after = imported(&plan, Kind::Demand, "day,shift,required_total,required_till\nMon,E,3,1");
    assert_eq!(after.changes, ["Shift E, Mon: 3", "Shift E (Till), Mon: 1"]);
}

#[test]
fn days_are_found_under_any_heading_and_a_weekend_flag_repeats_them() {
    let expected =
        r#"Shift(shift: "E", on: "Mon-Fri", required: [2]), Shift(shift: "E", on: "Weekend", required: [1])"#;
    assert_eq!(demand_of("type,shift_id,required\nWeekday,E,2\nWeekend,E,1"), demand(expected));
    let flagged = "date,shift,is_weekend,required\n2027-01-09,E,True,2";
    assert_eq!(demand_of(flagged), demand(r#"Shift(shift: "E", on: "2027-01-09", required: [2])"#));
    refused(&shop(), Kind::Demand, "shift,is_weekend,required\nE,True,2", "looks like a status");
}

#[test]
fn several_weekdays_may_share_a_column() {
    let expected = r#"Shift(shift: "E", required: [3, 2, 3, 2, 3, 1, 1])"#;
    assert_eq!(demand_of("Shift,\"Mon, Wed & Fri\",Tue/Thu,Sat,Sun,Why\nEarly,3,2,1,1,Deliveries"), demand(expected));
    let away = imported(&shop(), Kind::Availability, "Nom,Lun et Jeu,Mar\nAna,non,oui");
    assert_eq!(away.absences(), "Ana 4, Ana 7");
}
