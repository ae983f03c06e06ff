use jiff::ToSpan;
use rand::{SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::files::{self, Opened};
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::scenario::Assignment;

const CLINIC: &str = include_str!("../../../tests/files/clinic.txt");
const PEOPLE: [&str; 4] = ["Ada", "Ben", "Cy", "Zoé"];
/// The shifts of each day from Monday.
const WEEK: [&str; 7] = ["MT", "MM", "W", "T", "MW", "M", "MW"];
const OFF: u8 = b'-';

fn open(text: &str) -> Opened {
    files::read(text.to_owned()).unwrap()
}

/// Deals each day's shifts out at random, and so with exact cover.
fn dealt(seed: u64, days: usize) -> [Vec<u8>; 4] {
    let (mut random, mut rows) = (Xoshiro256PlusPlus::seed_from_u64(seed), [const { Vec::new() }; 4]);
    for day in 0..days {
        let mut cells = format!("{:-<4}", if day == 8 { "M" } else { WEEK[day % 7] }).into_bytes();
        cells.shuffle(&mut random);
        rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }
    rows
}

fn scored(text: &str, rows: &[Vec<u8>; 4]) -> Score {
    let roster = open(text).scenario.roster.unwrap();
    let mut plan = Vec::new();
    for (person, row) in PEOPLE.into_iter().zip(rows) {
        plan.extend(row.iter().zip(0..).filter(|cell| *cell.0 != OFF).map(|(&shift, day)| Assignment {
            person: person.into(),
            on: roster.starts + day.days(),
            shift: char::from(shift).to_string().as_str().into(),
            time: None,
            breaks: Vec::new(),
            posts: Vec::new(),
        }));
    }
    let model = Model::new(&roster).unwrap();
    score(&model, &model.plan_from(&plan))
}

/// What the runs of `true` cost, given the weight and the figure of the most and of the least.
fn runs(marks: impl Iterator<Item = bool>, most: (usize, usize), least: (usize, usize)) -> usize {
    let marks: Vec<bool> = marks.collect();
    let lengths = marks.split(|mark| !mark).map(<[bool]>::len).filter(|&length| length > 0);
    lengths.map(|length| most.0 * length.saturating_sub(most.1) + least.0 * least.1.saturating_sub(length)).sum()
}

fn count(row: &[u8], shifts: &[u8]) -> usize {
    row.iter().filter(|cell| shifts.contains(cell)).count()
}

fn is_worked(days: &[u8]) -> bool {
    count(days, b"MTW") > 0
}

fn weekend_cost(days: &[u8], split: usize, mixed: usize) -> usize {
    let missed = match days {
        [first, OFF, last] if *first != OFF && *last != OFF => 4,
        _ => count(days, b"-") * usize::from(is_worked(days)),
    };
    let others = b"MTW".iter().filter(|shift| days.contains(shift)).map(|&shift| days.len() - count(days, &[shift]));
    split * missed + mixed * others.sum::<usize>()
}

fn regular_cost(row: &[u8]) -> usize {
    let (weekends, shifts) = (|| row.chunks(7).map(|week| &week[5..]), count(row, b"MTW"));
    2 * (shifts.saturating_sub(12) + 9_usize.saturating_sub(shifts))
        + runs(row.iter().map(|&cell| cell != OFF), (3, 4), (5, 2))
        + runs(row.iter().map(|&cell| cell == OFF), (1, 3), (1, 2))
        + runs(weekends().map(is_worked), (7, 2), (4, 2))
        + weekends().map(|days| weekend_cost(days, 6, 2)).sum::<usize>()
        + 3 * row.windows(2).filter(|days| matches!(*days, b"WM" | b"WT")).count()
        + 2 * row.chunks_exact(7).filter(|week| week[4] == OFF && is_worked(&week[5..])).count()
}

fn relief_cost(row: &[u8]) -> usize {
    let weekends = || row.chunks(7).map(|week| &week[4..]);
    count(row, b"MTW").saturating_sub(7)
        + runs(row.iter().map(|&cell| cell != OFF), (3, 3), (3, 1))
        + runs(row.iter().map(|&cell| cell == OFF), (0, 0), (2, 3))
        + 13 * weekends().filter(|days| is_worked(days)).count().saturating_sub(1)
        + weekends().map(|days| weekend_cost(days, 5, 1)).sum::<usize>()
        + 3 * row.windows(2).filter(|days| days == b"WM").count()
        + 9 * row.chunks(7).filter(|week| week[1..3] == *b"M-" && week[3] != OFF).count()
}

fn cost_by_definition([ada, ben, cy, zoe]: &[Vec<u8>; 4]) -> Money {
    let requests = [(17, ada[4] != OFF), (19, ben[1] == OFF), (23, cy[6] == b'W'), (29, zoe[7] != b'T')];
    let requests: usize = requests.into_iter().filter(|request| request.1).map(|request| request.0).sum();
    let skills = 11 * count(ben, b"TW") + 4 * count(cy, b"MT");
    Money::whole(
        (regular_cost(ada) + regular_cost(ben) + relief_cost(cy) + relief_cost(zoe) + skills + requests) as i64,
    )
}

#[test]
fn a_plan_costs_what_the_format_defines() {
    let ending_on_saturday = CLINIC.replace("2027-03-21", "2027-03-20").replace("(1|4|2), (0|9", "(0|4|2), (0|9");
    let overlapping = CLINIC.replace("21:00:00, 07:00:00", "21:00:00, 08:00:00");
    let alike_names = CLINIC.replace("Regular", "Ben").replace("Relief", "Ben").replace("Triage", "Ada");
    for seed in 0..60 {
        let rows = dealt(seed, 21);
        for text in [CLINIC, &overlapping, &alike_names] {
            let rank = scored(text, &rows).rank;
            assert_eq!((rank.holds(), rank.cost), (true, cost_by_definition(&rows)), "seed {seed}");
        }
        // A pattern that the end of the period cuts is not charged.
        let rows = dealt(seed, 20);
        let charged =
            rows[..2].iter().flat_map(|row| row.chunks_exact(7)).filter(|week| week[4] == OFF && is_worked(&week[5..]));
        let [with, without] =
            ["r, 2,", "r, 0,"].map(|it| scored(&ending_on_saturday.replace("r, 2,", it), &rows).rank.cost);
        assert_eq!(with - without, Money::whole(2 * charged.count() as i64), "seed {seed}");
    }
}

#[test]
fn cover_is_exact_and_is_none_where_none_is_given() {
    for (day, from, to) in [(0, b'M', OFF), (0, OFF, b'M'), (2, OFF, b'T'), (8, OFF, b'M')] {
        let mut rows = dealt(1, 21);
        rows.iter_mut().find(|row| row[day] == from).unwrap()[day] = to;
        assert!(!scored(CLINIC, &rows).rank.holds(), "day {day}");
    }
}

#[test]
fn each_departure_from_the_file_is_noted() {
    let text = CLINIC.replace("(0|0), (1|4)", "(1|1), (1|4)").replace("Relief, (1", "Relief, (0");
    let notes = open(&text.replace("21:00:00, 07:00:00", "21:00:00, 08:00:00")).notes;
    let expected = ["shift W keeps its length", "no night before", "two days off after", "two shifts in a day"];
    assert!(notes.len() == 4 && notes.iter().zip(expected).all(|(note, it)| note.contains(it)), "{notes:?}");
    assert!(open(&CLINIC.replace("(1|8)", "(0|8)")).notes.is_empty());
}

#[test]
fn it_is_saved_as_ron_and_reads_alike_however_it_is_spaced() {
    let scenario = open(CLINIC).scenario;
    let saved = files::ron::write(&scenario, CLINIC).unwrap();
    assert_eq!(open(&saved).scenario, scenario);
    assert!(!saved.contains("//"), "{saved}");
    assert!(saved.contains(r#"Never(days: [["W"], ["M", "T"]], who: ["Regular"], cost: 3)"#), "{saved}");
    for (plain, odd) in [(", ", ","), (", ", "\t"), (";\n", "\n"), (";\n", " ;,,\n"), (" = ", " "), (":00,", ",")] {
        assert_eq!(open(&CLINIC.replace(plain, odd)).scenario, scenario, "{odd:?}");
    }
}

#[test]
fn each_mistake_gets_its_line_and_its_column() {
    for (right, wrong, said) in [
        ("2027-03-21", "2027-02-21", "line 3, column 1: a period cannot run from 2027-03-01 to 2027-02-21"),
        ("2027-03-21", "21/3/2027", "line 3, column 21: \"21/3/2027\" cannot be the last date; write it like"),
        ("SKILLS = 2", "SKILS = 2", "line 5, column 1: there is no section SKILS; did you mean SKILLS?"),
        ("15:00:00", "teatime", "line 10, column 23: \"teatime\" cannot be the shift's end"),
        ("(1|2|12)", "(1|12)", "line 15, column 20: \"(1|12)\" cannot be the most shifts; write (on|weight|limit)"),
        (" SaturdaySunday", " Sunday", "\"Sunday\" is not a weekend; write one of SaturdaySunday,"),
        ("3, p q r", "3, p q", "the line announces 3 patterns, and lists 2"),
        ("(W|Any) (M", "(X|Any) (M", "line 19, column 10: there is no shift \"X\""),
        ("Any|Sunday", "Any|Monday", "line 21, column 43: Monday does not follow from the weekday before it"),
        ("Ben, a, 1", "Ben, c, 1", "line 26, column 11: there is no contract \"c\""),
        ("Monday, T", "Monday, M", "line 32, column 1: this day and shift already have their cover"),
        ("2027-03-05", "2027-04-05", "line 46, column 6: 2027-04-05 is outside the period"),
        ("Zoé, 2027-03-08, T, 29;", "", "line 54, column 21: the heading gives 1 as the number of lines"),
    ] {
        let bad = format!("{:#}", files::read(CLINIC.replace(right, wrong)).unwrap_err());
        assert!(bad.contains(said), "{bad}");
    }
}
