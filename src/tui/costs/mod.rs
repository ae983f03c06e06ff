//! How the plan stands: always on screen, with each figure's change since the last edit.

mod foot;
mod panel;

pub use foot::draw_strip;
pub use panel::{WIDE, beside_the_panel, draw_panel};

use super::lead::Lead;
use super::{Role, text};
use crate::scenario::{Money, Settings};

#[derive(Clone, Debug, Default)]
pub struct Costs {
    /// For the title bar: "best possible", "searching".
    pub status: String,
    /// Pay and then points, or the one cost of the months. They are never added together.
    pub sums: Vec<Sum>,
    /// What gave way, in a few words ("3 short"). It is shown beside the totals.
    pub missing: Option<String>,
    pub gauges: Vec<Gauge>,
    /// "31% of sales".
    pub share: Option<String>,
    /// Sentences under the figures, the most pressing first.
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug)]
pub struct Note {
    /// The heading that it stands under in the side panel.
    pub topic: &'static str,
    pub role: Role,
    pub words: String,
    pub lead: Option<Lead>,
    /// Left out where there is only a line for all the notes.
    pub is_detail: bool,
}

impl Costs {
    /// The notes by topic, in the order in which the topics first come.
    pub fn topics(&self) -> Vec<Vec<&Note>> {
        let mut topics: Vec<Vec<&Note>> = Vec::new();
        for note in &self.notes {
            match topics.iter_mut().find(|notes| notes[0].topic == note.topic) {
                Some(notes) => notes.push(note),
                None => topics.push(vec![note]),
            }
        }
        topics
    }
}

impl Note {
    pub fn new(topic: &'static str, role: Role, words: impl Into<String>) -> Self {
        Self { topic, role, words: words.into(), lead: None, is_detail: false }
    }

    pub fn leading_to(self, lead: Lead) -> Self {
        Self { lead: Some(lead), ..self }
    }

    pub fn detail(self) -> Self {
        Self { is_detail: true, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Sum {
    pub unit: Unit,
    pub total: Money,
    /// Amounts that sum to the total.
    pub lines: Vec<(String, Money)>,
    /// Where the total leads, and then each line. Empty if they lead nowhere.
    pub leads: Vec<Lead>,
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
            Self::Points => "Penalty points",
            Self::Cost => "Cost",
        }
    }

    pub fn written(self, settings: &Settings, amount: Money) -> String {
        match self {
            Self::Pay | Self::Cost => settings.pay(amount),
            Self::Points => settings.points(amount),
        }
    }
}

impl Sum {
    fn amount(&self, name: &str) -> Money {
        self.lines.iter().find(|(known, _)| known == name).map_or(Money::ZERO, |&(_, amount)| amount)
    }
}

impl Gauge {
    fn bar(&self, width: u16) -> String {
        text::gauge(if self.spent >= self.most { 1.0 } else { self.spent.to_f64() / self.most.to_f64() }, width)
    }

    pub fn verdict(&self, settings: &Settings) -> (Role, String) {
        // As it is shown, so that the figures add up to the penny.
        let spent = self.spent.in_cents();
        match self.spent > self.most {
            true => (Role::Bad, format!("{} over", settings.pay(spent - self.most))),
            false => (Role::Good, format!("{} left", settings.pay(self.most - spent))),
        }
    }
}

/// A named amount and its change, ready to draw.
pub struct Figure {
    pub name: String,
    pub unit: Unit,
    pub amount: Money,
    pub change: Money,
    pub lead: Option<Lead>,
}

/// The total first. A line that the last edit brought to nothing stays, to show its fall.
pub fn figures(now: &Sum, before: Option<&Costs>) -> Vec<Figure> {
    let (unit, before): (Unit, &Sum) =
        (now.unit, before.and_then(|it| it.sums.iter().find(|sum| sum.unit == now.unit)).unwrap_or(now));
    let gone = before.lines.iter().filter(|(name, _)| now.lines.iter().all(|(known, _)| known != name));
    let lines = now.lines.iter().chain(gone).enumerate().map(|(index, (name, _))| Figure {
        lead: now.leads.get(index + 1).copied(),
        name: text::capitalised(name),
        unit,
        amount: now.amount(name),
        change: now.amount(name) - before.amount(name),
    });
    let total = Figure {
        name: unit.name().to_owned(),
        unit,
        amount: now.total,
        change: now.total - before.total,
        lead: now.leads.first().copied(),
    };
    [total].into_iter().chain(lines.filter(|it| it.amount != Money::ZERO || it.change != Money::ZERO)).collect()
}

impl Figure {
    fn change_text(&self, settings: &Settings) -> String {
        match (self.change, self.unit) {
            (Money::ZERO, _) => String::new(),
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
