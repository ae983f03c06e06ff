//! The primitives as constraints on the cells.

use std::collections::BTreeMap;
use std::ops::Range;

use super::encoding::Encoding;
use super::engine::{Sum, Var, negated, no, yes};
use crate::roster::{Duty, Rank};
use crate::rules::Cells;
use crate::rules::primitives::{Constraint, Count, Coupling, Measure, Penalty, Primitive, Sequence, Shares, Step};
use crate::scenario::{Money, Percent};

/// Shares take a flag for each amount that the group could work, and separation a clause for each pair.
const MOST_AMOUNTS: i64 = 2_000;
const MOST_PAIRS: usize = 200_000;

/// A constraint is too large to be spelt out.
pub struct TooLarge;

impl Encoding<'_> {
    pub fn add_constraint(&mut self, at: usize) -> Result<(), TooLarge> {
        let Constraint { people, penalty, primitive, .. } = &self.model.constraints()[at];
        match primitive {
            // It is in the price of each cell.
            Primitive::Price(_) => {}
            Primitive::Count(count) => people.iter().for_each(|&person| self.add_count(count, *penalty, person)),
            Primitive::Sequence(sequence) => {
                people.iter().try_for_each(|&person| self.add_sequence(at, sequence, *penalty, person))?
            }
            Primitive::Coupling(coupling) => self.add_coupling(coupling, people, *penalty)?,
        }
        Ok(())
    }

    /// Charges for each step by which `sum` is above `limit`.
    fn charge_steps(&mut self, penalty: Penalty, grain: u64, sum: &[(i64, Var)], limit: i64) {
        self.charge_beyond(penalty.rank(grain, 1), sum, limit, penalty.is_squared());
    }

    /// What each day adds to a measure.
    fn amounts(&mut self, measure: &Measure, person: usize) -> Vec<Sum> {
        let days = self.model.days();
        let on_day = |day: usize| {
            let saturday = (day > 0 && measure.ends_weekend(day as i32)).then(|| {
                let worked = self.working(&measure.cells, person, day - 1);
                self.engine.any(&Vec::from_iter(worked.into_iter().map(|(_, flag)| flag)))
            });
            let cells = &self.cells[person];
            let terms =
                cells[day].shifts().map(|(duty, flag)| (measure.amount(self.model, person, day as i32, duty), flag));
            let unless_counted = |(amount, flag)| (amount, saturday.map_or(flag, |it| self.engine.without(flag, it)));
            terms.filter(|term| term.0 != 0).map(unless_counted).collect()
        };
        (0..days).map(on_day).collect()
    }

    fn add_count(&mut self, count: &Count, penalty: Penalty, person: usize) {
        let (amounts, grain) = (self.amounts(&count.measure, person), count.measure.grain());
        for limit in count.limits(self.model, person) {
            let total = amounts[limit.days].concat();
            self.charge_steps(penalty, grain, &negated(&total), -limit.min);
            limit.max.into_iter().for_each(|max| self.charge_steps(penalty, grain, &total, max));
        }
    }

    /// The `regular` constraint, with a price on some steps.
    fn add_sequence(
        &mut self,
        at: usize,
        sequence: &Sequence,
        penalty: Penalty,
        person: usize,
    ) -> Result<(), TooLarge> {
        let (unfolded, start) = self.model.unfolded_for(at, person).ok_or(TooLarge)?;
        let letters = |day: usize| -> Vec<(usize, Var)> {
            let outlines = self.cells[person][day].outlines.iter();
            outlines.filter_map(|it| Some((self.model.timeline().letter_of(it.duty.as_deref())?, it.chosen))).collect()
        };
        let letters: Vec<_> = (0..self.model.days()).map(letters).collect();
        let paths = unfolded.paths(start, |day, letter| letters[day].iter().any(|it| it.0 == letter), |_| true);
        let mut nodes = BTreeMap::from([(start, self.engine.one)]);
        for (day, steps) in paths.iter().enumerate() {
            let classes =
                self.any_of_each(letters[day].iter().map(|&(letter, flag)| (unfolded.days[day].classes[letter], flag)));
            let taken: Vec<(&Step, Var)> =
                steps.iter().map(|it| (it, self.engine.all(&[nodes[&it.from], classes[&it.class]]))).collect();
            for &(step, flag) in taken.iter().filter(|(step, _)| step.times > 0) {
                self.charge(penalty.rank(sequence.grain, step.times.into()), flag);
            }
            for (&node, &flag) in &nodes {
                self.engine.clause(taken.iter().filter(|it| it.0.from == node).map(|it| yes(it.1)).chain([no(flag)]));
            }
            for (&class, &flag) in &classes {
                self.engine.clause(taken.iter().filter(|it| it.0.class == class).map(|it| yes(it.1)).chain([no(flag)]));
            }
            nodes = self.any_of_each(taken.iter().map(|&(step, flag)| (step.to, flag)));
        }
        Ok(())
    }

    /// For each key, a flag that is set when one of its flags is.
    fn any_of_each(&mut self, flags: impl Iterator<Item = (usize, Var)>) -> BTreeMap<usize, Var> {
        let mut groups: BTreeMap<usize, Vec<Var>> = BTreeMap::new();
        flags.for_each(|(key, flag)| groups.entry(key).or_default().push(flag));
        groups.into_iter().map(|(key, flags)| (key, self.engine.any(&flags))).collect()
    }

    fn add_coupling(&mut self, coupling: &Coupling, people: &[usize], penalty: Penalty) -> Result<(), TooLarge> {
        let (days, each) = (0..self.model.days(), penalty.rank(coupling.grain(), 1));
        match coupling {
            Coupling::Shares { measure, shares } => self.add_shares(measure, shares, people, penalty)?,
            Coupling::Spread { measure, within, available } => {
                let totals = self.totals(measure, people);
                for (one, other) in (0..people.len()).flat_map(|one| (0..people.len()).map(move |other| (one, other))) {
                    if one != other && (available[one] - available[other]).abs() <= *within {
                        self.charge_steps(
                            penalty,
                            measure.grain(),
                            &[(1, totals[one]), (-1, totals[other])],
                            (*within).into(),
                        );
                    }
                }
            }
            Coupling::Pay { windows, max } => {
                windows.iter().try_for_each(|days| self.add_budget(people, days, *max, penalty))?
            }
            Coupling::Company { cells, with } => days.for_each(|day| self.add_company(cells, with, people, day, each)),
            Coupling::Separation { .. }
                if people.len().pow(2) * days.len() * self.model.timeline().letters.len() > MOST_PAIRS =>
            {
                return Err(TooLarge);
            }
            Coupling::Separation { cells } => days.for_each(|day| self.add_separation(cells, people, day, each)),
            Coupling::Ratio { cells, counted, max } => days.for_each(|day| {
                let whole = i64::from(Percent::WHOLE.basis_points());
                let terms = people.iter().zip(counted).flat_map(|(&person, &is_counted)| {
                    let weight = whole * i64::from(is_counted) - i64::from(max.basis_points());
                    self.working(cells, person, day).into_iter().map(move |(_, flag)| (weight, flag))
                });
                let too_many = self.engine.excess(&terms.collect::<Sum>(), 0, whole);
                self.charge_steps(penalty, Rank::UNIT, &[(1, too_many)], 0);
            }),
        }
        Ok(())
    }

    /// Those of `cells` that a person may work on a day, each with the flag that says they do.
    fn working(&self, cells: &Cells, person: usize, day: usize) -> Vec<(Duty, Var)> {
        let shifts = self.cells[person][day].shifts().filter(|(duty, _)| cells.has(day as i32, duty.shift));
        shifts.map(|(duty, flag)| (duty.clone(), flag)).collect()
    }

    fn totals(&mut self, measure: &Measure, people: &[usize]) -> Vec<Var> {
        let total = |&person: &usize| {
            let amounts = self.amounts(measure, person).concat();
            self.engine.total(&amounts)
        };
        people.iter().map(total).collect()
    }

    /// One flag is set for the amount that the group works, and picks out the shares of that amount.
    fn add_shares(
        &mut self,
        measure: &Measure,
        shares: &Shares,
        people: &[usize],
        penalty: Penalty,
    ) -> Result<(), TooLarge> {
        let days: Vec<Sum> = people.iter().flat_map(|&person| self.amounts(measure, person)).collect();
        let step = days.iter().flatten().fold(0, |step, term| num_integer::gcd(step, term.0)).max(1);
        let most: i64 = days.iter().filter_map(|day| day.iter().map(|term| term.0).max()).sum();
        if most / step > MOST_AMOUNTS {
            return Err(TooLarge);
        }
        let (totals, amounts) =
            (self.totals(measure, people), Vec::from_iter((0..=most / step).map(|it| (it * step, self.engine.flag()))));
        let one_of: Sum = amounts.iter().map(|&(_, flag)| (1, flag)).collect();
        self.engine.equate(one_of, 1);
        self.engine.equate([negated(&amounts), totals.iter().map(|&total| (1, total)).collect()].concat(), 0);
        let shares: Vec<Vec<_>> = amounts.iter().map(|&(amount, _)| shares.of(amount).collect()).collect();
        for (member, &total) in totals.iter().enumerate() {
            let each = || shares.iter().map(|shares| shares[member]).zip(amounts.iter().map(|amount| amount.1));
            let under: Sum = each().map(|(share, flag)| (share.least, flag)).chain([(-1, total)]).collect();
            let over = |again: bool| -> Sum {
                let room = each()
                    .map(|(share, flag)| (if again && !share.is_ahead { -most } else { -share.most.min(most) }, flag));
                room.chain([(1, total)]).collect()
            };
            let gaps = [under, over(false), over(true)].map(|sum| (1, self.engine.excess(&sum, 0, 1)));
            self.charge_steps(penalty, measure.grain(), &gaps, 0);
        }
        Ok(())
    }

    fn add_budget(
        &mut self,
        people: &[usize],
        days: &Range<usize>,
        max: Money,
        penalty: Penalty,
    ) -> Result<(), TooLarge> {
        let (model, mut pay) = (self.model, Vec::<(Money, Var)>::new());
        for &person in people {
            for day in days.clone() {
                let outlines = self.cells[person][day].outlines.iter();
                pay.extend(outlines.map(|it| (model.pay_for(person, day, it.duty.as_deref()), it.chosen)));
            }
            for (count, each) in model.paid_counts(person) {
                let amounts = self.amounts(&count.measure, person);
                for limit in count.limits(model, person).into_iter().filter(|it| days.contains(&(it.days.end - 1))) {
                    let total = amounts[limit.days].concat();
                    pay.push((each, self.engine.excess(&negated(&total), -limit.min, 1)));
                    pay.extend(limit.max.map(|max| (each, self.engine.excess(&total, max, 1))));
                }
            }
        }
        let sixtieth = Money::TICKS_PER_UNIT / i128::from(Rank::UNIT);
        let step =
            pay.iter().fold(num_integer::gcd(sixtieth, max.ticks()), |step, it| num_integer::gcd(step, it.0.ticks()));
        let steps = |ticks: i128| i32::try_from(ticks / step).map(i64::from).map_err(|_| TooLarge);
        let sum: Sum =
            pay.into_iter().map(|(each, times)| Ok((steps(each.ticks())?, times))).collect::<Result<_, _>>()?;
        let over = self.engine.excess(&sum, steps(max.ticks())?, steps(sixtieth)?);
        self.charge_steps(penalty, 1, &[(1, over)], 0);
        Ok(())
    }

    fn add_company(&mut self, cells: &Cells, with: &[usize], people: &[usize], day: usize, each: Rank) {
        for &person in people {
            let is_alone = self.engine.flag();
            self.charge(each, is_alone);
            for (own, flag) in self.working(cells, person, day) {
                let others =
                    with.iter().filter(|&&other| other != person).flat_map(|&other| self.cells[other][day].shifts());
                let company = others
                    .filter(|(theirs, _)| Coupling::stays_with(cells.shifts, theirs, &own))
                    .map(|(_, flag)| yes(flag));
                self.engine.clause(company.chain([no(flag), yes(is_alone)]));
            }
        }
    }

    fn add_separation(&mut self, cells: &Cells, people: &[usize], day: usize, each: Rank) {
        let working: Vec<_> = people.iter().map(|&person| self.working(cells, person, day)).collect();
        for (own, others) in
            working.iter().enumerate().flat_map(|(at, own)| working[..at].iter().map(move |it| (own, it)))
        {
            let have_met = self.engine.flag();
            self.charge(each, have_met);
            for (duty, flag) in own {
                for (_, theirs) in others.iter().filter(|(theirs, _)| Coupling::meet(cells.shifts, theirs, duty)) {
                    self.engine.clause([no(*flag), no(*theirs), yes(have_met)]);
                }
            }
        }
    }
}
