//! Fair shares in the master and in the bound.

use super::random::{Shape, every_rank, parse, roster};
use super::solved;
use crate::roster::Start;
use crate::roster::solver::random::RandomGenerator;
use crate::rules::primitives::{Shares, Stake};
use crate::scenario::Money;

#[test]
fn the_widest_shares_of_a_range_charge_no_more_than_those_of_any_total_in_it() {
    let mut rng = RandomGenerator::new(0);
    for _ in 0..300 {
        let mut stake = |_| {
            let brought = rng.below(6) as i64;
            Stake { weight: rng.below(3) as i64, brought, ceiling: brought + rng.below(5) as i64 }
        };
        let shares = Shares::new((0..3).map(&mut stake).collect(), 1, rng.below(2) as i64);
        let first = rng.below(14) as i64;
        let range = first..=first + rng.below(6) as i64;
        for (total, worked) in range.clone().flat_map(|total| (0..8).map(move |worked| (total, worked))) {
            assert!(
                shares
                    .widest(range.clone())
                    .zip(shares.of(total))
                    .all(|(wide, own)| wide.missed_by(worked) <= own.missed_by(worked)),
                "{shares:?} {range:?}"
            );
            assert!(shares.steady_around(total).all(|other| shares.of(other).eq(shares.of(total))));
        }
    }
}

#[test]
fn the_bound_is_under_every_plan_that_shares_work_out() {
    let rules = ["Balance(of: Nights,", "Balance(of: Hours, within: 2,", "Balance(of: Shifts,"];
    for seed in 0..18 {
        let shape = Shape { people: 2, days: 3, is_flexible: false, comes_and_goes: seed % 2 == 1 };
        let text =
            roster(&shape, &[rules[seed % 3], rules[(seed / 3 + 1) % 3]], &mut RandomGenerator::new(seed as u64));
        let model = parse(&text);
        let (best, solution) = (every_rank(&model).into_iter().min().unwrap(), solved(&model, Start::Afresh, 10_000));
        assert_eq!(solution.score.rank, best, "{text}");
        assert!(solution.bound <= Some(best.cost), "{:?} above {best:?}\n{text}", solution.bound);
    }
}

#[test]
fn the_bound_pays_for_fairness_where_the_cheapest_people_would_do_it_all() {
    // Too large for branch and price. The ten who cost nothing could work every shift, and a fair plan gives them half.
    let model = parse(
        r#"(starts: "2027-01-04", days: 28, shifts: [(id: "D", start: "08:00", end: "09:00")],
        staff: [(name: "Free", count: 10), (name: "Paid", count: 10, wage: 1)],
        demand: [Shift(shift: "D", required: [5], most: [5])], rules: [Balance(of: Shifts, cost: 10)])"#,
    );
    let solution = solved(&model, Start::Afresh, 250_000);
    assert_eq!(solution.score.rank.cost, Money::whole(70));
    assert!(solution.bound >= Some(Money::whole(55)), "{:?}", solution.bound);
}
