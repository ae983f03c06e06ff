//! Each month's headcount as a bar, against its `min` and `max`.

use std::cmp::Ordering;

use ratatui::layout::{Alignment, Rect};

use crate::headcount::{Effort, MonthScore};
use crate::scenario::headcount::Month;
use crate::scenario::{Headcount, Heads};
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::{Canvas, Role, text};

const LEGEND: [(&str, Role, &str); 6] = [
    ("█", Role::Accent, "people"),
    ("─", Role::Plain, "min"),
    ("┬", Role::Muted, "max"),
    ("▒", Role::Warning, "overtime"),
    ("░", Role::Bad, "short"),
    ("▓", Role::Warning, "idle"),
];

/// People to lines of the chart.
#[derive(Clone, Copy)]
struct Scale {
    /// People below the first line, left out so that differences show.
    floor: u32,
    lines_each: f64,
}

impl Scale {
    fn new(least: u32, most: u32, height: u16) -> Self {
        let height: u32 = u32::from(height).max(1);
        let floor: u32 = if most <= height { 0 } else { least.saturating_sub((most - least) / height + 1) };
        let span: u32 = (most - floor).max(1);
        Self {
            floor,
            lines_each: if span <= height { f64::from(height / span) } else { f64::from(height) / f64::from(span) },
        }
    }

    fn lines(self, people: f64) -> u16 {
        ((people - f64::from(self.floor)) * self.lines_each).round() as u16
    }
}

/// `columns` are the months in sight, each with its strip of the table below.
pub fn draw(canvas: &mut Canvas, area: Rect, section: &Headcount, scores: &[MonthScore], columns: &[(usize, Rect)]) {
    LEGEND.iter().fold(line(area, 0), |rest, &(sign, role, meaning)| {
        if text::width(meaning) + 2 > rest.width {
            return Rect::ZERO;
        }
        let rest: Rect = canvas.text(rest, sign, role);
        after(canvas.text(after(rest, 1), meaning, Role::Muted), 1 + u16::from(area.width > 56))
    });
    let plot: Rect = below(area, 1);
    let bounds = || section.months.iter().map(|month| month.min).chain(scores.iter().map(|score| score.people));
    let (least, most): (u32, u32) =
        (bounds().min().unwrap_or_default().hundredths() / 100, bounds().map(whole).max().unwrap_or(0));
    // A max far above the rest would flatten every bar.
    let maxima =
        section.months.iter().filter_map(|month| month.max.map(whole)).filter(|&max| max <= most + most / 2 + 1);
    let scale: Scale = Scale::new(least, maxima.fold(most, u32::max), plot.height);
    let margin: u16 = columns.first().map_or(0, |(_, strip)| strip.x.saturating_sub(plot.x));
    axis(canvas, leading(plot, margin.saturating_sub(2)), scale);
    for &(index, strip) in columns {
        let width: u16 = strip.width.min(7);
        let place: Rect = Rect { x: strip.right() - width, width, ..plot };
        if let Some(score) = scores.get(index) {
            bar(canvas, place, scale, &section.months[index], score);
        }
    }
}

fn whole(people: Heads) -> u32 {
    people.hundredths().div_ceil(100)
}

/// The `level`-th line from the bottom, counted from 1.
fn at_level(area: Rect, level: u16) -> Rect {
    area.height.checked_sub(level).map_or(Rect::ZERO, |index| line(area, index.into()))
}

fn axis(canvas: &mut Canvas, area: Rect, scale: Scale) {
    for level in 1..=area.height {
        let people: u32 = scale.floor + (f64::from(level) / scale.lines_each).round() as u32;
        let is_spaced: bool = scale.lines_each >= 1.0 || level % 2 == area.height % 2;
        if is_spaced && scale.lines(people.into()) == level {
            canvas.right(at_level(area, level), &people.to_string(), Role::Muted);
        }
    }
}

fn bar(canvas: &mut Canvas, area: Rect, scale: Scale, month: &Month, score: &MonthScore) {
    let people: f64 = score.people.to_f64();
    let (top, min): (u16, u16) = (scale.lines(people), scale.lines(month.min.to_f64()));
    let max: Option<u16> = month.max.map(|max| scale.lines(max.to_f64()));
    let helped: u16 = scale.lines(people + score.overtime.0 as f64 / Effort::PERSON as f64);
    let body: Rect = if area.width > 2 { leading(after(area, 1), area.width - 2) } else { area };
    canvas.fill(at_level(area, min), "─", Role::Plain);
    for level in 1..=top.max(min).min(area.height) {
        let (glyph, role): (&str, Role) = match level.cmp(&top) {
            Ordering::Greater if score.short > Effort(0) && (level > helped || level == min) => ("░", Role::Bad),
            Ordering::Greater if score.overtime > Effort(0) => ("▒", Role::Warning),
            Ordering::Greater => continue,
            _ if score.extra > Heads::ZERO && (Some(level) > max || level == top) => ("▓", Role::Warning),
            _ => ("█", Role::Accent),
        };
        canvas.fill(at_level(body, level), glyph, role);
    }
    if let Some(max) = max.filter(|&max| max > top.max(min)) {
        canvas.aligned(at_level(area, max), "┬", Role::Muted, Alignment::Center);
    }
}
