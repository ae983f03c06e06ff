//! A second site that shares people with the first.

use super::people::NAMES_HELP;
use super::{Draft, Question, Sheet};
use crate::scenario::edit::PlanSettings;
use crate::scenario::{Name, Person, Site};
use crate::tui::Outcome;
use crate::tui::dialog::{Answers, Reader};
use crate::tui::new_plan::{needs, phrases, shifts};

const SITE_NAME: &str = "Second site";
const OPEN_THERE: &str = "Open there";
const NEEDED_THERE: &str = "Needed there";
const SHARED: &str = "Work at both";
const OWN: &str = "Work only there";

pub const SITE: Sheet = Sheet {
    title: "a second site",
    intro: "If you share people with another place, name it here. If not, press Enter.",
    questions: ask,
    apply: add_site,
};

fn ask(draft: &Draft) -> Vec<Question> {
    vec![
        draft.ask(SITE_NAME, "Its name, such as Café.").or_else("there is none"),
        draft
            .ask(OPEN_THERE, "Days, then hours: Tue-Sat 8-13. A day that is left out is closed.")
            .read_by(Reader::in_words(|text, answers| phrases::opening_reading(text, answers.context.near))),
        draft.ask(NEEDED_THERE, "A number for whenever it is open, then the busy times: 1, Sat 9-12 2.").read_by(
            Reader::in_words(|text, answers| {
                let near = answers.context.near;
                needs::by_the_clock_reading(
                    text,
                    &answers.read(OPEN_THERE, |hours| phrases::opening(hours, near))?,
                    near,
                )
            }),
        ),
        draft.ask_who(SHARED, "No one is at both at once."),
        draft.ask(OWN, NAMES_HELP).read_by(Reader::in_words(|text, _| phrases::hires_reading(text))).or_else("no one"),
    ]
}

fn add_site(draft: &mut Draft, answers: &Answers) -> Outcome {
    let has_people = !answers.ticked(SHARED).is_empty() || !answers.text(OWN).is_empty();
    let (first, name): (Name, Name) = match (draft.plan.name.as_str(), answers.text(SITE_NAME)) {
        (_, "") if has_people => return Err(format!("{SITE_NAME} has people but no name; type one").into()),
        (_, "") => return Ok(()),
        _ if !has_people => return Err(format!("{SHARED}: no one works at the second site; tick those who can").into()),
        (first, second) => {
            (if first.is_empty() || first == second { "Main site" } else { first }.into(), second.into())
        }
    };
    let near = draft.roster.starts;
    let opening = answers.read(OPEN_THERE, |typed| phrases::opening(typed, near))?;
    let needed = answers.read(NEEDED_THERE, |typed| needs::by_the_clock(typed, &opening, near))?;
    if needed.is_empty() {
        return Err(format!("{NEEDED_THERE} is empty; give a number, such as 1").into());
    }
    let period = shifts::step(&opening, None, draft.roster.period);
    draft.roster.set_plan_settings(PlanSettings { period, ..draft.roster.plan_settings() });
    draft.fit_shifts(&opening, Some(&name));
    for mut entry in needs::windows(&needed, &draft.roster) {
        *entry.cover_mut().site = Some(name.clone());
        draft.roster.demand.push(entry);
    }
    draft.change_ticked(answers, SHARED, |person| person.sites = vec![first.clone(), name.clone()]);
    let team = draft.skill_of(&name);
    let like =
        Person { name: format!("{name} staff").as_str().into(), team, sites: vec![name.clone()], ..Person::default() };
    answers.read(OWN, |typed| draft.hire(typed, &like))?;
    draft.roster.sites = vec![Site { name: first, opening: Vec::new() }, Site { name, opening }];
    draft.apply_law();
    Ok(())
}
