//! A table with no days, which says what shifts each person can work: a column for each shift, or one that lists them.

use jiff::civil::Weekday;

use super::marks::{self, Codes};
use super::{Mark, Marked, gridded, merge::is_offered};
use crate::files::import::{
    Refusal,
    account::Use,
    layout::{DayOf, Part, list::List},
    people::People,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        status::Verdict,
        words::{Term, fold},
    },
};
use crate::scenario::{Days, Roster};

const EVERY_DAY: Days = Days::Weekdays(Weekday::Monday, Weekday::Sunday);

/// The columns that are headed with a shift, or else the one that lists shifts. What people prefer bars nothing.
fn columns<'a>(roster: &Roster, list: &List<'a>) -> Vec<(usize, Cell<'a>)> {
    let (headed, others): (Vec<_>, Vec<_>) =
        list.other_headings().into_iter().partition(|it| marks::shift_named(roster, it.1.text).is_some());
    let lists_shifts = |(column, heading): &(usize, Cell)| {
        !fold(heading.text).contains("pref") && list.texts(*column).any(|it| marks::shifts_in(roster, it).is_some())
    };
    if headed.is_empty() { Vec::from_iter(others.into_iter().find(lists_shifts)) } else { headed }
}

/// `None` if the sheet holds no such table.
pub fn read(reading: &mut Reading, people: &mut People, codes: &Codes) -> Result<Option<Vec<Marked>>, Refusal> {
    let roster = codes.roster;
    let has_names = |list: &List| if list.table.transposed { list.names_any(people) } else { list.names().is_some() };
    let suffices = |list: &List| has_names(list) && !columns(roster, list).is_empty();
    let list = List::find(reading.sheet, &[Term::FirstName, Term::Name], &suffices);
    let Some((names, list)) = list.and_then(|list| Some((list.names()?, list))) else { return Ok(None) };
    let (table, columns, mut days) = (list.table, columns(roster, &list), Vec::new());
    let heading = columns[0].1.text;
    let is_listed = marks::shift_named(roster, heading).is_none();
    let lists_bans = is_listed && [Term::No, Term::Unavailable, Term::Not].iter().any(|term| term.is_among(heading));
    for row in list.rows(reading) {
        let name = names.text(table, row);
        let is_empty = columns.iter().all(|it| table.cell(row, it.0).is_blank());
        if is_empty || !people.knows(&name) && (name.is_empty() || Term::Total.is_in(&name)) {
            continue;
        }
        let place = names.take(reading, table, row);
        let Some(person) = people.resolve(reading, &name, place)? else { continue };
        let part = |&(column, heading): &(usize, _)| {
            let (slot, cell) =
                (reading.take(heading, Use::Heading).text, reading.take(table.cell(row, column), Use::Entry));
            Part { code: cell.text, slot: if is_listed { "" } else { slot }, ..Part::at(cell.place) }
        };
        days.push(DayOf {
            person,
            days: EVERY_DAY,
            parts: columns.iter().map(part).collect(),
            verdict: Verdict::Granted,
        });
    }
    if is_listed {
        let verb = if lists_bans { "cannot" } else { "can" };
        reading.note(format!("The shifts under {} were taken for those that each person {verb} work", quoted(heading)));
    }
    // It says nothing of days, so it frees none.
    let offered = || roster.shifts.iter().filter(is_offered).map(|shift| shift.id.clone());
    let as_bans = |(person, days, mark): Marked| match mark {
        Mark::Only(named) => {
            let barred: Vec<_> = offered().filter(|id| named.contains(id) == lists_bans).collect();
            (!barred.is_empty()).then_some((person, days, Mark::Never(barred)))
        }
        mark => (!mark.frees() && !lists_bans).then_some((person, days, mark)),
    };
    Ok(Some(gridded::read(reading, &days, codes)?.into_iter().filter_map(as_bans).collect()))
}
