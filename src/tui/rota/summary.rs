//! The roster's figures and standing, in words for the cost panel.

use std::time::Duration;

use super::{JOB, Live, SCORING};
use crate::jobs::{Aim, Rota};
use crate::roster::Rank;
use crate::roster::score::Item;
use crate::scenario::Money;
use crate::tui::{App, Costs, Role, text, tools};
use crate::whatif::compare::gave_way;

/// More than a panel can hold.
const MOST_NOTES: usize = 12;

pub fn costs(app: &App) -> Option<Costs> {
    let rota: &Rota = app.rota()?;
    let mut notes: Vec<(Role, String)> = Vec::new();
    notes.extend(app.live.offer.as_ref().map(|offer| (Role::Accent, offer_words(app, rota, offer))));
    let breaches: &[Item] = &rota.score.breaches;
    let mut faults: Vec<String> = breaches.iter().take(MOST_NOTES).map(|item| item.words(&rota.model)).collect();
    // What counting proves cannot be met comes before what merely is not met yet.
    if let Some(certain) = certain_shortfall(app).filter(|_| !breaches.is_empty()) {
        faults.retain(|words| !certain.starts_with(words.as_str()));
        faults.insert(0, certain);
    }
    notes.extend(faults.first().map(|words| (Role::Bad, words.clone())));
    if !rota.moved.is_empty() {
        notes.push((Role::Changed, format!("{} (*)", text::counted(rota.moved.len(), "change"))));
    }
    if let Some(bound) = app.live.bound.filter(|&bound| Money::ZERO < bound && bound < rota.score.rank.cost) {
        notes.push((Role::Muted, format!("No plan costs under {}", app.settings().money(bound))));
    }
    notes.extend(app.live.method.map(|method| (Role::Muted, format!("Method: {method}"))));
    notes.extend(faults.into_iter().skip(1).map(|words| (Role::Plain, words)));
    if breaches.len() > MOST_NOTES {
        notes.push((Role::Muted, format!("and {} more", breaches.len() - MOST_NOTES)));
    }
    Some(Costs {
        status: status(app, rota),
        total: rota.score.rank.cost,
        missing: gave_way(&rota.score),
        lines: rota.score.lines.iter().map(|line| (line.name.clone(), line.amount)).collect(),
        notes,
    })
}

fn certain_shortfall(app: &App) -> Option<String> {
    match tools::size::shortfalls(app).split_first()? {
        (first, []) => Some(first.clone()),
        (first, others) => Some(format!("{first} (and {} more)", others.len())),
    }
}

fn offer_words(app: &App, shown: &Rota, offer: &Rota) -> String {
    let (now, then): (Rank, Rank) = (shown.score.rank, offer.score.rank);
    let money = |amount: Money| app.settings().money(amount);
    let mended: Option<String> = if (then.clashes, then.personal) < (now.clashes, now.personal) {
        Some("Breaks fewer rules".to_owned())
    } else if then.missing < now.missing {
        Some(format!("{} fewer short", now.missing - then.missing))
    } else {
        (then.shared < now.shared).then(|| "Fairer".to_owned())
    };
    let price: Option<String> = match then.cost.cmp(&now.cost) {
        std::cmp::Ordering::Less => Some(format!("{} cheaper", money(now.cost - then.cost))),
        std::cmp::Ordering::Equal => None,
        std::cmp::Ordering::Greater => Some(format!("{} dearer", money(then.cost - now.cost))),
    };
    let worse: Option<String> =
        (then.missing > now.missing).then(|| format!("{} more short", then.missing - now.missing));
    let changes: String =
        if offer.moved.is_empty() { "no shift moves".to_owned() } else { text::counted(offer.moved.len(), "change") };
    let parts: Vec<String> = [mended, worse, price, Some(changes)].into_iter().flatten().collect();
    format!("{}: b takes it", parts.join(", "))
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
