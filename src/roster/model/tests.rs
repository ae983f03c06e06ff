//! Forms, demand and time, and everyday situations that a plan must get right.

use std::collections::BTreeSet;

use super::fixture::{model, plan, roster, rows, scored, solved};
use super::*;
use crate::roster::score::{Score, Totals, score};
use crate::roster::{Duty, Span};
use crate::roster::{Plan, Post, Solution};
use crate::scenario::Minutes;
use crate::scenario::{Demand, Money, Person};

fn totals(model: &Model, of: fn(&Totals) -> u32) -> Vec<u32> {
    solved(model).score.totals.iter().map(of).collect()
}

fn required(fields: &str) -> Vec<u32> {
    model(fields).slots.iter().map(|slot| slot.required).collect()
}

const DAY_SHIFT: &str = r#"shifts: [(id: "D", start: "09:00", end: "16:00")]"#;

#[test]
fn two_people_both_work_a_monday_that_needs_three() {
    let model: Model = model(&format!(
        r#"{DAY_SHIFT}, staff: [(name: "P", count: 2)], demand: [Shift(shift: "D", on: "Mon", required: [3])]"#
    ));
    let solution: Solution = solved(&model);
    assert!(solution.is_proven && solution.must_give_way);
    let breaches: Vec<String> = solution.score.breaches.iter().map(|item| item.words(&model)).collect();
    assert_eq!(
        (solution.score.cover, breaches),
        (vec![2], vec!["Monday: 1 short; only 2 people are available".to_owned()])
    );
}

#[test]
fn a_new_plan_shares_twelve_shifts_among_seven() {
    let mut roster: Roster = Roster::starter(jiff::civil::date(2027, 1, 4));
    roster.staff.push(Person { name: "P".into(), count: Some(7), ..Person::default() });
    let Demand::Shift { required, .. } = &mut roster.demand[0] else { panic!("a new plan asks for a shift") };
    *required = vec![2, 2, 2, 2, 2, 1, 1];
    let mut shifts: Vec<u32> = totals(&Model::new(&roster).unwrap(), |totals| totals.shifts);
    shifts.sort_unstable();
    assert_eq!(shifts, [1, 1, 2, 2, 2, 2, 2]);
}

#[test]
fn nights_are_shared_in_proportion_to_contract() {
    let model: Model = model(
        r#"days: 10, demand: [Shift(shift: "N", required: [1], most: [1])], rules: [Balance(of: Nights)],
        contracts: [(name: "Full", hours: 35), (name: "Half", hours: 17.5)],
        staff: [(name: "P", count: 2, contract: "Full"), (name: "Cy", contract: "Half")]"#,
    );
    assert_eq!(totals(&model, |totals| totals.nights), [4, 4, 2]);
}

/// Who works the one weekend, given each person's weekends so far, and whether the plan is called fair.
fn next_weekend(so_far: &[u32], last_person: &str) -> (Vec<u32>, bool) {
    let person = |(at, weekends): (usize, &u32)| {
        let more: &str = if at + 1 == so_far.len() { last_person } else { "" };
        format!(r#"(name: "P{at}", brought_forward: (weekends: {weekends}), {more}),"#)
    };
    let staff: String = so_far.iter().enumerate().map(person).collect();
    let model: Model = model(&format!(
        r#"{DAY_SHIFT}, demand: [Shift(shift: "D", on: "Sat", required: [1], most: [1]), Shift(shift: "D", most: [0])],
        rules: [Balance(of: Weekends, cost: 1)], staff: [{staff}], wishes: [Against(person: "P1", on: "Sat", cost: 0.01)]"#
    ));
    let score: Score = solved(&model).score;
    (score.totals.iter().map(|totals| totals.weekends).collect(), score.rank.cost < Money::whole(1))
}

#[test]
fn whoever_has_had_fewest_weekends_is_next() {
    assert_eq!(next_weekend(&[4, 2, 0], ""), (vec![0, 0, 1], true));
    assert_eq!(next_weekend(&[5, 0, 1], ""), (vec![0, 1, 0], true));
    assert_eq!(next_weekend(&[9, 1, 2, 0], r#"unavailable: ["Weekend"]"#), (vec![0, 1, 0, 0], true));
}

#[test]
fn work_that_the_furthest_behind_does_not_take_goes_to_one_who_is_not_ahead() {
    let fields: &str = r#"rules: [Balance(of: Weekends)],
        staff: [(name: "A", brought_forward: (weekends: 5)), (name: "B", brought_forward: (weekends: 1)), (name: "C")]"#;
    let units = |rows: [&str; 3]| scored(fields, &rows).rank.shared / 60;
    assert_eq!([["-----E", "", ""], ["", "-----E", ""], ["", "", "-----E"]].map(units), [3, 2, 0]);
}

#[test]
fn a_weekend_that_straddles_two_plans_is_counted_once() {
    let this: Roster = roster(
        r#"starts: "2027-01-03", staff: [(name: "Ana"), (name: "Ben")], rules: [Weekends(max: 0, cost: 1)],
        demand: [Shift(shift: "E", on: "Sun", required: [1], most: [1])]"#,
    );
    let before: Model = Model::new(&this).unwrap();
    let next: Roster = this.next_period(&before, &plan(&before, &["-------", "------E"]));
    let after: Model = Model::new(&next).unwrap();
    let last: Roster = next.next_period(&after, &plan(&after, &["E------", "E------"]));
    assert_eq!(last.staff.iter().map(|it| it.brought_forward.weekends).collect::<Vec<u32>>(), [1, 1]);
    let solution: Solution = solved(&after);
    assert_eq!((solution.plan.duty(1, 0).is_some(), solution.score.rank.cost), (true, Money::ZERO));
}

#[test]
fn paid_leave_counts_toward_hours_and_being_away_does_not() {
    let hours = |field: &str| {
        let model: Model = model(&format!(
            r#"{DAY_SHIFT}, rules: [ContractHours(per: Week)], contracts: [(name: "Full", hours: 35)],
            staff: [(name: "Ana", contract: "Full", {field}: ["2027-01-05..2027-01-06"])]"#
        ));
        totals(&model, |totals| totals.worked.0 as u32 / 60)
    };
    assert_eq!((hours("leave"), hours("unavailable")), (vec![21], vec![35]));
}

#[test]
fn a_week_of_leave_is_credited_with_the_contracts_days() {
    let staff: &str = r#"contracts: [(name: "C", hours: 38)], staff: [(name: "Ana", contract: "C", leave: ["2027-01-04..2027-01-10"])]"#;
    assert_eq!(scored(staff, &[]).totals[0].leave, Minutes::hours(38));
}

#[test]
fn a_night_before_the_plan_or_a_pinned_morning_keeps_the_rest_around_it() {
    let first_day = |fields: &str| {
        let model: Model = model(&format!(r#"days: 2, rules: [Rest(min: "11h")], {fields}"#));
        rows(&model, &solved(&model).plan)[0].chars().next()
    };
    let (early, night): (&str, &str) =
        (r#"demand: [Shift(shift: "E", required: [1])]"#, r#"demand: [Shift(shift: "N", on: "Mon", required: [1])]"#);
    let history: &str = r#"history: (days: 1, worked: [(person: "Ana", on: "2027-01-03", shift: "N")])"#;
    assert_eq!((first_day(early), first_day(night)), (Some('E'), Some('N')));
    assert_ne!(first_day(&format!("{early}, {history}")), Some('E'));
    assert_ne!(
        first_day(&format!(r#"{night}, pins: [(person: "Ana", on: "Tue", shift: "E", time: "08:00-14:00")]"#)),
        Some('N')
    );
}

#[test]
fn a_trainee_is_off_while_the_mentor_is_on_leave() {
    let model: Model = model(&format!(
        r#"{DAY_SHIFT}, days: 2, demand: [Shift(shift: "D", desired: [2], under_cost: 9)],
        rules: [Together(who: ["Tia"], with: ["Max"])], staff: [(name: "Tia"), (name: "Max", leave: ["2027-01-05"])]"#
    ));
    assert_eq!(rows(&model, &solved(&model).plan), ["D-", "D-"]);
}

#[test]
fn a_shift_past_midnight_belongs_to_the_day_it_starts() {
    let fields: &str = r#"days: 14, period: "1h", shifts: [(id: "B", start: "20:00", end: "01:00")],
        demand: [Curve(on: "Mon", from: "00:00", required: [1, 1])], rules: [Hours(max: 0, per: Week, cost: 1)]"#;
    let score: Score = scored(fields, &["------B"]);
    assert_eq!((score.totals[0].worked, score.cover), (Minutes::hours(5), vec![0, 0, 1, 0]));
    assert_eq!((score.charges.len(), &score.charges[0].days), (1, &(0..7)));
}

#[test]
fn the_last_night_of_the_history_covers_the_first_morning() {
    let fields: &str = r#"days: 1, period: "1h", demand: [Curve(from: "05:00", required: [2, 2])],
        history: (days: 1, worked: [(person: "Ana", on: "2027-01-03", shift: "N")])"#;
    assert_eq!(required(fields), [1, 2]);
}

#[test]
fn nights_when_the_clocks_change_count_their_true_hours() {
    for (starts, hours, rest) in [("2027-03-27", 7, 15), ("2027-10-30", 9, 17)] {
        let model: Model =
            model(&format!(r#"starts: "{starts}", days: 2, time_zone: "Europe/Paris", rules: [Rest(min: "24h")]"#));
        assert_eq!(score(&model, &plan(&model, &["N-"])).totals[0].worked, Minutes::hours(hours));
        let breach: String = score(&model, &plan(&model, &["EE"])).breaches[0].words(&model);
        assert!(breach.contains(&format!("{rest}h of rest")), "{breach}");
    }
}

#[test]
fn a_split_shift_is_one_shift_and_its_gap_is_no_rest() {
    let fields: &str = r#"rules: [Rest(min: "11h")],
        shifts: [(id: "S", start: "07:00", end: "20:00", breaks: [(length: "5h", between: "11:00-16:00")])]"#;
    let score: Score = scored(fields, &["SS"]);
    assert_eq!(
        (model(fields).forms().len(), score.rank.holds(), score.totals[0].worked),
        (1, true, Minutes::hours(16))
    );
}

#[test]
fn weekdays_stay_aligned_in_a_plan_from_a_wednesday() {
    let from_wednesday =
        |figures: &str| required(&format!(r#"starts: "2027-01-06", demand: [Shift(shift: "E", required: {figures})]"#));
    assert_eq!(from_wednesday("[1, 2, 3, 4, 5, 6, 7]"), [3, 4, 5, 6, 7, 1, 2]);
    assert_eq!(from_wednesday("[1, 2, 3]"), [1, 2, 3, 1, 2, 3, 1]);
}

#[test]
fn the_narrowest_demand_holds_and_a_holiday_has_its_own_tally() {
    let entry = |(on, figure): (&str, u32)| format!(r#"Shift(shift: "E", on: "{on}", required: [{figure}]), "#);
    let entries: String =
        [("2027-01-05", 6), ("2027-01-05..2027-01-06", 5), ("Holiday", 4), ("Sun", 3), ("Thu", 3), ("Weekend", 2)]
            .map(entry)
            .concat();
    let fields: String =
        format!(r#"holidays: ["2027-01-06", "2027-01-07"], demand: [{entries} Shift(shift: "E", required: [1])]"#);
    assert_eq!(required(&fields), [1, 6, 5, 4, 1, 2, 3]);
    assert_eq!(scored(&fields, &["EEE----"]).totals[0].holidays, 1);
}

#[test]
fn calls_and_workload_become_people() {
    let calls = |source: &str| {
        required(&format!(
            r#"days: 1, demand: [Calls(from: "09:00", {source}, handle_time: "3m", answer_percent: 80, answer_within: "20s")]"#
        ))
    };
    assert_eq!(calls("calls: [100, 0]"), [14, 0]);
    assert_eq!(calls("past: [[20], [110], [170]]"), [14]);
    assert_eq!(calls("past: [[170], [20], [100], [30], [900]], percentile: 80"), [21]);
    assert_eq!(required(r#"days: 1, demand: [Workload(from: "09:00", units: [0, 12, 13], per_person: 6)]"#), [0, 2, 3]);
}

#[test]
fn listed_forms_are_exactly_those_that_keep_every_window() {
    let model: Model = model(
        r#"shifts: [(id: "F", start: "20:00", end: "05:00", length: ("6h", "7h"), block: ("1h", "3h"),
        breaks: [(length: "30m", after: ("1h30", "2h30"), paid: true), (length: "1h", between: "23:30-03:00")])]"#,
    );
    let steps = |from: i32, to: i32| (from..=to).step_by(30);
    let span = |start: i32, length: i32| Span { start: Minutes(start), end: Minutes(start + length) };
    let mut expected: BTreeSet<Duty> = BTreeSet::new();
    for (start, length) in steps(1170, 1440).flat_map(|start| steps(330, 450).map(move |length| (start, length))) {
        for (first, second) in
            steps(start, start + 240).flat_map(|first| steps(first + 30, start + 360).map(move |it| (first, it)))
        {
            let duty: Duty = Duty {
                parts: Vec::new(),
                shift: 0,
                span: Some(span(start, length)),
                breaks: vec![span(first, 30), span(second, 60)],
                posts: Vec::new(),
            };
            let is_legal: bool = start >= 1200
                && start + length <= 1740
                && (360..=420).contains(&length)
                && (90..=150).contains(&(first - start))
                && (1410..=1560).contains(&second)
                && duty.blocks().all(|block| (60..=180).contains(&block.length().0));
            assert_eq!(model.is_legal(&duty), is_legal, "{duty:?}");
            expected.extend(is_legal.then_some(duty));
        }
    }
    assert!(model.forms().iter().map(|form| &**form).eq(&expected));
    let counted: usize =
        model.outlines(0).iter().map(|&outline| model.shifts[0].count_placings(outline, model.period)).sum();
    assert_eq!((counted, model.worked(0, &model.forms()[0])), (expected.len(), Minutes::hours(5)));
}

const SKILLED: &str = r#"days: 1, period: "1h", shifts: [(id: "D", start: "08:00", end: "13:00", least_on_skill: "2h")],
    skills: [(name: "Chief", covers: ["Till"], stand_in_cost: 3), (name: "Till", covers: ["Floor"]), (name: "Floor")],
    demand: [Curve(from: "08:00", skill: "Till", required: [1, 1, 0, 0, 0]), Curve(from: "08:00", skill: "Floor", required: [0, 0, 1, 1, 1])]"#;

#[test]
fn a_senior_stands_in_down_the_hierarchy_and_changes_skill_within_the_shift() {
    let model: Model = model(&format!(r#"{SKILLED}, staff: [(name: "Ana", skills: ["Chief"]), (name: "Ben")]"#));
    assert_eq!(model.forms().len(), 1 + 2 + 4);
    let solution: Solution = solved(&model);
    let posts: [Post; 2] = [Post { from: Minutes::hours(8), skill: 1 }, Post { from: Minutes::hours(10), skill: 2 }];
    assert_eq!(solution.plan.duty(0, 0).map(|duty| &duty.posts[..]), Some(&posts[..]));
    assert_eq!((solution.score.rank.holds(), solution.score.rank.cost), (true, Money::whole(15)));
    assert_eq!(solution.score.cover.iter().sum::<u32>(), 5, "no one counts twice in a period");
}

#[test]
fn every_form_comes_back_from_a_file() {
    let overnight: &str = r#"shifts: [(id: "N", start: "21:00", end: "05:00", length: ("2h", "3h"), breaks: [(length: "30m")]), (id: "X", length: ("8h", "8h"))]"#;
    for model in [model(SKILLED), model(overnight)] {
        for form in model.forms() {
            let mut plan: Plan = Plan::all_off(1, model.days());
            plan.rows[0][0] = Some(form.clone());
            assert_eq!(model.plan_from(&model.assignments(&plan)), plan);
        }
    }
}

#[test]
fn the_next_period_carries_the_last_days_and_the_balances() {
    let this: Roster = roster(
        r#"staff: [(name: "P", count: 2, unavailable: ["Wed"], brought_forward: (nights: 3))], rules: [Rest(min: "11h", who: ["P"])],
        pins: [(person: "P 1", on: "2027-01-04")], demand: [Shift(shift: "E", required: [1, 0])]"#,
    );
    let before: Model = Model::new(&this).unwrap();
    let next: Roster = this.next_period(&before, &plan(&before, &["-----NN", "E------"]));
    let after: Model = Model::new(&next).unwrap();
    let carried: Vec<(u32, u32)> =
        next.staff.iter().map(|it| (it.brought_forward.nights, it.brought_forward.weekends)).collect();
    assert_eq!((next.starts.to_string(), carried, next.pins.len()), ("2027-01-11".to_owned(), vec![(5, 1), (3, 0)], 0));
    assert_eq!((after.slots[0].required, after.is_available(1, 2)), (0, false));
    assert_eq!(score(&after, &plan(&after, &["E", "E"])).rank.personal, 60);
}
