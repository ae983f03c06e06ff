//! A contract of the competition, and the rules that it comes to.

use jiff::civil::Weekday;

use super::listed;
use super::pattern::Pattern;
use super::weight::priced;
use crate::files::BadFile;
use crate::files::rows::{Known, Row};
use crate::rules::{DayRun, Kind, kinds};
use crate::scenario::{Days, Money, Name, Per, Roster, Rule, Shift, ShiftId};

const WEEKENDS: [(&str, Days); 4] = [
    ("SaturdaySunday", Days::Weekend),
    ("FridaySaturdaySunday", Days::Weekdays(Weekday::Friday, Weekday::Sunday)),
    ("SaturdaySundayMonday", Days::Weekdays(Weekday::Saturday, Weekday::Monday)),
    ("FridaySaturdaySundayMonday", Days::Weekdays(Weekday::Friday, Weekday::Monday)),
];

/// A weight of nothing turns it off.
#[derive(Clone, Copy)]
struct Limit {
    weight: Money,
    figure: u16,
}

#[derive(Clone, Copy)]
struct Limits {
    most: Limit,
    least: Limit,
}

pub struct Contract {
    has_one_shift_a_day: bool,
    shifts: Limits,
    work_run: Limits,
    off_run: Limits,
    weekend_run: Limits,
    weekends_in_four: Limit,
    weekend: Days,
    split_weekend: Money,
    mixed_weekend: Money,
    night_before_free_weekend: Money,
    rest_after_nights: Money,
    pub lacks_skill: Money,
    patterns: Vec<Pattern>,
}

/// Reads a cell of the `form` `(on|weight)` or `(on|weight|limit)`.
fn setting(row: &Row, column: usize, what: &str, form: &str) -> Result<Limit, BadFile> {
    let cell = row.cell(column, what)?;
    let inside = cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')')).unwrap_or_default();
    let parts: Vec<&str> = inside.split('|').map(str::trim).collect();
    if parts.len() != form.split('|').count() || !["0", "1"].contains(&parts[0]) {
        let remedy = format!("write {form}, where on is 1 or 0");
        return Err(row.fault_at(cell, format!("{cell:?} cannot be {what}"), remedy));
    }
    let weight = row.price(parts[1], "the weight")?;
    let figure = parts.get(2).map_or(Ok(0), |part| row.whole(part, what, u16::MAX.into()))? as u16;
    Ok(Limit { weight: if parts[0] == "1" { weight } else { Money::ZERO }, figure })
}

impl Limits {
    /// One rule for both ends if they weigh the same. A least of `always_met` or less is left out.
    fn rules<K: Into<Kind>>(self, always_met: u16, kind: impl Fn(Option<u16>, Option<u16>) -> K) -> Vec<Option<Rule>> {
        let Self { most, least } = self;
        let (min, max) = (Some(least.figure), Some(most.figure));
        match least.figure {
            figure if figure <= always_met => vec![priced(kind(None, max), most.weight)],
            figure if figure <= most.figure && least.weight == most.weight => vec![priced(kind(min, max), most.weight)],
            _ => vec![priced(kind(min, None), least.weight), priced(kind(None, max), most.weight)],
        }
    }
}

impl Contract {
    pub fn read(row: &Row, ids: &Known<Name>, patterns: &[Pattern]) -> Result<Self, BadFile> {
        let weight = |column, what: &str| setting(row, column, what, "(on|weight)").map(|it| it.weight);
        let limit = |column, what: &str| setting(row, column, what, "(on|weight|limit)");
        let limits = |column, what: &str| -> Result<Limits, BadFile> {
            let most = limit(column, &format!("the most {what}"))?;
            Ok(Limits { most, least: limit(column + 1, &format!("the least {what}"))? })
        };
        let weekend = |cell: &str| {
            let remedy = format!("write one of {}", WEEKENDS.map(|weekend| weekend.0).join(", "));
            let known = WEEKENDS.into_iter().find(|weekend| weekend.0.eq_ignore_ascii_case(cell));
            known.ok_or_else(|| row.fault_at(cell, format!("{cell:?} is not a weekend"), remedy))
        };
        Ok(Self {
            has_one_shift_a_day: weight(2, "the rule of one shift a day")? != Money::ZERO,
            shifts: limits(3, "shifts")?,
            work_run: limits(5, "days in a row")?,
            off_run: limits(7, "days off in a row")?,
            weekend_run: limits(9, "weekends in a row")?,
            weekends_in_four: limit(11, "the most weekends in four weeks")?,
            weekend: weekend(row.cell(12, "the days of the weekend")?)?.1,
            split_weekend: weight(13, "the rule of whole weekends")?,
            mixed_weekend: weight(14, "the rule of one shift all weekend")?,
            night_before_free_weekend: weight(15, "the rule of no night before a free weekend")?,
            rest_after_nights: weight(16, "the rule of two days off after nights")?,
            lacks_skill: weight(17, "the rule of skills")?,
            patterns: Pattern::joined(listed(row, 18, ids, "patterns")?.into_iter().map(|at| &patterns[at])),
        })
    }

    /// For everyone, and all but the rule of skills.
    pub fn rules(&self, roster: &Roster) -> Vec<Rule> {
        let shifts = self.shifts.rules(0, |min, max| kinds::Shifts {
            min: min.map(u32::from),
            max: max.map(u32::from),
            per: Per::Plan,
            ..Default::default()
        });
        let work =
            self.work_run.rules(1, |min, max| kinds::DaysInARow { min, max, of: Vec::new(), at_edges: min.is_some() });
        let off = self.off_run.rules(1, |min, max| kinds::DaysOffInARow { min, max, at_edges: min.is_some() });
        let rules = [shifts, work, off, self.weekend_rules(roster), self.night_rules(roster)].into_iter().flatten();
        rules.flatten().chain(self.patterns.iter().flat_map(|pattern| pattern.rules(roster))).collect()
    }

    fn weekend_rules(&self, roster: &Roster) -> Vec<Option<Rule>> {
        let on = || Vec::from_iter(Some(self.weekend).filter(|&days| days != Days::Weekend));
        let mut rules =
            self.weekend_run.rules(1, |min, max| kinds::WeekendsInARow { min, max, on: on(), at_edges: min.is_some() });
        if let Limit { weight, figure: most @ 0..4 } = self.weekends_in_four {
            rules.push(priced(kinds::WeekendsOff { off: 4 - most as u8, every: 4, on: on() }, weight));
        }
        rules.push(priced(kinds::WholeWeekends { of: Vec::new(), on: on() }, self.split_weekend));
        if let [first, _, _] = self.weekend.weekdays().collect::<Vec<_>>()[..] {
            // A day off in the middle of three counts four times.
            let gap = kinds::Never { days: DayRun::written("* - *"), from: Some(Days::Every(first)) };
            rules.push(priced(gap, self.split_weekend * 3));
        }
        let one_shift = |shift: &Shift| kinds::WholeWeekends { of: vec![shift.id.clone()], on: on() };
        rules.extend(roster.shifts.iter().map(|shift| priced(one_shift(shift), self.mixed_weekend)));
        rules
    }

    /// The competition's evaluator charges nothing for these, so they are kept at no cost. A night passes midnight.
    fn night_rules(&self, roster: &Roster) -> Vec<Option<Rule>> {
        let nights = roster.shifts.iter().filter(|shift| shift.night == Some(true) || shift.end < shift.start);
        let of: Vec<ShiftId> = nights.map(|shift| shift.id.clone()).collect();
        let free = |kind: Kind, weight| {
            priced(kind, weight).filter(|_| !of.is_empty()).map(|rule| rule.costing(Some(Money::ZERO)))
        };
        let days = [of.clone()].into_iter().chain(self.weekend.weekdays().map(|_| vec![DayRun::OFF.into()]));
        let from = self.weekend.weekdays().next().map(|day| Days::Every(day.previous()));
        vec![
            free(kinds::Never { days: DayRun(days.collect()), from }.into(), self.night_before_free_weekend),
            free(kinds::RestAfterNights { days: 2, of: of.clone(), run: None }.into(), self.rest_after_nights),
        ]
    }

    /// Where its rules depart from what it says.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let free = |rule: &str| format!("\"{rule}\" costs nothing, as in the competition's own scoring");
        let notes = [
            (self.night_before_free_weekend != Money::ZERO, free("no night before a free weekend")),
            (self.rest_after_nights != Money::ZERO, free("two days off after nights")),
            (!self.has_one_shift_a_day, "no one works two shifts in a day, although a contract allows it".to_owned()),
        ];
        notes.into_iter().filter_map(|(applies, note)| applies.then_some(note))
    }
}
