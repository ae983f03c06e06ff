//! Every view and every group of commands: the one place that names them all.

use super::app::catalogue::Catalogue;
use super::app::command::Group;
use super::tools::{leave, month, risk, size, tables, variants, why};
use super::views::{cycle, day, months, rules, staff, week, whatif};
use super::{View, ViewId, filing, general, grid, new_plan, rota_commands};

pub static CATALOGUE: Catalogue = Catalogue {
    view,
    shared: &[
        rota_commands::bars::COMMANDS,
        rota_commands::cells::COMMANDS,
        Group::anywhere("Why, and who can cover", why::COMMANDS),
        Group::anywhere("Running the plan", month::COMMANDS),
        Group::anywhere("Team size", size::COMMANDS),
        Group::anywhere("The risk of sickness", risk::COMMANDS),
        Group::anywhere("Leave through the year", leave::COMMANDS),
        Group::anywhere("Variants", variants::COMMANDS),
        Group::anywhere("Import and export", tables::COMMANDS),
        rota_commands::plan::COMMANDS,
        grid::COMMANDS,
        general::COMMANDS,
        filing::COMMANDS,
    ],
    new_plan: new_plan::choose_kind,
    person_page: staff::page::open_under_cursor,
    keyholder: rules::holder::ask,
    plan_the_year: months::plan_the_year,
};

fn view(id: ViewId) -> &'static dyn View {
    match id {
        ViewId::Months => &months::Months,
        ViewId::Rota => &week::Week,
        ViewId::Day => &day::Day,
        ViewId::Staff => &staff::Staff,
        ViewId::Rules => &rules::Rules,
        ViewId::Cycle => &cycle::CycleView,
        ViewId::WhatIf => &whatif::WhatIf,
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::tui::Key;

    /// A view may give these a meaning of its own on some cells, in the same spirit.
    const CELL_KEYS: [&str; 6] = ["Enter", "Delete", "Backspace", "+", "=", "-"];

    /// With no rota it starts one, and with one it starts the next.
    const START_KEY: &str = "n";

    #[test]
    fn no_two_commands_share_a_key_in_a_view() {
        for view in ViewId::ALL {
            let mut owners: HashMap<&str, &str> = HashMap::new();
            for command in CATALOGUE.commands_in(view) {
                let is_grid: bool = grid::COMMANDS.commands.iter().any(|other| other.name == command.name);
                for key in command.keys.iter().filter(|key| !(is_grid && CELL_KEYS.contains(key) || **key == START_KEY))
                {
                    assert_eq!(owners.insert(key, command.name), None, "{key} in {view:?}: {}", command.name);
                }
            }
        }
    }

    #[test]
    fn every_key_can_be_pressed_and_leaves_capitals_and_digits_for_cells() {
        for key in CATALOGUE.groups().iter().flat_map(|group| group.commands).flat_map(|command| command.keys) {
            let pressed: Key = Key::named(key).unwrap_or_else(|| panic!("{key} is not a key"));
            assert_eq!(pressed.name(), *key);
            assert!(!pressed.letter().is_some_and(|letter| letter.is_uppercase() || letter.is_ascii_digit()), "{key}");
        }
    }
}
