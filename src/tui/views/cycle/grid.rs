//! The table of rows by days, with the people needed under it.

use super::state::Shown;
use super::{number, section_of, shown};
use crate::cycle::rollout::team_letter;
use crate::cycle::score::Breach;
use crate::cycle::{self, Model};
use crate::scenario::cycle::{CycleShift, Group};
use crate::scenario::{Cycle, Name, Pattern, Scenario, ShiftId};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text, typed};
use crate::values::field::Value;

pub const ID: &str = "cycle";
/// With more shifts than this, their demand scrolls with the rows.
const MOST_FROZEN: usize = 5;

pub struct Grid<'a> {
    shown: &'a Shown,
    /// With those of relief, which come last.
    rows: usize,
    day_width: u16,
    people_width: u16,
}

/// What a place in the table stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Day { row: usize, day: usize },
    Relief,
    People { row: usize },
    Demand { shift: usize, day: usize },
    Times { shift: usize },
}

impl<'a> Grid<'a> {
    pub fn new(shown: &'a Shown, room: u16) -> Self {
        let model: &Model = &shown.model;
        let ids = model.cells().map(|cell| text::width(model.id(cell)));
        let figures = model.slots.iter().map(|slot| slot.needed.to_string().len() as u16);
        let day_width: u16 =
            ids.chain(figures).max().unwrap_or(0).max(text::width(&model.day_name(model.days - 1))).min(10);
        let people_width: u16 = room.saturating_sub(10 + (day_width + 1) * model.days as u16).clamp(11, 48);
        Self { shown, rows: shown.rows() + usize::from(shown.own().relief), day_width, people_width }
    }

    pub fn place(&self, Spot { row, column: day }: Spot) -> Place {
        match (row.checked_sub(self.rows), day < self.shown.model.days) {
            (None, true) if row >= self.shown.rows() => Place::Relief,
            (None, true) => Place::Day { row, day },
            (None, false) => Place::People { row },
            (Some(shift), true) => Place::Demand { shift, day },
            (Some(shift), false) => Place::Times { shift },
        }
    }

    pub fn pin(&self, row: usize, day: usize) -> Option<cycle::Cell> {
        self.shown.model.pin(self.shown.ring(), row * self.shown.model.days + day)
    }

    fn in_plan(&self, plan: Option<&cycle::Plan>, row: usize, day: usize) -> Option<cycle::Cell> {
        plan?.rings[self.shown.ring()].get(row * self.shown.model.days + day).copied()
    }

    fn planned(&self, row: usize, day: usize) -> Option<cycle::Cell> {
        self.pin(row, day).or_else(|| self.in_plan(self.shown.design.as_ref().map(|design| &design.plan), row, day))
    }

    fn slot(&self, shift: usize, day: usize) -> usize {
        self.shown.model.slot(self.shown.season, shift, day)
    }

    fn breach(&self, place: Place) -> Option<Breach> {
        let design: &cycle::Design = self.shown.design.as_ref()?;
        let touches = |breach: &Breach| match (*breach, place) {
            (Breach::Days { ring, place, length, .. }, Place::Day { row, day }) if ring == self.shown.ring() => {
                let (cells, own): (usize, usize) = (design.plan.rings[ring].len(), row * self.shown.model.days + day);
                (place..place + length).contains(&own) || own + cells < place + length && place < cells
            }
            (Breach::Cover { slot }, Place::Demand { shift, day }) => slot == self.slot(shift, day),
            _ => false,
        };
        design.score.breaches.iter().copied().find(touches)
    }

    fn day_cell(&self, row: usize, day: usize) -> Cell {
        let Some(planned) = self.planned(row, day) else { return Cell::default() };
        let cell: Cell = match planned.shift() {
            Some(shift) => Cell::new(self.shown.model.id(planned), Role::Shift(shift)),
            None => Cell::new("·", Role::Muted),
        };
        let cell: Cell = Cell { alignment: ratatui::layout::Alignment::Right, ..cell };
        match self.in_plan(self.shown.earlier.as_ref(), row, day) {
            _ if self.pin(row, day).is_some() => cell.marked('•', Role::Accent),
            Some(earlier) if earlier != planned => cell.marked('*', Role::Changed),
            _ => cell,
        }
    }

    fn shift(&self, shift: usize) -> &CycleShift {
        &self.shown.model.cycle.shifts[shift]
    }
}

impl Sheet for Grid<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        let shifts: usize = self.shown.model.cycle.shifts.len();
        let frozen_rows: usize = if shifts <= MOST_FROZEN { shifts } else { 0 };
        Shape { frozen_rows, ..Shape::new(self.rows + shifts, self.shown.model.days + 1) }
    }

    fn name(&self, row: usize) -> Cell {
        match row.checked_sub(self.rows) {
            Some(shift) => Cell::new(format!("Need {}", self.shift(shift).id), Role::Shift(shift)),
            None if row >= self.shown.rows() => Cell::new("Relief", Role::Plain),
            None => Cell::new(format!("Row {}", row + 1), Role::Plain),
        }
    }

    fn header(&self, column: usize) -> Cell {
        if column < self.shown.model.days {
            Cell::number(self.shown.model.day_name(column), Role::Heading)
        } else {
            Cell::new("People", Role::Heading)
        }
    }

    fn width(&self, column: usize) -> u16 {
        if column < self.shown.model.days { self.day_width } else { self.people_width }
    }

    fn cell(&self, at: Spot) -> Cell {
        let cell: Cell = match self.place(at) {
            Place::Day { row, day } => self.day_cell(row, day),
            Place::Relief => Cell::number(self.value(at), Role::Muted),
            Place::Demand { .. } => Cell::number(self.value(at), Role::Plain),
            Place::People { row } if self.value(at).is_empty() => {
                let before: usize = self.shown.model.cycle.groups[..self.shown.group]
                    .iter()
                    .map(|it| it.plan.len() + usize::from(it.relief))
                    .sum();
                Cell::new(format!("team {}", team_letter(before + row)), Role::Muted)
            }
            Place::People { .. } => Cell::new(self.value(at), Role::Plain),
            Place::Times { .. } => Cell::new(self.value(at), Role::Muted),
        };
        if self.breach(self.place(at)).is_some() { cell.marked('!', Role::Bad) } else { cell }
    }

    fn entry(&self, at: Spot) -> Entry {
        match self.place(at) {
            Place::Demand { .. } => Entry::Number(self.shown.own().team.into()),
            Place::Relief => Entry::Fixed,
            _ => Entry::Text,
        }
    }

    fn value(&self, at: Spot) -> String {
        match self.place(at) {
            Place::Day { row, day } => self.planned(row, day).map_or("", |cell| self.shown.model.id(cell)).to_owned(),
            Place::Relief => Pattern::RELIEF.to_owned(),
            Place::People { row } => self
                .shown
                .own()
                .people
                .get(row)
                .into_iter()
                .flatten()
                .map(Name::as_str)
                .collect::<Vec<&str>>()
                .join(", "),
            Place::Demand { shift, day } => self.shown.model.slots[self.slot(shift, day)].needed.to_string(),
            Place::Times { shift } => format!("{}-{}", self.shift(shift).start, self.shift(shift).end),
        }
    }

    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let cycle: &mut Cycle = section_of(draft)?;
        match self.place(at) {
            Place::Day { row, day } => {
                let shift: Option<ShiftId> = match &cycle.read_days(text).0[..] {
                    [] => None,
                    [id] => Some(id.clone()),
                    _ => return Err("a cell holds one shift; n lets you type a whole cycle".into()),
                };
                cycle.groups[self.shown.group].set_pin(self.shown.season_name(), row, day, shift);
            }
            Place::Relief => {
                return Err("a day of relief has no set shift; it is planned in Rota, after the roll-out".into());
            }
            Place::People { row } => {
                let group: &mut Group = &mut cycle.groups[self.shown.group];
                group.people.resize(group.people.len().max(row + 1), Vec::new());
                group.people[row] = typed::people(text).into_iter().map(Name::from).collect();
            }
            Place::Demand { shift, day } => cycle.set_demand(self.shown.season, shift, day, number(text)?.unwrap_or(0)),
            Place::Times { shift } => {
                let times = typed::hours(text, &[])?;
                (cycle.shifts[shift].start, cycle.shifts[shift].end) = (times.start, times.end);
            }
        }
        Ok(())
    }

    fn reading(&self, at: Spot, text: &str) -> Option<String> {
        match self.place(at) {
            Place::Times { .. } => Some(typed::hours(text, &[]).ok()?.reading(text)),
            Place::People { .. } => Some(typed::named("name", &typed::people(text))),
            Place::Day { .. } | Place::Relief | Place::Demand { .. } => None,
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let (model, place): (&Model, Place) = (&self.shown.model, self.place(at));
        if let Some((design, breach)) = self.shown.design.as_ref().zip(self.breach(place)) {
            return Some(model.describe(design, breach));
        }
        Some(match place {
            Place::Day { row, day } if self.pin(row, day).is_some() => "Pinned; p frees it".to_owned(),
            Place::Day { .. } => "A shift's capital pins it here, and Delete pins a day off".to_owned(),
            Place::Relief => "Relief: after the roll-out, any shift that leave or sickness leaves open".to_owned(),
            Place::People { .. } => {
                "Who starts on this row, with commas between; left empty, the roll-out fills it".to_owned()
            }
            Place::Demand { shift, day } => {
                let working: u32 = self.shown.design.as_ref()?.score.cover[self.slot(shift, day)];
                format!("People needed on {}; {working} at work", model.shift_name(cycle::Cell::of_shift(shift)))
            }
            Place::Times { shift } => {
                format!("{} worked; e changes the rest of this shift", self.shift(shift).worked())
            }
        })
    }
}

pub fn place_at_cursor(app: &App) -> Option<Place> {
    Some(Grid::new(shown(app).filter(|_| app.focus() == Some(ID))?, 0).place(app.grids.cursor(ID)))
}
