//! A row for each absence, or for each time that someone can work.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{self, Kinds};
use super::marks::{self, Codes};
use super::{Mark, Marked, at, between, is_midnight, length};
use crate::files::import::{
    Answer, Refusal,
    layout::{
        days::Period,
        items::{self, Item},
        list::List,
    },
    people::People,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        sort::Sort,
        status::{self, Verdict},
        time,
        words::{self, Term},
    },
};
use crate::scenario::{Clock, Days, Minutes, Name, Span, TimeRange};

/// What a column of times may hold in their place.
const NO_TIMES: [Term; 5] = [Term::Yes, Term::WholeDay, Term::Morning, Term::Afternoon, Term::Half];

/// From a column that says which half, or one that only says that it is half a day.
fn half_of(&Item { list, row, days, .. }: &Item, reading: &mut Reading) -> Option<TimeRange> {
    let said = [Term::PartOfDay, Term::Time].into_iter().filter_map(|term| list.take(reading, row, term));
    let said: Vec<&str> = said
        .map(|cell| cell.text)
        .filter(|text| time::ranges(text).is_empty() && time::clock(text).is_none())
        .collect();
    let is_ticked =
        list.get(row, Term::PartOfDay).is_some_and(|cell| Term::Yes.is(cell.text) && !Term::WholeDay.is(cell.text));
    let half = said.into_iter().find_map(|text| kinds::half_in(reading, text));
    let half = half.or_else(|| is_ticked.then(|| kinds::half_in(reading, "half day")).flatten())?;
    if matches!(days, Days::Between(..)) {
        let place = list.get(row, Term::PartOfDay).or(list.get(row, Term::Time))?.place;
        reading.note(format!("The half day at {place} does not say which of its days it is, so all of them are whole"));
        return None;
    }
    Some(half)
}

/// The row's mark, cut to its times.
fn timed(item: &Item, whole: Mark, reading: &mut Reading, codes: &Codes) -> Result<Vec<(Days, Mark)>, Refusal> {
    let &Item { list, row, days, times, place, .. } = item;
    let times = match (times, list.get(row, Term::Time)) {
        (("", ""), Some(cell)) if !NO_TIMES.iter().any(|term| term.is(cell.text)) => (cell.text, ""),
        _ => times,
    };
    let midday = Clock::at(kinds::MIDDAY).to_string();
    let is_a_part = |text: &str| [Term::Morning, Term::Afternoon, Term::WholeDay].iter().any(|term| term.is(text));
    let times = if list.has(&[Term::EndTime]) && [times.0, times.1].iter().all(|it| it.is_empty() || is_a_part(it)) {
        let [start, end] = [(Term::Afternoon, times.0), (Term::Morning, times.1)].map(|(half, text)| half.is(text));
        if start && end && !matches!(days, Days::Between(..)) {
            return Err(Refusal::new("this row ends before it starts", "correct its halves of the day").at(place));
        }
        (if start { midday.as_str() } else { "" }, if end { midday.as_str() } else { "" })
    } else {
        times
    };
    let clock = |text: &str| if text.is_empty() { Some(Clock::default()) } else { time::clock(text) };
    let text = match (days, clock(times.0), clock(times.1), times) {
        (_, Some(start), Some(end), _) if start == Clock::default() && is_midnight(end) => {
            return Ok(vec![(days, whole)]);
        }
        (Days::Between(first, last), Some(start), Some(end), _) if !whole.frees() => {
            let end = if times.1.is_empty() { Minutes::DAY } else { end.since_midnight() };
            return Ok(between(at(first, start.since_midnight()), at(last, end), &whole));
        }
        (_, None, _, (word, _)) if Term::Off.is(word) || Term::No.is(word) => return Ok(vec![(days, Mark::Away)]),
        (.., ("", end)) => format!("00:00-{end}"),
        (_, Some(_), _, (start, "")) => format!("{start}-24:00"),
        (.., (both, "")) => both.to_owned(),
        (.., (start, end)) => format!("{start}-{end}"),
    };
    let is_headed = [Term::From, Term::StartTime].iter().any(|&term| Term::Unavailable.is_in(list.heading(term)));
    let is_stated = days.dates().is_some() || list.get(row, Term::Reason).is_some() || whole.frees() || is_headed;
    let unreadable =
        || Refusal::new(format!("{} are not times", quoted(&text)), "write them like 09:00-12:30").at(place);
    let mark = codes.of_times(reading, &text, is_stated.then_some(whole.frees())).map_err(|it| it.at(place))?;
    Ok(match (mark.ok_or_else(unreadable)?, &whole) {
        (Mark::AwayDuring(times), Mark::Absent(..)) => {
            times.into_iter().map(|time| (days, whole.during(time))).collect()
        }
        (mark, _) => vec![(days, mark)],
    })
}

/// A column headed Status may say "Sick" or "Available", which is no verdict.
fn verdict_of(item: &Item, reading: &mut Reading, codes: &Codes) -> Verdict {
    let status = item.list.get(item.row, Term::Status);
    let is_a_reason =
        status.is_some_and(|it| marks::is_understood(codes.roster, it.text) && !status::is_a_verdict(it.text));
    if item.verdict != Verdict::Open || is_a_reason && status.is_some_and(|it| it.text.len() > 1) {
        return item.verdict.max(if is_a_reason { Verdict::Granted } else { Verdict::Refused });
    }
    let missing = if item.list.has(&[Term::Status]) { "empty" } else { "not a yes" };
    let said = status.map_or(missing.to_owned(), |cell| quoted(cell.text));
    reading.note(format!("A row whose status is {said} is kept as a request, which bars nothing until it is granted"));
    if let Some(cell) = status.filter(|it| !Term::Pending.is_in(it.text)) {
        reading.offer(format!("Take {said} for approved"), Answer::code(cell.text, "approved"));
    }
    Verdict::Open
}

/// Several rows for one person's day add up to when they can work.
fn united(marked: Vec<Marked>) -> Vec<Marked> {
    let (mut all, mut places): (Vec<Marked>, FxHashMap<(Name, Days), usize>) = Default::default();
    for (person, days, mark) in marked {
        let earlier = mark.frees().then(|| *places.entry((person.clone(), days)).or_insert(all.len()));
        match (earlier.and_then(|index| all.get_mut(index)).map(|it| &mut it.2), mark) {
            (Some(Mark::Only(shifts)), Mark::Only(more)) => shifts.extend(more),
            (Some(Mark::FreeExcept(barred)), Mark::FreeExcept(other)) => {
                let span = |range: &TimeRange| range.next_from(Minutes::ZERO);
                let both = barred.iter().flat_map(|one| other.iter().filter_map(|it| span(one).meet(span(it))));
                *barred = Span::merged(both.collect()).into_iter().map(Span::on_the_clock).collect();
            }
            (_, mark) => all.push((person, days, mark)),
        }
    }
    all
}

/// Where rows say only when people can work, they cannot on the table's other days. Where they give the first and
/// the last day that each is available, that goes for the whole plan.
fn days_left_out(reading: &mut Reading, marked: &[Marked], list: &List, period: Period) -> Vec<Marked> {
    let is_headed = marks::is_headed_available(list);
    let is_all = marked.iter().all(|it| it.2.frees()) && (is_headed || marked.iter().any(|it| it.2 != Mark::Free));
    if !is_all || reading.answers.meaning(Answer::BLANK).is_some_and(|it| !Term::No.is(it)) {
        return Vec::new();
    }
    let dates = || marked.iter().filter_map(|it| it.1.dates());
    let days: Vec<Days> = match dates().map(|it| it.0).min().zip(dates().map(|it| it.1).max()) {
        Some(_) if is_headed && list.sort(Term::To) == Sort::Dates => period.dates().map(Days::On).collect(),
        Some((first, last)) => period.dates_in(Days::Between(first, last)).map(Days::On).collect(),
        None => jiff::civil::Weekday::Monday.cycle_forward().take(7).map(Days::Every).collect(),
    };
    let each = |days: Days| -> Vec<Days> {
        period.dates_in(days).map(Days::On).chain(days.weekdays().map(Days::Every)).collect()
    };
    let named: FxHashSet<(&Name, Days)> =
        marked.iter().flat_map(|it| each(it.1).into_iter().map(|day| (&it.0, day))).collect();
    let people: FxHashSet<&Name> = marked.iter().map(|it| &it.0).collect();
    let cells = people.into_iter().flat_map(|person| days.iter().map(move |&day| (person, day)));
    let away: Vec<Marked> =
        cells.filter(|it| !named.contains(it)).map(|(who, day)| (who.clone(), day, Mark::Away)).collect();
    if !away.is_empty() {
        reading.note(
            "The rows say when people can work, so a day on which one of them has no row is a day that they cannot"
                .into(),
        );
        reading
            .offer("Leave the days that have no row as they are".to_owned(), Answer::code(Answer::BLANK, Answer::SKIP));
    }
    away
}

/// What the rows say, and what those that were refused would have said.
pub fn read(
    list: List,
    reading: &mut Reading,
    people: &mut People,
    codes: &Codes,
) -> Result<(Vec<Marked>, Vec<Marked>), Refusal> {
    let is_a_kind = |text: &str| Kinds::of(codes.roster).among(&words::split(text)).is_some();
    let is_a_remark = |list: &List| Term::Footer.is_in(list.heading(Term::Reason));
    let list = list.with_headed(&[Term::PartOfDay, Term::Paid]).with_length().with_halves();
    // A rota's duties may be among its leave, and each must be told from it.
    let is_a_duty = |text: &str| Term::Duty.is(text) && words::usual_hours(text).is_none();
    let is_of_duties = |&(column, heading): &(usize, Cell)| {
        let is_headed = Term::Shift.is(heading.text) && !Term::Team.is(heading.text);
        is_headed && list.texts(column).any(|it| is_a_kind(it) || is_a_duty(it))
    };
    let duties = list.other_headings().into_iter().find(is_of_duties).filter(|_| !list.has(&[Term::Reason]));
    let list = match duties {
        Some((column, _)) => list.with_column(Term::Reason, column),
        None => list,
    };
    let better = Some(list.clone().preferring(Term::Reason, &is_a_kind))
        .filter(|it| !is_a_remark(it) || !list.has(&[Term::Reason]));
    let blocks = better.filter(|_| !Term::Yes.is(list.heading(Term::Reason))).unwrap_or(list).blocks();
    let period = Period::of(codes.roster);
    let (refused, mut items): (Vec<Item>, Vec<Item>) =
        items::read(&blocks, reading, people, period)?.into_iter().partition(|it| it.verdict == Verdict::Refused);
    let halves = length::apply(reading, &mut items)?;
    let mut marked = Vec::new();
    for (mut item, ends_at_midday) in items.into_iter().zip(halves) {
        let verdict = verdict_of(&item, reading, codes);
        let mut whole = codes.of_row(reading, item.list, item.row)?;
        let is_paid =
            item.list.take(reading, item.row, Term::Paid).map(|it| !Term::No.is(it.text) && !Term::Unpaid.is(it.text));
        if let (Mark::Absent(kind, _), Some(false)) = (&mut whole, is_paid) {
            *kind = "Unpaid".into();
        }
        if whole == Mark::Silent {
            continue;
        }
        let mut parts = Vec::new();
        let half = half_of(&item, reading).filter(|_| !whole.frees());
        let last = item.days.dates().filter(|_| ends_at_midday && half.is_none() && item.times == ("", ""));
        if let Some((first, last)) = last.filter(|_| !matches!(whole, Mark::Absent(_, Some(_)))) {
            parts.extend(kinds::half_in(reading, "half day").map(|half| (Days::On(last), whole.during(half))));
            item.days = Days::spanning(first, last.yesterday().unwrap_or(first).max(first));
        }
        if parts.first().is_none_or(|half| half.0 != item.days) {
            parts.extend(timed(&item, half.map_or(whole.clone(), |half| whole.during(half)), reading, codes)?);
        }
        marked.extend(parts.into_iter().map(|(days, mark)| (item.person.clone(), days, mark.under(verdict))));
    }
    let mut marked = united(marked);
    marked.extend(days_left_out(reading, &marked, &blocks[0], period));
    let kind_of = |it: &Item| {
        it.list.get(it.row, Term::Reason).and_then(|it| Kinds::of(codes.roster).among(&words::split(it.text)))
    };
    let would_be = |it: &Item| {
        (it.person.clone(), it.days, kind_of(it).map_or(codes.paid.mark(), |kind| Mark::Absent(kind, None)))
    };
    Ok((marked, refused.iter().map(would_be).collect()))
}
