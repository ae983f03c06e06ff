//! The columns that a grid has under each day: a code, a start and an end, or a slot of time.

use super::heading::{Heading, day_and_more};
use crate::files::import::{
    Refusal,
    account::Use,
    quoting::quoted,
    reading::Reading,
    sheet::{TOP_ROWS, Table},
    text::{date, sort::Sort, time, words::Term},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Sub<'a> {
    Code,
    Start,
    End,
    Break,
    /// Its heading is a part of the day, a shift or a skill.
    Slot(&'a str),
}

/// Each column of one day, and what it holds.
pub type Subs<'a> = Vec<(usize, Sub<'a>)>;

impl<'a> Sub<'a> {
    /// `None` for a total or a remark.
    fn headed(text: &'a str) -> Option<Self> {
        let is = |terms: &[Term]| terms.iter().any(|term| term.is(text));
        match text {
            _ if is(&[Term::From, Term::StartTime]) => Some(Self::Start),
            _ if is(&[Term::To, Term::EndTime]) => Some(Self::End),
            _ if is(&[Term::Break]) => Some(Self::Break),
            _ if is(&[Term::Shift, Term::Reason, Term::Skill, Term::Time]) => Some(Self::Code),
            _ if is(&[Term::Tally, Term::Footer]) && !is(&[Term::Section]) => None,
            _ => Some(Self::Slot(text)),
        }
    }

    fn is_an_end(self) -> bool {
        matches!(self, Self::Start | Self::End)
    }
}

/// Each day's own column, and those after it that have no heading but the same day. The last day is no wider than the others.
fn extents(table: Table, heading: &Heading, labels: usize) -> Vec<Vec<usize>> {
    let is_under = |&column: &usize| {
        let is_bare = heading.rows.clone().all(|row| table.cell(row, column).is_blank());
        column != labels && (is_bare || heading.repeats.binary_search(&column).is_ok())
    };
    let width = |first: usize, column: usize| table.column_number(column) - table.column_number(first);
    let widest = heading.days.windows(2).map(|pair| width(pair[0].0, pair[1].0)).max().unwrap_or(u32::MAX);
    let extent = |&(first, _): &(usize, _)| {
        let fits = |column: &usize| width(first, *column) < widest || heading.has_column(*column);
        [first].into_iter().chain((first + 1..table.columns().end).take_while(|it| is_under(it) && fits(it))).collect()
    };
    heading.days.iter().map(extent).collect()
}

/// Whether the row heads the columns under the days, and is no one's own.
fn heads_them(table: Table, row: usize, extents: &[Vec<usize>], label: &str) -> bool {
    let texts = |extent: &Vec<usize>| Vec::from_iter(extent.iter().map(|&column| table.cell(row, column).text));
    let first = texts(&extents[0]);
    let has_ends = extents.iter().flat_map(texts).filter_map(Sub::headed).any(Sub::is_an_end);
    let is_a_heading =
        label.is_empty() || [Term::Name, Term::Shift, Term::Time, Term::Skill].iter().any(|it| it.is_in(label));
    let are_words = first.iter().filter(|text| Sort::of(text) != Sort::Count && !text.is_empty()).count() > 1;
    let recurs =
        first.len() > 1 && first.iter().all(|it| !it.is_empty()) && extents.get(1).is_some_and(|it| texts(it) == first);
    extents.iter().any(|extent| extent.len() > 1) && (has_ends || is_a_heading && (are_words || recurs))
}

/// With no headings of their own, two columns of times are a start and an end.
fn by_content<'a>(table: Table, body: usize, extents: &[Vec<usize>]) -> Vec<Subs<'a>> {
    let width = extents[0].len();
    let is_regular = extents.len() > 1 && extents.iter().all(|extent| extent.len() == width);
    let texts = |nth: usize| {
        let rows = (body..table.rows().end).take(TOP_ROWS);
        rows.flat_map(move |row| extents.iter().take(TOP_ROWS).map(move |extent| table.cell(row, extent[nth]).text))
    };
    let sorts: Vec<Sort> = (0..if is_regular { width } else { 1 }).map(|nth| Sort::of_all(texts(nth))).collect();
    let is_clock = |nth: usize| {
        let is_hours = sorts == [Sort::Count; 2] && texts(1).any(|it| it.parse::<u8>().is_ok_and(|hour| hour > 1));
        is_hours || sorts[nth] == Sort::Times && texts(nth).all(|text| time::ranges(text).is_empty())
    };
    let mut subs: Vec<(usize, Sub)> = Vec::new();
    for nth in 0..sorts.len() {
        subs.extend(match subs.last() {
            Some((_, Sub::Start)) => Some((nth, Sub::End)),
            _ if nth + 1 < sorts.len() && is_clock(nth) && is_clock(nth + 1) => Some((nth, Sub::Start)),
            _ if nth > 0 && (sorts[nth] == Sort::Count || is_clock(nth)) => None,
            _ => Some((nth, Sub::Code)),
        });
    }
    extents.iter().map(|extent| subs.iter().map(|&(nth, sub)| (extent[nth], sub)).collect()).collect()
}

/// The columns of each of the heading's days, and the first row after their headings. `label` is what stands at
/// the side of the row under the days, or `None` if that row is someone's own.
pub fn read<'a>(
    reading: &mut Reading,
    table: Table<'a>,
    heading: &Heading,
    (labels, label): (usize, Option<&str>),
) -> Result<(Vec<Subs<'a>>, usize), Refusal> {
    let (extents, below) = (extents(table, heading, labels), heading.rows.end() + 1);
    let has_row = label.is_some_and(|label| heads_them(table, below, &extents, label));
    // A time beside each day is how a spreadsheet writes a date. Beside the same day twice, it is a slot.
    let more = |column: usize| {
        let text = table.cell(heading.row, column).text;
        match date::parse_with_time(text) {
            Some((_, time)) => Some(time).filter(|it| !it.is_empty() && !heading.repeats.is_empty()),
            None => day_and_more(text).map(|it| it.1).filter(|_| !heading.repeats.is_empty()),
        }
    };
    if let Some(&twice) = heading.repeats.iter().find(|&&column| !has_row && more(column).is_none()) {
        let cell = table.cell(heading.row, twice);
        return Err(Refusal::new(format!("{} is there twice", quoted(cell.text)), "keep one of the two").at(cell.place));
    }
    heading.repeats.iter().for_each(|&column| _ = reading.take(table.cell(heading.row, column), Use::Date));
    if !has_row && heading.repeats.is_empty() {
        return Ok((by_content(table, below, &extents), below));
    }
    let mut sub = |column: usize| match more(column) {
        Some(text) => Sub::headed(text),
        None if has_row && !table.cell(below, column).is_blank() => {
            let cell = table.cell(below, column);
            Sub::headed(cell.text).inspect(|_| _ = reading.take(cell, Use::Heading))
        }
        None => {
            let texts = (below..table.rows().end).take(TOP_ROWS).map(|row| table.cell(row, column).text);
            (heading.has_column(column) || Sort::of_all(texts) == Sort::Other).then_some(Sub::Code)
        }
    };
    let subs = extents.iter().map(|extent| extent.iter().filter_map(|&column| Some((column, sub(column)?))).collect());
    Ok((subs.collect(), below + usize::from(has_row)))
}
