//! Finds the limit behind each thing that the closest plan gives up, and a value of it that would do.

use super::ladder::Ladder;
use super::violation::{Anchor, Broken, Cause, Limit, Remedy, Violation};
use crate::scenario::headcount::{MOST_PEOPLE, Month, Share};
use crate::scenario::{Headcount, Heads, Percent};

pub(super) fn explain(section: &Headcount, staff: &[Heads], violations: &mut [Violation]) {
    for violation in violations.iter_mut() {
        violation.cause = cause(section, staff, violation);
    }
    if let Some(last) = violations.last_mut() {
        last.remedy = remedy(section);
    }
}

fn cause(section: &Headcount, staff: &[Heads], violation: &Violation) -> Cause {
    let index: usize = violation.month;
    let month: &Month = &section.months[index];
    if index == 0 {
        return Cause::OnlyMonth;
    }
    if violation.broken != Broken::Pin && month.pin == Some(staff[index]) {
        return Cause::Pinned;
    }
    let ladder: Ladder = Ladder::new(section);
    if violation.broken != Broken::Cover && staff[index].abs_diff(violation.wanted) < section.hire_size() {
        return Cause::Between(section.hire_size());
    }
    let rung = |month: usize| ladder.at_least(month, staff[month]);
    let too_few: bool = staff[index] < violation.wanted;
    let all_hired = |month: usize| rung(month) == rung(month - 1) + ladder.most_hires(month, section.max_hires);
    let all_left = |month: usize| rung(month) == ladder.lowest_after(month - 1, rung(month - 1), section.max_leavers);
    let hires = Limit::Hires(section.max_hires);
    let leavers = Limit::Leavers(section.max_leavers);
    let at = |month: usize| Anchor { month_name: section.months[month].name.clone(), people: staff[month] };
    let pinned = |month: usize| section.months[month].pin.is_some();
    let needed = |month: usize| rung(month) <= ladder.lowest_to_cover(month);
    if !too_few && violation.broken == Broken::Target && needed(index) {
        return Cause::Work(month.min);
    }
    // A run of months at one limit ties this month to an earlier or a later one that cannot move.
    let mut earlier =
        (0..index).rev().take_while(|&from| if too_few { all_hired(from + 1) } else { all_left(from + 1) });
    if let Some(from) = earlier.find(|&from| from == 0 || pinned(from) || (!too_few && needed(from))) {
        return Cause::Since(if too_few { hires } else { leavers }, at(from));
    }
    let mut later = (index + 1..staff.len()).take_while(|&to| if too_few { all_left(to) } else { all_hired(to) });
    match later.find(|&to| pinned(to)) {
        Some(to) => Cause::Until(if too_few { leavers } else { hires }, at(to)),
        None => Cause::BetweenPins([hires, leavers]),
    }
}

fn remedy(section: &Headcount) -> Option<Remedy> {
    least_hires(section).map(Limit::Hires).or_else(|| least_leavers(section).map(Limit::Leavers)).map(Remedy)
}

/// The lowest limit on hires under which nothing gives way.
pub fn least_hires(section: &Headcount) -> Option<u32> {
    least(MOST_PEOPLE, |hires| can_hold(section, hires, section.max_leavers))
}

/// The lowest limit on leavers, as a whole percentage, under which nothing gives way.
pub fn least_leavers(section: &Headcount) -> Option<Share> {
    let share = |percent: u32| Share::Percent(Percent::whole(percent));
    least(100, |percent| can_hold(section, section.max_hires, share(percent))).map(share)
}

/// The least number up to `most` that passes a test which larger numbers pass too.
fn least(most: u32, passes: impl Fn(u32) -> bool) -> Option<u32> {
    let (mut low, mut high): (u32, u32) = (0, most);
    while low < high {
        let middle: u32 = low.midpoint(high);
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    passes(low).then_some(low)
}

/// The headcounts that a month can have with nothing broken so far are a range, so two numbers decide this.
fn can_hold(section: &Headcount, max_hires: u32, max_leavers: Share) -> bool {
    let (ladder, last): (Ladder, usize) = (Ladder::new(section), section.months.len() - 1);
    let (mut low, mut high): (u32, u32) = (ladder.start, ladder.start);
    for (index, month) in section.months.iter().enumerate().skip(1) {
        let [below, above] = month.pin.map_or([u32::MAX, 0], |pin| ladder.around(index, pin));
        low = ladder.lowest_after(index - 1, low, max_leavers).max(ladder.lowest_to_cover(index)).max(above);
        high = high.saturating_add(ladder.most_hires(index, max_hires)).min(below);
        if low > high || month.pin.is_some_and(|pin| ladder.rung_of(index, pin).is_none()) {
            return false;
        }
    }
    section.target.is_none_or(|target| ladder.rung_of(last, target).is_some_and(|rung| (low..=high).contains(&rung)))
}
