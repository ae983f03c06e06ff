//! The files of `scenarios/`, built into the binary.

use super::{BadFile, Opened};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    /// The file's name without `.ron`.
    pub id: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($id:literal,)*) => {
        &[$(Example { id: $id, text: include_str!(concat!("../../scenarios/", $id, ".ron")) }),*]
    };
}

/// In the order in which they are offered: the simplest first.
#[rustfmt::skip]
pub const EXAMPLES: &[Example] = examples![
    "building-site",
    "shop-day",
    "drivers",
    "call-centre",
    "shop-week",
    "restaurant",
    "ward",
    "plant",
];

impl Example {
    /// The comment on the file's first line.
    pub fn summary(self) -> &'static str {
        self.text.lines().next().and_then(|line| line.strip_prefix("//")).unwrap_or_default().trim()
    }

    pub fn open(self) -> Result<Opened, BadFile> {
        super::read(self.text.to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn every_file_in_scenarios_is_an_example_that_opens() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios")).unwrap();
        let on_disk: BTreeSet<String> =
            files.filter_map(|file| Some(file.ok()?.file_name().to_str()?.strip_suffix(".ron")?.to_owned())).collect();
        assert_eq!(on_disk, EXAMPLES.iter().map(|example| example.id.to_owned()).collect());
        for example in EXAMPLES {
            assert!(!example.open().unwrap().scenario.name.is_empty(), "{} has no name", example.id);
            assert!(!example.summary().is_empty(), "{} does not start with a comment", example.id);
        }
    }
}
