use super::*;
use crate::values::written::time;

/// `Ana 4 E, Ana 5 C 12:30-14:00`: each shift with its breaks.
pub fn shifts(imported: &Imported) -> String {
    let plan = imported.roster().plan.iter().flatten();
    let described =
        plan.map(|work| format!("{} {} {} {}", work.person, work.on.day(), work.shift, time::describe(&work.breaks)));
    described.map(|words| words.trim_end().to_owned()).collect::<Vec<String>>().join(", ")
}

fn monday(cell: &str) -> String {
    format!("Name\tMon 4\tTue 5\nAna\t{cell}\t")
}

#[test]
fn a_shift_is_known_by_its_id_its_name_or_its_times() {
    for (cells, expected) in [
        ("D|d|Day|9-5|9am-5pm|0900-1700|9:00 - 17:00|9h-17h|D 9-5|D (09:00-17:00)", "Ana 4 D"),
        ("09-May|5-Sep|9/5/2026|2026-09-05", "Ana 4 D"),
        ("6-2", "Ana 4 E"),
        ("2-10|L", "Ana 4 L"),
        ("20 7|8pm-7am|8-7|N", "Ana 4 N"),
        ("9h-12h30/14h-18h|C 9-6; break 12:30-2", "Ana 4 C 12:30-14:00"),
        ("OFF|RH|repos|-|AL", ""),
    ] {
        for cell in cells.split('|') {
            assert_eq!(shifts(&imported(&shop(), Kind::Rota, &monday(cell))), expected, "{cell}");
        }
    }
}

#[test]
fn any_layout_gives_the_same_plan() {
    for text in [
        "Ward rota, January 2027\n\nName,Role,4,5,6,Hours\nAna,RN,E,,N,19\nDoris Day,HCA,,L,,8\nTotal,,1,1,1,27",
        "Date,Ana,Doris Day\n4/1/2027,E,\n5/1/2027,,L\n6/1/2027,N,",
        "Date,Name,Shift\n2027-01-04,Ana,Early\n2027-01-05,Doris Day,L\n2027-01-06,Ana,N",
        "Name,Date,Start,End\nAna,4 Jan,6:00,14:00\nDoris Day,5 Jan,2pm,10pm\nAna,6 Jan,20:00,07:00",
        "Name,Start,End\nAna,2027-01-04 06:00,2027-01-04 14:00\nDoris Day,2027-01-05 14:00,2027-01-05 22:00\nAna,2027-01-06 20:00,2027-01-07 07:00",
        "Name,Mon,,Tue,,Wed,\n,In,Out,In,Out,In,Out\nAna,06:00,14:00,OFF,,20:00,07:00\nDoris Day,,,14:00,22:00,,",
        "Ana,E,,N,,,,\nDoris Day,,L,,,,,",
        "Ana,4 Jan,E\nDoris Day,5 Jan,L\nAna,6 Jan,N",
        "Name,1,2,3,4,5,6,7\nAna,E,,N\nDoris Day,,L",
        "Nom;lun;mar;mer\nAna;M;;N\nDoris Day;;S;\n\nM = Matin (6h-14h), S = Late",
    ] {
        assert_eq!(shifts(&imported(&shop(), Kind::Rota, text)), "Ana 4 E, Ana 6 N, Doris Day 5 L", "{text}");
    }
}

#[test]
fn shift_ids_win_then_the_legend_and_then_it_is_asked() {
    let text: &str = "Name,Mon,Tue\nAna,L,S\n\nL = leave\nS = sick";
    let rota: Imported = imported(&shop(), Kind::Rota, text);
    assert_eq!((shifts(&rota).as_str(), rota.absences().as_str()), ("Ana 4 L", "Ana 5 sick"));
    assert_eq!(shifts(&answered(&shop(), Kind::Rota, &monday("X"), "row 2, column B: \"X\"", "Works Day")), "Ana 4 D");
    assert_eq!(shifts(&answered(&shop(), Kind::Rota, &monday("X"), "row 2, column B: \"X\"", "off")), "");
    refused(&shop_with("id: \"N\"", "id: \"Z\""), Kind::Rota, &monday("N"), "\"N\" is no shift");
}

#[test]
fn times_that_fit_two_shifts_or_none_are_asked_about() {
    let both: Scenario = shop_with("\"20:00\", end: \"07:00\"", "\"21:00\", end: \"05:00\"");
    assert_eq!(shifts(&answered(&both, Kind::Rota, &monday("9-5"), "fits more than one", "Night")), "Ana 4 N");
    let odd: Imported = answered(&shop(), Kind::Rota, &monday("9-4"), "fits no shift", "Day");
    assert_eq!(odd.roster().plan.as_ref().unwrap()[0].time.unwrap().to_string(), "09:00-16:00");
}

#[test]
fn two_rows_on_one_day_are_a_split_shift_or_a_fault() {
    let split: &str = "Name,Date,Start,End\nAna,4 Jan,09:00,12:00\nAna,4 Jan,13:30,18:00";
    assert_eq!(shifts(&imported(&shop(), Kind::Rota, split)), "Ana 4 C 12:00-13:30");
    refused(&shop(), Kind::Rota, "Name,Date,Shift\nAna,4 Jan,E\nAna,4 Jan,L", "row 3, column B: Ana has two entries");
}

fn restaurant() -> Scenario {
    let shifts = r#"shifts: [(id: "M", start: "10:00", end: "15:00"), (id: "S", name: "Dinner", start: "18:00", end: "23:00"),
        (id: "O", start: "23:00", end: "08:00", alongside: true), (id: "A+B", start: "05:00", end: "08:00"),"#;
    shop_with("shifts: [", shifts)
}

#[test]
fn a_cell_can_hold_two_shifts_and_on_call() {
    for (cells, expected, is_two) in [
        ("M+S|M/S|S + M|m, dinner|M 10-15 + S 18-23|10-15/18-23|M + S [Key]", "Ana 4 M, Ana 4 S", true),
        ("D+O|D/O|O & D", "Ana 4 D, Ana 4 O", false),
        ("M+S+O", "Ana 4 M, Ana 4 S, Ana 4 O", true),
        ("A+B|A+B [Key, Café]", "Ana 4 A+B", false),
    ] {
        for cell in cells.split('|') {
            let rota = imported(&restaurant(), Kind::Rota, &monday(cell));
            assert_eq!((shifts(&rota).as_str(), rota.roster().shifts_a_day == Some(2)), (expected, is_two), "{cell}");
        }
    }
    refused(&restaurant(), Kind::Rota, &monday("M+D"), "row 2, column B: the shifts of \"M+D\" cannot be worked");
    let rows = imported(&restaurant(), Kind::Rota, "Name,Date,Shift\nAna,4 Jan,D\nAna,4 Jan,O");
    assert_eq!(shifts(&rows), "Ana 4 D, Ana 4 O");
}

#[test]
fn remarks_and_breaks_left_unsaid_change_nothing() {
    let first =
        imported(&shop(), Kind::Rota, "Name,Mon 4,Tue 5,Wed 6\nAna,C; break 13-14:30,leave [Study],away [Unpaid]");
    assert_eq!(first.absences(), "Ana 5 study, Ana 6 unpaid");
    let again =
        "Name,Mon 4,Tue 5,Wed 6,Thu 7,Fri 8\nAna,C [Key],leave,away [Unpaid],[Leave 09:00-13:00],away [has left]";
    assert_eq!(imported(&first.scenario, Kind::Rota, again).scenario, first.scenario);
}

#[test]
fn only_the_people_and_days_in_the_table_change() {
    let planned: Scenario = imported(&shop(), Kind::Rota, "Name,Mon,Tue,Wed\nAna,E,E,E\nChloé,L,,").scenario;
    let after: Imported = imported(&planned, Kind::Rota, "Name,3 Jan,4 Jan,5 Jan\nAna,D,D,");
    assert_eq!(shifts(after.noted("outside the plan's dates").noted("Chloé")), "Ana 4 D, Ana 6 E, Chloé 4 L");
    refused(&shop(), Kind::Rota, "Name,2028-03-01,2028-03-02\nAna,E,E", "no day of the table is in the plan");
    assert_eq!(shifts(&answered(&shop(), Kind::Rota, "Ana,,E", "has no dates", "4 Jan")), "Ana 5 E");
}
