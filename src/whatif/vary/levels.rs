//! The size of the whole team and the level of the whole demand.

use crate::scenario::{Demand, Figures, Invalid, Name, Percent, Person, Roster};

pub(super) fn team_size(roster: &Roster) -> u32 {
    roster.staff.iter().map(|person| person.count.unwrap_or(1)).sum()
}

/// The last of the staff go first. Newcomers join the last entry if it is a pool; otherwise they have its
/// contract, wage and skills, and are always available.
pub(super) fn resize(roster: &mut Roster, size: u32) -> Result<(), Invalid> {
    if size as usize > Roster::MOST_PEOPLE {
        let remedy: String = format!("plan for at most {}", Roster::MOST_PEOPLE);
        return Err(Invalid::new("roster.staff", format!("{size} people are too many"), remedy));
    }
    while let Some(last) = roster.staff.last().cloned().filter(|_| team_size(roster) != size) {
        let entry: usize = roster.staff.len() - 1;
        let others: u32 = team_size(roster) - last.count.unwrap_or(1);
        match last.count {
            _ if others >= size => drop(roster.remove_entry(entry)),
            Some(_) => drop(roster.replace_person(entry, Person { count: Some(size - others), ..last })?),
            None => break,
        }
    }
    let lacking: u32 = size - team_size(roster);
    if lacking == 0 {
        return Ok(());
    }
    let Person { contract, wage, skills, .. } = roster.staff.last().cloned().unwrap_or_default();
    let is_free = |name: &String| roster.staff.iter().all(|person| !person.name.as_str().starts_with(name));
    let free: Option<String> = (1..).map(|length: usize| format!("Extra{}", "+".repeat(length - 1))).find(is_free);
    let name: Name = free.unwrap_or_default().as_str().into();
    roster.add_person(Person { name, count: Some(lacking), contract, wage, skills, ..Person::default() })
}

/// `level` is in hundredths of a percent. Each figure is rounded to the nearest whole one.
pub(super) fn scale_demand(roster: &mut Roster, level: i64) {
    let whole: i64 = Percent::WHOLE.basis_points().into();
    for demand in &mut roster.demand {
        let lists: Vec<&mut Figures> = match demand {
            Demand::Shift { required, desired, most, .. }
            | Demand::Curve { required, desired, most, .. }
            | Demand::Window { required, desired, most, .. } => {
                vec![required, desired, most]
            }
            Demand::Calls { calls, past, desired, most, .. } => {
                [calls, desired, most].into_iter().chain(past).collect()
            }
            Demand::Workload { units, desired, most, .. } => vec![units, desired, most],
        };
        for figure in lists.into_iter().flatten() {
            *figure = u32::try_from((i64::from(*figure) * level + whole / 2) / whole).unwrap_or(u32::MAX);
        }
    }
}
