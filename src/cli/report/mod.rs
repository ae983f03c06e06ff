//! What `solve` and `check` print.

mod day_chart;
mod grid;
mod headcount;
mod roster;

pub use headcount::headcount;
pub use roster::{Outcome, brief, roster};

use super::Exit;
use super::output::{self, Section, Style};
use crate::files::display::printable;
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

impl Breakdown<'_> {
    /// Nothing, if the plan costs nothing.
    fn table(&self, settings: &Settings) -> String {
        let mut lines: Vec<(&str, Money)> =
            self.0.iter().copied().filter(|&(_, amount)| amount != Money::ZERO).collect();
        if lines.is_empty() {
            return String::new();
        }
        lines.push(("Total", lines.iter().map(|&(_, amount)| amount).sum()));
        let row = |(name, amount): (&str, Money)| vec![capitalised(name), settings.money(amount)];
        format!("\nCosts\n{}", output::table(&lines.into_iter().map(row).collect::<Vec<Vec<String>>>(), 1))
    }
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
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

fn breaches_heading(is_solved: bool) -> &'static str {
    if is_solved { "What gave way" } else { "Breaches" }
}
