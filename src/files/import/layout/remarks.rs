//! The status of a row in a list with no column for it: from its kind, a remark beside it or the title over it.

use super::list::List;
use crate::files::import::{
    Alternative, Answer, Kind, Refusal,
    account::Use,
    people::People,
    pointing::Holds,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        status::{self, Verdict},
        words::{self, Term},
    },
};

pub struct Remarks<'a, 'b> {
    list: &'b List<'a>,
    columns: Vec<usize>,
    /// By row: among the nearest titles above it, one that speaks of a status.
    titles: Vec<Option<Cell<'a>>>,
}

fn mentioned(text: &str) -> Option<Verdict> {
    text.contains(char::is_alphabetic).then(|| Verdict::mentioned(&words::split(text))).flatten()
}

/// "Leave must be approved first" is a reminder, and is not about the rows under it.
fn is_about_rows(title: &str) -> bool {
    let words = words::split(title);
    [Term::Refused, Term::Pending].iter().any(|term| term.is_said_in(&words))
        || mentioned(title).is_some() && status::is_only_a_verdict(title)
}

impl<'a, 'b> Remarks<'a, 'b> {
    /// Where a list has several blocks, the columns that one leaves free are another's.
    pub fn of(list: &'b List<'a>, is_only_block: bool, people: &People) -> Self {
        let table = list.table;
        let (mut title, mut follows_a_title) = (None, false);
        let mut title_over = |row: usize| {
            let mut cells = table.filled(row).map(|it| it.1);
            let lone = cells.next().filter(|cell| cells.next().is_none() && !people.knows(cell.text));
            if let Some(cell) = lone {
                title = Some(cell).filter(|it| is_about_rows(it.text)).or(title.filter(|_| follows_a_title));
            }
            follows_a_title = lone.is_some();
            title
        };
        let columns = list.free_columns().filter(|_| is_only_block).chain(list.column(Term::Reason)).collect();
        Self { list, columns, titles: table.rows().map(&mut title_over).collect() }
    }

    /// The least that they grant. One that may be about something else is a question.
    pub fn verdict(&self, reading: &mut Reading, row: usize) -> Result<Verdict, Refusal> {
        let (table, mut least) = (self.list.table, Verdict::Granted);
        let beside = self.columns.iter().map(|&column| (table.cell(row, column), Some(column)));
        for (cell, column) in beside.chain(self.titles[row].map(|cell| (cell, None))) {
            let answer = reading.answers.meaning(cell.text).filter(|_| !cell.is_blank()).and_then(mentioned);
            let matters = |verdict: &Verdict| match verdict {
                Verdict::Refused => true,
                Verdict::Open => matches!(reading.kind, Kind::Leave | Kind::Availability),
                Verdict::Granted => false,
            };
            let Some(verdict) = answer.or_else(|| mentioned(cell.text)).filter(matters) else { continue };
            if answer.is_none() && !status::is_only_a_verdict(cell.text) {
                return Err(self.question(cell, column));
            }
            reading.take(cell, Use::Status);
            reading.note(format!("{} was taken for a status", quoted(cell.text)));
            least = least.min(verdict);
        }
        Ok(least)
    }

    fn question(&self, cell: Cell, column: Option<usize>) -> Refusal {
        let table = self.list.table;
        let meanings =
            [("It stands", "approved"), ("It is not yet approved", "pending"), ("It is called off", "cancelled")];
        let choices = meanings.map(|(label, word)| Alternative::new(label, Answer::code(cell.text, word)));
        let ignore = column.filter(|&it| Some(it) != self.list.column(Term::Reason)).map(|column| {
            let answer = Answer::point(table.axes().1, table.column_number(column), Holds::Ignore);
            Alternative::new("Ignore all these remarks", answer)
        });
        let cause = format!("{} may be a status; does what it is about still stand?", quoted(cell.text));
        Refusal::ask(cause, choices.into_iter().chain(ignore).collect()).at(cell.place)
    }
}
