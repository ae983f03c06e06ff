//! Named variants of the scenario.

use crate::tui::Command;

pub const COMMANDS: &[Command] = &[];
