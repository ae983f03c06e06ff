//! The commands that work in every view.

use super::app::Request;
use super::app::command::{Command, Group};
use super::tools::month::swap;
use super::view_id::ViewId;
use super::{App, Outcome, glossary, help, palette, settings, standing};

pub const COMMANDS: Group = Group::anywhere(
    "Everywhere",
    &[
        Command::new("Undo", App::undo).keys(&["u", "Ctrl-Z"]).hint("undo"),
        Command::new("Redo", App::redo).keys(&["Ctrl-Y"]),
        Command::new("Next view", |app| turn(app, 1)).keys(&["Tab"]).hint("view"),
        Command::new("Previous view", |app| turn(app, ViewId::ALL.len() - 1)).keys(&["Shift-Tab"]),
        Command::new("Back out: drop the selection, stop what is running", back_out).keys(&["Esc"]),
        Command::new("Find a command by name", palette::open).keys(&[":"]),
        Command::new("Help", help::show).keys(&["?", "F1"]),
        Command::new("What do these words mean? Explain the terms and signs on screen", glossary::explain_screen)
            .keys(&[glossary::KEY]),
        Command::new("Go through the side panel, line by line", standing::list).keys(&["|"]),
        Command::new("Settings: name, currency, clock, colours", settings::ask),
        Command::new("Suspend, and go back to the shell", suspend).when(|_| cfg!(unix)),
    ],
);

fn turn(app: &mut App, steps: usize) -> Outcome {
    app.view = ViewId::ALL[(app.view as usize + steps) % ViewId::ALL.len()];
    Ok(())
}

fn back_out(app: &mut App) -> Outcome {
    if !app.stop_asked_jobs() {
        app.grids.drop_selections();
        app.states.get_mut::<swap::State>().lifted = None;
        app.put_offer_aside();
    }
    Ok(())
}

fn suspend(app: &mut App) -> Outcome {
    app.request = Some(Request::Suspend);
    Ok(())
}
