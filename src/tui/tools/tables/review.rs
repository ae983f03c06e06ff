//! An import before it is made: the sheet with what was understood, beside the result or the question.

use ratatui::layout::{Position, Rect, Size};

use super::attempt::{Attempt, Goal, JOB};
use super::sheet_pane::SheetPane;
use crate::files::import;
use crate::files::import::{Alternative, Answer, Axis, Imported, Place, Refusal, cell_name};
use crate::scenario::{Scenario, TimeRange};
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::dialog::{Dialog, Flow, Picker, Reader, prompt};
use crate::tui::{App, Canvas, Key, Outcome, Role, text};
use crate::values::field::Word;

/// Of the changes, and of the notes.
const MOST_SHOWN: usize = 300;
/// With this much room, the result stands beside the sheet and not under it.
const WIDE: u16 = 120;
const RESULT_WIDTH: u16 = 56;

/// What Enter does on a line of the result.
enum Step {
    Import,
    Answer(Answer),
    /// Asks for the words of an answer that is like the others.
    Type(Answer),
}

struct Paragraph {
    role: Role,
    words: String,
    step: Option<Step>,
}

pub struct Review {
    attempt: Attempt,
    scenario: Option<Scenario>,
    sheet: Option<SheetPane>,
    is_on_sheet: bool,
    paragraphs: Vec<Paragraph>,
    /// The paragraph that Enter takes.
    chosen: Option<usize>,
    top: usize,
    /// As last drawn: where the result was, and the paragraph of each of its lines.
    area: Rect,
    owners: Vec<usize>,
}

fn said(role: Role, words: impl Into<String>) -> Paragraph {
    Paragraph { role, words: words.into(), step: None }
}

fn step(words: &str, step: Step) -> Paragraph {
    Paragraph { role: Role::Plain, words: format!("› {words}"), step: Some(step) }
}

fn choices(choices: &[Alternative]) -> impl Iterator<Item = Paragraph> {
    choices.iter().map(|choice| step(&choice.label, Step::Answer(choice.answer.clone())))
}

fn listed(heading: &str, role: Role, lines: &[String]) -> Vec<Paragraph> {
    let more = (lines.len() > MOST_SHOWN).then(|| format!("and {} more", lines.len() - MOST_SHOWN));
    let each = lines.iter().take(MOST_SHOWN).cloned().chain(more).map(|words| said(role, format!("· {words}")));
    (!lines.is_empty()).then(|| said(Role::Heading, heading)).into_iter().chain(each).collect()
}

fn of_result(imported: &Imported, attempt: &Attempt) -> Vec<Paragraph> {
    let Imported { changes, notes, offers, .. } = imported;
    let (verb, heading) = match attempt.goal {
        Goal::NewPlan(_) => ("Start this plan", "The plan"),
        Goal::People(_) => ("Go on with these people", "The people"),
        Goal::Notes => ("Follow these notes", "What will change"),
        Goal::Merge(_) => ("Import", "What will change"),
    };
    let first = match (changes.is_empty(), attempt.answers.0.is_empty()) {
        (true, _) if matches!(attempt.goal, Goal::Notes) => Vec::new(),
        (true, true) => vec![said(Role::Plain, "Nothing to change: the plan already says all this.")],
        (true, false) => {
            vec![said(Role::Plain, "The plan already says all this."), step("Remember my answers", Step::Import)]
        }
        (false, _) => vec![step(verb, Step::Import)],
    };
    let lists = listed("Please check", Role::Warning, notes).into_iter().chain(listed(heading, Role::Plain, changes));
    // Each row of a table of demand is most often meant as people of their own.
    let (likely, others): (Vec<Alternative>, Vec<Alternative>) =
        offers.iter().cloned().partition(|offer| offer.answer == Answer::OnTop);
    choices(&likely).chain(first).chain(choices(&others)).chain(lists).collect()
}

fn of_refusal(refusal: &Refusal) -> Vec<Paragraph> {
    let words = text::capitalised(&refusal.to_string());
    let Some(first) = refusal.choices().first() else {
        let advice = if refusal.account.is_some() {
            " You can also say on the sheet what a cell, a row or a column holds."
        } else {
            ""
        };
        return vec![said(Role::Bad, words), said(Role::Plain, format!("Nothing was changed.{advice}"))];
    };
    let can_be_typed = matches!(first.answer, Answer::Code { .. } | Answer::During(_) | Answer::TimeZone(_));
    let typed = can_be_typed.then(|| step("Something else", Step::Type(first.answer.clone())));
    [said(Role::Heading, words)].into_iter().chain(choices(refusal.choices())).chain(typed).collect()
}

/// Runs the import again with one more answer.
fn answer(app: &mut App, mut attempt: Attempt, answer: Answer, cursor: Option<Place>) -> Outcome {
    attempt.answers.0.push(answer);
    attempt.run(app, cursor);
    Ok(())
}

impl Review {
    pub fn new(attempt: Attempt, result: Result<Imported, Refusal>, cursor: Option<Place>) -> Self {
        let (paragraphs, account, marked, scenario) = match result {
            Ok(imported) => (of_result(&imported, &attempt), imported.account, None, Some(imported.scenario)),
            Err(refusal) => (of_refusal(&refusal), refusal.account, refusal.place, None),
        };
        let (sheet, chosen) = (
            account.map(|it| SheetPane::new(it, scenario.is_some(), marked, cursor)),
            paragraphs.iter().position(|it| it.step.is_some()),
        );
        let is_on_sheet = sheet.is_some() && scenario.is_none() && chosen.is_none();
        Self { attempt, scenario, sheet, is_on_sheet, paragraphs, chosen, top: 0, area: Rect::ZERO, owners: Vec::new() }
    }

    fn lines(&self, width: u16) -> Vec<(usize, String)> {
        let wrapped = |(index, paragraph): (usize, &Paragraph)| {
            let is_an_item = paragraph.words.starts_with(['›', '·']);
            let lines =
                text::wrap(&paragraph.words, width.saturating_sub(2 * u16::from(is_an_item))).into_iter().enumerate();
            lines.map(move |(nth, words)| (index, if nth > 0 && is_an_item { format!("  {words}") } else { words }))
        };
        self.paragraphs.iter().enumerate().flat_map(wrapped).collect()
    }

    fn take(&mut self, app: &mut App, index: Option<usize>) -> Outcome<Flow> {
        let attempt = self.attempt.clone();
        match index.and_then(|index| self.paragraphs[index].step.as_ref()) {
            None => return Ok(Flow::Close),
            Some(Step::Import) => {
                self.scenario
                    .clone()
                    .into_iter()
                    .try_for_each(|scenario| attempt.commit(app, scenario, |it, app| it.run(app, None)))?;
                return Ok(Flow::Close);
            }
            Some(Step::Answer(Answer::Code { code, meaning }))
                if let Some(usual) = meaning.strip_prefix(Answer::NEW_SHIFT) =>
            {
                let code = code.clone();
                let form = prompt(format!("A new shift: {code}"), "Hours", usual, move |app, typed| {
                    let hours = TimeRange::read(typed)?;
                    answer(app, attempt.clone(), Answer::code(&code, format!("{}{hours}", Answer::NEW_SHIFT)), None)
                });
                app.open(form.read_by(Reader::of::<TimeRange>()).help("Its breaks can be set afterwards, in Rules."));
            }
            Some(Step::Answer(given)) => answer(app, attempt, given.clone(), None)?,
            Some(Step::Type(like)) => {
                let like = like.clone();
                let form = prompt("Something else", "It is", "", move |app, typed| {
                    let given = match &like {
                        Answer::Code { code, .. } => Answer::code(code, typed),
                        Answer::TimeZone(_) => Answer::TimeZone(typed.to_owned()),
                        _ => Answer::During(typed.to_owned()),
                    };
                    answer(app, attempt.clone(), given, None)
                });
                app.open(form.help("Write it as the other answers are written, such as 07:30-15:30."));
            }
        }
        Ok(Flow::Stay)
    }

    fn point(&self, app: &mut App, axis: Axis, (row, column): (u32, u32)) {
        let (number, cursor) = (if axis == Axis::Row { row } else { column }, Some(Place::Cell { row, column }));
        let Some(sheet) = &self.sheet else { return };
        let title = format!("What does {} hold?", sheet.name_of(axis, number));
        let picker = self.attempt.goal.kind().parts().into_iter().fold(Picker::new(title), |picker, holds| {
            let attempt = self.attempt.clone();
            picker.item(holds.words(), "", move |app| answer(app, attempt, Answer::point(axis, number, holds), cursor))
        });
        app.open(picker);
    }

    fn retype(&self, app: &mut App, (row, column): (u32, u32), text: &str) {
        let attempt = self.attempt.clone();
        let form = prompt(format!("Cell {}", cell_name(row, column)), "Read it as", text, move |app, typed| {
            answer(
                app,
                attempt.clone(),
                Answer::Cell { row, column, text: typed.to_owned() },
                Some(Place::Cell { row, column }),
            )
        });
        app.open(form.help("The file itself is not changed."));
    }

    /// Goes from choice to choice, and scrolls once there is none further that way.
    fn go(&mut self, key: &Key) {
        let (height, steps) =
            (usize::from(self.area.height.max(1)), self.paragraphs.iter().enumerate().filter(|it| it.1.step.is_some()));
        let mut steps = steps.map(|it| it.0);
        let (next, by) = match key.name() {
            "Down" => (steps.find(|&index| Some(index) > self.chosen), 1),
            "Up" => (
                steps
                    .rfind(|&index| Some(index) < self.chosen)
                    .filter(|_| self.owners.get(self.top).copied() <= self.chosen),
                -1,
            ),
            "PageDown" => (None, height as isize),
            "PageUp" => (None, -(height as isize)),
            _ => return,
        };
        self.top = match next.and_then(|index| self.owners.iter().rposition(|&owner| owner == index)) {
            Some(last) => self.top.clamp((last + 1).saturating_sub(height), last),
            None => self.top.saturating_add_signed(by),
        };
        self.chosen = next.or(self.chosen);
    }
}

impl Dialog for Review {
    fn title(&self) -> String {
        text::capitalised(&self.attempt.label())
    }

    fn size(&self, room: Size) -> Size {
        let lines = |width: u16| self.lines(width).len().min(usize::from(room.height)) as u16;
        match &self.sheet {
            Some(sheet) if room.width >= WIDE => Size::new(
                sheet.width().saturating_add(RESULT_WIDTH + 3).max(WIDE),
                sheet.lines().max(lines(RESULT_WIDTH)),
            ),
            Some(sheet) => Size::new(room.width, sheet.lines() + 1 + lines(room.width)),
            None => Size::new(room.width.min(80), lines(room.width.min(80))),
        }
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        let mut hints = match (self.is_on_sheet, self.chosen.and_then(|index| self.paragraphs[index].step.as_ref())) {
            (true, _) => vec![("c", "column is…"), ("r", "row is…"), ("e", "retype"), ("Tab", "result")],
            (false, Some(Step::Import)) => vec![("Enter", "import"), ("↑↓", "scroll")],
            (false, _) => vec![("↑↓", "move"), ("Enter", "choose")],
        };
        hints.extend((self.sheet.is_some() && !self.is_on_sheet).then_some(("Tab", "sheet")));
        hints.extend((!self.attempt.answers.0.is_empty()).then_some(("u", "take back")));
        hints
    }

    fn draw(&mut self, _app: &App, canvas: &mut Canvas, area: Rect) {
        let wanted = self.lines(area.width).len().min(usize::from(area.height)) as u16;
        self.area = match &mut self.sheet {
            Some(sheet) if area.width >= WIDE => {
                let width = area.width - RESULT_WIDTH - 3;
                sheet.draw(canvas, leading(area, width), self.is_on_sheet);
                canvas.fill(leading(after(area, width + 1), 1), "│", Role::Border);
                after(area, width + 3)
            }
            Some(sheet) => {
                let height = sheet.lines().min(area.height.saturating_sub(wanted + 1).max(area.height * 2 / 5));
                sheet.draw(canvas, Rect { height, ..area }, self.is_on_sheet);
                canvas.fill(line(area, height.into()), "─", Role::Border);
                below(area, usize::from(height) + 1)
            }
            None => area,
        };
        let (lines, height) = (self.lines(self.area.width), usize::from(self.area.height));
        self.top = self.top.min(lines.len().saturating_sub(height));
        for (index, (owner, words)) in lines.iter().skip(self.top).take(height).enumerate() {
            canvas.text(line(self.area, index), words, self.paragraphs[*owner].role);
            if self.chosen == Some(*owner) && !self.is_on_sheet {
                canvas.highlight(line(self.area, index), Role::Cursor);
            }
        }
        if lines.len() > self.top + height {
            canvas.right(line(self.area, height.saturating_sub(1)), " ↓ more", Role::Accent);
        }
        self.owners = lines.into_iter().map(|it| it.0).collect();
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        // What is on screen is about to be replaced.
        if app.jobs.running().any(|(name, _)| name == JOB) {
            return Ok(Flow::Stay);
        }
        let cursor =
            self.sheet.as_ref().map(SheetPane::at_cursor).map(|(row, column, text)| ((row, column), text.to_owned()));
        match (key.name(), cursor) {
            ("u" | "Ctrl-Z", _) => {
                let mut attempt = self.attempt.clone();
                attempt.answers.0.pop().ok_or("there is no answer to take back")?;
                attempt.run(app, None);
            }
            ("Tab" | "Shift-Tab", Some(_)) => self.is_on_sheet = !self.is_on_sheet,
            ("Left" | "Right", Some(_)) if !self.is_on_sheet => self.is_on_sheet = true,
            ("c" | "Enter", Some((at, _))) if self.is_on_sheet => self.point(app, Axis::Column, at),
            ("r", Some((at, _))) if self.is_on_sheet => self.point(app, Axis::Row, at),
            ("e", Some((at, text))) if self.is_on_sheet => self.retype(app, at, &text),
            ("Enter", _) => return self.take(app, self.chosen),
            _ if self.is_on_sheet => self.sheet.iter_mut().for_each(|sheet| sheet.go(key)),
            _ => self.go(key),
        }
        Ok(Flow::Stay)
    }

    fn back(&mut self, app: &mut App) -> Flow {
        app.jobs.cancel(JOB);
        Flow::Close
    }

    fn click(&mut self, app: &mut App, at: Position) -> Outcome<Flow> {
        let owner = self
            .area
            .contains(at)
            .then(|| self.owners.get(self.top + usize::from(at.y - self.area.y)).copied())
            .flatten();
        self.is_on_sheet = self.sheet.as_mut().is_some_and(|sheet| sheet.click(at));
        match owner.filter(|&index| self.paragraphs[index].step.is_some()) {
            Some(index) if app.jobs.running().all(|(name, _)| name != JOB) => self.take(app, Some(index)),
            _ => Ok(Flow::Stay),
        }
    }
}

impl Attempt {
    /// Its review takes the place of the last one, with the cursor on the sheet if it was there.
    pub fn run(self, app: &mut App, cursor: Option<import::Place>) {
        let (scenario, attempt) = (app.scenario_with_plan(), self.clone());
        let today = (app.today)();
        let work = move |_: &_| attempt.result(&scenario, today);
        app.run(JOB, work, move |app, result: Result<Imported, Refusal>| {
            let has_news = |imported: &Imported| !imported.changes.is_empty() || !imported.notes.is_empty();
            if matches!(self.goal, Goal::Notes) && result.as_ref().is_ok_and(|imported| !has_news(imported)) {
                return Ok(());
            }
            let title = text::capitalised(&self.label());
            app.dialogs.retain(|dialog| dialog.title() != title);
            app.open(Review::new(self, result, cursor));
            Ok(())
        });
    }
}
