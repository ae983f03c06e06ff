//! The one table of commands, which feeds the keys, the footer, the palette, help and the manual.

use super::view_id::ViewId;
use super::{App, Outcome, filing, general, grid, rota, tools};

#[derive(Clone, Copy)]
pub struct Command {
    /// What it does, as the palette and help say it: "Add a month".
    pub name: &'static str,
    pub keys: &'static [&'static str],
    /// A word or two for the footer, which shows hints in the order of their list. Empty for none.
    pub hint: &'static str,
    /// The views in which its keys work. Empty for those of its list.
    pub views: &'static [ViewId],
    pub applies: fn(&App) -> bool,
    pub run: fn(&mut App) -> Outcome,
}

/// A heading in help, and the commands under it.
pub struct Group {
    pub title: &'static str,
    /// `None` for every view.
    view: Option<ViewId>,
    pub commands: &'static [Command],
}

impl Command {
    pub const fn new(name: &'static str, run: fn(&mut App) -> Outcome) -> Self {
        Self { name, keys: &[], hint: "", views: &[], applies: |_| true, run }
    }

    pub const fn keys(self, keys: &'static [&'static str]) -> Self {
        Self { keys, ..self }
    }

    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub const fn only_in(self, views: &'static [ViewId]) -> Self {
        Self { views, ..self }
    }

    /// While this is false, the command is not offered and its keys go to the grid.
    pub const fn when(self, applies: fn(&App) -> bool) -> Self {
        Self { applies, ..self }
    }
}

impl Group {
    pub const fn anywhere(title: &'static str, commands: &'static [Command]) -> Self {
        Self { title, view: None, commands }
    }

    /// The view to run `command` in: `present` if it works there.
    pub fn home(&self, command: &Command, present: ViewId) -> ViewId {
        match command.views {
            [] => self.view.unwrap_or(present),
            views if views.contains(&present) => present,
            views => views[0],
        }
    }
}

/// Earlier groups take a key first.
pub fn groups() -> Vec<Group> {
    let views = ViewId::ALL.map(|id| Group { title: id.title(), view: Some(id), commands: id.view().commands() });
    views
        .into_iter()
        .chain([rota::reshape::COMMANDS, rota::cell_commands::COMMANDS])
        .chain(tools::GROUPS)
        .chain([rota::COMMANDS, grid::COMMANDS, general::COMMANDS, filing::COMMANDS])
        .collect()
}

/// The commands whose keys work in `view`.
pub fn of_view(view: ViewId) -> Vec<&'static Command> {
    let here = |group: Group| group.commands.iter().filter(move |command| group.home(command, view) == view);
    groups().into_iter().flat_map(here).collect()
}

pub fn for_key(app: &App, key: &str) -> Option<&'static Command> {
    of_view(app.view).into_iter().find(|command| command.keys.contains(&key) && (command.applies)(app))
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::tui::Key;

    /// A view may give these a meaning of its own on some cells, in the same spirit.
    const CELL_KEYS: [&str; 6] = ["Enter", "Delete", "Backspace", "+", "=", "-"];

    /// With no rota it starts one, and with one it starts the next.
    const START_KEY: &str = "n";

    #[test]
    fn no_two_commands_share_a_key_in_a_view() {
        for view in ViewId::ALL {
            let mut owners: HashMap<&str, &str> = HashMap::new();
            for command in of_view(view) {
                let is_grid: bool = grid::COMMANDS.commands.iter().any(|other| other.name == command.name);
                for key in command.keys.iter().filter(|key| !(is_grid && CELL_KEYS.contains(key) || **key == START_KEY))
                {
                    assert_eq!(owners.insert(key, command.name), None, "{key} in {view:?}: {}", command.name);
                }
            }
        }
    }

    #[test]
    fn every_key_can_be_pressed_and_leaves_capitals_and_digits_for_cells() {
        for key in groups().iter().flat_map(|group| group.commands).flat_map(|command| command.keys) {
            let pressed: Key = Key::named(key).unwrap_or_else(|| panic!("{key} is not a key"));
            assert_eq!(pressed.name(), *key);
            assert!(!pressed.letter().is_some_and(|letter| letter.is_uppercase() || letter.is_ascii_digit()), "{key}");
        }
    }
}
