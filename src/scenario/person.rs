//! The staff, their contracts and their skills.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Absence, Days, Hours, Minutes, Money, Name, ShiftId, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Person {
    pub name: Name,
    /// Stands for so many alike people, `"Agent 1"` and on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub count: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub contract: Option<Name>,
    /// For each hour worked, on top of the shift's `hourly_cost`. Replaces the contract's wage.
    #[serde(default, skip_serializing_if = "is_default")]
    pub wage: Option<Money>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub skills: Vec<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unavailable: Vec<Absence>,
    /// Whole days away that count toward hours, each as a day of the contract.
    #[serde(default, skip_serializing_if = "is_default")]
    pub leave: Vec<Days>,
    /// Dates on which the absences and leave that come round (a weekday, weekends, holidays) do not apply.
    #[serde(default, skip_serializing_if = "is_default")]
    pub except: Vec<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub brought_forward: Balances,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pattern: Option<Pattern>,
}

impl Person {
    /// The person's name, or those of the pool's members.
    pub fn names(&self) -> Vec<Name> {
        match self.count {
            None => vec![self.name.clone()],
            Some(count) => (1..=count).map(|number| format!("{} {number}", self.name).as_str().into()).collect(),
        }
    }
}

/// What a person worked in earlier plans, for `Balance` rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Balances {
    #[serde(default, skip_serializing_if = "is_default")]
    pub shifts: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hours: Hours,
    #[serde(default, skip_serializing_if = "is_default")]
    pub nights: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub weekends: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub holidays: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub stand_ins: u32,
}

/// A person's repeating sequence of shifts, for `KeepPattern` rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pattern {
    /// A date on which the sequence is at its first day.
    pub from: Date,
    /// A shift id for each day, or `"-"` for a day off.
    pub days: Vec<ShiftId>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contract {
    pub name: Name,
    /// Hours a week.
    pub hours: Hours,
    /// Days a week, five if left out. A week is credited with at most so many days of leave.
    #[serde(default, skip_serializing_if = "is_default")]
    pub days: Option<u8>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub wage: Money,
    #[serde(default, skip_serializing_if = "is_default")]
    pub part_time: bool,
}

impl Pattern {
    pub const OFF: &str = "-";
}

impl Contract {
    pub fn days_a_week(&self) -> i32 {
        self.days.map_or(5, i32::from)
    }

    /// The hours of so many working days.
    pub fn hours_of(&self, days: i32) -> Minutes {
        Minutes(self.hours.0.0 * days / self.days_a_week())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Skill {
    pub name: Name,
    /// Junior skills that its holders can also work, and so on down the hierarchy.
    #[serde(default, skip_serializing_if = "is_default")]
    pub covers: Vec<Name>,
    /// For each hour that a holder works a skill which they do not hold themselves.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stand_in_cost: Money,
}
