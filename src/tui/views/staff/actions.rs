//! What the keys of the Staff view do.

use jiff::civil::Date;

use super::listing::{Kind, Row};
use super::selection::{change_all, details, named, offer_to_turn, row_under_cursor, targets};
use super::table::Column;
use super::{absence, dates, listing, table, teams};
use crate::scenario::edit::Remark;
use crate::scenario::{Absence, Contract, Money, Name, Person, Roster};
use crate::tui::dialog::{Form, Picker, Reader, prompt};
use crate::tui::records::NewSkills;
use crate::tui::views::rules::asking::{ask, change, form, known_as};
use crate::tui::views::rules::part::Part;
use crate::tui::views::rules::parts;
use crate::tui::views::rules::{roster, words};
use crate::tui::{App, Outcome, Spot, text};
use crate::values::field::Value;
use crate::values::typed;

pub fn add(app: &mut App, bank: bool) -> Outcome {
    let title = if bank { "Add bank or agency staff" } else { "Add people" };
    let form = Form::new(title, move |app, answers| {
        let names = Vec::from_iter(typed::people(answers.text("Names")).into_iter().map(Name::from));
        let label: String = match &names[..] {
            [] => return Err("type a name".into()),
            [name] => format!("add {name}"),
            _ => format!("add {} people", names.len()),
        };
        let wage = answers.optional("Wage")?;
        app.edit_roster(&label, |roster| {
            let person = |name: &Name| Person { name: name.clone(), bank, wage, ..Person::default() };
            for name in &names {
                roster.add_person(person(name))?;
            }
            Ok(())
        })?;
        listing::go_to(app, &names[0]);
        Ok(())
    });
    let form = form
        .text("Names", "")
        .read_by(Reader::in_words(|text, _| Ok(typed::named("name", &typed::people(text)))))
        .help("One name, or several between commas. A column of a spreadsheet can be pasted.");
    app.open(if bank {
        form.text("Wage", "")
            .read_by(Reader::of::<Money>())
            .help("What an hour costs you. They are used only when needed.")
    } else {
        form
    });
    Ok(())
}

pub fn add_pool(app: &mut App) -> Outcome {
    let pool: Person = Person { count: Some(10), ..Person::default() };
    ask(app, "add a pool of people", pool, |roster, pool| Ok(roster.add_person(pool).map(|()| None)?))
}

/// Gives the row the details of `person`, and removes the pins that new absences override.
fn store(roster: &mut Roster, row: &Row, person: Person) -> Outcome<Remark> {
    let entry: usize = row.entry_in(roster)?;
    let before: Vec<Absence> = roster.staff[entry].unavailable.clone();
    let mut remark: Remark = roster.replace_person(entry, person.clone())?;
    for &absence in person.unavailable.iter().filter(|absence| !before.contains(absence)) {
        remark = roster.drop_pins_under(&person.name, absence).or(remark);
    }
    Ok(remark)
}

pub fn open_form(app: &mut App) -> Outcome {
    let row: Row = row_under_cursor(app)?;
    let before: Person = details(app, &row)?;
    let label = format!("change {}", row.name);
    let form = form(app, &label.clone(), before.clone(), move |app, mut person: Person| {
        if person != before {
            person.team =
                person.team.map(|team| known_as(team.as_str(), app.roster().into_iter().flat_map(listing::teams)));
            change(app, &label, |roster| store(roster, &row, person.clone()))?;
            listing::go_to(app, &person.name);
        }
        Ok(())
    })?;
    app.open(form);
    Ok(())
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

pub fn remove(app: &mut App) -> Outcome {
    let rows: Vec<Row> = targets(app)?;
    let top: Spot = Spot::new(*app.grids.selection(listing::ID).rows.start(), 0);
    change(app, &format!("remove {}", named(&rows)), |roster| {
        let mut remark: Remark = None;
        for row in &rows {
            let entry: usize = row.entry_in(roster)?;
            remark = roster.remove_entry(entry).or(remark);
        }
        Ok(remark.or_else(|| Some(format!("Removed {}; u undoes it", named(&rows)))))
    })?;
    app.grids.set_cursor(listing::ID, top);
    Ok(())
}

/// What Enter does depends on the column.
pub fn open_cell(app: &mut App) -> Outcome {
    match table::column_at_cursor(app).unwrap_or(Column::Pay) {
        Column::Tags => choose_tag(app),
        Column::Contract => choose_contract(app),
        Column::Skills => choose_skill(app),
        Column::Hours | Column::Tally(_) => set_balances(app),
        Column::Absent => absence::list(app),
        Column::Team => teams::choose_team(app),
        Column::Sites => teams::choose_site(app),
        Column::Dates => dates::list(app),
        Column::Wishes => list_wishes(app),
        Column::Wage | Column::Pay => open_form(app),
    }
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
    picker = picker.item("Another contract or wage from a date…", "", dates::add_change);
    app.open(picker.starting_at(held.unwrap_or(0)));
    Ok(())
}

pub fn choose_tag(app: &mut App) -> Outcome {
    let (rows, roster) = (targets(app)?, roster(app)?);
    let (mut tags, title) = (roster.people_tags(), format!("A new tag for {}", named(&rows)));
    let teams = listing::teams(roster);
    tags.retain(|tag| !teams.contains(tag) || roster.staff.iter().any(|person| person.tags.contains(tag)));
    let is_first = tags.is_empty();
    let picker = offer_to_turn("tags", tags.into_iter().cloned(), &rows, roster, |person| &mut person.tags);
    let give = move |app: &mut App, typed: &str| {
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
    };
    let form = prompt(title, "Tag", "", give.clone()).read_by(Reader::names("tag"));
    let ask_new = |app: &mut App| {
        app.open(form.help("A word by which rules can pick people out, such as Minor or Driver."));
        Ok(())
    };
    if is_first {
        return ask_new(app);
    }
    app.open(picker.item("A new tag…", "", ask_new).or_new("Give them the new tag", give));
    Ok(())
}

fn choose_skill(app: &mut App) -> Outcome {
    let (rows, roster): (Vec<Row>, &Roster) = (targets(app)?, roster(app)?);
    let names = roster.skills.iter().map(|skill| skill.name.clone());
    let picker = offer_to_turn("skills", names, &rows, roster, |person| &mut person.skills);
    app.open(picker.item("A new skill…", "", |app| {
        ask(app, "add a skill", NewSkills::default(), move |roster, skills: NewSkills| {
            skills.add_to(roster)?;
            change_all(roster, &rows, |person| person.skills.extend(skills.names.iter().cloned()))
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

pub fn list_wishes(app: &mut App) -> Outcome {
    let (row, roster): (Row, &Roster) = (row_under_cursor(app)?, roster(app)?);
    let mut picker: Picker =
        parts::offer_new_wishes(Picker::new(format!("The wishes of {}", row.name)), roster, row.name.clone());
    for index in row.wishes(roster) {
        let wish: String = text::capitalised(&words::of_wish(&roster.wishes[index]));
        let weight: String =
            roster.wishes[index].parts().3.map_or("must".to_owned(), |cost| app.settings().in_points(cost));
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
    let (row, date): (Row, Date) = (row_under_cursor(app)?, super::first_date_in_sight(app)?);
    app.jump_to(&row.name, date);
    Ok(())
}
