//! Writing the plan on screen to files, and publishing it.

use std::path::{Path, PathBuf};

use jiff::{ToSpan, civil::Date};

use super::{folder, words_for};
use crate::files::{
    self, BadFile,
    export::{self, Costs, Format, Plans},
};
use crate::scenario::{Days, Scenario};
use crate::tui::dialog::{Answers, Confirm, Form, Reader};
use crate::tui::tools::publishing;
use crate::tui::{App, Outcome, filing::typed_path, typed};

const SAVE_AS: &str = "Save as";
const COSTS: &str = "Show costs";
const PUBLISH: &str = "Mark as published";

const PAGES: &str = "What to print";
const DAYS: &str = "Days";

#[derive(Clone, Copy)]
enum Pages {
    Everything,
    PlanOnOne,
    /// By its last day.
    WeekOnOne(Date),
}

impl Pages {
    fn last_day(self) -> Option<Date> {
        if let Self::WeekOnOne(last) = self { Some(last) } else { None }
    }

    /// The likeliest first.
    fn choices(app: &App) -> Vec<(String, Self)> {
        let Some(roster) = app.roster().filter(|roster| roster.days > 1) else { return Vec::new() };
        let day = roster.date(app.cursor_day() as i32);
        let week_of = |day: Date| day.saturating_sub(day.weekday().since(app.settings().week_starts.weekday()).days());
        let firsts =
            week_of(roster.starts).series(1.week()).take_while(|&first| roster.days > 7 && first <= roster.ends());
        let (earlier, onward): (Vec<Date>, Vec<Date>) = firsts.partition(|&first| first < week_of(day));
        let week = onward.into_iter().chain(earlier).map(|first| {
            let words = first.max(roster.starts).strftime("one page: the week of %-d %B").to_string();
            (words, Self::WeekOnOne(first.saturating_add(6.days()).min(roster.ends())))
        });
        let plan = (roster.days <= 31).then(|| ("one page: the whole plan".to_owned(), Self::PlanOnOne));
        plan.into_iter().chain(week).chain([("everything, on several pages".to_owned(), Self::Everything)]).collect()
    }
}

#[derive(Clone)]
struct Order {
    pages: Pages,
    format: Format,
    target: PathBuf,
    /// Of a payroll sheet.
    days: Option<Days>,
    costs: Costs,
    publishes: bool,
    /// The user has said that other files may be replaced.
    may_replace: bool,
}

enum Done {
    /// With what the user should know, and the plan that went out.
    Written(Vec<String>, Box<Scenario>),
    /// By these files, which are someone else's.
    Stopped(Vec<PathBuf>),
}

pub fn start(app: &mut App, format: Format) -> Outcome {
    // A printed page is most often the copy for the wall: the staff see it, and should see no costs.
    let is_for_wall: bool = format == Format::Html && app.roster().is_some();
    let scenario: PathBuf = app.path().map_or_else(|| export::file_stem(&app.scenario().name).into(), Path::to_owned);
    let usual: PathBuf = format.usual_path(&scenario);
    let title = match format {
        Format::Html => "Print",
        Format::Payroll => "Export for payroll",
        _ => "Export",
    };
    let mut form: Form = Form::new(title, move |app, answers| submit(app, format, answers))
        .intro(format!("{}.", words_for(&format).1))
        .text(SAVE_AS, usual.file_name().unwrap_or_default().to_string_lossy())
        .help("It goes beside the plan's own file, unless you give a folder.");
    let choices = if format == Format::Html { Pages::choices(app) } else { Vec::new() };
    if matches!(format, Format::Html | Format::Xlsx | Format::Payroll) {
        form = form.toggle(COSTS, !is_for_wall).help(match format {
            Format::Payroll => "Turn this off for hours alone, with no pay.",
            _ => "Leave this off for the copy on the wall.",
        });
    }
    if let Some(roster) = app.roster().filter(|_| format == Format::Payroll) {
        let [first, last] = [roster.starts, roster.closed_until.unwrap_or(roster.ends())].map(typed::shown);
        form = form
            .within(roster.context())
            .text(DAYS, format!("{first} to {last}"))
            .read_by(Reader::of::<Days>())
            .help("The days to pay, at first those that are closed. Keep weeks whole, and any weeks over which hours even out.");
    } else if let Some(roster) = app.roster() {
        // Someone who has published only some weeks means the later ones to stay a draft.
        let has_drafts = roster.published.as_ref().is_some_and(|published| published.until.is_some());
        form =
            form.toggle(PUBLISH, is_for_wall && !has_drafts).help("t then tells people of any change from this plan.");
    }
    if !choices.is_empty() {
        form = form.choice(PAGES, choices.iter().map(|it| &it.0), 0).only_if(|answers| !answers.is_on(COSTS));
    }
    app.open(form);
    Ok(())
}

fn submit(app: &mut App, format: Format, answers: &Answers) -> Outcome {
    let target: PathBuf = format.with_ending(folder(app).join(typed_path(answers.text(SAVE_AS))?));
    if app.path().is_some_and(|path| files::is_same_file(path, &target)) {
        return Err("that is the plan's own file; choose another name".into());
    }
    let is_hidden: bool = matches!(format, Format::Html | Format::Xlsx | Format::Payroll) && !answers.is_on(COSTS);
    let costs: Costs = if is_hidden { Costs::Hidden } else { Costs::Shown };
    let choices = if format == Format::Html && is_hidden { Pages::choices(app) } else { Vec::new() };
    let pages = if choices.is_empty() { Pages::Everything } else { choices[answers.chosen(PAGES)].1 };
    let days = (format == Format::Payroll).then(|| answers.parse::<Days>(DAYS)).transpose()?;
    if let Some((days, roster)) = days.zip(app.roster()) {
        roster.on_days(days)?;
    }
    let order: Order =
        Order { pages, format, days, target, costs, publishes: answers.is_on(PUBLISH), may_replace: false };
    if !order.target.is_file() {
        return order.write(app);
    }
    let question = format!("There is already a file called {}.", order.name());
    order.ask(app, question)
}

/// The scenario with the plan that is on screen.
pub fn on_screen(app: &App) -> Outcome<Scenario> {
    let mut scenario: Scenario = Scenario::clone(app.scenario());
    if let Some(roster) = &mut scenario.roster {
        roster.plan = Some(app.rota_or_refusal().map(|rota| rota.model.assignments(&rota.plan))?);
    }
    Ok(scenario)
}

impl Order {
    fn name(&self) -> String {
        self.target.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn ask(self, app: &mut App, question: String) -> Outcome {
        let confirm = Confirm::new("Replace the file?", question).answer("n", "No, keep it", |_| Ok(()));
        app.open(confirm.answer("y", "Yes, replace it", move |app| Self { may_replace: true, ..self }.write(app)));
        Ok(())
    }

    fn write(self, app: &mut App) -> Outcome {
        let (mut scenario, order): (Scenario, Self) = (on_screen(app)?, self.clone());
        if let Some((days, roster)) = self.days.zip(scenario.roster.as_mut()) {
            *roster = roster.on_days(days)?;
        }
        let (state, source) = (app.filing.state.clone(), app.path().map(Path::to_owned));
        let work = move |_: &_| -> Result<Done, BadFile> {
            let mut plans: Plans = Plans::of(&scenario, order.costs)?;
            if !matches!(order.pages, Pages::Everything) {
                plans.fit_on_one_page(order.pages.last_day())?;
            }
            let export = plans.export(order.format, &order.target)?;
            let own = plans.output(&state, order.format, source.as_deref());
            let others = if order.may_replace { Vec::new() } else { export.in_the_way(&own) };
            if !others.is_empty() {
                return Ok(Done::Stopped(others));
            }
            let mut notes: Vec<String> = export.write(&own)?;
            notes
                .extend((!plans.breaches().is_empty()).then(|| "Something in this plan is short or broken".to_owned()));
            Ok(Done::Written(notes, Box::new(scenario)))
        };
        app.run("Exporting", work, move |app, done| {
            let (notes, exported) = match done? {
                Done::Written(notes, exported) => (notes, exported),
                Done::Stopped(others) => {
                    let name = others[0].file_name().unwrap_or_default().to_string_lossy();
                    let more =
                        if others.len() > 1 { format!(" So do {} more.", others.len() - 1) } else { String::new() };
                    return self.ask(app, format!("{name} holds something other than this plan's last export.{more}"));
                }
            };
            // The plan on screen may have moved on meanwhile.
            if let Some(plan) = exported.roster.and_then(|roster| roster.plan).filter(|_| self.publishes) {
                publishing::record(app, plan, self.pages.last_day())?;
            }
            let next: &str = if self.format == Format::Html { ": open it in a browser to print it" } else { "" };
            app.say([vec![format!("Wrote {}{next}", self.name())], notes].concat().join(". "));
            Ok(())
        });
        Ok(())
    }
}
