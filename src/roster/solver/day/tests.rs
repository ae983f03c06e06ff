//! The day's methods against brute force and against each other, on seeded random days.

use std::cell::RefCell;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::problem::DayChoice;
use super::*;
use crate::roster::model::Pinned;
use crate::roster::score::score_row;
use crate::roster::{Duty, Rank};

const AMPLE: u64 = 5_000_000;

pub fn model_of(fields: &str) -> Model {
    let roster = crate::files::ron::parse(&format!(r#"(starts: "2027-01-04", {fields})"#)).unwrap();
    Model::new(&roster).unwrap()
}

fn solve(model: &Model, request: &Request) -> Option<SolverResult> {
    super::solve(model, request, &drop)
}

fn solve_with(model: &Model, request: &Request, method: DayMethod) -> Option<SolverResult> {
    super::solve_with(model, request, method, &drop)
}

fn request(start: Start) -> Request {
    Request { start, budget: Budget::of_work(AMPLE) }
}

fn one_of<'a>(random: &mut Random, options: &[&'a str]) -> &'a str {
    options[random.random_range(0..options.len())]
}

fn figures(random: &mut Random, count: usize, most: u32) -> Vec<u32> {
    (0..count).map(|_| random.random_range(0..=most)).collect()
}

/// Three people and five hours, with a little of everything that bears on one day.
pub fn tiny_day(seed: u64) -> Model {
    let random = &mut Random::seed_from_u64(seed);
    let required: Vec<u32> = figures(random, 5, 2);
    let desired: Vec<u32> = required.iter().map(|people| people + random.random_range(0..2)).collect();
    let most = if random.random_bool(0.3) { format!("most: {desired:?},") } else { String::new() };
    let skilled = format!(r#"Curve(from: "09:00", skill: "Till", required: {:?})"#, figures(random, 5, 1));
    let more = one_of(random, &["", "", &skilled, r#"Shift(shift: "B", required: [1])"#]);
    let traits = [
        "",
        "",
        r#"unavailable: ["Mon 12:30-14:00"]"#,
        r#"contract: "Part""#,
        r#"skills: ["Till"]"#,
        r#"skills: ["Lead"], wage: 2.5"#,
        r#"unavailable: ["Mon"]"#,
    ];
    let staff = ["A", "B", "C"].map(|name| format!(r#"(name: "{name}", {})"#, one_of(random, &traits)));
    let rules = [
        "",
        "Shifts(min: 1),",
        "Hours(max: 3),",
        "Hours(min: 4, cost: 7),",
        "PartTimeShare(max: 34),",
        "PartTimeShare(max: 0, cost: 9),",
        r#"Premium(between: "11:00-12:00", cost: 3),"#,
        "Overtime(after: 2, cost: 4),",
        "Overtime(after: 1, per: Day, percent: 50, higher_after: 3, higher_percent: 100),",
        r#"Curfew(between: "11:00-12:00"),"#,
        r#"Span(max: "4h"),"#,
        "FairShare(),",
    ];
    let asked = [
        "",
        "",
        r#"pins: [(person: "A", on: "Mon")],"#,
        r#"pins: [(person: "A", on: "Mon", shift: "A")],"#,
        r#"pins: [(person: "B", on: "Mon", shift: "B", time: "09:30-11:00")],"#,
        r#"wishes: [Against(person: "C", on: "Mon", cost: 11)],"#,
        r#"wishes: [For(person: "C", on: "Mon", shift: "B")],"#,
    ];
    model_of(&format!(
        r#"days: 1, period: "1h",
        shifts: [(id: "A", start: "09:00", end: "14:00", length: ("4h", "5h"), breaks: [(length: "1h")], hourly_cost: 3),
                 (id: "B", start: "09:00", end: "12:00", length: ("2h", "2h"), hourly_cost: 4, least_on_skill: "1h")],
        demand: [Curve(from: "09:00", required: {required:?}, desired: {desired:?}, {most} under_cost: 6, over_cost: 1), {more}],
        skills: [(name: "Till"), (name: "Lead", covers: ["Till"], stand_in_cost: 1)],
        contracts: [(name: "Part", hours: 20, wage: 1, part_time: true)],
        rules: [{} {}], {} staff: [{}]"#,
        one_of(random, &rules),
        one_of(random, &rules),
        one_of(random, &asked),
        staff.join(","),
    ))
}

/// Every plan with no clash.
fn all_plans(model: &Model) -> Vec<Plan> {
    let mut plans = vec![Plan::default()];
    for person in 0..model.people.len() {
        let mut cells: Vec<Option<Arc<Duty>>> = model.forms().iter().cloned().map(Some).chain([None]).collect();
        if let Some(Pinned::Duty(duty)) = model.pin(person, 0) {
            cells.push(Some(Arc::clone(duty)));
        }
        cells.retain(|cell| {
            model.days_over == 0 || model.pin(person, 0).is_some_and(|pin| pin.allows(model, cell.as_deref()))
        });
        cells.retain(|cell| score_row(model, person, std::slice::from_ref(cell)).rank.clashes == 0);
        let longer = |plan: &Plan, cell: &Option<Arc<Duty>>| Plan {
            rows: [plan.rows.clone(), vec![vec![cell.clone()]]].concat(),
        };
        plans = plans.iter().flat_map(|plan| cells.iter().map(move |cell| longer(plan, cell))).collect();
    }
    plans
}

/// Two sites, on-call, two shifts in a day, demand for a tag, a priced risk, and someone who does not count yet.
pub fn tiny_day_in_full(seed: u64) -> Model {
    let random = &mut Random::seed_from_u64(seed);
    let traits = [
        r#"sites: ["Bar"]"#,
        r#"sites: ["Bar", "Café"]"#,
        r#"sites: ["Bar", "Café"], tags: ["Key"], wage: 1"#,
        r#"sites: ["Café"], tags: ["Key"]"#,
        r#"sites: ["Bar", "Café"], supernumerary_until: "2027-01-09""#,
        r#"tags: ["Key"], unavailable: ["Mon 13:00-14:00"]"#,
    ];
    let staff = ["A", "B", "C"].map(|name| format!(r#"(name: "{name}", {})"#, one_of(random, &traits)));
    let rules = [
        "",
        "Hours(max: 3),",
        r#"Hours(max: 1, of: ["L"], cost: 2),"#,
        "Shifts(max: 1, cost: 3),",
        r#"Span(max: "4h"),"#,
    ];
    let more =
        ["", "risk: (cost: 40),", r#"pins: [(person: "A", on: "Mon", shift: "C")],"#, r#"closed_until: "2027-01-04","#];
    model_of(&format!(
        r#"days: 1, period: "1h", shifts_a_day: 2, sites: [(name: "Bar"), (name: "Café")],
        shifts: [(id: "E", start: "09:00", end: "13:00", breaks: [(length: "1h")], hourly_cost: 2),
                 (id: "L", start: "12:00", end: "16:00", length: ("2h", "2h"), site: "Café", hourly_cost: 1),
                 (id: "C", start: "17:00", end: "23:00", alongside: true, counts_percent: 10, allowance: 3)],
        demand: [Curve(from: "09:00", required: {:?}, over_cost: 1), Shift(shift: "C", desired: [1], under_cost: 9),
                 Curve(from: "12:00", site: "Café", required: {:?}), Window(time: "09:00-11:00", who: ["Key"], desired: 1, under_cost: 5)],
        rules: [{}], {} staff: [{}, (name: "D", tags: ["Key"], unavailable: ["Mon"])]"#,
        figures(random, 4, 2),
        figures(random, 4, 1),
        one_of(random, &rules),
        one_of(random, &more),
        staff.join(","),
    ))
}

#[test]
fn both_programmes_match_brute_force_afresh_and_in_repair() {
    for seed in 0..60 {
        let model = if seed < 40 { tiny_day(seed) } else { tiny_day_in_full(seed) };
        let plans: Vec<(Rank, Plan)> =
            all_plans(&model).into_iter().map(|plan| (score(&model, &plan).rank, plan)).collect();
        let best = plans.iter().map(|(rank, _)| *rank).min().unwrap();
        let (earlier, price) = (&plans[seed as usize * 37 % plans.len()].1, Money::whole(seed as i64 % 3 * 4));
        let repaired = |rank: Rank, plan: &Plan| {
            let moves = plan.moves_from(earlier).len();
            (Rank { cost: rank.cost + price * moves as i64, ..rank }, moves)
        };
        let best_repair = plans.iter().map(|(rank, plan)| repaired(*rank, plan)).min().unwrap();
        for method in [DayMethod::Explicit, DayMethod::Implicit] {
            let found = solve_with(&model, &request(Start::Afresh), method).unwrap();
            assert_eq!((score(&model, &found.plan).rank, found.is_proven), (best, true), "seed {seed}, {method:?}");
            assert_eq!(found.bound, Some(best.cost));
            let start = Start::Repair { plan: earlier.clone(), change_cost: price };
            let found = solve_with(&model, &request(start), method).unwrap();
            assert_eq!(
                (repaired(score(&model, &found.plan).rank, &found.plan), found.bound, found.is_proven),
                (best_repair, Some(best_repair.0.cost), true),
                "seed {seed}, {method:?}"
            );
        }
    }
}

#[test]
fn the_heuristics_plan_on_call_two_shifts_a_day_and_two_sites() {
    let model = model_of(
        r#"days: 1, period: "1h", shifts_a_day: 2, sites: [(name: "Bar"), (name: "Café")],
        shifts: [(id: "E", start: "09:00", end: "12:00"), (id: "L", start: "14:00", end: "16:00", site: "Café"),
                 (id: "C", start: "17:00", end: "23:00", alongside: true)],
        demand: [Window(time: "09:00-12:00", required: 1), Window(time: "14:00-16:00", site: "Café", required: 1),
                 Shift(shift: "C", required: [1])], staff: [(name: "Ana", sites: ["Bar", "Café"])]"#,
    );
    for method in [DayMethod::Greedy, DayMethod::RandomGreedy, DayMethod::PrimalDual, DayMethod::LpRounding] {
        let plan = solve_with(&model, &request(Start::Afresh), method).unwrap().plan;
        assert!(score(&model, &plan).rank.holds(), "{method:?}");
    }
}

/// Two shifts with breaks; the lunch window of one lies strictly inside that of the other.
fn day_with_nested_windows(seed: u64) -> Model {
    let random = &mut Random::seed_from_u64(seed);
    let required: Vec<u32> = figures(random, 16, 3).iter().map(|people| people + 2).collect();
    model_of(&format!(
        r#"days: 1,
        shifts: [(id: "L", start: "08:00", end: "16:00", length: ("6h", "7h"), block: ("1h", "3h"), hourly_cost: 10,
                  breaks: [(length: "30m", paid: true), (length: "1h", between: "10:30-14:30", {})]),
                 (id: "S", start: "08:00", end: "16:00", length: ("4h", "5h"), hourly_cost: 11,
                  breaks: [(length: "30m", between: "11:30-13:00")])],
        demand: [Curve(from: "{}", required: {required:?}, over_cost: 1)], rules: [{}],
        staff: [(name: "Agent", count: {}), (name: "Ana", unavailable: ["Mon 15:00-16:00"])]"#,
        one_of(random, &["", r#"after: ("3h", "4h")"#]),
        one_of(random, &["08:00", "08:00", "08:10"]),
        one_of(random, &["", "Overtime(after: 5, cost: 3)"]),
        random.random_range(5..12),
    ))
}

#[test]
fn the_implicit_form_gives_the_explicit_optimum_with_nested_break_windows() {
    for seed in 0..8 {
        let model = day_with_nested_windows(seed);
        let problem = DayProblem::new(&model, &request(Start::Afresh)).unwrap();
        let counted = Programme::new(&problem, family::families(&problem, 0, usize::MAX).unwrap());
        assert_eq!(counted.full_size(), problem.pools.len(), "only the day off is listed");
        let ranks = [DayMethod::Explicit, DayMethod::Implicit].map(|method| {
            let found = solve_with(&model, &request(Start::Afresh), method).unwrap();
            assert!(found.is_proven, "seed {seed}, {method:?}");
            score(&model, &found.plan).rank
        });
        assert_eq!((ranks[0], ranks[0].clashes), (ranks[1], 0), "seed {seed}");
    }
}

#[test]
fn a_day_of_three_skills_is_proven_with_little_work() {
    let random = &mut Random::seed_from_u64(0);
    let curve = |skill: &str| {
        let required: Vec<u32> = figures(random, 24, 1).iter().map(|people| people + 1).collect();
        format!(r#"Curve(from: "08:00", skill: "{skill}", required: {required:?}),"#)
    };
    let model = model_of(&format!(
        r#"days: 1, demand: [{}], skills: [(name: "A"), (name: "B"), (name: "C")],
        shifts: [(id: "F", start: "08:00", end: "20:00", length: ("7h", "8h30"), block: ("1h30", "5h"),
                  breaks: [(length: "1h", after: ("3h", "5h")), (length: "30m", paid: true)]),
                 (id: "H", start: "08:00", end: "20:00", length: ("4h", "5h"), hourly_cost: 1.5)],
        staff: [(name: "A", count: 3, wage: 13, skills: ["A"]), (name: "AB", count: 6, wage: 14, skills: ["A", "B"]),
                (name: "B", count: 3, wage: 13, skills: ["B"]), (name: "BC", count: 6, wage: 14, skills: ["B", "C"]),
                (name: "C", count: 3, wage: 13, skills: ["C"])]"#,
        ["A", "B", "C"].map(curve).concat()
    ));
    let found = solve(&model, &Request { start: Start::Afresh, budget: Budget::of_work(100_000) }).unwrap();
    assert!(found.is_proven && score(&model, &found.plan).rank.holds());
}

fn shop(extra: &str) -> Model {
    model_of(&format!(
        r#"days: 1, shifts: [(id: "D", start: "09:00", end: "17:00", length: ("5h", "7h"), breaks: [(length: "30m")], block: ("2h", "4h30"))],
        demand: [Curve(from: "09:00", required: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
                       desired: [1, 2, 3, 4, 5, 4, 2, 3, 4, 3, 5, 5, 4, 3, 3, 3], under_cost: 20, over_cost: 20)],
        rules: [Shifts(min: 1), {extra}], staff: [(name: "Clerk", count: 5)]"#
    ))
}

#[test]
fn a_best_plan_is_not_touched_by_a_repair() {
    let model = shop("");
    let mut plan = solve(&model, &request(Start::Afresh)).unwrap().plan;
    assert_eq!(score(&model, &plan).rank, Rank { cost: Money::whole(80), ..Rank::default() });
    plan.rows.reverse();
    let again = solve(&model, &request(Start::Repair { plan: plan.clone(), change_cost: Money::ZERO })).unwrap();
    assert_eq!((again.plan, again.is_proven), (plan, true));
}

#[test]
fn a_rule_outside_the_programme_matters_only_if_the_best_cover_breaks_it() {
    assert!(solve(&shop("SimilarLoad(within: 1)"), &request(Start::Afresh)).unwrap().is_proven);
    assert!(solve(&shop("Apart()"), &request(Start::Afresh)).is_none());
    assert!(!solve_with(&shop("Apart()"), &request(Start::Afresh), DayMethod::Explicit).unwrap().is_proven);
}

#[test]
fn a_spent_budget_still_gives_a_legal_plan_and_claims_nothing_false() {
    let model = day_with_nested_windows(1);
    let best = score(&model, &solve(&model, &request(Start::Afresh)).unwrap().plan).rank;
    for work in [1, 300, 1_000, 3_000] {
        let found = solve(&model, &Request { start: Start::Afresh, budget: Budget::of_work(work) }).unwrap();
        let rank = score(&model, &found.plan).rank;
        assert!(rank.clashes == 0 && (!found.is_proven || rank == best));
        assert!(found.bound.is_none_or(|bound| bound <= best.cost));
    }
}

#[test]
fn better_plans_and_true_bounds_are_told_on_the_way() {
    let model = day_with_nested_windows(1);
    let told: RefCell<Vec<SolverResult>> = RefCell::default();
    let last = super::solve(&model, &request(Start::Afresh), &|found| told.borrow_mut().push(found)).unwrap();
    let told = told.into_inner();
    let ranks: Vec<Rank> = told.iter().chain([&last]).map(|found| score(&model, &found.plan).rank).collect();
    assert!(ranks.is_sorted_by(|one, next| one >= next) && ranks[0] > ranks[told.len()], "{ranks:?}");
    assert!(told.iter().all(|found| !found.is_proven && found.bound <= last.bound));
    assert!(told.iter().any(|found| found.bound.is_some()));
}

/// Six hours. `M` is the best bargain, but `E` and `L` together are the cheapest cover.
fn trap_for_greed(people_an_hour: u32) -> Model {
    model_of(&format!(
        r#"days: 1, period: "1h", demand: [Curve(from: "08:00", required: {:?})], staff: [(name: "Clerk", count: 9)],
        shifts: [(id: "E", start: "08:00", end: "11:00", hourly_cost: 10), (id: "L", start: "11:00", end: "14:00", hourly_cost: 10),
                 (id: "M", start: "09:00", end: "13:00", hourly_cost: 9), (id: "A", start: "08:00", end: "09:00", hourly_cost: 20),
                 (id: "Z", start: "13:00", end: "14:00", hourly_cost: 20)]"#,
        [people_an_hour; 6]
    ))
}

fn cost_by(model: &Model, method: DayMethod) -> Money {
    let rank = score(model, &solve_with(model, &request(Start::Afresh), method).unwrap().plan).rank;
    assert!(rank.holds(), "{method:?}");
    rank.cost
}

#[test]
fn greed_takes_the_best_ratio_and_chance_escapes_its_trap() {
    assert_eq!(cost_by(&trap_for_greed(1), DayMethod::Greedy), Money::whole(36 + 20 + 20));
    assert_eq!(cost_by(&trap_for_greed(1), DayMethod::RandomGreedy), Money::whole(60));
}

#[test]
fn primal_dual_takes_only_shifts_that_feasible_duals_pay_for() {
    let model = trap_for_greed(2);
    let problem = DayProblem::new(&model, &request(Start::Afresh)).unwrap();
    let mut draft = Draft::empty(&problem);
    let duals = greedy::cover_by_duals(&mut draft, &Budget::of_work(AMPLE));
    let unpaid = |offer: usize| {
        let slots: Vec<usize> = problem.slots_covered(&DayChoice { offer, breaks: Vec::new() });
        greedy::price(&problem, offer) - slots.iter().map(|&slot| duals[slot]).sum::<f64>()
    };
    assert!((0..problem.offers.len()).all(|offer| unpaid(offer) > -1e-6));
    assert!(draft.choices.iter().all(|choice| unpaid(choice.offer) < 1e-6));
    assert!(draft.cover.iter().all(|&present| present >= 2));
    assert!(cost_by(&model, DayMethod::PrimalDual) >= Money::whole(120));
}

#[test]
fn rounding_starts_from_the_relaxation() {
    assert_eq!(cost_by(&trap_for_greed(2), DayMethod::LpRounding), Money::whole(120));
    // Three shifts, each over two of three hours: the relaxation takes half of each.
    let model = model_of(
        r#"days: 1, period: "1h", demand: [Curve(from: "08:00", required: [1, 1, 1])], staff: [(name: "Clerk", count: 3)],
        shifts: [(id: "A", start: "08:00", end: "11:00", length: ("2h", "2h"), hourly_cost: 1),
                 (id: "B", start: "08:00", end: "11:00", breaks: [(length: "1h")], hourly_cost: 1)]"#,
    );
    let problem = DayProblem::new(&model, &request(Start::Afresh)).unwrap();
    let counts = exact::relaxed_counts(&problem, &Budget::of_work(AMPLE)).unwrap();
    assert!(counts.len() == 3 && counts.iter().all(|(count, _)| (count - 0.5).abs() < 1e-9));
    assert_eq!(cost_by(&model, DayMethod::LpRounding), Money::whole(4));
}
