//! How many people are needed, from what is typed: `2, 12-14:30 3` by the clock, `Early 3, Night 2` by shift, or calls.

use jiff::civil::Date;

use super::shifts::{hull, services, spans};
use crate::scenario::{
    Clock, Days, Demand, Figures, Minutes, Money, Name, Opening, Percent, Roster, Shift, ShiftId, Span,
};
use crate::tui::dialog::{Answers, Reader};
use crate::tui::opening_hours::window;
use crate::tui::{Outcome, text, typed};
use crate::values::field::Word;
use crate::values::typed::{items, partings};

pub const HANDLE_TIME: &str = "A call takes";
pub const ANSWER_SHARE: &str = "Share to answer";
pub const ANSWER_TIME: &str = "Answer within";

const PERSON_TOO_FEW: Money = Money::whole(10);
const PERSON_TOO_MANY: Money = Money::whole(1);

/// So many people, on some days or on all, at a time or on a shift.
#[derive(Clone, Debug, PartialEq)]
pub struct Need<T> {
    pub on: Option<Days>,
    pub at: T,
    pub people: u32,
}

/// Each item is days, a place and a number, of which only the number must be there. `places` reads the place, and
/// gives all that there are for none.
fn read<T>(typed: &str, near: Date, example: &str, places: impl Fn(&str) -> Option<Vec<T>>) -> Outcome<Vec<Need<T>>> {
    let mut needs = Vec::new();
    for item in items(typed) {
        let (rest, number) = item.rsplit_once(' ').unwrap_or(("", item));
        let people =
            number.parse().map_err(|_| format!("{item:?} does not end with how many; write it like {example}"))?;
        let parted = |(days, place): (&str, &str)| {
            let on = if days.is_empty() { None } else { Some(typed::days(days, near).ok()?) };
            Some((on, places(place)?))
        };
        let (on, places) = partings(rest)
            .find_map(|(first, second)| parted((first, second)))
            .or_else(|| partings(rest).find_map(|(first, second)| parted((second, first))))
            .ok_or_else(|| format!("{item:?} is not understood; write it like {example}"))?;
        if places.is_empty() {
            return Err(format!("{item:?} is outside the opening hours; change one or the other").into());
        }
        needs.extend(places.into_iter().map(|at| Need { on, at, people }));
    }
    Ok(needs)
}

/// A time such as `7-10` is whichever of the morning and the evening is open.
pub fn by_the_clock(typed: &str, opening: &[Opening], near: Date) -> Outcome<Vec<Need<Span>>> {
    let open: Vec<Span> = Span::merged(opening.iter().flat_map(spans).collect());
    let when_open = |time: Span| {
        let is_open = |time: &Span| open.iter().any(|it| it.overlaps(*time));
        [time, time.later(Minutes::DAY)].into_iter().find(is_open)
    };
    read(typed, near, "12-14:30 3 or Sat 19-22 4", |words| {
        if words.is_empty() {
            return Some(Span::merged(services(opening).iter().map(|service| service.time).collect()));
        }
        let times = typed::stretches(words, &open).ok()?;
        let placed: Option<Vec<Span>> = times.iter().map(|time| when_open(time.next_from(Minutes::ZERO))).collect();
        Some(placed.unwrap_or_default())
    })
}

fn in_words<T>(needs: &[Need<T>], place: impl Fn(&T) -> String) -> String {
    let days = |need: &Need<T>| need.on.map_or(String::new(), |days| format!(" on {}", days.words()));
    typed::dotted(needs.iter().map(|need| format!("{} {}{}", need.people, place(&need.at), days(need))))
}

pub fn by_the_clock_reading(text: &str, opening: &[Opening], near: Date) -> Outcome<String> {
    let needs = by_the_clock(text, opening, near)?;
    let words = in_words(&needs, |time| format!("from {} to {}", Clock::at(time.start), Clock::at(time.end)));
    Ok(typed::with_other_reading(words, needs.iter().map(|need| need.at.on_the_clock()), text))
}

pub fn by_shift_reading(text: &str, shifts: &[Shift], near: Date) -> Outcome<String> {
    let label = |id: &ShiftId| shifts.iter().find(|shift| shift.id == *id).map_or("", Shift::label).to_owned();
    Ok(in_words(&by_shift(text, shifts, near)?, |id| format!("for {}", label(id))))
}

pub fn by_shift(typed: &str, shifts: &[Shift], near: Date) -> Outcome<Vec<Need<ShiftId>>> {
    let first = shifts.first().map_or("Day", Shift::label);
    let mut needs = read(typed, near, &format!("{first} 3 or weekends {first} 2"), |words| {
        let is_named =
            |name: &str| text::folded(name).trim_end_matches('s') == text::folded(words).trim_end_matches('s');
        let named =
            shifts.iter().filter(|shift| words.is_empty() || is_named(&shift.name) || shift.id.as_str() == words);
        Some(named.map(|shift| shift.id.clone()).collect::<Vec<ShiftId>>()).filter(|ids| !ids.is_empty())
    })?;
    let all = needs.clone();
    let mut later = (1..).map(|from| &all[from..]);
    needs.retain(|need| later.next().into_iter().flatten().all(|it| (it.on, &it.at) != (need.on, &need.at)));
    Ok(needs)
}

pub fn on_shift(Need { on: days, at, people }: &Need<ShiftId>) -> Demand {
    let mut demand = Demand::one_on(at);
    if let Demand::Shift { on, required, .. } = &mut demand {
        (*on, *required) = (*days, vec![*people]);
    }
    demand
}

/// Where two needs for the same days overlap, the later holds.
pub fn windows(needs: &[Need<Span>], roster: &Roster) -> Vec<Demand> {
    let mut pieces: Vec<Need<Span>> = Vec::new();
    for need in needs {
        let around = |old: Need<Span>| {
            let before = Span { end: old.at.end.min(need.at.start), ..old.at };
            let after = Span { start: old.at.start.max(need.at.end), ..old.at };
            let left = if old.on == need.on { vec![before, after] } else { vec![old.at] };
            left.into_iter().filter(|at| at.start < at.end).map(move |at| Need { at, ..old.clone() })
        };
        pieces = pieces.into_iter().flat_map(around).chain([need.clone()]).collect();
    }
    let place = |on: Option<Days>| needs.iter().position(|need| need.on == on);
    pieces.sort_by_key(|piece| (Days::precedence(piece.on), place(piece.on), piece.at));
    let entries = |same_days: &[Need<Span>]| match same_days.iter().all(|piece| piece.at.start < Minutes::DAY) {
        true => same_days.iter().map(|piece| window(piece.on, piece.at.on_the_clock(), piece.people)).collect(),
        false => vec![through_the_night(same_days[0].on, &pieces, roster)],
    };
    pieces.chunk_by(|one, other| one.on == other.on).flat_map(entries).collect()
}

/// A window that starts after midnight would fall on the morning before. A curve can run on, but stands for the
/// whole day, so it takes in the pieces for wider days. Those are sorted with the widest first.
fn through_the_night(on: Option<Days>, pieces: &[Need<Span>], roster: &Roster) -> Demand {
    let dates = on.map_or(Vec::new(), |days| roster.dates_named(days));
    let is_wider = |days: Days| !dates.is_empty() && dates.iter().all(|&date| roster.falls_on(days, date));
    let holds = |piece: &&Need<Span>| {
        piece.on == on || (Days::precedence(piece.on) < Days::precedence(on) && piece.on.is_none_or(is_wider))
    };
    let held: Vec<&Need<Span>> = pieces.iter().filter(holds).collect();
    let whole = held.iter().map(|piece| piece.at).fold(held[0].at, hull);
    let people = |start: Minutes| {
        let period = Span { start, end: start + roster.period };
        held.iter().rfind(|piece| piece.at.overlaps(period)).map_or(0, |piece| piece.people)
    };
    let starts = (whole.start.0..whole.end.0).step_by(roster.period.0 as usize).map(Minutes);
    let mut demand = curve(on, Clock::at(whole.start), starts.map(people).collect(), Vec::new());
    *demand.cover_mut().under_cost = Money::ZERO;
    demand
}

pub fn curve(on: Option<Days>, from: Clock, required: Figures, most: Figures) -> Demand {
    let (under_cost, over_cost): (Money, Money) = (PERSON_TOO_FEW, PERSON_TOO_MANY);
    Demand::Curve {
        who: Vec::new(),
        site: None,
        on,
        from,
        required,
        skill: None,
        desired: Vec::new(),
        most,
        under_cost,
        over_cost,
        squared: false,
        shrinkage_percent: Default::default(),
    }
}

/// The calls are in the field `label`.
pub fn calls(answers: &Answers, label: &str, skill: Option<Name>, from: Clock, periods: usize) -> Outcome<Demand> {
    Ok(Demand::Calls {
        who: Vec::new(),
        site: None,
        on: None,
        from,
        calls: answers.read(label, |typed| spread(typed, periods))?,
        past: Vec::new(),
        squared: false,
        percentile: None,
        handle_time: answers.parse(HANDLE_TIME)?,
        answer_percent: answers.parse(ANSWER_SHARE)?,
        answer_within: answers.parse(ANSWER_TIME)?,
        shrinkage_percent: Percent::default(),
        skill,
        desired: Vec::new(),
        most: Vec::new(),
        under_cost: PERSON_TOO_FEW,
        over_cost: PERSON_TOO_MANY,
    })
}

/// `periods` gives the number of periods in the opening hours.
pub fn calls_reader(periods: impl Fn(&Answers) -> Outcome<usize> + 'static) -> Reader {
    Reader::in_words(move |text, answers| {
        let calls: u64 = spread(text, periods(answers)?)?.into_iter().map(u64::from).sum();
        Ok(format!("{calls} calls in the day"))
    })
}

/// Shares each figure among the periods that it stands for, and loses no call.
fn spread(typed: &str, periods: usize) -> Outcome<Figures> {
    let figures = u32::read_list(typed, &Default::default())?;
    if figures.is_empty() || !periods.is_multiple_of(figures.len()) {
        let given: String = text::counted(figures.len(), "figure");
        return Err(format!("the opening hours do not divide into {given}; give one for each hour or half hour").into());
    }
    let parts: u32 = (periods / figures.len()) as u32;
    Ok(figures
        .iter()
        .flat_map(|&all| (0..parts).map(move |part| all / parts + u32::from(part < all % parts)))
        .collect())
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::tui::new_plan::{phrases, shifts};

    #[test]
    fn hourly_calls_are_shared_among_half_hours_and_a_wrong_count_is_refused() {
        assert_eq!(spread("20, 35 0", 6), Ok(vec![10, 10, 18, 17, 0, 0]));
        for typed in ["", "1 2 3 4", "1 2 x"] {
            assert!(spread(typed, 6).is_err(), "{typed}");
        }
    }

    const NEAR: Date = date(2027, 1, 4);

    fn demand(opening: &str, typed: &str) -> Outcome<Vec<String>> {
        let needs = by_the_clock(typed, &phrases::opening(opening, NEAR)?, NEAR)?;
        let words = |entry: &Demand| {
            let days = entry.cover().on.map_or(String::new(), |days| format!("{days} "));
            let (Demand::Window { required, .. } | Demand::Curve { required, .. }) = entry else { unreachable!() };
            format!("{days}{} {required:?}", entry.span(Minutes(30)).unwrap().on_the_clock())
        };
        Ok(windows(&needs, &Roster::empty(NEAR, 7)).iter().map(words).collect())
    }

    #[test]
    fn a_rush_is_cut_out_of_the_number_for_all_hours() {
        assert_eq!(
            demand("10-15 18-23", "2, 12-14:30 3, Sat 7-10 4").unwrap(),
            ["10:00-12:00 [2]", "12:00-14:30 [3]", "14:30-15:00 [2]", "18:00-23:00 [2]", "Sat 19:00-22:00 [4]"]
        );
        for (typed, why) in
            [("15-17 2", "outside the opening hours"), ("12-14", "how many"), ("lunch 2", "not understood")]
        {
            assert!(demand("10-15 18-23", typed).unwrap_err().to_string().contains(why), "{typed}");
        }
    }

    #[test]
    fn what_is_needed_after_midnight_stays_with_the_evening_before() {
        assert_eq!(demand("22-1", "2, Fri 0-1 3").unwrap(), ["22:00-01:00 [2]", "Fri 22:00-01:00 [2, 2, 2, 2, 3, 3]"]);
    }

    #[test]
    fn a_later_figure_for_a_shift_replaces_an_earlier_one() {
        let needs = by_shift("3, nights 2, Early Sun 1", &shifts::fixed("Early 7-15, Night 23-7", None).unwrap(), NEAR);
        let words: Vec<String> =
            needs.unwrap().iter().map(|it| format!("{}{} {}", it.at, it.people, it.on.is_some())).collect();
        assert_eq!(words, ["E3 false", "N2 false", "E1 true"]);
    }
}
