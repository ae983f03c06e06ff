//! The `headcount` section: how many people each month.

use jiff::{ToSpan, civil::Date};
use serde::{Deserialize, Serialize};
use std::{fmt, ops::Range, str::FromStr};

use super::{Invalid, Money, Percent, is_default, stored_as_text};
use crate::values::parse_decimal;

/// With the largest amount of money, these keep the exact arithmetic of tipping points inside `i128`.
pub const MOST_MONTHS: usize = 360;
pub const MOST_PEOPLE: u32 = 100_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Headcount {
    /// People in the first month, which is given and costs nothing.
    pub start: u32,
    /// Exactly so many people in the last month.
    #[serde(default, skip_serializing_if = "is_default")]
    pub target: Option<u32>,
    pub max_hires: u32,
    /// Of the people in the month before.
    pub max_leavers: Share,
    #[serde(default, skip_serializing_if = "is_default")]
    pub overtime_percent: Percent,
    /// C1, for each person added or removed.
    pub change_cost: Money,
    /// Replaces C1 for each person removed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub leave_cost: Option<Money>,
    /// C2, for each person missing in a month.
    pub shortage_cost: Money,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shortage: Shortage,
    /// C3, for being above a month's `max`.
    #[serde(default)]
    pub surplus_cost: Money,
    #[serde(default, skip_serializing_if = "is_default")]
    pub surplus: Surplus,
    pub months: Vec<Month>,
    /// The plan that was on screen. Of plans that cost the same, the one most like it is chosen.
    #[serde(default, skip_serializing_if = "is_default")]
    pub plan: Option<Vec<u32>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Month {
    pub name: String,
    pub min: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max: Option<u32>,
    /// A headcount set by hand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pin: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shortage {
    /// Overtime is free, and C2 is paid for the gap that it leaves.
    #[default]
    BeyondOvertime,
    /// C2 is paid for the whole gap, and overtime must be able to fill it.
    WithinOvertime,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Surplus {
    /// C3 once, if the last month is above its `max`.
    #[default]
    LastMonth,
    /// C3 once for each month above its `max`.
    EveryMonth,
    /// C3 for each extra person in each month.
    PerPerson,
}

/// A part of the team, from none to all, kept as it was written: a third is not 33%.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Share {
    Fraction(u32, u32),
    Percent(Percent),
}

impl Share {
    /// Numerator and denominator.
    pub fn ratio(self) -> (u64, u64) {
        match self {
            Self::Fraction(part, whole) => (part.into(), whole.into()),
            Self::Percent(percent) => (percent.basis_points().into(), Percent::WHOLE.basis_points().into()),
        }
    }

    /// This share of `people`, rounded down.
    pub fn of(self, people: u32) -> u32 {
        let (part, whole): (u64, u64) = self.ratio();
        (u64::from(people) * part / whole) as u32
    }
}

impl FromStr for Share {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let unreadable = || format!("{text:?} is not a share of the team; write one such as \"1/3\" or \"33%\"");
        let share: Self = if let Some((part, whole)) = text.split_once('/') {
            let part: u32 = part.trim().parse().map_err(|_| unreadable())?;
            let whole: u32 = whole.trim().parse().ok().filter(|&whole| whole > 0).ok_or_else(unreadable)?;
            Self::Fraction(part, whole)
        } else if text.trim_end().ends_with('%') {
            Self::Percent(text.parse()?)
        } else {
            let points: i128 = parse_decimal(text, 4, 1).map_err(|_| unreadable())?;
            Self::Percent(format!("{}.{:02}", points / 100, points % 100).parse()?)
        };
        let (part, whole): (u64, u64) = share.ratio();
        if part > whole {
            return Err(format!("{text} is more than the whole team; write at most \"100%\""));
        }
        Ok(share)
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fraction(part, whole) => f.pad(&format!("{part}/{whole}")),
            Self::Percent(percent) => percent.fmt(f),
        }
    }
}

stored_as_text!(Share);

impl Headcount {
    /// A year for a small team, to be edited into the user's own.
    pub fn starter() -> Self {
        let names: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        Self {
            start: 5,
            target: None,
            max_hires: 3,
            max_leavers: Share::Fraction(1, 3),
            overtime_percent: Percent::default(),
            change_cost: Money::whole(100),
            leave_cost: None,
            shortage_cost: Money::whole(300),
            shortage: Shortage::default(),
            surplus_cost: Money::whole(100),
            surplus: Surplus::PerPerson,
            months: names.map(|name| Month { name: name.to_owned(), min: 5, max: Some(6), pin: None }).into(),
            plan: None,
        }
    }

    pub fn cost_of_a_leaver(&self) -> Money {
        self.leave_cost.unwrap_or(self.change_cost)
    }

    pub fn set_start(&mut self, people: u32) {
        self.start = people;
        self.months[0].pin = None;
    }

    /// The new month needs what the one before it needs, and takes the next name in the calendar.
    pub fn add_month_after(&mut self, index: usize) {
        let name: String = name_after(&self.months[index].name).unwrap_or_else(|| format!("Month {}", index + 2));
        self.months.insert(index + 1, Month { name, pin: None, ..self.months[index].clone() });
        if let Some(plan) = self.plan.as_mut().filter(|plan| index < plan.len()) {
            plan.insert(index + 1, plan[index]);
        }
    }

    /// Removing the first months rolls the plan on: it then starts from the people planned for the next.
    pub fn remove_months(&mut self, range: Range<usize>) -> Result<(), Invalid> {
        if range.len() >= self.months.len() {
            return Err(Invalid::new("headcount.months", "a plan needs at least one month", "select fewer"));
        }
        self.plan = self.plan.take().filter(|plan| plan.len() == self.months.len());
        self.months.drain(range.clone());
        self.plan.iter_mut().for_each(|plan| drop(plan.drain(range.clone())));
        if range.start == 0 {
            self.set_start(self.plan.as_ref().map_or(self.start, |plan| plan[0]));
        }
        Ok(())
    }

    pub fn validate(&self) -> Result<(), Invalid> {
        let count: usize = self.months.len();
        if count == 0 {
            return Err(Invalid::new("headcount.months", "there are no months", "add one: (name: \"Jan\", min: 3)"));
        }
        if count > MOST_MONTHS {
            let remedy: String = format!("plan at most {MOST_MONTHS} at a time");
            return Err(Invalid::new("headcount.months", format!("there are {count} months"), remedy));
        }
        check_people("headcount.start", Some(self.start))?;
        check_people("headcount.target", self.target)?;
        check_people("headcount.max_hires", Some(self.max_hires))?;
        check_people("headcount.plan", self.plan.iter().flatten().copied().max())?;
        if self.months[0].pin.is_some_and(|pin| pin != self.start) {
            let cause: String = format!("the first month is given, and has {} people", self.start);
            return Err(Invalid::new("headcount.months[0].pin", cause, "remove the pin and change `start`"));
        }
        self.months.iter().enumerate().try_for_each(|(index, month)| month.validate(index))
    }
}

impl Month {
    fn validate(&self, index: usize) -> Result<(), Invalid> {
        let path = |field: &str| format!("headcount.months[{index}].{field}");
        if self.name.trim().is_empty() || self.name.chars().any(char::is_control) {
            let cause: &str = "a month's name must be one line of text";
            return Err(Invalid::new(path("name"), cause, "write one such as \"Mar 2027\""));
        }
        check_people(&path("min"), Some(self.min))?;
        check_people(&path("max"), self.max)?;
        check_people(&path("pin"), self.pin)?;
        match self.max {
            Some(max) if max < self.min => {
                let cause: String = format!("{} has a max of {max}, below its min of {}", self.name, self.min);
                Err(Invalid::new(path("max"), cause, "raise the max, leave it out, or lower the min"))
            }
            _ => Ok(()),
        }
    }
}

/// The next month, written in the same way, if `name` is one of the calendar.
fn name_after(name: &str) -> Option<String> {
    let read = |format: &str| {
        let (year, year_format): (&str, &str) = if format.contains(['Y', 'y']) { ("", "") } else { (" 2000", " %Y") };
        let first: Date = Date::strptime(format!("%d {format}{year_format}"), format!("01 {name}{year}")).ok()?;
        let is_written_so: bool = first.strftime(format).to_string().eq_ignore_ascii_case(name);
        Some(first.checked_add(1.month()).ok().filter(|_| is_written_so)?.strftime(format).to_string())
    };
    ["%b", "%B", "%b %y", "%b %Y", "%B %Y", "%Y-%m", "%m/%Y"].into_iter().find_map(read)
}

fn check_people(path: &str, people: Option<u32>) -> Result<(), Invalid> {
    match people {
        Some(people) if people > MOST_PEOPLE => {
            Err(Invalid::new(path, format!("{people} people are too many"), format!("write at most {MOST_PEOPLE}")))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn share(text: &str) -> Share {
        text.parse().unwrap()
    }

    #[test]
    fn a_third_is_not_thirty_three_percent() {
        assert_eq!((share("1/3").of(3), share("33%").of(3)), (1, 0));
        assert_eq!(share("29%").of(100), 29);
        assert_eq!(share("0.125"), share("12,5 %"));
        assert_eq!(share(" 2 / 6 ").to_string(), "2/6");
    }

    #[test]
    fn a_new_month_takes_the_next_name_in_the_same_style() {
        for (name, next) in
            [("Dec", "Jan"), ("June", "July"), ("Dec 2027", "Jan 2028"), ("Sep 27", "Oct 27"), ("2027-12", "2028-01")]
        {
            assert_eq!(name_after(name).as_deref(), Some(next));
        }
        assert_eq!((name_after("Harvest"), name_after("Dec 9999")), (None, None));
    }

    #[test]
    fn bad_shares_say_why() {
        for (text, cause) in [("1/0", "not a share"), ("33", "not a share"), ("4/3", "whole team"), ("-5%", "negative")]
        {
            assert!(text.parse::<Share>().unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn each_bad_value_is_named_by_its_path() {
        let path_after = |spoil: fn(&mut Headcount)| {
            let mut section: Headcount = Headcount::starter();
            spoil(&mut section);
            section.validate().unwrap_err().path
        };
        assert_eq!(Headcount::starter().validate(), Ok(()));
        assert_eq!(path_after(|section| section.months.clear()), "headcount.months");
        assert_eq!(path_after(|section| section.start = MOST_PEOPLE + 1), "headcount.start");
        assert_eq!(path_after(|section| section.months[2].min = 7), "headcount.months[2].max");
        assert_eq!(path_after(|section| section.months[0].pin = Some(9)), "headcount.months[0].pin");
        assert_eq!(path_after(|section| section.months[1].name = "\u{1b}[2J".into()), "headcount.months[1].name");
    }
}
