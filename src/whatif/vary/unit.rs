//! What a number counts. A value is a whole count of its unit's smallest step.

use serde_json::{Value, json};

use crate::headcount::Prices;
use crate::rules::{Kind, Role, Scale};
use crate::scenario::headcount::Share;
use crate::scenario::{Heads, Hours, Minutes, Money, Percent, Seconds};
use crate::values::Weight;
use crate::values::typed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Count,
    /// With fractions.
    People,
    Money,
    Percent,
    /// A percentage that the file holds as text.
    Share,
    Minutes,
    Seconds,
    /// What a shift counts for.
    Weight,
}

impl Unit {
    /// `rule` is the kind of rule that the field belongs to, if any.
    pub(super) fn of_field(field: &str, rule: &str) -> Self {
        let mut kind = Kind::blank(rule);
        if let Some(parameter) = kind.iter_mut().flat_map(Kind::parameters).find(|it| it.key == field) {
            return Self::of_parameter(&parameter.value.role()).unwrap_or(Self::Count);
        }
        match field {
            _ if field.ends_with("cost") || ["wage", "allowance", "per_sales", "amount"].contains(&field) => {
                Self::Money
            }
            _ if field.contains("percent") => Self::Percent,
            "max_leavers" => Self::Share,
            "handle_time" | "answer_within" => Self::Seconds,
            "hours" | "length" | "block" | "after" | "period" | "least_on_skill" => Self::Minutes,
            _ => Self::Count,
        }
    }

    /// For a field of the months.
    pub(super) fn of_monthly_field(field: &str) -> Self {
        match field {
            "start" | "target" | "hire_size" | "min" | "max" | "pin" | "joiners" | "leavers" => Self::People,
            _ => Self::of_field(field, ""),
        }
    }

    /// The unit of the numbers that a rule's field holds, if it holds any.
    pub(super) fn of_parameter(role: &Role) -> Option<Self> {
        match role {
            Role::Figure(figure) => Some(match figure.scale() {
                Scale::Count => Self::Count,
                Scale::Money => Self::Money,
                Scale::Minutes => Self::Minutes,
                Scale::Percent => Self::Percent,
            }),
            Role::Weights(_) => Some(Self::Weight),
            Role::Tallies(_) => Some(Self::Count),
            Role::Shifts(_) | Role::People(_) | Role::Days(_) | Role::Per(_) | Role::Run(_) | Role::Setting => None,
        }
    }

    /// A rule gives its money in whole units.
    pub(super) fn of_figure(self, steps: i64) -> i64 {
        if self == Self::Money { steps * self.whole() } else { steps }
    }

    /// The value of 1, of 1%, of an hour or of a second.
    pub(super) fn whole(self) -> i64 {
        match self {
            Self::Count | Self::Seconds => 1,
            Self::People => Heads::ONE.hundredths().into(),
            Self::Weight => Weight::ONE.0.into(),
            Self::Money => Self::of_money(Money::whole(1)),
            Self::Percent | Self::Share => Percent::whole(1).basis_points().into(),
            Self::Minutes => Minutes::hours(1).0.into(),
        }
    }

    pub fn of_money(amount: Money) -> i64 {
        (amount.ticks() / Prices::STEP.ticks()) as i64
    }

    pub fn to_money(value: i64) -> Money {
        Prices::STEP * value
    }

    pub fn read(self, text: &str) -> Result<i64, String> {
        let text: &str = text.trim().trim_matches('"');
        Ok(match self {
            Self::Count => typed::option::<u32>(text)?.into(),
            Self::People => typed::option::<Heads>(text)?.hundredths().into(),
            Self::Money => Self::of_money(typed::option(text)?),
            Self::Share if text.contains('/') => {
                let (part, whole): (u64, u64) = text.parse::<Share>()?.ratio();
                (part * u64::from(Percent::WHOLE.basis_points()) / whole) as i64
            }
            Self::Percent | Self::Share => typed::option::<Percent>(text)?.basis_points().into(),
            Self::Weight => text.parse::<Weight>()?.0.into(),
            Self::Minutes => typed::option::<Hours>(text)?.0.0.into(),
            Self::Seconds => typed::option::<Seconds>(text)?.0.into(),
        })
    }

    pub fn write(self, value: i64) -> String {
        match self {
            Self::Count => value.to_string(),
            Self::People | Self::Weight => self.to_f64(value).to_string(),
            Self::Money => Self::to_money(value).to_string(),
            Self::Percent | Self::Share => format!("{}%", self.to_f64(value)),
            Self::Minutes => Minutes(value as i32).to_string(),
            Self::Seconds => Seconds(value as u32).to_string(),
        }
    }

    /// As a scenario stores it.
    pub(super) fn stored(self, value: i64) -> Value {
        match self {
            Self::Count => json!(value),
            Self::People | Self::Money | Self::Percent | Self::Weight => json!(self.to_f64(value)),
            Self::Share | Self::Minutes | Self::Seconds => json!(self.write(value)),
        }
    }

    /// The least difference that is worth a solve of its own.
    pub(super) fn finest(self) -> i64 {
        if self == Self::Minutes { self.whole() / 4 } else { self.whole() }
    }

    /// In people, money, percent, hours or seconds.
    pub fn to_f64(self, value: i64) -> f64 {
        value as f64 / self.whole() as f64
    }
}
