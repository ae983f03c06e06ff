//! Where in a file something stands.

use std::fmt;

/// Rows, columns and lines count from 0, and show as a spreadsheet or an editor shows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Cell { row: u32, column: u32 },
    Line(u32),
}

/// `A`, `B`, ... `AA`.
pub fn column_letters(column: u32) -> String {
    let last: char = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cell { row, column } => write!(f, "row {}, column {}", u64::from(row) + 1, column_letters(column)),
            Self::Line(line) => write!(f, "line {}", u64::from(line) + 1),
        }
    }
}
