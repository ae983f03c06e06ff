//! A workplace's plan, taken through publication, a sick call, a swap, a late finish, payroll and the next period.

use std::collections::{BTreeMap, BTreeSet};

use jiff::ToSpan;
use jiff::civil::Date;
use serde_json::Value;

use super::ends_cleanly;
use super::terminal::{self, Planner};
use crate::support::Sandbox;

const FILE: &str = "solved.ron";
/// Days of the plan.
const TODAY: i64 = 2;
const SWAPPED: i64 = 4;

/// By person and day: its shifts, each without the two.
type Cells = BTreeMap<(String, i64), Vec<Value>>;

fn cells(sandbox: &Sandbox, file: &str) -> (Value, Cells) {
    let verdict = sandbox.run(&["check", file, "--json"]).json()["roster"].take();
    let mut cells = Cells::new();
    for mut shift in verdict["assignments"].as_array().unwrap().clone() {
        let cell = (shift["person"].take().as_str().unwrap().to_owned(), shift["day"].take().as_i64().unwrap());
        cells.entry(cell).or_default().push(shift);
    }
    (verdict, cells)
}

fn saved(planner: &mut Planner, sandbox: &Sandbox) -> (Value, Cells) {
    planner.send("<Ctrl-S>").shows("Saved solved.ron");
    cells(sandbox, FILE)
}

fn moved(before: &Cells, after: &Cells) -> BTreeSet<(String, i64)> {
    before.keys().chain(after.keys()).filter(|&cell| before.get(cell) != after.get(cell)).cloned().collect()
}

/// Those who have one shift that day, at `post`.
fn on_duty<'a>(cells: &'a Cells, day: i64, post: &'a str) -> impl Iterator<Item = (&'a str, &'a Value)> {
    let found = cells.iter().filter(move |(cell, shifts)| cell.1 == day && shifts.len() == 1);
    found.map(|(cell, shifts)| (cell.0.as_str(), &shifts[0])).filter(move |it| it.1["posts"][0]["skill"] == post)
}

fn hours_of(sandbox: &Sandbox, name: &str) -> Value {
    let people = sandbox.run(&["hours", FILE, "--json"]).json()["people"].take();
    people.as_array().unwrap().iter().find(|person| person["name"] == name).unwrap().clone()
}

/// The plan in `solved.ron` runs from `first` to `last`, and holds. The people who are moved work at `post`.
pub fn live_through(sandbox: &Sandbox, first: Date, last: Date, post: &str) {
    let mut command = terminal::command(&sandbox.path(""), &[FILE]);
    command.env("ROTAPLAN_TODAY", (first + TODAY.days()).to_string());
    let (mut planner, (_, planned)) = (Planner::run(command, 80, 24), cells(sandbox, FILE));
    let is_one_week = (last - first).get_days() < 7;
    planner.shows("Pay").send(if is_one_week { "<Ctrl-U>" } else { "<Ctrl-U><Enter>" }).shows("Published");
    planner.send("<Ctrl-D><Enter>").shows("Closed up to");
    assert_eq!(moved(&planned, &saved(&mut planner, sandbox).1), BTreeSet::new());

    let (sick, _) = on_duty(&planned, TODAY, post).last().unwrap();
    let before = hours_of(sandbox, sick);
    planner.send(&format!("/{sick}<Enter><Ctrl-K>")).shows("Cover for").send("<Enter>").shows("done");
    let (verdict, covered) = saved(&mut planner, sandbox);
    let (changes, after) = (moved(&planned, &covered), hours_of(sandbox, sick));
    assert!(changes.contains(&(sick.to_owned(), TODAY)) && changes.len() <= 4, "{changes:?}");
    assert!(
        changes.iter().all(|cell| cell.1 >= TODAY) && verdict["missing"] == 0,
        "{changes:?} {}",
        verdict["violations"]
    );
    assert!(after["absent"]["Sick"].as_f64() >= Some(3.0) && after["owed"] == before["owed"], "{after}");

    let (one, shift) = on_duty(&covered, SWAPPED, post).next().unwrap();
    let is_unlike = |(_, other): &(&str, &Value)| (&other["start"], &other["end"]) != (&shift["start"], &shift["end"]);
    let (other, _) = on_duty(&covered, SWAPPED, post).find(is_unlike).unwrap();
    planner.send(&format!("<Right><Right>/{one}<Enter><Ctrl-X>/{other}<Enter><Ctrl-X>")).shows("Swap the shifts?");
    let (_, swapped) = saved(planner.send("<Enter>").shows("done"), sandbox);
    assert_eq!(moved(&covered, &swapped), [one, other].map(|name| (name.to_owned(), SWAPPED)).into());
    planner.send("t").shows("Everyone has been told").send("<Down><Down><Enter>").shows("Published");

    let ((late, _), shifts) = swapped.iter().find(|(cell, shifts)| cell.1 == TODAY && shifts.len() == 1).unwrap();
    let (late, shift) = (late.as_str(), &shifts[0]);
    let (start, end) = (shift["start"].as_str().unwrap(), shift["end"].as_str().unwrap());
    let hours = format!(
        "{} {start}-{:02}{}",
        shift["shift"].as_str().unwrap(),
        (end[..2].parse::<u8>().unwrap() + 1) % 24,
        &end[2..]
    );
    let before = hours_of(sandbox, late)["worked"].as_f64().unwrap();
    planner.send(&format!(":go to today<Enter>/{late}<Enter><Ctrl-W>{hours}<Enter>")).shows("· planned ");
    let (_, worked) = saved(&mut planner, sandbox);
    assert_eq!(moved(&swapped, &worked), [(late.to_owned(), TODAY)].into());
    assert!((0.5..=1.0).contains(&(hours_of(sandbox, late)["worked"].as_f64().unwrap() - before)));

    planner.send(&format!("<Ctrl-D>{last}<Enter>")).shows("days that have not come");
    planner.send("y").shows("payroll.csv").send("<Enter>").shows("Wrote");
    let sheet = sandbox.read("solved-payroll.csv");
    let pay = sheet.lines().next().unwrap().rsplit(',').position(|heading| heading == "\"Pay\"").unwrap();
    let cents = |line: &str| {
        (line.rsplit(',').nth(pay).unwrap().trim_matches('"').parse::<f64>().unwrap() * 100.0).round() as i64
    };
    let total: i64 = sheet.lines().skip(1).map(cents).sum();
    // The export's notes stand over the costs until the next key.
    planner.send("<Left>").shows(&format!("{},{:03}.{:02}", total / 100_000, total / 100 % 1_000, total % 100));
    let (verdict, _) = saved(&mut planner, sandbox);
    assert_eq!((&verdict["status"], &verdict["missing"]), (&"feasible".into(), &0.into()));
    let file = sandbox.read(FILE);
    assert!(
        file.contains("record: [")
            && file.contains(&format!("(person: \"{sick}\", on: \"{}\", told: ", first + TODAY.days())),
        "{file}"
    );

    planner.send("n").shows("The next period").send("<Tab><Tab><Space><Enter>").shows("carried over");
    planner.until(|screen| !screen.contains("planning")).send("<Ctrl-S>next<Enter>").shows("Saved next.ron");
    let balance = hours_of(sandbox, late)["balance"].clone();
    let people = sandbox.run(&["hours", "next.ron", "--json"]).json()["people"].take();
    assert!(people.as_array().unwrap().iter().any(|it| it["name"] == late && it["brought_forward"] == balance));
    assert!(cells(sandbox, "next.ron").1.len() * 10 >= planned.len() * 8);
    ends_cleanly(planner.send("{").shows("the period before").send("q"));
}
