//! What the user says: the types of a scenario file, and their validation.

mod check;
pub mod cycle;
mod days;
mod demand;
pub mod edit;
pub mod headcount;
mod invalid;
mod money;
mod names;
mod person;
pub mod plan_rows;
mod roster;
pub mod rule;
pub mod settings;
mod shift;
mod time;
pub mod variant;

pub use cycle::Cycle;
pub use days::{Absence, Days};
pub use demand::{Cover, CoverMut, Demand, Figures};
pub use headcount::Headcount;
pub use invalid::{Invalid, nearest};
pub use money::{Money, Percent};
pub use names::{Name, ShiftId};
pub use person::{Balances, Contract, Pattern, Person, Skill};
pub use roster::{Assignment, History, Pin, Published, Roster, Wish};
pub use rule::{Per, Rule, Tally};
pub use settings::Settings;
pub use shift::{Break, Shift};
pub use time::{Clock, Hours, Minutes, Seconds, Span, TimeRange};
pub use variant::Variant;

use serde::{Deserialize, Serialize};

/// The format version that this release writes.
pub const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub version: u32,
    #[serde(default)]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub settings: Settings,
    #[serde(default, skip_serializing_if = "is_default")]
    pub headcount: Option<Headcount>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub roster: Option<Roster>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cycle: Option<Cycle>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub variants: Vec<Variant>,
}

impl Scenario {
    pub fn named(name: &str) -> Self {
        Self {
            version: VERSION,
            name: name.to_owned(),
            settings: Settings::default(),
            headcount: None,
            roster: None,
            cycle: None,
            variants: Vec::new(),
        }
    }

    /// Renames someone in the roster, and on the cycle's rows.
    pub fn rename_person(&mut self, old: &Name, new: Name) -> Result<(), Invalid> {
        self.roster.iter_mut().try_for_each(|roster| roster.rename_person(old, new.clone()))?;
        let groups = self.cycle.iter_mut().flat_map(|cycle| &mut cycle.groups);
        groups
            .flat_map(|group| &mut group.people)
            .flatten()
            .filter(|name| *name == old)
            .for_each(|name| *name = new.clone());
        Ok(())
    }

    pub fn validate(&self) -> Result<(), Invalid> {
        self.headcount.iter().try_for_each(Headcount::validate)?;
        self.roster.iter().try_for_each(Roster::validate)?;
        self.cycle.iter().try_for_each(Cycle::validate)?;
        self.validate_variants()
    }
}

/// Fields at their default are left out of a saved file, to keep it legible.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Stores a type as the text of its `Display` and `FromStr`.
macro_rules! stored_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                String::deserialize(from)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
use stored_as_text;
