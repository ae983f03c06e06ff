//! Why a file cannot be read or written: where, the cause, and what to do.

use std::io::{self, ErrorKind};
use std::{fmt, path::Path, path::PathBuf};

use unicode_width::UnicodeWidthStr;

use super::display::printable;
use crate::scenario::Invalid;

/// Characters of the offending line shown on each side of the fault.
const EXCERPT_REACH: usize = 36;
/// A cause may quote a value of any length.
const LONGEST_CAUSE: usize = 600;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadFile {
    pub file: Option<PathBuf>,
    pub place: Option<Box<Place>>,
    pub cause: String,
    pub remedy: String,
}

/// Line and column count from 1; the column counts characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    before: String,
    after: String,
}

impl BadFile {
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { file: None, place: None, cause: shortened(cause.into()), remedy: shortened(remedy.into()) }
    }

    /// Points at the start of `part`, which is a slice of `text`.
    pub fn at(text: &str, part: &str, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(cause, remedy).at_offset(text, part.as_ptr().addr().wrapping_sub(text.as_ptr().addr()))
    }

    pub fn at_offset(self, text: &str, offset: usize) -> Self {
        Self { place: text.split_at_checked(offset).map(|(head, tail)| Box::new(Place::between(head, tail))), ..self }
    }

    pub fn in_file(self, path: &Path) -> Self {
        Self { file: Some(path.to_owned()), ..self }
    }

    pub fn unreadable(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => Self::new("there is no such file", "check its name and its folder"),
            ErrorKind::IsADirectory => Self::new("this is a folder", "name a file inside it"),
            ErrorKind::PermissionDenied => Self::new("you may not read this file", "ask its owner for access"),
            _ => Self::new(format!("it cannot be read: {error}"), "check the disk and try again"),
        }
        .in_file(path)
    }

    pub fn unwritable(path: &Path, error: &io::Error) -> Self {
        let (cause, remedy): (String, &str) = match error.kind() {
            ErrorKind::NotFound => ("its folder does not exist".into(), "create the folder, or save elsewhere"),
            ErrorKind::IsADirectory => ("this is a folder".into(), "name a file inside it"),
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                ("the file or its folder is read-only".into(), "save under another name or in another folder")
            }
            ErrorKind::FileTooLarge => {
                ("it would be over the limit on the size of a file".into(), "have the limit raised, or save elsewhere")
            }
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
                ("there is no room on the disk".into(), "free some space, or save elsewhere")
            }
            _ => (error.to_string(), "try again, or save elsewhere"),
        };
        Self::new(format!("not saved: {cause}"), remedy).in_file(path)
    }
}

fn shortened(mut text: String) -> String {
    if let Some((cut, _)) = text.char_indices().nth(LONGEST_CAUSE) {
        text.replace_range(cut.., "...");
    }
    text
}

impl Place {
    fn between(head: &str, tail: &str) -> Self {
        let before: &str = head.rsplit('\n').next().unwrap_or_default();
        let after: &str = tail.split('\n').next().unwrap_or_default();
        let shown = |part: &str| printable(&part.replace('\t', " ")).into_owned();
        Self {
            line: head.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: before.chars().count() + 1,
            before: match before.trim_start().char_indices().nth_back(EXCERPT_REACH) {
                Some((cut, _)) => format!("...{}", shown(&before.trim_start()[cut..])),
                None => shown(before.trim_start()),
            },
            after: match after.char_indices().nth(EXCERPT_REACH) {
                Some((cut, _)) => format!("{}...", shown(&after[..cut])),
                None => shown(after),
            },
        }
    }
}

impl From<&Invalid> for BadFile {
    fn from(invalid: &Invalid) -> Self {
        Self::new(format!("{}: {}", invalid.path, invalid.cause), &invalid.remedy)
    }
}

/// Several lines, with the offending one; `{:#}` gives a single line.
impl fmt::Display for BadFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file: Option<String> = self.file.as_ref().map(|file| printable(&file.to_string_lossy()).into_owned());
        match (file, &self.place) {
            (Some(file), Some(place)) => write!(f, "{file}, line {}, column {}: ", place.line, place.column)?,
            (None, Some(place)) => write!(f, "line {}, column {}: ", place.line, place.column)?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, None) => {}
        }
        f.write_str(&printable(&self.cause))?;
        match &self.place {
            Some(place) if !f.alternate() => {
                let indent: String = " ".repeat(place.before.width());
                write!(f, "\n    {}{}\n    {indent}^\n{}", place.before, place.after, printable(&self.remedy))
            }
            _ => write!(f, "; {}", printable(&self.remedy)),
        }
    }
}

impl std::error::Error for BadFile {}
