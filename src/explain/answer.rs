//! An explanation laid out for reading, on the screen or on the command line.

use super::Offer;
use crate::scenario::Scenario;

pub struct Answer {
    pub title: String,
    pub lines: Vec<Line>,
}

pub enum Line {
    Heading(String),
    Text(String),
    /// One of a list.
    Point(String),
    Proposal(Proposal),
}

/// Something that can be taken.
pub struct Proposal {
    pub action: String,
    pub summary: String,
    pub details: Vec<String>,
    pub holds: bool,
    /// Whether anyone's shifts change.
    pub moves_people: bool,
    /// Makes the change, and saves the plan that was priced.
    pub apply: Box<dyn Fn(&mut Scenario) + Send>,
}

impl Answer {
    pub(super) fn new(title: String) -> Self {
        Self { title, lines: Vec::new() }
    }

    pub(super) fn text(&mut self, words: impl Into<String>) {
        self.lines.push(Line::Text(words.into()));
    }

    /// A heading with nothing under it is left out.
    pub(super) fn section(&mut self, heading: &str, lines: impl IntoIterator<Item = Line>) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_some() {
            self.lines.push(Line::Heading(heading.to_owned()));
            self.lines.extend(lines);
        }
    }

    pub fn choices(&self) -> impl Iterator<Item = &Proposal> {
        self.lines.iter().filter_map(|line| if let Line::Proposal(choice) = line { Some(choice) } else { None })
    }
}

impl From<&Offer> for Line {
    fn from(offer: &Offer) -> Self {
        let offer: Offer = offer.clone();
        Self::Proposal(Proposal {
            action: offer.action.clone(),
            summary: offer.summary.clone(),
            details: offer.details.clone(),
            holds: offer.holds,
            moves_people: !offer.moves.is_empty(),
            apply: Box::new(move |scenario| scenario.roster = Some(offer.roster())),
        })
    }
}
