//! What can be done to the plan as a whole.

use std::time::Duration;

use crate::jobs::{self, Aim};
use crate::roster::Method;
use crate::scenario::Money;
use crate::tui::app::command::Group;
use crate::tui::app::live::Step;
use crate::tui::dialog::{Picker, Reader, prompt};
use crate::tui::rota::offer;
use crate::tui::rota::offered::on_rota;
use crate::tui::{App, Outcome, filing, new_plan, typed};

const LONG_SEARCH: Duration = Duration::from_secs(60);

pub const COMMANDS: Group = Group::anywhere(
    "The plan",
    &[
        on_rota("Take the better plan on offer", offer::take).keys(&["b"]),
        on_rota("See the offer part by part, and take one", offer::list_parts).keys(&["Ctrl-T"]),
        on_rota("Plan afresh, ignoring the present plan", solve_afresh).keys(&["f"]),
        on_rota("Start the next period, carrying over days and balances", |app| {
            filing::once_safe(app, new_plan::next_period::ask)
        })
        .keys(&["n"]),
        on_rota("Search for a better plan for a minute", search_longer),
        on_rota("Choose the method of planning", choose_method),
        on_rota("Set the price of moving a shift", ask_change_cost),
    ],
);

fn solve_afresh(app: &mut App) -> Outcome {
    app.push_plan("plan afresh", Step { kept: app.history.now().plan.kept.clone(), aim: Aim::Afresh });
    Ok(())
}

/// The choice lasts until another file is opened.
fn choose_method(app: &mut App) -> Outcome {
    let offer = |picker: Picker, &method: &Method| {
        picker.item(method.name, method.summary, move |app| {
            app.live.method = Some(method).filter(|&method| method != Method::AUTO);
            app.say(format!("Planned afresh by {method}; u brings the last plan back"));
            solve_afresh(app)
        })
    };
    let present: usize = Method::ALL.iter().position(|&method| Some(method) == app.live.method).unwrap_or(0);
    app.open(Method::ALL.iter().fold(Picker::new("Plan afresh by"), offer).starting_at(present));
    Ok(())
}

fn search_longer(app: &mut App) -> Outcome {
    app.replan(LONG_SEARCH);
    Ok(())
}

fn ask_change_cost(app: &mut App) -> Outcome {
    let usual: Money = jobs::default_change_cost(&app.rota_or_refusal()?.model);
    let present: Option<Money> = app.roster().and_then(|roster| roster.change_cost);
    let initial: String = present.map(|cost| cost.to_string()).unwrap_or_default();
    let form = prompt("The price of moving a shift", "Price", initial, |app, typed| {
        let cost: Option<Money> = (!typed.is_empty()).then(|| typed::amount(typed)).transpose()?;
        app.edit_roster("change the price of moving a shift", |roster| {
            roster.change_cost = cost;
            Ok(())
        })
    });
    app.open(form.read_by(Reader::of::<Money>()).intro(format!(
        "After an edit, a cell moves only if that saves more than this price, or mends a gap or a broken rule. \
         Left empty, it follows your costs: now {}.",
        app.settings().in_points(usual)
    )));
    Ok(())
}
