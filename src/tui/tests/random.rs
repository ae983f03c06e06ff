use std::sync::Arc;

use crossterm::event::{Event, MouseButton, MouseEventKind};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Harness, SHOP, VANS};
use crate::files::examples::EXAMPLES;
use crate::scenario::Scenario;
use crate::tui::ViewId;
use crate::tui::catalogue::CATALOGUE;
use crate::tui::theme::Theme;

const SIZES: [(u16, u16); 10] =
    [(0, 0), (1, 1), (2, 30), (200, 1), (5, 3), (12, 6), (30, 10), (80, 24), (112, 27), (200, 60)];
/// So little that every solve ends at once.
const WORK: u64 = 20;

fn odd_names() -> Scenario {
    let text: String = VANS.replace("Ana", "山田太郎と佐藤花子").replace("Bilal", "Marie-Hélène de la Tour d'Auvergne");
    let mut scenario: Scenario = crate::files::ron::parse(&text).unwrap();
    scenario.name = "\u{1b}[2J\u{202e}".to_owned();
    scenario.headcount = Some(crate::scenario::Headcount::starter());
    scenario
}

fn scenarios() -> Vec<Scenario> {
    vec![odd_names(), crate::files::ron::parse(SHOP).unwrap(), Scenario::named("")]
}

/// Every key of the table but those that write files or leave, and some that type.
fn keys() -> Vec<&'static str> {
    let all = CATALOGUE.groups().into_iter().flat_map(|group| group.commands).flat_map(|command| command.keys);
    let typing = ["1", "3", "0", "D", "Enter", "Enter", "Enter", "Esc", "Down", "Right", "Tab", "é"];
    all.copied()
        .filter(|key| !["q", "Ctrl-Q", "Ctrl-S", "Ctrl-O", "Ctrl-N", ":", "Ctrl-P"].contains(key))
        .chain(typing)
        .collect()
}

fn act_at_random(planner: &mut Harness, random: &mut Xoshiro256PlusPlus, keys: &[&str]) {
    // A dialog that would read, write or leave a file is left at once.
    let touches_files = |title: String| {
        ["Save", "Export", "Import", "Open", "Print", "next period"].iter().any(|word| title.contains(word))
    };
    if planner.app.dialogs.last().is_some_and(|dialog| touches_files(dialog.title())) {
        planner.press("Esc");
    }
    let area = planner.buffer.area;
    // The footer's buttons, which include Save, are left out.
    let at: (u16, u16) = (random.random_range(0..=area.width), random.random_range(0..area.height.max(2) - 1));
    let left: MouseButton = MouseButton::Left;
    match random.random_range(0..40) {
        0 => planner.resize(random.random_range(0..130), random.random_range(2..45)),
        1 | 2 => planner.mouse(MouseEventKind::Down(left), at),
        3 => planner.mouse(MouseEventKind::Drag(left), at).mouse(MouseEventKind::Up(left), at),
        4 => planner.mouse(MouseEventKind::ScrollDown, at),
        5 => planner.send(Event::Paste(["2\t3\n4", "D", "9-17", "", "\u{1b}"].choose(random).unwrap().to_string())),
        _ => planner.press(keys.choose(random).unwrap()),
    };
}

#[test]
fn no_run_of_keys_upsets_a_whole_workplace() {
    let keys: Vec<&str> = "Up Down Down Left Right Right Shift-Down Shift-Right Ctrl-Down End Enter Esc Delete d k v M S + - < > , 2 _ c p u \" ( [ ] ' s ~"
        .split(' ')
        .collect();
    let call = r#"shifts: [(id: "C", alongside: true, covers: false, length: ("8h", "8h")), "#;
    for seed in 0..4 {
        let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(seed);
        let text: String =
            super::workplace::BISTRO.replace("shifts: [", call).replace("required: 1), W", "required: 2), W");
        let mut planner: Harness = Harness::with_work(crate::files::ron::parse(&text).unwrap(), WORK);
        planner.app.prefers_table = seed % 2 == 0;
        let start: Arc<Scenario> = planner.app.scenario().clone();
        (0..400).for_each(|_| act_at_random(&mut planner, &mut random, &keys));
        while planner.app.undo().is_ok() {}
        assert_eq!(planner.settle().app.scenario().roster, start.roster, "seed {seed}");
    }
}

#[test]
fn every_view_and_kind_of_dialog_draws_at_every_size() {
    let examples = EXAMPLES.iter().map(|example| example.open().unwrap().scenario);
    for (index, scenario) in scenarios().into_iter().chain(examples).enumerate() {
        let mut planner: Harness = Harness::with_work(scenario, WORK);
        planner.with_bars();
        let dialogs: &[&str] = if index == 0 {
            &["?", ":", "F2", "|", "Tab s", "d d ~", "~ Shift-Tab", "Tab e", "o Space", "Space q", "1"]
        } else {
            &[]
        };
        for keys in ["Tab"; ViewId::ALL.len()].iter().chain(dialogs) {
            planner.press("Esc Esc").press(keys);
            for (width, height) in SIZES.into_iter().step_by(if index < 2 { 1 } else { 3 }) {
                let screen: String = planner.resize(width, height).screen();
                assert!(!screen.contains(['\u{1b}', '\u{202e}']), "{screen}");
            }
            planner.resize(80, 24);
        }
    }
}

#[test]
fn ascii_mode_has_a_stand_in_for_every_glyph() {
    for example in EXAMPLES {
        let mut planner: Harness = Harness::with_work(example.open().unwrap().scenario, WORK);
        planner.with_bars().app.theme = Arc::new(Theme::named("no-colour", true));
        for _ in ViewId::ALL {
            let screen: String = planner.press("Tab").screen().replace("? help", "");
            assert!(screen.is_ascii() && !screen.contains("??"), "{screen}");
        }
    }
}

#[test]
fn random_input_never_panics_and_undo_retraces_every_step() {
    let keys: Vec<&str> = keys();
    let seeds: u64 = std::env::var("ROTAPLAN_RANDOM_SEEDS").map_or(4, |seeds| seeds.parse().unwrap());
    for (seed, scenario) in (0..seeds).zip(scenarios().into_iter().cycle()) {
        let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut planner: Harness = Harness::with_work(scenario, WORK);
        let state = |planner: &Harness| (planner.app.history.revision(), planner.app.scenario_with_plan());
        let mut seen: Vec<(u64, Scenario)> = vec![state(&planner)];
        for _ in 0..300 {
            act_at_random(&mut planner, &mut random, &keys);
            assert_eq!(planner.app.scenario().validate(), Ok(()), "seed {seed}");
            seen.push(state(&planner));
        }
        while planner.app.undo().is_ok() {
            let (revision, restored): (u64, Scenario) = state(planner.settle());
            assert_eq!(restored.roster, seen.iter().rfind(|it| it.0 == revision).unwrap().1.roster, "seed {seed}");
        }
        assert!(!planner.app.is_unsaved(), "seed {seed}");
    }
}
