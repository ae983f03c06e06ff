//! The `headcount` section: how many people each month.

use jiff::{ToSpan, civil::Date};
use serde::{Deserialize, Serialize};
use std::{fmt, ops::Range, str::FromStr};

use super::{Heads, Invalid, Money, Name, Percent, is_default, stored_as_text};
use crate::values::invalid::{Checked, each, require, under, within};
use crate::values::parse_decimal;

/// With the largest amount of money, these keep the exact arithmetic of tipping points inside `i128`.
pub const MOST_MONTHS: usize = 360;
pub const MOST_PEOPLE: u32 = 100_000;
pub const MOST_ROLES: usize = 65;

/// The months of one role, and with them those of any others. Each role is planned on its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Headcount {
    #[serde(default, skip_serializing_if = "is_default")]
    pub role: Option<Name>,
    /// Whether `start`, and each month's `min`, `max`, `joiners` and `leavers`, are worked out from the roster.
    #[serde(default, skip_serializing_if = "is_default")]
    pub follows_roster: bool,
    /// People in the first month, which is given and costs nothing.
    pub start: Heads,
    /// Exactly so many people in the last month.
    #[serde(default, skip_serializing_if = "is_default")]
    pub target: Option<Heads>,
    /// The part of a whole person in which people are added and removed, if not one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hire_size: Option<Heads>,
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
    pub plan: Option<Vec<Heads>>,
    /// They have the same months.
    #[serde(default, skip_serializing_if = "is_default")]
    pub other_roles: Vec<Self>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Month {
    pub name: String,
    /// Its first day, where its name does not give one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub from: Option<Date>,
    /// Its work, against the roster's demand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub season_percent: Option<Percent>,
    pub min: Heads,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max: Option<Heads>,
    /// A headcount set by hand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pin: Option<Heads>,
    /// Those who are known to come and go at its start. They cost nothing. Joiners use up the month's
    /// `max_hires`, so that putting its hires on the staff makes no room for more.
    #[serde(default, skip_serializing_if = "is_default")]
    pub joiners: Heads,
    #[serde(default, skip_serializing_if = "is_default")]
    pub leavers: Heads,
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
    pub fn of(self, people: Heads) -> Heads {
        let (part, whole): (u64, u64) = self.ratio();
        Heads::from_hundredths((u64::from(people.hundredths()) * part / whole) as u32)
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
            role: None,
            follows_roster: false,
            start: Heads::whole(5),
            hire_size: None,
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
            months: names
                .map(|name| Month {
                    name: name.to_owned(),
                    min: Heads::whole(5),
                    max: Some(Heads::whole(6)),
                    ..Month::default()
                })
                .into(),
            plan: None,
            other_roles: Vec::new(),
        }
    }

    pub fn cost_of_a_leaver(&self) -> Money {
        self.leave_cost.unwrap_or(self.change_cost)
    }

    pub fn hire_size(&self) -> Heads {
        self.hire_size.unwrap_or(Heads::ONE)
    }

    /// This role, and then the others.
    pub fn roles(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.other_roles)
    }

    /// Among [`Self::roles`]. One that has since gone stands for the first.
    pub fn role_at(&self, index: usize) -> &Self {
        self.roles().nth(index).unwrap_or(self)
    }

    pub fn role_mut(&mut self, index: usize) -> &mut Self {
        match index.checked_sub(1).filter(|&other| other < self.other_roles.len()) {
            Some(other) => &mut self.other_roles[other],
            None => self,
        }
    }

    pub fn each_role(&mut self, mut change: impl FnMut(&mut Self)) {
        change(self);
        self.other_roles.iter_mut().for_each(change);
    }

    /// `None` for no roles.
    pub fn of_roles(roles: Vec<Self>) -> Option<Self> {
        let mut roles = roles.into_iter().map(|role| Self { other_roles: Vec::new(), ..role });
        let first: Self = roles.next()?;
        Some(Self { other_roles: roles.collect(), ..first })
    }

    /// Puts `role` in the place of the one of its name.
    pub fn replace_role(&mut self, role: &Self) {
        let index: usize = self.roles().position(|it| it.role == role.role).unwrap_or(0);
        let held: &mut Self = self.role_mut(index);
        *held = Self { other_roles: std::mem::take(&mut held.other_roles), ..role.clone() };
    }

    pub fn role_name(&self) -> &str {
        self.role.as_ref().map_or("", Name::as_str)
    }

    /// `words`, after the name of the role if it has one.
    pub fn about(&self, words: impl fmt::Display) -> String {
        self.role.as_ref().map_or_else(|| words.to_string(), |role| format!("{role}, {words}"))
    }

    /// The first and last day of a month that has a date. It lasts a month, or up to the next one's own `from`.
    pub fn dates(&self, index: usize) -> Option<(Date, Date)> {
        let first: Date = self.months[index].first_day()?;
        let next: Option<Date> = self.months.get(index + 1).and_then(|next| next.from).filter(|&next| next > first);
        Some((first, next.unwrap_or(first.saturating_add(1.month())).saturating_sub(1.day())))
    }

    /// The people of each month in hundredths, if no one is hired or let go. Validation keeps it from going below zero.
    pub fn unplanned(&self) -> Vec<i64> {
        let mut people: i64 = self.start.hundredths().into();
        let later = self.months.iter().skip(1).map(|month| {
            people += month.known_change();
            people
        });
        [self.start.hundredths().into()].into_iter().chain(later).collect()
    }

    pub fn set_start(&mut self, people: Heads) {
        self.start = people;
        let first: &mut Month = &mut self.months[0];
        (first.pin, first.joiners, first.leavers) = Default::default();
    }

    /// The new month needs what the one before it needs, and takes the next name in the calendar. Months that
    /// follow the roster or have a `from` have no room between them, so there it comes last. Returns its place.
    pub fn add_month_after(&mut self, index: usize) -> usize {
        let is_dated: bool = self.roles().any(|it| it.follows_roster) || self.months.iter().any(|it| it.from.is_some());
        let index: usize = if is_dated { self.months.len() - 1 } else { index };
        let from: Option<Date> = self.months[index].from.map(|from| from.saturating_add(1.month()));
        let name: Option<String> = name_after(&self.months[index].name).or(from.map(month_name));
        let name: String = name.unwrap_or_else(|| format!("Month {}", index + 2));
        self.each_role(|role| {
            let Month { season_percent, min, max, .. } = role.months[index];
            let month = Month { name: name.clone(), from, season_percent, min, max, ..Month::default() };
            role.months.insert(index + 1, month);
            if let Some(plan) = role.plan.as_mut().filter(|plan| index < plan.len()) {
                plan.insert(index + 1, plan[index]);
            }
        });
        index + 1
    }

    /// The month keeps its date.
    pub fn rename_month(&mut self, index: usize, name: &str) {
        let first: Option<Date> = self.months[index].first_day();
        let is_needed: bool = self.roles().any(|role| role.follows_roster);
        self.each_role(|role| {
            let month: &mut Month = &mut role.months[index];
            month.name = name.to_owned();
            month.from = month.from.or(first.filter(|_| is_needed && month.first_day() != first));
        });
    }

    /// Removing the first months rolls the plan on: it then starts from the people planned for the next.
    pub fn remove_months(&mut self, range: Range<usize>) -> Result<(), Invalid> {
        if range.len() >= self.months.len() {
            return Err(Invalid::new("headcount.months", "a plan needs at least one month", "select fewer"));
        }
        self.each_role(|role| {
            role.plan = role.plan.take().filter(|plan| plan.len() == role.months.len());
            role.months.drain(range.clone());
            role.plan.iter_mut().for_each(|plan| drop(plan.drain(range.clone())));
            if range.start == 0 {
                role.set_start(role.plan.as_ref().map_or(role.start, |plan| plan[0]));
            }
        });
        Ok(())
    }

    pub fn validate(&self) -> Result<(), Invalid> {
        let check = || -> Checked {
            let cause = format_args!("there are {} roles", self.other_roles.len() + 1);
            require(
                self.other_roles.len() < MOST_ROLES,
                ".other_roles",
                cause,
                format_args!("plan at most {MOST_ROLES}"),
            )?;
            self.check_role(self)?;
            each(".other_roles", &self.other_roles, |role| {
                require(
                    role.other_roles.is_empty(),
                    ".other_roles",
                    "a role has roles inside it",
                    "list them all at the top",
                )?;
                role.check_role(self)
            })
        };
        check().map_err(|invalid| under("headcount", invalid))
    }

    fn check_role(&self, all: &Self) -> Checked {
        let count: usize = self.months.len();
        require(count > 0, ".months", "there are no months", "add one: (name: \"Jan\", min: 3)")?;
        let (cause, remedy) =
            (format_args!("there are {count} months"), format_args!("plan at most {MOST_MONTHS} at a time"));
        require(count <= MOST_MONTHS, ".months", cause, remedy)?;
        let is_named: bool =
            is_one_line(self.role_name()) && all.roles().filter(|it| it.role == self.role).count() == 1;
        let is_alone: bool = self.role.is_none() && all.other_roles.is_empty();
        require(is_named || is_alone, ".role", "each role needs a name of its own", "write one such as \"Nurse\"")?;
        let is_alike = |(own, first): (&Month, &Month)| (&own.name, own.from) == (&first.name, first.from);
        let has_same_months: bool = count == all.months.len() && self.months.iter().zip(&all.months).all(is_alike);
        let cause = format_args!("{} has other months than {}", self.role_name(), all.role_name());
        require(has_same_months, ".months", cause, "give every role the same months, by name and date")?;
        within(".hire_size", self.hire_size(), Heads::from_hundredths(1)..=Heads::ONE)?;
        self.check_people(".start", Some(self.start))?;
        self.check_people(".target", self.target)?;
        let cause = format_args!("{} people are too many", self.max_hires);
        require(self.max_hires <= MOST_PEOPLE, ".max_hires", cause, format_args!("write at most {MOST_PEOPLE}"))?;
        self.check_people(".plan", self.plan.iter().flatten().copied().max())?;
        let cause = format_args!("the first month is your starting point, and has {} people", self.start);
        let is_given: bool = self.months[0].pin.is_none_or(|pin| pin == self.start);
        require(is_given, ".months[0].pin", cause, "remove the pin and change `start`")?;
        each(".months", self.unplanned().into_iter().enumerate(), |(index, people)| self.check_month(index, people))
    }

    fn check_month(&self, index: usize, unplanned: i64) -> Checked {
        let month @ Month { name, min, max, .. }: &Month = &self.months[index];
        require(
            is_one_line(name),
            ".name",
            "a month's name must be one line of text",
            "write one such as \"Mar 2027\"",
        )?;
        let cause = format_args!("{name} has no date, so it cannot follow the rota");
        let remedy: &str = "name it like \"Mar 2027\", or give it a first day";
        require(!self.follows_roster || month.first_day().is_some(), ".from", cause, remedy)?;
        if let Some(from) = month.from {
            within(".from", from, jiff::civil::date(1900, 1, 1)..=jiff::civil::date(2999, 12, 1))?;
            let before: Option<Date> = index.checked_sub(1).and_then(|before| self.months[before].first_day());
            let cause = format_args!("{name} starts on {from}, no later than the month before it");
            require(before < Some(from), ".from", cause, "put the months in order")?;
        }
        self.check_people(".min", Some(*min))?;
        self.check_people(".max", *max)?;
        self.check_people(".pin", month.pin)?;
        let cause = format_args!("more people are known to leave by {name} than the team has");
        require(unplanned >= 0, ".leavers", cause, "lower the leavers, or raise the start")?;
        self.check_people(".joiners", Some(Heads::from_hundredths(u32::try_from(unplanned).unwrap_or(u32::MAX))))?;
        let cause = format_args!("{name} has a max of {}, below its min of {min}", max.unwrap_or_default());
        require(max.is_none_or(|max| max >= *min), ".max", cause, "raise the max, leave it out, or lower the min")
    }

    /// The most that a month may have, in hires of this size.
    pub fn most_people(&self) -> Heads {
        Heads::from_hundredths(MOST_PEOPLE * self.hire_size().hundredths())
    }

    fn check_people(&self, path: &str, people: Option<Heads>) -> Checked {
        let (people, most): (Heads, Heads) = (people.unwrap_or_default(), self.most_people());
        require(
            people <= most,
            path,
            format_args!("{people} people are too many"),
            format_args!("write at most {most}"),
        )
    }
}

impl Month {
    /// Its `from`, or else the first day of the month and year that it is named after.
    pub fn first_day(&self) -> Option<Date> {
        self.from.or_else(|| read_name(&self.name).filter(|it| it.1.contains(['Y', 'y'])).map(|it| it.0))
    }

    /// What the known joiners leave of a limit on hires.
    pub fn room_to_hire(&self, max_hires: u32) -> Heads {
        Heads::whole(max_hires).saturating_sub(self.joiners)
    }

    pub fn season(&self) -> Percent {
        self.season_percent.unwrap_or(Percent::WHOLE)
    }

    /// In hundredths of a person.
    pub fn known_change(&self) -> i64 {
        i64::from(self.joiners.hundredths()) - i64::from(self.leavers.hundredths())
    }
}

pub fn month_name(date: Date) -> String {
    date.strftime("%b %Y").to_string()
}

fn is_one_line(name: &str) -> bool {
    !name.trim().is_empty() && !name.chars().any(char::is_control)
}

/// The first day of a month of the calendar, and the way in which its name is written. With no year it is in 2000.
pub fn read_name(name: &str) -> Option<(Date, &'static str)> {
    let read = |format: &'static str| {
        let (year, year_format): (&str, &str) = if format.contains(['Y', 'y']) { ("", "") } else { (" 2000", " %Y") };
        let first: Date = Date::strptime(format!("%d {format}{year_format}"), format!("01 {name}{year}")).ok()?;
        first.strftime(format).to_string().eq_ignore_ascii_case(name).then_some((first, format))
    };
    ["%b", "%B", "%b %y", "%b %Y", "%B %Y", "%Y-%m", "%m/%Y"].into_iter().find_map(read)
}

/// The next month, written in the same way, if `name` is one of the calendar.
fn name_after(name: &str) -> Option<String> {
    let (first, format): (Date, &str) = read_name(name)?;
    Some(first.checked_add(1.month()).ok()?.strftime(format).to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn share(text: &str) -> Share {
        text.parse().unwrap()
    }

    #[test]
    fn a_third_is_not_thirty_three_percent() {
        assert_eq!(["1/3", "33%"].map(|it| share(it).of(Heads::whole(3)).hundredths()), [100, 99]);
        assert_eq!(share("29%").of(Heads::whole(100)), 29);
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
        assert_eq!(path_after(|section| section.start = Heads::whole(MOST_PEOPLE + 1)), "headcount.start");
        assert_eq!(path_after(|section| section.months[2].min = Heads::whole(7)), "headcount.months[2].max");
        assert_eq!(path_after(|section| section.months[0].pin = Some(Heads::whole(9))), "headcount.months[0].pin");
        assert_eq!(path_after(|section| section.months[3].leavers = Heads::whole(6)), "headcount.months[3].leavers");
        assert_eq!(path_after(|section| section.hire_size = Some(Heads::ZERO)), "headcount.hire_size");
        assert_eq!(path_after(|section| section.follows_roster = true), "headcount.months[0].from");
        assert_eq!(path_after(|section| section.other_roles.push(Headcount::starter())), "headcount.role");
        assert_eq!(path_after(|section| section.months[1].name = "\u{1b}[2J".into()), "headcount.months[1].name");
    }
}
