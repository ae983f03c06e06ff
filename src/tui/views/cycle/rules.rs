//! The two tables of a group's rules.

use super::state::Shown;
use super::{number, section_of};
use crate::scenario::cycle::{Group, Limits, Sequence};
use crate::scenario::{Cycle, Hours, Minutes, Scenario, ShiftId};
use crate::tui::{Cell, Entry, Outcome, Role, Shape, Sheet, Spot};
use crate::values::field::Word;

pub const SETTINGS_ID: &str = "cycle settings";

pub struct Settings<'a>(pub &'a Shown);

/// Least and most days of each kind of block, and hours.
pub struct Blocks<'a>(pub &'a Shown);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Rows,
    Team,
    Days,
    Forward,
    ChangeAfterRest,
    Spare,
    Banned,
    Only,
    Relief,
}

pub const SETTINGS: [(Setting, &str, &str); 9] = [
    (Setting::Rows, "Rows", "The teams that follow one another; Delete, or z, finds the fewest that work"),
    (Setting::Team, "People per row", "Everyone on a row works the same shifts"),
    (Setting::Days, "Days per row", "7 for a week. The cycle lasts rows × days, and teams start a row apart"),
    (Setting::Forward, "Forward only", "No shift starts earlier than the one on the day before"),
    (Setting::ChangeAfterRest, "Rest to change", "The shift changes only after a day off"),
    (Setting::Spare, "Spare people", "Whether more people than needed may work a shift"),
    (Setting::Banned, "Banned", "Runs that no one works, between commas: N E, or N - E where - is a day off"),
    (Setting::Only, "Shifts worked", "The shifts that these rows may work, such as E L; empty for all"),
    (Setting::Relief, "Relief rows", "More rows, with no set shifts: each team in turn covers for leave and sickness"),
];

impl Setting {
    pub fn switch(self, cycle: &mut Cycle, group: usize) -> Option<&mut bool> {
        match self {
            Self::Forward => Some(&mut cycle.groups[group].forward),
            Self::ChangeAfterRest => Some(&mut cycle.groups[group].change_after_rest),
            Self::Spare => Some(&mut cycle.spare),
            _ => None,
        }
    }

    pub fn is_switch(self) -> bool {
        matches!(self, Self::Forward | Self::ChangeAfterRest | Self::Spare)
    }
}

/// Leaves a group's rows open. Any other that was open keeps those that it has.
pub fn seek_fewest_rows(cycle: &mut Cycle, group: usize) {
    for other in cycle.groups.iter_mut().filter(|other| other.rows.is_none()) {
        other.rows = Some(other.pins.iter().map(|pin| pin.row).fold(other.plan.len().max(1) as u16, u16::max));
    }
    cycle.groups[group].rows = None;
}

fn yes_or_no(text: &str) -> Outcome<bool> {
    match text.to_lowercase().as_str() {
        "yes" | "y" => Ok(true),
        "no" | "n" | "" => Ok(false),
        _ => Err(format!("{text:?} is neither yes nor no; Enter switches it").into()),
    }
}

impl Sheet for Settings<'_> {
    fn id(&self) -> &'static str {
        SETTINGS_ID
    }

    fn shape(&self) -> Shape {
        Shape { header_lines: 0, ..Shape::new(SETTINGS.len(), 1) }
    }

    fn name(&self, row: usize) -> Cell {
        Cell::new(SETTINGS[row].1, Role::Plain)
    }

    fn header(&self, _column: usize) -> Cell {
        Cell::default()
    }

    fn width(&self, _column: usize) -> u16 {
        10
    }

    fn cell(&self, at: Spot) -> Cell {
        match (SETTINGS[at.row].0, self.value(at)) {
            (Setting::Rows, rows) if self.0.own().rows.is_none() => {
                Cell::number(format!("fewest: {rows}"), Role::Accent)
            }
            (Setting::Only, value) if value.is_empty() => Cell::number("all", Role::Muted),
            (_, value) if value.is_empty() => Cell::number("none", Role::Muted),
            (_, value) => Cell::number(value, Role::Plain),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        if matches!(SETTINGS[at.row].0, Setting::Rows | Setting::Team | Setting::Days | Setting::Relief) {
            Entry::Number(1)
        } else {
            Entry::Text
        }
    }

    fn value(&self, at: Spot) -> String {
        let (cycle, own): (&Cycle, &Group) = (&self.0.model.cycle, self.0.own());
        let word = |is_on: bool| if is_on { "yes" } else { "no" }.to_owned();
        match SETTINGS[at.row].0 {
            Setting::Rows => self.0.rows().to_string(),
            Setting::Team => own.team.to_string(),
            Setting::Relief => own.relief.to_string(),
            Setting::Days => cycle.days.to_string(),
            Setting::Forward => word(own.forward),
            Setting::ChangeAfterRest => word(own.change_after_rest),
            Setting::Spare => word(cycle.spare),
            Setting::Banned => own.banned.iter().map(Sequence::to_string).collect::<Vec<String>>().join(", "),
            Setting::Only => Sequence(own.only.clone()).to_string(),
        }
    }

    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let (cycle, group): (&mut Cycle, usize) = (section_of(draft)?, self.0.group);
        match SETTINGS[at.row].0 {
            Setting::Rows if text.is_empty() => seek_fewest_rows(cycle, group),
            Setting::Rows => cycle.groups[group].set_rows(number(text)?),
            Setting::Team => cycle.set_team(group, number(text)?.unwrap_or(1)),
            Setting::Relief => cycle.groups[group].relief = number(text)?.unwrap_or(0),
            Setting::Days => cycle.set_days(number(text)?.unwrap_or(7)),
            Setting::Banned => {
                cycle.groups[group].banned =
                    text.split(',').map(|it| cycle.read_days(it)).filter(|it| !it.0.is_empty()).collect();
            }
            Setting::Only => cycle.groups[group].only = cycle.read_days(&text.replace(',', " ")).0,
            setting => {
                let is_on: bool = yes_or_no(text)?;
                setting.switch(cycle, group).into_iter().for_each(|switch| *switch = is_on);
            }
        }
        Ok(())
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let (setting, _, help): (Setting, &str, &str) = SETTINGS[at.row];
        Some(if setting == Setting::Banned && !self.0.own().banned.is_empty() {
            self.value(at)
        } else {
            help.to_owned()
        })
    }
}

enum Row<'a> {
    Work,
    Rest,
    Shift(&'a ShiftId),
    Hours,
}

impl Blocks<'_> {
    fn row(&self, row: usize) -> Row<'_> {
        match row {
            0 => Row::Work,
            1 => Row::Rest,
            _ => self.0.model.cycle.shifts.get(row - 2).map_or(Row::Hours, |shift| Row::Shift(&shift.id)),
        }
    }
}

fn end<T: Default>(limits: &mut Limits<T>, column: usize) -> &mut Option<T> {
    if column == 0 { &mut limits.min } else { &mut limits.max }
}

/// Whole hours with no unit, so that `+` and `-` step them.
fn hours_text(hours: Hours) -> String {
    if hours.0.0 % Minutes::hours(1).0 == 0 { (hours.0.0 / Minutes::hours(1).0).to_string() } else { hours.to_string() }
}

impl Sheet for Blocks<'_> {
    fn id(&self) -> &'static str {
        "cycle blocks"
    }

    fn shape(&self) -> Shape {
        Shape::new(self.0.model.cycle.shifts.len() + 3, 2)
    }

    fn name(&self, row: usize) -> Cell {
        match self.row(row) {
            Row::Work => Cell::new("Work in a row", Role::Plain),
            Row::Rest => Cell::new("Off in a row", Role::Plain),
            Row::Shift(id) => Cell::new(format!("{id} in a row"), Role::Shift(row - 2)),
            Row::Hours => Cell::new("Hours a week", Role::Plain),
        }
    }

    fn header(&self, column: usize) -> Cell {
        Cell::number(["Least", "Most"][column], Role::Heading)
    }

    fn width(&self, column: usize) -> u16 {
        [6, 5][column]
    }

    fn cell(&self, at: Spot) -> Cell {
        let value: String = self.value(at);
        if value.is_empty() { Cell::number("any", Role::Muted) } else { Cell::number(value, Role::Plain) }
    }

    fn entry(&self, _at: Spot) -> Entry {
        Entry::Number(1)
    }

    fn value(&self, at: Spot) -> String {
        let own: &Group = self.0.own();
        let mut days: Limits<u16> = match self.row(at.row) {
            Row::Work => own.work_block,
            Row::Rest => own.rest_block,
            Row::Shift(id) => own.shift_blocks.get(id).copied().unwrap_or_default(),
            Row::Hours => return end(&mut { own.weekly_hours }, at.column).map(hours_text).unwrap_or_default(),
        };
        end(&mut days, at.column).map(|days| days.to_string()).unwrap_or_default()
    }

    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let own: &mut Group = &mut section_of(draft)?.groups[self.0.group];
        let days: &mut Limits<u16> = match self.row(at.row) {
            Row::Work => &mut own.work_block,
            Row::Rest => &mut own.rest_block,
            Row::Shift(id) => own.shift_blocks.entry(id.clone()).or_default(),
            Row::Hours => {
                *end(&mut own.weekly_hours, at.column) = (!text.is_empty()).then(|| Hours::read(text)).transpose()?;
                return Ok(());
            }
        };
        *end(days, at.column) = number(text)?;
        own.shift_blocks.retain(|_, limits| *limits != Limits::default());
        Ok(())
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let what: String = match self.row(at.row) {
            Row::Work => "Days worked in a row".to_owned(),
            Row::Rest => "Days off in a row".to_owned(),
            Row::Shift(id) => format!("Days in a row on {id}"),
            Row::Hours => "A person's hours a week, averaged over the cycle and the year".to_owned(),
        };
        Some(format!("{what}; Delete lifts the limit"))
    }
}
