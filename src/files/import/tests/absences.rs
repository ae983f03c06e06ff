use super::*;

const AWAY: &str = "Ana 5, Chloé 4, Chloé 6";

fn absences(text: &str) -> String {
    imported(&shop(), Kind::Availability, text).absences()
}

fn grid(headings: &str, yes: &str, no: &str) -> String {
    format!("{headings}\nAna;{yes};{no};{yes}\nChloé;{no};{yes};{no}\n")
}

#[test]
fn any_pair_of_marks_gives_the_same_absences() {
    let pairs: &str = "yes/no Y/N oui/non O/N 1/0 1,0/0,0 TRUE/FALSE VRAI/FAUX ✓/✗ ✔️/❌ ✓/x ✓/ x/- A/U dispo/indispo \
                       Available/Off in/out +/- P/A O/X /Unavailable /RH /no OK/";
    for (yes, no) in pairs.split_whitespace().map(|pair| pair.split_once('/').unwrap()) {
        assert_eq!(absences(&grid("Name;Mon;Tue;Wed", yes, no)), AWAY, "{yes}/{no}");
    }
}

#[test]
fn any_spelling_of_the_days_gives_the_same_absences() {
    for headings in [
        "Nom;lundi;MARDI;mer.",
        ";04/01/2027;05/01/2027;06/01/2027",
        "Name;1/4/27;1/5/27;1/6/27",
        "Name;4/1;5/1;6/1",
        "Name;04.01.;05.01.;06.01.",
        "Name;Mon 4;Tue 5;Wed 6",
        "Nom;lun 4;mar 5;mer 6",
        "Nom;lun. 04/01;mar. 05/01;mer. 06/01",
        "Name;4-Jan;5-Jan;6-Jan",
        "Name;Monday, January 4, 2027;Tuesday, January 5, 2027;Wednesday, January 6, 2027",
        "Name;46391;46392;46393",
        "Name;2027-01-04 00:00:00;2027-01-05 00:00:00;2027-01-06 00:00:00",
        "Planning janvier 2027\n\nNom;4;5;6",
        "From;4/1/2027;to;6/1/2027\nName;4;5;6",
        ";Mon;Tue;Wed\nName;4 Jan;5 Jan;6 Jan",
        "Name;4;5;6\n;Mon;Tue;Wed",
    ] {
        assert_eq!(absences(&grid(headings, "yes", "no")), AWAY, "{headings}");
    }
}

#[test]
fn any_layout_gives_the_same_absences() {
    for text in [
        "Day,Ana,Chloé\nMon,y,n\nTue,n,y\nWed,y,n",
        "Name,From,To\nAna,5/1/2027,5/1/2027\nChloé,4/1/2027,\nChloé,6 Jan,6 Jan",
        "ID,Employee name,Start date,End date,Days,Status\n7,Ana,1/5/27,1/5/27,1,Approved\n8,Chloé,1/4/27,1/4/27,1,Approved\n\
         8,Chloé,1/6/27,1/6/27,1,Approved\n9,Doris Day,1/7/27,1/8/27,2,Rejected\nTotal,,,,5,",
        "Name,Ana,Chloé,Chloé\nDate,2027-01-05,2027-01-04,2027-01-06",
        "Ana,2027-01-05\nChloé,2027-01-04\nChloé,2027-01-06",
        "Wer,Von,Bis\nAna,5.1.2027,5.1.2027\nChloé,4.1.2027,4.1.2027\nChloé,6.1.2027,6.1.2027",
        "Name,Date,Available\nAna,4 Jan,yes\nAna,5 Jan,no\nChloé,4 Jan,N\nChloé,6 Jan,0",
        "Name,M,T,W,T,F\nAna,,no\nChloé,no,,no",
        "Role,Name,Hours,Mon,Tue,Wed,Total\nTill\nTill,ANA ,35,1,0,1,2\nFloor, chloe\u{301},17,0,1,0,1\n,Total,,1,1,1,3",
        "Name,4 Jan,5 Jan\nAna,,off\nChloé,off,\n\nName,6 Jan,7 Jan\nAna,,\nChloé,off,",
        "Name,Mon,Tue,Wed\nAna,Y,N,Y\nChloé,N,Y,N\nDrivers in,2,2,2",
        "Absences\nName,Mon,Tue,Wed\nAna,,X,\nChloé,X,,X",
        "Name,Mon,Tue,Wed\nAna,,X,\nChloé,X,,X\n\nKey: X = unavailable",
        "Name,Mon,Tue,Wed\nAna,,U,\nChloé,U,,U\n\nLegend\nU,Unavailable\nAL,Annual leave",
    ] {
        assert_eq!(absences(text), AWAY, "{text}");
    }
}

#[test]
fn leave_sickness_and_holidays_count_toward_hours() {
    let text: &str = "Name,Mon 4,Tue 5,Wed 6,Thu 7,Fri 8\nAna,A/L,PTO,RTT,repos,E\nChloé,MAL,sick,JF,-,L";
    let expected: &str =
        "Ana 4 leave, Ana 5 leave, Ana 6 leave, Ana 7, Chloé 4 sick, Chloé 5 sick, Chloé 6 leave, Chloé 7";
    assert_eq!(absences(text), expected);
    assert_eq!(imported(&shop(), Kind::Availability, "Name,Mon,Tue\nAna,,AL").changes, ["Ana: leave Tue 5 Jan"]);
    for text in ["Name,From,To\nAna,5 Jan,6 Jan", "Name,4 Jan,5 Jan,6 Jan\nAna,,x,x", "Name,Dates\nAna,5 Jan - 6 Jan"] {
        assert_eq!(imported(&shop(), Kind::Leave, text).absences(), "Ana 5 leave, Ana 6 leave", "{text}");
    }
}

#[test]
fn a_cell_keeps_its_kind_and_its_half_of_the_day() {
    for (cells, expected) in [
        ("Unpaid leave|sans solde", "Ana 5 unpaid"),
        ("study day|Formation", "Ana 5 study"),
        ("JURY SERVICE", "Ana 5 jury service"),
        ("AL am|AL (AM)|CP matin|½ AL|AL 0.5|1/2 AL|half day AL", "Ana 5 leave 00:00-13:00 3h30"),
        ("sick pm|Maladie après-midi|sick (half day pm)", "Ana 5 sick 13:00-00:00 3h30"),
        ("Study 9-12|study 09:00-12:00", "Ana 5 study 09:00-12:00"),
    ] {
        for (cell, kind) in
            cells.split('|').flat_map(|cell| [Kind::Leave, Kind::Availability, Kind::Rota].map(|it| (cell, it)))
        {
            let text = format!("Name;Mon 4;Tue 5\nAna;;{cell}");
            let once = imported(&shop_with_a_contract(), kind, &text);
            assert_eq!(once.absences(), expected, "{cell} as {kind:?}");
            assert_eq!(imported(&once.scenario, kind, &text).changes, [""; 0], "{cell} again");
        }
    }
}

#[test]
fn a_row_keeps_its_kind_and_its_half_of_the_day() {
    for (text, expected) in [
        (
            "Name,From,To,Type\nAna,4 Jan,5 Jan,Sickness (certified)\nMal,6 Jan,,Unpaid sick leave",
            "Ana 4 sick, Ana 5 sick, Mal 6 unpaid",
        ),
        (
            "Name,From,To,Type,Half day\nAna,4 Jan,4 Jan,Study,PM\nAna,5 Jan,5 Jan,Holiday,No",
            "Ana 4 study 13:00-00:00 3h30, Ana 5 leave",
        ),
        ("Name,Date,Time\nAna,4 Jan,Morning\nAna,5 Jan,Full day", "Ana 4 leave 00:00-13:00 3h30, Ana 5 leave"),
        ("Name,From,To,Days\nAna,4 Jan,4 Jan,0.5\nAna,5 Jan,5 Jan,1", "Ana 4 leave 00:00-13:00 3h30, Ana 5 leave"),
        ("Name,Date,From,To,Reason\nAna,6 Jan,9am,11:45,training", "Ana 6 study 09:00-11:45"),
        (
            "Name,From,To\nAna,2027-01-05 13:00,2027-01-07 11:00",
            "Ana 5 leave 13:00-00:00 3h30, Ana 6 leave, Ana 7 leave 00:00-11:00 1h45",
        ),
    ] {
        assert_eq!(imported(&shop_with_a_contract(), Kind::Leave, text).absences(), expected, "{text}");
    }
    imported(&shop(), Kind::Leave, "Name,From,To,Days\nAna,4 Jan,4 Jan,0.5").noted("which half");
}

#[test]
fn parts_of_a_day_are_read() {
    let text: &str = "Name,Mon,Tue,Wed\nAna,9-5,not 17h-22h,yes\nChloé,no,after 18:00,yes";
    assert_eq!(absences(text), "Ana 4 00:00-09:00, Ana 4 17:00-00:00, Ana 5 17:00-22:00, Chloé 4, Chloé 5 00:00-18:00");
    assert_eq!(absences("Name,Date,From,To\nAna,6 Jan,9am,11:45"), "Ana 6 09:00-11:45");
    assert_eq!(
        absences("Name,From,To\nAna,2027-01-05 14:00,2027-01-07 10:00"),
        "Ana 5 14:00-00:00, Ana 6, Ana 7 00:00-10:00"
    );
    let doubtful: &str = "Name,Mon,Tue\nAna,,17:00-22:00";
    assert_eq!(
        answered(&shop(), Kind::Availability, doubtful, "row 2, column C", "cannot").absences(),
        "Ana 5 17:00-22:00"
    );
}

#[test]
fn a_date_that_the_plan_does_not_settle_is_asked_about() {
    let year: Scenario = shop_with("days: 7", "days: 120");
    let text: &str = "Name,From,To\nAna,2/2/2027,2/2/2027\nAna,3/4/2027,3/4/2027";
    let question: &str = "row 3, column B: \"3/4/2027\" may be Sat 3 Apr 2027 or Thu 4 Mar 2027";
    assert_eq!(
        answered(&year, Kind::Availability, text, question, "Mar").changes,
        ["Ana: away Tue 2 Feb, away Thu 4 Mar"]
    );
    assert!(imported(&year, Kind::Availability, &format!("{text}\nAna,25/1/2027,")).changes[0].ends_with("3 Apr"));
    let numbered: &str = "Name,10,11,12\nAna,no,,";
    assert_eq!(answered(&year, Kind::Availability, numbered, "may be", "Feb").changes, ["Ana: away Wed 10 Feb"]);
}

#[test]
fn a_code_in_doubt_is_asked_about_by_its_cell() {
    let crosses: String = grid("Name;Mon;Tue;Wed", "", "X");
    assert_eq!(answered(&shop(), Kind::Availability, &crosses, "row 2, column C: \"X\"", "Cannot").absences(), AWAY);
    let gap: &str = "Name,Mon,Tue,Wed\nAna,yes,no,";
    assert_eq!(
        answered(&shop(), Kind::Availability, gap, "row 2, column D: this cell is empty", "Can work").absences(),
        "Ana 5"
    );
    refused(&shop(), Kind::Availability, "Name,Mon,Tue\nAna,S,", "row 2, column B: \"S\"");
}

#[test]
fn an_unknown_name_gets_its_row_and_a_suggestion() {
    let text: &str = "Name,From,To\nChloé,4 Jan,4 Jan\nAnna,5 Jan,5 Jan";
    let question: &str = "row 3, column A: \"Anna\" is not on the staff; did you mean \"Ana\"?";
    let after = |label: &str| answered(&shop(), Kind::Availability, text, question, label);
    assert_eq!(after("It is Ana").absences(), "Ana 5, Chloé 4");
    assert_eq!(after("Add this").absences(), "Chloé 4, Anna 5");
    assert_eq!(after("Skip").noted("\"Anna\" was skipped").absences(), "Chloé 4");
    let reordered: Imported = imported(&shop(), Kind::Availability, "Nom;Prénom;Mon;Tue\nDAY;Doris;non;\nChloe;;;non");
    assert_eq!(reordered.noted("\"Chloe\" was read as Chloé").absences(), "Chloé 5, Doris Day 4");
}

#[test]
fn whatever_is_not_used_is_reported() {
    let text: &str = "Week 1\nName,Role,Mon,Tue\nAna,Till,no,\nZoe,Floor,,\nTotal,,1,0\nAsk Sam about Friday";
    let expected: [&str; 5] = [
        r#"Row 1 was not used: "Week 1""#,
        r#"Row 4 was not used: "Zoe", "Floor""#,
        r#"Row 5 was not used: "Total", "1", "0""#,
        r#"Row 6 was not used: "Ask Sam about Friday""#,
        r#"Column B was not used: "Role", "Till""#,
    ];
    assert_eq!(imported(&shop(), Kind::Availability, text).notes, expected);
}

#[test]
fn faults_name_their_cell() {
    for (text, words) in [
        ("Name,From,To\nAna,2027-01-08,2027-01-05", "row 2, column C: the last day"),
        ("Name,From,To\nAna,2027-02-30,2027-03-01", "row 2, column B: \"2027-02-30\" is not a date"),
        ("Name,From,To\nAna,,2027-01-05", "row 2, column B: the date is missing"),
        ("Name,From,To\n,2027-01-05,2027-01-05", "row 2, column A: the name is missing"),
        ("Name,2027-01-04,2027-01-32,2027-01-06\nAna,no,no,no", "row 1, column C"),
        ("Name,4 Jan,5 Jan,5 Jan\nAna,no,no,no", "row 1, column D: \"5 Jan\" is there twice"),
        ("Name,Mon,Tue\nAna,no,\nana,,no", "row 3, column A: Ana is there twice"),
        ("Shopping\nmilk,2", "no table of availability"),
        ("", "the file is empty"),
    ] {
        refused(&shop(), Kind::Availability, text, words);
    }
}

#[test]
fn a_yes_frees_a_day_a_blank_leaves_it_and_a_second_import_changes_nothing() {
    let busy: Scenario = shop_with("(name: \"Ana\")", "(name: \"Ana\", unavailable: [\"Mon\", \"Tue\"])");
    let text: &str = "Name,4 Jan,6 Jan,7 Jan\nAna,yes,no,AL";
    let first: Imported = imported(&busy, Kind::Availability, text);
    assert_eq!(first.absences(), "Ana 5, Ana 6, Ana 7 leave");
    assert_eq!(imported(&first.scenario, Kind::Availability, text).scenario, first.scenario);
    assert_eq!(imported(&busy, Kind::Availability, "Name,4 Jan,6 Jan\nAna,,no").absences(), "Ana 4, Ana 5, Ana 6");
}

#[test]
fn an_absence_removes_a_pin_and_singles_out_one_of_a_pool() {
    let pinned: Scenario = shop_with(
        "staff: [",
        "pins: [(person: \"Ana\", on: \"2027-01-05\", shift: \"E\")], staff: [(name: \"Agent\", count: 2), ",
    );
    let after: Imported = imported(&pinned, Kind::Leave, "Name,Date\nAna,5 Jan\nagent 2,6 Jan");
    assert_eq!((after.absences().as_str(), after.roster().pins.len()), ("Agent 2 6 leave, Ana 5 leave", 0));
    assert!(after.changes.iter().any(|change| change.contains("pin")));
}

#[test]
fn weekdays_stay_aligned_in_a_plan_that_starts_on_a_wednesday() {
    let later: Scenario = shop_with("2027-01-04", "2027-01-06");
    assert_eq!(imported(&later, Kind::Availability, "Name,Mon,Tue,Wed\nAna,no,,no").absences(), "Ana 6, Ana 11");
}

#[test]
fn weekdays_under_a_weeks_date_are_that_week_alone() {
    let text: &str = "Week of 4 January\nName,Mon,Tue\nAna,,no\nWeek commencing,11/01/2027\nName,Mon,Tue\nAna,no,";
    assert_eq!(imported(&shop_with("days: 7", "days: 28"), Kind::Availability, text).absences(), "Ana 5, Ana 11");
}

#[test]
fn a_range_of_weekdays_is_a_day_in_any_layout() {
    let fortnight = shop_with("days: 7", "days: 14");
    for (kind, text) in [
        (Kind::Availability, "Name,Tue-Thu,Fri-Mon\nAna,yes,no"),
        (Kind::Availability, "Name,Date\nAna,Friday to Monday"),
        (Kind::Availability, "Name,From,To\nAna,Fri,Mon"),
        (Kind::Staff, "Name,Unavailable\nAna,du vendredi au lundi"),
    ] {
        let after = imported(&fortnight, kind, text);
        assert_eq!(after.roster().staff[0].unavailable, ["Fri-Mon".parse().unwrap()], "{text}");
        assert_eq!(imported(&after.scenario, kind, text).scenario, after.scenario, "{text}");
    }
    let part = imported(&shop(), Kind::Staff, "Name,Unavailable\nAna,Mon to Tue 17h-22h");
    assert_eq!(part.absences(), "Ana 4 17:00-22:00, Ana 5 17:00-22:00");
    let leave = imported(&shop(), Kind::Leave, "Name,Date\nAna,Tue-Thu");
    assert_eq!(leave.roster().staff[0].leave, ["2027-01-05..2027-01-07".parse().unwrap()]);
    let away = shop_with(r#"(name: "Ana")"#, r#"(name: "Ana", unavailable: ["Tue", "Thu-Sat"])"#);
    let freed = imported(&away, Kind::Availability, "Name,Mon-Fri,Sun\nAna,yes,no");
    assert_eq!(freed.absences(), "Ana 9, Ana 10");
}

#[test]
fn a_request_is_kept_as_one_until_a_later_list_approves_it() {
    let list = |status: &str| format!("Name,From,To,Status\nAna,5 Jan,6 Jan,{status}\nChloé,5 Jan,5 Jan,Not approved");
    let asked = imported(&shop(), Kind::Leave, &list("Awaiting approval"));
    assert_eq!(asked.changes, ["Ana: asks for leave Tue 5 Jan to Wed 6 Jan"]);
    assert_eq!(asked.roster().staff[0].absences[0].status, crate::scenario::Approval::Pending);
    let granted = imported(&asked.scenario, Kind::Leave, &list("Approved"));
    assert_eq!(
        (granted.absences().as_str(), granted.roster().staff[0].absences.len()),
        ("Ana 5 leave, Ana 6 leave", 0)
    );
}
