//! A cycle's places, breaches, figures and findings in a manager's words.

use super::cause::{Blocks, Cause, Limit, Remedy, Rule};
use super::cell::Cell;
use super::faults::Fault;
use super::model::{Model, Slot};
use super::score::{Breach, Comfort};
use super::shortlist::Design;
use super::solve::Finding;
use crate::rules;
use crate::scenario::cycle::{CycleShift, Limits, MOST_ROWS};
use crate::scenario::{Days, Hours};
use jiff::civil::Weekday;

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl Model {
    /// `Tue` in a row of a week, `Tue 2` in one of several weeks, else `Day 2`.
    pub fn day_name(&self, day: usize) -> String {
        let weekday: Days = Days::Every(Weekday::Monday.wrapping_add(day as i64));
        match self.days {
            7 => weekday.to_string(),
            _ if self.is_weekly() => format!("{weekday} {}", day / 7 + 1),
            _ => format!("Day {}", day + 1),
        }
    }

    pub fn shift_name(&self, cell: Cell) -> &str {
        let shift: Option<&CycleShift> = cell.shift().map(|shift| &self.cycle.shifts[shift]);
        shift.map_or("rest", |shift| if shift.name.is_empty() { shift.id.as_str() } else { &shift.name })
    }

    pub fn group_name(&self, group: usize) -> String {
        match self.cycle.groups[group].name.as_str() {
            "" => format!("Group {}", group + 1),
            name => name.to_owned(),
        }
    }

    pub fn season_name(&self, season: usize) -> &str {
        self.cycle.season_name(season).map_or("Rest of the year", |name| name.as_str())
    }

    /// The group and the season, where there is more than one of either, each followed by a comma.
    pub fn scope(&self, group: Option<usize>, season: Option<usize>) -> String {
        let group: Option<String> = group.filter(|_| self.groups.len() > 1).map(|group| self.group_name(group));
        let season: Option<String> = season.filter(|_| self.seasons() > 1).map(|it| self.season_name(it).to_owned());
        group.into_iter().chain(season).map(|name| name + ", ").collect()
    }

    pub fn ring_scope(&self, ring: usize) -> String {
        self.scope(Some(self.group_of(ring)), Some(self.season_of(ring)))
    }

    fn describe_fault(&self, ring: usize, fault: Fault) -> String {
        let rules = &self.rules_of(ring).list;
        match fault {
            Fault::Broken { rule, found, limit } => {
                rules[rule].breach(&rules::Finding { found, limit, ..Default::default() }, &self.cycle.workplace(0))
            }
            Fault::Endless { rule } => format!("the run never ends, but the rule is {}", rules[rule].demand()),
            Fault::Unpinned(cell) => format!("you pinned {} here", self.shift_name(cell)),
        }
    }

    pub fn breaches(&self, design: &Design) -> Vec<String> {
        design.score.breaches.iter().map(|&breach| self.describe(design, breach)).collect()
    }

    /// A label and a value for each figure that cycles are compared by.
    pub fn figures(&self, design: &Design, ring: usize) -> [(&'static str, String); 4] {
        let comfort: Comfort = design.score.comfort[ring];
        let spread: String = match (comfort.weekends_off, comfort.unevenness) {
            (0, _) => "no weekend is off".to_owned(),
            (_, 0) => format!("even, up to {} worked in a row", comfort.longest_wait),
            _ => format!("uneven, up to {} worked in a row", comfort.longest_wait),
        };
        let rests: String = match comfort.short_rests {
            0 => "none".to_owned(),
            short => format!("{short} of {}, lacking {} in all", comfort.work_blocks, count(comfort.rest_owed, "day")),
        };
        [
            ("Weekends off", format!("{} in {}", comfort.weekends_off, comfort.weekends)),
            ("Their spacing", spread),
            ("Short rests", rests),
            ("Hours a week", design.score.weekly_hours[self.group_of(ring)].to_string()),
        ]
    }

    pub fn describe(&self, Design { score, .. }: &Design, breach: Breach) -> String {
        match breach {
            Breach::Days { ring, place, fault, .. } => {
                let (row, day): (usize, String) = (place / self.days + 1, self.day_name(place % self.days));
                format!("{}Row {row}, {day}: {}", self.ring_scope(ring), self.describe_fault(ring, fault))
            }
            Breach::Cover { slot } => {
                let (Slot { season, cell, day, needed, .. }, people): (Slot, u32) =
                    (self.slots[slot], score.cover[slot]);
                let gap: String =
                    format!("{} {}", people.abs_diff(needed), if people < needed { "short" } else { "too many" });
                format!("{}{}: {gap} on {}", self.scope(None, Some(season)), self.day_name(day), self.shift_name(cell))
            }
            Breach::Hours { group } => format!(
                "{}{} a week on average; it should be {}",
                self.scope(Some(group), None),
                score.weekly_hours[group],
                hours_limits(self.groups[group].hours)
            ),
            Breach::Rows { group, rows } => format!(
                "{}The plan has {}, not {}",
                self.scope(Some(group), None),
                count(rows, "row"),
                self.cycle.groups[group].rows.unwrap_or_default()
            ),
        }
    }
}

impl Model {
    pub(super) fn notes(&self, finding: &Finding) -> Vec<String> {
        match finding {
            Finding::Undecided => vec!["No cycle was found in time, and none was ruled out".to_owned()],
            Finding::FewerRowsUndecided => vec!["Fewer rows were not ruled out in time".to_owned()],
            Finding::Impossible { rows, with_any_rows, cause, remedies } => {
                let any = with_any_rows.then(|| format!("No number of rows up to {MOST_ROWS} gives a cycle"));
                let remedies: Vec<String> = remedies.iter().map(|remedy| self.describe_remedy(remedy)).collect();
                let remedy = (!remedies.is_empty()).then(|| format!("There is one {}", remedies.join(", or ")));
                any.into_iter().chain([self.describe_cause(rows, cause)]).chain(remedy).collect()
            }
        }
    }

    fn describe_cause(&self, rows: &[usize], cause: &Cause) -> String {
        let sizes: Vec<String> = rows.iter().map(|&rows| count(rows, "row")).collect();
        let opening = format!("No cycle of {} exists", sizes.join(" and "));
        match cause {
            &Cause::Understaffed { season, day, needed } => {
                let (scope, day, people) = (self.scope(None, Some(season)), self.day_name(day), self.people(rows));
                format!("{opening}: {scope}{day} takes {needed} people, and the rows have only {people}")
            }
            Cause::Conflict(limits) => {
                let parts: Vec<String> = limits.iter().map(|&limit| self.describe_limit(limit)).collect();
                let link = if parts.len() == 1 { "This cannot be met" } else { "These cannot all be met" };
                format!("{opening}. {link}: {}", parts.join("; "))
            }
        }
    }

    fn describe_limit(&self, limit: Limit) -> String {
        match limit {
            Limit::Rule(group, rule) => self.describe_rule(group, rule),
            Limit::NoSpare => "no one spare".to_owned(),
            Limit::Demand => "the demand".to_owned(),
        }
    }

    fn describe_remedy(&self, remedy: &Remedy) -> String {
        match *remedy {
            Remedy::Rows { group, rows } => format!("with {}{}", count(rows, "row"), self.for_group(group)),
            Remedy::Loosen(group, rule) => format!("with {}", self.describe_rule(group, rule)),
            Remedy::Ease(group, ref rule) => format!("with \"{}\"{}", rule.demand(), self.for_group(group)),
            Remedy::Lift(group, rule) => format!("without {}", self.describe_rule(group, rule)),
            Remedy::AllowSpare => "with spare people allowed".to_owned(),
        }
    }

    fn describe_rule(&self, group: usize, rule: Rule) -> String {
        let length = |blocks: Blocks, bound: &str, days: u16| {
            let spent = match blocks {
                Blocks::Work => "of work".to_owned(),
                Blocks::Rest => "off".to_owned(),
                Blocks::Shift(shift) => format!("on {}", self.shift_name(Cell::of_shift(shift))),
            };
            format!("at {bound} {} {spent} in a row", count(days.into(), "day"))
        };
        let words = match rule {
            Rule::Own(index) => format!("\"{}\"", self.cycle.groups[group].rules[index].demand()),
            Rule::Pins => "the pins".to_owned(),
            Rule::Only => "keeping to its own shifts".to_owned(),
            Rule::Hours => format!("{} a week", hours_limits(self.cycle.groups[group].weekly_hours)),
            Rule::Banned => "the banned sequences".to_owned(),
            Rule::Forward => "forward rotation".to_owned(),
            Rule::ChangeAfterRest => "a change of shift only after rest".to_owned(),
            Rule::Least(blocks, days) => length(blocks, "least", days),
            Rule::Most(blocks, days) => length(blocks, "most", days),
        };
        words + &self.for_group(group)
    }

    fn for_group(&self, group: usize) -> String {
        if self.groups.len() > 1 { format!(" for {}", self.group_name(group)) } else { String::new() }
    }
}

pub fn hours_limits(limits: Limits<Hours>) -> String {
    match (limits.min, limits.max) {
        (Some(min), Some(max)) if min == max => format!("exactly {min}"),
        (Some(min), Some(max)) => format!("{min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, Some(max)) => format!("at most {max}"),
        (None, None) => "any".to_owned(),
    }
}
