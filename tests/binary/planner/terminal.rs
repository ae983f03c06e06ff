//! The real binary in a pseudo-terminal. The latency benchmark shares this file.

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtyPair, PtySize, native_pty_system};

/// Only ends a run that has already failed: nothing waits this long when it works.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// It follows the questions about colours, since every terminal answers this one.
const ASKS_WHO_WE_ARE: &[u8] = b"\x1b[c";

pub struct Planner {
    /// What the terminal answers when it is asked for its colours.
    pub colours: &'static str,
    pub child: Box<dyn Child + Send + Sync>,
    pub screen: vt100::Parser,
    /// All the output so far, with what a screen does not show.
    pub written: Vec<u8>,
    pty: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
}

pub fn size(columns: u16, rows: u16) -> PtySize {
    PtySize { rows, cols: columns, pixel_width: 0, pixel_height: 0 }
}

pub fn blank_screen(columns: u16, rows: u16) -> vt100::Parser {
    vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0)
}

/// `ROTAPLAN_BINARY` names another copy, such as an installed one, by its full path.
pub fn binary() -> OsString {
    std::env::var_os("ROTAPLAN_BINARY").unwrap_or(env!("CARGO_BIN_EXE_rotaplan").into())
}

/// `folder` is the working folder, and holds the planner's state.
pub fn command(folder: &Path, args: &[&str]) -> CommandBuilder {
    let mut command: CommandBuilder = CommandBuilder::new(binary());
    command.args(args);
    command.cwd(folder);
    command.env("ROTAPLAN_STATE_DIR", folder.join("state"));
    command.env("ROTAPLAN_ASCII", "0");
    command.env("ROTAPLAN_TODAY", "2026-12-01");
    command.env("TERM", "xterm-256color");
    command
}

/// Where a synchronised update begins that has not ended. A terminal holds it back, and so does this one.
fn unfinished_frame(bytes: &[u8]) -> Option<usize> {
    let [begun, ended]: [Option<usize>; 2] =
        [b"\x1b[?2026h", b"\x1b[?2026l"].map(|mark| bytes.windows(mark.len()).rposition(|part| part == mark));
    begun.filter(|_| begun > ended)
}

#[track_caller]
pub fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let began: Instant = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(began.elapsed() < PATIENCE, "what was waited for never came");
        thread::sleep(Duration::from_millis(10));
    }
}

impl Planner {
    pub fn start(folder: &Path, args: &[&str], columns: u16, rows: u16) -> Self {
        Self::run(command(folder, args), columns, rows)
    }

    pub fn run(command: CommandBuilder, columns: u16, rows: u16) -> Self {
        let PtyPair { master: pty, slave } = native_pty_system().openpty(size(columns, rows)).unwrap();
        let child: Box<dyn Child + Send + Sync> = slave.spawn_command(command).unwrap();
        let mut reader: Box<dyn Read + Send> = pty.try_clone_reader().unwrap();
        let (sender, output) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || {
            let (mut bytes, mut held): (Vec<u8>, Vec<u8>) = (vec![0; 1 << 16], Vec::new());
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                held.extend(&bytes[..count]);
                let whole: Vec<u8> = held.drain(..unfinished_frame(&held).unwrap_or(held.len())).collect();
                let _ = sender.send(whole);
            }
            let _ = sender.send(held);
        });
        let (screen, keys): (vt100::Parser, Box<dyn Write + Send>) =
            (blank_screen(columns, rows), pty.take_writer().unwrap());
        let mut planner: Self = Self { colours: "", child, screen, written: Vec::new(), keys, pty, output };
        planner.resize(columns, rows);
        planner
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.screen.screen_mut().set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        self.pty.resize(size(columns, rows)).unwrap();
        self
    }

    /// Sends text, in which `<Up>`, `<Enter>`, `<Ctrl-S>` and the like stand for those keys.
    pub fn send(&mut self, keys: &str) -> &mut Self {
        const NAMED: [(&str, &str); 9] = [
            ("<Up>", "\x1b[A"),
            ("<Down>", "\x1b[B"),
            ("<Right>", "\x1b[C"),
            ("<Left>", "\x1b[D"),
            ("<Enter>", "\r"),
            ("<Tab>", "\t"),
            ("<Shift-Tab>", "\x1b[Z"),
            ("<Esc>", "\x1b"),
            ("<Space>", " "),
        ];
        let bytes: String = NAMED.iter().fold(keys.to_owned(), |keys, (name, bytes)| keys.replace(name, bytes));
        let control = |keys: String, letter: u8| {
            keys.replace(&format!("<Ctrl-{}>", letter as char), &char::from(letter - b'@').to_string())
        };
        let bytes: String = (b'A'..=b'Z').fold(bytes, control);
        self.keys.write_all(bytes.as_bytes()).and_then(|()| self.keys.flush()).unwrap();
        self
    }

    pub fn text(&self) -> String {
        let screen: &vt100::Screen = self.screen.screen();
        screen.rows(0, screen.size().1.get()).collect::<Vec<String>>().join("\n")
    }

    /// Takes in the planner's next output. Returns false once there will be no more.
    #[track_caller]
    #[allow(dead_code, reason = "the benchmark that shares this file has no use for it")]
    pub fn read(&mut self) -> bool {
        self.read_by(Instant::now() + PATIENCE)
    }

    /// One deadline serves a whole wait, since a busy planner never stops writing.
    #[track_caller]
    fn read_by(&mut self, deadline: Instant) -> bool {
        let patience: Option<Duration> = deadline.checked_duration_since(Instant::now());
        let first: Vec<u8> = match patience.map(|patience| self.output.recv_timeout(patience)) {
            Some(Ok(bytes)) => bytes,
            Some(Err(RecvTimeoutError::Disconnected)) => return false,
            _ => panic!("the planner never came to what was expected:\n{}", self.text()),
        };
        self.take_in(first);
        self.catch_up();
        true
    }

    /// Takes in what the planner has written so far, and waits for no more.
    pub fn catch_up(&mut self) {
        while let Ok(bytes) = self.output.try_recv() {
            self.take_in(bytes);
        }
    }

    fn take_in(&mut self, bytes: Vec<u8>) {
        self.screen.process(&bytes);
        if bytes.windows(ASKS_WHO_WE_ARE.len()).any(|part| part == ASKS_WHO_WE_ARE) {
            let _ = write!(self.keys, "{}\x1b[?62c", self.colours).and_then(|()| self.keys.flush());
        }
        self.written.extend(bytes);
    }

    #[track_caller]
    pub fn ends(&mut self) -> ExitStatus {
        let deadline: Instant = Instant::now() + PATIENCE;
        while self.read_by(deadline) {}
        eventually(|| self.child.try_wait().unwrap())
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&str) -> bool) -> &mut Self {
        let deadline: Instant = Instant::now() + PATIENCE;
        while !holds(&self.text()) {
            assert!(self.read_by(deadline), "the planner ended before what was expected:\n{}", self.text());
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, words: &str) -> &mut Self {
        self.until(|screen| screen.contains(words))
    }
}

impl Drop for Planner {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
