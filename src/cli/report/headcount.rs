//! The `headcount` section of a report.

use serde::Serialize;

use super::{Breakdown, breaches_heading, count, figures, list};
use crate::cli::output::{self, Section, Style};
use crate::files::export::{Figure, Table};
use crate::headcount::{MonthScore, Score};
use crate::scenario::headcount::Month;
use crate::scenario::{Headcount, Money, Settings};
use crate::solving::Status;

const HEADINGS: [&str; 9] = ["Month", "Min", "Max", "People", "Hired", "Left", "Overtime", "Short", "Cost"];
const LONGEST_BAR: u32 = 16;

#[derive(Serialize)]
struct Json<'a> {
    status: Status,
    cost: Money,
    staff: &'a [u32],
    breakdown: Breakdown<'a>,
    violations: Vec<String>,
}

/// `status` is `None` for a plan that was only checked.
pub fn headcount(
    section: &Headcount,
    staff: &[u32],
    score: &Score,
    status: Option<Status>,
    settings: &Settings,
    style: Style,
) -> anyhow::Result<Section> {
    let holds: bool = score.violations.is_empty();
    let breakdown: Breakdown = Breakdown(score.breakdown().to_vec());
    let violations: Vec<String> = score.violations.iter().map(ToString::to_string).collect();
    if style == Style::Json {
        let status: Status = status.unwrap_or(if holds { Status::Feasible } else { Status::Relaxed });
        return Ok(Section {
            holds,
            body: output::json(&Json { status, cost: score.cost, staff, breakdown, violations })?,
        });
    }
    let cost: String = settings.money(score.cost);
    let verdict: String = match (status, holds) {
        (Some(Status::Optimal), _) => format!("The best possible plan costs {cost}."),
        (_, true) => format!("Everything required holds. The plan costs {cost}."),
        (Some(_), false) => format!("Not everything can hold. The closest plan costs {cost}."),
        (None, false) => format!("{}. The plan costs {cost}.", count(violations.len(), "breach", "breaches")),
    };
    let body: String = format!(
        "Headcount: {}\n{verdict}\n\n{}{}{}",
        count(section.months.len(), "month", "months"),
        months(section, score, settings),
        list(breaches_heading(status.is_some()), violations.into_iter(), usize::MAX),
        costs(score, settings),
    );
    Ok(Section { holds, body })
}

/// Nothing, if the plan costs nothing.
fn costs(score: &Score, settings: &Settings) -> String {
    let lines: Vec<(&str, Money)> = score.breakdown().into_iter().filter(|line| line.1 != Money::ZERO).collect();
    if lines.is_empty() { String::new() } else { figures(&Table::summed("Costs", &lines, Figure::Money), settings) }
}

fn months(section: &Headcount, score: &Score, settings: &Settings) -> String {
    let largest: u64 = score.months.iter().map(|month| month.people).max().unwrap_or(0).max(LONGEST_BAR).into();
    let unless_zero = |figure: String| if figure == "0" { String::new() } else { figure };
    let row = |(month, figures): (&Month, &MonthScore)| {
        let bar: usize = (u64::from(figures.people) * u64::from(LONGEST_BAR)).div_ceil(largest) as usize;
        vec![
            month.name.clone(),
            month.min.to_string(),
            month.max.map(|max| max.to_string()).unwrap_or_default(),
            figures.people.to_string(),
            unless_zero(figures.hires.to_string()),
            unless_zero(figures.leavers.to_string()),
            unless_zero(figures.overtime.to_string()),
            unless_zero(figures.short.to_string()),
            if figures.cost() == Money::ZERO { String::new() } else { settings.money(figures.cost()) },
            format!("{:1$}", "█".repeat(bar), LONGEST_BAR as usize),
        ]
    };
    let headings: Vec<String> = HEADINGS.map(str::to_owned).into();
    output::table(
        &[headings].into_iter().chain(section.months.iter().zip(&score.months).map(row)).collect::<Vec<_>>(),
        1,
    )
}
