//! Extra pay for some shifts, days or times.

use super::prelude::*;
use crate::rules::rank::Rank;
use crate::values::TimeRange;

kind! {
    /// Each hour worked inside the clock times `between`, on a shift in `of` that belongs to a day in `on`, costs
    /// `percent` of the wage and of the shift's hourly cost more, plus the rule's price.
    Premium "Premium", for each "hour", found by "pay enhancement unsocial night Sunday weekend holiday bonus" {
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> = vec![Days::Weekend] => "Only on",
        between: Option<TimeRange> => "Only between" or "any time",
        percent: Percent = Percent::whole(25) => "Extra on the wage",
    }
}

impl Meaning for Premium {
    fn sentence(&self) -> String {
        format!("hours{}{}{}", on_shifts(&self.of), between_times(self.between), on_days(&self.on))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (cells, flat) = (at.paid_cells(&self.of, &self.on), at.penalty.price().unwrap_or_default());
        let (by_the_clock, between, percent) = (self.between.map(|it| (cells.clone(), it)), self.between, self.percent);
        let charge = move |workplace: &Workplace, person: usize, day: usize, cell: Option<&Duty>| {
            let cost = cells.parts(day as i32, cell).map(|duty| {
                let pay = workplace.people[person].wage_on(day as i32) + workplace.shifts[duty.shift].hourly_cost;
                (flat + pay.percent(percent)).hourly(workplace.worked_between(day as i32, duty, between))
            });
            Rank { cost: cost.sum(), ..Rank::default() }
        };
        vec![at.constraint(Primitive::Price(Price { charge: std::sync::Arc::new(charge), by_the_clock }))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (cells, between, percent) = (at.paid_cells(&self.of, &self.on), self.between, self.percent);
        Scorer::row(move |row| {
            let finding = |day: i32, duty: &Duty| Finding {
                units: row.workplace.worked_between(day, duty, between).0 as u64,
                extra: (row.worker().wage_on(day) + row.workplace.shifts[duty.shift].hourly_cost).percent(percent),
                ..Finding::on(day)
            };
            let worked = row.duties().flat_map(|(day, duty)| cells.parts(day, Some(duty)).map(move |part| (day, part)));
            worked.map(|(day, part)| finding(day, part)).collect()
        })
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        "hours at a premium".to_owned()
    }

    fn title(&self) -> Option<String> {
        self.between.map(|time| format!("Premium {time}")).or(self.on.first().map(|on| format!("{on} premium")))
    }

    fn nature(&self) -> Nature {
        Nature::Pay(self.percent)
    }
}
