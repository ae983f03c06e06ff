//! Where and when the commands of a roster are offered.

use crate::tui::{App, Command, Outcome, ViewId};

pub const ZOOMS: &[ViewId] = &[ViewId::Rota, ViewId::Day];
pub const ROTA_VIEWS: &[ViewId] = &[ViewId::Rota, ViewId::Day, ViewId::Staff, ViewId::Rules];

pub const fn with_rota(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).when(|app| app.rota().is_some())
}

pub const fn on_rota(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    with_rota(name, run).only_in(ROTA_VIEWS)
}

pub const fn on_days(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    with_rota(name, run).only_in(ZOOMS)
}

pub const fn on_people(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).only_in(ZOOMS).when(|app| app.roster_cursor().is_some())
}
