//! The roles of the months: which is on screen, and adding, renaming and removing them.

use ratatui::layout::Rect;

use super::{State, all_of, role, section, section_of};
use crate::headcount::hiring_words;
use crate::scenario::headcount::Month;
use crate::scenario::{Headcount, Heads, Name};
use crate::sizing::Roles;
use crate::tui::canvas::{below, line};
use crate::tui::dialog::prompt;
use crate::tui::{App, Canvas, Outcome, Role, text};

/// What the months are called once they have another role beside them.
const FIRST_NAME: &str = "Team";

pub fn are_several(app: &App) -> bool {
    app.scenario().headcount.as_ref().is_some_and(|all| !all.other_roles.is_empty())
}

/// What the plan asks of the role on screen, if it has a name. Returns the area below.
pub fn draw_heading(app: &App, canvas: &mut Canvas, area: Rect) -> Rect {
    let Some(section) = section(app).filter(|section| section.role.is_some()) else { return area };
    let asked =
        app.states.get::<State>().solutions.get(role(app)).map(|solution| hiring_words(section, &solution.score));
    let words: String = match asked {
        Some(Some(words)) => words,
        Some(None) => format!("{}: no one to hire or let go", section.role_name()),
        None => section.role_name().to_owned(),
    };
    // Always two lines, so that the table stays put.
    let lines: Vec<String> = text::wrap(&words, area.width);
    canvas.text(line(area, 0), lines.first().map_or("", String::as_str), Role::Heading);
    canvas.text(line(area, 1), &text::cut(&lines.get(1..).unwrap_or_default().join(" "), area.width), Role::Heading);
    below(area, 2)
}

pub fn turn(app: &mut App, steps: isize) -> Outcome {
    let count: usize = app.scenario().headcount.as_ref().map_or(1, |all| all.roles().count());
    app.states.get_mut::<State>().role = (role(app) as isize + steps).rem_euclid(count as isize) as usize;
    Ok(())
}

/// It takes the costs and limits of the role on screen, and follows the rota if that does and the rota has the role.
pub fn add(app: &mut App) -> Outcome {
    let (Some(all), Some(like)) = (&app.scenario().headcount, section(app).cloned()) else { return Ok(()) };
    let known: Vec<Name> =
        app.roster().filter(|_| like.follows_roster).map(|it| Roles::of(it).names).unwrap_or_default();
    let unplanned: Option<&Name> = known.iter().find(|&name| all.roles().all(|it| it.role.as_ref() != Some(name)));
    app.open(prompt("A new role", "Name", unplanned.map(Name::to_string).unwrap_or_default(), move |app, name| {
        let name: Name = name.trim().into();
        let follows_roster: bool = known.contains(&name);
        let month = |it: &Month| Month {
            name: it.name.clone(),
            from: it.from,
            season_percent: it.season_percent.filter(|_| follows_roster),
            ..Month::default()
        };
        let (months, role) = (like.months.iter().map(month).collect(), Some(name));
        let new = Headcount {
            role,
            follows_roster,
            start: Heads::ZERO,
            target: None,
            months,
            plan: None,
            other_roles: Vec::new(),
            ..like.clone()
        };
        app.edit("add a role", |draft| {
            let all: &mut Headcount = all_of(draft)?;
            all.role.get_or_insert_with(|| FIRST_NAME.into());
            all.other_roles.push(new);
            Ok(())
        })?;
        app.states.get_mut::<State>().role = app.scenario().headcount.as_ref().map_or(0, |all| all.other_roles.len());
        Ok(())
    }));
    Ok(())
}

pub fn rename(app: &mut App) -> Outcome {
    let (index, name): (usize, String) = (role(app), section(app).map_or("", Headcount::role_name).to_owned());
    if section(app).is_some_and(|section| section.follows_roster && section.role.is_some()) {
        return Err("this role follows the rota, and has the name of its skill there; rename the skill".into());
    }
    app.open(prompt("Rename the role", "Name", name, move |app, name| {
        let name: Option<Name> = Some(name.trim()).filter(|name| !name.is_empty()).map(Into::into);
        app.edit("rename a role", |draft| section_of(draft, index).map(|section| section.role = name))
    }));
    Ok(())
}

pub fn remove(app: &mut App) -> Outcome {
    let gone: usize = role(app);
    app.edit("remove a role", |draft| {
        let kept = all_of(draft)?.roles().enumerate().filter(|&(index, _)| index != gone).map(|(_, role)| role.clone());
        draft.headcount = Headcount::of_roles(kept.collect());
        Ok(())
    })
}
