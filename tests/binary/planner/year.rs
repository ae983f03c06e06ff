//! From the ward's rota to its year, and back to the rota of one month.

use super::terminal::Planner;
use super::{ends_cleanly, row};
use crate::support::{Sandbox, project_file};

/// The one thing that is typed is the season, which nothing in the file could tell.
#[test]
fn the_ward_goes_from_its_rota_to_hires_by_may_and_a_may_in_which_they_work() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("ward.ron", std::fs::read(project_file("scenarios/ward.ron")).unwrap());
    let mut planner: Planner = Planner::start(&sandbox.path(""), &["ward.ron"], 140, 50);
    planner.shows("Pay").until(|screen| !screen.lines().next().unwrap_or("").contains("planning"));
    planner.send("<Shift-Tab>").shows("Plan the year from the rota").send("n").shows("Nurse, C2 one short");
    planner.send("100, 100, 140<Enter>").shows("by May 2027").shows("best possible");
    let screen: String = planner.text();
    let asked: &str = screen.split_once("Nurse: ").unwrap().1.split_once(" by May 2027").unwrap().0;
    let by_may: usize =
        asked.split("hire ").skip(1).map(|it| it.split(' ').next().unwrap().parse::<usize>().unwrap()).sum();
    assert!(by_may > 0, "{screen}");

    planner.send("<Right>").shows("May 2027: how busy it is").send("<Ctrl-E>").shows("on the staff");
    planner.until(|screen| !screen.contains("Nurse: hire")).send("d").shows("[Rota: month]").shows("3 May");
    let works = |screen: &str, hire: usize| {
        row(screen, &format!("New Nurse {hire} ")).split(' ').filter(|cell| ["E", "L", "N"].contains(cell)).count() >= 3
    };
    planner.until(|screen| !screen.contains("planning…") && (1..=by_may).all(|hire| works(screen, hire)));
    assert!(!planner.text().contains(&format!("New Nurse {}", by_may + 1)));
    ends_cleanly(planner.send("<Ctrl-S>").shows("Saved").send("q"));
    let saved: String = sandbox.read("ward.ron");
    assert!(saved.contains("joins: \"2027-05-01\"") && saved.contains("follows_roster: true"), "{saved}");
}
