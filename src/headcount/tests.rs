use super::samples::{every_plan, exactly, fractional, heads, random, rank, with_minimums};
use super::*;
use crate::scenario::Money;
use crate::scenario::headcount::{MOST_PEOPLE, Shortage};

fn violations(section: &Headcount) -> Vec<String> {
    solve(section).score.violations.iter().map(ToString::to_string).collect()
}

#[test]
fn the_plan_is_the_best_of_all_plans() {
    let mut relaxed: u32 = 0;
    for seed in 0..400 {
        let section: Headcount = random(seed, 5, 5);
        let plans: Vec<Vec<Heads>> = every_plan(&section, 7);
        let solution: Solution = solve(&section);
        assert!(plans.contains(&solution.staff), "seed {seed}");
        let best: Option<([u32; 3], Money)> = plans.iter().map(|plan| rank(&section, plan)).min();
        assert_eq!(Some(rank(&section, &solution.staff)), best, "seed {seed}");
        assert_eq!(solution.status == Status::Optimal, best.unwrap().0 == [0; 3], "seed {seed}");
        assert_eq!(breakdown([&solution.score]).iter().map(|line| line.1).sum::<Money>(), solution.score.cost);
        relaxed += u32::from(solution.status == Status::Relaxed);
    }
    assert!((50..350).contains(&relaxed), "both outcomes must be tried, not {relaxed} of 400");
}

#[test]
fn with_fractions_and_known_joiners_and_leavers_it_is_still_the_best_of_all() {
    for seed in 0..300 {
        let section: Headcount = fractional(seed, 4, 3);
        section.validate().unwrap();
        let (plans, solution): (Vec<Vec<Heads>>, Solution) = (every_plan(&section, 8), solve(&section));
        assert!(plans.contains(&solution.staff), "seed {seed}");
        assert_eq!(
            Some(rank(&section, &solution.staff)),
            plans.iter().map(|it| rank(&section, it)).min(),
            "seed {seed}"
        );
    }
}

#[test]
fn a_known_leaver_is_replaced_and_a_pin_between_two_hires_says_so() {
    let mut section: Headcount =
        Headcount { start: "3.4".parse().unwrap(), overtime_percent: Default::default(), ..with_minimums(&[3; 5]) };
    section.months[2].leavers = Heads::ONE;
    let Solution { staff, score, .. } = solve(&section);
    assert_eq!((staff, score.cost), (vec![section.start; 5], Money::whole(160)));
    assert_eq!(hiring_words(&section, &score).unwrap(), "The team: hire 1 by Apr");
    section.months[1].pin = exactly(4);
    assert_eq!(violations(&section), ["Mar: 4.4 people, not the 4 pinned; people are hired and let go 1 at a time"]);
}

#[test]
fn sliding_windows_agree_with_dijkstra() {
    for seed in 0..300 {
        let section: Headcount = if seed < 200 { random(seed, 12, 30) } else { fractional(seed, 12, 12) };
        let problem: Problem = Problem::new(&section, Prices::of(&section));
        let staff: Vec<Heads> = problem.best_path();
        assert_eq!(rank(&section, &staff), rank(&section, &dijkstra::best_path(&problem)), "seed {seed}");
        let within_limits = |broken: Broken| !matches!(broken, Broken::Hires | Broken::Leavers(_) | Broken::Size);
        assert!(score(&section, &staff).violations.iter().all(|found| within_limits(found.broken)), "seed {seed}");
    }
}

#[test]
fn overtime_absorbs_part_of_a_peak() {
    let solution: Solution = solve(&Headcount { target: exactly(5), ..with_minimums(&[3, 4, 7, 7, 5]) });
    assert_eq!(solution.staff, [3, 4, 5, 5, 5]);
    assert_eq!(breakdown([&solution.score]).map(|line| line.1), [320, 300, 0].map(Money::whole));
    let april: &MonthScore = &solution.score.months[2];
    assert_eq!(
        (april.hires.hundredths() / 100, april.overtime.to_string(), april.short.to_string()),
        (1, "1.25".into(), "0.75".into())
    );
}

#[test]
fn of_equal_plans_the_saved_one_stays() {
    for seed in 0..100 {
        let section: Headcount = random(seed, 4, 4);
        let best: ([u32; 3], Money) = rank(&section, &solve(&section).staff);
        for plan in every_plan(&section, 6).into_iter().filter(|plan| rank(&section, plan) == best).take(5) {
            assert_eq!(solve(&Headcount { plan: Some(plan.clone()), ..section.clone() }).staff, plan, "seed {seed}");
        }
    }
}

#[test]
fn an_unreachable_target_names_its_limit() {
    assert_eq!(
        violations(&Headcount { target: exactly(7), ..with_minimums(&[3, 7]) }),
        ["Mar: 6 people, not the target of 7; at most 3 can be hired a month, from 3 people in Feb. \
          It all works with up to 4 hired a month"]
    );
    assert_eq!(
        violations(&Headcount { start: Heads::whole(9), target: exactly(3), ..with_minimums(&[3, 3, 3]) }),
        ["Apr: 4 people, not the target of 3; at most 1/3 of the team can leave a month, from 9 people in Feb. \
          It all works with up to 45% leaving a month"]
    );
}

#[test]
fn a_later_pin_that_costs_cover_is_named() {
    let mut section: Headcount = Headcount { shortage: Shortage::WithinOvertime, ..with_minimums(&[3, 7, 2]) };
    section.months[2].pin = exactly(2);
    assert!(violations(&section)[0].contains("can leave a month, and the plan must reach 2 people in Apr"));
}

#[test]
fn every_stated_remedy_works_and_none_smaller_does() {
    let mut offered: u32 = 0;
    for section in (0..400).flat_map(|seed| [random(seed, 6, 9), fractional(seed, 6, 9)]) {
        let text: String = violations(&section).pop().unwrap_or_default();
        let Some((_, remedy)) = text.split_once("works with up to ") else { continue };
        let figure: u32 = remedy.split([' ', '%']).next().unwrap().parse().unwrap();
        let status_at = |figure: u32| match remedy.contains('%') {
            true => solve(&Headcount { max_leavers: format!("{figure}%").parse().unwrap(), ..section.clone() }).status,
            false => solve(&Headcount { max_hires: figure, ..section.clone() }).status,
        };
        assert_eq!((status_at(figure), status_at(figure - 1)), (Status::Optimal, Status::Relaxed), "{text}");
        offered += 1;
    }
    assert!(offered > 30);
}

#[test]
fn a_hand_made_plan_is_told_each_limit_that_it_breaks() {
    let found: Vec<Violation> = score(&with_minimums(&[3, 3, 3, 3]), &heads(&[4, 8, 5])).violations;
    assert_eq!(
        found.iter().map(ToString::to_string).collect::<Vec<String>>(),
        [
            "The plan has 3 figures for 4 months",
            "Feb: 4 people, where the start is 3",
            "Mar: 4 hired, where the limit is 3",
            "Apr: 3 leaving, where the limit of 1/3 allows 2"
        ]
    );
}

#[test]
fn the_largest_team_at_the_largest_price_is_exact() {
    let price: Money = "999999999.9999".parse().unwrap();
    let section: Headcount = Headcount {
        max_hires: MOST_PEOPLE,
        target: exactly(MOST_PEOPLE),
        change_cost: price,
        ..with_minimums(&[3, 0, MOST_PEOPLE])
    };
    assert_eq!(solve(&section).score.cost, price * i64::from(MOST_PEOPLE - 3));
}

#[test]
fn a_long_solve_can_be_given_up() {
    let section: Headcount = Headcount { max_hires: 5_000, ..with_minimums(&[3, 5_000, 0, 5_000]) };
    assert_eq!(solve_while(&section, || Err("cancelled")), Err("cancelled"));
}
