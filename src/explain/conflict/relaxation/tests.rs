use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Bundles, Relaxation, Settled};
use crate::explain::samples::{DAY, EARLY_AND_NIGHT, scenario};
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::{Duty, Plan};
use crate::scenario::{Days, Pin, Roster};
use crate::solving::Budget;

const FLEXIBLE: &str = r#"shifts: [(id: "E", start: "06:00", end: "14:00", length: ("5h", "8h")),
    (id: "N", start: "19:00", end: "04:00", length: ("6h", "8h"))]"#;

const SEVERAL_A_DAY: &str = r#"shifts_a_day: 2, shifts: [(id: "E", start: "06:00", end: "11:00"),
    (id: "N", start: "19:00", end: "03:00"), (id: "C", start: "12:00", end: "18:00", alongside: true, counts_percent: 50)]"#;

/// Each is stated in full where shifts have fixed hours.
const LIMITS: [&str; 29] = [
    r#"demand: [Shift(shift: "E", on: "Tue", required: [1], most: [1])]"#,
    r#"demand: [Curve(on: "Tue", from: "09:00", required: [1, 1], most: [1, 1])]"#,
    "rules: [Shifts(min: 2, max: 4)]",
    "rules: [Hours(min: 15, max: 33)]",
    r#"rules: [Rest(min: "11h")]"#,
    r#"rules: [NeverAfter(first: ["N"], next: ["N"])]"#,
    "rules: [SameShift()]",
    r#"rules: [WeeklyRest(min: "60h")]"#,
    "rules: [RestAfterNights(days: 2)]",
    "rules: [WeekendsOff(off: 1, every: 1)]",
    "rules: [DaysInARow(min: 2), DaysOffInARow(min: 2)]",
    "rules: [WholeWeekends()]",
    "rules: [DaysOff(min: 3, together: true)]",
    r#"rules: [StartChange(max: "3h")]"#,
    r#"rules: [After(days: [["N"], ["-"]], then: [["-"]])]"#,
    r#"rules: [Shifts(max: 3, weights: {"N": 1.5}, on: ["Tue-Sat"])]"#,
    "rules: [Balance(of: Hours, within: 8)]",
    "rules: [DaysInARow(max: 2)]",
    "rules: [DaysOffInARow(max: 3)]",
    r#"rules: [Weekends(max: 0, who: ["Bo"])]"#,
    r#"rules: [FairShare()], demand: [Shift(shift: "E", on: "Mon", required: [1]), Shift(shift: "N", on: "Tue", required: [2])]"#,
    "rules: [SimilarLoad(within: 1)]",
    "rules: [Balance(of: Weekends)]",
    "rules: [Balance(of: Nights, within: 1)]",
    "rules: [Balance(of: Shifts, within: 1)]",
    r#"rules: [Together(who: ["Ana"], with: ["Bo", "Cy"])]"#,
    r#"rules: [Apart(who: ["Ana", "Bo"])]"#,
    "rules: [PartTimeShare(max: 50)]",
    r#"wishes: [For(person: "Bo", on: "Tue"), Against(person: "Cy", on: "Wed", shift: "N")]"#,
];

fn model(days: u16, shifts: &str, rest: &str) -> Model {
    let roster: Roster = scenario(days, shifts, rest).roster.unwrap();
    Model::new(&roster).unwrap()
}

fn settled(model: &Model, bundles: &Bundles) -> Settled {
    Relaxation::new(model, bundles).unwrap().settle(&Budget::of_work(100_000))
}

/// A random plan, and the model in which each cell is pinned to its shift.
fn pinned_at_random(roster: &Roster, model: &Model, random: &mut Xoshiro256PlusPlus) -> (Model, Plan) {
    let (mut pinned, mut plan): (Roster, Plan) = (roster.clone(), Plan::all_off(model.people.len(), model.days()));
    for (person, row) in plan.rows.iter_mut().enumerate() {
        let busyness: f64 = random.random_range(0.1..0.7);
        for (day, cell) in row.iter_mut().enumerate() {
            let form: Arc<Duty> = model.forms()[random.random_range(0..model.forms().len())].clone();
            *cell = (random.random_bool(busyness) && model.can_work(person, day, &form)).then_some(form);
            let off: Pin = Pin::off(&model.people[person].name, Days::On(roster.date(day as i32)));
            let parts = cell.iter().flat_map(|duty| duty.shifts()).map(|part| &model.shifts[part.shift]);
            pinned.pins.extend(parts.map(|shift| Pin { shift: Some(shift.id.clone()), ..off.clone() }));
            pinned.pins.extend(cell.is_none().then_some(off));
        }
    }
    (Model::new(&pinned).unwrap(), plan)
}

#[test]
fn no_plan_that_holds_is_ruled_out_and_with_fixed_hours_every_other_is() {
    let staff: &str = r#"contracts: [(name: "Half", hours: 20, part_time: true)],
        staff: [(name: "Ana", contract: "Half", unavailable: ["Thu"]), (name: "Bo"), (name: "Cy", brought_forward: (nights: 1))]"#;
    let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(0);
    let (mut held, mut with_several): (usize, usize) = (0, 0);
    for (limit, shifts) in
        LIMITS.into_iter().flat_map(|limit| [EARLY_AND_NIGHT, FLEXIBLE, SEVERAL_A_DAY].map(|shifts| (limit, shifts)))
    {
        let roster: Roster = scenario(7, shifts, &format!("{staff}, {limit}")).roster.unwrap();
        let (model, bundles): (Model, Bundles) = (Model::new(&roster).unwrap(), Bundles::default());
        for _ in 0..14 {
            let (pinned, plan): (Model, Plan) = pinned_at_random(&roster, &model, &mut random);
            let holds: bool = score(&pinned, &plan).rank.holds();
            let is_ruled_out: bool = matches!(settled(&pinned, &bundles), Settled::Impossible);
            // Flexible hours get the benefit of the doubt, and a pin leaves free what is held alongside it.
            assert!(holds != is_ruled_out || !holds && shifts != EARLY_AND_NIGHT, "{limit}, holds: {holds}, {plan:?}");
            held += usize::from(holds);
            with_several += usize::from(is_ruled_out && shifts == SEVERAL_A_DAY);
        }
    }
    assert!((75..675).contains(&held) && with_several > 150, "{held}, {with_several}");
}

#[test]
fn seven_shifts_cannot_be_shared_evenly_between_twelve() {
    let with = |within: u32| {
        let rest: String = format!(
            r#"demand: [Shift(shift: "D", required: [1], most: [1])], rules: [SimilarLoad(within: {within})],
            staff: [(name: "Temp", count: 12)]"#
        );
        model(7, DAY, &rest)
    };
    assert!(matches!(settled(&with(0), &Bundles::default()), Settled::Impossible));
    assert!(
        matches!(settled(&with(1), &Bundles::default()), Settled::Candidate(it) if score(&with(1), &it).rank.holds())
    );
}
