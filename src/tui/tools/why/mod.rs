//! Why a cell is as it is, who can cover, and what each cost is made of.

mod lists;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use crate::cycle::{Design, Model};
use crate::explain::cell::{self, Instead};
use crate::explain::{Answer, Case, Line, Proposal, conflict, cover, cycle, months};
use crate::jobs::{Rota, default_change_cost};
use crate::roster::score::Item;
use crate::scenario::{Headcount, Scenario, Settings};
use crate::tui::dialog::{Reader, Report, prompt};
use crate::tui::rota::offered::{ROTA_VIEWS, on_days, on_rota, with_rota};
use crate::tui::rota::open;
use crate::tui::{App, Command, Job, Outcome, Role, ViewId};
use crate::values::field::Value;
pub use lists::{Written, costs, fairness, open_account, open_costs};

/// Upper bounds: a proof ends each solve early.
const TIME_FOR_AN_ALTERNATIVE: Duration = Duration::from_millis(350);
const TIME_FOR_A_CELL: Duration = Duration::from_secs(4);
pub const TIME_FOR_COVER: Duration = Duration::from_secs(5);
const TIME_FOR_A_CONFLICT: Duration = Duration::from_secs(6);

const PEOPLE_VIEWS: &[ViewId] = &[ViewId::Rota, ViewId::Day, ViewId::Staff];

pub const COMMANDS: &[Command] = &[
    on_days("Why this shift, and why not another", why).keys(&["w"]).hint("why"),
    on_days("Who can cover: stand-ins and swaps", find_cover).keys(&["c"]).hint("cover"),
    Command::new("Explain what is short or broken, and fix it", fix)
        .only_in(ROTA_VIEWS)
        .when(|app| app.rota().is_some_and(|rota| !rota.score.breaches.is_empty()))
        .keys(&["!"])
        .hint("fix"),
    on_rota("Open the costs: the people and days behind them", lists::costs).keys(&["$"]),
    with_rota("Show the person's page: timeline, rests, hours and fair shares", |app| (app.catalogue.person_page)(app))
        .only_in(PEOPLE_VIEWS)
        .keys(&["s"])
        .hint("person"),
    on_rota("Fairness: nights, weekends, hours and wishes", lists::fairness).keys(&["#"]),
];

/// The plan on screen.
pub fn case(app: &App) -> Outcome<Case> {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    Ok(Case {
        roster: rota.basis.roster.clone(),
        model: rota.model.clone(),
        plan: rota.plan.clone(),
        score: rota.score.clone(),
        settings: app.settings().clone(),
        change_cost: rota.basis.roster.change_cost.unwrap_or_else(|| default_change_cost(&rota.model)),
    })
}

fn cursor(app: &App, case: &Case) -> (Option<usize>, usize) {
    (app.roster_cursor().and_then(|(name, _)| case.model.person_index(&name)), app.cursor_day())
}

fn why(app: &mut App) -> Outcome {
    let case: Case = case(app)?;
    match cursor(app, &case) {
        (Some(person), day) => {
            let insteads: Vec<Instead> = Instead::all(&case, person, day);
            explain_cell(app, case, (person, day), insteads);
            Ok(())
        }
        (None, day) if conflict::breaches_at(&case, None, day).is_empty() => {
            Err("nothing is short or broken on this day; put the cursor on a person's cell, or press $ for the costs"
                .into())
        }
        (None, _) => fix(app),
    }
}

fn explain_cell(app: &mut App, case: Case, at: (usize, usize), insteads: Vec<Instead>) {
    let limit: Duration = (TIME_FOR_AN_ALTERNATIVE * insteads.len() as u32).min(TIME_FOR_A_CELL);
    let has_breaches: bool = !conflict::breaches_at(&case, Some(at.0), at.1).is_empty();
    let is_flexible: bool = (0..case.model.own_shifts().len()).any(|shift| case.model.outlines(shift).len() > 1);
    let work = move |job: &Job| cell::explain(&case, at, &insteads, &job.budget(limit)).answer();
    app.run("Trying the alternatives", work, move |app, answer| {
        let mut report: Report = report(answer).on_key("c", "cover", find_cover);
        if has_breaches {
            report = report.on_key("!", "fix", fix);
        }
        if is_flexible {
            report = report.on_key("o", "other hours", move |app| ask_hours(app, at));
        }
        app.open(report);
        Ok(())
    });
}

fn ask_hours(app: &mut App, at: (usize, usize)) -> Outcome {
    let rota = app.rota_or_refusal()?;
    let reader = Reader::in_words(move |text, _| match Instead::read(&rota.model, text)? {
        Instead::Hours(hours) => Ok(hours.reading(text)),
        Instead::Shift(shift) => Ok(rota.model.shifts[shift].label().to_owned()),
        Instead::Off => Ok("a day off".to_owned()),
    });
    app.open(
        prompt("Why not other hours?", "Hours, as 09:00-15:00", "", move |app, typed| {
            let case: Case = case(app)?;
            let instead: Instead = Instead::read(&case.model, typed)?;
            explain_cell(app, case, at, vec![instead]);
            Ok(())
        })
        .read_by(reader),
    );
    Ok(())
}

fn find_cover(app: &mut App) -> Outcome {
    if open::under_cursor(app).is_some() {
        return open::give(app);
    }
    let case: Case = case(app)?;
    let (person, day): (Option<usize>, usize) = cursor(app, &case);
    let now = (app.now)();
    let work = move |job: &Job| {
        cover::find(&case, person, day, &job.budget(TIME_FOR_COVER)).map(|it| it.at(&case, now).answer())
    };
    app.run("Looking for cover", work, |app, answer| show(app, answer?));
    Ok(())
}

/// The breach under the cursor, or else the most pressing.
pub fn fix(app: &mut App) -> Outcome {
    let case: Case = case(app)?;
    let (person, day): (Option<usize>, usize) = cursor(app, &case);
    let here: Option<&Item> = conflict::breaches_at(&case, person, day).first().copied();
    let breach: Item = here.or(case.score.breaches.first()).ok_or("nothing is short, and no rule is broken")?.clone();
    let work = move |job: &Job| conflict::diagnose(&case, &breach, &job.budget(TIME_FOR_A_CONFLICT)).answer();
    app.run("Looking for the cause, and testing fixes", work, show);
    Ok(())
}

/// With no month, only what gave way and its fixes.
pub fn explain_months(app: &mut App, role: usize, month: Option<usize>) -> Outcome {
    let Some(section): Option<Headcount> = app.scenario().headcount.as_ref().map(|all| all.role_at(role).clone())
    else {
        return Ok(());
    };
    let settings: Settings = app.settings().clone();
    app.run("Planning again", move |_| months::explain(&section, month, &settings).answer(), show);
    Ok(())
}

pub fn explain_cycle(app: &mut App, model: Model, design: Design, at: cycle::Place) {
    let work = move |job: &Job| cycle::explain(&model, &design, at, &job.budget(TIME_FOR_A_CELL)).answer();
    app.run("Trying the alternatives", work, show);
}

pub fn show(app: &mut App, answer: Answer) -> Outcome {
    app.open(report(answer));
    Ok(())
}

fn report(answer: Answer) -> Report {
    let add = |report: Report, (index, line): (usize, Line)| match line {
        Line::Heading(words) if index == 0 => report.heading(words),
        Line::Heading(words) => report.line("").heading(words),
        Line::Text(words) => report.line(words),
        Line::Point(words) => report.pieces(vec![(Role::Muted, "- ".to_owned()), (Role::Plain, words)]),
        Line::Proposal(choice) => {
            let mark: (Role, &str) = if choice.holds { (Role::Good, "› ") } else { (Role::Warning, "! ") };
            let details: String = choice.details.iter().map(|words| format!("\n  {words}")).collect();
            let words: String = format!("{}: {}{details}", choice.action, choice.summary);
            report
                .pieces(vec![(mark.0, mark.1.to_owned()), (Role::Plain, words)])
                .leading_to(move |app| take(app, &choice))
        }
    };
    answer.lines.into_iter().enumerate().fold(Report::new(answer.title), add)
}

fn take(app: &mut App, choice: &Proposal) -> Outcome {
    let mut draft: Scenario = Scenario::clone(app.scenario());
    (choice.apply)(&mut draft);
    app.commit_marking(&choice.action, draft)?;
    let tell: &str = if choice.moves_people { "t tells those affected, " } else { "" };
    app.say(format!("{}: done. {tell}u undoes it", choice.action));
    Ok(())
}
