//! A list that narrows as the user types.

use ratatui::layout::{Position, Rect, Size};

use super::matching::{Distance, Search};
use super::{draw_scrollbar, moved, scrolled};
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::text_box::TextBox;
use crate::tui::{Canvas, Key, Role, text};

/// Details up to this wide, such as keys, stand at the right edge. Longer ones make a column.
const SHORT_DETAIL: u16 = 18;

#[derive(Default)]
pub struct List {
    items: Vec<Item>,
    filter: TextBox,
    /// What stands in the search until something is typed.
    pub prompt: Option<&'static str>,
    /// The items that match, the best first.
    shown: Vec<usize>,
    cursor: usize,
    top: usize,
    area: Rect,
}

struct Item {
    label: String,
    detail: String,
    /// Words that find it too, and are not shown.
    also: String,
    /// It shows only when searched for, and after the others.
    is_in_reserve: bool,
}

impl List {
    pub fn push(&mut self, label: String, detail: String) {
        self.shown.push(self.items.len());
        self.items.push(Item { label, detail, also: String::new(), is_in_reserve: false });
    }

    /// Other words for the item added last.
    pub fn know_last_as(&mut self, words: &str) {
        self.items.last_mut().into_iter().for_each(|item| item.also = words.to_owned());
    }

    pub fn keep_last_in_reserve(&mut self) {
        self.items.last_mut().into_iter().for_each(|item| item.is_in_reserve = true);
        self.shown.pop();
    }

    /// Clears the search, and stays on the item.
    pub fn widen(&mut self) {
        let chosen = self.chosen();
        self.filter = TextBox::default();
        self.narrow();
        self.cursor = self.shown.iter().position(|&item| Some(item) == chosen).unwrap_or(0);
    }

    /// That of the item at the cursor.
    pub fn detail(&self) -> &str {
        self.chosen().map_or("", |item| &self.items[item].detail)
    }

    pub fn set_detail(&mut self, item: usize, detail: &str) {
        self.items[item].detail = detail.to_owned();
    }

    pub fn start_at(&mut self, item: usize) {
        self.cursor = item.min(self.items.len().saturating_sub(1));
    }

    pub fn is_narrowed(&self) -> bool {
        !self.filter.text().trim().is_empty()
    }

    pub fn search(&self) -> &str {
        self.filter.text().trim()
    }

    pub fn has_search_in_a_label(&self) -> bool {
        let words = |text: &str| format!(" {}", text::folded(text));
        self.items.iter().any(|item| words(&item.label).contains(&words(self.search())))
    }

    pub fn chosen(&self) -> Option<usize> {
        self.shown.get(self.cursor).copied()
    }

    fn widest(&self, part: fn(&Item) -> &str) -> u16 {
        self.items.iter().map(|item| text::width(part(item))).max().unwrap_or(0)
    }

    pub fn size(&self) -> Size {
        let width: u16 = self.widest(|item| &item.label).saturating_add(self.widest(|item| &item.detail));
        Size::new(width.clamp(36, 116) + 2, self.items.len().clamp(1, 24) as u16 + 1)
    }

    /// The lines that the search and its matches take.
    pub fn lines_in_use(&self) -> usize {
        self.shown.len().max(1) + 1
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

    fn narrow(&mut self) {
        let search = Search::new(self.filter.text());
        let place = |(index, item): (usize, &Item)| {
            let mut distance = search.distance(&item.label, &item.also, &item.detail)?;
            distance.is_in_reserve = item.is_in_reserve;
            (self.is_narrowed() || !item.is_in_reserve).then_some((distance, index))
        };
        let mut found: Vec<(Distance, usize)> = self.items.iter().enumerate().filter_map(place).collect();
        if self.is_narrowed() {
            found.sort_unstable();
        }
        // Items that lack a word are offered only where none has them all.
        let is_whole = found.first().is_some_and(|(best, _)| best.missed == 0);
        let shown: Vec<usize> = found.iter().filter(|it| !is_whole || it.0.missed == 0).map(|it| it.1).collect();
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
            canvas.text(field, self.prompt.unwrap_or("type to search"), Role::Muted);
        }
        self.filter.draw(canvas, field, Role::Plain);
        self.area = below(area, 1);
        self.top = scrolled(self.top, self.cursor, self.area.height);
        if self.shown.is_empty() {
            canvas.text(self.area, "Nothing matches", Role::Muted);
        }
        let column: Option<u16> = (self.widest(|item| &item.detail) > SHORT_DETAIL)
            .then(|| self.widest(|item| &item.label).min(area.width * 2 / 3) + 2);
        for (index, &item) in self.shown.iter().enumerate().skip(self.top).take(usize::from(self.area.height)) {
            let (place, Item { label, detail, .. }) = (line(self.area, index - self.top), &self.items[item]);
            let label_room: u16 = place.width.saturating_sub(text::width(detail) + 1).max(place.width * 2 / 3);
            let used: u16 = canvas.text(leading(place, label_room), label, Role::Plain).x - place.x + 1;
            match column {
                Some(column) => drop(canvas.text(after(place, column.max(used)), detail, Role::Muted)),
                None => canvas.right(after(place, used), detail, Role::Muted),
            }
            if index == self.cursor {
                canvas.highlight(place, Role::Cursor);
            }
        }
        draw_scrollbar(canvas, self.area, self.top, self.shown.len());
    }
}
