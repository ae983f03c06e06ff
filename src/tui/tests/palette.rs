//! Everything is found by the words that people use, whatever the plan holds so far.

use crossterm::event::Event;

use super::{Harness, VANS};
use crate::scenario::Scenario;

/// What is typed, and words of an item that it must find.
const SEARCHES: &[(&str, &str)] = &[
    ("budget", "Budget"),
    ("minor", "for minors"),
    ("keyholder", "Add a keyholder"),
    ("note", "Write a note"),
    ("sales", "Add expected sales"),
    ("payroll", "Export hours for payroll"),
    ("site", "Add a site"),
    ("split", "Allow two shifts in a day"),
    ("closed", "Add a closed day"),
    ("request", "Requests:"),
    ("bank", "Add bank or agency staff"),
    ("agency", "Add bank or agency staff"),
    ("on call", "Add an on-call duty"),
    ("overtime", "Overtime"),
    ("entitlement", "entitlement to leave"),
    ("today", "Go to today"),
    ("locum", "Add bank or agency staff"),
    ("time in lieu", "Set the balances"),
    ("part-time", "Add a contract"),
    ("bank holidays", "time zone or holidays"),
    ("rotation", "Start a new cycle"),
    ("season", "next season"),
    ("compare", "Compare with another variant"),
    ("hires", "Put the hires"),
    ("qualification", "Add a skill"),
    ("law", "Add a preset"),
    ("currency", "Settings"),
    ("clopen", "No early after a late"),
];

#[test]
fn everyday_words_find_their_feature_in_any_plan() {
    let mut no_one = Harness::of_ron(VANS).app.scenario().as_ref().clone();
    no_one.roster.iter_mut().for_each(|roster| roster.staff.clear());
    let mut missed = Vec::new();
    for (name, mut planner) in [
        ("empty", Harness::new(Scenario::named("New"))),
        ("no one", Harness::new(no_one)),
        ("vans", Harness::of_ron(VANS)),
    ] {
        for (typed, found) in SEARCHES {
            if !planner.press(":").send(Event::Paste((*typed).to_owned())).screen().contains(found) {
                missed.push(format!("{typed} in {name}"));
            }
            planner.press("Esc");
        }
    }
    assert_eq!(missed, [""; 0]);
}

#[test]
fn a_feature_that_must_wait_leads_to_what_comes_first() {
    let mut planner = Harness::new(Scenario::named("New"));
    planner.command("keyholder").shows("A rota of fixed shifts").shows("needs a rota, so that comes first");
    let mut planner = Harness::of_ron(VANS);
    planner.command("type a cycle").shows("Start a cycle from").shows("needs a cycle, so that comes first");
}

#[test]
fn add_a_shift_is_the_form_for_a_kind_of_shift() {
    let mut planner = Harness::of_ron(VANS);
    let expected = Harness::of_ron(VANS).command("Add a kind of shift").screen();
    for typed in ["add a shift", "add shift", "new shift"] {
        assert_eq!(planner.command(typed).screen(), expected, "{typed}");
        planner.press("Esc");
    }
}
