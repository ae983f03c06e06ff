//! The keys that move and stretch a bar, in a week and in a day.

use crate::tui::app::command::Group;
use crate::tui::rota::reshape::{self, Change, ShowsBars};
use crate::tui::views::day::Day;
use crate::tui::views::week::Week;
use crate::tui::{App, Command, Outcome, ViewId};

const fn on_bar(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run)
        .only_in(&[ViewId::Day, ViewId::Rota])
        .when(|app| on_screen(app).bar_under_cursor(app).is_some())
}

pub const COMMANDS: Group = Group::anywhere(
    "Bars, in a week and in a day",
    &[
        on_bar("Stretch the shift", |app| step(app, Change::Stretch, 1)).keys(&["+", "="]).hint("longer"),
        on_bar("Shorten the shift", |app| step(app, Change::Stretch, -1)).keys(&["-"]).hint("shorter"),
        on_bar("Slide the shift earlier", |app| step(app, Change::Move, -1)).keys(&["<", "Alt-Left"]).hint("earlier"),
        on_bar("Slide the shift later", |app| step(app, Change::Move, 1)).keys(&[">", "Alt-Right"]).hint("later"),
        on_bar("Switch between stretching the shift's start and its end", |app| {
            reshape::hold_other_end(app, on_screen(app))
        })
        .keys(&["'"]),
        on_bar("Move the nearest break earlier", |app| step(app, Change::Break, -1)).keys(&[","]),
        on_bar("Move the nearest break later", |app| step(app, Change::Break, 1)).keys(&["."]),
    ],
);

fn on_screen(app: &App) -> &'static dyn ShowsBars {
    if app.view == ViewId::Day { &Day } else { &Week }
}

fn step(app: &mut App, change: Change, periods: i32) -> Outcome {
    reshape::step(app, on_screen(app), change, periods)
}
