//! A rota from one page of questions, for a workplace of any kind.

use jiff::civil::{Date, Weekday};

use super::needs::{ANSWER_SHARE, ANSWER_TIME, HANDLE_TIME, calls, curve};
use super::shifts::{self, LONGEST_UNBROKEN};
use super::{
    BREAK, FIRST_DAY, Finish, LAW, LAW_HELP, LENGTH, NAME, OPEN, SHIFTS, blank_plan, law, law_names, next_week, welcome,
};
use crate::rules::Importance;
use crate::rules::kinds::{ContractHours, Overtime};
use crate::scenario::{
    Contract, Days, Demand, Figures, Hours, Minutes, Money, Per, Person, Roster, Rule, Scenario, Shift, Span, TimeRange,
};
use crate::tui::dialog::{Answers, Form};
use crate::tui::{App, Outcome, typed};

const HOUR_OF_OVERTIME: Money = Money::whole(10);

const CALLS: &str = "Calls expected";
const FULL_TIME: (&str, &str) = ("Full-time staff", "Full-time hours");
const PART_TIME: (&str, &str) = ("Part-time staff", "Part-time hours");
const HOURS_ARE: &str = "Those hours are";
const NEEDED: &str = "People at a time";
const CLOSED: &str = "Closed on";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Fixed,
    Flexible,
    Calls,
}

pub fn ask(app: &mut App, kind: Kind, finish: Finish) -> Outcome {
    let blank = blank_plan(app, "My rota");
    let (name, first_weekday) = (blank.name.clone(), blank.settings.week_starts.weekday());
    let next_week = next_week(&blank.settings);
    let form: Form = Form::new("A new rota", move |app, answers| {
        let roster = Some(from_answers(answers, kind, next_week)?);
        finish(app, Scenario { name: answers.text(NAME).to_owned(), roster, ..blank.clone() })?;
        app.say(welcome(kind == Kind::Calls));
        Ok(())
    })
    .text(NAME, name)
    .help("Tab or ↓ goes to the next question, and Enter makes the rota. Everything can be changed later.")
    .text(FULL_TIME.0, "")
    .help("Names between commas, or just how many.")
    .text(PART_TIME.0, "")
    .help("Names between commas, or just how many. Leave it empty for none.");
    let form: Form = ask_work(form, kind)
        .many(CLOSED, first_weekday.cycle_forward().take(7).map(|day| (Days::Every(day).to_string(), false)))
        .help("Space lists the days, to tick those on which no one works.")
        .text(FIRST_DAY, typed::shown(next_week))
        .text(LENGTH, "1 week")
        .help("Such as 4 weeks, 1 month or 10 days.");
    app.open(ask_terms(form));
    Ok(())
}

fn ask_work(form: Form, kind: Kind) -> Form {
    let open = |form: Form| form.text(OPEN, "9-19").help("Shifts of 3 to 9 hours are fitted into these.");
    match kind {
        Kind::Fixed => form
            .text(SHIFTS, "Early 7-15, Late 13-21")
            .help("A name and hours for each, between commas.")
            .text(NEEDED, "1")
            .help("On each shift. Single days are changed in Rota."),
        Kind::Flexible => open(form).text(NEEDED, "2").help("Busy hours are changed in Day."),
        Kind::Calls => open(form)
            .text(CALLS, "")
            .help("A day's calls, a figure for each hour or half hour: 20 35 50 … A spreadsheet's row or column can be pasted.")
            .text(HANDLE_TIME, "4m")
            .help("On average, with the work that follows it.")
            .text(ANSWER_SHARE, "80%")
            .text(ANSWER_TIME, "20s"),
    }
}

fn ask_terms(form: Form) -> Form {
    form.text(FULL_TIME.1, "35")
        .help("In a week.")
        .text(PART_TIME.1, "20")
        .help("In a week.")
        .choice(HOURS_ARE, ["a limit, passed only to fill a gap", "what each should get, even on quiet days"], 0)
        .help("Hours beyond them show as a cost. Rules changes its price.")
        .text(BREAK, "30m")
        .help("In each shift of over six hours. Leave it empty for none.")
        .choice(LAW, law_names(), 0)
        .help(LAW_HELP)
}

fn from_answers(answers: &Answers, kind: Kind, near: Date) -> Outcome<Roster> {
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
            ..ContractHours { within: Hours::default(), per: Per::Week, with_balance: false }.into()
        },
    });
    let closed: Vec<Days> = answers.ticked(CLOSED).iter().map(|day| day.parse()).collect::<Result<_, String>>()?;
    let pause: Option<Minutes> = answers.optional(BREAK)?;
    match kind {
        Kind::Fixed => add_fixed_shifts(&mut roster, answers, pause, answers.parse(NEEDED)?, &closed)?,
        Kind::Flexible | Kind::Calls => {
            let hours: TimeRange = answers.read(OPEN, typed::hours)?;
            let periods: usize = add_flexible_shifts(&mut roster, hours, pause);
            let usual: Demand = match kind {
                Kind::Calls => calls(answers, CALLS, None, hours.start, periods)?,
                _ => curve(None, hours.start, vec![answers.parse(NEEDED)?; periods], Vec::new()),
            };
            let shut = closed.iter().map(|&days| curve(Some(days), hours.start, vec![0; periods], vec![0; periods]));
            roster.demand = [usual].into_iter().chain(shut).collect();
        }
    }
    if let Some(preset) = law(answers) {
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

fn add_fixed_shifts(
    roster: &mut Roster,
    answers: &Answers,
    pause: Option<Minutes>,
    needed: u32,
    closed: &[Days],
) -> Outcome {
    let by_weekday = |open: u32| -> Figures {
        let days = Weekday::Monday.cycle_forward().take(7);
        days.map(|day| if closed.contains(&Days::Every(day)) { 0 } else { open }).collect()
    };
    roster.shifts = answers.read(SHIFTS, |typed| shifts::fixed(typed, pause))?;
    roster.demand.clear();
    for shift in &roster.shifts {
        let mut demand = Demand::one_on(&shift.id);
        if let Demand::Shift { required, most, .. } = &mut demand {
            *required = by_weekday(needed);
            *most = if closed.is_empty() { Vec::new() } else { by_weekday(Demand::NO_CAP) };
        }
        roster.demand.push(demand);
    }
    Ok(())
}

/// Returns the number of periods in the opening hours.
fn add_flexible_shifts(roster: &mut Roster, hours: TimeRange, pause: Option<Minutes>) -> usize {
    let open: Span = hours.next_from(Minutes::ZERO);
    let fits = |period: &i32| [open.length(), pause.unwrap_or_default()].iter().all(|time| time.0 % period == 0);
    roster.period = Minutes([30, 15].into_iter().find(fits).unwrap_or(5));
    let of_lengths = |id: &str, name: &str, least: Minutes, most: Minutes| Shift {
        length: Some((least.min(open.length()), most.min(open.length()))),
        ..shifts::timed(id, name, hours)
    };
    roster.shifts = vec![of_lengths("S", "Short", Minutes::hours(3), LONGEST_UNBROKEN)];
    if open.length() > LONGEST_UNBROKEN {
        let long = of_lengths("L", "Long", LONGEST_UNBROKEN + roster.period, Minutes::hours(9));
        let block = pause.map(|_| (Minutes::hours(2), LONGEST_UNBROKEN));
        roster.shifts.push(Shift { block, ..shifts::with_break(long, pause) });
    }
    (open.length().0 / roster.period.0) as usize
}
