//! Pay, budgets and hours, and the rest of a workplace in the report.

use serde_json::json;

use crate::support::{Ran, Sandbox, project_file};

fn run(command: &str, more: &[&str]) -> Ran {
    Sandbox::new().run(&[&[command, &project_file("src/files/export/bistro.ron")], more].concat())
}

#[track_caller]
fn assert_says(ran: &Ran, parts: &[&str]) {
    for part in parts {
        assert!(ran.out.contains(part), "{part}\nis not in\n{}{}", ran.out, ran.err);
    }
}

#[test]
fn the_report_groups_teams_and_marks_what_each_day_holds() {
    let grid = "
                Mon  Tue   Wed  Thu
  Jan             4   5¹     6    7  Shifts  Hours
  =Kitchen        1    1     1    0       4    20h
    Ana       M+S*³    C   M+C    ·       3    15h
    Cy²           ×    M     ·    ×       1     5h
  Floor           1    0     1    0       2     8h
    Bo            K   ░S    K½   ░U       2     8h
  Bank staff      0    0     0    1       1     5h
    Eli           ·    ·     ·    M       1     5h
  Open                    2× M    S
  At work         2    1     2    1
";
    let legend = ["K Counter 08:00-12:00 at <Café>", "░S Study", "* <Key>", "½ Bo, Wed 6 Jan: Leave 14:00-18:00"];
    let ran = run("check", &[]);
    assert_says(&ran, &[grid, "3 people and 1 from the bank", "³ Ana, Mon 4 Jan: Stocktake"]);
    assert_says(&ran, &legend);
}

#[test]
fn the_report_keeps_pay_and_points_apart() {
    let parts = [
        "costs €550.00 pay + 1,320.5 points",
        "\nPay\n  Wages         €440.00\n  Paid absence  €110.00\n  Total         €550.00\n",
        "\nPoints\n  Fewer than desired  1,200.5\n  Budget                  120\n  Total               1,320.5\n",
        "(1,200.5 points)",
        "Everyone, 4 Jan to 7 Jan  €550.00  €700.00  €150.00\n",
        "Tue 5 Jan  €150.00  €1,000.00     15.0%\n",
        "  =Kitchen       20  €260.00\n    Ana          15  €210.00\n",
    ];
    assert_says(&run("check", &[]), &parts);
    assert_says(&run("why", &["--costs"]), &["\nWages: €440.00\n", "\nFewer than desired: 1,200.5 points\n"]);
}

#[test]
fn json_has_pay_by_day_team_and_person_and_each_shift_of_a_day() {
    let roster = &run("check", &["--json"]).json()["roster"];
    let day = json!({"day": 1, "date": "2027-01-05", "pay": 150, "sales": 1000, "percent_of_sales": 15.0});
    assert_eq!((&roster["pay_by_day"][1], &roster["percent_of_sales"]), (&day, &json!(13.8)));
    for list in ["pay_by_day", "pay_by_team", "pay_by_person"] {
        let sum: i64 = roster[list].as_array().unwrap().iter().map(|it| it["pay"].as_i64().unwrap()).sum();
        assert_eq!((sum, &roster["pay"]), (550, &json!(550)), "{list}");
    }
    let budget = json!({"rule": 1, "who": ["Eli"], "from": "2027-01-04", "to": "2027-01-07", "spent": 100, "max": 40});
    assert_eq!(roster["budgets"][1], budget);
    let open = |index: usize| ["day", "people", "left_open"].map(|key| roster["open_shifts"][index][key].to_string());
    assert_eq!([open(0), open(1)], [["2", "2", "false"], ["3", "1", "true"]]);
    let shifts = [0, 1, 2].map(|index| roster["assignments"][index]["shift"].as_str().unwrap());
    assert_eq!((shifts, roster["assignments"][0]["breaks"].as_array().unwrap().len()), (["M", "S", "C"], 1));
}

#[test]
fn hours_are_listed_for_each_person() {
    let bo = json!({
        "name": "Bo", "team": "Floor", "bank": false, "worked": 8, "absent": {"Leave": 4, "Study": 7},
        "unpaid": {"Unpaid": 7}, "owed": 13, "brought_forward": 0, "balance": 6, "overtime": 0, "night": 2.5,
        "sunday": 0, "holiday": 0, "pay": 190, "ordinary": 8, "overtime_by_rate": {}, "saturday": 0, "allowances": 0,
    });
    assert_eq!(run("hours", &["--json", "--set", "settings.night_hours=22:00-09:15"]).json()["people"][1], bo);
    let ran = run("hours", &[]);
    assert_says(&ran, &["    Ana           15      0      0       0    20       -5      2  €210.00\n"]);
    assert!(ran.status == 1 && ran.err.contains("2 short"), "{ran:?}");
}

#[test]
fn hours_and_payroll_need_a_roster() {
    let (sandbox, months) = (Sandbox::new(), project_file("scenarios/building-site.ron"));
    for command in [&["hours", &months][..], &["export", "payroll", &months, "--to", "pay.csv"]] {
        let ran = sandbox.run(command);
        assert!(ran.status == 2 && ran.err.contains("no rota"), "{ran:?}");
    }
    assert!(!sandbox.path("pay.csv").exists());
}
