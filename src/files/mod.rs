//! Files in and out: RON, benchmark formats, tables and calendars, and safe saving.

mod activities;
mod atomic;
mod bad_file;
pub mod code_page;
mod competition;
pub mod display;
pub mod examples;
pub mod export;
pub mod import;
pub mod nurses;
mod output;
pub mod plans;
pub mod ron;
mod rotating;
mod rows;
pub mod session;
#[cfg(test)]
mod tests;
pub mod text;
pub mod values;

pub use atomic::{survive_size_limit, write_atomically};
pub use bad_file::BadFile;
pub use output::Output;

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::scenario::{Invalid, Scenario};
use code_page::CodePage;

pub const LARGEST_FILE_BYTES: u64 = 50_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Ron,
    /// The shift scheduling benchmark of Curtois and Qu.
    Nurses,
    /// The first international nurse rostering competition.
    Competition,
    /// The multi-activity benchmark of Qu and Curtois.
    Activities,
    /// Either rotating workforce benchmark.
    Rotating,
}

/// A valid scenario, and the text it came from.
#[derive(Clone, Debug)]
pub struct Opened {
    pub scenario: Scenario,
    pub format: Format,
    pub text: String,
    /// Where the scenario departs from what a benchmark file says.
    pub notes: Vec<String>,
}

impl Opened {
    /// Points at the value that `invalid` names, where the text has one.
    pub fn locate(&self, invalid: &Invalid) -> BadFile {
        match self.format {
            Format::Ron => ron::locate(&self.text, invalid),
            Format::Nurses | Format::Activities | Format::Competition | Format::Rotating => BadFile::from(invalid),
        }
    }
}

/// Reads and validates a scenario in any format, told apart by content.
pub fn open(path: &Path) -> Result<Opened, BadFile> {
    open_bytes(path, read_bytes(path)?)
}

fn open_bytes(path: &Path, bytes: Vec<u8>) -> Result<Opened, BadFile> {
    let text: Result<String, BadFile> = benchmark_text(&bytes).map_or_else(|| text::decode_owned(bytes), Ok);
    let mut opened: Opened = text.and_then(read).map_err(|bad| bad.in_file(path))?;
    if opened.format != Format::Ron && opened.scenario.name.is_empty() {
        opened.scenario.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    Ok(opened)
}

/// A benchmark file's comments are not kept, so a code page that only they use need not be known.
fn benchmark_text(bytes: &[u8]) -> Option<String> {
    let is_plain = |line: &[u8]| line.iter().take_while(|byte| !b"#%".contains(byte)).all(u8::is_ascii);
    let is_only_in_comments: bool =
        text::has_code_page(bytes) && bytes.split(|byte| b"\r\n".contains(byte)).all(is_plain);
    let text: Cow<str> = is_only_in_comments.then(|| text::decode_as(bytes, CodePage::Western).ok())??;
    (!ron::recognises(&text)).then(|| text.into_owned())
}

/// [`open`], for text that is already decoded.
pub fn read(text: String) -> Result<Opened, BadFile> {
    let mut notes = Vec::new();
    let (format, scenario) = if ron::recognises(&text) {
        (Format::Ron, ron::read(&text)?)
    } else if activities::recognises(&text) {
        (Format::Activities, activities::read(&text)?)
    } else if nurses::recognises(&text) {
        (Format::Nurses, nurses::read(&text)?)
    } else if competition::recognises(&text) {
        (Format::Competition, competition::read(&text, &mut notes)?)
    } else if rotating::recognises(&text) {
        (Format::Rotating, rotating::read(&text)?)
    } else {
        return Err(unrecognised(&text));
    };
    let mut opened: Opened = Opened { scenario, format, text, notes };
    opened.scenario.validate().map_err(|invalid| opened.locate(&invalid))?;
    opened.notes.extend(crate::year::follow(&mut opened.scenario));
    Ok(opened)
}

fn unrecognised(text: &str) -> BadFile {
    match text.trim_start() {
        "" => BadFile::new("the file is empty", "run rotaplan with no file to start a new plan"),
        start => BadFile::at(
            text,
            start,
            "this is not a scenario",
            "a scenario starts with (version: 2; to bring in a spreadsheet, use rotaplan import",
        ),
    }
}

/// A file's bytes, unless there are more than [`LARGEST_FILE_BYTES`].
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, BadFile> {
    let read = || -> io::Result<Option<Vec<u8>>> {
        let file: File = File::open(path)?;
        let size: u64 = file.metadata()?.len();
        if size > LARGEST_FILE_BYTES {
            return Ok(None);
        }
        // A pipe has no size to ask for.
        let mut bytes: Vec<u8> = Vec::with_capacity(size as usize);
        file.take(LARGEST_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        Ok((bytes.len() as u64 <= LARGEST_FILE_BYTES).then_some(bytes))
    };
    read().map_err(|error| BadFile::unreadable(path, &error))?.ok_or_else(|| too_large(path))
}

fn too_large(path: &Path) -> BadFile {
    let cause: String = format!("the file is over the limit of {} MB", LARGEST_FILE_BYTES / 1_000_000);
    BadFile::new(cause, "split it into shorter periods or smaller teams").in_file(path)
}

/// A text file in any usual encoding, with `\n` line ends.
pub fn read_text(path: &Path) -> Result<String, BadFile> {
    text::decode_owned(read_bytes(path)?).map_err(|bad| bad.in_file(path))
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other || fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

/// The scenario as RON, with the comments of the `earlier` text. Refuses what could not be opened again.
fn text_for(path: &Path, scenario: &Scenario, earlier: &str) -> Result<String, BadFile> {
    scenario.validate().map_err(|invalid| BadFile::from(&invalid).in_file(path))?;
    let text: String = ron::write(scenario, earlier).map_err(|bad| bad.in_file(path))?;
    if text.len() as u64 > LARGEST_FILE_BYTES {
        return Err(too_large(path));
    }
    ron::check_limits(&text).map_err(|bad| bad.in_file(path))?;
    Ok(text)
}

/// Writes the scenario with the comments of the `earlier` text, and returns what it wrote. For any file but the one
/// that it came from, there is [`Output::save`].
pub fn save_over(path: &Path, scenario: &Scenario, earlier: &str) -> Result<String, BadFile> {
    let text = text_for(path, scenario, earlier)?;
    write_atomically(path, text.as_bytes())?;
    atomic::remove_leftovers(path);
    Ok(text)
}
