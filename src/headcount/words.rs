//! What a plan of the months breaks, and why, in a manager's words.

use std::fmt::{self, Display, Formatter};

use super::score::Score;
use super::violation::{Anchor, Broken, Cause, Limit, Remedy, Violation};
use crate::scenario::{Headcount, Heads};
use crate::values::words::listed;

/// What the plan asks of a manager: "Nurse: hire 2 by May 2027, and let 1 go by Oct 2027". `None` for nothing.
pub fn hiring_words(section: &Headcount, score: &Score) -> Option<String> {
    let months = section.months.iter().zip(&score.months);
    let steps = months.filter_map(|(month, figures)| match (figures.hires, figures.leavers) {
        (Heads::ZERO, Heads::ZERO) => None,
        (Heads::ZERO, leavers) => Some(format!("let {leavers} go by {}", month.name)),
        (hires, _) => Some(format!("hire {hires} by {}", month.name)),
    });
    let steps: Vec<String> = steps.collect();
    let role: &str = section.role.as_ref().map_or("The team", |role| role.as_str());
    (!steps.is_empty()).then(|| format!("{role}: {}", listed(&steps, "and")))
}

fn count_people(people: Heads) -> String {
    if people == Heads::ONE { "1 person".to_owned() } else { format!("{people} people") }
}

impl Score {
    /// What gave way, in a few words.
    pub fn missing(&self) -> Option<String> {
        let kinds: [(Broken, &str); 3] =
            [(Broken::Pin, "pin missed"), (Broken::Cover, "work not covered"), (Broken::Target, "target missed")];
        let found = kinds.iter().filter(|(kind, _)| self.violations.iter().any(|violation| violation.broken == *kind));
        let words: Vec<&str> = found.map(|&(_, words)| words).collect();
        (!words.is_empty()).then(|| words.join(", "))
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { month_name: month, planned, wanted, short, .. } = self;
        let team = count_people(*planned);
        match self.broken {
            Broken::Length => write!(f, "The plan has {planned} figures for {wanted} months"),
            Broken::Start => write!(f, "{month}: {team}, where the start is {wanted}"),
            Broken::Hires => write!(f, "{month}: {planned} hired, where the limit is {wanted}"),
            Broken::Leavers(share) => {
                write!(f, "{month}: {planned} leaving, where the limit of {share} allows {wanted}")
            }
            Broken::Size => write!(f, "{month}: a change of {planned}, where people come and go {wanted} at a time"),
            Broken::Pin => write!(f, "{month}: {team}, not the {wanted} pinned"),
            Broken::Cover => write!(f, "{month}: {team} for the work of {wanted}, {short} short even with overtime"),
            Broken::Target => write!(f, "{month}: {team}, not the target of {wanted}"),
        }?;
        if self.cause != Cause::NotSought {
            write!(f, "; {}", self.cause)?;
        }
        match self.remedy {
            Some(Remedy(Limit::Hires(hires))) => write!(f, ". It all works with up to {hires} hired a month"),
            Some(Remedy(Limit::Leavers(share))) => write!(f, ". It all works with up to {share} leaving a month"),
            None => Ok(()),
        }
    }
}

impl Display for Cause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotSought => Ok(()),
            Self::OnlyMonth => write!(f, "the only month is your starting point"),
            Self::Pinned => write!(f, "the month is pinned"),
            Self::Work(people) => write!(f, "fewer cannot do the work of {people}, even with overtime"),
            Self::Between(size) => write!(f, "people are hired and let go {size} at a time"),
            Self::Since(limit, anchor) => write!(f, "{limit}, from {anchor}"),
            Self::Until(limit, anchor) => write!(f, "{limit}, and the plan must reach {anchor}"),
            Self::BetweenPins([one, other]) => {
                write!(f, "{one} and {other}, which leaves no way between the pinned months")
            }
        }
    }
}

impl Display for Limit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hires(hires) => write!(f, "at most {hires} can be hired a month"),
            Self::Leavers(share) => write!(f, "at most {share} of the team can leave a month"),
        }
    }
}

impl Display for Anchor {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}", count_people(self.people), self.month_name)
    }
}
