//! Rotating patterns.

use serde_json::{Value, json};

use crate::support::{Ran, Sandbox, project_file};

/// Musliu's format: so many rows share a day shift on Monday to Saturday.
fn benchmark(rows: u32) -> String {
    format!("#Length of the schedule\n7\n{rows}\n1\n1 1 1 1 1 1 0\nD 360 480 2 4\n1 4\n2 4\n0 0\n")
}

#[test]
fn a_benchmark_file_is_solved_or_proven_impossible() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("two.txt", benchmark(2));
    sandbox.write("one.txt", benchmark(1));
    let two: Ran = sandbox.run(&["solve", "two.txt", "--json", "--work", "5000"]);
    let cycle: &Value = &two.json()["cycle"];
    assert_eq!((two.status, &cycle["status"], &cycle["violations"]), (0, &json!("optimal"), &json!([])));
    let at_work = |day: usize| (0..2).filter(|&row| cycle["rows"][row][day] == "D").count();
    assert_eq!((0..7).map(at_work).collect::<Vec<usize>>(), [1, 1, 1, 1, 1, 1, 0]);
    let one: Ran = sandbox.run(&["solve", "one.txt", "--work", "50000"]);
    assert!(
        one.status == 1 && one.out.contains("No cycle of 1 row exists") && one.out.contains("with 2 rows"),
        "{one:?}"
    );
}

#[test]
fn a_cycle_typed_by_hand_is_checked() {
    let (sandbox, file): (Sandbox, String) = (Sandbox::new(), project_file("assets/cycles/dupont.ron"));
    assert_eq!(sandbox.run(&["check", &file]).status, 0);
    let stricter: Ran = sandbox.run(&["check", &file, "--set", "cycle.groups[0].rest_block.min=2"]);
    assert!(
        stricter.status == 1 && stricter.out.contains("Row 2, Thu: 1 day off in a row, but the rule is at least 2"),
        "{stricter:?}"
    );
}

#[test]
fn a_rolled_out_cycle_is_a_roster_that_holds() {
    let (sandbox, file): (Sandbox, String) = (Sandbox::new(), project_file("assets/cycles/four-on-four-off.ron"));
    assert_eq!(
        sandbox.run(&["roll-out", &file, "--from", "2027-01-06", "--weeks", "4", "--save", "out.ron"]).status,
        0
    );
    let checked: Ran = sandbox.run(&["check", "out.ron", "--json"]);
    let roster: &Value = &checked.json()["roster"];
    assert_eq!(
        (checked.status, &roster["cost"], roster["assignments"].as_array().unwrap().len()),
        (0, &json!(0), 2 * 28)
    );
}
