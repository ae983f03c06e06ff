//! Where the months meet the rota: following it, its pay, its staff, and a month opened as one.

use super::{cursor, role, section};
use crate::scenario::{Headcount, Name, Roster, Scenario};
use crate::sizing::Workforce;
use crate::tui::rota::go_to_day;
use crate::tui::{App, Outcome, ViewId, text};
use crate::values::words::listed;
use crate::whatif::months::Cost;
use crate::year::{self, MonthRoster, Proposal};

pub const PROPOSED: [Cost; 3] = [Cost::Change, Cost::Shortage, Cost::Surplus];

fn both(draft: &mut Scenario) -> Outcome<(&mut Headcount, &mut Roster)> {
    Ok(draft
        .headcount
        .as_mut()
        .zip(draft.roster.as_mut())
        .ok_or("there is no rota yet; press n in Rota to start one")?)
}

pub fn switch_following(app: &mut App) -> Outcome {
    let role: usize = role(app);
    if section(app).is_some_and(|section| section.follows_roster) {
        return app.edit("stop following the rota", |draft| {
            let section: &mut Headcount = super::section_of(draft, role)?;
            section.follows_roster = false;
            section.months.iter_mut().for_each(|month| month.season_percent = None);
            Ok(())
        });
    }
    app.edit("follow the rota", |draft| {
        let (all, roster) = both(draft)?;
        Ok(year::start_following(roster, all.role_mut(role))?)
    })?;
    app.say("The months now follow the rota's demand and staff. Season is set so that each keeps its Min");
    Ok(())
}

pub fn propose_costs(app: &mut App) -> Outcome {
    let (role, mut basis): (usize, String) = (role(app), String::new());
    app.edit("propose the costs", |draft| {
        let (all, roster) = both(draft)?;
        let (section, workforce): (&mut Headcount, Workforce) = (all.role_mut(role), Workforce::of(roster)?);
        let own: Option<usize> = section.role.as_ref().and_then(|name| workforce.roles.named(name));
        let proposals: [Proposal; 3] =
            year::proposed_costs(&workforce, own).ok_or("no one has a wage; give wages in Staff")?;
        PROPOSED.iter().zip(&proposals).for_each(|(cost, proposal)| cost.set(section, proposal.amount));
        basis.clone_from(&proposals[1].basis);
        Ok(())
    })?;
    app.say(format!("A hire and an idle month each cost a month's pay. {basis}"));
    Ok(())
}

fn who(names: &[Name]) -> String {
    if names.len() > 3 { text::counted(names.len(), "hire") } else { listed(names, "and") }
}

pub fn hire(app: &mut App) -> Outcome {
    let (month, mut names): (usize, Vec<Name>) = (cursor::month(app), Vec::new());
    app.edit("put the hires on the staff", |draft| {
        let (all, roster) = both(draft)?;
        names = year::put_hires_on_staff(all, roster, month)?;
        let none = format!("the plan hires no one up to {}; choose a later month", all.months[month].name);
        if names.is_empty() { Err(none.into()) } else { Ok(()) }
    })?;
    app.say(format!("Put {} on the staff, with start dates. Rename them in Staff", who(&names)));
    Ok(())
}

/// As a variant, so that the rota which the year follows stays as it is.
pub fn open_month(app: &mut App) -> Outcome {
    let (month, mut draft): (usize, Scenario) = (cursor::month(app), app.scenario_with_plan());
    let year_name: String = draft.name_in_use();
    let (all, roster) = both(&mut draft)?;
    let is_held = |(first, last)| roster.starts <= first && last <= roster.ends();
    let has_seasons = |role: &Headcount| role.months.iter().any(|month| month.season_percent.is_some());
    let is_one_month: bool = all.roles().any(|role| !role.follows_roster && has_seasons(role));
    let held: Option<usize> =
        all.dates(month).filter(|&it| is_held(it)).map(|it| (it.0 - roster.starts).get_days() as usize);
    if is_one_month && held.is_none() {
        return Err(
            "this rota has one month's season in it; press j to go back to the year, and open the month there".into()
        );
    }
    let MonthRoster { roster: opened, section, hired, rounded } = year::month_as_roster(all, roster, month)?;
    let is_usual: bool = is_one_month || all.roles().all(|role| role.months[month].season_percent.is_none());
    if let Some(day) = held.filter(|_| is_usual && hired.is_empty()) {
        app.view = ViewId::Rota;
        go_to_day(app, day);
        return Ok(());
    }
    let name: String = section.months[month].name.clone();
    let names = [name.clone()].into_iter().chain((2..).map(|number: u32| format!("{name} ({number})")));
    let free: Option<String> = names.into_iter().find(|it| *it != year_name && draft.variant_named(it).is_err());
    draft.add_variant(&free.unwrap_or_default())?;
    (draft.headcount, draft.roster) = (Some(section), Some(opened));
    app.commit_afresh(&format!("open {name} as a rota"), draft)?;
    app.view = ViewId::Rota;
    app.grids.set_cursor(crate::tui::rota::WEEK_GRID, Default::default());
    let with: String = if hired.is_empty() { String::new() } else { format!(", with {}", who(&hired)) };
    let rounding =
        rounded.map(|[planned, asked]| format!(". In whole people it asks {asked:.0}h a week, not {planned:.0}h"));
    app.say(format!("{name}{with}. j goes back to {year_name}{}", rounding.unwrap_or_default()));
    Ok(())
}
