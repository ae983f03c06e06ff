//! The first plan of a long and large roster.

use super::compile;
use super::random::parse;
use crate::roster::score::score;
use crate::roster::solver::local_search::pacing::{SharedCover, paced_row};

#[test]
fn paced_rows_keep_a_year_of_tight_limits_and_cover_the_work() {
    let model = parse(
        r#"(starts: "2027-01-04", days: 364, staff: [(name: "Ana", unavailable: ["2027-06-01..2027-06-21"]), (name: "Nurse", count: 7)],
        shifts: [(id: "D", start: "08:00", end: "16:00"), (id: "N", start: "20:00", end: "08:00")],
        demand: [Shift(shift: "D", desired: [3], under_cost: 100), Shift(shift: "N", desired: [1], most: [1], under_cost: 100)],
        rules: [Hours(min: 1700, max: 1712), Shifts(max: 50, of: ["N"]), Weekends(max: 26), Rest(min: "11h"),
                DaysInARow(min: 2, max: 5), DaysOffInARow(min: 2)])"#,
    );
    let problem = compile(&model);
    let cover = SharedCover::empty(&problem);
    let row = |person: usize| {
        let row = paced_row(&problem, person, &cover).unwrap();
        cover.add(&problem, person, &row);
        row
    };
    let scored = score(&model, &problem.plan_of(&(0..8).map(row).collect()));
    let covered: u32 = model.slots.iter().zip(&scored.cover).map(|(slot, &people)| people.min(slot.desired)).sum();
    assert!(scored.rank.holds() && covered > 4 * 364 * 8 / 10, "{:?}, {covered} covered", scored.rank);
}
