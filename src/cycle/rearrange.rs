//! Spreads the weekends of a valid ring and lengthens its rests, by annealing.
//!
//! A move exchanges two pieces that begin on the same day of the row and end on the same day, so the cover and
//! the hours cannot change. The rules are checked only at the joins, by running the automaton on from each until
//! it is back in the state that it had there before.

use rand::{Rng, RngExt};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::cell::Cell;
use super::effort::Effort;
use super::model::{Model, Ring};
use super::score::{Comfort, comfort, weekends};
use super::shortlist::MOST_DESIGNS;
use super::steps::{Step, Steps};

/// Tries at finding a place that joins on as another does.
const TRIES: usize = 6;
const LONGEST_SWAP: usize = 10;
/// Heat and strain are in the unit of [`Comfort::squares`].
const FIRST_HEAT: f64 = 3.0;
const LAST_HEAT: f64 = 0.1;
const STRAIN_OF_REST_OWED: f64 = 0.5;
/// For each cell of the ring. A short ring must give a weekend up now and then to move at all, but a long one
/// would seldom win it back.
const STRAIN_OF_A_WEEKEND: f64 = 0.04;
const MOVES_PER_ROUND: u64 = 64;
/// A round takes this much work, and one more for so many cells of the rings that it judges.
const WORK_PER_ROUND: u64 = 9;
const CELLS_PER_WORK: usize = 1_500;

/// Weekends worked, [`Comfort::squares`] and rest owed. Lower is better, in that order.
type Cost = (usize, usize, usize);

/// In order. The piece between the first two changes places with the piece between the last two.
type Cuts = [usize; 4];

struct Walk<'a> {
    model: &'a Model,
    pins: &'a [(usize, Cell)],
    steps: &'a Steps,
    rows: usize,
    cells: Ring,
    /// The step into each cell.
    trail: Vec<Step>,
    cost: Cost,
    /// Of the move being tried: the steps that differ, by their present place, and the ring that it gives.
    retraced: Vec<(usize, Step)>,
    tried: Ring,
    /// The best rings met, best first.
    kept: Vec<(Cost, Ring)>,
    cells_judged: usize,
}

fn cost_of(comfort: Comfort, rest_owed: usize) -> Cost {
    (
        comfort.weekends - comfort.weekends_off,
        if comfort.weekends_off == 0 { comfort.weekends.pow(2) } else { comfort.squares },
        rest_owed,
    )
}

fn exchanged<T: Copy>(all: &[T], [start, middle, resume, end]: Cuts, into: &mut Vec<T>) {
    into.clear();
    for piece in [0..start, resume..end, middle..resume, start..middle, end..all.len()] {
        into.extend_from_slice(&all[piece]);
    }
}

/// Rings are short, and drawing and dividing are much faster on 32 bits.
#[inline(always)]
fn below(count: usize, random: &mut Random) -> usize {
    ((u64::from(random.next_u32()) * count as u64) >> 32) as usize
}

/// With no early way out, so that many cells are compared at once.
fn are_alike(one: &[Cell], other: &[Cell]) -> bool {
    one.iter().zip(other).fold(true, |all, (one, other)| all & (one == other))
}

impl Walk<'_> {
    fn state_before(&self, place: usize) -> u16 {
        self.trail[place.checked_sub(1).unwrap_or(self.trail.len() - 1)].state
    }

    /// Another place on the same day of the row, such that each of the two cells may stand in for the other.
    fn twin(&self, place: usize, random: &mut Random) -> Option<usize> {
        let days: usize = self.model.days;
        let day: usize = (place as u32 % days as u32) as usize;
        let fits = |from: usize, to: usize| self.steps.after(self.state_before(from), self.cells[to]).is_some();
        let mut others = (0..TRIES).map(|_| below(self.rows, random) * days + day);
        others.find(|&other| other != place && fits(place, other) && fits(other, place))
    }

    fn cuts(&self, random: &mut Random) -> Option<Cuts> {
        let length: usize = self.cells.len();
        let first: usize = below(length, random);
        let twin: usize = self.twin(first, random)?;
        let wrapped = |place: usize| if place < length { place } else { place % length };
        let (second, fourth): (usize, usize) = match below(2 * LONGEST_SWAP, random) {
            days @ 1..=LONGEST_SWAP => (wrapped(first + days), wrapped(twin + days)),
            _ => {
                let second: usize = first.min(twin) + below(first.abs_diff(twin), random);
                (second, self.twin(second, random)?)
            }
        };
        let mut cuts: Cuts = [first, second, twin, fourth];
        cuts.sort_unstable();
        let is_whole_rows = |gap: usize| (gap as u32).is_multiple_of(self.model.days as u32);
        (is_whole_rows(cuts[2] - cuts[0]) && is_whole_rows(cuts[3] - cuts[1])).then_some(cuts)
    }

    /// The rest owed after a move, if the rules still hold.
    fn retrace(&mut self, [start, middle, resume, end]: Cuts) -> Option<usize> {
        self.retraced.clear();
        let (mut state, mut rest_owed): (u16, usize) = (self.state_before(start), self.cost.2);
        for piece in [resume..end, middle..resume, start..middle, end..self.cells.len(), 0..start] {
            for place in piece.clone() {
                if state == self.state_before(place) {
                    state = self.trail[piece.end - 1].state;
                    break;
                }
                let step: Step = self.steps.after(state, self.cells[place])?;
                rest_owed = rest_owed + usize::from(step.rest_owed) - usize::from(self.trail[place].rest_owed);
                self.retraced.push((place, step));
                state = step.state;
            }
        }
        (state == self.state_before(start)).then_some(rest_owed)
    }

    fn try_move(&mut self, heat: f64, random: &mut Random) -> Option<()> {
        let cuts: Cuts = self.cuts(random)?;
        let rest_owed: usize = self.retrace(cuts)?;
        exchanged(&self.cells, cuts, &mut self.tried);
        if are_alike(&self.tried[cuts[0]..cuts[3]], &self.cells[cuts[0]..cuts[3]])
            || self.pins.iter().any(|&(place, cell)| self.tried[place] != cell)
        {
            return None;
        }
        self.cells_judged += self.cells.len() * if self.model.is_weekly() { 1 } else { 7 } + 100;
        let cost: Cost = cost_of(weekends(self.model, &self.tried), rest_owed);
        let weekend: f64 = STRAIN_OF_A_WEEKEND * self.cells.len() as f64;
        let strain = |(worked, squares, rest_owed): Cost| {
            weekend * worked as f64 + squares as f64 + STRAIN_OF_REST_OWED * rest_owed as f64
        };
        let mut is_bearable = || random.random::<f64>() < ((strain(self.cost) - strain(cost)) / heat).exp();
        (cost <= self.cost || is_bearable()).then(|| self.take(cuts, cost))
    }

    fn take(&mut self, cuts: Cuts, cost: Cost) {
        self.retraced.iter().for_each(|&(place, step)| self.trail[place] = step);
        let before: Vec<Step> = self.trail.clone();
        exchanged(&before, cuts, &mut self.trail);
        std::mem::swap(&mut self.cells, &mut self.tried);
        self.cost = cost;
        let is_kept = |(other, ring): &(Cost, Ring)| {
            let from = |cut: usize| ring.starts_with(&self.cells[cut..]) && ring.ends_with(&self.cells[..cut]);
            *other == cost && (0..ring.len()).step_by(self.model.days).any(from)
        };
        if self.kept.get(MOST_DESIGNS - 1).is_none_or(|(worst, _)| cost < *worst) && !self.kept.iter().any(is_kept) {
            self.kept.insert(self.kept.partition_point(|(other, _)| *other <= cost), (cost, self.cells.clone()));
            self.kept.truncate(MOST_DESIGNS);
        }
    }
}

/// The best rings found with so much work that have the cover and the pins of `cells`, which keep the rules.
pub fn rearrange(
    model: &Model,
    ring: usize,
    steps: &Steps,
    cells: &[Cell],
    effort: &mut Effort,
    work: u64,
) -> Vec<Ring> {
    let Some(trail) = steps.trail(cells) else { return Vec::new() };
    let now: Comfort = comfort(model, cells);
    let mut walk: Walk = Walk {
        model,
        pins: &model.pins[ring],
        steps,
        rows: cells.len() / model.days,
        cells: cells.to_vec(),
        trail,
        cost: cost_of(now, now.rest_owed),
        retraced: Vec::new(),
        tried: Vec::new(),
        kept: Vec::new(),
        cells_judged: 0,
    };
    let mark: u64 = effort.after(work);
    while !effort.has_reached(mark) {
        let left: f64 = (mark - effort.done) as f64 / work as f64;
        let heat: f64 = LAST_HEAT * (FIRST_HEAT / LAST_HEAT).powf(left);
        (0..MOVES_PER_ROUND).for_each(|_| _ = walk.try_move(heat, &mut effort.random));
        effort.done += WORK_PER_ROUND + (walk.cells_judged / CELLS_PER_WORK) as u64;
        walk.cells_judged %= CELLS_PER_WORK;
    }
    debug_assert!(walk.kept.iter().all(|(cost, ring)| {
        let scored: Comfort = comfort(model, ring);
        *cost == cost_of(scored, scored.rest_owed)
    }));
    walk.kept.into_iter().map(|(_, ring)| ring).collect()
}
