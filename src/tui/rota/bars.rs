//! One person's day as bars to scale, for the week's chart and for their own page.

use std::ops::Range;

use jiff::civil::{Date, Weekday};

use super::duties::{WHOLE_DAY, has_usual_hours};
use super::{Board, detail, labels};
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Clock, Minutes, Settings};
use crate::tui::strip::Strip;
use crate::tui::{App, Cell, Role, text};

/// On a shorter bar, a break's column would stand for hours that are worked.
const SHORTEST_WITH_A_BREAK: usize = 6;

/// Some hours, laid over some columns.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub hours: Span,
    pub width: u16,
}

impl Scale {
    /// In half columns: at least one, unless the span lies outside the hours.
    fn halves(self, span: Span) -> Range<usize> {
        let Some(span) = span.meet(self.hours) else { return 0..0 };
        let (all, length) = (i32::from(self.width) * 2, self.hours.length().0);
        let at = |time: Minutes| (((time - self.hours.start).0 * all + length / 2) / length) as usize;
        let start = at(span.start).min((all as usize).saturating_sub(1));
        start..at(span.end).max(start + 1)
    }

    pub fn columns(self, span: Span) -> Range<usize> {
        let halves = self.halves(span);
        halves.start / 2..halves.end.div_ceil(2)
    }

    pub fn span(self, column: u16) -> Span {
        let edge = |at: u16| Minutes(self.hours.length().0 * i32::from(at) / i32::from(self.width.max(1)));
        Span { start: self.hours.start + edge(column), end: self.hours.start + edge(column + 1) }
    }

    /// The hours, as close together as they can be read.
    pub fn ruler(self, settings: &Settings) -> Strip {
        let room = if settings.twelve_hour_clock { 4 } else { 3 };
        let is_roomy = |step: &i32| step * 60 * i32::from(self.width) >= room * self.hours.length().0;
        let step = [1, 2, 3, 4, 6, 8, 12].into_iter().find(is_roomy).unwrap_or(24);
        let mut ruler = Strip::blank(self.width);
        for start in (self.hours.start.0..self.hours.end.0).step_by(step as usize * 60).map(Minutes) {
            let column = self.columns(Span { start, ..self.hours }).start;
            let label = settings.brief_clock(Clock::at(start));
            if column + label.len() <= self.width.into() {
                ruler.write(column, &label, Role::Border);
            }
        }
        ruler
    }
}

pub struct Bars<'a> {
    pub app: &'a App,
    pub board: &'a Board,
    pub scale: Scale,
    /// Whether a second line holds the hours, and leaves the bar to the names of its posts.
    pub is_tall: bool,
}

impl Bars<'_> {
    pub fn cell(&self, person: usize, day: usize) -> Cell {
        let rota = &*self.board.rota;
        let (worker, duty) = (&rota.model.people[person], rota.plan.duty(person, day));
        let offered = self.app.offered(person, day);
        let mut cell = labels::idle(rota, person, day, self.scale.width);
        let mut strip = Strip::blank(self.scale.width);
        let times_away = || worker.absences(day, WHOLE_DAY).filter(|_| worker.is_employed(day));
        for time in times_away() {
            strip.fill(self.scale.columns(if time == WHOLE_DAY { self.scale.hours } else { time }), '░', Role::Away);
        }
        cell.strips = match (duty, offered) {
            (Some(duty), Some(offered)) if self.is_tall => {
                let now = self.with_work(strip, duty, "").swap_remove(0);
                vec![now, self.with_offer(Strip::blank(self.scale.width), None, offered)]
            }
            (_, Some(offered)) => vec![self.with_offer(strip, duty, offered)],
            (Some(duty), None) => self.with_work(strip, duty, &detail::signs(self.board, person, day)),
            (None, None) if let Some(credit) = worker.day_of_absence(day) => {
                let word = labels::absence(credit.kind.as_str(), self.scale.width).text;
                let padded = labels::first_that_fits([format!(" {word} ")], self.scale.width.saturating_sub(2));
                strip.write_across(0..self.scale.width.into(), &padded.unwrap_or(word), Role::Muted);
                vec![strip]
            }
            (None, None) => Vec::from_iter(times_away().next().map(|_| strip)),
        };
        // The hours of a part of a day away show for themselves.
        let mark = detail::mark(rota, person, day).filter(|&(_, role)| role != Role::Away);
        cell.mark = mark.filter(|&(sign, role)| !cell.strips.first_mut().is_some_and(|strip| strip.append(sign, role)));
        cell
    }

    /// A shift with no clock times fills its day.
    fn stretches(&self, shift: &Duty) -> Vec<Span> {
        if shift.span.is_some() { labels::stretches(shift) } else { vec![self.scale.hours] }
    }

    fn work<'a>(&'a self, duty: &'a Duty) -> impl Iterator<Item = &'a Duty> {
        duty.shifts().iter().filter(|shift| self.board.rota.model.is_work(shift))
    }

    /// Each stretch of each post, with its skill. Work on no post has none.
    fn turns(&self, shift: &Duty) -> Vec<(Option<usize>, Span)> {
        let mut posts = Vec::from_iter(shift.post_spans().map(|(skill, time)| (Some(skill), time)));
        if posts.is_empty() {
            posts.push((shift.posts.first().map(|post| post.skill), shift.span.unwrap_or(self.scale.hours)));
        }
        let within = |stretch: Span| posts.iter().filter_map(move |&(skill, time)| Some((skill, time.meet(stretch)?)));
        self.stretches(shift).into_iter().flat_map(within).collect()
    }

    fn paint(&self, strip: &mut Strip, duty: &Duty, role: Option<Role>) {
        let model = &self.board.rota.model;
        for shift in duty.shifts().iter().filter(|shift| !model.is_work(shift)) {
            let columns = self.scale.columns(shift.span.unwrap_or(self.scale.hours));
            strip.fill(columns, '┄', role.unwrap_or(Role::Shift(shift.shift)));
        }
        for shift in self.work(duty) {
            let whole = self.scale.columns(shift.span.unwrap_or(self.scale.hours));
            let colour = |skill: Option<usize>| role.unwrap_or(colour(model, shift, skill));
            let turns = self.turns(shift);
            strip.fill(whole.clone(), '╌', Role::Border);
            turns.iter().for_each(|&(skill, time)| strip.bar(self.scale.halves(time), colour(skill)));
            for pause in
                self.board.break_times.shown(model, shift).iter().filter(|_| whole.len() >= SHORTEST_WITH_A_BREAK)
            {
                if let Some(&(skill, _)) = turns.iter().find(|(_, time)| time.overlaps(*pause)) {
                    let halves = self.scale.halves(*pause);
                    strip.fill(halves.start / 2..(halves.end / 2).max(halves.start / 2 + 1), '▒', colour(skill));
                }
            }
        }
    }

    fn with_work(&self, mut strip: Strip, duty: &Duty, signs: &str) -> Vec<Strip> {
        self.paint(&mut strip, duty, None);
        let model = &self.board.rota.model;
        let room = self.scale.width.saturating_sub(text::width(signs));
        let is_named = |shift: &Duty| shift.span.is_none() || !model.shifts[shift.shift].covers;
        let first = &duty.shifts()[0];
        let role = colour(model, first, first.posts.first().map(|post| post.skill));
        if !model.is_work(first) {
            strip.write_across(self.extent(duty), &(labels::label(model, self.app, duty, room) + signs), role);
        } else if self.work(duty).any(is_named) {
            strip.write_on_longer_bars(&[(
                self.extent(duty),
                labels::label(model, self.app, duty, room) + signs,
                role,
            )]);
        } else if self.is_tall {
            self.name_bars(&mut strip, duty);
            let (hours, mut under) = (self.hours(duty, room) + signs, Strip::blank(self.scale.width));
            let post = first.posts.first().filter(|_| !is_by_post(model, first));
            let with_post = post.map(|post| format!("{hours} {}", model.skills[post.skill].name));
            let words = labels::first_that_fits(with_post, self.scale.width).unwrap_or(hours);
            under.write_across(self.extent(duty), &words, Role::Muted);
            return vec![strip, under];
        } else if !self.label_stretches(&mut strip, duty, signs) {
            strip.write_on_longer_bars(&[(self.extent(duty), self.hours(duty, room) + signs, role)]);
        }
        vec![strip]
    }

    /// On each bar, or beside a lone one, or else on bars that are made longer. Returns whether there was room.
    fn label_stretches(&self, strip: &mut Strip, duty: &Duty, signs: &str) -> bool {
        let parts =
            self.work(duty).flat_map(|shift| labels::stretches(shift).into_iter().map(move |time| (shift, time)));
        let mut parts = Vec::from_iter(parts.map(|(shift, time)| {
            let role = colour(&self.board.rota.model, shift, shift.posts.first().map(|post| post.skill));
            (self.scale.columns(time), self.words_for(shift, time), role)
        }));
        parts.last_mut().into_iter().flat_map(|last| &mut last.1).for_each(|words| *words += signs);
        let mut labelled = strip.clone();
        if parts.iter().all(|(columns, choices, _)| labelled.write_on_bar(columns.clone(), choices)) {
            *strip = labelled;
            return true;
        }
        let shortest =
            |(columns, mut choices, role): (_, Vec<String>, _)| (columns, choices.pop().unwrap_or_default(), role);
        let parts: Vec<(Range<usize>, String, Role)> = parts.into_iter().map(shortest).collect();
        matches!(&parts[..], [(columns, words, _)] if strip.write_beside(columns.clone(), words, Role::Muted))
            || strip.write_on_longer_bars(&parts)
    }

    /// For one stretch of a shift, the fullest first. Only a fixed shift can do without its hours, which head the chart.
    fn words_for(&self, shift: &Duty, time: Span) -> Vec<String> {
        let hours = labels::brief_hours(self.app, &[time]).swap_remove(1);
        let is_fixed = has_usual_hours(&self.board.rota.model, shift);
        let skill = shift.posts.first().map(|post| post.skill).filter(|_| shift.posts.len() == 1 && !is_fixed);
        let [name, code] = self.names(shift, skill);
        let both = format!("{name} {hours}");
        match is_fixed {
            true if name != code && text::width(&name) <= labels::BRIEF_HOURS => vec![both, name, code],
            true => vec![both, format!("{code} {hours}"), hours, code],
            false if skill.is_some() => vec![both, format!("{code} {hours}"), hours],
            false => vec![hours],
        }
    }

    /// Of the post, or else of the shift: in full, and in short.
    fn names(&self, shift: &Duty, skill: Option<usize>) -> [String; 2] {
        let model = &self.board.rota.model;
        match skill {
            Some(skill) => [model.skills[skill].name.to_string(), self.board.post_codes[skill].clone()],
            None => [model.shifts[shift.shift].label().to_owned(), model.shifts[shift.shift].id.to_string()],
        }
    }

    fn name_bars(&self, strip: &mut Strip, duty: &Duty) {
        for shift in self.work(duty) {
            for (skill, time) in self.turns(shift) {
                let skill = skill.filter(|_| is_by_post(&self.board.rota.model, shift));
                strip.write_on_bar(self.scale.columns(time), &self.names(shift, skill));
            }
        }
    }

    /// Of the day's work, as briefly as they can be written; or else its shifts' codes.
    fn hours(&self, duty: &Duty, room: u16) -> String {
        let hours = labels::brief_hours(self.app, &Vec::from_iter(self.work(duty).flat_map(labels::stretches)));
        labels::first_that_fits(hours.into_iter().skip(1), room)
            .unwrap_or_else(|| labels::label(&self.board.rota.model, self.app, duty, room))
    }

    fn extent(&self, duty: &Duty) -> Range<usize> {
        Some(self.scale.columns(duty.span.unwrap_or(self.scale.hours)))
            .filter(|columns| !columns.is_empty())
            .unwrap_or(0..self.scale.width.into())
    }

    /// For two days whose labels are alike: the hours of the shift that changes, or else what kind of change it is.
    fn difference(&self, now: &Duty, offered: &Duty, room: u16) -> String {
        let is_new = |shift: &&Duty| now.shifts().iter().all(|old| old.span != shift.span);
        let choices = match offered.shifts().iter().find(is_new) {
            Some(shift) => {
                [labels::brief_hours(self.app, &labels::stretches(shift)), vec!["hours".to_owned()]].concat()
            }
            None if now.shifts().iter().zip(offered.shifts()).all(|(old, new)| old.posts == new.posts) => {
                vec!["break".to_owned()]
            }
            None => vec!["post".to_owned()],
        };
        labels::first_that_fits(choices, room).unwrap_or_default()
    }

    /// What there is now as a thin line, under what is on offer.
    fn with_offer(&self, mut strip: Strip, now: Option<&Duty>, offered: Option<&Duty>) -> Strip {
        for time in now.into_iter().flat_map(|duty| self.work(duty)).flat_map(|shift| self.stretches(shift)) {
            strip.fill(self.scale.columns(time), '─', Role::Muted);
        }
        offered.into_iter().for_each(|duty| self.paint(&mut strip, duty, Some(Role::Changed)));
        let width = self.scale.width;
        let new = |room: u16| offered.map_or("off".to_owned(), |duty| self.hours(duty, room));
        let both = now.into_iter().flat_map(|now| (1..width).rev().map(move |room| (now, room)));
        let both = both.filter(|&(now, room)| self.hours(now, room) != new(room));
        let both = both.map(|(now, room)| format!("{}›{}", self.hours(now, room), new(room)));
        let room = width.saturating_sub(1);
        let only_new = match now.zip(offered).filter(|&(now, _)| self.hours(now, room) == new(room)) {
            Some((now, offered)) => self.difference(now, offered, room),
            None => new(room),
        };
        let words = labels::first_that_fits(both, width).unwrap_or(format!("›{only_new}"));
        let columns = offered.or(now).map_or(0..width.into(), |duty| self.extent(duty));
        if offered.is_none() || !strip.write_on_longer_bars(&[(columns.clone(), words.clone(), Role::Changed)]) {
            strip.write_across(columns, &words, Role::Changed);
        }
        strip
    }
}

/// A fixed shift on one post is known by the shift, and any other by its posts.
fn is_by_post(model: &Model, shift: &Duty) -> bool {
    shift.posts.len() > 1 || model.shifts[shift.shift].length.is_some()
}

/// Posts take the colours after those of the shifts.
pub fn colour(model: &Model, shift: &Duty, skill: Option<usize>) -> Role {
    let skill = skill.filter(|_| is_by_post(model, shift));
    Role::Shift(skill.map_or(shift.shift, |skill| model.own_shifts().len() + skill))
}

/// What lies behind a day's column.
pub fn shade(date: Date, today: Date) -> Option<Role> {
    let is_weekend = matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday);
    (date == today).then_some(Role::Today).or(is_weekend.then_some(Role::Weekend))
}
