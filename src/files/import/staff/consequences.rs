//! What a staff list leads to beside its people: demand by team, limits on hours and roles, rules for minors, and its notes.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{notes, read_people};
use crate::files::import::{Refusal, reading::Reading, roster_of, sheet::Sheet, usual_demand};
use crate::rules::kinds::{self, ContractHours, Shifts};
use crate::rules::{Importance, Kind, Rule};
use crate::scenario::{Hours, Minutes, Name, Per, Person, Preset, Roster, Scenario, ShiftId};
use crate::values::words::listed;

const LONGEST_USUAL_WEEK: Hours = Hours(Minutes::hours(48));

pub fn read(scenario: &mut Scenario, reading: &mut Reading, sheets: &[Arc<Sheet>]) -> Result<Vec<String>, Refusal> {
    let has_usual_demand = usual_demand::is_held(roster_of(scenario)?);
    // Those whom a date of birth marks, and not a column of tags.
    let has_minors = |roster: &Roster| {
        roster.staff.iter().flat_map(|it| &it.changes).any(|change| change.loses.contains(&Person::MINOR.into()))
    };
    let had_minors = has_minors(roster_of(scenario)?);
    let (mut changes, notes) = read_people(scenario, reading, sheets)?;
    let roster = roster_of(scenario)?;
    if has_usual_demand {
        if let Some(demand) = usual_demand::of(roster).filter(|demand| *demand != roster.demand) {
            roster.demand = demand;
            changes.insert(0, "Demand is now by team, as your rota staffs each shift".to_owned());
        }
        let rules = [keep_to_contracts(roster), keep_to_roles(roster)].concat();
        changes.extend(rules.iter().map(|rule| format!("A new rule: {rule}")));
    }
    // A plan with no shifts is still to be asked about its minors.
    let minor = Name::from(Person::MINOR);
    if !had_minors
        && has_minors(roster)
        && !roster.shifts.is_empty()
        && roster.rules.iter().all(|it| !it.who.contains(&minor))
    {
        let preset = Preset::for_minors(&roster.currency);
        reading.note(format!("Those under 18 get the limits of \"{}\", which Rules can change", preset.name));
        changes.extend(preset.add_rules(roster).iter().map(|rule| format!("A new rule: {rule}")));
        let barred = preset.shifts_lacking_a_break(roster);
        if !barred.is_empty() {
            let shifts = listed(&barred, "or");
            reading
                .note(format!("They cannot work {shifts} without a break. To add one, press a on that shift in Rules"));
        }
    }
    changes.extend(notes::follow(roster, reading, &notes));
    Ok(changes)
}

/// A plan that began from a rota has no rule on hours. Returns the sentences of those that it gets.
fn keep_to_contracts(roster: &mut Roster) -> Vec<String> {
    let is_on_hours = |rule: &Rule| matches!(rule.kind, Kind::Hours(_) | Kind::ContractHours(_));
    if roster.contracts.is_empty() || roster.rules.iter().any(is_on_hours) {
        return Vec::new();
    }
    let near = ContractHours { within: Hours::default(), per: Per::Week, with_balance: false, or_fewer: false };
    let most = kinds::Hours {
        min: None,
        max: Some(LONGEST_USUAL_WEEK),
        per: Per::Week,
        worked_only: true,
        ..Default::default()
    };
    let rules = [Rule { matters: Some(Importance::Fair), ..near.into() }, most.into()];
    roster.rules.extend(rules.clone());
    rules.iter().map(Rule::sentence).collect()
}

/// Where the rota gives some of a team's roles shifts of their own, as porters have beside chefs, each role is kept off
/// the others' shifts. Returns the sentences of the rules that it adds.
fn keep_to_roles(roster: &mut Roster) -> Vec<String> {
    let mut trades: Vec<Trade> = Vec::new();
    for worked in roster.plan.iter().flatten() {
        let Some(person) = roster.staff.iter().find(|it| it.name == worked.person) else { continue };
        // Someone with no role may be of any.
        let Some(role) = person.skills.first() else { return Vec::new() };
        let mut own =
            Trade { team: person.team.clone(), roles: [role.clone()].into(), shifts: [worked.shift.clone()].into() };
        for mut joined in Vec::from_iter(trades.extract_if(.., |it| it.meets(&own))) {
            own.roles.append(&mut joined.roles);
            own.shifts.append(&mut joined.shifts);
        }
        trades.push(own);
    }
    let keeping = |own: &Trade| {
        let others = trades.iter().filter(|it| it.team == own.team && it.roles != own.roles);
        let of = Vec::from_iter(others.flat_map(|it| it.shifts.iter().cloned()));
        let none =
            (!of.is_empty()).then(|| Shifts { min: None, max: Some(0), of, per: Per::Week, ..Shifts::default() })?;
        Some(Rule { who: Vec::from_iter(own.roles.iter().cloned()), matters: Some(Importance::Lot), ..none.into() })
    };
    let rules = Vec::from_iter(trades.iter().filter_map(keeping).filter(|rule| !roster.rules.contains(rule)));
    roster.rules.extend(rules.clone());
    rules.iter().map(Rule::sentence).collect()
}

/// Roles of one team that share shifts in the rota, and those shifts.
struct Trade {
    team: Option<Name>,
    roles: BTreeSet<Name>,
    shifts: BTreeSet<ShiftId>,
}

impl Trade {
    fn meets(&self, other: &Self) -> bool {
        self.team == other.team && !(self.roles.is_disjoint(&other.roles) && self.shifts.is_disjoint(&other.shifts))
    }
}

/// For people who came from this list, and whose other details may have been changed since.
pub fn read_notes(
    scenario: &mut Scenario,
    reading: &mut Reading,
    sheets: &[Arc<Sheet>],
) -> Result<Vec<String>, Refusal> {
    let (_, notes) = read_people(&mut scenario.clone(), reading, sheets)?;
    Ok(notes::follow(roster_of(scenario)?, reading, &notes))
}
