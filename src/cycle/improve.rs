//! Local search by late acceptance. It gives the closest plan where the rules cannot hold, and
//! stands in for the programme where that is too large.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::cell::Cell;
use super::effort::Effort;
use super::model::{Model, Plan, Ring};
use super::score::Rank;
use super::shortlist::{Merit, Shortlist};

/// How many steps back the merit lies that a move must match.
const MEMORY: usize = 20;
/// Tries at finding a place that joins on as another does.
const TRIES: usize = 8;
const LONGEST_SWAP: usize = 10;
const CELLS_PER_WORK: usize = 80;

/// Another place on the same day of the row, if possible between the same two cells.
fn twin(ring: &[Cell], days: usize, place: usize, random: &mut Random) -> usize {
    let join = |at: usize| (ring[(at + ring.len() - 1) % ring.len()], ring[at]);
    let mut other: usize = place;
    for _ in 0..TRIES {
        other = random.random_range(0..ring.len() / days) * days + place % days;
        if other != place && join(other) == join(place) {
            break;
        }
    }
    other
}

/// Swaps a few days between two rows.
fn swap_days(ring: &mut Ring, days: usize, random: &mut Random) {
    let (length, one): (usize, usize) = (ring.len(), random.random_range(0..ring.len()));
    let other: usize = twin(ring, days, one, random);
    for day in 0..random.random_range(1..=LONGEST_SWAP) {
        ring.swap((one + day) % length, (other + day) % length);
    }
}

/// Swaps two pieces that begin alike and end alike, whatever their lengths: another Euler tour.
fn swap_pieces(ring: &mut Ring, days: usize, random: &mut Random) {
    let first: usize = random.random_range(0..ring.len());
    let second: usize =
        if random.random() { twin(ring, days, first, random) } else { random.random_range(0..ring.len()) };
    let mut cuts: [usize; 4] = [first, second, twin(ring, days, first, random), twin(ring, days, second, random)];
    cuts.sort_unstable();
    let [start, middle, resume, end]: [usize; 4] = cuts;
    if (resume - start).is_multiple_of(days) && (end - middle).is_multiple_of(days) {
        let swapped: Ring = [&ring[resume..end], &ring[middle..resume], &ring[start..middle]].concat();
        ring[start..end].copy_from_slice(&swapped);
    }
}

/// Gives a few days one cell: the only move that changes the cover.
fn overwrite(ring: &mut Ring, model: &Model, random: &mut Random) {
    let (length, first): (usize, usize) = (ring.len(), random.random_range(0..ring.len()));
    let cell: Cell = model.cells().nth(random.random_range(0..model.worked.len())).unwrap_or_default();
    (0..random.random_range(1..=3)).for_each(|day: usize| ring[(first + day) % length] = cell);
}

pub fn apply_pins(model: &Model, ring: usize, cells: &mut Ring) {
    model.pins[ring].iter().for_each(|&(place, cell)| cells[place] = cell);
}

/// Walks from the best plan on the list until `mark`, or until it is full and led by one that is `enough`.
pub fn improve(model: &Model, list: &mut Shortlist, effort: &mut Effort, mark: u64, enough: impl Fn(Rank) -> bool) {
    let Some(mut plan) = list.best().map(|(_, plan)| Plan::clone(plan)) else { return };
    let mut merit: Merit = list.merit(&plan);
    let mut memory: [Merit; MEMORY] = [merit; MEMORY];
    let step_work: u64 = 1 + (plan.rings.iter().map(Vec::len).sum::<usize>() / CELLS_PER_WORK) as u64;
    let mut before: Ring = Vec::new();
    for step in 0.. {
        if effort.has_reached(mark) || list.is_full() && list.best().is_some_and(|(rank, _)| enough(rank)) {
            return;
        }
        let ring: usize = effort.random.random_range(0..plan.rings.len());
        let cells: &mut Ring = &mut plan.rings[ring];
        before.clone_from(cells);
        match effort.random.random_range(0..3) {
            0 if !merit.0.holds() || model.cycle.spare => overwrite(cells, model, &mut effort.random),
            1 => swap_days(cells, model.days, &mut effort.random),
            _ => swap_pieces(cells, model.days, &mut effort.random),
        }
        apply_pins(model, ring, cells);
        if *cells == before {
            effort.done += step as u64 % 2;
            continue;
        }
        effort.done += step_work;
        let tried: Merit = list.merit(&plan);
        list.offer_as_it_is(tried, &plan);
        if tried <= merit.max(memory[step % MEMORY]) {
            merit = tried;
        } else {
            plan.rings[ring].clone_from(&before);
        }
        memory[step % MEMORY] = merit;
    }
}
