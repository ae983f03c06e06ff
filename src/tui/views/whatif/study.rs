//! Keeps each picture up to date, in the background and only while the view is on screen.

use std::sync::Arc;
use std::time::Duration;

use super::curve::Curve;
use super::state::{Answer, SLIDERS, State, chosen};
use super::{Page, map, pairs, section, states};
use crate::scenario::{Headcount, Heads, Invalid, Money, Scenario, Settings};
use crate::solving::Budget;
use crate::tui::{App, Job, views};
use crate::whatif::months::{self, Axis, Cost, Idle, Map, States};
use crate::whatif::ranges::{LARGEST, Ranges};
use crate::whatif::vary::{self, Number, Pairs, Planned, Points, Scale, Unit, Weighing, numbers};

const CURVE_JOB: &str = "Finding tipping points";
const STATES_JOB: &str = "Pricing each headcount";
const MAP_JOB: &str = "Mapping two costs";
const PAIRS_JOB: &str = "Mapping two numbers";
const TIME_FOR_A_PAIR: Duration = Duration::from_millis(400);
const TIME_FOR_A_POINT: Duration = Duration::from_secs(1);
/// Exact work ends by itself, or when an edit cancels it.
const NO_LIMIT: Duration = Duration::from_hours(24);

pub(super) fn follow(app: &mut App) {
    let scenario: Arc<Scenario> = app.scenario().clone();
    let are_months_stale: bool = app.states.get::<views::months::State>().is_stale;
    let state: &mut State = app.states.get_mut();
    if !state.listed_from.as_ref().is_some_and(|listed| Arc::ptr_eq(listed, &scenario)) {
        state.numbers = numbers(&scenario);
        state.scales = state.numbers.iter().map(|number| (number.path.clone(), state.scale(number))).collect();
        (state.listed_from, state.followed) = (Some(scenario), None);
    }
    let row: usize = app.grids.cursor(SLIDERS).row;
    if state.followed == Some(row) {
        return;
    }
    if are_months_stale {
        // Every picture of the months starts from their plan, which is about to change.
        return;
    }
    state.followed = Some(row);
    follow_number(app);
    follow_months(app);
    follow_pairs(app);
}

/// An edit in another view has the processor to itself.
pub(super) fn rest(app: &mut App) {
    [CURVE_JOB, STATES_JOB, MAP_JOB, PAIRS_JOB].into_iter().for_each(|job| app.jobs.cancel(job));
    let State { page, mapped, paired, .. } = std::mem::take(app.states.get_mut::<State>());
    *app.states.get_mut() = State { page, mapped, paired, ..State::default() };
}

fn follow_number(app: &mut App) {
    let Some(number) = chosen(app).cloned() else { return };
    let scale: Scale = app.states.get::<State>().scale(&number);
    let question: (String, Scale, Scenario) = (number.path.clone(), scale, subject(app, &number, scale));
    let curve: &mut Answer<_, Curve> = &mut app.states.get_mut::<State>().curve;
    if curve.question.as_ref().is_some_and(|(path, ..)| *path != number.path)
        || !number.is_monthly() && curve.question.as_ref() != Some(&question)
    {
        curve.found = None;
    }
    if !curve.ask(question) {
        return;
    }
    match (number.cost(), section(app).cloned()) {
        (Some(cost), Some(section)) => {
            let settings: Settings = app.settings().clone();
            app.solve(CURVE_JOB, move |job| find_exact(job, &section, cost, &settings));
        }
        _ => {
            let scenario: Scenario = match number.is_monthly() {
                true => subject(app, &number, scale),
                false => roster_with_plan(app),
            };
            let find: fn(&Job, &Scenario, &Number, Scale) = if number.is_weight() { find_ranges } else { find_points };
            app.solve(CURVE_JOB, move |job| find(job, &scenario, &number, scale));
        }
    }
}

/// All that a number's curve depends on. A roster's points take time, so they outlive a slide along them.
fn subject(app: &App, number: &Number, scale: Scale) -> Scenario {
    if number.is_monthly() {
        return Scenario { headcount: app.scenario().headcount.clone(), ..Scenario::named("") };
    }
    let scenario: Scenario = Scenario { roster: app.roster().cloned(), ..Scenario::named("") };
    let is_on_scale: bool =
        number.is_weight() || number.is_field() && scale.values().any(|value| Some(value) == number.value);
    is_on_scale.then(|| number.set(&scenario, scale.to).ok()).flatten().unwrap_or(scenario)
}

fn roster_with_plan(app: &App) -> Scenario {
    Scenario { roster: app.scenario_with_plan().roster, ..Scenario::named("") }
}

fn find_exact(job: &Job, section: &Headcount, cost: Cost, settings: &Settings) {
    let budget: Budget = job.budget(NO_LIMIT);
    let Some(sweep) = months::sweep(section, cost, Money::ZERO..=LARGEST, &budget) else { return };
    let staff: &[Heads] = section.plan.as_deref().unwrap_or_default();
    let present: Option<usize> = sweep.segment_of(section, staff);
    let (sentences, idle): (Vec<String>, Option<Idle>) =
        (sweep.sentences(section, staff, settings), months::idle(section, &sweep, &budget));
    let mut ranges: Ranges<Planned> = sweep.ranges.map(Planned::Months);
    present.into_iter().for_each(|index| ranges.segments[index].plan = Planned::Months(staff.to_vec()));
    post(job, Curve::Months { ranges, present, sentences, idle });
}

fn post(job: &Job, curve: Curve) {
    job.post(move |app| app.states.get_mut::<State>().curve.give(curve));
}

fn find_ranges(job: &Job, scenario: &Scenario, number: &Number, scale: Scale) {
    let tell = |so_far: &Weighing| post(job, Curve::Weight(so_far.clone()));
    let ends: [Money; 2] = [scale.from, scale.to].map(Unit::to_money);
    let found: Result<Weighing, Invalid> =
        vary::weigh(scenario, number, ends, &|_| job.budget(TIME_FOR_A_POINT), &tell);
    if let Err(invalid) = found {
        job.post(|app| app.refuse(invalid.into()));
    }
}

fn find_points(job: &Job, scenario: &Scenario, number: &Number, scale: Scale) {
    let mut values: Vec<i64> = scale.values().chain(number.value).collect();
    values.sort_unstable();
    values.dedup();
    Points::find(scenario, number, (&values, true), &|_| job.budget(TIME_FOR_A_POINT), &|so_far| {
        // Months come fast, and showing them one by one would only flicker.
        if !number.is_monthly() || so_far.left == 0 {
            post(job, Curve::Points(so_far.clone()));
        }
    });
}

/// The roster's map takes many solves, so it is begun only once it is turned to.
fn follow_pairs(app: &mut App) {
    let state: &State = app.states.get();
    let across: Option<&Number> = chosen(app).filter(|number| !number.is_monthly());
    let others = || state.numbers.iter().filter(|other| !other.is_monthly() && Some(*other) != across);
    let up: Option<&Number> = others().find(|other| Some(&other.path) == state.paired.as_ref()).or(others().next());
    let axes: Option<[vary::Axis; 2]> = across.zip(up).map(|(across, up)| [across, up].map(vary::Axis::around));
    let question: Option<([String; 2], Scenario)> = axes.as_ref().map(|axes| {
        (
            axes.each_ref().map(|axis| axis.number.path.clone()),
            Scenario { roster: app.roster().cloned(), ..Scenario::named("") },
        )
    });
    if question == state.pairs.question {
        return;
    }
    app.jobs.cancel(PAIRS_JOB);
    app.states.get_mut::<State>().pairs = Answer::default();
    let Some(mut found) = axes.filter(|_| app.states.get::<State>().page == Page::Map).map(Pairs::new) else { return };
    app.grids.set_cursor(pairs::ID, pairs::present(&found));
    app.states.get_mut::<State>().pairs = Answer { question, found: Some(found.clone()), is_stale: false };
    let scenario: Scenario = roster_with_plan(app);
    app.solve(PAIRS_JOB, move |job| {
        found.solve(&scenario, &|_| job.budget(TIME_FOR_A_PAIR), &|so_far| {
            let so_far: Pairs = so_far.clone();
            job.post(move |app| app.states.get_mut::<State>().pairs.give(so_far));
        });
    });
}

fn map_axes(state: &State, role: usize) -> Option<[Axis; 2]> {
    let axis = |cost: Cost, count: usize| {
        let scale: Scale =
            state.scale(state.numbers.iter().find(|number| number.cost() == Some(cost) && number.role() == role)?);
        Some(Axis { cost, step: Unit::to_money((scale.to / (count as i64 - 1)).max(1)), count })
    };
    let [across, up]: [Cost; 2] = state.mapped.unwrap_or([Cost::Change, Cost::Shortage]);
    Some([axis(across, map::COLUMNS)?, axis(up, map::ROWS)?])
}

fn follow_months(app: &mut App) {
    let (Some(section), Some(axes)) = (section(app).cloned(), map_axes(app.states.get::<State>(), super::role(app)))
    else {
        return;
    };
    // Another role's picture is not one to keep on screen in the meantime.
    if app.states.get::<State>().states.question.as_ref().is_some_and(|shown| shown.role != section.role) {
        let state: &mut State = app.states.get_mut();
        (state.states, state.map) = Default::default();
    }
    let [across, up]: [Axis; 2] = axes;
    // The map does not depend on the two costs that it spans.
    let spanned: Headcount = across.cost.at(&up.cost.at(&section, Money::ZERO), Money::ZERO);
    if app.states.get_mut::<State>().map.ask((Headcount { plan: None, ..spanned }, axes)) {
        let section: Headcount = section.clone();
        app.solve(MAP_JOB, move |job| {
            let found: Option<Map> = months::map(&section, across, up, &job.budget(NO_LIMIT));
            job.post(|app| found.into_iter().for_each(|found| app.states.get_mut::<State>().map.give(found)));
        });
    }
    if app.states.get_mut::<State>().states.ask(section.clone()) {
        app.solve(STATES_JOB, move |job| {
            let found: States = months::states(&section, states::headcounts(&section));
            job.post(|app| app.states.get_mut::<State>().states.give(found));
        });
    }
}
