//! Shifts whose forms can be counted by their events, and need not be listed.

use std::collections::{BTreeMap, BTreeSet};

use super::burden::{Aim, Burden};
use super::frames::Curve;
use super::problem::{DayChoice, DayProblem};
use crate::roster::{Duty, Span};
use crate::scenario::Minutes;

/// The least and most time from one event to a later one. Event 0 is the start, and the last is the end.
#[derive(Clone, Copy)]
pub struct Gap {
    pub from: usize,
    pub to: usize,
    pub least: Minutes,
    pub most: Minutes,
}

/// Offers to one pool, of one shift and skill, whose forms are all the ways to pick a time for each event
/// within the gaps, and whose burden is one part for the start plus one for the end.
pub struct Family {
    offers: BTreeMap<Span, usize>,
    /// Any one of the offers, and its first form.
    pub sample: (usize, Duty),
    /// By event, sorted.
    pub times: Vec<Vec<Minutes>>,
    pub gaps: Vec<Gap>,
    /// For starts, then for ends.
    pub burdens: [BTreeMap<Minutes, Burden>; 2],
    pub pause_lengths: Vec<Minutes>,
}

/// The families that stand for as many offers as they can. `None` if they need more than `most_rows`.
/// A family of fewer than `forms_a_row` forms for each of its rows is left to be listed.
pub fn families(problem: &DayProblem, forms_a_row: usize, most_rows: usize) -> Option<Vec<Family>> {
    let is_repair = problem.offers.iter().any(|offer| offer.burden[Aim::Changes] > 0);
    let mut groups: BTreeMap<(usize, usize, Option<usize>), BTreeMap<Span, usize>> = BTreeMap::new();
    for (index, offer) in problem.offers.iter().enumerate() {
        let Some(frame) = offer.frame.map(|frame| &problem.frames.all[frame]) else { continue };
        let stays = is_repair && offer.burden[Aim::Changes] == 0;
        let covers = problem.model.shifts[frame.duty.shift].covers;
        if let Some(span) =
            frame.duty.span.filter(|_| frame.is_whole && covers && !stays && frame.duty.posts.len() <= 1)
        {
            let skill = frame.duty.posts.first().map(|post| post.skill);
            groups.entry((offer.pool, frame.duty.shift, skill)).or_default().insert(span, index);
        }
    }
    let (mut families, mut rows): (Vec<Family>, usize) = (Vec::new(), 0);
    for offers in groups.into_values() {
        for family in Family::new(problem, &offers).map_or_else(|| by_length(problem, &offers), |whole| vec![whole]) {
            if forms_in(problem, &family.offers) >= forms_a_row * family.rows() {
                rows += family.rows();
                families.push(family);
            }
        }
        if rows > most_rows {
            return None;
        }
    }
    Some(families)
}

/// Within one length the start decides the end, so any burdens and any absences can be expressed.
fn by_length(problem: &DayProblem, offers: &BTreeMap<Span, usize>) -> Vec<Family> {
    let mut parts: BTreeMap<Minutes, BTreeMap<Span, usize>> = BTreeMap::new();
    for (&span, &offer) in offers {
        parts.entry(span.length()).or_default().insert(span, offer);
    }
    parts.values().filter_map(|part| Family::new(problem, part)).collect()
}

fn forms_in(problem: &DayProblem, offers: &BTreeMap<Span, usize>) -> usize {
    offers.values().map(|&offer| problem.forms_of(&problem.offers[offer])).sum()
}

/// Splits each burden into a part for the start and a part for the end, if that can be done.
fn split_burdens(problem: &DayProblem, offers: &BTreeMap<Span, usize>) -> Option<[BTreeMap<Minutes, Burden>; 2]> {
    let [mut starts, mut ends]: [BTreeMap<Minutes, Burden>; 2] = Default::default();
    for (span, &offer) in offers {
        let burden = problem.offers[offer].burden;
        let of_start = *starts.entry(span.start).or_insert(ends.get(&span.end).map_or(burden, |&end| burden - end));
        if of_start + *ends.entry(span.end).or_insert(burden - of_start) != burden {
            return None;
        }
    }
    Some([starts, ends])
}

impl Family {
    /// Reads the times and gaps off the legal forms, and checks by counting that they allow no others.
    fn new(problem: &DayProblem, offers: &BTreeMap<Span, usize>) -> Option<Self> {
        let first = *offers.values().next()?;
        let duty = problem.outline(&problem.offers[first])?;
        let pauses = &problem.model.shifts[duty.shift].breaks;
        let end = pauses.len() + 1;
        let chain = (0..end).map(|event| (event, event + 1));
        let from_start = (2..=end).filter(|&event| pauses.get(event - 1).is_none_or(|pause| pause.after.is_some()));
        let gap = |(from, to): (usize, usize)| Gap { from, to, least: Minutes(i32::MAX), most: Minutes::ZERO };
        let mut family: Self = Self {
            burdens: split_burdens(problem, offers)?,
            offers: offers.clone(),
            sample: (first, duty.clone()),
            times: Vec::new(),
            gaps: chain.chain(from_start.map(|event| (0, event))).map(gap).collect(),
            pause_lengths: pauses.iter().map(|pause| pause.length).collect(),
        };
        family.observe(problem)?;
        let allowed: usize = family.times[0].iter().map(|&start| family.count_from(start)).sum();
        (allowed == forms_in(problem, offers)).then_some(family)
    }

    /// `None` if a block can lie strictly inside a slot, for then cover is no sum over events.
    fn observe(&mut self, problem: &DayProblem) -> Option<()> {
        let last = self.offers.keys().map(|span| span.end.0 as usize).max()?;
        let mut seen = vec![vec![false; last + 1]; self.pause_lengths.len() + 2];
        let mut short_blocks: BTreeSet<Span> = BTreeSet::new();
        let mut events: Vec<Minutes> = Vec::new();
        for (span, &offer) in &self.offers {
            problem.frames.each_form(problem.offers[offer].frame?, |breaks| {
                events.clear();
                events.extend([span.start].into_iter().chain(breaks.iter().map(|pause| pause.start)).chain([span.end]));
                seen.iter_mut().zip(&events).for_each(|(seen, time)| seen[time.0 as usize] = true);
                for gap in &mut self.gaps {
                    let time = events[gap.to] - events[gap.from];
                    (gap.least, gap.most) = (gap.least.min(time), gap.most.max(time));
                }
                let resumes = [span.start].into_iter().chain(breaks.iter().map(|pause| pause.end));
                let blocks = resumes.zip(&events[1..]).map(|(start, &end)| Span { start, end });
                short_blocks.extend(blocks.filter(|block| block.length() < problem.model.period));
            });
        }
        let times = |seen: &Vec<bool>| (0..=last).filter(|&at| seen[at]).map(|at| Minutes(at as i32)).collect();
        self.times = seen.iter().map(times).collect();
        let mut covered =
            self.curves(problem).flat_map(|curve| short_blocks.iter().map(move |&block| curve.slots_within(block)));
        covered.all(|slots| slots.start <= slots.end).then_some(())
    }

    /// Those that the family works on.
    pub fn curves<'a>(&self, problem: &'a DayProblem) -> impl Iterator<Item = &'a Curve> {
        let (shift, skill) = (self.sample.1.shift, self.sample.1.posts.first().map(|post| Some(post.skill)));
        [None].into_iter().chain(skill).flat_map(move |skill| problem.frames.curves(shift, skill))
    }

    /// The ways to time the other events of a shift that begins at `start`.
    fn count_from(&self, start: Minutes) -> usize {
        let within = |gap: &Gap, time: Minutes| (gap.least..=gap.most).contains(&time);
        let mut ways: Vec<(Minutes, usize)> = vec![(start, 1)];
        for (event, times) in self.times.iter().enumerate().skip(1) {
            let from_start = self.gaps.iter().filter(|gap| (gap.from, gap.to) == (0, event));
            let reachable = times.iter().filter(|&&time| from_start.clone().all(|gap| within(gap, time - start)));
            let count = |&time: &Minutes| {
                let before = ways.iter().filter(|way| within(&self.gaps[event - 1], time - way.0));
                (time, before.map(|way| way.1).sum())
            };
            ways = reachable.map(count).filter(|way| way.1 > 0).collect();
        }
        ways.iter().map(|way| way.1).sum()
    }

    /// At most so many rows.
    fn rows(&self) -> usize {
        let of_gaps = self.gaps.iter().map(|gap| self.times[gap.from].len() + self.times[gap.to].len());
        self.times.iter().map(Vec::len).chain(of_gaps).sum()
    }

    pub fn offers(&self) -> impl Iterator<Item = usize> {
        self.offers.values().copied()
    }

    /// Matches the events first with first. `columns` holds the running counts, by event and time.
    pub fn choices(&self, columns: &[Vec<usize>], values: &[f64]) -> Option<Vec<DayChoice>> {
        let time = |event: usize, person: usize| {
            self.times[event][columns[event].partition_point(|&column| values[column] as usize <= person)]
        };
        let choice = |person: usize| {
            let span = Span { start: time(0, person), end: time(self.times.len() - 1, person) };
            let pause = |(at, &length): (usize, &Minutes)| Span {
                start: time(at + 1, person),
                end: time(at + 1, person) + length,
            };
            Some(DayChoice {
                offer: *self.offers.get(&span)?,
                breaks: self.pause_lengths.iter().enumerate().map(pause).collect(),
            })
        };
        (0..values[*columns[0].last()?] as usize).map(choice).collect()
    }
}
