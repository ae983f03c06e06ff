//! The headcounts that a month can have, numbered so that a hire is always one step up.
//!
//! Known joiners and leavers move the whole ladder, and leave a plan on its rung. With whole people and no one
//! known to come or go, a rung is simply the headcount.

use super::Effort;
use crate::scenario::headcount::{Share, Shortage};
use crate::scenario::{Headcount, Heads};

pub(super) struct Ladder<'a> {
    section: &'a Headcount,
    /// These two are in hundredths of a person.
    step: i64,
    unplanned: Vec<i64>,
    /// The rung of a plan that hires no one and lets no one go.
    pub start: u32,
}

impl<'a> Ladder<'a> {
    pub fn new(section: &'a Headcount) -> Self {
        let (step, unplanned): (i64, Vec<i64>) = (section.hire_size().hundredths().into(), section.unplanned());
        let start: u32 = (unplanned.iter().copied().max().unwrap_or(0) / step) as u32;
        Self { section, step, unplanned, start }
    }

    pub fn people(&self, month: usize, rung: u32) -> Heads {
        let hundredths: i64 = self.unplanned[month] + (i64::from(rung) - i64::from(self.start)) * self.step;
        Heads::from_hundredths(hundredths.max(0) as u32)
    }

    /// The lowest rung that has so many people.
    pub fn at_least(&self, month: usize, people: Heads) -> u32 {
        (i64::from(self.start) - (self.unplanned[month] - i64::from(people.hundredths())).div_euclid(self.step)) as u32
    }

    /// The rung that has just so many, if there is one.
    pub fn rung_of(&self, month: usize, people: Heads) -> Option<u32> {
        Some(self.at_least(month, people)).filter(|&rung| self.people(month, rung) == people)
    }

    /// The rungs on either side of so many people.
    pub fn around(&self, month: usize, people: Heads) -> [u32; 2] {
        let above: u32 = self.at_least(month, people);
        [self.rung_of(month, people).unwrap_or(above.saturating_sub(1)), above]
    }

    /// The whole steps in so many people.
    pub fn steps(&self, people: Heads) -> u32 {
        people.hundredths() / self.step as u32
    }

    /// The most steps up into a month.
    pub fn most_hires(&self, month: usize, max_hires: u32) -> u32 {
        self.steps(self.section.months[month].room_to_hire(max_hires))
    }

    /// The lowest rung that can follow this one of `month`. It never falls as the rung rises.
    pub fn lowest_after(&self, month: usize, rung: u32, leavers: Share) -> u32 {
        rung - self.steps(leavers.of(self.people(month, rung)))
    }

    /// The lowest rung that a month allows.
    pub fn lowest_to_cover(&self, month: usize) -> u32 {
        let work: u64 = u64::from(self.section.months[month].min.hundredths()) * Effort::PERSON as u64;
        let each: u64 = Effort::PERSON as u64 + u64::from(self.section.overtime_percent.basis_points());
        let fewest: u64 = if self.section.shortage == Shortage::WithinOvertime { work.div_ceil(each) } else { 0 };
        self.at_least(month, Heads::from_hundredths(fewest as u32))
    }
}
