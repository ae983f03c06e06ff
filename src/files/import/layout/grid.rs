//! A grid whose days are settled, and what it says of each person.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

use super::days::{Period, long};
use super::under_days::{Sub, Subs};
use super::{DayOf, Labels, Part, legend::Legend, list::Test, weeks};
use crate::files::import::{
    Alternative, Answer, Kind, Refusal,
    account::Use,
    people::People,
    pointing::Holds,
    reading::Reading,
    sheet::{Cell, TOP_ROWS, Table},
    text::{
        number,
        sort::Sort,
        status::{self, Verdict},
        time,
        words::{self, Term},
    },
};
use crate::scenario::{Days, Minutes, Name};

pub struct Day<'a> {
    pub days: Days,
    pub subs: Subs<'a>,
}

pub struct Block<'a> {
    pub days: Vec<Day<'a>>,
    /// The title that says which week it is.
    pub week: Option<Cell<'a>>,
    pub headings: Range<usize>,
    pub rows: Range<usize>,
}

pub struct Grid<'a> {
    pub table: Table<'a>,
    pub labels: Labels,
    pub blocks: Vec<Block<'a>>,
    /// By row, the first day of the week that its weekdays are in.
    weeks: FxHashMap<usize, Date>,
    /// Whether some end shows that a bare 4 is four in the morning.
    is_24_hour: bool,
}

impl Block<'_> {
    fn columns(&self) -> impl Iterator<Item = usize> + Clone {
        self.days.iter().flat_map(|day| day.subs.iter().map(|sub| sub.0))
    }

    fn has_times(&self) -> bool {
        self.days.iter().flat_map(|day| &day.subs).any(|sub| sub.1 == Sub::Start)
    }
}

fn is_one_time(text: &str) -> bool {
    text.contains(':') && time::clock(text).is_some()
}

/// With no dates, a table as wide as the plan starts with it.
fn first_day(reading: &mut Reading, table: Table, period: Period) -> Result<Date, Refusal> {
    let answered: Option<Date> =
        reading.answers.find(|answer| if let Answer::FirstDay(date) = answer { Some(*date) } else { None });
    let columns: usize = period.dates().count() + 1;
    let filled = table.column_number(table.columns().end - 1) as usize + 1;
    // Days off at the end of a line are empty cells.
    let width = if table.transposed { filled } else { table.sheet.width as usize };
    if answered.is_none() && (filled > columns || width < columns) {
        let choice: Alternative =
            Alternative::new(format!("It starts on {}", long(period.first)), Answer::FirstDay(period.first));
        return Err(Refusal::ask("the table has no dates, and is not as long as the plan", vec![choice]));
    }
    let first: Date = answered.unwrap_or(period.first);
    reading.note(format!("The table has no dates; its days start on {}", long(first)));
    Ok(first)
}

impl<'a> Grid<'a> {
    pub fn new(
        reading: &mut Reading,
        table: Table<'a>,
        labels: Labels,
        blocks: Vec<Block<'a>>,
        period: Period,
    ) -> Result<Self, Refusal> {
        let mut grid = Self { table, labels, blocks, weeks: FxHashMap::default(), is_24_hour: false };
        let is_late = |text: &str| {
            !text.contains(char::is_alphabetic)
                && time::clock(text).is_some_and(|it| it.since_midnight() >= Minutes::hours(13))
        };
        let is_24_hour = grid.rows().any(|(block, row)| {
            block
                .days
                .iter()
                .flat_map(|day| &day.subs)
                .any(|&(at, sub)| sub == Sub::End && is_late(table.cell(row, at).text))
        });
        grid.is_24_hour = is_24_hour;
        if grid.blocks[0].days.iter().all(|day| day.days.dates().is_none()) {
            grid.weeks = grid.find_weeks(reading, period)?;
        }
        Ok(grid)
    }

    /// Names in the first column and no headings: the columns after it are days that follow each other.
    pub fn undated(reading: &mut Reading, table: Table<'a>, period: Period) -> Result<Self, Refusal> {
        let first = first_day(reading, table, period)?;
        reading.frame.transposed = table.transposed;
        let after_names = |column: usize| table.column_number(column) - table.column_number(0) - 1;
        let day = |column: usize| {
            let days: jiff::Span = jiff::Span::new().try_days(after_names(column)).ok()?;
            Some(Day { days: Days::On(first.checked_add(days).ok()?), subs: vec![(column, Sub::Code)] })
        };
        let days = table.columns().skip(1).filter_map(day).collect();
        let (labels, block) =
            (Labels { column: 0, first_names: None }, Block { days, week: None, headings: 0..0, rows: table.rows() });
        Ok(Self { table, labels, blocks: vec![block], weeks: FxHashMap::default(), is_24_hour: false })
    }

    pub fn rows(&self) -> impl Iterator<Item = (&Block<'a>, usize)> {
        self.blocks.iter().flat_map(|block| block.rows.clone().map(move |row| (block, row)))
    }

    /// The columns that are neither the labels nor a day's.
    pub fn sides(&self) -> Vec<usize> {
        let taken: FxHashSet<usize> = self.blocks[0].columns().chain([self.labels.column]).collect();
        self.table.columns().filter(|column| !taken.contains(column)).take(TOP_ROWS).collect()
    }

    /// What stands over a column in the first block.
    pub fn heading_of(&self, column: usize) -> Option<Cell<'a>> {
        self.blocks[0].headings.clone().map(|row| self.table.cell(row, column)).rfind(|cell| !cell.is_blank())
    }

    /// The column at the side that is pointed at as this, or is headed so, or holds cells of this sort. With its heading.
    fn side(&self, reading: &mut Reading, holds: Holds, sort: Option<Sort>) -> Option<(usize, &'a str)> {
        let is_it = |&column: &usize| {
            let texts = self.rows().take(TOP_ROWS).map(|(_, row)| self.table.cell(row, column).text);
            let is_headed = self.heading_of(column).zip(holds.term()).is_some_and(|(cell, term)| term.is(cell.text));
            is_headed || sort.is_some_and(|sort| Sort::of_all(texts) == sort)
        };
        let column = self.table.column_with(holds).or_else(|| self.sides().into_iter().find(is_it))?;
        Some((column, self.heading_of(column).map_or("", |cell| reading.take(cell, Use::Heading).text)))
    }

    /// The columns at the side that give one start and one end for all of a row's days.
    fn own_hours(&self) -> Option<[usize; 2]> {
        let find = |holds: Holds, terms: [Term; 2]| {
            let is_it = |&column: &usize| {
                self.heading_of(column).is_some_and(|cell| terms.iter().any(|term| term.is_among(cell.text)))
                    && Sort::of_all(self.rows().map(|(_, row)| self.table.cell(row, column).text)) == Sort::Times
            };
            self.table.column_with(holds).or_else(|| self.sides().into_iter().find(is_it))
        };
        let start = find(Holds::StartTime, [Term::From, Term::StartTime])?;
        find(Holds::EndTime, [Term::To, Term::EndTime]).filter(|&end| end != start).map(|end| [start, end])
    }

    /// A yes under a day stands for the hours at the side of its row.
    fn fill_in(&self, reading: &mut Reading, row: usize, columns: [usize; 2], days: &mut [DayOf<'a>]) {
        let [start, end] = columns.map(|column| self.table.cell(row, column));
        let is_rota = reading.kind == Kind::Rota;
        let is_a_yes = |part: &Part| Term::Yes.is(part.code) || is_rota && Term::Cross.is(part.code);
        let is_bare = |part: &&mut Part| part.slot.is_empty() && part.times.is_empty();
        let parts: Vec<&mut Part> = days.iter_mut().flat_map(|day| &mut day.parts).filter(is_bare).collect();
        if start.is_blank() || end.is_blank() || !parts.iter().any(|part| is_a_yes(part)) {
            return;
        }
        columns.iter().filter_map(|&it| self.heading_of(it)).for_each(|it| _ = reading.take(it, Use::Heading));
        for part in parts {
            if is_a_yes(part) {
                part.code = "";
                part.set_times(reading.take(start, Use::Start).text, reading.take(end, Use::End).text, false);
            } else if status::yes_or_no(part.code) == Some(false) {
                // With its Y gone, an N would pass for the night shift.
                part.code = if is_rota { "off" } else { "no" };
            }
        }
    }

    fn find_weeks(&self, reading: &mut Reading, period: Period) -> Result<FxHashMap<usize, Date>, Refusal> {
        let column = self.side(reading, Holds::Week, Some(Sort::Weeks));
        let mut latest: Option<Cell> = None;
        let mut week_of = |block: &Block<'a>, row: usize| {
            let own = column.map(|(column, _)| self.table.cell(row, column));
            let is_used = block.columns().any(|column| !self.table.cell(row, column).is_blank());
            latest = own.filter(|it| !it.is_blank() && (is_used || Sort::of(it.text) != Sort::Other)).or(latest);
            latest.or(block.week)
        };
        let (rows, cells): (Vec<usize>, Vec<Cell>) =
            self.rows().filter_map(|(block, row)| Some((row, week_of(block, row)?))).unzip();
        if cells.is_empty() {
            return Ok(FxHashMap::default());
        }
        Ok(rows.into_iter().zip(weeks::first_days(reading, column.map_or("", |it| it.1), &cells, period)?).collect())
    }

    pub fn days_of(&self, row: usize, day: &Day) -> Days {
        self.weeks.get(&row).map_or(day.days, |&first| weeks::within(day.days, first))
    }

    /// A cell under a day. One that is merged shows what its first does, unless that is a heading at the side.
    pub fn cell(&self, row: usize, column: usize) -> Cell<'a> {
        let anchor = self.table.anchor(row, column);
        let block = self.blocks.partition_point(|block| block.rows.end <= row).min(self.blocks.len() - 1);
        let is_inside =
            self.blocks[block].rows.contains(&anchor.0) && Some(anchor.1) >= self.blocks[block].columns().next();
        if is_inside { self.table.cell(anchor.0, anchor.1) } else { self.table.cell(row, column) }
    }

    /// What one row says of one day: a part for each slot, and for each start and end.
    pub fn parts(&self, reading: &mut Reading, row: usize, day: &Day<'a>) -> Vec<Part<'a>> {
        let mut parts: Vec<Part> = Vec::new();
        let mut start = "";
        for &(column, sub) in &day.subs {
            let is_a_time = matches!(sub, Sub::Start | Sub::End | Sub::Break);
            let Cell { text, place } =
                reading.take(self.cell(row, column), if is_a_time { Use::Time } else { Use::Entry });
            let is_new = parts.last().is_none_or(|last| match sub {
                Sub::Slot(_) => true,
                Sub::Code => !last.code.is_empty() && last.code != text || !last.slot.is_empty(),
                Sub::Start => !last.times.is_empty(),
                Sub::End | Sub::Break => false,
            });
            parts.extend(is_new.then(|| Part::at(place)));
            let Some(part) = parts.last_mut() else { continue };
            match sub {
                Sub::Code => part.code = text,
                Sub::Slot(slot) => (part.slot, part.code) = (slot, text),
                Sub::Start => {
                    start = text;
                    part.set_times(start, "", false);
                }
                Sub::End => part.set_times(std::mem::take(&mut start), text, self.is_24_hour),
                Sub::Break => part.pause = text,
            }
        }
        parts
    }

    /// Whether a row that names no one on the staff is a total, a legend, a heading or a remark.
    fn is_aside(&self, block: &Block, row: usize, legend: &Legend, people: &People, above: &[DayOf]) -> bool {
        let label = self.labels.text(self.table, row);
        let mut cells = block.columns().map(|column| self.table.cell(row, column)).filter(|cell| !cell.is_blank());
        // Whatever it is called, a row of numbers unlike any of the staff's is a count.
        let recent = || above.iter().rev().take(TOP_ROWS * block.days.len()).flat_map(|day| &day.parts);
        let is_new = |cell: Cell| {
            !Term::Yes.is(cell.text) && !Term::No.is(cell.text) && recent().all(|part| part.code != cell.text)
        };
        let has_words_below = || {
            let staff =
                (row..block.rows.end).take(TOP_ROWS).filter(|&it| people.knows(&self.labels.text(self.table, it)));
            let mut texts = staff.flat_map(|it| block.columns().map(move |at| self.table.cell(it, at).text)).peekable();
            texts.peek().is_some() && texts.all(|text| !number::is_number(text))
        };
        let are_numbers =
            cells.clone().all(|cell| number::is_number(cell.text)) && (!above.is_empty() || has_words_below());
        label.is_empty()
            || are_numbers && !block.has_times() && cells.clone().any(is_new)
            || [Term::Total, Term::Legend, Term::Required, Term::Week].iter().any(|term| term.is_in(&label))
            || Term::Name.is(&label)
            || cells.all(|cell| legend.holds(cell.place) || cell.text.len() > 2 && words::weekday(cell.text).is_some())
    }

    /// The heading of a section, such as "Kitchen". Someone with no shifts also stands alone on a row, so it must be a
    /// usual name for a team, or be set apart by capitals, a colon or merged cells.
    fn section_at(&self, block: &Block, row: usize) -> Option<Cell<'a>> {
        let title = self.table.cell(row, self.labels.column);
        let is_merged = block.columns().any(|column| self.table.anchor(row, column) != (row, column));
        let is_in_capitals = |row: usize| !self.labels.text(self.table, row).contains(char::is_lowercase);
        let is_set_apart = is_merged
            || title.text.ends_with(':')
            || row + 1 < block.rows.end && is_in_capitals(row) && !is_in_capitals(row + 1);
        let is_other = [Term::Total, Term::Legend, Term::Required, Term::Week].iter().any(|it| it.is_in(title.text));
        let is_a_name =
            title.text.contains(char::is_alphabetic) && self.table.filled(row).nth(1).is_none() && !is_other;
        (is_a_name && (is_set_apart || Term::Section.is(title.text))).then_some(title)
    }

    /// Whether the row is more of the person's above: a further duty, or the ends of their starts.
    fn goes_on(&self, block: &Block, row: usize, is_meaning: Test) -> bool {
        let (table, column) = (self.table, self.labels.column);
        let texts = |row: usize| block.columns().map(move |at| table.cell(row, at).text).filter(|it| !it.is_empty());
        let is_work = |text: &str| !number::is_number(text) && is_meaning(text);
        let are_ends = texts(row).any(is_one_time) && texts(row - 1).any(is_one_time);
        match table.cell(row, column).text {
            _ if table.row_number(row) != table.row_number(row - 1) + 1 => false,
            "" if table.anchor(row, column).0 < row => true,
            "" => texts(row).next().is_some() && (block.has_times() || are_ends || texts(row).all(is_work)),
            label => {
                label == table.cell(row - 1, column).text && self.weeks.is_empty() && (block.has_times() || are_ends)
            }
        }
    }

    /// Each person's days, empty ones included. `is_meaning` tells the codes that are understood.
    pub fn people(
        &self,
        reading: &mut Reading,
        people: &mut People,
        legend: &Legend,
        is_meaning: Test,
    ) -> Result<Vec<DayOf<'a>>, Refusal> {
        let status = self.side(reading, Holds::Status, None);
        let hours = self.own_hours().filter(|_| reading.kind != Kind::Leave);
        let (mut found, mut seen): (Vec<DayOf>, FxHashSet<(Name, Days)>) = Default::default();
        let (mut last_read, mut section): (Option<usize>, Option<Cell>) = (None, None);
        for (block, row) in self.rows() {
            if last_read.is_some_and(|last| last + 1 == row && row > block.rows.start)
                && self.goes_on(block, row, is_meaning)
            {
                self.labels.take(reading, self.table, row);
                let first = found.len() - block.days.len();
                for (held, day) in found[first..].iter_mut().zip(&block.days) {
                    held.add(self.parts(reading, row, day));
                }
                last_read = Some(row);
                continue;
            }
            let label = self.labels.text(self.table, row);
            if !people.knows(&label)
                && reading.answers.person(&label).is_none()
                && self.is_aside(block, row, legend, people, &found)
            {
                section = self.section_at(block, row).or(section);
                continue;
            }
            let place = self.table.cell(row, self.labels.column).place;
            let Some(person) = people.resolve(reading, &label, place)? else { continue };
            let said = status.map(|(column, heading)| (heading, self.table.cell_or_above(row, column)));
            let verdict = super::verdict(reading, said);
            if verdict == Verdict::Refused {
                reading.leave_out(self.table, self.table.row_number(row), "for its status");
                continue;
            }
            if block.days.first().is_some_and(|day| !seen.insert((person.clone(), self.days_of(row, day)))) {
                if Term::Total.is_in(&label) {
                    continue;
                }
                let cause = format!("{person} is there twice for the same days");
                return Err(Refusal::new(cause, "keep one of the two").at(place));
            }
            self.labels.take(reading, self.table, row);
            if let Some(title) = section.filter(|_| people.added.last() == Some(&person)) {
                reading.take(title, Use::Heading);
                people.sections.entry(person.clone()).or_insert_with(|| title.text.trim_end_matches(':').to_owned());
            }
            for day in &block.days {
                let parts = self.parts(reading, row, day);
                found.push(DayOf { person: person.clone(), days: self.days_of(row, day), parts, verdict });
            }
            if let Some(columns) = hours {
                let first = found.len() - block.days.len();
                self.fill_in(reading, row, columns, &mut found[first..]);
            }
            last_read = Some(row);
        }
        Ok(found)
    }
}
