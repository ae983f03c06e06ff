//! The hours that demand asks of each role, on any dates, and the people that they come to.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;

use super::needs::reaches;
use super::roles::Roles;
use crate::roster::model::{Model, Slot, SlotKind};
use crate::scenario::absence::Source;
use crate::scenario::{Invalid, Percent, Rate, Roster};

/// Demand is resolved so many days at a time.
const CHUNK: usize = 35;
const MOST_ABSENCE: f64 = 0.9;

/// By role.
pub type Hours = Vec<f64>;

pub struct Workforce<'a> {
    pub roster: &'a Roster,
    pub roles: Roles,
    pub leave: Rate,
    pub training: Rate,
    pub sickness: Rate,
    /// An average week of the roster's own days.
    pub week: Hours,
    /// By role, its part of the work that anyone can do.
    shares: Vec<f64>,
    /// Whether nothing is required, so that what is desired is the work.
    goes_by_desired: bool,
}

impl<'a> Workforce<'a> {
    /// An error says why the roster cannot stand for other weeks.
    pub fn of(roster: &'a Roster) -> Result<Self, Invalid> {
        if roster.days < 7 {
            let cause: &str = "a rota of less than a week is too short to work out a month from";
            return Err(Invalid::new("roster.days", cause, "make it at least 7 days long"));
        }
        let (roles, mut sickness): (Roles, Rate) = (Roles::of(roster), roster.sickness());
        if sickness.source != Source::Given && roster.demand.iter().all(|it| it.cover().shrinkage > Percent::default())
        {
            sickness = Rate { percent: Percent::default(), source: Source::Shrinkage };
        }
        let (leave, training) = (roster.leave_rate(), roster.training_rate());
        let mut all = Self {
            roster,
            roles,
            leave,
            training,
            sickness,
            week: Vec::new(),
            shares: Vec::new(),
            goes_by_desired: false,
        };
        if 1.0 - all.share_at_work() > MOST_ABSENCE {
            let cause: &str = "leave, training and sickness come to more than 90% of the time";
            return Err(Invalid::new("roster.expected_absence", cause, "lower one of them"));
        }
        let mut own: Hours = Vec::new();
        for goes_by_desired in [false, true] {
            if own.iter().all(|&hours| hours == 0.0) {
                all.goes_by_desired = goes_by_desired;
                own = average_week(&all.asked(roster.starts, roster.days.into())?);
            }
        }
        if own.iter().all(|&hours| hours == 0.0) {
            let cause: &str = "the rota asks for no one, so a month cannot be worked out from it";
            return Err(Invalid::new("roster.demand", cause, "say how many people its shifts need"));
        }
        all.shares = all.shares_of_the_rest(&own);
        all.week = all.shared_out(own);
        Ok(all)
    }

    /// The share of contracted time that is left for the work.
    pub fn share_at_work(&self) -> f64 {
        1.0 - self.leave.percent.share() - self.training.percent.share() - self.sickness.percent.share()
    }

    /// So many hours a week, in whole-time equivalents and with no allowance.
    pub fn in_whole_time(&self, hours: f64) -> f64 {
        hours * 60.0 / f64::from(self.roles.whole_time.0)
    }

    /// The same with the allowance.
    pub fn needed_for(&self, hours: f64) -> f64 {
        self.in_whole_time(hours) / self.share_at_work()
    }

    /// Whether some demand comes round, so that there is any on other dates.
    pub fn repeats(&self) -> bool {
        self.roster.demand.iter().any(|entry| entry.cover().on.is_none_or(|on| on.weekdays().next().is_some()))
    }

    /// For each day. Demand that is all given by date is taken to go on as it is on average.
    pub fn daily(&self, first: Date, days: usize) -> Result<Vec<Hours>, Invalid> {
        if !self.repeats() {
            return Ok(vec![self.week.iter().map(|hours| hours / 7.0).collect(); days]);
        }
        Ok(self.asked(first, days)?.into_iter().map(|day| self.shared_out(day)).collect())
    }

    /// The average week of some days.
    pub fn weekly(&self, (first, last): (Date, Date)) -> Result<Hours, Invalid> {
        let days: i32 = ((last - first).get_days() + 1).clamp(7, Roster::MOST_DAYS.into());
        Ok(average_week(&self.daily(first, days as usize)?))
    }

    /// For each day, the hours of each role's own posts, and then those that anyone can work.
    fn asked(&self, first: Date, days: usize) -> Result<Vec<Hours>, Invalid> {
        let mut all: Vec<Hours> = Vec::with_capacity(days);
        for done in (0..days).step_by(CHUNK) {
            let starts: Date = first.saturating_add((done as i32).days());
            let model: Model = Model::new(&demand_alone(self.roster, starts, (days - done).min(CHUNK) as u16))?;
            let hours = reaches(&model).into_iter().map(|it| f64::from(it.least_worked.0 + it.most_worked.0) / 120.0);
            let of_shift: Vec<f64> = hours.collect();
            all.extend((0..model.days()).map(|day| self.asked_on(&model, day, &of_shift)));
        }
        Ok(all)
    }

    fn asked_on(&self, model: &Model, day: usize, of_shift: &[f64]) -> Hours {
        let roles: usize = self.roles.names.len();
        let figure =
            |slot: usize| if self.goes_by_desired { model.slots[slot].desired } else { model.slots[slot].required };
        let role_of = |slot: &Slot| self.roles.of_skill(self.roster, &model.skills[slot.skill?].name);
        // By site, and then for shifts and for hours, which the same people may meet: each role's, and everyone's.
        let mut sums: BTreeMap<usize, [Hours; 2]> = BTreeMap::new();
        for moment in model.moments(model.slots_on(day)) {
            let (site, way, hours) = match moment.kind {
                SlotKind::Shift(shift) => (model.site_of(shift), 0, of_shift[shift]),
                SlotKind::Period(time) => (moment.site, 1, f64::from(time.length().0) / 60.0),
            };
            let sum: &mut Hours = &mut sums.entry(site).or_insert_with(|| [(); 2].map(|()| vec![0.0; roles + 1]))[way];
            for &post in moment.posts() {
                role_of(&model.slots[post]).into_iter().for_each(|role| sum[role] += hours * f64::from(figure(post)));
            }
            sum[roles] += hours * f64::from(moment.people(figure));
        }
        let mut all: Hours = vec![0.0; roles + 1];
        for [shifts, hours] in sums.into_values() {
            let larger = |at: usize| shifts[at].max(hours[at]);
            (0..roles).for_each(|role| all[role] += larger(role));
            all[roles] += (larger(roles) - (0..roles).map(larger).sum::<f64>()).max(0.0);
        }
        all
    }

    /// Work that anyone can do goes to the roles that now have time to spare for it. Failing any, it goes to those
    /// with no post, or else in proportion to each role's own work.
    fn shares_of_the_rest(&self, own: &[f64]) -> Vec<f64> {
        let roles = || 0..self.roles.names.len();
        let team = self.roles.team(self.roster, (self.roster.starts, self.roster.ends()));
        let in_post = |role: usize| team.iter().filter(|it| it.role == role).map(|it| it.all()).sum::<f64>();
        let ways: [Vec<f64>; 4] = [
            roles().map(|role| (in_post(role) - self.needed_for(own[role])).max(0.0)).collect(),
            roles().map(|role| f64::from(u8::from(Some(role) == self.roles.rest))).collect(),
            roles().map(|role| own[role]).collect(),
            roles().map(|_| 1.0).collect(),
        ];
        let weights: Vec<f64> = ways.into_iter().find(|way| way.iter().any(|&it| it > 0.0)).unwrap_or_default();
        weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
    }

    fn shared_out(&self, mut hours: Hours) -> Hours {
        let rest: f64 = hours.pop().unwrap_or_default();
        hours.into_iter().zip(&self.shares).map(|(own, share)| own + rest * share).collect()
    }
}

/// The mean of each weekday, summed, so that a month's fifth weekend makes no difference. It takes a week or more.
fn average_week(days: &[Hours]) -> Hours {
    let mean = |at: usize, weekday: usize| {
        let alike = days.iter().skip(weekday).step_by(7);
        alike.clone().map(|day| day[at]).sum::<f64>() / alike.count() as f64
    };
    (0..days[0].len()).map(|at| (0..7).map(|weekday| mean(at, weekday)).sum()).collect()
}

/// Only what the slots depend on, which is far quicker to resolve.
fn demand_alone(roster: &Roster, starts: Date, days: u16) -> Roster {
    let names_people: bool = roster.demand.iter().any(|entry| !entry.cover().who.is_empty());
    Roster {
        demand: roster.demand_from(starts),
        period: roster.period,
        holidays: roster.holidays.clone(),
        opening: roster.opening.clone(),
        sites: roster.sites.clone(),
        sales: roster.sales.clone(),
        shifts: roster.shifts.clone(),
        skills: roster.skills.clone(),
        tags: roster.tags.clone(),
        contracts: roster.contracts.clone(),
        absence_kinds: roster.absence_kinds.clone(),
        staff: if names_people { roster.staff.clone() } else { Vec::new() },
        ..Roster::empty(starts, days)
    }
}
