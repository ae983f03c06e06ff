//! An iCalendar file as its events and its time zones, each with the line that it starts on.

use std::borrow::Cow;

use crate::files::import::Refusal;

const MOST_EVENTS: usize = 100_000;

#[derive(Clone)]
pub struct Property {
    name: String,
    parameters: Vec<(String, String)>,
    pub value: String,
}

/// An event without its alarms, or one of a time zone's rules.
#[derive(Clone, Default)]
pub struct Component {
    pub line: u32,
    pub properties: Vec<Property>,
}

#[derive(Default)]
pub struct File {
    /// The calendar's own properties.
    pub head: Component,
    pub events: Vec<Component>,
    /// Each with its rules.
    pub zones: Vec<(Component, Vec<Component>)>,
    /// The lines of the events that never end.
    pub unfinished: Vec<u32>,
}

pub fn recognises(text: &str) -> bool {
    text.trim_start().get(..15).is_some_and(|start| start.eq_ignore_ascii_case("BEGIN:VCALENDAR"))
}

/// Some programs fold a line in the middle of a letter's bytes. The fold is moved to after it.
pub fn with_whole_letters(bytes: &[u8]) -> Cow<'_, [u8]> {
    if !recognises(String::from_utf8_lossy(&bytes[..bytes.len().min(40)]).trim_start_matches('\u{feff}')) {
        return bytes.into();
    }
    let mut whole: Vec<u8> = Vec::with_capacity(bytes.len());
    for &byte in bytes {
        let folds: [&[u8]; 4] = [b"\r\n ", b"\r\n\t", b"\n ", b"\n\t"];
        let fold = folds
            .iter()
            .find(|fold| (0x80..0xc0).contains(&byte) && whole.ends_with(fold))
            .map_or(0, |fold| fold.len());
        whole.insert(whole.len() - fold, byte);
    }
    whole.into()
}

/// Each line that holds something, with those that continue it, and its number.
fn unfolded(text: &str) -> impl Iterator<Item = (u32, Cow<'_, str>)> {
    let mut lines = text.lines().zip(0..).filter(|(line, _)| !line.is_empty()).peekable();
    std::iter::from_fn(move || {
        let (mut whole, number): (Cow<str>, u32) = lines.next().map(|(line, number)| (line.into(), number))?;
        while let Some((more, _)) = lines.next_if(|(line, _)| line.starts_with([' ', '\t'])) {
            whole.to_mut().push_str(&more[1..]);
        }
        Some((number, whole))
    })
}

impl Property {
    /// `None` for a line that is none, which spoils nothing else.
    fn read(line: &str) -> Option<Self> {
        let (mut is_quoted, mut ends) = (false, Vec::new());
        let colon = line.char_indices().find_map(|(at, letter)| {
            is_quoted ^= letter == '"';
            ends.extend((!is_quoted && ";:".contains(letter)).then_some(at));
            (!is_quoted && letter == ':').then_some(at)
        })?;
        let parameter = |ends: &[usize]| {
            line[ends[0] + 1..ends[1]]
                .split_once('=')
                .map(|(key, value)| (key.to_uppercase(), value.trim_matches('"').to_owned()))
        };
        let value = line[colon + 1..].trim().replace("\\n", " ").replace("\\,", ",").replace("\\;", ";");
        Some(Self {
            name: line[..ends[0]].trim().to_uppercase(),
            parameters: ends.windows(2).filter_map(parameter).collect(),
            value,
        })
    }

    pub fn parameter(&self, key: &str) -> Option<&str> {
        self.parameters.iter().find(|it| it.0 == key).map(|it| it.1.as_str())
    }
}

impl Component {
    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Property> {
        self.properties.iter().filter(move |property| property.name == name)
    }

    pub fn get(&self, name: &str) -> Option<&Property> {
        self.all(name).next()
    }

    pub fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |property| &property.value)
    }

    pub fn says(&self, name: &str, value: &str) -> bool {
        self.text(name).eq_ignore_ascii_case(value)
    }
}

impl File {
    pub fn read(text: &str) -> Result<Self, Refusal> {
        let mut file = Self::default();
        let mut open: Vec<(String, Component)> = Vec::new();
        let mut rules = Vec::new();
        for (line, property) in unfolded(text).filter_map(|(line, text)| Some((line, Property::read(&text)?))) {
            let kind = property.value.to_uppercase();
            let is_edge = ["BEGIN", "END"].contains(&property.name.as_str());
            if is_edge && (kind == "VCALENDAR" || kind == "VEVENT" && property.name == "BEGIN") {
                file.unfinished.extend(open.drain(..).filter(|it| it.0 == "VEVENT").map(|it| it.1.line));
            }
            match (property.name.as_str(), open.last_mut()) {
                _ if is_edge && kind == "VCALENDAR" => {}
                ("BEGIN", _) => open.push((kind, Component { line, properties: Vec::new() })),
                ("END", _) => {
                    let depth =
                        open.iter().rev().take(4).position(|it| it.0 == kind).map(|above| open.len() - 1 - above);
                    let Some((_, ended)) = depth.and_then(|depth| open.drain(depth..).next()) else { continue };
                    match kind.as_str() {
                        "VEVENT" => file.events.push(ended),
                        "STANDARD" | "DAYLIGHT" => rules.push(ended),
                        "VTIMEZONE" => file.zones.push((ended, std::mem::take(&mut rules))),
                        _ => {}
                    }
                }
                (_, Some((_, component))) => component.properties.push(property),
                (_, None) => file.head.properties.push(property),
            }
            if file.events.len() > MOST_EVENTS {
                return Err(Refusal::new(
                    "the calendar is past the limit of 100,000 events",
                    "export a shorter period",
                ));
            }
        }
        file.unfinished.extend(open.iter().filter(|it| it.0 == "VEVENT").map(|it| it.1.line));
        Ok(file)
    }
}
