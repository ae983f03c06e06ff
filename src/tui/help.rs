//! Help, read from the table of commands.

use super::app::command::Command;
use super::dialog::Report;
use super::{App, Outcome, Role, glossary};

pub fn show(app: &mut App) -> Outcome {
    let mut report: Report = Report::new(format!("Help: {}", app.view.title()));
    report = report.on_key("w", "what the words on screen mean", glossary::explain_screen);
    if !app.present_view().about().is_empty() {
        report = report.line(app.present_view().about()).line("");
    }
    for group in app.catalogue.groups() {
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
