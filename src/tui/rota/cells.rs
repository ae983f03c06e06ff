//! The people and days that are selected, in Rota or in Day.

use std::ops::RangeInclusive;
use std::sync::Arc;

use jiff::civil::Date;

use super::{DAY_GRID, WEEK_GRID};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::scenario::edit::Remark;
use crate::scenario::{Days, Name, Roster};
use crate::tui::cursors::Selection;
use crate::tui::{App, Outcome, ViewId, text};

#[derive(Clone)]
pub struct Cells {
    pub rota: Arc<Rota>,
    /// In the order of their rows.
    pub people: Vec<usize>,
    pub days: RangeInclusive<usize>,
}

impl Cells {
    pub fn selected(app: &App) -> Outcome<Self> {
        let rota: Arc<Rota> = app.rota_or_refusal()?;
        let is_day: bool = app.view == ViewId::Day;
        let Selection { rows, columns } = app.grids.selection(if is_day { DAY_GRID } else { WEEK_GRID });
        let last_day: usize = rota.model.days() - 1;
        let days: RangeInclusive<usize> = match is_day {
            true => app.cursor_day()..=app.cursor_day(),
            false => last_day.min(*columns.start())..=last_day.min(*columns.end()),
        };
        let people = app.board().map(|board| rows.filter_map(|row| board.lineup.person_at(row)).collect());
        Ok(Self { people: people.unwrap_or_default(), days, rota })
    }

    /// The top left cell, as (person, day).
    pub fn first(&self) -> (usize, usize) {
        (self.people.first().copied().unwrap_or(0), *self.days.start())
    }

    pub fn names(&self) -> Vec<Name> {
        self.people.iter().map(|&person| self.rota.model.people[person].name.clone()).collect()
    }

    pub fn dates(&self) -> (Date, Date) {
        let date = |day: &usize| self.rota.model.calendar.date(*day as i32);
        (date(self.days.start()), date(self.days.end()))
    }

    pub fn on(&self) -> Days {
        Days::spanning(self.dates().0, self.dates().1)
    }

    pub fn all(&self, holds: impl Fn(&Model, usize, usize) -> bool) -> bool {
        self.people.iter().all(|&person| self.days.clone().all(|day| holds(&self.rota.model, person, day)))
    }

    /// "Ana", or "3 people".
    pub fn who(&self) -> String {
        match self.names().as_slice() {
            [name] => name.to_string(),
            several => format!("{} people", several.len()),
        }
    }

    /// "Ana, Wed 6 Jan".
    pub fn words(&self) -> String {
        let (first, last): (Date, Date) = self.dates();
        let until: String = if first == last { String::new() } else { last.strftime(" to %a %-d %b").to_string() };
        format!("{}, {}{until}", self.who(), first.strftime("%a %-d %b"))
    }

    /// One edit of each person, said on screen with whatever else it had to change.
    pub fn edit(&self, app: &mut App, what: &str, mut change: impl FnMut(&mut Roster, &Name) -> Remark) -> Outcome {
        let mut remarks: Vec<String> = Vec::new();
        app.edit_roster(what, |roster| {
            remarks = self.names().iter().filter_map(|name| change(roster, name)).collect();
            Ok(())
        })?;
        remarks.insert(0, what.to_owned());
        app.say(text::sentences(&remarks, 3));
        Ok(())
    }

    /// One edit of them all together, for what would be slow person by person.
    pub fn edit_all(&self, app: &mut App, what: &str, change: impl FnOnce(&mut Roster)) -> Outcome {
        let what = format!("{}: {what}", self.words());
        app.edit_roster(&what, |roster| {
            change(roster);
            Ok(())
        })?;
        app.say(what);
        Ok(())
    }
}
