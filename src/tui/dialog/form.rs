//! Questions answered together. A refused answer leaves the form open, with all that was typed.

use std::cmp::Reverse;
use std::fmt::Display;
use std::str::FromStr;

use ratatui::layout::{Position, Rect, Size};

use super::list::List;
use super::{Dialog, Flow, TextBox, draw_scrollbar, scrolled};
use crate::tui::canvas::{after, below, leading, line, split_off};
use crate::tui::{App, Canvas, Key, Outcome, Refusal, Role, text};

const WIDTH: u16 = 70;
const HELP_LINES: u16 = 2;

type Submit = Box<dyn FnMut(&mut App, &Answers) -> Outcome>;

pub struct Form {
    title: String,
    intro: String,
    answers: Answers,
    submit: Submit,
    cursor: usize,
    top: usize,
    fields_area: Rect,
    /// The list in which the options of the present field are being ticked.
    ticking: Option<List>,
}

/// What the form holds, by each field's label.
#[derive(Default)]
pub struct Answers(Vec<Field>);

struct Field {
    label: String,
    help: String,
    value: Value,
}

enum Value {
    Text(TextBox),
    Choice(Vec<String>, usize),
    Many(Vec<(String, bool)>),
}

/// A form with one line of text.
pub fn prompt(
    title: impl Into<String>,
    label: &str,
    initial: impl Into<String>,
    mut submit: impl FnMut(&mut App, &str) -> Outcome + 'static,
) -> Form {
    let key: String = label.to_owned();
    Form::new(title, move |app, answers| submit(app, answers.text(&key))).text(label, initial)
}

impl Form {
    pub fn new(title: impl Into<String>, submit: impl FnMut(&mut App, &Answers) -> Outcome + 'static) -> Self {
        Self {
            title: title.into(),
            intro: String::new(),
            answers: Answers::default(),
            submit: Box::new(submit),
            cursor: 0,
            top: 0,
            fields_area: Rect::ZERO,
            ticking: None,
        }
    }

    /// A paragraph above the fields.
    pub fn intro(self, words: impl Into<String>) -> Self {
        Self { intro: words.into(), ..self }
    }

    pub fn text(self, label: &str, initial: impl Into<String>) -> Self {
        self.field(label, Value::Text(TextBox::new(initial)))
    }

    pub fn choice(self, label: &str, options: impl IntoIterator<Item = impl ToString>, chosen: usize) -> Self {
        let options: Vec<String> = options.into_iter().map(|option| option.to_string()).collect();
        let chosen: usize = chosen.min(options.len().saturating_sub(1));
        self.field(label, Value::Choice(options, chosen))
    }

    pub fn toggle(self, label: &str, is_on: bool) -> Self {
        self.choice(label, ["no", "yes"], usize::from(is_on))
    }

    /// Any number of `options`, each given with whether it starts ticked.
    pub fn many(self, label: &str, options: impl IntoIterator<Item = (String, bool)>) -> Self {
        self.field(label, Value::Many(options.into_iter().collect()))
    }

    /// A sentence shown while the last field added has the cursor.
    pub fn help(mut self, words: impl Into<String>) -> Self {
        if let Some(field) = self.answers.0.last_mut() {
            field.help = words.into();
        }
        self
    }

    fn field(mut self, label: &str, value: Value) -> Self {
        self.answers.0.push(Field { label: label.to_owned(), help: String::new(), value });
        self
    }

    fn present(&mut self) -> Option<&mut Value> {
        self.answers.0.get_mut(self.cursor).map(|field| &mut field.value)
    }

    fn intro_lines(&self, width: u16) -> usize {
        if self.intro.is_empty() { 0 } else { text::wrap(&self.intro, width).len() + 1 }
    }

    fn help_lines(&self) -> u16 {
        if self.answers.0.iter().all(|field| field.help.is_empty()) { 0 } else { HELP_LINES + 1 }
    }

    fn change(&mut self, key: &Key) {
        match (self.present(), key.name()) {
            (Some(Value::Text(typed)), _) => typed.key(key),
            (Some(Value::Choice(options, chosen)), _) => *chosen = turned(options, *chosen, key),
            (Some(Value::Many(options)), "Space" | "Right") => {
                let mut list: List = List::default();
                options.iter().for_each(|(option, is_ticked)| list.push(option.clone(), tick(*is_ticked).to_owned()));
                self.ticking = Some(list);
            }
            _ => {}
        }
    }

    /// The label that comes first in the refusal's words, and of those the longest.
    fn go_to_field_named_in(&mut self, refusal: &Refusal) {
        let words: String = refusal.to_string();
        let place =
            |(index, field): (usize, &Field)| Some((words.find(&field.label)?, Reverse(field.label.len()), index));
        self.cursor =
            self.answers.0.iter().enumerate().filter_map(place).min().map_or(self.cursor, |(.., index)| index);
    }

    fn tick_chosen(&mut self) {
        let value: Option<&mut Value> = self.answers.0.get_mut(self.cursor).map(|field| &mut field.value);
        if let (Some(list), Some(Value::Many(options))) = (&mut self.ticking, value)
            && let Some(item) = list.chosen()
        {
            options[item].1 ^= true;
            list.set_detail(item, tick(options[item].1));
        }
    }
}

fn tick(is_ticked: bool) -> &'static str {
    if is_ticked { "[✓]" } else { "[ ]" }
}

/// Arrows and Space go round the options, and a letter goes to the next that starts with it.
fn turned(options: &[String], chosen: usize, key: &Key) -> usize {
    let mut onward = (1..=options.len()).map(|step| (chosen + step) % options.len());
    let found: Option<usize> = match (key.name(), key.letter()) {
        ("Right" | "Space" | "+", _) => onward.next(),
        ("Left" | "-", _) => onward.nth_back(1),
        (_, Some(letter)) => {
            onward.find(|&index| text::folded(&options[index]).starts_with(&text::folded(&letter.to_string())))
        }
        (_, None) => None,
    };
    found.unwrap_or(chosen)
}

impl Answers {
    fn value(&self, label: &str) -> Option<&Value> {
        self.0.iter().find(|field| field.label == label).map(|field| &field.value)
    }

    /// What was typed, trimmed, or the option chosen. Empty for a field that the form lacks.
    pub fn text(&self, label: &str) -> &str {
        match self.value(label) {
            Some(Value::Text(typed)) => typed.text().trim(),
            Some(Value::Choice(options, chosen)) => options.get(*chosen).map_or("", String::as_str),
            Some(Value::Many(_)) | None => "",
        }
    }

    pub fn parse<T: FromStr<Err: Display>>(&self, label: &str) -> Outcome<T> {
        self.optional(label)?.ok_or_else(|| format!("{label} is empty; fill it in").into())
    }

    /// `None` where the field is left empty.
    pub fn optional<T: FromStr<Err: Display>>(&self, label: &str) -> Outcome<Option<T>> {
        let typed: Option<&str> = Some(self.text(label)).filter(|typed| !typed.is_empty());
        typed
            .map(|typed| {
                typed.parse().map_err(|why: T::Err| format!("{label}: {}", plainly(typed, &why.to_string())).into())
            })
            .transpose()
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
}

fn ticked(options: &[(String, bool)]) -> Vec<&str> {
    options.iter().filter(|(_, is_ticked)| *is_ticked).map(|(option, _)| option.as_str()).collect()
}

/// The standard library's words for a bad whole number are a programmer's.
fn plainly(typed: &str, why: &str) -> String {
    match why {
        "invalid digit found in string" => format!("{typed:?} is not a whole number; write one such as 5"),
        "number too large to fit in target type" => format!("{typed} is too large; write a smaller number"),
        other => other.to_owned(),
    }
}

impl Value {
    fn draw(&self, canvas: &mut Canvas, area: Rect, has_cursor: bool) {
        let role: Role = if has_cursor { Role::Selection } else { Role::Plain };
        let (words, role): (String, Role) = match self {
            Self::Text(typed) if has_cursor => return typed.draw(canvas, area, Role::Plain),
            Self::Text(typed) if typed.text().is_empty() => ("·".to_owned(), Role::Muted),
            Self::Text(typed) => (typed.text().to_owned(), role),
            Self::Choice(options, chosen) => (format!("‹ {} ›", options.get(*chosen).map_or("", String::as_str)), role),
            Self::Many(options) if ticked(options).is_empty() => ("(none ticked)".to_owned(), role),
            Self::Many(options) => (ticked(options).join(", "), role),
        };
        canvas.text(area, &words, role);
    }
}

impl Dialog for Form {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn size(&self, room: Size) -> Size {
        let width: u16 = WIDTH.min(room.width);
        let height: u16 = (self.intro_lines(width) + self.answers.0.len()).min(200) as u16 + self.help_lines();
        self.ticking.as_ref().map_or(Size::new(width, height), List::size)
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        if self.ticking.is_some() {
            return vec![("↑↓", "move"), ("Space", "tick"), ("Enter", "done")];
        }
        let change: Option<(&str, &str)> = match self.answers.0.get(self.cursor).map(|field| &field.value) {
            Some(Value::Choice(..)) => Some(("←→", "change")),
            Some(Value::Many(_)) => Some(("Space", "choose")),
            Some(Value::Text(_)) | None => None,
        };
        change
            .into_iter()
            .chain((self.answers.0.len() > 1).then_some(("Tab", "next")))
            .chain([("Enter", "done")])
            .collect()
    }

    fn draw(&mut self, _app: &App, canvas: &mut Canvas, area: Rect) {
        if let Some(list) = &mut self.ticking {
            return list.draw(canvas, area);
        }
        canvas.wrapped(Rect { height: area.height.saturating_sub(1), ..area }, &self.intro, Role::Plain);
        let rest: Rect = below(area, self.intro_lines(area.width));
        let (place, help): (Rect, Rect) = split_off(rest, self.help_lines().min(rest.height.saturating_sub(1)));
        let fields: &[Field] = &self.answers.0;
        let labels: u16 =
            fields.iter().map(|field| text::width(&field.label)).max().unwrap_or(0).min(area.width * 3 / 5);
        (self.top, self.fields_area) = (scrolled(self.top, self.cursor, place.height), place);
        for (index, field) in fields.iter().enumerate().skip(self.top).take(usize::from(place.height)) {
            let (row, has_cursor): (Rect, bool) = (line(place, index - self.top), index == self.cursor);
            canvas.text(leading(row, labels), &field.label, if has_cursor { Role::Accent } else { Role::Muted });
            field.value.draw(canvas, after(row, labels + 2), has_cursor);
            if has_cursor {
                canvas.wrapped(below(help, 1), &field.help, Role::Muted);
            }
        }
        draw_scrollbar(canvas, place, self.top, fields.len());
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        let count: usize = self.answers.0.len().max(1);
        match (&mut self.ticking, key.name()) {
            (Some(_), "Enter") => self.ticking = None,
            (Some(_), "Space") => self.tick_chosen(),
            (Some(list), _) => list.key(key),
            (None, "Enter") => {
                let outcome: Outcome = (self.submit)(app, &self.answers);
                return outcome.inspect_err(|refusal| self.go_to_field_named_in(refusal)).map(|()| Flow::Close);
            }
            (None, "Tab" | "Down") => self.cursor = (self.cursor + 1) % count,
            (None, "Shift-Tab" | "Up") => self.cursor = (self.cursor + count - 1) % count,
            (None, _) => self.change(key),
        }
        Ok(Flow::Stay)
    }

    fn back(&mut self, _app: &mut App) -> Flow {
        if self.ticking.take().is_some() { Flow::Stay } else { Flow::Close }
    }

    fn click(&mut self, _app: &mut App, at: Position) -> Outcome<Flow> {
        if let Some(list) = &mut self.ticking {
            if list.click(at) {
                self.tick_chosen();
            }
        } else if self.fields_area.contains(at) {
            self.cursor =
                (self.top + usize::from(at.y - self.fields_area.y)).min(self.answers.0.len().saturating_sub(1));
            Key::named("Right").iter().for_each(|key| self.change(key));
        }
        Ok(Flow::Stay)
    }

    fn paste(&mut self, text: &str) {
        if let Some(Value::Text(typed)) = self.present() {
            typed.paste(text);
        }
    }
}
