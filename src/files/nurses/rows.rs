//! The benchmark's text, cut into sections, lines and cells that remember where they are.

use rustc_hash::FxHashMap;

use crate::files::BadFile;
use crate::scenario::nearest;

const SECTIONS: [&str; 7] =
    ["HORIZON", "SHIFTS", "STAFF", "DAYS_OFF", "SHIFT_ON_REQUESTS", "SHIFT_OFF_REQUESTS", "COVER"];
const SEPARATORS: [char; 3] = [',', ';', '\t'];

fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || letter == '"'
}

/// The lines that are neither blank nor comments.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !matches!(bare(line).chars().next(), None | Some('#')))
}

/// Without the empty cells and quotes that a spreadsheet adds.
fn bare(line: &str) -> &str {
    line.trim_matches(|letter| is_padding(letter) || SEPARATORS.contains(&letter))
}

pub fn heading(line: &str) -> Option<&str> {
    let (start, name): (&str, &str) = bare(line).split_at_checked("SECTION_".len())?;
    start.eq_ignore_ascii_case("SECTION_").then_some(name)
}

/// The items of a cell such as `E|L`.
pub fn parts(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('|').map(str::trim).filter(|part| !part.is_empty())
}

pub struct Sections<'a> {
    text: &'a str,
    bodies: FxHashMap<&'static str, &'a str>,
}

impl<'a> Sections<'a> {
    pub fn of(text: &'a str) -> Result<Self, BadFile> {
        let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
        let mut bodies: FxHashMap<&'static str, &'a str> = FxHashMap::default();
        let mut headings = lines(text).filter_map(|line| Some((line, heading(line)?))).peekable();
        while let Some((line, name)) = headings.next() {
            let Some(known) = SECTIONS.into_iter().find(|known| known.eq_ignore_ascii_case(name)) else {
                let remedy: String = match nearest(name, SECTIONS) {
                    Some(near) => format!("did you mean SECTION_{near}?"),
                    None => format!("the sections are {}", SECTIONS.join(", ")),
                };
                return Err(BadFile::at(text, line, format!("there is no section {name}"), remedy));
            };
            let end: usize = headings.peek().map_or(text.len(), |(next, _)| offset(next));
            if bodies.insert(known, &text[offset(line) + line.len()..end]).is_some() {
                return Err(BadFile::at(text, line, format!("SECTION_{known} comes twice"), "join the two"));
            }
        }
        match ["HORIZON", "SHIFTS", "STAFF", "COVER"].into_iter().find(|name| !bodies.contains_key(name)) {
            Some(name) => Err(BadFile::new(format!("SECTION_{name} is missing"), "check that the file is whole")),
            None => Ok(Self { text, bodies }),
        }
    }

    pub fn rows(&self, section: &str) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let text: &'a str = self.text;
        lines(self.bodies.get(section).copied().unwrap_or_default()).map(move |line| Row::new(text, line))
    }

    pub fn horizon(&self) -> Result<Row<'a>, BadFile> {
        let mut rows = self.rows("HORIZON");
        match (rows.next(), rows.next()) {
            (Some(row), None) => Ok(row),
            (_, Some(extra)) => Err(extra.fault("SECTION_HORIZON has a second line", "keep only the number of days")),
            (None, _) => Err(BadFile::new("SECTION_HORIZON is empty", "write the number of days under it")),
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

    pub fn fault(&self, cause: impl Into<String>, remedy: impl Into<String>) -> BadFile {
        self.fault_at(self.line, cause, remedy)
    }

    pub fn fault_at(&self, cell: &str, cause: impl Into<String>, remedy: impl Into<String>) -> BadFile {
        BadFile::at(self.text, cell, cause, remedy)
    }
}

/// The people, or the shifts, that other lines may refer to.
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
