//! Waits for keys, signals and results, and draws after each batch. With nothing to do, it sleeps.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::ensure;
use crossterm::event::{self, Event, MouseEventKind};

use super::app::Request;
use super::catalogue::CATALOGUE;
use super::keystrokes::{BURST_GAP, Keystrokes};
use super::settings::Look;
use super::terminal::Screen;
use super::{App, filing};
use crate::files::session::StateFolder;
use crate::jobs::Update;

/// How often progress is redrawn while a job runs.
const TICK: Duration = Duration::from_millis(250);
/// How long a frame waits for the edited roster to be scored, so that both show together.
const GRACE: Duration = Duration::from_millis(4);
/// People times days.
const MOST_CELLS_IN_GRACE: usize = 10_000;
/// How often an idle planner makes sure that its terminal is still there.
const WATCH: Duration = Duration::from_secs(2);

/// Opens the planner on a file, or on the start screen.
pub fn run(path: Option<PathBuf>) -> anyhow::Result<()> {
    let (sender, updates) = mpsc::channel::<Update<App>>();
    let mut app: App = App::new(&CATALOGUE, sender.clone(), StateFolder::of_user(), None);
    match path {
        Some(path) => app.open_file(&path)?,
        None => filing::offer_start(&mut app).unwrap_or_else(|refusal| app.refuse(refusal)),
    }
    ensure!(io::stdout().is_terminal(), "the planner needs a terminal; to print a plan, run rotaplan solve FILE");
    #[cfg(unix)]
    watch_signals(sender.clone())?;
    let mut screen: Screen = Screen::take()?;
    app.page = screen.page();
    Look::of(&app).apply(&mut app);
    read_input(sender);
    let ended: io::Result<()> = serve(&mut app, &mut screen, &updates);
    app.jobs.cancel_all();
    // Dropping the app then waits until any unsaved edits have been written.
    drop(screen);
    Ok(ended?)
}

fn serve(app: &mut App, screen: &mut Screen, updates: &Receiver<Update<App>>) -> io::Result<()> {
    loop {
        match app.request.take() {
            Some(Request::Quit) => return Ok(()),
            Some(Request::Suspend) => screen.suspend()?,
            Some(Request::Repaint) => screen.repaint()?,
            Some(Request::Copy(text)) => screen.copy(&text)?,
            None => {}
        }
        screen.draw(app)?;
        app.jobs.release();
        // A large rota cannot be scored within the grace, and its jobs would only take the frame's core.
        let is_large: bool = app.rota().is_some_and(|it| it.model.people.len() * it.model.days() > MOST_CELLS_IN_GRACE);
        if is_large {
            app.jobs.hold();
        }
        wait(app, updates);
        let until: Instant = Instant::now() + GRACE;
        while app.request.is_none() && Instant::now() < until {
            let patience: Duration = if app.is_rota_behind() && !is_large {
                until.saturating_duration_since(Instant::now())
            } else {
                Duration::ZERO
            };
            let Ok(update) = updates.recv_timeout(patience) else { break };
            update(app);
        }
    }
}

/// Returns when there is something new to draw.
fn wait(app: &mut App, updates: &Receiver<Update<App>>) {
    let is_busy: bool = app.jobs.running().next().is_some();
    loop {
        match updates.recv_timeout(if is_busy { TICK } else { WATCH }) {
            Ok(update) => return update(app),
            // Under nohup a closed terminal sends no signal, and the thread that reads it spins.
            Err(_) if !io::stdout().is_terminal() => return app.request = Some(Request::Quit),
            Err(_) if is_busy => return,
            Err(_) => {}
        }
    }
}

fn ask(updates: &Sender<Update<App>>, request: Request) {
    let _ = updates.send(Box::new(move |app| app.request = Some(request)));
}

/// On a thread of its own, because reading never returns once the terminal is gone.
fn read_input(updates: Sender<Update<App>>) {
    thread::spawn(move || {
        let mut keystrokes = Keystrokes::default();
        while let Ok(mut events) = event::read().map(|first| vec![first]) {
            // Elsewhere a paste says that it is one, and a burst is keys that a slow line has bunched together.
            if cfg!(windows) {
                let next = || event::poll(BURST_GAP).ok().filter(|&is_there| is_there).and_then(|_| event::read().ok());
                events.extend(std::iter::from_fn(next));
                events = keystrokes.read(events);
            }
            events.retain(|event| !matches!(event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved));
            for event in events {
                let _ = updates.send(Box::new(|app| app.handle(event)));
            }
        }
        ask(&updates, Request::Quit);
    });
}

#[cfg(unix)]
fn watch_signals(updates: Sender<Update<App>>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    let mut signals: Signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    thread::spawn(move || {
        for signal in &mut signals {
            let request: Request = match signal {
                SIGTSTP => Request::Suspend,
                SIGCONT => Request::Repaint,
                _ => Request::Quit,
            };
            ask(&updates, request);
        }
    });
    Ok(())
}
