//! A choice of one from a list.

use ratatui::layout::{Position, Rect, Size};

use super::list::List;
use super::{Action, Dialog, Flow, close_with};
use crate::tui::{App, Canvas, Key, Outcome};

pub struct Picker {
    title: String,
    list: List,
    actions: Vec<Action>,
    keys: Vec<(&'static str, &'static str, Action)>,
}

impl Picker {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), list: List::default(), actions: Vec::new(), keys: Vec::new() }
    }

    pub fn item(
        mut self,
        label: impl Into<String>,
        detail: impl Into<String>,
        action: impl FnOnce(&mut App) -> Outcome + 'static,
    ) -> Self {
        self.list.push(label.into(), detail.into());
        self.actions.push(Box::new(action));
        self
    }

    /// A key, shown in the footer, that closes the list and acts, until a search is typed.
    pub fn on_key(
        mut self,
        key: &'static str,
        hint: &'static str,
        action: impl FnOnce(&mut App) -> Outcome + 'static,
    ) -> Self {
        self.keys.push((key, hint, Box::new(action)));
        self
    }

    pub fn starting_at(mut self, item: usize) -> Self {
        self.list.start_at(item);
        self
    }

    fn choose(&mut self, app: &mut App) -> Flow {
        self.list.chosen().map_or(Flow::Stay, |item| close_with(app, self.actions.swap_remove(item)))
    }
}

impl Dialog for Picker {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn size(&self, _room: Size) -> Size {
        self.list.size()
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        let own = self.keys.iter().filter(|_| !self.list.is_narrowed()).map(|&(key, hint, _)| (key, hint));
        [("↑↓", "move"), ("Enter", "choose")].into_iter().chain(own).collect()
    }

    fn draw(&mut self, _app: &App, canvas: &mut Canvas, area: Rect) {
        self.list.draw(canvas, area);
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        if key.name() == "Enter" {
            return Ok(self.choose(app));
        }
        if let Some(index) = self.keys.iter().position(|(name, ..)| *name == key.name() && !self.list.is_narrowed()) {
            return Ok(close_with(app, self.keys.swap_remove(index).2));
        }
        self.list.key(key);
        Ok(Flow::Stay)
    }

    fn click(&mut self, app: &mut App, at: Position) -> Outcome<Flow> {
        Ok(if self.list.click(at) { self.choose(app) } else { Flow::Stay })
    }

    fn paste(&mut self, text: &str) {
        self.list.paste(text);
    }
}
