//! Each rule against plans whose breaches were counted from its definition.

use super::*;
use crate::roster::model::fixture::{model, plan, scored};
use crate::scenario::{Assignment, Minutes};

/// The units of breach of one rule, which must be the same whether it is hard or priced.
#[track_caller]
fn units(rule: &str, fields: &str, rows: &[&str]) -> f64 {
    let (name, arguments): (&str, &str) = rule.split_once('(').unwrap();
    let hard: Rank = scored(&format!("rules: [{rule}], {fields}"), rows).rank;
    let priced: Score = scored(&format!("rules: [{name}(cost: 60, {arguments}], {fields}"), rows);
    assert_eq!(priced.rank.cost - hard.cost, Money::whole((hard.personal + hard.shared) as i64), "{rule}");
    assert_eq!(priced.lines.iter().map(|line| line.amount).sum::<Money>(), priced.rank.cost);
    assert_eq!((priced.rank.personal, priced.rank.shared), (0, 0));
    (hard.personal + hard.shared) as f64 / 60.0
}

#[track_caller]
fn check(fields: &str, cases: &[(&str, &str, f64)]) {
    for &(rule, rows, expected) in cases {
        assert_eq!(units(rule, fields, &rows.split('|').collect::<Vec<&str>>()), expected, "{rule} on {rows}");
    }
}

fn words(fields: &str, rows: &[&str]) -> Vec<String> {
    let model: Model = model(fields);
    let score: Score = score(&model, &plan(&model, rows));
    score.breaches.iter().chain(&score.charges).map(|item| item.words(&model)).collect()
}

const CONTRACTED: &str =
    r#"contracts: [(name: "Full", hours: 35, wage: 10)], staff: [(name: "Ana", contract: "Full")]"#;
const THREE: &str = r#"staff: [(name: "Ana"), (name: "Ben"), (name: "Cy")]"#;
const NIGHTS_BEFORE: &str = r#"history: (days: 3, worked: [
    (person: "Ana", on: "2027-01-02", shift: "N"), (person: "Ana", on: "2027-01-03", shift: "N")])"#;

#[test]
fn shifts_and_hours_are_counted_in_each_stretch() {
    check(
        "days: 14",
        &[
            ("Shifts(max: 5, per: Week)", "EEEEEEE EEEEEE-", 3.0),
            ("Shifts(min: 3, of: [\"N\"])", "EEN---- -------", 2.0),
            ("Shifts(max: 2, per: Days(4))", "-----EE E------", 2.0),
            ("Hours(min: 16.5, max: 24, per: Week)", "EE----- EEEE---", 8.5),
            ("Hours(max: 7, per: Day)", "E-N---- -------", 2.0),
            ("AverageHours(max: 20, weeks: 2)", "EEEEEE- -------", 8.0),
            ("AverageHours(max: 20, weeks: 17)", "EEEEE-- -------", 0.0),
            ("DaysOff(min: 2, per: Week)", "EEEEEE- E-EE-EE", 1.0),
            ("DaysOff(min: 2, per: Week, together: true)", "EEEEE-- E-EE-EE", 1.0),
            ("DaysOff(min: 4, per: Days(14))", "EEEEEEE EEEEE--", 2.0),
        ],
    );
}

#[test]
fn days_weights_months_and_blocks_narrow_a_count() {
    check(
        r#"starts: "2027-01-25", days: 14"#,
        &[
            (r#"Shifts(max: 1, on: ["Sun"])"#, "E-----E E-----N", 1.0),
            (r#"Shifts(max: 2, on: ["Fri-Mon"], per: Week)"#, "EEEEEE- -------", 1.0),
            (r#"Shifts(max: 4, weights: {"N": 2.5})"#, "ENN---- -------", 2.0),
            (r#"Hours(max: 16, weights: {"N": 1.25})"#, "E-N---- -------", 2.0),
            ("Shifts(max: 3, per: Month)", "EEEEE-- EEE----", 2.0),
            // Seven of January's 31 days owe two of ten shifts, and seven of February's 28 owe two.
            ("Shifts(min: 10, per: Month)", "E------ -------", 3.0),
            ("Shifts(max: 3, per: Weeks(2))", "EEE---- EE-----", 2.0),
            (r#"DaysOff(min: 2, on: ["Sun"])"#, "------E -------", 1.0),
        ],
    );
}

#[test]
fn patterns_and_the_edges_of_the_plan() {
    check(
        "",
        &[
            (r#"Never(days: [["L"], ["-"], ["E", "N"]])"#, "L-EL-NL", 2.0),
            (r#"Never(days: [["*"], ["-"]], from: "Fri")"#, "E-E-E--", 1.0),
            (r#"After(days: [["N"], ["N"]], then: [["-"], ["-"]])"#, "NN-E-NN", 1.0),
            (r#"After(days: [["-"]], then: [["-"], ["-"]], from: "Fri")"#, "-E---EE", 1.0),
            (r#"SameShift(on: ["Weekend"])"#, "EL--NEL", 1.0),
            (r#"Rest(min: "24h", after: ["N"])"#, "NL-LL--", 1.0),
            ("DaysInARow(min: 3, at_edges: true)", "E--E-EE", 5.0),
            ("DaysOffInARow(min: 2, at_edges: true)", "-EEEEE-", 2.0),
        ],
    );
}

#[test]
fn a_squared_price_is_for_each_breach_alone() {
    let cost = |fields: &str, rows: &[&str]| scored(fields, rows).rank.cost.to_string();
    assert_eq!(
        cost("days: 14, rules: [Shifts(max: 1, per: Week, cost: 10, squared: true)]", &["EEEE--- EEE----"]),
        "130"
    );
    assert_eq!(cost("rules: [Hours(max: 6.5, cost: 1, squared: true)]", &["E"]), "2.25");
    assert_eq!(cost("rules: [DaysInARow(max: 1, cost: 1, squared: true)]", &["EEEE-EE"]), "10");
    assert_eq!(
        cost(r#"days: 2, demand: [Shift(shift: "E", desired: [3], under_cost: 5, squared: true)]"#, &["E-"]),
        "65"
    );
}

#[test]
fn how_much_a_rule_matters_follows_the_wages() {
    let prices = |wage: &str| {
        let rules = "[Stretches(matters: Little), Stretches(matters: Fair), Stretches(matters: Lot), Hours(max: 1, matters: Fair)]";
        let model = model(&format!(r#"staff: [(name: "Ana", wage: {wage})], rules: {rules}"#));
        model.rules.iter().map(|bound| bound.penalty.price().unwrap().to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(["0", "12.35", "1235"].map(prices), ["10 100 400 13", "13 130 500 16", "1300 13000 50000 1600"]);
}

#[test]
fn tags_skills_and_exceptions_choose_people() {
    let fields = r#"skills: [(name: "Cook")], shifts: [(id: "E", length: ("8h", "8h")), (id: "N", length: ("8h", "8h"), tags: ["Dark"])],
        staff: [(name: "Ana", tags: ["Minor"]), (name: "Bo", skills: ["Cook"]), (name: "Cy", tags: ["Minor"])]"#;
    check(
        fields,
        &[
            (r#"Shifts(max: 0, of: ["Dark"], who: ["Minor"], except: ["Cy"])"#, "EN|NN|NNN", 1.0),
            (r#"Shifts(max: 0, except: ["Minor"])"#, "E|NN|NNN", 2.0),
            (r#"Shifts(max: 0, who: ["Cook", "Cy"])"#, "E|NN|NNN", 5.0),
        ],
    );
}

#[test]
fn a_part_week_is_pro_rata_unless_the_history_completes_it() {
    let wednesday: &str = r#"starts: "2027-01-06", days: 5"#;
    check(wednesday, &[("Shifts(min: 5, per: Week)", "-----", 3.0), ("Hours(min: 36, per: Week)", "-----", 25.0)]);
    let known: String =
        format!(r#"{wednesday}, history: (days: 2, worked: [(person: "Ana", on: "2027-01-04", shift: "E")])"#);
    check(&known, &[("Shifts(min: 5, per: Week)", "-----", 4.0), ("Shifts(max: 0, per: Week)", "E----", 1.0)]);
}

#[test]
fn contract_hours_scale_to_the_stretch() {
    check(
        CONTRACTED,
        &[("ContractHours(within: 2, per: Week)", "EEEEE--", 3.0), ("ContractHours(within: 3)", "EEEE---", 0.0)],
    );
    check(&format!("days: 3, {CONTRACTED}"), &[("ContractHours()", "E--", 6.0), ("ContractHours()", "EEE", 3.0)]);
    check("", &[("ContractHours()", "EEEEEEE", 0.0)]);
}

#[test]
fn runs_are_short_only_between_two_known_days() {
    check(
        "",
        &[
            ("DaysInARow(max: 3)", "EEEEE-E", 2.0),
            ("DaysInARow(min: 3)", "E--E--E", 2.0),
            ("DaysInARow(max: 1, of: [\"N\"])", "EENNN--", 2.0),
            ("DaysOffInARow(min: 2)", "-E-EEE-", 1.0),
            ("DaysOffInARow(max: 2)", "E----EE", 2.0),
            ("Stretches()", "E-EE--N", 3.0),
        ],
    );
    check(
        NIGHTS_BEFORE,
        &[
            ("DaysInARow(max: 1)", "N------", 1.0),
            ("DaysInARow(min: 3)", "-------", 1.0),
            ("Stretches()", "N------", 0.0),
            ("RestAfterNights(days: 2)", "-EE----", 1.0),
            ("NeverAfter(first: [\"N\"], next: [\"E\"])", "E------", 1.0),
            ("WholeWeekends()", "-------", 0.0),
        ],
    );
}

#[test]
fn successions_and_rests() {
    check(
        "",
        &[
            ("NeverAfter(first: [\"L\", \"N\"], next: [\"E\"])", "LENE-LL", 2.0),
            ("AlwaysAfter(first: [\"N\"], next: [\"N\"])", "NN-NL-N", 2.0),
            ("AlwaysAfter(first: [\"N\"], next: [\"N\"], or_off: true)", "NN-NL-N", 1.0),
            ("SameShift()", "EEL-NNL", 2.0),
            ("RestAfterNights(days: 2)", "NN-LL-N", 1.0),
            ("Rest(min: \"11h\")", "LE-NL-E", 2.0),
            ("Rest(min: \"8h\")", "LE-NL-E", 0.0),
            ("Rest(min: \"41h\")", "E-E----", 1.0),
            ("WeeklyRest(min: \"35h\")", "EEEEEE-", 1.0),
            ("WeeklyRest(min: \"34h\")", "EEEEEE-", 0.0),
            ("WeeklyRest(min: \"35h\")", "EEE-EEE", 0.0),
            ("StartBand(within: \"7h30\", per: Week)", "E-L----", 0.5),
            ("StartChange(max: \"8h\")", "EL-EN--", 1.0),
        ],
    );
    check("days: 6", &[("WeeklyRest(min: \"35h\")", "EEEEEE", 0.0)]);
}

#[test]
fn a_weekly_rest_may_overrun_the_week_and_the_next_plan_must_let_it() {
    let rule = r#"WeeklyRest(min: "35h", overrun: 11)"#;
    check(
        "days: 14",
        &[(rule, "EEEEEE- EEEEEE-", 0.0), (rule, "EEEEEL- EEEEE--", 1.0), (rule, "EEEEEN- LLLLL--", 1.0)],
    );
    check("days: 14", &[(rule, "EEEE--E -EEEEEE", 0.0), (rule, "EEEE--L -EEEEEE", 1.0)]);
    let worked: String = (4..10).map(|day| format!(r#"(person: "Ana", on: "2027-01-0{day}", shift: "L"),"#)).collect();
    let fields = format!(r#"starts: "2027-01-11", history: (days: 7, worked: [{worked}])"#);
    check(&fields, &[(rule, "E------", 1.0), (rule, "L------", 0.0)]);
    let model = model(&format!("rules: [{rule}], {fields}"));
    for row in ["E------", "L------"] {
        let (plan, cells) = (plan(&model, &[row]), 0..7);
        let lowered = model.row_rank(0, &Vec::from_iter(cells.map(|day| plan.duty(0, day))));
        assert_eq!(lowered, score(&model, &plan).rank, "{row}");
    }
}

#[test]
fn a_long_shift_needs_its_break() {
    let shifts: &str = r#"shifts: [(id: "A", start: "08:00", end: "14:00"), (id: "X", length: ("9h", "9h")),
        (id: "B", start: "08:00", end: "14:15", breaks: [(length: "15m")])]"#;
    check(
        shifts,
        &[
            ("BreakAfter(hours: 6)", "ABX", 0.0),
            ("BreakAfter(hours: \"5h59\")", "ABX", 1.0),
            ("BreakAfter(hours: \"5h59\", min: \"20m\")", "ABX", 2.0),
            ("BreakAfter(hours: 6, min: \"20m\")", "ABX", 0.0),
        ],
    );
}

#[test]
fn weekends() {
    check(
        "days: 21",
        &[
            ("Weekends(max: 1)", "-----EE ------E -----E-", 2.0),
            ("WeekendsOff(off: 1, every: 2)", "-----EE ------E -----E-", 2.0),
            ("WeekendsOff(off: 1, every: 3)", "-----EE ------E -----E-", 1.0),
            ("WeekendsOff(off: 2, every: 3)", "-----EE ------- -----E-", 1.0),
            ("WholeWeekends()", "-----EE ------E -----E-", 2.0),
            (r#"WholeWeekends(on: ["Fri-Sun"])"#, "----EEE ------E ----E-E", 3.0),
            (r#"WholeWeekends(of: ["N"])"#, "-----NE -----EE -----NN", 1.0),
            (r#"Weekends(max: 1, on: ["Fri-Sun"])"#, "----E-E ----E-- ---E---", 1.0),
            ("WeekendsInARow(max: 1)", "-----EE ------E -----E-", 2.0),
            ("WeekendsInARow(min: 2)", "-----EE ------- -----E-", 0.0),
            ("WeekendsInARow(min: 2, at_edges: true)", "-----EE ------- -----E-", 2.0),
        ],
    );
    check(NIGHTS_BEFORE, &[("WeekendsOff(off: 1, every: 2)", "-----EE", 1.0), ("Weekends(max: 1)", "-----EE", 0.0)]);
}

#[test]
fn rules_across_people() {
    check(
        &format!("{THREE}, demand: [Shift(shift: \"E\", required: [1])]"),
        &[
            ("FairShare()", "EEEEEE-|------E|-------", 3.0),
            ("SimilarLoad(within: 1)", "EEEE---|----EE-|------E", 3.0),
            ("Balance(of: Shifts)", "EEEEE--|-----EE|-------", 4.0),
            ("Balance(of: Shifts, within: 1)", "EEEEE--|-----EE|-------", 2.0),
            ("Balance(of: Hours)", "EEE----|-------|-------", 32.0),
            ("Together(who: [\"Ana\"], with: [\"Ben\", \"Cy\"])", "EEE----|EL-----|--E----", 1.0),
            ("Together(who: [\"Ana\", \"Ben\"])", "EE-----|EL-----|-E-----", 2.0),
            ("Apart()", "EE-----|EL-----|E------", 3.0),
        ],
    );
    let mixed: &str = r#"contracts: [(name: "Half", hours: 17, part_time: true)],
        staff: [(name: "Ana"), (name: "P", count: 2, contract: "Half")]"#;
    check(
        mixed,
        &[
            ("PartTimeShare(max: 50)", "EE-----|EEE----|E------", 2.0),
            ("Shifts(max: 0, who: [\"Half\"])", "E|E|E", 2.0),
        ],
    );
}

#[test]
fn being_away_is_no_departure_from_a_pattern() {
    let staff: &str =
        r#"staff: [(name: "Ana", unavailable: ["Tue"], pattern: (from: "2027-01-03", days: ["-", "E", "E"]))]"#;
    check(staff, &[("KeepPattern()", "E--EE-E", 0.0), ("KeepPattern()", "L-EEE--", 3.0)]);
}

#[test]
fn a_reworded_line_keeps_its_key() {
    let score: Score = scored(&format!("rules: [Stretches(cost: 1), Stretches(cost: 2)], {CONTRACTED}"), &["EEE--LN"]);
    let last = score.lines.last().unwrap();
    assert_eq!([&*last.name, &*last.key], ["Work in few runs (2)", "Stretches (2)"]);
}

#[test]
fn wages_overtime_and_premiums_are_lines_of_their_own() {
    let rules: &str = r#"rules: [Overtime(percent: 25), Premium(between: "21:00-05:00", percent: 10), Premium(on: ["Sun"], cost: 2)]"#;
    let score: Score = scored(&format!("{rules}, {CONTRACTED}"), &["EEE--LN"]);
    let lines: Vec<String> = score.lines.iter().map(|line| format!("{} {}", line.name, line.amount)).collect();
    assert_eq!(lines, ["Wages 400", "Overtime 12.50", "Premium 21:00-05:00 8", "Sun premium 16"]);
    assert_eq!((score.rank.holds(), score.rank.cost.to_string()), (true, "436.50".to_owned()));
}

#[test]
fn overtime_is_paid_by_the_day_or_the_week_at_one_rate_or_two() {
    let cost = |rule: &str, row: &str| scored(&format!("rules: [{rule}], {CONTRACTED}"), &[row]).rank.cost.to_string();
    assert_eq!(cost("Overtime(after: 6, per: Day, percent: 50)", "EE-----"), "180");
    assert_eq!(cost("Overtime(per: Day, percent: 50)", "EE-----"), "170");
    let two_rates = "Overtime(percent: 25, higher_after: 43, higher_percent: 50, cost: 1)";
    assert_eq!(["EEEEE--", "EEEEEE-"].map(|row| cost(two_rates, row)), ["417.50", "538"]);
    assert_eq!(cost("Overtime(percent: 25, higher_after: 20, higher_percent: 50)", "EEEEE--"), "425");
}

#[test]
fn a_day_is_held_to_its_length_and_its_hours() {
    check(
        r#"shifts: [(id: "S", start: "07:00", end: "23:00", breaks: [(length: "8h", between: "11:00-19:00")]),
            (id: "N", start: "21:00", end: "06:00"), (id: "U", length: ("14h", "14h"))]"#,
        &[
            (r#"Span(max: "13h")"#, "S-S-N-U", 2.0),
            (r#"Span(max: "16h")"#, "S-S-N-U", 0.0),
            (r#"Span(max: "8h", of: ["S"], on: ["Wed-Fri"])"#, "S-S-N-U", 1.0),
            ("SplitDays(max: 1, per: Week)", "SSS-N-U", 2.0),
            (r#"SplitDays(max: 0, on: ["Wed-Sun"])"#, "SSS-N-U", 1.0),
            ("NightLength(max: 7)", "S-S-N-U", 1.0),
            ("NightLength(max: 9)", "S-S-N-U", 0.0),
            (r#"Curfew(between: "22:00-06:00")"#, "S-S-N-U", 3.0),
            (r#"Curfew(between: "23:00-07:00")"#, "S-S-N-U", 1.0),
            (r#"Curfew(between: "11:00-19:00")"#, "S-S-N-U", 0.0),
            (r#"Curfew(between: "22:00-06:00", on: ["Mon"])"#, "S-S-N-U", 1.0),
        ],
    );
}

#[test]
fn wishes_are_weighed_or_hard() {
    let wishes: &str =
        r#"wishes: [For(person: "Ana", on: "Mon", shift: "L", cost: 3), Against(person: "Ana", on: "Weekend")]"#;
    assert_eq!(
        words(wishes, &["E-----N"]),
        ["Ana, Sunday: wished for the day off", "Ana, Monday: wished to work Late"]
    );
    assert_eq!(
        scored(wishes, &["E-----N"]).rank,
        Rank { personal: Rank::UNIT, cost: Money::whole(3), ..Rank::default() }
    );
}

#[test]
fn absences_pins_and_overlaps_clash() {
    let fields: &str = r#"staff: [(name: "Ana", unavailable: ["Tue", "Fri"])],
        pins: [(person: "Ana", on: "Wed", shift: "L"), (person: "Ana", on: "Fri", shift: "L")]"#;
    assert_eq!(
        words(fields, &["N-E----"]),
        ["Ana, Monday: has a shift while away", "Ana, Wednesday: differs from what you pinned"]
    );
    let long: &str = r#"shifts: [(id: "A", start: "20:00", end: "10:00"), (id: "B", start: "09:00", end: "12:00")]"#;
    assert_eq!(words(long, &["AB"]), ["Ana, Tuesday: the shift begins before the previous one ends"]);
}

#[test]
fn only_a_pin_excuses_an_illegal_form() {
    let worked: Assignment =
        crate::files::ron::parse(r#"(person: "Ana", on: "2027-01-04", shift: "E", time: "05:00-14:00")"#).unwrap();
    let clashes = |fields: &str| {
        let model: Model = model(fields);
        score(&model, &model.plan_from(std::slice::from_ref(&worked))).rank.clashes
    };
    assert_eq!(
        (clashes(""), clashes(r#"pins: [(person: "Ana", on: "2027-01-04", shift: "E", time: "05:00-14:00")]"#)),
        (1, 0)
    );
}

#[test]
fn cover_is_judged_in_runs_of_periods() {
    let demand: &str = r#"days: 1, period: "1h", staff: [(name: "P", count: 2)],
        demand: [Curve(from: "12:00", required: [1, 1, 1, 1], most: [1, 2, 2, 2], under_cost: 5, over_cost: 1)]"#;
    assert_eq!(
        words(demand, &["E", "E"]),
        [
            "Monday 12:00-13:00: 1 more than the most allowed",
            "Monday 14:00-16:00: 1 short",
            "Monday 14:00-16:00: 1 fewer than desired",
            "Monday 12:00-14:00: 1 more than desired",
        ]
    );
    assert_eq!(
        scored(demand, &["E", "E"]).rank,
        Rank { personal: 60, missing: 2, cost: Money::whole(12), ..Rank::default() }
    );
}

#[test]
fn a_row_alone_scores_as_it_does_in_the_plan() {
    let model: Model = model(&format!(r#"rules: [Rest(min: "11h"), Stretches(cost: 5)], {CONTRACTED}"#));
    let plan: Plan = plan(&model, &["LE--NN-"]);
    let row: RowScore = score_row(&model, 0, &plan.rows[0]);
    assert_eq!(row.rank, score(&model, &plan).rank);
    assert_eq!((row.totals.worked, row.totals.nights, row.totals.weekends), (Minutes::hours(32), 2, 1));
    assert_eq!(row.items[0].words(&model), "Ana, Tuesday: 8h of rest before the shift, but the rule is at least 11h");
}

#[test]
fn a_second_line_of_one_title_says_what_is_different_and_keeps_its_key() {
    let model = crate::roster::model::fixture::model(
        r#"rules: [ContractHours(cost: 1), ContractHours(with_balance: true, cost: 1), ContractHours(who: ["Ana"], cost: 2)]"#,
    );
    let lines = super::score(&model, &crate::roster::Plan::all_off(1, 7)).lines;
    assert_eq!(
        Vec::from_iter(lines.iter().map(|line| format!("{} = {}", line.name, line.key))),
        [
            "Contract hours = Contract hours",
            "Evening out balances = Contract hours (2)",
            "Contract hours, for Ana = Contract hours (3)"
        ]
    );
}
