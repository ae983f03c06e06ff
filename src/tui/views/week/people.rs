//! A person's row in Week: each day's cell, and their totals.

use jiff::civil::Date;

use super::layout::{Total, WeekSheet};
use crate::jobs::Rota;
use crate::pay::AgainstContract;
use crate::roster::model::Model;
use crate::roster::score::Totals;
use crate::scenario::{Minutes, Name, Person, Pin, Roster};
use crate::tui::rota::bars::Bars;
use crate::tui::rota::{WEEK_GRID, detail, labels, notes};
use crate::tui::tools::month::swap;
use crate::tui::{Cell, Role, Sheet, Spot, text};
use crate::workplace::{AbsenceKind, Row};

impl WeekSheet<'_> {
    pub(super) fn day_cell(&self, person: usize, day: usize) -> Cell {
        let mut cell = match self.scale(day) {
            Some(scale) => Bars { app: self.app, board: &self.board, scale, is_tall: self.is_tall }.cell(person, day),
            None => self.with_offer(self.in_words(person, day), person, day).centred(),
        };
        let is_lifted =
            |(name, date): &(Name, Date)| (name, *date) == (&self.rota.model.people[person].name, self.date(day));
        if self.app.states.get::<swap::State>().lifted.as_ref().is_some_and(is_lifted) {
            (cell.role, cell.mark) = (Role::Selection, Some(('↔', Role::Accent)));
        }
        cell
    }

    fn in_words(&self, person: usize, day: usize) -> Cell {
        let (model, width): (&Model, u16) = (&self.rota.model, self.day_width);
        let mut cell: Cell = match self.rota.plan.duty(person, day) {
            Some(duty) => {
                Cell::new(labels::label(model, self.app, duty, self.label_width), Role::Shift(duty.shifts()[0].shift))
            }
            None => labels::idle(self.rota, person, day, width),
        };
        cell.mark = detail::mark(self.rota, person, day);
        for sign in detail::signs(&self.board, person, day).chars() {
            if text::width(&cell.text) < width {
                cell.text.push(sign);
            } else if cell.mark.is_none_or(|(mark, _)| "•✓".contains(mark)) {
                cell.mark = Some((sign, cell.role));
            }
        }
        cell
    }

    /// The old beside the new, as far as the column has room.
    fn with_offer(&self, cell: Cell, person: usize, day: usize) -> Cell {
        let Some(offer) = self.app.offer().filter(|offer| offer.moved.contains(&(person, day))) else { return cell };
        let label = |rota: &Rota, width: u16| match rota.plan.duty(person, day) {
            Some(duty) => labels::label(&rota.model, self.app, duty, width),
            None => "·".to_owned(),
        };
        let differs = |&width: &u16| label(self.rota, width) != label(offer, width);
        let widths = || (1..self.day_width).rev().filter(differs);
        let both = widths().map(|width| format!("{}›{}", label(self.rota, width), label(offer, width)));
        // With no room for both, a shift that still stands is not hidden by one that is only offered.
        let only_new = widths()
            .filter(|_| self.rota.plan.duty(person, day).is_none())
            .map(|width| format!("›{}", label(offer, width)));
        match labels::first_that_fits(both.chain(only_new), self.day_width) {
            Some(text) => Cell { text, role: Role::Changed, ..cell },
            None => cell.marked('›', Role::Changed),
        }
    }

    /// Until an edit has been scored, the selected cells are read from the scenario itself.
    pub(super) fn just_edited(&self, index: usize, at: Spot) -> Option<Cell> {
        let is_selected = || self.app.grids.selection(WEEK_GRID).contains(at);
        let roster: &Roster = self.app.roster().filter(|_| self.app.is_rota_behind() && is_selected())?;
        let (name, date): (&Name, Date) = (&self.rota.model.people[index].name, self.date(at.column));
        let person: &Person = &roster.staff[roster.entry_of(name)?];
        let holds = |days| roster.falls_on(days, date) && (days.dates().is_some() || !person.except.contains(&date));
        let names = roster.names_for(name);
        let is_for_cell = |pin: &&Pin| names.contains(&pin.person) && roster.falls_on(pin.on, date);
        if person.leave.iter().any(|&days| holds(days)) {
            Some(labels::absence(AbsenceKind::LEAVE, self.width(at.column)))
        } else if person.unavailable.iter().any(|absence| absence.time.is_none() && holds(absence.days)) {
            Some(labels::away(self.width(at.column)))
        } else if let Some(pin) = roster.pins.iter().rfind(is_for_cell) {
            Some(
                Cell::new(pin.shift.as_ref().map_or("·", |id| id.as_str()), Role::Plain)
                    .centred()
                    .marked('•', Role::Accent),
            )
        } else {
            self.rota.plan.duty(index, at.column).is_none().then(|| Cell::new("·", Role::Muted).centred())
        }
    }

    pub(super) fn departures(&self, person: usize) -> usize {
        (0..self.rota.model.days()).filter(|&day| self.rota.departs_from_pattern(person, day)).count()
    }

    pub(super) fn total_cell(&self, person: usize, total: Total) -> Cell {
        let totals: &Totals = &self.rota.score.totals[person];
        match total {
            Total::Shifts => Cell::number(totals.shifts, Role::Muted),
            Total::Departures => Cell::number(self.departures(person), Role::Muted),
            Total::Pay => Cell::number(self.pay_of(person).unwrap_or_default(), Role::Plain),
            Total::Week => Cell::number(labels::against_contract(self.week_of(person)), Role::Plain),
            Total::Hours => {
                let mark: Option<(char, Role)> = self.rota.breaches_of(person).next().map(|_| ('!', Role::Bad));
                Cell { mark, ..Cell::number(labels::against_contract(totals.against_contract()), Role::Plain) }
            }
        }
    }

    fn week_of(&self, person: usize) -> AgainstContract {
        let row = Row::new(&self.rota.model, person, &self.rota.plan.rows[person]);
        AgainstContract::of(row, self.days.start as i32..self.days.end as i32)
    }

    fn pay_of(&self, person: usize) -> Option<String> {
        self.board.payroll().map(|payroll| self.settings().pay(payroll.by_person[person]))
    }

    pub(super) fn describe_total(&self, person: usize) -> String {
        let (model, totals): (&Model, &Totals) = (&self.rota.model, &self.rota.score.totals[person]);
        if let Some(breach) = self.rota.breaches_of(person).next() {
            return breach.words(model) + &self.pay_of(person).map(|pay| format!(" · pay {pay}")).unwrap_or_default();
        }
        let mut parts: Vec<String> =
            vec![text::counted(totals.shifts as usize, "shift"), format!("{} worked", totals.worked)];
        parts.extend((totals.leave > Minutes::ZERO).then(|| format!("{} of leave", totals.leave)));
        parts.extend(totals.contracted.map(|hours| format!("contract {hours}")));
        parts.extend(self.pay_of(person).map(|pay| format!("pay {pay}")));
        parts.extend(
            model.people[person]
                .has_pattern()
                .then(|| text::counted(self.departures(person), "departure") + " from the pattern"),
        );
        parts.extend(notes::on(self.rota, Some(person), None));
        format!("{}: {} · s: their page", model.people[person].name, parts.join(", "))
    }
}
