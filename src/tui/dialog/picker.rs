//! A choice of one from a list.

use ratatui::layout::{Position, Rect, Size};

use super::list::List;
use super::{Action, Dialog, Flow, close_with};
use crate::tui::canvas::{below, line, split_off};
use crate::tui::{App, Canvas, Key, Outcome, Role};

/// What the search's own text would do, in words, if it means something. It is told whether a label has the text.
type Reader = Box<dyn Fn(&str, bool) -> Option<(String, Action)>>;

/// What an item does, given the search that found it.
type Chosen = Box<dyn FnOnce(&mut App, &str) -> Outcome>;

pub struct Picker {
    title: String,
    list: List,
    actions: Vec<Chosen>,
    /// What `q` does, until a search is typed.
    quit: Option<Action>,
    shortcut: Option<(&'static str, usize)>,
    detail_lines: u16,
    reader: Option<Reader>,
}

impl Picker {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            list: List::default(),
            actions: Vec::new(),
            quit: None,
            shortcut: None,
            detail_lines: 0,
            reader: None,
        }
    }

    pub fn item(
        self,
        label: impl Into<String>,
        detail: impl Into<String>,
        action: impl FnOnce(&mut App) -> Outcome + 'static,
    ) -> Self {
        self.item_by_search(label, detail, |app, _| action(app))
    }

    /// `action` is also given what was typed to find the item.
    pub fn item_by_search(
        mut self,
        label: impl Into<String>,
        detail: impl Into<String>,
        action: impl FnOnce(&mut App, &str) -> Outcome + 'static,
    ) -> Self {
        self.list.push(label.into(), detail.into());
        self.actions.push(Box::new(action));
        self
    }

    /// An item that is there only while `read` makes a label and a detail of the search. It then leads its like.
    pub fn item_read_from_search(
        self,
        read: impl Fn(&str) -> Option<(String, String)> + 'static,
        action: impl FnOnce(&mut App, &str) -> Outcome + 'static,
    ) -> Self {
        let mut picker = self.item_by_search("", "", action);
        picker.list.read_last_from_search(Box::new(read));
        picker
    }

    /// A key that chooses the item added last, whatever the search.
    pub fn also_on(mut self, key: &'static str) -> Self {
        self.shortcut = self.actions.len().checked_sub(1).map(|item| (key, item));
        self
    }

    /// Other words that find the item added last.
    pub fn also_known_as(mut self, words: &str) -> Self {
        self.list.know_last_as(words);
        self
    }

    /// The item added last shows only when searched for, and after the others.
    pub fn in_reserve(mut self) -> Self {
        self.list.keep_last_in_reserve();
        self
    }

    /// For a list that is meant to be searched: `prompt` says how, and the chosen item's detail is written out under it.
    pub fn searched_by(mut self, prompt: &'static str) -> Self {
        (self.list.prompt, self.detail_lines) = (Some(prompt), 3);
        self
    }

    /// What stands in the search until something is typed.
    pub fn prompted_by(mut self, prompt: &'static str) -> Self {
        self.list.prompt = Some(prompt);
        self
    }

    /// Whatever `read` understands of the search is offered in place of the list, in the words that it gives.
    pub fn or_typed<A: FnOnce(&mut App) -> Outcome + 'static>(
        self,
        read: impl Fn(&str) -> Option<(String, A)> + 'static,
    ) -> Self {
        let reader = move |typed: &str, _| read(typed).map(|(words, action)| (words, Box::new(action) as Action));
        Self { reader: Some(Box::new(reader)), ..self }
    }

    /// A search that no item has in it is offered as a new name.
    pub fn or_new(self, words: &'static str, add: impl Fn(&mut App, &str) -> Outcome + Clone + 'static) -> Self {
        let reader = move |typed: &str, is_found: bool| {
            let (add, name) = (add.clone(), typed.to_owned());
            (!is_found).then(|| (format!("{words} {name}"), Box::new(move |app: &mut App| add(app, &name)) as Action))
        };
        Self { reader: Some(Box::new(reader)), ..self }
    }

    fn typed(&self) -> Option<(String, Action)> {
        self.reader.as_ref().filter(|_| self.list.is_narrowed())?(self.list.search(), self.list.has_search_in_a_label())
    }

    pub fn quitting_with(self, action: impl FnOnce(&mut App) -> Outcome + 'static) -> Self {
        Self { quit: Some(Box::new(action)), ..self }
    }

    pub fn starting_at(mut self, item: usize) -> Self {
        self.list.start_at(item);
        self
    }

    fn choose(&mut self, app: &mut App) -> Flow {
        if let Some((_, action)) = self.typed() {
            return close_with(app, action);
        }
        self.list.chosen().map_or(Flow::Stay, |item| self.take(app, item))
    }

    fn take(&mut self, app: &mut App, item: usize) -> Flow {
        let (action, search) = (self.actions.swap_remove(item), self.list.search().to_owned());
        close_with(app, Box::new(move |app| action(app, &search)))
    }
}

impl Dialog for Picker {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn size(&self, _room: Size) -> Size {
        let size = self.list.size();
        Size { height: size.height + self.detail_lines, ..size }
    }

    fn lines_in_use(&self) -> usize {
        self.list.lines_in_use() + usize::from(self.detail_lines)
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        let quit: Option<(&str, &str)> = (self.quit.is_some() && !self.list.is_narrowed()).then_some(("q", "quit"));
        [("↑↓", "move"), ("Enter", "choose")].into_iter().chain(quit).collect()
    }

    fn draw(&mut self, _app: &App, canvas: &mut Canvas, area: Rect) {
        let (place, foot) = split_off(area, self.detail_lines.min(area.height.saturating_sub(2)));
        self.list.draw(canvas, place);
        if let Some((words, _)) = self.typed() {
            canvas.fill(below(area, 1), " ", Role::Plain);
            canvas.text(line(place, 1), &words, Role::Plain);
            return canvas.highlight(line(place, 1), Role::Cursor);
        }
        canvas.wrapped(below(foot, 1), self.list.detail(), Role::Plain);
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        if key.name() == "Enter" {
            return Ok(self.choose(app));
        }
        if let Some((_, item)) = self.shortcut.filter(|(name, _)| *name == key.name()) {
            return Ok(self.take(app, item));
        }
        if let Some(quit) = self.quit.take_if(|_| key.name() == "q" && !self.list.is_narrowed()) {
            return Ok(close_with(app, quit));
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
