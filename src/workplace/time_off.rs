//! Absences that count toward hours, and their kinds.

use serde::{Deserialize, Serialize};

use crate::values::field::Word;
use crate::values::{Absence, Hours, Name, is_default};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TimeOff {
    pub kind: Name,
    pub on: Absence,
    /// What each of its days counts for, in place of what the kind says.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hours: Option<Hours>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub status: Approval,
}

/// Only what is approved bars work and counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Approval {
    #[default]
    Approved,
    Pending,
    Refused,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AbsenceKind {
    pub name: Name,
    /// It is taken off the hours that are owed, where a paid one counts toward them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unpaid: bool,
}

impl AbsenceKind {
    pub const LEAVE: &str = "Leave";
    /// It counts the shift that was published.
    pub const SICK: &str = "Sick";

    pub fn usual() -> impl Iterator<Item = Self> {
        let kinds = [(Self::LEAVE, false), ("Study", false), (Self::SICK, false), ("Unpaid", true)];
        kinds.into_iter().map(|(name, unpaid)| Self { name: name.into(), unpaid })
    }
}

impl TimeOff {
    pub fn new(kind: &str, on: Absence) -> Self {
        Self { kind: kind.into(), on, hours: None, status: Approval::Approved }
    }
}

const UNDECIDED: [(&str, Approval); 2] = [(" pending", Approval::Pending), (" refused", Approval::Refused)];

impl Word for TimeOff {
    const HELP: &'static str = "Leave, Study, Sick or Unpaid, and when: Sick 2027-01-06, Leave 2027-01-08 09:00-13:00 for 4h, Leave Fri pending.";

    fn word(&self) -> String {
        let hours = self.hours.map(|hours| format!(" for {hours}")).unwrap_or_default();
        let status = UNDECIDED.iter().find(|it| it.1 == self.status).map_or("", |it| it.0);
        format!("{} {}{hours}{status}", self.kind, self.on)
    }

    fn read(word: &str) -> Result<Self, String> {
        let undecided = UNDECIDED.iter().find_map(|&(ending, status)| Some((word.strip_suffix(ending)?, status)));
        let (rest, status) = undecided.unwrap_or((word, Approval::Approved));
        let counted = rest.rsplit_once(" for ").and_then(|(rest, hours)| Some((rest, Some(hours.parse().ok()?))));
        let (rest, hours) = counted.unwrap_or((rest, None));
        let mut splits = rest.match_indices(' ').map(|(at, _)| rest.split_at(at));
        let read =
            splits.find_map(|(kind, on)| Some(Self { hours, status, ..Self::new(kind, on.trim().parse().ok()?) }));
        read.ok_or_else(|| {
            format!("{word:?} needs a kind and then its days; write it like Sick 2027-01-06..2027-01-08")
        })
    }
}

impl Word for AbsenceKind {
    const HELP: &'static str = "Beside Leave, Study, Sick and Unpaid, between commas: Jury service, Strike (unpaid).";

    fn word(&self) -> String {
        format!("{}{}", self.name, if self.unpaid { " (unpaid)" } else { "" })
    }

    fn read(word: &str) -> Result<Self, String> {
        let unpaid = word.strip_suffix("(unpaid)");
        Ok(Self { name: unpaid.unwrap_or(word).trim().into(), unpaid: unpaid.is_some() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_absence_reads_back_as_it_is_written() {
        for text in ["Sick 2027-01-06", "Care for a child Mon-Tue 09:00-13:00 for 3h30 pending", "Leave Fri refused"] {
            assert_eq!(TimeOff::read(text).unwrap().word(), text);
        }
        assert_eq!(TimeOff::read("Care for a child Mon").unwrap().kind.as_str(), "Care for a child");
        assert!(TimeOff::read("2027-01-06").unwrap_err().contains("needs a kind"));
    }
}
