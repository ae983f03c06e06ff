//! What a roster offers to choose from.

use crate::rules::{DayRun, Rule};
use crate::scenario::{Name, Roster};
use crate::values::field::Among;

impl Among {
    pub fn options(self, roster: &Roster) -> Vec<String> {
        let contracts = || roster.contracts.iter().map(|contract| contract.name.to_string());
        let people = || roster.people().into_iter().map(|name| name.to_string());
        let pools = roster.staff.iter().filter(|entry| entry.count.is_some()).map(|pool| pool.name.to_string());
        match self {
            Self::Words(words) => words.iter().map(ToString::to_string).collect(),
            Self::People => people().collect(),
            Self::Groups => contracts().chain(pools).chain(people()).collect(),
            Self::Shifts => roster.shifts.iter().map(|shift| shift.id.to_string()).collect(),
            Self::Anyone => {
                let (tags, skills) =
                    (roster.people_tags().into_iter().map(ToString::to_string), Self::Skills.options(roster));
                let mut options = Self::Groups.options(roster);
                let labels: Vec<String> = tags.chain(skills).filter(|label| !options.contains(label)).collect();
                options.splice(..0, labels);
                options
            }
            Self::AnyShifts => Self::Shifts
                .options(roster)
                .into_iter()
                .chain(roster.tags_of_shifts().iter().map(ToString::to_string))
                .collect(),
            Self::DaysOfARun => Self::AnyShifts
                .options(roster)
                .into_iter()
                .chain([DayRun::OFF, DayRun::ANY].map(String::from))
                .collect(),
            Self::Skills => roster.skills.iter().map(|skill| skill.name.to_string()).collect(),
            Self::Contracts => contracts().collect(),
            Self::Sites => roster.sites.iter().map(|site| site.name.to_string()).collect(),
        }
    }
}

impl Roster {
    /// A ready-made rule's "Minor" is the roster's "minors".
    pub fn use_own_names(&self, rule: &mut Rule) {
        let known = Among::Anyone.options(self);
        rule.rewrite_people(|tag| {
            let alike = known.iter().find(|name| name.trim_end_matches('s').eq_ignore_ascii_case(tag.as_str()));
            vec![alike.map_or(tag.clone(), |name| name.as_str().into())]
        });
    }

    /// A ready-made rule may name a tag that no one has yet. Returns those.
    pub fn declare_tags(&mut self, rule: &Rule) -> Vec<Name> {
        let known = Among::Anyone.options(self);
        let names = rule.names().0.into_iter().map(|(_, name)| name);
        let new: Vec<Name> = names.filter(|name| !known.contains(&name.to_string())).collect();
        self.tags.extend(new.iter().cloned());
        new
    }
}
