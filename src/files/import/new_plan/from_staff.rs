//! A new plan from a staff list alone: its people and their terms.

use jiff::civil::Date;

use super::other_kind;
use crate::files::import::{Answer, Answers, Imported, Kind, Refusal, Source, import, layout::days::long, staff};
use crate::scenario::{Roster, Scenario};

/// With no roster in `blank`, the plan gets a week and one shift to change or replace.
pub fn propose(blank: &Scenario, source: &Source, next_week: Date, answers: &Answers) -> Result<Imported, Refusal> {
    if matches!(source, Source::Calendar(_)) {
        return Err(super::not_enough());
    }
    let starts = answers.find(|answer| if let Answer::FirstDay(date) = answer { Some(*date) } else { None });
    let (has_roster, roster) = (blank.roster.is_some(), blank.roster.clone());
    let roster = roster.unwrap_or_else(|| Roster::starter(starts.unwrap_or(next_week)));
    let dates = format!("{} days from {}", roster.days, long(roster.starts));
    let blank = Scenario { identity: Some(Scenario::new_identity()), roster: Some(roster), ..blank.clone() };
    let mut imported = import(&blank, source, Kind::Staff, answers)?;
    imported.changes.splice(..0, (!has_roster).then_some(dates));
    let note = "A staff list has no shifts and no demand, so the plan starts with one person on one day shift. \
                Change them, or import a table of demand";
    imported.notes.splice(..0, (!has_roster).then(|| note.to_owned()));
    imported.scenario.settle();
    Ok(imported)
}

/// Whether one of its sheets says who people are, and nothing of their days.
pub fn is_in(source: &Source) -> bool {
    source.sheets().iter().any(|it| (staff::is_a_list(it) || staff::is_only_names(it)) && !other_kind::is_leave(it))
}
