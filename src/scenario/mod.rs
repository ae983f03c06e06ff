//! What the user says: the types of a scenario file, and their validation.

pub mod absence;
mod actual;
mod assignment;
mod check;
pub mod cycle;
mod demand;
pub mod edit;
mod expected;
pub mod headcount;
mod imports;
mod note;
mod past;
mod pin;
pub mod plan_rows;
mod presets;
mod request;
mod roster;
mod sales;
pub mod settings;
pub mod variant;

pub use absence::Rate;
pub use assignment::{Assignment, OpenShift};
pub use cycle::Cycle;
pub use demand::{Cover, CoverMut, Demand, Figures, Subject};
pub use headcount::Headcount;
pub use imports::{ImportedEvent, Imports, Remembered};
pub use note::Note;
pub use presets::Preset;
pub use request::{Asked, Request};
pub use roster::{History, Publication, Published, Revision, Roster, Wish};
pub use sales::Sales;
pub use settings::{Settings, WeekStart};
pub use variant::Variant;

// A scenario is written in these too.
pub use crate::rules::Rule;
pub use crate::values::{
    Absence, Clock, Days, Heads, Hours, Invalid, Minutes, Money, Name, Per, Percent, Seconds, ShiftId, Span, TimeRange,
    nearest,
};
pub use crate::workplace::{
    AbsenceKind, Approval, AskedWish, Balances, Break, Change, Contract, Opening, Pattern, Person, Shift, Site, Skill,
    Tally, TimeOff,
};
pub use actual::Actual;
pub use expected::{ExpectedAbsence, Risk};
pub use pin::Pin;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use crate::values::{is_default, stored_as_text};

/// The format version that this release writes.
pub const VERSION: u32 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, remote = "Self")]
pub struct Scenario {
    pub version: u32,
    #[serde(default)]
    pub name: String,
    /// Keeps its events apart from those of other plans in people's calendars. With none, the name does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub identity: Option<String>,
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
    #[serde(default, skip_serializing_if = "is_default")]
    pub imports: Imports,
}

impl Scenario {
    pub fn named(name: &str) -> Self {
        Self {
            version: VERSION,
            name: name.to_owned(),
            identity: None,
            settings: Settings::default(),
            headcount: None,
            roster: None,
            cycle: None,
            variants: Vec::new(),
            imports: Imports::default(),
        }
    }

    pub fn identity(&self) -> &str {
        self.identity.as_deref().unwrap_or(&self.name)
    }

    /// Unlike that of any other plan.
    pub fn new_identity() -> String {
        format!("{:016x}", RandomState::new().hash_one(jiff::Timestamp::now()))
    }

    /// Brings into step what its rosters only repeat. Reading a file does this, and so must whatever edits one.
    pub fn settle(&mut self) {
        let week_starts = self.settings.rule_weeks_start.unwrap_or(self.settings.week_starts);
        let kept = self.variants.iter_mut().filter_map(|variant| variant.roster.as_mut());
        let currency = &self.settings.currency;
        let stale = kept.filter(|roster| roster.week_starts != week_starts || roster.currency != *currency);
        for roster in stale.map(Arc::make_mut).chain(&mut self.roster) {
            roster.week_starts = week_starts;
            roster.currency.clone_from(currency);
        }
        self.roster.iter_mut().for_each(Roster::remember_tags);
    }

    /// From version 1, whose rules count weeks from Monday wherever the screen divides them, whose leave
    /// costs nothing, and whose calendars went out with no identity.
    pub fn migrate_from_version_1(&mut self) {
        let has_a_roster = self.roster.is_some() || self.variants.iter().any(|variant| variant.roster.is_some());
        if has_a_roster && self.settings.week_starts != WeekStart::Monday {
            self.settings.rule_weeks_start = Some(WeekStart::Monday);
        }
        let kept = self.variants.iter_mut().filter_map(|variant| variant.roster.as_mut()).map(Arc::make_mut);
        kept.chain(&mut self.roster).for_each(|roster| roster.uncosted_absence = roster.has_leave_to_pay());
        self.identity = has_a_roster.then(String::new);
        self.version = VERSION;
        self.settle();
    }

    /// Renames someone in the roster, and on the cycle's rows.
    pub fn rename_person(&mut self, old: &Name, new: Name) -> Result<(), Invalid> {
        self.roster.iter_mut().try_for_each(|roster| roster.rename_person(old, new.clone()))?;
        self.imports.events.iter_mut().filter(|it| it.person == *old).for_each(|it| it.person = new.clone());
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

impl Serialize for Scenario {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, to)
    }
}

impl<'de> Deserialize<'de> for Scenario {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let mut scenario = Self::deserialize(from)?;
        scenario.settle();
        Ok(scenario)
    }
}
