//! The views and the commands, as the planner is handed them when it is made.

use super::App;
use super::command::{Command, Group};
use super::view::View;
use crate::tui::{Outcome, ViewId};

pub struct Catalogue {
    pub view: fn(ViewId) -> &'static dyn View,
    /// The commands that are no one view's. Earlier groups take a key first.
    pub shared: &'static [Group],
    /// For the start screen, which lies below the questions that make a plan.
    pub new_plan: fn(&mut App) -> Outcome,
    /// For the tools, which lie below Staff.
    pub person_page: fn(&mut App) -> Outcome,
    /// For the tools, which lie below Rules.
    pub keyholder: fn(&mut App) -> Outcome,
    /// For the tools, which lie below Months.
    pub plan_the_year: fn(&mut App) -> Outcome,
}

impl Catalogue {
    /// Each view's own, and then the shared.
    pub fn groups(&self) -> Vec<Group> {
        let own = |id: ViewId| Group { title: id.title(), view: Some(id), commands: (self.view)(id).commands() };
        ViewId::ALL.into_iter().map(own).chain(self.shared.iter().copied()).collect()
    }

    /// Those whose keys work in `view`.
    pub fn commands_in(&self, view: ViewId) -> Vec<&'static Command> {
        let here = |group: Group| group.commands.iter().filter(move |command| group.home(command, view) == view);
        self.groups().into_iter().flat_map(here).collect()
    }
}

impl App {
    pub fn present_view(&self) -> &'static dyn View {
        (self.catalogue.view)(self.view)
    }

    pub fn command_for(&self, key: &str) -> Option<&'static Command> {
        self.catalogue.commands_in(self.view).into_iter().find(|it| it.keys.contains(&key) && (it.applies)(self))
    }
}
