//! One cell's figure, which for people may be a range: `2`, `2-3`, `2 to 3` or `2+`.

use super::Unit;
use crate::files::import::{
    Refusal,
    account::Use,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{date, number, sort, words::Term},
};

/// The least and, unless it is open, the most.
fn range(text: &str) -> Option<(u32, Option<u32>)> {
    let is_a_digit = |letter: char| letter.is_ascii_digit();
    let (least, rest) = text.split_at(text.find(|letter| !is_a_digit(letter))?);
    let (joint, most) = rest.split_at(rest.find(is_a_digit).unwrap_or(rest.len()));
    match (joint.trim(), most) {
        ("+", "") => Some((least.parse().ok()?, None)),
        (joint, _)
            if ["-", "–", "—", "..", "~"].contains(&joint) || Term::To.is(joint) || ["or", "ou"].contains(&joint) =>
        {
            Some((least.parse().ok()?, Some(most.parse().ok()?)))
        }
        _ => None,
    }
}

/// A spreadsheet turns `2-3` into the 2nd of March or the 3rd of February. Either way, the lesser comes first.
fn behind_a_date(text: &str) -> Option<(u32, Option<u32>)> {
    let written = date::parse(text).filter(|_| !number::is_number(text) && sort::is_a_date(text))?;
    let parts = date::Order::ALL.into_iter().find_map(|order| written.under(order))?;
    let (day, month) = (u32::try_from(parts.day?).ok()?, u32::try_from(parts.month?).ok()?);
    Some((day.min(month), Some(day.max(month))))
}

pub fn is_a_figure(text: &str) -> bool {
    number::is_number(text) || range(text).is_some()
}

/// An empty cell or a dash gives no figure. A forecast of calls is rounded.
pub fn one(unit: Unit, reading: &mut Reading, cell: Cell) -> Result<Option<u32>, Refusal> {
    if reading.take(cell, Use::Figure).is_blank() || Term::Off.is(cell.text) {
        return Ok(None);
    }
    if unit == Unit::People {
        return reading.count(cell).map(Some);
    }
    let calls: f64 = reading.number(cell, |_| true)?.parse().unwrap_or_default();
    if calls.fract() != 0.0 {
        reading.note("Fractions of a call were rounded".to_owned());
    }
    reading.count(Cell { text: &calls.round().to_string(), ..cell }).map(Some)
}

/// The figures, as required, desired and most, of a cell that says how many are needed. An empty one has none.
pub fn needed(unit: Unit, reading: &mut Reading, cell: Cell) -> Result<[Option<u32>; 3], Refusal> {
    let found = range(cell.text).or_else(|| behind_a_date(cell.text)).filter(|_| unit == Unit::People);
    let Some((least, most)) = found else { return Ok([one(unit, reading, cell)?, None, None]) };
    reading.take(cell, Use::Figure);
    match most {
        Some(most) if most < least => {
            let cause = format!("{} asks for at least {least} people, and at most {most}", quoted(cell.text));
            return Err(Refusal::new(cause, format!("write it as {most}-{least}")).at(cell.place));
        }
        Some(most) if range(cell.text).is_none() => reading.note(format!(
            "{} was read as {least} to {most} people: a spreadsheet turns such a range into a date",
            quoted(cell.text)
        )),
        Some(_) => reading.note("A range is the least and the most people. A lone figure sets no most".to_owned()),
        None => {}
    }
    Ok([Some(least), None, most])
}
