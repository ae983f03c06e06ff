//! Finds any command by its name, or by the words that a manager would try.

use super::app::command::{Command, Group};
use super::dialog::Picker;
use super::view_id::ViewId;
use super::views::rules::finder;
use super::{App, Key, Outcome, glossary, grid, other_words};

/// Commands of other views are listed too, after those of this one; choosing one goes there.
pub fn open(app: &mut App) -> Outcome {
    let present: ViewId = app.view;
    let mut picker: Picker = Picker::new("Commands");
    for (home, command) in on_offer(app) {
        let place: &str = if home == present { "" } else { home.title() };
        let detail: String = format!("{place} {}", command.keys.first().unwrap_or(&""));

        picker = picker
            .item(command.name, detail.trim(), move |app| run_in(app, home, command))
            .also_known_as(other_words::of(command.name));
    }
    picker = offer_what_must_wait(picker, app);
    for id in ViewId::ALL {
        let go = move |app: &mut App| {
            app.view = id;
            Ok(())
        };
        picker = picker.item(format!("Go to {}: {}", id.title(), id.subject()), "", go);
    }
    app.open(glossary::offer_in_reserve(finder::offer_in_reserve(picker, app)));
    Ok(())
}

fn on_offer(app: &mut App) -> Vec<(ViewId, &'static Command)> {
    let present: ViewId = app.view;
    let groups: Vec<Group> = app.catalogue.groups();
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
    found
}

/// A part of a plan without which some commands have nothing to work on.
#[derive(Clone, Copy)]
enum Lacking {
    Rota,
    People,
    Months,
    Cycle,
    Variant,
}

impl Lacking {
    fn for_command(app: &App, group: &Group, command: &Command) -> Option<Self> {
        let scenario = app.scenario();
        match group.home(command, ViewId::Rota) {
            ViewId::Months => scenario.headcount.is_none().then_some(Self::Months),
            ViewId::Cycle => scenario.cycle.is_none().then_some(Self::Cycle),
            _ if command.name.contains("variant") => Some(Self::Variant),
            _ if group.title == grid::COMMANDS.title || command.name.starts_with("Reload") => None,
            _ => app.roster().map_or(Some(Self::Rota), |roster| roster.staff.is_empty().then_some(Self::People)),
        }
    }

    /// What it is called, and the view and the key that add it.
    fn about(self) -> (&'static str, ViewId, &'static str) {
        match self {
            Self::Rota => ("a rota", ViewId::Rota, "n"),
            Self::People => ("people", ViewId::Staff, "a"),
            Self::Months => ("a monthly plan", ViewId::Months, "n"),
            Self::Cycle => ("a cycle", ViewId::Cycle, "n"),
            Self::Variant => ("a variant", ViewId::WhatIf, "a"),
        }
    }

    /// The item shows only when searched for, and starts what is lacking.
    fn offer(self, picker: Picker, name: String, also: &str) -> Picker {
        let (what, view, key) = self.about();
        let first = format!("\"{name}\" needs {what}, so that comes first");
        let start = move |app: &mut App| {
            app.view = view;
            app.command_for(key).map_or(Ok(()), |command| (command.run)(app))?;
            app.say(first);
            Ok(())
        };
        picker.item(name, format!("needs {what}"), start).also_known_as(also).in_reserve()
    }
}

/// So that a search finds a feature in a plan that cannot use it yet.
fn offer_what_must_wait(mut picker: Picker, app: &mut App) -> Picker {
    let offered: Vec<&str> = on_offer(app).iter().map(|(_, command)| command.name).collect();
    let mut waiting: Vec<(&str, Lacking)> = Vec::new();
    for group in app.catalogue.groups() {
        let commands = group.commands.iter().filter(|it| !is_movement(it) && !offered.contains(&it.name));
        waiting.extend(commands.filter_map(|it| Some((it.name, Lacking::for_command(app, &group, it)?))));
    }
    // Setting a feature up comes before using it.
    waiting.sort_by_key(|(name, _)| !name.starts_with("Add"));
    for (name, lacking) in waiting {
        picker = lacking.offer(picker, name.to_owned(), other_words::of(name));
    }
    let rules = if app.roster().is_none() { finder::names_with_no_rota() } else { Vec::new() };
    rules.into_iter().fold(picker, |picker, (name, also)| Lacking::Rota.offer(picker, name, &also))
}

fn run_in(app: &mut App, home: ViewId, command: &Command) -> Outcome {
    app.view = home;
    grid::settle(app);
    if (command.applies)(app) {
        (command.run)(app)
    } else {
        Err("that does not apply to the cell under the cursor".into())
    }
}

fn is_movement(command: &Command) -> bool {
    command.keys.first().and_then(|name| Key::named(name)).is_some_and(|key| key.is_movement() || key.name() == "Esc")
}
