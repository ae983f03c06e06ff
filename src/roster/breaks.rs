//! Which breaks are given a time in print.
//!
//! Every break has a place in the plan, but the place means something only if the user gave it a window, if demand by
//! the hour depends on it, or if it is the gap in a split shift.

use std::collections::BTreeSet;

use super::model::{Model, SlotKind};
use super::{Duty, Span};
use crate::scenario::{Break, Minutes, Shift};

/// A break this long is time to go home.
const SPLIT: Minutes = Minutes::hours(2);

/// By shift, whether each of its breaks has a time.
#[derive(Clone, Debug)]
pub struct BreakTimes(Vec<Vec<bool>>);

impl BreakTimes {
    pub fn of(model: &Model) -> Self {
        let periods = model.slots.iter().filter_map(|slot| match slot.kind {
            SlotKind::Period(time) => Some(time),
            SlotKind::Shift(_) => None,
        });
        let periods: BTreeSet<Span> = periods.collect();
        let is_counted = |window: Span| {
            (-1..=1).any(|days| periods.iter().any(|time| time.later(Minutes::DAY * days).overlaps(window)))
        };
        let of_shift = |shift: &Shift| {
            let all = shift.block.is_some() || shift.covers && shift.window().is_some_and(is_counted);
            let is_timed = |it: &Break| all || it.after.is_some() || it.between.is_some() || it.length >= SPLIT;
            shift.breaks.iter().map(is_timed).collect()
        };
        Self(model.shifts.iter().map(of_shift).collect())
    }

    /// The breaks of one shift that have a time. One that is not the shift's own was typed, and keeps its time.
    pub fn shown(&self, model: &Model, duty: &Duty) -> Vec<Span> {
        let usual = model.shifts[duty.shift].breaks.iter().map(|pause| pause.length);
        let is_usual = usual.eq(duty.breaks.iter().map(|pause| pause.length()));
        let shown = duty.breaks.iter().enumerate().filter(|&(index, _)| !is_usual || self.0[duty.shift][index]);
        shown.map(|(_, &pause)| pause).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::{model, plan};

    fn timed(shift: &str, demand: &str) -> usize {
        let model =
            model(&format!(r#"shifts: [(id: "N", start: "20:00", end: "08:00", {shift})], demand: [{demand}]"#));
        BreakTimes::of(&model).shown(&model, plan(&model, &["N"]).duty(0, 0).unwrap()).len()
    }

    #[test]
    fn a_break_has_a_time_only_where_one_was_asked_for() {
        let plain = r#"breaks: [(length: "1h")]"#;
        assert_eq!(timed(plain, r#"Shift(shift: "N", required: [1])"#), 0);
        assert_eq!(timed(plain, r#"Window(time: "12:00-14:00", required: 1)"#), 0);
        assert_eq!(timed(plain, r#"Window(time: "02:00-04:00", required: 1)"#), 1);
        assert_eq!(timed(r#"breaks: [(length: "1h")], block: ("2h", "8h")"#, ""), 1);
        assert_eq!(timed(r#"breaks: [(length: "30m"), (length: "1h", between: "01:00-04:00")]"#, ""), 1);
        assert_eq!(timed(r#"breaks: [(length: "1h", after: ("3h", "5h"))]"#, ""), 1);
    }

    #[test]
    fn the_gap_in_a_split_shift_has_a_time() {
        assert_eq!(timed(r#"breaks: [(length: "3h")]"#, ""), 1);
    }
}
