//! Extra pay for a week's or a day's hours beyond a threshold.

use super::prelude::*;
use crate::values::DayOrWeek;
use crate::values::invalid::in_order;
use crate::workplace::Terms;

kind! {
    /// Each hour in a working week or a day beyond `after`, which is by default the contract's, costs `percent` of the
    /// wage more, plus the rule's price. Hours beyond `higher_after` take `higher_percent` instead. Leave counts as it
    /// does in `Hours`. A week goes by the terms of its first day in the plan.
    Overtime "Overtime", for each "hour of overtime", found by "extra hours pay time and a half daily" {
        after: Option<Hours> => "Hours beyond" or "the contract's",
        percent: Percent = Percent::whole(25) => "Extra on the wage",
        per: DayOrWeek => "In each",
        higher_after: Option<Hours> => "A higher rate after",
        higher_percent: Option<Percent> => "The higher rate",
    }
}

impl Meaning for Overtime {
    fn sentence(&self) -> String {
        let per = Per::from(self.per).words();
        let first = match (self.after, self.per) {
            (Some(after), _) => format!("hours beyond {after} {per}"),
            (None, DayOrWeek::Week) => "hours beyond the contract's".to_owned(),
            (None, DayOrWeek::Day) => "hours beyond a day of the contract".to_owned(),
        };
        match self.higher_after.zip(self.higher_percent) {
            Some((higher, percent)) => format!("hours beyond {higher} {per} cost {percent} more, and other {first}"),
            None => first,
        }
    }

    /// The higher rate is a second count, priced at what it adds to the first.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        for is_higher in [false, true] {
            let rate = |terms: &Terms| match is_higher {
                false => Some((
                    self.threshold(terms)?,
                    at.penalty.price().unwrap_or_default() + terms.wage.percent(self.percent),
                )),
                true => {
                    let step = terms.wage.percent(self.higher_percent?) - terms.wage.percent(self.percent);
                    Some((self.higher_after?.0.max(self.threshold(terms)?), step))
                }
            };
            let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
            for &person in at.people {
                for (days, terms) in at.workplace.people[person].spells(0..at.workplace.days() as i32) {
                    rate(terms)
                        .into_iter()
                        .for_each(|rate| alike.entry((rate, days.start, days.end)).or_default().push(person));
                }
            }
            constraints.extend(alike.into_iter().map(|(((threshold, price), first, end), people)| {
                let ends = |stretch: &Stretch| {
                    (first..end).contains(&stretch.days.start.max(0)).then_some((0, Some(threshold.0.into())))
                };
                let count = Count::new(
                    Measure::of(Unit::Minutes, at.paid_cells(&[], &[])),
                    at.calendar(),
                    self.per.into(),
                    ends,
                );
                let constraint = at.constraint(Primitive::Count(Count { credits_leave: true, ..count }));
                let penalty = Penalty::Priced { price, is_squared: false };
                Constraint { people, penalty, ..constraint.reading(Absences::Leave) }
            }));
        }
        constraints
    }

    fn scorer(&self, _: &Binding) -> Scorer {
        let rule = self.clone();
        Scorer::row(move |row| {
            let spells = row.worker().spells(0..row.cells.len() as i32);
            spells.flat_map(|(days, terms)| rule.overtime(row, days, terms)).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} of overtime", time(finding.found - finding.limit))
    }

    fn check(&self, _: &[Shift]) -> Checked {
        let remedy = "give both the higher rate and the hours after which it is paid, or neither";
        let (begins, has_rate) = (self.higher_after.is_some(), self.higher_percent.is_some());
        require(begins || !has_rate, ".higher_after", "the higher rate never begins", remedy)?;
        require(has_rate || !begins, ".higher_percent", "the higher rate has no percentage", remedy)?;
        let Some((higher_after, higher)) = self.higher_after.zip(self.higher_percent) else { return Ok(()) };
        let cause = format_args!("the higher rate is {higher}, which is below the first, {}", self.percent);
        require(higher >= self.percent, ".higher_percent", cause, "raise it")?;
        self.after.map_or(Ok(()), |after| in_order(".after", after, higher_after))
    }

    fn nature(&self) -> Nature {
        Nature::Pay(self.percent)
    }
}

impl Overtime {
    /// In the stretches whose first day in the plan is one of `days`.
    fn overtime(&self, row: Row, days: std::ops::Range<i32>, terms: &Terms) -> Vec<Finding> {
        let Some(after) = self.threshold(terms) else { return Vec::new() };
        let beyond = |threshold: Minutes| {
            let mut totals = Total::each(row.calendar(), self.per.into(), &[], None, Some(threshold.0.into()));
            totals.retain(|total| days.contains(&(total.stretch.in_plan().start as i32)));
            scoring::missed_totals(
                row,
                &totals,
                |day, duty| scoring::minutes_worked(row, day, duty),
                |day| scoring::leave_on(row, day),
            )
        };
        let higher = self.higher_after.map(|higher| beyond(higher.0.max(after))).unwrap_or_default();
        let below_higher = |all: Finding| match higher.iter().find(|it| it.days == all.days) {
            Some(higher) => Finding::gap(all.days, higher.limit, all.limit, 1),
            None => all,
        };
        let first: Vec<Finding> = beyond(after).into_iter().map(below_higher).collect();
        let at_rate = |percent| move |finding| Finding { extra: terms.wage.percent(percent), ..finding };
        let first = first.into_iter().map(at_rate(self.percent));
        first.chain(higher.into_iter().map(at_rate(self.higher_percent.unwrap_or_default()))).collect()
    }

    /// `None` for someone who has no contract to go by.
    fn threshold(&self, terms: &Terms) -> Option<Minutes> {
        let by_contract = terms.contract.as_ref().map(|contract| match self.per {
            DayOrWeek::Week => contract.hours.0,
            DayOrWeek::Day => contract.hours_of(1),
        });
        self.after.map(|after| after.0).or(by_contract)
    }
}
