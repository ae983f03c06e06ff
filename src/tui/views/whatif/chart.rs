//! The best total against a number, as columns.

use ratatui::layout::Rect;

use crate::scenario::Money;
use crate::tui::canvas::{after, leading, line, split_off};
use crate::tui::{Canvas, Role, text};

const EIGHTHS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const MARGIN: u16 = 8;

/// One column of the screen.
pub struct Column {
    total: Money,
    role: Role,
    /// For a total that is not to be taken at face value.
    hatching: Option<&'static str>,
    /// Written under the first of the columns that share it.
    tag: String,
}

impl Column {
    pub fn new(total: Money, plan: usize, holds: bool, is_proven: bool) -> Self {
        let (role, hatching): (Role, Option<&str>) = match (holds, is_proven) {
            (false, _) => (Role::Bad, Some("░")),
            (true, false) => (Role::Shift(plan), Some("▒")),
            (true, true) => (Role::Shift(plan), None),
        };
        Self { total, role, hatching, tag: super::letter(plan) }
    }
}

pub fn columns_in(area: Rect) -> usize {
    area.width.saturating_sub(MARGIN).into()
}

/// `ends` are the values of the first and last column, and `present` is the column to mark, with its value.
pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    columns: &[Option<Column>],
    ends: [String; 2],
    present: Option<(u16, &str)>,
) {
    let (plot, under): (Rect, Rect) = split_off(area, 2);
    let totals = || columns.iter().flatten().map(|column| column.total);
    let (Some(least), Some(most)) = (totals().min(), totals().max()) else { return };
    for (index, total) in [(plot.height.saturating_sub(1), least), (0, most)] {
        let label: String = short(total);
        canvas.right(leading(line(plot, index.into()), MARGIN - 1), &label, Role::Muted);
    }
    let (plot, under): (Rect, Rect) = (after(plot, MARGIN), after(under, MARGIN));
    let span: f64 = (most - least).to_f64();
    for (x, column) in columns.iter().enumerate().filter_map(|(x, column)| Some((x, column.as_ref()?))) {
        let share: f64 = if span > 0.0 { (column.total - least).to_f64() / span } else { 1.0 };
        let eighths: usize = 1 + (share * f64::from((plot.height * 8).saturating_sub(1))) as usize;
        for level in 0..eighths.div_ceil(8).min(plot.height.into()) {
            let glyph: &str = column.hatching.unwrap_or(EIGHTHS[(eighths - level * 8).min(8) - 1]);
            canvas.text(
                leading(after(line(plot, usize::from(plot.height) - 1 - level), x as u16), 1),
                glyph,
                column.role,
            );
        }
        if x == 0 || columns[x - 1].as_ref().is_none_or(|before| before.tag != column.tag) {
            canvas.text(after(line(under, 0), x as u16), &column.tag, column.role);
        }
    }
    let axis: Rect = leading(line(under, 1), columns.len() as u16);
    draw_axis(canvas, axis, ends, present);
}

/// A total in no more room than the margin has.
pub fn short(total: Money) -> String {
    match total.to_f64() {
        _ if text::width(&total.to_string()) < MARGIN => total.to_string(),
        amount if amount < 1e7 => format!("{amount:.0}"),
        amount if amount < 1e12 => format!("{:.0}M", amount / 1e6),
        amount => format!("{amount:.1e}"),
    }
}

/// The present value takes the place of an end that is in its way.
fn draw_axis(canvas: &mut Canvas, axis: Rect, [first, last]: [String; 2], present: Option<(u16, &str)>) {
    let mut taken: Rect = Rect { width: 0, ..axis };
    if let Some((x, value)) = present {
        let width: u16 = text::width(value) + 1;
        let (start, label): (u16, String) = if x + width <= axis.width {
            (x, format!("▲{value}"))
        } else {
            ((x + 1).saturating_sub(width), format!("{value}▲"))
        };
        taken = leading(after(axis, start), width);
        canvas.text(taken, &label, Role::Accent);
    }
    if present.is_none() || taken.x > axis.x + text::width(&first) {
        canvas.text(axis, &first, Role::Muted);
    }
    if taken.right() + text::width(&last) < axis.right() {
        canvas.right(axis, &last, Role::Muted);
    }
}
