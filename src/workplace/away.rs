//! One person's absences, resolved to the days of the plan.

use super::AbsenceKind;
use crate::values::{Minutes, Name, Span, TimeRange};

#[derive(Debug, Default)]
pub(super) struct Away {
    /// Clock time from the plan's first midnight; sorted, and no two touch.
    pub times: Vec<Span>,
    /// By day of the plan: whether an absence begins on it.
    pub days: Vec<bool>,
    /// Sorted by day.
    pub credits: Vec<Credit>,
    /// Sorted days, in the weeks of the plan and its history, that the person never works or that are closed.
    pub idle: Vec<i32>,
}

/// One day's approved absence of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Credit {
    pub day: i32,
    pub kind: Name,
    /// `None` for the whole day.
    pub time: Option<TimeRange>,
    pub counts: Minutes,
    pub is_paid: bool,
}

impl Credit {
    /// "on leave", "sick" or "away (Study)".
    pub fn words(&self) -> String {
        match self.kind.as_str() {
            AbsenceKind::LEAVE => "on leave".to_owned(),
            AbsenceKind::SICK => "sick".to_owned(),
            kind => format!("away ({kind})"),
        }
    }
}
