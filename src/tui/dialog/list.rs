//! A list that narrows as the user types.

use ratatui::layout::{Position, Rect, Size};

use super::{TextBox, draw_scrollbar, moved, scrolled};
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::{Canvas, Key, Role, text};

#[derive(Default)]
pub struct List {
    /// A label, and a detail for the right edge.
    items: Vec<(String, String)>,
    filter: TextBox,
    /// The items that match, the best first.
    shown: Vec<usize>,
    cursor: usize,
    top: usize,
    area: Rect,
}

impl List {
    pub fn push(&mut self, label: String, detail: String) {
        self.shown.push(self.items.len());
        self.items.push((label, detail));
    }

    pub fn set_detail(&mut self, item: usize, detail: &str) {
        self.items[item].1 = detail.to_owned();
    }

    pub fn start_at(&mut self, item: usize) {
        self.cursor = item.min(self.items.len().saturating_sub(1));
    }

    pub fn is_narrowed(&self) -> bool {
        !self.filter.text().is_empty()
    }

    pub fn chosen(&self) -> Option<usize> {
        self.shown.get(self.cursor).copied()
    }

    pub fn size(&self) -> Size {
        let widths = self.items.iter().map(|(label, detail)| text::width(label).saturating_add(text::width(detail)));
        Size::new(widths.max().unwrap_or(0).clamp(36, 96) + 4, self.items.len().clamp(1, 24) as u16 + 1)
    }

    pub fn key(&mut self, key: &Key) {
        match moved(self.cursor, self.shown.len(), self.area.height, key) {
            Some(cursor) => self.cursor = cursor,
            None => {
                self.filter.key(key);
                self.narrow();
            }
        }
    }

    pub fn paste(&mut self, text: &str) {
        self.filter.paste(text);
        self.narrow();
    }

    /// Every typed word must appear. A label that is what was typed comes first, then those that
    /// start with it, then those with a word that does.
    fn narrow(&mut self) {
        let typed: String = text::folded(self.filter.text().trim());
        let distance = |(label, detail): &(String, String)| {
            let (label, detail): (String, String) = (text::folded(label), text::folded(detail));
            let matches: bool = typed.split_whitespace().all(|word| label.contains(word) || detail.contains(word));
            let tests: [bool; 3] = [label == typed, label.starts_with(&typed), label.contains(&format!(" {typed}"))];
            matches.then(|| tests.iter().position(|&holds| holds || typed.is_empty()).unwrap_or(tests.len()))
        };
        let mut found: Vec<(usize, usize)> =
            self.items.iter().enumerate().filter_map(|(index, item)| Some((distance(item)?, index))).collect();
        found.sort_unstable();
        let shown: Vec<usize> = found.into_iter().map(|(_, index)| index).collect();
        if shown != self.shown {
            (self.shown, self.cursor) = (shown, 0);
        }
    }

    /// Moves to the item at a point, if there is one.
    pub fn click(&mut self, at: Position) -> bool {
        let index: usize = self.top + usize::from(at.y.saturating_sub(self.area.y));
        let is_hit: bool = self.area.contains(at) && index < self.shown.len();
        if is_hit {
            self.cursor = index;
        }
        is_hit
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let field: Rect = canvas.text(line(area, 0), "› ", Role::Accent);
        if self.filter.text().is_empty() {
            canvas.text(field, "type to search", Role::Muted);
        }
        self.filter.draw(canvas, field, Role::Plain);
        self.area = below(area, 1);
        self.top = scrolled(self.top, self.cursor, self.area.height);
        if self.shown.is_empty() {
            canvas.text(self.area, "Nothing matches", Role::Muted);
        }
        for (index, &item) in self.shown.iter().enumerate().skip(self.top).take(usize::from(self.area.height)) {
            let (place, (label, detail)) = (line(self.area, index - self.top), &self.items[item]);
            let label_room: u16 = place.width.saturating_sub(text::width(detail)).max(place.width * 2 / 3);
            let rest: Rect = canvas.text(leading(place, label_room), label, Role::Plain);
            canvas.right(after(place, rest.x - place.x + 1), detail, Role::Muted);
            if index == self.cursor {
                canvas.highlight(place, Role::Cursor);
            }
        }
        draw_scrollbar(canvas, self.area, self.top, self.shown.len());
    }
}
