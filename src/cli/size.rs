//! `rotaplan size`.

use std::path::{Path, PathBuf};

use anyhow::bail;
use jiff::civil::Date;
use serde_json::{Value, json};

use super::effort::Effort;
use super::input::Input;
use super::{Exit, output, progress};
use crate::files::{self, BadFile, Opened};
use crate::scenario::headcount::month_name;
use crate::scenario::{Roster, Scenario, Settings};
use crate::sizing::{self, Bound, Establishment, NoTeam, Sizing, Team, Teams, people};
use crate::solving::Budget;

/// Find how many people the work needs
///
/// Gives what each role needs with leave, training and sickness allowed for; the fewest people that the work
/// could take; and the smallest and the cheapest team for which a plan is found,
/// starting from the saved plan.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// With --months, more plan files: the demand of other months
    #[arg(value_name = "MORE", requires = "months")]
    more: Vec<PathBuf>,
    /// Give everyone this many days off together each week
    #[arg(long, value_name = "DAYS", value_parser = clap::value_parser!(u16).range(1..=6))]
    days_off: Option<u16>,
    /// Give the smallest team of each calendar month
    #[arg(long)]
    months: bool,
    /// With --months, write the sizes to the min row of this file's months. It is created if need be
    #[arg(long, value_name = "FILE", requires = "months")]
    into: Option<PathBuf>,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    if args.months {
        return args.size_months();
    }
    let (opened, roster): (Opened, Roster) = args.roster_of(&args.input.file)?;
    let sizing: Sizing = Sizing::of(&roster).map_err(|invalid| opened.locate(&invalid).in_file(&args.input.file))?;
    if !args.json {
        output::print(&counts_report(&sizing))?;
    }
    let budget: Budget = args.effort.budget();
    let teams: Result<Teams, NoTeam> =
        progress::showing(&args.effort, |say| sizing.teams(&budget, &|size| say(format!("trying {}", people(size)))));
    if args.json {
        output::print_json(&as_json(&sizing, &teams))?;
    } else {
        output::print(&teams_report(&teams, &opened.scenario.settings))?;
    }
    Ok(Exit::holds_if(teams.is_ok()))
}

impl Args {
    fn roster_of(&self, file: &Path) -> anyhow::Result<(Opened, Roster)> {
        let opened: Opened = Input { file: file.to_owned(), ..self.input.clone() }.open()?;
        let Some(roster) = &opened.scenario.roster else {
            bail!(
                BadFile::new("there is no work to size a team for", "add a roster section with shifts and demand")
                    .in_file(file)
            );
        };
        let roster: Roster = sizing::with_days_off(roster, self.days_off);
        Ok((opened, roster))
    }

    fn size_months(&self) -> anyhow::Result<Exit> {
        let mut months: Vec<(Date, Roster)> = Vec::new();
        for file in [&self.input.file].into_iter().chain(&self.more) {
            months.extend(sizing::by_month(&self.roster_of(file)?.1));
        }
        months.sort_by_key(|month| month.0);
        // A target that cannot be read is refused before the search, and read again after it.
        self.into.iter().try_for_each(|path| existing(path).map(drop))?;
        let teams: Vec<Result<Team, NoTeam>> = progress::showing(&self.effort, |say| {
            sizing::monthly_teams(&months, &self.effort.budget(), &|at| say(month_name(months[at].0)))
        })
        .map_err(|invalid| BadFile::from(&invalid))?;
        let named = || months.iter().map(|month| month_name(month.0)).zip(&teams);
        if self.json {
            let month = |(name, team): (String, &Result<Team, NoTeam>)| match team {
                Ok(team) => json!({"name": name, "min": team.people, "problem": null}),
                Err(why) => json!({"name": name, "min": null, "problem": why.to_string()}),
            };
            output::print_json(&json!({"months": named().map(month).collect::<Vec<Value>>()}))?;
        } else {
            let row = |(name, team): (String, &Result<Team, NoTeam>)| match team {
                Ok(team) => vec![name, people(team.people), team.mix_words()],
                Err(why) => vec![name, "-".to_owned(), why.to_string()],
            };
            output::print(&format!(
                "Smallest team\n{}",
                output::table(&named().map(row).collect::<Vec<Vec<String>>>(), 3)
            ))?;
        }
        let sizes: Option<Vec<(Date, u32)>> =
            months.iter().zip(&teams).map(|(month, team)| Some((month.0, team.as_ref().ok()?.people))).collect();
        match (&self.into, &sizes) {
            (Some(path), Some(sizes)) => write_minimums(path, sizes)?,
            (Some(path), None) => {
                output::note(&format!("rotaplan: {} is unchanged, since a month has no team", path.display()))
            }
            (None, _) => {}
        }
        Ok(Exit::holds_if(sizes.is_some()))
    }
}

fn existing(path: &Path) -> Result<Option<Opened>, BadFile> {
    path.exists().then(|| files::open(path)).transpose()
}

fn write_minimums(path: &Path, sizes: &[(Date, u32)]) -> Result<(), BadFile> {
    let (mut scenario, text): (Scenario, String) = existing(path)?
        .map_or_else(|| (Scenario::named("Team by month"), String::new()), |opened| (opened.scenario, opened.text));
    if scenario.headcount.as_ref().is_some_and(|section| !section.other_roles.is_empty()) {
        let cause: &str = "its months have several roles, and these sizes are of the whole team";
        return Err(BadFile::new(cause, "name another file, or let its months follow the roster").in_file(path));
    }
    sizing::set_minimums(&mut scenario.headcount, sizes);
    scenario.validate().map_err(|invalid| BadFile::from(&invalid).in_file(path))?;
    files::save_over(path, &scenario, &text)?;
    output::note(&format!("Set the min row of {}", path.display()));
    Ok(())
}

fn counts_report(sizing: &Sizing) -> String {
    let mut text: String = sizing.present_words() + "\n";
    text += &output::table(&sizing.shortfalls.iter().map(|words| vec![words.clone()]).collect::<Vec<Vec<String>>>(), 1);
    text.extend(sizing.establishment.iter().map(establishment_report));
    let bounds = sizing.bounds();
    let Some(binding) = bounds.first() else { return text };
    let row = |bound: &Bound| vec![bound.label.clone(), format!("{:>4}", bound.people), bound.reason.clone()];
    let rows: Vec<Vec<String>> = bounds.iter().map(row).collect();
    let caveat: String = sizing.beyond_contracts().unwrap_or_default();
    format!("{text}\n{}\n{}{caveat}", binding.verdict(), output::table(&rows, 3))
}

fn establishment_report(establishment: &Establishment) -> String {
    let lines = establishment.lines();
    let rows: Vec<Vec<String>> =
        lines.iter().map(|(label, figures, _)| [std::slice::from_ref(label), figures].concat()).collect();
    let with_remark =
        |(row, line): (&str, &(String, Vec<String>, String))| format!("{row}  {}", line.2).trim_end().to_owned() + "\n";
    format!(
        "\n{}\n{}",
        establishment.title(),
        output::table(&rows, 1).lines().zip(&lines).map(with_remark).collect::<String>()
    )
}

fn teams_report(teams: &Result<Teams, NoTeam>, settings: &Settings) -> String {
    let describe = |(title, team, verdict): (&str, &Team, String)| {
        let rows: Vec<Vec<String>> =
            team.lines().into_iter().map(|(count, kind)| vec![kind, count.to_string()]).collect();
        let summary: String = team.summary(settings);
        format!("\n{title}: {summary}\n{}{} {verdict}\n", output::table(&rows, 1), team.changes())
    };
    match teams {
        Err(why) => format!("\n{why}\n"),
        Ok(teams) => {
            let scope = teams.cheapest.tried.as_ref().map(|_| format!("\n{}\n", Teams::SCOPE));
            scope.into_iter().chain(teams.described(settings).into_iter().map(describe)).collect()
        }
    }
}

fn as_json(sizing: &Sizing, teams: &Result<Teams, NoTeam>) -> Value {
    let team = |team: &Team| {
        let mix: Vec<Value> = team.mix.iter().map(|(kind, people)| json!({"kind": kind, "people": people})).collect();
        let roles: Vec<Value> = team
            .roles
            .iter()
            .map(|(role, people, time)| json!({"role": role, "people": people, "whole_time": time}))
            .collect();
        let (joiners, leavers) = team.tried.as_ref().map(|it| (&it.joiners, &it.leavers)).unzip();
        json!({"people": team.people, "cost": team.cost, "mix": mix, "roles": roles, "joiners": joiners, "leavers": leavers})
    };
    let bound = |bound: &Bound| json!({"name": bound.name, "after": bound.after, "people": bound.people, "reason": bound.reason});
    let (found, establishment) = (teams.as_ref().ok(), sizing.establishment.as_ref().ok());
    let allowances = establishment.iter().flat_map(|it| it.allowances);
    let allowances = allowances
        .map(|(name, rate)| json!({"name": name, "percent": rate.percent, "source": rate.source.to_string()}));
    json!({
        "present": sizing.present,
        "casual": sizing.casual,
        "whole_time_hours": establishment.map(|it| f64::from(it.whole_time.0) / 60.0),
        "allowances": allowances.collect::<Vec<Value>>(),
        "roles": establishment.map_or(&[][..], |it| &it.roles),
        "shortfalls": sizing.shortfalls,
        "at_least": sizing.at_least(),
        "bounds": sizing.bounds().iter().map(bound).collect::<Vec<Value>>(),
        "smallest": found.map(|teams| team(&teams.smallest)),
        "proven": found.is_some_and(|teams| teams.is_proven_smallest),
        "cheapest": found.map(|teams| team(&teams.cheapest)),
        "cheapest_proven": found.is_some_and(Teams::is_proven_cheapest),
        "least_cost": found.map(|teams| teams.least_cost),
        "problem": teams.as_ref().err().map(NoTeam::to_string),
    })
}
