use crate::files::{self, Format};
use crate::roster::model::Model;
use crate::roster::{Request, Start, Warm, solve};
use crate::scenario::{Clock, Minutes, Money};
use crate::solving::Budget;

/// One day and two tasks. The first is needed from 06:00 to 09:00 and the second until 12:00, and then the first again
/// from midnight on.
fn text() -> String {
    let line = |(period, task): (i32, i32)| {
        let (start, hour) = (Minutes::hours(6) + Minutes(15 * period), 6 + period / 4);
        let people = i32::from(if task == 1 { !(9..24).contains(&hour) } else { (9..12).contains(&hour) });
        format!("{},{}-{},{task},{people},{people}\n", 1 + hour / 24, Clock::at(start), Clock::at(start + Minutes(15)))
    };
    let cover: String =
        [1, 2].into_iter().flat_map(|task| (0..96).map(move |period| (period, task))).map(line).collect();
    format!(
        "# Two people\nSECTION_HORIZON\n1\n\nSECTION_TASKS\n2\n\nSECTION_STAFF\nAda,390,420\nBo,360,360\n\nSECTION_COVER\n{cover}"
    )
}

#[test]
fn it_is_planned_with_a_change_of_task_a_start_at_midnight_and_the_least_surplus() {
    let opened = files::read(text()).unwrap();
    let model = Model::new(opened.scenario.roster.as_ref().unwrap()).unwrap();
    assert_eq!((opened.format, model.days(), model.slots.len()), (Format::Activities, 2, 192));
    let solution = solve(
        &model,
        &Request { start: Start::Afresh, budget: Budget::of_work(40_000) },
        &mut Warm::default(),
        &|_| (),
    );
    assert!(solution.score.rank.holds());
    assert_eq!(solution.score.rank.cost, Money::whole(2), "Ada must work two quarters of an hour more than are needed");
    assert_eq!(solution.plan.rows.iter().flatten().flatten().count(), 2);
}

#[test]
fn saved_as_a_scenario_it_is_the_same() {
    let scenario = files::read(text()).unwrap().scenario;
    assert_eq!(files::read(files::ron::write(&scenario, "").unwrap()).unwrap().scenario, scenario);
}

#[test]
fn each_fault_is_named() {
    let first = "1,06:00-06:15,1,1,1\n";
    for (from, to, cause) in [
        (first, "", "no line for task 1 at 06:00 on day 1"),
        (first, "1,06:15-06:30,1,1,1\n", "come twice"),
        (first, "1,05:45-06:00,1,1,1\n", "outside the horizon"),
        (first, "1,06:00-06:30,1,1,1\n", "not a quarter of an hour"),
        (first, "1,06:00-06:15,3,1,1\n", "too large for a task"),
        (first, "1,06:00-06:15,0,1,1\n", "no task 0"),
        (first, "1,06:00-06:15,1,2,1\n", "2 people are more than 1"),
        ("Ada,390,420", "Ada,450,420", "450 minutes are more than 420"),
        ("TASKS\n2", "TASKS\n0", "the number of tasks is 0"),
    ] {
        let said = files::read(text().replacen(from, to, 1)).unwrap_err().to_string();
        assert!(said.contains(cause), "{said}");
    }
}
