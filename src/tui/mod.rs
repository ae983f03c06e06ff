//! The planner: key → command → edit → draw.
//!
//! [`App`] holds the state, and knows no particular [`View`] or [`Command`]: `catalogue` hands it them all. `grid`,
//! `dialog` and `rota` are the parts that tools and views are made of; `frame` draws what surrounds them.

mod app;
mod canvas;
mod catalogue;
mod costs;
mod cursors;
mod dialog;
mod event_loop;
mod filing;
mod frame;
mod general;
mod glossary;
mod grid;
#[cfg(test)]
mod harness;
mod help;
mod history;
mod input;
mod key;
mod keystrokes;
mod lead;
mod new_plan;
mod opening_hours;
mod other_words;
mod palette;
mod placement;
mod records;
mod refusal;
mod rota;
mod rota_commands;
mod rota_costs;
mod settings;
mod standing;
mod states;
mod strip;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod text_box;
mod theme;
mod tools;
mod view_id;
mod views;
mod wording;

pub use event_loop::run;

use crate::values::typed;
use app::command::Command;
use app::sheet::{Cell, Entry, Shape, Sheet};
use app::view::View;
use app::{App, Job};
use canvas::Canvas;
use costs::Costs;
use key::Key;
use placement::Spot;
use refusal::{Outcome, Refusal};
use theme::Role;
use view_id::ViewId;
