//! One person under the table: their timeline, and what the table has no room for.

use ratatui::layout::Rect;

use super::listing::{Kind, Row};
use super::weeks::Weeks;
use super::{State, absence, dates, teams};
use crate::scenario::{Balances, Days, Hours, Minutes, Person, Roster, Settings};
use crate::tui::canvas::{after, below, line, split_off};
use crate::tui::views::rules::words;
use crate::tui::{App, Canvas, Role, text, wording};
use crate::values::field::Value;
use crate::values::words::counted;

pub const LABEL_WIDTH: u16 = 10;

/// A label, its words, and how they are shown.
pub type Fact = (&'static str, String, Role);

pub fn draw(app: &App, roster: &Roster, row: &Row, canvas: &mut Canvas, area: Rect) {
    canvas.fill(line(area, 0), "─", Role::Border);
    let beside = canvas.text(after(line(area, 0), 1), &format!(" {} ", row.name), Role::Heading);
    if let Some(count) = teams::headcount(roster) {
        canvas.right(after(beside, 2), &format!(" {count} "), Role::Muted);
    }
    let (mut rest, facts) = (below(area, 1), facts(app, roster, row));
    if let Some(board) = app.board().filter(|_| row.kind != Kind::Pool && row.rota(app).is_some()) {
        let above = split_off(rest, (facts.len() as u16).min(rest.height.saturating_sub(2))).0;
        let weeks = Weeks { app, board: &board, person: row.people.start };
        let left = weeks.draw((app.states.get::<State>().first_week, 4), canvas, above);
        rest = below(rest, usize::from(above.height - left.height.saturating_sub(1)));
    }
    draw_facts(&facts, canvas, rest);
}

/// What is broken, and what the table has no room for.
pub fn facts(app: &App, roster: &Roster, row: &Row) -> Vec<Fact> {
    let rota = row.rota(app).filter(|_| row.kind != Kind::Pool);
    let broken =
        rota.into_iter().flat_map(|rota| rota.breaches_of(row.people.start).map(|item| item.words(&rota.model)));
    let others = of_person(roster, row, app.settings()).into_iter().filter(|(_, words)| !words.is_empty());
    let broken = broken.take(3).map(|words| ("Broken", words, Role::Bad));
    broken.chain(others.map(|(label, words)| (label, words, Role::Plain))).collect()
}

pub fn draw_facts(notes: &[Fact], canvas: &mut Canvas, mut rest: Rect) {
    let mut spare = usize::from(rest.height).saturating_sub(notes.len());
    for (label, words, role) in notes {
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

fn of_person(roster: &Roster, row: &Row, settings: &Settings) -> [(&'static str, String); 8] {
    // The panel has no room for more.
    const MOST: usize = 20;
    let person: &Person = &roster.staff[row.entry];
    let listed = |pieces: &mut dyn Iterator<Item = String>| pieces.take(MOST).collect::<Vec<String>>().join("; ");
    let except = person.except.iter().map(|&date| format!("but not {}", wording::days(Days::On(date))));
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
        ("Away", listed(&mut person.unavailable.iter().map(|&on| wording::when(on, settings)).chain(except))),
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
    wording::joined(
        [(hours.0 > Minutes::ZERO).then(|| hours.to_string())].into_iter().chain(counts.map(Some)).chain([balance]),
    )
}
