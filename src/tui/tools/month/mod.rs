//! The plan as it is lived: requests, publication, sickness, swaps, the hours really worked, and the other periods.

pub mod past;
mod periods;
pub mod requests;
mod sickness;
pub mod swap;
#[cfg(test)]
mod tests;

use super::publishing;
use crate::tui::costs::Note;
use crate::tui::lead::Lead;
use crate::tui::rota::offered::{on_people, on_rota};
use crate::tui::{App, Command, Role, text};

pub const COMMANDS: &[Command] = &[
    on_people("Record that someone is off sick, and find cover", sickness::call_in).keys(&["Ctrl-K"]).hint("sick"),
    on_people("Move a shift, or swap two cells", swap::lift_or_drop).keys(&["Ctrl-X"]).hint("swap"),
    on_people("Type the hours that were really worked", past::ask_actual).keys(&["Ctrl-W"]),
    on_rota("Requests: approve or refuse leave and wishes", requests::open).keys(&["Ctrl-R"]),
    on_rota("Publish the plan, or some weeks of it", publishing::ask).keys(&["Ctrl-U"]),
    on_rota("List the publications, their changes and their notice", publishing::list),
    on_rota("Close the days that are over, or reopen them", past::ask_to_close).keys(&["Ctrl-D"]),
    on_rota("Go to today", past::go_to_today),
    on_rota("Open the period before this one", periods::open_earlier).keys(&["{"]),
    on_rota("Go back to the later period", periods::open_later).keys(&["}"]),
    on_rota("Set someone's entitlement to leave", requests::ask_entitlement),
    on_rota("Set the month in which the leave year starts", requests::ask_leave_year),
];

/// What waits for the manager, for the side panel.
pub fn reminders(app: &App) -> Vec<Note> {
    let Some(roster) = app.roster() else { return Vec::new() };
    let (over, asked) = (past::days_to_close(roster, (app.today)()), roster.requests().len());
    let note = |words: String, lead: Lead| Note::new("Waiting for you", Role::Muted, words).leading_to(lead);
    let close = (over > 0).then(|| format!("Ctrl-D closes the {} before today", text::counted(over, "day")));
    let decide = (asked > 0).then(|| format!("{}: Ctrl-R", text::counted(asked, "request")));
    close
        .map(|words| note(words, Lead::DaysToClose))
        .into_iter()
        .chain(decide.map(|it| note(it, Lead::Requests)))
        .collect()
}
