use std::sync::atomic::AtomicBool;

use super::random::{Shape, parse, roster};
use super::{compile, random_state};
use crate::roster::search::blend::Blend;
use crate::roster::search::company::Company;
use crate::roster::search::dive::{Scales, relax};
use crate::roster::search::lane::{Dice, Lane};
use crate::roster::search::problem::{Cost, Problem};
use crate::roster::search::row::Scope;
use crate::roster::search::state::State;
use crate::solving::Budget;

#[test]
fn the_slots_never_charge_more_than_the_rule_and_as_much_for_a_mentor_on_fixed_shifts() {
    let rules: [&str; 3] = [r#"Together(who: ["P0"], with: ["P1", "P2"],"#, "Together(", "Apart("];
    let mut charged: [bool; 3] = [false; 3];
    for seed in 0..30 {
        let (mut dice, rule, is_flexible): (Dice, usize, bool) = (Dice::new(seed as u64), seed % 3, seed % 2 == 1);
        let text: String = roster(&Shape { people: 3, days: 7, is_flexible }, &[rules[rule]], &mut dice);
        let problem: Problem = compile(&parse(&text));
        let (state, company): (State<'_>, Company) = (random_state(&problem, &mut dice), Company::new(&problem, 2..7));
        let seated = company.slots.iter().zip(company.seated(&state));
        let charge: Cost = seated.map(|(slot, people)| slot.cost(people)).sum();
        let due: Cost = (2..7).map(|day| problem.links[0].day_cost(&problem, &state.rows, day)).sum();
        assert!(if is_flexible || rule == 2 { charge <= due } else { charge == due }, "{text}\n{:?}", state.rows);
        charged[rule] |= charge > Cost::ZERO;
    }
    assert_eq!(charged, [true; 3]);
}

#[test]
fn the_bound_pays_for_the_mentor_that_a_trainee_needs() {
    let problem: Problem = compile(&parse(
        r#"(starts: "2027-01-04", days: 4, shifts: [(id: "D", start: "08:00", end: "09:00")],
        staff: [(name: "Tom", wage: 1), (name: "Mia", wage: 5)], demand: [Shift(shift: "D", required: [1])],
        rules: [Together(who: ["Tom"], with: ["Mia"])])"#,
    ));
    let (budget, open): (Budget, AtomicBool) = (Budget::of_work(u64::MAX), AtomicBool::new(false));
    let (state, mut lane): (State<'_>, Lane<'_>) =
        (State::new(&problem, problem.cheapest_cells()), Lane::new(&budget, &open, 0));
    let mut blend: Blend<'_> = Blend::new(&state, None, &[0, 1], &Scope::whole(&problem, &[]), &mut lane);
    relax(&mut blend, Scales::of(&problem), 60, &mut lane);
    // Tom alone would cost 4, half of each 12, and Mia alone, the best plan, 20.
    let floor: f64 = blend.floor(8, &mut lane).unwrap();
    assert!(floor > 11.5 && floor <= 12.0, "{floor}");
}
