use super::*;
use crate::roster::{model::Model, score::score};

fn proposed(text: &str, answers: &[Answer]) -> Result<Imported, Refusal> {
    let source = Source::from_text(text)?;
    propose(&Scenario::named("New"), &source, Kind::Rota, jiff::civil::date(2027, 1, 18), &Answers(answers.to_vec()))
}

/// The places that the rota itself leaves unfilled of the demand that was made from it.
fn missing(plan: &Imported) -> Option<String> {
    let model = Model::new(plan.roster()).unwrap();
    score(&model, &model.plan_from(plan.roster().plan.as_ref().unwrap())).shortfall()
}

#[test]
fn a_rota_gives_its_people_its_shifts_and_what_it_usually_staffs() {
    let text =
        "Ward rota\nBand,Who is it,4 Jan,5 Jan,6 Jan\n5,Eve,E,E,AL\n5,Finn,E,OFF,LD\n6,Gus,N,N,\n\nLD = 07:30-20:00";
    let plan = proposed(text, &[]).unwrap();
    let expected = [
        "3 days from Monday 4 January 2027",
        "3 people: Eve, Finn, Gus",
        "Shift \"E\" 06:00-14:00: Monday to Sunday needs 2 1 0 0 0 0 0",
        "Shift \"LD\" 07:30-20:00: Monday to Sunday needs 0 0 1 0 0 0 0",
        "Shift \"N\" 22:00-06:00: Monday to Sunday needs 1 1 0 0 0 0 0",
    ];
    assert_eq!(plan.noted("no hours for \"E\"").changes, expected);
    assert_eq!((plan.absences().as_str(), missing(&plan)), ("Eve 6 leave", None));
    assert_ne!(plan.scenario.identity, proposed(text, &[]).unwrap().scenario.identity);
}

#[test]
fn any_layout_of_hours_gives_the_same_plan() {
    for text in [
        "Name,Mon,Tue\nEve,9-5,2-10\nFinn,9-5,",
        "Name,Day,Start,End\nEve,Mon,09:00,17:00\nEve,Tue,14:00,22:00\nFinn,Mon,09:00,17:00",
        "Shift,Mon,Tue\n9am-5pm,\"Eve, Finn\",\n2pm-10pm,,Eve",
        "Employee,Monday,Tuesday\nEve,Day,Evening\nFinn,Day,None",
    ] {
        let plan = proposed(text, &[]).unwrap();
        assert_eq!(plan.changes[..2], ["7 days from Monday 18 January 2027", "2 people: Eve, Finn"], "{text}");
        assert!(
            plan.changes[2].ends_with("09:00-17:00: Monday to Sunday needs 2 0 0 0 0 0 0"),
            "{text}: {:?}",
            plan.changes
        );
        assert!(
            plan.changes[3].ends_with("14:00-22:00: Monday to Sunday needs 0 1 0 0 0 0 0"),
            "{text}: {:?}",
            plan.changes
        );
    }
}

#[test]
fn a_code_that_nothing_explains_is_asked_about() {
    let text = "Staff Name,2027-01-04,2027-01-05\nEve,E25,X\nFinn,0,E25";
    assert!(proposed(text, &[]).unwrap_err().to_string().contains("what does \"E25\" stand for?"));
    let plan = proposed(text, &[Answer::code("E25", "15:00-23:00"), Answer::code("X", "day off")]).unwrap();
    assert_eq!(plan.changes[2], "Shift \"E25\" 15:00-23:00: Monday to Sunday needs 1 1 0 0 0 0 0");
    assert_eq!(plan.scenario.imports.tables[0].answers, ["--code=X=day off"]);
}

#[test]
fn many_different_hours_are_one_flexible_shift() {
    let rows = (7..14).map(|hour| format!("Person {hour},{hour:02}:00-17:00,{hour:02}:30-19:00\n"));
    let plan = proposed(&format!("Name,4 Jan,5 Jan\n{}", rows.collect::<String>()), &[]).unwrap();
    assert_eq!(plan.changes[2..], ["Shift \"Flexible\" 07:00-19:00: at any hours within those"]);
    assert_eq!((plan.roster().plan.as_ref().unwrap().len(), plan.roster().demand.len(), missing(&plan)), (14, 7, None));
}

#[test]
fn a_rota_with_no_dates_starts_next_week() {
    let (text, names) = ("Eve,Early,Late\nFinn,Late,Early", Answer::read("--column=A=names").unwrap());
    let first = proposed(text, std::slice::from_ref(&names)).unwrap_err().choices()[0].answer.clone();
    assert_eq!(proposed(text, &[names, first]).unwrap().changes[0], "2 days from Monday 18 January 2027");
}

#[test]
fn invented_shifts_have_short_names_and_someone_works_each() {
    let text = "Name,Mon,Tue,Wed\nEve,10-3 / 6-10,6-10,10-4\nFinn,11-3,6pm-11pm,";
    let plan = proposed(text, &[Answer::code("6-10", "18:00-22:00")]).unwrap();
    let names = Vec::from_iter(plan.roster().shifts.iter().map(|it| it.label()));
    assert_eq!(names, ["Lunch 10-15", "Day", "Lunch 11-15", "Evening 18-22", "Evening 18-23"]);
    let asked = proposed(text, &[]).unwrap_err();
    let evening = asked.choices().iter().find(|it| it.label.contains("18:00-22:00")).unwrap().answer.clone();
    assert_eq!(proposed(text, &[evening]).unwrap().changes, plan.changes);
}

#[test]
fn a_sheet_of_another_kind_is_named_with_the_way_to_import_it() {
    for (text, kind) in [
        (
            "Name,Role,Hours/week,Wage,Phone\nAna,Chef,40,£15.00,07700 900002\nSam,Waiter,20,£12.21,07700 900005",
            "Staff",
        ),
        ("Name,Job\nAna,Chef\nSam,Waiter", "Staff"),
        ("Who,From,To,Reason\nSam,17/1/2027,18/1/2027,Holiday", "Leave"),
        ("Shift,Mon,Tue\nLunch,2,3\nDinner,4,4", "Demand"),
    ] {
        let refusal = proposed(text, &[]).unwrap_err().to_string();
        assert!(refusal.contains(&format!("import this file as {kind}")), "{text}: {refusal}");
    }
    assert_eq!(
        proposed("Name,Role,Mon,Tue\nEve,Chef,9-5,\nBo,Chef,,9-5", &[]).unwrap().changes[1],
        "2 people: Eve, Bo"
    );
}

#[test]
fn the_days_before_today_are_closed() {
    let date = |day: i8| jiff::civil::date(2027, 1, day);
    for (today, closed) in [(4, None), (5, Some(date(4))), (20, Some(date(5)))] {
        let mut plan = proposed("Name,4 Jan,5 Jan\nEve,E,E", &[]).unwrap();
        plan.close_days_before(date(today), None);
        assert_eq!((plan.roster().closed_until, plan.notes[0].contains("are closed")), (closed, closed.is_some()));
    }
}

#[test]
fn a_staff_list_alone_starts_a_plan() {
    let next_week = jiff::civil::date(2027, 1, 18);
    for (text, kind) in [
        ("Name,Role,Hours\nEve,Chef,35\nFinn,Waiter,20", Kind::Staff),
        ("Eve\nFinn", Kind::Staff),
        ("Prénom;Heures;Poste\nEve;35;Cuisine\nFinn;20;Salle", Kind::Staff),
        ("Prénom;Téléphone\nEve;0601\nFinn;0602", Kind::Staff),
        ("Name,Role,Mon,Tue\nEve,Chef,9-5,\nFinn,Chef,,9-5", Kind::Rota),
    ] {
        let source = Source::from_text(text).unwrap();
        assert_eq!(starting_kind(&source, next_week), kind, "{text}");
        let plan = propose(&Scenario::named("New"), &source, kind, next_week, &Answers::default()).unwrap();
        assert_eq!(plan.roster().people(), ["Eve", "Finn"].map(crate::scenario::Name::from), "{text}");
        assert!(plan.roster().starts == next_week && plan.scenario.identity.is_some(), "{text}");
    }
    let leave = Source::from_text("Who,From,To,Reason\nSam,17/1/2027,18/1/2027,Holiday").unwrap();
    assert_eq!(starting_kind(&leave, next_week), Kind::Rota);
}

#[test]
fn a_rota_of_numbered_days_starts_next_week() {
    let text = "Name,Day 1,Day 2\nEve,9-5,\nFinn,,9-5";
    let first = proposed(text, &[]).unwrap_err().choices()[0].answer.clone();
    assert_eq!(proposed(text, &[first]).unwrap().changes[0], "2 days from Monday 18 January 2027");
}

#[test]
fn a_column_of_hours_is_not_the_dates_and_an_early_hour_is_asked_about() {
    let text =
        "Name,Mon 4 Jan,Tue 5 Jan\nKITCHEN,,\nEve,10-3,OFF\nFinn,5-11,10-3\nFLOOR,,\nGus,11-3,OFF\nHal,6-11,5-10";
    let asked = proposed(text, &[]).unwrap_err();
    assert_eq!(Vec::from_iter(asked.choices().iter().map(|it| it.label.as_str())), ["06:00-11:00", "18:00-23:00"]);
    let plan = proposed(text, &[asked.choices()[1].answer.clone()]).unwrap();
    assert!(plan.roster().shifts.iter().all(|shift| shift.window().unwrap().start.0 >= 600));
    assert_eq!((plan.roster().staff.len(), plan.notes.iter().find(|it| it.contains("not used"))), (4, None));
}

#[test]
fn a_role_with_shifts_of_its_own_in_the_rota_keeps_to_them() {
    let plan = proposed("Name,4 Jan,5 Jan\nEve,E,L\nFinn,L,\nGus,N,N", &[]).unwrap();
    let rules = |staff: &str| {
        let changes = imported(&plan.scenario, Kind::Staff, &format!("Name,Role\n{staff}")).changes;
        Vec::from_iter(changes.into_iter().filter(|it| it.contains("no shifts")))
    };
    let kept = rules("Eve,Head chef\nFinn,Chef\nGus,Porter");
    assert!(kept.len() == 2 && kept.iter().any(|it| it.contains("Porter") && it.contains("E or L")), "{kept:?}");
    assert_eq!(rules("Eve,Chef\nFinn,Porter\nGus,Porter"), [""; 0]);
}
