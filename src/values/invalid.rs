//! A value that cannot stand: where it is, why, and what to do.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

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

pub type Checked = Result<(), Invalid>;

/// Checks each item. Paths are put together only on the way out of a failure.
pub fn each<T>(path: &str, items: impl IntoIterator<Item = T>, mut check: impl FnMut(T) -> Checked) -> Checked {
    items
        .into_iter()
        .enumerate()
        .try_for_each(|(index, item)| check(item).map_err(|it| under(&format!("{path}[{index}]"), it)))
}

pub fn under(path: &str, invalid: Invalid) -> Invalid {
    Invalid { path: format!("{path}{}", invalid.path), ..invalid }
}

pub fn require(holds: bool, path: &str, cause: impl Display, remedy: impl Display) -> Checked {
    if holds { Ok(()) } else { Err(Invalid::new(path, cause.to_string(), remedy.to_string())) }
}

pub fn within<T: PartialOrd + Display>(path: &str, value: T, range: RangeInclusive<T>) -> Checked {
    if range.contains(&value) {
        return Ok(());
    }
    // The planner shows no path, so the cause names the field.
    let field: String =
        path.rsplit_once('.').map(|(_, name)| format!(" for {}", name.replace('_', " "))).unwrap_or_default();
    Err(Invalid::new(
        path,
        format!("{value} is out of range{field}"),
        format!("use {} to {}", range.start(), range.end()),
    ))
}

pub fn in_order<T: PartialOrd + Display>(path: &str, least: T, most: T) -> Checked {
    require(
        least <= most,
        path,
        format_args!("the minimum, {least}, is above the maximum, {most}"),
        "lower the one or raise the other",
    )
}
