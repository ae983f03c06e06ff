//! A steady-state genetic algorithm whose genes are whole rows, so that every child keeps its rules.

use super::local::{NEARLY_GREEDY, build, descend};
use crate::roster::search::board::Board;
use crate::roster::search::lane::Lane;
use crate::roster::search::problem::{Form, Rows};
use crate::roster::search::respond::respond_with_noise;
use crate::roster::search::state::State;

const POPULATION: usize = 16;
const MUTATIONS: usize = 3;

/// With `learns`, each child descends before it competes: a memetic algorithm.
pub fn run(board: &Board<'_>, learns: bool, lane: &mut Lane<'_>) {
    let mut population: Vec<State<'_>> = vec![board.state()];
    while !lane.is_spent() {
        let child: State<'_> = breed(&population, learns, lane);
        board.offer(&child.rows, child.cost);
        if population.iter().all(|other| other.rows != child.rows) {
            population.insert(population.partition_point(|other| other.cost < child.cost), child);
            population.truncate(POPULATION);
        }
    }
}

/// `population` is sorted, so the lower of two places wins a tournament.
pub fn breed<'a>(population: &[State<'a>], learns: bool, lane: &mut Lane<'_>) -> State<'a> {
    let mut child: State<'a> = if population.len() < POPULATION {
        build(population[0].problem, NEARLY_GREEDY, lane)
    } else {
        let [mother, father]: [usize; 2] =
            [(); 2].map(|()| lane.dice.below(POPULATION).min(lane.dice.below(POPULATION)));
        cross(&population[mother], &population[father], lane)
    };
    for _ in 0..MUTATIONS {
        let person: usize = lane.dice.below(child.rows.len());
        respond_with_noise(&mut child, person, NEARLY_GREEDY, lane);
    }
    if learns {
        descend(&mut child, lane);
    }
    child
}

pub fn cross<'a>(mother: &State<'a>, father: &State<'a>, lane: &mut Lane<'_>) -> State<'a> {
    let inherit = |(hers, his): (&Vec<Form>, &Vec<Form>)| [hers, his][lane.dice.below(2)].clone();
    let rows: Rows = mother.rows.iter().zip(&father.rows).map(inherit).collect();
    lane.scratch.work += 60 * (rows.len() * mother.problem.days) as u64;
    State::new(mother.problem, rows)
}
