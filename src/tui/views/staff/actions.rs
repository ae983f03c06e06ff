//! What the keys of the Staff view do.

use jiff::civil::Date;

use super::table::{self, Column, Kind, Row};
use super::{change_person, row_under_cursor, selected_rows};
use crate::scenario::edit::Remark;
use crate::scenario::{Absence, Contract, Days, Name, Person, Roster, Skill};
use crate::tui::dialog::{Form, Picker, prompt};
use crate::tui::views::rules::asking::{ask, change};
use crate::tui::views::rules::parts::{self, Part};
use crate::tui::views::rules::{roster, words};
use crate::tui::{App, Outcome, Spot, text, typed};
use crate::values::field::Value;

pub fn add(app: &mut App) -> Outcome {
    let form: Form = prompt("Add people", "Names", "", |app, typed| {
        let mut names: Vec<Name> = Vec::new();
        names.set_text(typed)?;
        let first: usize = table::rows(roster(app)?).len();
        let label: String = match &names[..] {
            [] => return Err("type a name".into()),
            [name] => format!("add {name}"),
            _ => format!("add {} people", names.len()),
        };
        app.edit_roster(&label, |roster| {
            Ok(names.into_iter().try_for_each(|name| roster.add_person(Person { name, ..Person::default() }))?)
        })?;
        app.grids.set_cursor(table::ID, Spot::new(first, 0));
        Ok(())
    });
    app.open(form.help("One name, or several between commas. A column of a spreadsheet can be pasted."));
    Ok(())
}

pub fn add_pool(app: &mut App) -> Outcome {
    let pool: Person = Person { count: Some(10), ..Person::default() };
    ask(app, "add a pool of alike people", pool, |roster, pool| Ok(roster.add_person(pool).map(|()| None)?))
}

/// Gives the row the details of `person`, and removes the pins that new absences override.
fn store(roster: &mut Roster, row: &Row, person: Person) -> Outcome<Remark> {
    let entry: usize = row.entry_in(roster)?;
    let absences = |person: &Person| -> Vec<Absence> {
        person
            .unavailable
            .iter()
            .copied()
            .chain(person.leave.iter().map(|&days| Absence { days, time: None }))
            .collect()
    };
    let before: Vec<Absence> = absences(&roster.staff[entry]);
    let mut remark: Remark = roster.replace_person(entry, person.clone())?;
    for absence in absences(&person).into_iter().filter(|absence| !before.contains(absence)) {
        for name in person.names() {
            remark = roster.drop_pins_under(&name, absence).or(remark);
        }
    }
    Ok(remark)
}

/// The row as an entry of its own.
fn details(app: &App, row: &Row) -> Outcome<Person> {
    let entry: &Person = &roster(app)?.staff[row.entry];
    Ok(Person { name: row.name.clone(), count: entry.count.filter(|_| row.kind == Kind::Pool), ..entry.clone() })
}

pub fn open_form(app: &mut App) -> Outcome {
    let row: Row = row_under_cursor(app)?;
    let before: Person = details(app, &row)?;
    ask(app, format!("change {}", row.name), before.clone(), move |roster, person| {
        if person == before { Ok(None) } else { store(roster, &row, person) }
    })
}

pub fn rename(app: &mut App) -> Outcome {
    let row: Row = row_under_cursor(app)?;
    let (person, title): (Person, String) = (details(app, &row)?, format!("Rename {}", row.name));
    app.open(prompt(title, "Name", row.name.to_string(), move |app, typed| {
        if typed == row.name.as_str() {
            return Ok(());
        }
        let label: String = format!("rename {}", row.name);
        match row.kind {
            Kind::Pool => {
                change(app, &label, |roster| store(roster, &row, Person { name: typed.into(), ..person.clone() }))
            }
            Kind::Person | Kind::Member => {
                app.edit(&label, |scenario| Ok(scenario.rename_person(&row.name, typed.into())?))
            }
        }
    }));
    Ok(())
}

fn named(rows: &[Row]) -> String {
    if let [row] = rows { row.name.to_string() } else { text::counted(rows.len(), "row") }
}

/// The selected rows, without the members of a pool that is itself selected.
fn targets(app: &App) -> Outcome<Vec<Row>> {
    let mut rows: Vec<Row> = selected_rows(app)?;
    rows.dedup_by(|member, pool| pool.kind == Kind::Pool && member.entry == pool.entry);
    Ok(rows)
}

pub fn remove(app: &mut App) -> Outcome {
    let rows: Vec<Row> = targets(app)?;
    let top: Spot = Spot::new(*app.grids.selection(table::ID).rows.start(), 0);
    change(app, &format!("remove {}", named(&rows)), |roster| {
        let mut remark: Remark = None;
        for row in &rows {
            let entry: usize = row.entry_in(roster)?;
            remark = roster.remove_entry(entry).or(remark);
        }
        Ok(remark.or_else(|| Some(format!("Removed {}; u undoes it", named(&rows)))))
    })?;
    app.grids.set_cursor(table::ID, top);
    Ok(())
}

/// What Enter does depends on the column.
pub fn open_cell(app: &mut App) -> Outcome {
    match table::column_at_cursor(app).unwrap_or(Column::Wages) {
        Column::Tags => choose_tag(app),
        Column::Contract => choose_contract(app),
        Column::Skills => choose_skill(app),
        Column::Hours | Column::Tally(_) => set_balances(app),
        Column::Leave => list_leave(app),
        Column::Wishes => list_wishes(app),
        Column::Wage | Column::Wages => open_form(app),
    }
}

fn change_all(roster: &mut Roster, rows: &[Row], change: impl Fn(&mut Person)) -> Outcome<Remark> {
    for row in rows {
        change_person(roster, row, |person| {
            change(person);
            Ok(())
        })?;
    }
    Ok(None)
}

fn choose_contract(app: &mut App) -> Outcome {
    let (rows, roster): (Vec<Row>, &Roster) = (targets(app)?, roster(app)?);
    let held: Option<usize> =
        roster.contracts.iter().position(|it| Some(&it.name) == roster.staff[rows[0].entry].contract.as_ref());
    let options = roster
        .contracts
        .iter()
        .map(|contract| (words::of_contract(contract, app.settings()), Some(contract.name.clone())));
    let mut picker: Picker = Picker::new(format!("The contract of {}", named(&rows)));
    for (label, name) in options.chain([("No contract".to_owned(), None)]) {
        let rows: Vec<Row> = rows.clone();
        picker = picker.item(label, "", move |app| {
            change(app, "change a contract", |roster| {
                change_all(roster, &rows, |person| person.contract = name.clone())
            })
        });
    }
    picker = picker.item("A new contract…", "", |app| {
        ask(app, "add a contract", parts::new_contract(), move |roster, contract: Contract| {
            roster.contracts.push(contract.clone());
            change_all(roster, &rows, |person| person.contract = Some(contract.name.clone()))
        })
    });
    if let Some(index) = held {
        picker = picker.item(format!("Change {}…", roster.contracts[index].name), "", move |app| {
            Part::Contract(index).open(app)
        });
    }
    app.open(picker.starting_at(held.unwrap_or(0)));
    Ok(())
}

/// Each of `names` is taken away if all the rows have it, and otherwise given.
fn offer_to_turn(
    what: &'static str,
    names: impl Iterator<Item = Name>,
    rows: &[Row],
    roster: &Roster,
    list: fn(&mut Person) -> &mut Vec<Name>,
) -> Picker {
    names.fold(Picker::new(format!("The {what} of {}", named(rows))), |picker, name| {
        let is_held = rows.iter().all(|row| list(&mut roster.staff[row.entry].clone()).contains(&name));
        let rows = rows.to_vec();
        picker.item(name.to_string(), if is_held { "held: take it away" } else { "give it" }, move |app| {
            let turn = |person: &mut Person| {
                list(person).retain(|held| *held != name);
                list(person).extend((!is_held).then(|| name.clone()));
            };
            change(app, &format!("change {what}"), |roster| change_all(roster, &rows, turn))
        })
    })
}

pub fn choose_tag(app: &mut App) -> Outcome {
    let (rows, roster) = (targets(app)?, roster(app)?);
    let (tags, title) = (roster.people_tags(), format!("A new tag for {}", named(&rows)));
    let is_first = tags.is_empty();
    let picker = offer_to_turn("tags", tags.into_iter().cloned(), &rows, roster, |person| &mut person.tags);
    let form = prompt(title, "Tag", "", move |app, typed| {
        let mut new: Vec<Name> = Vec::new();
        new.set_text(typed)?;
        if new.is_empty() {
            return Err("type a word, such as Minor".into());
        }
        let give = |person: &mut Person| {
            person.tags.retain(|tag| !new.contains(tag));
            person.tags.extend(new.iter().cloned());
        };
        change(app, "change tags", |roster| change_all(roster, &rows, give))
    });
    let ask_new = |app: &mut App| {
        app.open(form.help("A word by which rules can pick people out, such as Minor or Driver."));
        Ok(())
    };
    if is_first {
        return ask_new(app);
    }
    app.open(picker.item("A new tag…", "", ask_new));
    Ok(())
}

fn choose_skill(app: &mut App) -> Outcome {
    let (rows, roster): (Vec<Row>, &Roster) = (targets(app)?, roster(app)?);
    let names = roster.skills.iter().map(|skill| skill.name.clone());
    let picker = offer_to_turn("skills", names, &rows, roster, |person| &mut person.skills);
    app.open(picker.item("A new skill…", "", |app| {
        ask(app, "add a skill", Skill::default(), move |roster, skill: Skill| {
            roster.skills.push(skill.clone());
            change_all(roster, &rows, |person| person.skills.push(skill.name.clone()))
        })
    }));
    Ok(())
}

pub fn set_balances(app: &mut App) -> Outcome {
    let row: Row = row_under_cursor(app)?;
    ask(
        app,
        format!("set what {} brings forward", row.name),
        details(app, &row)?.brought_forward,
        move |roster, balances| {
            change_all(roster, std::slice::from_ref(&row), |person| person.brought_forward = balances)
        },
    )
}

pub fn add_leave(app: &mut App) -> Outcome {
    let row: Row = row_under_cursor(app)?;
    let (person, starts): (Person, Date) = (details(app, &row)?, roster(app)?.starts);
    let form: Form = Form::new(format!("Paid leave for {}", row.name), move |app, answers| {
        let days: Days = match (answers.text("First day"), answers.text("Last day")) {
            (only, "") => typed::days(only, starts)?,
            (first, last) => {
                let first: Date = typed::date(first, starts)?;
                Days::spanning(first, typed::date(last, first)?)
            }
        };
        change(app, &format!("add leave for {}", row.name), |roster| {
            let remark: Remark = match row.kind {
                Kind::Pool => {
                    store(roster, &row, Person { leave: [&person.leave[..], &[days]].concat(), ..person.clone() })?
                }
                Kind::Person | Kind::Member => roster.set_leave(&row.name, days),
            };
            let caveat: &str = "Leave counts toward hours only for someone with a contract";
            Ok(remark.or(person.contract.is_none().then(|| caveat.to_owned())))
        })
    });
    app.open(
        form.text("First day", typed::shown(starts))
            .help("A date such as 6 Jan, or a weekday such as Fri.")
            .text("Last day", "")
            .help("Left empty, it is one day."),
    );
    Ok(())
}

fn list_leave(app: &mut App) -> Outcome {
    let row: Row = row_under_cursor(app)?;
    let leave: Vec<Days> = details(app, &row)?.leave;
    if leave.is_empty() {
        return add_leave(app);
    }
    let offer = |picker: Picker, days: Days| {
        let rows: [Row; 1] = [row.clone()];
        picker.item(format!("Remove {}", words::days(days)), "", move |app| {
            change(app, "remove leave", |roster| {
                change_all(roster, &rows, |person| person.leave.retain(|&held| held != days))
            })
        })
    };
    app.open(
        leave
            .into_iter()
            .fold(Picker::new(format!("The leave of {}", row.name)).item("Add leave…", "", add_leave), offer),
    );
    Ok(())
}

pub fn list_wishes(app: &mut App) -> Outcome {
    let (row, roster): (Row, &Roster) = (row_under_cursor(app)?, roster(app)?);
    let mut picker: Picker =
        parts::offer_new_wishes(Picker::new(format!("The wishes of {}", row.name)), roster, row.name.clone());
    for index in row.wishes(roster) {
        let wish: String = text::capitalised(&words::of_wish(&roster.wishes[index]));
        let weight: String =
            roster.wishes[index].parts().3.map_or("must".to_owned(), |cost| app.settings().money(cost));
        picker = picker.item(wish.clone(), weight, move |app| {
            let part: Part = Part::Wish(index);
            let remove = move |app: &mut App| change(app, &part.removal_label(), |roster| part.remove(roster));
            app.open(Picker::new(wish).item("Change it", "", move |app| part.open(app)).item("Remove it", "", remove));
            Ok(())
        });
    }
    app.open(picker);
    Ok(())
}

pub fn show_in_week(app: &mut App) -> Outcome {
    let (row, roster): (Row, &Roster) = (row_under_cursor(app)?, roster(app)?);
    let date: Date = roster.date((app.views.staff.page * super::detail::PAGE_DAYS) as i32);
    app.jump_to(&row.name, date);
    Ok(())
}
