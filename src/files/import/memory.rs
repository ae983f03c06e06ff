//! The answers that a scenario remembers, so that the next sheet of a kind comes in with no questions.

use super::options::value_name;
use super::people::People;
use super::pointing::{Axis, Holds, Line};
use super::sheet::Sheet;
use super::text::{date, words::fold};
use super::{Answer, Answers, Imported, Kind, Refusal};
use crate::scenario::{Remembered, Scenario};

const MOST_REMEMBERED: usize = 500;
const MOST_NOTED: usize = 8;

#[derive(Default)]
pub struct Memory {
    answers: Vec<Answer>,
    shape: String,
}

/// Whether the second answer takes the place of the first.
fn replaces(old: &Answer, new: &Answer) -> bool {
    match (old, new) {
        (Answer::Code { code: old, .. }, Answer::Code { code: new, .. })
        | (Answer::Name { written: old, .. }, Answer::Name { written: new, .. }) => fold(old) == fold(new),
        (Answer::Point(axis, lines, held), Answer::Point(new_axis, new_lines, holds)) => {
            (axis, lines) == (new_axis, new_lines) || held == holds && *holds != Holds::Ignore
        }
        _ => std::mem::discriminant(old) == std::mem::discriminant(new),
    }
}

fn is_by_position(answer: &Answer) -> bool {
    matches!(answer, Answer::Point(_, lines, _) if matches!(lines[..], [Line::At(_)]))
}

/// What of an answer holds for other files too. A line is known by its heading where it has one, since it may move.
/// One that is left out is not remembered by its position, or by a person's name: there it would hide someone's day.
fn lasting(answer: &Answer, sheet: Option<&Sheet>, people: &People) -> Vec<Answer> {
    let is_a_heading =
        |text: &&str| text.contains(char::is_alphabetic) && !people.knows(text) && date::parse(text).is_none();
    let line = |axis: Axis, line: &Line, holds: Holds| {
        let line = match line {
            Line::At(number) => match sheet?.heading_of(axis, *number).filter(is_a_heading) {
                Some(heading) => Line::Headed(heading.to_owned()),
                None if holds == Holds::Ignore => return None,
                None => line.clone(),
            },
            Line::Headed(_) => line.clone(),
        };
        Some(Answer::Point(axis, vec![line], holds))
    };
    let lasts = match answer {
        Answer::Point(axis, lines, holds) => return lines.iter().filter_map(|it| line(*axis, it, *holds)).collect(),
        Answer::Sheet(name) => date::month_in(name).is_none() && !name.contains(|it: char| it.is_ascii_digit()),
        // The shift is now the plan's, and may be changed or removed there.
        Answer::Code { meaning, .. } if meaning.starts_with(Answer::NEW_SHIFT) => false,
        Answer::Name { written, person } if people.was_renamed(person, written) => false,
        // The title of an event, unlike a name in a table, is someone else's in the next calendar.
        Answer::Name { person, .. } => person == Answer::SKIP || sheet.is_some() && person != Answer::NEW,
        Answer::Encoding(_) | Answer::Dates(_) | Answer::Decimal(_) | Answer::Code { .. } | Answer::HiddenRows(_) => {
            true
        }
        Answer::Weeks(_) | Answer::Counting(_) | Answer::DayNumbers(_) | Answer::During(_) => true,
        Answer::FirstDay(_) | Answer::AddPeople | Answer::Person(_) | Answer::HandleTime(_) | Answer::Cell { .. } => {
            false
        }
        Answer::SamePeople | Answer::AsPattern | Answer::TimeZone(_) | Answer::DropMissing | Answer::Forget => false,
        Answer::FollowNotes | Answer::OnTop | Answer::ReplaceDemand | Answer::StandsIn(..) => false,
    };
    Vec::from_iter(lasts.then(|| answer.clone()))
}

impl Memory {
    pub fn of(scenario: &Scenario, kind: Kind) -> Self {
        let own = scenario.imports.tables.iter().find(|it| it.kind == value_name(&kind));
        own.map_or_else(Self::default, |it| Self {
            answers: it.answers.iter().filter_map(|written| Answer::read(written)).collect(),
            shape: it.shape.clone(),
        })
    }

    /// Those that say what a word or a line is hold wherever it is found. The others wait for their question.
    fn at_once(&self, sheets: &[&Sheet]) -> Vec<Answer> {
        let applies = |answer: &&Answer| match answer {
            Answer::Code { .. } | Answer::Name { .. } | Answer::HiddenRows(_) => true,
            Answer::Point(..) if is_by_position(answer) => sheets.iter().any(|sheet| sheet.shape() == self.shape),
            Answer::Point(axis, lines, _) => sheets.iter().any(|sheet| !sheet.numbers_of(*axis, &lines[0]).is_empty()),
            _ => false,
        };
        self.answers.iter().filter(applies).cloned().collect()
    }

    /// Runs the import with what is remembered before the answers that are `given`.
    pub fn recall(
        &self,
        sheets: &[&Sheet],
        given: &Answers,
        import: impl Fn(&Answers) -> Result<Imported, Refusal>,
    ) -> Result<Imported, Refusal> {
        let mut recalled = self.at_once(sheets);
        recalled.retain(|old| !given.0.iter().any(|new| replaces(old, new)));
        loop {
            let refusal = match import(&Answers([&recalled[..], &given.0].concat())) {
                Ok(mut imported) => {
                    let mut words: Vec<String> = recalled.iter().take(MOST_NOTED).map(Answer::words).collect();
                    words.extend(
                        (recalled.len() > MOST_NOTED).then(|| format!("and {} more", recalled.len() - MOST_NOTED)),
                    );
                    if !words.is_empty() {
                        imported.notes.insert(0, format!("As you said last time: {}", words.join("; ")));
                        imported.offer("Forget what you said last time", Answer::Forget);
                    }
                    return Ok(imported);
                }
                Err(refusal) => refusal,
            };
            let is_known = |answer: &&Answer| self.answers.contains(answer) && !recalled.contains(answer);
            match refusal.choices().iter().map(|choice| &choice.answer).find(is_known) {
                Some(answer) if !given.0.iter().any(|new| replaces(answer, new)) => recalled.push(answer.clone()),
                // What was true of the last sheet must not be what stops this one.
                _ if refusal.choices().is_empty() && !recalled.is_empty() => {
                    return import(given).map_err(|other| if other.choices().is_empty() { refusal } else { other });
                }
                _ => return Err(refusal),
            }
        }
    }

    /// Adds the answers that were given, and puts them all in the imported scenario.
    pub fn keep(mut self, kind: Kind, given: &Answers, imported: &mut Imported) {
        let people = imported.scenario.roster.as_ref().map(People::of).unwrap_or_default();
        let sheet = imported.account.as_ref().map(|account| account.sheet());
        let new: Vec<Answer> = given.0.iter().flat_map(|answer| lasting(answer, sheet, &people)).collect();
        if let Some(shape) = sheet.map(Sheet::shape).filter(|it| *it != self.shape && new.iter().any(is_by_position)) {
            self.answers.retain(|old| !is_by_position(old));
            self.shape = shape;
        }
        for answer in new {
            match self.answers.iter().position(|old| replaces(old, &answer)) {
                Some(index) => self.answers[index] = answer,
                None => self.answers.push(answer),
            }
        }
        let answers: Vec<String> = self.answers.iter().rev().take(MOST_REMEMBERED).rev().map(Answer::written).collect();
        let (tables, kind) = (&mut imported.scenario.imports.tables, value_name(&kind));
        let place = tables.iter().position(|it| it.kind == kind).unwrap_or(tables.len());
        tables.retain(|it| it.kind != kind);
        if !answers.is_empty() {
            tables.insert(place.min(tables.len()), Remembered { kind, answers, shape: self.shape });
        }
    }
}
