use crossterm::event::Event;

use crate::roster::model::fixture::roster;
use crate::scenario::{Demand, Roster, Rule, Scenario};
use crate::tui::ViewId;
use crate::tui::harness::Harness;

pub fn open_in(view: ViewId, fields: &str) -> Harness {
    let mut planner: Harness = Harness::new(Scenario { roster: Some(roster(fields)), ..Scenario::named("Ward") });
    planner.app.view = view;
    planner.settle();
    planner
}

pub fn roster_of(planner: &Harness) -> &Roster {
    planner.app.roster().unwrap()
}

pub fn open(fields: &str) -> Harness {
    open_in(ViewId::Rules, fields)
}

const EARLIES: &str = r#"demand: [Shift(shift: "E", required: [1], over_cost: 1)]"#;

#[test]
fn a_rule_is_added_priced_changed_and_removed_in_plain_words() {
    let mut planner: Harness = open(EARLIES);
    planner.press("a").write("shifts").shows("At most 5 shifts a week").press("Enter").write("4").press("Enter");
    assert_eq!(planner.line("At most 4"), "Rules At most 4 shifts a week must kept");
    planner.press("Right 7 Enter");
    assert_eq!(planner.line("At most 4"), "Rules At most 4 shifts a week 7 21 points");
    planner.press("Right").shows("Ana: 7 shifts, but the rule is at most 4");
    planner.press("e Tab Space Down Down Space Enter Tab").write("14 days").press("Tab Tab Space Space Enter Enter");
    planner
        .shows("Ana: at most 4 shifts on Night in any 14 days")
        .press("x")
        .lacks("at most 4")
        .press("u")
        .shows("at most 4");
}

#[test]
fn a_refused_answer_keeps_the_form_and_says_why() {
    let mut planner: Harness = open("rules: [Hours(max: 40)]");
    planner.press("Enter Up").write("many").press("Enter").shows("At least: \"many\" is not a");
    planner
        .press("Backspace Backspace Backspace Backspace 5 0 Enter")
        .shows("The minimum, 50h, is above the maximum, 40h");
    planner.press("Esc").shows("At most 40h in the plan");
}

#[test]
fn every_kind_of_rule_can_be_added_as_it_is_offered() {
    let mut planner: Harness = open("days: 1, staff: []");
    for rule in Rule::catalogue() {
        planner.press("a").send(Event::Paste(rule.name().to_owned())).press("Enter Enter");
    }
    assert_eq!(roster_of(&planner).rules, roster_of(&planner).rules_on_offer());
    planner.press("Ctrl-Home PageDown").shows("Never Early on the day after Night");
}

#[test]
fn a_preset_adds_its_rules_and_names_the_shifts_that_lack_a_break() {
    let mut planner: Harness = open("");
    planner
        .command("add a preset")
        .press("Down Enter")
        .shows("At most 44h a week, averaged over a full 12")
        .shows("Early, Late, Night");
}

#[test]
fn an_earlier_preset_is_pointed_out_and_brought_up_to_date_in_one_step() {
    let mut planner: Harness =
        open(r#"rules: [Rest(min: "11h"), WeeklyRest(min: "35h"), AverageHours(max: 48, weeks: 17)]"#);
    let before = roster_of(&planner).rules.clone();
    planner.shows("EU working time has been corrected").press("a").write("EU working time").shows("up to date");
    planner.press("Enter").shows("Corrected: Weekly rest, Average hours").lacks("has been corrected");
    planner.resize(160, 24).shows("of which 11h may be outside").press("u").shows("has been corrected");
    assert_eq!(roster_of(&planner).rules, before);
}

#[test]
fn a_flexible_shift_with_a_break_and_a_call_curve_needs_no_file() {
    let mut planner: Harness = open("days: 1, shifts: []");
    planner.press("] Enter Enter Tab Tab Tab Tab").write("5h-6h").press("Enter").shows("D: 5h-6h within 09:00-17:00");
    planner
        .press("a Down Enter Tab y Tab")
        .write("2h-3h")
        .press("Enter")
        .shows("paid break of 30m, 2h-3h into the shift");
    planner.press("] a").write("Calls").press("Enter Tab").write("100 170").press("Enter");
    planner.shows("09:00-10:00: 270 calls, 80% answered in 20s");
    assert!(matches!(&roster_of(&planner).demand[..], [Demand::Calls { calls, .. }] if *calls == [100, 170]));
}

#[test]
fn a_shifts_new_code_is_followed_and_its_removal_takes_its_demand() {
    let mut planner: Harness = open(&format!(r#"{EARLIES}, rules: [Shifts(max: 5, of: ["E"])]"#));
    planner.press("] Enter M Enter").shows("At most 5 shifts on Early").shows("Early: 1 required");
    assert_eq!(roster_of(&planner).rules[0].names().1[0].1.as_str(), "M");
    planner.press("x").shows("1 rule that concerned nothing else is removed too").lacks("Early");
}

#[test]
fn the_plans_settings_and_history_are_set_in_forms() {
    let mut planner: Harness = open(EARLIES);
    planner
        .press("Up Up Enter Tab")
        .write("3")
        .press("Tab Tab")
        .write("Europe/Pariss")
        .press("Enter")
        .shows("\"Europe/Paris\"");
    planner.press("Backspace Tab").write("5 Jan").press("Enter");
    planner
        .shows("3 days from Mon 4 Jan 2027, in steps of 30m")
        .press("Ctrl-End a Tab Tab n Enter")
        .shows("Ana: N, Sun 3 Jan");
    assert_eq!((roster_of(&planner).holidays.len(), roster_of(&planner).plan_settings().history_days), (1, 1));
}

#[test]
fn both_views_draw_at_every_size() {
    for view in [ViewId::Rules, ViewId::Staff] {
        let mut planner: Harness = open_in(view, &format!("days: 40, {EARLIES}"));
        for (width, height) in [(0, 0), (1, 1), (3, 30), (12, 5), (30, 20), (200, 60)] {
            planner.resize(width, height);
        }
        planner.shows(if view == ViewId::Rules { "Early: 1 required" } else { "─ Ana ─" });
    }
}
