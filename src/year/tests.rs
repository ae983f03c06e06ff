use jiff::civil::date;

use super::leave::Calendar;
use super::*;
use crate::files::ron::parse;
use crate::headcount::{self, hiring_words};
use crate::scenario::{Heads, Money, Percent, Person, Roster, Scenario};
use crate::sizing::Workforce;

/// The nurses' 112 hours a week are 2.8 people, or 3.4 with the usual 17% of absence. The aide's are half of that.
pub const WARD: &str = r#"(version: 2, name: "Ward", roster: (starts: "2027-03-01", days: 14,
    shifts: [(id: "D", name: "Day", start: "09:00", end: "17:00")],
    demand: [Shift(shift: "D", skill: "Nurse", required: [2]), Shift(shift: "D", skill: "Aide", required: [1])],
    rules: [Shifts(max: 5, per: Week)], skills: [(name: "Nurse"), (name: "Aide")],
    contracts: [(name: "Full", hours: 40, wage: 20), (name: "Half", hours: 20, days: 3, wage: 20)],
    staff: [(name: "Ana", contract: "Full", skills: ["Nurse"]), (name: "Bo", contract: "Full", skills: ["Nurse"]),
        (name: "Cy", contract: "Full", skills: ["Nurse"]), (name: "Bank", wage: 30, skills: ["Nurse"], bank: true),
        (name: "Di", contract: "Full", wage: 10, skills: ["Aide"]), (name: "Ed", contract: "Full", wage: 10, skills: ["Aide"]),
        (name: "Flo", contract: "Half", wage: 10, skills: ["Aide"])]))"#;

/// From March, with half as much work again from May.
pub fn year() -> Scenario {
    let mut scenario: Scenario = parse(WARD).unwrap();
    let seasons: Vec<Percent> = [100, 100, 150, 150, 150, 150].map(Percent::whole).into();
    scenario.headcount = Some(year_of(&Workforce::of(roster(&mut scenario)).unwrap(), date(2027, 3, 1), &seasons));
    assert_eq!(follow(&mut scenario), [""; 0]);
    scenario.validate().unwrap();
    scenario
}

fn roster(scenario: &mut Scenario) -> &mut Roster {
    scenario.roster.as_mut().unwrap()
}

fn months(scenario: &Scenario) -> &Headcount {
    scenario.headcount.as_ref().unwrap()
}

fn row(section: &Headcount, of: fn(&crate::scenario::headcount::Month) -> Heads) -> String {
    section.months.iter().map(|month| of(month).to_string()).collect::<Vec<String>>().join(" ")
}

fn asked(section: &Headcount) -> Option<String> {
    hiring_words(section, &headcount::solve(section).score)
}

#[test]
fn each_role_takes_its_need_from_the_demand_and_its_start_from_the_staff() {
    let scenario: Scenario = year();
    let each =
        months(&scenario).roles().map(|it| format!("{} {}: {}", it.role_name(), it.start, row(it, |month| month.min)));
    assert_eq!(
        each.collect::<Vec<String>>(),
        ["Nurse 3: 3.4 3.4 5.1 5.1 5.1 5.1", "Aide 2.5: 1.7 1.7 2.5 2.5 2.5 2.5"]
    );
    assert_eq!(asked(months(&scenario)).unwrap(), "Nurse: hire 2 by May 2027");
}

#[test]
fn the_months_stay_in_step_with_demand_absence_and_dates_of_employment() {
    let mut scenario: Scenario = year();
    roster(&mut scenario).demand[0].scale(Percent::whole(200));
    roster(&mut scenario).expected_absence.sickness_percent = Some(Percent::whole(8));
    roster(&mut scenario).staff[0].leaves = Some(date(2027, 4, 30));
    roster(&mut scenario).staff[1].joins = Some(date(2027, 6, 1));
    follow(&mut scenario);
    let nurses: &Headcount = months(&scenario);
    assert_eq!((nurses.start, row(nurses, |month| month.min).as_str()), (Heads::whole(2), "7 7 10.5 10.5 10.5 10.5"));
    assert_eq!(
        [row(nurses, |month| month.leavers), row(nurses, |month| month.joiners)],
        ["0 0 1 0 0 0", "0 0 0 1 0 0"]
    );
}

#[test]
fn the_costs_come_from_a_months_pay_and_what_the_bank_costs_on_top() {
    let scenario: Scenario = year();
    let [hire, short, idle] =
        proposed_costs(&Workforce::of(scenario.roster.as_ref().unwrap()).unwrap(), Some(0)).unwrap();
    assert_eq!([hire.amount, short.amount, idle.amount], [3_500, 1_800, 3_500].map(Money::whole));
    assert!(short.basis.contains("bank or agency at 30.00 an hour in place of 20.00"), "{}", short.basis);
}

#[test]
fn hires_on_the_staff_become_known_joiners_and_are_not_asked_for_again() {
    let mut scenario: Scenario = year();
    let Scenario { headcount: Some(section), roster: Some(staffed), .. } = &mut scenario else { unreachable!() };
    assert!(put_hires_on_staff(section, staffed, 1).unwrap().is_empty());
    assert_eq!(put_hires_on_staff(section, staffed, 2).unwrap(), ["New Nurse 1".into(), "New Nurse 2".into()]);
    let expected: Person =
        parse(r#"(name: "New Nurse 2", contract: "Full", skills: ["Nurse"], joins: "2027-05-01")"#).unwrap();
    assert_eq!(staffed.staff.last(), Some(&expected));
    follow(&mut scenario);
    assert_eq!(
        (row(months(&scenario), |month| month.joiners).as_str(), asked(months(&scenario))),
        ("0 0 2 0 0 0", None)
    );
}

#[test]
fn a_month_opens_with_its_own_dates_its_season_and_its_hires() {
    let scenario: Scenario = year();
    let may: MonthRoster = month_as_roster(months(&scenario), scenario.roster.as_ref().unwrap(), 2).unwrap();
    assert_eq!((may.roster.starts, may.roster.days, may.hired.len()), (date(2027, 5, 1), 31, 2));
    assert_eq!(Workforce::of(&may.roster).unwrap().week[0].round(), 168.0);
    // One and a half aides a day have become two.
    assert_eq!(may.rounded.map(|hours| hours.map(f64::round)), Some([252.0, 280.0]));
    assert!(may.section.roles().all(|role| !role.follows_roster));
}

#[test]
fn a_month_that_the_roster_cannot_stand_for_says_why() {
    let why = |spoil: fn(&mut Scenario)| {
        let mut scenario: Scenario = year();
        spoil(&mut scenario);
        month_as_roster(months(&scenario), scenario.roster.as_ref().unwrap(), 1).err().unwrap().cause
    };
    assert_eq!(why(|it| roster(it).days = 3), "a rota of less than a week is too short to work out a month from");
    assert_eq!(why(|it| roster(it).starts = date(2027, 6, 7)), "Apr 2027 is over before the rota starts");
    assert!(why(|it| roster(it).demand.clear()).contains("asks for no one"));
    assert!(why(|it| it.headcount.as_mut().unwrap().months[1].name = "Harvest".into()).contains("Harvest has no date"));
    let dated = |it: &mut Scenario| {
        roster(it).demand = parse(r#"[Shift(shift: "D", on: "2027-03-02", required: [1])]"#).unwrap()
    };
    assert!(why(dated).contains("all for particular dates"));
}

#[test]
fn months_that_cannot_follow_keep_their_figures() {
    let mut scenario: Scenario = year();
    roster(&mut scenario).demand.clear();
    assert!(follow(&mut scenario)[0].starts_with("The months keep their last figures: the rota asks for no one"));
    assert_eq!(scenario.headcount, year().headcount);
}

#[test]
fn a_need_that_is_typed_is_kept_as_a_season() {
    let mut scenario: Scenario = year();
    let season = season_for(scenario.roster.as_ref().unwrap(), months(&scenario), 1, Heads::whole(4)).unwrap();
    scenario.headcount.as_mut().unwrap().months[1].season_percent = season;
    follow(&mut scenario);
    assert_eq!(months(&scenario).months[1].min, 4);
}

#[test]
fn months_that_are_over_go_with_the_next_period() {
    let mut scenario: Scenario = year();
    roster(&mut scenario).starts = date(2027, 4, 12);
    roll_on(&mut scenario);
    assert!(months(&scenario).roles().all(|role| role.months[0].name == "Apr 2027"));
}

#[test]
fn the_leave_calendar_follows_the_season_and_weighs_a_request() {
    let mut scenario: Scenario = year();
    roster(&mut scenario).staff[4].leave = parse(r#"["2027-03-08..2027-03-14"]"#).unwrap();
    roster(&mut scenario).staff[5].absences = parse(r#"[(kind: "Leave", on: "2027-03-08", status: Pending)]"#).unwrap();
    let staffed: &Roster = scenario.roster.as_ref().unwrap();
    let calendar: Calendar = Calendar::of(staffed, scenario.headcount.as_ref(), 12).unwrap();
    // Of 2.5 aides, the work with training and sickness takes 1.5, and in May 2.3.
    assert_eq!([0, 1, 10].map(|week| calendar.weeks[week].roles[1].figures()), ["0/1", "1/1 +0.2?", "0/0.2"]);
    let week = calendar.tightest_for(staffed, &staffed.requests()[0]).unwrap();
    assert_eq!((week.fits(), week.words().as_str()), (false, "Aide, week of 8 Mar: 1.2 would be off, and 1 can be"));
}

#[test]
fn hires_on_the_staff_use_up_their_months_limit() {
    let mut scenario: Scenario = year();
    let section: &mut Headcount = scenario.headcount.as_mut().unwrap();
    section.max_hires = 1;
    section.months[2..].iter_mut().for_each(|month| month.season_percent = Some(Percent::whole(250)));
    follow(&mut scenario);
    let planned: Vec<Heads> = headcount::solve(months(&scenario)).staff;
    let Scenario { headcount: Some(section), roster: Some(staffed), .. } = &mut scenario else { unreachable!() };
    assert_eq!(put_hires_on_staff(section, staffed, 2).unwrap().len(), 2);
    follow(&mut scenario);
    assert_eq!(headcount::solve(months(&scenario)).staff, planned);
}
