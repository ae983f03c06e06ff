//! The roster that the answers describe.

use jiff::civil::{Date, Weekday};

use super::{
    ANSWER_SHARE, ANSWER_TIME, BREAK, CALLS, CLOSED, FIRST_DAY, FULL_TIME, HANDLE_TIME, HOURS_ARE, Kind, LAW, LENGTH,
    NEEDED, OPEN, PART_TIME, SHIFTS,
};
use crate::roster::Span;
use crate::rules::Importance;
use crate::rules::kinds::{ContractHours, Overtime};
use crate::scenario::Preset;
use crate::scenario::{
    Break, Clock, Contract, Days, Demand, Figures, Hours, Minutes, Money, Per, Percent, Person, Roster, Rule, Shift,
    ShiftId, TimeRange,
};
use crate::tui::dialog::Answers;
use crate::tui::{Outcome, text, typed};

const LONGEST_UNBROKEN: Minutes = Minutes::hours(6);
const HOUR_OF_OVERTIME: Money = Money::whole(10);
const PERSON_TOO_FEW: Money = Money::whole(10);
const PERSON_TOO_MANY: Money = Money::whole(1);

pub fn from_answers(answers: &Answers, kind: Kind, near: Date) -> Outcome<Roster> {
    let mut roster: Roster = Roster::starter(answers.read(FIRST_DAY, |typed| typed::date(typed, near))?);
    roster.days = answers.read(LENGTH, |typed| typed::days_from(roster.starts, typed))?;
    add_staff(&mut roster, answers, FULL_TIME, "Full time", "Person")?;
    add_staff(&mut roster, answers, PART_TIME, "Part time", "Part-timer")?;
    if roster.staff.is_empty() {
        return Err(format!("there is no one to plan; type some names in {}", FULL_TIME.0).into());
    }
    roster.rules.push(match answers.chosen(HOURS_ARE) {
        0 => Rule::from(Overtime::default()).costing(Some(HOUR_OF_OVERTIME)),
        _ => Rule {
            matters: Some(Importance::Fair),
            ..ContractHours { within: Hours::default(), per: Per::Week }.into()
        },
    });
    let closed: Vec<Days> = answers.ticked(CLOSED).iter().map(|day| day.parse()).collect::<Result<_, String>>()?;
    let pause: Option<Minutes> = answers.optional(BREAK)?;
    match kind {
        Kind::Fixed => add_fixed_shifts(&mut roster, answers.text(SHIFTS), pause, answers.parse(NEEDED)?, &closed)?,
        Kind::Flexible | Kind::Calls => {
            let hours: TimeRange = answers.read(OPEN, typed::hours)?;
            let periods: usize = add_flexible_shifts(&mut roster, hours, pause);
            let usual: Demand = match kind {
                Kind::Calls => calls(answers, hours.start, periods)?,
                _ => curve(None, hours.start, vec![answers.parse(NEEDED)?; periods], Vec::new()),
            };
            let shut = closed.iter().map(|&days| curve(Some(days), hours.start, vec![0; periods], vec![0; periods]));
            roster.demand = [usual].into_iter().chain(shut).collect();
        }
    }
    if let Some(preset) = answers.chosen(LAW).checked_sub(1).and_then(|index| Preset::all().get(index)) {
        preset.apply(&mut roster);
    }
    Ok(roster)
}

fn add_staff(
    roster: &mut Roster,
    answers: &Answers,
    (people, hours): (&str, &str),
    contract: &str,
    pool: &str,
) -> Outcome {
    let person = |name: &str| Person { name: name.into(), contract: Some(contract.into()), ..Person::default() };
    let staff: Vec<Person> = match answers.text(people).parse::<u32>() {
        Ok(0) => Vec::new(),
        Ok(count) => vec![Person { count: Some(count), ..person(pool) }],
        Err(_) => {
            answers.text(people).split([',', ';']).map(str::trim).filter(|name| !name.is_empty()).map(person).collect()
        }
    };
    if !staff.is_empty() {
        let part_time: bool = people == PART_TIME.0;
        roster.contracts.push(Contract {
            guaranteed: true,
            name: contract.into(),
            hours: answers.parse(hours)?,
            part_time,
            ..Contract::default()
        });
    }
    Ok(staff.into_iter().try_for_each(|person| roster.add_person(person))?)
}

fn shift(id: &str, name: &str, hours: TimeRange) -> Shift {
    Shift { id: id.into(), name: name.to_owned(), start: Some(hours.start), end: Some(hours.end), ..Shift::default() }
}

fn with_break(shift: Shift, length: Option<Minutes>) -> Shift {
    let Some(length) = length.filter(|_| shift.lengths().1 > LONGEST_UNBROKEN) else { return shift };
    let longest_block: Minutes = LONGEST_UNBROKEN.max(Minutes(shift.lengths().1.0 / 2 + 30));
    Shift {
        breaks: vec![Break { length, ..Break::default() }],
        block: Some((Minutes::hours(2), longest_block)),
        ..shift
    }
}

fn add_fixed_shifts(roster: &mut Roster, typed: &str, pause: Option<Minutes>, needed: u32, closed: &[Days]) -> Outcome {
    let by_weekday = |open: u32| -> Figures {
        let days = Weekday::Monday.cycle_forward().take(7);
        days.map(|day| if closed.contains(&Days::Every(day)) { 0 } else { open }).collect()
    };
    (roster.shifts, roster.demand) = Default::default();
    for part in typed.split([',', ';']).map(str::trim).filter(|part| !part.is_empty()) {
        let (name, hours): (&str, &str) =
            part.split_at(part.find(|letter: char| letter.is_ascii_digit()).unwrap_or(part.len()));
        let hours: TimeRange =
            typed::hours(hours).map_err(|_| format!("{SHIFTS}: {part:?} has no hours; write it like Early 7-15"))?;
        let is_free = |id: &String| roster.shifts.iter().all(|shift| shift.id.as_str() != id);
        let letters = name.chars().filter(|letter| letter.is_alphabetic()).chain('A'..='Z');
        let id: String = letters
            .map(|letter| letter.to_uppercase().to_string())
            .find(is_free)
            .ok_or("that is too many shifts to start with")?;
        roster.shifts.push(with_break(shift(&id, name.trim(), hours), pause));
        let mut demand: Demand = Demand::one_on(&ShiftId::from(id.as_str()));
        if let Demand::Shift { required, most, .. } = &mut demand {
            *required = by_weekday(needed);
            *most = if closed.is_empty() { Vec::new() } else { by_weekday(Demand::NO_CAP) };
        }
        roster.demand.push(demand);
    }
    if roster.shifts.is_empty() { Err(format!("{SHIFTS} is empty; write one such as Day 9-17").into()) } else { Ok(()) }
}

/// Returns the number of periods in the opening hours.
fn add_flexible_shifts(roster: &mut Roster, hours: TimeRange, pause: Option<Minutes>) -> usize {
    let open: Span = hours.next_from(Minutes::ZERO);
    let fits = |period: &i32| [open.length(), pause.unwrap_or_default()].iter().all(|time| time.0 % period == 0);
    roster.period = Minutes([30, 15].into_iter().find(fits).unwrap_or(5));
    let of_lengths = |id: &str, name: &str, least: Minutes, most: Minutes| Shift {
        length: Some((least.min(open.length()), most.min(open.length()))),
        ..shift(id, name, hours)
    };
    roster.shifts = vec![of_lengths("S", "Short", Minutes::hours(3), LONGEST_UNBROKEN)];
    if open.length() > LONGEST_UNBROKEN {
        roster
            .shifts
            .push(with_break(of_lengths("L", "Long", LONGEST_UNBROKEN + roster.period, Minutes::hours(9)), pause));
    }
    (open.length().0 / roster.period.0) as usize
}

fn curve(on: Option<Days>, from: Clock, required: Figures, most: Figures) -> Demand {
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
    }
}

fn calls(answers: &Answers, from: Clock, periods: usize) -> Outcome<Demand> {
    Ok(Demand::Calls {
        who: Vec::new(),
        site: None,
        on: None,
        from,
        calls: answers.read(CALLS, |typed| spread(typed, periods))?,
        past: Vec::new(),
        squared: false,
        percentile: None,
        handle_time: answers.parse(HANDLE_TIME)?,
        answer_percent: answers.parse(ANSWER_SHARE)?,
        answer_within: answers.parse(ANSWER_TIME)?,
        shrinkage_percent: Percent::default(),
        skill: None,
        desired: Vec::new(),
        most: Vec::new(),
        under_cost: PERSON_TOO_FEW,
        over_cost: PERSON_TOO_MANY,
    })
}

/// Shares each figure among the periods that it stands for, and loses no call.
fn spread(typed: &str, periods: usize) -> Outcome<Figures> {
    let words = typed.split([' ', ',', ';']).filter(|word| !word.is_empty());
    let read = |word: &str| word.parse::<u32>().map_err(|_| format!("{word:?} is not a whole number of calls"));
    let figures: Figures = words.map(read).collect::<Result<_, String>>()?;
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
    use super::spread;

    #[test]
    fn hourly_calls_are_shared_among_half_hours_and_a_wrong_count_is_refused() {
        assert_eq!(spread("20, 35 0", 6), Ok(vec![10, 10, 18, 17, 0, 0]));
        for typed in ["", "1 2 3 4", "1 2 x"] {
            assert!(spread(typed, 6).is_err(), "{typed}");
        }
    }
}
