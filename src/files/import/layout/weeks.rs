//! Dating weekdays by the week that is written beside them: by its number, or by its first or last day.

use jiff::{
    ToSpan,
    civil::{Date, ISOWeekDate, Weekday},
};

use super::days::{self, Period, long};
use crate::files::import::{
    Alternative, Answer, Refusal,
    account::Use,
    question::Weeks,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{date, sort, words::Term},
};
use crate::scenario::Days;

fn of_year(number: i8, period: Period) -> Option<Date> {
    let years = period.first.year() - 1..=period.last.year() + 1;
    let mondays = years.filter_map(|year| ISOWeekDate::new(year, number, Weekday::Monday).ok()).map(|week| week.date());
    mondays.min_by_key(|&monday| period.distance(monday))
}

fn by_number(reading: &mut Reading, cells: &[Cell], numbers: &[i8], period: Period) -> Result<Vec<Date>, Refusal> {
    let of_plan = Vec::from_iter(numbers.iter().map(|&it| period.first.saturating_add((i32::from(it) - 1).weeks())));
    let is_lettered = cells.iter().all(|cell| cell.text.ends_with(char::is_alphabetic));
    let of_year = numbers.iter().map(|&number| of_year(number, period)).collect::<Option<Vec<Date>>>();
    let Some(of_year) = of_year.filter(|dates| *dates != of_plan && !is_lettered) else { return Ok(of_plan) };
    let touches = |dates: &[Date]| {
        dates.iter().any(|&first| first <= period.last && period.first <= first.saturating_add(6.days()))
    };
    let answered = reading.answers.find(|answer| if let Answer::Weeks(of) = answer { Some(*of) } else { None });
    let settled = answered.or(match (touches(&of_plan), touches(&of_year)) {
        (true, false) => Some(Weeks::Plan),
        (false, _) => Some(Weeks::Year),
        (true, true) => None,
    });
    let Some(of) = settled else {
        let choices = [("plan", &of_plan, Weeks::Plan), ("year", &of_year, Weeks::Year)].map(|(whole, dates, of)| {
            Alternative::new(format!("Of the {whole}: it starts on {}", long(dates[0])), Answer::Weeks(of))
        });
        let cause = format!("{} may be a week of the plan or of the year", quoted(cells[0].text));
        return Err(Refusal::ask(cause, choices.into()).at(cells[0].place));
    };
    let dates = if of == Weeks::Plan { of_plan } else { of_year };
    reading.note(format!("Week {} was taken to start on {}", quoted(cells[0].text), long(dates[0])));
    Ok(dates)
}

/// The first day of the week that each cell names, under this heading.
pub fn first_days(reading: &mut Reading, heading: &str, cells: &[Cell], period: Period) -> Result<Vec<Date>, Refusal> {
    cells.iter().for_each(|&cell| _ = reading.take(cell, Use::Date));
    if let Some(numbers) = cells.iter().map(|cell| sort::week_number(cell.text)).collect::<Option<Vec<i8>>>() {
        return by_number(reading, cells, &numbers, period);
    }
    let unknown = |cell: &Cell| {
        Refusal::new(
            format!("{} is not a week like the others", quoted(cell.text)),
            "write its number, or its first day",
        )
        .at(cell.place)
    };
    let written = |text: &str| date::parse(text).filter(|it| it.has_month()).or_else(|| date::week_in(text));
    let odd = cells.iter().find(|cell| written(cell.text).is_none() && sort::week_number(cell.text).is_none());
    let dated =
        cells.iter().map(|cell| Ok(((*cell, written(cell.text).ok_or_else(|| unknown(odd.unwrap_or(cell)))?), None)));
    let days = days::of_rows(reading, &dated.collect::<Result<Vec<_>, Refusal>>()?, period)?;
    let before = if Term::Ending.is_in(heading) || Term::Ending.is_in(cells[0].text) { 6 } else { 0 };
    Ok(days.iter().map(|days| days.dates().map_or(period.first, |it| it.0).saturating_sub(before.days())).collect())
}

/// The seven days that start on a date, or that end on it if the heading says so.
pub fn whole(days: Days, heading: &str) -> Days {
    let Days::On(date) = days else { return days };
    let first = if Term::Ending.is_in(heading) { date.saturating_sub(6.days()) } else { date };
    Days::spanning(first, first.saturating_add(6.days()))
}

/// Weekdays as dates of the week that starts on `first`.
pub fn within(days: Days, first: Date) -> Days {
    let Some(weekday) = days.weekdays().next() else { return days };
    let from = first.saturating_add(weekday.since(first.weekday()).days());
    Days::spanning(from, from.saturating_add((days.weekdays().count() as i32 - 1).days()))
}
