use std::sync::Arc;

use crossterm::event::{Event, KeyCode};

use super::{Harness, VANS};
use crate::roster::Plan;
use crate::tui::Key;
use crate::tui::app::Request;

/// Saved with the dearest driver on Monday and Tuesday.
fn wasteful() -> Harness {
    let shift = |day: usize| {
        format!(r#"(person: "{}", on: "2027-01-{:02}", shift: "D"),"#, if day < 2 { "Chloé" } else { "Ana" }, day + 4)
    };
    Harness::of_ron(&VANS.replace("staff:", &format!("plan: [{}], staff:", (0..7).map(shift).collect::<String>())))
}

fn plan(planner: &Harness) -> Arc<Plan> {
    planner.app.rota().unwrap().plan.clone()
}

#[test]
fn a_saved_plan_opens_as_it_is_and_a_better_one_is_only_offered() {
    let mut planner: Harness = wasteful();
    planner.shows("Pay 880.00").shows("320.00 less pay, 4 changes for 2 people: b takes it").lacks("best possible");
    planner.lacks("›08-16").press("Ctrl-T Esc").shows("·›08-16").shows("08-16›·").shows("On offer: D 08:00-16:00");
    planner.press("b").shows("Pay 560.00 -320.00").shows("best possible").shows("4 changes for 2 people (*)");
    planner.press("u").shows("Pay 880.00").shows("b takes it");
}

#[test]
fn an_edit_that_changes_nothing_that_matters_moves_nothing() {
    let mut planner: Harness = wasteful();
    let before: Arc<Plan> = plan(&planner);
    planner.press("Down End Left Left Space").shows("away").shows("b takes it");
    assert_eq!(plan(&planner), before);
}

#[test]
fn solving_afresh_ignores_the_plan_and_can_be_undone() {
    let mut planner: Harness = wasteful();
    planner.press("f").shows("Pay 560.00").press("u").shows("Pay 880.00").press("Ctrl-Y").shows("Pay 560.00");
}

#[test]
fn a_high_price_of_moving_holds_the_plan_still() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner
        .command("price of moving")
        .write("100")
        .press("Enter Space Space")
        .shows("No plan is more than 13% cheaper")
        .lacks("b takes it");
    assert_eq!(planner.days_of("Bilal"), "D . . . . . .");
}

#[test]
fn a_renamed_person_or_shift_keeps_the_plan() {
    let mut planner: Harness = wasteful();
    let renamed = planner.app.edit_roster("rename", |roster| {
        roster.rename_person(&"Chloé".into(), "Zoé".into())?;
        Ok(roster.rename_shift(&"D".into(), "V".into())?)
    });
    assert_eq!(renamed, Ok(()));
    assert_eq!(planner.settle().days_of("Zoé"), "V V . . . . .");
}

#[test]
fn keys_that_outrun_the_solver_act_on_the_edited_roster() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("Down Down Down");
    (0..2).for_each(|_| planner.app.handle(Event::Key(KeyCode::Char('+').into())));
    assert!(planner.settle().line("D required").starts_with("D required 3/3"));
}

#[test]
fn a_harmless_edit_does_not_cancel_the_repair_of_the_one_before() {
    let mut planner: Harness = Harness::of_ron(VANS);
    for name in ["Space", "Down", "Down", "Right", "Space"] {
        planner.app.handle(Event::Key(Key::named(name).unwrap().event));
    }
    planner.settle().shows("Pay 640.00").lacks("short");
}

#[test]
fn an_edit_undone_and_redone_before_it_is_scored_is_still_repaired() {
    let mut planner: Harness = Harness::of_ron(VANS);
    for name in ["Space", "u", "Ctrl-Y", "Tab"] {
        planner.app.handle(Event::Key(Key::named(name).unwrap().event));
    }
    planner.settle().shows("Pay 640.00").lacks("! 1 short").press("u").shows("Pay 560.00");
}

#[test]
fn a_panic_in_a_job_is_a_message_and_the_work_stays() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.app.run("Counting", |_| -> usize { panic!("no such row") }, |_, _| Ok(()));
    planner.settle().shows("Counting stopped on a fault").shows("no such row").press("Space").shows("Pay 640.00");
}

#[test]
fn a_method_is_chosen_in_the_palette_and_one_that_does_not_apply_says_why() {
    let mut planner: Harness = wasteful();
    planner.command("method").write("tabu").press("Enter").shows("Pay 560.00").shows("Method: tabu");
    planner.press("Space").shows("Pay 640.00").shows("Method: tabu");
    planner.command("method").write("greedy").press("Enter").shows("plans a single day, and this plan has 7");
    planner.press("Right").lacks("Method:").shows("Pay 640.00").shows("best possible");
}

#[test]
fn those_affected_are_told_what_changed_since_the_plan_was_opened_or_since_they_were_last_told() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("t").shows("No one's shifts have changed").press("Space t").shows("since the plan was opened");
    let messages: &str = "Ana\n  Mon 4 Jan: off (was D 08:00-16:00)\n\nBilal\n  Mon 4 Jan: D 08:00-16:00 (was off)\n";
    assert_eq!(planner.press("Enter").app.request.take(), Some(Request::Copy(messages.to_owned())));
    planner.press("t End Enter Right Space t").shows("since the plan was published").shows("Tue 5 Jan: off");
    planner.lacks("Mon 4 Jan:");
}
