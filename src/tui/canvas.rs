//! Drawing that stays inside the screen and keeps users' text harmless.

use ratatui::buffer::Buffer;
use ratatui::layout::{Alignment, Position, Rect};
use ratatui::style::{Color, Modifier, Style};
use ratatui::widgets::Widget;

use super::lead::Lead;
use super::placement::Placement;
use super::text;
use super::theme::{Role, Theme};
use super::view_id::ViewId;

pub struct Canvas<'a> {
    buffer: &'a mut Buffer,
    theme: &'a Theme,
    /// Where the terminal's own cursor shows, while text is being typed.
    pub caret: Option<Position>,
    /// Where each grid was drawn, for the mouse and for scrolling.
    pub(super) placements: Vec<Placement>,
    /// Places that act as a key when clicked.
    pub(super) buttons: Vec<(Rect, Button)>,
}

#[derive(Clone, Copy)]
pub(super) enum Button {
    Key(&'static str),
    View(ViewId),
    Lead(Lead),
}

/// Line `index` of `area`; empty if there is no such line.
pub fn line(area: Rect, index: usize) -> Rect {
    Rect { height: 1, ..below(area, index) }.intersection(area)
}

/// `area` without its first `lines` lines.
pub fn below(area: Rect, lines: usize) -> Rect {
    let lines: u16 = lines.min(usize::from(area.height)) as u16;
    Rect { y: area.y + lines, height: area.height - lines, ..area }
}

/// `area` without its last `lines` lines, and those lines.
pub fn split_off(area: Rect, lines: u16) -> (Rect, Rect) {
    let height: u16 = area.height.saturating_sub(lines);
    (Rect { height, ..area }, below(area, usize::from(height)))
}

/// `area` without its first `columns` columns.
pub fn after(area: Rect, columns: u16) -> Rect {
    let columns: u16 = columns.min(area.width);
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

/// At most the first `columns` columns of `area`.
pub fn leading(area: Rect, columns: u16) -> Rect {
    Rect { width: columns.min(area.width), ..area }
}

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self { buffer, theme, caret: None, placements: Vec::new(), buttons: Vec::new() }
    }

    pub fn style(&self, role: Role) -> Style {
        self.theme.style(role)
    }

    /// Writes on the first line of `area`, cut to fit. Returns what is left of the area to the right.
    pub fn text(&mut self, area: Rect, words: &str, role: Role) -> Rect {
        let visible: Rect = area.intersection(self.buffer.area);
        if visible.is_empty() {
            return area;
        }
        let style: Style = Style::reset().patch(self.style(role));
        if text::is_plain(words) && words.len() <= usize::from(visible.width) {
            for (letter, x) in words.chars().zip(visible.x..) {
                self.buffer[(x, visible.y)].set_char(letter).set_style(style);
            }
            return after(area, words.len() as u16);
        }
        let words: String = text::cut(words, visible.width);
        self.buffer.set_stringn(visible.x, visible.y, &words, usize::from(visible.width), style);
        after(area, text::width(&words))
    }

    pub fn aligned(&mut self, area: Rect, words: &str, role: Role, alignment: Alignment) {
        let spare: u16 = area.width.saturating_sub(text::width(words));
        let indent: u16 = match alignment {
            Alignment::Left => 0,
            Alignment::Center => spare / 2,
            Alignment::Right => spare,
        };
        self.text(after(area, indent), words, role);
    }

    pub fn right(&mut self, area: Rect, words: &str, role: Role) {
        self.aligned(area, words, role, Alignment::Right);
    }

    /// Writes a paragraph. Returns what is left of the area below it.
    pub fn wrapped(&mut self, area: Rect, words: &str, role: Role) -> Rect {
        let lines: Vec<String> = text::wrap(words, area.width);
        for (index, words) in lines.iter().enumerate().take(usize::from(area.height)) {
            self.text(line(area, index), words, role);
        }
        below(area, lines.len())
    }

    pub fn fill(&mut self, area: Rect, glyph: &str, role: Role) {
        let style: Style = Style::reset().patch(self.style(role));
        for position in area.intersection(self.buffer.area).positions() {
            self.buffer[position].set_symbol(glyph).set_style(style);
        }
    }

    /// Changes the role of what is already drawn. Words on a bar stay the bar's opposite.
    pub fn highlight(&mut self, area: Rect, role: Role) {
        let style = Style::reset().patch(self.style(role));
        for position in area.intersection(self.buffer.area).positions() {
            let cell = &mut self.buffer[position];
            let inverted = cell.modifier & Modifier::REVERSED;
            cell.set_style(style).modifier.toggle(inverted);
        }
    }

    /// Swaps the colours of the text and of its background.
    pub fn invert(&mut self, area: Rect) {
        self.buffer.set_style(area, Modifier::REVERSED);
    }

    /// Puts a role's background behind what has none of its own.
    pub fn shade(&mut self, area: Rect, role: Role) {
        let Some(shade) = self.style(role).bg else { return };
        for position in area.intersection(self.buffer.area).positions() {
            let cell = &mut self.buffer[position];
            cell.bg = if cell.bg == Color::Reset { shade } else { cell.bg };
        }
    }

    /// A click there follows the lead.
    pub(super) fn lead(&mut self, area: Rect, lead: Option<Lead>) {
        self.buttons.extend(lead.map(|lead| (area, Button::Lead(lead))));
    }

    pub fn widget(&mut self, area: Rect, widget: impl Widget) {
        let visible: Rect = area.intersection(self.buffer.area);
        if !visible.is_empty() {
            widget.render(visible, self.buffer);
        }
    }

    /// What a view shows when it has nothing to show: a headline, and what to do next.
    pub fn empty(&mut self, area: Rect, headline: &str, advice: &str) {
        let advice: Vec<String> = text::wrap(advice, area.width.min(64));
        let area: Rect = below(area, usize::from(area.height).saturating_sub(advice.len() + 2) / 3);
        self.aligned(line(area, 0), headline, Role::Heading, Alignment::Center);
        for (index, words) in advice.iter().enumerate() {
            self.aligned(line(area, index + 2), words, Role::Plain, Alignment::Center);
        }
    }
}
