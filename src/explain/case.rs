//! The plan that a question is about, and the solves that answer it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use jiff::civil::Date;

use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::score::{Level, Score, score};
use crate::roster::{self, Duty, Plan, Rank, Request, Solution, Span, Start, Warm};
use crate::scenario::{Invalid, Money, Name, Roster, Settings, Shift};
use crate::solving::Budget;
use crate::values::words::{counted, listed};

pub(super) type Cell = Option<Arc<Duty>>;

#[derive(Clone)]
pub struct Case {
    /// Without its saved plan.
    pub roster: Arc<Roster>,
    pub model: Arc<Model>,
    pub plan: Arc<Plan>,
    pub score: Score,
    pub settings: Settings,
    /// The price at which a repair moves a cell.
    pub change_cost: Money,
}

/// One of so many equal parts of what is left of a budget.
pub fn part(budget: &Budget, parts: usize) -> Budget {
    let (now, parts): (Instant, u32) = (Instant::now(), parts.max(1) as u32);
    Budget {
        deadline: budget.deadline.map(|deadline| now + deadline.saturating_duration_since(now) / parts),
        work: budget.work.map(|work| work.div_ceil(parts.into())),
        ..budget.clone()
    }
}

pub(super) fn solve(model: &Model, start: Start, budget: Budget) -> Solution {
    roster::solve(model, &Request { start, budget }, &mut Warm::default(), &|_| ())
}

/// The budget of the next of `count` tasks. Time that one leaves over passes to the rest; work does not.
pub(super) fn turn(budget: &Budget, done: usize, count: usize) -> Budget {
    Budget { work: part(budget, count).work, ..part(budget, count - done) }
}

/// Ends as soon as everything holds or it is proven that something must give way, without looking for the closest plan.
pub(super) fn decide(model: &Model, guess: &Plan, budget: Budget) -> Solution {
    let stop: Arc<AtomicBool> = Arc::new(AtomicBool::new(budget.cancelled.load(Ordering::Relaxed)));
    let request: Request =
        Request { start: Start::Guess(guess.clone()), budget: Budget { cancelled: stop.clone(), ..budget } };
    roster::solve(model, &request, &mut Warm::default(), &|better| {
        stop.fetch_or(
            better.must_give_way || better.score.rank.holds() || budget.cancelled.load(Ordering::Relaxed),
            Ordering::Relaxed,
        );
    })
}

pub(super) fn given_way(rank: Rank) -> Rank {
    Rank { cost: Money::ZERO, ..rank }
}

/// The roster's model with no price on anything, so that a solve ends as soon as everything holds.
/// Pay stays where a budget must hold.
pub(super) fn unpriced(mut roster: Roster) -> Result<Model, Invalid> {
    let caps_pay = roster.rules.iter().any(|rule| rule.is_hard() && rule.caps_pay());
    roster.rules.retain(|rule| rule.is_hard() || caps_pay && rule.is_pay());
    roster.wishes.retain(|wish| wish.parts().3.is_none());
    if !caps_pay {
        roster.contracts.iter_mut().for_each(|contract| contract.wage = Money::ZERO);
        for person in &mut roster.staff {
            person.wage = None;
            person.changes.iter_mut().for_each(|change| change.wage = None);
        }
        roster.shifts.iter_mut().for_each(|shift| (shift.hourly_cost, shift.allowance) = Default::default());
    }
    roster.skills.iter_mut().for_each(|skill| skill.stand_in_cost = Money::ZERO);
    let mut model: Model = Model::new(&roster)?;
    model.slots.iter_mut().for_each(|slot| (slot.under_cost, slot.over_cost) = Default::default());
    model.bank_prices.fill(Money::ZERO);
    Ok(model)
}

/// What changes inside a shift whose hours stay: "Claire's break moves from 15:00 to 15:30". `None` for other hours.
pub fn inner_change(model: &Model, settings: &Settings, person: usize, [was, now]: [&Duty; 2]) -> Option<String> {
    let breaks = |duty: &Duty| {
        Vec::from_iter(duty.shifts().iter().flat_map(|it| &it.breaks).map(|it| settings.clock(it.on_the_clock().start)))
    };
    let posts = |duty: &Duty| {
        Vec::from_iter(duty.shifts().iter().flat_map(|it| &it.posts).map(|it| model.skills[it.skill].name.to_string()))
    };
    let words = |all: Vec<String>| if all.is_empty() { "none".to_owned() } else { listed(&all, "and") };
    let change = |what: &str, [was, now]: [Vec<String>; 2]| {
        (was != now).then(|| format!("{what} from {} to {}", words(was), words(now)))
    };
    let changes = [change("break moves", [was, now].map(breaks)), change("post changes", [was, now].map(posts))];
    let changes = changes.into_iter().flatten().reduce(|pause, post| format!("{pause}, and their {post}"));
    let changes = changes.unwrap_or("shift keeps its hours, with other times for a break or a post".to_owned());
    Duty::same_cell(Some(was), Some(now)).then(|| format!("{}'s {changes}", model.people[person].name))
}

impl Case {
    /// The same plan under an edited roster. People may only have been added, at the end.
    pub(super) fn under(&self, roster: Roster) -> Result<Self, Invalid> {
        let model: Arc<Model> = Arc::new(Model::new(&roster)?);
        let mut plan: Plan = Plan::clone(&self.plan);
        plan.rows.resize(model.people.len(), vec![None; model.days()]);
        let (score, settings): (Score, Settings) = (score(&model, &plan), self.settings.clone());
        Ok(Self { roster: Arc::new(roster), model, plan: Arc::new(plan), score, settings, ..*self })
    }

    pub fn with_plan(&self, plan: Plan) -> Self {
        let (roster, model): (Arc<Roster>, Arc<Model>) = (self.roster.clone(), self.model.clone());
        Self {
            score: score(&model, &plan),
            roster,
            model,
            plan: Arc::new(plan),
            settings: self.settings.clone(),
            ..*self
        }
    }

    pub(super) fn repair(&self, budget: Budget) -> Solution {
        solve(&self.model, Start::Repair { plan: Plan::clone(&self.plan), change_cost: self.change_cost }, budget)
    }

    pub(super) fn name(&self, person: usize) -> &Name {
        &self.model.people[person].name
    }

    pub(super) fn date(&self, day: usize) -> Date {
        self.model.calendar.date(day as i32)
    }

    pub(super) fn day_name(&self, day: usize) -> String {
        self.model.calendar.day_name(day)
    }

    pub(super) fn time_words(&self, time: Span) -> String {
        self.settings.range(time.on_the_clock())
    }

    /// "off", "Early", or with its hours where they do not go without saying.
    pub fn cell_words(&self, cell: Option<&Duty>) -> String {
        let Some(duty) = cell else { return "off".to_owned() };
        if !duty.parts.is_empty() {
            return listed(&Vec::from_iter(duty.parts.iter().map(|part| self.cell_words(Some(part)))), "and");
        }
        let shift: &Shift = &self.model.shifts[duty.shift];
        match duty.span.filter(|_| shift.length.is_some() || duty.span != shift.window()) {
            Some(span) if shift.name.is_empty() => self.time_words(span),
            Some(span) => format!("{} {}", shift.name, self.time_words(span)),
            None => shift.label().to_owned(),
        }
    }

    /// "on Early" or "at 09:00-11:00 as Nurse", for a run of slots.
    pub(super) fn slots_words(&self, first: usize, last: usize) -> String {
        let (first, last): (&Slot, &Slot) = (&self.model.slots[first], &self.model.slots[last]);
        let when: String = match (first.kind, last.kind) {
            (SlotKind::Shift(shift), _) | (_, SlotKind::Shift(shift)) => {
                format!("on {}", self.model.shifts[shift].label())
            }
            (SlotKind::Period(from), SlotKind::Period(to)) => {
                format!("at {}", self.time_words(Span { start: from.start, end: to.end }))
            }
        };
        match &self.model.whom(first)[..] {
            [] => when,
            whom => format!("{when} as {}", listed(whom, "or")),
        }
    }

    /// ", 2 short, 1 rule broken": what must follow any mention of the plan's cost.
    pub(super) fn flaws(&self) -> String {
        let broken: usize = self.score.breaches.iter().filter(|item| item.level != Level::Missing).count();
        let flaws: [Option<String>; 2] = [
            self.score.shortfall().map(|short| format!(", {short}")),
            (broken > 0).then(|| format!(", {} broken", counted(broken as i64, "rule"))),
        ];
        flaws.into_iter().flatten().collect()
    }

    pub fn cost_words(&self) -> String {
        let (pay, points) = (self.score.pay, self.score.penalty());
        (if pay == Money::ZERO { self.settings.points(points) } else { self.settings.cost(pay, points) })
            + &self.flaws()
    }
}
