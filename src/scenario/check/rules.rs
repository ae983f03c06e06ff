//! Tags, and the names and figures in rules.

use super::{Checked, Names, at_most, each, require};
use crate::rules::DayRun;
use crate::scenario::{Roster, Rule};

/// Rules, counted for each person that they apply to.
const MOST_APPLIED: usize = 1_000_000;

impl Roster {
    pub(super) fn check_rules(&self, names: &Names) -> Checked {
        self.check_tags(names)?;
        each(".rules", &self.rules, |rule| {
            let (people, shifts) = rule.names();
            people.iter().try_for_each(|(path, name)| names.anyone.has(path, name.as_str()))?;
            shifts.iter().try_for_each(|(path, id)| names.shifts_and_tags.has(path, id.as_str()))?;
            rule.check(&self.shifts)
        })?;
        let sizes = self.group_sizes();
        let applied = |rule: &Rule| match &rule.who[..] {
            [] => names.people.in_order.len(),
            who => who.iter().map(|name| sizes.get(name).unwrap_or(&1)).sum(),
        };
        at_most(".rules", self.rules.iter().map(applied).sum(), MOST_APPLIED, "rules, counting each person")
    }

    /// A tag stands where a name could, so it must be no other thing's name.
    fn check_tags(&self, names: &Names) -> Checked {
        let check = |tag: &str, is_taken: bool, others: &str| {
            require(!tag.trim().is_empty(), "", "the tag is blank", "give it a name, or remove it")?;
            require(!is_taken, "", format_args!("the tag {tag:?} is also {others}"), "give the tag another name")
        };
        each(".staff", &self.staff, |person| {
            each(".tags", person.tags.iter().map(|tag| tag.as_str()), |tag| {
                let is_taken = names.groups.set.contains(tag) || names.skills.set.contains(tag);
                check(tag, is_taken, "the name of a person, a pool, a contract or a skill")
            })
        })?;
        each(".shifts", &self.shifts, |shift| {
            each(".tags", &shift.tags, |tag| {
                let is_taken = DayRun::is_a_mark(tag) || names.shifts.set.contains(tag.as_str());
                check(tag.as_str(), is_taken, "the code of a shift, of any shift or of a day off")
            })
        })
    }
}
