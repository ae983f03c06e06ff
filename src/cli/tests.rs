//! Holds `docs/commands.md` to the commands as they are.

use clap::{Arg, Command, CommandFactory, Parser};

use super::Cli;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/commands.md");
const MARK: &str = "<!-- Generated from here on: UPDATE_DOCS=1 cargo test --lib cli::tests -->\n";

fn row(arg: &Arg) -> String {
    let mut help: String = arg.get_help().map(ToString::to_string).unwrap_or_default();
    let takes_value: bool = arg.get_action().takes_values();
    let choices: Vec<String> = arg.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    if takes_value && !choices.is_empty() && !arg.is_hide_possible_values_set() {
        help += &format!(" [one of: {}]", choices.join(", "));
    }
    if let (true, [default]) = (takes_value, arg.get_default_values()) {
        help += &format!(" [default: {}]", default.display());
    }
    format!("| `{arg}` | {} |\n", help.replace('|', "\\|"))
}

fn reference(command: &mut Command) -> String {
    let mut text: String = String::new();
    for command in command.get_subcommands_mut().filter(|command| !command.is_hide_set()) {
        let usage: String = command.render_usage().to_string().replace("Usage: ", "");
        let name: &str = command.get_bin_name().unwrap().trim_start_matches("rotaplan ");
        let about: String = command.get_long_about().or(command.get_about()).unwrap().to_string();
        let rows: String =
            command.get_arguments().filter(|arg| arg.get_id() != "help" && !arg.is_hide_set()).map(row).collect();
        text += &format!("\n### {name}\n\n{about}\n\n```text\n{usage}\n```\n");
        if !rows.is_empty() {
            text += &format!("\n| Argument | Meaning |\n|---|---|\n{rows}");
        }
        text += &reference(command);
    }
    text
}

#[test]
fn the_reference_lists_every_command_and_option() {
    let mut command: Command = Cli::command().disable_help_subcommand(true);
    command.build();
    let page: String = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let current: String = format!("{}{MARK}{}", page.split_once(MARK).unwrap().0, reference(&mut command));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, &current).unwrap();
    }
    assert!(std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n") == current, "it is out of date: {MARK}");
}

#[test]
fn a_file_named_like_no_command_opens_in_the_planner() {
    let cli: Cli = Cli::try_parse_from(["rotaplan", "solved.ron"]).unwrap();
    assert_eq!((cli.file, cli.command.is_none()), (Some("solved.ron".into()), true));
}
