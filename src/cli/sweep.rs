//! `rotaplan sweep`.

use anyhow::{Context, anyhow, ensure};
use serde_json::{Value, json};

use super::effort::Effort;
use super::input::Input;
use super::{Exit, output, progress};
use crate::explain::part;
use crate::files::BadFile;
use crate::headcount::{self, Solution};
use crate::scenario::{Headcount, Heads, Money, Scenario, Settings};
use crate::solving::Budget;
use crate::values::words::counted;
use crate::whatif::months::{self, Cost, Idle, Sweep};
use crate::whatif::ranges::{LARGEST, Ranges, Segment};
use crate::whatif::vary::{self, Number, Planned, Point, Points, Scale, SolvedPoint, Unit, Weighing};

const UNPROVEN: &str = "? The best plan found, not proven: a better one may exist.";
const MOST_POINTS: i64 = 1_000;

/// Show which plan is best as one number changes
///
/// For a cost or a price, it finds the tipping points, at which another plan becomes the best. Any other number is
/// tried at each step. The time limit is for all of them together.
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
    /// The gap between values. A cost needs none, and a price with one is tried at each step [default: about a tenth of the range]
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
        (Some(cost), Some(section)) => {
            exact(&args, section.role_at(number.role()), (&number, cost), scale, &scenario.settings)
        }
        _ if number.is_weight() && args.step.is_none() => by_lines(&args, &scenario, &number, scale),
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

fn exact(
    args: &Args,
    section: &Headcount,
    (number, cost): (&Number, Cost),
    scale: Scale,
    settings: &Settings,
) -> anyhow::Result<Exit> {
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
        let segments: Vec<Value> = segments_json(&found.ranges, |staff| ("staff", json!(staff)));
        output::print_json(
            &json!({"vary": number.path, "status": present.status, "segments": segments, "violations": violations}),
        )?;
    } else {
        let months: Vec<String> = section.months.iter().map(|month| month.name.clone()).collect();
        let people = |staff: &Vec<Heads>| staff.iter().map(Heads::to_string).collect();
        let table: String = segments_table(number, &found.ranges, (months, people), settings);
        let whole: Option<Sweep> = sweep(Money::ZERO, LARGEST);
        let remarks = whole.iter().flat_map(|whole| remarks(section, whole, &present.staff, &budget, settings));
        let lines: Vec<String> =
            remarks.chain(violations.iter().map(|text| format!("At every value, {text}."))).collect();
        output::print(&format!("{}\n{}", table, lines.join("\n")))?;
    }
    Ok(Exit::holds_if(violations.is_empty()))
}

/// `plan` gives a key and a value for a segment's plan.
fn segments_json<P>(found: &Ranges<P>, plan: impl Fn(&P) -> (&'static str, Value)) -> Vec<Value> {
    let segment = |it: &Segment<P>| {
        let ([from, to], (key, plan)) = ([it.from, it.to].map(|end| figure(end.to_f64())), plan(&it.plan));
        json!({"from": from, "to": to, key: plan, "proven": it.is_proven, "cost_from": it.total(it.from), "cost_to": it.total(it.to)})
    };
    found.segments.iter().map(segment).collect()
}

/// Each segment's plan gives the cells under `headings`.
fn segments_table<P>(
    number: &Number,
    found: &Ranges<P>,
    (headings, cells): (Vec<String>, impl Fn(&P) -> Vec<String>),
    settings: &Settings,
) -> String {
    let price: &str = number.cost().map_or(&number.label, |cost| cost.title());
    let write = |total: Money| settings.amount(total, number.is_monthly());
    let mut rows: Vec<Vec<String>> =
        vec![["From", "To", "Total"].map(String::from).into_iter().chain(headings).collect()];
    for segment in &found.segments {
        let [low, high]: [String; 2] = [segment.from, segment.to].map(|end| write(segment.total(end)));
        let total: String = if low == high { low } else { format!("{low} to {high}") };
        let lead =
            segment.ends(|end| number.amount(end, settings)).into_iter().chain([doubted(total, segment.is_proven)]);
        rows.push(lead.chain(cells(&segment.plan)).collect());
    }
    format!("The best plan for each value of {price}\n\n{}", output::table(&rows, 0))
}

fn doubted(amount: String, is_proven: bool) -> String {
    if is_proven { amount } else { amount + " ?" }
}

fn plan_words(plan: &Planned) -> String {
    match plan {
        Planned::Months(staff) => staff.iter().map(Heads::to_string).collect::<Vec<String>>().join(" "),
        Planned::Roster(shifts) => counted(shifts.len() as i64, "shift"),
    }
}

fn remarks(section: &Headcount, whole: &Sweep, staff: &[Heads], budget: &Budget, settings: &Settings) -> Vec<String> {
    match months::idle(section, whole, budget) {
        Some(Idle { why, offer }) => {
            let offer = offer.map(|offer| format!("It can if {} ({}).", offer.words, offer.setting));
            [format!("{why}.")].into_iter().chain(offer).collect()
        }
        None => whole.sentences(section, staff, settings),
    }
}

fn present_plan(_: usize) -> String {
    "The plan of the present value".to_owned()
}

fn by_lines(args: &Args, scenario: &Scenario, number: &Number, scale: Scale) -> anyhow::Result<Exit> {
    let (budget, ends): (Budget, [Money; 2]) = (args.effort.budget(), [scale.from, scale.to].map(Unit::to_money));
    let found: Weighing = progress::showing(&args.effort, |say| {
        vary::weigh(scenario, number, ends, &|left| share(&budget, left), &|so_far| {
            say(format!("{} to go", so_far.left))
        })
    })
    .map_err(|invalid| BadFile::from(&invalid))
    .context("--vary")?;
    if args.json {
        let shifts = |plan: &Planned| if let Planned::Roster(shifts) = plan { shifts.len() } else { 0 };
        let segments: Vec<Value> = segments_json(&found.ranges, |plan| ("shifts", json!(shifts(plan))));
        output::print_json(&json!({"vary": number.path, "segments": segments, "gave_way": found.missing}))?;
    } else {
        let plans = (vec!["Plan".to_owned()], |plan: &Planned| vec![plan_words(plan)]);
        let remarks: [Option<String>; 3] = [
            found.sentence(number, &scenario.settings, present_plan),
            found.missing.as_ref().map(|missing| format!("At every value, {missing}.")),
            found.ranges.segments.iter().any(|segment| !segment.is_proven).then(|| UNPROVEN.to_owned()),
        ];
        let table: String = segments_table(number, &found.ranges, plans, &scenario.settings);
        output::print(&format!("{table}\n{}", remarks.into_iter().flatten().collect::<Vec<String>>().join("\n")))?;
    }
    Ok(finish(found.missing.is_none(), found.left))
}

fn by_steps(args: &Args, scenario: &Scenario, number: &Number, scale: Scale) -> anyhow::Result<Exit> {
    let (values, budget): (Vec<i64>, Budget) = (scale.values().collect(), args.effort.budget());
    let found: Points = progress::showing(&args.effort, |say| {
        let tell = |so_far: &Points| say(format!("{} to go", so_far.left));
        Points::find(scenario, number, (&values, args.step.is_none()), &|left| share(&budget, left), &tell)
    });
    if let (Err(invalid), true) = (&found.points[0].found, found.points.iter().all(|point| point.found.is_err())) {
        return Err(BadFile::from(invalid)).context("--vary");
    }
    if args.json {
        output::print_json(&points_json(number, &found))?;
    } else {
        output::print(&points_table(number, &found, &scenario.settings))?;
    }
    Ok(finish(found.points.iter().all(|point| point.holds() || point.found.is_err()), found.left))
}

fn finish(holds: bool, left: usize) -> Exit {
    if left > 0 {
        let left: String = counted(left as i64, "value");
        output::note(&format!("rotaplan: stopped with {left} still to try; allow a longer --time-limit"));
    }
    Exit::holds_if(holds && left == 0)
}

/// An equal part, for each of `solves`, of the time that is left.
pub(super) fn share(budget: &Budget, solves: usize) -> Budget {
    Budget { work: budget.work, ..part(budget, solves) }
}

fn points_table(number: &Number, all: &Points, settings: &Settings) -> String {
    let points: &[Point] = &all.points;
    let mut rows: Vec<Vec<String>> = vec![["Value", "Cost", "Problems", "Plan"].map(String::from).into()];
    for (index, point) in points.iter().enumerate() {
        let figures: [String; 3] = match &point.found {
            Err(invalid) => [String::new(), String::new(), format!("not allowed: {}", invalid.cause)],
            Ok(found) => [
                doubted(found.cost_words(settings), found.is_proven),
                found.missing.clone().unwrap_or("nothing".to_owned()),
                match index > 0 && point.has_same_plan(&points[index - 1]) {
                    true => "the same".to_owned(),
                    false => plan_words(&found.plan),
                },
            ],
        };
        rows.push([number.in_words(point.value, settings)].into_iter().chain(figures).collect());
    }
    let is_proven: bool = points.iter().flat_map(|point| &point.found).all(|found| found.is_proven);
    let mut remarks: Vec<String> = all.sentences(number, present_plan);
    remarks.extend((!is_proven).then(|| UNPROVEN.to_owned()));
    format!("{}, now {}\n\n{}\n{}", number.label, number.text, output::table(&rows, 4), remarks.join("\n"))
}

fn points_json(number: &Number, all: &Points) -> Value {
    let value = |point: &Point| figure(number.unit.to_f64(point.value));
    let point = |point: &Point| match &point.found {
        Err(invalid) => json!({"value": value(point), "error": invalid.cause}),
        Ok(SolvedPoint { cost, pay, missing, status, is_proven, bound, changes, .. }) => json!({
            "value": value(point), "status": status, "proven": is_proven, "cost": cost, "pay": pay, "bound": bound,
            "gave_way": missing, "changes": changes,
        }),
    };
    let segment = |run: &[Point]| {
        let mut segment: Value = json!({"from": value(&run[0]), "to": value(&run[run.len() - 1]), "proven": run.iter().all(Point::is_proven)});
        if let Planned::Months(staff) = &run[0].found.as_ref().ok()?.plan {
            segment["staff"] = json!(staff);
        }
        Some(segment)
    };
    let segments: Vec<Value> = all.runs().filter_map(segment).collect();
    json!({"vary": number.path, "points": all.points.iter().map(point).collect::<Vec<Value>>(), "segments": segments})
}

/// A whole number is written with no decimals.
fn figure(value: f64) -> Value {
    if value.fract() == 0.0 { json!(value as i64) } else { json!(value) }
}
