//! The leave calendar: how many of each role can be off in each week, beside who is.

use std::sync::Arc;

use crate::scenario::{Heads, Invalid, Scenario};
use crate::tui::dialog::Report;
use crate::tui::{App, Command, Outcome, Role, text};
use crate::year::leave::{Calendar, Room, USUAL_WEEKS, Week};

const ROLES_ACROSS: usize = 3;
const COLUMN: u16 = 15;

pub const COMMANDS: &[Command] = &[Command::new("Leave calendar: how many can be off each week", open)
    .keys(&["Ctrl-L"])
    .when(|app| app.roster().is_some())];

/// `None` without a roster.
pub fn calendar_of(scenario: &Scenario) -> Option<Result<Calendar, Invalid>> {
    Some(Calendar::of(scenario.roster.as_ref()?, scenario.headcount.as_ref(), USUAL_WEEKS))
}

pub fn open(app: &mut App) -> Outcome {
    let scenario: Arc<Scenario> = app.scenario().clone();
    app.run(
        "Counting the leave",
        move |_| calendar_of(&scenario),
        |app, calendar| show(app, calendar.ok_or("there is no rota yet; press n in Rota to start one")??, 0),
    );
    Ok(())
}

fn padded(words: &str) -> String {
    let words: String = text::cut(words, COLUMN - 1);
    format!("{words}{}", " ".repeat(usize::from(COLUMN - text::width(&words))))
}

fn look(room: &Room) -> Role {
    match room.approved + room.asked {
        _ if room.is_over() => Role::Bad,
        all if all > room.can_be_off => Role::Warning,
        Heads::ZERO => Role::Muted,
        _ => Role::Plain,
    }
}

/// The roles from `first` on, as many as fit.
fn show(app: &mut App, calendar: Calendar, first: usize) -> Outcome {
    let count: usize = calendar.weeks[0].roles.len();
    let shown = first..count.min(first + ROLES_ACROSS);
    let roles: String = calendar.weeks[0].roles[shown.clone()].iter().map(|room| padded(room.role.as_str())).collect();
    let mut report: Report = Report::new("Leave calendar")
        .styled(Role::Muted, calendar.legend())
        .pieces(vec![(Role::Heading, format!("Week of      {roles}")), (Role::Heading, "Who".to_owned())]);
    for Week { starts, roles } in &calendar.weeks {
        let rooms: &[Room] = &roles[shown.clone()];
        let asking = rooms.iter().flat_map(|room| &room.asking).map(|name| format!("{name}?"));
        let who: Vec<String> =
            rooms.iter().flat_map(|room| &room.on_leave).map(ToString::to_string).chain(asking).collect();
        let date = (Role::Plain, starts.strftime("%e %b %Y  ").to_string());
        let figures = rooms.iter().map(|room| (look(room), padded(&room.figures())));
        report = report.pieces([date].into_iter().chain(figures).chain([(Role::Plain, who.join(", "))]).collect());
    }
    if count > ROLES_ACROSS {
        report = report.on_key("]", "other roles", move |app| show(app, calendar, shown.end % count));
    }
    app.open(report.on_key("e", "absence", super::risk::ask_rates));
    Ok(())
}
