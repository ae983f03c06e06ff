//! What follows an edit: the old plan re-scored, then its repair, then a search whose finds are offered.
//! Nothing that the staff have been told moves unasked: there the repair is offered too.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::fitting::{differ_only_in_cells, drop_absent, obey_pins};
use super::rota::carry;
use super::{Basis, Kept, Rota};
use crate::roster::mend;
use crate::roster::model::Model;
use crate::roster::score::{Item, Score, score};
use crate::roster::{self, Method, Plan, Rank, Request, Solution, Start, Warm};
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
    before: Option<Arc<Plan>>,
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
    /// Mend all that gives way, with the fewest moves.
    Mend,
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
    before: Option<Arc<Plan>>,
    change_cost: Money,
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
        let before: Option<Arc<Plan>> = before.map(Arc::new);
        let earlier: Option<Arc<Plan>> = match (&aim, &self.from) {
            (Aim::Keep, Some(Kept::Solved { basis: own, earlier, .. })) if own.roster == basis.roster => {
                earlier.clone()
            }
            _ => before.clone(),
        };
        let score: Score = score(&model, &plan);
        Ok(Rescored {
            rota: Arc::new(Rota::new(&basis, &model, plan, score, earlier)),
            before,
            aim,
            method: self.method,
        })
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
        let change_cost = first.basis.roster.change_cost.unwrap_or_else(|| default_change_cost(&first.model));
        let (basis, model) = (first.basis.clone(), first.model.clone());
        let run: Run = Run { basis, model, before, change_cost, method: method.into(), budget, tell };
        // Planning afresh must beat the plan that it replaces, unless another method is to be seen for itself.
        let has_one_to_beat = run.before.is_some() && method == Method::AUTO;
        let shown: Option<Arc<Rota>> = (!matches!(aim, Aim::Afresh) || has_one_to_beat).then_some(first);
        let standing: Mutex<Standing> = Mutex::new(Standing { shown, offered: None });
        // A solver that panicked may have left its state half changed.
        let mut warm: MutexGuard<Warm> = shared.lock().unwrap_or_else(|poisoned| {
            shared.clear_poison();
            let mut warm: MutexGuard<Warm> = poisoned.into_inner();
            *warm = Warm::default();
            warm
        });
        let is_proven: bool = match (&aim, &run.before) {
            (Aim::Repair { settled: Some((earlier, plan)) }, Some(_))
                if differ_only_in_cells(&earlier.roster, &run.basis.roster) =>
            {
                let earlier = earlier.model()?;
                run.mend(&mend::troubles(&score(&earlier, plan)), &standing);
                run.fill_gaps_made_fillable(&earlier, plan, &standing);
                false
            }
            (Aim::Repair { settled }, Some(plan)) => {
                run.repair(plan, settled.as_ref(), &mut warm, &standing)?;
                false
            }
            (Aim::Mend, _) => {
                run.mend(&[], &standing);
                false
            }
            (Aim::Afresh, _) => run.afresh(&mut warm, &standing),
            _ => false,
        };
        tell(News::Settled);
        if !matches!(aim, Aim::Afresh) {
            run.offer_small_gains(&mut warm, &standing);
        }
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
        Reporter {
            basis: &self.basis,
            model: &self.model,
            before: self.before.as_ref(),
            change_cost: self.change_cost,
            tell: self.tell,
        }
    }

    fn afresh(&self, warm: &mut Warm, standing: &Mutex<Standing>) -> bool {
        let reporter: Reporter = self.reporter();
        self.solve(Start::Afresh, REPAIR_TIME, warm, &|solution| {
            let mut standing: MutexGuard<Standing> = lock(standing);
            if standing.shown.as_ref().is_none_or(|shown| solution.score.rank < shown.score.rank) {
                reporter.show(&solution.plan, &solution.score, &mut standing);
            }
            reporter.bound(solution, &standing);
        })
    }

    /// The smallest repair of what is not among the `known` troubles.
    fn mend(&self, known: &[Item], standing: &Mutex<Standing>) {
        let Some(first) = lock(standing).shown.clone() else { return };
        let (model, budget, reporter) = (&*self.model, (self.budget)(REPAIR_TIME), self.reporter());
        let local = mend::mend_locally(model, &first.plan, known, self.change_cost, &budget);
        let scored = if local == *first.plan { first.score.clone() } else { score(model, &local) };
        if local != *first.plan {
            reporter.apply(&local, &scored, &mut lock(standing));
        }
        if mend::falls_short(&scored, known)
            && let Some(wide) = mend::mend_widely(model, &first.plan, known, scored.rank, self.change_cost, &budget)
        {
            reporter.apply(&wide, &score(model, &wide), &mut lock(standing));
        }
    }

    /// An older gap is left alone, unless it is this edit that lets it be filled, as when someone is available again.
    fn fill_gaps_made_fillable(&self, earlier: &Model, before: &Plan, standing: &Mutex<Standing>) {
        let is_due = |standing: &Standing| standing.shown.clone().filter(|_| standing.offered.is_none());
        let Some(shown) = is_due(&lock(standing)).filter(|shown| shown.score.rank.missing > 0) else { return };
        let filled = |model: &Model, plan: &Plan| {
            let mended = mend::mend_locally(model, plan, &[], self.change_cost, &(self.budget)(REPAIR_TIME));
            let after = score(model, &mended);
            (score(model, plan).rank.missing.saturating_sub(after.rank.missing), mended, after)
        };
        let (gaps, plan, scored) = filled(&self.model, &shown.plan);
        if gaps > 0 && filled(earlier, before).0 == 0 {
            self.reporter().apply(&plan, &scored, &mut lock(standing));
        }
    }

    /// A repair of whatever still gives way, and then gains that take few moves.
    fn offer_small_gains(&self, warm: &mut Warm, standing: &Mutex<Standing>) {
        let Some(shown) = lock(standing).shown.clone() else { return };
        let reporter = self.reporter();
        if lock(standing).offered.is_none() && !shown.score.rank.holds() {
            let mended =
                mend::mend_locally(&self.model, &shown.plan, &[], self.change_cost, &(self.budget)(REPAIR_TIME));
            reporter.offer(&mended, &score(&self.model, &mended), &mut lock(standing));
        }
        let start = Start::Repair { plan: Plan::clone(&shown.plan), change_cost: reporter.price_of_a_move(&shown) };
        self.solve(start, REPAIR_TIME, warm, &|found| reporter.offer(&found.plan, &found.score, &mut lock(standing)));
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
        let change_cost: Money = self.change_cost;
        let earlier: Option<Arc<Model>> = settled.map(|(basis, _)| basis.model()).transpose()?;
        let rank_before: Option<Rank> = earlier.as_ref().zip(settled).map(|(model, (_, plan))| score(model, plan).rank);
        let reporter: Reporter = self.reporter();
        let has_opened_a_gain: AtomicBool = AtomicBool::new(false);
        let with_changes = |rank: Rank, changes: usize| Rank { cost: rank.cost + change_cost * changes as i64, ..rank };
        self.solve(Start::Repair { plan: plan.clone(), change_cost }, REPAIR_TIME, warm, &|solution| {
            let mut standing: MutexGuard<Standing> = lock(standing);
            let Some(shown) = standing.shown.clone() else { return };
            let changes: usize = solution.plan.moves_from(plan).len();
            if with_changes(solution.score.rank, changes) < with_changes(shown.score.rank, shown.moved.len()) {
                let is_still_hurt: bool = rank_before.is_none_or(|before| shown.score.rank > before);
                let is_due: bool =
                    is_still_hurt || changes <= shown.moved.len() || has_opened_a_gain.load(Ordering::Relaxed);
                let is_new_gain: bool =
                    !is_due && earlier.as_ref().is_some_and(|it| is_called_for(&shown, solution, it));
                has_opened_a_gain.fetch_or(is_new_gain, Ordering::Relaxed);
                if is_due || is_new_gain {
                    reporter.apply(&solution.plan, &solution.score, &mut standing)
                } else {
                    reporter.offer(&solution.plan, &solution.score, &mut standing)
                }
            }
        });
        Ok(())
    }

    /// Returns whether the plan on screen, or the one on offer, is proven the best. After planning afresh, better
    /// plans take its place if the user asked for that, or if it has holes.
    fn search(&self, limit: Duration, is_afresh: bool, warm: &mut Warm, standing: &Mutex<Standing>) -> bool {
        let Some(best) = lock(standing).best().map(|best| Plan::clone(&best.plan)) else { return false };
        let (reporter, found) = (self.reporter(), Mutex::new(None));
        let is_proven = self.solve(Start::Guess(best), limit, warm, &|solution| {
            let (mut standing, rank) = (lock(standing), solution.score.rank);
            let is_due = |shown: &Arc<Rota>| match reporter.before {
                Some(_) => rank < shown.score.rank,
                None => giving_way(rank) < giving_way(shown.score.rank),
            };
            if is_afresh && standing.shown.as_ref().is_some_and(is_due) {
                reporter.show(&solution.plan, &solution.score, &mut standing);
            } else {
                reporter.offer(&solution.plan, &solution.score, &mut standing);
            }
            reporter.bound(solution, &standing);
            *lock(&found) = Some(rank);
        });
        is_proven && lock(standing).best().is_some_and(|best| Some(best.score.rank) <= *lock(&found))
    }
}

/// The part of a [`Run`] that the solver's threads may share.
struct Reporter<'a> {
    basis: &'a Basis,
    model: &'a Arc<Model>,
    before: Option<&'a Arc<Plan>>,
    change_cost: Money,
    tell: Tell<'a>,
}

impl Reporter<'_> {
    fn rota(&self, plan: &Plan, score: &Score, from: Option<&Arc<Plan>>) -> Arc<Rota> {
        Arc::new(Rota::new(self.basis, self.model, plan.clone(), score.clone(), from.cloned()))
    }

    fn show(&self, plan: &Plan, score: &Score, standing: &mut Standing) {
        let rota: Arc<Rota> = self.rota(plan, score, self.before);
        (self.tell)(News::Show(rota.clone()));
        *standing = Standing { shown: Some(rota), offered: None };
    }

    /// Shows a repair, unless it moves what the staff have been told.
    fn apply(&self, plan: &Plan, score: &Score, standing: &mut Standing) {
        let roster = &self.basis.roster;
        let is_told = |&(_, day): &(usize, usize)| roster.is_published(roster.date(day as i32));
        match standing.shown.as_ref().is_some_and(|shown| plan.moves_from(&shown.plan).iter().any(is_told)) {
            true => self.put_on_offer(plan, score, standing),
            false => self.show(plan, score, standing),
        }
    }

    /// What a move must gain to be offered: its own price, and at least a fiftieth of what the mean shift costs.
    fn price_of_a_move(&self, shown: &Rota) -> Money {
        let shifts = shown.plan.rows.iter().flatten().flatten().count().max(1) as i128;
        let least = Money::from_ticks(shown.score.rank.cost.ticks() / shifts / 50).rounded_up();
        self.basis.roster.change_cost.unwrap_or(self.change_cost.max(least))
    }

    /// Offers a plan that is worth its moves, and more so than what is on offer. An offer that mends something gives
    /// place only to one that mends more, or as much with fewer moves.
    fn offer(&self, plan: &Plan, score: &Score, standing: &mut Standing) {
        let Some(shown) = standing.shown.clone() else { return };
        let price = self.price_of_a_move(&shown);
        let standing_of = |rank: Rank, moves: usize| {
            let mends = giving_way(rank) < giving_way(shown.score.rank);
            (giving_way(rank), if mends { moves } else { 0 }, rank.cost + price * moves as i64)
        };
        let to_beat = standing.offered.as_ref().map_or((shown.score.rank, 0), |it| (it.score.rank, it.moved.len()));
        if standing_of(score.rank, plan.moves_from(&shown.plan).len()) < standing_of(to_beat.0, to_beat.1) {
            self.put_on_offer(plan, score, standing);
        }
    }

    fn put_on_offer(&self, plan: &Plan, score: &Score, standing: &mut Standing) {
        let rota: Arc<Rota> = self.rota(plan, score, standing.shown.as_ref().map(|shown| &shown.plan));
        (self.tell)(News::Offer(rota.clone()));
        standing.offered = Some(rota);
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

/// Enough that a cell does not move for a trifle, and little enough that one moves to fill a gap:
/// half the smallest price in the roster, or a tenth of the dearest shortfall if that is more.
pub fn default_change_cost(model: &Model) -> Money {
    let of_cover = model.demand_slots().iter().flat_map(|slot| [slot.under_cost, slot.over_cost]);
    let of_rules = model.rules.iter().filter_map(|bound| bound.penalty.price());
    let of_people = model.people.iter().flat_map(|it| it.wishes.iter().filter_map(|wish| wish.cost).chain([it.wage]));
    let prices = of_cover.chain(of_rules).chain(of_people).chain(model.shifts.iter().map(|shift| shift.hourly_cost));
    let smallest: Money = prices.filter(|&price| price > Money::ZERO).min().unwrap_or(Money::whole(2));
    let dearest_gap: Money = model.demand_slots().iter().map(|slot| slot.under_cost).max().unwrap_or_default();
    Money::from_ticks((smallest.ticks() / 2).max(dearest_gap.ticks() / 10))
}
