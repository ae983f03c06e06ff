//! How the threads of a crew keep one relaxation between them.
//!
//! Each moves its own people against its own copy of the totals. Now and then it posts what they add, and takes in what
//! the others last posted. No thread waits for another.

use std::sync::{Arc, Mutex, PoisonError};

use super::demand::RelaxedDemand;
use crate::roster::solver::crew::Crew;

/// Between two trades, a thread works for so many nanoseconds for each total, which keeps trading a small share.
const WORK_A_TOTAL: u64 = 180;

/// How far a thread has come, or the mean of that over the crew.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub rounds: f32,
    pub looseness: f32,
}

#[derive(Default)]
struct Bulletin {
    /// For each total: what the thread's people have added since the start, and its dual.
    totals: Vec<(f32, f32)>,
    progress: Progress,
}

pub struct Exchange {
    bulletins: Arc<Vec<Mutex<Bulletin>>>,
    rank: usize,
    /// For each total: where it began, and what the others had added when they were last heard from.
    first: Vec<f32>,
    theirs: Vec<f32>,
    pub progress: Progress,
}

impl Exchange {
    /// The crew meets for this. `demands` are those that they share.
    pub fn new(crew: &Crew, demands: &[RelaxedDemand]) -> Self {
        Self {
            bulletins: crew.agree(|| (0..crew.size()).map(|_| Mutex::default()).collect()),
            rank: crew.rank,
            first: demands.iter().map(|demand| demand.cover).collect(),
            theirs: vec![0.0; demands.len()],
            progress: Progress::default(),
        }
    }

    pub fn is_shared(&self) -> bool {
        self.bulletins.len() > 1
    }

    /// After so many nanoseconds of work since the last trade.
    pub fn is_due(&self, work: u64) -> bool {
        self.is_shared() && work > WORK_A_TOTAL * self.first.len() as u64
    }

    pub fn trade(&mut self, demands: &mut [RelaxedDemand], own: Progress) {
        self.progress = own;
        if !self.is_shared() {
            return;
        }
        let lock = |rank: usize| self.bulletins[rank].lock().unwrap_or_else(PoisonError::into_inner);
        let mut bulletin = lock(self.rank);
        bulletin.progress = own;
        bulletin.totals.clear();
        for ((demand, first), theirs) in demands.iter_mut().zip(&self.first).zip(&mut self.theirs) {
            demand.cover -= std::mem::take(theirs);
            bulletin.totals.push((demand.cover - first, demand.dual));
        }
        drop(bulletin);
        for (heard, rank) in (2..).zip((0..self.bulletins.len()).filter(|&rank| rank != self.rank)) {
            let (bulletin, weight) = (lock(rank), (heard as f32).recip());
            for ((demand, theirs), &(added, dual)) in demands.iter_mut().zip(&mut self.theirs).zip(&bulletin.totals) {
                (demand.cover, *theirs) = (demand.cover + added, *theirs + added);
                demand.dual += weight * (dual - demand.dual);
            }
            self.progress.rounds += weight * (bulletin.progress.rounds - self.progress.rounds);
            self.progress.looseness += weight * (bulletin.progress.looseness - self.progress.looseness);
        }
    }
}
