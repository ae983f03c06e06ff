//! The cost as annealing sees it: one real number, in which people missing and hours out of range have a price.
//!
//! Those prices begin low, so that the walk can pass through plans that give way, and rise wherever it stays in one.

use std::ops::Range;

use super::edit::{Edit, by_person};
use super::state::State;
use crate::roster::Rank;
use crate::roster::solver::pricing::{Lanes, PostBuffers, Vacancy};
use crate::roster::solver::problem::{Cost, FrameId, Posts, PricedSlot, Problem, SkillSet, Weights};
use crate::roster::solver::random::RandomGenerator;

/// Rows of noise, from which each sequence of posts is priced with a stretch.
const NOISE_ROWS: usize = 1_024;
const NOISE_STRETCH: usize = 256;
/// In small prices: the width of that noise, and what a change of post costs so that none is needless.
const NOISE_WIDTH: f64 = 0.1;
const CHANGE_OF_POST: f64 = 0.06;

/// In large prices, the least that someone missing weighs at first.
const FIRST_MISSING: f64 = 1.8;
/// How fast a lasting fault's weight grows: for each move of every cell, or over a whole cooling if that is more.
const GROWTH_A_SWEEP: f64 = 0.002;
const GROWTH_A_COOLING: f64 = 10.0;
const DECAY_A_SWEEP: f64 = 0.0003;
/// The shares of their prices that count at first, for cover that is only desired and for elastic counters.
const FIRST_UNDER: f64 = 0.65;
const FIRST_FIRMNESS: f64 = 0.02;
/// A slot that stays short of what is desired gains this share of its price, at this pace for each move of every cell.
const URGE: f64 = 1.6;
const URGE_A_SWEEP: f64 = 0.003;

#[derive(Clone, Copy)]
struct SlotEnergy {
    required: i32,
    desired: i32,
    most: i32,
    under: f32,
    over: f32,
    is_squared: bool,
    /// The price of each one missing.
    weight: f32,
    /// What being short so long adds to `under`, and what that comes to at present.
    urge: f32,
    felt: f32,
}

pub struct Energy {
    slots: Vec<SlotEnergy>,
    /// By slot: what one more person adds, and what the last of those present added.
    one_more: Vec<f32>,
    last_one: Vec<f32>,
    /// By person: the price of each minute by which an elastic counter is missed.
    minute_weights: Vec<f32>,
    /// One above a slot's `most`, beside one missing.
    above_most: f32,
    /// How much of an elastic counter's price counts.
    firmness: f64,
    noise: Vec<Lanes>,
    posts: PostBuffers,
    saved: Vec<f32>,
}

/// Where a cooling has come to.
#[derive(Clone, Copy)]
pub struct Pressure {
    /// From 0 to 1, and how much of that is since the last pressure.
    pub along: f64,
    pub step: f64,
    /// The moves for each cell since then.
    pub sweeps: f64,
    /// From 0 for a polish to 1 for a melt.
    pub heat: f64,
}

impl SlotEnergy {
    #[inline]
    fn next(&self, people: i32, above_most: f32) -> f32 {
        let slope = if people < self.desired { -self.felt } else { self.over };
        let money = if self.is_squared { slope * (2 * (people - self.desired) + 1).abs() as f32 } else { slope };
        money + self.weight * (if people >= self.most { above_most } else { 0.0 } - f32::from(people < self.required))
    }
}

/// A minute out of range weighs a little more than a minute of cover, so that in the end it is cover that gives way.
fn minute_weight(problem: &Problem, missing: f32) -> f32 {
    missing * 1.2 / problem.frames.period.length.0.min(Rank::UNIT as i32) as f32
}

impl Energy {
    /// With the problem's own weights, under which nothing that is hard gives way for money.
    pub fn firm(state: &State<'_>) -> Self {
        let weights = &state.problem.weights;
        let above_most = weights.personal * Rank::UNIT as f64 / weights.missing;
        Self::new(state, weights.missing as f32, weights.personal as f32, above_most as f32)
    }

    pub fn soft(state: &State<'_>) -> Self {
        let missing = (FIRST_MISSING * state.problem.coarse) as f32;
        Self::new(state, missing, minute_weight(state.problem, missing), 2.0)
    }

    fn new(state: &State<'_>, weight: f32, minute_weight: f32, above_most: f32) -> Self {
        let slot = |&PricedSlot { required, desired, most, under, over, is_squared, .. }: &PricedSlot| SlotEnergy {
            required,
            desired,
            most,
            under: under.steps() as f32,
            over: over.steps() as f32,
            is_squared,
            weight,
            urge: 0.0,
            felt: under.steps() as f32,
        };
        let count = state.problem.slots.len();
        let mut energy = Self {
            slots: state.problem.slots.iter().map(slot).collect(),
            one_more: vec![0.0; count],
            last_one: vec![0.0; count],
            minute_weights: vec![minute_weight; state.rows.len()],
            above_most,
            firmness: 1.0,
            noise: Vec::new(),
            posts: PostBuffers::default(),
            saved: Vec::new(),
        };
        energy.reprice(state, 0..count);
        energy
    }

    #[inline]
    fn reprice(&mut self, state: &State<'_>, slots: Range<usize>) {
        for at in slots {
            self.one_more[at] = self.slots[at].next(state.cover[at], self.above_most);
            self.last_one[at] = self.slots[at].next(state.cover[at] - 1, self.above_most);
        }
    }

    /// Whether one more person in the slot would be a gain.
    #[inline]
    pub fn is_short(&self, slot: usize) -> bool {
        self.one_more[slot] < 0.0
    }

    /// Raises the weights of the faults that last, and lets the others fade. Near the end, all come to their full price.
    pub fn press(&mut self, state: &State<'_>, Pressure { along, step, sweeps, heat }: Pressure) {
        let (problem, ending) = (state.problem, along.powi(8));
        let least = (FIRST_MISSING * problem.coarse * (1.0 + 2.0 * ending)) as f32;
        let growth = (1.0 + (sweeps * GROWTH_A_SWEEP).max(step * GROWTH_A_COOLING) * (1.0 + 10.0 * ending)) as f32;
        let pressed = |weight: f32, is_at_fault: bool, least: f32, most: f64| {
            if is_at_fault {
                (weight * growth).min(most as f32)
            } else {
                weight * (1.0 - sweeps * DECAY_A_SWEEP) as f32
            }
            .max(least)
        };
        let rising = |first: f64, by: f64| first.powf(heat * (1.0 - along / by).max(0.0));
        let (under, fading) = (rising(FIRST_UNDER, 0.9) as f32, (1.0 - sweeps * URGE_A_SWEEP) as f32);
        let urge = (sweeps * URGE_A_SWEEP * URGE * (1.0 - along).max(0.0).sqrt()) as f32;
        self.firmness = rising(FIRST_FIRMNESS, 0.97);
        for (at, &people) in state.cover.iter().enumerate() {
            let slot = &mut self.slots[at];
            slot.urge = slot.urge * fading + if people < slot.desired { urge } else { 0.0 };
            let weight =
                pressed(slot.weight, people < slot.required || people > slot.most, least, problem.weights.missing);
            let felt = slot.under * (under + slot.urge).min(1.0);
            if (std::mem::replace(&mut slot.weight, weight), std::mem::replace(&mut slot.felt, felt)) != (weight, felt)
            {
                self.reprice(state, at..at + 1);
            }
        }
        for (weight, row) in self.minute_weights.iter_mut().zip(&state.row_states) {
            *weight = pressed(
                *weight,
                row.elastic.breaks_personal_rule(),
                minute_weight(problem, least),
                problem.weights.personal,
            );
        }
    }

    /// From now on, the choice among posts that cost about the same is left to chance.
    pub fn blur(&mut self, problem: &Problem, rng: &mut RandomGenerator) {
        if self.noise.is_empty() && problem.frames.postings.iter().any(|it| it.is_open && !it.asked.is_empty()) {
            let row =
                |_| -> Lanes { std::array::from_fn(|_| (problem.fine * NOISE_WIDTH * (rng.share() - 0.5)) as f32) };
            self.noise = (0..NOISE_ROWS).map(row).collect();
        }
    }

    /// Makes the edits if they add at most `allowance`, and leaves them holding the cells that they replaced.
    #[inline]
    pub fn attempt(&mut self, state: &mut State<'_>, edits: &mut [Edit], keeps_cover: bool, allowance: f32) -> bool {
        let (problem, weights) = (state.problem, &state.problem.weights);
        let people = || by_person(edits).map(|own| own[0].person);
        let saving = |state: &State<'_>| {
            let saving: Cost = people().map(|person| state.couplings.likely_saving(problem, person)).sum();
            saving.weigh(weights) as f32
        };
        state.find_cover_change(edits, keeps_cover);
        let mut change = self.of_cover(state);
        if change > allowance {
            let own: Cost = people().map(|person| state.row_states[person].cost).sum();
            if change - own.weigh(weights) as f32 - saving(state) > allowance {
                return false;
            }
        }
        if state.price_rows(edits, true).is_none() {
            return false;
        }
        for row in &state.row_changes {
            change += (row.cost - row.elastic).weigh_change(weights) as f32;
            let elastic =
                Weights { money: self.firmness, personal: self.minute_weights[row.person].into(), ..*weights };
            change += row.elastic.weigh_change(&elastic) as f32;
        }
        if change > allowance && change - saving(state) > allowance {
            return false;
        }
        if change + state.price_couplings(edits).weigh_change(weights) as f32 > allowance {
            return false;
        }
        state.make(edits);
        self.follow(state);
        true
    }

    /// Takes in the change that was last made to the state.
    #[inline]
    pub fn follow(&mut self, state: &State<'_>) {
        state.cover_change.runs.iter().for_each(|(run, _)| self.reprice(state, run.start as usize..run.end as usize));
    }

    #[inline]
    fn of_cover(&self, state: &State<'_>) -> f32 {
        let mut change = 0.0;
        for &(Range { start, end }, more) in &state.cover_change.runs {
            let run = start as usize..end as usize;
            change += match more {
                1 => self.one_more[run].iter().sum(),
                -1 => -self.last_one[run].iter().sum::<f32>(),
                _ => {
                    let of_slot = |at: usize| -> f32 {
                        (more.min(0)..more.max(0))
                            .map(|it| self.slots[at].next(state.cover[at] + it, self.above_most))
                            .sum()
                    };
                    more.signum() as f32 * run.map(of_slot).sum::<f32>()
                }
            };
        }
        change
    }

    /// The best posts among a few skills for a person in a frame, in place of what they have that day.
    pub fn best_posts(
        &mut self,
        state: &State<'_>,
        cell: (usize, usize),
        frame: FrameId,
        skills: SkillSet,
        rng: &mut RandomGenerator,
    ) -> Posts {
        let (problem, (person, day)) = (state.problem, cell);
        let (subproblem, held) = (&problem.subproblems[person], &state.rows[person][day]);
        let Self { one_more, last_one, saved, .. } = self;
        saved.clear();
        subproblem.coverage[day].each_run(&problem.frames, held, |run| {
            let run = run.start as usize..run.end as usize;
            saved.extend_from_slice(&one_more[run.clone()]);
            one_more[run.clone()].copy_from_slice(&last_one[run]);
        });
        let vacancy = Vacancy {
            problem,
            subproblem,
            day,
            frame: &problem.frames.all[frame as usize],
            prices: one_more,
            first_slot: 0,
        };
        let noise = self.noise.get(rng.below(NOISE_ROWS - NOISE_STRETCH)..).unwrap_or_default();
        let change_price = (problem.fine * CHANGE_OF_POST) as f32;
        let (posts, _) = vacancy.cheapest(skills, change_price, noise, &mut self.posts);
        let mut rest = &saved[..];
        subproblem.coverage[day].each_run(&problem.frames, held, |run| {
            one_more[run.start as usize..run.end as usize].copy_from_slice(&rest[..run.len()]);
            rest = &rest[run.len()..];
        });
        posts
    }

    /// Nanoseconds, roughly, spent on posts since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.posts.work)
    }
}
