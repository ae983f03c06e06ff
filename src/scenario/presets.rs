//! What to start from: the working-time presets of `assets/presets`, a new plan, and new demand.

use jiff::civil::Date;
use ron::extensions::Extensions;
use serde::Deserialize;

use super::{Break, Clock, Demand, Figures, Minutes, Money, Percent, Roster, Rule, Seconds, Shift, ShiftId, Tally};
use crate::rules::kinds::{AlwaysAfter, Balance, BreakAfter, DaysInARow, NeverAfter, Rest};
use crate::rules::{Importance, Kind};

const PRESETS: [&str; 2] =
    [include_str!("../../assets/presets/eu.ron"), include_str!("../../assets/presets/france.ron")];

/// What a shift is given where the rule leaves the length open.
const USUAL_BREAK: Minutes = Minutes(20);

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preset {
    pub name: String,
    pub rules: Vec<Rule>,
}

impl Preset {
    pub fn all() -> Vec<Self> {
        let options: ron::Options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        PRESETS.iter().map(|text| options.from_str(text).expect("built-in presets are tested")).collect()
    }

    /// Adds the rules that the roster lacks, and the breaks that they call for, and says what was done.
    pub fn apply(&self, roster: &mut Roster) -> String {
        let new: Vec<Rule> = self.rules.iter().filter(|rule| !roster.rules.contains(rule)).cloned().collect();
        let mut report: String = format!(
            "{} of {} rules added, as a starting point to check against your agreements",
            new.len(),
            self.rules.len()
        );
        roster.rules.extend(new);
        for rule in &self.rules {
            if let Kind::BreakAfter(BreakAfter { hours, min, .. }) = rule.kind {
                report += &roster.add_breaks(hours.0, min);
            }
        }
        report
    }
}

impl Shift {
    fn lacks_break(&self, after: Minutes, least: Minutes) -> bool {
        let unpaid: Minutes = self.breaks.iter().filter(|pause| !pause.paid).map(|pause| pause.length).sum();
        self.window().is_some()
            && self.lengths().1 - unpaid > after
            && self.breaks.iter().all(|pause| pause.length < least)
    }

    /// Its longest break is lengthened. A new break is paid, so that no one's hours change; it comes halfway
    /// through the shortest form or, where breaks must take turns, within an hour of that.
    fn give_break(&mut self, length: Minutes, period: Minutes, take_turns: bool) {
        if let Some(pause) = self.breaks.iter_mut().max_by_key(|pause| pause.length) {
            pause.length = length;
            return;
        }
        let halfway: Minutes = period * (self.lengths().0.0 / 2 / period.0).max(1);
        let play: Minutes = Minutes::hours(take_turns.into());
        let after: Option<(Minutes, Minutes)> = Some(((halfway - play).max(period), halfway + play));
        self.breaks.push(Break { length, paid: true, after, between: None });
    }

    /// From 09:00 to 17:00.
    pub fn office_hours(id: &str) -> Self {
        let at = |hour: i32| Some(Clock::at(Minutes::hours(hour)));
        Self { id: id.into(), start: at(9), end: at(17), ..Self::default() }
    }
}

impl Roster {
    /// Gives a break to each shift that the rule would bar, and names those that have no room for one.
    fn add_breaks(&mut self, after: Minutes, least: Minutes) -> String {
        let length: Minutes = if least == Minutes::ZERO { USUAL_BREAK } else { least };
        let take_turns: bool = self.demand.iter().any(|entry| entry.shift().is_none());
        let (mut given, mut left): (Vec<String>, Vec<String>) = Default::default();
        for at in 0..self.shifts.len() {
            let before: Shift = self.shifts[at].clone();
            if before.lacks_break(after, least) {
                self.shifts[at].give_break(length, self.period, take_turns);
                if self.shifts[at].outlines(self.period) == before.outlines(self.period) {
                    given.push(before.label().to_owned());
                } else {
                    left.push(before.label().to_owned());
                    self.shifts[at] = before;
                }
            }
        }
        let say = |what: String, shifts: &[String]| {
            if shifts.is_empty() { String::new() } else { format!(". {what} {}", shifts.join(", ")) }
        };
        say(format!("A break of {length} is added to"), &given) + &say("Add a break yourself to".to_owned(), &left)
    }

    /// One rule of each kind to start from. Successions are shown on the roster's own shifts.
    pub fn rules_on_offer(&self) -> Vec<Rule> {
        let id = |shift: Option<&Shift>| Vec::from_iter(shift.map(|shift| shift.id.clone()));
        let mut rules: Vec<Rule> = Rule::catalogue();
        for rule in &mut rules {
            match &mut rule.kind {
                Kind::NeverAfter(NeverAfter { first, next, .. }) => {
                    (*first, *next) = (id(self.shifts.last()), id(self.shifts.first()))
                }
                Kind::AlwaysAfter(AlwaysAfter { first, next, .. }) => {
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
            Rest { min: Minutes::hours(11), ..Rest::default() }.into(),
            DaysInARow { max: Some(6), ..DaysInARow::default() }.into(),
            Rule { matters: Some(Importance::Little), ..Balance { of: Tally::Shifts, ..Balance::default() }.into() },
        ];
        Self { shifts: vec![shift], demand: vec![demand], rules, ..Self::empty(starts, 7) }
    }
}

/// What a new entry starts from. A small price on each person over keeps plans from padding.
impl Demand {
    pub fn one_on(shift: &ShiftId) -> Self {
        let (desired, most): (Figures, Figures) = Default::default();
        let (under_cost, over_cost): (Money, Money) = (Money::ZERO, Money::whole(1));
        Self::Shift {
            shift: shift.clone(),
            on: None,
            required: vec![1],
            skill: None,
            desired,
            most,
            under_cost,
            over_cost,
            squared: false,
        }
    }

    /// A curve of people, one of calls and one of workload.
    pub fn blank_curves() -> [Self; 3] {
        let from: Clock = Clock::at(Minutes::hours(9));
        let (on, under_cost, over_cost) = (None, Money::ZERO, Money::whole(1));
        let none = Figures::new;
        [
            Self::Curve {
                on,
                from,
                required: none(),
                skill: None,
                desired: none(),
                most: none(),
                under_cost,
                over_cost,
                squared: false,
            },
            Self::Calls {
                on,
                from,
                calls: none(),
                past: Vec::new(),
                percentile: None,
                handle_time: Seconds(180),
                answer_percent: Percent::whole(80),
                answer_within: Seconds(20),
                shrinkage_percent: Percent::default(),
                skill: None,
                desired: none(),
                most: none(),
                under_cost,
                over_cost,
                squared: false,
            },
            Self::Workload {
                on,
                from,
                units: none(),
                per_person: 10,
                skill: None,
                desired: none(),
                most: none(),
                under_cost,
                over_cost,
                squared: false,
            },
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::{Model, fixture};
    use crate::roster::score::score;

    #[test]
    fn presets_are_valid_and_are_not_added_twice() {
        let mut roster: Roster = Roster::starter(jiff::civil::date(2027, 1, 4));
        let reports: Vec<String> = Preset::all().iter().map(|preset| preset.apply(&mut roster)).collect();
        assert!(reports[0].starts_with("3 of 4 rules added") && reports[0].ends_with("of 20m is added to Day"));
        assert!(reports[1].starts_with("6 of 8 rules added") && reports[1].ends_with("agreements"), "{reports:?}");
        assert_eq!((roster.rules.len(), roster.validate()), (12, Ok(())));
    }

    #[test]
    fn a_preset_gives_long_shifts_the_break_that_it_enforces() {
        let shifts: &str = r#"shifts: [(id: "A", start: "08:00", end: "14:00"),
            (id: "B", start: "08:00", end: "16:00", breaks: [(length: "10m")]),
            (id: "C", start: "08:00", end: "16:00", block: ("8h", "8h"))]"#;
        for (preset, words) in [
            (0, "agreements. Add a break yourself to C"),
            (1, "A break of 20m is added to A, B. Add a break yourself to C"),
        ] {
            let mut roster: Roster = fixture::roster(shifts);
            let report: String = Preset::all()[preset].apply(&mut roster);
            assert!(report.ends_with(words), "{report}");
            let model: Model = Model::new(&roster).unwrap();
            let breaks_it = |row: &str| !score(&model, &fixture::plan(&model, &[row])).rank.holds();
            assert_eq!(["A", "B", "C"].map(breaks_it), [false, false, true]);
            assert_eq!(score(&model, &fixture::plan(&model, &["A"])).totals[0].worked, Minutes::hours(6));
        }
    }
}
