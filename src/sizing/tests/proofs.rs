//! The bounds against the published formulas, and the proofs against brute force.

use std::collections::BTreeSet;

use super::*;
use crate::scenario::Settings;

type Week = [u32; 7];

/// The largest of the three bounds that all the papers share: `days` a week, `off` weekends off in `every`.
fn published(week: Week, days: u32, (off, every): (u32, u32)) -> u32 {
    let (peak, load): (u32, u32) = (week.into_iter().max().unwrap(), week.iter().sum::<u32>().div_ceil(days));
    peak.max(load).max((every * week[5].max(week[6])).div_ceil(every - off))
}

fn sum(one: Week, other: Week) -> Week {
    std::array::from_fn(|day| one[day] + other[day])
}

#[test]
fn the_bounds_are_those_of_the_papers_and_bear_their_names() {
    let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(0);
    for _ in 0..25 {
        let (days, every, weeks): (u32, u32, u16) =
            (random.random_range(3..=5), random.random_range(2..=5), random.random_range(1..=6));
        let weekends: (u32, u32) = (random.random_range(1..every), every);
        let [one, other]: [Week; 2] = [(); 2].map(|()| std::array::from_fn(|_| random.random_range(1..9)));
        let terms: String =
            format!("rules: [Shifts(max: {days}, per: Week), WeekendsOff(off: {}, every: {every})]", weekends.0);
        let bounds = |fields: String| Sizing::of(&roster(7 * weeks, &format!("{fields}, {terms}"))).unwrap().bounds();
        let expect = |bound: &Bound, week: Week, authors: &str| {
            assert_eq!(
                (bound.people, bound.after),
                (published(week, days, weekends), Some(authors)),
                "{week:?} {terms}"
            );
        };
        let single: String = format!(r#"{DAY_SHIFT}, demand: [Shift(shift: "D", required: {one:?})]"#);
        expect(&bounds(single)[0], one, "Burns and Carter");
        let several: String = format!(
            r#"shifts: [(id: "E", start: "06:00", end: "14:00"), (id: "L", start: "14:00", end: "22:00")],
            demand: [Shift(shift: "E", required: {one:?}), Shift(shift: "L", required: {other:?})]"#
        );
        expect(&bounds(several)[0], sum(one, other), "Hung");
        let weekdays_and_weekend = |week: Week| -> Week { std::array::from_fn(|day| week[day / 5]) };
        let (senior, junior): (Week, Week) = (weekdays_and_weekend(one), weekdays_and_weekend(other));
        for (senior, junior) in [([one[0]; 7], [other[0]; 7]), (senior, junior)] {
            let levels: Vec<Bound> = bounds(format!(
                r#"{DAY_SHIFT}, skills: [(name: "Senior", covers: ["Junior"]), (name: "Junior")],
                demand: [Shift(shift: "D", skill: "Senior", required: {senior:?}), Shift(shift: "D", skill: "Junior", required: {junior:?})],
                staff: [(name: "S", skills: ["Senior"]), (name: "J", skills: ["Junior"])]"#
            ));
            for (level, week) in [("of Senior", senior), ("of Junior and above", sum(senior, junior))] {
                let authors: &str = if week[0] == week[6] { "Emmons and Burns" } else { "Narasimhan" };
                expect(levels.iter().find(|bound| bound.name.ends_with(level)).unwrap(), week, authors);
            }
        }
    }
}

#[test]
fn the_solver_reaches_burns_and_carters_bound_and_one_fewer_falls_short() {
    let rules: &str = "rules: [Shifts(max: 5, per: Week), WeekendsOff(off: 1, every: 2), DaysInARow(max: 6)]";
    for week in [[2, 2, 2, 2, 2, 2, 2], [4, 3, 4, 4, 4, 1, 1], [1, 1, 4, 1, 1, 1, 1]] {
        let roster: Roster = Roster { days: 14, ..week_of(&format!("{week:?}"), rules) };
        let people: u32 = published(week, 5, (1, 2));
        assert_eq!(smallest(&roster).unwrap().people, people);
        let fewer: Model = Model::new(&Sizing::of(&roster).unwrap().hiring.roster_for(&[people - 1])).unwrap();
        assert!(!fixture::solved(&fewer).score.rank.holds() && !shortfalls(&fewer).is_empty());
    }
}

/// What can be left of each of `weeks` once one more person works one of `patterns`, a bit for each day.
fn after_one_more(weeks: &BTreeSet<Week>, patterns: &[u8]) -> BTreeSet<Week> {
    let less =
        |week: Week, pattern: u8| std::array::from_fn(|day| week[day].saturating_sub((pattern >> day & 1).into()));
    weeks.iter().flat_map(|&week| patterns.iter().map(move |&pattern| less(week, pattern))).collect()
}

#[test]
fn the_smallest_and_the_cheapest_team_are_those_of_brute_force() {
    let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(1);
    let contracts: &str =
        r#"contracts: [(name: "Full", hours: 40, wage: 10), (name: "Part", hours: 16, days: 2, wage: 11)]"#;
    let patterns = |days: u32| -> Vec<u8> {
        let has_two_off_together = |pattern: u8| (0..6).any(|day| pattern >> day & 3 == 0);
        (0..128).filter(|&pattern: &u8| pattern.count_ones() == days && has_two_off_together(pattern)).collect()
    };
    for _ in 0..6 {
        let week: Week = std::array::from_fn(|_| random.random_range(1..=2));
        // (people, cost) of each number of full-timers with as few part-timers as will do.
        let mut teams: Vec<(u32, Money)> = Vec::new();
        let mut after_full: BTreeSet<Week> = [week].into();
        for full in 0..=4 {
            let left = std::iter::successors(Some(after_full.clone()), |left| Some(after_one_more(left, &patterns(2))));
            let part: u32 = left.take_while(|left| !left.contains(&[0; 7])).count() as u32;
            teams.push((full + part, Money::whole((400 * full + 176 * part).into())));
            after_full = after_one_more(&after_full, &patterns(5));
        }
        let sizing: Sizing = Sizing::of(&with_days_off(&week_of(&format!("{week:?}"), contracts), Some(2))).unwrap();
        let found: Teams = sizing.teams(&Budget::of_work(400_000), &drop).unwrap();
        let (fewest, least): (u32, Money) =
            (teams.iter().map(|it| it.0).min().unwrap(), teams.iter().map(|it| it.1).min().unwrap());
        assert_eq!((found.smallest.people, found.cheapest.cost), (fewest, least), "{week:?}");
        assert!(sizing.at_least() <= fewest && found.is_proven_smallest && found.is_proven_cheapest(), "{week:?}");
    }
}

#[test]
fn one_solve_with_plenty_of_everyone_proves_a_days_cheapest_team() {
    let day: Roster = roster(
        1,
        r#"period: "1h", demand: [Curve(from: "09:00", required: [2, 2, 1, 1, 2, 2])],
        shifts: [(id: "L", start: "09:00", end: "15:00"), (id: "S", start: "09:00", end: "15:00", length: ("2h", "2h"), hourly_cost: 1)],
        staff: [(name: "Ana", wage: 10)]"#,
    );
    let teams: Teams = Sizing::of(&day).unwrap().teams(&Budget::of_work(100_000), &drop).unwrap();
    assert_eq!((teams.smallest.people, teams.smallest.cost), (2, Money::whole(120)));
    assert_eq!((teams.cheapest.people, teams.least_cost), (3, Money::whole(60 + 22 + 22)));
    assert!(teams.is_proven_cheapest());
}

#[test]
fn a_search_cut_short_claims_no_more_than_it_knows() {
    let shop: Roster = week_of("[2, 1, 2, 1, 2, 1, 1]", &format!("{FIVE_DAYS}, rules: [Stretches(cost: 7)]"));
    let teams = |work: u64| Sizing::of(&shop).unwrap().teams(&Budget::of_work(work), &drop);
    let best: Teams = teams(400_000).unwrap();
    assert!(best.is_proven_cheapest());
    let hasty: Vec<Teams> = [12, 60, 300].into_iter().filter_map(|work| teams(work).ok()).collect();
    assert!(hasty.iter().all(|teams| teams.least_cost <= best.cheapest.cost));
    let unproven: &Teams = hasty.iter().find(|teams| !teams.is_proven_cheapest()).unwrap();
    assert!(unproven.described(&Settings::default()).iter().any(|it| it.2.contains("none can cost under 800")));
}
