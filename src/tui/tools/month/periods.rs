//! From one period's file to another's.

use std::path::{Path, PathBuf};

use crate::tui::{App, Outcome, filing};

/// Beside this plan's own file, or else among the recent ones.
fn earlier_file(app: &App) -> Outcome<PathBuf> {
    let follows =
        app.roster().and_then(|roster| roster.follows.as_deref()).and_then(|name| Path::new(name).file_name());
    let name = follows.ok_or("this plan follows no other; n starts the next period from a saved plan")?;
    let beside = app.path().map(|own| own.with_file_name(name));
    let recent = app.filing.state.recent().into_iter().filter(|path| path.file_name() == Some(name));
    let found = beside.into_iter().chain(recent).find(|path| path.is_file());
    Ok(found.ok_or_else(|| format!("{} is not beside this plan; open it with Ctrl-O", name.display()))?)
}

pub fn open_earlier(app: &mut App) -> Outcome {
    earlier_file(app)?;
    filing::once_safe(app, |app| {
        let (earlier, mut later) = (earlier_file(app)?, app.filing.later_periods.clone());
        later.extend(app.path().map(Path::to_owned));
        app.open_file(&earlier)?;
        app.filing.later_periods = later;
        app.say("This is the period before. } goes back, and what you copy here can be pasted there");
        Ok(())
    })
}

pub fn open_later(app: &mut App) -> Outcome {
    const NONE: &str = "no later period has been open; n starts one, and Ctrl-O opens one";
    app.filing.later_periods.last().ok_or(NONE)?;
    filing::once_safe(app, |app| {
        let mut later = app.filing.later_periods.clone();
        app.open_file(&later.pop().ok_or(NONE)?)?;
        app.filing.later_periods = later;
        Ok(())
    })
}
