//! The command line: arguments in, reports out.

mod bench;
mod check;
mod compare;
mod cover;
mod cycle_report;
mod effort;
mod export;
mod hours;
mod import;
mod input;
mod leave;
mod next;
mod output;
mod progress;
mod question;
mod reference;
mod report;
mod risk;
mod roll_out;
mod size;
mod solve;
mod sweep;
#[cfg(test)]
mod tests;
mod why;

use std::{path::PathBuf, process::ExitCode};

use clap::{Parser, Subcommand};

/// A workforce planner that plans again on every edit
#[derive(Debug, Parser)]
#[command(name = "rotaplan", version, args_conflicts_with_subcommands = true)]
struct Cli {
    /// The plan file to open in the planner. With none, it offers examples, recent files and a new plan
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

/// Each command's help is the comment on its `Args`.
#[derive(Debug, Subcommand)]
enum Command {
    Solve(solve::Args),
    Check(check::Args),
    RollOut(roll_out::Args),
    Sweep(sweep::Args),
    Compare(compare::Args),
    Size(size::Args),
    Risk(risk::Args),
    Leave(leave::Args),
    Why(why::Args),
    Cover(cover::Args),
    Hours(hours::Args),
    Next(next::Args),
    Import(import::Args),
    Export(export::Args),
    Bench(bench::Args),
    Example(reference::ExampleArgs),
    Completions(reference::CompletionsArgs),
    Manual(reference::ManualArgs),
}

/// How a command that understood its input ends. An error is bad input, and exit status 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    /// Everything required holds.
    Holds = 0,
    /// Something gave way, or no answer was reached.
    FallsShort = 1,
}

const BAD_INPUT: u8 = 2;

impl Exit {
    fn holds_if(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::FallsShort }
    }
}

pub fn run() -> ExitCode {
    effort::start_clock();
    match dispatch(Cli::parse()) {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) => {
            let causes: Vec<String> = error.chain().map(ToString::to_string).collect();
            output::note(&format!("rotaplan: {}", causes.join(": ")));
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn dispatch(cli: Cli) -> anyhow::Result<Exit> {
    match cli.command {
        None => crate::tui::run(cli.file).map(|()| Exit::Holds),
        Some(Command::Solve(args)) => solve::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::RollOut(args)) => roll_out::run(args),
        Some(Command::Sweep(args)) => sweep::run(args),
        Some(Command::Compare(args)) => compare::run(args),
        Some(Command::Size(args)) => size::run(args),
        Some(Command::Risk(args)) => risk::run(args),
        Some(Command::Leave(args)) => leave::run(args),
        Some(Command::Why(args)) => why::run(args),
        Some(Command::Cover(args)) => cover::run(args),
        Some(Command::Hours(args)) => hours::run(args),
        Some(Command::Next(args)) => next::run(args),
        Some(Command::Import(args)) => import::run(args),
        Some(Command::Export(args)) => export::run(args),
        Some(Command::Bench(args)) => bench::run(args),
        Some(Command::Example(args)) => reference::example(args),
        Some(Command::Completions(args)) => reference::completions(args),
        Some(Command::Manual(args)) => reference::manual(args),
    }
}
