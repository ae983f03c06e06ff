//! Days that are listed under, or beside, their month.

use super::*;

const AWAY: &str = "Ana 4 leave, Ana 5 leave, Ana 6 leave, Ana 9 leave, Chloé 7 leave";

#[test]
fn days_listed_under_a_month_are_of_that_month() {
    for text in [
        "Name,Jan,Feb,Total\nAna,\"4-6, 9\",,4\nChloé,7,1,2",
        "Salarié;Décembre 2026;Janvier 2027\nAna;-;du 4 au 6 et le 9\nChloé;28;7",
        "Month,Ana,Chloé\nJanuary,4th-6th & 9th,7\nFebruary,,1",
        "Name,2027-01-01,2027-02-01\nAna,4-6 + 9 Jan,\nChloé,7,",
        "Month,Name,Days\nJanuary,Ana,\"4-6, 9\"\nJanuary,Chloé,7",
        "Name,Month,Days\nAna,January,4-6\nAna,January,9\nChloé,January,7",
        "Name,Dates\nAna,\"4-6, 9 Jan\"\nChloé,7 Jan",
        "Name,Dates\nAna,\"Jan 4-6, 9\"\nChloé,Jan 7",
        "Name,Dates\nAna,\"4-6, 9\"\nChloé,7",
    ] {
        assert_eq!(imported(&shop(), Kind::Leave, text).absences(), AWAY, "{text}");
    }
}

#[test]
fn the_months_of_a_year_follow_each_other() {
    let leave = |text: &str| {
        let after = imported(&shop(), Kind::Leave, text);
        Vec::from_iter(after.roster().staff[0].time_off().iter().map(|it| it.on.days.to_string())).join(" ")
    };
    assert_eq!(leave("Name,Jan,Dec\nAna,,30-2"), "2027-12-30..2028-01-02");
    assert_eq!(leave("Exported,2024-03-01\nName,Jan,Dec\nAna,4-5,"), "2027-01-04..2027-01-05");
    assert_eq!(leave("Name,Feb,Jan\nAna,4-5,"), "2027-02-04..2027-02-05");
    assert_eq!(leave("Name,Apr,Dec,Jan\nAna,1-2,,"), "2026-04-01..2026-04-02");
    assert_eq!(leave("Holidays 2028\nName,Jan,Feb\nAna,29 Jan - 2 Feb,"), "2028-01-29..2028-02-02");
}

#[test]
fn words_beside_the_days_give_their_kind_and_their_status() {
    let after = imported(&shop(), Kind::Leave, "Name,Jan\nAna,\"4 (sick), 5?, 6 (cancelled), 7\"");
    assert_eq!(after.absences(), "Ana 4 sick, Ana 5 leave, Ana 7 leave");
    assert_eq!(after.asked_for(), ["Ana 2027-01-05"]);
    let by_row = "Name,Type,Approved,Jan\nAna,Study,yes,4-5\nChloé,Holiday,no,4-5";
    assert_eq!(imported(&shop(), Kind::Leave, by_row).absences(), "Ana 4 study, Ana 5 study");
    refused(&shop(), Kind::Leave, "Name,Jan\nAna,4-5 Medical", "no kind of absence");
}

#[test]
fn lone_figures_under_months_may_be_counts() {
    let after = answered(&shop(), Kind::Leave, "Name,Jan,Feb\nAna,5,0", "or a number of days", "a day of its month");
    assert_eq!(after.absences(), "Ana 5 leave");
    assert_eq!(
        imported(&after.scenario, Kind::Leave, "Name,Jan,Feb\nChloé,6,").absences(),
        "Ana 5 leave, Chloé 6 leave"
    );
}

#[test]
fn what_is_no_day_of_the_month_is_refused_at_its_cell() {
    for cell in ["2027-07-03", "30-31", "2.5", "lots"] {
        refused(&shop(), Kind::Leave, &format!("Name,Jan,Feb\nAna,4-5,{cell}"), "row 2, column C");
    }
}

#[test]
fn days_that_look_like_months_stay_days() {
    for text in ["Nom,Lun,Mar\nAna,yes,0", "Name,2027-01-01,2027-01-05,2027-02-01\nAna,1,0,1", "Name,Jan-05\nAna,0"] {
        assert_eq!(imported(&shop(), Kind::Availability, text).absences(), "Ana 5", "{text}");
    }
}
