use super::*;
use crate::files::import::{Answers, Imported, Kind, Refusal, Source, import};
use crate::files::{self, Opened};
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::scenario::Assignment;

const WARD: &str = include_str!("../../../tests/files/ward.txt");
/// Bo is not given day 0 (3), Ana is given day 1 (2), one is short on day 6 (50), and one over on day 7 (1).
const PLAN: &str = "Ana,E,E,E,L,,,,E\nBo,,,E,E,E,,,E\nLéa,,,,,,,,\n";

fn read_plan(plan: &str) -> Result<Vec<Assignment>, Refusal> {
    let ward: Scenario = read(WARD).unwrap();
    let imported: Imported = import(&ward, &Source::from_text(plan)?, Kind::Rota, &Answers::default())?;
    Ok(imported.scenario.roster.unwrap().plan.unwrap())
}

fn scored(plan: &str) -> Score {
    let roster: Roster = files::read(WARD.to_owned()).unwrap().scenario.roster.unwrap();
    let model: Model = Model::new(&roster).unwrap();
    score(&model, &model.plan_from(&read_plan(plan).unwrap()))
}

#[test]
fn a_plan_costs_its_wishes_and_its_cover_and_may_end_on_a_short_run() {
    let score: Score = scored(PLAN);
    assert_eq!((score.rank.holds(), score.rank.cost), (true, Money::whole(56)));
}

#[test]
fn each_limit_is_a_hard_rule() {
    for (row, what) in [
        ("Ana,E,E,,,E,E,,", "days off"),
        ("Ana,L,E,,,,,,", "a banned succession"),
        ("Ana,L,L,L,,,,,", "too many of one shift"),
        ("Ana,E,,,,,,,", "too few minutes"),
        ("Ana,E,E,L,L,,,E,E", "too many minutes"),
        ("Bo,E,E,E,E,E,,,", "too long a run"),
        ("Ana,,E,,,,,E,E", "too short a run"),
        ("Ana,E,,E,E,,,,", "too short a rest"),
        ("Léa,,,,,,,E,", "too many weekends"),
    ] {
        let others = PLAN.lines().filter(|line| line.chars().next() != row.chars().next());
        let plan: String = others.chain([row]).collect::<Vec<&str>>().join("\n");
        assert!(!scored(&plan).rank.holds(), "{what}");
    }
}

#[test]
fn a_roster_has_a_cell_for_each_day() {
    assert_eq!(read_plan(&PLAN.replace('\n', ",\n")).unwrap(), read_plan(PLAN).unwrap());
    for wrong in ["", "Ana,E,E", "Ana,,,,,,,,,E"] {
        assert!(read_plan(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn people_with_equal_limits_share_a_rule() {
    let rules: Vec<Rule> = read(WARD).unwrap().roster.unwrap().rules;
    let who = |kind: &str| -> Vec<usize> {
        rules.iter().filter(|rule| rule.name() == kind).map(|rule| rule.who.len()).collect()
    };
    assert_eq!([who("Hours"), who("Shifts"), who("Days off in a row")], [vec![1, 2], vec![1, 2], vec![2]]);
}

#[test]
fn it_is_saved_as_ron_and_reads_alike_however_it_is_spaced() {
    let scenario: Scenario = read(WARD).unwrap();
    let reopened: Opened = files::read(files::ron::write(&scenario, WARD).unwrap()).unwrap();
    assert_eq!(reopened.scenario, scenario);
    for (plain, odd) in [(",", " , "), (",", ";"), (",", "\t"), ("\n", ",,,\n"), ("SECTION_COVER", " section_cover")] {
        assert_eq!(read(&WARD.replace(plain, odd)).as_ref(), Ok(&scenario), "{odd:?}");
    }
}

#[test]
fn each_mistake_gets_its_line_and_its_column() {
    for (right, wrong, said) in [
        ("Ana,4,5", "Anna,4,5", "line 15, column 1: there is no person \"Anna\"; did you mean \"Ana\"?"),
        ("Ana,4,5", "Ana,4,8", "line 15, column 7: day 8 is outside the 8 days"),
        ("L,600,E", "L,600,X", "line 7, column 7: there is no shift \"X\""),
        ("Bo,0,E,3", "Bo,0,E", "line 19, column 7: the line ends without the weight"),
        ("Bo,0,E,3", "Bo,0,E,-3", "line 19, column 8: \"-3\" cannot be the weight"),
        ("\n8\n", "\n9000\n", "line 3, column 1: 9000 is too large for the number of days; the limit is 731"),
        ("Bo,E=8", "Ana,E=8", "line 11, column 1: person \"Ana\" is listed twice"),
        ("1,E,1,100", "0,E,1,100", "line 26, column 1: this day and shift already have their cover"),
        ("SECTION_COVER", "SECTION_COVR", "did you mean SECTION_COVER?"),
        ("SECTION_COVER", "", "SECTION_COVER is missing"),
    ] {
        let bad: String = format!("{:#}", read(&WARD.replace(right, wrong)).unwrap_err());
        assert!(bad.contains(said), "{bad}");
    }
}
