//! Encodings, workbooks, limits, and files that are damaged.

use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};
use std::io::{Cursor, Write};
use zip::{ZipWriter, write::SimpleFileOptions};

use super::*;
use crate::values::written::{date, time};

const XLS: &[u8] = include_bytes!("../../../../tests/files/absences.xls");
const ODS: &[u8] = include_bytes!("../../../../tests/files/absences.ods");
const ROWS: &str =
    "Name,From,To,Start time,End time\nChloé,5 Jan 2027,6 Jan 2027,,\nAna,7 Jan 2027,7 Jan 2027,9:00,12:30\n";
const AWAY: &str = "Ana 7 09:00-12:30, Chloé 5, Chloé 6";

fn from_bytes(bytes: &[u8], answers: &[Answer]) -> Result<Imported, Refusal> {
    import(&shop(), &Source::from_bytes(bytes)?, Kind::Availability, &Answers(answers.to_vec()))
}

pub fn fill(sheet: &mut Worksheet, text: &str) {
    for (line, row) in text.lines().zip(0..) {
        line.split(',').zip(0..).for_each(|(cell, column)| _ = sheet.write_string(row, column, cell).unwrap());
    }
}

pub fn zipped(name: &str, content: &str) -> Vec<u8> {
    let mut archive: ZipWriter<Cursor<Vec<u8>>> = ZipWriter::new(Cursor::default());
    archive.start_file(name, SimpleFileOptions::default()).unwrap();
    archive.write_all(content.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn every_format_and_encoding_gives_the_same_result() {
    let mut workbook: Workbook = Workbook::new();
    let sheet: &mut Worksheet = workbook.add_worksheet();
    fill(sheet, ROWS);
    sheet
        .write_datetime_with_format(
            1,
            1,
            ExcelDateTime::from_ymd(2027, 1, 5).unwrap(),
            &Format::new().set_num_format("m/d/yy"),
        )
        .unwrap();
    sheet.write_number_with_format(2, 4, 12.5 / 24.0, &Format::new().set_num_format("h:mm")).unwrap();
    let files: [Vec<u8>; 8] = [
        format!("\u{feff}{ROWS}").into_bytes(),
        format!("\u{feff}{ROWS}").replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&ROWS.replace(',', ";").replace('\n', "\r\n")).0.into_owned(),
        encoding_rs::MACINTOSH.encode(&ROWS.replace('\n', "\r")).0.into_owned(),
        ROWS.replace(',', " , ").into_bytes(),
        workbook.save_to_buffer().unwrap(),
        XLS.to_vec(),
        ODS.to_vec(),
    ];
    for (index, bytes) in files.iter().enumerate() {
        assert_eq!(from_bytes(bytes, &[]).unwrap().absences(), AWAY, "file {index}");
    }
}

#[test]
fn letters_in_doubt_are_asked_about_and_new_accented_names_are_noted() {
    let staff = |bytes: &[u8], answers: Vec<Answer>| {
        import(&shop(), &Source::from_bytes(bytes)?, Kind::Staff, &Answers(answers))
    };
    let chinese: &[u8] = b"Name\n\xd5\xc5\xc8\xfd\n";
    let question: Refusal = staff(chinese, Vec::new()).unwrap_err();
    let choice: &Alternative = question.choices().iter().find(|choice| choice.label == "张三").unwrap();
    let settled: Imported = staff(chinese, vec![choice.answer.clone()]).unwrap();
    assert_eq!((settled.roster().staff[3].name.as_str(), settled.notes.len()), ("张三", 0));
    // Dvořák, whose bytes are also a sound Western name.
    staff(b"Name\nDvo\xf8\xe1k\n", Vec::new()).unwrap().noted("Accents were read as in \"Dvoøák\"");
}

#[test]
fn the_sheet_is_found_or_asked_for() {
    let mut workbook: Workbook = Workbook::new();
    fill(workbook.add_worksheet().set_name("Codes").unwrap(), "Z,off");
    fill(workbook.add_worksheet().set_name("Week 1").unwrap(), "Name,Mon,Tue\nAna,Z,");
    assert_eq!(
        from_bytes(&workbook.save_to_buffer().unwrap(), &[]).unwrap().noted("Sheet \"Codes\"").absences(),
        "Ana 4"
    );
    fill(workbook.add_worksheet().set_name("Later").unwrap(), ROWS);
    let bytes: Vec<u8> = workbook.save_to_buffer().unwrap();
    let choices: Vec<Alternative> = from_bytes(&bytes, &[]).unwrap_err().choices().to_vec();
    assert_eq!(
        choices.iter().map(|choice| choice.label.as_str()).collect::<Vec<&str>>(),
        ["Week 1", "Later", "All of them"]
    );
    assert_eq!(from_bytes(&bytes, &[choices[1].answer.clone()]).unwrap().absences(), AWAY);
}

#[test]
fn a_far_off_cell_is_reported_and_takes_no_room() {
    let mut workbook: Workbook = Workbook::new();
    let sheet: &mut Worksheet = workbook.add_worksheet();
    fill(sheet, ROWS);
    sheet.write_string(1_048_575, 16_383, "oops").unwrap();
    assert_eq!(
        from_bytes(&workbook.save_to_buffer().unwrap(), &[]).unwrap().noted("Row 1048576 was not used").absences(),
        AWAY
    );
}

#[test]
fn a_file_past_a_limit_is_refused_by_its_name() {
    let diagonal: String = (0..2001).map(|row| format!("{}x\n", ",".repeat(row))).collect();
    let repeated: &str = r#"<table:table><table:table-row table:number-rows-repeated="1000000">
        <table:table-cell table:number-columns-repeated="99" office:value="1"/></table:table-row></table:table>"#;
    // The size that a part unpacks to stands 24 bytes into its entry in the directory.
    let mut swelling: Vec<u8> = zipped("xl/sharedStrings.xml", "");
    let entry: usize = swelling.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    swelling[entry + 24..entry + 28].copy_from_slice(&1_000_000_000_u32.to_le_bytes());
    for (bytes, limit) in [
        (diagonal.into_bytes(), "4,000,000 cells"),
        (zipped("content.xml", repeated), "4,000,000 cells"),
        (swelling, "200 MB"),
        (",".repeat(1_000_001).into_bytes(), "1 MB"),
        ("x".repeat(4001).into_bytes(), "4,000 bytes"),
    ] {
        assert!(Source::from_bytes(&bytes).unwrap_err().to_string().contains(limit), "{limit}");
    }
}

const PIECES: [&str; 44] = [
    "Name",
    "Ana",
    "Chloé",
    "From",
    "To",
    "Date",
    "Shift",
    "Time",
    "Min",
    "Max",
    "Calls",
    "Month",
    "Hours",
    "Total",
    "Mon",
    "mar 5",
    "1/4",
    "2027-01-05",
    "31/12/9999",
    "2027-01-05 23:59",
    "Feb",
    "E",
    "C 9-6; break 1-2",
    "C; break 5-4;;",
    "9-5",
    "24:00",
    "0h-0h",
    "9-12/11-10",
    "9:00",
    "9:30",
    "X",
    "yes",
    "no",
    "AL",
    "X = é",
    "0",
    "1",
    "2",
    "1,234",
    "99999999999",
    "\"",
    "-",
    "",
    "",
];

fn table() -> impl Strategy<Value = String> {
    let rows = prop::collection::vec(prop::collection::vec(select(&PIECES[..]), 1..5), 1..5);
    let headings = select(
        &[
            "",
            "Name\tFrom\tTo\n",
            "Name\tMon\tTue\nAna\t",
            "Time\tCalls\tMin\n",
            "Month\tMin\n",
            "Name\tHours\tDays off\n",
        ][..],
    );
    (headings, rows).prop_map(|(headings, rows)| {
        headings.to_owned() + &rows.iter().map(|row| row.join("\t") + "\n").collect::<String>()
    })
}

fn damage(whole: &[u8], changes: &[(Index, u8)]) -> Vec<u8> {
    let mut bytes: Vec<u8> = whole.to_vec();
    changes.iter().for_each(|(at, byte)| bytes[at.index(whole.len())] = *byte);
    bytes
}

/// Takes each question's choice at `pick`. An answer must settle its question.
fn follow(source: &Source, kind: Kind, pick: Index) {
    let mut answers: Answers = Answers::default();
    loop {
        match import(&shop(), source, kind, &answers) {
            Ok(imported) => return imported.scenario.validate().unwrap(),
            Err(refusal) if refusal.choices().is_empty() => {
                return assert!(refusal.to_string().contains(';'), "{refusal}");
            }
            Err(refusal) => {
                let answer: Answer = pick.get(refusal.choices()).answer.clone();
                assert!(!answers.0.contains(&answer), "{refusal} again after {answer:?}");
                answers.0.push(answer);
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_table_is_imported_or_explained(text in table(), pick: Index) {
        if let Ok(source) = Source::from_text(&text) {
            Kind::value_variants().iter().for_each(|&kind| follow(&source, kind, pick));
        }
    }

    #[test]
    fn any_cell_is_read_or_passed_over(text in "[0-9]{0,5}[-:/. hapmT,é–]{0,3}[0-9]{0,4}[-:/. hapm]{0,2}[0-9]{0,4}\\PC{0,2}") {
        for reading in time::ranges(&text) {
            prop_assert_eq!(time::ranges(&time::describe(&reading)).remove(0).len(), reading.len());
        }
        let is_date: bool = date::parse(&text).is_some();
        prop_assert!(!is_date || date::parse_with_time(&text).is_some());
        prop_assert!(Decimal::Comma.read(&text).is_none_or(|number| number.parse::<f64>().is_ok()));
    }

    #[test]
    fn a_damaged_file_is_imported_or_explained(file in 0..3_usize, changes in prop::collection::vec(any::<(Index, u8)>(), 1..4), pick: Index) {
        let event: String = calendar::calendar(&["SUMMARY:Ana|DTSTART:20270104T080000Z|DURATION:PT9H|RRULE:FREQ=WEEKLY;COUNT=9;BYDAY=MO"]);
        if let Ok(source) = Source::from_bytes(&damage([XLS, ODS, event.as_bytes()][file], &changes)) {
            follow(&source, Kind::Leave, pick);
        }
    }
}
