//! What to start from: the working-time presets of `assets/presets`, a new plan, and new demand.

#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use jiff::civil::Date;
use ron::extensions::Extensions;
use serde::Deserialize;

use super::{
    Break, Clock, Demand, Figures, Minutes, Money, Name, Percent, Roster, Rule, Seconds, Shift, ShiftId, Tally,
    TimeRange,
};
use crate::rules::kinds::{AlwaysAfter, Balance, BreakAfter, DaysInARow, NeverAfter, Rest, Shifts};
use crate::rules::{Importance, Kind};

const PRESETS: [&str; 5] = [
    include_str!("../../assets/presets/eu.ron"),
    include_str!("../../assets/presets/france.ron"),
    include_str!("../../assets/presets/france-minors.ron"),
    include_str!("../../assets/presets/uk.ron"),
    include_str!("../../assets/presets/uk-minors.ron"),
];

/// What a shift is given where the rule leaves the length open.
const USUAL_BREAK: Minutes = Minutes(20);

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preset {
    pub name: String,
    pub rules: Vec<Rule>,
    /// What the first release gave in place of the first of `rules`, one for one.
    #[serde(default)]
    earlier: Vec<Rule>,
}

impl Preset {
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Preset>> = LazyLock::new(|| {
            let options: ron::Options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
            PRESETS.iter().map(|text| options.from_str(text).expect("built-in presets are tested")).collect()
        });
        &ALL
    }

    pub fn is_for_everyone(&self) -> bool {
        self.rules.iter().any(|rule| rule.who.is_empty())
    }

    /// The UK's where pay is in pounds, and else France's. Each of its rules is for one tag.
    pub fn for_minors(currency: &str) -> &'static Self {
        let country = if ["£", "GBP"].contains(&currency) { "UK" } else { "France" };
        let is_it = |preset: &&Self| !preset.is_for_everyone() && preset.name.starts_with(country);
        Self::all().iter().find(is_it).expect("built-in presets are tested")
    }

    /// The presets whose earlier rules the roster still holds.
    pub fn outdated_in(roster: &Roster) -> impl Iterator<Item = &'static Self> {
        Self::all().iter().filter(|preset| preset.is_outdated_in(roster))
    }

    /// A rule or two may be the user's own, so the roster must hold most of the preset.
    pub fn is_outdated_in(&self, roster: &Roster) -> bool {
        let holds = |wanted: &Rule| roster.rules.iter().any(|rule| rule.kind == wanted.kind);
        let held = self.earlier.iter().zip(&self.rules).filter(|(was, now)| holds(was) || holds(now)).count();
        2 * held > self.earlier.len() && self.corrections().any(|(was, _)| holds(was))
    }

    /// Each earlier rule that has changed, and what it has become.
    fn corrections(&self) -> impl Iterator<Item = (&Rule, &Rule)> {
        self.earlier.iter().zip(&self.rules).filter(|(was, now)| was != now)
    }

    /// Adds the preset, or brings an earlier form of it up to date, and says what was done.
    pub fn apply(&self, roster: &mut Roster) -> String {
        if self.is_outdated_in(roster) { self.update(roster) } else { self.add(roster) }
    }

    /// Only the rules: a minor is given the shifts that keep them, and adults' shifts get no break for their sake.
    /// Returns the sentences of those that were lacking.
    pub fn add_rules(&self, roster: &mut Roster) -> Vec<String> {
        let before = roster.rules.len();
        self.rules.iter().for_each(|rule| _ = roster.declare_tags(rule));
        roster.add_lacking(self.rules.clone());
        roster.rules[before..].iter().map(Rule::sentence).collect()
    }

    /// The names of the roster's shifts that its rule on breaks would bar.
    pub fn shifts_lacking_a_break<'a>(&self, roster: &'a Roster) -> Vec<&'a str> {
        let bars = |rule: &Rule, shift: &Shift| matches!(&rule.kind, Kind::BreakAfter(it) if shift.lacks_break(it.hours.0, it.min));
        let fixed = roster.shifts.iter().filter(|shift| shift.length.is_none() && !shift.alongside);
        fixed.filter(|shift| self.rules.iter().any(|rule| bars(rule, shift))).map(Shift::label).collect()
    }

    /// A rule keeps its place, its people and its price. One that the user has reworded or removed stays so.
    fn update(&self, roster: &mut Roster) -> String {
        let corrected = self.correct(roster, |rule, was| rule.kind == was.kind);
        let added = roster.add_lacking(self.rules[self.earlier.len()..].to_vec());
        format!("{} is up to date{}{}", self.name, clause("Corrected:", &corrected), clause("Added:", &added))
    }

    /// With the tags and the breaks that its rules call for.
    fn add(&self, roster: &mut Roster) -> String {
        let corrected = self.correct(roster, |rule, was| rule == was);
        let mut rules = self.rules.clone();
        rules.iter_mut().for_each(|rule| roster.use_own_names(rule));
        let tags: Vec<Name> = rules.iter().flat_map(|rule| roster.declare_tags(rule)).collect();
        let (added, all) = (roster.add_lacking(rules).len(), self.rules.len());
        let mut report = format!("{added} of {all} rules added, as a starting point to check against your agreements");
        report += &clause("Corrected:", &corrected);
        for rule in &self.rules {
            if let Kind::BreakAfter(BreakAfter { hours, min, .. }) = rule.kind {
                report += &roster.add_breaks(hours.0, min);
            }
        }
        report + &clause("In Staff, select people and press @ to tag them", &tags)
    }

    /// Returns the names of the rules that it changed.
    fn correct(&self, roster: &mut Roster, stands_for: impl Fn(&Rule, &Rule) -> bool) -> Vec<&'static str> {
        let correct = |rule: &mut Rule| {
            rule.kind = self.corrections().find(|(was, _)| stands_for(rule, was))?.1.kind.clone();
            Some(rule.name())
        };
        let mut names: Vec<&str> = roster.rules.iter_mut().filter_map(correct).collect();
        names.dedup();
        names
    }
}

/// `". Added: Rest, Hours"`, or nothing for no items.
fn clause(opening: &str, items: &[impl ToString]) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    if items.is_empty() { String::new() } else { format!(". {opening} {}", items.join(", ")) }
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
    /// Returns the names of the rules that it lacked.
    fn add_lacking(&mut self, mut rules: Vec<Rule>) -> Vec<&'static str> {
        rules.retain(|rule| !self.rules.contains(rule));
        let names = rules.iter().map(Rule::name).collect();
        self.rules.extend(rules);
        names
    }

    /// Adds a rule. Whoever it bars from nights, or from all else, is left out of the fair share of nights, which would
    /// otherwise take the work from someone who works only those.
    pub fn add_rule(&mut self, rule: Rule) {
        if let Kind::Shifts(Shifts { max: Some(0), of, on, .. }) = &rule.kind
            && on.is_empty()
            && (rule.cost, rule.matters) == (None, None)
        {
            let work = self.shifts.iter().filter(|shift| !shift.alongside && !shift.by_hand);
            let (nights, days): (Vec<&Shift>, Vec<&Shift>) = work.partition(|shift| shift.is_night_at(shift.window()));
            let bars = |shifts: &[&Shift]| !shifts.is_empty() && shifts.iter().all(|shift| of.contains(&shift.id));
            if bars(&nights) != bars(&days) {
                let is_of_nights = |it: &&mut Rule| matches!(&it.kind, Kind::Balance(it) if it.of == Tally::Nights);
                for share in self.rules.iter_mut().filter(is_of_nights) {
                    let new = Vec::from_iter(rule.who.iter().filter(|name| !share.except.contains(name)).cloned());
                    share.except.extend(new);
                }
            }
        }
        self.rules.push(rule);
    }

    /// With the longest break that a rule calls for. It is unpaid if the other shifts' breaks are.
    pub fn with_lawful_break(&self, mut shift: Shift) -> Shift {
        let lacking = self.rules.iter().filter_map(|rule| match rule.kind {
            Kind::BreakAfter(BreakAfter { hours, min, .. }) if shift.lacks_break(hours.0, min) => Some(min),
            _ => None,
        });
        let usual = self.shifts.iter().flat_map(|other| &other.breaks).min_by_key(|pause| pause.length);
        if let Some(least) = lacking.max().filter(|_| shift.breaks.is_empty() && !shift.alongside) {
            shift.give_break(least.max(usual.map_or(USUAL_BREAK, |pause| pause.length)), self.period, false);
            shift.breaks[0].paid = usual.is_none_or(|pause| pause.paid);
        }
        shift
    }

    /// Gives a break to each shift that the rule would bar, and names those that have no room for one.
    pub fn add_breaks(&mut self, after: Minutes, least: Minutes) -> String {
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
        clause(&format!("A break of {length} is added to"), &given) + &clause("Add a break yourself to", &left)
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
            who: Vec::new(),
            site: None,
            per_sales: None,
            shift: shift.clone(),
            on: None,
            required: vec![1],
            skill: None,
            desired,
            most,
            under_cost,
            over_cost,
            squared: false,
            shrinkage_percent: Default::default(),
        }
    }

    /// A window, a curve of people, one of calls and one of workload.
    pub fn blank_curves() -> [Self; 4] {
        let from: Clock = Clock::at(Minutes::hours(9));
        let (on, under_cost, over_cost) = (None, Money::ZERO, Money::whole(1));
        let none = Figures::new;
        [
            Self::Window {
                who: Vec::new(),
                site: None,
                per_sales: None,
                on,
                time: TimeRange { start: from, end: Clock::at(Minutes::hours(17)) },
                required: vec![1],
                skill: None,
                desired: none(),
                most: none(),
                under_cost,
                over_cost,
                squared: false,
                shrinkage_percent: Default::default(),
            },
            Self::Curve {
                who: Vec::new(),
                site: None,
                on,
                from,
                required: none(),
                skill: None,
                desired: none(),
                most: none(),
                under_cost,
                over_cost,
                squared: false,
                shrinkage_percent: Default::default(),
            },
            Self::Calls {
                who: Vec::new(),
                site: None,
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
                who: Vec::new(),
                site: None,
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
                shrinkage_percent: Default::default(),
            },
        ]
    }
}
