//! The roster's figures and standing, in words for the cost panel.

use std::time::Duration;

use super::{JOB, Live, SCORING, offer, pay};
use crate::jobs::{Aim, Rota};
use crate::roster::score::Item;
use crate::scenario::Money;
use crate::tui::costs::{Sum, Unit};
use crate::tui::{App, Costs, Role, tools};
use crate::whatif::compare::gave_way;

/// More than a panel can hold.
const MOST_NOTES: usize = 12;

pub fn costs(app: &App) -> Option<Costs> {
    let (rota, board): (&Rota, _) = (app.rota()?, app.board()?);
    let mut notes: Vec<(Role, String)> = Vec::new();
    let keys = if app.offer().is_some() { "b takes it, Esc hides it" } else { "b takes it, Ctrl-T shows it" };
    notes.extend(app.live.offer.as_ref().map(|it| (Role::Accent, format!("{}: {keys}", offer::words(app, rota, it)))));
    let breaches: &[Item] = &rota.score.breaches;
    let mut faults: Vec<String> = breaches.iter().take(MOST_NOTES).map(|item| item.words(&rota.model)).collect();
    // What counting proves cannot be met comes before what merely is not met yet.
    if let Some(certain) = certain_shortfall(app).filter(|_| !breaches.is_empty()) {
        faults.retain(|words| !certain.starts_with(words.as_str()));
        faults.insert(0, certain);
    }
    notes.extend(faults.first().map(|words| (Role::Bad, words.clone())));
    if !rota.moved.is_empty() {
        notes.push((Role::Changed, format!("{} (*)", offer::changes(rota))));
    }
    notes.extend(tools::month::reminders(app));
    if let Some(bound) = app.live.bound.filter(|&bound| Money::ZERO < bound && bound < rota.score.rank.cost) {
        let (what, gain) =
            (if board.has_pay() { "in pay and points together" } else { "points" }, rota.score.rank.cost - bound);
        notes.push((Role::Muted, format!("No plan saves more than {} {what}", app.settings().points(gain))));
    }
    notes.extend(app.live.method.map(|method| (Role::Muted, format!("Method: {method}"))));
    notes.extend(faults.into_iter().skip(1).map(|words| (Role::Plain, words)));
    if breaches.len() > MOST_NOTES {
        notes.push((Role::Muted, format!("and {} more", breaches.len() - MOST_NOTES)));
    }
    let sum = |unit: Unit, total: Money| {
        let lines = rota.score.lines.iter().filter(|line| line.is_pay == (unit == Unit::Pay));
        Sum { unit, total, lines: lines.map(|line| (line.name.clone(), line.amount)).collect() }
    };
    let points: Sum = sum(Unit::Points, rota.score.penalty());
    let sums = [
        board.has_pay().then(|| sum(Unit::Pay, rota.score.pay)),
        (!board.has_pay() || !points.lines.is_empty()).then_some(points),
    ];
    Some(Costs {
        status: status(app, rota),
        sums: sums.into_iter().flatten().collect(),
        gauges: pay::gauges(&board, app.cursor_day()),
        share: board.payroll().and_then(pay::share),
        missing: gave_way(&rota.score),
        notes,
    })
}

fn certain_shortfall(app: &App) -> Option<String> {
    match tools::size::shortfalls(app).split_first()? {
        (first, []) => Some(first.clone()),
        (first, others) => Some(format!("{first} (and {} more)", others.len())),
    }
}

fn status(app: &App, rota: &Rota) -> String {
    let Live { offer, is_proven, took, .. } = &app.live;
    let took: String = if app.jobs.counts_work() { String::new() } else { format!(" · {}", length(*took)) };
    let running_for: Option<Duration> =
        app.jobs.running().find(|(name, _)| [JOB, SCORING].contains(name)).map(|(_, job)| job.started.elapsed());
    match running_for {
        _ if *is_proven && offer.is_none() && rota.score.rank.holds() => format!("optimal{took}"),
        _ if *is_proven && offer.is_none() => format!("closest · proven{took}"),
        Some(_) if !matches!(app.history.now().plan.aim, Aim::Keep) => "planning…".to_owned(),
        Some(time) => format!("searching · {} s", time.as_secs()),
        None if offer.is_some() => "b: better · plan on offer".to_owned(),
        None if rota.score.rank.holds() => format!("best found{took}"),
        None => format!("closest{took}"),
    }
}

fn length(time: Duration) -> String {
    if time.as_secs() == 0 { format!("{} ms", time.as_millis().max(1)) } else { format!("{:.1} s", time.as_secs_f64()) }
}
