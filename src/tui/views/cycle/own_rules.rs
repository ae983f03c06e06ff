//! Adding and changing the rules that a group has in the roster's language.

use jiff::civil::Date;
use ratatui::layout::Rect;

use super::{edit, shown_or_refusal};
use crate::rules::{Kind, Rule};
use crate::scenario::cycle::CycleShift;
use crate::scenario::cycle::rules::{AT_EDGES, suits_a_cycle};
use crate::scenario::{Cycle, Roster, Settings};
use crate::tui::dialog::{Answers, Form, Picker, Preview};
use crate::tui::views::rules::{asking, words};
use crate::tui::{App, Canvas, Outcome, Role, text};
use crate::values::field::{Field, Record};

/// A rule with no people, no price and no first or last day.
#[derive(Clone)]
struct Terms(Kind);

impl Record for Terms {
    fn fields(&mut self) -> Vec<Field<'_>> {
        self.0.parameters().into_iter().filter(|it| it.key != AT_EDGES).map(|it| it.field()).collect()
    }
}

/// An `index` past the end of the group's rules adds one.
pub fn form(cycle: &Cycle, group: usize, index: usize, kind: Kind) -> Form {
    // The fields take their choice of shifts from a roster.
    let shifts = cycle.shifts.iter().map(CycleShift::as_shift).collect();
    let (roster, mut terms) = (Roster { shifts, ..Roster::empty(Date::default(), 7) }, Terms(kind));
    let (shown_for, original) = (roster.clone(), terms.clone());
    let submit = move |app: &mut App, answers: &Answers| {
        let Terms(kind) = asking::answered(&original, answers, &shown_for)?;
        edit(app, "change a rule of the cycle", |cycle| {
            let rules = &mut cycle.groups[group].rules;
            match rules.get_mut(index) {
                Some(rule) => rule.kind = kind,
                None => rules.push(kind.into()),
            }
            Ok(())
        })
    };
    let form =
        Form::new(terms.0.about().name, submit).intro("It must be kept on every row, and from one row to the next.");
    asking::with_fields(form, &mut terms, &roster).preview(Sentence { terms, roster, words: String::new() })
}

/// The rule in words, as it was when its fields could last be read.
struct Sentence {
    terms: Terms,
    roster: Roster,
    words: String,
}

impl Preview for Sentence {
    fn follow(&mut self, answers: &Answers) {
        if let Ok(Terms(kind)) = asking::answered(&self.terms, answers, &self.roster) {
            self.words = words::of_rule(&kind.into(), &self.roster.shifts, &Settings::default());
        }
    }

    fn heights(&self, width: u16) -> (u16, u16) {
        (text::wrap(&self.words, width).len() as u16 + 1, 0)
    }

    fn draw(&self, canvas: &mut Canvas, above: Rect, _under: Rect) {
        canvas.wrapped(above, &self.words, Role::Heading);
    }
}

pub fn add(app: &mut App) -> Outcome {
    let shown = shown_or_refusal(app)?;
    let (group, index) = (shown.group, shown.own().rules.len());
    let suitable = Rule::catalogue().into_iter().filter(|rule| suits_a_cycle(&rule.kind));
    app.open(suitable.fold(Picker::new("Add a rule to the cycle"), |picker, rule| {
        let found_by = rule.kind.about().found_by;
        let picker = picker.item(rule.name(), rule.demand(), move |app| {
            let form = form(&shown_or_refusal(app)?.model.cycle, group, index, rule.kind);
            app.open(form);
            Ok(())
        });
        picker.also_known_as(found_by)
    }));
    Ok(())
}
