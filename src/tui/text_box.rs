//! One line of text being typed.

use crossterm::event::Event;
use ratatui::layout::{Position, Rect};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use super::{Canvas, Key, Role, text};

#[derive(Clone, Debug, Default)]
pub struct TextBox {
    input: Input,
    /// The text it started with is selected: typing replaces it, and an arrow keeps it.
    is_untouched: bool,
}

impl TextBox {
    pub fn new(text: impl Into<String>) -> Self {
        Self { input: Input::new(text.into()), is_untouched: true }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// Typing replaces it again.
    pub fn select(&mut self) {
        self.is_untouched = true;
    }

    pub fn key(&mut self, key: &Key) {
        if let Some(request) = to_input_request(&Event::Key(key.event)) {
            self.apply(request);
        }
    }

    pub fn paste(&mut self, text: &str) {
        for letter in text.trim().replace("\r\n", "\n").replace(['\r', '\n'], ", ").chars() {
            self.apply(InputRequest::InsertChar(if letter.is_control() { ' ' } else { letter }));
        }
    }

    fn apply(&mut self, request: InputRequest) {
        let replaces: bool = matches!(
            request,
            InputRequest::InsertChar(_) | InputRequest::DeletePrevChar | InputRequest::DeleteNextChar
        );
        if std::mem::take(&mut self.is_untouched) && replaces {
            self.input.reset();
        }
        self.input.handle(request);
    }

    /// Draws it with the caret, scrolled so that the caret is in sight.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, role: Role) {
        if area.is_empty() {
            return;
        }
        let letters: Vec<char> = text::printable(self.text()).chars().collect();
        let caret: usize = self.input.cursor().min(letters.len());
        let width_from = |first: usize| text::width(&String::from_iter(&letters[first..caret]));
        let earliest: usize = caret.saturating_sub(usize::from(area.width));
        let first: usize = (earliest..caret).find(|&first| width_from(first) < area.width).unwrap_or(caret);
        canvas.text(
            area,
            &String::from_iter(&letters[first..]),
            if self.is_untouched { Role::Selection } else { role },
        );
        canvas.caret = Some(Position::new(area.x + width_from(first), area.y));
    }
}
