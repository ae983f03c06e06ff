//! Figures that are given for a whole day, and the question of when in it they are for.

use rustc_hash::FxHashSet;

use super::{Record, Unit, When};
use crate::files::import::{
    Alternative, Answer, Refusal, quoting::quoted, reading::Reading, text::time, text::words::fold,
};
use crate::scenario::{Clock, Demand, Minutes, Roster};

const USUAL_HOURS: [&str; 4] = ["08:00-18:00", "09:00-17:00", "08:00-20:00", "00:00-24:00"];

/// The plan's calls for the record's days, or else any of them.
fn planned_calls<'a>(roster: &'a Roster, record: &Record) -> Option<&'a Demand> {
    let calls = roster.demand.iter().filter(|entry| entry.expected_calls().iter().any(|&calls| calls > 0.0));
    let date = record.on.and_then(|days| days.dates()).map(|it| it.0);
    let is_for_it = |entry: &Demand| {
        entry.cover().on.is_none_or(|on| Some(on) == record.on || date.is_some_and(|it| on.includes(it, false)))
    };
    calls.max_by_key(|entry| (is_for_it(entry), crate::scenario::Days::precedence(entry.cover().on)))
}

/// The day's calls in the proportions of an entry, with none lost to rounding.
fn shaped(record: &Record, entry: &Demand, period: Minutes) -> Vec<Record> {
    let (shares, from) = (entry.expected_calls(), entry.periods().map(|it| it.0).unwrap_or_default());
    let (total, calls) = (shares.iter().sum::<f64>(), f64::from(record.figures[0].unwrap_or(0)));
    let by = |periods: usize| (calls * shares[..periods].iter().sum::<f64>() / total).round() as u32;
    let clock = |periods: usize| Clock::at(from.since_midnight() + period * periods as i32);
    let of = |nth: usize| Record {
        when: When::From(clock(nth), Some(clock(nth + 1))),
        figures: [Some(by(nth + 1) - by(nth)), None, None],
        ..record.clone()
    };
    (0..shares.len()).map(of).collect()
}

fn question(roster: &Roster, record: &Record, unit: Unit) -> Refusal {
    let during = |label: String, when: &str| Alternative::new(label, Answer::During(when.to_owned()));
    let mut choices = Vec::new();
    if unit == Unit::People {
        choices.extend((roster.shifts.len() > 1).then(|| during("On each shift".to_owned(), Answer::EACH_SHIFT)));
        choices.extend(roster.shifts.iter().map(|shift| during(format!("On {}", shift.label()), shift.id.as_str())));
    } else if planned_calls(roster, record).is_some() {
        choices.push(during("As the plan's calls are spread now".to_owned(), Answer::AS_PLANNED));
    }
    let open = roster.opening.iter().flat_map(|it| &it.hours).take(1).map(ToString::to_string);
    let how = if unit == Unit::People { "All through" } else { "Evenly over" };
    choices.extend(open.chain(USUAL_HOURS.map(str::to_owned)).map(|hours| during(format!("{how} {hours}"), &hours)));
    let cause = match unit {
        Unit::People => "the table gives people for whole days; when are they needed?",
        Unit::Calls => "the table gives each day's total of calls; how are they spread over the day?",
    };
    Refusal::ask(cause, choices).at(record.place)
}

/// The records, each with a shift or a time.
pub fn placed(
    records: Vec<Record>,
    roster: &Roster,
    reading: &mut Reading,
    unit: Unit,
) -> Result<Vec<Record>, Refusal> {
    let timed: FxHashSet<_> = records.iter().filter(|it| matches!(it.when, When::From(..))).map(|it| it.on).collect();
    let only =
        roster.shifts.first().filter(|it| unit == Unit::People && roster.shifts.len() == 1 && it.length.is_none());
    let answered =
        reading.answers.find(|answer| if let Answer::During(when) = answer { Some(when.as_str()) } else { None });
    let mut placed = Vec::new();
    for record in records {
        let at = |when: When| Record { when, ..record.clone() };
        match (record.when, answered.or(only.map(|shift| shift.id.as_str()))) {
            (When::Shift(_) | When::From(..), _) => placed.push(record),
            // A spreadsheet leaves out the time at midnight.
            _ if unit == Unit::Calls && timed.contains(&record.on) => {
                placed.push(at(When::From(Clock::default(), None)))
            }
            (_, None) => return Err(question(roster, &record, unit)),
            (_, Some(Answer::AS_PLANNED)) if let Some(entry) = planned_calls(roster, &record) => {
                placed.extend(shaped(&record, entry, roster.period))
            }
            (_, Some(when)) => {
                let is_meant = |shift: &crate::scenario::Shift| {
                    let is_each = when == Answer::EACH_SHIFT && !shift.alongside && !shift.by_hand;
                    unit == Unit::People
                        && (is_each || [shift.id.as_str(), &shift.name].map(fold).contains(&fold(when)))
                };
                let shifts = roster.shifts.iter().enumerate().filter(|it| is_meant(it.1)).map(|it| When::Shift(it.0));
                let times =
                    time::likeliest(when).filter(|it| it.len() == 1).map(|it| When::From(it[0].start, Some(it[0].end)));
                let whens: Vec<When> = times.map_or_else(|| shifts.collect(), |times| vec![times]);
                if whens.is_empty() {
                    return Err(Refusal::new(
                        format!("{} is no shift and no stretch of time", quoted(when)),
                        "give one such as 08:00-18:00",
                    ));
                }
                placed.extend(whens.into_iter().map(at));
            }
        }
    }
    Ok(placed)
}
