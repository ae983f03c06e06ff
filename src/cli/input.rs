//! The scenario that a command works on.

use std::path::PathBuf;

use anyhow::{Context, anyhow};

use crate::files::{self, BadFile, Opened, values};

#[derive(Clone, Debug, clap::Args)]
pub struct Input {
    /// A plan file, or a benchmark file
    pub file: PathBuf,
    /// Change a value for this run, as in headcount.shortage_cost=300 or roster.rules[0].max=4. May be repeated
    #[arg(long, value_name = "PATH=VALUE")]
    pub set: Vec<String>,
    /// Work on this variant of the plan, and not the one in use
    #[arg(long, value_name = "NAME")]
    pub variant: Option<String>,
}

impl Input {
    /// The scenario with every override applied.
    pub fn open(&self) -> anyhow::Result<Opened> {
        let mut opened: Opened = files::open(&self.file)?;
        for note in &opened.notes {
            eprintln!("note: {}", files::display::printable(note));
        }
        if let Some(name) = &self.variant {
            let index: usize = opened.scenario.variant_named(name).map_err(|invalid| BadFile::from(&invalid))?;
            opened.scenario.switch_variant(index);
        }
        for setting in &self.set {
            let (path, value): (&str, &str) = setting
                .split_once('=')
                .ok_or_else(|| anyhow!("--set {setting:?} has no value; write it like headcount.shortage_cost=300"))?;
            opened.scenario = values::set_unchecked(&opened.scenario, path.trim(), value)
                .map_err(|invalid| BadFile::from(&invalid))
                .context("--set")?;
        }
        if !self.set.is_empty() || self.variant.is_some() {
            crate::year::follow(&mut opened.scenario);
            opened.scenario.validate().map_err(|invalid| BadFile::from(&invalid)).context("with --set")?;
        }
        Ok(opened)
    }
}
