//! A progress bar on standard error, for a search that someone is waiting on.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::{thread, time::Duration};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::effort::{self, Effort};
use crate::files::display::printable;

/// A shorter run shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Runs `search`, which is given a way to say how it is doing.
pub fn showing<T>(effort: &Effort, search: impl FnOnce(&(dyn Fn(String) + Sync)) -> T) -> T {
    if !io::stderr().is_terminal() {
        return search(&drop);
    }
    let bar: ProgressBar = hidden_bar(effort.limit());
    let (running, ended): (Sender<()>, Receiver<()>) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(|| draw_until(&bar, ended));
        let _running: Sender<()> = running;
        search(&|news| bar.set_message(printable(&news).into_owned()))
    })
}

fn hidden_bar(limit: Option<Duration>) -> ProgressBar {
    let gauge: &str = if limit.is_some() { "[{bar:16}]" } else { "{spinner}" };
    let style: ProgressStyle = ProgressStyle::with_template(&format!("{gauge} {{elapsed}} {{wide_msg}} Ctrl-C stops"))
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(limit.map(|limit| limit.as_millis() as u64), ProgressDrawTarget::hidden())
        .with_style(style.progress_chars("=> ").tick_chars("|/-\\ "))
        .with_message("searching")
}

fn draw_until(bar: &ProgressBar, ended: Receiver<()>) {
    if ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
        bar.set_draw_target(ProgressDrawTarget::stderr());
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            bar.set_position(effort::elapsed().as_millis() as u64);
        }
    }
    bar.finish_and_clear();
}
