//! The Cycle view: a rotating pattern, beside the rules that decide it.

mod commands;
mod forms;
mod grid;
mod own_rules;
mod roll_out;
mod rules;
mod state;
#[cfg(test)]
mod tests;

use ratatui::layout::Rect;

use crate::scenario::{Cycle, Scenario};
use crate::tui::canvas::{after, below, leading, line, split_off};
use crate::tui::{App, Canvas, Command, Costs, Outcome, Role, Sheet, View, text};
use crate::values::field::Word;
use grid::Grid;
use rules::{Blocks, Settings};
use state::Shown;
pub use state::State;

const SIDE_WIDTH: u16 = 27;
const LABEL_WIDTH: u16 = 14;

pub struct CycleView;

impl View for CycleView {
    fn commands(&self) -> &'static [Command] {
        commands::COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        let Some(shown) = shown(app) else {
            let advice: &str = "Design a rotating pattern, then roll it out around leave. Press n to start.";
            return canvas.empty(area, "No cycle yet", advice);
        };
        let side: Rect = leading(area, SIDE_WIDTH.min(area.width / 2));
        let used: u16 = canvas.grid(app, &Settings(shown), side).bottom() - side.y;
        let used: u16 = canvas.grid(app, &Blocks(shown), below(side, usize::from(used) + 1)).bottom() - side.y;
        let mut free = below(side, usize::from(used) + 1);
        for rule in &shown.own().rules {
            free = canvas.wrapped(free, &format!("• {}", rule.sentence()), Role::Plain);
        }
        canvas.fill(leading(after(area, side.width), 1), "│", Role::Border);
        let main: Rect = after(area, side.width + 2);
        let (role, verdict): (Role, String) = app.states.get::<State>().verdict();
        let rest: Rect = canvas.text(line(main, 0), &shown.model.ring_scope(shown.ring()), Role::Heading);
        canvas.text(rest, &verdict, role);
        let remarks: Vec<(Role, String)> = app.states.get::<State>().remarks();
        let wanted: usize = 5 + remarks.iter().map(|(_, words)| text::wrap(words, main.width).len()).sum::<usize>();
        let (above, _): (Rect, Rect) = split_off(below(main, 1), wanted.min(usize::from(main.height / 2)) as u16);
        let used: u16 = canvas.grid(app, &Grid::new(shown, above.width), above).bottom() - main.y;
        draw_figures(canvas, below(main, usize::from(used) + 1), shown, &remarks);
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        let Some(shown) = shown(app) else { return Vec::new() };
        vec![Box::new(Grid::new(shown, 0)), Box::new(Settings(shown)), Box::new(Blocks(shown))]
    }

    /// A cycle has figures, but no cost.
    fn costs(&self, _app: &App) -> Option<Costs> {
        None
    }

    fn refresh(&self, app: &mut App, before: Option<&Scenario>) {
        if before.is_none_or(|before| before.cycle != app.scenario().cycle) {
            state::refresh(app, before.is_none());
        }
    }

    fn typed(&self, app: &mut App, letter: char) -> Outcome<bool> {
        commands::typed(app, letter)
    }

    fn about(&self) -> &'static str {
        "A rotating pattern. Each team starts on a row and moves to the next when it ends. Change the rules on the \
         left or the people needed under the rows, and the cycle follows; a adds other rules. Type a shift's capital, or Delete for a day \
         off, to pin a cell; p frees it. A rest is short if it is under half the work before it, up to four days.\n\
         · day off   ? relief   • pinned   * moved   ! breaks a rule, or is not covered"
    }
}

/// What is wrong comes before the figures.
fn draw_figures(canvas: &mut Canvas, mut area: Rect, shown: &Shown, remarks: &[(Role, String)]) {
    for (role, words) in remarks {
        if text::wrap(words, area.width).len() >= usize::from(area.height) {
            canvas.text(area, "Press ! to read on", Role::Warning);
            return;
        }
        area = canvas.wrapped(area, words, *role);
    }
    let figures = shown.design.iter().flat_map(|design| shown.model.figures(design, shown.ring()));
    for (index, (label, value)) in figures.enumerate() {
        canvas.text(line(area, index), label, Role::Muted);
        canvas.text(after(line(area, index), LABEL_WIDTH), &value, Role::Plain);
    }
}

fn shown(app: &App) -> Option<&Shown> {
    app.states.get::<State>().shown.as_ref()
}

const NO_CYCLE: &str = "there is no cycle yet; start one with n in Cycle";

fn shown_or_refusal(app: &App) -> Outcome<&Shown> {
    Ok(shown(app).ok_or(NO_CYCLE)?)
}

fn section_of(draft: &mut Scenario) -> Outcome<&mut Cycle> {
    Ok(draft.cycle.as_mut().ok_or(NO_CYCLE)?)
}

fn edit(app: &mut App, label: &str, change: impl FnOnce(&mut Cycle) -> Outcome) -> Outcome {
    app.edit(label, |scenario| change(section_of(scenario)?))
}

/// A whole number as typed; nothing for an empty cell.
fn number<T: Word>(text: &str) -> Outcome<Option<T>> {
    let parsed = || T::read(text).map_err(|_| format!("{text:?} is not a number that fits here; write one such as 4"));
    Ok((!text.is_empty()).then(parsed).transpose()?)
}
