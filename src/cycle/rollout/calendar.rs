//! The dates of a roll-out, laid against the cycle's rows and seasons.

use jiff::ToSpan;
use jiff::civil::Date;

use crate::cycle::cell::Cell;
use crate::cycle::model::{Model, Plan, Ring, Rules};
use crate::rules::primitives::Periodic;
use crate::scenario::cycle::CycleShift;
use crate::scenario::cycle::edit::shortest;
use crate::scenario::{Days, Demand, Figures, Money};

/// Days after a change of season in which its faults are counted.
const JOIN_REACH: usize = 21;

/// `None` for a day of relief.
pub type Day = Option<Cell>;

pub struct Calendar<'a> {
    pub model: &'a Model,
    pub from: Date,
    pub days: usize,
    /// The day of the row on which `from` falls.
    first_day: usize,
}

impl<'a> Calendar<'a> {
    pub fn new(model: &'a Model, from: Date, days: usize) -> Self {
        let first_day: usize = if model.is_weekly() { from.weekday().to_monday_zero_offset() as usize } else { 0 };
        Self { model, from, days, first_day }
    }

    pub fn date(&self, day: i64) -> Date {
        self.from.saturating_add(day.days())
    }

    fn season(&self, day: i64) -> usize {
        self.model.cycle.season_of_week(self.date(day).iso_week_date().week() as u8)
    }

    /// Each run of days in one season: its first day, and the day after its last.
    fn spells(&self) -> Vec<(usize, usize)> {
        let days: Vec<usize> = (0..self.days).collect();
        let spells = days.chunk_by(|&one, &other| self.season(one as i64) == self.season(other as i64));
        spells.map(|spell| (spell[0], spell[0] + spell.len())).collect()
    }

    /// What the team on `row` at the start of the roll-out works from `day` on.
    fn walk<'r>(&self, lap: &'r [Day], row: usize, day: usize) -> impl Iterator<Item = Day> + use<'r> {
        lap.iter().copied().cycle().skip((row * self.model.days + self.first_day + day) % lap.len())
    }

    /// Each team's repeating days, from `from`. Where the season changes, the teams enter the new
    /// ring on the rows that break the fewest rules.
    pub fn patterns(&self, plan: &Plan, group: usize) -> Vec<Vec<Day>> {
        let relief = std::iter::repeat_n(None, usize::from(self.model.cycle.groups[group].relief) * self.model.days);
        let with_relief = |season: usize| {
            plan.rings[self.model.ring(group, season)].iter().copied().map(Some).chain(relief.clone()).collect()
        };
        let laps: Vec<Vec<Day>> = (0..self.model.seasons()).map(with_relief).collect();
        let lap = |day: usize| &laps[self.season(day as i64)];
        let rows: usize = lap(0).len() / self.model.days;
        if self.model.seasons() == 1 {
            return (0..rows).map(|row| self.walk(lap(0), row, 0).take(lap(0).len()).collect()).collect();
        }
        let mut teams: Vec<Vec<Day>> = vec![Vec::new(); rows];
        for (first, end) in self.spells() {
            let onward = |row: usize, turn: usize| self.walk(lap(first), row + turn, first);
            let faults = |&turn: &usize| -> usize {
                let of_team = |row: usize| {
                    // Relief bends to whatever comes before and after it.
                    let since: usize = teams[row].iter().rposition(Option::is_none).map_or(0, |last| last + 1);
                    let before: Ring = teams[row][since..].iter().flatten().copied().collect();
                    faults_at_join(
                        &self.model.groups[group],
                        &before,
                        self.first_day + since,
                        onward(row, turn).map_while(|day| day),
                    )
                };
                (0..rows).map(of_team).sum()
            };
            let turn: usize = (0..rows).min_by_key(faults).unwrap_or(0);
            (0..rows).for_each(|row| teams[row].extend(onward(row, turn).take(end - first)));
        }
        teams
    }

    /// A list of seven is Monday to Sunday to the roster; any other repeats from its first day.
    fn demand(&self, season: usize, shift: &CycleShift, on: Option<Days>) -> Demand {
        let mut required: Figures = shortest(self.model.cycle.demand(season, shift));
        if required.len() > 7 {
            required.rotate_left(self.first_day);
        }
        let (under_cost, over_cost): (Money, Money) = Default::default();
        Demand::Shift {
            who: Vec::new(),
            site: None,
            per_sales: None,
            shift: shift.id.clone(),
            on,
            required,
            skill: None,
            desired: Vec::new(),
            most: Vec::new(),
            under_cost,
            over_cost,
            squared: false,
            shrinkage_percent: Default::default(),
        }
    }

    pub fn demands(&self) -> Vec<Demand> {
        let shifts: &[CycleShift] = &self.model.cycle.shifts;
        let mut demands: Vec<Demand> = shifts.iter().map(|shift| self.demand(0, shift, None)).collect();
        for day in self.spells().into_iter().map(|(first, _)| first as i64).filter(|&day| self.season(day) > 0) {
            // The whole season, so that a later roll-out from another date replaces these entries.
            let edge = |step: i64| {
                (1..=366).map(|it| day + it * step).take_while(|&it| self.season(it) == self.season(day)).last()
            };
            let on: Days = Days::Between(self.date(edge(-1).unwrap_or(day)), self.date(edge(1).unwrap_or(day)));
            demands.extend(shifts.iter().map(|shift| self.demand(self.season(day), shift, Some(on))));
        }
        demands
    }
}

/// How many rules are broken where `after` follows the days `before`, which began on `first_day` of a row.
fn faults_at_join(rules: &Rules, before: &[Cell], first_day: usize, after: impl Iterator<Item = Cell>) -> usize {
    let after: Ring = after.take(JOIN_REACH).collect();
    let is_broken = |automaton: &&Periodic| {
        let skipped = before.len().saturating_sub(automaton.memory);
        let node =
            automaton.read(automaton.start(first_day + skipped), before[skipped..].iter().map(|it| it.index())).0;
        automaton.read(node, after.iter().map(|it| it.index())).1 > 0
    };
    if before.is_empty() { 0 } else { rules.automata.iter().filter(is_broken).count() }
}
