//! A cost or a ban on one cell.

use std::{fmt, sync::Arc};

use super::Penalty;
use crate::rules::rank::Rank;
use crate::rules::selector::Cells;
use crate::values::TimeRange;
use crate::workplace::{Duty, Workplace};

/// For a person, a day of the plan, and what they work on it. The search prices those who are alike once, so it may not
/// read the cell's posts. Of the person it may read that day's wage and pattern, and absences if its constraint says so.
type Charge = dyn Fn(&Workplace, usize, usize, Option<&Duty>) -> Rank + Send + Sync;

#[derive(Clone)]
pub struct Price {
    pub charge: Arc<Charge>,
    /// The cells whose price can change with where an unpaid break falls, and the hours that it looks at.
    pub by_the_clock: Option<(Cells, TimeRange)>,
}

impl Price {
    /// It charges nothing on other days.
    pub fn during(self, days: std::ops::Range<i32>) -> Self {
        let own = self.charge;
        let charge = move |workplace: &Workplace, person: usize, day: usize, cell: Option<&Duty>| {
            if days.contains(&(day as i32)) { own(workplace, person, day, cell) } else { Rank::default() }
        };
        Self { charge: Arc::new(charge), ..self }
    }

    /// One unit of breach on each cell that is wrong.
    pub fn on_cells(
        penalty: Penalty,
        is_wrong: impl Fn(&Workplace, usize, usize, Option<&Duty>) -> bool + Send + Sync + 'static,
    ) -> Self {
        let breach = penalty.rank(Rank::UNIT, 1);
        let charge = move |workplace: &Workplace, person: usize, day: usize, cell: Option<&Duty>| {
            if is_wrong(workplace, person, day, cell) { breach } else { Rank::default() }
        };
        Self { charge: Arc::new(charge), by_the_clock: None }
    }
}

impl fmt::Debug for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Price")
    }
}
