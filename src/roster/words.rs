//! Why a method does not apply, in a manager's words.

use std::fmt;

use super::solve::Inapplicable;
use super::solver::comparison::cp::Unsupported;

impl fmt::Display for Inapplicable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SeveralDays { method, days } => {
                write!(f, "{method} plans a single day, and this plan has {days}; use auto")
            }
            Self::Posts { method } => write!(f, "{method} cannot list this many changes of post; use auto"),
            Self::Constraints(why) => why.fmt(f),
        }
    }
}

impl std::error::Error for Inapplicable {}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "cp cannot plan this many people, days and forms of shifts")?,
            Self::TooFine => write!(f, "cp cannot count amounts this large in steps this small")?,
        }
        f.write_str("; use another method")
    }
}
