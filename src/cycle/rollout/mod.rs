//! Unrolls a cycle into the roster: each person gets a pattern, and the roster's engine keeps to it.

mod calendar;
#[cfg(test)]
mod tests;

use jiff::ToSpan;
use jiff::civil::Date;
use num_integer::gcd;

use super::cell::Cell;
use super::model::{Model, Plan};
use crate::rules::kinds::{Balance, DaysInARow, KeepPattern, Rest, WeekendsInARow};
use crate::rules::{DayRun, Importance, Kind};
use crate::scenario::cycle::{CycleShift, Group};
use crate::scenario::{
    Assignment, Break, Cycle, Days, Demand, Invalid, Minutes, Money, Name, Pattern, Percent, Person, Roster, Rule,
    Shift, ShiftId, Tally,
};
use calendar::Calendar;

/// A year, in whole weeks.
pub const MOST_WEEKS: u16 = 53;
pub const USUAL_PRICE: Money = Money::whole(10);
/// An unfair stand-in costs less than half a departure, so fairness never adds one.
const FAIRNESS_SHARE: Percent = Percent::whole(40);
const DAILY_REST: Minutes = Minutes::hours(11);

#[derive(Clone, Copy, Debug)]
pub struct RollOut {
    pub from: Date,
    /// The last day.
    pub until: Date,
    /// For each day on which someone departs from their row.
    pub price: Money,
}

/// `A` to `Z`, then `AA`.
pub fn team_letter(team: usize) -> String {
    let last: char = char::from(b'A' + (team % 26) as u8);
    if team < 26 { last.to_string() } else { format!("{}{last}", team_letter(team / 26 - 1)) }
}

/// A row with places left takes the roster's other people in order, and then new ones: `A1`, `A2`.
fn fill_rows(groups: &mut [Group], rows: &[usize], roster: &Roster) {
    groups
        .iter_mut()
        .zip(rows)
        .for_each(|(group, &rows)| group.people.resize(rows + usize::from(group.relief), Vec::new()));
    let named: Vec<Name> = groups.iter().flat_map(|group| &group.people).flatten().cloned().collect();
    let staff: Vec<Name> = roster.people();
    let mut free = staff.iter().filter(|name| !named.contains(name)).cloned();
    let teams =
        groups.iter_mut().flat_map(|Group { people, team, .. }| people.iter_mut().map(|people| (people, *team)));
    for (index, (people, team)) in teams.enumerate() {
        let places: usize = usize::from(team).saturating_sub(people.len());
        let new = (1..).map(|number: usize| Name::from(format!("{}{number}", team_letter(index)).as_str()));
        people.extend(
            free.by_ref().chain(new.filter(|name| !named.contains(name) && !staff.contains(name))).take(places),
        );
    }
}

fn roster_shift(shift: &CycleShift, period: Minutes) -> Shift {
    let halfway: Minutes = period * (shift.worked().0 / 2 / period.0).max(1);
    let pause: Break = Break { length: shift.unpaid, after: Some((halfway, halfway)), ..Break::default() };
    Shift { breaks: (shift.unpaid > Minutes::ZERO).then_some(pause).into_iter().collect(), ..shift.as_shift() }
}

/// A rule as the roster takes it. Leave and stand-ins must be free to cut a block short, so of the limits on a
/// run only the longest work goes, and any other rule that a day of leave could break becomes a preference.
fn carried(rule: &Rule) -> Option<Rule> {
    let rests = |day: &Vec<ShiftId>| day.contains(&DayRun::OFF.into());
    let yields_to_leave = match &rule.kind {
        Kind::DaysInARow(run) => return run.max.map(|_| DaysInARow { min: None, ..run.clone() }.into()),
        Kind::WeekendsInARow(run) => return run.max.map(|_| WeekendsInARow { min: None, ..run.clone() }.into()),
        Kind::DaysOffInARow(_) => return None,
        Kind::Never(never) => never.days.0.iter().any(rests),
        Kind::After(after) => after.days.0.iter().any(rests) || !after.then.0.iter().all(rests),
        Kind::AlwaysAfter(always) => !always.or_off,
        kind => matches!(kind, Kind::WholeWeekends(_)),
    };
    Some(Rule { matters: yields_to_leave.then_some(Importance::Little), ..rule.clone() })
}

/// Of the `banned` sequences, only pairs of shifts go to the roster.
fn rules_of(model: &Model, group: usize, who: &[Name]) -> Vec<Rule> {
    let mut own = model.cycle.groups[group].clone();
    own.banned.retain(|run| run.0.len() == 2 && !run.0.contains(&DayRun::OFF.into()));
    own.all_rules(&model.cycle.shifts).iter().filter_map(carried).map(|rule| rule.only_for(who.to_vec())).collect()
}

/// Whether the cycle itself leaves the usual rest between shifts, so that stand-ins can be held to it.
fn keeps_daily_rest(model: &Model, plan: &Plan) -> bool {
    let rest = |(today, tomorrow): (&Cell, &Cell)| {
        let (today, tomorrow): (&CycleShift, &CycleShift) =
            (&model.cycle.shifts[today.shift()?], &model.cycle.shifts[tomorrow.shift()?]);
        Some(
            Minutes::DAY + tomorrow.start.since_midnight()
                - today.start.since_midnight()
                - today.worked()
                - today.unpaid,
        )
    };
    plan.rings
        .iter()
        .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
        .filter_map(rest)
        .all(|rest| rest >= DAILY_REST)
}

impl RollOut {
    pub fn of_weeks(from: Date, weeks: u16) -> Self {
        Self { from, until: from.saturating_add((7 * i32::from(weeks) - 1).days()), price: USUAL_PRICE }
    }

    fn days(self) -> Result<u16, Invalid> {
        let days: Option<u16> = u16::try_from((self.until - self.from).get_days() + 1).ok();
        days.filter(|days| (1..=7 * MOST_WEEKS).contains(days)).ok_or_else(|| {
            let cause: String = format!("a roll-out from {} cannot end on {}", self.from, self.until);
            Invalid::new("until", cause, format!("end it within the next {MOST_WEEKS} weeks"))
        })
    }

    /// Rolls out the plan saved in `cycle`, and writes into it who went on each row. The roster keeps
    /// its people, leave, rules and other demand; its plan becomes the bare pattern, for the engine to repair.
    pub fn apply(self, cycle: &mut Cycle, roster: Option<Roster>) -> Result<Roster, Invalid> {
        let days: u16 = self.days()?;
        let model: Model = Model::new(cycle);
        let plan: Plan = model
            .saved_plan()
            .ok_or_else(|| Invalid::new("cycle.groups", "there is no cycle to roll out", "solve it first"))?;
        let mut roster: Roster = roster.unwrap_or_else(|| Roster::empty(self.from, 7));
        roster.history = roster.history.filter(|_| roster.starts == self.from);
        clear_patterns(&mut roster);
        (roster.starts, roster.days) = (self.from, days);
        let calendar: Calendar = Calendar::new(&model, self.from, days.into());
        add_shifts(&cycle.shifts, &mut roster);
        replace_demand(calendar.demands(), &mut cycle.season_dates, &mut roster);
        fill_rows(&mut cycle.groups, &model.rows_in(&plan), &roster);
        place_people(&calendar, &plan, &cycle.groups, &mut roster)?;
        self.add_rules(&model, &plan, &cycle.groups, &mut roster);
        roster.validate().map(|()| roster)
    }

    fn add_rules(self, model: &Model, plan: &Plan, groups: &[Group], roster: &mut Roster) {
        let everyone: usize = roster.people().len();
        let who = |groups: &[Group]| {
            let names: Vec<Name> = groups.iter().flat_map(|group| &group.people).flatten().cloned().collect();
            if names.len() == everyone { Vec::new() } else { names }
        };
        roster.rules.retain(|rule| {
            !matches!(rule.kind, Kind::KeepPattern(_) | Kind::Balance(Balance { of: Tally::StandIns, .. }))
        });
        if roster.rules.is_empty() {
            // With one group, its rules hold for relief staff too.
            let of_group = |group: usize| if groups.len() == 1 { Vec::new() } else { who(&groups[group..=group]) };
            roster.rules = (0..groups.len()).flat_map(|group| rules_of(model, group, &of_group(group))).collect();
            let rest = Rule::from(Rest { min: DAILY_REST, after: Vec::new() });
            if keeps_daily_rest(model, plan) && !roster.rules.contains(&rest) {
                roster.rules.push(rest);
            }
        }
        // Typed amounts have four decimals at most, and this one is saved.
        let step: i128 = Money::TICKS_PER_UNIT / 10_000;
        let fairness: Money = Money::from_ticks(self.price.percent(FAIRNESS_SHARE).ticks() / step * step);
        roster.rules.push(Rule::from(KeepPattern::default()).costing(Some(self.price)));
        roster.rules.push(
            Rule::from(Balance { of: Tally::StandIns, ..Default::default() })
                .only_for(who(groups))
                .costing(Some(fairness)),
        );
    }
}

/// A shift that the roster has already keeps the roster's times.
fn add_shifts(shifts: &[CycleShift], roster: &mut Roster) {
    if roster.shifts.is_empty() && roster.demand.is_empty() {
        let lengths =
            shifts.iter().flat_map(|shift| [shift.start.since_midnight(), shift.end.since_midnight(), shift.unpaid]);
        roster.period = Minutes(lengths.fold(roster.period.0, |period, length| gcd(period, length.0)));
    }
    for shift in shifts {
        if roster.shifts.iter().all(|known| known.id != shift.id) {
            roster.shifts.push(roster_shift(shift, roster.period));
        }
    }
}

/// The seasons' demand of the last roll-out goes too, as a season may since have moved or gone.
fn replace_demand(demands: Vec<Demand>, season_dates: &mut Vec<Days>, roster: &mut Roster) {
    let is_replaced = |old: &Demand| {
        let was_seasonal: bool = old.shift().is_some() && old.cover().on.is_some_and(|on| season_dates.contains(&on));
        let is_given = |new: &Demand| new.shift() == old.shift() && new.cover().on == old.cover().on;
        old.cover().skill.is_none() && (was_seasonal || demands.iter().any(is_given))
    };
    roster.demand.retain(|old| !is_replaced(old));
    *season_dates = demands.iter().filter_map(|demand| demand.cover().on).collect();
    season_dates.dedup();
    roster.demand.splice(..0, demands);
}

/// Whoever was on a row that has since gone must not go on working it. A roll-out's patterns begin on its first day.
fn clear_patterns(roster: &mut Roster) {
    if roster.rules.iter().any(|rule| matches!(rule.kind, Kind::Balance(Balance { of: Tally::StandIns, .. }))) {
        roster.staff.iter_mut().for_each(|person| drop(person.pattern.take_if(|it| it.from == roster.starts)));
    }
}

fn place_people(calendar: &Calendar, plan: &Plan, groups: &[Group], roster: &mut Roster) -> Result<(), Invalid> {
    let mut assignments: Vec<Assignment> = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        for (people, cells) in group.people.iter().zip(calendar.patterns(plan, index)) {
            let id = |day: &Option<Cell>| day.map_or(Pattern::RELIEF, |cell| calendar.model.id(cell)).into();
            let pattern: Pattern = Pattern { from: calendar.from, days: cells.iter().map(id).collect() };
            for name in people {
                if roster.entry_of(name).is_none() {
                    roster.add_person(Person { name: name.clone(), ..Person::default() })?;
                }
                roster.own_entry(name).into_iter().for_each(|person| person.pattern = Some(pattern.clone()));
                let worked = (0..calendar.days)
                    .zip(cells.iter().cycle())
                    .filter_map(|(day, cell)| Some((day, cell.filter(|it| it.is_work())?)));
                assignments.extend(worked.map(|(day, cell)| Assignment {
                    person: name.clone(),
                    on: calendar.date(day as i64),
                    shift: calendar.model.id(cell).into(),
                    time: None,
                    breaks: Vec::new(),
                    posts: Vec::new(),
                }));
            }
        }
    }
    roster.plan = Some(assignments);
    Ok(())
}
