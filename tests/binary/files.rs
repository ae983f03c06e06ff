//! `solve` and `check`, and the files that they read and save.

use std::process::{Child, Output, Stdio};

use serde_json::{Value, json};

use crate::support::{Ran, Sandbox, project_file};

const WORK: [&str; 2] = ["--work", "20000"];
const PAIR: &str = r#"// Two people
(version: 1, name: "Pair", roster: (starts: "2027-01-04", days: 2,
    shifts: [(id: "D", start: "09:00", end: "17:00")],
    demand: [Shift(shift: "D", required: [1], over_cost: 1)],
    wishes: [Against(person: "Bo", on: "Mon", cost: 4), Against(person: "Bo", on: "Tue", cost: 40)],
    staff: [(name: "Ana"), // has the keys
        (name: "Bo")]))
"#;

fn sandbox_with(text: impl AsRef<[u8]>) -> Sandbox {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("plan.ron", text);
    sandbox
}

fn solve(sandbox: &Sandbox, more: &[&str]) -> Ran {
    sandbox.run(&[&["solve", "plan.ron"], &WORK[..], more].concat())
}

fn worked(person: &str, day: u16) -> Value {
    json!({"person": person, "day": day, "shift": "D", "start": "09:00", "end": "17:00", "breaks": []})
}

#[test]
fn the_report_gives_the_plan_and_what_is_missing_with_its_cost() {
    let ran: Ran = solve(&sandbox_with(PAIR), &["--set", "roster.demand[0].required=[3, 1]"]);
    let report: &str = "Pair

Rota: Mon 4 Jan 2027 to Tue 5 Jan 2027, 2 people
Something has to be short or broken. The best plan found costs 4 points, with 1 place of the required cover missing.

           Mon  Tue
  Jan        4    5  Shifts  Hours
  Ana        D    D       2    16h
  Bo         D    ·       1     8h
  Open       D
  At work    2    1
  Missing    1

  D 09:00-17:00   · off   ░ away

Problems
  Monday: 1 short; only 2 people are available

Points
  Wishes  4
  Total   4
";
    assert!(ran.out.starts_with(report), "{}", ran.out);
    assert_eq!((ran.status, ran.err.as_str()), (1, "rotaplan: Monday: 1 short; only 2 people are available\n"));
}

#[test]
fn a_repair_moves_a_cell_only_where_that_is_worth_its_price() {
    let sandbox: Sandbox = sandbox_with(PAIR);
    sandbox.write("old.json", json!({"roster": {"assignments": [worked("Bo", 0), worked("Bo", 1)]}}).to_string());
    let ran: Ran = solve(&sandbox, &["--json", "--start-from", "old.json", "--change-cost", "10"]);
    let roster: &Value = &ran.json()["roster"];
    assert_eq!((ran.status, &roster["cost"], &roster["changes"]), (0, &json!(4), &json!(2)));
    assert_eq!(roster["assignments"], json!([worked("Ana", 1), worked("Bo", 0)]));
}

#[test]
fn every_example_is_saved_with_plans_that_check_scores_alike() {
    for example in ["building-site", "shop-day", "drivers"] {
        let sandbox: Sandbox = sandbox_with(Sandbox::new().run(&["example", example]).out);
        let solved: Ran = solve(&sandbox, &["--json", "--save", "saved.ron"]);
        sandbox.write("result.json", &solved.out);
        let costs = |ran: &Ran| ["headcount", "roster"].map(|section| ran.json()[section]["breakdown"].clone());
        for check in [&["check", "--json", "saved.ron"][..], &["check", "--json", "plan.ron", "result.json"]] {
            let checked: Ran = sandbox.run(check);
            assert_eq!((solved.status, checked.status, costs(&checked)), (0, 0, costs(&solved)), "{example}");
        }
        let saved: String = sandbox.read("saved.ron");
        assert!(sandbox.read("plan.ron").lines().all(|line| saved.contains(line)), "{saved}");
    }
}

#[test]
fn the_version_1_file_keeps_its_scores() {
    let result: Value =
        Sandbox::new().run(&["check", "--json", &project_file("tests/files/version-1/every-field.ron")]).json();
    // Two hired at 100, one leaving at 150.25, and one above February's most at 30.
    assert_eq!(result["headcount"]["cost"], json!(380.25));
    // Ana's six hours, with the paid break, at 14 and 1.50.
    assert_eq!(result["roster"]["breakdown"]["Wages"], json!(93));
    assert_eq!(result["cycle"]["rows"][1], json!([null, null, null, null, "E", "E", "E"]));
}

#[test]
fn a_json_result_is_checked_for_every_group_and_season() {
    let (sandbox, file): (Sandbox, String) = (Sandbox::new(), project_file("tests/files/version-1/every-field.ron"));
    let saved: Ran = sandbox.run(&["check", "--json", &file]);
    sandbox.write("result.json", &saved.out);
    let cleared: [&str; 4] = ["--set", "cycle.groups[0].plan=[]", "--set", "cycle.groups[0].season_plans={}"];
    assert_eq!(sandbox.run(&[&["check", "--json", &file, "result.json"], &cleared[..]].concat()).out, saved.out);
}

#[test]
fn check_lists_each_breach_of_a_published_roster() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("rota.csv", "Ana,L,E,,,E,E,,\r\nBo,,,E,E,,,,\r\n");
    let ran: Ran = sandbox.run(&["check", &project_file("tests/files/ward.txt"), "rota.csv"]);
    assert_eq!(ran.status, 1);
    for words in ["3 problems.", "Ana, Friday 8 Jan: has a shift while away", "Ana, Tuesday 5 Jan: this shift may not"]
    {
        assert!(ran.out.contains(words), "{}", ran.out);
    }
}

#[test]
fn bad_input_is_exit_status_2_with_its_place_and_a_remedy() {
    let sandbox: Sandbox = sandbox_with(PAIR);
    sandbox.write("typo.ron", PAIR.replace("person: \"Bo\", on: \"Tue\"", "person: \"Anna\", on: \"Tue\""));
    sandbox.write("twice.json", format!("{{\"assignments\": [\n{},\n{}]}}", worked("Bo", 0), worked("Bo", 0)));
    sandbox.write("cut.json", "{\"assignments\": [\n{\"person\": ");
    sandbox.write("table.csv", "Name,Mon\n");
    std::fs::File::create(sandbox.path("huge.ron")).unwrap().set_len(50_000_001).unwrap();
    for (args, words) in [
        (&["solve", "typo.ron"][..], "typo.ron, line 5, column 73: roster.wishes[1].person: there is no"),
        (&["solve", "typo.ron"], "did you mean \"Ana\"?"),
        (&["solve", "gone.ron"], "gone.ron: there is no such file"),
        (&["solve", "table.csv"], "use rotaplan import"),
        (&["solve", "huge.ron"], "over the limit of 50 MB"),
        (&["solve", "plan.ron", "--set", "roster.days=732"], "731"),
        (&["solve", "plan.ron", "--set", "roster.days"], "has no value"),
        (&["solve", "plan.ron", "--change-cost", "1"], "needs a plan to repair"),
        (&["solve", "plan.ron", "--start-from", "cut.json"], "cut.json, line 2"),
        (&["check", "plan.ron"], "there is no plan in it"),
        (&["check", "plan.ron", "twice.json"], "twice.json, line 3"),
    ] {
        let ran: Ran = sandbox.run(args);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(words), "{args:?}: {ran:?}");
    }
}

#[test]
fn a_file_saved_by_another_system_gives_the_same_report() {
    let clean: String = PAIR.replace("Ana", "Chloé");
    let odd: String = format!("\u{feff}{}", clean.replace('\n', "\r\n").replace("Mon", "MONDAY"));
    let utf_16: Vec<u8> = odd.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin_1: Vec<u8> = clean.replace('\n', "\r").chars().map(|letter| letter as u8).collect();
    let expected: String = solve(&sandbox_with(&clean), &[]).out;
    assert!(expected.contains("Chloé"));
    for bytes in [odd.into_bytes(), utf_16, latin_1] {
        assert_eq!(solve(&sandbox_with(bytes), &[]).out, expected);
    }
}

#[test]
fn a_name_in_another_unicode_form_is_the_same_person() {
    let (joined, apart): (&str, &str) = ("Chloé", "Chloe\u{301}");
    let sandbox: Sandbox = sandbox_with(PAIR.replace("name: \"Bo", &format!("name: \"{joined}")).replace("Bo", apart));
    sandbox.write("old.json", json!({"assignments": [worked(apart, 0), worked(joined, 1)]}).to_string());
    let ran: Ran = sandbox.run(&["check", "plan.ron", "old.json", "--json"]);
    assert_eq!((ran.status, &ran.json()["roster"]["cost"]), (0, &json!(44)));
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    let sandbox: Sandbox = sandbox_with(PAIR.replace("Bo", r"B\u{1b}[2J\u{9b}\n\u{7f}").replace("Pair", r"\u{7}"));
    let short: [&str; 2] = ["--set", "roster.demand[0].required=[3]"];
    let as_json: Ran = solve(&sandbox, &[&short[..], &["--json"]].concat());
    assert_eq!(as_json.json()["roster"]["assignments"][3]["person"], "B\u{1b}[2J\u{9b}\n\u{7f}");
    let report: Ran = solve(&sandbox, &short);
    assert!(report.out.contains(r"B\u{1b}[2J\u{9b}\n\u{7f}, Monday"));
    let refused: Ran = solve(&sandbox, &["--set", "roster.staff[B\u{1b}[2J].wage=1"]);
    for text in [as_json.out, report.out, refused.err] {
        assert!(!text.is_empty() && !text.contains(|letter: char| letter.is_control() && letter != '\n'), "{text:?}");
    }
}

#[test]
fn the_scenario_and_the_error_shown_in_the_docs_are_real() {
    let page: &str = include_str!("../../docs/reference/file.md");
    let scenario: &str = page.split("```ron\n").nth(1).unwrap().split("```").next().unwrap();
    let sandbox: Sandbox = sandbox_with(scenario);
    assert_eq!(solve(&sandbox, &[]).status, 0);
    sandbox.write("kiosk.ron", scenario.replace("days: 7", "dayz: 7"));
    assert!(page.contains(&format!("```text\n{}```", sandbox.run(&["solve", "kiosk.ron"]).err)));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox: Sandbox = sandbox_with(PAIR);
    for args in [&["solve", "plan.ron", "--work", "1000"][..], &["completions", "bash"], &["manual"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let Output { status, stderr, .. } = sandbox.command(args).stdout(writer).output().unwrap();
        assert_eq!((status.code(), stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn completions_and_manual_pages_know_the_options() {
    let sandbox: Sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(sandbox.run(&["completions", shell]).out.contains("start-from"), "{shell}");
    }
    assert!(sandbox.run(&["manual"]).out.contains(".TH rotaplan 1"));
    assert_eq!(sandbox.run(&["manual", "--into", "man1"]).status, 0);
    assert!(sandbox.read("man1/rotaplan-solve.1").contains(r"start\-from"));
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::Command;
    use std::time::Duration;

    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::planner::terminal::Planner;

    const MONTHS: &str = r#"(version: 1, headcount: (start: 1, max_hires: 1, max_leavers: "1/2", change_cost: 1,
        shortage_cost: 9, months: [(name: "Jan", min: 1), (name: "Feb", min: 2)]))"#;

    fn half_written(sandbox: &Sandbox) -> Vec<std::path::PathBuf> {
        let paths = std::fs::read_dir(sandbox.path("")).unwrap().map(|file| file.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "tmp")).collect()
    }

    #[test]
    fn the_commands_shown_in_the_docs_run() {
        let sandbox: Sandbox = Sandbox::new();
        let blocks = include_str!("../../docs/reference/commands.md").split("```sh\n").skip(1);
        let script: String = blocks.map(|block| block.split("```").next().unwrap()).collect();
        let quick: String =
            script.replace("rotaplan solve", "rotaplan solve --work 20000").replace("rotaplan ", "\"$0\" ");
        let mut shell: Command = Command::new("sh");
        let output: Output =
            shell.args(["-ec", &quick, env!("CARGO_BIN_EXE_rotaplan")]).current_dir(sandbox.path("")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        assert!(String::from_utf8(output.stdout).unwrap().contains("priced at 10 points each"));
    }

    #[test]
    fn a_limit_on_file_size_leaves_the_old_file_whole_and_the_plan_printed() {
        let old: String = format!("// {}\n{MONTHS}", "long ".repeat(1_000));
        let sandbox: Sandbox = sandbox_with(&old);
        let script: &str = "ulimit -f 1; exec \"$0\" solve plan.ron --save plan.ron";
        let mut shell: Command = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_rotaplan")]).current_dir(sandbox.path(""));
        let Output { status, stdout, stderr } = shell.output().unwrap();
        assert!(String::from_utf8(stderr).unwrap().contains("not saved: it would be over the limit on the size"));
        assert!(String::from_utf8(stdout).unwrap().contains("The best possible plan costs 1.00."));
        assert_eq!((status.code(), sandbox.read("plan.ron"), half_written(&sandbox)), (Some(2), old, Vec::new()));
    }

    #[test]
    fn a_read_only_folder_leaves_the_old_file_whole() {
        let sandbox: Sandbox = sandbox_with(MONTHS);
        let set_mode = |name: &str, mode: u32| {
            std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(mode)).unwrap()
        };
        // Nothing is read-only to an administrator, so a copy of the binary is run as nobody.
        assert!(
            Command::new("cp")
                .arg(env!("CARGO_BIN_EXE_rotaplan"))
                .arg(sandbox.path("rotaplan"))
                .status()
                .unwrap()
                .success()
        );
        let mut command: Command = Command::new(sandbox.path("rotaplan"));
        if sandbox.path("plan.ron").metadata().unwrap().uid() == 0 {
            command.uid(65_534);
        }
        for (name, mode) in [("rotaplan", 0o755), ("plan.ron", 0o666), ("", 0o555)] {
            set_mode(name, mode);
        }
        let output: Output =
            command.args(["solve", "plan.ron", "--save", "plan.ron"]).current_dir(sandbox.path("")).output().unwrap();
        set_mode("", 0o755);
        assert!(String::from_utf8(output.stderr).unwrap().contains("not saved: the file or its folder is read-only"));
        assert_eq!((output.status.code(), sandbox.read("plan.ron").as_str()), (Some(2), MONTHS));
    }

    #[test]
    fn two_hundred_kills_during_saving_each_leave_a_whole_file() {
        let old: String = format!("// {}\n{MONTHS}", "long ".repeat(4_000));
        let sandbox: Sandbox = sandbox_with(&old);
        let args: [&str; 4] = ["solve", "plan.ron", "--save", "plan.ron"];
        assert_eq!(sandbox.run(&args).status, 0);
        let new: String = sandbox.read("plan.ron");
        let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut kills, mut cut_short): (u32, u32) = (0, 0);
        for _ in 0..20_000 {
            sandbox.write("plan.ron", &old);
            let mut child: Child = sandbox.command(&args).stdout(Stdio::null()).spawn().unwrap();
            while half_written(&sandbox).is_empty() && child.try_wait().unwrap().is_none() {}
            let until = std::time::Instant::now() + Duration::from_micros(random.random_range(0..300));
            while std::time::Instant::now() < until {}
            child.kill().unwrap();
            // A run that ended by itself was not killed, and does not count.
            kills += u32::from(child.wait().unwrap().code().is_none());
            assert!([&old, &new].contains(&&sandbox.read("plan.ron")));
            cut_short +=
                half_written(&sandbox).iter().map(|path| std::fs::remove_file(path).map(|()| 1).unwrap()).sum::<u32>();
            if kills == 200 {
                break;
            }
        }
        assert!(kills == 200 && cut_short > 0, "{kills} kills, {cut_short} of them before the rename");
    }

    #[test]
    fn a_long_run_shows_its_progress_and_ctrl_c_prints_the_best_so_far() {
        let shifts: String =
            (0..9).map(|id| format!("(id: \"S{id}\", length: (\"{0}h\", \"{0}h\")),", id + 4)).collect();
        let demand: String = (0..9)
            .map(|id| format!("Shift(shift: \"S{id}\", desired: [3, {id}, 5], under_cost: 1{id}, over_cost: 7),"))
            .collect();
        let hours: String =
            (1..=40).map(|who| format!("Hours(max: {}, who: [\"P {who}\"]),", 401 + 13 * who)).collect();
        let sandbox: Sandbox = sandbox_with(format!(
            "(version: 1, roster: (starts: \"2027-01-04\", days: 140, shifts: [{shifts}], demand: [{demand}], staff: \
             [(name: \"P\", count: 40)], rules: [{hours} DaysInARow(min: 3, max: 5), SameShift(), Weekends(max: 9)]))"
        ));
        let args: [&str; 6] = ["solve", "plan.ron", "--time-limit", "10m", "--threads", "1"];
        let mut run: Planner = Planner::start(&sandbox.path(""), &args, 80, 24);
        assert!(run.shows("Ctrl-C stops").send("\x03").ends().exit_code() <= 1);
        assert!(String::from_utf8_lossy(&run.written).contains("plan found costs"));
    }
}
