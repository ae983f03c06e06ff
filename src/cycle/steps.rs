//! A group's automaton as a table, in which a step is one look-up.

use super::automaton::Word;
use super::cell::Cell;
use super::model::Rules;

/// Where a day leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub state: u16,
    pub rest_owed: u8,
}

/// An automaton as a table, for following a ring day by day.
pub struct Steps {
    kinds: usize,
    homes: Vec<usize>,
    /// By state, then by cell.
    table: Vec<Option<Step>>,
}

impl Steps {
    /// `None` if the rules take too many states.
    pub fn new(rules: &Rules) -> Option<Self> {
        let (automaton, kinds) = (rules.automaton()?, rules.cells().len());
        let mut table: Vec<Option<Step>> = vec![None; automaton.states * kinds];
        for Word { from, to, cells, rest_owed, .. } in &automaton.words {
            table[from * kinds + cells[0].index()] = Some(Step { state: *to as u16, rest_owed: *rest_owed as u8 });
        }
        Some(Self { kinds, homes: automaton.homes(), table })
    }

    pub fn after(&self, state: u16, cell: Cell) -> Option<Step> {
        self.table[usize::from(state) * self.kinds + cell.index()]
    }

    /// The step into each cell of a ring, if it keeps the rules.
    pub fn trail(&self, ring: &[Cell]) -> Option<Vec<Step>> {
        self.homes.iter().map(|&home| home as u16).find_map(|home| {
            let mut state: u16 = home;
            let steps = ring.iter().map(|&cell| self.after(state, cell).inspect(|step| state = step.state));
            let trail: Vec<Step> = steps.collect::<Option<_>>()?;
            (state == home).then_some(trail)
        })
    }
}
