//! The solver against known answers and brute force, and the scorer against rings worked by hand.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::effort::{ALL_WORK, Effort};
use super::programme::{Aim, Cover, Programme};
use super::score::{Comfort, Rank, score};
use super::{Cell, Design, Model, Plan, Solution, solve};
use crate::scenario::cycle::{CyclePin, CycleShift, Group, Limits, Season, Sequence};
use crate::scenario::{Budget, Clock, Cycle, Hours, Minutes, ShiftId, Status};

/// One Early, one Late and one Night each day, worked by `groups`.
pub fn three_shifts(groups: &str) -> Cycle {
    let shift =
        |id: &str, start: &str, end: &str| format!(r#"(id: "{id}", start: "{start}", end: "{end}", demand: [1])"#);
    let shifts: String =
        [shift("E", "06:00", "14:00"), shift("L", "14:00", "22:00"), shift("N", "22:00", "06:00")].join(",");
    crate::files::ron::parse(&format!("(shifts: [{shifts}], groups: [{groups}])")).unwrap()
}

fn solved(cycle: &Cycle) -> Solution {
    cycle.validate().unwrap();
    solve(cycle, &Budget::of_work(2_000_000))
}

fn judged(cycle: &Cycle) -> (Model, Design) {
    let model: Model = Model::new(cycle);
    let design: Design = Design::new(&model, model.saved_plan().unwrap());
    (model, design)
}

const BLOCKS: &str = "rest_block: (min: 2, max: 6), work_block: (min: 3, max: 6)";

#[test]
fn the_fewest_rows_are_four_with_seven_days_of_work_and_five_with_six() {
    for (most, rows) in [(7, 4), (6, 5)] {
        let solution: Solution =
            solved(&three_shifts(&format!("(rest_block: (min: 2, max: 6), work_block: (min: 3, max: {most}))")));
        assert!(solution.designs[0].score.rank.holds() && solution.notes.is_empty());
        assert_eq!(solution.model.rows_in(&solution.designs[0].plan), [rows]);
    }
}

#[test]
fn an_impossible_cycle_has_a_cause_a_remedy_and_a_closest_plan() {
    let solution: Solution = solved(&three_shifts(&format!("(rows: 4, forward: true, {BLOCKS})")));
    assert_eq!(solution.status, Status::Infeasible);
    assert_eq!(
        solution.notes,
        [
            "No cycle of 4 rows exists. These cannot all hold: the demand; work blocks of at most 6 days; rest blocks of at least 2 days",
            "There is one with 5 rows, or with rest blocks of at least 1 day, or with work blocks of at most 7 days",
        ]
    );
    let rank: Rank = solution.designs[0].score.rank;
    assert_eq!((rank.broken, rank.uncovered), (0, 1));
    let too_few: Solution = solved(&three_shifts("(rows: 2, team: 3)"));
    assert_eq!(too_few.notes[0], "No cycle of 2 rows exists: Mon takes 9 people, and the rows hold 6");
}

#[test]
fn pins_are_kept_even_where_they_break_a_rule() {
    let pins = |second: &str| format!(r#"pins: [(row: 2, day: 3, shift: "N"), (row: 2, day: 4, shift: "{second}")]"#);
    let kept: Solution = solved(&three_shifts(&format!("(rows: 5, forward: true, {BLOCKS}, {})", pins("-"))));
    for design in &kept.designs {
        assert!(design.score.rank.holds());
        assert_eq!(kept.model.sequence(&design.plan.rings[0][9..11]).to_string(), "N -");
    }
    let broken: Solution = solved(&three_shifts(&format!("(rows: 5, forward: true, {BLOCKS}, {})", pins("E"))));
    assert_eq!(broken.notes[0], "No cycle of 5 rows exists. These cannot all hold: forward rotation; the pins");
    assert_eq!(broken.model.breaches(&broken.designs[0])[0], "Row 2, Wed: \"N E\" rotates backward");
}

#[test]
fn alternatives_are_ranked_and_no_two_are_rotations() {
    let mut cycle: Cycle = three_shifts(&format!("(rows: 5, forward: true, {BLOCKS})"));
    let solution: Solution = solved(&cycle);
    let best: Comfort = solution.designs[0].score.comfort[0];
    assert_eq!((solution.status, best.weekends_off, best.longest_wait, best.short_rests), (Status::Optimal, 2, 2, 0));
    assert!(solution.designs.len() > 5 && solution.designs.is_sorted_by_key(|design| design.score.rank));
    for (index, design) in solution.designs.iter().enumerate() {
        let twice: Vec<Cell> = design.plan.rings[0].repeat(2);
        assert!(
            solution.designs[..index].iter().all(|other| twice.windows(35).all(|turn| turn != other.plan.rings[0]))
        );
    }
    let mut turned: Plan = solution.designs[0].plan.clone();
    turned.rings[0].rotate_left(14);
    solution.model.save_plan(&turned, &mut cycle);
    assert_eq!(solved(&cycle).designs[0].plan, turned, "a saved plan that cannot be beaten stays as it is");
}

#[test]
fn groups_side_by_side_share_the_demand() {
    let mut cycle: Cycle = three_shifts(&format!(
        r#"(name: "Days", rows: 3, team: 4, only: ["E", "L"], {BLOCKS}), (name: "Nights", team: 2, only: ["N"], {BLOCKS})"#
    ));
    cycle.shifts.iter_mut().for_each(|shift| shift.demand = vec![4]);
    let solution: Solution = solved(&cycle);
    assert!(solution.designs[0].score.cover.iter().all(|&people| people == 4));
    assert_eq!(solution.model.rows_in(&solution.designs[0].plan), [3, 3]);
}

#[test]
fn hours_are_averaged_over_the_seasons() {
    let mut cycle: Cycle = three_shifts("(rows: 5, work_block: (min: 2, max: 6), weekly_hours: (max: \"36h24\"))");
    let demand = [(ShiftId::from("E"), vec![2])].into();
    cycle.seasons.push(Season { name: "High".into(), weeks: (48, 8), demand });
    // 33h36 for 39 weeks and 44h48 for 13.
    assert_eq!(solved(&cycle).designs[0].score.weekly_hours, [Hours(Minutes(36 * 60 + 24))]);
    cycle.seasons[0].weeks.1 = 9;
    let longer: Solution = solved(&cycle);
    assert!(
        longer.status == Status::Infeasible && longer.notes[0].ends_with("at most 36h24 a week"),
        "{:?}",
        longer.notes
    );
}

#[test]
fn the_scorer_reads_across_the_wrap() {
    let plan: &str = r#"plan: ["E E E - L L L", "- - N N N N N"]"#;
    let (model, design) =
        judged(&three_shifts(&format!(r#"(rows: 2, banned: ["E - L"], forward: true, {BLOCKS}, {plan})"#)));
    assert_eq!(
        model.breaches(&design)[..5],
        [
            "Row 2, Wed: 8 days of work; the most is 6",
            "Row 1, Thu: 1 day of rest; the least is 2",
            "Row 1, Wed: \"E - L\" is banned",
            "Row 2, Sun: \"N E\" rotates backward",
            "Thu: 1 short on E",
        ]
    );
    assert_eq!((design.score.weekly_hours[0].to_string(), design.score.comfort[0].rest_owed), ("44h".to_owned(), 3));
}

#[test]
fn weekends_are_counted_as_a_short_cycle_drifts_through_the_week() {
    let cycle: Cycle = Cycle { days: 4, ..three_shifts(r#"(plan: ["E E E E", "- - - -"])"#) };
    let comfort: Comfort = judged(&cycle).1.score.comfort[0];
    assert_eq!((comfort.weekends_off, comfort.weekends, comfort.longest_wait), (3, 8, 5));
}

fn random_limits(random: &mut Random) -> Limits<u16> {
    let min: u16 = random.random_range(1..=2);
    Limits { min: Some(min), max: random.random_bool(0.7).then(|| min + random.random_range(1..=4)) }
}

fn random_group(random: &mut Random, name: &str, rows: u16, days: u16, ids: &[&str]) -> Group {
    let id = |random: &mut Random| ShiftId::from(ids[random.random_range(0..ids.len())]);
    let ban = |random: &mut Random| Sequence((0..random.random_range(2..=3)).map(|_| id(random)).collect());
    let pin = |random: &mut Random| CyclePin {
        season: None,
        row: random.random_range(1..=rows),
        day: random.random_range(1..=days),
        shift: id(random),
    };
    let hours = |random: &mut Random, least: i32| {
        random.random_bool(0.15).then(|| Hours(Minutes::hours(least + random.random_range(0..15))))
    };
    Group {
        name: name.into(),
        rows: Some(rows),
        team: if random.random_bool(0.2) { 2 } else { 1 },
        work_block: random_limits(random),
        rest_block: random_limits(random),
        shift_blocks: [("A".into(), random_limits(random))].into(),
        banned: (0..random.random_range(0..2)).map(|_| ban(random)).collect(),
        forward: random.random_bool(0.3),
        change_after_rest: random.random_bool(0.2),
        weekly_hours: Limits { min: hours(random, 15), max: hours(random, 30) },
        pins: (0..random.random_range(0..5_u8).saturating_sub(2)).map(|_| pin(random)).collect(),
        ..Group::default()
    }
}

/// Small enough to try every way of filling its cells.
fn random_cycle(random: &mut Random) -> Cycle {
    let shapes: [(u16, &[u16], usize, bool); 7] = [
        (7, &[2], 1, false),
        (2, &[4], 2, false),
        (1, &[7], 2, false),
        (3, &[4], 1, false),
        (2, &[2, 2], 2, false),
        (2, &[3], 1, true),
        (4, &[2], 2, false),
    ];
    let (days, rows, kinds, has_season) = shapes[random.random_range(0..shapes.len())];
    let ids: &[&str] = &["-", "A", "B"][..=kinds];
    let most: u32 = (u32::from(rows.iter().sum::<u16>()) / (kinds as u32 + 1)).max(1);
    let demand = |random: &mut Random| {
        (0..days).map(|_| most + random.random_range(0..6) / 5 - random.random_range(0..6) / 5).collect()
    };
    let shift = |kind: usize| {
        let at = |hour: usize| Clock::at(Minutes::hours(hour as i32));
        CycleShift {
            id: ids[kind].into(),
            start: at(6 * kind),
            end: at(6 + 8 * kind),
            demand: demand(random),
            ..Default::default()
        }
    };
    let shifts: Vec<CycleShift> = (1..=kinds).map(shift).collect();
    let high: Season = Season { name: "High".into(), weeks: (1, 12), demand: [("A".into(), demand(random))].into() };
    let groups: Vec<Group> =
        rows.iter().zip(["X", "Y"]).map(|(&rows, name)| random_group(random, name, rows, days, ids)).collect();
    Cycle {
        days,
        shifts,
        spare: random.random_bool(0.4),
        seasons: has_season.then_some(high).into_iter().collect(),
        groups,
    }
}

/// The rank of every valid plan.
fn brute_force(model: &Model, rows: &[usize]) -> Vec<Rank> {
    let cells: Vec<Cell> = model.cells().collect();
    let rings = (0..model.rings()).map(|ring| vec![Cell::OFF; rows[model.group_of(ring)] * model.days]);
    let mut plan: Plan = Plan { rings: rings.collect() };
    let mut valid: Vec<Rank> = Vec::new();
    loop {
        valid.extend(Some(score(model, &plan).rank).filter(|rank| rank.holds()));
        let carries = |cell: &mut Cell| {
            *cell = cells[(cell.index() + 1) % cells.len()];
            !cell.is_work()
        };
        if plan.rings.iter_mut().flatten().all(carries) {
            return valid;
        }
    }
}

/// The programme's own verdict, which the solver's enumeration of small cycles would hide.
fn linear_optimum(model: &Model, rows: &[usize]) -> Option<[u64; 3]> {
    let budget: Budget = Budget::of_work(ALL_WORK);
    let (mut effort, automata) = (Effort::new(&budget), super::solve::automata(model).unwrap());
    let mut programme: Programme = Programme::new(model, rows, &automata, Cover::Met).unwrap();
    let mut rank: Rank = score(model, &programme.any(Aim::WeekendsWorked, &mut effort, ALL_WORK).plan?).rank;
    Some([Aim::Spare, Aim::WeekendsWorked, Aim::RestOwed].map(|aim| {
        rank =
            programme.better(aim, Some(rank), &mut effort, ALL_WORK).plan.map_or(rank, |plan| score(model, &plan).rank);
        assert!(rank.holds());
        programme.hold(aim, rank);
        aim.of(rank)
    }))
}

#[test]
fn small_cases_agree_with_brute_force() {
    let mut random: Random = Random::seed_from_u64(1);
    let mut possible: usize = 0;
    const CASES: usize = 80;
    for _ in 0..CASES {
        let cycle: Cycle = random_cycle(&mut random);
        let model: Model = Model::new(&cycle);
        let rows: Vec<usize> = cycle.groups.iter().map(|group| group.rows.unwrap().into()).collect();
        let valid: Vec<Rank> = brute_force(&model, &rows);
        let linear = valid.iter().map(|rank| [rank.spare, rank.weekends_worked, rank.rest_owed]);
        assert_eq!(linear_optimum(&model, &rows), linear.min(), "{cycle:?}");
        if let Some(&best) = valid.iter().min() {
            let solution: Solution = solved(&cycle);
            assert_eq!((solution.status, solution.designs[0].score.rank), (Status::Optimal, best), "{cycle:?}");
            possible += 1;
        }
    }
    assert!((CASES / 5..CASES * 4 / 5).contains(&possible), "{possible} cases had a cycle");
}

#[test]
fn faults_in_the_section_are_named() {
    for (groups, path) in [
        (r#"(rows: 0)"#, "cycle.groups[0].rows"),
        (r#"(work_block: (min: 5, max: 3))"#, "cycle.groups[0].work_block"),
        (r#"(banned: ["NE"])"#, "cycle.groups[0].banned[0]"),
        (r#"(rows: 4, pins: [(row: 5, day: 1, shift: "E")])"#, "cycle.groups[0].pins[0].row"),
        (r#"(plan: ["E E E E E - Q"])"#, "cycle.groups[0].plan[0]"),
        (r#"(people: [["Ana"], ["Ana"]])"#, "cycle.groups[0].people[1]"),
        (r#"(name: "A"), (name: "B")"#, "cycle.groups[1]"),
    ] {
        assert_eq!(three_shifts(groups).validate().unwrap_err().path, path);
    }
}
