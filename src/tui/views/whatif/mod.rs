//! The What-if view: sliders for the scenario's numbers, and three pictures of what they decide.

mod chart;
mod commands;
mod map;
mod ranges;
mod sliders;
mod states;
mod study;
#[cfg(test)]
mod tests;

use ratatui::layout::{Constraint, Layout, Rect};

use super::months::Months;
use crate::scenario::{Headcount, Scenario};
use crate::tui::canvas::{Button, after, below, leading, line};
use crate::tui::{App, Canvas, Command, Costs, Role, Sheet, View, ViewId, rota, text};
pub use study::State;

/// With this much room beside the sliders, the three pictures show together.
const ROOM_FOR_ALL: (u16, u16) = (100, 38);
const PLAN_LINES: u16 = 7;

pub struct WhatIf;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Page {
    #[default]
    Ranges,
    States,
    Map,
}

impl Page {
    const ALL: [Self; 3] = [Self::Ranges, Self::States, Self::Map];

    fn title(self) -> &'static str {
        ["Tipping points", "States", "Map"][self as usize]
    }

    fn sheet(self) -> &'static str {
        [ranges::ID, states::ID, map::ID][self as usize]
    }

    fn after(self, steps: usize) -> Self {
        Self::ALL[(self as usize + steps) % Self::ALL.len()]
    }

    fn draw(self, app: &App, canvas: &mut Canvas, area: Rect) {
        [ranges::draw, states::draw, map::draw][self as usize](app, canvas, area);
    }
}

impl View for WhatIf {
    fn commands(&self) -> &'static [Command] {
        commands::COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        if app.views.whatif.numbers.is_empty() {
            let advice: &str =
                "Start a plan in Months or Week, then come back to see what each of its numbers decides.";
            return canvas.empty(area, "Nothing to vary yet", advice);
        }
        let side: Rect = leading(area, sliders::room(app, area.width));
        draw_side(app, canvas, side);
        canvas.fill(leading(after(area, side.width), 1), "│", Role::Border);
        draw_pictures(app, canvas, after(area, side.width + 2));
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        let mut sheets: Vec<Box<dyn Sheet>> = vec![Box::new(sliders::Sliders::new(app, 0))];
        sheets.extend(ranges::Ranges::new(app).map(|sheet| Box::new(sheet) as Box<dyn Sheet>));
        sheets.extend(states::Picture::new(app, 0).map(|sheet| Box::new(sheet) as Box<dyn Sheet>));
        sheets.extend(map::Picture::new(app).map(|sheet| Box::new(sheet) as Box<dyn Sheet>));
        sheets
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        if is_about_months(app) { Months.costs(app) } else { rota::costs(app) }
    }

    fn prepare(&self, app: &mut App) {
        if let Some(page) = Page::ALL.into_iter().find(|page| app.focus() == Some(page.sheet())) {
            app.views.whatif.page = page;
        }
        study::follow(app);
    }

    fn refresh(&self, app: &mut App, _before: Option<&Scenario>) {
        if app.view == ViewId::WhatIf { study::follow(app) } else { study::rest(app) }
    }

    fn about(&self) -> &'static str {
        "Choose a number on the left; + and - slide it, and the plan follows. Right goes into the picture, and [ ] \
         change it.\n\
         Tipping points: the best total against that number, with a letter for each plan. Enter takes a row. \
         ? marks a plan that is not proven best, ! one in which something gave way.\n\
         States: the best path through the months, and what any other headcount would add. Enter pins it.\n\
         Map: the best plan for each pair of values of two costs. Enter takes the pair."
    }
}

fn section(app: &App) -> Option<&Headcount> {
    app.scenario().headcount.as_ref()
}

fn is_about_months(app: &App) -> bool {
    section(app).is_some()
        && (matches!(app.focus(), Some(states::ID | map::ID)) || study::chosen(app).is_none_or(|it| it.is_monthly()))
}

/// A to Z, then Aa and on.
fn letter(plan: usize) -> String {
    let nth = |first: u8, index: usize| char::from(first + (index % 26) as u8);
    if plan < 26 { nth(b'A', plan).to_string() } else { format!("{}{}", nth(b'A', plan / 26 - 1), nth(b'a', plan)) }
}

fn draw_side(app: &App, canvas: &mut Canvas, area: Rect) {
    let under: u16 = if section(app).is_some() { PLAN_LINES.max(area.height / 3) } else { 0 };
    let rows: u16 = area.height.saturating_sub(under).min(app.views.whatif.numbers.len().min(u16::MAX.into()) as u16);
    sliders::draw(app, canvas, Rect { height: rows, ..area });
    if let Some(section) = section(app).filter(|_| is_about_months(app)) {
        draw_plan(app, canvas, below(area, usize::from(rows) + 1), section);
    }
}

/// The plan on screen; or the one under the cursor, with its differences marked.
fn draw_plan(app: &App, canvas: &mut Canvas, area: Rect, section: &Headcount) {
    let present: &[u32] = app.views.months.staff();
    let pointed: Option<(String, &[u32])> = map::pointed_plan(app).or_else(|| ranges::pointed_plan(app));
    let (title, staff): (&str, &[u32]) =
        pointed.as_ref().map_or(("The plan now", present), |(title, staff)| (title, staff));
    let area: Rect = canvas.wrapped(area, title, Role::Heading);
    let entries: Vec<String> = section
        .months
        .iter()
        .zip(staff)
        .map(|(month, people)| format!("{} {people}", text::cut(&month.name, 8)))
        .collect();
    let width: u16 = entries.iter().map(|entry| text::width(entry)).max().unwrap_or(0) + 2;
    let across: usize = usize::from((area.width / width).max(1));
    let fitting: usize = across * usize::from(area.height);
    for (month, entry) in entries.iter().enumerate().take(fitting) {
        let place: Rect = after(line(area, month / across), width * (month % across) as u16);
        let differs: bool = if pointed.is_some() {
            present.get(month) != Some(&staff[month])
        } else {
            app.views.months.moved.contains(&month)
        };
        match differs {
            _ if month + 1 == fitting && entries.len() > fitting => canvas.text(place, "…", Role::Muted),
            true => canvas.text(place, &format!("{entry}*"), Role::Changed),
            false => canvas.text(place, entry, Role::Plain),
        };
    }
}

fn draw_pictures(app: &App, canvas: &mut Canvas, area: Rect) {
    let shown: Page = app.views.whatif.page;
    if section(app).is_none() {
        return Page::Ranges.draw(app, canvas, area);
    }
    if area.width < ROOM_FOR_ALL.0 || area.height < ROOM_FOR_ALL.1 {
        draw_tabs(canvas, line(area, 0), shown);
        return shown.draw(app, canvas, below(area, 1));
    }
    let [top, bottom]: [Rect; 2] = Layout::vertical([Constraint::Fill(1); 2]).spacing(1).areas(area);
    let [left, right]: [Rect; 2] =
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(52)]).spacing(2).areas(bottom);
    for (page, place) in Page::ALL.into_iter().zip([top, left, right]) {
        let role: Role = if app.focus() == Some(page.sheet()) { Role::Accent } else { Role::Heading };
        let rest: Rect = canvas.text(line(place, 0), page.title(), role);
        canvas.fill(after(rest, 1), "─", Role::Border);
        page.draw(app, canvas, below(place, 1));
    }
}

fn draw_tabs(canvas: &mut Canvas, area: Rect, shown: Page) {
    let mut rest: Rect = area;
    for page in Page::ALL {
        let label: String = if page == shown { format!("[{}]", page.title()) } else { format!(" {} ", page.title()) };
        if page != shown {
            let key: &str = if page == shown.after(1) { "]" } else { "[" };
            canvas.buttons.push((leading(rest, text::width(&label)), Button::Key(key)));
        }
        rest = canvas.text(rest, &label, if page == shown { Role::Accent } else { Role::Muted });
    }
}
