//! The forms of the shifts, gathered so that a cell has few choices, and what all of a bundle's have in common.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::Minutes;

/// Up to so many forms, each is a bundle of its own. Beyond that, each shift is one.
const MOST_FORMS: usize = 16;

/// Some forms of one shift, on one day.
pub struct Bundle {
    pub first: Arc<Duty>,
    pub day: usize,
    /// The slots that one of its forms covers, and those that all do.
    pub may_cover: Vec<usize>,
    pub must_cover: Vec<usize>,
    pub least_worked: Minutes,
    pub most_worked: Minutes,
    /// From the latest start to the earliest end, which may come before it.
    pub core: Option<Span>,
    /// `None` where only some of its forms are nights.
    pub is_night: Option<bool>,
}

/// By day, each with its range of the model's forms. They serve every model with the same shifts and slots.
#[derive(Default)]
pub struct Bundles(OnceCell<Vec<Vec<Listed>>>);

type Listed = (Range<usize>, Arc<Bundle>);

impl Bundle {
    /// `forms` is not empty.
    pub fn of(model: &Model, day: usize, forms: &[Arc<Duty>]) -> Arc<Self> {
        let mut covered: Vec<usize> = forms.iter().flat_map(|duty| model.slots_covered(day, duty)).collect();
        covered.sort_unstable();
        let slots =
            |least: usize| covered.chunk_by(usize::eq).filter(|run| run.len() >= least).map(|run| run[0]).collect();
        let worked = || forms.iter().map(|duty| model.worked(day as i32, duty));
        let narrow = |one: Span, other: Span| Span { start: one.start.max(other.start), end: one.end.min(other.end) };
        let is_night: bool = model.is_night(&forms[0]);
        Arc::new(Self {
            first: forms[0].clone(),
            day,
            may_cover: slots(1),
            must_cover: slots(forms.len()),
            least_worked: worked().min().unwrap_or_default(),
            most_worked: worked().max().unwrap_or_default(),
            core: forms.iter().filter_map(|duty| duty.span).reduce(narrow),
            is_night: forms.iter().all(|duty| model.is_night(duty) == is_night).then_some(is_night),
        })
    }

    pub fn shift(&self) -> usize {
        self.first.shift
    }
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
    let are_many: bool = model.forms().len() > MOST_FORMS;
    let mut end: usize = 0;
    let listed = |forms: &[Arc<Duty>]| {
        end += forms.len();
        (end - forms.len()..end, Bundle::of(model, day, forms))
    };
    model.forms().chunk_by(|one, next| are_many && one.shift == next.shift).map(listed).collect()
}
