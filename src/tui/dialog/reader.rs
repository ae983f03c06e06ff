//! The ways in which a field's text is understood, and said back as it is typed.

use std::rc::Rc;

use super::Answers;
use super::answers::Reader;
use crate::scenario::Settings;
use crate::tui::{Outcome, Role, typed};
use crate::values::field::{Value, Word};

impl Reader {
    /// For a field that is taken with [`Answers::parse`] or [`Answers::optional`].
    pub fn of<T: Word + 'static>() -> Self {
        Self::by(|text, answers| Ok(T::read_in(text, &answers.context)?))
    }

    /// For a field that is taken with [`Answers::list`].
    pub fn list<T: Word + 'static>() -> Self {
        Self::by(|text, answers| Ok(T::read_list(text, &answers.context)?))
    }

    /// Names between commas, each of one `noun`.
    pub fn names(noun: &'static str) -> Self {
        Self::in_words(move |text, _| Ok(typed::named(noun, &typed::items(text))))
    }

    /// `read` must be what the form's submit calls.
    pub fn by<V: Value>(read: impl Fn(&str, &Answers) -> Outcome<V> + 'static) -> Self {
        Self::in_words(move |text, answers| Ok(read(text, answers)?.reading(text)))
    }

    pub fn in_words(read: impl Fn(&str, &Answers) -> Outcome<String> + 'static) -> Self {
        Self(Rc::new(read))
    }

    pub(super) fn line(&self, text: &str, answers: &Answers, settings: &Settings) -> Option<(Role, String)> {
        (!text.is_empty()).then(|| reading_line(self.0(text, answers), settings)).flatten()
    }
}

/// A reading as forms and grids show it. `None` where there is nothing to say.
pub fn reading_line(reading: Outcome<String>, settings: &Settings) -> Option<(Role, String)> {
    match reading {
        Ok(words) => (!words.is_empty()).then(|| (Role::Good, format!("= {}", settings.on_own_clock(&words)))),
        Err(refusal) => Some((Role::Warning, refusal.to_string())),
    }
}
