//! Runs the commands, and loads the scenarios, that the README and the manual show.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use crate::planner::terminal::{Planner, binary};
use crate::support::{Ran, Sandbox, project_file};

/// Commands that take a limit are given this one, since what is tested is that they run.
const WORK: &str = "--work 300";

/// A roster's fields, with all that the manual's parts of one refer to.
const HOST: [(&str, &str); 6] = [
    ("starts", r#""2027-03-08""#),
    ("days", "28"),
    ("contracts", r#"[(name: "Full time", hours: 35)]"#),
    ("demand", "[]"),
    (
        "shifts",
        r#"[(id: "D", start: "09:00", end: "17:00"), (id: "L", start: "14:00", end: "22:00"),
            (id: "N", start: "22:00", end: "06:00")]"#,
    ),
    ("staff", r#"[(name: "Ana"), (name: "Ben"), (name: "Hana"), (name: "Kenji")]"#),
];

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { pages_in(&path) } else { vec![path] });
    paths.filter(|path| path.extension() == Some("md".as_ref())).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = pages_in(project_file("docs").as_ref()).into_iter().chain([project_file("README.md").into()]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n"))).collect()
}

/// Each fenced block, with its language.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// A `text` block shows output, or a command's general form.
fn commands(page: &str) -> Vec<String> {
    let lines = blocks(page).filter(|&(language, _)| language != "text").flat_map(|(_, block)| block.lines());
    let bare = lines.map(|line| line.split(" #").next().unwrap().trim().replace("cargo run --release --", "rotaplan"));
    bare.filter(|line| line.split(' ').next() == Some("rotaplan")).collect()
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

fn opens(sandbox: &Sandbox, args: &[&str], words: &str) {
    Planner::start(&sandbox.path(""), args, 80, 24).shows(words);
}

fn run_in_shell(sandbox: &Sandbox, line: &str) {
    let (name, rest): (&str, &str) =
        line["rotaplan ".len()..].split_once(' ').unwrap_or((&line["rotaplan ".len()..], ""));
    let takes_work: bool = sandbox.run(&[name, "--help"]).out.contains("--work <") && !rest.contains("--work");
    // A time limit that is shown must be understood, so such a command keeps it.
    let limit: &str = if takes_work && !rest.contains("--time-limit") { WORK } else { "" };
    let mut shell: Command = Command::new("sh");
    shell.args(["-c", &format!("\"$0\" {name} {limit} {rest}")]).arg(binary());
    let output: Output =
        shell.current_dir(sandbox.path("")).env("ROTAPLAN_STATE_DIR", sandbox.path("state")).output().unwrap();
    // With so little work a plan may not hold, which is status 1.
    assert!(matches!(output.status.code(), Some(0 | 1)), "{line}\n{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn every_command_that_is_shown_runs() {
    let mut count: usize = 0;
    for (_, page) in pages() {
        let sandbox: Sandbox = Sandbox::new();
        for folder in ["scenarios", "assets"] {
            copy_folder(project_file(folder).as_ref(), &sandbox.path(folder));
        }
        for (language, content) in blocks(&page) {
            // A block marked `csv leave.csv` is that file.
            language.split(' ').skip(1).for_each(|name| sandbox.write(name, content));
        }
        for line in commands(&page) {
            match line.split(' ').skip(1).collect::<Vec<&str>>()[..] {
                [] => opens(&sandbox, &[], "What would you like to plan?"),
                [file] if file.contains('.') => opens(&sandbox, &[file], "? help"),
                _ => run_in_shell(&sandbox, &line),
            }
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} commands were found");
}

/// A whole file as it is; a section, some fields of a roster, or a shift, inside what they need around them.
fn as_a_file(block: &str) -> String {
    let opens = |field: &str| block.lines().any(|line| line.starts_with(&format!("{field}:")));
    if block.contains("version:") {
        block.to_owned()
    } else if ["headcount", "roster", "cycle", "variants", "settings"].into_iter().any(opens) {
        format!("(version: 1, {block})")
    } else if block.starts_with("(id:") {
        as_a_file(&format!("shifts: [{block}]"))
    } else {
        let host = HOST.iter().filter(|(field, _)| !opens(field)).map(|(field, value)| format!("{field}: {value},\n"));
        format!("(version: 1, roster: ({}{block}))", host.collect::<String>())
    }
}

#[test]
fn every_scenario_that_is_shown_loads() {
    let sandbox: Sandbox = Sandbox::new();
    let mut count: usize = 0;
    for (path, page) in pages() {
        for (_, block) in blocks(&page).filter(|(language, _)| language.starts_with("ron")) {
            sandbox.write("shown.ron", as_a_file(block));
            let ran: Ran = sandbox.run(&["solve", "shown.ron", "--work", "1"]);
            assert!(ran.status < 2, "{}:\n{block}\n{}", path.display(), ran.err);
            count += 1;
        }
    }
    assert!(count >= 5, "only {count} scenarios were found");
}

/// The names by which links reach the headings of a page.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect::<String>()
    };
    fs::read_to_string(page).unwrap().lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(project_file("README.md")).unwrap();
    let mut faults: Vec<String> = Vec::new();
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.parent().unwrap().join(file) };
            if !file.exists() || !anchor.is_empty() && !anchors(&file).iter().any(|it| it == anchor) {
                faults.push(format!("{}: {target}", path.display()));
            }
        }
        if let Ok(name) = path.strip_prefix(project_file("docs")) {
            assert!(readme.contains(&format!("(docs/{})", name.display())), "{}", name.display());
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
