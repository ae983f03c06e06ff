//! The plan that follows this one. It is a plan of its own, so that saving it leaves this one's file alone.

use std::sync::Arc;

use jiff::civil::Date;

use super::{FIRST_DAY, LENGTH, NAME, length_reader};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::scenario::{Roster, Scenario};
use crate::tui::dialog::{Answers, Form, Reader};
use crate::tui::{App, Outcome, ViewId, text, typed};

const COPY: &str = "Copy the shifts";

pub fn ask(app: &mut App) -> Outcome {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    let roster: &Roster = &rota.basis.roster;
    let starts: Date = roster.date(roster.days.into());
    let (name, usual_name) = (name_from(app, starts), name_from(app, starts));
    let is_bare = roster.staff.iter().all(|it| it.contract.is_none() && it.team.is_none() && it.skills.is_empty());
    let advice = match is_bare && roster.closed_until.is_some() {
        true => {
            " Your staff have no teams or contracts yet. If you have a staff list, press Esc and import it first, with i."
        }
        false => "",
    };
    let form: Form = Form::new("The next period", move |app, answers| begin(app, answers, &usual_name))
        .within(roster.context())
        .intro(format!(
            "It starts on {}, or later if you change its first day, with the same people, rules and demand.{advice}",
            starts.strftime("%A %-d %B")
        ))
        .text(LENGTH, length_words(roster))
        .read_by(length_reader(|answers| answers.parse(FIRST_DAY)))
        .text(NAME, name)
        .toggle(COPY, false)
        .help("It starts from this period's shifts, repaired around the new absences. Otherwise it is planned afresh.")
        .text(FIRST_DAY, typed::shown(starts))
        .read_by(Reader::of::<Date>())
        .help("If you leave days out, the rules cannot look back at what was worked before it.");
    app.open(form);
    Ok(())
}

fn name_from(app: &App, starts: Date) -> String {
    let from = |date: Date| format!(" from {}", typed::shown(date));
    let (name, present) = (app.scenario().name.as_str(), app.roster().map(|roster| from(roster.starts)));
    format!("{}{}", name.strip_suffix(&present.unwrap_or_default()).unwrap_or(name), from(starts))
}

fn length_words(roster: &Roster) -> String {
    match usize::from(roster.days) {
        _ if roster.starts.day() == 1 && roster.ends() == roster.starts.last_of_month() => "1 month".to_owned(),
        days if days % 7 == 0 => text::counted(days / 7, "week"),
        days => text::counted(days, "day"),
    }
}

fn begin(app: &mut App, answers: &Answers, usual_name: &str) -> Outcome {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    let mut next: Roster = rota.basis.roster.next_period(&rota.model, &rota.plan);
    let starts: Date = answers.parse(FIRST_DAY)?;
    if starts < next.starts {
        return Err(format!("{FIRST_DAY}: this plan has that day; give {} or later", typed::shown(next.starts)).into());
    } else if starts > next.starts {
        (next.demand, next.starts, next.history) = (next.demand_from(starts), starts, None);
    }
    next.days = answers.read(LENGTH, |text| Ok(typed::days_from(next.starts, text)?))?;
    let gone = next.drop_leavers().map(|words| words + ". ").unwrap_or_default();
    next.follows = app.path().and_then(|path| path.file_name()).map(|name| name.to_string_lossy().into_owned());
    if answers.is_on(COPY) {
        let (model, copy) = (Model::new(&next)?, rota.basis.roster.copied_to(&next, &rota.model, &rota.plan));
        next.plan = Some(model.assignments(&model.plan_from(&copy)));
    }
    let days = next.history.as_ref().map(|history| text::counted(history.days.into(), "day"));
    let carried = days.map_or("Everyone's".to_owned(), |days| format!("The last {days} and everyone's"));
    let name = if answers.text(NAME) == usual_name { name_from(app, starts) } else { answers.text(NAME).to_owned() };
    let mut scenario: Scenario = Scenario { name, roster: Some(next), ..Scenario::clone(app.scenario()) };
    crate::year::roll_on(&mut scenario);
    scenario.validate()?;
    app.begin_unsaved(scenario);
    if answers.is_on(COPY) {
        app.mend_whole_plan();
    }
    app.view = ViewId::Rota;
    let next = if answers.is_on(COPY) { "Once the copy has been repaired, " } else { "" };
    app.say(format!("{carried} balances are carried over. {gone}{next}Ctrl-S saves this new plan"));
    Ok(())
}
