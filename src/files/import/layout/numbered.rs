//! Days that are only numbered, as programs write them: from 0 or from 1, through the week or through the plan.
//! They are written out as days before the table is looked for, so that every layout can have them.

use jiff::{
    ToSpan,
    civil::{Date, Weekday},
};

use super::days::long;
use crate::files::import::{
    Alternative, Answer, Answers, Kind, Refusal,
    pointing::Holds,
    question::DayNumbers,
    quoting::quoted,
    sheet::{Cell, Rewrite, Sheet, TOP_ROWS, Table},
    text::{
        date,
        sort::Sort,
        words::{self, Term, fold},
    },
};
use crate::scenario::Roster;

/// What the sheet says of its numbers.
#[derive(Clone, Copy, PartialEq)]
enum Called {
    /// `Day 3`, which is a day of the plan.
    Each,
    /// They are headed "Weekday".
    Weekdays,
    Days,
}

struct Line<'a> {
    numbers: Vec<(Cell<'a>, u16)>,
    called: Called,
}

fn number(text: &str) -> Option<u16> {
    text.parse().ok().filter(|&number| number <= Roster::MOST_DAYS)
}

/// The 3 of `Day 3` or `day_3`.
fn after_the_word(text: &str) -> Option<u16> {
    let word = text.trim_end_matches(|letter: char| letter.is_ascii_digit());
    number(&text[word.len()..]).filter(|_| Term::DayNumber.is(word))
}

impl<'a> Line<'a> {
    fn at(table: Table<'a>, row: usize, roster: &Roster, kind: Kind) -> Option<Self> {
        let cells: Vec<Cell> = table.filled(row).map(|it| it.1).collect();
        let is_a_shift = |cell: &Cell| {
            roster.shifts.iter().any(|it| [it.id.as_str(), &it.name].map(fold).contains(&fold(cell.text)))
        };
        let each: Vec<_> = cells.iter().filter_map(|&cell| Some((cell, after_the_word(cell.text)?))).collect();
        if 2 * each.len() >= cells.len() && each.len() > 1 && !each.iter().any(|it| is_a_shift(&it.0)) {
            return Some(Self { numbers: each, called: Called::Each });
        }
        let first = cells.iter().position(|cell| number(cell.text).is_some())?;
        let numbers: Vec<_> = cells[first..].iter().map_while(|&cell| Some((cell, number(cell.text)?))).collect();
        let heading = first.checked_sub(1).map_or("", |index| cells[index].text);
        let is_whole =
            cells[first + numbers.len()..].iter().all(|it| Term::Tally.is_among(it.text) || Term::Total.is_in(it.text));
        let is_pointed = table.pointed_rows().contains(&(row, Holds::Dates));
        // Over figures, a run that is longer than a week is the hours of a day.
        let counts_from_0 = !table.transposed
            && numbers.len() > 2
            && numbers.iter().zip(0..).all(|(it, count)| it.1 == count)
            && (0..row).all(|above| table.filled(above).nth(1).is_none())
            && (!matches!(kind, Kind::Demand | Kind::Calls) || numbers.len() == 7 && !Term::Skill.is(heading));
        let called = if Term::DayOfWeek.is(heading) { Called::Weekdays } else { Called::Days };
        let is_headed = called == Called::Weekdays || Term::DayNumber.is(heading);
        (is_whole && (is_headed || is_pointed || counts_from_0)).then_some(Self { numbers, called })
    }

    fn ways(&self) -> Vec<DayNumbers> {
        use DayNumbers::*;
        let numbers = || self.numbers.iter().map(|it| it.1);
        let (has_0, most) = (numbers().any(|it| it == 0), numbers().max().unwrap_or(0));
        let fits = |way: &DayNumbers| match way {
            Monday1 | Sunday1 => self.called != Called::Each && !has_0 && most <= 7,
            Monday0 | Sunday0 => self.called != Called::Each && most <= 6,
            Plan1 => self.called != Called::Weekdays && !has_0,
            Plan0 => self.called == Called::Days || self.called == Called::Each && has_0,
        };
        [Monday1, Sunday1, Monday0, Sunday0, Plan1, Plan0].into_iter().filter(fits).collect()
    }
}

impl DayNumbers {
    /// `None` for a number that it does not have.
    fn day(self, number: u16, first: Date) -> Option<Result<Weekday, Date>> {
        let from_1 = matches!(self, Self::Monday1 | Self::Sunday1 | Self::Plan1);
        let after = i32::from(number.checked_sub(from_1.into())?);
        match self {
            Self::Plan0 | Self::Plan1 => first.checked_add(after.days()).ok().map(Err),
            Self::Monday0 | Self::Monday1 => (after < 7).then(|| Ok(Weekday::Monday.wrapping_add(after))),
            Self::Sunday0 | Self::Sunday1 => (after < 7).then(|| Ok(Weekday::Sunday.wrapping_add(after))),
        }
    }

    fn words(self, first: Date) -> String {
        match self {
            Self::Monday0 => "0 is Monday, and 6 is Sunday".to_owned(),
            Self::Sunday0 => "0 is Sunday, and 6 is Saturday".to_owned(),
            Self::Monday1 => "1 is Monday, and 7 is Sunday".to_owned(),
            Self::Sunday1 => "1 is Sunday, and 7 is Saturday".to_owned(),
            Self::Plan0 => format!("0 is {}, and the days run on from there", long(first)),
            Self::Plan1 => format!("1 is {}, and the days run on from there", long(first)),
        }
    }
}

/// Whether the sheet says which days it is about in any other way.
fn has_days(sheet: &Sheet) -> bool {
    let names_a_day = |text: &str| match Sort::of(text) {
        Sort::Dates => !text.bytes().all(|byte| byte.is_ascii_digit()),
        sort => sort == Sort::Weekdays && !Term::DayOfWeek.is(text) && text.len() > 2,
    };
    let table = sheet.both_ways()[0];
    table.rows().take(TOP_ROWS).flat_map(|row| table.filled(row).take(TOP_ROWS)).any(|it| names_a_day(it.1.text))
}

/// Numbers that could be days of a month are left to be read so, unless that `has_failed`.
pub fn as_days(
    sheet: &Sheet,
    roster: &Roster,
    kind: Kind,
    answers: &Answers,
    has_failed: bool,
) -> Result<Option<Rewrite>, Refusal> {
    let lines =
        sheet.both_ways().into_iter().flat_map(|table| table.rows().take(TOP_ROWS).map(move |row| (table, row)));
    let Some(line) = { lines }.find_map(|(table, row)| Line::at(table, row, roster, kind)).filter(|_| !has_days(sheet))
    else {
        return Ok(None);
    };
    let answered = answers.find(|answer| if let Answer::DayNumbers(way) = answer { Some(*way) } else { None });
    let table = sheet.both_ways()[0];
    let names_a_month = || {
        let mut top = table.rows().take(TOP_ROWS).flat_map(|row| table.filled(row).take(TOP_ROWS));
        top.any(|it| {
            date::only_month(it.1.text).is_some() || words::split(it.1.text).iter().any(|it| Term::Month.is(it))
        })
    };
    let could_be_dates = line.called == Called::Days && line.numbers.iter().all(|it| (1..=31).contains(&it.1));
    if answered.is_none() && could_be_dates && (!has_failed || names_a_month()) {
        return Ok(None);
    }
    let given = answers.find(|answer| if let Answer::FirstDay(date) = answer { Some(*date) } else { None });
    let (first, (cell, _)) = (given.unwrap_or(roster.starts), line.numbers[0]);
    let way = match (answered, &line.ways()[..]) {
        (Some(way), _) | (None, &[way]) => way,
        (None, []) => return Ok(None),
        (None, ways) => {
            let choices = ways.iter().map(|&way| Alternative::new(way.words(first), Answer::DayNumbers(way)));
            let cause = format!("the days are numbered, as in {}; which day is which?", quoted(cell.text));
            return Err(Refusal::ask(cause, choices.collect()).at(cell.place));
        }
    };
    // A plan that is being started from the table has no first day yet.
    if given.is_none() && roster.shifts.is_empty() && matches!(way, DayNumbers::Plan0 | DayNumbers::Plan1) {
        let choice = Alternative::new(format!("It starts on {}", long(first)), Answer::FirstDay(first));
        return Err(Refusal::ask("the table has no dates", vec![choice]));
    }
    let written = |&(cell, number): &(Cell, u16)| match way.day(number, first) {
        Some(Ok(weekday)) => Ok((cell.place, format!("{weekday:?}"))),
        Some(Err(date)) => Ok((cell.place, date.to_string())),
        None => {
            let cause = format!("{} is no day, where {}", quoted(cell.text), way.words(first));
            Err(Refusal::new(cause, "correct it, or number the days another way").at(cell.place))
        }
    };
    let cells = line.numbers.iter().map(written).collect::<Result<_, _>>()?;
    Ok(Some(Rewrite { cells, note: format!("The days are numbered: {}", way.words(first)) }))
}
