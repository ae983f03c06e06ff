//! The ways in which one person can fill a gap, or the reason why there is none.
//!
//! Ways are sifted by scoring only the rows and slots that they touch. The few that remain are scored whole.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::verdicts::{Change, Verdicts};
use crate::explain::Case;
use crate::explain::case::Cell;
use crate::explain::offer::{Edit, edited, new_items};
use crate::roster::mend::{mend_locally, troubles};
use crate::roster::model::{Model, Slot, Worker};
use crate::roster::score::{Cause, Clash, Item, Level, RowScore, score, score_row};
use crate::roster::{Duty, Rank, Span};
use crate::scenario::{Days, Money, Pin, Roster};
use crate::solving::Budget;

/// A stand-in may give up a shift so many days either side.
const SWAP_REACH: usize = 6;
/// The starts and ends tried for each person, those that cover best first.
const MOST_OUTLINES: usize = 200;
/// Rules across people do not show in the sifting, so with any, so many ways are scored whole.
const FINALISTS: usize = 6;

/// More changes than these are a new plan, and no cover.
const LONGEST_WAY: usize = 6;
/// Where any way will do, so many of someone's best starts and ends are tried.
const FEW_OUTLINES: usize = 4;

#[derive(Clone)]
pub struct Gap {
    pub day: usize,
    pub slots: Vec<usize>,
    pub left_by: Option<(usize, Arc<Duty>)>,
}

pub struct Search<'a> {
    /// With the gap open.
    base: &'a Case,
    gap: Gap,
    /// The forms that cover some of the gap; the shift that was left comes first.
    forms: Vec<Arc<Duty>>,
    rows: Cow<'a, [RowScore]>,
    /// By person; empty where nothing is remembered.
    verdicts: &'a [Verdicts],
    /// Whether the gap is one in required cover.
    is_urgent: bool,
}

pub type Way = Vec<Edit>;

/// Whether `item` is the `old` breach, or a part of it.
fn includes(old: &Item, item: &Item) -> bool {
    let is_alike: bool = match (&old.cause, &item.cause) {
        (Cause::Rule { rule: one, .. }, Cause::Rule { rule: other, .. }) => one == other,
        (one, other) => one == other,
    };
    is_alike && item.units <= old.units && old.days.start < item.days.end && item.days.start < old.days.end
}

impl<'a> Search<'a> {
    pub fn new(base: &'a Case, gap: Gap) -> Self {
        let rows = base.plan.rows.iter().enumerate().map(|(person, row)| score_row(&base.model, person, row));
        Self::with_rows(base, gap, rows.collect(), base.model.forms())
    }

    /// For rows that are scored already. Beside the shift that was left, it tries only those among `forms`.
    pub fn with_rows(base: &'a Case, gap: Gap, rows: Cow<'a, [RowScore]>, forms: &[Arc<Duty>]) -> Self {
        let model: &Model = &base.model;
        let helps = |duty: &&Arc<Duty>| model.slots_reached(gap.day, duty).any(|slot| gap.slots.contains(&slot));
        let left = gap.left_by.iter().map(|(_, duty)| duty);
        Self {
            forms: left.chain(forms.iter().filter(helps)).cloned().collect(),
            rows,
            verdicts: &[],
            is_urgent: gap.slots.iter().any(|&slot| base.score.cover[slot] < model.slots[slot].required),
            base,
            gap,
        }
    }

    pub fn remembering(self, verdicts: &'a [Verdicts]) -> Self {
        Self { verdicts, ..self }
    }

    /// The best way alone, the best swap with the person who is away, and the best other swap if it beats those.
    pub fn ways(&self, person: usize) -> Result<Vec<Way>, String> {
        let takes: Vec<Edit> = self.takes(person);
        let alone: Option<(Rank, Way)> = self.best(takes.iter().map(|take| vec![take.clone()]));
        let absent: Option<usize> = self.gap.left_by.as_ref().map(|&(absent, _)| absent);
        let (returned, passed_on): (Vec<Way>, Vec<Way>) =
            (takes.first().into_iter().flat_map(|take| self.swaps(take, 0)))
                .partition(|way| way.iter().any(|edit| Some(edit.person) == absent));
        let mut ways: Vec<(Rank, Way)> = alone.into_iter().chain(self.best(returned.into_iter())).collect();
        ways.extend(self.best(passed_on.into_iter()).filter(|(rank, _)| ways.iter().all(|(other, _)| rank < other)));
        if ways.is_empty() {
            ways.extend(self.best(takes.first().and_then(|take| self.filled_behind(take)).into_iter()));
        }
        match ways.is_empty() {
            true => Err(self.excuse(person, takes.first())),
            false => Ok(ways.into_iter().map(|(_, way)| way).collect()),
        }
    }

    /// Any way in which the person alone helps and keeps their rules.
    pub fn any_take(&self, person: usize) -> Option<Way> {
        self.takes(person).into_iter().take(FEW_OUTLINES).map(|take| vec![take]).find(|way| self.sift(way).is_some())
    }

    /// The same for a swap, on the day of the gap itself: it changes no earlier day, and no one who `is_ill`.
    pub fn any_swap(&self, person: usize, is_ill: &[bool]) -> Option<Way> {
        let take: Edit = self.takes(person).into_iter().next()?;
        let fills =
            |duty: &Duty| self.base.model.slots_covered(person, take.day, duty).any(|it| self.gap.slots.contains(&it));
        let ways: Vec<Way> = take.cell.as_deref().is_some_and(fills).then(|| self.swaps(&take, self.gap.day))?;
        ways.into_iter().find(|way| way.iter().all(|edit| !is_ill[edit.person]) && self.sift(way).is_some())
    }

    /// What the person could work that day: the best form for each start and end, the best first.
    fn takes(&self, person: usize) -> Vec<Edit> {
        let (model, day): (&Model, usize) = (&self.base.model, self.gap.day);
        let present: Option<&Duty> = self.base.plan.duty(person, day);
        let is_open = |duty: &&Arc<Duty>| model.can_work(person, day, duty) && present != Some(duty);
        let mut takes: Vec<Edit> =
            self.forms.iter().filter(is_open).map(|duty| Edit { person, day, cell: Some(duty.clone()) }).collect();
        if takes.len() < 2 {
            return takes;
        }
        takes.sort_by_cached_key(|take| {
            let cover: Change = self.of_cover(std::slice::from_ref(take));
            Change { cost: cover.cost + model.price(person, day, take.cell.as_deref()).cost, ..cover }
        });
        let mut seen: FxHashSet<Option<(usize, Option<Span>)>> = FxHashSet::default();
        takes
            .retain(|take| seen.len() < MOST_OUTLINES && seen.insert(take.cell.as_ref().map(|it| (it.shift, it.span))));
        takes
    }

    /// Someone on duty stays on longer, and the smallest repair mends whatever that breaks or leaves short.
    fn filled_behind(&self, take: &Edit) -> Option<Way> {
        let (base, Edit { person, day, cell }) = (self.base, take);
        let (old, new) = (base.plan.duty(*person, *day)?.span?, cell.as_deref()?);
        let fills = base.model.slots_covered(*person, *day, new).any(|slot| self.gap.slots.contains(&slot));
        if !self.is_urgent || !fills || !new.span?.overlaps(old) || base.model.pin(*person, *day).is_some() {
            return None;
        }
        let (mut roster, pins) = (Roster::clone(&base.roster), base.model.assignments_of(*person, *day as i32, new));
        roster.pin_cell(base.name(*person), Days::On(base.date(*day)), pins.map(Pin::from));
        // Whoever is away is not made to work it back.
        if let Some(&(absent, _)) = self.gap.left_by.as_ref() {
            let (plan, days) = (base.model.assignments(&base.plan), Days::spanning(roster.starts, roster.ends()));
            roster.pin_as_planned(&plan, Some(std::slice::from_ref(base.name(absent))), days);
        }
        let (model, plan) = (Model::new(&roster).ok()?, edited(&base.plan, std::slice::from_ref(take)));
        // The gap that is now filled must not excuse the one that this opens.
        let mut known = troubles(&base.score);
        known.retain(|item| !matches!(&item.cause, Cause::BelowRequired(run) if self.gap.slots.contains(&run.start)));
        let mended = mend_locally(&model, &plan, &known, base.change_cost, &Budget::of_work(0));
        let mut cells = mended.moves_from(&plan);
        cells.sort_by_key(|cell| cell.0 != *person);
        let others =
            cells.into_iter().map(|(person, day)| Edit { person, day, cell: mended.rows[person][day].clone() });
        Some(Vec::from_iter([take.clone()].into_iter().chain(others))).filter(|way| way.len() <= LONGEST_WAY)
    }

    /// The person takes the shift and gives up one of their own from `first` on, which someone else may take.
    fn swaps(&self, take: &Edit, first: usize) -> Vec<Way> {
        let (model, person): (&Model, usize) = (&self.base.model, take.person);
        let mut ways: Vec<Way> = Vec::new();
        for day in take.day.saturating_sub(SWAP_REACH).max(first)..model.days().min(take.day + SWAP_REACH + 1) {
            let Some(given) = &self.base.plan.rows[person][day] else { continue };
            let own: Way = [take.clone()]
                .into_iter()
                .chain((day != take.day).then_some(Edit { person, day, cell: None }))
                .collect();
            if self.of_row(person, &own).breaks_a_rule {
                continue;
            }
            let is_free =
                |&other: &usize| self.base.plan.duty(other, day).is_none() && model.can_work(other, day, given);
            // Where the stand-in could just keep their shift, passing it along is no swap.
            let is_a_swap: bool = day != take.day || !Duty::same_cell(Some(given), take.cell.as_deref());
            let takers = (0..model.people.len()).filter(|_| is_a_swap).filter(is_free);
            ways.extend(
                takers.map(|other| [&own[..], &[Edit { person: other, day, cell: Some(given.clone()) }]].concat()),
            );
            ways.extend((day != take.day).then_some(own));
        }
        ways
    }

    fn best(&self, ways: impl Iterator<Item = Way>) -> Option<(Rank, Way)> {
        let mut sifted: Vec<(Change, Way)> = ways.filter_map(|way| Some((self.sift(&way)?, way))).collect();
        sifted.sort_by_key(|(change, way)| (*change, way.len()));
        let has_shared_rules: bool = self.base.model.rules.iter().any(|bound| bound.rule.spans_people());
        let finalists = sifted.into_iter().take(if has_shared_rules { FINALISTS } else { 1 });
        let whole = |way: &Way| score(&self.base.model, &edited(&self.base.plan, way)).rank;
        finalists.map(|(_, way)| (whole(&way), way)).min_by_key(|&(rank, _)| rank)
    }

    /// `None` for a way that breaks someone's rules, or only moves the gap elsewhere.
    fn sift(&self, way: &[Edit]) -> Option<Change> {
        let mut change: Change = self.of_cover(way);
        let shifts_before: usize = way.iter().filter(|it| self.base.plan.duty(it.person, it.day).is_some()).count();
        let adds_a_shift: bool = way.iter().filter(|edit| edit.cell.is_some()).count() > shifts_before;
        let helps: bool =
            change.missing < 0 || !self.is_urgent && change.missing == 0 && (adds_a_shift || change.cost < Money::ZERO);
        if change.breaks_a_rule || !helps {
            return None;
        }
        for own in way.chunk_by(|one, next| one.person == next.person) {
            change.cost += Some(self.of_row(own[0].person, own)).filter(|row| !row.breaks_a_rule)?.cost;
        }
        Some(change)
    }

    fn row_with(&self, person: usize, edits: &[Edit]) -> RowScore {
        let mut row: Vec<Cell> = self.base.plan.rows[person].clone();
        edits.iter().for_each(|edit| row[edit.day] = edit.cell.clone());
        score_row(&self.base.model, person, &row)
    }

    fn of_row(&self, person: usize, edits: &[Edit]) -> Change {
        let judge = || self.judge_row(person, edits);
        self.verdicts.get(person).map_or_else(judge, |verdicts| verdicts.of(edits, judge))
    }

    fn judge_row(&self, person: usize, edits: &[Edit]) -> Change {
        let (before, after): (&RowScore, RowScore) = (&self.rows[person], self.row_with(person, edits));
        // Breaches are compared one by one: mending one does not pay for another.
        let is_new = |item: &Item| item.level <= Level::Personal && !before.items.iter().any(|old| includes(old, item));
        Change { breaks_a_rule: after.items.iter().any(is_new), missing: 0, cost: after.rank.cost - before.rank.cost }
    }

    fn of_cover(&self, edits: &[Edit]) -> Change {
        let model: &Model = &self.base.model;
        let mut steps: Vec<(usize, i32)> = Vec::new();
        for edit in edits {
            for (cell, step) in [(self.base.plan.duty(edit.person, edit.day), -1), (edit.cell.as_deref(), 1)] {
                steps.extend(
                    cell.into_iter()
                        .flat_map(|duty| model.slots_covered(edit.person, edit.day, duty))
                        .map(|it| (it, step)),
                );
            }
        }
        steps.sort_unstable();
        let mut change: Change = Change::default();
        for steps in steps.chunk_by(|one, next| one.0 == next.0) {
            let (slot, before): (&Slot, u32) = (&model.slots[steps[0].0], self.base.score.cover[steps[0].0]);
            let after: u32 = before.saturating_add_signed(steps.iter().map(|&(_, step)| step).sum());
            let missing = |present: u32| i64::from(slot.required.saturating_sub(present));
            change.breaks_a_rule |= slot.most.is_some_and(|most| after > most.max(before));
            change.missing += missing(after) - missing(before);
            change.cost += slot.cost(after) - slot.cost(before);
        }
        change
    }

    fn excuse(&self, person: usize, take: Option<&Edit>) -> String {
        let (base, day): (&Case, usize) = (self.base, self.gap.day);
        let worker: &Worker = &base.model.people[person];
        let Some(wanted) = self.forms.first() else { return "no shift of that day covers it".to_owned() };
        let needed = |&slot: &usize| {
            base.model.slots[slot].skill.filter(|&skill| worker.terms_on(day as i32).skill_costs[skill].is_none())
        };
        let broken: Option<String> = take.and_then(|take| self.broken_rule(take));
        match (base.plan.duty(person, day), self.gap.slots.iter().find_map(needed), broken) {
            (None, ..) if take.is_none() && !worker.can_attend(day, wanted.span) => {
                base.away_words(person, day, wanted.span)
            }
            (_, Some(skill), _) => format!("lacks the skill {}", base.model.skills[skill].name),
            (Some(duty), ..) => format!("already on {}", base.cell_words(Some(duty))),
            (None, None, Some(broken)) => broken,
            _ if !worker.can_attend(day, wanted.span) => base.away_words(person, day, wanted.span),
            _ if take.is_none() && !base.model.works_at(person, wanted.shift) => {
                "does not work at that site".to_owned()
            }
            _ if worker.counts_from > day as i32 => "is supernumerary".to_owned(),
            _ if self.gap.slots.iter().all(|&slot| !base.model.counts(slot, person)) && !self.gap.slots.is_empty() => {
                "is not one of the people that this demand asks for".to_owned()
            }
            _ if take.is_none() => "lacks a skill of the shift".to_owned(),
            _ => "one more at work would be more than the most allowed".to_owned(),
        }
    }

    fn broken_rule(&self, take: &Edit) -> Option<String> {
        let row: RowScore = self.row_with(take.person, std::slice::from_ref(take));
        let items: Vec<&Item> = new_items(&self.rows[take.person].items, &row.items);
        let item: &Item =
            items.into_iter().filter(|item| item.level <= Level::Personal).min_by_key(|item| item.level)?;
        if item.cause == Cause::Clash(Clash::Pinned) {
            return Some("you pinned their day off".to_owned());
        }
        let words: String = item.words(&self.base.model);
        let rest: &str = words.strip_prefix(self.base.name(take.person).as_str()).unwrap_or(&words);
        Some(rest.trim_start_matches([',', ':', ' ']).to_owned())
    }
}
