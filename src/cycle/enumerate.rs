//! Lists every valid plan of a small cycle, which settles the spread of weekends too.

use super::automaton::Automaton;
use super::cell::Cell;
use super::effort::Effort;
use super::model::{Model, Plan};
use super::shortlist::Shortlist;

/// Larger cycles have too many plans to try.
const MOST_CELLS: usize = 42;
const STEPS_PER_WORK: u64 = 50;

/// For each state, each cell that may come next and the state that it leads to.
type Moves = Vec<Vec<(Cell, usize)>>;

struct Walk<'a, 'b, 'c> {
    model: &'a Model,
    rows: &'a [usize],
    moves: &'a [Moves],
    list: &'a mut Shortlist<'b>,
    effort: &'a mut Effort<'c>,
    mark: u64,
    plan: Plan,
    cover: Vec<u32>,
    /// By season and day: the people not yet placed, less those still needed.
    slack: Vec<i64>,
    steps: u64,
}

/// Offers plans to `list` until `mark`, and returns whether that was all of them.
pub fn enumerate(model: &Model, rows: &[usize], list: &mut Shortlist, effort: &mut Effort, mark: u64) -> bool {
    if rows.iter().sum::<usize>() * model.days * model.seasons() > MOST_CELLS {
        return false;
    }
    let moves_of = |automaton: &Automaton| {
        let mut moves: Moves = vec![Vec::new(); automaton.states];
        automaton.words.iter().for_each(|word| moves[word.from].push((word.cells[0], word.to)));
        moves
    };
    let moves = model.groups.iter().map(|rules| rules.automaton().map(moves_of));
    let Some(moves) = moves.collect::<Option<Vec<Moves>>>() else { return false };
    let mut slack: Vec<i64> = vec![model.people(rows) as i64; model.seasons() * model.days];
    model.slots.iter().for_each(|slot| slack[slot.season * model.days + slot.day] -= i64::from(slot.needed));
    let (plan, cover): (Plan, Vec<u32>) = (Plan { rings: vec![Vec::new(); model.rings()] }, vec![0; model.slots.len()]);
    Walk { model, rows, moves: &moves, list, effort, mark, plan, cover, slack, steps: 0 }.begin(0)
}

impl Walk<'_, '_, '_> {
    fn begin(&mut self, ring: usize) -> bool {
        if ring == self.model.rings() {
            self.effort.done += 1;
            self.list.offer_as_it_is(self.list.merit(&self.plan), &self.plan);
            return true;
        }
        let homes = self.model.rules_of(ring).automaton().map(Automaton::homes).unwrap_or_default();
        homes.into_iter().all(|state| self.extend(ring, state, state))
    }

    fn extend(&mut self, ring: usize, home: usize, state: usize) -> bool {
        self.steps += 1;
        self.effort.done += u64::from(self.steps.is_multiple_of(STEPS_PER_WORK));
        if self.steps.is_multiple_of(16 * STEPS_PER_WORK) && self.effort.has_reached(self.mark) {
            return false;
        }
        let group: usize = self.model.group_of(ring);
        if self.plan.rings[ring].len() == self.rows[group] * self.model.days {
            return state != home || self.begin(ring + 1);
        }
        let moves: &[Moves] = self.moves;
        moves[group][state].iter().all(|&(cell, next)| !self.is_open(ring, cell) || self.place(ring, cell, home, next))
    }

    /// With no pins any row can come first, so it may as well be one with the greatest first cell.
    fn is_open(&self, ring: usize, cell: Cell) -> bool {
        let cells: &[Cell] = &self.plan.rings[ring];
        if self.model.pins[ring].is_empty() {
            !cells.len().is_multiple_of(self.model.days) || cells.first().is_none_or(|&first| cell <= first)
        } else {
            self.model.pin(ring, cells.len()).is_none_or(|pin| pin == cell)
        }
    }

    fn place(&mut self, ring: usize, cell: Cell, home: usize, next: usize) -> bool {
        let (season, day): (usize, usize) = (self.model.season_of(ring), self.plan.rings[ring].len() % self.model.days);
        let (team, column): (u32, usize) = (self.model.rules_of(ring).team, season * self.model.days + day);
        let slot: Option<usize> = cell.shift().map(|shift| self.model.slot(season, shift, day));
        let lacking: u32 = slot.map_or(0, |slot| self.model.slots[slot].needed.saturating_sub(self.cover[slot]));
        let idle: i64 = team.saturating_sub(lacking).into();
        let overflows = |slot: usize| self.model.slots[slot].most.is_some_and(|most| self.cover[slot] + team > most);
        if idle > self.slack[column] || slot.is_some_and(overflows) {
            return true;
        }
        self.slack[column] -= idle;
        slot.into_iter().for_each(|slot| self.cover[slot] += team);
        self.plan.rings[ring].push(cell);
        let finished: bool = self.extend(ring, home, next);
        self.plan.rings[ring].pop();
        slot.into_iter().for_each(|slot| self.cover[slot] -= team);
        self.slack[column] += idle;
        finished
    }
}
