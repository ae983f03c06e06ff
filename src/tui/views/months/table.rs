//! The months side by side: what each needs, and what the plan does in it.

use super::{State, people, section_of};
use crate::headcount::{Effort, MonthScore, Violation};
use crate::scenario::headcount::Month;
use crate::scenario::{Headcount, Money, Scenario, Settings};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text};

pub const ID: &str = "months.table";
pub const HEIGHT: u16 = ROWS.len() as u16 + 1;
const NAMES_WIDTH: u16 = 10;
const WIDEST_COLUMN: u16 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Row {
    Min,
    Max,
    People,
    Hires,
    Leavers,
    Overtime,
    Short,
    Cost,
}

const ROWS: [(Row, &str); 8] = [
    (Row::Min, "Min"),
    (Row::Max, "Max"),
    (Row::People, "People"),
    (Row::Hires, "Hires"),
    (Row::Leavers, "Leavers"),
    (Row::Overtime, "Overtime"),
    (Row::Short, "Short"),
    (Row::Cost, "Cost"),
];

pub struct Table<'a> {
    section: &'a Headcount,
    state: &'a State,
    settings: &'a Settings,
    /// The columns widen to share it.
    room: u16,
}

impl<'a> Table<'a> {
    pub fn new(app: &'a App, section: &'a Headcount, room: u16) -> Self {
        Self { section, state: &app.views.months, settings: app.settings(), room }
    }

    fn figures(&self, month: usize) -> Option<&MonthScore> {
        self.state.solution.as_ref()?.score.months.get(month)
    }

    fn violation(&self, month: usize) -> Option<&Violation> {
        self.state.solution.as_ref()?.score.violations.iter().find(|violation| violation.month == month)
    }

    fn people(&self, month: usize, figures: &MonthScore) -> Cell {
        let cell: Cell = Cell::number(figures.people, Role::Heading);
        match self.section.months[month].pin {
            _ if self.violation(month).is_some() => cell.marked('!', Role::Bad),
            Some(_) => cell.marked('•', Role::Accent),
            None if self.state.moved.contains(&month) => {
                Cell { role: Role::Changed, ..cell }.marked('*', Role::Changed)
            }
            None => cell,
        }
    }

    fn cost_in_words(&self, figures: &MonthScore) -> String {
        let parts: [(&str, Money); 3] =
            [("changes", figures.change_cost), ("shortage", figures.shortage_cost), ("surplus", figures.surplus_cost)];
        let paid = parts.iter().filter(|part| part.1 != Money::ZERO);
        let paid: Vec<String> =
            paid.map(|&(name, amount)| format!("{} for {name}", self.settings.money(amount))).collect();
        if paid.is_empty() { "costs nothing".to_owned() } else { paid.join(", ") }
    }
}

fn unless_nothing<T: Default + PartialEq + ToString>(figure: T, role: Role) -> Cell {
    if figure == T::default() { Cell::number("·", Role::Muted) } else { Cell::number(figure, role) }
}

impl Sheet for Table<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        Shape { home: Spot::new(0, 1), ..Shape::new(ROWS.len(), self.section.months.len()) }
    }

    fn name(&self, row: usize) -> Cell {
        Cell::new(ROWS[row].1, if self.entry(Spot::new(row, 0)) == Entry::Fixed { Role::Muted } else { Role::Plain })
    }

    fn header(&self, column: usize) -> Cell {
        Cell::number(&self.section.months[column].name, Role::Heading)
    }

    fn width(&self, column: usize) -> u16 {
        let share: u16 = self.room.saturating_sub(NAMES_WIDTH) / self.section.months.len() as u16;
        let cells = (0..ROWS.len()).map(|row| text::width(&self.cell(Spot::new(row, column)).text));
        let name: u16 = text::width(&self.section.months[column].name).min(WIDEST_COLUMN);
        cells.fold(name.max(share.saturating_sub(1).clamp(3, WIDEST_COLUMN)), u16::max)
    }

    fn cell(&self, at: Spot) -> Cell {
        let month: &Month = &self.section.months[at.column];
        match (ROWS[at.row].0, self.figures(at.column)) {
            (Row::Min, _) => Cell::number(month.min, Role::Plain),
            (Row::Max, _) => month.max.map_or(Cell::number("-", Role::Muted), |max| Cell::number(max, Role::Plain)),
            (_, None) => Cell::default(),
            (Row::People, Some(figures)) => self.people(at.column, figures),
            (Row::Hires, Some(figures)) => unless_nothing(figures.hires, Role::Plain),
            (Row::Leavers, Some(figures)) => unless_nothing(figures.leavers, Role::Plain),
            (Row::Overtime, Some(figures)) => unless_nothing::<Effort>(figures.overtime, Role::Warning),
            (Row::Short, Some(figures)) => unless_nothing::<Effort>(figures.short, Role::Bad),
            (Row::Cost, Some(figures)) => unless_nothing(figures.cost(), Role::Plain),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        if matches!(ROWS[at.row].0, Row::Min | Row::Max | Row::People) { Entry::Number(1) } else { Entry::Fixed }
    }

    fn value(&self, at: Spot) -> String {
        let month: &Month = &self.section.months[at.column];
        match (ROWS[at.row].0, month.pin) {
            (Row::People, _) if at.column == 0 => self.section.start.to_string(),
            (Row::People, Some(pin)) => pin.to_string(),
            _ => self.cell(at).text.replace('·', "0"),
        }
    }

    /// `min` and `max` carry each other along, so that neither is ever in the way.
    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let section: &mut Headcount = section_of(draft)?;
        let month: &mut Month = &mut section.months[at.column];
        match ROWS[at.row].0 {
            Row::Min => {
                month.min = people(text)?.unwrap_or(0);
                month.max = month.max.map(|max| max.max(month.min));
            }
            Row::Max => {
                month.max = people(text)?;
                month.min = month.min.min(month.max.unwrap_or(month.min));
            }
            Row::People if at.column == 0 => section.set_start(people(text)?.unwrap_or(section.start)),
            Row::People => month.pin = people(text)?,
            _ => return Err("this is worked out for you; change Min, Max or People".into()),
        }
        Ok(())
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let month: &Month = &self.section.months[at.column];
        let about: String = match ROWS[at.row].0 {
            _ if at.column == 0 => "the starting point, which costs nothing".to_owned(),
            Row::Min => "the people that the work needs".to_owned(),
            Row::Max => "above this many, C3 may be paid. Delete removes it".to_owned(),
            Row::People if month.pin.is_some() => format!("pinned at {}. Delete frees it", self.value(at)),
            Row::People => "chosen for you. Type a number to pin it".to_owned(),
            Row::Overtime => "the work, in people, that overtime covers".to_owned(),
            Row::Short => "the people still missing after overtime".to_owned(),
            Row::Hires | Row::Leavers | Row::Cost => self.cost_in_words(self.figures(at.column)?),
        };
        Some(format!("{}: {about}", month.name))
    }
}
