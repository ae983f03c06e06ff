//! How many people the work needs: counts that bound the team, then teams that the solver can plan.

mod capacity;
mod checks;
mod hiring;
mod lower_bounds;
mod monthly;
mod needs;
mod rivals;
mod search;
mod take;
#[cfg(test)]
mod tests;
mod trial;
mod words;

pub use monthly::{by_month, month_name, set_minimums};
pub use take::take_team;
pub use words::{Bound, people, shortfalls};

use jiff::civil::Date;

use hiring::Hiring;
use lower_bounds::LowerBounds;
use search::Search;
use trial::Trial;

use crate::roster::model::Model;
use crate::rules::kinds::DaysOff;
use crate::scenario::{Invalid, Money, Per, Roster, Rule};
use crate::solving::{Budget, portion};

/// What counting alone can tell, at once.
#[derive(Clone, Debug)]
pub struct Sizing {
    /// The people now on the staff.
    pub present: usize,
    /// What they cannot do, whatever the plan.
    pub shortfalls: Vec<String>,
    hiring: Hiring,
    lower_bounds: LowerBounds,
}

/// A team for which the solver found a plan in which everything holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Team {
    pub people: u32,
    /// How many of each kind of person.
    pub mix: Vec<(String, u32)>,
    /// Of the best plan found, with contract hours paid even where they are not worked.
    pub cost: Money,
}

/// The best teams found, and how much is proven of them.
#[derive(Clone, Debug)]
pub struct Teams {
    pub smallest: Team,
    pub cheapest: Team,
    pub is_proven_smallest: bool,
    /// No team costs less.
    pub least_cost: Money,
    /// Whether the proofs take the plan's weekends to come round again.
    repeats: bool,
}

/// Why no team was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoTeam {
    /// Work that no number of people can do.
    Obstacle(String),
    TooLarge,
    /// The size of the closest team, and what gave way first in its plan.
    NotFound {
        closest: u32,
        breach: String,
    },
}

impl Sizing {
    pub fn new(roster: &Roster, model: &Model) -> Result<Self, Invalid> {
        let hiring: Hiring = Hiring::new(roster, model)?;
        Ok(Self {
            present: model.people.iter().filter(|worker| worker.is_on_the_team()).count(),
            shortfalls: shortfalls(model),
            lower_bounds: LowerBounds::new(&hiring),
            hiring,
        })
    }

    pub fn of(roster: &Roster) -> Result<Self, Invalid> {
        Self::new(roster, &Model::new(roster)?)
    }

    /// The first is the one that binds.
    pub fn bounds(&self) -> Vec<Bound> {
        self.lower_bounds.bounds.iter().map(|bound| Bound::new(&self.hiring.samples, bound)).collect()
    }

    pub fn at_least(&self) -> u32 {
        self.lower_bounds.people()
    }

    /// `on_trial` hears the size of each team that is tried.
    pub fn smallest(&self, budget: &Budget, on_trial: &dyn Fn(u32)) -> Result<Team, NoTeam> {
        Ok(self.team(&self.first_team(&mut Search::new(&self.hiring, &self.lower_bounds, budget, on_trial))?))
    }

    pub fn teams(&self, budget: &Budget, on_trial: &dyn Fn(u32)) -> Result<Teams, NoTeam> {
        let mut search: Search = Search::new(&self.hiring, &self.lower_bounds, budget, on_trial);
        let first: Trial = self.first_team(&mut search)?;
        search.try_smaller(&first);
        search.lower_cost(&search.best().map_or(first.clone(), |(smallest, _)| smallest.clone()));
        let (smallest, cheapest): (&Trial, &Trial) = search.best().unwrap_or((&first, &first));
        Ok(Teams {
            smallest: self.team(smallest),
            cheapest: self.team(cheapest),
            is_proven_smallest: search.is_proven_smallest(smallest),
            least_cost: search.least_cost(cheapest),
            repeats: self.lower_bounds.repeats,
        })
    }

    fn first_team(&self, search: &mut Search) -> Result<Trial, NoTeam> {
        if let Some(obstacle) = &self.lower_bounds.obstacle {
            return Err(NoTeam::Obstacle(words::obstacle(&self.hiring.samples, obstacle)));
        }
        let trial: Trial = search.smallest().ok_or(NoTeam::TooLarge)?;
        match &trial.breach {
            None => Ok(trial),
            Some(breach) => Err(NoTeam::NotFound { closest: trial.people(), breach: breach.clone() }),
        }
    }

    fn team(&self, trial: &Trial) -> Team {
        let kinds = self.hiring.kinds.iter().map(|kind| kind.label.clone()).zip(trial.mix.iter().copied());
        Team { people: trial.people(), mix: kinds.filter(|(_, people)| *people > 0).collect(), cost: trial.rank.cost }
    }
}

impl Teams {
    pub fn is_proven_cheapest(&self) -> bool {
        self.least_cost >= self.cheapest.cost
    }
}

/// The roster in which everyone also has `days` days off together each week.
pub fn with_days_off(roster: &Roster, days: Option<u16>) -> Roster {
    let per: Per = if roster.days == 7 { Per::Plan } else { Per::Week };
    let mut roster: Roster = roster.clone();
    let rule: Option<Rule> = days.map(|min| DaysOff { min, per, together: true, on: Vec::new() }.into());
    roster.rules.extend(rule.filter(|rule| !roster.rules.contains(rule)));
    roster
}

/// The smallest team of each month, with an even share of the budget for each. `on_month` hears of each
/// month as it is begun.
pub fn monthly_teams(
    months: &[(Date, Roster)],
    budget: &Budget,
    on_month: &dyn Fn(usize),
) -> Result<Vec<Result<Team, NoTeam>>, Invalid> {
    let of_month = |(at, (_, roster)): (usize, &(Date, Roster))| {
        on_month(at);
        let work: Option<u64> = budget.work.map(|work| work / months.len() as u64);
        let share: Budget = Budget { work, ..portion(budget, 0, (months.len() - at) as u32, u64::MAX) };
        Ok(Sizing::of(roster)?.smallest(&share, &drop))
    };
    months.iter().enumerate().map(of_month).collect()
}
