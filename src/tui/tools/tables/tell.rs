//! A message for each person whose shifts have changed.

use super::export;
use crate::files::export::{Costs, Format, Plans, publish};
use crate::scenario::{Published, Roster, Scenario};
use crate::tui::dialog::Report;
use crate::tui::tools::publishing;
use crate::tui::{App, Outcome, Role, typed};

/// Changes count from the plan that was published or, failing that, from the one that was opened.
pub fn show(app: &mut App) -> Outcome {
    let mut scenario: Scenario = export::on_screen(app)?;
    let roster: &mut Roster = scenario.roster.as_mut().ok_or(crate::tui::app::NO_ROTA)?;
    let since: String = match &roster.published {
        Some(published) => format!("since the plan was published on {}", typed::shown(published.on)),
        None => {
            roster.published = as_opened(app)?;
            "since the plan was opened".to_owned()
        }
    };
    let changes: String = Plans::of(&scenario, Costs::Hidden)?.changes()?;
    let Some((_, messages)) = changes.split_once("\n\n") else {
        app.say(format!("No one's shifts have changed {since}"));
        return Ok(());
    };
    let add = |report: Report, line: &str| if line.starts_with(' ') { report.line(line) } else { report.heading(line) };
    let report: Report = actions(Report::new(format!("Changes {since}")), app, messages.to_owned()).line("");
    app.open(messages.lines().fold(report, add));
    Ok(())
}

fn as_opened(app: &App) -> Outcome<Option<Published>> {
    let Some(mut roster) = app.earliest_scenario().roster else { return Ok(None) };
    publish(&mut roster, app.settings(), (app.today)(), None)?;
    Ok(roster.published)
}

fn actions(report: Report, app: &App, messages: String) -> Report {
    let choice = |report: Report, words: &str| {
        report.pieces(vec![(Role::Good, "› ".to_owned()), (Role::Plain, words.to_owned())])
    };
    let mut report: Report = choice(report, "Copy these messages, to paste into a mail or a chat").leading_to(|app| {
        app.copy_out(messages);
        app.say("Copied. Once everyone knows, t can mark them as told");
        Ok(())
    });
    if app.roster().is_some_and(|roster| roster.published.is_some()) {
        report = choice(report, "Save them as a file").leading_to(|app| export::start(app, Format::Changes));
    }
    choice(report, "Everyone has been told: publish these changes").leading_to(publishing::mark_as_told)
}
