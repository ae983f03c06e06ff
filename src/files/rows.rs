//! A benchmark's text, cut into sections, lines and cells that remember where they are.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::files::BadFile;
use crate::scenario::{Money, nearest};

const LARGEST_WEIGHT: u32 = 1_000_000_000;
const SEPARATORS: [char; 3] = [',', ';', '\t'];

fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || letter == '"'
}

/// The lines that are neither blank nor comments.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !(bare(line).is_empty() || bare(line).starts_with('#') || bare(line).starts_with("//")))
}

/// Without the empty cells and quotes that a spreadsheet adds.
pub fn bare(line: &str) -> &str {
    line.trim_matches(|letter| is_padding(letter) || SEPARATORS.contains(&letter))
}

/// The items of a cell such as `E|L`.
pub fn parts(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('|').map(str::trim).filter(|part| !part.is_empty())
}

/// How a format heads its sections.
pub struct Layout {
    /// What each heading has before the section's name.
    pub prefix: &'static str,
    pub sections: &'static [&'static str],
    pub needed: &'static [&'static str],
    /// The section's name, if the line is a heading.
    pub heading: fn(&str) -> Option<&str>,
}

impl Layout {
    /// Those near enough to the top to tell the format by.
    pub fn first_headings<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        lines(text).take(20).filter_map(self.heading)
    }
}

pub struct Sections<'a> {
    text: &'a str,
    prefix: &'static str,
    /// Each one's heading, and what stands under it.
    bodies: FxHashMap<&'static str, (&'a str, &'a str)>,
}

impl<'a> Sections<'a> {
    pub fn of(text: &'a str, layout: &Layout) -> Result<Self, BadFile> {
        let Layout { prefix, sections, needed, heading } = *layout;
        let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
        let mut bodies = FxHashMap::default();
        let mut headings = lines(text).filter_map(|line| Some((line, heading(line)?))).peekable();
        while let Some((line, name)) = headings.next() {
            let Some(known) = sections.iter().copied().find(|known| known.eq_ignore_ascii_case(name)) else {
                let remedy: String = match nearest(name, sections.iter().copied()) {
                    Some(near) => format!("did you mean {prefix}{near}?"),
                    None => format!("the sections are {}", sections.join(", ")),
                };
                return Err(BadFile::at(text, line, format!("there is no section {name}"), remedy));
            };
            let end: usize = headings.peek().map_or(text.len(), |(next, _)| offset(next));
            if bodies.insert(known, (line, &text[offset(line) + line.len()..end])).is_some() {
                return Err(BadFile::at(text, line, format!("{prefix}{known} comes twice"), "join the two"));
            }
        }
        match needed.iter().copied().find(|name| !bodies.contains_key(name)) {
            Some(name) => Err(BadFile::new(format!("{prefix}{name} is missing"), "check that the file is whole")),
            None => Ok(Self { text, prefix, bodies }),
        }
    }

    pub fn rows(&self, section: &str) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let text: &'a str = self.text;
        lines(self.bodies.get(section).map_or("", |section| section.1)).map(move |line| Row::new(text, line))
    }

    pub fn heading(&self, section: &str) -> Option<Row<'a>> {
        self.bodies.get(section).map(|section| Row::new(self.text, section.0))
    }

    /// The one line of a section, which holds `what`.
    pub fn only_row(&self, section: &str, what: &str) -> Result<Row<'a>, BadFile> {
        let (mut rows, name) = (self.rows(section), format!("{}{section}", self.prefix));
        match (rows.next(), rows.next()) {
            (Some(row), None) => Ok(row),
            (_, Some(extra)) => Err(extra.fault(format!("{name} has a second line"), format!("keep only {what}"))),
            (None, _) => Err(BadFile::new(format!("{name} is empty"), format!("write {what} under it"))),
        }
    }
}

pub struct Row<'a> {
    text: &'a str,
    line: &'a str,
}

impl<'a> Row<'a> {
    pub fn new(text: &'a str, line: &'a str) -> Self {
        Self { text, line }
    }

    /// Without the mark that ends the line.
    pub fn bare(self) -> Self {
        Self { line: bare(self.line), ..self }
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let separator: char = SEPARATORS.into_iter().find(|&mark| self.line.contains(mark)).unwrap_or(',');
        self.line.split(separator).map(|cell| cell.trim_matches(is_padding))
    }

    pub fn cell(&self, column: usize, what: &str) -> Result<&'a str, BadFile> {
        let end: &str = &self.line[self.line.len()..];
        self.cells().nth(column).ok_or_else(|| self.fault_at(end, format!("the line ends without {what}"), "add it"))
    }

    pub fn number(&self, column: usize, what: &str, largest: u32) -> Result<u32, BadFile> {
        self.whole(self.cell(column, what)?, what, largest)
    }

    pub fn whole(&self, cell: &str, what: &str, largest: u32) -> Result<u32, BadFile> {
        // Read with a sign, because one published file writes `-0`.
        match cell.strip_suffix(".0").unwrap_or(cell).parse::<i128>() {
            Ok(number) if number > largest.into() => {
                Err(self.fault_at(cell, format!("{number} is too large for {what}"), format!("the limit is {largest}")))
            }
            Ok(number @ 0..) => Ok(number as u32),
            _ => Err(self.fault_at(cell, format!("{cell:?} cannot be {what}"), "write a whole number, 0 or more")),
        }
    }

    pub fn price(&self, cell: &str, what: &str) -> Result<Money, BadFile> {
        Ok(Money::whole(self.whole(cell, what, LARGEST_WEIGHT)?.into()))
    }

    pub fn weight(&self, column: usize, what: &str) -> Result<Money, BadFile> {
        self.price(self.cell(column, what)?, what)
    }

    pub fn fault(&self, cause: impl Into<String>, remedy: impl Into<String>) -> BadFile {
        self.fault_at(self.line, cause, remedy)
    }

    pub fn fault_at(&self, cell: &str, cause: impl Into<String>, remedy: impl Into<String>) -> BadFile {
        BadFile::at(self.text, cell, cause, remedy)
    }
}

/// The people, shifts or other things that other lines may refer to.
pub struct Known<'a, Id> {
    pub all: Vec<Id>,
    places: FxHashMap<&'a str, usize>,
    kind: &'static str,
}

impl<'a, Id: Clone + From<&'a str>> Known<'a, Id> {
    pub fn listed_in(rows: impl Iterator<Item = Row<'a>>, kind: &'static str, most: usize) -> Result<Self, BadFile> {
        let mut known: Self = Self { all: Vec::new(), places: FxHashMap::default(), kind };
        for row in rows {
            let id: &str = row.cell(0, "a name")?;
            if known.all.len() == most {
                return Err(row.fault(format!("one {kind} too many"), format!("the limit is {most}")));
            }
            if known.places.insert(id, known.all.len()).is_some() {
                return Err(row.fault(format!("{kind} {id:?} is listed twice"), "remove or rename one"));
            }
            known.all.push(id.into());
        }
        Ok(known)
    }

    pub fn index(&self, row: &Row, id: &str) -> Result<usize, BadFile> {
        self.places.get(id).copied().ok_or_else(|| {
            let remedy: String = match nearest(id, self.places.keys().copied()) {
                Some(near) => format!("did you mean {near:?}?"),
                None => format!("name a {} that the scenario lists", self.kind),
            };
            row.fault_at(id, format!("there is no {} {id:?}", self.kind), remedy)
        })
    }

    pub fn get(&self, row: &Row, id: &str) -> Result<Id, BadFile> {
        Ok(self.all[self.index(row, id)?].clone())
    }
}

/// Gathers the values of each key, keys in order of first appearance.
pub fn grouped<K: Clone + Eq + Hash, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut places: FxHashMap<K, usize> = FxHashMap::default();
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        let place: usize = *places.entry(key.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[place].1.push(value);
    }
    groups
}
