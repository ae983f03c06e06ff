//! Closing the days that are over, and correcting them.

use jiff::ToSpan;
use jiff::civil::Date;

use super::requests;
use crate::scenario::{Actual, Request, Roster};
use crate::tui::dialog::{Confirm, Reader, prompt};
use crate::tui::rota::cells::Cells;
use crate::tui::rota::{duties, go_to_day};
use crate::tui::tools::tables;
use crate::tui::{App, Outcome, ViewId, text, typed};

/// The plan's days before today that are still open. A plan that was never published is only a draft or a study.
pub fn days_to_close(roster: &Roster, today: Date) -> usize {
    let is_lived = roster.published.is_some() || roster.closed_until.is_some();
    roster.dates().filter(|&date| is_lived && date < today && !roster.is_over(date)).count()
}

pub fn go_to_today(app: &mut App) -> Outcome {
    let (rota, today) = (app.rota_or_refusal()?, (app.today)());
    let day = rota.model.calendar.day_of(today);
    go_to_day(app, day.ok_or_else(|| format!("today, {}, is not a day of this plan", typed::shown(today)))?);
    if app.view != ViewId::Day {
        app.view = ViewId::Rota;
    }
    Ok(())
}

pub fn ask_to_close(app: &mut App) -> Outcome {
    let rota = app.rota_or_refusal()?;
    let (roster, yesterday) = (&rota.basis.roster, (app.today)().saturating_sub(1.day()));
    let usual = Some(yesterday.min(roster.ends())).filter(|&last| last >= roster.starts).max(roster.closed_until);
    let near = usual.unwrap_or(roster.starts);
    let form = prompt(
        "Close the days that are over",
        "Last day",
        usual.map(typed::shown).unwrap_or_default(),
        move |app, text| close_if_meant(app, (!text.is_empty()).then(|| typed::date(text, near)).transpose()?),
    );
    app.open(form.read_by(Reader::by(move |text, _| Ok(typed::date(text, near)?))).help("Closed days never move, and what you type into them is what was worked. An earlier date, or none, reopens them."));
    Ok(())
}

/// A day that has not come is seldom meant.
fn close_if_meant(app: &mut App, last: Option<Date>) -> Outcome {
    let (roster, today) = (app.rota_or_refusal()?.basis.roster.clone(), (app.today)());
    let is_ahead = |&last: &Date| last > today && last <= roster.ends() && Some(last) > roster.closed_until;
    let Some(ahead) = last.filter(is_ahead) else { return close_once_agreed(app, last) };
    let question = format!(
        "Today is {}. The days up to {} would count as worked, and the planner could no longer mend them.",
        typed::shown(today),
        typed::shown(ahead)
    );
    let question = Confirm::new("Close days that have not come?", question)
        .answer("n", "No, leave them open", |_| Ok(()))
        .answer("y", "Close all the same", move |app| close_once_agreed(app, last));
    app.open(question);
    Ok(())
}

/// Leave that is never answered is missing from the payroll sheet, which follows the last day.
fn close_once_agreed(app: &mut App, last: Option<Date>) -> Outcome {
    let roster = app.rota_or_refusal()?.basis.roster.clone();
    let is_due = |request: &&Request| request.first_day().is_some_and(|day| day <= roster.ends());
    let waiting = roster.requests().iter().filter(is_due).count();
    if waiting == 0 || last != Some(roster.ends()) {
        return close_until(app, last);
    }
    let question = format!(
        "You have not answered {} for these days. Leave counts for payroll only once it is approved.",
        text::counted(waiting, "request")
    );
    let question = Confirm::new("Close with requests waiting?", question)
        .answer("n", "Not yet: see the requests", requests::open)
        .answer("y", "Close all the same", move |app| close_until(app, last));
    app.open(question);
    Ok(())
}

fn close_until(app: &mut App, last: Option<Date>) -> Outcome {
    let rota = app.rota_or_refusal()?;
    let (roster, worked) = (&rota.basis.roster, rota.model.assignments(&rota.plan));
    // A date before the plan reopens all of it.
    let last = last.filter(|&last| last >= roster.starts || roster.closed_until.is_none());
    if last.is_some_and(|last| last < roster.starts || last > roster.ends()) {
        let (first, last) = (typed::shown(roster.starts), typed::shown(roster.ends()));
        return Err(format!("the plan runs from {first} to {last}; choose one of its days").into());
    }
    app.edit_roster(if last < roster.closed_until { "reopen days" } else { "close days" }, |roster| {
        roster.close_until(last, &worked);
        roster.plan = Some(worked);
        Ok(())
    })?;
    let waiting = match roster.requests().len() {
        0 => String::new(),
        count => format!(". Still to answer: {}, which Ctrl-R lists", text::counted(count, "request")),
    };
    app.say(
        last.map_or("Every day is open".to_owned(), |last| format!("Closed up to {}{waiting}", typed::shown(last))),
    );
    if last == Some(roster.ends()) { tables::export_payroll(app) } else { Ok(()) }
}

/// On a day that is not closed yet, typing into the cell would change the plan.
pub fn ask_actual(app: &mut App) -> Outcome {
    let cells = Cells::selected(app)?;
    let ((person, day), date) = (cells.first(), cells.dates().0);
    if date > (app.today)() && !cells.rota.basis.roster.is_over(date) {
        return Err("that day has not come yet; type into the cell to change what is planned".into());
    }
    let name = cells.rota.model.people[person].name.clone();
    let (title, present) =
        (format!("{name}, {}", date.strftime("%a %-d %b")), duties::written(&cells.rota, person, day));
    let form = prompt(title.clone(), "Worked", present, move |app, text| {
        let rota = app.rota_or_refusal()?;
        let pins = duties::pins_for(&rota, person, day, &duties::Wanted::read(&rota.model, text)?)?;
        app.edit_roster(&format!("{title}: hours worked"), |roster| {
            let actuals = pins.into_iter().map(|pin| Actual::of(pin, date)).collect();
            roster.set_actuals((&name, date), actuals, &rota.model.assignments(&rota.plan));
            Ok(())
        })
    });
    app.open(
        form.read_by(duties::reader(cells.rota.clone())).help(
            "Such as 7-16:30, a shift, or off. It counts for hours, rules and pay, and what was planned is kept.",
        ),
    );
    Ok(())
}
