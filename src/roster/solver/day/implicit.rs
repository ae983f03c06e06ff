//! The implicit form: how many have started, begun each break, and ended, by each time.
//!
//! Block limits, break windows and lengths all bound the time from one event of a shift to another.
//! Such bounds survive sorting: if the counts can be matched into shifts at all, they can be matched
//! first with first, second with second. That matching exists exactly when Bechtold and Jacobs's forward
//! and backward inequalities hold between the running counts. Each family has its own counts, as in
//! Aykin's model, so one break window may lie inside another.

use super::burden::Burden;
use super::family::Family;
use super::programme::{Entries, Programme, SINGLE_SHIFTS};
use crate::roster::Span;
use crate::scenario::Minutes;

impl Programme<'_> {
    /// A column counts the events up to a time, so it stands for one event then, less one at the next
    /// time. The last counts of all events are one column: the number of shifts.
    pub fn add_family(&mut self, family: Family) {
        let mut whole = (Burden::default(), self.shared_entries(&family));
        let mut columns: Vec<Vec<usize>> = Vec::new();
        for (event, times) in family.times.iter().enumerate() {
            let mut effects: Vec<(Burden, Entries)> =
                times.iter().map(|&time| self.effect(&family, event, time)).collect();
            let counts = effects.windows(2).map(|pair| {
                let undone = pair[1].1.iter().map(|&(row, entry)| (row, -entry));
                self.add_column(pair[0].0 - pair[1].0, f64::INFINITY, pair[0].1.iter().copied().chain(undone).collect())
            });
            columns.push(counts.collect());
            let (burden, entries) = effects.pop().unwrap_or_default();
            whole = (whole.0 + burden, [whole.1, entries].concat());
        }
        let total = self.add_column(whole.0, f64::INFINITY, whole.1);
        self.integers[SINGLE_SHIFTS].extend(columns.iter().flatten().chain([&total]));
        columns.iter_mut().for_each(|counts| counts.push(total));
        for pair in columns.iter().flat_map(|counts| counts.windows(2)) {
            self.lp.add_row(f64::NEG_INFINITY, 0.0, &[(pair[0], 1.0), (pair[1], -1.0)]);
        }
        for gap in &family.gaps {
            let event = |event: usize| (&family.times[event][..], &columns[event][..]);
            self.add_no_more(event(gap.to), event(gap.from), Minutes::ZERO - gap.least);
            self.add_no_more(event(gap.from), event(gap.to), gap.most);
        }
        self.families.push((family, columns));
    }

    /// By any time there are no more of one event than there are of another by `lag` later.
    fn add_no_more(&mut self, (times, columns): (&[Minutes], &[usize]), other: (&[Minutes], &[usize]), lag: Minutes) {
        let reach = |at: usize| times.get(at).map(|&time| other.0.partition_point(|&theirs| theirs <= time + lag));
        for (at, &column) in columns.iter().enumerate() {
            // The gaps were read off real forms, so every event reaches at least one of the other's times.
            if let Some(reached) =
                reach(at).filter(|&reached| reached < other.0.len() && Some(reached) != reach(at + 1))
            {
                self.lp.add_row(f64::NEG_INFINITY, 0.0, &[(column, 1.0), (other.1[reached - 1], -1.0)]);
            }
        }
    }

    /// The entries that every shift of the family has, whatever its times.
    fn shared_entries(&self, family: &Family) -> Entries {
        let offer = &self.problem.offers[family.sample.0];
        let periods = self.periods_rows(offer.pool, &family.sample.1);
        let slots = offer.frame.into_iter().flat_map(|frame| &self.problem.frames.all[frame].shift_slots);
        self.entries_of(offer)
            .filter(|entry| !periods.contains(&entry.0))
            .chain(self.problem.counted(offer.pool, slots.copied()).map(|slot| (slot, 1.0)))
            .collect()
    }

    /// What one event at `time` adds. Taking up work covers every later slot, and leaving it uncovers them.
    fn effect(&self, family: &Family, event: usize, time: Minutes) -> (Burden, Entries) {
        let model = self.problem.model;
        let (shift, end) = (family.sample.1.shift, family.times.len() - 1);
        let resumes =
            time + event.checked_sub(1).and_then(|at| family.pause_lengths.get(at).copied()).unwrap_or_default();
        let mut entries: Entries = Vec::new();
        let pool = self.problem.offers[family.sample.0].pool;
        for curve in family.curves(self.problem) {
            let turn = curve.slots_within(Span { start: resumes, end: time });
            let from = |first: usize| self.problem.counted(pool, first..curve.past_last);
            entries.extend(from(turn.start).filter(|_| event < end).map(|slot| (slot, 1.0)));
            entries.extend(from(turn.end).filter(|_| event > 0).map(|slot| (slot, -1.0)));
        }
        let rows = self.periods_rows(pool, &family.sample.1).into_iter();
        let periods = |time: Minutes| f64::from((time - family.times[0][0]).0 / model.period.0);
        if event == 0 {
            entries.extend(rows.map(|row| (row, -periods(time))));
            (family.burdens[0][&time], entries)
        } else if event == end {
            entries.extend(rows.map(|row| (row, periods(time - model.shifts[shift].lengths().0))));
            (family.burdens[1][&time], entries)
        } else {
            (Burden::default(), entries)
        }
    }
}
