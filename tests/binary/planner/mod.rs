//! The planner, driven through a pseudo-terminal.
#![cfg(unix)]

mod first_hour;
mod lived;
pub mod terminal;
mod workplaces;
mod year;

use std::io::{Read, Write};
use std::sync::mpsc;
use std::thread;

use portable_pty::{Child, CommandBuilder, MasterPty, PtyPair, native_pty_system};
use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};

use crate::support::Sandbox;
use terminal::{PATIENCE, Planner, eventually};

const SITE: &str = r#"(
    version: 1,
    name: "Site",
    headcount: (
        months: [(name: "Feb", min: 3), (name: "Mar", min: 3), (name: "Apr", min: 3)],
        start: 3, max_hires: 3, max_leavers: "1/3", change_cost: 160, shortage_cost: 200,
    ),
    roster: (
        starts: "2027-01-04",
        days: 2,
        shifts: [(id: "D", name: "Van", start: "08:00", end: "16:00")],
        demand: [Shift(shift: "D", required: [1], most: [1])],
        staff: [(name: "Ana", wage: 10), (name: "Bilal", wage: 20)],
    ),
)"#;

fn sandbox() -> Sandbox {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("site.ron", SITE);
    sandbox
}

fn open(sandbox: &Sandbox) -> Planner {
    Planner::start(&sandbox.path(""), &["site.ron"], 80, 24)
}

fn row(screen: &str, name: &str) -> String {
    let line: &str = screen.lines().find(|line| line.trim_start().starts_with(name)).unwrap_or("");
    line.replace(['*', '┊'], " ").split_whitespace().collect::<Vec<&str>>().join(" ")
}

fn process(planner: &Planner) -> Pid {
    Pid::from_raw(planner.child.process_id().unwrap().try_into().unwrap()).unwrap()
}

fn signal(planner: &Planner, signal: Signal) {
    kill_process(process(planner), signal).unwrap();
}

fn is_restored(planner: &Planner) -> bool {
    let screen: &vt100::Screen = planner.screen.screen();
    let has_mouse: bool = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
    !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste() || has_mouse)
}

#[track_caller]
fn ends_cleanly(planner: &mut Planner) {
    assert!(planner.ends().success());
    assert!(is_restored(planner));
}

/// Sends each key once its words are on screen, then closes the terminal, which a `Planner`'s reader would hold open.
fn converse_and_close(pty: Box<dyn MasterPty + Send>, turns: [(&'static str, &'static str); 2]) {
    let (has_closed, closed) = mpsc::channel::<()>();
    thread::spawn(move || {
        let (mut reader, mut keys) = (pty.try_clone_reader().unwrap(), pty.take_writer().unwrap());
        let mut screen: vt100::Parser = terminal::blank_screen(80, 24);
        for (words, key) in turns {
            while !screen.screen().contents().contains(words) {
                let mut bytes: [u8; 4096] = [0; 4096];
                let count: usize = reader.read(&mut bytes).unwrap();
                assert_ne!(count, 0);
                screen.process(&bytes[..count]);
            }
            keys.write_all(key.as_bytes()).unwrap();
        }
        drop((reader, keys, pty));
        has_closed.send(()).unwrap();
    });
    closed.recv_timeout(PATIENCE).expect("the screen never came to what was expected");
}

#[test]
fn edit_see_the_plan_change_undo_save_and_reopen_to_the_same_plan() {
    let sandbox: Sandbox = sandbox();
    let mut planner: Planner = open(&sandbox);
    planner.shows("Cost 0.00").send("+").shows("Cost 160.00 +160.00");
    planner.send("<Tab>").shows("Pay 160.00").until(|screen| row(screen, "Ana").matches("Van").count() == 2);
    planner.send("<Space>").shows("Pay 240.00 +80.00").until(|screen| row(screen, "Bilal").starts_with("Bilal █Van"));
    planner.send("<Right>d").shows("Tuesday 5 January").send("+").shows("Everyone on this shift");
    planner.send("e").shows("Pay 255.00 +15.00").shows("07:30-16:00");
    planner.send("<Ctrl-Z>").shows("Pay 240.00 -15.00").send("d").shows("best possible").shows("Mon 4");
    planner.send("<Ctrl-S>").shows("Saved site.ron");
    let before: [String; 2] = ["Ana", "Bilal"].map(|name| row(&planner.text(), name));
    ends_cleanly(planner.send("q"));

    let mut again: Planner = open(&sandbox);
    again.shows("Cost 160.00").send("<Tab>").shows("Pay 240.00");
    again.until(|screen| ["Ana", "Bilal"].map(|name| row(screen, name)) == before);
}

#[test]
fn after_a_kill_the_next_start_offers_the_edits() {
    let sandbox: Sandbox = sandbox();
    let mut planner: Planner = open(&sandbox);
    planner.shows("Cost 0.00").send("+").shows("Cost 160.00");
    let holds_edit = |file: std::fs::DirEntry| {
        let is_whole: bool = !file.file_name().to_string_lossy().starts_with('.');
        is_whole && std::fs::read_to_string(file.path()).is_ok_and(|text| text.contains("min: 4"))
    };
    let slots = || std::fs::read_dir(sandbox.path("state/unsaved")).into_iter().flatten().flatten();
    eventually(|| {
        slots()
            .flat_map(|slot| std::fs::read_dir(slot.path()).into_iter().flatten().flatten())
            .any(holds_edit)
            .then_some(())
    });
    signal(&planner, Signal::KILL);
    assert!(!planner.ends().success());
    assert_eq!(sandbox.read("site.ron"), SITE);

    let mut next: Planner = open(&sandbox);
    next.shows("Recover your edits?").send("y").shows("Cost 160.00").shows("Site *").send("<Ctrl-S>").shows("Saved");
    assert!(sandbox.read("site.ron").contains("min: 4"));
}

/// With the hang-up signal, and without it, as when the terminal is not the process's own.
#[test]
fn a_closed_terminal_ends_the_process_and_keeps_the_edits() {
    for is_signalled in [true, false] {
        let sandbox: Sandbox = sandbox();
        let PtyPair { master, slave } = native_pty_system().openpty(terminal::size(80, 24)).unwrap();
        let mut command: CommandBuilder = terminal::command(&sandbox.path(""), &["site.ron"]);
        command.set_controlling_tty(is_signalled);
        let mut child: Box<dyn Child + Send + Sync> = slave.spawn_command(command).unwrap();
        drop(slave);
        converse_and_close(master, [("Cost 0.00", "+"), ("Cost 160.00", "")]);
        eventually(|| child.try_wait().unwrap());
        Planner::start(&sandbox.path(""), &[], 80, 24).shows("Recover: Site").send("<Enter>y").shows("Cost 160.00");
    }
}

#[test]
fn copying_asks_the_terminal_to_set_the_clipboard() {
    let sandbox: Sandbox = sandbox();
    let mut planner: Planner = open(&sandbox);
    ends_cleanly(planner.shows("Cost 0.00").send("\x03").shows("Copied").send("q"));
    // "3", in base 64.
    assert!(String::from_utf8_lossy(&planner.written).contains("\x1b]52;c;Mw=="));
}

#[test]
fn a_request_to_stop_restores_the_terminal() {
    let sandbox: Sandbox = sandbox();
    let mut planner: Planner = open(&sandbox);
    assert!(!is_restored(planner.shows("Cost 0.00")));
    signal(&planner, Signal::TERM);
    ends_cleanly(&mut planner);
}

#[test]
fn suspending_gives_the_terminal_back_and_resuming_and_resizing_redraw() {
    let sandbox: Sandbox = sandbox();
    let mut planner: Planner = open(&sandbox);
    planner.shows("Cost 0.00").send(":suspend<Enter>");
    while !is_restored(&planner) {
        assert!(planner.read());
    }
    let (_, status) =
        eventually(|| waitpid(Some(process(&planner)), WaitOptions::UNTRACED | WaitOptions::NOHANG).unwrap());
    assert!(status.stopped());
    signal(&planner, Signal::CONT);
    planner.shows("Cost 0.00").shows("[Months]").resize(130, 40).shows("│ Cost");
    ends_cleanly(planner.send("q"));
}

#[test]
fn a_key_that_comes_with_a_resize_is_answered() {
    let sandbox: Sandbox = sandbox();
    let mut planner: Planner = open(&sandbox);
    planner.shows("Cost 0.00");
    for _ in 0..100 {
        planner.resize(80, 25).send("+").shows("Cost 160.00").resize(80, 24).send("-").shows("Cost 0.00");
    }
}

/// As from a held key over a slow link, or a paste in a terminal that does not mark one.
#[test]
fn a_burst_of_keys_longer_than_one_read_is_answered_to_its_end() {
    let sandbox: Sandbox = sandbox();
    open(&sandbox).shows("Cost 0.00").send(&("<Right><Left>".repeat(500) + "+")).shows("Cost 160.00");
}

#[test]
fn a_bad_file_or_no_terminal_is_refused_in_plain_text() {
    let sandbox: Sandbox = sandbox();
    sandbox.write("bad.ron", "(version: 1, nam: \"x\")");
    for (file, words) in [("bad.ron", "name"), ("site.ron", "needs a terminal")] {
        let ran: crate::support::Ran = sandbox.run(&[file]);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(words), "{ran:?}");
    }
}

#[test]
fn the_colours_suit_the_background_that_the_terminal_tells_of() {
    let sandbox: Sandbox = sandbox();
    let answers = [
        ("\x1b]10;rgb:0000/0000/0000\x07\x1b]11;rgb:ffff/ffff/ffff\x07", "38;5;24", false),
        ("\x1b]10;rgb:ffff/ffff/ffff\x07\x1b]11;rgb:0000/0000/0000\x07", "38;5;80", false),
        ("", "38;5;80", true),
    ];
    for (colours, accent, is_painted) in answers {
        let mut command = terminal::command(&sandbox.path(""), &["site.ron"]);
        ["NO_COLOR", "ROTAPLAN_THEME", "COLORFGBG"].into_iter().for_each(|name| command.env_remove(name));
        let mut planner = Planner::run(command, 80, 24);
        planner.colours = colours;
        ends_cleanly(planner.shows("Cost 0.00").send("q"));
        let written = String::from_utf8_lossy(&planner.written);
        assert_eq!((written.contains(accent), written.contains("48;5;233")), (true, is_painted), "{colours:?}");
    }
}
