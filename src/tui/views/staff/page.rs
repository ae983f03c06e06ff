//! A person's page: their weeks, and how the plan treats them.

use std::rc::Rc;

use ratatui::layout::{Rect, Size};

use super::weeks::{self, Weeks};
use super::{detail, listing, selection};
use crate::explain::fairness::{self, Burden};
use crate::pay::AgainstContract;
use crate::scenario::Minutes;
use crate::tui::canvas::{after, below, line, split_off};
use crate::tui::dialog::{Dialog, Flow};
use crate::tui::rota::{self, Board};
use crate::tui::{App, Canvas, Key, Outcome, Role, ViewId, text};
use crate::values::words::listed;

const GAUGE_WIDTH: u16 = 12;
/// The rests show only if a month of weeks then still does.
const LEAST_WEEKS: usize = 4;
const WIDEST: u16 = 170;
const MOST_DAYS_NAMED: usize = 4;

struct Page {
    board: Rc<Board>,
    person: usize,
    first_week: usize,
    /// The most that anyone seen so far has needed, so that the box holds still.
    lines: usize,
}

/// A line of the page.
struct Measure {
    label: String,
    /// How full its gauge is.
    share: Option<f64>,
    words: String,
    role: Role,
}

pub fn open_under_cursor(app: &mut App) -> Outcome {
    let name = match app.view {
        ViewId::Staff => selection::row_under_cursor(app)?.name,
        _ => app.roster_cursor().ok_or("put the cursor on someone's row")?.0,
    };
    let person =
        app.rota_or_refusal()?.model.person_index(&name).ok_or("put the cursor on one of the pool's people")?;
    open(app, person)
}

pub fn open(app: &mut App, person: usize) -> Outcome {
    let board = app.board().filter(|it| person < it.rota.model.people.len()).ok_or("they are no longer in the plan")?;
    let weeks = weeks::all(app, &board);
    let first_week = weeks.iter().position(|week| week.contains(&(app.cursor_day() as i32))).unwrap_or(0);
    let mut page = Page { board, person, first_week, lines: 0 };
    page.turn(app, 0);
    app.open(page);
    Ok(())
}

/// In the room that the rota leaves, for the person under the cursor.
pub fn draw_preview(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(board) = app.board().filter(|_| area.height >= 7) else { return };
    let Some(person) = board.lineup.person_at(app.grids.cursor(rota::WEEK_GRID).row) else { return };
    let rest = canvas.text(line(area, 0), board.rota.model.people[person].name.as_str(), Role::Heading);
    canvas.text(after(rest, 3), "s their page", Role::Muted);
    let weeks = Weeks { app, board: &board, person };
    let rest = weeks.draw((app.cursor_day() / 7, LEAST_WEEKS), canvas, below(area, 1));
    draw_measures(&measures(&weeks), canvas, below(rest, 1));
}

fn measure(label: &str, share: Option<f64>, words: String, is_amiss: bool) -> Measure {
    Measure { label: label.to_owned(), share, words, role: if is_amiss { Role::Warning } else { Role::Good } }
}

fn measures(weeks: &Weeks) -> Vec<Measure> {
    let (rota, person) = (&*weeks.board.rota, weeks.person);
    let (model, roster, worker) = (&rota.model, &rota.basis.roster, &rota.model.people[person]);
    let day_name = |day: i32| model.calendar.date(day).strftime("%a %-d %b").to_string();
    let part = |own: Minutes, all: Minutes| Some(f64::from(own.0) / f64::from(all.0.max(1)));
    let totals = &rota.score.totals[person];
    let AgainstContract { done, due } = totals.against_contract();
    let absent =
        if totals.leave > Minutes::ZERO { format!(", with {} of paid absence", totals.leave) } else { String::new() };
    let mut all = vec![match due {
        Some(due) => measure("Hours", part(done, due), format!("{done} of the contract's {due}{absent}"), done != due),
        None => measure(
            "Hours",
            None,
            format!("{done} in {}{absent}", text::counted(totals.shifts as usize, "shift")),
            false,
        ),
    }];
    let standing = |balance: Minutes| match balance {
        Minutes::ZERO => "level".to_owned(),
        _ if balance > Minutes::ZERO => format!("{balance} ahead"),
        _ => format!("{} behind", Minutes::ZERO - balance),
    };
    all.extend(due.map(|due| {
        let before = worker.brought_forward.balance.0;
        let words = format!("{} before this plan, and {} after it", standing(before), standing(before + done - due));
        measure("Balance", None, text::capitalised(&words), false)
    }));
    let rests = weeks.row().rests();
    let by_length = || rests.iter().map(|&(_, day, rest)| (rest, day));
    all.extend(by_length().min().zip(by_length().max()).map(|((shortest, day), (longest, _))| {
        let words = format!("The shortest is {shortest}, before {}. The longest is {longest}", day_name(day));
        measure("Rests", None, words, false)
    }));
    all.extend(roster.leave_left(&worker.name, roster.starts).map(|(left, whole)| {
        measure("Leave", part(left, whole), format!("{left} left of {whole}"), left < Minutes::ZERO)
    }));
    if let wishes @ 1.. = worker.wishes.len() {
        let refused = Vec::from_iter(fairness::refused_wishes(model, &rota.plan, person));
        let days = Vec::from_iter(refused.iter().take(MOST_DAYS_NAMED).map(|&day| day_name(day as i32)));
        let but = if days.is_empty() { String::new() } else { format!(", but not on {}", listed(&days, "or")) };
        let granted = wishes - refused.len();
        let words = format!("{granted} of {wishes} granted{but}");
        all.push(measure("Wishes", Some(granted as f64 / wishes as f64), words, granted < wishes));
    }
    all.extend(Burden::all(model, &rota.score, person).into_iter().map(|burden| {
        let words = format!("{} of the team's {}. A fair share is {}", burden.own, burden.team, burden.fair_figure());
        // A fair share fills half of the gauge.
        let share = burden.own as f64 / (2.0 * burden.fair).max(1.0);
        measure(&(text::capitalised(&burden.of.noun()) + "s"), Some(share), words, burden.excess() > 0)
    }));
    all
}

fn draw_measures(all: &[Measure], canvas: &mut Canvas, area: Rect) -> Rect {
    for (index, Measure { label, share, words, role }) in all.iter().enumerate() {
        let rest = after(line(area, index), detail::LABEL_WIDTH);
        canvas.text(line(area, index), label, Role::Muted);
        let rest = share.map_or(rest, |share| after(canvas.text(rest, &text::gauge(share, GAUGE_WIDTH), *role), 2));
        canvas.text(rest, words, Role::Plain);
    }
    below(area, all.len())
}

impl Page {
    /// To the person so many rows on, going round.
    fn turn(&mut self, app: &App, by: isize) {
        let lineup = &self.board.lineup;
        let people = Vec::from_iter((0..lineup.lines.len()).filter_map(|row| lineup.person_at(row)));
        let place = people.iter().position(|&person| person == self.person).unwrap_or(0);
        self.person = people[(place as isize + by).rem_euclid(people.len() as isize) as usize];
        let weeks = Weeks { app, board: &self.board, person: self.person };
        // Each week takes two lines, and so do their headings, the terms, and the gaps around the measures.
        let lines = 2 * (weeks::all(app, &self.board).len() + 3) + measures(&weeks).len() + self.facts(app).len();
        self.lines = self.lines.max(lines);
    }

    /// Leave and wishes have their measures.
    fn facts(&self, app: &App) -> Vec<detail::Fact> {
        let roster = &self.board.rota.basis.roster;
        let is_own = |row: &listing::Row| row.kind != listing::Kind::Pool && row.people.start == self.person;
        let facts = listing::rows(roster).into_iter().filter(is_own).flat_map(|row| detail::facts(app, roster, &row));
        let renamed = |(label, words, role)| (if label == "Wishes" { "Asks for" } else { label }, words, role);
        facts.filter(|(label, ..)| *label != "Leave").map(renamed).collect()
    }

    /// Their team, contract, wage and pay.
    fn terms(&self, app: &App) -> String {
        let (worker, settings) = (&self.board.rota.model.people[self.person], app.settings());
        let pay = self.board.payroll().map(|payroll| {
            format!(
                "{} an hour · {} in this plan",
                settings.pay(worker.wage),
                settings.pay(payroll.by_person[self.person])
            )
        });
        let contract = worker.contract.as_ref().map(|contract| contract.name.to_string());
        let parts =
            [worker.team.as_ref().map(ToString::to_string), worker.is_bank.then(|| "Bank".to_owned()), contract, pay];
        Vec::from_iter(parts.into_iter().flatten()).join(" · ")
    }
}

impl Dialog for Page {
    fn title(&self) -> String {
        self.board.rota.model.people[self.person].name.to_string()
    }

    fn size(&self, room: Size) -> Size {
        Size { width: room.width.min(WIDEST), ..room }
    }

    fn lines_in_use(&self) -> usize {
        self.lines
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        vec![("←→", "other people"), ("↑↓", "other weeks"), ("Enter", "see in the rota")]
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        let terms = self.terms(app);
        canvas.text(area, &terms, Role::Muted);
        let area = below(area, if terms.is_empty() { 0 } else { 1 + usize::from(area.height > 20) });
        let weeks = Weeks { app, board: &self.board, person: self.person };
        let measures = measures(&weeks);
        let above = split_off(area, (measures.len() as u16 + 1).min(area.height / 2)).0;
        let used = above.height - weeks.draw((self.first_week, LEAST_WEEKS), canvas, above).height;
        let rest = draw_measures(&measures, canvas, below(area, usize::from(used) + 1));
        let facts = self.facts(app);
        detail::draw_facts(&facts, canvas, below(rest, usize::from(usize::from(rest.height) > facts.len())));
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        let weeks = weeks::all(app, &self.board);
        match key.name() {
            "Left" => self.turn(app, -1),
            "Right" => self.turn(app, 1),
            "Up" | "[" => self.first_week = self.first_week.saturating_sub(1),
            "Down" | "]" => self.first_week = (self.first_week + 1).min(weeks.len() - 1),
            "Enter" => {
                let day = Some(app.cursor_day()).filter(|&day| weeks[self.first_week].contains(&(day as i32)));
                rota::show_cell(app, Some(self.person), day.unwrap_or(weeks[self.first_week].start.max(0) as usize));
                return Ok(Flow::Close);
            }
            "s" | "q" => return Ok(Flow::Close),
            _ => {}
        }
        Ok(Flow::Stay)
    }
}
