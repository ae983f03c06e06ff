//! Headcount, sweeps and comparisons.

use serde_json::{Value, json};

use crate::support::{Ran, Sandbox, project_file};

/// One hire at 100 saves a person missing in each of three months.
const SITE: &str = r#"(version: 1, headcount: (start: 3, max_hires: 1, max_leavers: "1/3", change_cost: 100,
    shortage_cost: 20, months: [(name: "Feb", min: 3), (name: "Mar", min: 4), (name: "Apr", min: 4), (name: "May", min: 4)]))"#;

fn on_site(args: &str) -> Ran {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("site.ron", SITE);
    sandbox.write("dear.ron", SITE.replace("20", "50"));
    sandbox.run(&args.split(' ').collect::<Vec<&str>>())
}

#[test]
fn a_sweep_of_a_cost_gives_exact_ranges() {
    let ran: Ran = on_site("sweep site.ron --vary headcount.shortage_cost --from 0 --to 90 --json");
    let tip: f64 = 100.0 / 3.0;
    let expected: Value = json!([
        {"from": 0, "to": tip, "proven": true, "staff": [3, 3, 3, 3], "cost_from": 0, "cost_to": 100},
        {"from": tip, "to": 90, "proven": true, "staff": [3, 4, 4, 4], "cost_from": 100, "cost_to": 100},
    ]);
    assert_eq!((ran.status, &ran.json()["segments"]), (0, &expected));
    assert!(
        on_site("sweep site.ron --vary headcount.shortage_cost")
            .out
            .contains("while the shortage cost is at most 33.33")
    );
    assert!(
        on_site("sweep site.ron --vary headcount.surplus_cost").out.contains("The idle cost cannot change the plan")
    );
}

#[test]
fn a_sweep_of_a_roster_says_what_gives_way() {
    let file: String = project_file("scenarios/drivers.ron");
    let options: &str = "--vary roster.team_size --from 0 --to 9 --step 9 --work 2000 --json";
    let ran: Ran = Sandbox::new().run(&["sweep", &file].into_iter().chain(options.split(' ')).collect::<Vec<&str>>());
    let points: Value = ran.json()["points"].take();
    assert_eq!((ran.status, &points[0]["gave_way"], &points[1]["value"]), (1, &json!("34 short"), &json!(9)));
}

#[test]
fn a_bad_sweep_says_what_to_do() {
    for (options, remedy) in [
        ("headcount.change_cots", "did you mean change_cost?"),
        ("headcount.months", "not a number"),
        ("roster.team_size", "has no roster"),
        ("headcount.change_cost --from 9 --to 1", "swap them"),
        ("headcount.change_cost --from -1", "negative"),
        ("headcount.max_hires --to 2.5", "whole number"),
        ("headcount.max_hires --to 9000 --step 1", "larger --step"),
    ] {
        let ran: Ran = on_site(&format!("sweep site.ron --vary {options}"));
        assert!(ran.status == 2 && ran.err.contains(remedy), "{options}: {ran:?}");
    }
}

#[test]
fn two_files_are_compared() {
    let found: Value = on_site("compare site.ron dear.ron --json").json();
    assert_eq!(found["inputs"], json!([{"what": "Months: C2 shortage cost", "a": "20", "b": "50"}]));
    assert_eq!((&found["headcount"]["change"], &found["headcount"]["lines"][1]["change"]), (&json!(40), &json!(-60)));
    assert!(on_site("compare site.ron dear.ron").out.contains("Months: cells that differ: 3"));
    assert!(on_site("compare site.ron --variant-b Busy").err.contains("no variant called \"Busy\""));
}
