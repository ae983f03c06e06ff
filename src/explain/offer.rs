//! A change that can be made, with all that follows from it.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use jiff::civil::Date;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Case;
use super::case::Cell;
use crate::roster::score::{CostLine, Item, Level, shortfall_among};
use crate::roster::{Duty, Plan, Rank};
use crate::scenario::{Days, Minutes, Money, Name, Pin, Roster, Settings};
use crate::values::words::counted;

const MOST_ITEMS_SHOWN: usize = 3;
const MOST_MOVES_SHOWN: usize = 6;

#[derive(Clone, Serialize)]
pub struct Offer {
    /// "Bilal takes Early".
    pub action: String,
    /// What it costs, and what is then missing.
    pub summary: String,
    /// Its consequences, a sentence each.
    pub details: Vec<String>,
    pub cost: Money,
    pub cost_change: Money,
    pub missing: u64,
    pub holds: bool,
    /// What gives way that did not before.
    pub violations: Vec<String>,
    pub moves: Vec<Move>,
    #[serde(skip)]
    pub rank: Rank,
    /// Of a cover: whether its day is still short, or another newly so.
    #[serde(skip)]
    pub(super) leaves_short: bool,
    #[serde(skip)]
    basis: Arc<Case>,
    #[serde(skip)]
    edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Move {
    pub person: Name,
    pub date: Date,
    pub from: String,
    pub to: String,
}

/// A cell set by hand.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Edit {
    pub person: usize,
    pub day: usize,
    pub cell: Cell,
}

pub(super) fn edited(plan: &Plan, edits: &[Edit]) -> Plan {
    let mut plan: Plan = plan.clone();
    edits.iter().for_each(|edit| plan.rows[edit.person][edit.day] = edit.cell.clone());
    plan
}

/// Those of `after` that `before` has no like of. Causes are not compared: an edit can renumber them.
pub(super) fn new_items<'a>(before: &[Item], after: &'a [Item]) -> Vec<&'a Item> {
    type Likeness = (Option<usize>, Range<usize>, u8, u64, Money);
    let likeness =
        |item: &Item| -> Likeness { (item.person, item.days.clone(), item.level as u8, item.units, item.cost) };
    let mut known: FxHashMap<Likeness, isize> = FxHashMap::default();
    before.iter().for_each(|item| *known.entry(likeness(item)).or_default() += 1);
    let is_new = |item: &&Item| *known.entry(likeness(item)).and_modify(|left| *left -= 1).or_insert(-1) < 0;
    after.iter().filter(is_new).collect()
}

/// The first few, and a count of the rest.
pub(super) fn some_of(words: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let rest: Option<String> = (words.len() > most).then(|| format!("and {} more", words.len() - most));
    words.take(most).chain(rest).collect::<Vec<String>>().join("; ")
}

impl Offer {
    /// From `before` to `basis` with `edits` made and pinned.
    pub(super) fn new(action: String, before: &Case, basis: Arc<Case>, edits: Vec<Edit>) -> Self {
        let changed: Option<Case> = (!edits.is_empty()).then(|| basis.with_plan(edited(&basis.plan, &edits)));
        let after: &Case = changed.as_ref().unwrap_or(&basis);
        let rank: Rank = after.score.rank;
        let violations: Vec<String> =
            new_items(&before.score.breaches, &after.score.breaches).iter().map(|it| it.words(&after.model)).collect();
        Self {
            action,
            summary: summary(before, after),
            details: gives_way(&violations).into_iter().chain(cost_details(before, after)).collect(),
            cost: rank.cost,
            cost_change: rank.cost - before.score.rank.cost,
            missing: rank.missing,
            holds: rank.holds(),
            violations,
            moves: moves(before, after),
            rank,
            leaves_short: false,
            basis,
            edits,
        }
    }

    /// Gives only the difference that it makes, and what is short on `day`, without the rest of the plan.
    pub(super) fn in_brief(self, before: &Case, day: usize) -> Self {
        let after = self.basis.with_plan(edited(&self.basis.plan, &self.edits));
        let (settings, was, is) = (&before.settings, &before.score, &after.score);
        let change = |by: Money, size: &dyn Fn(Money) -> String, [more, less]: [&str; 2]| match by {
            Money::ZERO => None,
            _ if by > Money::ZERO => Some(format!("{} {more}", size(by))),
            _ => Some(format!("{} {less}", size(Money::ZERO - by))),
        };
        let changes = [
            change(is.pay - was.pay, &|it| settings.pay(it), ["more pay", "less pay"]),
            change(is.penalty() - was.penalty(), &|it| settings.in_points(it), ["worse", "better"]),
        ];
        let change = changes.into_iter().flatten().reduce(|pay, points| format!("{pay}, {points}"));
        let new = new_items(&was.breaches, &is.breaches);
        let broken = new.iter().filter(|it| it.level != Level::Missing).count();
        let stays_short = |it: &&Item| it.level == Level::Missing && it.days.start == day && !new.contains(it);
        let staying = Vec::from_iter(is.breaches.iter().filter(stays_short));
        let short = shortfall_among(&after.model, &Vec::from_iter(new.iter().chain(&staying).copied().cloned()));
        let still = (!staying.is_empty())
            .then(|| format!("Still: {}", some_of(staying.iter().map(|it| it.words(&after.model)), MOST_ITEMS_SHOWN)));
        let leaves_short = short.is_some();
        let flaws = [short, (broken > 0).then(|| format!("{} broken", counted(broken as i64, "rule")))];
        let words = [change.unwrap_or("costs the same".to_owned())].into_iter().chain(flaws.into_iter().flatten());
        let summary = Vec::from_iter(words).join(", ");
        Self { summary, details: gives_way(&self.violations).into_iter().chain(still).collect(), leaves_short, ..self }
    }

    /// Adds what would move to the details.
    pub(super) fn listing_moves(mut self) -> Self {
        let format: &str = if self.basis.model.days() > 7 { "%a %-d %b" } else { "%a" };
        let words = |it: &Move| format!("{} {} {} → {}", it.person, it.date.strftime(format), it.from, it.to);
        self.details.push(match self.moves.len() {
            0 => "Nothing moves".to_owned(),
            count => {
                format!(
                    "{}: {}",
                    counted(count as i64, "change"),
                    some_of(self.moves.iter().map(words), MOST_MOVES_SHOWN)
                )
            }
        });
        self
    }

    /// Whether it takes someone off a shift of `day` that began before `now`.
    pub(super) fn undoes_the_past(&self, day: usize, now: Minutes) -> bool {
        let begun = |duty: Option<&Duty>| {
            let starts = duty.iter().flat_map(|it| it.shifts()).filter_map(|it| Some(it.span?.start));
            Vec::from_iter(starts.filter(|&start| start < now))
        };
        self.edits.iter().filter(|edit| edit.day == day).any(|edit| {
            let (was, is) = (begun(self.basis.plan.duty(edit.person, day)), begun(edit.cell.as_deref()));
            was.iter().any(|start| !is.contains(start))
        })
    }

    pub(super) fn sets_cells(&self) -> bool {
        !self.edits.is_empty()
    }

    /// What the offer rests on: the roster and the plan before any cell is set by hand.
    pub(super) fn basis(&self) -> &Case {
        &self.basis
    }

    /// The roster once the offer is taken, with the plan that was priced.
    pub fn roster(&self) -> Roster {
        let basis: &Case = &self.basis;
        let mut roster: Roster = Roster::clone(&basis.roster);
        for Edit { person, day, cell } in &self.edits {
            let (name, on) = (basis.name(*person), Days::On(basis.date(*day)));
            roster.unpin(name, on);
            match cell {
                Some(duty) => roster.pins.extend(basis.model.assignments_of(*person, *day as i32, duty).map(Pin::from)),
                None => roster.pins.push(Pin::off(name, on)),
            }
        }
        roster.plan = Some(basis.model.assignments(&edited(&basis.plan, &self.edits)));
        roster
    }
}

fn gives_way(violations: &[String]) -> Option<String> {
    (!violations.is_empty()).then(|| format!("But then: {}", some_of(violations.iter().cloned(), MOST_ITEMS_SHOWN)))
}

fn summary(before: &Case, after: &Case) -> String {
    let (settings, was, is) = (&before.settings, &before.score, &after.score);
    let [pay, points] = [is.pay - was.pay, is.penalty() - was.penalty()];
    let changes = [
        (pay != Money::ZERO).then(|| signed(pay, settings.pay(pay))),
        (points != Money::ZERO).then(|| {
            signed(points, if is.pay == Money::ZERO { settings.points(points) } else { settings.in_points(points) })
        }),
    ];
    let change = changes.into_iter().flatten().reduce(|one, other| format!("{one}, {other}"));
    let cost = if is.pay == Money::ZERO { settings.points(is.penalty()) } else { settings.cost(is.pay, is.penalty()) };
    format!("costs {cost} ({}){}", change.unwrap_or("the same".to_owned()), after.flaws())
}

/// "costs €320.00 (+€80.00)".
pub(super) fn priced(settings: &Settings, before: Money, after: Money) -> String {
    let change: String =
        if after == before { "the same".to_owned() } else { signed(after - before, settings.pay(after - before)) };
    format!("costs {} ({change})", settings.pay(after))
}

/// "+40" or "-12.50", where `words` is the change as it is written.
fn signed(change: Money, words: String) -> String {
    format!("{}{words}", if change > Money::ZERO { "+" } else { "" })
}

fn cost_details(before: &Case, after: &Case) -> Option<String> {
    let earlier = |name: &str| before.score.lines.iter().find(|it| it.name == name).map_or(Money::ZERO, |it| it.amount);
    let change = |line: &CostLine| {
        let change: Money = line.amount - earlier(&line.name);
        (change != Money::ZERO)
            .then(|| format!("{} {}", line.name, signed(change, before.settings.amount(change, line.is_pay))))
    };
    let changes: Vec<String> = after.score.lines.iter().filter_map(change).collect();
    let has_risen = |item: &&Item| {
        let mut lines = after.score.lines.iter();
        lines.any(|line| Some(line.account) == item.account(&after.model) && line.amount > earlier(&line.name))
    };
    let charges = new_items(&before.score.charges, &after.score.charges).into_iter().filter(has_risen);
    let dearest: Option<&Item> = charges.min_by_key(|item| Reverse(item.cost));
    let example: String = dearest.map(|item| format!(" ({})", item.words(&after.model))).unwrap_or_default();
    (!changes.is_empty()).then(|| changes.join(", ") + &example)
}

fn moves(before: &Case, after: &Case) -> Vec<Move> {
    let words = |(person, day): (usize, usize)| Move {
        person: after.name(person).clone(),
        date: after.date(day),
        from: before.cell_words(before.plan.duty(person, day)),
        to: after.cell_words(after.plan.duty(person, day)),
    };
    after.plan.changes_from(&before.plan).into_iter().map(words).collect()
}
