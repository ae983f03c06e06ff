//! Risk, the leave calendar, and months that follow the roster.

use serde_json::{Value, json};

use crate::support::{Ran, Sandbox};

/// The figures of the months are out of date: the roster's 56 hours a week take 1.7 people.
const SHOP: &str = r#"(version: 2,
    headcount: (role: "Staff", follows_roster: true, start: 9, max_hires: 2, max_leavers: "1/3", change_cost: 100, shortage_cost: 300,
        months: [(name: "Jan 2027", min: 9), (name: "Feb 2027", season_percent: 180, min: 9)]),
    roster: (starts: "2027-01-04", days: 7, shifts: [(id: "D", name: "Day", start: "09:00", end: "17:00")],
        demand: [Shift(shift: "D", required: [1])], contracts: [(name: "Full", hours: 40, wage: 10)],
        staff: [(name: "Ana", contract: "Full"), (name: "Bo", contract: "Full", leave: ["2027-01-18..2027-01-24"])],
        plan: [(person: "Ana", from: "2027-01-04", days: "D D D D"), (person: "Bo", from: "2027-01-04", days: "- - - D D D D")]))"#;

fn on_shop(args: &str) -> Ran {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("shop.ron", SHOP);
    sandbox.write("bad.ron", SHOP.replace("Feb 2027", "Harvest"));
    sandbox.run(&args.split(' ').collect::<Vec<&str>>())
}

#[test]
fn risk_gives_each_day_its_chance_and_the_same_answer_each_time() {
    let args: &str = "risk shop.ron --absence 10 --runs 50 --work 100000 --json";
    let (ran, chance) = (on_shop(args), |day: &Value| (day["chance_short"].as_f64().unwrap() * 1e4).round());
    let found: Value = ran.json();
    assert_eq!([0, 3].map(|day| chance(&found["days"][day])), [1_000.0, 100.0]);
    assert_eq!((ran.status, &found["floaters"], &found["simulation"]["runs"]), (0, &json!(1), &json!(50)));
    assert_eq!(on_shop(args).out, ran.out);
    let report: String = on_shop("risk shop.ron --runs 50 --price 500 --work 100000").out;
    assert!(report.contains("(a usual figure)") && report.contains("With the risk priced at 500"), "{report}");
}

#[test]
fn a_bad_rate_and_a_month_with_no_date_are_refused() {
    for (args, words) in [
        ("risk shop.ron --absence 101", "101 is not a percentage from 0 to 100"),
        ("risk shop.ron --confidence -1", "-1 is not a percentage from 0 to 100"),
        ("solve bad.ron", "Harvest has no date"),
    ] {
        let ran: Ran = on_shop(args);
        assert!(ran.status == 2 && ran.err.contains(words), "{ran:?}");
    }
}

#[test]
fn months_follow_the_roster_whatever_figures_the_file_has() {
    let ran: Ran = on_shop("solve shop.ron --work 1000");
    assert!(ran.out.contains("Staff: hire 1 by Feb 2027"), "{ran:?}");
}

#[test]
fn the_leave_calendar_marks_a_week_with_too_many_off() {
    let ran: Ran = on_shop("leave shop.ron --weeks 3");
    assert!(ran.status == 1 && ran.out.contains("18 Jan 2027  1/0.5 !"), "{ran:?}");
    assert_eq!(on_shop("leave shop.ron --weeks 2 --json").json()["weeks"][1]["roles"][0]["can_be_off"], 0.5);
}
