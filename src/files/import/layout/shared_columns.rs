//! A column that several weekdays share, as under `Mon, Wed, Fri` or `Tue/Thu`. Each is given one of its own.

use jiff::civil::Weekday;

use crate::files::import::{
    people::People,
    place::Place,
    sheet::{Rewrite, Sheet, TOP_ROWS},
    text::{day_list, words},
};
use crate::scenario::Roster;

/// `None` for one weekday, and for a run of them that has a name of its own.
fn weekdays_in(heading: &str) -> Option<Vec<Weekday>> {
    let each = day_list::pieces(heading).into_iter().flat_map(|piece| piece.split('/')).map(words::weekday);
    each.collect::<Option<Vec<_>>>().filter(|days| (2..=7).contains(&days.len()) && words::weekdays(heading).is_none())
}

pub fn apart(sheet: &Sheet, roster: &Roster) -> Option<Rewrite> {
    let table = sheet.both_ways()[0];
    let heading = table.rows().take(TOP_ROWS).find(|&row| table.filled(row).nth(1).is_some())?;
    let shared =
        table.filled(heading).take(TOP_ROWS).filter_map(|(column, cell)| Some((column, cell, weekdays_in(cell.text)?)));
    let shared: Vec<_> = shared.collect();
    let first = shared.first()?.0;
    // A day with columns of its own under it, or someone's list of days, is something else.
    let people = People::of(roster);
    if (first..table.columns().end).any(|column| table.cell(heading, column).is_blank())
        || table.filled(heading).any(|it| people.knows(it.1.text))
    {
        return None;
    }
    let (mut cells, mut free) = (Vec::new(), sheet.width..);
    for (column, cell, days) in shared {
        cells.push((cell.place, format!("{:?}", days[0])));
        for (day, copy) in days[1..].iter().zip(&mut free) {
            let place = |row: usize| Place::Cell { row: table.row_number(row), column: copy };
            cells.push((place(heading), format!("{day:?}")));
            cells.extend(
                (heading + 1..table.rows().end).map(|row| (place(row), table.cell(row, column).text.to_owned())),
            );
        }
    }
    Some(Rewrite { cells, note: "A column that is headed with several days holds for each of them".to_owned() })
}
