use proptest::prelude::*;

use super::*;
use crate::roster::model::fixture::{plan, roster};
use crate::roster::model::{Model, Pinned};
use crate::scenario::{Absence, Demand, Minutes, Name, Person, Pin, Rule, Span};
use crate::values::field::{Record, Value};

fn ana() -> Name {
    "Ana".into()
}

fn pins(roster: &Roster, person: usize) -> String {
    let model: Model = Model::new(roster).unwrap();
    let sign = |day: usize| match model.pin(person, day) {
        None => ".",
        Some(Pinned::Off) => "-",
        Some(Pinned::Shift(shift)) => model.shifts[*shift].id.as_str(),
        Some(Pinned::Duty(_)) => "x",
    };
    (0..model.days()).map(sign).collect()
}

fn free_days(roster: &Roster, person: usize) -> String {
    let model: Model = Model::new(roster).unwrap();
    (0..model.days()).map(|day| if model.is_available(person, day) { '.' } else { '#' }).collect()
}

#[test]
fn one_date_of_a_weekly_absence_is_cleared_alone_and_later_weeks_keep_it() {
    let mut roster: Roster = roster(r#"days: 14, staff: [(name: "Ana", unavailable: ["Weekend"])]"#);
    roster.clear_away(&ana(), "2027-01-09".parse().unwrap());
    roster.days = 21;
    assert_eq!(free_days(&roster, 0), "......#.....##.....##");
    roster.clear_away(&ana(), "Sun".parse().unwrap());
    roster.set_away(&ana(), "Sat".parse().unwrap());
    assert_eq!(free_days(&roster, 0), ".....#......#......#.");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn absences_are_set_and_cleared_hour_by_hour(edits in prop::collection::vec((any::<bool>(), 0..5_i32, 0..3_i32, prop::option::of((0..24_i32, 1..20_i32))), 1..7)) {
        let mut roster: Roster = roster(r#"staff: [(name: "Ana", unavailable: ["Tue 22:00-06:00", "Thu"])]"#);
        let mut away: Vec<bool> = (0..24 * 9).map(|hour| (46..54).contains(&hour) || (72..96).contains(&hour)).collect();
        for (is_set, first, more, time) in edits {
            let (start, length): (i32, i32) = time.unwrap_or((0, 24));
            let span: Span = Span { start: Minutes::hours(start), end: Minutes::hours(start + length) };
            let absence: Absence = Absence { days: Days::spanning(roster.date(first), roster.date(first + more)), time: time.map(|_| span.on_the_clock()) };
            if is_set { roster.set_away(&ana(), absence); } else { roster.clear_away(&ana(), absence) }
            (first..=first + more).for_each(|day| away[(day * 24 + start) as usize..][..length as usize].fill(is_set));
        }
        let model: Model = Model::new(&roster).unwrap();
        let is_away = |hour: i32| !model.people[0].is_free(0, Some(Span { start: Minutes::hours(hour), end: Minutes::hours(hour + 1) }));
        prop_assert_eq!((0..24 * 7).filter(|&hour| is_away(hour) != away[hour as usize]).collect::<Vec<i32>>(), Vec::<i32>::new());
    }
}

#[test]
fn an_absence_removes_the_pins_under_it_and_says_so() {
    let mut roster: Roster = roster(r#"pins: [(person: "Ana", on: "2027-01-04..2027-01-08", shift: "N")]"#);
    assert_eq!(roster.set_away(&ana(), "2027-01-04 09:00-12:00".parse().unwrap()), None);
    let remark: Remark = roster.set_leave(&ana(), "2027-01-06".parse().unwrap());
    assert_eq!(remark.as_deref(), Some("Ana is away, so the pins on 2 days are removed"));
    roster.clear_away(&ana(), "2027-01-06".parse().unwrap());
    assert_eq!((pins(&roster, 0), free_days(&roster, 0)), ("N..NN..".to_owned(), ".......".to_owned()));
}

#[test]
fn editing_one_of_a_pool_splits_it_and_keeps_what_named_it() {
    let mut roster: Roster = roster(
        r#"staff: [(name: "P", count: 2), (name: "Ana")], rules: [SameShift(who: ["P"])], pins: [(person: "P", on: "Mon")]"#,
    );
    roster.set_away(&"P 2".into(), "Fri".parse().unwrap());
    assert_eq!((roster.staff.len(), roster.rules[0].who.as_slice()), (3, &["P 1".into(), "P 2".into()][..]));
    assert_eq!([free_days(&roster, 0), free_days(&roster, 1), pins(&roster, 1)], [".......", "....#..", "-......"]);
}

#[test]
fn cells_rows_and_everything_up_to_a_date_are_pinned_and_freed() {
    let mut roster: Roster = roster(r#"staff: [(name: "P", count: 2)], pins: [(person: "P", on: "Sun")]"#);
    let model: Model = Model::new(&roster).unwrap();
    let planned = model.assignments(&plan(&model, &["EE-L---", "-NN----"]));
    roster.pin_as_planned(&planned, None, Days::spanning(roster.starts, roster.date(2)));
    assert_eq!([pins(&roster, 0), pins(&roster, 1)], ["EE-...-", "-NN...-"]);
    roster.pin_as_planned(&planned, Some(&["P 1".into()]), Days::spanning(roster.starts, roster.ends()));
    roster.unpin(&"P 1".into(), "Tue".parse().unwrap());
    roster.pin(Pin::off(&"P 2".into(), Days::On(roster.date(1))));
    assert_eq!([pins(&roster, 0), pins(&roster, 1)], ["E.-L---", "--N...-"]);
}

const ENTANGLED: &str = r#"
    skills: [(name: "Lead", covers: ["Care"]), (name: "Care")], contracts: [(name: "Full", hours: 35)],
    staff: [(name: "Ana", contract: "Full", skills: ["Care"], pattern: (from: "2027-01-04", days: ["N", "-"])), (name: "Ben")],
    demand: [Shift(shift: "N", skill: "Care", required: [1]), Shift(shift: "E", required: [1])],
    rules: [Together(who: ["Ben"], with: ["Ana"]), NeverAfter(first: ["N"], who: ["Full"])],
    wishes: [For(person: "Ana", on: "Mon", shift: "N")], pins: [(person: "Ana", on: "Tue", shift: "N", posts: [("22:00", "Care")])],
    history: (days: 1, worked: [(person: "Ana", on: "2027-01-03", shift: "N", posts: [("22:00", "Care")])]),
    plan: [(person: "Ana", on: "2027-01-04", shift: "N")]"#;

#[test]
fn renaming_follows_every_mention() {
    let mut edited: Roster = roster(ENTANGLED);
    edited.rename_person(&ana(), "Anna".into()).unwrap();
    edited.rename_shift(&"N".into(), "X".into()).unwrap();
    edited.rename_skill(&"Care".into(), "Aid".into()).unwrap();
    edited.rename_contract(&"Full".into(), "Whole".into()).unwrap();
    let text: String =
        ENTANGLED.replace("Ana", "Anna").replace("\"N\"", "\"X\"").replace("Care", "Aid").replace("Full", "Whole");
    assert_eq!(edited, Roster { shifts: edited.shifts.clone(), ..roster(&text) });
    assert_eq!(edited.validate(), Ok(()));
    assert!(edited.rename_person(&"Ben".into(), "Whole".into()).unwrap_err().cause.contains("already in use"));
}

#[test]
fn removing_never_widens_a_rule_to_everyone() {
    let after = |remove: fn(&mut Roster) -> Remark| {
        let mut roster: Roster = roster(ENTANGLED);
        remove(&mut roster);
        roster.validate().unwrap();
        roster.rules.iter().map(Rule::sentence).collect::<Vec<String>>().join(". ")
    };
    assert_eq!(after(|roster| roster.remove_entry(0)), "Full: never any shift on the day after N");
    assert_eq!(after(|roster| roster.remove_shift(&"N".into())), "Ben: only on a shift with Ana");
    assert!(
        after(|roster| roster.remove_contract(&"Full".into())).ends_with("Ana: never any shift on the day after N")
    );
}

#[test]
fn a_smaller_pool_loses_what_named_its_last_members() {
    let mut roster: Roster =
        roster(r#"staff: [(name: "P", count: 3)], pins: [(person: "P 3", on: "Mon"), (person: "P 2", on: "Tue")]"#);
    roster.replace_person(0, Person { name: "Q".into(), count: Some(2), ..Person::default() }).unwrap();
    assert_eq!((roster.pins.len(), pins(&roster, 1)), (1, ".-.....".to_owned()));
    assert!(roster.add_person(Person { name: "Q 2".into(), ..Person::default() }).is_err());
}

#[test]
fn every_field_reads_back_what_it_shows() {
    fn retype<T: Record + Clone + PartialEq + std::fmt::Debug>(record: &T) {
        let mut copy: T = record.clone();
        let mut labels: Vec<&str> = Vec::new();
        for field in copy.fields() {
            let shown: String = field.value.text();
            field.value.set_text(&shown).unwrap_or_else(|why| panic!("{}: {why}", field.label));
            assert!(!labels.contains(&field.label), "answers are found by label");
            labels.push(field.label);
        }
        assert_eq!(copy, *record);
    }
    let roster: Roster = Roster { rules: Rule::catalogue(), ..roster(ENTANGLED) };
    roster.validate().unwrap();
    roster.rules.iter().for_each(retype);
    roster.staff.iter().for_each(retype);
    roster.shifts.iter().for_each(retype);
    Demand::blank_curves().iter().chain(&roster.demand).for_each(retype);
    retype(&roster.plan_settings());
}

#[test]
fn past_days_can_be_typed_or_pasted() {
    for text in ["1 2; 3 4", "1,2;3,4", "1 2, 3 4"] {
        let mut past: Vec<Vec<u32>> = Vec::new();
        past.set_text(text).unwrap();
        assert_eq!(past, [[1, 2], [3, 4]], "{text}");
    }
}

#[test]
fn a_pin_on_a_skill_follows_its_shift_to_new_hours() {
    let mut roster: Roster = roster(ENTANGLED);
    roster.shifts[2].start = "23:00".parse().ok();
    let model: Model = Model::new(&roster).unwrap();
    assert!(matches!(model.pin(0, 1), Some(Pinned::Duty(duty)) if model.is_legal(duty) && duty.posts.len() == 1));
}

#[test]
fn a_person_renamed_in_the_roster_keeps_their_row_of_the_cycle() {
    let mut scenario: crate::scenario::Scenario =
        crate::files::read(include_str!("../../../scenarios/plant.ron").to_owned()).unwrap().scenario;
    let old: Name = scenario.cycle.as_ref().unwrap().groups[0].people[0][0].clone();
    scenario.rename_person(&old, "Zed".into()).unwrap();
    assert_eq!(scenario.cycle.unwrap().groups[0].people[0][0].as_str(), "Zed");
    assert!(scenario.roster.unwrap().staff.iter().any(|person| person.name.as_str() == "Zed"));
}

#[test]
fn a_rule_follows_its_skill_and_outlives_the_last_with_its_tag() {
    let text = r#"(version: 2, roster: (starts: "2027-01-04", days: 7, shifts: [(id: "N", length: ("8h", "8h"))],
        skills: [(name: "Cook")], staff: [(name: "Ana", tags: ["Minor"]), (name: "Bo", skills: ["Cook"])],
        rules: [Shifts(max: 1, who: ["Minor"], weights: {"N": 2}), Never(days: [["N"], ["-"]], who: ["Cook"], except: ["Ana"])]))"#;
    let mut roster = crate::files::read(text.to_owned()).unwrap().scenario.roster.unwrap();
    roster.remove_entry(0);
    roster.rename_skill(&"Cook".into(), "Chef".into()).unwrap();
    roster.rename_shift(&"N".into(), "X".into()).unwrap();
    let sentences = |roster: &Roster| roster.rules.iter().map(|rule| rule.sentence()).collect::<Vec<_>>();
    assert_eq!(
        sentences(&roster),
        ["Minor: at most 1 shift in the plan, where X counts double", "Chef: never X, then a day off"]
    );
    roster.remove_skill(&"Chef".into());
    assert_eq!((sentences(&roster)[1].as_str(), roster.validate()), ("Bo: never X, then a day off", Ok(())));
}

#[test]
fn many_cells_are_pinned_at_once_as_they_are_one_by_one() {
    let before = roster(
        r#"closed_until: "2027-01-04", contracts: [(name: "Full", hours: 35)], staff: [(name: "P", count: 3), (name: "Ana", contract: "Full")],
           pins: [(person: "P", on: "Tue", shift: "E"), (person: "Full", on: "2027-01-05..2027-01-08", shift: "E")]"#,
    );
    let on = Days::spanning(before.starts, before.date(2));
    let cells = ["P 1", "P 3", "Ana"].map(|name| (Name::from(name), on, vec![Pin::off(&name.into(), on)]));
    let (mut together, mut singly) = (before.clone(), before);
    together.pin_cells(&cells);
    cells.iter().for_each(|(person, on, pins)| singly.pin_cell(person, *on, pins.clone()));
    assert_eq!(together, singly);
    let shifts = together.pins.iter().filter(|pin| pin.shift.is_some()).map(|pin| format!("{} {}", pin.person, pin.on));
    assert_eq!(shifts.collect::<Vec<_>>(), ["P 2 Tue", "Ana 2027-01-07..2027-01-08"]);
}
