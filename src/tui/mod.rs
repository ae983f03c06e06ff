//! The planner: key → command → edit → draw.
//!
//! [`App`] holds the state. A [`View`] draws it and lists its [`Command`]s; `grid` and `dialog` are
//! the parts that views are made of; `frame` draws what surrounds them.

mod app;
mod canvas;
mod command;
mod costs;
mod dialog;
mod frame;
mod general;
mod grid;
#[cfg(test)]
mod harness;
mod help;
mod history;
mod input;
mod key;
mod refusal;
mod rota;
mod terminal;
mod text;
mod theme;
mod tools;
mod views;

use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use app::{App, Job};
use canvas::Canvas;
use command::Command;
use costs::Costs;
use grid::{Cell, Entry, Shape, Sheet, Spot};
use key::Key;
use refusal::{Outcome, Refusal};
use theme::Role;
use views::{View, ViewId};

use crate::engine::Update;

/// How often progress is redrawn while a job runs.
const TICK: Duration = Duration::from_millis(250);

pub fn run(path: Option<PathBuf>) -> anyhow::Result<()> {
    let (sender, updates) = mpsc::channel::<Update<App>>();
    let mut app: App = App::new(sender.clone(), None);
    if let Some(path) = path {
        let options: ron::Options =
            ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
        app.load(options.from_str(&std::fs::read_to_string(path)?)?);
    }
    let mut screen: terminal::Screen = terminal::Screen::take()?;
    read_input(sender);
    while !app.has_quit {
        screen.draw(&mut app)?;
        let is_busy: bool = app.jobs.running().next().is_some();
        let first: Option<Update<App>> = if is_busy { updates.recv_timeout(TICK).ok() } else { updates.recv().ok() };
        first.into_iter().chain(updates.try_iter()).for_each(|update| update(&mut app));
    }
    Ok(())
}

fn read_input(updates: Sender<Update<App>>) {
    thread::spawn(move || {
        while let Ok(event) = crossterm::event::read() {
            let _ = updates.send(Box::new(|app| app.handle(event)));
        }
    });
}
