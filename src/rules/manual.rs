//! Keeps the table in `docs/reference/rules.md` the same as the kinds of rule.

use super::Rule;
use super::parameter::Parameter;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference/rules.md");
const MARK: &str = "<!-- Generated from here on: UPDATE_DOCS=1 cargo test --lib manual -->\n";
const HEADINGS: &str = "\n| Rule | Meaning | Fields | A price is for each |\n|---|---|---|---|\n";

fn field(parameter: &Parameter) -> String {
    format!("{} (`{}`)", parameter.label, parameter.key)
}

fn row(mut rule: Rule) -> String {
    let about = rule.kind.about();
    let fields: Vec<String> = rule.kind.parameters().iter().map(field).collect();
    let (meaning, fields) = (about.meaning.trim(), fields.join("; "));
    format!("| **{}** `{}` | {meaning} | {fields} | {} |\n", about.name, about.key, about.unit)
}

#[test]
fn the_reference_lists_every_kind_of_rule() {
    let read = || std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let rows: String = Rule::catalogue().into_iter().map(row).collect();
    let current = format!("{}{MARK}{HEADINGS}{rows}", read().split_once(MARK).unwrap().0);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, &current).unwrap();
    }
    assert!(read() == current, "it is out of date: {MARK}");
}
