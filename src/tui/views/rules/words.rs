//! Each part of a roster in one line.

use super::opening;
use super::shift_names;

use super::part::{Part, Place};
use crate::scenario::{
    Assignment, Break, Contract, Cover, Days, Demand, Money, Percent, Roster, Rule, Settings, Shift, Skill, TimeRange,
    WeekStart, Wish,
};
use crate::tui::text;
use crate::tui::wording::{date, days, joined};
use crate::values::field::Value;
use crate::values::words::{counted, listed};

fn paid(amount: Money, settings: &Settings, what: &str) -> Option<String> {
    (amount != Money::ZERO).then(|| format!("{} {what}", settings.pay(amount)))
}

pub fn of_part(part: Part, roster: &Roster, settings: &Settings) -> String {
    match part {
        Part::Plan => of_plan(roster, settings),
        Part::Site(index) => of_site(index, roster),
        Part::Opening(place, index) => {
            let entry = &opening::of(roster, place)[index];
            of_hours(place, &[entry.on], &entry.hours, roster, settings)
        }
        Part::Closed(place) => of_hours(place, &opening::unlisted(opening::of(roster, place)), &[], roster, settings),
        Part::Sales(index) => {
            let sales = &roster.sales[index];
            format!("{}: {} a day", heading(sales.on), settings.pay(sales.amount))
        }
        Part::AbsenceKind(index) => {
            let kind = &roster.absence_kinds[index];
            format!(
                "{}: {}",
                kind.name,
                if kind.unpaid { "unpaid, taken off the hours owed" } else { "paid, counts as hours" }
            )
        }
        Part::Rule(index) => of_rule(&roster.rules[index], &roster.shifts, settings),
        Part::Shift(index) => of_shift(&roster.shifts[index], settings),
        Part::Break(shift, index) => of_break(&roster.shifts[shift].breaks[index], settings),
        Part::Demand(index) => of_demand(&roster.demand[index], roster, settings),
        Part::Contract(index) => of_contract(&roster.contracts[index], settings),
        Part::Skill(index) => of_skill(&roster.skills[index], settings),
        Part::Wish(index) => format!("{}: {}", roster.wishes[index].parts().0, of_wish(&roster.wishes[index])),
        Part::Worked(index) => {
            roster.history.iter().map(|history| of_worked(&history.worked[index], settings)).collect()
        }
    }
}

pub fn of_rule(rule: &Rule, shifts: &[Shift], settings: &Settings) -> String {
    let sentence = shift_names::by_name(rule, shifts).sentence_in(&settings.currency);
    sentence + if rule.squared && !rule.is_hard() { " (spread thinly)" } else { "" }
}

fn of_plan(roster: &Roster, settings: &Settings) -> String {
    joined([
        Some(format!("{} from {} {}", counted(roster.days, "day"), date(roster.starts), roster.starts.year())),
        (roster.shifts_a_day == Some(2)).then(|| "two shifts in a day".to_owned()),
        Some(format!("in steps of {}", roster.period)),
        (roster.week_starts != WeekStart::Monday).then(|| format!("weeks from {:?}", roster.week_starts)),
        roster.time_zone.clone(),
        (!roster.holidays.is_empty()).then(|| counted(roster.holidays.len() as i64, "public holiday")),
        roster.change_cost.map(|price| format!("a change costs {}", settings.in_points(price))),
        roster.uncosted_absence.then(|| "paid absence is not a cost".to_owned()),
    ])
}

/// Days at the start of a line.
fn heading(on: Days) -> String {
    text::capitalised(days(on).trim_start_matches("every "))
}

fn of_hours(place: Place, on: &[Days], hours: &[TimeRange], roster: &Roster, settings: &Settings) -> String {
    let site = place.map(|site| roster.sites[site].name.to_string());
    let subject = joined([site].into_iter().chain(on.iter().map(|&on| Some(heading(on)))));
    format!("{subject}: {}", opening::hours_in_words(hours, settings))
}

fn of_site(index: usize, roster: &Roster) -> String {
    let site = &roster.sites[index];
    let staff = roster.staff.iter().filter(|it| it.sites.contains(&site.name) || it.sites.is_empty() && index == 0);
    let people: u32 = staff.map(|person| person.count.unwrap_or(1)).sum();
    let shifts = roster.shifts.iter().filter(|shift| roster.site_index(shift.site.as_ref()) == index).count();
    let details = joined([
        Some(format!("{people} {}", if people == 1 { "person" } else { "people" })),
        Some(text::counted(shifts, "shift")),
        (!site.opening.is_empty()).then(|| "its own opening hours".to_owned()),
    ]);
    format!("{}: {details}", site.name)
}

fn of_shift(shift: &Shift, settings: &Settings) -> String {
    let hours: Option<String> = shift.window().map(|window| settings.range(window.on_the_clock()));
    let time: String = match (shift.length, hours) {
        (Some(length), Some(hours)) => format!("{} within {hours}", length.text()),
        (None, Some(hours)) => hours,
        (length, None) => length.text(),
    };
    let details: String = joined([
        Some(time),
        shift.site.as_ref().map(|site| format!("at {site}")),
        shift.alongside.then(|| "on call".to_owned()),
        (!shift.on.is_empty())
            .then(|| format!("only {}", listed(&Vec::from_iter(shift.on.iter().copied().map(days)), "and"))),
        shift.starts.map(|(first, last)| format!("starts {} to {}", settings.clock(first), settings.clock(last))),
        paid(shift.allowance, settings, "allowance"),
        shift.counts_percent.map(|share| format!("{share} counts as hours")),
        (!shift.covers).then(|| "not cover".to_owned()),
        shift.by_hand.then(|| "only by hand".to_owned()),
        shift.needs_post.then(|| "needs a post".to_owned()),
        shift.night.map(|is_night| if is_night { "a night" } else { "not a night" }.to_owned()),
        (!shift.tags.is_empty()).then(|| format!("tagged {}", listed(&shift.tags, "and"))),
        shift.block.map(|block| format!("{} at a stretch", block.text())),
        paid(shift.hourly_cost, settings, "extra an hour"),
        shift.least_on_skill.map(|least| format!("post can change after {least}")),
    ]);
    format!("{}: {details}", format!("{} {}", shift.id, shift.name).trim_end())
}

fn of_break(pause: &Break, settings: &Settings) -> String {
    joined([
        Some(format!("  {} break of {}", if pause.paid { "paid" } else { "unpaid" }, pause.length)),
        pause.after.map(|after| format!("{} into the shift", after.text())),
        pause.between.map(|between| format!("within {}", settings.range(between))),
    ])
}

/// A week's figures in full; more than that by their range.
fn figures(figures: &[u32], what: &str) -> Option<String> {
    let (least, most): (&u32, &u32) = (figures.iter().min()?, figures.iter().max()?);
    Some(match figures.len() {
        _ if least == most => format!("{least} {what}"),
        ..=7 => format!("{} {what}", figures.to_vec().text()),
        _ => format!("{least} to {most} {what}"),
    })
}

pub fn of_demand(entry: &Demand, roster: &Roster, settings: &Settings) -> String {
    let Cover { on, skill, who, site, desired, most, under_cost, over_cost, squared, shrinkage } = entry.cover();
    let shift: Option<&Shift> = roster.shifts.iter().find(|shift| Some(&shift.id) == entry.shift());
    let hours =
        entry.span(roster.period).filter(|span| span.start < span.end).map(|span| settings.range(span.on_the_clock()));
    let subject: String = joined([
        shift.map(|shift| shift.label().to_owned()),
        hours,
        skill.map(ToString::to_string),
        (!who.is_empty()).then(|| format!("only {}", listed(who, "or"))),
        site.map(|site| format!("at {site}")),
        on.map(days),
    ]);
    let need: Option<String> = match entry {
        Demand::Shift { required, .. } | Demand::Curve { required, .. } | Demand::Window { required, .. } => {
            figures(required, "required")
        }
        Demand::Workload { units, per_person, .. } => figures(units, &format!("units at {per_person} a person")),
        Demand::Calls { answer_percent, answer_within, .. } => Some(joined([
            Some(format!("{:.0} calls", entry.expected_calls().iter().fold(0.0, |all, calls| all + calls))),
            Some(format!("{answer_percent} answered in {answer_within}")),
        ])),
    };
    let caps: Vec<u32> = most.iter().copied().filter(|&most| most != Demand::NO_CAP).collect();
    let for_each = |side: &str, cost: Money| {
        (cost != Money::ZERO).then(|| format!("each one {side} costs {}", settings.in_points(cost)))
    };
    let details: String = joined([
        need.or_else(|| desired.is_empty().then(|| "no one".to_owned())),
        entry.per_sales().map(|each| format!("or one for each {} of sales", settings.pay(each))),
        (shrinkage != Percent::default()).then(|| format!("{shrinkage} shrinkage")),
        figures(desired, "desired"),
        figures(&caps, "at most"),
        for_each("short", under_cost),
        for_each("too many", over_cost),
        squared.then(|| "spread thinly".to_owned()),
    ]);
    format!("{}: {details}", if subject.is_empty() { "Every day" } else { &subject })
}

pub fn of_contract(contract: &Contract, settings: &Settings) -> String {
    joined([
        Some(format!("{}: {} a week over {}", contract.name, contract.hours, counted(contract.days_a_week(), "day"))),
        paid(contract.wage, settings, "an hour"),
        contract.guaranteed.then(|| "guaranteed".to_owned()),
        contract.part_time.then(|| "part-time".to_owned()),
    ])
}

fn of_skill(skill: &Skill, settings: &Settings) -> String {
    if skill.covers.is_empty() {
        return skill.name.to_string();
    }
    let juniors: String = format!("{}: can stand in for {}", skill.name, listed(&skill.covers, "and"));
    joined([
        Some(juniors),
        (skill.stand_in_cost != Money::ZERO).then(|| format!("{} an hour", settings.in_points(skill.stand_in_cost))),
    ])
}

pub fn of_wish(wish: &Wish) -> String {
    let (_, on, shift, _) = wish.parts();
    match (wish.is_for(), shift) {
        (true, Some(shift)) => format!("{shift}, {}", days(on)),
        (true, None) => format!("to work, {}", days(on)),
        (false, Some(shift)) => format!("not {shift}, {}", days(on)),
        (false, None) => format!("off, {}", days(on)),
    }
}

fn of_worked(worked: &Assignment, settings: &Settings) -> String {
    joined([
        Some(format!("{}: {}", worked.person, worked.shift)),
        Some(date(worked.on)),
        worked.time.map(|time| settings.range(time)),
    ])
}
