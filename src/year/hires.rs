//! Puts the hires that the months plan on the staff, as people still to be named.

use jiff::civil::Date;

use super::{dates_of, role_of};
use crate::headcount;
use crate::scenario::{Contract, Headcount, Heads, Invalid, Name, Person, Roster};
use crate::sizing::Workforce;
use crate::sizing::roles::Member;
use crate::values::invalid::require;

/// Less than this of a whole-time person is not worth another contract.
const TRIFLE: f64 = 0.05;
const MOST_AT_ONCE: Heads = Heads::whole(200);

/// Every role's hires up to and including a month, each from the first day of their own month. The months then know
/// them as joiners. Returns their names.
pub fn put_hires_on_staff(section: &mut Headcount, roster: &mut Roster, until: usize) -> Result<Vec<Name>, Invalid> {
    let mut names: Vec<Name> = Vec::new();
    for (index, solution) in headcount::solve_roles(section).into_iter().enumerate() {
        let own: &mut Headcount = section.role_mut(index);
        let months = solution.score.months.iter().enumerate().take(until + 1);
        for (month, hires) in months.map(|(month, it)| (month, it.hires)).filter(|it| it.1 > Heads::ZERO) {
            let (dates, mut left): ((Date, Date), f64) = (dates_of(own, month)?, hires.to_f64());
            let cause = format_args!("{hires} hires in one month are too many to name one by one");
            require(hires <= MOST_AT_ONCE, "headcount", cause, "add them in Staff, as a pool")?;
            while left > TRIFLE || left == hires.to_f64() {
                let (person, whole_time): (Person, f64) = newcomer(&Workforce::of(roster)?, own, dates, left)?;
                names.push(person.name.clone());
                roster.add_person(person)?;
                left -= whole_time;
            }
            own.months[month].joiners = own.months[month].joiners + hires;
        }
    }
    Ok(names)
}

/// Someone like the middling one of the role's juniors, on the longest contract in use that `wanted` fills.
fn newcomer(
    workforce: &Workforce,
    section: &Headcount,
    dates: (Date, Date),
    wanted: f64,
) -> Result<(Person, f64), Invalid> {
    let (roster, roles) = (workforce.roster, &workforce.roles);
    let (then, now) = (roles.team(roster, dates), roles.team(roster, (roster.starts, roster.ends())));
    let filled = |&role: &usize| {
        then.iter().filter(|it| it.role == role).map(Member::all).sum::<f64>() / workforce.week[role].max(1e-9)
    };
    let thinnest = (0..roles.names.len()).min_by(|one, other| filled(one).total_cmp(&filled(other)));
    let role: usize = role_of(section, roles)?.or(thinnest).unwrap_or(0);
    let skill: Option<&Name> = Some(&roles.names[role]).filter(|_| Some(role) != roles.rest);
    let is_senior = |member: &&Member| skill.is_some_and(|skill| !member.person.skills.contains(skill));
    let (seniors, mut like): (Vec<&Member>, Vec<&Member>) =
        now.iter().filter(|it| it.role == role).partition(is_senior);
    if like.is_empty() {
        like = seniors;
    }
    like.sort_by_key(|member| member.wage);
    let middling: Option<&Member> = like.get(like.len().saturating_sub(1) / 2).copied();
    let is_shared = |name: &&Name| Some(*name) != skill && like.iter().all(|it| it.person.skills.contains(name));
    let skills = skill.into_iter().chain(middling.iter().flat_map(|it| &it.person.skills).filter(is_shared));
    let in_use = |contract: &&Contract| {
        now.is_empty() || now.iter().any(|it| it.person.contract.as_ref() == Some(&contract.name))
    };
    let contracts = || roster.contracts.iter().filter(in_use).filter(|it| roles.in_whole_time(it.hours.0) > TRIFLE);
    let is_theirs = |contract: &Contract| like.iter().any(|it| it.person.contract.as_ref() == Some(&contract.name));
    let fitting = contracts()
        .filter(|it| roles.in_whole_time(it.hours.0) <= wanted + TRIFLE)
        .max_by_key(|it| (it.hours, is_theirs(it)));
    let contract: Option<&Contract> = fitting.or(contracts().min_by_key(|it| (it.hours, !is_theirs(it))));
    let is_free = |name: &Name| roster.entry_of(name).is_none() && roster.staff.iter().all(|it| it.name != *name);
    let name: Option<Name> =
        (1..).map(|number: u32| format!("New {} {number}", roles.names[role]).as_str().into()).find(is_free);
    let person: Person = Person {
        name: name.unwrap_or_default(),
        contract: contract.map(|contract| contract.name.clone()),
        wage: middling.map(|it| it.wage).filter(|&wage| wage != contract.map(|it| it.wage).unwrap_or_default()),
        skills: skills.cloned().collect(),
        team: middling.and_then(|it| it.person.team.clone()),
        joins: Some(dates.0),
        ..Person::default()
    };
    Ok((person, contract.map_or(1.0, |contract| roles.in_whole_time(contract.hours.0))))
}
