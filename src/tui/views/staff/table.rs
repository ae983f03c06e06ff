//! The staff as a table: their terms, and their totals in the plan.

use super::listing::{ID, Kind, Row, rows};
use super::{dates, listing, selection};
use crate::jobs::Rota;
use crate::pay::AgainstContract;
use crate::roster::score::Totals;
use crate::scenario::{Contract, Minutes, Money, Person, Roster, Scenario, Tally};
use crate::tui::rota::labels;
use crate::tui::views::rules::asking::known_as;
use crate::tui::views::rules::words;
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text, typed};
use crate::values::field::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Team,
    Sites,
    Dates,
    Contract,
    Wage,
    Skills,
    Tags,
    Hours,
    Tally(Tally),
    Absent,
    Wishes,
    Pay,
}

const COLUMNS: [Column; 15] = [
    Column::Team,
    Column::Contract,
    Column::Wage,
    Column::Dates,
    Column::Skills,
    Column::Tags,
    Column::Sites,
    Column::Tally(Tally::Shifts),
    Column::Hours,
    Column::Tally(Tally::Nights),
    Column::Tally(Tally::Weekends),
    Column::Tally(Tally::Holidays),
    Column::Absent,
    Column::Wishes,
    Column::Pay,
];

impl Column {
    fn is_typed(self) -> bool {
        matches!(self, Self::Team | Self::Contract | Self::Skills | Self::Tags | Self::Sites)
    }
}

pub struct Table<'a> {
    app: &'a App,
    roster: &'a Roster,
    rows: Vec<Row>,
    columns: Vec<Column>,
}

/// What the plan does not use takes no room.
fn columns(roster: &Roster) -> Vec<Column> {
    let is_used = |column: &Column| match column {
        Column::Team => roster.staff.iter().any(|person| person.team.is_some()),
        Column::Tags => roster.staff.iter().any(|person| !person.tags.is_empty()),
        Column::Sites => roster.sites.len() > 1,
        Column::Dates => roster.staff.iter().any(|person| !dates::in_brief(person, roster).is_empty()),
        _ => true,
    };
    COLUMNS.into_iter().filter(is_used).collect()
}

pub fn column_at_cursor(app: &App) -> Option<Column> {
    columns(app.roster()?).get(app.grids.cursor(ID).column).copied()
}

fn figure(number: i64) -> Cell {
    if number == 0 { Cell::number("·", Role::Muted) } else { Cell::number(number, Role::Plain) }
}

fn or_dot(words: String) -> Cell {
    if words.is_empty() { Cell::new("·", Role::Muted) } else { Cell::new(words, Role::Plain) }
}

impl<'a> Table<'a> {
    pub fn new(app: &'a App, roster: &'a Roster) -> Self {
        Self { app, roster, rows: rows(roster), columns: columns(roster) }
    }

    pub fn row(&self, row: usize) -> Option<&Row> {
        self.rows.get(row)
    }

    fn person(&self, row: usize) -> &'a Person {
        &self.roster.staff[self.rows[row].entry]
    }

    fn contract(&self, row: usize) -> Option<&'a Contract> {
        self.roster.contracts.iter().find(|contract| Some(&contract.name) == self.person(row).contract.as_ref())
    }

    /// What one of the columns of words says of a person.
    fn words(&self, person: &Person, column: Column) -> String {
        match column {
            Column::Team => person.team.text(),
            Column::Contract => person.contract.text(),
            Column::Skills => person.skills.text(),
            Column::Tags => person.tags.text(),
            Column::Sites if person.sites.is_empty() => self.roster.sites[0].name.to_string(),
            Column::Sites => person.sites.text(),
            Column::Dates => dates::in_brief(person, self.roster),
            _ => String::new(),
        }
    }

    fn planned(&self, row: &Row, column: Column) -> Option<Cell> {
        let rota: &Rota = row.rota(self.app)?;
        let totals: &[Totals] = &rota.score.totals[row.people.clone()];
        let people = || rota.model.people[row.people.clone()].iter();
        Some(match column {
            Column::Tally(of) => figure(totals.iter().map(|totals| totals.tally(of)).sum()),
            Column::Hours => {
                let each = || totals.iter().map(Totals::against_contract);
                let sum = |times: &mut dyn Iterator<Item = Minutes>| {
                    Minutes(times.fold(0, |sum, it| it.0.saturating_add(sum)))
                };
                let due = totals[0].contracted.map(|_| sum(&mut each().filter_map(|it| it.due)));
                let done = sum(&mut each().map(|it| it.done));
                Cell::number(labels::against_contract(AgainstContract { done, due }), Role::Plain)
            }
            Column::Absent => figure(
                people()
                    .map(|worker| {
                        (0..rota.model.days())
                            .filter(|&day| !worker.credits(day as i32..day as i32 + 1).is_empty())
                            .count() as i64
                    })
                    .sum(),
            ),
            Column::Wishes => figure(people().map(|worker| worker.wishes.len() as i64).sum()),
            Column::Pay => match totals.iter().map(Totals::basic_pay).sum() {
                Money::ZERO => figure(0),
                wages => Cell::number(self.app.settings().pay(wages), Role::Plain),
            },
            _ => return None,
        })
    }
}

impl Sheet for Table<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        Shape::new(self.rows.len(), self.columns.len())
    }

    fn name(&self, row: usize) -> Cell {
        let Row { name, kind, people, .. } = &self.rows[row];
        match kind {
            Kind::Person if self.person(row).bank => Cell::new(format!("{name} (bank)"), Role::Plain),
            Kind::Person => Cell::new(name.as_str(), Role::Plain),
            Kind::Pool if self.person(row).bank => Cell::new(format!("{name} ({} bank)", people.len()), Role::Heading),
            Kind::Pool => Cell::new(format!("{name} ({})", people.len()), Role::Heading),
            Kind::Member => Cell::new(format!(" {name}"), Role::Plain),
        }
    }

    fn header(&self, column: usize) -> Cell {
        match self.columns[column] {
            Column::Contract => Cell::new("Contract", Role::Muted),
            Column::Team => Cell::new("Team", Role::Muted),
            Column::Sites => Cell::new("Sites", Role::Muted),
            Column::Dates => Cell::new("Dates", Role::Muted),
            Column::Skills => Cell::new("Skills", Role::Muted),
            Column::Tags => Cell::new("Tags", Role::Muted),
            Column::Wage => Cell::number("Wage", Role::Muted),
            Column::Hours => Cell::number("Hours", Role::Muted),
            Column::Tally(of) => Cell::number(text::capitalised(&of.noun()) + "s", Role::Muted),
            Column::Absent => Cell::number("Absent", Role::Muted),
            Column::Wishes => Cell::number("Wishes", Role::Muted),
            Column::Pay => Cell::number("Pay", Role::Muted),
        }
    }

    fn width(&self, column: usize) -> u16 {
        let widest = |column: Column| {
            self.roster.staff.iter().take(200).map(|person| text::width(&self.words(person, column))).max().unwrap_or(0)
        };
        let wanted: u16 = match self.columns[column] {
            Column::Dates => widest(Column::Dates).min(24),
            Column::Wage => 6 + text::width(&self.app.settings().pay(Money::ZERO)).saturating_sub(5),
            Column::Hours if self.roster.contracts.is_empty() => 6,
            Column::Hours => 11,
            Column::Pay => 10,
            column => widest(column).min(18),
        };
        wanted.max(text::width(&self.header(column).text))
    }

    fn cell(&self, at: Spot) -> Cell {
        let person: &Person = self.person(at.row);
        match self.columns[at.column] {
            column if column.is_typed() || column == Column::Dates => or_dot(self.words(person, column)),
            Column::Wage => match (person.wage, self.contract(at.row).map(|contract| contract.wage)) {
                (Some(own), _) => Cell::number(self.app.settings().pay(own), Role::Plain),
                (None, None | Some(Money::ZERO)) => figure(0),
                (None, Some(usual)) => Cell::number(self.app.settings().pay(usual), Role::Muted),
            },
            column => self.planned(&self.rows[at.row], column).unwrap_or_default(),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        match self.columns[at.column] {
            column if column.is_typed() => Entry::Text,
            Column::Wage => Entry::Number(1),
            _ => Entry::Fixed,
        }
    }

    fn value(&self, at: Spot) -> String {
        let person: &Person = self.person(at.row);
        match self.columns[at.column] {
            column if column.is_typed() => self.words(person, column),
            Column::Wage => person.wage.or(self.contract(at.row).map(|contract| contract.wage)).text(),
            _ => self.cell(at).text,
        }
    }

    fn reading(&self, at: Spot, text: &str) -> Option<String> {
        let nouns = [(Column::Skills, "skill"), (Column::Tags, "tag"), (Column::Sites, "site")];
        let (_, noun) = nouns.into_iter().find(|(column, _)| *column == self.columns[at.column])?;
        Some(typed::named(noun, &typed::items(text)))
    }

    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let Some(roster) = &mut draft.roster else { return Ok(()) };
        let change = |person: &mut Person| match self.columns[at.column] {
            Column::Contract => person.contract.set_text(text),
            Column::Skills => person.skills.set_text(text),
            Column::Tags => person.tags.set_text(text),
            Column::Team => person.team.set_text(known_as(text.trim(), listing::teams(self.roster)).as_str()),
            Column::Sites => person.sites.set_text(text),
            Column::Wage => person.wage.set_text(text),
            Column::Dates => Err("Enter lists the dates, to change one".to_owned()),
            _ => Err("this figure comes from the plan; e opens the person's form".to_owned()),
        };
        selection::change_person(roster, &self.rows[at.row], |person| Ok(change(person)?))
    }

    fn describe(&self, at: Spot) -> Option<String> {
        Some(match self.columns[at.column] {
            Column::Contract => self.contract(at.row).map_or("No contract; Enter gives one".to_owned(), |contract| {
                words::of_contract(contract, self.app.settings())
            }),
            Column::Wage => "For each hour worked. Cleared, it is the contract's".to_owned(),
            Column::Skills => "Enter gives or takes a skill".to_owned(),
            Column::Tags => "Enter gives or takes a tag, by which rules can pick people out".to_owned(),
            Column::Hours => {
                "Hours of work and paid absence, and then the contract's. Enter sets what is brought forward".to_owned()
            }
            Column::Tally(of) => {
                format!("{}s in this plan. Enter sets what is brought forward", text::capitalised(&of.noun()))
            }
            Column::Absent => "Days with an absence in this plan. Enter lists, adds and removes them".to_owned(),
            Column::Team => "Enter chooses the team of the selected people".to_owned(),
            Column::Sites => "Enter gives or takes a site at which they can work".to_owned(),
            Column::Dates => "Enter sets a first or last day, a supernumerary spell, or a change of terms".to_owned(),
            Column::Wishes => "Days with a wish in this plan. Enter lists them".to_owned(),
            Column::Pay => "Pay for work, paid absence and guaranteed hours, before overtime and premiums".to_owned(),
        })
    }
}
