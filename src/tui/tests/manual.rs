//! Holds each key to one meaning, and keeps `docs/reference/keys.md` the same as the table of commands.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::tui::app::command::Command;
use crate::tui::catalogue::CATALOGUE;

const OPENING: &str = "\
# Keys

<!-- Generated: UPDATE_DOCS=1 cargo test --lib manual -->

The footer shows the keys that apply, `?` lists them all, and `:` finds any command by name, including those with no
key. Lower-case letters are commands. A digit starts typing into a cell, and a capital that is a shift's id assigns it.
";

/// The keys that several commands share: what each means, and words of which such a command's name has one.
const MEANINGS: [(&str, &str, &[&str]); 26] = [
    ("Enter", "Change what is under the cursor", &["edit", "change", "choose", "switch", "take"]),
    ("Space", "Switch it on or off", &["away, or available", "on or off"]),
    ("Delete", "Clear it", &["clear", "day off"]),
    ("Backspace", "Clear it", &["clear", "day off"]),
    ("+", "More", &["raise", "stretch", " up"]),
    ("=", "More", &["raise", "stretch", " up"]),
    ("-", "Less", &["lower", "shorten", " down"]),
    ("[", "The previous one", &["previous"]),
    ("]", "The next one", &["next"]),
    ("!", "Explain what is short or broken", &["explain"]),
    ("$", "Open the costs", &["open the costs"]),
    ("a", "Add", &["add "]),
    ("b", "Take the better plan", &["take the be"]),
    ("d", "Zoom between month, week and day", &["zoom"]),
    ("e", "Edit the details", &["edit"]),
    ("l", "Leave, or another absence", &["paid leave"]),
    ("m", "Make a wish", &["wish"]),
    ("n", "Start a new one", &["start"]),
    ("o", "Repeat over other dates", &["repeat"]),
    ("p", "Pin, or unpin", &["pin "]),
    ("r", "Rename", &["rename"]),
    ("s", "Show more of it", &["show"]),
    ("v", "Show other figures", &["show"]),
    ("w", "Why it is as it is", &["why"]),
    ("x", "Remove", &["remove"]),
    ("z", "Find the smallest team", &["smallest"]),
];

#[test]
fn a_key_means_the_same_in_every_view() {
    let commands: Vec<&Command> = CATALOGUE.groups().iter().flat_map(|group| group.commands).collect();
    let mut faults: BTreeSet<String> = BTreeSet::new();
    for key in commands.iter().flat_map(|command| command.keys) {
        let names: Vec<&str> = commands.iter().filter(|it| it.keys.contains(key)).map(|it| it.name).collect();
        match MEANINGS.iter().find(|(known, ..)| known == key) {
            None => faults.extend((names.len() > 1).then(|| format!("{key} has no one meaning: {names:?}"))),
            Some((_, meaning, words)) => {
                let strays = names.iter().filter(|name| !words.iter().any(|word| name.to_lowercase().contains(word)));
                faults.extend(strays.map(|name| format!("{key} means {meaning:?}, not {name:?}")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

fn row(command: &Command) -> String {
    let keys: Vec<String> = command.keys.iter().map(|key| format!("`{}`", key.replace('|', "\\|"))).collect();
    format!("| {} | {} |", keys.join(" "), command.name)
}

#[test]
fn the_key_reference_is_that_of_the_table_of_commands() {
    let mut page: String = OPENING.to_owned();
    page += "\n## The same in every view\n\n| Key | Meaning |\n|---|---|\n";
    page.extend(MEANINGS.iter().map(|(key, meaning, _)| format!("| `{key}` | {meaning} |\n")));
    for group in CATALOGUE.groups().into_iter().filter(|group| !group.commands.is_empty()) {
        let rows: Vec<String> = group.commands.iter().map(row).collect();
        write!(page, "\n## {}\n\n| Keys | Command |\n|---|---|\n{}\n", group.title, rows.join("\n")).unwrap();
    }
    let path: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let written: String = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(written == page, "docs/reference/keys.md is out of date; run UPDATE_DOCS=1 cargo test --lib manual");
}
