//! Two scenarios side by side: the inputs that differ, the cells that differ, and each cost line.

mod cells;
mod cycles;
mod inputs;
#[cfg(test)]
mod tests;

use crate::headcount;
use crate::roster::model::Model;
use crate::roster::score::{Level, Score, score};
use crate::roster::{self, Plan, Request, Start, Warm};
use crate::scenario::{Headcount, Invalid, Money, Roster, Scenario, Settings};
use crate::solving::{Budget, Status};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub what: String,
    pub one: String,
    pub other: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub inputs: Vec<Difference>,
    /// The sections that both scenarios have.
    pub sections: Vec<Section>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    /// Its key in the file.
    pub key: &'static str,
    pub title: &'static str,
    pub totals: [Total; 2],
    pub lines: Vec<Line>,
    /// What a cycle, or rosters of different lengths, are judged by, whether the sides differ in it or not.
    pub figures: Vec<Difference>,
    pub cells: Vec<Difference>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub name: String,
    /// Its name in JSON.
    pub key: String,
    pub is_pay: bool,
    pub amounts: [Money; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Total {
    /// `None` for a cycle.
    pub cost: Option<Money>,
    /// The part of a roster's cost that is money.
    pub pay: Option<Money>,
    pub missing: Option<String>,
    /// `None` for a saved plan that was taken as it is.
    pub status: Option<Status>,
}

/// What to do with the saved plan of a roster or a cycle. One with none is always solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SavedPlans {
    Keep,
    Improve,
}

impl Difference {
    fn new(what: impl Into<String>, one: impl ToString, other: impl ToString) -> Self {
        Self { what: what.into(), one: one.to_string(), other: other.to_string() }
    }
}

/// `budget` is asked before each search, with the number of searches that may be left, that one included.
pub fn compare(
    sides: [&Scenario; 2],
    saved: SavedPlans,
    budget: &dyn Fn(usize) -> Budget,
) -> Result<Comparison, Invalid> {
    let [one, other]: [&Scenario; 2] = sides;
    let rosters: Option<[&Roster; 2]> = one.roster.as_ref().zip(other.roster.as_ref()).map(Into::into);
    let months: Option<Section> =
        one.headcount.as_ref().zip(other.headcount.as_ref()).map(|(one, other)| of_months(one, other));
    // Cycles go first: they end early, and leave their time to the rosters.
    let searches: usize = if rosters.is_some() { 4 } else { 2 };
    let cycles = one.cycle.as_ref().zip(other.cycle.as_ref());
    let cycles: Option<Section> =
        cycles.map(|both| cycles::compare(both.into(), saved, &|side| budget(searches - side)));
    let rosters: Option<Section> = rosters.map(|both| of_rosters(both, saved, budget, &one.settings)).transpose()?;
    let sections: Vec<Section> = [months, rosters, cycles].into_iter().flatten().collect();
    Ok(Comparison { inputs: inputs::differences(one, other), sections })
}

fn of_months(one: &Headcount, other: &Headcount) -> Section {
    let first: Vec<headcount::Solution> = headcount::solve_roles(one);
    // Of equal plans, the second side takes its own saved one, or else the one most like the first.
    let like_first = |role: &Headcount| {
        let same = || one.roles().position(|it| it.role == role.role).map(|at| first[at].staff.clone());
        headcount::solve(&Headcount { plan: role.plan.clone().or_else(same), ..role.clone() })
    };
    let second: Vec<headcount::Solution> = other.roles().map(like_first).collect();
    let both: [&[headcount::Solution]; 2] = [&first, &second];
    let lines = |all: &[headcount::Solution]| {
        let named = headcount::breakdown(all.iter().map(|it| &it.score)).into_iter().zip(headcount::KEYS);
        named.map(|((name, amount), key)| (name, key, false, amount)).collect()
    };
    Section {
        key: "headcount",
        title: "Months",
        totals: both.map(|all| Total {
            cost: Some(all.iter().map(|it| it.score.cost).sum()),
            pay: None,
            missing: all.iter().find_map(|it| it.score.missing()),
            status: all.iter().map(|it| it.status).max_by_key(|&status| status != Status::Optimal),
        }),
        lines: line_up(both.map(lines)),
        figures: Vec::new(),
        cells: cells::of_months([(one, &first), (other, &second)]),
    }
}

fn of_rosters(
    [one, other]: [&Roster; 2],
    saved: SavedPlans,
    budget: &dyn Fn(usize) -> Budget,
    settings: &Settings,
) -> Result<Section, Invalid> {
    let first: Side = Side::new(one, None, saved, || budget(2))?;
    let second: Side = Side::new(other, Some(&first), saved, || budget(1))?;
    let both: [&Side; 2] = [&first, &second];
    Ok(Section {
        key: "roster",
        title: "Rota",
        totals: both.map(|it| Total {
            cost: Some(it.score.rank.cost),
            pay: Some(it.score.pay),
            missing: gave_way(&it.score),
            status: it.status,
        }),
        lines: line_up(
            both.map(|it| {
                it.score.lines.iter().map(|line| (&*line.name, &*line.key, line.is_pay, line.amount)).collect()
            }),
        ),
        figures: for_a_week(both, settings),
        cells: cells::of_rosters(both.map(|it| (&it.model, &it.plan)), settings),
    })
}

/// Plans of different lengths are alike only week for week.
fn for_a_week(sides: [&Side; 2], settings: &Settings) -> Vec<Difference> {
    let [one, other] = sides.map(|side| side.model.days());
    let weekly = |side: &Side, amount: Money| Money::from_ticks(amount.ticks() * 7 / side.model.days() as i128);
    let pay = sides.map(|side| settings.pay(weekly(side, side.score.pay)));
    let points = sides.map(|side| settings.points(weekly(side, side.score.penalty())));
    let rows = [("Days", [one, other].map(|days| days.to_string())), ("Pay a week", pay), ("Points a week", points)];
    rows.into_iter().filter(|_| one != other).map(|(what, [one, other])| Difference::new(what, one, other)).collect()
}

/// What gave way in a roster, in a few words.
pub fn gave_way(score: &Score) -> Option<String> {
    let broken: usize = score.breaches.iter().filter(|item| item.level != Level::Missing).count();
    let short: Option<String> = score.shortfall();
    let rules: Option<String> =
        (broken > 0).then(|| format!("{broken} rule{} broken", if broken == 1 { "" } else { "s" }));
    short.into_iter().chain(rules).reduce(|short, rules| format!("{short}, {rules}"))
}

struct Side {
    model: Model,
    plan: Plan,
    score: Score,
    status: Option<Status>,
}

impl Side {
    /// With no plan of its own it starts from that of `like`, so that cells differ only for a gain.
    fn new(
        roster: &Roster,
        like: Option<&Self>,
        saved: SavedPlans,
        budget: impl Fn() -> Budget,
    ) -> Result<Self, Invalid> {
        let model: Model = Model::new(roster)?;
        let start: Start = match (&roster.plan, like) {
            (Some(own), _) if saved == SavedPlans::Keep => {
                let plan: Plan = model.plan_from(own);
                return Ok(Self { score: score(&model, &plan), model, plan, status: None });
            }
            (Some(own), _) => Start::Guess(model.plan_from(own)),
            (None, Some(like)) => Start::Guess(model.plan_from(&like.model.assignments(&like.plan))),
            (None, None) => Start::Afresh,
        };
        let request: Request = Request { start, budget: budget() };
        let roster::Solution { plan, score, status, .. } =
            roster::solve(&model, &request, &mut Warm::default(), &|_| {});
        Ok(Self { model, plan, score, status: Some(status) })
    }
}

/// A line that only one side has is nothing on the other.
fn line_up(sides: [Vec<(&str, &str, bool, Money)>; 2]) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for (side, named) in sides.into_iter().enumerate() {
        for (name, key, is_pay, amount) in named {
            let index = lines.iter().position(|it| it.name == name && it.is_pay == is_pay).unwrap_or_else(|| {
                lines.push(Line { name: name.to_owned(), key: key.to_owned(), is_pay, amounts: [Money::ZERO; 2] });
                lines.len() - 1
            });
            lines[index].amounts[side] = amount;
        }
    }
    lines
}

fn amount_row(name: &str, [one, other]: [Money; 2], write: &dyn Fn(Money) -> String) -> [String; 4] {
    let plus = if other > one { "+" } else { "" };
    let change = if one == other { String::new() } else { format!("{plus}{}", write(other - one)) };
    [name.to_owned(), write(one), write(other), change]
}

impl Section {
    /// The sum of the lines that are pay, or of those that are not, and then each of them.
    fn part_rows(&self, title: &str, is_pay: bool, write: &dyn Fn(Money) -> String) -> Vec<[String; 4]> {
        let lines = || self.lines.iter().filter(|line| line.is_pay == is_pay);
        let sums = [0, 1].map(|side| lines().map(|line| line.amounts[side]).sum());
        let each = lines().map(|line| amount_row(&format!("  {}", line.name.to_lowercase()), line.amounts, write));
        [amount_row(title, sums, write)].into_iter().chain(each).collect()
    }

    fn amount_rows(&self, settings: &Settings) -> Vec<[String; 4]> {
        let [one, other] = &self.totals;
        let Some(costs) = one.cost.zip(other.cost) else { return Vec::new() };
        if one.pay.is_none() {
            return self.part_rows("Cost", false, &|amount| settings.pay(amount));
        }
        let in_points = |amount: Money| settings.points(amount);
        let pay = self.part_rows("Pay", true, &|amount| settings.pay(amount));
        let points = self.part_rows("Points", false, &in_points);
        match (pay.len(), points.len()) {
            (1, _) => points,
            (_, 1) => pay,
            _ => [pay, points, vec![amount_row("Pay and points", costs.into(), &in_points)]].concat(),
        }
    }

    /// Each total and line, what is missing, and how sure each side is: a name, two sides and the change.
    pub fn cost_rows(&self, settings: &Settings) -> Vec<[String; 4]> {
        let [one, other]: &[Total; 2] = &self.totals;
        let words = |name: &str, of: fn(&Total) -> String| [name.to_owned(), of(one), of(other), String::new()];
        let mut rows = self.amount_rows(settings);
        rows.extend(self.figures.iter().cloned().map(|it| [it.what, it.one, it.other, String::new()]));
        if one.missing.is_some() || other.missing.is_some() {
            rows.push(words("Problems", |total| total.missing.clone().unwrap_or("nothing".to_owned())));
        }
        rows.push(words("Plan", |total| total.standing().to_owned()));
        rows
    }
}

impl Total {
    fn standing(&self) -> &'static str {
        match self.status {
            None => "as saved",
            Some(Status::Optimal) => "best possible",
            Some(Status::Feasible) => "best found",
            Some(Status::Infeasible) => "impossible",
            Some(_) => "has problems",
        }
    }
}
