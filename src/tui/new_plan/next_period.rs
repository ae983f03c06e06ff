//! The plan that follows this one. It is a plan of its own, so that saving it leaves this one's file alone.

use std::sync::Arc;

use jiff::civil::Date;

use super::{LENGTH, NAME, length_reader};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::scenario::{Roster, Scenario};
use crate::tui::dialog::{Answers, Form};
use crate::tui::{App, Outcome, ViewId, text, typed};

const COPY: &str = "Copy the shifts";

pub fn ask(app: &mut App) -> Outcome {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    let roster: &Roster = &rota.basis.roster;
    let starts: Date = roster.date(roster.days.into());
    let from = |date: Date| format!(" from {}", typed::shown(date));
    let name: &str = &app.scenario().name;
    let name: String = format!("{}{}", name.strip_suffix(&from(roster.starts)).unwrap_or(name), from(starts));
    let form: Form = Form::new("The next period", begin)
        .intro(starts.strftime("It starts on %A %-d %B, with the same people, rules and demand.").to_string())
        .text(LENGTH, length_words(roster))
        .read_by(length_reader(move |_| Ok(starts)))
        .text(NAME, name)
        .toggle(COPY, false)
        .help("It starts from this period's shifts, repaired around the new absences. Otherwise it is planned afresh.");
    app.open(form);
    Ok(())
}

fn length_words(roster: &Roster) -> String {
    match usize::from(roster.days) {
        _ if roster.starts.day() == 1 && roster.ends() == roster.starts.last_of_month() => "1 month".to_owned(),
        days if days % 7 == 0 => text::counted(days / 7, "week"),
        days => text::counted(days, "day"),
    }
}

fn begin(app: &mut App, answers: &Answers) -> Outcome {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    let mut next: Roster = rota.basis.roster.next_period(&rota.model, &rota.plan);
    next.days = answers.read(LENGTH, |text| Ok(typed::days_from(next.starts, text)?))?;
    next.follows = app.path().and_then(|path| path.file_name()).map(|name| name.to_string_lossy().into_owned());
    if answers.is_on(COPY) {
        let (model, copy) = (Model::new(&next)?, rota.basis.roster.copied_to(&next, &rota.model, &rota.plan));
        next.plan = Some(model.assignments(&model.plan_from(&copy)));
    }
    let carried: String = text::counted(next.history.as_ref().map_or(0, |history| history.days.into()), "day");
    let name: String = answers.text(NAME).to_owned();
    let mut scenario: Scenario = Scenario { name, roster: Some(next), ..Scenario::clone(app.scenario()) };
    crate::year::roll_on(&mut scenario);
    scenario.validate()?;
    app.begin_unsaved(scenario);
    if answers.is_on(COPY) {
        app.mend_whole_plan();
    }
    app.view = ViewId::Rota;
    let next = if answers.is_on(COPY) { "Once the copy has been repaired, " } else { "" };
    app.say(format!("The last {carried} and everyone's balances are carried over. {next}Ctrl-S saves this new plan"));
    Ok(())
}
