//! An explanation laid out for reading, on the screen or on the command line.

use super::Offer;

pub struct Answer {
    pub title: String,
    pub lines: Vec<Line>,
}

pub enum Line {
    Heading(String),
    Text(String),
    /// One of a list.
    Point(String),
    Choice(Box<Offer>),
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

    pub fn offers(&self) -> impl Iterator<Item = &Offer> {
        self.lines.iter().filter_map(|line| if let Line::Choice(offer) = line { Some(&**offer) } else { None })
    }
}

impl From<&Offer> for Line {
    fn from(offer: &Offer) -> Self {
        Self::Choice(Box::new(offer.clone()))
    }
}
