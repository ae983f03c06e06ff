//! Under the sliders: the plan on screen, or the one under the cursor with its differences marked.

use std::collections::BTreeMap;

use ratatui::layout::Rect;

use super::{letter, map, pairs, ranges, section};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::{Duty, Plan};
use crate::scenario::headcount::Month;
use crate::scenario::{Assignment, Heads, Name};
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::views::months;
use crate::tui::{App, Canvas, Role, text};
use crate::whatif::vary::Planned;

const WIDEST_NAME: u16 = 10;
/// Room for "09:00-17:00*".
const WIDEST_CELL: u16 = 13;
/// With more lines than this, one goes to the days of the week.
const LINES_FOR_DAYS: u16 = 8;

/// One person's days, and which of them differ.
struct Days {
    name: Name,
    cells: Vec<(Option<Duty>, bool)>,
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let pointed: Option<(usize, Planned)> =
        map::pointed_plan(app).or_else(|| pairs::pointed_plan(app)).or_else(|| ranges::pointed_plan(app));
    let title: String = pointed.as_ref().map_or("The plan now".to_owned(), |it| format!("Plan {}", letter(it.0)));
    let present: &[Heads] = super::staff(app);
    match (&pointed, app.rota()) {
        (Some((_, Planned::Months(staff))), _) => {
            draw_months(app, canvas, area, (&title, staff), |month| present.get(month) != Some(&staff[month]));
        }
        (None, _) if super::is_about_months(app) => {
            draw_months(app, canvas, area, (&title, present), |month| {
                app.states.get::<months::State>().has_moved(super::role(app), month)
            });
        }
        (Some((_, Planned::Roster(shifts))), Some(rota)) => {
            let people: Vec<Days> = beside(rota, shifts);
            let changes: usize = people.iter().map(Days::changes).sum();
            draw_roster(app, canvas, area, (&format!("{title}: {}", text::counted(changes, "change")), people));
        }
        (None, Some(rota)) => draw_roster(app, canvas, area, (&title, as_it_is(rota, area.height.into()))),
        _ => {}
    }
}

fn draw_months(
    app: &App,
    canvas: &mut Canvas,
    area: Rect,
    (title, staff): (&str, &[Heads]),
    differs: impl Fn(usize) -> bool,
) {
    let role: Option<&Name> = section(app).and_then(|section| section.role.as_ref());
    let area: Rect =
        canvas.wrapped(area, &role.map_or(title.to_owned(), |role| format!("{title} for {role}")), Role::Heading);
    let months: &[Month] = section(app).map_or(&[], |section| &section.months);
    let entries: Vec<String> =
        months.iter().zip(staff).map(|(month, people)| format!("{} {people}", text::cut(&month.name, 8))).collect();
    let width: u16 = entries.iter().map(|entry| text::width(entry)).max().unwrap_or(0) + 2;
    let across: usize = usize::from((area.width / width).max(1));
    let fitting: usize = across * usize::from(area.height);
    for (month, entry) in entries.iter().enumerate().take(fitting) {
        let place: Rect = after(line(area, month / across), width * (month % across) as u16);
        match differs(month) {
            _ if month + 1 == fitting && entries.len() > fitting => canvas.text(place, "…", Role::Muted),
            true => canvas.text(place, &format!("{entry}*"), Role::Changed),
            false => canvas.text(place, entry, Role::Plain),
        };
    }
}

impl Days {
    fn changes(&self) -> usize {
        self.cells.iter().filter(|(_, differs)| *differs).count()
    }
}

/// Up to `most` people and one more, those whom the last edit moved first.
fn as_it_is(rota: &Rota, most: usize) -> Vec<Days> {
    let mut is_still: Vec<bool> = vec![true; rota.model.people.len()];
    rota.moved.iter().for_each(|&(person, _)| is_still[person] = false);
    let mut people: Vec<usize> = (0..is_still.len()).collect();
    people.sort_by_key(|&person| is_still[person]);
    let days = |person: usize| {
        let cell = |day: usize| (rota.plan.duty(person, day).cloned(), rota.moved.contains(&(person, day)));
        Days { name: rota.model.people[person].name.clone(), cells: (0..rota.model.days()).map(cell).collect() }
    };
    people.into_iter().take(most + 1).map(days).collect()
}

/// Another plan, which may have newcomers, against the one on screen. Those whose days differ come first.
fn beside(rota: &Rota, shifts: &[Assignment]) -> Vec<Days> {
    let (model, plan): (&Model, Plan) = (&rota.model, rota.model.plan_from(shifts));
    let days = |person: usize| {
        let cell = |day: usize| {
            let duty: Option<&Duty> = plan.duty(person, day);
            (duty.cloned(), !Duty::same_cell(duty, rota.plan.duty(person, day)))
        };
        Days { name: model.people[person].name.clone(), cells: (0..model.days()).map(cell).collect() }
    };
    let mut newcomers: BTreeMap<&Name, Vec<(Option<Duty>, bool)>> = BTreeMap::new();
    for shift in shifts.iter().filter(|shift| model.person_index(&shift.person).is_none()) {
        let cells = newcomers.entry(&shift.person).or_insert_with(|| vec![(None, false); model.days()]);
        model.calendar.day_of(shift.on).into_iter().for_each(|day| cells[day] = (model.duty_of(shift), true));
    }
    let newcomers = newcomers.into_iter().map(|(name, cells)| Days { name: name.clone(), cells });
    let mut people: Vec<Days> = newcomers.chain((0..model.people.len()).map(days)).collect();
    people.sort_by_key(|days| days.changes() == 0);
    people
}

/// Where a cell has no room for its `*`, the person's name carries it.
fn draw_roster(app: &App, canvas: &mut Canvas, area: Rect, (title, people): (&str, Vec<Days>)) {
    let Some(model) = app.rota().map(|rota| &rota.model) else { return };
    let area: Rect = canvas.wrapped(area, title, Role::Heading);
    let longest: u16 = people.iter().map(|days| text::width(days.name.as_str())).max().unwrap_or(0);
    let names: u16 =
        longest.min(WIDEST_NAME.min(area.width / 5).max(area.width.saturating_sub(model.days() as u16 * 2 + 2))) + 2;
    let width: u16 = (area.width.saturating_sub(names) / model.days() as u16).clamp(1, WIDEST_CELL);
    let area: Rect = if area.height > LINES_FOR_DAYS { draw_days(canvas, area, model, names, width) } else { area };
    for (index, days) in people.iter().enumerate().take(area.height.into()) {
        let place: Rect = line(area, index);
        if index + 1 == usize::from(area.height) && people.len() > index + 1 {
            canvas.text(place, "…", Role::Muted);
            break;
        }
        let rest: Rect = canvas.text(place, &text::cut(days.name.as_str(), names - 2), Role::Plain);
        canvas.text(rest, if width == 1 && days.changes() > 0 { "*" } else { "" }, Role::Changed);
        for (day, (duty, differs)) in days.cells.iter().enumerate().take(area.width.into()) {
            let (words, role): (String, Role) = match duty {
                None => ("·".to_owned(), Role::Muted),
                Some(duty) => match duty.span.map(|span| app.settings().range(span.on_the_clock())) {
                    Some(hours) if text::width(&hours) < width => (hours, Role::Shift(duty.shift)),
                    _ => (
                        text::columns(model.shifts[duty.shift].id.as_str(), 0, (width - 1).max(1)),
                        Role::Shift(duty.shift),
                    ),
                },
            };
            let cell: Rect = leading(after(place, names + width * day as u16), width);
            let rest: Rect = canvas.text(cell, words.trim_end(), if *differs { Role::Changed } else { role });
            canvas.text(rest, if *differs { "*" } else { "" }, Role::Changed);
        }
    }
}

/// Returns the area below them.
fn draw_days(canvas: &mut Canvas, area: Rect, model: &Model, names: u16, width: u16) -> Rect {
    for day in 0..area.width.min(model.days() as u16) {
        let name: String = model.calendar.date(day.into()).strftime("%a").to_string();
        canvas.text(
            after(line(area, 0), names + width * day),
            &text::columns(&name, 0, (width - 1).max(1)),
            Role::Muted,
        );
    }
    below(area, 1)
}
