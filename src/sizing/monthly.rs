//! From a roster's demand, month by month, to the `min` row of Months.

use jiff::civil::Date;

use crate::rules::{End, Role};
use crate::scenario::headcount::{Month, month_name};
use crate::scenario::{Headcount, Heads, Roster, Rule};

/// A roster no longer than this stands for one month: that of its middle day.
const ONE_MONTH: u16 = 35;

/// The roster cut to each calendar month that it touches, with a date in that month.
pub fn by_month(roster: &Roster) -> Vec<(Date, Roster)> {
    if roster.days <= ONE_MONTH {
        return vec![(roster.date(i32::from(roster.days) / 2), roster.clone())];
    }
    let dates: Vec<(usize, Date)> = roster.dates().enumerate().collect();
    let months = dates.chunk_by(|one, next| one.1.month() == next.1.month());
    months.map(|month| (month[0].1, on_dates(roster, month[0].1, month.len() as u16))).collect()
}

/// The same work and staff on other dates, with no plan and nothing that is over. Limits on the whole plan are
/// shared out by days.
pub fn on_dates(whole: &Roster, starts: Date, days: u16) -> Roster {
    let (plan, published, closed_until, actuals, planned, follows) = Default::default();
    let (demand, history) = (whole.demand_from(starts), whole.history.clone().filter(|_| starts == whole.starts));
    let mut roster: Roster = Roster {
        starts,
        days,
        demand,
        history,
        plan,
        published,
        closed_until,
        actuals,
        planned,
        follows,
        ..whole.clone()
    };
    let (share, all) = (i64::from(days), i64::from(whole.days));
    for parameter in roster.rules.iter_mut().filter(|rule| rule.limits_the_plan()).flat_map(Rule::parameters) {
        if let (Some(end), Role::Figure(figure)) = (parameter.end, parameter.value.role()) {
            let rounding = if end == End::Most { all - 1 } else { 0 };
            figure.get().into_iter().for_each(|limit| figure.set((limit * share + rounding) / all));
        }
    }
    roster
}

/// Sets the `min` of each month that has the name of one of `sizes`, and adds the others at the end.
/// Several sizes for one month give it the largest.
pub fn set_minimums(headcount: &mut Option<Headcount>, sizes: &[(Date, u32)]) {
    let mut sizes: Vec<(Date, u32)> = sizes.iter().map(|&(date, people)| (date.first_of_month(), people)).collect();
    sizes.sort_by_key(|&(date, people)| (date, std::cmp::Reverse(people)));
    sizes.dedup_by_key(|size| size.0);
    let Some(&(_, start)) = sizes.first() else { return };
    let largest: u32 = sizes.iter().map(|size| size.1).fold(start, u32::max);
    let new = || Headcount {
        start: Heads::whole(start),
        months: Vec::new(),
        max_hires: (largest / 4).max(3),
        ..Headcount::starter()
    };
    let headcount: &mut Headcount = headcount.get_or_insert_with(new);
    let mut set: Vec<usize> = Vec::new();
    headcount.follows_roster = false;
    for (date, min) in sizes.into_iter().map(|(date, people)| (date, Heads::whole(people))) {
        let formats: [&str; 8] = ["%b %Y", "%B %Y", "%b %y", "%B %y", "%Y-%m", "%m/%Y", "%b", "%B"];
        let names: [String; 8] = formats.map(|format| date.strftime(format).to_string());
        let is_named = |month: &Month| names.iter().any(|name| name.eq_ignore_ascii_case(month.name.trim()));
        let found: Option<usize> =
            (0..headcount.months.len()).find(|at| !set.contains(at) && is_named(&headcount.months[*at]));
        let at: usize = found.unwrap_or_else(|| {
            headcount.each_role(|role| {
                role.months.push(Month { name: month_name(date), ..Month::default() });
                role.plan = None;
            });
            headcount.months.len() - 1
        });
        let month: &mut Month = &mut headcount.months[at];
        (month.min, month.max) = (min, month.max.map(|max| max.max(min)));
        set.push(at);
    }
}
