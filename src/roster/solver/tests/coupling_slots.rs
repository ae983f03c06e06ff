use std::sync::atomic::AtomicBool;

use super::random::{Shape, in_full, parse, roster};
use super::{compile, random_state};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::master::coupling_slots::CouplingSlots;
use crate::roster::solver::master::dive::{Scales, relax};
use crate::roster::solver::master::restricted::{Freed, RestrictedMaster};
use crate::roster::solver::pricing::Scope;
use crate::roster::solver::problem::{Cost, Form};
use crate::roster::solver::random::RandomGenerator;
use crate::roster::solver::thread::WorkerThread;
use crate::solving::Budget;

#[test]
fn the_slots_never_charge_more_than_the_rule_and_as_much_for_a_mentor_on_fixed_shifts() {
    let rules: [&str; 3] = [r#"Together(who: ["P0"], with: ["P1", "P2"],"#, "Together(", "Apart("];
    let mut charged = [false; 3];
    for seed in 0..60 {
        let (mut rng, rule, is_flexible) = (RandomGenerator::new(seed as u64), seed % 3, seed % 2 == 1);
        let text = roster(&Shape { people: 3, days: 7, is_flexible, comes_and_goes: false }, &[rules[rule]], &mut rng);
        let has_several = seed % 5 == 4;
        let text = if has_several { in_full(&text, &mut rng) } else { text };
        let problem = compile(&parse(&text));
        let (state, coupling_slots) = (random_state(&problem, &mut rng), CouplingSlots::new(&problem, 2..7));
        let seated = coupling_slots.slots.iter().zip(coupling_slots.seated(&state));
        let charge: Cost = seated.map(|(slot, people)| slot.cost(people)).sum();
        let due: Cost = (2..7)
            .flat_map(|day| problem.couplings.iter().map(move |it| (it, day)))
            .map(|(it, day)| it.day_cost(&problem, &state.rows, day))
            .sum();
        assert!(
            if is_flexible || has_several || rule == 2 { charge <= due } else { charge == due },
            "{text}\n{:?}",
            state.rows
        );
        charged[rule] |= charge > Cost::ZERO;
    }
    assert_eq!(charged, [true; 3]);
}

#[test]
fn the_bound_pays_for_the_mentor_that_a_trainee_needs() {
    let problem = compile(&parse(
        r#"(starts: "2027-01-04", days: 4, shifts: [(id: "D", start: "08:00", end: "09:00")],
        staff: [(name: "Tom", wage: 1), (name: "Mia", wage: 5)], demand: [Shift(shift: "D", required: [1])],
        rules: [Together(who: ["Tom"], with: ["Mia"])])"#,
    ));
    let (budget, open) = (Budget::of_work(u64::MAX), AtomicBool::new(false));
    let (state, mut thread) = (State::new(&problem, problem.cheapest_cells()), WorkerThread::new(&budget, &open, 0));
    let crew = Crew::alone();
    let freed = Freed { subproblems: &problem.subproblems, totals: &[], is_everyone: true, crew: &crew };
    let mut master = RestrictedMaster::new(&state, &freed, &Scope::whole(&problem, &[]), &mut thread);
    relax(&mut master, Scales::of(&problem), 60, &mut thread);
    // Tom alone would cost 4, half of each 12, and Mia alone, the best plan, 20.
    let lower_bound: f64 = master.lower_bound(&state, false, 400, &crew, &mut thread).unwrap().value;
    assert!(lower_bound > 11.5 && lower_bound <= 12.0, "{lower_bound}");
}

#[test]
fn two_who_must_be_apart_are_charged_on_shifts_that_only_overlap() {
    let problem = compile(&parse(
        r#"(starts: "2027-01-04", days: 1, staff: [(name: "P", count: 2)], rules: [Apart(cost: 5)],
        shifts: [(id: "E", start: "07:00", end: "14:30"), (id: "L", start: "13:30", end: "21:00"), (id: "N", start: "21:00", end: "07:00")])"#,
    ));
    let slots = CouplingSlots::new(&problem, 0..1);
    for (one, other) in (0..4).flat_map(|one| (0..4).map(move |other| (one, other))) {
        let state = State::new(&problem, [one, other].map(|frame| vec![Form::listed(frame)]).to_vec());
        let charge: Cost = slots.slots.iter().zip(slots.seated(&state)).map(|(slot, people)| slot.cost(people)).sum();
        assert_eq!(charge, state.cost, "{one} and {other}");
    }
}
