//! What a workbook holds that plain text cannot.

use rust_xlsxwriter::{FilterCondition, Format, Workbook, Worksheet};
use std::io::{Cursor, Read, Write};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::files::fill;
use super::rota::shifts;
use super::*;
use crate::files::import::question::HiddenRows;

fn workbook(text: &str, change: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    fill(sheet, text);
    change(sheet);
    workbook.save_to_buffer().unwrap()
}

/// With something replaced in each of its parts, for what no writer will make.
fn rewritten(bytes: &[u8], from: &str, to: &str) -> Vec<u8> {
    let (mut old, mut new) =
        (ZipArchive::new(Cursor::new(bytes)).unwrap(), ZipWriter::new(Cursor::<Vec<u8>>::default()));
    for name in Vec::from_iter(old.file_names().map(|name| name.unwrap().to_string())) {
        let mut text = String::new();
        old.by_name(&name).unwrap().read_to_string(&mut text).unwrap();
        new.start_file(name, SimpleFileOptions::default()).unwrap();
        new.write_all(text.replace(from, to).as_bytes()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

fn read(kind: Kind, bytes: &[u8], answers: &[Answer]) -> Result<Imported, Refusal> {
    import(&shop(), &Source::from_bytes(bytes)?, kind, &Answers(answers.to_vec()))
}

fn merge(sheet: &mut Worksheet, (top, left): (u32, u16), (bottom, right): (u32, u16), text: &str) {
    sheet.merge_range(top, left, bottom, right, text, &Format::new()).unwrap();
}

#[test]
fn a_merged_cell_counts_for_each_that_it_covers_but_a_heading_does_not() {
    let grid = workbook("Name,4 Jan,5 Jan,6 Jan\n\nAna,,,E", |sheet| {
        merge(sheet, (1, 0), (1, 3), "Upstairs");
        merge(sheet, (2, 1), (2, 2), "Annual leave");
    });
    let rota = read(Kind::Rota, &grid, &[]).unwrap();
    assert_eq!((rota.absences().as_str(), shifts(&rota).as_str()), ("Ana 4 leave, Ana 5 leave", "Ana 6 E"));
    let list = workbook("Name,Date\n,4 Jan\n,6 Jan", |sheet| merge(sheet, (1, 0), (2, 0), "Ana"));
    assert_eq!(read(Kind::Leave, &list, &[]).unwrap().absences(), "Ana 4 leave, Ana 6 leave");
}

#[test]
fn an_ods_has_merged_cells_and_hidden_rows_too() {
    let cell = |text: &str, more: &str| {
        format!(r#"<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>"#)
    };
    let row = |more: &str, cells: &[String]| format!("<table:table-row {more}>{}</table:table-row>", cells.concat());
    let rows = [
        row("", &["Name", "4 Jan", "5 Jan"].map(|it| cell(it, ""))),
        row(
            "",
            &[cell("Ana", ""), cell("AL", r#"table:number-columns-spanned="2""#), "<table:covered-table-cell/>".into()],
        ),
        row(r#"table:visibility="collapse""#, &["Chloé", "AL"].map(|it| cell(it, ""))),
    ];
    let content = format!(
        r#"<office:spreadsheet><table:table table:name="Leave">{}</table:table></office:spreadsheet>"#,
        rows.concat()
    );
    let mut archive = ZipWriter::new(Cursor::<Vec<u8>>::default());
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", ""),
        ("content.xml", &content),
    ] {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    let leave = read(Kind::Leave, &archive.finish().unwrap().into_inner(), &[]).unwrap();
    assert_eq!(leave.noted("row 3, as it is hidden").absences(), "Ana 4 leave, Ana 5 leave");
}

#[test]
fn hidden_rows_are_left_out_unless_a_filter_hides_them() {
    let text = "Name,Date\nAna,4 Jan\nChloé,5 Jan";
    let hidden = workbook(text, |sheet| _ = sheet.set_row_hidden(2).unwrap());
    let shown = read(Kind::Leave, &hidden, &[]).unwrap();
    assert_eq!(shown.noted("row 3, as it is hidden: \"Chloé\"").absences(), "Ana 4 leave");
    assert_eq!(
        read(Kind::Leave, &hidden, &[shown.offers[0].answer.clone()]).unwrap().absences(),
        "Ana 4 leave, Chloé 5 leave"
    );
    let filtered = workbook(text, |sheet| {
        sheet.autofilter(0, 0, 2, 1).unwrap().filter_column(0, &FilterCondition::new().add_list_filter("Ana")).unwrap();
    });
    assert!(read(Kind::Leave, &filtered, &[]).unwrap_err().to_string().contains("a filter hides 1 of the rows"));
    assert_eq!(
        read(Kind::Leave, &filtered, &[Answer::HiddenRows(HiddenRows::Skip)]).unwrap().absences(),
        "Ana 4 leave"
    );
}

#[test]
fn a_formula_with_no_value_is_worked_or_asked_about_and_so_is_an_error() {
    let with = |formula: &str| {
        let bytes = workbook("Name,From,To\nAna", |sheet| {
            sheet.write_number_with_format(1, 1, 46391, &Format::new().set_num_format("d/m/yy")).unwrap();
            sheet.write_formula(1, 2, formula).unwrap();
        });
        read(Kind::Leave, &rewritten(&bytes, "</f><v>0</v>", "</f><v/>"), &[])
    };
    assert_eq!(with("=B2+1").unwrap().absences(), "Ana 4 leave, Ana 5 leave");
    assert!(
        with("=WORKDAY(B2,1)")
            .unwrap_err()
            .to_string()
            .starts_with("row 2, column C: this formula was saved with no value")
    );
    let error = "Name,Date,Type\nAna,4 Jan,#REF!";
    assert_eq!(
        answered(&shop(), Kind::Leave, error, "column C: this cell shows the error #REF!", "as empty").absences(),
        "Ana 4 leave"
    );
}

#[test]
fn bare_date_numbers_follow_the_workbooks_first_year() {
    let bytes = workbook("Name,From\nAna", |sheet| _ = sheet.write_number(1, 1, 46391 - 1462).unwrap());
    let from_1904 = rewritten(&bytes, "<workbookPr ", r#"<workbookPr date1904="1" "#);
    assert_eq!(read(Kind::Leave, &from_1904, &[]).unwrap().absences(), "Ana 4 leave");
}

#[test]
fn a_night_may_end_past_24_hours() {
    let bytes = workbook("Name,Date,Start,End\nAna,4 Jan,20:00", |sheet| {
        sheet.write_number_with_format(1, 3, 31.0 / 24.0, &Format::new().set_num_format("[h]:mm")).unwrap();
    });
    assert_eq!(shifts(&read(Kind::Rota, &bytes, &[]).unwrap()), "Ana 4 N");
}

#[test]
fn a_read_me_is_no_table_and_every_months_sheet_can_come_in_at_once() {
    let mut book = Workbook::new();
    fill(book.add_worksheet().set_name("Read me").unwrap(), "Name,What it is\nHours,A week's hours");
    fill(book.add_worksheet().set_name("Scraps").unwrap(), "Ask Sam");
    fill(book.add_worksheet().set_name("Team").unwrap(), "Name,Wage\nEve,12");
    assert_eq!(read(Kind::Staff, &book.save_to_buffer().unwrap(), &[]).unwrap().changes, ["Eve joins: 12 an hour"]);
    fill(book.add_worksheet().set_name("First").unwrap(), "Name,Date\nAna,4 Jan");
    fill(book.add_worksheet().set_name("Second").unwrap(), "Name,Date\nAna,6 Jan");
    let all = read(Kind::Leave, &book.save_to_buffer().unwrap(), &[Answer::Sheet("*".into())]).unwrap();
    assert_eq!(all.absences(), "Ana 4 leave, Ana 6 leave");
}
