//! How many of each role can be on leave in each week, beside the leave that is approved and asked for.

use jiff::ToSpan;
use jiff::civil::Date;
use serde::Serialize;

use super::role_of;
use crate::scenario::{
    AbsenceKind, Approval, Asked, Contract, Days, Headcount, Heads, Invalid, Name, Person, Request, Roster,
};
use crate::sizing::Workforce;
use crate::sizing::roles::Member;
use crate::values::words::listed;

pub const USUAL_WEEKS: u16 = 52;
pub const MOST_WEEKS: u16 = 156;

#[derive(Clone, Debug, Serialize)]
pub struct Calendar {
    pub weeks: Vec<Week>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Week {
    pub starts: Date,
    pub roles: Vec<Room>,
}

/// In whole-time people for the whole week.
#[derive(Clone, Debug, Serialize)]
pub struct Room {
    pub role: Name,
    /// What is left of the team once the work, training and sickness are allowed for.
    pub can_be_off: Heads,
    pub approved: Heads,
    pub asked: Heads,
    pub on_leave: Vec<Name>,
    pub asking: Vec<Name>,
    /// Each entry of the staff that is in post.
    #[serde(skip)]
    members: Vec<Share>,
}

#[derive(Clone, Debug)]
struct Share {
    entry: usize,
    /// Of one of the entry's people: a day of their week, and the days that they have left to take.
    a_day: f64,
    days_left: usize,
}

/// The week in which a request leaves the least room.
pub struct Tightest<'a> {
    pub starts: Date,
    pub room: &'a Room,
    pub would_be_off: Heads,
}

impl Calendar {
    /// From the roster's first week. Months that follow the roster give each week its season.
    pub fn of(roster: &Roster, months: Option<&Headcount>, weeks: u16) -> Result<Self, Invalid> {
        let (workforce, first): (Workforce, Date) = (Workforce::of(roster)?, roster.week_of(roster.starts));
        let at_work: f64 = workforce.share_at_work() + workforce.leave.percent.share();
        let week = |(days, starts): (&[Vec<f64>], Date)| {
            let dates: (Date, Date) = (starts, starts.saturating_add(6.days()));
            let in_post = |(entry, person)| Some((entry, workforce.roles.in_post(roster, person, dates)?));
            let team: Vec<(usize, Member)> = roster.staff.iter().enumerate().filter_map(in_post).collect();
            let room = |(role, name): (usize, &Name)| {
                let hours: f64 =
                    days.iter().map(|day| day[role]).sum::<f64>() * season(&workforce, months, role, starts);
                let members = team.iter().filter(|(_, member)| member.role == role);
                Room::new(roster, name, members, starts, workforce.in_whole_time(hours) / at_work)
            };
            Week { starts, roles: workforce.roles.names.iter().enumerate().map(room).collect() }
        };
        let days: Vec<Vec<f64>> = workforce.daily(first, usize::from(weeks) * 7)?;
        Ok(Self { weeks: days.chunks(7).zip(first.series(1.week())).map(week).collect() })
    }

    /// How to read its figures, and why, if a role can never spare anyone.
    pub fn legend(&self) -> String {
        let has_none = |&role: &usize| self.weeks.iter().all(|week| week.roles[role].can_be_off == Heads::ZERO);
        let stretched = (0..self.weeks[0].roles.len()).filter(has_none).map(|role| &self.weeks[0].roles[role].role);
        let figures = "2/3: two full-timers are on leave and three can be. +1? is asked for; ! is too many.";
        match &Vec::from_iter(stretched)[..] {
            [] => figures.to_owned(),
            roles => format!(
                "{figures}\nNo one can be spared in {}: the work, training and sickness already take everyone. \
                 Any leave needs bank staff, overtime or a hire.",
                listed(roles, "or")
            ),
        }
    }

    /// `None` unless it is for whole days of leave, on dates in the calendar, from someone on the team.
    pub fn tightest_for(&self, roster: &Roster, request: &Request) -> Option<Tightest<'_>> {
        let Asked::TimeOff(off) = &request.asked else { return None };
        let entry: usize = roster
            .entry_of(&request.person)
            .filter(|_| off.kind.as_str() == AbsenceKind::LEAVE && off.on.time.is_none())?;
        let weeks = self.weeks.iter().filter_map(|week| {
            let days: usize = days_off(&roster.staff[entry], &[off.on.days], week.starts);
            let own = |room: &Room| {
                room.members.iter().find(|it| it.entry == entry).map(|it| it.a_day * days.min(it.days_left) as f64)
            };
            let (room, more) = week.roles.iter().find_map(|room| Some((room, own(room)?))).filter(|_| days > 0)?;
            Some(Tightest { starts: week.starts, room, would_be_off: room.approved + Heads::about(more) })
        });
        weeks.min_by_key(|it| i64::from(it.room.can_be_off.hundredths()) - i64::from(it.would_be_off.hundredths()))
    }
}

impl Room {
    fn new<'a>(
        roster: &Roster,
        role: &Name,
        members: impl Iterator<Item = &'a (usize, Member<'a>)>,
        starts: Date,
        needed: f64,
    ) -> Self {
        let (mut shares, mut in_post): (Vec<Share>, f64) = (Vec::new(), 0.0);
        let (mut sums, mut names): ([f64; 2], [Vec<Name>; 2]) = Default::default();
        for (entry, member) in members {
            let person: &Person = &member.person;
            let a_week: usize = roster.contract_of(person).map_or(5, Contract::days_a_week) as usize;
            let leave = |status: Approval| {
                let whole_days = person
                    .absences
                    .iter()
                    .filter(|off| off.kind.as_str() == AbsenceKind::LEAVE && off.on.time.is_none());
                whole_days.filter(move |off| off.status == status).map(|off| off.on.days)
            };
            let mut days: Vec<Days> = person.leave.iter().copied().chain(leave(Approval::Approved)).collect();
            let approved: usize = days_off(person, &days, starts).min(a_week);
            days.extend(leave(Approval::Pending));
            for (at, days) in [approved, days_off(person, &days, starts).min(a_week) - approved].into_iter().enumerate()
            {
                sums[at] += member.all() * days as f64 / a_week as f64;
                names[at].extend((days > 0).then(|| person.names()).into_iter().flatten());
            }
            shares.push(Share {
                entry: *entry,
                a_day: member.whole_time / a_week as f64,
                days_left: a_week - approved,
            });
            in_post += member.all();
        }
        let ([approved, asked], [on_leave, asking]) = (sums.map(Heads::about), names);
        Self {
            role: role.clone(),
            can_be_off: Heads::about(in_post - needed),
            approved,
            asked,
            on_leave,
            asking,
            members: shares,
        }
    }

    pub fn is_over(&self) -> bool {
        self.approved > self.can_be_off
    }

    /// "1/1.4", with "+1?" for what is asked.
    pub fn figures(&self) -> String {
        let asked: String = if self.asked > Heads::ZERO { format!(" +{}?", self.asked) } else { String::new() };
        format!("{}/{}{asked}{}", self.approved, self.can_be_off, if self.is_over() { " !" } else { "" })
    }
}

impl Tightest<'_> {
    pub fn fits(&self) -> bool {
        self.would_be_off <= self.room.can_be_off
    }

    pub fn words(&self) -> String {
        let Self { starts, room: Room { role, can_be_off, .. }, would_be_off } = self;
        format!("{role}, week of {}: {would_be_off} would be off, and {can_be_off} can be", starts.strftime("%-d %b"))
    }
}

/// The days of a week that are named, but for those on which the person never works.
fn days_off(person: &Person, leave: &[Days], starts: Date) -> usize {
    let never = |date: Date| {
        person.unavailable.iter().any(|it| it.time.is_none() && it.days.weekdays().any(|day| day == date.weekday()))
    };
    starts
        .series(1.day())
        .take(7)
        .filter(|&date| leave.iter().any(|days| days.includes(date, false)) && !never(date))
        .count()
}

/// That of the month which has the middle of the week.
fn season(workforce: &Workforce, months: Option<&Headcount>, role: usize, starts: Date) -> f64 {
    let middle: Date = starts.saturating_add(3.days());
    let is_its = |own: &&Headcount| {
        own.follows_roster && role_of(own, &workforce.roles).is_ok_and(|it| it.is_none_or(|it| it == role))
    };
    let Some(own) = months.into_iter().flat_map(Headcount::roles).find(is_its) else { return 1.0 };
    let month = (0..own.months.len())
        .find(|&month| own.dates(month).is_some_and(|(first, last)| (first..=last).contains(&middle)));
    month.map_or(1.0, |month| own.months[month].season().share())
}
