//! Settling dates by the whole row or column that they stand in, and by the plan's own dates.

use jiff::{ToSpan, civil::Date};

use crate::files::import::{
    Alternative, Answer, Refusal,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        date::{self, Order, Parts, Written},
        day_list, words,
    },
};
use crate::scenario::{Days, Roster};

/// A reading farther than this from the plan is not offered while a nearer one exists.
const PLAUSIBLE_DAYS: i32 = 5 * 366;
const WEEK: usize = 7;

/// A cell, and the date written in it.
pub type Dated<'a> = (Cell<'a>, Written);

/// The first and last dates of the plan.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub first: Date,
    pub last: Date,
}

impl Period {
    pub fn of(roster: &Roster) -> Self {
        Self { first: roster.starts, last: roster.ends() }
    }

    pub fn dates(self) -> impl Iterator<Item = Date> {
        self.first.series(1.day()).take_while(move |&date| date <= self.last)
    }

    /// The dates of the plan among `days`, which name no holiday.
    pub fn dates_in(self, days: Days) -> impl Iterator<Item = Date> {
        let (first, last): (Date, Date) = match days {
            Days::On(date) => (date, date),
            Days::Between(first, last) => (first, last),
            _ => (self.first, self.last),
        };
        Self { first: first.max(self.first), last: last.min(self.last) }
            .dates()
            .filter(move |&date| days.includes(date, false))
    }

    pub fn contains(self, date: Date) -> bool {
        (self.first..=self.last).contains(&date)
    }

    pub fn distance(self, date: Date) -> i32 {
        days_between(date, date.clamp(self.first, self.last))
    }

    /// The dates that `parts` can be: those in the plan, or else the nearest.
    fn candidates(self, parts: Parts) -> Vec<Date> {
        if parts.month.is_none() {
            return self.dates().filter(|&date| parts.describes(date)).collect();
        }
        let mut dates: Vec<Date> =
            (self.first.year() - 1..=self.last.year() + 1).filter_map(|year| parts.in_year(year)).collect();
        dates.dedup();
        let nearest: Option<i32> = dates.iter().map(|&date| self.distance(date)).min();
        dates.retain(|&date| Some(self.distance(date)) == nearest);
        dates
    }
}

fn days_between(one: Date, other: Date) -> i32 {
    (one.duration_since(other).as_hours() / 24).abs() as i32
}

/// `Mon 4 Jan 2027`.
pub fn long(date: Date) -> String {
    date.strftime("%a %-d %b %Y").to_string()
}

/// Each day or stretch of `Mon, Wed`, `4 Jan; 8-12 Feb` or `4, 5 and 9 Jan`. `None` for one date, such as `Mon, 4 Jan`.
pub fn several(text: &str) -> Option<Vec<(Written, Option<Written>)>> {
    let pieces = day_list::pieces(text);
    if pieces.len() < 2 {
        return None;
    }
    // Bare days are of the month that is named next, as in `4-6, 9 Jan`, or else before, as in `Jan 4, 6-9`.
    let month_of = |piece: &&str| date::month_in(piece).filter(|_| piece.contains(|it: char| it.is_ascii_digit()));
    // The 27 of `Jan 4, 27` is a year.
    let is_one_date = date::parse(text).is_some();
    // Beside a lone day, `5-7` is a run of days and no date.
    let has_lone_day = pieces.iter().any(|piece| piece.parse::<u8>().is_ok()) && day_list::bare(text).is_some();
    let mut days: Vec<(Written, Option<Written>)> = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let month = pieces[index..]
            .iter()
            .find_map(month_of)
            .or_else(|| pieces[..index].iter().rev().filter(|_| !is_one_date).find_map(month_of));
        match (month.or(has_lone_day.then(Parts::default)).zip(day_list::bare(piece)), date::two_dates(piece)) {
            (Some((month, stretches)), _) => {
                days.extend(stretches.iter().map(|it| it.ends_in(month)).map(|(first, last)| (first, Some(last))))
            }
            (None, Some((first, last))) => days.push((first, Some(last))),
            (None, None) => days.push((date::parse(piece)?, None)),
        }
    }
    let form = |day: Written| (day.has_month(), day.weekly().is_some());
    days.iter().all(|day| form(day.0) == form(days[0].0)).then_some(days)
}

/// One way to read every cell.
struct Way {
    order: Order,
    days: Vec<Days>,
}

impl Way {
    fn ends(&self) -> impl Iterator<Item = (Date, Date)> {
        self.days.iter().filter_map(|days| match *days {
            Days::On(date) => Some((date, date)),
            Days::Between(first, last) => Some((first, last)),
            _ => None,
        })
    }

    fn fits(&self, period: Period) -> bool {
        self.ends().all(|(first, last)| first <= period.last && period.first <= last)
    }

    /// Whether its days follow each other closely, as headings do.
    fn is_a_run(&self) -> bool {
        self.ends().zip(self.ends().skip(1)).all(|(one, next)| days_between(one.0, next.0) <= WEEK as i32)
    }
}

fn orders(reading: &Reading) -> Vec<Order> {
    let answered: Option<Order> =
        reading.answers.find(|answer| if let Answer::Dates(order) = answer { Some(*order) } else { None });
    answered.map_or(Order::ALL.to_vec(), |order| vec![order])
}

/// Keeps the ways that pass, unless none does.
fn prefer(ways: &mut Vec<Way>, passes: impl Fn(&Way) -> bool) {
    if ways.iter().any(&passes) {
        ways.retain(passes);
    }
}

fn add_distinct(ways: &mut Vec<Way>, way: Way) {
    if ways.iter().all(|other| other.days != way.days) {
        ways.push(way);
    }
}

fn not_a_day(cell: Cell) -> Refusal {
    let cause: String = format!("{} is no day that goes with the plan and the other dates", quoted(cell.text));
    Refusal::new(cause, "check its weekday and the order of its day and month, or write it as 2027-01-04")
        .at(cell.place)
}

/// The only way left, or the question that tells the ways apart.
fn decide(mut ways: Vec<Way>, cells: &[Cell], period: Period) -> Result<Vec<Days>, Refusal> {
    prefer(&mut ways, |way| way.ends().all(|(first, _)| period.distance(first) <= PLAUSIBLE_DAYS));
    if ways.len() == 1 {
        return Ok(ways.remove(0).days);
    }
    let by_order: bool = ways.iter().any(|way| way.order != ways[0].order);
    if by_order {
        ways.dedup_by_key(|way| way.order);
    }
    let differs = |&index: &usize| ways.iter().any(|way| way.days[index] != ways[0].days[index]);
    let index: usize = (0..cells.len()).find(differs).unwrap_or(0);
    let choice = |way: &Way| match way.days[index] {
        Days::On(date) if by_order => Alternative::new(long(date), Answer::Dates(way.order)),
        Days::On(date) => Alternative::new(long(date), Answer::FirstDay(way.ends().next().map_or(date, |ends| ends.0))),
        Days::Between(first, last) => {
            Alternative::new(format!("{} to {}", long(first), long(last)), Answer::Dates(way.order))
        }
        days => Alternative::new(days.to_string(), Answer::Dates(way.order)),
    };
    let choices: Vec<Alternative> = ways.iter().take(WEEK).map(choice).collect();
    let labels: Vec<&str> = choices.iter().map(|choice| choice.label.as_str()).collect();
    let cause: String =
        format!("{} may be {}, and the plan's dates do not settle it", quoted(cells[index].text), labels.join(" or "));
    Err(Refusal::ask(cause, choices).at(cells[index].place))
}

/// The date that follows `previous` in a row of headings.
fn next_heading(previous: Date, parts: Parts) -> Option<Date> {
    match parts.month {
        Some(_) => (previous.year() - 1..=previous.year() + 1)
            .filter_map(|year| parts.in_year(year))
            .min_by_key(|&date| days_between(date, previous)),
        None => previous.series(1.day()).skip(1).take(WEEK).find(|&date| parts.describes(date)),
    }
}

/// The headings from `first` on, or the index of the one that cannot follow.
fn chain(first: Date, headings: &[Dated], order: Order) -> Result<Vec<Days>, usize> {
    let mut previous: Date = first;
    let mut days: Vec<Days> = vec![Days::On(first)];
    for (index, (_, written)) in headings.iter().enumerate().skip(1) {
        previous = written.under(order).and_then(|parts| next_heading(previous, parts)).ok_or(index)?;
        days.push(Days::On(previous));
    }
    Ok(days)
}

fn first_headings(parts: Parts, period: Period) -> Vec<Date> {
    let reach: i32 = if parts.day.is_some() { 30 } else { 6 };
    match parts.month {
        Some(_) => period.candidates(parts),
        None => Period { first: period.first.saturating_sub(reach.days()), ..period }.candidates(parts),
    }
}

/// Headings that number the plan's days from 1.
fn count_the_days(headings: &[Dated], period: Period) -> bool {
    headings.len() == period.dates().count()
        && headings.iter().zip(1..).all(|((_, written), number)| written.only_number().map(i32::from) == Some(number))
}

/// The days of a row of headings. Weekdays that do not repeat stand for every week.
pub fn of_headings(reading: &mut Reading, headings: &[Dated], period: Period) -> Result<Vec<Days>, Refusal> {
    let weekdays: Option<Vec<Days>> = headings.iter().map(|(_, written)| written.weekly()).collect();
    let starts_it = |date: &Date| {
        Order::ALL.iter().filter_map(|&order| headings[0].1.under(order)).any(|parts| parts.describes(*date))
    };
    let suits = |date: &Date| starts_it(date) || (*date == period.first && count_the_days(headings, period));
    let first_day: Option<Date> = reading
        .answers
        .find(|answer| if let Answer::FirstDay(date) = answer { Some(*date).filter(suits) } else { None });
    let once_each = |days: &Vec<Days>| days.iter().enumerate().all(|(index, day)| !days[..index].contains(day));
    if let Some(weekdays) = weekdays.filter(|days| first_day.is_none() && once_each(days)) {
        return Ok(weekdays);
    }
    let (mut ways, mut stuck_at): (Vec<Way>, usize) = (Vec::new(), 0);
    for order in orders(reading) {
        let Some(parts) = headings[0].1.under(order) else { continue };
        let answered: Option<Date> = first_day.filter(|&date| parts.describes(date));
        for first in answered.map_or_else(|| first_headings(parts, period), |date| vec![date]) {
            match chain(first, headings, order) {
                Ok(days) => add_distinct(&mut ways, Way { order, days }),
                Err(index) => stuck_at = stuck_at.max(index),
            }
        }
    }
    if count_the_days(headings, period) {
        add_distinct(&mut ways, Way { order: orders(reading)[0], days: period.dates().map(Days::On).collect() });
    }
    if ways.is_empty() {
        return Err(not_a_day(headings[stuck_at].0));
    }
    let had_choice: bool = ways.len() > 1;
    prefer(&mut ways, |way| first_day.is_some_and(|date| way.days[0] == Days::On(date)));
    prefer(&mut ways, |way| way.fits(period));
    prefer(&mut ways, |way| way.is_a_run() && way.ends().any(|(date, _)| period.contains(date)));
    prefer(&mut ways, Way::is_a_run);
    let cells: Vec<Cell> = headings.iter().map(|heading| heading.0).collect();
    let days: Vec<Days> = decide(ways, &cells, period)?;
    if let (true, Days::On(date)) = (had_choice, days[0]) {
        reading.note(format!("The days start on {}, written {}", long(date), quoted(cells[0].text)));
    }
    Ok(days)
}

fn one_date((cell, written): Dated, order: Order, period: Period) -> Result<Date, Refusal> {
    match written.under(order).map(|parts| period.candidates(parts)).as_deref() {
        Some(&[date]) => Ok(date),
        Some(&[one, other, ..]) => {
            let cause: String = format!("{} may be {} or {}", quoted(cell.text), long(one), long(other));
            Err(Refusal::new(cause, format!("write it in full, as {one}")).at(cell.place))
        }
        _ => Err(not_a_day(cell)),
    }
}

fn one_stretch(first: Dated, last: Option<Dated>, order: Order, period: Period) -> Result<Days, Refusal> {
    if let Some(days) = first.1.weekly().filter(|&days| last.is_none_or(|last| last.1.weekly() == Some(days))) {
        return Ok(days);
    }
    if let Some((from, to)) = first.1.only_weekday().zip(last.and_then(|last| last.1.only_weekday())) {
        // From one weekday to another is a stretch of dates only where the plan has just one such.
        let dates = [Some(first), last].map(|day| one_date(day?, order, period).ok());
        return Ok(match dates {
            [Some(from), Some(to)] if from < to => Days::Between(from, to),
            _ => words::span(from, to),
        });
    }
    let from: Date = one_date(first, order, period)?;
    let Some(last) = last else { return Ok(Days::On(from)) };
    match one_date(last, order, period)? {
        to if to == from => Ok(Days::On(from)),
        to if to > from => Ok(Days::Between(from, to)),
        to => {
            let cause: String = format!("the last day, {}, is before the first, {}", long(to), long(from));
            Err(Refusal::new(cause, "put the earlier date first").at(last.0.place))
        }
    }
}

/// The days of each row of a list, from its first day and perhaps its last.
pub fn of_rows(reading: &Reading, rows: &[(Dated, Option<Dated>)], period: Period) -> Result<Vec<Days>, Refusal> {
    let mut ways: Vec<Way> = Vec::new();
    let mut farthest: Option<(usize, Refusal)> = None;
    for order in orders(reading) {
        let read =
            |(index, &(first, last))| one_stretch(first, last, order, period).map_err(|refusal| (index, refusal));
        match rows.iter().enumerate().map(read).collect() {
            Ok(days) => add_distinct(&mut ways, Way { order, days }),
            Err(fault) if farthest.as_ref().is_none_or(|known| fault.0 > known.0) => farthest = Some(fault),
            Err(_) => {}
        }
    }
    if let Some((_, refusal)) = farthest.filter(|_| ways.is_empty()) {
        return Err(refusal);
    }
    prefer(&mut ways, |way| way.fits(period));
    decide(ways, &rows.iter().map(|(first, _)| first.0).collect::<Vec<Cell>>(), period)
}
