//! Takes the terminal over, and gives it back on every way out.

use std::io::{self, BufWriter, Stdout};
use std::panic;
use std::thread::{self, ThreadId};
use std::time::Duration;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::style::Color;
use terminal_colorsaurus::QueryOptions;

use super::theme::Page;
use super::{App, frame};

/// Large enough for a whole frame, so that it takes one write.
const OUTPUT_BUFFER: usize = 1 << 17;

pub struct Screen {
    /// Never dropped: its `Drop` prints when the terminal is gone, and printing then panics.
    terminal: std::mem::ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Screen {
    pub fn take() -> io::Result<Self> {
        restore_before_panic_messages();
        let backend = CrosstermBackend::new(BufWriter::with_capacity(OUTPUT_BUFFER, io::stdout()));
        let screen: Self = Self { terminal: std::mem::ManuallyDrop::new(Terminal::new(backend)?) };
        enter()?;
        Ok(screen)
    }

    /// Asks the terminal for its colours. The answer comes among the keys, so nothing else may be reading those yet.
    pub fn page(&self) -> Option<Page> {
        // Keys typed ahead are first taken in, or they would be read as the answer.
        crossterm::event::poll(Duration::ZERO).ok()?;
        let told = terminal_colorsaurus::color_palette(QueryOptions::default()).ok()?;
        let [ink, paper] = [told.foreground, told.background].map(|colour| Color::from(colour.scale_to_8bit()));
        Some(Page { ink, paper })
    }

    /// A large frame reaches the terminal in pieces, so it is asked to show none until the last.
    pub fn draw(&mut self, app: &mut App) -> io::Result<()> {
        queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
        self.terminal.draw(|target| {
            if let Some(caret) = frame::draw(app, target.buffer_mut()) {
                target.set_cursor_position(caret);
            }
        })?;
        execute!(self.terminal.backend_mut(), EndSynchronizedUpdate)
    }

    /// By OSC 52, which also works over SSH. A terminal that lacks it ignores it.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(self.terminal.backend_mut(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Gives the terminal to the shell, and returns once the shell gives it back.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
        self.repaint()
    }

    pub fn repaint(&mut self) -> io::Result<()> {
        terminal::disable_raw_mode()?;
        enter()?;
        // Forgets the last frame, so that the next is drawn whole.
        self.terminal.swap_buffers();
        Ok(())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

fn enter() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), EnableMouseCapture, EnableBracketedPaste)
}

/// Errors are passed over: they mean that there is no terminal left to restore.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ = execute!(io::stdout(), DisableBracketedPaste, DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// A panic on another thread is a job's, and becomes a message in the planner.
fn restore_before_panic_messages() {
    let planner: ThreadId = thread::current().id();
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == planner {
            restore();
            print(panic);
        }
    }));
}
