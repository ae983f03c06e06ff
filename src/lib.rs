//! A terminal workforce planner. The library's one public item is [`run`].

mod cli;
mod cycle;
mod explain;
mod files;
mod headcount;
mod jobs;
mod lp;
mod pay;
mod risk;
mod roster;
mod rules;
mod scenario;
mod sizing;
mod solving;
mod staffing;
mod tui;
mod values;
mod whatif;
mod workplace;
mod year;

use std::process::ExitCode;

/// Runs the `rotaplan` command on the process's arguments.
pub fn run() -> ExitCode {
    files::survive_size_limit();
    cli::run()
}
