//! The best plan found for each pair of values of two numbers of a roster.

use super::explorer::{Explorer, set_all};
use super::number::round_up;
use super::{Number, Planned, SolvedPoint, Turns};
use crate::scenario::{Invalid, Scenario};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    pub number: Number,
    /// Rising. The number's present value is among them.
    pub values: Vec<i64>,
}

/// One pair, by its places on the axes.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub places: [usize; 2],
    /// An error where the scenario does not allow the pair.
    pub found: Result<SolvedPoint, Invalid>,
    /// Sites with one plan share it. Plans are numbered in the order in which they were met.
    pub plan: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pairs {
    /// Across, and up.
    pub axes: [Axis; 2],
    /// Those solved so far, the nearest to the present values first.
    pub sites: Vec<Site>,
}

impl Axis {
    pub const LENGTH: usize = 7;

    pub fn around(number: &Number) -> Self {
        let (now, half): (i64, i64) = (number.value.unwrap_or(0), Self::LENGTH as i64 / 2);
        let step: i64 = if number.is_weight() && now > 0 { round_up(now / 4) } else { number.usual_scale().step };
        let first: i64 = now - (now / step).min(half) * step;
        Self { number: number.clone(), values: (0..Self::LENGTH as i64).map(|place| first + place * step).collect() }
    }

    /// The place of the number's present value.
    pub fn present(&self) -> usize {
        self.values.iter().position(|&value| Some(value) == self.number.value).unwrap_or(0)
    }
}

impl Pairs {
    pub const COUNT: usize = Axis::LENGTH * Axis::LENGTH;

    pub fn new(axes: [Axis; 2]) -> Self {
        Self { axes, sites: Vec::new() }
    }

    /// Works outward from the present values while the budget lasts. `tell` hears of each site.
    pub fn solve(&mut self, scenario: &Scenario, turns: Turns, tell: &dyn Fn(&Self)) {
        let mut order: Vec<[usize; 2]> = (0..Self::COUNT).map(|it| [it % Axis::LENGTH, it / Axis::LENGTH]).collect();
        order.sort_by_key(|places| [0, 1].map(|it| places[it].abs_diff(self.axes[it].present())).iter().sum::<usize>());
        let mut explorer: Explorer = Explorer::new(scenario);
        for places in order.into_iter().take_while(|_| !turns(1).is_spent(0)) {
            let found: Result<SolvedPoint, Invalid> =
                explorer.solve(&setting(&self.axes, places), turns(Self::COUNT - self.sites.len()));
            self.sites.push(Site { places, found, plan: 0 });
            if self.sites.len() == Self::COUNT {
                for site in self.sites.iter_mut().take_while(|_| !turns(1).is_spent(0)) {
                    explorer.review(&setting(&self.axes, site.places), &mut site.found);
                }
            }
            self.number_the_plans();
            tell(self);
        }
    }

    fn number_the_plans(&mut self) {
        let mut plans: Vec<Planned> = Vec::new();
        for site in &mut self.sites {
            let Ok(SolvedPoint { plan, .. }) = &site.found else { continue };
            site.plan = plans.iter().position(|known| known == plan).unwrap_or(plans.len());
            plans.extend((site.plan == plans.len()).then(|| plan.clone()));
        }
    }

    pub fn at(&self, places: [usize; 2]) -> Option<&Site> {
        self.sites.iter().find(|site| site.places == places)
    }

    /// The scenario with the site's two values, and its plan as the saved one.
    pub fn adopt(&self, scenario: &Scenario, site: &Site) -> Result<Scenario, Invalid> {
        let mut adopted: Scenario = set_all(scenario, &setting(&self.axes, site.places))?;
        site.found.clone()?.plan.save_in(&mut adopted, &self.axes[0].number);
        Ok(adopted)
    }

    /// "Team size 12 and Demand level 110%".
    pub fn words(&self, places: [usize; 2]) -> String {
        let each = |(number, value): (&Number, i64)| format!("{} {}", number.label, number.write(value));
        setting(&self.axes, places).map(each).join(" and ")
    }
}

fn setting(axes: &[Axis; 2], places: [usize; 2]) -> [(&Number, i64); 2] {
    [0, 1].map(|axis| (&axes[axis].number, axes[axis].values[places[axis]]))
}
