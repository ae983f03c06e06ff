//! The order of the people in Rota and Day: team by team, each under its heading, and the bank last.

use crate::roster::model::Model;
use crate::roster::payroll::Team;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Line {
    Team(usize),
    Person(usize),
}

pub struct Lineup {
    pub lines: Vec<Line>,
    /// Empty where there is nothing to group by.
    pub teams: Vec<Team>,
    /// By person.
    rows: Vec<usize>,
}

impl Lineup {
    pub fn of(model: &Model) -> Self {
        let teams: Vec<Team> = Team::all(model);
        let has_headings: bool = Team::are_used(&teams);
        let (mut lines, mut rows): (Vec<Line>, Vec<usize>) = (Vec::new(), vec![0; model.people.len()]);
        for (index, team) in teams.iter().enumerate() {
            lines.extend(has_headings.then_some(Line::Team(index)));
            for &person in &team.people {
                rows[person] = lines.len();
                lines.push(Line::Person(person));
            }
        }
        Self { lines, rows, teams: if has_headings { teams } else { Vec::new() } }
    }

    pub fn person_at(&self, row: usize) -> Option<usize> {
        if let Line::Person(person) = *self.lines.get(row)? { Some(person) } else { None }
    }

    pub fn row_of(&self, person: usize) -> usize {
        self.rows[person]
    }

    pub fn first_person_row(&self) -> usize {
        usize::from(!self.teams.is_empty())
    }
}
