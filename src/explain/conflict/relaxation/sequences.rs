//! A hard sequence as rows: first a sketch, which is small, and where that is not enough a flow through its automaton.

use std::collections::{BTreeMap, BTreeSet};

use super::{Relaxation, Sum, UNLIMITED};
use crate::roster::{Duty, Plan};
use crate::rules::primitives::Unfolded;

/// A sum of columns, and a constant.
#[derive(Clone, Default)]
struct Amount(Sum, f64);

/// Something that a cell may hold: the letters that it may read as, and the amount that is 1 if it is held.
type Content = (Vec<usize>, Amount);

impl Amount {
    fn add(&mut self, other: &Self, sign: f64) {
        self.0.extend(other.0.iter().map(|&(column, amount)| (column, sign * amount)));
        self.1 += sign * other.1;
    }
}

/// Whether the cell surely holds one of some letters.
fn among(contents: &[Content], is_one: impl Fn(usize) -> bool) -> Amount {
    let mut sum = Amount::default();
    contents.iter().filter(|it| it.0.iter().all(|&letter| is_one(letter))).for_each(|it| sum.add(&it.1, 1.0));
    sum
}

/// For each content, the classes that its letters are in; each set once.
fn class_sets(unfolded: &Unfolded, day: usize, contents: &[Content]) -> BTreeSet<BTreeSet<usize>> {
    contents.iter().map(|it| it.0.iter().map(|&letter| unfolded.days[day].classes[letter]).collect()).collect()
}

impl Relaxation<'_> {
    /// By day, with the day off last.
    fn contents(&self, person: usize) -> Vec<Vec<Content>> {
        let line = self.model.timeline();
        let on_day = |day: usize| {
            let shifts = self.choices[person][day].iter().map(|choice| {
                let letters = choice.bundle.outlines.iter().filter_map(|&outline| line.letter_for(outline));
                (letters.collect(), Amount(vec![(choice.column, 1.0)], 0.0))
            });
            shifts.chain([(vec![0], Amount(self.sum(person, day..day + 1, |_| -1.0), 1.0))]).collect()
        };
        (0..self.model.days()).map(on_day).collect()
    }

    fn require_amount(&mut self, least: f64, Amount(sum, constant): Amount, most: f64) {
        let mut merged: BTreeMap<usize, f64> = BTreeMap::new();
        sum.into_iter().for_each(|(column, amount)| *merged.entry(column).or_default() += amount);
        self.require(least - constant, merged.into_iter().filter(|term| term.1 != 0.0).collect(), most - constant);
    }

    /// Bans what may not follow a cell on the next day, and runs of its like that are too long.
    pub(super) fn sketch_sequence(&mut self, constraint: usize, person: usize) {
        let model = self.model;
        let Some((unfolded, start)) = model.unfolded_for(constraint, person) else { return };
        self.sketched.push((constraint, person));
        let (contents, reach) = (self.contents(person), usize::from(model.constraints()[constraint].looks_back()) + 1);
        let mut nodes = vec![start];
        for day in 0..model.days() {
            for classes in class_sets(unfolded, day, &contents[day]) {
                let is_like = |letter: usize| classes.contains(&unfolded.days[day].classes[letter]);
                let (mut pair, after) = (among(&contents[day], is_like), unfolded.follow(day, &nodes, is_like));
                if let Some(tomorrow) = contents.get(day + 1).filter(|_| !after.is_empty()) {
                    let is_barred =
                        |it: &&Content| unfolded.follow(day + 1, &after, |letter| it.0.contains(&letter)).is_empty();
                    let barred: Vec<&Content> = tomorrow.iter().filter(is_barred).collect();
                    barred.iter().for_each(|content| pair.add(&content.1, 1.0));
                    if !barred.is_empty() {
                        self.require_amount(-UNLIMITED, pair, 1.0);
                    }
                }
                if let Some(run) =
                    unfolded.barred_run(day..day + reach, nodes.clone(), is_like).filter(|run| run.len() != 2)
                {
                    let mut all = Amount::default();
                    run.clone().for_each(|day| all.add(&among(&contents[day], is_like), 1.0));
                    self.require_amount(-UNLIMITED, all, run.len() as f64 - 1.0);
                }
            }
            nodes = unfolded.follow(day, &nodes, |_| true);
        }
    }

    /// Returns whether the plan breaks one that was only sketched. It is then stated for all who have it.
    pub(super) fn state_broken_sequences(&mut self, plan: &Plan) -> bool {
        let model = self.model;
        let is_broken = |&&(constraint, person): &&(usize, usize)| {
            let row: Vec<Option<&Duty>> = plan.rows[person].iter().map(Option::as_deref).collect();
            !model.charge(&model.constraints()[constraint], person, &row).holds()
        };
        let broken: BTreeSet<usize> = self.sketched.iter().filter(is_broken).map(|it| it.0).collect();
        let due: Vec<(usize, usize)> = self.sketched.extract_if(.., |it| broken.contains(&it.0)).collect();
        due.iter().for_each(|&(constraint, person)| self.add_flow(constraint, person));
        !due.is_empty()
    }

    /// One unit flows through the steps that are not charged, and on each day by a class that the cell may be in.
    fn add_flow(&mut self, constraint: usize, person: usize) {
        let Some((unfolded, start)) = self.model.unfolded_for(constraint, person) else { return };
        let contents = self.contents(person);
        let is_open = |day: usize, letter: usize| contents[day].iter().any(|content| content.0.contains(&letter));
        let mut arriving = BTreeMap::from([(start, Amount(Sum::new(), 1.0))]);
        for (day, steps) in unfolded.paths(start, is_open, |step| step.times == 0).into_iter().enumerate() {
            let flows: Vec<Amount> = steps.iter().map(|_| Amount(vec![(self.add_column(1.0), 1.0)], 0.0)).collect();
            for (node, mut balance) in std::mem::take(&mut arriving) {
                steps.iter().zip(&flows).filter(|it| it.0.from == node).for_each(|it| balance.add(it.1, -1.0));
                self.require_amount(0.0, balance, 0.0);
            }
            for classes in class_sets(unfolded, day, &contents[day]) {
                let mut unmet = among(&contents[day], |letter| classes.contains(&unfolded.days[day].classes[letter]));
                steps
                    .iter()
                    .zip(&flows)
                    .filter(|it| classes.contains(&it.0.class))
                    .for_each(|it| unmet.add(it.1, -1.0));
                self.require_amount(-UNLIMITED, unmet, 0.0);
            }
            steps.iter().zip(&flows).for_each(|(step, flow)| arriving.entry(step.to).or_default().add(flow, 1.0));
        }
    }
}
