//! The rows of figures under the day: cover, demand, calls and the service that they get.

use std::collections::BTreeSet;

use crate::jobs::Rota;
use crate::roster::edit::{DemandDay, DemandDays, Figure, Need};
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::{Duty, Span};
use crate::scenario::edit::Remark;
use crate::scenario::{Days, Demand, Minutes, Roster};
use crate::staffing::erlang::Service;
use crate::tui::rota::demand::{Staffing, figure_name, read_figure};
use crate::tui::rota::hours;
use crate::tui::rota::timeline::Timeline;
use crate::tui::{Outcome, Role, text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Curve {
    AtWork,
    People(Figure),
    Calls,
    Workload,
    Answered,
}

/// One period of one day, for one row of demand.
#[derive(Clone, Copy)]
pub struct Period<'a> {
    pub rota: &'a Rota,
    pub day: usize,
    pub time: Span,
    pub need: &'a Need,
    /// The first slot of the need inside the period.
    pub index: Option<usize>,
}

/// Those that have demand by the hour, or failing that everyone.
pub fn needs(rota: &Rota) -> Vec<Need> {
    let roster: &Roster = &rota.basis.roster;
    let curves = roster.demand.iter().filter(|entry| entry.shift().is_none());
    let mut needs: Vec<Need> = Vec::from_iter(curves.map(|entry| Need::of(roster, entry)).collect::<BTreeSet<Need>>());
    needs.sort_by_cached_key(|need| {
        let skill: Option<usize> = need.skill.as_ref().and_then(|name| rota.model.skill_index(name));
        (roster.site_index(need.site.as_ref()), need.who.clone(), skill)
    });
    if needs.is_empty() { vec![Need::default()] } else { needs }
}

/// By column. A period after midnight may be a slot of the day before or after.
pub fn slots(rota: &Rota, need: &Need, day: usize, timeline: Timeline) -> Vec<Option<usize>> {
    let mut slots: Vec<Option<usize>> = vec![None; timeline.columns];
    for own in day.saturating_sub(1)..rota.model.days().min(day + 2) {
        for (time, slot) in hours::periods(rota, need, own) {
            let time: Span = time.later(Minutes::DAY * (own as i32 - day as i32));
            let column: usize = timeline.column_at(time.start);
            if timeline.span(column).overlaps(Span { end: time.start + Minutes(1), ..time }) {
                slots[column].get_or_insert(slot);
            }
        }
    }
    slots
}

/// The rows for one need. A roster whose demand is all by shift gets only the cover.
pub fn rows(rota: &Rota, need: &Need) -> Vec<Curve> {
    let demand: &[Demand] = &rota.basis.roster.demand;
    let own: Vec<&Demand> = demand.iter().filter(|entry| need.is_asked_by(&rota.basis.roster, entry)).collect();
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
    pub fn is_closed(self) -> bool {
        let site: usize = self.rota.basis.roster.site_index(self.need.site.as_ref());
        self.index.is_none() && !self.rota.model.is_open_at(site, self.day, self.time)
    }

    fn slot(&self) -> Option<&Slot> {
        self.index.map(|index| &self.rota.model.slots[index])
    }

    pub fn staffing(self) -> Staffing {
        let is_at_work = |&person: &usize| {
            let works = |duty: Option<&Duty>, time: Span| {
                let counts = |duty: &Duty| self.need.counts(&self.rota.model, person, self.day, duty, Some(time));
                duty.is_some_and(|duty| duty.shifts().iter().any(counts))
            };
            works(self.rota.plan.duty(person, self.day), self.time)
                || works(day_before(self.rota, person, self.day), self.time.later(Minutes::DAY))
        };
        let counted = || Staffing::unasked((0..self.rota.model.people.len()).filter(is_at_work).count() as u32);
        self.index.map_or_else(counted, |index| Staffing::of(self.rota, index))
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
            Curve::People(figure) => self.index.and_then(|_| self.staffing().figure(figure)),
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
            Curve::AtWork if self.index.is_some() => self.staffing().mark().map_or(Role::Good, |(_, role)| role),
            Curve::Answered if misses_target() => Role::Bad,
            Curve::Answered => Role::Good,
            _ => Role::Plain,
        }
    }

    /// The day whose demand it is part of, and its time from that day's midnight.
    pub fn place(self) -> (usize, Span) {
        match self.slot() {
            Some(&Slot { day, kind: SlotKind::Period(span), .. }) => (day, span),
            _ => (self.day, self.time),
        }
    }

    /// Paints one figure from this period to `last`, which is of the same day. Typed hours go where they say.
    pub fn set(self, last: Self, roster: &mut Roster, figure: Figure, typed: &str) -> Outcome<Remark> {
        let model: &Model = &self.rota.model;
        if typed.contains(['-', ' ']) {
            return hours::write(roster, self.need, model.calendar.date(self.day as i32), figure, typed).map(Some);
        }
        let ((day, first), value): ((usize, Span), u32) = (self.place(), read_figure(figure, typed)?);
        let (date, time) = (model.calendar.date(day as i32), Span { end: last.place().1.end, ..first });
        if figure == Figure::Work || time.length() > Minutes::DAY {
            for start in (time.start.0..time.end.0).step_by(model.period.0 as usize) {
                roster.set_demand(DemandDay { date, weekly: false }, self.need, Minutes(start), figure, value);
            }
        } else {
            roster.set_hours(DemandDays { on: Days::On(date), seen: date }, self.need, time, figure, value);
        }
        Ok(None)
    }

    pub fn words(self) -> String {
        let service: String = match self.service() {
            Some(Service::Overloaded) => "; too few to keep up with the calls".to_owned(),
            Some(Service::Steady { .. }) => {
                format!("; {}% answered in time", self.figure(Curve::Answered).unwrap_or(0))
            }
            None => String::new(),
        };
        let staffing: Staffing = self.staffing();
        if self.is_closed() {
            return "closed. The opening hours are in Rules".to_owned();
        }
        // Demand by shift says nothing of a single period.
        if self.index.is_some() { staffing.words() + &service } else { format!("{} at work", staffing.present) }
    }
}

/// A night that may run on into `day`.
pub fn day_before(rota: &Rota, person: usize, day: usize) -> Option<&Duty> {
    match day.checked_sub(1) {
        Some(before) => rota.plan.duty(person, before),
        None => rota.model.people[person].worked_before(-1),
    }
}
