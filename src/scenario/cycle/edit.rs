//! Changes to a `cycle` section that must reach everything that refers to what they change.

use std::collections::BTreeMap;

use super::{Cycle, CyclePin, Group, OFF, Season, Sequence};
use crate::scenario::{Figures, Name, ShiftId};

/// One figure, or one week's, where that says the same.
pub fn shortest(mut figures: Figures) -> Figures {
    let repeats =
        |&step: &usize| figures.len().is_multiple_of(step) && figures.chunks(step).all(|it| *it == figures[..step]);
    figures.truncate([1, 7].into_iter().find(repeats).unwrap_or(usize::MAX));
    figures
}

fn rename_key<K: Ord, V>(map: &mut BTreeMap<K, V>, old: &K, new: Option<K>) {
    let value: Option<V> = map.remove(old);
    map.extend(new.zip(value));
}

impl Group {
    /// Pins on rows that go, go with them.
    pub fn set_rows(&mut self, rows: Option<u16>) {
        self.rows = rows;
        self.pins.retain(|pin| rows.is_none_or(|rows| pin.row <= rows));
    }

    /// With no `shift`, frees the cell. Rows and days count from 0 here.
    pub fn set_pin(&mut self, season: Option<&Name>, row: usize, day: usize, shift: Option<ShiftId>) {
        let (row, day): (u16, u16) = (row as u16 + 1, day as u16 + 1);
        self.pins.retain(|pin| (pin.season.as_ref(), pin.row, pin.day) != (season, row, day));
        self.pins.extend(shift.map(|shift| CyclePin { season: season.cloned(), row, day, shift }));
    }

    pub fn forget_plans(&mut self) {
        self.plan.clear();
        self.season_plans.clear();
    }

    /// With no `new` id, the shift's days become days off and the rules about it go.
    fn replace_shift(&mut self, old: &ShiftId, new: Option<&ShiftId>) {
        if new.is_none() {
            self.only.retain(|id| id != old);
            self.banned.retain(|banned| !banned.0.contains(old));
            self.pins.retain(|pin| pin.shift != *old);
        }
        self.rules.retain_mut(|rule| rule.rewrite_shifts(|id| if id == old { new } else { Some(id) }.cloned()));
        rename_key(&mut self.shift_blocks, old, new.cloned());
        let rows = self.plan.iter_mut().chain(self.season_plans.values_mut().flatten());
        let cells = rows.chain(&mut self.banned).flat_map(|sequence| &mut sequence.0);
        let ids = cells.chain(&mut self.only).chain(self.pins.iter_mut().map(|pin| &mut pin.shift));
        ids.filter(|id| *id == old).for_each(|id| *id = new.cloned().unwrap_or_else(|| OFF.into()));
    }
}

impl Cycle {
    /// Plans and pins are cut to a row's length, so they go.
    pub fn set_days(&mut self, days: u16) {
        if std::mem::replace(&mut self.days, days) == days {
            return;
        }
        let seasonal = self.seasons.iter_mut().flat_map(|season| season.demand.values_mut());
        for demand in self.shifts.iter_mut().map(|shift| &mut shift.demand).chain(seasonal) {
            *demand = shortest(std::mem::take(demand));
        }
        for group in &mut self.groups {
            group.forget_plans();
            group.pins.clear();
        }
    }

    /// Where every shift takes just one team, or none, it still does.
    pub fn set_team(&mut self, group: usize, team: u16) {
        let old: u32 = std::mem::replace(&mut self.groups[group].team, team).into();
        let seasonal = self.seasons.iter_mut().flat_map(|season| season.demand.values_mut());
        let demands = self.shifts.iter_mut().map(|shift| &mut shift.demand).chain(seasonal);
        let figures: Vec<&mut u32> = demands.flatten().filter(|people| **people > 0).collect();
        if self.groups.len() == 1 && figures.iter().all(|people| **people == old) {
            figures.into_iter().for_each(|people| *people = team.into());
        }
    }

    pub fn set_demand(&mut self, season: usize, shift: usize, day: usize, people: u32) {
        let mut figures: Figures = self.demand(season, &self.shifts[shift]);
        figures[day] = people;
        match season.checked_sub(1) {
            Some(season) => drop(self.seasons[season].demand.insert(self.shifts[shift].id.clone(), shortest(figures))),
            None => self.shifts[shift].demand = shortest(figures),
        }
    }

    /// Gives a shift another id; with none, removes it.
    pub fn replace_shift(&mut self, shift: usize, new: Option<ShiftId>) {
        let old: ShiftId = self.shifts[shift].id.clone();
        self.groups.iter_mut().for_each(|group| group.replace_shift(&old, new.as_ref()));
        self.seasons.iter_mut().for_each(|season| rename_key(&mut season.demand, &old, new.clone()));
        match new {
            Some(id) => self.shifts[shift].id = id,
            None => drop(self.shifts.remove(shift)),
        }
    }

    /// The new season starts with the usual pattern.
    pub fn add_season(&mut self, season: Season) {
        self.groups.iter_mut().for_each(|group| group.set_plan(Some(&season.name), group.plan.clone()));
        self.seasons.push(season);
    }

    /// Gives `seasons[index]` another name; with none, removes it.
    pub fn replace_season(&mut self, index: usize, new: Option<Name>) {
        let old: Option<Name> = Some(self.seasons[index].name.clone());
        for group in &mut self.groups {
            rename_key(&mut group.season_plans, &self.seasons[index].name, new.clone());
            group.pins.retain(|pin| new.is_some() || pin.season != old);
            group.pins.iter_mut().filter(|pin| pin.season == old).for_each(|pin| pin.season.clone_from(&new));
        }
        match new {
            Some(name) => self.seasons[index].name = name,
            None => drop(self.seasons.remove(index)),
        }
    }

    /// Days as a person types them: `N - E`, or `n-e` where no shift has such an id. Nothing is refused
    /// here; validation names what is unknown.
    pub fn read_days(&self, text: &str) -> Sequence {
        let id = |word: &str| {
            let ids = || self.shifts.iter().map(|shift| &shift.id);
            let exact: Option<&ShiftId> = ids().find(|id| id.as_str() == word);
            let loose = || ids().find(|id| id.as_str().to_lowercase() == word.to_lowercase());
            let is_off: bool = ["-", "–", ".", "·", "off"].contains(&word.to_lowercase().as_str());
            exact.or_else(loose).cloned().or_else(|| is_off.then(|| OFF.into()))
        };
        let days = |word: &str| -> Vec<ShiftId> {
            let letters = || word.chars().map(|letter| id(&letter.to_string())).collect::<Option<Vec<ShiftId>>>();
            id(word).map(|id| vec![id]).or_else(letters).unwrap_or_else(|| vec![word.into()])
        };
        Sequence(text.split_whitespace().flat_map(days).collect())
    }
}
