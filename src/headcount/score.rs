//! What a plan costs and what it breaks, written plainly from the meaning of each field.

use super::effort::Effort;
use super::violation::{Broken, Violation};
use crate::scenario::headcount::{Month, Shortage, Surplus};
use crate::scenario::{Headcount, Money};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MonthScore {
    pub people: u32,
    pub hires: u32,
    pub leavers: u32,
    /// The part of the gap below `min` that overtime fills.
    pub overtime: Effort,
    /// The part that it does not.
    pub short: Effort,
    /// People above `max`.
    pub extra: u32,
    pub change_cost: Money,
    pub shortage_cost: Money,
    pub surplus_cost: Money,
}

impl MonthScore {
    pub fn cost(&self) -> Money {
        self.change_cost + self.shortage_cost + self.surplus_cost
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score {
    pub cost: Money,
    pub months: Vec<MonthScore>,
    pub violations: Vec<Violation>,
}

impl Score {
    /// Named amounts that sum to the cost.
    pub fn breakdown(&self) -> [(&'static str, Money); 3] {
        let total = |part: fn(&MonthScore) -> Money| self.months.iter().map(part).sum::<Money>();
        [
            ("changes", total(|month| month.change_cost)),
            ("shortage", total(|month| month.shortage_cost)),
            ("surplus", total(|month| month.surplus_cost)),
        ]
    }
}

/// Scores any list of headcounts, a hand-made one of the wrong length included.
pub fn score(section: &Headcount, staff: &[u32]) -> Score {
    let scored: usize = staff.len().min(section.months.len());
    let months: Vec<MonthScore> = (0..scored).map(|index| score_month(section, staff, index)).collect();
    let mut violations: Vec<Violation> = Vec::new();
    if staff.len() != section.months.len() {
        violations.push(Violation::new(section, 0, Broken::Length, staff.len() as u32, section.months.len() as u32));
    }
    for (index, figures) in months.iter().enumerate() {
        violations.extend(breaches(section, index, figures));
    }
    Score { cost: months.iter().map(MonthScore::cost).sum(), months, violations }
}

fn score_month(section: &Headcount, staff: &[u32], index: usize) -> MonthScore {
    let people: u32 = staff[index];
    if index == 0 {
        return MonthScore { people, ..MonthScore::default() };
    }
    let month: &Month = &section.months[index];
    let hires: u32 = people.saturating_sub(staff[index - 1]);
    let leavers: u32 = staff[index - 1].saturating_sub(people);
    let gap: Effort = Effort(i64::from(month.min.saturating_sub(people)) * Effort::PERSON);
    let overtime: Effort = gap.min(Effort(i64::from(people) * i64::from(section.overtime_percent.basis_points())));
    let short: Effort = Effort(gap.0 - overtime.0);
    let extra: u32 = month.max.map_or(0, |max| people.saturating_sub(max));
    let surpluses: u32 = match section.surplus {
        Surplus::LastMonth => u32::from(extra > 0 && index + 1 == section.months.len()),
        Surplus::EveryMonth => u32::from(extra > 0),
        Surplus::PerPerson => extra,
    };
    MonthScore {
        people,
        hires,
        leavers,
        overtime,
        short,
        extra,
        change_cost: section.change_cost * hires.into() + section.cost_of_a_leaver() * leavers.into(),
        shortage_cost: match section.shortage {
            Shortage::BeyondOvertime => short.at(section.shortage_cost),
            Shortage::WithinOvertime => gap.at(section.shortage_cost),
        },
        surplus_cost: section.surplus_cost * surpluses.into(),
    }
}

fn breaches(section: &Headcount, index: usize, figures: &MonthScore) -> Vec<Violation> {
    let month: &Month = &section.months[index];
    let &MonthScore { people, hires, leavers, short, .. } = figures;
    let may_leave: u32 = section.max_leavers.of(people + leavers);
    let mut found = Vec::new();
    let mut add = |broken: Broken, planned: u32, wanted: u32| {
        found.push(Violation { short, ..Violation::new(section, index, broken, planned, wanted) });
    };
    if index == 0 && people != section.start {
        add(Broken::Start, people, section.start);
    }
    if hires > section.max_hires {
        add(Broken::Hires, hires, section.max_hires);
    }
    if leavers > may_leave {
        add(Broken::Leavers(section.max_leavers), leavers, may_leave);
    }
    if let Some(pin) = month.pin.filter(|&pin| pin != people) {
        add(Broken::Pin, people, pin);
    }
    if section.shortage == Shortage::WithinOvertime && short > Effort(0) {
        add(Broken::Cover, people, month.min);
    }
    if let Some(target) = section.target.filter(|&target| index + 1 == section.months.len() && target != people) {
        add(Broken::Target, people, target);
    }
    found
}
