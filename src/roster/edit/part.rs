//! Some days of a plan as a plan of their own, for a pay period that is shorter than the plan.

use jiff::ToSpan;
use jiff::civil::Date;

use crate::roster::model::Model;
use crate::scenario::{Days, Invalid, Roster};

impl Roster {
    /// The days before them give the history and the balances, as they would to a next period.
    pub fn on_days(&self, days: Days) -> Result<Self, Invalid> {
        let is_inside = |&(first, last): &(Date, Date)| self.starts <= first && last <= self.ends();
        let Some((first, last)) = days.dates().filter(is_inside) else {
            let remedy = format!("give dates from {} to {}", self.starts, self.ends());
            return Err(Invalid::new("days", format!("{} is not a part of the plan", days.words()), remedy));
        };
        let mut part = self.cut(first, last);
        if first > self.starts {
            let before = self.cut(self.starts, first.saturating_sub(1.day()));
            let model = Model::new(&before)?;
            let next = before.next_period(&model, &model.plan_from(before.plan.as_deref().unwrap_or_default()));
            (part.history, part.staff, part.demand) = (next.history, next.staff, next.demand);
        }
        Ok(part)
    }

    fn cut(&self, first: Date, last: Date) -> Self {
        let (mut part, dates) = (self.clone(), first..=last);
        (part.starts, part.days) = (first, (last - first).get_days() as u16 + 1);
        (part.published, part.closed_until) =
            (None, self.closed_until.filter(|&it| it >= first).map(|it| it.min(last)));
        part.plan.iter_mut().chain([&mut part.planned]).for_each(|shifts| shifts.retain(|it| dates.contains(&it.on)));
        part.actuals.retain(|it| dates.contains(&it.on));
        part.left_open.retain(|it| dates.contains(&it.on));
        part
    }
}
