//! Open shifts in words, and the two things to do with one: give it to someone, or leave it open.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::{Board, duties};
use crate::explain::inner_change;
use crate::jobs::Rota;
use crate::roster::edit::{Taker, Takers, Vacancy};
use crate::roster::model::Model;
use crate::roster::score::{Cause, Item};
use crate::scenario::{Money, Name, Scenario, Settings};
use crate::tui::dialog::{Picker, Report};
use crate::tui::{App, Job, Outcome, Role, text};
use crate::values::words::listed;

const TIME_FOR_TAKERS: Duration = Duration::from_secs(5);
const MOST_BREACHES_SHOWN: usize = 3;
pub const LEFT_OPEN: char = '○';

/// "Early", or its hours.
pub fn what(model: &Model, settings: &Settings, vacancy: &Vacancy) -> String {
    match vacancy.open.shift.as_ref().and_then(|id| model.shift_index(id)) {
        Some(shift) => model.shifts[shift].label().to_owned(),
        None => vacancy.open.time.map(|time| settings.range(time)).unwrap_or_default(),
    }
}

/// Its skill, its people and its site, each after a space.
pub fn whom(Vacancy { open, .. }: &Vacancy) -> String {
    open.skill.iter().chain(&open.who).chain(&open.site).map(|name| format!(" {name}")).collect()
}

pub fn times(vacancy: &Vacancy) -> String {
    if vacancy.people > 1 { format!("{}×", vacancy.people) } else { String::new() }
}

fn words(model: &Model, settings: &Settings, vacancy: &Vacancy) -> String {
    let left: &str = if vacancy.is_left_open { " (left open)" } else { "" };
    format!("{}{}{}{left}", times(vacancy), what(model, settings, vacancy), whom(vacancy))
}

/// The line under the grid.
pub fn describe(model: &Model, settings: &Settings, day: usize, open: &[Vacancy]) -> String {
    let date = model.calendar.date(day as i32).strftime("%a %-d %b");
    let all: Vec<String> = open.iter().map(|vacancy| words(model, settings, vacancy)).collect();
    if all.is_empty() { format!("{date}: no shift is open") } else { format!("Open, {date}: {}", all.join(" · ")) }
}

/// Those of the cursor's cell; `None` unless it is on a row of open shifts.
pub fn under_cursor(app: &App) -> Option<Vec<Vacancy>> {
    app.board().filter(|board| !board.open.is_empty())?;
    app.present_view().open_under_cursor(app)
}

pub fn is_any(app: &App) -> bool {
    app.board().is_some_and(|board| !board.open.is_empty())
}

/// Runs `then` on the cursor's open shift. Where it has several, or none, it first asks which.
fn choose(app: &mut App, title: &str, then: fn(&mut App, Arc<Rota>, Vacancy) -> Outcome) -> Outcome {
    let board: Rc<Board> = app.board().ok_or(crate::tui::app::NO_ROTA)?;
    let here: Vec<Vacancy> = under_cursor(app).unwrap_or_default();
    if let [only] = &here[..] {
        return then(app, board.rota.clone(), only.clone());
    }
    let mut picker: Picker = Picker::new(title);
    for vacancy in if here.is_empty() { board.open.clone() } else { here } {
        let (rota, date) = (board.rota.clone(), board.rota.model.calendar.date(vacancy.day as i32));
        let label: String = format!("{}: {}", date.strftime("%a %-d %b"), words(&rota.model, app.settings(), &vacancy));
        picker = picker.item(label, "", move |app| then(app, rota, vacancy));
    }
    app.open(picker);
    Ok(())
}

pub fn give(app: &mut App) -> Outcome {
    choose(app, "Give which open shift?", find_takers)
}

pub fn toggle_left_open(app: &mut App) -> Outcome {
    choose(app, "Leave which shift open, or take which back?", leave_open)
}

fn title(app: &App, rota: &Rota, vacancy: &Vacancy) -> String {
    let date = rota.model.calendar.date(vacancy.day as i32).strftime("%a %-d %b");
    format!("{}{}, {date}", what(&rota.model, app.settings(), vacancy), whom(vacancy))
}

fn leave_open(app: &mut App, rota: Arc<Rota>, vacancy: Vacancy) -> Outcome {
    let state: &str = if vacancy.is_left_open { "to be filled again" } else { "left open on purpose" };
    let what: String = format!("{}: {state}", title(app, &rota, &vacancy));
    app.edit_roster(&what, |roster| {
        if vacancy.is_left_open {
            roster.reopen(&vacancy)
        } else {
            roster.leave_open(&vacancy)
        }
        Ok(())
    })?;
    app.say(what);
    Ok(())
}

fn find_takers(app: &mut App, rota: Arc<Rota>, vacancy: Vacancy) -> Outcome {
    let (own, wanted): (Arc<Rota>, Vacancy) = (rota.clone(), vacancy.clone());
    let work = move |job: &Job| Takers::find(&own.basis.roster, &own.plan, &wanted, &job.budget(TIME_FOR_TAKERS));
    app.run("Looking for someone to take it", work, move |app, takers| {
        let report: Report = report(Report::new(format!("Open: {}", title(app, &rota, &vacancy))), app, takers?);
        let hint: &str = if vacancy.is_left_open { "fill it again" } else { "leave open" };
        app.open(report.on_key("_", hint, move |app| leave_open(app, rota, vacancy)));
        Ok(())
    });
    Ok(())
}

fn report(mut report: Report, app: &App, takers: Takers) -> Report {
    let (takers, settings): (Rc<Takers>, &Settings) = (Rc::new(takers), app.settings());
    let name = |person: usize| &takers.model.people[person].name;
    report = match takers.able.is_empty() {
        true => report.line("No one can take it. Leave it open, or add someone from the bank in Staff."),
        false => report.heading("Who can take it, the best first"),
    };
    for (index, taker) in takers.able.iter().enumerate() {
        let cell = |duty| duties::in_words(&takers.model, settings, duty);
        let action: String = match takers.present(taker.person) {
            None => format!("{} takes {}", name(taker.person), cell(&taker.duty)),
            Some(was) if let Some(words) = inner_change(&takers.model, settings, taker.person, [was, &taker.duty]) => {
                words
            }
            Some(was) => format!("{} goes from {} to {}", name(taker.person), cell(was), cell(&taker.duty)),
        };
        let broken: Vec<String> = newly_broken(&takers, taker).map(|item| item.words(&takers.model)).collect();
        let mark: (Role, &str) = if broken.is_empty() { (Role::Good, "› ") } else { (Role::Warning, "! ") };
        let breaks: String = match broken.is_empty() {
            true => String::new(),
            false => format!("\n  But: {}", text::sentences(&broken, MOST_BREACHES_SHOWN)),
        };
        let words: String = format!("{action}: {}{breaks}", outcome(&takers, taker, settings));
        let takers: Rc<Takers> = takers.clone();
        report = report.pieces(vec![(mark.0, mark.1.to_owned()), (Role::Plain, words)]).leading_to(move |app| {
            let draft =
                Scenario { roster: Some(takers.roster_with(&takers.able[index])), ..Scenario::clone(app.scenario()) };
            app.commit_marking(&action, draft)?;
            app.say(format!("{action}: done, and pinned. t tells those affected, u undoes it"));
            Ok(())
        });
    }
    let mut unable: Vec<(usize, &str)> = takers.unable.clone();
    unable.sort_by_key(|&(_, why)| why);
    if !unable.is_empty() {
        report = report.line("").heading("Who cannot");
    }
    for alike in unable.chunk_by(|one, next| one.1 == next.1) {
        let names: Vec<&Name> = alike.iter().map(|&(person, _)| name(person)).collect();
        report = report.line(format!("{}: {}", listed(&names, "and"), alike[0].1));
    }
    match takers.not_tried {
        0 => report,
        count => report.line(format!("The time ran out with {count} of the staff still to try.")),
    }
}

/// What is still short counts only where they would leave a gap behind them.
fn newly_broken<'a>(takers: &'a Takers, taker: &'a Taker) -> impl Iterator<Item = &'a Item> {
    taker.score.breaches.iter().filter(|item| match &item.cause {
        Cause::BelowRequired(run) => run.clone().any(|slot| taker.score.cover[slot] < takers.before.cover[slot]),
        _ => !takers.before.breaches.contains(item),
    })
}

/// "+€80.00 pay, 40h in all".
fn outcome(takers: &Takers, Taker { person, score, .. }: &Taker, settings: &Settings) -> String {
    let (pay, points): (Money, Money) = (score.pay - takers.before.pay, score.penalty() - takers.before.penalty());
    let plus = |change: Money| if change > Money::ZERO { "+" } else { "" };
    let parts: [Option<String>; 5] = [
        (pay != Money::ZERO).then(|| format!("{}{} pay", plus(pay), settings.pay(pay))),
        (points != Money::ZERO).then(|| format!("{}{}", plus(points), settings.in_points(points))),
        (pay == Money::ZERO && points == Money::ZERO).then(|| "costs no more".to_owned()),
        Some(format!("{} in all", score.totals[*person].worked)),
        takers.model.people[*person].is_bank.then(|| "bank".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
}
