//! Breaks that nothing else decides are spread out, so that colleagues are not all away at once.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::roster::model::{Model, Pinned};
use crate::roster::{Duty, Plan, Span};

/// The most placings that are tried for one shift.
const MOST_TRIED: usize = 100;

/// How many are on each break, by shift.
type Away = BTreeMap<(usize, Span), i64>;

/// Moves no break of a cell that is pinned, or that is as it was in `earlier`. The plan's rank stays as it is.
pub fn stagger_breaks(model: &Model, plan: &mut Plan, earlier: Option<&Plan>) {
    let has_breaks = model.shifts.iter().any(|shift| !shift.breaks.is_empty());
    for day in (0..model.days()).filter(|_| has_breaks) {
        let is_settled = |person: usize, duty: &Duty| {
            matches!(model.pin(person, day), Some(Pinned::Duty(_)))
                || earlier.is_some_and(|earlier| earlier.duty(person, day) == Some(duty))
        };
        let cells = (0..plan.rows.len()).filter_map(|person| Some((person, plan.rows[person][day].clone()?)));
        let mut cells: Vec<(usize, Arc<Duty>)> = cells.filter(|(_, duty)| !duty.breaks.is_empty()).collect();
        cells.sort_by_key(|(person, duty)| !is_settled(*person, duty));
        let mut away = Away::new();
        for (person, mut duty) in cells {
            for part in (0..duty.shifts().len()).filter(|_| !is_settled(person, &duty)).collect::<Vec<usize>>() {
                duty = with_best_breaks(model, (person, day), &duty, part, &away).map_or(duty, Arc::new);
            }
            for part in duty.shifts() {
                part.breaks.iter().for_each(|&pause| *away.entry((part.shift, pause)).or_default() += 1);
            }
            plan.rows[person][day] = Some(duty);
        }
    }
}

/// The cell with other breaks in one of its shifts, if some overlap less and change nothing else.
fn with_best_breaks(
    model: &Model,
    (person, day): (usize, usize),
    duty: &Duty,
    part: usize,
    away: &Away,
) -> Option<Duty> {
    let own = &duty.shifts()[part];
    let (shift, span) = (&model.shifts[own.shift], own.span?);
    let overlap = |breaks: &[Span]| -> i64 {
        let colleagues = away.iter().filter(|((theirs, _), _)| *theirs == own.shift);
        let shared = |theirs: Span| breaks.iter().filter_map(move |own| Some(i64::from(own.meet(theirs)?.length().0)));
        colleagues.map(|(&(_, theirs), people)| people * shared(theirs).sum::<i64>()).sum()
    };
    // Of those that overlap as little, the nearest to the middle of the shift.
    let offset = |breaks: &[Span]| -> i32 {
        let due = |at: usize| span.start.0 + span.length().0 * (at as i32 + 1) / (breaks.len() as i32 + 1);
        breaks.iter().enumerate().map(|(at, pause)| ((pause.start.0 + pause.end.0) / 2 - due(at)).abs()).sum()
    };
    let mut placings: Vec<((i64, i32), Vec<Span>)> = Vec::new();
    let present = (overlap(&own.breaks), offset(&own.breaks));
    let mut tried = 0;
    shift.each_placing(span, model.period, &mut |breaks| {
        let standing = (overlap(breaks), offset(breaks));
        placings.extend((standing < present).then(|| (standing, breaks.to_vec())));
        tried += 1;
        tried < MOST_TRIED
    });
    placings.sort_unstable();
    let effect = |duty: &Duty| {
        let slots: Vec<usize> = model.slots_covered(person, day, duty).collect();
        (
            slots,
            model.worked(day as i32, duty),
            model.price(person, day, Some(duty)),
            model.pay_for(person, day, Some(duty)),
        )
    };
    let before = (!placings.is_empty()).then(|| effect(duty))?;
    let with = |breaks: Vec<Span>| {
        let mut parts = duty.shifts().to_vec();
        parts[part].breaks = breaks;
        model.combined(parts)
    };
    let mut others = placings.into_iter().filter_map(|(_, breaks)| with(breaks));
    others.find(|other| effect(other) == before && model.is_offered(day, other))
}
