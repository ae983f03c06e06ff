//! The shifts that a rota's cells stand for.

use std::collections::{BTreeMap, BTreeSet};

use crate::files::import::{
    Alternative, Answer, Answers, Refusal,
    absences::kinds::Kinds,
    layout::{DayOf, legend::Legend},
    place::Place,
    quoting::quoted,
    reading::Reading,
    rota::{self, duties},
    text::{
        time,
        words::{self, fold},
    },
};
use crate::roster::model::Model;
use crate::scenario::{Clock, Minutes, Roster, Settings, Shift, ShiftId, Span, TimeRange};

/// With more sets of hours than this, the rota has one flexible shift.
const MOST_FIXED: usize = 12;
const MOST_NAMED: usize = 60;
const LONGEST_ID: usize = 3;
const OFFERED_HOURS: [&str; 6] =
    ["09:00-17:00", "06:00-14:00", "14:00-22:00", "22:00-06:00", "07:00-19:00", "19:00-07:00"];

/// A word that stands for work, where it first stands, and the hours that are written with it.
struct Code {
    word: String,
    place: Place,
    hours: BTreeSet<Span>,
}

/// `Early` and `6-2` in `Early (6-2)`.
fn word_and_times(text: &str) -> (&str, &str) {
    let starts = text.match_indices([' ', '(']).map(|(at, _)| at + 1).take(8);
    let mut cuts = [0]
        .into_iter()
        .chain(starts)
        .map(|at| (text[..at].trim_end_matches([' ', '(']), text[at..].trim_end_matches(')')));
    cuts.find(|(_, times)| !time::ranges(times).is_empty()).unwrap_or((text, ""))
}

fn hours_of(code: &Code, legend: &Legend, reading: &mut Reading) -> Result<TimeRange, Refusal> {
    let meaning = reading.answers.meaning(&code.word).or(legend.meaning(&code.word)).unwrap_or(&code.word);
    let given = time::likeliest(word_and_times(meaning).1)
        .map(|it| TimeRange { start: it[0].start, end: it[it.len() - 1].end });
    if let Some(hours) = given.or(code.hours.first().map(|span| span.on_the_clock())) {
        return Ok(hours);
    }
    if let Some(hours) = words::usual_hours(meaning) {
        reading.note(format!(
            "The rota gives no hours for {}, so they are {hours} until you change them in Rules",
            quoted(&code.word)
        ));
        return Ok(hours);
    }
    let hours = OFFERED_HOURS.map(|hours| (format!("A shift, {hours}"), hours));
    let others = [("A day off", "day off"), ("Paid leave", "leave"), ("Sick", "sick"), ("Study", "study")]
        .map(|it| (it.0.to_owned(), it.1));
    let choices = hours
        .into_iter()
        .chain(others)
        .map(|(label, meaning)| Alternative::new(label, Answer::code(&code.word, meaning)));
    Err(Refusal::ask(format!("what does {} stand for?", quoted(&code.word)), choices.collect()).at(code.place))
}

/// The words for work, and the hours that are worked under no word.
fn gather(days: &[DayOf], is_work: impl Fn(&str) -> bool) -> (Vec<Code>, BTreeSet<Span>) {
    let (mut codes, mut bare): (BTreeMap<String, Code>, BTreeSet<Span>) = Default::default();
    let mut days_worked: Vec<Vec<(String, String)>> = Vec::new();
    for day in days {
        let mut own = Vec::new();
        for part in day.parts.iter().cloned().filter_map(duties::plain) {
            let text = rota::without_remark(part.code).0.split(';').next().unwrap_or("");
            let is_one = !part.times.is_empty() || !is_work(text) || !word_and_times(text).1.is_empty();
            for text in if is_one { vec![text] } else { text.split(['+', '/']).map(str::trim).collect() } {
                let (word, times) = if part.times.is_empty() { word_and_times(text) } else { (text, &*part.times) };
                if word.is_empty() && !times.is_empty() || is_work(text) && is_work(word) {
                    let new = || Code { word: words::tidy(word), place: part.place, hours: BTreeSet::new() };
                    codes
                        .entry(fold(word))
                        .or_insert_with(new)
                        .hours
                        .extend(duties::spans([times].into_iter()).into_iter().flatten());
                    own.push((fold(word), times.to_owned()));
                }
            }
        }
        days_worked.push(own);
    }
    // A word that goes with several sets of hours is a task, and no shift.
    codes.retain(|word, code| !word.is_empty() && code.hours.len() <= 1);
    for own in days_worked {
        let times =
            own.iter().filter(|(word, times)| !codes.contains_key(word) && !times.is_empty()).map(|it| it.1.as_str());
        bare.extend(duties::spans(times).into_iter().flatten());
    }
    (codes.into_values().collect(), bare)
}

/// With no shifts to go by, `6-11` is as likely a dinner as a breakfast.
fn ask_morning_or_evening(days: &[DayOf], answers: &Answers) -> Result<(), Refusal> {
    let is_short_and_early = |hours: &[TimeRange]| match hours {
        [only] => {
            Span { start: Minutes::hours(5), end: Minutes::hours(12) }.contains(only.next_from(Minutes::ZERO))
                && only.start.since_midnight() < Minutes::hours(8)
        }
        _ => false,
    };
    for part in days.iter().flat_map(|day| &day.parts).filter(|part| part.times.is_empty()) {
        let readings = time::ranges(part.code);
        let is_open = readings.len() > 1 && time::likeliest(part.code).is_some_and(|it| is_short_and_early(&it));
        if is_open && answers.meaning(part.code).is_none() {
            let hours = readings.iter().map(|hours| time::describe(hours));
            let choices = hours.map(|hours| Alternative::new(&hours, Answer::code(part.code, &hours)));
            let cause = format!("is {} in the morning or in the evening?", quoted(part.code));
            return Err(Refusal::ask(cause, choices.collect()).at(part.place));
        }
    }
    Ok(())
}

fn fixed(shifts: &[Shift], word: &str, name: &str, hours: TimeRange) -> Shift {
    let is_free = shifts.iter().all(|shift| fold(shift.id.as_str()) != fold(word));
    let is_a_code = is_free && word.chars().count() <= LONGEST_ID;
    let id = if is_a_code { word.to_owned() } else { Shift::code_for(word, shifts).to_string() };
    let name = if name == id { String::new() } else { name.to_owned() };
    Shift { id: id.as_str().into(), name, start: Some(hours.start), end: Some(hours.end), ..Shift::default() }
}

/// With the ids of those that the rota has no word for, and the longest period on which they all start and end.
pub fn propose(
    days: &[DayOf],
    (legend, kinds): (&Legend, Kinds),
    reading: &mut Reading,
) -> Result<(Vec<Shift>, Vec<ShiftId>, Minutes), Refusal> {
    let answers = reading.answers;
    let is_work = |text: &str| {
        let meaning = answers.meaning(text).or(legend.meaning(text)).unwrap_or(text);
        rota::without_shift(kinds, meaning).is_none() && kinds.split(meaning).is_none()
    };
    ask_morning_or_evening(days, answers)?;
    let (mut codes, mut bare) = gather(days, is_work);
    for answer in &answers.0 {
        if let Answer::Code { code, meaning } = answer
            && !time::ranges(code).is_empty()
        {
            bare.extend(duties::spans([meaning.as_str()].into_iter()).into_iter().flatten());
        }
    }
    if codes.len() > MOST_NAMED || codes.is_empty() && bare.is_empty() {
        return Err(Refusal::no_table("shifts", super::LAYOUT));
    }
    // Short codes keep their own letters as ids.
    codes.sort_by_key(|code| code.word.chars().count() > LONGEST_ID);
    let mut shifts: Vec<Shift> = Vec::new();
    for code in &codes {
        shifts.push(fixed(&shifts, &code.word, &code.word, hours_of(code, legend, reading)?));
    }
    bare.retain(|span| shifts.iter().all(|shift| shift.window() != Some(*span)));
    let spans = shifts.iter().filter_map(Shift::window).chain(bare.iter().copied());
    let edges: Vec<Minutes> = spans.flat_map(|span| [span.start, span.end]).collect();
    let period = [30, 15, 10].into_iter().find(|step| edges.iter().all(|edge| edge.0 % step == 0)).unwrap_or(5);
    if let Some((first, last)) =
        bare.first().zip(bare.iter().map(|span| span.end).max()).filter(|_| bare.len() > MOST_FIXED)
    {
        let window = Span { start: first.start, end: last.min(first.start + Minutes::DAY) };
        let lengths = || bare.iter().map(|span| span.length());
        shifts.push(Shift {
            length: lengths().min().zip(lengths().max()),
            ..fixed(&shifts, "Flexible", "Flexible", window.on_the_clock())
        });
        bare.clear();
    }
    let mut invented = Vec::new();
    for span in bare {
        // Until the rota is read, the name must not be a word that its cells use for something else.
        let word = word_for(span);
        let shift = fixed(&shifts, word, &free_name(&format!("{word} hours"), &shifts), span.on_the_clock());
        invented.push(shift.id.clone());
        shifts.push(shift);
    }
    shifts.sort_by_key(|shift| shift.start);
    Ok((shifts, invented, Minutes(period)))
}

fn word_for(span: Span) -> &'static str {
    match (span.start.0 / 60, (span.end.0 + 59) / 60) {
        (..8, _) => "Early",
        (8..10, ..=13) => "Morning",
        (start, ..=15) if (10..13).contains(&start) => "Lunch",
        (8..12, _) => "Day",
        (12..16, ..=18) => "Afternoon",
        (12..16, _) => "Late",
        (16..20, ..=26) => "Evening",
        _ => "Night",
    }
}

/// `Evening`, or else `Evening 2`.
fn free_name(word: &str, shifts: &[Shift]) -> String {
    let mut names = [word.to_owned()].into_iter().chain((2..shifts.len() + 2).map(|number| format!("{word} {number}")));
    names.find(|name| shifts.iter().all(|shift| fold(shift.label()) != fold(name))).unwrap_or_default()
}

/// Once the rota is read, names the invented shifts and drops those that no one works, as when `6-10` was the evening.
pub fn settle(roster: &mut Roster, invented: &[ShiftId]) -> Result<(), Refusal> {
    let plan = Model::new(roster)?.plan_from(roster.plan.as_deref().unwrap_or_default());
    let duties = plan.rows.iter().flatten().flatten().flat_map(|duty| duty.shifts());
    let worked: BTreeSet<usize> = duties.map(|duty| duty.shift).collect();
    for index in (0..roster.shifts.len()).rev().filter(|index| !worked.contains(index)) {
        let id = roster.shifts[index].id.clone();
        if invented.contains(&id) {
            _ = roster.remove_shift(&id);
        }
    }
    for index in 0..roster.shifts.len() {
        let shift = &roster.shifts[index];
        if let Some(span) = shift.window().filter(|_| invented.contains(&shift.id)) {
            let is_alike = |other: &Shift| {
                other.id != shift.id
                    && other.window().is_some_and(|it| word_for(it) == word_for(span) && invented.contains(&other.id))
            };
            let [start, end] = [span.start, span.end].map(|it| Settings::default().brief_clock(Clock::at(it)));
            let hours = if roster.shifts.iter().any(is_alike) { format!(" {start}-{end}") } else { String::new() };
            roster.shifts[index].name = free_name(&format!("{}{hours}", word_for(span)), &roster.shifts);
        }
    }
    Ok(())
}
