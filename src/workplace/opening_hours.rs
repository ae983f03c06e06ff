//! When each site is open, on each day of the plan.

use super::opening::Opening;
use super::{Calendar, Duty, Site, Workplace};
use crate::values::{Clock, Days, Minutes, Span, TimeRange};

#[derive(Clone, Debug)]
pub(super) struct OpeningHours {
    /// Empty where the business never closes.
    entries: Vec<Opening>,
    /// Clock time from the plan's first midnight; sorted, and no two touch.
    times: Vec<Span>,
}

impl OpeningHours {
    pub(super) fn by_site(usual: &[Opening], sites: &[Site], calendar: &Calendar) -> Vec<Self> {
        let own = |site: usize| sites.get(site).map(|site| &site.opening[..]).filter(|own| !own.is_empty());
        (0..sites.len().max(1)).map(|site| Self::new(own(site).unwrap_or(usual), calendar)).collect()
    }

    fn new(entries: &[Opening], calendar: &Calendar) -> Self {
        let mut opening = Self { entries: entries.to_vec(), times: Vec::new() };
        let times = (-1..calendar.days as i32 + 2).flat_map(|day| {
            opening.on(day, calendar).iter().map(move |time| time.next_from(Minutes::ZERO).later(Minutes::DAY * day))
        });
        opening.times = Span::merged(times.collect());
        opening
    }

    fn on(&self, day: i32, calendar: &Calendar) -> &[TimeRange] {
        let named = self.entries.iter().filter(|entry| calendar.is_among(&[entry.on], day));
        named.max_by_key(|entry| Days::precedence(Some(entry.on))).map_or(&[], |entry| &entry.hours)
    }
}

impl Workplace {
    /// At every site.
    pub fn is_closed(&self, day: i32) -> bool {
        (0..self.opening.len()).all(|site| self.is_closed_at(site, day))
    }

    pub fn is_closed_at(&self, site: usize, day: i32) -> bool {
        !self.opening[site].entries.is_empty() && self.opening[site].on(day, &self.calendar).is_empty()
    }

    /// Each time of day at which some site opens or closes.
    pub fn opening_times(&self) -> impl Iterator<Item = Clock> {
        let hours = self.opening.iter().flat_map(|site| &site.entries).flat_map(|entry| &entry.hours);
        hours.flat_map(|hours| [hours.start, hours.end])
    }

    /// Through the whole of `time`, which is counted from the day's midnight.
    pub fn is_open_at(&self, site: usize, day: usize, time: Span) -> bool {
        let (OpeningHours { entries, times }, time) = (&self.opening[site], time.later(Minutes::DAY * day as i32));
        entries.is_empty()
            || times.get(times.partition_point(|open| open.end <= time.start)).is_some_and(|open| open.contains(time))
    }

    /// Whether the day is one of the shift's own and, for a shift that covers, is not closed.
    pub fn exists_on(&self, shift: usize, day: usize) -> bool {
        self.parts_of(shift).all(|part| {
            let is_closed = self.shifts[part].covers && self.is_closed_at(self.site_of(part), day as i32);
            self.calendar.is_among(&self.shifts[part].on, day as i32) && !is_closed
        })
    }

    /// Whether the shift exists that day, and its work falls inside the opening hours. A break need not.
    pub fn is_offered(&self, day: usize, duty: &Duty) -> bool {
        duty.shifts().iter().all(|part| {
            let site = self.site_of(part.shift);
            let is_inside = || part.blocks().all(|block| self.is_open_at(site, day, block));
            (self.opening[site].entries.is_empty() || !self.shifts[part.shift].covers || is_inside())
                && self.exists_on(part.shift, day)
        })
    }

    /// Whether some placing of the breaks keeps the work inside the opening hours.
    pub fn fits_the_opening(&self, shift: usize, day: usize, outline: Span) -> bool {
        let is_open = |time: Span| self.is_open_at(self.site_of(shift), day, time);
        let mut fits = !self.shifts[shift].covers || is_open(outline);
        let is_open_at = |start: Minutes| is_open(Span { start, end: start + Minutes(1) });
        if !fits && is_open_at(outline.start) && is_open_at(outline.end - Minutes(1)) {
            self.shifts[shift].each_placing(outline, self.period, &mut |breaks| {
                let duty =
                    Duty { shift, span: Some(outline), breaks: breaks.to_vec(), posts: Vec::new(), parts: Vec::new() };
                fits = duty.blocks().all(is_open);
                !fits
            });
        }
        fits
    }
}
