//! The people and the days within which moves are drawn.

use std::ops::Range;

use super::energy::Energy;
use super::state::State;
use crate::roster::solver::problem::Problem;
use crate::roster::solver::random::RandomGenerator;

pub struct Region {
    pub people: Vec<usize>,
    /// In order.
    pub days: Vec<usize>,
    /// By day of the plan: the next that is not in the region.
    ends: Vec<usize>,
    /// Slots of these days that were short when it last looked.
    pub aims: Vec<usize>,
    /// The cells of people who were wrongly together or apart by then. In a repair, also those that were changed, and
    /// those of rows that broke a rule.
    pub focus: Vec<(usize, usize)>,
}

impl Region {
    pub fn new(problem: &Problem, people: Vec<usize>, mut days: Vec<usize>) -> Self {
        days.sort_unstable();
        let mut ends: Vec<usize> = (0..=problem.days).collect();
        days.iter().rev().for_each(|&day| ends[day] = ends[day + 1]);
        Self { people, days, ends, aims: Vec::new(), focus: Vec::new() }
    }

    pub fn everyone(problem: &Problem, days: Range<usize>) -> Self {
        Self::new(problem, problem.everyone(), days.collect())
    }

    pub fn cells(&self) -> usize {
        self.people.len() * self.days.len()
    }

    pub fn holds(&self, day: usize) -> bool {
        self.ends[day] > day
    }

    pub fn aim(&mut self, state: &State<'_>, energy: &Energy) {
        let problem = state.problem;
        self.focus.clear();
        for &person in self.people.iter().filter(|_| problem.change_cost.is_some()) {
            let is_astir = |&day: &usize| {
                !state.is_clean(person) || state.rows[person][day] != problem.subproblems[person].kept[day]
            };
            self.focus.extend(self.days.iter().copied().filter(is_astir).map(|day| (person, day)));
        }
        for (coupling, standing) in problem.couplings.iter().zip(&state.couplings.standings) {
            if coupling.is_daily() && !standing.cost.is_only_money() {
                let is_broken = |&day: &usize| !coupling.day_cost(problem, &state.rows, day).is_only_money();
                let people = Vec::from_iter(coupling.people.iter().filter(|&person| self.people.contains(person)));
                let days = self.days.iter().copied().filter(is_broken);
                self.focus.extend(days.flat_map(|day| people.iter().map(move |&&person| (person, day))));
            }
        }
        let short = (0..problem.slots.len()).filter(|&slot| energy.is_short(slot));
        self.aims = short.filter(|&slot| self.holds(problem.slots[slot].day)).collect();
    }

    #[inline]
    pub fn person(&self, rng: &mut RandomGenerator) -> usize {
        self.people[rng.below(self.people.len())]
    }

    pub fn place_of(&self, day: usize) -> usize {
        self.days.partition_point(|&it| it < day)
    }

    /// A person, and the place of a day.
    #[inline]
    pub fn cell(&self, rng: &mut RandomGenerator) -> (usize, usize) {
        if self.focus.is_empty() || rng.below(4) == 0 {
            return (self.person(rng), rng.below(self.days.len()));
        }
        let (person, day) = self.focus[rng.below(self.focus.len())];
        if rng.below(3) == 0 {
            (person, self.place_of(self.near(self.place_of(day), 3, rng)))
        } else {
            (person, self.place_of(day))
        }
    }

    /// A day within `reach` places of the one at `place`.
    #[inline]
    pub fn near(&self, place: usize, reach: usize, rng: &mut RandomGenerator) -> usize {
        self.days[rng.within(place.saturating_sub(reach)..self.days.len().min(place + reach + 1))]
    }

    /// The most days from `start` on that are all in the region, up to `length`.
    #[inline]
    pub fn block(&self, start: usize, length: usize) -> Range<usize> {
        start..self.ends[start].min(start + length)
    }
}
