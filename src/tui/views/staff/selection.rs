//! The people at the cursor, and changing them all at once.

use super::listing::{self, Kind, Row};
use crate::scenario::edit::Remark;
use crate::scenario::{Name, Person, Roster};
use crate::tui::dialog::Picker;
use crate::tui::views::rules::asking::change;
use crate::tui::views::rules::roster;
use crate::tui::{App, Outcome};

const NO_ONE: &str = "there is no one on the staff yet; a adds people";

pub fn row_under_cursor(app: &App) -> Outcome<Row> {
    Ok(listing::rows(roster(app)?).into_iter().nth(app.grids.cursor(listing::ID).row).ok_or(NO_ONE)?)
}

/// Never empty.
pub fn selected_rows(app: &App) -> Outcome<Vec<Row>> {
    Ok(listing::rows(roster(app)?).get(app.grids.selection(listing::ID).rows).ok_or(NO_ONE)?.to_vec())
}

/// A pool is split only if the change makes its member differ.
pub fn change_person(roster: &mut Roster, row: &Row, change: impl Fn(&mut Person) -> Outcome) -> Outcome {
    if let Some(entry) = roster.entry_of(&row.name) {
        let mut changed: Person = roster.staff[entry].clone();
        change(&mut changed)?;
        if changed == roster.staff[entry] {
            return Ok(());
        }
    }
    change(row.person_in(roster)?)
}

/// The row as an entry of its own.
pub fn details(app: &App, row: &Row) -> Outcome<Person> {
    let entry: &Person = &roster(app)?.staff[row.entry];
    Ok(Person { name: row.name.clone(), count: entry.count.filter(|_| row.kind == Kind::Pool), ..entry.clone() })
}

pub fn named(rows: &[Row]) -> String {
    if let [row] = rows {
        row.name.to_string()
    } else {
        format!("{} people", rows.iter().map(|row| row.people.len()).sum::<usize>())
    }
}

/// The selected rows, without the members of a pool that is itself selected.
pub fn targets(app: &App) -> Outcome<Vec<Row>> {
    let mut rows: Vec<Row> = selected_rows(app)?;
    rows.dedup_by(|member, pool| pool.kind == Kind::Pool && member.entry == pool.entry);
    Ok(rows)
}

pub fn change_all(roster: &mut Roster, rows: &[Row], change: impl Fn(&mut Person)) -> Outcome<Remark> {
    for row in rows {
        change_person(roster, row, |person| {
            change(person);
            Ok(())
        })?;
    }
    Ok(None)
}

/// Each of `names` is taken away if all the rows have it, and otherwise given.
pub fn offer_to_turn(
    what: &'static str,
    names: impl Iterator<Item = Name>,
    rows: &[Row],
    roster: &Roster,
    list: impl Fn(&mut Person) -> &mut Vec<Name> + Clone + 'static,
) -> Picker {
    names.fold(Picker::new(format!("The {what} of {}", named(rows))), |picker, name| {
        let is_held = rows.iter().all(|row| list(&mut roster.staff[row.entry].clone()).contains(&name));
        let (rows, list) = (rows.to_vec(), list.clone());
        picker.item(name.to_string(), if is_held { "has it: take it away" } else { "give it" }, move |app| {
            let turn = |person: &mut Person| {
                list(person).retain(|held| *held != name);
                list(person).extend((!is_held).then(|| name.clone()));
            };
            change(app, &format!("change {what}"), |roster| change_all(roster, &rows, turn))
        })
    })
}
