//! What a rule's file is written with.

pub(super) use std::collections::BTreeMap;

pub(super) use crate::rules::day_run::{DayMatch, DayRun};
pub(super) use crate::rules::meaning::{Binding, Meaning, Nature, check_ends};
pub(super) use crate::rules::primitives::machines::{self, Pattern, Runs, flag};
pub(super) use crate::rules::primitives::{
    Absences, Bulk, Constraint, Count, Coupling, Measure, Penalty, Price, Primitive, Sequence, State, Unit,
};
pub(super) use crate::rules::scoring::{self, Finding, RunLength, Scorer, Total, WHOLE};
pub(super) use crate::rules::wording::*;
pub(super) use crate::values::invalid::{Checked, require, within};
pub(super) use crate::values::words::{counted, listed};
pub(super) use crate::values::{Days, Hours, MOST_DAYS, Minutes, Name, Per, Percent, ShiftId, Span, Weight};
pub(super) use crate::workplace::{Duty, Row, Shift, Stretch, Workplace};
