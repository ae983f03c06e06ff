//! Sheets that are plainly no rota, and so cannot start a plan.

use crate::files::import::{
    Answer, Reading, Refusal,
    layout::list::List,
    pointing::Holds,
    sheet::{Sheet, TOP_ROWS},
    staff,
    text::{
        number,
        sort::Sort,
        words::{self, Term},
    },
};

/// Names with a first and a last day, and no shift or time of day.
pub fn is_leave(sheet: &Sheet) -> bool {
    let others = [Term::Shift, Term::StartTime, Term::Time, Term::Wage, Term::Contract];
    let terms = [&[Term::Name, Term::From, Term::To, Term::Return][..], &others].concat();
    let has_days = |list: &List, term: Term| {
        list.sort(term) == Sort::Dates && list.column(term).is_some_and(|it| list.texts(it).all(|it| !it.contains(':')))
    };
    let has_stretches =
        |list: &List| has_days(list, Term::From) && (has_days(list, Term::To) || has_days(list, Term::Return));
    List::find(sheet, &terms, &|list| list.names().is_some() && has_stretches(list)).is_some_and(|it| !it.has(&others))
}

/// Figures by day, shift or time, and no one's name.
fn is_demand(sheet: &Sheet) -> bool {
    let table = sheet.both_ways()[0];
    let texts = |row: usize| Vec::from_iter(table.filled(row).map(|it| it.1.text));
    let rows: Vec<Vec<&str>> = table.rows().take(TOP_ROWS).map(texts).filter(|it| it.len() > 1).collect();
    let [headings, body @ ..] = &rows[..] else { return false };
    let is_when = |text: &str| {
        matches!(Sort::of(text), Sort::Dates | Sort::Weekdays | Sort::Times) || words::usual_hours(text).is_some()
    };
    let is_a_label = |text: &str| [Term::Shift, Term::Time, Term::Date, Term::Skill].iter().any(|it| it.is(text));
    let is_a_need = |text: &str| [Term::Required, Term::Desired, Term::Most, Term::Calls].iter().any(|it| it.is(text));
    let labels = headings.iter().take_while(|it| is_a_label(it)).count();
    let has_figures = |row: &Vec<&str>| {
        let figures = &row[labels.clamp(1, row.len())..];
        (labels > 0 || is_when(row[0])) && !figures.is_empty() && figures.iter().all(|it| number::is_number(it))
    };
    let is_headed = headings.iter().all(|it| is_when(it) || is_a_label(it) || is_a_need(it) && !Term::Name.is(it));
    is_headed && !body.is_empty() && body.iter().all(has_figures)
}

/// In a workbook, the rota may be on another sheet.
pub fn check(reading: &Reading, is_alone: bool) -> Result<(), Refusal> {
    let is_pointed =
        reading.answers.0.iter().any(|it| matches!(it, Answer::Point(.., holds) if *holds != Holds::Ignore));
    let (what, kind) = match reading.sheet {
        _ if is_pointed => return Ok(()),
        sheet if is_leave(sheet) => ("a list of leave", "Leave"),
        sheet if staff::is_a_list(sheet) && is_alone => {
            return Err(Refusal::new(
                "this is a staff list, not a rota",
                "import this file as Staff, which can start a plan too",
            ));
        }
        sheet if staff::is_a_list(sheet) => ("a staff list", "Staff"),
        sheet if is_demand(sheet) => ("a table of how many are needed", "Demand"),
        _ => return Ok(()),
    };
    if !is_alone {
        return Err(Refusal::no_table("shifts", super::LAYOUT));
    }
    let remedy = format!(
        "start the plan from a rota or a staff list or, if you have neither, from another choice under New plan. \
         Then import this file as {kind} (press i in the planner)"
    );
    Err(Refusal::new(format!("this is {what}, not a rota"), remedy))
}
