//! A trade's pages, one after another. Each is asked afresh from the draft that those before it made, so that it
//! can offer their teams and names, and from whatever was typed on it before.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use ratatui::layout::{Position, Rect, Size};

use super::pages::{Draft, Input, Question};
use super::trade::{Page, Trade};
use super::{Finish, blank_plan, welcome};
use crate::scenario::Scenario;
use crate::tui::dialog::{Answers, Dialog, Flow, Form, Preview};
use crate::tui::{App, Canvas, Key, Outcome, Role, text};
use crate::values::field::pieces;

/// By page and label. An answer left as it was offered is not kept, so that it follows the pages before it.
type Typed = Rc<RefCell<HashMap<(usize, String), String>>>;

type Then = Rc<dyn Fn(&mut App)>;

/// The most lines that read the answers back.
const READING_LINES: u16 = 4;

struct Step {
    page: usize,
    /// What the pages before this one came to.
    draft: Draft,
    before: Option<Rc<Step>>,
    typed: Typed,
    finish: Finish,
    then: Option<Then>,
}

struct OpenPage {
    step: Rc<Step>,
    form: Form,
    /// The last key was an Esc that would have dropped the answers.
    is_warned: bool,
}

/// Keeps what is typed, and shows how it is understood.
struct Listener {
    step: Rc<Step>,
    questions: Vec<Question>,
    reading: String,
}

pub fn begin(app: &mut App, trade: &'static Trade, finish: Finish) -> Outcome {
    let draft = Draft::new(trade, blank_plan(app, &format!("My {}", trade.name)));
    open(app, Rc::new(Step { page: 0, draft, before: None, typed: Typed::default(), finish, then: None }));
    Ok(())
}

/// With the people of a staff list, whom it does not ask for. `then` follows the first rota.
pub fn begin_with(app: &mut App, trade: &'static Trade, people: Scenario, finish: Finish, then: Then) -> Outcome {
    let draft = Draft::for_people(trade, Scenario { name: format!("My {}", trade.name), ..people });
    open(app, Rc::new(Step { page: 0, draft, before: None, typed: Typed::default(), finish, then: Some(then) }));
    Ok(())
}

fn open(app: &mut App, step: Rc<Step>) {
    let (questions, answered) = (step.kind().questions(&step.draft), step.clone());
    let mut form = Form::new(step.title(), move |app, answers| answered.go_on(app, answers)).intro(step.kind().intro());
    form = form.within(step.draft.context());
    for question in &questions {
        form = step.ask(form, question);
    }
    let form = form.preview(Listener { step: step.clone(), questions, reading: String::new() });
    app.open(OpenPage { step, form, is_warned: false });
}

impl Step {
    fn kind(&self) -> Page {
        self.draft.pages[self.page]
    }

    fn is_last(&self) -> bool {
        self.page + 1 == self.draft.pages.len()
    }

    fn title(&self) -> String {
        let (name, pages) = (&self.draft.trade.name, &self.draft.pages);
        format!("A new {name}, {} of {}: {}", self.page + 1, pages.len(), self.kind().title())
    }

    fn ask(&self, form: Form, Question { label, input, usual, help, blank, reader }: &Question) -> Form {
        let typed = self.typed.borrow();
        let answer = typed.get(&(self.page, label.clone())).unwrap_or(usual);
        let form = match input {
            Input::Text => reader.iter().cloned().fold(form.text(label, answer), Form::read_by),
            Input::OneOf(options) => {
                form.choice(label, options, options.iter().position(|it| it == answer).unwrap_or(0))
            }
            Input::AnyOf(options) => {
                let ticked = pieces(answer, &['\n']);
                form.many(label, options.iter().map(|it| (it.clone(), ticked.contains(&it.as_str()))))
            }
        };
        form.help(help).blank(blank)
    }

    fn go_on(self: &Rc<Self>, app: &mut App, answers: &Answers) -> Outcome {
        let mut draft = self.draft.clone();
        self.kind().apply(&mut draft, answers)?;
        let scenario = draft.scenario();
        scenario.validate()?;
        if self.is_last() {
            (self.finish)(app, scenario)?;
            app.say(welcome(draft.pages.contains(&Page::Calls)));
            self.then.iter().for_each(|then| then(app));
        } else {
            let (before, typed) = (Some(self.clone()), self.typed.clone());
            open(
                app,
                Rc::new(Self {
                    page: self.page + 1,
                    draft,
                    before,
                    typed,
                    finish: self.finish,
                    then: self.then.clone(),
                }),
            );
        }
        Ok(())
    }
}

impl Preview for Listener {
    fn follow(&mut self, answers: &Answers) {
        let mut typed = self.step.typed.borrow_mut();
        for Question { label, input, usual, .. } in &self.questions {
            let answer = match input {
                Input::AnyOf(_) => answers.ticked(label).join("\n"),
                Input::Text | Input::OneOf(_) => answers.text(label).to_owned(),
            };
            let key = (self.step.page, label.clone());
            if answer == *usual {
                typed.remove(&key)
            } else {
                typed.insert(key, answer)
            };
        }
        self.reading = self.step.kind().reading(&self.step.draft, answers);
    }

    fn heights(&self, width: u16) -> (u16, u16) {
        let lines = if self.reading.is_empty() { 0 } else { text::wrap(&self.reading, width).len() };
        (0, lines.min(READING_LINES.into()) as u16)
    }

    fn draw(&self, canvas: &mut Canvas, _above: Rect, under: Rect) {
        canvas.wrapped(under, &self.reading, Role::Plain);
    }
}

impl OpenPage {
    /// The form takes the title of a field while its list is open.
    fn is_ticking(&self) -> bool {
        self.form.title() != self.step.title()
    }
}

impl Dialog for OpenPage {
    fn title(&self) -> String {
        self.form.title()
    }

    fn size(&self, room: Size) -> Size {
        self.form.size(room)
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        let onward = if self.step.is_last() { "make the rota" } else { "next page" };
        let reworded = |(key, words)| (key, if key == "Enter" && !self.is_ticking() { onward } else { words });
        self.form.hints().into_iter().map(reworded).collect()
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        self.form.draw(app, canvas, area);
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        self.is_warned = false;
        // No frame comes between keys that are typed ahead, and the page may be left with this one.
        if key.name() == "Enter" {
            self.form.prepare();
        }
        self.form.key(app, key)
    }

    fn prepare(&mut self) {
        self.form.prepare();
    }

    fn back(&mut self, app: &mut App) -> Flow {
        self.form.prepare();
        if self.form.back(app) == Flow::Stay {
            return Flow::Stay;
        }
        if let Some(before) = &self.step.before {
            open(app, before.clone());
        } else if !self.step.typed.borrow().is_empty() && !std::mem::replace(&mut self.is_warned, true) {
            app.say("This is the first page. Esc again leaves, and drops your answers");
            return Flow::Stay;
        }
        Flow::Close
    }

    fn click(&mut self, app: &mut App, at: Position) -> Outcome<Flow> {
        self.form.click(app, at)
    }

    fn paste(&mut self, text: &str) {
        self.form.paste(text);
    }
}
