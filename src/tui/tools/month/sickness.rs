//! A sick call.

use super::past;
use crate::explain::cover;
use crate::roster::Plan;
use crate::scenario::{AbsenceKind, Hours, Scenario, TimeOff};
use crate::tui::rota::cells::Cells;
use crate::tui::tools::why;
use crate::tui::{App, Job, Outcome};

/// Each selected day counts the shift that it had. The gaps stay open, and the first is offered for cover.
pub fn call_in(app: &mut App) -> Outcome {
    let (cells, case) = (Cells::selected(app)?, why::case(app)?);
    let (model, mut plan, mut draft) = (&case.model, Plan::clone(&case.plan), Scenario::clone(app.scenario()));
    let Some(roster) = &mut draft.roster else { return Ok(()) };
    let mut gaps = Vec::new();
    for (person, day) in cells.people.iter().flat_map(|&person| cells.days.clone().map(move |day| (person, day))) {
        let worker = &model.people[person];
        if worker.day_of_absence(day).is_some() {
            continue;
        }
        let duty = plan.rows[person][day].take();
        let hours = Hours(duty.as_ref().map(|duty| model.worked(day as i32, duty)).unwrap_or_default());
        let mut absence = cover::absence_from(&case, (person, day), duty.as_deref());
        // After the first day of it, there is no night to finish.
        absence.time = absence.time.filter(|_| day == *cells.days.start());
        roster.set_time_off(&worker.name, TimeOff { hours: Some(hours), ..TimeOff::new(AbsenceKind::SICK, absence) });
        gaps.extend(duty.filter(|_| day >= model.days_over).map(|duty| ((person, day), duty)));
    }
    if Some(&*roster) == app.roster() {
        return Err(format!("{} is away already; e changes an absence", cells.who()).into());
    }
    let (worked, today) = (model.assignments(&plan), (app.today)());
    // No cover may be found by moving a shift that has been worked.
    let closes = cells.dates().0 >= today && past::days_to_close(roster, today) > 0;
    if closes {
        roster.close_until(today.yesterday().ok(), &worked);
    }
    roster.plan = Some(worked);
    let what = format!("{}: sick", cells.words());
    app.commit_marking(&what, draft)?;
    app.catch_up();
    let more =
        if gaps.len() > 1 { ". c on each later day finds cover for it" } else { ". Ctrl-K on a later day adds it" };
    app.say(what + more + if closes { ". The days before today are now closed" } else { "" });
    if let Some((cell, duty)) = gaps.into_iter().next() {
        let (case, now) = (why::case(app)?, (app.now)());
        let work = move |job: &Job| {
            cover::find_for_left_shift(&case, cell, duty, &job.budget(why::TIME_FOR_COVER)).at(&case, now).answer()
        };
        app.run("Looking for cover", work, why::show);
    }
    Ok(())
}
