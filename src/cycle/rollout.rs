//! Unrolls a cycle into the roster: each person gets a pattern, and the roster's engine keeps to it.

use jiff::ToSpan;
use jiff::civil::Date;
use num_integer::gcd;

use super::model::{Cell, Model, Plan, Ring, Rules};
use super::score::find_faults;
use crate::scenario::cycle::edit::shortest;
use crate::scenario::cycle::{CycleShift, Group};
use crate::scenario::{
    Assignment, Break, Cycle, Days, Demand, Figures, Invalid, Minutes, Money, Name, Pattern, Per, Percent, Person,
    Roster, Rule, Shift, ShiftId, Tally,
};

/// A year, in whole weeks.
pub const MOST_WEEKS: u16 = 53;
pub const USUAL_PRICE: Money = Money::whole(10);
/// An unfair stand-in costs less than half a departure, so fairness never adds one.
const FAIRNESS_SHARE: Percent = Percent::whole(40);
const DAILY_REST: Minutes = Minutes::hours(11);
/// Days on each side of a change of season in which its faults are counted.
const JOIN_REACH: usize = 21;

#[derive(Clone, Copy, Debug)]
pub struct RollOut {
    pub from: Date,
    pub weeks: u16,
    /// For each day on which someone departs from their row.
    pub price: Money,
}

/// The dates of a roll-out, laid against the cycle.
struct Calendar<'a> {
    model: &'a Model,
    from: Date,
    days: usize,
    /// The day of the row on which `from` falls.
    first_day: usize,
}

impl Calendar<'_> {
    fn date(&self, day: i64) -> Date {
        self.from.saturating_add(day.days())
    }

    fn season(&self, day: i64) -> usize {
        self.model.cycle.season_of_week(self.date(day).iso_week_date().week() as u8)
    }

    /// Each run of days in one season: its first day, and the day after its last.
    fn spells(&self) -> Vec<(usize, usize)> {
        let days: Vec<usize> = (0..self.days).collect();
        let spells = days.chunk_by(|&one, &other| self.season(one as i64) == self.season(other as i64));
        spells.map(|spell| (spell[0], spell[0] + spell.len())).collect()
    }

    /// What the team on `row` at the start of the roll-out works from `day` on.
    fn walk<'r>(&self, ring: &'r [Cell], row: usize, day: usize) -> impl Iterator<Item = Cell> + use<'r> {
        ring.iter().copied().cycle().skip((row * self.model.days + self.first_day + day) % ring.len())
    }

    /// Each team's repeating days, from `from`. Where the season changes, the teams enter the new
    /// ring on the rows that break the fewest rules.
    fn patterns(&self, plan: &Plan, group: usize) -> Vec<Ring> {
        let ring = |day: usize| &plan.rings[self.model.ring(group, self.season(day as i64))];
        let rows: usize = ring(0).len() / self.model.days;
        if self.model.seasons() == 1 {
            return (0..rows).map(|row| self.walk(ring(0), row, 0).take(ring(0).len()).collect()).collect();
        }
        let mut teams: Vec<Ring> = vec![Ring::new(); rows];
        for (first, end) in self.spells() {
            let onward = |row: usize, turn: usize| self.walk(ring(first), row + turn, first);
            let faults = |&turn: &usize| -> usize {
                (0..rows).map(|row| faults_at_join(&self.model.groups[group], &teams[row], onward(row, turn))).sum()
            };
            let turn: usize = (0..rows).min_by_key(faults).unwrap_or(0);
            (0..rows).for_each(|row| teams[row].extend(onward(row, turn).take(end - first)));
        }
        teams
    }

    /// A list of seven is Monday to Sunday to the roster; any other repeats from its first day.
    fn demand(&self, season: usize, shift: &CycleShift, on: Option<Days>) -> Demand {
        let mut required: Figures = shortest(self.model.cycle.demand(season, shift));
        if required.len() > 7 {
            required.rotate_left(self.first_day);
        }
        let (under_cost, over_cost): (Money, Money) = Default::default();
        Demand::Shift {
            shift: shift.id.clone(),
            on,
            required,
            skill: None,
            desired: Vec::new(),
            most: Vec::new(),
            under_cost,
            over_cost,
        }
    }

    fn demands(&self) -> Vec<Demand> {
        let shifts: &[CycleShift] = &self.model.cycle.shifts;
        let mut demands: Vec<Demand> = shifts.iter().map(|shift| self.demand(0, shift, None)).collect();
        for day in self.spells().into_iter().map(|(first, _)| first as i64).filter(|&day| self.season(day) > 0) {
            // The whole season, so that a later roll-out from another date replaces these entries.
            let edge = |step: i64| {
                (1..=366).map(|it| day + it * step).take_while(|&it| self.season(it) == self.season(day)).last()
            };
            let on: Days = Days::Between(self.date(edge(-1).unwrap_or(day)), self.date(edge(1).unwrap_or(day)));
            demands.extend(shifts.iter().map(|shift| self.demand(self.season(day), shift, Some(on))));
        }
        demands
    }
}

fn faults_at_join(rules: &Rules, before: &[Cell], after: impl Iterator<Item = Cell>) -> usize {
    let before: &[Cell] = &before[before.len().saturating_sub(JOIN_REACH)..];
    let days: Ring = before.iter().copied().chain(after.take(JOIN_REACH)).collect();
    let mut faults: usize = 0;
    find_faults(rules, &days, |place, length, _| {
        faults += usize::from((place..=place + length).contains(&before.len()))
    });
    if before.is_empty() { 0 } else { faults }
}

/// `A` to `Z`, then `AA`.
pub fn team_letter(team: usize) -> String {
    let last: char = char::from(b'A' + (team % 26) as u8);
    if team < 26 { last.to_string() } else { format!("{}{last}", team_letter(team / 26 - 1)) }
}

/// A row that names no one takes the roster's other people in order, and then new ones: `A1`, `A2`.
fn fill_rows(groups: &mut [Group], rows: &[usize], roster: &Roster) {
    groups.iter_mut().zip(rows).for_each(|(group, &rows)| group.people.resize(rows, Vec::new()));
    let named: Vec<Name> = groups.iter().flat_map(|group| &group.people).flatten().cloned().collect();
    let staff: Vec<Name> = roster.people();
    let mut free = staff.iter().filter(|name| !named.contains(name)).cloned();
    let teams =
        groups.iter_mut().flat_map(|Group { people, team, .. }| people.iter_mut().map(|people| (people, *team)));
    for (index, (people, team)) in teams.enumerate().filter(|(_, (people, _))| people.is_empty()) {
        let new = (1..).map(|number: usize| Name::from(format!("{}{number}", team_letter(index)).as_str()));
        people.extend(
            free.by_ref().chain(new.filter(|name| !named.contains(name) && !staff.contains(name))).take(team.into()),
        );
    }
}

fn roster_shift(shift: &CycleShift, period: Minutes) -> Shift {
    let halfway: Minutes = period * (shift.worked().0 / 2 / period.0).max(1);
    let pause: Break = Break { length: shift.unpaid, after: Some((halfway, halfway)), ..Break::default() };
    Shift {
        id: shift.id.clone(),
        name: shift.name.clone(),
        start: Some(shift.start),
        end: Some(shift.end),
        breaks: (shift.unpaid > Minutes::ZERO).then_some(pause).into_iter().collect(),
        ..Shift::default()
    }
}

/// The cycle's upper limits and banned pairs. Leave and stand-ins must be free to cut a block short.
fn rules_of(model: &Model, group: usize, who: &[Name]) -> Vec<Rule> {
    let (rules, shifts) = (&model.groups[group], || model.cells().skip(1));
    let ids = |keep: &dyn Fn(Cell) -> bool| -> Vec<ShiftId> {
        shifts().filter(|&cell| keep(cell)).map(|cell| model.id(cell).into()).collect()
    };
    let at_most = |max: Option<usize>, of: Vec<ShiftId>| {
        max.map(|max| Rule::DaysInARow { min: None, max: Some(max as u16), of, who: who.to_vec(), cost: None })
    };
    let mut made: Vec<Rule> = at_most(rules.work.max, Vec::new()).into_iter().collect();
    for cell in shifts().filter(|cell| rules.allowed[cell.index()]) {
        let own: Vec<ShiftId> = ids(&|other| other == cell);
        let next: Vec<ShiftId> = ids(&|next| rules.pairs[cell.index()][next.index()].is_some());
        made.extend(at_most(
            rules.blocks[cell.index()].max.filter(|&max| rules.work.max.is_none_or(|work| max < work)),
            own.clone(),
        ));
        made.extend((!next.is_empty()).then(|| Rule::NeverAfter { first: own, next, who: who.to_vec(), cost: None }));
    }
    let of: Vec<ShiftId> = ids(&|cell| !rules.allowed[cell.index()]);
    made.extend((!of.is_empty()).then(|| Rule::Shifts {
        min: None,
        max: Some(0),
        of,
        per: Per::Plan,
        who: who.to_vec(),
        cost: None,
    }));
    made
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
    /// Rolls out the plan saved in `cycle`, and writes into it who went on each row. The roster keeps
    /// its people, leave, rules and other demand; its plan becomes the bare pattern, for the engine to repair.
    pub fn apply(self, cycle: &mut Cycle, roster: Option<Roster>) -> Result<Roster, Invalid> {
        if !(1..=MOST_WEEKS).contains(&self.weeks) {
            return Err(Invalid::new(
                "weeks",
                format!("a roll-out cannot last {} weeks", self.weeks),
                format!("give 1 to {MOST_WEEKS}"),
            ));
        }
        let model: Model = Model::new(cycle);
        let plan: Plan = model
            .saved_plan()
            .ok_or_else(|| Invalid::new("cycle.groups", "there is no cycle to roll out", "solve it first"))?;
        let mut roster: Roster = roster.unwrap_or_else(|| Roster::empty(self.from, 7));
        roster.history = roster.history.filter(|_| roster.starts == self.from);
        (roster.starts, roster.days) = (self.from, 7 * self.weeks);
        let first_day: usize = if model.is_weekly() { self.from.weekday().to_monday_zero_offset() as usize } else { 0 };
        let calendar: Calendar = Calendar { model: &model, from: self.from, days: roster.days.into(), first_day };
        add_shifts(&calendar, &mut roster);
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
        roster
            .rules
            .retain(|rule| !matches!(rule, Rule::KeepPattern { .. } | Rule::Balance { of: Tally::StandIns, .. }));
        if roster.rules.is_empty() {
            // With one group, its rules hold for relief staff too.
            let of_group = |group: usize| if groups.len() == 1 { Vec::new() } else { who(&groups[group..=group]) };
            roster.rules = (0..groups.len()).flat_map(|group| rules_of(model, group, &of_group(group))).collect();
            roster.rules.extend(keeps_daily_rest(model, plan).then_some(Rule::Rest {
                min: DAILY_REST,
                who: Vec::new(),
                cost: None,
            }));
        }
        // Typed amounts have four decimals at most, and this one is saved.
        let step: i128 = Money::TICKS_PER_UNIT / 10_000;
        let fairness: Money = Money::from_ticks(self.price.percent(FAIRNESS_SHARE).ticks() / step * step);
        roster.rules.push(Rule::KeepPattern { who: Vec::new(), cost: Some(self.price) });
        roster.rules.push(Rule::Balance { of: Tally::StandIns, within: 0, who: who(groups), cost: Some(fairness) });
    }
}

/// A shift that the roster has already keeps the roster's times.
fn add_shifts(calendar: &Calendar, roster: &mut Roster) {
    let shifts: &[CycleShift] = &calendar.model.cycle.shifts;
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
    let demands: Vec<Demand> = calendar.demands();
    let is_replaced = |old: &Demand| {
        old.cover().skill.is_none()
            && demands.iter().any(|new| new.shift() == old.shift() && new.cover().on == old.cover().on)
    };
    roster.demand.retain(|old| !is_replaced(old));
    roster.demand.splice(..0, demands);
}

fn place_people(calendar: &Calendar, plan: &Plan, groups: &[Group], roster: &mut Roster) -> Result<(), Invalid> {
    let mut assignments: Vec<Assignment> = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        for (people, cells) in group.people.iter().zip(calendar.patterns(plan, index)) {
            let pattern: Pattern = Pattern { from: calendar.from, days: calendar.model.sequence(&cells).0 };
            for name in people {
                if roster.entry_of(name).is_none() {
                    roster.add_person(Person { name: name.clone(), ..Person::default() })?;
                }
                roster.own_entry(name).into_iter().for_each(|person| person.pattern = Some(pattern.clone()));
                let worked = (0..calendar.days).zip(cells.iter().cycle()).filter(|(_, cell)| cell.is_work());
                assignments.extend(worked.map(|(day, &cell)| Assignment {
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

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::cycle::tests::three_shifts;
    use crate::roster::score::{Score, score};
    use crate::roster::{self, Request, Start, Warm, model::Model as RosterModel};
    use crate::scenario::{Budget, cycle::Season};

    const FIVE_TEAMS: &str = r#"(rows: 5, team: 2, forward: true, work_block: (max: 7),
        plan: ["E E L L N N N", "- - - - E E E", "L L N N - - -", "- - E E L L L", "N N - - - - -"])"#;

    fn five_teams() -> Cycle {
        let mut cycle: Cycle = three_shifts(FIVE_TEAMS);
        cycle.shifts.iter_mut().for_each(|shift| shift.demand = vec![2]);
        cycle
    }

    fn rolled(cycle: &mut Cycle, from: Date, weeks: u16) -> Roster {
        RollOut { from, weeks, price: USUAL_PRICE }.apply(cycle, None).unwrap()
    }

    fn scored(roster: &Roster) -> Score {
        let model: RosterModel = RosterModel::new(roster).unwrap();
        score(&model, &model.plan_from(roster.plan.as_ref().unwrap()))
    }

    fn first_days(roster: &Roster, person: usize) -> String {
        roster.staff[person].pattern.as_ref().unwrap().days[..7].iter().map(ShiftId::as_str).collect()
    }

    #[test]
    fn weekdays_stay_aligned_from_a_wednesday_and_the_bare_pattern_costs_nothing() {
        let mut cycle: Cycle = five_teams();
        cycle.groups[0].people = vec![vec![], vec!["Ana".into(), "Bo".into()]];
        cycle.shifts[0].unpaid = Minutes(20);
        let roster: Roster = rolled(&mut cycle, date(2027, 1, 6), 8);
        assert_eq!(
            roster.people()[..5].iter().map(Name::as_str).collect::<Vec<&str>>(),
            ["A1", "A2", "Ana", "Bo", "C1"]
        );
        assert_eq!((first_days(&roster, 0), first_days(&roster, 2)), ("LLNNN--".to_owned(), "--EEELL".to_owned()));
        assert_eq!(scored(&roster).rank, roster::Rank::default());
        let again =
            RollOut { from: date(2027, 1, 6), weeks: 8, price: USUAL_PRICE }.apply(&mut cycle, Some(roster.clone()));
        assert_eq!(again.unwrap(), roster);
    }

    #[test]
    fn rows_of_any_length_meet_their_demand() {
        for (days, demand, plan) in [
            (3, vec![1, 1, 0], r#""E E -", "- - -""#),
            (14, [vec![1; 9], vec![0; 5]].concat(), r#""E E E E E - - - - - - - - -", "- - - - - E E E E - - - - -""#),
        ] {
            let mut cycle: Cycle = Cycle { days, ..three_shifts(&format!("(rows: 2, plan: [{plan}])")) };
            cycle.shifts.truncate(1);
            cycle.shifts[0].demand = demand;
            assert_eq!(scored(&rolled(&mut cycle, date(2027, 1, 7), 6)).rank, roster::Rank::default(), "{days} days");
        }
    }

    #[test]
    fn a_season_brings_its_own_demand_and_joins_where_the_rules_hold() {
        let mut cycle: Cycle = five_teams();
        cycle.add_season(Season { name: "Low".into(), weeks: (3, 4), demand: [("N".into(), vec![0])].into() });
        let low = ["- - - - E E E", "L L - - - - -", "- - E E L L L", "- - - - - - -", "E E L L - - -"];
        cycle.groups[0].set_plan(Some(&"Low".into()), low.iter().map(|row| row.parse().unwrap()).collect());
        let roster: Roster = rolled(&mut cycle, date(2027, 1, 4), 6);
        let nights = roster.plan.iter().flatten().filter(|it| it.shift.as_str() == "N");
        assert_eq!(nights.filter(|it| (date(2027, 1, 18)..=date(2027, 1, 31)).contains(&it.on)).count(), 0);
        assert_eq!(scored(&roster).rank, roster::Rank::default());
    }

    #[test]
    fn the_plant_example_is_its_own_cycle_rolled_out() {
        let text: &str = include_str!("../../scenarios/plant.ron");
        let crate::scenario::Scenario { cycle, roster, .. } = crate::files::read(text.to_owned()).unwrap().scenario;
        let again = RollOut { from: date(2027, 6, 7), weeks: 13, price: USUAL_PRICE }
            .apply(&mut cycle.unwrap(), roster.clone());
        assert_eq!(Some(Roster { plan: None, ..again.unwrap() }), roster);
    }

    #[test]
    fn leave_is_covered_by_the_fewest_departures_and_everyone_returns_to_their_row() {
        let mut roster: Roster = rolled(&mut five_teams(), date(2027, 1, 4), 3);
        roster.set_leave(&"A1".into(), Days::Between(date(2027, 1, 4), date(2027, 1, 7)));
        let model: RosterModel = RosterModel::new(&roster).unwrap();
        let pattern: roster::Plan = model.plan_from(roster.plan.as_ref().unwrap());
        let request: Request = Request { start: Start::Guess(pattern.clone()), budget: Budget::of_work(50_000) };
        let solution: roster::Solution = roster::solve(&model, &request, &mut Warm::default(), &|_| {});
        // Four shifts to cover, each by another person.
        assert_eq!(solution.score.rank, roster::Rank { cost: USUAL_PRICE * 4, ..Default::default() });
        assert!(solution.plan.changes_from(&pattern).iter().all(|&(_, day)| day < 4));
    }
}
