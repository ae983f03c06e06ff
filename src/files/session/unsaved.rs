//! Copies of unsaved edits. Each planner has a folder of its own, locked for as long as it runs.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::state::Lock;
use super::{Origin, StateFolder, is_same_file};
use crate::files::{self, BadFile, ron, write_atomically};
use crate::scenario::Scenario;

const LOCK: &str = "lock";
const ABOUT: &str = "about.json";
const SCENARIO: &str = "scenario.ron";
/// Edits this close together are written once, and the solver has the cores meanwhile.
const BURST: Duration = Duration::from_millis(100);

/// Edits that were never saved.
#[derive(Clone, Debug)]
pub struct Recovery {
    /// The scenario's name.
    pub name: String,
    /// The file that they belong to, if there was one yet.
    pub file: Option<PathBuf>,
    pub edited: Timestamp,
    folder: PathBuf,
}

#[derive(Default, Serialize, Deserialize)]
struct About {
    name: String,
    origin: Origin,
}

pub(super) struct Slot {
    folder: PathBuf,
    _lock: Lock,
}

impl About {
    fn read(folder: &Path) -> Self {
        serde_json::from_slice(&fs::read(folder.join(ABOUT)).unwrap_or_default()).unwrap_or_default()
    }
}

impl Recovery {
    /// Edits that a planner which is no longer running did not save, the newest first.
    pub fn all_in(state: &StateFolder) -> Vec<Self> {
        let slots = fs::read_dir(state.unsaved()).into_iter().flatten().flatten();
        let mut found: Vec<Self> = slots.filter_map(|slot| Self::left_in(slot.path())).collect();
        found.sort_by_key(|recovery| std::cmp::Reverse(recovery.edited));
        found
    }

    fn left_in(folder: PathBuf) -> Option<Self> {
        let edited: Timestamp = fs::metadata(folder.join(SCENARIO)).ok()?.modified().ok()?.try_into().ok()?;
        Lock::take(&folder.join(LOCK)).ok()?;
        let About { name, origin } = About::read(&folder);
        Some(Self { name, file: origin.path, edited, folder })
    }

    pub fn is_of(&self, path: &Path) -> bool {
        self.file.as_ref().is_some_and(|file| is_same_file(file, &super::absolute(path)))
    }

    /// Does nothing if another planner has taken the edits up since.
    pub fn discard(&self) {
        self.slot().into_iter().for_each(Slot::remove);
    }

    fn slot(&self) -> Option<Slot> {
        Some(Slot { folder: self.folder.clone(), _lock: Lock::take(&self.folder.join(LOCK)).ok()? })
    }

    pub(super) fn take(&self) -> Result<(Slot, Origin, Scenario), BadFile> {
        let taken = || BadFile::new("another planner has taken up these edits", "carry on in that one");
        let slot: Slot = self.slot().ok_or_else(taken)?;
        let path: PathBuf = self.folder.join(SCENARIO);
        let text: String = fs::read_to_string(&path).map_err(|error| BadFile::unreadable(&path, &error))?;
        let scenario: Scenario = files::read(text).map_err(|bad| bad.in_file(&path))?.scenario;
        Ok((slot, About::read(&self.folder).origin, scenario))
    }
}

impl Slot {
    fn new(state: &StateFolder) -> io::Result<Self> {
        let folder: PathBuf = tempfile::Builder::new().prefix("plan-").tempdir_in(state.make("unsaved")?)?.keep();
        Ok(Self { _lock: Lock::take(&folder.join(LOCK))?, folder })
    }

    fn write(&self, origin: Origin, scenario: &Scenario) -> Result<(), BadFile> {
        // A path that is not Unicode cannot be noted. The edits then come back as a plan with no file.
        let about: Vec<u8> = serde_json::to_vec(&About { name: scenario.name.clone(), origin }).unwrap_or_default();
        write_atomically(&self.folder.join(ABOUT), &about)?;
        write_atomically(&self.folder.join(SCENARIO), ron::write(scenario, "")?.as_bytes())
    }

    fn remove(self) {
        // A copy that stays is only offered once more.
        let _ = fs::remove_dir_all(&self.folder);
    }
}

enum Job {
    Keep(Origin, Box<dyn FnOnce() -> Scenario + Send>),
    Discard,
}

/// The thread that writes the copies.
pub(super) struct Keeper {
    running: Option<(Sender<Job>, JoinHandle<()>)>,
    faults: Receiver<BadFile>,
}

impl Keeper {
    pub fn new(state: &StateFolder, slot: Option<Slot>) -> Self {
        let (jobs, queue): (Sender<Job>, Receiver<Job>) = mpsc::channel();
        let (report, faults): (Sender<BadFile>, Receiver<BadFile>) = mpsc::channel();
        let state: StateFolder = state.clone();
        Self { running: Some((jobs, thread::spawn(move || serve(&state, slot, &queue, &report)))), faults }
    }

    pub fn keep(&self, origin: Origin, scenario: Box<dyn FnOnce() -> Scenario + Send>) {
        self.send(Job::Keep(origin, scenario));
    }

    pub fn discard(&self) {
        self.send(Job::Discard);
    }

    fn send(&self, job: Job) {
        if let Some((jobs, _)) = &self.running {
            // The thread outlives the sender, unless it panicked, which has then been reported.
            let _ = jobs.send(job);
        }
    }

    pub fn take_fault(&self) -> Option<BadFile> {
        self.faults.try_iter().last()
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if let Some((jobs, thread)) = self.running.take() {
            drop(jobs);
            let _ = thread.join();
        }
    }
}

fn serve(state: &StateFolder, mut slot: Option<Slot>, queue: &Receiver<Job>, report: &Sender<BadFile>) {
    while let Some(job) = newest(queue) {
        match job {
            Job::Discard => slot.take().into_iter().for_each(Slot::remove),
            Job::Keep(origin, scenario) => {
                let written: Result<(), BadFile> = match slot.take().map_or_else(|| Slot::new(state), Ok) {
                    Ok(ready) => slot.insert(ready).write(origin, &scenario()),
                    Err(error) => Err(BadFile::unwritable(&state.unsaved(), &error)),
                };
                written.err().into_iter().for_each(|fault| drop(report.send(fault)));
            }
        }
    }
}

fn newest(queue: &Receiver<Job>) -> Option<Job> {
    let mut job: Job = queue.recv().ok()?;
    let due: Instant = Instant::now() + BURST;
    while let Job::Keep(..) = job {
        match queue.recv_timeout(due.saturating_duration_since(Instant::now())) {
            Ok(newer) => job = newer,
            Err(_) => break,
        }
    }
    Some(job)
}
