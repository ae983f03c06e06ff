//! Makes the staff into a team that was found, keeping as many of the present people as it can.

use super::Team;
use super::hiring::{Hiring, Kind, pairing_rules};
use crate::roster::model::Model;
use crate::scenario::{Invalid, Name, Person, Roster};

/// Returns how many people joined, and how many left. A team that was tried on the roster brings its plan.
pub fn take_team(roster: &mut Roster, team: &Team) -> Result<(usize, usize), Invalid> {
    if let Some(tried) = &team.tried {
        *roster = Roster::clone(&tried.roster);
        return Ok((tried.joiners.len(), tried.leavers.len()));
    }
    let kinds: Vec<Kind> = Hiring::new(roster, &Model::new(roster)?)?.kinds;
    if team.mix.iter().any(|(label, _)| kinds.iter().all(|kind| kind.label != *label)) {
        return Err(Invalid::new("roster.staff", "the staff has changed since this team was found", "find it again"));
    }
    let wanted = |kind: &Kind| team.mix.iter().find(|(label, _)| *label == kind.label).map_or(0, |it| it.1);
    take_mix(roster, &kinds, &kinds.iter().map(wanted).collect::<Vec<u32>>())
}

/// Of each kind, the last on the staff go first.
pub(super) fn take_mix(roster: &mut Roster, kinds: &[Kind], mix: &[u32]) -> Result<(usize, usize), Invalid> {
    let wanted = || kinds.iter().zip(mix.iter().map(|&people| people as usize));
    let mut joined: usize = 0;
    // Hiring comes first, since a rule goes with the last person that it names.
    for (kind, people) in wanted().filter(|(kind, people)| *people > kind.members.len()) {
        joined += people - kind.members.len();
        hire(roster, kind, (people - kind.members.len()) as u32)?;
    }
    let leavers: Vec<&Name> = wanted().flat_map(|(kind, people)| kind.members.iter().skip(people).rev()).collect();
    leavers.iter().try_for_each(|name| let_go(roster, name))?;
    Ok((joined, leavers.len()))
}

pub(super) fn hire(roster: &mut Roster, kind: &Kind, people: u32) -> Result<(), Invalid> {
    let is_plain_pool = |entry: &Person| {
        let mut skills: Vec<Name> = entry.skills.clone();
        skills.sort();
        let plain: Person = Person { name: entry.name.clone(), count: entry.count, ..kind.person.clone() };
        entry.count.is_some()
            && plain == Person { skills, ..entry.clone() }
            && (entry.name.as_str() == format!("New {}", kind.label)
                || entry.names().iter().any(|name| kind.members.contains(name)))
    };
    if let Some(entry) = roster.staff.iter().rposition(is_plain_pool) {
        let pool: Person = roster.staff[entry].clone();
        return roster.replace_person(entry, Person { count: pool.count.map(|it| it + people), ..pool }).map(drop);
    }
    let is_free = |name: &String| roster.staff.iter().all(|person| !person.name.as_str().starts_with(name));
    let mut names = (0..).map(|taken: usize| format!("New{} {}", "+".repeat(taken), kind.label));
    let name: Name = names.find(is_free).unwrap_or_default().as_str().into();
    roster.add_person(Person { name: name.clone(), count: Some(people), ..kind.person.clone() })?;
    let model = Model::new(roster)?;
    let (first, pairing) = (model.people.len() - people as usize, pairing_rules(&model));
    for (at, rule) in
        roster.rules.iter_mut().enumerate().filter(|(at, rule)| !rule.is_for_everyone() && !pairing.contains(at))
    {
        match (kind.rules.contains(&at), model.people[first].rules.contains(&at)) {
            (true, false) => rule.who.push(name.clone()),
            (false, true) => rule.except.push(name.clone()),
            _ => {}
        }
    }
    Ok(())
}

pub(super) fn let_go(roster: &mut Roster, name: &Name) -> Result<(), Invalid> {
    let Some(entry) = roster.entry_of(name) else { return Ok(()) };
    let person: Person = roster.staff[entry].clone();
    match person.count {
        None | Some(1) => drop(roster.remove_entry(entry)),
        Some(count) if person.names().last() == Some(name) => {
            roster.replace_person(entry, Person { count: Some(count - 1), ..person })?;
        }
        Some(_) => {
            roster.split_pool(entry);
            let_go(roster, name)?;
        }
    }
    Ok(())
}
