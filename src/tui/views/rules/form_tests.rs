//! Finding a rule, and building it in its form.

use crossterm::event::Event;

use super::house_rules::HouseRule;
use super::tests::{open, roster_of};
use crate::explain::example::Example;
use crate::roster::model::fixture::roster;
use crate::rules::Importance;
use crate::scenario::{Money, Roster, Scenario, WeekStart};
use crate::tui::ViewId;
use crate::tui::harness::Harness;

fn find<'a>(planner: &'a mut Harness, words: &str) -> &'a mut Harness {
    planner.press("a").send(Event::Paste(words.to_owned()))
}

#[track_caller]
fn assert_rules(planner: &Harness, rules: &str) {
    assert_eq!(roster_of(planner).rules, roster(&format!("rules: [{rules}]")).rules, "{}", planner.screen());
}

#[test]
fn what_one_means_finds_the_rule_first() {
    let mut planner = open("");
    for (typed, name) in [
        ("sunday", "At most one Sunday a month"),
        ("after nights", "Rest after nights"),
        ("2 days off after 2 nights", "Two days off after two or more nights"),
        ("minor", "All the usual limits for minors"),
        ("at least 2 people on nights", "People needed"),
        ("a keyholder on every shift", "A keyholder"),
        ("fair nights", "A fair share of nights"),
        ("share the sundays", "A fair share of Sundays"),
        ("same shift weekend", "The same shift both weekend days"),
        ("double", "A night counts double"),
        ("month", "At most one Sunday a month"),
        ("every other weekend", "Every other weekend off"),
        ("alternating weekends", "Every other weekend off"),
        ("never alone", "Never alone on a shift"),
        ("nobody should work alone", "Never alone on a shift"),
        ("11 hours between shifts", "Rest "),
        ("consecutive days", "Days in a row"),
        ("childcare", "Keep apart"),
        ("fair share of earlies", "A fair share of earlies"),
        ("late, off, early", "No late, off, early"),
        ("everyone except minors", "A rule for everyone except"),
        ("the week starts on Sunday", "The first day of the week"),
        ("budget", "Budget"),
        ("wage bill", "Budget"),
        ("labour cost", "Budget"),
    ] {
        let under_search = usize::from(find(&mut planner, typed).find("› ").1) + 1;
        let screen = planner.screen();
        assert!(screen.lines().nth(under_search).unwrap().contains(&format!("│ {name}")), "{typed}:\n{screen}");
        planner.press("Esc");
    }
}

#[test]
fn the_palette_finds_a_rule_from_any_view() {
    let mut planner = open("");
    planner.app.view = ViewId::Rota;
    planner.command("one sunday a month").press("Enter").shows("[Rules]");
    assert_rules(&planner, r#"Shifts(max: 1, per: Month, on: ["Sun"])"#);
}

#[test]
fn every_house_rule_is_valid_on_any_shifts_and_has_an_example() {
    let flexible = r#"shifts: [(id: "D", start: "08:00", end: "20:00", length: ("4h", "9h"))]"#;
    for (shifts, needs_examples) in [("", true), (flexible, false)] {
        let bare = Roster { tags: ["Minor", "Trainee", "Mentor"].map(Into::into).into(), ..roster(shifts) };
        for HouseRule { name, rule, .. } in HouseRule::all_for(&bare) {
            Roster { rules: vec![rule.clone()], ..bare.clone() }
                .validate()
                .unwrap_or_else(|why| panic!("{name}: {why}"));
            assert!(!needs_examples || name.contains("8 hours") || Example::of(&rule, &bare).is_some(), "{name}");
        }
    }
}

#[test]
fn the_sentence_and_the_example_follow_what_is_typed() {
    let mut planner = open("rules: [Shifts(max: 5, per: Week)]");
    planner.press("Enter").shows("At most 5 shifts a week.").shows("It must be kept.");
    assert!(planner.line("Breaks it").contains("E E E E E E! ·"), "{}", planner.screen());
    planner.press("2").shows("At most 2 shifts a week.").shows("! 3 shifts, but the rule is at most 2");
    planner.press("Tab").write("nig").press("Enter").shows("N Night").shows("At most 2 shifts on Night a week.");
    planner.press("Tab Tab").write("Fri and Sat").shows("on Fridays and Saturdays.").press("Enter");
    assert_rules(&planner, r#"Shifts(max: 2, per: Week, of: ["N"], on: ["Fri", "Sat"])"#);
}

#[test]
fn what_is_amiss_shows_as_it_is_typed_and_in_the_list() {
    let mut planner = open("rules: [Shifts(min: 2, per: Week)]");
    planner.press("Enter x").shows("! At least: \"x\" is not a whole number").press("Backspace 8");
    planner.shows("It can never be kept").press("Enter").shows("impossible").shows("It can never be kept");
    planner.press("Enter Up Space").write("Nihgt 2").shows("no shift").shows("\"Nihgt\"");
}

#[test]
fn rare_fields_wait_until_wanted_or_set_and_weights_take_names() {
    let mut planner = open("rules: [Shifts(max: 5, per: Week)]");
    planner
        .press("Enter")
        .shows("▸ Shifts that count more")
        .lacks("Price  ")
        .press("Up Up Space")
        .write("night double");
    planner.shows("where Night counts double").press("Enter");
    assert_rules(&planner, r#"Shifts(max: 5, per: Week, weights: {"N": 2})"#);
    planner.press("Enter").shows("Night 2").lacks("▸");
}

#[test]
fn two_days_off_after_two_nights_is_one_rule() {
    let mut planner = open("");
    find(&mut planner, "two nights").press("Enter").shows("2 days off after 2 or more").press("Enter");
    assert_rules(&planner, r#"RestAfterNights(days: 2, of: ["N"], run: 2)"#);
    assert_rules(planner.press("u"), "");
}

#[test]
fn a_rule_for_a_new_tag_says_that_no_one_has_it_until_someone_does() {
    let mut planner = open("");
    find(&mut planner, "no nights for minors")
        .press("Enter")
        .shows("applies to no one")
        .press("Enter")
        .shows("for no one");
    planner.press("Shift-Tab @ Enter Tab");
    assert_eq!(planner.line("Minor: no"), "Rules Minor: no work from 22:00 to 06:00 must kept");
}

#[test]
fn a_run_of_days_is_edited_as_cells() {
    let mut planner = open(r#"rules: [Never(days: [["*"], ["-"], ["*"]])]"#);
    planner.press("Enter").shows("[any shift][off][any shift]").write("l/n - e").shows("[Late/Night][off][Early]");
    planner.shows("Never Late or Night, then a day off, then Early.");
    planner
        .press("Left Left +")
        .shows("[off][off][Early]")
        .press("Home Delete * End Space")
        .write("nig")
        .press("Enter");
    planner.shows("[any shift][off][Early][Night]").press("Enter");
    assert_rules(&planner, r#"Never(days: [["*"], ["-"], ["E"], ["N"]])"#);
}

#[test]
fn how_much_a_rule_matters_is_one_choice_in_the_list_and_in_the_form() {
    let mut planner = open("rules: [Shifts(max: 5, per: Week, cost: 3)]");
    let price = |planner: &Harness| (roster_of(planner).rules[0].matters, roster_of(planner).rules[0].cost);
    planner
        .press("Right Enter")
        .shows("100 points for each shift")
        .write("fair")
        .press("Enter")
        .shows("fair")
        .shows("100 points for each");
    assert_eq!(price(&planner), (Some(Importance::Fair), None));
    assert_eq!(price(planner.press("+").shows("a lot").shows("400 points")), (Some(Importance::Lot), None));
    assert_eq!(price(planner.press("7 Enter")), (None, Some(Money::whole(7))));
    planner
        .press("e")
        .shows("It costs 7 points for each")
        .press("Up Up Up Up Left")
        .shows("It costs 400")
        .press("Enter");
    assert_eq!(price(&planner), (Some(Importance::Lot), None));
    assert_eq!(price(planner.press("Delete").shows("must")), (None, None));
}

#[test]
fn tags_of_shifts_and_squared_prices_show_in_their_lines() {
    let mut planner =
        open(r#"rules: [Stretches(cost: 1, squared: true)], demand: [Shift(shift: "E", over_cost: 1, squared: true)]"#);
    planner.resize(160, 24).shows("possible (spread thinly)").shows("too many costs 1 point, spread thinly");
    planner.command("tag a shift").write("night").press("Enter").write("Dark").press("Enter").shows("tagged Dark");
}

#[test]
fn the_days_of_demand_are_typed_as_people_write_them() {
    let mut planner = open(r#"demand: [Shift(shift: "E", required: [1])]"#);
    planner.press("] ] Enter Tab Tab").write("Mon, Wed").press("Enter").shows("do not follow one another");
    planner.press("Esc Enter Tab Tab").write("Fri, Sat").press("Enter").shows("Early, every Fri-Sat");
}

#[test]
fn the_rules_of_an_old_file_can_be_made_to_follow_the_weeks_on_screen() {
    let mut scenario = Scenario { roster: Some(roster("")), ..Scenario::named("Ward") };
    scenario.settings.week_starts = WeekStart::Sunday;
    scenario.migrate_from_version_1();
    let mut planner = Harness::new(scenario);
    let week_of_monday = |planner: &Harness| planner.app.rota().unwrap().model.calendar.week_of(0);
    let splits_before_sunday = |it: &Harness| it.app.rota().unwrap().model.calendar.week_of(6) != week_of_monday(it);
    assert!(!splits_before_sunday(planner.command("week starts").shows("count from Monday").press("Enter")));
    assert!(splits_before_sunday(planner.command("week starts").press("Tab Tab Tab Right Enter")));
    planner.command("week starts").lacks("count from Monday").press("Esc");
    assert!(!splits_before_sunday(planner.press("u")));
}

#[test]
fn the_finder_and_the_forms_draw_at_every_size() {
    let mut planner = open(r#"staff: [(name: "Ana"), (name: "Ben")]"#);
    for (words, keys, shown) in
        [("", "", "type what"), ("two nights", "Enter End", "Keeps"), ("alone", "Enter", "Keeps")]
    {
        find(&mut planner, words).press(keys);
        for (width, height) in [(0, 0), (1, 1), (3, 30), (12, 5), (30, 20), (80, 8), (200, 60), (80, 24)] {
            planner.resize(width, height);
        }
        planner.shows(shown).press("Esc");
    }
}

#[test]
fn the_number_in_a_search_is_the_rules_and_the_cursor_starts_on_it() {
    let mut planner = open("");
    find(&mut planner, "at most 4 days in a row").press("Enter Enter");
    find(&mut planner, "at most two Sundays a month").press("Enter").shows("At most 2 shifts").press("3 Enter");
    assert_rules(&planner, r#"DaysInARow(max: 4), Shifts(max: 3, on: ["Sun"], per: Month)"#);
}

#[test]
fn two_rules_that_contradict_each_other_say_so() {
    let mut planner = open("rules: [DaysInARow(max: 5)]");
    find(&mut planner, "consecutive days")
        .press("Enter 7 Up 6")
        .shows("It contradicts the rule \"At most 5 days in a row\"");
    assert!(planner.press("Enter").line("At most 5").ends_with("clashes"));
    planner.press("-").shows("a lot").lacks("clashes").press("u u a").shows("Add a rule");
}

#[test]
fn a_run_of_days_can_be_spelled_out() {
    let mut planner = open(r#"rules: [Never(days: [["*"], ["-"], ["*"]])]"#);
    planner.press("Enter").write("late, off, any shift, early").shows("[Late][off][any shift][Early]");
    planner.press("z").shows("no shift starts with z").press("Enter");
    assert_rules(&planner, r#"Never(days: [["L"], ["-"], ["*"], ["E"]])"#);
}

#[test]
fn what_is_typed_on_coming_to_a_field_replaces_it_and_a_list_leaves_the_form_in_sight() {
    let mut planner = open(r#"rules: [Shifts(max: 5, of: ["L"], per: Week)]"#);
    planner.press("Enter 4 Tab Up 3 Tab").write("ear").shows("At most 3 shifts on Late").shows("Only the shifts");
    planner.press("Enter").write("nig").press("Tab Enter Right Enter End Enter").write("1,300 points").press("Enter");
    assert_rules(&planner, r#"Shifts(max: 3, of: ["E", "N"], per: Week, cost: 1300)"#);
}

#[test]
fn a_budgets_form_shows_what_the_plan_on_screen_pays() {
    let staff = r#"staff: [(name: "Ana", wage: 100), (name: "Zoe", wage: 200, bank: true)]"#;
    let mut planner = open(&format!(r#"{staff}, demand: [Shift(shift: "E", required: [1])]"#));
    find(&mut planner, "wage bill").press("Enter").shows("5,600.00, 600.00 over").lacks("No example");
    planner.write("6,200").shows("Pay of at most 6,200.00 a week").shows("600.00 to spare").press("Enter");
    find(&mut planner, "agency budget 900").press("Enter Enter");
    assert_rules(&planner, r#"Budget(max: 6200, per: Week), Budget(max: 900, who: ["Bank staff"])"#);
}

#[test]
fn a_sentence_leads_the_list_and_fills_the_form() {
    let mut planner = open(r#"staff: [(name: "Ann"), (name: "Ben"), (name: "Cy")]"#);
    find(&mut planner, "Ann and Ben never together").shows("Ann and Ben: never at work at the same time");
    planner.press("Enter").shows("Add \"Keep apart\"").press("Enter");
    find(&mut planner, "Cy every other weekend").press("Enter Enter");
    planner.command("Ben no Wednesdays").press("Enter");
    assert_rules(
        &planner,
        r#"Apart(who: ["Ann", "Ben"]), WeekendsOff(off: 1, every: 2, who: ["Cy"]), Shifts(max: 0, on: ["Wed"], who: ["Ben"])"#,
    );
}

#[test]
fn an_apprentices_school_day_counts_as_work_and_covers_nothing() {
    let closed_on_mondays = r#"opening: [(on: "Tue-Sun", hours: ["06:00-22:00"])]"#;
    let mut planner = open(&format!("{closed_on_mondays}, rules: [DaysOff(min: 6, per: Week)]"));
    find(&mut planner, "school day").press("Enter Enter");
    let study = roster_of(&planner).shifts.last().unwrap().clone();
    planner.app.view = ViewId::Rota;
    planner.settle().press("Home").write(study.id.as_str()).press("Enter");
    planner.press("Right").write(study.id.as_str()).press("Enter");
    let score = &planner.app.rota().unwrap().score;
    assert_eq!(
        (study.covers, score.totals[0].worked.0 / 60, score.breaches.len()),
        (false, 16, 1),
        "{}",
        planner.screen()
    );
}

#[test]
fn a_need_for_people_and_someones_own_day_can_be_said_as_rules() {
    let mut planner = open(r#"rules: [BreakAfter(hours: 6, min: "30m", who: ["Ana"])], skills: [(name: "Till")]"#);
    let name = roster_of(&planner).staff[0].name.clone();
    find(&mut planner, &format!("{name} can do till too")).press("Enter");
    assert_eq!(roster_of(&planner).staff[0].skills, ["Till".into()]);
    find(&mut planner, &format!("{name} has a management day on Tuesdays")).press("Enter Enter");
    let (shift, pin) = (roster_of(&planner).shifts.last().unwrap(), &roster_of(&planner).pins[0]);
    assert_eq!((shift.covers, pin.shift.as_ref(), pin.on.to_string().as_str()), (false, Some(&shift.id), "Tue"));
    assert!(planner.app.rota().unwrap().score.rank.holds());
    find(&mut planner, "2 people on nights").press("Enter Enter");
    let mut entry = roster_of(&planner).demand[0].clone();
    assert_eq!((entry.shift().unwrap().to_string(), entry.lists()[0].clone()), ("N".to_owned(), vec![2]));
}
