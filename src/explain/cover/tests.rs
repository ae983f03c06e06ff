use super::{Cover, find};
use crate::explain::samples::{DAY, EARLY_AND_NIGHT, budget, case, reopened, scenario, solved, ward};
use crate::explain::{Case, Line};
use crate::roster::Solution;
use crate::scenario::{Assignment, Days, Roster};

fn options(cover: &Cover) -> Vec<String> {
    cover.options.iter().map(|offer| format!("{}: {}", offer.action, offer.summary)).collect()
}

fn headings(cover: &Cover) -> Vec<String> {
    let heading = |line: Line| if let Line::Heading(words) = line { Some(words) } else { None };
    cover.answer().lines.into_iter().filter_map(heading).collect()
}

fn excuses(cover: &Cover) -> Vec<String> {
    cover.cannot.iter().map(|excuse| format!("{}: {}", excuse.person, excuse.reason)).collect()
}

#[test]
fn the_smallest_change_leads_the_others_are_ranked_by_cost_and_the_rest_have_a_reason() {
    let cover: Cover = find(&case(ward()), Some(0), 3, &budget()).unwrap();
    let expected: [&str; 4] = [
        "Chloé takes Early: 80.00 more pay",
        "Femi takes Early, and Ana takes their Early on Friday: costs the same",
        "Bilal takes Early: 160.00 more pay",
        "No one covers: 80.00 less pay, 1 short",
    ];
    assert_eq!(options(&cover), expected);
    assert_eq!(excuses(&cover), ["Dev: away 12:00-13:00", "Elif: on leave"]);
    assert_eq!(headings(&cover), ["The smallest change", "Who else can, the best first", "Who cannot"]);
}

#[test]
fn a_shift_that_is_only_desired_is_left_open_only_if_that_is_the_cheapest() {
    let first_option = |under_cost: u32| {
        let rest: String = format!(
            r#"demand: [Shift(shift: "D", desired: [1], under_cost: {under_cost})],
            staff: [(name: "Ana"), (name: "Bilal", wage: 10)], plan: [(person: "Ana", on: "2027-01-04", shift: "D")]"#
        );
        let cover: Cover = find(&case(scenario(1, DAY, &rest)), Some(0), 0, &budget()).unwrap();
        assert_eq!(headings(&cover), ["Who can, the best first"]);
        cover.options[0].action.clone()
    };
    assert_eq!([1, 1000].map(first_option), ["No one covers", "Bilal takes Day"]);
}

#[test]
fn a_smaller_change_does_not_lead_if_a_rule_gives_way_to_it() {
    let rest: &str = r#"demand: [Shift(shift: "E", required: [2]), Shift(shift: "N", required: [1])],
        rules: [Apart(who: ["Bilal", "Dev"])], staff: [(name: "Ana"), (name: "Bilal"), (name: "Chloé"), (name: "Dev")],
        plan: [(person: "Ana", on: "2027-01-04", shift: "E"), (person: "Bilal", on: "2027-01-04", shift: "E"),
            (person: "Chloé", on: "2027-01-04", shift: "N")]"#;
    let cover: Cover = find(&case(scenario(1, EARLY_AND_NIGHT, rest)), Some(0), 0, &budget()).unwrap();
    let actions: Vec<&str> = cover.options.iter().map(|offer| offer.action.as_str()).collect();
    assert_eq!(actions, ["Chloé moves from Night to Early, and Dev takes Night", "Dev takes Early", "No one covers"]);
}

#[test]
fn each_stated_price_matches_a_solve_of_the_roster_with_that_choice_pinned() {
    let cover: Cover = find(&case(ward()), Some(0), 3, &budget()).unwrap();
    for offer in &cover.options {
        let mut roster: Roster = offer.roster();
        assert!(!reopened(roster.clone()).model.is_available(0, 3));
        let plan: Vec<Assignment> = roster.plan.take().unwrap();
        roster.pin_as_planned(&plan, None, Days::spanning(roster.starts, roster.ends()));
        let again: Solution = solved(&roster);
        assert_eq!(again.score.rank, offer.rank, "{}", offer.action);
    }
}

#[test]
fn a_rule_a_pin_or_a_skill_is_given_as_the_reason() {
    let rest: &str = r#"skills: [(name: "Nurse")], demand: [Shift(shift: "E", skill: "Nurse", required: [0, 1])],
        rules: [Rest(min: "11h")],
        staff: [(name: "Ana", skills: ["Nurse"]), (name: "Bilal", skills: ["Nurse"]), (name: "Chloé", skills: ["Nurse"]), (name: "Dev")],
        pins: [(person: "Bilal", on: "Mon", shift: "N"), (person: "Chloé", on: "Tue")]"#;
    let cover: Cover = find(&case(scenario(2, EARLY_AND_NIGHT, rest)), Some(0), 1, &budget()).unwrap();
    let rest_too_short: &str = "Bilal: Tuesday: 0h of rest before the shift, but the rule is at least 11h";
    assert_eq!(excuses(&cover), [rest_too_short, "Chloé: you pinned their day off", "Dev: lacks the skill Nurse"]);
    assert_eq!(cover.options.len(), 1);
}

#[test]
fn a_swap_may_not_mend_one_rule_by_breaking_another() {
    let rest: &str = r#"demand: [Shift(shift: "E", required: [1, 0, 1]), Shift(shift: "N", required: [0, 1, 0])],
        rules: [Rest(min: "11h"), Shifts(min: 2, who: ["Ana"])], staff: [(name: "Ana"), (name: "Bilal")],
        plan: [(person: "Ana", on: "2027-01-04", shift: "E"), (person: "Ana", on: "2027-01-06", shift: "E"),
            (person: "Bilal", on: "2027-01-05", shift: "N")]"#;
    let cover: Cover = find(&case(scenario(3, EARLY_AND_NIGHT, rest)), Some(0), 0, &budget()).unwrap();
    let actions: Vec<&str> = cover.options.iter().map(|offer| offer.action.as_str()).collect();
    assert_eq!(actions, ["Bilal takes Early", "No one covers"]);
}

#[test]
fn a_night_already_begun_is_still_worked() {
    let rest: &str = r#"demand: [Shift(shift: "N", required: [1])], staff: [(name: "Ana"), (name: "Bilal")],
        plan: [(person: "Ana", on: "2027-01-04", shift: "N"), (person: "Ana", on: "2027-01-05", shift: "N")]"#;
    let cover: Cover = find(&case(scenario(2, EARLY_AND_NIGHT, rest)), Some(0), 1, &budget()).unwrap();
    let taken: Case = reopened(cover.options[0].roster());
    assert!(taken.score.rank.holds() && taken.plan.duty(0, 0).is_some() && !taken.model.is_available(0, 1));
}

#[test]
fn a_gap_is_covered_by_lengthening_a_shift() {
    let shifts: &str = r#"shifts: [(id: "D", start: "09:00", end: "17:00", length: ("2h", "8h"), hourly_cost: 10)]"#;
    let rest: &str = r#"demand: [Curve(from: "09:00", required: [1, 1, 1, 1, 1, 1])], staff: [(name: "Ana"), (name: "Bilal")],
        plan: [(person: "Ana", on: "2027-01-04", shift: "D", time: "09:00-11:00")]"#;
    let cover: Cover = find(&case(scenario(1, shifts, rest)), None, 0, &budget()).unwrap();
    assert_eq!(options(&cover)[0], "Ana moves from 09:00-11:00 to 09:00-12:00: 10.00 more pay");
}

#[test]
fn a_day_with_no_gap_needs_no_cover() {
    let case: Case = case(scenario(1, DAY, r#"staff: [(name: "Ana")], plan: []"#));
    assert!(find(&case, Some(0), 0, &budget()).is_err_and(|why| why.starts_with("Ana has no shift")));
}

#[test]
fn someone_on_duty_stays_on_and_others_fill_in_behind_her() {
    let text = r#"(version: 2, name: "Ward", roster: (starts: "2027-01-04", days: 2,
        shifts: [(id: "E", start: "07:00", end: "15:00"), (id: "G", start: "07:00", end: "19:00")],
        demand: [Shift(shift: "G", required: [1, 0], who: ["Lead"]), Shift(shift: "E", required: [1, 1])],
        rules: [Hours(max: 16)], staff: [(name: "Sick", tags: ["Lead"]), (name: "Lead 2", tags: ["Lead"]), (name: "Bank")],
        plan: [(person: "Sick", from: "2027-01-04", days: "G"), (person: "Lead 2", from: "2027-01-04", days: "E E")]))"#;
    let case = case(crate::files::ron::parse(text).unwrap());
    let best = &find(&case, Some(0), 0, &budget()).unwrap().options[0];
    assert!(
        best.holds && best.action.starts_with("Lead 2 moves from E to G, and gives up E on Tue"),
        "{}",
        best.action
    );
}

#[test]
fn a_heavy_run_across_two_weeks_is_said_and_comes_after_a_dearer_choice() {
    let shifts = r#"shifts: [(id: "G", name: "Long", start: "07:00", end: "19:00")]"#;
    let rest = r#"demand: [Shift(shift: "G", required: [1], on: "2027-01-06")], rules: [Hours(max: 48, per: Week)],
        staff: [(name: "Tom"), (name: "Sue", wage: 10), (name: "Val", wage: 20)],
        plan: [(person: "Tom", on: "2027-01-06", shift: "G"), (person: "Sue", from: "2027-01-07", days: "G - G G G G")]"#;
    let cover = find(&case(scenario(14, shifts, rest)), Some(0), 2, &budget()).unwrap();
    let by = |action: &str| cover.options.iter().position(|offer| offer.action == action).unwrap();
    assert!(by("Val takes Long") < by("Sue takes Long"), "{:?}", options(&cover));
    let heavy = "Sue then works 6 shifts, 72h, in the 7 days from Wed 6 Jan, which is heavy";
    assert_eq!(cover.options[by("Sue takes Long")].details, [heavy]);
}

#[test]
fn someone_who_is_sick_is_given_no_shift_in_return() {
    let rest = r#"demand: [Shift(shift: "D", required: [1, 0, 1])], rules: [Shifts(max: 1)],
        staff: [(name: "Ana", absences: [(kind: "Sick", on: "2027-01-04")]), (name: "Bilal")],
        plan: [(person: "Bilal", on: "2027-01-06", shift: "D")]"#;
    assert_eq!(options(&find(&case(scenario(3, DAY, rest)), None, 0, &budget()).unwrap()), [""; 0]);
    let away = rest.replace(r#"absences: [(kind: "Sick", on: "2027-01-04")]"#, r#"unavailable: ["Mon"]"#);
    let swap = &find(&case(scenario(3, DAY, &away)), None, 0, &budget()).unwrap().options[0];
    assert_eq!(swap.action, "Bilal takes Day, and Ana takes their Day on Wednesday");
}

#[test]
fn a_day_that_no_one_can_take_whole_is_shared() {
    let shifts = r#"shifts_a_day: 2, shifts: [(id: "L", name: "Lunch", start: "11:00", end: "15:00"),
        (id: "D", name: "Dinner", start: "18:00", end: "22:00")]"#;
    let rest = r#"demand: [Shift(shift: "L", required: [1]), Shift(shift: "D", required: [1])],
        staff: [(name: "Ana"), (name: "Bo", unavailable: ["Mon 17:00-23:00"]), (name: "Cy", unavailable: ["Mon 10:00-16:00"])],
        plan: [(person: "Ana", on: "2027-01-04", shift: "L"), (person: "Ana", on: "2027-01-04", shift: "D")]"#;
    let best = &find(&case(scenario(1, shifts, rest)), Some(0), 0, &budget()).unwrap().options[0];
    assert_eq!((best.action.as_str(), best.holds), ("Bo takes Lunch, and Cy takes Dinner", true));
    let rest = r#"demand: [Shift(shift: "L", required: [1]), Shift(shift: "D", required: [1])], staff: [(name: "Bo")],
        plan: [(person: "Bo", on: "2027-01-04", shift: "D")]"#;
    assert_eq!(
        find(&case(scenario(1, shifts, rest)), None, 0, &budget()).unwrap().options[0].action,
        "Bo also takes Lunch"
    );
}

#[test]
fn a_rule_that_was_already_broken_is_not_laid_at_an_options_door() {
    let rest = r#"demand: [Shift(shift: "D", required: [1])], rules: [Shifts(min: 1, who: ["Cy"])],
        staff: [(name: "Ana"), (name: "Bilal"), (name: "Cy", unavailable: ["Mon"])], plan: [(person: "Ana", on: "2027-01-04", shift: "D")]"#;
    let cover = find(&case(scenario(1, DAY, rest)), Some(0), 0, &budget()).unwrap();
    assert_eq!(options(&cover), ["Bilal takes Day: costs the same", "No one covers: costs the same, 1 short"]);
}

#[test]
fn no_one_is_taken_off_a_shift_that_has_begun_and_other_days_gaps_are_not_counted() {
    let rest: &str = r#"demand: [Shift(shift: "E", desired: [1], under_cost: 1), Shift(shift: "N", required: [1])],
        staff: [(name: "Ana"), (name: "Bilal")],
        plan: [(person: "Ana", on: "2027-01-04", shift: "N"), (person: "Bilal", on: "2027-01-04", shift: "E")]"#;
    let case: Case = case(scenario(2, EARLY_AND_NIGHT, rest));
    let at = |now: &str| options(&find(&case, Some(0), 0, &budget()).unwrap().at(&case, now.parse().ok()));
    assert!(at("2027-01-04T05:00")[0].starts_with("Bilal moves from Early to Night"));
    assert!(!at("2027-01-04T05:00")[0].contains("short"));
    assert_eq!(at("2027-01-04T10:00"), ["No one covers: costs the same, 1 short"]);
}
