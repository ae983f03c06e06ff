//! The keys of the What-if view.

use super::curve::Curve;
use super::state;
use super::state::{SLIDERS, State};
use super::{Page, is_about_months, map, pairs, ranges, sliders, states, study};
use crate::tui::dialog::Picker;
use crate::tui::views::months::section_of;
use crate::tui::{App, Command, Outcome, text};
use crate::whatif::months::{Cost, Offer};

pub const COMMANDS: &[Command] = &[
    Command::new("Let this cost change the plan", take_offer)
        .keys(&["y"])
        .hint("let it matter")
        .when(|app| offer(app).is_some()),
    Command::new("Slide the number up", |app| sliders::slide(app, true)).keys(&["+"]).hint("more").when(has_numbers),
    Command::new("Slide the number down", |app| sliders::slide(app, false)).keys(&["-"]).hint("less").when(has_numbers),
    Command::new("Take the values, or pin the number of people, under the cursor", take)
        .keys(&["Enter"])
        .hint("take")
        .when(|app| app.focus().is_some_and(|id| id != SLIDERS)),
    Command::new("Next picture", |app| turn(app, 1)).keys(&["]"]).hint("picture").when(has_numbers),
    Command::new("Previous picture", |app| turn(app, -1)).keys(&["["]).when(has_numbers),
    Command::new("Edit the two numbers of the map", choose_numbers).keys(&["e"]).when(has_numbers),
];

/// A number slides from a picture too, so that it can be watched as the number moves.
fn has_numbers(app: &App) -> bool {
    app.focus().is_some()
}

fn choose_numbers(app: &mut App) -> Outcome {
    if is_about_months(app) { choose_costs(app) } else { choose_other(app) }
}

fn choose_costs(app: &mut App) -> Outcome {
    let later = |first: usize| Cost::ALL[first + 1..].iter().map(move |&up| [Cost::ALL[first], up]);
    let picker: Picker = (0..Cost::ALL.len()).flat_map(later).fold(Picker::new("Map two costs"), |picker, pair| {
        picker.item(text::capitalised(&format!("{} and {}", pair[0].name(), pair[1].name())), "", move |app| {
            app.states.get_mut::<State>().mapped = Some(pair);
            show(app, Page::Map);
            Ok(())
        })
    });
    app.open(picker);
    Ok(())
}

fn choose_other(app: &mut App) -> Outcome {
    let Some(chosen) = state::chosen(app) else { return Ok(()) };
    let others = app.states.get::<State>().numbers.iter().filter(|other| !other.is_monthly() && *other != chosen);
    let picker: Picker = others.fold(Picker::new(format!("Map {} against", chosen.label)), |picker, other| {
        let path: String = other.path.clone();
        picker.item(&other.label, &other.text, move |app| {
            app.states.get_mut::<State>().paired = Some(path);
            show(app, Page::Map);
            Ok(())
        })
    });
    app.open(picker);
    Ok(())
}

fn offer(app: &App) -> Option<Offer> {
    match app.states.get::<State>().curve.current(app).ok()? {
        Curve::Months { idle, .. } => idle.as_ref()?.offer.clone(),
        _ => None,
    }
}

fn take_offer(app: &mut App) -> Outcome {
    let Some(offer) = offer(app) else { return Ok(()) };
    let role: usize = super::role(app);
    app.edit("let a cost change the plan", |draft| section_of(draft, role).map(offer.apply))?;
    app.say(format!("Now {} (u undoes)", offer.words));
    Ok(())
}

fn take(app: &mut App) -> Outcome {
    match app.focus() {
        Some(states::ID) => states::pin(app),
        Some(map::ID) => map::adopt(app),
        Some(pairs::ID) => pairs::adopt(app),
        _ => ranges::take(app),
    }
}

fn turn(app: &mut App, steps: isize) -> Outcome {
    show(app, Page::turned(app, steps));
    Ok(())
}

/// The tipping points are those of a slider, so the keys go back to the sliders with them.
fn show(app: &mut App, page: Page) {
    app.states.get_mut::<State>().page = page;
    app.states.get_mut::<State>().look_again();
    study::follow(app);
    app.grids.set_focus(app.view, if page == Page::Ranges { SLIDERS } else { page.sheet(app) });
}
