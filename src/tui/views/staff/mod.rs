//! The Staff view: the people, with their terms and their totals, and the timeline of one.

pub mod absence;
mod actions;
mod dates;
mod detail;
mod listing;
pub mod page;
#[cfg(test)]
mod people_tests;
mod selection;
mod table;
mod teams;
#[cfg(test)]
mod tests;
mod weeks;

use jiff::civil::Date;
use ratatui::layout::Rect;

use super::rules::{on_roster, roster};
use crate::scenario::{AbsenceKind, Scenario};
use crate::tui::canvas::split_off;
use crate::tui::{App, Canvas, Command, Costs, Outcome, Sheet, View, rota_costs, tools};
pub use page::draw_preview;
use table::{Column, Table};

pub struct Staff;

#[derive(Default)]
pub struct State {
    /// Of those that the timeline shows.
    first_week: usize,
}

fn has_staff(app: &App) -> bool {
    app.roster().is_some_and(|roster| !roster.staff.is_empty())
}

const fn on_person(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).when(has_staff)
}

const COMMANDS: &[Command] = &[
    on_person("Change this cell of the person", actions::open_cell)
        .keys(&["Enter"])
        .hint("change")
        .when(|app| has_staff(app) && table::column_at_cursor(app) != Some(Column::Wage)),
    on_roster("Add people", |app| actions::add(app, false)).keys(&["a"]).hint("add"),
    on_person("Edit the person's details", actions::open_form).keys(&["e"]).hint("details"),
    on_person("Add an absence: paid leave, sick, study or unpaid", |app| absence::add(app, AbsenceKind::LEAVE))
        .keys(&["l"])
        .hint("absence"),
    on_person("List the person's dates, and changes of their terms", dates::list).keys(&[";"]).hint("dates"),
    on_person("Put the selected people in a team", teams::choose_team).keys(&["&"]).hint("team"),
    on_person("Rename the person", actions::rename).keys(&["r"]).hint("rename"),
    on_person("Remove the selected people", actions::remove).keys(&["x"]).hint("remove"),
    on_person("List and add the person's wishes", actions::list_wishes).keys(&["m"]).hint("wishes"),
    on_person("Tag the selected people", actions::choose_tag).keys(&["@"]).hint("tag"),
    on_person("List, change or remove the person's absences", absence::list),
    on_person("Starter: set the day on which they join", |app| dates::FIRST_DAY.ask(app)),
    on_person("Leaver: set their last day", |app| dates::LAST_DAY.ask(app)),
    on_person("Supernumerary until a date", |app| dates::EXTRA_UNTIL.ask(app)),
    on_person("Change a contract, wage, skill or tag from a date", dates::add_change),
    on_person("Choose where the selected people work, among the sites", teams::choose_site),
    on_roster("Add bank or agency staff", |app| actions::add(app, true)),
    on_person("Move the selected people to or from bank or agency", teams::turn_bank),
    on_person("Set the balances that the person brings forward", actions::set_balances),
    on_person("Show the person in Rota", actions::show_in_week),
    on_roster("Add a pool of people with the same terms", actions::add_pool),
    Command::new("Next week of the timeline", |app| turn(app, 1)).keys(&["]"]).hint("later").when(|app| pages(app) > 1),
    Command::new("Previous week of the timeline", |app| turn(app, -1)).keys(&["["]).when(|app| pages(app) > 1),
];

impl View for Staff {
    fn commands(&self) -> &'static [Command] {
        COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        let Some(roster) = app.roster() else {
            return canvas.empty(area, "No rota yet", "Press n to start one. Its people then show here.");
        };
        let area: Rect = tools::size::draw_panel(app, canvas, area);
        let table: Table = Table::new(app, roster);
        let Some(row) = table.row(app.grids.cursor(listing::ID).row) else {
            return canvas.empty(
                area,
                "No one on the staff yet",
                "Press a to add people by name, or i to import them.",
            );
        };
        let spare: u16 = area.height.saturating_sub(table.shape().rows.min(1000) as u16 + 2);
        let (above, under): (Rect, Rect) =
            split_off(area, if area.height < 12 { 0 } else { spare.max((area.height * 2 / 5).min(10)) });
        canvas.grid(app, &table, above);
        detail::draw(app, roster, row, canvas, under);
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        app.roster().into_iter().map(|roster| Box::new(Table::new(app, roster)) as Box<dyn Sheet>).collect()
    }

    fn refresh(&self, app: &mut App, before: Option<&Scenario>) {
        tools::size::refresh(app, before);
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        rota_costs::costs(app)
    }

    fn about(&self) -> &'static str {
        "Each person's terms, and their totals in the plan on screen, team by team with bank and agency staff last. \
         Select several people to give them a team, a tag, a site or an absence at once. Under the table is the timeline \
         of the person at the cursor: s opens their whole page. A pool's own row changes all of it; changing one \
         member splits the pool into people."
    }
}

fn pages(app: &App) -> usize {
    app.board().map_or(0, |board| weeks::all(app, &board).len())
}

fn first_date_in_sight(app: &App) -> Outcome<Date> {
    let week =
        app.board().and_then(|board| weeks::all(app, &board).into_iter().nth(app.states.get::<State>().first_week));
    Ok(roster(app)?.date(week.map_or(0, |week| week.start.max(0))))
}

fn turn(app: &mut App, by: isize) -> Outcome {
    let last: usize = pages(app).saturating_sub(1);
    app.states.get_mut::<State>().first_week =
        app.states.get::<State>().first_week.min(last).saturating_add_signed(by).min(last);
    Ok(())
}
