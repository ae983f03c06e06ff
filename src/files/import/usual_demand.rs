//! The demand that a rota shows by how it is usually staffed.

use jiff::civil::Weekday;

use super::demand;
use crate::roster::model::Model;
use crate::scenario::{Clock, Days, Demand, Minutes, Name, Roster, Span};

/// Whether the roster's demand is still just that.
pub fn is_held(roster: &Roster) -> bool {
    !roster.demand.is_empty() && roster.plan.is_some() && of(roster).is_some_and(|usual| usual == roster.demand)
}

/// By team, if everyone who works is in one.
pub fn of(roster: &Roster) -> Option<Vec<Demand>> {
    let model = Model::new(roster).ok()?;
    let plan = model.plan_from(roster.plan.as_deref().unwrap_or_default());
    let working = (0..model.people.len()).filter(|&person| plan.rows[person].iter().any(Option::is_some));
    let mut teams: Vec<Option<&Name>> = Vec::new();
    for team in working.map(|person| model.people[person].team.as_ref()) {
        teams.extend((!teams.contains(&team)).then_some(team));
    }
    if teams.len() < 2 || teams.contains(&None) {
        teams = vec![None];
    }
    let mut all = Vec::new();
    for team in teams {
        let is_in_it = |&person: &usize| team.is_none() || model.people[person].team.as_ref() == team;
        let people = Vec::from_iter((0..model.people.len()).filter(is_in_it));
        let middle = |weekday: Weekday, counts: &dyn Fn(usize, Option<Span>) -> bool| {
            let on = |day: usize| {
                let shifts = people.iter().filter_map(|&person| plan.duty(person, day)).flat_map(|duty| duty.shifts());
                shifts.filter(|it| counts(it.shift, it.span)).count() as u32
            };
            let days = (0..model.days()).filter(|&day| roster.date(day as i32).weekday() == weekday);
            let mut seen = Vec::from_iter(days.map(on));
            seen.sort_unstable();
            seen.get(seen.len() / 2).copied().unwrap_or(0)
        };
        for mut entry in entries(roster, &middle) {
            *entry.cover_mut().who = Vec::from_iter(team.cloned());
            let is_asked_for = entry.lists()[0].iter().any(|&people| people > 0);
            all.extend((team.is_none() || is_asked_for).then_some(entry));
        }
    }
    Some(all)
}

/// The middle of the numbers that a weekday's dates have, of the shifts that pass a test.
type Middle<'a> = &'a dyn Fn(Weekday, &dyn Fn(usize, Option<Span>) -> bool) -> u32;

/// One for each fixed shift, and one for each weekday of a flexible one.
fn entries(roster: &Roster, middle: Middle) -> Vec<Demand> {
    let entry =
        |on, place, required| demand::entry(on, None, place, [required, Vec::new(), Vec::new()], Default::default());
    let week = || Weekday::Monday.cycle_forward().take(7);
    let mut entries = Vec::new();
    for (index, shift) in roster.shifts.iter().enumerate() {
        let Some(window) = shift.window().filter(|_| shift.length.is_some()) else {
            let required = week().map(|day| middle(day, &|it, _| it == index)).collect();
            entries.push(entry(None, Ok(shift.id.clone()), required));
            continue;
        };
        for day in week() {
            let starts = (window.start.0..window.end.0).step_by(roster.period.0 as usize).map(Minutes);
            let at = |start: Minutes| {
                middle(day, &|_, span| span.is_some_and(|it| it.contains(Span { start, end: start + roster.period })))
            };
            entries.push(entry(Some(Days::Every(day)), Err(Clock::at(window.start)), starts.map(at).collect()));
        }
    }
    entries
}
