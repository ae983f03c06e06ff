//! What calamine does not say of a workbook's layout: its hidden rows and filters, and in an ods its merged cells.

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use std::io::{BufReader, Cursor, Read};
use zip::ZipArchive;

use super::{MOST_CELLS, Region};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

#[derive(Default)]
pub struct Outline {
    pub hidden_rows: Vec<u32>,
    pub is_filtered: bool,
    pub merged: Vec<Region>,
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    element.attributes().flatten().find(|it| local(it.key.0) == name).map(|it| it.value.to_string())
}

fn number(element: &BytesStart, name: &str) -> Option<u32> {
    attribute(element, name)?.parse().ok()
}

/// Shows each element by its name. What is damaged is left for calamine to refuse.
fn scan(part: Option<impl Read>, mut visit: impl FnMut(&str, &BytesStart)) {
    let Some(part) = part else { return };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element)) => visit(local(element.name().0), &element),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}

/// In the order of the sheets.
pub fn of_xlsx(archive: &mut Archive) -> Vec<Outline> {
    let (mut parts, mut sheets) = (FxHashMap::default(), Vec::new());
    scan(archive.by_name("xl/_rels/workbook.xml.rels").ok(), |_, element| {
        parts.extend(attribute(element, "Id").zip(attribute(element, "Target")));
    });
    scan(archive.by_name("xl/workbook.xml").ok(), |name, element| {
        sheets.extend((name == "sheet").then(|| attribute(element, "id").unwrap_or_default()));
    });
    let outline = |id: String| {
        // Each part is read once, however many sheets claim it.
        let part = parts.remove(&id).unwrap_or_default();
        let part = part.strip_prefix('/').map_or_else(|| format!("xl/{part}"), str::to_owned);
        let (mut outline, mut row) = (Outline::default(), 0_u32);
        scan(archive.by_name(&part).ok(), |name, element| match name {
            "row" => {
                row = number(element, "r").unwrap_or(row.saturating_add(1));
                let is_hidden = attribute(element, "hidden").is_some_and(|it| it == "1" || it == "true");
                outline.hidden_rows.extend(row.checked_sub(1).filter(|_| is_hidden));
            }
            "filterColumn" => outline.is_filtered = true,
            _ => {}
        });
        outline
    };
    sheets.into_iter().map(outline).collect()
}

/// In the order of the sheets.
pub fn of_ods(content: Option<impl Read>) -> Vec<Outline> {
    let mut outlines: Vec<Outline> = Vec::new();
    let (mut row, mut next_row, mut column, mut room) = (0_u32, 0_u32, 0_u32, MOST_CELLS);
    scan(content, |name, element| {
        let count = |name: &str| number(element, name).unwrap_or(1).max(1);
        match (name, outlines.last_mut()) {
            ("table", _) => {
                outlines.push(Outline::default());
                next_row = 0;
            }
            ("table-row", Some(outline)) => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(count("number-rows-repeated"));
                if let Some(reason) = attribute(element, "visibility").filter(|it| it != "visible") {
                    outline.hidden_rows.extend((row..next_row).take(room));
                    room = room.saturating_sub((row..next_row).len());
                    outline.is_filtered |= reason == "filter";
                }
            }
            ("table-cell" | "covered-table-cell", Some(outline)) => {
                let (down, across) = (count("number-rows-spanned") - 1, count("number-columns-spanned") - 1);
                if down > 0 || across > 0 {
                    outline.merged.push([(row, column), (row.saturating_add(down), column.saturating_add(across))]);
                }
                column = column.saturating_add(count("number-columns-repeated"));
            }
            _ => {}
        }
    });
    outlines
}
