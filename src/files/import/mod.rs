//! Spreadsheets and calendars, merged into a scenario.
//!
//! A file becomes sheets of text (`sheet`); `layout` finds the table in one and `text` reads its cells;
//! one module for each [`Kind`] merges them into a copy of the scenario. Whatever a file leaves in doubt
//! comes back as a [`Refusal`] with choices, and the import is run again with the [`Answer`].

mod absences;
mod actuals;
mod demand;
mod layout;
mod months;
mod people;
mod place;
mod question;
mod reading;
mod requests;
mod rota;
mod sheet;
mod staff;
#[cfg(test)]
mod tests;
mod text;

pub use question::{Alternative, Answer, Answers, Refusal};
pub use rota::usual_posts;
pub use sheet::delimited::NEEDS_APOSTROPHE;
pub use text::{date, date::Order, number::Decimal, time};

use clap::ValueEnum;

use super::{BadFile, code_page::CodePage};
use crate::scenario::{Invalid, Roster, Scenario};
use absences::Paid;
use people::People;
use question::{Remedy, quoted};
use reading::Reading;
use sheet::Sheet;
use text::words::{Term, fold};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// Names, with contracts, hours, wages and skills
    Staff,
    /// Who cannot work when
    Availability,
    /// Paid days away, from a table or a calendar
    Leave,
    /// People needed on each shift, or at each time of day
    Demand,
    /// Calls expected at each time of day, or those of past days
    Calls,
    /// The least and the most people for each month
    Months,
    /// Who works which shift
    Rota,
    /// Leave and wishes that are asked for
    Requests,
    /// The hours that were really worked, from a clock's export
    Actuals,
}

/// The most often pasted first.
const PASTED_KINDS: [Kind; 7] =
    [Kind::Rota, Kind::Availability, Kind::Leave, Kind::Staff, Kind::Demand, Kind::Calls, Kind::Months];

/// A file, read as far as is possible without a scenario.
#[derive(Debug)]
pub enum Source {
    Sheets(Vec<Sheet>),
    Calendar(String),
    /// Text that is not in Unicode, whose letters an answer may have to settle.
    Encoded(Vec<u8>),
}

#[derive(Clone, Debug)]
pub struct Imported {
    pub scenario: Scenario,
    /// What is different, in plain words.
    pub changes: Vec<String>,
    /// How doubtful cells were read, and what was not used.
    pub notes: Vec<String>,
}

impl From<BadFile> for Refusal {
    fn from(bad: BadFile) -> Self {
        let place: Option<place::Place> =
            bad.place.map(|place| place::Place::Line(place.line.saturating_sub(1) as u32));
        Self { place, ..Self::new(bad.cause, bad.remedy) }
    }
}

impl From<Invalid> for Refusal {
    fn from(invalid: Invalid) -> Self {
        Self::new(format!("with this table, {} ({})", invalid.cause, invalid.path), invalid.remedy)
    }
}

impl Source {
    /// The format is told by content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Refusal> {
        if sheet::workbook::is_workbook(bytes) {
            return sheet::workbook::read(bytes).map(Self::Sheets);
        }
        if super::text::has_code_page(bytes) {
            return Ok(Self::Encoded(bytes.to_vec()));
        }
        Self::from_text(&super::text::decode(bytes)?)
    }

    pub fn from_text(text: &str) -> Result<Self, Refusal> {
        if absences::calendar::recognises(text) {
            return Ok(Self::Calendar(text.to_owned()));
        }
        sheet::delimited::read(text).map(Self::Sheets)
    }
}

/// The scenario with the source merged in, and valid.
pub fn import(scenario: &Scenario, source: &Source, kind: Kind, answers: &Answers) -> Result<Imported, Refusal> {
    let sheets: &[Sheet] = match source {
        Source::Sheets(sheets) => sheets,
        Source::Encoded(bytes) => return import_encoded(scenario, bytes, kind, answers),
        Source::Calendar(text) => {
            return merge(scenario, &Sheet::default(), answers, |scenario, reading| match kind {
                Kind::Leave => absences::calendar::read(roster_of(scenario)?, reading, text, Paid::Yes),
                Kind::Availability => absences::calendar::read(roster_of(scenario)?, reading, text, Paid::No),
                _ => Err(Refusal::new("this is a calendar", "import it as leave or as availability")),
            });
        }
    };
    // Where some sheet of a workbook names the staff, the others are not about them.
    let by_person: bool = sheets.len() > 1
        && matches!(kind, Kind::Availability | Kind::Leave | Kind::Rota | Kind::Requests | Kind::Actuals);
    let people: Option<People> = scenario.roster.as_ref().filter(|_| by_person).map(People::of);
    let names_staff = |sheet: &Sheet| people.as_ref().is_some_and(|people| people.appear_in(sheet));
    let is_chosen: bool = answers.0.iter().any(|answer| matches!(answer, Answer::Sheet(_)));
    let must_name_staff: bool = !is_chosen && sheets.iter().any(names_staff);
    let attempt = |sheet: &Sheet| {
        if must_name_staff && !names_staff(sheet) {
            return Err(Refusal::no_table("this kind", "a sheet with the staff's names and with dates"));
        }
        merge(scenario, sheet, answers, |scenario, reading| match kind {
            Kind::Staff => staff::read(roster_of(scenario)?, reading),
            Kind::Availability => absences::read(roster_of(scenario)?, reading, sheets, Paid::No),
            Kind::Leave => absences::read(roster_of(scenario)?, reading, sheets, Paid::Yes),
            Kind::Demand => demand::read(roster_of(scenario)?, reading, demand::Unit::People),
            Kind::Calls => demand::read(roster_of(scenario)?, reading, demand::Unit::Calls),
            Kind::Months => months::read(&mut scenario.headcount, reading),
            Kind::Requests => requests::read(roster_of(scenario)?, reading),
            Kind::Actuals => actuals::read(roster_of(scenario)?, reading),
            Kind::Rota => rota::read(roster_of(scenario)?, reading, sheets),
        })
    };
    from_the_one_sheet(sheets, answers, attempt)
}

fn import_encoded(scenario: &Scenario, bytes: &[u8], kind: Kind, answers: &Answers) -> Result<Imported, Refusal> {
    let given: Option<CodePage> =
        answers.find(|answer| if let Answer::Encoding(page) = answer { Some(*page) } else { None });
    let readings: Vec<(CodePage, String)> = CodePage::readings(bytes);
    let Some(page) = given.or_else(|| CodePage::infer(bytes)) else {
        let choices = readings.into_iter().map(|(page, example)| Alternative::new(example, Answer::Encoding(page)));
        return Err(Refusal::ask("the file does not say which alphabet it is in; which is right?", choices.collect()));
    };
    let source: Source = Source::from_text(&super::text::decode_as(bytes, page)?)?;
    let mut imported: Imported = import(scenario, &source, kind, answers)?;
    // A name that is already on the staff vouches for its own letters. A new one cannot.
    let size = |scenario: &Scenario| scenario.roster.as_ref().map(|roster| roster.people().len());
    if given.is_none() && size(&imported.scenario) > size(scenario) {
        imported.notes.extend(readings.iter().filter(|reading| reading.0 == page).map(|(_, example)| {
            format!("Accents were read as in {}. If that is wrong, save the file as CSV UTF-8", quoted(example))
        }));
    }
    Ok(imported)
}

/// The kinds of table that a pasted block can be, the likeliest first. None if it is bare cells, with no
/// names or headings of its own.
pub fn likely_kinds(scenario: &Scenario, source: &Source) -> Vec<Kind> {
    let sheet: &Sheet = match source {
        Source::Sheets(sheets) if sheets.len() == 1 => &sheets[0],
        Source::Sheets(_) | Source::Encoded(_) => return Vec::new(),
        Source::Calendar(_) => return vec![Kind::Leave, Kind::Availability],
    };
    let table: sheet::Table = sheet.both_ways()[0];
    if table.rows().len() == 1 && table.columns().len() == 1 {
        return Vec::new();
    }
    let has_heading: bool =
        table.rows().take(sheet::TOP_ROWS).any(|row| table.filled(row).any(|(_, cell)| Term::Name.is(cell.text)));
    let has_names: bool =
        has_heading || scenario.roster.as_ref().is_some_and(|roster| People::of(roster).appear_in(sheet));
    let rank = |&kind: &Kind| -> Option<(u8, Kind)> {
        let is_about_people: bool = !matches!(kind, Kind::Demand | Kind::Calls | Kind::Months);
        let is_open: bool = (has_names || !is_about_people) && (scenario.roster.is_some() || kind == Kind::Months);
        match is_open.then(|| import(scenario, source, kind, &Answers::default()))? {
            Ok(imported) => Some((if imported.changes.is_empty() { 2 } else { 0 }, kind)),
            Err(Refusal { remedy: Remedy::Choose(_), .. }) => Some((1, kind)),
            Err(Refusal { remedy: Remedy::Fix(_), .. }) if has_names => Some((3, kind)),
            Err(_) => None,
        }
    };
    let mut kinds: Vec<(u8, Kind)> = PASTED_KINDS.iter().filter_map(rank).collect();
    kinds.sort_by_key(|&(rank, _)| rank);
    kinds.into_iter().map(|(_, kind)| kind).collect()
}

fn roster_of(scenario: &mut Scenario) -> Result<&mut Roster, Refusal> {
    let remedy: &str = "open it in the planner and start a roster, which sets the dates and the shifts";
    scenario.roster.as_mut().ok_or_else(|| Refusal::new("the scenario has no roster to put this in", remedy))
}

fn merge(
    scenario: &Scenario,
    sheet: &Sheet,
    answers: &Answers,
    read: impl FnOnce(&mut Scenario, &mut Reading) -> Result<Vec<String>, Refusal>,
) -> Result<Imported, Refusal> {
    let mut scenario: Scenario = scenario.clone();
    let mut reading: Reading = Reading::new(sheet, answers);
    let changes: Vec<String> = read(&mut scenario, &mut reading)?;
    scenario.validate()?;
    Ok(Imported { scenario, changes, notes: reading.finish() })
}

/// Reads the sheet that was asked for, or else the only one that holds such a table.
fn from_the_one_sheet(
    sheets: &[Sheet],
    answers: &Answers,
    attempt: impl Fn(&Sheet) -> Result<Imported, Refusal>,
) -> Result<Imported, Refusal> {
    let choose = |cause: String, among: &[&Sheet]| {
        Refusal::ask(
            cause,
            among.iter().map(|sheet| Alternative::new(&sheet.name, Answer::Sheet(sheet.name.clone()))).collect(),
        )
    };
    let all: Vec<&Sheet> = sheets.iter().collect();
    if let Some(name) = answers.find(|answer| if let Answer::Sheet(name) = answer { Some(name) } else { None }) {
        let sheet: Option<&Sheet> =
            sheets.iter().find(|sheet| sheet.name.is_empty() || fold(&sheet.name) == fold(name));
        return attempt(sheet.ok_or_else(|| choose(format!("no sheet called {} holds anything", quoted(name)), &all))?);
    }
    // An exported workbook lists pay by person and day beside its rota.
    let has_rota = sheets.iter().any(|sheet| sheet.name == "Rota");
    let attempt = |sheet: &Sheet| match sheet.name.as_str() {
        "Pay" | "Costs" if has_rota => Err(Refusal::no_table("this kind", "a sheet that is not of pay or costs")),
        _ => attempt(sheet),
    };
    let mut results: Vec<(&Sheet, Result<Imported, Refusal>)> =
        sheets.iter().map(|sheet| (sheet, attempt(sheet))).collect();
    let has_table =
        |result: &Result<Imported, Refusal>| !matches!(result, Err(Refusal { remedy: Remedy::Layout(_), .. }));
    let with_table: Vec<&Sheet> =
        results.iter().filter(|(_, result)| has_table(result)).map(|&(sheet, _)| sheet).collect();
    if with_table.len() > 1 {
        return Err(choose("more than one sheet holds such a table".to_owned(), &with_table));
    }
    if results.is_empty() {
        return Err(Refusal::new("the file is empty", "check that it was saved"));
    }
    let index: usize = results.iter().position(|(_, result)| has_table(result)).unwrap_or(0);
    let (used, result): (&Sheet, Result<Imported, Refusal>) = results.remove(index);
    let in_sheet = |refusal: Refusal| match refusal.remedy {
        Remedy::Layout(_) => refusal,
        _ if sheets.len() == 1 => refusal,
        _ => Refusal { cause: format!("in sheet {}, {}", quoted(&used.name), refusal.cause), ..refusal },
    };
    let mut imported: Imported = result.map_err(in_sheet)?;
    imported.notes.extend(results.iter().map(|(sheet, _)| format!("Sheet {} was not used", quoted(&sheet.name))));
    Ok(imported)
}
