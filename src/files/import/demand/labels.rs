//! What the words beside a figure say of it: a shift, a time or a skill.

use std::collections::BTreeSet;

use super::{Unit, When};
use crate::files::import::{
    Alternative, Answer, Answers, Refusal,
    quoting::quoted,
    sheet::Cell,
    text::{
        time,
        words::{self, Term, fold},
    },
};
use crate::scenario::{Minutes, Name, Roster, Shift, TimeRange, nearest};
use crate::values::typed;

const NEW_SKILL: &str = "new skill";
const EVERYONE: &str = "everyone";
const MOST_CUTS: usize = 8;

pub struct Labels<'a> {
    pub roster: &'a Roster,
    pub unit: Unit,
    pub answers: &'a Answers,
}

#[derive(Clone, Default)]
pub struct Label {
    pub when: Option<When>,
    /// The time as written, if it may be in the morning or in the afternoon.
    pub open: Option<String>,
    /// A skill, or a tag whose holders are counted.
    pub skill: Option<Name>,
    pub is_skipped: bool,
}

impl Label {
    /// With what `other` says and it does not.
    pub fn or(self, other: &Self) -> Self {
        let (when, open) = if self.when.is_some() { (self.when, self.open) } else { (other.when, other.open.clone()) };
        Self { when, open, skill: self.skill.or(other.skill.clone()), is_skipped: self.is_skipped || other.is_skipped }
    }
}

/// Those that the answers name, and that the plan does not have yet. Returns what that changed.
pub fn add_new_shifts(roster: &mut Roster, answers: &Answers) -> Result<Vec<String>, Refusal> {
    let mut changes = Vec::new();
    for answer in &answers.0 {
        let Answer::Code { code, .. } = answer else { continue };
        let Some(written) = answers.meaning(code).and_then(|it| it.strip_prefix(Answer::NEW_SHIFT)) else { continue };
        if roster.shifts.iter().any(|shift| fold(&shift.name) == fold(code)) {
            continue;
        }
        let usual = words::usual_hours(code).map(|hours| hours.next_from(Minutes::ZERO));
        let hours = typed::hours(written, usual.as_slice()).map_err(|_| {
            Refusal::new(format!("{} are no hours of a shift", quoted(written)), "write them like 7-15")
        })?;
        let (id, name) = (Shift::code_for(code, &roster.shifts), words::tidy(code));
        changes.push(format!("{name} ({id}) is a new shift, {hours}, with no break"));
        roster.shifts.push(Shift { id, name, start: Some(hours.start), end: Some(hours.end), ..Shift::default() });
    }
    Ok(changes)
}

impl Labels<'_> {
    /// A shift's id or name, the times of a fixed shift, a range of times, or a time.
    fn when(&self, text: &str) -> Option<Label> {
        let shifts = || self.roster.shifts.iter().take(if self.unit == Unit::People { usize::MAX } else { 0 });
        let is_called = |shift: &Shift| [shift.id.as_str(), &shift.name].iter().any(|name| fold(name) == fold(text));
        let is_plural =
            |shift: &Shift| text.strip_suffix('s').is_some_and(|it| it.len() > 2 && fold(it) == fold(&shift.name));
        let named = shifts().position(|shift| shift.id.as_str() == text).or_else(|| shifts().position(is_called));
        let named = named.or_else(|| shifts().position(is_plural));
        let ranges: Vec<TimeRange> =
            time::ranges(text).into_iter().filter(|reading| reading.len() == 1).flatten().collect();
        let has_times = |shift: &Shift| {
            shift.length.is_none() && shift.window().is_some_and(|window| ranges.contains(&window.on_the_clock()))
        };
        let by_times: Vec<usize> =
            shifts().enumerate().filter(|(_, shift)| has_times(shift)).map(|(index, _)| index).collect();
        let (when, is_open) = match (named.filter(|_| !text.is_empty()), &by_times[..], &ranges[..]) {
            (Some(shift), ..) | (_, &[shift], _) => (When::Shift(shift), false),
            (.., [range, more @ ..]) => (When::From(range.start, Some(range.end)), !more.is_empty()),
            _ => (When::From(time::clock(text)?, None), time::is_open(text)),
        };
        Some(Label { when: Some(when), open: is_open.then(|| text.to_owned()), ..Label::default() })
    }

    /// Those of the staff, which only a figure for people can ask for.
    fn tags(&self) -> BTreeSet<&Name> {
        self.roster.staff.iter().filter(|_| self.unit == Unit::People).flat_map(|person| &person.tags).collect()
    }

    fn skill(&self, text: &str) -> Option<Label> {
        let is_it = |name: &&Name| [text, text.trim_end_matches('s')].map(fold).contains(&fold(name.as_str()));
        Some(Label {
            skill: Some(self.roster.skills.iter().map(|it| &it.name).chain(self.tags()).find(is_it)?.clone()),
            ..Label::default()
        })
    }

    /// `Early`, `RN`, both as in `Early RN`, a shift with its hours, or either as in `Cooks needed`.
    pub fn read(&self, text: &str) -> Option<Label> {
        let meaning = self.answers.meaning(text).filter(|it| !text.is_empty() && !it.starts_with(Answer::NEW_SHIFT));
        let meant = meaning.unwrap_or(text);
        let bare = |text: &'_ str| text.trim_matches(|letter: char| !letter.is_alphanumeric()).to_owned();
        let cuts = meant.match_indices([' ', '/', '(', '_', ':']).take(MOST_CUTS).map(|(at, _)| meant.split_at(at));
        let mut both = cuts.flat_map(|(one, other)| [(bare(one), bare(other)), (bare(other), bare(one))]);
        let is_a_shift = |label: &Label| matches!(label.when, Some(When::Shift(_)));
        match meant {
            NEW_SKILL => {
                self.skill(text).or(Some(Label { skill: Some(words::tidy(text).as_str().into()), ..Label::default() }))
            }
            EVERYONE => Some(Label::default()),
            Answer::SKIP => Some(Label { is_skipped: true, ..Label::default() }),
            _ => self.when(meant).or_else(|| self.skill(meant)).or_else(|| {
                both.find_map(|(one, other)| {
                    if Term::Required.is(&one) {
                        return self.skill(&other).or_else(|| self.when(&other).filter(is_a_shift));
                    }
                    let when = self.when(&one)?;
                    let is_its_hours =
                        is_a_shift(&when) && (!time::ranges(&other).is_empty() || Term::Shift.is(&other));
                    if is_its_hours { Some(when) } else { Some(when.or(&self.skill(&other)?)) }
                })
            }),
        }
    }

    pub fn knows(&self, text: &str) -> bool {
        self.read(text).is_some()
    }

    /// [`Self::read`], or a question. `is_a_skill` says that the cell's heading does.
    pub fn of(&self, cell: Cell, is_a_skill: bool) -> Result<Label, Refusal> {
        if let Some(label) = self.read(cell.text).or((is_a_skill && Term::Off.is(cell.text)).then(Label::default)) {
            return Ok(label);
        }
        let shifts = self.roster.shifts.iter().filter(|_| self.unit == Unit::People && !is_a_skill);
        let skills = || self.roster.skills.iter().map(|skill| skill.name.as_str());
        let names = shifts.clone().flat_map(|shift| [shift.id.as_str(), &shift.name]).chain(skills());
        let fault = if is_a_skill { "is no skill of this plan" } else { "is no shift and no clear time of day" };
        let guess = nearest(cell.text, names).map(|name| format!("; did you mean {}?", quoted(name)));
        let meaning = |label: String, meaning: &str| Alternative::new(label, Answer::code(cell.text, meaning));
        let others = [("A new skill", NEW_SKILL), ("It counts everyone", EVERYONE), ("Skip it", Answer::SKIP)];
        let usual = words::usual_hours(cell.text).filter(|_| self.unit == Unit::People && !is_a_skill);
        let new_shift = (self.unit == Unit::People && !is_a_skill).then(|| {
            let hours = usual.map_or("09:00-17:00".to_owned(), |hours| hours.to_string());
            meaning("A new shift".to_owned(), &format!("{}{hours}", Answer::NEW_SHIFT))
        });
        // A word that is usual for a shift most likely is one.
        let (first, last) = if usual.is_some() { (new_shift, None) } else { (None, new_shift) };
        let choices = first
            .into_iter()
            .chain(shifts.map(|shift| meaning(format!("The shift {}", shift.label()), shift.id.as_str())))
            .chain(skills().map(|name| meaning(format!("The skill {name}"), name)))
            .chain(self.tags().into_iter().map(|tag| meaning(format!("Anyone who is marked {tag}"), tag.as_str())))
            .chain(last)
            .chain(others.map(|(label, word)| meaning(label.to_owned(), word)));
        Err(Refusal::ask(format!("{} {fault}{}", quoted(cell.text), guess.unwrap_or_default()), choices.collect())
            .at(cell.place))
    }
}
