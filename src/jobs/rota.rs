//! A scored plan, and the lighter form in which it outlives an edit.

use std::sync::{Arc, Weak};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::roster::Plan;
use crate::roster::model::Model;
use crate::roster::score::{Item, Score};
use crate::scenario::{Assignment, Invalid, Name, Roster, Shift, ShiftId};
use crate::workplace::Row;

/// A plan with the model that it is indexed by, and all that the screen needs of it.
pub struct Rota {
    pub model: Arc<Model>,
    pub plan: Arc<Plan>,
    pub score: Score,
    /// The (person, day) cells that differ from the plan before.
    pub moved: FxHashSet<(usize, usize)>,
    /// That plan, unless nothing moved.
    pub earlier: Option<Arc<Plan>>,
    pub basis: Basis,
    /// Indices into the score's breaches, by person.
    breaches: Vec<Vec<usize>>,
}

/// A roster, and its model for as long as something else holds that. Models can be large, and
/// undo keeps hundreds of steps.
#[derive(Clone)]
pub struct Basis {
    pub roster: Arc<Roster>,
    model: Weak<Model>,
}

#[derive(Clone)]
pub enum Kept {
    /// As a file or an import gives it.
    Listed(Arc<Vec<Assignment>>),
    Solved {
        basis: Basis,
        plan: Arc<Plan>,
        earlier: Option<Arc<Plan>>,
    },
}

impl Rota {
    pub fn new(basis: &Basis, model: &Arc<Model>, plan: Plan, score: Score, earlier: Option<Arc<Plan>>) -> Self {
        let moved: FxHashSet<(usize, usize)> = earlier.iter().flat_map(|earlier| plan.moves_from(earlier)).collect();
        let mut breaches: Vec<Vec<usize>> = vec![Vec::new(); model.people.len()];
        for (index, item) in score.breaches.iter().enumerate() {
            item.person.into_iter().for_each(|person| breaches[person].push(index));
        }
        Self {
            model: model.clone(),
            plan: Arc::new(plan),
            score,
            earlier: earlier.filter(|_| !moved.is_empty()),
            moved,
            basis: basis.clone(),
            breaches,
        }
    }

    pub fn breaches_of(&self, person: usize) -> impl Iterator<Item = &Item> {
        self.breaches[person].iter().map(|&index| &self.score.breaches[index])
    }

    pub fn departs_from_pattern(&self, person: usize, day: usize) -> bool {
        Row::new(&self.model, person, &self.plan.rows[person]).departs_from_pattern(day)
    }

    pub fn kept(&self) -> Kept {
        Kept::Solved { basis: self.basis.clone(), plan: self.plan.clone(), earlier: self.earlier.clone() }
    }
}

impl Basis {
    pub(super) fn new(roster: Roster) -> Result<(Self, Arc<Model>), Invalid> {
        let model: Arc<Model> = Arc::new(Model::new(&roster)?);
        Ok((Self { roster: Arc::new(roster), model: Arc::downgrade(&model) }, model))
    }

    pub(super) fn model(&self) -> Result<Arc<Model>, Invalid> {
        self.model.upgrade().map_or_else(|| Model::new(&self.roster).map(Arc::new), Ok)
    }
}

impl Kept {
    /// The plan as a file holds it, cut to the people, shifts and dates of `roster`.
    pub fn listed_for(&self, roster: &Roster) -> Result<Vec<Assignment>, Invalid> {
        match self {
            Self::Solved { basis, plan, .. } if *basis.roster == *roster => Ok(basis.model()?.assignments(plan)),
            _ => {
                let model: Model = Model::new(roster)?;
                Ok(model.assignments(&self.plan_for(roster, &model)?))
            }
        }
    }

    pub(super) fn plan_for(&self, roster: &Roster, model: &Model) -> Result<Plan, Invalid> {
        Ok(match self {
            Self::Listed(assignments) => model.plan_from(assignments),
            Self::Solved { basis, plan, .. } if *basis.roster == *roster => Plan::clone(plan),
            Self::Solved { basis, plan, .. } => carry(plan, &*basis.model()?, model),
        })
    }
}

/// Moves a plan to another model. People, shifts and skills are matched by name; one whose name
/// has gone follows the new name in its place, because that is a renaming.
pub(super) fn carry(plan: &Plan, from: &Model, to: &Model) -> Plan {
    let people = |model: &Model| model.people.iter().map(|worker| worker.name.clone()).collect::<Vec<Name>>();
    let skills = |model: &Model| model.skills.iter().map(|skill| skill.name.clone()).collect::<Vec<Name>>();
    let shifts = |model: &Model| model.shifts.iter().map(|shift| shift.id.clone()).collect::<Vec<ShiftId>>();
    if (from.calendar.starts, from.days(), &from.shifts) == (to.calendar.starts, to.days(), &to.shifts)
        && (people(from), skills(from)) == (people(to), skills(to))
    {
        return plan.clone();
    }
    let people: FxHashMap<Name, Name> = renamings(people(from), people(to));
    let skills: FxHashMap<Name, Name> = renamings(skills(from), skills(to));
    let shifts: FxHashMap<ShiftId, ShiftId> = renamings(shifts(from), shifts(to));
    let mut assignments: Vec<Assignment> = from.assignments(plan);
    for assignment in &mut assignments {
        let before: Option<&Shift> = from.shift_index(&assignment.shift).map(|shift| &from.shifts[shift]);
        rename(&mut assignment.person, &people);
        rename(&mut assignment.shift, &shifts);
        assignment.posts.iter_mut().for_each(|(_, skill)| rename(skill, &skills));
        // Those on a fixed shift follow its hours.
        let after: Option<&Shift> = to.shift_index(&assignment.shift).map(|shift| &to.shifts[shift]);
        if after.is_some_and(|after| after.length.is_none() && before.and_then(Shift::window) != after.window()) {
            (assignment.time, assignment.breaks) = (None, Vec::new());
        }
    }
    to.plan_from(&assignments)
}

fn renamings<T: Clone + Eq + std::hash::Hash>(old: Vec<T>, new: Vec<T>) -> FxHashMap<T, T> {
    let (were, are): (FxHashSet<&T>, FxHashSet<&T>) = (old.iter().collect(), new.iter().collect());
    let pairs = old.iter().zip(&new).filter(|(old, new)| !are.contains(old) && !were.contains(new));
    pairs.map(|(old, new)| (old.clone(), new.clone())).collect()
}

fn rename<T: Clone + Eq + std::hash::Hash>(name: &mut T, renamings: &FxHashMap<T, T>) {
    if let Some(new) = renamings.get(name) {
        *name = new.clone();
    }
}
