//! Where people belong: their team, their sites, and whether they are bank or agency staff.

use super::listing::{self, Row};
use super::selection::{change_all, named, offer_to_turn, targets};
use crate::scenario::{Name, Person, Roster};
use crate::tui::dialog::{Picker, Reader, prompt};
use crate::tui::views::rules::asking::{change, known_as};
use crate::tui::views::rules::{roster, sites};
use crate::tui::{App, Outcome, wording};
use crate::values::words::listed;

/// "16 people: Kitchen 6, Floor 10, and 2 bank or agency". `None` where there is nothing to tell apart.
pub fn headcount(roster: &Roster) -> Option<String> {
    let count = |is_one: &dyn Fn(&Person) -> bool| -> u32 {
        roster.staff.iter().filter(|person| is_one(person)).map(|person| person.count.unwrap_or(1)).sum()
    };
    let (own, bank, teams) = (count(&|person| !person.bank), count(&|person| person.bank), listing::teams(roster));
    let sizes = teams.iter().take(12).map(|&team| (team, count(&|it| !it.bank && it.team.as_ref() == Some(team))));
    let sizes = wording::joined(sizes.map(|(team, size)| (size > 0).then(|| format!("{team} {size}"))));
    (bank > 0 || !teams.is_empty()).then(|| {
        let sizes = if sizes.is_empty() { sizes } else { format!(" ({sizes})") };
        let bank = if bank > 0 { format!(", and {bank} bank or agency") } else { String::new() };
        format!("{own} on the staff{sizes}{bank}")
    })
}

/// The rows are grouped anew, so the selection ends, and the message says who moved.
fn set_team(app: &mut App, rows: &[Row], team: Option<Name>) -> Outcome {
    change(app, "change a team", |roster| {
        change_all(roster, rows, |person| person.team = team.clone())?;
        let place = team.as_ref().map_or("no team".to_owned(), Name::to_string);
        Ok(Some(format!("{}: {place}", listed(&Vec::from_iter(rows.iter().map(|row| row.name.clone())), "and"))))
    })?;
    listing::go_to(app, &rows[rows.len() - 1].name);
    Ok(())
}

pub fn choose_team(app: &mut App) -> Outcome {
    let (rows, roster) = (targets(app)?, roster(app)?);
    let teams: Vec<Name> = listing::teams(roster).into_iter().cloned().collect();
    let mut picker = Picker::new(format!("The team of {}", named(&rows)));
    for team in teams.iter().cloned().map(Some).chain([None]) {
        let (rows, label) = (rows.clone(), team.as_ref().map_or("No team".to_owned(), Name::to_string));
        picker = picker.item(label, "", move |app| set_team(app, &rows, team));
    }
    let at = teams.iter().position(|team| Some(team) == roster.staff[rows[0].entry].team.as_ref());
    let (is_first, own, known) = (teams.is_empty(), rows.clone(), teams.clone());
    let form = prompt(format!("A team for {}", named(&rows)), "Team", "", move |app, typed| match typed {
        "" => Err("type a name, such as Kitchen".into()),
        _ => set_team(app, &own, Some(known_as(typed, &known))),
    });
    let ask_new = |app: &mut App| {
        app.open(
            form.read_by(Reader::of::<Name>()).help("Such as Kitchen. The rota and its totals are grouped by team."),
        );
        Ok(())
    };
    if is_first {
        return ask_new(app);
    }
    let picker = picker.item("A new team…", "", ask_new).starting_at(at.unwrap_or(0));
    app.open(picker.or_new("Put them in the new team", move |app, typed| set_team(app, &rows, Some(typed.into()))));
    Ok(())
}

pub fn choose_site(app: &mut App) -> Outcome {
    let (rows, roster) = (targets(app)?, roster(app)?);
    let Some(first) = roster.sites.first().map(|site| site.name.clone()) else { return sites::add(app) };
    let names = roster.sites.iter().map(|site| site.name.clone());
    let picker = offer_to_turn("sites", names, &rows, roster, move |person| {
        // Whoever has no site is at the first, and stays there on being given another.
        person.sites.extend(person.sites.is_empty().then(|| first.clone()));
        &mut person.sites
    });
    app.open(picker.item("A new site…", "", sites::add));
    Ok(())
}

pub fn turn_bank(app: &mut App) -> Outcome {
    let (rows, roster) = (targets(app)?, roster(app)?);
    let bank = !rows.iter().all(|row| roster.staff[row.entry].bank);
    let now = if bank { "bank or agency, used only when needed" } else { "on your own staff" };
    change(app, "change who is bank or agency staff", |roster| {
        change_all(roster, &rows, |person| person.bank = bank)?;
        Ok(Some(format!("{}: {now}", named(&rows))))
    })?;
    listing::go_to(app, &rows[0].name);
    Ok(())
}
