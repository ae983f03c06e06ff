//! One pass over a sheet: the answers at hand, what was used, and what the user should be told.

use rustc_hash::FxHashSet;
use std::cell::OnceCell;

use super::{
    Alternative, Answer, Answers, Refusal,
    place::{Place, column_letters},
    question::quoted,
    sheet::{Cell, Sheet, Table},
    text::number::Decimal,
};

/// Unused rows are quoted one by one up to this many in a run.
const QUOTED_IN_A_RUN: usize = 3;

pub struct Reading<'a> {
    pub sheet: &'a Sheet,
    pub answers: &'a Answers,
    notes: Vec<String>,
    noted: FxHashSet<String>,
    used_rows: FxHashSet<u32>,
    used_columns: FxHashSet<u32>,
    decimal: OnceCell<Option<Decimal>>,
}

impl<'a> Reading<'a> {
    pub fn new(sheet: &'a Sheet, answers: &'a Answers) -> Self {
        Self {
            sheet,
            answers,
            notes: Vec::new(),
            noted: FxHashSet::default(),
            used_rows: FxHashSet::default(),
            used_columns: FxHashSet::default(),
            decimal: OnceCell::new(),
        }
    }

    pub fn note(&mut self, note: String) {
        if self.noted.insert(note.clone()) {
            self.notes.push(note);
        }
    }

    /// Counts the cell's row and column as used.
    pub fn take<'c>(&mut self, cell: Cell<'c>) -> Cell<'c> {
        if let Place::Cell { row, column } = cell.place {
            self.used_rows.insert(row);
            self.used_columns.insert(column);
        }
        cell
    }

    /// The notes, then every row and column that nothing was taken from.
    pub fn finish(mut self) -> Vec<String> {
        let [rows, columns]: [Table; 2] = self.sheet.both_ways();
        let is_used = |cell: Cell| matches!(cell.place, Place::Cell { row, .. } if self.used_rows.contains(&row));
        let unused_rows = self.sheet.row_numbers.iter().enumerate().map(|(index, number)| {
            let first = || rows.filled(index).next().map(|(_, cell)| ((number + 1).to_string(), cell.text));
            (!self.used_rows.contains(number)).then(first).flatten()
        });
        let unused_columns = self.sheet.column_numbers.iter().enumerate().map(|(index, &number)| {
            let first = || columns.filled(index).find(|&(_, cell)| is_used(cell));
            (!self.used_columns.contains(&number))
                .then(first)
                .flatten()
                .map(|(_, cell)| (column_letters(number), cell.text))
        });
        let mut notes: Vec<String> = describe_unused("Row", unused_rows.collect());
        notes.extend(describe_unused("Column", unused_columns.collect()));
        self.notes.extend(notes);
        self.notes
    }

    fn decimal(&self) -> Option<Decimal> {
        let answered: Option<Decimal> =
            self.answers.find(|answer| if let Answer::Decimal(decimal) = answer { Some(*decimal) } else { None });
        answered.or(*self.decimal.get_or_init(|| {
            let table: Table = self.sheet.both_ways()[0];
            let mut shown =
                table.rows().flat_map(|row| table.filled(row)).filter_map(|(_, cell)| Decimal::shown_by(cell.text));
            shown.next().filter(|&first| shown.all(|other| other == first))
        }))
    }

    /// The cell's number in plain form. `1,234` is settled by the rest of the sheet, or by `suits`.
    pub fn number(&mut self, cell: Cell, suits: fn(&str) -> bool) -> Result<String, Refusal> {
        self.take(cell);
        match Decimal::BOTH.map(|decimal| decimal.read(cell.text)) {
            [Some(point), Some(comma)] if point != comma => match self.decimal() {
                Some(Decimal::Point) => Ok(point),
                Some(Decimal::Comma) => Ok(comma),
                None if suits(&point) != suits(&comma) => Ok(if suits(&point) { point } else { comma }),
                None => {
                    let cause: String = format!("{} may be {point} or {comma}", quoted(cell.text));
                    let choices: Vec<Alternative> = vec![
                        Alternative::new(point, Answer::Decimal(Decimal::Point)),
                        Alternative::new(comma, Answer::Decimal(Decimal::Comma)),
                    ];
                    Err(Refusal::ask(cause, choices).at(cell.place))
                }
            },
            [Some(number), _] | [_, Some(number)] => Ok(number),
            [None, None] => {
                let cause: String = format!("{} is not a number of 0 or more", quoted(cell.text));
                Err(Refusal::new(cause, "write one such as 12").at(cell.place))
            }
        }
    }

    /// A number of people or days.
    pub fn count(&mut self, cell: Cell) -> Result<u32, Refusal> {
        let number: String = self.number(cell, |number| !number.contains('.'))?;
        number.parse().map_err(|_| {
            let fault: &str = if number.contains('.') { "is not a whole number" } else { "is too large" };
            Refusal::new(format!("{} {fault}", quoted(cell.text)), "write one such as 12").at(cell.place)
        })
    }
}

/// `lines` holds the number and first text of each unused row or column, and `None` for the others.
fn describe_unused(noun: &str, lines: Vec<Option<(String, &str)>>) -> Vec<String> {
    let mut notes: Vec<String> = Vec::new();
    for run in lines.split(Option::is_none) {
        let run: Vec<&(String, &str)> = run.iter().flatten().collect();
        match run[..] {
            [(first, text), .., (last, _)] if run.len() > QUOTED_IN_A_RUN => {
                notes.push(format!("{noun}s {first} to {last} were not used: {} and on", quoted(text)));
            }
            _ => {
                notes.extend(run.iter().map(|(number, text)| format!("{noun} {number} was not used: {}", quoted(text))))
            }
        }
    }
    notes
}
