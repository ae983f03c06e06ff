//! A row's number of days: it gives the last day where there is none, and must agree with one that there is.

use jiff::{ToSpan, civil::Date};

use crate::files::import::{
    Alternative, Answer, Refusal,
    account::Use,
    layout::{
        days::{long, several},
        items::Item,
    },
    pointing::Holds,
    question::Counting,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        day_list,
        sort::{self, Sort},
        words::Term,
    },
};
use crate::scenario::Days;

const MOST_DAYS: f64 = 731.0;
/// So many hours or fewer are half a day, and up to the longest shift they are a whole one.
const HALF_A_DAY: f64 = 5.0;
const LONGEST_DAY: f64 = 13.0;
const USUAL_DAY: f64 = 7.5;

fn counted(first: Date, counting: Counting) -> impl Iterator<Item = Date> {
    first.series(1.day()).filter(move |&date| counting == Counting::All || !Days::Weekend.includes(date, false))
}

fn count(first: Date, last: Date, counting: Counting) -> f64 {
    counted(first, counting).take_while(|&date| date <= last).take(MOST_DAYS as usize + 1).count() as f64
}

/// The figure of `2 weeks`.
fn weeks_in(text: &str) -> Option<f64> {
    let (figure, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let is_of_weeks = Term::Weekly.is(unit) || Term::Week.is(unit);
    sort::figure(figure.trim()).filter(|weeks| is_of_weeks && weeks.fract() == 0.0)
}

/// The row's number of days, with its cell. Hours stand in for it only where the row has no last day of its own.
fn days_of<'a>(reading: &mut Reading, item: &Item<'a, '_>) -> Result<Option<(Cell<'a>, f64)>, Refusal> {
    // Beside several dates, it counts them all.
    if [Term::Date, Term::From].iter().any(|&it| {
        item.list
            .get(item.row, it)
            .is_some_and(|it| several(it.text).is_some() || day_list::bare(it.text).is_some_and(|it| it.len() > 1))
    }) {
        return Ok(None);
    }
    if let Some(cell) = item.list.take(reading, item.row, Term::Length).filter(|it| !Term::Off.is(it.text)) {
        let in_weeks = weeks_in(cell.text).map(|weeks| 7.0 * weeks);
        if in_weeks.is_some() && item.has_end {
            return Ok(None);
        }
        let days = in_weeks.or(sort::days_in(cell.text)).or(Term::WholeDay.is(cell.text).then_some(1.0));
        let days = days.filter(|&it| it <= MOST_DAYS);
        let refusal =
            || Refusal::new(format!("{} is not a number of days", quoted(cell.text)), "write one such as 3 or 0.5");
        return days.map(|days| Some((cell, days))).ok_or_else(|| refusal().at(cell.place));
    }
    let is_open = matches!(item.days, Days::On(_)) && item.times == ("", "");
    let Some((cell, hours)) = item.list.get(item.row, Term::Hours).and_then(|it| Some((it, sort::figure(it.text)?)))
    else {
        return Ok(None);
    };
    let days = if hours <= HALF_A_DAY {
        0.5
    } else if hours <= LONGEST_DAY {
        1.0
    } else {
        (hours / USUAL_DAY).round()
    };
    if !is_open || item.has_end && days > 1.0 || days > MOST_DAYS {
        return Ok(None);
    }
    reading.note(format!("{hours} hours were read as a length in days of {days}"));
    Ok(Some((reading.take(cell, Use::Figure), days)))
}

fn last_day(reading: &Reading, cell: Cell, first: Date, days: f64) -> Result<Date, Refusal> {
    let last = |counting: Counting| counted(first, counting).nth((days.ceil() as usize).max(1) - 1).unwrap_or(first);
    match reading.answers.find(|answer| if let Answer::Counting(it) = answer { Some(*it) } else { None }) {
        _ if days <= 1.0 => Ok(first),
        _ if weeks_in(cell.text).is_some() => Ok(last(Counting::All)),
        Some(counting) => Ok(last(counting)),
        None if last(Counting::All) == last(Counting::Weekdays) => Ok(last(Counting::All)),
        None => {
            let choices =
                [("Monday to Friday", Counting::Weekdays), ("Every day", Counting::All)].map(|(which, it)| {
                    Alternative::new(format!("{which}: the last is {}", long(last(it))), Answer::Counting(it))
                });
            let cause = format!("{days} days from {} run over a weekend; which days count?", long(first));
            Err(Refusal::ask(cause, choices.into()).at(cell.place))
        }
    }
}

/// Where every count is one short of its dates, the column of ends may be that of the days back.
fn check_ends(rows: &[(&Item, Date, Date, f64)]) -> Result<(), Refusal> {
    let fits = |first: Date, last: Date, days: f64| {
        [Counting::All, Counting::Weekdays].map(|it| count(first, last, it)).contains(&days)
    };
    let is_back =
        |&(_, first, last, days): &(&Item, Date, Date, f64)| last.yesterday().is_ok_and(|it| fits(first, it, days));
    let Some(&(item, _, last, days)) =
        rows.iter().find(|it| !fits(it.1, it.2, it.3)).filter(|_| rows.iter().all(is_back))
    else {
        return Ok(());
    };
    let (list, table) = (item.list, item.list.table);
    let Some(column) = list.column(Term::To).filter(|_| !list.is_pointed(Term::To)) else { return Ok(()) };
    let point = |holds: Holds| Answer::point(table.axes().1, table.column_number(column), holds);
    let choices = [("It is the last day away", Holds::End), ("It is the day back at work", Holds::Return)];
    let cause = format!("a length of {days} ends before {}; is that a day away?", long(last));
    Err(Refusal::ask(cause, choices.map(|(label, it)| Alternative::new(label, point(it))).into())
        .at(table.cell(item.row, column).place))
}

/// Whether the row starts at midday or ends then, so that it counts for less than its dates.
fn is_in_halves(item: &Item) -> bool {
    Term::Afternoon.is(item.times.0) || Term::Morning.is(item.times.1)
}

/// Gives each row that has only a number of days its last one. Returns whether each ends with half a day.
pub fn apply(reading: &mut Reading, items: &mut [Item]) -> Result<Vec<bool>, Refusal> {
    let counts = items.iter().map(|item| days_of(reading, item)).collect::<Result<Vec<_>, _>>()?;
    let ended = items.iter().zip(&counts).filter(|(item, _)| item.has_end && !is_in_halves(item)).filter_map(
        |(item, count)| item.days.dates().zip(*count).map(|((first, last), (_, days))| (item, first, last, days)),
    );
    check_ends(&ended.collect::<Vec<_>>())?;
    let mut halves = Vec::new();
    for (item, counted) in items.iter_mut().zip(counts) {
        let Some(((first, last), (cell, days))) = item.days.dates().zip(counted) else {
            if !item.has_end && matches!(item.days, Days::On(_)) && item.list.sort(Term::To) == Sort::Dates {
                reading.note(format!("{} has no last day at {}, so it is that one day", item.person, item.place));
            }
            halves.push(false);
            continue;
        };
        halves.push(days.fract() > 0.0 && (!item.has_end || first == last));
        if !item.has_end {
            item.days = Days::spanning(first, last_day(reading, cell, first, days)?);
        }
        let (all, weekdays) = (count(first, last, Counting::All), count(first, last, Counting::Weekdays));
        let stretch = format!("{} to {}", long(first), long(last));
        if item.has_end && days > all && !item.list.is_pointed(Term::To) {
            let table = item.list.table;
            let ignore = item
                .list
                .column(Term::Length)
                .map(|it| Answer::point(table.axes().1, table.column_number(it), Holds::Ignore));
            let out = Answer::point(table.axes().0, table.row_number(item.row), Holds::Ignore);
            let choices = ignore.map(|it| Alternative::new("Go by the dates, and ignore the numbers of days", it));
            let choices = choices.into_iter().chain([Alternative::new("Leave the row out", out)]).collect();
            return Err(Refusal::ask(format!("{days} days do not fit in {stretch}"), choices).at(cell.place));
        }
        if days == 0.0 || item.has_end && first != last && !is_in_halves(item) && ![all, weekdays].contains(&days) {
            reading.note(format!("{} counts {days} days for {stretch}, which is barred whole", item.person));
        }
    }
    Ok(halves)
}
