use super::*;
use crate::roster::model::Model;
use crate::roster::model::fixture::roster;
use crate::scenario::edit::PlanSettings;
use crate::scenario::{Days, Demand, Minutes, Percent, Roster};

/// Required/desired/most of each slot of a day.
fn figures(roster: &Roster, day: usize) -> String {
    let model: Model = Model::new(roster).unwrap();
    let slots = model.slots_on(day).iter().map(|&slot| &model.slots[slot]);
    let shown = slots.map(|it| {
        format!("{}/{}{}", it.required, it.desired, it.most.map(|most| format!("/{most}")).unwrap_or_default())
    });
    shown.collect::<Vec<String>>().join(" ")
}

fn on(roster: &Roster, day: i32) -> DemandDay {
    DemandDay { date: roster.date(day), weekly: false }
}

const CALLS: &str = r#"demand: [Calls(from: "09:00", past: [[90, 0], [110, 0]], handle_time: "3m", answer_percent: 80, answer_within: "20s")]"#;

#[test]
fn a_shifts_figure_changes_on_one_date_or_every_week_and_pushes_the_others() {
    let mut roster: Roster =
        roster(r#"days: 14, demand: [Shift(shift: "E", required: [1, 2, 3, 4, 5, 6, 7], most: [7])]"#);
    roster.set_shift_demand(on(&roster, 1), &"E".into(), None, Figure::Required, 9);
    assert_eq!([1, 2, 8].map(|day| figures(&roster, day)), ["9/9/9", "3/3/7", "2/2/7"]);
    roster.set_shift_demand(DemandDay { weekly: true, ..on(&roster, 1) }, &"E".into(), None, Figure::Desired, 4);
    roster.set_shift_demand(on(&roster, 2), &"E".into(), None, Figure::Most, Demand::NO_CAP);
    roster.set_shift_demand(on(&roster, 2), &"L".into(), None, Figure::Desired, 2);
    assert_eq!([1, 2, 8].map(|day| figures(&roster, day)), ["4/4/9", "3/3 0/2", "4/4/9"]);
}

#[test]
fn a_curve_grows_to_reach_the_period_that_is_set() {
    let mut roster: Roster =
        roster(r#"period: "1h", demand: [Curve(on: "Mon", from: "09:00", required: [1], desired: [2, 3])]"#);
    roster.set_period_demand(on(&roster, 0), Minutes::hours(7), None, Figure::Required, 4);
    roster.set_period_demand(on(&roster, 0), Minutes::hours(10), None, Figure::Most, 2);
    roster.set_period_demand(on(&roster, 1), Minutes::hours(23), None, Figure::Work, 1);
    roster.set_period_demand(on(&roster, 1), Minutes::hours(25), None, Figure::Work, 2);
    assert_eq!([0, 1].map(|day| figures(&roster, day)), ["4/4 0/0 1/2 1/2/2", "1/1 0/0 2/2"]);
}

#[test]
fn calls_are_edited_as_calls_or_as_people() {
    let mut roster: Roster = roster(CALLS);
    roster.set_period_demand(on(&roster, 0), Minutes(570), None, Figure::Work, 170);
    roster.set_period_demand(on(&roster, 1), Minutes(570), None, Figure::Required, 3);
    roster.set_period_demand(on(&roster, 2), Minutes(570), None, Figure::Desired, 3);
    assert_eq!([0, 1, 2].map(|day| figures(&roster, day)), ["14/14 21/21", "14/14 3/3", "14/14 0/3"]);
}

#[test]
fn a_day_is_scaled_and_copied_over_whatever_others_had() {
    let mut roster: Roster = roster(&CALLS.replace("[Calls", r#"[Shift(shift: "E", on: "Sat", required: [5]), Calls"#));
    roster.scale_demand(on(&roster, 0), Percent::whole(170));
    roster.scale_demand(on(&roster, 6), Percent::whole(0));
    roster.copy_demand(roster.starts, Days::spanning(roster.date(4), roster.date(6)));
    assert_eq!(
        [0, 3, 5, 6].map(|day| figures(&roster, day)),
        ["21/21 0/0", "14/14 0/0", "0/0 21/21 0/0", "0/0 21/21 0/0"]
    );
}

#[test]
fn a_new_period_keeps_each_curve_over_the_same_hours() {
    let regridded = |fields: &str, minutes: i32| {
        let mut roster: Roster = roster(fields);
        roster.set_plan_settings(PlanSettings { period: Minutes(minutes), ..roster.plan_settings() });
        figures(&roster, 0)
    };
    let people: &str = r#"demand: [Curve(from: "09:00", required: [1, 3, 2])]"#;
    assert_eq!([regridded(people, 60), regridded(people, 15)], ["3/3 2/2", "1/1 1/1 3/3 3/3 2/2 2/2"]);
    assert_eq!(regridded(CALLS, 15), "14/14 14/14 0/0 0/0");
}
