//! Help and the palette, both read from the table of commands.

use super::command::{self, Command, Group};
use super::dialog::{Picker, Report};
use super::views::ViewId;
use super::{App, Key, Outcome, Role, grid};

pub fn show(app: &mut App) -> Outcome {
    let mut report: Report = Report::new(format!("Help: {}", app.view.title()));
    if !app.view.view().about().is_empty() {
        report = report.line(app.view.view().about()).line("");
    }
    for group in command::groups() {
        let here = group.commands.iter().filter(|command| group.home(command, app.view) == app.view);
        let lines: Vec<(String, &str)> = here.map(|command| (keys_or_palette(command), command.name)).collect();
        if !lines.is_empty() {
            report = report.heading(group.title);
            for (keys, name) in lines {
                report = report.pieces(vec![(Role::Accent, format!("{keys:<19}")), (Role::Plain, name.to_owned())]);
            }
            report = report.line("");
        }
    }
    app.open(report);
    Ok(())
}

fn keys_or_palette(command: &Command) -> String {
    if command.keys.is_empty() { ":".to_owned() } else { command.keys.join("  ") }
}

/// Commands of other views are listed too, after those of this one; choosing one goes there.
pub fn palette(app: &mut App) -> Outcome {
    let present: ViewId = app.view;
    let groups: Vec<Group> = command::groups();
    let mut found: Vec<(ViewId, &'static Command)> = Vec::new();
    for group in &groups {
        for command in group.commands.iter().filter(|command| !is_movement(command)) {
            app.view = group.home(command, present);
            if (command.applies)(app) {
                found.push((app.view, command));
            }
        }
    }
    app.view = present;
    found.sort_by_key(|&(home, _)| home != present);
    let mut picker: Picker = Picker::new("Commands");
    for (home, command) in found {
        let place: &str = if home == present { "" } else { home.title() };
        let detail: String = format!("{place} {}", command.keys.first().unwrap_or(&""));
        picker = picker.item(command.name, detail.trim(), move |app| {
            app.view = home;
            grid::settle(app);
            if (command.applies)(app) {
                (command.run)(app)
            } else {
                Err("that does not apply to the cell under the cursor".into())
            }
        });
    }
    for id in ViewId::ALL {
        picker = picker.item(format!("Go to {}", id.title()), "", move |app| {
            app.view = id;
            Ok(())
        });
    }
    app.open(picker);
    Ok(())
}

fn is_movement(command: &Command) -> bool {
    command.keys.first().and_then(|name| Key::named(name)).is_some_and(|key| key.is_movement() || key.name() == "Esc")
}
