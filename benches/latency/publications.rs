//! The case that opens a year's plan, published once or week by week.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use jiff::{ToSpan, civil::date};

use super::questions::timed;
use super::{FILE, open, report, terminal, ward};

const PEOPLE: usize = 50;
const CHANGES_A_WEEK: i64 = 10;
const TIMES: usize = 15;

pub fn year() -> String {
    ward(PEOPLE, 364)
}

/// Each publication but the first changes a few of the days that the one before it told of.
fn record(weeks: i64) -> String {
    let (first, mut record) = (date(2027, 1, 4), String::new());
    for week in 52 - weeks..52 {
        let on = first + (7 * week - 7).days();
        write!(record, r#"(on: "{on}", until: "{}", changes: ["#, on + 13.days()).unwrap();
        for change in (0..CHANGES_A_WEEK).filter(|_| week > 52 - weeks) {
            let (person, day) = (1 + (week + 5 * change) % PEOPLE as i64, on + (change % 7).days());
            write!(record, r#"(person: "Nurse {person}", on: "{day}", told: "Late, in place of Early"),"#).unwrap();
        }
        record += "]),";
    }
    record
}

pub fn time_opening(folder: &Path) {
    let solve = ["solve", FILE, "--work", "1000", "--save", FILE];
    Command::new(terminal::binary()).current_dir(folder).args(solve).output().unwrap();
    let solved: String = std::fs::read_to_string(folder.join(FILE)).unwrap();
    let (before, plan) = solved.split_once("\n        plan: [").unwrap();
    let rows: &str = plan.split_once("\n        ]").unwrap().0;
    for (what, weeks) in [("opening, published once", 1), ("opening, published 52 times", 52)] {
        let published = format!(r#"published: (on: "2027-12-20", record: [{}], plan: [{rows}])"#, record(weeks));
        std::fs::write(folder.join(FILE), format!("{before}\n{published},\nplan: [{plan}")).unwrap();
        let opening = |_| {
            let mut planner = None;
            timed(|| planner = Some(open(folder)))
        };
        report(what, (0..TIMES).map(opening).collect());
    }
}
