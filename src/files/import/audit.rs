//! Going over the account once a table is read. What looks as if it matters and was not used is a question, and
//! every other cell that was not used is in a note.

use super::account::{Account, Use};
use super::place::{Place, cell_name};
use super::pointing::{Axis, Holds, Line};
use super::quoting::{quoted, quoted_all};
use super::reading::Reading;
use super::sheet::{self, Cell, NO_VALUE, Table};
use super::text::{
    sort,
    sort::Sort,
    words::{self, Term},
};
use super::{Alternative, Answer, Kind, Refusal};

/// Unused rows and columns are quoted one by one up to this many in a run.
const QUOTED_IN_A_RUN: usize = 3;
const MOST_STRAYS: usize = 20;
const HEADING_ROWS: usize = 3;

/// A column of which nothing was used, though the rows beside it were.
struct Unread<'a> {
    column: usize,
    heading: Option<Cell<'a>>,
    cells: Vec<Cell<'a>>,
}

fn is_read(what: Option<Use>) -> bool {
    what.is_some_and(|what| !matches!(what, Use::Heading | Use::Legend | Use::LeftOut))
}

fn unread_columns<'a>(table: Table<'a>, first_row: usize, account: &Account) -> Vec<Unread<'a>> {
    // A sheet may be given a column that is not in the file, such as that of the names in one person's own list.
    let is_added = |cell: Cell| account.sheet().index_of(cell.place).is_none();
    let has_data = |&row: &usize| {
        let is_data = |cell: Cell| matches!(account.use_of(cell.place), Some(Use::Name | Use::Entry | Use::Figure));
        table.filled(row).any(|(_, cell)| is_data(cell) || row >= first_row && is_added(cell))
    };
    let body: Vec<usize> = table.rows().filter(has_data).collect();
    let unread = |column: usize| {
        let cells = body.iter().map(|&row| table.cell(row, column));
        let is_read = cells.clone().any(|cell| is_read(account.use_of(cell.place)) || is_added(cell));
        let cells: Vec<Cell> = cells.filter(|it| !it.is_blank() && account.use_of(it.place).is_none()).collect();
        let heading =
            (0..first_row).rev().take(HEADING_ROWS).map(|row| table.cell(row, column)).find(|it| !it.is_blank());
        (!is_read && !cells.is_empty()).then_some(Unread { column, heading, cells })
    };
    table.columns().filter_map(unread).collect()
}

impl Unread<'_> {
    fn title(&self) -> &str {
        self.heading.map_or("", |cell| cell.text)
    }

    fn sort(&self) -> Sort {
        match Sort::of_all(self.cells.iter().map(|cell| cell.text)) {
            Sort::Other if Term::Week.is(self.title()) => Sort::Weeks,
            sort => sort,
        }
    }

    /// Whether it is known to have no bearing: a reference number, a total, or a fact such as a date of birth.
    fn is_harmless(&self, sort: Sort, kind: Kind) -> bool {
        let title = self.title();
        let figures: Vec<f64> = self.cells.iter().filter_map(|cell| sort::figure(cell.text)).collect();
        let numbers_the_rows = figures.len() > 2 && figures.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let is_a_reference = title == "#" || Term::Reference.is_among(title) && !title.to_lowercase().contains(" of ");
        let is_a_total = match kind {
            Kind::Staff => false,
            // Here "Nights" and "Holidays" head what is needed then.
            Kind::Demand | Kind::Calls => Term::Tally.is_among(title) && words::usual_hours(title).is_none(),
            _ => Term::Tally.is_among(title) || Term::Leave.is(title) || Term::Sick.is(title),
        };
        match sort {
            Sort::Count | Sort::Times if is_a_total && !Term::Week.is(title) => true,
            Sort::Count if numbers_the_rows && self.column == 0 => true,
            Sort::Count | Sort::Dates | Sort::Times if !Term::Week.is_among(title) || kind == Kind::Staff => {
                is_a_reference || Term::Unrelated.is_among(title)
            }
            _ => false,
        }
    }

    /// Of a person, a figure matters only if it could be their hours, their days or their wage.
    fn could_be(&self, holds: Holds) -> bool {
        let largest = self.cells.iter().filter_map(|cell| sort::figure(cell.text)).fold(0.0, f64::max);
        match holds {
            Holds::Hours => (4.0..=80.0).contains(&largest),
            Holds::Days => (2.0..=7.0).contains(&largest),
            Holds::Wage => largest >= 5.0 && !Term::Hours.is_in(self.title()),
            _ => false,
        }
    }

    /// Whether it only says which of the dates beside it fall on a weekend.
    fn marks_weekends(&self, reading: &Reading) -> bool {
        let table = reading.sheet.both_ways()[usize::from(reading.frame.transposed)];
        let is_dated = |row: usize| table.filled(row).any(|it| reading.account.use_of(it.1.place) == Some(Use::Date));
        Term::Weekend.is_among(self.title()) && reading.frame.body < table.rows().end && is_dated(reading.frame.body)
    }

    fn matters(&self, reading: &Reading) -> bool {
        match self.sort() {
            Sort::Other => false,
            Sort::Status if self.marks_weekends(reading) => false,
            sort if self.is_harmless(sort, reading.kind) => false,
            Sort::Count if reading.kind == Kind::Staff => reading.frame.room_for.iter().any(|&it| self.could_be(it)),
            _ => true,
        }
    }
}

/// A question about the first column that looks like dates, times, a count, a week or a status, and was not used.
pub fn check_columns(reading: &Reading) -> Result<(), Refusal> {
    let table = reading.sheet.both_ways()[usize::from(reading.frame.transposed)];
    let (axis, mut unread) = (table.axes().1, unread_columns(table, reading.frame.body, &reading.account));
    let name = |it: &Unread| format!("{} {}", axis.noun(), axis.name(table.column_number(it.column)));
    let pointed = table.pointed_columns();
    if let Some(idle) = unread.iter().find(|it| pointed.iter().any(|pointer| pointer.0 == it.column)) {
        let cause = format!("{} cannot be used for that in this table", name(idle));
        return Err(Refusal::new(cause, "say that it holds something else, or ignore it").at(idle.cells[0].place));
    }
    unread.retain(|it| it.matters(reading));
    let Some(first) = unread.first() else { return Ok(()) };
    let (sort, number) = (first.sort(), table.column_number(first.column));
    let uses = reading.frame.room_for.iter().filter(|holds| holds.suits(sort));
    let mut choices: Vec<Alternative> =
        uses.map(|&it| Alternative::new(it.words(), Answer::point(axis, number, it))).collect();
    choices.push(Alternative::new("Ignore it", Answer::point(axis, number, Holds::Ignore)));
    if unread.len() > 1 {
        let lines: Vec<Line> = unread.iter().map(|it| Line::At(table.column_number(it.column))).collect();
        let label = format!("Ignore it and the others like it: {}", quoted_all(unread[1..].iter().map(Unread::title)));
        choices.push(Alternative::new(label, Answer::Point(axis, lines, Holds::Ignore)));
    }
    let title = first.heading.map(|cell| format!(", {},", quoted(cell.text))).unwrap_or_default();
    let cause =
        format!("this {}{title} looks like {}, and is not understood; what does it hold?", axis.noun(), sort.words());
    Err(Refusal::ask(cause, choices).at(first.heading.unwrap_or(first.cells[0]).place))
}

/// A question about a cell that was needed, or that the import `stopped_at`, if it shows an error and no value.
pub fn check_values(reading: &Reading, stopped_at: Option<Place>) -> Result<(), Refusal> {
    let table = reading.sheet.both_ways()[0];
    let is_needed = |cell: &Cell| match stopped_at {
        Some(place) => cell.place == place,
        None => is_read(reading.account.use_of(cell.place)),
    };
    let mut cells = table.rows().flat_map(|row| table.filled(row)).map(|(_, cell)| cell);
    let Some(Cell { text, place: place @ Place::Cell { row, column } }) =
        cells.find(|cell| sheet::is_an_error(cell.text) && is_needed(cell))
    else {
        return Ok(());
    };
    let cause = match text {
        NO_VALUE => {
            "this formula was saved with no value; open the workbook and save it again, or say what to do".to_owned()
        }
        error => format!("this cell shows the error {error}; correct it, or say what to do"),
    };
    let (axis, number) = if reading.frame.transposed { (Axis::Column, column) } else { (Axis::Row, row) };
    let choices = vec![
        Alternative::new(format!("Leave the {} out", axis.noun()), Answer::point(axis, number, Holds::Ignore)),
        Alternative::new("Read the cell as empty", Answer::Cell { row, column, text: String::new() }),
    ];
    Err(Refusal::ask(cause, choices).at(place))
}

/// Every row of which nothing was used, then every such column, then the other cells that were not.
pub fn unused(account: &Account) -> Vec<String> {
    let [rows, columns] = account.sheet().both_ways();
    let is_used = |cell: Cell| account.use_of(cell.place).is_some();
    let in_use: Vec<bool> = rows.rows().map(|row| rows.filled(row).any(|(_, cell)| is_used(cell))).collect();
    let beside = |column: usize| columns.filled(column).filter(|&(row, _)| in_use[row]).map(|(_, cell)| cell);
    let is_idle: Vec<bool> =
        columns.rows().map(|it| beside(it).all(|cell| !is_read(account.use_of(cell.place)))).collect();
    let of_row = |row: usize| rows.filled(row).filter(|_| !in_use[row]).map(|(_, cell)| cell.text).collect();
    let of_column = |column: usize| -> Vec<&str> {
        beside(column).filter(|&cell| is_idle[column] && !is_used(cell)).map(|cell| cell.text).collect()
    };
    let mut notes = describe("Row", rows, rows.rows().map(of_row).collect());
    notes.extend(describe("Column", columns, columns.rows().map(of_column).collect()));
    let cells = rows.rows().filter(|&row| in_use[row]).flat_map(|row| rows.filled(row).map(move |cell| (row, cell)));
    let mut strays =
        cells.filter(|&(_, (column, cell))| !is_idle[column] && !is_used(cell)).map(|(row, (column, cell))| {
            format!("{} {}", cell_name(rows.row_number(row), rows.column_number(column)), quoted(cell.text))
        });
    let mut shown: Vec<String> = strays.by_ref().take(MOST_STRAYS).collect();
    shown.extend(Some(strays.count()).filter(|&more| more > 0).map(|more| format!("and {more} more")));
    notes.extend((!shown.is_empty()).then(|| format!("These cells were not used: {}", shown.join(", "))));
    notes
}

/// `lines` holds the texts that were not used in each row of the table.
fn describe(noun: &str, table: Table, lines: Vec<Vec<&str>>) -> Vec<String> {
    let name = |line: usize| table.axes().0.name(table.row_number(line));
    let numbered: Vec<(usize, Vec<&str>)> = lines.into_iter().enumerate().collect();
    let mut notes = Vec::new();
    for run in numbered.split(|(_, texts)| texts.is_empty()) {
        match run {
            [(first, _), .., (last, _)] if run.len() > QUOTED_IN_A_RUN => {
                let texts = quoted_all(run.iter().map(|(_, texts)| texts[0]));
                notes.push(format!("{noun}s {} to {} were not used: {texts}", name(*first), name(*last)));
            }
            _ => notes.extend(run.iter().map(|(line, texts)| {
                format!("{noun} {} was not used: {}", name(*line), quoted_all(texts.iter().copied()))
            })),
        }
    }
    notes
}
