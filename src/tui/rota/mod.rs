//! The roster's plan on screen.

use super::{App, Costs};

pub fn costs(_app: &App) -> Option<Costs> {
    None
}
