//! The map over two costs, coloured and lettered by best plan.

use ratatui::layout::Rect;

use super::state::State;
use super::{letter, section};
use crate::headcount::score;
use crate::scenario::{Headcount, Money};
use crate::tui::canvas::{after, below, line};
use crate::tui::views::months::section_of;
use crate::tui::{App, Canvas, Cell, Outcome, Role, Shape, Sheet, Spot, text};
use crate::whatif::months::{Axis, Map};
use crate::whatif::vary::Planned;

pub const ID: &str = "whatif.map";
pub const COLUMNS: usize = 21;
pub const ROWS: usize = 11;

pub struct Picture<'a> {
    app: &'a App,
    section: &'a Headcount,
    map: &'a Map,
}

/// The screen counts rows downward.
fn upward(at: Spot) -> usize {
    ROWS - 1 - at.row
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(picture) = Picture::new(app) else {
        canvas.text(area, "Working it out…", Role::Muted);
        return;
    };
    let Map { across, up, plans, .. } = picture.map;
    let caption: String = format!("↑ {}  → {}  • now  e others", up.cost.label(), across.cost.label());
    canvas.text(line(area, 0), &caption, Role::Muted);
    let bottom: u16 = canvas.grid(app, &picture, below(area, 1)).bottom();
    let list: Rect = below(area, usize::from(bottom - area.y) + 1);
    if plans.len() <= usize::from(list.height) {
        for (plan, staff) in plans.iter().enumerate() {
            let figures: Vec<String> = staff.iter().map(|people| format!("{people:>2}")).collect();
            canvas.text(line(list, plan), &letter(plan), Role::Shift(plan));
            canvas.text(after(line(list, plan), 3), &figures.join(" "), Role::Plain);
        }
    } else {
        canvas.wrapped(
            list,
            &format!("{}. Move over the map to see each.", text::counted(plans.len(), "plan")),
            Role::Muted,
        );
    }
}

pub fn pointed_plan(app: &App) -> Option<(usize, Planned)> {
    let picture: Picture = Picture::new(app).filter(|_| app.focus() == Some(ID))?;
    let plan: usize = picture.plan(app.grids.cursor(ID));
    Some((plan, Planned::Months(picture.map.plans[plan].clone())))
}

pub fn adopt(app: &mut App) -> Outcome {
    let at: Spot = app.grids.cursor(ID);
    let map: Map = app.states.get::<State>().map.current(app)?.clone();
    let role: usize = super::role(app);
    app.edit(&format!("change {} and {}", map.across.cost.name(), map.up.cost.name()), |draft| {
        section_of(draft, role).map(|section| *section = map.adopt(section, at.column, upward(at)))
    })
}

impl<'a> Picture<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        Some(Self { app, section: section(app)?, map: app.states.get::<State>().map.found.as_ref()? })
    }

    fn plan(&self, at: Spot) -> usize {
        self.map.cells[upward(at)][at.column]
    }

    /// The cell nearest to the values in force.
    fn present(&self) -> Spot {
        let place = |axis: Axis| {
            ((axis.cost.of(self.section).to_f64() / axis.step.to_f64()).round() as usize).min(axis.count - 1)
        };
        Spot::new(ROWS - 1 - place(self.map.up), place(self.map.across))
    }
}

impl Sheet for Picture<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        Shape { has_gaps: false, home: self.present(), ..Shape::new(ROWS, COLUMNS) }
    }

    fn name(&self, row: usize) -> Cell {
        Cell::number(self.map.up.value(upward(Spot::new(row, 0))), Role::Muted)
    }

    fn header(&self, column: usize) -> Cell {
        let is_labelled: bool = column.is_multiple_of(4) && column + 1 < COLUMNS;
        Cell::new(if is_labelled { self.map.across.value(column).to_string() } else { String::new() }, Role::Muted)
    }

    fn width(&self, _column: usize) -> u16 {
        2
    }

    fn cell(&self, at: Spot) -> Cell {
        let letter: String = letter(self.plan(at));
        match at == self.present() {
            true => Cell::new(format!("{}•", &letter[..letter.len() % 2]), Role::Heading),
            false => Cell::new(letter, Role::Shift(self.plan(at))),
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let adopted: Headcount = self.map.adopt(self.section, at.column, upward(at));
        let cost: Money = score(&adopted, &self.map.plans[self.plan(at)]).cost;
        let [across, up]: [String; 2] = [self.map.across.cost, self.map.up.cost]
            .map(|it| format!("{} {}", it.name(), self.app.settings().pay(it.of(&adopted))));
        let (plan, cost): (String, String) = (letter(self.plan(at)), self.app.settings().pay(cost));
        Some(format!("At {across} and {up}, plan {plan} is best: {cost}. Enter takes it"))
    }
}
