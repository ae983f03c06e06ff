//! Words in a list that are not what they seem.

use super::*;

#[track_caller]
fn leave(text: &str) -> String {
    imported(&shop(), Kind::Leave, text).absences()
}

#[test]
fn a_duty_or_a_department_is_never_booked_as_leave_unasked() {
    for text in [
        "Name,Date,Type\nAna,4 Jan,Medical\nChloé,5 Jan,Holiday",
        "Name,Date,Duty\nAna,4 Jan,Renal\nChloé,5 Jan,Annual leave",
        "Name,Date,Category\nAna,4 Jan,Early\nChloé,5 Jan,AL",
        "Name,Date,Leave type\nAna,4 Jan,Weekend\nChloé,5 Jan,AL",
    ] {
        assert_eq!(answered(&shop(), Kind::Leave, text, "may be a duty", "No absence").absences(), "Chloé 5 leave");
    }
    refused(&shop(), Kind::Leave, "Name,Date,Type\nAna,4 Jan,Renal\nChloé,5 Jan,Clinic", "\"Renal\" may be a duty");
    refused(&shop(), Kind::Leave, "Name,Date,Activity\nAna,4 Jan,Medical", "may be a duty");
}

#[test]
fn a_reason_is_read_by_its_heading() {
    assert_eq!(leave("Name,Date,LeaveType\nAna,4 Jan,Medical\nChloé,5 Jan,Casual"), "Ana 4 sick, Chloé 5 leave");
    assert_eq!(leave("Name,Date,Reason\nAna,4 Jan,Wedding"), "Ana 4 leave");
    assert_eq!(leave("Name,Date,Shift\nAna,4 Jan,Early"), "Ana 4 leave");
    for headings in ["Name,Department,From,To", "Wer,Team,Von,Bis"] {
        assert_eq!(leave(&format!("{headings}\nAna,Training,4 Jan,4 Jan")), "Ana 4 leave");
    }
}

#[test]
fn a_status_holds_in_any_language() {
    assert_eq!(
        leave("Wer;Von;Bis;Status\nAna;04.01.2027;04.01.2027;genehmigt\nChloé;05.01.2027;05.01.2027;abgelehnt"),
        "Ana 4 leave"
    );
    for text in [
        "nr,kuka,alkaa,loppuu,status_koodi\nA1,Ana,2027-01-04,2027-01-05,odottaa\nA2,Chloé,2027-01-06,2027-01-07,hylätty",
        "Name,From,To,Stage\nAna,4 Jan,5 Jan,Draft\nChloé,6 Jan,7 Jan,In review",
    ] {
        let asked = imported(&shop(), Kind::Leave, text).asked_for();
        assert_eq!(asked, ["Ana 2027-01-04..2027-01-05", "Chloé 2027-01-06..2027-01-07"], "{text}");
    }
}

#[test]
fn the_days_at_work_on_either_side_are_no_leave() {
    assert_eq!(leave("Name,Last working day,First day back\nAna,4 Jan,7 Jan"), "Ana 5 leave, Ana 6 leave");
    assert_eq!(leave("Name;Erster Tag;Zurück am\nAna;05.01.2027;07.01.2027"), "Ana 5 leave, Ana 6 leave");
}

#[test]
fn parts_of_a_day_may_be_in_words() {
    let after = imported(&shop(), Kind::Leave, "Name,Date,Duration\nAna,4 Jan,Half day (PM)\nChloé,5 Jan,Full day");
    assert_eq!(after.changes, ["Ana: leave Mon 4 Jan 13:00-00:00", "Chloé: leave Tue 5 Jan"]);
    let after = imported(&shop(), Kind::Availability, "Name,Mon,Tue\nAna,mornings,evenings only");
    assert_eq!(after.absences(), "Ana 4 13:00-00:00, Ana 5 00:00-17:00");
    let bans = |text: &str| imported(&shop(), Kind::Availability, &format!("Name,Can work\nAna,{text}")).scenario;
    assert_eq!(bans("Nights only"), bans("Night"));
}

#[test]
fn a_tally_before_the_staff_is_no_person() {
    let after = imported(&shop(), Kind::Availability, "Date,Can come,Ana,Chloé\n4 Jan,2,yes,yes\n5 Jan,1,no,yes");
    assert_eq!(after.noted("Can come").absences(), "Ana 5");
}

#[test]
fn a_week_may_be_spelled_out_in_one_cell() {
    let away =
        |text: &str| attempt(&shop(), Kind::Availability, text, &[]).map(|it| (it.absences(), it.notes.len())).ok();
    let text = "Name;Availability\nAna;Mon-Fri all day, Sat 0:00-12:00, 14:00-24:00\nChloé;Weekdays only\nDoris Day;";
    assert_eq!(away(text), Some(("Ana 9 12:00-14:00, Ana 10, Chloé 9, Chloé 10".to_owned(), 1)));
    assert_eq!(away("Name;Availability\nAna;Mon, Wed 10-14"), None);
}
