//! Choosing the sheet of a workbook, and one pass over it from the answers to the audit.

use std::{borrow::Cow, sync::Arc};

use super::account::{Account, Use};
use super::layout::{numbered, one_person, shared_columns, spelled_out};
use super::pointing::{Axis, Holds};
use super::question::HiddenRows;
use super::quoting::quoted;
use super::sheet::{Rewrite, Sheet};
use super::text::words::{Term, fold};
use super::{Alternative, Answer, Answers, Imported, Kind, People, Reading, Refusal, audit};
use crate::scenario::Scenario;

/// The name that stands for every sheet.
const EVERY_SHEET: &str = "*";

/// Merges a sheet into the scenario, and says what that changed.
pub type Reader<'a> = &'a dyn Fn(&mut Scenario, &mut Reading) -> Result<Vec<String>, Refusal>;

type Rewriter<'a> = &'a dyn Fn(&Sheet) -> Result<Option<Rewrite>, Refusal>;

/// Rows that someone hid are not meant. Those that a filter hides may well be.
fn hidden_rows<'a>(sheet: &'a Sheet, answers: &Answers) -> Result<&'a [u32], Refusal> {
    match answers.find(|answer| if let Answer::HiddenRows(what) = answer { Some(*what) } else { None }) {
        Some(HiddenRows::Read) => Ok(&[]),
        None if sheet.is_filtered && !sheet.hidden_rows.is_empty() => {
            let choices = [("Read them too", HiddenRows::Read), ("Read only the rows that show", HiddenRows::Skip)];
            let choices = choices.map(|(label, what)| Alternative::new(label, Answer::HiddenRows(what)));
            Err(Refusal::ask(format!("a filter hides {} of the rows", sheet.hidden_rows.len()), choices.into()))
        }
        _ => Ok(&sheet.hidden_rows),
    }
}

fn is_by_person(kind: Kind) -> bool {
    matches!(kind, Kind::Availability | Kind::Leave | Kind::Rota | Kind::Requests | Kind::Actuals)
}

/// Gives the sheet the days and the names that it only implies. Returns what it did.
fn complete(
    sheet: &mut Cow<Sheet>,
    scenario: &Scenario,
    kind: Kind,
    answers: &Answers,
    has_failed: bool,
) -> Result<Vec<Rewrite>, Refusal> {
    let Some(roster) = scenario.roster.as_ref().filter(|_| !matches!(kind, Kind::Staff | Kind::Months)) else {
        return Ok(Vec::new());
    };
    let mut done = Vec::new();
    let steps: [Rewriter; 4] = [
        &|sheet| numbered::as_days(sheet, roster, kind, answers, has_failed),
        &|sheet| {
            Ok((kind == Kind::Availability).then(|| spelled_out::by_weekday(sheet, &People::of(roster))).flatten())
        },
        &|sheet| Ok(shared_columns::apart(sheet, roster)),
        &|sheet| if is_by_person(kind) { one_person::with_names(sheet, roster, answers) } else { Ok(None) },
    ];
    for step in steps {
        if let Some(rewrite) = step(sheet)? {
            *sheet = Cow::Owned(sheet.rewritten(&rewrite)?);
            done.push(rewrite);
        }
    }
    Ok(done)
}

/// Numbers that cannot be days of a month may yet be those of the week or of the plan.
pub fn read_one(
    scenario: &Scenario,
    whole: &Arc<Sheet>,
    kind: Kind,
    answers: &Answers,
    read: Reader,
) -> Result<Imported, Refusal> {
    pass(scenario, whole, kind, answers, read, false).or_else(|refusal| {
        let (table, width) = (whole.both_ways()[0], whole.column_numbers.len());
        let cell = refusal.place.and_then(|place| whole.index_of(place)).map(|it| table.cell(it / width, it % width));
        let is_at_a_number = refusal.choices().is_empty() && cell.is_some_and(|it| it.text.parse::<u8>().is_ok());
        if is_at_a_number { pass(scenario, whole, kind, answers, read, true) } else { Err(refusal) }
    })
}

fn pass(
    scenario: &Scenario,
    whole: &Arc<Sheet>,
    kind: Kind,
    answers: &Answers,
    read: Reader,
    has_failed: bool,
) -> Result<Imported, Refusal> {
    let whole = retyped(whole, answers)?;
    let unread = |refusal: Refusal| Refusal { account: Some(Arc::new(Account::new(whole.clone()))), ..refusal };
    let (hidden, pointed) = (hidden_rows(&whole, answers).map_err(unread)?, pointers(&whole, answers).map_err(unread)?);
    let left_out = hidden.iter().map(|&row| (Axis::Row, row, Holds::Ignore));
    let mut sheet =
        whole.pointed_at(left_out.chain(pointed.iter().copied()).collect()).map_err(|it| unread(it.into()))?;
    let rewrites = complete(&mut sheet, scenario, kind, answers, has_failed).map_err(unread)?;
    let mut reading = Reading::new(&sheet, Account::new(whole.clone()), kind, answers);
    for Rewrite { cells, note } in rewrites {
        // What a cell that was emptied said is now in others.
        cells.iter().filter(|it| it.1.is_empty()).for_each(|it| reading.account.record(it.0, Use::Entry));
        reading.note(note);
    }
    hidden.iter().for_each(|&row| reading.leave_out(whole.both_ways()[0], row, "as it is hidden"));
    if !hidden.is_empty() {
        reading.offer("Read the hidden rows too".to_owned(), Answer::HiddenRows(HiddenRows::Read));
    }
    for &(axis, number, _) in pointed.iter().filter(|it| it.2 == Holds::Ignore) {
        reading.leave_out(whole.both_ways()[usize::from(axis == Axis::Column)], number, "as you asked");
    }
    let mut scenario = scenario.clone();
    let changes = match read(&mut scenario, &mut reading) {
        Ok(changes) => {
            audit::check_values(&reading, None).and_then(|()| audit::check_columns(&reading)).map(|()| changes)
        }
        Err(refusal) => {
            refusal.place.iter().try_for_each(|&place| audit::check_values(&reading, Some(place))).and(Err(refusal))
        }
    };
    let changes = changes.and_then(|changes| Ok(scenario.validate().map(|()| changes)?));
    let offers = std::mem::take(&mut reading.offers);
    let (mut notes, account) = reading.into_notes();
    match changes {
        Ok(changes) => {
            notes.extend(audit::unused(&account));
            Ok(Imported { scenario, changes, notes, offers, account: Some(Arc::new(account)) })
        }
        Err(refusal) => Err(Refusal { account: Some(Arc::new(account)), ..refusal }),
    }
}

/// The sheets that could be meant: not those that are hidden, or about the workbook, or that name none of the staff.
fn candidates<'a>(scenario: &Scenario, sheets: &'a [Arc<Sheet>], kind: Kind) -> Vec<&'a Arc<Sheet>> {
    let people = scenario.roster.as_ref().filter(|_| is_by_person(kind) && sheets.len() > 1).map(People::of);
    // An exported workbook lists pay by person and day beside its rota.
    let has_rota = sheets.iter().any(|sheet| sheet.name == "Rota");
    let tests: [&dyn Fn(&Sheet) -> bool; 4] = [
        &|sheet| !sheet.is_hidden,
        &|sheet| !Term::Guide.is(&sheet.name),
        &|sheet| !(has_rota && ["Pay", "Costs"].contains(&sheet.name.as_str())),
        &|sheet| people.as_ref().is_some_and(|people| people.appear_in(sheet)),
    ];
    let mut left: Vec<&Arc<Sheet>> = sheets.iter().collect();
    for test in tests {
        if left.iter().any(|sheet| test(sheet)) {
            left.retain(|sheet| test(sheet));
        }
    }
    left
}

fn choose(cause: String, among: &[&Arc<Sheet>], or_all: bool) -> Refusal {
    let each = among.iter().map(|sheet| Alternative::new(&sheet.name, Answer::Sheet(sheet.name.clone())));
    let all = or_all.then(|| Alternative::new("All of them", Answer::Sheet(EVERY_SHEET.to_owned())));
    Refusal::ask(cause, each.chain(all).collect())
}

/// Reads the sheet that was asked for, or else the only one that holds such a table.
pub fn read(
    scenario: &Scenario,
    sheets: &[Arc<Sheet>],
    kind: Kind,
    answers: &Answers,
    read: Reader,
) -> Result<Imported, Refusal> {
    let attempt = |scenario: &Scenario, sheet: &Arc<Sheet>| {
        read_one(scenario, sheet, kind, answers, read).map_err(|refusal| match sheets.len() {
            2.. if !refusal.finds_no_table() => {
                Refusal { cause: format!("in sheet {}, {}", quoted(&sheet.name), refusal.cause), ..refusal }
            }
            _ => refusal,
        })
    };
    let asked = answers.find(|answer| if let Answer::Sheet(name) = answer { Some(name.as_str()) } else { None });
    if let Some(name) = asked.filter(|&name| name != EVERY_SHEET) {
        let sheet = sheets.iter().find(|sheet| sheet.name.is_empty() || fold(&sheet.name) == fold(name));
        let missing =
            || choose(format!("no sheet called {} holds anything", quoted(name)), &Vec::from_iter(sheets), false);
        return attempt(scenario, sheet.ok_or_else(missing)?);
    }
    let results = candidates(scenario, sheets, kind).into_iter().map(|sheet| (sheet, attempt(scenario, sheet)));
    let (others, mut found): (Vec<_>, Vec<_>) =
        results.partition(|it| it.1.as_ref().is_err_and(Refusal::finds_no_table));
    let used: Vec<&Arc<Sheet>> = found.iter().map(|it| it.0).collect();
    let mut imported = match found.len() {
        0 if others.len() > 1 => {
            let cause = others[0].1.as_ref().err().map(Refusal::to_string).unwrap_or_default();
            return Err(choose(
                format!("{cause}. Which sheet has it?"),
                &Vec::from_iter(others.iter().map(|it| it.0)),
                false,
            ));
        }
        0 => {
            return others
                .into_iter()
                .next()
                .ok_or_else(|| Refusal::new("the file is empty", "check that it was saved"))?
                .1;
        }
        2.. if asked.is_none() => return Err(choose("more than one sheet holds such a table".to_owned(), &used, true)),
        _ => found.remove(0).1?,
    };
    for sheet in &used[1..] {
        let next = attempt(&imported.scenario, sheet)?;
        imported.changes.extend(next.changes);
        imported.notes.extend(next.notes.iter().map(|note| format!("In sheet {}: {note}", quoted(&sheet.name))));
        imported.scenario = next.scenario;
    }
    for sheet in sheets.iter().filter(|sheet| !used.iter().any(|it| Arc::ptr_eq(it, sheet))) {
        imported.notes.push(format!("Sheet {} was not used", quoted(&sheet.name)));
    }
    Ok(imported)
}

fn retyped(sheet: &Arc<Sheet>, answers: &Answers) -> Result<Arc<Sheet>, Refusal> {
    let mut cells = rustc_hash::FxHashMap::default();
    for answer in &answers.0 {
        if let Answer::Cell { row, column, text } = answer {
            cells.insert((*row, *column), text.as_str());
        }
    }
    Ok(if cells.is_empty() { sheet.clone() } else { Arc::new(sheet.retyped(&cells)?) })
}

/// What each line is said to hold. Of two answers about one line, or two lines for one thing, the later stands.
fn pointers(sheet: &Sheet, answers: &Answers) -> Result<Vec<(Axis, u32, Holds)>, Refusal> {
    let mut pointed: Vec<(Axis, u32, Holds)> = Vec::new();
    for answer in &answers.0 {
        let Answer::Point(axis, lines, holds) = answer else { continue };
        pointed.retain(|it| it.2 != *holds || *holds == Holds::Ignore);
        for line in lines {
            let numbers = sheet.numbers_of(*axis, line);
            if numbers.is_empty() && *holds != Holds::Ignore {
                let refusal = Refusal::no_table("this kind", "the row or column that you point at to hold something");
                return Err(Refusal {
                    cause: format!("{} is empty, or is not there", axis.described(line)),
                    ..refusal
                });
            }
            pointed.retain(|it| it.0 != *axis || !numbers.contains(&it.1));
            pointed.extend(numbers.into_iter().map(|number| (*axis, number, *holds)));
        }
    }
    Ok(pointed)
}
