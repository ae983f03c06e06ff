//! A question with a few answers, each on a key. Esc is always "leave things as they are".

use ratatui::layout::{Position, Rect, Size};

use super::{Action, Dialog, Flow, close_with, moved};
use crate::tui::canvas::{after, line, split_off};
use crate::tui::{App, Canvas, Key, Outcome, Role, text};

pub struct Confirm {
    title: String,
    question: String,
    answers: Vec<(&'static str, &'static str, Action)>,
    cursor: usize,
    answers_area: Rect,
}

impl Confirm {
    pub fn new(title: impl Into<String>, question: impl Into<String>) -> Self {
        let (title, question): (String, String) = (title.into(), question.into());
        Self { title, question, answers: Vec::new(), cursor: 0, answers_area: Rect::ZERO }
    }

    /// Enter gives the first answer, so put the safest first.
    pub fn answer(
        mut self,
        key: &'static str,
        label: &'static str,
        action: impl FnOnce(&mut App) -> Outcome + 'static,
    ) -> Self {
        self.answers.push((key, label, Box::new(action)));
        self
    }

    fn choose(&mut self, app: &mut App, index: Option<usize>) -> Flow {
        let index: Option<usize> = index.filter(|&index| index < self.answers.len());
        index.map_or(Flow::Stay, |index| close_with(app, self.answers.swap_remove(index).2))
    }
}

impl Dialog for Confirm {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn size(&self, room: Size) -> Size {
        let width: u16 = room.width.min(60);
        Size::new(width, (text::wrap(&self.question, width).len() + 1 + self.answers.len()).min(200) as u16)
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        vec![("↑↓", "move"), ("Enter", "choose")]
    }

    fn draw(&mut self, _app: &App, canvas: &mut Canvas, area: Rect) {
        let (question, answers): (Rect, Rect) = split_off(area, self.answers.len() as u16);
        self.answers_area = answers;
        canvas.wrapped(question, &self.question, Role::Plain);
        for (index, (key, label, _)) in self.answers.iter().enumerate() {
            let rest: Rect = canvas.text(after(line(answers, index), 1), key, Role::Accent);
            canvas.text(after(rest, 2), label, Role::Plain);
        }
        canvas.highlight(line(answers, self.cursor), Role::Cursor);
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        self.cursor = moved(self.cursor, self.answers.len(), 1, key).unwrap_or(self.cursor);
        let by_key: Option<usize> = self.answers.iter().position(|(name, ..)| name.eq_ignore_ascii_case(key.name()));
        Ok(self.choose(app, by_key.or((key.name() == "Enter").then_some(self.cursor))))
    }

    fn click(&mut self, app: &mut App, at: Position) -> Outcome<Flow> {
        Ok(self.choose(app, self.answers_area.contains(at).then(|| usize::from(at.y - self.answers_area.y))))
    }
}
