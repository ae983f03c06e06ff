//! From a [`Model`] to a [`Problem`].

use rustc_hash::{FxHashMap, FxHashSet};
use std::{collections::BTreeMap, ops::Range, sync::Arc};

use super::limits::{Measures, OwnCount};
use super::tariff::Tariff;
use super::{
    Automaton, Choice, Cost, Coverage, Form, GRID, Graphs, PayCap, PricedSlot, Problem, Rows, Subproblem, Weights,
};
use crate::roster::model::{self, Model, Pinned};
use crate::roster::{Duty, Plan, Rank, Span, Start};
use crate::rules::primitives::{Constraint, Coupling, Primitive};
use crate::scenario::{Minutes, Money};
use crate::solving::Budget;

/// The first entry of [`Problem::prices`].
const BARRED: u32 = 0;

/// Every distinct price of a cell, and every distinct day of them.
#[derive(Default)]
struct CellPrices {
    /// Each with the part of it that is pay, where that is capped.
    prices: Vec<(Rank, Money)>,
    places: FxHashMap<(Money, u64, Money), u32>,
    days: FxHashSet<Arc<[u32]>>,
}

impl CellPrices {
    fn of_person(
        &mut self,
        model: &Model,
        person: usize,
        duties: &[Option<Arc<Duty>>],
        legal: &[bool],
        bans: &[OwnCount],
        start: &Start,
    ) -> Vec<Arc<[u32]>> {
        let mut banned: Vec<Vec<&OwnCount>> = vec![Vec::new(); model.shifts.len()];
        banned
            .iter_mut()
            .enumerate()
            .for_each(|(shift, own)| own.extend(bans.iter().filter(|ban| ban.measure.cells.shifts.contains(shift))));
        let is_capped = model
            .constraints_of(person)
            .any(|(_, it)| matches!(it.primitive, Primitive::Coupling(Coupling::Pay { .. })));
        let own_price = |day: usize, cell: Option<&Duty>| {
            (model.price(person, day, cell), if is_capped { model.pay_for(person, day, cell) } else { Money::ZERO })
        };
        let mut last = ((Rank { personal: u64::MAX, ..Rank::default() }, Money::ZERO), BARRED);
        let mut places: Vec<u32> = Vec::new();
        let mut on_day = |day: usize| {
            places.clear();
            for (cell, &is_legal) in duties.iter().map(Option::as_deref).zip(legal) {
                let is_open: bool = match model.pin(person, day) {
                    Some(pin @ (Pinned::Off | Pinned::Duty(_))) => pin.allows(model, cell),
                    pin => {
                        is_legal
                            && pin.is_none_or(|pin| pin.allows(model, cell))
                            && cell.is_none_or(|duty| model.can_work(person, day, duty))
                    }
                };
                if !is_open {
                    places.push(BARRED);
                    continue;
                }
                let (mut price, mut pay) = own_price(day, cell);
                for (duty, ban) in
                    cell.into_iter().flat_map(|duty| banned[duty.shift].iter().map(move |ban| (duty, ban)))
                {
                    let charge =
                        ban.penalty.rank(ban.measure.grain(), ban.measure.amount(model, person, day as i32, duty));
                    price = price + charge;
                    pay += if is_capped && ban.is_pay { charge.cost } else { Money::ZERO };
                }
                if let Start::Repair { plan, change_cost } = start
                    && cell != plan.duty(person, day)
                {
                    price.cost += *change_cost;
                }
                if (price, pay) != last.0 {
                    last = ((price, pay), self.place((price, pay)));
                }
                places.push(last.1);
            }
            if places.iter().all(|&place| place == BARRED) {
                places[0] = self.place(own_price(day, None));
            }
            self.days.get(&places[..]).cloned().unwrap_or_else(|| {
                let shared: Arc<[u32]> = places[..].into();
                self.days.insert(shared.clone());
                shared
            })
        };
        (0..model.days()).map(&mut on_day).collect()
    }

    fn place(&mut self, (price, pay): (Rank, Money)) -> u32 {
        *self.places.entry((price.cost, price.personal, pay)).or_insert_with(|| {
            self.prices.push((price, pay));
            self.prices.len() as u32
        })
    }
}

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
    /// `None` if the budget runs out first.
    pub fn new(model: &Model, start: &Start, budget: &Budget) -> Option<Self> {
        let (duties, choices): (Vec<Option<Arc<Duty>>>, Vec<Choice>) = list_forms(model);
        let legal: Vec<bool> = duties
            .iter()
            .map(|duty| duty.as_ref().is_none_or(|duty| model.forms().binary_search(duty).is_ok()))
            .collect();
        let mut cell_prices: CellPrices = CellPrices::default();
        let mut cells: Vec<Vec<Arc<[u32]>>> = Vec::new();
        let mut others = Vec::new();
        for person in 0..model.people.len() {
            if budget.is_spent(0) {
                return None;
            }
            let (mut counts, sequences) = own_constraints(model, person);
            let bans: Vec<OwnCount> = counts.extract_if(.., |count| count.is_a_ban(model.days())).collect();
            cells.push(cell_prices.of_person(model, person, &duties, &legal, &bans, start));
            others.push((counts, sequences));
        }
        let slot_prices = model.slots.iter().flat_map(|slot| [slot.under_cost, slot.over_cost]);
        let rules = || model.constraints().iter().filter_map(|it| Some((it.penalty, grain(it)?)));
        let smallest_breaches = rules().map(|(penalty, grain)| penalty.rank(grain, 1).cost);
        let tariff = Tariff::new(
            slot_prices
                .chain(smallest_breaches)
                .chain(cell_prices.prices.iter().flat_map(|&(price, pay)| [price.cost, pay])),
        );
        let priced = cell_prices.prices.iter().map(|&(price, _)| tariff.rank(price));
        let pays = cell_prices.prices.iter().map(|&(_, pay)| tariff.money(pay).steps());
        let mut alike: BTreeMap<_, Arc<[Coverage]>> = BTreeMap::new();
        let mut coverages: Vec<Arc<[Coverage]>> = Vec::new();
        for person in 0..model.people.len() {
            let by_day = || (0..model.days()).map(|day| coverage(model, person, day, &duties)).collect();
            coverages.push(alike.entry(model.counted_as(person)).or_insert_with(by_day).clone());
        }
        let mut problem: Self = Self {
            days: model.days(),
            choice_of: choices.iter().zip(0..).flat_map(|(choice, at)| choice.forms.clone().map(move |_| at)).collect(),
            neighbours: neighbours(model, &duties, &choices),
            line: model.timeline().clone(),
            choices,
            slots: model.slots.iter().map(|slot| compile_slot(slot, model.people.len(), tariff)).collect(),
            coverages: alike.values().cloned().collect(),
            is_work: duties.iter().map(|duty| duty.as_ref().is_some_and(|duty| model.is_work(duty))).collect(),
            duties,
            pays: [0].into_iter().chain(pays).collect(),
            pay_caps: PayCap::all(model, tariff),
            prices: [Cost::BARRED].into_iter().chain(priced).collect(),
            subproblems: Vec::new(),
            couplings: Vec::new(),
            step: tariff.step,
            weights: Weights { money: 1.0, shared: 0.0, missing: 0.0, personal: 0.0 },
            fine: 1.0,
            coarse: 1.0,
        };
        problem.set_scales(rules().filter_map(|(penalty, _)| Some(tariff.money(penalty.price()?).steps())).collect());
        let automaton = |(at, constraint): (usize, &Constraint)| {
            let Primitive::Sequence(sequence) = &constraint.primitive else { return None };
            Some((
                at,
                Automaton { sequence: sequence.clone(), cost: tariff.rank(constraint.penalty.rank(sequence.grain, 1)) },
            ))
        };
        let mut graphs = Graphs::new(model.constraints().iter().enumerate().filter_map(automaton));
        let mut measures = Measures::default();
        for (person, (cells, (counters, sequences))) in cells.into_iter().zip(others).enumerate() {
            if budget.is_spent(0) {
                return None;
            }
            let graph = graphs.build(&problem, sequences, &model.people[person]);
            let series_of: Vec<Vec<u32>> = vec![Vec::new(); problem.choices.len()];
            let mut subproblem: Subproblem = Subproblem {
                cells,
                coverage: coverages[person].clone(),
                graph,
                series: Vec::new(),
                counters: Vec::new(),
                series_of,
            };
            measures.add_counters(&mut subproblem, (model, &problem), person, &counters, tariff);
            problem.subproblems.push(subproblem);
        }
        problem.couplings = measures.couplings((model, &problem), tariff);
        Some(problem)
    }

    fn set_scales(&mut self, rule_prices: Vec<i64>) {
        let mut cell_prices: Vec<i64> = self.prices[1..].iter().map(|price| price.steps()).collect();
        cell_prices.sort_unstable();
        let slot_prices = || self.slots.iter().flat_map(|slot| [slot.under.steps(), slot.over.steps()]);
        let widest = self.widest(self.days / 2..self.days / 2 + 1).max(1) as i64;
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

    pub fn form_of(&self, cell: Option<&Duty>) -> Option<Form> {
        let Some(duty) = cell else { return Some(0) };
        let outline = |form: &Option<Arc<Duty>>| form.as_ref().map(|duty| (duty.shift, duty.span));
        let first: usize = self.duties.partition_point(|form| outline(form) < Some((duty.shift, duty.span)));
        let mut alike = self.duties[first..].iter().take_while(|form| outline(form) == Some((duty.shift, duty.span)));
        alike.position(|form| form.as_deref() == cell).map(|along| (first + along) as Form)
    }

    /// A plan's cells; in place of one that is barred, the most similar that is not.
    pub fn rows_of(&self, plan: &Plan) -> Rows {
        let cell = |person: usize, day: usize| {
            let is_open = |&form: &Form| self.subproblems[person].cells[day][form as usize] != BARRED;
            let wanted: Option<&Duty> = plan.duty(person, day);
            let open = || (0..self.form_count()).filter(is_open);
            let similar = || open().find(|&form| Duty::same_cell(self.duties[form as usize].as_deref(), wanted));
            self.form_of(wanted).filter(is_open).or_else(similar).or_else(|| open().next()).unwrap_or(0)
        };
        (0..self.subproblems.len()).map(|person| (0..self.days).map(|day| cell(person, day)).collect()).collect()
    }

    /// Each cell's cheapest form on its own: days off, but for pins, wishes and patterns.
    pub fn cheapest_cells(&self) -> Rows {
        let cell = |subproblem: &Subproblem, day: usize| {
            (0..self.form_count()).min_by_key(|&form| subproblem.cell_cost(self, day, form)).unwrap_or(0)
        };
        self.subproblems.iter().map(|subproblem| (0..self.days).map(|day| cell(subproblem, day)).collect()).collect()
    }

    pub fn plan_of(&self, rows: &Rows) -> Plan {
        Plan {
            rows: rows.iter().map(|row| row.iter().map(|&form| self.duties[form as usize].clone()).collect()).collect(),
        }
    }
}

/// The day off, the legal forms, and those that were pinned or worked before the plan.
fn list_forms(model: &Model) -> (Vec<Option<Arc<Duty>>>, Vec<Choice>) {
    // When the clocks change, the place of a break can change the hours worked.
    let two_days: Span = Span { start: Minutes::ZERO, end: Minutes::DAY * 2 };
    let (plain, odd): (Vec<i32>, Vec<i32>) =
        (0..model.days() as i32).partition(|&day| model.calendar.elapsed(day, two_days) == two_days.end);
    let hours = |duty: &Duty| {
        let mut parts: Vec<&Duty> = duty.shifts().iter().collect();
        parts.sort_by_key(|part| part.shift);
        let on_day = |&day: &i32| parts.iter().map(move |part| model.worked(day, part));
        odd.iter().chain(plain.first()).flat_map(on_day).collect::<Vec<Minutes>>()
    };
    let keyed = model
        .forms()
        .iter()
        .chain(model.duties_by_hand())
        .map(|duty| ((duty.shift, duty.span, hours(duty)), duty.clone()));
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable();
    keyed.dedup();
    let length = |duty: &Duty| duty.span.map_or(model.shifts[duty.shift].lengths().0, Span::length).0.max(1);
    let mut choices: Vec<Choice> = vec![Choice { shift: None, letter: 0, minutes: 0, forms: 0..1 }];
    for alike in keyed.chunk_by(|one, other| one.0 == other.0) {
        let (duty, first): (&Duty, usize) = (&alike[0].1, choices[choices.len() - 1].forms.end);
        choices.push(Choice {
            shift: Some(duty.shift),
            letter: model.timeline().letter_of(Some(duty)).unwrap_or(0),
            minutes: duty.shifts().iter().map(length).sum(),
            forms: first..first + alike.len(),
        });
    }
    ([None].into_iter().chain(keyed.into_iter().map(|form| Some(form.1))).collect(), choices)
}

/// Empty for a choice that is one fixed form.
fn neighbours(model: &Model, duties: &[Option<Arc<Duty>>], choices: &[Choice]) -> Vec<Vec<u32>> {
    let span = |choice: &Choice| duties[choice.forms.start].as_ref().and_then(|duty| duty.span);
    let mut by_span: FxHashMap<Option<Span>, Vec<u32>> = FxHashMap::default();
    choices.iter().zip(0..).skip(1).for_each(|(choice, at)| by_span.entry(span(choice)).or_default().push(at));
    let near = |(choice, at): (&Choice, u32)| {
        let moves = (-2..=2).flat_map(|start| (-2..=2).map(move |end| (model.period * start, model.period * end)));
        let spans = moves.filter_map(|(start, end)| {
            span(choice).map(|span| Span { start: span.start + start, end: span.end + end })
        });
        let others = spans.filter_map(|span| by_span.get(&Some(span))).flatten().copied().filter(|&other| other != at);
        others.chain((choice.forms.len() > 1).then_some(at)).collect()
    };
    choices.iter().zip(0..).map(near).collect()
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

fn coverage(model: &Model, person: usize, day: usize, duties: &[Option<Arc<Duty>>]) -> Coverage {
    let mut coverage: Coverage = Coverage { ends: vec![0], runs: Vec::new() };
    for duty in duties {
        let first: usize = coverage.runs.len();
        duty.iter().flat_map(|duty| model.slots_covered(person, day, duty)).for_each(|slot| {
            let run: Range<u32> = slot as u32..slot as u32 + 1;
            match coverage.runs[first..].last_mut() {
                Some(last) if last.end == run.start => last.end = run.end,
                _ => coverage.runs.push(run),
            }
        });
        coverage.ends.push(coverage.runs.len() as u32);
    }
    coverage
}
