//! `rotaplan risk`.

use serde::Serialize;

use super::effort::Effort;
use super::input::Input;
use super::{Exit, output, progress, question};
use crate::explain::{Case, part};
use crate::files::Opened;
use crate::risk::{Gain, Outlook, Simulation, USUAL_RUNS};
use crate::scenario::absence::read_rate;
use crate::scenario::{Money, Percent, Settings};
use crate::solving::Budget;
use crate::values::typed;

/// The report lists so many shifts that hang on one person, and the JSON all of them.
const MOST_LISTED: usize = 20;

/// Show the chance that sickness leaves each day and post short
///
/// Also gives the floaters or stand-by shifts that would cover it and their cost, the shifts that only one person could
/// cover, and what happens when the plan is played through with sick calls.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The chance, in percent, that someone who is due at work is away [default: the file's, or from its past sickness, or 5]
    #[arg(long, value_name = "PERCENT", value_parser = read_rate, allow_negative_numbers = true)]
    absence: Option<Percent>,
    /// The share of days, in percent, that floaters should cover [default: the file's, or 95]
    #[arg(long, value_name = "PERCENT", value_parser = read_rate, allow_negative_numbers = true)]
    confidence: Option<Percent>,
    /// How many times to play the plan through, as far as the time limit allows
    #[arg(long, value_name = "N", default_value_t = USUAL_RUNS as u32, value_parser = clap::value_parser!(u32).range(2..=1_000_000))]
    runs: u32,
    /// Also solve with this price on each person expected to be missing, for no more pay, and compare the two plans
    #[arg(long, value_name = "AMOUNT", value_parser = typed::option::<Money>)]
    price: Option<Money>,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    outlook: Outlook,
    absence_source: String,
    simulation: Simulation,
    gain: Option<Gain>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let mut opened: Opened = args.input.open()?;
    if let Some(roster) = &mut opened.scenario.roster {
        roster.expected_absence.sickness_percent = args.absence.or(roster.expected_absence.sickness_percent);
        roster.risk.confidence_percent = args.confidence.or(roster.risk.confidence_percent);
    }
    let case: Case = question::case_of(&opened, &args.input.file, &args.effort)?;
    let (budget, runs): (Budget, usize) = (args.effort.budget(), args.runs as usize);
    let report: Report = progress::showing(&args.effort, |say| {
        say("looking for stand-ins".to_owned());
        let outlook: Outlook = Outlook::of(&case, &part(&budget, 3));
        let gain: Option<Gain> = args.price.map(|price| Gain::of(&case, price, runs, &budget, say)).transpose()?;
        let simulation: Simulation = match &gain {
            Some(gain) => gain.in_hand.simulation.clone(),
            None => {
                Simulation::of(&case, runs, &budget, &|done| say(format!("trying out sick calls, {done} of {runs}")))
            }
        };
        anyhow::Ok(Report { absence_source: outlook.rate.source.to_string(), outlook, simulation, gain })
    })?;
    if args.json {
        output::print_json(&report)?;
    } else {
        output::print(&report.text(&case.settings))?;
    }
    Ok(Exit::holds_if(case.score.rank.holds()))
}

impl Report {
    fn text(&self, settings: &Settings) -> String {
        let Self { outlook, simulation, gain, .. } = self;
        let section = |title: String, rows: Vec<Vec<String>>| format!("\n{title}\n{}", output::table(&rows, 1));
        let mut sole: Vec<Vec<String>> =
            outlook.sole_cover.iter().take(MOST_LISTED).map(|it| vec![it.to_string()]).collect();
        sole.extend(
            outlook
                .sole_cover
                .len()
                .checked_sub(MOST_LISTED + 1)
                .map(|more| vec![format!("and {} more, with --json", more + 1)]),
        );
        let played = simulation.lines().into_iter().map(|(name, figure)| vec![name.to_owned(), figure.to_string()]);
        let sections = [
            section("The chance of falling short".to_owned(), by_day_and_post(outlook)),
            section(outlook.remedies_title(), outlook.remedies(settings).into_iter().map(|it| vec![it]).collect()),
            section(outlook.sole_cover_title(), sole),
            match gain {
                None => section(simulation.title(), played.collect()),
                Some(gain) => section(
                    format!("With the risk priced at {}", settings.in_points(gain.price)),
                    side_by_side(gain, settings),
                ),
            },
        ];
        outlook.summary().replace(". ", ".\n") + "\n" + &sections.concat()
    }
}

fn by_day_and_post(outlook: &Outlook) -> Vec<Vec<String>> {
    let mut posts: Vec<&str> = Vec::new();
    for post in outlook.days.iter().flat_map(|day| &day.posts) {
        posts.extend((!posts.contains(&post.post.as_str())).then_some(post.post.as_str()));
    }
    let headings = ["", "Any post", "Stand-bys"].into_iter().chain(posts.iter().copied()).map(str::to_owned).collect();
    let rows = outlook.open_days().map(|day| {
        let of_post = |name: &&str| {
            day.posts.iter().find(|it| it.post == *name).map(|it| it.chance.to_string()).unwrap_or_default()
        };
        let lead = [day.date.strftime("%a %e %b").to_string(), day.chance.to_string(), day.standbys.to_string()];
        lead.into_iter().chain(posts.iter().map(of_post)).collect()
    });
    [headings].into_iter().chain(rows).collect()
}

fn side_by_side(Gain { in_hand, priced, .. }: &Gain, settings: &Settings) -> Vec<Vec<String>> {
    let row = |name: &str, [one, other]: [String; 2]| vec![name.to_owned(), one, other];
    let mut rows: Vec<Vec<String>> = vec![
        row("", ["Your plan", "Safer plan"].map(str::to_owned)),
        row("Pay", [in_hand, priced].map(|side| settings.pay(side.pay))),
        row("Other points", [in_hand, priced].map(|side| settings.points(side.penalty))),
        row("Times played through", [in_hand, priced].map(|side| side.simulation.runs.to_string())),
    ];
    let lines = in_hand.simulation.lines().into_iter().zip(priced.simulation.lines());
    rows.extend(lines.map(|((name, one), (_, other))| row(name, [one, other].map(|figure| figure.to_string()))));
    rows
}
