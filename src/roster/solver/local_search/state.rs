//! A plan under search, with everything needed to price a change to it at once.

use std::ops::Range;

use crate::roster::solver::problem::{Cost, CouplingConstraint, Form, PayCap, Problem, Rows};

/// New cells for consecutive days of one person.
#[derive(Clone, Debug, Default)]
pub struct Edit {
    pub person: usize,
    pub start: usize,
    pub cells: Vec<Form>,
}

#[derive(Clone)]
pub struct State<'a> {
    pub problem: &'a Problem,
    pub rows: Rows,
    pub cost: Cost,
    pub row_costs: Vec<Cost>,
    /// Their sum.
    own_costs: Cost,
    pub cover: Vec<i32>,
    /// For each person, the graph's node before each day.
    nodes: Vec<Vec<u32>>,
    counts: Vec<Vec<i32>>,
    /// For each coupling constraint: its people's tallies, and their cost.
    pub tallies: Vec<(Vec<i32>, Cost)>,
    /// For each person: (coupling constraint, their place in it).
    couplings_of: Vec<Vec<(usize, usize)>>,
    /// For each cap on pay, the steps that count toward it.
    pub spent: Vec<i64>,
    /// While edits are priced, where pay is capped: (person, day, what they add to the pay).
    paid: Vec<(usize, usize, i64)>,
    /// While an edit is priced: what it adds to each counter, and the runs of counters where that may not be 0.
    added: Vec<i32>,
    touched: Vec<Range<usize>>,
}

impl Edit {
    fn days(&self) -> Range<usize> {
        self.start..self.start + self.cells.len()
    }
}

impl<'a> State<'a> {
    /// No cell of `rows` may be barred.
    pub fn new(problem: &'a Problem, rows: Rows) -> Self {
        let people = || problem.subproblems.iter().zip(&rows);
        let mut cover: Vec<i32> = vec![0; problem.slots.len()];
        for (coverage, &form) in people().flat_map(|(subproblem, row)| subproblem.coverage.iter().zip(row)) {
            coverage.slots(form).for_each(|slot| cover[slot] += 1);
        }
        let mut couplings_of: Vec<Vec<(usize, usize)>> = vec![Vec::new(); rows.len()];
        for (at, coupling) in problem.couplings.iter().enumerate() {
            coupling.people.iter().enumerate().for_each(|(place, &person)| couplings_of[person].push((at, place)));
        }
        let tally = |coupling: &CouplingConstraint| {
            let tallies: Vec<i32> = coupling
                .measures
                .iter()
                .zip(&coupling.people)
                .map(|(measure, &person)| measure.total(problem, &rows[person]))
                .collect();
            let cost = coupling.tally_cost(&tallies);
            (tallies, cost)
        };
        let tallies: Vec<(Vec<i32>, Cost)> = problem.couplings.iter().map(tally).collect();
        let row_costs: Vec<Cost> = people().map(|(subproblem, row)| subproblem.row_cost(problem, row)).collect();
        let daily = problem
            .couplings
            .iter()
            .flat_map(|coupling| (0..problem.days).map(|day| coupling.day_cost(problem, &rows, day)));
        let slots = problem.slots.iter().zip(&cover).map(|(slot, &people)| slot.cost(people));
        let pay: Vec<Vec<i64>> =
            people().filter(|_| !problem.pay_caps.is_empty()).map(|(own, row)| own.pay(problem, row)).collect();
        let spent_on = |cap: &PayCap| cap.people.iter().flat_map(|&person| &pay[person][cap.days.clone()]).sum();
        let spent: Vec<i64> = problem.pay_caps.iter().map(spent_on).collect();
        let caps = problem.pay_caps.iter().zip(&spent).map(|(cap, &spent)| cap.cost(spent));
        let cost: Cost = row_costs
            .iter()
            .copied()
            .chain(slots)
            .chain(daily)
            .chain(caps)
            .chain(tallies.iter().map(|tally| tally.1))
            .sum();
        let counts: Vec<Vec<i32>> =
            people().map(|(subproblem, row)| subproblem.counts(problem, row, 0..row.len())).collect();
        let nodes: Vec<Vec<u32>> = vec![vec![0; problem.days + 1]; rows.len()];
        let mut state: Self = Self {
            problem,
            rows,
            cost,
            own_costs: row_costs.iter().copied().sum(),
            row_costs,
            cover,
            nodes,
            counts,
            tallies,
            couplings_of,
            spent,
            paid: Vec::new(),
            added: vec![0; problem.subproblems.iter().map(|subproblem| subproblem.counters.len()).max().unwrap_or(0)],
            touched: Vec::new(),
        };
        (0..state.rows.len()).for_each(|person| state.retrace(person, 0..problem.days));
        state
    }

    /// A `most` is as protected as a person's own rules, so breaking one of those may then be the lesser evil.
    pub fn is_above_a_most(&self) -> bool {
        (self.cost - self.own_costs).breaks_personal_rule()
    }

    pub fn is_clean(&self, person: usize) -> bool {
        !self.row_costs[person].breaks_personal_rule()
    }

    /// What the person's daily coupling constraints would cost on that day, were they to work `form`.
    pub fn coupling_cost(&self, person: usize, day: usize, form: Form) -> Cost {
        let couplings = self.couplings_of[person].iter().map(|&(coupling, _)| &self.problem.couplings[coupling]);
        let form_of = |other: usize| if other == person { form } else { self.rows[other][day] };
        couplings
            .filter(|coupling| coupling.is_daily())
            .map(|coupling| coupling.day_cost_of(self.problem, day, form_of))
            .sum()
    }

    /// The days on which cover, or a daily rule across people, gives way.
    pub fn troubled_days(&self) -> Vec<usize> {
        let problem = self.problem;
        let slots = problem.slots.iter().zip(&self.cover).filter(|&(slot, &people)| !slot.cost(people).is_only_money());
        let is_broken = |&day: &usize| {
            problem.couplings.iter().any(|coupling| !coupling.day_cost(problem, &self.rows, day).is_only_money())
        };
        slots.map(|(slot, _)| slot.day).chain((0..problem.days).filter(is_broken)).collect()
    }

    /// Makes the edit whatever it costs.
    pub fn set(&mut self, person: usize, start: usize, cells: &[Form]) {
        let is_made: bool = self.attempt(&mut [Edit { person, start, cells: cells.to_vec() }], false, None);
        debug_assert!(is_made, "a barred cell was set");
    }

    /// Makes edits to different people, unless that adds more than `allowance` or puts a breach in a
    /// clean row. Edits that are made are left holding the cells that they replaced.
    pub fn attempt(&mut self, edits: &mut [Edit], keeps_cover: bool, allowance: Option<Cost>) -> bool {
        let mut row_changes = [Cost::ZERO; 3];
        self.paid.clear();
        for (edit, change) in edits.iter().zip(&mut row_changes) {
            match self.row_change(edit, allowance.is_some() && self.is_clean(edit.person) && !self.is_above_a_most()) {
                Some(found) => *change = found,
                None => return false,
            }
        }
        let mut change: Cost = row_changes.into_iter().sum();
        let is_shared = !keeps_cover || !self.problem.couplings.is_empty() || !self.paid.is_empty();
        let is_too_dear = |change: Cost| allowance.is_some_and(|allowance| change > allowance);
        if !is_shared && is_too_dear(change) {
            return false;
        }
        change += self.spend(1) + edits.iter_mut().map(|edit| self.exchange(edit, keeps_cover)).sum();
        if is_too_dear(change) {
            self.spend(-1);
            for edit in edits.iter_mut().rev() {
                self.exchange(edit, keeps_cover);
            }
            return false;
        }
        for (edit, row_change) in edits.iter().zip(row_changes) {
            let (problem, counts) = (self.problem, &mut self.counts[edit.person]);
            recount(problem, &self.rows[edit.person], edit, |run, added| {
                counts[run].iter_mut().for_each(|count| *count -= added)
            });
            self.row_costs[edit.person] += row_change;
            self.own_costs += row_change;
            self.retrace(edit.person, edit.days());
        }
        self.cost += change;
        true
    }

    /// What the edit changes in the person's own costs; `None` if it is barred.
    fn row_change(&mut self, edit: &Edit, must_stay_clean: bool) -> Option<Cost> {
        let (problem, row) = (self.problem, &self.rows[edit.person]);
        let (subproblem, nodes) = (&problem.subproblems[edit.person], &self.nodes[edit.person]);
        let refused = |cost: Cost| must_stay_clean && cost.breaks_personal_rule();
        let (mut change, is_capped) = (Cost::ZERO, !problem.pay_caps.is_empty());
        let mut node = nodes[edit.start];
        for day in edit.start..problem.days {
            let form: Form = match edit.cells.get(day - edit.start) {
                Some(&form) => form,
                None if node == nodes[day] => break,
                None => row[day],
            };
            if form != row[day] {
                let cost = subproblem.cell_cost(problem, day, form);
                if cost == Cost::BARRED || refused(cost) {
                    return None;
                }
                change += cost - subproblem.cell_cost(problem, day, row[day]);
                if is_capped {
                    let added = subproblem.cell_pay(problem, day, form) - subproblem.cell_pay(problem, day, row[day]);
                    self.paid.push((edit.person, day, added));
                }
            } else if node == nodes[day] {
                node = nodes[day + 1];
                continue;
            }
            let (next, cost) = subproblem.graph.layers[day].step(node, problem.choice(form));
            if refused(cost) {
                return None;
            }
            change += cost - subproblem.graph.layers[day].step(nodes[day], problem.choice(row[day])).1;
            node = next;
        }
        recount(problem, row, edit, |run, amount| {
            self.added[run.clone()].iter_mut().for_each(|added| *added += amount);
            match self.touched.iter_mut().rev().find(|known| known.start < run.end && run.start < known.end) {
                Some(known) => *known = known.start.min(run.start)..known.end.max(run.end),
                None => self.touched.push(run),
            }
        });
        for counter in self.touched.drain(..).flatten() {
            let (count, added) = (self.counts[edit.person][counter], std::mem::take(&mut self.added[counter]));
            if added != 0 {
                let counter = &subproblem.counters[counter];
                change += counter.cost(count + added) - counter.cost(count);
                if is_capped && counter.is_pay {
                    self.paid.push((
                        edit.person,
                        counter.days.end - 1,
                        counter.pay(count + added) - counter.pay(count),
                    ));
                }
            }
        }
        if !subproblem.graph.aside.is_empty() {
            let mut edited = row.to_vec();
            edited[edit.days()].copy_from_slice(&edit.cells);
            change += subproblem.aside_cost(problem, &edited) - subproblem.aside_cost(problem, row);
        }
        (!refused(self.row_costs[edit.person] + change)).then_some(change)
    }

    /// Adds the pay of the edits in hand, or with -1 takes it back. Returns the change in the cost of the caps.
    fn spend(&mut self, sign: i64) -> Cost {
        let mut change = Cost::ZERO;
        for (cap, spent) in self.problem.pay_caps.iter().zip(&mut self.spent) {
            let counted = self.paid.iter().filter(|&&(person, day, _)| cap.days.contains(&day) && cap.counts(person));
            let added = sign * counted.map(|paid| paid.2).sum::<i64>();
            if added != 0 {
                change += cap.cost(*spent + added) - cap.cost(*spent);
                *spent += added;
            }
        }
        change
    }

    /// Swaps the edit's cells with the row's. Returns the change in the costs of cover and coupling constraints.
    fn exchange(&mut self, edit: &mut Edit, keeps_cover: bool) -> Cost {
        let problem = self.problem;
        let mut change = self.retally(edit);
        for (day, cell) in edit.days().zip(&mut edit.cells) {
            let (old, new) = (self.rows[edit.person][day], *cell);
            if old == new {
                continue;
            }
            if !problem.couplings.is_empty() {
                change += self.coupling_cost(edit.person, day, new) - self.coupling_cost(edit.person, day, old);
            }
            (self.rows[edit.person][day], *cell) = (new, old);
            if keeps_cover {
                continue;
            }
            let coverage = &problem.subproblems[edit.person].coverage[day];
            coverage.slots(old).for_each(|slot| {
                self.cover[slot] -= 1;
                change = change - problem.slots[slot].next_cost(self.cover[slot]);
            });
            coverage.slots(new).for_each(|slot| {
                change += problem.slots[slot].next_cost(self.cover[slot]);
                self.cover[slot] += 1;
            });
        }
        change
    }

    fn retally(&mut self, edit: &Edit) -> Cost {
        let mut change = Cost::ZERO;
        for &(at, place) in &self.couplings_of[edit.person] {
            let coupling = &self.problem.couplings[at];
            let Some(measure) = coupling.measures.get(place) else { continue };
            let mut added: i32 = 0;
            differences(self.problem, &self.rows[edit.person], edit, |day, choice, after_work, sign| {
                added += sign * measure.amount(day, choice, after_work);
            });
            if added != 0 {
                let (tallies, cost) = &mut self.tallies[at];
                tallies[place] += added;
                let after = coupling.tally_cost_after(*cost, tallies, place, tallies[place] - added);
                change += after - std::mem::replace(cost, after);
            }
        }
        change
    }

    /// Brings the nodes up to date after `days` have changed.
    fn retrace(&mut self, person: usize, days: Range<usize>) {
        let nodes = &mut self.nodes[person];
        for day in days.start..self.problem.days {
            let next = self.problem.subproblems[person].graph.layers[day]
                .step(nodes[day], self.problem.choice(self.rows[person][day]))
                .0;
            if std::mem::replace(&mut nodes[day + 1], next) == next && day >= days.end {
                break;
            }
        }
    }
}

/// Calls `count(day, choice, after_work, sign)` for each cell that the edit takes out of `row` (-1)
/// or puts in (+1). The day after a change is among them, as it may count differently.
#[inline]
fn differences(problem: &Problem, row: &[Form], edit: &Edit, mut count: impl FnMut(usize, usize, bool, i32)) {
    let mut new_after_work = problem.after_work(row, edit.start);
    for day in edit.start..row.len().min(edit.days().end + 1) {
        let new = edit.cells.get(day - edit.start).copied().unwrap_or(row[day]);
        if new != row[day] || (new != 0 && new_after_work != problem.after_work(row, day)) {
            count(day, problem.choice(row[day]), problem.after_work(row, day), -1);
            count(day, problem.choice(new), new_after_work, 1);
        }
        new_after_work = problem.is_work(new);
    }
}

/// Calls `add` with what the edit adds to each run of the person's counters.
#[inline]
fn recount(problem: &Problem, row: &[Form], edit: &Edit, mut add: impl FnMut(Range<usize>, i32)) {
    let subproblem = &problem.subproblems[edit.person];
    differences(problem, row, edit, |day, choice, after_work, sign| {
        subproblem.count_runs(day, choice, after_work, |run, amount| add(run, sign * amount));
    });
}
