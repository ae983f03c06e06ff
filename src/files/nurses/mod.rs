//! The shift scheduling benchmark of Curtois and Qu, translated into ordinary rules.

#[cfg(test)]
mod tests;

use jiff::{ToSpan, civil::Date};
use rustc_hash::FxHashSet;

use super::BadFile;
use super::rows::{self, Known, Layout, Row, Sections, grouped};
use crate::rules::kinds;
use crate::scenario::{
    Absence, Days, Demand, Hours, Minutes, Money, Name, Person, Roster, Rule, Scenario, Shift, ShiftId, Wish,
};

/// The files have no dates, and start on a Monday.
const FIRST_DAY: Date = Date::constant(2027, 1, 4);
const MOST_DAYS: u32 = Roster::MOST_DAYS as u32;
const MOST_MINUTES: u32 = MOST_DAYS * 24 * 60;
const LAYOUT: Layout = Layout {
    prefix: "SECTION_",
    sections: &["HORIZON", "SHIFTS", "STAFF", "DAYS_OFF", "SHIFT_ON_REQUESTS", "SHIFT_OFF_REQUESTS", "COVER"],
    needed: &["HORIZON", "SHIFTS", "STAFF", "COVER"],
    heading,
};

pub(super) fn heading(line: &str) -> Option<&str> {
    let (start, name): (&str, &str) = rows::bare(line).split_at_checked(LAYOUT.prefix.len())?;
    start.eq_ignore_ascii_case(LAYOUT.prefix).then_some(name)
}

pub(super) fn recognises(text: &str) -> bool {
    LAYOUT.first_headings(text).next().is_some()
}

pub(super) fn read(text: &str) -> Result<Scenario, BadFile> {
    let sections: Sections = Sections::of(text, &LAYOUT)?;
    let days: u16 =
        sections.only_row("HORIZON", "the number of days")?.number(0, "the number of days", MOST_DAYS)? as u16;
    let reader: Reader = Reader {
        dates: FIRST_DAY.series(1.day()).take(days.into()).collect(),
        shifts: Known::listed_in(sections.rows("SHIFTS"), "shift", Roster::MOST_SHIFTS)?,
        people: Known::listed_in(sections.rows("STAFF"), "person", Roster::MOST_PEOPLE)?,
        sections,
    };
    let roster: Roster = Roster {
        shifts: reader.shifts()?,
        demand: reader.demand()?,
        rules: [reader.successions()?, reader.limits()?].concat(),
        staff: reader.staff()?,
        wishes: reader.wishes()?,
        ..Roster::empty(FIRST_DAY, days)
    };
    Ok(Scenario { roster: Some(roster), ..Scenario::named("") })
}

struct Reader<'a> {
    sections: Sections<'a>,
    dates: Vec<Date>,
    shifts: Known<'a, ShiftId>,
    people: Known<'a, Name>,
}

/// One column, or pair of columns, of a person's line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Limit {
    Minutes { min: u32, max: u32 },
    Run { min: u16, max: u16 },
    Rest { min: u16 },
    Weekends { max: u16 },
    Shifts { of: usize, max: u32 },
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Weights {
    under: Money,
    over: Money,
}

impl Reader<'_> {
    fn day(&self, row: &Row, cell: &str) -> Result<usize, BadFile> {
        let day: usize = row.whole(cell, "a day", u32::MAX)? as usize;
        if day >= self.dates.len() {
            let cause: String = format!("day {day} is outside the {} days of the plan", self.dates.len());
            return Err(row.fault_at(cell, cause, "count days from 0"));
        }
        Ok(day)
    }

    fn shifts(&self) -> Result<Vec<Shift>, BadFile> {
        let shift = |(row, id): (Row, &ShiftId)| {
            let length: Minutes = Minutes(row.number(1, "the shift's minutes", 24 * 60)? as i32);
            Ok(Shift { id: id.clone(), length: Some((length, length)), ..Shift::default() })
        };
        self.sections.rows("SHIFTS").zip(&self.shifts.all).map(shift).collect()
    }

    fn successions(&self) -> Result<Vec<Rule>, BadFile> {
        let mut bans: Vec<(Vec<ShiftId>, ShiftId)> = Vec::new();
        for (row, first) in self.sections.rows("SHIFTS").zip(&self.shifts.all) {
            let listed = rows::parts(row.cells().nth(2).unwrap_or_default());
            let mut next: Vec<usize> = listed.map(|id| self.shifts.index(&row, id)).collect::<Result<_, _>>()?;
            next.sort_unstable();
            next.dedup();
            if !next.is_empty() {
                bans.push((next.into_iter().map(|shift| self.shifts.all[shift].clone()).collect(), first.clone()));
            }
        }
        let rule = |(next, first)| Rule::from(kinds::NeverAfter { first, next, on: Vec::new() });
        Ok(grouped(bans).into_iter().map(rule).collect())
    }

    fn limits(&self) -> Result<Vec<Rule>, BadFile> {
        let mut limits: Vec<(Limit, Name)> = Vec::new();
        for (row, name) in self.sections.rows("STAFF").zip(&self.people.all) {
            limits.extend(self.limits_of(&row)?.into_iter().map(|limit| (limit, name.clone())));
        }
        let mut groups: Vec<(Limit, Vec<Name>)> = grouped(limits);
        groups.sort_by_key(|&(limit, _)| limit);
        Ok(groups.into_iter().map(|(limit, who)| self.rule(limit, who)).collect())
    }

    /// Leaves out the limits that no plan could break.
    fn limits_of(&self, row: &Row) -> Result<Vec<Limit>, BadFile> {
        let days = |column: usize, what: &str| row.number(column, what, u32::MAX).map(|n| n.min(MOST_DAYS) as u16);
        let mut limits: Vec<Limit> = vec![
            Limit::Minutes {
                max: row.number(2, "the most minutes", u32::MAX)?.min(MOST_MINUTES),
                min: row.number(3, "the least minutes", MOST_MINUTES)?,
            },
            Limit::Run { max: days(4, "the most days in a row")?, min: days(5, "the least days in a row")? },
            Limit::Rest { min: days(6, "the least days off in a row")? },
            Limit::Weekends { max: days(7, "the most weekends")? },
        ];
        let mut limited: FxHashSet<usize> = FxHashSet::default();
        for part in rows::parts(row.cell(1, "the most of each shift")?) {
            let (id, max): (&str, &str) = part
                .split_once('=')
                .ok_or_else(|| row.fault_at(part, format!("{part:?} is not a shift's limit"), "write it like D=14"))?;
            let of: usize = self.shifts.index(row, id.trim())?;
            if !limited.insert(of) {
                return Err(row.fault_at(part, format!("shift {id} has a second limit"), "keep one"));
            }
            limits.push(Limit::Shifts { of, max: row.whole(max.trim(), "the most of a shift", u32::MAX)? });
        }
        limits.retain(|limit| match *limit {
            Limit::Shifts { max, .. } => (max as usize) < self.dates.len(),
            Limit::Rest { min } => min > 1,
            _ => true,
        });
        Ok(limits)
    }

    fn rule(&self, limit: Limit, who: Vec<Name>) -> Rule {
        let who: Vec<Name> = if who.len() == self.people.all.len() { Vec::new() } else { who };
        let hours = |minutes: u32| Hours(Minutes(minutes as i32));
        let rule: Rule = match limit {
            Limit::Minutes { min, max } => {
                kinds::Hours { min: (min > 0).then(|| hours(min)), max: Some(hours(max)), ..Default::default() }.into()
            }
            Limit::Run { min, max } => {
                kinds::DaysInARow { min: (min > 1).then_some(min), max: Some(max), ..Default::default() }.into()
            }
            Limit::Rest { min } => kinds::DaysOffInARow { min: Some(min), ..Default::default() }.into(),
            Limit::Weekends { max } => kinds::Weekends { max, on: Vec::new() }.into(),
            Limit::Shifts { of, max } => {
                kinds::Shifts { max: Some(max), of: vec![self.shifts.all[of].clone()], ..Default::default() }.into()
            }
        };
        rule.only_for(who)
    }

    fn staff(&self) -> Result<Vec<Person>, BadFile> {
        let mut staff: Vec<Person> =
            self.people.all.iter().map(|name| Person { name: name.clone(), ..Person::default() }).collect();
        for row in self.sections.rows("DAYS_OFF") {
            let person: &mut Person = &mut staff[self.people.index(&row, row.cell(0, "a name")?)?];
            for cell in row.cells().skip(1).filter(|cell| !cell.is_empty()) {
                person.unavailable.push(Absence { days: Days::On(self.dates[self.day(&row, cell)?]), time: None });
            }
        }
        Ok(staff)
    }

    fn wishes(&self) -> Result<Vec<Wish>, BadFile> {
        let mut wishes: Vec<Wish> = Vec::new();
        for (section, wanted) in [("SHIFT_ON_REQUESTS", true), ("SHIFT_OFF_REQUESTS", false)] {
            for row in self.sections.rows(section) {
                let person: Name = self.people.get(&row, row.cell(0, "a name")?)?;
                let on: Days = Days::On(self.dates[self.day(&row, row.cell(1, "a day")?)?]);
                let shift: Option<ShiftId> = Some(self.shifts.get(&row, row.cell(2, "a shift")?)?);
                let cost: Option<Money> = Some(row.weight(3, "the weight")?);
                wishes.push(match wanted {
                    true => Wish::For { person, on, shift, cost },
                    false => Wish::Against { person, on, shift, cost },
                });
            }
        }
        Ok(wishes)
    }

    /// For each shift, one entry at its most usual weights, and one for each day that has others.
    fn demand(&self) -> Result<Vec<Demand>, BadFile> {
        let mut cover: Vec<Vec<Option<(u32, Weights)>>> = vec![vec![None; self.dates.len()]; self.shifts.all.len()];
        for row in self.sections.rows("COVER") {
            let day: usize = self.day(&row, row.cell(0, "a day")?)?;
            let shift: usize = self.shifts.index(&row, row.cell(1, "a shift")?)?;
            let desired: u32 = row.number(2, "the number of people", 100_000)?;
            let under = row.weight(3, "the weight for too few")?;
            let over = row.weight(4, "the weight for too many")?;
            if cover[shift][day].replace((desired, Weights { under, over })).is_some() {
                return Err(row.fault("this day and shift already have their cover", "keep one of the two lines"));
            }
        }
        let mut demand: Vec<Demand> = Vec::new();
        for (shift, days) in self.shifts.all.iter().zip(cover) {
            let (desired, weights): (Vec<u32>, Vec<Weights>) = days.into_iter().map(Option::unwrap_or_default).unzip();
            let tallies: Vec<(Weights, Vec<()>)> = grouped(weights.iter().map(|&weights| (weights, ())));
            let Some(&(usual, _)) = tallies.iter().max_by_key(|(_, days)| days.len()) else { continue };
            demand.push(shift_demand(shift, None, desired.clone(), usual));
            for day in (0..weights.len()).filter(|&day| weights[day] != usual) {
                demand.push(shift_demand(shift, Some(Days::On(self.dates[day])), vec![desired[day]], weights[day]));
            }
        }
        Ok(demand)
    }
}

fn shift_demand(shift: &ShiftId, on: Option<Days>, desired: Vec<u32>, weights: Weights) -> Demand {
    Demand::Shift {
        who: Vec::new(),
        site: None,
        per_sales: None,
        shift: shift.clone(),
        on,
        required: Vec::new(),
        skill: None,
        desired,
        most: Vec::new(),
        under_cost: weights.under,
        over_cost: weights.over,
        squared: false,
        shrinkage_percent: Default::default(),
    }
}
