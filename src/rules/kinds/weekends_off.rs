//! So many weekends off in any few.

use super::prelude::*;

kind! {
    /// At least `off` weekends are off in any `every` in a row, which may be up to 52. Each known weekend that is
    /// worked beyond that is a breach, on its first day worked.
    WeekendsOff "Weekends off", for each "weekend too many", found by "every other alternate free one in three Sunday" {
        off: u8 = 1 => "Weekends off" (Least),
        every: u8 = 2 => "Out of every",
        on: Vec<Days> => "Days of a weekend" or "Sat-Sun",
    }
}

impl Meaning for WeekendsOff {
    fn sentence(&self) -> String {
        format!("at least {}{} off in any {}", counted(self.off, "weekend"), weekend_days(&self.on), self.every)
    }

    /// State: a bit for each of the last weekends.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (most, every) = (self.every - self.off, self.every);
        let sequence = Sequence::new(move |state, day| {
            machines::by_weekend(state, day, |before, is_worked| {
                let remembered = (before << 1 | State::from(is_worked)) & ((1 << (every - 1)) - 1);
                (remembered, (is_worked && before.count_ones() >= most.into()).into())
            })
        });
        let sequence = sequence.coded(at.calendar(), machines::weekend_codes(at.calendar(), &self.on));
        let sequence = sequence.with_weekend_rate(self.on.is_empty().then_some((most, every)));
        vec![at.constraint(Primitive::Sequence(sequence.with_bulk(Bulk::Medium).looking_back(7 * u16::from(every))))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (weekends, every, most) =
            (at.calendar().weekends(&self.on), usize::from(self.every), self.every - self.off);
        Scorer::row(move |row| {
            let first_worked = row.first_worked(&weekends);
            let judge = |(weekend, first): (usize, &Option<i32>)| {
                let day = first.filter(|&day| day >= 0)?;
                let found = first_worked[weekend.saturating_sub(every - 1)..=weekend].iter().flatten().count() as i64;
                (found > most.into()).then(|| Finding { found, limit: most.into(), ..Finding::on(day) })
            };
            first_worked.iter().enumerate().filter_map(judge).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!(
            "{} worked in {}, but the rule is at most {}",
            counted(finding.found, "weekend"),
            self.every,
            finding.limit
        )
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".every", self.every, 1..=52).and(within(".off", self.off, 0..=self.every))
    }
}
