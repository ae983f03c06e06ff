//! The frames that a cell can hold: a shift with its start, its end and its breaks.
//!
//! A shift with few forms has a frame for each, posts and all. In any other the frames are *open*: their posts are
//! not listed, but chosen by the search.

use rustc_hash::FxHashMap;
use std::{ops::Range, sync::Arc};

use super::form::{Form, FrameId, MOST_POSTS, Posts, SkillSet};
use crate::roster::model::Model;
use crate::roster::{Duty, Plan, Post, Span};
use crate::rules::primitives::Primitive;
use crate::scenario::Minutes;

#[derive(Clone, Debug)]
pub struct Frame {
    pub choice: u32,
    pub grade: u32,
    pub shift: u32,
    pub is_open: bool,
    /// False for the day off, and for a shift that is only held.
    pub is_work: bool,
    /// Empty where it has no clock times.
    pub span: Span,
    blocks: Range<u32>,
    /// Its first breaks and its first skill. Rises with the legal frames of a choice.
    pub layout: u64,
}

/// A stretch of work between breaks.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub time: Span,
    /// The places of its start and its end among [`Frames::moments`].
    pub moments: [u16; 2],
}

/// What a row's rules can tell apart about a cell. Choice 0 is the day off.
#[derive(Clone, Debug)]
pub struct Choice {
    pub shift: Option<usize>,
    /// Its place in the [`Timeline`](crate::rules::primitives::Timeline).
    pub letter: usize,
    /// Its length, by which plans of equal cost are told apart.
    pub minutes: i32,
    /// The legal ones. Those that were only given by hand come after them.
    pub frames: Range<FrameId>,
    /// Whether its shift has other times.
    pub is_flexible: bool,
}

/// Frames of one choice that cost the same, whoever works them. A frame that is not open has a grade to itself.
#[derive(Clone, Debug)]
pub struct Grade {
    pub frames: Range<FrameId>,
    pub is_legal: bool,
}

/// What can be worked in a shift's open frames.
#[derive(Clone, Copy, Debug)]
pub struct Posting {
    pub is_open: bool,
    pub site: usize,
    pub covers: bool,
    pub needs_post: bool,
    pub asked: SkillSet,
    pub changing: SkillSet,
    pub least: Minutes,
}

/// Divides by the period without a division.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub length: Minutes,
    reciprocal: u64,
}

pub struct Frames {
    pub all: Vec<Frame>,
    /// By frame.
    pub duties: Vec<Option<Arc<Duty>>>,
    pub choices: Vec<Choice>,
    pub grades: Vec<Grade>,
    /// By shift.
    pub postings: Vec<Posting>,
    pub period: Period,
    /// Every time at which a block of an open frame starts or ends, in order.
    pub moments: Vec<Minutes>,
    blocks: Vec<Block>,
    /// The choices that have legal frames.
    by_span: FxHashMap<Span, Vec<u32>>,
}

impl Period {
    fn new(length: Minutes) -> Self {
        Self { length, reciprocal: (1u64 << 32).div_ceil(length.0 as u64) }
    }

    /// The whole periods in a time of a few days at most; none in one below zero.
    #[inline]
    pub fn whole(self, time: Minutes) -> i32 {
        ((time.0.max(0) as u64 * self.reciprocal) >> 32) as i32
    }

    #[inline]
    pub fn begun(self, time: Minutes) -> i32 {
        self.whole(time + self.length - Minutes(1))
    }
}

impl Frames {
    /// The frames of a shift with more than `most_listed` forms are open. `given` is a plan that must be expressible.
    pub fn new(model: &Model, given: Option<&Plan>, most_listed: usize) -> Self {
        let postings: Vec<Posting> = (0..model.shifts.len()).map(|shift| posting(model, shift, most_listed)).collect();
        let legal = (0..postings.len()).flat_map(|shift| match postings[shift].is_open {
            true => without_posts(model, shift),
            false => model.list_forms(shift),
        });
        let crowded = given.iter().flat_map(|plan| plan.rows.iter().flatten().flatten());
        let by_hand = model.duties_by_hand().chain(crowded.filter(|duty| duty.posts.len() > MOST_POSTS));
        let by_hand = by_hand.filter(|duty| postings[duty.shift].is_open || !model.is_legal(duty));
        let hours = hours_by_kind_of_day(model);
        let keyed = legal.map(|duty| (false, duty)).chain(by_hand.map(|duty| (true, duty.clone())));
        let mut keyed: Vec<_> = keyed.map(|(by_hand, it)| ((it.shift, it.span, hours(&it)), by_hand, it)).collect();
        keyed.sort_unstable();
        keyed.dedup();

        let span = Span { start: Minutes::ZERO, end: Minutes::ZERO };
        let off =
            Frame { choice: 0, grade: 0, shift: 0, is_open: false, is_work: false, span, blocks: 0..0, layout: 0 };
        let mut frames = Self {
            all: vec![off],
            duties: vec![None],
            choices: vec![Choice { shift: None, letter: 0, minutes: 0, frames: 0..1, is_flexible: false }],
            grades: vec![Grade { frames: 0..1, is_legal: true }],
            postings,
            period: Period::new(model.period),
            moments: Vec::new(),
            blocks: Vec::new(),
            by_span: FxHashMap::default(),
        };
        let cuts = times_that_change_prices(model);
        for alike in keyed.chunk_by(|one, other| one.0 == other.0) {
            frames.add_choice(model, &alike[0].2, alike.iter().filter(|it| !it.1).count());
            let is_open = frames.postings[alike[0].2.shift].is_open;
            for graded in alike.chunk_by(|one, next| is_open && !next.1 && cost_alike(&one.2, &next.2, &cuts)) {
                frames.add_grade(model, graded.iter().map(|it| &it.2), !graded[0].1);
            }
        }
        frames.add_moments();
        frames
    }

    fn add_choice(&mut self, model: &Model, duty: &Duty, legal: usize) {
        let length = |duty: &Duty| duty.span.map_or(model.shifts[duty.shift].lengths().0, Span::length).0.max(1);
        if let Some(span) = duty.span.filter(|_| legal > 0) {
            self.by_span.entry(span).or_default().push(self.choices.len() as u32);
        }
        self.choices.push(Choice {
            shift: Some(duty.shift),
            letter: model.timeline().letter_of(Some(duty)).unwrap_or(0),
            minutes: duty.shifts().iter().map(length).sum(),
            frames: self.all.len() as FrameId..(self.all.len() + legal) as FrameId,
            is_flexible: model.outlines(duty.shift).len() > 1,
        });
    }

    fn add_grade<'a>(&mut self, model: &Model, duties: impl Iterator<Item = &'a Arc<Duty>>, is_legal: bool) {
        let first = self.all.len() as FrameId;
        for duty in duties {
            let (is_open, first_block) = (is_legal && self.postings[duty.shift].is_open, self.blocks.len() as u32);
            self.blocks.extend(duty.blocks().filter(|_| is_open).map(|time| Block { time, moments: [0; 2] }));
            let pause = |at: usize| duty.breaks.get(at).map_or(0, |pause| pause.start.0 as u64);
            self.all.push(Frame {
                choice: self.choices.len() as u32 - 1,
                grade: self.grades.len() as u32,
                shift: duty.shift as u32,
                is_open,
                is_work: model.is_work(duty),
                span: duty.span.unwrap_or(self.all[0].span),
                blocks: first_block..self.blocks.len() as u32,
                layout: pause(0) << 48
                    | pause(1) << 32
                    | pause(2) << 16
                    | duty.posts.first().map_or(0, |it| it.skill as u64 + 1),
            });
            self.duties.push(Some(duty.clone()));
        }
        self.grades.push(Grade { frames: first..self.all.len() as FrameId, is_legal });
    }

    fn add_moments(&mut self) {
        self.moments = self.blocks.iter().flat_map(|block| [block.time.start, block.time.end]).collect();
        self.moments.sort_unstable();
        self.moments.dedup();
        for Block { time, moments } in &mut self.blocks {
            *moments = [time.start, time.end].map(|time| self.moments.partition_point(|&it| it < time) as u16);
        }
    }

    pub fn has_open(&self) -> bool {
        !self.moments.is_empty()
    }

    #[inline]
    pub fn of(&self, form: Form) -> &Frame {
        &self.all[form.frame as usize]
    }

    /// Of an open frame.
    #[inline]
    pub fn blocks(&self, frame: &Frame) -> &[Block] {
        &self.blocks[frame.blocks.start as usize..frame.blocks.end as usize]
    }

    #[inline]
    pub fn posting(&self, frame: &Frame) -> &Posting {
        &self.postings[frame.shift as usize]
    }

    /// The legal choices with this start and end.
    #[inline]
    pub fn choices_at(&self, span: Span) -> &[u32] {
        self.by_span.get(&span).map_or(&[], Vec::as_slice)
    }

    /// Whether these posts are legal in an open frame, for someone with every skill.
    #[inline]
    pub fn allows(&self, frame: &Frame, posts: &Posts) -> bool {
        let posting = self.posting(frame);
        if !posts.has_changes() {
            return posts.sole().map_or(!posting.needs_post, |skill| posting.asked.contains(skill));
        }
        posts.iter().all(|(periods, skill)| {
            let end = frame.span.length().min(self.period.length * periods.end);
            posting.changing.contains(skill) && end - self.period.length * periods.start >= posting.least
        })
    }

    /// Whether a form from another list of frames is one of this list's.
    pub fn holds(&self, form: Form) -> bool {
        let frame = self.all.get(form.frame as usize);
        frame.is_some_and(|frame| if frame.is_open { self.allows(frame, &form.posts) } else { form.posts.is_empty() })
    }

    pub fn duty_of(&self, form: Form) -> Option<Arc<Duty>> {
        let bare = self.duties[form.frame as usize].as_ref()?;
        if form.posts.is_empty() {
            return Some(bare.clone());
        }
        let start = self.of(form).span.start;
        let posts = form.posts.iter().map(|(at, skill)| Post { from: start + self.period.length * at.start, skill });
        Some(Arc::new(Duty { posts: posts.collect(), ..Duty::clone(bare) }))
    }

    /// The frames with a cell's shift, start and end.
    pub fn with_outline_of(&self, cell: Option<&Duty>) -> Range<FrameId> {
        let outline = |duty: Option<&Duty>| duty.map(|duty| (duty.shift, duty.span));
        let first = self.duties.partition_point(|it| outline(it.as_deref()) < outline(cell));
        first as FrameId..self.duties.partition_point(|it| outline(it.as_deref()) <= outline(cell)) as FrameId
    }

    /// Each form that is exactly this cell: it may be legal, and also have been given by hand.
    pub fn forms_of(&self, cell: Option<&Duty>) -> impl Iterator<Item = Form> {
        self.with_outline_of(cell).filter_map(move |id| {
            let (frame, listed) = (&self.all[id as usize], self.duties[id as usize].as_deref());
            let Some(duty) = cell.filter(|_| frame.is_open) else {
                return (listed == cell).then_some(Form::listed(id));
            };
            listed.filter(|listed| listed.breaks == duty.breaks)?;
            let posts =
                Posts::of(duty.posts.iter().map(|it| (self.period.whole(it.from - frame.span.start), it.skill)))?;
            let opens_on_time = duty.posts.first().is_none_or(|post| post.from == frame.span.start);
            let is_sound = opens_on_time && self.allows(frame, &posts);
            Some(Form { frame: id, posts }).filter(|&form| is_sound && self.duty_of(form).as_deref() == cell)
        })
    }
}

fn posting(model: &Model, at: usize, most_listed: usize) -> Posting {
    let (shift, forms) = (&model.shifts[at], model.forms_of(at));
    let is_unlisted = forms.count > most_listed || forms.count > forms.count_on_one_post && !model.lists_every_form();
    Posting {
        is_open: is_unlisted && shift.window().is_some(),
        site: model.site_of(at),
        covers: shift.covers,
        needs_post: model.needs_a_post(at),
        asked: forms.skills.iter().copied().collect(),
        changing: forms.changing_skills.iter().copied().collect(),
        least: shift.least_on_skill.unwrap_or(Minutes::DAY).max(Minutes(1)),
    }
}

fn without_posts(model: &Model, shift: usize) -> Vec<Arc<Duty>> {
    let mut duties = Vec::new();
    for &outline in model.outlines(shift) {
        model.shifts[shift].each_placing(outline, model.period, &mut |breaks| {
            duties.push(Arc::new(Duty { breaks: breaks.to_vec(), ..Duty::bare(shift, Some(outline)) }));
            true
        });
    }
    duties
}

/// Whether the clocks change within reach of the day's shifts.
pub fn is_odd_day(model: &Model, day: usize) -> bool {
    let two_days = Span { start: Minutes::ZERO, end: Minutes::DAY * 2 };
    model.calendar.elapsed(day as i32, two_days) != two_days.end
}

/// When the clocks change, the place of a break can change the hours worked.
fn hours_by_kind_of_day(model: &Model) -> impl Fn(&Duty) -> Vec<Minutes> {
    let (mut days, plain): (Vec<usize>, Vec<usize>) = (0..model.days()).partition(|&day| is_odd_day(model, day));
    days.extend(plain.first());
    move |duty| {
        let mut parts: Vec<&Duty> = duty.shifts().iter().collect();
        parts.sort_by_key(|part| part.shift);
        days.iter().flat_map(|&day| parts.iter().map(move |part| model.worked(day as i32, part))).collect()
    }
}

/// Over two days and in order, the times at which a site opens or closes, or a rule by the clock begins or ends.
fn times_that_change_prices(model: &Model) -> Vec<Minutes> {
    let of_rules = model.constraints().iter().filter_map(|constraint| match &constraint.primitive {
        Primitive::Price(price) => price.by_the_clock.as_ref().map(|(_, hours)| [hours.start, hours.end]),
        Primitive::Count(_) | Primitive::Sequence(_) | Primitive::Coupling(_) => None,
    });
    let clocks = of_rules.flatten().chain(model.opening_times()).map(|clock| clock.since_midnight());
    let mut cuts: Vec<Minutes> = clocks.flat_map(|time| [time, time + Minutes::DAY]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts
}

/// Whether each break is the same in both, or lies between the same two `cuts` in both.
fn cost_alike(one: &Duty, other: &Duty, cuts: &[Minutes]) -> bool {
    one.breaks.iter().zip(&other.breaks).all(|(one, other)| {
        let next = cuts.get(cuts.partition_point(|&cut| cut <= one.start.min(other.start)));
        one == other || next.is_none_or(|&cut| cut >= one.end.max(other.end))
    })
}
