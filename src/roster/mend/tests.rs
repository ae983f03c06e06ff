use super::{independent_parts, mend, troubles};
use crate::roster::model::Model;
use crate::roster::model::fixture::{model, plan, rows};
use crate::roster::score::score;
use crate::scenario::Money;
use crate::solving::Budget;

fn mended(model: &Model, given: &[&str], known_of: Option<&[&str]>) -> Vec<String> {
    let known = known_of.map(|rows| troubles(&score(model, &plan(model, rows)))).unwrap_or_default();
    rows(model, &mend(model, &plan(model, given), &known, Money::whole(1), &Budget::of_work(20_000)))
}

#[test]
fn one_person_is_disturbed_before_two_even_at_a_higher_cost() {
    let model = model(
        r#"days: 2, demand: [Shift(shift: "E", required: [1])], rules: [Shifts(max: 1, who: ["Bo"])],
        staff: [(name: "Ana", unavailable: ["Mon"], wage: 10), (name: "Bo", wage: 10), (name: "Cy", wage: 50)]"#,
    );
    assert_eq!(mended(&model, &["--", "-E", "--"], None), ["--", "-E", "E-"]);
}

#[test]
fn a_chain_passes_the_gap_to_someone_who_can_fill_it() {
    let model = model(
        r#"days: 2, demand: [Shift(shift: "E", required: [1])], rules: [Shifts(max: 1)],
        staff: [(name: "Ana", unavailable: ["Mon"]), (name: "Bo")]"#,
    );
    assert_eq!(mended(&model, &["--", "-E"], None), ["-E", "E-"]);
}

#[test]
fn no_one_works_lost_hours_back_and_an_old_gap_is_left_alone() {
    let model = model(
        r#"days: 4, demand: [Shift(shift: "E", required: [1, 0, 0, 1])], rules: [Hours(min: 8, cost: 100)],
        staff: [(name: "Ana", unavailable: ["Mon"]), (name: "Bo")]"#,
    );
    assert_eq!(mended(&model, &["----", "-E--"], Some(&["----", "EE--"])), ["----", "EE--"]);
}

#[test]
fn cover_that_is_only_desired_is_mended_where_that_pays() {
    let at = |price: u32| {
        let demand = format!(r#"demand: [Shift(shift: "E", desired: [1], under_cost: {price})]"#);
        mended(&model(&format!(r#"days: 1, {demand}, staff: [(name: "Bo", wage: 10)]"#)), &["-"], None)
    };
    assert_eq!([at(100), at(50)], [["E"], ["-"]]);
}

#[test]
fn a_broken_rule_is_mended_beside_the_pin_and_the_gap_that_leaves_is_filled() {
    let model = model(
        r#"days: 2, demand: [Shift(shift: "E", required: [0, 1])], rules: [Rest(min: "11h")],
        pins: [(person: "Ana", on: "Mon", shift: "L")], staff: [(name: "Ana"), (name: "Bo")]"#,
    );
    assert_eq!(mended(&model, &["LE", "--"], None), ["L-", "-E"]);
}

#[test]
fn changes_that_share_no_person_and_no_day_are_separate_parts() {
    let model = model(r#"days: 3, staff: [(name: "P", count: 4)]"#);
    let parts =
        independent_parts(&plan(&model, &["-E-", "E--", "--E", "---"]), &plan(&model, &["E--", "---", "---", "--E"]));
    assert_eq!(parts, [vec![(0, 0), (0, 1), (1, 0)], vec![(2, 2), (3, 2)]]);
}
