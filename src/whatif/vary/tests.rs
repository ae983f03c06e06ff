use super::*;
use crate::files;
use crate::headcount::samples::with_minimums;

/// Three people and a pool of one, for three days that need two each.
fn team() -> Scenario {
    let text: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 3,
        shifts: [(id: "D", start: "09:00", end: "17:00", hourly_cost: 10)],
        demand: [Shift(shift: "D", required: [2]), Curve(from: "09:00", desired: [1, 2], over_cost: 0.25)],
        rules: [Shifts(max: 2), Rest(min: "11h"), Hours(max: 37.5, who: ["Cy"], cost: 3), Premium(percent: 25, on: ["Sun"])],
        staff: [(name: "Ana"), (name: "Bo"), (name: "Cy")]))"#;
    files::read(text.to_owned()).unwrap().scenario
}

fn explore(scenario: &Scenario, path: &str, values: &[i64]) -> Vec<Result<Found, Invalid>> {
    let number: Number = Number::at(scenario, path).unwrap();
    let mut explorer: Explorer = Explorer::new(scenario, &number);
    values.iter().map(|&value| explorer.at(value, Budget::of_work(5_000)).found).collect()
}

fn missing(points: Vec<Result<Found, Invalid>>) -> Vec<String> {
    points.into_iter().map(|found| found.unwrap().missing.unwrap_or_default()).collect()
}

#[test]
fn every_listed_number_can_be_changed_and_read_back() {
    let examples = files::examples::EXAMPLES.iter().map(|example| example.open().unwrap().scenario);
    for scenario in examples.chain([team()]) {
        for number in numbers(&scenario).into_iter().filter(Number::is_field).take(14) {
            let (scale, value): (Scale, i64) = (number.usual_scale(), number.value.unwrap_or(0));
            assert!((scale.from..=scale.to).contains(&value), "{}", number.path);
            let tried = [true, false].map(|is_up| scale.next(value, is_up)).into_iter();
            for (value, changed) in tried.filter_map(|value| Some((value, number.set(&scenario, value).ok()?))).take(1)
            {
                let read: Option<i64> = Number::at(&changed, &number.path).unwrap().value;
                assert_eq!(read.unwrap_or(0), value, "{}", number.path);
            }
        }
    }
}

#[test]
fn numbers_have_plain_labels_and_their_own_units() {
    let listed: Vec<String> =
        numbers(&team()).iter().map(|number| format!("{}={}", number.label, number.text)).collect();
    for wanted in
        ["Team size=3", "min=11h", "Cy max=37h30", "percent=25%", "D hourly cost=10", "D required=2", "desired 09:30=2"]
    {
        assert!(listed.iter().any(|number| number.ends_with(wanted)), "{wanted} in {listed:?}");
    }
}

#[test]
fn a_smaller_team_or_a_tighter_rule_shows_what_goes_missing() {
    assert_eq!(missing(explore(&team(), "roster.team_size", &[0, 2, 3, 5])), ["6 short", "2 short", "", ""]);
    assert!(explore(&team(), "roster.team_size", &[u32::MAX.into()])[0].is_err());
    assert_eq!(missing(explore(&team(), "roster.rules[0].max", &[1, 2])), ["3 short", ""]);
    assert_eq!(missing(explore(&team(), "roster.demand_level", &[5_000, 15_000])), ["", "3 short"]);
}

#[test]
fn each_point_costs_what_its_plan_scores() {
    let (scenario, path): (Scenario, &str) = (team(), "roster.shifts[0].hourly_cost");
    let values: [i64; 2] = [0, 20].map(|price| Unit::of_money(Money::whole(price)));
    for (value, found) in values.into_iter().zip(explore(&scenario, path, &values)) {
        let Found { cost, plan: Planned::Roster(plan), .. } = found.unwrap() else { panic!("not a roster's plan") };
        let changed: Scenario = Number::at(&scenario, path).unwrap().set(&scenario, value).unwrap();
        let model: Model = Model::new(changed.roster.as_ref().unwrap()).unwrap();
        assert_eq!(score(&model, &model.plan_from(&plan)).rank.cost, cost);
        assert_eq!(cost, Unit::to_money(value) * 48 + "0.75".parse().unwrap());
    }
}

#[test]
fn a_third_stays_a_third_among_percentages() {
    let section: Headcount = Headcount { target: Some(2), ..with_minimums(&[3, 2]) };
    let scenario: Scenario = Scenario { headcount: Some(section), ..Scenario::named("") };
    assert_eq!(missing(explore(&scenario, "headcount.max_leavers", &[3_000, 3_333, 3_500])), ["target missed", "", ""]);
    assert!(explore(&scenario, "headcount.max_leavers", &[10_500])[0].is_err());
}

#[test]
fn what_is_no_number_is_refused() {
    for path in
        ["name", "roster.staff[0].name", "roster.rules", "roster.rules[0].maxx", "headcount.start", "cycle.days"]
    {
        assert!(Number::at(&team(), path).is_err(), "{path}");
    }
    assert_eq!(Number::at(&team(), "roster.staff[Ana].wage").unwrap().unit, Unit::Money);
}
