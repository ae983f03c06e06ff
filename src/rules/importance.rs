//! How much a rule matters, for those who would rather not name a price.

use serde::{Deserialize, Serialize};

use crate::values::field::choices;
use crate::values::{Money, Percent};
use crate::workplace::Workplace;

/// The hourly rate that stands in where a plan has no wages.
const NOMINAL_RATE: Money = Money::whole(10);

/// What one breach is worth, beside the pay for the plan's dearest shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Importance {
    /// An eighth of it: decides between like plans, and never pays for another such shift.
    Little,
    /// A quarter more than it: pays for one more shift.
    Fair,
    /// Five times as much.
    Lot,
}

/// The highest hourly pay in a plan, and the hours of its longest shift.
#[derive(Clone, Copy, Debug)]
pub struct Yardstick {
    rate: Money,
    hours: i64,
}

choices! {
    Importance { "a little" => Importance::Little, "a fair amount" => Importance::Fair, "a lot" => Importance::Lot }
}

impl Yardstick {
    /// For a breach that is itself a sum of money.
    pub const MONEY: Self = Self { rate: Money::whole(1), hours: 1 };

    pub fn of(workplace: &Workplace) -> Self {
        let wage = workplace.people.iter().map(|worker| worker.wage).max().unwrap_or_default();
        let rate = wage + workplace.shifts.iter().map(|shift| shift.hourly_cost).max().unwrap_or_default();
        let longest = workplace
            .own_shifts()
            .iter()
            .filter(|shift| !shift.alongside)
            .map(|shift| shift.lengths().1.0)
            .max()
            .unwrap_or(0);
        Self { rate: if rate == Money::ZERO { NOMINAL_RATE } else { rate }, hours: ((longest + 59) / 60).max(1).into() }
    }

    /// For a breach by one hour if it `is_hourly`, and otherwise for one as large as a shift.
    pub fn price(self, importance: Importance, is_hourly: bool) -> Money {
        let pay = self.rate * if is_hourly { 1 } else { self.hours };
        match importance {
            Importance::Little => Money::from_ticks(pay.ticks() / 8),
            Importance::Fair => pay.percent(Percent::whole(125)),
            Importance::Lot => pay * 5,
        }
        .rounded_up()
    }
}
