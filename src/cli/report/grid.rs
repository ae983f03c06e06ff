//! A roster as people down and days across, in as many blocks of weeks as it takes.

use std::collections::BTreeSet;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::cli::output;
use crate::files::display::printable;
use crate::files::export::{Day, Line, Rota};
use crate::roster::Duty;
use crate::scenario::{Clock, Minutes, Shift, TimeRange};

const OFF: &str = "·";
const AWAY: &str = "░";
const NOT_EMPLOYED: &str = "×";
const PART_DAY: &str = "½";
/// Cells this narrow leave room for two weeks on a line.
const NARROW: usize = 2;
/// Two shifts that are wider than this go one under the other.
const WIDEST_PAIR: usize = 7;
const WIDEST_LEGEND: usize = 100;
/// A day with more open shifts gives a count of the rest.
const MOST_OPEN_ROWS: usize = 6;

struct Grid<'a> {
    rota: &'a Rota<'a>,
    /// The kinds of absence that take a whole day.
    kinds: BTreeSet<&'a str>,
}

pub fn draw(rota: &Rota) -> String {
    let model = &rota.model;
    let kind = |(person, day): (usize, usize)| match rota.day(person, day) {
        Day::Absent { kind, .. } => Some(kind.as_str()),
        _ => None,
    };
    let grid = Grid { rota, kinds: cells(rota).filter_map(kind).collect() };
    let has_times = |duty: &Duty| duty.shifts().iter().any(|shift| !rota.breaks(shift).is_empty());
    let is_narrow =
        |(index, shift): (usize, &Shift)| shift.id.as_str().width() <= NARROW && model.outlines(index).len() <= 1;
    let is_narrow = model.own_shifts().iter().enumerate().all(is_narrow)
        && !rota.plan.rows.iter().flatten().flatten().any(|duty| has_times(duty));
    let block: usize = if is_narrow { 14 } else { 7 };
    let blocks =
        (0..model.days()).step_by(block).map(|first| grid.block(first..model.days().min(first + block)) + "\n");
    blocks.collect::<String>() + &grid.legend()
}

fn cells(rota: &Rota) -> impl Iterator<Item = (usize, usize)> + use<> {
    let days = rota.model.days();
    (0..rota.model.people.len()).flat_map(move |person| (0..days).map(move |day| (person, day)))
}

/// Set in under the name of a team.
pub fn label(rota: &Rota, line: Line) -> String {
    match line {
        Line::Team(team) => team.label.clone(),
        Line::Person(person) => {
            format!("{}{}{}", super::indent(rota), rota.model.people[person].name, rota.marks.at((Some(person), None)))
        }
    }
}

/// `12-14:30`.
pub fn brief_range(rota: &Rota, time: TimeRange) -> String {
    format!("{}-{}", rota.settings.brief_clock(time.start), rota.settings.brief_clock(time.end))
}

impl Grid<'_> {
    fn block(&self, days: Range<usize>) -> String {
        let rota = self.rota;
        let line = |name: &str, cell: &dyn Fn(usize) -> String| -> Vec<String> {
            [name.to_owned()].into_iter().chain(days.clone().map(cell)).collect()
        };
        let dated = |day: usize, format: &str| rota.date(day).strftime(format).to_string();
        let is_last: bool = days.end == rota.model.days();
        let totals = |people: &[usize]| {
            let shifts: u32 = people.iter().map(|&person| rota.score.totals[person].shifts).sum();
            [shifts.to_string(), rota.worked(people).to_string()].into_iter().filter(|_| is_last)
        };
        let weekday = |day: usize| dated(day, "%a")[..if days.len() > 7 { 2 } else { 3 }].to_owned();
        let date = |day: usize| dated(day, "%-d") + &rota.marks.at((None, Some(day)));
        let mut rows: Vec<Vec<String>> = vec![line("", &weekday), line(&dated(days.start, "%b"), &date)];
        if is_last {
            rows[1].extend(["Shifts", "Hours"].map(str::to_owned));
        }
        for row in rota.lines() {
            let name = label(rota, row);
            match row {
                Line::Team(team) => {
                    let counts = line(&name, &|day| rota.at_work(&team.people, day).to_string());
                    rows.push(counts.into_iter().chain(totals(&team.people)).collect());
                }
                Line::Person(person) => {
                    rows.push(
                        line(&name, &|day| self.cell(person, day)).into_iter().chain(totals(&[person])).collect(),
                    );
                    rows.extend(unless_blank(line("", &|day| self.shifts(person, day).1)));
                    let name = format!("{}  breaks", super::indent(rota));
                    rows.extend(unless_blank(line(&name, &|day| self.breaks(person, day))));
                }
            }
        }
        let open = (0..MOST_OPEN_ROWS).map(|nth| line(if nth == 0 { "Open" } else { "" }, &|day| self.open(day, nth)));
        rows.extend(open.filter_map(unless_blank));
        let everyone = rota.everyone();
        rows.push(line("At work", &|day| rota.at_work(&everyone, day).to_string()));
        let missing = |day: usize| Some(rota.short(day)).filter(|&short| short > 0).map(|short| short.to_string());
        rows.extend(unless_blank(line("Missing", &|day| missing(day).unwrap_or_default())));
        output::table(&rows, 1)
    }

    fn cell(&self, person: usize, day: usize) -> String {
        let rota = self.rota;
        let mut text = match rota.day(person, day) {
            Day::Work(_) => self.shifts(person, day).0,
            Day::Absent { kind, .. } => self.absence(kind.as_str()),
            Day::NotJoined | Day::Left => NOT_EMPLOYED.to_owned(),
            Day::Off if rota.model.is_available(person, day) || rota.model.is_closed(day as i32) => OFF.to_owned(),
            Day::Off | Day::Away => AWAY.to_owned(),
        };
        text.extend((!rota.part_days(person, day).is_empty()).then_some(PART_DAY));
        text + &rota.marks.at((Some(person), Some(day)))
    }

    /// What goes in the cell, and what goes under it.
    fn shifts(&self, person: usize, day: usize) -> (String, String) {
        let shifts = self.rota.plan.duty(person, day).into_iter().flat_map(Duty::shifts);
        let each: Vec<String> = shifts.map(|shift| self.shift(shift)).collect();
        match (each.join("+"), each.split_first()) {
            (all, Some((first, rest @ [_, ..]))) if all.width() > WIDEST_PAIR => {
                (first.clone(), format!("+{}", rest.join("+")))
            }
            (all, _) => (all, String::new()),
        }
    }

    fn shift(&self, duty: &Duty) -> String {
        let model = &self.rota.model;
        let id = &model.shifts[duty.shift].id;
        match duty.span.filter(|&span| model.outlines(duty.shift) != [span]) {
            None => id.to_string(),
            Some(span) if model.shifts.len() > 1 => format!("{id} {}", brief_range(self.rota, span.on_the_clock())),
            Some(span) => brief_range(self.rota, span.on_the_clock()),
        }
    }

    /// With as many letters of its kind as tell it from the others.
    fn absence(&self, kind: &str) -> String {
        let starts = kind.char_indices().map(|(at, letter)| &kind[..at + letter.len_utf8()]);
        let mut own = starts.filter(|start| self.kinds.iter().all(|other| *other == kind || !other.starts_with(start)));
        format!("{AWAY}{}", own.next().unwrap_or(kind))
    }

    fn breaks(&self, person: usize, day: usize) -> String {
        let shifts = self.rota.plan.duty(person, day).into_iter().flat_map(Duty::shifts);
        let clock = |start: Minutes| self.rota.settings.brief_clock(Clock::at(start));
        shifts.flat_map(|shift| self.rota.breaks(shift)).map(|pause| clock(pause.start)).collect::<Vec<_>>().join(" ")
    }

    fn open(&self, day: usize, nth: usize) -> String {
        match self.rota.open_on(day).get(nth..).unwrap_or_default() {
            [] => String::new(),
            rest @ [_, _, ..] if nth + 1 == MOST_OPEN_ROWS => {
                format!("{} more", rest.iter().map(|vacancy| u64::from(vacancy.people)).sum::<u64>())
            }
            [vacancy, ..] => self.rota.open_words(vacancy, |time| brief_range(self.rota, time)),
        }
    }

    fn legend(&self) -> String {
        let rota = self.rota;
        let shift = |(index, shift): (usize, &Shift)| {
            format!("{} {}", shift.id, rota.meaning(index, |span| rota.settings.range(span.on_the_clock())))
        };
        let mut entries: Vec<String> = rota.model.own_shifts().iter().enumerate().map(shift).collect();
        entries.extend([format!("{OFF} off"), format!("{AWAY} away")]);
        entries.extend(self.kinds.iter().map(|kind| format!("{} {kind}", self.absence(kind))));
        let is_short = |person: usize| rota.model.people[person].employed().len() < rota.model.days();
        entries.extend((0..rota.model.people.len()).any(is_short).then(|| format!("{NOT_EMPLOYED} not employed")));
        entries.extend(rota.marks.legend().map(|(sign, name)| format!("{sign} {name}")));
        let part_days = cells(rota).flat_map(|(person, day)| {
            let (name, date) = (&rota.model.people[person].name, rota.date(day).strftime("%a %-d %b").to_string());
            rota.part_days(person, day).into_iter().map(move |words| format!("{PART_DAY} {name}, {date}: {words}"))
        });
        let mut lines: Vec<String> = Vec::new();
        for entry in entries {
            match lines.last_mut().filter(|line| line.width() + entry.width() < WIDEST_LEGEND) {
                Some(line) => *line += &format!("   {entry}"),
                None => lines.push(entry),
            }
        }
        lines.into_iter().chain(part_days).map(|line| format!("  {}\n", printable(&line))).collect()
    }
}

fn unless_blank(row: Vec<String>) -> Option<Vec<String>> {
    row[1..].iter().any(|cell| !cell.is_empty()).then_some(row)
}
