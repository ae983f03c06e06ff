//! A steady-state genetic algorithm whose genes are whole rows, so that every child keeps its rules.

use super::local::{NEARLY_GREEDY, build, descend};
use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::respond::respond_with_noise;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Form, Rows};
use crate::roster::solver::thread::WorkerThread;

const POPULATION: usize = 16;
const MUTATIONS: usize = 3;

/// With `learns`, each child descends before it competes: a memetic algorithm.
pub fn run(incumbent: &Incumbent<'_>, learns: bool, thread: &mut WorkerThread<'_>) {
    let mut population = vec![incumbent.state()];
    while !thread.is_spent() {
        let child = breed(&population, learns, thread);
        incumbent.offer(&child.rows, child.cost);
        if population.iter().all(|other| other.rows != child.rows) {
            population.insert(population.partition_point(|other| other.cost < child.cost), child);
            population.truncate(POPULATION);
        }
    }
}

/// `population` is sorted, so the lower of two places wins a tournament.
pub fn breed<'a>(population: &[State<'a>], learns: bool, thread: &mut WorkerThread<'_>) -> State<'a> {
    let mut child = if population.len() < POPULATION {
        build(population[0].problem, NEARLY_GREEDY, thread)
    } else {
        let [mother, father]: [usize; 2] =
            [(); 2].map(|()| thread.rng.below(POPULATION).min(thread.rng.below(POPULATION)));
        cross(&population[mother], &population[father], thread)
    };
    for _ in 0..MUTATIONS {
        let person = thread.rng.below(child.rows.len());
        respond_with_noise(&mut child, person, NEARLY_GREEDY, thread);
    }
    if learns {
        descend(&mut child, thread);
    }
    child
}

pub fn cross<'a>(mother: &State<'a>, father: &State<'a>, thread: &mut WorkerThread<'_>) -> State<'a> {
    let inherit = |(hers, his): (&Vec<Form>, &Vec<Form>)| [hers, his][thread.rng.below(2)].clone();
    let rows: Rows = mother.rows.iter().zip(&father.rows).map(inherit).collect();
    thread.scratch.work += 60 * (rows.len() * mother.problem.days) as u64;
    State::new(mother.problem, rows)
}
