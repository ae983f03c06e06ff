//! The rows of demand under the people, and each day's cover and shortfall.

use std::collections::{BTreeMap, BTreeSet};

use crate::jobs::Rota;
use crate::roster::Span;
use crate::roster::edit::{DemandDay, Figure, Need};
use crate::roster::model::{Model, SlotKind};
use crate::scenario::edit::Remark;
use crate::scenario::{Minutes, Roster, Settings, Shift};
use crate::tui::rota::bars::Scale;
use crate::tui::rota::demand::{Staffing, figure_name, read_figure};
use crate::tui::rota::{hours, labels};
use crate::tui::strip::Strip;
use crate::tui::{Cell, Entry, Outcome, Role, text};

/// Of a shift that a row of demand calls by its name.
const LONGEST_NAME: u16 = 6;
const BARS: [char; 8] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇'];

/// One day of one row of demand: a shift's, or one by the hour.
#[derive(Clone, Copy)]
pub struct DemandCell<'a> {
    pub rota: &'a Rota,
    pub need: &'a Need,
    pub day: usize,
    pub figure: Figure,
}

/// With no demand by the hour, every shift that the planner gives has a row, so that its demand can be typed in.
pub fn needs(rota: &Rota) -> Vec<Need> {
    let (roster, model): (&Roster, &Model) = (&rota.basis.roster, &rota.model);
    let mut needs: BTreeSet<Need> = roster.demand.iter().map(|entry| Need::of(roster, entry)).collect();
    if needs.iter().all(|need| need.shift.is_some()) {
        let has_no_row = |shift: &&Shift| roster.demand.iter().all(|entry| entry.shift() != Some(&shift.id));
        let planned = roster.shifts.iter().filter(|shift| !shift.by_hand).filter(has_no_row);
        needs.extend(planned.map(|shift| Need { shift: Some(shift.id.clone()), ..Need::default() }));
    }
    let mut needs: Vec<Need> = needs.into_iter().collect();
    needs.sort_by_cached_key(|need| {
        let skill: Option<usize> = need.skill.as_ref().and_then(|name| model.skill_index(name));
        (shift_of(model, need).unwrap_or(usize::MAX), roster.site_index(need.site.as_ref()), need.who.clone(), skill)
    });
    needs
}

fn shift_of(model: &Model, need: &Need) -> Option<usize> {
    model.shift_index(need.shift.as_ref()?)
}

pub fn name(model: &Model, need: &Need, figure: Figure) -> String {
    let whom: String = need.whom();
    let Some(shift) = shift_of(model, need).map(|shift| &model.shifts[shift]) else {
        return if whom.is_empty() { "Cover".to_owned() } else { format!("{whom} cover") };
    };
    // Longer plans need the room, and their cells show ids too.
    let is_named: bool =
        model.days() <= 7 && model.own_shifts().iter().all(|shift| text::width(shift.label()) <= LONGEST_NAME);
    let shift: &str = if is_named { shift.label() } else { shift.id.as_str() };
    format!("{} {}", format!("{shift} {whom}").trim(), figure_name(figure))
}

impl DemandCell<'_> {
    fn shift(self) -> Option<usize> {
        shift_of(&self.rota.model, self.need)
    }

    fn is_closed(self) -> bool {
        let (model, roster) = (&self.rota.model, &self.rota.basis.roster);
        match self.shift() {
            Some(shift) => model.shifts[shift].covers && model.is_closed_at(model.site_of(shift), self.day as i32),
            None => model.is_closed_at(roster.site_index(self.need.site.as_ref()), self.day as i32),
        }
    }

    fn staffing(self, shift: usize) -> Staffing {
        let (rota, roster): (&Rota, &Roster) = (self.rota, &self.rota.basis.roster);
        let is_own = |&slot: &usize| self.need.is_asked_by(roster, &roster.demand[rota.model.slots[slot].entry]);
        let unasked = || {
            let is_there = |&person: &usize| {
                let shifts = rota.plan.duty(person, self.day).into_iter().flat_map(|duty| duty.shifts());
                let mut own = shifts.filter(|duty| duty.shift == shift);
                own.any(|duty| self.need.counts(&rota.model, person, self.day, duty, None))
            };
            Staffing::unasked((0..rota.model.people.len()).filter(is_there).count() as u32)
        };
        rota.model.slots_of_shift(self.day, shift).find(is_own).map_or_else(unasked, |slot| Staffing::of(rota, slot))
    }

    /// With a scale, it lies under the hours that it is about.
    pub fn cell(self, width: u16, scale: Option<Scale>) -> Cell {
        if self.is_closed() {
            return labels::closed(width);
        }
        let Some(shift) = self.shift() else { return self.sparkline(width, scale) };
        let staffing = self.staffing(shift);
        let wanted: String = staffing.figure(self.figure).map_or("·".to_owned(), |count| count.to_string());
        let both: String = format!("{}/{wanted}", staffing.present);
        let text: String = if width >= 5 && both.chars().count() <= usize::from(width) { both } else { wanted };
        let role: Role = staffing.mark().map(|(_, role)| role).filter(|&role| role != Role::Muted).unwrap_or_default();
        // A second person who could be in charge is not one too many.
        let mark: Option<(char, Role)> = staffing.mark().filter(|&(sign, _)| sign != '+' || self.need.who.is_empty());
        let along = scale.zip(self.rota.model.shifts[shift].window()).map(|(scale, window)| {
            let mut strip = Strip::blank(width);
            strip.fill(scale.columns(window), '─', Role::Shift(shift));
            let sign = mark.map(|(sign, _)| sign.to_string()).unwrap_or_default();
            strip.write_across(scale.columns(window), &format!("{text}{sign}"), role);
            strip
        });
        Cell {
            mark: mark.filter(|_| along.is_none()),
            strips: Vec::from_iter(along),
            ..Cell::new(text, role).centred()
        }
    }

    /// As high as the people at work, with `!` where fewer are there than required, and `░` than desired.
    fn sparkline(self, width: u16, scale: Option<Scale>) -> Cell {
        let periods = hours::periods(self.rota, self.need, self.day);
        let periods = Vec::from_iter(periods.map(|(time, slot)| (time, Staffing::of(self.rota, slot))));
        let Some(((first, _), (last, _))) = periods.first().zip(periods.last()) else {
            return Cell::new("·", Role::Muted).centred();
        };
        let scale = scale.unwrap_or(Scale { hours: Span { start: first.start, end: last.end }, width });
        let peak = periods.iter().map(|(_, it)| it.present).max().unwrap_or(0).max(1);
        let mut strip = Strip::blank(width);
        for column in 0..width {
            let Span { start, end } = scale.span(column);
            let time = Span { start, end: end.max(start + Minutes(1)) };
            let within = || periods.iter().filter(|(own, _)| own.overlaps(time)).map(|&(_, it)| it);
            let has = |role: Role| within().filter_map(Staffing::mark).any(|mark| mark.1 == role);
            let (glyph, role) = match within().map(|it| it.present).max().unwrap_or(0) {
                _ if has(Role::Bad) => ('!', Role::Bad),
                _ if has(Role::Warning) => ('░', Role::Warning),
                most => (BARS[(most * 7).div_ceil(peak) as usize], Role::Good),
            };
            strip.fill(column.into()..usize::from(column) + 1, glyph, role);
        }
        Cell { strips: vec![strip], ..Cell::default() }
    }

    pub fn entry(self) -> Entry {
        match self.need.shift {
            _ if self.is_closed() => Entry::Fixed,
            Some(_) => Entry::Number(1),
            None => Entry::Text,
        }
    }

    pub fn value(self, settings: &Settings) -> String {
        match self.shift() {
            Some(shift) => self.staffing(shift).figure(self.figure).map(|count| count.to_string()).unwrap_or_default(),
            None => {
                format!("{} {}", hours::ONLY, hours::written(self.rota, settings, self.need, self.day, self.figure))
            }
        }
    }

    /// Hours that are typed on a shift's row ask for the same people by the hour.
    pub fn set(self, roster: &mut Roster, typed: &str) -> Outcome<Remark> {
        let date = self.rota.model.calendar.date(self.day as i32);
        let need: Need = match self.shift() {
            Some(_) if !hours::begins(typed) => {
                let day = DemandDay { date, weekly: false };
                roster.set_demand(day, self.need, Minutes::ZERO, self.figure, read_figure(self.figure, typed)?);
                return Ok(None);
            }
            Some(shift) => {
                let site = self.rota.model.shifts[shift].site.clone().filter(|_| self.rota.model.site_of(shift) > 0);
                Need { shift: None, site, ..self.need.clone() }
            }
            None => self.need.clone(),
        };
        hours::write(roster, &need, date, self.figure, typed).map(Some)
    }

    pub fn describe(self, settings: &Settings) -> String {
        let model: &Model = &self.rota.model;
        let date = model.calendar.date(self.day as i32).strftime("%a %-d %b");
        let what: String = format!("{} {}", self.shift().map_or("", |it| model.shifts[it].label()), self.need.whom());
        let words: String = match self.shift() {
            _ if self.is_closed() => "closed. The opening hours are in Rules".to_owned(),
            Some(shift) => format!("{} (v: other figure)", self.staffing(shift).words()),
            None => match hours::written(self.rota, settings, self.need, self.day, self.figure) {
                none if none.is_empty() => "no demand; type it like 12-14:30 3".to_owned(),
                hours => format!("{} {hours}", figure_name(self.figure)),
            },
        };
        format!("{}, {date}: {words}", Some(what.trim()).filter(|it| !it.is_empty()).unwrap_or("Everyone"))
    }
}

/// Someone who is only on call is not.
pub fn at_work(rota: &Rota, day: usize) -> usize {
    rota.plan.rows.iter().filter_map(|row| row[day].as_ref()).filter(|duty| rota.model.is_work(duty)).count()
}

/// People short of required and of desired, over the day's shifts and periods.
pub fn shortfall(rota: &Rota, day: usize) -> (u32, u32) {
    let mut by_time: BTreeMap<Option<Minutes>, (u32, u32)> = BTreeMap::new();
    for &slot in rota.model.slots_on(day) {
        let time = if let SlotKind::Period(span) = rota.model.slots[slot].kind { Some(span.start) } else { None };
        let (staffing, sum) = (Staffing::of(rota, slot), by_time.entry(time).or_default());
        sum.0 += staffing.required.saturating_sub(staffing.present);
        sum.1 += staffing.desired.saturating_sub(staffing.present);
    }
    let on_shifts = by_time.remove(&None).unwrap_or_default();
    // Demand by the hour counts the people who are missing at its worst moment.
    let worst = by_time.into_values().fold((0, 0), |worst, it| (it.0.max(worst.0), it.1.max(worst.1)));
    (on_shifts.0 + worst.0, on_shifts.1 + worst.1)
}
