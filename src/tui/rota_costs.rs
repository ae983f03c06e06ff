//! The roster's figures and standing, in words for the cost panel.

use std::time::Duration;

use super::app::live::{JOB, Live, SCORING};
use super::costs::{Note, Sum, Unit};
use super::lead::Lead;
use super::rota::{Board, detail, offer, pay};
use super::{App, Costs, Role, text, tools};
use crate::explain::fairness;
use crate::jobs::{Aim, Rota};
use crate::roster::score::{Account, Item};
use crate::scenario::Money;
use crate::whatif::compare::gave_way;

/// Of one topic. It is more than a panel can hold.
const MOST_NOTES: usize = 12;
const PROBLEMS: &str = "Cover and rules";
const PAST: &str = "In the days that are over";
const LAST_EDIT: &str = "Last edit";
const FAIRNESS: &str = "Fairness";
const SEARCH: &str = "Could it be cheaper?";

pub fn costs(app: &App) -> Option<Costs> {
    let (rota, board): (&Rota, _) = (app.rota()?, app.board()?);
    let keys = if app.offer().is_some() { "b takes it, Esc hides it" } else { "b takes it, Ctrl-T shows it" };
    let mut notes = Vec::from_iter(app.live.offer.as_ref().map(|offer| {
        let words = format!("{}: {keys}", offer::words(app, rota, offer));
        Note::new("On offer", Role::Accent, words).leading_to(Lead::Offer)
    }));
    let mut problems = problems(app, rota).into_iter();
    notes.extend(problems.next());
    notes.extend(last_edit(app, rota));
    notes.extend(tools::month::reminders(app));
    notes.extend(rota.score.past.iter().rev().take(MOST_NOTES).map(|item| {
        let note = Note::new(PAST, Role::Warning, item.words(&rota.model));
        note.leading_to(Lead::Cell(item.person, item.days.start)).detail()
    }));
    notes.extend(treatment(&board));
    let gap = app.live.bound.and_then(|bound| percent_above(rota.score.rank.cost, bound));
    notes.extend(gap.map(|gap| Note::new(SEARCH, Role::Muted, format!("No plan is more than {gap}% cheaper"))));
    notes.extend(app.live.method.map(|method| Note::new(SEARCH, Role::Muted, format!("Method: {method}"))));
    notes.extend(problems.map(|note| Note { role: Role::Plain, ..note }));
    notes.extend(rota.score.excess(&rota.model).map(|excess| {
        let note = Note::new(PROBLEMS, Role::Plain, format!("More people than needed: {excess}"));
        note.leading_to(Lead::Account(Account::Over)).detail()
    }));
    let sum = |unit: Unit, total: Money| {
        let lines = || rota.score.lines.iter().filter(|line| line.is_pay == (unit == Unit::Pay));
        let whole = if unit == Unit::Pay { Lead::Pay } else { Lead::Points };
        let leads = [whole].into_iter().chain(lines().map(|line| Lead::Account(line.account))).collect();
        Sum { unit, total, lines: lines().map(|line| (line.name.clone(), line.amount)).collect(), leads }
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

/// Rounded up. `None` where the bound is too far below the cost to tell a manager anything.
fn percent_above(cost: Money, bound: Money) -> Option<f64> {
    const WIDEST_TOLD: f64 = 30.0;
    let percent = 100.0 * (cost - bound).to_f64() / cost.to_f64();
    let step = if percent < 1.0 { 10.0 } else { 1.0 };
    (bound < cost && percent <= WIDEST_TOLD).then(|| (percent * step).ceil() / step)
}

/// Never empty.
fn problems(app: &App, rota: &Rota) -> Vec<Note> {
    let breaches: &[Item] = &rota.score.breaches;
    let note = |item: &Item| {
        Note::new(PROBLEMS, Role::Bad, item.words(&rota.model)).leading_to(Lead::Cell(item.person, item.days.start))
    };
    let mut notes = Vec::from_iter(breaches.iter().take(MOST_NOTES).map(note));
    let bare = app.board().map(|board| board.cut_short().iter().map(|&it| cut_short(app, rota, it)).collect());
    let bare: Vec<Note> = bare.unwrap_or_default();
    if breaches.is_empty() && bare.is_empty() {
        let words = if rota.score.past.is_empty() { "✓ No gaps, no rule broken" } else { "✓ Nothing left to mend" };
        return vec![Note::new(PROBLEMS, Role::Good, words).detail()];
    }
    // What counting proves cannot be met comes before what merely is not met yet.
    if let Some(certain) = certain_shortfall(app).filter(|_| !breaches.is_empty()) {
        let same = notes.iter().position(|note| certain.starts_with(note.words.as_str()));
        let lead = same.and_then(|place| notes.remove(place).lead).unwrap_or(Lead::Fixes);
        notes.insert(0, Note::new(PROBLEMS, Role::Bad, certain).leading_to(lead));
    }
    if breaches.len() > MOST_NOTES {
        let words = format!("and {} more", breaches.len() - MOST_NOTES);
        notes.push(Note::new(PROBLEMS, Role::Muted, words).leading_to(Lead::Fixes));
    }
    notes.into_iter().chain(bare).take(MOST_NOTES + 2).collect()
}

fn cut_short(app: &App, rota: &Rota, (person, day, shift): (usize, usize, usize)) -> Note {
    let (shift, date) = (&rota.model.shifts[shift], rota.model.calendar.date(day as i32).strftime("%a %-d %b"));
    let hours = shift.window().map(|it| app.settings().range(it.on_the_clock())).unwrap_or_default();
    let words =
        format!("{}, {date}: counts for {}, but misses part of {hours}", rota.model.people[person].name, shift.label());
    Note::new(PROBLEMS, Role::Warning, words).leading_to(Lead::Cell(Some(person), day))
}

/// What was done, and each cell that it moved.
fn last_edit(app: &App, rota: &Rota) -> Vec<Note> {
    let done = Some(app.history.label()).filter(|label| !label.is_empty());
    let mut notes = Vec::from_iter(done.map(|it| Note::new(LAST_EDIT, Role::Plain, text::capitalised(it)).detail()));
    let Some(earlier) = rota.earlier.as_ref().filter(|_| !rota.moved.is_empty()) else { return notes };
    let count = Note::new(LAST_EDIT, Role::Changed, format!("{} (*)", offer::changes(rota)));
    notes.insert(0, count.leading_to(Lead::NextMoved));
    let mut moved = Vec::from_iter(rota.moved.iter().map(|&(person, day)| (day, person)));
    moved.sort_unstable();
    notes.extend(moved.into_iter().take(MOST_NOTES).map(|(day, person)| {
        let words = detail::change(rota, app.settings(), earlier, (person, day));
        Note::new(LAST_EDIT, Role::Muted, words).leading_to(Lead::Cell(Some(person), day)).detail()
    }));
    notes
}

/// Whom the plan is hardest on, and how many wishes it grants.
fn treatment(board: &Board) -> Vec<Note> {
    let Rota { model, plan, score, .. } = &*board.rota;
    let is_shared = score.totals.iter().any(|totals| totals.nights + totals.weekends + totals.holidays > 0);
    let hardest = match board.hardest_on() {
        Some((person, why)) => Some(
            Note::new(FAIRNESS, Role::Plain, format!("Hardest on {}: {why}", model.people[*person].name))
                .leading_to(Lead::Person(*person)),
        ),
        None => is_shared.then(|| {
            Note::new(FAIRNESS, Role::Good, "✓ Nights and weekends are in fair shares").leading_to(Lead::Fairness)
        }),
    };
    let all: usize = model.people.iter().map(|worker| worker.wishes.len()).sum();
    let of_person = |person: usize| fairness::refused_wishes(model, plan, person).map(move |day| (day, person));
    let refused = Vec::from_iter((0..model.people.len()).flat_map(of_person));
    let wishes = (all > 0).then(|| {
        let first = refused.iter().min().map(|&(day, person)| Lead::Cell(Some(person), day));
        Note::new(FAIRNESS, Role::Plain, format!("Wishes granted: {} of {all}", all - refused.len()))
            .leading_to(first.unwrap_or(Lead::Fairness))
    });
    hardest.into_iter().chain(wishes).map(Note::detail).collect()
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
        _ if *is_proven && offer.is_none() && rota.score.rank.holds() => format!("best possible{took}"),
        _ if *is_proven && offer.is_none() => format!("has problems · unavoidable{took}"),
        Some(_) if !matches!(app.history.now().plan.aim, Aim::Keep) => "planning…".to_owned(),
        Some(time) => format!("searching · {} s", time.as_secs()),
        None if offer.is_some() => "b: better · plan on offer".to_owned(),
        None if rota.score.rank.holds() => format!("best found{took}"),
        None => format!("has problems{took}"),
    }
}

fn length(time: Duration) -> String {
    if time.as_secs() == 0 { format!("{} ms", time.as_millis().max(1)) } else { format!("{:.1} s", time.as_secs_f64()) }
}
