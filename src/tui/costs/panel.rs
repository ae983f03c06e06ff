//! The side panel: the figures, and under them what is short, what moved and whom the plan is hardest on.

use ratatui::layout::Rect;

use super::{Costs, Figure, Note, figures};
use crate::scenario::{Money, Settings};
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::lead::Lead;
use crate::tui::{Canvas, Role, text};

const TALL: u16 = 22;

/// The notes of one topic, and how many of them there is room for.
struct Topic<'a> {
    notes: Vec<(&'a Note, Vec<String>)>,
    shown: usize,
}

impl<'a> Topic<'a> {
    fn all(costs: &'a Costs, width: u16) -> Vec<Self> {
        // A note's later lines are set in, so that each note can be told from the next.
        let wrapped = |note: &'a Note| (note, text::wrap(&note.words, width.saturating_sub(1)));
        let topic = |notes: Vec<&'a Note>| Self { shown: notes.len(), notes: notes.into_iter().map(wrapped).collect() };
        costs.topics().into_iter().map(topic).collect()
    }

    fn title(&self) -> &'static str {
        self.notes[0].0.topic
    }

    /// With its heading, and a line that tells of any more.
    fn height(&self) -> usize {
        let lines: usize = self.notes[..self.shown].iter().map(|(_, lines)| lines.len()).sum();
        1 + lines + usize::from(self.shown < self.notes.len())
    }

    fn draw(&self, canvas: &mut Canvas, mut area: Rect) -> Rect {
        let rest = canvas.text(line(area, 0), self.title(), Role::Heading);
        canvas.fill(after(rest, 1), "─", Role::Border);
        area = below(area, 1);
        for (note, lines) in &self.notes[..self.shown] {
            for (index, words) in lines.iter().enumerate() {
                canvas.lead(line(area, index), note.lead);
                canvas.text(after(line(area, index), u16::from(index > 0)), words, note.role);
            }
            area = below(area, lines.len());
        }
        if self.shown < self.notes.len() {
            canvas.lead(line(area, 0), Some(Lead::WholePanel));
            area = canvas.wrapped(area, &format!("{} more: press |", self.notes.len() - self.shown), Role::Muted);
        }
        area
    }
}

/// Beside the view, on a wide screen.
pub fn draw_panel(costs: &Costs, before: Option<&Costs>, settings: &Settings, canvas: &mut Canvas, area: Rect) {
    canvas.fill(leading(area, 1), "│", Role::Border);
    let mut area = after(area, 2);
    let sums = Vec::from_iter(costs.sums.iter().map(|sum| figures(sum, before)));
    let mut topics = Topic::all(costs, area.width);
    let count = sums.iter().flatten().count();
    let standing = 2 * costs.gauges.len() + costs.share.iter().chain(&costs.missing).count();
    let room = usize::from(area.height).saturating_sub(count + sums.len() + standing);
    let needed = |topics: &[Topic]| topics.iter().map(Topic::height).sum::<usize>();
    // The longest topic gives up its last notes first, so that each keeps its most pressing.
    while needed(&topics) > room
        && let Some(longest) = topics.iter_mut().filter(|topic| topic.shown > 1).max_by_key(|topic| topic.height())
    {
        longest.shown -= 1;
    }
    let has_gaps = needed(&topics) + topics.len() <= room;
    // Bars come and go only with the terminal's height, so that the figures hold still while notes change.
    let has_bars = room >= count + 28;
    for (place, figures) in sums.iter().enumerate() {
        let changes = figures.iter().map(|figure| text::width(&figure.change_text(settings))).max().unwrap_or(0);
        for (index, figure) in figures.iter().enumerate() {
            area = draw_figure((figure, index == 0), changes, (costs, settings), canvas, area);
            if (place, index) == (0, 0) {
                area = draw_missing(costs, canvas, area);
            } else if index > 0 && has_bars && figures.len() > 2 && figures[0].amount > Money::ZERO {
                let share = figure.amount.to_f64() / figures[0].amount.to_f64();
                let bar = leading(after(line(area, 0), 1), (share * f64::from(area.width)).ceil() as u16);
                canvas.fill(bar, "━", Role::Shift(index - 1));
                area = below(area, 1);
            }
        }
        if place == 0 {
            area = draw_budgets(costs, figures[0].lead, settings, canvas, area);
        }
        area = below(area, 1);
    }
    topics.iter().fold(area, |area, topic| below(topic.draw(canvas, area), has_gaps.into()));
}

/// A long name has a line to itself, if the panel is tall. Returns the room under it.
fn draw_figure(
    (figure, is_total): (&Figure, bool),
    change_width: u16,
    (costs, settings): (&Costs, &Settings),
    canvas: &mut Canvas,
    area: Rect,
) -> Rect {
    let (role, amount) =
        (if is_total { Role::Heading } else { Role::Plain }, figure.unit.written(settings, figure.amount));
    let inner = after(area, u16::from(!is_total));
    let beside = inner.width.saturating_sub(change_width + text::width(&amount) + 1);
    let is_apart = text::width(&figure.name) > beside && area.height > TALL;
    let figures = line(inner, is_apart.into());
    canvas.text(if is_apart { inner } else { leading(inner, beside) }, &figure.name, role);
    canvas.right(leading(figures, inner.width.saturating_sub(change_width)), &amount, role);
    canvas.right(figures, &figure.change_text(settings), figure.change_role(costs));
    canvas.lead(Rect { height: 1 + u16::from(is_apart), ..area }, figure.lead);
    below(area, 1 + usize::from(is_apart))
}

fn draw_missing(costs: &Costs, canvas: &mut Canvas, area: Rect) -> Rect {
    let Some(missing) = &costs.missing else { return area };
    canvas.lead(line(area, 0), costs.notes.iter().find(|note| note.role == Role::Bad).and_then(|note| note.lead));
    canvas.wrapped(area, &format!("! {missing}"), Role::Bad)
}

/// With the share of sales. Returns the room under them.
fn draw_budgets(costs: &Costs, lead: Option<Lead>, settings: &Settings, canvas: &mut Canvas, mut area: Rect) -> Rect {
    let top = area;
    area = costs.share.iter().fold(area, |area, share| canvas.wrapped(area, share, Role::Plain));
    for gauge in &costs.gauges {
        let ((role, verdict), most) = (gauge.verdict(settings), settings.pay(gauge.most));
        let name = leading(line(area, 0), area.width.saturating_sub(text::width(&most) + 1));
        canvas.text(name, &gauge.name, Role::Plain);
        canvas.right(line(area, 0), &most, Role::Plain);
        canvas.text(line(area, 1), &gauge.bar(area.width.saturating_sub(text::width(&verdict) + 1)), role);
        canvas.right(line(area, 1), &verdict, role);
        area = below(area, 2);
    }
    canvas.lead(Rect { height: top.height - area.height, ..top }, lead);
    area
}

/// From this width the costs stand beside the view; under it they lie below.
pub const WIDE: u16 = 118;

pub fn beside_the_panel(width: u16) -> u16 {
    width - (width / 5).clamp(30, 42) - 1
}
