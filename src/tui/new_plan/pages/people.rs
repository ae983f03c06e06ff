//! The people, their terms, and the dates on which they come and go.

use jiff::civil::Date;

use super::{Draft, Question, Sheet};
use crate::scenario::{Contract, Days, Hours, Minutes, Money, Name, Person, Roster};
use crate::tui::dialog::{Answers, Reader};
use crate::tui::new_plan::phrases::{self, Hire, Who};
use crate::tui::{Outcome, typed};

const HOURS: &str = "Full-time hours";
const WAGE: &str = "Usual wage";
/// Those that share a page with the teams' names.
pub const LABELS: [&str; 2] = [HOURS, WAGE];
const FULL_TIME: &str = "Full time";

const STARTERS: &str = "Starters";
const LEAVERS: &str = "Leavers";
const SUPERNUMERARY: &str = "Supernumerary until";
const LEAVE: &str = "On leave";

pub const NAMES_HELP: &str = "Names between commas, each with its own hours and wage where they differ: Marc, Paulo 24h, \
                              Lucas 35h 7.50. Paste a list, or give just how many.";

pub const PEOPLE: Sheet = Sheet {
    title: "people",
    intro: "List everyone, even those whom you only call in, or paste the names, hours and wages from your staff \
            spreadsheet. Someone who can work in two teams goes in both.",
    questions: ask_people,
    apply: set_people,
};

pub const DATES: Sheet = Sheet {
    title: "who comes and goes",
    intro: "A name and a date for each, between commas. Hours and pay follow the days that someone is employed.",
    questions: ask_dates,
    apply: set_dates,
};

fn ask_people(draft: &Draft) -> Vec<Question> {
    let terms = [
        draft
            .ask(
                HOURS,
                "In a week. Contract hours are paid whether or not they are worked; for a casual, write Sam 0h.",
            )
            .of::<Hours>(),
        draft
            .ask(WAGE, "For an hour, where a name has no wage of its own.")
            .of::<Money>()
            .or_else("pay is not counted"),
    ];
    draft
        .teams
        .iter()
        .map(|team| {
            draft
                .ask(team.as_str(), NAMES_HELP)
                .read_by(Reader::in_words(|text, _| phrases::hires_reading(text)))
                .offering("")
        })
        .chain(terms)
        .collect()
}

fn set_people(draft: &mut Draft, answers: &Answers) -> Outcome {
    let hours: Hours = answers.parse(HOURS)?;
    if !(Minutes::hours(1)..=Minutes::DAY * 7).contains(&hours.0) {
        return Err(format!("{HOURS}: a week cannot have {hours}; write a figure such as 35").into());
    }
    let wage = answers.optional(WAGE)?.unwrap_or_default();
    draft.full_time = Contract { name: FULL_TIME.into(), hours, wage, guaranteed: true, ..Contract::default() };
    for team in draft.teams.clone() {
        let (skill, pool) = (draft.skill_of(&team), one_of(&team));
        let like = Person { name: pool, skills: Vec::from_iter(skill.clone()), team: skill, ..Person::default() };
        answers.read(team.as_str(), |typed| draft.hire(typed, &like))?;
    }
    if draft.roster.staff.is_empty() {
        return Err(phrases::no_one(draft.teams[0].as_str()).into());
    }
    Ok(())
}

/// "Nurses" gives the pool "Nurse 1", "Nurse 2" and on.
fn one_of(team: &Name) -> Name {
    team.as_str().strip_suffix('s').filter(|one| one.len() > 1 && !one.ends_with('s')).map_or(team.clone(), Name::from)
}

impl Draft {
    /// Adds people who are like `like`, whose name is that of a pool. Someone who is in another team gains its skill.
    pub(super) fn hire(&mut self, typed: &str, like: &Person) -> Outcome {
        for Hire { who, hours, wage } in phrases::hires(typed)? {
            let (name, count) = match who {
                Who::Named(name) => (name, None),
                Who::SoMany(count) => (like.name.clone(), Some(count)),
            };
            if count.is_some_and(|count| count as usize > Roster::MOST_PEOPLE) {
                return Err(format!("that is too many; a plan holds {} people", Roster::MOST_PEOPLE).into());
            }
            let known = self.roster.staff.iter().position(|person| person.name == name);
            let Some(known) = known else {
                let contract = self.contract_of(hours.unwrap_or(self.full_time.hours))?;
                let usual = (contract.is_none() && self.full_time.wage > Money::ZERO).then_some(self.full_time.wage);
                self.roster.add_person(Person { name, count, contract, wage: wage.or(usual), ..like.clone() })?;
                continue;
            };
            let person = &mut self.roster.staff[known];
            if like.skills.iter().all(|skill| person.skills.contains(skill)) {
                return Err(format!("{name} is listed twice; tell two people apart, as with a last name").into());
            }
            if hours.is_some() || wage.is_some() {
                return Err(format!("{name} is in an earlier team too; give their hours and wage there").into());
            }
            person.skills.extend(like.skills.iter().cloned());
        }
        Ok(())
    }

    /// One for each number of hours, and none for a casual. A short week has as few days as hold it at full-time length.
    fn contract_of(&mut self, hours: Hours) -> Outcome<Option<Name>> {
        let (full, contracts) = (&self.full_time, &mut self.roster.contracts);
        if hours.0 > Minutes::DAY * 7 {
            return Err(format!("a week cannot have {hours}; write hours and then the wage: Paulo 24h 12.50").into());
        }
        if hours.0 == Minutes::ZERO {
            return Ok(None);
        }
        let name = if hours == full.hours { full.name.clone() } else { format!("{hours} a week").as_str().into() };
        if contracts.iter().all(|contract| contract.name != name) {
            let days = u8::try_from((hours.minutes() * 5 - 1) / full.hours.minutes() + 1).ok().filter(|&days| days < 5);
            contracts.push(Contract { name: name.clone(), hours, days, part_time: hours < full.hours, ..full.clone() });
        }
        Ok(Some(name))
    }
}

/// "3 people. 35h: Marc (€19.00), Yanis. 24h: Paulo."
pub fn staff_in_words(draft: &Draft) -> String {
    let roster = &draft.roster;
    let contracts = roster.contracts.iter().map(|contract| (Some(&contract.name), contract.hours.to_string()));
    let group = |(contract, hours): (Option<&Name>, String)| {
        let named = |person: &Person| {
            let name = person.count.map_or(person.name.to_string(), |count| format!("{} 1 to {count}", person.name));
            person.wage.map_or(name.clone(), |wage| format!("{name} {}", draft.plan.settings.pay(wage)))
        };
        let names: Vec<String> = roster.staff.iter().filter(|it| it.contract.as_ref() == contract).map(named).collect();
        (!names.is_empty()).then(|| format!(" {hours}: {}.", names.join(", ")))
    };
    let groups: String = contracts.chain([(None, "No set hours".to_owned())]).filter_map(group).collect();
    match roster.people().len() {
        1 => format!("1 person.{groups}"),
        count => format!("{count} people.{groups}"),
    }
}

fn ask_dates(draft: &Draft) -> Vec<Question> {
    let name = draft.roster.people().pop().unwrap_or_default();
    let day = |day: i32| draft.roster.date(day).strftime("%-d %b").to_string();
    [
        (STARTERS, format!("Each one's first day: {name} {}.", day(3))),
        (LEAVERS, format!("Each one's last day: {name} {}.", day(5))),
        (
            SUPERNUMERARY,
            format!("The last day on which they work without counting in the numbers: {name} {}.", day(13)),
        ),
        (
            LEAVE,
            format!("{name} {} to {}. In the rota, l marks leave and i brings it from a spreadsheet.", day(1), day(4)),
        ),
    ]
    .map(|(label, help)| draft.ask(label, help).read_by(phrases::peoples_days_reader(&draft.roster)).or_else("no one"))
    .into()
}

fn set_dates(draft: &mut Draft, answers: &Answers) -> Outcome {
    type Place = fn(&mut Person) -> &mut Option<Date>;
    let places: [(&str, Place); 3] = [
        (STARTERS, |it| &mut it.joins),
        (LEAVERS, |it| &mut it.leaves),
        (SUPERNUMERARY, |it| &mut it.supernumerary_until),
    ];
    for (label, place) in places {
        answers.read(label, |typed| {
            for (name, days) in phrases::peoples_days(typed, &draft.roster)? {
                let Days::On(date) = days else {
                    let example = typed::shown(draft.roster.starts);
                    return Err(format!("{name} needs one date; write it like {name} {example}").into());
                };
                if draft.roster.own_entry(&name).and_then(|person| place(person).replace(date)).is_some() {
                    return Err(format!("{name} has two dates; keep one of them").into());
                }
            }
            Ok(draft.scenario().validate()?)
        })?;
    }
    for (name, days) in answers.read(LEAVE, |typed| phrases::peoples_days(typed, &draft.roster))? {
        draft.roster.set_leave(&name, days);
    }
    Ok(())
}
