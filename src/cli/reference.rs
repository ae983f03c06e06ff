//! The commands that print something about rotaplan itself: its examples, completions and manual page.

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Cli, Exit, output};
use crate::files::examples::{EXAMPLES, Example};
use crate::files::{Output, session::StateFolder};

/// List the built-in examples, or print one
#[derive(Debug, clap::Args)]
pub struct ExampleArgs {
    /// The example to print
    #[arg(value_parser = PossibleValuesParser::new(EXAMPLES.iter().map(|example| example.id)), hide_possible_values = true)]
    name: Option<String>,
}

/// Print the script that lets a shell complete rotaplan's commands
#[derive(Debug, clap::Args)]
pub struct CompletionsArgs {
    /// The shell to write it for
    shell: Shell,
}

/// Print the manual page
#[derive(Debug, clap::Args)]
pub struct ManualArgs {
    /// Write a page for rotaplan and one for each command into this folder
    #[arg(long, value_name = "FOLDER")]
    into: Option<std::path::PathBuf>,
}

pub fn example(args: ExampleArgs) -> anyhow::Result<Exit> {
    let row = |example: &Example| vec![example.id.to_owned(), example.summary().to_owned()];
    match EXAMPLES.iter().find(|example| Some(example.id) == args.name.as_deref()) {
        Some(example) => output::print(example.text)?,
        None => output::print(&output::table(&EXAMPLES.iter().map(row).collect::<Vec<Vec<String>>>(), 2))?,
    }
    Ok(Exit::Holds)
}

pub fn completions(args: CompletionsArgs) -> anyhow::Result<Exit> {
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "rotaplan", &mut script);
    output::print_own(&script).map(|()| Exit::Holds)
}

pub fn manual(args: ManualArgs) -> anyhow::Result<Exit> {
    let command: Command = Cli::command().disable_help_subcommand(true);
    match args.into {
        Some(folder) => write_pages(command, &folder)
            .with_context(|| format!("the pages could not be written in {}", folder.display()))?,
        None => {
            let mut page: Vec<u8> = Vec::new();
            Man::new(command).render(&mut page)?;
            output::print_own(&page)?;
        }
    }
    Ok(Exit::Holds)
}

fn write_pages(command: Command, folder: &std::path::Path) -> anyhow::Result<()> {
    let (drafts, own) = (tempfile::tempdir()?, Output::new(&StateFolder::of_user(), "manual", None));
    clap_mangen::generate_to(command, &drafts)?;
    std::fs::create_dir_all(folder)?;
    for page in std::fs::read_dir(&drafts)? {
        let page = page?;
        let kept = own.write(&folder.join(page.file_name()), &std::fs::read(page.path())?)?;
        kept.iter().for_each(|kept| output::note(&format!("note: {kept}")));
    }
    Ok(())
}
