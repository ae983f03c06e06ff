//! Each rule's lowering against its scorer, on every row of a week.

use std::sync::Arc;

use super::random::{ROW_RULES, SHARED_RULES, Shape, each_combination, in_full, parse, roster};
use super::{as_cost, compile, open_forms, random_state, stir};
use crate::roster::Duty;
use crate::roster::model::Model;
use crate::roster::score::{Cause, score, score_row};
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Form, Problem, Rows};
use crate::roster::solver::random::RandomGenerator;

/// Whether the scorer finds the rule broken, once the search and the primitives have been held to its rank.
fn is_broken_in(model: &Model, problem: &Problem, rows: Rows, text: &str) -> bool {
    let plan = problem.plan_of(&rows);
    let scored = score(model, &plan);
    assert_eq!(State::new(problem, rows.clone()).cost, as_cost(problem, scored.rank), "{text}\n{rows:?}");
    let row: Vec<Option<&Duty>> = plan.rows[0].iter().map(|cell| cell.as_ref().map(Arc::as_ref)).collect();
    let own = score_row(model, 0, &plan.rows[0]).rank;
    assert_eq!(model.row_rank(0, &row), own, "{text}\n{rows:?}");
    scored.breaches.iter().chain(&scored.charges).any(|item| matches!(item.cause, Cause::Rule { .. }))
}

#[test]
fn every_row_of_a_week_costs_the_same_lowered_as_scored() {
    for (seed, rule) in [ROW_RULES, SHARED_RULES].concat().into_iter().enumerate() {
        let mut rng = RandomGenerator::new(seed as u64);
        let people = if SHARED_RULES.contains(&rule) { 2 } else { 1 };
        let text = roster(&Shape { people, days: 7, is_flexible: false, comes_and_goes: false }, &[rule], &mut rng);
        let (model, problem) = (parse(&text), compile(&parse(&text)));
        let cells: Vec<Vec<Form>> = (0..7).map(|day| open_forms(&problem, 0, day)).collect();
        each_combination(&cells, |row| {
            let mut rows = if people == 1 { vec![Vec::new()] } else { random_state(&problem, &mut rng).rows };
            rows[0] = row.to_vec();
            is_broken_in(&model, &problem, rows, &text);
        });
    }
}

#[test]
fn every_rule_is_broken_by_some_plan_and_both_agree_on_it() {
    for rule in [ROW_RULES, SHARED_RULES].concat() {
        let mut broken = 0;
        for seed in 0..8 {
            let mut rng = RandomGenerator::new(seed);
            let text = roster(
                &Shape { people: 3, days: 23, is_flexible: seed % 4 == 3, comes_and_goes: false },
                &[rule],
                &mut rng,
            );
            let text = text.replace("required: [0, 0, 0, 0, 0]", "required: [3]");
            let with_a_second_shift = r#"shifts_a_day: 2, shifts: [(id: "L", start: "13:00", end: "15:00"), (id"#;
            let text = text.replacen("shifts: [(id", with_a_second_shift, rule.starts_with("SplitDays").into());
            let (model, problem) = (parse(&text), compile(&parse(&text)));
            broken +=
                (0..6).filter(|_| is_broken_in(&model, &problem, random_state(&problem, &mut rng).rows, &text)).count();
        }
        assert!(broken > 0, "no plan breaks {rule}");
    }
}

#[test]
fn both_agree_where_people_come_and_go() {
    for rule in [ROW_RULES, SHARED_RULES].concat() {
        for seed in 0..8 {
            let mut rng = RandomGenerator::new(seed);
            let shape = Shape { people: 3, days: 23, is_flexible: seed % 4 == 3, comes_and_goes: true };
            let text = roster(&shape, &[rule], &mut rng);
            let (model, problem) = (parse(&text), compile(&parse(&text)));
            for _ in 0..4 {
                is_broken_in(&model, &problem, random_state(&problem, &mut rng).rows, &text);
            }
        }
    }
}

#[test]
fn both_agree_with_several_shifts_a_day_and_terms_that_change() {
    for rule in [ROW_RULES, SHARED_RULES].concat() {
        for (seed, whom) in ["", "", r#"who: ["Senior"],"#, r#"except: ["Half"],"#].into_iter().enumerate() {
            let mut rng = RandomGenerator::new(seed as u64);
            let rule =
                if rule.contains("who") || rule.contains("except") { rule.to_owned() } else { format!("{rule}{whom}") };
            let shape = Shape { people: 3, days: 16, is_flexible: seed == 1, comes_and_goes: false };
            let text = in_full(
                &roster(&shape, &[&rule], &mut rng).replace("hours: 30,", "hours: 30, guaranteed: true,"),
                &mut rng,
            );
            let (model, problem) = (parse(&text), compile(&parse(&text)));
            for _ in 0..3 {
                let mut state = random_state(&problem, &mut rng);
                stir(&mut state, 40, &mut rng);
                assert_eq!(state.cost, State::new(&problem, state.rows.clone()).cost, "{text}");
                is_broken_in(&model, &problem, state.rows, &text);
            }
        }
    }
}
