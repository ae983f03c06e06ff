//! Budgets, several shifts in a day, sites and dated changes, each against figures worked out on paper.

use super::{Cause, Clash, Score, below_fixed_pay, budgets, holders, payments, score};
use crate::roster::model::Model;
use crate::roster::model::fixture::{model, plan, roster, rows, scored, solved};
use crate::scenario::{Minutes, Money};
use crate::solving::Status;

const ON_CALL: &str = r#"shifts: [(id: "D", start: "09:00", end: "17:00"),
    (id: "C", start: "17:00", end: "09:00", alongside: true, counts_percent: 25, allowance: 30)]"#;
const SERVICES: &str =
    r#"shifts_a_day: 2, shifts: [(id: "M", start: "10:00", end: "15:00"), (id: "S", start: "18:00", end: "23:00")]"#;
const SITES: &str = r#"sites: [(name: "Zinc"), (name: "Café", opening: [(on: "Mon-Fri", hours: ["07:00-15:00"])])],
    shifts: [(id: "Z", start: "09:00", end: "15:00"), (id: "K", start: "09:00", end: "15:00", site: "Café")]"#;

fn best_rows(fields: &str) -> Vec<String> {
    let model = model(fields);
    rows(&model, &solved(&model).plan)
}

fn words(model: &Model, score: &Score) -> Vec<String> {
    score.breaches.iter().map(|item| item.words(model)).collect()
}

#[test]
fn a_budget_holds_and_the_plan_is_proven() {
    let model = model(
        r#"demand: [Shift(shift: "E", desired: [2], under_cost: 200)], staff: [(name: "P", count: 2, wage: 10)],
        rules: [Budget(max: 800, per: Week)]"#,
    );
    let best = solved(&model);
    assert_eq!(
        (best.status, best.score.pay, best.score.penalty()),
        (Status::Optimal, Money::whole(800), Money::whole(800))
    );
}

#[test]
fn a_budget_counts_all_the_pay_of_those_it_names_and_a_cut_week_has_its_part() {
    let model = model(
        r#"days: 9, contracts: [(name: "Full", hours: 16, wage: 10, guaranteed: true)],
        staff: [(name: "Ana", contract: "Full"), (name: "Bo", wage: 20, bank: true, tags: ["Agency"])],
        rules: [Overtime(percent: 50), Budget(max: 700, per: Week), Budget(max: 100, who: ["Agency"], cost: 2)]"#,
    );
    let plan = plan(&model, &["EEE---- --", "E------ --"]);
    let spent: Vec<_> = budgets(&model, &plan).iter().map(|it| (it.spent.to_string(), it.max.to_string())).collect();
    let due = [("440", "700"), ("45.6667", "200"), ("160", "100")];
    assert_eq!(spent, due.map(|(spent, max)| (spent.to_owned(), max.to_owned())));
    let score = score(&model, &plan);
    assert_eq!((score.rank.holds(), score.penalty()), (true, Money::whole(120)));
    assert_eq!(payments(&model, &plan).iter().map(|it| it.amount).sum::<Money>(), score.pay);
}

#[test]
fn a_budget_gives_way_before_required_cover_and_says_when_it_is_below_the_guaranteed_pay() {
    let model = model(
        r#"contracts: [(name: "Full", hours: 40, wage: 10, guaranteed: true)], staff: [(name: "Ana", contract: "Full")],
        demand: [Shift(shift: "E", required: [1, 1, 1, 1, 1, 1, 0])], rules: [Budget(max: 300, per: Week)]"#,
    );
    let best = solved(&model);
    assert_eq!((best.score.rank.missing, best.score.pay), (0, Money::whole(480)));
    assert_eq!(below_fixed_pay(&model)[0].spent, Money::whole(400));
    assert_eq!(
        words(&model, &best.score),
        ["Monday to Sunday: pay comes to 480.00, which is 180.00 over the budget of 300.00; \
          guaranteed hours and paid absence alone come to 400.00, so raise the budget or lower those"]
    );
}

#[test]
fn on_call_is_held_on_top_and_rests_and_runs_do_not_see_it() {
    let model = model(&format!(
        r#"days: 4, {ON_CALL}, staff: [(name: "Ana", wage: 10)],
        demand: [Shift(shift: "D", required: [1, 1, 0, 1]), Shift(shift: "C", required: [1])],
        rules: [Rest(min: "11h"), DaysInARow(max: 2), Shifts(max: 3), DaysOff(min: 1)]"#
    ));
    let best = solved(&model);
    assert_eq!((best.status, rows(&model, &best.plan)), (Status::Optimal, vec!["D+CD+CCD+C".to_owned()]));
    let totals = best.score.totals[0];
    assert_eq!((totals.shifts, totals.nights, totals.worked), (3, 0, Minutes::hours(24 + 16)));
    assert_eq!(best.score.pay, Money::whole(400 + 120));
    let saved = model.assignments(&best.plan);
    assert_eq!((saved.len(), model.plan_from(&saved)), (7, best.plan));
}

#[test]
fn a_rule_that_names_on_call_sees_it_and_shares_it_out() {
    let rows = best_rows(&format!(
        r#"days: 6, {ON_CALL}, staff: [(name: "P", count: 3)], demand: [Shift(shift: "C", required: [1]),
        Shift(shift: "D", required: [2])], rules: [Balance(of: Shifts, shifts: ["C"]), DaysInARow(max: 1, of: ["C"])]"#
    ));
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row.matches('C').count())), [2, 2, 2]);
}

#[test]
fn a_pin_of_work_leaves_on_call_free_and_the_reverse() {
    let demand = r#"demand: [Shift(shift: "D", required: [0, 1, 0]), Shift(shift: "C", required: [1, 0, 0])]"#;
    let pins = r#"pins: [(person: "Ana", on: "Mon", shift: "D"), (person: "Ana", on: "Tue-Wed", shift: "C"),
        (person: "Ana", on: "Wed", shift: "D")]"#;
    assert_eq!(best_rows(&format!("days: 3, {ON_CALL}, {demand}, {pins}")), ["D+CD+CD+C"]);
}

#[test]
fn lunch_and_dinner_are_one_working_day_and_two_shifts_on_their_own_posts() {
    let fields = |rule: &str| {
        format!(
            r#"days: 2, {SERVICES}, skills: [(name: "Bar"), (name: "Floor")], staff: [(name: "Ana", skills: ["Bar", "Floor"])],
            demand: [Shift(shift: "M", skill: "Bar", required: [1]), Window(time: "19:00-22:00", skill: "Floor", required: 1)],
            rules: [Rest(min: "11h"), {rule}]"#
        )
    };
    let cost = |rule: &str| Some(solved(&model(&fields(rule))).score.rank).filter(|it| it.holds()).unwrap().cost;
    assert_eq!(cost(r#"Span(max: "12h", cost: 10)"#), Money::whole(20));
    assert_eq!(cost("Shifts(max: 0, cost: 1)"), Money::whole(4));
    assert_eq!(cost("SplitDays(max: 1, per: Week, cost: 7)"), Money::whole(7));
    assert_eq!(cost("DaysOff(min: 2, cost: 1)"), Money::whole(2));
    assert_eq!(cost(r#"Hours(max: 4, of: ["S"], cost: 1)"#), Money::whole(6));
}

#[test]
fn two_shifts_on_one_day_of_a_file_must_be_allowed_and_apart() {
    let worked = r#"history: (days: 1, worked: [(person: "Ana", on: "2027-01-03", shift: "M"),
        (person: "Ana", on: "2027-01-03", shift: "S", time: "TIME")])"#;
    let check = |shifts: &str, time: &str| roster(&format!("{shifts}, {}", worked.replace("TIME", time))).validate();
    assert!(check(SERVICES, "18:00-23:00").is_ok());
    assert!(check(SERVICES, "14:00-23:00").unwrap_err().to_string().contains("must not overlap"));
    let one_a_day = SERVICES.replace("shifts_a_day: 2,", "");
    assert!(check(&one_a_day, "18:00-23:00").unwrap_err().to_string().contains("allow two shifts in a day"));
}

#[test]
fn each_site_has_its_own_people_demand_and_hours() {
    let fields = format!(
        r#"{SITES}, staff: [(name: "Ana"), (name: "Bo", sites: ["Zinc", "Café"])],
        demand: [Window(time: "10:00-12:00", required: 1), Window(time: "10:00-12:00", site: "Café", required: 1)]"#
    );
    let rows = best_rows(&fields);
    assert_eq!((&rows[0][..5], &rows[1][..5]), ("ZZZZZ", "KKKKK"));
    assert!(!rows[1][5..].contains('K'));
    let score = scored(&fields, &["K------", "-------"]);
    assert_eq!(score.breaches[0].cause, Cause::Clash(Clash::OtherSite));
    assert_eq!(score.rank.missing, 4 * 7 + 4 * 4);
}

#[test]
fn wages_contracts_skills_and_tags_change_on_their_dates() {
    let fields = r#"days: 14, contracts: [(name: "Half", hours: 16, wage: 10), (name: "Full", hours: 40, wage: 12)],
        skills: [(name: "Till")], rules: [ContractHours(per: Week), Shifts(max: 0, of: ["N"], who: ["Minor"])],
        staff: [(name: "Ana", contract: "Half", tags: ["Minor"], changes: [
            (from: "2027-01-11", contract: "Full", gains: ["Till"]), (from: "2027-01-14", wage: 15, loses: ["Minor"])])]"#;
    let score = scored(fields, &["EE----- EEENN--"]);
    assert!(score.rank.holds());
    assert_eq!(score.pay, Money::whole(16 * 10 + 24 * 12 + 16 * 15));
    assert_eq!(score.totals[0].contracted, Some(Minutes::hours(56)));
    let broken = scored(fields, &["EE----- EENNN--"]).breaches;
    assert_eq!(Vec::from_iter(broken.iter().map(|item| item.units)), [60]);
    let at_the_till = format!(r#"{fields}, demand: [Shift(shift: "E", skill: "Till", on: "Mon", required: [1])]"#);
    let missing = solved(&model(&at_the_till)).score.breaches;
    assert_eq!(Vec::from_iter(missing.iter().map(|item| item.days.start)), [0]);
}

#[test]
fn a_supernumerary_works_meets_no_demand_and_needs_a_mentor_only_until_their_date() {
    let fields = r#"days: 3, demand: [Shift(shift: "E", required: [1])], rules: [Together(who: ["New"], with: ["Bo"])],
        staff: [(name: "Ana", supernumerary_until: "2027-01-05", tags: ["New"],
            changes: [(from: "2027-01-05", loses: ["New"])]), (name: "Bo")]"#;
    let score = scored(fields, &["EEE", "---"]);
    assert_eq!((score.cover, score.rank.shared, score.totals[0].shifts), (vec![0, 0, 1], 60, 3));
}

#[test]
fn sales_call_for_people_and_an_open_shift_is_not_filled() {
    let model = model(
        r#"days: 3, sales: [(on: "Mon-Wed", amount: 300), (on: "Tue", amount: 1001)],
        demand: [Shift(shift: "E", required: [1], per_sales: 500)], left_open: [(on: "2027-01-06", shift: "E")]"#,
    );
    assert_eq!(Vec::from_iter(model.slots.iter().map(|it| (it.required, it.left_open))), [(1, 0), (3, 0), (0, 1)]);
}

#[test]
fn only_as_many_hold_the_key_as_are_asked_for() {
    let model = model(
        r#"days: 1, staff: [(name: "P", count: 3, tags: ["Key"])],
        demand: [Window(time: "06:00-07:00", who: ["Key"], required: 1), Window(time: "21:00-22:00", who: ["Key"], required: 1)]"#,
    );
    assert_eq!(Vec::from_iter(holders(&model, &plan(&model, &["E", "E", "L"])).into_keys()), [(0, 0), (2, 0)]);
}

#[test]
fn a_duty_that_can_never_be_staffed_says_why() {
    let said = |fields: &str| {
        let model = model(&format!("days: 1, {fields}"));
        words(&model, &solved(&model).score).concat()
    };
    let cases = [
        (r#"tags: ["Key"], demand: [Shift(shift: "E", who: ["Key"], required: [1])]"#, "no one is Key"),
        (
            r#"skills: [(name: "Bar")], demand: [Shift(shift: "E", skill: "Bar", required: [1])]"#,
            "no one can work as Bar",
        ),
        (&format!(r#"{SITES}, demand: [Shift(shift: "K", required: [1])]"#), "no one works at Café"),
        (
            &format!(r#"{SITES}, demand: [Window(time: "16:00-17:00", required: 1)]"#),
            "no shift that can be worked then",
        ),
        (
            r#"opening: [(on: "Mon", hours: ["09:00-17:00"])], demand: [Shift(shift: "E", required: [1])]"#,
            "does not fit",
        ),
    ];
    for (fields, cause) in cases {
        assert!(said(fields).contains(cause), "{}", said(fields));
    }
}

#[test]
fn the_two_nurses_of_a_night_are_never_both_on_break() {
    let model = model(
        r#"shifts: [(id: "N", start: "20:00", end: "08:00", breaks: [(length: "1h")])], staff: [(name: "P", count: 2)],
        demand: [Shift(shift: "N", required: [2])]"#,
    );
    let plan = solved(&model).plan;
    for day in 0..7 {
        let [one, other] = [0, 1].map(|person| plan.duty(person, day).unwrap().breaks[0]);
        assert!(!one.overlaps(other) && one.start >= Minutes::hours(24) && other.end <= Minutes::hours(28));
    }
}
