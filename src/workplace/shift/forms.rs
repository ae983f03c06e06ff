//! The legal forms of a shift. Starts step by the period from the shift's `start`, lengths from the
//! shortest, and breaks from the form's own start; a break whose window leaves one place goes there.

use super::{Break, Shift};
use crate::values::{Clock, Minutes, Span, TimeRange};

/// The places where a break can start: `first`, and every period on, up to `last`.
#[derive(Clone, Copy, Debug)]
struct Places {
    first: Minutes,
    last: Minutes,
}

/// The breaks of one outline, each narrowed to the places that leave room for those after it.
struct Placer<'a> {
    shift: &'a Shift,
    outline: Span,
    period: Minutes,
    places: Vec<Places>,
}

impl Places {
    fn narrowed(self, earliest: Minutes, latest: Minutes, period: Minutes) -> Self {
        let steps: i32 = ((earliest - self.first).0.max(0) + period.0 - 1) / period.0;
        let first: Minutes = self.first + period * steps;
        Self { first, last: first + period * (self.last.min(latest) - first).0.div_euclid(period.0) }
    }

    fn each(self, period: Minutes) -> impl Iterator<Item = Minutes> {
        (self.first.0..=self.last.0).step_by(period.0 as usize).map(Minutes)
    }

    fn count(self, period: Minutes) -> usize {
        ((self.last - self.first).0.div_euclid(period.0) + 1).max(0) as usize
    }
}

impl Break {
    /// The earliest and latest start that the break's own windows allow.
    fn window(&self, outline: Span) -> (Minutes, Minutes) {
        let (soonest, latest): (Minutes, Minutes) = self.after.unwrap_or((Minutes::ZERO, Minutes::DAY));
        let shared = |time: Span| time.meet(outline).map(Span::length);
        let between: Span = self.between.map_or(outline, |range| {
            let next: Span = range.next_from(outline.start);
            let running: Span = next.later(Minutes::ZERO - Minutes::DAY);
            if shared(running) >= shared(next) { running } else { next }
        });
        ((outline.start + soonest).max(between.start), (outline.start + latest).min(between.end - self.length))
    }
}

impl<'a> Placer<'a> {
    fn new(shift: &'a Shift, outline: Span, period: Minutes) -> Self {
        let (shortest, longest): (Minutes, Minutes) = shift.block_limits();
        let mut next: Places = Places { first: outline.end, last: outline.end };
        let mut places: Vec<Places> = Vec::with_capacity(shift.breaks.len());
        for pause in shift.breaks.iter().rev() {
            let (earliest, latest): (Minutes, Minutes) = pause.window(outline);
            let first: Minutes = if earliest == latest { earliest } else { outline.start };
            let own: Places = Places { first, last: latest }.narrowed(earliest, latest, period);
            let room: Minutes = if next.count(period) == 0 { Minutes(-1) } else { next.last - shortest - pause.length };
            next = own.narrowed(next.first - longest - pause.length, room, period);
            places.push(next);
        }
        places.reverse();
        Self { shift, outline, period, places }
    }

    /// Where the next break can go after those `placed`; `None` once all are.
    fn next_places(&self, placed: &[Span]) -> Option<Places> {
        let resumed: Minutes = placed.last().map_or(self.outline.start, |pause| pause.end);
        let (shortest, longest): (Minutes, Minutes) = self.shift.block_limits();
        Some(self.places.get(placed.len())?.narrowed(resumed + shortest, resumed + longest, self.period))
    }

    fn fits_unbroken(&self) -> bool {
        let (shortest, longest): (Minutes, Minutes) = self.shift.block_limits();
        !self.places.is_empty() || (shortest..=longest).contains(&self.outline.length())
    }

    /// Visits each way to place the first `depth` breaks, until `visit` returns false.
    fn walk(&self, placed: &mut Vec<Span>, depth: usize, visit: &mut dyn FnMut(&[Span]) -> bool) -> bool {
        let Some(places) = self.next_places(placed).filter(|_| placed.len() < depth) else {
            return !self.fits_unbroken() || visit(placed);
        };
        let length: Minutes = self.shift.breaks[placed.len()].length;
        places.each(self.period).all(|start| {
            placed.push(Span { start, end: start + length });
            let go_on: bool = self.walk(placed, depth, visit);
            placed.pop();
            go_on
        })
    }
}

impl Shift {
    /// The most forms that a roster's shifts may have in all.
    pub const MOST_FORMS: usize = 2_000_000;
    /// The most forms times days: the search keeps a price and a cover for each.
    const MOST_DAILY_FORMS: usize = 8_000_000;

    /// The most forms that are listed for a plan of so many days.
    pub fn most_forms(days: usize) -> usize {
        Self::MOST_FORMS.min(Self::MOST_DAILY_FORMS / days.max(1))
    }

    /// From `start` to `end`; `None` for a shift with no clock times.
    pub fn window(&self) -> Option<Span> {
        Some(TimeRange { start: self.start?, end: self.end? }.next_from(Minutes::ZERO))
    }

    /// The shortest and longest form, breaks included.
    pub fn lengths(&self) -> (Minutes, Minutes) {
        let whole: Minutes = self.window().map_or(Minutes::ZERO, Span::length);
        self.length.unwrap_or((whole, whole))
    }

    /// The shortest and longest stretch of work.
    pub fn block_limits(&self) -> (Minutes, Minutes) {
        self.block.unwrap_or((Minutes(1), Minutes::DAY))
    }

    /// Every start and end that leaves room for the breaks, by start and then by end.
    pub fn outlines(&self, period: Minutes) -> Vec<Span> {
        let Some(window) = self.window() else { return Vec::new() };
        let (shortest, longest): (Minutes, Minutes) = self.lengths();
        let starts = Places { first: window.start, last: window.end - shortest }.each(period);
        let may_start = |&start: &Minutes| {
            let since = |from: Clock, time: Minutes| (time - from.since_midnight()).0.rem_euclid(Minutes::DAY.0);
            self.starts.is_none_or(|(first, last)| since(first, start) <= since(first, last.since_midnight()))
        };
        let spans = starts.filter(may_start).flat_map(|start| {
            let ends: Places = Places { first: start + shortest, last: window.end.min(start + longest) };
            ends.each(period).map(move |end| Span { start, end })
        });
        spans.filter(|&outline| self.first_placing(outline, period).is_some()).collect()
    }

    /// Visits each legal way to place the breaks in `outline`, until `visit` returns false.
    pub fn each_placing(&self, outline: Span, period: Minutes, visit: &mut dyn FnMut(&[Span]) -> bool) {
        Placer::new(self, outline, period).walk(&mut Vec::new(), self.breaks.len(), visit);
    }

    pub fn first_placing(&self, outline: Span, period: Minutes) -> Option<Vec<Span>> {
        let mut found: Option<Vec<Span>> = None;
        self.each_placing(outline, period, &mut |breaks| {
            found = Some(breaks.to_vec());
            false
        });
        found
    }

    /// The number of ways to place the breaks in `outline`; it stops counting past [`Self::MOST_FORMS`].
    pub fn count_placings(&self, outline: Span, period: Minutes) -> usize {
        let placer: Placer = Placer::new(self, outline, period);
        let mut count: usize = 0;
        placer.walk(&mut Vec::new(), self.breaks.len().saturating_sub(1), &mut |placed| {
            count += placer.next_places(placed).map_or(1, |places| places.count(period));
            count <= Self::MOST_FORMS
        });
        count
    }

    pub fn allows_breaks(&self, outline: Span, breaks: &[Span], period: Minutes) -> bool {
        let placer: Placer = Placer::new(self, outline, period);
        let is_placed = |(index, pause): (usize, &Span)| {
            pause.length() == self.breaks[index].length
                && placer.next_places(&breaks[..index]).is_some_and(|at| at.each(period).any(|at| at == pause.start))
        };
        breaks.len() == self.breaks.len() && placer.fits_unbroken() && breaks.iter().enumerate().all(is_placed)
    }

    /// The moments at which one who took up a skill at `since` can change to another.
    pub fn skill_changes(&self, outline: Span, since: Minutes, period: Minutes) -> impl Iterator<Item = Minutes> {
        let least: Minutes = self.least_on_skill.unwrap_or(Minutes::DAY).max(Minutes(1));
        let grid: Places = Places { first: outline.start, last: outline.end };
        grid.narrowed(since + least, outline.end - least, period).each(period)
    }

    /// Puts clock times on the shift's day, or on the next where they start in its hours after midnight.
    pub fn place(&self, time: TimeRange) -> Span {
        let today: Span = time.next_from(Minutes::ZERO);
        let tomorrow: Span = today.later(Minutes::DAY);
        if self.window().is_some_and(|window| tomorrow.start < window.end) { tomorrow } else { today }
    }
}
