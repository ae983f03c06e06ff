//! The tiny workplace in which an example is sought, with all that any rule needs in order to bear on it.

use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;

use crate::roster::Duty;
use crate::roster::model::Model;
use crate::rules::{Kind, Role, Rule, ShiftSet};
use crate::scenario::{Contract, Demand, Hours, Money, Name, Person, Roster, Shift};
use crate::workplace::Pattern;

/// Of the shifts that a rule names, and of the others.
const MOST_SHIFTS: usize = 5;

pub struct Stage {
    pub model: Model,
    /// What a cell may hold, the most ordinary first.
    pub duties: Vec<Arc<Duty>>,
}

pub fn set(rule: &Rule, roster: &Roster, days: u16, people: usize) -> Option<Stage> {
    let (starts, usual) = (first_day(rule, roster), roster.shifts.first()?);
    let (own, staff) = cast(rule, roster, people);
    let weekdays = (0..7).map(|day| starts.saturating_add(day.days()).weekday().to_monday_zero_offset());
    let days_of_pattern = weekdays.map(|day| if day < 5 { usual.id.clone() } else { Pattern::OFF.into() }).collect();
    let pattern = Pattern { from: starts, days: days_of_pattern };
    let contracts = contracts(rule, roster, usual);
    let person = |(at, name): (usize, Name)| Person {
        name,
        contract: Some(contracts[at.min(1)].name.clone()),
        pattern: Some(pattern.clone()),
        ..Person::default()
    };
    let midweek = starts.saturating_add(2.days()).series(1.week()).take(usize::from(days / 7));
    let tiny = Roster {
        week_starts: roster.week_starts,
        currency: roster.currency.clone(),
        period: roster.period,
        shifts_a_day: roster.shifts_a_day.filter(|_| matches!(rule.kind, Kind::SplitDays(_))),
        holidays: midweek.filter(|_| rule.demand().contains("holiday")).collect(),
        shifts: roster.shifts.iter().map(|shift| Shift { site: None, ..shift.clone() }).collect(),
        shift_tags: roster.shift_tags.clone(),
        demand: vec![Demand::one_on(&usual.id)],
        rules: vec![own],
        staff: staff.into_iter().enumerate().map(person).collect(),
        contracts: contracts.to_vec(),
        ..Roster::empty(starts, days)
    };
    let model = Model::new(&tiny).ok()?;
    Some(Stage { duties: duties(&model), model })
}

/// The week of the first date that the rule names; otherwise a week that also opens a month, so that neither is cut.
fn first_day(rule: &Rule, roster: &Roster) -> Date {
    let named = rule.clone().parameters().into_iter().find_map(|parameter| match parameter.value.role() {
        Role::Days(on) => on.iter().find_map(|days| days.dates()),
        _ => None,
    });
    let weekday = roster.week_starts.weekday();
    let opening = || roster.starts.first_of_month().series(1.month()).take(24).find(|it| it.weekday() == weekday);
    let date = named.map(|(first, _)| first).or_else(opening).unwrap_or(roster.starts);
    date.saturating_sub(date.weekday().since(weekday).days())
}

/// The rule as it binds the example's people, and their names. If it calls for company, the last is that company.
fn cast(rule: &Rule, roster: &Roster, people: usize) -> (Rule, Vec<Name>) {
    let mut own = Rule { cost: rule.is_pay().then(|| Money::whole(1)), ..rule.kind.clone().into() };
    let mut company = None;
    for parameter in own.kind.parameters() {
        match parameter.value.role() {
            Role::People(names) => {
                names.truncate(1);
                company = names.first().cloned();
            }
            Role::Tallies(tallies) => tallies.clear(),
            _ => {}
        }
    }
    let everyone = roster.people();
    let is_apt = |name: &&Name| Some(*name) != company.as_ref() && (company.is_some() || everyone.contains(name));
    let mut names: Vec<Name> = match rule.kind {
        Kind::PartTimeShare(_) => vec!["Part-timer".into()],
        _ => rule.who.iter().filter(is_apt).cloned().collect(),
    };
    names.extend((names.len()..people).map(|at| Name::from(format!("Person {}", at + 1).as_str())));
    names.truncate(people - usize::from(company.is_some() && people > 1));
    own.who = names.clone();
    names.extend(company);
    (own, names)
}

/// One for the first person, who is part-time, and one with the same hours for the others.
fn contracts(rule: &Rule, roster: &Roster, usual: &Shift) -> [Contract; 2] {
    let named = roster.contracts.iter().find(|contract| rule.who.contains(&contract.name));
    let five_days = || Contract { hours: Hours(usual.lengths().1 * 5), ..Contract::default() };
    let terms = named.or(roster.contracts.first()).cloned().unwrap_or_else(five_days);
    [("(first)", true), ("(others)", false)].map(|(name, part_time)| Contract { name: name.into(), part_time, ..terms })
}

/// The first few shifts, those that the rule names, and the extremes of time and length.
fn duties(model: &Model) -> Vec<Arc<Duty>> {
    let names: Vec<_> = model.rules[0].rule.names().1.into_iter().map(|(_, name)| name).collect();
    let named = ShiftSet::named(&names, &model.shifts);
    let fullest: Vec<Duty> = (0..model.shifts.len()).map(|shift| model.fullest_form(shift, false)).collect();
    let mut forms = fullest.clone();
    for (shift, full) in fullest.iter().enumerate() {
        let ends = [model.outlines(shift).first(), model.outlines(shift).last()];
        forms.extend(ends.into_iter().flatten().filter_map(|&span| {
            let breaks = model.shifts[shift].first_placing(span, model.period)?;
            Some(Duty { span: Some(span), breaks, ..full.clone() })
        }));
    }
    let extremes = [
        forms.iter().find(|duty| model.is_night(duty)),
        forms.iter().find(|duty| model.is_split(duty)),
        forms.iter().min_by_key(|duty| duty.span.map(|span| span.start)),
        forms.iter().max_by_key(|duty| duty.span.map(|span| span.start)),
        forms.iter().max_by_key(|duty| duty.span.map(|span| span.end)),
        forms.iter().min_by_key(|duty| model.worked(0, duty)),
        forms.iter().max_by_key(|duty| model.worked(0, duty)),
    ];
    let of_rule = fullest.iter().filter(|duty| named.contains(duty.shift)).take(MOST_SHIFTS);
    let others = fullest.iter().take(MOST_SHIFTS).chain(extremes.into_iter().flatten());
    let mut duties: Vec<Arc<Duty>> = Vec::new();
    for duty in fullest.iter().take(1).chain(of_rule).chain(others) {
        if duties.iter().all(|held| **held != *duty) {
            duties.push(Arc::new(duty.clone()));
        }
    }
    duties
}
