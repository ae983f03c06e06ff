//! Writing marks into the roster, as few entries as will do.

use jiff::{ToSpan, civil::Date};
use rustc_hash::FxHashMap;

use super::{Mark, Marked};
use crate::files::import::{Kind, layout::days::Period, reading::Reading};
use crate::scenario::{
    Absence, Approval, Asked, AskedWish, Days, Hours, Minutes, Name, Person, Request, Roster, Shift, ShiftId, Span,
    TimeOff, TimeRange, Wish,
};

/// A line of the preview names at most so many stretches of days.
const MOST_DESCRIBED: usize = 12;

/// A longer stretch of dates is not looked into day by day.
const MOST_COMPARED: usize = 731;

/// Whether a wish is a bar on this shift.
fn is_a_ban(wish: &Wish, shift: &ShiftId) -> bool {
    !wish.is_for() && wish.parts().2 == Some(shift) && wish.parts().3.is_none()
}

/// The shifts that a table of availability can bar by not naming them.
pub fn is_offered(shift: &&Shift) -> bool {
    !shift.alongside && !shift.by_hand
}

/// Whether the person's entry already says so.
fn is_held(roster: &Roster, person: &Person, days: Days, mark: &Mark) -> bool {
    if matches!(days, Days::Weekend | Days::Weekdays(..)) {
        return days.weekdays().all(|day| is_held(roster, person, Days::Every(day), mark));
    }
    if let Days::Between(first, last) = days {
        let mut dates = first.series(1.day()).take_while(|&date| date <= last).enumerate();
        return dates.all(|(nth, date)| nth < MOST_COMPARED && is_held(roster, person, Days::On(date), mark));
    }
    let covers = |held: Days| match days {
        Days::On(date) => roster.falls_on(held, date) && (held.dates().is_some() || !person.except.contains(&date)),
        Days::Every(weekday) => held.weekdays().any(|day| day == weekday),
        _ => held == days,
    };
    let times: Vec<Option<TimeRange>> =
        person.unavailable.iter().filter(|absence| covers(absence.days)).map(|absence| absence.time).collect();
    let mut time_off = person.time_off();
    time_off.retain(|off| off.status == Approval::Approved && covers(off.on.days));
    let on_leave: bool = !time_off.is_empty();
    let has_all = |ranges: &[TimeRange]| ranges.iter().all(|&range| times.contains(&Some(range)));
    let is_banned = |shift: &ShiftId| {
        roster.wishes.iter().any(|it| *it.parts().0 == person.name && is_a_ban(it, shift) && covers(it.parts().1))
    };
    match mark {
        Mark::Silent => true,
        Mark::Free => times.is_empty() && !on_leave,
        Mark::Only(shifts) => {
            let is_as_said = |shift: &Shift| is_banned(&shift.id) != shifts.contains(&shift.id);
            times.is_empty() && !on_leave && roster.shifts.iter().filter(is_offered).all(is_as_said)
        }
        Mark::Never(shifts) => shifts.iter().all(is_banned),
        Mark::AsksOff => {
            times.contains(&None) || person.requests.iter().any(|it| !it.to_work && it.shift.is_none() && covers(it.on))
        }
        Mark::Away => times.contains(&None),
        Mark::Absent(kind, time) => time_off.iter().any(|off| off.kind == *kind && off.on.time == *time),
        Mark::Requested(kind, time) => {
            person.time_off().iter().any(|off| off.kind == *kind && off.on.time == *time && covers(off.on.days))
        }
        Mark::AwayDuring(ranges) => times.contains(&None) || has_all(ranges),
        Mark::FreeExcept(ranges) => !on_leave && times.len() == ranges.len() && has_all(ranges),
    }
}

/// Joins dates that follow each other and have one mark. What frees a day comes first, so that of two
/// rows about one day the absence holds.
fn joined(mut marks: Vec<(Days, Mark)>) -> Vec<(Days, Mark)> {
    marks.sort_by_key(|(days, mark)| (!mark.frees(), days.dates()));
    marks.dedup_by(|(later, next), (earlier, mark)| {
        let touch = |&(one, other): &((Date, Date), (Date, Date))| {
            next == mark && one.1.tomorrow().is_ok_and(|day| other.0 <= day)
        };
        let both: Option<((Date, Date), (Date, Date))> = earlier.dates().zip(later.dates()).filter(touch);
        both.inspect(|(one, other)| *earlier = Days::spanning(one.0, one.1.max(other.1))).is_some()
    });
    marks
}

/// A morning, or "from 14:00", runs to midnight, so its length says nothing. It counts for its share of office hours.
fn share_of_a_day(roster: &Roster, person: &Name, time: TimeRange) -> Option<Hours> {
    let office = Span { start: Minutes::hours(9), end: Minutes::hours(17) };
    let span =
        Some(time.next_from(Minutes::ZERO)).filter(|span| span.start == Minutes::ZERO || span.end == Minutes::DAY)?;
    let held = roster.staff[roster.entry_of(person)?].contract.as_ref()?;
    let day = roster.contracts.iter().find(|contract| contract.name == *held)?.hours_of(1);
    span.meet(office).map(|inside| Hours(Minutes(day.0 * inside.length().0 / office.length().0)))
}

fn apply(roster: &mut Roster, person: &Name, days: Days, mark: &Mark) -> Vec<String> {
    if mark.frees() {
        roster.clear_away(person, Absence { days, time: None });
    }
    match mark {
        Mark::Silent | Mark::Free => Vec::new(),
        Mark::Only(allowed) => {
            let shifts: Vec<ShiftId> = roster.shifts.iter().filter(is_offered).map(|shift| shift.id.clone()).collect();
            roster.drop_wishes(person, days, |wish| allowed.iter().any(|shift| is_a_ban(wish, shift)));
            apply(roster, person, days, &Mark::Never(shifts.into_iter().filter(|it| !allowed.contains(it)).collect()))
        }
        Mark::Never(shifts) => {
            let ban = |shift: &ShiftId| Wish::Against {
                person: person.clone(),
                on: days,
                shift: Some(shift.clone()),
                cost: None,
            };
            shifts.iter().for_each(|shift| roster.add_wish(ban(shift)));
            Vec::new()
        }
        Mark::AsksOff => {
            let wish = AskedWish { on: days, to_work: false, shift: None, priority: String::new() };
            roster.ask_for(Request { person: person.clone(), asked: Asked::Wish(wish) });
            Vec::new()
        }
        Mark::Away => roster.set_away(person, Absence { days, time: None }).into_iter().collect(),
        Mark::Absent(kind, time) | Mark::Requested(kind, time) => {
            let status = if matches!(mark, Mark::Requested(..)) { Approval::Pending } else { Approval::Approved };
            let hours = time.and_then(|time| share_of_a_day(roster, person, time));
            let off = TimeOff { hours, status, ..TimeOff::new(kind.as_str(), Absence { days, time: *time }) };
            roster.set_time_off(person, off).into_iter().collect()
        }
        Mark::AwayDuring(times) | Mark::FreeExcept(times) => {
            times.iter().filter_map(|&time| roster.set_away(person, Absence { days, time: Some(time) })).collect()
        }
    }
}

/// Each edit looks for its person from the top of the staff, so they stand first meanwhile.
fn apply_all(roster: &mut Roster, person: &Name, marks: &[(Days, Mark)]) -> Vec<String> {
    let Some(pool) = roster.entry_of(person) else { return Vec::new() };
    roster.split_pool(pool);
    let own: usize = pool + roster.staff[pool..].iter().take_while(|entry| entry.name != *person).count();
    roster.staff.swap(0, own);
    let remarks: Vec<String> = marks.iter().flat_map(|(days, mark)| apply(roster, person, *days, mark)).collect();
    roster.staff.swap(0, own);
    remarks
}

pub fn describe(days: Days, mark: &Mark) -> String {
    let short = |date: Date| date.strftime("%a %-d %b").to_string();
    let days: String = match days {
        Days::On(date) => short(date),
        Days::Between(first, last) => format!("{} to {}", short(first), short(last)),
        every => format!("every {every}"),
    };
    match mark {
        Mark::Silent | Mark::Free => format!("available {days}"),
        Mark::Away => format!("away {days}"),
        Mark::AsksOff => format!("asks to be off {days}"),
        Mark::Only(shifts) => {
            format!("only {} {days}", Vec::from_iter(shifts.iter().map(ShiftId::as_str)).join(" or "))
        }
        Mark::Never(shifts) => {
            format!("not {} {days}", Vec::from_iter(shifts.iter().map(ShiftId::as_str)).join(" or "))
        }
        Mark::Requested(kind, _) => format!("asks for {} {days}", kind.as_str().to_lowercase()),
        Mark::Absent(kind, time) => {
            format!(
                "{} {days}{}",
                kind.as_str().to_lowercase(),
                time.map(|time| format!(" {time}")).unwrap_or_default()
            )
        }
        Mark::AwayDuring(times) | Mark::FreeExcept(times) => {
            format!("away {days} {}", crate::files::import::text::time::describe(times))
        }
    }
}

fn describe_all(marks: &[(Days, Mark)]) -> String {
    let mut words: Vec<String> = marks.iter().take(MOST_DESCRIBED).map(|(days, mark)| describe(*days, mark)).collect();
    words.extend((marks.len() > MOST_DESCRIBED).then(|| format!("and {} more", marks.len() - MOST_DESCRIBED)));
    words.join(", ")
}

/// Takes out what the plan has for just the days of a row that is now refused, unless another row still has them.
pub fn withdraw(roster: &mut Roster, reading: &mut Reading, refused: &[Marked], standing: &[Marked]) -> Vec<String> {
    let mut changes = Vec::new();
    for (name, days, mark) in refused {
        let Some((person, (first, last))) = roster.entry_of(name).map(|entry| &roster.staff[entry]).zip(days.dates())
        else {
            continue;
        };
        let meets = |other: Days| other.dates().is_some_and(|other| other.0 <= last && first <= other.1);
        if standing.iter().any(|it| it.0 == *name && meets(it.1)) {
            continue;
        }
        let (kind, held): (Option<&Name>, Vec<Absence>) = match mark {
            Mark::Absent(kind, _) => {
                let own =
                    person.time_off().into_iter().filter(|off| off.kind == *kind && off.status != Approval::Refused);
                (Some(kind), own.map(|off| off.on).collect())
            }
            _ => (None, person.unavailable.clone()),
        };
        if let Some(&on) = held.iter().find(|it| it.days.dates() == days.dates()) {
            roster.take_back(name, kind, on);
            changes.push(format!("{name}: {} is taken out", describe(*days, mark)));
        } else if held.iter().any(|it| meets(it.days)) {
            reading.note(format!(
                "The table refuses {name}'s {}, but the plan has some of it, and keeps it",
                describe(*days, mark)
            ));
        }
    }
    changes
}

/// Returns a line for each person whose absences change, and notes those that the plan has already.
pub fn merge(roster: &mut Roster, reading: &mut Reading, marked: Vec<Marked>) -> Vec<String> {
    let entries: FxHashMap<Name, &Person> =
        roster.staff.iter().flat_map(|entry| entry.names().into_iter().map(move |name| (name, entry))).collect();
    let mut by_person: FxHashMap<Name, Vec<(Days, Mark)>> = FxHashMap::default();
    let period: Period = Period::of(roster);
    let mut known: FxHashMap<Name, Vec<(Days, Mark)>> = FxHashMap::default();
    let mut beyond: usize = 0;
    let dated = |(name, days, mark): Marked| {
        // In a plan of one week, leave under "Tue" is that Tuesday's, not that of every period to come.
        let is_one_off: bool = matches!(mark, Mark::Absent(..)) && days.dates().is_none() && roster.days <= 7;
        let dates: Vec<Days> = if is_one_off { period.dates_in(days).map(Days::On).collect() } else { Vec::new() };
        let all = if dates.is_empty() { vec![days] } else { dates };
        all.into_iter().map(move |days| (name.clone(), days, mark.clone()))
    };
    for (name, days, mark) in marked.into_iter().flat_map(dated) {
        if entries.get(&name).is_some_and(|person| !is_held(roster, person, days, &mark)) {
            beyond += usize::from(days.dates().is_some_and(|(first, last)| last < period.first || period.last < first));
            by_person.entry(name).or_default().push((days, mark));
        } else if !matches!(mark, Mark::Silent | Mark::Free) {
            known.entry(name).or_default().push((days, mark));
        }
    }
    if beyond > 0 {
        reading.note(format!("Absences outside the plan's dates are kept for other periods: {beyond}"));
    }
    let mut changes: Vec<String> = Vec::new();
    for name in roster.people() {
        // An exported rota repeats every absence, which is no news.
        if let Some(marks) = known.remove(&name).map(joined).filter(|_| reading.kind != Kind::Rota) {
            reading.note(format!("Already in the plan for {name}: {}", describe_all(&marks)));
        }
        let Some(marks) = by_person.remove(&name).map(joined) else { continue };
        changes.push(format!("{name}: {}", describe_all(&marks)));
        changes.extend(apply_all(roster, &name, &marks));
        if let Some((left, all)) = roster.leave_left(&name, roster.starts).filter(|(left, _)| left.0 < 0) {
            reading.note(format!("{name} then has {} of leave this year, and is entitled to {all}", all - left));
        }
    }
    changes
}
