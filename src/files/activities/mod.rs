//! The multi-activity, multi-day benchmark of Qu and Curtois, translated into an ordinary scenario.
//!
//! Its days run from 06:00 to 06:00, so the plan has one more day than the file, which is open only until then.

#[cfg(test)]
mod tests;

use jiff::{ToSpan, civil::Date};

use super::BadFile;
use super::rows::{Known, Layout, Row, Sections, grouped};
use crate::rules::kinds;
use crate::scenario::{
    Clock, Days, Demand, Hours, Minutes, Money, Name, Opening, Per, Person, Roster, Rule, Scenario, Shift, Skill,
    TimeRange,
};

/// The files have no dates.
const FIRST_DAY: Date = Date::constant(2027, 1, 4);
const MOST_MINUTES: u32 = Roster::MOST_DAYS as u32 * 24 * 60;
const MOST_IN_A_SLOT: u32 = 100_000;
const LAYOUT: Layout = Layout {
    prefix: "SECTION_",
    sections: &["HORIZON", "TASKS", "STAFF", "COVER"],
    needed: &["HORIZON", "TASKS", "STAFF", "COVER"],
    heading: super::nurses::heading,
};

/// The rules that the format fixes for every file.
const PERIOD: Minutes = Minutes(15);
const PERIODS_A_DAY: usize = (Minutes::DAY.0 / PERIOD.0) as usize;
const OPENS: Minutes = Minutes::hours(6);
const LENGTHS: (Minutes, Minutes) = (Minutes::hours(6), Minutes::hours(10));
const LEAST_ON_A_TASK: Minutes = Minutes::hours(1);
const LEAST_REST: Minutes = Minutes::hours(14);
const MOST_DAYS_IN_A_ROW: u16 = 5;
const STARTS: [(&str, &str, Minutes, Minutes); 4] = [
    ("Z", "Midnight", Minutes::ZERO, Minutes::ZERO),
    ("M", "Morning", Minutes::hours(6), Minutes::hours(10)),
    ("A", "Afternoon", Minutes::hours(14), Minutes::hours(18)),
    ("N", "Night", Minutes::hours(20), Minutes(Minutes::DAY.0 - PERIOD.0)),
];

pub(super) fn recognises(text: &str) -> bool {
    LAYOUT.first_headings(text).any(|name| name.eq_ignore_ascii_case("TASKS"))
}

pub(super) fn read(text: &str) -> Result<Scenario, BadFile> {
    let sections = Sections::of(text, &LAYOUT)?;
    let count = |section: &str, what: &str, most: usize| {
        let row = sections.only_row(section, what)?;
        match row.number(0, what, most as u32)? {
            0 => Err(row.fault(format!("{what} is 0"), "give 1 or more")),
            count => Ok(count as usize),
        }
    };
    let days = count("HORIZON", "the number of days", usize::from(Roster::MOST_DAYS) - 1)?;
    let tasks = count("TASKS", "the number of tasks", Roster::MOST_SKILLS)?;
    let tasks: Vec<Name> = (1..=tasks).map(|task| task.to_string().as_str().into()).collect();
    let people: Known<Name> = Known::listed_in(sections.rows("STAFF"), "person", Roster::MOST_PEOPLE)?;
    let dates: Vec<Date> = FIRST_DAY.series(1.day()).take(days + 1).collect();
    let open = |on: Days, start: Minutes, end: Minutes| Opening {
        on,
        hours: vec![TimeRange { start: Clock::at(start), end: Clock::at(end) }],
    };
    let roster = Roster {
        period: PERIOD,
        opening: vec![
            open(Days::Between(dates[0], dates[days]), Minutes::ZERO, Minutes::DAY),
            open(Days::On(dates[0]), OPENS, Minutes::DAY),
            open(Days::On(dates[days]), Minutes::ZERO, OPENS),
        ],
        shifts: STARTS.into_iter().map(shift).collect(),
        skills: tasks
            .iter()
            .map(|name| Skill { name: name.clone(), covers: Vec::new(), stand_in_cost: Money::ZERO })
            .collect(),
        staff: people
            .all
            .iter()
            .map(|name| Person { name: name.clone(), skills: tasks.clone(), ..Person::default() })
            .collect(),
        rules: rules(&sections, &people)?,
        demand: demand(&sections, &dates[..days], &tasks)?,
        ..Roster::empty(FIRST_DAY, dates.len() as u16)
    };
    Ok(Scenario { roster: Some(roster), ..Scenario::named("") })
}

fn shift((id, name, first, last): (&str, &str, Minutes, Minutes)) -> Shift {
    Shift {
        id: id.into(),
        name: name.to_owned(),
        start: Some(Clock::at(first)),
        end: Some(Clock::at(last + LENGTHS.1)),
        length: Some(LENGTHS),
        starts: Some((Clock::at(first), Clock::at(last))),
        least_on_skill: Some(LEAST_ON_A_TASK),
        needs_post: true,
        ..Shift::default()
    }
}

fn rules(sections: &Sections, people: &Known<Name>) -> Result<Vec<Rule>, BadFile> {
    let limits = |(row, name): (Row, &Name)| {
        let least = row.number(1, "the fewest minutes", MOST_MINUTES)?;
        match row.number(2, "the most minutes", MOST_MINUTES)? {
            most if most < least => {
                Err(row.fault(format!("{least} minutes are more than {most}"), "put the fewest first"))
            }
            most => Ok(((least, most), name.clone())),
        }
    };
    let limits: Vec<((u32, u32), Name)> =
        sections.rows("STAFF").zip(&people.all).map(limits).collect::<Result<_, _>>()?;
    let hours = |minutes: u32| Hours(Minutes(minutes as i32));
    let total = |((least, most), who): ((u32, u32), Vec<Name>)| {
        let rule = kinds::Hours {
            min: (least > 0).then(|| hours(least)),
            max: Some(hours(most)),
            per: Per::Plan,
            ..Default::default()
        };
        Rule::from(rule).only_for(who)
    };
    let rest = kinds::Rest { min: LEAST_REST, after: Vec::new() };
    let run = kinds::DaysInARow { max: Some(MOST_DAYS_IN_A_ROW), ..Default::default() };
    Ok([rest.into(), run.into()].into_iter().chain(grouped(limits).into_iter().map(total)).collect())
}

/// A curve for each day and task, from 06:00. Each person above a slot's most costs its square.
fn demand(sections: &Sections, dates: &[Date], tasks: &[Name]) -> Result<Vec<Demand>, BadFile> {
    let periods = dates.len() * PERIODS_A_DAY;
    let mut cover: Vec<Option<(u32, u32)>> = vec![None; tasks.len() * periods];
    for row in sections.rows("COVER") {
        let (period, task) = (period(&row, periods)?, row.number(2, "a task", tasks.len() as u32)?);
        let (least, most) =
            (row.number(3, "the fewest people", MOST_IN_A_SLOT)?, row.number(4, "the most people", MOST_IN_A_SLOT)?);
        let Some(task) = (task as usize).checked_sub(1) else {
            return Err(row.fault("there is no task 0", "count tasks from 1"));
        };
        if most < least {
            return Err(row.fault(format!("{least} people are more than {most}"), "put the fewest first"));
        }
        if cover[task * periods + period].replace((least, most)).is_some() {
            return Err(row.fault("this time and task come twice", "keep one"));
        }
    }
    if let Some(at) = cover.iter().position(Option::is_none) {
        let moment = OPENS + PERIOD * (at % periods) as i32;
        let (day, task) = (moment.0 / Minutes::DAY.0 + 1, &tasks[at / periods]);
        let cause = format!("SECTION_COVER has no line for task {task} at {} on day {day}", Clock::at(moment));
        return Err(BadFile::new(cause, "check that the file is whole"));
    }
    let curve = |(at, day): (usize, &[Option<(u32, u32)>])| {
        let (required, desired): (Vec<u32>, Vec<u32>) = day.iter().flatten().copied().unzip();
        Demand::Curve {
            on: Some(Days::On(dates[at % dates.len()])),
            from: Clock::at(OPENS),
            skill: Some(tasks[at / dates.len()].clone()),
            desired: if desired == required { Vec::new() } else { desired },
            required,
            who: Vec::new(),
            site: None,
            most: Vec::new(),
            under_cost: Money::ZERO,
            over_cost: Money::whole(1),
            squared: true,
            shrinkage_percent: Default::default(),
        }
    };
    Ok(cover.chunks(PERIODS_A_DAY).enumerate().map(curve).collect())
}

/// A line's place among the periods of the horizon.
fn period(row: &Row, periods: usize) -> Result<usize, BadFile> {
    let (day, cell) = (row.number(0, "a day", Roster::MOST_DAYS.into())?, row.cell(1, "a time")?);
    let time = cell.parse::<TimeRange>().ok().map(|time| time.next_from(Minutes::ZERO));
    let Some(time) = time.filter(|time| time.length() == PERIOD && time.start.0 % PERIOD.0 == 0) else {
        return Err(row.fault_at(cell, format!("{cell:?} is not a quarter of an hour"), "write it like 06:00-06:15"));
    };
    let period = usize::try_from((Minutes::DAY * (day as i32 - 1) + time.start - OPENS).0 / PERIOD.0).ok();
    period.filter(|&period| period < periods).ok_or_else(|| {
        row.fault(format!("{cell} on day {day} is outside the horizon"), "count days from 1, and begin at 06:00")
    })
}
