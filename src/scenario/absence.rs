//! The rates of absence: as given, as recorded, or as is usual.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use jiff::ToSpan;
use jiff::civil::Date;

use super::expected::ExpectedAbsence;
use super::{AbsenceKind, Approval, Contract, Percent, Person, Roster};
use crate::values::invalid::{Checked, within};
use crate::values::typed;
use crate::values::words::counted;

/// Five weeks of leave and one of training in a year.
const USUAL_LEAVE: Percent = Percent::whole(10);
const USUAL_TRAINING: Percent = Percent::whole(2);
const USUAL_SICKNESS: Percent = Percent::whole(5);
/// On top of the wage.
pub const USUAL_AGENCY_EXTRA: Percent = Percent::whole(50);
/// A record of sickness is read for a year back, and one of under a fortnight says too little.
pub const LONGEST_RECORD: i32 = 365;
const SHORTEST_RECORD: i32 = 14;
pub const WEEKS_A_YEAR: f64 = 365.25 / 7.0;

/// A share of time away, and where the figure is from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    pub percent: Percent,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Given,
    Usual,
    Entitlements,
    /// So many days of sickness in so many working days.
    Recorded {
        days: u32,
        of: u32,
        since: Date,
    },
    /// The demand has allowed for it already.
    Shrinkage,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Given => write!(f, "your figure"),
            Self::Usual => write!(f, "a usual figure"),
            Self::Entitlements => write!(f, "from the staff's entitlements"),
            Self::Recorded { days, of, since } => {
                write!(f, "from {} in {of} since {}", counted(days, "sick day"), since.strftime("%-d %b %Y"))
            }
            Self::Shrinkage => write!(f, "already in the demand's shrinkage"),
        }
    }
}

impl Rate {
    fn of(given: Option<Percent>, recorded: impl FnOnce() -> Option<Self>, usual: Percent) -> Self {
        let given = given.map(|percent| Self { percent, source: Source::Given });
        given.or_else(recorded).unwrap_or(Self { percent: usual, source: Source::Usual })
    }
}

impl Roster {
    pub fn contract_of(&self, person: &Person) -> Option<&Contract> {
        self.contracts.iter().find(|contract| Some(&contract.name) == person.contract.as_ref())
    }

    pub fn leave_rate(&self) -> Rate {
        let entitled = self.staff.iter().filter_map(|person| {
            let people = f64::from(person.count.unwrap_or(1));
            let hours = [person.entitlement?, self.contract_of(person)?.hours];
            Some(hours.map(|hours| people * hours.minutes() as f64))
        });
        let [leave, weekly] = entitled.fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
        let rate = || Rate { percent: in_tenths(leave / (weekly * WEEKS_A_YEAR)), source: Source::Entitlements };
        Rate::of(self.expected_absence.leave_percent, || (weekly > 0.0).then(rate), USUAL_LEAVE)
    }

    pub fn training_rate(&self) -> Rate {
        Rate::of(self.expected_absence.training_percent, || None, USUAL_TRAINING)
    }

    pub fn sickness(&self) -> Rate {
        Rate::of(self.expected_absence.sickness_percent, || self.past_sickness(), USUAL_SICKNESS)
    }

    /// The team's whole days of sickness over their working days, from the first day of which anything is known to
    /// the last that is over. A week counts for no more days than the contract has.
    pub fn past_sickness(&self) -> Option<Rate> {
        let last: Date = self.closed_until.unwrap_or(self.date(-1));
        let spells = |person: &Person| -> Vec<(Date, Date)> {
            let is_sick =
                |off: &&super::TimeOff| off.kind.as_str() == AbsenceKind::SICK && off.status == Approval::Approved;
            let whole_days = person.absences.iter().filter(is_sick).filter(|off| off.on.time.is_none());
            whole_days.filter_map(|off| off.on.days.dates()).filter(|&(first, _)| first <= last).collect()
        };
        let team = || self.staff.iter().filter(|person| !person.bank);
        let history: Date = self.date(-i32::from(self.history.as_ref().map_or(0, |history| history.days)));
        let since: Date = team().flat_map(spells).map(|(first, _)| first).min()?.min(history);
        let since: Date = since.max(last.saturating_sub((LONGEST_RECORD - 1).days()));
        let (mut sick, mut working): (u32, f64) = (0, 0.0);
        for person in team() {
            let (from, to) =
                (person.joins.map_or(since, |it| it.max(since)), person.leaves.map_or(last, |it| it.min(last)));
            let (people, a_week) =
                (person.count.unwrap_or(1), self.contract_of(person).map_or(5, Contract::days_a_week));
            let mut weeks: BTreeMap<Date, BTreeSet<Date>> = BTreeMap::new();
            for (first, end) in spells(person) {
                for date in first.max(from).series(1.day()).take_while(|&date| date <= end.min(to)) {
                    weeks.entry(self.week_of(date)).or_default().insert(date);
                }
            }
            sick += people * weeks.values().map(|days| days.len().min(a_week as usize) as u32).sum::<u32>();
            working += f64::from(people) * f64::from(((to - from).get_days() + 1).max(0) * a_week) / 7.0;
        }
        (sick > 0 && (last - since).get_days() + 1 >= SHORTEST_RECORD).then(|| Rate {
            percent: in_tenths(f64::from(sick) / working),
            source: Source::Recorded { days: sick, of: working.round() as u32, since },
        })
    }

    /// The first day of the working week that has this date.
    pub fn week_of(&self, date: Date) -> Date {
        date.saturating_sub(date.weekday().since(self.week_starts.weekday()).days())
    }

    pub(super) fn check_absence(&self) -> Checked {
        let ExpectedAbsence { leave_percent, training_percent, sickness_percent } = self.expected_absence;
        let rates = [
            (".expected_absence.leave_percent", leave_percent),
            (".expected_absence.training_percent", training_percent),
            (".expected_absence.sickness_percent", sickness_percent),
            (".risk.confidence_percent", self.risk.confidence_percent),
        ];
        rates
            .into_iter()
            .try_for_each(|(path, rate)| within(path, rate.unwrap_or_default(), Percent::default()..=Percent::WHOLE))
    }
}

fn in_tenths(share: f64) -> Percent {
    Percent::of_share((share.min(1.0) * 1000.0).round() / 1000.0)
}

/// A rate as it is typed.
pub fn read_rate(text: &str) -> Result<Percent, String> {
    let rate: Option<Percent> = typed::option(text).ok().filter(|&rate| rate <= Percent::WHOLE);
    rate.ok_or_else(|| format!("{text} is not a percentage from 0 to 100; write one such as 5 or 4.25"))
}
