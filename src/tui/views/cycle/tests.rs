//! Keys replayed against the Cycle view.

use super::forms::STARTING_POINTS;
use crate::cycle::{Design, Model};
use crate::files;
use crate::scenario::{Cycle, Roster, Scenario};
use crate::tui::harness::Harness;

/// Enough for the small cycles here to be proven.
const WORK_PER_SECOND: u64 = 2_000;

fn open(text: &str) -> Harness {
    Harness::with_work(files::ron::parse(text).unwrap(), WORK_PER_SECOND)
}

fn starting_point(id: &str) -> Harness {
    open(STARTING_POINTS.iter().find(|example| example.id == id).unwrap().text)
}

/// Two rows share one shift a day.
fn small() -> Harness {
    open(
        r#"(version: 1, cycle: (shifts: [(id: "D", start: "08:00", end: "16:00", demand: [1])],
            groups: [(rows: 2, work_block: (min: 2, max: 4), rest_block: (min: 2, max: 4))]))"#,
    )
}

fn cycle(harness: &Harness) -> &Cycle {
    harness.app.scenario().cycle.as_ref().unwrap()
}

fn rows(harness: &Harness) -> Vec<String> {
    cycle(harness).groups[0].plan.iter().map(|row| row.to_string().replace(' ', "")).collect()
}

#[test]
fn each_starting_point_keeps_its_own_rules() {
    let figures = STARTING_POINTS.iter().filter_map(|example| {
        let model: Model = Model::new(&files::read(example.text.to_owned()).unwrap().scenario.cycle?);
        let Design { score, .. } = Design::new(&model, model.saved_plan()?);
        assert!(score.rank.holds(), "{}", example.id);
        Some(format!("{} {}/{}", score.weekly_hours[0], score.comfort[0].weekends_off, score.comfort[0].weekends))
    });
    assert_eq!(figures.collect::<Vec<String>>(), ["33h36 2/5", "42h 6/16", "42h 2/4", "42h 2/4"]);
}

#[test]
fn a_cycle_is_started_from_nothing_and_rolled_out() {
    let mut harness: Harness = Harness::with_work(Scenario::named("Plant"), WORK_PER_SECOND);
    harness.click("Cycle").shows("No cycle yet").press("n").write("dupont").press("Enter");
    assert!(harness.line("Row 2").ends_with("Row 2 D D D · N N N team B"), "{}", harness.screen());
    harness.shows("best possible").shows("Weekends off  2 in 4").shows("Hours a week  42h");
    harness.press("End").write("Ana").press("Enter o Ctrl-U").write("2027-01-04").press("Down Ctrl-U").write("2");
    harness.press("Down Enter").shows("[Rota: ").shows("Rolled out to 17 Jan 2027");
    assert_eq!(harness.app.roster().unwrap().people(), ["Ana", "B1", "C1", "D1"].map(Into::into));
    assert_eq!(harness.app.roster().unwrap().days, 14);
    assert_eq!(harness.app.rota().unwrap().score.rank, Default::default());
    assert!(harness.press("Ctrl-Z").app.roster().is_none());
}

#[test]
fn larger_teams_are_rolled_out_between_two_dates() {
    let mut harness: Harness = small();
    harness.click("People per row").write("3").press("Enter o").write("1 Jun 2027").press("Tab").write("31 May 2027");
    harness.press("Enter").shows("cannot end on 2027-05-31").press("Ctrl-U").write("10 Jun").press("Enter");
    let roster: &Roster = harness.app.roster().unwrap();
    assert_eq!((roster.days, roster.people().len(), &cycle(&harness).shifts[0].demand[..]), (10, 6, &[3][..]));
    assert_eq!(harness.app.rota().unwrap().score.rank, Default::default());
}

#[test]
fn a_pin_is_kept_through_later_edits_and_undo_brings_the_rows_back() {
    let mut harness: Harness = small();
    let first: Vec<String> = rows(&harness);
    assert!(first[0].starts_with('D'));
    harness.press("Delete").shows("·•").shows("*");
    assert!(rows(&harness)[0].starts_with('-'));
    harness.press("Down Down Right Right Right Right Right Right -");
    assert!(rows(&harness)[0].starts_with('-') && rows(&harness).iter().all(|row| row.ends_with('-')));
    harness.lacks("impossible").press("Ctrl-Z Ctrl-Z").lacks("•");
    assert_eq!(rows(&harness), first);
}

#[test]
fn alternatives_step_round_and_the_chosen_one_holds_still() {
    let mut harness: Harness = starting_point("2-2-3");
    let first: Vec<String> = rows(&harness);
    harness.shows("best possible · 1 of 12").press("[").shows("best possible · 12 of 12");
    let chosen: Vec<String> = rows(&harness);
    harness.click("Rest to change").press("Enter");
    assert!(!cycle(&harness).groups[0].change_after_rest && rows(&harness) == chosen && chosen != first);
}

#[test]
fn a_file_opens_on_its_own_plan_and_a_better_one_is_offered() {
    let mut scenario: Scenario = Scenario::clone(small().app.scenario());
    scenario.cycle.as_mut().unwrap().groups[0].plan =
        ["D D D D D D D", "- - - - - - -"].map(|it| it.parse().unwrap()).into();
    let mut harness: Harness = Harness::with_work(scenario, WORK_PER_SECOND);
    harness.shows("breaks its rules; b shows a better one").shows("7 days in a row").press("b").shows("best possible");
}

#[test]
fn an_impossible_cycle_says_why_and_the_fewest_rows_mend_it() {
    let mut harness: Harness = small();
    harness.press("Down Down Shift-End Shift-Left 3 Enter").shows("impossible").shows("Mon takes 3 people");
    harness.press("z").shows("fewest: ").lacks("impossible");
    assert_eq!(rows(&harness).iter().filter(|row| row.starts_with('D')).count(), 3);
}

#[test]
fn a_typed_cycle_is_scored_as_it_stands() {
    let mut harness: Harness = small();
    harness
        .press("n")
        .write("your own")
        .press("Enter")
        .write("ddddd--/-----")
        .press("Enter")
        .shows("is not as long as the first row");
    harness.write("dd").press("Enter").shows("Row 2, Sat: 7 days in a row, but the rule").shows("D!");
    assert_eq!(rows(&harness), ["DDDDD--", "-----DD"]);
    harness
        .command("type a cycle")
        .write("DDDD/----")
        .press("Enter")
        .shows("Day 4")
        .shows("3 in 8")
        .lacks("impossible");
}

#[test]
fn shifts_seasons_groups_and_bans_are_made_without_the_file() {
    let mut harness: Harness = small();
    harness.press("a Enter").write("N").press("Down").write("Night").press("Down Down Enter").shows("Need N");
    harness.click("Banned").press("Enter").write("nd, n-d").press("Enter");
    harness.press("a Down Enter Down Down Enter").shows("High, ").click("Need D").write("0").press("Enter");
    harness.press("a Down Down Enter").write("Relief").press("Enter").shows("Relief, High, ");
    harness.press("v s").shows("Group 1, Rest of the year, ");
    harness.click("Need N").press("e Ctrl-U").write("Z").press("Down Down Down Enter");
    let made: &Cycle = cycle(&harness);
    assert_eq!(made.groups[0].banned.iter().map(ToString::to_string).collect::<Vec<String>>(), ["Z D", "Z - D"]);
    assert_eq!((made.demand(1, &made.shifts[0])[0], made.demand(0, &made.shifts[0])[0], made.groups.len()), (0, 1, 2));
    harness.press("x Enter").lacks("Need Z").press("x").write("whole").press("Enter").shows("No cycle yet");
}

#[test]
fn a_rule_of_the_roster_is_added_changed_and_removed() {
    let mut harness = small();
    harness.press("a").write("rule").press("Enter").lacks("Overtime").write("weekends in a row").press("Enter");
    harness.lacks("plan's ends").press("Down Down Enter").shows("• At most 2 weekends");
    harness.press("e Down Enter Down Ctrl-U").write("1").press("Down Enter").shows("• At most 1 weekend");
    assert_eq!(cycle(&harness).groups[0].rules, [files::ron::parse("WeekendsInARow(max: 1)").unwrap()]);
    harness.press("x Down Enter").lacks("At most 1 weekend");
    assert_eq!(cycle(&harness).groups[0].rules, []);
}

#[test]
fn the_view_draws_at_every_size() {
    let mut harness: Harness = small();
    harness.press("Down Down + +");
    for (width, height) in [(0, 0), (1, 1), (12, 3), (30, 8), (50, 12)] {
        harness.resize(width, height);
    }
    harness.resize(200, 60).shows("Mon takes 3 people, and the rows have only 2").shows("Weekends off");
}

#[test]
fn why_offers_the_other_choice_for_a_day_and_enter_pins_it() {
    let mut harness: Harness = small();
    let before: Option<char> = rows(&harness)[0].chars().next();
    harness.press("w").shows("Row 1, Mon").shows("If nothing else moved").press("Enter");
    assert_eq!(cycle(&harness).groups[0].pins.len(), 1);
    assert_ne!(rows(&harness)[0].chars().next(), before);
    harness.press("u");
    assert!(cycle(&harness).groups[0].pins.is_empty());
}
