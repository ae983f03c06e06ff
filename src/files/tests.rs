//! The version 1 file, and seeded properties of everything that reads or writes a scenario.

use std::collections::BTreeSet;

use jiff::civil::Date;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::plans::JsonPlans;
use super::ron::outline::{self, Item};
use super::*;
use crate::roster::model::{Model, fixture};
use crate::roster::score::score;
use crate::scenario::{Assignment, Published};

const EVERY_FIELD: &str = include_str!("../../tests/files/every-field.ron");
const WARD: &str = include_str!("../../tests/files/ward.txt");
const RESULT: &str = r#"{"headcount": {"staff": [4, 5]}, "cycle": {"rows": [["E", null]]}, "roster": {"assignments":
    [{"person": "Ana", "day": 0, "shift": "D", "start": "08:00", "end": "14:00", "breaks": [{"start": "11:00", "end": "12:00"}]}]}}"#;
const AWKWARD: [&str; 24] = [
    "\"",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "{",
    ",",
    ":",
    "//",
    "/*",
    "*/",
    "\n",
    "r#\"",
    "#!",
    "é",
    "\u{1b}",
    "'",
    "-",
    "|",
    "=",
    ".",
    "99999999999999999999",
    "नि",
];

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..ProptestConfig::default()
    }
}

/// Every item at every depth, with the value that holds it.
fn all_items(value: &str) -> Vec<(&str, Item<'_>)> {
    outline::items(value).flat_map(|item| [(value, item)].into_iter().chain(all_items(item.value))).collect()
}

fn replaced(text: &str, part: &str, new: &str) -> String {
    let start: usize = part.as_ptr().addr() - text.as_ptr().addr();
    [&text[..start], new, &text[start + part.len()..]].concat()
}

#[test]
fn every_field_is_saved_as_it_was_read() {
    let scenario = read(EVERY_FIELD.to_owned()).unwrap().scenario;
    assert_eq!(ron::write(&scenario, EVERY_FIELD).unwrap(), EVERY_FIELD);
}

#[test]
fn version_1_is_saved_as_it_was_but_for_what_keeps_its_weeks_its_cost_and_its_calendars() {
    let old = include_str!("../../tests/files/version-1/every-field.ron");
    let scenario = read(old.to_owned()).unwrap().scenario;
    let new =
        old.replace("version: 1,", "version: 2,").replace("Sunday,\n", "Sunday,\n        rule_weeks_start: Monday,\n");
    let new = new.replace("\n    settings: (", "\n    identity: \"\",\n    settings: (");
    let new = new.replace("        staff: [\n", "        uncosted_absence: true,\n        staff: [\n");
    assert_eq!(ron::write(&scenario, old).unwrap(), new);
    assert_eq!(read(new).unwrap().scenario, scenario);
}

#[test]
fn weekly_rules_follow_the_first_day_of_the_week_only_from_version_2() {
    let cost = |version: u32| {
        let text = format!(
            r#"(version: {version}, settings: (week_starts: Sunday), roster: (starts: "2027-01-03", days: 7,
            shifts: [(id: "E", start: "06:00", end: "14:00")], staff: [(name: "Ana", wage: 10)],
            rules: [Overtime(after: 40, percent: 50)]))"#
        );
        let model = Model::new(&read(text).unwrap().scenario.roster.unwrap()).unwrap();
        score(&model, &fixture::plan(&model, &["EEEEEE-"])).rank.cost.to_string()
    };
    assert_eq!([cost(1), cost(2)], ["480", "520"]);
}

#[test]
fn letters_in_doubt_matter_only_where_they_are_kept() {
    let open =
        |first: &[u8], rest: &str| open_bytes(Path::new("ward"), [first, rest.replace('é', "e").as_bytes()].concat());
    assert_eq!(open(b"# \xd5\xc5\xc8\xfd\n", WARD).unwrap().scenario, open(b"", WARD).unwrap().scenario);
    assert!(open(b"// # \xd5\xc5\xc8\xfd\n", "(version: 1)").unwrap_err().cause.contains("not in UTF-8"));
}

/// The names that the reader offers in place of a wrong one.
fn names_offered(text: &str) -> Vec<String> {
    let remedy: String = ron::read(text).err().map(|bad| bad.remedy).unwrap_or_default();
    remedy.split_once(" here are ").into_iter().flat_map(|(_, names)| names.split(", ")).map(str::to_owned).collect()
}

/// Every field name and kind of rule, demand and wish that the reader knows.
fn known_names() -> BTreeSet<String> {
    let mut kinds: BTreeSet<Vec<&str>> = BTreeSet::new();
    let mut names: BTreeSet<String> = BTreeSet::new();
    for (holder, item) in all_items(outline::root(EVERY_FIELD).value) {
        let Some(key) = item.key.filter(|key| !key.starts_with('"')) else { continue };
        let head: &str = outline::head(holder).unwrap();
        if kinds.insert(outline::items(holder).filter_map(|item| item.key).chain([head]).collect()) {
            names.extend(names_offered(&replaced(EVERY_FIELD, key, "qqq")));
            names.extend(names_offered(&replaced(EVERY_FIELD, head, "Qqq(")));
        }
    }
    names
}

#[test]
fn the_sample_has_every_field_and_rule() {
    let known: BTreeSet<String> = known_names();
    assert!(["published", "stand_ins", "PartTimeShare", "season_plans"].iter().all(|&name| known.contains(name)));
    let is_used = |name: &&String| {
        [" ", "("].iter().any(|start| [":", "("].iter().any(|end| EVERY_FIELD.contains(&format!("{start}{name}{end}"))))
    };
    assert_eq!(known.iter().filter(|name| !is_used(name)).collect::<Vec<&String>>(), [""; 0]);
}

#[derive(Clone, Debug)]
enum Edit {
    Remove,
    Repeat,
    Number(u32, u8),
    Text(String),
}

fn awkward_text() -> impl Strategy<Value = String> {
    prop::collection::vec(
        prop_oneof![select(&AWKWARD[..]).prop_map(str::to_owned), any::<char>().prop_map(String::from)],
        0..4,
    )
    .prop_map(|parts| parts.concat())
}

fn edits() -> impl Strategy<Value = Vec<(Index, Edit)>> {
    let edit = prop_oneof![
        Just(Edit::Remove),
        Just(Edit::Repeat),
        (prop_oneof![0..9_u32, any::<u32>()], 0..100_u8).prop_map(|(whole, cents)| Edit::Number(whole, cents)),
        awkward_text().prop_map(Edit::Text),
    ];
    prop::collection::vec((any::<Index>(), edit), 0..12)
}

/// The version 1 file after each of the edits that leaves it readable.
fn edited(edits: &[(Index, Edit)]) -> String {
    edits.iter().fold(EVERY_FIELD.to_owned(), |text, (place, edit)| {
        let mut items: Vec<(&str, Item)> = all_items(outline::root(&text).value);
        items.retain(|(_, item)| match edit {
            Edit::Remove => true,
            Edit::Repeat => item.key.is_none(),
            Edit::Number(..) => item.value.starts_with(|first: char| first.is_ascii_digit()),
            Edit::Text(_) => item.value.starts_with('"'),
        });
        let Some(&(holder, item)) = items.get(place.index(items.len().max(1))) else { return text };
        let changed: String = match edit {
            Edit::Remove => {
                let kept = outline::items(holder).filter(|other| !std::ptr::eq(other.value, item.value));
                let spelled =
                    |item: Item| item.key.map_or(item.value.to_owned(), |key| format!("{key}: {}", item.value));
                let inside: String = kept.map(spelled).collect::<Vec<String>>().join(", ");
                replaced(&text, &holder[outline::head(holder).unwrap().len()..holder.len() - 1], &inside)
            }
            Edit::Repeat => replaced(&text, item.value, &format!("{0}, {0}", item.value)),
            Edit::Number(whole, 0..50) => replaced(&text, item.value, &whole.to_string()),
            Edit::Number(whole, cents) => replaced(&text, item.value, &format!("{whole}.{cents}")),
            Edit::Text(new) => replaced(&text, item.value, &format!("{new:?}")),
        };
        if ron::read(&changed).is_ok() { changed } else { text }
    })
}

/// Puts numbered comments before and after brackets, commas and colons.
fn commented(places: &[(Index, bool, bool)]) -> String {
    let mut quoted: bool = false;
    let start: usize = EVERY_FIELD.find("\n(").unwrap();
    let is_mark = |&(at, letter): &(usize, char)| {
        quoted ^= letter == '"';
        at > start && !quoted && "()[]{},:".contains(letter)
    };
    let marks: Vec<usize> = EVERY_FIELD.char_indices().filter(is_mark).map(|(at, _)| at).collect();
    let mut notes: Vec<(usize, String)> = Vec::new();
    for (number, &(place, is_after, is_block)) in places.iter().enumerate() {
        let note: String = if is_block { format!("/* <{number}>\n\"( */") } else { format!("// <{number}> \")\n") };
        notes.push((place.get(&marks) + usize::from(is_after), note));
    }
    notes.sort();
    notes.iter().rev().fold(EVERY_FIELD.to_owned(), |text, (at, note)| replaced(&text, &text[*at..*at], note))
}

/// Cuts short stretches out of a sample, and puts awkward text in their place.
fn damaged(sample: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec((any::<Index>(), 0..6_usize, awkward_text()), 1..4).prop_map(move |cuts| {
        cuts.iter().fold(sample.to_owned(), |text, (place, length, new)| {
            let start: usize = text.floor_char_boundary(place.index(text.len()));
            replaced(&text, &text[start..text.floor_char_boundary(start + length)], new)
        })
    })
}

/// Some cannot stand in a row, and some are like the codes that do.
const SHIFT_IDS: [&str; 8] = ["D", "D1", "D2", "-", "a b", "", "\"é\u{a0}", "a-very-long-id"];

fn assignment((person, day, shift, form): (usize, i32, &str, usize)) -> Assignment {
    Assignment {
        person: ["Ana", "-", "B \"o"][person].into(),
        on: jiff::civil::date(2027, 12, 28).saturating_add(jiff::Span::new().days(day)),
        shift: shift.into(),
        time: "09:00-17:00".parse().ok().filter(|_| form == 3),
        breaks: Vec::new(),
        posts: Vec::new(),
    }
}

fn is_explained(bad: &BadFile) -> bool {
    let shown: String = bad.to_string();
    !bad.cause.is_empty() && !bad.remedy.is_empty() && !shown.replace('\n', "").contains(display::is_unprintable)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn what_is_saved_reopens_the_same_with_every_comment(
        edits in edits(),
        places in prop::collection::vec(any::<(Index, bool, bool)>(), 60),
    ) {
        let scenario: Scenario = ron::read(&edited(&edits)).unwrap();
        let earlier: String = commented(&places);
        prop_assert_eq!(ron::read(&earlier), ron::read(EVERY_FIELD));
        let saved: String = ron::write(&scenario, &earlier).unwrap();
        prop_assert_eq!(&ron::read(&text::decode(saved.as_bytes()).unwrap()).unwrap(), &scenario);
        let saved_again: String = ron::write(&scenario, &saved).unwrap();
        for note in (0..places.len()).map(|number| format!("<{number}>")) {
            prop_assert_eq!((saved.matches(&note).count(), saved_again.matches(&note).count()), (1, 1), "{}", note);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_damaged_scenario_is_read_or_explained(text in prop_oneof![damaged(EVERY_FIELD), damaged(WARD)]) {
        prop_assert!(read(text).err().is_none_or(|bad| is_explained(&bad)));
    }

    #[test]
    fn a_damaged_file_that_is_saved_over_does_not_spoil_the_new_one(earlier in damaged(examples::EXAMPLES[0].text)) {
        let scenario: Scenario = examples::EXAMPLES[0].open().unwrap().scenario;
        prop_assert_eq!(ron::read(&ron::write(&scenario, &earlier).unwrap()), Ok(scenario));
    }

    #[test]
    fn any_list_of_assignments_reopens_the_same(
        worked in prop::collection::vec((0..3_usize, 0..12_i32, select(&SHIFT_IDS[..]), 0..4_usize), 0..60),
        is_sorted: bool,
    ) {
        let mut plan: Vec<Assignment> = worked.into_iter().map(assignment).collect();
        if is_sorted {
            plan.sort_by_key(|it| (it.person.clone(), it.on));
        }
        let published: Published = Published { on: Date::ZERO, until: None, plan, record: Vec::new() };
        prop_assert_eq!(ron::parse(&ron::compact(&published).unwrap()), Ok(published));
    }

    #[test]
    fn a_damaged_plan_is_read_or_explained(json in damaged(RESULT)) {
        let roster: crate::scenario::Roster = nurses::read(WARD).unwrap().roster.unwrap();
        let check = |result: JsonPlans| result.check(&json, &roster, &result.assignments(roster.starts).unwrap_or_default());
        prop_assert!(JsonPlans::read(&json).and_then(check).err().is_none_or(|bad| is_explained(&bad)));
    }

    #[test]
    fn a_damaged_override_is_refused_or_stays_in_its_section(
        path in prop_oneof![damaged("headcount.months[1].min"), Just("headcount.months[1].name".to_owned())],
        value in awkward_text(),
    ) {
        let before: Scenario = examples::EXAMPLES[0].open().unwrap().scenario;
        if let Ok(after) = values::set_unchecked(&before, &path, &value) {
            prop_assert_eq!((after.name, after.roster, after.cycle), (before.name, before.roster, before.cycle));
        }
    }

    #[test]
    fn any_bytes_are_decoded_or_explained(
        start in select(vec![&b""[..], b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\xff\xfe\0\0"]),
        bytes in prop::collection::vec(any::<u8>(), 0..24),
    ) {
        match text::decode(&[start, &bytes].concat()) {
            Ok(text) => prop_assert!(!text.contains(['\r', '\0'])),
            Err(bad) => prop_assert!(is_explained(&bad)),
        }
    }
}
