//! The names of the views.

use crate::scenario::Scenario;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ViewId {
    Months,
    Rota,
    Day,
    Staff,
    Rules,
    Cycle,
    WhatIf,
}

impl ViewId {
    pub const ALL: [Self; 7] =
        [Self::Months, Self::Rota, Self::Day, Self::Staff, Self::Rules, Self::Cycle, Self::WhatIf];

    pub fn title(self) -> &'static str {
        ["Months", "Rota", "Day", "Staff", "Rules", "Cycle", "What-if"][self as usize]
    }

    /// What a manager would go there for.
    pub fn subject(self) -> &'static str {
        match self {
            Self::Months => "headcount, and when to hire",
            Self::Rota => "who works when, by the month or as a Gantt chart of the week",
            Self::Day => "hours and breaks",
            Self::Staff => "people, contracts and wages",
            Self::Rules => "rules, shifts and demand",
            Self::Cycle => "rotating patterns",
            Self::WhatIf => "tipping points, and the cost at which hiring pays",
        }
    }

    /// A file opens on its first section.
    pub(super) fn first_of(scenario: &Scenario) -> Self {
        match &scenario.roster {
            _ if scenario.headcount.is_some() => Self::Months,
            Some(roster) if roster.days == 1 => Self::Day,
            None if scenario.cycle.is_some() => Self::Cycle,
            _ => Self::Rota,
        }
    }
}
