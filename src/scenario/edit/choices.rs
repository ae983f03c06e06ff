//! What a roster offers to choose from.

use crate::rules::DayRun;
use crate::scenario::Roster;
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
        }
    }
}
