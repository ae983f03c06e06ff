//! Who can cover a shift whose person calls in sick, or a gap in a day.

mod calls;
mod search;
#[cfg(test)]
mod tests;
mod verdicts;

pub use calls::Calls;

use std::ops::Range;
use std::sync::Arc;

use jiff::civil::{Date, DateTime};
use serde::Serialize;

use super::case::given_way;
use super::offer::{Edit, edited};
use super::{Answer, Case, Line, Offer, inner_change, load};
use crate::roster::score::{Cause, Item};
use crate::roster::{Duty, Rank, Span};
use crate::scenario::{Absence, Days, Minutes, Name, Roster};
use crate::solving::Budget;
use crate::values::words::listed;
use search::{Gap, Search};

#[derive(Serialize)]
pub struct Cover {
    /// Who is away, unless it is a gap that is covered.
    pub person: Option<Name>,
    pub date: Date,
    pub need: String,
    /// The smallest change, then the rest with the best first.
    pub options: Vec<Offer>,
    pub cannot: Vec<Excuse>,
    /// The people whom the time did not reach.
    pub not_tried: usize,
    #[serde(skip)]
    remark: Option<String>,
    #[serde(skip)]
    is_away_already: bool,
    /// Whether the first option leads only because it moves the fewest shifts.
    #[serde(skip)]
    smallest_leads: bool,
}

#[derive(Debug, Serialize)]
pub struct Excuse {
    pub person: Name,
    pub reason: String,
}

/// Covers the person's shift if they have one that day, and else the day's worst gap.
pub fn find(case: &Case, person: Option<usize>, day: usize, budget: &Budget) -> Result<Cover, String> {
    if day < case.model.days_over {
        return Err(format!("{} is over; type what was worked into its cells", case.day_name(day)));
    }
    let shift: Option<(usize, Arc<Duty>)> = person.and_then(|it| Some((it, case.plan.rows[it][day].clone()?)));
    let (base, gap, need, remark): (Case, Gap, String, Option<String>) = match shift {
        Some((absent, duty)) => {
            let (base, remark): (Case, Option<String>) = without(case, absent, day, &duty)?;
            let need: String =
                format!("{}, {}: {}", case.name(absent), case.day_name(day), case.cell_words(Some(&duty)));
            let slots: Vec<usize> = case.model.slots_covered(absent, day, &duty).collect();
            (base, Gap { day, slots, left_by: Some((absent, duty)) }, need, remark)
        }
        None => {
            let (item, slots): (&Item, Range<usize>) =
                worst_gap(case, day).ok_or_else(|| no_need(case, person, day))?;
            (case.clone(), Gap { day, slots: slots.collect(), left_by: None }, item.words(&case.model), None)
        }
    };
    Ok(options(case, base, gap, need, remark, budget))
}

/// Covers a shift that its person has already been taken off.
pub fn find_for_left_shift(case: &Case, (absent, day): (usize, usize), duty: Arc<Duty>, budget: &Budget) -> Cover {
    let need = format!("{}, {}: {}", case.name(absent), case.day_name(day), case.cell_words(Some(&duty)));
    let slots = case.model.slots_covered(absent, day, &duty).collect();
    let gap = Gap { day, slots, left_by: Some((absent, duty)) };
    Cover { is_away_already: true, ..options(case, case.clone(), gap, need, None, budget) }
}

/// `base` is `case` with the gap open.
fn options(case: &Case, base: Case, gap: Gap, need: String, remark: Option<String>, budget: &Budget) -> Cover {
    let (absent, day) = (gap.left_by.as_ref().map(|&(absent, _)| absent), gap.day);
    let base: Arc<Case> = Arc::new(base);
    let (search, mut cover): (Search, Cover) = (
        Search::new(&base, gap),
        Cover {
            person: absent.map(|it| case.name(it).clone()),
            date: case.date(day),
            need,
            options: Vec::new(),
            cannot: Vec::new(),
            not_tried: 0,
            remark,
            is_away_already: false,
            smallest_leads: false,
        },
    );
    let mut ways: Vec<Vec<Edit>> = Vec::from_iter(absent.map(|_| Vec::new()));
    for other in (0..case.model.people.len()).filter(|&other| Some(other) != absent) {
        if budget.is_spent(0) {
            cover.not_tried += 1;
            continue;
        }
        match search.ways(other) {
            Ok(own) => ways.extend(own),
            Err(reason) => cover.cannot.push(Excuse { person: case.name(other).clone(), reason }),
        }
    }
    // Bounded by its own work, and worth waiting for even when the time has run out.
    if !ways.iter().any(|way| search.fills(way)) {
        ways.extend(search.repair(budget).filter(|repair| !ways.contains(repair)));
    }
    // Where no demand is by the hour, a break that moves helps no one.
    let moves_a_break = |edit: &Edit| {
        let both = base.plan.duty(edit.person, edit.day).zip(edit.cell.as_deref());
        both.is_some_and(|(was, now)| Duty::same_cell(Some(was), Some(now)) && was.breaks != now.breaks)
    };
    let is_by_the_hour = case.roster.demand.iter().any(|entry| entry.shift().is_none());
    ways.retain(|way| is_by_the_hour || !way.iter().any(moves_a_break));
    let weighed = |edits: Vec<Edit>| (load::strain(&base, &edits), offer(case, &base, edits, day));
    let mut ranked = Vec::from_iter(ways.into_iter().map(weighed));
    ranked.sort_by_key(|(strain, offer)| (given_way(offer.rank), *strain, offer.rank, offer.moves.len()));
    if let Some(smallest) = smallest_change(&ranked) {
        cover.smallest_leads = ranked[smallest].1.rank > ranked[0].1.rank;
        ranked[..=smallest].rotate_right(1);
    }
    cover.options = ranked.into_iter().map(|(_, offer)| offer).collect();
    cover
}

/// Of the ranked options, each with its strain, that lose to the best on cost alone, the first that moves the fewest
/// shifts. Leaving the shift open moves the fewest of all, so it counts only where it is the best.
fn smallest_change(ranked: &[(Minutes, Offer)]) -> Option<usize> {
    let standing = |index: usize| -> (Minutes, Rank) { (ranked[index].0, given_way(ranked[index].1.rank)) };
    let is_a_match = |&index: &usize| index == 0 || ranked[index].1.sets_cells() && standing(index) == standing(0);
    (0..ranked.len()).filter(is_a_match).min_by_key(|&index| ranked[index].1.moves.len())
}

/// The absence that takes the person off a day's `duty`. A night that they began the day before is still worked.
pub fn absence_from(case: &Case, (person, day): (usize, usize), duty: Option<&Duty>) -> Absence {
    let night_ends: Option<Minutes> =
        day.checked_sub(1).and_then(|eve| case.plan.duty(person, eve)?.span).map(|span| span.end - Minutes::DAY);
    let from: Option<Minutes> = night_ends.filter(|&end| Minutes::ZERO < end && end < Minutes::DAY);
    match duty.and_then(|duty| duty.span).filter(|span| span.start >= Minutes::DAY) {
        Some(span) => Absence { days: Days::On(case.date(day + 1)), time: Some(span.on_the_clock()) },
        None => Absence {
            days: Days::On(case.date(day)),
            time: from.map(|start| Span { start, end: Minutes::DAY }.on_the_clock()),
        },
    }
}

/// The case with the person away for the day.
fn without(case: &Case, person: usize, day: usize, duty: &Duty) -> Result<(Case, Option<String>), String> {
    let mut roster: Roster = Roster::clone(&case.roster);
    let remark: Option<String> = roster.set_away(case.name(person), absence_from(case, (person, day), Some(duty)));
    let away: Case = case.under(roster).map_err(|invalid| invalid.cause)?;
    Ok((away.with_plan(edited(&case.plan, &[Edit { person, day, cell: None }])), remark))
}

fn worst_gap(case: &Case, day: usize) -> Option<(&Item, Range<usize>)> {
    let items = case.score.breaches.iter().chain(&case.score.charges).filter(|item| item.days.start == day);
    let gaps = items.filter_map(|item| match &item.cause {
        Cause::BelowRequired(run) | Cause::BelowDesired(run) if case.model.slots[run.start].spare.is_none() => {
            Some((item, run.clone()))
        }
        _ => None,
    });
    gaps.min_by_key(|(item, _)| (item.level, std::cmp::Reverse((item.cost, item.units))))
}

fn no_need(case: &Case, person: Option<usize>, day: usize) -> String {
    let off: String = person.map(|person| format!("{} has no shift and ", case.name(person))).unwrap_or_default();
    format!("{off}no one is missing on {}; choose the shift that needs cover", case.day_name(day))
}

/// The first edit is the stand-in's.
fn offer(case: &Case, base: &Arc<Case>, edits: Vec<Edit>, day: usize) -> Offer {
    if edits.is_empty() {
        return Offer::new("No one covers".to_owned(), case, base.clone(), edits).in_brief(case, day);
    }
    let is_handed_on = matches!(&edits[..], [take, given, taken] if take.person == given.person
        && given.cell.is_none()
        && given.day == taken.day
        && taken.cell == base.plan.rows[given.person][given.day]
        && base.plan.duty(taken.person, taken.day).is_none());
    let clause = |edit: &Edit| {
        let (name, was): (&Name, Option<&Duty>) = (case.name(edit.person), base.plan.duty(edit.person, edit.day));
        let on: String =
            if edit.day == edits[0].day { String::new() } else { format!(" on {}", case.day_name(edit.day)) };
        match (was, edit.cell.as_deref()) {
            (_, None) if is_handed_on => None,
            (was, None) if edit.person != edits[0].person => {
                Some(format!("{name} gives up {}{on}", case.cell_words(was)))
            }
            (was, None) => Some(format!("gives up {}{on}", case.cell_words(was))),
            (None, now) if edit.day != edits[0].day && is_handed_on => {
                Some(format!("{name} takes their {}{on}", case.cell_words(now)))
            }
            (None, now) => Some(format!("{name} takes {}{on}", case.cell_words(now))),
            (Some(was), Some(now))
                if let Some(words) = inner_change(&case.model, &case.settings, edit.person, [was, now]) =>
            {
                Some(words + &on)
            }
            (Some(was), Some(now)) if let Some(words) = change_of_one(case, was, now) => {
                Some(format!("{name} {words}{on}"))
            }
            (was, now) if edit.person == edits[0].person && edit.day != edits[0].day => {
                Some(format!("from {} to {}{on}", case.cell_words(was), case.cell_words(now)))
            }
            (was, now) => Some(format!("{name} moves from {} to {}{on}", case.cell_words(was), case.cell_words(now))),
        }
    };
    let action: String = edits.iter().filter_map(clause).collect::<Vec<String>>().join(", and ");
    let load: String = load::in_words(base, &edits);
    let mut offer: Offer = Offer::new(action, case, base.clone(), edits).in_brief(case, day);
    offer.details.push(load);
    offer
}

/// For a day of two shifts of which one stays as it is: "also takes Lunch".
fn change_of_one(case: &Case, was: &Duty, now: &Duty) -> Option<String> {
    let only_in = |one: &Duty, other: &Duty| {
        let is_own = |shift: &&Duty| other.shifts().iter().all(|it| (it.shift, it.span) != (shift.shift, shift.span));
        Vec::from_iter(one.shifts().iter().filter(is_own).map(|shift| case.cell_words(Some(shift))))
    };
    match (&only_in(was, now)[..], &only_in(now, was)[..]) {
        ([], [new]) => Some(format!("also takes {new}")),
        ([old], []) => Some(format!("gives up {old}")),
        ([old], [new]) if was.shifts().len() > 1 && now.shifts().len() > 1 => {
            Some(format!("moves from {old} to {new}"))
        }
        _ => None,
    }
}

impl Cover {
    /// Leaves out the options that would take someone off a shift that they have begun.
    pub fn at(mut self, case: &Case, now: Option<DateTime>) -> Self {
        let Some(now) = now.filter(|now| now.date() == self.date) else { return self };
        let day = case.model.calendar.offset_of(self.date) as usize;
        let time = Minutes::hours(now.hour().into()) + Minutes(now.minute().into());
        self.smallest_leads &= self.options.first().is_some_and(|first| !first.undoes_the_past(day, time));
        self.options.retain(|offer| !offer.undoes_the_past(day, time));
        self
    }

    pub fn answer(&self) -> Answer {
        let mut answer: Answer = Answer::new(format!("Cover for {}", self.need));
        if let Some(person) = self.person.as_ref().filter(|_| !self.is_away_already) {
            answer.text(format!("Each choice marks {person} away that day, and pins the cells that it sets."));
        }
        answer.lines.extend(self.remark.iter().map(|remark| Line::Text(format!("{remark}."))));
        if self.options.len() == usize::from(self.person.is_some()) && self.not_tried == 0 {
            answer.text("No stand-in or swap keeps everyone's rules.");
        } else if self.options.iter().all(|offer| offer.leaves_short) {
            answer
                .text("Each of these leaves someone missing. In the planner, Esc and then ! looks for a wider change.");
        }
        let (smallest, ranked): (&[Offer], &[Offer]) = self.options.split_at(usize::from(self.smallest_leads));
        let who: &str = if self.smallest_leads { "Who else" } else { "Who" };
        answer.section("The smallest change", smallest.iter().map(Line::from));
        answer.section(&format!("{who} can, the best first"), ranked.iter().map(Line::from));
        answer.section("Who cannot", self.excuses().into_iter().map(Line::Point));
        if self.not_tried > 0 {
            answer.text(format!("The time ran out with {} of the staff still to try.", self.not_tried));
        }
        answer
    }

    /// Those with one reason share a line.
    fn excuses(&self) -> Vec<String> {
        const NAMES_ON_A_LINE: usize = 5;
        let mut sorted: Vec<&Excuse> = self.cannot.iter().collect();
        sorted.sort_by_key(|excuse| &excuse.reason);
        let alike = sorted.chunk_by(|one, other| one.reason == other.reason).flat_map(|it| it.chunks(NAMES_ON_A_LINE));
        let line = |alike: &[&Excuse]| {
            format!(
                "{}: {}",
                listed(&alike.iter().map(|it| &it.person).collect::<Vec<&Name>>(), "and"),
                alike[0].reason
            )
        };
        alike.map(line).collect()
    }
}
