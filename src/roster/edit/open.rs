//! What is short of the people required, as shifts to fill.

use std::collections::BTreeMap;

use crate::roster::model::{Model, Slot, SlotKind};
use crate::scenario::{Minutes, OpenShift, Roster, Span, Subject};

/// Open shifts that are alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vacancy {
    /// The day of the plan that it shows on. The small hours of a late evening have the next date, but this day.
    pub day: usize,
    pub open: OpenShift,
    /// How many are missing.
    pub people: u32,
    /// On purpose.
    pub is_left_open: bool,
    /// Demand for anyone at all, which whoever takes the shift meets as well.
    pub with: Option<OpenShift>,
}

impl Vacancy {
    fn new(day: usize, open: OpenShift, people: u32, is_left_open: bool) -> Self {
        Self { day, open, people, is_left_open, with: None }
    }

    /// Counted from the midnight that begins its day. `None` for a shift with no clock times.
    pub fn span(&self, model: &Model) -> Option<Span> {
        let later = Minutes::DAY * (model.calendar.offset_of(self.open.on) - self.day as i32);
        let of_shift = || model.shifts[model.shift_index(self.open.shift.as_ref()?)?].window();
        self.open.time.map(|time| time.next_from(Minutes::ZERO).later(later)).or_else(of_shift)
    }

    fn is_for_anyone(&self) -> bool {
        self.open.skill.is_none() && self.open.who.is_empty()
    }
}

impl Roster {
    /// The shifts that no one has, by day and time: those that are short, and those that are left open on purpose.
    /// `cover` is the score's.
    pub fn open_shifts(&self, model: &Model, cover: &[u32]) -> Vec<Vacancy> {
        let mut by_day: Vec<Vec<Vacancy>> = (0..model.days()).map(|day| self.short_on(model, cover, day)).collect();
        for open in &self.left_open {
            if let Some(day) = day_of(model, open) {
                add(&mut by_day[day], Vacancy::new(day, open.clone(), 1, true));
            }
        }
        let mut all: Vec<Vacancy> = by_day.into_iter().flat_map(|day| counted_once(model, day)).collect();
        all.sort_by_cached_key(|it| (it.day, it.span(model), it.is_left_open));
        all
    }

    fn short_on(&self, model: &Model, cover: &[u32], day: usize) -> Vec<Vacancy> {
        let mut found: Vec<Vacancy> = Vec::new();
        let mut curves: BTreeMap<Subject, Vec<(Span, u32)>> = BTreeMap::new();
        let open = |(shift, skill, who, site): Subject, time: Option<Span>| OpenShift {
            on: self.date(day as i32 + i32::from(time.is_some_and(|time| time.start >= Minutes::DAY))),
            shift: shift.cloned(),
            time: time.map(Span::on_the_clock),
            skill: skill.cloned(),
            who: who.to_vec(),
            site: site.cloned(),
        };
        for &index in model.slots_on(day).iter().filter(|&&index| cover[index] < model.slots[index].required) {
            let slot: &Slot = &model.slots[index];
            let (subject, missing) = (self.demand[slot.entry].subject(), slot.required - cover[index]);
            match slot.kind {
                SlotKind::Shift(_) => found.push(Vacancy::new(day, open(subject, None), missing, false)),
                SlotKind::Period(time) => curves.entry(subject).or_default().push((time, missing)),
            }
        }
        for (subject, gaps) in curves {
            let stretches = layers(&gaps).into_iter();
            found.extend(stretches.map(|(time, people)| Vacancy::new(day, open(subject, Some(time)), people, false)));
        }
        found
    }

    /// One person fewer is then looked for.
    pub fn leave_open(&mut self, vacancy: &Vacancy) {
        self.left_open.extend([&vacancy.open].into_iter().chain(&vacancy.with).cloned());
    }

    /// Takes back one [`Self::leave_open`].
    pub fn reopen(&mut self, vacancy: &Vacancy) {
        for open in [&vacancy.open].into_iter().chain(&vacancy.with) {
            if let Some(at) = self.left_open.iter().rposition(|held| held == open) {
                self.left_open.remove(at);
            }
        }
    }
}

fn add(list: &mut Vec<Vacancy>, new: Vacancy) {
    match list.iter_mut().find(|held| (&held.open, held.is_left_open) == (&new.open, new.is_left_open)) {
        Some(held) => held.people += new.people,
        None => list.push(new),
    }
}

/// The day before its date, where that day's demand runs on into it.
fn day_of(model: &Model, open: &OpenShift) -> Option<usize> {
    let eve = usize::try_from(model.calendar.offset_of(open.on) - 1).ok().filter(|&eve| eve < model.days());
    let runs_on = |&eve: &usize| {
        let time = open.time.map(|time| time.next_from(Minutes::ZERO).later(Minutes::DAY));
        let starts_it =
            |slot: &Slot| matches!(slot.kind, SlotKind::Period(own) if time.is_some_and(|it| it.start == own.start));
        model.slots_on(eve).iter().any(|&slot| starts_it(&model.slots[slot]))
    };
    eve.filter(runs_on).or_else(|| model.calendar.day_of(open.on))
}

/// Periods, each with the people that it lacks, as the fewest stretches that fill them: the longest lies lowest.
fn layers(gaps: &[(Span, u32)]) -> Vec<(Span, u32)> {
    let (mut done, mut growing) = (Vec::new(), Vec::<(Span, u32)>::new());
    for &(time, missing) in gaps {
        let mut left: u32 = missing;
        for (span, people) in std::mem::take(&mut growing) {
            let goes_on =
                if span.end == time.start && time.end - span.start <= Minutes::DAY { people.min(left) } else { 0 };
            left -= goes_on;
            growing.extend((goes_on > 0).then_some((Span { end: time.end, ..span }, goes_on)));
            done.extend((goes_on < people).then_some((span, people - goes_on)));
        }
        growing.extend((left > 0).then_some((time, left)));
    }
    done.into_iter().chain(growing).collect()
}

/// A missing cook is also one of the people missing, and is not to be asked for twice.
fn counted_once(model: &Model, day: Vec<Vacancy>) -> Vec<Vacancy> {
    let (mut general, particular): (Vec<Vacancy>, Vec<Vacancy>) = day.into_iter().partition(Vacancy::is_for_anyone);
    let mut all: Vec<Vacancy> = Vec::new();
    for mut one in particular {
        for anyone in &mut general {
            let is_inside = one.span(model).zip(anyone.span(model)).is_none_or(|(own, other)| own.contains(other));
            let is_alike = (&one.open.shift, &one.open.site, one.is_left_open)
                == (&anyone.open.shift, &anyone.open.site, anyone.is_left_open);
            let people: u32 = if is_inside && is_alike { one.people.min(anyone.people) } else { 0 };
            if people > 0 {
                all.push(Vacancy { people, with: Some(anyone.open.clone()), ..one.clone() });
                (one.people, anyone.people) = (one.people - people, anyone.people - people);
            }
        }
        all.push(one);
    }
    all.into_iter().chain(general).filter(|it| it.people > 0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::{plan, roster};
    use crate::roster::score::score;

    fn vacancies(roster: &Roster, rows: &[&str]) -> Vec<Vacancy> {
        let model = Model::new(roster).unwrap();
        roster.open_shifts(&model, &score(&model, &plan(&model, rows)).cover)
    }

    fn listed(fields: &str, rows: &[&str]) -> Vec<String> {
        let words = |Vacancy { day, open, people, .. }: Vacancy| {
            let what = open.shift.map(|id| id.to_string()).or(open.time.map(|time| time.to_string())).unwrap();
            let whom: String = open.skill.iter().chain(&open.who).map(|name| format!(" {name}")).collect();
            format!("{day}: {people} {what}{whom}")
        };
        vacancies(&roster(fields), rows).into_iter().map(words).collect()
    }

    #[test]
    fn each_missing_person_of_a_shift_is_open() {
        let demand = r#"days: 2, demand: [Shift(shift: "L", required: [1, 0]), Shift(shift: "E", required: [3, 1])]"#;
        assert_eq!(listed(demand, &["EE"]), ["0: 2 E", "0: 1 L"]);
    }

    #[test]
    fn periods_are_layered_into_stretches() {
        let demand = r#"days: 1, period: "1h", demand: [Curve(from: "09:00", required: [1, 3, 3, 2, 0, 1])]"#;
        let expected = ["0: 1 09:00-13:00", "0: 1 10:00-12:00", "0: 1 10:00-13:00", "0: 1 14:00-15:00"];
        assert_eq!(listed(demand, &["-"]), expected);
        assert_eq!(listed(demand, &["E"]), ["0: 1 10:00-12:00", "0: 1 10:00-13:00", "0: 1 14:00-15:00"]);
    }

    #[test]
    fn the_one_in_charge_is_one_of_those_missing() {
        let fields = r#"days: 1, staff: [(name: "Ana", tags: ["Charge"])],
            demand: [Shift(shift: "E", required: [3]), Shift(shift: "E", who: ["Charge"], required: [1])]"#;
        assert_eq!(listed(fields, &["-"]), ["0: 1 E Charge", "0: 2 E"]);
    }

    #[test]
    fn the_small_hours_have_the_next_date_and_stay_with_their_evening() {
        let mut roster = roster(r#"days: 1, period: "1h", demand: [Curve(from: "23:00", required: [0, 1])]"#);
        let open = vacancies(&roster, &["-"]).remove(0);
        assert_eq!((open.day, open.open.on), (0, roster.date(1)));
        roster.leave_open(&open);
        assert!(vacancies(&roster, &["-"]).contains(&Vacancy { is_left_open: true, ..open.clone() }));
        roster.reopen(&open);
        assert_eq!(vacancies(&roster, &["-"]), [open]);
    }
}
