//! The months side by side: what each needs, and what the plan does in it.

use super::cursor::ID;
use super::{State, all_of, people, role, rota, section_of};
use crate::headcount::{Effort, MonthScore, Violation};
use crate::scenario::headcount::Month;
use crate::scenario::{Headcount, Heads, Money, Percent, Scenario, Settings};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text};
use crate::year;

const FROM_THE_STAFF: &str = "this follows the rota; change who is on its staff, and their dates, in Staff";
const NAMES_WIDTH: u16 = 10;
const WIDEST_COLUMN: u16 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Row {
    Season,
    Min,
    Max,
    People,
    Hires,
    Leavers,
    Overtime,
    Short,
    Cost,
    Joining,
    Leaving,
    /// The people of one role, so that all can be seen together.
    Of(usize),
}

pub struct Table<'a> {
    all: &'a Headcount,
    role: usize,
    section: &'a Headcount,
    state: &'a State,
    settings: &'a Settings,
    rows: Vec<Row>,
    /// The columns widen to share it.
    room: u16,
}

/// The role whose row has the cursor.
pub fn role_under_cursor(app: &App) -> Option<usize> {
    let table: Table = Table::new(app, super::section(app)?, 0);
    if let Row::Of(role) = *table.rows.get(app.grids.cursor(ID).row)? { Some(role) } else { None }
}

impl<'a> Table<'a> {
    pub fn new(app: &'a App, section: &'a Headcount, room: u16) -> Self {
        let (all, state): (&Headcount, &State) =
            (app.scenario().headcount.as_ref().unwrap_or(section), app.states.get::<State>());
        let mut rows: Vec<Row> =
            if section.follows_roster { vec![Row::Season, Row::Min] } else { vec![Row::Min, Row::Max] };
        rows.extend([Row::People, Row::Hires, Row::Leavers, Row::Overtime, Row::Short, Row::Cost]);
        rows.extend((0..=all.other_roles.len()).filter(|_| !all.other_roles.is_empty()).map(Row::Of));
        let is_known =
            |of: fn(&Month) -> Heads| state.wants_known || section.months.iter().any(|it| of(it) > Heads::ZERO);
        rows.extend(is_known(|month| month.joiners).then_some(Row::Joining));
        rows.extend(is_known(|month| month.leavers).then_some(Row::Leaving));
        Self { all, role: role(app), section, state, settings: app.settings(), rows, room }
    }

    pub fn height(&self) -> u16 {
        self.rows.len() as u16 + 1
    }

    fn figures(&self, role: usize, month: usize) -> Option<&MonthScore> {
        self.state.solutions.get(role)?.score.months.get(month)
    }

    fn violation(&self, role: usize, month: usize) -> Option<&Violation> {
        self.state.solutions.get(role)?.score.violations.iter().find(|violation| violation.month == month)
    }

    fn people(&self, role: usize, month: usize, look: Role) -> Cell {
        let Some(figures) = self.figures(role, month) else { return Cell::default() };
        let cell: Cell = Cell::number(figures.people, look);
        match self.all.role_at(role).months[month].pin {
            _ if self.violation(role, month).is_some() => cell.marked('!', Role::Bad),
            Some(_) => cell.marked('•', Role::Accent),
            None if self.state.has_moved(role, month) => {
                Cell { role: Role::Changed, ..cell }.marked('*', Role::Changed)
            }
            None => cell,
        }
    }

    /// A season is that of the whole place, and a need that is typed is one role's own season.
    fn set_followed(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        match (self.rows[at.row], people(text)) {
            (Row::Season, _) => {
                let season: Option<Percent> = Some(text).filter(|it| !it.is_empty()).map(str::parse).transpose()?;
                let season: Option<Percent> = season.filter(|&season| season != Percent::WHOLE);
                all_of(draft)?
                    .each_role(|role| role.months[at.column].season_percent = season.filter(|_| role.follows_roster));
            }
            (Row::Min, needed) => {
                let roster = draft.roster.as_ref().ok_or("there is no rota to follow; switch Follows rota off")?;
                let season =
                    needed?.map(|needed| year::season_for(roster, self.section, at.column, needed)).transpose()?;
                section_of(draft, self.role)?.months[at.column].season_percent = season.flatten();
            }
            _ => return Err(FROM_THE_STAFF.into()),
        }
        Ok(())
    }

    fn cost_in_words(&self, figures: &MonthScore) -> String {
        let parts: [(&str, Money); 3] = [
            ("hires and leavers", figures.change_cost),
            ("shortage", figures.shortage_cost),
            ("idle time", figures.surplus_cost),
        ];
        let paid = parts.iter().filter(|part| part.1 != Money::ZERO);
        let paid: Vec<String> =
            paid.map(|&(name, amount)| format!("{} for {name}", self.settings.pay(amount))).collect();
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
        Shape { home: Spot::new(0, 1), ..Shape::new(self.rows.len(), self.section.months.len()) }
    }

    fn name(&self, row: usize) -> Cell {
        let name: &str = match self.rows[row] {
            Row::Season => "Season",
            Row::Min => "Min",
            Row::Max => "Max",
            Row::People => "People",
            Row::Hires => "Hires",
            Row::Leavers => "Leavers",
            Row::Overtime => "Overtime",
            Row::Short => "Short",
            Row::Cost => "Cost",
            Row::Joining => "Joining",
            Row::Leaving => "Leaving",
            Row::Of(role) => {
                return Cell::new(text::cut(self.all.role_at(role).role_name(), NAMES_WIDTH), Role::Shift(role));
            }
        };
        Cell::new(name, if self.entry(Spot::new(row, 0)) == Entry::Fixed { Role::Muted } else { Role::Plain })
    }

    fn header(&self, column: usize) -> Cell {
        Cell::number(&self.section.months[column].name, Role::Heading)
    }

    fn width(&self, column: usize) -> u16 {
        let share: u16 = self.room.saturating_sub(NAMES_WIDTH) / self.section.months.len() as u16;
        let cells = (0..self.rows.len()).map(|row| text::width(&self.cell(Spot::new(row, column)).text));
        let name: u16 = text::width(&self.section.months[column].name).min(WIDEST_COLUMN);
        cells.fold(name.max(share.saturating_sub(1).clamp(3, WIDEST_COLUMN)), u16::max)
    }

    fn cell(&self, at: Spot) -> Cell {
        let month: &Month = &self.section.months[at.column];
        match (self.rows[at.row], self.figures(self.role, at.column)) {
            (Row::Season, _) => {
                Cell::number(month.season(), if month.season_percent.is_some() { Role::Plain } else { Role::Muted })
            }
            (Row::Joining, _) => unless_nothing(month.joiners, Role::Plain),
            (Row::Leaving, _) => unless_nothing(month.leavers, Role::Plain),
            (Row::Of(role), _) => self.people(role, at.column, Role::Plain),
            (Row::Min, _) => Cell::number(month.min, Role::Plain),
            (Row::Max, _) => month.max.map_or(Cell::number("-", Role::Muted), |max| Cell::number(max, Role::Plain)),
            (_, None) => Cell::default(),
            (Row::People, _) => self.people(self.role, at.column, Role::Heading),
            (Row::Hires, Some(figures)) => unless_nothing(figures.hires, Role::Plain),
            (Row::Leavers, Some(figures)) => unless_nothing(figures.leavers, Role::Plain),
            (Row::Overtime, Some(figures)) => unless_nothing::<Effort>(figures.overtime, Role::Warning),
            (Row::Short, Some(figures)) => unless_nothing::<Effort>(figures.short, Role::Bad),
            (Row::Cost, Some(figures)) => unless_nothing(figures.cost(), Role::Plain),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        match self.rows[at.row] {
            Row::Season => Entry::Number(5),
            Row::Min | Row::Max | Row::People => Entry::Number(1),
            Row::Joining | Row::Leaving if !self.section.follows_roster => Entry::Number(1),
            _ => Entry::Fixed,
        }
    }

    fn opens(&self, at: Spot) -> Option<fn(&mut App) -> Outcome> {
        match self.rows[at.row] {
            Row::Hires if self.section.follows_roster => Some(rota::hire),
            Row::Of(_) => Some(show_under_cursor),
            _ => None,
        }
    }

    fn value(&self, at: Spot) -> String {
        let month: &Month = &self.section.months[at.column];
        match (self.rows[at.row], month.pin) {
            (Row::People, _) if at.column == 0 => self.section.start.to_string(),
            (Row::People, Some(pin)) => pin.to_string(),
            _ => self.cell(at).text.replace('·', "0"),
        }
    }

    /// `min` and `max` carry each other along, so that neither is ever in the way.
    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let is_pin: bool = self.rows[at.row] == Row::People && at.column > 0;
        if self.section.follows_roster && self.entry(at) != Entry::Fixed && !is_pin {
            return self.set_followed(draft, at, text);
        }
        let section: &mut Headcount = section_of(draft, self.role)?;
        let month: &mut Month = &mut section.months[at.column];
        match self.rows[at.row] {
            Row::Min => {
                month.min = people(text)?.unwrap_or_default();
                month.max = month.max.map(|max| max.max(month.min));
            }
            Row::Max => {
                month.max = people(text)?;
                month.min = month.min.min(month.max.unwrap_or(month.min));
            }
            Row::People if at.column == 0 => section.set_start(people(text)?.unwrap_or(section.start)),
            Row::People => month.pin = people(text)?,
            Row::Joining | Row::Leaving if self.section.follows_roster => return Err(FROM_THE_STAFF.into()),
            Row::Joining | Row::Leaving if at.column == 0 => {
                return Err("the first month is your starting point; change its People".into());
            }
            Row::Joining => month.joiners = people(text)?.unwrap_or_default(),
            Row::Leaving => month.leavers = people(text)?.unwrap_or_default(),
            _ => return Err("this is worked out for you; change Min, Max or People".into()),
        }
        Ok(())
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let month: &Month = &self.section.months[at.column];
        let about: String = match self.rows[at.row] {
            Row::Of(role) => format!("the people of {}. Enter shows that role", self.all.role_at(role).role_name()),
            Row::Season => "how busy it is, where the rota's demand is 100%. d opens it as a rota".to_owned(),
            Row::Min if self.section.follows_roster => {
                "full-time people for the rota's demand, with absence".to_owned()
            }
            _ if at.column == 0 => "the starting point, which costs nothing".to_owned(),
            Row::Min => "the people that the work needs".to_owned(),
            Row::Max => "above this many, you pay for idle time. Delete removes it".to_owned(),
            Row::People if month.pin.is_some() => format!("pinned at {}. Delete frees it", self.value(at)),
            Row::People => "chosen for you. Type a number to pin it".to_owned(),
            Row::Overtime => "the work, in people, that overtime covers".to_owned(),
            Row::Short => "the people still missing after overtime".to_owned(),
            Row::Joining => "people who are known to join by its first day".to_owned(),
            Row::Leaving => "people who are known to have left by its first day".to_owned(),
            Row::Hires if self.section.follows_roster => {
                "Enter puts the hires up to this month on the staff".to_owned()
            }
            Row::Hires | Row::Leavers | Row::Cost => self.cost_in_words(self.figures(self.role, at.column)?),
        };
        Some(format!("{}: {about}", month.name))
    }
}

pub fn show_under_cursor(app: &mut App) -> Outcome {
    app.states.get_mut::<State>().role = role_under_cursor(app).unwrap_or(role(app));
    Ok(())
}
