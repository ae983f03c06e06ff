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

/// The column that [`column_letters`] writes so, in capitals.
pub fn column_of(letters: &str) -> Option<u32> {
    let is_sound = (1..=3).contains(&letters.len()) && letters.bytes().all(|byte| byte.is_ascii_uppercase());
    is_sound.then(|| letters.bytes().fold(0, |sum, letter| sum * 26 + u32::from(letter - b'A') + 1) - 1)
}

/// The row and column of `C2`.
pub fn cell_of(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column_of(letters)?))
}

pub fn cell_name(row: u32, column: u32) -> String {
    format!("{}{}", column_letters(column), u64::from(row) + 1)
}
