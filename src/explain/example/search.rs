//! A short seeded search for two plans, one on each side of a rule, that look ordinary and differ little.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Example;
use super::stage::Stage;
use crate::roster::Plan;
use crate::roster::score::{Cause, Item, score};
use crate::rules::{Finding, Role};

/// Plans tried for each side of the rule.
const TRIES: usize = 300;
const ROUNDS: usize = 4;
/// Changes tried on the pair in each round, for each of its cells. Most are turned down before they are scored.
const STEPS_PER_CELL: usize = 120;
const FIRST_LEEWAY: usize = 14;

/// What spoils an example, in points.
const CELL_THAT_DIFFERS: usize = 20;
const DIFFERENCE_AWAY_FROM_THE_BREACH: usize = 14;
const DAY_OFF_FOR_A_SHIFT: usize = 12;
const SIXTH_DAY_RUNNING: usize = 8;
const FURTHER_BREACH: usize = 4;
const CHANGE_OF_SHIFT: usize = 3;
const DAY_MORE_OR_LESS: usize = 1;
const START_OR_END_OF_A_RUN: usize = 1;
const UNUSUAL_CELL: usize = 2;

/// By person and then day: 0 is a day off, and the rest count through the stage's duties.
type Cells = Vec<usize>;

/// Cells that keep the rule, and cells that break it with their breaches.
#[derive(Clone)]
struct Pair {
    keeps: Cells,
    breaks: Cells,
    breaches: Vec<Item>,
}

struct Search<'a> {
    stage: &'a Stage,
    days: usize,
    /// The first duty from Monday to Friday.
    usual: Cells,
    random: Xoshiro256PlusPlus,
}

pub fn on(stage: Stage) -> Option<Example> {
    let days = stage.model.days();
    let usual =
        (0..days * stage.model.people.len()).map(|at| (!stage.model.calendar.is_weekend((at % days) as i32)).into());
    let mut search =
        Search { stage: &stage, days, usual: usual.collect(), random: Xoshiro256PlusPlus::seed_from_u64(1) };
    let mut pairs = Vec::new();
    while let Some(pair) = (pairs.len() < ROUNDS).then(|| search.any_pair()).flatten() {
        pairs.push(search.polish(pair));
    }
    let pair = pairs.into_iter().min_by_key(|pair| search.blemishes(pair))?;
    let Item { cause: Cause::Rule { found, limit, .. }, person, units, days: when, .. } =
        pair.breaches.first()?.clone()
    else {
        return None;
    };
    let mut marks: Vec<_> = search.differences_in_breach(&pair).map(|at| (at / days, at % days)).collect();
    // A breach of a few days is marked whole. One of a week or more is marked where the plans differ.
    if marks.is_empty() || (2..5).contains(&when.len()) {
        marks = when.clone().map(|day| (person.unwrap_or(0), day)).collect();
    }
    let (keeps, breaks) = (search.plan(&pair.keeps), search.plan(&pair.breaks));
    let finding = Finding { days: when, units, found, limit, ..Finding::default() };
    Some(Example { model: stage.model, keeps, breaks, person, finding, marks })
}

impl Search<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.random.next_u32() as usize % count
    }

    fn plan(&self, cells: &[usize]) -> Plan {
        let duty = |&cell: &usize| Some(self.stage.duties[cell.checked_sub(1)?].clone());
        Plan { rows: cells.chunks(self.days).map(|row| row.iter().map(duty).collect()).collect() }
    }

    /// `None` for cells that no one could work, such as shifts that overlap.
    fn breaches(&self, cells: &[usize]) -> Option<Vec<Item>> {
        let score = score(&self.stage.model, &self.plan(cells));
        let items = score.breaches.into_iter().chain(score.charges);
        (score.rank.clashes == 0).then(|| items.filter(|item| matches!(item.cause, Cause::Rule { .. })).collect())
    }

    /// Writes a random duty, or days off, on up to `longest` days in a row of each of `plans`.
    fn paint<const N: usize>(&mut self, plans: [&mut Cells; N], longest: usize) {
        let (first, length) = (self.below(self.usual.len()), 1 + self.below(longest));
        let (end, value) =
            ((first + length).min((first / self.days + 1) * self.days), self.below(self.stage.duties.len() + 3));
        for cells in plans {
            for (cell, &usual) in cells[first..end].iter_mut().zip(&self.usual[first..]) {
                *cell = [0, usual].get(value).copied().unwrap_or_else(|| value - 2);
            }
        }
    }

    /// Writes the rule's own run of days somewhere, since chance would seldom spell a long one.
    fn plant_run(&mut self, cells: &mut Cells) {
        let (stage, first) = (self.stage, self.below(self.days));
        let run = stage.model.rules[0].rule.clone().parameters().into_iter().find_map(|it| match it.value.role() {
            Role::Run(run) => Some(run.matches(&stage.model.shifts)),
            _ => None,
        });
        for (cell, day) in cells[first..self.days].iter_mut().zip(run.unwrap_or_default()) {
            *cell = stage.duties.iter().position(|duty| day.admits(Some(duty.shift))).map_or(0, |duty| duty + 1);
        }
    }

    fn any_pair(&mut self) -> Option<Pair> {
        let (breaks, breaches) = (0..TRIES).find_map(|attempt| {
            let mut cells = self.usual.clone();
            if attempt % 4 == 3 {
                cells.chunks_mut(self.days).for_each(|row| row.fill(self.below(self.stage.duties.len() + 1)));
            }
            (0..attempt % 5).for_each(|_| self.paint([&mut cells], [2, 7, self.days][attempt % 3]));
            self.plant_run(&mut cells);
            let breaches = self.breaches(&cells).filter(|breaches| !breaches.is_empty())?;
            Some((cells, breaches))
        })?;
        let size = |breaches: &[Item]| breaches.iter().map(|item| item.units).sum::<u64>();
        let (mut keeps, mut left) = (breaks.clone(), size(&breaches));
        for attempt in 0..TRIES {
            let mut cells = keeps.clone();
            self.paint([&mut cells], 1 + attempt / 20);
            match self.breaches(&cells) {
                Some(found) if found.is_empty() => return Some(Pair { keeps: cells, breaks, breaches }),
                Some(found) if size(&found) <= left => (keeps, left) = (cells, size(&found)),
                _ => {}
            }
        }
        None
    }

    /// Threshold accepting: a change may make the pair worse by a leeway that shrinks to nothing.
    fn polish(&mut self, mut pair: Pair) -> Pair {
        let steps = STEPS_PER_CELL * self.usual.len().min(28);
        let mut now = self.blemishes(&pair);
        for step in 0..steps {
            let (mut keeps, mut breaks) = (pair.keeps.clone(), pair.breaks.clone());
            let at = self.below(keeps.len());
            match self.below(8) {
                0 => keeps[at] = breaks[at],
                1 => breaks[at] = keeps[at],
                2 => self.paint([&mut keeps], 2),
                3 => self.paint([&mut breaks], 2),
                4 => {
                    let by = [1, self.days - 1][at % 2];
                    keeps.chunks_mut(self.days).chain(breaks.chunks_mut(self.days)).for_each(|row| row.rotate_left(by));
                }
                _ => self.paint([&mut keeps, &mut breaks], 3),
            }
            let most = now + FIRST_LEEWAY * (steps * 3 / 4).saturating_sub(step) / steps;
            let is_new = keeps != pair.keeps || breaks != pair.breaks;
            if !is_new || self.oddness(&keeps, &breaks) > most {
                continue;
            }
            let Some(breaches) = self.breaches(&breaks).filter(|found| !found.is_empty()) else { continue };
            let next = Pair { keeps, breaks, breaches };
            let blemishes = self.blemishes(&next);
            if blemishes <= most && self.breaches(&next.keeps).is_some_and(|found| found.is_empty()) {
                (pair, now) = (next, blemishes);
            }
        }
        pair
    }

    /// What can be told without the scorer.
    fn oddness(&self, keeps: &[usize], breaks: &[usize]) -> usize {
        let differences = |one: &[usize], other: &[usize]| one.iter().zip(other).filter(|(a, b)| a != b).count();
        let of_row = |row: &[usize]| {
            let step = |days: &[usize]| match (days[0], days[1]) {
                (before, after) if before == after => 0,
                (0, _) | (_, 0) => START_OR_END_OF_A_RUN,
                _ => CHANGE_OF_SHIFT,
            };
            let load = |week: &[usize]| week.iter().filter(|&&cell| cell > 0).count().abs_diff(5) * DAY_MORE_OR_LESS;
            row.windows(2).map(step).chain(row.chunks(7).map(load)).sum::<usize>()
                + differences(row, &self.usual) * UNUSUAL_CELL
        };
        let rows = keeps.chunks(self.days).chain(breaks.chunks(self.days));
        // A day off keeps most rules, and so shows little of this one.
        let dropped = keeps.iter().zip(breaks).filter(|&(&kept, &broken)| (kept == 0) != (broken == 0)).count();
        let long = keeps.chunks(self.days).flat_map(|row| row.windows(6)).filter(|days| !days.contains(&0)).count();
        rows.map(of_row).sum::<usize>()
            + differences(keeps, breaks) * CELL_THAT_DIFFERS
            + dropped * DAY_OFF_FOR_A_SHIFT
            + long * SIXTH_DAY_RUNNING
    }

    fn differences_in_breach<'p>(&self, pair: &'p Pair) -> impl Iterator<Item = usize> + use<'p> {
        let days = self.days;
        let is_in_breach = move |at: usize| pair.breaches.first().is_some_and(|item| item.days.contains(&(at % days)));
        (0..pair.keeps.len()).filter(move |&at| pair.keeps[at] != pair.breaks[at] && is_in_breach(at))
    }

    fn blemishes(&self, pair: &Pair) -> usize {
        let is_away = self.differences_in_breach(pair).next().is_none();
        self.oddness(&pair.keeps, &pair.breaks)
            + usize::from(is_away) * DIFFERENCE_AWAY_FROM_THE_BREACH
            + (pair.breaches.len() - 1) * FURTHER_BREACH
    }
}
