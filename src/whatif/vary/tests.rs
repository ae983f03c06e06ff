use super::*;
use crate::explain::samples::{DAY, scenario, solved};
use crate::files;
use crate::headcount::samples::exactly;
use crate::headcount::samples::with_minimums;
use crate::roster::Rank;
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::scenario::{Headcount, Invalid, Money, Scenario};
use crate::whatif::ranges::Segment;

const TURNS: Turns = &|_| Budget::of_work(5_000);

/// Three people and a pool of one, for three days that need two each.
fn team() -> Scenario {
    let text: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 3,
        shifts: [(id: "D", start: "09:00", end: "17:00", hourly_cost: 10)],
        demand: [Shift(shift: "D", required: [2]), Curve(from: "09:00", desired: [1, 2], over_cost: 0.25)],
        rules: [Shifts(max: 2), Rest(min: "11h"), Hours(max: 37.5, who: ["Cy"], cost: 3), Premium(percent: 25, on: ["Sun"])],
        staff: [(name: "Ana"), (name: "Bo"), (name: "Cy")]))"#;
    files::read(text.to_owned()).unwrap().scenario
}

fn explore(scenario: &Scenario, path: &str, values: &[i64]) -> Vec<Result<SolvedPoint, Invalid>> {
    let number: Number = Number::at(scenario, path).unwrap();
    Points::find(scenario, &number, (values, false), TURNS, &|_| {}).points.into_iter().map(|it| it.found).collect()
}

fn missing(points: Vec<Result<SolvedPoint, Invalid>>) -> Vec<String> {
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
                assert_eq!(read, Some(value), "{}", number.path);
            }
        }
    }
}

#[test]
fn a_budget_is_no_price_and_nor_is_the_pay_that_it_caps() {
    let mut scenario = team();
    let is_weight = |scenario: &Scenario, path: &str| Number::at(scenario, path).unwrap().is_weight();
    let paths = ["roster.shifts[0].hourly_cost", "roster.rules[3].cost", "roster.rules[2].cost"];
    assert_eq!(paths.map(|path| is_weight(&scenario, path)), [true; 3]);
    scenario.roster.as_mut().unwrap().rules.push(files::ron::parse("Budget(max: 500, per: Plan)").unwrap());
    assert_eq!(paths.map(|path| is_weight(&scenario, path)), [false, false, true]);
    assert!(!is_weight(&scenario, "roster.rules[4].max"));
    let budgets = [400, 480].map(|max| Unit::of_money(Money::whole(max)));
    let gave_way = missing(explore(&scenario, "roster.rules[4].max", &budgets));
    assert_eq!(gave_way.iter().map(String::is_empty).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn numbers_have_plain_labels_and_their_own_units() {
    let listed: Vec<String> =
        numbers(&team()).iter().map(|number| format!("{}={}", number.label, number.text)).collect();
    for wanted in [
        "Team size=3",
        "at least=11h",
        "Cy at most=37h30",
        "rate=25%",
        "D extra pay=10",
        "D required=2",
        "desired 09:30=2",
    ] {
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
        let SolvedPoint { cost, plan: Planned::Roster(plan), .. } = found.unwrap() else {
            panic!("not a roster's plan")
        };
        let changed: Scenario = Number::at(&scenario, path).unwrap().set(&scenario, value).unwrap();
        let model: Model = Model::new(changed.roster.as_ref().unwrap()).unwrap();
        assert_eq!(score(&model, &model.plan_from(&plan)).rank.cost, cost);
        assert_eq!(cost, Unit::to_money(value) * 48 + "0.75".parse().unwrap());
    }
}

#[test]
fn a_third_stays_a_third_among_percentages() {
    let section: Headcount = Headcount { target: exactly(2), ..with_minimums(&[3, 2]) };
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

#[test]
fn a_number_stays_listed_at_nothing() {
    for path in ["roster.shifts[0].hourly_cost", "roster.demand[1].over_cost", "roster.rules[3].percent"] {
        let changed: Scenario = Number::at(&team(), path).unwrap().set(&team(), 0).unwrap();
        let paths = |scenario: &Scenario| numbers(scenario).into_iter().map(|it| it.path).collect::<Vec<String>>();
        assert_eq!(paths(&changed), paths(&team()), "{path}");
    }
}

#[test]
fn every_example_is_stored_and_read_back_whole() {
    for scenario in files::examples::EXAMPLES.iter().map(|example| example.open().unwrap().scenario) {
        assert_eq!(crate::whatif::stored::Stored::of(&scenario).read(""), Ok(scenario));
    }
}

/// Each of Ana, Bo and Cy is worth having for three days once a gap costs a third of 100, 200 and 310.
fn priced() -> Scenario {
    let rest: &str = r#"demand: [Shift(shift: "D", desired: [3], under_cost: 50)],
        rules: [Stretches(cost: 76, who: ["Ana"]), Stretches(cost: 152, who: ["Bo"]), Stretches(cost: 70, who: ["Cy"])],
        staff: [(name: "Ana", wage: 1), (name: "Bo", wage: 2), (name: "Cy", wage: 10)]"#;
    scenario(3, DAY, rest)
}

fn weighed(scenario: &Scenario, turns: Turns) -> (Number, Weighing) {
    let number: Number = Number::at(scenario, "roster.demand[0].under_cost").unwrap();
    let found: Weighing = weigh(scenario, &number, [Money::ZERO, Money::whole(200)], turns, &|_| {}).unwrap();
    (number, found)
}

fn rank_of(scenario: &Scenario, plan: &Planned) -> Rank {
    let (model, Planned::Roster(shifts)) = (Model::new(scenario.roster.as_ref().unwrap()).unwrap(), plan) else {
        panic!("not a roster's plan")
    };
    score(&model, &model.plan_from(shifts)).rank
}

#[test]
fn a_weight_tips_at_exact_fractions_and_each_range_matches_a_solve() {
    let (number, found): (Number, Weighing) = weighed(&priced(), TURNS);
    let ends: Vec<f64> = found.ranges.segments.iter().map(|segment| segment.to.to_f64()).collect();
    assert_eq!(ends, [100.0 / 3.0, 200.0 / 3.0, 310.0 / 3.0, 200.0]);
    for segment in &found.ranges.segments {
        let value: Money = segment.round_value().unwrap();
        let there: Scenario = number.set(&priced(), Unit::of_money(value)).unwrap();
        let again: Rank = solved(there.roster.as_ref().unwrap()).score.rank;
        assert_eq!((rank_of(&there, &segment.plan), found.ranges.best_total(value)), (again, again.cost));
        assert!(segment.is_proven);
    }
    let sentence: Option<String> = found.sentence(&number, &Default::default(), |_| "It".to_owned());
    assert_eq!(sentence.unwrap(), "It stays best while Day shortage price is between 33.34 and 66.66.");
}

#[test]
fn a_range_whose_ends_were_not_solved_is_not_proven() {
    let solves: std::cell::Cell<u64> = 0.into();
    let only_one = |left: usize| Budget::of_work(if left > 1 && solves.replace(1) == 0 { 5_000 } else { 0 });
    let (number, found): (Number, Weighing) = weighed(&priced(), &only_one);
    assert!(matches!(found.ranges.segments[..], [Segment { is_proven: false, .. }]) && found.left == 2);
    assert!(
        found.sentence(&number, &Default::default(), |_| "It".to_owned()).unwrap().starts_with("It is the best found")
    );
}

#[test]
fn a_shortfall_that_no_plan_avoids_leaves_the_ranges_proven() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [2, 0], desired: [2, 1], under_cost: 5)], staff: [(name: "Ana", wage: 1)]"#;
    let (_, found): (Number, Weighing) = weighed(&scenario(2, DAY, rest), TURNS);
    assert_eq!((found.missing.as_deref(), found.ranges.segments[0].to.to_f64()), (Some("1 short"), 8.0));
    assert!(found.ranges.segments.iter().all(|segment| segment.is_proven));
}

#[test]
fn the_value_at_which_everything_stops_holding_is_narrowed_down() {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [10])], staff: [(name: "Temp", count: 11)]"#;
    let scenario: Scenario = scenario(1, DAY, rest);
    let number: Number = Number::at(&scenario, "roster.demand_level").unwrap();
    let found: Points = Points::find(&scenario, &number, (&[8_000, 10_000, 12_000], true), TURNS, &|_| {});
    assert_eq!(found.points.iter().rfind(|point| point.holds()).unwrap().value, 11_400);
    assert_eq!(
        found.sentences(&number, |_| "It".to_owned())[1],
        "Nothing is short or broken at each value tried from 80% to 114%."
    );
}

#[test]
fn each_pair_of_the_map_matches_a_solve_of_what_adopting_it_gives() {
    let scenario: Scenario = priced();
    let axis = |path: &str| Axis::around(&Number::at(&scenario, path).unwrap());
    let mut pairs: Pairs = Pairs::new([axis("roster.team_size"), axis("roster.staff[2].wage")]);
    pairs.solve(&scenario, TURNS, &|_| {});
    assert_eq!((pairs.sites.len(), pairs.words(pairs.sites[0].places)), (49, "Team size 3 and Cy wage 10".to_owned()));
    for site in &pairs.sites {
        let (adopted, found): (Scenario, SolvedPoint) =
            (pairs.adopt(&scenario, site).unwrap(), site.found.clone().unwrap());
        let again: Rank = solved(adopted.roster.as_ref().unwrap()).score.rank;
        assert_eq!((rank_of(&adopted, &found.plan), found.cost), (again, again.cost), "{}", pairs.words(site.places));
    }
    assert!(pairs.sites.iter().any(|site| site.plan > 1));
}

#[test]
fn every_figure_of_every_rule_can_be_varied() {
    let mut scenario = team();
    let roster = scenario.roster.as_mut().unwrap();
    roster.rules = roster.rules_on_offer();
    let mut varied = 0;
    for (index, mut rule) in roster.rules.clone().into_iter().enumerate() {
        for parameter in rule.parameters() {
            let crate::rules::Role::Figure(figure) = parameter.value.role() else { continue };
            let Some(now) = figure.get() else { continue };
            let number = Number::at(&scenario, &format!("roster.rules[{index}].{}", parameter.key)).unwrap();
            let now = number.unit.of_figure(now);
            let next = now + number.unit.whole();
            assert_eq!(number.value, Some(now), "{}", number.label);
            assert_eq!(Number::at(&number.set(&scenario, next).unwrap(), &number.path).unwrap().value, Some(next));
            varied += 1;
        }
    }
    assert!(varied >= 24, "{varied}");
}
