//! One pass over a sheet: the answers at hand, what was used, and what the user should be told.

use rustc_hash::FxHashSet;
use std::cell::OnceCell;

use super::{
    Alternative, Answer, Answers, Kind, Refusal,
    account::{Account, Use},
    pointing::Holds,
    quoting::{quoted, quoted_all},
    sheet::{Cell, Sheet, Table},
    text::number::Decimal,
};

/// Rows that are left out get a note each, up to this many.
const MOST_NOTED_ROWS: usize = 50;
const MOST_OFFERS: usize = 8;

/// How the table that was found lies in its sheet.
#[derive(Clone, Default)]
pub struct Frame {
    pub transposed: bool,
    /// The first row under the headings.
    pub body: usize,
    /// What a further column could be said to hold.
    pub room_for: Vec<Holds>,
}

pub struct Reading<'a> {
    pub sheet: &'a Sheet,
    pub answers: &'a Answers,
    pub kind: Kind,
    pub frame: Frame,
    pub account: Account,
    /// Other ways to read it, which need no answer.
    pub offers: Vec<Alternative>,
    notes: Vec<String>,
    noted: FxHashSet<String>,
    rows_left_out: usize,
    decimal: OnceCell<Option<Decimal>>,
}

impl<'a> Reading<'a> {
    /// The account is of the whole sheet, of which `sheet` may be only the part that is to be read.
    pub fn new(sheet: &'a Sheet, account: Account, kind: Kind, answers: &'a Answers) -> Self {
        let (frame, offers, notes, noted, decimal) = Default::default();
        Self { sheet, answers, kind, frame, account, offers, notes, noted, rows_left_out: 0, decimal }
    }

    pub fn note(&mut self, note: String) {
        if self.noted.insert(note.clone()) {
            self.notes.push(note);
        }
    }

    pub fn offer(&mut self, label: String, answer: Answer) {
        if self.offers.len() < MOST_OFFERS && self.offers.iter().all(|offer| offer.answer != answer) {
            self.offers.push(Alternative::new(label, answer));
        }
    }

    pub fn take<'c>(&mut self, cell: Cell<'c>, what: Use) -> Cell<'c> {
        self.account.record(cell.place, what);
        cell
    }

    /// Leaves out a whole row, with a note that says why: "as it is hidden".
    pub fn leave_out(&mut self, table: Table, number: u32, why: &str) {
        let (axis, texts) = (table.axes().0, self.account.leave_out(table.transposed, number));
        self.rows_left_out += 1;
        if self.rows_left_out <= MOST_NOTED_ROWS {
            let texts = quoted_all(texts.iter().map(String::as_str));
            self.note(format!("Left out {} {}, {why}: {texts}", axis.noun(), axis.name(number)));
        }
    }

    pub fn into_notes(mut self) -> (Vec<String>, Account) {
        if let Some(more) = self.rows_left_out.checked_sub(MOST_NOTED_ROWS).filter(|&more| more > 0) {
            self.notes.push(format!("Left out {more} more rows"));
        }
        (self.notes, self.account)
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
        self.take(cell, Use::Figure);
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
