//! Adding, renaming and removing people, shifts, contracts and skills, with all that names them.

use super::Remark;
use crate::scenario::{
    Actual, Assignment, Clock, Demand, Invalid, Name, Note, Pattern, Person, Pin, Published, Roster, Rule, ShiftId,
    Wish,
};

impl Person {
    /// Whether `name` is this person, or one of this pool.
    fn includes(&self, name: &Name) -> bool {
        let Some(count) = self.count else { return self.name == *name };
        let number: Option<&str> =
            name.as_str().strip_prefix(self.name.as_str()).and_then(|rest| rest.strip_prefix(' '));
        number
            .is_some_and(|text| text.parse::<u32>().is_ok_and(|it| (1..=count).contains(&it) && it.to_string() == text))
    }
}

/// Whether the name is still there.
fn rewrite_one<T>(name: &mut T, becomes: impl Fn(&T) -> Option<T>) -> bool {
    becomes(name).map(|new| *name = new).is_some()
}

fn renaming<T: Clone + PartialEq>(old: T, new: Option<T>) -> impl Fn(&T) -> Option<T> {
    move |name| if *name == old { new.clone() } else { Some(name.clone()) }
}

/// Refuses a blank name, and one that another thing has.
fn check_free<'a>(what: &str, new: &str, mut taken: impl Iterator<Item = &'a str>) -> Result<(), Invalid> {
    if new.trim().is_empty() {
        return Err(Invalid::new(what, "the name is blank", "type a name"));
    }
    if taken.any(|name| name == new) {
        return Err(Invalid::new(what, format!("\"{new}\" is already in use"), "choose another name"));
    }
    Ok(())
}

fn rules_gone(count: usize) -> Remark {
    match count {
        0 => None,
        1 => Some("1 rule that concerned nothing else is removed too".to_owned()),
        _ => Some(format!("{count} rules that concerned nothing else are removed too")),
    }
}

impl Roster {
    /// The index in `staff` of a person, or of the pool that they are in.
    pub fn entry_of(&self, person: &Name) -> Option<usize> {
        self.staff.iter().position(|entry| entry.includes(person))
    }

    /// Each name that stands for the person: their own, their pool's and their contract's.
    pub fn names_for(&self, person: &Name) -> Vec<Name> {
        let entry = self.entry_of(person).map(|entry| &self.staff[entry]);
        let groups = entry.into_iter().flat_map(|it| [it.count.map(|_| it.name.clone()), it.contract.clone()]);
        groups.flatten().chain([person.clone()]).collect()
    }

    /// The people of a pool or a contract.
    pub(super) fn members_of(&self, group: &Name) -> Vec<Name> {
        let entries = self.staff.iter().filter(|entry| entry.name == *group || entry.contract.as_ref() == Some(group));
        entries.flat_map(Person::names).collect()
    }

    /// The person's entry, to edit them alone: a pool that they are in is first split into its people.
    pub fn own_entry(&mut self, person: &Name) -> Option<&mut Person> {
        self.split_pool(self.entry_of(person)?);
        self.staff.iter_mut().find(|entry| entry.name == *person)
    }

    pub fn split_pool(&mut self, entry: usize) {
        let Some(pool) = self.staff.get(entry).filter(|entry| entry.count.is_some()).cloned() else { return };
        let members: Vec<Name> = pool.names();
        self.rewrite_people(|name| if *name == pool.name { members.clone() } else { vec![name.clone()] });
        self.staff.splice(entry..=entry, members.into_iter().map(|name| Person { name, count: None, ..pool.clone() }));
    }

    pub fn add_person(&mut self, person: Person) -> Result<(), Invalid> {
        self.check_names_free(&person, None)?;
        self.staff.push(person);
        Ok(())
    }

    /// Puts `person` in the place of an entry of `staff`. What named the entry follows a new name, and
    /// what named those whom a smaller pool loses goes with them.
    pub fn replace_person(&mut self, entry: usize, person: Person) -> Result<Remark, Invalid> {
        self.check_names_free(&person, Some(entry))?;
        let old: Person = std::mem::replace(&mut self.staff[entry], person.clone());
        if (&old.name, old.count) == (&person.name, person.count) {
            return Ok(None);
        }
        let (before, after): (Vec<Name>, Vec<Name>) = (old.names(), person.names());
        Ok(self.rewrite_people(|name| match before.iter().position(|member| member == name) {
            Some(index) => after.get(index).cloned().into_iter().collect(),
            None if *name == old.name => vec![person.name.clone()],
            None => vec![name.clone()],
        }))
    }

    pub fn rename_person(&mut self, old: &Name, new: Name) -> Result<(), Invalid> {
        let Some((person, entry)) = self.own_entry(old).cloned().zip(self.entry_of(old)) else { return Ok(()) };
        self.replace_person(entry, Person { name: new, ..person }).map(drop)
    }

    /// Removes an entry of `staff`: a person, or a whole pool.
    pub fn remove_entry(&mut self, entry: usize) -> Remark {
        let gone: Person = self.staff.remove(entry);
        let published: Option<Published> = self.published.take();
        let remark: Remark = self
            .rewrite_people(|name| Vec::from_iter((*name != gone.name && !gone.includes(name)).then(|| name.clone())));
        self.published = published;
        remark
    }

    fn check_names_free(&self, person: &Person, replacing: Option<usize>) -> Result<(), Invalid> {
        let others =
            || self.staff.iter().enumerate().filter(|&(entry, _)| Some(entry) != replacing).map(|(_, other)| other);
        let groups = || others().map(|other| &other.name).chain(self.contracts.iter().map(|contract| &contract.name));
        let in_a_pool: Option<&Name> = others().any(|other| other.includes(&person.name)).then_some(&person.name);
        check_free("name", person.name.as_str(), groups().chain(in_a_pool).map(Name::as_str))?;
        match groups().find(|name| person.includes(name)) {
            Some(member) => check_free("name", member.as_str(), [member.as_str()].into_iter()),
            None => Ok(()),
        }
    }

    pub fn rename_contract(&mut self, old: &Name, new: Name) -> Result<(), Invalid> {
        let people: Vec<Name> = self.people();
        let groups = self.contracts.iter().map(|it| &it.name).chain(self.staff.iter().map(|it| &it.name));
        check_free("contract", new.as_str(), groups.chain(&people).filter(|&name| name != old).map(Name::as_str))?;
        self.rewrite_contracts(renaming(old.clone(), Some(new)));
        Ok(())
    }

    /// Its people stay, with no contract, and keep the rules, wishes and pins that named it.
    pub fn remove_contract(&mut self, gone: &Name) -> Remark {
        let members: Vec<Name> = self.members_of(gone);
        let remark: Remark =
            self.rewrite_people(|name| if name == gone { members.clone() } else { vec![name.clone()] });
        self.rewrite_contracts(renaming(gone.clone(), None));
        remark
    }

    pub fn rename_shift(&mut self, old: &ShiftId, new: ShiftId) -> Result<(), Invalid> {
        let ids = self.shifts.iter().map(|shift| &shift.id).filter(|&id| id != old).map(ShiftId::as_str);
        check_free("shift", new.as_str(), ids.chain([Pattern::OFF]))?;
        self.rewrite_shifts(renaming(old.clone(), Some(new)));
        Ok(())
    }

    /// Its demand, wishes, pins and planned shifts go with it.
    pub fn remove_shift(&mut self, gone: &ShiftId) -> Remark {
        let published: Option<Published> = self.published.take();
        let remark: Remark = self.rewrite_shifts(renaming(gone.clone(), None));
        self.published = published;
        remark
    }

    pub fn rename_skill(&mut self, old: &Name, new: Name) -> Result<(), Invalid> {
        let names = self.skills.iter().map(|skill| &skill.name).filter(|&name| name != old);
        check_free("skill", new.as_str(), names.map(Name::as_str))?;
        let is_named = |rule: &Rule| rule.names().0.iter().any(|(_, name)| name == old);
        if !self.is_a_group(old)
            && (self.rules.iter().any(is_named) || self.demand.iter().any(|it| it.cover().who.contains(old)))
        {
            check_free("skill", new.as_str(), self.is_a_group(&new).then_some(new.as_str()).into_iter())?;
            self.rewrite_labels(|name| vec![if name == old { &new } else { name }.clone()]);
        }
        self.rewrite_skills(renaming(old.clone(), Some(new)));
        Ok(())
    }

    /// Whether it is a person, a pool or a contract, which a rule's name means before it means a skill.
    fn is_a_group(&self, name: &Name) -> bool {
        self.staff.iter().any(|it| it.name == *name || it.includes(name))
            || self.contracts.iter().any(|it| it.name == *name)
    }

    /// The demand for it goes with it. Its holders keep the rules that named it.
    pub fn remove_skill(&mut self, gone: &Name) {
        let holders: Vec<Name> =
            self.staff.iter().filter(|it| it.skills.contains(gone)).map(|it| it.name.clone()).collect();
        if !self.is_a_group(gone) {
            self.rewrite_labels(|name| if name == gone { holders.clone() } else { vec![name.clone()] });
        }
        self.rewrite_skills(renaming(gone.clone(), None));
    }

    pub fn rename_site(&mut self, old: &Name, new: Name) -> Result<(), Invalid> {
        let names = self.sites.iter().map(|site| &site.name).filter(|&name| name != old);
        check_free("site", new.as_str(), names.map(Name::as_str))?;
        self.rewrite_sites(renaming(old.clone(), Some(new)));
        Ok(())
    }

    /// Its demand by the hour goes with it. Its shifts and its people move to the first site.
    pub fn remove_site(&mut self, gone: &Name) {
        if self.sites.len() > 1 && self.site_index(Some(gone)) == 0 {
            self.demand.retain(|entry| entry.shift().is_some() || entry.cover().site.is_some());
        }
        let is_last = self.sites.len() == 1;
        self.demand.iter_mut().filter(|_| is_last).for_each(|entry| *entry.cover_mut().site = None);
        self.rewrite_sites(renaming(gone.clone(), None));
    }

    fn rewrite_sites(&mut self, becomes: impl Fn(&Name) -> Option<Name>) {
        let stays = |name: &mut Name| rewrite_one(name, &becomes);
        self.sites.retain_mut(|site| stays(&mut site.name));
        self.shifts.iter_mut().for_each(|shift| shift.site = shift.site.as_ref().and_then(&becomes));
        self.staff.iter_mut().for_each(|person| person.sites.retain_mut(stays));
        self.demand.retain_mut(|entry| entry.cover_mut().site.as_mut().is_none_or(stays));
        self.left_open.retain_mut(|open| open.site.as_mut().is_none_or(stays));
    }

    fn each_assignment(&mut self, mut stays: impl FnMut(&mut Assignment) -> bool) {
        let history = self.history.iter_mut().map(|history| &mut history.worked);
        let published = self.published.iter_mut().map(|published| &mut published.plan);
        let all = history.chain(&mut self.plan).chain(published).chain([&mut self.planned]);
        all.for_each(|assignments| assignments.retain_mut(&mut stays));
        self.actuals.retain_mut(|actual| {
            let Some(mut worked) = actual.assignment() else { return true };
            let is_kept = stays(&mut worked);
            *actual = Actual::of(worked.into(), actual.on);
            is_kept
        });
    }

    fn keep_rules(&mut self, stays: impl FnMut(&mut Rule) -> bool) -> Remark {
        let before: usize = self.rules.len();
        self.rules.retain_mut(stays);
        rules_gone(before - self.rules.len())
    }

    /// Rewrites every mention of a person, a pool or a contract outside `staff` and `contracts`.
    fn rewrite_people(&mut self, becomes: impl Fn(&Name) -> Vec<Name>) -> Remark {
        let wishes = |wish: &Wish| -> Vec<Wish> {
            let copy = |person: Name| {
                let mut copy: Wish = wish.clone();
                *copy.person_mut() = person;
                copy
            };
            becomes(wish.parts().0).into_iter().map(copy).collect()
        };
        self.wishes = self.wishes.iter().flat_map(wishes).collect();
        let pins = self
            .pins
            .iter()
            .flat_map(|pin| becomes(&pin.person).into_iter().map(|person| Pin { person, ..pin.clone() }));
        self.pins = pins.collect();
        let notes = self.notes.iter().flat_map(|note| match &note.person {
            Some(name) => becomes(name).into_iter().map(|it| Note { person: Some(it), ..note.clone() }).collect(),
            None => vec![note.clone()],
        });
        self.notes = notes.collect();
        self.actuals.retain_mut(|it| {
            it.shift.is_some() || rewrite_one(&mut it.person, |name| becomes(name).into_iter().next())
        });
        self.each_assignment(|it| rewrite_one(&mut it.person, |name| becomes(name).into_iter().next()));
        self.rewrite_labels(becomes)
    }

    /// Rewrites whom rules and demand name, which may be skills too. Those left with no one go.
    fn rewrite_labels(&mut self, becomes: impl Fn(&Name) -> Vec<Name>) -> Remark {
        let before = self.demand.len();
        let stays = |who: &mut Vec<Name>| {
            let was_everyone = who.is_empty();
            *who = who.iter().flat_map(&becomes).collect();
            was_everyone || !who.is_empty()
        };
        self.demand.retain_mut(|entry| stays(entry.cover_mut().who));
        self.left_open.retain_mut(|open| stays(&mut open.who));
        let lost = (self.demand.len() < before).then(|| "Demand that counted no one else is removed too".to_owned());
        self.keep_rules(|rule| rule.rewrite_people(&becomes))
            .into_iter()
            .chain(lost)
            .reduce(|one, two| one + ". " + &two)
    }

    fn rewrite_contracts(&mut self, becomes: impl Fn(&Name) -> Option<Name>) {
        self.contracts.retain_mut(|contract| rewrite_one(&mut contract.name, &becomes));
        for person in &mut self.staff {
            let changed = person.changes.iter_mut().map(|change| &mut change.contract);
            changed.chain([&mut person.contract]).for_each(|name| *name = name.as_ref().and_then(&becomes));
        }
        self.rewrite_people(|name| becomes(name).into_iter().collect());
    }

    fn rewrite_shifts(&mut self, becomes: impl Fn(&ShiftId) -> Option<ShiftId>) -> Remark {
        let stays = |id: &mut ShiftId| rewrite_one(id, &becomes);
        self.shifts.retain_mut(|shift| stays(&mut shift.id));
        self.demand.retain_mut(|entry| if let Demand::Shift { shift, .. } = entry { stays(shift) } else { true });
        self.wishes
            .retain_mut(|(Wish::For { shift, .. } | Wish::Against { shift, .. })| shift.as_mut().is_none_or(stays));
        self.pins.retain_mut(|pin| pin.shift.as_mut().is_none_or(stays));
        self.staff.iter_mut().for_each(|it| it.requests.retain_mut(|wish| wish.shift.as_mut().is_none_or(stays)));
        self.left_open.retain_mut(|open| open.shift.as_mut().is_none_or(stays));
        self.each_assignment(|assignment| stays(&mut assignment.shift));
        for id in self.staff.iter_mut().flat_map(|person| &mut person.pattern).flat_map(|pattern| &mut pattern.days) {
            *id = becomes(id).unwrap_or_else(|| Pattern::OFF.into());
        }
        self.keep_rules(|rule| rule.rewrite_shifts(&becomes))
    }

    fn rewrite_skills(&mut self, becomes: impl Fn(&Name) -> Option<Name>) {
        let stays = |name: &mut Name| rewrite_one(name, &becomes);
        let keep_posts = |posts: &mut Vec<(Clock, Name)>| posts.retain_mut(|(_, skill)| stays(skill));
        self.skills.retain_mut(|skill| stays(&mut skill.name));
        self.skills.iter_mut().for_each(|skill| skill.covers.retain_mut(stays));
        for person in &mut self.staff {
            let changed = person.changes.iter_mut().flat_map(|change| [&mut change.gains, &mut change.loses]);
            changed.chain([&mut person.skills]).for_each(|names| names.retain_mut(stays));
        }
        self.left_open.retain_mut(|open| open.skill.as_mut().is_none_or(stays));
        self.demand.retain_mut(|entry| entry.cover_mut().skill.as_mut().is_none_or(stays));
        self.pins.iter_mut().for_each(|pin| keep_posts(&mut pin.posts));
        self.each_assignment(|assignment| {
            keep_posts(&mut assignment.posts);
            true
        });
    }
}
