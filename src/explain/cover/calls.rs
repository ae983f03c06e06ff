//! A plan that takes one sick call after another, each covered by the first way that the cover search finds.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::sync::Arc;

use super::search::{Gap, Search, Way};
use super::verdicts::Verdicts;
use crate::explain::Case;
use crate::roster::model::{Model, SlotKind};
use crate::roster::score::{RowScore, Score, score_row};
use crate::roster::{Duty, Plan};

/// A shift by the hour may take several people to make good.
const MOST_STAND_INS: usize = 3;

/// A shift that is called off stays in its row, where it still counts toward hours, and leaves the cover.
#[derive(Clone)]
pub struct Calls {
    /// Of its score, only the cover is kept up.
    case: Case,
    rows: Vec<RowScore>,
    verdicts: Vec<Verdicts>,
    /// Who is asked first.
    order: Vec<usize>,
}

impl Calls {
    /// The cheapest are asked first, and bank staff last.
    pub fn new(case: &Case) -> Self {
        let rows = case.plan.rows.iter().enumerate().map(|(person, row)| score_row(&case.model, person, row));
        let mut order: Vec<usize> = (0..case.model.people.len()).collect();
        order.sort_by_key(|&person| (case.model.people[person].is_bank, case.model.people[person].wage));
        let score: Score = Score { cover: case.score.cover.clone(), ..Score::default() };
        Self {
            case: Case { score, ..case.clone() },
            rows: rows.collect(),
            verdicts: vec![Verdicts::default(); order.len()],
            order,
        }
    }

    pub fn model(&self) -> &Model {
        &self.case.model
    }

    pub fn plan(&self) -> &Plan {
        &self.case.plan
    }

    pub fn cover(&self) -> &[u32] {
        &self.case.score.cover
    }

    /// Cover is sought up to this figure, in place of the slot's own.
    pub fn require(&mut self, slot: usize, people: u32) {
        if self.case.model.slots[slot].required != people {
            Arc::make_mut(&mut self.case.model).slots[slot].required = people;
        }
    }

    /// Goes back to the plan of `start`, of which this is a copy.
    pub fn start_again(&mut self, start: &Self) {
        for person in 0..self.rows.len() {
            self.verdicts[person].row_is_as_planned();
            if self.case.plan.rows[person] != start.case.plan.rows[person] {
                Arc::make_mut(&mut self.case.plan).rows[person].clone_from(&start.case.plan.rows[person]);
                self.rows[person].clone_from(&start.rows[person]);
            }
        }
        self.case.score.cover.clone_from(&start.case.score.cover);
    }

    pub fn call_off(&mut self, person: usize, day: usize) {
        self.count(person, day, -1);
    }

    /// Covers what a shift that was called off leaves short, as far as anyone can. Returns who stepped in.
    pub fn cover_for(&mut self, (absent, day): (usize, usize), is_ill: &[bool]) -> Vec<usize> {
        let mut stand_ins: Vec<usize> = Vec::new();
        while stand_ins.len() < MOST_STAND_INS
            && let Some(way) = self.gap(absent, day).and_then(|gap| self.ways(&gap, is_ill, 1).pop())
        {
            stand_ins.push(way[0].person);
            for edit in &way {
                self.count(edit.person, edit.day, -1);
                Arc::make_mut(&mut self.case.plan).rows[edit.person][edit.day].clone_from(&edit.cell);
                self.count(edit.person, edit.day, 1);
            }
            for person in way.chunk_by(|one, next| one.person == next.person).map(|own| own[0].person) {
                self.rows[person] = score_row(&self.case.model, person, &self.case.plan.rows[person]);
                self.verdicts[person].row_has_changed();
            }
        }
        stand_ins
    }

    /// Up to `most` people who could step in if this shift alone were called off. `None` if it would not be missed.
    pub fn who_could(&mut self, (absent, day): (usize, usize), most: usize) -> Option<Vec<usize>> {
        let is_ill: Vec<bool> = (0..self.rows.len()).map(|person| person == absent).collect();
        self.count(absent, day, -1);
        let ways: Option<Vec<Way>> = self.gap(absent, day).map(|gap| self.ways(&gap, &is_ill, most));
        self.count(absent, day, 1);
        Some(ways?.iter().map(|way| way[0].person).collect())
    }

    fn count(&mut self, person: usize, day: usize, step: i32) {
        let Case { model, plan, score, .. } = &mut self.case;
        for slot in plan.duty(person, day).into_iter().flat_map(|duty| model.slots_covered(person, day, duty)) {
            score.cover[slot] = score.cover[slot].saturating_add_signed(step);
        }
    }

    fn gap(&self, absent: usize, day: usize) -> Option<Gap> {
        let (model, duty): (&Model, &Arc<Duty>) = (self.model(), self.plan().rows[absent][day].as_ref()?);
        let is_short = |&slot: &usize| self.cover()[slot] < model.slots[slot].required;
        let slots: Vec<usize> = model.slots_covered(absent, day, duty).filter(is_short).collect();
        (!slots.is_empty()).then(|| Gap { day, slots, left_by: Some((absent, duty.clone())) })
    }

    /// Up to `most` ways, each by someone else: the shift as it is, then a swap, then other hours.
    fn ways(&self, gap: &Gap, is_ill: &[bool], most: usize) -> Vec<Way> {
        let search = |forms: &[Arc<Duty>]| {
            Search::with_rows(&self.case, gap.clone(), Cow::Borrowed(&self.rows), forms).remembering(&self.verdicts)
        };
        let (as_it_is, other_hours): (Search, OnceCell<Search>) = (search(&[]), OnceCell::new());
        let by_the_hour = |&slot: &usize| matches!(self.model().slots[slot].kind, SlotKind::Period(_));
        let has_other_hours: bool = self.model().has_combinations() || gap.slots.iter().any(by_the_hour);
        let stages: [&dyn Fn(usize) -> Option<Way>; 3] =
            [&|person| as_it_is.any_take(person), &|person| as_it_is.any_swap(person, is_ill), &|person| {
                has_other_hours.then(|| other_hours.get_or_init(|| search(self.model().forms())).any_take(person))?
            }];
        let mut ways: Vec<Way> = Vec::new();
        for (stage, &person) in stages.iter().flat_map(|stage| self.order.iter().map(move |person| (stage, person))) {
            if ways.len() == most {
                break;
            }
            if !is_ill[person] && ways.iter().all(|way| way[0].person != person) {
                ways.extend(stage(person));
            }
        }
        ways
    }
}
