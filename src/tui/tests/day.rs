use crossterm::event::{MouseButton, MouseEventKind};

use super::{Harness, SHOP, VANS};

#[test]
fn a_shift_and_its_break_move_and_stretch_in_place() {
    let mut planner: Harness = Harness::of_ron(SHOP);
    for (keys, hours) in [
        (">", "10:00-12:00/13:00-15:00"),
        ("+", "09:00-12:00/13:00-15:00"),
        ("Right Right Right Right + +", "09:00-12:00/13:00-17:00"),
        ("-", "09:00-12:00/13:00-16:00"),
        (",", "09:00-11:00/12:00-16:00"),
    ] {
        assert_eq!(planner.press(keys).days_of("Ana").trim_end_matches(['•', '!']), format!("D {hours}"), "{keys}");
    }
}

#[test]
fn a_bar_is_dragged_by_its_middle_and_by_its_end() {
    let mut planner: Harness = Harness::of_ron(SHOP);
    let row: u16 = planner.find("Ana").1;
    for (from, to, hours) in [("10 ", "11 ", "10:00-15:00"), ("14 ", "15 ", "10:00-16:00")] {
        let [from, to]: [u16; 2] = [from, to].map(|hour| planner.find(hour).0);
        planner
            .mouse(MouseEventKind::Down(MouseButton::Left), (from, row))
            .mouse(MouseEventKind::Up(MouseButton::Left), (to, row));
        assert!(planner.line("Ana").contains(hours), "{}", planner.screen());
    }
}

#[test]
fn a_fixed_shift_stretches_for_everyone_or_for_one_person() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("d + e +").shows("D is now 07:00-16:00").shows("Pay 630.00");
    planner.press("u u Ctrl-Up + o").shows("Ana: 07:30-16:00").shows("Pay 565.00");
}

#[test]
fn selected_hours_are_marked_away() {
    let mut planner: Harness = Harness::of_ron(SHOP);
    planner.press("Down Right Shift-Right Space").shows("Bilal, Mon 4 Jan 10:00-12:00: away");
    assert!(planner.line("Bilal").contains('░'));
    planner.shows("! 1h short").press("Space").lacks("short  ");
}

#[test]
fn demand_is_typed_stepped_clicked_and_scaled() {
    let mut planner: Harness = Harness::of_ron(SHOP);
    planner.press("Ctrl-Down Shift-Right 3 Enter Esc +");
    assert_eq!(planner.line("Desired"), "Desired 3 4 1 1 1 1 1 1");
    let at: (u16, u16) = (planner.find("16").0, planner.find("2  ░").1);
    planner.mouse(MouseEventKind::Down(MouseButton::Left), at).press("%").write("200").press("Enter");
    assert_eq!(
        [planner.line("Required"), planner.line("Desired")],
        ["Required 2 2 2 2 2 2 2 2", "Desired 6 8 2 2 2 2 2 4"]
    );
}

#[test]
fn a_day_is_copied_to_others() {
    let mut planner: Harness = Harness::of_ron(VANS);
    planner.press("Down Down Down + o Space Down Space Enter Tab").write("9 Jan").press("Enter");
    assert_eq!(planner.line("D required"), "D required 2/2 2/2 1/1 1/1 1/1 2/2 1/1");
}

#[test]
fn calls_are_a_curve_with_the_service_that_the_plan_achieves() {
    let mut planner: Harness = Harness::of_ron(
        r#"(version: 1, roster: (starts: "2027-01-04", days: 1, shifts: [(id: "D", start: "09:00", end: "10:00")],
            demand: [Calls(from: "09:00", calls: [100, 100], handle_time: "180s", answer_percent: 80, answer_within: "20s")],
            staff: [(name: "Agent", count: 14)]))"#,
    );
    assert_eq!([planner.line("Required"), planner.line("In time")], ["Required 14 14", "In time % 88 88"]);
    planner.press("Ctrl-Down Up").write("159").press("Enter").shows("too few to keep up");
    assert_eq!(planner.line("In time"), "In time % 0 88");
}

#[test]
fn the_view_by_post_says_who_is_on_each_skill() {
    let mut planner: Harness = Harness::of_ron(
        r#"(version: 1, roster: (starts: "2027-01-04", days: 1, period: "1h", shifts: [(id: "D", start: "09:00", end: "11:00")],
            skills: [(name: "Till"), (name: "Oven")],
            demand: [Curve(from: "09:00", skill: "Till", required: [1, 1]), Curve(from: "09:00", skill: "Oven", required: [1, 1])],
            staff: [(name: "Ana", skills: ["Oven"]), (name: "Bilal", skills: ["Till", "Oven"])]))"#,
    );
    planner.press("k").shows("On Till").press("v").shows("On Oven");
    assert!(planner.line("Till").starts_with("Till Bilal ━") && planner.line("Oven").starts_with("Oven Ana ━"));
}

#[test]
fn figures_of_cover_never_run_together_in_narrow_columns() {
    let mut planner: Harness = Harness::of_ron(
        r#"(version: 1, roster: (starts: "2027-01-04", days: 1,
            shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:30", end: "05:00")],
            demand: [Shift(shift: "E", required: [1])], staff: [(name: "Ana"), (name: "Bo")],
            pins: [(person: "Ana", on: "Mon", shift: "E"), (person: "Bo", on: "Mon", shift: "L")]))"#,
    );
    assert_eq!(planner.settle().line("At work"), "At work 1 ▾1");
}

#[test]
fn a_period_is_not_said_to_need_no_one_where_demand_is_by_shift() {
    let mut planner: Harness = Harness::of_ron(
        r#"(version: 1, roster: (starts: "2027-01-04", days: 1, shifts: [(id: "E", start: "06:00", end: "14:00")],
            demand: [Shift(shift: "E", required: [1])], staff: [(name: "Ana")]))"#,
    );
    assert_eq!(planner.settle().press("Ctrl-Down").line("06:00-06:30:"), "06:00-06:30: 1 at work");
}
