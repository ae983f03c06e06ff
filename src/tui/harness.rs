//! Replays keys against rendered screens. Jobs run at once, bounded by work, so a test never waits.

use std::sync::mpsc::{self, Receiver};

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tempfile::TempDir;

use super::catalogue::CATALOGUE;
use super::{App, Key, frame, text};
use crate::files::{self, session::StateFolder};
use crate::jobs::Update;
use crate::scenario::Scenario;

/// The work that stands for each second of a job's time limit.
const WORK_PER_SECOND: u64 = 4_000;

pub struct Harness {
    pub app: App,
    updates: Receiver<Update<App>>,
    pub buffer: Buffer,
    /// Holds the planner's own state, and any files that a test makes.
    pub folder: TempDir,
}

impl Harness {
    /// A planner of 80 by 24, open on a scenario.
    pub fn new(scenario: Scenario) -> Self {
        Self::with_work(scenario, WORK_PER_SECOND)
    }

    pub fn with_work(scenario: Scenario, work_per_second: u64) -> Self {
        scenario.validate().unwrap();
        let (sender, updates) = mpsc::channel();
        let folder: TempDir = TempDir::new().unwrap();
        let app: App =
            App::new(&CATALOGUE, sender, StateFolder::at(&folder.path().join("state")), Some(work_per_second));
        let mut harness: Self = Self { app, updates, buffer: Buffer::default(), folder };
        (harness.app.today, harness.app.now) = (Box::new(|| jiff::civil::date(2026, 12, 1)), || None);
        // A table is easier to read back as text.
        harness.app.prefers_table = true;
        harness.app.load(scenario);
        harness.resize(80, 24);
        harness
    }

    pub fn of_ron(text: &str) -> Self {
        Self::new(files::ron::parse(text).unwrap())
    }

    /// As the planner starts for a new user.
    pub fn with_bars(&mut self) -> &mut Self {
        self.app.prefers_table = false;
        self.settle()
    }

    /// Opens the plan on screen again, on another day.
    pub fn reopen_on(&mut self, today: &str) -> &mut Self {
        let (today, scenario) = (today.parse().unwrap(), self.app.scenario_with_plan());
        (self.app.today, self.app.message) = (Box::new(move || today), None);
        self.app.load(ron::from_str(&ron::to_string(&scenario).unwrap()).unwrap());
        self.settle()
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.settle()
    }

    /// Applies what the jobs have posted, and draws.
    pub fn settle(&mut self) -> &mut Self {
        let mut next: Option<Update<App>> = None;
        loop {
            next.into_iter().chain(self.updates.try_iter()).for_each(|update| update(&mut self.app));
            self.buffer.reset();
            frame::draw(&mut self.app, &mut self.buffer);
            // Drawing may have started a job.
            next = self.updates.try_recv().ok();
            if next.is_none() {
                return self;
            }
        }
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        self.settle()
    }

    /// Presses keys named as in help, between spaces: `"Down + Ctrl-Z"`.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for name in keys.split_whitespace() {
            self.send(Event::Key(Key::named(name).unwrap_or_else(|| panic!("{name} is not a key")).event));
        }
        self
    }

    pub fn write(&mut self, words: &str) -> &mut Self {
        for letter in words.chars() {
            self.send(Event::Key(crossterm::event::KeyCode::Char(letter).into()));
        }
        self
    }

    /// Runs the first command that the palette finds for these words.
    pub fn command(&mut self, words: &str) -> &mut Self {
        self.press(":").send(Event::Paste(words.to_owned())).lacks("Nothing matches").press("Enter")
    }

    pub fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    /// The column and line at which `words` first show.
    #[track_caller]
    pub fn find(&self, words: &str) -> (u16, u16) {
        let screen: String = self.screen();
        let found = |(row, line): (usize, &str)| Some((text::width(&line[..line.find(words)?]), row as u16));
        screen.lines().enumerate().find_map(found).unwrap_or_else(|| panic!("no {words:?} in:\n{screen}"))
    }

    #[track_caller]
    pub fn click(&mut self, words: &str) -> &mut Self {
        let at: (u16, u16) = self.find(words);
        self.mouse(MouseEventKind::Down(MouseButton::Left), at).mouse(MouseEventKind::Up(MouseButton::Left), at)
    }

    pub fn screen(&self) -> String {
        let mut screen: String = String::new();
        for y in 0..self.buffer.area.height {
            let mut line: String = String::new();
            let mut x: u16 = 0;
            while let Some(cell) = self.buffer.cell((x, y)) {
                line += cell.symbol();
                x += text::width(cell.symbol()).max(1);
            }
            screen = screen + line.trim_end() + "\n";
        }
        screen
    }

    /// The first line that holds `words`, with single spaces.
    #[track_caller]
    pub fn line(&self, words: &str) -> String {
        let row: usize = usize::from(self.find(words).1);
        self.screen().lines().nth(row).unwrap_or("").split_whitespace().collect::<Vec<&str>>().join(" ")
    }

    #[track_caller]
    pub fn shows(&mut self, words: &str) -> &mut Self {
        self.find(words);
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, words: &str) -> &mut Self {
        assert!(!self.screen().contains(words), "{words:?} is in:\n{}", self.screen());
        self
    }
}
