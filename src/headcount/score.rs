//! What a plan costs and what it breaks, written plainly from the meaning of each field.

use super::effort::Effort;
use super::violation::{Broken, Violation};
use crate::scenario::headcount::{Month, Shortage, Surplus};
use crate::scenario::{Headcount, Heads, Money};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MonthScore {
    pub people: Heads,
    /// These two are beside those who are known to come and go.
    pub hires: Heads,
    pub leavers: Heads,
    /// The part of the gap below `min` that overtime fills.
    pub overtime: Effort,
    /// The part that it does not.
    pub short: Effort,
    /// People above `max`.
    pub extra: Heads,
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
    pub fn hires(&self) -> Heads {
        self.months.iter().map(|month| month.hires).sum()
    }
}

/// The names in JSON of the lines of a [`breakdown`]. Programs match on them, so they never change.
pub const KEYS: [&str; 3] = ["changes", "shortage", "surplus"];

/// Named amounts that sum to the cost of several roles.
pub fn breakdown<'a>(scores: impl IntoIterator<Item = &'a Score>) -> [(&'static str, Money); 3] {
    let months: Vec<&MonthScore> = scores.into_iter().flat_map(|score| &score.months).collect();
    let total = |part: fn(&MonthScore) -> Money| months.iter().copied().map(part).sum::<Money>();
    [
        ("Hires and leavers", total(|month| month.change_cost)),
        ("Shortage", total(|month| month.shortage_cost)),
        ("Idle time", total(|month| month.surplus_cost)),
    ]
}

/// Scores any list of headcounts, a hand-made one of the wrong length included.
pub fn score(section: &Headcount, staff: &[Heads]) -> Score {
    let scored: usize = staff.len().min(section.months.len());
    let months: Vec<MonthScore> = (0..scored).map(|index| score_month(section, staff, index)).collect();
    let mut violations: Vec<Violation> = Vec::new();
    if staff.len() != section.months.len() {
        let [planned, wanted] = [staff.len(), section.months.len()].map(|count| Heads::whole(count as u32));
        violations.push(Violation::new(section, 0, Broken::Length, planned, wanted));
    }
    for (index, figures) in months.iter().enumerate() {
        violations.extend(breaches(section, index, figures, staff[index.saturating_sub(1)]));
    }
    Score { cost: months.iter().map(MonthScore::cost).sum(), months, violations }
}

fn score_month(section: &Headcount, staff: &[Heads], index: usize) -> MonthScore {
    let people: Heads = staff[index];
    if index == 0 {
        return MonthScore { people, ..MonthScore::default() };
    }
    let month: &Month = &section.months[index];
    let hires: Heads = (people + month.leavers).saturating_sub(staff[index - 1] + month.joiners);
    let leavers: Heads = (staff[index - 1] + month.joiners).saturating_sub(people + month.leavers);
    let gap: Effort = Effort::of(month.min.saturating_sub(people));
    let overtime: Effort = gap.min(Effort::of(people).percent(section.overtime_percent));
    let short: Effort = Effort(gap.0 - overtime.0);
    let extra: Heads = month.max.map_or(Heads::ZERO, |max| people.saturating_sub(max));
    let surpluses: Heads = match section.surplus {
        Surplus::LastMonth => Heads::whole((extra > Heads::ZERO && index + 1 == section.months.len()).into()),
        Surplus::EveryMonth => Heads::whole((extra > Heads::ZERO).into()),
        Surplus::PerPerson => extra,
    };
    MonthScore {
        people,
        hires,
        leavers,
        overtime,
        short,
        extra,
        change_cost: Effort::of(hires).at(section.change_cost) + Effort::of(leavers).at(section.cost_of_a_leaver()),
        shortage_cost: match section.shortage {
            Shortage::BeyondOvertime => short.at(section.shortage_cost),
            Shortage::WithinOvertime => gap.at(section.shortage_cost),
        },
        surplus_cost: Effort::of(surpluses).at(section.surplus_cost),
    }
}

fn breaches(section: &Headcount, index: usize, figures: &MonthScore, before: Heads) -> Vec<Violation> {
    let month: &Month = &section.months[index];
    let &MonthScore { people, hires, leavers, short, .. } = figures;
    let size: u32 = section.hire_size().hundredths();
    let may_leave: Heads = Heads::from_hundredths(section.max_leavers.of(before).hundredths() / size * size);
    let mut found = Vec::new();
    let mut add = |broken: Broken, planned: Heads, wanted: Heads| {
        found.push(Violation { short, ..Violation::new(section, index, broken, planned, wanted) });
    };
    if index == 0 && people != section.start {
        add(Broken::Start, people, section.start);
    }
    if hires > month.room_to_hire(section.max_hires) {
        add(Broken::Hires, hires, month.room_to_hire(section.max_hires));
    }
    if !(hires + leavers).hundredths().is_multiple_of(size) {
        add(Broken::Size, hires + leavers, section.hire_size());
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
