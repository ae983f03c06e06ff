//! What a `cycle` section must satisfy before it is solved.

use std::fmt::Display;

use super::{Cycle, CyclePin, Group, Limits, MOST_ROWS, OFF, Season, Sequence, WEEKS_A_YEAR};
use crate::scenario::{Figures, Invalid, Minutes, Name, ShiftId, nearest};
use crate::values::invalid::each;

const MOST_DAYS: u16 = 366;
const MOST_SHIFTS: usize = 30;
const MOST_GROUPS: usize = 12;
const MOST_PEOPLE: u32 = 100_000;
const MOST_RELIEF: u16 = 100;
const LARGEST_TEAM: u16 = 500;

type Checked = Result<(), Invalid>;

fn require(holds: bool, path: impl Into<String>, cause: impl Into<String>, remedy: impl Into<String>) -> Checked {
    if holds { Ok(()) } else { Err(Invalid::new(path, cause, remedy)) }
}

fn from_one_to(value: u16, most: u16, path: String, what: &str) -> Checked {
    require((1..=most).contains(&value), path, format!("{what} cannot be {value}"), format!("write 1 to {most}"))
}

fn known<'a>(typed: &str, what: &str, names: impl Iterator<Item = &'a str>, path: &str) -> Checked {
    let names: Vec<&str> = names.collect();
    if names.contains(&typed) {
        return Ok(());
    }
    let remedy: String = match nearest(typed, names.iter().copied()) {
        Some(name) => format!("did you mean {name:?}?"),
        None if names.is_empty() => format!("add that {what} first"),
        None => format!("write one of {}", names.join(", ")),
    };
    Err(Invalid::new(path, format!("the cycle has no {what} {typed:?}"), remedy))
}

fn ordered<T: Default + Copy + Ord + Display>(limits: Limits<T>, path: &str) -> Checked {
    let Some((min, max)) = limits.min.zip(limits.max) else { return Ok(()) };
    require(
        min <= max,
        path,
        format!("the minimum, {min}, is above the maximum, {max}"),
        "lower one or raise the other",
    )
}

fn block(limits: Limits<u16>, path: String) -> Checked {
    limits.max.map_or(Ok(()), |max| from_one_to(max, MOST_DAYS, format!("{path}.max"), "the days in a row"))?;
    let min: u16 = limits.min.unwrap_or(1).max(1);
    from_one_to(min, MOST_DAYS, format!("{path}.min"), "the days in a row")?;
    ordered(limits, &path)
}

impl Cycle {
    pub fn validate(&self) -> Checked {
        from_one_to(self.days, MOST_DAYS, "cycle.days".to_owned(), "the days in a row")?;
        self.check_shifts()?;
        self.seasons.iter().enumerate().try_for_each(|(index, season)| self.check_season(index, season))?;
        require(
            (1..=WEEKS_A_YEAR).any(|week| self.season_of_week(week) == 0),
            "cycle.seasons",
            "the seasons fill the year, so the shifts' own demand never applies",
            "remove one season and give its demand to the shifts",
        )?;
        require(
            (1..=MOST_GROUPS).contains(&self.groups.len()),
            "cycle.groups",
            format!("there are {} groups", self.groups.len()),
            format!("give 1 to {MOST_GROUPS}, such as (rows: 5)"),
        )?;
        self.groups.iter().enumerate().try_for_each(|(index, group)| self.check_group(index, group))
    }

    fn check_shifts(&self) -> Checked {
        let count: usize = self.shifts.len();
        let remedy: String = format!("give 1 to {MOST_SHIFTS}");
        require((1..=MOST_SHIFTS).contains(&count), "cycle.shifts", format!("there are {count} shifts"), remedy)?;
        for (index, shift) in self.shifts.iter().enumerate() {
            let (path, id): (String, &str) = (format!("cycle.shifts[{index}]"), shift.id.as_str());
            let is_word: bool = !id.is_empty() && id != OFF && !id.contains(|c: char| c.is_whitespace() || c == ',');
            let remedy: &str = "write a short code with no space or comma, such as \"N\"";
            require(is_word, format!("{path}.id"), format!("{id:?} cannot be a shift's id"), remedy)?;
            let is_new: bool = self.shifts[..index].iter().all(|earlier| earlier.id != shift.id);
            require(is_new, format!("{path}.id"), format!("two shifts have the id {id:?}"), "give each its own")?;
            let has_work: bool = shift.worked() > Minutes::ZERO;
            require(has_work, format!("{path}.unpaid"), "the break fills the whole shift", "shorten it")?;
            self.check_demand(&shift.demand, &format!("{path}.demand"))?;
        }
        Ok(())
    }

    fn check_demand(&self, demand: &Figures, path: &str) -> Checked {
        let (days, given): (usize, usize) = (self.days.into(), demand.len());
        let remedy: String = match given {
            7 => "such rows drift through the week, so give one figure for every day, or use rows of 7 days".to_owned(),
            _ => format!("give one figure for every day, or {days}"),
        };
        let fits: bool = given > 0 && days.is_multiple_of(given);
        require(fits, path, format!("{given} figures do not fit a row of {days} days"), remedy)?;
        let is_sane: bool = demand.iter().all(|&people| people <= MOST_PEOPLE);
        require(is_sane, path, "the demand is too large", format!("write at most {MOST_PEOPLE}"))
    }

    fn check_season(&self, index: usize, season: &Season) -> Checked {
        let (path, earlier): (String, &[Season]) = (format!("cycle.seasons[{index}]"), &self.seasons[..index]);
        let is_named: bool = !season.name.as_str().is_empty() && earlier.iter().all(|other| other.name != season.name);
        require(is_named, format!("{path}.name"), "each season needs a name of its own", "write one such as \"High\"")?;
        for week in [season.weeks.0, season.weeks.1] {
            from_one_to(week.into(), WEEKS_A_YEAR.into(), format!("{path}.weeks"), "a week of the year")?;
        }
        for week in (1..=WEEKS_A_YEAR).filter(|&week| season.includes(week)) {
            if let Some(other) = earlier.iter().find(|other| other.includes(week)) {
                let cause: String = format!("week {week} is in both {} and {}", other.name, season.name);
                return Err(Invalid::new(format!("{path}.weeks"), cause, "shorten one of them"));
            }
        }
        let path: String = format!("{path}.demand");
        season.demand.iter().try_for_each(|(id, demand)| {
            self.check_id(id, &path)?;
            self.check_demand(demand, &path)
        })
    }

    pub(super) fn check_id(&self, id: &ShiftId, path: &str) -> Checked {
        known(id.as_str(), "shift", self.shifts.iter().map(|shift| shift.id.as_str()), path)
    }

    fn check_cells(&self, cells: &[ShiftId], path: &str) -> Checked {
        cells.iter().filter(|id| id.as_str() != OFF).try_for_each(|id| self.check_id(id, path))
    }

    fn check_season_name(&self, name: &Name, path: &str) -> Checked {
        known(name.as_str(), "season", self.seasons.iter().map(|season| season.name.as_str()), path)
    }

    fn check_group(&self, index: usize, group: &Group) -> Checked {
        let (path, earlier): (String, &[Group]) = (format!("cycle.groups[{index}]"), &self.groups[..index]);
        let is_named: bool = earlier.iter().all(|other| other.name != group.name);
        require(is_named, format!("{path}.name"), "two groups have the same name", "give each its own")?;
        match group.rows {
            Some(rows) => from_one_to(rows, MOST_ROWS, format!("{path}.rows"), "the number of rows")?,
            None => require(
                earlier.iter().all(|other| other.rows.is_some()),
                &path,
                "the fewest rows can be sought for only one group at a time",
                "give the other groups a number of rows",
            )?,
        }
        let (cause, remedy) =
            (format!("the relief rows cannot be {}", group.relief), format!("write 0 to {MOST_RELIEF}"));
        require(group.relief <= MOST_RELIEF, format!("{path}.relief"), cause, remedy)?;
        from_one_to(group.team, LARGEST_TEAM, format!("{path}.team"), "the people on a row")?;
        self.check_rules(group, &path)?;
        self.check_people(index, &path)?;
        for (index, pin) in group.pins.iter().enumerate() {
            self.check_pin(group, pin, &format!("{path}.pins[{index}]"))?;
        }
        self.check_rows(&group.plan, |row| format!("{path}.plan[{row}]"))?;
        let path: String = format!("{path}.season_plans");
        group.season_plans.iter().try_for_each(|(season, rows)| {
            self.check_season_name(season, &path)?;
            self.check_rows(rows, |_| path.clone())
        })
    }

    fn check_rules(&self, group: &Group, path: &str) -> Checked {
        group.only.iter().try_for_each(|id| self.check_id(id, &format!("{path}.only")))?;
        block(group.work_block, format!("{path}.work_block"))?;
        block(group.rest_block, format!("{path}.rest_block"))?;
        for (id, &limits) in &group.shift_blocks {
            self.check_id(id, &format!("{path}.shift_blocks"))?;
            block(limits, format!("{path}.shift_blocks.{id}"))?;
        }
        for (index, banned) in group.banned.iter().enumerate() {
            let path: String = format!("{path}.banned[{index}]");
            let cause: String = format!("\"{banned}\" is not two or three days");
            let remedy: &str = "write it like \"N E\" or \"N - E\", with spaces between";
            require((2..=3).contains(&banned.0.len()), &path, cause, remedy)?;
            self.check_cells(&banned.0, &path)?;
        }
        each(&format!("{path}.rules"), &group.rules, |rule| self.check_rule(rule))?;
        ordered(group.weekly_hours, &format!("{path}.weekly_hours"))
    }

    fn check_people(&self, index: usize, path: &str) -> Checked {
        let mut placed: Vec<&Name> = self.groups[..index].iter().flat_map(|group| &group.people).flatten().collect();
        for (row, people) in self.groups[index].people.iter().enumerate() {
            for name in people {
                let path: String = format!("{path}.people[{row}]");
                require(!name.as_str().trim().is_empty(), &path, "a name is empty", "write it, or take it out")?;
                require(!placed.contains(&name), path, format!("{name} is on a row already"), "keep one place")?;
                placed.push(name);
            }
        }
        Ok(())
    }

    fn check_pin(&self, group: &Group, pin: &CyclePin, path: &str) -> Checked {
        pin.season.iter().try_for_each(|name| self.check_season_name(name, &format!("{path}.season")))?;
        from_one_to(pin.row, group.rows.unwrap_or(MOST_ROWS), format!("{path}.row"), "a pin's row")?;
        from_one_to(pin.day, self.days, format!("{path}.day"), "a pin's day")?;
        self.check_cells(std::slice::from_ref(&pin.shift), &format!("{path}.shift"))
    }

    fn check_rows(&self, rows: &[Sequence], path: impl Fn(usize) -> String) -> Checked {
        let is_sane: bool = rows.len() <= usize::from(MOST_ROWS);
        require(is_sane, path(0), format!("the plan has {} rows", rows.len()), format!("keep to {MOST_ROWS}"))?;
        rows.iter().enumerate().try_for_each(|(index, row)| {
            let cause: String = format!("row {} has {} days, not {}", index + 1, row.0.len(), self.days);
            let remedy: &str = "write a shift's id or - for each day, with spaces between";
            require(row.0.len() == usize::from(self.days), path(index), cause, remedy)?;
            self.check_cells(&row.0, &path(index))
        })
    }
}
