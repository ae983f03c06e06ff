//! What the view keeps between frames: the numbers, and the latest answer for each picture.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::Page;
use super::curve::Curve;
use crate::scenario::{Headcount, Scenario};
use crate::tui::{App, Outcome};
use crate::whatif::months::{Axis, Cost, Map, States};
use crate::whatif::vary::{Number, Pairs, Scale};

/// The sheet whose cursor chooses the number.
pub const SLIDERS: &str = "whatif.sliders";

#[derive(Default)]
pub struct State {
    pub(super) page: Page,
    pub(super) numbers: Vec<Number>,
    /// The costs across and up the map, where they are not C1 and C2.
    pub(super) mapped: Option<[Cost; 2]>,
    /// The path of the roster's number up the map, where one was asked for.
    pub(super) paired: Option<String>,
    pub(super) pairs: Answer<([String; 2], Scenario), Pairs>,
    pub(super) drag: Option<Drag>,
    /// Where the sliders' tracks were last drawn.
    pub(super) tracks: Cell<Rect>,
    pub(super) curve: Answer<(String, Scale, Scenario), Curve>,
    pub(super) states: Answer<Headcount, States>,
    pub(super) map: Answer<(Headcount, [Axis; 2]), Map>,
    /// By path. A scale stays put while its number slides along it.
    pub(super) scales: HashMap<String, Scale>,
    pub(super) listed_from: Option<Arc<Scenario>>,
    /// The row of the sliders for which the pictures are up to date.
    pub(super) followed: Option<usize>,
}

/// A slider that the mouse holds.
pub(super) struct Drag {
    /// As they were when it was taken hold of. The whole drag is one step of undo from there.
    pub from: Arc<Scenario>,
    pub number: Number,
    pub scale: Scale,
    pub value: Option<i64>,
    /// The step of undo that the drag has made so far.
    pub revision: Option<u64>,
}

/// The last answer stays on screen until the next one comes.
pub(super) struct Answer<Q, A> {
    pub question: Option<Q>,
    pub found: Option<A>,
    pub is_stale: bool,
}

impl<Q, A> Default for Answer<Q, A> {
    fn default() -> Self {
        Self { question: None, found: None, is_stale: false }
    }
}

impl<Q: PartialEq, A> Answer<Q, A> {
    /// Returns whether the question is a new one.
    pub fn ask(&mut self, question: Q) -> bool {
        let is_new: bool = self.question.as_ref() != Some(&question);
        self.is_stale |= is_new;
        self.question = Some(question);
        is_new
    }

    pub fn give(&mut self, found: A) {
        (self.found, self.is_stale) = (Some(found), false);
    }

    /// The answer, if it is safe to act on.
    pub fn current(&self, app: &App) -> Outcome<&A> {
        let is_followed: bool = app.states.get::<State>().followed == Some(app.grids.cursor(SLIDERS).row);
        self.found
            .as_ref()
            .filter(|_| is_followed && !self.is_stale)
            .ok_or("this is still being worked out; try again".into())
    }
}

impl State {
    pub(super) fn scale(&self, number: &Number) -> Scale {
        let kept: Option<&Scale> = self.scales.get(&number.path);
        kept.copied()
            .filter(|scale| (scale.from..=scale.to).contains(&number.value.unwrap_or(scale.from)))
            .unwrap_or_else(|| number.usual_scale())
    }

    pub(super) fn look_again(&mut self) {
        self.followed = None;
    }
}

pub(super) fn chosen(app: &App) -> Option<&Number> {
    let numbers: &[Number] = &app.states.get::<State>().numbers;
    numbers.get(app.grids.cursor(SLIDERS).row).or(numbers.last())
}
