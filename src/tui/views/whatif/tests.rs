use crossterm::event::{MouseButton, MouseEventKind};

use crate::files;
use crate::headcount::samples::{exactly, with_minimums};
use crate::scenario::headcount::Surplus;
use crate::scenario::{Headcount, Money, Scenario};
use crate::tui::harness::Harness;

fn open(scenario: Scenario) -> Harness {
    let mut planner: Harness = Harness::new(scenario);
    planner.click("What-if");
    planner
}

/// Its best plan is 3 4 5 5 5, at 620.
fn site() -> Harness {
    let mut section: Headcount = Headcount { target: exactly(5), ..with_minimums(&[3, 4, 7, 7, 5]) };
    section.months.iter_mut().for_each(|month| month.max = Some(month.min));
    section.months[2].max = None;
    open(Scenario { headcount: Some(section), ..Scenario::named("Site") })
}

fn team() -> Harness {
    let text: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 3,
        shifts: [(id: "D", start: "09:00", end: "17:00", hourly_cost: 10)], demand: [Shift(shift: "D", required: [2])],
        rules: [Shifts(max: 2)], staff: [(name: "Ana"), (name: "Bo"), (name: "Cy")]))"#;
    open(files::read(text.to_owned()).unwrap().scenario)
}

fn section(planner: &Harness) -> &Headcount {
    planner.app.scenario().headcount.as_ref().unwrap()
}

#[test]
fn sliding_a_cost_past_its_tipping_point_moves_the_plan() {
    let mut planner: Harness = site();
    planner
        .press("Down")
        .shows("stays best while the shortage cost")
        .shows("at most 213.33.")
        .shows("Apr 5")
        .shows("Cost 620.00");
    planner.press("+").shows("Apr 6*").shows("Cost 640.00 +20.00").shows("shortage cost is").shows("213.34 or more.");
    assert_eq!(section(&planner).shortage_cost, Money::whole(225));
    planner.press("-").shows("Apr 5*").shows("Cost 620.00 -20.00");
}

#[test]
fn taking_a_range_gives_its_plan_at_the_stated_cost() {
    let mut planner: Harness = site();
    planner
        .press("Down Right Ctrl-Down")
        .shows("Plan B")
        .shows("Apr 6*")
        .shows("sets the shortage cost to 300.00, where this plan costs 640.00");
    planner.press("Enter").shows("Cost 640.00").shows("The plan that you have");
}

#[test]
fn a_cost_that_cannot_change_the_plan_offers_a_setting_under_which_it_can() {
    let mut section_in: Headcount = Headcount { target: exactly(5), ..with_minimums(&[3, 6, 3, 7, 5]) };
    section_in.months.iter_mut().for_each(|month| month.max = Some(month.min));
    let mut planner: Harness = open(Scenario { headcount: Some(section_in), ..Scenario::named("") });
    planner
        .press("Down Down")
        .shows("The idle cost cannot change the plan")
        .shows("It can if")
        .press("y")
        .lacks("cannot change");
    assert_eq!(section(&planner).surplus, Surplus::EveryMonth);
    planner.shows("stays best while the idle cost");
}

#[test]
fn a_limit_is_tried_at_each_value() {
    let mut planner: Harness = site();
    planner.press("Down Down Down Down").shows("Plan B is best from 1 to 10").shows("target missed");
    planner.press("Down 1 / 4 Enter");
    assert_eq!(section(&planner).max_leavers.to_string(), "1/4");
}

#[test]
fn pinning_a_state_adds_what_the_picture_said() {
    let mut planner: Harness = site();
    planner.press("]").shows("4 in Mar: the best number").press("Right Up Up").shows("6 in Apr: adds 20");
    planner
        .press("Enter")
        .shows("Cost 640.00 +20.00")
        .shows("pinned. Enter frees it")
        .press("Enter")
        .shows("Cost 620.00");
    planner.press("Ctrl-Up Left Enter").shows("cannot reach 8");
}

#[test]
fn the_map_shows_the_plan_under_the_cursor_and_enter_adopts_it() {
    let mut planner: Harness = site();
    planner
        .press("[")
        .shows("At C1 150.00 and C2 200.00")
        .press("Up Up Right")
        .shows("At C1 175.00 and C2 300.00")
        .shows("Apr 6*");
    planner
        .shows("is best: 700.00")
        .press("Enter")
        .shows("Cost 700.00 +80.00")
        .shows("At C1 175.00 and C2 300.00")
        .lacks("Apr 6*");
    assert_eq!(
        (section(&planner).change_cost, section(&planner).shortage_cost),
        (Money::whole(175), Money::whole(300))
    );
    planner.press("e").write("C2 and C3").press("Enter").shows("↑ C3 one idle  → C2 one short");
}

#[test]
fn a_roster_limit_has_ranges_shows_what_gives_way_and_can_be_taken() {
    let mut planner: Harness = team();
    planner.shows("Plan D is best from 3 to 10").shows("6 short").shows("Pay 480.00");
    planner.press("Down Down Right Ctrl-Up Down").shows("to 1, where this plan costs 240.00 pay, 3 short");
    planner.shows("Plan B: 3 changes").press("Enter").shows("Pay 240.00").shows("! 3 short").shows("3 changes (*)");
    planner.press("u").shows("Pay 480.00");
}

#[test]
fn a_roster_weight_has_tipping_points() {
    let text: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 2, staff: [(name: "Ana", wage: 10)],
        shifts: [(id: "D", start: "09:00", end: "17:00")], demand: [Shift(shift: "D", desired: [1], under_cost: 50)]))"#;
    let mut planner: Harness = open(files::read(text.to_owned()).unwrap().scenario);
    planner.press("Down Down Down").shows("Plan A stays best while").shows("at most 80").lacks("not proven");
    planner
        .press("Right Ctrl-Down")
        .shows("shortage price to 100, where this plan costs 160")
        .shows("Plan B: 2 changes");
    planner.press("Enter").shows("Pay 160.00").shows("Plan B stays best").shows("The plan that you have");
}

#[test]
fn two_roster_numbers_are_mapped_and_enter_adopts_both() {
    let mut planner: Harness = team();
    planner.press("e").write("Shifts at most").press("Enter").shows("→ Team size").shows("↑ Shifts at most");
    planner.shows("At 3 and 2, plan A costs 480").press("Left").shows("2 short").press("Up").shows("At 2 and 3");
    planner.press("Enter").shows("Took Team size 2 and Shifts at most 3").shows("Pay 480.00");
    assert!(planner.app.rota().is_some_and(|rota| rota.score.rank.holds() && rota.model.people.len() == 2));
    planner.press("u").shows("•A");
    assert_eq!(planner.app.roster().unwrap().staff.len(), 3);
}

#[test]
fn a_drag_moves_the_plan_as_it_goes_and_is_one_step_of_undo() {
    let mut planner: Harness = site();
    let (x, y): (u16, u16) = (planner.find("200 ━").0 + 6, planner.find("C2 one short").1);
    planner.mouse(MouseEventKind::Down(MouseButton::Left), (x, y));
    assert!(!planner.app.is_unsaved());
    planner.mouse(MouseEventKind::Drag(MouseButton::Left), (0, y)).shows("Cost 320.00");
    planner.mouse(MouseEventKind::Drag(MouseButton::Left), (70, y + 3)).shows("Cost 640.00");
    planner.mouse(MouseEventKind::Up(MouseButton::Left), (70, y + 3));
    assert_eq!(section(&planner).shortage_cost, Money::whole(500));
    assert!(!planner.press("u").shows("Cost 620.00").app.is_unsaved());
}

#[test]
fn a_wide_screen_shows_every_picture_and_no_size_is_too_small() {
    let mut planner: Harness = site();
    planner.resize(200, 60).shows("stays best").shows("● best").shows("↑ C2 one short  → C1 a hire");
    for mut planner in [planner, team(), open(Scenario::named(""))] {
        for (width, height) in [(0, 0), (1, 1), (12, 5), (30, 9), (50, 14)] {
            planner.resize(width, height).press("] Right ] Down ] Down");
        }
    }
}

#[test]
fn amounts_have_their_currency_in_the_sliders_and_in_the_months() {
    let mut scenario = crate::scenario::Scenario::named("Team");
    let mut months = crate::scenario::Headcount::starter();
    (months.months[3].min, months.months[3].max) = (crate::scenario::Heads::whole(6), None);
    (scenario.settings.currency, scenario.headcount) = ("€".to_owned(), Some(months));
    let mut planner = Harness::new(scenario);
    planner.resize(200, 50).app.view = crate::tui::ViewId::WhatIf;
    assert!(planner.settle().line("€300 ").contains("C2 one short"), "{}", planner.screen());
    planner.app.view = crate::tui::ViewId::Months;
    planner.settle().shows(" €100 ");
}
