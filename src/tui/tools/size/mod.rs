//! Team size: a panel in Staff that follows each edit, and the searches behind it.

use std::sync::Arc;
use std::time::Duration;

use jiff::civil::Date;
use ratatui::layout::Rect;

use crate::scenario::headcount::month_name;
use crate::scenario::{Invalid, Roster, Scenario};
use crate::sizing::{self, Bound, Establishment, NoTeam, Sizing, Team, Teams, people};
use crate::tui::canvas::{line, split_off};
use crate::tui::dialog::Report;
use crate::tui::{App, Canvas, Command, Outcome, Role, ViewId, text};

const SEARCH_TIME: Duration = Duration::from_secs(6);
const TIME_A_MONTH: Duration = Duration::from_secs(3);
const ROLES_ACROSS: usize = 4;
const DAYS_OFF_TOGETHER: u16 = 2;
/// The panel is left out of a Staff view lower than this.
const LEAST_HEIGHT: u16 = 14;

const fn of_rota(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).only_in(&[ViewId::Staff, ViewId::Rota, ViewId::Day]).when(|app| app.roster().is_some())
}

pub const COMMANDS: &[Command] = &[
    of_rota("Find the smallest and the cheapest team", |app| find_teams(app, None)).keys(&["z"]).hint("team size"),
    of_rota("Find the team size with two days off together", |app| find_teams(app, Some(DAYS_OFF_TOGETHER))),
    Command::new("Plan the year from the rota", |app| (app.catalogue.plan_the_year)(app))
        .when(|app| app.roster().is_some()),
    Command::new("Set each month's min from the rota's demand", set_months).when(|app| app.roster().is_some()),
];

#[derive(Default)]
pub struct State {
    /// What the counts say of the present roster.
    binding: Option<Bound>,
    present: usize,
    shortfalls: Vec<String>,
}

/// What the present staff cannot do, whatever the plan.
pub fn shortfalls(app: &App) -> &[String] {
    &app.states.get::<State>().shortfalls
}

/// Counts again if the roster has changed.
pub fn refresh(app: &mut App, before: Option<&Scenario>) {
    if before.is_some_and(|before| before.roster.as_ref() == app.roster()) {
        return;
    }
    let scenario: Arc<Scenario> = app.scenario().clone();
    app.solve("Counting", move |job| {
        let counted = |sizing: Sizing| State {
            binding: sizing.bounds().first().cloned(),
            present: sizing.present,
            shortfalls: sizing.shortfalls,
        };
        let state: State =
            scenario.roster.as_ref().and_then(|roster| Sizing::of(roster).ok()).map(counted).unwrap_or_default();
        job.post(|app| *app.states.get_mut::<State>() = state);
    });
}

/// Draws the panel in part of the Staff view's `area`, and returns the part that is left.
pub fn draw_panel(app: &App, canvas: &mut Canvas, area: Rect) -> Rect {
    let State { binding: Some(binding), present, .. } = app.states.get::<State>() else { return area };
    if area.height < LEAST_HEIGHT {
        return area;
    }
    let (rest, panel): (Rect, Rect) = split_off(area, 2);
    let role: Role = if *present < binding.people as usize { Role::Bad } else { Role::Plain };
    let after: Rect = canvas.text(line(panel, 0), " Team size  ", Role::Heading);
    let words = format!("You have {}. This work needs at least {}", people(*present as i64), binding.people);
    canvas.text(after, &words, role);
    match shortfalls(app).split_first() {
        None => canvas.text(line(panel, 1), &format!(" {}", text::capitalised(&binding.reason)), Role::Muted),
        Some((first, [])) => canvas.text(line(panel, 1), &format!(" {first}"), Role::Bad),
        Some((first, others)) => {
            canvas.text(line(panel, 1), &format!(" {first} (and {} more)", others.len()), Role::Bad)
        }
    };
    rest
}

fn present_roster(app: &App) -> Outcome<&Roster> {
    app.roster().ok_or("there is no rota yet; press n in Rota to start one".into())
}

fn find_teams(app: &mut App, days_off: Option<u16>) -> Outcome {
    let roster: Roster = app.scenario_with_plan().roster.map_or_else(|| present_roster(app).cloned(), Ok)?;
    let roster: Roster = sizing::with_days_off(&roster, days_off);
    let is_weekly: bool = roster.days >= 7;
    app.run(
        "Sizing the team",
        move |job| {
            let sizing: Sizing = Sizing::of(&roster)?;
            let teams: Result<Teams, NoTeam> = sizing.teams(&job.budget(SEARCH_TIME), &drop);
            Ok::<_, Invalid>((sizing, teams))
        },
        move |app, found| {
            let (sizing, teams) = found?;
            let title: &str = if days_off.is_some() { "Team size, with two days off together" } else { "Team size" };
            let mut report: Report = with_present(Report::new(title), &sizing);
            report = with_teams(report, app, &teams, days_off);
            report = with_counts(sizing.establishment.iter().fold(report, with_establishment), &sizing);
            if is_weekly && days_off.is_none() {
                report =
                    report.on_key("t", "with two days off together", |app| find_teams(app, Some(DAYS_OFF_TOGETHER)));
            }
            app.open(report.on_key("m", "plan the year", app.catalogue.plan_the_year).on_key(
                "e",
                "absence",
                super::risk::ask_rates,
            ));
            Ok(())
        },
    );
    Ok(())
}

fn with_teams(mut report: Report, app: &App, teams: &Result<Teams, NoTeam>, days_off: Option<u16>) -> Report {
    let teams: &Teams = match teams {
        Ok(teams) => teams,
        Err(why) => return report.styled(Role::Bad, why.to_string()).line(""),
    };
    if teams.cheapest.tried.is_some() {
        report = report.styled(Role::Muted, Teams::SCOPE).line("");
    }
    for (title, team, verdict) in teams.described(app.settings()) {
        let chosen: Team = team.clone();
        report = report
            .heading(format!("{title}: {}", team.summary(app.settings())))
            .leading_to(move |app| take(app, &chosen, days_off));
        for (count, kind) in team.lines() {
            report = report.pieces(vec![(Role::Accent, format!("{count:>4}  ")), (Role::Plain, kind)]);
        }
        report = report.styled(Role::Muted, format!("{} {verdict}", team.changes())).line("");
    }
    report.styled(Role::Muted, "Enter makes a team your staff, and u undoes that.").line("")
}

fn take(app: &mut App, team: &Team, days_off: Option<u16>) -> Outcome {
    let (mut joined, mut left): (usize, usize) = (0, 0);
    app.edit_roster(&format!("take a team of {}", team.people), |roster| {
        (joined, left) = sizing::take_team(roster, team)?;
        *roster = sizing::with_days_off(roster, days_off);
        Ok(())
    })?;
    app.say(format!("Took the team of {}: {joined} added, {left} removed. u undoes it", team.people));
    Ok(())
}

fn with_counts(mut report: Report, sizing: &Sizing) -> Report {
    if let Some(binding) = sizing.bounds().first() {
        report = report.heading(binding.verdict());
    }
    for bound in sizing.bounds() {
        report = report.pieces(vec![
            (Role::Accent, format!("{:>4}  ", bound.people)),
            (Role::Plain, format!("{}. {}", bound.label, text::capitalised(&bound.reason))),
        ]);
    }
    let report: Report = sizing.beyond_contracts().into_iter().fold(report, Report::line);
    sizing.shortfalls.iter().fold(report, |report, words| report.styled(Role::Bad, words.clone()))
}

fn with_present(report: Report, sizing: &Sizing) -> Report {
    let needed = sizing.establishment.iter().map(|establishment| establishment.summary());
    needed.fold(report.heading(sizing.present_words()), Report::line).line("")
}

fn with_establishment(mut report: Report, establishment: &Establishment) -> Report {
    let lines: Vec<(String, Vec<String>, String)> = establishment.lines();
    let labels: usize = lines.iter().map(|line| line.0.len()).max().unwrap_or(0);
    report = report.heading(establishment.title());
    for first in (0..establishment.roles.len()).step_by(ROLES_ACROSS) {
        for (label, figures, remark) in &lines {
            let figure = |it: String| format!("{}{it}", " ".repeat(9 - usize::from(text::width(&it))));
            let row: String =
                figures.iter().skip(first).take(ROLES_ACROSS).map(|it| figure(text::cut(it, 8))).collect();
            let remark: String = if first == 0 { remark.clone() } else { String::new() };
            report = report.pieces(vec![
                (Role::Plain, format!("{label:labels$}")),
                (Role::Accent, row + "  "),
                (Role::Muted, remark),
            ]);
        }
        report = report.line("");
    }
    report
}

fn set_months(app: &mut App) -> Outcome {
    if app.scenario().headcount.as_ref().is_some_and(|all| all.follows_roster || !all.other_roles.is_empty()) {
        return Err("these months are by role; switch on Follows rota in Months instead".into());
    }
    let months: Vec<(Date, Roster)> = sizing::by_month(present_roster(app)?);
    let dates: Vec<Date> = months.iter().map(|month| month.0).collect();
    app.run(
        "Sizing each month",
        move |job| {
            sizing::monthly_teams(&months, &job.budget(TIME_A_MONTH * months.len() as u32), &|at| {
                job.progress(at, months.len())
            })
        },
        move |app, teams| {
            let size_of = |(&date, team): (&Date, Result<Team, NoTeam>)| {
                team.map(|team| (date, team.people)).map_err(|why| format!("{}: {why}", month_name(date)))
            };
            let sizes: Vec<(Date, u32)> = dates.iter().zip(teams?).map(size_of).collect::<Result<_, String>>()?;
            app.edit("set each month's min from demand", |scenario| {
                sizing::set_minimums(&mut scenario.headcount, &sizes);
                Ok(())
            })?;
            app.view = ViewId::Months;
            app.say(format!("Set the min of {} from the rota's demand", text::counted(sizes.len(), "month")));
            Ok(())
        },
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::tui::ViewId;
    use crate::tui::harness::Harness;

    const SHORT_OF_ONE: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 7,
        shifts: [(id: "D", start: "09:00", end: "17:00")], demand: [Shift(shift: "D", required: [3, 1, 3, 1, 1, 1, 1])],
        rules: [Shifts(max: 5)], staff: [(name: "Ana"), (name: "Ben")]))"#;

    #[test]
    fn the_panel_names_the_bound_and_the_search_fills_months() {
        let mut planner: Harness = Harness::of_ron(SHORT_OF_ONE);
        planner.app.view = ViewId::Staff;
        planner
            .command("Find the smallest and the cheapest team")
            .shows("Smallest team: 3 people")
            .shows("No fewer can do it.");
        planner
            .press("Esc")
            .shows("You have 2 people. This work needs at least 3")
            .shows("Monday: 1 short; only 2 people");
        planner.command("Set each month's min").shows("Jan 2027");
        assert_eq!(planner.app.scenario().headcount.as_ref().unwrap().months[0].min, 3);
    }

    #[test]
    fn the_team_found_from_week_is_taken_in_one_step() {
        let mut planner: Harness = Harness::of_ron(SHORT_OF_ONE);
        planner.press("z Enter").shows("1 added, 0 removed").shows("New Staff 1").lacks("1 short");
        assert_eq!(planner.app.view, ViewId::Rota);
        planner.press("u").lacks("New Staff 1");
    }
}
