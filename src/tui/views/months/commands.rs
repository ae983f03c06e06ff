//! What can be done to the months beyond editing a cell.

use super::settings::{self, SHORTAGES, SURPLUSES, Setting};
use super::{State, all_of, cursor, role, roles, rota, section, section_of, start};
use crate::explain::ledger::{self, InMonths, Ledger};
use crate::headcount::Solution;
use crate::scenario::{Headcount, Settings};
use crate::tui::dialog::{Picker, Reader, prompt};
use crate::tui::tools::why::{Written, explain_months, open_costs};
use crate::tui::{App, Command, Outcome, Spot, typed};

pub const COMMANDS: &[Command] = &[
    Command::new("Start a monthly plan", start::ask).keys(&["n"]).hint("start").when(|app| !has_months(app)),
    Command::new("Start a monthly plan from figures that you type", start::ask_figures)
        .when(|app| !has_months(app) && start::has_rota(app)),
    Command::new("Switch following the rota on or off", rota::switch_following).when(has_months),
    Command::new("Choose how this cost is paid", choose_mode)
        .keys(&["Enter"])
        .hint("choose")
        .when(|app| matches!(settings::under_cursor(app), Some(Setting::ShortageMode | Setting::SurplusMode))),
    Command::new("Explain what stops the monthly plan", explain_what_stops)
        .keys(&["!"])
        .hint("fix")
        .when(|app| stopped_role(app).is_some()),
    Command::new("Next role", |app| roles::turn(app, 1)).keys(&["]"]).hint("role").when(roles::are_several),
    Command::new("Previous role", |app| roles::turn(app, -1)).keys(&["["]).when(roles::are_several),
    Command::new("Zoom in: open this month as a rota", rota::open_month).keys(&["d"]).hint("rota").when(has_both),
    Command::new("Put the hires up to this month on the staff", rota::hire)
        .keys(&["Ctrl-E"])
        .hint("hire")
        .when(has_both),
    Command::new("Why so many people this month, and why not more or fewer", why)
        .keys(&["w"])
        .hint("why")
        .when(has_months),
    Command::new("Open the costs: the months behind them", costs).keys(&["$"]).when(has_months),
    Command::new("Add a month after this one", add).keys(&["a"]).hint("add").when(has_months),
    Command::new("Remove the selected months", remove).keys(&["x"]).hint("remove").when(has_months),
    Command::new("Rename the month", rename).keys(&["r"]).when(has_months),
    Command::new("Edit the costs and limits, or go back to the months", cross)
        .keys(&["e"])
        .hint("costs")
        .when(has_months),
    Command::new("Show the rows of known joiners and leavers", show_known).keys(&["v"]).when(has_months),
    Command::new("Set the month's first day", ask_first_day).when(has_months),
    Command::new("Add a role to the months", roles::add).when(has_months),
    Command::new("Rename this role of the months", roles::rename).when(has_months),
    Command::new("Remove this role from the months", roles::remove).when(roles::are_several),
    Command::new("Propose this role's costs from the rota's pay", rota::propose_costs).when(has_both),
    Command::new("Free every pinned month", unpin).when(has_months),
    Command::new("Remove the whole monthly plan", remove_all).when(has_months),
];

fn has_months(app: &App) -> bool {
    app.scenario().headcount.is_some()
}

fn has_both(app: &App) -> bool {
    has_months(app) && app.roster().is_some()
}

/// Of the role on screen.
fn edit(app: &mut App, label: &str, change: impl FnOnce(&mut Headcount)) -> Outcome {
    let role: usize = role(app);
    app.edit(label, |draft| section_of(draft, role).map(change))
}

/// The one on screen, if it is among those in which something gives way.
fn stopped_role(app: &App) -> Option<usize> {
    let solutions: &[Solution] = &app.states.get::<State>().solutions;
    let is_stopped = |&role: &usize| solutions.get(role).is_some_and(|it| !it.score.violations.is_empty());
    [role(app)].into_iter().chain(0..solutions.len()).find(is_stopped)
}

fn explain_what_stops(app: &mut App) -> Outcome {
    app.states.get_mut::<State>().role = stopped_role(app).unwrap_or(role(app));
    explain_months(app, role(app), None)
}

fn show_known(app: &mut App) -> Outcome {
    app.states.get_mut::<State>().wants_known ^= true;
    Ok(())
}

fn ask_first_day(app: &mut App) -> Outcome {
    let (month, today) = (cursor::month(app), (app.today)());
    let first = section(app).and_then(|section| section.months[month].first_day());
    let form =
        prompt("The month's first day", "Date", first.map(typed::shown).unwrap_or_default(), move |app, text| {
            let from = Some(text.trim())
                .filter(|it| !it.is_empty())
                .map(|it| typed::date(it, first.unwrap_or(today)))
                .transpose()?;
            app.edit("date a month", |draft| {
                all_of(draft).map(|all| all.each_role(|role| role.months[month].from = from))
            })
        });
    app.open(
        form.read_by(Reader::by(move |text, _| Ok(typed::date(text, first.unwrap_or(today))?)))
            .blank("as its name says"),
    );
    Ok(())
}

fn remove_all(app: &mut App) -> Outcome {
    app.edit("remove the monthly plan", |draft| {
        draft.headcount = None;
        Ok(())
    })
}

fn why(app: &mut App) -> Outcome {
    explain_months(app, role(app), Some(cursor::month(app)))
}

fn costs(app: &mut App) -> Outcome {
    let solutions: &[Solution] = &app.states.get::<State>().solutions;
    let all: &Headcount = app
        .scenario()
        .headcount
        .as_ref()
        .filter(|_| !app.states.get::<State>().is_stale)
        .ok_or("the months are still being planned")?;
    let (total, lines): (String, Vec<Ledger<InMonths>>) =
        (app.settings().pay(solutions.iter().map(|it| it.score.cost).sum()), ledger::of_months(all, solutions));
    let lines = lines.into_iter().map(|line| (line, Settings::pay as Written)).collect();
    open_costs(app, &total, lines, |app, place| {
        app.states.get_mut::<State>().role = place.role;
        app.grids.set_cursor(cursor::ID, Spot { column: place.month, ..app.grids.cursor(cursor::ID) });
        app.grids.set_focus(app.view, cursor::ID);
    });
    Ok(())
}

fn add(app: &mut App) -> Outcome {
    let cursor: Spot = app.grids.cursor(cursor::ID);
    let mut column: usize = cursor.column;
    app.edit("add a month", |draft| all_of(draft).map(|all| column = all.add_month_after(column)))?;
    app.grids.set_cursor(cursor::ID, Spot { column, ..cursor });
    app.grids.set_focus(app.view, cursor::ID);
    Ok(())
}

fn remove(app: &mut App) -> Outcome {
    let (first, last): (usize, usize) = app.grids.selection(cursor::ID).columns.into_inner();
    let label: &str = if first == last { "remove a month" } else { "remove months" };
    app.edit(label, |draft| Ok(all_of(draft)?.remove_months(first..last + 1)?))?;
    app.grids.set_cursor(cursor::ID, Spot { column: first, ..app.grids.cursor(cursor::ID) });
    Ok(())
}

fn rename(app: &mut App) -> Outcome {
    let month: usize = cursor::month(app);
    let name: Option<String> = app.scenario().headcount.as_ref().map(|section| section.months[month].name.clone());
    app.open(prompt("Rename the month", "Name", name.unwrap_or_default(), move |app, name| {
        app.edit("rename a month", |draft| all_of(draft).map(|all| all.rename_month(month, name.trim())))
    }));
    Ok(())
}

fn cross(app: &mut App) -> Outcome {
    app.grids.set_focus(app.view, if app.focus() == Some(cursor::ID) { settings::ID } else { cursor::ID });
    Ok(())
}

fn unpin(app: &mut App) -> Outcome {
    edit(app, "free every month", |section| section.months.iter_mut().for_each(|month| month.pin = None))
}

fn choose_mode(app: &mut App) -> Outcome {
    let Some(section) = section(app) else { return Ok(()) };
    let picker: Picker = if settings::under_cursor(app) == Some(Setting::ShortageMode) {
        modes("the shortage cost", &SHORTAGES, section.shortage, |section, mode| section.shortage = mode)
    } else {
        modes("the idle cost", &SURPLUSES, section.surplus, |section, mode| section.surplus = mode)
    };
    app.open(picker);
    Ok(())
}

fn modes<M>(cost: &'static str, all: &[(M, &str, &str)], present: M, set: fn(&mut Headcount, M)) -> Picker
where
    M: Copy + PartialEq + 'static,
{
    let picker: Picker = all.iter().fold(Picker::new(format!("How {cost} is paid")), |picker, &(mode, short, long)| {
        picker.item(long, short, move |app| {
            edit(app, &format!("change how {cost} is paid"), |section| set(section, mode))
        })
    });
    picker.starting_at(all.iter().position(|(mode, ..)| *mode == present).unwrap_or(0))
}
