//! Tables as workplaces keep them, with made-up details.

use super::figures::demand;
use super::rota::shifts;
use super::*;
use crate::files::import::question::{Counting, Weeks};
use crate::scenario::Seconds;

fn fortnight() -> Scenario {
    shop_with("days: 7", "days: 14")
}

#[test]
fn leave_has_the_same_days_however_its_end_is_given() {
    for text in [
        "Name,Start date,Return date\nAna,2027-01-05,2027-01-08",
        "Name,First day,Last day,Back on\nAna,5 Jan,7 Jan,8 Jan",
        "Name,Start date,No. of days\nAna,5 Jan,3",
        "Days,Name,Date\n3 days,Ana,5 Jan",
        "Name,From,Hours\nAna,5 Jan,22.5",
        "Request ID,Resident Name,Leave Type,Requested on,Start Date,End Date,Days,Balance,Status\n\
         41,Ana,Casual,2026-11-02,2027-01-05,2027-01-07,3,12,APPROVED",
        "employeeNumber,employeeName,leaveType,startDate,endDate,status\n7,Ana,ANNUAL,1/5/2027,1/7/2027,Approved",
        "id,employee_id,start_date,end_date,reason,leave_type\n1,Ana,1/5/2027,1/7/2027,Moving house,ANNUAL",
        "engineer,start_date,end_date\nAna,2027-01-05,2027-01-07",
        "Date,Name,From,To,Approved by\n2 Nov,Ana,5 Jan,7 Jan,Sam",
        "January 2027\nName,From,To\nAna,5,7",
        "Name,Month,From,To\nAna,January,5,7",
        "Name,Date\nAna,5 Jan\n,6 Jan\n,7 Jan",
        "Name,Dec 2026,,,Jan 2027,,\n,Type,From,To,Type,From,To\nAna,None taken,,,Holiday,5,7",
        "December,1,2,3,4\nAna,,,,\nJanuary,4,5,6,7\nAna,,x,x,x",
    ] {
        assert_eq!(imported(&shop(), Kind::Leave, text).absences(), "Ana 5 leave, Ana 6 leave, Ana 7 leave", "{text}");
    }
}

#[test]
fn a_number_of_days_is_asked_about_where_it_leaves_the_end_in_doubt() {
    let over_a_weekend = "Name,From,Days\nAna,8 Jan,2";
    let counted =
        |days: Counting| attempt(&fortnight(), Kind::Leave, over_a_weekend, &[Answer::Counting(days)]).unwrap().changes;
    refused(
        &fortnight(),
        Kind::Leave,
        over_a_weekend,
        "row 2, column C: 2 days from Fri 8 Jan 2027 run over a weekend",
    );
    assert_eq!(counted(Counting::Weekdays), ["Ana: leave Fri 8 Jan to Mon 11 Jan"]);
    assert_eq!(counted(Counting::All), ["Ana: leave Fri 8 Jan to Sat 9 Jan"]);
    let short =
        answered(&shop(), Kind::Leave, "Name,From,To,Days\nAna,5 Jan,7 Jan,2", "is that a day away?", "back at work");
    assert_eq!(short.absences(), "Ana 5 leave, Ana 6 leave");
    refused(&shop(), Kind::Leave, "Name,From,To,Days\nAna,5 Jan,6 Jan,9", "9 days do not fit");
    let half = imported(&shop_with_a_contract(), Kind::Leave, "Name,From,Days\nAna,5 Jan,1.5");
    assert_eq!(half.absences(), "Ana 5 leave, Ana 6 leave 00:00-13:00 3h30");
}

#[test]
fn a_status_that_is_not_plainly_a_yes_books_no_leave() {
    for (heading, statuses) in [
        ("Status", "|Pending|On hold|?|Not approved|Withdrawn|To be approved"),
        ("Approved?", "|No|N|FALSE|maybe"),
        ("Approved by", "|-|pending"),
        ("Outcome", "Declined|Awaiting approval"),
        ("Cancelled", "yes"),
    ] {
        for status in statuses.split('|') {
            let text = format!("Name,From,To,{heading}\nAna,5 Jan,5 Jan,{status}");
            let after = imported(&shop(), Kind::Leave, &text);
            let booked =
                after.roster().staff[0].time_off().iter().filter(|off| off.status == Default::default()).count();
            assert_eq!((booked, after.notes.is_empty()), (0, false), "{text}");
        }
    }
    let two = "Name,From,To,Manager approval,HR approval\nAna,5 Jan,5 Jan,Yes,Pending\nChloé,5 Jan,5 Jan,Yes,Yes";
    assert_eq!(
        imported(&shop(), Kind::Leave, two).changes,
        ["Ana: asks for leave Tue 5 Jan", "Chloé: leave Tue 5 Jan"]
    );
    let grid = "Name,Status,4 Jan,5 Jan\nAna,Pending,,x\nChloé,Refused,x,";
    assert_eq!(imported(&shop(), Kind::Leave, grid).changes, ["Ana: asks for leave Tue 5 Jan"]);
}

#[test]
fn leave_that_the_plan_has_is_noted_and_is_taken_out_once_withdrawn() {
    let list = |status: &str| {
        format!("Name,From,To,Status\nAna,4 Jan,5 Jan,{status}\nChloé,4 Jan,5 Jan,Approved\nChloé,6 Jan,7 Jan,Approved")
    };
    let booked = imported(&shop(), Kind::Leave, &list("Approved"));
    let again = imported(&booked.scenario, Kind::Leave, &list("Approved"));
    assert_eq!(again.noted("Already in the plan for Ana: leave Mon 4 Jan to Tue 5 Jan").changes, [""; 0]);
    let withdrawn = imported(&booked.scenario, Kind::Leave, &list("Withdrawn"));
    assert_eq!(withdrawn.changes, ["Ana: leave Mon 4 Jan to Tue 5 Jan is taken out"]);
    assert!(withdrawn.roster().staff[0].time_off().is_empty());
}

#[test]
fn availability_by_windows_and_slots() {
    const MORNING: &str = "Ana 4 00:00-09:00, Ana 4 12:00-00:00, Ana 5";
    for (text, expected) in [
        ("Name,Mon Start,Mon End,Tue Start,Tue End\nAna,9,12,0,0", MORNING),
        (
            "name,desired_hours,Monday_start,Monday_finish,Tuesday_start,Tuesday_finish\nAna,40,09:00:00,12,off,off",
            MORNING,
        ),
        ("Name,Mon,,Tue,\n,From,To,From,To\nAna,9:00,12:00,-,-", MORNING),
        ("Name,Availability [Monday],Availability [Tuesday]\nAna,9am-12pm,no", MORNING),
        (
            "Name,Mon Start,Mon End,Tue Start,Tue End\nAna,2,19,4,12",
            "Ana 4 00:00-02:00, Ana 4 19:00-00:00, Ana 5 00:00-04:00, Ana 5 12:00-00:00",
        ),
        ("Name,Monday,,Tuesday,\n,10-12,12-14,10-12,12-14\nAna,1,0,0,0", "Ana 4 12:00-14:00, Ana 5"),
        ("Name,Mon AM,Mon PM,Tue AM,Tue PM\nAna,yes,no,yes,yes", "Ana 4 13:00-00:00"),
        (",Mon,Mon,Mon,Tue,Tue,Tue\n,11:00,12:00,1:00,11:00,12:00,1:00\nAna,y,y,n,y,y,y", "Ana 4 13:00-14:00"),
        ("engineer_id,day,available\nAna,sunday,no\nAna,monday,yes", "Ana 10"),
    ] {
        assert_eq!(imported(&shop(), Kind::Availability, text).absences(), expected, "{text}");
    }
    let windows = "Name,DayOfWeek,Start,End\nAna,Mon-Sat,09:00,12:00\nAna,Mon-Sat,14:00,18:00";
    let after = answered(&shop(), Kind::Availability, windows, "can work, or cannot", "When they can work");
    assert!(after.absences().starts_with("Ana 4 00:00-09:00, Ana 4 12:00-14:00, Ana 4 18:00-00:00, Ana 5"));
    assert!(after.noted("has no row").absences().ends_with("18:00-00:00, Ana 10"));
}

#[test]
fn availability_by_the_shifts_that_each_can_work() {
    let bans = |imported: &Imported| {
        Vec::from_iter(imported.roster().wishes.iter().map(|it| format!("{} {}", it.parts().1, it.parts().2.unwrap())))
    };
    for text in [
        "Name,Mon,Tue\nAna,EDL,any",
        "Name,Mon,Tue\nAna,\"Early, Day, Late\",yes",
        "Name,Day,Shift\nAna,Mon,Early\nAna,Mon,D/L\nAna,Tue-Sun,any",
        "Name,Mon,,,Tue,,\n,Early,Night,C,Early,Night,C\nAna,1,0,0,1,1,1",
    ] {
        let after = imported(&shop(), Kind::Availability, text);
        assert_eq!(
            (bans(&after), after.absences()),
            (vec!["Mon N".to_owned(), "Mon C".to_owned()], String::new()),
            "{text}"
        );
        assert_eq!(imported(&after.scenario, Kind::Availability, text).scenario, after.scenario, "{text}");
        assert_eq!(
            bans(&imported(&after.scenario, Kind::Availability, "Name,Mon,Tue\nAna,E/D/L/N,E/D/L/N/C")),
            ["Mon C"]
        );
    }
}

#[test]
fn a_rota_is_the_same_in_any_layout() {
    for text in [
        "Date,2027-01-04,2027-01-05\nEarly,\"Ana, Chloé\",-\nLate,,Ana",
        "Day,Early,Late\nMon 4,Ana & Chloé,\nTue 5,,Ana",
        "Shift,Mon 4,Tue 5\n06:00-14:00,Ana,\n,Chloé,\n14:00-22:00,,Ana\nTotal,2,1",
        "Employee,Day,Date,Start,End\nAna,Mon,4.1.2027,6:00,14:00\nAna,Tue,5.1.2027,14:00,22:00\n\
         Chloé,Mon,4.1.2027,6:00,14:00\nChloé,Tue,5.1.2027,,",
        "Name,Date,Start,Hours\nAna,4 Jan,6:00,8\nAna,5 Jan,14:00,8\nChloé,4 Jan,6:00,8",
        "Name,Date,Shift,Status\nAna,4 Jan,E,Published\nAna,5 Jan,L,Published\nChloé,4 Jan,E,Published\nChloé,5 Jan,L,Cancelled",
        "Name,Week commencing,Mon,Tue\nAna,4 Jan,E,L\nChloé,4 Jan,E,None",
        ",4 Jan,,,5 Jan,,\n,Monday,,,Tuesday,,\n,Start,Finish,Hrs,Start,Finish,Hrs\nFloor\nAna,600,1400,8,1400,2200,8\nChloé,600,1400,8,-,-,0",
        "Name,4 Jan,,5 Jan,\nAna,06:00,14:00,14:00,22:00\nChloé,06:00,14:00,OFF,",
        "Name,4 Jan,5 Jan\nAna,06:00,14:00\n,14:00,22:00\nChloé,06:00,\n,14:00,",
        "Name,4 Jan,,5 Jan,\n,Early,Late,Early,Late\nAna,x,,,x\nChloé,x,,,",
        "Name,Sun - 03/01,Mon - 04/01\nAna,D/O,E\nChloé,0,E\n\nName,Tue - 05/01,Wed - 06/01\nAna,L,D/O\nChloé,,",
        ",Mon 4 Jan,,,,Tue 5 Jan,,\nBar,,Start,End,Hrs,,Start,End,Hrs\nAna,Meeting,06:00,07:00,1,Core,14:00,22:00,8\n\
         ,Core,07:00,14:00,7,,,,\nChloé,Core,06:00,14:00,8,Holiday,00:00,23:59,",
        "Name,Date,Activity,Start,End\nAna,4 Jan,Till,06:00,14:00\nAna,4 Jan,Meeting,09:00,10:00\nAna,5 Jan,Till,14:00,22:00\nChloé,4 Jan,Till,6,14",
    ] {
        assert_eq!(shifts(&imported(&fortnight(), Kind::Rota, text)), "Ana 4 E, Ana 5 L, Chloé 4 E", "{text}");
    }
}

#[test]
fn weeks_are_dated_by_their_numbers() {
    for text in [
        "Nom,Semaine,Jour,Poste\nAna,S1,Lundi,E\nAna,S2,Mardi,L",
        "Name,Week,Mon,Tue\nAna,A,E,\nAna,B,,L",
        "Week 1\nName,Mon,Tue\nAna,E,\nWeek 2\nName,Mon,Tue\nAna,,L",
        "Name,Week ending,Day,Shift\nAna,10 Jan,Mon,E\nAna,17 Jan,Tue,L",
    ] {
        assert_eq!(shifts(&imported(&fortnight(), Kind::Rota, text)), "Ana 4 E, Ana 12 L", "{text}");
    }
    let (later, text) =
        (shop_with(r#""2027-01-04", days: 7"#, r#""2027-01-11", days: 14"#), "Name,Week,Day,Shift\nAna,2,Mon,E");
    refused(&later, Kind::Rota, text, "a week of the plan or of the year");
    let of = |weeks: Weeks| shifts(&attempt(&later, Kind::Rota, text, &[Answer::Weeks(weeks)]).unwrap());
    assert_eq!([of(Weeks::Plan), of(Weeks::Year)], ["Ana 18 E", "Ana 11 E"]);
}

#[test]
fn last_weeks_sheet_is_a_pattern_without_its_leave() {
    let away = imported(&fortnight(), Kind::Leave, "Name,Date\nAna,11 Jan").scenario;
    let text = "Name,28 Dec 2026,29 Dec 2026,30 Dec 2026\nAna,E,AL,L";
    let after = answered(&away, Kind::Rota, text, "no day of the table is in the plan", "weekday for weekday");
    assert_eq!((shifts(&after).as_str(), after.absences().as_str()), ("Ana 4 E, Ana 6 L, Ana 13 L", "Ana 11 leave"));
}

#[test]
fn names_listed_by_shift_replace_whoever_had_it() {
    let planned = imported(&shop(), Kind::Rota, "Name,Mon,Tue\nChloé,E,N").scenario;
    assert_eq!(shifts(&imported(&planned, Kind::Rota, "Shift,Mon,Tue\nEarly,Ana,Ana")), "Ana 4 E, Ana 5 E, Chloé 5 N");
}

fn with_skills() -> Scenario {
    shop_with("staff:", r#"skills: [(name: "Cook"), (name: "Waiter")], staff:"#)
}

#[test]
fn demand_by_shift_and_skill_is_the_same_in_any_layout() {
    let expected = demand(
        r#"Shift(shift: "E", on: "Mon-Fri", skill: "Cook", required: [1]), Shift(shift: "E", on: "Mon-Fri", skill: "Waiter", required: [2]),
           Shift(shift: "E", on: "Sat", skill: "Cook", required: [3]), Shift(shift: "E", on: "Sat", skill: "Waiter", required: [4])"#,
    );
    for text in [
        "Shift,Skill,Weekdays,Sat\nEarly,Cook,1,3\nEarly,Waiter,2,4",
        "Shift,Role,Mon-Fri,Sat\nEarly,Cook,1,3\n,Waiter,2,4",
        ",M-F,Sat\nEarly,,\nCooks,1,3\nWaiters,2,4",
        ",Mon-Fri,Sat\nEarly cook,1,3\nWaiter (Early),2,4",
        "Day,Shift,Cook,Waiter\nMon-Fri,E,1,2\nSat,E,3,4",
        "Shift,Mon-Fri,,Sat,\n,Cook,Waiter,Cook,Waiter\nEarly,1,2,3,4",
        "day,shift,shift_time,zone,role,headcount,min_age\nweekdays,S1,06:00-14:00,Hall,Cook,1,18\nweekdays,S1,06:00-14:00,Hall,Waiter,2,16\n\
         sat,S1,06:00-14:00,Hall,Cook,3,18\nsat,S1,06:00-14:00,Hall,Waiter,1,16\nsat,S1,06:00-14:00,Terrace,Waiter,3,16",
    ] {
        let found = imported(&with_skills(), Kind::Demand, text).roster().demand.clone();
        assert!(found.len() == 4 && expected.iter().all(|entry| found.contains(entry)), "{text}: {found:?}");
    }
    let tasks = imported(&with_skills(), Kind::Demand, "task,time,skill,demand\nS1,Early,Cook,3\nS2,Early,Cook,1");
    assert_eq!(tasks.noted("added up").changes, ["Shift E (Cook), every day: 4"]);
}

#[test]
fn demand_by_role_alone_asks_when_and_a_new_role_what_it_is() {
    let by_role =
        answered(&with_skills(), Kind::Demand, ",Cook,Waiter\nMon,1,2\nTue,3,4", "when are they needed?", "On Late");
    assert!(by_role.changes.contains(&"Shift L (Waiter), Tue: 4".to_owned()), "{:?}", by_role.changes);
    let new =
        answered(&shop(), Kind::Demand, "Shift,Skill,Mon,Tue\nE,Baker,1,2", "\"Baker\" is no skill", "A new skill");
    assert_eq!((new.roster().skills.len(), new.changes[1].as_str()), (1, "Shift E (Baker), Mon: 1"));
}

#[test]
fn a_row_for_each_shift_to_fill_counts_one() {
    for text in
        ["date,begin,end\n2027/1/4,6,14\n2027/1/4,6,14\n2027/1/4,14,22", "Date,Shift\n4 Jan,E\n4 Jan,E\n4 Jan,L"]
    {
        assert_eq!(
            imported(&shop(), Kind::Demand, text).changes,
            ["Shift E, 2027-01-04: 2", "Shift L, 2027-01-04: 1"],
            "{text}"
        );
    }
    let overlapping = imported(&shop(), Kind::Demand, "Day,Start,End\nMon,10:00,11:30\nMon,11:00,12:00");
    assert_eq!(overlapping.changes, ["At work, Mon from 10:00: 1 1 2 1"]);
}

#[test]
fn a_clock_with_no_am_or_pm_goes_on_past_noon() {
    for text in
        ["Time,Needed\n11:00,1\n12:00,2\n1:00,3", "Time,Needed\n11-12,1\n12-1,2\n1-2,3", "Hour,Staff\n11,1\n12,2\n1,3"]
    {
        assert_eq!(
            imported(&shop(), Kind::Demand, text).changes,
            ["At work, every day from 11:00: 1 1 2 2 3 3"],
            "{text}"
        );
    }
    let afternoon =
        answered(&shop(), Kind::Demand, "Time,Needed\n2:00,1\n3:00,2", "at night or in the afternoon", "14:00");
    assert_eq!(afternoon.changes, ["At work, every day from 14:00: 1 1 2 2"]);
}

#[test]
fn a_days_total_of_calls_is_spread_as_the_user_says() {
    let totals = "Date,Calls offered,Answered,AHT\n2027-01-04,120,110,3:20";
    refused(&shop(), Kind::Calls, totals, "how are they spread over the day?");
    let spread =
        |plan: &Scenario, when: &str| attempt(plan, Kind::Calls, totals, &[Answer::During(when.into())]).unwrap();
    assert_eq!(
        spread(&shop(), "09:00-10:30").noted("200s").changes,
        ["At work, 2027-01-04 from 09:00: calls 40 40 40"]
    );
    let shaped =
        attempt(&shop(), Kind::Calls, "Time,Calls\n09:00,10\n09:30,30", &[Answer::HandleTime(Seconds(60))]).unwrap();
    assert_eq!(spread(&shaped.scenario, Answer::AS_PLANNED).changes, ["At work, 2027-01-04 from 09:00: calls 30 90"]);
}

#[test]
fn headings_footers_and_leavers_do_not_join_the_staff() {
    for text in [
        "Name,Hours\nUpstairs,\nEve,16\nDownstairs,\nFinn,24\nPrinted by Sam on Monday,",
        "Name,Hours\nEve,16\nKitchen,\nFinn,\nPage 1 of 1,\n* on trial,",
        "Name,Status\nEve,Active\nGus,Left\nFinn,Active\n#N/A,Active",
        "Name,Active\nEve,Y\nGus,N\nFinn,Y",
        "Id,Name,License Number,Date of Birth,Age\n1,Eve,2147483,18 Oct 2006,20\n3,Finn,1231234,10 Apr 2002,24",
    ] {
        let after = imported(&shop(), Kind::Staff, text);
        assert_eq!(
            Vec::from_iter(after.roster().staff[3..].iter().map(|it| it.name.as_str())),
            ["Eve", "Finn"],
            "{text}"
        );
    }
    let teams = imported(&shop(), Kind::Staff, "Name,Wage\nKitchen,\nEve,12\nFront of house:,\nFinn,13");
    assert_eq!(teams.changes, ["Eve joins: 12 an hour, team Kitchen", "Finn joins: 13 an hour, team Front of house"]);
}

#[test]
fn a_staff_list_gives_weekdays_shares_and_entitlements() {
    let text = "Name,Special qualification,Mon,Tue,Wed,FTE,Holiday entitlement\nEve,1,0,8,9-17,0.8,25\nFinn,0,yes,yes,yes,1,196";
    let expected = [
        "Eve joins: contract 28h, tags Special qualification, 140h of leave a year, away Mon, away Wed 00:00-09:00, away Wed 17:00-00:00",
        "Finn joins: contract Full, 196h of leave a year",
    ];
    assert_eq!(imported(&shop_with_a_contract(), Kind::Staff, text).changes, expected);
}

#[test]
fn leave_that_a_column_says_is_not_paid_is_unpaid() {
    let text = "Name,Date,Type,Paid?\nAna,4 Jan,Holiday,No\nAna,5 Jan,Holiday,Yes";
    assert_eq!(imported(&shop(), Kind::Leave, text).absences(), "Ana 4 unpaid, Ana 5 leave");
}

#[test]
fn a_table_may_have_no_dates_or_no_headings() {
    let undated = answered(&shop(), Kind::Availability, "Ana,Chloé\n1,0\n0,1\n1,1", "has no dates", "4 Jan");
    assert_eq!(undated.absences(), "Ana 5, Chloé 4");
    let on_call = answered(&shop(), Kind::Rota, "04/01/2027,Ana\n05/01/2027,Chloé", "is no shift", "Works Night");
    assert_eq!(shifts(&on_call), "Ana 4 N, Chloé 5 N");
    let staff = imported(&shop(), Kind::Staff, ",Mon,Tue,Wed,Host\nEve,0,1,1,1\nFinn,1,1,1,0");
    assert_eq!(staff.changes, ["Eve joins: tags Host, away Mon", "Finn joins"]);
    assert_eq!(
        answered(&shop(), Kind::Staff, "Id,Name\n1,Eve\n3,Eve", "there twice", "the first").changes,
        ["Eve joins"]
    );
}
