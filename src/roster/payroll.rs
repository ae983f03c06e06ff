//! A plan's pay by day, by team and by person, and beside the sales that are expected.

use std::ops::Range;

use super::Plan;
use super::model::Model;
use super::score::payments;
use crate::scenario::{Money, Name, Roster};

/// Names the pay that [`by_site`] leaves out.
pub const NO_SITE: &str = "At no site";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Payroll {
    /// The score's pay, to the cent. Each of the two lists is in cents too, and sums to it.
    pub total: Money,
    pub by_day: Vec<Money>,
    pub by_person: Vec<Money>,
    pub exact_by_person: Vec<Money>,
    /// By day.
    pub sales: Vec<Option<Money>>,
    /// The pay of days that are open and have no sales figure.
    unmatched: Money,
}

/// People who are listed and counted together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Team {
    /// `None` for those who are in no team, and for the bank.
    pub name: Option<Name>,
    pub is_bank: bool,
    pub people: Vec<usize>,
    pub label: String,
}

impl Payroll {
    pub fn of(roster: &Roster, model: &Model, plan: &Plan) -> Self {
        let (mut by_day, mut by_person) = (vec![Money::ZERO; model.days()], vec![Money::ZERO; model.people.len()]);
        for payment in payments(model, plan) {
            by_person[payment.person] += payment.amount;
            let days = days_charged(model, payment.person, payment.days);
            // Whole cents, so that the days still add up as they are printed.
            let part = Money::from_ticks(payment.amount.ticks() / days.len() as i128).in_cents();
            days.iter().for_each(|&day| by_day[day] += part);
            by_day[days[0]] += payment.amount - part * days.len() as i64;
        }
        let (by_day, exact_by_person, by_person) = (in_cents(&by_day), by_person.clone(), in_cents(&by_person));
        let sales: Vec<Option<Money>> = roster.dates().map(|date| roster.sales_on(date)).collect();
        let unmatched = (0..model.days()).filter(|&day| sales[day].is_none() && !model.is_closed(day as i32));
        let unmatched = unmatched.map(|day| by_day[day]).sum();
        Self { total: by_person.iter().copied().sum(), by_day, by_person, exact_by_person, sales, unmatched }
    }

    pub fn of_people(&self, people: &[usize]) -> Money {
        people.iter().map(|&person| self.by_person[person]).sum()
    }

    /// `None` where no day has a figure.
    pub fn total_sales(&self) -> Option<Money> {
        self.sales.iter().flatten().copied().reduce(|sum, more| sum + more)
    }

    /// The day's pay, in percent of its sales.
    pub fn share_on(&self, day: usize) -> Option<f64> {
        percent(self.by_day[day], self.sales[day]?)
    }

    /// The same over the plan. An open day with no sales figure is left out, since it would overstate the share.
    pub fn share(&self) -> Option<f64> {
        percent(self.total - self.unmatched, self.total_sales()?)
    }

    /// How many days the share speaks of, where that leaves some pay out.
    pub fn days_in_share(&self) -> Option<usize> {
        (self.unmatched != Money::ZERO).then(|| self.sales.iter().flatten().count())
    }
}

/// The wages and allowances for the shifts at each site. Pay for absence, for hours that are not worked and for
/// overtime belongs to no site. Empty with one site.
pub fn by_site(model: &Model, plan: &Plan) -> Vec<(Name, Money)> {
    let sites = model.sites.iter().filter(|_| model.sites.len() > 1);
    let mut sums: Vec<(Name, Money)> = sites.map(|site| (site.name.clone(), Money::ZERO)).collect();
    for (person, row) in plan.rows.iter().enumerate() {
        for (cell, day) in row.iter().zip(0..) {
            for shift in cell.iter().flat_map(|duty| duty.shifts()) {
                if let Some((_, sum)) = sums.get_mut(model.site_of(shift.shift)) {
                    *sum += crate::pay::wages(model, person, day, shift);
                }
            }
        }
    }
    sums
}

/// Each amount rounded so that they sum to their rounded sum: the odd cents go to those that rounding moved furthest.
fn in_cents(exact: &[Money]) -> Vec<Money> {
    let mut rounded: Vec<Money> = exact.iter().map(|amount| amount.in_cents()).collect();
    let (cent, sum) = (Money::TICKS_PER_UNIT / 100, |all: &[Money]| all.iter().copied().sum::<Money>());
    let odd = (sum(exact).in_cents() - sum(&rounded)).ticks() / cent;
    let mut order: Vec<usize> = (0..exact.len()).collect();
    order.sort_by_key(|&at| (rounded[at] - exact[at]).ticks() * odd.signum());
    order
        .into_iter()
        .take(odd.unsigned_abs() as usize)
        .for_each(|at| rounded[at] += Money::from_ticks(cent * odd.signum()));
    rounded
}

/// To one decimal.
fn percent(part: Money, whole: Money) -> Option<f64> {
    (whole > Money::ZERO).then(|| (part.to_f64() / whole.to_f64() * 1000.0).round() / 10.0)
}

/// What is paid for a week falls evenly on its days that are open, and on which the person is employed.
fn days_charged(model: &Model, person: usize, days: Range<usize>) -> Vec<usize> {
    let is_open = |&day: &usize| model.people[person].is_employed(day) && !model.is_closed(day as i32);
    let open: Vec<usize> = days.clone().filter(is_open).collect();
    if open.is_empty() { days.collect() } else { open }
}

impl Team {
    /// Everyone, once: the teams in the order of the staff, then those in none, then the bank.
    pub fn all(model: &Model) -> Vec<Self> {
        let has_teams = model.people.iter().any(|worker| worker.team.is_some() && !worker.is_bank);
        let mut teams: Vec<Self> = Vec::new();
        for (person, worker) in model.people.iter().enumerate() {
            let (name, is_bank) = (worker.team.as_ref().filter(|_| !worker.is_bank), worker.is_bank);
            if let Some(team) = teams.iter_mut().find(|team| (team.name.as_ref(), team.is_bank) == (name, is_bank)) {
                team.people.push(person);
                continue;
            }
            let label = match name {
                Some(name) => name.as_str(),
                None if is_bank => "Bank staff",
                None if has_teams => "No team",
                None => "Your team",
            };
            teams.push(Self { name: name.cloned(), is_bank, people: vec![person], label: label.to_owned() });
        }
        teams.sort_by_key(|team| (team.is_bank, team.name.is_none()));
        teams
    }

    /// Whether there is anything to group by.
    pub fn are_used(teams: &[Self]) -> bool {
        teams.iter().any(|team| team.name.is_some() || team.is_bank)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::{model, plan, roster};
    use crate::roster::score::score;

    fn payroll(fields: &str, rows: &[&str]) -> Payroll {
        let (roster, model) = (roster(fields), model(fields));
        let payroll = Payroll::of(&roster, &model, &plan(&model, rows));
        assert_eq!(payroll.total, score(&model, &plan(&model, rows)).pay);
        assert_eq!(payroll.total, payroll.by_day.iter().copied().sum());
        payroll
    }

    fn written(amounts: &[Money]) -> String {
        amounts.iter().map(Money::to_string).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn rounded_parts_add_up_to_the_rounded_whole() {
        let third = Money::from_ticks(Money::whole(1).ticks() / 3);
        assert_eq!(in_cents(&[third; 3]).iter().map(|it| it.grouped()).collect::<Vec<_>>(), ["0.34", "0.33", "0.33"]);
    }

    #[test]
    fn a_shift_is_paid_on_its_day_and_to_its_person() {
        let found = payroll(r#"days: 3, staff: [(name: "Ana", wage: 10), (name: "Bo", wage: 12.5)]"#, &["EN-", "L--"]);
        assert_eq!([written(&found.by_day), written(&found.by_person)], ["180 80 0", "160 100"]);
        assert_eq!((found.total_sales(), found.share()), (None, None));
    }

    #[test]
    fn what_is_paid_by_the_week_is_spread_over_the_open_days_to_the_cent() {
        let fields = r#"opening: [(on: "Tue-Sun", hours: ["06:00-22:00"])], staff: [(name: "Ana", contract: "Part")],
            contracts: [(name: "Part", hours: 18, wage: 10, guaranteed: true)]"#;
        assert_eq!(written(&payroll(fields, &["------E"]).by_day), "0 16.65 16.67 16.67 16.67 16.67 96.67");
    }

    #[test]
    fn overtime_is_part_of_the_days() {
        let fields = r#"staff: [(name: "Ana", wage: 10)], rules: [Overtime(after: 9, percent: 50)]"#;
        assert_eq!(written(&payroll(fields, &["EE-----"]).by_day), "85 85 5 5 5 5 5");
    }

    #[test]
    fn the_share_of_sales_leaves_out_a_day_with_no_figure() {
        let fields = r#"days: 4, staff: [(name: "Ana", wage: 10)],
            sales: [(on: "Mon", amount: 240), (on: "Tue", amount: 400), (on: "Thu", amount: 0)]"#;
        let found = payroll(fields, &["EEE-"]);
        assert_eq!([0, 1, 2, 3].map(|day| found.share_on(day)), [Some(33.3), Some(20.0), None, None]);
        assert_eq!((found.total_sales(), found.share()), (Some(Money::whole(640)), Some(25.0)));
    }

    #[test]
    fn the_bank_is_no_part_of_a_team() {
        let staff = r#"staff: [(name: "A", bank: true, team: "Bar"), (name: "B"), (name: "C", team: "Kitchen"),
            (name: "D", team: "Bar"), (name: "E", team: "Kitchen")]"#;
        let teams = Team::all(&model(staff));
        let listed: Vec<String> = teams.iter().map(|team| format!("{} {:?}", team.label, team.people)).collect();
        assert_eq!(listed, ["Kitchen [2, 4]", "Bar [3]", "No team [1]", "Bank staff [0]"]);
        assert!(Team::are_used(&teams) && !Team::are_used(&Team::all(&model(""))));
    }
}
