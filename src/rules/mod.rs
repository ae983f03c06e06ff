//! The rules of a roster: a file in `kinds` for each, over one selector and four primitives.
//!
//! Each rule says what it means twice. Its lowering turns it into [`primitives`], which are all that the solvers,
//! the explanations and team sizing read. Its scorer judges a finished plan plainly, and shares nothing with the
//! lowering but the selector, so that each tests the other.
//!
//! The *known* days are the history and the plan. Rules read the history, but a breach counts only if it falls on a
//! day of the plan, and nothing is assumed of days that are not known.

mod day_run;
mod importance;
pub mod kinds;
#[cfg(test)]
mod manual;
mod meaning;
mod parameter;
pub mod primitives;
mod rank;
mod rule;
mod scoring;
mod selector;
mod stored;
mod wording;

pub use day_run::DayRun;
pub use importance::{Importance, Yardstick};
pub use kinds::Kind;
pub use meaning::Binding;
pub use parameter::{End, Role, Scale};
pub use rank::Rank;
pub use rule::Rule;
pub use scoring::{Finding, Scorer, Spending};
pub use selector::{Cells, ShiftSet, is_among, people as people_among};
pub use wording::on_shifts;
