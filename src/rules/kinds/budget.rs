//! A cap on pay.

use std::ops::Range;

use super::prelude::*;
use crate::rules::scoring::Spending;
use crate::values::Money;

kind! {
    /// All the pay of these people in each stretch comes to at most `max`. A stretch that the plan cuts short has its
    /// part of `max`. Pay for a whole week, such as overtime, falls on the week's last day in the plan.
    Budget "Budget", for each "1.00 overspent",
    found by "wage bill labour labor cost pay spend spending cap money payroll agency bank" {
        max: Money = Money::whole(5_000) => "At most" (Most),
        per: Per = Per::Week => "In each",
    }
}

impl Meaning for Budget {
    fn sentence(&self) -> String {
        self.sentence_in("")
    }

    fn sentence_in(&self, currency: &str) -> String {
        format!("pay of at most {} {}", self.max.in_currency(currency), self.per.words())
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let mut alike: BTreeMap<Money, Vec<Range<usize>>> = BTreeMap::new();
        self.limits(at).into_iter().for_each(|(days, max)| alike.entry(max).or_default().push(days));
        let cap = |(max, windows)| at.constraint(Primitive::Coupling(Coupling::Pay { windows, max }));
        alike.into_iter().map(cap).map(|constraint| constraint.reading(Absences::Any)).collect()
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (people, limits) = (at.people.to_vec(), self.limits(at));
        Scorer::Pay(std::sync::Arc::new(move |payments| {
            let theirs: Vec<_> = payments.iter().filter(|it| people.binary_search(&it.person).is_ok()).collect();
            let spending = |(days, max): &(Range<usize>, Money)| {
                let spent = theirs.iter().filter(|it| days.contains(&(it.days.end - 1))).map(|it| it.amount).sum();
                Spending { rule: 0, days: days.clone(), spent, max: *max }
            };
            limits.iter().map(spending).collect()
        }))
    }

    fn breach(&self, finding: &Finding, workplace: &Workplace) -> String {
        let [found, limit] = [finding.found, finding.limit].map(|it| Money::from_ticks(Money::whole(it).ticks() / 100));
        let [found, over, limit] = [found, found - limit, limit].map(|it| it.in_currency(&workplace.currency));
        format!("pay comes to {found}, which is {over} over the budget of {limit}")
    }

    fn nature(&self) -> Nature {
        Nature::AcrossPeople
    }

    fn caps_pay(&self) -> bool {
        true
    }

    fn limits_the_plan(&self) -> bool {
        self.per == Per::Plan
    }
}

impl Budget {
    /// The days of the plan in each stretch, and what may be paid for them, rounded up to a hundredth.
    fn limits(&self, at: &Binding) -> Vec<(Range<usize>, Money)> {
        let limit = |stretch: Stretch| {
            let (part, whole, cent) =
                (stretch.in_plan().len() as i128, stretch.whole.len() as i128, Money::TICKS_PER_UNIT / 100);
            let share = Money::from_ticks((self.max.ticks() * part / whole + cent - 1) / cent * cent);
            (stretch.in_plan(), share.min(self.max))
        };
        at.calendar().within(0..i32::MAX).stretches(self.per).into_iter().map(limit).collect()
    }
}
