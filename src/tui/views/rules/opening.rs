//! Opening hours and expected sales: a line for each group of days.

use jiff::civil::Weekday;

use super::asking::change;
use super::part::{Part, Place};
use super::roster;
use crate::scenario::{Clock, Days, Minutes, Money, Opening, Roster, Sales, Settings, TimeRange};
use crate::tui::dialog::{Answers, Form, Reader};
use crate::tui::opening_hours::{runs, usual};
use crate::tui::{App, Outcome, text, typed};
use crate::values::field::Value;

const DAYS: &str = "Days";
const HOURS: &str = "Hours";
const SITE: &str = "Site";
const AMOUNT: &str = "Sales each day";
const CLOSED: &str = "closed";
const ALL_DAY: &str = "all day";
const EVERY_DAY: Days = Days::Weekdays(Weekday::Monday, Weekday::Sunday);

pub fn of(roster: &Roster, place: Place) -> &[Opening] {
    place.map_or(&roster.opening, |site| &roster.sites[site].opening)
}

pub fn of_mut(roster: &mut Roster, place: Place) -> &mut Vec<Opening> {
    place.map_or(&mut roster.opening, |site| &mut roster.sites[site].opening)
}

fn all_day() -> TimeRange {
    TimeRange { start: Clock::default(), end: Clock::default() }
}

/// As they are typed.
pub fn hours_in_words(hours: &[TimeRange], settings: &Settings) -> String {
    match hours {
        [] => CLOSED.to_owned(),
        [only] if *only == all_day() => ALL_DAY.to_owned(),
        _ => hours.iter().map(|&range| settings.range(range)).collect::<Vec<String>>().join(" and "),
    }
}

/// The weekdays that are closed only because no line names them.
pub fn unlisted(opening: &[Opening]) -> Vec<Days> {
    runs(&Vec::from_iter(EVERY_DAY.weekdays().filter(|&day| !opening.is_empty() && usual(opening, day).is_none())))
}

fn read_days(text: &str, answers: &Answers) -> Outcome<Vec<Days>> {
    let days = typed::list_of_days(text, answers.context.near)?;
    if days.is_empty() { Err("it is empty; write days such as Tue-Sat, or a date".into()) } else { Ok(days) }
}

fn read_hours(text: &str) -> Outcome<Vec<TimeRange>> {
    let hours = match text.trim().to_lowercase().as_str() {
        CLOSED => return Ok(Vec::new()),
        ALL_DAY | "24h" => return Ok(vec![all_day()]),
        "" => return Err("it is empty; write hours such as 9-17, or \"closed\"".into()),
        _ => typed::stretches(text, &[])?,
    };
    let minutes = |range: &TimeRange| range.next_from(Minutes::ZERO);
    match hours.windows(2).find(|pair| minutes(&pair[0]).overlaps(minutes(&pair[1]))) {
        Some(pair) => Err(format!("{} and {} overlap; correct one of them", pair[0], pair[1]).into()),
        None => Ok(hours),
    }
}

/// The hours may follow the days in their field: `Tue-Sat 10-15 18-1`.
fn days_with_hours(answers: &Answers) -> Option<(Vec<Days>, Vec<TimeRange>)> {
    let text = answers.text(DAYS);
    let both = |(days, hours): (&str, &str)| read_days(days, answers).ok().zip(read_hours(hours).ok());
    typed::partings(text).find_map(both).filter(|_| read_days(text, answers).is_err() || answers.text(HOURS).is_empty())
}

fn read(answers: &Answers) -> Outcome<(Vec<Days>, Vec<TimeRange>)> {
    match days_with_hours(answers) {
        Some(both) => Ok(both),
        None => Ok((answers.read(DAYS, |text| read_days(text, answers))?, answers.read(HOURS, read_hours)?)),
    }
}

fn hours_reading(hours: Vec<TimeRange>, text: &str) -> String {
    if hours.is_empty() { CLOSED.to_owned() } else { hours.reading(text) }
}

fn days_reading(text: &str, answers: &Answers) -> Outcome<String> {
    Ok(match days_with_hours(answers) {
        Some((days, hours)) => format!("{}: {}", days.reading(text), hours_reading(hours, text)),
        None => read_days(text, answers)?.reading(text),
    })
}

/// Puts each in place of the item for the same days, or else at `at`. Returns where the last one is.
fn merge<T>(list: &mut Vec<T>, at: Option<usize>, new: Vec<T>, on: fn(&T) -> Days) -> usize {
    let mut last = 0;
    let mut next = at.unwrap_or(list.len());
    for item in new {
        match list.iter().position(|held| on(held) == on(&item)) {
            Some(same) => (list[same], last) = (item, same),
            None => {
                list.insert(next, item);
                (last, next) = (next, next + 1);
            }
        }
    }
    last
}

fn days_as_typed(days: &[Days]) -> String {
    let one = |days: &Days| match *days {
        Days::On(date) => typed::shown(date),
        Days::Between(first, last) => format!("{} to {}", typed::shown(first), typed::shown(last)),
        days => days.to_string(),
    };
    days.iter().map(one).collect::<Vec<String>>().join(", ")
}

/// Offers the days that have no hours yet.
pub fn add(app: &mut App, place: Place) -> Outcome {
    let held = of(roster(app)?, place);
    let days = if held.is_empty() { vec![EVERY_DAY] } else { unlisted(held) };
    ask(app, "add opening hours", place, None, &days, String::new())
}

pub fn add_closed(app: &mut App) -> Outcome {
    ask(app, "add a closed day", None, None, &[], CLOSED.to_owned())
}

pub fn open(app: &mut App, place: Place, index: usize) -> Outcome {
    let entry = of(roster(app)?, place)[index].clone();
    let hours = hours_in_words(&entry.hours, app.settings());
    ask(app, "change the opening hours", place, Some(index), &[entry.on], hours)
}

fn ask(
    app: &mut App,
    label: &'static str,
    place: Place,
    index: Option<usize>,
    days: &[Days],
    hours: String,
) -> Outcome {
    let form = Form::new(text::capitalised(label), move |app, answers| {
        let (days, hours) = read(answers)?;
        let (to, mut stored) = (answers.chosen(SITE).checked_sub(1), 0);
        change(app, label, |roster| {
            index.map(|index| of_mut(roster, place).remove(index));
            // Days that no line names are closed, which a first exception must not bring about.
            let is_exception = hours.is_empty() || days.iter().all(|days| days.weekdays().next().is_none());
            let is_first = of(roster, to).iter().all(|entry| entry.hours.is_empty());
            let mut at = index.filter(|_| to == place);
            if is_exception && is_first {
                let shared = Some(roster.opening.clone()).filter(|shared| to.is_some() && !shared.is_empty());
                let others = shared.unwrap_or_else(|| vec![Opening { on: EVERY_DAY, hours: vec![all_day()] }]);
                of_mut(roster, to).splice(..0, others);
                at = None;
            }
            let new = days.iter().map(|&on| Opening { on, hours: hours.clone() }).collect();
            stored = merge(of_mut(roster, to), at, new, |entry| entry.on);
            Ok(None)
        })?;
        super::go_to(app, Part::Opening(to, stored));
        Ok(())
    });
    let sites = &roster(app)?.sites;
    let mut form = form
        .within(roster(app)?.context())
        .text(DAYS, days_as_typed(days))
        .read_by(Reader::in_words(days_reading))
        .help("Such as Tue-Sat, Sun or holidays. A date, such as 25 Dec, is an exception to the usual hours.")
        .text(HOURS, hours)
        .read_by(Reader::in_words(|text, _| Ok(hours_reading(read_hours(text)?, text))))
        .help("Such as 9-17, or 10-15 18-1 for two services, or \"closed\". Include the time to set up and to close.");
    if !sites.is_empty() {
        let names = ["every site"].into_iter().chain(sites.iter().map(|site| site.name.as_str()));
        form = form
            .choice(SITE, names, place.map_or(0, |site| site + 1))
            .help("A site with hours of its own keeps only those.");
    }
    app.open(form);
    Ok(())
}

pub fn ask_sales(app: &mut App, index: Option<usize>) -> Outcome {
    let roster_now = roster(app)?;
    let held = index.map(|index| &roster_now.sales[index]);
    let days = held.map(|sales| sales.on).or(roster_now.sales.is_empty().then_some(EVERY_DAY));
    let form = Form::new("Expected sales", move |app, answers| {
        let days = answers.read(DAYS, |text| read_days(text, answers))?;
        let amount = answers.parse(AMOUNT)?;
        let mut stored = 0;
        change(app, "change the expected sales", |roster| {
            index.map(|index| roster.sales.remove(index));
            let new = days.iter().map(|&on| Sales { on, amount }).collect();
            stored = merge(&mut roster.sales, index, new, |sales| sales.on);
            Ok(None)
        })?;
        super::go_to(app, Part::Sales(stored));
        Ok(())
    });
    let form = form
        .within(roster_now.context())
        .text(DAYS, days_as_typed(days.as_slice()))
        .read_by(Reader::by(read_days))
        .help("Such as Tue-Thu, Sat or 14 Feb. Where two lines name a day, the one with fewer days counts.")
        .text(AMOUNT, held.map(|sales| sales.amount.to_string()).unwrap_or_default())
        .read_by(Reader::of::<Money>())
        .help("Pay is then shown as a share of sales, and demand can follow them.");
    app.open(form);
    Ok(())
}
