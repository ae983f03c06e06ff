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
    let in_utc: String = calendar(&["SUMMARY:Ana|DTSTART:20270105T080000Z|DURATION:PT1H"]);
    let zoneless = shop_with("time_zone: \"Europe/Paris\",", "");
    assert_eq!(answered(&zoneless, Kind::Leave, &in_utc, "no time zone", "New_York").absences(), "Ana 5 03:00-04:00");
    refused(
        &shop(),
        Kind::Leave,
        &format!("BEGIN:VCALENDAR\n{}", "BEGIN:VEVENT\n".repeat(50_000)),
        "line 2: this event has no end",
    );
}

fn march() -> Scenario {
    shop_with(r#""2027-01-04", days: 7"#, r#""2027-03-01", days: 31"#)
}

#[test]
fn repeats_are_followed_in_their_own_zone() {
    for (event, expected) in [
        ("DTSTART:20190101|RRULE:FREQ=MONTHLY;BYDAY=1TU", "Ana 2"),
        ("DTSTART:20270115|RRULE:FREQ=MONTHLY;BYMONTHDAY=15,-1", "Ana 15, Ana 31"),
        ("DTSTART:20270129|RRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1", "Ana 31"),
        ("DTSTART:19600310|RRULE:FREQ=YEARLY", "Ana 10"),
        ("DTSTART:20270301|RDATE;VALUE=DATE:20270303,20270309", "Ana 1, Ana 3, Ana 9"),
        (
            "DTSTART:20270301T090000|DURATION:PT1H|RDATE;VALUE=PERIOD:20270302T140000/PT2H",
            "Ana 1 09:00-10:00, Ana 2 14:00-16:00",
        ),
        ("DTSTART:20270322T070000Z|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2", "Ana 22 08:00-09:00, Ana 29 09:00-10:00"),
        (
            "DTSTART;TZID=Europe/London:20270301T230000|DURATION:PT45M|RRULE:FREQ=WEEKLY;BYDAY=MO;UNTIL=20270315T230000Z|EXDATE:20270308T230000Z",
            "Ana 2 00:00-00:45, Ana 16 00:00-00:45",
        ),
        (
            "DTSTART;TZID=Eastern Standard Time:20270308T090000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2",
            "Ana 8 15:00-16:00, Ana 15 14:00-15:00",
        ),
    ] {
        let text = calendar(&[&format!("SUMMARY:Ana|{event}")]);
        assert_eq!(imported(&march(), Kind::Availability, &text).absences(), expected, "{event}");
    }
}

#[test]
fn a_zone_with_no_known_name_follows_its_own_rules() {
    let zone = "BEGIN:VTIMEZONE|TZID:Customized|BEGIN:STANDARD|DTSTART:16010101T020000|TZOFFSETTO:-0500|\
        RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11|END:STANDARD|BEGIN:DAYLIGHT|DTSTART:16010101T020000|TZOFFSETTO:-0400|\
        RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3|END:DAYLIGHT|END:VTIMEZONE|BEGIN:VEVENT";
    let text =
        calendar(&["SUMMARY:Ana|DTSTART;TZID=Customized:20270308T090000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2"]);
    let text = text.replace("BEGIN:VEVENT", &zone.replace('|', "\r\n"));
    assert_eq!(imported(&march(), Kind::Availability, &text).absences(), "Ana 8 15:00-16:00, Ana 15 14:00-15:00");
}

#[test]
fn this_and_future_moves_the_rest_of_a_series() {
    let series = "UID:1|SUMMARY:Ana|DTSTART:20270301T180000|DURATION:PT2H|RRULE:FREQ=WEEKLY;COUNT=4";
    let onward =
        "UID:1|SEQUENCE:1|RECURRENCE-ID;RANGE=THISANDFUTURE:20270308T180000|DTSTART:20270309T100000|DURATION:PT1H";
    let dropped = "UID:1|SEQUENCE:2|RECURRENCE-ID:20270315T180000|DTSTART:20270315T180000|STATUS:CANCELLED";
    assert_eq!(
        imported(&march(), Kind::Availability, &calendar(&[series, onward, dropped])).absences(),
        "Ana 1 18:00-20:00, Ana 9 10:00-11:00, Ana 23 10:00-11:00"
    );
}

#[test]
fn an_odd_event_is_noted_and_stops_nothing() {
    for (odd, note) in [
        ("SUMMARY:Ana", "it has no start"),
        ("SUMMARY:Ana|DTSTART:soon", "\"soon\" is not a date"),
        ("SUMMARY:Ana|DTSTART:20270106|DTEND:20270104", "ends before it starts"),
        ("SUMMARY:Ana|DTSTART:20270104|RRULE:FREQ=SOMETIMES", "way of repeating"),
        ("SUMMARY:Ana|DTSTART:20260104T000000|DURATION:PT1S|RRULE:FREQ=SECONDLY", "more than 50,000"),
        ("SUMMARY:Ana|DTSTART:20270106T090000", "taking no time"),
        ("SUMMARY:Who knows|a line that is none|DTSTART:20190106", "not near the plan"),
        ("SUMMARY:Ana|DTSTART:20270106|BEGIN:VEVENT|SUMMARY:Ana|DTSTART:20190106", "has no end"),
    ] {
        let after = imported(&shop(), Kind::Leave, &calendar(&[odd, "SUMMARY:Chloé leave|DTSTART:20270105"]));
        assert_eq!(after.noted(note).absences(), "Chloé 5 leave", "{odd}");
    }
}

#[test]
fn only_what_someone_is_away_for_is_an_absence() {
    let staff = shop_with(r#"(name: "Doris Day")"#, r#"(name: "Will"), (name: "May")"#);
    for (event, expected) in [
        ("SUMMARY:Ana's birthday|TRANSP:TRANSPARENT", ""),
        ("SUMMARY:Ana holiday|TRANSP:TRANSPARENT", "Ana 5 leave"),
        ("SUMMARY:Ana OOO|X-MICROSOFT-CDO-BUSYSTATUS:FREE", "Ana 5"),
        ("SUMMARY:Canceled: Ana holiday", ""),
        ("SUMMARY:Course|ATTENDEE;CN=Ana;PARTSTAT=DECLINED:mailto:a@b.c|ATTENDEE:mailto:will@b.c", "Will 5 study"),
        ("SUMMARY:Ana holiday - will be abroad", "Ana 5 leave"),
        ("SUMMARY:Will be abroad|ORGANIZER;CN=Ana:mailto:a@b.c", "Ana 5"),
        ("SUMMARY:Ana away until 3 May", "Ana 5"),
        ("SUMMARY:Will holiday with Ana", "Will 5 leave"),
        ("SUMMARY:Ana holiday|CATEGORIES:Unpaid", "Ana 5 unpaid"),
    ] {
        let text = calendar(&[&format!("{event}|DTSTART:20270105")]);
        assert_eq!(imported(&staff, Kind::Availability, &text).absences(), expected, "{event}");
    }
    let own = calendar(&["SUMMARY:Will's party|DTSTART:20270105", "SUMMARY:Will off sick|DTSTART:20270106"]);
    let own = own.replace("VERSION", "X-WR-CALNAME:Ana\r\nVERSION");
    assert_eq!(imported(&staff, Kind::Availability, &own).absences(), "Ana 5, Will 6 sick");
    let maybe = imported(&staff, Kind::Leave, &calendar(&["SUMMARY:Ana holiday|STATUS:TENTATIVE|DTSTART:20270105"]));
    assert_eq!(maybe.changes, ["Ana: asks for leave Tue 5 Jan"]);
}

#[test]
fn a_letter_that_is_folded_in_two_is_whole() {
    let text = calendar(&["SUMMARY:Chloé|DTSTART:20270105"]).into_bytes();
    let (before, after) = text.split_at(text.iter().position(|&byte| byte == 0xa9).unwrap());
    let source = Source::from_bytes(&[before, b"\r\n ", after].concat()).unwrap();
    assert_eq!(import(&shop(), &source, Kind::Leave, &Answers::default()).unwrap().absences(), "Chloé 5 leave");
}

#[test]
fn a_second_import_moves_and_cancels_only_what_the_first_brought() {
    let leave = |more: &str| format!("UID:a|SUMMARY:Ana leave|DURATION:P2D|{more}");
    let other = "UID:b|SUMMARY:Chloé dentist|DTSTART:20270105T090000|DURATION:PT1H";
    let again = |before: &Scenario, events: &[&str]| {
        imported(&ron::parse(&ron::write(before, "").unwrap()).unwrap(), Kind::Leave, &calendar(events))
    };
    let first = again(&shop(), &[&leave("DTSTART:20270104"), other]);
    assert_eq!(again(&first.scenario, &[&leave("DTSTART:20270104"), other]).scenario, first.scenario);
    let sick = imported(&first.scenario, Kind::Leave, "Name,Date,Type\nAna,4 Jan,Sick");
    let moved = again(&sick.scenario, &[&leave("DTSTART:20270107|SEQUENCE:1")]);
    assert_eq!(moved.noted("no longer has").absences(), "Ana 4 sick, Ana 7 leave, Ana 8 leave, Chloé 5 09:00-10:00");
    assert_eq!(again(&moved.scenario, &[&leave("DTSTART:20270104")]).noted("older").absences(), moved.absences());
    let cancelled = calendar(&[&leave("DTSTART:20270107|SEQUENCE:2|STATUS:CANCELLED")]);
    assert_eq!(
        attempt(&moved.scenario, Kind::Leave, &cancelled, &[Answer::DropMissing]).unwrap().absences(),
        "Ana 4 sick"
    );
}
