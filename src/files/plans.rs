//! A plan apart from its scenario: the JSON that `solve` prints, read back.

use jiff::{ToSpan, civil::Date};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use serde_json::error::Category;

use super::{BadFile, ron};
use crate::roster::model::Model;
use crate::roster::{Duty, Plan, Span};
use crate::scenario::{Assignment, Clock, Invalid, Name, ShiftId, TimeRange, nearest};

/// One shift worked. Times are null for a shift with no clock times.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct JsonAssignment {
    person: Name,
    /// From 0.
    day: u16,
    shift: ShiftId,
    start: Option<Clock>,
    end: Option<Clock>,
    #[serde(default)]
    breaks: Vec<JsonBreak>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    posts: Vec<JsonPost>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct JsonBreak {
    start: Clock,
    end: Clock,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct JsonPost {
    from: Clock,
    skill: Name,
}

/// What an earlier result says of each section. All else in it is passed over.
#[derive(Debug, Default, Deserialize)]
pub struct JsonPlans {
    headcount: Option<Box<JsonPlans>>,
    roster: Option<Box<JsonPlans>>,
    cycle: Option<Box<JsonPlans>>,
    staff: Option<Vec<u32>>,
    assignments: Option<Vec<JsonAssignment>>,
    rows: Option<Vec<Vec<Option<ShiftId>>>>,
}

impl JsonAssignment {
    /// By person, then by day.
    pub fn all(model: &Model, plan: &Plan) -> Vec<Self> {
        let cells = model.people.iter().zip(&plan.rows).flat_map(|(person, row)| {
            row.iter().zip(0..).filter_map(|(cell, day)| Some(Self::new(model, &person.name, day, cell.as_deref()?)))
        });
        cells.collect()
    }

    fn new(model: &Model, person: &Name, day: u16, duty: &Duty) -> Self {
        let pause = |span: &Span| JsonBreak { start: Clock::at(span.start), end: Clock::at(span.end) };
        let posts = duty
            .posts
            .iter()
            .map(|post| JsonPost { from: Clock::at(post.from), skill: model.skills[post.skill].name.clone() });
        Self {
            person: person.clone(),
            day,
            shift: model.shifts[duty.shift].id.clone(),
            start: duty.span.map(|span| Clock::at(span.start)),
            end: duty.span.map(|span| Clock::at(span.end)),
            breaks: duty.breaks.iter().map(pause).collect(),
            posts: posts.collect(),
        }
    }

    fn dated(&self, starts: Date) -> Assignment {
        Assignment {
            person: self.person.clone(),
            on: starts.saturating_add(i32::from(self.day).days()),
            shift: self.shift.clone(),
            time: self.start.zip(self.end).map(|(start, end)| TimeRange { start, end }),
            breaks: self.breaks.iter().map(|&JsonBreak { start, end }| TimeRange { start, end }).collect(),
            posts: self.posts.iter().map(|post| (post.from, post.skill.clone())).collect(),
        }
    }
}

impl JsonPlans {
    pub fn recognises(text: &str) -> bool {
        text.trim_start().starts_with('{')
    }

    pub fn read(text: &str) -> Result<Self, BadFile> {
        serde_json::from_str(text).map_err(|error| {
            let message: String = error.to_string();
            let message: &str = message.rsplit_once(" at line ").map_or(&message, |(message, _)| message);
            let (cause, remedy): (&str, &str) = match error.classify() {
                Category::Data => message.rsplit_once("; ").unwrap_or((message, "write it as solve --json does")),
                _ => (message, "give what solve --json printed, whole"),
            };
            let line: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            BadFile::new(cause, remedy)
                .at_offset(text, text.floor_char_boundary(line + error.column().saturating_sub(1)))
        })
    }

    /// Each part may stand under its section's name, or alone.
    pub fn staff(&self) -> Option<&[u32]> {
        self.headcount.as_deref().unwrap_or(self).staff.as_deref()
    }

    pub fn rows(&self) -> Option<&[Vec<Option<ShiftId>>]> {
        self.cycle.as_deref().unwrap_or(self).rows.as_deref()
    }

    pub fn assignments(&self, starts: Date) -> Option<Vec<Assignment>> {
        let listed: &[JsonAssignment] = self.roster.as_deref().unwrap_or(self).assignments.as_deref()?;
        Some(listed.iter().map(|assignment| assignment.dated(starts)).collect())
    }

    /// Points into the `text` that was read, at a misfit of its assignments.
    pub fn locate(&self, text: &str, misfit: &Misfit) -> BadFile {
        let list: &str = if self.roster.is_some() { "roster.assignments" } else { "assignments" };
        ron::locate(text, &misfit.within(list))
    }
}

/// An assignment that cannot be a cell of the plan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misfit {
    index: usize,
    field: &'static str,
    pub cause: String,
    pub remedy: String,
}

impl Misfit {
    pub fn within(&self, list: &str) -> Invalid {
        Invalid::new(format!("{list}[{}].{}", self.index, self.field), &self.cause, &self.remedy)
    }
}

/// The first assignment that [`Model::plan_from`] would pass over or have to guess at.
pub fn first_misfit(model: &Model, assignments: &[Assignment]) -> Option<Misfit> {
    let mut filled: FxHashSet<(usize, usize)> = FxHashSet::default();
    assignments.iter().enumerate().find_map(|(index, assignment)| {
        let (field, cause, remedy) = fit(model, assignment, &mut filled).err()?;
        Some(Misfit { index, field, cause, remedy })
    })
}

type Fault = (&'static str, String, String);

fn fit(model: &Model, assignment: &Assignment, filled: &mut FxHashSet<(usize, usize)>) -> Result<(), Fault> {
    let Assignment { person: name, on, shift: id, time, posts, .. } = assignment;
    let person: usize = (model.person_index(name))
        .ok_or_else(|| unknown("person", name.as_str(), model.people.iter().map(|person| person.name.as_str())))?;
    let shift: usize = (model.shift_index(id))
        .ok_or_else(|| unknown("shift", id.as_str(), model.shifts.iter().map(|shift| shift.id.as_str())))?;
    if let Some((_, skill)) = posts.iter().find(|(_, skill)| model.skill_index(skill).is_none()) {
        return Err(unknown("skill", skill.as_str(), model.skills.iter().map(|skill| skill.name.as_str())));
    }
    let Some(day) = model.calendar.day_of(*on) else {
        let remedy: String =
            format!("the plan is {} days from {}, which is day 0", model.days(), model.calendar.starts);
        return Err(("day", format!("{on} is outside the plan"), remedy));
    };
    if time.is_none() && model.outlines(shift).len() > 1 {
        return Err((
            "shift",
            format!("{name} has no times for the flexible shift {id}"),
            "give its start and end".into(),
        ));
    }
    if !filled.insert((person, day)) {
        return Err(("day", format!("{name} has a second shift on {on}"), "keep one shift a day".into()));
    }
    Ok(())
}

fn unknown<'a>(field: &'static str, typed: &str, known: impl Iterator<Item = &'a str>) -> Fault {
    let remedy: String = match nearest(typed, known) {
        Some(near) => format!("did you mean {near:?}?"),
        None => format!("name a {field} that the scenario lists"),
    };
    (field, format!("there is no {field} {typed:?}"), remedy)
}
