use super::*;
use crate::roster::model::fixture::roster;
use crate::roster::model::{Model, SlotKind};
use crate::scenario::edit::PlanSettings;
use crate::scenario::{Days, Demand, Minutes, Name, Percent, Roster, ShiftId, Span, TimeRange};

/// Shorthands for demand that counts everyone.
impl Roster {
    pub fn set_shift_demand(
        &mut self,
        day: DemandDay,
        shift: &ShiftId,
        skill: Option<&Name>,
        figure: Figure,
        value: u32,
    ) {
        let need = Need { shift: Some(shift.clone()), skill: skill.cloned(), ..Need::default() };
        self.set_demand(day, &need, Minutes::ZERO, figure, value);
    }

    pub fn set_period_demand(
        &mut self,
        day: DemandDay,
        time: Minutes,
        skill: Option<&Name>,
        figure: Figure,
        value: u32,
    ) {
        self.set_demand(day, &Need { skill: skill.cloned(), ..Need::default() }, time, figure, value);
    }
}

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

/// The entries of demand, as "Mon 12:00-14:30 3".
fn entries(roster: &Roster) -> Vec<String> {
    let words = |entry: &Demand| {
        let on: String = entry.cover().on.map(|on| format!("{on} ")).unwrap_or_default();
        match entry {
            Demand::Window { time, required, .. } => format!("{on}{time} {}", required[0]),
            _ => format!("{on}curve"),
        }
    };
    roster.demand.iter().map(words).collect()
}

fn set(roster: &mut Roster, on: &str, time: &str, people: u32) {
    let days = DemandDays { on: on.parse().unwrap(), seen: roster.starts };
    let time = time.parse::<TimeRange>().unwrap().next_from(Minutes::ZERO);
    roster.set_hours(days, &Need::default(), time, Figure::Required, people);
}

#[test]
fn hours_are_kept_as_windows_that_cut_and_join_one_another() {
    let mut roster: Roster = roster(r#"period: "1h""#);
    set(&mut roster, "Mon", "10:00-15:00", 2);
    set(&mut roster, "Mon", "12:00-13:00", 3);
    assert_eq!(entries(&roster), ["Mon 10:00-12:00 2", "Mon 13:00-15:00 2", "Mon 12:00-13:00 3"]);
    set(&mut roster, "Mon", "12:00-13:00", 2);
    set(&mut roster, "Mon", "14:00-15:00", 0);
    set(&mut roster, "Mon", "22:00-01:00", 1);
    assert_eq!(entries(&roster), ["Mon 10:00-14:00 2", "Mon 22:00-01:00 1"]);
    set(&mut roster, "Mon", "23:00-00:00", 4);
    assert_eq!(figures(&roster, 0), "2/2 2/2 2/2 2/2 1/1 4/4 1/1");
}

#[test]
fn hours_for_every_week_show_on_the_date_that_had_its_own() {
    let mut roster: Roster = roster(r#"days: 14, period: "1h", demand: [Curve(from: "09:00", required: [1, 1, 1])]"#);
    set(&mut roster, "2027-01-04", "10:00-11:00", 5);
    assert_eq!([0, 7].map(|day| figures(&roster, day)), ["1/1 5/5 1/1", "1/1 1/1 1/1"]);
    set(&mut roster, "Mon", "10:00-12:00", 0);
    assert_eq!(entries(&roster), ["curve", "Mon 10:00-12:00 0"]);
    assert_eq!([0, 1, 7].map(|day| figures(&roster, day)), ["1/1 0/0 0/0", "1/1 1/1 1/1", "1/1 0/0 0/0"]);
    roster.keep_hours(
        DemandDays { on: Days::On(roster.date(1)), seen: roster.starts },
        &Need::default(),
        &[],
        Figure::Required,
    );
    assert_eq!(figures(&roster, 1), "");
}

#[test]
fn a_day_of_windows_is_copied_as_windows_and_hides_what_was_there() {
    let windows =
        r#"Window(on: "Mon", time: "12:00-13:00", required: 3), Window(on: "Tue", time: "18:00-19:00", required: 1)"#;
    let mut roster: Roster = roster(&format!(r#"period: "1h", demand: [{windows}]"#));
    roster.copy_demand(roster.starts, Days::On(roster.date(1)));
    roster.copy_demand(roster.starts, Days::On(roster.date(2)));
    assert_eq!([1, 2].map(|day| figures(&roster, day)), ["3/3", "3/3"]);
    assert_eq!(entries(&roster)[2..], ["2027-01-05 curve", "2027-01-05 12:00-13:00 3", "2027-01-06 12:00-13:00 3"]);
}

/// The people required in each hour of a day, up to 03:00 of the next.
fn by_the_hour(roster: &Roster, day: usize) -> Vec<u32> {
    let model: Model = Model::new(roster).unwrap_or_else(|invalid| panic!("{invalid:?} in {:?}", entries(roster)));
    let mut hours: Vec<u32> = vec![0; 27];
    for slot in model.slots_on(day).iter().map(|&slot| &model.slots[slot]) {
        if let SlotKind::Period(time) = slot.kind {
            hours[time.start.0 as usize / 60] += slot.required;
        }
    }
    hours
}

#[test]
fn any_run_of_edits_changes_the_hours_that_it_names_and_no_others() {
    let bases =
        ["", r#"Curve(from: "20:00", required: [1, 2, 3, 4, 5, 6])"#, r#"Window(time: "21:00-02:00", required: 2)"#];
    let mut seed: u32 = 1;
    let mut below = |limit: u32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((seed >> 16) % limit) as usize
    };
    for round in 0..300 {
        let mut roster: Roster = roster(&format!(r#"days: 2, period: "1h", demand: [{}]"#, bases[round % 3]));
        let (mut expected, tuesday) = (by_the_hour(&roster, 0), by_the_hour(&roster, 1));
        for _ in 0..5 {
            let on: Days = [Days::On(roster.starts), Days::Every(roster.starts.weekday())][below(2)];
            let (days, start) = (DemandDays { on, seen: roster.starts }, 18 + below(8));
            let (end, people) = ((start + 1 + below(4)).min(27), below(4) as u32);
            let time = Span { start: Minutes::hours(start as i32), end: Minutes::hours(end as i32) };
            let before: Vec<String> = entries(&roster);
            if below(4) == 0 {
                roster.keep_hours(days, &Need::default(), &[time], Figure::Required);
                expected.fill(0);
            }
            roster.set_hours(days, &Need::default(), time, Figure::Required, people);
            expected[start..end].fill(people);
            assert_eq!(by_the_hour(&roster, 0), expected, "{on} {start}-{end} {people} on {before:?}");
            assert_eq!(by_the_hour(&roster, 1), tuesday);
        }
    }
}

#[test]
fn clearing_one_figure_of_a_day_keeps_the_others() {
    let mut roster: Roster =
        roster(r#"period: "1h", demand: [Window(time: "12:00-14:00", required: 1, desired: 2, most: 3)]"#);
    for (day, figure) in [(0, Figure::Most), (1, Figure::Required)] {
        let days = DemandDays { on: Days::On(roster.date(day)), seen: roster.date(day) };
        roster.keep_hours(days, &Need::default(), &[], figure);
    }
    assert_eq!([0, 1].map(|day| figures(&roster, day)), ["1/2 1/2", "0/2/3 0/2/3"]);
}

#[test]
fn a_leaver_is_not_in_the_next_period_unless_their_last_shift_may_reach_it() {
    let this = crate::roster::model::fixture::roster(
        r#"staff: [(name: "Ana", leaves: "2027-01-06"), (name: "Bo", leaves: "2027-01-10"), (name: "Cy")],
        rules: [Shifts(max: 3, who: ["Ana"])]"#,
    );
    let model = crate::roster::model::Model::new(&this).unwrap();
    let mut next =
        this.next_period(&model, &crate::roster::model::fixture::plan(&model, &["E------", "------N", "EE-----"]));
    assert!(next.drop_leavers().unwrap().starts_with("Taken off the staff, having left: Ana"));
    assert_eq!((next.people(), next.rules.len(), next.validate()), (vec!["Bo".into(), "Cy".into()], 0, Ok(())));
}
