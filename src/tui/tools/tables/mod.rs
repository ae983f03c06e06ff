//! Import and export.

use crate::tui::{App, Command, Outcome};

pub const COMMANDS: &[Command] = &[];

/// Offered the text of each paste into a view. Returns whether it was taken as a table to import;
/// if not, its cells are written at the cursor.
pub fn pasted(_app: &mut App, _text: &str) -> Outcome<bool> {
    Ok(false)
}
