//! Dates of employment, absences, pay, kinds of work and opening hours, each against figures worked out on paper.

use super::{Cause, Clash, Score};
use crate::roster::edit::{DemandDay, Figure};
use crate::roster::model::Model;
use crate::roster::model::SlotKind;
use crate::roster::model::fixture::{model, roster, rows, scored, solved};
use crate::scenario::{Minutes, Money, Roster, Scenario};

const FULL: &str = r#"contracts: [(name: "Full", hours: 40, wage: 10)]"#;
const GUARANTEED: &str = r#"contracts: [(name: "Full", hours: 40, wage: 10, guaranteed: true)]"#;
const DAY: &str = r#"(id: "D", start: "09:00", end: "17:00")"#;

fn ana(fields: &str) -> String {
    format!(r#"staff: [(name: "Ana", contract: "Full", {fields})]"#)
}

fn credited(more: &str, fields: &str) -> Vec<i32> {
    let model = model(&format!("{FULL}, {more} {}", ana(fields)));
    (0..model.days() as i32).map(|day| model.people[0].leave_in(day..day + 1).0 / 60).collect()
}

fn clashes(score: &Score) -> Vec<(usize, Clash)> {
    let clash = |item: &super::Item| if let Cause::Clash(it) = item.cause { Some((item.days.start, it)) } else { None };
    score.breaches.iter().filter_map(clash).collect()
}

fn best_rows(fields: &str) -> Vec<String> {
    let model = model(fields);
    rows(&model, &solved(&model).plan)
}

#[test]
fn a_starter_owes_only_their_days_and_no_rule_sees_the_others() {
    let rules = "rules: [ContractHours(), DaysOffInARow(max: 2)]";
    let fields = format!("days: 14, {FULL}, {rules}, {}", ana(r#"joins: "2027-01-11""#));
    let score = scored(&fields, &["------- EEEEE--"]);
    assert!(score.rank.holds());
    assert_eq!(score.totals[0].contracted, Some(Minutes::hours(40)));
    assert_eq!(clashes(&scored(&fields, &["------E EEEE---"])), [(6, Clash::NotEmployed)]);
}

#[test]
fn a_leaver_can_work_a_last_night_and_takes_a_smaller_share() {
    let staff = r#"staff: [(name: "Ana", leaves: "2027-01-06"), (name: "Bo")]"#;
    let fields = format!("days: 6, {staff}, rules: [Balance(of: Nights)]");
    assert!(scored(&fields, &["-NN---", "N--NNN"]).rank.holds());
    assert!(!scored(&fields, &["NNN---", "---NNN"]).rank.holds());
}

#[test]
fn leaving_before_joining_is_refused() {
    let invalid = Model::new(&roster(r#"staff: [(name: "Ana", joins: "2027-01-06", leaves: "2027-01-05")]"#));
    assert_eq!(invalid.unwrap_err().path, "roster.staff[0].leaves");
}

#[test]
fn absence_counts_nothing_on_a_day_that_is_never_worked_or_is_closed() {
    let leave = r#"leave: ["2027-01-07..2027-01-12"]"#;
    let expected = [0, 0, 0, 8, 8, 0, 0, 8, 8];
    assert_eq!(credited("days: 9,", &format!(r#"{leave}, unavailable: ["Weekend"]"#)), expected);
    assert_eq!(credited(r#"days: 9, opening: [(on: "Mon-Fri", hours: ["06:00-22:00"])],"#, leave), expected);
}

#[test]
fn each_kind_of_absence_counts_what_it_should() {
    let absences = r#"absences: [
        (kind: "Study", on: "2027-01-04"), (kind: "Leave", on: "2027-01-05 09:00-12:00"),
        (kind: "Leave", on: "2027-01-06", hours: 5), (kind: "Unpaid", on: "2027-01-07"),
        (kind: "Leave", on: "2027-01-08", status: Pending), (kind: "Sick", on: "2027-01-09..2027-01-10")]"#;
    assert_eq!(credited("", absences), [8, 3, 5, 0, 0, 8, 8]);
    let published =
        r#"published: (on: "2026-12-01", plan: [(person: "Ana", on: "2027-01-09", shift: "E", time: "06:00-18:00")]),"#;
    assert_eq!(credited(published, absences), [8, 3, 5, 0, 0, 12, 0]);
}

#[test]
fn unpaid_absence_lowers_what_is_owed_and_costs_nothing() {
    let staff = ana(r#"absences: [(kind: "Unpaid", on: "2027-01-04")]"#);
    let score = scored(&format!("{GUARANTEED}, rules: [ContractHours(per: Week)], {staff}"), &["-EEEE--"]);
    assert!(score.rank.holds());
    assert_eq!((score.pay, score.totals[0].contracted), (Money::whole(320), Some(Minutes::hours(32))));
}

#[test]
fn pay_and_points_are_kept_apart() {
    let more = r#"rules: [Premium(on: ["Fri"], percent: 50)], wishes: [Against(person: "Ana", on: "Wed", cost: 5)]"#;
    let score = scored(&format!(r#"{GUARANTEED}, {more}, {}"#, ana(r#"leave: ["Mon"]"#)), &["--EEE--"]);
    let lines: Vec<(&str, Money)> = score.lines.iter().map(|line| (line.name.as_str(), line.amount)).collect();
    let expected = [("Wages", 240), ("Paid absence", 80), ("Guaranteed hours not worked", 80), ("Wishes", 5)];
    assert_eq!(lines[..4], expected.map(|(name, amount)| (name, Money::whole(amount))));
    assert_eq!((score.pay, score.penalty()), (Money::whole(440), Money::whole(5)));
}

#[test]
fn a_cut_week_guarantees_its_part_of_the_working_days() {
    let staff = ana(r#"unavailable: ["Weekend"]"#);
    let score = scored(&format!(r#"starts: "2027-01-09", days: 4, {GUARANTEED}, {staff}"#), &["----"]);
    assert_eq!(score.totals[0].unworked, Minutes::hours(16));
}

#[test]
fn hours_that_are_paid_anyway_are_used_first() {
    let staff = r#"staff: [(name: "Ana", contract: "Full"), (name: "Bo", wage: 5)]"#;
    let demand = r#"demand: [Shift(shift: "E", required: [1, 1, 1, 1, 1, 0, 0])]"#;
    assert_eq!(best_rows(&format!("{GUARANTEED}, {staff}, {demand}")), ["EEEEE--", "-------"]);
}

#[test]
fn leave_in_a_file_of_version_1_still_costs_nothing() {
    let cost = |roster: &Roster| solved(&Model::new(roster).unwrap()).score.rank.cost;
    let mut scenario =
        Scenario { roster: Some(roster(&format!("{FULL}, {}", ana(r#"leave: ["Mon"]"#)))), ..Scenario::named("") };
    assert_eq!(scenario.roster.as_ref().map(cost), Some(Money::whole(80)));
    scenario.migrate_from_version_1();
    assert_eq!(scenario.roster.as_ref().map(cost), Some(Money::ZERO));
}

#[test]
fn a_shift_can_count_in_part_with_an_allowance_and_cover_nothing() {
    let shifts =
        r#"shifts: [(id: "T", start: "09:00", end: "17:00", covers: false, counts_percent: 25, allowance: 30)]"#;
    let fields = format!(r#"days: 1, {shifts}, {FULL}, {}, demand: [Curve(from: "10:00", required: [1, 1])]"#, ana(""));
    let score = scored(&fields, &["T"]);
    assert_eq!((score.rank.missing, score.totals[0].worked, score.pay), (2, Minutes::hours(2), Money::whole(50)));
    assert_eq!(best_rows(&fields), ["-"]);
}

#[test]
fn a_shift_that_is_given_by_hand_is_no_filler() {
    let shifts = format!(r#"shifts: [{DAY}, (id: "T", start: "09:00", end: "17:00", by_hand: true)]"#);
    let more = r#"demand: [Shift(shift: "D", most: [1, 1, 1, 0, 0, 0, 0])], rules: [ContractHours(cost: 99)]"#;
    let pins = r#"pins: [(person: "Ana", on: "Thu", shift: "T")]"#;
    assert_eq!(best_rows(&format!("{shifts}, {FULL}, {}, {more}, {pins}", ana(""))), ["DDDT---"]);
}

#[test]
fn a_shift_exists_only_on_its_days_and_while_the_business_is_open() {
    let opening = r#"opening: [(on: "Tue-Sun", hours: ["09:00-17:00"]), (on: "Thu", hours: ["10:00-17:00"]), (on: "2027-01-08")]"#;
    let shifts = r#"shifts: [(id: "D", start: "09:00", end: "17:00", on: ["Mon-Sat"])]"#;
    let fields = format!(r#"{opening}, {shifts}, demand: [Shift(shift: "D", required: [1])]"#);
    assert_eq!(best_rows(&fields), ["-DD--D-"]);
    // Demand on a day that is open stands, even where the shift does not fit.
    assert_eq!(scored(&fields, &["-DD--D-"]).rank.missing, 1);
    assert_eq!(clashes(&scored(&fields, &["DDDDDDD"])), [0, 3, 4, 6].map(|day| (day, Clash::NotOffered)));
}

#[test]
fn a_split_shift_takes_its_break_while_the_business_is_shut() {
    let opening = r#"opening: [(on: "Mon", hours: ["10:00-15:00", "18:00-23:00"])]"#;
    let shifts = r#"shifts: [(id: "S", start: "10:00", end: "23:00", breaks: [(length: "3h")])]"#;
    for days in [1, 2] {
        let model = model(&format!(r#"days: {days}, {opening}, {shifts}, demand: [Shift(shift: "S", required: [1])]"#));
        let solution = solved(&model);
        assert!(solution.score.rank.holds());
        assert_eq!(solution.plan.duty(0, 0).unwrap().breaks[0].on_the_clock().to_string(), "15:00-18:00");
    }
}

#[test]
fn a_flexible_shift_starts_only_between_its_starts() {
    let model = model(
        r#"period: "1h", shifts: [(id: "F", start: "22:00", end: "08:00", length: ("4h", "4h"), starts: ("23:00", "01:00"))]"#,
    );
    assert_eq!(model.outlines(0).iter().map(|span| span.start.0 / 60).collect::<Vec<_>>(), [23, 24, 25]);
}

#[test]
fn no_one_escapes_a_cap_where_a_shift_needs_a_post() {
    let fields = |needs_post: bool| {
        format!(
            r#"days: 2, shifts: [(id: "D", start: "09:00", end: "17:00", needs_post: {needs_post})], skills: [(name: "Bar")],
            staff: [(name: "P", count: 2, skills: ["Bar"])], rules: [Shifts(min: 2, cost: 1)],
            demand: [Shift(shift: "D", skill: "Bar", required: [1], most: [1])]"#
        )
    };
    assert_eq!([false, true].map(|it| best_rows(&fields(it)).concat().matches('D').count()), [4, 2]);
}

/// Each day's periods, as the hour at which each begins and the people that it requires.
fn curves(roster: &Roster) -> Vec<Vec<(i32, u32)>> {
    let model = Model::new(roster).unwrap();
    let period = |&slot: &usize| match model.slots[slot].kind {
        SlotKind::Period(time) => (time.start.0 / 60, model.slots[slot].required),
        SlotKind::Shift(_) => unreachable!(),
    };
    (0..model.days()).map(|day| model.slots_on(day).iter().map(period).collect()).collect()
}

#[test]
fn a_window_replaces_other_demand_only_for_its_own_time_and_can_be_painted_over() {
    let demand = r#"demand: [Window(time: "12:00-14:30", required: 3), Window(time: "23:00-01:00", required: 1),
        Window(on: "Tue", time: "13:00-14:00", required: 5)]"#;
    let mut roster = roster(&format!(r#"days: 2, period: "1h", {demand}"#));
    let mut expected = [[(12, 3), (13, 3), (14, 3), (23, 1), (24, 1)], [(12, 3), (13, 5), (14, 3), (23, 1), (24, 1)]];
    assert_eq!(curves(&roster), expected);
    let tuesday = DemandDay { date: roster.date(1), weekly: false };
    roster.set_period_demand(tuesday, Minutes::hours(12), None, Figure::Required, 4);
    expected[1][0].1 = 4;
    assert_eq!(curves(&roster), expected);
}

const KITCHEN: &str = r#"skills: [(name: "Cook")],
    staff: [(name: "Ana", wage: 20, skills: ["Cook"], tags: ["Key"]), (name: "Bo", wage: 10, skills: ["Cook"])],
    demand: [Window(time: "06:00-14:00", skill: "Cook", required: 1), Window(on: "Mon", time: "06:00-06:30", who: ["Key"], required: 1)]"#;

#[test]
fn the_keyholder_cooks() {
    assert_eq!(best_rows(&format!("days: 1, {KITCHEN}")), ["E", "-"]);
    assert_eq!(best_rows(&format!("days: 2, {KITCHEN}")), ["E-", "-E"]);
    let model = model(&format!("days: 1, {KITCHEN}"));
    let words: Vec<String> =
        scored(&format!("days: 1, {KITCHEN}"), &["-", "E"]).breaches.iter().map(|it| it.words(&model)).collect();
    assert!(words.contains(&"Monday 06:00-06:30, Key: 1 short".to_owned()), "{words:?}");
}

#[test]
fn demand_follows_the_names_that_it_counts() {
    let mut roster =
        roster(r#"staff: [(name: "Ana"), (name: "Bo")], demand: [Shift(shift: "E", who: ["Ana"], required: [1])]"#);
    roster.rename_person(&"Ana".into(), "Anna".into()).unwrap();
    assert_eq!(roster.demand[0].cover().who, ["Anna".into()]);
    assert!(roster.remove_entry(0).is_some_and(|remark| remark.contains("Demand")));
    assert!(roster.demand.is_empty());
}

#[test]
fn bank_staff_work_only_what_the_team_cannot_and_have_no_share() {
    let staff = r#"staff: [(name: "Ana", wage: 20, unavailable: ["Wed"]), (name: "Bank", wage: 15, bank: true)]"#;
    let model = model(&format!(
        r#"days: 4, {staff}, rules: [Balance(of: Shifts)], demand: [Shift(shift: "E", required: [1])]"#
    ));
    let solution = solved(&model);
    assert_eq!(rows(&model, &solution.plan), ["EE-E", "--E-"]);
    assert!(solution.score.rank.holds());
    assert_eq!(solution.score.pay, Money::whole(3 * 160 + 120));
}

#[test]
fn the_next_period_gives_the_hours_to_whoever_is_behind() {
    use crate::roster::model::{Model, fixture};
    let staff = r#"contracts: [(name: "Part", hours: 16, days: 2, wage: 10)], demand: [Shift(shift: "E", required: [1, 1, 1, 1, 0, 0, 0])],
        staff: [(name: "Ana", contract: "Part"), (name: "Bo", contract: "Part")],
        plan: [(person: "Ana", from: "2027-01-04", days: "E E E"), (person: "Bo", on: "2027-01-07", shift: "E")]"#;
    let this = fixture::roster(staff);
    let model = Model::new(&this).unwrap();
    let next = Model::new(&this.next_period(&model, &model.plan_from(this.plan.as_ref().unwrap()))).unwrap();
    let request =
        crate::roster::Request { start: crate::roster::Start::Afresh, budget: crate::solving::Budget::of_work(5_000) };
    let found = crate::roster::solve(&next, &request, &mut Default::default(), &|_| ());
    assert_eq!(Vec::from_iter(found.score.totals.iter().map(|totals| totals.shifts)), [1, 3]);
}
