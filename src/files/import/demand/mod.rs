//! People needed on each shift or at each time of day, and calls at each time of day.

mod curve;
mod merge;

use jiff::civil::Weekday;
use rustc_hash::FxHashMap;

use super::{
    Refusal,
    layout::{
        days::{self, Dated, Period},
        grid::{Grid, Outline},
        list::{List, Test, not_a_date},
    },
    place::Place,
    question::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        date, number, time,
        words::{Term, fold},
    },
};
use crate::scenario::{Clock, Days, Name, Roster, Shift, TimeRange, nearest};

const LAYOUT: &str = "shifts or times down the side and days across the top, or the reverse; \
                      or columns headed Shift or Time, and Required or Calls";
const FIGURES: [Term; 4] = [Term::Required, Term::Desired, Term::Most, Term::Calls];
const COLUMNS: [Term; 11] = [
    Term::Calls,
    Term::Most,
    Term::Desired,
    Term::Required,
    Term::Skill,
    Term::Shift,
    Term::Date,
    Term::StartTime,
    Term::From,
    Term::To,
    Term::Time,
];

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    People,
    Calls,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum When {
    Shift(usize),
    /// Until the next time of the table, or until its own end.
    From(Clock, Option<Clock>),
}

/// One row of a list, or one cell of a grid.
struct Record {
    on: Option<Days>,
    when: When,
    skill: Option<Name>,
    /// Required (or calls), desired and most.
    figures: [Option<u32>; 3],
    place: Place,
}

/// The records that make one entry of the roster's demand.
struct Group {
    on: Option<Days>,
    shift: Option<usize>,
    skill: Option<Name>,
    records: Vec<Record>,
}

/// A group's days, shift and skill.
type GroupKey = (Option<Days>, Option<usize>, Option<Name>);

pub fn read(roster: &mut Roster, reading: &mut Reading, unit: Unit) -> Result<Vec<String>, Refusal> {
    let records: Vec<Record> = Finder { roster, unit }.records(reading)?;
    if records.is_empty() {
        return Err(Refusal::no_table(if unit == Unit::Calls { "calls" } else { "demand" }, LAYOUT));
    }
    let mut empty = records.iter().filter(|record| record.figures == [None; 3]);
    if let Some(first) = empty.next() {
        reading.note(format!("Rows with no figure count as 0: {}, the first at {}", 1 + empty.count(), first.place));
    }
    let mut groups: Vec<Group> = Vec::new();
    let mut index: FxHashMap<GroupKey, usize> = FxHashMap::default();
    for record in records {
        let shift: Option<usize> = if let When::Shift(shift) = record.when { Some(shift) } else { None };
        let group: usize = *index.entry((record.on, shift, record.skill.clone())).or_insert(groups.len());
        if group == groups.len() {
            groups.push(Group { on: record.on, shift, skill: record.skill.clone(), records: Vec::new() });
        }
        groups[group].records.push(record);
    }
    match unit {
        Unit::People => merge::people(roster, reading, groups),
        Unit::Calls => merge::calls(roster, reading, groups),
    }
}

fn weekday_of(on: Option<Days>) -> Option<Weekday> {
    if let Some(Days::Every(weekday)) = on { Some(weekday) } else { None }
}

struct Finder<'a> {
    roster: &'a Roster,
    unit: Unit,
}

impl Finder<'_> {
    /// A shift's id or name, the times of a fixed shift, a range of times, or a time.
    fn when(&self, text: &str) -> Option<When> {
        let shifts = || self.roster.shifts.iter().take(if self.unit == Unit::People { usize::MAX } else { 0 });
        let is_called = |shift: &Shift| [shift.id.as_str(), &shift.name].iter().any(|name| fold(name) == fold(text));
        let named: Option<usize> =
            shifts().position(|shift| shift.id.as_str() == text).or_else(|| shifts().position(is_called));
        if let Some(shift) = named.filter(|_| !text.is_empty()) {
            return Some(When::Shift(shift));
        }
        let ranges: Vec<TimeRange> =
            time::ranges(text).into_iter().filter(|reading| reading.len() == 1).flatten().collect();
        let has_times = |shift: &Shift| {
            shift.length.is_none() && shift.window().is_some_and(|window| ranges.contains(&window.on_the_clock()))
        };
        let by_times: Vec<usize> =
            shifts().enumerate().filter(|(_, shift)| has_times(shift)).map(|(index, _)| index).collect();
        match (&by_times[..], &ranges[..]) {
            (&[shift], _) => Some(When::Shift(shift)),
            (_, &[range, ..]) if ranges.len() == 1 || time::is_usual(&[range]) => {
                Some(When::From(range.start, Some(range.end)))
            }
            (_, []) => time::clock(text).map(|clock| When::From(clock, None)),
            _ => None,
        }
    }

    fn unknown(&self, cell: Cell) -> Refusal {
        let names = self.roster.shifts.iter().flat_map(|shift| [shift.id.as_str(), &shift.name]);
        let remedy: String = match nearest(cell.text, names).filter(|_| self.unit == Unit::People) {
            Some(name) => format!("did you mean {}?", quoted(name)),
            None => "write a shift of this plan, or a 24-hour time such as 13:30".to_owned(),
        };
        Refusal::new(format!("{} is no shift and no clear time of day", quoted(cell.text)), remedy).at(cell.place)
    }

    /// An empty cell or a dash gives no figure. A forecast of calls is rounded.
    fn figure(&self, reading: &mut Reading, cell: Cell) -> Result<Option<u32>, Refusal> {
        if reading.take(cell).is_blank() || Term::Off.is(cell.text) {
            return Ok(None);
        }
        if self.unit == Unit::People {
            return reading.count(cell).map(Some);
        }
        let calls: f64 = reading.number(cell, |_| true)?.parse().unwrap_or_default();
        if calls.fract() != 0.0 {
            reading.note("Fractions of a call were rounded".to_owned());
        }
        reading.count(Cell { text: &calls.round().to_string(), ..cell }).map(Some)
    }

    fn records(&self, reading: &mut Reading) -> Result<Vec<Record>, Refusal> {
        let is_when = |text: &str| self.when(text).is_some();
        let has_figures = |list: &List| list.has(&FIGURES);
        let says_when = |list: &List| list.has(&[Term::Shift, Term::Date, Term::Time, Term::From, Term::StartTime]);
        if let Some(list) = List::find(reading.sheet, &COLUMNS, &|list| has_figures(list) && says_when(list)) {
            return self.listed(reading, &list);
        }
        let is_label = |text: &str| is_when(text) && (text.contains([':', 'h', 'm', '-']) || !number::is_number(text));
        let outline = |is_known: Test| Outline::find(reading.sheet, is_known).filter(|outline| outline.known > 0);
        if let Some(outline) = outline(&is_label).or_else(|| outline(&is_when).filter(|outline| outline.names_days())) {
            let grid: Grid = outline.settle(reading, Period::of(self.roster))?;
            return self.gridded(reading, &grid);
        }
        let unlabelled: Option<List> =
            List::find(reading.sheet, &COLUMNS, &has_figures).and_then(|list| list.with_content(Term::Time, &is_when));
        let is_moment =
            |text: &str| is_label(text) || date::parse_with_time(text).is_some_and(|(_, time)| !time.is_empty());
        let wanted: [(Term, Test); 2] = [(Term::Time, &is_moment), (Term::Required, &number::is_number)];
        let mut bare = reading
            .sheet
            .both_ways()
            .into_iter()
            .map(|table| List::by_content(table, &wanted).under_any_heading(Term::Time, &is_moment));
        let list: Option<List> = unlabelled.or_else(|| bare.find(|list| list.has(&[Term::Time]) && has_figures(list)));
        list.map_or(Ok(Vec::new()), |list| self.listed(reading, &list))
    }

    fn gridded(&self, reading: &mut Reading, grid: &Grid) -> Result<Vec<Record>, Refusal> {
        let mut records: Vec<Record> = Vec::new();
        for (block, row) in grid.blocks.iter().flat_map(|block| block.rows.clone().map(move |row| (block, row))) {
            let label: Cell = grid.table.cell(row, grid.labels.column);
            let cells = || block.columns.iter().map(|day| (day.days, grid.table.cell(row, day.column)));
            let Some(when) = self.when(label.text) else {
                let is_aside: bool = label.is_blank()
                    || Term::Total.is_in(label.text)
                    || cells().all(|(_, cell)| !number::is_number(cell.text));
                if is_aside { continue } else { return Err(self.unknown(label)) }
            };
            reading.take(label);
            for (days, cell) in cells() {
                let figures: [Option<u32>; 3] = [Some(self.figure(reading, cell)?.unwrap_or(0)), None, None];
                records.push(Record { on: Some(days), when, skill: None, figures, place: cell.place });
            }
        }
        Ok(records)
    }

    /// The row's day, if it has one, and its shift or time: from columns of their own, or from one.
    fn moment<'a>(
        &self,
        reading: &mut Reading,
        list: &List<'a>,
        row: usize,
    ) -> Result<Option<(Option<Dated<'a>>, When, Place)>, Refusal> {
        let (mut day, mut when): (Option<Dated>, Option<(When, Place)>) = (None, None);
        for term in [Term::Date, Term::Shift, Term::Time, Term::StartTime, Term::From] {
            let Some(cell) = list.get(row, term).filter(|_| when.is_none()).map(|cell| reading.take(cell)) else {
                continue;
            };
            let alone: Option<When> = self.when(cell.text).filter(|_| term != Term::Date);
            match (alone, date::parse_with_time(cell.text)) {
                (Some(found), _) => when = Some((found, cell.place)),
                (None, Some((written, time))) if day.is_none() => {
                    day = Some((cell, written));
                    when = time::clock(time)
                        .filter(|_| term != Term::Date || !list.has(&[Term::Shift, Term::Time]))
                        .map(|clock| (When::From(clock, None), cell.place));
                }
                _ if term == Term::Date && Term::EveryDay.is(cell.text) => {}
                _ if term == Term::Date => return Err(not_a_date(cell)),
                _ => return Err(self.unknown(cell)),
            }
        }
        let end: Option<Clock> = list.take(reading, row, Term::To).and_then(|cell| time::clock(cell.text));
        let only_shift: bool =
            self.unit == Unit::People && self.roster.shifts.len() == 1 && !list.has(&[Term::Shift, Term::Time]);
        Ok(match (when, day) {
            (Some((When::From(start, None), place)), _) => Some((day, When::From(start, end), place)),
            (Some((when, place)), _) => Some((day, when, place)),
            (None, Some((cell, _))) if only_shift && self.roster.shifts[0].length.is_none() => {
                Some((day, When::Shift(0), cell.place))
            }
            // A spreadsheet leaves out the time at midnight.
            (None, Some((cell, _))) if self.unit == Unit::Calls => {
                Some((day, When::From(Clock::default(), end), cell.place))
            }
            (None, Some((cell, _))) => {
                return Err(Refusal::new("this row gives no shift and no time", "add one").at(cell.place));
            }
            (None, None) => None,
        })
    }

    fn skill(&self, cell: Cell) -> Result<Name, Refusal> {
        let names = || self.roster.skills.iter().map(|skill| &skill.name);
        names().find(|name| fold(name.as_str()) == fold(cell.text)).cloned().ok_or_else(|| {
            let remedy: String = nearest(cell.text, names().map(Name::as_str))
                .map_or("import the staff with their skills first".to_owned(), |name| {
                    format!("did you mean {}?", quoted(name))
                });
            Refusal::new(format!("{} is no skill of this plan", quoted(cell.text)), remedy).at(cell.place)
        })
    }

    fn listed(&self, reading: &mut Reading, list: &List) -> Result<Vec<Record>, Refusal> {
        let main: Term = match self.unit {
            Unit::Calls if list.has(&[Term::Calls]) => Term::Calls,
            Unit::People if !list.has(&FIGURES[..3]) => {
                return Err(Refusal::new("this table counts calls, not people", "import it as calls"));
            }
            _ => Term::Required,
        };
        let terms: &[Term] = if self.unit == Unit::Calls { &[main] } else { &FIGURES[..3] };
        let mut records: Vec<Record> = Vec::new();
        let mut dated: Vec<(usize, (Dated, Option<Dated>))> = Vec::new();
        for row in list.rows(reading) {
            if list.is_aside(row, Term::Skill)
                || list.table.filled(row).nth(1).is_none()
                    && list.table.filled(row).all(|(_, cell)| self.when(cell.text).is_none())
            {
                continue;
            }
            let Some((day, when, place)) = self.moment(reading, list, row)? else { continue };
            let mut figures: [Option<u32>; 3] = [None; 3];
            for (figure, &term) in figures.iter_mut().zip(terms) {
                *figure = list.get(row, term).map(|cell| self.figure(reading, cell)).transpose()?.flatten();
            }
            if figures == [None; 3] {
                reading.note("Rows with no figure count as 0".to_owned());
            }
            let skill: Option<Name> = list.take(reading, row, Term::Skill).map(|cell| self.skill(cell)).transpose()?;
            dated.extend(day.map(|day| (records.len(), (day, None))));
            records.push(Record { on: None, when, skill, figures, place });
        }
        let (indices, dates): (Vec<usize>, Vec<(Dated, Option<Dated>)>) = dated.into_iter().unzip();
        for (index, days) in indices.into_iter().zip(days::of_rows(reading, &dates, Period::of(self.roster))?) {
            records[index].on = Some(days);
        }
        Ok(records)
    }
}
