//! Why this shift, and why not that one.

use std::sync::Arc;

use jiff::civil::Date;
use serde::Serialize;

use super::case::{Cell, given_way, solve, turn};
use super::offer::{Edit, edited, new_items};
use super::{Answer, Case, Line, Offer, bars, part};
use crate::roster::model::{Model, Worker};
use crate::roster::score::{Cause, Item};
use crate::roster::{Duty, Solution, Span, Start};
use crate::scenario::{Days, Name, Pin, Roster, TimeRange, nearest};
use crate::solving::{Budget, Status};
use crate::values::typed;
use crate::workplace::Bar;

const MOST_FACTS: usize = 4;

/// What the cell could hold instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instead {
    Off,
    Shift(usize),
    Hours(TimeRange),
}

#[derive(Serialize)]
pub struct Why {
    pub person: Name,
    pub date: Date,
    pub planned: String,
    pub reasons: Vec<String>,
    pub alternatives: Vec<Alternative>,
    #[serde(skip)]
    title: String,
}

#[derive(Serialize)]
pub struct Alternative {
    pub instead: String,
    /// The absence or the rule that rules it out, whatever else moves.
    pub forbidden: Option<String>,
    /// Whether it is proven to be forbidden, or `plan` is proven the best with it.
    pub proven: bool,
    pub plan: Option<Offer>,
}

/// One cell of a case.
#[derive(Clone, Copy)]
struct Question<'a> {
    case: &'a Case,
    person: usize,
    day: usize,
}

impl Instead {
    /// A day off and each shift, but for what the cell holds.
    pub fn all(case: &Case, person: usize, day: usize) -> Vec<Self> {
        let planned: Self = case.plan.duty(person, day).map_or(Self::Off, |duty| Self::Shift(duty.shift));
        (0..case.model.shifts.len()).map(Self::Shift).chain([Self::Off]).filter(|&it| it != planned).collect()
    }

    /// A shift's id or name, "off", or hours such as "09:00-15:00".
    pub fn read(model: &Model, typed: &str) -> Result<Self, String> {
        let typed: &str = typed.trim();
        let names = |exactly: bool| {
            let is_meant = |name: &str| name == typed || !exactly && name.to_lowercase() == typed.to_lowercase();
            model.shifts.iter().position(|shift| is_meant(shift.id.as_str()) || is_meant(shift.label()))
        };
        let off: Option<Self> = typed.eq_ignore_ascii_case("off").then_some(Self::Off);
        let work: Vec<_> = model.own_shifts().iter().filter_map(|shift| shift.window()).collect();
        let hours = typed.parse().or_else(|_| typed::hours(typed, &work)).ok();
        names(true).or(names(false)).map(Self::Shift).or(off).or(hours.map(Self::Hours)).ok_or_else(|| {
            let hint: String = nearest(typed, model.shifts.iter().map(|shift| shift.label()))
                .map_or("name a shift, \"off\", or hours such as 09:00-15:00".to_owned(), |it| {
                    format!("did you mean {it:?}?")
                });
            format!("there is no shift called {typed:?}; {hint}")
        })
    }
}

/// Each alternative that nothing forbids is pinned, and the roster is solved again.
pub fn explain(case: &Case, (person, day): (usize, usize), insteads: &[Instead], budget: &Budget) -> Why {
    let question: Question = Question { case, person, day };
    let share = |done: usize| turn(budget, done, insteads.len());
    let mut alternatives: Vec<Alternative> =
        insteads.iter().enumerate().map(|(done, &instead)| question.weigh(instead, &share(done))).collect();
    alternatives.sort_by_key(|it| (it.plan.is_none(), it.plan.as_ref().map(|offer| offer.rank)));
    let planned: String = case.cell_words(case.plan.duty(person, day));
    Why {
        title: format!("{}, {}: {planned}", case.name(person), case.day_name(day)),
        person: case.name(person).clone(),
        date: case.date(day),
        planned,
        reasons: question.reasons(&alternatives),
        alternatives,
    }
}

impl Question<'_> {
    fn with_cell(self, cell: Cell) -> Case {
        self.case.with_plan(edited(&self.case.plan, &[Edit { person: self.person, day: self.day, cell }]))
    }

    fn reasons(self, alternatives: &[Alternative]) -> Vec<String> {
        let Self { case, person, day } = self;
        let (model, name): (&Model, &Name) = (&case.model, case.name(person));
        let duty: Option<&Duty> = case.plan.duty(person, day);
        let mut reasons: Vec<String> = Vec::new();
        if !model.is_available(person, day) && !model.shifts.is_empty() {
            reasons.push(match model.bar(person, day, 0) {
                Some(bar @ (Bar::NoPost | Bar::OtherSite | Bar::OtherDays)) => format!("{name} is {}", bar.words()),
                _ => self.absence(model.shifts[0].window()),
            });
        }
        reasons.extend(model.pin(person, day).map(|_| "It is pinned: it was set by hand".to_owned()));
        if model.people[person].wishes_on(day).iter().any(|wish| wish.is_granted(duty)) {
            reasons.push(format!("It grants a wish of {name}"));
        }
        if model.people[person].pattern_on(day) == Some(duty.map(|duty| duty.shift)) {
            reasons.push(format!("It follows the pattern of {name}"));
        }
        if duty.is_some() {
            reasons.extend(self.losses_without_it());
        }
        if alternatives.len() == model.shifts.len() && model.is_available(person, day) {
            reasons.extend(self.verdict(alternatives));
        }
        let concerns = |item: &&Item| item.person == Some(person) && item.days.contains(&day);
        let breaches = case.score.breaches.iter().filter(concerns).take(MOST_FACTS);
        reasons.extend(breaches.map(|item| format!("It has a problem: {}", case.breach_words(item))));
        reasons
    }

    fn losses_without_it(self) -> Vec<String> {
        let (case, without): (&Case, Case) = (self.case, self.with_cell(None));
        let breaches: Vec<&Item> = new_items(&case.score.breaches, &without.score.breaches);
        let charges: Vec<&Item> = new_items(&case.score.charges, &without.score.charges);
        let shortfalls = charges.into_iter().filter(|item| matches!(item.cause, Cause::BelowDesired(_)));
        let losses = breaches.into_iter().filter(|item| !matches!(item.cause, Cause::Clash(_))).chain(shortfalls);
        losses.take(MOST_FACTS).map(|item| format!("Without it, {}", item.words(&case.model))).collect()
    }

    /// How the cell compares with all its alternatives.
    fn verdict(self, alternatives: &[Alternative]) -> Option<String> {
        let first: &Alternative = alternatives.first()?;
        let Some(best) = &first.plan else {
            let is_one_cause: bool = alternatives.iter().all(|other| other.forbidden == first.forbidden);
            return first
                .forbidden
                .clone()
                .filter(|_| is_one_cause)
                .or(Some("Nothing else is allowed here".to_owned()));
        };
        let is_proven: bool = alternatives.iter().all(|other| other.proven);
        Some(match best.rank.cmp(&self.case.score.rank) {
            std::cmp::Ordering::Less => format!("A better plan exists, with {} here", first.instead),
            std::cmp::Ordering::Equal => format!("It makes no difference: {} is as good", first.instead),
            _ if is_proven => "Every alternative is worse".to_owned(),
            _ => "No alternative as good was found".to_owned(),
        })
    }

    fn weigh(self, instead: Instead, budget: &Budget) -> Alternative {
        let words: String = match instead {
            Instead::Off => "a day off".to_owned(),
            Instead::Shift(shift) => self.case.model.shifts[shift].label().to_owned(),
            Instead::Hours(time) => self.case.settings.range(time),
        };
        match self.pinned(instead) {
            Err(why) => Alternative { instead: words, forbidden: Some(why), proven: true, plan: None },
            Ok((pinned, is_only_way)) => {
                let (offer, proven): (Offer, bool) = self.price(&words, &pinned, is_only_way, budget);
                Alternative { instead: words, forbidden: None, proven, plan: Some(offer) }
            }
        }
    }

    /// The case with the alternative pinned, and whether the pin leaves open every way of having it.
    fn pinned(self, instead: Instead) -> Result<(Case, bool), String> {
        let Self { case, person, day } = self;
        let off: Pin = Pin::off(case.name(person), Days::On(case.date(day)));
        let (pin, shift, is_only_way): (Pin, Option<usize>, bool) = match instead {
            Instead::Off => (off, None, true),
            Instead::Shift(shift) => match case.model.bar(person, day, shift) {
                Some(Bar::Away) => return Err(self.absence(case.model.shifts[shift].window())),
                Some(bar) => return Err(format!("{} is {}", case.name(person), bar.words())),
                None => (Pin { shift: Some(case.model.shifts[shift].id.clone()), ..off }, Some(shift), true),
            },
            Instead::Hours(time) => {
                let (duty, is_only_way): (Arc<Duty>, bool) = self.best_form(time)?;
                (case.model.assignment(person, day as i32, &duty).into(), Some(duty.shift), is_only_way)
            }
        };
        if let Some((words, true)) = shift.and_then(|shift| case.lack_of_company(person, day, shift)) {
            return Err(words);
        }
        let mut roster: Roster = Roster::clone(&case.roster);
        roster.unpin(&pin.person, pin.on);
        let unpinned: Model = Model::new(&roster).map_err(|invalid| invalid.cause)?;
        roster.pin(pin);
        let pinned: Case = case.under(roster).map_err(|invalid| invalid.cause)?;
        let forced: Vec<Item> = bars::forced_breaches(&pinned.model);
        match new_items(&bars::forced_breaches(&unpinned), &forced).first() {
            Some(item) => Err(case.breach_words(item)),
            None => Ok((pinned, is_only_way)),
        }
    }

    fn absence(self, time: Option<Span>) -> String {
        format!("{} is {}", self.case.name(self.person), self.case.away_words(self.person, self.day, time))
    }

    /// Of the forms with those hours, the one that suits the plan as it stands.
    fn best_form(self, time: TimeRange) -> Result<(Arc<Duty>, bool), String> {
        const MOST_TRIED: usize = 256;
        let (model, worker): (&Model, &Worker) = (&self.case.model, &self.case.model.people[self.person]);
        let fits = |duty: &&Arc<Duty>| {
            duty.parts.is_empty()
                && duty.span.map(Span::on_the_clock) == Some(time)
                && worker.has_skills_for(self.day, duty)
        };
        let forms: Vec<&Arc<Duty>> = model.forms().iter().filter(fits).collect();
        let span: Option<Span> = forms.first().ok_or("no shift can have those hours")?.span;
        let free = forms.iter().copied().filter(|duty| worker.can_attend(self.day, duty.span)).take(MOST_TRIED);
        let best: Option<&Arc<Duty>> = free.min_by_key(|&duty| self.with_cell(Some(duty.clone())).score.rank);
        best.map(|duty| (duty.clone(), forms.len() == 1)).ok_or_else(|| self.absence(span))
    }

    /// A repair moves few cells, and a search from it proves or improves it. An unproven gain is not taken:
    /// it would come from reshuffling the whole plan, and say nothing of this cell.
    fn price(self, words: &str, pinned: &Case, is_only_way: bool, budget: &Budget) -> (Offer, bool) {
        let Self { case, person, day } = self;
        let repair: Solution = pinned.repair(part(budget, 2));
        let best: Solution = solve(&pinned.model, Start::Guess(repair.plan.clone()), budget.clone());
        let is_optimal: bool = best.status == Status::Optimal;
        let is_gain: bool = is_optimal && best.score.rank < repair.score.rank
            || given_way(best.score.rank) < given_way(repair.score.rank);
        let must_give_way: bool = best.must_give_way && is_only_way && case.score.rank.holds();
        let after: Case = pinned.with_plan(if is_gain { best.plan } else { repair.plan });
        let cell: Cell = after.plan.rows[person][day].clone();
        let mut offer: Offer = Offer::new(format!("With {words}"), case, Arc::new(after), Vec::new()).listing_moves();
        let proven: bool = is_optimal && is_only_way;
        offer.summary = format!("the best {} {}", if proven { "plan" } else { "plan found" }, offer.summary);
        let notes = must_give_way.then(|| "With it, something is always short or broken".to_owned()).into_iter();
        offer.details.splice(0..0, notes.chain(self.obstacle(cell)));
        (offer, proven)
    }

    /// What stands in the way of changing this cell alone.
    fn obstacle(self, cell: Cell) -> Option<String> {
        let Self { case, person, day } = self;
        if let Some((words, _)) = cell.as_ref().and_then(|duty| case.lack_of_company(person, day, duty.shift)) {
            return Some(words);
        }
        let alone: Case = self.with_cell(cell);
        let breaches: Vec<&Item> = new_items(&case.score.breaches, &alone.score.breaches);
        let rule: &Item = breaches.into_iter().find(|item| matches!(item.cause, Cause::Rule { .. }))?;
        Some(format!("If nothing else moved: {}", rule.words(&case.model)))
    }
}

impl Why {
    pub fn answer(&self) -> Answer {
        let mut answer: Answer = Answer::new(self.title.clone());
        answer.section("Why", self.reasons.iter().cloned().map(Line::Point));
        let line = |it: &Alternative| match &it.plan {
            Some(offer) => offer.into(),
            None => Line::Point(format!("Not {}: {}", it.instead, it.forbidden.as_deref().unwrap_or_default())),
        };
        answer.section("Why not something else", self.alternatives.iter().map(line));
        answer
    }
}
