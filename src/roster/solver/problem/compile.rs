//! From a [`Model`] to a [`Problem`].

use std::{collections::BTreeMap, sync::Arc};

use super::cell_prices::{CellPrices, skills_on, stand_in_prices};
use super::frames::is_odd_day;
use super::graph::graphs;
use super::limits::{Measures, OwnCount};
use super::tariff::Tariff;
use super::{Automaton, Cost, Coverage, Form, Frames, GRID, Graph, PayCap, PricedSlot, Problem, Subproblem, Weights};
use crate::roster::model::{self, Model};
use crate::roster::{Rank, Start};
use crate::rules::primitives::{Constraint, Primitive};
use crate::solving::Budget;
use crate::workplace::Workplace;

/// Up to so many forms of a shift are listed with their posts, which branch and price and a flow need.
pub const FEW_FORMS: usize = 200;

/// The sixtieths of a unit in the smallest breach; `None` where its prices are those of cells.
fn grain(constraint: &Constraint) -> Option<u64> {
    match &constraint.primitive {
        Primitive::Price(_) => None,
        Primitive::Count(count) => Some(count.measure.grain()),
        Primitive::Sequence(sequence) => Some(sequence.grain),
        Primitive::Coupling(coupling) => Some(coupling.grain()),
    }
}

/// A person's counts, and their sequences, each with its place among the constraints.
fn own_constraints(model: &Model, person: usize) -> (Vec<OwnCount<'_>>, Vec<usize>) {
    let (mut counts, mut sequences) = (Vec::new(), Vec::new());
    for (at, constraint @ Constraint { primitive, penalty, .. }) in model.constraints_of(person) {
        match primitive {
            Primitive::Count(count) => counts.push(OwnCount {
                constraint: at,
                measure: &count.measure,
                limits: count.limits(model, person),
                penalty: *penalty,
                is_pay: model.is_pay(constraint),
            }),
            Primitive::Sequence(_) => sequences.push(at),
            // These are in the price of each cell, and among the problem's couplings.
            Primitive::Price(_) | Primitive::Coupling(_) => {}
        }
    }
    (counts, sequences)
}

impl Problem {
    /// `None` if the budget runs out first. A shift with more than `most_listed` forms has open frames.
    pub fn new(model: &Model, start: &Start, budget: &Budget, most_listed: usize) -> Option<Self> {
        let frames = Frames::new(model, start.plan(), most_listed);
        let mut cell_prices = CellPrices::new(model, &frames, start);
        let (mut cells, mut counts, mut sequences) = (Vec::new(), Vec::new(), Vec::new());
        for person in 0..model.people.len() {
            if budget.is_spent(0) {
                return None;
            }
            let (mut own_counts, own_sequences) = own_constraints(model, person);
            let bans: Vec<OwnCount> = own_counts.extract_if(.., |count| count.is_a_ban(model.days())).collect();
            cells.push(cell_prices.of_person(person, &bans));
            counts.push(own_counts);
            sequences.push(own_sequences);
        }
        let (prices, stand_ins) = (cell_prices.prices, stand_in_prices(model, &frames));
        let change_cost = if let Start::Repair { change_cost, .. } = start { Some(*change_cost) } else { None };
        let slot_prices = model.slots.iter().flat_map(|slot| [slot.under_cost, slot.over_cost]);
        let rules = || model.constraints().iter().filter_map(|it| Some((it.penalty, grain(it)?)));
        let smallest_breaches = rules().map(|(penalty, grain)| penalty.rank(grain, 1).cost);
        let others = prices.iter().flat_map(|&(price, pay)| [price.cost, pay]).chain(stand_ins.iter().copied());
        let tariff = Tariff::new(slot_prices.chain(smallest_breaches).chain(others).chain(change_cost));
        let mut alike: BTreeMap<_, Arc<[Coverage]>> = BTreeMap::new();
        let mut coverages: Vec<Arc<[Coverage]>> = Vec::new();
        for person in 0..model.people.len() {
            let by_day = || (0..model.days()).map(|day| Coverage::new(model, &frames, person, day)).collect();
            coverages.push(alike.entry(model.counted_as(person)).or_insert_with(by_day).clone());
        }
        let alike: Vec<Arc<[Coverage]>> = alike.into_values().collect();
        let mut problem = Self {
            days: model.days(),
            line: model.timeline().clone(),
            slots: model.slots.iter().map(|slot| compile_slot(slot, model.people.len(), tariff)).collect(),
            slot_places: model.slots.iter().map(|slot| (slot.kind, slot.skill)).collect(),
            widest: widest(&frames, &alike),
            prices_open_frames_exactly: prices_open_frames_exactly(model, &frames, &alike, !stand_ins.is_empty()),
            coverages: alike,
            frames,
            prices: [Cost::BARRED].into_iter().chain(prices.iter().map(|&(price, _)| tariff.rank(price))).collect(),
            pays: [0].into_iter().chain(prices.iter().map(|&(_, pay)| tariff.money(pay).steps())).collect(),
            pay_caps: PayCap::all(model, tariff),
            change_cost: change_cost.map(|cost| tariff.money(cost)),
            workplace: (!stand_ins.is_empty()).then(|| Workplace::clone(model)),
            is_slow_to_price: false,
            subproblems: Vec::new(),
            couplings: Vec::new(),
            couplings_of: vec![Vec::new(); model.people.len()],
            ends_weekend: Vec::new(),
            step: tariff.step,
            weights: Weights { money: 1.0, shared: 0.0, missing: 0.0, personal: 0.0 },
            fine: 1.0,
            coarse: 1.0,
        };
        problem.set_scales(rules().filter_map(|(penalty, _)| Some(tariff.money(penalty.price()?).steps())).collect());
        let graphs = problem.graphs(model, &sequences, tariff, budget)?;
        let mut measures = Measures::default();
        for (person, ((cells, graph), coverage)) in cells.into_iter().zip(graphs).zip(coverages).enumerate() {
            let days = 0..if problem.frames.has_open() { model.days() } else { 0 };
            let skills = days.map(|day| skills_on(model, person, day)).collect();
            let kept = problem.kept_forms(start, person);
            let (series, counters, series_of) = (Vec::new(), Vec::new(), vec![Vec::new(); model.shifts.len() + 1]);
            let mut subproblem =
                Subproblem { person, cells, skills, kept, coverage, graph, series, counters, series_of };
            measures.add_counters(&mut subproblem, (model, &problem), &counts[person], tariff);
            problem.subproblems.push(subproblem);
        }
        problem.couplings = measures.couplings((model, &problem), tariff);
        for (at, coupling) in problem.couplings.iter().enumerate() {
            coupling.people.iter().enumerate().for_each(|(place, &it)| problem.couplings_of[it].push((at, place)));
        }
        problem.ends_weekend = measures.days_that_end_weekends(model.days());
        Some(problem)
    }

    /// By person, given the places of each one's sequences among the constraints.
    fn graphs(&self, model: &Model, sequences: &[Vec<usize>], tariff: Tariff, budget: &Budget) -> Option<Vec<Graph>> {
        let mut alike: BTreeMap<&[usize], Vec<usize>> = BTreeMap::new();
        sequences.iter().enumerate().for_each(|(person, own)| alike.entry(own).or_default().push(person));
        let automaton = |&at: &usize| {
            let Constraint { primitive: Primitive::Sequence(sequence), penalty, .. } = &model.constraints()[at] else {
                return None;
            };
            Some(Automaton { sequence: sequence.clone(), cost: tariff.rank(penalty.rank(sequence.grain, 1)) })
        };
        let mut all: Vec<Option<Graph>> = vec![None; sequences.len()];
        for (own, people) in alike.into_iter().take_while(|_| !budget.is_spent(0)) {
            let workers: Vec<_> = people.iter().map(|&person| &model.people[person]).collect();
            let built = graphs(self, own.iter().filter_map(automaton).collect(), &workers);
            people.into_iter().zip(built).for_each(|(person, graph)| all[person] = Some(graph));
        }
        all.into_iter().collect()
    }

    fn kept_forms(&self, start: &Start, person: usize) -> Arc<[Form]> {
        let Start::Repair { plan, .. } = start else { return Arc::default() };
        let kept = |day: usize| self.frames.forms_of(plan.duty(person, day)).next().unwrap_or(Form::OFF);
        (0..self.days).map(kept).collect()
    }

    fn set_scales(&mut self, rule_prices: Vec<i64>) {
        let mut cell_prices: Vec<i64> = self.prices[1..].iter().map(|price| price.steps()).collect();
        cell_prices.sort_unstable();
        let slot_prices = || self.slots.iter().flat_map(|slot| [slot.under.steps(), slot.over.steps()]);
        let widest = self.widest.max(1) as i64;
        let (dearest_slot, dearest_cell): (i64, i64) =
            (slot_prices().max().unwrap_or(0), cell_prices.last().copied().unwrap_or(0));
        let dearest_rule: i64 = rule_prices.iter().copied().max().unwrap_or(0);
        self.coarse = dearest_slot.max(dearest_cell.max(dearest_rule) / widest).max(1) as f64;
        let gaps = cell_prices.windows(2).map(|pair| pair[1] - pair[0]);
        let finest: Option<i64> = slot_prices().chain(rule_prices).chain(gaps).filter(|&price| price > 0).min();
        self.fine = finest.map_or(1.0, |finest| finest as f64).clamp(self.coarse / 200.0, self.coarse);
        // Each tier must outweigh a short chain of changes in the tier below.
        let one_cell: f64 = (dearest_slot * widest + dearest_cell + dearest_rule).max(1) as f64;
        let sixtieth = |unit: f64| (unit / Rank::UNIT as f64 / GRID).ceil() * GRID;
        let missing: f64 = 12.0 * one_cell;
        self.weights = Weights {
            money: 1.0,
            shared: sixtieth(4.0 * one_cell),
            missing,
            personal: sixtieth(4.0 * missing * widest as f64),
        };
    }
}

fn widest(frames: &Frames, coverages: &[Arc<[Coverage]>]) -> usize {
    let longest = |shift: usize| {
        let own = frames.choices.iter().filter(|it| it.shift == Some(shift) && !it.frames.is_empty());
        let frame = own.max_by_key(|choice| choice.minutes)?.frames.start;
        let skills = frames.postings[shift].asked.iter().map(super::Posts::on);
        Some(skills.chain([super::Posts::NONE]).map(move |posts| Form { frame, posts }))
    };
    let open = (0..frames.postings.len()).filter(|&shift| frames.postings[shift].is_open).filter_map(longest).flatten();
    let listed = frames.grades.iter().map(|grade| Form::listed(grade.frames.start));
    let forms: Vec<Form> = listed.filter(|&form| !frames.of(form).is_open).chain(open).collect();
    let width = |coverage: &Coverage, form: &Form| {
        let mut slots = 0;
        coverage.each_run(frames, form, |run| slots += run.len());
        slots
    };
    let days = coverages.iter().flat_map(|own| own.iter());
    days.flat_map(|day| forms.iter().map(move |form| width(day, form))).max().unwrap_or(0)
}

/// Pricing reads a post's price off sums over whole periods, and a stand-in's off the clock.
fn prices_open_frames_exactly(
    model: &Model,
    frames: &Frames,
    coverages: &[Arc<[Coverage]>],
    has_stand_ins: bool,
) -> bool {
    let open = || frames.postings.iter().zip(&model.shifts).filter(|(posting, _)| posting.is_open);
    let has_changes = open().any(|(posting, _)| posting.changing.len() > 1);
    let has_odd_hours =
        open().any(|(_, it)| it.counts_percent.is_some()) || (0..model.days()).any(|it| is_odd_day(model, it));
    let mut blocks = frames.all.iter().flat_map(|frame| frames.blocks(frame));
    blocks.all(|block| block.time.length() >= model.period)
        && (!has_changes || coverages.iter().flat_map(|own| own.iter()).all(|day| day.is_on_the_grid))
        && !(has_stand_ins && has_odd_hours)
}

fn compile_slot(slot: &model::Slot, people: usize, tariff: Tariff) -> PricedSlot {
    // Only overlapping pins count a person twice, and never three times.
    let out_of_reach: u32 = 2 * people as u32 + 1;
    PricedSlot {
        day: slot.day,
        required: slot.required as i32,
        desired: slot.desired as i32,
        most: slot.most.unwrap_or(out_of_reach).min(out_of_reach) as i32,
        under: tariff.money(slot.under_cost),
        over: tariff.money(slot.over_cost),
        is_squared: slot.squared,
    }
}
