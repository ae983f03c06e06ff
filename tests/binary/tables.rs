//! Import and export.

use crate::support::{Ran, Sandbox};

const SHOP: &str = r#"// Kept by Sam.
(version: 1, name: "Shop", roster: (starts: "2027-01-04", days: 2, time_zone: "Europe/Paris",
    shifts: [(id: "D", start: "09:00", end: "17:00", hourly_cost: 10)],
    demand: [Shift(shift: "D", required: [1])], staff: [(name: "Ana"), (name: "Bo\u{1b}[2J")]))"#;

fn shop() -> Sandbox {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("shop.ron", SHOP);
    sandbox
}

#[test]
fn a_doubt_changes_nothing_and_names_the_option_that_settles_it() {
    let sandbox: Sandbox = shop();
    sandbox.write("away.csv", "Name,Mon,Tue\nAna,X,\nBo\u{1b}[2J,,X\n");
    let import =
        |more: &[&str]| sandbox.run(&[&["import", "availability", "away.csv", "--into", "shop.ron"], more].concat());
    let ran: Ran = import(&[]);
    assert!(
        ran.status == 2 && ran.err.contains("away.csv: row 2, column B") && ran.err.contains("--code X=unavailable"),
        "{ran:?}"
    );
    let ran: Ran = import(&["--code", "X=unavailable", "--dry-run"]);
    assert!(ran.out.starts_with("Ana: away every Mon\nBo\\u{1b}[2J: away every Tue\n"), "{ran:?}");
    assert_eq!(sandbox.read("shop.ron"), SHOP);
    assert_eq!(import(&["--code", "X=unavailable"]).status, 0);
    assert!(["// Kept by Sam.", "unavailable: [\"Mon\"]"].iter().all(|part| sandbox.read("shop.ron").contains(part)));
}

#[test]
fn check_scores_a_rota_in_a_spreadsheet() {
    let sandbox: Sandbox = shop();
    assert_eq!(sandbox.run(&["export", "xlsx", "shop.ron", "--work", "1000"]).status, 0);
    let ran: Ran = sandbox.run(&["check", "shop.ron", "shop-plan.xlsx", "--json"]);
    assert_eq!((ran.status, ran.json()["roster"]["cost"].as_i64()), (0, Some(160)));
    sandbox.write("rota.csv", "Name;lun 4;mar 5\nANA;9h-17h;CP\n");
    let ran: Ran = sandbox.run(&["check", "shop.ron", "rota.csv", "--json"]);
    assert_eq!((ran.status, ran.json()["roster"]["missing"].as_i64()), (1, Some(1)));
}

#[test]
fn changes_are_counted_from_the_published_plan() {
    let sandbox: Sandbox = shop();
    let import = |cells: &str| {
        sandbox.write("rota.csv", format!("Name,Mon,Tue\nAna,{cells}\n"));
        assert_eq!(sandbox.run(&["import", "rota", "rota.csv", "--into", "shop.ron"]).status, 0);
    };
    import("D,D");
    assert_eq!(sandbox.run(&["export", "changes", "shop.ron"]).status, 2);
    assert_eq!(sandbox.run(&["export", "ics", "shop.ron", "--publish"]).status, 0);
    assert!(sandbox.read("shop-calendars/Ana.ics").contains("DTSTART:20270105T080000Z"));
    import("D,");
    let ran: Ran = sandbox.run(&["export", "changes", "shop.ron"]);
    assert!(ran.status == 1 && ran.out.ends_with("Ana\n  Tue 5 Jan: off (was D 09:00-17:00)\n"), "{ran:?}");
}

#[test]
fn an_export_never_replaces_its_scenario() {
    let sandbox: Sandbox = shop();
    assert_eq!(sandbox.run(&["export", "csv", "shop.ron", "--to", "./shop.ron"]).status, 2);
    assert_eq!(sandbox.read("shop.ron"), SHOP);
}

#[test]
fn a_file_in_the_way_is_kept_and_named_but_its_own_output_is_not() {
    let sandbox: Sandbox = shop();
    for (command, target) in
        [("export csv shop.ron --to", "a.csv"), ("solve shop.ron --save", "b.ron"), ("next b.ron --save", "c.ron")]
    {
        sandbox.write(target, "mine");
        let args: Vec<&str> = command.split(' ').chain([target, "--work", "1000"]).collect();
        assert!(sandbox.run(&args).err.contains(&format!("kept as {target}.bak")), "{command}");
        assert!(!sandbox.run(&args).err.contains("kept as"), "{command}");
        assert_eq!(sandbox.read(&format!("{target}.bak")), "mine");
    }
}

#[test]
fn a_rota_starts_a_plan_and_its_answers_serve_the_next_import() {
    let sandbox = Sandbox::new();
    sandbox.write("rota.csv", "Name,2027-01-04,2027-01-05,Keys\nEve,9-5,Z,yes\nFinn,Z,9-5,no\n");
    let import = |more: &str| {
        sandbox.run(&Vec::from_iter("import rota rota.csv --into new.ron".split(' ').chain(more.split_whitespace())))
    };
    let asked = import("--new --code Z=off");
    assert!(asked.status == 2 && asked.err.contains("--column D=ignore"), "{asked:?}");
    assert_eq!(
        [import("--new --code Z=off --column D=ignore").status, import("--new").status, import("").status],
        [0, 2, 0]
    );
    assert_eq!(sandbox.run(&["check", "new.ron", "--json"]).json()["roster"]["missing"], 0);
}
