//! Makes a plan valid by solving a few of its rows again, so that an edit moves little.

use rand::RngExt;

use super::automaton::Automaton;
use super::effort::Effort;
use super::improve::apply_pins;
use super::model::{Model, Plan};
use super::programme::{Cover, Existence, Programme};
use super::score::Breach;
use super::shortlist::Design;

/// The rows set free in each ring, attempt by attempt.
const FREED: [usize; 10] = [2, 3, 4, 4, 6, 6, 8, 8, 10, 12];
const WORK_PER_ATTEMPT: u64 = 15_000;

/// The rows of each ring that a breach touches.
fn faulty_rows(model: &Model, design: &Design) -> Vec<Vec<bool>> {
    let mut faulty: Vec<Vec<bool>> =
        design.plan.rings.iter().map(|ring| vec![false; ring.len() / model.days]).collect();
    for &breach in &design.score.breaches {
        if let Breach::Days { ring, place, length, .. } = breach {
            let cells: usize = design.plan.rings[ring].len();
            (place..place + length).for_each(|place| faulty[ring][place % cells / model.days] = true);
        }
    }
    faulty
}

/// Frees so many more rows, mostly next to one that is free already: blocks run across rows.
fn free_more(free: &mut [bool], more: usize, effort: &mut Effort) {
    let rows: usize = free.len();
    for _ in 0..more {
        let is_anywhere: bool = effort.random.random_bool(0.4) || !free.contains(&true);
        let fits =
            |&row: &usize| !free[row] && (is_anywhere || free[(row + 1) % rows] || free[(row + rows - 1) % rows]);
        let choices: Vec<usize> = (0..rows).filter(fits).collect();
        if !choices.is_empty() {
            free[choices[effort.random.random_range(0..choices.len())]] = true;
        }
    }
}

pub fn mend(model: &Model, mut plan: Plan, automata: &[Automaton], effort: &mut Effort) -> Option<Plan> {
    plan.rings.iter_mut().enumerate().for_each(|(ring, cells)| apply_pins(model, ring, cells));
    let design: Design = Design::new(model, plan);
    if design.score.rank.holds() {
        return Some(design.plan);
    }
    let (rows, faulty): (Vec<usize>, Vec<Vec<bool>>) = (model.rows_in(&design.plan), faulty_rows(model, &design));
    for more in FREED {
        let mut held: Model = model.clone();
        for (ring, mut free) in faulty.iter().cloned().enumerate() {
            free_more(&mut free, more, effort);
            let cells = design.plan.rings[ring].iter().copied().enumerate();
            held.pins[ring] =
                cells.filter(|&(place, _)| !free[place / model.days] || model.pin(ring, place).is_some()).collect();
        }
        if held.pins == model.pins || effort.is_spent() {
            break;
        }
        let mark: u64 = effort.after(WORK_PER_ATTEMPT);
        if let Existence::Found(mended) = Programme::new(&held, &rows, automata, Cover::Met)?.any(effort, mark) {
            return Some(mended.plan);
        }
    }
    None
}
