//! The text format of the first international nurse rostering competition, translated into ordinary rules.

mod contract;
mod pattern;
#[cfg(test)]
mod tests;
mod weight;

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::{Date, Weekday};
use rustc_hash::FxHashSet;

use super::BadFile;
use super::rows::{self, Known, Layout, Row, Sections, grouped};
use crate::rules::kinds;
use crate::scenario::{
    Clock, Days, Demand, Minutes, Money, Name, Per, Person, Roster, Rule, Scenario, Shift, ShiftId, Skill, Wish,
};
use contract::Contract;
use pattern::Pattern;

const MOST_CONTRACTS: usize = 100;
const MOST_PATTERNS: usize = 100;
const LAYOUT: Layout = Layout {
    prefix: "",
    sections: &[
        "SCHEDULING_PERIOD",
        "SKILLS",
        "SHIFT_TYPES",
        "CONTRACTS",
        "PATTERNS",
        "EMPLOYEES",
        "DAY_OF_WEEK_COVER",
        "DATE_SPECIFIC_COVER",
        "DAY_OFF_REQUESTS",
        "DAY_ON_REQUESTS",
        "SHIFT_OFF_REQUESTS",
        "SHIFT_ON_REQUESTS",
    ],
    needed: &["SCHEDULING_PERIOD", "SHIFT_TYPES", "CONTRACTS", "EMPLOYEES", "DAY_OF_WEEK_COVER"],
    heading,
};

/// A heading's name, and the number of lines that it announces: `SKILLS = 2;`, where the sign may be missing.
fn name_and_count(line: &str) -> (&str, &str) {
    let line = rows::bare(line);
    let (name, count) = line.split_once(|letter: char| letter == '=' || letter.is_whitespace()).unwrap_or((line, ""));
    (name, count.trim_matches(|letter: char| letter == '=' || letter.is_whitespace()))
}

fn heading(line: &str) -> Option<&str> {
    let (name, count) = name_and_count(line);
    let is_misspelt = || line.contains('=') && count.parse::<u32>().is_ok() && name == name.to_uppercase();
    let is_known = LAYOUT.sections.iter().any(|known| known.eq_ignore_ascii_case(name));
    (is_known && !count.contains(',') || is_misspelt()).then_some(name)
}

pub(super) fn recognises(text: &str) -> bool {
    LAYOUT.first_headings(text).any(|name| name.eq_ignore_ascii_case("SCHEDULING_PERIOD"))
}

/// Adds to `notes` wherever the scenario departs from the file.
pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Result<Scenario, BadFile> {
    let sections = Sections::of(text, &LAYOUT)?;
    LAYOUT.sections.iter().try_for_each(|section| check_count(&sections, section))?;
    let period = sections.only_row("SCHEDULING_PERIOD", "a name, the first date and the last date")?.bare();
    let (first, last) = (date(&period, 1, "the first date")?, date(&period, 2, "the last date")?);
    let days = (last - first).get_days() + 1;
    if !(1..=Roster::MOST_DAYS.into()).contains(&days) {
        let remedy = format!("put the earlier date first, and plan at most {} days", Roster::MOST_DAYS);
        return Err(period.fault(format!("a period cannot run from {first} to {last}"), remedy));
    }
    let rows = |section: &str| sections.rows(section).map(Row::bare);
    let reader = Reader {
        first,
        last,
        skills: Known::listed_in(rows("SKILLS"), "skill", Roster::MOST_SKILLS)?,
        shifts: Known::listed_in(rows("SHIFT_TYPES"), "shift", Roster::MOST_SHIFTS)?,
        patterns: Known::listed_in(rows("PATTERNS"), "pattern", MOST_PATTERNS)?,
        contracts: Known::listed_in(rows("CONTRACTS"), "contract", MOST_CONTRACTS)?,
        people: Known::listed_in(rows("EMPLOYEES"), "person", Roster::MOST_PEOPLE)?,
        sections,
    };
    let roster = reader.roster(Roster::empty(first, days as u16), notes)?;
    Ok(Scenario { roster: Some(roster), ..Scenario::named(period.cell(0, "a name")?) })
}

/// The count is all that shows a file to have been cut short.
fn check_count(sections: &Sections, section: &str) -> Result<(), BadFile> {
    let Some(row) = sections.heading(section).map(Row::bare) else { return Ok(()) };
    let (count, found) = (name_and_count(row.cell(0, "a name")?).1, sections.rows(section).count());
    if count.is_empty() || row.whole(count, "the number of lines", u32::MAX)? as usize == found {
        return Ok(());
    }
    let cause = format!("the heading gives {count} as the number of lines, but {section} has {found}");
    Err(row.fault_at(count, cause, "check that the file is whole, or correct the number"))
}

fn date(row: &Row, column: usize, what: &str) -> Result<Date, BadFile> {
    let cell = row.cell(column, what)?;
    cell.parse().map_err(|_| row.fault_at(cell, format!("{cell:?} cannot be {what}"), "write it like 2010-01-31"))
}

fn clock(row: &Row, column: usize, what: &str) -> Result<Clock, BadFile> {
    let cell = row.cell(column, what)?;
    let time = cell.strip_suffix(":00").filter(|time| time.contains(':')).unwrap_or(cell);
    time.parse().map_err(|_| row.fault_at(cell, format!("{cell:?} cannot be {what}"), "write it like 06:30:00"))
}

fn weekday(row: &Row, word: &str) -> Result<Weekday, BadFile> {
    match word.parse() {
        Ok(Days::Every(day)) => Ok(day),
        _ => Err(row.fault_at(word, format!("{word:?} is not a weekday"), "write it like Monday")),
    }
}

/// The places among `known` of a list that ends a line, after its count: `2, Nurse HeadNurse`.
fn listed(row: &Row, column: usize, known: &Known<Name>, what: &str) -> Result<Vec<usize>, BadFile> {
    let count = row.number(column, &format!("the number of {what}"), u32::MAX)? as usize;
    let mut places = Vec::new();
    for id in row.cells().skip(column + 1).flat_map(str::split_whitespace) {
        match known.index(row, id)? {
            place if places.contains(&place) => {
                return Err(row.fault_at(id, format!("{id:?} comes twice"), "keep one"));
            }
            place => places.push(place),
        }
    }
    if places.len() != count {
        let cause = format!("the line announces {count} {what}, and lists {}", places.len());
        return Err(row.fault_at(row.cell(column, what)?, cause, "correct the number, or the list"));
    }
    Ok(places)
}

struct Reader<'a> {
    sections: Sections<'a>,
    first: Date,
    last: Date,
    skills: Known<'a, Name>,
    shifts: Known<'a, ShiftId>,
    patterns: Known<'a, Name>,
    contracts: Known<'a, Name>,
    people: Known<'a, Name>,
}

impl<'a> Reader<'a> {
    fn rows(&self, section: &str) -> impl Iterator<Item = Row<'a>> + use<'a> {
        self.sections.rows(section).map(Row::bare)
    }

    fn each<T>(&self, section: &str, read: impl Fn(&Row<'a>) -> Result<T, BadFile>) -> Result<Vec<T>, BadFile> {
        self.rows(section).map(|row| read(&row)).collect()
    }

    fn day(&self, row: &Row, column: usize) -> Result<Date, BadFile> {
        let (day, first, last) = (date(row, column, "a date")?, self.first, self.last);
        if !(first..=last).contains(&day) {
            let remedy = format!("give a date from {first} to {last}");
            return Err(row.fault_at(row.cell(column, "a date")?, format!("{day} is outside the period"), remedy));
        }
        Ok(day)
    }

    /// A contract becomes a tag, since it gives no hours.
    fn roster(&self, mut roster: Roster, notes: &mut Vec<String>) -> Result<Roster, BadFile> {
        // A rule tells people, skills and tags apart by name alone.
        let mut taken: FxHashSet<Name> = self.people.all.iter().cloned().collect();
        let mut distinct = |wanted: &str, kind: &str| {
            let numbered = (2..).map(|number| format!("{kind} {wanted} ({number})"));
            let names = [wanted.to_owned(), format!("{kind} {wanted}")].into_iter().chain(numbered);
            names.map(|name| Name::from(name.as_str())).find(|name| taken.insert(name.clone())).unwrap_or_default()
        };
        let skills: Vec<Name> = self.skills.all.iter().map(|id| distinct(id.as_str(), "Skill")).collect();
        let titles = self.each("CONTRACTS", |row| match row.cell(1, "a description")? {
            "" => row.cell(0, "a name"),
            description => Ok(description),
        })?;
        let tags: Vec<Name> = titles.into_iter().map(|title| distinct(title, "Contract")).collect();
        let skills_in = |row: &Row, column| -> Result<Vec<Name>, BadFile> {
            Ok(listed(row, column, &self.skills, "skills")?.into_iter().map(|skill| skills[skill].clone()).collect())
        };
        let needs = self.each("SHIFT_TYPES", |row| skills_in(row, 4))?;
        roster.shifts = self.shifts(notes)?;
        roster.staff = self.each("EMPLOYEES", |row| {
            let tag = tags[self.contracts.index(row, row.cell(2, "a contract")?)?].clone();
            let name = row.cell(0, "a name")?.into();
            Ok(Person { name, tags: vec![tag], skills: skills_in(row, 3)?, ..Person::default() })
        })?;
        let patterns = self.each("PATTERNS", |row| Pattern::read(row, &self.shifts))?;
        let contracts = self.each("CONTRACTS", |row| Contract::read(row, &self.patterns, &patterns))?;
        let needs = grouped(needs.into_iter().zip(self.shifts.all.iter().cloned()));
        let (mut rules, mut in_use) = (Vec::new(), 0);
        for (contract, tag) in contracts.iter().zip(&tags) {
            let staff: Vec<&Person> = roster.staff.iter().filter(|person| person.tags.contains(tag)).collect();
            if staff.is_empty() {
                continue;
            }
            in_use += 1;
            let unskilled = needs.iter().filter_map(|(needs, of)| unskilled(needs, of, &staff, contract.lacks_skill));
            for rule in contract.rules(&roster).into_iter().chain(unskilled) {
                share(&mut rules, rule, tag);
            }
            notes.extend(contract.notes().filter(|note| !notes.contains(note)).collect::<Vec<_>>());
        }
        let bind = |(rule, who): (Rule, Vec<Name>)| if who.len() == in_use { rule } else { Rule { who, ..rule } };
        let rules: Vec<Rule> = rules.into_iter().map(bind).collect();
        Ok(Roster {
            tags: BTreeSet::from_iter(rules.iter().flat_map(|rule| &rule.who)).into_iter().cloned().collect(),
            rules,
            skills: skills.iter().map(|name| Skill { name: name.clone(), ..Skill::default() }).collect(),
            demand: self.demand()?,
            wishes: self.wishes()?,
            ..roster
        })
    }

    /// The competition lets a shift start before yesterday's has ended, so one that could be cut into has no times.
    fn shifts(&self, notes: &mut Vec<String>) -> Result<Vec<Shift>, BadFile> {
        let mut shifts = self.each("SHIFT_TYPES", |row| {
            Ok(Shift {
                id: row.cell(0, "a name")?.into(),
                name: row.cell(1, "a description")?.to_owned(),
                start: Some(clock(row, 2, "the shift's start")?),
                end: Some(clock(row, 3, "the shift's end")?),
                ..Shift::default()
            })
        })?;
        let earliest = shifts.iter().filter_map(Shift::window).map(|span| span.start).min().unwrap_or_default();
        for shift in &mut shifts {
            let Some(span) = shift.window().filter(|span| span.end > earliest + Minutes::DAY) else { continue };
            (shift.start, shift.end, shift.night) = (None, None, Some(true));
            shift.length = Some((span.length(), span.length()));
            let id = &shift.id;
            notes.push(format!("shift {id} keeps its length but not its times, so that any shift may follow it"));
        }
        Ok(shifts)
    }

    /// Cover is exact, and is none where the file gives none. A date's cover replaces its weekday's.
    fn demand(&self) -> Result<Vec<Demand>, BadFile> {
        let mut weekly = vec![[None; 7]; self.shifts.all.len()];
        let mut dated = BTreeMap::new();
        let cover = |row: &Row| -> Result<(usize, u32), BadFile> {
            Ok((self.shifts.index(row, row.cell(1, "a shift")?)?, row.number(2, "the number of people", 5000)?))
        };
        let twice = |row: &Row| row.fault("this day and shift already have their cover", "keep one of the two lines");
        for row in self.rows("DAY_OF_WEEK_COVER") {
            let (day, (shift, people)) = (weekday(&row, row.cell(0, "a weekday")?)?, cover(&row)?);
            if weekly[shift][day.to_monday_zero_offset() as usize].replace(people).is_some() {
                return Err(twice(&row));
            }
        }
        for row in self.rows("DATE_SPECIFIC_COVER") {
            let (day, (shift, people)) = (self.day(&row, 0)?, cover(&row)?);
            if dated.insert((day, shift), people).is_some() {
                return Err(twice(&row));
            }
        }
        let exactly = |shift: usize, on: Option<Days>, people: Vec<u32>| Demand::Shift {
            who: Vec::new(),
            site: None,
            per_sales: None,
            shift: self.shifts.all[shift].clone(),
            on,
            required: people.clone(),
            skill: None,
            desired: Vec::new(),
            most: people,
            under_cost: Money::ZERO,
            over_cost: Money::ZERO,
            squared: false,
            shrinkage_percent: Default::default(),
        };
        let weekly =
            weekly.iter().enumerate().map(|(at, week)| exactly(at, None, week.map(Option::unwrap_or_default).into()));
        let dated = dated.into_iter().map(|((day, shift), people)| exactly(shift, Some(Days::On(day)), vec![people]));
        Ok(weekly.chain(dated).collect())
    }

    fn wishes(&self) -> Result<Vec<Wish>, BadFile> {
        let mut wishes = Vec::new();
        for section in LAYOUT.sections.iter().filter(|section| section.ends_with("_REQUESTS")) {
            let (names_a_shift, is_wanted) = (section.starts_with("SHIFT_"), section.contains("_ON_"));
            for row in self.rows(section) {
                let (person, on) = (self.people.get(&row, row.cell(0, "a name")?)?, Days::On(self.day(&row, 1)?));
                let shift = names_a_shift.then(|| self.shifts.get(&row, row.cell(2, "a shift")?)).transpose()?;
                let cost = Some(row.weight(2 + usize::from(names_a_shift), "the weight")?);
                wishes.push(match is_wanted {
                    true => Wish::For { person, on, shift, cost },
                    false => Wish::Against { person, on, shift, cost },
                });
            }
        }
        Ok(wishes)
    }
}

/// Prices the shifts `of` for those among `staff` who lack one of the skills that they need, if anyone does.
fn unskilled(needs: &[Name], of: &[ShiftId], staff: &[&Person], weight: Money) -> Option<Rule> {
    let able = staff.iter().filter(|person| needs.iter().all(|skill| person.skills.contains(skill)));
    let able: Vec<Name> = able.map(|person| person.name.clone()).collect();
    let rule = kinds::Shifts { max: Some(0), of: of.to_vec(), per: Per::Plan, ..Default::default() };
    let rule = weight::priced(rule, weight).filter(|_| able.len() < staff.len())?;
    Some(Rule { except: if needs.len() == 1 { needs.to_vec() } else { able }, ..rule })
}

/// Contracts with the same rule share it. One that has a rule twice pays twice, and so gets a second.
fn share(rules: &mut Vec<(Rule, Vec<Name>)>, rule: Rule, tag: &Name) {
    match rules.iter_mut().find(|(other, who)| *other == rule && !who.contains(tag)) {
        Some((_, who)) => who.push(tag.clone()),
        None => rules.push((rule, vec![tag.clone()])),
    }
}
