//! What an edit does, from the roster before it to what is shown and offered.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Aim, News, Replan, Rota};
use crate::roster::mend::troubles;
use crate::roster::model::fixture::{roster, rows};
use crate::roster::score::{Cause, score};
use crate::roster::{Method, RandomGenerator};
use crate::scenario::{Absence, Actual, Days, Money, Pin, Published, Roster};
use crate::solving::Budget;

const WARD: &str = r#"days: 14, staff: [(name: "P", count: 10, wage: 10)],
    demand: [Shift(shift: "E", required: [2]), Shift(shift: "L", required: [2]), Shift(shift: "N", required: [1])],
    rules: [Rest(min: "11h"), Shifts(max: 5, per: Week), DaysInARow(max: 5), WholeWeekends(cost: 5), Balance(of: Nights, cost: 3)]"#;

/// What is on screen once all is done, and what is on offer.
fn after(roster: Roster, from: Option<&Rota>, aim: Aim, work: u64) -> (Arc<Rota>, Option<Arc<Rota>>) {
    let rescored = Replan { roster, from: from.map(Rota::kept), aim, method: Method::AUTO }.rescore().unwrap();
    let screen = Mutex::new((rescored.rota.clone(), None));
    let tell = |news: News| match news {
        News::Show(rota) => *screen.lock().unwrap() = (rota, None),
        News::Offer(rota) => screen.lock().unwrap().1 = Some(rota),
        _ => {}
    };
    rescored.improve(Duration::ZERO, &Mutex::default(), &|_| Budget::of_work(work), &tell).unwrap();
    screen.into_inner().unwrap()
}

fn edited(from: &Rota, work: u64, edit: impl FnOnce(&mut Roster)) -> (Arc<Rota>, Option<Arc<Rota>>) {
    let mut roster = Roster::clone(&from.basis.roster);
    edit(&mut roster);
    after(roster, Some(from), Aim::Repair { settled: Some((from.basis.clone(), from.plan.clone())) }, work)
}

fn ward() -> Arc<Rota> {
    let first = after(roster(WARD), None, Aim::Afresh, 20_000).0;
    assert!(first.score.rank.holds());
    first
}

fn away(roster: &mut Roster, rota: &Rota, day: usize) -> usize {
    let person = (0..10).find(|&person| rota.plan.duty(person, day).is_some()).unwrap();
    let days = Days::On(roster.date(day as i32));
    roster.set_away(&rota.model.people[person].name, Absence { days, time: None });
    person
}

#[test]
fn none_of_200_random_edits_moves_a_cell_that_could_be_put_back() {
    let (first, mut rng, mut repairs) = (ward(), RandomGenerator::new(1), 0);
    for _ in 0..200 {
        let (name, day, kind) = (&first.model.people[rng.below(10)].name, rng.below(14), rng.below(5));
        let (shown, _) = edited(&first, 300, |roster| {
            let days = Days::On(roster.date(day as i32));
            match ["E", "L", "N"].get(kind) {
                Some(&shift) => roster.pin(Pin { shift: Some(shift.into()), ..Pin::off(name, days) }),
                None if kind == 3 => roster.pin(Pin::off(name, days)),
                None => drop(roster.set_away(name, Absence { days, time: None })),
            }
        });
        let harm = |plan| crate::roster::Rank { cost: Money::ZERO, ..score(&shown.model, &plan).rank };
        let moves = shown.plan.moves_from(&first.plan);
        for &(person, day) in &moves {
            let mut back = (*shown.plan).clone();
            back.rows[person][day] = first.plan.rows[person][day].clone();
            assert!(
                harm(back) > harm((*shown.plan).clone()),
                "{name} {day} {kind}: {:?}",
                rows(&shown.model, &shown.plan)
            );
        }
        assert!(shown.score.rank.holds(), "{name} {day} {kind}: {:?}", rows(&shown.model, &shown.plan));
        repairs += usize::from(moves.len() > 1);
    }
    assert!(repairs > 50, "{repairs}");
}

#[test]
fn the_same_edit_gets_the_same_repair_whatever_the_budget() {
    let first = ward();
    let [one, other] = [200, 5_000].map(|work| edited(&first, work, |roster| _ = away(roster, &first, 3)).0);
    assert_eq!((&one.plan, one.score.rank.holds()), (&other.plan, true));
}

#[test]
fn a_repair_of_published_days_is_only_offered_and_one_of_later_days_is_applied() {
    let draft = ward();
    let publish = |roster: &mut Roster| {
        let plan = draft.model.assignments(&draft.plan);
        roster.published = Some(Published { on: roster.starts, until: Some(roster.date(6)), plan, record: Vec::new() });
    };
    let first = edited(&draft, 300, publish).0;
    assert_eq!(first.plan, draft.plan);
    let (shown, offer) = edited(&first, 2_000, |roster| _ = away(roster, &first, 3));
    assert_eq!((shown.plan.moves_from(&first.plan).len(), shown.score.rank.missing), (1, 1));
    assert!(offer.is_some_and(|offer| offer.score.rank.holds() && offer.moved.len() <= 3));
    assert!(edited(&first, 2_000, |roster| _ = away(roster, &first, 11)).0.score.rank.holds());
}

#[test]
fn planning_afresh_never_leaves_a_worse_plan() {
    let first = ward();
    let again = after(Roster::clone(&first.basis.roster), Some(&first), Aim::Afresh, 30).0;
    assert!(again.score.rank <= first.score.rank);
}

#[test]
fn days_that_are_over_never_move_and_what_went_wrong_in_them_spoils_nothing() {
    let draft = ward();
    let worked = draft.model.assignments(&draft.plan);
    let first = edited(&draft, 300, |roster| roster.close_until(Some(roster.date(5)), &worked)).0;
    let name = &first.model.people[0].name;
    let (shown, _) = edited(&first, 2_000, |roster| {
        for (day, shift) in ["N", "E", "E", "E", "E", "E"].into_iter().enumerate() {
            let on = roster.date(day as i32);
            let actual = Actual::of(Pin { shift: Some(shift.into()), ..Pin::off(name, Days::On(on)) }, on);
            roster.set_actuals((name, on), vec![actual], &worked);
        }
    });
    let rules = shown.score.past.iter().filter(|item| matches!(item.cause, Cause::Rule { .. }));
    assert_eq!((rules.count(), shown.score.rank.holds()), (3, true), "{:?}", troubles(&shown.score));
    let afresh = after(Roster::clone(&shown.basis.roster), None, Aim::Afresh, 20_000).0;
    assert!(afresh.score.rank.holds() && afresh.plan.moves_from(&shown.plan).iter().all(|cell| cell.1 > 5));

    let saved = Roster { plan: Some(shown.model.assignments(&shown.plan)), ..Roster::clone(&shown.basis.roster) };
    let reopened: Roster = ron::from_str(&ron::to_string(&saved).unwrap()).unwrap();
    let planned = shown.model.plan_as_listed(reopened.plan.as_deref().unwrap());
    assert_eq!(planned.rows[0][..6], draft.plan.rows[0][..6]);
    assert_eq!(crate::roster::model::Model::new(&reopened).unwrap().plan_from(&reopened.plan.unwrap()), *shown.plan);
}
