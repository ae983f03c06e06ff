//! Text that identifies something. Cheap to clone, because plans repeat it in every cell.

use serde::{Deserialize, Serialize};
use std::{fmt, sync::Arc};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// A letter and its accent become one character, so that names that look alike are equal. Text with nothing to
/// join is left alone, as normalising would also replace the variant characters of some Japanese names.
fn composed(text: &str) -> Arc<str> {
    let may_join = |letter: char| is_nfc_quick([letter].into_iter()) == IsNormalized::Maybe;
    if !text.is_ascii() && text.contains(may_join) { text.nfc().collect::<String>().into() } else { text.into() }
}

macro_rules! identifier {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        #[serde(transparent)]
        pub struct $name(Arc<str>);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }
        impl From<&str> for $name {
            fn from(text: &str) -> Self {
                Self(composed(text))
            }
        }
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                Ok(String::deserialize(from)?.as_str().into())
            }
        }
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.0)
            }
        }
    };
}

identifier!(
    /// The name of a person, a contract or a skill.
    Name
);
identifier!(
    /// The short code of a shift, such as `"N"`.
    ShiftId
);
