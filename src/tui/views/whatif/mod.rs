//! The What-if view: sliders for the scenario's numbers, and pictures of what they decide.

mod chart;
mod commands;
mod curve;
mod map;
mod pairs;
mod plans;
mod ranges;
mod sliders;
mod state;
mod states;
mod study;
#[cfg(test)]
mod tests;

use crossterm::event::MouseEvent;
use ratatui::layout::{Constraint, Layout, Rect};

use super::months;
use super::months::Months;
use crate::scenario::{Headcount, Heads, Money, Scenario};
use crate::tui::canvas::{Button, after, below, leading, line};
use crate::tui::{App, Canvas, Command, Costs, Outcome, Role, Sheet, View, ViewId, rota, rota_costs, text};
pub use state::State;

/// With this much room beside the sliders, the pictures show together.
const ROOM_FOR_ALL: (u16, u16) = (100, 38);
const PLAN_LINES: u16 = 7;
const PAIRS_LINES: u16 = 14;

pub struct WhatIf;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Page {
    #[default]
    Ranges,
    States,
    Map,
}

impl Page {
    /// Those of the chosen number.
    fn all(app: &App) -> &'static [Self] {
        if is_about_months(app) { &[Self::Ranges, Self::States, Self::Map] } else { &[Self::Ranges, Self::Map] }
    }

    fn shown(app: &App) -> Self {
        Some(app.states.get::<State>().page).filter(|page| Self::all(app).contains(page)).unwrap_or_default()
    }

    /// So many after the one shown, going round.
    fn turned(app: &App, steps: isize) -> Self {
        let all: &[Self] = Self::all(app);
        let place: usize = all.iter().position(|&page| page == Self::shown(app)).unwrap_or(0);
        all[(place as isize + steps).rem_euclid(all.len() as isize) as usize]
    }

    fn title(self) -> &'static str {
        ["Tipping points", "Headcounts", "Map"][self as usize]
    }

    fn sheet(self, app: &App) -> &'static str {
        [ranges::ID, states::ID, if is_about_months(app) { map::ID } else { pairs::ID }][self as usize]
    }

    fn draw(self, app: &App, canvas: &mut Canvas, area: Rect) {
        let map: fn(&App, &mut Canvas, Rect) = if is_about_months(app) { map::draw } else { pairs::draw };
        [ranges::draw, states::draw, map][self as usize](app, canvas, area);
    }
}

impl View for WhatIf {
    fn commands(&self) -> &'static [Command] {
        commands::COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        if app.states.get::<State>().numbers.is_empty() {
            let advice: &str =
                "Start a plan in Months or Rota, then come back to see what each of its numbers decides.";
            return canvas.empty(area, "Nothing to vary yet", advice);
        }
        let side: Rect = leading(area, sliders::room(app, area.width));
        draw_side(app, canvas, side);
        canvas.fill(leading(after(area, side.width), 1), "│", Role::Border);
        draw_pictures(app, canvas, after(area, side.width + 2));
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        let mut sheets: Vec<Box<dyn Sheet>> = vec![Box::new(sliders::Sliders::new(app, 0))];
        sheets.extend(ranges::Picture::new(app).map(|sheet| Box::new(sheet) as Box<dyn Sheet>));
        sheets.extend(pairs::Picture::new(app, 0).map(|sheet| Box::new(sheet) as Box<dyn Sheet>));
        if is_about_months(app) {
            sheets.extend(states::Picture::new(app, 0).map(|sheet| Box::new(sheet) as Box<dyn Sheet>));
            sheets.extend(map::Picture::new(app).map(|sheet| Box::new(sheet) as Box<dyn Sheet>));
        }
        sheets
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        if is_about_months(app) { Months.costs(app) } else { rota_costs::costs(app) }
    }

    fn costs_of(&self, app: &App) -> Option<ViewId> {
        Some(if is_about_months(app) { ViewId::Months } else { ViewId::Rota })
    }

    fn prepare(&self, app: &mut App) {
        if let Some(page) = Page::all(app).iter().copied().find(|page| app.focus() == Some(page.sheet(app))) {
            app.states.get_mut::<State>().page = page;
        }
        study::follow(app);
        ranges::follow_present(app);
    }

    fn point(&self, app: &mut App, mouse: MouseEvent) -> Outcome<bool> {
        sliders::point(app, mouse)
    }

    fn refresh(&self, app: &mut App, _before: Option<&Scenario>) {
        if app.view == ViewId::WhatIf { study::follow(app) } else { study::rest(app) }
    }

    fn about(&self) -> &'static str {
        "Choose a number on the left; +, - or the mouse slide it, and the plan follows. Right goes into the picture, \
         and [ ] change it.\n\
         Tipping points: the lowest cost at each value of that number, with a letter for each plan. Enter takes a row. \
         ? and ▒ mark a plan that is not proven best, ! and ░ one in which something is short or broken.\n\
         Headcounts: the best number of people for each month, and what any other would add to the cost. Enter pins it.\n\
         Map: the best plan for each pair of values of two numbers. Enter takes the pair."
    }
}

/// Of the months: that of the chosen number.
fn role(app: &App) -> usize {
    state::chosen(app).map_or(0, |number| number.role())
}

fn section(app: &App) -> Option<&Headcount> {
    Some(app.scenario().headcount.as_ref()?.role_at(role(app)))
}

fn staff(app: &App) -> &[Heads] {
    app.states.get::<months::State>().staff(role(app))
}

fn is_about_months(app: &App) -> bool {
    section(app).is_some() && state::chosen(app).is_none_or(|it| it.is_monthly())
}

/// "costs 240, 3 short, not proven best".
fn standing(app: &App, (cost, pay): (Money, Option<Money>), missing: Option<&str>, is_proven: bool) -> String {
    let cost: String = match is_about_months(app) {
        true => format!("costs {}", app.settings().pay(cost)),
        false if let Some(pay) = pay => format!("costs {}", app.settings().cost(pay, cost - pay)),
        false if rota::pay::is_any(app) => format!("costs {} in pay and points", app.settings().points(cost)),
        false => format!("costs {}", app.settings().in_points(cost)),
    };
    let parts: [Option<&str>; 3] = [Some(&cost), missing, (!is_proven).then_some("not proven best")];
    parts.into_iter().flatten().collect::<Vec<&str>>().join(", ")
}

/// A to Z, then Aa and on.
fn letter(plan: usize) -> String {
    let nth = |first: u8, index: usize| char::from(first + (index % 26) as u8);
    if plan < 26 { nth(b'A', plan).to_string() } else { format!("{}{}", nth(b'A', plan / 26 - 1), nth(b'a', plan)) }
}

fn draw_side(app: &App, canvas: &mut Canvas, area: Rect) {
    let under: u16 = PLAN_LINES.max(area.height / 3).min(area.height / 2);
    let rows: u16 = (area.height - under).min(app.states.get::<State>().numbers.len().min(u16::MAX.into()) as u16);
    sliders::draw(app, canvas, Rect { height: rows, ..area });
    plans::draw(app, canvas, below(area, usize::from(rows) + 1));
}

fn draw_pictures(app: &App, canvas: &mut Canvas, area: Rect) {
    if area.width < ROOM_FOR_ALL.0 || area.height < ROOM_FOR_ALL.1 {
        draw_tabs(app, canvas, line(area, 0));
        return Page::shown(app).draw(app, canvas, below(area, 1));
    }
    let under: Constraint = if is_about_months(app) { Constraint::Fill(1) } else { Constraint::Length(PAIRS_LINES) };
    let [top, bottom]: [Rect; 2] = Layout::vertical([Constraint::Fill(1), under]).spacing(1).areas(area);
    let [left, right]: [Rect; 2] =
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(52)]).spacing(2).areas(bottom);
    let places: &[Rect] = if is_about_months(app) { &[top, left, right] } else { &[top, bottom] };
    for (page, &place) in Page::all(app).iter().zip(places) {
        let role: Role = if app.focus() == Some(page.sheet(app)) { Role::Accent } else { Role::Heading };
        let rest: Rect = canvas.text(line(place, 0), page.title(), role);
        canvas.fill(after(rest, 1), "─", Role::Border);
        page.draw(app, canvas, below(place, 1));
    }
}

fn draw_tabs(app: &App, canvas: &mut Canvas, area: Rect) {
    let mut rest: Rect = area;
    for &page in Page::all(app) {
        let is_shown: bool = page == Page::shown(app);
        let label: String = if is_shown { format!("[{}]", page.title()) } else { format!(" {} ", page.title()) };
        if !is_shown {
            let key: &str = if page == Page::turned(app, 1) { "]" } else { "[" };
            canvas.buttons.push((leading(rest, text::width(&label)), Button::Key(key)));
        }
        rest = canvas.text(rest, &label, if is_shown { Role::Accent } else { Role::Muted });
    }
}
