//! Changing the figures and the times of one entry of demand.

use std::ops::Range;

use crate::roster::model::Needs;
use crate::scenario::{Clock, Cover, Days, Demand, Figures, Minutes, Money, Name, Percent, ShiftId, Span};

impl Demand {
    /// An entry that asks for no one: of a shift, or else a curve.
    pub fn nobody(shift: Option<&ShiftId>, skill: Option<&Name>) -> Self {
        let (on, skill, from): (Option<Days>, Option<Name>, Clock) = (None, skill.cloned(), Clock::default());
        let (required, desired, most, who, site, per_sales, shrinkage_percent) = Default::default();
        let (under_cost, over_cost, squared): (Money, Money, bool) = Default::default();
        match shift.cloned() {
            Some(shift) => Self::Shift {
                shift,
                per_sales,
                on,
                required,
                skill,
                who,
                site,
                desired,
                most,
                under_cost,
                over_cost,
                squared,
                shrinkage_percent,
            },
            None => Self::Curve {
                on,
                from,
                required,
                skill,
                who,
                site,
                desired,
                most,
                under_cost,
                over_cost,
                squared,
                shrinkage_percent,
            },
        }
    }

    /// The work or the people required, then `desired`, then `most`.
    pub fn lists(&mut self) -> [&mut Figures; 3] {
        let (Self::Shift { required: work, desired, most, .. }
        | Self::Curve { required: work, desired, most, .. }
        | Self::Window { required: work, desired, most, .. }
        | Self::Calls { calls: work, desired, most, .. }
        | Self::Workload { units: work, desired, most, .. }) = self;
        [work, desired, most]
    }

    /// Makes every figure `percent` of what it was, to the nearest whole.
    pub fn scale(&mut self, percent: Percent) {
        let whole: u64 = Percent::WHOLE.basis_points().into();
        let scale = |figure: &mut u32| {
            let scaled: u64 = (u64::from(*figure) * u64::from(percent.basis_points()) + whole / 2) / whole;
            *figure = u32::try_from(scaled).unwrap_or(u32::MAX);
        };
        let [work, desired, most] = self.lists();
        work.iter_mut().chain(desired).chain(most.iter_mut().filter(|most| **most != Self::NO_CAP)).for_each(scale);
        if let Self::Calls { past, .. } = self {
            past.iter_mut().flatten().for_each(scale);
        }
    }

    /// Puts the calls expected in place of the past days that they come from.
    fn settle_calls(&mut self) {
        let expected: Figures = self.expected_calls().iter().map(|calls| calls.round() as u32).collect();
        if let Self::Calls { calls, past, percentile, .. } = self {
            (*calls, *past, *percentile) = (expected, Vec::new(), None);
        }
    }

    /// Puts the people to plan in place of the people needed, since those are the figures that are shown and typed.
    fn settle_shrinkage(&mut self) {
        if self.counts_people() {
            let shrinkage: Percent = std::mem::take(self.cover_mut().shrinkage);
            let [required, desired, _] = self.lists();
            required.iter_mut().chain(desired).for_each(|people| *people = shrinkage.before_loss(*people));
        }
    }

    fn as_people(&self, period: Minutes) -> Self {
        let Some(span) = self.span(period) else { return self.clone() };
        let (from, count) = (Clock::at(span.start), (span.length().0 as usize).div_ceil(period.0 as usize));
        let mut planned: Self = self.clone();
        planned.settle_shrinkage();
        let Cover { on, skill, who, site, desired, most, under_cost, over_cost, squared, .. } = planned.cover();
        let (desired, most): (Figures, Figures) =
            (desired.iter().take(count).copied().collect(), most.iter().take(count).copied().collect());
        let mut required: Figures = Needs::of(self, period).required;
        if self.is_window() {
            required = vec![required.first().copied().unwrap_or(0); count];
        }
        Self::Curve {
            on,
            from,
            required,
            skill: skill.cloned(),
            site: site.cloned(),
            who: who.to_vec(),
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent: Percent::default(),
        }
    }

    /// The periods of a curve that lie outside `cut`. A curve cannot begin after midnight, so one that would leave
    /// such a part stays whole.
    pub(super) fn without(self, cut: Span, period: Minutes) -> Vec<Self> {
        let is_cut = |own: &Span| own.overlaps(cut) && (cut.end < Minutes::DAY || own.end <= cut.end);
        let Some(own) = self.span(period).filter(is_cut) else { return vec![self] };
        if self.is_window() {
            let parts = [Span { end: cut.start, ..own }, Span { start: cut.end, ..own }].into_iter();
            return parts.filter(|part| part.start < part.end).map(|part| self.as_window(part, period)).collect();
        }
        let index = |time: Minutes| (time.clamp(own.start, own.end) - own.start).0 as usize / period.0 as usize;
        let part = |periods: Range<usize>| {
            let mut curve = self.as_people(period);
            for list in curve.lists() {
                *list = list.iter().copied().cycle().take(periods.end).skip(periods.start).collect();
            }
            if let Self::Curve { from, .. } = &mut curve {
                *from = Clock::at(own.start + period * periods.start as i32);
            }
            curve
        };
        let parts = [0..index(cut.start), index(cut.end + period - Minutes(1))..index(own.end)];
        parts.into_iter().filter(|periods| !periods.is_empty()).map(part).collect()
    }

    /// Where a window leaves some of `other` after midnight, the two as one curve, since that part cannot stand alone.
    pub(super) fn run_on_into(&self, other: &Self, period: Minutes) -> Option<Self> {
        let (own, under): (Span, Span) = (self.span(period).filter(|_| self.is_window())?, other.span(period)?);
        if own.end < Minutes::DAY || under.end <= own.end {
            return None;
        }
        let (mut curve, other): (Self, Self) = (self.as_people(period), other.as_people(period));
        let first: Minutes = own.start + period * curve.periods()?.1 as i32;
        for start in (first.0..under.end.0).step_by(period.0 as usize).map(Minutes) {
            let place: (usize, usize) = curve.reach(start, period);
            let mut then: Self = other.as_window(Span { start, end: start + period }, period);
            let [required, desired, most] = then.lists().map(|list| list.first().copied());
            for (figure, value) in [(Figure::Required, required), (Figure::Desired, desired), (Figure::Most, most)] {
                value.into_iter().for_each(|value| curve.set(place, figure, value, period));
            }
        }
        Some(curve)
    }

    /// The index of the period that holds `time`; it may lie outside the curve.
    fn period_at(&self, time: Minutes, period: Minutes) -> Option<(i32, i32)> {
        let (from, count): (Clock, usize) = self.periods()?;
        Some(((time - from.since_midnight()).0.div_euclid(period.0), count as i32))
    }

    /// Writes out every period of a curve, adds empty ones as far as `time`, and gives that one's index.
    fn reach(&mut self, time: Minutes, period: Minutes) -> (usize, usize) {
        let (index, count): (i32, i32) = self.period_at(time, period).unwrap_or((0, 1));
        let (before, after): (usize, usize) = ((-index).max(0) as usize, (index + 1 - count).max(0) as usize);
        for (list, filler) in self.lists().into_iter().zip([0, 0, Demand::NO_CAP]).filter(|(list, _)| !list.is_empty())
        {
            let own: Figures = list.iter().copied().cycle().take(count as usize).collect();
            *list = [vec![filler; before], own, vec![filler; after]].concat();
        }
        if let Self::Curve { from, .. } | Self::Calls { from, .. } | Self::Workload { from, .. } = self {
            *from = Clock::at(from.since_midnight() - period * before as i32);
        }
        (index.max(0) as usize, before + count as usize + after)
    }

    /// Sets one of `count` figures, and moves the others so that required ≤ desired ≤ most.
    pub(super) fn set(&mut self, (index, count): (usize, usize), figure: Figure, value: u32, period: Minutes) {
        let counts_people: bool = self.counts_people();
        self.settle_shrinkage();
        self.lists()[0].resize(count, 0);
        if let (Self::Window { per_sales, .. }, Figure::Required) = (&mut *self, figure) {
            *per_sales = None;
        }
        let required: Figures = Needs::of(self, period).required;
        let [work, desired, most] = self.lists();
        let edited: usize = match figure {
            Figure::Work if !counts_people => return work[index] = value,
            Figure::Required | Figure::Work => 0,
            Figure::Desired => 1,
            Figure::Most => 2,
        };
        match figure {
            Figure::Desired if desired.is_empty() => *desired = required,
            Figure::Most if most.is_empty() => *most = vec![Self::NO_CAP; count],
            _ => {}
        }
        for (rank, list) in [work, desired, &mut *most].into_iter().enumerate().skip(usize::from(!counts_people)) {
            if let Some(held) = list.get_mut(index) {
                *held = if rank < edited {
                    value.min(*held)
                } else if rank > edited {
                    value.max(*held)
                } else {
                    value
                };
            }
        }
        if most.iter().all(|&most| most == Self::NO_CAP) {
            most.clear();
        }
    }
}

/// `time` counts from the day's midnight, and may pass 24 hours. The nearest of a day's curves grows to reach it.
pub(super) fn set_period(entries: &mut [Demand], time: Minutes, figure: Figure, value: u32, period: Minutes) {
    let distance = |entry: &&mut Demand| {
        let own: Option<Span> = entry.span(period).filter(|own| own.start < own.end);
        own.map_or(Minutes::DAY * 3, |own| (own.start - time).max(time + Minutes(1) - own.end))
    };
    let Some(entry) = entries.iter_mut().min_by_key(distance) else { return };
    if figure == Figure::Required || entry.is_window() {
        *entry = entry.as_people(period);
    }
    if entry.periods().is_some_and(|(_, count)| count == 0)
        && let Demand::Curve { from, .. } = entry
    {
        *from = Clock::at(time.min(Minutes::DAY - period));
    }
    if figure == Figure::Work
        || entry.period_at(time, period).is_some_and(|(index, count)| !(0..count).contains(&index))
    {
        entry.settle_calls();
    }
    let place: (usize, usize) = entry.reach(time, period);
    entry.set(place, figure, value, period);
    if let Demand::Calls { calls, past, .. } = entry
        && !past.is_empty()
    {
        calls.clear();
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    /// On a curve of calls or of workload, setting it turns the curve into one of people.
    Required,
    Desired,
    /// [`Demand::NO_CAP`] lifts the cap.
    Most,
    /// Calls, or units of work; on any other entry, the people required.
    Work,
}
