//! The graph of (month, people) states: the best path, and what each other state would add.

use ratatui::layout::Rect;

use super::section;
use super::state::State;
use crate::headcount::Passing;
use crate::scenario::headcount::{MOST_PEOPLE, Month};
use crate::scenario::{Headcount, Heads, Money};
use crate::tui::canvas::{after, line, split_off};
use crate::tui::views::months::section_of;
use crate::tui::{App, Canvas, Cell, Outcome, Role, Shape, Sheet, Spot, text};
use crate::whatif::months::States;

pub const ID: &str = "whatif.states";
/// More headcounts than this are thinned out to about half as many rows.
const MOST_ROWS: u32 = 24;
const SHADES: [(&str, Role); 3] = [("░", Role::Good), ("▒", Role::Warning), ("▓", Role::Bad)];

pub struct Picture<'a> {
    app: &'a App,
    section: &'a Headcount,
    states: &'a States,
    /// The most that the lighter two shades stand for: each shade has about a third of the states.
    limits: [Money; 2],
    room: u16,
}

/// The headcounts to show in each month, the largest first. Each is the nearest to its row that hires of the role's
/// size can reach, or the plan's own.
pub fn headcounts(section: &Headcount) -> Vec<Vec<Heads>> {
    let (plan, size): (&[Heads], i64) =
        (section.plan.as_deref().unwrap_or_default(), section.hire_size().hundredths().into());
    let in_hires = |people: Heads| (i64::from(people.hundredths()) + size / 2) / size;
    let figures =
        || section.months.iter().map(|month| month.min).chain(plan.iter().copied()).map(|it| in_hires(it) as u32);
    let (least, most): (u32, u32) = (figures().min().unwrap_or(0).saturating_sub(1), figures().max().unwrap_or(0) + 1);
    let step: u32 =
        if most - least < MOST_ROWS { 1 } else { (most - least).div_ceil(MOST_ROWS / 2).next_multiple_of(5) };
    let rows = (least / step..=most.div_ceil(step)).rev().map(|row| row * step).filter(|&people| people <= MOST_PEOPLE);
    let column = |(month, unplanned): (usize, i64)| {
        let own =
            |row: u32| plan.get(month).copied().filter(|&own| (in_hires(own) as u32 + step / 2) / step * step == row);
        let part: i64 = (unplanned + size / 2).rem_euclid(size) - size / 2;
        let nearest = |row: u32| Heads::from_hundredths((i64::from(row) * size + part).max(0) as u32);
        rows.clone().map(|row| own(row).unwrap_or(nearest(row))).collect()
    };
    section.unplanned().into_iter().enumerate().map(column).collect()
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(picture) = Picture::new(app, area.width) else {
        canvas.text(area, "Working it out…", Role::Muted);
        return;
    };
    let bottom: u16 = canvas.grid(app, &picture, split_off(area, 2).0).bottom();
    let legend: Rect = split_off(Rect { height: (bottom - area.y + 3).min(area.height), ..area }, 2).1;
    canvas.text(line(legend, 0), "● best  ○ as good  × fails  · out of reach", Role::Muted);
    let [light, middle]: [String; 2] = picture.limits.map(|limit| app.settings().pay(limit));
    let meanings: [String; 3] = [format!("adds ≤{light}"), format!("≤{middle}"), "more".to_owned()];
    SHADES.iter().zip(&meanings).fold(line(legend, 1), |rest, (&(shade, role), meaning)| {
        let rest: Rect = canvas.text(rest, shade, role);
        after(canvas.text(after(rest, 1), meaning, Role::Muted), 2)
    });
}

/// Pins the headcount under the cursor, or frees it.
pub fn pin(app: &mut App) -> Outcome {
    let Spot { row, column: month } = app.grids.cursor(ID);
    let states: &States = app.states.get::<State>().states.current(app)?;
    let people: Heads = states.people[month][row];
    if month == 0 {
        return Err("the first month is your starting point; change Start on the left".into());
    }
    if states.passing[month][row].is_none() {
        return Err(format!("the limits on hires and leavers cannot reach {people} by then; raise one first").into());
    }
    let role: usize = super::role(app);
    app.edit("pin or free a month", |draft| {
        let pin: &mut Option<Heads> = &mut section_of(draft, role)?.months[month].pin;
        *pin = (*pin != Some(people)).then_some(people);
        Ok(())
    })
}

impl<'a> Picture<'a> {
    pub fn new(app: &'a App, room: u16) -> Option<Self> {
        let section: &Headcount = section(app)?;
        let states: &States =
            app.states.get::<State>().states.found.as_ref().filter(|it| it.people.len() == section.months.len())?;
        let added = |passing: &Passing| if let Passing::Adds(amount) = *passing { Some(amount) } else { None };
        let mut amounts: Vec<Money> = states.passing.iter().flatten().flatten().filter_map(added).collect();
        amounts.retain(|&amount| amount > Money::ZERO);
        amounts.sort_unstable();
        let limits: [Money; 2] =
            [1, 2].map(|third| amounts.get(amounts.len() * third / 3).copied().unwrap_or_default());
        Some(Self { app, section, states, limits, room })
    }

    fn is_planned(&self, at: Spot) -> bool {
        super::staff(self.app).get(at.column) == Some(&self.states.people[at.column][at.row])
    }
}

impl Sheet for Picture<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        let (rows, columns): (usize, usize) = (self.states.people[0].len(), self.states.people.len());
        let on_path: Option<Spot> =
            (0..rows).map(|row| Spot::new(row, 1.min(columns - 1))).find(|&at| self.is_planned(at));
        Shape { home: on_path.unwrap_or_default(), ..Shape::new(rows, columns) }
    }

    /// Where rows are thinned out, a month whose plan is elsewhere shows the round figure.
    fn name(&self, row: usize) -> Cell {
        let round: Option<usize> = (0..self.states.people.len()).find(|&month| !self.is_planned(Spot::new(row, month)));
        Cell::number(self.states.people[round.unwrap_or(0)][row], Role::Muted)
    }

    fn header(&self, column: usize) -> Cell {
        let month: &Month = &self.section.months[column];
        let cell: Cell = Cell::new(&month.name, Role::Heading).centred();
        if month.pin.is_some() { cell.marked('•', Role::Accent) } else { cell }
    }

    fn width(&self, column: usize) -> u16 {
        let share: u16 = (self.room.saturating_sub(5) / self.section.months.len() as u16).saturating_sub(1);
        share.max(text::width(&self.section.months[column].name)).clamp(3, 8)
    }

    fn cell(&self, at: Spot) -> Cell {
        let width: usize = self.width(at.column).into();
        let sign: &str = match self.states.passing[at.column][at.row] {
            _ if self.is_planned(at) => return Cell::new(format!("{:━^width$}", "●"), Role::Accent),
            Some(Passing::Adds(Money::ZERO)) => return Cell::new("○", Role::Accent).centred(),
            Some(Passing::Adds(amount)) => {
                let (shade, role): (&str, Role) = SHADES[self.limits.partition_point(|&limit| limit < amount)];
                let figure: String =
                    Some(format!("{amount:+}")).filter(|it| width > 5 && it.len() < width).unwrap_or_default();
                return Cell::new(shade.repeat(width - figure.len()) + &figure, role);
            }
            Some(Passing::GivesWay) => "×",
            None => "·",
        };
        Cell::new(sign, Role::Muted).centred()
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let (month, people): (&Month, Heads) = (&self.section.months[at.column], self.states.people[at.column][at.row]);
        let meaning: String = match self.states.passing[at.column][at.row] {
            _ if month.pin == Some(people) => "pinned. Enter frees it".to_owned(),
            _ if self.is_planned(at) => "the best number. Enter pins it".to_owned(),
            Some(_) if month.pin.is_some() => "the month is pinned elsewhere. Enter moves the pin".to_owned(),
            Some(Passing::Adds(Money::ZERO)) => "costs no more. Enter pins it".to_owned(),
            Some(Passing::Adds(amount)) => format!("adds {}. Enter pins it", self.app.settings().pay(amount)),
            Some(Passing::GivesWay) => "this would miss the target or a pin, or leave work undone".to_owned(),
            None => "out of reach of the limits on hires and leavers".to_owned(),
        };
        Some(format!("{people} in {}: {meaning}", month.name))
    }
}
