//! A run of days, edited as a row of cells.

use ratatui::layout::Rect;

use crate::rules::DayRun;
use crate::tui::{Canvas, Key, Role, text};

pub const HINTS: [(&str, &str); 4] = [("Space", "list"), ("/", "or"), ("+", "add day"), ("Delete", "remove")];

/// What a day can be.
#[derive(Clone)]
pub struct DayOption {
    pub code: String,
    pub name: String,
}

pub struct DayCells {
    options: Vec<DayOption>,
    /// The codes that each day allows.
    days: Vec<Vec<String>>,
    /// One past the last day is where a new one goes.
    cursor: usize,
    last: Step,
    /// The letters typed for the last day, which may go on to spell its name.
    word: String,
    /// The last key, if it named no shift.
    unknown: Option<char>,
}

/// What the last key did.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    /// As in a line of text, typing now replaces the whole run.
    Nothing,
    Moved,
    Typed,
    /// The next shift joins those of the day.
    Or,
}

impl DayCells {
    pub fn new(options: Vec<DayOption>, days: Vec<Vec<String>>) -> Self {
        Self { options, days, cursor: 0, last: Step::Nothing, word: String::new(), unknown: None }
    }

    /// A word for each day, with `/` between its choices.
    pub fn words(&self) -> Vec<String> {
        self.days.iter().filter(|day| !day.is_empty()).map(|day| day.join("/")).collect()
    }

    /// Each option, and whether the day at the cursor has it.
    pub fn ticks(&self) -> Vec<(String, bool)> {
        let has = |code: &String| self.days.get(self.cursor).is_some_and(|day| day.contains(code));
        let label =
            |DayOption { code, name }: &DayOption| if code == name { code.clone() } else { format!("{code} {name}") };
        self.options.iter().map(|option| (label(option), has(&option.code))).collect()
    }

    pub fn tick(&mut self, option: usize) {
        let code = self.options[option].code.clone();
        let Some(day) = self.day() else { return };
        if day.contains(&code) { day.retain(|held| *held != code) } else { day.push(code) }
    }

    /// Drops a day that was left with nothing.
    pub fn tidy(&mut self) {
        self.days.retain(|day| !day.is_empty());
        (self.cursor, self.last) = (self.cursor.min(self.days.len()), Step::Moved);
    }

    /// The day at the cursor, added if need be; `None` past the longest run.
    fn day(&mut self) -> Option<&mut Vec<String>> {
        if self.cursor == self.days.len() && self.cursor < DayRun::LONGEST {
            self.days.push(Vec::new());
        }
        self.days.get_mut(self.cursor)
    }

    /// True if the day is to be chosen from the list.
    pub fn key(&mut self, key: &Key) -> bool {
        self.unknown = None;
        if key.letter().is_some_and(|letter| self.spell_on(letter)) {
            return false;
        }
        self.word.clear();
        let last = std::mem::replace(&mut self.last, Step::Moved);
        match (key.name(), key.letter()) {
            ("Left", _) => self.cursor = self.cursor.saturating_sub(1),
            ("Right", _) => self.cursor = self.days.len().min(self.cursor + 1),
            ("Home", _) => self.cursor = 0,
            ("End", _) => self.cursor = self.days.len(),
            // "N N -" may be typed with its spaces.
            ("Space" | ",", _) if last == Step::Typed => self.last = last,
            ("Space", _) => return true,
            ("/", _) => {
                self.cursor -= usize::from(self.cursor > 0 && (last == Step::Typed || self.cursor == self.days.len()));
                self.last = Step::Or;
            }
            ("+" | "=", _) if self.days.len() < DayRun::LONGEST => {
                let alike = self.days.get(self.cursor).or(self.days.last()).cloned();
                self.days.insert(self.cursor, alike.unwrap_or_else(|| vec![DayRun::ANY.to_owned()]));
                self.cursor += 1;
            }
            ("Delete" | "Backspace", _) if !self.days.is_empty() => {
                let goes_back = key.name() == "Backspace" && last == Step::Typed;
                self.cursor = (self.cursor - usize::from(goes_back && self.cursor > 0)).min(self.days.len() - 1);
                self.days.remove(self.cursor);
                self.last = if goes_back { Step::Typed } else { Step::Moved };
            }
            (_, Some(letter)) => return self.type_letter(letter, last),
            (_, None) => {}
        }
        false
    }

    /// True if the letter goes on with a name, as the "a" of "late" does. A capital always starts a new day.
    fn spell_on(&mut self, letter: char) -> bool {
        if self.word.is_empty() || self.last != Step::Typed || letter.is_uppercase() {
            return false;
        }
        let word = text::folded(&format!("{}{letter}", self.word));
        let Some(held) = self.days.get_mut(self.cursor - 1).and_then(|day| day.last_mut()) else { return false };
        let fitting = self.options.iter().filter(|option| text::folded(&option.name).starts_with(&word));
        let Some(option) = fitting.min_by_key(|option| option.code != *held) else { return false };
        *held = option.code.clone();
        self.word.push(letter);
        true
    }

    /// True if the letter fits several options.
    fn type_letter(&mut self, letter: char, last: Step) -> bool {
        let (letter, folded) = (letter.to_string(), text::folded(&letter.to_string()));
        let tests: [&dyn Fn(&DayOption) -> bool; 3] =
            [&|it| it.code == letter, &|it| text::folded(&it.code) == folded, &|it| {
                [&it.code, &it.name].iter().any(|word| text::folded(word).starts_with(&folded))
            }];
        let fitting = |test: &&dyn Fn(&DayOption) -> bool| -> Vec<usize> {
            (0..self.options.len()).filter(|&option| test(&self.options[option])).collect()
        };
        let Some(found) = tests.iter().map(fitting).find(|found| !found.is_empty()) else {
            (self.last, self.unknown) = (last, letter.chars().next());
            return false;
        };
        if last == Step::Nothing {
            self.days.clear();
        }
        let code = self.options[found[0]].code.clone();
        let Some(day) = self.day() else { return false };
        day.retain(|held| last == Step::Or && *held != code);
        if found.len() == 1 {
            day.push(code);
            (self.cursor, self.last, self.word) = (self.cursor + 1, Step::Typed, letter);
        }
        found.len() > 1
    }

    /// By name where there is room, and otherwise by code, scrolled to the cursor.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, has_cursor: bool) {
        let cells = |by_name: bool| -> Vec<String> {
            let word = |code: &String| {
                self.options.iter().find(|it| by_name && it.code == *code).map_or(code, |it| &it.name).clone()
            };
            let cell = |(at, day): (usize, &Vec<String>)| {
                let more = if has_cursor && at == self.cursor && self.last == Step::Or { "/" } else { "" };
                format!("[{}{more}]", day.iter().map(word).collect::<Vec<_>>().join("/"))
            };
            self.days.iter().enumerate().map(cell).chain(has_cursor.then(|| " + ".to_owned())).collect()
        };
        let fits = |cells: &[String]| text::width(&cells.concat()) <= area.width;
        let cells = Some(cells(true)).filter(|cells| fits(cells)).unwrap_or_else(|| cells(false));
        let cursor = if has_cursor { self.cursor } else { 0 };
        let first = (0..cursor).find(|&first| fits(&cells[first..=cursor])).unwrap_or(cursor);
        let rest = cells.iter().enumerate().skip(first).fold(area, |rest, (at, cell)| {
            let role = match at {
                _ if has_cursor && at == cursor => Role::Cursor,
                _ if at == self.days.len() => Role::Muted,
                _ if has_cursor && self.last == Step::Nothing => Role::Selection,
                _ => Role::Plain,
            };
            canvas.text(rest, cell, role)
        });
        if let Some(letter) = self.unknown.filter(|_| has_cursor) {
            canvas.text(rest, &format!("no shift starts with {letter}"), Role::Bad);
        }
    }
}
