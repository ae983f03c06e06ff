//! A number that is no price, solved value by value. Neighbours with one plan make a range.

use super::explorer::Explorer;
use super::{Number, SolvedPoint, Turns, Unit};
use crate::scenario::{Invalid, Scenario};
use crate::solving::Budget;

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub value: i64,
    /// An error where the scenario does not allow the value.
    pub found: Result<SolvedPoint, Invalid>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Points {
    /// By value.
    pub points: Vec<Point>,
    /// The values that are known to be still to try.
    pub left: usize,
}

impl Point {
    pub fn has_same_plan(&self, other: &Self) -> bool {
        matches!((&self.found, &other.found), (Ok(one), Ok(other)) if one.plan == other.plan)
    }

    pub fn holds(&self) -> bool {
        self.found.as_ref().is_ok_and(|found| found.missing.is_none())
    }

    pub fn is_proven(&self) -> bool {
        self.found.as_ref().is_ok_and(|found| found.is_proven)
    }
}

impl Points {
    /// Tries `values`, which are sorted, while the budget lasts. If it `narrows`, it then halves the gaps in which
    /// the present plan, or the holding of everything, comes to an end. `tell` hears of each value.
    pub fn find(
        scenario: &Scenario,
        number: &Number,
        (values, narrows): (&[i64], bool),
        turns: Turns,
        tell: &dyn Fn(&Self),
    ) -> Self {
        let mut explorer: Explorer = Explorer::new(scenario);
        let mut all: Self = Self { points: Vec::new(), left: values.len() };
        let mut next: Option<i64> = values.first().copied();
        while let Some(value) = next.filter(|_| all.points.is_empty() || !turns(1).is_spent(0)) {
            // Some of the budget is kept for the review, and for values that are still to turn up.
            let budget: Budget = turns(all.left + 1 + usize::from(narrows));
            let point: Point = Point { value, found: explorer.solve(&[(number, value)], budget) };
            all.points.insert(all.points.partition_point(|known| known.value < value), point);
            if all.points.len() >= values.len() {
                for point in all.points.iter_mut().take_while(|_| !turns(1).is_spent(0)) {
                    explorer.review(&[(number, point.value)], &mut point.found);
                }
            }
            next = values.get(all.points.len()).copied().or_else(|| all.in_a_gap(number).filter(|_| narrows));
            all.left = values.len().saturating_sub(all.points.len()).max(next.is_some().into());
            tell(&all);
        }
        all
    }

    fn at(&self, value: Option<i64>) -> Option<&Point> {
        self.points.iter().find(|point| Some(point.value) == value)
    }

    fn in_a_gap(&self, number: &Number) -> Option<i64> {
        // The end of a plan that is not proven best is only where a search happened to do better.
        let present: Option<&Point> = self.at(number.value).filter(|point| point.is_proven());
        let side = |point: &Point| (point.holds(), present.is_some_and(|present| point.has_same_plan(present)));
        let ends = self.points.windows(2).filter(|pair| side(&pair[0]) != side(&pair[1]));
        let finest: i64 = number.unit.finest();
        let middle = |pair: &[Point]| {
            let middle: i64 = pair[0].value.midpoint(pair[1].value) / finest * finest;
            [middle, middle + finest].into_iter().find(|&it| pair[0].value < it && it < pair[1].value)
        };
        ends.filter_map(middle).next()
    }

    /// The runs of values with one plan.
    pub fn runs(&self) -> impl Iterator<Item = &[Point]> {
        self.points.chunk_by(Point::has_same_plan)
    }

    /// How far the plan of the present value reaches, and where everything holds. `plan` names a run's plan.
    pub fn sentences(&self, number: &Number, plan: impl Fn(usize) -> String) -> Vec<String> {
        let has_present = |(_, run): &(usize, &[Point])| run.iter().any(|point| Some(point.value) == number.value);
        let stays = self.runs().enumerate().find(has_present).map(|(index, run)| {
            let standing: &str = if run.iter().all(Point::is_proven) { "is best" } else { "is the best found" };
            format!("{} {standing} {}.", plan(index), span(number, run))
        });
        let holding: Vec<&[Point]> =
            self.points.chunk_by(|one, next| one.holds() == next.holds()).filter(|run| run[0].holds()).collect();
        let holds: Option<String> = match holding[..] {
            _ if self.left > 0 => None,
            [] => Some("Something is short or broken at every value tried.".to_owned()),
            [run] if run.len() < self.points.len() => {
                Some(format!("Nothing is short or broken {}.", span(number, run)))
            }
            _ => None,
        };
        stays.into_iter().chain(holds).collect()
    }
}

/// Only a count that was tried at every step is claimed for the whole of a range.
fn span(number: &Number, run: &[Point]) -> String {
    let [first, last]: [i64; 2] = [run[0].value, run[run.len() - 1].value];
    let (from, to): (String, String) = (number.write(first), number.write(last));
    match run.len() {
        1 => format!("at {from}"),
        count if number.unit == Unit::Count && last - first < count as i64 => format!("from {from} to {to}"),
        _ => format!("at each value tried from {from} to {to}"),
    }
}
