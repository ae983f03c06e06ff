//! A cycle section resolved to indices, and the plans that answer it.

use std::sync::{Arc, OnceLock};

use super::automaton::Automaton;
use super::cell::Cell;
use crate::rules::Rule;
use crate::rules::primitives::Periodic;
use crate::scenario::cycle::{Group, Limits, OFF, Sequence, WEEKS_A_YEAR};
use crate::scenario::{Cycle, Hours, Minutes, Name, ShiftId};

/// One group's rows in one season, end to end.
pub type Ring = Vec<Cell>;

/// A ring for each group and season, in the order of [`Model::ring`].
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Plan {
    pub rings: Vec<Ring>,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub team: u32,
    /// Those that the group's short fields stand for, and then its own.
    pub list: Arc<[Rule]>,
    /// What they are lowered to. A cell's index is its letter.
    pub automata: Arc<[Periodic]>,
    pub hours: Limits<Hours>,
    cells: u8,
    product: Arc<OnceLock<Option<Automaton>>>,
}

/// The people that one shift takes on one day of the row in one season.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub season: usize,
    pub cell: Cell,
    pub day: usize,
    pub needed: u32,
    /// Above `needed` where teams do not divide it; `None` where spare people are welcome.
    pub most: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub cycle: Cycle,
    pub days: usize,
    /// Weeks of the year in each season.
    pub weeks: Vec<u32>,
    /// Time worked, by cell.
    pub worked: Vec<Minutes>,
    pub groups: Vec<Rules>,
    /// In the order of [`Model::slot`].
    pub slots: Vec<Slot>,
    /// For each ring, its pinned places in order.
    pub pins: Vec<Vec<(usize, Cell)>>,
}

fn cell_of(cycle: &Cycle, id: &ShiftId) -> Cell {
    cycle.shifts.iter().position(|shift| shift.id == *id).map_or(Cell::OFF, Cell::of_shift)
}

fn cells_of(cycle: &Cycle, sequence: &Sequence) -> Vec<Cell> {
    sequence.0.iter().map(|id| cell_of(cycle, id)).collect()
}

impl Rules {
    fn new(cycle: &Cycle, group: &Group) -> Self {
        let list = group.all_rules(&cycle.shifts);
        let automata = cycle.automata(&list).expect("validation refuses a rule that has no automaton");
        Self {
            team: group.team.into(),
            list: list.into(),
            automata: automata.into(),
            hours: group.weekly_hours,
            cells: cycle.shifts.len() as u8 + 1,
            product: Arc::default(),
        }
    }

    /// A day off, then each shift.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> + use<> {
        Cell::first(self.cells)
    }

    /// All the rules at once, with words of one day each; `None` if they take too many states.
    pub fn automaton(&self) -> Option<&Automaton> {
        self.product.get_or_init(|| Automaton::new(&self.automata, self.cells)).as_ref()
    }

    /// How many times the automata charge one lap of a ring.
    pub fn charges(&self, ring: &[Cell]) -> u64 {
        let mut nodes: Vec<u16> = self.automata.iter().map(|automaton| automaton.start(0)).collect();
        // Day by day, not rule by rule: the processor can then take several rules' steps at once.
        let mut read = |cell: &Cell| -> u64 {
            let step = |(automaton, node): (&Periodic, &mut u16)| {
                let (next, times) = automaton.step(*node, cell.index());
                *node = next;
                u64::from(times)
            };
            self.automata.iter().zip(&mut nodes).map(step).sum()
        };
        let lead = self.memory();
        let before =
            ring[ring.len() - lead % ring.len()..].iter().chain(ring.iter().cycle().take(lead - lead % ring.len()));
        before.for_each(|cell| _ = read(cell));
        ring.iter().map(read).sum()
    }

    /// How far back the rules read, in whole weeks.
    pub fn memory(&self) -> usize {
        self.automata.iter().map(|automaton| automaton.memory).max().unwrap_or(0).next_multiple_of(7)
    }
}

fn slots(cycle: &Cycle) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    for season in 0..=cycle.seasons.len() {
        for (index, shift) in cycle.shifts.iter().enumerate() {
            let teams = cycle.groups.iter().filter(|group| group.works(&shift.id)).map(|group| u32::from(group.team));
            let largest: u32 = teams.max().unwrap_or(1);
            for (day, needed) in cycle.demand(season, shift).into_iter().enumerate() {
                let most: Option<u32> =
                    if needed == 0 { Some(0) } else { (!cycle.spare).then(|| needed + largest - 1) };
                slots.push(Slot { season, cell: Cell::of_shift(index), day, needed, most });
            }
        }
    }
    slots
}

fn pins(cycle: &Cycle, group: &Group, season: usize) -> Vec<(usize, Cell)> {
    let own = group.pins.iter().filter(|pin| pin.season.as_ref() == cycle.season_name(season));
    let place = |row: u16, day: u16| usize::from(row - 1) * usize::from(cycle.days) + usize::from(day - 1);
    let latest: std::collections::BTreeMap<usize, Cell> =
        own.map(|pin| (place(pin.row, pin.day), cell_of(cycle, &pin.shift))).collect();
    latest.into_iter().collect()
}

impl Model {
    /// `cycle` must have passed [`Cycle::validate`].
    pub fn new(cycle: &Cycle) -> Self {
        let mut weeks: Vec<u32> = vec![0; cycle.seasons.len() + 1];
        (1..=WEEKS_A_YEAR).for_each(|week| weeks[cycle.season_of_week(week)] += 1);
        let rings = cycle.groups.iter().flat_map(|group| (0..weeks.len()).map(move |season| (group, season)));
        Self {
            cycle: cycle.clone(),
            days: cycle.days.into(),
            worked: [Minutes::ZERO].into_iter().chain(cycle.shifts.iter().map(|shift| shift.worked())).collect(),
            groups: cycle.groups.iter().map(|group| Rules::new(cycle, group)).collect(),
            slots: slots(cycle),
            pins: rings.map(|(group, season)| pins(cycle, group, season)).collect(),
            weeks,
        }
    }

    pub fn seasons(&self) -> usize {
        self.weeks.len()
    }

    pub fn rings(&self) -> usize {
        self.pins.len()
    }

    pub fn ring(&self, group: usize, season: usize) -> usize {
        group * self.seasons() + season
    }

    pub fn group_of(&self, ring: usize) -> usize {
        ring / self.seasons()
    }

    pub fn season_of(&self, ring: usize) -> usize {
        ring % self.seasons()
    }

    pub fn rules_of(&self, ring: usize) -> &Rules {
        &self.groups[self.group_of(ring)]
    }

    pub fn slot(&self, season: usize, shift: usize, day: usize) -> usize {
        (season * self.cycle.shifts.len() + shift) * self.days + day
    }

    /// A day off, then each shift.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + Clone + use<> {
        Cell::first(self.worked.len() as u8)
    }

    pub fn pin(&self, ring: usize, place: usize) -> Option<Cell> {
        let pins: &[(usize, Cell)] = &self.pins[ring];
        pins.binary_search_by_key(&place, |pin| pin.0).ok().map(|found| pins[found].1)
    }

    /// Whether a column is always the same weekday.
    pub fn is_weekly(&self) -> bool {
        self.days.is_multiple_of(7)
    }

    /// Whether this day of a row is ever a Sunday.
    pub fn ends_weekend(&self, day: usize) -> bool {
        !self.is_weekly() || day % 7 == 6
    }

    /// Whether two valid plans can differ in the teams on a slot.
    pub fn has_choice_of_cover(&self) -> bool {
        self.cycle.spare || self.groups.len() > 1
    }

    /// How much a ring counts in the preferences: its people on a row, by its weeks of the year.
    pub fn weight(&self, ring: usize) -> u64 {
        u64::from(self.rules_of(ring).team * self.weeks[self.season_of(ring)])
    }

    pub fn id(&self, cell: Cell) -> &str {
        cell.shift().map_or(OFF, |shift| self.cycle.shifts[shift].id.as_str())
    }

    pub fn sequence(&self, cells: &[Cell]) -> Sequence {
        Sequence(cells.iter().map(|&cell| self.id(cell).into()).collect())
    }

    /// The plan that the section holds, if each group has as many rows in every season.
    pub fn saved_plan(&self) -> Option<Plan> {
        let mut rings: Vec<Ring> = Vec::new();
        for group in &self.cycle.groups {
            for season in 0..self.seasons() {
                let rows: &[Sequence] = group.plan_in(self.cycle.season_name(season));
                if rows.is_empty() || rows.len() != group.plan.len() {
                    return None;
                }
                rings.push(rows.iter().flat_map(|row| cells_of(&self.cycle, row)).collect());
            }
        }
        Some(Plan { rings })
    }

    /// Writes a plan of this model into a section with the same groups and seasons.
    pub fn save_plan(&self, plan: &Plan, into: &mut Cycle) {
        for (ring, cells) in plan.rings.iter().enumerate() {
            let season: Option<&Name> = self.cycle.season_name(self.season_of(ring));
            let rows: Vec<Sequence> = cells.chunks(self.days).map(|row| self.sequence(row)).collect();
            into.groups[self.group_of(ring)].set_plan(season, rows);
        }
    }

    /// The fewest rows that hold all of a group's pins.
    pub fn pinned_rows(&self, group: usize) -> usize {
        let last = (0..self.seasons()).filter_map(|season| self.pins[self.ring(group, season)].last());
        last.map(|(place, _)| place / self.days + 1).max().unwrap_or(1)
    }

    /// All the people on so many rows of each group.
    pub fn people(&self, rows: &[usize]) -> usize {
        self.groups.iter().zip(rows).map(|(rules, rows)| rules.team as usize * rows).sum()
    }

    /// The rows of each group.
    pub fn rows_in(&self, plan: &Plan) -> Vec<usize> {
        plan.rings.iter().step_by(self.seasons()).map(|ring| ring.len() / self.days).collect()
    }
}
