//! A staff list's columns for the days of the week, which say when each person works.

use crate::files::import::{
    Refusal,
    account::Use,
    layout::list::List,
    quoting::quoted,
    reading::Reading,
    text::{
        sort, time,
        words::{self, Term},
    },
};
use crate::scenario::{Absence, Clock, Days, TimeRange};

pub struct Column {
    column: usize,
    days: Days,
    /// Whether only the days that people work are marked.
    is_blank_away: bool,
}

fn is_away(text: &str) -> bool {
    Term::No.is(text) || Term::Off.is(text)
}

pub fn columns(reading: &mut Reading, list: &List) -> Vec<Column> {
    let headed = list
        .other_headings()
        .into_iter()
        .filter_map(|(column, cell)| Some((column, cell, words::weekdays(cell.text)?)));
    let headed: Vec<_> = headed.collect();
    // One column such as "Weekends" is a qualification.
    if headed.len() < 3 {
        return Vec::new();
    }
    let texts = || headed.iter().flat_map(|it| list.texts(it.0));
    let is_blank_away = texts().next().is_some() && !texts().any(is_away);
    let blank = if is_blank_away { "an empty cell" } else { "a 0, a no or OFF" };
    reading.note(format!(
        "Under the days of the week, {blank} is a day that the person never works. Figures there set no hours"
    ));
    headed.iter().for_each(|it| _ = reading.take(it.1, Use::Heading));
    headed.iter().map(|&(column, _, days)| Column { column, days, is_blank_away }).collect()
}

/// When the row's person cannot work.
pub fn absences(reading: &mut Reading, list: &List, columns: &[Column], row: usize) -> Result<Vec<Absence>, Refusal> {
    let has_marks = columns.iter().any(|it| !list.table.cell(row, it.column).is_blank());
    let mut away = Vec::new();
    for &Column { column, days, is_blank_away } in columns.iter().filter(|_| has_marks) {
        let cell = reading.take(list.table.cell(row, column), Use::Entry);
        let is_free = cell.is_blank()
            || Term::Yes.is(cell.text)
            || Term::Cross.is(cell.text)
            || sort::figure(cell.text).is_some();
        match time::likeliest(cell.text).as_deref() {
            _ if is_away(cell.text) || cell.is_blank() && is_blank_away => away.push(Absence { days, time: None }),
            _ if is_free => {}
            Some(&[TimeRange { start, end }]) => {
                let midnight = Clock::default();
                let outside = if start < end { vec![(midnight, start), (end, midnight)] } else { vec![(end, start)] };
                let outside = outside.into_iter().filter(|(start, end)| start != end);
                away.extend(outside.map(|(start, end)| Absence { days, time: Some(TimeRange { start, end }) }));
            }
            _ => {
                let cause = format!("{} does not say whether they work that day", quoted(cell.text));
                return Err(Refusal::new(cause, "write yes, no or their hours, or import the table as availability")
                    .at(cell.place));
            }
        }
    }
    Ok(away)
}
