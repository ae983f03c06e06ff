//! The few questions that start a monthly plan.

use jiff::civil::Date;

use super::people;
use super::rota::PROPOSED;
use crate::scenario::headcount::{MOST_MONTHS, Month, month_name, read_name};
use crate::scenario::{Headcount, Heads, Money, Percent, Roster};
use crate::sizing::Workforce;
use crate::tui::dialog::{Answers, Form, Reader};
use crate::tui::{App, Outcome, ViewId, typed};
use crate::values::field::Word;
use crate::whatif::months::Cost;
use crate::year::{self, Proposal};

const FIRST_MONTH: &str = "First month";
const PEOPLE_NOW: &str = "People now";
const NEEDED: &str = "Needed each month";
const HIRE: &str = "Cost of a hire";
const MISSING: &str = "Cost of one missing";
const IDLE: &str = "Cost of one too many";
const MONTHS: &str = "Months";
const SEASONS: &str = "Season, in %";
const HIRE_SIZE: &str = "Hire size";
const HELP: [&str; 3] = [
    "For each person hired or let go.",
    "For each person missing for a month.",
    "For each person who is not needed for a month.",
];

/// One that is long enough to stand for a month.
pub fn has_rota(app: &App) -> bool {
    app.roster().is_some_and(|roster| roster.days >= 7 && !roster.demand.is_empty())
}

pub fn ask(app: &mut App) -> Outcome {
    if has_rota(app) { plan_the_year(app) } else { ask_figures(app) }
}

fn rota(app: &App) -> Outcome<&Roster> {
    app.roster().ok_or("there is no rota yet; press n in Rota to start one".into())
}

/// "Nurse, C2 one short, € a month".
fn cost_label(app: &App, role: &Headcount, cost: Cost) -> String {
    let each = if matches!(cost, Cost::Change | Cost::Leave) { "each" } else { "a month" };
    format!("{}, {}", role.about(cost.label()), format!("{} {each}", app.settings().currency).trim())
}

/// Asks only what the rota cannot tell.
pub fn plan_the_year(app: &mut App) -> Outcome {
    if app.scenario().headcount.as_ref().is_some_and(|all| all.follows_roster) {
        app.view = ViewId::Months;
        return Ok(());
    }
    let workforce: Workforce = Workforce::of(rota(app)?)?;
    let first: Date = workforce.roster.starts.first_of_month();
    let replaces: &str = if app.scenario().headcount.is_some() { " It replaces the months that you have." } else { "" };
    let mut form: Form = Form::new("The year, from the rota", submit_year)
        .intro(format!("The need and the staff of each role follow the rota.{replaces}"))
        .text(SEASONS, "100")
        .read_by(Reader::in_words(|text, _| Ok(typed::named("month", &seasons(text)?))))
        .help("How busy each month is, where the rota is 100, from the first month on: 100, 100, 120. The last figure goes on.")
        .text(FIRST_MONTH, month_name(first))
        .read_by(Reader::in_words(|text, _| Ok(dated_month(text)?.strftime("%B %Y").to_string())))
        .help("It is the month that you are in: the plan begins with the next.")
        .text(MONTHS, "12")
        .read_by(Reader::by(|text, _| month_count(text)))
        .text(HIRE_SIZE, "1")
        .read_by(Reader::by(|text, _| people(text)))
        .help("The smallest hire that you can make: 1 for full time, 0.5 for half time.");
    for (index, role) in year::year_of(&workforce, first, &[Percent::WHOLE]).roles().enumerate() {
        let proposals: Option<[Proposal; 3]> = year::proposed_costs(&workforce, Some(index));
        for (at, cost) in PROPOSED.into_iter().enumerate() {
            let help: &str = proposals.as_ref().map_or(HELP[at], |all| &all[at].basis);
            form = form
                .text(&cost_label(app, role, cost), cost.of(role).to_string())
                .read_by(Reader::of::<Money>())
                .help(help);
        }
    }
    app.open(form);
    Ok(())
}

fn dated_month(name: &str) -> Outcome<Date> {
    let dated = read_name(name).filter(|(_, format)| format.contains(['Y', 'y']));
    Ok(dated.ok_or_else(|| format!("{name:?} is not a month of a year; write one such as Mar 2027"))?.0)
}

fn month_count(text: &str) -> Outcome<u16> {
    let count = u16::read(text).ok().filter(|&count| (1..=MOST_MONTHS).contains(&count.into()));
    Ok(count.ok_or(format!("write a number from 1 to {MOST_MONTHS}"))?)
}

fn seasons(text: &str) -> Outcome<Vec<Percent>> {
    figures(text)?.into_iter().map(|figure| Ok(Percent::read(figure)?)).collect()
}

fn submit_year(app: &mut App, answers: &Answers) -> Outcome {
    let first = answers.read(FIRST_MONTH, dated_month)?;
    let count = usize::from(answers.read(MONTHS, month_count)?);
    let mut seasons = answers.read(SEASONS, seasons)?;
    seasons.resize(count.max(seasons.len()), seasons.last().copied().unwrap_or(Percent::WHOLE));
    let mut all: Headcount = year::year_of(&Workforce::of(rota(app)?)?, first, &seasons);
    let hire_size: Option<Heads> = answers.read(HIRE_SIZE, people)?.filter(|&size| size != Heads::ONE);
    for index in 0..=all.other_roles.len() {
        let role: &mut Headcount = all.role_mut(index);
        role.hire_size = hire_size;
        for cost in PROPOSED {
            cost.set(role, answers.parse(&cost_label(app, role, cost))?);
        }
    }
    app.edit("plan the year from the rota", |draft| {
        draft.headcount = Some(all);
        Ok(())
    })?;
    app.view = ViewId::Months;
    Ok(())
}

pub fn ask_figures(app: &mut App) -> Outcome {
    let usual: Headcount = Headcount::starter();
    let form: Form = Form::new("A new monthly plan", submit)
        .text(FIRST_MONTH, &usual.months[0].name)
        .help("Such as Jan or Mar 2027. It is the month that you are in: the plan begins with the next.")
        .text(PEOPLE_NOW, usual.start.to_string())
        .read_by(Reader::by(|text, _| people(text)))
        .text(NEEDED, usual.start.to_string())
        .read_by(Reader::in_words(|text, _| {
            Ok(match &needs(text)?[..] {
                [each] => format!("{each} in every month"),
                several => typed::named("month", several),
            })
        }))
        .help("From the first month on, between commas: 5, 6, 8, 8. One number stands for a whole year.")
        .text(HIRE, usual.change_cost.to_string())
        .read_by(Reader::of::<Money>())
        .help(HELP[0])
        .text(MISSING, usual.shortage_cost.to_string())
        .read_by(Reader::of::<Money>())
        .help(HELP[1])
        .text(IDLE, "")
        .read_by(Reader::of::<Money>())
        .blank("as for one missing")
        .help(HELP[2]);
    app.open(form);
    Ok(())
}

fn submit(app: &mut App, answers: &Answers) -> Outcome {
    let usual: Headcount = Headcount::starter();
    let needed: Vec<Heads> = match needs(answers.text(NEEDED))?[..] {
        [] => return Err("say how many people are needed, such as 5, 6, 8, 8".into()),
        [each] => vec![each; usual.months.len()],
        ref several => several.to_vec(),
    };
    let shortage_cost: Money = answers.parse(MISSING)?;
    let mut section: Headcount = Headcount {
        start: people(answers.text(PEOPLE_NOW))?.unwrap_or(needed[0]),
        change_cost: answers.parse(HIRE)?,
        shortage_cost,
        surplus_cost: answers.optional(IDLE)?.unwrap_or(shortage_cost),
        months: vec![Month { name: answers.text(FIRST_MONTH).trim().to_owned(), ..Month::default() }],
        ..usual
    };
    (1..needed.len()).for_each(|month| _ = section.add_month_after(month - 1));
    for (month, min) in section.months.iter_mut().zip(needed) {
        (month.min, month.max) = (min, Some(min));
    }
    app.edit("start a monthly plan", |draft| {
        draft.headcount = Some(section);
        Ok(())
    })
}

fn figures(typed: &str) -> Outcome<Vec<&str>> {
    let figures: Vec<&str> = typed.split([',', ';', ' ', '\t']).filter(|figure| !figure.is_empty()).collect();
    if figures.len() > MOST_MONTHS {
        return Err(format!("that is {} months; plan at most {MOST_MONTHS} at a time", figures.len()).into());
    }
    Ok(figures)
}

fn needs(typed: &str) -> Outcome<Vec<Heads>> {
    figures(typed)?.into_iter().map(|figure| Ok(people(figure)?.unwrap_or_default())).collect()
}
