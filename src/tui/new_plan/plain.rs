//! A rota from one page of questions, for a workplace of any kind.

use jiff::civil::{Date, Weekday};

use super::needs::{self, ANSWER_SHARE, ANSWER_TIME, HANDLE_TIME, Need, calls, calls_reader, curve};
use super::shifts::{self, LONGEST_UNBROKEN};
use super::{
    BREAK, FIRST_DAY, Finish, LAW, LAW_HELP, LENGTH, NAME, OPEN, SHIFTS, blank_plan, law, law_names, length_reader,
    pause_reader, phrases, welcome,
};
use crate::rules::Importance;
use crate::rules::kinds::ContractHours;
use crate::scenario::{
    Contract, Days, Demand, Figures, Hours, Minutes, Opening, Per, Percent, Person, Roster, Rule, Scenario, Seconds,
    Shift, Span,
};
use crate::tui::dialog::{Answers, Form, Reader};
use crate::tui::{App, Outcome, typed};
use crate::values::typed::Context;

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
    let next_week = blank.settings.next_week();
    let form: Form = Form::new("A new rota", move |app, answers| {
        let roster = Some(from_answers(answers, kind)?);
        finish(app, Scenario { name: answers.text(NAME).to_owned(), roster, ..blank.clone() })?;
        app.say(welcome(kind == Kind::Calls));
        Ok(())
    })
    .within(Context::near(next_week))
    .text(NAME, name)
    .help("Tab or ↓ goes to the next question, and Enter makes the rota. Everything can be changed later.")
    .text(FULL_TIME.0, "")
    .read_by(Reader::in_words(|text, _| Ok(staff_reading(text))))
    .help("Names between commas, or just how many.")
    .text(PART_TIME.0, "")
    .read_by(Reader::in_words(|text, _| Ok(staff_reading(text))))
    .help("Names between commas, or just how many. Leave it empty for none.");
    let form: Form = ask_work(form, kind)
        .many(CLOSED, first_weekday.cycle_forward().take(7).map(|day| (format!("{day:?}"), false)))
        .help("Space lists the days, to tick those on which no one works.")
        .text(FIRST_DAY, typed::shown(next_week))
        .read_by(Reader::of::<Date>())
        .text(LENGTH, "1 week")
        .read_by(length_reader(|answers| answers.parse(FIRST_DAY)))
        .help("Such as 4 weeks, 1 month or 10 days.");
    app.open(ask_terms(form));
    Ok(())
}

fn ask_work(form: Form, kind: Kind) -> Form {
    let open = |form: Form| {
        form.text(OPEN, "9-19")
            .read_by(Reader::in_words(|text, answers| phrases::opening_reading(text, answers.context.near)))
            .help("Such as 9-19, or Tue-Sun 10-15 18-1. Shifts of 3 to 9 hours are fitted into these.")
    };
    match kind {
        Kind::Fixed => form
            .text(SHIFTS, "Early 7-15, Late 13-21").read_by(shifts::fixed_reader())
            .help("A name and hours for each, between commas.")
            .text(NEEDED, "1").read_by(Reader::in_words(by_shift_reading))
            .help("On each shift. Days and shifts can differ: 1, Sat 2, Sun Late 0."),
        Kind::Flexible => open(form)
            .text(NEEDED, "2").read_by(Reader::in_words(by_the_clock_reading))
            .help("Days and hours can differ: 2, Sat 3, 12-14 3."),
        Kind::Calls => open(form)
            .text(CALLS, "").read_by(calls_reader(|answers| Ok(OpenDay::of(answers)?.periods())))
            .help("A day's calls, a figure for each hour or half hour: 20 35 50 … A spreadsheet's row or column can be pasted.")
            .text(HANDLE_TIME, "4m").read_by(Reader::of::<Seconds>())
            .help("On average, with the work that follows it.")
            .text(ANSWER_SHARE, "80%").read_by(Reader::of::<Percent>())
            .text(ANSWER_TIME, "20s").read_by(Reader::of::<Seconds>()),
    }
}

fn by_shift_reading(text: &str, answers: &Answers) -> Outcome<String> {
    needs::by_shift_reading(text, &shifts::fixed(answers.text(SHIFTS), None)?, answers.context.near)
}

fn by_the_clock_reading(text: &str, answers: &Answers) -> Outcome<String> {
    needs::by_the_clock_reading(text, &OpenDay::of(answers)?.opening, answers.context.near)
}

fn ask_terms(form: Form) -> Form {
    form.text(FULL_TIME.1, "35")
        .read_by(Reader::of::<Hours>())
        .help("In a week.")
        .text(PART_TIME.1, "20")
        .read_by(Reader::of::<Hours>())
        .help("In a week.")
        .choice(HOURS_ARE, ["a limit, exceeded only to fill a gap", "guaranteed to each, even on quiet days"], 0)
        .help("A limit guarantees no one any hours. Hours beyond it count in points against a plan. Rules can add pay for overtime.")
        .text(BREAK, "30m")
        .read_by(pause_reader())
        .help("In each shift of over six hours. Leave it empty for none.")
        .choice(LAW, law_names(), 0)
        .help(LAW_HELP)
}

fn from_answers(answers: &Answers, kind: Kind) -> Outcome<Roster> {
    let mut roster: Roster = Roster::starter(answers.parse(FIRST_DAY)?);
    roster.days = answers.read(LENGTH, |text| Ok(typed::days_from(roster.starts, text)?))?;
    add_staff(&mut roster, answers, FULL_TIME, "Full time", "Person")?;
    add_staff(&mut roster, answers, PART_TIME, "Part time", "Part-timer")?;
    if roster.staff.is_empty() {
        return Err(phrases::no_one(FULL_TIME.0).into());
    }
    let or_fewer: bool = answers.chosen(HOURS_ARE) == 0;
    let hours = ContractHours { within: Hours::default(), per: Per::Week, with_balance: false, or_fewer };
    roster.rules.push(Rule { matters: Some(Importance::Fair), ..hours.into() });
    let closed: Vec<Days> = answers.ticked(CLOSED).iter().map(|day| day[..3].parse()).collect::<Result<_, String>>()?;
    let pause = pause(answers)?;
    match kind {
        Kind::Fixed => add_fixed_shifts(&mut roster, answers, pause, &closed)?,
        Kind::Flexible | Kind::Calls => {
            let day = OpenDay::of(answers)?;
            let (hours, periods) = (day.whole.on_the_clock(), day.periods());
            let usual = match kind {
                Kind::Calls => vec![calls(answers, CALLS, None, hours.start, periods)?],
                _ => day.curves(&read_needs(answers, |text| needs::by_the_clock(text, &day.opening, roster.starts))?),
            };
            add_flexible_shifts(&mut roster, day, pause);
            let open = usual.into_iter().filter(|entry| entry.cover().on.is_none_or(|on| !closed.contains(&on)));
            let shut = closed.iter().map(|&days| curve(Some(days), hours.start, vec![0; periods], vec![0; periods]));
            roster.demand = open.chain(shut).collect();
        }
    }
    if let Some(preset) = law(answers) {
        preset.apply(&mut roster);
    }
    Ok(roster)
}

fn pause(answers: &Answers) -> Outcome<Option<Minutes>> {
    answers.read(BREAK, |text| Ok(typed::pause(text)?))
}

fn staff_reading(text: &str) -> String {
    match text.parse::<u32>() {
        Ok(count) => format!("{count}, to be named later"),
        Err(_) => typed::named("name", &typed::people(text)),
    }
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
        Err(_) => typed::people(answers.text(people)).into_iter().map(person).collect(),
    };
    if !staff.is_empty() {
        let part_time: bool = people == PART_TIME.0;
        roster.contracts.push(Contract {
            guaranteed: answers.chosen(HOURS_ARE) != 0,
            name: contract.into(),
            hours: answers.parse(hours)?,
            part_time,
            ..Contract::default()
        });
    }
    Ok(staff.into_iter().try_for_each(|person| roster.add_person(person))?)
}

/// With the widest days first, so that the last which fits is the one that holds.
fn read_needs<T>(answers: &Answers, read: impl FnOnce(&str) -> Outcome<Vec<Need<T>>>) -> Outcome<Vec<Need<T>>> {
    answers.parse::<String>(NEEDED)?;
    let mut needs = answers.read(NEEDED, read)?;
    needs.sort_by_key(|need| Days::precedence(need.on));
    Ok(needs)
}

fn add_fixed_shifts(roster: &mut Roster, answers: &Answers, pause: Option<Minutes>, closed: &[Days]) -> Outcome {
    let by_weekday = |open: &dyn Fn(Weekday) -> u32| -> Figures {
        let days = Weekday::Monday.cycle_forward().take(7);
        days.map(|day| if closed.contains(&Days::Every(day)) { 0 } else { open(day) }).collect()
    };
    roster.shifts = answers.read(SHIFTS, |typed| shifts::fixed(typed, pause))?;
    let needs = read_needs(answers, |text| needs::by_shift(text, &roster.shifts, roster.starts))?;
    roster.demand.clear();
    for shift in &roster.shifts {
        let needed = |day: Weekday| {
            let holds = |need: &&Need<_>| need.on.is_none_or(|on| on.weekdays().any(|own| own == day));
            needs.iter().filter(|need| need.at == shift.id).rfind(holds).map_or(0, |need| need.people)
        };
        let mut demand = Demand::one_on(&shift.id);
        if let Demand::Shift { required, most, .. } = &mut demand {
            *required = by_weekday(&needed);
            *most = if closed.is_empty() { Vec::new() } else { by_weekday(&|_| Demand::NO_CAP) };
        }
        roster.demand.push(demand);
    }
    let by_date = needs.iter().filter(|need| need.on.is_some_and(|on| on.weekdays().next().is_none()));
    roster.demand.extend(by_date.map(needs::on_shift));
    Ok(())
}

/// The opening hours, and the day that takes in all of them.
struct OpenDay {
    opening: Vec<Opening>,
    whole: Span,
    period: Minutes,
}

impl OpenDay {
    fn of(answers: &Answers) -> Outcome<Self> {
        let opening = answers.read(OPEN, |text| phrases::opening(text, answers.context.near))?;
        let spans: Vec<Span> = opening.iter().flat_map(shifts::spans).collect();
        let whole = spans.iter().copied().reduce(shifts::hull).ok_or("no day is open; write hours such as 9-19")?;
        let edges = spans.iter().flat_map(|time| [time.start, time.end]).map(|edge| edge - whole.start);
        let lengths: Vec<Minutes> = edges.chain(pause(answers)?).collect();
        let fits = |period: &i32| lengths.iter().all(|length| length.0 % period == 0);
        Ok(Self { opening, whole, period: Minutes([30, 15].into_iter().find(fits).unwrap_or(5)) })
    }

    fn periods(&self) -> usize {
        (self.whole.length().0 / self.period.0) as usize
    }

    /// One for each set of days. A curve stands for the whole day, so it takes in the needs of wider days.
    fn curves(&self, needs: &[Need<Span>]) -> Vec<Demand> {
        let mut curves: Vec<Demand> = Vec::new();
        for on in needs.iter().map(|need| need.on) {
            let weekdays = Vec::from_iter(on.into_iter().flat_map(Days::weekdays));
            let is_wider =
                |days: Days| !weekdays.is_empty() && weekdays.iter().all(|&day| days.weekdays().any(|own| own == day));
            let people = |period: usize| {
                let start = self.whole.start + self.period * period as i32;
                let time = Span { start, end: start + self.period };
                let mut held = needs.iter().filter(|need| need.on == on || need.on.is_none_or(is_wider));
                held.rfind(|need| need.at.overlaps(time)).map_or(0, |need| need.people)
            };
            if curves.iter().all(|curve| curve.cover().on != on) {
                let required = (0..self.periods()).map(people).collect();
                curves.push(curve(on, self.whole.on_the_clock().start, required, Vec::new()));
            }
        }
        curves
    }
}

fn add_flexible_shifts(roster: &mut Roster, OpenDay { opening, whole, period }: OpenDay, pause: Option<Minutes>) {
    let longest = opening.iter().flat_map(shifts::spans).map(Span::length).max().unwrap_or_default();
    roster.period = period;
    let of_lengths = |name: &str, least: Minutes, most: Minutes| Shift {
        length: Some((least.min(longest), most.min(longest))),
        ..shifts::timed(Shift::code_for(name, &[]).as_str(), name, whole.on_the_clock())
    };
    roster.shifts = vec![of_lengths("Short", Minutes::hours(3), LONGEST_UNBROKEN)];
    if longest > LONGEST_UNBROKEN {
        let long = of_lengths("Long", LONGEST_UNBROKEN + period, Minutes::hours(9));
        let block = pause.map(|_| (Minutes::hours(2), LONGEST_UNBROKEN));
        roster.shifts.push(Shift { block, ..shifts::with_break(long, pause) });
    }
    // The same hours every day are said by the shifts alone.
    if !matches!(&opening[..], [only] if only.on.weekdays().count() == 7 && only.hours.len() == 1) {
        roster.opening = opening;
    }
}
