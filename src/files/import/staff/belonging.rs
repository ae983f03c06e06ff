//! A staff list's teams, sites, bank staff, and columns of yes and no such as "Can take charge".

use super::{distinct, tag};
use crate::files::import::{
    account::Use,
    layout::list::List,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        number,
        words::{self, Term, fold},
    },
};
use crate::scenario::{Name, Person, Roster, Site};

pub const TERMS: [Term; 4] = [Term::Team, Term::Site, Term::Bank, Term::Employment];

const JOB_HEADINGS: [&str; 9] =
    ["job", "job title", "job role", "position", "title", "post", "occupation", "emploi", "poste"];
const HONORIFICS: [&str; 9] = ["mr", "mrs", "ms", "miss", "mx", "dr", "prof", "m", "mme"];

/// A column that says who has a skill or a tag.
pub struct Qualification {
    column: usize,
    name: Name,
    is_skill: bool,
}

fn yes_or_no(text: &str) -> Option<bool> {
    let is_yes = Term::Yes.is(text) || Term::Cross.is(text);
    (is_yes || Term::No.is(text) || Term::Off.is(text)).then_some(is_yes)
}

/// The other columns that hold only yes and no. Figures must be both 1 and 0, or a column of full-timers would be one.
pub fn qualifications(roster: &Roster, reading: &mut Reading, list: &List, rows: &[usize]) -> Vec<Qualification> {
    let mut found = Vec::new();
    for (column, heading) in list.other_headings() {
        let cells: Vec<Cell> =
            rows.iter().map(|&row| list.table.cell(row, column)).filter(|it| !it.is_blank()).collect();
        let Some(answers) = cells.iter().map(|cell| yes_or_no(cell.text)).collect::<Option<Vec<bool>>>() else {
            continue;
        };
        let is_of_figures = cells.iter().all(|cell| number::is_number(cell.text));
        let written = heading.text.trim_end_matches(['?', ' ']);
        let is_a_name = written.contains(char::is_alphabetic) && reading.account.use_of(heading.place).is_none();
        let skill = roster.skills.iter().find(|skill| fold(skill.name.as_str()) == fold(written));
        let name = skill.map_or_else(|| tag(roster, written), |skill| skill.name.clone());
        let is_known = skill.is_some() || roster.people_tags().contains(&name);
        let is_a_count = is_of_figures && (!answers.contains(&false) || Term::Unrelated.is_among(written));
        if is_a_name && !answers.is_empty() && (is_known || !is_a_count) {
            reading.take(heading, Use::Heading);
            let what = if skill.is_some() { "skill" } else { "tag" };
            reading.note(format!("A yes under {} gives the {what} of that name", quoted(written)));
            found.push(Qualification { column, name, is_skill: skill.is_some() });
        }
    }
    found
}

pub fn heads_jobs(heading: &str) -> bool {
    Term::Skill.is(heading) || JOB_HEADINGS.contains(&words::split(heading).join(" ").as_str())
}

/// The other columns that say what people do, such as "Job" or "Position".
pub fn jobs(reading: &mut Reading, list: &List) -> Vec<usize> {
    let is_no_job = |text: &str| {
        number::is_number(text)
            || yes_or_no(text).is_some()
            || HONORIFICS.contains(&words::split(text).concat().as_str())
    };
    let mut found = Vec::new();
    for (column, heading) in list.other_headings() {
        let (others, jobs): (Vec<&str>, Vec<&str>) = list.texts(column).partition(|text| is_no_job(text));
        if heads_jobs(heading.text) && jobs.len() > others.len() {
            reading.take(heading, Use::Heading);
            reading.note(format!("Each job under {} is a skill, which a shift can ask for", quoted(heading.text)));
            found.push(column);
        }
    }
    found
}

impl Qualification {
    pub fn apply(&self, reading: &mut Reading, person: &mut Person, list: &List, row: usize) {
        let held = if self.is_skill { &mut person.skills } else { &mut person.tags };
        match yes_or_no(reading.take(list.table.cell(row, self.column), Use::Detail).text) {
            Some(true) if !held.contains(&self.name) => held.push(self.name.clone()),
            Some(false) => held.retain(|name| *name != self.name),
            _ => {}
        }
    }
}

/// From a column of their own, or from "Bank" or "Agency" as a contract, a type or a team. `None` if nothing says.
pub fn is_bank(reading: &mut Reading, list: &List, row: usize) -> Option<bool> {
    let names_it = |cell: &Cell| Term::Bank.is_in(cell.text);
    let named = [Term::Bank, Term::Employment, Term::Contract]
        .into_iter()
        .filter_map(|term| list.get(row, term))
        .find(names_it);
    let team = list.get(row, Term::Team).filter(|cell| Term::Bank.is(cell.text));
    match named.or(team) {
        // Under the heading Bank, "Lloyds Bank" is where the pay goes.
        Some(cell)
            if Term::Bank.is(cell.text) || list.get(row, Term::Bank).is_none_or(|own| own.place != cell.place) =>
        {
            reading.take(cell, Use::Status);
            Some(true)
        }
        _ => list
            .get(row, Term::Bank)
            .and_then(|cell| yes_or_no(cell.text).inspect(|_| _ = reading.take(cell, Use::Status))),
    }
}

pub fn read(roster: &mut Roster, reading: &mut Reading, list: &List, row: usize, person: &mut Person) {
    person.bank = is_bank(reading, list, row).unwrap_or(person.bank);
    if let Some(cell) = list.take(reading, row, Term::Team) {
        person.team = (!Term::Off.is(cell.text)).then(|| tag(roster, cell.text));
    }
    if let Some(cell) = list.take(reading, row, Term::Site) {
        person.sites = distinct(cell.text, |written| site(roster, reading, written));
    }
}

fn site(roster: &mut Roster, reading: &mut Reading, written: &str) -> Name {
    if let Some(site) = roster.sites.iter().find(|site| fold(site.name.as_str()) == fold(written)) {
        return site.name.clone();
    }
    let name: Name = words::tidy(written).as_str().into();
    reading.note(match roster.sites.is_empty() {
        true => format!("The plan's shifts and demand are taken to be at {name}, the first site in the list"),
        false => format!("{name} is a new site, with no shifts yet: its people can work once you give it some"),
    });
    roster.sites.push(Site { name: name.clone(), ..Site::default() });
    name
}
