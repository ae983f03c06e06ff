//! People, contracts and skills, and the cells that name them.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;

use super::{Checked, Known, Names, at_most, claim, each, require, under, within};
use crate::scenario::{
    Assignment, Clock, Hours, Minutes, Name, Pattern, Person, Pin, Roster, Shift, ShiftId, Span, TimeRange,
};

/// Wishes and pins, counted for each person and day.
const MOST_CELLS: usize = 5_000_000;

impl Roster {
    pub(super) fn check_staff(&self, names: &Names) -> Checked {
        names.skills.are_distinct(".name")?;
        each(".skills", &self.skills, |skill| names.skills.has_all(".covers", skill.covers.iter().map(Name::as_str)))?;
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        let own = self.absence_kinds.iter().map(|kind| kind.name.as_str());
        Known::new("kind of absence", "absence_kinds", own).are_distinct(".name")?;
        let kinds = self.kinds_of_absence();
        let kinds = Known::new("kind of absence", "absence_kinds", kinds.iter().map(|kind| kind.name.as_str()));
        let mut members = names.people.in_order.iter();
        each(".staff", &self.staff, |person| {
            if person.count.is_some() {
                claim(&mut seen, ".name", person.name.as_str())?;
            }
            members
                .by_ref()
                .take(person.count.unwrap_or(1) as usize)
                .try_for_each(|name| claim(&mut seen, ".name", name))?;
            each(".absences", &person.absences, |off| {
                kinds.has(".kind", off.kind.as_str())?;
                within(".hours", off.hours.unwrap_or_default(), Hours(Minutes::ZERO)..=Hours(Minutes::DAY))
            })?;
            check_person(person, names)
        })?;
        each(".contracts", &self.contracts, |contract| {
            claim(&mut seen, ".name", contract.name.as_str())?;
            within(".hours", contract.hours, Hours(Minutes::ZERO)..=Hours(Minutes::DAY * 7))?;
            within(".averaged_over", contract.weeks_in_a_block(), 1..=52)?;
            within(".days", contract.days_a_week(), 1..=7)
        })
    }

    /// The size of each pool, contract, skill and tag.
    pub(super) fn group_sizes(&self) -> FxHashMap<&Name, usize> {
        let mut sizes: FxHashMap<&Name, usize> = FxHashMap::default();
        for person in &self.staff {
            for group in person.contract.iter().chain([&person.name]).chain(&person.skills).chain(person.labels()) {
                *sizes.entry(group).or_default() += person.count.unwrap_or(1) as usize;
            }
        }
        sizes
    }

    pub(super) fn check_cells(&self, names: &Names) -> Checked {
        each(".wishes", &self.wishes, |wish| {
            let (person, _, shift, _) = wish.parts();
            names.groups.has(".person", person.as_str())?;
            shift.map_or(Ok(()), |id| names.shifts.has(".shift", id.as_str()))
        })?;
        each(".staff", &self.staff, |person| {
            each(".requests", &person.requests, |wish| {
                wish.shift.iter().try_for_each(|id| names.shifts.has(".shift", id.as_str()))
            })
        })?;
        within(".leave_year_starts", self.leave_year_starts.unwrap_or(1), 1..=12)?;
        each(".pins", &self.pins, |pin| self.check_pin(pin, names))?;
        each(".actuals", &self.actuals, |actual| {
            names.people.has(".person", actual.person.as_str())?;
            self.check_pin(&actual.as_pin(), names)
        })?;
        let worked: Vec<Assignment> = self.actuals.iter().filter_map(|actual| actual.assignment()).collect();
        self.check_worked(&worked, &(Date::MIN..=Date::MAX), "plan", names).map_err(|it| under(".actuals", it))?;
        each(".notes", &self.notes, |note| {
            note.person.iter().try_for_each(|person| names.groups.has(".person", person.as_str()))
        })?;
        each(".left_open", &self.left_open, |open| {
            let (cause, remedy) = ("an open shift has neither a shift nor a time", "give it one of the two");
            require(open.shift.is_some() || open.time.is_some(), "", cause, remedy)?;
            open.shift.iter().try_for_each(|id| names.shifts.has(".shift", id.as_str()))?;
            open.skill.iter().try_for_each(|name| names.skills.has(".skill", name.as_str()))?;
            open.site.iter().try_for_each(|name| names.sites.has(".site", name.as_str()))?;
            names.anyone.has_all(".who", open.who.iter().map(Name::as_str))
        })?;
        let sizes: FxHashMap<&Name, usize> = self.group_sizes();
        let cells = |person: &Name, on| sizes.get(person).unwrap_or(&1) * self.days_at_most(Some(on));
        let wished: usize = self.wishes.iter().map(|wish| cells(wish.parts().0, wish.parts().1)).sum();
        at_most(".wishes", wished, MOST_CELLS, "wishes, counting each person and day")?;
        at_most(".pins", self.pins.iter().map(|pin| cells(&pin.person, pin.on)).sum(), MOST_CELLS, "pinned cells")?;
        let Some(history) = &self.history else { return Ok(()) };
        within(".history.days", history.days, 0..=Self::MOST_DAYS)?;
        let dates: RangeInclusive<Date> = self.date(-i32::from(history.days))..=self.date(-1);
        self.check_worked(&history.worked, &dates, "history", names).map_err(|it| under(".history.worked", it))
    }

    /// For a plan that is to be judged as it stands. `path` leads to the list. The roster must be valid.
    pub fn check_assignments(&self, assignments: &[Assignment], path: &str) -> Checked {
        let dates: RangeInclusive<Date> = self.starts..=self.ends();
        self.with_names(|names| self.check_worked(assignments, &dates, "plan", names)).map_err(|it| under(path, it))
    }

    fn check_worked(
        &self,
        assignments: &[Assignment],
        dates: &RangeInclusive<Date>,
        of: &str,
        names: &Names,
    ) -> Checked {
        type Held = Vec<(usize, Option<Span>)>;
        let mut seen: FxHashMap<(&Name, Date), Held> = FxHashMap::default();
        let combinations = self.combinations();
        each("", assignments, |Assignment { person, on, shift, time, breaks, posts }| {
            names.people.has(".person", person.as_str())?;
            let (first, last): (&Date, &Date) = (dates.start(), dates.end());
            let cause = format_args!("{on} is not a day of the {of}, which runs from {first} to {last}");
            require(dates.contains(on), ".on", cause, format_args!("change the date, or the days of the {of}"))?;
            self.check_duty(shift, *time, breaks, posts, names)?;
            let at = self.shifts.iter().position(|known| known.id == *shift).unwrap_or(0);
            let own = &self.shifts[at];
            let span = time
                .map(|time| own.place(time))
                .or(own.window().filter(|_| own.length.is_none()))
                .filter(|_| !own.alongside);
            let day = seen.entry((person, *on)).or_default();
            let is_apart = day.iter().all(|other| other.1.zip(span).is_none_or(|(one, other)| !one.overlaps(other)));
            day.push((at, span));
            let is_it = |it: &Shift| {
                it.parts.len() == day.len() && it.parts.iter().all(|part| day.iter().any(|it| it.0 == *part))
            };
            let remedy = match self.shifts_a_day {
                Some(2) => "keep one of them: two shifts of a day must be different ones, and must not overlap",
                _ => "keep one of them, or allow two shifts in a day",
            };
            let fits = day.len() == 1 || is_apart && combinations.iter().any(is_it);
            require(fits, ".on", format_args!("{person} has two shifts on {on}"), remedy)
        })
    }

    fn check_pin(&self, pin: &Pin, names: &Names) -> Checked {
        names.groups.has(".person", pin.person.as_str())?;
        match &pin.shift {
            Some(id) => self.check_duty(id, pin.time, &pin.breaks, &pin.posts, names),
            None => {
                let is_bare: bool = pin.time.is_none() && pin.breaks.is_empty() && pin.posts.is_empty();
                require(
                    is_bare,
                    "",
                    "the pin has times but no shift",
                    "name the shift, or remove the times to pin a day off",
                )
            }
        }
    }

    fn check_duty(
        &self,
        id: &ShiftId,
        time: Option<TimeRange>,
        breaks: &[TimeRange],
        posts: &[(Clock, Name)],
        names: &Names,
    ) -> Checked {
        names.shifts.has(".shift", id.as_str())?;
        names.skills.has_all(".posts", posts.iter().map(|(_, skill)| skill.as_str()))?;
        let shift: Option<&Shift> = self.shifts.iter().find(|shift| shift.id == *id);
        let Some(span) = time.map(|time| time.next_from(Minutes::ZERO)).or(shift.and_then(Shift::window)) else {
            return Ok(());
        };
        let mut resumed: Minutes = span.start;
        each(".breaks", breaks, |pause| {
            let placed: Span = pause.next_from(resumed);
            resumed = placed.end;
            let cause = format_args!("the break {pause} is outside the shift, or before the break listed ahead of it");
            require(span.contains(placed), "", cause, "list the breaks in order, inside the shift's times")
        })?;
        if time.is_none() && posts.len() == 1 {
            return Ok(());
        }
        each(".posts", posts, |(from, _)| {
            require(
                from.next_from(span.start) < span.end,
                "",
                format_args!("{from} is outside the shift"),
                "use a time inside it",
            )
        })
    }
}

fn check_person(person: &Person, names: &Names) -> Checked {
    person.contract.iter().try_for_each(|name| names.contracts.has(".contract", name.as_str()))?;
    names.skills.has_all(".skills", person.skills.iter().map(Name::as_str))?;
    if let Some((joins, leaves)) = person.joins.zip(person.leaves) {
        let cause = format_args!("{} leaves on {leaves}, before joining on {joins}", person.name);
        require(joins <= leaves, ".leaves", cause, "correct one of the two dates")?;
    }
    names.sites.has_all(".sites", person.sites.iter().map(Name::as_str))?;
    let mut dated = person
        .supernumerary_until
        .iter()
        .map(|&date| (".supernumerary_until", date))
        .chain(person.changes.iter().map(|change| (".changes", change.from)));
    dated.try_for_each(|(path, date)| {
        let (name, remedy) = (&person.name, "correct one of the two dates");
        let cause = format!("{date} is after {name} leaves, on {}", person.leaves.unwrap_or(date));
        require(person.leaves.is_none_or(|leaves| date <= leaves), path, cause, remedy)
    })?;
    if let Some((joins, until)) = person.joins.zip(person.supernumerary_until) {
        let cause = format_args!("{} is supernumerary until {until}, but only joins on {joins}", person.name);
        require(joins <= until, ".supernumerary_until", cause, "correct one of the two dates")?;
    }
    each(".changes", &person.changes, |change| {
        change.contract.iter().try_for_each(|name| names.contracts.has(".contract", name.as_str()))?;
        let is_held = |name: &Name| person.skills.iter().chain(person.labels()).any(|held| held == name);
        each(".loses", &change.loses, |name| {
            let cause = format_args!("{} has no skill or tag called {:?} to lose", person.name, name.as_str());
            require(is_held(name), "", cause, "give it to them first, or correct the name")
        })
    })?;
    let Some(pattern) = &person.pattern else { return Ok(()) };
    require(
        !pattern.days.is_empty(),
        ".pattern.days",
        "the pattern has no days",
        "list a shift, or \"-\", for each day",
    )?;
    each(".pattern.days", &pattern.days, |id| {
        if [Pattern::OFF, Pattern::RELIEF].contains(&id.as_str()) { Ok(()) } else { names.shifts.has("", id.as_str()) }
    })
}
