//! Several shifts in one day: two shifts of work, or a shift that is held alongside the day's work.
//!
//! Each possible combination is listed as one more shift, after the roster's own, so a cell is always one duty.

use std::sync::Arc;

use super::{Duty, Shift, ShiftForms, Workplace};
use crate::values::{Clock, Minutes, Span};

/// From the first start to the last end, if the two can be worked in one day.
fn working_day(one: Span, other: Span) -> Option<Span> {
    let whole = Span { start: one.start.min(other.start), end: one.end.max(other.end) };
    (!one.overlaps(other) && whole.length() <= Minutes::DAY).then_some(whole)
}

impl Shift {
    /// Each combination of `shifts`, with its outlines. `outlines` gives those of one of `shifts`. It stops once
    /// there are more than a roster may have.
    pub fn combinations<'a>(
        shifts: &[Self],
        outlines: impl Fn(usize) -> &'a [Span],
        has_two_a_day: bool,
    ) -> Vec<(Self, ShiftForms)> {
        let (held, mut work): (Vec<usize>, Vec<usize>) = (0..shifts.len()).partition(|&at| shifts[at].alongside);
        work.sort_by_key(|&at| shifts[at].window());
        let mut days: Vec<(Vec<usize>, Vec<Span>)> = work.iter().map(|&at| (vec![at], outlines(at).to_vec())).collect();
        let pairs =
            work.iter().enumerate().flat_map(|(at, &one)| work[at + 1..].iter().map(move |&other| [one, other]));
        let pair = |parts: [usize; 2]| {
            let with = |&one: &Span| outlines(parts[1]).iter().filter_map(move |&other| working_day(one, other));
            let spans: std::collections::BTreeSet<Span> = outlines(parts[0]).iter().flat_map(with).collect();
            (!spans.is_empty()).then(|| (parts.to_vec(), spans.into_iter().collect()))
        };
        days.extend(pairs.filter(|_| has_two_a_day).filter_map(pair).take(Self::MOST));
        let with_one_held = held
            .iter()
            .flat_map(|&at| days.iter().map(move |(parts, spans)| ([&parts[..], &[at]].concat(), spans.clone())));
        let all = days[work.len()..].iter().cloned().chain(with_one_held).take(Self::MOST);
        all.map(|(parts, outlines)| {
            let shift = Self::combination(shifts, parts, &outlines);
            (shift, ShiftForms { outlines, ..ShiftForms::default() })
        })
        .collect()
    }

    /// It has its parts' ids as tags, so a rule that names one of them picks it too.
    fn combination(shifts: &[Self], parts: Vec<usize>, outlines: &[Span]) -> Self {
        let all = || parts.iter().map(|&at| &shifts[at]);
        let work = || all().filter(|shift| !shift.alongside);
        let (start, end) = (outlines.iter().map(|it| it.start).min(), outlines.iter().map(|it| it.end).max());
        let lengths = || outlines.iter().map(|span| span.length());
        let nights = || work().map(|shift| shift.night);
        Self {
            id: all().map(|shift| shift.id.as_str()).collect::<Vec<_>>().join("+").as_str().into(),
            name: all().map(Self::label).collect::<Vec<_>>().join(" + "),
            tags: all().flat_map(|shift| shift.tags.iter().chain([&shift.id])).cloned().collect(),
            start: start.map(Clock::at),
            end: start.zip(end).map(|(start, end)| Clock::at(end.min(start + Minutes::DAY))),
            length: match lengths().min().zip(lengths().max()) {
                Some(range) => Some(range).filter(|_| outlines.len() > 1),
                None => work().find_map(|shift| shift.length),
            },
            night: nights().max().flatten().filter(|&is_night| is_night || nights().all(|it| it.is_some())),
            covers: work().any(|shift| shift.covers),
            by_hand: all().any(|shift| shift.by_hand),
            parts,
            ..Self::default()
        }
    }
}

impl Workplace {
    /// The roster's, without their combinations.
    pub fn own_shifts(&self) -> &[Shift] {
        &self.shifts[..self.shifts.partition_point(|shift| shift.parts.is_empty())]
    }

    /// Whether a day can be anything but one shift of work, or off.
    pub fn has_combinations(&self) -> bool {
        self.shifts.iter().any(|shift| shift.alongside || !shift.parts.is_empty())
    }

    /// A combination's shifts, or else the shift itself.
    pub fn parts_of(&self, shift: usize) -> impl Iterator<Item = usize> + Clone {
        let parts = &self.shifts[shift].parts;
        parts.iter().copied().chain(parts.is_empty().then_some(shift))
    }

    /// The one shift, or the combination, that is all of these in any order.
    pub fn combination_of(&self, parts: &[usize]) -> Option<usize> {
        let is_it = |shift: &Shift| shift.parts.len() == parts.len() && shift.parts.iter().all(|it| parts.contains(it));
        if let [only] = parts { Some(*only) } else { self.shifts.iter().position(is_it).filter(|_| !parts.is_empty()) }
    }

    /// A shift without whatever is held alongside it; `None` if that is all it is.
    pub fn work_of(&self, shift: usize) -> Option<usize> {
        match &self.shifts[shift].parts[..] {
            [work @ .., held] if self.shifts[*held].alongside => self.combination_of(work),
            _ => (!self.shifts[shift].alongside).then_some(shift),
        }
    }

    /// What is held alongside, in a shift or a combination.
    pub fn held_in(&self, shift: usize) -> Option<usize> {
        self.parts_of(shift).find(|&part| self.shifts[part].alongside)
    }

    /// False for a shift that is only held, as on-call is on a day off.
    pub fn is_work(&self, duty: &Duty) -> bool {
        !self.shifts[duty.shift].alongside
    }

    /// One cell of one or several shifts; `None` if they cannot be worked in one day.
    pub fn combined(&self, mut parts: Vec<Duty>) -> Option<Duty> {
        if parts.len() < 2 {
            return parts.pop();
        }
        let shift = self.combination_of(&Vec::from_iter(parts.iter().map(|part| part.shift)))?;
        parts.sort_by_key(|part| (!self.is_work(part), part.span));
        let mut day = Duty { shift, ..parts[0].clone() };
        if let Some(second) = parts.get(1).filter(|part| self.is_work(part)) {
            let (first, then) = (day.span?, second.span?);
            day.span = Some(working_day(first, then)?);
            day.breaks.extend((first.end < then.start).then_some(Span { start: first.end, end: then.start }));
            day.breaks.extend(&second.breaks);
            day.posts.extend(&second.posts);
        }
        Some(Duty { parts, ..day })
    }

    /// Sorted.
    pub(super) fn combined_forms(&self, shift: usize) -> Vec<Arc<Duty>> {
        let mut days: Vec<Vec<Duty>> = vec![Vec::new()];
        for part in self.parts_of(shift) {
            let forms = self.list_forms(part);
            let with_each = |day: &Vec<Duty>| {
                let is_apart = |form: &&Arc<Duty>| {
                    let meets = |other: &Duty| form.span.zip(other.span).is_some_and(|(one, it)| one.overlaps(it));
                    !self.is_work(form) || !day.iter().any(meets)
                };
                forms.iter().filter(is_apart).map(|form| [&day[..], &[Duty::clone(form)]].concat()).collect::<Vec<_>>()
            };
            days = days.iter().flat_map(with_each).collect();
        }
        let mut forms: Vec<Arc<Duty>> = days.into_iter().filter_map(|day| self.combined(day)).map(Arc::new).collect();
        forms.sort_unstable();
        forms
    }
}
