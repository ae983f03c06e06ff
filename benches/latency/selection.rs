//! The case that edits every cell at once, at three sizes, to show how its time grows with the staff.

use std::path::Path;

use super::questions::timed;
use super::{message, open, report, ward};

const TIMES: usize = 5;
const DAYS: usize = 28;

pub fn ward_of<const PEOPLE: usize>() -> String {
    ward(PEOPLE, DAYS)
}

/// The planner may still be searching, as it would be for someone who has just opened so large a plan.
pub fn time_edits(folder: &Path) {
    let mut planner = open(folder);
    planner.send("<Ctrl-A>");
    for (what, key, words) in [("p", "p", ": pinned"), ("Delete", "\x1b[3~", ": set by hand")] {
        let edit = |_| {
            // The line that says what was undone has the same words.
            let is_done = |screen: &str| message(screen).contains(words) && !message(screen).contains("Undone");
            let took = timed(|| _ = planner.send(key).until(is_done));
            planner.send("u").shows("Undone");
            took
        };
        report(&format!("select all, then {what}"), (0..TIMES).map(edit).collect());
    }
}
