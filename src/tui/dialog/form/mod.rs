//! Questions answered together. A refused answer leaves the form open, with all that was typed.

mod draw;

use std::cmp::Reverse;

use ratatui::layout::{Position, Rect, Size};

use super::answers::{Answers, Field, Value};
use super::day_cells::DayCells;
use super::list::List;
use super::{Dialog, Flow, Reader};
use crate::scenario::Settings;
use crate::tui::canvas::below;
use crate::tui::text_box::TextBox;
use crate::tui::{App, Canvas, Key, Outcome, Refusal, Role, text, typed};
use crate::values::typed::Context;

const WIDTH: u16 = 70;
const WIDTH_WITH_PREVIEW: u16 = 100;
const HELP_LINES: u16 = 2;

type Submit = Box<dyn FnMut(&mut App, &Answers) -> Outcome>;

/// What the answers come to, shown around the fields as they are typed.
pub trait Preview {
    fn follow(&mut self, answers: &Answers);
    /// The lines that it wants above the fields, and under them.
    fn heights(&self, width: u16) -> (u16, u16);
    fn draw(&self, canvas: &mut Canvas, above: Rect, under: Rect);
}

pub struct Form {
    title: String,
    intro: String,
    answers: Answers,
    submit: Submit,
    /// Among [`Self::rows`].
    cursor: usize,
    top: usize,
    fields_area: Rect,
    /// The list in which the options of the present field are being ticked.
    ticking: Option<List>,
    /// The field has not been changed since the cursor came to it. As with text, a name that is typed replaces it.
    is_untouched: bool,
    /// In `Fri, Sat` typed into a list, the space ticks nothing.
    follows_a_comma: bool,
    preview: Option<Box<dyn Preview>>,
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
            is_untouched: true,
            follows_a_comma: false,
            preview: None,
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

    pub fn run_of_days(self, label: &str, cells: DayCells) -> Self {
        self.field(label, Value::Run(cells))
    }

    pub fn preview(self, preview: impl Preview + 'static) -> Self {
        Self { preview: Some(Box::new(preview)), ..self }
    }

    /// What the last field added holds. How its text is understood is then shown as it is typed.
    pub fn read_by(self, reader: Reader) -> Self {
        self.with_last(|field| field.reader = Some(reader))
    }

    /// What settles the years and the halves of the day that the answers leave out.
    pub fn within(mut self, context: Context) -> Self {
        self.answers.context = context;
        self
    }

    /// A sentence shown while the last field added has the cursor.
    pub fn help(self, words: impl Into<String>) -> Self {
        self.with_last(|field| field.help = words.into())
    }

    /// What the last field added means while it is empty.
    pub fn blank(self, words: &'static str) -> Self {
        self.with_last(|field| field.blank = words)
    }

    /// Keeps the last field added behind a line that offers more.
    pub fn rare(self, is_rare: bool) -> Self {
        self.with_last(|field| field.is_rare = is_rare)
    }

    /// Asks the last field added only while the other answers call for it.
    pub fn only_if(self, applies: fn(&Answers) -> bool) -> Self {
        self.with_last(|field| field.applies = applies)
    }

    pub fn starting_at(self, label: &str) -> Self {
        let is_it = |row: &Option<usize>| row.is_some_and(|field| self.answers.fields[field].label == label);
        Self { cursor: self.rows().iter().position(is_it).unwrap_or(0), ..self }
    }

    fn go_to(&mut self, row: usize) {
        (self.cursor, self.is_untouched) = (row % self.rows().len().max(1), true);
        if let Some(Value::Text(typed)) = self.value() {
            typed.select();
        }
    }

    fn with_last(mut self, change: impl FnOnce(&mut Field)) -> Self {
        self.answers.fields.last_mut().map(change);
        self
    }

    fn field(mut self, label: &str, value: Value) -> Self {
        let label = label.to_owned();
        self.answers.fields.push(Field {
            label,
            help: String::new(),
            blank: "",
            is_rare: false,
            applies: |_| true,
            reader: None,
            value,
        });
        self
    }

    fn fields_that_apply(&self, are_rare: bool) -> Vec<usize> {
        let is_one = |field: &Field| field.is_rare == are_rare && (field.applies)(&self.answers);
        (0..self.answers.fields.len()).filter(|&index| is_one(&self.answers.fields[index])).collect()
    }

    /// The fields on show, and then `None` for the line that offers more.
    fn rows(&self) -> Vec<Option<usize>> {
        let more = (!self.fields_that_apply(true).is_empty()).then_some(None);
        self.fields_that_apply(false).into_iter().map(Some).chain(more).collect()
    }

    fn present(&self) -> Option<usize> {
        self.rows().get(self.cursor).copied().flatten()
    }

    fn value(&mut self) -> Option<&mut Value> {
        self.present().map(|index| &mut self.answers.fields[index].value)
    }

    fn is_on_more(&self) -> bool {
        self.rows().get(self.cursor) == Some(&None)
    }

    /// They open where their line was, so that the cursor is on the first.
    fn show_rare_fields(&mut self) {
        self.answers.fields.sort_by_key(|field| field.is_rare);
        self.answers.fields.iter_mut().for_each(|field| field.is_rare = false);
    }

    fn intro_lines(&self, width: u16) -> usize {
        if self.intro.is_empty() { 0 } else { text::wrap(&self.intro, width).len() + 1 }
    }

    fn help_lines(&self) -> u16 {
        let fields = &self.answers.fields;
        let reading = u16::from(fields.iter().any(|field| field.reader.is_some()));
        match fields.iter().any(|field| !field.help.is_empty()) {
            true => 1 + reading + HELP_LINES,
            // A reading may take a second line.
            false => 3 * reading,
        }
    }

    /// How the text under the cursor is understood.
    fn reading(&self, settings: &Settings) -> Option<(Role, String)> {
        let field = &self.answers.fields[self.present()?];
        field.reader.as_ref()?.line(self.answers.text(&field.label), &self.answers, settings)
    }

    fn change(&mut self, key: &Key) {
        if self.is_on_more() && matches!(key.name(), "Space" | "Right") {
            return self.show_rare_fields();
        }
        let Some(value) = self.value() else { return };
        if value.key(key) {
            let mut list = List::default();
            value.ticks().into_iter().for_each(|(option, is_ticked)| list.push(option, tick(is_ticked).to_owned()));
            if key.letter().is_some_and(|letter| letter != ' ') {
                list.key(key);
            } else {
                self.is_untouched = false;
            }
            self.ticking = Some(list);
        }
    }

    /// The label that comes first in the refusal's words, and of those the longest.
    fn go_to_field_named_in(&mut self, refusal: &Refusal) {
        let words: String = refusal.to_string();
        let place = |(row, field): (usize, Option<usize>)| {
            let label = &self.answers.fields[field?].label;
            Some((words.find(label)?, Reverse(label.len()), row))
        };
        self.cursor = self.rows().into_iter().enumerate().filter_map(place).min().map_or(self.cursor, |(.., row)| row);
    }

    /// The search is then cleared, ready for the next name.
    fn tick(&mut self, item: usize) {
        if let (Some(field), Some(list)) = (self.present(), &mut self.ticking) {
            let value = &mut self.answers.fields[field].value;
            if let (Value::Many(options), true) = (&mut *value, std::mem::take(&mut self.is_untouched)) {
                options.iter_mut().for_each(|option| option.1 = false);
            }
            value.tick(item);
            value.ticks().iter().enumerate().for_each(|(item, option)| list.set_detail(item, tick(option.1)));
            list.widen();
        }
    }

    /// The options that the search names: the best match, or in a list of weekdays each one of `Tue-Sun`.
    fn sought(&self) -> Vec<usize> {
        let (Some(field), Some(list)) = (self.present(), &self.ticking) else { return Vec::new() };
        let options = self.answers.fields[field].value.ticks();
        let days = typed::each_of_days(list.search(), self.answers.context.near).unwrap_or_default();
        let places = days.iter().map(|day| options.iter().position(|option| option.0.starts_with(&day.to_string())));
        places.collect::<Option<Vec<usize>>>().filter(|it| it.len() > 1).unwrap_or(Vec::from_iter(list.chosen()))
    }

    fn tick_chosen(&mut self) {
        self.sought().into_iter().for_each(|item| self.tick(item));
    }

    /// A name that was searched for is taken, and stays so if it was already.
    fn take_sought(&mut self) {
        if !self.ticking.as_ref().is_some_and(List::is_narrowed) {
            return;
        }
        for item in self.sought() {
            let is_untouched = self.is_untouched;
            if self.value().is_some_and(|it| is_untouched && matches!(it, Value::Many(_)) || !it.ticks()[item].1) {
                self.tick(item);
            }
        }
        self.ticking.iter_mut().for_each(List::widen);
    }

    fn end_ticking_with_enter(&mut self) {
        self.take_sought();
        self.end_ticking();
    }

    fn end_ticking(&mut self) {
        self.ticking = None;
        if let Some(Value::Run(cells)) = self.value() {
            cells.tidy();
        }
    }
}

fn tick(is_ticked: bool) -> &'static str {
    if is_ticked { "[✓]" } else { "[ ]" }
}

impl Dialog for Form {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn prepare(&mut self) {
        if let Some(preview) = &mut self.preview {
            preview.follow(&self.answers);
        }
    }

    fn size(&self, room: Size) -> Size {
        let width = if self.preview.is_some() { WIDTH_WITH_PREVIEW } else { WIDTH }.min(room.width);
        let (above, under) = self.preview.as_ref().map_or((0, 0), |preview| preview.heights(width));
        let under = under + under.min(1);
        let height = (self.intro_lines(width) + self.rows().len()).min(200) as u16 + self.help_lines() + above + under;
        let with_list = |list: &List| above + self.cursor as u16 + 1 + list.size().height;
        Size::new(width, height.max(self.ticking.as_ref().map_or(0, with_list)))
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        if self.ticking.is_some() {
            return vec![("↑↓", "move"), ("Space", "tick"), ("Enter", "done")];
        }
        let Some(field) = self.present() else { return vec![("Enter", "show"), ("Tab", "next")] };
        let own = self.answers.fields[field].value.hints();
        let next = (self.answers.fields.len() > 1).then_some(("Tab", "next"));
        own.iter().copied().chain(next).chain([("Enter", "done")]).collect()
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        if self.ticking.is_some() {
            return self.draw_ticking(canvas, area);
        }
        canvas.wrapped(Rect { height: area.height.saturating_sub(1), ..area }, &self.intro, Role::Plain);
        let rest = self.draw_preview(canvas, below(area, self.intro_lines(area.width)));
        self.draw_fields(canvas, rest, app.settings());
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        let (count, is_on_more) = (self.rows().len().max(1), self.is_on_more());
        let follows_a_comma = std::mem::replace(&mut self.follows_a_comma, key.name() == ",");
        match (&mut self.ticking, key.name()) {
            (Some(_), ",") => self.take_sought(),
            (Some(_), "Space") if follows_a_comma => {}
            (Some(_), "Enter") => self.end_ticking_with_enter(),
            (Some(_), "Space") => self.tick_chosen(),
            (Some(_), "Tab") => {
                self.end_ticking_with_enter();
                self.go_to(self.cursor + 1);
            }
            (Some(list), _) => list.key(key),
            (None, "Enter") if is_on_more => self.show_rare_fields(),
            (None, "Enter") => {
                let outcome: Outcome = (self.submit)(app, &self.answers);
                return outcome.inspect_err(|refusal| self.go_to_field_named_in(refusal)).map(|()| Flow::Close);
            }
            (None, "Tab" | "Down") => self.go_to(self.cursor + 1),
            (None, "Shift-Tab" | "Up") => self.go_to(self.cursor + count - 1),
            (None, _) => self.change(key),
        }
        Ok(Flow::Stay)
    }

    fn back(&mut self, _app: &mut App) -> Flow {
        let flow = if self.ticking.is_some() { Flow::Stay } else { Flow::Close };
        self.end_ticking();
        flow
    }

    fn click(&mut self, _app: &mut App, at: Position) -> Outcome<Flow> {
        if let Some(list) = &mut self.ticking {
            if list.click(at) {
                self.tick_chosen();
            }
        } else if self.fields_area.contains(at) {
            self.cursor = (self.top + usize::from(at.y - self.fields_area.y)).min(self.rows().len().saturating_sub(1));
            Key::named("Right").iter().for_each(|key| self.change(key));
        }
        Ok(Flow::Stay)
    }

    fn paste(&mut self, text: &str) {
        if let Some(Value::Text(typed)) = self.value() {
            typed.paste(text);
        }
    }
}
