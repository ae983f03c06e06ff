//! What the business expects to take.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Days, Money, Roster};
use crate::values::field::Word;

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

impl Word for Sales {
    const HELP: &'static str = "For each day, between commas: Tue-Thu 2400, Fri-Sat 4100, 2027-02-14 6000.";

    fn word(&self) -> String {
        format!("{} {}", self.on, self.amount)
    }

    fn read(word: &str) -> Result<Self, String> {
        let (on, amount) = word
            .rsplit_once(' ')
            .ok_or_else(|| format!("{word:?} needs days and then an amount, with no comma in it: Tue-Thu 2400"))?;
        Ok(Self { on: on.trim().parse()?, amount: amount.parse()? })
    }
}
