//! The `roster` section: who works when.

use jiff::ToSpan;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

use super::pin::Pin;
use super::{
    AbsenceKind, Actual, Assignment, Contract, Days, Demand, ExpectedAbsence, Minutes, Money, Name, Note, OpenShift,
    Opening, Person, Risk, Rule, Sales, Shift, ShiftId, Site, Skill, WeekStart, is_default, plan_rows,
};
use crate::values::typed::Context;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, remote = "Self")]
pub struct Roster {
    pub starts: Date,
    pub days: u16,
    /// Where its rules divide the weeks. The file says so once, in the settings.
    #[serde(skip)]
    pub week_starts: WeekStart,
    /// For the amounts in its rules' sentences. The file says so once, in the settings.
    #[serde(skip)]
    pub currency: String,
    #[serde(default = "half_hour")]
    pub period: Minutes,
    /// An IANA name such as `"Europe/Paris"`. With one, hours and rests are true elapsed time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub time_zone: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub holidays: Vec<Date>,
    /// With none, the business never closes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub opening: Vec<Opening>,
    /// Shifts, demand and people that name no site belong to the first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sites: Vec<Site>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub sales: Vec<Sales>,
    /// With 2, someone can work two different shifts in one day.
    #[serde(default, skip_serializing_if = "is_default")]
    pub shifts_a_day: Option<u8>,
    /// The price of each cell that a repair in the planner changes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub change_cost: Option<Money>,
    #[serde(default)]
    pub shifts: Vec<Shift>,
    #[serde(default)]
    pub demand: Vec<Demand>,
    #[serde(default)]
    pub rules: Vec<Rule>,
    /// The tags of people and of shifts that rules and demand name, so that those outlive the last to have its tag.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tags: Vec<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift_tags: Vec<ShiftId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub skills: Vec<Skill>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub contracts: Vec<Contract>,
    /// Beside those that every roster has.
    #[serde(default, skip_serializing_if = "is_default")]
    pub absence_kinds: Vec<AbsenceKind>,
    /// Leaves the pay for absences out of the cost, as version 1 of the file did.
    #[serde(default, skip_serializing_if = "is_default")]
    pub uncosted_absence: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub expected_absence: ExpectedAbsence,
    #[serde(default, skip_serializing_if = "is_default")]
    pub risk: Risk,
    #[serde(default)]
    pub staff: Vec<Person>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub wishes: Vec<Wish>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pins: Vec<Pin>,
    /// Each takes one person off the demand, so that no solver fills it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub left_open: Vec<OpenShift>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: Vec<Note>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub history: Option<History>,
    /// The plan that was on screen, if there was one.
    #[serde(default, skip_serializing_if = "is_default", with = "plan_rows::optional")]
    pub plan: Option<Vec<Assignment>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub published: Option<Published>,
    /// The name of the file that holds the period before this one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub follows: Option<String>,
    /// The month, from 1 to 12, in which people's entitlement to leave starts again. January if left out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub leave_year_starts: Option<i8>,
    /// The last day that is over. No solver moves it, or any before it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed_until: Option<Date>,
    /// Each replaces that person's planned day for rules, hours and pay.
    #[serde(default, skip_serializing_if = "is_default")]
    pub actuals: Vec<Actual>,
    /// What the plan has on the days that are over, and had under each actual. A file says so in its `plan`.
    #[serde(skip)]
    pub planned: Vec<Assignment>,
}

/// The plan as the staff last saw it. It may name people and shifts that have since gone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Published {
    pub on: Date,
    /// Its last day, if the later ones are still a draft.
    #[serde(default, skip_serializing_if = "is_default")]
    pub until: Option<Date>,
    #[serde(with = "plan_rows")]
    pub plan: Vec<Assignment>,
    /// Every publication, the first one first. Each holds only what it changed, so a year of them stays small.
    #[serde(default, skip_serializing_if = "is_default")]
    pub record: Vec<Publication>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Publication {
    pub on: Date,
    /// The last day that the staff then knew of.
    pub until: Date,
    /// To days that had been published before.
    #[serde(default, skip_serializing_if = "is_default")]
    pub changes: Vec<Revision>,
}

/// A change to someone's day, in the words that they were told.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Revision {
    pub person: Name,
    pub on: Date,
    pub told: String,
}

impl Published {
    /// A file that has no record has been published once. `ends` is the plan's last day.
    pub fn publications(&self, ends: Date) -> Vec<Publication> {
        let only = || vec![Publication { on: self.on, until: self.until.unwrap_or(ends), changes: Vec::new() }];
        if self.record.is_empty() { only() } else { self.record.clone() }
    }
}

fn half_hour() -> Minutes {
    Minutes(30)
}

impl Roster {
    /// What the plan tells of the parts that people leave out as they type.
    pub fn context(&self) -> Context {
        let opening = self.opening.iter().chain(self.sites.iter().flat_map(|site| &site.opening));
        let open = opening.flat_map(|entry| &entry.hours).map(|hours| hours.next_from(Minutes::ZERO));
        let shifts = self.shifts.iter().filter(|shift| !shift.alongside).filter_map(Shift::window);
        Context { work: open.chain(shifts).collect(), ..Context::near(self.starts) }
    }

    pub fn date(&self, day: i32) -> Date {
        self.starts.saturating_add(day.days())
    }

    /// Whether the staff have been told of that day.
    pub fn is_published(&self, date: Date) -> bool {
        self.published.as_ref().is_some_and(|published| published.until.is_none_or(|last| date <= last))
    }

    /// The last date of the plan.
    pub fn ends(&self) -> Date {
        self.date(i32::from(self.days) - 1)
    }

    pub fn dates(&self) -> impl Iterator<Item = Date> + use<> {
        self.starts.series(1.day()).take(self.days.into())
    }

    pub fn falls_on(&self, days: Days, date: Date) -> bool {
        days.includes(date, days == Days::Holiday && self.holidays.contains(&date))
    }

    /// What names no site is at the first.
    pub fn site_index(&self, site: Option<&Name>) -> usize {
        Site::index(&self.sites, site)
    }

    /// Everyone, with pools counted out.
    pub fn people(&self) -> Vec<Name> {
        self.staff.iter().flat_map(Person::names).collect()
    }

    /// The tags and teams that people have, and those that rules name. Sorted.
    pub fn people_tags(&self) -> BTreeSet<&Name> {
        let is_a_skill = |name: &Name| self.skills.iter().any(|skill| skill.name == *name);
        let gained = self.staff.iter().flat_map(Person::labels).filter(|name| !is_a_skill(name));
        self.staff.iter().flat_map(|person| &person.tags).chain(gained).chain(&self.tags).collect()
    }

    /// The tag of those who hold a key or can take charge, if anyone has one.
    pub fn leading_tag(&self) -> Option<&Name> {
        self.staff.iter().find_map(Person::leading_tag)
    }

    /// The same for shifts.
    pub fn tags_of_shifts(&self) -> BTreeSet<&ShiftId> {
        self.shifts.iter().flat_map(|shift| &shift.tags).chain(&self.shift_tags).collect()
    }

    /// The usual kinds, less any that the roster's own replace, and then its own.
    pub fn kinds_of_absence(&self) -> Vec<AbsenceKind> {
        let is_kept = |usual: &AbsenceKind| self.absence_kinds.iter().all(|own| own.name != usual.name);
        AbsenceKind::usual().filter(is_kept).chain(self.absence_kinds.iter().cloned()).collect()
    }

    /// Whether someone has leave that a contract credits, and a wage.
    pub(super) fn has_leave_to_pay(&self) -> bool {
        let wage = |person: &Person| Some(person.wage.unwrap_or(self.contract_of(person)?.wage));
        self.staff.iter().any(|person| !person.leave.is_empty() && wage(person) > Some(Money::ZERO))
    }

    pub(super) fn remember_tags(&mut self) {
        let (people, shifts): (Vec<_>, Vec<_>) = self.rules.iter().map(Rule::names).unzip();
        let tags = self.people_tags().into_iter().filter(|&tag| {
            people.iter().flatten().any(|it| it.1 == *tag)
                || self.demand.iter().any(|it| it.cover().who.contains(tag))
                || self.left_open.iter().any(|it| it.who.contains(tag))
        });
        let shift_tags =
            self.tags_of_shifts().into_iter().filter(|&tag| shifts.iter().flatten().any(|it| it.1 == *tag));
        (self.tags, self.shift_tags) = (tags.cloned().collect(), shift_tags.cloned().collect());
    }

    pub fn empty(starts: Date, days: u16) -> Self {
        Self {
            starts,
            days,
            week_starts: WeekStart::default(),
            currency: String::new(),
            tags: Vec::new(),
            shift_tags: Vec::new(),
            period: half_hour(),
            time_zone: None,
            holidays: Vec::new(),
            opening: Vec::new(),
            sites: Vec::new(),
            sales: Vec::new(),
            shifts_a_day: None,
            left_open: Vec::new(),
            notes: Vec::new(),
            absence_kinds: Vec::new(),
            uncosted_absence: false,
            expected_absence: ExpectedAbsence::default(),
            risk: Risk::default(),
            change_cost: None,
            shifts: Vec::new(),
            demand: Vec::new(),
            rules: Vec::new(),
            skills: Vec::new(),
            contracts: Vec::new(),
            staff: Vec::new(),
            wishes: Vec::new(),
            pins: Vec::new(),
            history: None,
            plan: None,
            published: None,
            follows: None,
            leave_year_starts: None,
            closed_until: None,
            actuals: Vec::new(),
            planned: Vec::new(),
        }
    }
}

/// A wish to work, or not to, on each of some days: a given shift, or any. Each day on which it is
/// not granted costs `cost`; with no cost it is one of the person's hard rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Wish {
    For {
        person: Name,
        on: Days,
        #[serde(default, skip_serializing_if = "is_default")]
        shift: Option<ShiftId>,
        #[serde(default, skip_serializing_if = "is_default")]
        cost: Option<Money>,
    },
    Against {
        person: Name,
        on: Days,
        #[serde(default, skip_serializing_if = "is_default")]
        shift: Option<ShiftId>,
        #[serde(default, skip_serializing_if = "is_default")]
        cost: Option<Money>,
    },
}

impl Wish {
    /// The person, the days, the shift and the cost.
    pub fn parts(&self) -> (&Name, Days, Option<&ShiftId>, Option<Money>) {
        let (Self::For { person, on, shift, cost } | Self::Against { person, on, shift, cost }) = self;
        (person, *on, shift.as_ref(), *cost)
    }

    pub fn is_for(&self) -> bool {
        matches!(self, Self::For { .. })
    }
}

/// The last days before the plan. Whoever has no shift on one of them was off.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct History {
    pub days: u16,
    #[serde(default, with = "plan_rows")]
    pub worked: Vec<Assignment>,
}

impl Roster {
    /// The skills that one can hold for the whole of `shift`, and those that one can change between.
    pub fn skills_asked_of(&self, shift: &Shift) -> (Vec<usize>, Vec<usize>) {
        let asked = |counts: &dyn Fn(&Demand) -> bool| -> Vec<usize> {
            let is_asked =
                |name: &Name| self.demand.iter().any(|entry| entry.cover().skill == Some(name) && counts(entry));
            (0..self.skills.len()).filter(|&skill| is_asked(&self.skills[skill].name)).collect()
        };
        let by_curve = |entry: &Demand| {
            entry.shift().is_none()
                && shift.window().is_some()
                && shift.covers
                && !shift.alongside
                && self.site_index(entry.cover().site) == self.site_index(shift.site.as_ref())
        };
        let changing: Vec<usize> = if shift.least_on_skill.is_some() { asked(&by_curve) } else { Vec::new() };
        (asked(&|entry| by_curve(entry) || entry.shift() == Some(&shift.id)), changing)
    }

    pub fn sales_on(&self, date: Date) -> Option<Money> {
        let named = self.sales.iter().filter(|sales| self.falls_on(sales.on, date));
        named.max_by_key(|sales| Days::precedence(Some(sales.on))).map(|sales| sales.amount)
    }
}
