//! The rows of figures under the day: cover, demand, calls and the service that they get.

use std::collections::BTreeSet;

use crate::jobs::Rota;
use crate::roster::edit::{DemandDay, Figure};
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::{Duty, Span};
use crate::scenario::{Demand, Minutes, Name, Roster};
use crate::staffing::erlang::Service;
use crate::tui::rota::demand::{Staffing, figure_name, read_figure};
use crate::tui::{Outcome, Role, text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Curve {
    AtWork,
    People(Figure),
    Calls,
    Workload,
    Answered,
}

/// One period of one day, for one skill or for everyone.
#[derive(Clone, Copy)]
pub struct Period<'a> {
    pub rota: &'a Rota,
    pub day: usize,
    pub time: Span,
    pub skill: Option<usize>,
}

/// Those that have a curve of demand; `None` is everyone.
pub fn skills(rota: &Rota) -> Vec<Option<usize>> {
    let curves = rota.basis.roster.demand.iter().filter(|it| it.shift().is_none() && it.cover().who.is_empty());
    let skills: BTreeSet<Option<usize>> =
        curves.map(|it| it.cover().skill.and_then(|name| rota.model.skill_index(name))).collect();
    skills.into_iter().collect()
}

/// The rows for one skill. A roster whose demand is all by shift gets only the cover.
pub fn rows(rota: &Rota, skill: Option<usize>) -> Vec<Curve> {
    let demand: &[Demand] = &rota.basis.roster.demand;
    let name: Option<&Name> = skill.map(|skill| &rota.model.skills[skill].name);
    let own: Vec<&Demand> = demand.iter().filter(|entry| entry.subject() == (None, name, &[], None)).collect();
    let has_people: bool = !own.is_empty() || demand.is_empty();
    let has_calls: bool = own.iter().any(|entry| matches!(entry, Demand::Calls { .. }));
    let rows: [(Curve, bool); 7] = [
        (Curve::AtWork, true),
        (Curve::People(Figure::Required), has_people),
        (
            Curve::People(Figure::Desired),
            has_people && (!has_calls || own.iter().any(|it| !it.cover().desired.is_empty())),
        ),
        (Curve::People(Figure::Most), own.iter().any(|entry| !entry.cover().most.is_empty())),
        (Curve::Workload, own.iter().any(|entry| matches!(entry, Demand::Workload { .. }))),
        (Curve::Calls, has_calls),
        (Curve::Answered, has_calls),
    ];
    rows.into_iter().filter(|&(_, is_shown)| is_shown).map(|(row, _)| row).collect()
}

impl Curve {
    pub fn name(self) -> String {
        match self {
            Self::AtWork => "At work".to_owned(),
            Self::People(figure) => text::capitalised(figure_name(figure)),
            Self::Calls => "Calls".to_owned(),
            Self::Workload => "Workload".to_owned(),
            Self::Answered => "In time %".to_owned(),
        }
    }

    pub fn edits(self) -> Option<Figure> {
        match self {
            Self::People(figure) => Some(figure),
            Self::Calls | Self::Workload => Some(Figure::Work),
            Self::AtWork | Self::Answered => None,
        }
    }
}

impl Period<'_> {
    fn index(self) -> Option<usize> {
        self.rota.model.periods_within(self.day as i32, self.time, self.skill).next()
    }

    fn slot(&self) -> Option<&Slot> {
        self.index().map(|index| &self.rota.model.slots[index])
    }

    pub fn staffing(self) -> Staffing {
        let works = |duty: Option<&Duty>, time: Span| {
            let is_posted =
                |duty: &Duty| duty.post_spans().any(|(skill, span)| Some(skill) == self.skill && span.contains(time));
            duty.is_some_and(|duty| {
                duty.blocks().any(|block| block.contains(time)) && (self.skill.is_none() || is_posted(duty))
            })
        };
        let is_at_work = |&person: &usize| {
            works(self.rota.plan.duty(person, self.day), self.time)
                || works(day_before(self.rota, person, self.day), self.time.later(Minutes::DAY))
        };
        let counted = || Staffing::unasked((0..self.rota.model.people.len()).filter(is_at_work).count() as u32);
        self.index().map_or_else(counted, |index| Staffing::of(self.rota, index))
    }

    fn service(self) -> Option<Service> {
        Some(self.slot()?.traffic.filter(|traffic| traffic.calls > 0.0)?.service(self.staffing().present))
    }

    fn workload(self) -> Option<u32> {
        let slot: &Slot = self.slot()?;
        let (Demand::Workload { from, units, .. }, SlotKind::Period(span)) =
            (&self.rota.basis.roster.demand[slot.entry], slot.kind)
        else {
            return None;
        };
        units.get(((span.start - from.since_midnight()).0 / self.rota.model.period.0) as usize).copied()
    }

    pub fn figure(self, curve: Curve) -> Option<u32> {
        match curve {
            Curve::AtWork => Some(self.staffing().present),
            Curve::People(figure) => self.index().and_then(|_| self.staffing().figure(figure)),
            Curve::Calls => Some(self.slot()?.traffic?.calls.round() as u32),
            Curve::Workload => self.workload(),
            // Rounded down, so that a target just missed never reads as met.
            Curve::Answered => {
                self.service().map(|it| if let Service::Steady { level, .. } = it { (level * 100.0) as u32 } else { 0 })
            }
        }
    }

    pub fn role(self, curve: Curve) -> Role {
        let misses_target = || {
            let target: Option<u32> =
                self.slot().and_then(|slot| slot.traffic).map(|it| it.answer_percent.basis_points() / 100);
            self.figure(Curve::Answered) < target
        };
        match curve {
            Curve::AtWork if self.index().is_some() => self.staffing().mark().map_or(Role::Good, |(_, role)| role),
            Curve::Answered if misses_target() => Role::Bad,
            Curve::Answered => Role::Good,
            _ => Role::Plain,
        }
    }

    /// A period after midnight may belong to the curve of the day before or after, and is set there.
    pub fn set(self, roster: &mut Roster, figure: Figure, typed: &str) -> Outcome {
        let model: &Model = &self.rota.model;
        let (day, start): (usize, Minutes) = match self.slot() {
            Some(&Slot { day, kind: SlotKind::Period(span), .. }) => (day, span.start),
            _ => (self.day, self.time.start),
        };
        let day: DemandDay = DemandDay { date: model.calendar.date(day as i32), weekly: false };
        roster.set_period_demand(
            day,
            start,
            self.skill.map(|skill| &model.skills[skill].name),
            figure,
            read_figure(figure, typed)?,
        );
        Ok(())
    }

    pub fn words(self) -> String {
        let service: String = match self.service() {
            Some(Service::Overloaded) => "; overloaded".to_owned(),
            Some(Service::Steady { .. }) => {
                format!("; {}% answered in time", self.figure(Curve::Answered).unwrap_or(0))
            }
            None => String::new(),
        };
        let staffing: Staffing = self.staffing();
        // Demand by shift says nothing of a single period.
        if self.index().is_some() { staffing.words() + &service } else { format!("{} at work", staffing.present) }
    }
}

/// A night that may run on into `day`.
pub fn day_before(rota: &Rota, person: usize, day: usize) -> Option<&Duty> {
    match day.checked_sub(1) {
        Some(before) => rota.plan.duty(person, before),
        None => rota.model.people[person].worked_before(-1),
    }
}
