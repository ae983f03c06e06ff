//! Pins and wishes.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scenario::{Assignment, Days, Name, Pin, Roster, Wish};

impl Pin {
    pub fn off(person: &Name, on: Days) -> Self {
        Self { person: person.clone(), on, shift: None, time: None, breaks: Vec::new(), posts: Vec::new() }
    }
}

impl From<Assignment> for Pin {
    fn from(Assignment { person, on, shift, time, breaks, posts }: Assignment) -> Self {
        Self { person, on: Days::On(on), shift: Some(shift), time, breaks, posts }
    }
}

impl Wish {
    pub(super) fn person_mut(&mut self) -> &mut Name {
        let (Self::For { person, .. } | Self::Against { person, .. }) = self;
        person
    }

    fn moved(&self, to: &Name, days: Days) -> Self {
        let mut wish: Self = self.clone();
        let (Self::For { person, on, .. } | Self::Against { person, on, .. }) = &mut wish;
        (*person, *on) = (to.clone(), days);
        wish
    }
}

impl Roster {
    /// Replaces the person's pins on those days.
    pub fn pin(&mut self, pin: Pin) {
        self.unpin(&pin.person, pin.on);
        self.pins.push(pin);
    }

    pub fn unpin(&mut self, person: &Name, days: Days) {
        self.unpin_each([(person, days)]);
    }

    /// In one pass over the pins, however many people there are. A pool's or a contract's pin passes to each member.
    pub fn unpin_each<'a>(&mut self, cells: impl IntoIterator<Item = (&'a Name, Days)>) {
        let mut cuts: FxHashMap<&Name, Vec<Days>> = FxHashMap::default();
        cells.into_iter().for_each(|(person, days)| cuts.entry(person).or_default().push(days));
        let pools = self.staff.iter().filter(|entry| entry.count.is_some()).map(|pool| &pool.name);
        let groups: FxHashSet<&Name> = pools.chain(self.contracts.iter().map(|it| &it.name)).collect();
        let left_of = |person: &Name, on: Days| {
            let cut = |left: Vec<Days>, &cut: &Days| left.into_iter().flat_map(|it| self.without(it, cut)).collect();
            cuts.get(person).into_iter().flatten().fold(vec![on], cut)
        };
        let mut pins = Vec::with_capacity(self.pins.len());
        for pin in &self.pins {
            let is_shared = groups.contains(&pin.person) && !cuts.contains_key(&pin.person);
            let owners = if is_shared { self.members_of(&pin.person) } else { vec![pin.person.clone()] };
            let left: Vec<Vec<Days>> = owners.iter().map(|person| left_of(person, pin.on)).collect();
            if left.iter().all(|days| *days == [pin.on]) {
                pins.push(pin.clone());
                continue;
            }
            for (person, days) in owners.into_iter().zip(left) {
                pins.extend(days.into_iter().map(|on| Pin { person: person.clone(), on, ..pin.clone() }));
            }
        }
        self.pins = pins;
    }

    pub fn unpin_everyone(&mut self, days: Days) {
        let remains = |pin: &Pin| -> Vec<Pin> {
            self.without(pin.on, days).into_iter().map(|on| Pin { on, ..pin.clone() }).collect()
        };
        self.pins = self.pins.iter().flat_map(remains).collect();
    }

    /// Pins the cells of `plan` on `days`, days off included, for some people or for everyone. A row is
    /// one person over the whole plan; everything up to a date is everyone over a range.
    pub fn pin_as_planned(&mut self, plan: &[Assignment], people: Option<&[Name]>, days: Days) {
        match people {
            Some(people) => self.unpin_each(people.iter().map(|person| (person, days))),
            None => self.unpin_everyone(days),
        }
        let worked: FxHashMap<(&Name, Date), &Assignment> = plan.iter().map(|it| ((&it.person, it.on), it)).collect();
        let dates: Vec<Date> = self.dates_named(days);
        for person in people.map_or_else(|| self.people(), <[Name]>::to_vec) {
            let shift_on =
                |date: &Date| worked.get(&(&person, *date)).map(|it| (&it.shift, it.time, &it.breaks, &it.posts));
            for alike in dates.chunk_by(|one, next| shift_on(one) == shift_on(next)) {
                let pin = |on: Days| match worked.get(&(&person, alike[0])) {
                    Some(&assignment) => Pin { on, ..assignment.clone().into() },
                    None => Pin::off(&person, on),
                };
                self.pins.extend(super::runs_of(alike).into_iter().map(pin));
            }
        }
    }

    /// Replaces the person's wishes about the same shift on those days.
    pub fn add_wish(&mut self, wish: Wish) {
        let (person, days, shift, _) = wish.parts();
        self.drop_wishes(person, days, |held| held.parts().2 == shift);
        self.wishes.push(wish);
    }

    pub fn clear_wishes(&mut self, person: &Name, days: Days) {
        self.drop_wishes(person, days, |_| true);
    }

    /// Takes out the person's wishes on those days that `is_meant` picks.
    pub fn drop_wishes(&mut self, person: &Name, days: Days, is_meant: impl Fn(&Wish) -> bool) {
        let names = self.names_for(person);
        let is_meant = |wish: &Wish| names.contains(wish.parts().0) && is_meant(wish);
        if !self.wishes.iter().any(is_meant) {
            return;
        }
        let remains = |wish: &Wish| -> Vec<Wish> {
            let (owner, on, ..) = wish.parts();
            match is_meant(wish).then(|| self.remainder((owner, on), person, days)).flatten() {
                None => vec![wish.clone()],
                Some(parts) => parts.into_iter().map(|(person, on)| wish.moved(&person, on)).collect(),
            }
        };
        self.wishes = self.wishes.iter().flat_map(remains).collect();
    }

    /// What is left of something that `owner` has `on` some days, once `person` loses it on `days`.
    /// `None` if it is untouched. A pool's or a contract's passes to each member.
    fn remainder(&self, (owner, on): (&Name, Days), person: &Name, days: Days) -> Option<Vec<(Name, Days)>> {
        let is_apart = |(own, cut): ((Date, Date), (Date, Date))| own.1 < cut.0 || cut.1 < own.0;
        if on.dates().zip(days.dates()).is_some_and(is_apart) {
            return None;
        }
        let kept: Vec<Days> = Some(self.without(on, days)).filter(|kept| *kept != [on])?;
        let others: Vec<Name> = if owner == person { Vec::new() } else { self.members_of(owner) };
        let others = others.into_iter().filter(|other| other != person).map(|other| (other, on));
        Some(others.chain(kept.into_iter().map(|on| (person.clone(), on))).collect())
    }
}
