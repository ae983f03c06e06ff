//! The files that the first release saved keep the scores that it gave them.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::support::{Ran, Sandbox, project_file};

const FOLDER: &str = "tests/files/version-1";

/// What the release's `check --json` said of one file, without the plans.
#[derive(Deserialize)]
struct Scores {
    exit: i32,
    sections: BTreeMap<String, Map<String, Value>>,
}

impl Scores {
    fn assert_kept(&self, ran: &Ran, file: &str) {
        assert_eq!(ran.status, self.exit, "{file}: {}", ran.err);
        let result = ran.json();
        for (section, figures) in &self.sections {
            for (name, released) in figures {
                assert_eq!(&result[section][name], released, "{file}: {section}.{name}");
            }
        }
    }
}

/// Each file's full path, and its scores.
fn released() -> Vec<(String, Scores)> {
    let text = fs::read_to_string(project_file(&format!("{FOLDER}/scores.json"))).unwrap();
    let scores: BTreeMap<String, Scores> = serde_json::from_str(&text).unwrap();
    let paths = fs::read_dir(project_file(FOLDER)).unwrap().map(|entry| entry.unwrap().path());
    assert_eq!(paths.filter(|path| path.extension().is_some_and(|it| it == "ron")).count(), scores.len());
    scores.into_iter().map(|(name, scores)| (project_file(&format!("{FOLDER}/{name}")), scores)).collect()
}

#[test]
fn each_file_keeps_its_scores() {
    for (file, scores) in released() {
        scores.assert_kept(&Sandbox::new().run(&["check", "--json", &file]), &file);
    }
}

/// Saving takes a solve, which may change the plans, so the copy is checked with the released ones.
#[test]
fn each_file_scores_the_same_once_it_is_saved_again() {
    for (file, scores) in released() {
        let sandbox = Sandbox::new();
        sandbox.write("plans.json", sandbox.run(&["check", "--json", &file]).out);
        let solved = sandbox.run(&["solve", "--json", &file, "--work", "300", "--save", "again.ron"]).json();
        scores.assert_kept(&sandbox.run(&["check", "--json", "again.ron", "plans.json"]), &file);
        let saved = sandbox.run(&["check", "--json", "again.ron"]).json();
        for section in scores.sections.keys() {
            assert_eq!(saved[section]["cost"], solved[section]["cost"], "{file}: {section}");
        }
    }
}

#[test]
fn an_earlier_preset_keeps_its_meaning_and_check_offers_to_update_it() {
    let sandbox = Sandbox::new();
    let plan: String = (4..10).map(|day| format!(r#"(person: "Ana", on: "2027-01-0{day}", shift: "D"),"#)).collect();
    let check = |weekly_rest: &str| {
        let text = format!(
            r#"(version: 1, roster: (starts: "2027-01-04", days: 7, shifts: [(id: "D", start: "09:00", end: "14:30")],
            rules: [Rest(min: "11h"), {weekly_rest}, BreakAfter(hours: 6)], staff: [(name: "Ana")], plan: [{plan}]))"#
        );
        sandbox.write("shop.ron", text);
        let ran = sandbox.run(&["check", "shop.ron"]);
        (ran.status, ran.err.contains("preset \"EU working time\""))
    };
    assert_eq!(check(r#"WeeklyRest(min: "35h")"#), (1, true));
    assert_eq!(check(r#"WeeklyRest(min: "35h", overrun: 11)"#), (0, false));
}
