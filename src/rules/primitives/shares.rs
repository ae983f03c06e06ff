//! Each person's fair share of a total.
//!
//! What is brought forward cannot be undone, so the plan's work is poured in like water: it goes first to
//! whoever is furthest behind for their contract, until they are level with the next or can take no more.

use std::ops::RangeInclusive;

/// More minutes than one person can work.
const BEYOND_ANY_PLAN: i64 = 1 << 24;

/// The shares of one rule, for any amount of work. Hours are in minutes.
#[derive(Clone, Debug, Default)]
pub struct Shares {
    /// In the order of the rule's members.
    stakes: Vec<Stake>,
    /// By `from`.
    levels: Vec<Level>,
    /// The sums over `stakes`.
    brought: i64,
    weight: i64,
    /// Shares are rounded outward to `grain`, and then widened by `leeway`.
    grain: i64,
    leeway: i64,
}

#[derive(Clone, Copy, Debug)]
pub struct Stake {
    pub weight: i64,
    pub brought: i64,
    /// With `brought`, the most that absences let the person reach.
    pub ceiling: i64,
}

/// From a total of `from` on, people of so much `weight` share all but `settled`.
#[derive(Clone, Copy, Debug)]
struct Level {
    from: i64,
    settled: i64,
    weight: i64,
}

/// What is fair for one person to work in the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub least: i64,
    pub most: i64,
    /// They had their part of the group's total before the plan began.
    pub is_ahead: bool,
}

impl Share {
    /// Where someone must work beyond their share, it should not be one who is ahead: that counts twice.
    pub fn missed_by(self, worked: i64) -> i64 {
        (self.least - worked).max(0) + (worked - self.most).max(0) * (1 + i64::from(self.is_ahead))
    }
}

impl Shares {
    pub fn new(stakes: Vec<Stake>, grain: i64, leeway: i64) -> Self {
        let (brought, weight): (i64, i64) =
            (stakes.iter().map(|it| it.brought).sum(), stakes.iter().map(|it| it.weight).sum());
        // The tally at which each begins to be given work, and that at which they stop.
        let sharing = stakes.iter().filter(|it| it.weight > 0 && it.ceiling > it.brought);
        let mut turns: Vec<(i64, i64, i64)> =
            sharing.flat_map(|it| [(it.brought, it.weight, 1), (it.ceiling, it.weight, -1)]).collect();
        turns.sort_by(|one, other| (one.0 * other.1).cmp(&(other.0 * one.1)));
        let mut level: Level = Level { from: 0, settled: brought, weight: 0 };
        let mut levels: Vec<Level> = vec![level];
        for (tally, own, joins) in turns {
            let from: i64 = level.settled + (level.weight * tally + own - 1) / own;
            level = Level { from, settled: level.settled - joins * tally, weight: level.weight + joins * own };
            levels.push(level);
        }
        Self { stakes, levels, brought, weight, grain, leeway }
    }

    /// One shift or one hour, in the measure's steps.
    pub fn grain(&self) -> i64 {
        self.grain
    }

    fn level(&self, planned: i64) -> Level {
        self.levels[self.levels.partition_point(|level| level.from <= self.brought + planned) - 1]
    }

    /// By member, a share that is missed by no more than their own is at any of these totals.
    pub fn widest(&self, planned: RangeInclusive<i64>) -> impl Iterator<Item = Share> {
        // Shares grow with the total, until everyone has all that they can take.
        let is_full = planned.start() < planned.end() && self.level(*planned.end()).weight == 0;
        self.of(*planned.start()).zip(self.of(*planned.end())).map(move |(low, high)| Share {
            least: low.least.min(high.least),
            most: if is_full { BEYOND_ANY_PLAN } else { high.most },
            ..high
        })
    }

    /// The totals around this one at which no one's share changes.
    pub fn steady_around(&self, planned: i64) -> RangeInclusive<i64> {
        let is_steady = |&other: &i64| other >= 0 && self.of(other).eq(self.of(planned));
        let furthest = |step: i64| {
            let others = (1..=self.stakes.len() as i64).map(|steps| planned + steps * step);
            others.take_while(is_steady).last().unwrap_or(planned)
        };
        furthest(-self.grain)..=furthest(self.grain)
    }

    /// By member, where between them they work `planned` in the plan.
    pub fn of(&self, planned: i64) -> impl Iterator<Item = Share> {
        let total: i64 = self.brought + planned;
        let level = self.level(planned);
        self.stakes.iter().map(move |stake| {
            let (part, whole): (i64, i64) = match level.weight {
                0 => (stake.ceiling, self.grain),
                weight => ((total - level.settled) * stake.weight, weight * self.grain),
            };
            let down: i64 = (part / whole * self.grain).min(stake.ceiling);
            let up: i64 = (part / whole + i64::from(part % whole > 0)) * self.grain;
            Share {
                least: (down - self.leeway - stake.brought).max(0),
                most: (up + self.leeway - stake.brought).clamp(0, BEYOND_ANY_PLAN),
                is_ahead: stake.brought > 0 && stake.brought * self.weight >= total * stake.weight,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// Deals the work out in crumbs, each to whoever has least for their weight and can take more.
    #[test]
    fn shares_are_what_dealing_to_the_furthest_behind_gives() {
        const CRUMBS: i64 = 720;
        let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(0);
        for _ in 0..100 {
            let stake = |_| {
                let brought: i64 = random.random_range(0..6);
                Stake { weight: random.random_range(1..3), brought, ceiling: brought + random.random_range(0..4) }
            };
            let stakes: Vec<Stake> = (0..3).map(stake).collect();
            let planned: i64 = random.random_range(0..=stakes.iter().map(|it| it.ceiling - it.brought).sum());
            let mut held: Vec<i64> = stakes.iter().map(|it| it.brought * CRUMBS).collect();
            for _ in 0..planned * CRUMBS {
                let open = (0..3).filter(|&at| held[at] < stakes[at].ceiling * CRUMBS);
                let behind: usize = open.min_by_key(|&at| (2 * held[at] + 1) * 2 / stakes[at].weight).unwrap();
                held[behind] += 1;
            }
            for (at, share) in Shares::new(stakes.clone(), 1, 0).of(planned).enumerate() {
                let Stake { brought, ceiling, .. } = stakes[at];
                let expected: (i64, i64) = (held[at] / CRUMBS - brought, (held[at] + CRUMBS - 1) / CRUMBS - brought);
                assert_eq!((share.least, share.most.min(ceiling - brought)), expected, "{planned} among {stakes:?}");
            }
        }
    }
}
