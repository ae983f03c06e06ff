use super::cursor;
use crate::headcount::samples::{exactly, heads, with_minimums};
use crate::scenario::headcount::Surplus;
use crate::scenario::{Headcount, Heads, Scenario};
use crate::tui::harness::Harness;
use crate::year::tests::{WARD, year};

fn open(section: Headcount) -> Harness {
    Harness::new(Scenario { headcount: Some(section), ..Scenario::named("Site") })
}

/// Its best plan is 3 4 5 5 5, at 620.
fn site() -> Harness {
    let mut section: Headcount = Headcount { target: exactly(5), ..with_minimums(&[3, 4, 7, 7, 5]) };
    section.months.iter_mut().for_each(|month| month.max = Some(month.min));
    open(section)
}

/// A row of the table, without the settings beside it.
#[track_caller]
fn row(planner: &Harness, name: &str) -> String {
    planner.line(&format!("│ {name} ")).rsplit("│ ").next().unwrap().to_owned()
}

fn section(planner: &Harness) -> &Headcount {
    planner.app.scenario().headcount.as_ref().unwrap()
}

#[test]
fn raising_a_min_moves_the_plan_and_undo_brings_it_back() {
    let mut planner: Harness = site();
    assert_eq!(row(&planner, "People"), "People 3 4 5 5 5");
    assert_eq!(row(&planner, "Short"), "Short · · 0.75 0.75 ·");
    planner.shows("Cost 620.00").shows("best possible").press("+ + +");
    assert_eq!(row(&planner, "Max"), "Max 3 7 7 7 5");
    assert_eq!(row(&planner, "People"), "People 3 6* 6* 6* 5");
    planner.shows("Cost 640.00 +20.00").shows("3 changes").press("u u u").shows("Cost 620.00");
    assert_eq!(section(&planner).plan, Some(heads(&[3, 4, 5, 5, 5])));
    assert!(!planner.app.is_unsaved());
}

#[test]
fn a_typed_headcount_is_pinned_until_it_is_cleared() {
    let mut planner: Harness = site();
    planner.press("Down Down Right 7 Enter").shows("7•").shows("Apr: pinned at 7");
    assert_eq!(section(&planner).plan.as_ref().unwrap()[2], 7);
    planner.press("Delete").lacks("7•").shows("Cost 620.00");
}

#[test]
fn costs_and_limits_are_edited_beside_the_months() {
    let mut planner: Harness = site();
    planner.press("Left Left Down Down 9 0 0 Enter");
    assert_eq!(row(&planner, "People"), "People 3 4 6* 6* 5");
    planner.press("Down Down").shows("The idle cost cannot change the plan: it is paid on the last month");
    planner.press("Down Enter Down Down Enter").lacks("The idle cost cannot");
    assert_eq!(section(&planner).surplus, Surplus::PerPerson);
    planner.press("Down Down Down Down 2 5 Enter");
    assert_eq!(section(&planner).max_leavers.to_string(), "25%");
    planner.press("4 / 3 Enter").shows("more than the whole team");
}

#[test]
fn an_unreachable_target_shows_the_closest_plan_and_its_limit() {
    let mut planner: Harness = open(Headcount { target: exactly(7), ..with_minimums(&[3, 7]) });
    planner.shows("has problems").shows("! target missed").shows("6!").shows("at most 3 can be hired");
    planner.press("!").shows("Allow 4 hires a month").press("Down Enter").shows("best possible").shows("7*");
    assert_eq!(section(&planner).max_hires, 4);
}

#[test]
fn why_prices_another_headcount_and_enter_pins_it() {
    let mut planner: Harness = site();
    planner.press("Right w").shows("It has 5 for the work of 7").shows("With 6: the best plan costs 640.00 (+20.00)");
    planner.press("Enter").shows("Cost 640.00 +20.00");
    assert_eq!(section(&planner).months[2].pin, exactly(6));
}

#[test]
fn months_are_added_renamed_and_removed() {
    let mut planner: Harness = site();
    planner.press("End a").shows("Jul").press("r").write("Jubilee").press("Enter").shows("Jubilee");
    planner.press("Home x");
    assert_eq!((section(&planner).start, section(&planner).months[0].name.as_str()), (Heads::whole(4), "Mar"));
    planner.press("Ctrl-A x").shows("at least one month");
    assert_eq!(section(&planner).months.len(), 5);
}

#[test]
fn a_plan_starts_from_nothing() {
    let mut planner: Harness = Harness::new(Scenario::named(""));
    planner.click("Months").shows("No monthly plan yet").press("n Enter").shows("Cost 0.00").shows("Jan");
    assert_eq!(section(&planner).months.len(), 12);
    planner.press("u").shows("No monthly plan yet").lacks("Cost");
    planner.press("n").write("Nov 2027").press("Down").write("2").press("Down").write("2, 4 x").press("Enter");
    planner.shows("is not a number of people").press("Backspace 4 Enter").shows("Cost 200.00");
    assert_eq!(section(&planner).months[2].name, "Jan 2028");
}

#[test]
fn the_chart_shows_people_overtime_and_shortage_at_any_size() {
    let mut planner: Harness = site();
    planner.shows("─░").shows("▒▒").shows("─█");
    for (width, height) in [(0, 0), (1, 1), (12, 5), (30, 9), (50, 14), (200, 60)] {
        planner.resize(width, height).press("Right e e");
    }
    planner.shows("Overtime").shows("░░░");
}

#[test]
fn a_cost_line_opens_to_its_months_and_jumps_to_one() {
    let mut planner: Harness = site();
    planner.press("$").shows("The plan costs 620").write("hires").press("Enter").shows("Apr: 1 hired");
    planner.write("apr").press("Enter");
    assert_eq!(cursor::month(&planner.app), 2);
}

fn ward() -> Harness {
    let mut planner: Harness = Harness::new(year());
    planner.resize(100, 30).click("Months");
    planner
}

#[test]
fn the_form_asks_for_c3_and_takes_c2_for_it_when_left_empty() {
    let mut planner: Harness = Harness::new(Scenario::named(""));
    planner.click("Months").press("n").shows("Cost of one too many").press("Enter");
    assert_eq!(section(&planner).surplus_cost, section(&planner).shortage_cost);
}

#[test]
fn a_year_starts_from_the_rota_with_costs_from_its_pay() {
    let mut planner: Harness = Harness::of_ron(WARD);
    planner.click("Months").press("n").shows("Nurse, C2 one short").shows("1800").write("100, 100, x").press("Enter");
    planner.shows("Season, in %").press("Backspace").write("150").press("Enter").shows("Nurse: hire 2 by May 2027");
    assert_eq!((section(&planner).months.len(), section(&planner).other_roles.len()), (12, 1));
}

#[test]
fn a_season_is_that_of_every_role_and_the_staff_are_changed_in_staff() {
    let mut planner: Harness = ward();
    planner.press("2 0 0 Enter");
    assert_eq!(row(&planner, "Min"), "Min 3.4 6.7 5.1 5.1 5.1 5.1");
    assert_eq!(row(planner.press("]"), "Min"), "Min 1.7 3.4 2.5 2.5 2.5 2.5");
    assert_eq!(row(planner.press("Down 2 Enter"), "Min"), "Min 1.7 2 2.5 2.5 2.5 2.5");
    assert_eq!(row(planner.press("["), "Min"), "Min 3.4 6.7 5.1 5.1 5.1 5.1");
    planner.press("Down Home 9 Enter").shows("This follows the rota");
}

#[test]
fn an_edit_of_the_rota_moves_the_months_and_undo_moves_them_back() {
    let mut planner: Harness = ward();
    planner
        .app
        .edit_roster("remove", |roster| {
            roster.staff.remove(0);
            Ok(())
        })
        .unwrap();
    assert!(row(planner.settle(), "People").starts_with("People 2"));
    assert!(row(planner.press("u"), "People").starts_with("People 3"));
    planner
        .app
        .edit_roster("shorten", |roster| {
            roster.demand.clear();
            Ok(())
        })
        .unwrap();
    planner.settle().shows("The months keep their last figures").press("u").lacks("keep their last");
}

#[test]
fn hires_go_on_the_staff_and_the_month_opens_as_a_variant() {
    let mut planner: Harness = ward();
    planner.press("Ctrl-E").shows("hires no one up to Apr 2027").press("Right Ctrl-E");
    planner.shows("Put New Nurse 1 and New Nurse 2 on the staff").shows("Nurse: no one to hire");
    assert_eq!(row(&planner, "Joining"), "Joining · · 2 · · ·");
    planner.press("d").shows("[Rota: month]").shows("New Nurse 2").shows("j goes back to Original");
    assert_eq!(planner.app.roster().unwrap().starts.to_string(), "2027-05-01");
    planner.click("Months").press("Right d").shows("press j to go back to the year").press("j Enter");
    assert!(section(&planner).follows_roster && planner.app.roster().unwrap().days == 14);
}

#[test]
fn roles_are_added_and_removed_and_typed_months_take_fractions() {
    let mut planner: Harness = site();
    planner
        .command("Add a role to the months")
        .write("Joiner")
        .press("Enter 1 . 5 Enter")
        .shows("Joiner: hire 1 by Mar");
    assert_eq!(section(&planner).roles().map(Headcount::role_name).collect::<Vec<&str>>(), ["Team", "Joiner"]);
    planner.press("a").command("Remove this role").lacks("Joiner: hire");
    assert!(section(&planner).other_roles.is_empty());
}

#[test]
fn what_if_varies_each_role_and_counts_a_change_from_the_same_cost() {
    let mut planner: Harness = ward();
    let months: String = planner.line("Nurse 8,440.00").split_whitespace().take(2).collect::<Vec<&str>>().join(" ");
    planner.click("Rota").press("Space").click("Months").click("What-if").shows(&months);
    assert!(!planner.line(&months).contains(['+', '-']), "{}", planner.screen());
    planner.resize(160, 50).click("Aide C2").shows("The plan now for Aide").press("+");
    assert!(section(&planner).other_roles[0].shortage_cost > year().headcount.unwrap().other_roles[0].shortage_cost);
    assert_eq!(section(&planner).shortage_cost, year().headcount.unwrap().shortage_cost);
    for (width, height) in [(0, 0), (12, 5), (30, 9), (80, 24)] {
        planner.resize(width, height).press("] Shift-Tab Tab Tab ] Shift-Tab");
    }
}

#[test]
fn following_is_switched_off_and_on_and_the_figures_stay() {
    let mut planner: Harness = ward();
    planner.press("e Ctrl-Down Enter").lacks("Season");
    assert_eq!(row(&planner, "Max"), "Max 3.4 3.4 5.1 5.1 5.1 5.1");
    assert_eq!(row(planner.press("Enter").shows("Season"), "Min"), "Min 3.4 3.4 5.1 5.1 5.1 5.1");
}
