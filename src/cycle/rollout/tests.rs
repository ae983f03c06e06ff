use jiff::civil::date;

use super::*;
use crate::cycle::tests::three_shifts;
use crate::roster::score::{Score, score};
use crate::roster::{self, Request, Start, Warm, model::Model as RosterModel};
use crate::scenario::cycle::Season;
use crate::solving::Budget;

const FIVE_TEAMS: &str = r#"(rows: 5, team: 2, forward: true, work_block: (max: 7),
        plan: ["E E L L N N N", "- - - - E E E", "L L N N - - -", "- - E E L L L", "N N - - - - -"])"#;

fn five_teams() -> Cycle {
    let mut cycle: Cycle = three_shifts(FIVE_TEAMS);
    cycle.shifts.iter_mut().for_each(|shift| shift.demand = vec![2]);
    cycle
}

fn rolled(cycle: &mut Cycle, from: Date, weeks: u16) -> Roster {
    RollOut::of_weeks(from, weeks).apply(cycle, None).unwrap()
}

fn scored(roster: &Roster) -> Score {
    let model: RosterModel = RosterModel::new(roster).unwrap();
    score(&model, &model.plan_from(roster.plan.as_ref().unwrap()))
}

fn first_days(roster: &Roster, person: usize) -> String {
    roster.staff[person].pattern.as_ref().unwrap().days[..7].iter().map(ShiftId::as_str).collect()
}

#[test]
fn weekdays_stay_aligned_from_a_wednesday_and_the_bare_pattern_costs_nothing() {
    let mut cycle: Cycle = five_teams();
    cycle.groups[0].people = vec![vec![], vec!["Ana".into(), "Bo".into()]];
    cycle.shifts[0].unpaid = Minutes(20);
    let roster: Roster = rolled(&mut cycle, date(2027, 1, 6), 8);
    assert_eq!(roster.people()[..5].iter().map(Name::as_str).collect::<Vec<&str>>(), ["A1", "A2", "Ana", "Bo", "C1"]);
    assert_eq!((first_days(&roster, 0), first_days(&roster, 2)), ("LLNNN--".to_owned(), "--EEELL".to_owned()));
    assert_eq!(scored(&roster).rank, roster::Rank::default());
    let again = RollOut::of_weeks(date(2027, 1, 6), 8).apply(&mut cycle, Some(roster.clone()));
    assert_eq!(again.unwrap(), roster);
}

#[test]
fn the_groups_rules_go_to_the_roster_and_leave_may_cut_a_block_short() {
    let mut cycle = five_teams();
    let rules =
        r#"[DaysInARow(min: 2, max: 3, of: ["N"]), DaysOffInARow(min: 2), RestAfterNights(days: 2), WholeWeekends()]"#;
    cycle.groups[0].rules = crate::files::ron::parse(rules).unwrap();
    let roster = rolled(&mut cycle, date(2027, 1, 4), 5);
    let carried = r#"[DaysInARow(max: 3, of: ["N"]), RestAfterNights(days: 2), WholeWeekends(matters: Little)]"#;
    let carried: Vec<Rule> = crate::files::ron::parse(carried).unwrap();
    assert!(roster.rules.windows(3).any(|rules| rules == carried), "{:?}", roster.rules);
    assert_eq!(scored(&roster).rank, roster::Rank::default());
}

#[test]
fn rows_of_any_length_meet_their_demand() {
    for (days, demand, plan) in [
        (3, vec![1, 1, 0], r#""E E -", "- - -""#),
        (14, [vec![1; 9], vec![0; 5]].concat(), r#""E E E E E - - - - - - - - -", "- - - - - E E E E - - - - -""#),
    ] {
        let mut cycle: Cycle = Cycle { days, ..three_shifts(&format!("(rows: 2, plan: [{plan}])")) };
        cycle.shifts.truncate(1);
        cycle.shifts[0].demand = demand;
        assert_eq!(scored(&rolled(&mut cycle, date(2027, 1, 7), 6)).rank, roster::Rank::default(), "{days} days");
    }
}

#[test]
fn a_season_brings_its_own_demand_and_joins_where_the_rules_hold() {
    let mut cycle: Cycle = five_teams();
    cycle.add_season(Season { name: "Low".into(), weeks: (3, 4), demand: [("N".into(), vec![0])].into() });
    let low = ["- - - - E E E", "L L - - - - -", "- - E E L L L", "- - - - - - -", "E E L L - - -"];
    cycle.groups[0].set_plan(Some(&"Low".into()), low.iter().map(|row| row.parse().unwrap()).collect());
    let roster: Roster = rolled(&mut cycle, date(2027, 1, 4), 6);
    let nights = roster.plan.iter().flatten().filter(|it| it.shift.as_str() == "N");
    assert_eq!(nights.filter(|it| (date(2027, 1, 18)..=date(2027, 1, 31)).contains(&it.on)).count(), 0);
    assert_eq!(scored(&roster).rank, roster::Rank::default());
}

#[test]
fn the_plant_example_is_its_own_cycle_rolled_out() {
    let text: &str = include_str!("../../../scenarios/plant.ron");
    let crate::scenario::Scenario { cycle, roster, .. } = crate::files::read(text.to_owned()).unwrap().scenario;
    let again = RollOut::of_weeks(date(2027, 6, 7), 13).apply(&mut cycle.unwrap(), roster.clone());
    assert_eq!(Some(Roster { plan: None, ..again.unwrap() }), roster);
}

#[test]
fn leave_is_covered_by_the_fewest_departures_and_everyone_returns_to_their_row() {
    let mut roster: Roster = rolled(&mut five_teams(), date(2027, 1, 4), 3);
    roster.set_leave(&"A1".into(), Days::Between(date(2027, 1, 4), date(2027, 1, 7)));
    let model: RosterModel = RosterModel::new(&roster).unwrap();
    let pattern: roster::Plan = model.plan_from(roster.plan.as_ref().unwrap());
    let request: Request = Request { start: Start::Guess(pattern.clone()), budget: Budget::of_work(50_000) };
    let solution: roster::Solution = roster::solve(&model, &request, &mut Warm::default(), &|_| {});
    // Four shifts to cover, each by another person.
    assert_eq!(solution.score.rank, roster::Rank { cost: USUAL_PRICE * 4, ..Default::default() });
    assert!(solution.plan.changes_from(&pattern).iter().all(|&(_, day)| day < 4));
}

#[test]
fn a_season_that_moves_or_goes_takes_its_demand_along_and_leaves_the_users() {
    let mut cycle: Cycle = five_teams();
    cycle.add_season(Season { name: "Low".into(), weeks: (3, 4), demand: [("N".into(), vec![0])].into() });
    let mut roster: Roster = rolled(&mut cycle, date(2027, 1, 4), 8);
    roster
        .demand
        .push(crate::files::ron::parse(r#"Shift(shift: "E", on: "2027-01-20..2027-01-21", required: [3])"#).unwrap());
    let mut dated_after = |cycle: &mut Cycle| -> Vec<String> {
        roster = RollOut::of_weeks(date(2027, 1, 4), 8).apply(cycle, Some(roster.clone())).unwrap();
        let mut dates: Vec<String> = roster.demand.iter().filter_map(|it| Some(it.cover().on?.to_string())).collect();
        dates.dedup();
        dates
    };
    cycle.seasons[0].weeks = (6, 6);
    assert_eq!(dated_after(&mut cycle), ["2027-02-08..2027-02-14", "2027-01-20..2027-01-21"]);
    cycle.replace_season(0, None);
    assert_eq!(dated_after(&mut cycle), ["2027-01-20..2027-01-21"]);
}

#[test]
fn the_people_of_a_row_that_is_gone_fill_the_larger_teams_or_lose_their_pattern() {
    let mut cycle: Cycle = five_teams();
    let roster: Roster = rolled(&mut cycle, date(2027, 1, 4), 2);
    cycle.groups[0].plan.truncate(3);
    (cycle.groups[0].rows, cycle.groups[0].team) = (Some(3), 3);
    let roster: Roster = RollOut::of_weeks(date(2027, 2, 1), 2).apply(&mut cycle, Some(roster)).unwrap();
    assert_eq!(cycle.groups[0].people[2], ["C1", "C2", "E1"].map(Name::from));
    let free = roster.staff.iter().filter(|person| person.pattern.is_none());
    assert_eq!(free.map(|person| person.name.as_str()).collect::<Vec<&str>>(), ["E2"]);
}

#[test]
fn a_relief_row_adds_a_team_whose_turn_on_it_has_no_set_shifts() {
    let mut cycle: Cycle = five_teams();
    cycle.groups[0].relief = 1;
    let roster: Roster = rolled(&mut cycle, date(2027, 1, 4), 6);
    assert_eq!((roster.staff.len(), first_days(&roster, 11).as_str()), (12, "???????"));
    assert_eq!(scored(&roster).rank, roster::Rank::default());
    let standing_in = |person: &str| {
        let mut covered: Roster = roster.clone();
        let early =
            covered.plan.iter_mut().flatten().find(|it| it.person.as_str() == "A1" && it.on == date(2027, 1, 4));
        early.unwrap().person = person.into();
        scored(&covered).penalty()
    };
    assert!(standing_in("F2") < standing_in("B1"), "only the one with a day off leaves their pattern");
}
