//! One person's day as a word: a letter of rest, work or break for each stretch of time.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::automaton::WordAutomaton;
use super::engine::{Engine, Values, Var};
use crate::roster::model::{Model, Pinned};
use crate::roster::{Duty, Rank, Span};
use crate::scenario::Minutes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Activity {
    Rest,
    Work { site: usize, skill: Option<usize> },
    Break,
}

/// The letter on which a shift ends also names its outline, so that the automaton can forget it there.
type Letter = (Activity, Option<usize>);

/// All that rules and prices can tell of a form.
#[derive(Clone)]
pub struct Outline {
    /// One of its forms; `None` is the day off.
    pub duty: Option<Arc<Duty>>,
    pub price: Rank,
    pub chosen: Var,
}

pub struct Cell {
    pub outlines: Vec<Outline>,
    /// From the day's own midnight. No form and no period begins or ends inside one.
    stretches: Vec<Span>,
    letters: Vec<BTreeMap<Letter, Var>>,
    forms: BTreeMap<Vec<Letter>, Option<Arc<Duty>>>,
}

/// What pins, absences and skills allow.
fn allowed(model: &Model, person: usize, day: usize) -> Vec<Option<Arc<Duty>>> {
    let pin = model.pin(person, day);
    if let Some(Pinned::Duty(duty)) = pin {
        return vec![Some(Arc::clone(duty))];
    }
    let fits =
        |duty: &&Arc<Duty>| model.can_work(person, day, duty) && pin.is_none_or(|pin| pin.allows(model, Some(duty)));
    let mut forms: Vec<Option<Arc<Duty>>> = model.forms().iter().filter(fits).cloned().map(Some).collect();
    if pin.is_none() || forms.is_empty() {
        forms.push(None);
    }
    forms
}

fn stretches(forms: &[Option<Arc<Duty>>], periods: &[Span]) -> Vec<Span> {
    let duties = forms.iter().flatten().flat_map(|duty| duty.shifts());
    let spans = duties
        .flat_map(|duty| duty.blocks().chain(duty.post_spans().map(|post| post.1)))
        .chain(periods.iter().copied());
    let mut moments: Vec<Minutes> =
        spans.flat_map(|span| [span.start, span.end]).chain([Minutes::ZERO, Minutes::DAY]).collect();
    moments.sort_unstable();
    moments.dedup();
    moments.windows(2).map(|pair| Span { start: pair[0], end: pair[1] }).collect()
}

/// A shift that covers nothing reads as rest.
fn spell(model: &Model, form: Option<&Duty>, outline: usize, stretches: &[Span]) -> Vec<Letter> {
    let end = form.and_then(|duty| duty.span).map_or(Minutes::DAY, |span| span.end);
    let letter = |&time: &Span| {
        let is_on = |duty: &&Duty| model.shifts[duty.shift].covers && duty.span.is_some_and(|span| span.contains(time));
        let activity: Activity = match form.into_iter().flat_map(Duty::shifts).find(is_on) {
            None => Activity::Rest,
            Some(duty) if duty.breaks.iter().any(|pause| pause.contains(time)) => Activity::Break,
            Some(duty) => Activity::Work {
                site: model.site_of(duty.shift),
                skill: duty.post_spans().find(|post| post.1.contains(time)).map(|post| post.0),
            },
        };
        (activity, (time.end == end).then_some(outline))
    };
    stretches.iter().map(letter).collect()
}

impl Cell {
    /// `periods` are those of the demand that the day's shifts could reach. Of forms that are spelt alike,
    /// the one that the person `had` is kept.
    pub fn new(
        engine: &mut Engine,
        model: &Model,
        (person, day): (usize, usize),
        periods: &[Span],
        had: Option<&Duty>,
    ) -> Self {
        let allowed = allowed(model, person, day);
        let stretches = stretches(&allowed, periods);
        let mut outlines: Vec<Outline> = Vec::new();
        let mut known: BTreeMap<_, usize> = BTreeMap::new();
        let mut forms: BTreeMap<Vec<Letter>, Option<Arc<Duty>>> = BTreeMap::new();
        for form in allowed {
            let price = model.price(person, day, form.as_deref());
            let sole_skill = |duty: &Duty| duty.posts.first().filter(|_| duty.posts.len() == 1).map(|post| post.skill);
            let of_part = |duty: &Duty| (duty.shift, duty.span, model.worked(day as i32, duty), sole_skill(duty));
            let seen: Vec<_> = form.iter().flat_map(|duty| duty.shifts()).map(of_part).collect();
            let outline =
                *known.entry((seen, price, model.pay_for(person, day, form.as_deref()))).or_insert_with(|| {
                    outlines.push(Outline { duty: form.clone(), price, chosen: engine.one });
                    outlines.len() - 1
                });
            let kept = forms.entry(spell(model, form.as_deref(), outline, &stretches)).or_default();
            if had.is_none() || kept.as_deref() != had {
                *kept = form;
            }
        }
        let letters = WordAutomaton::new(&forms.keys().cloned().collect::<Vec<Vec<Letter>>>()).post(engine);
        for (index, outline) in outlines.iter_mut().enumerate() {
            let closing = letters.iter().flatten().filter(|(letter, _)| letter.1 == Some(index));
            outline.chosen = engine.any(&closing.map(|(_, &flag)| flag).collect::<Vec<Var>>());
        }
        Self { outlines, stretches, letters, forms }
    }

    /// Whether it holds exactly this. `None` if it never can.
    pub fn holds(&self, engine: &mut Engine, cell: Option<&Duty>) -> Option<Var> {
        let (word, _) = self.forms.iter().find(|(_, form)| form.as_deref() == cell)?;
        Some(engine.all(&Vec::from_iter(word.iter().zip(&self.letters).map(|(letter, flags)| flags[letter]))))
    }

    /// Each outline of a shift, with one of its forms.
    pub fn shifts(&self) -> impl Iterator<Item = (&Duty, Var)> {
        self.outlines.iter().filter_map(|outline| Some((outline.duty.as_deref()?, outline.chosen)))
    }

    /// Whether the person works all of `period` at a site, on `skill` if one is given. `None` if they never can.
    pub fn covers(&self, engine: &mut Engine, period: Span, (site, skill): (usize, Option<usize>)) -> Option<Var> {
        let counts = |activity: Activity| matches!(activity, Activity::Work { site: at, skill: on } if at == site && (skill.is_none() || on == skill));
        let inside = self.stretches.iter().zip(&self.letters).filter(|(time, _)| period.contains(**time));
        let at_work = inside.map(|(_, letters)| {
            let ways: Vec<Var> = letters.iter().filter(|(letter, _)| counts(letter.0)).map(|(_, &flag)| flag).collect();
            (!ways.is_empty()).then(|| engine.any(&ways))
        });
        let at_work: Vec<Var> = at_work.collect::<Option<_>>()?;
        Some(engine.all(&at_work))
    }

    pub fn read(&self, values: &Values) -> Option<Arc<Duty>> {
        let word: Vec<Letter> = self
            .letters
            .iter()
            .flatten()
            .filter(|(_, flag)| values.is_set(**flag))
            .map(|(&letter, _)| letter)
            .collect();
        self.forms.get(&word)?.clone()
    }
}
