//! Starting the plan that follows this one.

use jiff::ToSpan;
use jiff::civil::Date;

use crate::roster::Plan;
use crate::roster::model::{Model, Worker};
use crate::roster::score::{Totals, score_row};
use crate::rules::kinds::ContractHours;
use crate::rules::primitives::Constraint;
use crate::rules::{Importance, Kind};
use crate::scenario::absence::LONGEST_RECORD;
use crate::scenario::edit::Remark;
use crate::scenario::{
    AbsenceKind, Approval, Assignment, Balances, Days, Demand, History, Hours, Name, Per, Roster, Rule, TimeOff,
};
use crate::values::words::listed;

/// Carried over whatever the rules, so that a rule added later has something to read.
const LEAST_HISTORY: u16 = 14;

fn carried(brought: Balances, totals: &Totals, leave: Hours) -> Balances {
    Balances {
        leave,
        shifts: brought.shifts.saturating_add(totals.shifts),
        hours: Hours(brought.hours.0 + totals.worked + totals.leave).min(Hours::LARGEST),
        nights: brought.nights.saturating_add(totals.nights),
        weekends: brought.weekends.saturating_add(totals.weekends),
        holidays: brought.holidays.saturating_add(totals.holidays),
        stand_ins: brought.stand_ins.saturating_add(totals.stand_ins),
        balance: totals.contracted.map_or(brought.balance, |owed| {
            crate::values::SignedHours::within_limits(brought.balance.0 + totals.worked + totals.leave - owed)
        }),
    }
}

impl Roster {
    /// A calendar month is followed by a month, and any other plan by one as long.
    pub fn length_of_next(&self) -> u16 {
        let is_a_month = self.starts.day() == 1 && self.ends() == self.starts.last_of_month();
        if is_a_month { self.date(self.days.into()).days_in_month() as u16 } else { self.days }
    }

    /// The demand, for a roster that starts on another date. Seven figures go by the weekday; any other list for a
    /// shift runs on from this roster's first day.
    pub fn demand_from(&self, starts: Date) -> Vec<Demand> {
        let mut demand: Vec<Demand> = self.demand.clone();
        let lists = demand.iter_mut().filter(|entry| entry.shift().is_some()).flat_map(Demand::lists);
        for list in lists.filter(|list| ![0, 7].contains(&list.len())) {
            let turn: i32 = (starts - self.starts).get_days().rem_euclid(list.len() as i32);
            list.rotate_left(turn as usize);
        }
        demand
    }

    /// A roster of the same length from the day after this one. The last days of `plan` become its
    /// history, each person's totals are added to their balances, and what is over is dropped.
    pub fn next_period(&self, model: &Model, plan: &Plan) -> Self {
        let known: u16 = (model.calendar.known().len() as u16).min(Self::MOST_DAYS);
        let days: u16 = model.constraints().iter().map(Constraint::looks_back).fold(LEAST_HISTORY, u16::max).min(known);
        let starts: Date = self.date(self.days.into());
        let remembered: Date = starts.saturating_sub(i32::from(days).days());
        let earlier = self.history.iter().flat_map(|history| history.worked.iter().cloned());
        let worked: Vec<Assignment> = earlier.chain(model.assignments(plan)).filter(|it| it.on >= remembered).collect();
        let mut next: Self = Self {
            starts,
            demand: self.demand_from(starts),
            history: Some(History { days, worked }),
            plan: None,
            published: None,
            ..self.clone()
        };
        (next.closed_until, next.actuals, next.planned) = Default::default();
        next.forget_before(starts, remembered.saturating_sub(1.week()));
        for (rule, bound) in next.rules.iter_mut().zip(&model.rules) {
            if let Kind::Balance(balance) = &mut rule.kind {
                balance.carry(&model.binding(bound), plan);
            }
        }
        for (person, Worker { name, brought_forward, .. }) in model.people.iter().enumerate() {
            if let Some(entry) = next.own_entry(name) {
                let taken = entry.entitlement.map(|_| self.leave_taken(name, starts, Some(self.ends())));
                let leave = Hours(taken.unwrap_or_default()).min(Hours::LARGEST);
                entry.brought_forward =
                    carried(*brought_forward, &score_row(model, person, &plan.rows[person]).totals, leave);
            }
        }
        next.even_out_balances();
        next
    }

    /// Takes out those who left before the plan, unless their last shift was on its eve and may reach into it.
    pub fn drop_leavers(&mut self) -> Remark {
        let (starts, eve) = (self.starts, self.date(-1));
        let (mut names, mut remarks): (Vec<Name>, Vec<String>) = Default::default();
        for entry in (0..self.staff.len()).rev() {
            let person = &self.staff[entry];
            let mut worked = self.history.iter().flat_map(|history| &history.worked);
            let may_reach_in = worked.any(|it| it.on == eve && it.person == person.name);
            if person.leaves.is_some_and(|last| last < starts) && !may_reach_in && self.staff.len() > 1 {
                names.insert(0, person.name.clone());
                remarks.extend(self.remove_entry(entry));
            }
        }
        let gone = format!("Taken off the staff, having left: {}", listed(&names, "and"));
        (!names.is_empty()).then(|| [vec![gone], remarks].concat().join(". "))
    }

    /// Adds a rule by which, other things being alike, those who are behind their contract get the hours.
    fn even_out_balances(&mut self) {
        let does_so =
            |rule: &Rule| matches!(&rule.kind, Kind::ContractHours(hours) if hours.with_balance && !hours.or_fewer);
        let is_uneven = self.staff.iter().any(|person| person.brought_forward.balance != Default::default());
        if is_uneven && !self.rules.iter().any(does_so) {
            let hours = ContractHours { within: Hours::default(), per: Per::Plan, with_balance: true, or_fewer: false };
            self.rules.push(Rule { matters: Some(Importance::Little), ..hours.into() });
        }
    }

    /// The plan's shifts on the days of `next`, each weekday onto the same weekday, for the people who can be there.
    pub fn copied_to(&self, next: &Self, model: &Model, plan: &Plan) -> Vec<Assignment> {
        let planned = self.as_planned(&model.assignments(plan));
        let (days, offset) = (i32::from(self.days), model.calendar.offset_of(next.starts));
        let lap = if days >= 7 { days / 7 * 7 } else { days };
        let copies = planned.iter().flat_map(|it| {
            let own = model.calendar.offset_of(it.on);
            let from_here = move |&day: &i32| (day + offset).rem_euclid(lap) == own;
            (0..next.days.into()).filter(from_here).map(|day| Assignment { on: next.date(day), ..it.clone() })
        });
        copies.collect()
    }

    /// Absences and leave are kept from `remembered` on, because rules read them in the history. Sickness is kept
    /// for as long as it tells the rate to expect.
    fn forget_before(&mut self, starts: Date, remembered: Date) {
        let reaches = |days: Days, date: Date| days.dates().is_none_or(|(_, last)| last >= date);
        self.pins.retain(|pin| reaches(pin.on, starts));
        self.wishes.retain(|wish| reaches(wish.parts().1, starts));
        self.demand.retain(|entry| entry.cover().on.is_none_or(|on| reaches(on, starts)));
        self.sales.retain(|sales| reaches(sales.on, starts));
        self.left_open.retain(|open| open.on >= starts);
        self.notes.retain(|note| note.on.is_none_or(|on| reaches(on, starts)));
        self.holidays.retain(|&date| date >= remembered);
        for person in &mut self.staff {
            person.unavailable.retain(|absence| reaches(absence.days, remembered));
            person.leave.retain(|&days| reaches(days, remembered));
            let kept_from = |off: &TimeOff| match (off.status, off.kind.as_str()) {
                (Approval::Approved, AbsenceKind::SICK) => remembered.min(starts.saturating_sub(LONGEST_RECORD.days())),
                (Approval::Approved, _) => remembered,
                _ => starts,
            };
            person.absences.retain(|off| reaches(off.on.days, kept_from(off)));
            person.requests.retain(|wish| reaches(wish.on, starts));
            person.except.retain(|&date| date >= remembered);
        }
    }
}
