//! What the codes in a table of availability or leave mean. Some mean nothing without the others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{self, Kinds};
use super::{Mark, Paid};
use crate::files::import::{
    Alternative, Answer, Refusal,
    account::Use,
    layout::{Entry, legend::Legend, list::List},
    quoting::quoted,
    reading::Reading,
    text::{
        status::{self, Verdict},
        time,
        words::{self, Term, fold},
    },
};
use crate::scenario::{Clock, Minutes, Roster, Shift, ShiftId, Span, TimeRange};

/// No grid of real codes comes near it, and pairs are looked for only among so many.
const MOST_PAIRED: usize = 64;

pub fn shift_named(roster: &Roster, text: &str) -> Option<ShiftId> {
    let text = Some(fold(text)).filter(|text| !text.is_empty())?;
    roster.shifts.iter().find(|it| fold(it.id.as_str()) == text || fold(&it.name) == text).map(|it| it.id.clone())
}

fn names_shift(roster: &Roster, text: &str) -> bool {
    shift_named(roster, text).is_some()
}

/// `Nights` in `Nights only` and `Only nights`.
fn without_only(text: &str) -> &str {
    let before = text.rsplit_once(' ').filter(|it| Term::Only.is(it.1)).map(|it| it.0);
    before.or(text.split_once(' ').filter(|it| Term::Only.is(it.0)).map(|it| it.1)).unwrap_or(text)
}

/// The hours of `mornings` or `evenings only`.
fn part_of_day(text: &str) -> Option<&'static str> {
    let (word, parts) = (
        without_only(text),
        [(Term::Morning, "00:00-13:00"), (Term::Afternoon, "13:00-24:00"), (Term::Evening, "17:00-24:00")],
    );
    parts.into_iter().find(|it| it.0.is(word) || it.0.is(word.trim_end_matches('s'))).map(|it| it.1)
}

/// The shifts of `E`, `Early, Late`, `E/L` or `EL`.
pub fn shifts_in(roster: &Roster, text: &str) -> Option<Vec<ShiftId>> {
    let text = without_only(text);
    let named = |name: &str| {
        let singular = || name.trim().strip_suffix('s').filter(|it| it.len() > 2);
        shift_named(roster, name).or_else(|| shift_named(roster, singular()?))
    };
    let each = |names: Vec<&str>| names.into_iter().map(named).collect::<Option<Vec<_>>>();
    let listed = || each(text.split([',', ';', '/', '+', '&', '|', '\n']).flat_map(|it| it.split(" or ")).collect());
    let is_in_capitals = text.len() <= 4 && text.bytes().all(|byte| byte.is_ascii_uppercase());
    let initials = || is_in_capitals.then(|| each((0..text.len()).map(|at| &text[at..=at]).collect())).flatten();
    each(vec![text])
        .or_else(listed)
        .or_else(|| each(text.split_whitespace().collect()))
        .or_else(initials)
        .filter(|it| !it.is_empty())
}

pub fn is_understood(roster: &Roster, text: &str) -> bool {
    [Term::Yes, Term::No, Term::Off].iter().any(|term| term.is(text))
        || Kinds::of(roster).named(text).is_some()
        || Kinds::of(roster).split(text).is_some()
        || names_shift(roster, text)
}

/// Whether the heading of a list's days or starts says that they are when people can work.
pub fn is_headed_available(list: &List) -> bool {
    let says_so = |heading: &str| {
        let is_the_word = |word: &String| word.starts_with("availab") || word.starts_with("disponib");
        words::split(heading).iter().any(is_the_word) && !Term::Hedge.is_among(heading)
    };
    [Term::From, Term::StartTime, Term::Date].iter().any(|&term| says_so(list.heading(term)))
}

pub(super) fn ask(code: &str, cause: String) -> Refusal {
    let meanings: [(&str, &str); 7] = [
        ("Cannot work", "unavailable"),
        ("Can work", "available"),
        ("Paid leave", "leave"),
        ("Sick", "sick"),
        ("Study", "study"),
        ("Unpaid", "unpaid"),
        ("It says nothing", Answer::SKIP),
    ];
    Refusal::ask(cause, meanings.map(|(label, word)| Alternative::new(label, Answer::code(code, word))).into())
}

/// The rest of the day. After times that run past midnight, that is until they begin again.
fn outside(free: &[TimeRange]) -> Vec<TimeRange> {
    let (first, last): (TimeRange, TimeRange) = (free[0], free[free.len() - 1]);
    let midnight: Clock = Clock::default();
    let edges: Vec<(Clock, Clock)> = if last.end > first.start {
        vec![(midnight, first.start), (last.end, midnight)]
    } else {
        vec![(last.end, first.start)]
    };
    let gaps = free.windows(2).map(|pair| (pair[0].end, pair[1].start));
    gaps.chain(edges).filter(|(start, end)| start != end).map(|(start, end)| TimeRange { start, end }).collect()
}

pub struct Codes<'a> {
    pub roster: &'a Roster,
    pub legend: &'a Legend,
    pub paid: Paid,
    /// Whether the title says that what is marked is an absence.
    pub lists_absences: bool,
}

impl Codes<'_> {
    pub(super) fn marks_absences(&self) -> bool {
        self.paid == Paid::Yes || self.lists_absences
    }

    /// A word of the vocabulary. In a table of absences, "yes" is an absence.
    pub(super) fn word(&self, text: &str) -> Option<Mark> {
        if let Some(kind) = Kinds::of(self.roster).named(text) {
            return Some(Mark::Absent(kind, None));
        }
        let is_plain: bool = status::yes_or_no(text).is_some();
        match [Term::Off, Term::Skip, Term::Yes, Term::No].into_iter().find(|term| term.is(text))? {
            Term::Skip => Some(Mark::Silent),
            Term::Off if self.marks_absences() && !text.contains(char::is_alphabetic) => Some(Mark::Silent),
            Term::Yes if self.marks_absences() && is_plain => Some(self.paid.mark()),
            Term::No if self.marks_absences() && is_plain => Some(Mark::Silent),
            Term::Yes => Some(Mark::Free),
            _ => Some(Mark::Away),
        }
    }

    /// Shifts are those that can be worked. In a table of absences, they are only the rota around them.
    fn shifts(&self, text: &str) -> Option<Mark> {
        shifts_in(self.roster, text).map(|shifts| if self.marks_absences() { Mark::Silent } else { Mark::Only(shifts) })
    }

    /// Of `5-9`, the reading that touches a shift.
    fn stretches(&self, text: &str) -> Result<Option<Vec<TimeRange>>, Refusal> {
        let mut readings: Vec<Vec<TimeRange>> = time::ranges(text);
        if readings.len() > 1 && !time::is_usual(&readings[0]) {
            let holds = |window: Span, range: &TimeRange| window.contains(range.next_from(window.start));
            let is_worked = |stretches: &Vec<TimeRange>| {
                self.roster
                    .shifts
                    .iter()
                    .filter_map(Shift::window)
                    .any(|window| stretches.iter().all(|range| holds(window, range)))
            };
            if readings.iter().filter(|reading| is_worked(reading)).count() != 1 {
                let choices = readings
                    .iter()
                    .map(|reading| time::describe(reading))
                    .map(|times| Alternative::new(&times, Answer::code(text, &times)));
                return Err(Refusal::ask(
                    format!("{} may start in the morning or in the afternoon", quoted(text)),
                    choices.collect(),
                ));
            }
            readings.retain(is_worked);
        }
        Ok(readings.into_iter().next())
    }

    /// `9-5`, `not 17-22`, `dispo 9h-12h` or `after 18:00`. `is_free` is what times alone mean, if that is known.
    pub fn of_times(&self, reading: &Reading, text: &str, is_free: Option<bool>) -> Result<Option<Mark>, Refusal> {
        let (words, times): (&str, &str) =
            text.split_at(text.find(|letter: char| letter.is_ascii_digit()).unwrap_or(0));
        let times: &str =
            reading.answers.meaning(times).filter(|times| !time::ranges(times).is_empty()).unwrap_or(times);
        let (words, last): (&str, &str) = words.trim().rsplit_once(' ').unwrap_or(("", words.trim()));
        let (words, stretches): (String, Option<Vec<TimeRange>>) =
            match time::clock(times).filter(|_| !time::is_open(times)) {
                Some(end) if Term::Before.is(last) => {
                    (words.to_owned(), Some(vec![TimeRange { start: Clock::default(), end }]))
                }
                Some(start) if Term::After.is(last) => {
                    (words.to_owned(), Some(vec![TimeRange { start, end: Clock::at(Minutes::DAY) }]))
                }
                _ if Term::From.is(last) => (words.to_owned(), self.stretches(times)?),
                _ => (format!("{words} {last}"), self.stretches(times)?),
            };
        let Some(stretches) = stretches else { return Ok(None) };
        let answered: Option<bool> = reading.answers.meaning(Answer::TIMES).map(|word| Term::Yes.is(word));
        let is_free: Option<bool> = match words.trim() {
            "" => answered.or(self.marks_absences().then_some(false)).or(is_free),
            words if is_understood(self.roster, words) => Some(Term::Yes.is(words) || names_shift(self.roster, words)),
            _ => return Ok(None),
        };
        match is_free {
            Some(true) => Ok(Some(Mark::FreeExcept(outside(&stretches)))),
            Some(false) => Ok(Some(Mark::AwayDuring(stretches))),
            None => {
                let meanings: [(&str, &str); 2] =
                    [("When they can work", "available"), ("When they cannot", "unavailable")];
                let choices: Vec<Alternative> =
                    meanings.map(|(label, word)| Alternative::new(label, Answer::code(Answer::TIMES, word))).into();
                Err(Refusal::ask(format!("{} may be when the person can work, or cannot", quoted(text)), choices))
            }
        }
    }

    fn answered(&self, reading: &Reading, code: &str) -> Result<Option<Mark>, Refusal> {
        let Some(answer) = reading.answers.meaning(code).filter(|answer| time::ranges(answer).is_empty()) else {
            return Ok(None);
        };
        // The question's answer "N" is the night shift, where a cell's may be a no.
        let shift = self.roster.shifts.iter().find(|it| it.id.as_str() == answer).filter(|_| !self.marks_absences());
        let mark: Option<Mark> = shift
            .map(|shift| Mark::Only(vec![shift.id.clone()]))
            .or_else(|| self.word(answer))
            .or_else(|| self.shifts(answer))
            .map_or_else(|| self.of_times(reading, answer, None), |mark| Ok(Some(mark)))?;
        let unknown = || {
            Refusal::new(
                format!("{} cannot stand for {}", quoted(code), quoted(answer)),
                "give available, unavailable, leave, sick, study, unpaid or skip",
            )
        };
        mark.ok_or_else(unknown).map(Some)
    }

    /// `AL?`, `Holiday (requested)` or, in a table of absences, a bare `Pending`.
    fn with_verdict(&self, reading: &mut Reading, code: &str) -> Option<Mark> {
        let (words, kinds) = (words::split(code), Kinds::of(self.roster));
        let is_queried = code.contains('?') && kinds.named(code).is_some();
        let said = Verdict::mentioned(&words).filter(|_| status::is_only_a_verdict(code));
        let verdict = is_queried.then_some(Verdict::Open).or(said)?;
        let kind = kinds.named(code).or_else(|| kinds.among(&words));
        let mark = kind.map(|kind| Mark::Absent(kind, None)).or(self.marks_absences().then(|| self.paid.mark()))?;
        match verdict {
            Verdict::Refused => reading.note(format!("{} was left out, for its status", quoted(code))),
            Verdict::Open => reading.note(format!("{} is kept as a request, which bars nothing", quoted(code))),
            Verdict::Granted => {}
        }
        Some(if verdict == Verdict::Refused { Mark::Silent } else { mark.under(verdict) })
    }

    /// The question about a code in a grid, which may also stand for one shift.
    fn unknown(&self, code: &str) -> Refusal {
        let refusal = ask(code, format!("{} can mean more than one thing, and no legend settles it", quoted(code)));
        let only = |it: &Shift| Alternative::new(format!("Can work only {}", it.label()), Answer::code(code, &it.id));
        let shifts = self.roster.shifts.iter().filter(|_| !self.marks_absences()).map(only);
        Refusal::ask(refusal.cause.clone(), refusal.choices().iter().cloned().chain(shifts).collect())
    }

    /// A code that needs no blanks and no times to be understood.
    pub(super) fn alone(&self, reading: &mut Reading, code: &str, all: &[&str]) -> Result<Option<Mark>, Refusal> {
        if let Some(mark) = self.answered(reading, code)? {
            return Ok(Some(mark));
        }
        let paired: Option<bool> = words::side_of_pair(code, all)
            .filter(|_| !all.iter().all(|code| names_shift(self.roster, code) || code.len() != 1));
        if names_shift(self.roster, code) && paired.is_none() {
            // Alone in the grid, "N" is as likely "no" as the night shift.
            let is_rota: bool = all.iter().filter(|code| names_shift(self.roster, code)).count() > 1;
            return Ok(self.shifts(code).filter(|_| is_rota || self.word(code).is_none()));
        }
        if let Some(text) = self.legend.meaning(code) {
            reading.note(format!("{} was read as {}, from the legend", quoted(code), quoted(text)));
            return Ok(self.word(text).or_else(|| self.shifts(text)));
        }
        if let Some(mark) = self.with_verdict(reading, code) {
            return Ok(Some(mark));
        }
        if let Some((kind, time)) = Kinds::of(self.roster).with_part(reading, code) {
            return Ok(Some(Mark::Absent(kind, Some(time))));
        }
        if self.marks_absences() && [Term::Half, Term::Morning, Term::Afternoon].iter().any(|term| term.is(code)) {
            return Ok(kinds::half_in(reading, code).map(|half| self.paid.mark().during(half)));
        }
        Ok(paired
            .and_then(|is_yes| self.word(if is_yes { "yes" } else { "no" }))
            .or_else(|| self.word(code))
            .or_else(|| self.shifts(code)))
    }

    /// A cross is an absence where absences are listed, and else the opposite of the only other mark.
    fn cross(&self, has_free: bool, has_away: bool, has_blank: bool) -> Option<Mark> {
        match (has_free, has_away) {
            _ if self.marks_absences() => Some(self.paid.mark()),
            (true, false) => Some(Mark::Away),
            (false, true) if !has_blank => Some(Mark::Free),
            _ => None,
        }
    }

    fn blank(&self, reading: &mut Reading, marks: &FxHashMap<&str, Mark>) -> Result<Mark, Refusal> {
        let says_free: bool = marks.values().any(Mark::frees);
        let says_away: bool = marks.values().any(|mark| matches!(mark, Mark::Away | Mark::AwayDuring(_)));
        match self.answered(reading, Answer::BLANK)? {
            Some(mark) => Ok(mark),
            None if !says_free || self.marks_absences() => Ok(Mark::Silent),
            None if says_away => Err(ask(Answer::BLANK, "this cell is empty, where others say yes and no".to_owned())),
            None => {
                reading.note(
                    "Only the days that people can work are marked, so an empty cell is a day that they cannot"
                        .to_owned(),
                );
                Ok(Mark::Away)
            }
        }
    }

    /// The meaning of each text in the grid.
    pub fn of_grid<'e>(
        &self,
        reading: &mut Reading,
        entries: &'e [Entry],
    ) -> Result<FxHashMap<&'e str, Mark>, Refusal> {
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        let (blanks, firsts): (Vec<&Entry>, Vec<&Entry>) =
            entries.iter().filter(|entry| seen.insert(&entry.text)).partition(|entry| entry.text.is_empty());
        let all: Vec<&str> = firsts.iter().take(MOST_PAIRED).map(|entry| &*entry.text).collect();
        let mut marks: FxHashMap<&str, Mark> = FxHashMap::default();
        let mut doubtful: Vec<&Entry> = Vec::new();
        for entry in firsts {
            match self.alone(reading, &entry.text, &all).map_err(|refusal| refusal.at(entry.place))? {
                Some(mark) => _ = marks.insert(&entry.text, mark),
                None => doubtful.push(entry),
            }
        }
        let [has_free, has_away]: [bool; 2] =
            [Mark::Free, Mark::Away].map(|kind| marks.values().any(|mark| *mark == kind));
        for entry in doubtful {
            let code: &str = &entry.text;
            let mark: Result<Option<Mark>, Refusal> = if Term::Cross.is(code) && self.legend.meaning(code).is_none() {
                Ok(self.cross(has_free, has_away, !blanks.is_empty()))
            } else if let Some(times) = part_of_day(code) {
                reading.note(format!("{} was read as {times}", quoted(code)));
                self.of_times(
                    reading,
                    times,
                    (has_free || blanks.is_empty() || without_only(code) != code).then_some(true),
                )
            } else {
                self.of_times(reading, code, (has_free || blanks.is_empty()).then_some(true))
            };
            let unknown = || self.unknown(code);
            marks.insert(
                code,
                mark.and_then(|mark| mark.ok_or_else(unknown)).map_err(|refusal| refusal.at(entry.place))?,
            );
        }
        if let Some(entry) = blanks.first() {
            marks.insert("", self.blank(reading, &marks).map_err(|refusal| refusal.at(entry.place))?);
        }
        Ok(marks)
    }

    /// A row of a list is an absence, unless it says that the person is available, or names the shifts that they can work.
    pub fn of_row(&self, reading: &mut Reading, list: &List, row: usize) -> Result<Mark, Refusal> {
        let mark = self.of_reason(reading, list, row)?;
        let is_about_shifts = !self.marks_absences() && (mark.frees() || list.get(row, Term::Reason).is_none());
        let Some(cell) = list.get(row, Term::Shift).filter(|_| is_about_shifts || mark == Mark::Away) else {
            return Ok(mark);
        };
        let text = reading.take(cell, Use::Entry).text;
        let text = reading.answers.meaning(text).unwrap_or(text);
        let unknown = || ask(cell.text, format!("{} is no shift of this plan", quoted(cell.text))).at(cell.place);
        match shifts_in(self.roster, text) {
            Some(shifts) if is_about_shifts => Ok(Mark::Only(shifts)),
            Some(shifts) => Ok(Mark::Never(shifts)),
            None if !is_about_shifts && Term::Yes.is(text) => Ok(mark),
            None => self
                .word(text)
                .map_or_else(|| self.of_times(reading, text, Some(is_about_shifts))?.ok_or_else(unknown), Ok),
        }
    }
}
