//! The competition's unwanted patterns.

use jiff::{ToSpan, civil::Weekday};

use super::weekday;
use super::weight::priced;
use crate::files::BadFile;
use crate::files::rows::{Known, Row};
use crate::rules::{DayRun, kinds};
use crate::scenario::{Days, Money, Roster, Rule, ShiftId};

#[derive(Clone)]
pub struct Pattern {
    weight: Money,
    days: Vec<Vec<ShiftId>>,
    from: Option<Weekday>,
}

impl Pattern {
    /// `id, weight, 2 (L|Friday) (E|Any)`
    pub fn read(row: &Row, shifts: &Known<ShiftId>) -> Result<Self, BadFile> {
        let mut pattern = Self { weight: row.weight(1, "the weight")?, days: Vec::new(), from: None };
        row.cell(2, "the pattern's days")?;
        let mut parts = row.cells().skip(2).flat_map(|cell| cell.split('(')).map(str::trim).filter(|it| !it.is_empty());
        let count = parts.next().unwrap_or_default();
        let length = row.whole(count, "the number of days", DayRun::LONGEST as u32)? as usize;
        for part in parts {
            let wrong = || row.fault_at(part, format!("{part:?} is not a day of a pattern"), "write it like (N|Any)");
            let (shift, day) = part.strip_suffix(')').and_then(|day| day.split_once('|')).ok_or_else(wrong)?;
            let (shift, day) = (shift.trim(), day.trim());
            if !day.eq_ignore_ascii_case("Any") {
                let first = weekday(row, day)?.wrapping_sub(pattern.days.len() as i64);
                if pattern.from.replace(first).is_some_and(|other| other != first) {
                    let cause = format!("{day} does not follow from the weekday before it");
                    return Err(row.fault_at(day, cause, "name days that follow each other, or write Any"));
                }
            }
            pattern.days.push(vec![match shift.to_lowercase().as_str() {
                "any" => DayRun::ANY.into(),
                "none" => DayRun::OFF.into(),
                _ => shifts.get(row, shift)?,
            }]);
        }
        if length == 0 || length != pattern.days.len() {
            let cause = format!("the pattern announces {length} days, and lists {}", pattern.days.len());
            return Err(row.fault_at(count, cause, "give it at least one day, and their number"));
        }
        Ok(pattern)
    }

    /// Patterns that differ only in their last shift become one.
    pub fn joined<'a>(patterns: impl Iterator<Item = &'a Self>) -> Vec<Self> {
        let mut joined: Vec<Self> = Vec::new();
        for pattern in patterns {
            let last = pattern.days.len() - 1;
            let is_alike = |other: &&mut Self| {
                (other.weight, other.from, other.days.len()) == (pattern.weight, pattern.from, last + 1)
                    && other.days[..last] == pattern.days[..last]
                    && !other.days[last].contains(&pattern.days[last][0])
                    && !other.days[last].iter().chain(&pattern.days[last]).any(DayRun::is_a_mark)
            };
            match joined.iter_mut().find(is_alike) {
                Some(other) => other.days[last].extend_from_slice(&pattern.days[last]),
                None => joined.push(pattern.clone()),
            }
        }
        joined
    }

    /// `None` and then only `Any` is a day off with work on any of the days after it, not on all of them.
    pub fn rules(&self, roster: &Roster) -> Vec<Rule> {
        let (from, after) = (self.from.map(Days::Every), self.days.len() - 1);
        let never = |days: DayRun| priced(kinds::Never { days, from }, self.weight);
        if after == 0 || self.days != DayRun::written(&format!("- {}", "* ".repeat(after))).0 {
            return Vec::from_iter(never(DayRun(self.days.clone())));
        }
        // The competition passes over a pattern that the period's end cuts, where `After` judges what there is of it.
        let starts = |back: usize| {
            self.from.is_none_or(|day| day == roster.ends().saturating_sub((back as i32).days()).weekday())
        };
        if (1..after).any(starts) {
            let first_worked = |day: usize| format!("{}* {}", "- ".repeat(day), "*/- ".repeat(after - day));
            return (1..=after).filter_map(|day| never(DayRun::written(&first_worked(day)))).collect();
        }
        let rule = kinds::After { days: DayRun::written("-"), then: DayRun::written(&"- ".repeat(after)), from };
        Vec::from_iter(priced(rule, self.weight))
    }
}
