//! Why a method does not apply, in a manager's words.

use std::collections::BTreeSet;
use std::fmt;

use super::solve::Inapplicable;
use super::solver::comparison::cp::Unsupported;

impl fmt::Display for Inapplicable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SeveralDays { method, days } => {
                write!(f, "{method} plans a single day, and this plan has {days}; use auto")
            }
            Self::Constraints(why) => why.fmt(f),
        }
    }
}

impl std::error::Error for Inapplicable {}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rules(rules) => {
                let sentences: BTreeSet<String> = rules.iter().map(|rule| format!("\"{}\"", rule.sentence())).collect();
                write!(f, "cp cannot express {}", Vec::from_iter(sentences).join(", nor "))?
            }
            Self::TooLarge => write!(f, "cp cannot hold this many people, days and forms of shifts")?,
            Self::TooFine => write!(f, "cp cannot count amounts this large in steps this small")?,
        }
        f.write_str("; use another method")
    }
}
