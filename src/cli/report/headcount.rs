//! The `headcount` section of a report.

use serde::Serialize;

use super::{Breakdown, PROBLEMS, count, figures, list};
use crate::cli::output::{self, Section, Style};
use crate::files::export::{Figure, Table};
use crate::headcount::{KEYS, MonthScore, Score, Solution, breakdown, hiring_words};
use crate::scenario::headcount::Month;
use crate::scenario::{Headcount, Heads, Money, Name, Settings};
use crate::solving::Status;

const HEADINGS: [&str; 9] = ["Month", "Min", "Max", "People", "Hired", "Left", "Overtime", "Short", "Cost"];
const LONGEST_BAR: u32 = 16;

#[derive(Serialize)]
struct Json<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<&'a Name>,
    status: Status,
    cost: Money,
    staff: Vec<Heads>,
    hires: Vec<Heads>,
    breakdown: Breakdown<'a>,
    violations: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    roles: Vec<Json<'a>>,
}

impl Json<'_> {
    /// The sums over some roles.
    fn of(solutions: &[Solution]) -> Self {
        let scores = || solutions.iter().map(|solution| &solution.score);
        let months: usize = solutions.iter().map(|solution| solution.staff.len()).max().unwrap_or(0);
        let people = |month: usize| solutions.iter().filter_map(|it| it.staff.get(month)).copied().sum();
        let hires = |month: usize| scores().filter_map(|it| Some(it.months.get(month)?.hires)).sum();
        Self {
            role: None,
            status: solutions
                .iter()
                .map(|it| it.status)
                .find(|&it| it == Status::Relaxed)
                .unwrap_or(solutions[0].status),
            cost: scores().map(|score| score.cost).sum(),
            staff: (0..months).map(people).collect(),
            hires: (0..months).map(hires).collect(),
            breakdown: Breakdown(KEYS.into_iter().zip(breakdown(scores()).map(|line| line.1)).collect()),
            violations: scores().flat_map(|score| &score.violations).map(ToString::to_string).collect(),
            roles: Vec::new(),
        }
    }
}

/// `solutions` are by role. A plan that is not solved was only checked.
pub fn headcount(
    section: &Headcount,
    solutions: &[Solution],
    is_solved: bool,
    settings: &Settings,
    style: Style,
) -> anyhow::Result<Section> {
    let mut all: Json = Json::of(solutions);
    let holds: bool = all.violations.is_empty();
    if style == Style::Json {
        let named = section.roles().zip(solutions.chunks(1)).filter(|(role, _)| role.role.is_some());
        all.roles = named.map(|(role, own)| Json { role: role.role.as_ref(), ..Json::of(own) }).collect();
        return Ok(Section { holds, body: output::json(&all)? });
    }
    let cost: String = settings.pay(all.cost);
    let verdict: String = match (is_solved, holds) {
        (true, true) => format!("The best possible plan costs {cost}."),
        (false, true) => format!("Nothing is short, and no rule is broken. The plan costs {cost}."),
        (true, false) => format!("Not all that you ask for is possible. The best plan costs {cost}."),
        (false, false) => format!("{}. The plan costs {cost}.", count(all.violations.len(), "problem", "problems")),
    };
    let of_role = |(role, Solution { score, .. }): (&Headcount, &Solution)| {
        let advice = |name: &Name| hiring_words(role, score).unwrap_or_else(|| format!("{name}: no one to hire"));
        let heading: String = role.role.as_ref().map(|name| advice(name) + "\n").unwrap_or_default();
        format!("\n{heading}{}", months(role, score, settings))
    };
    let body: String = format!(
        "Headcount: {}\n{verdict}\n{}{}{}",
        count(section.months.len(), "month", "months"),
        section.roles().zip(solutions).map(of_role).collect::<String>(),
        list(PROBLEMS, all.violations.into_iter(), usize::MAX),
        costs(solutions, settings),
    );
    Ok(Section { holds, body })
}

/// Nothing, if the plan costs nothing.
fn costs(solutions: &[Solution], settings: &Settings) -> String {
    let lines: Vec<(&str, Money)> =
        breakdown(solutions.iter().map(|it| &it.score)).into_iter().filter(|line| line.1 != Money::ZERO).collect();
    if lines.is_empty() { String::new() } else { figures(&Table::summed("Costs", &lines, Figure::Money), settings) }
}

fn months(section: &Headcount, score: &Score, settings: &Settings) -> String {
    let largest: Heads = score.months.iter().map(|month| month.people).fold(Heads::whole(LONGEST_BAR), Heads::max);
    let unless_zero = |figure: String| if figure == "0" { String::new() } else { figure };
    let row = |(month, figures): (&Month, &MonthScore)| {
        let bar: usize = (figures.people.to_f64() * f64::from(LONGEST_BAR) / largest.to_f64()).ceil() as usize;
        vec![
            month.name.clone(),
            month.min.to_string(),
            month.max.map(|max| max.to_string()).unwrap_or_default(),
            figures.people.to_string(),
            unless_zero(figures.hires.to_string()),
            unless_zero(figures.leavers.to_string()),
            unless_zero(figures.overtime.to_string()),
            unless_zero(figures.short.to_string()),
            if figures.cost() == Money::ZERO { String::new() } else { settings.pay(figures.cost()) },
            format!("{:1$}", "█".repeat(bar), LONGEST_BAR as usize),
        ]
    };
    let headings: Vec<String> = HEADINGS.map(str::to_owned).into();
    output::table(
        &[headings].into_iter().chain(section.months.iter().zip(&score.months).map(row)).collect::<Vec<_>>(),
        1,
    )
}
