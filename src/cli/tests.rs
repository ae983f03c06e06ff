//! Holds `docs/reference/commands.md` to the commands as they are.

use clap::{Arg, Command, CommandFactory, Parser};

use super::Cli;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference/commands.md");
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

fn arguments(command: &Command) -> impl Iterator<Item = &Arg> {
    command.get_arguments().filter(|arg| arg.get_id() != "help" && !arg.is_hide_set())
}

fn table(rows: &str) -> String {
    if rows.is_empty() { String::new() } else { format!("\n| Argument | Meaning |\n|---|---|\n{rows}") }
}

/// The options that several commands take, each of them in the same sense.
fn shared_options(command: &Command) -> Vec<Arg> {
    let options: Vec<&Arg> = command.get_subcommands().flat_map(arguments).filter(|arg| !arg.is_positional()).collect();
    let mut shared: Vec<Arg> = Vec::new();
    for &option in &options {
        let namesakes: Vec<&&Arg> = options.iter().filter(|it| it.get_long() == option.get_long()).collect();
        let is_first = std::ptr::eq(*namesakes[0], option);
        if is_first && namesakes.len() > 1 && namesakes.iter().all(|it| row(it) == row(option)) {
            shared.push(option.clone());
        }
    }
    shared
}

fn reference(command: &mut Command, shared: &[Arg]) -> String {
    let mut text = String::new();
    for command in command.get_subcommands_mut().filter(|command| !command.is_hide_set()) {
        let usage = command.render_usage().to_string().replace("Usage: ", "");
        let name = command.get_bin_name().unwrap().trim_start_matches("rotaplan ");
        let about = command.get_long_about().or(command.get_about()).unwrap().to_string();
        let (common, own): (Vec<&Arg>, Vec<&Arg>) =
            arguments(command).partition(|arg| shared.iter().any(|it| it.get_long() == arg.get_long()));
        text += &format!("\n### {name}\n\n{about}\n\n```text\n{usage}\n```\n");
        text += &table(&own.into_iter().map(row).collect::<String>());
        if !common.is_empty() {
            let names: Vec<String> = common.iter().map(|arg| format!("`--{}`", arg.get_long().unwrap())).collect();
            text += &format!("\n[Shared options](#shared-options): {}.\n", names.join(", "));
        }
        text += &reference(command, shared);
    }
    text
}

#[test]
fn the_reference_lists_every_command_and_option() {
    let mut command: Command = Cli::command().disable_help_subcommand(true);
    command.build();
    let page: String = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let shared = shared_options(&command);
    let (commands, options) = (reference(&mut command, &shared), table(&shared.iter().map(row).collect::<String>()));
    let current = format!("{}{MARK}{commands}\n### Shared options\n{options}", page.split_once(MARK).unwrap().0);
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
