//! A value that cannot stand: where it is, why, and what to do.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid {
    /// The way to the value from the top of the file, such as `roster.rules[2].who[0]`.
    pub path: String,
    pub cause: String,
    pub remedy: String,
}

impl Invalid {
    pub fn new(path: impl Into<String>, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { path: path.into(), cause: cause.into(), remedy: remedy.into() }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}; {}", self.path, self.cause, self.remedy)
    }
}

impl std::error::Error for Invalid {}

/// The known word that `typed` most likely meant, if any is close.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase();
    let scored = known.into_iter().map(|word| (strsim::jaro_winkler(&typed, &word.to_lowercase()), word));
    scored.filter(|&(likeness, _)| likeness > 0.7).max_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, word)| word)
}
