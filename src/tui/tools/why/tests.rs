use std::sync::Arc;

use crate::explain::samples::{six_days, ward};
use crate::jobs::Rota;
use crate::scenario::{Name, Scenario};
use crate::tui::harness::Harness;

fn planner(scenario: Scenario) -> Harness {
    Harness::with_work(scenario, 4_000)
}

#[test]
fn someone_calls_in_sick_on_thursday_and_five_keys_find_cover() {
    let mut planner: Harness = planner(ward());
    planner
        .press("Right Right Right c")
        .shows("Cover for Ana, Thursday: Early")
        .shows("Chloé takes Early: 80.00 more pay");
    planner.press("Enter");
    let rota: Arc<Rota> = planner.app.rota().unwrap().clone();
    assert!(rota.score.rank.holds() && !rota.model.is_available(0, 3) && rota.plan.duty(2, 3).is_some());
    assert_eq!(rota.moved.len(), 2);
    planner.shows("Early*").press("u").lacks("Early*").press("Ctrl-Y").shows("Early*").press("u");
    assert!(planner.app.rota().unwrap().plan.duty(0, 3).is_some());
}

#[test]
fn a_cheaper_swap_and_those_who_cannot_are_below_the_smallest_change() {
    let mut planner: Harness = planner(ward());
    planner.press("Right Right Right c End").shows("Elif: on leave").press("Home Down Enter");
    let rota: Arc<Rota> = planner.app.rota().unwrap().clone();
    assert!(rota.score.rank.holds() && rota.plan.duty(5, 3).is_some());
    assert_eq!(rota.moved.len(), 4);
}

#[test]
fn why_prices_a_day_off_and_enter_takes_it() {
    let mut planner: Harness = planner(ward());
    planner.press("Right Right Right w").shows("Without it, Thursday, Early: 1 short");
    planner.shows("With a day off: the best plan costs 240.00 pay (the same)").press("Enter");
    let rota: Arc<Rota> = planner.app.rota().unwrap().clone();
    assert!(rota.score.rank.holds() && rota.plan.duty(0, 3).is_none() && rota.model.pin(0, 3).is_some());
}

#[test]
fn what_gave_way_is_explained_and_enter_fixes_it() {
    let mut planner: Harness = planner(six_days());
    planner.press("!").shows("These cannot all be met").shows("Allow Ana a sixth day in a row").press("Enter");
    assert!(planner.app.rota().unwrap().score.rank.holds());
    planner.shows("1 change (*)");
    assert_eq!(planner.app.roster().unwrap().rules.last().unwrap().sentence(), "Ana: at most 6 days in a row");
}

#[test]
fn a_hand_edit_that_breaks_a_rule_is_flagged_and_explained() {
    let mut planner: Harness = Harness::with_work(ward(), 200);
    planner.press("Right Right N Right E").shows("1 rule broken").press("!").shows("These cannot all be met");
    planner
        .shows("Ana is pinned to Night on Wednesday")
        .shows("Ana: at least 11h of rest")
        .shows("Unpin Ana on Thursday");
}

#[test]
fn a_cost_line_opens_to_people_and_days_and_jumps_to_the_cell() {
    let mut planner: Harness = planner(ward());
    planner
        .press("$")
        .shows("The plan costs 240")
        .press("Enter")
        .write("femi")
        .shows("Femi, Friday: Early, 8h")
        .press("Enter");
    assert_eq!(planner.app.roster_cursor(), Some((Name::from("Femi"), jiff::civil::date(2027, 1, 8))));
}

#[test]
fn the_fairness_table_leads_to_a_person() {
    let mut planner: Harness = planner(ward());
    planner.press("#").shows("Shifts  Hours  Nights  Weekends  Wishes").shows("Dev         1     8h       1         0");
    planner.press("Down Enter");
    assert_eq!(planner.app.roster_cursor().unwrap().0, Name::from("Bilal"));
}

#[test]
fn every_answer_survives_a_tiny_screen() {
    let mut planner: Harness = planner(six_days());
    for (key, title) in [("w", "Why not something else"), ("c", "Cover for"), ("!", "What is wrong"), ("#", "Fairness")]
    {
        planner.press("Right").press(key).resize(0, 0).resize(9, 4).resize(80, 24).shows(title).press("Esc");
    }
}
