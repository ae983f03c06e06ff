//! What one row of demand is for.

use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Demand, Name, Roster, ShiftId, Site};

/// Entries of demand replace one another only where this is the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Need {
    /// `None` for demand by the hour.
    pub shift: Option<ShiftId>,
    /// `None` for the first.
    pub site: Option<Name>,
    pub who: Vec<Name>,
    pub skill: Option<Name>,
}

impl Need {
    pub fn of(roster: &Roster, entry: &Demand) -> Self {
        let (shift, skill, who, site) = entry.subject();
        let site = site.filter(|_| roster.site_index(site) > 0);
        Self { shift: shift.cloned(), site: site.cloned(), who: who.to_vec(), skill: skill.cloned() }
    }

    pub fn is_asked_by(&self, roster: &Roster, entry: &Demand) -> bool {
        let (shift, skill, who, site) = entry.subject();
        (shift, skill, who) == (self.shift.as_ref(), self.skill.as_ref(), &self.who[..])
            && roster.site_index(site) == roster.site_index(self.site.as_ref())
    }

    /// Whether one shift of a person's is of the kind, through `time` or as a whole, where there is no slot to ask.
    pub fn counts(&self, model: &Model, person: usize, day: usize, duty: &Duty, time: Option<Span>) -> bool {
        let is_on = |skill: &Name| match time {
            Some(time) => duty.post_spans().any(|(own, span)| model.skills[own].name == *skill && span.contains(time)),
            None => duty.posts.iter().all(|post| model.skills[post.skill].name == *skill) && !duty.posts.is_empty(),
        };
        let is_there = |time: Span| {
            model.shifts[duty.shift].covers
                && model.is_work(duty)
                && model.site_of(duty.shift) == Site::index(&model.sites, self.site.as_ref())
                && duty.blocks().any(|block| block.contains(time))
        };
        day as i32 >= model.people[person].counts_from
            && time.is_none_or(is_there)
            && self.skill.as_ref().is_none_or(is_on)
            && (self.who.is_empty() || self.who.iter().any(|name| model.goes_by(person, name, day as i32)))
    }

    /// "Cook", or "Key Café"; empty where it counts everyone at the first site.
    pub fn whom(&self) -> String {
        self.skill.iter().chain(&self.who).chain(&self.site).map(Name::as_str).collect::<Vec<&str>>().join(" ")
    }

    /// An entry that asks for no one.
    pub(super) fn nobody(&self) -> Demand {
        let mut entry = Demand::nobody(self.shift.as_ref(), self.skill.as_ref());
        (*entry.cover_mut().who, *entry.cover_mut().site) = (self.who.clone(), self.site.clone());
        entry
    }
}
