//! The rota as plain cells: people down, dates across.

use csv::{QuoteStyle, Terminator, Writer, WriterBuilder};

use super::{
    Plans,
    rota::{Rota, decimal_hours},
};
use crate::files::{BadFile, display::printable, import::NEEDS_APOSTROPHE};

/// Without it, Excel reads the file in the computer's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

fn as_text(cell: &str) -> String {
    let cell: String = printable(cell).trim().to_owned();
    if cell.starts_with(NEEDS_APOSTROPHE) { format!("'{cell}") } else { cell }
}

fn rota_rows(rota: &Rota) -> Vec<Vec<String>> {
    let days = || 0..rota.model.days();
    let dates = days().map(|day| rota.date(day).to_string());
    let mut rows: Vec<Vec<String>> =
        vec![["Name".to_owned()].into_iter().chain(dates).chain(["Hours".to_owned()]).collect()];
    for (person, worker) in rota.model.people.iter().enumerate() {
        let hours: String = decimal_hours(rota.score.totals[person].worked).to_string();
        rows.push(
            [worker.name.to_string()]
                .into_iter()
                .chain(days().map(|day| rota.code(person, day)))
                .chain([hours])
                .collect(),
        );
    }
    rows
}

/// The rota, or the months where there is none. Every cell is quoted, so that it stays one cell in a
/// spreadsheet that splits at semicolons.
pub fn write(plans: &Plans) -> Result<Vec<u8>, BadFile> {
    let mut writer: Writer<Vec<u8>> = WriterBuilder::new()
        .quote_style(QuoteStyle::Always)
        .terminator(Terminator::CRLF)
        .from_writer(BYTE_ORDER_MARK.into());
    let failed = |fault: String| BadFile::new(format!("the table could not be made: {fault}"), "export it as xlsx");
    for row in plans.rota.as_ref().map_or_else(|| plans.month_rows(), rota_rows) {
        writer.write_record(row.iter().map(|cell| as_text(cell))).map_err(|fault| failed(fault.to_string()))?;
    }
    writer.into_inner().map_err(|fault| failed(fault.to_string()))
}
