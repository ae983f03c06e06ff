//! Putting imported figures into the roster's demand, with the costs and targets that it already has.

use jiff::civil::Weekday;

use super::{Group, Record, Unit, curve::Curve, is_a_tag, weekday_of};
use crate::files::import::{Alternative, Answer, Refusal, layout::days::Period, reading::Reading, text::words};
use crate::scenario::{Clock, Days, Demand, Figures, Minutes, Money, Name, Percent, Roster, Seconds, ShiftId};

const WEEK: usize = 7;

/// The days and the skill of a calls entry, and whether it is made from past days.
type CallsKey = (Option<Days>, Option<Name>, bool);

fn is_alike(one: &Demand, other: &Demand) -> bool {
    one.subject() == other.subject()
}

/// `"Sat-Sun"` and `"Weekend"` are the same days.
fn has_same_days(one: &Demand, other: &Demand) -> bool {
    let plainly = |entry: &Demand| match entry.cover().on {
        Some(Days::Weekdays(first, last)) => Some(words::span(first, last)),
        on => on,
    };
    plainly(one) == plainly(other)
}

/// Whether `old` holds on some of the days of every week for which `new` is meant.
fn outranks(old: &Demand, new: &Demand) -> bool {
    let (old, new) = (old.cover().on, new.cover().on);
    let meets = |new: Days| old.is_some_and(|old| old.weekdays().any(|day| new.weekdays().any(|it| it == day)));
    Days::precedence(old) > Days::precedence(new) && new.is_none_or(meets)
}

/// The entry whose costs and targets a new one takes: that for the same days, or else the broadest.
fn template<'a>(entries: &'a [Demand], new: &Demand) -> Option<&'a Demand> {
    let alike = entries.iter().filter(|old| is_alike(old, new));
    alike.min_by_key(|old| (!has_same_days(old, new), Days::precedence(old.cover().on)))
}

fn describe(entry: &Demand, figures: &str) -> String {
    format!("{}: {figures}", subject(entry))
}

fn subject(entry: &Demand) -> String {
    let what: String = entry.shift().map_or("At work".to_owned(), |id| format!("Shift {id}"));
    let skill: String = entry.cover().skill.into_iter().chain(entry.cover().who).map(|it| format!(" ({it})")).collect();
    let on: String = entry.cover().on.map_or("every day".to_owned(), |days| days.to_string());
    let from: String = entry.periods().map(|(from, _)| format!(" from {from}")).unwrap_or_default();
    format!("{what}{skill}, {on}{from}")
}

fn listed(figures: &[u32]) -> String {
    figures.iter().map(u32::to_string).collect::<Vec<String>>().join(" ")
}

/// Replaces the entries for the same days, and points out those that still take precedence.
fn put(roster: &mut Roster, reading: &mut Reading, entries: Vec<(Demand, String)>) -> Vec<String> {
    let is_replaced = |old: &Demand| entries.iter().any(|(new, _)| is_alike(old, new) && has_same_days(old, new));
    let mut changes: Vec<String> = Vec::new();
    if reading.answers.has(&Answer::ReplaceDemand) {
        changes.extend(roster.demand.extract_if(.., |old| !is_replaced(old)).map(|old| describe(&old, "taken out")));
    }
    let others = roster.demand.iter().filter(|old| entries.iter().all(|(new, _)| !is_alike(old, new)));
    if let Some(first) = others.clone().next() {
        let more = Some(others.count() - 1).filter(|&more| more > 0).map(|more| format!(", and {more} more"));
        let others = subject(first) + &more.unwrap_or_default();
        reading.offer(format!("Also take out the demand that is not in the table ({others})"), Answer::ReplaceDemand);
    }
    for old in roster.demand.iter().filter(|old| !is_replaced(old)) {
        let yields = |(new, _): &(Demand, String)| is_alike(old, new) && outranks(old, new);
        if entries.iter().any(yields) {
            reading.note(describe(old, "keeps its own figures, which the table does not name"));
        }
    }
    roster.demand.retain(|old| !(old.is_window() && is_replaced(old)));
    let earlier: usize = roster.demand.len();
    for (new, figures) in entries {
        let same: Option<usize> =
            roster.demand[..earlier].iter().rposition(|old| is_alike(old, &new) && has_same_days(old, &new));
        if same.is_none_or(|index| roster.demand[index] != new) {
            changes.push(describe(&new, &figures));
        }
        match same {
            Some(index) => roster.demand[index] = new,
            None => roster.demand.push(new),
        }
    }
    changes
}

pub fn entry(
    on: Option<Days>,
    skill: Option<Name>,
    place: Result<ShiftId, Clock>,
    figures: [Figures; 3],
    costs: (Money, Money, bool, Percent),
) -> Demand {
    let ([required, desired, most], (under_cost, over_cost, squared, shrinkage_percent)) = (figures, costs);
    match place {
        Ok(shift) => Demand::Shift {
            who: Vec::new(),
            site: None,
            per_sales: None,
            shift,
            on,
            required,
            skill,
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent,
        },
        Err(from) => Demand::Curve {
            who: Vec::new(),
            site: None,
            on,
            from,
            required,
            skill,
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent,
        },
    }
}

fn shift_figures(records: &[&Record]) -> [Figures; 3] {
    let required: Figures = records.iter().map(|record| record.figures[0].unwrap_or(0)).collect();
    let complete = |which: usize| {
        records.iter().map(|record| record.figures[which]).collect::<Option<Figures>>().unwrap_or_default()
    };
    [required, complete(1), complete(2)]
}

/// One shift's seven weekdays become one entry, as a person would write it.
fn join_weeks(groups: Vec<Group>) -> Result<Vec<Group>, Refusal> {
    if let Some(twice) = groups.iter().filter(|group| group.shift.is_some()).find_map(|group| group.records.get(1)) {
        return Err(Refusal::new("this shift is there twice for the same day", "keep one").at(twice.place));
    }
    let (mut weekly, mut others): (Vec<Group>, Vec<Group>) =
        groups.into_iter().partition(|group| group.shift.is_some() && weekday_of(group.on).is_some());
    weekly.sort_by_key(|group| {
        (group.shift, group.skill.clone(), weekday_of(group.on).map(Weekday::to_monday_zero_offset))
    });
    let mut joined: Vec<Group> = Vec::new();
    while let Some(first) = weekly.first() {
        let given = |group: &Group| group.records[0].figures.map(|figure| figure.is_some());
        let is_like =
            |group: &&Group| (group.shift, &group.skill, given(group)) == (first.shift, &first.skill, given(first));
        let mut week: Vec<Group> = weekly.drain(..weekly.iter().take_while(is_like).count()).collect();
        if week.len() == WEEK {
            let records: Vec<Record> = week.iter_mut().flat_map(|group| group.records.drain(..)).collect();
            joined.push(Group { on: None, records, ..week.remove(0) });
        } else {
            joined.append(&mut week);
        }
    }
    joined.append(&mut others);
    Ok(joined)
}

/// A desired figure or a cap that the table does not give stays, as long as it still makes sense.
fn keep_unstated(figures: &mut [Figures; 3], old: &Demand, lines_up: bool) -> bool {
    let mut all_kept: bool = true;
    for (which, earlier) in [(1, old.cover().desired), (2, old.cover().most)] {
        let floor =
            |index: usize| figures[..which].iter().filter_map(|lower| lower.get(index)).max().copied().unwrap_or(0);
        let length: usize = figures[0].len();
        let suits: bool = (earlier.len() == 1 || lines_up && earlier.len() == length)
            && (0..length).all(|index| earlier[index % earlier.len()] >= floor(index));
        match (figures[which].is_empty() && !earlier.is_empty(), suits) {
            (true, true) => figures[which] = earlier.to_vec(),
            (true, false) => all_kept = false,
            (false, _) => {}
        }
    }
    all_kept
}

pub fn people(roster: &mut Roster, reading: &mut Reading, groups: Vec<Group>) -> Result<Vec<String>, Refusal> {
    let mut entries: Vec<(Demand, String)> = Vec::new();
    for Group { on, shift, skill, records } in join_weeks(groups)? {
        let (place, mut figures): (Result<ShiftId, Clock>, [Figures; 3]) = match shift {
            Some(shift) => {
                (Ok(roster.shifts[shift].id.clone()), shift_figures(&records.iter().collect::<Vec<&Record>>()))
            }
            None => Curve::of(&records, roster.period, Unit::People, reading)
                .map(|curve| (Err(curve.from), curve.figures))?,
        };
        let tag: Option<Name> = skill.clone().filter(|name| is_a_tag(roster, name));
        let entry = |place, figures, costs| {
            let mut entry: Demand = entry(on, skill.clone().filter(|_| tag.is_none()), place, figures, costs);
            if let Demand::Shift { who, .. } | Demand::Curve { who, .. } = &mut entry {
                who.extend(tag.clone());
            }
            entry
        };
        let bare: Demand = entry(place.clone(), figures.clone(), Default::default());
        let old: Option<&Demand> = template(&roster.demand, &bare);
        if let Some(old) = old {
            let lines_up: bool =
                has_same_days(old, &bare) && old.periods().map(|curve| curve.0) == place.as_ref().err().copied();
            if !keep_unstated(&mut figures, old, lines_up) {
                reading.note(
                    "Earlier desired figures or caps that do not go with the new figures were dropped".to_owned(),
                );
            }
        }
        let costs = old
            .map(|old| old.cover())
            .map(|old| (old.under_cost, old.over_cost, old.squared, old.shrinkage))
            .unwrap_or_default();
        let cap = |&most: &u32| if most == Demand::NO_CAP { "any".to_owned() } else { most.to_string() };
        let caps = Vec::from_iter(figures[2].iter().map(cap)).join(" ");
        let has_caps = records.iter().any(|record| record.figures[2].is_some());
        let words = if has_caps { format!("{}; at most {caps}", listed(&figures[0])) } else { listed(&figures[0]) };
        entries.push((entry(place, figures, costs), words));
    }
    Ok(put(roster, reading, entries))
}

/// The calls entry that the others are made from: the roster's own, or one with a usual target.
fn calls_template(
    roster: &Roster,
    reading: &mut Reading,
    on: Option<Days>,
    skill: &Option<Name>,
    in_table: Option<Seconds>,
) -> Result<Demand, Refusal> {
    let answered: Option<Seconds> = reading
        .answers
        .find(|answer| if let Answer::HandleTime(time) = answer { Some(*time) } else { None })
        .or(in_table);
    let known = roster.demand.iter().filter(|entry| matches!(entry, Demand::Calls { .. }));
    let closest: Option<&Demand> =
        known.min_by_key(|entry| (entry.cover().skill != skill.as_ref(), entry.cover().on != on));
    let mut template: Demand = match (closest, answered) {
        (Some(entry), _) => entry.clone(),
        (None, Some(handle_time)) => {
            reading.note(
                "The target is 80% of calls answered in 20 seconds, with no shrinkage, until you change it".to_owned(),
            );
            Demand::Calls {
                who: Vec::new(),
                site: None,
                on,
                from: Clock::default(),
                calls: Vec::new(),
                past: Vec::new(),
                percentile: None,
                handle_time,
                answer_percent: Percent::whole(80),
                answer_within: Seconds(20),
                shrinkage_percent: Percent::default(),
                skill: None,
                desired: Vec::new(),
                most: Vec::new(),
                under_cost: Money::ZERO,
                over_cost: Money::ZERO,
                squared: false,
            }
        }
        (None, None) => {
            let choices = [2, 3, 4, 5, 6, 8, 10].map(|minutes| {
                Alternative::new(format!("{minutes} minutes"), Answer::HandleTime(Seconds(minutes * 60)))
            });
            return Err(Refusal::ask("neither the table nor the plan says how long a call takes", choices.into()));
        }
    };
    if let (Demand::Calls { handle_time, .. }, Some(answered)) = (&mut template, answered) {
        *handle_time = answered;
    }
    Ok(template)
}

/// Pads curves with zeros so that they start and end together.
fn aligned(curves: &[Curve], period: Minutes) -> (Clock, Vec<Figures>) {
    let from: Clock = curves.iter().map(|curve| curve.from).min().unwrap_or_default();
    let padded = |curve: &Curve| {
        [
            vec![0; ((curve.from.since_midnight() - from.since_midnight()).0 / period.0) as usize],
            curve.figures[0].clone(),
        ]
        .concat()
    };
    let mut days: Vec<Figures> = curves.iter().map(padded).collect();
    let length: usize = days.iter().map(Vec::len).max().unwrap_or(0);
    days.iter_mut().for_each(|day| day.resize(length, 0));
    (from, days)
}

/// Days before the plan are history: each weekday gets its own if it has two days or more of it.
pub fn calls(
    roster: &mut Roster,
    reading: &mut Reading,
    groups: Vec<Group>,
    handle_time: Option<Seconds>,
) -> Result<Vec<String>, Refusal> {
    handle_time.iter().for_each(|time| reading.note(format!("By the table, a call takes {time} on average")));
    let first: jiff::civil::Date = Period::of(roster).first;
    let past_weekday =
        |group: &Group| if let Some(Days::On(date)) = group.on { (date < first).then(|| date.weekday()) } else { None };
    let samples = |weekday: Weekday| groups.iter().filter(|group| past_weekday(group) == Some(weekday)).count();
    let by_weekday: bool = Weekday::Monday.cycle_forward().take(WEEK).all(|weekday| samples(weekday) != 1);
    let mut sets: Vec<(CallsKey, Vec<Curve>)> = Vec::new();
    for group in &groups {
        let on: Option<Days> =
            past_weekday(group).map_or(group.on, |weekday| by_weekday.then_some(Days::Every(weekday)));
        let key: CallsKey = (on, group.skill.clone(), past_weekday(group).is_some());
        let curve: Curve = Curve::of(&group.records, roster.period, Unit::Calls, reading)?;
        match sets.iter_mut().find(|set| set.0 == key) {
            Some(set) => set.1.push(curve),
            None => sets.push((key, vec![curve])),
        }
    }
    let mut entries: Vec<(Demand, String)> = Vec::new();
    for ((days, post, is_past), curves) in sets {
        let mut entry: Demand = calls_template(roster, reading, days, &post, handle_time)?;
        let (start, mut figures): (Clock, Vec<Figures>) = aligned(&curves, roster.period);
        let words: String = if is_past {
            format!("calls as on {} past days", figures.len())
        } else {
            format!("calls {}", listed(&figures[0]))
        };
        if let Demand::Calls { on, from, calls, past, percentile, skill, desired, most, .. } = &mut entry {
            (*on, *from, *skill) = (days, start, post);
            (*calls, *percentile) = if is_past { (Vec::new(), *percentile) } else { (figures.remove(0), None) };
            *past = figures;
            [desired, most].into_iter().filter(|figures| figures.len() > 1).for_each(Vec::clear);
        }
        entries.push((entry, words));
    }
    Ok(put(roster, reading, entries))
}
