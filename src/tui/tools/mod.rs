//! Sets of commands that are not tied to one view.

pub mod leave;
pub mod month;
pub mod risk;
pub mod size;
pub mod tables;
pub mod variants;
pub mod why;

use super::command::Group;

pub(super) const GROUPS: [Group; 7] = [
    Group::anywhere("Why, and who can cover", why::COMMANDS),
    Group::anywhere("Running the plan", month::COMMANDS),
    Group::anywhere("Team size", size::COMMANDS),
    Group::anywhere("The risk of sickness", risk::COMMANDS),
    Group::anywhere("Leave through the year", leave::COMMANDS),
    Group::anywhere("Variants", variants::COMMANDS),
    Group::anywhere("Import and export", tables::COMMANDS),
];

#[derive(Default)]
pub struct States {
    pub size: size::State,
    pub month: month::State,
}
