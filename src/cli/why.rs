//! `rotaplan why`.

use anyhow::{anyhow, ensure};
use serde::Serialize;

use super::question::{Asked, Question};
use super::{Exit, output, progress};
use crate::explain::cell::{self, Instead, Why};
use crate::explain::conflict::{self, Diagnosis};
use crate::explain::fairness::{self, Share};
use crate::explain::ledger::{self, InMonths, InRoster, Ledger};
use crate::explain::{Answer, Case, cycle, months, part};
use crate::files::Opened;
use crate::files::display::printable;
use crate::headcount;
use crate::roster::score::Item;
use crate::scenario::Money;
use crate::solving::Budget;

/// More would leave too little time for each.
const MOST_DIAGNOSES: usize = 3;

/// Explain a cell of the rota or the cycle, a month, what is short or broken, the costs, or fairness
///
/// With a person and a day: why this shift, and why not another. With a day alone, or neither: what conflicts,
/// and the fixes. With a month: why so many people. It speaks of the plan saved in the file, and solves one first if there is none.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    question: Question,
    /// Ask only why not this: a shift, "off", or hours such as 09:00-15:00. May be repeated
    #[arg(long, value_name = "SHIFT", requires = "person")]
    instead: Vec<String>,
    /// List the people and days behind each cost line
    #[arg(long, conflicts_with_all = ["person", "fairness", "take"])]
    costs: bool,
    /// Show each person's shifts, hours, nights, weekends and wishes granted
    #[arg(long, conflicts_with_all = ["person", "take"])]
    fairness: bool,
}

#[derive(Serialize)]
struct Breaches {
    holds: bool,
    explained: Vec<Diagnosis>,
    /// What else gave way, and is in none of those conflicts.
    others: Vec<String>,
}

#[derive(Serialize)]
struct Costs<P> {
    cost: Money,
    #[serde(skip_serializing_if = "Option::is_none")]
    missing: Option<u64>,
    violations: Vec<String>,
    lines: Vec<Ledger<P>>,
}

impl<P> Costs<P> {
    /// `write` is given the index of the line that an amount is in.
    fn text(&self, total: &str, write: impl Fn(usize, Money) -> String) -> String {
        let mut text = format!("The plan costs {total}.\n");
        for (index, line) in self.lines.iter().enumerate() {
            let rows: Vec<_> = line.entries.iter().map(|it| vec![it.what.clone(), write(index, it.cost)]).collect();
            text += &format!("\n{}: {}\n{}", printable(&line.name), write(index, line.amount), output::table(&rows, 1));
        }
        text
    }
}

#[derive(Serialize)]
struct Fairness {
    people: Vec<Share>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Opened = args.question.open()?;
    let is_for_roster: bool = args.costs || args.fairness || !args.instead.is_empty();
    if let (true, None, Some(section)) = (args.costs, &opened.scenario.roster, &opened.scenario.headcount) {
        let solutions: Vec<headcount::Solution> = headcount::solve_roles(section);
        let scores = || solutions.iter().map(|solution| &solution.score);
        let cost: Money = scores().map(|score| score.cost).sum();
        let violations: Vec<String> = scores().flat_map(|score| &score.violations).map(ToString::to_string).collect();
        let exit: Exit = Exit::holds_if(violations.is_empty());
        let flaws: String =
            scores().find_map(|score| score.missing()).map(|missing| format!(", {missing}")).unwrap_or_default();
        let total: String = opened.scenario.settings.pay(cost) + &flaws;
        let lines: Vec<Ledger<InMonths>> = ledger::of_months(section, &solutions);
        let costs = Costs { cost, missing: None, violations, lines };
        let text = costs.text(&total, |_, amount| opened.scenario.settings.pay(amount));
        return args.question.reply(opened, &costs, &[], &text).map(|()| exit);
    }
    if !is_for_roster && let Some((model, design, at)) = args.question.about_cycle(&opened.scenario)? {
        let why: cycle::Why = cycle::explain(&model, &design, at, &args.question.effort.budget());
        return args.question.reply(opened, &why, &[why.answer()], "").map(|()| Exit::holds_if(why.holds));
    }
    let month: Option<(usize, Option<usize>)> =
        if is_for_roster { None } else { args.question.about_months(&opened.scenario)? };
    if let Some((section, (role, month))) = opened.scenario.headcount.as_ref().zip(month) {
        let why: months::Why = months::explain(section.role_at(role), month, &opened.scenario.settings);
        return args.question.reply(opened, &why, &[why.answer()], "").map(|()| Exit::holds_if(why.holds));
    }
    let asked: Asked = args.question.about_roster(opened)?;
    let exit: Exit = Exit::holds_if(asked.case.score.rank.holds());
    ensure!(args.instead.is_empty() || asked.person.is_some(), "--instead is about one cell; give a person and a day");
    match asked.person.zip(asked.day) {
        Some(at) => args.explain_cell(asked, at),
        None if args.costs => args.list_costs(asked),
        None if args.fairness => args.show_fairness(asked),
        None => args.explain_breaches(asked),
    }?;
    Ok(exit)
}

impl Args {
    fn explain_cell(&self, asked: Asked, (person, day): (usize, usize)) -> anyhow::Result<()> {
        let read = |typed: &String| Instead::read(&asked.case.model, typed).map_err(|why| anyhow!("--instead: {why}"));
        let insteads: Vec<Instead> = match self.instead.is_empty() {
            true => Instead::all(&asked.case, person, day),
            false => self.instead.iter().map(read).collect::<anyhow::Result<Vec<Instead>>>()?,
        };
        let budget: Budget = self.question.effort.budget();
        let why: Why =
            progress::showing(&self.question.effort, |_| cell::explain(&asked.case, (person, day), &insteads, &budget));
        self.question.reply(asked.opened, &why, &[why.answer()], "")
    }

    fn explain_breaches(&self, asked: Asked) -> anyhow::Result<()> {
        let (case, budget): (&Case, Budget) = (&asked.case, self.question.effort.budget());
        let mut left: Vec<&Item> = asked
            .day
            .map_or_else(|| case.score.breaches.iter().collect(), |day| conflict::breaches_at(case, None, day));
        let mut explained: Vec<Diagnosis> = Vec::new();
        while !left.is_empty() && explained.len() < MOST_DIAGNOSES {
            let share: Budget = part(&budget, left.len().min(MOST_DIAGNOSES - explained.len()));
            let breach: &Item = left.remove(0);
            let found: Diagnosis =
                progress::showing(&self.question.effort, |_| conflict::diagnose(case, breach, &share));
            left.retain(|other| !found.explains(other));
            explained.push(found);
        }
        let others: Vec<String> = left.iter().map(|item| item.words(&case.model)).collect();
        let listed = || others.iter().map(|words| format!("  - {}\n", printable(words))).collect::<String>();
        let text: String = match (explained.is_empty(), case.score.rank.holds()) {
            (true, true) => {
                "Nothing is short, and no rule is broken. Give a person and a day to ask about a cell.\n".to_owned()
            }
            (true, false) => "Nothing is short or broken on that day.\n".to_owned(),
            _ if others.is_empty() => String::new(),
            _ => format!("\nThere are more problems; give a day to ask about one:\n{}", listed()),
        };
        let answers: Vec<Answer> = explained.iter().map(Diagnosis::answer).collect();
        let data: Breaches = Breaches { holds: case.score.rank.holds(), explained, others };
        self.question.reply(asked.opened, &data, &answers, &text)
    }

    fn list_costs(&self, asked: Asked) -> anyhow::Result<()> {
        let case: &Case = &asked.case;
        let costs: Costs<InRoster> = Costs {
            cost: case.score.rank.cost,
            missing: Some(case.score.rank.missing),
            violations: case.score.breaches.iter().map(|item| item.words(&case.model)).collect(),
            lines: case.score.lines.iter().map(|line| ledger::open(case, line)).collect(),
        };
        let settings = &asked.opened.scenario.settings;
        let text = costs.text(&case.cost_words(), |line, amount| match case.score.lines[line].is_pay {
            true => settings.pay(amount),
            false => settings.in_points(amount),
        });
        self.question.reply(asked.opened, &costs, &[], &text)
    }

    fn show_fairness(&self, asked: Asked) -> anyhow::Result<()> {
        let people: Vec<Share> = fairness::shares(&asked.case);
        let note: &str = if fairness::has_brackets(&people) { fairness::BRACKETS } else { "" };
        let text: String = output::table(&fairness::table(&people), 1) + note;
        self.question.reply(asked.opened, &Fairness { people }, &[], &text)
    }
}
