//! How the plan stands, in three lines.

use ratatui::layout::Rect;

use super::{Costs, Figure, Unit, figures};
use crate::scenario::Settings;
use crate::tui::canvas::{after, leading, line};
use crate::tui::{Canvas, Role, text};

const GAUGE_WIDTH: u16 = 8;

/// Under the view, on a narrow screen: a rule that carries the budgets, the figures, and the first note.
pub fn draw_strip(costs: &Costs, before: Option<&Costs>, settings: &Settings, canvas: &mut Canvas, area: Rect) {
    canvas.fill(line(area, 0), "─", Role::Border);
    let mut rest: Rect = after(line(area, 0), 1);
    for gauge in &costs.gauges {
        let (role, verdict): (Role, String) = gauge.verdict(settings);
        rest = canvas.text(rest, &format!(" {} ", gauge.name), Role::Muted);
        rest = after(canvas.text(rest, &format!("{} {verdict} ", gauge.bar(GAUGE_WIDTH)), role), 1);
    }
    rest = line(area, 1);
    let (mut totals, mut lines): (Vec<Figure>, Vec<Figure>) = Default::default();
    for mut figures in costs.sums.iter().map(|sum| figures(sum, before)) {
        totals.push(figures.remove(0));
        // Wages that are all of the pay would only say it twice.
        lines.extend(if figures.len() == 1 && figures[0].unit == Unit::Pay { Vec::new() } else { figures });
    }
    lines.sort_by_key(|figure| std::cmp::Reverse(figure.amount));
    for (index, figure) in totals.iter().chain(&lines).enumerate() {
        let is_total: bool = index < totals.len();
        let (name, amount): (Role, Role) =
            if is_total { (Role::Heading, Role::Heading) } else { (Role::Muted, Role::Plain) };
        let unit: &str = if !is_total && figure.unit == Unit::Points && totals.len() > 1 { " points" } else { "" };
        let (money, change) =
            (format!(" {}{unit}", figure.unit.written(settings, figure.amount)), figure.change_text(settings));
        if !is_total && text::width(&format!("{}{money}{change}", figure.name)) > rest.width {
            canvas.text(rest, "…", Role::Muted);
            break;
        }
        canvas.lead(leading(rest, text::width(&figure.name) + text::width(&money)), figure.lead);
        rest = canvas.text(rest, &figure.name, name);
        rest = canvas.text(rest, &money, amount);
        rest = canvas.text(rest, &change, figure.change_role(costs));
        if let (0, Some(share)) = (index, &costs.share) {
            rest = canvas.text(rest, &format!(", {share}"), Role::Plain);
        }
        if let Some(missing) = costs.missing.as_ref().filter(|_| index + 1 == totals.len()) {
            rest = canvas.text(rest, &format!("  ! {missing}"), Role::Bad);
        }
        rest = after(rest, 3);
    }
    rest = line(area, 2);
    let mut notes = costs.notes.iter().filter(|note| !note.is_detail).enumerate().peekable();
    while let Some((_, note)) = notes.next_if(|(index, note)| *index == 0 || text::width(&note.words) <= rest.width) {
        canvas.lead(leading(rest, text::width(&note.words)), note.lead);
        rest = after(canvas.text(rest, &note.words, note.role), 3);
    }
    // What moved is always told: on the rule, if there is no other room.
    if let Some((_, note)) = notes.find(|(_, note)| note.role == Role::Changed) {
        canvas.right(leading(line(area, 0), area.width.saturating_sub(2)), &format!(" {} ", note.words), note.role);
    }
}
