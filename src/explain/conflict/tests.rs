use std::sync::Arc;

use super::{Diagnosis, diagnose, shrink};
use crate::explain::Case;
use crate::explain::parts::{self, Part};
use crate::explain::samples::{DAY, EARLY_AND_NIGHT, budget, case, reopened, scenario, six_days, solved};
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::{Duty, Plan};
use crate::scenario::Scenario;

fn first_breach(case: &Case) -> Diagnosis {
    diagnose(case, &case.score.breaches[0], &budget())
}

fn actions(diagnosis: &Diagnosis) -> Vec<&str> {
    diagnosis.fixes.iter().map(|offer| offer.action.as_str()).collect()
}

/// Tries every plan, with the scorer alone.
fn can_hold(case: &Case, parts: &[Part]) -> bool {
    let model: Model = parts::model_of(case, parts).unwrap();
    let cells: Vec<Option<Arc<Duty>>> = [None].into_iter().chain(model.forms().iter().cloned().map(Some)).collect();
    let (people, days): (usize, usize) = (model.people.len(), model.days());
    (0..cells.len().pow((people * days) as u32)).any(|number| {
        let cell = |place: usize| cells[number / cells.len().pow(place as u32) % cells.len()].clone();
        let rows = (0..people).map(|person| (0..days).map(|day| cell(person * days + day)).collect());
        score(&model, &Plan { rows: rows.collect() }).rank.holds()
    })
}

/// One of each kind of part, and of each level of breach.
fn troubles() -> Vec<Scenario> {
    let two: &str = r#"staff: [(name: "Ana"), (name: "Bilal")]"#;
    let days: [&str; 10] = [
        r#"demand: [Shift(shift: "D", required: [2, 1, 1])], rules: [Shifts(max: 2)],
            staff: [(name: "Ana", unavailable: ["Mon", "Wed"]), (name: "Bilal")]"#,
        r#"demand: [Shift(shift: "D", required: [2, 2, 1])], rules: [Shifts(max: 2), DaysInARow(max: 2)], TWO"#,
        r#"demand: [Shift(shift: "D", required: [1, 2, 1])], wishes: [Against(person: "Ana", on: "Tue")], TWO"#,
        r#"demand: [Shift(shift: "D", most: [1])], rules: [Shifts(min: 2)], TWO"#,
        r#"demand: [Shift(shift: "D", required: [1, 2, 1])], rules: [Apart()], TWO"#,
        r#"demand: [Shift(shift: "D", required: [1])], rules: [Together(who: ["Ana"], with: ["Bilal"])],
            staff: [(name: "Ana"), (name: "Bilal", leave: ["Tue"])]"#,
        r#"rules: [Hours(min: 24)], staff: [(name: "Temp", count: 2, unavailable: ["Tue 12:00-13:00"])]"#,
        r#"demand: [Shift(shift: "D", required: [1], most: [1])], rules: [SimilarLoad(within: 0)], TWO"#,
        r#"demand: [Shift(shift: "D", required: [2, 0, 2], most: [2, 0, 2])], rules: [Shifts(min: 3, who: ["Ana"])], TWO"#,
        r#"demand: [Shift(shift: "D", required: [2, 1, 1])], rules: [FairShare(), Shifts(max: 1, who: ["Bilal"])],
            staff: [(name: "Ana"), (name: "Bilal", unavailable: ["Wed"])]"#,
    ];
    let nights: [&str; 2] = [
        r#"rules: [Rest(min: "11h"), Shifts(max: 2)], TWO,
            pins: [(person: "Ana", on: "Mon", shift: "N"), (person: "Ana", on: "Tue", shift: "E"), (person: "Bilal", on: "Mon")]"#,
        r#"demand: [Shift(shift: "N", required: [1, 0]), Shift(shift: "E", required: [0, 2])], rules: [Rest(min: "11h")], TWO"#,
    ];
    let days: [Scenario; 10] = days.map(|rest| scenario(3, DAY, &rest.replace("TWO", two)));
    days.into_iter().chain(nights.map(|rest| scenario(2, EARLY_AND_NIGHT, &rest.replace("TWO", two)))).collect()
}

#[test]
fn each_conflict_is_one_and_none_of_its_parts_can_be_dropped() {
    for case in troubles().into_iter().map(case) {
        let found: Diagnosis = first_breach(&case);
        assert!(
            found.proven && found.minimal && !can_hold(&case, &found.parts),
            "{}: {:?}",
            found.violation,
            found.conflict
        );
        for dropped in &found.parts {
            let rest: Vec<Part> = found.parts.iter().copied().filter(|part| part != dropped).collect();
            assert!(can_hold(&case, &rest), "{dropped:?} is not needed in {:?}", found.conflict);
        }
    }
}

/// Every way of adding up to `most` of `from` to `chosen`.
fn sets(chosen: &[Part], from: &[Part], most: usize) -> Vec<Vec<Part>> {
    let with = |next: usize| sets(&[chosen, &[from[next]]].concat(), &from[next + 1..], most - 1);
    [chosen.to_vec()].into_iter().chain((0..from.len()).filter(|_| most > 0).flat_map(with)).collect()
}

#[test]
fn no_conflict_behind_the_breach_has_fewer_parts() {
    for case in troubles().into_iter().map(case) {
        let found: Diagnosis = first_breach(&case);
        assert!(found.smallest, "{:?}", found.conflict);
        let own: Vec<Part> = Part::broken_by(&case.score.breaches[0]);
        let mut all: Vec<Part> = parts::all(&case);
        all.retain(|part| !shrink::broken_otherwise(&case, &own).contains(part));
        for set in sets(&[], &all, found.parts.len() - 1).iter().filter(|set| set.iter().any(|it| own.contains(it))) {
            assert!(can_hold(&case, set), "{set:?} is smaller than {:?}", found.conflict);
        }
    }
}

#[test]
fn a_smaller_conflict_replaces_the_nearest() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [2])], rules: [Apart()],
        staff: [(name: "Ana"), (name: "Temp", count: 3, unavailable: ["Mon"])]"#;
    let found: Diagnosis = first_breach(&case(scenario(1, DAY, rest)));
    assert!(found.smallest && found.parts.len() == 2, "{:?}", found.conflict);
}

#[test]
fn all_the_parts_together_ask_what_the_roster_asks() {
    for case in troubles().into_iter().chain([six_days()]).map(case) {
        let model: Model = parts::model_of(&case, &parts::all(&case)).unwrap();
        let everyone: Plan =
            Plan { rows: vec![vec![Some(model.forms()[0].clone()); model.days()]; model.people.len()] };
        for plan in [Plan::clone(&case.plan), Plan::all_off(model.people.len(), model.days()), everyone] {
            let words =
                |model: &Model| score(model, &plan).breaches.iter().map(|it| it.words(model)).collect::<Vec<String>>();
            assert_eq!(words(&model), words(&case.model));
        }
    }
}

#[test]
fn each_fix_works_and_costs_what_it_says() {
    for case in troubles().into_iter().map(case) {
        let found: Diagnosis = first_breach(&case);
        assert!(!found.fixes.is_empty(), "{}", found.violation);
        for fix in &found.fixes {
            let taken: Case = reopened(fix.roster());
            assert_eq!(taken.score.rank, fix.rank, "{}", fix.action);
            assert!(taken.score.breaches.iter().all(|item| item.words(&taken.model) != found.violation));
            assert!(
                fix.rank < case.score.rank && solved(&taken.roster).score.rank.holds() == fix.holds,
                "{}",
                fix.action
            );
        }
    }
}

#[test]
fn a_conflict_and_its_fixes_are_in_a_managers_words() {
    let found: Diagnosis = first_breach(&case(six_days()));
    assert!(found.proven && found.minimal);
    let away: &str = "Bilal is away on Monday to Saturday";
    assert_eq!(found.conflict, ["Monday to Saturday each need 1 on Day", away, "Ana: at most 5 days in a row"]);
    assert_eq!(actions(&found)[0], "Allow Ana a sixth day in a row");
    assert!(actions(&found).iter().any(|action| action.starts_with("One more person on")));
    assert!(found.fixes.iter().all(|fix| fix.holds));
}

#[test]
fn smaller_fixes_come_first_and_those_that_do_not_work_are_left_out() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [1])], rules: [Hours(max: 15)], staff: [(name: "Ana")]"#;
    assert_eq!(
        actions(&first_breach(&case(scenario(2, DAY, rest))))[0],
        "Ease a rule for Ana, to at most 16h in the plan"
    );
    let rest: &str = r#"demand: [Shift(shift: "D", required: [1])], rules: [Shifts(max: 0)],
        staff: [(name: "Ana", unavailable: ["Mon"])]"#;
    let found: Diagnosis = first_breach(&case(scenario(1, DAY, rest)));
    assert_eq!(found.conflict, ["Monday needs 1 on Day", "Ana is away on Monday"]);
    assert_eq!(actions(&found), ["Require 1 fewer on Day on Monday"]);
}

#[test]
fn a_shift_that_lacks_its_break_is_offered_one() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [1])], rules: [BreakAfter(hours: 6, min: "30m")],
        staff: [(name: "Ana")]"#;
    let found: Diagnosis = first_breach(&case(scenario(1, DAY, rest)));
    assert_eq!((actions(&found)[0], found.fixes[0].holds), ("Give Day a long enough break", true));
}

#[test]
fn a_shortfall_of_two_gets_fixes_for_two() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [3])],
        staff: [(name: "Ana"), (name: "Bilal", unavailable: ["Mon"]), (name: "Chloé", leave: ["Mon"])]"#;
    let found: Diagnosis = first_breach(&case(scenario(1, DAY, rest)));
    assert_eq!(found.parts.len(), 2);
    assert_eq!(actions(&found).len(), 3, "{:?}", actions(&found));
    assert!(found.fixes.iter().all(|fix| fix.holds));
}

#[test]
fn a_hole_that_need_not_be_there_is_no_conflict() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [1])], staff: [(name: "Ana")], plan: []"#;
    let found: Diagnosis = first_breach(&case(scenario(1, DAY, rest)));
    assert!(found.conflict.is_empty() && !found.proven);
    assert_eq!(actions(&found), ["Plan again, with the same rules"]);
}

#[test]
fn one_answer_serves_all_that_its_fix_mends() {
    let rest: &str = r#"rules: [Shifts(min: 1)], staff: [(name: "Temp", count: 3)], plan: []"#;
    let case: Case = case(scenario(1, DAY, rest));
    let found: Diagnosis = first_breach(&case);
    assert_eq!((actions(&found).len(), found.also.len()), (1, 2));
    assert!(case.score.breaches[1..].iter().all(|other| found.explains(other)));
}

#[test]
fn a_breach_with_another_cause_is_left_to_its_own_answer() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [2])], staff: [(name: "Ana")]"#;
    assert!(first_breach(&case(scenario(2, DAY, rest))).also.is_empty());
}

#[test]
fn a_gap_that_one_change_mends_is_not_planned_afresh_for_a_saving() {
    let rest = r#"demand: [Shift(shift: "D", required: [1])], staff: [(name: "Dear", wage: 50), (name: "Cheap", wage: 10)],
        plan: [(person: "Dear", from: "2027-01-04", days: "D D D D D D")]"#;
    let case = crate::explain::samples::case(scenario(7, DAY, rest));
    let fix = &super::diagnose(&case, &case.score.breaches[0], &budget()).fixes[0];
    assert_eq!((fix.holds, fix.moves.len()), (true, 1));
}
