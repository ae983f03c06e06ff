//! Validation of the `roster` section.

mod demand;
mod rules;
mod shifts;
mod staff;
#[cfg(test)]
mod tests;

use jiff::tz::{TimeZone, db};
use rustc_hash::FxHashSet;

use super::{Days, Invalid, Minutes, Name, Opening, Roster, nearest};
use crate::values::invalid::{Checked, each, in_order, require, under, within};

/// The names of one kind of thing.
struct Known<'a> {
    what: &'static str,
    /// The field of the roster that lists them.
    list: &'static str,
    in_order: Vec<&'a str>,
    set: FxHashSet<&'a str>,
}

impl<'a> Known<'a> {
    fn new(what: &'static str, list: &'static str, names: impl Iterator<Item = &'a str>) -> Self {
        let in_order: Vec<&str> = names.collect();
        Self { what, list, set: in_order.iter().copied().collect(), in_order }
    }

    fn has(&self, path: &str, name: &str) -> Checked {
        if self.set.contains(name) {
            return Ok(());
        }
        let remedy: String = match nearest(name, self.in_order.iter().copied()) {
            Some(meant) => format!("did you mean {meant:?}?"),
            None if (1..=8).contains(&self.in_order.len()) => {
                format!("choose among {}, or add it to the {}", self.in_order.join(", "), self.list)
            }
            None => format!("add it to the {} first", self.list),
        };
        Err(Invalid::new(path, format!("there is no {} called {name:?}", self.what), remedy))
    }

    fn has_all<'n>(&self, path: &str, names: impl IntoIterator<Item = &'n str>) -> Checked {
        each(path, names, |name| self.has("", name))
    }

    /// `field` is where each item of the list has its name.
    fn are_distinct(&self, field: &str) -> Checked {
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        each(&format!(".{}", self.list), &self.in_order, |name| claim(&mut seen, field, name))
    }
}

struct Names<'a> {
    people: Known<'a>,
    /// People, pools and contracts.
    groups: Known<'a>,
    /// Those, and skills and tags.
    anyone: Known<'a>,
    shifts: Known<'a>,
    shifts_and_tags: Known<'a>,
    skills: Known<'a>,
    contracts: Known<'a>,
    sites: Known<'a>,
}

fn at_most(path: &str, count: usize, limit: usize, what: &str) -> Checked {
    require(
        count <= limit,
        path,
        format_args!("there are {count} {what}, and the limit is {limit}"),
        "use fewer, or split the plan in two",
    )
}

fn check_opening(opening: &[Opening]) -> Checked {
    let is_ever_open = opening.is_empty() || opening.iter().any(|days| !days.hours.is_empty());
    let cause = "no day has opening hours, and a day that is not listed is closed";
    require(is_ever_open, ".opening", cause, "add the usual hours, such as Mon-Sun 00:00-00:00")
}

fn claim<'a>(seen: &mut FxHashSet<&'a str>, path: &str, name: &'a str) -> Checked {
    require(!name.trim().is_empty(), path, "the name is blank", "give it one")?;
    require(seen.insert(name), path, format_args!("{name:?} is used twice"), "give each a name of its own")
}

impl Roster {
    pub const MOST_PEOPLE: usize = 5000;
    pub const MOST_DAYS: u16 = crate::values::MOST_DAYS;
    pub const MOST_SHIFTS: usize = super::Shift::MOST;
    pub const MOST_SKILLS: usize = 64;
    pub const MOST_AUDIENCES: usize = 32;

    pub fn validate(&self) -> Checked {
        let check = || -> Checked {
            self.check_calendar()?;
            self.check_sizes()?;
            self.check_absence()?;
            self.with_names(|names| {
                names.sites.are_distinct(".name")?;
                self.check_staff(names)?;
                self.check_demand(names)?;
                self.check_shifts(names)?;
                self.check_rules(names)?;
                self.check_cells(names)
            })
        };
        check().map_err(|invalid| under("roster", invalid))
    }

    fn with_names(&self, check: impl FnOnce(&Names) -> Checked) -> Checked {
        let people: Vec<Name> = self.people();
        let people = || people.iter().map(|name| name.as_str());
        let contracts = || self.contracts.iter().map(|contract| contract.name.as_str());
        let pools = self.staff.iter().filter(|entry| entry.count.is_some()).map(|pool| pool.name.as_str());
        let groups = || people().chain(pools.clone()).chain(contracts());
        let labels = self.skills.iter().map(|skill| &skill.name).chain(self.people_tags()).map(Name::as_str);
        let shifts = self.shifts.iter().map(|shift| &shift.id).chain(self.tags_of_shifts()).map(|id| id.as_str());
        check(&Names {
            anyone: Known::new("person, pool, contract, skill or tag", "staff", groups().chain(labels)),
            shifts_and_tags: Known::new("shift or tag", "shifts", shifts),
            people: Known::new("person", "staff", people()),
            groups: Known::new("person, pool or contract", "staff", groups()),
            shifts: Known::new("shift", "shifts", self.shifts.iter().map(|shift| shift.id.as_str())),
            skills: Known::new("skill", "skills", self.skills.iter().map(|skill| skill.name.as_str())),
            contracts: Known::new("contract", "contracts", contracts()),
            sites: Known::new("site", "sites", self.sites.iter().map(|site| site.name.as_str())),
        })
    }

    fn check_calendar(&self) -> Checked {
        let year: i16 = self.starts.year();
        require(
            (1900..=2999).contains(&year),
            ".starts",
            format_args!("the year {year} is out of range"),
            "use 1900 to 2999",
        )?;
        within(".days", self.days, 1..=Self::MOST_DAYS)?;
        within(".period", self.period, Minutes(5)..=Minutes::DAY)?;
        let cause: String = format!("a day is not a whole number of periods of {}", self.period);
        require(Minutes::DAY.0 % self.period.0 == 0, ".period", cause, "use one such as 5m, 15m, 30m or 1h")?;
        check_opening(&self.opening)?;
        each(".sites", &self.sites, |site| check_opening(&site.opening))?;
        within(".shifts_a_day", self.shifts_a_day.unwrap_or(1), 1..=2)?;
        match &self.time_zone {
            Some(name) if TimeZone::get(name).is_err() => {
                let zones: Vec<String> = db().available().map(|zone| zone.to_string()).collect();
                let in_city = |zone: &&str| zone.rsplit('/').next().is_some_and(|city| city.eq_ignore_ascii_case(name));
                let zones = || zones.iter().map(String::as_str);
                let remedy: String = match zones().find(in_city).or_else(|| nearest(name, zones())) {
                    Some(meant) => format!("did you mean {meant:?}?"),
                    None => "write one such as \"Europe/Paris\"".to_owned(),
                };
                Err(Invalid::new(".time_zone", format!("there is no time zone called {name:?}"), remedy))
            }
            _ => Ok(()),
        }
    }

    fn check_sizes(&self) -> Checked {
        each(".staff", &self.staff, |person| {
            within(".count", person.count.unwrap_or(1) as usize, 1..=Self::MOST_PEOPLE)
        })?;
        let people: usize = self.staff.iter().map(|person| person.count.unwrap_or(1) as usize).sum();
        at_most(".staff", people, Self::MOST_PEOPLE, "people")?;
        at_most(".shifts", self.shifts.len(), Self::MOST_SHIFTS, "shifts")?;
        at_most(".skills", self.skills.len(), Self::MOST_SKILLS, "skills")
    }

    /// At least as many as the days of the plan that `on` names.
    fn days_at_most(&self, on: Option<Days>) -> usize {
        let days: usize = self.days.into();
        match on {
            None => days,
            Some(Days::On(_)) => 1,
            Some(Days::Between(first, last)) => days.min((last - first).get_days().unsigned_abs() as usize + 1),
            Some(on @ (Days::Every(_) | Days::Weekend | Days::Weekdays(..))) => {
                days.div_ceil(7) * on.weekdays().count()
            }
            Some(Days::Holiday) => days.min(self.holidays.len()),
        }
    }
}
