//! What the file of a named rule must say.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::primitives::{Absences, Constraint, Penalty, Primitive};
use super::scoring::{Finding, Scorer};
use super::selector::{Cells, ShiftSet};
use crate::values::invalid::{Checked, in_order, require};
use crate::values::{Days, Percent, ShiftId};
use crate::workplace::{Calendar, Shift, Worker, Workplace};

pub trait Meaning {
    /// What it asks, with no capital and no people: "at most 5 shifts a week".
    fn sentence(&self) -> String;

    /// The same, where it names an amount of pay.
    fn sentence_in(&self, _currency: &str) -> String {
        self.sentence()
    }
    fn lower(&self, at: &Binding) -> Vec<Constraint>;
    fn scorer(&self, at: &Binding) -> Scorer;
    /// What its scorer found, after the person and the day have been named.
    fn breach(&self, finding: &Finding, workplace: &Workplace) -> String;

    /// Whatever its fields' types do not already ensure. Its names are known to exist.
    fn check(&self, _shifts: &[Shift]) -> Checked {
        Ok(())
    }

    /// Its line in the costs, where the kind's name would not do.
    fn title(&self) -> Option<String> {
        None
    }

    /// Its line in JSON, where that is not its title. Programs match on it, so it never changes.
    fn key(&self) -> Option<&'static str> {
        None
    }

    fn nature(&self) -> Nature {
        Nature::Personal
    }

    /// Whether it shares out the work, which leaves bank staff out.
    fn is_a_share(&self) -> bool {
        false
    }

    /// Whether it judges several people's cells of one day, and so binds whoever it names on that day.
    fn is_daily(&self) -> bool {
        false
    }

    /// Whether it judges the plan's pay, so that the unit of a breach is one of money.
    fn caps_pay(&self) -> bool {
        false
    }

    /// Whether the unit of a breach is an hour.
    fn is_hourly(&self) -> bool {
        false
    }

    /// Whether its limits are for the whole plan, and so shrink with it.
    fn limits_the_plan(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    /// When hard, it gives way after `required` cover does.
    Personal,
    /// When hard, it gives way before.
    AcrossPeople,
    /// It adds so much to the pay for some hours, and is never hard.
    Pay(Percent),
}

/// A rule as it applies in one plan.
pub struct Binding<'a> {
    pub workplace: &'a Workplace,
    /// It knows only the days on which the rule binds `people`. A rule across people takes no account of employment.
    pub calendar: &'a Calendar,
    /// Sorted.
    pub people: &'a [usize],
    pub penalty: Penalty,
}

impl Binding<'_> {
    pub fn calendar(&self) -> &Calendar {
        self.calendar
    }

    pub fn shifts(&self, of: &[ShiftId]) -> ShiftSet {
        ShiftSet::named(of, &self.workplace.shifts)
    }

    pub fn cells(&self, of: &[ShiftId], on: &[Days]) -> Cells {
        let whole = &self.workplace.calendar;
        Cells::new(self.shifts(of), on, whole).during(self.calendar.known(), whole)
    }

    /// For hours and pay, where no names mean what is held alongside too.
    pub fn paid_cells(&self, of: &[ShiftId], on: &[Days]) -> Cells {
        let mut cells = self.cells(of, on);
        cells.shifts = if of.is_empty() { ShiftSet::ALL } else { cells.shifts };
        cells
    }

    /// Its first day in the plan.
    pub fn first_day(&self) -> i32 {
        self.calendar.known().start.max(0)
    }

    /// One for all the rule's people, at the rule's price.
    pub fn constraint(&self, primitive: Primitive) -> Constraint {
        let primitive = match primitive {
            Primitive::Sequence(sequence) => Primitive::Sequence(sequence.during(self.calendar)),
            Primitive::Price(price) if self.calendar.known() != self.workplace.calendar.known() => {
                Primitive::Price(price.during(self.calendar.known()))
            }
            other @ (Primitive::Price(_) | Primitive::Count(_) | Primitive::Coupling(_)) => other,
        };
        let people = self.people.to_vec();
        Constraint { rule: None, people, penalty: self.penalty, absences: Absences::Ignored, primitive }
    }

    /// One for each group of people with the same terms. Those with none are passed over.
    pub fn by_terms<T: Ord>(
        &self,
        terms: impl Fn(usize, &Worker) -> Option<T>,
        constraint: impl Fn(T) -> Constraint,
    ) -> Vec<Constraint> {
        let mut groups: BTreeMap<T, Vec<usize>> = BTreeMap::new();
        for &person in self.people {
            if let Some(terms) = terms(person, &self.workplace.people[person]) {
                groups.entry(terms).or_default().push(person);
            }
        }
        groups.into_iter().map(|(terms, people)| Constraint { people, ..constraint(terms) }).collect()
    }
}

pub fn check_ends<T: PartialOrd + Display>(min: Option<T>, max: Option<T>) -> Checked {
    require(
        min.is_some() || max.is_some(),
        "",
        "the rule has neither a minimum nor a maximum",
        "give one, or remove the rule",
    )?;
    min.zip(max).map_or(Ok(()), |(min, max)| in_order(".min", min, max))
}
