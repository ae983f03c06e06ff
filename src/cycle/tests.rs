//! The solver against known answers and brute force, and the scorer against rings worked by hand.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::effort::{ALL_WORK, Effort};
use super::enumerate::enumerate;
use super::existence::automata;
use super::mend::mend;
use super::programme::{Aim, Cover, Existence, Programme};
use super::rearrange::rearrange;
use super::score::{Comfort, Rank, rank, score};
use super::shortlist::Shortlist;
use super::steps::Steps;
use super::{Cell, Design, Model, Plan, Solution, model::Ring, solve};
use crate::rules::Rule;
use crate::scenario::cycle::rules::suits_a_cycle;
use crate::scenario::cycle::{CyclePin, CycleShift, Group, Limits, Season, Sequence};
use crate::scenario::{Clock, Cycle, Hours, Minutes, ShiftId};
use crate::solving::{Budget, Status};

/// One Early, one Late and one Night each day, worked by `groups`.
pub fn three_shifts(groups: &str) -> Cycle {
    let shift =
        |id: &str, start: &str, end: &str| format!(r#"(id: "{id}", start: "{start}", end: "{end}", demand: [1])"#);
    let shifts: String =
        [shift("E", "06:00", "14:00"), shift("L", "14:00", "22:00"), shift("N", "22:00", "06:00")].join(",");
    crate::files::ron::parse(&format!("(shifts: [{shifts}], groups: [{groups}])")).unwrap()
}

/// The same with the Early alone, which is far quicker to solve.
fn one_shift(groups: &str, demand: u32) -> Cycle {
    let mut cycle: Cycle = three_shifts(groups);
    cycle.shifts.truncate(1);
    cycle.shifts[0].demand = vec![demand];
    cycle
}

fn solved_within(work: u64, cycle: &Cycle) -> Solution {
    cycle.validate().unwrap();
    solve(cycle, &Budget::of_work(work))
}

fn solved(cycle: &Cycle) -> Solution {
    solved_within(1_000_000, cycle)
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
        let solution: Solution = solved_within(
            100_000,
            &three_shifts(&format!("(rest_block: (min: 2, max: 6), work_block: (min: 3, max: {most}))")),
        );
        assert!(solution.designs[0].score.rank.holds() && solution.notes.is_empty());
        assert_eq!(solution.model.rows_in(&solution.designs[0].plan), [rows]);
    }
}

#[test]
fn an_impossible_cycle_has_a_cause_a_remedy_and_a_closest_plan() {
    let solution: Solution = solved(&one_shift(&format!("(rows: 4, forward: true, {BLOCKS})"), 3));
    assert_eq!(solution.status, Status::Infeasible);
    assert_eq!(
        solution.notes,
        [
            "No cycle of 4 rows exists. These cannot all be met: the demand; at most 6 days of work in a row; at least 2 days off in a row",
            "There is one with 5 rows, or with at least 1 day off in a row, or with at most 7 days of work in a row",
        ]
    );
    assert_eq!((solution.designs[0].score.rank.broken, solution.designs.len()), (0, 1));
    assert!((1..=3).contains(&solution.designs[0].score.rank.uncovered));
    let too_few: Solution = solved_within(2_000, &three_shifts("(rows: 2, team: 3)"));
    assert_eq!(too_few.notes[0], "No cycle of 2 rows exists: Mon takes 9 people, and the rows have only 6");
}

#[test]
fn a_pin_in_a_large_cycle_is_kept_and_moves_few_rows() {
    let mut cycle: Cycle = one_shift(&format!("(rows: 30, {BLOCKS})"), 18);
    let first: Solution = solved_within(3_000, &cycle);
    let before: &Plan = &first.designs[0].plan;
    first.model.save_plan(before, &mut cycle);
    let place: usize = (70..).find(|&place| before.rings[0][place].is_work()).unwrap();
    cycle.groups[0].set_pin(None, place / 7, place % 7, Some("-".into()));
    let (model, budget): (Model, Budget) = (Model::new(&cycle), Budget::of_work(100_000));
    let after: Plan = mend(&model, before.clone(), &automata(&model).unwrap(), &mut Effort::new(&budget)).unwrap();
    assert!(score(&model, &after).rank.holds() && !after.rings[0][place].is_work());
    assert!(after.rings[0].chunks(7).zip(before.rings[0].chunks(7)).filter(|(now, was)| now != was).count() <= 8);
}

#[test]
fn pins_are_kept_even_where_they_break_a_rule() {
    let pins: &str =
        r#"pins: [(row: 2, day: 3, shift: "E"), (row: 2, day: 4, shift: "-"), (row: 2, day: 5, shift: "E")]"#;
    let broken: Solution = solved(&one_shift(&format!("(rows: 3, {BLOCKS}, {pins})"), 2));
    assert!(broken.status == Status::Infeasible && broken.designs[0].score.rank.clashes == 0);
    assert_eq!(
        broken.model.breaches(&broken.designs[0])[0],
        "Row 2, Thu: 1 day off in a row, but the rule is at least 2"
    );
}

#[test]
fn alternatives_are_ranked_and_no_two_are_rotations() {
    let mut cycle: Cycle = one_shift(&format!("(rows: 5, {BLOCKS})"), 3);
    let solution: Solution = solved(&cycle);
    let best: Comfort = solution.designs[0].score.comfort[0];
    assert_eq!((solution.status, best.weekends_off, best.longest_wait), (Status::Optimal, 2, 2));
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
    // The first group's hours come to 4 people a day, so pairs must make up the other 2.
    let blocks: &str = "work_block: (min: 2, max: 4), rest_block: (min: 2, max: 4)";
    let groups: String = format!(
        r#"(name: "Fours", rows: 2, team: 4, {blocks}, weekly_hours: (max: 28)), (name: "Pairs", team: 2, {blocks})"#
    );
    let solution: Solution = solved_within(60_000, &one_shift(&groups, 6));
    assert!(
        solution.designs[0].score.rank.holds() && solution.designs[0].score.cover.iter().all(|&people| people >= 6)
    );
    assert_eq!(solution.model.rows_in(&solution.designs[0].plan), [2, 2]);
}

#[test]
fn hours_are_averaged_over_the_seasons() {
    let mut cycle: Cycle = one_shift("(rows: 2, work_block: (max: 7), weekly_hours: (max: 30))", 1);
    let demand = [(ShiftId::from("E"), vec![2, 1, 1, 1, 2, 1, 1])].into();
    cycle.seasons.push(Season { name: "High".into(), weeks: (48, 8), demand });
    // 28 hours for 39 weeks, and 36 for 13.
    assert_eq!(solved_within(5_000, &cycle).designs[0].score.weekly_hours, [Hours(Minutes::hours(30))]);
    cycle.seasons[0].weeks.1 = 9;
    assert_eq!(solved_within(5_000, &cycle).status, Status::Infeasible);
}

#[test]
fn the_scorer_reads_across_the_wrap() {
    let plan: &str = r#"plan: ["E E E - L L L", "- - N N N N N"]"#;
    let (model, design) =
        judged(&three_shifts(&format!(r#"(rows: 2, banned: ["E - L"], forward: true, {BLOCKS}, {plan})"#)));
    assert_eq!(
        model.breaches(&design)[..5],
        [
            "Row 2, Wed: 8 days in a row, but the rule is at most 6",
            "Row 1, Thu: 1 day off in a row, but the rule is at least 2",
            "Row 1, Mon: this shift may not follow that of the day before",
            "Row 1, Wed: works a run that is not allowed: E, then a day off, then L",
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
        season_dates: Vec::new(),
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
    let (mut effort, automata) = (Effort::new(&budget), automata(model).unwrap());
    let mut programme: Programme = Programme::new(model, rows, &automata, Cover::Met).unwrap();
    let Existence::Found(mut best) = programme.any(&mut effort, ALL_WORK) else { return None };
    for aim in [Aim::Spare, Aim::WeekendsWorked, Aim::RestOwed] {
        assert!(
            programme.minimise(aim, &mut best, &mut effort, ALL_WORK, |plan| assert!(score(model, plan).rank.holds()))
        );
    }
    let rank: Rank = best.score.rank;
    Some([rank.spare, rank.weekends_worked, rank.rest_owed])
}

#[test]
fn small_cases_agree_with_brute_force() {
    let mut random: Random = Random::seed_from_u64(1);
    let mut possible: usize = 0;
    const CASES: usize = 30;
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

/// Rules of every kind that suits a cycle, for an Early and a Night.
const RULES: [&str; 20] = [
    r#"DaysInARow(min: 2, max: 4)"#,
    r#"DaysInARow(min: 3, of: ["N"])"#,
    r#"DaysOffInARow(min: 2, max: 3)"#,
    r#"Never(days: [["*"], ["-"], ["E"]])"#,
    r#"Never(days: [["E"], ["-"]], from: "Sun")"#,
    r#"After(days: [["*"], ["*"], ["*"]], then: [["-"], ["-"]])"#,
    r#"After(days: [["E"]], then: [["-"]], from: "Fri")"#,
    r#"NeverAfter(first: ["N"], next: ["E"])"#,
    r#"NeverAfter(first: ["E"], next: ["E"], on: ["Tue"])"#,
    r#"AlwaysAfter(first: ["E"], next: ["E", "N"], on: ["Sat", "Sun"])"#,
    r#"SameShift()"#,
    r#"SameShift(on: ["Sat", "Sun"])"#,
    r#"StartChange(max: "2h")"#,
    r#"Rest(min: "30h")"#,
    r#"RestAfterNights(days: 2)"#,
    r#"WeeklyRest(min: "60h")"#,
    r#"WholeWeekends()"#,
    r#"WholeWeekends(on: ["Sun", "Mon"])"#,
    r#"WeekendsOff(off: 1, every: 2)"#,
    r#"WeekendsInARow(max: 1)"#,
];

fn early_and_night(group: &str) -> Cycle {
    let mut cycle = three_shifts(group);
    cycle.shifts.remove(1);
    cycle
}

#[test]
fn the_automaton_and_the_scorer_agree_on_rings_for_every_kind_of_rule() {
    let mut random = Random::seed_from_u64(3);
    let mut untried: Vec<Rule> = Rule::catalogue().into_iter().filter(|rule| suits_a_cycle(&rule.kind)).collect();
    for rule in RULES {
        let mut verdicts = [0, 0];
        for days in [7, 1] {
            let cycle = Cycle { days, spare: true, ..early_and_night(&format!("(rules: [{rule}])")) };
            untried.retain(|other| other.name() != cycle.groups[0].rules[0].name());
            if days == 1 && cycle.validate().is_err_and(|it| it.cause.contains("depends on the weekday")) {
                continue;
            }
            cycle.validate().unwrap();
            let model = Model::new(&cycle);
            let steps = Steps::new(&model.groups[0]).unwrap();
            for _ in 0..150 {
                let (length, mut cell) = (usize::from(days) * random.random_range(1..=4), Cell::OFF);
                let next = |_| {
                    cell = model.cells().nth(random.random_range(0..7)).unwrap_or(cell);
                    cell
                };
                let plan = Plan { rings: vec![(0..length).map(next).collect()] };
                let broken = score(&model, &plan).rank.broken;
                assert_eq!(rank(&model, &plan).broken, broken, "{rule} {plan:?}");
                assert_eq!(steps.trail(&plan.rings[0]).is_some(), broken == 0, "{rule} {plan:?}");
                verdicts[usize::from(broken == 0)] += 1;
            }
        }
        assert!(!verdicts.contains(&0), "{rule} was always kept, or never: {verdicts:?}");
    }
    assert_eq!(untried, []);
}

/// Every pair of rows that puts one person on each shift that is needed.
fn every_cover(model: &Model) -> Vec<Plan> {
    let plan = |swaps: usize| {
        let mut ring = vec![Cell::OFF; 14];
        for slot in model.slots.iter().filter(|slot| slot.needed > 0) {
            ring[slot.day + 7 * ((swaps >> slot.day ^ slot.cell.index()) & 1)] = slot.cell;
        }
        Plan { rings: vec![ring] }
    };
    (0..1 << 7).map(plan).collect()
}

#[test]
fn cycles_with_rules_of_the_roster_agree_with_brute_force() {
    let mut random = Random::seed_from_u64(4);
    let mut possible = 0;
    const CASES: usize = 80;
    for _ in 0..CASES {
        let rules = [(); 2].map(|()| RULES[random.random_range(0..RULES.len())]).join(", ");
        let mut cycle = early_and_night(&format!("(rows: 2, rules: [{rules}])"));
        for shift in &mut cycle.shifts {
            shift.demand = (0..7).map(|_| random.random_bool(0.45).into()).collect();
        }
        let model = Model::new(&cycle);
        let ranks = every_cover(&model).into_iter().map(|plan| score(&model, &plan).rank);
        let valid: Vec<Rank> = ranks.filter(|rank| rank.holds()).collect();
        let linear = valid.iter().map(|rank| [rank.spare, rank.weekends_worked, rank.rest_owed]);
        assert_eq!(linear_optimum(&model, &[2]), linear.min(), "{cycle:?}");
        if let Some(&best) = valid.iter().min() {
            let solution = solved(&cycle);
            assert_eq!((solution.status, solution.designs[0].score.rank), (Status::Optimal, best), "{cycle:?}");
            possible += 1;
        }
    }
    assert!((CASES / 5..CASES * 4 / 5).contains(&possible), "{possible} cases had a cycle");
}

#[test]
fn a_large_cycle_keeps_rules_that_are_tied_to_weekdays() {
    let rules = "rules: [WholeWeekends(), WeekendsInARow(max: 2)]";
    let solution = solved_within(100_000, &one_shift(&format!("(rows: 12, {BLOCKS}, {rules})"), 7));
    assert!(solution.designs[0].score.rank.holds());
    for design in &solution.designs {
        assert!(
            design.plan.rings[0].chunks(7).all(|row| row[5] == row[6]) && design.score.comfort[0].longest_wait <= 2
        );
    }
}

#[test]
fn a_rule_that_rules_out_every_cycle_is_named_in_its_own_words_and_eased() {
    let solution = solved(&one_shift("(rows: 2, rules: [WholeWeekends(), WeekendsOff(off: 2, every: 3)])", 1));
    assert_eq!(
        solution.notes,
        [
            "No cycle of 2 rows exists. These cannot all be met: the demand; \"at least 2 weekends off in any 3\"",
            "There is one with 3 rows, or with \"at least 1 weekend off in any 3\"",
        ]
    );
}

#[test]
fn a_shift_called_star_is_no_wildcard_in_a_banned_sequence() {
    let mut cycle = early_and_night(r#"(banned: ["E - E"], plan: ["N - N - E - E"])"#);
    cycle.replace_shift(0, Some("*".into()));
    assert_eq!(judged(&cycle).1.score.rank.broken, 1);
}

#[test]
fn the_spread_in_the_programme_agrees_with_a_list_of_every_cycle() {
    let mut random: Random = Random::seed_from_u64(2);
    let budget: Budget = Budget::of_work(ALL_WORK);
    let mut compared: usize = 0;
    while compared < 3 {
        let mut cycle: Cycle = one_shift(&format!("(rows: 4, {BLOCKS})"), 0);
        cycle.shifts[0].demand = (0..7).map(|day| random.random_range(if day < 5 { 2..=3 } else { 1..=2 })).collect();
        let (model, mut effort): (Model, Effort) = (Model::new(&cycle), Effort::new(&budget));
        let (mut list, automata) = (Shortlist::new(&model), automata(&model).unwrap());
        assert!(enumerate(&model, &[4], &mut list, &mut effort, ALL_WORK));
        let mut programme: Programme = Programme::with_waits(&model, &[4], &automata, Cover::Met, &[4]).unwrap();
        let Existence::Found(mut best) = programme.any(&mut effort, ALL_WORK) else {
            assert_eq!(list.best(), None);
            continue;
        };
        programme.minimise(Aim::WeekendsWorked, &mut best, &mut effort, ALL_WORK, |_| {});
        if best.score.comfort[0].weekends_off > 1 {
            for aim in [Aim::Spread, Aim::RestOwed] {
                assert!(programme.minimise(aim, &mut best, &mut effort, ALL_WORK, |_| {}));
            }
            assert_eq!(list.best().unwrap().0, best.score.rank, "{cycle:?}");
            compared += 1;
        }
    }
}

#[test]
fn rearranging_keeps_the_rules_the_cover_and_the_pins_and_evens_out_the_weekends() {
    let bunched: String = [r#""E E E E E - -","#.repeat(4), r#""- - E E E E E","#.repeat(4)].concat();
    let pins: &str = r#"pins: [(row: 3, day: 1, shift: "E")]"#;
    let mut cycle: Cycle =
        one_shift(&format!("(work_block: (min: 2), rest_block: (min: 2), {pins}, plan: [{bunched}])"), 0);
    cycle.shifts[0].demand = vec![4, 4, 8, 8, 8, 4, 4];
    let ((model, before), budget): ((Model, Design), Budget) = (judged(&cycle), Budget::of_work(ALL_WORK));
    let steps: Steps = Steps::new(&model.groups[0]).unwrap();
    let found: Vec<Ring> = rearrange(&model, 0, &steps, &before.plan.rings[0], &mut Effort::new(&budget), 2_000);
    let ranks: Vec<Rank> = found.into_iter().map(|ring| score(&model, &Plan { rings: vec![ring] }).rank).collect();
    assert!(ranks.len() > 5 && ranks.is_sorted() && ranks.iter().all(|rank| rank.holds()), "{ranks:?}");
    assert_eq!((before.score.rank.unevenness, ranks[0].unevenness), (12, 0));
    assert_eq!(ranks[0].weekends_worked, before.score.rank.weekends_worked);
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
        (r#"(rules: [Shifts(max: 5)])"#, "cycle.groups[0].rules[0]"),
        (r#"(rules: [WeekendsOff(off: 1, every: 40)])"#, "cycle.groups[0].rules[0]"),
        (r#"(rules: [SameShift(), SameShift(cost: 5)])"#, "cycle.groups[0].rules[1].cost"),
        (r#"(rules: [SameShift(who: ["Ana"])])"#, "cycle.groups[0].rules[0].who"),
        (r#"(rules: [SameShift(of: ["Q"])])"#, "cycle.groups[0].rules[0].of[0]"),
        (r#"(rules: [SameShift(on: ["2027-01-04"])])"#, "cycle.groups[0].rules[0].on"),
        (r#"(rules: [Never(days: [["N"]], from: "2027-01-04")])"#, "cycle.groups[0].rules[0].from"),
        (r#"(rules: [DaysInARow(min: 2, at_edges: true)])"#, "cycle.groups[0].rules[0].at_edges"),
        (r#"(name: "A"), (name: "B")"#, "cycle.groups[1]"),
    ] {
        assert_eq!(three_shifts(groups).validate().unwrap_err().path, path);
    }
}
