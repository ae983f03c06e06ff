//! The keys of the What-if view.

use super::study::Curve;
use super::{Page, map, ranges, section, sliders, states};
use crate::tui::views::months::section_of;
use crate::tui::{App, Command, Outcome};
use crate::whatif::months::Offer;

pub const COMMANDS: &[Command] = &[
    Command::new("Let this cost change the plan", take_offer)
        .keys(&["y"])
        .hint("let it matter")
        .when(|app| offer(app).is_some()),
    Command::new("Slide the number up", |app| sliders::slide(app, true)).keys(&["+"]).hint("more").when(can_slide),
    Command::new("Slide the number down", |app| sliders::slide(app, false)).keys(&["-"]).hint("less").when(can_slide),
    Command::new("Take the values, or pin the headcount, under the cursor", take)
        .keys(&["Enter"])
        .hint("take")
        .when(|app| app.focus().is_some_and(|id| id != sliders::ID)),
    Command::new("Next picture", |app| turn(app, 1)).keys(&["]"]).hint("picture").when(has_months),
    Command::new("Previous picture", |app| turn(app, Page::ALL.len() - 1)).keys(&["["]).when(has_months),
    Command::new("Choose the two costs of the map", map::choose_costs).keys(&["e"]).when(has_months),
];

fn has_months(app: &App) -> bool {
    section(app).is_some()
}

/// From a picture too, so that it can be watched as the number moves.
fn can_slide(app: &App) -> bool {
    app.focus().is_some()
}

fn offer(app: &App) -> Option<Offer> {
    match app.views.whatif.curve.current(app).ok()? {
        Curve::Exact { idle, .. } => idle.as_ref()?.offer.clone(),
        Curve::Points { .. } => None,
    }
}

fn take_offer(app: &mut App) -> Outcome {
    let Some(offer) = offer(app) else { return Ok(()) };
    app.edit("let a cost change the plan", |draft| section_of(draft).map(offer.apply))?;
    app.say(format!("Now {} (u undoes)", offer.words));
    Ok(())
}

fn take(app: &mut App) -> Outcome {
    match app.focus() {
        Some(states::ID) => states::pin(app),
        Some(map::ID) => map::adopt(app),
        _ => ranges::take(app),
    }
}

/// The tipping points are those of a slider, so the keys go back to the sliders with them.
fn turn(app: &mut App, steps: usize) -> Outcome {
    let page: Page = app.views.whatif.page.after(steps);
    app.views.whatif.page = page;
    app.grids.set_focus(app.view, if page == Page::Ranges { sliders::ID } else { page.sheet() });
    Ok(())
}
