//! Finding a rota in its sheet, and what it says of each person's day.

use rustc_hash::FxHashMap;

use crate::files::import::{
    Refusal,
    account::Use,
    layout::{
        DayOf, Layout, Part,
        days::Period,
        grid::Grid,
        items::{self, Item},
        legend::Legend,
        list::{List, Test},
        outline::Outline,
    },
    people::People,
    pointing::Holds,
    reading::Reading,
    sheet::Cell,
    text::{
        date, number,
        sort::{self, Sort},
        status::Verdict,
        time,
        words::{self, Term},
    },
};
use crate::scenario::{Clock, Days, Minutes, Name};

const LAYOUT: &str =
    "names or shifts down the side and dates across the top, or the reverse; or columns headed Name, Date and Shift";
const COLUMNS: [Term; 12] = [
    Term::FirstName,
    Term::Name,
    Term::Status,
    Term::Break,
    Term::StartTime,
    Term::EndTime,
    Term::From,
    Term::To,
    Term::Date,
    Term::Shift,
    Term::Time,
    Term::Skill,
];

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Grid,
    /// A day off has no row.
    List,
    /// Shifts down the side, and names in the cells.
    ByShift,
}

/// Gathers the parts of each person's day, wherever they stand.
#[derive(Default)]
struct Gathered<'a> {
    days: Vec<DayOf<'a>>,
    places: FxHashMap<(Name, Days), usize>,
}

impl<'a> Gathered<'a> {
    fn add(&mut self, person: Name, days: Days, part: Part<'a>) {
        let index = *self.places.entry((person.clone(), days)).or_insert(self.days.len());
        if index == self.days.len() {
            self.days.push(DayOf { person, days, parts: Vec::new(), verdict: Verdict::Granted });
        }
        self.days[index].parts.push(part);
    }
}

pub fn read<'a>(
    reading: &mut Reading<'a>,
    people: &mut People,
    legend: &Legend,
    period: Period,
    is_meaning: Test,
) -> Result<(Vec<DayOf<'a>>, Shape), Refusal> {
    let sheet = reading.sheet;
    let layout = Layout::find(sheet, &COLUMNS, people, (Term::Shift, is_meaning));
    let is_headed = matches!(&layout, Some(Layout::List(list)) if Term::Name.is_in(list.heading(Term::Name)));
    let by_shift = Outline::find(sheet, &|text| !people.knows(text) && is_a_shift(text, is_meaning), &[Holds::Shift]);
    let (days, shape) = match (layout, by_shift.filter(|it| !is_headed && has_names(it, people, is_meaning))) {
        (_, Some(outline)) => (names_in_cells(&outline.settle(reading, period)?, reading, people)?, Shape::ByShift),
        (Some(Layout::List(list)), _) => (listed(list, reading, people, period)?, Shape::List),
        (Some(Layout::Grid(outline)), _) => {
            (outline.settle(reading, period)?.people(reading, people, legend, is_meaning)?, Shape::Grid)
        }
        (Some(Layout::Undated(table)), _) => {
            (Grid::undated(reading, table, period)?.people(reading, people, legend, is_meaning)?, Shape::Grid)
        }
        (None, _) => (Vec::new(), Shape::Grid),
    };
    if days.is_empty() { Err(Refusal::no_table("shifts", LAYOUT)) } else { Ok((days, shape)) }
}

fn is_a_shift(text: &str, is_meaning: Test) -> bool {
    text.contains(char::is_alphanumeric)
        && !number::is_number(text)
        && (is_meaning(text) || words::usual_hours(text).is_some())
}

/// `Ana` and `9-5` in `Ana (9-5)`.
fn name_and_times<'a>(people: &People, text: &'a str) -> (&'a str, &'a str) {
    let (name, times) = text.split_at(text.find(|letter: char| letter.is_ascii_digit()).unwrap_or(text.len()));
    let times = times.trim_end_matches(')');
    if people.knows(text) || time::ranges(times).is_empty() {
        (text, "")
    } else {
        (name.trim_end_matches([' ', '(', ':']), times)
    }
}

/// Whether most of a grid's cells name the staff, or stand beside shifts and can be nothing but names.
fn has_names(outline: &Outline, people: &People, is_meaning: Test) -> bool {
    let mostly = |texts: Vec<&str>, test: Test| 2 * texts.iter().filter(|it| test(it)).count() > texts.len();
    let names_someone = |text: &str| people.listed_in(text).iter().any(|it| people.knows(name_and_times(people, it).0));
    let is_a_word = |text: &str| {
        text.contains(char::is_alphabetic)
            && !is_meaning(text)
            && Sort::of(text) == Sort::Other
            && date::parse(text).is_none()
    };
    let cells = || outline.cells().filter(|text| !Term::Off.is(text)).collect();
    let is_by_shift =
        outline.is_pointed_at(Holds::Shift) || mostly(outline.labels().collect(), &|it| is_a_shift(it, is_meaning));
    !outline.labels().any(|label| people.knows(label))
        && !outline.heads_a_column()
        && (mostly(cells(), &names_someone) || is_by_shift && mostly(cells(), &is_a_word))
}

fn names_in_cells<'a>(grid: &Grid<'a>, reading: &mut Reading, people: &mut People) -> Result<Vec<DayOf<'a>>, Refusal> {
    let is_headed = |column: usize, term: Term| grid.heading_of(column).is_some_and(|cell| term.is(cell.text));
    let holds_times =
        |&at: &usize| Sort::of_all(grid.rows().map(|(_, row)| grid.table.cell(row, at).text)) == Sort::Times;
    let roles =
        grid.table.column_with(Holds::Skill).or(grid.sides().into_iter().find(|&it| is_headed(it, Term::Skill)));
    let times: Vec<usize> = grid.sides().into_iter().filter(holds_times).take(2).collect();
    let (mut gathered, mut label): (Gathered, Option<Cell>) = Default::default();
    for (block, row) in grid.rows() {
        label = Some(grid.table.cell(row, grid.labels.column)).filter(|cell| !cell.is_blank()).or(label);
        let is_aside = |it: &Cell| {
            [Term::Total, Term::Footer, Term::Legend, Term::Required].iter().any(|term| term.is_in(it.text))
        };
        let Some(label) = label.filter(|it| !is_aside(it)) else { continue };
        for day in &block.days {
            for cell in grid.parts(reading, row, day) {
                let text = if Term::Off.is(cell.code) { "" } else { cell.code };
                for (name, own_times) in
                    people.listed_in(text).into_iter().map(|it| name_and_times(people, it)).collect::<Vec<_>>()
                {
                    let Some(person) = people.resolve(reading, name, cell.place)? else { continue };
                    reading.account.record(cell.place, Use::Name);
                    let mut side =
                        |column: usize, what: Use| reading.take(grid.table.cell_or_above(row, column), what).text;
                    let post = roles.map_or(cell.slot, |column| side(column, Use::Detail));
                    let ends: Vec<&str> = times.iter().map(|&column| side(column, Use::Time)).collect();
                    let mut part = Part { code: reading.take(label, Use::Entry).text, post, slot: "", ..cell.clone() };
                    match (own_times, &ends[..]) {
                        ("", [start, end]) => part.set_times(start, end, false),
                        ("", &[both]) | (both, _) => part.times = both.into(),
                    }
                    gathered.add(person, grid.days_of(row, day), part);
                }
            }
        }
    }
    Ok(gathered.days)
}

fn listed<'a>(
    list: List<'a>,
    reading: &mut Reading,
    people: &mut People,
    period: Period,
) -> Result<Vec<DayOf<'a>>, Refusal> {
    let says_when = list.has(&[Term::Time, Term::StartTime, Term::From, Term::Shift]);
    let list = if says_when { list } else { list.preferring(Term::Time, &|text| !time::ranges(text).is_empty()) };
    // Where rows give only their times, a day of leave is told by a word in some other column.
    let is_away = |text: &str| Term::Leave.is(text) || Term::Sick.is(text);
    let words = list.free_columns().find(|&it| !list.has(&[Term::Shift]) && list.texts(it).any(is_away));
    let list = match words {
        Some(column) => list.with_column(Term::Shift, column),
        None => list,
    };
    let has_an_end = list.has(&[Term::EndTime, Term::To]);
    let blocks =
        if has_an_end || !list.has(&[Term::StartTime, Term::From]) { list } else { list.with_length() }.blocks();
    let mut gathered = Gathered::default();
    for Item { list, row, person, days, times, place, verdict, .. } in items::read(&blocks, reading, people, period)? {
        if verdict == Verdict::Refused {
            continue;
        }
        let mut text = |term: Term| list.take(reading, row, term).map_or("", |cell| cell.text);
        let mut part =
            Part { code: text(Term::Shift), post: text(Term::Skill), pause: text(Term::Break), ..Part::at(place) };
        match (times, time::clock(times.0)) {
            (("", ""), _) => part.set_times(text(Term::Time), "", false),
            ((_, ""), Some(start))
                if let Some(hours) = sort::figure(text(Term::Hours)).or(sort::figure(text(Term::Length))) =>
            {
                let end = Clock::at(start.since_midnight() + Minutes((hours.min(24.0) * 60.0).round() as i32));
                part.times = format!("{start}-{end}").into();
            }
            ((start, end), _) => part.set_times(start, end, false),
        }
        let says_what =
            list.has(&[Term::Shift, Term::Time, Term::StartTime]) || list.has(&[Term::Date]) && list.has(&[Term::From]);
        if part.is_empty() && !says_what {
            part.code = "worked";
        }
        let days = match days {
            // A night written with its date at both ends.
            Days::Between(first, last) if !times.1.is_empty() && first.tomorrow().is_ok_and(|it| it == last) => {
                Days::On(first)
            }
            days => days,
        };
        gathered.add(person, days, part);
    }
    Ok(gathered.days)
}
