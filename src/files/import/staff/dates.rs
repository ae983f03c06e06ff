//! The dates in a staff list. The order of day and month in first and last days is settled by all of them together.

use jiff::{ToSpan, civil::Date};
use rustc_hash::FxHashMap;

use crate::files::import::{
    Alternative, Answer, Refusal,
    account::Use,
    layout::{
        days::long,
        list::{List, not_a_date},
    },
    quoting::{quoted, quoted_all},
    reading::Reading,
    sheet::Cell,
    text::{
        date::{self, Order, Written},
        words::Term,
    },
};

use crate::scenario::{Change, Name, Person};

pub const TERMS: [Term; 3] = [Term::Joins, Term::Leaves, Term::Supernumerary];

/// A year of two digits that would be further ahead than this is of the last century.
const MOST_YEARS_AHEAD: i16 = 20;

/// A date that would make someone younger than the first is no date of birth.
const MINORS_AGES: [i64; 2] = [12, 18];

/// By row and heading.
pub type Dates = FxHashMap<(usize, Term), Date>;

fn under(written: Written, order: Order, text: &str, near: Date) -> Option<Date> {
    let parts = written.under(order)?;
    let years = (-1..=1).filter_map(|offset| parts.in_year(near.year() + offset));
    let date = years.min_by_key(|date| date.duration_since(near).abs())?;
    let is_long_ago = date.year() > near.year() + MOST_YEARS_AHEAD && !text.contains(&date.year().to_string());
    Some(if is_long_ago && text.parse::<u32>().is_err() { date.saturating_sub(100.years()) } else { date })
}

fn orders(reading: &Reading) -> Vec<Order> {
    let answered = reading.answers.find(|answer| if let Answer::Dates(order) = answer { Some(*order) } else { None });
    answered.map_or(vec![Order::DayFirst, Order::MonthFirst], |order| vec![order])
}

pub fn read(reading: &mut Reading, list: &List, rows: &[usize], starts: Date) -> Result<Dates, Refusal> {
    let mut cells: Vec<((usize, Term), Cell, Written)> = Vec::new();
    for (row, term) in rows.iter().flat_map(|&row| TERMS.map(|term| (row, term))) {
        let Some(cell) = list.take(reading, row, term).filter(|it| !Term::Off.is(it.text) && !Term::No.is(it.text))
        else {
            continue;
        };
        match date::parse_with_time(cell.text).filter(|(written, _)| written.has_month()) {
            Some((written, _)) => cells.push(((row, term), cell, written)),
            None if cell.text.contains(|letter: char| letter.is_ascii_digit()) => return Err(not_a_date(cell)),
            None => reading.note(format!("{} at {} is not a date, and was left out", quoted(cell.text), cell.place)),
        }
    }
    let orders = orders(reading);
    let all_under = |order: Order| -> Result<(Order, Vec<Date>), Cell> {
        let dates = cells.iter().map(|&(_, cell, written)| under(written, order, cell.text, starts).ok_or(cell));
        Ok((order, dates.collect::<Result<_, _>>()?))
    };
    let ways: Vec<(Order, Vec<Date>)> = orders.iter().filter_map(|&order| all_under(order).ok()).collect();
    let Some((_, first)) = ways.first() else {
        return all_under(orders[0]).map(|_| Dates::default()).map_err(not_a_date);
    };
    let (mut dates, mut left_out) = (Dates::default(), Vec::new());
    for (at, &(key, cell, _)) in cells.iter().enumerate() {
        if ways.iter().all(|(_, way)| way[at] == first[at]) {
            dates.insert(key, first[at]);
        } else if key.1 == Term::Joins && ways.iter().all(|(_, way)| way[at] < starts) {
            left_out.push(cell.text);
        } else {
            let choices = ways.iter().map(|(order, way)| Alternative::new(long(way[at]), Answer::Dates(*order)));
            let cause = format!("{} may be {} or {}", quoted(cell.text), long(first[at]), long(ways[1].1[at]));
            return Err(Refusal::ask(cause, choices.collect()).at(cell.place));
        }
    }
    if !left_out.is_empty() {
        let texts = quoted_all(left_out.into_iter());
        reading
            .note(format!("Start dates before the plan whose day and month could be swapped were left out: {texts}"));
    }
    Ok(dates)
}

/// By row, the day on which each minor turns 18. If the whole column leaves the order of day and month open, that is
/// the later reading. The dates of birth themselves are not kept.
pub fn adult_from(
    reading: &mut Reading,
    list: &List,
    column: usize,
    rows: &[usize],
    starts: Date,
) -> FxHashMap<usize, Date> {
    let dated = |&row: &usize| {
        let cell = list.table.cell(row, column);
        Some((row, date::parse_with_time(cell.text)?.0, reading.take(cell, Use::Detail).text))
    };
    let cells: Vec<(usize, Written, &str)> = rows.iter().filter_map(dated).collect();
    let mut orders = orders(reading);
    let misfits = |order: Order| cells.iter().filter(|it| under(it.1, order, it.2, starts).is_none()).count();
    let fewest = orders.iter().map(|&order| misfits(order)).min();
    orders.retain(|&order| Some(misfits(order)) == fewest);
    let adult = |&(row, written, text): &(usize, Written, &str)| {
        let born = orders.iter().filter_map(|&order| under(written, order, text, starts)).max()?;
        let [youngest, adult] = MINORS_AGES.map(|age| born.saturating_add(age.years()));
        (youngest..adult).contains(&starts).then_some((row, adult))
    };
    cells.iter().filter_map(adult).collect()
}

/// The same from ages. The birthday is not known, so it is taken to be as late as it can be.
pub fn adult_by_age(
    reading: &mut Reading,
    list: &List,
    column: usize,
    rows: &[usize],
    starts: Date,
) -> FxHashMap<usize, Date> {
    let [youngest, adult] = MINORS_AGES;
    let adult_from = |&row: &usize| {
        let cell = list.table.cell(row, column);
        let age: i64 = cell.text.parse().ok()?;
        reading.take(cell, Use::Detail);
        (youngest..adult).contains(&age).then(|| (row, starts.saturating_add((adult - age).years())))
    };
    rows.iter().filter_map(adult_from).collect()
}

pub fn mark_minor(reading: &mut Reading, adult: Date, person: &mut Person) {
    let minor = Name::from(Person::MINOR);
    person.tags.extend((!person.tags.contains(&minor)).then(|| minor.clone()));
    if person.changes.iter().all(|change| !change.loses.contains(&minor)) {
        person.changes.push(Change { from: adult, loses: vec![minor.clone()], ..Change::default() });
    }
    reading.note(format!("Those who are under 18 get the tag {minor}"));
}
