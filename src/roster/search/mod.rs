//! The search for a roster of any length.

mod anneal;
mod blend;
mod dive;
mod lane;
mod moves;
mod problem;
mod respond;
mod row;
mod state;

macro_rules! knob {
    ($name:literal, $default:expr) => {{
        static VALUE: std::sync::OnceLock<f64> = std::sync::OnceLock::new();
        *VALUE.get_or_init(|| std::env::var($name).ok().and_then(|text| text.parse().ok()).unwrap_or($default))
    }};
}
use knob;

use super::model::Model;
use super::{Plan, Request, Start};
use crate::scenario::Money;
use anneal::{Cooling, anneal};
use blend::Blend;
use lane::Lane;
use problem::Problem;
use row::Scope;
use state::State;

#[derive(Default)]
pub struct Warm {}

pub fn search(
    model: &Model,
    request: &Request,
    _warm: &mut Warm,
    _on_better: &(dyn Fn(Plan, Option<Money>) + Sync),
) -> Option<(Plan, Option<Money>)> {
    let clock = std::time::Instant::now();
    let problem: Problem = Problem::new(model, &request.start, &request.budget)?;
    let mut lane: Lane<'_> = Lane::new(&request.budget, 0);
    let log = |what: &str, state: &State<'_>, lane: &Lane<'_>| {
        if knob!("LOG", 0.0) > 0.0 {
            eprintln!(
                "{what} {} {} work {} ms {}",
                state.cost.steps(),
                state.cost.is_only_money(),
                lane.work() / 1000,
                clock.elapsed().as_millis()
            )
        }
    };
    let plan: Plan = match &request.start {
        Start::Afresh => Plan::default(),
        Start::Guess(plan) | Start::Repair { plan, .. } => plan.clone(),
    };
    let mut state: State<'_> = State::new(&problem, problem.rows_of(&plan));
    log("compiled", &state, &lane);
    let people: Vec<usize> = (0..problem.workers.len()).collect();
    for &person in &people {
        if plan.rows.is_empty() || !state.is_clean(person) {
            respond::respond(&mut state, person, &mut lane);
        }
    }
    log("built", &state, &lane);
    let mut best = state.clone();
    let scope = Scope { leeway: Some(knob!("LEE", 3.0) as i32), ..Scope::whole(&problem, &[]) };
    if knob!("RELAX", 60.0) > 0.0 {
        let mut blend = Blend::new(&state, &people, &scope, &mut lane);
        log("blend", &state, &lane);
        dive::relax(&mut blend, &problem, knob!("RELAX", 60.0) as usize, &mut lane);
        log(&format!("relaxed {:.1}", blend.value()), &state, &lane);
        dive::dive(&mut blend, &mut state, knob!("DIVE", 60.0) as usize, &mut lane);
        log("dived", &state, &lane);
    }
    anneal(
        &mut state,
        &Cooling {
            days: 0..problem.days,
            moves: (knob!("MOVES", 100.0) * (people.len() * problem.days) as f64) as u64,
            from: problem.fine * knob!("T0", 0.5),
            to: problem.fine * knob!("T1", 0.15),
        },
        &mut lane,
    );
    log("annealed", &state, &lane);
    if state.cost < best.cost {
        best = state;
    }
    Some((problem.plan_of(&best.rows), None))
}
