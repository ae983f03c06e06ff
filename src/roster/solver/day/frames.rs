//! The day's forms, gathered into frames, and what each form is worth at given prices of the slots.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use crate::roster::model::{Model, Pinned, SlotKind};
use crate::roster::{Duty, Span};
use crate::rules::primitives::{Constraint, Price, Primitive};
use crate::scenario::Minutes;

const FORMS_PER_WORK: usize = 30;
const FEW_FORMS: usize = 15_000;

/// Forms that differ only in where the breaks are, and so cost any one person the same.
pub struct Frame {
    /// The first of them.
    pub duty: Arc<Duty>,
    /// Whether it holds every legal placing of the breaks, or only that of `duty`.
    pub is_whole: bool,
    pub forms: usize,
    /// Set by hand for someone, so it may be no legal form.
    pub pinned: bool,
    /// The slots of demand by the shift that it reaches, for someone whom they count.
    pub shift_slots: Vec<usize>,
}

/// By minute of the day: the first slot of a curve that starts no sooner, and the first that ends later.
pub struct Curve {
    first: Vec<usize>,
    end: Vec<usize>,
    pub past_last: usize,
}

/// Running totals of a price for each slot of demand, for each class of people whom the same slots count.
pub struct Prices(Vec<Vec<f64>>);

pub struct Frames<'a> {
    model: &'a Model,
    pub all: Vec<Frame>,
    /// By shift, its site.
    sites: Vec<usize>,
    /// By site; then with no skill, and for each skill; then one for each audience that has such slots.
    curves: Vec<Vec<Vec<Curve>>>,
    work: Cell<u64>,
    /// Breaks are tried at every so many periods.
    stride: Cell<i32>,
}

impl Prices {
    /// `classes` has one person of each. A slot that prices a risk is reached with its own, so their prices add up.
    pub fn new(model: &Model, classes: &[usize], by_slot: impl Iterator<Item = f64>) -> Self {
        let prices: Vec<f64> = by_slot.collect();
        let with_spares = |slot: usize| model.with_spares(move || [slot].into_iter()).map(|it| prices[it]).sum::<f64>();
        let prices: Vec<f64> = (0..model.demand_slots().len()).map(with_spares).collect();
        let totals = |&person: &usize| {
            let mut totals: Vec<f64> = vec![0.0];
            for (slot, &price) in prices.iter().enumerate() {
                totals.push(totals[slot] + if model.counts(slot, person) { price } else { 0.0 });
            }
            totals
        };
        Self(classes.iter().map(totals).collect())
    }

    pub fn for_class(&self, class: usize) -> &[f64] {
        &self.0[class]
    }
}

fn total(totals: &[f64], slots: Range<usize>) -> f64 {
    if slots.is_empty() { 0.0 } else { totals[slots.end] - totals[slots.start] }
}

impl<'a> Frames<'a> {
    pub fn new(model: &'a Model) -> Self {
        let sites: Vec<usize> = (0..model.shifts.len()).map(|shift| model.site_of(shift)).collect();
        let mut frames: Self =
            Self { model, all: Vec::new(), sites, curves: Vec::new(), work: Cell::new(0), stride: Cell::new(1) };
        for (shift, kind) in model.own_shifts().iter().enumerate() {
            if kind.window().is_none() {
                frames.add_outline(shift, None);
            }
            model.outlines(shift).iter().for_each(|&outline| frames.add_outline(shift, Some(outline)));
        }
        for duty in (model.own_shifts().len()..model.shifts.len()).flat_map(|shift| model.list_forms(shift)) {
            frames.add_single(&duty);
        }
        for person in 0..model.people.len() {
            if let Some(Pinned::Duty(duty)) = model.pin(person, 0)
                && !frames.all.iter().rev().take_while(|frame| frame.pinned).any(|frame| frame.duty == *duty)
            {
                frames.all.push(Frame { pinned: true, ..frames.single(Duty::clone(duty)) });
            }
        }
        let duties = frames.all.iter().flat_map(|frame| frame.duty.shifts());
        let spans = duties.flat_map(|duty| duty.span.iter().chain(&duty.breaks));
        let last = spans.map(|span| span.end).max().unwrap_or_default();
        let all_time = Span { start: Minutes::ZERO, end: Minutes::DAY * 1000 };
        let at_site = |site: usize| {
            let of_skill = |skill: Option<usize>| {
                let curves = model.periods_at(site, skill, 0, all_time).filter(|slots| !slots.is_empty());
                curves.map(|slots| Curve::new(model, slots, last)).collect()
            };
            [None].into_iter().chain((0..model.skills.len()).map(Some)).map(of_skill).collect()
        };
        frames.curves = (0..model.sites.len().max(1)).map(at_site).collect();
        frames
    }

    /// Adds a frame of this one form, and returns its place.
    pub fn add_single(&mut self, duty: &Duty) -> usize {
        self.all.push(self.single(duty.clone()));
        self.all.len() - 1
    }

    fn single(&self, duty: Duty) -> Frame {
        let shift_slots: Vec<usize> =
            duty.shifts().iter().flat_map(|part| self.model.shift_slots_reached(0, part)).collect();
        Frame { duty: Arc::new(duty), is_whole: false, forms: 1, pinned: false, shift_slots }
    }

    fn add_outline(&mut self, shift: usize, span: Option<Span>) {
        let (model, kind) = (self.model, &self.model.shifts[shift]);
        let first = span.and_then(|span| kind.first_placing(span, model.period)).unwrap_or_default();
        let forms: usize = span.map_or(1, |span| kind.count_placings(span, model.period));
        for posts in model.postings(shift, span) {
            let duty = Duty { shift, span, breaks: first.clone(), posts, parts: Vec::new() };
            match span.filter(|_| forms > 1) {
                Some(span)
                    if placing_changes_price(model, &duty, span)
                        || kind.covers && !model.is_open_at(self.sites[shift], 0, span) =>
                {
                    kind.each_placing(span, model.period, &mut |breaks| {
                        self.all.push(self.single(Duty { breaks: breaks.to_vec(), ..duty.clone() }));
                        true
                    });
                }
                _ => self.all.push(Frame { is_whole: true, forms, ..self.single(duty) }),
            }
        }
    }

    /// The work done in visiting forms, and whatever was added by [`Self::spend`].
    pub fn work(&self) -> u64 {
        self.work.get() / FORMS_PER_WORK as u64
    }

    /// Counts as much work as visiting so many forms.
    pub fn spend(&self, forms: usize) {
        self.work.set(self.work.get() + forms as u64);
    }

    /// Runs `quick` with breaks on a grid so coarse that the frames have few forms in all.
    pub fn coarsely<T>(&self, quick: impl FnOnce() -> T) -> T {
        let left = |stride: usize| {
            let thinned = |frame: &Frame| frame.forms / stride.saturating_pow(frame.duty.breaks.len() as u32);
            self.all.iter().map(thinned).sum::<usize>()
        };
        self.stride.set((1..).find(|&stride| left(stride) <= FEW_FORMS).unwrap_or(1) as i32);
        let result = quick();
        self.stride.set(1);
        result
    }

    /// Visits the breaks of each form of a frame.
    pub fn each_form(&self, frame: usize, mut visit: impl FnMut(&[Span])) {
        let Frame { duty, forms, .. } = &self.all[frame];
        let mut visited: usize = 0;
        if let Some(span) = duty.span.filter(|_| *forms > 1) {
            self.model.shifts[duty.shift].each_placing(span, self.model.period * self.stride.get(), &mut |breaks| {
                visit(breaks);
                visited += 1;
                true
            });
        }
        if visited == 0 {
            visit(&duty.breaks);
        }
        self.spend(visited + 4);
    }

    /// The curves that someone on a shift works on, with a skill or whatever their skill.
    pub fn curves(&self, shift: usize, skill: Option<usize>) -> &[Curve] {
        &self.curves[self.sites[shift]][skill.map_or(0, |skill| skill + 1)]
    }

    /// `totals` are those of [`Prices::for_class`].
    pub fn worth(&self, frame: usize, breaks: &[Span], totals: &[f64]) -> f64 {
        let Frame { duty, shift_slots, .. } = &self.all[frame];
        let of_shifts: f64 = shift_slots.iter().map(|&slot| total(totals, slot..slot + 1)).sum();
        of_shifts
            + match &duty.parts[..] {
                [] => self.worth_by_the_hour(duty, breaks, totals),
                parts => parts.iter().map(|part| self.worth_by_the_hour(part, &part.breaks, totals)).sum(),
            }
    }

    fn worth_by_the_hour(&self, duty: &Duty, breaks: &[Span], totals: &[f64]) -> f64 {
        let Some(span) = duty.span.filter(|_| self.model.shifts[duty.shift].covers) else { return 0.0 };
        let within = |skill: Option<usize>, time: Span| -> f64 {
            self.curves(duty.shift, skill).iter().map(|curve| total(totals, curve.slots_within(time))).sum()
        };
        let (mut start, mut worth) = (span.start, 0.0);
        for pause in breaks.iter().chain([&Span { start: span.end, end: span.end }]) {
            let block = Span { start, end: pause.start };
            worth += within(None, block);
            for (at, post) in duty.posts.iter().enumerate() {
                let end = duty.posts.get(at + 1).map_or(span.end, |next| next.from);
                if let Some(time) = block.meet(Span { start: post.from, end }) {
                    worth += within(Some(post.skill), time);
                }
            }
            start = pause.end;
        }
        worth
    }

    /// The worth and the breaks of a frame's best form.
    pub fn best_form(&self, frame: usize, totals: &[f64]) -> (f64, Vec<Span>) {
        let mut best: (f64, Vec<Span>) = (f64::NEG_INFINITY, Vec::new());
        self.each_form(frame, |breaks| {
            let worth = self.worth(frame, breaks, totals);
            if worth > best.0 {
                best.0 = worth;
                breaks.clone_into(&mut best.1);
            }
        });
        best
    }
}

impl Curve {
    /// The slots that lie inside `time`. The range is reversed where one slot reaches past both its ends.
    pub fn slots_within(&self, time: Span) -> Range<usize> {
        self.first[time.start.0 as usize]..self.end[time.end.0 as usize]
    }

    fn new(model: &Model, slots: Range<usize>, last: Minutes) -> Self {
        let mut curve: Self = Self { first: Vec::new(), end: Vec::new(), past_last: slots.end };
        for slot in slots.clone() {
            if let SlotKind::Period(time) = model.slots[slot].kind {
                curve.first.resize(curve.first.len().max(time.start.0 as usize + 1), slot);
                curve.end.resize(curve.end.len().max(time.end.0 as usize), slot);
            }
        }
        curve.first.resize(last.0 as usize + 1, slots.end);
        curve.end.resize(last.0 as usize + 1, slots.end);
        curve
    }
}

/// Whether an unpaid break can fall on hours that are paid or counted differently.
fn placing_changes_price(model: &Model, duty: &Duty, span: Span) -> bool {
    let by_the_clock = |constraint: &Constraint| matches!(&constraint.primitive, Primitive::Price(Price { by_the_clock: Some((cells, _)), .. }) if cells.has(0, duty.shift));
    let stands_in = duty.posts.len() > 1 && model.skills.iter().any(|skill| skill.stand_in_cost.ticks() != 0);
    model.shifts[duty.shift].breaks.iter().any(|pause| !pause.paid)
        && (stands_in
            || model.calendar.elapsed(0, span) != span.length()
            || model.constraints().iter().any(by_the_clock))
}
