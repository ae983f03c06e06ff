//! Laying a form out: its preview, its fields and their help, or the list that one of them has opened.

use ratatui::layout::Rect;

use super::{Form, HELP_LINES};
use crate::scenario::Settings;
use crate::tui::canvas::{after, below, leading, line, split_off};
use crate::tui::dialog::{draw_scrollbar, scrolled};
use crate::tui::{Canvas, Role, text};

/// A preview leaves room for so many fields; the rest scroll.
const FEWEST_FIELDS: u16 = 4;
/// The lines that a list of options keeps for itself.
const FEWEST_OPTIONS: u16 = 8;

impl Form {
    /// Returns what is left for the fields and their help.
    pub(super) fn draw_preview(&self, canvas: &mut Canvas, area: Rect) -> Rect {
        let Some(preview) = &self.preview else { return area };
        let (above, under) = preview.heights(area.width);
        let rest = below(area, above.min(area.height / 2).into());
        let has_room = rest.height >= under + FEWEST_FIELDS + HELP_LINES;
        let (middle, foot) = split_off(rest, if has_room { under } else { 0 });
        preview.draw(canvas, Rect { height: area.height - rest.height, ..area }, foot);
        let is_roomy = usize::from(middle.height) > self.rows().len() + usize::from(self.help_lines());
        split_off(middle, is_roomy.into()).0
    }

    /// The list opens under its field, which stays in sight with as many of those above it as there is room for.
    pub(super) fn draw_ticking(&mut self, canvas: &mut Canvas, area: Rect) {
        let spare = |area: Rect| area.height.saturating_sub(FEWEST_OPTIONS);
        let above = self.preview.as_ref().map_or(0, |preview| preview.heights(area.width).0.min(spare(area) / 2));
        self.preview.iter().for_each(|preview| preview.draw(canvas, Rect { height: above, ..area }, Rect::ZERO));
        let (rest, rows, labels) = (below(area, above.into()), self.rows(), self.label_width(area));
        let shown = (self.cursor + 1).min(spare(rest).into());
        for (index, &field) in rows[self.cursor + 1 - shown..=self.cursor].iter().flatten().enumerate() {
            let (field, row) = (&self.answers.fields[field], line(rest, index));
            canvas.text(
                leading(row, labels),
                &field.label,
                if index + 1 == shown { Role::Accent } else { Role::Muted },
            );
            field.draw(canvas, after(row, labels + 2), false);
        }
        if let Some(list) = &mut self.ticking {
            list.draw(canvas, leading(after(below(rest, shown), labels.min(area.width / 3) + 2), list.size().width));
        }
    }

    fn label_width(&self, area: Rect) -> u16 {
        self.answers.fields.iter().map(|field| text::width(&field.label)).max().unwrap_or(0).min(area.width * 3 / 5)
    }

    /// The reading comes first. A long one takes the line of the `gap`, and then those of the help.
    fn draw_help(&self, canvas: &mut Canvas, area: Rect, gap: u16, help: &str, settings: &Settings) {
        let (role, reading) = self.reading(settings).unwrap_or_default();
        let lines = |words: &str| if words.is_empty() { 0 } else { text::wrap(words, area.width).len() };
        let area = below(area, if lines(&reading) + lines(help) < area.height.into() { gap.into() } else { 0 });
        canvas.wrapped(area, &reading, role);
        canvas.wrapped(below(area, lines(&reading)), help, Role::Muted);
    }

    pub(super) fn draw_fields(&mut self, canvas: &mut Canvas, area: Rect, settings: &Settings) {
        let (rows, fields) = (self.rows(), &self.answers.fields);
        // The line between the fields and their help goes before any field does.
        let gap = u16::from(usize::from(area.height) >= rows.len() + usize::from(self.help_lines()));
        let wanted = (self.help_lines() + gap).saturating_sub(1);
        // So does the reading's own line, if every field then fits.
        let is_one_short = usize::from(area.height) == rows.len() + usize::from(HELP_LINES);
        let help_lines = if is_one_short { wanted.min(HELP_LINES) } else { wanted }.min(area.height.saturating_sub(1));
        let (place, help) = split_off(area, help_lines);
        let labels = self.label_width(area);
        let top = scrolled(self.top.min(rows.len().saturating_sub(place.height.into())), self.cursor, place.height);
        for (index, &field) in rows.iter().enumerate().skip(top).take(usize::from(place.height)) {
            let (row, has_cursor) = (line(place, index - top), index == self.cursor);
            let (label, words) = match field.map(|field| &fields[field]) {
                Some(field) => {
                    field.draw(canvas, after(row, labels + 2), has_cursor);
                    (field.label.as_str(), field.help.as_str())
                }
                None => {
                    let rare: Vec<&str> = self.fields_that_apply(true).iter().map(|&it| &*fields[it].label).collect();
                    let role = if has_cursor { Role::Selection } else { Role::Muted };
                    canvas.text(after(row, labels + 2), &format!("▸ {}", rare.join(", ")), role);
                    ("More", "Enter shows these. They are seldom needed.")
                }
            };
            canvas.text(leading(row, labels), label, if has_cursor { Role::Accent } else { Role::Muted });
            if has_cursor {
                self.draw_help(canvas, help, gap, words, settings);
            }
        }
        draw_scrollbar(canvas, place, top, rows.len());
        (self.top, self.fields_area) = (top, place);
    }
}
