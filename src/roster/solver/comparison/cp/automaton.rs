//! The smallest automaton that accepts a list of words of one length, and its clauses.

use std::collections::BTreeMap;

use super::engine::{Engine, Var, no, yes};

/// States are numbered so that each comes after those that it leads to: the first accepts, the last starts.
pub struct WordAutomaton<L> {
    /// For each state: the letters read before it, and its transitions.
    states: Vec<(usize, Vec<(L, usize)>)>,
}

impl<L: Copy + Ord> WordAutomaton<L> {
    pub fn new(words: &[Vec<L>]) -> Self {
        let mut sorted: Vec<&[L]> = words.iter().map(Vec::as_slice).collect();
        sorted.sort_unstable();
        let mut automaton: Self = Self { states: Vec::new() };
        automaton.state_for(&sorted, 0, &mut BTreeMap::new());
        automaton
    }

    /// Words with the same beginning share a state, and so do beginnings with the same endings.
    fn state_for(&mut self, words: &[&[L]], read: usize, known: &mut BTreeMap<Vec<(L, usize)>, usize>) -> usize {
        let by_letter = words.chunk_by(|one, other| one.get(read) == other.get(read));
        let transitions: Vec<(L, usize)> =
            by_letter.filter_map(|same| Some((*same[0].get(read)?, self.state_for(same, read + 1, known)))).collect();
        *known.entry(transitions).or_insert_with_key(|transitions| {
            self.states.push((read, transitions.clone()));
            self.states.len() - 1
        })
    }

    /// The `regular` constraint. Returns, for each place in the word, a variable for each possible letter.
    pub fn post(&self, engine: &mut Engine) -> Vec<BTreeMap<L, Var>> {
        let visited: Vec<Var> = self.states.iter().map(|_| engine.flag()).collect();
        let mut arrivals: Vec<Vec<Var>> = vec![Vec::new(); visited.len()];
        let mut readings: Vec<BTreeMap<L, Vec<Var>>> = vec![BTreeMap::new(); self.states[0].0];
        for ((read, transitions), &state) in self.states.iter().zip(&visited).skip(1) {
            let taken: Vec<Var> = transitions.iter().map(|_| engine.flag()).collect();
            engine.equate_to_any(state, &taken);
            for (&(letter, target), transition) in transitions.iter().zip(taken) {
                arrivals[target].push(transition);
                readings[*read].entry(letter).or_default().push(transition);
            }
        }
        for (&state, arrivals) in visited.iter().zip(&arrivals) {
            if arrivals.is_empty() { engine.clause([yes(state)]) } else { engine.equate_to_any(state, arrivals) }
        }
        let letters = |readings: BTreeMap<L, Vec<Var>>| {
            let letters: BTreeMap<L, Var> =
                readings.into_iter().map(|(letter, ways)| (letter, engine.any(&ways))).collect();
            for (at, &one) in letters.values().enumerate() {
                letters.values().take(at).for_each(|&other| engine.clause([no(one), no(other)]));
            }
            letters
        };
        readings.into_iter().map(letters).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::solver::comparison::cp::engine::Reply;
    use crate::solving::Budget;

    #[test]
    fn the_clauses_accept_the_words_and_nothing_else() {
        let words: Vec<Vec<u8>> = ["wbw--", "-wbw-", "--wbw", "wwbw-", "-----"].map(|word| word.into()).into();
        let automaton = WordAutomaton::new(&words);
        assert_eq!(automaton.states.iter().filter(|state| state.0 == 4).count(), 2, "endings are shared");
        let mut engine = Engine::new(0);
        let letters = automaton.post(&mut engine);
        let mut accepted: Vec<Vec<u8>> = Vec::new();
        while let Reply::Found(values) = engine.search(None, &Budget::of_work(1_000_000)) {
            let read = letters.iter().flat_map(|place| place.iter().filter(|(_, flag)| values.is_set(**flag)));
            engine.clause(read.clone().map(|(_, &flag)| no(flag)));
            accepted.push(read.map(|(&letter, _)| letter).collect());
        }
        assert!(accepted.len() == words.len() && words.iter().all(|word| accepted.contains(word)));
    }
}
