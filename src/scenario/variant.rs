//! Named alternatives kept in one file.
//!
//! The scenario's own sections belong to the variant in use, so every edit and command applies to that one.
//! Each other variant holds a whole copy of its sections.

use serde::{Deserialize, Serialize};
use std::sync::Arc;

use super::{Cycle, Headcount, Invalid, Roster, Scenario, is_default, nearest};

/// What a plan is called once it has an alternative.
const FIRST_NAME: &str = "Original";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variant {
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub in_use: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub headcount: Option<Arc<Headcount>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub roster: Option<Arc<Roster>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cycle: Option<Arc<Cycle>>,
}

impl Variant {
    fn in_use(name: &str) -> Self {
        Self { name: name.to_owned(), in_use: true, ..Self::default() }
    }

    fn has_sections(&self) -> bool {
        self.headcount.is_some() || self.roster.is_some() || self.cycle.is_some()
    }
}

impl Scenario {
    pub fn variant_in_use(&self) -> Option<usize> {
        self.variants.iter().position(|variant| variant.in_use)
    }

    /// What the scenario's own sections are called, or would be once another variant is in use.
    pub fn name_in_use(&self) -> String {
        let numbered = (2..).map(|number: u32| format!("{FIRST_NAME} {number}"));
        let mut free = [FIRST_NAME.to_owned()].into_iter().chain(numbered).filter(|name| self.find(name).is_none());
        self.variant_in_use().map(|index| self.variants[index].name.clone()).or_else(|| free.next()).unwrap_or_default()
    }

    pub fn variant_named(&self, name: &str) -> Result<usize, Invalid> {
        self.find(name).ok_or_else(|| {
            let names: Vec<&str> = self.variants.iter().map(|variant| variant.name.as_str()).collect();
            let remedy: String = match nearest(name, names.iter().copied()) {
                Some(near) => format!("did you mean {near:?}?"),
                None if names.is_empty() => "make one in the planner's What-if view".to_owned(),
                None => format!("choose from {}", names.join(", ")),
            };
            Invalid::new("variants", format!("there is no variant called {name:?}"), remedy)
        })
    }

    /// One variant as a scenario of its own.
    pub fn variant_alone(&self, index: usize) -> Self {
        let mut alone: Self = self.clone();
        alone.switch_variant(index);
        Self { variants: Vec::new(), ..alone }
    }

    /// Keeps the sections as they are under their present name, and carries on with a copy called `name`.
    pub fn add_variant(&mut self, name: &str) -> Result<(), Invalid> {
        let mut changed: Self = self.clone();
        changed.put_away();
        changed.variants.push(Variant::in_use(name.trim()));
        changed.check_name(changed.variants.len() - 1)?;
        *self = changed;
        Ok(())
    }

    pub fn switch_variant(&mut self, index: usize) {
        if self.variants[index].in_use {
            return;
        }
        self.put_away();
        let chosen: &mut Variant = &mut self.variants[index];
        chosen.in_use = true;
        self.headcount = chosen.headcount.take().map(Arc::unwrap_or_clone);
        self.roster = chosen.roster.take().map(Arc::unwrap_or_clone);
        self.cycle = chosen.cycle.take().map(Arc::unwrap_or_clone);
    }

    pub fn rename_variant(&mut self, index: usize, name: &str) -> Result<(), Invalid> {
        let earlier: String = std::mem::replace(&mut self.variants[index].name, name.trim().to_owned());
        self.check_name(index).inspect_err(|_| self.variants[index].name = earlier)
    }

    /// Deleting the variant in use switches to its neighbour; with no neighbour, only its name goes.
    pub fn delete_variant(&mut self, index: usize) {
        if self.variants[index].in_use && self.variants.len() > 1 {
            self.switch_variant(index.checked_sub(1).unwrap_or(1));
        }
        self.variants.remove(index);
    }

    pub(super) fn validate_variants(&self) -> Result<(), Invalid> {
        for (index, variant) in self.variants.iter().enumerate() {
            self.check_name(index)?;
            let path: String = format!("variants[{index}]");
            if variant.in_use && (variant.has_sections() || self.variant_in_use() != Some(index)) {
                let cause: &str = "one variant at most is in use, and its sections are those at the top of the file";
                return Err(Invalid::new(format!("{path}.in_use"), cause, "remove `in_use` here"));
            }
            let sections = || -> Result<(), Invalid> {
                variant.headcount.iter().try_for_each(|section| section.validate())?;
                variant.roster.iter().try_for_each(|section| section.validate())?;
                variant.cycle.iter().try_for_each(|section| section.validate())
            };
            sections().map_err(|invalid| Invalid { path: format!("{path}.{}", invalid.path), ..invalid })?;
        }
        Ok(())
    }

    fn find(&self, name: &str) -> Option<usize> {
        let name: String = name.trim().to_lowercase();
        self.variants.iter().position(|variant| variant.name.trim().to_lowercase() == name)
    }

    fn check_name(&self, index: usize) -> Result<(), Invalid> {
        let name: &str = &self.variants[index].name;
        let path: String = format!("variants[{index}].name");
        if name.trim().is_empty() || name.chars().any(char::is_control) {
            return Err(Invalid::new(
                path,
                "a variant's name must be one line of text",
                "write one such as \"Busy summer\"",
            ));
        }
        let same = |other: &&Variant| other.name.trim().to_lowercase() == name.trim().to_lowercase();
        if self.variants.iter().filter(same).count() > 1 {
            return Err(Invalid::new(path, format!("two variants are called {name:?}"), "choose another name"));
        }
        Ok(())
    }

    /// Copies the sections into the entry of the variant in use, which then is in use no longer.
    fn put_away(&mut self) {
        let kept: Variant = Variant {
            name: self.name_in_use(),
            in_use: false,
            headcount: self.headcount.clone().map(Arc::new),
            roster: self.roster.clone().map(Arc::new),
            cycle: self.cycle.clone().map(Arc::new),
        };
        match self.variant_in_use() {
            Some(index) => self.variants[index] = kept,
            None => self.variants.push(kept),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Heads;

    /// "Original" starts with 5 people; "Big", in use, with 9.
    fn two_variants() -> Scenario {
        let mut scenario: Scenario = Scenario { headcount: Some(Headcount::starter()), ..Scenario::named("Site") };
        scenario.add_variant(" Big ").unwrap();
        scenario.headcount.as_mut().unwrap().start = Heads::whole(9);
        scenario
    }

    fn start(scenario: &Scenario) -> u32 {
        scenario.headcount.as_ref().unwrap().start.hundredths() / 100
    }

    #[test]
    fn switching_keeps_the_edits_of_each_variant() {
        let mut scenario: Scenario = two_variants();
        scenario.switch_variant(0);
        assert_eq!((start(&scenario), scenario.name_in_use().as_str()), (5, "Original"));
        assert_eq!(start(&scenario.variant_alone(1)), 9);
        scenario.switch_variant(1);
        assert_eq!(scenario, two_variants());
        assert_eq!(scenario.validate(), Ok(()));
    }

    #[test]
    fn sections_with_no_name_are_kept_on_a_switch() {
        let mut scenario: Scenario = two_variants();
        scenario.variants.pop();
        scenario.switch_variant(0);
        assert_eq!(start(&scenario.variant_alone(scenario.variant_named("original 2").unwrap())), 9);
    }

    #[test]
    fn deleting_the_variant_in_use_leaves_its_neighbour() {
        let mut scenario: Scenario = two_variants();
        scenario.delete_variant(1);
        assert_eq!((start(&scenario), scenario.variant_in_use()), (5, Some(0)));
        scenario.delete_variant(0);
        assert_eq!((start(&scenario), scenario.variants.len()), (5, 0));
    }

    #[test]
    fn a_refused_name_changes_nothing() {
        let mut scenario: Scenario = two_variants();
        assert!(scenario.add_variant("BIG").unwrap_err().cause.contains("two variants"));
        assert!(scenario.rename_variant(0, "big").is_err());
        assert!(scenario.rename_variant(0, " ").is_err());
        assert_eq!(scenario, two_variants());
        assert_eq!(scenario.variant_named("Bigg").unwrap_err().remedy, "did you mean \"Big\"?");
    }

    #[test]
    fn a_variant_that_is_put_away_is_validated_too() {
        let mut scenario: Scenario = two_variants();
        scenario.headcount.as_mut().unwrap().months.clear();
        scenario.switch_variant(0);
        assert_eq!(scenario.validate().unwrap_err().path, "variants[1].headcount.months");
        scenario.variants[1] = Variant::in_use("Big");
        assert_eq!(scenario.validate().unwrap_err().path, "variants[1].in_use");
    }
}
