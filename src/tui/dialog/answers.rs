//! What a form's fields hold, and how each is changed and drawn.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::day_cells::{self, DayCells};
use crate::tui::text_box::TextBox;
use crate::tui::{Canvas, Key, Outcome, Role, text};
use crate::values::field::Word;
use crate::values::typed::Context;

/// What the form holds, by each field's label.
#[derive(Default)]
pub struct Answers {
    pub(super) fields: Vec<Field>,
    pub context: Context,
}

pub(super) struct Field {
    pub label: String,
    pub help: String,
    /// What an empty answer means, such as "everyone".
    pub blank: &'static str,
    /// It waits behind the form's last line until that is opened.
    pub is_rare: bool,
    pub applies: fn(&Answers) -> bool,
    /// `None` for a choice, and for text that is taken as it stands.
    pub reader: Option<Reader>,
    pub value: Value,
}

pub(super) enum Value {
    Text(TextBox),
    Choice(Vec<String>, usize),
    Many(Vec<(String, bool)>),
    Run(DayCells),
}

/// Arrows and Space go round the options. A letter goes to the next that starts with it, or has a word that does.
fn turned(options: &[String], chosen: usize, key: &Key) -> usize {
    let mut onward = (1..=options.len()).map(|step| (chosen + step) % options.len());
    let found: Option<usize> = match (key.name(), key.letter()) {
        ("Right" | "Space" | "+", _) => onward.next(),
        ("Left" | "-", _) => onward.nth_back(1),
        (_, Some(letter)) => {
            let begins = |word: &str| text::folded(word).starts_with(&text::folded(&letter.to_string()));
            let first = onward.clone().find(|&index| begins(&options[index]));
            first.or_else(|| onward.find(|&index| options[index].split(' ').any(begins)))
        }
        (_, None) => None,
    };
    found.unwrap_or(chosen)
}

impl Answers {
    fn value(&self, label: &str) -> Option<&Value> {
        self.fields.iter().find(|field| field.label == label).map(|field| &field.value)
    }

    /// What was typed, trimmed, or the option chosen. Empty for a field that the form lacks.
    pub fn text(&self, label: &str) -> &str {
        match self.value(label) {
            Some(Value::Text(typed)) => typed.text().trim(),
            Some(Value::Choice(options, chosen)) => options.get(*chosen).map_or("", String::as_str),
            Some(Value::Many(_) | Value::Run(_)) | None => "",
        }
    }

    pub fn parse<T: Word>(&self, label: &str) -> Outcome<T> {
        self.optional(label)?.ok_or_else(|| format!("{label} is empty; fill it in").into())
    }

    /// `None` where the field is left empty.
    pub fn optional<T: Word>(&self, label: &str) -> Outcome<Option<T>> {
        self.read(label, |text| Ok((!text.is_empty()).then(|| T::read_in(text, &self.context)).transpose()?))
    }

    /// Empty where the field is.
    pub fn list<T: Word>(&self, label: &str) -> Outcome<Vec<T>> {
        self.read(label, |text| Ok(if text.is_empty() { Vec::new() } else { T::read_list(text, &self.context)? }))
    }

    /// A refusal by `read` comes back with the field's label.
    pub fn read<T>(&self, label: &str, read: impl FnOnce(&str) -> Outcome<T>) -> Outcome<T> {
        read(self.text(label)).map_err(|refusal| refusal.about(label))
    }

    pub fn chosen(&self, label: &str) -> usize {
        if let Some(Value::Choice(_, chosen)) = self.value(label) { *chosen } else { 0 }
    }

    pub fn is_on(&self, label: &str) -> bool {
        self.chosen(label) == 1
    }

    pub fn ticked(&self, label: &str) -> Vec<&str> {
        if let Some(Value::Many(options)) = self.value(label) { ticked(options) } else { Vec::new() }
    }

    /// A word for each day of a run, with `/` between its choices.
    pub fn days(&self, label: &str) -> Vec<String> {
        if let Some(Value::Run(cells)) = self.value(label) { cells.words() } else { Vec::new() }
    }
}

fn ticked(options: &[(String, bool)]) -> Vec<&str> {
    options.iter().filter(|(_, is_ticked)| *is_ticked).map(|(option, _)| option.as_str()).collect()
}

impl Value {
    /// True if the key calls for the list in which options are ticked.
    pub fn key(&mut self, key: &Key) -> bool {
        match self {
            Self::Text(typed) => typed.key(key),
            Self::Choice(options, chosen) => *chosen = turned(options, *chosen, key),
            Self::Many(options) if matches!(key.name(), "Delete" | "Backspace") => {
                options.iter_mut().for_each(|option| option.1 = false)
            }
            Self::Many(_) => return key.name() == "Right" || key.letter().is_some(),
            Self::Run(cells) => return cells.key(key),
        }
        false
    }

    /// The options that can be ticked, and whether each is.
    pub fn ticks(&self) -> Vec<(String, bool)> {
        match self {
            Self::Many(options) => options.clone(),
            Self::Run(cells) => cells.ticks(),
            Self::Text(_) | Self::Choice(..) => Vec::new(),
        }
    }

    pub fn tick(&mut self, option: usize) {
        match self {
            Self::Many(options) => options[option].1 ^= true,
            Self::Run(cells) => cells.tick(option),
            Self::Text(_) | Self::Choice(..) => {}
        }
    }

    pub fn hints(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Text(_) => &[],
            Self::Choice(..) => &[("←→", "change")],
            Self::Many(_) => &[("Space", "choose")],
            Self::Run(_) => &day_cells::HINTS,
        }
    }
}

impl Field {
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, has_cursor: bool) {
        let role: Role = if has_cursor { Role::Selection } else { Role::Plain };
        let blank = |usual: &str| if self.blank.is_empty() { usual } else { self.blank }.to_owned();
        let (words, role): (String, Role) = match &self.value {
            Value::Text(typed) if has_cursor => {
                canvas.text(area, if typed.text().is_empty() { self.blank } else { "" }, Role::Muted);
                return typed.draw(canvas, area, Role::Plain);
            }
            Value::Text(typed) if typed.text().is_empty() => (blank("·"), Role::Muted),
            Value::Text(typed) => (typed.text().to_owned(), role),
            Value::Choice(options, chosen) => {
                (format!("‹ {} ›", options.get(*chosen).map_or("", String::as_str)), role)
            }
            Value::Many(options) if ticked(options).is_empty() => {
                (blank("(none ticked)"), if has_cursor { role } else { Role::Muted })
            }
            Value::Many(options) => (ticked(options).join(", "), role),
            Value::Run(cells) => return cells.draw(canvas, area, has_cursor),
        };
        canvas.text(area, &words, role);
    }
}

/// Gives what the text means in words, or why it cannot be read. The other answers may bear on it.
#[derive(Clone)]
pub struct Reader(pub(super) Rc<Read>);

type Read = dyn Fn(&str, &Answers) -> Outcome<String>;
