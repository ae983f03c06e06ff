//! A new plan, from a few questions.

use super::{App, Outcome};
use crate::scenario::{Headcount, Scenario};

pub fn choose_kind(app: &mut App) -> Outcome {
    app.begin_unsaved(Scenario { headcount: Some(Headcount::starter()), ..Scenario::named("New plan") });
    Ok(())
}
