//! One person's own list of days, which has no column of names. It is given one, so that it reads like any other.

use super::list::List;
use crate::files::import::{
    Alternative, Answer, Answers, Refusal,
    people::People,
    place::Place,
    sheet::{Rewrite, Sheet},
    text::{sort::Sort, words::Term},
};
use crate::scenario::Roster;

const DAYS: [Term; 2] = [Term::Date, Term::From];
const OTHERS: [Term; 8] =
    [Term::Status, Term::Return, Term::Reason, Term::StartTime, Term::EndTime, Term::To, Term::Shift, Term::Time];
const MOST_CHOICES: usize = 200;

/// `None` if the sheet names anyone, or has a column that may be of names.
pub fn with_names(sheet: &Sheet, roster: &Roster, answers: &Answers) -> Result<Option<Rewrite>, Refusal> {
    let terms = [&[Term::FirstName, Term::Name][..], &OTHERS, &DAYS].concat();
    let has_days = |list: &List| !list.table.transposed && DAYS.iter().any(|&term| list.sort(term) == Sort::Dates);
    let found = List::find(sheet, &terms, &has_days).filter(|list| list.names().is_none());
    let Some((heading, list)) = found.and_then(|list| Some((list.heading?, list))) else { return Ok(None) };
    let people = People::of(roster);
    if people.names.is_empty() || people.appear_in(sheet) {
        return Ok(None);
    }
    let Some(person) = answers.find(|answer| if let Answer::Person(name) = answer { Some(name) } else { None }) else {
        let is_headed_wholly = list.columns.iter().all(|it| it.0.is(list.heading(it.0)));
        if list.free_columns().next().is_some() || !is_headed_wholly {
            return Ok(None);
        }
        let choices = people.names.iter().map(|name| Alternative::new(name.as_str(), Answer::Person(name.to_string())));
        return Err(Refusal::ask(
            "the table names no one; whose days are these?",
            choices.take(MOST_CHOICES).collect(),
        ));
    };
    let (table, column) = (list.table, sheet.width);
    let place = |row: usize| Place::Cell { row: table.row_number(row), column };
    let is_a_day =
        |&row: &usize| DAYS.iter().any(|&term| list.get(row, term).is_some_and(|it| !Term::Total.is_in(it.text)));
    let rows = (heading + 1..table.rows().end).filter(is_a_day).map(|row| (place(row), person.clone()));
    let cells = [(place(heading), "Name".to_owned())].into_iter().chain(rows).collect();
    Ok(Some(Rewrite { cells, note: format!("The table names no one, and was read as {person}'s") }))
}
