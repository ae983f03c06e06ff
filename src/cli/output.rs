//! The only way out to standard output and standard error: no control character passes raw.

use std::fmt::Write as _;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::Context;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::files::display::{is_unprintable, printable};
use crate::files::{self, BadFile, Output, session::StateFolder};
use crate::scenario::Scenario;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Text,
    Json,
}

/// What `solve` or `check` says of one section of the file.
#[derive(Clone, Debug)]
pub struct Section {
    pub holds: bool,
    /// Lines of a report, or one JSON value, as the [`Style`] asked.
    pub body: String,
}

/// Prints whole lines. A reader that has stopped listening is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    print_own(safe_lines(text).as_bytes())
}

/// For text with nothing of the user's in it, which may have tabs.
pub fn print_own(bytes: &[u8]) -> anyhow::Result<()> {
    match io::stdout().lock().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("the result could not be written"),
    }
}

pub fn print_json(value: &impl Serialize) -> anyhow::Result<()> {
    print(&json(value)?)
}

/// Progress, warnings and errors.
pub fn note(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = io::stderr().write_all(safe_lines(text).as_bytes());
}

/// Saves a scenario that `command` made from the file `source`, and says so if another file had to be kept.
pub fn save(command: &str, source: &Path, target: &Path, scenario: &Scenario, earlier: &str) -> Result<(), BadFile> {
    if files::is_same_file(source, target) {
        return files::save_over(target, scenario, earlier).map(drop);
    }
    let kept = Output::new(&StateFolder::of_user(), command, Some(source)).save(target, scenario, earlier)?;
    kept.iter().for_each(|kept| note(&format!("note: {kept}")));
    Ok(())
}

fn safe_lines(text: &str) -> String {
    text.split_terminator('\n').fold(String::with_capacity(text.len() + 1), |all, line| all + &printable(line) + "\n")
}

/// JSON allows some control characters raw; these are escaped too.
pub fn json(value: &impl Serialize) -> anyhow::Result<String> {
    let text: String = serde_json::to_string(value)?;
    if !text.contains(is_unprintable) {
        return Ok(text);
    }
    let mut escaped: String = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_unprintable(letter) { write!(escaped, "\\u{:04x}", u32::from(letter))? } else { escaped.push(letter) }
    }
    Ok(escaped)
}

/// Lines up cells by their width on screen. The first `left` columns are set left, the rest right.
pub fn table(rows: &[Vec<String>], left: usize) -> String {
    let mut widths: Vec<usize> = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = widths[column].max(printable(cell).width());
    }
    let mut text: String = String::new();
    for row in rows {
        for (column, cell) in row.iter().map(|cell| printable(cell)).enumerate() {
            let gap: String = " ".repeat(widths[column] - cell.width());
            text.extend(if column < left { ["  ", &cell, &gap] } else { ["  ", &gap, &cell] });
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
