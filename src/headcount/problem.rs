//! The graph of states: which exist, which follow which, and what each step weighs.

use std::ops::{Add, RangeInclusive};

use super::Effort;
use crate::scenario::headcount::{Month, Shortage, Surplus};
use crate::scenario::{Headcount, Money};

const PERSON: i128 = Effort::PERSON as i128;

/// The four prices on any common scale. Scaling them lets a sweep solve at an exact fraction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prices {
    pub hire: i128,
    pub leave: i128,
    pub shortage: i128,
    pub surplus: i128,
}

impl Prices {
    /// The smallest amount that can be typed, and the unit of [`Prices::of`].
    pub const STEP: Money = Money::from_ticks(Money::TICKS_PER_UNIT / 10_000);

    pub fn of(section: &Headcount) -> Self {
        let steps = |price: Money| price.ticks() / Self::STEP.ticks();
        Self {
            hire: steps(section.change_cost),
            leave: steps(section.cost_of_a_leaver()),
            shortage: steps(section.shortage_cost),
            surplus: steps(section.surplus_cost),
        }
    }
}

/// What a path is ranked by, in the order of the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Weight {
    pub gave_way: GaveWay,
    /// Price times [`Effort`].
    pub cost: i128,
    /// Months that differ from the saved plan.
    pub moved: i32,
    /// People hired or let go, so that a free change is not made for nothing.
    pub turnover: i32,
    /// People summed over the months, so that no one is hired earlier than needed.
    pub payroll: u32,
}

/// People away from pins, below the cover that overtime needs, and away from the target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct GaveWay(u32, u32, u32);

impl Add for Weight {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (GaveWay(pins, cover, target), more): (GaveWay, GaveWay) = (self.gave_way, other.gave_way);
        Self {
            gave_way: GaveWay(pins + more.0, cover + more.1, target + more.2),
            cost: self.cost + other.cost,
            moved: self.moved + other.moved,
            turnover: self.turnover + other.turnover,
            payroll: self.payroll + other.payroll,
        }
    }
}

impl Weight {
    /// Of `people` changes at `price` each. A negative count takes them back.
    pub fn of_changes(price: i128, people: i32) -> Self {
        Self { cost: price * (i128::from(people) * PERSON), turnover: people, ..Self::default() }
    }
}

pub struct Problem<'a> {
    pub(super) section: &'a Headcount,
    pub(super) prices: Prices,
    /// For each month, the headcounts that can be reached and are worth a look. Never empty.
    pub(super) states: Vec<RangeInclusive<u32>>,
    saved: Option<&'a [u32]>,
}

impl<'a> Problem<'a> {
    pub fn new(section: &'a Headcount, prices: Prices) -> Self {
        Self::covering(section, prices, section.start..=section.start)
    }

    /// Clamping a plan between the least and the greatest figure that the section names breaks no limit
    /// and adds no cost, so no other states are needed. `also` widens them.
    pub fn covering(section: &'a Headcount, prices: Prices, also: RangeInclusive<u32>) -> Self {
        let saved: Option<&[u32]> = section.plan.as_deref().filter(|plan| plan.len() == section.months.len());
        let named = section.months.iter().flat_map(|month| [Some(month.min), month.pin]).chain([section.target]);
        let figures = named.flatten().chain(saved.into_iter().flatten().copied()).chain([section.start]);
        let (floor, cap): (u32, u32) =
            figures.fold(also.into_inner(), |(floor, cap), people| (floor.min(people), cap.max(people)));
        let next = |before: &RangeInclusive<u32>| {
            Some(fewest_after(section, *before.start()).max(floor)..=(before.end() + section.max_hires).min(cap))
        };
        let first: RangeInclusive<u32> = section.start..=section.start;
        let states: Vec<RangeInclusive<u32>> =
            std::iter::successors(Some(first), next).take(section.months.len()).collect();
        Self { section, prices, states, saved }
    }

    pub(super) fn most_arcs(&self) -> u64 {
        let size = |states: &RangeInclusive<u32>| u64::from(states.end() - states.start() + 1);
        let steps = |before: u32| u64::from(self.section.max_hires + self.section.max_leavers.of(before) + 1);
        self.states.windows(2).map(|pair| size(&pair[0]) * size(&pair[1]).min(steps(*pair[0].end()))).sum()
    }

    pub(super) fn change(&self, before: u32, now: u32) -> Weight {
        let price: i128 = if now > before { self.prices.hire } else { self.prices.leave };
        Weight::of_changes(price, now.abs_diff(before) as i32)
    }

    /// The weight of spending a month, other than the first, with `people`.
    pub(super) fn stay(&self, index: usize, people: u32) -> Weight {
        let section: &Headcount = self.section;
        let month: &Month = &section.months[index];
        let last: bool = index + 1 == section.months.len();
        let (each, uncovered): (i64, u32) = match section.shortage {
            Shortage::BeyondOvertime => (with_overtime(section), 0),
            Shortage::WithinOvertime => (Effort::PERSON, fewest_to_cover(section, month).saturating_sub(people)),
        };
        let short: i64 = (i64::from(month.min) * Effort::PERSON - i64::from(people) * each).max(0);
        let extra: u32 = people.saturating_sub(month.max.unwrap_or(people));
        let surplus: u32 = match section.surplus {
            Surplus::PerPerson => extra,
            Surplus::LastMonth if !last => 0,
            Surplus::LastMonth | Surplus::EveryMonth => extra.min(1),
        };
        let away = |wanted: Option<u32>| wanted.map_or(0, |wanted| wanted.abs_diff(people));
        Weight {
            gave_way: GaveWay(away(month.pin), uncovered, away(section.target.filter(|_| last))),
            cost: self.prices.shortage * i128::from(short) + self.prices.surplus * (i128::from(surplus) * PERSON),
            moved: self.saved.is_some_and(|saved| saved[index] != people).into(),
            turnover: 0,
            payroll: people,
        }
    }
}

fn with_overtime(section: &Headcount) -> i64 {
    Effort::PERSON + i64::from(section.overtime_percent.basis_points())
}

/// The smallest team that can follow one of `before`. It never falls as `before` rises.
pub(super) fn fewest_after(section: &Headcount, before: u32) -> u32 {
    before - section.max_leavers.of(before)
}

/// The smallest team that a month allows.
pub(super) fn fewest_to_cover(section: &Headcount, month: &Month) -> u32 {
    match section.shortage {
        Shortage::BeyondOvertime => 0,
        Shortage::WithinOvertime => {
            (u64::from(month.min) * Effort::PERSON as u64).div_ceil(with_overtime(section) as u64) as u32
        }
    }
}
