//! Pointing at a sheet, and what the scenario remembers of it.

use super::rota::shifts;
use super::*;

fn given(options: &str) -> Vec<Answer> {
    options.split_whitespace().map(|option| Answer::read(option).unwrap()).collect()
}

#[track_caller]
fn pointed(scenario: &Scenario, kind: Kind, text: &str, options: &str) -> Imported {
    attempt(scenario, kind, text, &given(options)).unwrap_or_else(|refusal| panic!("{refusal}, in\n{text}"))
}

#[test]
fn a_column_that_looks_as_if_it_matters_is_a_question() {
    for (kind, text, sort) in [
        (Kind::Leave, "Name,From,Paluu\nAna,4 Jan,6 Jan", "dates"),
        (Kind::Leave, "Name,From,Päivät\nAna,4 Jan,2", "a count"),
        (Kind::Leave, "Name,From,Hyväksytty\nAna,4 Jan,no", "a status"),
        (Kind::Availability, "Name,Date,Uhrzeit\nAna,4 Jan,09:00-12:00", "times"),
        (Kind::Availability, "Name,Mon,Host,Tue\nAna,1,0,1", "is not a date"),
        (Kind::Availability, ",Mon,Tue,Host,Runner\nAna,1,0,1,0", "a count"),
        (Kind::Rota, "Name,Day,Shift,Woche\nAna,Mon,E,2", "a count"),
        (Kind::Demand, "Shift,Required,Extra\nE,1,2", "a count"),
        (Kind::Staff, "Name,Austritt\nEve,20/01/2027", "dates"),
        (Kind::Staff, "Name,maxh,level\nEve,36,2", "a count"),
    ] {
        let question = refused(&shop(), kind, text, sort);
        if let Some(ignore) = question.choices().last() {
            attempt(&shop(), kind, text, std::slice::from_ref(&ignore.answer)).unwrap().noted("as you asked");
        }
    }
    let back = answered(
        &shop(),
        Kind::Leave,
        "Name,From,Paluu\nAna,4 Jan,6 Jan",
        "column C: this column, \"Paluu\", looks like dates",
        "back at work",
    );
    assert_eq!(back.absences(), "Ana 4 leave, Ana 5 leave");
}

#[test]
fn pointing_reads_what_no_guess_does() {
    let swapped = "Wer,Vertretung,Bis,Von\nAna,Chloé,5.1.2027,4.1.2027";
    let leave = pointed(&shop(), Kind::Leave, swapped, "--column=B=names --column=Von=start --column=C=end");
    assert_eq!(leave.absences(), "Chloé 4 leave, Chloé 5 leave");
    let two_rows = "Printed,1 Dec,2 Dec,3 Dec\nFor,4 Jan,5 Jan\nAna,E,L\nAsk Sam,??,";
    assert_eq!(shifts(&pointed(&shop(), Kind::Rota, two_rows, "--row=2=dates --row=4=ignore")), "Ana 4 E, Ana 5 L");
    let staff = pointed(&shop(), Kind::Staff, "Nr,Wer,Lohn\n1,Eve,12\n2,Finn,13", "--column=B=names --column=C=wage");
    assert_eq!(staff.changes, ["Eve joins: 12 an hour", "Finn joins: 13 an hour"]);
    let needs = pointed(&shop(), Kind::Demand, "Schicht,Leute\nE,2", "--column=A=shift --column=B=count");
    assert_eq!(needs.changes, ["Shift E, every day: 2"]);
    assert_eq!(pointed(&shop(), Kind::Leave, "Name,Date\nAna,soon", "--cell=B2=2027-01-05").absences(), "Ana 5 leave");
    let nowhere = attempt(&shop(), Kind::Leave, swapped, &given("--column=Z=end")).unwrap_err();
    assert!(nowhere.to_string().starts_with("column Z is empty"), "{nowhere}");
}

#[test]
fn next_months_sheet_needs_no_answers_though_its_columns_have_moved() {
    let first = pointed(
        &shop(),
        Kind::Leave,
        "Name,From,Paluu,Konto\nAnna,4 Jan,5 Jan,7",
        "--column=C=return --column=D=ignore --name=Anna=Ana",
    );
    let saved: Scenario = ron::parse(&ron::write(&first.scenario, "").unwrap()).unwrap();
    let next = "Konto,Name,Paluu,From\n3,Anna,9 Jan,8 Jan";
    assert_eq!(
        imported(&saved, Kind::Leave, next).noted("As you said last time").absences(),
        "Ana 4 leave, Ana 8 leave"
    );
    assert_eq!(imported(&saved, Kind::Leave, "Name,From,To\nAna,6 Jan,6 Jan").absences(), "Ana 4 leave, Ana 6 leave");
    refused(&saved, Kind::Availability, next, "\"Anna\" is not on the staff");
    assert!(attempt(&saved, Kind::Leave, next, &[Answer::Forget]).is_err());
    assert_eq!(pointed(&saved, Kind::Leave, "Name,Date\nAna,4 Jan", "--forget").scenario.imports, Default::default());
}

#[test]
fn what_is_true_of_one_file_only_is_not_remembered() {
    let text = "Name,Date\nAna,4 Jan\nChloé,5 Jan\nOmar,soon";
    let once = pointed(&shop(), Kind::Leave, text, "--row=3=ignore --cell=B4=2027-01-06 --add-people");
    assert_eq!(once.scenario.imports, Default::default());
    // An order of dates answers its question, and does not overrule a file that has none.
    let year = shop_with("days: 7", "days: 120");
    let told = pointed(&year, Kind::Leave, "Name,Date\nAna,3/4/2027", "--dates=day-first").scenario;
    assert_eq!(imported(&told, Kind::Leave, "Name,Date\nAna,2/3/2027").changes, ["Ana: leave Tue 2 Mar"]);
    assert_eq!(imported(&told, Kind::Leave, "Name,Date\nAna,1/25/2027").changes, ["Ana: leave Mon 25 Jan"]);
}

#[test]
fn a_position_is_remembered_only_for_a_sheet_of_the_same_shape() {
    let told = pointed(&shop(), Kind::Leave, "Ana,4 Jan,5 Jan", "--column=C=return").scenario;
    assert_eq!(
        imported(&told, Kind::Leave, "Chloé,6 Jan,7 Jan\nAna,8 Jan,9 Jan").absences(),
        "Ana 4 leave, Ana 8 leave, Chloé 6 leave"
    );
    assert_eq!(imported(&told, Kind::Leave, "Chloé,6 Jan,7 Jan,Sick").changes, ["Chloé: sick Wed 6 Jan to Thu 7 Jan"]);
}
