//! What some edits do to the cover, with everything that cancels out left out.

use std::ops::Range;

use super::edit::Edit;
use crate::roster::solver::problem::{Problem, Rows};

#[derive(Clone, Default)]
pub struct CoverChange {
    /// Runs of slots, each with how many more people it gets.
    pub runs: Vec<(Range<u32>, i32)>,
    old: Vec<Range<u32>>,
    /// Twice each slot at which the change steps, plus one where it steps up.
    steps: Vec<u32>,
}

impl CoverChange {
    #[inline]
    pub fn find(&mut self, problem: &Problem, rows: &Rows, edits: &[Edit]) {
        let Self { runs, old, steps } = self;
        steps.clear();
        for Edit { person, day, form } in edits {
            let coverage = &problem.subproblems[*person].coverage[*day];
            old.clear();
            coverage.each_run(&problem.frames, &rows[*person][*day], |run| old.push(run));
            // Two forms of one shift mostly have the same runs in the same order.
            let mut before = old.iter();
            coverage.each_run(&problem.frames, form, |new| match before.next() {
                Some(old) => {
                    if old.start != new.start {
                        steps.extend([2 * old.start, 2 * new.start + 1]);
                    }
                    if old.end != new.end {
                        steps.extend([2 * old.end + 1, 2 * new.end]);
                    }
                }
                None => steps.extend([2 * new.start + 1, 2 * new.end]),
            });
            before.for_each(|old| steps.extend([2 * old.start, 2 * old.end + 1]));
        }
        steps.sort_unstable();
        runs.clear();
        let (mut from, mut people) = (0, 0);
        for &step in steps.iter() {
            if people != 0 && step / 2 > from {
                runs.push((from..step / 2, people));
            }
            (from, people) = (step / 2, people + 2 * (step % 2) as i32 - 1);
        }
    }
}
