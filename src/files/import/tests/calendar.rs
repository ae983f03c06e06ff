use super::*;

pub fn calendar(events: &[&str]) -> String {
    let events: String = events.iter().map(|event| format!("BEGIN:VEVENT|{event}|END:VEVENT|")).collect();
    format!("BEGIN:VCALENDAR|VERSION:2.0|{events}END:VCALENDAR|").replace('|', "\r\n")
}

#[test]
fn each_form_of_event_gives_its_days() {
    for (event, expected) in [
        ("SUMMARY:Ana - holiday|DTSTART;VALUE=DATE:20270105|DTEND;VALUE=DATE:20270107", "Ana 5 leave, Ana 6 leave"),
        ("summary:Congés de CHL| OÉ|DTSTART;VALUE=DATE:20270105|BEGIN:VALARM|DURATION:P3D|END:VALARM", "Chloé 5 leave"),
        (
            "SUMMARY:Off|ATTENDEE;CN=\"Day, Doris\":mailto:d@example.com|DTSTART:20270109|DURATION:P1W",
            "Doris Day 9 leave, Doris Day 10 leave",
        ),
        ("SUMMARY:Ana|DTSTART:20270105T080000Z|DTEND:20270105T110000Z", "Ana 5 09:00-12:00"),
        (
            "SUMMARY:Ana|DTSTART;TZID=Europe/London:20270105T230000|DTEND;TZID=Europe/London:20270106T230000",
            "Ana 6 leave",
        ),
        (
            "SUMMARY:Ana|DTSTART:20261221|RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE,FR|EXDATE:20270106",
            "Ana 4 leave, Ana 8 leave",
        ),
        ("SUMMARY:Ana|DTSTART:20270103|RRULE:FREQ=DAILY;COUNT=3", "Ana 4 leave, Ana 5 leave"),
        ("SUMMARY:Ana|DTSTART:20200107|RRULE:FREQ=YEARLY", "Ana 7 leave"),
        ("SUMMARY:Ana|DTSTART:20270105|STATUS:CANCELLED", ""),
    ] {
        assert_eq!(imported(&shop(), Kind::Leave, &calendar(&[event])).absences(), expected, "{event}");
    }
}

#[test]
fn a_title_gives_the_kind_whatever_the_person_is_called() {
    for (event, expected) in [
        ("Ana off sick|DTSTART:20270105", "Ana 5 sick"),
        ("Ana congé sans solde|DTSTART:20270105", "Ana 5 unpaid"),
        ("Jury service: Ana|DTSTART:20270105", "Ana 5 jury service"),
        ("Ana - Unavailable|DTSTART:20270105", "Ana 5"),
        ("Mal - holiday|DTSTART:20270105", "Mal 5 leave"),
        ("Ana AL (pm)|DTSTART:20270105", "Ana 5 leave 13:00-00:00 3h30"),
        ("Ana training|DTSTART:20270105T090000|DURATION:PT3H", "Ana 5 study 09:00-12:00"),
        ("Ana sick|DTSTART:20270105T200000|DURATION:PT11H", "Ana 5 sick 20:00-07:00"),
    ] {
        let text = calendar(&[&format!("SUMMARY:{event}")]);
        assert_eq!(imported(&shop_with_a_contract(), Kind::Leave, &text).absences(), expected, "{event}");
    }
}

#[test]
fn one_of_a_series_can_be_moved() {
    let series: &str = "UID:1|SUMMARY:Ana|DTSTART:20270104|RRULE:FREQ=DAILY;UNTIL=20270105";
    let moved: &str = "UID:1|SUMMARY:Ana|RECURRENCE-ID:20270105|DTSTART:20270108";
    assert_eq!(imported(&shop(), Kind::Availability, &calendar(&[series, moved])).absences(), "Ana 4, Ana 8");
}

#[test]
fn what_cannot_be_read_names_its_line() {
    let nameless: String = calendar(&["SUMMARY:Skiing|DTSTART:20270105"]);
    assert_eq!(
        answered(&shop(), Kind::Leave, &nameless, "line 3: the event \"Skiing\"", "calendar is Chloé").absences(),
        "Chloé 5 leave"
    );
    refused(
        &shop(),
        Kind::Leave,
        &calendar(&["SUMMARY:Ana|DTSTART:20270105|RRULE:FREQ=MONTHLY;BYDAY=1TU"]),
        "line 3: this way of repeating",
    );
    let in_utc: String = calendar(&["SUMMARY:Ana|DTSTART:20270105T080000Z|DURATION:PT1H"]);
    refused(&shop_with("time_zone: \"Europe/Paris\",", ""), Kind::Leave, &in_utc, "no time zone");
    refused(
        &shop(),
        Kind::Leave,
        &format!("BEGIN:VCALENDAR\n{}", "BEGIN:VEVENT\n".repeat(50_000)),
        "line 2: this event has no end",
    );
}
