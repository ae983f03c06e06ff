//! What holds for the whole roster.

use jiff::civil::Date;

use crate::scenario::{AbsenceKind, Minutes, Money, Opening, Roster, Sales};

#[derive(Clone, Debug, PartialEq)]
pub struct PlanSettings {
    pub starts: Date,
    pub days: u16,
    pub period: Minutes,
    pub time_zone: Option<String>,
    pub holidays: Vec<Date>,
    pub change_cost: Option<Money>,
    pub history_days: u16,
    pub opening: Vec<Opening>,
    pub absence_kinds: Vec<AbsenceKind>,
    pub costs_absence: bool,
    pub sales: Vec<Sales>,
    pub has_two_shifts_a_day: bool,
}

impl Roster {
    pub fn plan_settings(&self) -> PlanSettings {
        PlanSettings {
            starts: self.starts,
            days: self.days,
            period: self.period,
            time_zone: self.time_zone.clone(),
            holidays: self.holidays.clone(),
            opening: self.opening.clone(),
            absence_kinds: self.absence_kinds.clone(),
            costs_absence: !self.uncosted_absence,
            sales: self.sales.clone(),
            has_two_shifts_a_day: self.shifts_a_day == Some(2),
            change_cost: self.change_cost,
            history_days: self.history.as_ref().map_or(0, |history| history.days),
        }
    }
}
