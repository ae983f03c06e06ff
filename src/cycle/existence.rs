//! Whether any cycle has so many rows.

use super::automaton::Automaton;
use super::effort::Effort;
use super::model::{Model, Slot};
use super::programme::{Cover, Existence, Programme};

pub fn automata(model: &Model) -> Option<Vec<Automaton>> {
    model.groups.iter().map(|rules| rules.automaton().cloned().map(Automaton::in_blocks)).collect()
}

/// A season and day that takes more people than the rows hold, and how many.
pub fn understaffed_day(model: &Model, rows: &[usize]) -> Option<(usize, usize, usize)> {
    // People come in whole teams.
    let step: u32 = model.groups.iter().fold(0, |step, rules| num_integer::gcd(step, rules.team));
    let mut taken: Vec<usize> = vec![0; model.seasons() * model.days];
    for &Slot { season, day, needed, .. } in &model.slots {
        taken[season * model.days + day] += needed.next_multiple_of(step) as usize;
    }
    let (busiest, &most): (usize, &usize) = taken.iter().enumerate().rev().max_by_key(|&(_, people)| people)?;
    (most > model.people(rows)).then_some((busiest / model.days, busiest % model.days, most))
}

pub fn exists(model: &Model, rows: &[usize], effort: &mut Effort, work: u64) -> Existence {
    let mark: u64 = effort.after(work);
    if understaffed_day(model, rows).is_some() {
        return Existence::None;
    }
    let automata: Option<Vec<Automaton>> = (!effort.is_spent()).then(|| automata(model)).flatten();
    let programme: Option<Programme> = automata.as_ref().and_then(|it| Programme::new(model, rows, it, Cover::Met));
    programme.map_or(Existence::Unknown, |mut it| it.any(effort, mark))
}
