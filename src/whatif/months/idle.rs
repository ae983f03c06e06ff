//! A cost that cannot change the plan: why not, and a setting under which it can.

use super::{Cost, Sweep, sweep};
use crate::scenario::headcount::{Shortage, Surplus};
use crate::scenario::{Headcount, Money, Percent};
use crate::solving::Budget;
use crate::whatif::ranges::LARGEST;

#[derive(Clone, Debug)]
pub struct Idle {
    pub why: String,
    pub offer: Option<Offer>,
}

/// A sweep has shown that, with this one change, the cost has a tipping point.
#[derive(Clone, Debug)]
pub struct Offer {
    /// Follows "It can if".
    pub words: &'static str,
    /// The change in the words of the file.
    pub setting: &'static str,
    pub apply: fn(&mut Headcount),
}

const OFFERS: [Offer; 7] = [
    Offer {
        words: "idle time is paid for every month over its max",
        setting: "surplus: EveryMonth",
        apply: |section| section.surplus = Surplus::EveryMonth,
    },
    Offer {
        words: "idle time is paid for each extra person",
        setting: "surplus: PerPerson",
        apply: |section| section.surplus = Surplus::PerPerson,
    },
    Offer {
        words: "no month is pinned",
        setting: "no pin",
        apply: |section| section.months.iter_mut().for_each(|month| month.pin = None),
    },
    Offer {
        words: "people may still be missing after overtime",
        setting: "shortage: BeyondOvertime",
        apply: |section| section.shortage = Shortage::BeyondOvertime,
    },
    Offer { words: "there is no target", setting: "no target", apply: |section| section.target = None },
    Offer {
        words: "there is no overtime",
        setting: "overtime_percent: 0",
        apply: |section| section.overtime_percent = Percent::default(),
    },
    Offer {
        words: "each month's max is its min and idle time is paid for each extra person",
        setting: "max equal to min, surplus: PerPerson",
        apply: |section| {
            section.surplus = Surplus::PerPerson;
            section.months.iter_mut().for_each(|month| month.max = Some(month.min));
        },
    },
];

/// Why a cost cannot change the plan, where the settings alone show it.
pub fn never_matters(section: &Headcount, cost: Cost) -> Option<String> {
    let last_only: bool = section.surplus == Surplus::LastMonth;
    let why: &str = match section.months.last() {
        _ if cost != Cost::Surplus => return None,
        _ if section.months.iter().skip(1).all(|month| month.max.is_none()) => "no month has a max",
        _ if last_only && section.target.is_some() => "it is paid on the last month, which the target fixes",
        Some(last) if last_only && last.max.is_none() => "it is paid on the last month, which has no max",
        _ => return None,
    };
    Some(format!("The idle cost cannot change the plan: {why}"))
}

/// `whole` is the section's sweep over every value. `None` where the cost does change the plan.
pub fn idle(section: &Headcount, whole: &Sweep, budget: &Budget) -> Option<Idle> {
    if whole.ranges.segments.len() > 1 {
        return None;
    }
    let cost: Cost = whole.cost;
    let why: String = never_matters(section, cost).unwrap_or_else(|| {
        format!("No value of {} changes the plan: it is already paid as little as can be", cost.title())
    });
    let tips = |offer: &Offer| {
        let mut changed: Headcount = section.clone();
        (offer.apply)(&mut changed);
        changed != *section
            && sweep(&changed, cost, Money::ZERO..=LARGEST, budget).is_some_and(|found| found.ranges.segments.len() > 1)
    };
    Some(Idle { why, offer: OFFERS.into_iter().find(tips) })
}
