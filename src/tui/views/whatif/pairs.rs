//! The map over two numbers of the roster: the chosen one across, and another up.

use ratatui::layout::Rect;

use super::state::State;
use super::{chart, letter};
use crate::scenario::Scenario;
use crate::tui::canvas::{Button, below};
use crate::tui::{App, Canvas, Cell, Outcome, Role, Shape, Sheet, Spot, text};
use crate::whatif::vary::{Axis, Pairs, Planned, Site, SolvedPoint};

pub const ID: &str = "whatif.pairs";
/// Room for a letter and a cost.
const WIDE_CELL: u16 = 12;

pub struct Picture<'a> {
    app: &'a App,
    pairs: &'a Pairs,
    room: u16,
}

/// The screen counts rows downward.
fn places(at: Spot) -> [usize; 2] {
    [at.column, Axis::LENGTH - 1 - at.row]
}

/// The cell of the values in force.
pub fn present(pairs: &Pairs) -> Spot {
    Spot::new(Axis::LENGTH - 1 - pairs.axes[1].present(), pairs.axes[0].present())
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(picture) = Picture::new(app, area.width) else {
        canvas.buttons.push((area, Button::Key("]")));
        canvas.wrapped(area, "Press ] to map this number against another.", Role::Muted);
        return;
    };
    let [across, up]: &[Axis; 2] = &picture.pairs.axes;
    let area: Rect =
        canvas.wrapped(area, &format!("→ {}\n↑ {}   e another", across.number.label, up.number.label), Role::Muted);
    let bottom: u16 = canvas.grid(app, &picture, area).bottom();
    let rest: Rect = below(area, usize::from(bottom - area.y) + 1);
    let rest: Rect = canvas.wrapped(rest, "• now  ? not proven  ! problems", Role::Muted);
    if picture.pairs.sites.len() < Pairs::COUNT {
        canvas.text(rest, &format!("Planning… {} of {}", picture.pairs.sites.len(), Pairs::COUNT), Role::Accent);
    }
}

pub fn pointed_plan(app: &App) -> Option<(usize, Planned)> {
    let site: &Site =
        Picture::new(app, 0).filter(|_| app.focus() == Some(ID))?.pairs.at(places(app.grids.cursor(ID)))?;
    Some((site.plan, site.found.as_ref().ok()?.plan.clone()))
}

pub fn adopt(app: &mut App) -> Outcome {
    let (pairs, at): (&Pairs, [usize; 2]) =
        (app.states.get::<State>().pairs.current(app)?, places(app.grids.cursor(ID)));
    let site: &Site = pairs.at(at).ok_or("this pair is still being worked out; try again")?;
    let (draft, words): (Scenario, String) = (pairs.adopt(app.scenario(), site)?, pairs.words(at));
    app.commit_marking(&format!("take {words}"), draft)?;
    app.say(format!("Took {words} (u undoes)"));
    Ok(())
}

impl<'a> Picture<'a> {
    pub fn new(app: &'a App, room: u16) -> Option<Self> {
        Some(Self { app, pairs: app.states.get::<State>().pairs.found.as_ref()?, room })
    }

    fn value(&self, axis: usize, at: Spot) -> String {
        let Axis { number, values } = &self.pairs.axes[axis];
        number.write(values[places(at)[axis]])
    }
}

impl Sheet for Picture<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        Shape { home: present(self.pairs), ..Shape::new(Axis::LENGTH, Axis::LENGTH) }
    }

    fn name(&self, row: usize) -> Cell {
        Cell::number(self.value(1, Spot::new(row, 0)), Role::Muted)
    }

    fn header(&self, column: usize) -> Cell {
        Cell::number(self.value(0, Spot::new(0, column)), Role::Muted)
    }

    fn width(&self, column: usize) -> u16 {
        let share: u16 = (self.room.saturating_sub(7) / Axis::LENGTH as u16).saturating_sub(1);
        share.clamp(3, WIDE_CELL).max(text::width(&self.header(column).text))
    }

    fn cell(&self, at: Spot) -> Cell {
        let (plan, found): (usize, &SolvedPoint) = match self.pairs.at(places(at)) {
            None => return Cell::number("…", Role::Muted),
            Some(Site { found: Err(_), .. }) => return Cell::number("×", Role::Muted),
            Some(Site { found: Ok(found), plan, .. }) => (*plan, found),
        };
        let tag: String = format!("{}{}", if at == present(self.pairs) { "•" } else { "" }, letter(plan));
        let words: String =
            if self.width(at.column) < WIDE_CELL { tag } else { format!("{tag} {}", chart::short(found.cost)) };
        let cell = |sign: &str| Cell::number(format!("{words}{sign}"), Role::Shift(plan));
        match (found.missing.is_some(), found.is_proven) {
            (true, is_proven) => cell(if is_proven { "" } else { "?" }).marked('!', Role::Bad),
            (false, false) => cell("").marked('?', Role::Warning),
            (false, true) => cell(""),
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let (site, values): (&Site, String) =
            (self.pairs.at(places(at))?, [0, 1].map(|axis| self.value(axis, at)).join(" and "));
        Some(match &site.found {
            Err(invalid) => format!("At {values}: {}", invalid.cause),
            Ok(found) => {
                let standing: String =
                    super::standing(self.app, (found.cost, found.pay), found.missing.as_deref(), found.is_proven);
                format!("At {values}, plan {} {standing}. Enter takes them", letter(site.plan))
            }
        })
    }
}
