//! xlsx, xls and ods. Typed cells become the text that reads back as the same value.

use calamine::{Data, Dimensions, ExcelDateTime, Ods, Range, Reader, SheetVisible, Xls, XlsOptions, Xlsx};
use jiff::{SignedDuration, Span, civil::Date};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::{FxHashMap, FxHashSet};
use std::io::{self, BufReader, Cursor, Read};
use std::panic::{self, UnwindSafe};
use std::{cell::Cell, sync::Once};
use zip::ZipArchive;

use super::Unreadable;
use super::hidden::{self, Outline};
use super::{Builder, MOST_CELLS, NO_VALUE, Region, Sheet, too_many_cells};
use crate::files::import::{place::cell_of, text::words::Term};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const MOST_UNPACKED: u64 = 200_000_000;
const ODS_CONTENT: &str = "content.xml";
/// The years 2004 to 2063, as a workbook that counts days from 1904 stores them.
const SERIALS_FROM_1904: std::ops::Range<f64> = 36_525.0..58_440.0;
const DAYS_BEFORE_1904: f64 = 1462.0;

type Source<'a> = Cursor<&'a [u8]>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

fn damaged(fault: impl std::fmt::Display) -> Unreadable {
    Unreadable::new(
        format!("the workbook cannot be read ({fault})"),
        "open it in your spreadsheet and save it again as xlsx or CSV, with no password",
    )
}

pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Unreadable> {
    // calamine indexes into records that a damaged file may have cut short.
    catch_quietly(|| read_by_format(bytes)).unwrap_or_else(|| Err(damaged("it is damaged")))
}

/// `None` if `work` panics, of which nothing is printed. Panics elsewhere are reported as before.
pub fn catch_quietly<T>(work: impl FnOnce() -> T + UnwindSafe) -> Option<T> {
    static HOOK: Once = Once::new();
    thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                report(panic);
            }
        }));
    });
    IS_QUIET.set(true);
    let result: Option<T> = panic::catch_unwind(work).ok();
    IS_QUIET.set(false);
    result
}

fn read_by_format(bytes: &[u8]) -> Result<Vec<Sheet>, Unreadable> {
    let source: Source = Cursor::new(bytes);
    if bytes.starts_with(COMPOUND_FILE) {
        let mut options: XlsOptions = XlsOptions::default();
        options.max_cells = MOST_CELLS;
        return match Xls::new_with_options(source, options) {
            Err(calamine::XlsError::CellLimitExceeded { .. }) => Err(too_many_cells()),
            workbook => {
                let workbook = workbook.map_err(damaged)?;
                let merged = |index| regions(workbook.merge_cells_by_sheet_id(index).unwrap_or_default());
                let sheets = 0..workbook.sheets_metadata().len();
                let outlines = sheets.map(|index| Outline { merged: merged(index), ..Outline::default() }).collect();
                let is_from_1904 = workbook.has_1904_epoch();
                read_whole_sheets(workbook, outlines, is_from_1904)
            }
        };
    }
    let mut archive: ZipArchive<Source> = ZipArchive::new(source.clone()).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    if archive.index_for_name(ODS_CONTENT).is_some() {
        check_ods_extent(archive.by_name(ODS_CONTENT).map_err(damaged)?)?;
        let outlines = hidden::of_ods(archive.by_name(ODS_CONTENT).ok());
        return read_whole_sheets(Ods::new(source).map_err(damaged)?, outlines, false);
    }
    read_xlsx(Xlsx::new(source).map_err(damaged)?, hidden::of_xlsx(&mut archive))
}

fn regions(merged: Vec<Dimensions>) -> Vec<Region> {
    merged.into_iter().map(|region| [region.start, region.end]).collect()
}

/// The sizes that an archive declares may be false, so they are checked by unpacking to nowhere.
fn check_unpacked_size(archive: &mut ZipArchive<Source>) -> Result<(), Unreadable> {
    let too_large = || {
        Unreadable::new(
            "the workbook unpacks to more than the limit of 200 MB",
            "copy the sheet that you need to a new file",
        )
    };
    let mut room: u64 = MOST_UNPACKED;
    for index in 0..archive.len() {
        let part: zip::read::ZipFile<Source> = archive.by_index(index).map_err(damaged)?;
        if part.size() > room {
            return Err(too_large());
        }
        let size: u64 = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn repeats(element: &BytesStart, attribute: &str) -> usize {
    element.try_get_attribute(attribute).ok().flatten().and_then(|found| found.value.parse().ok()).unwrap_or(1)
}

/// An ods says "this cell, a million times" in a few bytes, and calamine would lay them all out.
fn check_ods_extent(content: impl Read) -> Result<(), Unreadable> {
    let mut reader: quick_xml::Reader<BufReader<_>> = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer: Vec<u8> = Vec::new();
    let (mut row, mut column, mut copies): (usize, usize, usize) = (0, 0, 1);
    let (mut height, mut width, mut earlier_sheets, mut text): (usize, usize, usize, usize) = (0, 0, 0, 0);
    let mut row_copies: usize = 1;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(element) => match element.name().0 {
                "table:table" => (earlier_sheets, row, height, width) = (earlier_sheets + height * width, 0, 0, 0),
                "table:table-row" => {
                    row_copies = repeats(&element, "table:number-rows-repeated");
                    (row, column) = (row.saturating_add(row_copies), 0);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let across: usize = repeats(&element, "table:number-columns-repeated");
                    (column, copies) = (column.saturating_add(across), across.saturating_mul(row_copies));
                    let attributes: &str = element.attributes_raw();
                    if attributes.contains("value") || attributes.contains("formula") {
                        (height, width) = (row, width.max(column));
                        text = text.saturating_add(attributes.len().saturating_mul(copies) / 4);
                    }
                }
                "text:s" => text = text.saturating_add(repeats(&element, "text:c").saturating_mul(copies)),
                _ => {}
            },
            Event::Text(words) => text = text.saturating_add(words.trim().len().saturating_mul(copies)),
            _ => {}
        }
        if height.saturating_mul(width).saturating_add(earlier_sheets) > MOST_CELLS || text as u64 > MOST_UNPACKED {
            return Err(too_many_cells());
        }
    }
}

/// Turns one sheet's values into text.
#[derive(Default)]
struct Values {
    is_from_1904: bool,
    /// The columns whose headings say that their numbers are no dates.
    figures: FxHashSet<u32>,
    dates: FxHashMap<(u32, u32), Date>,
}

impl Values {
    fn text(&mut self, place: (u32, u32), value: &Data) -> String {
        let text = match *value {
            // A date that has lost its format is read later as days from 1900.
            Data::Float(days)
                if self.is_from_1904 && SERIALS_FROM_1904.contains(&days) && !self.figures.contains(&place.1) =>
            {
                number_text(days + DAYS_BEFORE_1904)
            }
            _ => text_of(value),
        };
        let is_of_figures = [Term::Reference, Term::Calls, Term::Unrelated, Term::Tally];
        match value {
            Data::String(_) if self.is_from_1904 && is_of_figures.iter().any(|term| term.is_among(&text)) => {
                self.figures.insert(place.1);
            }
            Data::DateTime(_) => {
                self.dates.extend(text.parse().ok().filter(|_| !text.contains(':')).map(|it| (place, it)))
            }
            _ => {}
        }
        text
    }

    /// A program that writes a workbook often leaves its formulas unworked. `B2+4`, on a date, is worked here.
    fn worked(&mut self, place: (u32, u32), formula: &str) -> Option<String> {
        let formula = formula.replace([' ', '$'], "");
        let (cell, days) = formula.split_at(formula.find(['+', '-']).unwrap_or(formula.len()));
        let days: i32 = if days.is_empty() { 0 } else { days.parse().ok()? };
        let date = self.dates.get(&cell_of(cell)?)?.checked_add(Span::new().try_days(days).ok()?).ok()?;
        self.dates.insert(place, date);
        Some(date.to_string())
    }
}

fn end_sheet(builder: &mut Builder, about: &calamine::Sheet, outline: Outline) -> Result<(), Unreadable> {
    let sheet = &mut builder.sheet;
    (sheet.merged, sheet.hidden_rows, sheet.is_filtered) = (outline.merged, outline.hidden_rows, outline.is_filtered);
    sheet.is_hidden = about.visible != SheetVisible::Visible;
    builder.end_sheet(&about.name)
}

fn read_whole_sheets<'a, W>(
    mut workbook: W,
    outlines: Vec<Outline>,
    is_from_1904: bool,
) -> Result<Vec<Sheet>, Unreadable>
where
    W: Reader<Source<'a>, Error: std::fmt::Display>,
{
    let (mut builder, mut outlines) = (Builder::default(), outlines.into_iter());
    for about in workbook.sheets_metadata().to_vec() {
        let range: Range<Data> = workbook.worksheet_range(&about.name).map_err(damaged)?;
        let (top, left): (u32, u32) = range.start().unwrap_or_default();
        let mut values = Values { is_from_1904, ..Values::default() };
        for (row, column, value) in range.used_cells() {
            let place = (top + row as u32, left + column as u32);
            builder.add(place.0, place.1, &values.text(place, value))?;
        }
        end_sheet(&mut builder, &about, outlines.next().unwrap_or_default())?;
    }
    Ok(builder.sheets)
}

/// Cell by cell, as calamine's own ranges take room for every empty cell up to the farthest.
fn read_xlsx(mut workbook: Xlsx<Source>, outlines: Vec<Outline>) -> Result<Vec<Sheet>, Unreadable> {
    let (mut builder, mut outlines) = (Builder::default(), outlines.into_iter());
    for about in workbook.sheets_metadata().to_vec() {
        let outline = outlines.next().unwrap_or_default();
        if about.typ != calamine::SheetType::WorkSheet {
            continue;
        }
        let merged = regions(workbook.merge_cells_by_sheet_name(&about.name).map_err(damaged)?);
        let mut values = Values { is_from_1904: workbook.has_1904_epoch(), ..Values::default() };
        let mut cells = workbook.worksheet_cells_reader(&about.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            let text = match (Data::from(cell.value), cell.formula) {
                (Data::Empty, Some(formula)) => values.worked(cell.pos, &formula).unwrap_or(NO_VALUE.to_owned()),
                (value, _) => values.text(cell.pos, &value),
            };
            builder.add(cell.pos.0, cell.pos.1, &text)?;
        }
        end_sheet(&mut builder, &about, Outline { merged, ..outline })?;
    }
    Ok(builder.sheets)
}

fn text_of(value: &Data) -> String {
    match value {
        Data::Float(number) => number_text(*number),
        Data::DateTime(moment) => moment_text(moment),
        Data::DurationIso(length) => {
            length.parse().map_or_else(|_| length.clone(), |length: SignedDuration| clock_text(length.as_mins()))
        }
        Data::Error(error) => Some(error.to_string()).filter(|it| super::is_an_error(it)).unwrap_or("#N/A".to_owned()),
        other => other.to_string(),
    }
}

/// A fraction gets four decimals, so that it cannot be taken for a group of thousands.
fn number_text(number: f64) -> String {
    let text: String = format!("{number:.4}");
    text.strip_suffix(".0000").unwrap_or(&text).to_owned()
}

fn clock_text(minutes: i64) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

fn moment_text(moment: &ExcelDateTime) -> String {
    const MINUTES_A_DAY: f64 = 1440.0;
    let minutes: i64 = (moment.as_f64() * MINUTES_A_DAY).round() as i64;
    if moment.is_duration() || moment.as_f64() < 2.0 {
        return clock_text(minutes);
    }
    let (year, month, day, hour, ..): (u16, u8, u8, u8, u8, u8, u16) = moment.to_ymd_hms_milli();
    match minutes % MINUTES_A_DAY as i64 {
        0 if hour == 0 => format!("{year}-{month:02}-{day:02}"),
        0 => format!("{year}-{month:02}-{day:02} 23:59"),
        time => format!("{year}-{month:02}-{day:02} {}", clock_text(time)),
    }
}

#[cfg(test)]
mod tests {
    use std::process::{Command, Output};

    #[test]
    fn only_a_panic_of_the_reader_goes_unprinted() {
        const INNER: &str = "ROTAPLAN_PANIC_TEST";
        if std::env::var_os(INNER).is_some() {
            assert_eq!(super::catch_quietly(|| -> u8 { panic!("in the reader") }), None);
            panic!("elsewhere");
        }
        // What a panic prints can be seen only from outside the process.
        let mut again: Command = Command::new(std::env::current_exe().unwrap());
        again.args(["only_a_panic_of_the_reader", "--nocapture"]).env(INNER, "1").env("RUST_BACKTRACE", "0");
        let Output { stderr, .. } = again.output().unwrap();
        let printed: String = String::from_utf8(stderr).unwrap();
        assert!(printed.contains("elsewhere") && !printed.contains("in the reader"), "{printed}");
    }
}
