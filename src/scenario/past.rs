//! The days that are over, and what is recorded of them.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::actual::Actual;
use super::{Absence, Assignment, Days, Name, Pin, Roster};

impl Roster {
    pub fn is_over(&self, date: Date) -> bool {
        Some(date) <= self.closed_until
    }

    /// Whether the day is over, or the person's hours on it are known.
    pub fn is_a_fact(&self, person: &Name, date: Date) -> bool {
        self.is_over(date) || self.actuals.iter().any(|actual| (&actual.person, actual.on) == (person, date))
    }

    /// Someone who turns out to have been away for a whole day that is over did not work its shift.
    pub(super) fn correct_for_absence(&mut self, person: &Name, absence: Absence) {
        let is_missed = |&date: &Date| absence.time.is_none() && self.is_a_fact(person, date);
        let missed: Vec<Date> = self.dates_named(absence.days).into_iter().filter(is_missed).collect();
        for date in missed {
            self.set_actuals((person, date), vec![Actual::of(Pin::off(person, Days::On(date)), date)], &[]);
        }
    }

    pub fn corrected_cells(&self) -> FxHashSet<(&Name, Date)> {
        self.actuals.iter().map(|actual| (&actual.person, actual.on)).collect()
    }

    /// Keeps what `plan` has on the days that are over, and under each actual.
    pub fn keep_planned(&mut self, plan: &[Assignment]) {
        let corrected = self.corrected_cells();
        let is_kept = |it: &&Assignment| self.is_over(it.on) || corrected.contains(&(&it.person, it.on));
        self.planned = plan.iter().filter(is_kept).cloned().collect();
    }

    /// `worked`, with what was planned in place of each actual.
    pub fn as_planned(&self, worked: &[Assignment]) -> Vec<Assignment> {
        let corrected = self.corrected_cells();
        let is_corrected = |it: &&Assignment| corrected.contains(&(&it.person, it.on));
        worked.iter().filter(|it| !is_corrected(it)).chain(self.planned.iter().filter(is_corrected)).cloned().collect()
    }

    /// Closes the days up to `last` as `worked` has them, and opens any after it again.
    pub fn close_until(&mut self, last: Option<Date>, worked: &[Assignment]) {
        let planned = self.as_planned(worked);
        self.closed_until = last.filter(|&last| last >= self.starts);
        self.keep_planned(&planned);
    }

    /// What someone really worked on a date, in place of their cell of `worked`. With no `actuals`, the cell goes
    /// back to what was planned.
    pub fn set_actuals(&mut self, (person, on): (&Name, Date), actuals: Vec<Actual>, worked: &[Assignment]) {
        let is_here = |it: &&Assignment| (&it.person, it.on) == (person, on);
        if !self.is_a_fact(person, on) {
            self.planned.extend(worked.iter().filter(is_here).cloned());
        }
        self.correct_facts(vec![((person, on), actuals)]);
    }

    /// What was really worked in each of some cells that are facts already.
    pub fn correct_facts(&mut self, cells: Vec<((&Name, Date), Vec<Actual>)>) {
        let mut planned: FxHashMap<(&Name, Date), Vec<Assignment>> =
            cells.iter().map(|it| (it.0, Vec::new())).collect();
        self.actuals.retain(|it| !planned.contains_key(&(&it.person, it.on)));
        for shift in &self.planned {
            planned.entry((&shift.person, shift.on)).and_modify(|cell| cell.push(shift.clone()));
        }
        for (cell, actuals) in cells {
            let is_as_planned = actuals.iter().filter_map(Actual::assignment).eq(planned[&cell].iter().cloned());
            self.actuals.extend(actuals.into_iter().filter(|_| !(is_as_planned && Some(cell.1) <= self.closed_until)));
        }
        let planned = std::mem::take(&mut self.planned);
        self.keep_planned(&planned);
    }
}

/// A file's `plan` is always what was planned.
impl Serialize for Roster {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match &self.plan {
            Some(plan) if !self.actuals.is_empty() => {
                Self::serialize(&Self { plan: Some(self.as_planned(plan)), ..self.clone() }, to)
            }
            _ => Self::serialize(self, to),
        }
    }
}

impl<'de> Deserialize<'de> for Roster {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let mut roster = Self::deserialize(from)?;
        let plan = roster.plan.take();
        roster.keep_planned(plan.as_deref().unwrap_or_default());
        Ok(Self { plan, ..roster })
    }
}
