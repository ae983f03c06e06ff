//! Covering `required` one shift at a time: Chvátal's rule, its randomised form, and primal-dual.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::burden::Aim;
use super::draft::{Draft, Progress};
use super::frames::Prices;
use super::problem::{DayChoice, DayProblem, Offer};
use crate::scenario::Money;
use crate::solving::Budget;

/// The randomised greedy draws among shifts whose ratio is within this factor of the best.
const LEEWAY: f64 = 1.15;
const MOST_RESTARTS: usize = 200;

/// What an offer costs beyond its pool's cheapest. A trifle is added, so that free shifts still compare.
pub fn price(problem: &DayProblem, offer: usize) -> f64 {
    let Offer { pool, burden, .. } = &problem.offers[offer];
    Money::from_ticks(burden[Aim::Cost] - problem.pools[*pool].least[Aim::Cost]).to_f64() + 1e-3
}

/// The shifts that someone undecided can take without breaking their own rules more than they must.
fn candidates<'a>(draft: &'a Draft) -> impl Iterator<Item = usize> + 'a {
    (0..draft.problem.offers.len()).filter(|&offer| {
        let Offer { pool, frame, burden, .. } = &draft.problem.offers[offer];
        frame.is_some()
            && draft.is_open(offer)
            && burden[Aim::Personal] == draft.problem.pools[*pool].least[Aim::Personal]
    })
}

/// `price` for each slot, except that a slot at its `most` costs `barred`.
fn prices_below_caps(draft: &Draft, barred: f64, price: impl Fn(usize) -> f64) -> Prices {
    let is_full = |slot: usize| draft.problem.model.slots[slot].most.is_some_and(|most| draft.cover[slot] >= most);
    draft.problem.prices((0..draft.cover.len()).map(|slot| if is_full(slot) { -barred } else { price(slot) }))
}

fn shortfall(draft: &Draft, slot: usize) -> u32 {
    draft.problem.model.slots[slot].required.saturating_sub(draft.cover[slot])
}

/// Adds shifts until none helps. Each is one of those whose price for each short slot that it covers is
/// within `leeway` times the least; `pick` says which, given how many there are.
pub fn cover_by_ratio(draft: &mut Draft, leeway: f64, budget: &Budget, mut pick: impl FnMut(usize) -> usize) {
    while !budget.is_spent(draft.problem.frames.work()) {
        let prices =
            prices_below_caps(draft, draft.cover.len() as f64, |slot| f64::from(shortfall(draft, slot).min(1)));
        let mut least = f64::INFINITY;
        let mut good: Vec<(f64, DayChoice)> = Vec::new();
        draft.problem.best_forms(candidates(draft), &prices, |offer, helped, breaks| {
            let ratio = price(draft.problem, offer) / helped;
            if helped > 0.0 && ratio <= least * leeway {
                least = least.min(ratio);
                good.push((ratio, DayChoice { offer, breaks: breaks.to_vec() }));
            }
        });
        good.retain(|(ratio, _)| *ratio <= least * leeway);
        if good.is_empty() {
            return;
        }
        draft.push(good.swap_remove(pick(good.len())).1);
    }
}

/// Decides the rest of the people, and drops the shifts that later ones made unnecessary.
pub fn finished<'a>(mut draft: Draft<'a>, budget: &Budget) -> Draft<'a> {
    draft.complete(budget);
    draft.drop_redundant();
    draft
}

pub fn chvatal<'a>(mut draft: Draft<'a>, budget: &Budget) -> Draft<'a> {
    cover_by_ratio(&mut draft, 1.0, budget, |_| 0);
    finished(draft, budget)
}

/// The best of many greedy covers that draw among the nearly best shifts.
pub fn randomised<'a>(problem: &'a DayProblem<'a>, budget: &Budget, progress: Progress) -> Draft<'a> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(budget.seed);
    let mut best = chvatal(Draft::empty(problem), budget);
    for _ in (0..MOST_RESTARTS).take_while(|_| !budget.is_spent(problem.frames.work())) {
        progress(&best, None);
        let mut draft = Draft::empty(problem);
        cover_by_ratio(&mut draft, LEEWAY, budget, |count| random.random_range(0..count));
        best = std::cmp::min_by_key(best, finished(draft, budget), Draft::burden);
    }
    best
}

/// Bar-Yehuda and Even's method, for multiple cover: the dual of the slot that is shortest rises until
/// some shift over it is paid for in full, and one person takes that shift. Returns the duals, by slot.
pub fn cover_by_duals(draft: &mut Draft, budget: &Budget) -> Vec<f64> {
    let slots = &draft.problem.model.slots;
    let mut duals: Vec<f64> = vec![0.0; slots.len()];
    let mut hopeless = vec![false; slots.len()];
    // A bonus that no other prices can match singles out the shifts over one slot.
    let bonus: f64 = 4.0 * candidates(draft).map(|offer| price(draft.problem, offer)).fold(1.0, f64::max);
    while !budget.is_spent(draft.problem.frames.work()) {
        let short = (0..slots.len()).filter(|&slot| !hopeless[slot] && shortfall(draft, slot) > 0);
        let Some(target) = short.max_by_key(|&slot| shortfall(draft, slot)) else { break };
        // Among shifts that are equally near to being paid for, a hair decides for the most useful.
        let hair = |slot: usize| 1e-9 * f64::from(shortfall(draft, slot).min(1));
        let offered = |slot: usize| duals[slot] + if slot == target { bonus } else { hair(slot) };
        let prices = prices_below_caps(draft, 2.0 * bonus, offered);
        let mut tightest: (f64, Option<DayChoice>) = (bonus / 2.0, None);
        draft.problem.best_forms(candidates(draft), &prices, |offer, worth, breaks| {
            let unpaid = price(draft.problem, offer) - (worth - bonus);
            if unpaid < tightest.0 {
                tightest = (unpaid, Some(DayChoice { offer, breaks: breaks.to_vec() }));
            }
        });
        match tightest {
            (unpaid, Some(choice)) => {
                duals[target] += unpaid.max(0.0);
                draft.push(choice);
            }
            (_, None) => hopeless[target] = true,
        }
    }
    duals
}
