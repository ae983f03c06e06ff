//! The rows of a list of people, each with its person and its days.

use rustc_hash::FxHashSet;
use std::borrow::Cow;

use super::days::{self, Dated, Period};
use super::list::{List, not_a_date};
use super::{Labels, remarks::Remarks, weeks};
use crate::files::import::{
    Alternative, Answer, Refusal,
    account::Use,
    people::People,
    place::Place,
    pointing::Holds,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        date::{self, Parts, Written},
        day_list,
        sort::{self, Sort},
        status::Verdict,
        time,
        words::{self, Term},
    },
};
use crate::scenario::{Days, Name};

const DAYS: [Term; 4] = [Term::Date, Term::From, Term::To, Term::Return];

/// A row about one person on some days.
pub struct Item<'a, 'b> {
    /// The block of columns that it is in.
    pub list: &'b List<'a>,
    pub row: usize,
    pub person: Name,
    pub days: Days,
    /// Whether the row says when they end.
    pub has_end: bool,
    /// The times that it starts and ends, as written; empty if it gives none.
    pub times: (&'a str, &'a str),
    pub verdict: Verdict,
    pub place: Place,
}

/// A row's days and times as they are written.
struct When<'a> {
    first: Dated<'a>,
    last: Option<Dated<'a>>,
    /// Whether `last` is the day after.
    is_return: bool,
    times: [&'a str; 2],
}

impl<'a> List<'a> {
    /// Whether a cell under From or To is a time of day, or stands in place of one.
    fn is_a_time(&self, text: &str, has_first_day: bool) -> bool {
        match self.has(&[Term::Date]) {
            true => !sort::is_a_date(text) && words::weekday(text).is_none(),
            false => has_first_day && time::clock(text).is_some() && date::parse(text).is_none(),
        }
    }

    /// One for each day or stretch that the row lists.
    fn when(&self, reading: &mut Reading, row: usize) -> Result<Vec<When<'a>>, Refusal> {
        let mut days: [Option<Dated>; 2] = [None; 2];
        let mut several = None;
        let mut times = [Term::StartTime, Term::EndTime].map(|it| self.take(reading, row, it).map_or("", |it| it.text));
        let mut is_return = false;
        for (term, side) in DAYS.into_iter().zip([0, 0, 1, 1]) {
            let Some(cell) = self.get(row, term).filter(|_| term != Term::Return || days[1].is_none()) else {
                continue;
            };
            if matches!(term, Term::From | Term::To)
                && self.is_a_time(cell.text, days[0].is_some() || several.is_some())
            {
                times[side] = reading.take(cell, Use::under(term)).text;
                continue;
            }
            reading.take(cell, Use::under(term));
            if side == 0
                && let Some(listed) = self.in_its_month(reading, row, cell.text).or_else(|| days::several(cell.text))
            {
                several = Some((cell, listed));
            } else if let Some((first, last)) = date::two_dates(cell.text) {
                days = [Some((cell, first)), Some((cell, last))];
            } else if side == 0 || cell.text.contains(char::is_alphanumeric) {
                let (written, time) = date::parse_with_time(cell.text).ok_or_else(|| not_a_date(cell))?;
                (days[side], is_return) = (Some((cell, written)), term == Term::Return);
                times[side] = if time.is_empty() { times[side] } else { time };
            }
        }
        if let Some((cell, listed)) = several {
            if days.iter().any(Option::is_some) {
                return Err(not_a_date(cell));
            }
            let when = |(first, last): (Written, Option<Written>)| When {
                first: (cell, first),
                last: Some((cell, last.unwrap_or(first))),
                is_return: false,
                times,
            };
            return Ok(listed.into_iter().map(when).collect());
        }
        let column = self.column(Term::Date).or(self.column(Term::From)).unwrap_or(0);
        let mut first = days[0].ok_or_else(|| not_a_date(self.table.cell(row, column)))?;
        if let Some((cell, weekday)) = self.get(row, Term::DayName).and_then(|it| Some((it, words::weekday(it.text)?)))
        {
            reading.take(cell, Use::Date);
            first.1 = first.1.with(Parts { weekday: Some(weekday), ..Parts::default() });
        }
        // Someone who is back at 14:00 is away until then.
        let is_timed = time::clock(times[1]).is_some_and(|it| it != Default::default());
        Ok(vec![When { first, last: days[1], is_return: is_return && !is_timed, times }])
    }

    /// The month that a row's bare day numbers are in: from its own column, a title above it, or one over its block.
    fn month_of(&self, row: usize) -> Option<(Cell<'a>, Parts)> {
        let table = self.table;
        let titles = (0..row).rev().filter(|&row| table.filled(row).nth(1).is_none()).flat_map(|row| table.filled(row));
        let first = self.column(Term::From).or(self.column(Term::Date))?;
        let above = self.heading.and_then(|row| row.checked_sub(1)).filter(|&row| table.filled(row).nth(1).is_some());
        let over = above.into_iter().flat_map(|row| (0..=first).rev().map(move |column| table.cell(row, column)));
        let month = |text: &str| {
            let first_day =
                date::parse(text).filter(|it| it.has_month()).and_then(|it| it.under(date::Order::DayFirst));
            date::month_in(text).or(first_day.filter(|it| it.day == Some(1)))
        };
        let mut cells = self.get(row, Term::Month).into_iter().chain(over).chain(titles.map(|(_, cell)| cell));
        cells.find_map(|cell| Some((cell, month(cell.text)?)))
    }

    /// The days of `3-7, 21`, where the row has a month. Under a mere title, `4-1` may still be a date in that month.
    fn in_its_month(&self, reading: &mut Reading, row: usize, text: &str) -> Option<Vec<(Written, Option<Written>)>> {
        let stretches = day_list::bare(text).filter(|it| it.len() > 1 || it[0].first != it[0].last)?;
        let (cell, month) = self.month_of(row).filter(|_| self.get(row, Term::To).is_none())?;
        let is_in_it =
            |date: Written| date::Order::ALL.iter().any(|&it| date.under(it).is_some_and(|it| it.month == month.month));
        if !self.has(&[Term::Month]) && date::parse(text).is_some_and(is_in_it) {
            return None;
        }
        reading.take(cell, Use::Date);
        Some(stretches.iter().map(|it| it.ends_in(month)).map(|(first, last)| (first, Some(last))).collect())
    }

    fn dated(&self, reading: &mut Reading, row: usize) -> Result<Vec<When<'a>>, Refusal> {
        let mut whens = self.when(reading, row)?;
        for day in whens.iter_mut().flat_map(|when| [Some(&mut when.first), when.last.as_mut()]).flatten() {
            if !day.1.has_month()
                && day.1.weekly().is_none()
                && let Some((cell, month)) = self.month_of(row)
            {
                reading.take(cell, Use::Date);
                day.1 = day.1.with(month);
            }
        }
        Ok(whens)
    }

    /// The row whose name a nameless one goes by. A list may give each name only once, over all of that person's rows.
    fn row_above(&self, reading: &mut Reading, names: Labels, row: usize, rows: &[usize]) -> Result<usize, Refusal> {
        let (table, place) = (self.table, self.table.cell(row, names.column).place);
        let name = |&row: &usize| names.text(table, row);
        let earlier = rows[..rows.partition_point(|&it| it < row)].iter().rfind(|row| !name(row).is_empty());
        let (Some(&above), Place::Cell { row: number, column }) = (earlier, place) else {
            return Err(Refusal::new("the name is missing", "write it in every row").at(place));
        };
        let dated = rows.iter().filter(|&&row| DAYS.iter().any(|&term| self.get(row, term).is_some())).take(400);
        let (named, nameless): (Vec<Cow<str>>, Vec<Cow<str>>) = dated.map(name).partition(|name| !name.is_empty());
        if nameless.len() > 1 && FxHashSet::from_iter(&named).len() == named.len() {
            reading.note("A row with no name was taken to be that of the person above it".to_owned());
            return Ok(above);
        }
        let same = Answer::Cell { row: number, column, text: name(&above).into_owned() };
        let out = Answer::point(table.axes().0, table.row_number(row), Holds::Ignore);
        let choices = [(format!("It is {}, as above", name(&above)), same), ("Leave it out".to_owned(), out)];
        Err(Refusal::ask("the name is missing", choices.map(|(label, it)| Alternative::new(label, it)).into())
            .at(place))
    }

    /// Columns that only say again what others do, or say when the row was written.
    pub fn pass_over_repeats(&self, reading: &mut Reading, rows: &[usize]) {
        let is_full = self.sort(Term::From) == Sort::Dates
            && self.sort(Term::To) == Sort::Dates
            && rows.iter().all(|&row| self.get(row, Term::From).is_none() || self.get(row, Term::To).is_some());
        let is_a_date = |&column: &usize| self.title(column).is_some_and(|it| Term::Date.is(it.text));
        let dates = self.free_columns().filter(is_a_date).chain(self.column(Term::Return)).filter(|_| is_full);
        let is_dated = [Term::Date, Term::From].iter().any(|&term| self.sort(term) == Sort::Dates);
        for column in dates.chain(self.column(Term::Week).filter(|_| is_dated)) {
            reading.leave_out(
                self.table.other_way(),
                self.table.column_number(column),
                "as other columns give the days",
            );
        }
    }

    fn verdict(&self, reading: &mut Reading, row: usize) -> Verdict {
        let columns = self.columns.iter().filter(|it| it.0 == Term::Status);
        let cells =
            columns.map(|&(_, at)| (self.title(at).map_or("", |it| it.text), self.table.cell_or_above(row, at)));
        super::verdict(reading, cells)
    }

    /// Gives the weekdays of each of some rows the dates of that row's week, if the list has a column of weeks.
    pub fn date_by_weeks<'d>(
        &self,
        reading: &mut Reading,
        rows: impl Iterator<Item = (usize, &'d mut Days)>,
        period: Period,
    ) -> Result<(), Refusal> {
        let mut latest = None;
        let weekly = rows.filter(|(_, days)| days.dates().is_none()).filter_map(|(row, days)| {
            latest = self.get(row, Term::Week).or(latest);
            Some((latest?, days))
        });
        let (cells, days): (Vec<Cell>, Vec<&mut Days>) = weekly.unzip();
        if !cells.is_empty() {
            let firsts = weeks::first_days(reading, self.heading(Term::Week), &cells, period)?;
            days.into_iter().zip(firsts).for_each(|(days, first)| *days = weeks::within(*days, first));
        }
        Ok(())
    }
}

impl When<'_> {
    fn last_day_of(&self, days: Days) -> Days {
        match days {
            Days::Between(first, back) if self.is_return => Days::spanning(first, back.yesterday().unwrap_or(first)),
            _ => days,
        }
    }
}

/// The rows of each block of a list. One that was refused is left out, and is among them only if it is clear whose it is
/// and when, so that it can be taken out of the plan.
pub fn read<'a, 'b>(
    blocks: &'b [List<'a>],
    reading: &mut Reading,
    people: &mut People,
    period: Period,
) -> Result<Vec<Item<'a, 'b>>, Refusal> {
    let (mut items, mut refused, mut whens) = (Vec::new(), Vec::new(), Vec::new());
    for list in blocks {
        let (table, rows) = (list.table, list.rows(reading));
        let Some(names) = list.names() else { continue };
        list.pass_over_repeats(reading, &rows);
        if blocks.len() == 1 {
            list.check_names(people)?;
        }
        if rows.is_empty() {
            reading.note("The table has headings, and no rows under them".to_owned());
        }
        let remarks = (!list.has(&[Term::Status])).then(|| Remarks::of(list, blocks.len() == 1, people));
        for &row in &rows {
            let says = |terms: &[Term]| terms.iter().any(|&term| list.get(row, term).is_some());
            let is_total = !people.knows(&names.text(table, row)) && list.is_aside(row, Term::Name);
            if is_total || !says(&DAYS) && !says(&[Term::Reason, Term::Shift]) {
                continue;
            }
            // Where there is a block for each month, it may say only that nothing was taken in this one.
            if blocks.len() > 1 && !says(&DAYS) {
                for cell in [Term::Reason, Term::Shift, Term::Status].into_iter().filter_map(|term| list.get(row, term))
                {
                    reading.take(cell, Use::LeftOut);
                    reading.note(format!("{} was left out where it has no dates", quoted(cell.text)));
                }
                continue;
            }
            let verdict = match &remarks {
                Some(remarks) => remarks.verdict(reading, row)?,
                None => list.verdict(reading, row),
            };
            let item = |person: Name, when: &When<'a>, days: Days| {
                let (has_end, times, place) = (when.last.is_some(), when.times.into(), when.first.0.place);
                Item { list, row, person, days, has_end, times, verdict, place }
            };
            if verdict == Verdict::Refused {
                let (own, person) =
                    (list.dated(reading, row).unwrap_or_default(), people.only(&names.text(table, row)));
                refused.extend(own.iter().filter_map(|when| {
                    let days = days::of_rows(reading, &[(when.first, when.last)], period).ok()?[0];
                    Some(item(person.clone()?, when, when.last_day_of(days)))
                }));
                if blocks.len() == 1 {
                    reading.leave_out(table, table.row_number(row), "for its status");
                } else if let Some(status) = list.get(row, Term::Status) {
                    reading.note(format!("What has its status at {} was left out", status.place));
                }
                continue;
            }
            let named =
                if names.text(table, row).is_empty() { list.row_above(reading, names, row, &rows)? } else { row };
            let place = table.cell(named, names.column).place;
            let Some(person) = people.resolve(reading, &names.text(table, named), place)? else { continue };
            names.take(reading, table, named);
            for when in list.dated(reading, row)? {
                items.push(item(person.clone(), &when, Days::Holiday));
                whens.push(when);
            }
        }
    }
    let days = days::of_rows(reading, &Vec::from_iter(whens.iter().map(|when| (when.first, when.last))), period)?;
    for ((item, when), days) in items.iter_mut().zip(&whens).zip(days) {
        item.days = when.last_day_of(days);
        if let (Days::Between(worked, last), true) = (item.days, Term::LastWorked.is(item.list.heading(Term::From))) {
            reading.note(format!(
                "Each absence starts on the day after that under {}",
                quoted(item.list.heading(Term::From))
            ));
            item.days = Days::spanning(worked.tomorrow().unwrap_or(last), last);
        }
        let heading = [Term::From, Term::Date].map(|it| item.list.heading(it)).into_iter().find(|it| Term::Week.is(it));
        if let Some(heading) = heading.filter(|_| !item.has_end && item.list.get(item.row, Term::Length).is_none()) {
            reading.note(format!("Under {}, each date stands for its whole week", quoted(heading)));
            item.days = weeks::whole(item.days, heading);
        }
    }
    for block in items.chunk_by_mut(|one, next| std::ptr::eq(one.list, next.list)) {
        block[0].list.date_by_weeks(reading, block.iter_mut().map(|item| (item.row, &mut item.days)), period)?;
    }
    items.append(&mut refused);
    Ok(items)
}
