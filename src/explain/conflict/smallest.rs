//! From a conflict to one with the fewest parts, by implicit hitting sets.
//!
//! A conflict takes in something that each plan breaks. So the smallest set that does so for the plans met
//! so far is no larger than any conflict. If it cannot hold, it is a smallest one; if it can, its plan joins
//! the others.

use std::collections::BTreeSet;

use super::judge::{Judge, THOROUGH, Verdict};
use super::shrink::Conflict;
use crate::explain::Case;
use crate::explain::parts::{self, Part, away_on};
use crate::lp::{Answer, Goal, Lp, branch_and_bound};
use crate::roster::model::{Model, Pinned};
use crate::roster::score::{Cause, Clash, Item, score};
use crate::roster::{Plan, Span};
use crate::rules::primitives::Absences;
use crate::scenario::Minutes;

/// Beyond these, the search is not worth beginning or going on with.
const MOST_PARTS: usize = 60;
const MOST_CANDIDATES: usize = 2_000;
const MOST_ROUNDS: usize = 100;
const MOST_UNDECIDED: usize = 8;
/// So many broken parts are mended one by one; more, kind by kind.
const FEW: usize = 8;

struct Search<'a> {
    judge: &'a Judge<'a>,
    /// Sorted, and each a column of `lp`.
    candidates: &'a [Part],
    lp: Lp,
    undecided: usize,
}

/// `conflict` is proven, and is among the `candidates`. It comes back as it is if the budget runs out, or if
/// the smallest conflict has nothing to do with the breach, whose parts are `own`.
pub fn find(judge: &Judge, conflict: Conflict, candidates: &[Part], own: &[Part]) -> Conflict {
    if conflict.parts.len() > MOST_PARTS || candidates.len() > MOST_CANDIDATES {
        return conflict;
    }
    let mut search: Search = Search { judge, candidates, lp: Lp::default(), undecided: 0 };
    for _ in candidates {
        search.lp.add_column(1.0, 0.0, 1.0, &[]);
    }
    for (part, plan) in conflict.witnesses.iter().filter(|_| conflict.is_minimal) {
        if conflict.parts.contains(part) {
            search.learn(&conflict.parts.iter().copied().filter(|other| other != part).collect::<Vec<Part>>(), plan);
        }
    }
    match search.run(&conflict.parts) {
        Some(parts) if parts == conflict.parts || parts.iter().any(|part| own.contains(part)) => {
            Conflict { parts, is_minimal: true, is_smallest: true, ..conflict }
        }
        _ => conflict,
    }
}

impl Search<'_> {
    fn run(&mut self, known: &[Part]) -> Option<Vec<Part>> {
        let (integers, size): (Vec<Vec<usize>>, f64) = (vec![(0..self.candidates.len()).collect()], known.len() as f64);
        let goal: Goal = Goal { integers, step: 1.0, below: Some(size), enough: None };
        for _ in 0..MOST_ROUNDS {
            let answer: Answer = branch_and_bound(&mut self.lp, &goal, &|work| self.judge.budget.is_spent(work));
            let Some(point) = answer.best else { return (answer.bound >= size).then(|| known.to_vec()) };
            if answer.bound < point.objective - 0.5 {
                return None;
            }
            let chosen = self.candidates.iter().zip(&point.values).filter(|(_, value)| **value > 0.5);
            let parts: Vec<Part> = chosen.map(|(&part, _)| part).collect();
            match self.judge.verdict(&parts, None, THOROUGH) {
                Verdict::Impossible => return Some(parts),
                Verdict::Unknown => return None,
                Verdict::Holds(plan) => {
                    let plan: Plan = self.mended(&parts, plan);
                    self.learn(&parts, &plan);
                }
            }
        }
        None
    }

    /// A plan that still holds `held`, and as much else as is quickly had. The less it breaks, the more it tells.
    fn mended(&mut self, held: &[Part], mut plan: Plan) -> Plan {
        let case: &Case = self.judge.case;
        let Ok(model): Result<Model, _> = parts::model_of(case, held) else { return plan };
        let mut broken: BTreeSet<Part> = self.at_risk(held, &plan);
        let mendable: Vec<Part> = broken.iter().copied().filter(|&part| !hangs_on_absences(case, part)).collect();
        for some in mendable.chunk_by(|one, next| mendable.len() > FEW && one.is_like(*next)) {
            if self.undecided >= MOST_UNDECIDED || self.judge.is_spent() {
                break;
            }
            let is_wanted = |part: &Part| !broken.contains(part) || some.contains(part);
            let wanted: Vec<Part> = self.candidates.iter().copied().filter(is_wanted).collect();
            match self.judge.verdict(&wanted, Some(&plan), 1) {
                Verdict::Holds(better) if score(&model, &better).rank.holds() => {
                    broken = self.at_risk(held, &better);
                    plan = better;
                }
                verdict => self.undecided += usize::from(matches!(verdict, Verdict::Unknown)),
            }
        }
        plan
    }

    /// `plan` holds `held`. So a conflict takes in a part that it may break, or changes what `held` asks.
    fn learn(&mut self, held: &[Part], plan: &Plan) {
        let case: &Case = self.judge.case;
        let at_risk: BTreeSet<Part> = self.at_risk(held, plan);
        let (mut sum, mut least): (Vec<(usize, f64)>, f64) = (Vec::new(), 1.0);
        for (column, &part) in self.candidates.iter().enumerate() {
            let is_held: bool = held.binary_search(&part).is_ok();
            let is_swayed = |&rule: &Part| sways(case, part, rule, is_held);
            if at_risk.contains(&part) || held.iter().any(is_swayed) || is_held && excuses_a_form(case, part) {
                sum.push((column, if is_held { -1.0 } else { 1.0 }));
                least -= f64::from(is_held);
            }
        }
        self.lp.add_row(least, f64::INFINITY, &sum);
    }

    /// The candidates beyond `held` that the plan breaks, or might with other absences.
    fn at_risk(&self, held: &[Part], plan: &Plan) -> BTreeSet<Part> {
        let case: &Case = self.judge.case;
        let breaches: Vec<Item> = score(&case.model, plan).breaches;
        let broken: BTreeSet<Part> = breaches.iter().flat_map(|item| broken_by(case, plan, item)).collect();
        let is_at_risk = |part: &Part| broken.contains(part) || hangs_on_absences(case, *part);
        self.candidates.iter().copied().filter(|part| held.binary_search(part).is_err()).filter(is_at_risk).collect()
    }
}

/// A shift can also run into an absence of the day before, or of a day after.
fn broken_by(case: &Case, plan: &Plan, item: &Item) -> Vec<Part> {
    let mut parts: Vec<Part> = Part::broken_by(item);
    if let (Cause::Clash(Clash::Absent), Some(person)) = (&item.cause, item.person) {
        let day: i32 = item.days.start as i32;
        let span: Option<Span> = plan.duty(person, item.days.start).and_then(|duty| duty.span);
        let (absences, time_off) = away_on(case, person, day - 1);
        let may_run_on =
            absences.iter().chain(time_off.iter().map(|off| &off.on)).any(|absence| absence.time.is_some());
        let last: i32 = day + span.map_or(0, |span| (span.end.0 - 1) / Minutes::DAY.0);
        parts.extend((day - i32::from(may_run_on)..=last).map(|day| Part::Away { day, person }));
    }
    parts
}

/// How what a rule asks depends on which absences there are.
fn reading_of(case: &Case, part: Part) -> Absences {
    let (Part::Shared { rule } | Part::Rule { rule, .. }) = part else { return Absences::Ignored };
    let own = case.model.constraints().iter().find(|constraint| constraint.rule == Some(rule));
    own.map_or(Absences::Ignored, |constraint| constraint.absences)
}

fn hangs_on_absences(case: &Case, part: Part) -> bool {
    match reading_of(case, part) {
        Absences::Ignored => false,
        Absences::Leave => part
            .person()
            .is_none_or(|person| !case.model.people[person].credits(case.model.calendar.known()).is_empty()),
        Absences::Excuse | Absences::Any => true,
    }
}

/// Whether taking `absence` in, or out if it `is_held`, can make a plan break `rule`.
fn sways(case: &Case, absence: Part, rule: Part, is_held: bool) -> bool {
    let Part::Away { day, person } = absence else { return false };
    rule.person().is_none_or(|own| own == person)
        && match reading_of(case, rule) {
            Absences::Ignored => false,
            Absences::Leave => !away_on(case, person, day).1.is_empty(),
            Absences::Excuse => is_held,
            Absences::Any => true,
        }
}

/// Whether it is a pin without which its form could not be worked.
fn excuses_a_form(case: &Case, part: Part) -> bool {
    let Part::Pin { day, person } = part else { return false };
    match case.model.pin(person, day) {
        Some(Pinned::Duty(duty)) => !case.model.is_legal(duty) || !case.model.can_work(person, day, duty),
        Some(&Pinned::Shift(shift)) => case.model.shifts[shift].by_hand,
        Some(Pinned::Off) | None => false,
    }
}
