use super::*;
use crate::files;
use crate::headcount::samples::{exactly, with_minimums};
use crate::scenario::Headcount;

fn compared(one: &Scenario, other: &Scenario, saved: SavedPlans) -> Comparison {
    compare([one, other], saved, &|_| Budget::of_work(5_000)).unwrap()
}

fn written(differences: &[Difference]) -> Vec<String> {
    differences.iter().map(|it| format!("{} | {} | {}", it.what, it.one, it.other)).collect()
}

fn roster(fields: &str) -> Scenario {
    let shifts: &str = r#"shifts: [(id: "D", start: "09:00", end: "17:00", hourly_cost: 10)]"#;
    let text: String = format!(r#"(version: 1, roster: (starts: "2027-01-04", days: 2, {shifts}, {fields}))"#);
    files::read(text).unwrap().scenario
}

#[test]
fn months_are_compared_by_input_cell_and_cost_line() {
    let one: Headcount = Headcount { target: exactly(5), ..with_minimums(&[3, 4, 7, 7, 5]) };
    let mut other: Headcount = Headcount { shortage_cost: Money::whole(900), ..one.clone() };
    other.months[1].max = exactly(4);
    let [one, other]: [Scenario; 2] = [one, other].map(|it| Scenario { headcount: Some(it), ..Scenario::named("") });
    let found: Comparison = compared(&one, &other, SavedPlans::Keep);
    assert_eq!(written(&found.inputs), ["Months: C2 shortage cost | 200 | 900", "Months: Mar, max | not set | 4"]);
    assert_eq!(written(&found.sections[0].cells), ["Apr | 5 | 6", "May | 5 | 6"]);
    assert_eq!(
        found.sections[0].cost_rows(&Settings::default())[..3],
        [
            ["Cost", "620.00", "640.00", "+20.00"],
            ["  hires and leavers", "320.00", "640.00", "+320.00"],
            ["  shortage", "300.00", "0.00", "-300.00"]
        ]
    );
}

#[test]
fn an_entry_put_first_does_not_make_the_others_differ() {
    let one: Scenario = roster(r#"staff: [(name: "Ana"), (name: "Bo")], rules: [DaysInARow(max: 5), FairShare()]"#);
    let other: Scenario = roster(
        r#"staff: [(name: "Cy", wage: 2), (name: "Ana", unavailable: ["Mon"]), (name: "Bo")],
           rules: [Rest(min: "11h"), DaysInARow(max: 4), FairShare()]"#,
    );
    assert_eq!(
        written(&inputs::differences(&one, &other)),
        [
            "Rota: rules, days in a row, max | 5 | 4",
            "Rota: rules, rest | none | min 11h",
            "Rota: staff, Ana, unavailable | none | Mon",
            "Rota: staff, Cy | none | wage 2"
        ]
    );
}

#[test]
fn a_cheaper_plan_with_holes_says_what_is_missing() {
    let with = |staff: &str| roster(&format!(r#"demand: [Shift(shift: "D", required: [1])], staff: [{staff}]"#));
    let (one, other): (Scenario, Scenario) = (with(r#"(name: "Ana")"#), with(r#"(name: "Ana", unavailable: ["Tue"])"#));
    let section: Section = compared(&one, &other, SavedPlans::Keep).sections.remove(0);
    assert_eq!(written(&section.cells), ["Ana, Tue 5 Jan | D 09:00-17:00 | off"]);
    let rows: Vec<[String; 4]> = section.cost_rows(&Settings::default());
    assert_eq!(
        (&rows[0][3], &rows[2][..3]),
        (&"-80.00".to_owned(), &["Problems", "nothing", "1 short"].map(String::from)[..])
    );
}

#[test]
fn pay_and_points_are_compared_apart() {
    let with = |plan: &str| {
        roster(&format!(
            r#"demand: [Shift(shift: "D", desired: [1], under_cost: 600)], staff: [(name: "Ana")], plan: [{plan}]"#
        ))
    };
    let found = compared(&with(""), &with(r#"(person: "Ana", on: "2027-01-04", shift: "D")"#), SavedPlans::Keep);
    let rows = found.sections[0].cost_rows(&Settings { currency: "€".to_owned(), ..Settings::default() });
    let expected = [
        ["Pay", "€0.00", "€80.00", "+€80.00"],
        ["  wages", "€0.00", "€80.00", "+€80.00"],
        ["Points", "1,200", "600", "-600"],
        ["  fewer than desired", "1,200", "600", "-600"],
        ["Pay and points", "1,200", "680", "-520"],
    ];
    assert_eq!(rows[..5], expected);
}

#[test]
fn a_saved_plan_is_kept_or_improved_as_asked() {
    let wasteful: Scenario = roster(r#"staff: [(name: "Ana")], plan: [(person: "Ana", on: "2027-01-04", shift: "D")]"#);
    let cost = |saved: SavedPlans| compared(&wasteful, &wasteful, saved).sections[0].totals[0].cost.unwrap();
    assert_eq!((cost(SavedPlans::Keep), cost(SavedPlans::Improve)), (Money::whole(80), Money::ZERO));
    let same: Comparison = compared(&wasteful, &wasteful, SavedPlans::Keep);
    assert!(same.inputs.is_empty() && same.sections[0].cells.is_empty());
}

#[test]
fn cycles_with_no_saved_rows_are_solved() {
    let one: Scenario =
        files::read(include_str!("../../../assets/cycles/from-scratch.ron").to_owned()).unwrap().scenario;
    let mut other: Scenario = one.clone();
    other.cycle.as_mut().unwrap().groups[0].rows = Some(1);
    let found: Comparison = compare([&one, &other], SavedPlans::Keep, &|_| Budget::of_work(100_000)).unwrap();
    let Section { totals: [first, second], figures, cells, .. } = &found.sections[0];
    assert_eq!((&first.missing, second.status), (&None, Some(Status::Infeasible)));
    assert!(figures[0].what == "People" && figures[0].one != figures[0].other, "{figures:?}");
    assert!(cells.iter().any(|row| row.what == "Row 2" && row.other == "not planned"), "{cells:?}");
}
