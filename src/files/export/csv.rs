//! The rota as plain cells, people down and dates across; and a table of figures.

use csv::{QuoteStyle, Terminator, Writer, WriterBuilder};

use super::Plans;
use super::cells::OPEN_SHIFTS;
use super::figures::{Figure, Row, Table};
use super::rota::{Line, Rota, decimal_hours};
use crate::files::{BadFile, display::printable, import::NEEDS_APOSTROPHE};

/// Without it, Excel reads the file in the computer's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

fn as_text(cell: &str) -> String {
    let cell: String = printable(cell).trim().to_owned();
    if cell.starts_with(NEEDS_APOSTROPHE) { format!("'{cell}") } else { cell }
}

fn rota_rows(rota: &Rota) -> Vec<Vec<String>> {
    let row = |label: String, cell: &dyn Fn(usize) -> String, last: String| -> Vec<String> {
        [label].into_iter().chain((0..rota.model.days()).map(cell)).chain([last]).collect()
    };
    let hours = |people: &[usize]| decimal_hours(rota.worked(people)).to_string();
    let mut rows = vec![row("Name".to_owned(), &|day| rota.date(day).to_string(), "Hours".to_owned())];
    rows.extend(rota.lines().into_iter().map(|line| match line {
        Line::Team(team) => {
            row(rota.label(line), &|day| rota.at_work(&team.people, day).to_string(), hours(&team.people))
        }
        Line::Person(person) => row(rota.label(line), &|day| rota.code(person, day), hours(&[person])),
    }));
    rows.extend(
        (!rota.open.is_empty()).then(|| row(OPEN_SHIFTS.to_owned(), &|day| rota.open_code(day), String::new())),
    );
    rows.extend(rota.marks.notes().map(|note| row(format!("Note. {note}"), &|_| String::new(), String::new())));
    rows
}

/// The rota, or the months where there is none.
pub fn write(plans: &Plans) -> Result<Vec<u8>, BadFile> {
    let rows = plans.rota.as_ref().map_or_else(|| plans.month_rows(), rota_rows);
    quoted(rows.iter().map(|row| row.iter().map(|cell| as_text(cell)).collect()))
}

/// A figure stays a number, even one below zero.
pub fn write_table(table: &Table) -> Result<Vec<u8>, BadFile> {
    let cell = |figure: &Figure| match (figure, figure.number()) {
        (Figure::Text(text), _) => as_text(text),
        (Figure::Pay(_), Some(amount)) => format!("{amount:.2}"),
        (_, number) => number.map(|number| number.to_string()).unwrap_or_default(),
    };
    let headings = [table.title].into_iter().chain(table.headings.iter().map(String::as_str)).map(as_text).collect();
    let row = |row: &Row| [as_text(&row.name)].into_iter().chain(row.figures.iter().map(cell)).collect();
    quoted([headings].into_iter().chain(table.rows.iter().map(row)))
}

/// Every cell is quoted, so that it stays one cell in a spreadsheet that splits at semicolons.
fn quoted(rows: impl Iterator<Item = Vec<String>>) -> Result<Vec<u8>, BadFile> {
    let mut writer: Writer<Vec<u8>> = WriterBuilder::new()
        .quote_style(QuoteStyle::Always)
        .terminator(Terminator::CRLF)
        .from_writer(BYTE_ORDER_MARK.into());
    let failed = |fault: String| BadFile::new(format!("the table could not be made: {fault}"), "export it as xlsx");
    for row in rows {
        writer.write_record(row).map_err(|fault| failed(fault.to_string()))?;
    }
    writer.into_inner().map_err(|fault| failed(fault.to_string()))
}
