//! Keeps the months in step with the roster's demand and its staff.

use jiff::ToSpan;
use jiff::civil::Date;

use super::{dates_of, proposed_costs, role_of};
use crate::scenario::headcount::{Month, month_name};
use crate::scenario::{Headcount, Heads, Invalid, Name, Percent, Roster, Scenario};
use crate::sizing::Workforce;

/// By month, and then by role.
type Hours = Vec<Vec<f64>>;

/// Months for each of the roster's roles, at the costs that its pay suggests. [`follow`] gives them their figures.
pub fn year_of(workforce: &Workforce, first: Date, seasons: &[Percent]) -> Headcount {
    let month = |(season, later): (&Percent, i32)| Month {
        name: month_name(first.saturating_add(later.months())),
        season_percent: Some(*season).filter(|&season| season != Percent::WHOLE),
        ..Month::default()
    };
    let of_role = |(role, name): (usize, &Name)| {
        let usual: Headcount = Headcount::starter();
        let given = [usual.change_cost, usual.shortage_cost, usual.shortage_cost];
        let [change_cost, shortage_cost, surplus_cost] =
            proposed_costs(workforce, Some(role)).map_or(given, |all| all.map(|proposal| proposal.amount));
        Headcount {
            role: Some(name.clone()),
            follows_roster: true,
            max_hires: usual.max_hires.max((workforce.needed_for(workforce.week[role]) / 4.0) as u32),
            change_cost,
            shortage_cost,
            surplus_cost,
            months: seasons.iter().zip(0..).map(month).collect(),
            ..usual
        }
    };
    let roles: Vec<Headcount> = workforce.roles.names.iter().enumerate().map(of_role).collect();
    Headcount::of_roles(roles).expect("a roster has at least one role")
}

/// Works out the figures of each role that follows the roster. Where that cannot be done the last figures stay,
/// and the result says why. The scenario need not be valid yet.
pub fn follow(scenario: &mut Scenario) -> Vec<String> {
    let Some(section) = scenario.headcount.as_mut().filter(|it| it.roles().any(|role| role.follows_roster)) else {
        return Vec::new();
    };
    let stays = |why: Invalid| format!("The months keep their last figures: {}; {}", why.cause, why.remedy);
    let known = || -> Result<(Workforce, Hours), Invalid> {
        let no_roster = || Invalid::new("roster", "there is no rota to follow", "start one in Rota");
        let workforce: Workforce = Workforce::of(scenario.roster.as_ref().ok_or_else(no_roster)?)?;
        let hours: Hours = hours_of(&workforce, section)?;
        Ok((workforce, hours))
    };
    let (workforce, hours): (Workforce, Hours) = match known() {
        Ok(known) => known,
        Err(why) => return vec![stays(why)],
    };
    follow_renaming(section, &workforce);
    let mut problems: Vec<String> = Vec::new();
    section.each_role(|role| {
        if role.follows_roster && role.months.len() == hours.len() && !hours.is_empty() {
            problems.extend(work_out(role, &workforce, &hours).err().map(stays));
        }
    });
    let is_unplanned = |name: &&Name| section.roles().all(|it| it.role.is_some() && it.role.as_ref() != Some(name));
    problems.extend(
        workforce.roles.names.iter().filter(is_unplanned).map(|name| format!("The rota's role {name} has no months")),
    );
    problems
}

fn hours_of(workforce: &Workforce, section: &Headcount) -> Result<Hours, Invalid> {
    (0..section.months.len()).map(|month| workforce.weekly(dates_of(section, month)?)).collect()
}

/// Where just one role has gone and just one has come, it has a new name.
fn follow_renaming(section: &mut Headcount, workforce: &Workforce) {
    let is_gone = |role: &Headcount| role.follows_roster && role_of(role, &workforce.roles).is_err();
    let gone: Vec<usize> = section.roles().enumerate().filter(|(_, role)| is_gone(role)).map(|(at, _)| at).collect();
    let is_new = |name: &&Name| section.roles().all(|role| role.role.as_ref() != Some(name));
    if let ([gone], [new]) = (&gone[..], &workforce.roles.names.iter().filter(is_new).collect::<Vec<&Name>>()[..]) {
        section.role_mut(*gone).role = Some(Name::clone(new));
    }
}

/// In whole-time people with the allowance, before the season.
fn need(workforce: &Workforce, hours: &[f64], role: Option<usize>) -> f64 {
    workforce.needed_for(role.map_or_else(|| hours.iter().sum(), |role| hours[role]))
}

fn work_out(section: &mut Headcount, workforce: &Workforce, hours: &Hours) -> Result<(), Invalid> {
    let (roster, role): (&Roster, Option<usize>) = (workforce.roster, role_of(section, &workforce.roles)?);
    let (most, mut before): (Heads, Vec<f64>) = (section.most_people(), Vec::new());
    for (index, hours) in hours.iter().enumerate() {
        let dates: (Date, Date) = dates_of(section, index)?;
        let members = roster.staff.iter().map(|person| workforce.roles.in_post(roster, person, dates));
        let now: Vec<f64> = members
            .map(|it| it.filter(|it| role.is_none_or(|role| role == it.role)).map_or(0.0, |it| it.all()))
            .collect();
        let [was, is]: [Heads; 2] = [&before, &now].map(|each| Heads::about(each.iter().sum()).min(most));
        let month: &mut Month = &mut section.months[index];
        month.min = Heads::about(need(workforce, hours, role) * month.season().share()).min(most);
        month.max = Some(month.min);
        // Rounded so that the months add up to each one's own team.
        let gained: f64 = now.iter().zip(&before).map(|(now, before)| (now - before).max(0.0)).sum();
        month.joiners = Heads::about(gained).max(is.saturating_sub(was));
        month.leavers = (was + month.joiners).saturating_sub(is);
        if index == 0 {
            section.set_start(is);
        }
        before = now;
    }
    Ok(())
}

/// The season at which a month that follows the roster needs so many people.
pub fn season_for(
    roster: &Roster,
    section: &Headcount,
    month: usize,
    people: Heads,
) -> Result<Option<Percent>, Invalid> {
    let workforce: Workforce = Workforce::of(roster)?;
    let usual: f64 =
        need(&workforce, &workforce.weekly(dates_of(section, month)?)?, role_of(section, &workforce.roles)?);
    if people.to_f64() > 10.0 * usual {
        let cause: String = format!(
            "the rota's demand needs {} in {}, and a season is at most ten times that",
            Heads::about(usual),
            section.months[month].name
        );
        return Err(Invalid::new(
            format!("headcount.months[{month}].min"),
            cause,
            "raise the demand, or stop following the rota",
        ));
    }
    Ok((people != Heads::about(usual)).then(|| Percent::of_share(people.to_f64() / usual)))
}

/// Each month keeps its `min`, as a season of the roster's demand.
pub fn start_following(roster: &Roster, section: &mut Headcount) -> Result<(), Invalid> {
    for month in 0..section.months.len() {
        section.months[month].season_percent = season_for(roster, section, month, section.months[month].min)?;
    }
    section.follows_roster = true;
    Ok(())
}

/// For a roster that has moved on to its next period: months that follow it and are over are dropped.
pub fn roll_on(scenario: &mut Scenario) {
    if let (Some(section), Some(roster)) =
        (scenario.headcount.as_mut().filter(|it| it.follows_roster), &scenario.roster)
    {
        let is_over = |&month: &usize| section.dates(month).is_some_and(|(_, last)| last < roster.starts);
        let over: usize = (0..section.months.len() - 1).take_while(is_over).count();
        section.remove_months(0..over).expect("the last month is kept");
    }
    follow(scenario);
}
