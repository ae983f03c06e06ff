//! C1, C2 and C3, proposed from what people are paid.

use crate::rules::Kind;
use crate::scenario::absence::{USUAL_AGENCY_EXTRA, WEEKS_A_YEAR};
use crate::scenario::{Money, Percent};
use crate::sizing::Workforce;
use crate::sizing::roles::mean_wage;

#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub amount: Money,
    /// What it is for, and how it was reached.
    pub basis: String,
}

/// For one role, or the whole team. `None` where no one is paid.
///
/// The months pay no wages of their own, so each cost is what is paid beyond the usual wage for the work.
pub fn proposed_costs(workforce: &Workforce, role: Option<usize>) -> Option<[Proposal; 3]> {
    let (roster, roles) = (workforce.roster, &workforce.roles);
    let (mut team, others): (Vec<_>, Vec<_>) = roles
        .team(roster, (roster.starts, roster.ends()))
        .into_iter()
        .partition(|it| role.is_none_or(|role| role == it.role));
    if team.is_empty() {
        team = others;
    }
    let on_top: Money = roster.shifts.iter().map(|shift| shift.hourly_cost).min().unwrap_or_default();
    let usual: Option<Money> = roster.contracts.iter().map(|contract| contract.wage).max();
    let wage: Money = Some(mean_wage(&team).or(usual).unwrap_or_default() + on_top).filter(|&it| it > Money::ZERO)?;
    let hours: f64 = f64::from(roles.whole_time.0) / 60.0 * WEEKS_A_YEAR / 12.0;
    let a_month = |rate: Money| Money::about(rate.to_f64() * hours).rounded_up().in_cents();
    let overtime =
        roster.rules.iter().find_map(|rule| if let Kind::Overtime(it) = &rule.kind { Some(it.percent) } else { None });
    let agency: Option<Money> =
        roles.agency_wage(roster, role).map(|agency| agency + on_top).filter(|&agency| agency > wage);
    let hourly = wage.in_currency(&roster.currency);
    let (extra, how): (Money, String) = match (agency, overtime.filter(|&percent| percent > Percent::default())) {
        (Some(agency), _) => (
            agency - wage,
            format!("bank or agency at {} an hour in place of {hourly}", agency.in_currency(&roster.currency)),
        ),
        (None, Some(percent)) => (wage.percent(percent), format!("overtime at {percent} on top of {hourly} an hour")),
        (None, None) => (
            wage.percent(USUAL_AGENCY_EXTRA),
            format!("agency at a usual {} on top of {hourly} an hour", USUAL_AGENCY_EXTRA),
        ),
    };
    Some([
        Proposal {
            amount: a_month(wage),
            basis: format!("Recruiting someone, or letting them go: a month's pay at {hourly} an hour."),
        },
        Proposal { amount: a_month(extra), basis: format!("Covering for one missing person for a month: {how}.") },
        Proposal {
            amount: a_month(wage),
            basis: format!("Idle hours: a month of a contract that is paid at {hourly} an hour and not needed."),
        },
    ])
}
