//! The cases that ask the planner something, and the one that asks it nothing.

use std::path::Path;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use jiff::{ToSpan, civil::Date};

use super::terminal::Planner;
use super::{FILE, go_to_someone_at_work, is_searching, open, report};

const TIMES: usize = 30;
const IDLE_TIME: Duration = Duration::from_secs(10);
/// The unit of the times in `/proc`, which is the same on every Linux.
const CLOCK_TICK: Duration = Duration::from_millis(10);

pub fn timed(work: impl FnOnce()) -> Duration {
    let started: Instant = Instant::now();
    work();
    started.elapsed()
}

pub fn time_cover(folder: &Path) {
    let mut planner: Planner = open(folder);
    planner.until(|screen| !is_searching(screen));
    let ask = |turn: usize| {
        go_to_someone_at_work(&mut planner, turn);
        let took: Duration = timed(|| _ = planner.send("c").shows("can, the best first"));
        planner.send("\x03").shows("? help");
        took
    };
    report("key to the stand-ins", (0..TIMES).map(ask).collect());
}

pub fn time_requests(folder: &Path) {
    const REQUESTS: usize = 20;
    let mut planner: Planner = open(folder);
    planner.until(|screen| !is_searching(screen)).send("<Ctrl-S>").shows("Saved");
    let file: String = std::fs::read_to_string(folder.join(FILE)).unwrap();
    let after = |words: &str| file.split_once(words).unwrap().1;
    let starts: Date = after("starts: \"")[..10].parse().unwrap();
    let days: usize = after("days: ").split(',').next().unwrap().parse().unwrap();
    let names: Vec<&str> =
        after("staff: [").split("(name: \"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    let mut table: String = "Name,From,To\n".to_owned();
    // Some may ask for days that they already have.
    for (turn, name) in names.iter().take(REQUESTS + 4).enumerate() {
        let first: Date = starts + ((turn * 5 % (days - 2)) as i64).days();
        table += &format!("{name},{first},{}\n", first + 2.days());
    }
    std::fs::write(folder.join("requests.csv"), table).unwrap();
    planner.send("<Ctrl-R>i<Enter>").shows("What will change").send("<Enter>").shows("Imported").send("q");
    planner.shows(" requests: Ctrl-R").until(|screen| !is_searching(screen));
    let ask = |_| {
        let is_waiting =
            |line: &str| line.contains("Leave, ") && line.split("Leave, ").nth(1).is_some_and(|it| it.contains("  …"));
        let is_judged = |screen: &str| screen.matches("Leave, ").count() >= REQUESTS && !screen.lines().any(is_waiting);
        let took: Duration = timed(|| _ = planner.send("<Ctrl-R>").until(is_judged));
        planner.send("q").shows("? help");
        took
    };
    report("key to twenty verdicts or more", (0..TIMES / 3).map(ask).collect());
}

/// Each time in a new planner, so that nothing is remembered. The tipping points and the states are worked out
/// beside the map.
pub fn time_map(folder: &Path) {
    let ask = |_| {
        let mut planner: Planner = open(folder);
        let is_whole = |screen: &str| screen.contains("• now") && !screen.contains("Working it out");
        timed(|| _ = planner.send("\x1b[Z").until(is_whole))
    };
    report("key to the map and the other pictures", (0..TIMES).map(ask).collect());
}

pub fn time_sweep(folder: &Path) {
    let mut command: Command = Command::new(env!("CARGO_BIN_EXE_rotaplan"));
    command.current_dir(folder).args(["sweep", FILE, "--vary=headcount.shortage_cost", "--from=0", "--to=1000"]);
    let mut run = || {
        let output: Output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    report("the whole command", (0..TIMES).map(|_| timed(&mut run)).collect());
}

pub fn time_idle(folder: &Path) {
    let mut planner: Planner = open(folder);
    planner.until(|screen| !is_searching(screen));
    let used = || {
        let stat: String = std::fs::read_to_string(format!("/proc/{}/stat", planner.child.process_id()?)).ok()?;
        // After the name, the twelfth and thirteenth fields are the time in the program and in the system.
        let ticks = stat.rsplit(')').next()?.split_whitespace().skip(11).take(2).map(|it| it.parse::<u32>().ok());
        Some(CLOCK_TICK * ticks.sum::<Option<u32>>()?)
    };
    let Some(before) = used() else { return println!("  not measured: it needs /proc") };
    std::thread::sleep(IDLE_TIME);
    let taken: Duration = used().expect("the planner has ended") - before;
    // A planner that had died or hung would have used no time either.
    assert!(planner.send("q").ends().success());
    println!(
        "  processor time in {IDLE_TIME:?} after the solve: {taken:?}, to the nearest {CLOCK_TICK:?} ({:.1}% of a core)",
        100.0 * taken.div_duration_f64(IDLE_TIME)
    );
}
