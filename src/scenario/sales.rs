//! What the business expects to take.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Days, Money, Roster};

/// For each of some days. Of two that name a day, the narrower holds, and then the later.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sales {
    pub on: Days,
    pub amount: Money,
}

impl Roster {
    pub fn sales_on(&self, date: Date) -> Option<Money> {
        let named = self.sales.iter().filter(|sales| self.falls_on(sales.on, date));
        named.max_by_key(|sales| Days::precedence(Some(sales.on))).map(|sales| sales.amount)
    }
}
