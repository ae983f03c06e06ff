//! A roster of one day as a bar for each person, over the cover of each period.

use super::grid::label;
use crate::cli::output;
use crate::files::display::printable;
use crate::files::export::{Day, Line, Rota};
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
pub fn draw(rota: &Rota) -> Option<String> {
    let Rota { model, plan, score, settings, .. } = rota;
    let axis: Axis = Axis::of(model, plan, score)?;
    let mut rows: Vec<Vec<String>> = vec![vec![String::new(), String::new(), axis.hours(settings), String::new()]];
    for line in rota.lines() {
        let cells = match line {
            Line::Team(team) => vec![format!("{} at work", rota.at_work(&team.people, 0))],
            Line::Person(person) => person_cells(rota, &axis, person),
        };
        rows.push([vec![label(rota, line)], cells].concat());
    }
    if rows.iter().any(|row| row.get(3).is_some_and(|breaks| !breaks.is_empty())) {
        rows[0][3] = "Breaks".into();
    }
    for vacancy in &rota.open {
        let is_open = |period: Span| vacancy.span(model).is_some_and(|span| span.overlaps(period));
        let bar = axis.line(|period| if is_open(period) { "─" } else { " " }.repeat(axis.width));
        rows.push(vec!["Open".into(), rota.open_words(vacancy, |time| settings.range(time)), bar]);
    }
    for skill in [None].into_iter().chain((0..model.skills.len()).map(Some)) {
        rows.extend(cover(model, score, &axis, skill));
    }
    let signs: String =
        rota.marks.legend().map(|(sign, name)| format!("   {sign} {}", printable(name.as_str()))).collect();
    Some(format!("{}\n  █ at work   ▒ break   ░ away{signs}\n", output::table(&rows, 4)))
}

/// Their hours, their bar and their breaks.
fn person_cells(rota: &Rota, axis: &Axis, person: usize) -> Vec<String> {
    let Rota { model, settings, .. } = rota;
    let shifts: &[Duty] = rota.plan.duty(person, 0).map_or(&[], Duty::shifts);
    let words = |duty: &Duty| {
        let site = rota.other_site(duty.shift).map(|site| format!(" at {site}")).unwrap_or_default();
        match duty.span.filter(|_| model.is_work(duty)) {
            Some(span) => settings.range(span.on_the_clock()) + &site,
            None => format!("{}{site}", model.shifts[duty.shift].id),
        }
    };
    let time = match rota.day(person, 0) {
        Day::Work(_) => shifts.iter().map(words).collect::<Vec<_>>().join(" + "),
        Day::Off | Day::Away => "off".to_owned(),
        away => away.word().to_owned(),
    };
    let time = [vec![time + &rota.marks.at((Some(person), Some(0)))], rota.part_days(person, 0)].concat().join(", ");
    let work: Vec<Span> = shifts.iter().filter(|duty| model.is_work(duty)).filter_map(|duty| duty.span).collect();
    let breaks: Vec<Span> = shifts.iter().flat_map(|duty| rota.breaks(duty)).collect();
    let is_free = |period: Span| model.people[person].is_free(0, Some(period));
    let bar = axis.line(|period| mark(&work, &breaks, period, is_free(period)).repeat(axis.width));
    let starts: Vec<String> = breaks.iter().map(|pause| settings.clock(Clock::at(pause.start))).collect();
    vec![time, bar, starts.join(" ")]
}

fn mark(work: &[Span], breaks: &[Span], period: Span, is_free: bool) -> &'static str {
    let meets = |spans: &[Span]| spans.iter().any(|span| span.overlaps(period));
    match () {
        () if meets(breaks) => "▒",
        () if meets(work) => "█",
        () if is_free => " ",
        () => "░",
    }
}

fn cover(model: &Model, score: &Score, axis: &Axis, skill: Option<usize>) -> Vec<Vec<String>> {
    let is_curve = |(slot, _): &(&Slot, &u32)| {
        (slot.skill, slot.audience) == (skill, None) && matches!(slot.kind, SlotKind::Period(_))
    };
    let slots: Vec<(&Slot, &u32)> = model.demand_slots().iter().zip(&score.cover).filter(is_curve).collect();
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
