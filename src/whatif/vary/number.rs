//! One number of a scenario: where it is, what it is now, and how to change it.

use serde_json::{Value, json};

use super::{Unit, levels};
use crate::scenario::{Invalid, Money, Roster, Rule, Scenario, Settings};
use crate::whatif::months::Cost;
use crate::whatif::ranges::LARGEST;
use crate::whatif::stored::{Stored, refusal};

/// Two numbers that no one field holds.
pub(super) const TEAM_SIZE: &str = "roster.team_size";
pub(super) const DEMAND_LEVEL: &str = "roster.demand_level";

/// The path of a field of one of the months' roles.
pub(super) fn monthly_path(role: usize, field: &str) -> String {
    role.checked_sub(1).map_or(format!("headcount.{field}"), |other| format!("headcount.other_roles[{other}].{field}"))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub label: String,
    pub path: String,
    pub unit: Unit,
    /// `None` where the scenario leaves it out.
    pub value: Option<i64>,
    /// The value as the scenario has it: a third is not 33.33%.
    pub text: String,
    /// Whether it is money in which a plan's cost, or whether the plan holds, is not linear.
    is_nonlinear: bool,
    /// Whether an amount of the roster is money, and not points.
    is_pay: bool,
}

/// Values from `from` to `to`, `step` apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    pub from: i64,
    pub to: i64,
    pub step: i64,
}

impl Number {
    pub(super) fn new(label: impl Into<String>, path: impl Into<String>, unit: Unit, text: Option<&str>) -> Self {
        let value: Option<i64> = text.and_then(|text| unit.read(text).ok());
        let text: String = match (text, value) {
            (Some(text), _) if text.contains('/') => text.trim_matches('"').to_owned(),
            (_, Some(value)) => unit.write(value),
            _ => "none".to_owned(),
        };
        Self { label: label.into(), path: path.into(), unit, value, text, is_nonlinear: false, is_pay: false }
    }

    /// Whether it is a price in the roster, in which each plan's cost is linear.
    pub fn is_weight(&self) -> bool {
        self.unit == Unit::Money && !self.is_monthly() && !self.is_nonlinear
    }

    pub(super) fn within(self, roster: &Roster) -> Self {
        let is_one_of = |fields: &[&str]| fields.iter().any(|field| self.path.rsplit('.').next() == Some(field));
        let has_budget = roster.rules.iter().any(Rule::caps_pay);
        let prices_follow_pay = roster.staff.iter().any(|person| person.bank)
            || roster.rules.iter().any(|rule| rule.matters.is_some() && rule.cost.is_none());
        let is_price_of = |index: usize| self.path == format!("roster.rules[{index}].cost");
        let is_extra_pay = roster.rules.iter().enumerate().any(|(index, rule)| rule.is_pay() && is_price_of(index));
        let is_pay = is_one_of(&["wage", "hourly_cost", "allowance"]);
        let is_nonlinear = is_one_of(&["max", "per_sales", "amount"])
            || self.path.starts_with("roster.risk.")
            || is_pay && prices_follow_pay
            || (is_pay || is_extra_pay) && has_budget;
        let is_pay = is_pay || is_extra_pay || is_one_of(&["max", "per_sales", "amount"]);
        Self { is_nonlinear, is_pay, ..self }
    }

    pub fn is_monthly(&self) -> bool {
        self.path.starts_with("headcount.")
    }

    /// Among the roles of the months, the one that it belongs to.
    pub fn role(&self) -> usize {
        let other = || self.path.strip_prefix("headcount.other_roles[")?.split(']').next()?.parse::<usize>().ok();
        other().map_or(0, |other| other + 1)
    }

    /// The monthly cost that this is, if it is one: its tipping points can be found exactly.
    pub fn cost(&self) -> Option<Cost> {
        Cost::ALL.into_iter().find(|cost| monthly_path(self.role(), cost.field()) == self.path)
    }

    /// Whether changing it changes one field and nothing else.
    pub fn is_field(&self) -> bool {
        !matches!(self.path.as_str(), TEAM_SIZE | DEMAND_LEVEL)
    }

    /// What changing it does, where that is more than one field.
    pub fn effect(&self) -> &'static str {
        match self.path.as_str() {
            TEAM_SIZE => "Fewer drops the last people listed; more adds people like the last",
            DEMAND_LEVEL => "All demand is raised or lowered, and is then the new 100%",
            _ => "",
        }
    }

    pub fn write(&self, value: i64) -> String {
        if self.value == Some(value) { self.text.clone() } else { self.unit.write(value) }
    }

    /// An amount of it, as money or as points.
    pub fn amount(&self, amount: Money, settings: &Settings) -> String {
        settings.amount(amount, self.is_pay || self.is_monthly())
    }

    /// A value in a sentence. An amount finer than a hundredth keeps its decimals.
    pub fn in_words(&self, value: i64, settings: &Settings) -> String {
        let amount: Money = Unit::to_money(value);
        if self.unit == Unit::Money && amount == amount.in_cents() {
            self.amount(amount, settings)
        } else {
            self.write(value)
        }
    }

    /// A value in a list or on an axis, where money has its currency.
    pub fn in_brief(&self, value: i64, settings: &Settings) -> String {
        let amount = Unit::to_money(value);
        let is_money = self.unit == Unit::Money && (self.is_pay || self.is_monthly()) && amount == amount.in_cents();
        if is_money { settings.brief_pay(amount) } else { self.write(value) }
    }

    /// The present value, as [`Self::in_brief`] writes it.
    pub fn shown(&self, settings: &Settings) -> String {
        self.value.map_or(self.text.clone(), |value| self.in_brief(value, settings))
    }

    /// What its value counts, where the figure does not show it.
    pub fn measure(&self) -> &'static str {
        match self.cost() {
            Some(Cost::Shortage) => " for each person and month",
            None if self.unit == Unit::Money && !self.is_pay && !self.is_monthly() && self.value.is_some() => " points",
            _ => "",
        }
    }

    /// A valid scenario in which the number has this value.
    pub fn set(&self, scenario: &Scenario, value: i64) -> Result<Scenario, Invalid> {
        let mut changed: Scenario = scenario.clone();
        if self.value == Some(value) {
            return Ok(changed);
        }
        if self.is_field() {
            return self.store(scenario, self.unit.stored(value));
        }
        let roster: &mut Roster = changed.roster.as_mut().ok_or_else(|| self.no_section())?;
        if self.path == TEAM_SIZE {
            levels::resize(roster, value as u32)?
        } else {
            levels::scale_demand(roster, value)
        }
        changed.validate().map(|()| changed)
    }

    /// [`Self::set`] for a value as typed. A fraction stays one, and nothing clears a number that may be left out.
    pub fn set_typed(&self, scenario: &Scenario, text: &str) -> Result<Scenario, Invalid> {
        match text {
            "" | "none" => (self.is_field().then(|| self.store(scenario, Value::Null).ok()).flatten())
                .ok_or_else(|| Invalid::new(&self.path, "this cannot be left out", "type a number")),
            _ if self.unit == Unit::Share && text.contains('/') => self.store(scenario, json!(text)),
            _ => self.set(scenario, self.unit.read(text).map_err(|why| refusal(&self.path, &why))?),
        }
    }

    fn store(&self, scenario: &Scenario, value: Value) -> Result<Scenario, Invalid> {
        let mut stored: Stored = Stored::of(scenario);
        *stored.at(&self.path)?.0 = value;
        let changed: Scenario = stored.read(&self.path)?;
        changed.validate().map(|()| changed)
    }

    pub(super) fn no_section(&self) -> Invalid {
        Invalid::new(&self.path, "the scenario has no such section", "vary a number of a section that it has")
    }

    /// Round values around the present one.
    pub fn usual_scale(&self) -> Scale {
        let (value, whole): (i64, i64) = (self.value.unwrap_or(0), self.unit.whole());
        let from_nothing = |to: i64, steps: i64| Scale { from: 0, to, step: (to / steps).max(1) };
        let around = |step: i64| {
            let from: i64 = (value / step - 5).max(0) * step;
            Scale { from, to: from + 10 * step, step }
        };
        match self.unit {
            // A budget is of interest near where it stands, and a price from nothing up.
            Unit::Money if self.path.ends_with(".max") => around(round_up(value / 25).max(whole)),
            Unit::Money => {
                let to: i64 =
                    round_up(if value == 0 { 100 * whole } else { value * if self.is_monthly() { 2 } else { 4 } });
                from_nothing(to.min(Unit::of_money(LARGEST)), if self.is_monthly() { 20 } else { 10 })
            }
            Unit::Share => from_nothing(100 * whole, 20),
            Unit::Percent if self.path == DEMAND_LEVEL => around(10 * whole),
            Unit::Percent => around(5 * whole),
            Unit::Weight => around(whole / 2),
            Unit::Minutes => around(if value < 2 * whole { whole / 4 } else { whole }),
            Unit::People => around(round_up(value / whole / 25) * whole),
            Unit::Count | Unit::Seconds => around(round_up(value / 25)),
        }
    }
}

impl Scale {
    /// About ten round steps, or every value if there are few.
    pub fn between(from: i64, to: i64, unit: Unit) -> Self {
        let step: i64 = match unit {
            Unit::Count | Unit::People if to - from <= 30 * unit.whole() => unit.whole(),
            Unit::Minutes if to - from >= 4 * unit.whole() => round_up((to - from) / unit.whole() / 10) * unit.whole(),
            Unit::Minutes => unit.whole() / 4,
            _ => round_up((to - from) / 10),
        };
        Self { from, to, step }
    }

    /// Both ends are among them.
    pub fn values(self) -> impl Iterator<Item = i64> {
        (self.from..self.to).step_by(self.step.max(1) as usize).chain([self.to])
    }

    /// The next multiple of the step above or below `value`, never under nothing.
    pub fn next(self, value: i64, is_up: bool) -> i64 {
        if is_up { (value / self.step + 1) * self.step } else { (value - 1).max(0) / self.step * self.step }
    }
}

/// The least of 1, 2, 5, 10, 20 and so on that is no less than `value`.
pub(super) fn round_up(value: i64) -> i64 {
    let power: i64 = 10_i64.pow(value.max(1).ilog10());
    [1, 2, 5].into_iter().map(|digit| digit * power).find(|&round| round >= value).unwrap_or(10 * power)
}
