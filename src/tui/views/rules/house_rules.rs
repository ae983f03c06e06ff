//! The ready-made rules of `assets/house-rules.ron`, filled in with a roster's own shifts and tags.

use ron::extensions::Extensions;
use serde::Deserialize;

use crate::roster::model::Model;
use crate::rules::{DayRun, Role, Rule};
use crate::scenario::{Person, Roster, Shift, ShiftId};

const HOUSE_RULES: &str = include_str!("../../../../assets/house-rules.ron");

const ON_CALL: &str = "on call";

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HouseRule {
    pub name: String,
    pub found_by: String,
    pub rule: Rule,
}

/// The shifts that "early", "late", "night" and "on call" stand for.
struct Parts {
    early: ShiftId,
    late: ShiftId,
    nights: Vec<ShiftId>,
    on_call: Vec<ShiftId>,
}

impl Parts {
    /// Where no shift is a night, the one that ends last stands in. `None` with no shifts.
    fn of(roster: &Roster) -> Option<Self> {
        let on_call = roster.shifts.iter().filter(|shift| shift.alongside).map(|shift| shift.id.clone()).collect();
        let mut shifts: Vec<Shift> =
            roster.shifts.iter().map(|it| Shift { site: None, alongside: false, ..it.clone() }).collect();
        let ordinary: Vec<&ShiftId> =
            roster.shifts.iter().filter(|it| it.covers && !it.alongside).map(|it| &it.id).collect();
        shifts.retain(|shift| ordinary.is_empty() || ordinary.contains(&&shift.id));
        let bare = Roster { shifts, period: roster.period, ..Roster::empty(roster.starts, 1) };
        let model = Model::new(&bare).ok()?;
        let (nights, days): (Vec<usize>, Vec<usize>) =
            (0..model.shifts.len()).partition(|&shift| model.is_night(&model.fullest_form(shift, true)));
        let by_day = if days.is_empty() { &nights } else { &days }.iter().map(|&shift| &model.shifts[shift]);
        let early = by_day.clone().min_by_key(|shift| shift.window().map(|it| it.start))?.id.clone();
        let late = by_day.max_by_key(|shift| shift.window().map(|it| it.end))?.id.clone();
        let nights: Vec<ShiftId> = nights.iter().map(|&shift| model.shifts[shift].id.clone()).collect();
        Some(Self { nights: if nights.is_empty() { vec![late.clone()] } else { nights }, early, late, on_call })
    }

    fn shifts(&self, word: &ShiftId) -> Vec<ShiftId> {
        match word.as_str() {
            "early" => vec![self.early.clone()],
            "late" => vec![self.late.clone()],
            "night" => self.nights.clone(),
            ON_CALL => self.on_call.clone(),
            _ => vec![word.clone()],
        }
    }

    fn fill_in(&self, rule: &mut Rule) {
        let fill = |words: &mut Vec<ShiftId>| *words = words.iter().flat_map(|word| self.shifts(word)).collect();
        for parameter in rule.parameters() {
            match parameter.value.role() {
                Role::Shifts(words) => fill(words),
                Role::Run(DayRun(days)) => days.iter_mut().for_each(fill),
                Role::Weights(weights) => {
                    let each =
                        weights.iter().flat_map(|(word, &it)| self.shifts(word).into_iter().map(move |id| (id, it)));
                    *weights = each.collect();
                }
                Role::Figure(_) | Role::People(_) | Role::Days(_) | Role::Per(_) | Role::Tallies(_) | Role::Setting => {
                }
            }
        }
    }
}

/// The shifts that everyday words stand for, whatever the roster calls them.
pub fn usual_names(roster: &Roster) -> Vec<(&'static str, Vec<ShiftId>)> {
    let Some(parts) = Parts::of(roster) else { return Vec::new() };
    let same = ["early", "late", "night", ON_CALL].map(|word| (word, word));
    let words = same.into_iter().chain([("morning", "early"), ("evening", "late"), ("dinner", "late")]);
    words.map(|(word, part)| (word, parts.shifts(&part.into()))).collect()
}

impl HouseRule {
    /// None until the roster has a shift, and none about on-call or bank staff until it has those.
    pub fn all_for(roster: &Roster) -> Vec<Self> {
        let Some(parts) = Parts::of(roster) else { return Vec::new() };
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        let mut all: Vec<Self> = options.from_str(HOUSE_RULES).expect("built-in house rules are tested");
        let is_of_on_call = |rule: &Rule| rule.names().1.iter().any(|(_, shift)| shift.as_str() == ON_CALL);
        let is_of_the_bank = |rule: &Rule| rule.who.iter().any(|name| name.as_str() == Person::BANK);
        let has_bank = roster.staff.iter().any(|person| person.bank);
        all.retain(|house| !parts.on_call.is_empty() || !is_of_on_call(&house.rule));
        all.retain(|house| has_bank || !is_of_the_bank(&house.rule));
        for Self { rule, .. } in &mut all {
            parts.fill_in(rule);
            roster.use_own_names(rule);
        }
        all
    }
}
