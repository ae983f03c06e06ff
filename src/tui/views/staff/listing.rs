//! The rows of the staff: one for each person, and one above the members of each pool.

use std::ops::Range;

use crate::jobs::Rota;
use crate::scenario::{Name, Person, Roster};
use crate::tui::{App, Outcome, Spot};

/// In the order of their first members.
pub fn teams(roster: &Roster) -> Vec<&Name> {
    let mut teams: Vec<&Name> = Vec::new();
    for team in roster.staff.iter().filter_map(|person| person.team.as_ref()) {
        teams.extend((!teams.contains(&team)).then_some(team));
    }
    teams
}

pub const ID: &str = "staff";

#[derive(Clone, Debug)]
pub struct Row {
    pub name: Name,
    /// The index in the roster's `staff`.
    pub entry: usize,
    pub kind: Kind,
    /// The people that the row stands for, as the model numbers them.
    pub people: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Person,
    Pool,
    Member,
}

/// Moves the cursor to someone's row, wherever a change has put it.
pub fn go_to(app: &mut App, name: &Name) {
    if let Some(row) = app.roster().and_then(|roster| rows(roster).iter().position(|row| row.name == *name)) {
        let column = app.grids.cursor(ID).column;
        app.grids.set_cursor(ID, Spot::new(row, column));
    }
}

/// Team by team, then those with none, and bank staff last.
pub fn rows(roster: &Roster) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (entry, person) in roster.staff.iter().enumerate() {
        let first: usize = rows.last().map_or(0, |row| row.people.end);
        let row = |name: Name, kind: Kind, people: Range<usize>| Row { name, entry, kind, people };
        rows.extend(person.count.map(|count| row(person.name.clone(), Kind::Pool, first..first + count as usize)));
        let kind: Kind = if person.count.is_some() { Kind::Member } else { Kind::Person };
        rows.extend(person.names().into_iter().zip(first..).map(|(name, index)| row(name, kind, index..index + 1)));
    }
    let teams = teams(roster);
    rows.sort_by_cached_key(|row| {
        let person = &roster.staff[row.entry];
        (person.bank, teams.iter().position(|&team| Some(team) == person.team.as_ref()).unwrap_or(teams.len()))
    });
    rows
}

impl Row {
    /// Where the row's changes go: a pool's row changes all of it, and a member's splits it.
    pub fn entry_in(&self, roster: &mut Roster) -> Outcome<usize> {
        if self.kind == Kind::Member {
            roster.own_entry(&self.name);
        }
        let entry: Option<usize> = roster.staff.iter().position(|entry| entry.name == self.name);
        Ok(entry.ok_or_else(|| format!("{} is no longer on the staff", self.name))?)
    }

    pub fn person_in<'a>(&self, roster: &'a mut Roster) -> Outcome<&'a mut Person> {
        let entry: usize = self.entry_in(roster)?;
        Ok(&mut roster.staff[entry])
    }

    /// The plan on screen, unless it is still that of another staff.
    pub fn rota<'a>(&self, app: &'a App) -> Option<&'a Rota> {
        let rota: &Rota = app.rota()?;
        let first: &Name = &rota.model.people.get(self.people.clone())?.first()?.name;
        (self.kind == Kind::Pool || *first == self.name).then_some(rota)
    }

    /// The indices of the wishes that name the row, or its pool or contract.
    pub fn wishes(&self, roster: &Roster) -> Vec<usize> {
        let entry: &Person = &roster.staff[self.entry];
        let is_own = |name: &Name| *name == self.name || *name == entry.name || Some(name) == entry.contract.as_ref();
        (0..roster.wishes.len()).filter(|&index| is_own(roster.wishes[index].parts().0)).collect()
    }
}
