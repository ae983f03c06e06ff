//! The cost panel: always on screen, with each figure's change since the last edit.

use ratatui::layout::Rect;

use super::canvas::{after, below, leading, line};
use super::{Canvas, Role, text};
use crate::scenario::{Money, Settings};

const GAUGE_WIDTH: u16 = 8;

#[derive(Clone, Debug, Default)]
pub struct Costs {
    /// For the title bar: "optimal", "searching".
    pub status: String,
    /// Pay and then points, or the one cost of the months. They are never added together.
    pub sums: Vec<Sum>,
    /// What gave way, in a few words ("3 short"). It is shown beside the totals.
    pub missing: Option<String>,
    pub gauges: Vec<Gauge>,
    /// "31% of sales".
    pub share: Option<String>,
    /// Sentences under the figures, the most pressing first.
    pub notes: Vec<(Role, String)>,
}

#[derive(Clone, Debug)]
pub struct Sum {
    pub unit: Unit,
    pub total: Money,
    /// Amounts that sum to the total.
    pub lines: Vec<(String, Money)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Pay,
    Points,
    /// Of the months.
    Cost,
}

/// A budget, and what is spent of it.
#[derive(Clone, Debug)]
pub struct Gauge {
    pub name: String,
    pub spent: Money,
    pub most: Money,
}

impl Unit {
    fn name(self) -> &'static str {
        match self {
            Self::Pay => "Pay",
            Self::Points => "Points",
            Self::Cost => "Cost",
        }
    }

    fn written(self, settings: &Settings, amount: Money) -> String {
        match self {
            Self::Pay => settings.pay(amount),
            Self::Points => settings.points(amount),
            Self::Cost => settings.money(amount),
        }
    }
}

impl Sum {
    fn amount(&self, name: &str) -> Money {
        self.lines.iter().find(|(known, _)| known == name).map_or(Money::ZERO, |&(_, amount)| amount)
    }
}

impl Gauge {
    /// A bar that is full only once the budget is.
    fn bar(&self, width: u16) -> String {
        let share: f64 = if self.spent >= self.most { 1.0 } else { self.spent.to_f64() / self.most.to_f64() };
        let full: usize = (share * f64::from(width)) as usize;
        "▇".repeat(full) + &"░".repeat(usize::from(width).saturating_sub(full))
    }

    fn verdict(&self, settings: &Settings) -> (Role, String) {
        match self.spent > self.most {
            true => (Role::Bad, format!("{} over", settings.pay(self.spent - self.most))),
            false => (Role::Good, format!("{} left", settings.pay(self.most - self.spent))),
        }
    }
}

/// A named amount and its change, ready to draw.
struct Figure {
    name: String,
    unit: Unit,
    amount: Money,
    change: Money,
}

/// The total first. A line that the last edit brought to nothing stays, to show its fall.
fn figures(now: &Sum, before: Option<&Costs>) -> Vec<Figure> {
    let (unit, before): (Unit, &Sum) =
        (now.unit, before.and_then(|it| it.sums.iter().find(|sum| sum.unit == now.unit)).unwrap_or(now));
    let gone = before.lines.iter().filter(|(name, _)| now.lines.iter().all(|(known, _)| known != name));
    let lines = now.lines.iter().chain(gone).map(|(name, _)| Figure {
        name: text::capitalised(name),
        unit,
        amount: now.amount(name),
        change: now.amount(name) - before.amount(name),
    });
    let total = Figure { name: unit.name().to_owned(), unit, amount: now.total, change: now.total - before.total };
    [total].into_iter().chain(lines.filter(|it| it.amount != Money::ZERO || it.change != Money::ZERO)).collect()
}

impl Figure {
    fn change_text(&self, settings: &Settings) -> String {
        match (self.change, self.unit) {
            (Money::ZERO, _) => String::new(),
            (change, Unit::Cost) => format!(" {change:+}"),
            (change, unit) => {
                format!(" {}{}", if change > Money::ZERO { "+" } else { "" }, unit.written(settings, change))
            }
        }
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
    let sums: Vec<Vec<Figure>> = costs.sums.iter().map(|sum| figures(sum, before)).collect();
    let has_bars: bool = usize::from(area.height) >= (sums.iter().flatten().count() + costs.gauges.len()) * 2 + 10;
    for (place, figures) in sums.iter().enumerate() {
        for (index, figure) in figures.iter().enumerate() {
            let role: Role = if index == 0 { Role::Heading } else { Role::Plain };
            let amount: String = figure.unit.written(settings, figure.amount);
            let change_width = figures.iter().map(|figure| text::width(&figure.change_text(settings))).max();
            let left: Rect = leading(line(area, 0), area.width.saturating_sub(change_width.unwrap_or(0)));
            canvas.text(leading(left, left.width.saturating_sub(text::width(&amount) + 1)), &figure.name, role);
            canvas.right(left, &amount, role);
            canvas.right(line(area, 0), &figure.change_text(settings), figure.change_role(costs));
            area = below(area, 1);
            if (place, index) == (0, 0) {
                area = below(draw_standing(costs, settings, canvas, area), 1);
            } else if index > 0 && has_bars && figures[0].amount > Money::ZERO {
                let share: f64 = figure.amount.to_f64() / figures[0].amount.to_f64();
                let bar: Rect = leading(line(area, 0), (share * f64::from(area.width)).ceil() as u16);
                canvas.fill(bar, "━", Role::Shift(index - 1));
                area = below(area, 1);
            }
        }
        area = below(area, usize::from(figures.len() > 1 || place > 0));
    }
    for (role, note) in &costs.notes {
        area = canvas.wrapped(area, note, *role);
    }
}

/// What gave way, the share of sales and the budgets. Returns the room under them.
fn draw_standing(costs: &Costs, settings: &Settings, canvas: &mut Canvas, mut area: Rect) -> Rect {
    area = costs.missing.iter().fold(area, |area, missing| canvas.wrapped(area, &format!("! {missing}"), Role::Bad));
    area = costs.share.iter().fold(area, |area, share| canvas.wrapped(area, share, Role::Plain));
    for gauge in &costs.gauges {
        let ((role, verdict), most) = (gauge.verdict(settings), settings.pay(gauge.most));
        canvas.text(
            leading(line(area, 0), area.width.saturating_sub(text::width(&most) + 1)),
            &gauge.name,
            Role::Plain,
        );
        canvas.right(line(area, 0), &most, Role::Plain);
        canvas.text(line(area, 1), &gauge.bar(area.width.saturating_sub(text::width(&verdict) + 1)), role);
        canvas.right(line(area, 1), &verdict, role);
        area = below(area, 2);
    }
    area
}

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
