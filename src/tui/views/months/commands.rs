//! What can be done to the months beyond editing a cell.

use super::settings::{self, SHORTAGES, SURPLUSES, Setting};
use super::{section_of, start, table};
use crate::explain::ledger::{self, InMonths, Ledger};
use crate::headcount::Score;
use crate::scenario::{Headcount, Settings};
use crate::tui::dialog::{Picker, prompt};
use crate::tui::tools::why::{Written, explain_months, open_costs};
use crate::tui::{App, Command, Outcome, Spot};

pub const COMMANDS: &[Command] = &[
    Command::new("Start a monthly plan", start::ask).keys(&["n"]).hint("start").when(|app| !has_months(app)),
    Command::new("Choose how this cost is paid", choose_mode)
        .keys(&["Enter"])
        .hint("choose")
        .when(|app| matches!(settings::under_cursor(app), Some(Setting::ShortageMode | Setting::SurplusMode))),
    Command::new("Explain what stops the monthly plan", |app| explain_months(app, None))
        .keys(&["!"])
        .hint("fix")
        .when(|app| app.views.months.solution.as_ref().is_some_and(|solution| !solution.score.violations.is_empty())),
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
    Command::new("Free every pinned month", unpin).when(has_months),
    Command::new("Remove the whole monthly plan", remove_all).when(has_months),
];

fn has_months(app: &App) -> bool {
    app.scenario().headcount.is_some()
}

fn edit(app: &mut App, label: &str, change: impl FnOnce(&mut Headcount)) -> Outcome {
    app.edit(label, |draft| section_of(draft).map(change))
}

fn remove_all(app: &mut App) -> Outcome {
    app.edit("remove the monthly plan", |draft| {
        draft.headcount = None;
        Ok(())
    })
}

fn why(app: &mut App) -> Outcome {
    explain_months(app, Some(app.grids.cursor(table::ID).column))
}

fn costs(app: &mut App) -> Outcome {
    let solved = app.views.months.solution.as_ref().filter(|_| !app.views.months.is_stale).map(|it| &it.score);
    let (section, score): (&Headcount, &Score) =
        app.scenario().headcount.as_ref().zip(solved).ok_or("the months are still being planned")?;
    let (total, lines): (String, Vec<Ledger<InMonths>>) =
        (app.settings().money(score.cost), ledger::of_months(section, score));
    let lines = lines.into_iter().map(|line| (line, Settings::money as Written)).collect();
    open_costs(app, &total, lines, |app, place| {
        app.grids.set_cursor(table::ID, Spot { column: place.month, ..app.grids.cursor(table::ID) });
        app.grids.set_focus(app.view, table::ID);
    });
    Ok(())
}

fn add(app: &mut App) -> Outcome {
    let cursor: Spot = app.grids.cursor(table::ID);
    edit(app, "add a month", |section| section.add_month_after(cursor.column))?;
    app.grids.set_cursor(table::ID, Spot { column: cursor.column + 1, ..cursor });
    app.grids.set_focus(app.view, table::ID);
    Ok(())
}

fn remove(app: &mut App) -> Outcome {
    let (first, last): (usize, usize) = app.grids.selection(table::ID).columns.into_inner();
    let label: &str = if first == last { "remove a month" } else { "remove months" };
    app.edit(label, |draft| Ok(section_of(draft)?.remove_months(first..last + 1)?))?;
    app.grids.set_cursor(table::ID, Spot { column: first, ..app.grids.cursor(table::ID) });
    Ok(())
}

fn rename(app: &mut App) -> Outcome {
    let month: usize = app.grids.cursor(table::ID).column;
    let name: Option<String> = app.scenario().headcount.as_ref().map(|section| section.months[month].name.clone());
    app.open(prompt("Rename the month", "Name", name.unwrap_or_default(), move |app, name| {
        edit(app, "rename a month", |section| section.months[month].name = name.trim().to_owned())
    }));
    Ok(())
}

fn cross(app: &mut App) -> Outcome {
    app.grids.set_focus(app.view, if app.focus() == Some(table::ID) { settings::ID } else { table::ID });
    Ok(())
}

fn unpin(app: &mut App) -> Outcome {
    edit(app, "free every month", |section| section.months.iter_mut().for_each(|month| month.pin = None))
}

fn choose_mode(app: &mut App) -> Outcome {
    let Some(section) = &app.scenario().headcount else { return Ok(()) };
    let picker: Picker = if settings::under_cursor(app) == Some(Setting::ShortageMode) {
        modes("C2", &SHORTAGES, section.shortage, |section, mode| section.shortage = mode)
    } else {
        modes("C3", &SURPLUSES, section.surplus, |section, mode| section.surplus = mode)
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
