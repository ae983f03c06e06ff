//! The `cycle` section: a rotating pattern.
//!
//! A group's rows join end to end into one ring. Each of its teams starts on a row of its own and
//! moves to the next when the row ends, so a column holds everyone's shifts on one day.

mod check;
pub mod edit;
pub mod rules;

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::{fmt, str::FromStr};

use super::{Clock, Days, Figures, Hours, Minutes, Name, Rule, ShiftId, TimeRange, is_default, stored_as_text};

/// How a day off is written in a sequence or a pin.
pub const OFF: &str = "-";
pub const MOST_ROWS: u16 = 500;
pub const WEEKS_A_YEAR: u8 = 52;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cycle {
    /// Days in a row of the grid. A row of whole weeks starts on a Monday.
    #[serde(default = "week")]
    pub days: u16,
    pub shifts: Vec<CycleShift>,
    /// Lets more people work a shift than it needs. No one ever works a shift that needs no one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spare: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub seasons: Vec<Season>,
    /// Cycles side by side, which meet the demand together.
    pub groups: Vec<Group>,
    /// The dates for which the last roll-out gave the roster a season's demand, for the next to take back.
    #[serde(default, skip_serializing_if = "is_default")]
    pub season_dates: Vec<Days>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CycleShift {
    pub id: ShiftId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub start: Clock,
    pub end: Clock,
    /// A break that does not count as hours worked.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unpaid: Minutes,
    /// People needed on each day of a row, outside the seasons. A shorter list repeats.
    pub demand: Figures,
}

/// Weeks of the year with a demand, and so a pattern, of their own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Season {
    pub name: Name,
    /// First and last ISO week; it may run over the new year. Week 53 goes with week 52.
    pub weeks: (u8, u8),
    /// A shift that is left out keeps its usual demand.
    #[serde(default)]
    pub demand: BTreeMap<ShiftId, Figures>,
}

/// Teams that follow one another round one cycle, and their rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Group {
    #[serde(skip_serializing_if = "is_default")]
    pub name: Name,
    /// Left out, the fewest that work.
    #[serde(skip_serializing_if = "is_default")]
    pub rows: Option<u16>,
    /// Further rows, after the last, in which a team has no set shifts and covers for those who are away.
    #[serde(skip_serializing_if = "is_default")]
    pub relief: u16,
    /// People on each row.
    pub team: u16,
    /// The shifts that it works; empty means all.
    #[serde(skip_serializing_if = "is_default")]
    pub only: Vec<ShiftId>,
    #[serde(skip_serializing_if = "is_default")]
    pub work_block: Limits<u16>,
    #[serde(skip_serializing_if = "is_default")]
    pub rest_block: Limits<u16>,
    #[serde(skip_serializing_if = "is_default")]
    pub shift_blocks: BTreeMap<ShiftId, Limits<u16>>,
    /// Sequences of two or three days.
    #[serde(skip_serializing_if = "is_default")]
    pub banned: Vec<Sequence>,
    /// No shift starts earlier on the clock than the one on the day before.
    #[serde(skip_serializing_if = "is_default")]
    pub forward: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub change_after_rest: bool,
    /// In the roster's language. The fields from `only` to here are short for more of these.
    #[serde(skip_serializing_if = "is_default")]
    pub rules: Vec<Rule>,
    /// A person's hours a week, averaged over the cycle and the seasons.
    #[serde(skip_serializing_if = "is_default")]
    pub weekly_hours: Limits<Hours>,
    /// Who starts on each row when the cycle is rolled out.
    #[serde(skip_serializing_if = "is_default")]
    pub people: Vec<Vec<Name>>,
    #[serde(skip_serializing_if = "is_default")]
    pub pins: Vec<CyclePin>,
    /// The rows that were on screen, or were typed by hand.
    #[serde(skip_serializing_if = "is_default")]
    pub plan: Vec<Sequence>,
    #[serde(skip_serializing_if = "is_default")]
    pub season_plans: BTreeMap<Name, Vec<Sequence>>,
}

/// Both ends are included, and either may be left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Limits<T: Default> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<T>,
}

/// A cell set by hand. Rows and days count from 1, and a later pin replaces an earlier one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CyclePin {
    #[serde(default, skip_serializing_if = "is_default")]
    pub season: Option<Name>,
    pub row: u16,
    pub day: u16,
    pub shift: ShiftId,
}

/// Shift ids and days off, with spaces between: `"N - E"`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sequence(pub Vec<ShiftId>);

fn week() -> u16 {
    7
}

impl Default for Group {
    fn default() -> Self {
        Self {
            name: Name::default(),
            rows: None,
            relief: 0,
            team: 1,
            only: Vec::new(),
            work_block: Limits::default(),
            rest_block: Limits::default(),
            shift_blocks: BTreeMap::new(),
            banned: Vec::new(),
            forward: false,
            change_after_rest: false,
            rules: Vec::new(),
            weekly_hours: Limits::default(),
            people: Vec::new(),
            pins: Vec::new(),
            plan: Vec::new(),
            season_plans: BTreeMap::new(),
        }
    }
}

impl Cycle {
    /// Seasons are numbered from 1; 0 is the rest of the year.
    pub fn season(&self, season: usize) -> Option<&Season> {
        self.seasons.get(season.checked_sub(1)?)
    }

    pub fn season_name(&self, season: usize) -> Option<&Name> {
        self.season(season).map(|season| &season.name)
    }

    pub fn season_of_week(&self, week: u8) -> usize {
        self.seasons.iter().position(|season| season.includes(week)).map_or(0, |index| index + 1)
    }

    /// People needed on a shift on each day of a row.
    pub fn demand(&self, season: usize, shift: &CycleShift) -> Figures {
        let own: Option<&Figures> = self.season(season).and_then(|season| season.demand.get(&shift.id));
        own.unwrap_or(&shift.demand).iter().copied().cycle().take(self.days.into()).collect()
    }
}

impl CycleShift {
    pub fn worked(&self) -> Minutes {
        let (start, end): (Minutes, Minutes) = TimeRange { start: self.start, end: self.end }.moments();
        end - start - self.unpaid
    }
}

impl Season {
    pub fn includes(&self, week: u8) -> bool {
        let (week, (first, last)): (u8, (u8, u8)) = (week.min(WEEKS_A_YEAR), self.weeks);
        if first <= last { (first..=last).contains(&week) } else { week >= first || week <= last }
    }
}

impl Group {
    pub fn works(&self, shift: &ShiftId) -> bool {
        self.only.is_empty() || self.only.contains(shift)
    }

    pub fn plan_in(&self, season: Option<&Name>) -> &[Sequence] {
        season.map_or(&self.plan, |name| self.season_plans.get(name).map_or(&[], Vec::as_slice))
    }

    pub fn set_plan(&mut self, season: Option<&Name>, rows: Vec<Sequence>) {
        match season {
            Some(name) => drop(self.season_plans.insert(name.clone(), rows)),
            None => self.plan = rows,
        }
    }
}

impl<T: Default> Limits<T> {
    pub fn between(min: T, max: T) -> Self {
        Self { min: Some(min), max: Some(max) }
    }
}

impl FromStr for Sequence {
    type Err = std::convert::Infallible;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(Self(text.split_whitespace().map(ShiftId::from).collect()))
    }
}

impl fmt::Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.iter().map(ShiftId::as_str).collect::<Vec<&str>>().join(" "))
    }
}

stored_as_text!(Sequence);
