//! The Rules view: everything in a roster but its people, in plain words.

pub mod asking;
mod draft;
mod example_rows;
pub mod finder;
#[cfg(test)]
mod form_tests;
pub mod holder;
mod house_rules;
mod list;
mod meant;
pub mod new_demand;
mod new_shift;
mod opening;
pub mod part;
pub mod parts;
mod phrase;
mod preview;
mod price;
mod rule_form;
mod shift_names;
pub mod sites;
#[cfg(test)]
pub mod tests;
pub mod words;
#[cfg(test)]
mod workplace_tests;

use ratatui::layout::Rect;

use crate::scenario::edit::Remark;
use crate::scenario::{Preset, Roster, Scenario};
use crate::tui::app::NO_ROTA;
use crate::tui::dialog::Picker;
use crate::tui::{App, Canvas, Command, Costs, Outcome, Role, Sheet, Spot, View, ViewId, new_plan, rota_costs, text};
use list::{Line, List, Section};
use part::Part;

pub use list::State;

pub struct Rules;

pub const fn on_roster(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).when(|app| app.roster().is_some())
}

const BOTH_VIEWS: &[ViewId] = &[ViewId::Rules, ViewId::Staff];

const COMMANDS: &[Command] = &[
    Command::new("Start a rota with its staff and rules", new_plan::add_rota)
        .keys(&["n"])
        .hint("start")
        .only_in(BOTH_VIEWS)
        .when(|app| app.roster().is_none()),
    on_roster("Change this line, or choose how much a rule matters", enter)
        .keys(&["Enter"])
        .hint("change")
        .when(|app| app.roster().is_some() && (!is_on_a_price(app) || rule_at_price(app).is_some())),
    on_roster("Add to this section", add).keys(&["a"]).hint("add"),
    on_roster("Remove the selected lines", remove).keys(&["x"]).hint("remove"),
    Command::new("Raise how much the rule matters", |app| price::step(app, true))
        .keys(&["+", "="])
        .when(price::can_step),
    Command::new("Lower how much the rule matters", |app| price::step(app, false)).keys(&["-"]).when(price::can_step),
    on_roster("Edit this line", open).keys(&["e"]),
    on_roster("Next section", |app| turn(app, true)).keys(&["]"]).hint("section"),
    on_roster("Previous section", |app| turn(app, false)).keys(&["["]),
    on_roster("Add a rule", finder::add_rule),
    on_roster("Budget: set the most to pay", |app| finder::add_kind(app, "Budget")),
    on_roster("Split shifts: limit how many", |app| finder::add_kind(app, "Split shifts")),
    on_roster("Add a preset, or update one: EU, French or UK working time", finder::add_preset),
    on_roster("Add a kind of shift", |app| new_shift::choose(app, None)),
    on_roster("Add a study or management day", new_shift::study_day),
    on_roster("Add an on-call duty", new_shift::on_call),
    on_roster("Tag a shift", parts::tag_shift),
    on_roster("Add demand: people, calls or workload", choose_demand),
    on_roster("Add a keyholder, or someone in charge", holder::ask),
    on_roster("Add opening hours", |app| opening::add(app, None)),
    on_roster("Add a closed day", opening::add_closed),
    on_roster("Add a site", sites::add),
    on_roster("Add expected sales", |app| opening::ask_sales(app, None)),
    on_roster("Allow two shifts in a day, or only one", parts::turn_two_shifts),
    on_roster("Add a kind of absence", parts::add_absence_kind),
    on_roster("Add a contract", parts::add_contract).only_in(BOTH_VIEWS),
    on_roster("Add a skill", parts::add_skill).only_in(BOTH_VIEWS),
    on_roster("Record what was worked before the plan", parts::add_worked),
    on_roster("Change the plan's dates, period, time zone or holidays", |app| Part::Plan.open(app)),
];

impl View for Rules {
    fn commands(&self) -> &'static [Command] {
        COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        match app.roster() {
            Some(roster) => {
                let below_offers = Preset::outdated_in(roster).fold(area, |area, preset| {
                    let offer =
                        format!("{} has been corrected. To update its rules, press a and type its name.", preset.name);
                    canvas.wrapped(area, &offer, Role::Warning)
                });
                canvas.grid(app, &List::new(app, roster, area.width), below_offers);
            }
            None => {
                canvas.empty(area, "No rota yet", "Press n to start one. Its rules, shifts and demand then show here.")
            }
        }
    }

    /// The cursor keeps to its line, or where that has gone to its section.
    fn refresh(&self, app: &mut App, before: Option<&Scenario>) {
        let Some((before, now)) = before.and_then(|it| it.roster.as_ref()).zip(app.roster()) else { return };
        let (cursor, lines) = (app.grids.cursor(list::ID), list::lines(now));
        let Some(&held) = list::lines(before).get(cursor.row).filter(|_| app.view == ViewId::Rules) else { return };
        let row =
            lines.iter().position(|&line| line == held).or(lines.iter().rposition(|it| it.section == held.section));
        if let Some(row) = row.filter(|&row| row != cursor.row) {
            app.grids.set_cursor(list::ID, Spot::new(row, cursor.column));
        }
    }

    fn prepare(&self, app: &mut App) {
        if let Some(rota) = app.rota().cloned() {
            app.states.get_mut::<State>().follow(&rota.model);
        }
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        app.roster().into_iter().map(|roster| Box::new(List::new(app, roster, 0)) as Box<dyn Sheet>).collect()
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        rota_costs::costs(app)
    }

    fn about(&self) -> &'static str {
        "Everything that the rota is made from, a line each: its dates, opening hours, rules, shifts, demand, contracts, skills, wishes, \
         and the shifts worked just before it. A rule marked \"must\" is kept whenever it can be. One that matters a little, a fair amount \
         or a lot is a preference: Price says which, or gives the points for breaking it once, and Now what it costs in the plan on screen. \
         To add a rule, press a and type what you mean. On the first line, a adds a site, expected sales or a kind of absence."
    }
}

pub fn roster(app: &App) -> Outcome<&Roster> {
    app.roster().ok_or(NO_ROTA.into())
}

fn line(app: &App) -> Outcome<Line> {
    let lines: Vec<Line> = list::lines(roster(app)?);
    Ok(lines[app.grids.cursor(list::ID).row.min(lines.len() - 1)])
}

fn is_on_a_price(app: &App) -> bool {
    app.grids.cursor(list::ID).column == list::PRICE
        && matches!(line(app), Ok(Line { part: Some(Part::Rule(_) | Part::Wish(_)), .. }))
}

/// The rule whose line has the cursor, unless it is a rule of pay.
fn rule_at_cursor(app: &App) -> Option<usize> {
    let Part::Rule(index) = line(app).ok()?.part? else { return None };
    (!app.roster()?.rules[index].is_pay()).then_some(index)
}

fn rule_at_price(app: &App) -> Option<usize> {
    rule_at_cursor(app).filter(|_| is_on_a_price(app))
}

fn enter(app: &mut App) -> Outcome {
    match rule_at_price(app) {
        Some(index) => price::choose(app, index),
        None => open(app),
    }
}

fn go_to(app: &mut App, part: Part) {
    if let Some(row) =
        app.roster().and_then(|roster| list::lines(roster).iter().position(|line| line.part == Some(part)))
    {
        app.grids.set_cursor(list::ID, Spot::new(row, 0));
    }
}

fn turn(app: &mut App, onward: bool) -> Outcome {
    let (lines, here): (Vec<Line>, usize) = (list::lines(roster(app)?), app.grids.cursor(list::ID).row);
    let mut openings = (0..lines.len()).filter(|&row| row == 0 || lines[row - 1].section != lines[row].section);
    let to: Option<usize> = if onward { openings.find(|&row| row > here) } else { openings.rfind(|&row| row < here) };
    app.grids.set_cursor(list::ID, Spot::new(to.unwrap_or(here), 0));
    Ok(())
}

fn open(app: &mut App) -> Outcome {
    match line(app)?.part {
        Some(part) => part.open(app),
        None => add(app),
    }
}

/// The cursor may be on demand only by chance, so a search finds rules too.
fn choose_demand(app: &mut App) -> Outcome {
    app.open(finder::offer_in_reserve(new_demand::kinds(app)?, app));
    Ok(())
}

fn add(app: &mut App) -> Outcome {
    let Line { section, part } = line(app)?;
    match (section, part) {
        (_, Some(Part::Shift(shift) | Part::Break(shift, _))) => new_shift::choose(app, Some(shift)),
        (_, Some(Part::Opening(place, _) | Part::Closed(place))) => opening::add(app, place),
        (Section::Plan, _) => {
            app.open(finder::offer_facts(Picker::new("Add").item("A rule", "", finder::add_rule)));
            Ok(())
        }
        (Section::Sites, _) => sites::add(app),
        (Section::Open, _) => opening::add(app, None),
        (Section::Sales, _) => opening::ask_sales(app, None),
        (Section::Absences, _) => parts::add_absence_kind(app),
        (Section::Rules, _) => finder::add_rule(app),
        (Section::Shifts, _) => new_shift::choose(app, None),
        (Section::Demand, _) => choose_demand(app),
        (Section::Contracts, _) => parts::add_contract(app),
        (Section::Skills, _) => parts::add_skill(app),
        (Section::Wishes, _) => parts::add_wish(app),
        (Section::Before, _) => parts::add_worked(app),
    }
}

fn remove(app: &mut App) -> Outcome {
    let all: Vec<Line> = list::lines(roster(app)?);
    let chosen: Vec<Line> = app.grids.selection(list::ID).rows.filter_map(|row| all.get(row).copied()).collect();
    // Removing a shift or a contract takes lines of other sections with it.
    if chosen.iter().any(|line| line.section != chosen[0].section) {
        return Err("the selection spans several sections; remove from one at a time".into());
    }
    let parts: Vec<Part> = chosen.iter().filter_map(|line| line.part).collect();
    let label: String = match parts[..] {
        [] => return Err("there is nothing here to remove".into()),
        [part] => part.removal_label(),
        _ => format!("remove {}", text::counted(parts.len(), "line")),
    };
    let first = *app.grids.selection(list::ID).rows.start();
    asking::change(app, &label, |roster| {
        let remarks: Vec<Remark> = parts.iter().rev().map(|part| part.remove(roster)).collect::<Outcome<_>>()?;
        Ok(remarks.into_iter().flatten().next().or(Some("Removed; u brings it back".to_owned())))
    })?;
    let last = list::lines(roster(app)?).iter().rposition(|line| line.section == chosen[0].section);
    app.grids.set_cursor(list::ID, Spot::new(last.map_or(first, |last| last.min(first)), 0));
    Ok(())
}
