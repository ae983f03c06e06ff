//! Random small changes to a plan. Those that move whole cells are here, and those that reshape one in `reshape`.

use std::ops::Range;

use super::edit::Edit;
use super::energy::Energy;
use super::region::Region;
use super::state::State;
use crate::roster::solver::problem::{Cost, Form, FrameId};
use crate::roster::solver::random::RandomGenerator;

/// Blocks of a swap are at most this long, and two parts of one move at most `REACH` days apart.
const LONGEST_BLOCK: usize = 7;
const REACH: usize = 21;
/// Hours are mostly counted by the week.
pub(super) const NEARBY: usize = 6;
/// A plan of flexible shifts is mostly annealed up to so many cells.
pub const FEW_CELLS: usize = 400;

#[derive(Default)]
pub struct Move {
    edits: Vec<Edit>,
    keeps_cover: bool,
}

/// A move in the making, which starts from one cell.
pub(super) struct Draw<'d, 'a> {
    pub state: &'d State<'a>,
    pub region: &'d Region,
    /// Without it, posts are drawn at random.
    pub energy: Option<&'d mut Energy>,
    pub rng: &'d mut RandomGenerator,
    pub step: &'d mut Move,
    pub person: usize,
    pub day: usize,
    /// The day's place in the region.
    pub place: usize,
}

impl Move {
    /// Makes the move if it adds at most `allowance`.
    pub fn attempt(&mut self, state: &mut State<'_>, allowance: Cost) -> bool {
        !self.edits.is_empty() && state.attempt(&mut self.edits, self.keeps_cover, Some(allowance))
    }

    /// The same by its energy.
    #[inline]
    pub fn venture(&mut self, state: &mut State<'_>, energy: &mut Energy, allowance: f32) -> bool {
        !self.edits.is_empty() && energy.attempt(state, &mut self.edits, self.keeps_cover, allowance)
    }

    /// Takes back the move just made, which can then be attempted again.
    pub fn undo(&mut self, state: &mut State<'_>) {
        state.attempt(&mut self.edits, self.keeps_cover, None);
    }

    /// The (person, day) cells that the move changes.
    pub fn changes(&self) -> impl Iterator<Item = (usize, usize)> {
        self.edits.iter().map(|edit| (edit.person, edit.day))
    }

    /// The minutes of work that it would add.
    pub fn added_work(&self, state: &State<'_>) -> i32 {
        let minutes = |form: Form| state.problem.frames.choices[state.problem.choice(form)].minutes;
        self.edits.iter().map(|edit| minutes(edit.form) - minutes(state.rows[edit.person][edit.day])).sum()
    }

    #[inline]
    pub fn draw(&mut self, state: &State<'_>, region: &Region, energy: Option<&mut Energy>, rng: &mut RandomGenerator) {
        self.edits.clear();
        self.keeps_cover = false;
        let (person, place) = region.cell(rng);
        let mut draw = Draw { state, region, energy, rng, step: self, person, day: region.days[place], place };
        if draw.any().is_none() {
            self.edits.clear();
        }
        if self.edits.len() > 1 {
            self.edits.sort_unstable_by_key(|edit| (edit.person, edit.day));
            self.edits.dedup_by_key(|edit| (edit.person, edit.day));
        }
    }
}

impl Draw<'_, '_> {
    fn any(&mut self) -> Option<()> {
        let (problem, form) = (self.state.problem, self.own());
        let (choice, is_repair) = (&problem.frames.choices[problem.choice(form)], problem.change_cost.is_some());
        let aimed = match () {
            () if is_repair => 30,
            () if problem.is_slow_to_price && problem.cells() <= FEW_CELLS => 15,
            () => 4,
        };
        if !self.region.aims.is_empty() && self.rng.percent(aimed) {
            return self.aim();
        }
        if is_repair && self.rng.percent(12) {
            return self.put_back();
        }
        if choice.is_flexible && self.rng.percent(58) {
            return self.reshape();
        }
        if !choice.is_flexible && (choice.frames.len() > 1 || problem.frames.of(form).is_open) && self.rng.percent(15) {
            return self.relay();
        }
        // Among open frames, a block seldom fits anywhere but where it is.
        let (shares, reach, longest) = match problem.frames.has_open() {
            true => ([40, 43, 9, 6, 2], NEARBY, [3, 1]),
            false => ([40, 20, 10, 20, 10], REACH, [LONGEST_BLOCK, 4]),
        };
        match self.rng.weighted(shares) {
            0 => {
                let days = self.block(self.day, longest[0]);
                self.swap(days, 0..0)
            }
            1 if problem.frames.has_open() && self.rng.percent(70) => self.trade_days_off(),
            1 => {
                let other = self.near(reach);
                let (first, second) = (self.block(self.day, longest[1]), self.block(other, longest[1]));
                self.swap(first, second)
            }
            2 => self.assign(),
            3 => self.transpose(reach),
            _ => self.replace_two(reach),
        }
    }

    #[inline]
    pub fn own(&self) -> Form {
        self.state.rows[self.person][self.day]
    }

    #[inline]
    pub fn put(&mut self, person: usize, day: usize, form: Form) -> Option<()> {
        if self.state.rows[person][day] != form {
            self.step.edits.push(Edit { person, day, form });
        }
        Some(())
    }

    #[inline]
    pub fn near(&mut self, reach: usize) -> usize {
        self.region.near(self.place, reach, self.rng)
    }

    fn block(&mut self, start: usize, longest: usize) -> Range<usize> {
        self.region.block(start, 1 + self.rng.below(longest))
    }

    fn swap(&mut self, first: Range<usize>, second: Range<usize>) -> Option<()> {
        let (rows, person, other) = (&self.state.rows, self.person, self.region.person(self.rng));
        if rows[person][first.start] == rows[other][first.start] {
            return None;
        }
        self.exchange(other, first, second)
    }

    #[inline]
    fn exchange(&mut self, other: usize, first: Range<usize>, second: Range<usize>) -> Option<()> {
        let (rows, person) = (&self.state.rows, self.person);
        for (taker, giver) in [(person.min(other), person.max(other)), (person.max(other), person.min(other))] {
            first.clone().chain(second.clone()).try_for_each(|day| self.put(taker, day, rows[giver][day]))?;
        }
        self.step.keeps_cover = self.state.problem.count_alike(person, other);
        Some(())
    }

    /// Two people each work the shift that the other has on their day off. A swap drawn at random is seldom one of these.
    fn trade_days_off(&mut self) -> Option<()> {
        const PARTNERS: usize = 12;
        let (rows, person, day) = (&self.state.rows, self.person, self.day);
        let differ = |one: Form, other: Form| one.is_off() != other.is_off();
        let second = (0..4).map(|_| self.near(NEARBY)).find(|&it| differ(rows[person][it], rows[person][day]))?;
        let suits = |&other: &usize| [day, second].iter().all(|&day| differ(rows[other][day], rows[person][day]));
        let other = (0..PARTNERS).map(|_| self.region.person(self.rng)).find(suits)?;
        self.exchange(other, day..day + 1, second..second + 1)
    }

    fn assign(&mut self) -> Option<()> {
        let form = self.any_form(self.day)?;
        let longest = if self.state.problem.frames.of(form).is_open { 1 } else { 3 };
        self.block(self.day, longest).try_for_each(|day| self.put(self.person, day, form))
    }

    /// Exchanges a block of the row with another of the same row. An open frame is posted anew.
    fn transpose(&mut self, reach: usize) -> Option<()> {
        let (row, other) = (&self.state.rows[self.person], self.near(reach));
        let length = self.block(self.day, if self.state.problem.frames.has_open() { 1 } else { 3 }).len();
        let length = self.region.block(other, length.min(other.abs_diff(self.day))).len();
        let day = Some(self.day).filter(|&day| row[day] != row[other])?;
        for (one, other) in (0..length).map(|along| (day + along, other + along)) {
            for (to, from) in [(one, other), (other, one)] {
                let form = self.posted(self.person, to, row[from].frame, row[from].posts.skills());
                self.put(self.person, to, form);
            }
        }
        Some(())
    }

    fn replace_two(&mut self, reach: usize) -> Option<()> {
        for day in [self.day, self.near(reach)] {
            let form = self.any_form(day)?;
            self.put(self.person, day, form);
        }
        Some(())
    }

    /// In a repair, gives the cell what it had, and perhaps someone else's too.
    fn put_back(&mut self) -> Option<()> {
        let subproblems = &self.state.problem.subproblems;
        let other = self.region.person(self.rng);
        let days = [self.day, if self.rng.below(2) == 0 { self.day } else { self.near(NEARBY) }];
        for person in [self.person, other] {
            days.into_iter().try_for_each(|day| self.put(person, day, subproblems[person].kept[day]))?;
        }
        Some(())
    }

    fn any_form(&mut self, day: usize) -> Option<Form> {
        if !self.state.rows[self.person][day].is_off() && self.rng.below(3) == 0 {
            return Some(Form::OFF);
        }
        let choice = self.rng.below(self.state.problem.frames.choices.len());
        let frame = self.any_frame(choice)?;
        Some(self.posted(self.person, day, frame, Default::default()))
    }

    #[inline]
    pub fn any_frame(&mut self, choice: usize) -> Option<FrameId> {
        let frames = &self.state.problem.frames.choices[choice].frames;
        (!frames.is_empty()).then(|| frames.start + self.rng.below(frames.len()) as FrameId)
    }
}
