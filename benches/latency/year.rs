//! The cases on the risk of sickness, and on a year that follows the rota.

use std::cell::Cell;
use std::path::Path;
use std::time::Duration;

use super::questions::timed;
use super::terminal::Planner;
use super::{EDITS, is_searching, message, open, report, status, ward};

const SIMULATIONS: usize = 5;
const ROLES: [&str; 3] = ["Nurse", "Aide", "Porter"];

pub fn ward_with_sickness() -> String {
    ward(40, 28).replace("staff: [", "expected_absence: (sickness_percent: 5), staff: [")
}

pub fn three_roles() -> String {
    let each = |write: fn(&str) -> String| ROLES.map(write).concat();
    let demand: String = each(|role| {
        ["E", "L", "N"].map(|shift| format!(r#"Shift(shift: "{shift}", skill: "{role}", required: [2]),"#)).concat()
    });
    format!(
        r#"(version: 2, name: "Year", roster: (starts: "2027-01-04", days: 28,
            shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:00", end: "22:00"),
                     (id: "N", start: "22:00", end: "06:00")],
            demand: [{demand}], rules: [Rest(min: "11h"), Hours(max: 40, per: Week)], skills: [{}],
            contracts: [(name: "Full", hours: 40, wage: 20)], staff: [{}]))"#,
        each(|role| format!(r#"(name: "{role}"),"#)),
        each(|role| format!(r#"(name: "{role}", count: 11, contract: "Full", skills: ["{role}"]),"#)),
    )
}

/// Up to the cost panel.
fn row<'a>(screen: &'a str, name: &str) -> &'a str {
    screen.lines().find_map(|line| line.split_once(name)?.1.split('│').next()).unwrap_or("")
}

fn settled(folder: &Path) -> Planner {
    let mut planner: Planner = open(folder);
    planner.until(|screen| !is_searching(screen));
    planner
}

/// One fewer is required on a shift, which leaves someone to spare, and then that is undone.
pub fn time_risk(folder: &Path) {
    let mut planner: Planner = settled(folder);
    planner.shows("Risk %").send("/required<Enter>").until(|screen| message(screen).contains("required"));
    let edit = |_| {
        let before: String = row(&planner.text(), "Risk %").to_owned();
        let is_new = |screen: &str| ![before.as_str(), ""].contains(&row(screen, "Risk %"));
        let took: Duration = timed(|| _ = planner.send("-").until(is_new));
        planner.send("u").shows("Undone").until(|screen| row(screen, "Risk %") == before && !is_searching(screen));
        took
    };
    report("key to the new chance", (0..EDITS).map(edit).collect());
}

pub fn time_sickness(folder: &Path) {
    let (mut planner, had_progress): (Planner, Cell<bool>) = (settled(folder), Cell::new(false));
    let is_done = |screen: &str| {
        had_progress.set(had_progress.get() || screen.contains("of 1000"));
        screen.contains("Played through")
    };
    let mut played: String = String::new();
    let ask = |_| {
        let took: Duration = timed(|| _ = planner.send("<Ctrl-G>").until(is_done));
        played = row(&planner.shows("on average").text(), "Played through ").split(' ').next().unwrap_or("").to_owned();
        planner.send("\x03").until(|screen| screen.contains("? help") && !screen.contains("Played through"));
        took
    };
    report("key to the report", (0..SIMULATIONS).map(ask).collect());
    println!("  {played} months were played, with progress {}", if had_progress.get() { "shown" } else { "not shown" });
}

/// The time takes in working out each month's need from the rota again.
pub fn time_year(folder: &Path) {
    let mut planner: Planner = settled(folder);
    planner.send("<Shift-Tab>n").shows("Season, in %").send("<Enter>").shows("Follows rota").shows("best possible");
    let edit = |turn: usize| {
        let before: String = row(&planner.text(), "│ Min ").to_owned();
        let is_solved = |screen: &str| row(screen, "│ Min ") != before && status(screen).contains("best possible");
        timed(|| _ = planner.send(if turn % 20 < 10 { "+" } else { "-" }).until(is_solved))
    };
    report("key to the plan of every role", (0..EDITS).map(edit).collect());
}
