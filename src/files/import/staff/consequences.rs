//! What a staff list leads to beside its people: demand by team, limits on hours, rules for minors, and its notes.

use std::sync::Arc;

use super::{notes, read_people};
use crate::files::import::{Refusal, reading::Reading, roster_of, sheet::Sheet, usual_demand};
use crate::rules::kinds::{self, ContractHours};
use crate::rules::{Importance, Kind, Rule};
use crate::scenario::{Hours, Minutes, Name, Per, Person, Preset, Roster, Scenario};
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
        changes.extend(keep_to_contracts(roster).iter().map(|rule| format!("A new rule: {rule}")));
    }
    // A plan with no shifts is still to be asked about its minors.
    let minor = Name::from(Person::MINOR);
    if !had_minors
        && has_minors(roster)
        && !roster.shifts.is_empty()
        && roster.rules.iter().all(|it| !it.who.contains(&minor))
    {
        reading.note("Those under 18 get France's limits, which Rules can change".to_owned());
        changes.extend(Preset::for_minors().add_rules(roster).iter().map(|rule| format!("A new rule: {rule}")));
        let barred = Preset::for_minors().shifts_lacking_a_break(roster);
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

/// For people who came from this list, and whose other details may have been changed since.
pub fn read_notes(
    scenario: &mut Scenario,
    reading: &mut Reading,
    sheets: &[Arc<Sheet>],
) -> Result<Vec<String>, Refusal> {
    let (_, notes) = read_people(&mut scenario.clone(), reading, sheets)?;
    Ok(notes::follow(roster_of(scenario)?, reading, &notes))
}
