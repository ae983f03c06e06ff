//! No cell is passed over in silence.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::files::import::text::sort::Sort;

const SAMPLES: [(Kind, &str); 20] = [
    (
        Kind::Leave,
        "Leave 2027\nID,Name,From,To,Days,Type,Status\n7,Ana,4 Jan,6 Jan,3,Holiday,Approved\n9,Chloé,7 Jan,7 Jan,1,Sick,Pending\n4,Mal,5 Jan,5 Jan,1,Study,Refused",
    ),
    (Kind::Leave, "Name,Start date,Return date,Notes\nAna,5 Jan,8 Jan,Skiing\nChloé,4 Jan,6 Jan,Wedding"),
    (Kind::Leave, "Name,Date,Days\nAna,4 Jan,2\nChloé,6 Jan,3"),
    (Kind::Leave, "January 2027\nName,4,5,6,Total\nAna,AL,,sick,2\nChloé,,x,,1"),
    (Kind::Availability, "Name,Role,Mon,Tue\nAna,Till,yes,no\nChloé,Floor,no,09:00-12:00"),
    (Kind::Availability, "Name,Mon,,Tue,\n,From,To,From,To\nAna,08:00,16:00,10:00,18:00"),
    (Kind::Availability, "Name,Date,From,To\nAna,5 Jan,09:00,12:00\nChloé,6 Jan,14:00,17:00"),
    (Kind::Rota, "Week of 4 January\nName,Mon,Tue,Hours\nAna,E,L,16\nChloé,AL,N,11\nTotal,1,2,27"),
    (Kind::Rota, "Name,Date,Day,Start,End\nAna,4 Jan,Mon,06:00,14:00\nChloé,5 Jan,Tue,14:00,22:00"),
    (Kind::Rota, "Shift,4 Jan,5 Jan\nEarly,Ana,Chloé\nLate,Chloé,Ana"),
    (
        Kind::Staff,
        "Name,Hours,Wage,Start date,Keys,Phone\nEve,30,12,13 Jan 2027,yes,0601\nFinn,20,14,20 Jan 2027,yes,0602",
    ),
    (Kind::Demand, "Shift,Mon,Tue,Total\nEarly,2,3,5\nLate,4,2,6"),
    (Kind::Demand, "Day,From,To,Required\nMon,10:00,12:00,2\nTue,15:00,18:00,3"),
    (Kind::Requests, "Name,Date,Request,Priority\nAna,5 Jan,Day off,High\nChloé,6 Jan,Early,Low"),
    (Kind::Actuals, "Name,Date,In,Out,Break\nAna,4 Jan,06:00,14:00,30\nChloé,5 Jan,14:00,22:00,20"),
    (Kind::Leave, "Leave 2027\nName,Jan,Feb,Total\nAna,4-9,10-15,12\nChloé,7,1 (sick),2"),
    (Kind::Rota, "Name,Day 1,Day 2\nAna,E,L\nChloé,AL,N"),
    (Kind::Demand, "Shift,Mon,Tue\nEarly,2-5,3\nLate,4,1-4"),
    (Kind::Leave, "Name,Last working day,First day back,Team\nAna,4 Jan,9 Jan,Training"),
    (Kind::Months, "Month,Min,Max\nFeb 2027,3,15\nMar 2027,4,16"),
];

/// Something else of the same sort, or a word that means nothing.
fn other_than(cell: &str, random: &mut Xoshiro256PlusPlus) -> String {
    let among = |random: &mut Xoshiro256PlusPlus, texts: &[&str]| {
        let others: Vec<&&str> = texts.iter().filter(|text| **text != cell).collect();
        others[random.random_range(0..others.len())].to_string()
    };
    let (digits, rest) = cell.split_at(cell.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(cell.len()));
    let more = random.random_range(1..3);
    match (random.random_bool(0.25), digits.parse::<u32>(), Sort::of(cell)) {
        (true, ..) => "qwerty".to_owned(),
        (_, Ok(number), _) => format!("{:0width$}{rest}", number + more, width = digits.len()),
        (.., Sort::Weekdays) => among(random, &["Mon", "Tue", "Wed", "Sat"]),
        (.., Sort::Status) if cell.len() > 3 => among(random, &["Approved", "Pending", "Refused"]),
        (.., Sort::Status) => among(random, &["yes", "no"]),
        _ if ["Ana", "Chloé", "Mal"].contains(&cell) => among(random, &["Ana", "Chloé", "Doris Day"]),
        _ if cell.len() == 1 || cell.is_empty() => among(random, &["E", "L", "study"]),
        _ => among(random, &["unpaid", "Zed", "17"]),
    }
}

fn outcome(kind: Kind, rows: &[Vec<String>]) -> Result<(Scenario, Vec<String>), String> {
    let plan = shop_with(r#"(name: "Doris Day")"#, r#"(name: "Doris Day"), (name: "Mal")"#);
    let text = rows.iter().map(|row| row.join(",")).collect::<Vec<_>>().join("\n");
    attempt(&plan, kind, &text, &[]).map(|it| (it.scenario, it.notes)).map_err(|refusal| refusal.to_string())
}

#[test]
fn changing_any_one_cell_changes_the_result_a_note_or_a_question() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(17);
    let mut unnoticed = Vec::new();
    for (kind, text) in SAMPLES {
        let rows: Vec<Vec<String>> = text.lines().map(|line| line.split(',').map(str::to_owned).collect()).collect();
        let before = outcome(kind, &rows);
        assert!(before.is_ok(), "{text}: {before:?}");
        let cells = rows.iter().enumerate().flat_map(|(row, cells)| (0..cells.len()).map(move |column| (row, column)));
        for (row, column) in cells.filter(|&(row, column)| !rows[row][column].is_empty()).flat_map(|cell| [cell; 4]) {
            let mut changed = rows.clone();
            changed[row][column] = other_than(&rows[row][column], &mut random);
            if outcome(kind, &changed) == before {
                unnoticed.push(format!("{} for {} in {text:?}", changed[row][column], rows[row][column]));
            }
        }
    }
    unnoticed.dedup();
    assert!(unnoticed.is_empty(), "{}", unnoticed.join("\n"));
}

#[test]
fn each_cell_is_used_as_something_or_is_quoted_in_a_note() {
    for (kind, text) in SAMPLES {
        let after = imported(&shop_with("Doris Day", "Mal"), kind, text);
        let (account, notes) = (after.account.unwrap(), after.notes.join("\n"));
        for (_, cell) in account.table().rows().flat_map(|row| account.table().filled(row)) {
            let is_used = account.use_of(cell.place).is_some_and(|what| what != Use::LeftOut);
            assert!(is_used || notes.contains(&quoted(cell.text)), "{} in {text}", cell.place);
        }
    }
    let account =
        imported(&shop(), Kind::Leave, "Name,From,Type,Status,Why\nAna,4 Jan,Sick,Approved,Flu").account.unwrap();
    let uses = Vec::from_iter(account.table().filled(1).map(|(_, cell)| account.use_of(cell.place)));
    assert_eq!(uses, [Some(Use::Name), Some(Use::Start), Some(Use::Entry), Some(Use::Status), None]);
}
