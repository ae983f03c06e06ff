//! The rows under the people: demand, cover, open shifts, pay, risk and sales.

use super::cover::{self, DemandCell};
use super::layout::{FootRow, WeekSheet};
use super::pay_report;
use crate::risk::Post;
use crate::roster::edit::{DemandDays, Vacancy};
use crate::scenario::edit::Remark;
use crate::scenario::{Money, Roster, Settings};
use crate::tui::rota::{hours, labels, open, pay};
use crate::tui::strip::Strip;
use crate::tui::tools::risk;
use crate::tui::{App, Cell, Entry, Outcome, Role, Sheet, text, typed};

/// In a narrower column, no amount can be read.
const NARROWEST_AMOUNT: u16 = 4;
const HIGH_RISK: f64 = 0.25;
const SALES_STEP: u32 = 100;

/// As fully as the width allows.
fn amount(settings: &Settings, amount: Money, width: u16) -> Cell {
    let (full, figure): (String, f64) = (settings.pay(amount), amount.to_f64());
    let whole: String = settings.pay(Money::whole(figure.round() as i64)).replace(".00", "");
    let choices =
        [full, whole, format!("{figure:.0}"), format!("{:.1}k", figure / 1e3), format!("{:.0}k", figure / 1e3)];
    Cell::new(labels::first_that_fits(choices, width).unwrap_or_else(|| "…".to_owned()), Role::Plain).centred()
}

fn open_cell(sheet: &WeekSheet, day: usize) -> Cell {
    let open: &[Vacancy] = sheet.board.open_on(day);
    let count: u32 = open.iter().map(|vacancy| vacancy.people).sum();
    let mut choices: Vec<String> = vec![format!("{count} open"), count.to_string()];
    match open {
        [] => return Cell::default(),
        [only] => {
            let names = labels::of_vacancy(&sheet.rota.model, sheet.app, only);
            let times: String = open::times(only);
            let with_whom = names.iter().map(|name| format!("{times}{name}{}", open::whom(only)));
            choices.splice(0..0, with_whom.chain(names.iter().map(|name| format!("{times}{name}"))));
        }
        _ => {}
    }
    let cell = match open.iter().all(|vacancy| vacancy.is_left_open) {
        true => Cell::new("", Role::Muted).centred().marked(open::LEFT_OPEN, Role::Accent),
        false => Cell::new("", Role::Bad).centred().marked('!', Role::Bad),
    };
    let along = sheet.scale(day).map(|scale| {
        let mut strip = Strip::blank(scale.width);
        let columns = |it: &Vacancy| scale.columns(it.span(&sheet.rota.model).unwrap_or(scale.hours));
        open.iter().for_each(|vacancy| strip.fill(columns(vacancy), '□', cell.role));
        let words = labels::first_that_fits(choices.clone(), (columns(&open[0]).len() as u16).saturating_sub(2));
        let words = words.or((count > 1).then(|| count.to_string()));
        strip.write_across(columns(&open[0]), &words.unwrap_or_default(), cell.role);
        strip
    });
    let text = labels::first_that_fits(choices, sheet.width(day)).unwrap_or_default();
    Cell { text, strips: Vec::from_iter(along), ..cell }
}

impl FootRow {
    fn demand<'a>(sheet: &'a WeekSheet, need: usize, day: usize) -> DemandCell<'a> {
        DemandCell { rota: sheet.rota, need: &sheet.outline.needs[need], day, figure: sheet.figure }
    }

    fn sales(sheet: &WeekSheet, day: usize) -> Option<Money> {
        sheet.rota.basis.roster.sales_on(sheet.date(day))
    }

    pub fn name(self, sheet: &WeekSheet) -> Cell {
        let name: &str = match self {
            Self::Demand(need) => &cover::name(&sheet.rota.model, &sheet.outline.needs[need], sheet.figure),
            Self::AtWork => "At work",
            Self::Short => "Short",
            Self::Open => return Cell::new("Open", Role::Heading),
            Self::Risk => "Risk %",
            Self::Pay => "Pay",
            Self::Sales => "Sales",
            Self::Share => "Of sales",
        };
        Cell::new(name, Role::Muted)
    }

    /// Stands in for amounts that have no room.
    pub fn banner(self, sheet: &WeekSheet) -> Option<Cell> {
        let total: Money = match self {
            _ if sheet.day_width >= NARROWEST_AMOUNT => return None,
            Self::Pay => sheet.rota.score.pay,
            Self::Sales => (0..sheet.rota.model.days()).filter_map(|day| Self::sales(sheet, day)).sum(),
            _ => return None,
        };
        Some(Cell::new(
            format!("{} in all; move along this row for each day", sheet.settings().pay(total)),
            Role::Muted,
        ))
    }

    pub fn cell(self, sheet: &WeekSheet, day: usize) -> Cell {
        let (settings, width): (&Settings, u16) = (sheet.settings(), sheet.width(day));
        let cell: Option<Cell> = match self {
            Self::Demand(need) => Some(Self::demand(sheet, need, day).cell(width, sheet.scale(day))),
            Self::AtWork => Some(Cell::new(cover::at_work(sheet.rota, day).to_string(), Role::Muted)),
            Self::Short => match cover::shortfall(sheet.rota, day) {
                (0, 0) => None,
                (0, desired) => Some(Cell::new(desired.to_string(), Role::Warning)),
                (required, _) => Some(Cell::new(required.to_string(), Role::Bad).marked('!', Role::Bad)),
            },
            Self::Risk => sheet.board.chance(day).map(|chance| {
                let figure = labels::first_that_fits([chance.percent()], width);
                let (sign, role) =
                    if chance.chance_short >= HIGH_RISK { ("!", Role::Warning) } else { ("·", Role::Muted) };
                Cell::new(figure.unwrap_or_else(|| sign.to_owned()), role)
            }),
            Self::Open => Some(open_cell(sheet, day)),
            Self::Pay => sheet.board.payroll().map(|payroll| amount(settings, payroll.by_day[day], width)),
            Self::Sales => {
                Some(Self::sales(sheet, day).map_or(Cell::new("·", Role::Muted), |it| amount(settings, it, width)))
            }
            Self::Share => sheet.board.payroll().and_then(|payroll| payroll.share_on(day)).map(|share| {
                let choices = [pay::percent(share), format!("{share:.0}%"), format!("{share:.0}")];
                Cell::new(labels::first_that_fits(choices, width).unwrap_or_else(|| "…".to_owned()), Role::Plain)
            }),
        };
        cell.unwrap_or_default().centred()
    }

    /// Under the column of pay.
    pub fn total(self, sheet: &WeekSheet) -> Option<String> {
        let payroll = sheet.board.payroll()?;
        match self {
            Self::Pay => Some(sheet.settings().pay(payroll.total)),
            Self::Sales => Some(amount(sheet.settings(), payroll.total_sales()?, sheet.pay_width()).text),
            Self::Share => payroll.share().map(pay::percent),
            _ => None,
        }
    }

    pub fn entry(self, sheet: &WeekSheet, day: usize) -> Entry {
        match self {
            Self::Demand(need) => Self::demand(sheet, need, day).entry(),
            Self::Sales => Entry::Number(SALES_STEP),
            _ => Entry::Fixed,
        }
    }

    pub fn opens(self, sheet: &WeekSheet, day: usize) -> Option<fn(&mut App) -> Outcome> {
        match self {
            Self::Demand(_) if self.entry(sheet, day) == Entry::Text => Some(super::edit_hours),
            Self::Open => Some(open::give),
            Self::Risk => Some(risk::open),
            Self::Pay | Self::Share => Some(pay_report::open),
            _ => None,
        }
    }

    pub fn value(self, sheet: &WeekSheet, day: usize) -> String {
        match self {
            Self::Demand(need) => Self::demand(sheet, need, day).value(sheet.settings()),
            Self::Sales => Self::sales(sheet, day).map(|sales| sales.to_string()).unwrap_or_default(),
            Self::Pay => sheet.board.payroll().map(|it| it.by_day[day].in_cents().to_string()).unwrap_or_default(),
            _ => self.cell(sheet, day).text,
        }
    }

    pub fn set(self, sheet: &WeekSheet, roster: &mut Roster, day: usize, typed: &str) -> Outcome<Remark> {
        if let Self::Demand(need) = self {
            return Self::demand(sheet, need, day).set(roster, typed);
        }
        let bare: String = typed.replace(sheet.settings().currency.trim(), "");
        // The longest start that is an amount, since `3 200,50` has a space in it.
        let (bare, unread) =
            (bare.trim(), format!("{typed:?} is not an amount; write one such as 2400, or 2400 weekly"));
        let read = |at: usize| Some((typed::amount(&bare[..at]).ok()?, bare[at..].trim()));
        let ends = [bare.len()].into_iter().chain(bare.rmatch_indices(' ').map(|(at, _)| at));
        let (amount, days) = match ends.filter_map(read).next() {
            Some((amount, days)) => (Some(amount), days),
            None if bare.is_empty() => (None, ""),
            None => return Err(unread.into()),
        };
        let days = hours::days(days, sheet.date(day))?;
        days.iter().for_each(|&on| roster.set_sales(DemandDays { on, seen: sheet.date(day) }, amount));
        Ok(days.iter().any(|on| on.dates().is_none()).then(|| format!("Sales set for {}", hours::days_words(&days))))
    }

    pub fn describe(self, sheet: &WeekSheet, day: usize) -> String {
        let (settings, date) = (sheet.settings(), sheet.date(day).strftime("%a %-d %b"));
        match self {
            Self::Demand(need) => Self::demand(sheet, need, day).describe(settings),
            Self::Open => open::describe(&sheet.rota.model, settings, day, sheet.board.open_on(day)),
            Self::Risk => match sheet.board.chance(day) {
                Some(chance) => {
                    let (rate, posts) =
                        (sheet.board.sickness().percent, Post::listed(&sheet.board.odds().by_post(day)));
                    format!("{date}: {chance} to fall short at {rate} sickness · {posts}")
                }
                None => format!("{date}: no one is needed, or the day is over"),
            },
            Self::AtWork | Self::Short => {
                let ((required, desired), at_work) =
                    (cover::shortfall(sheet.rota, day), cover::at_work(sheet.rota, day));
                format!("{date}: {at_work} at work; {required} short of required, {desired} of desired")
            }
            Self::Pay | Self::Sales | Self::Share => {
                let payroll = sheet.board.payroll();
                let parts: [Option<String>; 4] = [
                    payroll.map(|payroll| format!("pay {}", settings.pay(payroll.by_day[day]))),
                    Self::sales(sheet, day).map(|sales| format!("sales {}", settings.pay(sales))),
                    payroll.and_then(|it| it.share_on(day)).map(|share| format!("{} of sales", pay::percent(share))),
                    Some(
                        if self == Self::Sales { "type 2400, or 2400 weekly" } else { "Enter: all pay, and sales" }
                            .to_owned(),
                    ),
                ];
                text::capitalised(&format!(
                    "{date}: {}",
                    parts.into_iter().flatten().collect::<Vec<String>>().join(" · ")
                ))
            }
        }
    }
}
