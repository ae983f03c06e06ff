//! What one cell of a rota means: `E`, `9-5`, `AL`, or `F 08:00-16:30; break 12:00-12:30; Till`.

use super::cutting::{cuts, leading, leading_shift, without_remark};
use crate::files::import::{
    Alternative, Answer, Refusal,
    absences::kinds::Kinds,
    layout::legend::Legend,
    quoting::quoted,
    reading::Reading,
    text::{date, time, words::Term},
};
use crate::roster::{Duty, Post, Span, model::Model};
use crate::scenario::{Clock, Minutes, Money, Name, Shift, TimeRange};

/// Some readings of a cell's times, and what a shift must be to fit one.
type Tier<'a> = (&'a [Vec<TimeRange>], &'a dyn Fn(&Duty) -> bool);

#[derive(Clone)]
pub enum Meaning {
    Off,
    /// Of some kind, for the whole day or for these times.
    Absent(Name, Option<TimeRange>),
    /// One shift, or several that can be worked in one day.
    Work(Vec<Worked>),
}

/// A shift, and whether the cell gave its posts and its breaks.
#[derive(Clone)]
pub struct Worked {
    pub duty: Duty,
    pub has_posts: bool,
    pub has_breaks: bool,
}

/// The post of someone who holds just one of the skills that the shift calls for.
pub fn usual_posts(model: &Model, person: usize, duty: &Duty) -> Vec<Post> {
    let is_own = |skill: &&usize| model.people[person].skill_costs[**skill] == Some(Money::ZERO);
    match model.skills_asked_of(duty.shift).iter().filter(is_own).collect::<Vec<&usize>>()[..] {
        [&skill] => vec![Post { from: start_of(duty), skill }],
        _ => Vec::new(),
    }
}

fn start_of(duty: &Duty) -> Minutes {
    duty.span.map_or(Minutes::ZERO, |span| span.start)
}

impl Meaning {
    /// Breaks that the cell leaves out stay as they are in `earlier`, if that has the same shift and hours.
    pub fn duty_of(&self, model: &Model, reading: &mut Reading, person: usize, earlier: Option<&Duty>) -> Option<Duty> {
        let Self::Work(shifts) = self else { return None };
        let complete = |Worked { duty, has_posts, has_breaks }: &Worked| {
            let mut duty = duty.clone();
            if !has_posts {
                duty.posts = usual_posts(model, person, &duty);
            }
            match earlier.iter().flat_map(|it| it.shifts()).find(|it| (it.shift, it.span) == (duty.shift, duty.span)) {
                _ if *has_breaks => {}
                Some(same) if same.breaks.len() == duty.breaks.len() => duty.breaks = same.breaks.clone(),
                _ if duty.breaks.is_empty() => {}
                _ => reading.note("Where the table gives no breaks, they were put as early as the shift allows".into()),
            }
            duty
        };
        model.combined(shifts.iter().map(complete).collect())
    }
}

/// The times before the first `;`, and what follows. `None` if they are something else.
fn split_times(text: &str) -> Option<(Vec<Vec<TimeRange>>, &str)> {
    let (times, extras): (&str, &str) = text.split_at(text.find(';').unwrap_or(text.len()));
    let times: &str = times.trim_matches([' ', '(', ')', '\n']);
    let readings: Vec<Vec<TimeRange>> = time::ranges(times);
    (times.is_empty() || !readings.is_empty()).then_some((readings, extras))
}

/// Words that a rota and a legend use for a day with no shift. One letter is never enough.
pub fn without_shift(kinds: Kinds, text: &str) -> Option<Meaning> {
    let is_off: bool = text.is_empty()
        || Term::Off.is(text)
        || Term::Skip.is(text)
        || (Term::No.is(text) && !text.eq_ignore_ascii_case("n"));
    if is_off { Some(Meaning::Off) } else { kinds.named(text).map(|kind| Meaning::Absent(kind, None)) }
}

pub fn is_understood(model: &Model, kinds: Kinds, text: &str) -> bool {
    leading_shift(model, text).is_some()
        || without_shift(kinds, without_remark(text).0).is_some()
        || kinds.split(text).is_some()
        || cuts(model, text).next().is_some()
        || Term::Yes.is(text)
        || !time::ranges(after_words(text)).is_empty()
}

/// `6-2` in a legend's `Morning (6-2)`.
fn after_words(text: &str) -> &str {
    text.trim_start_matches(|letter: char| !letter.is_ascii_digit()).trim_end_matches(')')
}

pub struct Codes<'a, 'b> {
    pub model: &'a Model,
    pub reading: &'a mut Reading<'b>,
    pub legend: &'a Legend,
    pub kinds: Kinds<'a>,
}

impl Codes<'_, '_> {
    /// The user's answer comes first, then the scenario's shifts, the legend and the vocabulary.
    pub fn meaning(&mut self, code: &str) -> Result<Meaning, Refusal> {
        if let Some(answer) = self.reading.answers.meaning(code) {
            let unknown = || {
                Refusal::new(
                    format!("{} cannot stand for {}", quoted(code), quoted(answer)),
                    "give a shift, times, off, leave, sick, study or unpaid",
                )
            };
            // Times that are given for a shift's own code are that shift's.
            let is_a_shift = leading_shift(self.model, code).is_some_and(|(_, rest)| rest.is_empty());
            let text = if is_a_shift && !time::ranges(answer).is_empty() {
                format!("{code} {answer}")
            } else {
                answer.to_owned()
            };
            return self.read(code, &text)?.ok_or_else(unknown);
        }
        let explained: Option<&str> = self.legend.meaning(code).filter(|_| leading_shift(self.model, code).is_none());
        let meaning: Option<Meaning> = match explained {
            Some(text) => {
                self.reading.note(format!("{} was read as {}, from the legend", quoted(code), quoted(text)));
                let times: &str = after_words(text);
                self.read(code, text)?.map_or_else(
                    || if times.is_empty() { Ok(None) } else { self.read(code, times) },
                    |found| Ok(Some(found)),
                )?
            }
            None => self.read(code, code)?,
        };
        meaning.ok_or_else(|| {
            let shifts = self
                .model
                .own_shifts()
                .iter()
                .map(|shift| Alternative::new(format!("Works {}", shift.label()), Answer::code(code, &shift.id)));
            let others = [
                ("A day off", "day off"),
                ("Paid leave", "leave"),
                ("Sick", "sick"),
                ("Study", "study"),
                ("Unpaid", "unpaid"),
            ]
            .map(|(label, word)| Alternative::new(label, Answer::code(code, word)));
            Refusal::ask(
                format!("{} is no shift of this plan, and no legend settles it", quoted(code)),
                shifts.chain(others).collect(),
            )
        })
    }

    pub(super) fn read_one(&mut self, code: &str, text: &str) -> Result<Option<Meaning>, Refusal> {
        if let Some((shift, (readings, extras))) =
            leading_shift(self.model, text).and_then(|(shift, rest)| Some((shift, split_times(rest)?)))
        {
            let mut duties = readings.iter().map(|stretches| self.duty(shift, stretches));
            let duty: Option<Duty> = duties.clone().find(|duty| self.model.is_legal(duty)).or_else(|| duties.next());
            let duty: Duty = duty.map_or_else(|| self.only_form(shift), Ok)?;
            return self.with_extras(duty, readings.first().map_or(0, Vec::len) > 1, extras).map(Some);
        }
        if let Some(meaning) = without_shift(self.kinds, text) {
            return Ok(Some(meaning));
        }
        if let Some((kind, time)) = self.kinds.with_part(self.reading, text) {
            return Ok(Some(Meaning::Absent(kind, Some(time))));
        }
        if Term::Yes.is(text) && self.model.own_shifts().len() == 1 {
            return self.with_extras(self.only_form(0)?, false, "").map(Some);
        }
        let (mut readings, extras): (Vec<Vec<TimeRange>>, &str) = split_times(text).unwrap_or_default();
        let was_a_date: bool = readings.is_empty();
        if was_a_date {
            readings = date::times_behind(text);
        }
        let Some(first) = readings.first() else { return Ok(None) };
        let duty: Duty = self.shift_at(code, &readings, !was_a_date && time::is_usual(first))?;
        if let Some(span) = duty.span.filter(|_| was_a_date) {
            self.reading.note(format!(
                "{} was read as {}: a spreadsheet turns such times into a date",
                quoted(code),
                span.on_the_clock()
            ));
        }
        self.with_extras(duty, first.len() > 1, extras).map(Some)
    }

    /// The gaps between the stretches are its breaks; with none, the breaks go at their earliest.
    fn duty(&self, shift: usize, stretches: &[TimeRange]) -> Duty {
        let kind: &Shift = &self.model.shifts[shift];
        let whole: Option<TimeRange> = stretches
            .first()
            .zip(stretches.last())
            .map(|(first, last)| TimeRange { start: first.start, end: last.end });
        let span: Option<Span> = kind.window().map(|window| whole.map_or(window, |whole| kind.place(whole)));
        let gaps = stretches
            .windows(2)
            .map(|pair| TimeRange { start: pair[0].end, end: pair[1].start })
            .filter(|gap| gap.start != gap.end);
        let breaks: Option<Vec<Span>> = span.and_then(|span| match stretches.len() {
            0 | 1 => kind.first_placing(span, self.model.period),
            _ => Some(gaps.map(|gap| gap.next_from(span.start)).collect()),
        });
        Duty { shift, span, breaks: breaks.unwrap_or_default(), posts: Vec::new(), parts: Vec::new() }
    }

    fn only_form(&self, shift: usize) -> Result<Duty, Refusal> {
        match self.model.outlines(shift) {
            [] => Ok(self.duty(shift, &[])),
            [outline] => Ok(self.duty(shift, &[outline.on_the_clock()])),
            [first, ..] => {
                let id: &str = self.model.shifts[shift].id.as_str();
                let remedy: String = format!("write them too, as in \"{id} {}\"", first.on_the_clock());
                Err(Refusal::new(format!("shift {id} has no fixed times"), remedy))
            }
        }
    }

    /// The one shift that has these times. A fixed shift comes before a flexible one.
    pub(super) fn shift_at(
        &self,
        code: &str,
        readings: &[Vec<TimeRange>],
        first_is_usual: bool,
    ) -> Result<Duty, Refusal> {
        let shifts = || (0..self.model.own_shifts().len()).filter(|&shift| self.model.shifts[shift].window().is_some());
        let all = |readings: &[Vec<TimeRange>]| -> Vec<(Duty, String)> {
            let pairs = readings.iter().flat_map(|stretches| shifts().map(move |shift| (shift, stretches)));
            pairs.map(|(shift, stretches)| (self.duty(shift, stretches), time::describe(stretches))).collect()
        };
        let is_exact = |duty: &Duty| {
            self.model.shifts[duty.shift].length.is_none() && duty.span == self.model.shifts[duty.shift].window()
        };
        let likely: &[Vec<TimeRange>] = if first_is_usual { &readings[..1] } else { readings };
        let tiers: [Tier; 4] = [
            (readings, &|duty| is_exact(duty) && self.model.is_legal(duty)),
            (likely, &|duty| self.model.is_legal(duty)),
            (readings, &is_exact),
            (readings, &|duty| self.model.is_legal(duty)),
        ];
        let fitting = tiers
            .into_iter()
            .map(|(readings, fits)| all(readings).into_iter().filter(|(duty, _)| fits(duty)).collect());
        let mut fitting: Vec<(Duty, String)> =
            { fitting }.find(|found: &Vec<(Duty, String)>| !found.is_empty()).unwrap_or_default();
        if fitting.len() == 1 {
            return Ok(fitting.remove(0).0);
        }
        let (cause, among): (&str, Vec<(Duty, String)>) = if fitting.is_empty() {
            ("fits no shift of this plan", all(likely))
        } else {
            ("fits more than one shift", fitting)
        };
        let choices = among.iter().map(|(duty, times)| {
            let shift: &Shift = &self.model.shifts[duty.shift];
            Alternative::new(format!("{}, {times}", shift.label()), Answer::code(code, format!("{} {times}", shift.id)))
        });
        let off: Alternative = Alternative::new("A day off", Answer::code(code, "day off"));
        Err(Refusal::ask(format!("{} {cause}", quoted(code)), choices.chain([off]).collect()))
    }

    /// Each extra follows a `;`: `break 12:00-12:30`, `no break`, `Till`, `14:00 Floor` or `no post`.
    fn with_extras(&mut self, mut duty: Duty, mut has_breaks: bool, mut extras: &str) -> Result<Meaning, Refusal> {
        let skills: Vec<(usize, &str)> =
            self.model.skills.iter().map(|skill| skill.name.as_str()).enumerate().collect();
        let mut has_posts: bool = false;
        while let Some(extra) = extras.strip_prefix(';').map(str::trim_start) {
            let (word, after): (&str, &str) = extra.split_once(' ').unwrap_or((extra, ""));
            let timed = || time::clock(word).zip(leading(after, &skills, &[';']));
            let post: Option<(Clock, (usize, &str))> =
                leading(extra, &skills, &[';']).map(|post| (Clock::at(start_of(&duty)), post)).or_else(timed);
            let (item, rest): (&str, &str) = extra.split_at(extra.find(';').unwrap_or(extra.len()));
            let pauses: Option<Vec<TimeRange>> = match item.trim() {
                "no break" => Some(Vec::new()),
                item => item
                    .get(word.len()..)
                    .filter(|_| Term::Break.is(word))
                    .and_then(|times| self.breaks_in(&duty, times)),
            };
            extras = rest;
            if let Some((from, (skill, rest))) = post {
                duty.posts.push(Post { from: from.next_from(start_of(&duty)), skill });
                (has_posts, extras) = (true, rest);
            } else if let Some(pauses) = pauses {
                let start: Minutes = start_of(&duty);
                duty.breaks.retain(|_| has_breaks);
                duty.breaks.extend(pauses.iter().map(|pause| pause.next_from(start)));
                has_breaks = true;
            } else if item.trim() == "no post" {
                has_posts = true;
            } else if !item.is_empty() {
                self.reading.note(format!("{} is no skill of this plan and no break, and was left out", quoted(item)));
            }
        }
        if duty.span.is_some_and(|span| duty.breaks.iter().any(|&pause| !span.contains(pause))) {
            return Err(Refusal::new("a break falls outside its shift", "write its start and end in 24-hour time"));
        }
        Ok(Meaning::Work(vec![Worked { duty, has_posts, has_breaks }]))
    }

    /// The reading of `1-2` that falls inside the shift.
    fn breaks_in(&self, duty: &Duty, times: &str) -> Option<Vec<TimeRange>> {
        let inside = |pause: &TimeRange| duty.span.is_some_and(|span| span.contains(pause.next_from(span.start)));
        time::ranges(times).into_iter().rev().max_by_key(|pauses| pauses.iter().all(inside))
    }
}
