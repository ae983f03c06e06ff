//! The graph of states: which exist, which follow which, and what each step weighs.

use std::ops::{Add, RangeInclusive};

use super::Effort;
use super::ladder::Ladder;
use crate::scenario::headcount::{Month, Shortage, Surplus};
use crate::scenario::{Headcount, Heads, Money};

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
    /// Rungs summed over the months, so that no one is hired earlier than needed.
    pub payroll: u32,
}

/// People away from pins, below the cover that overtime needs, and away from the target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct GaveWay(u64, u32, u64);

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
    /// Of `steps` up or down the ladder at `price` each. A negative count takes them back.
    pub fn of_changes(price: i128, steps: i32) -> Self {
        Self { cost: price * i128::from(steps), turnover: steps, ..Self::default() }
    }
}

/// A state is a month and a rung of the [`Ladder`].
pub struct Problem<'a> {
    section: &'a Headcount,
    /// Those of a hire and of a leaver are for one step, and already times its [`Effort`].
    pub(super) prices: Prices,
    pub(super) ladder: Ladder<'a>,
    /// By month.
    pub(super) most_hires: Vec<u32>,
    /// For each month, the rungs that can be reached and are worth a look. Never empty.
    pub(super) states: Vec<RangeInclusive<u32>>,
    saved: Option<&'a [Heads]>,
}

impl<'a> Problem<'a> {
    pub fn new(section: &'a Headcount, prices: Prices) -> Self {
        Self::covering(section, prices, &[])
    }

    /// Clamping a plan between the lowest and the highest rung that the section names breaks no limit and adds no
    /// cost, so no other states are needed. `also`, a list of headcounts for each month, widens them.
    pub fn covering(section: &'a Headcount, prices: Prices, also: &[Vec<Heads>]) -> Self {
        let (ladder, count): (Ladder, usize) = (Ladder::new(section), section.months.len());
        let saved: Option<&[Heads]> = section.plan.as_deref().filter(|plan| plan.len() == count);
        let named = |(index, month): (usize, &Month)| {
            let own =
                [Some(month.min), month.pin, section.target.filter(|_| index + 1 == count), saved.map(|it| it[index])];
            let figures = own.into_iter().flatten().chain(also.get(index).into_iter().flatten().copied());
            figures.flat_map(|people| ladder.around(index, people)).collect::<Vec<u32>>()
        };
        let rungs = section.months.iter().enumerate().flat_map(named);
        let (floor, cap) =
            rungs.fold((ladder.start, ladder.start), |(floor, cap), rung| (floor.min(rung), cap.max(rung)));
        let most_hires: Vec<u32> = (0..count).map(|month| ladder.most_hires(month, section.max_hires)).collect();
        // No plan lets so many go that too few are left for those who are known to leave later.
        let mut lowest: Vec<u32> = (0..count).map(|month| ladder.at_least(month, Heads::ZERO).max(floor)).collect();
        for month in (1..count).rev() {
            lowest[month - 1] = lowest[month - 1].max(lowest[month].saturating_sub(most_hires[month]));
        }
        let mut states: Vec<RangeInclusive<u32>> = vec![ladder.start..=ladder.start];
        for month in 1..count {
            let (low, high): (u32, u32) = states[month - 1].clone().into_inner();
            let low: u32 = ladder.lowest_after(month - 1, low, section.max_leavers).max(lowest[month]);
            states.push(low..=(high + most_hires[month]).min(cap));
        }
        let step: i128 = Effort::of(section.hire_size()).0.into();
        let prices: Prices = Prices { hire: prices.hire * step, leave: prices.leave * step, ..prices };
        Self { section, prices, ladder, most_hires, states, saved }
    }

    pub(super) fn lowest_after(&self, month: usize, rung: u32) -> u32 {
        self.ladder.lowest_after(month, rung, self.section.max_leavers)
    }

    /// The people on a rung of each month.
    pub(super) fn staff(&self, rungs: impl Iterator<Item = u32>) -> Vec<Heads> {
        rungs.enumerate().map(|(month, rung)| self.ladder.people(month, rung)).collect()
    }

    pub(super) fn most_arcs(&self) -> u64 {
        let size = |month: usize| u64::from(self.states[month].end() - self.states[month].start() + 1);
        let steps =
            |month: usize, top: u32| u64::from(self.most_hires[month + 1] + top - self.lowest_after(month, top) + 1);
        (0..self.states.len() - 1).map(|it| size(it) * size(it + 1).min(steps(it, *self.states[it].end()))).sum()
    }

    pub(super) fn change(&self, before: u32, now: u32) -> Weight {
        let price: i128 = if now > before { self.prices.hire } else { self.prices.leave };
        Weight::of_changes(price, now.abs_diff(before) as i32)
    }

    /// The weight of spending a month, other than the first, on a rung.
    pub(super) fn stay(&self, index: usize, rung: u32) -> Weight {
        let (section, people): (&Headcount, Heads) = (self.section, self.ladder.people(index, rung));
        let month: &Month = &section.months[index];
        let last: bool = index + 1 == section.months.len();
        let (overtime, uncovered): (i64, u32) = match section.shortage {
            Shortage::BeyondOvertime => (Effort::of(people).percent(section.overtime_percent).0, 0),
            Shortage::WithinOvertime => (0, self.ladder.lowest_to_cover(index).saturating_sub(rung)),
        };
        let short: i64 = (Effort::of(month.min).0 - Effort::of(people).0 - overtime).max(0);
        let extra: Heads = people.saturating_sub(month.max.unwrap_or(people));
        let surplus: Heads = match section.surplus {
            Surplus::PerPerson => extra,
            Surplus::LastMonth if !last => Heads::ZERO,
            Surplus::LastMonth | Surplus::EveryMonth => Heads::whole((extra > Heads::ZERO).into()),
        };
        let away = |wanted: Option<Heads>| wanted.map_or(0, |wanted| wanted.abs_diff(people).hundredths().into());
        Weight {
            gave_way: GaveWay(away(month.pin), uncovered, away(section.target.filter(|_| last))),
            cost: self.prices.shortage * i128::from(short) + self.prices.surplus * i128::from(Effort::of(surplus).0),
            moved: self.saved.is_some_and(|saved| saved[index] != people).into(),
            turnover: 0,
            payroll: rung,
        }
    }
}
