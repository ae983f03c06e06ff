use crossterm::event::Event;

use super::trade::Trade;
use crate::rules::Kind;
use crate::scenario::{Demand, Money, Name, Person, Roster, Scenario};
use crate::tui::Role;
use crate::tui::harness::Harness;
use crate::values::field::Word;

fn start(trade: &str) -> Harness {
    let mut planner = Harness::new(Scenario::named(""));
    planner.press("Ctrl-N").write(trade).press("Enter").shows(&format!("A new {trade}, 1 of"));
    planner
}

impl Harness {
    #[track_caller]
    fn is_at(&self, label: &str) -> bool {
        let (column, row) = self.find(&format!("│ {label}  "));
        self.buffer[(column + 2, row)].style().fg == self.app.theme.style(Role::Accent).fg
    }

    #[track_caller]
    fn go_to(&mut self, label: &str) -> &mut Self {
        assert!((0..12).any(|_| self.is_at(label) || self.press("Tab").is_at(label)), "{}", self.screen());
        self
    }

    #[track_caller]
    fn answer(&mut self, label: &str, words: &str) -> &mut Self {
        self.go_to(label).press("End Ctrl-U").send(Event::Paste(words.to_owned()))
    }

    #[track_caller]
    fn tick(&mut self, label: &str, names: &[&str]) -> &mut Self {
        for name in names {
            self.go_to(label).write(name).press("Enter");
        }
        self
    }

    #[track_caller]
    fn turn_to(&mut self, title: &str) -> &mut Self {
        assert!((0..8).any(|_| self.press("Enter").screen().contains(title)), "{}", self.screen());
        self
    }

    #[track_caller]
    fn finish(&mut self) -> Roster {
        self.turn_to("Here is a first rota").app.roster().unwrap().clone()
    }
}

fn person<'a>(roster: &'a Roster, name: &str) -> &'a Person {
    roster.staff.iter().find(|person| person.name.as_str() == name).unwrap()
}

#[test]
fn each_trade_needs_only_its_people_to_give_a_rota_that_holds() {
    for trade in Trade::all() {
        let mut planner = start(&trade.name);
        planner.answer("Length", "1 week").turn_to(": people").press("Enter").shows("no one to plan");
        let teams = super::typed::items(trade.usual("Teams")).len().max(1);
        planner.press(&"1 2 Tab ".repeat(teams));
        let roster = planner.finish();
        assert_eq!(roster.people().len(), 12 * teams);
        assert!(roster.contracts.iter().all(|contract| contract.guaranteed));
        assert!(roster.shifts.iter().all(|shift| shift.needs_post == (teams > 1 && shift.covers)));
        let rota = planner.app.rota().unwrap();
        assert!(!rota.model.slots.is_empty());
        assert_eq!(rota.score.breaches, [], "{}", trade.name);
    }
}

#[test]
fn going_back_keeps_the_answers_and_untouched_ones_follow_the_earlier_pages() {
    let mut planner = start("restaurant");
    planner.answer("Name", "Zinc").turn_to(": people").answer("Kitchen", "Marc, Ana 24h").answer("Floor", "Inès");
    planner.turn_to("are needed").shows("1, 12-14:30 2, 19-22 2").answer("Floor", "3");
    planner.turn_to("duties").tick("Keyholders", &["Marc", "Inès"]).press("Esc Esc").shows("Marc, Ana 24h");
    planner.press("Esc").answer("Opening hours", "Wed-Sun 18-23").shows("Closed on Mondays, Tuesdays").press("Esc Esc");
    planner.shows("Esc again").shows("Zinc").turn_to("are needed");
    assert!(
        planner.line("│ Kitchen").contains("Kitchen 1, 19-22 2 │") && planner.line("│ Floor").contains("Floor 3 │")
    );
    planner.press("Enter").shows("Marc, Inès");
    let first = planner.finish().opening[0].clone();
    assert_eq!(
        first,
        crate::scenario::Opening {
            on: Word::read("Wed-Sun").unwrap(),
            hours: vec![Word::read("18:00-23:00").unwrap()]
        }
    );
    assert_eq!(planner.app.scenario().name, "Zinc");
    start("shop").write("Mine").press("Esc Esc").lacks("A new shop");
}

#[test]
fn a_bad_answer_is_named_and_keeps_its_page() {
    let refused = |planner: &mut Harness, label: &str, bad: &str, why: &str, good: &str| {
        planner.answer(label, bad).press("Tab Enter").shows(why).shows(bad);
        assert!(planner.is_at(label), "{}", planner.screen());
        planner.answer(label, good);
    };
    let planner = &mut start("ward");
    refused(planner, "First day", "soon", "is not a date", "1 Mar 2027");
    refused(planner, "Teams", "Nurses, nurses", "in use already", "Nurses");
    refused(planner.press("Enter"), "Shifts", "Early, Late 13-21", "has no hours", "Day 8-20");
    refused(planner.press("Enter"), "Nurses", "Ana, Ben, Ana", "listed twice", "Ana, Ben");
    refused(planner, "Nurses", "4000000000", "too many", "Ana, Ben");
    refused(planner.press("Enter"), "Nurses", "Dusk 2", "like Day 3", "1");
    planner.turn_to("comes and goes").answer("Starters", "Ana 15 Mar");
    refused(planner, "Leavers", "Ana 10 Mar", "before joining", "Ben 20 Mar");
    refused(planner, "Supernumerary until", "Anna 20 Mar", "did you mean Ana", "Ana 20 Mar");
    refused(planner.press("Enter"), "Study days", "Ben 9 Apr", "not in the plan", "Ben 9 Mar");
    refused(planner.press("Enter"), "Budget for all pay", "plenty", "not an amount", "");
    let roster = planner.finish();
    let dates =
        [person(&roster, "Ana").joins, person(&roster, "Ana").supernumerary_until, person(&roster, "Ben").leaves];
    assert_eq!(dates.map(|date| date.unwrap().day()), [15, 20, 20]);
    assert_eq!(roster.pins.len(), 1);
}

#[test]
fn a_pasted_sheet_gives_contracts_and_wages_and_a_name_in_two_teams_has_both_skills() {
    let mut planner = start("restaurant");
    planner.turn_to(": people").answer("Kitchen", "Marc Roy\t35\t19\r\nPaulo\t14\t12.5\r\nSam\t0\r\nKim\r\n");
    planner.answer("Bar", "Paulo").shows("4 people. 35h: Marc Roy €19.00, Kim. 14h: Paulo €12.50.");
    let roster = planner
        .turn_to("duties")
        .lacks("ank")
        .tick("Extras or agency staff", &["Kim"])
        .answer("Their wage", "€21")
        .finish();
    let terms = roster.contracts.iter().map(|it| (it.name.as_str(), it.days, it.part_time));
    assert_eq!(terms.collect::<Vec<_>>(), [("Full time", None, false), ("14h a week", Some(2), true)]);
    let [paulo, sam, kim] = ["Paulo", "Sam", "Kim"].map(|name| person(&roster, name));
    assert_eq!((&paulo.skills[..], &paulo.team), (&["Kitchen".into(), "Bar".into()][..], &Some("Kitchen".into())));
    assert_eq!((&sam.contract, sam.wage, sam.bank), (&None, Some(Money::whole(13)), false));
    assert_eq!((&kim.contract, kim.wage, kim.bank), (&None, Some(Money::whole(21)), true));
    assert!(roster.demand.iter().all(|entry| entry.cover().skill != Some(&Name::from("Floor"))));
}

#[test]
fn a_keyholder_opens_and_closes_each_service_at_its_own_times() {
    let mut planner = start("restaurant");
    planner.press("Enter").answer("Opening hours", "Tue-Sun 10-15 18-23, Fri-Sat 10-15 18-1");
    let roster = planner.press("Enter").write("Marc, Léa").turn_to("duties").tick("Keyholders", &["Marc"]).finish();
    let words = |entry: &Demand| Some(format!("{} {}", entry.cover().on?, entry.span(roster.period)?.on_the_clock()));
    let mut keys: Vec<String> =
        roster.demand.iter().filter(|it| !it.cover().who.is_empty()).filter_map(words).collect();
    keys.sort();
    assert_eq!(
        keys,
        [
            "Fri-Sat 23:30-01:00",
            "Sun 22:30-23:00",
            "Tue-Sun 10:00-10:30",
            "Tue-Sun 14:30-15:00",
            "Tue-Sun 18:00-18:30",
            "Tue-Thu 22:30-23:00"
        ]
    );
}

#[test]
fn the_law_sets_the_longest_shift_with_no_break_and_minors_change_no_ones_breaks() {
    let mut planner = start("shop");
    planner.go_to("Working-time rules").press("f Enter").shows("Short, 4h to 5h30").press("Enter").write("Marc, Léa");
    let roster = planner.turn_to("duties").tick("Under 18", &["Léa"]).finish();
    assert_eq!(roster.shifts.iter().map(|shift| shift.breaks.len()).collect::<Vec<_>>(), [0, 1]);
    let curfew = roster.rules.iter().find(|rule| matches!(rule.kind, Kind::Curfew(_))).unwrap();
    assert_eq!(curfew.who, person(&roster, "Léa").tags);
}

#[test]
fn a_second_site_needs_a_name_and_people_and_has_its_own_shifts() {
    let mut planner = start("shop");
    planner.press("Enter Enter").write("Ana, Ben").turn_to("second site").tick("Work at both", &["Ben"]);
    planner.press("Enter").shows("no name").write("Kiosk").answer("Open there", "Sat 7:45-12");
    let roster = planner.answer("Work only there", "Cy 4h").finish();
    assert_eq!(["Ana", "Ben", "Cy"].map(|name| person(&roster, name).sites.len()), [0, 2, 1]);
    let kiosk = roster.shifts.last().unwrap();
    assert_eq!((kiosk.label(), &kiosk.site, roster.period.0), ("Kiosk", &Some("Kiosk".into()), 15));
}

#[test]
fn a_budget_below_the_guaranteed_pay_is_refused_with_both_figures() {
    let mut planner = start("shop");
    // 55 hours at 13.
    planner.press("Enter Enter").write("Ana, Ben 20h").turn_to(": money").shows("€715.00");
    planner.write("700").press("Enter").shows("guarantee €715.00 for 7 days").shows("€700.00");
    let roster = planner.answer("Budget for all pay", "715").finish();
    assert!(matches!(&roster.rules.last().unwrap().kind, Kind::Budget(budget) if budget.max == Money::whole(715)));
}

#[test]
fn every_page_is_drawn_on_a_screen_of_any_size() {
    for trade in Trade::all() {
        let mut planner = start(&trade.name);
        for page in 1..trade.pages.len() {
            planner.resize(0, 0).resize(12, 5).resize(200, 60).resize(80, 24).shows(&format!("{page} of"));
            if planner.screen().contains(": people") {
                planner.write("Ana");
            }
            planner.press("Enter");
        }
        planner.shows("make the rota");
    }
}

#[test]
fn the_plain_form_takes_other_numbers_for_some_days_and_a_limit_guarantees_nothing() {
    let required = |kind: &str, typed: &str| {
        let mut planner = Harness::new(Scenario::named(""));
        planner.press("Ctrl-N").write(kind).press("Enter Tab").write("6");
        let roster = planner.answer("People at a time", typed).finish();
        assert!(roster.contracts.iter().all(|contract| !contract.guaranteed));
        let model = planner.app.rota().unwrap().model.clone();
        let each = |day: usize| model.slots_on(day).iter().map(|&slot| model.slots[slot].required).sum::<u32>();
        [0, 5, 6].map(each)
    };
    assert_eq!(required("fixed shifts", "1, Sat 2, Sun Late 0"), [2, 4, 1]);
    // Twenty half hours in a day.
    assert_eq!(required("flexible shifts", "1, weekends 2, Sat 12-14 3"), [20, 44, 40]);
}

#[test]
fn the_opening_list_takes_the_key_for_a_new_plan() {
    let mut planner = Harness::new(Scenario::named(""));
    planner.press("Ctrl-O").shows("What would you like to plan?").press("Ctrl-N").shows("A rota of fixed shifts");
}
