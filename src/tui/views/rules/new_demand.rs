//! The kinds of demand on offer, and demand typed in one line: `Sat 12-14:30 3 Cook`.

use super::asking::change;
use super::part::Part;
use super::parts::{replaces, store_demand};
use super::phrase::{Phrase, Token};
use super::{holder, roster, words};
use crate::scenario::{Demand, Name, Roster, Shift};
use crate::tui::dialog::Picker;
use crate::tui::opening_hours::window;
use crate::tui::{App, Outcome, text, typed};

pub fn kinds(app: &App) -> Outcome<Picker> {
    let roster: &Roster = roster(app)?;
    let index: usize = roster.demand.len();
    let lacks_demand =
        |shift: &&Shift| !shift.by_hand && roster.demand.iter().all(|entry| entry.shift() != Some(&shift.id));
    let shift: Option<&Shift> = roster.shifts.iter().find(lacks_demand).or(roster.shifts.first());
    let by_shift = shift.map(|shift| (("People on a shift", "Such as 2 on each Early"), Demand::one_on(&shift.id)));
    let curves = [
        ("People between two times", "Such as 3 over lunch"),
        ("People through the day", "A figure for each period of the day"),
        ("Calls", "The planner works out the people to answer them"),
        ("Workload", "Such as orders or parcels in each period"),
    ];
    let offer = |picker: Picker, ((name, detail), entry): ((&'static str, &str), Demand)| {
        let label: String = format!("add demand: {}", name.to_lowercase());
        picker.item(name, detail, move |app| Part::Demand(index).ask(app, label, entry, store_demand(index)))
    };
    let picker = Picker::new("Add demand").prompted_by("choose, or type it: 12-14:30 3, or Sat 18-23 4 and a skill");
    let picker = by_shift.into_iter().chain(curves.into_iter().zip(Demand::blank_curves())).fold(picker, offer);
    let (roster, settings) = (roster.clone(), app.settings().clone());
    let picker = picker
        .item("A keyholder, or someone in charge", "Beside their work", holder::ask)
        .also_known_as("keyholder nurse manager first aid")
        .or_typed(move |text| {
            let entry = read(text, &roster)?;
            Some((format!("Add {}", words::of_demand(&entry, &roster, &settings)), move |app: &mut App| {
                add(app, entry)
            }))
        });
    Ok(picker)
}

/// "At least 2 RNs on nights", or "6 people at dinner on Saturdays".
pub fn meant(phrase: &Phrase, roster: &Roster) -> Option<Demand> {
    let (numbers, shifts) = (phrase.numbers(), phrase.shifts());
    let [(figure, [counted, ..])] = &numbers[..] else { return None };
    let is_a_cap = phrase.has(&["most", "max", "maximum", "no", "not", "never", "only", "row", "after"]);
    let group = match counted {
        Token::Who(name) if !roster.people().contains(name) => Some(name.clone()),
        Token::Word(_) if counted.is(&["people", "person", "staff", "worker"]) => None,
        _ => return None,
    };
    let mut entry = Demand::one_on(shifts.first().filter(|_| !is_a_cap && phrase.days().len() < 2)?);
    *entry.lists()[0] = vec![figure.parse().ok()?];
    let (is_a_skill, cover) = (|name: &Name| roster.skills.iter().any(|it| it.name == *name), entry.cover_mut());
    (*cover.on, *cover.skill) = (phrase.days().pop(), group.clone().filter(is_a_skill));
    *cover.who = Vec::from_iter(group.filter(|name| !is_a_skill(name)));
    Some(entry)
}

/// That of the entry which it would replace, or else a new one.
fn place_of(entry: &Demand, roster: &Roster) -> usize {
    roster.demand.iter().position(|held| replaces(entry, held, roster)).unwrap_or(roster.demand.len())
}

pub fn ask(app: &mut App, entry: Demand) -> Outcome {
    let index = place_of(&entry, roster(app)?);
    Part::Demand(index).ask(app, "add demand".to_owned(), entry, store_demand(index))
}

fn add(app: &mut App, entry: Demand) -> Outcome {
    let index = place_of(&entry, roster(app)?);
    change(app, "add demand", |roster| store_demand(index)(roster, entry).map(|()| None))?;
    super::go_to(app, Part::Demand(index));
    Ok(())
}

/// Takes the longest of `names` out of `words`, wherever it stands and whatever its capitals.
fn take<'a>(words: &mut Vec<&str>, names: impl Iterator<Item = &'a Name>) -> Option<Name> {
    let found = names.filter_map(|name| {
        let (wanted, length) = (text::folded(name.as_str()), name.as_str().split_whitespace().count().max(1));
        let is_it = |run: &[&str]| [wanted.clone(), wanted.clone() + "s"].contains(&text::folded(&run.join(" ")));
        Some((length, words.windows(length).position(is_it)?, name))
    });
    let (length, at, name) = found.max_by_key(|&(length, ..)| length)?;
    words.drain(at..at + length);
    Some(name.clone())
}

/// Days if any, the times, and how many. A skill and a site may stand anywhere.
fn read(line: &str, roster: &Roster) -> Option<Demand> {
    let mut words: Vec<&str> = line.split_whitespace().filter(|word| !["at", "on", "people"].contains(word)).collect();
    let skill = take(&mut words, roster.skills.iter().map(|skill| &skill.name));
    let site = take(&mut words, roster.sites.iter().map(|site| &site.name));
    let people: u32 = words.pop()?.parse().ok()?;
    let mut entry = (0..words.len()).find_map(|at| {
        let on = (at > 0).then(|| typed::days(&words[..at].join(" "), roster.starts)).transpose().ok()?;
        Some(window(on, typed::hours(&words[at..].join(" "), &roster.context().work).ok()?, people))
    })?;
    let cover = entry.cover_mut();
    (*cover.skill, *cover.site) = (skill, site.filter(|site| roster.site_index(Some(site)) > 0));
    Some(entry)
}
