//! Any month of the year, as a roster.

use jiff::civil::Date;

use super::{dates_of, put_hires_on_staff, role_of};
use crate::roster::model::Model;
use crate::scenario::{Demand, Headcount, Invalid, Money, Name, Percent, Roster};
use crate::sizing::{Workforce, on_dates};

pub struct MonthRoster {
    /// It has no plan.
    pub roster: Roster,
    /// The months as they stand with those hires, and no longer following: this roster has the season in it already.
    pub section: Headcount,
    /// Planned hires who were not on the staff yet.
    pub hired: Vec<Name>,
    /// The hours a week that the months plan for and that the roster asks, where rounding to whole people parts them.
    pub rounded: Option<[f64; 2]>,
}

/// `roster` has its plan, which becomes the history of a month that follows straight on.
pub fn month_as_roster(section: &Headcount, roster: &Roster, month: usize) -> Result<MonthRoster, Invalid> {
    let (name, dates @ (first, last)): (&str, (Date, Date)) = (&section.months[month].name, dates_of(section, month)?);
    let workforce: Workforce = Workforce::of(roster)?;
    let refusal = |cause: String, remedy: &str| Err(Invalid::new(format!("headcount.months[{month}]"), cause, remedy));
    let days: i32 = (last - first).get_days() + 1;
    if last < roster.starts {
        return refusal(format!("{name} is over before the rota starts"), "choose a later month");
    }
    if days > i32::from(Roster::MOST_DAYS) {
        return refusal(
            format!("{name} lasts {days} days, which is too long for a rota"),
            "add months between it and the next",
        );
    }
    if !workforce.repeats() && (first < roster.starts || roster.ends() < last) {
        let cause: String =
            format!("the rota's demand is all for particular dates, so {name} cannot be worked out from it");
        return refusal(cause, "repeat a day's demand on every such weekday, with o in Rota");
    }
    let mut seasons: Vec<Percent> = vec![Percent::WHOLE; workforce.roles.names.len()];
    for own in section.roles().filter(|own| own.follows_roster) {
        let role: Option<usize> = role_of(own, &workforce.roles)?;
        (0..seasons.len())
            .filter(|&at| role.is_none_or(|role| role == at))
            .for_each(|at| seasons[at] = own.months[month].season());
    }
    let usual: Vec<f64> = workforce.weekly(dates)?;
    let planned: f64 = usual.iter().zip(&seasons).map(|(hours, season)| hours * season.share()).sum();
    let overall: Percent = Percent::of_share(planned / usual.iter().sum::<f64>().max(1e-9));
    let (mut section, mut staffed): (Headcount, Roster) = (section.clone(), roster.clone());
    let hired: Vec<Name> = put_hires_on_staff(&mut section, &mut staffed, month)?;
    section.each_role(|own| own.follows_roster = false);
    if let Some(plan) = staffed.plan.as_ref().filter(|_| first == roster.date(roster.days.into())) {
        let model: Model = Model::new(&staffed)?;
        staffed = staffed.next_period(&model, &model.plan_from(plan));
    }
    let mut opened: Roster = on_dates(&staffed, first, days as u16);
    for entry in &mut opened.demand {
        let role: Option<usize> = entry.cover().skill.and_then(|skill| workforce.roles.of_skill(roster, skill));
        scale(entry, role.map_or(overall, |role| seasons[role]));
    }
    let asked: f64 = Workforce::of(&opened).map_or(planned, |it| it.week.iter().sum());
    let rounded = ((asked - planned).abs() > 0.02 * planned).then_some([planned, asked]);
    opened.validate().map(|()| MonthRoster { roster: opened, section, hired, rounded })
}

fn scale(entry: &mut Demand, season: Percent) {
    entry.scale(season);
    if let Demand::Shift { per_sales, .. } | Demand::Window { per_sales, .. } = entry {
        let each = |sales: Money| Money::about(sales.to_f64() / season.share());
        *per_sales = per_sales.filter(|_| season > Percent::default()).map(each);
    }
}
