//! Demand by the hour as it is typed: `12-14:30 3, 18-1 2`, and then any days.

use jiff::civil::Date;

use super::demand::{Staffing, figure_name};
use crate::jobs::Rota;
use crate::roster::Span;
use crate::roster::edit::{DemandDays, Figure, Need};
use crate::roster::model::SlotKind;
use crate::scenario::{Days, Minutes, Name, Roster, Settings};
use crate::tui::dialog::{Form, Reader};
use crate::tui::{App, Outcome, text, typed};
use crate::values::field::Value;

/// In front, it clears the rest of the day.
pub const ONLY: &str = "only";
const HELP: &str = "Hours and then people, between commas: 12-14:30 3, 18-1 2.";
const PEOPLE: &str = "Hours and people";

/// Each period of a day that has this demand, with its slot.
pub fn periods<'a>(rota: &'a Rota, need: &'a Need, day: usize) -> impl Iterator<Item = (Span, usize)> + 'a {
    let (roster, model) = (&rota.basis.roster, &rota.model);
    model.slots_on(day).iter().filter_map(move |&slot| match model.slots[slot].kind {
        SlotKind::Period(time) if need.is_asked_by(roster, &roster.demand[model.slots[slot].entry]) => {
            Some((time, slot))
        }
        _ => None,
    })
}

/// "12-14:30 3, 18-01 2": the runs of one figure, less those that have none.
fn runs(rota: &Rota, settings: &Settings, need: &Need, day: usize, of: impl Fn(Staffing) -> Option<u32>) -> String {
    let mut runs: Vec<(Span, u32)> = Vec::new();
    for (time, slot) in periods(rota, need, day) {
        match (of(Staffing::of(rota, slot)), runs.last_mut()) {
            (Some(figure), Some((run, held))) if run.end == time.start && *held == figure => run.end = time.end,
            (figure, _) => runs.extend(figure.map(|figure| (time, figure))),
        }
    }
    let words = |(time, figure): (Span, u32)| {
        let time = time.on_the_clock();
        format!("{}-{} {figure}", settings.clock(time.start), settings.clock(time.end))
    };
    runs.into_iter().map(words).collect::<Vec<String>>().join(", ")
}

/// A day's demand, as [`write`] reads it.
pub fn written(rota: &Rota, settings: &Settings, need: &Need, day: usize, figure: Figure) -> String {
    runs(rota, settings, need, day, |it| it.figure(figure).filter(|&people| people > 0 || figure == Figure::Most))
}

/// The days that end an entry: none for the date itself, `weekly`, or any others.
pub fn days(words: &str, date: Date) -> Outcome<Vec<Days>> {
    match words.trim().to_lowercase().as_str() {
        "" => Ok(vec![Days::On(date)]),
        "weekly" | "every week" => Ok(vec![Days::Every(date.weekday())]),
        _ => Ok(typed::list_of_days(words, date)?),
    }
}

/// Whether it starts with hours, and not with a figure.
pub fn begins(typed: &str) -> bool {
    read(typed, &[]).is_ok_and(|(stretches, _)| !stretches.is_empty())
}

/// The stretches with their figures, and the words after them.
fn read(typed: &str, work: &[Span]) -> Outcome<(Vec<(Span, u32)>, String)> {
    let tidy: String = typed.replace(" - ", "-").replace(',', ", ");
    let words: Vec<&str> = tidy.split_whitespace().collect();
    let mut stretches: Vec<(Span, u32)> = Vec::new();
    let mut rest: &[&str] = &words;
    while let [hours, people, after @ ..] = rest
        && hours.contains(['-', '–'])
        && let Ok(people) = people.trim_end_matches(',').parse()
    {
        let time: Span = typed::hours(hours, work)?.next_from(Minutes::ZERO);
        // What follows on from a stretch that ends after midnight is still that night's.
        let is_that_night = stretches.last().is_some_and(|(last, _)| last.end == time.start + Minutes::DAY);
        stretches.push((if is_that_night { time.later(Minutes::DAY) } else { time }, people));
        rest = after;
    }
    if stretches.is_empty() && !rest.is_empty() {
        return Err(format!("{typed:?} is not hours and then people; write it like 12-14:30 3").into());
    }
    Ok((stretches, rest.join(" ")))
}

/// How hours and people are understood.
pub fn reading(text: &str, work: &[Span]) -> Outcome<String> {
    let (stretches, days) = read(text.strip_prefix(ONLY).unwrap_or(text), work)?;
    let times = stretches.iter().map(|(time, _)| time.on_the_clock());
    let each =
        times.clone().zip(&stretches).map(|(it, (_, people))| format!("{people} from {} to {}", it.start, it.end));
    let words = typed::dotted(each.chain((!days.is_empty()).then_some(days)));
    Ok(typed::with_other_reading(words, times, text))
}

fn with_people(form: Form, roster: &Roster, present: &str) -> Form {
    let reader = Reader::in_words(|text, answers| reading(text, &answers.context.work));
    form.within(roster.context()).text(PEOPLE, present).read_by(reader).help(HELP)
}

/// Sets the stretches that are typed, and says for which days. With none, it clears the date.
pub fn write(roster: &mut Roster, need: &Need, date: Date, figure: Figure, typed: &str) -> Outcome<String> {
    let listed: &str = typed.strip_prefix(ONLY).unwrap_or(typed);
    let (stretches, rest) = read(listed, &roster.context().work)?;
    let days: Vec<Days> = days(&rest, date)?;
    set(roster, need, (&days, date), figure, &stretches, listed != typed || stretches.is_empty());
    let weekly: String = match rest.is_empty() && !stretches.is_empty() {
        true => date.strftime(". End it with \"weekly\" for every %A").to_string(),
        false => String::new(),
    };
    Ok(format!("Demand set for {}{weekly}", days_words(&days)))
}

pub fn days_words(days: &[Days]) -> String {
    let words = |on: &Days| match on {
        Days::On(date) => date.strftime("%a %-d %b").to_string(),
        _ if on.dates().is_some() => on.to_string(),
        _ => format!("every {on}"),
    };
    days.iter().map(words).collect::<Vec<String>>().join(", ")
}

fn set(
    roster: &mut Roster,
    need: &Need,
    (days, seen): (&[Days], Date),
    figure: Figure,
    stretches: &[(Span, u32)],
    is_all: bool,
) {
    for &on in days {
        let days = DemandDays { on, seen };
        if is_all {
            roster.keep_hours(days, need, &stretches.iter().map(|&(time, _)| time).collect::<Vec<Span>>(), figure);
        }
        stretches.iter().for_each(|&(time, people)| roster.set_hours(days, need, time, figure, people));
    }
}

/// Changes the whole of one row's day.
pub fn ask_for(app: &mut App, need: Need, figure: Figure) -> Outcome {
    let (rota, day) = (app.rota_or_refusal()?, app.cursor_day());
    let date: Date = rota.model.calendar.date(day as i32);
    let present: String = written(&rota, app.settings(), &need, day, figure);
    let title: String = text::capitalised(format!("{} {}", need.whom(), figure_name(figure)).trim());
    let form: Form = Form::new(title, move |app, answers| {
        submit(app, &need, date, figure, (answers.text(PEOPLE), answers.text("Days")), true)
    });
    app.open(with_days(with_people(form, &rota.basis.roster, &present), date));
    Ok(())
}

/// Adds to the demand of anyone, at any site.
pub fn ask(app: &mut App) -> Outcome {
    let rota = app.rota_or_refusal()?;
    let (roster, date): (&Roster, Date) = (&rota.basis.roster, rota.model.calendar.date(app.cursor_day() as i32));
    let skills = roster.skills.iter().map(|it| Need { skill: Some(it.name.clone()), ..Need::default() });
    let tags = roster.people_tags().into_iter().map(|tag| Need { who: vec![tag.clone()], ..Need::default() });
    let needs: Vec<Need> = [Need::default()].into_iter().chain(skills).chain(tags).collect();
    let name = |need: &Need| match (&need.skill, need.who.first()) {
        (Some(skill), _) => format!("on the post {skill}"),
        (_, Some(tag)) => format!("{tag}, on any post"),
        _ => "everyone at work".to_owned(),
    };
    let names: Vec<String> = needs.iter().map(name).collect();
    let sites: Vec<Name> = roster.sites.iter().map(|site| site.name.clone()).collect();
    let places: Vec<Name> = sites.clone();
    let mut form: Form = Form::new("People required, by the hour", move |app, answers| {
        let site: usize = if places.len() > 1 { answers.chosen("Site") } else { 0 };
        let need: &Need = &needs[if needs.len() > 1 { answers.chosen("Counting") } else { 0 }];
        let need = Need { site: places.get(site).filter(|_| site > 0).cloned(), ..need.clone() };
        submit(app, &need, date, Figure::Required, (answers.text(PEOPLE), answers.text("Days")), false)
    });
    form = with_days(with_people(form, roster, ""), date);
    if names.len() > 1 {
        form = form.choice("Counting", names, 0).help("A keyholder counts while cooking; a post takes up the person.");
    }
    app.open(if sites.len() > 1 { form.choice("Site", sites, 0) } else { form });
    Ok(())
}

fn with_days(form: Form, date: Date) -> Form {
    let help = date.strftime("A date, weekly for every %A, or days such as Tue-Sat.").to_string();
    form.text("Days", typed::shown(date))
        .read_by(Reader::in_words(move |text, _| Ok(days(text, date)?.reading(text))))
        .help(help)
}

fn submit(app: &mut App, need: &Need, date: Date, figure: Figure, (people, on): (&str, &str), is_all: bool) -> Outcome {
    let (stretches, rest) = read(people, &app.rota_or_refusal()?.basis.roster.context().work)?;
    if stretches.is_empty() && !is_all {
        return Err("no hours are given; write them like 12-14:30 3".into());
    }
    let days: Vec<Days> = days(if rest.is_empty() { on } else { &rest }, date)?;
    let what: String = format!("demand set for {}", days_words(&days));
    app.edit_roster(&what, |roster| {
        set(roster, need, (&days, date), figure, &stretches, is_all);
        Ok(())
    })?;
    app.say(text::capitalised(&what));
    Ok(())
}
