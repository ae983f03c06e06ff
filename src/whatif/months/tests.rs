use std::sync::atomic::Ordering;

use super::sweep::Segment;
use super::*;
use crate::headcount::samples::{every_plan, exactly, heads, random, rank, with_minimums};
use crate::headcount::{Passing, score, solve};
use crate::scenario::headcount::{MOST_PEOPLE, Month, Surplus};
use crate::scenario::{Headcount, Heads, Money};
use crate::solving::Budget;
use crate::whatif::ranges::LARGEST;

type Rank = ([u32; 3], Money);

fn unlimited() -> Budget {
    Budget::of_work(u64::MAX)
}

fn whole_sweep(section: &Headcount, cost: Cost) -> Sweep {
    sweep(section, cost, Money::ZERO..=LARGEST, &unlimited()).unwrap()
}

/// The amounts that can be typed just inside a segment's ends.
fn inner_ends(segment: &Segment) -> [Money; 2] {
    let step: i128 = Money::TICKS_PER_UNIT / 10_000;
    [segment.from.money().ticks() + step - 1, segment.to.money().ticks()]
        .map(|end| Money::from_ticks(end / step * step))
}

#[test]
fn each_segment_is_best_from_end_to_end_and_tips_at_both() {
    let mut tipping_points: usize = 0;
    for (seed, cost) in (0..150).flat_map(|seed| Cost::ALL.map(|cost| (seed, cost))) {
        let section: Headcount = random(seed, 8, 9);
        let segments: Vec<Segment> = whole_sweep(&section, cost).ranges.segments;
        assert_eq!((segments[0].from.money(), segments[segments.len() - 1].to.money()), (Money::ZERO, LARGEST));
        for pair in segments.windows(2) {
            assert_eq!(pair[0].to, pair[1].from);
            assert_eq!(pair[0].total(pair[0].to), pair[1].total(pair[0].to), "seed {seed}");
            assert!(pair[0].total(pair[0].from) <= pair[1].total(pair[0].from), "seed {seed}");
            assert_ne!(pair[0].plan, pair[1].plan);
            tipping_points += 1;
        }
        for segment in segments.iter().filter(|segment| inner_ends(segment).is_sorted()) {
            let values = inner_ends(segment).into_iter().chain([segment.round_value().unwrap()]);
            for at in values.map(|value| cost.at(&section, value)) {
                assert_eq!(rank(&at, &segment.plan), rank(&at, &solve(&at).staff), "seed {seed} {cost:?}");
            }
        }
    }
    assert!(tipping_points > 200, "{tipping_points}");
}

#[test]
fn a_tipping_point_is_an_exact_fraction() {
    // One hire at 100 saves one person missing in each of three months.
    let section: Headcount = Headcount {
        change_cost: Money::whole(100),
        overtime_percent: Default::default(),
        ..with_minimums(&[3, 4, 4, 4])
    };
    let found: Sweep = whole_sweep(&section, Cost::Shortage);
    assert_eq!(found.ranges.segments.iter().map(|part| part.to.to_f64()).collect::<Vec<f64>>(), [100.0 / 3.0, 1e9]);
    assert_eq!(found.ranges.best_total(Money::whole(10)), Money::whole(30));
    assert_eq!(
        found.sentences(&section, &heads(&[3, 4, 4, 4]), &Default::default()),
        [
            "This plan stays best while the shortage cost is 33.34 or more.",
            "Hiring pays once the shortage cost is over 33.34."
        ]
    );
}

#[test]
fn the_sentence_gives_the_range_of_the_plan_on_screen() {
    let section: Headcount = Headcount { target: exactly(5), ..with_minimums(&[3, 4, 7, 7, 5]) };
    let sentence = |cost: Cost| {
        whole_sweep(&section, cost).sentences(&section, &solve(&section).staff, &Default::default()).remove(0)
    };
    assert_eq!(sentence(Cost::Shortage), "This plan stays best while the shortage cost is at most 213.33.");
    assert_eq!(sentence(Cost::Surplus), "This plan stays best whatever the idle cost is.");
}

#[test]
fn a_range_of_one_value_has_one_segment() {
    let value: Money = Money::whole(200);
    let found: Sweep = sweep(&with_minimums(&[3, 7, 2]), Cost::Shortage, value..=value, &unlimited()).unwrap();
    assert_eq!(found.ranges.segments.len(), 1);
}

#[test]
fn a_cancelled_sweep_gives_no_answer() {
    let budget: Budget = unlimited();
    budget.cancelled.store(true, Ordering::Relaxed);
    assert_eq!(sweep(&with_minimums(&[3, 7]), Cost::Change, Money::ZERO..=LARGEST, &budget), None);
}

#[test]
fn a_vast_shortage_at_the_largest_price_is_exact() {
    let price: Money = "999999999.9999".parse().unwrap();
    let months: Vec<u32> = (0..360).map(|month| if month % 7 == 0 { MOST_PEOPLE - 9 } else { MOST_PEOPLE }).collect();
    let section: Headcount = Headcount {
        start: Heads::ZERO,
        max_hires: 1,
        overtime_percent: "0.01".parse().unwrap(),
        change_cost: price,
        shortage_cost: price,
        ..with_minimums(&months)
    };
    let found: Sweep = sweep(&section, Cost::Shortage, Money::whole(500_000_000)..=price, &unlimited()).unwrap();
    assert_eq!(found.ranges.best_total(price), solve(&section).score.cost);
}

#[test]
fn an_idle_cost_is_explained_and_its_offer_works() {
    let mut section: Headcount = Headcount { target: exactly(5), ..with_minimums(&[3, 6, 3, 7, 5]) };
    section.months.iter_mut().for_each(|month: &mut Month| month.max = Some(month.min));
    let found: Idle = idle(&section, &whole_sweep(&section, Cost::Surplus), &unlimited()).unwrap();
    assert_eq!(found.why, "The idle cost cannot change the plan: it is paid on the last month, which the target fixes");
    (found.offer.unwrap().apply)(&mut section);
    assert_eq!(section.surplus, Surplus::EveryMonth);
    assert!(idle(&section, &whole_sweep(&section, Cost::Surplus), &unlimited()).is_none());
}

#[test]
fn a_cost_said_never_to_matter_has_no_tipping_point() {
    let said: Vec<Headcount> = (0..300)
        .map(|seed| random(seed, 6, 8))
        .filter(|section| never_matters(section, Cost::Surplus).is_some())
        .collect();
    assert!(said.len() > 30);
    assert!(said.iter().all(|section| whole_sweep(section, Cost::Surplus).ranges.segments.len() == 1));
}

#[test]
fn the_price_of_a_state_is_that_of_the_best_plan_through_it() {
    for seed in 0..150 {
        let section: Headcount = random(seed, 4, 5);
        let ranked: Vec<(Rank, Vec<Heads>)> =
            every_plan(&section, 8).into_iter().map(|plan| (rank(&section, &plan), plan)).collect();
        let best: Rank = ranked.iter().map(|plan| plan.0).min().unwrap();
        let found: States = states(&section, vec![(0..=7).map(Heads::whole).collect(); section.months.len()]);
        for (month, people) in (0..section.months.len()).flat_map(|month| (0..=7).map(move |people| (month, people))) {
            let through = ranked.iter().filter(|plan| plan.1[month] == people).map(|plan| plan.0).min();
            let expected: Option<Passing> =
                through.map(
                    |(gave_way, cost)| if gave_way > best.0 { Passing::GivesWay } else { Passing::Adds(cost - best.1) },
                );
            assert_eq!(found.passing[month][people as usize], expected, "seed {seed}, {people} in month {month}");
        }
    }
}

#[test]
fn adopting_a_cell_of_the_map_gives_its_plan() {
    let mut plans: usize = 0;
    for seed in 0..24 {
        let section: Headcount = random(seed, 7, 8);
        let axis =
            |index: u64, count: usize| Axis { cost: Cost::ALL[index as usize % 4], step: Money::whole(70), count };
        let found: Map = map(&section, axis(seed, 7), axis(seed + 1 + seed / 4 % 3, 5), &unlimited()).unwrap();
        for (column, row) in (0..7).flat_map(|column| (0..5).map(move |row| (column, row))) {
            let adopted: Headcount = found.adopt(&section, column, row);
            let staff: &[Heads] = &found.plans[found.cells[row][column]];
            assert_eq!(solve(&adopted).staff, staff, "seed {seed}");
            assert_eq!(score(&adopted, staff).cost, solve(&Headcount { plan: None, ..adopted }).score.cost);
        }
        plans += found.plans.len();
    }
    assert!(plans > 48, "{plans}");
}
