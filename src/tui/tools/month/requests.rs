//! The list of requests, each with what granting it would do.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use ratatui::layout::{Position, Rect, Size};

use crate::jobs::Rota;
use crate::jobs::requests::{Consequences, Verdict, judge};
use crate::roster::score::{Cause, Level};
use crate::scenario::{
    Absence, AbsenceKind, Asked, AskedWish, Days, Hours, Minutes, Money, Name, Request, Roster, Settings, TimeOff,
};
use crate::tui::canvas::{after, below, line, split_off};
use crate::tui::dialog::{Dialog, Flow, Form, Picker, Reader};
use crate::tui::tools::leave;
use crate::tui::{App, Canvas, Key, Outcome, Role, text, typed, wording};
use crate::values::typed::Context;
use crate::year::leave::{Calendar, Tightest};

const JOB: &str = "Checking the requests";
const TIME_FOR_EACH: Duration = Duration::from_secs(2);
const FOOT: u16 = 4;

#[derive(Default)]
pub struct State {
    is_open: bool,
    /// The plan that the rows are of.
    rota: Option<Arc<Rota>>,
    rows: Vec<Row>,
}

struct Row {
    request: Request,
    judged: Option<Judged>,
}

struct Judged {
    role: Role,
    verdict: String,
    /// A sentence for each thing that would give way, and for the leave that is left.
    more: String,
}

struct List {
    cursor: usize,
    top: usize,
    area: Rect,
}

fn asked_words(roster: &Roster, request: &Request, settings: &Settings) -> String {
    match &request.asked {
        Asked::TimeOff(off) => format!("{}, {}", off.kind, wording::when(off.on, settings)),
        Asked::Wish(AskedWish { on, to_work, shift, priority }) => {
            let shift = shift.as_ref().and_then(|id| roster.shifts.iter().find(|it| it.id == *id)).map(|it| it.label());
            let what = match (to_work, shift) {
                (false, None) => "Day off".to_owned(),
                (false, Some(shift)) => format!("No {shift}"),
                (true, shift) => shift.unwrap_or("To work").to_owned(),
            };
            wording::joined([
                Some(what),
                Some(wording::days(*on)),
                (!priority.is_empty()).then(|| priority.to_lowercase()),
            ])
        }
    }
}

fn verdict_words(found: &Consequences, settings: &Settings) -> (Role, String) {
    let Consequences { model, troubles, others_moved, more_pay, more_bank_pay } = found;
    match troubles.first() {
        Some(item) if item.level == Level::Missing => {
            let people =
                if let Cause::BelowRequired(run) = &item.cause { item.units.div_ceil(run.len() as u64) } else { 1 };
            let others = if troubles.len() > 1 { ", and more" } else { "" };
            let day = model.calendar.date(item.days.start as i32).strftime("%a %-d");
            (Role::Bad, format!("{day} would be {people} short{others}"))
        }
        Some(_) => (Role::Bad, "would break a rule".to_owned()),
        None if *more_bank_pay > Money::ZERO => {
            (Role::Warning, format!("costs {} of bank", settings.pay(*more_bank_pay)))
        }
        None if *others_moved == 0 && *more_pay > Money::ZERO => {
            (Role::Good, format!("moves no one else, for {}", settings.pay(*more_pay)))
        }
        None if *others_moved == 0 => (Role::Good, "moves no one else".to_owned()),
        None if *more_pay > Money::ZERO => {
            (Role::Good, format!("can be covered, for up to {}", settings.pay(*more_pay)))
        }
        None => (Role::Good, "can be covered".to_owned()),
    }
}

/// What is left of the entitlement now, and once the request is granted.
fn leave_left(roster: &Roster, request: &Request) -> Option<(Minutes, Minutes, Minutes)> {
    let is_leave = matches!(&request.asked, Asked::TimeOff(off) if off.kind.as_str() == AbsenceKind::LEAVE);
    let date = Some(request.first_day().unwrap_or(roster.starts)).filter(|_| is_leave)?;
    let (now, all) = roster.leave_left(&request.person, date)?;
    let mut granted = roster.clone();
    granted.approve(request);
    Some((now, granted.leave_left(&request.person, date)?.0, all))
}

fn by_the_calendar(week: &Tightest) -> (Role, String) {
    match week.fits() {
        true => (Role::Good, "the leave calendar has room".to_owned()),
        false => (Role::Warning, format!("too many off in the week of {}", week.starts.strftime("%-d %b"))),
    }
}

fn judged(
    rota: &Rota,
    request: &Request,
    verdict: &Verdict,
    calendar: Option<&Calendar>,
    settings: &Settings,
) -> Judged {
    let (mut more, (mut role, mut words)) = (Vec::new(), (Role::Muted, "not on a day still to be planned".to_owned()));
    if let Verdict::Judged(found) = verdict {
        (role, words) = verdict_words(found, settings);
        more.extend(found.troubles.iter().take(2).map(|item| item.words(&found.model)));
        more.extend(
            (found.others_moved > 0)
                .then(|| format!("It changes the shifts of {}", text::counted(found.others_moved, "other"))),
        );
    }
    if let Some(week) = calendar.and_then(|calendar| calendar.tightest_for(&rota.basis.roster, request)) {
        more.push(format!("Leave calendar: {}", week.words()));
        // The plan knows better, for the days that it has.
        if !matches!(verdict, Verdict::Judged(_)) {
            (role, words) = by_the_calendar(&week);
        }
    }
    if let Some((now, then, all)) = leave_left(&rota.basis.roster, request) {
        let signed = |time: Minutes| {
            if time < Minutes::ZERO { format!("{} too much", Minutes::ZERO - time) } else { format!("{time} left") }
        };
        more.insert(0, format!("Leave: {} of {all} now, and {} with this", signed(now), signed(then)));
        if then < Minutes::ZERO {
            (role, words) = (Role::Bad, format!("over the entitlement; {words}"));
        }
    }
    Judged { role, verdict: words, more: more.iter().map(|sentence| format!("{sentence}. ")).collect() }
}

/// While the list is open, it follows the plan on screen.
pub fn keep_judged(app: &mut App) {
    let State { is_open, rota: judged_on, .. } = app.states.get::<State>();
    let is_new = |rota: &Arc<Rota>| *is_open && judged_on.as_ref().is_none_or(|old| !Arc::ptr_eq(old, rota));
    let Some(rota) = app.rota().cloned().filter(|rota| is_new(rota) && !app.is_rota_behind()) else { return };
    let (requests, settings) = (rota.basis.roster.requests(), app.settings().clone());
    let rows = requests.iter().map(|request| Row { request: request.clone(), judged: None }).collect();
    *app.states.get_mut() = State { is_open: true, rota: Some(rota.clone()), rows };
    let scenario = app.scenario().clone();
    app.solve(JOB, move |job| {
        let calendar: Option<Calendar> = leave::calendar_of(&scenario).and_then(Result::ok);
        let next = AtomicUsize::new(0);
        let work = || {
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some(request) = requests.get(index).filter(|_| !job.is_cancelled())
            {
                let answer = judged(
                    &rota,
                    request,
                    &judge(&rota, request, &job.budget(TIME_FOR_EACH)),
                    calendar.as_ref(),
                    &settings,
                );
                job.post(move |app| {
                    app.states
                        .get_mut::<State>()
                        .rows
                        .get_mut(index)
                        .into_iter()
                        .zip([answer])
                        .for_each(|(row, it)| row.judged = Some(it))
                });
            }
        };
        std::thread::scope(|threads| {
            (1..job.budget(TIME_FOR_EACH).threads).for_each(|_| drop(threads.spawn(work)));
            work();
        });
    });
}

pub fn open(app: &mut App) -> Outcome {
    *app.states.get_mut() = State { is_open: true, ..State::default() };
    app.open(List { cursor: 0, top: 0, area: Rect::ZERO });
    Ok(())
}

impl List {
    fn decide(&self, app: &mut App, is_approved: bool) -> Outcome {
        keep_judged(app);
        let request =
            app.states.get::<State>().rows.get(self.cursor).ok_or("there is no request to answer")?.request.clone();
        let roster = app.rota_or_refusal()?.basis.roster.clone();
        let answer = if is_approved { "approved" } else { "refused" };
        let what = format!("{}: {}: {answer}", request.person, asked_words(&roster, &request, app.settings()));
        let mut remark = None;
        app.edit_roster(&what, |roster| {
            if is_approved {
                remark = roster.approve(&request)
            } else {
                roster.refuse(&request)
            }
            Ok(())
        })?;
        app.say(remark.map_or(what.clone(), |remark| format!("{what}. {remark}")));
        Ok(())
    }
}

impl Dialog for List {
    fn title(&self) -> String {
        "Requests, and what granting each would do".to_owned()
    }

    fn size(&self, room: Size) -> Size {
        Size::new(room.width.min(110), room.height.min(24))
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        vec![
            ("y", "approve"),
            ("n", "refuse"),
            ("a", "add"),
            ("i", "import"),
            ("l", "calendar"),
            ("u", "undo"),
            ("↑↓", "move"),
        ]
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        let (State { rows, .. }, Some(roster)) = (app.states.get::<State>(), app.roster()) else { return };
        let (list, foot) = split_off(area, FOOT.min(area.height / 2));
        if rows.is_empty() {
            canvas.wrapped(area, "No request is waiting. Press a to type one, or i to import a list.", Role::Plain);
        }
        self.cursor = self.cursor.min(rows.len().saturating_sub(1));
        (self.top, self.area) =
            (self.top.clamp((self.cursor + 1).saturating_sub(list.height.max(1).into()), self.cursor), list);
        let asked = Vec::from_iter(rows.iter().map(|row| asked_words(roster, &row.request, app.settings())));
        let names =
            rows.iter().map(|row| text::width(row.request.person.as_str())).max().unwrap_or(0).min(area.width / 5);
        let what = asked.iter().map(|words| text::width(words)).max().unwrap_or(0).min(area.width * 3 / 7);
        for (index, (row, asked)) in rows.iter().zip(&asked).enumerate().skip(self.top).take(list.height.into()) {
            let place = line(list, index - self.top);
            let (role, verdict) = row.judged.as_ref().map_or((Role::Muted, "…"), |it| (it.role, &it.verdict));
            canvas.text(place, &text::cut(row.request.person.as_str(), names), Role::Plain);
            canvas.text(after(place, names + 1), &text::cut(asked, what), Role::Plain);
            canvas.text(after(place, names + what + 3), verdict, role);
            if index == self.cursor {
                canvas.highlight(place, Role::Cursor);
                let more = row.judged.as_ref().map(|it| format!("{}. {}", text::capitalised(&it.verdict), it.more));
                canvas.wrapped(below(foot, 1), &more.unwrap_or_default(), Role::Muted);
            }
        }
    }

    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow> {
        match key.name() {
            "y" | "n" => self.decide(app, key.name() == "y")?,
            "a" => choose_person(app, "Who asks?", ask)?,
            "i" => crate::tui::tools::tables::import_requests(app)?,
            "l" | "Ctrl-L" => leave::open(app)?,
            "u" | "Ctrl-Z" => app.undo()?,
            "Up" => self.cursor = self.cursor.saturating_sub(1),
            "Down" => self.cursor = (self.cursor + 1).min(app.states.get::<State>().rows.len().saturating_sub(1)),
            "q" => return Ok(self.back(app)),
            _ => {}
        }
        Ok(Flow::Stay)
    }

    fn back(&mut self, app: &mut App) -> Flow {
        app.jobs.cancel(JOB);
        *app.states.get_mut() = State::default();
        Flow::Close
    }

    fn click(&mut self, _app: &mut App, at: Position) -> Outcome<Flow> {
        if self.area.contains(at) {
            self.cursor = self.top + usize::from(at.y - self.area.y);
        }
        Ok(Flow::Stay)
    }
}

fn choose_person(app: &mut App, title: &str, then: fn(&mut App, Name) -> Outcome) -> Outcome {
    let people = app.rota_or_refusal()?.basis.roster.people();
    let here = app.roster_cursor().and_then(|(name, _)| people.iter().position(|it| *it == name)).unwrap_or(0);
    let offer = |picker: Picker, name: Name| picker.item(name.to_string(), "", move |app| then(app, name));
    app.open(people.into_iter().fold(Picker::new(title), offer).starting_at(here));
    Ok(())
}

pub fn ask_entitlement(app: &mut App) -> Outcome {
    const YEAR: &str = "Hours of leave a year";
    const TAKEN: &str = "Taken before this plan";
    choose_person(app, "Whose entitlement?", |app, name| {
        let roster = app.rota_or_refusal()?.basis.roster.clone();
        let person =
            roster.entry_of(&name).map(|entry| &roster.staff[entry]).ok_or("they are no longer on the staff")?;
        let form = Form::new(format!("The leave of {name}"), move |app, answers| {
            let (year, taken) = (answers.optional(YEAR)?, answers.optional(TAKEN)?.unwrap_or_default());
            app.edit_roster(&format!("set the entitlement of {name}"), |roster| {
                roster
                    .own_entry(&name)
                    .into_iter()
                    .for_each(|it| (it.entitlement, it.brought_forward.leave) = (year, taken));
                Ok(())
            })
        });
        let year = person.entitlement.map(|hours| hours.to_string()).unwrap_or_default();
        let hours = Reader::of::<Hours>();
        let form = form.text(YEAR, year).read_by(hours.clone()).blank("not counted");
        app.open(form.text(TAKEN, person.brought_forward.leave.to_string()).read_by(hours));
        Ok(())
    })
}

fn ask(app: &mut App, person: Name) -> Outcome {
    const WHAT: &str = "Asks for";
    const DAYS: &str = "Days";
    let roster = app.rota_or_refusal()?.basis.roster.clone();
    let (near, kinds) = (roster.date(app.cursor_day() as i32), roster.kinds_of_absence());
    let shifts = |to_work: bool| roster.shifts.iter().map(move |it| (to_work, Some(it)));
    let wishes = Vec::from_iter([(false, None)].into_iter().chain(shifts(true)).chain(shifts(false)));
    let label = |&(to_work, shift): &(bool, Option<&crate::scenario::Shift>)| {
        shift.map_or("Day off".to_owned(), |shift| format!("{}{}", if to_work { "" } else { "No " }, shift.label()))
    };
    let labels = Vec::from_iter(kinds.iter().map(|kind| kind.name.to_string()).chain(wishes.iter().map(label)));
    let wishes = Vec::from_iter(wishes.into_iter().map(|(to_work, shift)| (to_work, shift.map(|it| it.id.clone()))));
    let form = Form::new(format!("A request of {person}"), move |app, answers| {
        let days = answers.parse(DAYS)?;
        let asked = match answers.chosen(WHAT).checked_sub(kinds.len()).map(|index| wishes[index].clone()) {
            Some((to_work, shift)) => Asked::Wish(AskedWish { on: days, to_work, shift, priority: String::new() }),
            None => Asked::TimeOff(TimeOff::new(answers.text(WHAT), Absence { days, time: None })),
        };
        app.edit_roster("add a request", |roster| {
            roster.ask_for(Request { person: person.clone(), asked });
            Ok(())
        })
    });
    let form = form
        .within(Context::near(near))
        .choice(WHAT, labels, 0)
        .text(DAYS, typed::shown(near))
        .read_by(Reader::of::<Days>());
    app.open(form.help("Such as 9 Jan, 8-12 Feb or every Friday."));
    Ok(())
}

pub fn ask_leave_year(app: &mut App) -> Outcome {
    let month = |picker: Picker, month: i8| {
        picker.item(jiff::civil::date(2000, month, 1).strftime("%B").to_string(), "", move |app| {
            app.edit_roster("set the leave year", |roster| {
                roster.leave_year_starts = Some(month).filter(|&month| month > 1);
                Ok(())
            })
        })
    };
    let present = app.roster().and_then(|roster| roster.leave_year_starts).unwrap_or(1);
    app.open((1..=12).fold(Picker::new("The leave year starts in"), month).starting_at(present as usize - 1));
    Ok(())
}
