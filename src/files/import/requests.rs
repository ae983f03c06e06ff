//! A list of leave and wishes that are asked for.

use super::absences::{self, Mark, kinds::Kinds};
use super::layout::days::Period;
use super::layout::{
    items::{self, Item},
    list::List,
};
use super::text::{
    status::Verdict,
    words::{self, Term, fold},
};
use super::{Alternative, Answer, Refusal, people::People, quoting::quoted, reading::Reading};
use crate::scenario::{AbsenceKind, Asked, AskedWish, Days, Request, Roster, ShiftId};

const LAYOUT: &str = "columns headed Name, Date (or From and To) and Request";
const COLUMNS: [Term; 10] = [
    Term::FirstName,
    Term::Status,
    Term::Return,
    Term::Priority,
    Term::Request,
    Term::Reason,
    Term::Name,
    Term::From,
    Term::To,
    Term::Date,
];

/// `Day off`, `Early` or `No nights`: whether it is to work, and the shift.
fn wish(roster: &Roster, text: &str) -> Option<(bool, Option<ShiftId>)> {
    let shift = |text: &str| {
        let is_it = |name: &str| !name.is_empty() && [text, text.trim_end_matches('s')].map(fold).contains(&fold(name));
        roster.shifts.iter().find(|shift| is_it(shift.id.as_str()) || is_it(&shift.name)).map(|shift| shift.id.clone())
    };
    let against = text.match_indices(' ').filter(|(at, _)| Term::Not.is(&text[..*at]));
    let against = against.filter_map(|(at, _)| shift(text[at..].trim())).next();
    let of_a_shift = shift(text).map(|id| (true, Some(id))).or(against.map(|id| (false, Some(id))));
    of_a_shift.or(Term::Off.is(text).then_some((false, None)))
}

/// Only a status that plainly says yes grants a request.
pub fn read(roster: &mut Roster, reading: &mut Reading) -> Result<Vec<String>, Refusal> {
    let mut people = People::of(roster);
    let list = List::of_people(reading.sheet, &COLUMNS, &people)
        .or_else(|| List::of_people_by_content(reading.sheet, &people, &[]));
    let list = list.ok_or_else(|| Refusal::no_table("requests", LAYOUT))?;
    let (mut leave, mut wishes) = (Vec::new(), Vec::new());
    let blocks = list.with_length().blocks();
    let mut rows = items::read(&blocks, reading, &mut people, Period::of(roster))?;
    rows.retain(|item| item.verdict != Verdict::Refused);
    let halves = absences::length::apply(reading, &mut rows)?;
    for (Item { list, row, person, days, times, place, verdict, .. }, is_half) in rows.into_iter().zip(halves) {
        if times != ("", "") {
            return Err(Refusal::new("this request has times of day", "import the table as leave").at(place));
        }
        let mut text = |term: Term| list.take(reading, row, term).map(|cell| cell.text);
        let (what, priority) = (text(Term::Request).or(text(Term::Reason)), text(Term::Priority).unwrap_or(""));
        let is_granted = list.has(&[Term::Status]) && verdict == Verdict::Granted;
        let written = what.unwrap_or(AbsenceKind::LEAVE);
        let what = reading.answers.meaning(written).unwrap_or(written);
        // "Study day" is an absence, even where a shift has that name.
        if let Some((to_work, shift)) = wish(roster, what).filter(|_| Kinds::of(roster).named(what).is_none()) {
            let asked = Asked::Wish(AskedWish { on: days, to_work, shift, priority: priority.to_owned() });
            wishes.push((Request { person, asked }, what, is_granted));
            continue;
        }
        let unknown = || {
            let shifts = roster.shifts.iter().flat_map(|it| [it.id.to_string(), format!("No {}", it.id)]);
            let known = ["Day off", "Leave", "Study", "Unpaid"].map(str::to_owned).into_iter().chain(shifts);
            let choices = known.map(|it| Alternative::new(&it, Answer::code(written, &it))).collect();
            Refusal::ask(format!("{} is not a request that is known", quoted(what)), choices).at(place)
        };
        let kind =
            Kinds::of(roster).named(what).or(Kinds::of(roster).among(&words::split(what))).ok_or_else(unknown)?;
        let time =
            absences::kinds::half_in(reading, if is_half && matches!(days, Days::On(_)) { "half day" } else { what });
        leave.push((person, days, if is_granted { Mark::Absent(kind, time) } else { Mark::Requested(kind, time) }));
    }
    let mut changes = [people.join(roster), absences::merge(roster, reading, leave)].concat();
    for (request, what, is_granted) in wishes {
        let mut granted = roster.clone();
        granted.approve(&request);
        let is_promised = granted.wishes.last().is_some_and(|wish| roster.wishes.contains(wish));
        if is_promised || !is_granted && roster.requests().contains(&request) {
            reading.note(format!(
                "Already in the plan for {}: {} on {}",
                request.person,
                quoted(what),
                request.days().words()
            ));
            continue;
        }
        let verb = if is_granted { "is granted" } else { "asks for" };
        changes.push(format!("{} {verb} {} on {}", request.person, quoted(what), request.days().words()));
        if is_granted { *roster = granted } else { roster.ask_for(request) }
    }
    Ok(changes)
}
