//! What follows an edit: the old plan re-scored, then its repair, then a search whose finds are offered.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::rota::carry;
use super::{Basis, Kept, Rota};
use crate::roster::model::{Model, Pinned};
use crate::roster::score::{Score, score};
use crate::roster::{self, Duty, Method, Plan, Rank, Request, Solution, Start, Warm};
use crate::scenario::{Invalid, Money, Roster};
use crate::solving::Budget;

/// Until then a better plan takes the place of the one on screen.
const REPAIR_TIME: Duration = Duration::from_secs(1);
pub const SEARCH_TIME: Duration = Duration::from_secs(8);

pub struct Replan {
    pub roster: Roster,
    pub from: Option<Kept>,
    pub aim: Aim,
    pub method: Method,
}

/// The first step of a [`Replan`], done. It is quick, so it need not wait for an older search to stop.
pub struct Rescored {
    pub rota: Arc<Rota>,
    /// The plan that changes are counted from.
    before: Option<Plan>,
    aim: Aim,
    method: Method,
}

#[derive(Clone)]
pub enum Aim {
    /// Show the plan as it is.
    Keep,
    /// Mend it. Gains that were already to be had on the last plan that `settled` are only offered.
    Repair {
        settled: Option<(Basis, Arc<Plan>)>,
    },
    Afresh,
}

pub enum News {
    Show(Arc<Rota>),
    /// The plan on screen will now hold still.
    Settled,
    Offer(Arc<Rota>),
    /// No plan that gives way as little as the one on screen costs less than this.
    Bound(Money),
    /// No plan is better than the one on offer or, with no offer, the one on screen.
    Proven,
    /// Why the method asked for does not apply. The usual one takes its place.
    Refused(String),
}

struct Run<'a> {
    basis: Basis,
    model: Arc<Model>,
    /// What "moved" is counted from.
    before: Option<Plan>,
    method: Cell<Method>,
    budget: &'a dyn Fn(Duration) -> Budget,
    tell: Tell<'a>,
}

type Tell<'a> = &'a (dyn Fn(News) + Sync);

/// The solver's threads report into this.
struct Standing {
    shown: Option<Arc<Rota>>,
    offered: Option<Arc<Rota>>,
}

impl Replan {
    /// Carries the plan over to the edited roster, and scores it.
    pub fn rescore(self) -> Result<Rescored, Invalid> {
        let (basis, model): (Basis, Arc<Model>) = Basis::new(self.roster)?;
        let mut before: Option<Plan> =
            self.from.as_ref().map(|kept| kept.plan_for(&basis.roster, &model)).transpose()?;
        let aim: Aim = match &self.aim {
            _ if before.as_ref().is_none_or(is_blank) => Aim::Afresh,
            aim => aim.clone(),
        };
        let mut plan: Plan = before.clone().unwrap_or_else(|| Plan::all_off(model.people.len(), model.days()));
        if !matches!(aim, Aim::Keep) {
            obey_pins(&model, &mut plan);
            before = before.filter(|before| !is_blank(before)).map(|_| plan.clone());
            drop_absent(&model, &mut plan);
        }
        let moved: FxHashSet<(usize, usize)> = match (&aim, &self.from) {
            (Aim::Keep, Some(Kept::Solved { basis: own, moved, .. })) if own.roster == basis.roster => {
                (**moved).clone()
            }
            _ => moved(&plan, before.as_ref()),
        };
        let score: Score = score(&model, &plan);
        Ok(Rescored { rota: Arc::new(Rota::new(&basis, &model, plan, score, moved)), before, aim, method: self.method })
    }
}

impl Rescored {
    pub fn improve(
        self,
        search_time: Duration,
        shared: &Mutex<Warm>,
        budget: &dyn Fn(Duration) -> Budget,
        tell: Tell,
    ) -> Result<(), Invalid> {
        let Self { rota: first, before, aim, method } = self;
        let run: Run =
            Run { basis: first.basis.clone(), model: first.model.clone(), before, method: method.into(), budget, tell };
        let shown: Option<Arc<Rota>> = (!matches!(aim, Aim::Afresh)).then_some(first);
        let standing: Mutex<Standing> = Mutex::new(Standing { shown, offered: None });
        // A solver that panicked may have left its state half changed.
        let mut warm: MutexGuard<Warm> = shared.lock().unwrap_or_else(|poisoned| {
            shared.clear_poison();
            let mut warm: MutexGuard<Warm> = poisoned.into_inner();
            *warm = Warm::default();
            warm
        });
        let is_proven: bool = match (&aim, &run.before) {
            (Aim::Repair { settled }, Some(plan)) => {
                run.repair(plan, settled.as_ref(), &mut warm, &standing)?;
                false
            }
            (Aim::Afresh, _) => run.afresh(&mut warm, &standing),
            _ => false,
        };
        tell(News::Settled);
        if is_proven || run.search(search_time, matches!(aim, Aim::Afresh), &mut warm, &standing) {
            tell(News::Proven);
        }
        Ok(())
    }
}

impl Run<'_> {
    /// Hands each solution to `take` once, and returns whether the last is proven the best.
    fn solve(&self, start: Start, limit: Duration, warm: &mut Warm, take: &(dyn Fn(&Solution) + Sync)) -> bool {
        let request: Request = Request { start, budget: (self.budget)(limit) };
        if request.budget.cancelled.load(Ordering::Relaxed) {
            return false;
        }
        let last: Solution =
            roster::solve_by(self.method.get(), &self.model, &request, warm, take).unwrap_or_else(|why| {
                (self.tell)(News::Refused(why.to_string()));
                self.method.set(Method::AUTO);
                roster::solve(&self.model, &request, warm, take)
            });
        take(&last);
        last.is_proven
    }

    fn reporter(&self) -> Reporter<'_> {
        Reporter { basis: &self.basis, model: &self.model, before: self.before.as_ref(), tell: self.tell }
    }

    fn afresh(&self, warm: &mut Warm, standing: &Mutex<Standing>) -> bool {
        let reporter: Reporter = self.reporter();
        self.solve(Start::Afresh, REPAIR_TIME, warm, &|solution| {
            let mut standing: MutexGuard<Standing> = lock(standing);
            if standing.shown.as_ref().is_none_or(|shown| solution.score.rank < shown.score.rank) {
                reporter.show(solution, &mut standing);
            }
            reporter.bound(solution, &standing);
        })
    }

    /// Swaps plans in until the harm of the edit is mended, or to take a gain that the edit opened.
    /// A repair's proof is of cost plus changes, so it proves nothing about cost alone.
    fn repair(
        &self,
        plan: &Plan,
        settled: Option<&(Basis, Arc<Plan>)>,
        warm: &mut Warm,
        standing: &Mutex<Standing>,
    ) -> Result<(), Invalid> {
        let change_cost: Money = self.basis.roster.change_cost.unwrap_or_else(|| default_change_cost(&self.model));
        let earlier: Option<Arc<Model>> = settled.map(|(basis, _)| basis.model()).transpose()?;
        let rank_before: Option<Rank> = earlier.as_ref().zip(settled).map(|(model, (_, plan))| score(model, plan).rank);
        let reporter: Reporter = self.reporter();
        let has_opened_a_gain: AtomicBool = AtomicBool::new(false);
        let with_changes = |rank: Rank, changes: usize| Rank { cost: rank.cost + change_cost * changes as i64, ..rank };
        self.solve(Start::Repair { plan: plan.clone(), change_cost }, REPAIR_TIME, warm, &|solution| {
            let mut standing: MutexGuard<Standing> = lock(standing);
            let Some(shown) = standing.shown.clone() else { return };
            let changes: usize = solution.plan.changes_from(plan).len();
            if with_changes(solution.score.rank, changes) < with_changes(shown.score.rank, shown.moved.len()) {
                let is_still_hurt: bool = rank_before.is_none_or(|before| shown.score.rank > before);
                let is_due: bool =
                    is_still_hurt || changes <= shown.moved.len() || has_opened_a_gain.load(Ordering::Relaxed);
                let is_new_gain: bool =
                    !is_due && earlier.as_ref().is_some_and(|it| is_called_for(&shown, solution, it));
                has_opened_a_gain.fetch_or(is_new_gain, Ordering::Relaxed);
                if is_due || is_new_gain {
                    reporter.show(solution, &mut standing)
                } else {
                    reporter.offer(solution, &mut standing)
                }
            }
        });
        Ok(())
    }

    /// A first plan with holes in it is not worth holding still: there, `mends` swaps better ones in.
    fn search(&self, limit: Duration, mends: bool, warm: &mut Warm, standing: &Mutex<Standing>) -> bool {
        let Some(best) = lock(standing).best().map(|best| Plan::clone(&best.plan)) else { return false };
        let reporter: Reporter = self.reporter();
        self.solve(Start::Guess(best), limit, warm, &|solution| {
            let mut standing: MutexGuard<Standing> = lock(standing);
            let gives_way_less = |shown: &Arc<Rota>| giving_way(solution.score.rank) < giving_way(shown.score.rank);
            if mends && standing.shown.as_ref().is_some_and(gives_way_less) {
                reporter.show(solution, &mut standing);
            } else {
                reporter.offer(solution, &mut standing);
            }
            reporter.bound(solution, &standing);
        })
    }
}

/// The part of a [`Run`] that the solver's threads may share.
struct Reporter<'a> {
    basis: &'a Basis,
    model: &'a Arc<Model>,
    before: Option<&'a Plan>,
    tell: Tell<'a>,
}

impl Reporter<'_> {
    fn rota(&self, solution: &Solution, from: Option<&Plan>) -> Arc<Rota> {
        Arc::new(Rota::new(
            self.basis,
            self.model,
            solution.plan.clone(),
            solution.score.clone(),
            moved(&solution.plan, from),
        ))
    }

    fn show(&self, solution: &Solution, standing: &mut Standing) {
        let rota: Arc<Rota> = self.rota(solution, self.before);
        (self.tell)(News::Show(rota.clone()));
        *standing = Standing { shown: Some(rota), offered: None };
    }

    fn offer(&self, solution: &Solution, standing: &mut Standing) {
        if standing.best().is_some_and(|best| solution.score.rank < best.score.rank) {
            let rota: Arc<Rota> = self.rota(solution, standing.shown.as_ref().map(|shown| &*shown.plan));
            (self.tell)(News::Offer(rota.clone()));
            standing.offered = Some(rota);
        }
    }

    /// A bound speaks of plans that give way no more than its own.
    fn bound(&self, solution: &Solution, standing: &Standing) {
        let is_alike = |shown: &Arc<Rota>| giving_way(shown.score.rank) == giving_way(solution.score.rank);
        if let Some(bound) = solution.bound.filter(|_| standing.shown.as_ref().is_some_and(is_alike)) {
            (self.tell)(News::Bound(bound));
        }
    }
}

impl Standing {
    fn best(&self) -> Option<&Arc<Rota>> {
        self.offered.as_ref().or(self.shown.as_ref())
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn is_blank(plan: &Plan) -> bool {
    plan.rows.iter().flatten().all(Option::is_none)
}

fn moved(plan: &Plan, from: Option<&Plan>) -> FxHashSet<(usize, usize)> {
    from.into_iter().flat_map(|from| plan.changes_from(from)).collect()
}

fn giving_way(rank: Rank) -> Rank {
    Rank { cost: Money::ZERO, ..rank }
}

/// Whether `repaired` gains more on `shown` now than it would have on the `earlier` model.
fn is_called_for(shown: &Rota, repaired: &Solution, earlier: &Model) -> bool {
    let parts = |rank: Rank| -> [i128; 5] {
        [rank.clashes.into(), rank.personal.into(), rank.missing.into(), rank.shared.into(), rank.cost.ticks()]
    };
    let gain = |from: Rank, to: Rank| -> [i128; 5] { std::array::from_fn(|part| parts(from)[part] - parts(to)[part]) };
    let rank_then = |plan: &Plan| score(earlier, &carry(plan, &shown.model, earlier)).rank;
    gain(shown.score.rank, repaired.score.rank) > gain(rank_then(&shown.plan), rank_then(&repaired.plan))
}

/// What was set by hand shows before any search has run.
fn obey_pins(model: &Model, plan: &mut Plan) {
    for (person, row) in plan.rows.iter_mut().enumerate() {
        for (day, cell) in row.iter_mut().enumerate() {
            *cell = match model.pin(person, day).filter(|pin| !pin.allows(model, cell.as_deref())) {
                None => continue,
                Some(Pinned::Off) => None,
                Some(Pinned::Duty(duty)) => Some(duty.clone()),
                Some(&Pinned::Shift(shift)) => {
                    // What the pin leaves free stays.
                    let is_free = |part: &&Duty| match model.is_work(part) {
                        true => model.work_of(shift).is_none(),
                        false => model.held_in(shift).is_none(),
                    };
                    let kept = cell.iter().flat_map(|duty| duty.shifts()).filter(is_free).cloned().collect();
                    model.first_form(shift).map(|pinned| Arc::new(model.joined(model.combined(kept).as_ref(), pinned)))
                }
            };
        }
    }
}

fn drop_absent(model: &Model, plan: &mut Plan) {
    for (worker, row) in model.people.iter().zip(&mut plan.rows) {
        for (day, cell) in row.iter_mut().enumerate() {
            if let Some(duty) = cell.take_if(|duty| !worker.can_attend_all(day, duty)) {
                let kept = duty.shifts().iter().filter(|part| worker.can_attend(day, part.span));
                *cell = model.combined(kept.cloned().collect()).map(Arc::new);
            }
        }
    }
}

/// Enough that a cell does not move for a trifle, and little enough that one moves to fill a gap:
/// half the smallest price in the roster, or a tenth of the dearest shortfall if that is more.
pub fn default_change_cost(model: &Model) -> Money {
    let of_cover = model.slots.iter().flat_map(|slot| [slot.under_cost, slot.over_cost]);
    let of_rules = model.rules.iter().filter_map(|bound| bound.penalty.price());
    let of_people = model.people.iter().flat_map(|it| it.wishes.iter().filter_map(|wish| wish.cost).chain([it.wage]));
    let prices = of_cover.chain(of_rules).chain(of_people).chain(model.shifts.iter().map(|shift| shift.hourly_cost));
    let smallest: Money = prices.filter(|&price| price > Money::ZERO).min().unwrap_or(Money::whole(2));
    let dearest_gap: Money = model.slots.iter().map(|slot| slot.under_cost).max().unwrap_or_default();
    Money::from_ticks((smallest.ticks() / 2).max(dearest_gap.ticks() / 10))
}
