//! The user's own folder for recent files, locks and unsaved edits.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::path::{Path, PathBuf};
use std::{env, io};

use etcetera::{BaseStrategy, choose_base_strategy};

use super::{hash, is_same_file};
use crate::files::{BadFile, write_atomically};

const RECENT: &str = "recent.json";
const MOST_RECENT: usize = 10;

#[derive(Clone, Debug)]
pub struct StateFolder(PathBuf);

impl StateFolder {
    /// `ROTAPLAN_STATE_DIR`, or else `rotaplan` in the system's usual place.
    pub fn of_user() -> Self {
        let usual = || choose_base_strategy().map(|base| base.state_dir().unwrap_or_else(|| base.data_dir()));
        Self::at(&match env::var_os("ROTAPLAN_STATE_DIR").filter(|folder| !folder.is_empty()) {
            Some(folder) => folder.into(),
            None => usual().map_or_else(|_| ".rotaplan".into(), |base| base.join("rotaplan")),
        })
    }

    pub fn at(folder: &Path) -> Self {
        Self(folder.to_owned())
    }

    /// Files that still exist, the last used first.
    pub fn recent(&self) -> Vec<PathBuf> {
        self.listed().into_iter().filter(|path| path.is_file()).collect()
    }

    fn listed(&self) -> Vec<PathBuf> {
        serde_json::from_slice(&self.read(RECENT)).unwrap_or_default()
    }

    /// The list is a convenience: failing to keep it never stops the work.
    pub(super) fn remember(&self, path: &Path) {
        let others = self.listed().into_iter().filter(|other| !is_same_file(other, path));
        let recent: Vec<PathBuf> = [path.to_owned()].into_iter().chain(others).take(MOST_RECENT).collect();
        let _ = serde_json::to_vec(&recent).map(|text| self.write(RECENT, &text));
    }

    /// A small file of the folder; empty if there is none.
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap_or_default()
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<(), BadFile> {
        let folder: PathBuf = self.make("").map_err(|error| BadFile::unwritable(&self.0, &error))?;
        write_atomically(&folder.join(name), bytes)
    }

    pub(super) fn unsaved(&self) -> PathBuf {
        self.0.join("unsaved")
    }

    /// Saving replaces the file itself, so the lock is on a file of ours that stands for it.
    pub(super) fn lock(&self, path: &Path) -> Result<Lock, TryLockError> {
        let real: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let name: String = format!("{:016x}", hash(real.as_os_str().as_encoded_bytes()));
        Lock::take(&self.make("locks").map_err(TryLockError::Error)?.join(name))
    }

    /// Only the user may look inside: unsaved edits hold names and wages.
    pub(in crate::files) fn make(&self, inner: impl AsRef<Path>) -> io::Result<PathBuf> {
        let folder: PathBuf = self.0.join(inner);
        let mut builder: DirBuilder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&folder).map(|()| folder)
    }
}

/// The system lets go of it however the process ends.
pub(super) struct Lock(File);

impl Lock {
    pub fn take(path: &Path) -> Result<Self, TryLockError> {
        let file: File = File::create(path).map_err(TryLockError::Error)?;
        file.try_lock().map(|()| Self(file))
    }
}

impl Drop for Lock {
    /// Closing is not enough while a child process that is starting up shares the file.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}
