//! `why` and `cover`.

use serde_json::{Value, json};

use crate::support::{Ran, Sandbox};

const SHOP: &str = r#"// Kept.
(version: 1, roster: (starts: "2027-01-04", days: 2,
    shifts: [(id: "D", name: "Day", start: "09:00", end: "17:00")],
    demand: [Shift(shift: "D", required: [1])],
    staff: [(name: "Ana", wage: 10), (name: "Bilal", wage: 20, unavailable: ["Tue"])],
    plan: [(person: "Ana", on: "2027-01-04", shift: "D"), (person: "Ana", on: "2027-01-05", shift: "D")]))"#;

fn shop() -> Sandbox {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("shop.ron", SHOP);
    sandbox
}

fn ask(sandbox: &Sandbox, words: &str) -> Ran {
    sandbox.run(&words.split(' ').chain(["--work", "20000"]).collect::<Vec<&str>>())
}

#[test]
fn why_prices_the_alternatives_to_a_cell() {
    let sandbox: Sandbox = shop();
    let answer: Value = ask(&sandbox, "why shop.ron ana mon --json").json();
    let alternative: &Value = &answer["alternatives"][0];
    assert_eq!((&alternative["proven"], &alternative["plan"]["cost"]), (&json!(true), &json!(240)));
    assert!(ask(&sandbox, "why shop.ron Bilal Tue --instead day").out.contains("Not Day: Bilal is away"));
}

#[test]
fn cover_is_listed_taken_and_saved() {
    let sandbox: Sandbox = shop();
    let ran: Ran = ask(&sandbox, "cover shop.ron Ana 2027-01-04 --take 1 --save shop.ron");
    assert!(ran.status == 0 && ran.out.contains("1. Bilal takes Day: 80.00 more pay"), "{ran:?}");
    assert_eq!(sandbox.run(&["check", "shop.ron", "--json"]).json()["roster"]["cost"], 240);
    assert!(sandbox.read("shop.ron").starts_with("// Kept."));
}

#[test]
fn a_hole_that_no_one_can_cover_is_explained_and_fixed() {
    let sandbox: Sandbox = shop();
    let ran: Ran = ask(&sandbox, "cover shop.ron Ana Tue --json --take 1 --save sick.ron");
    assert_eq!((ran.status, &ran.json()["cannot"]), (1, &json!([{"person": "Bilal", "reason": "away"}])));
    let ran: Ran = ask(&sandbox, "why sick.ron --json --take 1 --save fixed.ron");
    let conflict: Value = json!(["Tuesday needs 1 on Day", "Ana and Bilal are away on Tuesday"]);
    assert_eq!((ran.status, &ran.json()["explained"][0]["conflict"]), (1, &conflict));
    assert_eq!(sandbox.run(&["check", "fixed.ron"]).status, 0);
}

#[test]
fn costs_and_fairness_name_the_people() {
    let sandbox: Sandbox = shop();
    assert_eq!(ask(&sandbox, "why shop.ron --costs --json").json()["lines"][0]["entries"][1]["date"], "2027-01-05");
    assert_eq!(ask(&sandbox, "why shop.ron --fairness --json").json()["people"][0]["minutes"], 960);
}

#[test]
fn a_bad_question_is_refused_with_what_to_do() {
    let sandbox: Sandbox = shop();
    for (words, remedy) in [
        ("why shop.ron Anna Mon", "did you mean \"Ana\""),
        ("why shop.ron Ana", "which day?"),
        ("why shop.ron Ana Fri", "give a date from 2027-01-04 to 2027-01-05"),
        ("why shop.ron Ana Mon --instead Dya", "no shift called"),
        ("cover shop.ron", "Give a person and a day"),
        ("cover shop.ron Bilal Mon", "Bilal has no shift"),
        ("cover shop.ron Ana Mon --take 9 --save shop.ron", "from 1 to 2"),
    ] {
        let ran: Ran = ask(&sandbox, words);
        assert!(ran.status == 2 && ran.err.contains(remedy), "{words}: {ran:?}");
    }
    assert_eq!(sandbox.read("shop.ron"), SHOP);
}

#[test]
fn a_monthly_plan_is_explained_and_fixed() {
    let sandbox: Sandbox = Sandbox::new();
    let site: &str = r#"(version: 1, headcount: (start: 3, target: 9, max_hires: 2, max_leavers: "1/3", change_cost: 10,
        shortage_cost: 50, months: [(name: "Feb", min: 3), (name: "Mar", min: 4), (name: "Apr", min: 4)]))"#;
    sandbox.write("site.ron", site);
    assert!(ask(&sandbox, "why site.ron mar").out.contains("Not 6: at most 2 can be hired a month"));
    assert!(ask(&sandbox, "why site.ron Marr").err.contains("such as \"Mar\""));
    let ran: Ran = ask(&sandbox, "why site.ron --json --take 1 --save fixed.ron");
    assert_eq!((ran.status, &ran.json()["fixes"][0]["action"]), (1, &json!("Allow 3 hires a month")));
    assert_eq!(sandbox.run(&["check", "fixed.ron"]).status, 0);
}

#[test]
fn monthly_costs_open_to_their_months() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("site.ron", &sandbox.run(&["example", "building-site"]).out);
    let costs: Value = ask(&sandbox, "why site.ron --costs --json").json();
    assert_eq!(costs["cost"], 6450);
    assert_eq!(costs["lines"][2]["entries"], json!([{"what": "Aug: 3 over the max", "cost": 1050, "month": 5}]));
    for line in costs["lines"].as_array().unwrap() {
        let sum: i64 = line["entries"].as_array().unwrap().iter().map(|entry| entry["cost"].as_i64().unwrap()).sum();
        assert_eq!(line["amount"], sum);
    }
}

#[test]
fn a_day_of_a_cycle_is_explained_and_another_shift_taken() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write(
        "cycle.ron",
        r#"(version: 1, cycle: (shifts: [(id: "D", start: "08:00", end: "16:00", demand: [1])],
            groups: [(rows: 2, work_block: (max: 4), plan: ["D D - - D D D", "- - D D - - -"])]))"#,
    );
    let why = |rest: &[&str]| sandbox.run(&[&["why", "cycle.ron", "--work", "20000"], rest].concat());
    assert_eq!(why(&["row 2", "wed", "--json", "--take", "1", "--save", "cycle.ron"]).json()["cell"], "Row 2, Wed: D");
    assert_eq!(sandbox.run(&["check", "cycle.ron"]).status, 0);
    assert!(why(&["Row 2", "Wed"]).out.starts_with("Row 2, Wed: rest\n\nWhy:\n  - It is pinned"));
    assert!(why(&["Row 3", "Wed"]).err.contains("give one from 1 to 2"));
    assert!(why(&["Row 0", "Wed"]).err.contains("give one from 1 to 2"));
    assert!(why(&["Row 1", "Someday"]).err.contains("which day of the row?"));
    assert!(why(&["Summer, Row 1", "Wed"]).err.contains("no such row"));
    assert!(why(&[]).err.contains("such as \"Row 1\" Mon"));
}
