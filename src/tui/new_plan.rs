//! A new plan, from a few questions.

use jiff::civil::{Date, Weekday};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::dialog::{Answers, Form, Picker};
use super::{App, Outcome, ViewId, command, typed};
use crate::roster::Span;
use crate::scenario::rule::Preset;
use crate::scenario::{
    Break, Clock, Contract, Days, Demand, Figures, Hours, Minutes, Money, Name, Per, Percent, Person, Roster, Rule,
    Scenario, Shift, ShiftId, TimeRange,
};

const NAME: &str = "Name";
const FIRST_DAY: &str = "First day";
const WEEKS: &str = "Weeks";
const FULL_TIME: (&str, &str) = ("Full-time staff", "Full-time hours");
const PART_TIME: (&str, &str) = ("Part-time staff", "Part-time hours");
const HOURS_ARE: &str = "Those hours are";
const SHIFTS: &str = "Shifts";
const OPEN: &str = "Opening hours";
const NEEDED: &str = "People at a time";
const BREAK: &str = "Unpaid break";
const CLOSED: &str = "Closed on";
const LAW: &str = "Working-time rules";

const LONGEST_UNBROKEN: Minutes = Minutes::hours(6);
const HOUR_OFF_CONTRACT: Money = Money::whole(10);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Fixed,
    Flexible,
}

type Finish = fn(&mut App, &str, Roster) -> Outcome;

pub fn choose_kind(app: &mut App) -> Outcome {
    let as_new_file: Finish = |app, name, roster| {
        let scenario: Scenario =
            Scenario { roster: Some(roster), settings: app.settings().clone(), ..Scenario::named(name) };
        scenario.validate()?;
        app.begin_unsaved(scenario);
        Ok(())
    };
    let picker: Picker = rota_kinds("New plan", as_new_file)
        .item("Headcount by month", "how many to hire, and when", |app| start_in(app, ViewId::Months, "Headcount"))
        .item("A rotating cycle", "teams that repeat a pattern", |app| start_in(app, ViewId::Cycle, "Cycle"));
    app.open(picker);
    Ok(())
}

/// Adds a rota to the plan that is open.
pub fn add_rota(app: &mut App) -> Outcome {
    app.open(rota_kinds("Start a rota", |app, name, roster| {
        app.edit("start a rota", |scenario| {
            (scenario.name, scenario.roster) = (name.to_owned(), Some(roster));
            Ok(())
        })
    }));
    Ok(())
}

fn rota_kinds(title: &str, finish: Finish) -> Picker {
    Picker::new(title)
        .item("A rota of fixed shifts", "such as early, late and night", move |app| ask(app, Kind::Fixed, finish))
        .item("A rota of flexible shifts", "fitted to your opening hours", move |app| ask(app, Kind::Flexible, finish))
}

/// Each view starts its own section with `n`.
fn start_in(app: &mut App, view: ViewId, name: &str) -> Outcome {
    app.begin_unsaved(Scenario::named(name));
    app.view = view;
    command::for_key(app, "n").map_or(Ok(()), |command| (command.run)(app))
}

fn ask(app: &mut App, kind: Kind, finish: Finish) -> Outcome {
    let today: Date = TimeZone::system().to_datetime(Timestamp::now()).date();
    let first_weekday: Weekday = app.settings().week_starts.weekday();
    let next_week: Date = today.saturating_add((7 - today.weekday().since(first_weekday)).days());
    let name: &str = Some(app.scenario().name.as_str())
        .filter(|name| !name.is_empty() && app.roster().is_none())
        .unwrap_or("My rota");
    let form: Form = Form::new("A new rota", move |app, answers| {
        finish(app, answers.text(NAME), roster(answers, kind, next_week)?)?;
        app.say("Here is a first rota. Change anything, and the rest follows. Ctrl-S saves it");
        Ok(())
    });
    let form: Form = form
        .text(NAME, name)
        .help("Tab or ↓ goes to the next question, and Enter makes the rota. Everything can be changed later.")
        .text(FULL_TIME.0, "")
        .help("Names between commas, or just how many.")
        .text(PART_TIME.0, "")
        .help("Names between commas, or just how many. Leave it empty for none.");
    let form: Form = match kind {
        Kind::Fixed => form.text(SHIFTS, "Early 7-15, Late 13-21").help("A name and hours for each, between commas."),
        Kind::Flexible => form.text(OPEN, "9-19").help("Shifts of 3 to 9 hours are fitted into these."),
    };
    let presets = ["basic rest only".to_owned()].into_iter().chain(Preset::all().into_iter().map(|preset| preset.name));
    app.open(
        form.text(NEEDED, if kind == Kind::Fixed { "1" } else { "2" })
            .help(if kind == Kind::Fixed {
                "On each shift. Single days are changed in Week."
            } else {
                "Busy hours are changed in Day."
            })
            .many(CLOSED, first_weekday.cycle_forward().take(7).map(|day| (Days::Every(day).to_string(), false)))
            .text(FIRST_DAY, typed::shown(next_week))
            .text(WEEKS, "1")
            .text(FULL_TIME.1, "35")
            .text(PART_TIME.1, "20")
            .choice(HOURS_ARE, ["the most to plan each week", "what each should get, even on quiet days"], 0)
            .text(BREAK, "30m")
            .help("In each shift of over six hours. Leave it empty for none.")
            .choice(LAW, presets, 0)
            .help("Basic: 11 hours between shifts, and at most six days in a row. No preset claims compliance."),
    );
    Ok(())
}

fn roster(answers: &Answers, kind: Kind, near: Date) -> Outcome<Roster> {
    let mut roster: Roster = Roster::starter(typed::date(answers.text(FIRST_DAY), near)?);
    roster.days = answers.parse::<u16>(WEEKS)?.saturating_mul(7);
    add_staff(&mut roster, answers, FULL_TIME, "Full time", "Person")?;
    add_staff(&mut roster, answers, PART_TIME, "Part time", "Part-timer")?;
    if roster.staff.is_empty() {
        return Err(format!("there is no one to plan; type some names in {}", FULL_TIME.0).into());
    }
    let (who, cost): (Vec<Name>, Option<Money>) = (Vec::new(), Some(HOUR_OFF_CONTRACT));
    roster.rules.push(match answers.chosen(HOURS_ARE) {
        0 => Rule::Overtime { after: None, percent: Percent::default(), who, cost },
        _ => Rule::ContractHours { within: Hours::default(), per: Per::Week, who, cost },
    });
    let closed: Vec<Days> = answers.ticked(CLOSED).iter().map(|day| day.parse()).collect::<Result<_, String>>()?;
    let (needed, pause): (u32, Option<Minutes>) = (answers.parse(NEEDED)?, answers.optional(BREAK)?);
    match kind {
        Kind::Fixed => add_fixed_shifts(&mut roster, answers.text(SHIFTS), pause, needed, &closed)?,
        Kind::Flexible => add_opening_hours(&mut roster, typed::hours(answers.text(OPEN))?, pause, needed, &closed),
    }
    if let Some(preset) = answers.chosen(LAW).checked_sub(1).and_then(|index| Preset::all().into_iter().nth(index)) {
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

fn add_opening_hours(roster: &mut Roster, hours: TimeRange, pause: Option<Minutes>, needed: u32, closed: &[Days]) {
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
    let periods: usize = (open.length().0 / roster.period.0) as usize;
    let curve = |on: Option<Days>, people: u32, most: Figures| Demand::Curve {
        on,
        from: Clock::at(open.start),
        required: vec![people; periods],
        skill: None,
        desired: Vec::new(),
        most,
        under_cost: Money::whole(10),
        over_cost: Money::whole(1),
    };
    let shut = closed.iter().map(|&days| curve(Some(days), 0, vec![0; periods]));
    roster.demand = [curve(None, needed, Vec::new())].into_iter().chain(shut).collect();
}
