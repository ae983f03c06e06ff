//! The slots that each form covers on one day.

use std::ops::Range;

use super::form::Form;
use super::frames::{Frame, Frames, Period};
use crate::roster::Span;
use crate::roster::model::Model;
use crate::scenario::Minutes;

/// For some of the people, whom the same slots count.
#[derive(Debug, Default)]
pub struct Coverage {
    /// By grade, the runs of slots of a frame that is not open.
    ends: Vec<u32>,
    runs: Vec<Range<u32>>,
    /// By shift, for open frames: the slots for the shift itself, each with its skill.
    of_shift: Vec<Vec<(Option<usize>, u32)>>,
    /// By site, and then for no skill and for each skill.
    track_ends: Vec<u32>,
    tracks: Vec<Track>,
    curves: usize,
    /// Holds all of its slots.
    pub reach: Range<usize>,
    /// Whether each slot is one whole period of any open frame that meets it.
    pub is_on_the_grid: bool,
}

/// Slots that follow each other in time, all but the last a period long.
#[derive(Clone, Debug)]
pub struct Track {
    pub slots: Range<u32>,
    pub time: Span,
}

impl Track {
    /// The first slot that starts at `time` or later.
    #[inline]
    pub fn first_from(&self, time: Minutes, period: Period) -> u32 {
        (self.slots.start + period.begun(time - self.time.start) as u32).min(self.slots.end)
    }

    /// The first slot that ends after `time`.
    #[inline]
    pub fn end_by(&self, time: Minutes, period: Period) -> u32 {
        if time >= self.time.end {
            self.slots.end
        } else {
            self.slots.start + period.whole(time - self.time.start) as u32
        }
    }

    /// Those that lie wholly inside `time`; backward if there are none.
    #[inline]
    pub fn within(&self, time: Span, period: Period) -> Range<u32> {
        self.first_from(time.start, period)..self.end_by(time.end, period)
    }
}

impl Coverage {
    pub fn new(model: &Model, frames: &Frames, person: usize, day: usize) -> Self {
        let mut coverage = Self { ends: vec![0], is_on_the_grid: true, ..Self::default() };
        for grade in &frames.grades {
            let (first, id) = (coverage.runs.len(), grade.frames.start as usize);
            let listed = frames.duties[id].iter().filter(|_| !frames.all[id].is_open);
            listed.flat_map(|duty| model.slots_covered(person, day, duty)).for_each(|slot| {
                match coverage.runs[first..].last_mut() {
                    Some(last) if last.end == slot as u32 => last.end += 1,
                    _ => coverage.runs.push(slot as u32..slot as u32 + 1),
                }
            });
            coverage.ends.push(coverage.runs.len() as u32);
        }
        if let Some((&start, &end)) = frames.moments.first().zip(frames.moments.last()) {
            coverage.add_open(model, frames, person, day, Span { start, end });
        }
        let singles = coverage.of_shift.iter().flatten().map(|&(_, slot)| slot..slot + 1);
        let all = coverage.runs.iter().chain(coverage.tracks.iter().map(|it| &it.slots)).cloned().chain(singles);
        let (first, end) = all.fold((u32::MAX, 0), |span, run| (span.0.min(run.start), span.1.max(run.end)));
        Self { reach: first.min(end) as usize..end as usize, ..coverage }
    }

    fn add_open(&mut self, model: &Model, frames: &Frames, person: usize, day: usize, window: Span) {
        let counts = |&slot: &usize| model.counts(slot, person);
        let of_shift = |shift: usize| {
            let slots = model.with_spares(|| model.slots_of_shift(day, shift)).filter(counts);
            slots.map(|slot| (model.slots[slot].skill, slot as u32)).collect()
        };
        self.of_shift = (0..frames.postings.len()).map(of_shift).collect();
        (self.curves, self.track_ends) = (model.skills.len() + 1, vec![0]);
        let skills = || [None].into_iter().chain((0..model.skills.len()).map(Some));
        for (site, skill) in (0..model.sites.len().max(1)).flat_map(|site| skills().map(move |skill| (site, skill))) {
            let first = self.tracks.len();
            for slot in model.with_spares(|| model.periods_at(site, skill, day as i32, window).flatten()).filter(counts)
            {
                let Some(time) = model.slots[slot].time() else { continue };
                let (slot, time) = (slot as u32, time.later(Minutes::DAY * -(day as i32)));
                let leads_to_it = |last: &Track| {
                    (last.slots.end, last.time.end) == (slot, time.start)
                        && last.time.length() == model.period * last.slots.len() as i32
                };
                match self.tracks[first..].last_mut().filter(|last| leads_to_it(last)) {
                    Some(last) => (last.slots.end, last.time.end) = (slot + 1, time.end),
                    None => self.tracks.push(Track { slots: slot..slot + 1, time }),
                }
            }
            self.track_ends.push(self.tracks.len() as u32);
        }
        let open = (0..frames.postings.len()).filter(|&shift| frames.postings[shift].is_open);
        self.is_on_the_grid = open
            .filter_map(|shift| model.shifts[shift].window())
            .all(|window| self.tracks.iter().all(|track| (track.time.start - window.start).0 % model.period.0 == 0));
    }

    #[inline]
    pub fn runs(&self, frame: &Frame) -> &[Range<u32>] {
        &self.runs[self.ends[frame.grade as usize] as usize..self.ends[frame.grade as usize + 1] as usize]
    }

    #[inline]
    pub fn tracks(&self, site: usize, skill: Option<usize>) -> &[Track] {
        let at = site * self.curves + skill.map_or(0, |skill| skill + 1);
        &self.tracks[self.track_ends[at] as usize..self.track_ends[at + 1] as usize]
    }

    /// The slots for a shift itself that ask for this skill, or for none.
    #[inline]
    pub fn of_shift(&self, shift: usize, skill: Option<usize>) -> impl Iterator<Item = usize> {
        self.of_shift[shift].iter().filter(move |slot| slot.0 == skill).map(|slot| slot.1 as usize)
    }

    /// Visits each run of slots that a form covers. None is empty.
    #[inline]
    pub fn each_run(&self, frames: &Frames, form: &Form, mut visit: impl FnMut(Range<u32>)) {
        let frame = frames.of(*form);
        if !frame.is_open {
            return self.runs(frame).iter().cloned().for_each(visit);
        }
        for &(skill, slot) in &self.of_shift[frame.shift as usize] {
            if skill.is_none() || skill == form.posts.sole() {
                visit(slot..slot + 1);
            }
        }
        let (posting, period) = (frames.posting(frame), frames.period);
        if !posting.covers {
            return;
        }
        let mut cover = |skill: Option<usize>, during: Span| {
            for track in self.tracks(posting.site, skill) {
                for block in frames.blocks(frame) {
                    let time = Span { start: block.time.start.max(during.start), end: block.time.end.min(during.end) };
                    let run = track.within(time, period);
                    if run.start < run.end {
                        visit(run);
                    }
                }
            }
        };
        cover(None, frame.span);
        let moment = |periods: i32| frame.span.start + period.length * periods;
        form.posts
            .iter()
            .for_each(|(at, skill)| cover(Some(skill), Span { start: moment(at.start), end: moment(at.end) }));
    }

    #[inline]
    pub fn each_slot(&self, frames: &Frames, form: &Form, mut visit: impl FnMut(usize)) {
        self.each_run(frames, form, |run| run.for_each(|slot| visit(slot as usize)));
    }
}
