//! A week's availability in one cell, as in `Mon 9-17, Sat-Sun 10-14`. It is given a column for each weekday.

use jiff::civil::Weekday;

use super::list::List;
use crate::files::import::{
    Answer,
    people::People,
    place::Place,
    quoting::quoted,
    sheet::{Rewrite, Sheet},
    text::{
        day_list, time,
        words::{self, Term},
    },
};
use crate::scenario::Days;

/// As in "from Monday to Friday".
const MOST_WORDS_OF_DAYS: usize = 4;

/// The weekdays that a text starts with, and the rest.
fn leading_days(text: &str) -> Option<(Days, &str)> {
    let ends = text.match_indices([' ', ':']).map(|it| it.0).take(MOST_WORDS_OF_DAYS).chain([text.len()]);
    ends.filter_map(|end| Some((words::weekdays(&text[..end])?, text[end..].trim_matches([' ', ':'])))).last()
}

/// From Monday: the hours, a yes or a no. `None` also for `Mon, Wed 10-14`, whose hours may be for both days.
fn week_in(text: &str) -> Option<[String; 7]> {
    if Term::Yes.is(text) {
        return Some(["yes"; 7].map(str::to_owned));
    }
    let mut week: [Option<Vec<&str>>; 7] = Default::default();
    let (mut latest, mut has_whole_days) = (None, false);
    for piece in day_list::pieces(text) {
        let (days, times) = leading_days(piece).or(latest.map(|days| (days, piece)))?;
        let is_whole = times.is_empty() || Term::Only.is(times) || Term::WholeDay.is(times);
        if !is_whole && (has_whole_days || time::ranges(times).is_empty()) {
            return None;
        }
        (latest, has_whole_days) = (Some(days), times.is_empty());
        for day in days.weekdays() {
            week[day.to_monday_zero_offset() as usize].get_or_insert_default().extend((!is_whole).then_some(times));
        }
    }
    Some(week.map(|day| {
        day.map_or("no".to_owned(), |times| {
            if times.is_empty() { "yes".to_owned() } else { format!("available {}", times.join("/")) }
        })
    }))
}

pub fn by_weekday(sheet: &Sheet, people: &People) -> Option<Rewrite> {
    let list = List::find(sheet, &[Term::FirstName, Term::Name], &|it| !it.table.transposed && it.names().is_some())?;
    let (table, heading) = (list.table, list.heading?);
    let (column, title) = list.other_headings().into_iter().find(|it| Term::Availability.is(it.1.text))?;
    let is_alone =
        list.other_headings().iter().all(|it| ![Term::Date, Term::From].iter().any(|term| term.is_in(it.1.text)));
    if !is_alone
        || list.is_a_grid()
        || !list.texts(column).any(|text| leading_days(text.split(',').next().unwrap_or(text)).is_some())
    {
        return None;
    }
    let places = |row: usize| (sheet.width..).map(move |column| Place::Cell { row: table.row_number(row), column });
    let weekdays = Weekday::Monday.cycle_forward().take(7).map(|day| format!("{day:?}"));
    let mut cells: Vec<(Place, String)> = places(heading).zip(weekdays).chain([(title.place, String::new())]).collect();
    for row in (heading + 1..table.rows().end)
        .filter(|&row| !table.cell(row, column).is_blank() || table.filled(row).any(|it| people.knows(it.1.text)))
    {
        let cell = table.cell(row, column);
        let week = if cell.is_blank() { [Answer::SKIP; 7].map(str::to_owned) } else { week_in(cell.text)? };
        cells.extend(places(row).zip(week).chain([(cell.place, String::new())]));
    }
    let note = format!("People can work only on the days, and at the times, that are under {}", quoted(title.text));
    Some(Rewrite { cells, note })
}
