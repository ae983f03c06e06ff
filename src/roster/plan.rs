//! A plan: what each person does on each day.

use std::sync::Arc;

use crate::scenario::Minutes;

/// Clock time counted from the midnight that begins a duty's day; it may pass 24 hours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: Minutes,
    pub end: Minutes,
}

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
}

/// Indexed by person (pools counted out), then by day.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub rows: Vec<Vec<Option<Arc<Duty>>>>,
}

impl Span {
    pub fn length(self) -> Minutes {
        self.end - self.start
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

impl Duty {
    /// Whether two cells read alike to the person: a moved break or post is no change.
    pub fn same_cell(one: Option<&Self>, other: Option<&Self>) -> bool {
        one.map(|duty| (duty.shift, duty.span)) == other.map(|duty| (duty.shift, duty.span))
    }
}

impl Plan {
    pub fn all_off(people: usize, days: usize) -> Self {
        Self { rows: vec![vec![None; days]; people] }
    }

    pub fn duty(&self, person: usize, day: usize) -> Option<&Duty> {
        self.rows.get(person)?.get(day)?.as_deref()
    }

    /// The (person, day) cells whose shift, start or end differs in `earlier`.
    pub fn changes_from(&self, earlier: &Self) -> Vec<(usize, usize)> {
        let cells = self.rows.iter().enumerate().flat_map(|(person, row)| (0..row.len()).map(move |day| (person, day)));
        cells.filter(|&(person, day)| !Duty::same_cell(self.duty(person, day), earlier.duty(person, day))).collect()
    }
}
