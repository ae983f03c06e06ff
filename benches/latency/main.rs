//! Times the real planner through a pseudo-terminal, from a key to what it puts on screen.
//!
//! `cargo bench --bench latency` runs every case on a scenario of its own. `-- CASE...` runs some, and
//! `-- CASE=FILE` runs one on a file. A file alone is timed as `repair`.
//!
//! | Case | Times |
//! |---|---|
//! | `repair` | From marking someone away to the repair |
//! | `frames` | From a key to the next frame, while a large plan is being solved |
//! | `bars` | The same in the week's chart |
//! | `cover` | From `c` to the list of stand-ins |
//! | `requests` | From `Ctrl-R` to a verdict on each of twenty requests for three days of leave |
//! | `map` | From opening What-if to the map over two monthly costs |
//! | `sweep` | The whole command, for the shortage cost from 0 to 1,000 |
//! | `risk` | From a change of demand to that day's chance of falling short |
//! | `sickness` | From `Ctrl-G` to the report on 1,000 months of sick calls |
//! | `year` | From a change of season to the plan of all three roles |
//! | `all` | From `p` or `Delete` on every cell to the edit on screen, for 400, 1,200 and 4,000 people |
//! | `open` | From starting the planner to the plan on screen, for a year published once and published weekly |
//! | `idle` | The processor time that the planner takes once a solve has ended (Linux only) |

mod publications;
mod questions;
mod selection;
#[path = "../../tests/binary/planner/terminal.rs"]
mod terminal;
mod year;

use std::fmt::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use terminal::Planner;

const EDITS: usize = 40;
const MOVES: usize = 400;
const FILE: &str = "plan.ron";

struct Case {
    name: &'static str,
    /// Of its own scenario.
    title: &'static str,
    scenario: fn() -> String,
    /// Given the folder that holds [`FILE`].
    time: fn(&Path),
}

const fn on_ward(name: &'static str, time: fn(&Path)) -> Case {
    Case { name, title: "30 people by 28 days", scenario: || ward(30, 28), time }
}

const fn on_site(name: &'static str, time: fn(&Path)) -> Case {
    Case {
        name,
        title: "the building site",
        scenario: || include_str!("../../scenarios/building-site.ron").to_owned(),
        time,
    }
}

const fn on_all(title: &'static str, scenario: fn() -> String) -> Case {
    Case { name: "all", title, scenario, time: selection::time_edits }
}

const CASES: [Case; 15] = [
    on_ward("repair", |folder| time_edits(&mut open(folder))),
    Case {
        name: "frames",
        title: "150 people by 364 days",
        scenario: || ward(150, 364),
        time: |it| time_frames(&mut open(it)),
    },
    Case {
        name: "bars",
        title: "150 people by 364 days",
        scenario: || ward(150, 364),
        time: |it| time_frames(open(it).send("d").shows("Rota: week")),
    },
    on_ward("cover", questions::time_cover),
    on_ward("requests", questions::time_requests),
    on_site("map", questions::time_map),
    on_site("sweep", questions::time_sweep),
    Case { name: "risk", title: "40 people by 28 days", scenario: year::ward_with_sickness, time: year::time_risk },
    Case {
        name: "sickness",
        title: "40 people by 28 days",
        scenario: year::ward_with_sickness,
        time: year::time_sickness,
    },
    Case { name: "year", title: "three roles by 12 months", scenario: year::three_roles, time: year::time_year },
    on_all("400 people by 28 days", selection::ward_of::<400>),
    on_all("1,200 people by 28 days", selection::ward_of::<1200>),
    on_all("4,000 people by 28 days", selection::ward_of::<4000>),
    Case {
        name: "open",
        title: "50 people by 364 days",
        scenario: publications::year,
        time: publications::time_opening,
    },
    on_ward("idle", questions::time_idle),
];

fn main() {
    // `cargo test --all-targets` runs this too, unoptimised and without this flag.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let mut asked: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    if asked.is_empty() {
        asked = CASES.iter().map(|case| case.name.to_owned()).collect();
        asked.dedup();
    }
    for what in asked {
        let (name, path): (&str, Option<&str>) = what.split_once('=').map_or((&what, None), |it| (it.0, Some(it.1)));
        let (case, path): (&Case, Option<&str>) =
            CASES.iter().find(|case| case.name == name).map_or((&CASES[0], Some(&what)), |case| (case, path));
        // A case may have several sizes, for which a file stands in.
        for case in CASES.iter().filter(|it| it.name == case.name).take(if path.is_some() { 1 } else { CASES.len() }) {
            let read = |path: &str| std::fs::read(path).unwrap_or_else(|error| panic!("{path}: {error}"));
            let folder: TempDir = TempDir::new().unwrap();
            std::fs::write(folder.path().join(FILE), path.map_or_else(|| (case.scenario)().into_bytes(), read))
                .unwrap();
            println!("{}: {}", case.name, path.unwrap_or(case.title));
            (case.time)(folder.path());
        }
    }
}

/// Three shifts round the clock, with leave, and demand that an absence leaves short.
fn ward(people: usize, days: usize) -> String {
    let mut staff: String = String::new();
    for person in 0..people {
        let away: String = format!("2027-01-{:02}", 4 + person * 11 % 27);
        write!(staff, "(name: \"Nurse {}\", unavailable: [\"{away}\"]),", person + 1).unwrap();
    }
    let [early, late, night]: [usize; 3] = [7, 6, 4].map(|of_thirty| people * of_thirty / 30);
    format!(
        r#"(version: 1, name: "Ward", roster: (starts: "2027-01-04", days: {days},
            shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:00", end: "22:00"),
                     (id: "N", start: "22:00", end: "06:00")],
            demand: [Shift(shift: "E", required: [{early}], over_cost: 20),
                     Shift(shift: "L", required: [{late}], over_cost: 20),
                     Shift(shift: "N", required: [{night}], over_cost: 20)],
            rules: [Rest(min: "11h"), DaysInARow(max: 5), Hours(max: 40, per: Week),
                    Shifts(max: 6, of: ["N"], per: Days(28)), Stretches(cost: 5)],
            staff: [{staff}]))"#
    )
}

fn open(folder: &Path) -> Planner {
    let mut planner: Planner = Planner::start(folder, &[FILE], 200, 60);
    planner.until(|screen| screen.contains("Cost") || screen.contains("Points") || screen.contains("Pay"));
    planner
}

fn status(screen: &str) -> &str {
    screen.lines().next().unwrap_or("")
}

fn is_searching(screen: &str) -> bool {
    status(screen).contains("planning") || status(screen).contains("searching")
}

/// The line that describes the cursor's cell, or says what was done.
fn message(screen: &str) -> &str {
    screen.lines().nth(58).unwrap_or("").trim()
}

/// In people on shifts, or else in minutes.
fn short_of_required(screen: &str) -> usize {
    let words = screen.lines().find_map(|line| line.split_once("│ ! ")?.1.split_once(" short")).map_or("", |it| it.0);
    let figure = |digits: &str| digits.trim_end_matches('m').parse().unwrap_or(0);
    words.split_once('h').map_or(figure(words), |(hours, minutes)| figure(hours) * 60 + figure(minutes))
}

/// Marks someone who is at work away, then undoes it, at a different cell each time.
fn time_edits(planner: &mut Planner) {
    planner.until(|screen| !is_searching(screen));
    if planner.text().contains("b takes it") {
        planner.send("b").shows("Took the better plan").until(|screen| !is_searching(screen));
    }
    let short_before: usize = short_of_required(&planner.text());
    let (mut shown, mut repaired, mut left_short): (Vec<Duration>, Vec<Duration>, usize) = Default::default();
    let is_settled = |screen: &str| !status(screen).contains("planning");
    for edit in 0..EDITS {
        go_to_someone_at_work(planner, edit);
        let pressed: Instant = Instant::now();
        planner.send("<Space>").until(|screen| message(screen).contains(": away"));
        shown.push(pressed.elapsed());
        planner.until(is_settled);
        repaired.push(pressed.elapsed());
        left_short += usize::from(short_of_required(&planner.text()) > short_before);
        planner.send("u").shows("Undone").until(is_settled);
    }
    report("key to the edit on screen", shown);
    report("key to its smallest repair", repaired);
    println!("  {left_short} of them left a new shortfall");
}

fn go_to_someone_at_work(planner: &mut Planner, edit: usize) {
    let is_day: bool = status(&planner.text()).contains("[Day]");
    for attempt in 0.. {
        let mix: usize = (edit * 37 + attempt * 13) % 211;
        let (down, right): (usize, usize) = if is_day { (mix % 5, mix % 4) } else { (mix % 10, mix % 7) };
        // The search box opening and closing shows that every key before it has been handled.
        let keys: String =
            format!("\x1b[1;5A\x1b[H{}{}/", "<Down>".repeat(down + attempt % 3 * edit / 4), "<Right>".repeat(right));
        planner.send(&keys).shows("Esc back").send("\x03").until(|screen| screen.contains("? help"));
        let screen: String = planner.text();
        let about: &str = message(&screen);
        if screen.contains("Space away")
            && !about.contains(": off")
            && !about.contains("away")
            && !about.contains("leave")
        {
            return;
        }
        assert!(attempt < 200, "no one is at work:\n{screen}");
    }
}

fn time_frames(planner: &mut Planner) {
    let [mut moves, mut edits]: [Vec<Duration>; 2] = Default::default();
    for step in 0..MOVES {
        // A frame that the solver caused meanwhile must not pass for the key's.
        planner.catch_up();
        let before: String = planner.text();
        let is_edit: bool = step % 10 == 0;
        let key: &str = if is_edit {
            "<Space>"
        } else if step % 5 == 1 {
            "<Down>"
        } else {
            "<Right>"
        };
        let pressed: Instant = Instant::now();
        planner.send(key).until(|screen| message(screen) != message(&before));
        let took: Duration = pressed.elapsed();
        assert!(is_searching(&planner.text()), "the solver was idle");
        if is_edit {
            edits.push(took)
        } else {
            moves.push(took)
        }
        // A held key repeats about this often.
        std::thread::sleep(Duration::from_millis(33));
    }
    report("arrow key to frame, while solving", moves);
    report("edit to frame, while solving", edits);
}

fn report(what: &str, mut times: Vec<Duration>) {
    if times.is_empty() {
        println!("  {what:<40} never happened");
        return;
    }
    times.sort_unstable();
    let at = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1].as_secs_f64() * 1e3;
    println!(
        "  {what:<40} {:>4} times  median {:>7.1} ms  95th {:>7.1} ms  worst {:>7.1} ms",
        times.len(),
        at(50),
        at(95),
        at(100)
    );
}
