//! How many people the work needs: counts that bound the team, then teams that the solver can plan; and
//! what each role needs once absence is allowed for.

mod capacity;
mod checks;
mod establishment;
mod hiring;
mod in_hand;
mod lower_bounds;
mod monthly;
mod needs;
mod owed;
mod rivals;
pub mod roles;
mod search;
mod shortfall;
mod take;
#[cfg(test)]
mod tests;
mod trial;
mod words;
mod workforce;

pub use establishment::Establishment;
pub use monthly::{by_month, on_dates, set_minimums};
pub use roles::Roles;
pub use take::take_team;
pub use words::{Bound, people, shortfalls};

pub use workforce::Workforce;

use std::borrow::Cow;
use std::sync::Arc;

use jiff::civil::Date;

use hiring::{Hiring, Mix};
use in_hand::{InHand, Staffed, part};
use lower_bounds::LowerBounds;
use search::Search;
use trial::Trial;

use crate::roster::model::Model;
use crate::rules::kinds::DaysOff;
use crate::scenario::{Heads, Invalid, Money, Name, Per, Person, Roster, Rule};
use crate::solving::{Budget, portion};

const WITH_A_MENTOR: &str = "Working with a mentor";

/// What counting alone can tell, at once.
#[derive(Clone, Debug)]
pub struct Sizing {
    /// The people now on the team.
    pub present: usize,
    /// Of the others on the staff: bank, agency and casual workers; and those who have left, are yet to join, or are
    /// away throughout.
    pub casual: usize,
    pub absent: usize,
    /// An error says why the roster cannot stand for a year's work.
    pub establishment: Result<Establishment, Invalid>,
    /// What they cannot do, whatever the plan.
    pub shortfalls: Vec<String>,
    roster: Roster,
    /// The present staff with the roster's plan, if it has one.
    in_hand: Option<Staffed>,
    hiring: Hiring,
    lower_bounds: LowerBounds,
}

/// A team for which the solver found a plan in which everything holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Team {
    pub people: u32,
    /// How many of each kind of person.
    pub mix: Vec<(String, u32)>,
    /// For each role, its people and their whole-time equivalents. Casual workers are in none.
    pub roles: Vec<(Name, u32, Heads)>,
    /// Of the best plan found. Unless it was `tried`, contract hours are paid even where they are not worked.
    pub cost: Money,
    /// The part of the cost that is money.
    pub pay: Money,
    /// `None` for a team of people who are never away.
    pub tried: Option<Tried>,
}

/// A team as it was tried on the roster itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Tried {
    /// With its plan.
    roster: Arc<Roster>,
    pub joiners: Vec<Name>,
    pub leavers: Vec<Name>,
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
        let (roles, all): (&Roles, usize) = (&hiring.roles, model.people.len());
        let present: usize =
            roles.team(roster, (roster.starts, roster.ends())).iter().map(|it| it.people as usize).sum();
        let casual: usize = model.people.iter().filter(|it| roles.is_casual(&roster.staff[it.entry])).count();
        Ok(Self {
            present,
            casual,
            absent: all - present - casual,
            establishment: Workforce::of(roster).map(|workforce| Establishment::of(&workforce)),
            shortfalls: shortfalls(model),
            in_hand: roster.plan.as_ref().and_then(|plan| Staffed::new(roster.clone(), plan, hiring.present_mix())),
            roster: Roster { plan: None, ..roster.clone() },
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

    /// The bound, unless the plan in hand does with fewer, as it can by working people beyond their contracts.
    pub fn at_least(&self) -> u32 {
        self.lower_bounds.people().min(self.people_in_hand().unwrap_or(u32::MAX))
    }

    /// Those who work in the plan in hand, if everything holds in it.
    pub fn people_in_hand(&self) -> Option<u32> {
        self.in_hand.as_ref().filter(|it| it.holds()).map(Staffed::people)
    }

    /// `on_trial` hears the size of each team that is tried.
    pub fn smallest(&self, budget: &Budget, on_trial: &dyn Fn(u32)) -> Result<Team, NoTeam> {
        Ok(self.team(&self.first_team(&mut Search::new(&self.hiring, &self.lower_bounds, budget, on_trial))?))
    }

    /// Where the present staff have a plan that holds, neither team is worse than it.
    pub fn teams(&self, budget: &Budget, on_trial: &dyn Fn(u32)) -> Result<Teams, NoTeam> {
        let might_do: bool = self.in_hand.is_none() && self.present > 0 && self.shortfalls.is_empty();
        let afresh =
            might_do.then(|| Staffed::planned_afresh(&self.roster, self.hiring.present_mix(), part(budget, 4)));
        let Some(present) = self.in_hand.as_ref().or(afresh.iter().flatten().find(|it| it.holds())) else {
            let mut search: Search = Search::new(&self.hiring, &self.lower_bounds, budget, on_trial);
            return self.never_away(&mut search).map(|(teams, _)| teams);
        };
        let in_hand = InHand { hiring: &self.hiring, lower_bounds: &self.lower_bounds, present, on_trial };
        let mut found: Vec<Staffed> = Vec::from_iter(match present.holds() {
            true => Some(present.clone()),
            false => self.lower_bounds.obstacle.is_none().then(|| in_hand.grown(&part(budget, 3))).flatten(),
        });
        found.extend(found.first().and_then(|first| in_hand.without_the_idle(first)));
        let share: Budget = part(budget, if found.is_empty() { 1 } else { 3 });
        let mut search: Search = Search::new(&self.hiring, &self.lower_bounds, &share, on_trial);
        // The search always makes one trial, for which an answer in hand need not wait.
        let ideal =
            if found.is_empty() || !share.is_spent(0) { self.never_away(&mut search) } else { Err(NoTeam::TooLarge) };
        if found.is_empty() {
            return ideal.map(|(teams, _)| teams);
        }
        for (teams, mixes) in ideal.iter().filter(|_| !budget.is_spent(0)) {
            let is_smaller: bool = found.iter().all(|it| teams.smallest.people < it.people());
            let is_cheaper: bool = found.iter().all(|it| teams.cheapest.cost < it.cost());
            let mut wanted: Vec<&Mix> =
                mixes.iter().zip([is_smaller, is_cheaper]).filter(|it| it.1).map(|it| it.0).collect();
            wanted.dedup();
            found.extend(wanted.into_iter().filter_map(|mix| in_hand.with_mix(mix, part(budget, 6))));
        }
        let smallest = |found: &[Staffed]| least(found, |it| (it.people(), it.cost(), it.model.people.len()));
        found.extend(in_hand.shrunk(&found[smallest(&found)], &part(budget, 2)));
        let last: &Staffed = &found[smallest(&found)];
        found.extend(
            (last.people() != present.people() && !budget.is_spent(0))
                .then(|| in_hand.improved(last, part(budget, 2)))
                .flatten(),
        );
        let (smallest, cheapest) =
            (&found[smallest(&found)], &found[least(&found, |it| (it.cost(), it.people(), it.model.people.len()))]);
        // What is proven of costs is proven for people who are never away, so it stands only where that changes nothing.
        let alike = ideal.iter().map(|(teams, _)| teams).find(|teams| teams.cheapest.cost == cheapest.cost());
        Ok(Teams {
            smallest: self.tried_team(present, smallest),
            cheapest: self.tried_team(present, cheapest),
            is_proven_smallest: search.is_proven_smallest(smallest.people()),
            least_cost: alike.map_or(Money::ZERO, |teams| teams.least_cost),
            repeats: self.lower_bounds.repeats,
        })
    }

    /// The teams of people who are never away, and the mixes of the smallest and of the cheapest.
    fn never_away(&self, search: &mut Search) -> Result<(Teams, [Mix; 2]), NoTeam> {
        let first: Trial = self.first_team(search)?;
        search.try_smaller(&first);
        search.lower_cost(&search.best().map_or(first.clone(), |(smallest, _)| smallest.clone()));
        let (smallest, cheapest): (&Trial, &Trial) = search.best().unwrap_or((&first, &first));
        let teams: Teams = Teams {
            smallest: self.team(smallest),
            cheapest: self.team(cheapest),
            is_proven_smallest: search.is_proven_smallest(smallest.people()),
            least_cost: search.least_cost(cheapest),
            repeats: self.lower_bounds.repeats,
        };
        Ok((teams, [smallest.mix.clone(), cheapest.mix.clone()]))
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
        let people = self.hiring.kinds.iter().map(|kind| &kind.person).zip(trial.mix.iter().copied());
        let (mix, roles) = (self.labelled(&trial.mix), self.by_role(people));
        Team { people: trial.people(), mix, roles, cost: trial.rank.cost, pay: trial.pay, tried: None }
    }

    fn tried_team(&self, present: &Staffed, staffed: &Staffed) -> Team {
        let (roster, model, roles) = (&staffed.roster, &staffed.model, &self.hiring.roles);
        let is_idle = |name: &&Name| model.person_index(name).is_some_and(|person| !staffed.works(person));
        let at_work = self
            .hiring
            .kinds
            .iter()
            .zip(&staffed.mix)
            .map(|(kind, all)| all - kind.members.iter().filter(is_idle).count() as u32);
        let mut mix: Vec<(String, u32)> = self.labelled(&at_work.collect::<Mix>());
        let working = (0..model.people.len()).filter(|&person| staffed.works(person));
        let entries = working.map(|person| roles::on(roster, &roster.staff[model.people[person].entry], roster.ends()));
        let (casual, team): (Vec<Cow<Person>>, Vec<Cow<Person>>) = entries.partition(|person| roles.is_casual(person));
        let others: u32 = (team.len() as u32).saturating_sub(mix.iter().map(|it| it.1).sum());
        let rest = [(WITH_A_MENTOR, others), ("Bank or agency", casual.len() as u32)];
        mix.extend(rest.into_iter().filter(|it| it.1 > 0).map(|(label, people)| (label.to_owned(), people)));
        let only_in = |one: &Model, other: &Model| -> Vec<Name> {
            one.people.iter().map(|it| it.name.clone()).filter(|name| other.person_index(name).is_none()).collect()
        };
        let (joiners, leavers) = (only_in(model, &present.model), only_in(&present.model, model));
        Team {
            people: staffed.people(),
            mix,
            roles: self.by_role(team.iter().map(|person| (&**person, 1))),
            cost: staffed.cost(),
            pay: staffed.score.pay,
            tried: Some(Tried { roster: Arc::new(roster.clone()), joiners, leavers }),
        }
    }

    fn labelled(&self, mix: &[u32]) -> Vec<(String, u32)> {
        let kinds = self.hiring.kinds.iter().map(|kind| kind.label.clone()).zip(mix.iter().copied());
        kinds.filter(|(_, people)| *people > 0).collect()
    }

    fn by_role<'p>(&self, people: impl Iterator<Item = (&'p Person, u32)>) -> Vec<(Name, u32, Heads)> {
        let roles: &Roles = &self.hiring.roles;
        let mut sums: Vec<(u32, f64)> = vec![(0, 0.0); roles.names.len()];
        for (person, count) in people {
            let member = roles.member(&self.roster, Cow::Borrowed(person));
            let sum: &mut (u32, f64) = &mut sums[member.role];
            *sum = (sum.0 + count, sum.1 + f64::from(count) * member.whole_time);
        }
        let named = roles.names.iter().cloned().zip(sums).filter(|(_, sum)| sum.0 > 0);
        named.map(|(name, (people, time))| (name, people, Heads::about(time))).collect()
    }
}

/// The place of the first that has the least key.
fn least<K: Ord>(found: &[Staffed], key: impl Fn(&Staffed) -> K) -> usize {
    (0..found.len()).min_by_key(|&at| key(&found[at])).unwrap_or(0)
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
