//! CSV, TSV and text pasted from a spreadsheet.

use std::borrow::Cow;

use super::Unreadable;
use super::{Builder, Place, Sheet};
use crate::files::text::with_plain_line_ends;

/// In order of preference.
const SEPARATORS: [u8; 4] = *b"\t;,|";
const LONGEST_LINE: usize = 1_000_000;
const SAMPLED_LINES: usize = 200;
/// A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
pub const NEEDS_APOSTROPHE: [char; 5] = ['=', '+', '-', '@', '\''];

/// How often each separator appears outside quotes, in each of the first lines.
fn separators_by_line(text: &str) -> Vec<[usize; 4]> {
    let bytes: &[u8] = text.as_bytes();
    let mut lines: Vec<[usize; 4]> = Vec::new();
    let (mut counts, mut decimal_commas, mut quoted): ([usize; 4], usize, bool) = ([0; 4], 0, false);
    for (at, &byte) in bytes.iter().chain(b"\n").enumerate() {
        quoted ^= byte == b'"';
        if quoted {
            continue;
        }
        if let Some(separator) = SEPARATORS.iter().position(|&separator| separator == byte) {
            counts[separator] += 1;
            let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
            decimal_commas += usize::from(byte == b',' && is_digit(at.wrapping_sub(1)) && is_digit(at + 1));
        } else if byte == b'\n' {
            counts[2] -= if counts[0] + counts[1] > 0 { decimal_commas } else { 0 };
            lines.push(counts);
            (counts, decimal_commas) = ([0; 4], 0);
            if lines.len() == SAMPLED_LINES {
                break;
            }
        }
    }
    lines
}

/// The separator that splits the most lines, and then splits them most evenly.
fn separator(text: &str) -> u8 {
    let lines: Vec<[usize; 4]> = separators_by_line(text);
    let merit = |&separator: &usize| -> (usize, usize) {
        let mut counts: Vec<usize> = lines.iter().map(|line| line[separator]).filter(|&count| count > 0).collect();
        counts.sort_unstable();
        (counts.len(), counts.chunk_by(usize::eq).map(<[usize]>::len).max().unwrap_or(0))
    };
    SEPARATORS[(0..SEPARATORS.len()).rev().max_by_key(merit).unwrap_or(0)]
}

/// Undoes what keeps a cell from being run or reformatted: `'=a` and `="9-5"`.
fn unguarded(field: &str) -> &str {
    let after_apostrophe: Option<&str> = field.strip_prefix('\'').filter(|rest| rest.starts_with(NEEDS_APOSTROPHE));
    after_apostrophe.or_else(|| field.strip_prefix("=\"")?.strip_suffix('"')).unwrap_or(field)
}

pub fn read(text: &str) -> Result<Vec<Sheet>, Unreadable> {
    let text: Cow<str> = with_plain_line_ends(text.trim_end_matches('\u{1a}'));
    let (separator, text): (u8, &str) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator, b'\n', ..] => (*separator, &text[6..]),
        _ => (separator(&text), &text),
    };
    if let Some(line) = text.split('\n').position(|line| line.len() > LONGEST_LINE) {
        let fault: Unreadable =
            Unreadable::new("this line is past the limit of 1 MB", "check that the file is a table");
        return Err(fault.at(Place::Line(line as u32)));
    }
    let mut reader: csv::Reader<&[u8]> =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut builder: Builder = Builder::default();
    let mut record: csv::StringRecord = csv::StringRecord::new();
    let (mut row, mut start): (u32, usize) = (0, 0);
    let unreadable =
        |fault: csv::Error| Unreadable::new(format!("the table cannot be read: {fault}"), "save it again as CSV");
    while reader.read_record(&mut record).map_err(unreadable)? {
        let end: usize = reader.position().byte() as usize;
        let raw: &[u8] = &text.as_bytes()[start..end];
        row += raw.iter().take_while(|&&byte| byte == b'\n').count() as u32;
        let open_quote: bool = raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        for (field, column) in record.iter().zip(0..) {
            if open_quote && field.contains('\n') {
                let fault: Unreadable =
                    Unreadable::new("a quotation mark opens here and never closes", "remove or close it");
                return Err(fault.at(Place::Cell { row, column }));
            }
            builder.add(row, column, unguarded(field))?;
        }
        (row, start) = (row + 1, end);
    }
    builder.end_sheet("")?;
    Ok(builder.sheets)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::import::sheet::Table;

    fn cells(text: &str) -> Vec<Vec<String>> {
        let sheets: Vec<Sheet> = read(text).unwrap();
        let table: Table = sheets[0].both_ways()[0];
        table.rows().map(|row| table.filled(row).map(|(_, cell)| cell.text.to_owned()).collect()).collect()
    }

    #[test]
    fn the_separator_is_told_from_decimal_commas_and_titles() {
        assert_eq!(cells("Hours, week 1\nShop, north\nAna;7,5\nBo;8,25\nCy;1,5")[2], ["Ana", "7,5"]);
        assert_eq!(cells("Name,Skills\rAna,till;floor\r")[1], ["Ana", "till;floor"]);
        assert_eq!(cells("sep=;\na,b;c")[0], ["a,b", "c"]);
        assert_eq!(cells("\"Smith, J\"\t'=1\t'tis")[0], ["Smith, J", "=1", "'tis"]);
    }

    #[test]
    fn places_count_empty_rows_and_columns() {
        let sheets: Vec<Sheet> = read("a,,\r\n\r\n\"b\nc\",,\r\n,,d").unwrap();
        assert_eq!(sheets[0].both_ways()[0].cell(2, 1).place.to_string(), "row 4, column C");
    }

    #[test]
    fn an_open_quote_does_not_swallow_the_rows_after_it() {
        assert!(
            read("Name,Day\n\"Ana,Mon\nBo,Tue\n")
                .map_err(crate::files::import::Refusal::from)
                .unwrap_err()
                .to_string()
                .starts_with("row 2, column A: a quot")
        );
    }
}
