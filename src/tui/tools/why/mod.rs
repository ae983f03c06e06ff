//! Why a cell is as it is, who can cover, and what each cost is made of.

use crate::tui::Command;

pub const COMMANDS: &[Command] = &[];
