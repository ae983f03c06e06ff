//! What sizing finds, in a manager's words.

use std::fmt;
use std::ops::Range;

use super::checks::certain_shortfalls;
use super::lower_bounds::{LowerBound, MostEach, Proof};
use super::needs::{Basis, Need};
use super::shortfall::Shortfall;
use super::{NoTeam, Sizing, Team, Teams, Tried, WITH_A_MENTOR};
use crate::roster::model::Model;
use crate::roster::score::{days_name, slots_name};
use crate::rules::primitives::Unit;
use crate::scenario::{Money, Roster, Settings};
use crate::values::words::{counted, listed};

pub fn people(count: impl Into<i64>) -> String {
    let count: i64 = count.into();
    format!("{count} {}", if count == 1 { "person" } else { "people" })
}

fn hours(minutes: i64) -> String {
    if minutes % 60 == 0 { format!("{}h", minutes / 60) } else { format!("{}h{:02}", minutes / 60, minutes % 60) }
}

fn days(model: &Model, days: &Range<usize>) -> String {
    days_name(model, days, false).unwrap_or_default()
}

impl Basis {
    /// What a manager would call a count of it.
    fn label(self) -> &'static str {
        match self {
            Self::Slot(_) | Self::Day => "The busiest time",
            Self::Shifts => "Shifts to fill",
            Self::Minutes => "Hours to fill",
            Self::Overnight | Self::OfShift(_) | Self::Weekends => self.name(),
        }
    }

    /// What a bound that counts it is called in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Slot(_) | Self::Day => "Peak day",
            Self::Overnight => "Rest between shifts",
            Self::Shifts => "Total load",
            Self::Minutes => "Total hours",
            Self::OfShift(_) => "Limits on one shift",
            Self::Weekends => "Weekends off",
        }
    }
}

impl Need {
    /// When, and for which skill: "Monday 12:00-12:30, Till".
    pub fn heading(&self, model: &Model) -> String {
        let skill: String = self.skill.map(|skill| format!(", {}", model.skills[skill].name)).unwrap_or_default();
        match self.basis {
            Basis::Slot(slot) => slots_name(model, &(slot..slot + 1)),
            Basis::Overnight => {
                let name = |day: usize| model.calendar.day_name(day);
                format!("Late on {} and early on {}{skill}", name(self.days.start), name(self.days.start + 1))
            }
            Basis::Weekends => format!("Weekends{skill}"),
            Basis::OfShift(shift) => format!("{}, {}{skill}", days(model, &self.days), model.shifts[shift].label()),
            Basis::Day | Basis::Shifts | Basis::Minutes => days(model, &self.days) + &skill,
        }
    }

    /// An amount of what the need counts.
    pub fn quantity(&self, amount: i64) -> String {
        match self.basis {
            Basis::Slot(_) | Basis::Day | Basis::Overnight => people(amount),
            Basis::Shifts | Basis::OfShift(_) => counted(amount, "shift"),
            Basis::Minutes => hours(amount),
            Basis::Weekends => counted(amount, "weekend"),
        }
    }
}

/// What no plan can avoid, a sentence each.
pub fn shortfalls(model: &Model) -> Vec<String> {
    let sentence = |shortfall: Shortfall| match shortfall {
        Shortfall::Work { need, gap } => shortfall_words(model, &need, gap),
        Shortfall::OwnMinimum { person, days: span, unit, min, most } => {
            let amount =
                |amount: i64| if unit == Unit::Minutes { hours(amount) } else { counted(amount / 60, "shift") };
            let (name, when) = (&model.people[person].name, days(model, &span));
            format!("{name}, {when}: must work {}, but can work at most {}", amount(min), amount(most))
        }
        Shortfall::Owed { days: span, unit, only, owed, allowed } => {
            let amount = |amount: i64| if unit == Unit::Minutes { hours(amount) } else { counted(amount, "shift") };
            let shifts: String = only.iter().map(|&shift| format!(", {}", model.shifts[shift].label())).collect();
            let (when, excess) = (days(model, &span), amount(owed - allowed));
            format!(
                "{when}{shifts}: {excess} too many; people must work {}, and the demand allows at most {}",
                amount(owed),
                amount(allowed)
            )
        }
    };
    certain_shortfalls(model).into_iter().map(sentence).collect()
}

fn shortfall_words(model: &Model, need: &Need, gap: i64) -> String {
    let (heading, there): (String, i64) = (need.heading(model), need.amount - gap);
    match there {
        0 if need.counts_heads() => format!("{heading}: {gap} short; no one is available"),
        1 if need.counts_heads() => format!("{heading}: {gap} short; only 1 person is available"),
        _ if need.counts_heads() => format!("{heading}: {gap} short; only {there} people are available"),
        _ => format!(
            "{heading}: {} short; the work takes {}, and the team can give {}",
            need.quantity(gap),
            need.quantity(need.amount),
            need.quantity(there)
        ),
    }
}

/// A [`LowerBound`] as it is shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub label: String,
    /// For JSON, where programs match on it.
    pub name: String,
    /// The authors whose bound this is, where the roster is of the kind that they studied.
    pub after: Option<&'static str>,
    pub people: u32,
    pub reason: String,
}

impl Bound {
    pub(super) fn new(model: &Model, &LowerBound { people, ref proof }: &LowerBound) -> Self {
        let Proof::OneCount { need, most, is_steady } = proof else {
            let reason = "different work needs different people, and this adds them all up".to_owned();
            let [label, name] = ["All the work together", "All counts together"].map(str::to_owned);
            return Self { label, name, after: None, people, reason };
        };
        let named = |basis: &str, joint: &str| match need.skill {
            Some(skill) => {
                let above = if has_seniors(model, skill) { " and above" } else { "" };
                format!("{basis} {joint} {}{above}", model.skills[skill].name)
            }
            None => basis.to_owned(),
        };
        let (label, name) = (named(need.basis.label(), "for"), named(need.basis.name(), "of"));
        let work = format!("{}: {}", need.heading(model), need.quantity(need.amount));
        let reason = match *most {
            _ if need.counts_heads() => work,
            MostEach::InThePlan(most) => {
                format!("{work} to cover, and one person can work at most {}", need.quantity(most))
            }
            MostEach::InTheLongRun { worked, every } => {
                format!("{work} to cover, and week after week one person can work {worked} in {every}")
            }
        };
        Self { label, name, after: authors(model, need, *is_steady), people, reason }
    }

    pub fn verdict(&self) -> String {
        format!("This work needs at least {}", people(self.people))
    }
}

fn has_seniors(model: &Model, skill: usize) -> bool {
    model.skills.iter().any(|senior| senior.covers.contains(&model.skills[skill].name))
}

/// All four count the peak day, the shifts and the weekends of whole weeks.
fn authors(model: &Model, need: &Need, is_steady: bool) -> Option<&'static str> {
    if model.days() < 7 || matches!(need.basis, Basis::Overnight | Basis::Minutes | Basis::OfShift(_)) {
        return None;
    }
    let is_ranked = |skill: usize| has_seniors(model, skill) || !model.skills[skill].covers.is_empty();
    Some(match need.skill.is_some_and(is_ranked) {
        true if is_steady && model.shifts.len() == 1 => "Emmons and Burns",
        true => "Narasimhan",
        false if model.shifts.len() > 1 => "Hung",
        false => "Burns and Carter",
    })
}

pub fn obstacle(model: &Model, need: &Need) -> String {
    let lacks_skill = |&skill: &usize| model.people.iter().all(|worker| worker.skill_costs[skill].is_none());
    let why: String = match need.skill.filter(lacks_skill) {
        Some(skill) => format!("no one has the skill {}; give it to someone on the staff", model.skills[skill].name),
        None if need.counts_heads() => "no shift covers it; add one, or lengthen one".to_owned(),
        None => "your rules let no one work it".to_owned(),
    };
    format!("{}: {why}", need.heading(model))
}

impl fmt::Display for NoTeam {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Obstacle(obstacle) => write!(f, "No team is large enough. {obstacle}"),
            Self::TooLarge => write!(
                f,
                "It would take more than {} people, which is the most that a plan can have",
                Roster::MOST_PEOPLE
            ),
            Self::NotFound { closest, breach } => {
                write!(f, "No team was found. The best try had {}. {breach}", people(*closest))
            }
        }
    }
}

impl Teams {
    /// Why they may have fewer people than the table with allowances calls for.
    pub const SCOPE: &str =
        "These teams cover only this plan's dates and absences. A whole year's leave and sickness may take more.";

    /// Each team with its title and with what is proven of it. One that is both is given once.
    pub fn described(&self, settings: &Settings) -> Vec<(&'static str, &Team, String)> {
        let lasting: &str = if self.repeats { " week after week" } else { "" };
        let of_size: String = match self.is_proven_smallest {
            true => format!("No fewer can do it{lasting}."),
            false => "No plan was found for fewer people, but one may exist.".to_owned(),
        };
        let of_cost: String = match self.is_proven_cheapest() {
            true => format!("No team can do it for less{lasting}."),
            false if self.least_cost == Money::ZERO => "No cheaper team was found, but one may exist.".to_owned(),
            false => {
                let least: String = match self.cheapest.pay {
                    Money::ZERO => settings.in_points(self.least_cost),
                    _ => settings.points(self.least_cost) + ", pay and points together",
                };
                format!("No cheaper team was found; none can cost under {least}.")
            }
        };
        let title: &str = if self.is_proven_cheapest() { "Cheapest team" } else { "Cheapest team found" };
        match self.cheapest == self.smallest {
            true => vec![("Smallest team", &self.smallest, format!("{of_size} {of_cost}"))],
            false => vec![("Smallest team", &self.smallest, of_size), (title, &self.cheapest, of_cost)],
        }
    }
}

impl Sizing {
    /// "Present team: 23 people, not counting 6 bank or agency".
    pub fn present_words(&self) -> String {
        let others = [(self.casual, "bank, agency or without a contract"), (self.absent, "gone or yet to join")];
        let others: Vec<String> =
            others.iter().filter(|it| it.0 > 0).map(|(count, who)| format!("{count} {who}")).collect();
        let rest: String =
            if others.is_empty() { String::new() } else { format!(", not counting {}", others.join(", and ")) };
        format!("Present team: {}{rest}", people(self.present as i64))
    }

    /// Why the plan in hand has fewer people than the counts allow, if it has.
    pub fn beyond_contracts(&self) -> Option<String> {
        let fewer: u32 = self.people_in_hand().filter(|&people| people < self.lower_bounds.people())?;
        Some(format!(
            "That is for people who keep to their contracts, week after week. Your present plan does with {}, by asking more of them.",
            people(fewer)
        ))
    }
}

const MOST_REPLACED: usize = 2;

impl Team {
    /// "9 people, for €5,600.00 pay + 40 points".
    pub fn summary(&self, settings: &Settings) -> String {
        format!("{}, for {}", people(self.people), settings.cost(self.pay, self.cost - self.pay))
    }

    /// Its people by role, or, if it was not tried on the roster, by kind.
    pub fn lines(&self) -> Vec<(u32, String)> {
        if self.tried.is_none() {
            return self.mix.iter().map(|(kind, people)| (*people, kind.clone())).collect();
        }
        let roles =
            self.roles.iter().map(|(role, people, time)| (*people, format!("{role}, the hours of {time} full-time")));
        let casual: u32 = self.people - self.roles.iter().map(|role| role.1).sum::<u32>();
        roles.chain((casual > 0).then(|| (casual, "Bank or agency".to_owned()))).collect()
    }

    /// What makes the present staff into this team.
    pub fn changes(&self) -> String {
        let Some(Tried { joiners, leavers, .. }) = &self.tried else {
            return "It assumes that no one is ever away.".to_owned();
        };
        let staff = match (listed(joiners, "and"), listed(leavers, "and")) {
            _ if joiners.is_empty() && leavers.is_empty() => "It is your present staff.".to_owned(),
            // Names would say nothing, and would hide how far off such a team is.
            _ if joiners.len().min(leavers.len()) > MOST_REPLACED => format!(
                "It would take {} new people in place of {} of your staff, so it is a yardstick more than a plan.",
                joiners.len(),
                leavers.len()
            ),
            (hired, _) if leavers.is_empty() => format!("It is your staff with {hired}."),
            (_, gone) if joiners.is_empty() => format!("It is your staff without {gone}."),
            (hired, gone) => format!("It is your staff with {hired}, and without {gone}."),
        };
        let has_trainees: bool = self.mix.iter().any(|(kind, _)| kind == WITH_A_MENTOR);
        staff + if has_trainees { " Trainees are not counted as people you could hire." } else { "" }
    }

    /// "9 × Full time; 4 × Part time".
    pub fn mix_words(&self) -> String {
        self.mix.iter().map(|(kind, people)| format!("{people} × {kind}")).collect::<Vec<String>>().join("; ")
    }
}
