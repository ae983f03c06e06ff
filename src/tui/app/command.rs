//! A command is declared once, and feeds the keys, the footer, the palette, help and the manual.

use crate::tui::view_id::ViewId;
use crate::tui::{App, Outcome};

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
#[derive(Clone, Copy)]
pub struct Group {
    pub title: &'static str,
    /// `None` for every view.
    pub(super) view: Option<ViewId>,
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
