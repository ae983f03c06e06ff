//! The cost panel: always on screen, with each figure's change since the last edit.

use ratatui::layout::Rect;

use super::canvas::{after, below, leading, line};
use super::{Canvas, Role, text};
use crate::scenario::{Money, Settings};

#[derive(Clone, Debug, Default)]
pub struct Costs {
    /// For the title bar: "optimal", "searching".
    pub status: String,
    pub total: Money,
    /// What gave way, in a few words ("3 short"). It is shown beside the total.
    pub missing: Option<String>,
    /// Amounts that sum to the total.
    pub lines: Vec<(String, Money)>,
    /// Sentences under the figures, the most pressing first.
    pub notes: Vec<(Role, String)>,
}

impl Costs {
    fn amount(&self, name: &str) -> Money {
        self.lines.iter().find(|(known, _)| known == name).map_or(Money::ZERO, |&(_, amount)| amount)
    }
}

/// A named amount and its change, ready to draw.
struct Figure {
    name: String,
    amount: Money,
    change: Money,
}

/// The total first. A line that the last edit brought to nothing stays, to show its fall.
fn figures(now: &Costs, before: Option<&Costs>) -> Vec<Figure> {
    let before: &Costs = before.unwrap_or(now);
    let gone = before.lines.iter().filter(|(name, _)| now.lines.iter().all(|(known, _)| known != name));
    let lines = now.lines.iter().chain(gone).map(|(name, _)| Figure {
        name: text::capitalised(name),
        amount: now.amount(name),
        change: now.amount(name) - before.amount(name),
    });
    let total: Figure = Figure { name: "Cost".to_owned(), amount: now.total, change: now.total - before.total };
    [total].into_iter().chain(lines.filter(|it| it.amount != Money::ZERO || it.change != Money::ZERO)).collect()
}

impl Figure {
    fn change_text(&self) -> String {
        if self.change == Money::ZERO { String::new() } else { format!(" {:+}", self.change) }
    }

    /// A fall in cost is no good news while something is missing.
    fn change_role(&self, costs: &Costs) -> Role {
        if self.change < Money::ZERO && costs.missing.is_none() { Role::Good } else { Role::Warning }
    }
}

/// Beside the view, on a wide screen.
pub fn draw_panel(costs: &Costs, before: Option<&Costs>, settings: &Settings, canvas: &mut Canvas, area: Rect) {
    canvas.fill(leading(area, 1), "│", Role::Border);
    let mut area: Rect = after(area, 2);
    let figures: Vec<Figure> = figures(costs, before);
    let change_width: u16 = figures.iter().map(|figure| text::width(&figure.change_text())).max().unwrap_or(0);
    let has_bars: bool = usize::from(area.height) >= figures.len() * 2 + 8;
    for (index, figure) in figures.iter().enumerate() {
        let role: Role = if index == 0 { Role::Heading } else { Role::Plain };
        let amount: String = settings.money(figure.amount);
        let left: Rect = leading(line(area, 0), area.width.saturating_sub(change_width));
        canvas.text(leading(left, left.width.saturating_sub(text::width(&amount) + 1)), &figure.name, role);
        canvas.right(left, &amount, role);
        canvas.right(line(area, 0), &figure.change_text(), figure.change_role(costs));
        area = below(area, 1);
        if index == 0 {
            area = costs
                .missing
                .iter()
                .fold(area, |area, missing| canvas.wrapped(area, &format!("! {missing}"), Role::Bad));
            area = below(area, 1);
        } else if has_bars && costs.total > Money::ZERO {
            let share: f64 = figure.amount.to_f64() / costs.total.to_f64();
            canvas.fill(
                leading(line(area, 0), (share * f64::from(area.width)).ceil() as u16),
                "━",
                Role::Shift(index - 1),
            );
            area = below(area, 1);
        }
    }
    area = below(area, usize::from(figures.len() > 1));
    for (role, note) in &costs.notes {
        area = canvas.wrapped(area, note, *role);
    }
}

/// Under the view, on a narrow screen: a rule, the figures, and the first note.
pub fn draw_strip(costs: &Costs, before: Option<&Costs>, settings: &Settings, canvas: &mut Canvas, area: Rect) {
    canvas.fill(line(area, 0), "─", Role::Border);
    let mut rest: Rect = line(area, 1);
    let mut figures: Vec<Figure> = figures(costs, before);
    figures[1..].sort_by_key(|figure| std::cmp::Reverse(figure.amount));
    for (index, figure) in figures.iter().enumerate() {
        let (name, amount): (Role, Role) =
            if index == 0 { (Role::Heading, Role::Heading) } else { (Role::Muted, Role::Plain) };
        let money: String = format!(" {}", settings.money(figure.amount));
        if index > 0 && text::width(&format!("{}{money}{}", figure.name, figure.change_text())) > rest.width {
            canvas.text(rest, "…", Role::Muted);
            break;
        }
        rest = canvas.text(rest, &figure.name, name);
        rest = canvas.text(rest, &money, amount);
        rest = canvas.text(rest, &figure.change_text(), figure.change_role(costs));
        if let (0, Some(missing)) = (index, &costs.missing) {
            rest = canvas.text(rest, &format!("  ! {missing}"), Role::Bad);
        }
        rest = after(rest, 3);
    }
    rest = line(area, 2);
    let mut notes = costs.notes.iter().enumerate().peekable();
    while let Some((_, (role, note))) =
        notes.next_if(|(index, (_, note))| *index == 0 || text::width(note) <= rest.width)
    {
        rest = after(canvas.text(rest, note, *role), 3);
    }
    // What moved is always told: on the rule, if there is no other room.
    if let Some((_, (role, note))) = notes.find(|(_, (role, _))| *role == Role::Changed) {
        canvas.right(leading(line(area, 0), area.width.saturating_sub(2)), &format!(" {note} "), *role);
    }
}
