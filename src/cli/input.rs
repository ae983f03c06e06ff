//! The scenario that a command works on.

use std::path::PathBuf;

use crate::files::{self, Opened};

#[derive(Clone, Debug, clap::Args)]
pub struct Input {
    /// A scenario, or a benchmark file
    pub file: PathBuf,
}

impl Input {
    pub fn open(&self) -> anyhow::Result<Opened> {
        Ok(files::open(&self.file)?)
    }
}
