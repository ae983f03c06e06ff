//! The search with a given number of rows: a valid plan and then the preferences, or else the closest.

use super::automaton::Automaton;
use super::cell::Cell;
use super::effort::{ALL_WORK, Effort};
use super::enumerate::enumerate;
use super::improve::{apply_pins, improve};
use super::mend::mend;
use super::model::{Model, Plan, Ring};
use super::programme::{Aim, Cover, Existence, Programme};
use super::rearrange::rearrange;
use super::score::{Comfort, Rank};
use super::shortlist::{Design, Shortlist};
use super::steps::Steps;
use crate::solving::Status;

// A valid plan may take the whole budget. Each step after it has a share, so that an edit is answered
// at once even where the best cannot be proven.
const WORK_FOR_SPARE: u64 = 60_000;
const WORK_FOR_EASY_WEEKENDS: u64 = 3_000;
const WORK_FOR_WEEKENDS: u64 = 20_000;
const WORK_FOR_DRAFT: u64 = 60_000;
const WORK_FOR_SPREAD: u64 = 22_000;
const WORK_FOR_REST: u64 = 10_000;
const WORK_FOR_ALTERNATIVES: u64 = 1_500;
const WORK_TO_REARRANGE: u64 = 1_500;
const WORK_TO_REARRANGE_A_ROW: u64 = 90;
const MOST_ROWS_COUNTED: usize = 70;
const WORK_TO_IMPROVE_A_ROW: u64 = 150;
const WORK_TO_ENUMERATE: u64 = 2_500;
const WORK_FOR_CLOSEST: u64 = 40_000;
const WORK_WITHOUT_PROGRAMME: u64 = 1_000_000;
/// The cycles that most people design are small enough for a proof, given so many shares.
const SHARES_FOR_FEW_ROWS: u64 = 2;
const FEW_ROWS: usize = 8;
const SHARES_WHEN_THOROUGH: u64 = 40;
const LONGEST_COUNTED_WAIT: usize = 8;

/// How long to go on once a valid plan is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// About as long as a key takes.
    Quick,
    Thorough,
}

pub struct Search<'a, 'b> {
    model: &'a Model,
    rows: &'a [usize],
    automata: Option<&'a [Automaton]>,
    effort: &'a mut Effort<'b>,
    list: Shortlist<'a>,
    shares: u64,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(
        model: &'a Model,
        rows: &'a [usize],
        automata: Option<&'a [Automaton]>,
        effort: &'a mut Effort<'b>,
        depth: Depth,
    ) -> Self {
        let shares: u64 = match depth {
            Depth::Thorough => SHARES_WHEN_THOROUGH,
            Depth::Quick if rows.iter().all(|&rows| rows <= FEW_ROWS) => SHARES_FOR_FEW_ROWS,
            Depth::Quick => 1,
        };
        Self { model, rows, automata, effort, list: Shortlist::new(model), shares }
    }

    /// `known` is what has been learnt already of a cycle with these rows.
    pub fn run(mut self, known: Existence) -> (Status, Vec<Design>) {
        self.offer_saved();
        let mut programme: Option<Programme> = (known != Existence::None).then(|| self.programme(Cover::Met)).flatten();
        let is_impossible: bool = match (known, &mut programme) {
            (Existence::Found(design), _) => {
                self.list.offer(design.plan);
                false
            }
            (Existence::Unknown, Some(programme)) if self.best_valid().is_none() => !self.find_valid(programme),
            (known, _) => known == Existence::None,
        };
        if self.best_valid().is_none() {
            self.find_closest(is_impossible);
        }
        let status: Status = match self.best_valid() {
            Some(_) if self.prefer(programme) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if is_impossible => Status::Infeasible,
            None => Status::Unknown,
        };
        (status, self.list.into_designs())
    }

    fn programme(&self, cover: Cover) -> Option<Programme<'a>> {
        Programme::new(self.model, self.rows, self.automata?, cover)
    }

    fn share(&self, work: u64) -> u64 {
        self.effort.after(work * self.shares)
    }

    fn best_valid(&self) -> Option<Rank> {
        self.list.best().map(|(rank, _)| rank).filter(|rank| rank.holds())
    }

    /// The saved plan, cut or filled to the rows and with the pins put in.
    fn offer_saved(&mut self) {
        let mut plan: Plan = self.model.saved_plan().unwrap_or(Plan { rings: vec![Ring::new(); self.model.rings()] });
        for (ring, cells) in plan.rings.iter_mut().enumerate() {
            cells.resize(self.rows[self.model.group_of(ring)] * self.model.days, Cell::OFF);
            apply_pins(self.model, ring, cells);
        }
        self.list.offer(plan);
    }

    /// The saved plan; or, since pins make a large programme slow, one that takes them in one by one.
    fn draft(&mut self) -> Option<Plan> {
        let saved: Option<Plan> = self.model.saved_plan().filter(|plan| self.model.rows_in(plan) == self.rows);
        if saved.is_some()
            || self.model.pins.iter().all(Vec::is_empty)
            || self.rows.iter().all(|&rows| rows <= FEW_ROWS)
        {
            return saved;
        }
        let mut model: Model = Model { pins: vec![Vec::new(); self.model.rings()], ..self.model.clone() };
        let (mut programme, mark) =
            (Programme::new(&model, self.rows, self.automata?, Cover::Met)?, self.share(WORK_FOR_DRAFT));
        let Existence::Found(mut design) = programme.any(self.effort, mark) else { return None };
        programme.minimise(Aim::WeekendsWorked, &mut design, self.effort, mark, |_| {});
        let mut plan: Plan = design.plan;
        for (ring, pins) in self.model.pins.iter().enumerate() {
            for &pin in pins {
                model.pins[ring].push(pin);
                plan = mend(&model, plan, self.automata?, self.effort)?;
            }
        }
        Some(plan)
    }

    /// Returns false only if it is proven that there is none.
    fn find_valid(&mut self, programme: &mut Programme) -> bool {
        let draft: Option<(Plan, &[Automaton])> = self.draft().zip(self.automata);
        let plan: Plan = match draft.and_then(|(plan, automata)| mend(self.model, plan, automata, self.effort)) {
            Some(plan) => plan,
            None => match programme.any(self.effort, ALL_WORK) {
                Existence::Found(design) => design.plan,
                existence => return existence == Existence::Unknown,
            },
        };
        self.list.offer(plan);
        true
    }

    fn find_closest(&mut self, is_impossible: bool) {
        if let Some(mut programme) = (!self.effort.is_spent()).then(|| self.programme(Cover::Elastic)).flatten() {
            let mark: u64 = self.effort.after(4 * WORK_FOR_CLOSEST);
            if let Existence::Found(mut design) = programme.any(self.effort, mark) {
                self.list.offer(design.plan.clone());
                self.minimise(&mut programme, Aim::Uncovered, &mut design, WORK_FOR_CLOSEST);
            }
        }
        let mark: u64 = self.effort.after(if is_impossible { WORK_FOR_CLOSEST } else { WORK_WITHOUT_PROGRAMME });
        improve(self.model, &mut self.list, self.effort, mark, Rank::holds);
    }

    fn minimise(&mut self, programme: &mut Programme, aim: Aim, best: &mut Design, work: u64) -> bool {
        let mark: u64 = self.share(work);
        programme.minimise(aim, best, self.effort, mark, |plan| self.list.offer(plan.clone()))
    }

    /// Rearranges each ring of the best plan in turn, and returns the best after that.
    fn polish(&mut self) -> Option<Design> {
        for ring in 0..self.model.rings() {
            let Some(steps) = Steps::new(self.model.rules_of(ring)) else { continue };
            let mut plan: Plan = self.list.best()?.1.clone();
            let rows: u64 = self.rows[self.model.group_of(ring)].min(MOST_ROWS_COUNTED) as u64;
            let work: u64 = self.shares * (WORK_TO_REARRANGE + WORK_TO_REARRANGE_A_ROW * rows);
            for found in rearrange(self.model, ring, &steps, &plan.rings[ring], self.effort, work) {
                plan.rings[ring] = found;
                self.list.offer(plan.clone());
            }
        }
        Some(Design::new(self.model, self.list.best()?.1.clone()))
    }

    /// Settles the spare people and the weekends off. Returns the best plan, and whether both are proven.
    fn free_weekends(&mut self, programme: &mut Programme) -> Option<(Design, bool)> {
        let mut best: Design = Design::new(self.model, self.list.best()?.1.clone());
        let has_fewest_spare: bool = self.minimise(programme, Aim::Spare, &mut best, WORK_FOR_SPARE);
        let mut has_most_off: bool = self.minimise(programme, Aim::WeekendsWorked, &mut best, WORK_FOR_EASY_WEEKENDS);
        best = self.polish()?;
        // Where the programme is slow to find the last weekend, rearranging has often found it by now.
        if !has_most_off {
            has_most_off = self.minimise(programme, Aim::WeekendsWorked, &mut best, WORK_FOR_WEEKENDS);
            best = self.polish()?;
        }
        Some((best, has_fewest_spare && has_most_off))
    }

    /// Settles each aim in turn. Returns a rank that no plan can beat, if one is proven.
    fn pursue_aims(&mut self, programme: &mut Programme) -> Option<Rank> {
        let (mut best, has_best_weekends): (Design, bool) = self.free_weekends(programme)?;
        let (mark, polished): (u64, Rank) = (self.share(WORK_FOR_REST), best.score.rank);
        let (is_even, barely_begun): (bool, u64) = (polished.unevenness == 0, self.share(WORK_TO_REARRANGE));
        let is_best: bool = if is_even && programme.is_least(Aim::RestOwed, &best.score, self.effort, mark) {
            true
        } else if self.model.is_weekly() && best.score.comfort.iter().any(|it| it.weekends_off > 1) {
            // Several rings could share the same weekends off in another way, and so be more even.
            self.spread(&mut best) && self.model.rings() == 1
        } else {
            self.minimise(programme, Aim::RestOwed, &mut best, WORK_FOR_REST) && best.score.rank.unevenness == 0
        };
        // The programme reaches plans that no exchange of pieces leads to; or it was too large, and left work over.
        if !is_best && (self.best_valid() < Some(polished) || !self.effort.has_reached(barely_begun)) {
            self.polish();
        }
        let bound: Rank =
            if is_best { best.score.rank } else { Rank { unevenness: 0, rest_owed: 0, ..best.score.rank } };
        has_best_weekends.then_some(bound)
    }

    /// Spreads the weekends off and then lengthens the rests. Returns whether both are proven.
    fn spread(&mut self, best: &mut Design) -> bool {
        let mark: u64 = self.share(WORK_FOR_SPREAD);
        let even_gap = |it: &Comfort| if it.weekends_off > 1 { it.weekends.div_ceil(it.weekends_off) } else { 0 };
        let mut waits: Vec<usize> =
            best.score.comfort.iter().map(|it| even_gap(it).min(LONGEST_COUNTED_WAIT)).collect();
        while !self.effort.has_reached(mark) {
            let with_waits = |automata| Programme::with_waits(self.model, self.rows, automata, Cover::Met, &waits);
            let Some(mut programme) = self.automata.and_then(with_waits) else { break };
            if self.effort.would_reach(mark, programme.likely_work()) {
                break;
            }
            [Aim::Spare, Aim::WeekendsWorked].into_iter().for_each(|aim| programme.hold(aim, &best.score));
            if programme.minimise(Aim::Spread, best, self.effort, mark, |plan| self.list.offer(plan.clone())) {
                return self.minimise(&mut programme, Aim::RestOwed, best, WORK_FOR_REST);
            }
            if self.shares == 1 {
                break;
            }
            // Some wait was longer than the nodes count.
            waits.iter_mut().filter(|wait| **wait > 0).for_each(|wait| *wait += 2);
        }
        false
    }

    /// Other plans as good in their weekends as the best, and then any others.
    fn gather(&mut self, held: Programme<'a>) {
        let mut programme: Option<Programme> = Some(held);
        for _ in 0..2 {
            // A best plan with nothing beside it is worth a longer look.
            let mark: u64 = self.share(WORK_FOR_ALTERNATIVES * if self.list.is_alone() { 4 } else { 1 });
            if self.list.is_full() || self.effort.is_spent() {
                return;
            }
            let Some(mut programme) = programme.take().or_else(|| self.programme(Cover::Met)) else { return };
            while let Existence::Found(design) = programme.any(self.effort, mark) {
                self.list.offer(design.plan);
                if self.list.is_full() {
                    return;
                }
            }
        }
    }

    /// Seeks the best of the valid plans, and alternatives. Returns whether the best is proven.
    fn prefer(&mut self, mut programme: Option<Programme<'a>>) -> bool {
        let mark: u64 = self.share(WORK_TO_ENUMERATE);
        if enumerate(self.model, self.rows, &mut self.list, self.effort, mark) {
            return true;
        }
        let bound: Option<Rank> = programme.as_mut().and_then(|programme| self.pursue_aims(programme));
        // Rearranging needs an automaton, and cannot change the cover.
        if bound.is_none() && (programme.is_none() || self.model.has_choice_of_cover()) {
            let rows: usize = self.rows.iter().sum::<usize>() * self.model.seasons();
            let mark: u64 = self.share(WORK_TO_IMPROVE_A_ROW * rows as u64);
            improve(self.model, &mut self.list, self.effort, mark, |_| false);
        }
        programme.into_iter().for_each(|held| self.gather(held));
        self.best_valid() == bound
    }
}
