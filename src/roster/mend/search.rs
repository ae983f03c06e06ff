//! Short chains of changes: someone fills a gap, and where that opens another or breaks a rule, the next mends that.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::draft::{Change, Draft, Harm, Trouble};
use crate::roster::model::SlotKind;
use crate::roster::score::score;
use crate::roster::{Duty, Rank};
use crate::scenario::{Minutes, Money, Shift};

/// The starts and ends that are tried against one person's rules on one day.
const OUTLINES: usize = 6;
/// How many unfinished chains are taken further, after one change and after two.
const BREADTH: [usize; 2] = [8, 6];
/// With more forms than these, the solver finds a third change sooner than a chain does.
pub const MANY_FORMS: usize = 2_000;
/// Rules across people show only in a whole score, which so many of the best chains get.
const FINALISTS: usize = 8;
/// A breach over more days than this is mended on the last of them.
const LONGEST_BREACH: usize = 31;

#[derive(Clone, Default)]
struct Chain {
    changes: Vec<Change>,
    harm: Harm,
}

/// The chain that mends most; of those the one that disturbs the fewest people, and then the cheapest.
pub fn best_chain(draft: &mut Draft, trouble: &Trouble, change_cost: Money) -> Option<Vec<Change>> {
    let is_a_gain = |chain: &Chain| match chain.harm.of_what_must_hold() {
        (0, 0, 0) => chain.harm.short < 0 && chain.harm.cost + change_cost * chain.changes.len() as i64 <= Money::ZERO,
        harm => harm < (0, 0, 0),
    };
    let (mut gains, mut open) = (Vec::new(), vec![Chain::default()]);
    let further = if draft.model.forms().len() > MANY_FORMS { 1 } else { BREADTH.len() };
    for breadth in BREADTH.into_iter().take(further).chain([0]) {
        let mut longer: Vec<Chain> = open.iter().flat_map(|chain| extended(draft, chain, trouble)).collect();
        gains.extend(longer.iter().filter(|chain| is_a_gain(chain)).cloned());
        if best_of(draft, &mut gains).is_some_and(|best| is_whole(draft, &best, trouble)) {
            break;
        }
        // Some that only pass the gap on, and some that fill it but break a rule.
        longer.sort_by_key(|chain| (chain.harm.missing + chain.harm.short, chain.harm));
        let (breaking, sound): (Vec<Chain>, Vec<Chain>) =
            longer.into_iter().partition(|chain| chain.harm.clashes > 0 || chain.harm.personal > 0);
        open = [sound, breaking].into_iter().flat_map(|chains| one_for_each_person(chains).take(breadth / 2)).collect();
    }
    best_of(draft, &mut gains).map(|chain| chain.changes)
}

fn one_for_each_person(chains: Vec<Chain>) -> impl Iterator<Item = Chain> {
    let mut seen = FxHashSet::default();
    chains.into_iter().filter(move |chain| seen.insert(chain.changes.last().map(|change| change.person)))
}

/// Whether the chain leaves nothing wrong where it worked.
fn is_whole(draft: &mut Draft, chain: &Chain, trouble: &Trouble) -> bool {
    with(draft, chain, |draft, left| next_trouble(draft, chain, trouble, left).is_none())
}

/// Runs `look` with the chain made. It is given the slots that the changed cells had.
fn with<T>(draft: &mut Draft, chain: &Chain, look: impl FnOnce(&mut Draft, &[usize]) -> T) -> T {
    let left = chain.changes.iter().flat_map(|change| draft.slots_of(change.person, change.day));
    let left: Vec<usize> = left.filter(|&slot| !draft.is_short(slot)).collect();
    let undo: Vec<Change> = chain.changes.iter().map(|change| draft.set(change.clone()).1).collect();
    let seen = look(draft, &left);
    undo.into_iter().rev().for_each(|change| drop(draft.set(change)));
    seen
}

/// What the chain has broken or left short, or else what remains of the trouble that it set out to mend.
fn next_trouble(draft: &mut Draft, chain: &Chain, first: &Trouble, left: &[usize]) -> Option<Trouble> {
    let own = chain.changes.iter().find_map(|change| draft.trouble_of(change.person));
    let opened = || left.iter().copied().find(|&slot| draft.is_short(slot)).map(Trouble::Short);
    own.or_else(opened).or_else(|| match *first {
        Trouble::Row(person, _) => draft.trouble_of(person),
        Trouble::Short(slot) => {
            let slots = &draft.model.slots;
            let follows = |&at: &usize| at == slot || slots[at - 1].continues(&slots[at]);
            (slot..slots.len()).take_while(follows).find(|&at| draft.is_short(at)).map(Trouble::Short)
        }
        Trouble::Over(_) => chain.changes.is_empty().then(|| first.clone()),
    })
}

fn extended(draft: &mut Draft, chain: &Chain, first: &Trouble) -> Vec<Chain> {
    with(draft, chain, |draft, left| {
        let trouble =
            if chain.changes.is_empty() { Some(first.clone()) } else { next_trouble(draft, chain, first, left) };
        let mut changes = trouble.map(|trouble| remedies(draft, &trouble)).unwrap_or_default();
        changes
            .retain(|change| chain.changes.iter().all(|made| (made.person, made.day) != (change.person, change.day)));
        let longer = |change: Change| Chain {
            harm: chain.harm + draft.judge(&change),
            changes: [&chain.changes[..], &[change]].concat(),
        };
        changes.into_iter().map(longer).collect()
    })
}

/// Of the first few, the one that is best once the rules across people are counted, unless that makes it no gain.
fn best_of(draft: &mut Draft, gains: &mut [Chain]) -> Option<Chain> {
    let standing = |draft: &Draft, chain: &Chain| {
        (chain.harm.of_what_must_hold(), chain.harm.short, draft.newly_disturbed(&chain.changes), chain.changes.len())
    };
    gains.sort_by_cached_key(|chain| (standing(draft, chain), chain.harm.cost));
    if gains.is_empty() || !draft.model.rules.iter().any(|bound| bound.rule.spans_people()) {
        return gains.first().cloned();
    }
    let shared_before = score(draft.model, &draft.plan).rank.shared;
    let judged = gains.iter().take(FINALISTS).filter_map(|chain| {
        let Rank { shared, cost, .. } = with(draft, chain, |draft, _| score(draft.model, &draft.plan).rank);
        let (must, short, people, cells) = standing(draft, chain);
        (must < (0, 0, 0) || shared <= shared_before)
            .then_some(((must, shared.max(shared_before), short, people, cells, cost), chain))
    });
    judged.min_by_key(|judged| judged.0).map(|judged| judged.1.clone())
}

/// The single changes that bear on a trouble.
fn remedies(draft: &mut Draft, trouble: &Trouble) -> Vec<Change> {
    let (model, mut changes) = (draft.model, Vec::new());
    match *trouble {
        Trouble::Row(person, ref days) => {
            let first = days.start.max(days.end.saturating_sub(LONGEST_BREACH)).saturating_sub(2);
            for day in first..model.days().min(days.end + 1) {
                changes.extend(cells_for(draft, person, day, None));
            }
        }
        Trouble::Short(slot) | Trouble::Over(slot) => {
            let own = &model.slots[slot];
            let first = if matches!(own.kind, SlotKind::Period(_)) { own.day.saturating_sub(1) } else { own.day };
            for day in first..=own.day {
                let spills = |shift: &Shift| shift.window().is_some_and(|it| it.end > Minutes::DAY);
                if day < own.day && !model.shifts.iter().any(spills) {
                    continue;
                }
                let reach = draft.reach(day);
                let is_short = matches!(trouble, Trouble::Short(_));
                let place = reach.slots.iter().position(|&at| at == slot).map(|place| place as u32);
                let reaches = |form: usize| place.is_some_and(|place| reach.by_form[form].contains(&place));
                let forms: Vec<usize> = (0..reach.by_form.len()).filter(|&form| reaches(form) == is_short).collect();
                for person in (0..model.people.len()).filter(|&person| model.counts(slot, person)) {
                    let is_skilled = own.skill.is_none_or(|skill| model.people[person].skill_costs[skill].is_some());
                    if is_skilled && draft.slots_of(person, day).contains(&slot) != is_short {
                        let cells = cells_for(draft, person, day, Some(&forms));
                        changes.extend(cells.into_iter().filter(|change| change.cell.is_some() || !is_short));
                    }
                }
            }
        }
    }
    changes
}

/// The day off, and the forms with the few starts and ends that do most for the cover. `among` are places in the
/// model's forms.
fn cells_for(draft: &mut Draft, person: usize, day: usize, among: Option<&[usize]>) -> Vec<Change> {
    let (model, reach, held) = (draft.model, draft.reach(day), draft.slots_of(person, day));
    let (pin, present) = (model.pin(person, day), draft.plan.duty(person, day));
    let is_open = |cell: Option<&Duty>| cell != present && pin.is_none_or(|pin| pin.allows(model, cell));
    let value = |&slot: &usize| match model.counts(slot, person) {
        true => draft.one_more(slot, draft.cover[slot] - u32::from(held.contains(&slot))),
        false => Harm::default(),
    };
    let values: Vec<Harm> = reach.slots.iter().map(value).collect();
    let mut ranked: Vec<(_, usize)> = Vec::new();
    let mut consider = |form: usize| {
        let duty = &model.forms()[form];
        if is_open(Some(duty)) && model.can_work(person, day, duty) {
            let harm = reach.by_form[form].iter().fold(Harm::default(), |harm, &place| harm + values[place as usize]);
            // Of those that do as much, the nearest to what the person has, and then the shortest.
            let moved = duty
                .span
                .zip(present.and_then(|it| it.span))
                .map_or(0, |(new, old)| (new.start - old.start).0.abs() + (new.end - old.end).0.abs());
            let length = duty.span.map(|span| span.length());
            let entry = ((harm.of_what_must_hold(), harm.short, moved, length, harm.cost), form);
            // Forms that differ only in their breaks come together, and only the best of them is wanted.
            let is_alike =
                |other: usize| (model.forms()[other].shift, model.forms()[other].span) == (duty.shift, duty.span);
            match ranked.last_mut().filter(|last| is_alike(last.1)) {
                Some(last) => *last = entry.min(*last),
                None => ranked.push(entry),
            }
        }
    };
    match among {
        Some(forms) => forms.iter().copied().for_each(&mut consider),
        None => (0..reach.by_form.len()).for_each(&mut consider),
    }
    ranked.sort_unstable();
    let (mut outlines, mut of_shift) = (FxHashSet::default(), vec![0; model.shifts.len()]);
    let forms = ranked.into_iter().map(|(_, form)| &model.forms()[form]).filter(|duty| {
        let is_new = of_shift[duty.shift] < OUTLINES && outlines.insert((duty.shift, duty.span));
        of_shift[duty.shift] += usize::from(is_new);
        is_new
    });
    let cells = is_open(None).then_some(None).into_iter().chain(forms.take(2 * OUTLINES).cloned().map(Some));
    cells.map(|cell| Change { person, day, cell }).collect()
}

/// The best form for a cell, whatever it has now.
pub fn best_cell(draft: &mut Draft, person: usize, day: usize) -> Option<Arc<Duty>> {
    let present = draft.plan.rows[person][day].clone();
    let shift = present.as_ref()?.shift;
    let forms: Vec<usize> =
        (0..draft.model.forms().len()).filter(|&at| draft.model.forms()[at].shift == shift).collect();
    let changes = cells_for(draft, person, day, Some(&forms)).into_iter().filter(|change| change.cell.is_some());
    let judged: Vec<(Harm, Change)> = changes.map(|change| (draft.judge(&change), change)).collect();
    judged
        .into_iter()
        .filter(|(harm, _)| *harm < Harm::default())
        .min_by_key(|(harm, _)| *harm)
        .map_or(present, |best| best.1.cell)
}
