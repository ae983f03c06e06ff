//! What `why` and `cover` share: the plan asked about, the cell, and the printing of answers.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, anyhow, bail, ensure};
use serde::Serialize;

use super::effort::Effort;
use super::input::Input;
use super::{output, progress, solve};
use crate::cycle::{self, Design};
use crate::explain::cycle::Place;
use crate::explain::{Answer, Case, Line, Proposal, part};
use crate::files::display::printable;
use crate::files::{BadFile, Opened};
use crate::headcount;
use crate::jobs::default_change_cost;
use crate::roster::model::{Calendar, Model};
use crate::roster::score::score;
use crate::roster::{self, Plan, Request, Start, Warm};
use crate::scenario::{Assignment, Days, Headcount, Name, Roster, Scenario, Settings, nearest};
use crate::values::typed;

const SOLVED_FIRST: &str = "rotaplan: the file has no saved plan, so one is solved first; solve --save keeps one";

#[derive(Debug, clap::Args)]
pub struct Question {
    #[command(flatten)]
    input: Input,
    /// Whose cell; leave it out to ask about the whole day. For why, it may also be a month, or a cycle's row such as "Row 2"
    person: Option<String>,
    /// A date, or a weekday that the plan has only once
    day: Option<String>,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub effort: Effort,
    /// Apply the choice with this number. Needs --save
    #[arg(long, value_name = "N", requires = "save")]
    take: Option<usize>,
    /// The RON file to save the plan to, with the choice applied
    #[arg(long, value_name = "FILE", requires = "take")]
    save: Option<PathBuf>,
}

pub struct Asked {
    pub opened: Opened,
    pub case: Case,
    pub person: Option<usize>,
    pub day: Option<usize>,
}

impl Question {
    pub fn open(&self) -> anyhow::Result<Opened> {
        self.input.open()
    }

    /// `None` where the question is about the roster. Otherwise the role, and the month if one is named. With no role
    /// named, it is the first in which something gives way.
    pub fn about_months(&self, scenario: &Scenario) -> anyhow::Result<Option<(usize, Option<usize>)>> {
        let Some(section) = &scenario.headcount else { return Ok(None) };
        let names = || section.months.iter().map(|month| month.name.as_str());
        let typed: Option<String> = self.person.iter().chain(&self.day).cloned().reduce(|one, next| one + " " + &next);
        let is_typed = |name: String| typed.as_ref().is_some_and(|it| it.trim().to_lowercase() == name.to_lowercase());
        let of_role = |role: &Headcount| names().position(|name| is_typed(format!("{} {name}", role.role_name())));
        let named = section.roles().enumerate().find_map(|(at, role)| Some((at, of_role(role)?)));
        let troubled =
            || section.roles().position(|role| !headcount::solve(role).score.violations.is_empty()).unwrap_or(0);
        let month =
            named.or_else(|| names().position(|name| is_typed(name.to_owned())).map(|month| (troubled(), month)));
        match &typed {
            _ if let Some((role, month)) = month => Ok(Some((role, Some(month)))),
            _ if scenario.roster.is_some() => Ok(None),
            None => Ok(Some((troubled(), None))),
            Some(typed) => bail!(
                "there is no month called {typed:?}; name one such as {:?}",
                nearest(typed, names()).or(names().next()).unwrap_or_default()
            ),
        }
    }

    /// `None` unless a row of the cycle is named, as its breaches name it: `Row 2`, or `Summer, Row 2`.
    pub fn about_cycle(&self, scenario: &Scenario) -> anyhow::Result<Option<(cycle::Model, Design, Place)>> {
        let typed: String = self.person.as_deref().unwrap_or_default().trim().to_lowercase();
        let named: Option<(&str, usize)> =
            typed.rsplit_once("row ").and_then(|(scope, row)| Some((scope, row.parse().ok()?)));
        let Some((section, (scope, row))) = scenario.cycle.as_ref().zip(named) else { return Ok(None) };
        let model: cycle::Model = cycle::Model::new(section);
        let ring: usize = (0..model.rings())
            .find(|&ring| model.ring_scope(ring).to_lowercase() == scope)
            .with_context(|| format!("the cycle has no such row; name one such as \"{}Row 1\"", model.ring_scope(0)))?;
        let is_asked = |&day: &usize| self.day.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(&model.day_name(day)));
        let day: usize = (0..model.days)
            .find(is_asked)
            .with_context(|| format!("which day of the row? Add one such as {:?}", model.day_name(0)))?;
        let solve = || {
            output::note(SOLVED_FIRST);
            cycle::solve(section, &part(&self.effort.budget(), 3)).designs.swap_remove(0)
        };
        let design: Design = model.saved_plan().map_or_else(solve, |plan| Design::new(&model, plan));
        let rows: usize = model.rows_in(&design.plan)[model.group_of(ring)];
        ensure!((1..=rows).contains(&row), "the cycle has no row {row}; give one from 1 to {rows}");
        Ok(Some((model, design, Place { ring, row: row - 1, day })))
    }

    pub fn about_roster(&self, opened: Opened) -> anyhow::Result<Asked> {
        let (roster, model): (Roster, Model) = roster_of(&opened, &self.input.file)?;
        let (person, day): (Option<usize>, Option<usize>) = self.cell(&model)?;
        Ok(Asked { case: planned(roster, model, &opened.scenario.settings, &self.effort), opened, person, day })
    }

    /// A word on its own is a day, unless it names someone in a plan of one day.
    fn cell(&self, model: &Model) -> anyhow::Result<(Option<usize>, Option<usize>)> {
        let could_be_a_day = |word: &str| {
            word.starts_with(|it: char| it.is_ascii_digit()) || typed::days(word, model.calendar.starts).is_ok()
        };
        Ok(match (&self.person, &self.day) {
            (Some(name), Some(day)) => (Some(person_named(model, name)?), Some(day_named(&model.calendar, day)?)),
            (Some(word), None) => match (word.parse::<Days>(), person_named(model, word)) {
                (Err(_), Ok(person)) if model.days() == 1 => (Some(person), Some(0)),
                (Err(_), Ok(_)) => bail!("which day? Add it after the name, as in {word:?} {}", model.calendar.starts),
                (Err(_), Err(unknown)) if !could_be_a_day(word) => return Err(unknown),
                _ => (None, Some(day_named(&model.calendar, word)?)),
            },
            (None, _) => (None, None),
        })
    }

    /// Prints `data` as JSON or else `text`, then saves the choice that `--take` names.
    pub fn reply(
        &self,
        mut opened: Opened,
        data: &impl Serialize,
        answers: &[Answer],
        text: &str,
    ) -> anyhow::Result<()> {
        if self.json {
            output::print_json(data)?
        } else {
            output::print(&(report(answers) + text))?
        }
        let Some((number, path)) = self.take.zip(self.save.as_ref()) else { return Ok(()) };
        let choices: Vec<&Proposal> = answers.iter().flat_map(Answer::choices).collect();
        let choice: &Proposal =
            number.checked_sub(1).and_then(|index| choices.get(index)).with_context(|| match choices.len() {
                0 => "--take: there is nothing to choose from, so nothing is saved".to_owned(),
                last => format!("--take: there is no choice {number}; give a number from 1 to {last}"),
            })?;
        (choice.apply)(&mut opened.scenario);
        solve::save(&opened, &self.input.file, path)?;
        output::note(&printable(&format!("Saved to {}: {}", path.display(), choice.action)));
        Ok(())
    }
}

pub fn case_of(opened: &Opened, file: &Path, effort: &Effort) -> anyhow::Result<Case> {
    let (roster, model): (Roster, Model) = roster_of(opened, file)?;
    Ok(planned(roster, model, &opened.scenario.settings, effort))
}

fn roster_of(opened: &Opened, file: &Path) -> anyhow::Result<(Roster, Model)> {
    let remedy: &str = match opened.scenario.cycle {
        Some(_) => "roll the cycle out in the planner, or ask why of a row and a day, such as \"Row 1\" Mon",
        None => "add one, in the planner's Rota view",
    };
    let roster: Roster =
        opened.scenario.roster.clone().ok_or_else(|| BadFile::new("there is no rota", remedy).in_file(file))?;
    let model: Model = Model::new(&roster).map_err(|invalid| opened.locate(&invalid).in_file(file))?;
    Ok((roster, model))
}

/// The saved roster as it is or, with none, the best found in a third of the budget.
fn planned(mut roster: Roster, model: Model, settings: &Settings, effort: &Effort) -> Case {
    let solve = || {
        output::note(SOLVED_FIRST);
        let request: Request = Request { start: Start::Afresh, budget: part(&effort.budget(), 3) };
        progress::showing(effort, |_| roster::solve(&model, &request, &mut Warm::default(), &|_| ()).plan)
    };
    let saved: Option<Vec<Assignment>> = roster.plan.take();
    let plan: Plan = saved.map_or_else(solve, |saved| model.plan_from(&saved));
    Case {
        score: score(&model, &plan),
        change_cost: roster.change_cost.unwrap_or_else(|| default_change_cost(&model)),
        settings: settings.clone(),
        roster: Arc::new(roster),
        model: Arc::new(model),
        plan: Arc::new(plan),
    }
}

fn person_named(model: &Model, typed: &str) -> anyhow::Result<usize> {
    let names = || model.people.iter().map(|worker| worker.name.as_str());
    let in_any_case = || names().position(|name| name.to_lowercase() == typed.trim().to_lowercase());
    model.person_index(&Name::from(typed)).or_else(in_any_case).ok_or_else(|| match nearest(typed, names()) {
        Some(name) => anyhow!("no one is called {typed:?}; did you mean {name:?}?"),
        None => anyhow!("no one is called {typed:?}; give a name from the staff"),
    })
}

fn day_named(calendar: &Calendar, typed: &str) -> anyhow::Result<usize> {
    let days = typed::days(typed, calendar.starts)
        .map_err(|_| anyhow!("{typed:?} is not a day; give a date such as {}, or a weekday", calendar.starts))?;
    let date = |day: usize| calendar.date(day as i32);
    match calendar.plan_days_named(days).collect::<Vec<usize>>()[..] {
        [day] => Ok(day),
        [] => bail!("{typed} is not in the plan; give a date from {} to {}", date(0), date(calendar.days - 1)),
        [first, ..] => bail!("{typed} is more than one day of the plan; give a date, such as {}", date(first)),
    }
}

/// Choices are numbered through all the answers.
fn report(answers: &[Answer]) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut number: usize = 0;
    for answer in answers {
        lines.extend((!lines.is_empty()).then(String::new).into_iter().chain([answer.title.clone()]));
        for line in &answer.lines {
            match line {
                Line::Heading(words) => lines.extend([String::new(), format!("{words}:")]),
                Line::Text(words) => lines.push(words.clone()),
                Line::Point(words) => lines.push(format!("  - {words}")),
                Line::Proposal(choice) => {
                    number += 1;
                    lines.push(format!("{number:3}. {}: {}", choice.action, choice.summary));
                    lines.extend(choice.details.iter().map(|words| format!("       {words}")));
                }
            }
        }
    }
    lines.iter().map(|line| printable(line).into_owned() + "\n").collect()
}
