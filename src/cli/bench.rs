//! `rotaplan bench`: methods raced on the same files with the same budget.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use anyhow::bail;

use super::effort::Effort;
use super::{Exit, output};
use crate::files::{self, BadFile, Opened};
use crate::roster::model::Model;
use crate::roster::{self, Method, Rank, Request, Solution, Start, Warm};
use crate::scenario::Money;
use crate::solving::Budget;

const CHART_WIDTH: usize = 40;
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// Race the methods of planning a rota, with one time limit and several seeds
///
/// Each run starts afresh and has the whole time limit. The gap is to the best cost that any run found.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// Scenarios with a roster, or benchmark files
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The methods to race, such as auto,tabu [default: all that apply]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    method: Vec<Method>,
    /// How many seeds, counting up from --seed
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// Print CSV, with a line for each improvement of each run
    #[arg(long)]
    csv: bool,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Clone, Copy)]
struct Moment {
    seconds: f64,
    rank: Rank,
    bound: Option<Money>,
}

struct Run {
    method: Method,
    seed: u64,
    /// Ends with the result.
    trace: Vec<Moment>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let models: Vec<Model> = args.files.iter().map(|path| model_of(path)).collect::<anyhow::Result<_>>()?;
    if args.csv {
        output::print("file,method,seed,seconds,holds,cost,bound\n")?;
    }
    for (number, (path, model)) in (1..).zip(args.files.iter().zip(&models)) {
        let mut runs: Vec<Run> = Vec::new();
        let mut left_out: Vec<&str> = Vec::new();
        let methods: &[Method] = if args.method.is_empty() { Method::ALL } else { &args.method };
        for (&method, along) in methods.iter().flat_map(|method| (0..args.seeds).map(move |along| (method, along))) {
            match race(method, args.effort.seed.wrapping_add(along), model, &args.effort) {
                Ok(run) => runs.push(run),
                Err(reason) if !args.method.is_empty() => bail!("{}: {reason}", path.display()),
                Err(_) => left_out.push(method.name),
            }
        }
        output::print(&if args.csv {
            csv(number, &runs)
        } else {
            format!("{}\n{}\n", path.display(), summary(&runs))
        })?;
        left_out.dedup();
        if !left_out.is_empty() {
            output::note(&format!("rotaplan: these do not apply to {}: {}", path.display(), left_out.join(", ")));
        }
    }
    Ok(Exit::Holds)
}

fn model_of(path: &Path) -> anyhow::Result<Model> {
    let opened: Opened = files::open(path)?;
    let Some(roster) = &opened.scenario.roster else {
        bail!(BadFile::new("there is no roster to race on", "give a file with a roster section").in_file(path));
    };
    Ok(Model::new(roster).map_err(|invalid| opened.locate(&invalid).in_file(path))?)
}

fn race(method: Method, seed: u64, model: &Model, effort: &Effort) -> Result<Run, String> {
    let began: Instant = Instant::now();
    let budget: Budget = Budget { deadline: effort.limit().map(|limit| began + limit), seed, ..effort.budget() };
    let trace: Mutex<Vec<Moment>> = Mutex::default();
    let note = |solution: &Solution| {
        let moment: Moment =
            Moment { seconds: began.elapsed().as_secs_f64(), rank: solution.score.rank, bound: solution.bound };
        trace.lock().unwrap_or_else(PoisonError::into_inner).push(moment);
    };
    note(
        &roster::solve_by(method, model, &Request { start: Start::Afresh, budget }, &mut Warm::default(), &note)
            .map_err(|why| why.to_string())?,
    );
    Ok(Run { method, seed, trace: trace.into_inner().unwrap_or_else(PoisonError::into_inner) })
}

impl Run {
    fn result(&self) -> Moment {
        self.trace[self.trace.len() - 1]
    }
}

/// Files go by their place on the command line, so that no name can be read as a formula.
fn csv(file: usize, runs: &[Run]) -> String {
    let line = |(run, moment): (&Run, &Moment)| {
        let bound: String = moment.bound.map(|bound| bound.to_string()).unwrap_or_default();
        format!(
            "{file},{},{},{:.4},{},{},{bound}\n",
            run.method,
            run.seed,
            moment.seconds,
            moment.rank.holds(),
            moment.rank.cost
        )
    };
    runs.iter().flat_map(|run| run.trace.iter().map(move |moment| (run, moment))).map(line).collect()
}

fn summary(runs: &[Run]) -> String {
    let best: Rank = runs.iter().map(|run| run.result().rank).min().unwrap_or_default();
    let longest: f64 = runs.iter().map(|run| run.result().seconds).fold(0.0, f64::max);
    let heading: [&str; 7] =
        ["Method", "Cost against time (both on log scales)", "Best", "Median", "Gap", "Bound", "Seconds"];
    let mut rows: Vec<Vec<String>> = vec![heading.map(String::from).to_vec()];
    for own in runs.chunk_by(|one, other| one.method == other.method) {
        let mut own: Vec<&Run> = own.iter().collect();
        own.sort_by_key(|run| run.result().rank);
        let median: &Run = own[own.len() / 2];
        let cost = |rank: Rank| format!("{}{}", rank.cost, if rank.holds() { "" } else { " (gave way)" });
        rows.push(vec![
            median.method.to_string(),
            chart(median, best, longest),
            cost(own[0].result().rank),
            cost(median.result().rank),
            gap(median.result().rank, best).map_or("-".to_owned(), |gap| format!("{:.1}%", 100.0 * gap)),
            own.iter().filter_map(|run| run.result().bound).max().map_or("-".to_owned(), |bound| bound.to_string()),
            format!("{:.2}", median.result().seconds),
        ]);
    }
    output::table(&rows, 2)
}

/// `None` for a plan that gives way more than the best.
fn gap(rank: Rank, best: Rank) -> Option<f64> {
    (Rank { cost: best.cost, ..rank } == best).then(|| (rank.cost - best.cost).to_f64() / best.cost.to_f64().max(1.0))
}

/// Time runs from a thousandth of the longest run; the lowest bar is the best cost, the highest about double it.
fn chart(run: &Run, best: Rank, longest: f64) -> String {
    let bar = |column: usize| {
        let seconds: f64 = longest * 1e3_f64.powf((column + 1) as f64 / CHART_WIDTH as f64 - 1.0);
        let Some(moment) = run.trace.iter().rfind(|moment| moment.seconds <= seconds) else { return ' ' };
        let height: f64 = gap(moment.rank, best).map_or(f64::MAX, |gap| (1.0 + 500.0 * gap).log(2.5).ceil());
        BARS[(height as usize).min(BARS.len() - 1)]
    };
    (0..CHART_WIDTH).map(bar).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_summary_shows_the_median_run_and_its_gap_to_the_best() {
        let moment = |seconds: f64, cost: i64| Moment {
            seconds,
            rank: Rank { cost: Money::whole(cost), ..Rank::default() },
            bound: None,
        };
        let run = |seed: u64, cost: i64| Run {
            method: Method::AUTO,
            seed,
            trace: vec![moment(0.01, 900), moment(1.0, cost)],
        };
        let table: String = summary(&[run(0, 110), run(1, 100), run(2, 150)]);
        let words: Vec<&str> = table.lines().last().unwrap().split_whitespace().collect();
        assert_eq!(words[2..], ["100", "110", "10.0%", "-", "1.00"]);
        assert!(words[1].starts_with('█') && words[1].ends_with('▆'), "{table}");
    }
}
