//! A plan apart from its scenario: the JSON that `solve` prints, read back.

use jiff::{ToSpan, civil::Date};
use serde::{Deserialize, Serialize};
use serde_json::error::Category;

use super::{BadFile, ron};
use crate::roster::model::Model;
use crate::roster::{Duty, Plan, Span};
use crate::scenario::cycle::{Group, OFF, Sequence};
use crate::scenario::{Assignment, Clock, Cycle, Heads, Invalid, Name, Roster, ShiftId, TimeRange};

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
    staff: Option<Vec<Heads>>,
    #[serde(default)]
    roles: Vec<JsonPlans>,
    assignments: Option<Vec<JsonAssignment>>,
    rows: Option<Vec<Vec<Option<ShiftId>>>>,
    #[serde(default)]
    cycles: Vec<JsonPlans>,
    group: Option<String>,
    season: Option<Name>,
}

impl JsonAssignment {
    /// By person, then by day.
    pub fn all(model: &Model, plan: &Plan) -> Vec<Self> {
        let cells = model.people.iter().zip(&plan.rows).flat_map(|(person, row)| {
            let duties = row.iter().zip(0..).filter_map(|(cell, day)| Some((day, cell.as_deref()?)));
            duties.flat_map(move |(day, duty)| {
                duty.shifts().iter().map(move |it| Self::new(model, &person.name, day, it))
            })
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

    /// Each part may stand under its section's name, or alone. This one is by role.
    pub fn staff(&self) -> Option<Vec<Vec<Heads>>> {
        let whole: &Self = self.headcount.as_deref().unwrap_or(self);
        let roles: &[Self] = if whole.roles.is_empty() { std::slice::from_ref(whole) } else { &whole.roles };
        roles.iter().map(|role| role.staff.clone()).collect()
    }

    /// The cycle with these rows for its plan: those of each group and season, or else the one list of `rows`.
    pub fn in_cycle(&self, cycle: &Cycle) -> Option<Cycle> {
        let whole: &Self = self.cycle.as_deref().unwrap_or(self);
        let row =
            |days: &Vec<Option<ShiftId>>| Sequence(days.iter().map(|day| day.clone().unwrap_or(OFF.into())).collect());
        let mut planned: Cycle = cycle.clone();
        let mut groups: Vec<&Option<String>> = Vec::new();
        for ring in if whole.cycles.len() > 1 { &whole.cycles } else { std::slice::from_ref(whole) } {
            if !groups.contains(&&ring.group) {
                groups.push(&ring.group);
            }
            let group: &mut Group = planned.groups.get_mut(groups.iter().position(|&name| *name == ring.group)?)?;
            group.set_plan(ring.season.as_ref(), ring.rows.as_ref()?.iter().map(row).collect());
        }
        Some(planned)
    }

    pub fn assignments(&self, starts: Date) -> Option<Vec<Assignment>> {
        let listed: &[JsonAssignment] = self.roster.as_deref().unwrap_or(self).assignments.as_deref()?;
        Some(listed.iter().map(|assignment| assignment.dated(starts)).collect())
    }

    /// [`check`]s its `assignments`, and points into the `text` that was read.
    pub fn check(&self, text: &str, roster: &Roster, assignments: &[Assignment]) -> Result<(), BadFile> {
        let list: &str = if self.roster.is_some() { "roster.assignments" } else { "assignments" };
        check(roster, assignments, list)
            .map_err(|invalid| ron::locate(text, &Invalid { path: invalid.path.replace("].on", "].day"), ..invalid }))
    }
}

/// Refuses whatever [`Model::plan_from`] would pass over or have to guess at. `path` leads to the list.
pub fn check(roster: &Roster, assignments: &[Assignment], path: &str) -> Result<(), Invalid> {
    roster.check_assignments(assignments, path)?;
    let flexible: Vec<&ShiftId> =
        roster.shifts.iter().filter(|shift| shift.outlines(roster.period).len() > 1).map(|shift| &shift.id).collect();
    match assignments.iter().enumerate().find(|(_, it)| it.time.is_none() && flexible.contains(&&it.shift)) {
        Some((index, Assignment { person, shift, .. })) => Err(Invalid::new(
            format!("{path}[{index}]"),
            format!("{person} has no times for the flexible shift {shift}"),
            "give its start and its end",
        )),
        None => Ok(()),
    }
}
