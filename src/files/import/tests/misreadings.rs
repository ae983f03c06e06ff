//! Tables whose likeliest reading is a wrong one.

use super::calendar::calendar;
use super::rota::shifts;
use super::*;

fn month() -> Scenario {
    shop_with("days: 7", "days: 28")
}

#[track_caller]
fn assert_changes(scenario: &Scenario, kind: Kind, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(imported(scenario, kind, text).changes.join("; "), *expected, "{text}");
    }
}

#[test]
fn a_status_holds_wherever_it_is_written() {
    const ASKS: &str = "Ana: asks for leave Tue 5 Jan; Chloé: leave Tue 5 Jan";
    const GONE: &str = "Chloé: leave Tue 5 Jan";
    assert_changes(
        &shop(),
        Kind::Leave,
        &[
            ("Name,Date,Type\nAna,5 Jan,Annual leave (pending)\nChloé,5 Jan,Holiday", ASKS),
            ("Name,Date,Type\nAna,5 Jan,Holiday - cancelled\nChloé,5 Jan,Holiday", GONE),
            ("Name,Date,Notes\nAna,5 Jan,CANCELLED\nChloé,5 Jan,skiing\nChloé,5 Jan,wedding", GONE),
            ("Name,Date,Notes\nAna,5 Jan,not yet approved\nChloé,5 Jan,skiing\nChloé,5 Jan,wedding", ASKS),
            ("Name,Date\nPENDING\nAna,5 Jan\nBOOKED\nChloé,5 Jan", ASKS),
            ("Approved leave\nName,Date\nChloé,5 Jan\n\nRefused requests\nWard 3\nName,Date\nAna,5 Jan", GONE),
            ("Leave must be approved first\nName,Date\nChloé,5 Jan", GONE),
            ("Name,4 Jan,5 Jan\nAna,,AL?\nChloé,,AL", ASKS),
            ("Name,4 Jan,5 Jan\nAna,AL cancelled,AL (requested)\nChloé,,Approved", ASKS),
            ("Name,Date,Type\nAna,5 Jan,Work from home\nChloé,5 Jan,Holiday", GONE),
        ],
    );
}

#[test]
fn leave_with_a_question_mark_in_a_rota_is_a_request() {
    assert_changes(
        &shop(),
        Kind::Rota,
        &[("Name,4 Jan,5 Jan\nAna,AL?,AL", "Ana: asks for leave Mon 4 Jan, leave Tue 5 Jan")],
    );
}

#[test]
fn a_yes_under_a_day_stands_for_the_hours_beside_it() {
    let text = "Person,Monday,Tuesday,DayStart,DayFinish\nAna,Y,N,6:00,14:00";
    assert_eq!(imported(&shop(), Kind::Availability, text).absences(), "Ana 4 00:00-06:00, Ana 4 14:00-00:00, Ana 5");
    assert_eq!(shifts(&imported(&shop(), Kind::Rota, text)), "Ana 4 E");
}

#[test]
fn a_remark_that_may_be_about_something_else_is_a_question() {
    let text = "Name,Date,Reason\nAna,5 Jan,Sick and awaiting a scan";
    let answer = |label: &str| answered(&shop(), Kind::Leave, text, "row 2, column C", label).changes;
    assert_eq!(answer("It stands"), ["Ana: sick Tue 5 Jan"]);
    assert_eq!(answer("not yet"), ["Ana: asks for sick Tue 5 Jan"]);
    assert_eq!(answer("called off"), [""; 0]);
    let with_status = "Name,Date,Status,Notes\nAna,5 Jan,Approved,Flight cancelled so a day later";
    assert_changes(&shop(), Kind::Leave, &[(with_status, "Ana: leave Tue 5 Jan")]);
}

#[test]
fn leave_lasts_as_long_as_the_table_says() {
    const WEEK: &str = "Ana: leave Mon 11 Jan to Sun 17 Jan";
    assert_changes(
        &month(),
        Kind::Leave,
        &[
            ("Name,Start,Duration\nAna,11 Jan,1 week", WEEK),
            ("Name,Week commencing\nAna,11 Jan", WEEK),
            ("Name,Week ending\nAna,17 Jan", WEEK),
            ("Name,w/c 4 Jan,w/c 11 Jan,w/c 18 Jan\nAna,,AL,", WEEK),
            ("Week commencing,4 Jan,11 Jan,18 Jan\nAna,,AL,", WEEK),
            ("Who,Leaving on,Resumes\nAna,11 Jan,18 Jan", WEEK),
            ("Nom,Départ,Reprise\nAna,11 janv,18 janv", WEEK),
            ("Name,Dates,Days\nAna,\"11, 12 Jan\",2", "Ana: leave Mon 11 Jan to Tue 12 Jan"),
            ("Name,Dates\nAna,5 Jan; 11-12 Jan", "Ana: leave Tue 5 Jan, leave Mon 11 Jan to Tue 12 Jan"),
            ("Name,Date\nAna,\"Monday, January 11, 2027\"", "Ana: leave Mon 11 Jan"),
            ("Name,11 Jan,12 Jan\nAna,pm,0.5", "Ana: leave Mon 11 Jan 13:00-00:00, leave Tue 12 Jan 00:00-13:00"),
            (
                "Name,From,AM/PM,To,AM/PM,Days\nAna,11 Jan,PM,13 Jan,AM,2\nChloé,11 Jan,AM,11 Jan,PM,1",
                "Ana: leave Mon 11 Jan 13:00-00:00, leave Tue 12 Jan, leave Wed 13 Jan 00:00-13:00; Chloé: leave Mon 11 Jan",
            ),
        ],
    );
    refused(&month(), Kind::Leave, "Name,Start,Duration\nAna,11 Jan,1 month", "\"1 month\" is not a number of days");
    imported(&month(), Kind::Leave, "Name,4 Jan,11 Jan\nAna,,AL").noted("each was read as one day");
    imported(&month(), Kind::Leave, "Name,From,To\nAna,4 Jan,\nChloé,4 Jan,5 Jan").noted("Ana has no last day");
    imported(&month(), Kind::Leave, "Name,From,To").noted("no rows");
}

#[test]
fn two_columns_of_names_are_a_question_unless_a_heading_settles_it() {
    let text = "Approver,Requester,From,To\nChloé,Ana,5 Jan,5 Jan";
    assert_eq!(answered(&shop(), Kind::Leave, text, "whose days", "column B").absences(), "Ana 5 leave");
    let plain = "Requester,Cover,From,To\nAna,Chloé,5 Jan,5 Jan";
    assert_eq!(imported(&shop(), Kind::Leave, plain).absences(), "Ana 5 leave");
}

#[test]
fn whoever_is_available_on_some_days_is_away_on_the_others() {
    for (text, expected) in [
        ("Name,Available from,Available to\nAna,5 Jan,9 Jan", "Ana 4, Ana 10"),
        ("Name,Days available\nAna,\"Tue-Fri, Sat\"", "Ana 4, Ana 10"),
        ("Name,Days off\nAna,\"Mon, Sun\"", "Ana 4, Ana 10"),
        ("Name,Day,Unavailable from,Unavailable until\nAna,Mon,09:00,12:00", "Ana 4 09:00-12:00"),
    ] {
        assert_eq!(imported(&shop(), Kind::Availability, text).absences(), expected, "{text}");
    }
}

#[test]
fn a_table_with_no_days_bars_shifts_and_frees_no_day() {
    let away = imported(&shop(), Kind::Availability, "Name,Day\nAna,Tue").scenario;
    for text in [
        "Name,Early,Late,Night,C\nAna,yes,yes,no,no\nChloé,yes,yes,yes,yes",
        "Name,Shifts\nAna,\"Early, Day, Late\"\nChloé,any\nDoris Day,",
        "Name,Cannot work\nAna,Night/C",
    ] {
        let after = imported(&away, Kind::Availability, text);
        assert_eq!(
            (after.changes.join("; "), after.absences()),
            ("Ana: not N or C every Mon-Sun".into(), "Ana 5".into())
        );
    }
    refused(&shop(), Kind::Availability, "Name,Preferred shift\nAna,Early", "no table");
    let asked = answered(&shop(), Kind::Availability, "Name,Mon,Tue\nAna,after dark,no", "after dark", "only Night");
    assert_eq!(asked.changes, ["Ana: only N every Mon, away every Tue"]);
}

#[test]
fn the_title_of_an_event_is_read_to_its_end() {
    for (title, expected) in [
        ("Ana leave not approved", ""),
        ("Ana WFH", ""),
        ("Ana's birthday", ""),
        ("Ana back from leave", ""),
        ("Ana birthday leave", "Ana: leave Tue 5 Jan"),
        ("Ana holiday request", "Ana: asks for leave Tue 5 Jan"),
        ("Ana holiday?", "Ana: asks for leave Tue 5 Jan"),
        ("Ana holiday request approved", "Ana: leave Tue 5 Jan"),
        ("Ana off, Chloé covering", "Ana: leave Tue 5 Jan"),
        ("Ana and Chloé holiday", "Ana: leave Tue 5 Jan; Chloé: leave Tue 5 Jan"),
    ] {
        assert_changes(&shop(), Kind::Leave, &[(&calendar(&[&format!("SUMMARY:{title}|DTSTART:20270105")]), expected)]);
    }
    imported(&shop(), Kind::Leave, &calendar(&["SUMMARY:Ana in Leeds|DTSTART:20270105"])).noted("read as paid leave");
}

#[test]
fn every_figure_of_demand_goes_to_its_own_role_shift_and_day() {
    const ROLES: &str = "Shift E (Cook), Mon: 2; Shift E (Waiter), Mon: 1";
    let plan = shop_with("staff:", r#"skills: [(name: "Cook"), (name: "Waiter")], staff:"#);
    assert_changes(
        &plan,
        Kind::Demand,
        &[
            ("Day,Shift,Cooks needed,Waiters needed\nMon,E,2,1", ROLES),
            ("Day,Shift,req_cook,req_waiter\nMon,E,2,1", ROLES),
            ("Day,Start,End,Requirements\nMon,06:00,14:00,cooks=2;waiters=1", ROLES),
            ("Day,Shift,Needed\nMon,E,2 cooks + 1 waiter", ROLES),
            ("Day,Shift,Needed\nMon,E,2 people", "Shift E, Mon: 2"),
            ("day,shift_id,required\nMon,E,2\nMon,L,1", "Shift E, Mon: 2; Shift L, Mon: 1"),
            ("day,shift,required,required_skills\nMon,E,2,Cook\nMon,E,1,Waiter", ROLES),
            ("Date,Week,Shift,Needed\n4 Jan,1,E,2", "Shift E, 2027-01-04: 2"),
            ("Day,Early,Nights\nMon,2,1", "Shift E, Mon: 2; Shift N, Mon: 1"),
            ("Shift,Mon-Fri,Bank holiday\nEarly,3,1", "Shift E, Holiday: 1; Shift E, Mon-Fri: 3"),
            (
                "Hour,Mon,Tue\n11,1,2\n12,2,2\n1,3,4",
                "At work, Mon from 11:00: 1 1 2 2 3 3; At work, Tue from 11:00: 2 2 2 2 4 4",
            ),
        ],
    );
}

#[test]
fn hours_and_wages_keep_their_units_and_posts_are_not_people() {
    assert_changes(
        &shop(),
        Kind::Staff,
        &[
            ("Name,Hours per month\nEve,151.67", "Eve joins: contract 35h"),
            ("Name,Day rate,Annual leave hours\nEve,120,200", "Eve joins"),
            ("Name,Rate,Per\nEve,120,day\nFinn,14,hour", "Eve joins; Finn joins: 14 an hour"),
            ("Name,Wage\nEve,12\nVacancy,12\n2 employees", "Eve joins: 12 an hour"),
        ],
    );
    imported(&shop(), Kind::Staff, "Name,Hours\nEve,151.67").noted("read as a week's hours");
}

#[test]
fn times_in_a_rota_are_found_under_any_heading() {
    assert_eq!(shifts(&imported(&shop(), Kind::Rota, "Name,Date,Hours\nAna,4 Jan,06:00-14:00")), "Ana 4 E");
}
