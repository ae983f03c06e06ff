//! What a rule's form shows as it is typed: the sentence, its price or what is amiss, and an example.

use std::rc::Rc;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::draft::Draft;
use super::example_rows::{self, Line};
use super::{price, words};
use crate::explain::example::Example;
use crate::explain::futile::{Futility, contradiction, futility};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::score;
use crate::rules::{Rule, Spending};
use crate::scenario::{Days, Roster, Settings};
use crate::tui::canvas::line;
use crate::tui::dialog::{Answers, Preview};
use crate::tui::{Canvas, Outcome, Refusal, Role, text, wording};

/// The sentence and its remark take at least so many, so that the fields hold still.
const HEAD_LINES: usize = 3;
const MOST_STRETCHES: usize = 6;

pub struct RulePreview {
    draft: Rc<Draft>,
    settings: Settings,
    /// The last that could be read. It stays on show while an answer is half typed.
    rule: Option<Rule>,
    remark: (String, Role),
    unreadable: Option<Refusal>,
    example: Option<Example>,
    /// The plan on screen, and what it spends of a budget, which has no example.
    rota: Option<Arc<Rota>>,
    spending: Vec<Line>,
}

impl RulePreview {
    pub fn new(draft: Rc<Draft>, settings: Settings, rota: Option<Arc<Rota>>) -> Self {
        Self {
            draft,
            settings,
            rule: None,
            remark: Default::default(),
            unreadable: None,
            example: None,
            rota,
            spending: Vec::new(),
        }
    }

    fn read(&mut self, answers: &Answers) -> Outcome {
        let mut rule = self.draft.read_terms(answers)?;
        let priced = price::read_into(&mut rule, answers);
        if self.rule.as_ref() != Some(&rule) {
            let roster = self.draft.roster_with(&rule);
            // Only rules of its own kind can contradict it.
            let alike = self.draft.others.iter().filter(|other| other.is_hard() && other.name() == rule.name());
            let rules = [&rule].into_iter().chain(alike).cloned().collect();
            self.remark = self.remark_on(&Model::new(&Roster { rules, ..roster.clone() })?);
            if rule.caps_pay() {
                self.spending = self.spending_of(&rule);
            } else if self.rule.as_ref().is_none_or(|last| (&last.kind, &last.who) != (&rule.kind, &rule.who)) {
                self.example = Example::of(&rule, &roster);
            }
            self.rule = Some(rule);
        }
        priced
    }

    /// Overtime and premiums are pay too, so the other rules are scored with it.
    fn spending_of(&self, rule: &Rule) -> Vec<Line> {
        let Some(rota) = &self.rota else { return Vec::new() };
        let rules = self.draft.others.iter().filter(|other| other.is_pay()).chain([rule]).cloned().collect();
        let Ok(model) = Model::new(&Roster { rules, ..Roster::clone(&rota.basis.roster) }) else { return Vec::new() };
        let all = score::budgets(&model, &model.plan_from(&rota.model.assignments(&rota.plan)));
        let line = |it: &Spending| {
            let [first, last] = [it.days.start, it.days.end - 1].map(|day| model.calendar.date(day as i32));
            let (word, gap, role) = if it.spent > it.max {
                ("over", it.spent - it.max, Role::Bad)
            } else {
                ("to spare", it.max - it.spent, Role::Good)
            };
            let [spent, gap] = [it.spent, gap].map(|amount| self.settings.pay(amount));
            vec![
                (format!("{}: {spent}, ", wording::days(Days::spanning(first, last))), Role::Plain),
                (format!("{gap} {word}"), role),
            ]
        };
        let heading = vec![("The plan on screen pays".to_owned(), Role::Heading)];
        [heading].into_iter().chain(all.iter().take(MOST_STRETCHES).map(line)).collect()
    }

    fn remark_on(&self, model: &Model) -> (String, Role) {
        let (bound, tags) = (&model.rules[0], self.draft.roster.people_tags());
        let is_tag = |name| tags.contains(name);
        let words = match (futility(model, 0), bound.penalty.price()) {
            (Some(Futility::NoOne), _) if bound.rule.except.is_empty() && bound.rule.who.iter().any(is_tag) => {
                return ("! It applies to no one yet. In Staff, @ gives people a tag.".to_owned(), Role::Warning);
            }
            (Some(futility), _) => {
                return (format!("! {}.", text::capitalised(&futility.words(model, 0))), Role::Warning);
            }
            _ if bound.rule.is_pay() => "This is added to pay.".to_owned(),
            (None, Some(price)) => {
                format!("It costs {} for each {}.", self.settings.in_points(price), bound.rule.unit())
            }
            (None, None) => match contradiction(model, 0) {
                Some(words) => return (format!("! {}.", text::capitalised(&words)), Role::Bad),
                None => "It must be kept.".to_owned(),
            },
        };
        (words, Role::Muted)
    }

    fn head(&self, width: u16) -> Vec<Line> {
        let sentence =
            self.rule.iter().map(|rule| words::of_rule(rule, &self.draft.roster.shifts, &self.settings) + ".");
        let (role, remark) = match &self.unreadable {
            Some(why) => (Role::Muted, (format!("! {why}."), Role::Bad)),
            None => (Role::Heading, self.remark.clone()),
        };
        let lines =
            |(words, role): (String, Role)| text::wrap(&words, width).into_iter().map(move |it| vec![(it, role)]);
        sentence.map(|sentence| (sentence, role)).chain([remark]).flat_map(lines).collect()
    }

    fn foot(&self, width: u16) -> Vec<Line> {
        match &self.example {
            _ if self.rule.as_ref().is_some_and(Rule::caps_pay) => self.spending.clone(),
            Some(example) => example_rows::lines(example, &self.settings, width),
            None => {
                vec![vec![("No example was found, in up to four weeks of these shifts.".into(), Role::Muted)]]
            }
        }
    }
}

impl Preview for RulePreview {
    fn follow(&mut self, answers: &Answers) {
        self.unreadable = self.read(answers).err();
    }

    fn heights(&self, width: u16) -> (u16, u16) {
        (self.head(width).len().clamp(HEAD_LINES, 20) as u16, self.foot(width).len() as u16)
    }

    fn draw(&self, canvas: &mut Canvas, above: Rect, under: Rect) {
        for (area, lines) in [(above, self.head(above.width)), (under, self.foot(under.width))] {
            for (index, pieces) in lines.iter().enumerate().take(area.height.into()) {
                pieces.iter().fold(line(area, index), |rest, (words, role)| canvas.text(rest, words, *role));
            }
        }
    }
}
