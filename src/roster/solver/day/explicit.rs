//! Dantzig's columns, one for each pool and form, priced into the programme on demand.

use super::draft::Draft;
use super::frames::Prices;
use super::problem::DayChoice;
use super::programme::{Entries, Programme, SINGLE_SHIFTS};
use crate::lp::Outcome;
use crate::roster::Span;
use crate::solving::Budget;

/// So few columns are all listed from the start.
const FEW_COLUMNS: usize = 600;
const COLUMNS_A_ROUND: usize = 60;
/// A reduced cost above minus this is no gain.
const NO_GAIN: f64 = 1e-7;

/// An optimum of the relaxation over every column, with the duals that prove it.
pub struct Relaxation {
    pub objective: f64,
    prices: Prices,
    /// By listed offer: its reduced cost before the worth of the slots that it covers.
    charges: Vec<f64>,
}

impl Programme<'_> {
    /// The columns that there would be if all were listed.
    pub fn full_size(&self) -> usize {
        self.listed.iter().map(|&offer| self.problem.forms_of(&self.problem.offers[offer])).sum()
    }

    /// Lists every column if there are few, and otherwise those of `draft`, which make the programme feasible.
    pub fn seed(&mut self, draft: &Draft) {
        if self.columns.is_empty() && self.full_size() <= FEW_COLUMNS {
            let mut all: Vec<DayChoice> = Vec::new();
            for &offer in &self.listed {
                self.each_form(offer, |breaks| all.push(DayChoice { offer, breaks: breaks.to_vec() }));
            }
            all.into_iter().for_each(|choice| self.add_choice(choice));
        }
        for choice in &draft.choices {
            if self.listed.binary_search(&choice.offer).is_ok() {
                self.add_choice(choice.clone());
            }
        }
    }

    fn each_form(&self, offer: usize, mut visit: impl FnMut(&[Span])) {
        match self.problem.offers[offer].frame {
            Some(frame) => self.problem.frames.each_form(frame, visit),
            None => visit(&[]),
        }
    }

    fn add_choice(&mut self, choice: DayChoice) {
        if !self.known.insert(choice.clone()) {
            return;
        }
        let offer = &self.problem.offers[choice.offer];
        let slots = self.problem.slots_covered(&choice).into_iter().map(|slot| (slot, 1.0));
        let entries: Entries = slots.chain(self.entries_of(offer)).collect();
        self.problem.frames.spend(2 * entries.len());
        let column = self.add_column(offer.burden, f64::INFINITY, entries);
        self.integers[SINGLE_SHIFTS].push(column);
        self.columns.push((column, choice));
    }

    /// Column generation. `None` if the budget ends first.
    pub fn relax(&mut self, budget: &Budget) -> Option<Relaxation> {
        loop {
            let stop = self.stop(budget);
            if self.lp.solve(&stop) != Outcome::Optimal {
                return None;
            }
            let relaxation = self.relaxation();
            let mut gains: Vec<(f64, DayChoice)> = Vec::new();
            let mut charges = relaxation.charges.iter();
            self.problem.best_forms(self.listed.iter().copied(), &relaxation.prices, |offer, worth, breaks| {
                let reduced: f64 = charges.next().map_or(0.0, |charge| charge - worth);
                if reduced < -NO_GAIN {
                    gains.push((reduced, DayChoice { offer, breaks: breaks.to_vec() }));
                }
            });
            gains.retain(|(_, choice)| !self.known.contains(choice));
            if gains.is_empty() {
                return Some(relaxation);
            }
            self.add_varied(gains);
        }
    }

    /// Adds the best of each pool, then the best of the rest.
    fn add_varied(&mut self, mut gains: Vec<(f64, DayChoice)>) {
        gains.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut served = vec![false; self.problem.pools.len()];
        for (place, (_, choice)) in gains.into_iter().enumerate() {
            let was_served = std::mem::replace(&mut served[self.problem.offers[choice.offer].pool], true);
            if place < COLUMNS_A_ROUND || !was_served {
                self.add_choice(choice);
            }
        }
    }

    fn relaxation(&self) -> Relaxation {
        let weights = self.weights();
        let charge = |&offer: &usize| {
            let offer = &self.problem.offers[offer];
            offer.burden.weighed(&weights)
                - self.entries_of(offer).map(|(row, entry)| entry * self.lp.dual(row)).sum::<f64>()
        };
        self.problem.frames.spend(2 * self.listed.len());
        Relaxation {
            objective: self.lp.objective(),
            prices: self.problem.prices((0..self.problem.model.slots.len()).map(|slot| self.lp.dual(slot))),
            charges: self.listed.iter().map(charge).collect(),
        }
    }

    /// Lists the columns that a solution of at most `objective` could use, the `most` likeliest if there
    /// are more. Returns the objective below which no solution needs a column that is still left out.
    pub fn widen(&mut self, relaxation: &Relaxation, objective: f64, most: usize) -> f64 {
        let mut limit = objective - relaxation.objective + 1e-4;
        let mut left_out = f64::INFINITY;
        let mut found: Vec<(f64, DayChoice)> = Vec::new();
        let mut worths: Vec<f64> = Vec::new();
        self.problem.best_forms(self.listed.iter().copied(), &relaxation.prices, |_, worth, _| worths.push(worth));
        let mut trim = |found: &mut Vec<(f64, DayChoice)>, limit: &mut f64| {
            *limit = found.select_nth_unstable_by(most, |one, other| one.0.total_cmp(&other.0)).1.0;
            left_out = relaxation.objective + *limit - 1e-5;
            found.truncate(most);
        };
        let mut visited: u32 = 0;
        for ((&offer, charge), best) in self.listed.iter().zip(&relaxation.charges).zip(worths) {
            if charge - best > limit {
                continue;
            }
            self.each_form(offer, |breaks| {
                // Ties are many. A hair that follows no order spreads those that are kept over the whole day.
                visited = visited.wrapping_add(0x9E37_79B9);
                let worth: f64 = self.problem.worth(&self.problem.offers[offer], breaks, &relaxation.prices);
                let reduced = (charge - worth).max(0.0) + 1e-15 * f64::from(visited);
                if reduced <= limit {
                    let choice = DayChoice { offer, breaks: breaks.to_vec() };
                    found.extend((!self.known.contains(&choice)).then_some((reduced, choice)));
                }
            });
            if found.len() > 2 * most {
                trim(&mut found, &mut limit);
            }
        }
        if found.len() > most {
            trim(&mut found, &mut limit);
        }
        found.into_iter().for_each(|(_, choice)| self.add_choice(choice));
        left_out
    }
}
