//! How many shifts someone works.

use super::prelude::*;

kind! {
    /// The number of shifts in each stretch is from `min` to `max`.
    Shifts "Shifts", for each "shift too many or too few",
    found by "number count limit maximum minimum nights Sundays month double never only cannot work" {
        min: Option<u32> => "At least" (Least),
        max: Option<u32> = Some(5) => "At most" (Most),
        of: Vec<ShiftId> => "Only the shifts",
        per: Per = Per::Week => "In each",
        on: Vec<Days> => "Only on",
        weights: BTreeMap<ShiftId, Weight> => "Shifts that count more",
    }
}

impl Meaning for Shifts {
    fn sentence(&self) -> String {
        let (of, on) = (on_shifts(&self.of), on_days(&self.on));
        match self.max {
            Some(0) => format!("no shifts{of}{on}"),
            max => format!(
                "{}{of} {}{on}{}",
                ends(self.min, max, |it| counted(it, "shift")),
                self.per.words(),
                weighted(&self.weights)
            ),
        }
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let measure =
            Measure::of(Unit::Shifts, at.cells(&self.of, &self.on)).weighted(&self.weights, &at.workplace.shifts);
        let [min, max] = [self.min, self.max].map(|end| end.map(|shifts| i64::from(shifts) * WHOLE));
        let ends =
            |stretch: &Stretch| Some((Count::pro_rata(min.unwrap_or(0), stretch, &self.on, at.calendar())?.1, max));
        vec![at.constraint(Primitive::Count(Count::new(measure, at.calendar(), self.per, ends)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let [min, max] = [self.min, self.max].map(|end| Some(WHOLE * i64::from(end?)));
        let (totals, cells) = (Total::each(at.calendar(), self.per, &self.on, min, max), at.cells(&self.of, &self.on));
        let worth: Vec<i64> =
            at.workplace.shifts.iter().map(|it| scoring::weight_of(it, &self.weights).of(WHOLE)).collect();
        let worked = move |day: i32, duty: &Duty| cells.parts(day, Some(duty)).map(|part| worth[part.shift]).sum();
        Scorer::row(move |row| scoring::missed_totals(row, &totals, &worked, |_| 0))
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        let [found, limit] = [finding.found, finding.limit].map(|sixtieths| (sixtieths * 100 / WHOLE) as f64 / 100.0);
        let (plural, of, on) = (when(found != 1.0, "s"), on_shifts(&self.of), on_days(&self.on));
        let by_weight = weighted(&self.weights);
        match self.max {
            Some(0) => format!("{found} shift{plural}{of}{on}, but none are allowed"),
            _ => format!("{found} shift{plural}{of}{on}{by_weight}, but the rule is {} {limit}", wanted(finding)),
        }
    }

    fn check(&self, _: &[Shift]) -> Checked {
        check_ends(self.min, self.max)
    }

    fn limits_the_plan(&self) -> bool {
        self.per == Per::Plan
    }
}
