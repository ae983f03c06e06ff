//! From a [`Model`] to a [`Problem`].

use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{ops::Range, sync::Arc};

use super::limits::Measures;
use super::{
    Automaton, Choice, Cost, Coverage, Form, Graphs, PricedSlot, Problem, Rows, Subproblem, Timeline, Weights,
    sequences,
};
use crate::roster::model::{self, Model, Pinned, Price};
use crate::roster::solver::problem::GRID;
use crate::roster::{Duty, Plan, Rank, Span, Start};
use crate::scenario::{Minutes, Money, Rule};
use crate::solving::Budget;

/// The first entry of [`Problem::prices`].
const BARRED: u32 = 0;

/// Turns money into steps.
#[derive(Clone, Copy)]
pub struct Tariff {
    step: Money,
}

/// Every distinct price of a cell, and every distinct day of them.
#[derive(Default)]
struct CellPrices {
    prices: Vec<Price>,
    places: FxHashMap<(Money, u64), u32>,
    days: FxHashSet<Arc<[u32]>>,
}

impl Tariff {
    fn new(amounts: impl Iterator<Item = Money>) -> Self {
        let (common, largest): (i128, i128) = amounts.fold((0, 0), |(common, largest), amount| {
            let ticks: i128 = amount.ticks();
            (if ticks == largest || ticks == common { common } else { common.gcd(&ticks) }, largest.max(ticks))
        });
        let step: i128 = if common == 0 { Money::TICKS_PER_UNIT } else { common };
        Self { step: Money::from_ticks(step.max(largest / Cost::LARGEST_PRICE)) }
    }

    pub fn money(self, amount: Money) -> Cost {
        Cost::money((amount.ticks() / self.step.ticks()) as i64)
    }

    /// So many sixtieths of a unit of breach of `rule`, at `price` for a unit.
    pub fn breach(self, rule: &Rule, price: Option<Money>, sixtieths: u64) -> Cost {
        match price {
            Some(price) => self.money(price.hourly(Minutes(sixtieths as i32))),
            None if rule.spans_people() => Cost::shared(sixtieths as i64),
            None => Cost::personal(sixtieths as i64),
        }
    }
}

impl CellPrices {
    fn of_person(
        &mut self,
        model: &Model,
        person: usize,
        duties: &[Option<Arc<Duty>>],
        legal: &[bool],
        bans: &[model::Counter],
        start: &Start,
    ) -> Vec<Arc<[u32]>> {
        let mut banned: Vec<Vec<&model::Counter>> = vec![Vec::new(); model.shifts.len()];
        banned
            .iter_mut()
            .enumerate()
            .for_each(|(shift, own)| own.extend(bans.iter().filter(|ban| ban.of.contains(shift))));
        let mut last: (Price, u32) = (Price { cost: Money::ZERO, hard: u64::MAX }, BARRED);
        let mut places: Vec<u32> = Vec::new();
        let mut on_day = |day: usize| {
            places.clear();
            for (cell, &is_legal) in duties.iter().map(Option::as_deref).zip(legal) {
                let is_open: bool = match model.pin(person, day) {
                    Some(pin @ (Pinned::Off | Pinned::Duty(_))) => pin.allows(cell),
                    pin => {
                        is_legal
                            && pin.is_none_or(|pin| pin.allows(cell))
                            && cell.is_none_or(|duty| model.can_work(person, day, duty))
                    }
                };
                if !is_open {
                    places.push(BARRED);
                    continue;
                }
                let mut price: Price = model.price(person, day, cell);
                for (duty, ban) in
                    cell.into_iter().flat_map(|duty| banned[duty.shift].iter().map(move |ban| (duty, ban)))
                {
                    let sixtieths: u64 =
                        model.counted(ban.measure, ban.of, day as i32, duty) as u64 * ban.measure.units();
                    price.hard += sixtieths;
                }
                if let Start::Repair { plan, change_cost } = start
                    && !Duty::same_cell(cell, plan.duty(person, day))
                {
                    price.cost += *change_cost;
                }
                if price != last.0 {
                    last = (price, self.place(price));
                }
                places.push(last.1);
            }
            if places.iter().all(|&place| place == BARRED) {
                places[0] = self.place(model.price(person, day, None));
            }
            self.days.get(&places[..]).cloned().unwrap_or_else(|| {
                let shared: Arc<[u32]> = places[..].into();
                self.days.insert(shared.clone());
                shared
            })
        };
        (0..model.days()).map(&mut on_day).collect()
    }

    fn place(&mut self, price: Price) -> u32 {
        *self.places.entry((price.cost, price.hard)).or_insert_with(|| {
            self.prices.push(price);
            self.prices.len() as u32
        })
    }
}

/// A hard limit of none at all is a price on single cells, which spares the rows a counter.
fn is_ban(counter: &model::Counter, days: usize) -> bool {
    counter.cost.is_none() && counter.limits == [model::Limit { days: 0..days, min: 0, max: Some(0) }]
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
        let mut counters: Vec<Vec<(usize, model::Counter)>> = Vec::new();
        for (person, worker) in model.people.iter().enumerate() {
            if budget.is_spent(0) {
                return None;
            }
            let own = worker.rules.iter().filter_map(|&rule| Some((rule, model.counter(rule, person)?)));
            let (bans, others): (Vec<_>, Vec<_>) = own.partition(|(_, counter)| is_ban(counter, model.days()));
            let bans: Vec<model::Counter> = bans.into_iter().map(|ban| ban.1).collect();
            cells.push(cell_prices.of_person(model, person, &duties, &legal, &bans, start));
            counters.push(others);
        }
        let slot_prices = model.slots.iter().flat_map(|slot| [slot.under_cost, slot.over_cost]);
        let counted =
            counters.iter().flatten().filter_map(|(_, counter)| Some((counter.cost?, counter.measure.units())));
        let ruled =
            model.rules.iter().filter_map(|bound| Some((bound.rule.cost()?, sequences::smallest_breach(&bound.rule)?)));
        let rule_prices: Vec<(Money, u64)> = counted.chain(ruled).collect();
        let smallest_breaches = rule_prices.iter().map(|&(price, sixtieths)| price.hourly(Minutes(sixtieths as i32)));
        let tariff: Tariff =
            Tariff::new(slot_prices.chain(smallest_breaches).chain(cell_prices.prices.iter().map(|price| price.cost)));
        let priced =
            cell_prices.prices.iter().map(|price| tariff.money(price.cost) + Cost::personal(price.hard as i64));
        let mut problem: Self = Self {
            days: model.days(),
            choices: choices.iter().zip(0..).flat_map(|(choice, at)| choice.forms.clone().map(move |_| at)).collect(),
            neighbours: neighbours(model, &duties, &choices),
            line: Timeline::new(model, &duties, choices),
            slots: model.slots.iter().map(|slot| compile_slot(slot, model.people.len(), tariff)).collect(),
            coverage: (0..model.days()).map(|day| coverage(model, day, &duties)).collect(),
            duties,
            prices: [Cost::BARRED].into_iter().chain(priced).collect(),
            subproblems: Vec::new(),
            couplings: Vec::new(),
            step: tariff.step,
            weights: Weights { money: 1.0, shared: 0.0, missing: 0.0, personal: 0.0 },
            fine: 1.0,
            coarse: 1.0,
        };
        problem.set_scales(rule_prices.iter().map(|price| tariff.money(price.0).steps()).collect());
        let (mut graphs, mut measures): (Graphs, Measures) = Default::default();
        for (person, (cells, counters)) in cells.into_iter().zip(counters).enumerate() {
            if budget.is_spent(0) {
                return None;
            }
            let automata: Vec<Automaton> = sequences::automata(model, person, &problem.line, tariff);
            let before = model.people[person]
                .history
                .iter()
                .map(|cell| problem.form_of(cell.as_deref()).map_or(0, |form| problem.choice(form)));
            let graph = graphs.build(&problem.line, automata, &before.collect::<Vec<usize>>());
            let series_of: Vec<Vec<u32>> = vec![Vec::new(); problem.line.choices.len()];
            let mut subproblem: Subproblem =
                Subproblem { cells, graph, series: Vec::new(), counters: Vec::new(), series_of };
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
        let widest: i64 =
            (0..self.form_count()).map(|form| self.slots_of(self.days / 2, form).count()).max().unwrap_or(0).max(1)
                as i64;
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
        let mut alike = self.duties[first..].iter().take_while(|form| Duty::same_cell(form.as_deref(), cell));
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
    let cells = (0..model.people.len()).flat_map(|person| (0..model.days()).map(move |day| (person, day)));
    let pinned =
        cells.filter_map(
            |(person, day)| if let Some(Pinned::Duty(duty)) = model.pin(person, day) { Some(duty) } else { None },
        );
    let worked = model.people.iter().flat_map(|worker| worker.history.iter().flatten());
    // When the clocks change, the place of a break can change the hours worked.
    let two_days: Span = Span { start: Minutes::ZERO, end: Minutes::DAY * 2 };
    let (plain, odd): (Vec<i32>, Vec<i32>) =
        (0..model.days() as i32).partition(|&day| model.calendar.elapsed(day, two_days) == two_days.end);
    let hours =
        |duty: &Duty| odd.iter().chain(plain.first()).map(|&day| model.worked(day, duty)).collect::<Vec<Minutes>>();
    let keyed = model
        .forms()
        .iter()
        .chain(pinned)
        .chain(worked)
        .map(|duty| ((duty.shift, duty.span, hours(duty)), duty.clone()));
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable();
    keyed.dedup();
    let mut choices: Vec<Choice> = vec![Choice { shift: None, is_night: false, start: None, forms: 0..1 }];
    for alike in keyed.chunk_by(|one, other| one.0 == other.0) {
        let (duty, first): (&Duty, usize) = (&alike[0].1, choices[choices.len() - 1].forms.end);
        let start: Option<i32> = duty.span.map(|span| span.start.0);
        choices.push(Choice {
            shift: Some(duty.shift),
            is_night: model.is_night(duty),
            start,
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
    }
}

fn coverage(model: &Model, day: usize, duties: &[Option<Arc<Duty>>]) -> Coverage {
    let mut coverage: Coverage = Coverage { ends: vec![0], runs: Vec::new() };
    for duty in duties {
        let first: usize = coverage.runs.len();
        duty.iter().flat_map(|duty| model.slots_covered(day, duty)).for_each(|slot| {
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
