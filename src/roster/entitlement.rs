//! How much of a year's leave has been taken, and how much is left.

use jiff::ToSpan;
use jiff::civil::Date;

use super::model::Model;
use crate::scenario::{AbsenceKind, Minutes, Name, Person, Roster};

impl Roster {
    /// The first day of the leave year that has this date.
    pub fn leave_year_of(&self, date: Date) -> Date {
        let month = self.leave_year_starts.unwrap_or(1);
        Date::new(date.year() - i16::from(date.month() < month), month, 1).unwrap_or(date)
    }

    /// The leave of `person` in the leave year that has `date`: what they brought forward, and all that is approved
    /// from the plan's first day up to `until`, or to the year's end.
    pub fn leave_taken(&self, person: &Name, date: Date, until: Option<Date>) -> Minutes {
        let Some(entry) = self.staff.iter().find(|it| it.name == *person || it.names().contains(person)) else {
            return Minutes::ZERO;
        };
        let year = self.leave_year_of(date);
        let brought =
            if year == self.leave_year_of(self.starts) { entry.brought_forward.leave.0 } else { Minutes::ZERO };
        let (first, end) = (year.max(self.starts), year.saturating_add(1.year()));
        let days = (until.map_or(end, |last| last.saturating_add(1.day()).min(end)) - first).get_days();
        if days <= 0 {
            return brought;
        }
        // The plan's own model ends with the plan, so this person gets one that runs for those days.
        let alone = Self {
            staff: vec![Person { pattern: None, requests: Vec::new(), count: None, ..entry.clone() }],
            contracts: self.contracts.clone(),
            skills: self.skills.clone(),
            absence_kinds: self.absence_kinds.clone(),
            opening: self.opening.clone(),
            sites: self.sites.clone(),
            holidays: self.holidays.clone(),
            week_starts: self.week_starts,
            period: self.period,
            ..Self::empty(first, days as u16)
        };
        let approved = |model: Model| {
            let credits = model.people[0].credits(0..days).iter();
            credits.filter(|credit| credit.kind.as_str() == AbsenceKind::LEAVE).map(|credit| credit.counts).sum()
        };
        brought + Model::new(&alone).map_or(Minutes::ZERO, approved)
    }

    /// What is left of their entitlement in the leave year that has `date`, and the entitlement. `None` if they have none.
    pub fn leave_left(&self, person: &Name, date: Date) -> Option<(Minutes, Minutes)> {
        let entitlement = self.staff.iter().find(|it| it.name == *person)?.entitlement?.0;
        Some((entitlement - self.leave_taken(person, date, None), entitlement))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::Plan;
    use crate::roster::model::fixture::roster;

    const STAFF: &str = r#"contracts: [(name: "Full", hours: 40)], staff: [(name: "Ana", contract: "Full",
        entitlement: 200, brought_forward: (leave: 16), leave: ["2027-01-05", "2027-03-29..2027-04-04"],
        absences: [(kind: "Leave", on: "2027-02-01", status: Pending), (kind: "Sick", on: "2027-01-06")])]"#;

    fn left(roster: &Roster, date: &str) -> i32 {
        roster.leave_left(&"Ana".into(), date.parse().unwrap()).unwrap().0.0 / 60
    }

    #[test]
    fn approved_leave_counts_to_the_end_of_its_own_year() {
        assert_eq!(["2027-01-04", "2028-01-04"].map(|date| left(&roster(STAFF), date)), [136, 200]);
        let from_april = roster(&format!("leave_year_starts: 4, {STAFF}"));
        assert_eq!(["2027-01-04", "2027-04-01"].map(|date| left(&from_april, date)), [152, 184]);
    }

    #[test]
    fn the_next_period_has_as_much_left() {
        let this = roster(STAFF);
        let next = this.next_period(&Model::new(&this).unwrap(), &Plan::all_off(1, 7));
        assert_eq!((next.staff[0].brought_forward.leave.0, left(&next, "2027-01-11")), (Minutes::hours(24), 136));
    }
}
