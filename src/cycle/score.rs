//! Judges a plan. Rings wrap: the last day meets the first.

use super::cell::Cell;
use super::faults::{Fault, find_faults};
use super::model::{Model, Plan, Rules};
use super::rest::rest_due;
use crate::scenario::cycle::WEEKS_A_YEAR;
use crate::scenario::{Hours, Minutes};

/// Lower is better, field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// Pins that are not kept, and groups with the wrong number of rows.
    pub clashes: u64,
    /// The units by which the rules are broken, and shifts' worth of hours.
    pub broken: u64,
    /// People short of the demand, or above what a shift may take.
    pub uncovered: u64,
    /// People above the demand, by weeks of the year.
    pub spare: u64,
    /// Weekends that are not wholly off, by [`Model::weight`].
    pub weekends_worked: u64,
    pub unevenness: u64,
    /// Days of rest short of [`rest_due`], by [`Model::weight`].
    pub rest_owed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// Over `length` days from `place`.
    Days {
        ring: usize,
        place: usize,
        length: usize,
        fault: Fault,
    },
    Cover {
        slot: usize,
    },
    Hours {
        group: usize,
    },
    Rows {
        group: usize,
        rows: usize,
    },
}

/// What it is like to work one ring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Comfort {
    /// Saturdays and Sundays both off, out of `weekends`: one turn of the ring, or seven where the
    /// rows drift through the week.
    pub weekends_off: usize,
    pub weekends: usize,
    /// The most weekends in a row that are not wholly off.
    pub longest_wait: usize,
    /// The sum of the squares of the weeks from each weekend off to the next.
    #[serde(skip)]
    pub squares: usize,
    /// By how much `squares` exceeds that of the most even spread.
    pub unevenness: usize,
    pub work_blocks: usize,
    /// Blocks of work followed by less rest than is due, and the days that they lack.
    pub short_rests: usize,
    pub rest_owed: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Score {
    pub rank: Rank,
    pub breaches: Vec<Breach>,
    /// People on each slot.
    pub cover: Vec<u32>,
    /// By ring.
    pub comfort: Vec<Comfort>,
    /// By group: a week's hours over the year, to the nearest minute.
    pub weekly_hours: Vec<Hours>,
}

impl Rank {
    pub fn holds(self) -> bool {
        (self.clashes, self.broken, self.uncovered) == (0, 0, 0)
    }
}

/// Places go on round the ring.
fn at(ring: &[Cell], place: usize) -> Cell {
    ring.get(place).copied().unwrap_or_else(|| ring[place % ring.len()])
}

/// The start and length of each run of cells that are alike by `kind`, round the ring.
fn runs<K: PartialEq>(ring: &[Cell], kind: impl Fn(Cell) -> K) -> impl Iterator<Item = (usize, usize)> {
    let last: K = kind(ring[ring.len() - 1]);
    let first: usize = ring.iter().position(|&cell| kind(cell) != last).unwrap_or(0);
    let mut start: usize = first;
    std::iter::from_fn(move || {
        let own: K = kind(*ring.get(start)?);
        let mut length: usize = ring[start..].iter().take_while(|&&cell| kind(cell) == own).count();
        let place: usize = start;
        start += length;
        if start == ring.len() {
            length += first;
        }
        Some((place, length))
    })
}

/// Adds the weekends met by stepping a week at a time from `first` until the ring comes round.
fn add_weekends(ring: &[Cell], first: usize, comfort: &mut Comfort) {
    let count: usize = if ring.len().is_multiple_of(7) { ring.len() / 7 } else { ring.len() };
    let is_off = |week: &usize| !at(ring, first + 7 * week).is_work() && !at(ring, first + 7 * week + 1).is_work();
    comfort.weekends += count;
    let Some(last) = (0..count).rfind(is_off) else {
        comfort.longest_wait = comfort.longest_wait.max(count);
        return;
    };
    let (mut before, mut off, mut squares): (usize, usize, usize) = (last, 0, 0);
    for week in (0..count).filter(is_off) {
        let gap: usize = week + count - before;
        (before, off, squares) = (week + count, off + 1, squares + gap * gap);
        comfort.longest_wait = comfort.longest_wait.max(gap - 1);
    }
    let (even, longer): (usize, usize) = (count / off, count % off);
    comfort.weekends_off += off;
    comfort.squares += squares;
    comfort.unevenness += squares - (off - longer) * even * even - longer * (even + 1) * (even + 1);
}

/// [`comfort`], without the rests.
pub fn weekends(model: &Model, ring: &[Cell]) -> Comfort {
    let mut comfort: Comfort = Comfort::default();
    match (model.is_weekly(), ring.len().is_multiple_of(7)) {
        // Whole weeks cut into drifting rows: each team meets Saturday at places of its own.
        (false, true) => (0..7).for_each(|first| add_weekends(ring, first, &mut comfort)),
        _ => add_weekends(ring, 5, &mut comfort),
    }
    comfort
}

pub fn comfort(model: &Model, ring: &[Cell]) -> Comfort {
    let mut comfort: Comfort = weekends(model, ring);
    for (place, work) in runs(ring, Cell::is_work).filter(|&(place, work)| ring[place].is_work() && work < ring.len()) {
        let due: usize = rest_due(work);
        let rest: usize = (0..due).take_while(|day| !at(ring, place + work + day).is_work()).count();
        comfort.work_blocks += 1;
        comfort.short_rests += usize::from(rest < due);
        comfort.rest_owed += due - rest;
    }
    comfort
}

impl Score {
    fn add_ring(&mut self, model: &Model, ring: usize, cells: &[Cell]) {
        let rules: &Rules = model.rules_of(ring);
        for &(place, pinned) in model.pins[ring].iter().filter(|(place, pinned)| cells.get(*place) != Some(pinned)) {
            self.rank.clashes += 1;
            self.breaches.push(Breach::Days { ring, place, length: 1, fault: Fault::Unpinned(pinned) });
        }
        let season: usize = model.season_of(ring);
        for row in cells.chunks(model.days) {
            for (day, cell) in row.iter().enumerate() {
                cell.shift().into_iter().for_each(|shift| self.cover[model.slot(season, shift, day)] += rules.team);
            }
        }
        let comfort: Comfort = comfort(model, cells);
        self.rank.weekends_worked += model.weight(ring) * (comfort.weekends - comfort.weekends_off) as u64;
        self.rank.unevenness += comfort.unevenness as u64;
        self.rank.rest_owed += model.weight(ring) * comfort.rest_owed as u64;
        self.comfort.push(comfort);
    }

    fn add_group(&mut self, model: &Model, group: usize, plan: &Plan) {
        let ring = |season: usize| &plan.rings[model.ring(group, season)];
        let rows: usize = ring(0).len() / model.days;
        if model.cycle.groups[group].rows.is_some_and(|asked| usize::from(asked) != rows) {
            self.rank.clashes += 1;
            self.breaches.push(Breach::Rows { group, rows });
        }
        let minutes =
            |season: usize| ring(season).iter().map(|cell| i64::from(model.worked[cell.index()].0)).sum::<i64>();
        // The average is `total / share`, kept as a fraction so that limits are compared exactly.
        let total: i64 = 7 * (0..model.seasons()).map(|it| minutes(it) * i64::from(model.weeks[it])).sum::<i64>();
        let share: i64 = ring(0).len() as i64 * i64::from(WEEKS_A_YEAR);
        self.weekly_hours.push(Hours(Minutes(((total + share / 2) / share) as i32)));
        let limit = |hours: Option<Hours>| hours.map_or(total, |hours| i64::from(hours.0.0) * share);
        let rules: &Rules = &model.groups[group];
        let beyond: i64 = (limit(rules.hours.min) - total).max(total - limit(rules.hours.max));
        if beyond > 0 {
            let one_shift: u64 = 7 * u64::from(WEEKS_A_YEAR) * Minutes::hours(8).0 as u64;
            self.rank.broken += (beyond as u64).div_ceil(one_shift);
            self.breaches.push(Breach::Hours { group });
        }
    }

    fn add_cover(&mut self, model: &Model) {
        for (index, (slot, &people)) in model.slots.iter().zip(&self.cover).enumerate() {
            let wrong: u32 = slot.needed.saturating_sub(people) + people.saturating_sub(slot.most.unwrap_or(people));
            self.rank.spare += u64::from(people.saturating_sub(slot.needed) * model.weeks[slot.season]);
            if wrong > 0 {
                self.rank.uncovered += u64::from(wrong);
                self.breaches.push(Breach::Cover { slot: index });
            }
        }
    }
}

fn all_but_the_rules(model: &Model, plan: &Plan) -> Score {
    let mut score: Score = Score { cover: vec![0; model.slots.len()], ..Score::default() };
    plan.rings.iter().enumerate().for_each(|(ring, cells)| score.add_ring(model, ring, cells));
    (0..model.groups.len()).for_each(|group| score.add_group(model, group, plan));
    score.add_cover(model);
    score
}

/// By the rules' own scorers, which share nothing with the search.
pub fn score(model: &Model, plan: &Plan) -> Score {
    let mut score = all_but_the_rules(model, plan);
    for (ring, cells) in plan.rings.iter().enumerate() {
        find_faults(model, ring, cells, |place, length, units, fault| {
            score.rank.broken += units;
            score.breaches.push(Breach::Days { ring, place, length, fault });
        });
    }
    score.breaches.sort_by_key(|breach| if let Breach::Days { ring, .. } = breach { *ring } else { usize::MAX });
    score
}

/// The rank alone, by the rules' automata, which is quick enough for a search.
pub fn rank(model: &Model, plan: &Plan) -> Rank {
    let rank = all_but_the_rules(model, plan).rank;
    let charges = plan.rings.iter().enumerate().map(|(ring, cells)| model.rules_of(ring).charges(cells));
    Rank { broken: rank.broken + charges.sum::<u64>(), ..rank }
}
