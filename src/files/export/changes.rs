//! What changed for whom since the plan was last published.

use jiff::{Timestamp, civil::Date, tz::TimeZone};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

use super::rota::Rota;
use crate::files::{BadFile, display::printable};
use crate::roster::{Plan, Span, model::Model};
use crate::scenario::{Assignment, Invalid, Name, Published, Roster, Settings, Shift};

/// With every time written out, so that moving a shift's hours later shows as a change.
pub fn in_full(model: &Model, plan: &Plan) -> Vec<Assignment> {
    let cells = plan
        .rows
        .iter()
        .enumerate()
        .flat_map(|(person, row)| row.iter().zip(0..).map(move |(cell, day)| (person, day, cell)));
    let duties = cells.filter_map(|(person, day, cell)| Some((person, day, cell.as_deref()?)));
    duties
        .map(|(person, day, duty)| Assignment {
            time: duty.span.map(Span::on_the_clock),
            ..model.assignment(person, day, duty)
        })
        .collect()
}

/// Records the roster's plan as the one that the staff have seen.
pub fn publish(roster: &mut Roster) -> Result<(), Invalid> {
    let model: Model = Model::new(roster)?;
    let plan: Plan = model.plan_from(roster.plan.as_deref().unwrap_or_default());
    let today: Date = TimeZone::system().to_datetime(Timestamp::now()).date();
    roster.published = Some(Published { on: today, plan: in_full(&model, &plan) });
    Ok(())
}

pub fn shift_label<'a>(model: &'a Model, assignment: &'a Assignment) -> &'a str {
    model
        .shift_index(&assignment.shift)
        .map(|shift| &model.shifts[shift])
        .map_or(assignment.shift.as_str(), Shift::label)
}

/// Its breaks and posts.
pub fn details(assignment: &Assignment, settings: &Settings) -> Vec<String> {
    let breaks = assignment.breaks.iter().map(|&pause| format!("break {}", settings.range(pause)));
    let posts = assignment.posts.iter().map(|(from, skill)| match assignment.time {
        Some(time) if time.start != *from => format!("{skill} from {}", settings.clock(*from)),
        _ => skill.to_string(),
    });
    breaks.chain(posts).collect()
}

fn change(model: &Model, settings: &Settings, [was, now]: [Option<&Assignment>; 2]) -> String {
    let shift = |cell: Option<&Assignment>| match cell {
        Some(work) => {
            format!("{} {}", shift_label(model, work), work.time.map(|time| settings.range(time)).unwrap_or_default())
                .trim_end()
                .to_owned()
        }
        None => "off".to_owned(),
    };
    let within = |work: &Assignment| {
        Some(details(work, settings).join(", "))
            .filter(|text| !text.is_empty())
            .unwrap_or("no break or post".to_owned())
    };
    match was.zip(now) {
        Some((old, new)) if (&old.shift, old.time) == (&new.shift, new.time) => {
            format!("still {}, with {} (was {})", shift(now), within(new), within(old))
        }
        _ => format!("{} (was {})", shift(now), shift(was)),
    }
}

pub fn describe(rota: &Rota, settings: &Settings) -> Result<String, BadFile> {
    let never = || {
        BadFile::new(
            "this plan has not been published yet",
            "mark it as published in the planner, or export it with --publish",
        )
    };
    let published: &Published = rota.published.as_ref().ok_or_else(never)?;
    let current: Vec<Assignment> = in_full(&rota.model, &rota.plan);
    let mut cells: FxHashMap<(&Name, Date), [Option<&Assignment>; 2]> = FxHashMap::default();
    for (side, plan) in [&published.plan, &current].into_iter().enumerate() {
        for assignment in plan.iter().filter(|assignment| rota.model.calendar.day_of(assignment.on).is_some()) {
            cells.entry((&assignment.person, assignment.on)).or_default()[side] = Some(assignment);
        }
    }
    // In the order of the staff, then those who have left it.
    let mut by_person: BTreeMap<(usize, &Name), BTreeMap<Date, String>> = BTreeMap::new();
    for ((name, date), both) in cells.into_iter().filter(|(_, [was, now])| was != now) {
        let position: usize = rota.model.person_index(name).unwrap_or(usize::MAX);
        by_person.entry((position, name)).or_default().insert(date, change(&rota.model, settings, both));
    }
    let since: String = format!("since the plan was published on {}", published.on.strftime("%-d %B %Y"));
    let mut text: String =
        if by_person.is_empty() { format!("Nothing has changed {since}.\n") } else { format!("Changes {since}\n") };
    for ((position, name), days) in by_person {
        text += &format!(
            "\n{}{}\n",
            printable(name.as_str()),
            if position == usize::MAX { " (no longer on the staff)" } else { "" }
        );
        text.extend(
            days.iter().map(|(date, words)| format!("  {}: {}\n", date.strftime("%a %-d %b"), printable(words))),
        );
    }
    Ok(text)
}
