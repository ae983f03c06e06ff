//! A repair or a better plan that is shown beside the plan, to be taken whole or in parts.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::detail;
use crate::jobs::{News, Rota};
use crate::roster::mend::independent_parts;
use crate::roster::score::score;
use crate::roster::{Duty, Plan, Rank};
use crate::scenario::{Money, Settings};
use crate::tui::app::live::Step;
use crate::tui::dialog::Report;
use crate::tui::{App, Outcome, Role, text};

const NONE: &str = "no better plan is on offer; f plans afresh";
/// A larger offer would hide the plan, so it is drawn only when asked for.
const MOST_DRAWN: usize = 16;
/// Each part is scored whole, while the screen waits.
const MOST_PARTS: usize = 40;

impl App {
    /// The offer, if it is to be drawn. One that mends no gap and no one's rule waits to be asked for, so that the rota stays legible.
    pub fn offer(&self) -> Option<&Arc<Rota>> {
        let mends = |Rank { clashes, personal, missing, .. }: Rank| {
            let now = self.rota().map(|shown| shown.score.rank);
            now.is_some_and(|now| (clashes, personal, missing) < (now.clashes, now.personal, now.missing))
        };
        let is_drawn = |offer: &&Arc<Rota>| mends(offer.score.rank) && offer.moved.len() <= MOST_DRAWN;
        self.live.offer.as_ref().filter(|offer| self.live.is_offer_drawn.unwrap_or(is_drawn(offer)))
    }

    /// What the offer has in a cell that it would change.
    pub fn offered(&self, person: usize, day: usize) -> Option<Option<&Duty>> {
        Some(self.offer().filter(|offer| offer.moved.contains(&(person, day)))?.plan.duty(person, day))
    }

    pub fn put_offer_aside(&mut self) {
        if self.live.offer.is_some() {
            self.live.is_offer_drawn = Some(false);
        }
    }
}

/// "3 changes for 2 people".
pub fn changes(rota: &Rota) -> String {
    let people = BTreeSet::from_iter(rota.moved.iter().map(|&(person, _)| person)).len();
    let whose = if people < rota.moved.len() { format!(" for {}", super::pay::people(people)) } else { String::new() };
    text::counted(rota.moved.len(), "change") + &whose
}

/// What it gains, and what it moves.
pub fn words(app: &App, shown: &Rota, offer: &Rota) -> String {
    let (now, then): (Rank, Rank) = (shown.score.rank, offer.score.rank);
    let mended = if (then.clashes, then.personal) < (now.clashes, now.personal) {
        Some("Breaks fewer rules".to_owned())
    } else if then.missing < now.missing {
        Some(offer.score.shortfall().map_or("No one short".to_owned(), |short| format!("Only {short}")))
    } else {
        (then.shared < now.shared).then(|| "Keeps your rules better".to_owned())
    };
    let change = |now: Money, then: Money, written: fn(&Settings, Money) -> String, [less, more]: [&str; 2]| {
        let size = written(app.settings(), (now - then).max(then - now));
        (now != then).then(|| format!("{size} {}", if then < now { less } else { more }))
    };
    let pay = change(shown.score.pay, offer.score.pay, Settings::pay, ["less pay", "more pay"]);
    let points = change(shown.score.penalty(), offer.score.penalty(), Settings::in_points, ["better", "worse"]);
    let worse = offer.score.shortfall().filter(|_| then.missing > now.missing);
    Vec::from_iter([mended, worse, pay, points, Some(changes(offer))].into_iter().flatten()).join(", ")
}

/// The words for a cell, with what is on offer for it first.
pub fn before(words: String, app: &App, (person, day): (usize, usize)) -> String {
    let Some((offer, shown)) = app.offer().filter(|it| it.moved.contains(&(person, day))).zip(app.rota()) else {
        return words;
    };
    let new = detail::beside(offer, app.settings(), person, offer.plan.duty(person, day), shown.plan.duty(person, day));
    format!("On offer: {new}. {words}")
}

pub fn take(app: &mut App) -> Outcome {
    let offer = app.live.offer.take().ok_or(NONE)?;
    let (is_proven, took) = (app.live.is_proven, app.live.took);
    app.say(format!("Took the better plan: {} marked *", changes(&offer)));
    app.push_plan("take the better plan", Step::keeping(Some(offer.kept())));
    app.hear(News::Show(offer), took);
    if is_proven {
        app.stop_planning();
        app.hear(News::Proven, took);
    }
    Ok(())
}

/// Lists the parts of the offer that are a gain by themselves.
pub fn list_parts(app: &mut App) -> Outcome {
    let (shown, offer) = (app.rota_or_refusal()?, app.live.offer.clone().ok_or(NONE)?);
    app.live.is_offer_drawn = Some(true);
    let alone = |cells: Vec<(usize, usize)>| {
        let mut plan = Plan::clone(&shown.plan);
        cells.into_iter().for_each(|(person, day)| plan.rows[person][day] = offer.plan.rows[person][day].clone());
        let scored = score(&shown.model, &plan);
        Rota::new(&shown.basis, &shown.model, plan, scored, Some(shown.plan.clone()))
    };
    let parts = independent_parts(&offer.plan, &shown.plan).into_iter().take(MOST_PARTS).map(alone);
    let mut parts: Vec<Rota> = parts.filter(|part| part.score.rank < shown.score.rank).collect();
    parts.sort_by_key(|part| part.score.rank);
    let mut report = Report::new("The offer, part by part").on_key("b", "take it all", take);
    if parts.is_empty() {
        report = report.line("These changes help only if they are all made.");
    }
    for part in parts {
        let mut text = words(app, &shown, &part);
        for (person, day) in part.plan.moves_from(&shown.plan) {
            text += &format!("\n  {}", detail::change(&part, app.settings(), &shown.plan, (person, day)));
        }
        let whole = offer.clone();
        report = report
            .pieces(vec![(Role::Good, "› ".to_owned()), (Role::Plain, text)])
            .leading_to(move |app| take_part(app, &part, &whole));
    }
    app.open(report);
    Ok(())
}

/// The rest stays on offer.
fn take_part(app: &mut App, part: &Rota, whole: &Rota) -> Outcome {
    app.say(format!("Took that part: {} marked *", changes(part)));
    app.push_plan("take a part of the offer", Step::keeping(Some(part.kept())));
    app.catch_up();
    if whole.score.rank < part.score.rank {
        let (plan, scored) = (Plan::clone(&whole.plan), whole.score.clone());
        app.live.offer = Some(Arc::new(Rota::new(&whole.basis, &whole.model, plan, scored, Some(part.plan.clone()))));
    }
    Ok(())
}
