//! One planner's hold on one file: nothing on disk is overwritten unasked, and unsaved edits outlive a crash.

mod state;
#[cfg(test)]
mod tests;
mod unsaved;

use std::fs::{self, TryLockError};
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::{BadFile, Format, Opened, is_same_file};
use crate::scenario::Scenario;
use state::Lock;
pub use state::StateFolder;
use unsaved::Keeper;
pub use unsaved::Recovery;

pub struct Session {
    state: StateFolder,
    origin: Origin,
    /// Held while this is the first planner on the file.
    lock: Option<Lock>,
    /// When the file was last written, as of the last look at its content, and whether that differed.
    last_look: Option<(SystemTime, bool)>,
    keeper: Keeper,
}

/// Where a scenario came from.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Origin {
    /// Absolute. A new plan, an example and a benchmark file have none until they are saved.
    path: Option<PathBuf>,
    /// A hash of the file as it was last read or written here.
    content: u64,
    /// The text whose comments are kept, if it has any.
    commented: Arc<str>,
}

/// Why a save did not happen. Except for `Failed`, the user's answer settles it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NotSaved {
    /// The file is not as this planner last read or wrote it.
    ChangedOnDisk,
    OpenElsewhere,
    /// Saving under a new name would replace another file.
    Exists,
    Failed(BadFile),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    IfSafe,
    /// The user was asked, and said yes.
    Confirmed,
}

impl Origin {
    fn new(path: Option<PathBuf>, content: u64, text: &str) -> Self {
        let commented: &str = if super::ron::has_comments(text) { text } else { "" };
        Self { path, content, commented: commented.into() }
    }
}

fn hash(bytes: &[u8]) -> u64 {
    FxBuildHasher.hash_one(bytes)
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

impl Session {
    /// For a new plan, or with an example's text, whose comments the first save then keeps.
    pub fn untitled(state: &StateFolder, text: &str) -> Self {
        Self::new(state, Origin::new(None, 0, text), Keeper::new(state, None))
    }

    pub fn open(state: &StateFolder, path: &Path) -> Result<(Self, Opened), BadFile> {
        let bytes: Vec<u8> = super::read_bytes(path)?;
        let (content, opened): (u64, Opened) = (hash(&bytes), super::open_bytes(path, bytes)?);
        state.remember(&absolute(path));
        let origin: Origin = match opened.format {
            Format::Ron => Origin::new(Some(absolute(path)), content, &opened.text),
            Format::Nurses | Format::Activities | Format::Competition | Format::Rotating => Origin::default(),
        };
        Ok((Self::new(state, origin, Keeper::new(state, None)), opened))
    }

    /// Takes up the edits that another planner left. They are still unsaved, and still kept.
    pub fn recover(state: &StateFolder, recovery: &Recovery) -> Result<(Self, Scenario), BadFile> {
        let (slot, origin, scenario) = recovery.take()?;
        Ok((Self::new(state, origin, Keeper::new(state, Some(slot))), scenario))
    }

    fn new(state: &StateFolder, origin: Origin, keeper: Keeper) -> Self {
        let lock: Option<Lock> = origin.path.as_ref().and_then(|path| state.lock(path).ok());
        Self { state: state.clone(), origin, lock, last_look: None, keeper }
    }

    /// With none, ask the user for a name.
    pub fn path(&self) -> Option<&Path> {
        self.origin.path.as_deref()
    }

    /// Whether another planner had the file first, and still has.
    pub fn is_open_elsewhere(&mut self) -> bool {
        let (None, Some(path)) = (&self.lock, &self.origin.path) else { return false };
        match self.state.lock(path) {
            Ok(lock) => self.lock.replace(lock).is_some(),
            Err(error) => matches!(error, TryLockError::WouldBlock),
        }
    }

    /// Cheap enough to ask often: the file is read only when its date has changed.
    pub fn is_changed_on_disk(&mut self) -> bool {
        let Some(written) = self.path().and_then(|path| fs::metadata(path).ok()?.modified().ok()) else { return false };
        let known: Option<bool> = self.last_look.filter(|&(seen, _)| seen == written).map(|(_, differs)| differs);
        self.last_look.insert((written, known.unwrap_or_else(|| self.differs_on_disk()))).1
    }

    fn differs_on_disk(&self) -> bool {
        let differs = |path: &Path| !super::read_bytes(path).is_ok_and(|bytes| hash(&bytes) == self.origin.content);
        self.path().is_some_and(|path| path.exists() && differs(path))
    }

    /// Saves to [`Self::path`] or under a new name, which the session then holds.
    pub fn save(&mut self, path: &Path, scenario: &Scenario, overwrite: Overwrite) -> Result<(), NotSaved> {
        let path: PathBuf = absolute(path);
        let is_own: bool = self.path().is_some_and(|own| is_same_file(own, &path));
        match (overwrite, is_own) {
            (Overwrite::IfSafe, true) if self.differs_on_disk() => return Err(NotSaved::ChangedOnDisk),
            (Overwrite::IfSafe, true) if self.is_open_elsewhere() => return Err(NotSaved::OpenElsewhere),
            (Overwrite::IfSafe, false) if path.is_file() => return Err(NotSaved::Exists),
            _ => {}
        }
        let text: String = super::save_over(&path, scenario, &self.origin.commented).map_err(NotSaved::Failed)?;
        if !is_own {
            self.lock = self.state.lock(&path).ok();
        }
        self.state.remember(&path);
        self.origin = Origin::new(Some(path), hash(text.as_bytes()), &text);
        self.last_look = None;
        self.discard_unsaved();
        Ok(())
    }

    /// Call after each edit. Returns at once: `scenario` is built and written on another thread, and only the
    /// newest of a burst is. Dropping the session waits for the write, and leaves the copy for the next start.
    pub fn keep_unsaved(&self, scenario: impl FnOnce() -> Scenario + Send + 'static) {
        self.keeper.keep(self.origin.clone(), Box::new(scenario));
    }

    /// Call when the user gives the edits up, or undoes them all.
    pub fn discard_unsaved(&self) {
        self.keeper.discard();
    }

    /// Why the last copy of unsaved edits could not be written. Given once.
    pub fn take_keeping_fault(&self) -> Option<BadFile> {
        self.keeper.take_fault()
    }
}
