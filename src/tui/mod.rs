//! The planner: key → command → edit → draw.
//!
//! [`App`] holds the state. A [`View`] draws it and lists its [`Command`]s; `grid` and `dialog` are
//! the parts that views are made of; `frame` draws what surrounds them.

mod app;
mod canvas;
mod command;
mod costs;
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
mod new_plan;
mod other_words;
mod palette;
mod placement;
mod records;
mod refusal;
mod rota;
mod settings;
mod strip;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod tools;
mod view_id;
mod views;

pub use event_loop::run;

use crate::values::typed;
use app::{App, Job};
use canvas::Canvas;
use command::Command;
use costs::Costs;
use grid::{Cell, Entry, Shape, Sheet};
use key::Key;
use placement::Spot;
use refusal::{Outcome, Refusal};
use theme::Role;
use view_id::ViewId;
use views::View;
