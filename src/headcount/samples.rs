//! Sections for tests, and every plan of a small one.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::scenario::headcount::{Month, Shortage, Surplus};
use crate::scenario::{Headcount, Heads, Money, Percent};

pub fn heads(people: &[u32]) -> Vec<Heads> {
    people.iter().copied().map(Heads::whole).collect()
}

pub fn exactly(people: u32) -> Option<Heads> {
    Some(Heads::whole(people))
}

/// Months named from February on, with these minimums and no maximum: 3 people at the start, at most 3 hired
/// and a third leaving, 25% overtime, C1 160, C2 200 and C3 200.
pub fn with_minimums(minimums: &[u32]) -> Headcount {
    let starter: Headcount = Headcount::starter();
    let names = starter.months.iter().cycle().skip(1).map(|month| month.name.clone());
    Headcount {
        start: Heads::whole(3),
        overtime_percent: Percent::whole(25),
        change_cost: Money::whole(160),
        shortage_cost: Money::whole(200),
        surplus_cost: Money::whole(200),
        surplus: Surplus::LastMonth,
        months: names
            .zip(minimums)
            .map(|(name, &min)| Month { name, min: Heads::whole(min), ..Month::default() })
            .collect(),
        ..starter
    }
}

/// Any mix of modes, pins and limits, many of which cannot hold.
pub fn random(seed: u64, most_months: usize, most_people: u32) -> Headcount {
    let mut rng: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(seed);
    let minimums: Vec<u32> =
        (0..rng.random_range(1..=most_months)).map(|_| rng.random_range(0..=most_people)).collect();
    let mut section: Headcount = with_minimums(&minimums);
    for (index, month) in section.months.iter_mut().enumerate() {
        month.max = rng.random_bool(0.7).then(|| month.min + Heads::whole(rng.random_range(0..=1)));
        month.pin = (index > 0 && rng.random_bool(0.1)).then(|| Heads::whole(rng.random_range(0..=most_people)));
    }
    let [change, leave, shortage, surplus]: [Money; 4] = [(); 4].map(|()| {
        ["0", "0.0001", "35", "90", "127.82", "160", "200", "412.75"][rng.random_range(0..8)].parse().unwrap()
    });
    Headcount {
        start: Heads::whole(rng.random_range(0..=most_people)),
        target: rng.random_bool(0.5).then(|| Heads::whole(rng.random_range(0..=most_people))),
        max_hires: rng.random_range(0..=most_people / 2 + 1),
        max_leavers: ["0%", "1/3", "33%", "1/2", "2/3", "100%"][rng.random_range(0..6)].parse().unwrap(),
        overtime_percent: ["0", "12.5", "25", "100"][rng.random_range(0..4)].parse().unwrap(),
        change_cost: change,
        leave_cost: rng.random_bool(0.5).then_some(leave),
        shortage_cost: shortage,
        shortage: [Shortage::BeyondOvertime, Shortage::WithinOvertime][rng.random_range(0..2)],
        surplus_cost: surplus,
        surplus: [Surplus::LastMonth, Surplus::EveryMonth, Surplus::PerPerson][rng.random_range(0..3)],
        ..section
    }
}

/// [`random`] with fractions of a person, hires of a half, and people who are known to come and go.
pub fn fractional(seed: u64, most_months: usize, most_people: u32) -> Headcount {
    let mut rng: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(!seed);
    let mut section: Headcount = random(seed, most_months, most_people);
    let mut part = || Heads::from_hundredths([0, 0, 25, 50, 63, 100][rng.random_range(0..6)]);
    section.start = section.start + part();
    let mut there: Heads = section.start;
    for month in &mut section.months[1..] {
        let more: Heads = part();
        (month.min, month.max) = (month.min + more, month.max.map(|max| max + more));
        (month.joiners, month.leavers) = (part(), (part() + part()).min(there));
        there = (there + month.joiners).saturating_sub(month.leavers);
    }
    Headcount { hire_size: seed.is_multiple_of(2).then_some(Heads::from_hundredths(50)), ..section }
}

/// Every plan of at most `most_people` within the limits on hires and leavers.
pub fn every_plan(section: &Headcount, most_people: u32) -> Vec<Vec<Heads>> {
    let ((part, whole), size) = (section.max_leavers.ratio(), i64::from(section.hire_size().hundredths()));
    let extend = |plan: Vec<Heads>| {
        let before: i64 = plan[plan.len() - 1].hundredths().into();
        let unchanged: i64 = before + section.months[plan.len()].known_change();
        let joiners: i64 = section.months[plan.len()].joiners.hundredths().into();
        (-before / size..=(100 * i64::from(section.max_hires) - joiners).max(0) / size)
            .filter(move |steps| -steps * size * whole as i64 <= before * part as i64)
            .filter_map(move |steps| u32::try_from(unchanged + steps * size).ok().map(Heads::from_hundredths))
            .filter(move |&now| now <= Heads::whole(most_people))
            .map(move |now| [plan.as_slice(), &[now]].concat())
    };
    (1..section.months.len()).fold(vec![vec![section.start]], |plans, _| plans.into_iter().flat_map(extend).collect())
}

/// Hundredths away from pins, hires short of cover and hundredths away from the target, then cost: from the scorer's
/// figures alone.
pub fn rank(section: &Headcount, staff: &[Heads]) -> ([u32; 3], Money) {
    let score: super::Score = super::score(section, staff);
    let away = |wanted: Option<Heads>, people: Heads| wanted.map_or(0, |wanted| wanted.abs_diff(people).hundredths());
    let pins: u32 = section.months.iter().zip(staff).map(|(month, &people)| away(month.pin, people)).sum();
    let percent: u64 = 10_000 + u64::from(section.overtime_percent.basis_points());
    let each: u64 = percent * u64::from(section.hire_size().hundredths());
    let cover: u64 = match section.shortage {
        Shortage::BeyondOvertime => 0,
        Shortage::WithinOvertime => score.months.iter().map(|month| (100 * month.short.0 as u64).div_ceil(each)).sum(),
    };
    ([pins, cover as u32, away(section.target, staff[staff.len() - 1])], score.cost)
}
