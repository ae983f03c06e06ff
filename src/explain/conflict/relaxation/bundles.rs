//! The forms of the shifts, gathered so that a cell has few choices, and what all of a bundle's have in common.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::rules::ShiftSet;
use crate::rules::primitives::{Measure, Outline};
use crate::scenario::Money;

/// Up to so many forms, each is a bundle of its own. Beyond that, each shift is one.
const MOST_FORMS: usize = 16;

/// Some forms of one shift, on one day.
pub struct Bundle {
    pub first: Arc<Duty>,
    pub day: usize,
    /// The slots that one of its forms covers, and those that all do, for someone whom they count.
    pub may_cover: Vec<usize>,
    pub must_cover: Vec<usize>,
    /// Forms that between them have every measure's extremes, the latest start and the earliest end.
    extremes: Vec<Arc<Duty>>,
    pub outlines: Vec<Outline>,
}

/// By day, each with its range of the model's forms. They serve every model with the same shifts and slots.
#[derive(Default)]
pub struct Bundles(OnceCell<Vec<Vec<Listed>>>);

type Listed = (Range<usize>, Arc<Bundle>);

impl Bundle {
    /// `forms` is not empty.
    pub fn of(model: &Model, day: usize, forms: &[Arc<Duty>]) -> Arc<Self> {
        let mut covered: Vec<usize> = forms.iter().flat_map(|duty| model.slots_reached(day, duty)).collect();
        covered.sort_unstable();
        let slots =
            |least: usize| covered.chunk_by(usize::eq).filter(|run| run.len() >= least).map(|run| run[0]).collect();
        let mut outlines: Vec<Outline> = forms.iter().map(|duty| (duty.shift, duty.span)).collect();
        outlines.dedup();
        Arc::new(Self {
            first: forms[0].clone(),
            day,
            may_cover: slots(1),
            must_cover: slots(forms.len()),
            extremes: extremes(model, day, forms),
            outlines,
        })
    }

    /// The least and the most that one of its forms adds to a measure.
    pub fn amounts(&self, model: &Model, measure: &Measure, person: usize) -> [i64; 2] {
        let amounts = || self.extremes.iter().map(|duty| measure.amount(model, person, self.day as i32, duty));
        [amounts().min(), amounts().max()].map(Option::unwrap_or_default)
    }

    pub fn least_wages(&self, model: &Model, person: usize) -> Money {
        self.extremes
            .iter()
            .map(|duty| crate::pay::wages(model, person, self.day as i32, duty))
            .min()
            .unwrap_or_default()
    }

    /// The time in which every form is on some of these shifts: from the latest start to the earliest end, which
    /// may come before it.
    pub fn core(&self, shifts: ShiftSet) -> Option<Span> {
        let narrow = |one: Span, other: Span| Span { start: one.start.max(other.start), end: one.end.min(other.end) };
        self.extremes.iter().filter_map(|duty| shifts.outline(duty).1).reduce(narrow)
    }

    pub fn shift(&self) -> usize {
        self.first.shift
    }
}

fn extremes(model: &Model, day: usize, forms: &[Arc<Duty>]) -> Vec<Arc<Duty>> {
    let worked = |duty: &Duty| model.worked(day as i32, duty);
    if !forms[0].parts.is_empty() {
        // A rule may weigh each of the day's shifts in its own way, so no few forms stand for the rest.
        let outline = |duty: &Duty| Vec::from_iter(duty.parts.iter().map(|it| (it.shift, it.span, worked(it))));
        return BTreeMap::from_iter(forms.iter().map(|duty| (outline(duty), duty.clone()))).into_values().collect();
    }
    let nights = [false, true].map(|wanted| forms.iter().find(|duty| model.is_night(duty) == wanted));
    let ends = [
        forms.iter().min_by_key(|duty| worked(duty)),
        forms.iter().max_by_key(|duty| worked(duty)),
        forms.iter().max_by_key(|duty| duty.span.map(|span| span.start)),
        forms.iter().min_by_key(|duty| duty.span.map(|span| span.end)),
    ];
    BTreeSet::from_iter(ends.into_iter().chain(nights).flatten().cloned()).into_iter().collect()
}

impl Bundles {
    /// Those of a day in which some form is open.
    pub fn with_a_form(&self, model: &Model, day: usize, is_open: impl Fn(&Duty) -> bool) -> Vec<Arc<Bundle>> {
        let by_day: &[Vec<Listed>] = self.0.get_or_init(|| (0..model.days()).map(|day| of_day(model, day)).collect());
        let has_one = |(forms, _): &&Listed| model.forms()[forms.clone()].iter().any(|duty| is_open(duty));
        by_day[day].iter().filter(has_one).map(|(_, bundle)| bundle.clone()).collect()
    }
}

fn of_day(model: &Model, day: usize) -> Vec<Listed> {
    let are_many: bool = model.forms().len() > MOST_FORMS || !model.lists_every_form();
    let mut end: usize = 0;
    let listed = |forms: &[Arc<Duty>]| {
        end += forms.len();
        (end - forms.len()..end, Bundle::of(model, day, forms))
    };
    model.forms().chunk_by(|one, next| are_many && one.shift == next.shift).map(listed).collect()
}
