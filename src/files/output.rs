//! Writing a command's output. Any other file that stands in its place is kept.

use std::fs;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use rustc_hash::FxBuildHasher;

use super::session::StateFolder;
use super::{BadFile, atomic, display::printable, write_atomically};
use crate::scenario::Scenario;

/// One sort of output from one source. It knows its own files by a record of each in the user's state folder.
#[derive(Clone)]
pub struct Output {
    state: StateFolder,
    maker: String,
}

fn real(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

impl Output {
    /// `sort` is the command or the format, and `source` the file that it is made from.
    pub fn new(state: &StateFolder, sort: &str, source: Option<&Path>) -> Self {
        let source = source.map(real).unwrap_or_default();
        Self { state: state.clone(), maker: format!("{sort} {}", source.display()) }
    }

    fn record_of(&self, path: &Path) -> Option<PathBuf> {
        Some(self.state.make("written").ok()?.join(format!("{:016x}", FxBuildHasher.hash_one(real(path)))))
    }

    fn stamp(&self, bytes: &[u8]) -> [u8; 8] {
        FxBuildHasher.hash_one((&self.maker, bytes)).to_le_bytes()
    }

    /// Whether writing `bytes` would replace anything but this output as it was last written.
    pub fn would_destroy(&self, path: &Path, bytes: &[u8]) -> bool {
        let is_harmless = |old: Vec<u8>| {
            let record = || fs::read(self.record_of(path)?).ok();
            old.is_empty() || old == bytes || record().is_some_and(|record| record == self.stamp(&old))
        };
        path.is_file() && !super::read_bytes(path).is_ok_and(is_harmless)
    }

    /// Returns a sentence that names the copy, if one was kept.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<Option<String>, BadFile> {
        let copy = self.would_destroy(path, bytes).then(|| atomic::keep_copy(path)).transpose();
        let copy = copy.map_err(|error| BadFile::unwritable(path, &error))?;
        write_atomically(path, bytes).inspect_err(|_| copy.iter().for_each(|copy| drop(fs::remove_file(copy))))?;
        // Without the record, the next run only keeps one copy more.
        let _ = path.is_file().then(|| Some(fs::write(self.record_of(path)?, self.stamp(bytes))));
        let name = |path: &Path| printable(&path.file_name().unwrap_or_default().to_string_lossy()).into_owned();
        Ok(copy.map(|copy| format!("The earlier {} is kept as {}", name(path), name(&copy))))
    }

    /// [`Self::write`] for a scenario, with the comments of the `earlier` text.
    pub fn save(&self, path: &Path, scenario: &Scenario, earlier: &str) -> Result<Option<String>, BadFile> {
        let kept = self.write(path, super::text_for(path, scenario, earlier)?.as_bytes())?;
        atomic::remove_leftovers(path);
        Ok(kept)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_its_own_unchanged_output_is_replaced_with_no_copy() {
        let folder = tempfile::TempDir::new().unwrap();
        let (state, path) = (StateFolder::at(&folder.path().join("state")), folder.path().join("rota.csv"));
        let [csv, other] = ["a.ron", "b.ron"].map(|source| Output::new(&state, "csv", Some(Path::new(source))));
        assert_eq!([b"one", b"two"].map(|bytes| csv.write(&path, bytes).unwrap()), [None, None]);
        fs::write(&path, "edited").unwrap();
        assert_eq!(csv.write(&path, b"three").unwrap().unwrap(), "The earlier rota.csv is kept as rota.csv.bak");
        assert!(other.write(&path, b"four").unwrap().unwrap().ends_with("rota.csv.bak2"));
        let held = ["", ".bak", ".bak2"].map(|it| fs::read_to_string(format!("{}{it}", path.display())).unwrap());
        assert_eq!(held, ["four", "edited", "three"]);
    }
}
