//! What `solve` and `check` print.

mod day_chart;
mod grid;
mod headcount;
mod json;
mod roster;

pub use headcount::headcount;
pub use roster::{Outcome, brief, roster};

use super::Exit;
use super::output::{self, Section, Style};
use crate::files::display::printable;
use crate::files::export::{Rota, Table};
use crate::roster::payroll::Team;
use crate::scenario::{Money, Settings};

#[derive(Default)]
pub struct Sections {
    pub headcount: Option<Section>,
    pub roster: Option<Section>,
    pub cycle: Option<Section>,
}

impl Sections {
    fn named(&self) -> impl Iterator<Item = (&'static str, &Section)> {
        let all = [("headcount", &self.headcount), ("roster", &self.roster), ("cycle", &self.cycle)];
        all.into_iter().filter_map(|(name, section)| Some((name, section.as_ref()?)))
    }

    pub fn is_empty(&self) -> bool {
        self.named().next().is_none()
    }

    pub fn print(&self, title: &str, style: Style) -> anyhow::Result<Exit> {
        let part = |(name, section): (&str, &Section)| match style {
            Style::Json => format!("\"{name}\":{}", section.body),
            Style::Text => section.body.trim_end().to_owned(),
        };
        let parts: Vec<String> = self.named().map(part).collect();
        output::print(&match style {
            Style::Json => format!("{{{}}}", parts.join(",")),
            Style::Text if title.is_empty() => parts.join("\n\n"),
            Style::Text => format!("{}\n\n{}", printable(title), parts.join("\n\n")),
        })?;
        Ok(Exit::holds_if(self.named().all(|(_, section)| section.holds)))
    }
}

/// Named amounts as a JSON object, in their own order.
struct Breakdown<'a>(Vec<(&'a str, Money)>);

impl serde::Serialize for Breakdown<'_> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self.0.iter().copied())
    }
}

/// What goes before the name of a person, where teams head them.
fn indent(rota: &Rota) -> &'static str {
    if Team::are_used(&rota.teams) { "  " } else { "" }
}

/// A table's text, with the rows under a subtotal set in.
pub fn set_in(table: &Table, settings: &Settings) -> Vec<Vec<String>> {
    let mut rows = table.text(settings);
    if table.rows.first().is_some_and(|row| row.is_total) {
        let parts = rows[1..].iter_mut().zip(&table.rows).filter(|(_, row)| !row.is_total);
        parts.for_each(|(cells, _)| cells[0].insert_str(0, "  "));
    }
    rows
}

/// Under its title. One column needs no heading.
fn figures(table: &Table, settings: &Settings) -> String {
    let mut rows = set_in(table, settings);
    rows[0][0].clear();
    format!("\n{}\n{}", table.title, output::table(&rows[usize::from(table.headings.len() == 1)..], 1))
}

/// A heading and at most `most` lines under it, or nothing if there are none.
fn list(heading: &str, lines: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let count: usize = lines.len();
    let shown: String = lines.take(most).map(|line| format!("  {}\n", printable(&line))).collect();
    match count {
        0 => String::new(),
        _ if count > most => format!("\n{heading}\n{shown}  and {} more\n", count - most),
        _ => format!("\n{heading}\n{shown}"),
    }
}

fn count(number: usize, one: &str, several: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { several })
}

const PROBLEMS: &str = "Problems";
