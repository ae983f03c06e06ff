//! How hard a change works those who step in. A rule by the week does not see a heavy run across two weeks.

use std::ops::Range;

use crate::explain::Case;
use crate::explain::offer::Edit;
use crate::scenario::Minutes;
use crate::values::words::counted;

/// More than this in seven days is heavy, unless the plan already asks as much of the person.
const HEAVY: Minutes = Minutes::hours(48);

/// The shifts and the hours of some days, once the edits are made.
fn worked(base: &Case, edits: &[Edit], person: usize, days: Range<i32>) -> (usize, Minutes) {
    let duty = |day: i32| match edits.iter().find(|edit| (edit.person, edit.day as i32) == (person, day)) {
        Some(edit) => edit.cell.as_deref(),
        None if day < 0 => base.model.people[person].worked_before(day),
        None => base.plan.duty(person, day as usize),
    };
    let each = Vec::from_iter(days.filter_map(|day| Some(base.model.worked(day, duty(day)?))));
    (each.len(), each.into_iter().sum())
}

/// Of the runs of seven days that have one of `days`, the last with the most hours.
fn heaviest(base: &Case, edits: &[Edit], person: usize, days: Range<i32>) -> (i32, Minutes) {
    let hours = |first: i32| (first, worked(base, edits, person, first..first + 7).1);
    (days.start - 6..days.end).map(hours).max_by_key(|&(_, hours)| hours).unwrap_or_default()
}

/// The first of the heavy seven days that an edit is part of, and how far they go beyond what is bearable.
fn excess(base: &Case, edits: &[Edit], edit: &Edit) -> Option<(i32, Minutes)> {
    let day = edit.day as i32;
    let (first, hours) = heaviest(base, edits, edit.person, day..day + 1);
    let usual = || heaviest(base, &[], edit.person, 0..base.model.days() as i32).1.max(HEAVY);
    (hours > HEAVY && hours > usual()).then(|| (first, hours - usual()))
}

/// Nothing, for a way that gives no one a heavy seven days.
pub fn strain(base: &Case, edits: &[Edit]) -> Minutes {
    edits.iter().filter_map(|edit| excess(base, edits, edit)).map(|(_, hours)| hours).max().unwrap_or_default()
}

/// What the stand-in then works in that week, or in the seven days that are the heaviest for anyone who steps in.
pub fn in_words(base: &Case, edits: &[Edit]) -> String {
    let heavy = edits.iter().filter_map(|edit| Some((edit.person, excess(base, edits, edit)?)));
    let (person, first, when) = match heavy.max_by_key(|&(_, (_, hours))| hours) {
        Some((person, (first, _))) => {
            let date = base.model.calendar.date(first).strftime("%a %-d %b");
            (person, first, format!("in the 7 days from {date}, which is heavy"))
        }
        None => (edits[0].person, base.model.calendar.week_of(edits[0].day as i32), "that week".to_owned()),
    };
    let (shifts, hours) = worked(base, edits, person, first..first + 7);
    format!("{} then works {}, {hours}, {when}", base.name(person), counted(shifts as i64, "shift"))
}
