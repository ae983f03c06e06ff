//! Spreadsheets and calendars, merged into a scenario.
//!
//! A file becomes sheets of text (`sheet`); `layout` finds the table in one and `text` reads its cells;
//! one module for each [`Kind`] merges them into a copy of the scenario. The [`Account`] says what each cell was used
//! as, and `audit` goes over those that were not. Whatever a file leaves in doubt comes back as a [`Refusal`] with
//! choices, and the import is run again with the [`Answer`], which `memory` keeps for the next file.

mod absences;
mod account;
mod actuals;
mod audit;
mod calendar;
mod demand;
mod layout;
mod memory;
mod months;
mod new_plan;
mod options;
mod people;
mod place;
mod pointing;
mod question;
mod quoting;
mod reading;
mod requests;
mod rota;
mod sheet;
mod sheets;
mod staff;
#[cfg(test)]
mod tests;
mod text;
mod usual_demand;

pub use account::{Account, Use};
pub use new_plan::{propose, starting_kind};
pub use options::Options;
pub use place::{Place, cell_name};
pub use pointing::Axis;
pub use question::{Alternative, Answer, Answers, Refusal};
pub use rota::usual_posts;
pub use sheet::delimited::NEEDS_APOSTROPHE;
pub use text::{date::Order, number::Decimal};

use clap::ValueEnum;
use jiff::civil::Date;
use std::sync::Arc;

use super::{BadFile, code_page::CodePage};
use crate::scenario::{Invalid, Roster, Scenario};
use absences::Paid;
use memory::Memory;
use people::People;
use question::Remedy;
use quoting::quoted;
use reading::Reading;
use sheet::Sheet;
use text::words::Term;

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
    Sheets(Vec<Arc<Sheet>>),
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
    /// Other ways to read the file, which the notes speak of.
    pub offers: Vec<Alternative>,
    /// A calendar has none.
    pub account: Option<Arc<Account>>,
}

impl Imported {
    /// What a rota says of the days before today is what happened, so no later change may plan them again.
    pub fn close_days_before(&mut self, today: Date, earlier: Option<&Roster>) {
        let Some((roster, yesterday)) = self.scenario.roster.as_mut().zip(today.yesterday().ok()) else { return };
        let (worked, last) = (roster.plan.clone().unwrap_or_default(), yesterday.min(roster.ends()));
        let before = earlier.and_then(|it| it.plan.as_deref()).unwrap_or_default();
        if worked.iter().filter(|it| it.on <= last).eq(before.iter().filter(|it| it.on <= last)) {
            return;
        }
        roster.close_until(roster.closed_until.max(Some(last)), &worked);
        let last = layout::days::long(last);
        let note =
            format!("The days up to {last} are over, so they are closed: their shifts stay as your rota has them");
        self.notes.insert(0, note);
    }

    fn offer(&mut self, label: &str, answer: Answer) {
        self.offers.push(Alternative::new(label, answer));
    }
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
    fn of(sheets: Vec<Sheet>) -> Self {
        Self::Sheets(sheets.into_iter().map(Arc::new).collect())
    }

    /// The format is told by content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Refusal> {
        if sheet::workbook::is_workbook(bytes) {
            return Ok(Self::of(sheet::workbook::read(bytes)?));
        }
        let bytes = calendar::with_whole_letters(bytes);
        if super::text::has_code_page(&bytes) {
            return Ok(Self::Encoded(bytes.into_owned()));
        }
        Self::from_text(&super::text::decode(&bytes)?)
    }

    pub fn from_text(text: &str) -> Result<Self, Refusal> {
        if calendar::recognises(text) {
            return Ok(Self::Calendar(text.to_owned()));
        }
        Ok(Self::of(sheet::delimited::read(text)?))
    }

    /// Runs `read` on the source in Unicode, once its alphabet is known.
    fn decoded(
        &self,
        answers: &Answers,
        known_people: usize,
        read: impl FnOnce(&Self) -> Result<Imported, Refusal>,
    ) -> Result<Imported, Refusal> {
        let Self::Encoded(bytes) = self else { return read(self) };
        let given = answers.find(|answer| if let Answer::Encoding(page) = answer { Some(*page) } else { None });
        let readings: Vec<(CodePage, String)> = CodePage::readings(bytes);
        let Some(page) = given.or_else(|| CodePage::infer(bytes)) else {
            let choices = readings.into_iter().map(|(page, example)| Alternative::new(example, Answer::Encoding(page)));
            return Err(Refusal::ask(
                "the file does not say which alphabet it is in; which is right?",
                choices.collect(),
            ));
        };
        let mut imported = read(&Self::from_text(&super::text::decode_as(bytes, page)?)?)?;
        // A name that is already on the staff vouches for its own letters. A new one cannot.
        if given.is_none() && headcount(&imported.scenario) > known_people {
            imported.notes.extend(readings.iter().filter(|reading| reading.0 == page).map(|(_, example)| {
                format!("Accents were read as in {}. If that is wrong, save the file as CSV UTF-8", quoted(example))
            }));
        }
        Ok(imported)
    }

    /// Enough of it to tell which of the remembered answers are about it.
    fn sheets(&self) -> Vec<Arc<Sheet>> {
        match self {
            Self::Sheets(sheets) => sheets.clone(),
            Self::Calendar(_) => Vec::new(),
            Self::Encoded(bytes) => {
                let text = super::text::decode_as(bytes, CodePage::infer(bytes).unwrap_or(CodePage::Western));
                text.ok().and_then(|text| Self::from_text(&text).ok()).map(|it| it.sheets()).unwrap_or_default()
            }
        }
    }
}

fn headcount(scenario: &Scenario) -> usize {
    scenario.roster.as_ref().map_or(0, |roster| roster.people().len())
}

/// The scenario with the source merged in, and valid. It remembers the answers.
pub fn import(scenario: &Scenario, source: &Source, kind: Kind, answers: &Answers) -> Result<Imported, Refusal> {
    let memory = if answers.has(&Answer::Forget) { Memory::default() } else { Memory::of(scenario, kind) };
    let sheets = if scenario.imports.tables.is_empty() { Vec::new() } else { source.sheets() };
    let mut imported = memory.recall(&Vec::from_iter(sheets.iter().map(Arc::as_ref)), answers, |answers| {
        source.decoded(answers, headcount(scenario), |source| merge(scenario, source, kind, answers))
    })?;
    memory.keep(kind, answers, &mut imported);
    Ok(imported)
}

/// Follows the notes of the staff list that the scenario's people came from, and takes nothing else from it.
pub fn follow_notes(scenario: &Scenario, source: &Source, answers: &Answers) -> Result<Imported, Refusal> {
    let answers = Answers([&answers.0[..], &[Answer::FollowNotes]].concat());
    let mut imported = source.decoded(&answers, headcount(scenario), |source| {
        let all = source.sheets();
        sheets::read(scenario, &all, Kind::Staff, &answers, &|scenario, reading| {
            staff::read_notes(scenario, reading, &all)
        })
    })?;
    imported.notes.retain(|note| note.starts_with(staff::LEFT_TO_YOU));
    imported.offers.clear();
    Ok(imported)
}

fn merge(scenario: &Scenario, source: &Source, kind: Kind, answers: &Answers) -> Result<Imported, Refusal> {
    let all: &[Arc<Sheet>] = match source {
        Source::Sheets(sheets) => sheets,
        Source::Encoded(_) => &[],
        Source::Calendar(text) => {
            let imported =
                sheets::read_one(scenario, &Arc::default(), kind, answers, &|scenario, reading| match kind {
                    Kind::Leave => calendar::read(scenario, reading, text, Paid::Yes),
                    Kind::Availability => calendar::read(scenario, reading, text, Paid::No),
                    _ => Err(Refusal::new("this is a calendar", "import it as leave or as availability")),
                });
            return imported.map(|it| Imported { account: None, ..it }).map_err(|it| Refusal { account: None, ..it });
        }
    };
    sheets::read(scenario, all, kind, answers, &|scenario, reading| match kind {
        Kind::Staff => staff::read(scenario, reading, all),
        Kind::Availability => absences::read(roster_of(scenario)?, reading, all, Paid::No),
        Kind::Leave => absences::read(roster_of(scenario)?, reading, all, Paid::Yes),
        Kind::Demand => demand::read(roster_of(scenario)?, reading, demand::Unit::People),
        Kind::Calls => demand::read(roster_of(scenario)?, reading, demand::Unit::Calls),
        Kind::Months => months::read(&mut scenario.headcount, reading),
        Kind::Requests => requests::read(roster_of(scenario)?, reading),
        Kind::Actuals => actuals::read(roster_of(scenario)?, reading),
        Kind::Rota => rota::read(roster_of(scenario)?, reading, all),
    })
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
