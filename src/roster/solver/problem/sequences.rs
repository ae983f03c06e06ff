//! Compiles the rules about sequences into automata.

use std::{ops::Range, sync::Arc};

use super::compile::Tariff;
use super::{Automaton, Choice, Cost, Day, Timeline};
use crate::roster::model::{BoundRule, Model};
use crate::roster::{Duty, Rank};
use crate::scenario::{Minutes, Money, Per, Rule, Tally};

impl Timeline {
    pub(super) fn new(model: &Model, duties: &[Option<Arc<Duty>>], choices: Vec<Choice>) -> Self {
        let mut days: Vec<Day> = Vec::new();
        let mut kinds: Vec<Day> = Vec::new();
        for day in model.calendar.known().start..=model.calendar.known().end {
            let since_midnight =
                |time: Minutes| (model.calendar.moment(day, time) - model.calendar.moment(day, Minutes::ZERO)).0;
            let spans = choices.iter().map(|choice| duties[choice.forms.start].as_ref().and_then(|duty| duty.span));
            let times: Arc<[Option<(i32, i32)>]> =
                spans.map(|span| span.map(|span| (since_midnight(span.start), since_midnight(span.end)))).collect();
            let length: i32 = since_midnight(Minutes::DAY);
            let kind: usize =
                kinds.iter().position(|kind| kind.length == length && kind.times == times).unwrap_or(kinds.len());
            if kind == kinds.len() {
                let mut starts: Vec<i32> = times.iter().flatten().map(|time| time.0).collect();
                starts.sort_unstable();
                starts.dedup();
                kinds.push(Day { weekday: 0, length, times, starts: starts.into(), kind: kind as u32 });
            }
            days.push(Day { weekday: model.calendar.weekday(day) as u8, ..kinds[kind].clone() });
        }
        Self { choices, days, history: model.calendar.history }
    }

    fn can_overlap(&self) -> bool {
        let overlaps = |today: &Day, tomorrow: &Day| {
            let latest: Option<i32> = today.times.iter().flatten().map(|time| time.1 - today.length).max();
            tomorrow.starts.first().is_some_and(|&earliest| latest > Some(earliest))
        };
        self.days.windows(2).any(|pair| overlaps(&pair[0], &pair[1]))
    }
}

/// In sixtieths of a unit; `None` for a rule whose price is compiled into cells or counters.
pub(super) fn smallest_breach(rule: &Rule) -> Option<u64> {
    match rule {
        Rule::StartBand { .. } | Rule::Balance { of: Tally::Hours, .. } => Some(1),
        Rule::Hours { .. } | Rule::ContractHours { .. } | Rule::AverageHours { .. } => None,
        Rule::Overtime { .. } | Rule::Premium { .. } => None,
        _ => Some(Rank::UNIT),
    }
}

pub(super) fn automata(model: &Model, person: usize, line: &Timeline, tariff: Tariff) -> Vec<Automaton> {
    let mut automata: Vec<Automaton> = Vec::new();
    let mut stretches: Cost = Cost::ZERO;
    // By shift + 1: yesterday, then today.
    let mut successions: Vec<Vec<Cost>> = vec![vec![Cost::ZERO; model.shifts.len() + 1]; model.shifts.len() + 1];
    let rules = model.people[person].rules.iter().map(|&rule| &model.rules[rule]);
    for bound in rules.filter(|bound| bound.rule.cost() != Some(Money::ZERO)) {
        let Some(sixtieths) = smallest_breach(&bound.rule) else { continue };
        let cost: Cost = tariff.breach(&bound.rule, bound.rule.cost(), sixtieths);
        let run = |members: Vec<bool>, min: Option<u16>, max: Option<u16>| Automaton::Run {
            members,
            min: min.unwrap_or(0).into(),
            max: max.map(u64::from),
            cost,
        };
        let shifts = || line.choices.iter().map(|choice| choice.shift);
        match bound.rule {
            Rule::Stretches { .. } => stretches += cost,
            Rule::DaysInARow { min, max, .. } => {
                automata.push(run(
                    shifts().map(|shift| shift.is_some_and(|shift| bound.of.contains(shift))).collect(),
                    min,
                    max,
                ));
            }
            Rule::DaysOffInARow { min, max, .. } => {
                automata.push(run(shifts().map(|shift| shift.is_none()).collect(), min, max))
            }
            Rule::NeverAfter { .. } | Rule::AlwaysAfter { .. } | Rule::SameShift { .. } => {
                add_successions(&mut successions, bound, cost)
            }
            Rule::RestAfterNights { days, .. } => automata.push(Automaton::AfterNights { days: days.into(), cost }),
            Rule::Rest { min, .. } => automata.push(Automaton::Rest { min: min.0, cost }),
            Rule::WeeklyRest { min, .. } => automata.push(Automaton::WeeklyRest { min: min.0, cost }),
            Rule::DaysOff { min, per, together: true, .. } => automata.extend(off_together(model, min, per, cost)),
            Rule::WeekendsOff { off, every, .. } => {
                automata.push(Automaton::WeekendsOff {
                    most: every.saturating_sub(off).into(),
                    every: every.into(),
                    cost,
                });
            }
            Rule::WholeWeekends { .. } => automata.push(Automaton::WholeWeekends { cost }),
            Rule::StartChange { max, .. } => automata.push(Automaton::StartChange { max: max.0, cost }),
            Rule::StartBand { within, per, .. } => {
                automata.extend(chains(model, per).into_iter().map(|stretches| Automaton::StartBand {
                    within: within.0,
                    stretches,
                    cost,
                }));
            }
            _ => {}
        }
    }
    automata.insert(0, Automaton::Stretches { cost: stretches });
    if line.can_overlap() {
        automata.push(Automaton::Rest { min: 0, cost: Cost::CLASH });
    }
    let mut costs: Vec<Vec<Cost>> = Vec::new();
    let classify = |next: Vec<Cost>| {
        costs.iter().position(|known| *known == next).unwrap_or_else(|| {
            costs.push(next);
            costs.len() - 1
        }) as u64
    };
    let class: Vec<u64> = successions.into_iter().map(classify).collect();
    if costs.len() > 1 {
        automata.push(Automaton::Succession { class, costs });
    }
    automata
}

fn add_successions(successions: &mut [Vec<Cost>], bound: &BoundRule, cost: Cost) {
    for (yesterday, costs) in successions[1..].iter_mut().enumerate().filter(|&(shift, _)| bound.of.contains(shift)) {
        for (today, total) in costs.iter_mut().enumerate() {
            let is_breach: bool = match (&bound.rule, today.checked_sub(1)) {
                (Rule::AlwaysAfter { or_off, .. }, None) => !or_off,
                (_, None) => false,
                (Rule::AlwaysAfter { .. }, Some(shift)) => !bound.next.contains(shift),
                (Rule::NeverAfter { .. }, Some(shift)) => bound.next.contains(shift),
                (_, Some(shift)) => shift != yesterday,
            };
            *total += cost * is_breach.into();
        }
    }
}

/// A stretch is as many days short as there are lengths, up to `min`, of which it holds no run.
fn off_together(model: &Model, min: u16, per: Per, cost: Cost) -> impl Iterator<Item = Automaton> {
    let mut closing: Vec<Option<u64>> = vec![None; model.calendar.known().len()];
    for stretch in model.calendar.stretches(per).iter().filter(|stretch| !stretch.is_cut()) {
        closing[model.calendar.history + stretch.in_plan().end - 1] = Some(stretch.days.len() as u64);
    }
    let longest: u64 = closing.iter().flatten().copied().max().unwrap_or(0);
    (1..=u64::from(min)).map(move |length| Automaton::OffTogether { length, closing: closing.clone(), longest, cost })
}

/// The stretches, as days of the timeline, dealt into lists in which none overlap.
fn chains(model: &Model, per: Per) -> Vec<Vec<Range<usize>>> {
    let mut chains: Vec<Vec<Range<usize>>> = Vec::new();
    for stretch in model.calendar.stretches(per) {
        let days: Range<usize> =
            model.calendar.history + stretch.in_plan().start..model.calendar.history + stretch.in_plan().end;
        match chains.iter_mut().find(|chain| chain[chain.len() - 1].end <= days.start) {
            Some(chain) => chain.push(days),
            None => chains.push(vec![days]),
        }
    }
    chains
}
