//! An existing rota: a grid of people and days, or one row for each shift.

mod cell;
mod whole_day;

pub use cell::usual_posts;

use jiff::civil::Date;
use rustc_hash::FxHashMap;
use std::{borrow::Cow, collections::BTreeMap, sync::Arc};

use super::{
    Alternative, Answer, Refusal,
    absences::{self, Mark, kinds::Kinds},
    layout::{
        Entry, Layout,
        days::{Period, long},
        grid::Grid,
        legend::Legend,
        list::{Item, List},
    },
    people::People,
    question::quoted,
    reading::Reading,
    sheet::{Sheet, Table},
    text::{time, words::Term},
};
use crate::roster::{Duty, Plan, model::Model};
use crate::scenario::{Days, Name, Roster};
use cell::{Codes, Meaning};

const LAYOUT: &str =
    "names down the side and dates across the top, or the reverse; or columns headed Name, Date and Shift";
const COLUMNS: [Term; 11] = [
    Term::FirstName,
    Term::Name,
    Term::Break,
    Term::StartTime,
    Term::EndTime,
    Term::From,
    Term::To,
    Term::Date,
    Term::Shift,
    Term::Time,
    Term::Skill,
];

/// The table replaces the plan for the people and the days that it holds.
pub fn read(roster: &mut Roster, reading: &mut Reading, sheets: &[Sheet]) -> Result<Vec<String>, Refusal> {
    let mut people: People = People::of(roster);
    let before: Model = Model::new(roster)?;
    let is_meaning = |text: &str| cell::is_understood(&before, Kinds::of(roster), text);
    let legend: Legend = Legend::read(reading.sheet, sheets, &|text| people.knows(text), &is_meaning);
    let (entries, is_list): (Vec<Entry>, bool) = find(reading, &mut people, &legend, Period::of(roster), &is_meaning)?;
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
    let plan: Plan = cells.over(&earlier, is_list);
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

/// The table's cells, and whether it is a list, in which a day off has no row.
fn find<'a>(
    reading: &mut Reading<'a>,
    people: &mut People,
    legend: &Legend,
    period: Period,
    is_meaning: &dyn Fn(&str) -> bool,
) -> Result<(Vec<Entry<'a>>, bool), Refusal> {
    let sheet: &Sheet = reading.sheet;
    let bare: Option<Table> = sheet.both_ways().into_iter().find(|table| people.knows(table.cell(0, 0).text));
    let grid: Grid = match (Layout::find(sheet, &COLUMNS, people, (Term::Shift, is_meaning)), bare) {
        (Some(Layout::List(list)), _) => return Ok((listed(&list, reading, people, period)?, true)),
        (Some(Layout::Grid(outline)), bare) if outline.known > 0 || bare.is_none() => {
            outline.settle(reading, period)?
        }
        (_, Some(table)) => Grid::unheaded(table, first_day(reading, period)?),
        _ => return Err(Refusal::no_table("shifts", LAYOUT)),
    };
    let entries: Vec<Entry> = grid.entries(reading, people, legend)?;
    if entries.is_empty() { Err(Refusal::no_table("shifts", LAYOUT)) } else { Ok((entries, false)) }
}

/// With no dates, a table as wide as the plan starts with it.
fn first_day(reading: &mut Reading, period: Period) -> Result<Date, Refusal> {
    let answered: Option<Date> =
        reading.answers.find(|answer| if let Answer::FirstDay(date) = answer { Some(*date) } else { None });
    let columns: usize = period.dates().count() + 1;
    let spills: bool = reading.sheet.column_numbers.last().is_some_and(|&last| last as usize >= columns);
    if answered.is_none() && (spills || (reading.sheet.width as usize) < columns) {
        let choice: Alternative =
            Alternative::new(format!("It starts on {}", long(period.first)), Answer::FirstDay(period.first));
        return Err(Refusal::ask("the table has no dates, and is not as long as the plan", vec![choice]));
    }
    let first: Date = answered.unwrap_or(period.first);
    reading.note(format!("The table has no dates; its days start on {}", long(first)));
    Ok(first)
}

/// Each row as the text that a grid's cell would hold. Rows for one person and day are a split shift.
fn listed<'a>(
    list: &List<'a>,
    reading: &mut Reading,
    people: &mut People,
    period: Period,
) -> Result<Vec<Entry<'a>>, Refusal> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut latest: FxHashMap<(Name, Days), (usize, &str)> = FxHashMap::default();
    for Item { row, person, days, times, place } in list.items(reading, people, period)? {
        let mut text = |term: Term| list.take(reading, row, term).map_or("", |cell| cell.text);
        let (shift, hours, post): (&str, &str, &str) = (text(Term::Shift), text(Term::Time), text(Term::Skill));
        let (times, days): (String, Days) = match (times, days) {
            (("", ""), _) => (hours.to_owned(), days),
            ((both, ""), _) => (both.to_owned(), days),
            // A night written with its date at both ends.
            ((start, end), Days::Between(first, last)) if first.tomorrow().is_ok_and(|next| next == last) => {
                (format!("{start}-{end}"), Days::On(first))
            }
            ((start, end), _) => (format!("{start}-{end}"), days),
        };
        if let Some(&(index, _)) =
            latest.get(&(person.clone(), days)).filter(|earlier| earlier.1 == shift && !times.is_empty())
            && !entries[index].text.contains(&times)
            && !entries[index].text.contains(';')
        {
            entries[index].text = format!("{}/{times}", entries[index].text).into();
            continue;
        }
        let pause: Option<String> = list
            .get(row, Term::Break)
            .filter(|cell| !time::ranges(cell.text).is_empty())
            .map(|cell| format!("break {}", reading.take(cell).text));
        let head: String = format!("{shift} {times}").trim().to_owned();
        let head: String = if head.is_empty() && !list.has(&[Term::Shift, Term::Time, Term::StartTime]) {
            "worked".to_owned()
        } else {
            head
        };
        let parts = [Some(head), pause, (!post.is_empty()).then(|| post.to_owned())].into_iter().flatten();
        latest.insert((person.clone(), days), (entries.len(), shift));
        entries.push(Entry { person, days, text: parts.collect::<Vec<String>>().join("; ").into(), place });
    }
    Ok(entries)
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
        for entry in entries {
            let Some(person) = model.person_index(&entry.person) else { continue };
            let days: Vec<usize> = model.calendar.plan_days_named(entry.days).collect();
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
            for day in days {
                let date = model.calendar.date(day as i32);
                let mut duty = meaning.duty_of(model, reading, person, earlier.duty(person, day));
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
                    whole_day::without_remark(&entry.text).0 == "leave" && model.people[person].is_on_leave(day);
                if let Meaning::Absent(kind, time) = meaning
                    && !is_known
                {
                    cells.leave.push((entry.person.clone(), Days::On(date), Mark::Absent(kind.clone(), *time)));
                }
            }
        }
        if let Some(first) = outside.first() {
            if cells.duties.is_empty() {
                let cause: String =
                    format!("no day of the table is in the plan, which starts on {}", long(model.calendar.starts));
                return Err(Refusal::new(cause, "change the plan's dates, or check the table's").at(first.place));
            }
            reading.note(format!(
                "Cells outside the plan's dates were left out: {}, the first at {}",
                outside.len(),
                first.place
            ));
        }
        Ok(cells)
    }

    /// In a list, those who have a row are off on its other days.
    fn over(&self, earlier: &Plan, is_list: bool) -> Plan {
        let mut plan: Plan = earlier.clone();
        let days = || self.duties.keys().map(|&(_, day)| day);
        if let Some((first, last)) = days().min().zip(days().max()).filter(|_| is_list) {
            let mut people: Vec<usize> = self.duties.keys().map(|&(person, _)| person).collect();
            people.dedup();
            people.into_iter().for_each(|person| plan.rows[person][first..=last].fill(None));
        }
        self.duties.iter().for_each(|(&(person, day), duty)| plan.rows[person][day] = duty.clone());
        plan
    }
}
