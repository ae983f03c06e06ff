//! A plan: what each person does on each day.

use std::sync::Arc;

use crate::values::{Minutes, Span};

/// The skill worked from a moment on, until the next post or the end of the duty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Post {
    pub from: Minutes,
    pub skill: usize,
}

/// One form of a shift.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty {
    pub shift: usize,
    /// `None` for a shift with no clock times.
    pub span: Option<Span>,
    pub breaks: Vec<Span>,
    /// Empty where the duty counts toward no skill.
    pub posts: Vec<Post>,
    /// The shifts of a day that has several; else empty. `shift` is then their combination, and the other fields
    /// describe the working day as a whole, with the time between two shifts as a break.
    pub parts: Vec<Duty>,
}

/// Indexed by person (pools counted out), then by day.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub rows: Vec<Vec<Option<Arc<Duty>>>>,
}

impl Duty {
    /// With no breaks and no posts.
    pub fn bare(shift: usize, span: Option<Span>) -> Self {
        Self { shift, span, breaks: Vec::new(), posts: Vec::new(), parts: Vec::new() }
    }

    /// Each of the day's shifts: the work in order of time, and then what is held alongside it.
    pub fn shifts(&self) -> &[Self] {
        if self.parts.is_empty() { std::slice::from_ref(self) } else { &self.parts }
    }

    /// The stretches of work around the breaks; none for a shift with no clock times.
    pub fn blocks(&self) -> impl Iterator<Item = Span> {
        self.span.into_iter().flat_map(|span| {
            let starts = [span.start].into_iter().chain(self.breaks.iter().map(|pause| pause.end));
            let ends = self.breaks.iter().map(|pause| pause.start).chain([span.end]);
            starts.zip(ends).map(|(start, end)| Span { start, end })
        })
    }

    /// Each post's skill and time, breaks included; none for a shift with no clock times.
    pub fn post_spans(&self) -> impl Iterator<Item = (usize, Span)> {
        self.span.into_iter().flat_map(|span| {
            let ends = self.posts.iter().skip(1).map(|post| post.from).chain([span.end]);
            self.posts.iter().zip(ends).map(|(post, end)| (post.skill, Span { start: post.from, end }))
        })
    }

    /// Whether two cells have the same shifts and times, wherever their breaks and posts fall.
    pub fn same_cell(one: Option<&Self>, other: Option<&Self>) -> bool {
        let outline = |duty: &Self| (duty.shift, duty.span);
        match one.zip(other) {
            Some((one, other)) => one.shifts().iter().map(outline).eq(other.shifts().iter().map(outline)),
            None => one.is_none() && other.is_none(),
        }
    }
}

impl Plan {
    pub fn all_off(people: usize, days: usize) -> Self {
        Self { rows: vec![vec![None; days]; people] }
    }

    pub fn duty(&self, person: usize, day: usize) -> Option<&Duty> {
        self.rows.get(person)?.get(day)?.as_deref()
    }

    /// The (person, day) cells that differ in `earlier` in any way.
    pub fn moves_from(&self, earlier: &Self) -> Vec<(usize, usize)> {
        let cells = self.rows.iter().enumerate().flat_map(|(person, row)| (0..row.len()).map(move |day| (person, day)));
        cells.filter(|&(person, day)| self.duty(person, day) != earlier.duty(person, day)).collect()
    }

    /// Those whose shift, start or end differs.
    pub fn changes_from(&self, earlier: &Self) -> Vec<(usize, usize)> {
        let mut cells = self.moves_from(earlier);
        cells.retain(|&(person, day)| !Duty::same_cell(self.duty(person, day), earlier.duty(person, day)));
        cells
    }
}
