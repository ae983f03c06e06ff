//! What a workplace's own sheets say beside their main columns, and what a table of demand leaves to settle.

use super::*;
use jiff::civil::date;

fn offered(imported: &Imported, label: &str) -> Answer {
    let offer = imported.offers.iter().find(|offer| offer.label.contains(label));
    offer.unwrap_or_else(|| panic!("no {label} in {:?}", imported.offers)).answer.clone()
}

fn following(note: &str) -> Imported {
    attempt(&shop(), Kind::Staff, &format!("Name,Hours,Notes\nAna,35,\"{note}\""), &[Answer::FollowNotes]).unwrap()
}

#[test]
fn notes_are_followed_only_when_asked() {
    let result = imported(&shop(), Kind::Staff, "Name,Hours,Notes\nAna,35,No Wednesdays\nChloé,20,New starter");
    assert_eq!((result.absences(), offered(&result, "No Wednesdays")), (String::new(), Answer::FollowNotes));
    assert!(imported(&shop(), Kind::Staff, "Name,Hours,Notes\nAna,35,New starter").offers.is_empty());
}

#[test]
fn a_note_gives_days_away_or_barred_shifts() {
    let barred = |result: &Imported| {
        Vec::from_iter(
            result.roster().rules.iter().map(|it| it.names().1.iter().map(|it| it.1.to_string()).collect::<String>()),
        )
        .join(" ")
    };
    for (note, away, shifts) in [
        ("No Wednesdays", "Ana 6", ""),
        ("Student - weekends only", "Ana 4, Ana 5, Ana 6, Ana 7, Ana 8", ""),
        ("Mon, Tue only", "Ana 6, Ana 7, Ana 8, Ana 9, Ana 10", ""),
        ("No nights (OH)", "", "N"),
        ("Nights only", "", "EDLC"),
        ("no earlies or lates, never on Sundays", "Ana 10", "EL"),
        ("No nights, no Mondays", "Ana 4", "N"),
        ("No nights (until March)", "", ""),
        ("No Mondays after 5", "", ""),
        ("No problem", "", ""),
    ] {
        let result = following(note);
        assert_eq!((result.absences().as_str(), barred(&result).as_str()), (away, shifts), "{note}");
    }
    assert_eq!(
        following("17, college on Tuesdays, not after 22:00").changes[1],
        "Ana, for \"17, college on Tuesdays, not after 22:00\": Study day 09:00-17:00 on Tuesdays, no work after 22:00"
    );
    assert_eq!(following("Mgmt day Tuesdays").roster().pins.len(), 1);
    assert_eq!(following("Supernumerary to 14 Jan").roster().staff[0].supernumerary_until, Some(date(2027, 1, 14)));
    assert_eq!(following("Supernumerary to 4/1").roster().staff[0].supernumerary_until, None);
}

#[test]
fn following_a_note_twice_changes_nothing() {
    let sheet = "Name,Hours,Notes\nAna,35,No nights; no Mondays; admin Fridays";
    let once = attempt(&shop(), Kind::Staff, sheet, &[Answer::FollowNotes]).unwrap();
    assert_eq!(attempt(&once.scenario, Kind::Staff, sheet, &[Answer::FollowNotes]).unwrap().changes, [""; 0]);
}

#[test]
fn a_date_of_birth_marks_a_minor_until_the_later_reading_of_their_birthday() {
    let settled = imported(&shop(), Kind::Staff, "Name,Date of birth\nAna,03/02/2009\nChloé,22/11/1990");
    assert_eq!(settled.roster().staff[0].changes[0].from, date(2027, 2, 3));
    let sheet = "Name,Date of birth\nAna,03/02/2009\nChloé,04/01/1990\nDoris Day,2009-01-04";
    let result = imported(&shop(), Kind::Staff, sheet);
    let staff = &result.noted("under 18").noted("cannot work Early, Day, Late or Night without a break").roster().staff;
    assert_eq!(Vec::from_iter(staff.iter().map(|it| it.tags.len())), [1, 0, 0]);
    assert_eq!(staff[0].changes[0].from, date(2027, 3, 2));
    assert_eq!(imported(&result.scenario, Kind::Staff, sheet).changes, [""; 0]);
    assert_eq!(result.roster().rules, crate::scenario::Preset::for_minors("").rules);
}

#[test]
fn the_wages_give_a_plan_its_currency_and_the_payroll_number_stays_text() {
    let result = imported(&shop(), Kind::Staff, "Payroll No,Name,Hourly rate\n00731,Ana,£12.50");
    assert_eq!(
        (result.scenario.settings.currency.as_str(), result.roster().staff[0].payroll_number.as_str()),
        ("£", "00731")
    );
    assert_eq!(imported(&result.scenario, Kind::Staff, "Name,Wage\nAna,$13").scenario.settings.currency, "£");
}

#[test]
fn the_sections_of_a_rota_become_teams() {
    let teams = |sheet: &str| {
        let result = attempt(&shop(), Kind::Rota, sheet, &[Answer::AddPeople]).unwrap();
        Vec::from_iter(result.roster().staff[3..].iter().map(|it| it.team.clone().unwrap_or_default().to_string()))
    };
    assert_eq!(
        teams("Name,Mon,Tue\nKitchen,,\nEve,E,E\nZoe,,\nFinn,L,\nTERRACE,,\nGus,,L"),
        ["Kitchen", "Kitchen", "TERRACE"]
    );
    assert_eq!(teams("Name,Mon,Tue\nEve,E,E\nZoe,,\nFinn,L,\nYan,,\nGus,,L"), ["", "", ""]);
}

#[test]
fn demand_that_is_not_in_the_table_is_taken_out_only_when_asked() {
    let plan = shop_with("staff:", r#"demand: [Shift(shift: "D", required: [1])], staff:"#);
    let sheet = "Shift,Required\nEarly,2";
    let kept = imported(&plan, Kind::Demand, sheet);
    let replaced = attempt(&plan, Kind::Demand, sheet, &[offered(&kept, "Shift D")]).unwrap();
    assert_eq!([&kept, &replaced].map(|it| it.roster().demand.len()), [2, 1]);
    assert!(replaced.offers.is_empty());
}

#[test]
fn someone_with_no_post_can_stand_in_for_a_skill_that_is_asked_for() {
    let plan = imported(&shop(), Kind::Staff, "Name,Role\nAna,Sister\nChloé,RN\nDoris Day,RN").scenario;
    let sheet = "Shift,Skill,Required\nEarly,RN,1";
    let answer = offered(imported(&plan, Kind::Demand, sheet).noted("post for \"Ana\""), "Let Sister work as RN");
    let result = attempt(&plan, Kind::Demand, sheet, &[answer]).unwrap();
    assert_eq!((result.roster().skills[0].covers.len(), result.offers.len()), (1, 0));
}

#[test]
fn someone_in_charge_can_come_on_top_of_their_skill() {
    let plan = imported(&shop(), Kind::Staff, "Name,Role,In charge\nAna,RN,Y\nChloé,RN,N\nDoris Day,HCA,N").scenario;
    let sheet = "Shift,Skill,Required\nEarly,In charge,1\nEarly,RN,1\nEarly,HCA,1\nLate,RN,1";
    let result = attempt(&plan, Kind::Demand, sheet, &[offered(&imported(&plan, Kind::Demand, sheet), "on top")]);
    let figures = Vec::from_iter(result.unwrap().roster().demand.clone().iter_mut().map(|it| it.lists()[0][0]));
    assert_eq!(figures, [1, 2, 1, 1]);
}

#[test]
fn a_plan_from_a_rota_has_its_closed_day_and_with_a_staff_list_its_demand_by_team() {
    let sheet = "Name,4/1/2027,5/1/2027,6/1/2027,7/1/2027,8/1/2027,9/1/2027,10/1/2027\n\
                 Eve,,10-15,10-15,10-15,10-15,10-15,10-15\nFinn,,18-1,18-1,18-1,18-1,18-1,18-1\nGus,,,,,18-1,18-1,18-1";
    let source = Source::from_text(sheet).unwrap();
    let plan = propose(&Scenario::named(""), &source, Kind::Rota, date(2027, 1, 4), &Answers::default()).unwrap();
    let model = crate::roster::model::Model::new(plan.roster()).unwrap();
    assert_eq!([0, 1, 6].map(|day| model.is_closed(day)), [true, false, false]);
    assert!(crate::roster::score::score(&model, &model.plan_from(plan.roster().plan.as_ref().unwrap())).rank.holds());
    let result = imported(&plan.scenario, Kind::Staff, "Name,Team,Hours\nEve,Kitchen,30\nFinn,Bar,\nGus,Kitchen,");
    assert_eq!(result.changes.iter().filter(|it| it.starts_with("A new rule")).count(), 2, "{:?}", result.changes);
    let mut demand = result.roster().demand.clone();
    let lines = demand.iter_mut().map(|it| format!("{} {:?}", it.cover().who[0].clone(), it.lists()[0]));
    assert_eq!(
        Vec::from_iter(lines),
        ["Kitchen [0, 1, 1, 1, 1, 1, 1]", "Kitchen [0, 0, 0, 0, 1, 1, 1]", "Bar [0, 1, 1, 1, 1, 1, 1]"]
    );
}

#[test]
fn evenings_are_all_the_shifts_that_start_then() {
    let plan = shop_with(
        r#"(id: "C""#,
        r#"(id: "V", name: "Dinner", start: "18:00", end: "23:00"),
        (id: "W", name: "Evening 2", start: "17:00", end: "23:30"), (id: "C""#,
    );
    let result = attempt(&plan, Kind::Staff, "Name,Hours,Notes\nAna,20,No evenings", &[Answer::FollowNotes]).unwrap();
    assert_eq!(result.changes[1], "Ana, for \"No evenings\": never on Dinner or Evening 2");
}

#[test]
fn an_age_marks_a_minor_and_hourly_pay_is_a_wage() {
    let result = imported(&shop(), Kind::Staff, "Name,Age,Hourly pay\nAna,17,£8.50\nChloé,18,£12");
    let staff = &result.noted("under 18").roster().staff;
    assert_eq!([staff[0].tags.len(), staff[1].tags.len()], [1, 0]);
    result.noted("UK, aged 16 and 17");
    assert_eq!((staff[0].changes[0].from, staff[0].wage), (date(2028, 1, 4), "8.50".parse().ok()));
}

#[test]
fn leave_beyond_the_entitlement_is_noted() {
    let staff = imported(&shop(), Kind::Staff, "Name,Hours,Entitlement\nAna,35,10h");
    imported(&staff.scenario, Kind::Leave, "Name,From,To\nAna,4 Jan,5 Jan").noted("Ana then has 14h of leave");
}
