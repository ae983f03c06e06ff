//! An existing rota: a grid of people and days, one of shifts with names in it, or one row for each shift.

mod cell;
mod cutting;
pub mod duties;
mod pattern;
pub mod table;
mod whole_day;

pub use cell::{usual_posts, without_shift};
pub use cutting::without_remark;

use rustc_hash::{FxHashMap, FxHashSet};
use std::{borrow::Cow, collections::BTreeMap, sync::Arc};

use super::{
    Alternative, Answer, Refusal,
    absences::{self, Mark, kinds::Kinds},
    layout::{
        Entry,
        days::{Period, long},
        legend::Legend,
    },
    people::People,
    quoting::quoted,
    reading::Reading,
    sheet::Sheet,
    text::status::Verdict,
};
use crate::roster::{Duty, Plan, model::Model};
use crate::scenario::{Days, Name, Roster};
use cell::{Codes, Meaning};
use pattern::Pattern;
use table::Shape;

/// The table replaces the plan for the people and the days that it holds.
pub fn read(roster: &mut Roster, reading: &mut Reading, sheets: &[Arc<Sheet>]) -> Result<Vec<String>, Refusal> {
    let mut people: People = People::of(roster);
    let before: Model = Model::new(roster)?;
    let is_meaning = |text: &str| cell::is_understood(&before, Kinds::of(roster), text);
    let legend: Legend = Legend::read(reading.sheet, sheets, &|text| people.knows(text), &is_meaning);
    let (days, shape) = table::read(reading, &mut people, &legend, Period::of(roster), &is_meaning)?;
    let entries: Vec<Entry> = duties::entries(days, shape, (&before, Kinds::of(roster)), reading);
    legend.account_for(reading, entries.iter().map(|entry| &*entry.text));
    let mut changes: Vec<String> = people.join(roster);
    let mut model: Model = if changes.is_empty() { before } else { Model::new(roster)? };
    let mut cells = Cells::read(roster, &model, reading, &legend, &entries, roster.shifts_a_day == Some(2));
    // A cell that holds two shifts shows that a day can have two. Two rows for one day may be a slip.
    if cells.is_err()
        && roster.shifts_a_day != Some(2)
        && let Ok(with_two) = Model::new(&Roster { shifts_a_day: Some(2), ..roster.clone() })
    {
        (cells, model) = (Cells::read(roster, &with_two, reading, &legend, &entries, false), with_two);
        roster.shifts_a_day = Some(2);
        changes.push("Someone can now work two shifts in a day".to_owned());
    }
    let cells: Cells = cells?;
    let earlier: Plan = model.plan_from(roster.plan.as_deref().unwrap_or_default());
    let plan: Plan = cells.over(&earlier, shape);
    for (person, (row, old)) in plan.rows.iter().zip(&earlier.rows).enumerate() {
        let (name, shifts): (&Name, usize) =
            (&model.people[person].name, row.iter().flatten().map(|duty| duty.shifts().len()).sum());
        match row.iter().zip(old).filter(|(new, old)| new != old).count() {
            0 => {}
            1 => changes.push(format!("{name}: 1 day changes; shifts in all: {shifts}")),
            changed => changes.push(format!("{name}: {changed} days change; shifts in all: {shifts}")),
        }
    }
    let absent = model
        .people
        .iter()
        .enumerate()
        .filter(|&(person, _)| cells.duties.range((person, 0)..(person + 1, 0)).next().is_none());
    let absent: Vec<&str> = absent.map(|(_, worker)| worker.name.as_str()).collect();
    if !absent.is_empty() {
        reading.note(format!("Not in the table, and left as they were: {}", quoted(&absent.join(", "))));
    }
    roster.plan = Some(model.assignments(&plan));
    changes.extend(absences::merge(roster, reading, cells.leave));
    Ok(changes)
}

struct Cells {
    /// By person and day.
    duties: BTreeMap<(usize, usize), Option<Arc<Duty>>>,
    leave: Vec<(Name, Days, Mark)>,
}

impl Cells {
    /// Entries for one person and day stand together if one is on call, or if `joins_work`.
    fn read(
        roster: &Roster,
        model: &Model,
        reading: &mut Reading,
        legend: &Legend,
        entries: &[Entry],
        joins_work: bool,
    ) -> Result<Self, Refusal> {
        let earlier: Plan = model.plan_from(roster.plan.as_deref().unwrap_or_default());
        let mut cells: Self = Self { duties: BTreeMap::new(), leave: Vec::new() };
        let mut meanings: FxHashMap<&Cow<str>, Meaning> = FxHashMap::default();
        let mut outside: Vec<&Entry> = Vec::new();
        // Leave for part of a day makes it a day off only if the table gives it no shift.
        let mut in_part = Vec::new();
        let pattern = Pattern::asked_for(reading, entries);
        for entry in entries {
            let Some(person) = model.person_index(&entry.person) else { continue };
            let days: Vec<usize> = match &pattern {
                Some(pattern) => pattern.days(entry.days, roster),
                None => model.calendar.plan_days_named(entry.days).collect(),
            };
            if days.is_empty() {
                outside.extend((!entry.text.is_empty()).then_some(entry));
                continue;
            }
            if !meanings.contains_key(&entry.text) {
                let meaning: Result<Meaning, Refusal> =
                    Codes { model, reading, legend, kinds: Kinds::of(roster) }.meaning(&entry.text);
                meanings.insert(&entry.text, meaning.map_err(|refusal| refusal.at(entry.place))?);
            }
            let meaning: &Meaning = &meanings[&entry.text];
            let verdict = if entry.text.ends_with('?') { Verdict::Open } else { Verdict::Granted };
            for day in days {
                let date = model.calendar.date(day as i32);
                if let Meaning::Absent(kind, Some(time)) = meaning {
                    let mark = Mark::Absent(kind.clone(), Some(*time)).under(verdict);
                    cells.leave.extend(pattern.is_none().then(|| (entry.person.clone(), Days::On(date), mark)));
                    in_part.push((person, day));
                    continue;
                }
                let mut duty = meaning.duty_of(model, reading, person, earlier.duty(person, day));
                duty.take_if(|_| pattern.is_some() && model.people[person].day_of_absence(day).is_some());
                if let Some(other) = cells.duties.get(&(person, day)).filter(|other| other.as_deref() != duty.as_ref())
                {
                    let both = other.as_deref().zip(duty).map(|(other, new)| [other.shifts(), new.shifts()].concat());
                    let is_allowed =
                        |all: &Vec<Duty>| joins_work || all.iter().filter(|it| model.is_work(it)).count() < 2;
                    let refusal = || {
                        let cause = format!("{} has two entries on {}", entry.person, long(date));
                        Refusal::new(cause, "keep one, or if both are worked, allow two shifts in a day in Rules")
                    };
                    duty = Some(
                        both.filter(is_allowed)
                            .and_then(|all| model.combined(all))
                            .ok_or_else(|| refusal().at(entry.place))?,
                    );
                }
                cells.duties.insert((person, day), duty.map(Arc::new));
                // An export says "leave" for a paid absence of any kind.
                let is_known =
                    cutting::without_remark(&entry.text).0 == "leave" && model.people[person].is_on_leave(day);
                if let Meaning::Absent(kind, time) = meaning
                    && !is_known
                    && pattern.is_none()
                {
                    cells.leave.push((
                        entry.person.clone(),
                        Days::On(date),
                        Mark::Absent(kind.clone(), *time).under(verdict),
                    ));
                }
            }
        }
        in_part.into_iter().for_each(|cell| _ = cells.duties.entry(cell).or_default());
        if let Some(first) = outside.first() {
            if cells.duties.is_empty() {
                let cause: String =
                    format!("no day of the table is in the plan, which starts on {}", long(model.calendar.starts));
                let copy = Alternative::new("Copy it into the plan, weekday for weekday", Answer::AsPattern);
                let refusal = match pattern {
                    None => Refusal::ask(cause, vec![copy]),
                    Some(_) => Refusal::new(cause, "change the plan's dates, or check the table's"),
                };
                return Err(refusal.at(first.place));
            }
            reading.note(format!(
                "Cells outside the plan's dates were left out: {}, the first at {}",
                outside.len(),
                first.place
            ));
        }
        Ok(cells)
    }

    /// In a list, those who have a row are off on its other days. Where names are listed by shift, no one else has it.
    fn over(&self, earlier: &Plan, shape: Shape) -> Plan {
        let mut plan: Plan = earlier.clone();
        let days = || self.duties.keys().map(|&(_, day)| day);
        if let Some((first, last)) = days().min().zip(days().max()).filter(|_| shape != Shape::Grid) {
            let mut people: Vec<usize> = self.duties.keys().map(|&(person, _)| person).collect();
            people.dedup();
            people.into_iter().for_each(|person| plan.rows[person][first..=last].fill(None));
            let shifts: FxHashSet<usize> =
                self.duties.values().flatten().flat_map(|it| it.shifts()).map(|it| it.shift).collect();
            for cell in plan.rows.iter_mut().flat_map(|row| &mut row[first..=last]).filter(|_| shape == Shape::ByShift)
            {
                cell.take_if(|duty| duty.shifts().iter().all(|it| shifts.contains(&it.shift)));
            }
        }
        self.duties.iter().for_each(|(&(person, day), duty)| plan.rows[person][day] = duty.clone());
        plan
    }
}
