//! `rotaplan sweep`.

use std::time::Instant;

use anyhow::{Context, anyhow, ensure};
use serde_json::{Value, json};

use super::effort::Effort;
use super::input::Input;
use super::{Exit, output, progress};
use crate::files::BadFile;
use crate::headcount::{self, Solution};
use crate::scenario::{Budget, Headcount, Money, Scenario, Settings};
use crate::whatif::months::{self, Cost, Idle, Segment, Sweep};
use crate::whatif::vary::{Explorer, Found, Number, Planned, Point, Scale, Unit};

const MOST_POINTS: i64 = 1_000;

/// Show the ranges of a value over which each plan is best
///
/// The tipping points of a monthly cost are exact. Any other number is solved at each step, and the time
/// limit is shared between the steps.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The number to vary, as in headcount.change_cost, roster.rules[0].max, roster.team_size or roster.demand_level
    #[arg(long, value_name = "PATH")]
    vary: String,
    /// The lowest value [default: a round value below the present one]
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    from: Option<String>,
    /// The highest value [default: a round value above the present one]
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    to: Option<String>,
    /// The gap between values. A monthly cost needs none [default: about a tenth of the range]
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    step: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let scenario: Scenario = args.input.open()?.scenario;
    let number: Number =
        Number::at(&scenario, args.vary.trim()).map_err(|bad| BadFile::from(&bad)).context("--vary")?;
    let scale: Scale = args.scale(&number)?;
    match (number.cost(), &scenario.headcount) {
        (Some(cost), Some(section)) => exact(&args, section, cost, scale, &scenario.settings),
        _ => by_steps(&args, &scenario, &number, scale),
    }
}

impl Args {
    fn scale(&self, number: &Number) -> anyhow::Result<Scale> {
        let read = |option: &str, text: &Option<String>| {
            text.as_ref().map(|text| number.unit.read(text).map_err(|why| anyhow!("{option}: {why}"))).transpose()
        };
        let usual: Scale = number.usual_scale();
        let (from, to): (Option<i64>, Option<i64>) = (read("--from", &self.from)?, read("--to", &self.to)?);
        let from: i64 = from.unwrap_or(usual.from.min(to.unwrap_or(usual.from)));
        let to: i64 = to.unwrap_or(usual.to.max(from));
        ensure!(from <= to, "--from {} is above --to {}; swap them", number.unit.write(from), number.unit.write(to));
        let step: i64 = read("--step", &self.step)?.unwrap_or(Scale::between(from, to, number.unit).step);
        ensure!(step > 0, "--step is nothing; write a larger one, or leave it out");
        ensure!((to - from) / step <= MOST_POINTS, "that is more than {MOST_POINTS} steps; write a larger --step");
        Ok(Scale { from, to, step })
    }
}

fn exact(args: &Args, section: &Headcount, cost: Cost, scale: Scale, settings: &Settings) -> anyhow::Result<Exit> {
    let budget: Budget = Budget { work: None, ..args.effort.budget() };
    let present: Solution = headcount::solve(section);
    let section: &Headcount = &Headcount { plan: Some(present.staff.clone()), ..section.clone() };
    let sweep = |from: Money, to: Money| months::sweep(section, cost, from..=to, &budget);
    let Some(found) = sweep(Unit::to_money(scale.from), Unit::to_money(scale.to)) else {
        output::note("rotaplan: the sweep was stopped before its end; allow a longer --time-limit");
        return Ok(Exit::FallsShort);
    };
    let violations: Vec<String> = present.score.violations.iter().map(ToString::to_string).collect();
    if args.json {
        let segment = |it: &Segment| {
            let (from, to): (Value, Value) = (figure(it.from.to_f64()), figure(it.to.to_f64()));
            json!({"from": from, "to": to, "staff": it.staff, "cost_from": it.total(it.from), "cost_to": it.total(it.to)})
        };
        let segments: Vec<Value> = found.segments.iter().map(segment).collect();
        output::print_json(
            &json!({"vary": cost.path(), "status": present.status, "segments": segments, "violations": violations}),
        )?;
    } else {
        let whole: Option<Sweep> = sweep(Money::ZERO, Cost::LARGEST);
        let remarks = whole.iter().flat_map(|whole| remarks(section, whole, &present.staff, &budget));
        let lines: Vec<String> =
            remarks.chain(violations.iter().map(|text| format!("At every value, {text}."))).collect();
        output::print(&format!("{}\n{}", segments_table(section, &found, settings), lines.join("\n")))?;
    }
    Ok(Exit::holds_if(violations.is_empty()))
}

fn segments_table(section: &Headcount, found: &Sweep, settings: &Settings) -> String {
    let head = ["From", "To", "Total"].map(String::from).into_iter();
    let mut rows: Vec<Vec<String>> = vec![head.chain(section.months.iter().map(|month| month.name.clone())).collect()];
    for segment in &found.segments {
        let [low, high]: [String; 2] = [segment.from, segment.to].map(|end| settings.money(segment.total(end)));
        let total: String = if low == high { low } else { format!("{low} to {high}") };
        let lead = [segment.from.to_string(), segment.to.to_string(), total].into_iter();
        rows.push(lead.chain(segment.staff.iter().map(u32::to_string)).collect());
    }
    format!("The best plan for each value of {}\n\n{}", found.cost.name(), output::table(&rows, 0))
}

fn remarks(section: &Headcount, whole: &Sweep, staff: &[u32], budget: &Budget) -> Vec<String> {
    match months::idle(section, whole, budget) {
        Some(Idle { why, offer }) => {
            let offer = offer.map(|offer| format!("It can if {} ({}).", offer.words, offer.setting));
            [format!("{why}.")].into_iter().chain(offer).collect()
        }
        None => vec![format!(
            "At {}, as now: {}.",
            whole.cost.of(section),
            whole.sentence(section, staff).replacen('T', "t", 1)
        )],
    }
}

fn by_steps(args: &Args, scenario: &Scenario, number: &Number, scale: Scale) -> anyhow::Result<Exit> {
    let values: Vec<i64> = scale.values().collect();
    let budget: Budget = args.effort.budget();
    let mut explorer: Explorer = Explorer::new(scenario, number);
    let points: Vec<Point> = progress::showing(&args.effort, |say| {
        let solve = |(done, &value): (usize, &i64)| {
            say(format!("{} of {}", done + 1, values.len()));
            explorer.at(value, share(&budget, values.len() - done))
        };
        values.iter().enumerate().take_while(|&(done, _)| done == 0 || !budget.is_spent(0)).map(solve).collect()
    });
    if let (Err(invalid), true) = (&points[0].found, points.iter().all(|point| point.found.is_err())) {
        return Err(BadFile::from(invalid)).context("--vary");
    }
    if args.json {
        output::print_json(&points_json(number, &points))?;
    } else {
        output::print(&points_table(number, &points, &scenario.settings))?;
    }
    if points.len() < values.len() {
        output::note(&format!(
            "rotaplan: stopped after {} of {} values; allow a longer --time-limit",
            points.len(),
            values.len()
        ));
    }
    let holds: bool = points.iter().flat_map(|point| &point.found).all(|found| found.missing.is_none());
    Ok(Exit::holds_if(holds && points.len() == values.len()))
}

/// An equal part, for each of `solves`, of the time that is left.
pub(super) fn share(budget: &Budget, solves: usize) -> Budget {
    let now: Instant = Instant::now();
    let deadline: Option<Instant> = budget.deadline.map(|end| now + end.saturating_duration_since(now) / solves as u32);
    Budget { deadline, ..budget.clone() }
}

fn points_table(number: &Number, points: &[Point], settings: &Settings) -> String {
    let mut rows: Vec<Vec<String>> = vec![["Value", "Cost", "Gave way", "Plan"].map(String::from).into()];
    for (index, point) in points.iter().enumerate() {
        let figures: [String; 3] = match &point.found {
            Err(invalid) => [String::new(), String::new(), format!("not allowed: {}", invalid.cause)],
            Ok(found) => [
                format!("{}{}", settings.money(found.cost), if found.is_proven { "" } else { " ?" }),
                found.missing.clone().unwrap_or("nothing".to_owned()),
                match &found.plan {
                    Planned::Months(staff) => staff.iter().map(u32::to_string).collect::<Vec<String>>().join(" "),
                    Planned::Roster(_) if index > 0 && point.has_same_plan(&points[index - 1]) => "the same".to_owned(),
                    Planned::Roster(shifts) => format!("{} shifts", shifts.len()),
                },
            ],
        };
        rows.push([number.write(point.value)].into_iter().chain(figures).collect());
    }
    let is_proven: bool = points.iter().flat_map(|point| &point.found).all(|found| found.is_proven);
    let key: &str = if is_proven { "" } else { "\n? The best plan found, not proven: a better one may exist." };
    format!("{}, now {}\n\n{}{key}", number.label, number.text, output::table(&rows, 4))
}

fn points_json(number: &Number, points: &[Point]) -> Value {
    let value = |point: &Point| figure(number.unit.to_f64(point.value));
    let point = |point: &Point| match &point.found {
        Err(invalid) => json!({"value": value(point), "error": invalid.cause}),
        Ok(Found { cost, missing, status, is_proven, bound, changes, .. }) => json!({
            "value": value(point), "status": status, "proven": is_proven, "cost": cost, "bound": bound,
            "gave_way": missing, "changes": changes,
        }),
    };
    let segment = |run: &[Point]| {
        let mut segment: Value = json!({"from": value(&run[0]), "to": value(&run[run.len() - 1])});
        if let Planned::Months(staff) = &run[0].found.as_ref().ok()?.plan {
            segment["staff"] = json!(staff);
        }
        Some(segment)
    };
    let segments: Vec<Value> = points.chunk_by(Point::has_same_plan).filter_map(segment).collect();
    json!({"vary": number.path, "points": points.iter().map(point).collect::<Vec<Value>>(), "segments": segments})
}

/// A whole number is written with no decimals.
fn figure(value: f64) -> Value {
    if value.fract() == 0.0 { json!(value as i64) } else { json!(value) }
}
