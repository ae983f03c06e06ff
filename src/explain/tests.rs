use super::cell::{self, Alternative, Instead, Why};
use super::fairness::{self, Share};
use super::ledger::{self, Ledger};
use super::samples::{DAY, EARLY_AND_NIGHT, budget, case, reopened, scenario, solved};
use super::{Case, Offer};
use crate::roster::Solution;
use crate::scenario::{Days, Money, Pin, Roster, ShiftId};
use crate::solving::Status;

fn why(case: &Case, person: usize, day: usize) -> Why {
    cell::explain(case, (person, day), &Instead::all(case, person, day), &budget())
}

fn priced() -> Case {
    let rest: &str = r#"
        demand: [Shift(shift: "E", required: [1], desired: [2, 1, 1], under_cost: 150, over_cost: 7),
            Shift(shift: "N", required: [1, 0, 0], over_cost: 3)],
        rules: [Rest(min: "11h"), Stretches(cost: 5), Shifts(min: 2, who: ["Chloé"])],
        staff: [(name: "Ana", wage: 10), (name: "Bilal", wage: 12), (name: "Chloé", wage: 20, brought_forward: (nights: 4))],
        wishes: [Against(person: "Ana", on: "2027-01-05..2027-01-06", cost: 9), For(person: "Bilal", on: "Mon", cost: 2)]"#;
    case(scenario(3, EARLY_AND_NIGHT, rest))
}

#[test]
fn each_stated_price_matches_a_solve_from_scratch() {
    let case: Case = priced();
    let mut proven: usize = 0;
    for (person, day) in (0..3).flat_map(|person| (0..3).map(move |day| (person, day))) {
        for instead in Instead::all(&case, person, day) {
            let answer: Why = cell::explain(&case, (person, day), &[instead], &budget());
            let offer: &Offer = answer.alternatives[0].plan.as_ref().unwrap();
            let mut roster: Roster = Roster::clone(&case.roster);
            let shift: Option<ShiftId> =
                if let Instead::Shift(shift) = instead { Some(roster.shifts[shift].id.clone()) } else { None };
            roster.pins.push(Pin { shift, ..Pin::off(case.name(person), Days::On(case.date(day))) });
            let again: Solution = solved(&roster);
            assert_eq!(offer.rank, again.score.rank, "{person} {day} {instead:?}");
            assert_eq!(offer.cost_change, again.score.rank.cost - case.score.rank.cost);
            let taken: Case = reopened(offer.roster());
            assert_eq!((taken.score.rank, taken.plan.changes_from(&case.plan).len()), (offer.rank, offer.moves.len()));
            assert_eq!(offer.summary.starts_with("the best plan"), answer.alternatives[0].proven);
            proven += usize::from(answer.alternatives[0].proven && again.status == Status::Optimal);
        }
    }
    assert!(proven >= 6, "{proven}");
}

#[test]
fn a_trainee_whose_mentor_is_on_leave_is_off_and_why_says_so() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [1], desired: [3], under_cost: 50)],
        rules: [Together(who: ["Tom"], with: ["Mia"])],
        staff: [(name: "Tom"), (name: "Mia", leave: ["2027-01-05"]), (name: "Ana")]"#;
    let case: Case = case(scenario(2, DAY, rest));
    assert!(case.plan.duty(0, 0).is_some() && case.plan.duty(0, 1).is_none());
    assert_eq!(why(&case, 0, 1).reasons, ["Tom works only with Mia, and Mia is on leave"]);
    assert_eq!(why(&case, 1, 1).reasons, ["Mia is on leave"]);
}

#[test]
fn what_is_forbidden_is_put_down_to_its_rule_or_absence() {
    let rest: &str = r#"demand: [Shift(shift: "E", required: [0, 1, 0], over_cost: 1), Shift(shift: "N", over_cost: 1)],
        rules: [Rest(min: "11h"), Shifts(max: 0, of: ["N"], who: ["Bilal"])],
        staff: [(name: "Ana"), (name: "Bilal"), (name: "Chloé", unavailable: ["Tue"])],
        pins: [(person: "Ana", on: "2027-01-05", shift: "E")]"#;
    let case: Case = case(scenario(3, EARLY_AND_NIGHT, rest));
    let night = |person: usize| {
        let alternatives: Vec<Alternative> = why(&case, person, 0).alternatives;
        alternatives.into_iter().find(|it| it.instead == "Night").and_then(|it| it.forbidden).unwrap()
    };
    assert!(night(0).ends_with("(rule: At least 11h of rest between shifts)"), "{}", night(0));
    assert!(night(1).ends_with("(rule: Bilal: no shifts on N)"), "{}", night(1));
    assert_eq!(night(2), "Chloé is away on Tuesday, which the shift runs into");
    assert_eq!(
        why(&case, 0, 1).reasons[..2],
        ["It is pinned: it was set by hand", "Without it, Tuesday, Early: 1 short"]
    );
}

#[test]
fn other_hours_are_priced_or_refused() {
    let shifts: &str = r#"shifts: [(id: "D", start: "09:00", end: "17:00", length: ("4h", "8h"), hourly_cost: 10)]"#;
    let rest: &str = r#"demand: [Curve(from: "09:00", required: [1, 1, 1, 1, 1, 1, 1, 1])], staff: [(name: "Ana")]"#;
    let case: Case = case(scenario(1, shifts, rest));
    let ask = |typed: &str| {
        cell::explain(&case, (0, 0), &[Instead::read(&case.model, typed).unwrap()], &budget()).alternatives.remove(0)
    };
    assert_eq!(ask("09:00-15:00").plan.unwrap().cost_change, Money::whole(20));
    assert_eq!(ask("10:00-14:00").plan.unwrap().violations, ["Monday 09:00-10:00: 1 short"]);
    assert_eq!(ask("09:00-10:00").forbidden.unwrap(), "no shift can have those hours");
}

#[test]
fn the_entries_of_each_cost_line_sum_to_it() {
    let case: Case = priced();
    let lines: Vec<Ledger> = case.score.lines.iter().map(|line| ledger::open(&case, line)).collect();
    for line in &lines {
        assert_eq!(line.entries.iter().map(|entry| entry.cost).sum::<Money>(), line.amount, "{}", line.name);
    }
    assert!(lines.iter().filter(|line| !line.entries.is_empty()).count() >= 3);
}

#[test]
fn the_fairness_table_counts_nights_weekends_hours_and_wishes() {
    let rest: &str = r#"staff: [(name: "Ana", brought_forward: (nights: 4)), (name: "Bilal")],
        wishes: [Against(person: "Ana", on: "2027-01-08..2027-01-10", cost: 9)],
        plan: [(person: "Ana", on: "2027-01-09", shift: "E"), (person: "Ana", on: "2027-01-10", shift: "N")]"#;
    let shares: Vec<Share> = fairness::shares(&case(scenario(7, EARLY_AND_NIGHT, rest)));
    let rows: Vec<String> = fairness::table(&shares).iter().map(|row| row.join("|")).collect();
    assert_eq!(rows, ["|Shifts|Hours|Nights|Weekends|Wishes", "Ana|2|16h|1 (4)|1|1 of 3", "Bilal|0|-|0|0|-"]);
}

#[test]
fn a_move_inside_a_shift_says_what_moves() {
    let shift = r#"shifts: [(id: "C", start: "10:00", end: "18:00", breaks: [(length: "30m")])]"#;
    let staff = r#"demand: [], staff: [(name: "Claire")], plan: [
        (person: "Claire", on: "2027-01-04", shift: "C", breaks: ["15:00-15:30"]),
        (person: "Claire", on: "2027-01-05", shift: "C", breaks: ["15:30-16:00"])]"#;
    let case: Case = case(scenario(2, shift, staff));
    let words = super::inner_change(&case.model, &case.settings, 0, [0, 1].map(|day| case.plan.duty(0, day).unwrap()));
    assert_eq!(words.unwrap(), "Claire's break moves from 15:00 to 15:30");
}

#[test]
fn someone_with_no_skill_for_any_post_is_not_said_to_be_away() {
    let shifts = r#"shifts: [(id: "D", start: "09:00", end: "17:00", needs_post: true)]"#;
    let rest = r#"skills: [(name: "Nurse")], demand: [Shift(shift: "D", skill: "Nurse", required: [1])],
        staff: [(name: "Ana"), (name: "Bo", skills: ["Nurse"])]"#;
    assert_eq!(
        why(&case(scenario(1, shifts, rest)), 0, 0).reasons[0],
        "Ana is without a skill for any post of the shift"
    );
}
