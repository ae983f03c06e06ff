//! A year at a glance: a row for each person, a column for each month, and in each cell the days away.

use jiff::civil::Date;

use super::{Mark, Marked, marks::Codes};
use crate::files::import::{
    Alternative, Answer, Refusal,
    account::Use,
    layout::{
        self, Labels,
        days::{self, Dated, Period},
    },
    people::People,
    pointing::Holds,
    quoting::quoted,
    reading::{Frame, Reading},
    sheet::{Cell, Sheet, TOP_ROWS, Table},
    text::{
        date::{self, Parts},
        day_list, number,
        status::Verdict,
        words::{self, Term},
    },
};

pub struct Months<'a> {
    table: Table<'a>,
    heading: usize,
    names: Labels,
    columns: Vec<(usize, Parts)>,
}

fn is_empty(text: &str) -> bool {
    text.is_empty() || text == "0" || Term::Off.is(text) && !text.contains(char::is_alphabetic) || Term::No.is(text)
}

/// A workbook stores the heading `Jan 2027` as the first of that month.
fn first_of_month(text: &str) -> Option<Parts> {
    let parts = date::parse_with_time(text)?.0.under(date::Order::DayFirst)?;
    (parts.day == Some(1) && parts.year.is_some()).then_some(Parts { day: None, weekday: None, ..parts })
}

/// The first year of `Holidays 2027` or `2026/27`. That of `Printed 2 May 2026` is not the table's.
fn year_in(title: &str) -> Option<i16> {
    let numbers: Vec<i16> = words::split(title).iter().filter_map(|word| word.parse().ok()).collect();
    let (&year, more) =
        numbers.split_first().filter(|it| (1990..2200).contains(it.0) && !Term::Footer.is_among(title))?;
    more.iter().all(|next| next % 100 == (year + 1) % 100).then_some(year)
}

impl<'a> Months<'a> {
    pub fn find(sheet: &'a Sheet, people: &People, period: Period) -> Option<Self> {
        let rows = |table: Table<'a>| table.rows().take(TOP_ROWS).map(move |row| (table, row));
        sheet
            .both_ways()
            .into_iter()
            .flat_map(rows)
            .find_map(|(table, row)| Self::headed_by(table, row, people, period))
    }

    fn headed_by(table: Table<'a>, heading: usize, people: &People, period: Period) -> Option<Self> {
        let headed = |month: fn(&str) -> Option<Parts>| -> Vec<(usize, Parts)> {
            let cells = table.filled(heading).filter(|it| !people.knows(it.1.text));
            cells.filter_map(|(column, cell)| Some((column, month(cell.text)?))).collect()
        };
        let columns = Some(headed(date::only_month)).filter(|it| !it.is_empty());
        let columns = columns.or_else(|| Some(headed(first_of_month)).filter(|it| it.len() > 1))?;
        let body = || (heading + 1..table.rows().end).take(TOP_ROWS);
        let others = || table.columns().take(TOP_ROWS).filter(|&column| columns.iter().all(|it| it.0 != column));
        let under = |term: Term| others().find(|&column| term.is(table.cell(heading, column).text));
        let has_staff = |&column: &usize| body().any(|row| people.knows(table.cell(row, column).text));
        let column = table.column_with(Holds::Names).or(under(Term::Name)).or_else(|| others().find(has_staff))?;
        let names = Labels { column, first_names: table.column_with(Holds::FirstNames).or(under(Term::FirstName)) };
        // Otherwise the months stand over columns of their own: the days, or a first and a last one.
        let is_last_heading = body().next().is_some_and(|row| {
            let name = names.text(table, row);
            !name.is_empty() && !Term::Name.is(&name) && !Term::Date.is(&name)
        }) && (columns[0].0..table.columns().end)
            .all(|column| !table.cell(heading, column).is_blank());
        let are_distinct = columns.windows(2).all(|pair| pair[0].1.month != pair[1].1.month);
        let texts = || body().flat_map(|row| columns.iter().map(move |it| table.cell(row, it.0).text));
        let has_days = texts().any(|text| text.contains(|letter: char| letter.is_ascii_digit()));
        // Among days, `Mar` is a French Tuesday and the first of a month is one day. So is `Jan-05`, far from 2005.
        let is_a_day = |(column, cell): (usize, Cell)| match columns.iter().find(|it| it.0 == column) {
            Some((_, month)) => month.year.is_some_and(|year| (year - period.first.year()).abs() > 2),
            None => !number::is_number(cell.text) && date::parse_with_time(cell.text).is_some(),
        };
        if table.filled(heading).any(is_a_day) {
            return None;
        }
        let is_someones = people.knows(&names.text(table, heading));
        (is_last_heading && are_distinct && has_days && !is_someones).then_some(Self { table, heading, names, columns })
    }

    /// Months with no year follow each other from that of the title, or else so that they hold the most of the plan.
    fn with_years(&self, reading: &mut Reading, period: Period) -> Vec<(usize, Parts)> {
        let from = |mut year: i16| {
            let mut columns = self.columns.clone();
            for index in 0..columns.len() {
                // January after December is in the next year. After February, it is only out of order.
                let wraps = index > 0 && columns[index].1.month.map(|it| it + 6) <= columns[index - 1].1.month;
                year = *columns[index].1.year.get_or_insert(year + i16::from(wraps));
            }
            columns
        };
        let mut titles = (0..=self.heading).flat_map(|row| self.table.filled(row)).map(|it| it.1);
        if let Some((cell, year)) = titles
            .find_map(|cell| Some((cell, year_in(cell.text)?)))
            .filter(|_| self.columns.iter().all(|it| it.1.year.is_none()))
        {
            reading.take(cell, Use::Date);
            reading.note(format!("The months were taken to start in {year}, from {}", quoted(cell.text)));
            return from(year);
        }
        let merit = |columns: &Vec<(usize, Parts)>| {
            let held = period.dates().filter(|&date| columns.iter().any(|it| it.1.describes(date))).count();
            let firsts = columns.iter().filter_map(|it| Date::new(it.1.year?, it.1.month?, 1).ok());
            (held, std::cmp::Reverse(firsts.map(|date| period.distance(date)).min()))
        };
        (period.first.year() - 1..=period.last.year() + 1).map(from).max_by_key(merit).unwrap_or_default()
    }

    /// A lone figure under each month is as often how many days were taken as which one.
    fn check_figures(&self, cells: &[Cell]) -> Result<(), Refusal> {
        let is_pointed = self.table.pointed_rows().contains(&(self.heading, Holds::Month));
        let Some(first) = cells.first().filter(|_| !is_pointed && cells.iter().all(|it| number::is_number(it.text)))
        else {
            return Ok(());
        };
        let answer = Answer::point(self.table.axes().0, self.table.row_number(self.heading), Holds::Month);
        let cause = format!(
            "{} may be a day of that month, or a number of days, which does not say when they are",
            quoted(first.text)
        );
        Err(Refusal::ask(cause, vec![Alternative::new("Each is a day of its month", answer)]).at(first.place))
    }

    pub fn read(&self, reading: &mut Reading, people: &mut People, codes: &Codes) -> Result<Vec<Marked>, Refusal> {
        let (table, period) = (self.table, Period::of(codes.roster));
        reading.frame = Frame { transposed: table.transposed, body: self.heading + 1, room_for: vec![Holds::Status] };
        let columns = self.with_years(reading, period);
        columns.iter().for_each(|it| _ = reading.take(table.cell(self.heading, it.0), Use::Date));
        let title = |column: usize| table.cell(self.heading, column);
        let headed = |holds: Holds| {
            let is_it = |&column: &usize| holds.term().is_some_and(|term| term.is(title(column).text));
            table.column_with(holds).or_else(|| table.columns().find(is_it))
        };
        let [status, kind] = [Holds::Status, Holds::Kind].map(headed);
        for column in [Some(self.names.column), self.names.first_names, status, kind].into_iter().flatten() {
            reading.take(title(column), Use::Heading);
        }
        let corner = title(self.names.column).text;
        if !corner.is_empty() && ![Term::Name, Term::Month].iter().any(|term| term.is(corner)) {
            reading.note(format!("Each cell under {} was taken for its row's name", quoted(corner)));
        }
        let (mut cells, mut marks, mut stretches) = (Vec::new(), Vec::new(), Vec::new());
        for row in self.heading + 1..table.rows().end {
            let name = self.names.text(table, row);
            let is_idle = columns.iter().all(|it| table.cell(row, it.0).is_blank());
            if !people.knows(&name) && (is_idle || Term::Total.is_in(&name)) {
                continue;
            }
            let place = self.names.take(reading, table, row);
            if name.is_empty() {
                return Err(Refusal::new("the name is missing", "write it in every row").at(place));
            }
            let Some(person) = people.resolve(reading, &name, place)? else { continue };
            let verdict = layout::verdict(reading, status.map(|it| (title(it).text, table.cell(row, it))));
            if verdict == Verdict::Refused {
                reading.leave_out(table, table.row_number(row), "for its status");
                continue;
            }
            let kind = kind.map_or("", |column| reading.take(table.cell(row, column), Use::Entry).text);
            for &(column, month) in &columns {
                let cell = reading.take(table.cell(row, column), Use::Entry);
                if is_empty(cell.text) {
                    continue;
                }
                cells.push(cell);
                for (ends, remark) in listed(cell, month, title(column).text)? {
                    let mark = codes.of_remark(reading, &remark, kind).map_err(|it| it.at(cell.place))?;
                    marks.push((person.clone(), mark.under(verdict)));
                    stretches.push(ends);
                }
            }
        }
        self.check_figures(&cells)?;
        let days = days::of_rows(reading, &stretches, period)?;
        let marked = marks.into_iter().zip(days).map(|((person, mark), days)| (person, days, mark));
        Ok(marked.filter(|it| it.2 != Mark::Silent).collect())
    }
}

type Ends<'a> = (Dated<'a>, Option<Dated<'a>>);

/// Each stretch of a cell, with the words beside it. One may be written as dates, if it starts or ends in the month.
fn listed<'a>(cell: Cell<'a>, month: Parts, heading: &str) -> Result<Vec<(Ends<'a>, String)>, Refusal> {
    let of_piece = |piece: &str| -> Option<Vec<(Ends, String)>> {
        let ends = |(first, last)| ((cell, first), Some((cell, last)));
        if let Some(stretches) = day_list::parse(piece) {
            return Some(stretches.into_iter().map(|it| (ends(it.ends_in(month)), it.remark)).collect());
        }
        let (first, last) = date::two_dates(piece)
            .or_else(|| date::parse(piece).filter(|_| !number::is_number(piece)).map(|it| (it, it)))?;
        let in_month = |day: date::Written, month: Parts| {
            let mut readings = date::Order::ALL.into_iter().filter_map(|order| day.under(order));
            readings.find(|it| it.month == month.month).map(|it| date::Written::of(it).with(month))
        };
        let both = |(from, to): (i8, i8)| {
            in_month(first, month.months_later(from)).zip(in_month(last, month.months_later(to)))
        };
        [(0, 0), (0, 1), (-1, 0)].into_iter().find_map(both).map(|days| vec![(ends(days), String::new())])
    };
    let each: Option<Vec<_>> = day_list::pieces(cell.text).into_iter().map(of_piece).collect();
    each.map(|it| it.concat()).ok_or_else(|| {
        let cause = format!("{} is not days of {}", quoted(cell.text), quoted(heading));
        Refusal::new(cause, "write them like 3-7, 21, and as text if a spreadsheet turns 3-7 into a date")
            .at(cell.place)
    })
}
