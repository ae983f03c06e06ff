//! The side panel, and the words that explain themselves.

use crossterm::event::{MouseButton, MouseEventKind};

use super::{Harness, VANS};
use crate::files::examples::EXAMPLES;
use crate::tui::catalogue::CATALOGUE;
use crate::tui::{ViewId, glossary};

#[test]
fn each_line_of_the_panel_leads_to_its_cells() {
    let mut planner = Harness::of_ron(VANS);
    planner.resize(160, 40).shows("No gaps").press("Right Right Space Home").shows("Ana, Wed 6 Jan: away");
    planner.click("Bilal, Wed 6 Jan: off ›").shows("Bilal, Wed 6 Jan: D 08:00-16:00 · moved");
    planner.click("Wages").shows("Wages: 640.00").press("Esc");
    planner.press("End Left Down Down 4 Enter Ctrl-Up Home").click("! 1 short");
    assert_eq!(planner.app.cursor_day(), 6);
}

#[test]
fn the_panel_names_whom_the_plan_is_hardest_on_and_a_narrow_screen_lists_it() {
    let wish = r#"wishes: [Against(person: "Ana", on: "Mon", cost: 1)], staff:"#;
    let mut planner = Harness::of_ron(&VANS.replace("staff:", wish));
    planner.lacks("Hardest").press("|").shows("Hardest on Ana: 1 wish not granted").shows("Wishes granted: 0 of 1");
    planner
        .click("Hardest on")
        .shows("0 of 1 granted, but not on Mon 4 Jan")
        .shows("1 of the team's 1. A fair share is 1");
}

#[test]
fn a_word_a_figure_or_a_sign_explains_itself() {
    let mut planner = Harness::of_ron(VANS);
    planner.press("Space");
    for (words, meaning) in [("At work", "how many people work"), ("640.00", "Pay is the money"), ("░", "away then")]
    {
        let at = planner.find(words);
        planner.mouse(MouseEventKind::Down(MouseButton::Right), at).shows(meaning).press("Esc");
    }
    planner.resize(120, 60).press("F2").shows("This many people must be there").lacks("supernumerary");
    planner.press("Esc").command("meant by supernumerary").shows("works and is paid");
}

#[test]
fn every_heading_of_figures_in_the_examples_has_a_meaning() {
    let mut unexplained = std::collections::BTreeSet::new();
    for example in EXAMPLES {
        let mut planner = Harness::with_work(example.open().unwrap().scenario, 20);
        let mut headings = Vec::new();
        for view in [ViewId::Months, ViewId::Rota, ViewId::Staff] {
            planner.app.view = view;
            let app = &planner.resize(200, 60).app;
            let lines =
                (CATALOGUE.view)(view).costs(app).into_iter().flat_map(|costs| costs.sums).flat_map(|sum| sum.lines);
            headings.extend(lines.map(|(name, _)| name));
            for sheet in (CATALOGUE.view)(view).sheets(app) {
                let (shape, people) = (sheet.shape(), app.board().map_or(0, |board| board.lineup.lines.len()));
                match view {
                    ViewId::Staff => headings.extend((0..shape.columns).map(|column| sheet.header(column).text)),
                    ViewId::Rota => headings.extend((people..shape.rows).map(|row| sheet.name(row).text)),
                    _ => headings.extend((0..shape.rows).map(|row| sheet.name(row).text)),
                }
            }
        }
        // A line that is set in belongs to the one above it.
        headings.retain(|it| !it.is_empty() && !it.starts_with(' ') && !glossary::explains(&planner.app, it));
        unexplained.extend(headings);
    }
    assert!(unexplained.is_empty(), "{unexplained:?}");
}

#[test]
fn a_budget_is_written_in_the_plans_currency_and_a_new_currency_moves_nothing() {
    let mut planner = Harness::of_ron(&VANS.replace("staff:", "rules: [Budget(max: 100)], staff:"));
    let before = planner.app.rota().unwrap().plan.clone();
    let in_euros = |scenario: &mut crate::scenario::Scenario| {
        scenario.settings.currency = "€".to_owned();
        Ok(())
    };
    assert!(planner.app.edit("change the settings", in_euros).is_ok());
    let rota = planner.settle().app.rota().unwrap();
    assert_eq!(rota.plan, before);
    assert!(rota.score.breaches.iter().any(|it| it.words(&rota.model).contains("over the budget of €100.00")));
}

#[test]
fn hours_that_leave_part_of_a_needed_shift_bare_are_pointed_out() {
    let mut planner = Harness::of_ron(VANS);
    planner.resize(200, 30).write("9-15").press("Enter").lacks("No gaps");
    planner.resize(100, 30).shows("Ana, Mon 4 Jan: counts for D, but misses part of 08:00-16:00");
    planner.write("7-17").press("Enter").lacks("misses part");
}

#[test]
fn the_panel_takes_no_day_of_a_month_out_of_sight() {
    let mut planner = Harness::with_work(crate::files::ron::parse(&VANS.replace("days: 7", "days: 31")).unwrap(), 20);
    let mut most = 0;
    for width in (80..200).step_by(3) {
        let days = planner.resize(width, 24).line("At work").split('│').next().unwrap().split_whitespace().count();
        assert!(days >= most, "{}", planner.screen());
        most = days;
    }
    planner.shows("│ Pay");
}

#[test]
fn a_plan_with_a_gap_is_published_only_once_that_is_confirmed() {
    let mut planner = Harness::of_ron(VANS);
    planner.press("Down Down Down 4 Enter Ctrl-U").shows("Publish with problems?").shows("1 short");
    assert!(planner.app.roster().unwrap().published.is_none());
    assert!(planner.press("y").app.roster().unwrap().published.is_some());
}
