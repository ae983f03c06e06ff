//! The roles of a workplace, who is on its team, and how much of a whole-time person each of them is.

use std::borrow::Cow;

use jiff::ToSpan;
use jiff::civil::Date;

use crate::scenario::{AbsenceKind, Approval, Minutes, Money, Name, Person, Roster};

/// Whole time, where no contract is long enough to say what it is.
const USUAL_WEEK: Minutes = Minutes::hours(40);
const SHORTEST_WHOLE_TIME: Minutes = Minutes::hours(30);

/// A role is a skill that demand asks for, together with the senior skills that can stand in for it.
#[derive(Clone, Debug)]
pub struct Roles {
    /// Never empty.
    pub names: Vec<Name>,
    /// By the roster's skills.
    of_skill: Vec<Option<usize>>,
    /// The role of those who have no skill of any other.
    pub rest: Option<usize>,
    /// A week of it.
    pub whole_time: Minutes,
    /// Whether a contract is the rule, so that someone who has none is casual.
    has_contracts: bool,
}

/// An entry of the staff, as it stands on some date.
pub struct Member<'a> {
    pub person: Cow<'a, Person>,
    pub role: usize,
    pub people: u32,
    /// Of each of them.
    pub whole_time: f64,
    pub wage: Money,
}

impl Roles {
    pub fn of(roster: &Roster) -> Self {
        let employees = || roster.staff.iter().filter(|person| !person.bank);
        let count = |person: &Person| u64::from(person.count.unwrap_or(1));
        let contracted: u64 = employees().filter(|it| it.contract.is_some()).map(count).sum();
        let held = employees().filter_map(|person| roster.contract_of(person)).map(|contract| contract.hours.0).max();
        let longest = held.or(roster.contracts.iter().map(|contract| contract.hours.0).max());
        let mut roles = Self {
            names: roster.skills.iter().map(|skill| skill.name.clone()).collect(),
            of_skill: junior_skills(roster),
            rest: None,
            whole_time: longest.filter(|&hours| hours >= SHORTEST_WHOLE_TIME).unwrap_or(USUAL_WEEK),
            has_contracts: contracted > 0 && 2 * contracted >= employees().map(count).sum(),
        };
        let is_there = |it: &&Person| !roles.is_casual(it) && it.leaves.is_none_or(|last| last >= roster.starts);
        let team: Vec<Cow<Person>> =
            roster.staff.iter().filter(is_there).map(|it| on(roster, it, roster.starts)).collect();
        (0..roster.skills.len()).for_each(|skill| roles.join_its_holders(roster, &team, skill));
        let own: Vec<Option<usize>> = team.iter().map(|person| roles.by_skill(roster, person)).collect();
        // A skill that people hold only beside another, as they do a key, is no role.
        let is_held =
            |role: usize| team.iter().flat_map(|it| &it.skills).any(|it| roles.of_skill(roster, it) == Some(role));
        let is_a_role =
            |&skill: &usize| roles.of_skill[skill] == Some(skill) && (own.contains(&Some(skill)) || !is_held(skill));
        let kept: Vec<usize> = (0..roster.skills.len()).filter(is_a_role).collect();
        roles.names = kept.iter().map(|&skill| roles.names[skill].clone()).collect();
        roles.of_skill.iter_mut().for_each(|role| *role = kept.iter().position(|&skill| Some(skill) == *role));
        if kept.is_empty() || own.contains(&None) {
            roles.rest = Some(kept.len());
            let names = if kept.is_empty() { ["Staff"; 2] } else { ["Other staff", "No post"] }.map(Name::from);
            roles.names.push(names[usize::from(roles.names.contains(&names[0]))].clone());
        }
        roles
    }

    /// A skill becomes part of the role that most of its holders have, as taking charge is part of nursing. Otherwise
    /// all its work would fall on the few who have no other. A skill that has a team of its own stays a role.
    fn join_its_holders(&mut self, roster: &Roster, team: &[Cow<Person>], skill: usize) {
        let holds = |person: &&Cow<Person>| person.skills.iter().any(|it| self.of_skill(roster, it) == Some(skill));
        let mut people = vec![0; self.names.len()];
        for person in team.iter().filter(holds) {
            self.by_skill(roster, person).into_iter().for_each(|role| people[role] += person.count.unwrap_or(1));
        }
        let has_a_team = team.iter().any(|person| person.team.as_ref() == Some(&self.names[skill]));
        let usual = people.iter().position(|&count| 2 * count > people.iter().sum());
        if usual.is_some() && people[skill] > 0 && !has_a_team {
            self.of_skill.iter_mut().filter(|role| **role == Some(skill)).for_each(|role| *role = usual);
        }
    }

    /// Bank and agency staff, and anyone without a contract where at least half of the staff have one.
    pub fn is_casual(&self, person: &Person) -> bool {
        person.bank
            || self.has_contracts && person.contract.is_none() && person.changes.iter().all(|it| it.contract.is_none())
    }

    pub fn named(&self, name: &Name) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    pub fn of_skill(&self, roster: &Roster, name: &Name) -> Option<usize> {
        self.of_skill[roster.skills.iter().position(|skill| skill.name == *name)?]
    }

    /// That of their team if they have its skill, or else of their first skill that has one.
    fn by_skill(&self, roster: &Roster, person: &Person) -> Option<usize> {
        let held = || person.skills.iter().filter_map(|skill| self.of_skill(roster, skill));
        held().find(|&role| Some(&self.names[role]) == person.team.as_ref()).or(held().next())
    }

    pub fn member<'a>(&self, roster: &Roster, person: Cow<'a, Person>) -> Member<'a> {
        let contract = roster.contract_of(&person);
        Member {
            role: self.by_skill(roster, &person).or(self.rest).unwrap_or(0),
            people: person.count.unwrap_or(1),
            whole_time: contract.map_or(1.0, |it| self.in_whole_time(it.hours.0)),
            wage: person.wage.or(contract.map(|it| it.wage)).unwrap_or_default(),
            person,
        }
    }

    pub fn in_whole_time(&self, a_week: Minutes) -> f64 {
        f64::from(a_week.0) / f64::from(self.whole_time.0)
    }

    /// The entry, if it is on the team for these days: employed in the middle of them, and not gone throughout.
    pub fn in_post<'a>(&self, roster: &Roster, person: &'a Person, (first, last): (Date, Date)) -> Option<Member<'a>> {
        let middle: Date = first.saturating_add(((last - first).get_days() / 2).days());
        let is_employed = person.joins.is_none_or(|it| it <= middle) && person.leaves.is_none_or(|it| middle <= it);
        (is_employed && !self.is_casual(person) && !is_gone(person, (first, last)))
            .then(|| self.member(roster, on(roster, person, middle)))
    }

    pub fn team<'a>(&self, roster: &'a Roster, days: (Date, Date)) -> Vec<Member<'a>> {
        roster.staff.iter().filter_map(|person| self.in_post(roster, person, days)).collect()
    }

    /// What an hour of agency costs: as given, or the mean wage of the casual staff, of one role or of all.
    pub fn agency_wage(&self, roster: &Roster, role: Option<usize>) -> Option<Money> {
        let casual =
            roster.staff.iter().filter(|it| self.is_casual(it)).map(|it| self.member(roster, Cow::Borrowed(it)));
        let paid: Vec<Member> =
            casual.filter(|it| it.wage > Money::ZERO && role.is_none_or(|role| role == it.role)).collect();
        roster.risk.agency_wage.or(mean_wage(&paid))
    }
}

impl Member<'_> {
    /// In whole-time equivalents.
    pub fn all(&self) -> f64 {
        f64::from(self.people) * self.whole_time
    }
}

/// By the hour.
pub fn mean_wage(members: &[Member]) -> Option<Money> {
    let time: f64 = members.iter().map(Member::all).sum();
    (time > 0.0).then(|| Money::about(members.iter().map(|it| it.all() * it.wage.to_f64()).sum::<f64>() / time))
}

/// Whether one absence takes all of these days, a week or more. Paid leave does not count: the allowance is for that.
pub fn is_gone(person: &Person, (first, last): (Date, Date)) -> bool {
    let approved =
        person.absences.iter().filter(|it| it.status == Approval::Approved && it.kind.as_str() != AbsenceKind::LEAVE);
    let whole_days = person.unavailable.iter().chain(approved.map(|off| &off.on)).filter(|it| it.time.is_none());
    (last - first).get_days() >= 6
        && whole_days.filter_map(|it| it.days.dates()).any(|(from, to)| from <= first && last <= to)
}

/// With the changes of terms up to that date.
pub fn on<'a>(roster: &Roster, person: &'a Person, date: Date) -> Cow<'a, Person> {
    let mut changes: Vec<_> = person.changes.iter().filter(|change| change.from <= date).collect();
    changes.sort_by_key(|change| change.from);
    let mut then: Cow<Person> = Cow::Borrowed(person);
    for change in changes {
        then.to_mut().apply(change, |name| roster.skills.iter().any(|skill| skill.name == *name));
    }
    then
}

/// For each skill, the most junior one that it can work of those that demand asks for.
fn junior_skills(roster: &Roster) -> Vec<Option<usize>> {
    let place = |name: &Name| roster.skills.iter().position(|skill| skill.name == *name);
    let is_asked = |&skill: &usize| roster.demand.iter().any(|it| it.cover().skill == Some(&roster.skills[skill].name));
    let reach = |skill: usize| {
        let (mut reached, mut next): (Vec<usize>, Vec<usize>) = (Vec::new(), vec![skill]);
        while let Some(skill) = next.pop() {
            if !reached.contains(&skill) {
                reached.push(skill);
                next.extend(roster.skills[skill].covers.iter().filter_map(place));
            }
        }
        reached.into_iter().filter(is_asked).collect::<Vec<usize>>()
    };
    let reaches: Vec<Vec<usize>> = (0..roster.skills.len()).map(reach).collect();
    reaches.iter().map(|own| own.iter().copied().min_by_key(|&skill| (reaches[skill].len(), skill))).collect()
}
