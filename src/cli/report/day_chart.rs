//! A roster of one day as a bar for each person, over the cover of each period.

use crate::cli::output;
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::score::Score;
use crate::roster::{Duty, Plan, Span};
use crate::scenario::{Clock, Minutes, Settings};

/// Beyond this many characters, the chart would not fit a wide terminal.
const WIDEST: usize = 120;

/// The periods that the chart spans, and the characters that each takes.
struct Axis {
    periods: Vec<Span>,
    width: usize,
}

/// `None` unless the plan is one day with demand by period, and fits.
pub fn draw(model: &Model, plan: &Plan, score: &Score, settings: &Settings) -> Option<String> {
    let axis: Axis = Axis::of(model, plan, score)?;
    let mut rows: Vec<Vec<String>> = vec![vec![String::new(), String::new(), axis.hours(settings), "Breaks".into()]];
    for (person, worker) in model.people.iter().enumerate() {
        let duty: Option<&Duty> = plan.duty(person, 0);
        let time: String = match duty {
            Some(Duty { span: Some(span), .. }) => settings.range(span.on_the_clock()),
            Some(duty) => model.shifts[duty.shift].id.to_string(),
            None => "off".into(),
        };
        let bar: String = axis.line(|period| mark(duty, period, worker.is_free(0, Some(period))).repeat(axis.width));
        let breaks: Vec<String> =
            duty.iter().flat_map(|duty| &duty.breaks).map(|pause| settings.clock(Clock::at(pause.start))).collect();
        rows.push(vec![worker.name.to_string(), time, bar, breaks.join(" ")]);
    }
    for skill in [None].into_iter().chain((0..model.skills.len()).map(Some)) {
        rows.extend(cover(model, score, &axis, skill));
    }
    Some(output::table(&rows, 4) + "\n  █ at work   ▒ break   ░ away\n")
}

fn mark(duty: Option<&Duty>, period: Span, is_free: bool) -> &'static str {
    match duty.filter(|duty| duty.span.is_some_and(|span| span.overlaps(period))) {
        Some(duty) if duty.breaks.iter().any(|pause| pause.overlaps(period)) => "▒",
        Some(_) => "█",
        None if is_free => " ",
        None => "░",
    }
}

fn cover(model: &Model, score: &Score, axis: &Axis, skill: Option<usize>) -> Vec<Vec<String>> {
    let is_curve = |(slot, _): &(&Slot, &u32)| {
        (slot.skill, slot.audience) == (skill, None) && matches!(slot.kind, SlotKind::Period(_))
    };
    let slots: Vec<(&Slot, &u32)> = model.slots.iter().zip(&score.cover).filter(is_curve).collect();
    let row = |name: &str, figure: fn(&Slot, u32) -> u32| {
        let cell = |period: Span| {
            let slot =
                slots.iter().find(|(slot, _)| matches!(slot.kind, SlotKind::Period(time) if time.overlaps(period)));
            let figure: Option<u32> = slot.map(|&(slot, &present)| figure(slot, present) + slot.carried);
            format!("{:1$}", figure.map(|figure| figure.to_string()).unwrap_or_default(), axis.width)
        };
        vec![
            name.to_owned(),
            skill.map(|skill| model.skills[skill].name.to_string()).unwrap_or_default(),
            axis.line(cell),
        ]
    };
    let shown: [Option<Vec<String>>; 3] = [
        (!slots.is_empty()).then(|| row("At work", |_, present| present)),
        slots.iter().any(|(slot, _)| slot.desired != slot.required).then(|| row("Desired", |slot, _| slot.desired)),
        slots.iter().any(|(slot, _)| slot.required > 0).then(|| row("Required", |slot, _| slot.required)),
    ];
    shown.into_iter().flatten().collect()
}

impl Axis {
    fn of(model: &Model, plan: &Plan, score: &Score) -> Option<Self> {
        let period_of = |slot: &Slot| if let SlotKind::Period(time) = slot.kind { Some(time) } else { None };
        let first: Span = model.slots.iter().find_map(period_of).filter(|_| model.days() == 1)?;
        let worked = (0..model.people.len()).filter_map(|person| plan.duty(person, 0)?.span);
        let Span { start, end } = (model.slots.iter().filter_map(period_of).chain(worked))
            .fold(first, |all, span| Span { start: all.start.min(span.start), end: all.end.max(span.end) });
        let start: Minutes = start - Minutes((start - first.start).0.rem_euclid(model.period.0));
        let periods: Vec<Span> = ((start.0..end.0).step_by(model.period.0 as usize))
            .map(|from| Span { start: Minutes(from), end: Minutes(from) + model.period })
            .collect();
        let figures = model
            .slots
            .iter()
            .zip(&score.cover)
            .map(|(slot, &present)| present.max(slot.desired).max(slot.required) + slot.carried);
        let width: usize = figures.max()?.to_string().len() + 1;
        (periods.len() * width <= WIDEST).then_some(Self { periods, width })
    }

    fn line(&self, cell: impl Fn(Span) -> String) -> String {
        self.periods.iter().copied().map(cell).collect()
    }

    /// Each whole hour that there is room to name.
    fn hours(&self, settings: &Settings) -> String {
        let mut line: String = String::new();
        for (index, period) in self.periods.iter().enumerate().filter(|(_, period)| period.start.0 % 60 == 0) {
            if line.is_empty() || line.len() < index * self.width {
                line = format!("{line:0$}{1}", index * self.width, settings.brief_clock(Clock::at(period.start)));
            }
        }
        line
    }
}
