//! Keeps `docs/keys.md` the same as the table of commands.

use std::fmt::Write;

use crate::tui::command::{self, Command};

const OPENING: &str = "\
# Keys

<!-- Generated: UPDATE_DOCS=1 cargo test --lib manual -->

The footer shows the keys that apply, `?` lists them all, and `:` finds any command by name, including those with no
key. Lower-case letters are commands. A digit starts typing into a cell, and a capital that is a shift's id assigns it.
";

fn row(command: &Command) -> String {
    let keys: Vec<String> = command.keys.iter().map(|key| format!("`{}`", key.replace('|', "\\|"))).collect();
    format!("| {} | {} |", keys.join(" "), command.name)
}

#[test]
fn the_key_reference_is_that_of_the_table_of_commands() {
    let mut page: String = OPENING.to_owned();
    for group in command::groups().into_iter().filter(|group| !group.commands.is_empty()) {
        let rows: Vec<String> = group.commands.iter().map(row).collect();
        write!(page, "\n## {}\n\n| Keys | Command |\n|---|---|\n{}\n", group.title, rows.join("\n")).unwrap();
    }
    let path: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let written: String = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(written == page, "docs/keys.md is out of date; run UPDATE_DOCS=1 cargo test --lib manual");
}
