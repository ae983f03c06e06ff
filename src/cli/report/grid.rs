//! A roster as people down and days across, in as many blocks of weeks as it takes.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::cli::output;
use crate::files::display::printable;
use crate::roster::model::Model;
use crate::roster::score::Score;
use crate::roster::{Duty, Plan};
use crate::scenario::{Clock, Settings, Shift};

const OFF: &str = "·";
const AWAY: &str = "░";
/// Cells this narrow leave room for two weeks on a line.
const NARROW: usize = 2;

struct Grid<'a> {
    model: &'a Model,
    plan: &'a Plan,
    score: &'a Score,
    settings: &'a Settings,
}

pub fn draw(model: &Model, plan: &Plan, score: &Score, settings: &Settings) -> String {
    let grid: Grid = Grid { model, plan, score, settings };
    let is_narrow = |(index, shift): (usize, &Shift)| {
        shift.id.as_str().width() <= NARROW && model.outlines(index).len() <= 1 && shift.breaks.is_empty()
    };
    let block: usize = if model.shifts.iter().enumerate().all(is_narrow) { 14 } else { 7 };
    let blocks =
        (0..model.days()).step_by(block).map(|first| grid.block(first..model.days().min(first + block)) + "\n");
    blocks.collect::<String>() + &grid.legend()
}

impl Grid<'_> {
    fn block(&self, days: Range<usize>) -> String {
        let line = |name: &str, cell: &dyn Fn(usize) -> String| -> Vec<String> {
            [name.to_owned()].into_iter().chain(days.clone().map(cell)).collect()
        };
        let dated = |day: usize, format: &str| self.model.calendar.date(day as i32).strftime(format).to_string();
        let is_last: bool = days.end == self.model.days();
        let weekday = |day: usize| dated(day, "%a")[..if days.len() > 7 { 2 } else { 3 }].to_owned();
        let mut rows: Vec<Vec<String>> =
            vec![line("", &weekday), line(&dated(days.start, "%b"), &|day| dated(day, "%-d"))];
        if is_last {
            rows[1].extend(["Shifts", "Hours"].map(str::to_owned));
        }
        for (person, (worker, totals)) in self.model.people.iter().zip(&self.score.totals).enumerate() {
            let mut row: Vec<String> = line(worker.name.as_str(), &|day| self.cell(person, day));
            if is_last {
                row.extend([totals.shifts.to_string(), totals.worked.to_string()]);
            }
            rows.push(row);
            rows.extend(unless_blank(line("  breaks", &|day| self.breaks(person, day))));
        }
        rows.push(line("At work", &|day| self.plan.rows.iter().filter(|row| row[day].is_some()).count().to_string()));
        rows.extend(unless_blank(line("Missing", &|day| self.missing(day))));
        output::table(&rows, 1)
    }

    fn cell(&self, person: usize, day: usize) -> String {
        let Some(duty) = self.plan.duty(person, day) else {
            return if self.model.is_available(person, day) { OFF } else { AWAY }.to_owned();
        };
        let shift: &Shift = &self.model.shifts[duty.shift];
        let Some(span) = duty.span.filter(|&span| self.model.outlines(duty.shift) != [span]) else {
            return shift.id.to_string();
        };
        let [start, end]: [String; 2] = [span.start, span.end].map(|time| self.settings.brief_clock(Clock::at(time)));
        if self.model.shifts.len() > 1 { format!("{} {start}-{end}", shift.id) } else { format!("{start}-{end}") }
    }

    fn breaks(&self, person: usize, day: usize) -> String {
        let pauses = self.plan.duty(person, day).into_iter().flat_map(|duty: &Duty| &duty.breaks);
        pauses.map(|pause| self.settings.brief_clock(Clock::at(pause.start))).collect::<Vec<String>>().join(" ")
    }

    fn missing(&self, day: usize) -> String {
        let short = |&slot: &usize| u64::from(self.model.slots[slot].required.saturating_sub(self.score.cover[slot]));
        match self.model.slots_on(day).iter().map(short).sum::<u64>() {
            0 => String::new(),
            missing => missing.to_string(),
        }
    }

    fn legend(&self) -> String {
        let entry = |shift: &Shift| {
            let time: String = match shift.window() {
                Some(window) => self.settings.range(window.on_the_clock()),
                None => shift.lengths().0.to_string(),
            };
            let words: Vec<&str> =
                [shift.id.as_str(), &shift.name, &time].into_iter().filter(|word| !word.is_empty()).collect();
            printable(&words.join(" ")).into_owned()
        };
        let entries: Vec<String> =
            self.model.shifts.iter().map(entry).chain([format!("{OFF} off"), format!("{AWAY} away")]).collect();
        entries.chunks(5).map(|line| format!("  {}\n", line.join("   "))).collect()
    }
}

fn unless_blank(row: Vec<String>) -> Option<Vec<String>> {
    row[1..].iter().any(|cell| !cell.is_empty()).then_some(row)
}
