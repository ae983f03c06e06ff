//! One person under the table: their timeline, and what the table has no room for.

use std::ops::Range;

use jiff::civil::Date;
use ratatui::layout::Rect;

use super::table::{Kind, Row};
use super::{absence, dates, teams};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Balances, Days, Hours, Minutes, Person, Roster, Settings};
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::views::rules::words;
use crate::tui::{App, Canvas, Role, text};
use crate::values::field::Value;
use crate::values::words::counted;

const LABEL_WIDTH: u16 = 10;
const TIMES_WIDTH: u16 = 12;

/// The timeline shows so many whole weeks at once, at most.
pub const PAGE_DAYS: usize = 28;

pub fn draw(app: &App, roster: &Roster, row: &Row, canvas: &mut Canvas, area: Rect) {
    canvas.fill(line(area, 0), "─", Role::Border);
    let beside = canvas.text(after(line(area, 0), 1), &format!(" {} ", row.name), Role::Heading);
    if let Some(count) = teams::headcount(roster) {
        canvas.right(after(beside, 2), &format!(" {count} "), Role::Muted);
    }
    let mut rest: Rect = below(area, 1);
    let rota: Option<&Rota> = row.rota(app).filter(|_| row.kind != Kind::Pool);
    let mut notes: Vec<(&str, String, Role)> = Vec::new();
    if let Some(rota) = rota {
        draw_timeline(app, rota, row.people.start, canvas, rest);
        rest = below(rest, 3);
        notes.extend(
            rota.breaches_of(row.people.start).take(3).map(|item| ("Broken", item.words(&rota.model), Role::Bad)),
        );
    }
    let facts = facts(roster, row, app.settings()).into_iter().filter(|(_, words)| !words.is_empty());
    notes.extend(facts.map(|(label, words)| (label, words, Role::Plain)));
    let mut spare = usize::from(rest.height).saturating_sub(notes.len());
    for (label, words, role) in &notes {
        // A long list runs on, as far as it leaves a line for each of the others.
        let (place, lines) = (after(rest, LABEL_WIDTH), text::wrap(words, rest.width.saturating_sub(LABEL_WIDTH)));
        let extra = lines.len().saturating_sub(1).min(spare);
        canvas.text(line(rest, 0), label, Role::Muted);
        for (index, words) in lines[..extra].iter().chain([&lines[extra..].join(" ")]).enumerate() {
            canvas.text(line(place, index), words, *role);
        }
        (rest, spare) = (below(rest, extra + 1), spare - extra);
    }
}

fn facts(roster: &Roster, row: &Row, settings: &Settings) -> [(&'static str, String); 8] {
    // The panel has no room for more.
    const MOST: usize = 20;
    let person: &Person = &roster.staff[row.entry];
    let listed = |pieces: &mut dyn Iterator<Item = String>| pieces.take(MOST).collect::<Vec<String>>().join("; ");
    let except = person.except.iter().map(|&date| format!("but not {}", words::days(Days::On(date))));
    let mut time_off = person.time_off();
    time_off.sort_by_key(|off| off.on.days.dates().is_some_and(|(_, last)| last < roster.starts));
    [
        ("Dates", dates::in_full(person, roster)),
        ("Changes", listed(&mut person.changes.iter().map(|change| dates::of_change(change, roster, settings)))),
        ("Absences", listed(&mut time_off.iter().map(|off| absence::line(off, settings)))),
        (
            "Leave",
            roster
                .leave_left(&person.name, roster.starts)
                .map(|(left, all)| format!("{left} left of {all}"))
                .unwrap_or_default(),
        ),
        ("Away", listed(&mut person.unavailable.iter().map(|&on| absence::when(on, settings)).chain(except))),
        ("Wishes", listed(&mut row.wishes(roster).into_iter().map(|index| words::of_wish(&roster.wishes[index])))),
        ("Before", brought_forward(person.brought_forward)),
        ("Pattern", person.pattern.text()),
    ]
}

fn brought_forward(Balances { shifts, hours, nights, weekends, holidays, stand_ins, balance, .. }: Balances) -> String {
    let counts: [(u32, &str); 5] =
        [(shifts, "shift"), (nights, "night"), (weekends, "weekend"), (holidays, "holiday"), (stand_ins, "stand-in")];
    let counts = counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun));
    let side = if balance.0 < Minutes::ZERO { "still owed" } else { "beyond the contract" };
    let balance = (balance.0 != Minutes::ZERO).then(|| format!("{} {side}", Hours(Minutes(balance.0.0.abs()))));
    words::joined(
        [(hours.0 > Minutes::ZERO).then(|| hours.to_string())].into_iter().chain(counts.map(Some)).chain([balance]),
    )
}

fn draw_timeline(app: &App, rota: &Rota, person: usize, canvas: &mut Canvas, area: Rect) {
    let model: &Model = &rota.model;
    let first: usize = (app.views.staff.page * PAGE_DAYS).min((model.days() - 1) / PAGE_DAYS * PAGE_DAYS);
    let days: Range<usize> = first..model.days().min(first + PAGE_DAYS);
    let width: u16 =
        (area.width / days.len() as u16).clamp(1, if days.len() == 1 { area.width.max(1) } else { TIMES_WIDTH });
    for (place, day) in days.clone().enumerate() {
        let column: Rect = after(area, width * place as u16);
        let date: Date = model.calendar.date(day as i32);
        if width >= 7 {
            canvas.text(line(column, 0), &date.strftime("%a %-d").to_string(), Role::Muted);
        } else if model.calendar.weekday(day as i32) == 0 || place == 0 && model.calendar.weekday(day as i32) < 4 {
            canvas.text(line(column, 0), &date.strftime("%-d %b").to_string(), Role::Muted);
        }
        let cell: Rect = leading(column, width.saturating_sub(1).max(1));
        let (words, role): (String, Role) = day_words(app, rota, (person, day), cell.width);
        if width >= 7 {
            canvas.text(line(cell, 1), &words, role);
        } else {
            canvas.text(line(cell, 1), &date.strftime("%a").to_string()[..usize::from(cell.width).min(3)], Role::Muted);
            canvas.text(line(cell, 2), &words, role);
        }
    }
}

fn day_words(app: &App, rota: &Rota, (person, day): (usize, usize), room: u16) -> (String, Role) {
    let model: &Model = &rota.model;
    let Some(duty) = rota.plan.duty(person, day) else {
        let worker = &model.people[person];
        return match worker.day_of_absence(day).map(|credit| credit.kind.as_str().to_lowercase()) {
            _ if !worker.is_employed(day) => (String::new(), Role::Muted),
            Some(kind) if text::width(&kind) <= room => (kind, Role::Away),
            Some(_) => ("▒".repeat(room.into()), Role::Away),
            None if model.is_available(person, day) => ("·".to_owned(), Role::Muted),
            None => ("░".repeat(room.min(5).into()), Role::Away),
        };
    };
    let id: &str = model.shifts[duty.shift].id.as_str();
    let fitting = wordings(duty, id, app.settings()).into_iter().find(|words| text::width(words) <= room);
    (fitting.unwrap_or_else(|| id.chars().take(room.into()).collect()), Role::Shift(duty.shift))
}

/// The fullest first.
fn wordings(duty: &Duty, id: &str, settings: &Settings) -> Vec<String> {
    let Some(time) = duty.span.map(Span::on_the_clock) else { return Vec::new() };
    let blocks: Vec<String> = duty.blocks().map(|block| settings.range(block.on_the_clock())).collect();
    let brief: String = format!("{}-{}", settings.brief_clock(time.start), settings.brief_clock(time.end));
    vec![format!("{id} {}", blocks.join(", ")), format!("{id} {brief}"), brief]
}
