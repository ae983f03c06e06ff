//! The rules, lowered to primitives, and what those charge for a cell or a row.

use std::sync::{Arc, OnceLock};

use super::{Cohort, Model, Pinned};
use crate::pay::{self, Guarantee};
use crate::roster::{Duty, Rank};
use crate::rules::primitives::{
    self, Absences, Constraint, Count, Coupling, Measure, Outline, Penalty, Price, Primitive, Sequence, Timeline,
    Unfolded, Unit, Window,
};
use crate::rules::{Binding, Cells, ShiftSet};
use crate::scenario::{Minutes, Money};

#[derive(Clone, Debug)]
pub(super) struct Lowered {
    constraints: Vec<Constraint>,
    /// By person, places in `constraints`.
    of_person: Vec<Vec<usize>>,
    /// By person.
    prices: Vec<Vec<Price>>,
    timeline: Timeline,
    /// By constraint.
    unfolded: Vec<OnceLock<Option<Unfolded>>>,
}

impl Lowered {
    fn new(model: &Model) -> Self {
        let timeline = Timeline::new(model, outlines(model));
        let of_rules = model.rules.iter().enumerate().flat_map(|(at, bound)| {
            let lower = |Cohort { people, calendar, .. }: &Cohort| {
                bound.rule.lower(&Binding { workplace: model, calendar, people, penalty: bound.penalty })
            };
            let cohorts = bound.cohorts.iter().filter(|cohort| !cohort.people.is_empty());
            cohorts.flat_map(lower).map(move |it| Constraint { rule: Some(at), ..it })
        });
        let of_rules = of_rules.chain((0..model.people.len()).flat_map(|person| guarantees(model, person)));
        let is_free =
            |it: &Constraint| it.penalty.price() == Some(Money::ZERO) && !matches!(it.primitive, Primitive::Price(_));
        let overlap = timeline.can_overlap().then(|| Constraint {
            rule: None,
            people: (0..model.people.len()).collect(),
            penalty: Penalty::Clash,
            absences: Absences::Ignored,
            primitive: Primitive::Sequence(primitives::rest(Minutes::ZERO, ShiftSet::ALL)),
        });
        let constraints: Vec<Constraint> = of_rules
            .filter(|it| !is_free(it))
            .chain(overlap)
            .map(|it| it.ahead_of(model.days_over, &model.calendar))
            .collect();
        let (mut of_person, mut prices) = (vec![Vec::new(); model.people.len()], vec![Vec::new(); model.people.len()]);
        for (at, constraint) in constraints.iter().enumerate() {
            for &person in &constraint.people {
                of_person[person].push(at);
                if let Primitive::Price(price) = &constraint.primitive {
                    prices[person].push(price.clone());
                }
            }
        }
        Self { unfolded: vec![OnceLock::new(); constraints.len()], constraints, of_person, prices, timeline }
    }
}

/// Each guaranteed hour that is left unworked costs the wage.
fn guarantees(model: &Model, person: usize) -> Vec<Constraint> {
    let weeks: Vec<Guarantee> = pay::guaranteed_weeks(&model.people[person]).collect();
    let window = |week: &Guarantee| Window { days: week.days.clone(), min: week.hours.0.into(), max: None };
    let at_one_wage = |weeks: &[Guarantee]| Constraint {
        rule: None,
        people: vec![person],
        penalty: Penalty::Priced { price: weeks[0].wage, is_squared: false },
        absences: Absences::Leave,
        primitive: Primitive::Count(Count {
            measure: Measure::of(Unit::Minutes, Cells::new(ShiftSet::ALL, &[], &model.calendar)),
            windows: weeks.iter().map(window).collect(),
            credits_leave: true,
            credits_unpaid: true,
            looks_back: 0,
            days_over: 0,
        }),
    };
    weeks.chunk_by(|one, next| one.wage == next.wage).map(at_one_wage).collect()
}

/// The legal ones, and those that were pinned or worked before the plan. Sorted.
fn outlines(model: &Model) -> Vec<Outline> {
    let legal = (0..model.shifts.len()).flat_map(|shift| {
        let untimed = model.shifts[shift].window().is_none().then_some(None);
        model.outlines(shift).iter().copied().map(Some).chain(untimed).map(move |span| (shift, span))
    });
    let mut outlines: Vec<Outline> = legal.chain(model.duties_by_hand().map(|duty| (duty.shift, duty.span))).collect();
    outlines.sort_unstable();
    outlines.dedup();
    outlines
}

impl Model {
    fn lowered(&self) -> &Lowered {
        self.lowered.get_or_init(|| Lowered::new(self))
    }

    /// Those that are pinned and those of the history, which need not be legal forms.
    pub fn duties_by_hand(&self) -> impl Iterator<Item = &Arc<Duty>> {
        let pins = self.people.iter().flat_map(|worker| worker.pins.iter().flatten());
        let pinned = pins.filter_map(|pin| if let Pinned::Duty(duty) = pin { Some(duty) } else { None });
        pinned.chain(self.people.iter().flat_map(|worker| worker.history.iter().flatten()))
    }

    /// Those that cost nothing are left out.
    pub fn constraints(&self) -> &[Constraint] {
        &self.lowered().constraints
    }

    /// Each with its place among [`Self::constraints`].
    pub fn constraints_of(&self, person: usize) -> impl Iterator<Item = (usize, &Constraint)> {
        self.lowered().of_person[person].iter().map(|&at| (at, &self.constraints()[at]))
    }

    pub fn couplings(&self) -> impl Iterator<Item = (&Constraint, &Coupling)> {
        self.constraints().iter().filter_map(|constraint| match &constraint.primitive {
            Primitive::Coupling(coupling) => Some((constraint, coupling)),
            Primitive::Price(_) | Primitive::Count(_) | Primitive::Sequence(_) => None,
        })
    }

    /// Has a letter for every shift and time that a solver may give.
    pub fn timeline(&self) -> &Timeline {
        &self.lowered().timeline
    }

    /// A sequence among [`Self::constraints`], written out; `None` if it is too large, or is no sequence.
    pub fn unfolded(&self, constraint: usize) -> Option<&Unfolded> {
        let Constraint { people, primitive: Primitive::Sequence(sequence), .. } = &self.constraints()[constraint]
        else {
            return None;
        };
        let starts = || people.iter().map(|&person| sequence.start(self.timeline(), &self.people[person])).collect();
        self.lowered().unfolded[constraint].get_or_init(|| Unfolded::new(sequence, self.timeline(), starts())).as_ref()
    }

    /// The same, with the node at which one of its people begins the plan.
    pub fn unfolded_for(&self, constraint: usize, person: usize) -> Option<(&Unfolded, usize)> {
        let Primitive::Sequence(sequence) = &self.constraints()[constraint].primitive else { return None };
        let unfolded = self.unfolded(constraint)?;
        Some((unfolded, unfolded.node_of(sequence.start(self.timeline(), &self.people[person]))))
    }

    /// Wages, paid absence, standing in, the bank, wishes, and the rules on single cells. A day off can have a price too.
    pub fn price(&self, person: usize, day: usize, cell: Option<&Duty>) -> Rank {
        let pay = cell.map(|duty| {
            pay::wages(self, person, day as i32, duty)
                + pay::stand_in_cost(self, person, day as i32, duty)
                + self.bank_price(person, day, duty)
        });
        let denied = self.people[person].wishes_on(day).iter().filter(|wish| !wish.is_granted(cell));
        let wishes = denied.map(|wish| match wish.cost {
            Some(cost) => Rank { cost, ..Rank::default() },
            None if day < self.days_over => Rank::default(),
            None => Rank { personal: Rank::UNIT, ..Rank::default() },
        });
        let rules = self.lowered().prices[person].iter().map(|price| (price.charge)(self, person, day, cell));
        let cost = pay.unwrap_or_default() + pay::for_absence(self, person, day as i32..day as i32 + 1);
        wishes.chain(rules).fold(Rank { cost, ..Rank::default() }, |sum, part| sum + part)
    }

    /// Whether what it charges is money that is paid.
    pub fn is_pay(&self, constraint: &Constraint) -> bool {
        constraint.rule.map_or(!constraint.penalty.is_hard(), |rule| self.rules[rule].rule.is_pay())
    }

    /// The part of a cell's price that is pay.
    pub fn pay_for(&self, person: usize, day: usize, cell: Option<&Duty>) -> Money {
        let premium = |(_, constraint): (usize, &Constraint)| match &constraint.primitive {
            Primitive::Price(price) if self.is_pay(constraint) => (price.charge)(self, person, day, cell).cost,
            Primitive::Price(_) | Primitive::Count(_) | Primitive::Sequence(_) | Primitive::Coupling(_) => Money::ZERO,
        };
        cell.map_or(Money::ZERO, |duty| pay::wages(self, person, day as i32, duty))
            + pay::for_absence(self, person, day as i32..day as i32 + 1)
            + self.constraints_of(person).map(premium).sum()
    }

    /// The person's counts that are paid for: guaranteed hours that are not worked, and overtime. Each comes with
    /// the pay for one step outside its limits.
    pub fn paid_counts(&self, person: usize) -> impl Iterator<Item = (&Count, Money)> {
        self.constraints_of(person).filter(|(_, it)| self.is_pay(it)).filter_map(|(_, it)| match &it.primitive {
            Primitive::Count(count) => Some((count, it.penalty.rank(count.measure.grain(), 1).cost)),
            Primitive::Price(_) | Primitive::Sequence(_) | Primitive::Coupling(_) => None,
        })
    }

    /// All that a row is charged on its own. Its cells are ones that a solver may give.
    pub fn row_rank(&self, person: usize, row: &[Option<&Duty>]) -> Rank {
        let cells = row.iter().enumerate().map(|(day, &cell)| self.price(person, day, cell));
        let rules = self.constraints_of(person).filter(|(_, it)| !matches!(it.primitive, Primitive::Price(_)));
        cells.chain(rules.map(|(_, constraint)| self.charge(constraint, person, row))).sum()
    }

    /// What one constraint charges a row on its own.
    pub fn charge(&self, constraint: &Constraint, person: usize, row: &[Option<&Duty>]) -> Rank {
        let penalty = constraint.penalty;
        match &constraint.primitive {
            Primitive::Price(price) => {
                row.iter().enumerate().map(|(day, &cell)| (price.charge)(self, person, day, cell)).sum()
            }
            Primitive::Count(count) => {
                penalty.rank(count.measure.grain(), self.times_counted(count, penalty, person, row))
            }
            Primitive::Sequence(sequence) => penalty.rank(sequence.grain, self.times_met(sequence, person, row)),
            Primitive::Coupling(_) => Rank::default(),
        }
    }

    fn times_counted(&self, count: &Count, penalty: Penalty, person: usize, row: &[Option<&Duty>]) -> i64 {
        let limits = count.limits(self, person).into_iter();
        limits
            .map(|it| penalty.times(it.missed_by(count.measure.total(self, person, it.days.clone(), |day| row[day]))))
            .sum()
    }

    fn times_met(&self, sequence: &Sequence, person: usize, row: &[Option<&Duty>]) -> i64 {
        let line = self.timeline();
        let read = |(state, total): (primitives::State, i64), (&cell, day): (&Option<&Duty>, i32)| {
            let (next, times) = sequence.step(line, state, day, line.letter_of(cell).unwrap_or(0));
            (next, total + i64::from(times))
        };
        row.iter().zip(0..).fold((sequence.start(line, &self.people[person]), 0), read).1
    }
}
