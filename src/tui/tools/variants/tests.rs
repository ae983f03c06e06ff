use crate::files;
use crate::headcount::samples::{exactly, with_minimums};
use crate::scenario::{Headcount, Scenario};
use crate::tui::harness::Harness;

/// "Original" costs 620; "Dear", in use, has a C2 of 900 and costs 640.
fn two_variants() -> Harness {
    let section: Headcount = Headcount { target: exactly(5), ..with_minimums(&[3, 4, 7, 7, 5]) };
    let mut planner: Harness = Harness::new(Scenario { headcount: Some(section), ..Scenario::named("Site") });
    planner.click("What-if").press("a").write("Dear").press("Enter Down 9 0 0 Enter").shows("Cost 640.00");
    planner
}

#[test]
fn two_variants_are_compared_and_switched() {
    let mut planner: Harness = two_variants();
    planner.press("h").shows("Original and Dear").shows("Months cells: 2 differ");
    assert!(planner.line("│ Cost").contains("Cost 620.00 640.00 +20.00"));
    assert!(planner.line("C2 shortage cost").contains("200 900"));
    planner.press("j").shows("Cost 620.00").press("j Enter").shows("Cost 640.00").press("u").shows("Cost 620.00");
}

#[test]
fn variants_are_renamed_deleted_and_survive_the_file() {
    let mut planner: Harness = two_variants();
    planner.press("r Enter").write("dear").press("Enter").shows("Two variants are called");
    planner.write(" no more").press("Enter");
    let scenario: Scenario = planner.app.scenario_with_plan();
    let path: std::path::PathBuf = planner.folder.path().join("site.ron");
    files::save_over(&path, &scenario, "").unwrap();
    assert_eq!(files::open(&path).unwrap().scenario, scenario);
    planner.press("x Down Enter").shows("Removed Dear").shows("Cost 620.00");
    assert_eq!(planner.app.scenario().variants.len(), 1);
}

#[test]
fn each_variant_keeps_its_own_rota() {
    let text: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 2, staff: [(name: "Ana"), (name: "Bo")],
        shifts: [(id: "D", start: "09:00", end: "17:00")], demand: [Shift(shift: "D", required: [2])]))"#;
    let mut planner: Harness = Harness::new(files::read(text.to_owned()).unwrap().scenario);
    let before: Scenario = planner.app.scenario_with_plan();
    planner.click("What-if").press("a").write("Alone").press("Enter - h").shows("2 short").shows("Bo, Mon 4 Jan");
    planner.press("j");
    assert_eq!(planner.app.scenario_with_plan().roster, before.roster);
}
