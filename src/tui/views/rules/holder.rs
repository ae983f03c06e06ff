//! Demand for someone who holds something, such as a key, while they do their ordinary work.

use super::asking::{change, known_as};
use super::part::Part;
use super::parts::replaces;
use super::roster;
use crate::scenario::{Demand, Name, Roster, ShiftId, TimeRange};
use crate::tui::dialog::{Answers, Form, Reader};
use crate::tui::opening_hours::{by_the_clock, for_holders, services, window};
use crate::tui::{App, Outcome, typed};

const WHAT: &str = "What they are or have";
const WHO: &str = "Who can";
const WHEN: &str = "One is needed";
const TIMES: &str = "Times";
const SITE: &str = "Site";
const BETWEEN: &str = "between two times";

#[derive(Clone)]
enum When {
    OpeningAndClosing,
    WhileOpen,
    EveryShift,
    On(ShiftId),
    Between,
}

fn choices(roster: &Roster) -> Vec<(String, When)> {
    let has_hours =
        !services(roster, &roster.opening).is_empty() || roster.sites.iter().any(|site| !site.opening.is_empty());
    let general = [
        (has_hours, "to open and to close", When::OpeningAndClosing),
        (has_hours, "whenever you are open", When::WhileOpen),
        (!roster.shifts.is_empty(), "on every shift", When::EveryShift),
        (true, BETWEEN, When::Between),
    ];
    let each = roster.shifts.iter().map(|shift| (format!("on {}", shift.label()), When::On(shift.id.clone())));
    general.into_iter().filter(|it| it.0).map(|(_, words, when)| (words.to_owned(), when)).chain(each).collect()
}

pub fn ask(app: &mut App) -> Outcome {
    let tag = roster(app)?.leading_tag().map_or("Key", Name::as_str).to_owned();
    ask_for(app, &tag, &[])
}

/// With these people ticked.
pub fn ask_for(app: &mut App, tag: &str, people: &[Name]) -> Outcome {
    let roster_now = roster(app)?;
    let choices = choices(roster_now);
    let whens: Vec<When> = choices.iter().map(|it| it.1.clone()).collect();
    let form = Form::new("A keyholder, or someone in charge", move |app, answers| {
        change(app, "add demand for a keyholder or someone in charge", |roster| {
            let (tag, is_held) = give(roster, answers)?;
            for entry in
                for_holders(entries(roster, &whens[answers.chosen(WHEN)], answers)?, std::slice::from_ref(&tag))
            {
                let held = std::mem::take(&mut roster.demand);
                roster.demand = held.into_iter().filter(|held| !replaces(&entry, held, roster)).collect();
                roster.demand.push(entry);
            }
            Ok((!is_held).then(|| format!("No one is tagged {tag} yet: in Staff, select people and press @")))
        })?;
        super::go_to(app, Part::Demand(roster(app)?.demand.len() - 1));
        Ok(())
    });
    let mut form = form
        .within(roster_now.context())
        .intro("They do their ordinary work meanwhile, so no extra person is needed.")
        .text(WHAT, tag)
        .read_by(Reader::of::<Name>())
        .help("Such as Key, In charge or First aid. It can be a tag or a skill that people have already.")
        .many(WHO, roster_now.staff.iter().map(|person| (person.name.to_string(), people.contains(&person.name))))
        .blank("those who have it already")
        .help("Space lists the staff. Those whom you tick are given it as a tag.")
        .choice(WHEN, choices.iter().map(|it| &it.0), 0)
        .help("This adds lines to Demand, where you can change the days and the number of each.")
        .text(TIMES, "")
        .read_by(Reader::list::<TimeRange>())
        .help("Such as 7-7:30, or 7-7:30 22:30-23 for two.")
        .only_if(|answers| answers.text(WHEN) == BETWEEN);
    if roster_now.sites.len() > 1 {
        form = form.choice(SITE, roster_now.sites.iter().map(|site| &site.name), 0);
    }
    app.open(form);
    Ok(())
}

/// Gives it to those who are ticked. Returns its name, and whether anyone has it.
fn give(roster: &mut Roster, answers: &Answers) -> Outcome<(Name, bool)> {
    let labels = roster.skills.iter().map(|skill| &skill.name).chain(roster.people_tags());
    let name = known_as(&answers.parse::<String>(WHAT)?, labels);
    let (is_skill, ticked) = (roster.skills.iter().any(|skill| skill.name == name), answers.ticked(WHO));
    for person in roster.staff.iter_mut().filter(|person| ticked.contains(&person.name.as_str())) {
        let held = if is_skill { &mut person.skills } else { &mut person.tags };
        held.extend((!held.contains(&name)).then(|| name.clone()));
    }
    let is_held = roster.staff.iter().any(|person| person.labels().chain(&person.skills).any(|held| *held == name));
    roster.tags.extend((!is_held && !is_skill).then(|| name.clone()));
    Ok((name, is_held))
}

/// Never empty.
fn entries(roster: &Roster, when: &When, answers: &Answers) -> Outcome<Vec<Demand>> {
    let site = answers.chosen(SITE);
    let own = roster.sites.get(site).map(|site| &site.opening).filter(|own| !own.is_empty());
    let hours = &services(roster, own.unwrap_or(&roster.opening));
    let mut entries = match when {
        When::On(shift) => vec![Demand::one_on(shift)],
        When::EveryShift => {
            let shifts = roster.shifts.iter().filter(|shift| shift.covers && !shift.alongside && !shift.by_hand);
            let here = shifts.filter(|shift| roster.site_index(shift.site.as_ref()) == site);
            here.map(|shift| Demand::one_on(&shift.id)).collect()
        }
        When::Between => {
            let times = answers.read(TIMES, |text| Ok(typed::stretches(text, &answers.context.work)?))?;
            times.into_iter().map(|time| window(None, time, 1)).collect()
        }
        When::WhileOpen => by_the_clock(hours, roster.period, true),
        When::OpeningAndClosing => by_the_clock(hours, roster.period, false),
    };
    for entry in entries.iter_mut().filter(|entry| site > 0 && entry.is_window()) {
        *entry.cover_mut().site = Some(roster.sites[site].name.clone());
    }
    if entries.is_empty() {
        return Err(format!("{WHEN}: there are no such shifts or opening hours; add them, or choose two times").into());
    }
    Ok(entries)
}
