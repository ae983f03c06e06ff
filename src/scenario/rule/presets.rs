//! Sets of rules to start from: the working-time presets of `assets/presets`, and a new plan's.

use jiff::civil::Date;
use ron::extensions::Extensions;
use serde::Deserialize;

use super::{Rule, Tally};
use crate::scenario::{Clock, Demand, Minutes, Money, Roster, Shift};

const PRESETS: [&str; 2] =
    [include_str!("../../../assets/presets/eu.ron"), include_str!("../../../assets/presets/france.ron")];

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preset {
    pub name: String,
    pub rules: Vec<Rule>,
    longest_without_break: Minutes,
    #[serde(default)]
    shortest_break: Minutes,
}

impl Preset {
    pub fn all() -> Vec<Self> {
        let options: ron::Options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        PRESETS.iter().map(|text| options.from_str(text).expect("built-in presets are tested")).collect()
    }

    /// Adds the rules that the roster lacks, and says what was done. Breaks change cover and pay, so
    /// shifts that lack one are named and left to the user.
    pub fn apply(&self, roster: &mut Roster) -> String {
        let new: Vec<Rule> = self.rules.iter().filter(|rule| !roster.rules.contains(rule)).cloned().collect();
        let mut report: String = format!(
            "{} of {} rules added, as a starting point to check against your agreements",
            new.len(),
            self.rules.len()
        );
        roster.rules.extend(new);
        let lacks_break = |shift: &&Shift| {
            shift.lengths().1 > self.longest_without_break
                && !shift.breaks.iter().any(|it| it.length >= self.shortest_break)
        };
        let unbroken: Vec<&str> = roster.shifts.iter().filter(lacks_break).map(Shift::label).collect();
        if !unbroken.is_empty() {
            let length: String = if self.shortest_break == Minutes::ZERO {
                String::new()
            } else {
                format!(" of {}", self.shortest_break)
            };
            report += &format!(". Long enough to need a break{length}, and without one: {}", unbroken.join(", "));
        }
        report
    }
}

impl Shift {
    /// From 09:00 to 17:00.
    pub fn office_hours(id: &str) -> Self {
        let at = |hour: i32| Some(Clock::at(Minutes::hours(hour)));
        Self { id: id.into(), start: at(9), end: at(17), ..Self::default() }
    }
}

impl Roster {
    /// One rule of each kind to start from. Successions are shown on the roster's own shifts.
    pub fn rules_on_offer(&self) -> Vec<Rule> {
        let id = |shift: Option<&Shift>| Vec::from_iter(shift.map(|shift| shift.id.clone()));
        let mut rules: Vec<Rule> = Rule::catalogue();
        for rule in &mut rules {
            match rule {
                Rule::NeverAfter { first, next, .. } => {
                    (*first, *next) = (id(self.shifts.last()), id(self.shifts.first()))
                }
                Rule::AlwaysAfter { first, next, .. } => {
                    (*first, *next) = (id(self.shifts.last()), id(self.shifts.last()))
                }
                _ => {}
            }
        }
        rules
    }

    /// A new plan: a week with one shift that needs one person a day, no staff yet, and rules that
    /// keep people rested and share the work out.
    pub fn starter(starts: Date) -> Self {
        let shift: Shift = Shift { name: "Day".to_owned(), ..Shift::office_hours("D") };
        let demand: Demand = Demand::one_on(&shift.id);
        let rules: Vec<Rule> = vec![
            Rule::Rest { min: Minutes::hours(11), who: Vec::new(), cost: None },
            Rule::DaysInARow { min: None, max: Some(6), of: Vec::new(), who: Vec::new(), cost: None },
            Rule::Balance { of: Tally::Shifts, within: 0, who: Vec::new(), cost: Some(Money::whole(10)) },
        ];
        Self { shifts: vec![shift], demand: vec![demand], rules, ..Self::empty(starts, 7) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn presets_are_valid_and_are_not_added_twice() {
        let mut roster: Roster = Roster::starter(jiff::civil::date(2027, 1, 4));
        let reports: Vec<String> = Preset::all().iter().map(|preset| preset.apply(&mut roster)).collect();
        assert!(reports[0].starts_with("2 of 3 rules added"), "{}", reports[0]);
        assert!(reports[1].starts_with("5 of 7 rules added") && reports[1].ends_with("of 20m, and without one: Day"));
        assert_eq!((roster.rules.len(), roster.validate()), (10, Ok(())));
    }
}
