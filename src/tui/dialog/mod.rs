//! Boxes that lie over the view and take the keys until they close.

mod answers;
mod confirm;
mod day_cells;
mod form;
mod list;
mod matching;
mod picker;
mod reader;
mod report;

use ratatui::layout::{Margin, Rect, Size};
use ratatui::widgets::{Block, BorderType};

pub use super::app::dialog::{Dialog, Flow};
pub use answers::{Answers, Reader};
pub use confirm::Confirm;
pub use day_cells::{DayCells, DayOption};
pub use form::{Form, Preview, prompt};
pub use matching::number_in;
pub use picker::Picker;
pub use reader::reading_line;
pub use report::Report;

use super::canvas::{after, leading};
use super::{App, Canvas, Key, Outcome, Role};

/// What a choice does. The dialog has closed by then.
type Action = Box<dyn FnOnce(&mut App) -> Outcome>;

/// Lends the top dialog the app. Any dialog that it opens meanwhile lies above it.
pub(super) fn on_top(app: &mut App, act: impl FnOnce(&mut dyn Dialog, &mut App) -> Outcome<Flow>) -> Outcome {
    let Some(mut dialog) = app.dialogs.pop() else { return Ok(()) };
    let depth: usize = app.dialogs.len();
    let flow: Outcome<Flow> = act(&mut *dialog, app);
    if flow != Ok(Flow::Close) {
        app.dialogs.insert(depth.min(app.dialogs.len()), dialog);
    }
    flow.map(|_| ())
}

fn close_with(app: &mut App, action: Action) -> Flow {
    let outcome: Outcome = action(app);
    app.report(outcome);
    Flow::Close
}

pub(super) fn draw(app: &mut App, canvas: &mut Canvas, screen: Rect) {
    let Some(mut dialog) = app.dialogs.pop() else { return };
    dialog.prepare();
    let padding: Margin = Margin::new(2, 1);
    let room: Size = screen.inner(padding).as_size();
    let wanted: Size = dialog.size(room);
    let title: String = format!(" {} ", dialog.title());
    let width: u16 = (wanted.width.max(super::text::width(&title)).min(room.width) + 4).min(screen.width);
    let height: u16 = (wanted.height.min(room.height) + 2).min(screen.height);
    let in_use: u16 = dialog.lines_in_use().saturating_add(2).min(usize::from(height)) as u16;
    let area: Rect =
        Rect::new(screen.x + (screen.width - width) / 2, screen.y + (screen.height - height) / 3, width, in_use);
    canvas.highlight(screen, Role::Away);
    // One more column each side, so that no wide letter underneath reaches into the border.
    canvas.fill(Rect { x: area.x.saturating_sub(1), width: width + 2, ..area }, " ", Role::Plain);
    canvas.widget(area, Block::bordered().border_type(BorderType::Rounded).border_style(canvas.style(Role::Muted)));
    canvas.text(after(leading(area, width.saturating_sub(1)), 1), &title, Role::Accent);
    dialog.draw(app, canvas, area.inner(padding));
    app.dialogs.push(dialog);
}

/// Where a key takes a cursor among `count` lines, of which `page` are in sight.
fn moved(cursor: usize, count: usize, page: u16, key: &Key) -> Option<usize> {
    let to: usize = match key.name() {
        "Up" => cursor.saturating_sub(1),
        "Down" => cursor + 1,
        "PageUp" => cursor.saturating_sub(usize::from(page)),
        "PageDown" => cursor + usize::from(page),
        "Home" => 0,
        "End" => count,
        _ => return None,
    };
    Some(to.min(count.saturating_sub(1)))
}

/// The first line to show, moved as little as keeps `cursor` among `height` lines.
fn scrolled(top: usize, cursor: usize, height: u16) -> usize {
    top.clamp((cursor + 1).saturating_sub(usize::from(height.max(1))), cursor)
}

/// A thumb on the right border of a dialog whose lines do not all fit.
fn draw_scrollbar(canvas: &mut Canvas, area: Rect, top: usize, count: usize) {
    let height: usize = usize::from(area.height);
    if count > height && height > 0 {
        let length: usize = (height * height / count).max(1);
        let offset: usize = top.min(count - height) * (height - length) / (count - height);
        canvas.fill(Rect::new(area.right() + 1, area.y + offset as u16, 1, length as u16), "█", Role::Muted);
    }
}
