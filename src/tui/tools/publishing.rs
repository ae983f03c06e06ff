//! Publishing, and the record of it.

use jiff::ToSpan;
use jiff::civil::Date;

use super::why;
use crate::files::export::{self, Rota};
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::scenario::{Assignment, Publication, Revision};
use crate::tui::dialog::{Confirm, Picker, Report};
use crate::tui::{App, Outcome, Role, text, typed};

/// Under this many days, notice is shown as short.
const SHORT_NOTICE: i32 = 7;

/// Publishes a plan that has gone out on paper or in a file. It asks first if something is short or broken.
pub fn record(app: &mut App, plan: Vec<Assignment>, until: Option<Date>) -> Outcome {
    let rota = app.rota_or_refusal()?;
    let (model, roster) = (rota.model.clone(), &rota.basis.roster);
    let is_told = roster.is_published(until.unwrap_or(roster.ends()));
    if is_told && roster.published.as_ref().is_some_and(|told| model.plan_from(&told.plan) == model.plan_from(&plan)) {
        return Ok(());
    }
    let problems = problems(&model, &score(&model, &model.plan_as_listed(&plan)), until);
    once_agreed(app, &problems, move |app| store(app, plan, until))
}

/// Up to `until`, or to the plan's end.
fn store(app: &mut App, plan: Vec<Assignment>, until: Option<Date>) -> Outcome {
    let (settings, today) = (app.settings().clone(), (app.today)());
    app.edit_roster("publish", |roster| {
        roster.plan = Some(plan);
        export::publish(roster, &settings, today, until)?;
        roster.plan = None;
        Ok(())
    })
}

pub fn publish(app: &mut App, until: Option<Date>) -> Outcome {
    let rota = app.rota_or_refusal()?;
    store(app, rota.model.assignments(&rota.plan), until)?;
    let last = app.roster().and_then(|roster| roster.published.as_ref()?.until);
    let days = last.map(|last| format!(" up to {}", typed::shown(last))).unwrap_or_default();
    let flaw = if rota.score.rank.holds() { "" } else { ", though something is short or broken" };
    app.say(format!("Published{days}{flaw}: nothing there now moves unasked, and t lists any change"));
    Ok(())
}

/// Asks first, if something in those days is short or broken.
fn publish_if_sound(app: &mut App, until: Option<Date>) -> Outcome {
    let rota = app.rota_or_refusal()?;
    once_agreed(app, &problems(&rota.model, &rota.score, until), move |app| publish(app, until))
}

fn problems(model: &Model, score: &Score, until: Option<Date>) -> Vec<String> {
    let is_published = |day: usize| until.is_none_or(|last| model.calendar.date(day as i32) <= last);
    score.breaches.iter().filter(|item| is_published(item.days.start)).map(|item| item.words(model)).collect()
}

fn once_agreed(app: &mut App, problems: &[String], publish: impl FnOnce(&mut App) -> Outcome + 'static) -> Outcome {
    if problems.is_empty() {
        return publish(app);
    }
    let question = Confirm::new("Publish with problems?", text::sentences(problems, 3) + ".")
        .answer("n", "Not yet: see what would mend them", why::fix)
        .answer("y", "Publish all the same", publish);
    app.open(question);
    Ok(())
}

/// Publishes the changes to the days that the staff know of already, and no further days.
pub fn mark_as_told(app: &mut App) -> Outcome {
    publish(app, app.roster().and_then(|roster| roster.published.as_ref()?.until))
}

pub fn ask(app: &mut App) -> Outcome {
    let roster = app.rota_or_refusal()?.basis.roster.clone();
    let ends_a_week = |date: &Date| date.saturating_add(1.day()).weekday() == app.settings().week_starts.weekday();
    let told = roster.published.as_ref().map(|it| it.until.unwrap_or(roster.ends()));
    let ends: Vec<Date> =
        roster.dates().filter(ends_a_week).filter(|&it| Some(it) >= told && it < roster.ends()).collect();
    if ends.is_empty() {
        return publish_if_sound(app, None);
    }
    let week = |picker: Picker, last: Date| {
        let detail = if Some(last) == told { "as before, with the changes since" } else { "the rest stays a draft" };
        picker.item(last.strftime("Up to %A %-d %B").to_string(), detail, move |app| publish_if_sound(app, Some(last)))
    };
    app.open(
        ends.into_iter()
            .fold(Picker::new("Publish").item("The whole plan", "", |app| publish_if_sound(app, None)), week),
    );
    Ok(())
}

fn with_changes(report: Report, on: Date, changes: &[Revision]) -> Report {
    changes.iter().fold(report, |report, change| {
        let days = (change.on - on).get_days();
        let notice = match usize::try_from(days) {
            Ok(0) => "on the day".to_owned(),
            Ok(days) => format!("{} ahead", text::counted(days, "day")),
            Err(_) => "afterwards".to_owned(),
        };
        let words = format!("{}, {}: {}", change.person, change.on.strftime("%a %-d %b"), change.told);
        report.pieces(vec![
            (if days < SHORT_NOTICE { Role::Warning } else { Role::Muted }, format!("{notice:>15}  ")),
            (Role::Plain, words),
        ])
    })
}

/// The latest first.
pub fn list(app: &mut App) -> Outcome {
    let shown = app.rota_or_refusal()?;
    let roster = &shown.basis.roster;
    let published = roster.published.as_ref().ok_or("this plan has not been published; Ctrl-U publishes it")?;
    let planned = crate::scenario::Roster { plan: Some(shown.model.assignments(&shown.plan)), ..(**roster).clone() };
    let since = export::revisions(&Rota::of(&planned, app.settings())?, published);
    let mut report = Report::new("Publications");
    if !since.is_empty() {
        report = with_changes(report.heading("Not yet published"), (app.today)(), &since).line("");
    }
    for Publication { on, until, changes } in published.publications(roster.ends()).iter().rev() {
        let changed = if changes.is_empty() {
            String::new()
        } else {
            format!(", with {}", text::counted(changes.len(), "change"))
        };
        let heading = format!("{}: published up to {}{changed}", typed::shown(*on), typed::shown(*until));
        report = with_changes(report.heading(heading), *on, changes);
    }
    app.open(report);
    Ok(())
}
