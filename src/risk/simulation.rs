//! Plays the plan through many times, with sick calls drawn day by day and covered as a manager would cover them.

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::RngExt;
use serde::Serialize;

use super::{MARGIN, Needed, generator};
use crate::explain::Case;
use crate::explain::cover::Calls;
use crate::roster::model::Moment;
use crate::sizing::Roles;
use crate::solving::Budget;

pub const USUAL_RUNS: usize = 1_000;

/// Each figure is for one run through the whole plan. Eight hours short count as a shift.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Simulation {
    /// Fewer than were asked for, if the time ran out.
    pub runs: usize,
    pub sick_calls: Estimate,
    /// Shifts that lack someone before any stand-in, and after.
    pub short_before: Estimate,
    pub short_after: Estimate,
    pub stand_ins: Estimate,
    /// Of those, bank, agency and casual workers.
    pub from_the_bank: Estimate,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Estimate {
    pub mean: f64,
    /// Either way.
    pub margin: f64,
}

/// In the order of the fields of [`Simulation`].
type Run = [f64; 5];

struct Player<'a> {
    start: &'a Calls,
    needed: &'a Needed,
    /// By day.
    moments: &'a [Vec<Moment>],
    is_casual: &'a [bool],
    rate: f64,
    seed: u64,
}

/// The plan, with cover sought only for what the work needs: shrinkage is there to be lost.
pub(super) fn needing(case: &Case) -> Calls {
    let mut calls: Calls = Calls::new(case);
    case.model.demand_slots().iter().enumerate().for_each(|(at, slot)| calls.require(at, slot.needed()));
    calls
}

impl Simulation {
    /// The same seed makes the same people ill on the same days, whatever the plan and however many threads there
    /// are. A run takes a unit of work for each cell. `on_run` hears how many are done.
    pub fn of(case: &Case, runs: usize, budget: &Budget, on_run: &(dyn Fn(usize) + Sync)) -> Self {
        let (model, roles) = (&case.model, Roles::of(&case.roster));
        let affordable = |work: u64| (work / (model.people.len() * model.days()).max(1) as u64).max(2) as usize;
        let runs: usize = runs.min(budget.work.map_or(usize::MAX, affordable));
        let player: Player = Player {
            start: &needing(case),
            needed: &Needed::of(&case.roster),
            moments: &Vec::from_iter((0..model.days()).map(|day| model.moments(model.slots_on(day)))),
            is_casual: &Vec::from_iter(model.people.iter().map(|it| roles.is_casual(&case.roster.staff[it.entry]))),
            rate: case.roster.sickness().percent.share(),
            seed: budget.seed,
        };
        let next: AtomicUsize = AtomicUsize::new(0);
        let play = || {
            let (mut calls, mut own): (Calls, Vec<(usize, Run)>) = (player.start.clone(), Vec::new());
            while let run = next.fetch_add(1, Ordering::Relaxed)
                && run < runs
                && let Some(played) = player.play(&mut calls, run, budget)
            {
                own.push((run, played));
                on_run(run + 1);
            }
            own
        };
        let mut played: Vec<(usize, Run)> = std::thread::scope(|threads| {
            let others: Vec<_> = (1..budget.threads).map(|_| threads.spawn(play)).collect();
            let own: Vec<(usize, Run)> = play();
            let theirs =
                others.into_iter().flat_map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            theirs.chain(own).collect()
        });
        played.sort_by_key(|&(run, _)| run);
        let [sick_calls, short_before, short_after, stand_ins, from_the_bank] =
            std::array::from_fn(|figure| Estimate::of(&Vec::from_iter(played.iter().map(|(_, run)| run[figure]))));
        Self { runs: played.len(), sick_calls, short_before, short_after, stand_ins, from_the_bank }
    }
}

impl Player<'_> {
    /// `None` if the budget ran out first.
    fn play(&self, calls: &mut Calls, run: usize, budget: &Budget) -> Option<Run> {
        let (model, mut random) = (self.start.model(), generator(!self.seed, run));
        calls.start_again(self.start);
        for day in 0..model.days() {
            let draw: usize = random.random_range(0..self.needed.draws);
            for &slot in model.slots_on(day).iter().filter(|&&slot| self.needed.is_drawn(&model.slots[slot])) {
                calls.require(slot, self.needed.at(model, &model.slots[slot], draw));
            }
        }
        let mut uncovered: Vec<u32> = self.start.cover().to_vec();
        let (mut sick_calls, mut stand_ins): (usize, Vec<usize>) = (0, Vec::new());
        for day in (model.days_over..model.days()).take_while(|_| !budget.is_spent(0)) {
            let is_ill: Vec<bool> = (0..model.people.len()).map(|_| random.random_bool(self.rate)).collect();
            let ill = || (0..is_ill.len()).filter(|&person| is_ill[person] && !model.is_fact(person, day));
            for person in ill() {
                let planned = self.start.plan().duty(person, day).into_iter();
                planned.flat_map(|duty| model.slots_covered(person, day, duty)).for_each(|slot| uncovered[slot] -= 1);
                sick_calls += usize::from(calls.plan().duty(person, day).is_some_and(|duty| model.is_work(duty)));
                calls.call_off(person, day);
            }
            ill().for_each(|person| stand_ins.extend(calls.cover_for((person, day), &is_ill)));
        }
        let short = |cover: &[u32]| {
            let missing =
                |moment: &Moment| moment.people(|slot| calls.model().slots[slot].required.saturating_sub(cover[slot]));
            self.moments
                .iter()
                .flatten()
                .fold(0.0, |sum, moment| sum + f64::from(missing(moment)) * moment.kind.in_shifts())
        };
        let casual: usize = stand_ins.iter().filter(|&&person| self.is_casual[person]).count();
        (!budget.is_spent(0)).then(|| {
            [sick_calls as f64, short(&uncovered), short(calls.cover()), stand_ins.len() as f64, casual as f64]
        })
    }
}

impl Estimate {
    fn of(figures: &[f64]) -> Self {
        let count: f64 = figures.len().max(1) as f64;
        let mean: f64 = figures.iter().fold(0.0, |sum, figure| sum + figure) / count;
        let squares: f64 = figures.iter().fold(0.0, |sum, figure| sum + (figure - mean).powi(2));
        Self { mean, margin: MARGIN * (squares / (count - 1.0).max(1.0) / count).sqrt() }
    }
}
