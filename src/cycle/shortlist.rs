//! The best plans met so far, no two of them rotations of each other.

use super::cell::Cell;
use super::model::{Model, Plan, Ring};
use super::score::{Rank, Score, rank, score};

pub const MOST_DESIGNS: usize = 12;

/// A plan, with what the scorer says of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Design {
    pub plan: Plan,
    pub score: Score,
}

impl Design {
    pub fn new(model: &Model, plan: Plan) -> Self {
        Self { score: score(model, &plan), plan }
    }
}

/// Between plans of one rank, the one that changes fewer cells of the saved plan comes first.
pub type Merit = (Rank, usize);

pub struct Shortlist<'a> {
    model: &'a Model,
    saved: Option<Plan>,
    /// Best first.
    entries: Vec<(Merit, Plan)>,
}

fn is_rotation(one: &[Cell], other: &[Cell]) -> bool {
    let from = |cut: usize| other.starts_with(&one[cut..]) && other.ends_with(&one[..cut]);
    one.len() == other.len() && (0..one.len()).any(from)
}

fn differences<'a>(one: impl Iterator<Item = &'a Cell>, other: &[Cell]) -> usize {
    one.zip(other).filter(|(one, other)| one != other).count()
}

impl Plan {
    /// Whether each ring is the other plan's, begun on another day.
    pub fn is_rotation_of(&self, other: &Self) -> bool {
        self.rings.iter().zip(&other.rings).all(|(one, other)| is_rotation(one, other))
    }
}

impl<'a> Shortlist<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, saved: model.saved_plan(), entries: Vec::new() }
    }

    pub fn merit(&self, plan: &Plan) -> Merit {
        let saved = self.saved.iter().flat_map(|saved| &saved.rings);
        (rank(self.model, plan), plan.rings.iter().zip(saved).map(|(ring, was)| differences(ring.iter(), was)).sum())
    }

    pub fn best(&self) -> Option<(Rank, &Plan)> {
        self.entries.first().map(|((rank, _), plan)| (*rank, plan))
    }

    pub fn is_alone(&self) -> bool {
        self.entries.iter().filter(|((rank, _), _)| rank.holds()).count() == 1
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() == MOST_DESIGNS
    }

    /// Takes a plan on the row that suits the saved plan best.
    pub fn offer(&mut self, mut plan: Plan) {
        self.turn(&mut plan);
        self.offer_as_it_is(self.merit(&plan), &plan);
    }

    pub fn offer_as_it_is(&mut self, merit: Merit, plan: &Plan) {
        if self.is_full() && merit >= self.entries[MOST_DESIGNS - 1].0 {
            return;
        }
        match self.entries.iter().position(|(_, listed)| listed.is_rotation_of(plan)) {
            Some(same) if self.entries[same].0 <= merit => return,
            Some(same) => drop(self.entries.remove(same)),
            None => {}
        }
        self.entries.insert(self.entries.partition_point(|(listed, _)| *listed <= merit), (merit, plan.clone()));
        self.entries.truncate(MOST_DESIGNS);
    }

    /// Picks the first row of each ring with no pins: nearest the saved plan, then one that opens a
    /// block of the earliest shift.
    fn turn(&self, plan: &mut Plan) {
        for (index, ring) in plan.rings.iter_mut().enumerate().filter(|(index, _)| self.model.pins[*index].is_empty()) {
            let saved: &[Cell] = self.saved.as_ref().map_or(&[], |saved| &saved.rings[index]);
            let key = |ring: &Ring, cut: usize| {
                let opens: bool = ring[cut].is_work() && !ring[(cut + ring.len() - 1) % ring.len()].is_work();
                (differences(ring[cut..].iter().chain(&ring[..cut]), saved), !opens, !ring[cut].is_work(), ring[cut])
            };
            let cut: Option<usize> = (0..ring.len()).step_by(self.model.days).min_by_key(|&cut| key(ring, cut));
            ring.rotate_left(cut.unwrap_or(0));
        }
    }

    /// Every valid plan on the list; or, if there is none, the closest alone.
    pub fn into_designs(mut self) -> Vec<Design> {
        let valid: usize = self.entries.iter().take_while(|((rank, _), _)| rank.holds()).count();
        self.entries.truncate(valid.max(1));
        std::mem::take(&mut self.entries).into_iter().for_each(|(_, plan)| self.offer(plan));
        self.entries.into_iter().map(|(_, plan)| Design::new(self.model, plan)).collect()
    }
}
