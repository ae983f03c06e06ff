//! How many days off someone has.

use super::prelude::*;

kind! {
    /// Each stretch has at least `min` days with no shift, among the days in `on`. With `together`, the longest run of
    /// them inside the stretch counts, and stretches that are cut short are passed over.
    DaysOff "Days off", for each "day too few", found by "rest days free Sundays off week month consecutive" {
        min: u16 = 2 => "At least" (Least),
        per: Per = Per::Week => "In each",
        together: bool => "Together",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for DaysOff {
    fn sentence(&self) -> String {
        format!(
            "at least {} off{} {}{}",
            counted(self.min, "day"),
            when(self.together, " together"),
            self.per.words(),
            on_days(&self.on)
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        if self.together {
            return (1..=self.min).map(|length| at.constraint(Primitive::Sequence(self.run_of(length, at)))).collect();
        }
        let ends = |stretch: &Stretch| {
            let (days, off) = Count::pro_rata(i64::from(self.min) * WHOLE, stretch, &self.on, at.calendar())?;
            Some((0, Some(days * WHOLE - off)))
        };
        let measure = Measure::days(at.cells(&[], &self.on), at.workplace);
        vec![at.constraint(Primitive::Count(Count::new(measure, at.calendar(), self.per, ends)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (min, cells) = (i64::from(self.min), at.cells(&[], &self.on));
        let mut totals = Total::each(at.calendar(), self.per, &self.on, Some(min * WHOLE), None);
        if !self.together {
            for total in &mut totals {
                let days = total.stretch.days.clone().filter(|&day| cells.has_day(day)).count() as i64;
                (total.min, total.max) = (0, Some(days * WHOLE - total.min));
            }
            return Scorer::row(move |row| {
                scoring::missed_totals(row, &totals, |day, duty| WHOLE * i64::from(cells.has(day, duty.shift)), |_| 0)
            });
        }
        Scorer::row(move |row| {
            let judge = |Total { stretch, .. }: &Total| {
                let free: Vec<bool> = stretch.days.clone().map(|day| cells.has_day(day) && !row.works(day)).collect();
                let longest = free.split(|is_free| !is_free).map(<[bool]>::len).max().unwrap_or(0) as i64;
                (longest < min && !stretch.is_cut()).then(|| Finding::gap(stretch.in_plan(), longest, min, WHOLE))
            };
            totals.iter().filter_map(judge).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        match self.together {
            true => format!(
                "{} off together{}, but the rule is at least {}",
                counted(finding.found, "day"),
                on_days(&self.on),
                self.min
            ),
            false => {
                format!("{} off too few{}", counted((finding.found - finding.limit) / WHOLE, "day"), on_days(&self.on))
            }
        }
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".min", self.min, 0..=self.per.longest().unwrap_or(MOST_DAYS))
    }

    fn limits_the_plan(&self) -> bool {
        self.per == Per::Plan && !self.together
    }
}

impl DaysOff {
    /// Charges each stretch with no run of `length`; it is as many days short as there are such lengths.
    /// State: the present run, and for how many more days the stretches that end hold a long one.
    fn run_of(&self, length: u16, at: &Binding) -> Sequence {
        const COUNTS: u32 = 1;
        const ENDS_STRETCH: u32 = 2;
        let (calendar, cells) = (at.calendar(), at.cells(&[], &self.on));
        let mut stretches = calendar.stretches(self.per);
        stretches.retain(|stretch| !stretch.is_cut() && stretch.days.clone().any(|day| cells.has_day(day)));
        let code = |day: i32| {
            let begun = &stretches[..stretches.partition_point(|it| it.days.start <= day + 1 - i32::from(length))];
            let reach = begun.last().map_or(0, |stretch| (stretch.days.end - day).max(0)) as u32;
            let ends_one = stretches.binary_search_by_key(&(day + 1), |stretch| stretch.days.end).is_ok();
            reach << 2 | flag(ends_one, ENDS_STRETCH) | flag(cells.has_day(day), COUNTS)
        };
        let short = i64::from(self.min - length);
        let times = (at.penalty.times(short + 1) - at.penalty.times(short)) as u32;
        let sequence = Sequence::new(move |state, day| {
            let off = if day.works() || !day.has(COUNTS) { 0 } else { ((state >> 32) + 1).min(length.into()) };
            let reach = if off == State::from(length) { day.code >> 2 } else { (state as u32).saturating_sub(1) };
            (off << 32 | State::from(reach), flag(day.has(ENDS_STRETCH) && reach == 0, times))
        });
        sequence.coded(calendar, code).with_bulk(Bulk::Large).looking_back(self.per.longest().unwrap_or(0))
    }
}
