//! Changes cells: typing, stepping, clearing, copying and pasting. Each is one step of undo.

use super::{Entry, Selection, Shape, Sheet, Spot, entry, focused};
use crate::scenario::Scenario;
use crate::tui::dialog::reading_line;
use crate::tui::text_box::TextBox;
use crate::tui::{App, Key, Outcome, Role, text, typed};
use crate::values::field::Value;

/// More would keep the user waiting.
const MOST_CELLS: usize = 3_000;

/// Writes the texts that `cells` chooses. In a range, cells that cannot be changed are passed over.
fn write(app: &mut App, cells: impl FnOnce(&dyn Sheet, Selection) -> Outcome<Vec<(Spot, String)>>) -> Outcome {
    let Some((sheet, _)) = focused(app) else { return Ok(()) };
    let mut cells: Vec<(Spot, String)> = cells(&*sheet, app.grids.selection(sheet.id()))?;
    if cells.iter().any(|&(at, _)| sheet.entry(at) != Entry::Fixed) {
        cells.retain(|&(at, _)| sheet.entry(at) != Entry::Fixed);
    }
    if cells.len() > MOST_CELLS {
        return Err(format!("that is more than {MOST_CELLS} cells; change fewer at a time, or import a table").into());
    }
    let mut draft: Scenario = Scenario::clone(app.scenario());
    let mut remarks: Vec<String> = Vec::new();
    for run in
        cells.chunk_by(|(one, text), (next, same)| (one.row, one.column + 1, text) == (next.row, next.column, same))
    {
        let ((first, text), (last, _)) = (&run[0], &run[run.len() - 1]);
        remarks.extend(sheet.set_run(&mut draft, first.row, first.column..=last.column, text.trim())?);
    }
    let label: String = match cells.as_slice() {
        [(at, _)] => format!("change {} {}", sheet.name(at.row).text.trim(), sheet.header(at.column).text.trim()),
        several => format!("change {}", text::counted(several.len(), "cell")),
    };
    drop(sheet);
    app.commit(label.trim(), draft)?;
    if !remarks.is_empty() {
        app.say(text::sentences(&remarks, 2));
    }
    Ok(())
}

pub fn fill(app: &mut App, text: &str) -> Outcome {
    write(app, |_, selection| Ok(selection.spots().map(|at| (at, text.to_owned())).collect()))
}

pub fn step(app: &mut App, direction: i32) -> Outcome {
    write(app, |sheet, selection| {
        let stepped = |at: Spot| match sheet.entry(at) {
            Entry::Number(size) => Some((at, stepped(&sheet.value(at), f64::from(size) * f64::from(direction)))),
            Entry::Fixed | Entry::Text => None,
        };
        Ok(selection.spots().filter_map(stepped).collect())
    })
}

/// Steps the number that `value` starts with, never below nothing, and keeps its unit.
fn stepped(value: &str, by: f64) -> String {
    let value: &str = value.trim();
    let (digits, unit): (&str, &str) =
        value.split_at(value.find(|letter: char| !letter.is_ascii_digit() && letter != '.').unwrap_or(value.len()));
    let decimals: usize = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let number: f64 = (digits.parse::<f64>().unwrap_or(0.0) + by).max(0.0);
    format!("{number:.decimals$}{}", if digits.is_empty() { "" } else { unit })
}

pub fn edit(app: &mut App) -> Outcome {
    if let Some(open) = super::opener(app) {
        return open(app);
    }
    app.grids.typing = focused(app).map(|(sheet, cursor)| TextBox::new(sheet.value(cursor)));
    Ok(())
}

/// A key that is no command: the view may want it, and a digit or a capital starts an entry.
pub fn start_typing(app: &mut App, letter: char) -> Outcome {
    if app.present_view().typed(app, letter)? {
        return Ok(());
    }
    let starts: bool = match entry(app) {
        Entry::Fixed => false,
        Entry::Number(_) => letter.is_ascii_digit(),
        Entry::Text => letter.is_ascii_digit() || letter.is_uppercase(),
    };
    if starts {
        app.grids.begin_typing(&letter.to_string());
    }
    Ok(())
}

/// Returns whether the key was used up. One that leaves the cell keeps the entry, then acts as usual.
pub fn type_key(app: &mut App, key: &Key) -> Outcome<bool> {
    let is_number: bool = matches!(entry(app), Entry::Number(_));
    match key.name() {
        "Esc" | "Ctrl-C" | "Ctrl-Z" => app.grids.typing = None,
        "Enter" => finish_typing(app)?,
        "Up" | "Down" | "Tab" | "Shift-Tab" | "Ctrl-S" => return finish_typing(app).map(|()| false),
        "Left" | "Right" if is_number => return finish_typing(app).map(|()| false),
        _ => app.grids.typing.iter_mut().for_each(|typing| typing.key(key)),
    }
    Ok(true)
}

/// How the entry is understood so far, or why Enter would refuse it: it is tried on a draft.
pub fn reading(app: &App) -> Option<(Role, String)> {
    let text = Some(app.grids.typing.as_ref()?.text().trim()).filter(|text| !text.is_empty())?;
    let (sheet, at) = focused(app)?;
    let columns = app.grids.selection(sheet.id()).columns;
    let mut changeable = columns.filter(|&column| sheet.entry(Spot { column, ..at }) != Entry::Fixed);
    let first = changeable.next()?;
    let last = changeable.zip(first + 1..).take_while(|(column, next)| column == next).last().map_or(first, |it| it.0);
    let tried = sheet.set_run(&mut Scenario::clone(app.scenario()), at.row, first..=last, text);
    let plainly = || typed::amount(text).map_or(text.to_owned(), |figure| figure.reading(text));
    reading_line(tried.map(|_| sheet.reading(at, text).unwrap_or_else(plainly)), app.settings())
}

/// A refused entry stays open, to be corrected.
pub fn finish_typing(app: &mut App) -> Outcome {
    if let Some(typed) = app.grids.typing.as_ref().map(|typing| typing.text().to_owned()) {
        fill(app, &typed)?;
        app.grids.typing = None;
    }
    Ok(())
}

pub fn copy(app: &mut App) -> Outcome {
    let Some((sheet, _)) = focused(app) else { return Ok(()) };
    let Selection { rows, columns } = app.grids.selection(sheet.id());
    let block: Vec<Vec<String>> =
        rows.map(|row| columns.clone().map(|column| sheet.value(Spot::new(row, column))).collect()).collect();
    drop(sheet);
    app.say(format!("Copied {}: Ctrl-V pastes (q quits)", text::counted(block.iter().map(Vec::len).sum(), "cell")));
    app.copy_out(tab_separated(&block));
    app.grids.copied = block;
    Ok(())
}

/// As spreadsheets exchange cells. An apostrophe keeps one from running as a formula there.
fn tab_separated(block: &[Vec<String>]) -> String {
    let guarded = |cell: &String| format!("{}{}", if is_formula(cell) { "'" } else { "" }, text::printable(cell));
    let rows = block.iter().map(|row| row.iter().map(guarded).collect::<Vec<String>>().join("\t"));
    rows.collect::<Vec<String>>().join("\n")
}

fn from_tab_separated(text: &str) -> Vec<Vec<String>> {
    let unguarded = |cell: &str| cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell).to_owned();
    text.lines().map(|row| row.split('\t').map(unguarded).collect()).collect()
}

fn is_formula(cell: &str) -> bool {
    cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err()
}

pub fn paste(app: &mut App) -> Outcome {
    let block: Vec<Vec<String>> = app.grids.copied.clone();
    paste_block(app, &block)
}

/// Bare cells from the terminal land at the cursor.
pub fn paste_from_outside(app: &mut App, text: &str) -> Outcome {
    paste_block(app, &from_tab_separated(text))
}

/// A block smaller than the selection repeats to fill it.
fn paste_block(app: &mut App, block: &[Vec<String>]) -> Outcome {
    let width: usize =
        block.iter().map(Vec::len).max().ok_or("there is nothing to paste; copy some cells with Ctrl-C")?;
    write(app, |sheet, Selection { rows, columns }| {
        let (top, left): (usize, usize) = (*rows.start(), *columns.start());
        let (bottom, right): (usize, usize) =
            ((top + block.len() - 1).max(*rows.end()), (left + width - 1).max(*columns.end()));
        let shape: Shape = sheet.shape();
        if bottom >= shape.rows || right >= shape.columns {
            let size: String = format!("{} by {}", text::counted(block.len(), "row"), text::counted(width, "column"));
            return Err(format!("{size} do not fit here; move the cursor up or left, or copy fewer cells").into());
        }
        let text_at =
            |at: Spot| Some((at, block[(at.row - top) % block.len()].get((at.column - left) % width)?.clone()));
        Ok(Selection { rows: top..=bottom, columns: left..=right }.spots().filter_map(text_at).collect())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copied_text_is_no_formula_in_a_spreadsheet_and_comes_back_as_it_was() {
        let block: Vec<Vec<String>> =
            [["=A1", "-2"], ["'t Hooft", "@x"]].map(|row| row.map(str::to_owned).into()).into();
        assert_eq!(tab_separated(&block), "'=A1\t-2\n't Hooft\t'@x");
        assert_eq!(from_tab_separated(&tab_separated(&block)), block);
        assert_eq!(tab_separated(&[vec!["a\tb".to_owned()]]), "a\u{fffd}b");
    }

    #[test]
    fn stepping_keeps_decimals_and_units_and_stops_at_nothing() {
        let results: [String; 5] =
            [("12.50", 1.0), ("25%", 5.0), ("0", -1.0), ("", 1.0), ("none", 1.0)].map(|it| stepped(it.0, it.1));
        assert_eq!(results, ["13.50", "30%", "0", "1", "1"]);
    }
}
