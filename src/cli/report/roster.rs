//! The `roster` section of a report.

use std::cmp::Reverse;

use serde::Serialize;

use super::json::{Open, Pay};
use super::{Breakdown, PROBLEMS, count, day_chart, figures, grid, list};
use crate::cli::output::{self, Section, Style};
use crate::files::export::Rota;
use crate::files::plans::JsonAssignment;
use crate::roster::Solution;
use crate::roster::model::Model;
use crate::roster::score::{Item, Score};
use crate::scenario::{Money, Settings};
use crate::solving::Status;

/// `check` and JSON list them all.
const MOST_BREACHES_SHOWN: usize = 30;
const MOST_CHARGES_SHOWN: usize = 8;

/// What a search knows of its plan, beyond the score.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub status: Status,
    pub bound: Option<Money>,
    pub must_give_way: bool,
    pub changes: Option<usize>,
    pub change_cost: Option<Money>,
}

#[derive(Serialize)]
struct Json<'a> {
    status: Status,
    cost: Money,
    pay: Money,
    penalty: Money,
    bound: Option<Money>,
    missing: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    change_cost: Option<Money>,
    breakdown: Breakdown<'a>,
    violations: Vec<String>,
    assignments: Vec<JsonAssignment>,
    open_shifts: Vec<Open<'a>>,
    #[serde(flatten)]
    paid: Pay<'a>,
}

/// `outcome` is `None` for a plan that was only checked.
pub fn roster(rota: &Rota, outcome: Option<Outcome>, style: Style) -> anyhow::Result<Section> {
    let Rota { model, plan, score, settings, .. } = rota;
    let holds: bool = score.rank.holds();
    let breakdown: Breakdown = Breakdown(score.lines.iter().map(|line| (line.key.as_str(), line.amount)).collect());
    let breaches = score.breaches.iter().map(|item| item.words(model));
    let past = score.past.iter().map(|item| item.words(model));
    let body: String = match style {
        Style::Json => output::json(&Json {
            status: outcome.map_or(if holds { Status::Feasible } else { Status::Relaxed }, |outcome| outcome.status),
            cost: score.rank.cost,
            pay: score.pay,
            penalty: score.penalty(),
            bound: outcome.and_then(|outcome| outcome.bound),
            missing: score.rank.missing,
            changes: outcome.and_then(|outcome| outcome.changes),
            change_cost: outcome.and_then(|outcome| outcome.change_cost),
            breakdown,
            violations: breaches.chain(past).collect(),
            assignments: JsonAssignment::all(model, plan),
            open_shifts: Open::all(rota),
            paid: Pay::of(rota),
        })?,
        Style::Text => format!(
            "{}\n{}\n\n{}{}{}{}{}{}{}",
            heading(model),
            verdict(score, outcome, settings),
            day_chart::draw(rota).unwrap_or_else(|| grid::draw(rota)),
            list("Notes", rota.marks.footnotes(), usize::MAX),
            list(PROBLEMS, breaches, outcome.map_or(usize::MAX, |_| MOST_BREACHES_SHOWN)),
            list("In the days that are over", past, outcome.map_or(usize::MAX, |_| MOST_BREACHES_SHOWN)),
            rota.cost_tables().iter().map(|table| figures(table, settings)).collect::<String>(),
            charges(model, score, settings),
            pay(rota),
        ),
    };
    Ok(Section { holds, body })
}

/// For the progress bar.
pub fn brief(solution: &Solution, settings: &Settings) -> String {
    let bound: String =
        telling(solution.bound).map(|bound| format!(", none below {}", settings.points(bound))).unwrap_or_default();
    let flaw: String = match solution.score.rank {
        rank if rank.holds() => String::new(),
        rank if rank.missing > 0 => format!(" with {} missing", rank.missing),
        _ => " with broken rules".to_owned(),
    };
    format!("best so far {}{flaw}{bound}", settings.cost(solution.score.pay, solution.score.penalty()))
}

/// That no plan costs less than nothing goes without saying.
fn telling(bound: Option<Money>) -> Option<Money> {
    bound.filter(|&bound| bound > Money::ZERO)
}

fn heading(model: &Model) -> String {
    let date = |day: usize| model.calendar.date(day as i32).strftime("%a %-d %b %Y").to_string();
    let until: String = if model.days() > 1 { format!(" to {}", date(model.days() - 1)) } else { String::new() };
    let bank = model.people.iter().filter(|worker| worker.is_bank).count();
    let others = if bank > 0 { format!(" and {bank} from the bank") } else { String::new() };
    format!("Rota: {}{until}, {}{others}", date(0), count(model.people.len() - bank, "person", "people"))
}

/// A cost is never given without what is missing.
fn verdict(score: &Score, outcome: Option<Outcome>, settings: &Settings) -> String {
    let mut cost: String = settings.cost(score.pay, score.penalty());
    if score.rank.missing > 0 {
        cost +=
            &format!(", with {} of the required cover missing", count(score.rank.missing as usize, "place", "places"));
    }
    let Some(Outcome { status, bound, must_give_way, changes, change_cost }) = outcome else {
        return match score.breaches.len() {
            0 => format!("Nothing is short, and no rule is broken. The plan costs {cost}."),
            breaches => format!("{}. The plan costs {cost}.", count(breaches, "problem", "problems")),
        };
    };
    let made = |(cells, price): (usize, Money)| {
        format!(" It makes {}, priced at {} each.", count(cells, "change", "changes"), settings.in_points(price))
    };
    let changed: String = changes.zip(change_cost).map(made).unwrap_or_default();
    let priced: &str = if changes.is_some() { " and with its changes priced in" } else { "" };
    let together = if score.pay == Money::ZERO { "" } else { ", pay and points together" };
    let floor: String = telling(bound)
        .map(|bound| settings.points(bound) + together)
        .map(|least| format!(" The lowest cost that any plan could have, without breaking rules{priced}, is {least}."))
        .unwrap_or_default();
    match status {
        Status::Optimal if changes.is_some() => format!("The best possible repair costs {cost}.{changed}"),
        Status::Optimal => format!("The best possible plan costs {cost}."),
        Status::Feasible => format!("The best plan found costs {cost}.{changed}{floor}"),
        _ if must_give_way => {
            format!("Something has to be short or broken. The best plan found costs {cost}.{changed}")
        }
        Status::Relaxed | Status::Infeasible | Status::Unknown => {
            format!("Something is short or broken; more time may help. The best plan found costs {cost}.{changed}")
        }
    }
}

fn pay(rota: &Rota) -> String {
    let payroll = rota.payroll();
    let tables = rota.pay_tables(&payroll).into_iter().chain(rota.pay_by_person(&payroll));
    tables.map(|table| figures(&table, rota.settings)).collect()
}

fn charges(model: &Model, score: &Score, settings: &Settings) -> String {
    let mut charges: Vec<&Item> = score.charges.iter().filter(|item| item.cost != Money::ZERO).collect();
    charges.sort_by_key(|item| Reverse(item.cost));
    let amount = |item: &Item| match score.lines.iter().any(|it| it.is_pay && Some(it.account) == item.account(model)) {
        true => settings.pay(item.cost),
        false => settings.in_points(item.cost),
    };
    let lines = charges.into_iter().map(|item| format!("{} ({})", item.words(model), amount(item)));
    list("Where the cost comes from", lines, MOST_CHARGES_SHOWN)
}
