//! Starters, leavers, supernumerary spells, and terms that change on a date.

use jiff::civil::Date;

use super::listing::Row;
use super::selection::{change_all, details, named, row_under_cursor, targets};
use crate::scenario::{Change, Name, Person, Roster, Settings};
use crate::tui::dialog::{Picker, Reader, prompt};
use crate::tui::records::{JOINS, LEAVES, SUPERNUMERARY};
use crate::tui::views::rules::asking::{ask, change, known_as};
use crate::tui::views::rules::roster;
use crate::tui::{App, Outcome, text, typed, wording};
use crate::values::words::listed;

/// One of a person's dates.
#[derive(Clone, Copy)]
pub struct Milestone {
    label: &'static str,
    help: &'static str,
    of: fn(&mut Person) -> &mut Option<Date>,
}

pub const FIRST_DAY: Milestone = Milestone { label: "Joins", help: JOINS, of: |person| &mut person.joins };
pub const LAST_DAY: Milestone = Milestone { label: "Leaves", help: LEAVES, of: |person| &mut person.leaves };
pub const EXTRA_UNTIL: Milestone =
    Milestone { label: "Supernumerary until", help: SUPERNUMERARY, of: |person| &mut person.supernumerary_until };

impl Milestone {
    fn shown(self, person: &Person) -> String {
        (self.of)(&mut person.clone()).map(typed::shown).unwrap_or_default()
    }

    pub fn ask(self, app: &mut App) -> Outcome {
        let (rows, near) = (targets(app)?, roster(app)?.starts);
        let held = self.shown(&details(app, &rows[0])?);
        let form = prompt(named(&rows), self.label, held, move |app, typed| {
            let date = (!typed.is_empty()).then(|| typed::date(typed, near)).transpose()?;
            change(app, &format!("change the dates of {}", named(&rows)), |roster| {
                change_all(roster, &rows, |person| *(self.of)(person) = date)
            })
        });
        app.open(
            form.read_by(Reader::by(move |text, _| Ok(typed::date(text, near)?)))
                .help(format!("{} Empty it for none.", self.help)),
        );
        Ok(())
    }
}

fn day(date: Date, roster: &Roster) -> String {
    date.strftime(if date.year() == roster.starts.year() { "%-d %b" } else { "%-d %b %Y" }).to_string()
}

/// Every date of the person but their changes.
pub fn in_full(person: &Person, roster: &Roster) -> String {
    let joins = |date: Date| format!("{} {}", if date < roster.starts { "joined" } else { "joins" }, day(date, roster));
    wording::joined([
        person.joins.map(joins),
        person.supernumerary_until.map(|date| format!("supernumerary until {}", day(date, roster))),
        person.leaves.map(|date| format!("leaves {}", day(date, roster))),
    ])
}

/// Those that bear on the plan, for the table.
pub fn in_brief(person: &Person, roster: &Roster) -> String {
    let next_change = person.changes.iter().map(|change| change.from).filter(|&date| date > roster.starts).min();
    let said = |word: &str, date: Option<Date>| date.map(|date| format!("{word} {}", day(date, roster)));
    wording::joined([
        said("joins", person.joins.filter(|&date| date >= roster.starts)),
        said(if person.leaves < Some(roster.starts) { "left" } else { "leaves" }, person.leaves),
        said("supernumerary to", person.supernumerary_until.filter(|&date| date >= roster.starts)),
        said("changes", next_change),
    ])
}

/// "from 18 Jan: contract Full, €14.00 an hour, gains Senior".
pub fn of_change(change: &Change, roster: &Roster, settings: &Settings) -> String {
    let some = |verb: &str, names: &[Name]| (!names.is_empty()).then(|| format!("{verb} {}", listed(names, "and")));
    let terms = wording::joined([
        change.contract.as_ref().map(|name| format!("contract {name}")),
        change.wage.map(|wage| format!("{} an hour", settings.pay(wage))),
        some("gains", &change.gains),
        some("loses", &change.loses),
    ]);
    format!("from {}: {terms}", day(change.from, roster))
}

pub fn list(app: &mut App) -> Outcome {
    let (row, roster) = (row_under_cursor(app)?, roster(app)?);
    let person = details(app, &row)?;
    let mut picker = Picker::new(format!("The dates of {}", named(&targets(app)?)));
    for (date, also) in [(FIRST_DAY, "starter first"), (LAST_DAY, "leaver last"), (EXTRA_UNTIL, "induction")] {
        picker =
            picker.item(format!("{}…", date.label), date.shown(&person), move |app| date.ask(app)).also_known_as(also);
    }
    picker = picker.item("A change of contract, wage, skill or tag…", "", add_change);
    for held in person.changes {
        let (row, words) = (row.clone(), text::capitalised(&of_change(&held, roster, app.settings())));
        picker = picker.item(words.clone(), "", move |app| {
            let (rows, old) = (vec![row.clone()], held.clone());
            let remove = move |app: &mut App| {
                change(app, "remove a change of terms", |roster| {
                    change_all(roster, &[row], |person| person.changes.retain(|it| *it != held))
                })
            };
            let edit = move |app: &mut App| ask_change(app, rows, old.clone(), Some(old));
            app.open(Picker::new(words).item("Change it", "", edit).item("Remove it", "", remove));
            Ok(())
        });
    }
    app.open(picker);
    Ok(())
}

pub fn add_change(app: &mut App) -> Outcome {
    let (rows, from) = (targets(app)?, roster(app)?.starts);
    ask_change(app, rows, Change { from, ..Change::default() }, None)
}

fn ask_change(app: &mut App, rows: Vec<Row>, shown: Change, replacing: Option<Change>) -> Outcome {
    ask(app, format!("change the terms of {} from a date", named(&rows)), shown, move |roster, mut new: Change| {
        if new == (Change { from: new.from, ..Change::default() }) {
            return Err("nothing changes; give a contract, a wage, or something gained or lost".into());
        }
        let labels = || roster.skills.iter().map(|skill| &skill.name).chain(roster.people_tags());
        new.gains.iter_mut().chain(&mut new.loses).for_each(|name| *name = known_as(name.as_str(), labels()));
        change_all(roster, &rows, |person| {
            person.changes.retain(|held| Some(held) != replacing.as_ref() && *held != new);
            person.changes.push(new.clone());
            person.changes.sort_by_key(|change| change.from);
        })
    })
}
