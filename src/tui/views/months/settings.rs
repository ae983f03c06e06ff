//! The costs and limits, as a list of cells.

use super::{people, role, section_of};
use crate::scenario::headcount::{Share, Shortage, Surplus};
use crate::scenario::{Headcount, Heads, Money, Scenario};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text};
use crate::values::field::Word;
use crate::whatif::months::{Cost, never_matters};

pub const ID: &str = "months.settings";
const WIDEST_LABEL: u16 = 12;

pub const SHORTAGES: [(Shortage, &str, &str); 2] = [
    (
        Shortage::BeyondOvertime,
        "still short",
        "You pay for the people missing after overtime; the overtime itself is free",
    ),
    (Shortage::WithinOvertime, "all short", "You pay for everyone missing, and overtime must do all their work"),
];

pub const SURPLUSES: [(Surplus, &str, &str); 3] = [
    (Surplus::LastMonth, "last month", "Idle time is paid once, if the last month is over its max"),
    (Surplus::EveryMonth, "each month", "Idle time is paid once for each month over its max"),
    (Surplus::PerPerson, "each extra", "Idle time is paid for each extra person in each month"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Price(Cost),
    ShortageMode,
    SurplusMode,
    Start,
    Target,
    Hires,
    Leavers,
    Overtime,
    HireSize,
    Follows,
}

const ROWS: [(Setting, &str, &str); 13] = [
    (Setting::Price(Cost::Change), "", "C1: the cost of hiring one person, or of letting one go"),
    (
        Setting::Price(Cost::Leave),
        "  to let go",
        "The cost of letting one person go. Delete makes it the same as a hire",
    ),
    (Setting::Price(Cost::Shortage), "", "C2: the cost of covering for one missing person for a month"),
    (Setting::ShortageMode, "  paid for", ""),
    (Setting::Price(Cost::Surplus), "", "C3: the cost of idle hours, when a month is over its max"),
    (Setting::SurplusMode, "  paid for", ""),
    (Setting::Start, "Start", "How many people you have in the first month"),
    (Setting::Target, "Target", "How many people you want in the last month. Delete leaves it open"),
    (Setting::Hires, "Most hires", "The most people hired in a month"),
    (Setting::Leavers, "Most leavers", "The most people let go in a month, as a share of the team: 1/3 or 33%"),
    (Setting::Overtime, "Overtime", "How much extra people can work: with 20%, five people do the work of six"),
    (Setting::HireSize, "Hire size", "The smallest hire that you can make: 1 for full time, 0.5 for half time"),
    (Setting::Follows, "Follows rota", "Whether Min and the staff come from the rota. Enter switches it"),
];

pub struct Settings<'a> {
    section: &'a Headcount,
    role: usize,
    currency: String,
}

/// The setting under the cursor, if the keys are here.
pub fn under_cursor(app: &App) -> Option<Setting> {
    ROWS.get(app.grids.cursor(ID).row).map(|row| row.0).filter(|_| app.focus() == Some(ID))
}

impl<'a> Settings<'a> {
    pub fn new(app: &App, section: &'a Headcount) -> Self {
        Self { section, role: role(app), currency: app.settings().currency.clone() }
    }

    pub fn room(&self) -> u16 {
        WIDEST_LABEL + self.width(0) + 3
    }

    /// The short and the long wording of a mode.
    fn mode(&self, setting: Setting) -> Option<(&'static str, &'static str)> {
        match setting {
            Setting::ShortageMode => SHORTAGES.iter().find(|it| it.0 == self.section.shortage).map(|it| (it.1, it.2)),
            Setting::SurplusMode => SURPLUSES.iter().find(|it| it.0 == self.section.surplus).map(|it| (it.1, it.2)),
            _ => None,
        }
    }
}

impl Sheet for Settings<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        Shape { header_lines: 0, ..Shape::new(ROWS.len(), 1) }
    }

    fn name(&self, row: usize) -> Cell {
        match ROWS[row] {
            (Setting::Price(cost), "", _) => Cell::new(cost.label(), Role::Plain),
            (_, label, _) => Cell::new(label, if label.starts_with(' ') { Role::Muted } else { Role::Plain }),
        }
    }

    fn header(&self, _column: usize) -> Cell {
        Cell::default()
    }

    fn width(&self, _column: usize) -> u16 {
        Cost::ALL.iter().map(|cost| text::width(&cost.of(self.section).in_currency(&self.currency))).fold(11, u16::max)
    }

    fn cell(&self, at: Spot) -> Cell {
        match ROWS[at.row].0 {
            Setting::Price(Cost::Leave) if self.section.leave_cost.is_none() => Cell::number("the same", Role::Muted),
            Setting::Price(cost) => Cell::number(cost.of(self.section).in_currency(&self.currency), Role::Plain),
            Setting::Target if self.section.target.is_none() => Cell::number("none", Role::Muted),
            _ => Cell::number(self.value(at), Role::Plain),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        match ROWS[at.row].0 {
            Setting::ShortageMode | Setting::SurplusMode | Setting::Follows => Entry::Fixed,
            Setting::Price(cost) if cost.of(self.section) >= Money::whole(2_000) => Entry::Number(100),
            Setting::Price(cost) if cost.of(self.section) >= Money::whole(20) => Entry::Number(10),
            Setting::Leavers if matches!(self.section.max_leavers, Share::Percent(_)) => Entry::Number(5),
            Setting::Overtime => Entry::Number(5),
            _ => Entry::Number(1),
        }
    }

    fn opens(&self, at: Spot) -> Option<fn(&mut App) -> Outcome> {
        (ROWS[at.row].0 == Setting::Follows).then_some(super::rota::switch_following)
    }

    fn value(&self, at: Spot) -> String {
        let section: &Headcount = self.section;
        let last: Option<Heads> = section.plan.as_ref().and_then(|plan| plan.last().copied());
        match ROWS[at.row].0 {
            Setting::Price(cost) => cost.of(section).to_string(),
            Setting::Start => section.start.to_string(),
            Setting::Target => section.target.or(last).unwrap_or(section.start).to_string(),
            Setting::Hires => section.max_hires.to_string(),
            Setting::Leavers => section.max_leavers.to_string(),
            Setting::Overtime => section.overtime_percent.to_string(),
            Setting::HireSize => section.hire_size().to_string(),
            Setting::Follows => if section.follows_roster { "yes" } else { "no" }.to_owned(),
            mode => self.mode(mode).unwrap_or_default().0.to_owned(),
        }
    }

    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let section: &mut Headcount = section_of(draft, self.role)?;
        let or_zero: &str = if text.is_empty() { "0" } else { text };
        match ROWS[at.row].0 {
            Setting::Price(Cost::Leave) if text.is_empty() => section.leave_cost = None,
            Setting::Price(cost) => cost.set(section, Word::read(text)?),
            Setting::Start if section.follows_roster => {
                return Err("this is the rota's staff; change them in Staff".into());
            }
            Setting::Start => section.set_start(people(text)?.unwrap_or_default()),
            Setting::Target => section.target = people(text)?,
            Setting::Hires => {
                let unread = |_| format!("{text:?} is not a whole number of people; write one such as 3");
                section.max_hires = Word::read(or_zero).map_err(unread)?;
            }
            Setting::HireSize => section.hire_size = people(text)?.filter(|&size| size != Heads::ONE),
            Setting::Follows => return Err("press Enter to switch this".into()),
            // Beside a percentage, a bare 25 can only mean 25%.
            Setting::Leavers if or_zero.contains(['/', '%']) => section.max_leavers = or_zero.parse()?,
            Setting::Leavers => section.max_leavers = format!("{or_zero}%").parse()?,
            Setting::Overtime => section.overtime_percent = Word::read(text)?,
            Setting::ShortageMode | Setting::SurplusMode => return Err("press Enter to choose how this is paid".into()),
        }
        Ok(())
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let (setting, _, about): (Setting, &str, &str) = ROWS[at.row];
        let idle: Option<String> = never_matters(self.section, Cost::Surplus);
        idle.filter(|_| setting == Setting::Price(Cost::Surplus))
            .or_else(|| Some(self.mode(setting).map_or(about, |(_, long)| long).to_owned()))
    }
}
