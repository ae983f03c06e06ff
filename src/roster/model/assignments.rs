//! Between a plan and the named shifts that a file holds.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Model;
use crate::roster::{Duty, Plan, Post, Span};
use crate::scenario::{Assignment, Clock, Minutes, Name, Roster, Shift, ShiftId, TimeRange};

impl Model {
    /// Passes over what no longer fits: an unknown person or shift, or a date outside the plan.
    pub fn plan_as_listed(&self, assignments: &[Assignment]) -> Plan {
        let mut plan: Plan = Plan::all_off(self.people.len(), self.days());
        let mut seen: FxHashSet<Arc<Duty>> = FxHashSet::default();
        for assignment in assignments {
            let cell: Option<(usize, usize)> =
                self.person_index(&assignment.person).zip(self.calendar.day_of(assignment.on));
            if let Some(((person, day), duty)) = cell.zip(self.duty_of(assignment)) {
                let duty = self.joined(plan.duty(person, day), duty);
                let shared: Arc<Duty> = seen.get(&duty).cloned().unwrap_or_else(|| Arc::new(duty));
                seen.insert(shared.clone());
                plan.rows[person][day] = Some(shared);
            }
        }
        plan
    }

    /// By person, then by day.
    pub fn assignments(&self, plan: &Plan) -> Vec<Assignment> {
        let rows = plan.rows.iter().enumerate().flat_map(|(person, row)| {
            row.iter()
                .zip(0..)
                .flat_map(move |(cell, day)| cell.iter().flat_map(move |duty| self.assignments_of(person, day, duty)))
        });
        rows.collect()
    }

    /// One for each shift of the cell.
    pub fn assignments_of(&self, person: usize, day: i32, duty: &Duty) -> impl Iterator<Item = Assignment> {
        duty.shifts().iter().map(move |part| self.assignment(person, day, part))
    }

    /// A cell with one more shift. Where there is no room for it, it takes the place of the work, or of what is held.
    pub fn joined(&self, cell: Option<&Duty>, more: Duty) -> Duty {
        let Some(cell) = cell else { return more };
        let with = |stays: &dyn Fn(&Duty) -> bool| {
            self.combined(cell.shifts().iter().filter(|part| stays(part)).chain(more.shifts()).cloned().collect())
        };
        with(&|_| true).or_else(|| with(&|part| self.is_work(part) != self.is_work(&more))).unwrap_or(more)
    }

    /// A legal form of a shift or of a combination, but for its posts.
    pub fn first_form(&self, shift: usize) -> Option<Duty> {
        match self.shifts[shift].parts.is_empty() {
            true => self.duty(&self.shifts[shift].id, None, &[], &[]),
            false => self.forms().iter().find(|duty| duty.shift == shift).map(|duty| Duty::clone(duty)),
        }
    }

    /// For a duty of one shift.
    pub fn assignment(&self, person: usize, day: i32, duty: &Duty) -> Assignment {
        let shift: &Shift = &self.shifts[duty.shift];
        let goes_without_saying: bool =
            shift.length.is_none() && shift.breaks.is_empty() && duty.posts.len() < 2 && duty.span == shift.window();
        Assignment {
            person: self.people[person].name.clone(),
            on: self.calendar.date(day),
            shift: shift.id.clone(),
            time: duty.span.filter(|_| !goes_without_saying).map(Span::on_the_clock),
            breaks: duty.breaks.iter().map(|pause| pause.on_the_clock()).collect(),
            posts: duty.posts.iter().map(|post| (Clock::at(post.from), self.skills[post.skill].name.clone())).collect(),
        }
    }

    pub fn duty_of(&self, assignment: &Assignment) -> Option<Duty> {
        self.duty(&assignment.shift, assignment.time, &assignment.breaks, &assignment.posts)
    }

    /// With no `time`, the shift's first form. Breaks and posts outside the shift are dropped.
    pub(super) fn duty(
        &self,
        id: &ShiftId,
        time: Option<TimeRange>,
        breaks: &[TimeRange],
        named: &[(Clock, Name)],
    ) -> Option<Duty> {
        let shift: usize = self.shift_index(id).filter(|&shift| self.shifts[shift].parts.is_empty())?;
        let Some(&first) = self.outlines(shift).first() else {
            let skill: Option<usize> = named.first().and_then(|(_, name)| self.skill_index(name));
            let posts: Vec<Post> = skill.map(|skill| Post { from: Minutes::ZERO, skill }).into_iter().collect();
            return Some(Duty { shift, span: None, breaks: Vec::new(), posts, parts: Vec::new() });
        };
        let span: Span = time.map_or(first, |time| self.shifts[shift].place(time));
        let mut pauses: Vec<Span> = breaks.iter().map(|pause| pause.next_from(span.start)).collect();
        if time.is_none() && breaks.is_empty() {
            pauses = self.shifts[shift].first_placing(span, self.period).unwrap_or_default();
        }
        pauses.retain(|&pause| span.contains(pause));
        pauses.sort_unstable();
        pauses.dedup_by(|later, earlier| later.overlaps(*earlier));
        let post = |(from, name): &(Clock, Name)| {
            Some(Post { from: from.next_from(span.start), skill: self.skill_index(name)? })
        };
        let mut posts: Vec<Post> = named.iter().filter_map(post).filter(|post| post.from < span.end).collect();
        // With no times of its own, the duty follows the shift's, and so does a sole post.
        if let (None, [(_, name)]) = (time, named) {
            posts = Vec::from_iter(self.skill_index(name).map(|skill| Post { from: span.start, skill }));
        }
        posts.sort_unstable();
        Some(Duty { shift, span: Some(span), breaks: pauses, posts, parts: Vec::new() })
    }

    pub(super) fn add_history(&mut self, roster: &Roster) {
        for assignment in roster.history.iter().flat_map(|history| &history.worked) {
            let index: i32 = self.calendar.offset_of(assignment.on) - self.calendar.known().start;
            if let Some((person, duty)) = self.person_index(&assignment.person).zip(self.duty_of(assignment))
                && self.people[person].calendar.known().contains(&self.calendar.offset_of(assignment.on))
                && let Some(at) = usize::try_from(index).ok().filter(|&at| at < self.calendar.history)
            {
                let duty = self.joined(self.people[person].history[at].as_deref(), duty);
                self.workplace.people[person].history[at] = Some(Arc::new(duty));
            }
        }
    }
}
