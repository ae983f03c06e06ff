//! The staff, their contracts and their skills.

use std::sync::LazyLock;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Change, TimeOff};
use crate::values::field::{Value, Word, choices, pieces};
use crate::values::typed::{Context, named};
use crate::values::{Absence, Days, Hours, Minutes, Money, Name, ShiftId, SignedHours, is_default};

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
    /// Words by which rules can pick people out, such as `"Minor"`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tags: Vec<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unavailable: Vec<Absence>,
    /// Whole days away that count toward hours, each as a day of the contract.
    #[serde(default, skip_serializing_if = "is_default")]
    pub leave: Vec<Days>,
    /// Time away of any kind, for whole days or parts of them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub absences: Vec<TimeOff>,
    /// Wishes that are asked for, and not yet decided.
    #[serde(default, skip_serializing_if = "is_default")]
    pub requests: Vec<AskedWish>,
    /// The hours of paid leave that they have in a year.
    #[serde(default, skip_serializing_if = "is_default")]
    pub entitlement: Option<Hours>,
    /// Dates on which the absences and leave that come round (a weekday, weekends, holidays) do not apply.
    #[serde(default, skip_serializing_if = "is_default")]
    pub except: Vec<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub brought_forward: Balances,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pattern: Option<Pattern>,
    /// The first and the last day employed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub joins: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub leaves: Option<Date>,
    /// Bank or agency staff: used only when needed, and no part of the team or of its fair shares.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bank: bool,
    /// Groups rows and totals. Rules can name it as they do a tag.
    #[serde(default, skip_serializing_if = "is_default")]
    pub team: Option<Name>,
    /// Where they can work; with none, at the first site only.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sites: Vec<Name>,
    /// Up to and including this day they work, and meet no demand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub supernumerary_until: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub changes: Vec<Change>,
    /// What the payroll knows them by.
    #[serde(default, skip_serializing_if = "is_default")]
    pub payroll_number: String,
}

static BANK: LazyLock<Name> = LazyLock::new(|| Name::from(Person::BANK));

impl Person {
    /// The person's name, or those of the pool's members.
    pub fn names(&self) -> Vec<Name> {
        match self.count {
            None => vec![self.name.clone()],
            Some(count) => (1..=count).map(|number| format!("{} {number}", self.name).as_str().into()).collect(),
        }
    }

    /// A tag such as staff lists give to those who hold a key, or can take charge.
    pub fn leading_tag(&self) -> Option<&Name> {
        const LEADING: [&str; 5] = ["charge", "key", "clé", "supervis", "lead"];
        self.tags.iter().find(|tag| LEADING.iter().any(|part| tag.as_str().to_lowercase().contains(part)))
    }

    /// Names all bank and agency staff, unless something else has that name.
    pub const BANK: &str = "Bank staff";

    /// The tag that the rules for those under 18 go by.
    pub const MINOR: &str = "Minor";

    pub(super) fn groups(&self) -> impl Iterator<Item = &Name> {
        self.team.iter().chain(self.bank.then(|| &*BANK))
    }

    /// Their tags and their team, and whatever they gain later.
    pub fn labels(&self) -> impl Iterator<Item = &Name> {
        self.tags.iter().chain(self.groups()).chain(self.changes.iter().flat_map(|change| &change.gains))
    }

    /// Makes a change for good. A new contract brings its own wage, unless the change gives one.
    pub fn apply(&mut self, change: &Change, is_a_skill: impl Fn(&Name) -> bool) {
        if change.contract.is_some() {
            (self.contract, self.wage) = (change.contract.clone(), None);
        }
        self.wage = change.wage.or(self.wage);
        [&mut self.skills, &mut self.tags].into_iter().for_each(|held| held.retain(|it| !change.loses.contains(it)));
        self.team.take_if(|team| change.loses.contains(team));
        for name in &change.gains {
            let held = if is_a_skill(name) { &mut self.skills } else { &mut self.tags };
            held.extend((!held.contains(name)).then(|| name.clone()));
        }
    }
}

/// What a person worked in earlier plans, for `Balance` rules and for payroll.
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
    /// Hours worked and paid absence beyond what the contract has owed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub balance: SignedHours,
    /// Leave that was taken in this leave year, before the plan.
    #[serde(default, skip_serializing_if = "is_default")]
    pub leave: Hours,
}

/// To work, or not to, on some days: a given shift, or any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AskedWish {
    pub on: Days,
    #[serde(default, skip_serializing_if = "is_default")]
    pub to_work: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift: Option<ShiftId>,
    /// In the person's own words, such as "High".
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: String,
}

/// One of a person's [`Balances`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Tally {
    #[default]
    Shifts,
    /// Hours worked and hours of paid leave.
    Hours,
    Nights,
    /// Weekends whose first shift is in the plan.
    Weekends,
    /// Shifts on public holidays.
    Holidays,
    /// Shifts on days that the person's pattern has off.
    StandIns,
}

choices! {
    Tally {
        "shifts" => Tally::Shifts, "hours" => Tally::Hours, "nights" => Tally::Nights,
        "weekends" => Tally::Weekends, "holidays" => Tally::Holidays, "stand-ins" => Tally::StandIns
    }
}

impl Tally {
    /// One of what is tallied.
    pub fn noun(self) -> String {
        self.word().trim_end_matches('s').to_owned()
    }
}

impl Balances {
    /// Hours are in minutes.
    pub fn of(self, tally: Tally) -> i64 {
        match tally {
            Tally::Shifts => self.shifts.into(),
            Tally::Hours => self.hours.0.0.into(),
            Tally::Nights => self.nights.into(),
            Tally::Weekends => self.weekends.into(),
            Tally::Holidays => self.holidays.into(),
            Tally::StandIns => self.stand_ins.into(),
        }
    }
}

/// A person's repeating sequence of shifts, for `KeepPattern` rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pattern {
    /// A date on which the sequence is at its first day.
    pub from: Date,
    /// A shift id for each day, `"-"` for a day off, or `"?"` for a day of relief.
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
    /// Its hours are paid whether or not they are worked.
    #[serde(default, skip_serializing_if = "is_default")]
    pub guaranteed: bool,
    /// Long weeks make up for short ones in each block of so many weeks, from the week of the plan's first day.
    #[serde(default, skip_serializing_if = "is_default")]
    pub averaged_over: Option<u8>,
}

impl Pattern {
    pub const OFF: &str = "-";
    /// Any shift or none keeps to the pattern, unless a shift has this very id.
    pub const RELIEF: &str = "?";
}

impl Contract {
    pub fn days_a_week(&self) -> i32 {
        self.days.map_or(5, i32::from)
    }

    pub fn weeks_in_a_block(&self) -> u8 {
        self.averaged_over.unwrap_or(1)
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

impl Word for Pattern {
    const HELP: &'static str =
        "Shift codes that repeat from a date, with - for a day off and ? for relief: E, E, L, -, - from 2027-01-04.";

    fn word(&self) -> String {
        format!("{} from {}", self.days.text(), self.from)
    }

    fn read(word: &str) -> Result<Self, String> {
        Self::read_in(word, &Context::default())
    }

    fn in_words(&self) -> String {
        format!("{}, from {}", named("day", &self.days), self.from.in_words())
    }

    fn read_in(word: &str, context: &Context) -> Result<Self, String> {
        let (days, from): (&str, &str) =
            word.rsplit_once(" from ").ok_or("the pattern has no first date; end it like this: from 2027-01-04")?;
        let days: Vec<&str> = pieces(days, if days.contains(',') { &[','] } else { &[' '] });
        Ok(Self { from: Date::read_in(from.trim(), context)?, days: days.into_iter().map(ShiftId::from).collect() })
    }
}
