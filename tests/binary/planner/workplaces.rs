//! A restaurant and a ward, each set up from nothing by keys alone. The saved file is then solved with a fixed
//! amount of work, and the plan is judged twice: by the scorer, and here from its shifts. Then it is lived through.

use std::collections::BTreeSet;
use std::ops::Range;

use jiff::civil::date;
use serde_json::Value;

use super::ends_cleanly;
use super::lived::live_through;
use super::terminal::Planner;
use crate::support::Sandbox;

const HOUR: i64 = 60;

impl Planner {
    /// The label of the question that has the cursor, which is bold, and what follows it on the line.
    fn present_question(&self) -> Option<String> {
        let text = self.text();
        let is_bold = |row: usize, column: usize| {
            self.screen.screen().cell(row as u16, column as u16 + 2).is_some_and(vt100::Cell::bold)
        };
        let left = text.lines().find_map(|line| line.chars().position(|letter| letter == '╭'))?;
        let in_box = text.lines().enumerate().filter(|(_, line)| line.chars().nth(left) == Some('│'));
        in_box.filter(|&(row, _)| is_bold(row, left)).map(|(_, line)| line.chars().skip(left + 2).collect()).next()
    }

    /// Presses Tab until the question has the cursor.
    #[track_caller]
    fn go_to(&mut self, label: &str) -> &mut Self {
        let label = format!("{label}  ");
        for _ in 0..20 {
            let here = self.present_question();
            if here.as_ref().is_some_and(|line| line.starts_with(&label)) {
                return self;
            }
            let label_of = |line: Option<String>| line.and_then(|line| line.split("  ").next().map(str::to_owned));
            self.send("<Tab>");
            while label_of(self.present_question()) == label_of(here.clone()) {
                assert!(self.read());
            }
        }
        panic!("no question is called {label:?}:\n{}", self.text());
    }

    #[track_caller]
    fn answer(&mut self, label: &str, words: &str) -> &mut Self {
        self.go_to(label).send(words)
    }

    /// Each name opens the list, and Enter ticks it and closes the list.
    #[track_caller]
    fn tick(&mut self, label: &str, names: &[&str]) -> &mut Self {
        self.go_to(label);
        for name in names {
            self.send(&format!("{name}<Enter>"));
        }
        let is_ticked = |line: &str| line.contains(label) && names.iter().all(|name| line.contains(name));
        self.until(|screen| screen.lines().any(is_ticked))
    }

    #[track_caller]
    fn turn_to(&mut self, title: &str) -> &mut Self {
        self.send("<Enter>").shows(&format!(": {title} ─"))
    }

    /// From Week, runs a command of the palette on someone's row in Staff.
    #[track_caller]
    fn in_staff(&mut self, name: &str, command: &str) -> &mut Self {
        self.send("<Tab><Tab>").shows("[Staff]").send(&format!("/{name}<Enter>:{command}<Enter>"))
    }

    #[track_caller]
    fn save_and_quit(&mut self, name: &str) {
        self.send("<Ctrl-S>").shows("Save as").send(&format!("{name}<Enter>")).shows(&format!("Saved {name}.ron"));
        ends_cleanly(self.send("q"));
    }
}

fn start(sandbox: &Sandbox, trade: &str) -> Planner {
    let mut planner = Planner::start(&sandbox.path(""), &[], 80, 24);
    planner.shows("What would you like to plan?").send(&format!("<Enter>{trade}<Enter>")).shows(": the plan");
    planner
}

/// One shift of a solved plan. Times are minutes from its day's midnight.
#[derive(Debug)]
struct Worked {
    person: String,
    day: i64,
    shift: String,
    time: Range<i64>,
    breaks: Vec<Range<i64>>,
    post: String,
}

impl Worked {
    fn read(listed: &Value) -> Self {
        let word = |value: &Value| value.as_str().unwrap_or("").to_owned();
        let clock = |value: &Value, after: i64| {
            let (hours, minutes) = value.as_str().unwrap().split_once(':').unwrap();
            let time = hours.parse::<i64>().unwrap() * HOUR + minutes.parse::<i64>().unwrap();
            if time <= after { time + 24 * HOUR } else { time }
        };
        let start = clock(&listed["start"], -1);
        let pause = |pause: &Value| clock(&pause["start"], start)..clock(&pause["end"], start);
        Self {
            person: word(&listed["person"]),
            day: listed["day"].as_i64().unwrap(),
            shift: word(&listed["shift"]),
            time: start..clock(&listed["end"], start),
            breaks: listed["breaks"].as_array().unwrap().iter().map(pause).collect(),
            post: word(&listed["posts"][0]["skill"]),
        }
    }

    fn is_at_work(&self, day: i64, time: i64) -> bool {
        self.day == day && self.time.contains(&time) && !self.breaks.iter().any(|pause| pause.contains(&time))
    }

    fn is_by(&self, people: &[&str]) -> bool {
        people.contains(&self.person.as_str())
    }

    fn hours(&self) -> f64 {
        let length = |time: &Range<i64>| time.end - time.start;
        (length(&self.time) - self.breaks.iter().map(length).sum::<i64>()) as f64 / HOUR as f64
    }
}

/// The scorer's verdict, in which nothing has given way, and the plan's shifts. The plan is kept in `solved.ron`.
fn solve(sandbox: &Sandbox, file: &str, work: &str) -> (Value, Vec<Worked>) {
    let ran = sandbox.run(&["solve", file, "--afresh", "--work", work, "--json", "--save", "solved.ron"]);
    let verdict = ran.json()["roster"].take();
    assert_eq!((&verdict["violations"], &verdict["missing"], ran.status), (&Value::Array(Vec::new()), &0.into(), 0));
    let shifts = verdict["assignments"].as_array().unwrap().iter().map(Worked::read).collect();
    (verdict, shifts)
}

/// The lines of one of the saved roster's lists.
fn listed<'a>(file: &'a str, list: &str) -> Vec<&'a str> {
    let from_list = file.lines().map(str::trim).skip_while(|line| *line != format!("{list}: ["));
    from_list.skip(1).take_while(|line| *line != "],").collect()
}

/// The names of the entries that hold `words`.
fn named<'a>(entries: &[&'a str], words: &str) -> Vec<&'a str> {
    let name = |line: &&'a str| line.split("name: \"").nth(1)?.split('"').next();
    entries.iter().filter(|line| line.contains(words)).filter_map(name).collect()
}

/// The solved plan is within `budget` to the cent: the scorer objects to a cap of a little less than `spent`.
fn assert_is_capped(sandbox: &Sandbox, budget: &str, spent: f64) {
    let file = sandbox.read("solved.ron");
    assert!(spent <= budget.parse().unwrap(), "{spent}");
    for (cap, status) in [(spent + 0.01, 0), (spent - 1.0, 1)] {
        sandbox.write("capped.ron", file.replace(&format!("Budget(max: {budget}"), &format!("Budget(max: {cap:.2}")));
        let ran = sandbox.run(&["check", "capped.ron"]);
        assert_eq!(ran.status, status, "{ran:?}");
    }
}

const KEYHOLDERS: [&str; 3] = ["Marc", "Claire", "Nico"];
const MINORS: [&str; 2] = ["Lucas", "Léa"];
const SHARED: [&str; 3] = ["Inès", "Julie", "Zoé"];

fn set_up_the_restaurant(sandbox: &Sandbox) {
    let mut planner = start(sandbox, "restaurant");
    planner.answer("Name", "Le Zinc").answer("First day", "11 Jan 2027").answer("Working-time rules", "f");
    planner.shows("French working time").turn_to("opening hours");
    planner.answer("Opening hours", "Tue-Thu 10-15 18-23, Fri-Sat 10-15 18-1, Sun 10-15").shows("Closed on Mondays");
    planner
        .turn_to("people")
        .answer("Kitchen", "Marc 35h 19, Yanis, Sofia, Karim 24h, Paulo 24h, Lucas 24h 8")
        .answer("Floor", "Claire 35h 17, Inès, Julie 24h, Théo 24h, Emma 12h, Hugo 12h, Léa 12h 10.80")
        .answer("Bar", "Nico 35h 15, Zoé 24h, Sam 12h")
        .shows("16 people");
    planner
        .turn_to("how many are needed")
        .answer("Kitchen", "1, 12-14:30 3, 19-22 3")
        .answer("Floor", "1, 12-14:30 2, 19-22 2, Fri-Sat 19-22 3")
        .answer("Bar", "18-1 1");
    planner.turn_to("duties and limits").tick("Keyholders", &KEYHOLDERS).tick("Under 18", &MINORS);
    planner.turn_to("a second site").answer("Second site", "Café").answer("Open there", "Tue-Sat 8-13");
    planner.tick("Work at both", &SHARED[..2]).turn_to("money").answer("Budget for all pay", "5,700");
    planner.send("<Enter>").shows("Here is a first rota").shows("Marc").shows("closed").shows("Budget");
    planner.in_staff(SHARED[2], "among the sites").send("Café<Enter>");
    planner.save_and_quit("zinc");
}

#[test]
fn a_french_restaurant_of_sixteen() {
    let sandbox = Sandbox::new();
    set_up_the_restaurant(&sandbox);
    let file = sandbox.read("zinc.ron");
    let staff = listed(&file, "staff");
    let teams = ["Kitchen", "Floor", "Bar"].map(|team| named(&staff, &format!("team: \"{team}\"")).len());
    assert_eq!((staff.len(), teams), (16, [6, 7, 3]));
    assert_eq!([named(&staff, "Keyholder"), named(&staff, "Café")], [KEYHOLDERS, SHARED]);
    assert_eq!(named(&staff, "Minor"), MINORS);
    assert_eq!(named(&listed(&file, "shifts"), ""), ["Lunch", "Dinner", "Dinner long", "Café"]);
    assert!(
        ["unavailable", "absences", " leave:", "pins:"].iter().all(|invention| !file.contains(invention)),
        "{file}"
    );

    let (verdict, shifts) = solve(&sandbox, "zinc.ron", "150000");
    let (cafe, restaurant): (Vec<&Worked>, Vec<&Worked>) = shifts.iter().partition(|worked| worked.shift == "C");
    assert!(shifts.iter().all(|worked| worked.day != 0), "Monday is closed");
    for (day, closes) in (1..).zip([23, 23, 23, 25, 25, 15].map(|hour| hour * HOUR)) {
        let at = |time: i64| restaurant.iter().filter(move |worked| worked.is_at_work(day, time));
        let on = |post: &str, time: i64| at(time).filter(|worked| worked.post == post).count();
        assert!([10 * HOUR, closes - 1].iter().all(|&time| at(time).any(|worked| worked.is_by(&KEYHOLDERS))), "{day}");
        assert_eq!([10 * HOUR - 1, 15 * HOUR, 18 * HOUR - 1, closes].map(|time| at(time).count()), [0; 4], "{day}");
        assert!(on("Kitchen", 13 * HOUR) >= 3 && on("Floor", 13 * HOUR) >= 2, "{day}");
        assert!(day == 6 || (on("Kitchen", 20 * HOUR) >= 3 && on("Bar", closes - 1) >= 1), "{day}");
        assert!(day == 6 || (8..13).all(|hour| cafe.iter().any(|worked| worked.is_at_work(day, hour * HOUR))), "{day}");
    }
    assert!(restaurant.iter().all(|worked| !worked.post.is_empty()));
    assert!(cafe.iter().all(|worked| worked.is_by(&SHARED)));
    let at_once = |one: &Worked, other: &Worked| {
        (&one.person, one.day) == (&other.person, other.day) && other.time.start < one.time.end
    };
    assert!(!cafe.iter().any(|one| restaurant.iter().any(|other| at_once(one, other))));
    for minor in MINORS {
        let own: Vec<&Worked> = shifts.iter().filter(|worked| worked.person == minor).collect();
        assert!(!own.is_empty() && own.iter().all(|worked| worked.time.end <= 22 * HOUR), "{own:?}");
    }
    let chef: f64 = shifts.iter().filter(|worked| worked.person == "Marc").map(Worked::hours).sum();
    assert!(chef >= 30.0, "the dearest is paid anyway, so is not sent home: {chef}");
    assert_is_capped(&sandbox, "5700", verdict["pay"].as_f64().unwrap());
    live_through(&sandbox, date(2027, 1, 11), date(2027, 1, 17), "Floor");
}

const IN_CHARGE: [&str; 7] = ["Amara", "Bruno", "Céline", "Dara", "Emeka", "Farah", "Gita"];
const ON_CALL: [&str; 4] = ["Amara", "Bruno", "Céline", "Dara"];
const BANK: [&str; 3] = ["Otto", "Wen", "Xavi"];

fn set_up_the_ward(sandbox: &Sandbox) {
    let mut planner = start(sandbox, "ward");
    planner.answer("Name", "Birch ward").answer("First day", "1 Mar 2027").answer("Length", "1 month");
    planner.answer("Working-time rules", "e").shows("EU working time");
    planner.turn_to("shifts").shows("Early 7-15, Late 15-23, Night 23-7");
    planner
        .turn_to("people")
        .answer("Nurses", "Amara €26, Bruno €26, Céline, Dara, Emeka, Farah, Gita, Hugo, Ines, Jon 30h, Kira 30h, ")
        .send("Leo 22.5h, Mina, Noor, Pia 30h, Otto")
        .answer("Assistants", "Quinn, Rosa, Sami, Tess 30h, Uma 30h, Vik 22.5h, Wen, Xavi")
        .shows("24 people");
    planner.turn_to("how many are needed").answer("Nurses", "3, Night 2").answer("Assistants", "2, Night 1");
    planner.turn_to("duties and limits").tick("Can be in charge", &IN_CHARGE).tick("Bank or agency staff", &BANK);
    planner.answer("Their wage", "30").turn_to("who comes and goes");
    planner.answer("Starters", "Noor 8 Mar").answer("Supernumerary until", "Noor 21 Mar");
    planner.turn_to("on-call and study days").tick("Take turns on call", &ON_CALL);
    planner.answer("Study days", "Ines 9 Mar, 23 Mar, Rosa 16 Mar");
    planner.turn_to("money").answer("Budget for bank staff", "6000");
    planner.send("<Enter>").shows("Here is a first rota").shows("Amara").shows("Budget for Bank");
    planner.in_staff("Hugo", "leaver").send("20 Mar<Enter>");
    planner.save_and_quit("birch");
}

#[test]
fn a_ward_of_twenty_four_for_a_month() {
    let sandbox = Sandbox::new();
    set_up_the_ward(&sandbox);
    let file = sandbox.read("birch.ron");
    let staff = listed(&file, "staff");
    assert!(staff.len() == 24 && file.contains("days: 31"), "{file}");
    assert_eq!(named(&staff, "bank: true"), BANK);
    let dated = ["joins: \"2027-03-08\"", "supernumerary_until: \"2027-03-21\"", "leaves: \"2027-03-20\""];
    assert_eq!(dated.map(|words| named(&staff, words)), [["Noor"], ["Noor"], ["Hugo"]]);
    assert_eq!(named(&listed(&file, "shifts"), ""), ["Early", "Late", "Night", "Study", "On call"]);
    assert!(["unavailable", "absences", " leave:"].iter().all(|invention| !file.contains(invention)), "{file}");

    let (_, shifts) = solve(&sandbox, "birch.ron", "300000");
    // Day 0 is the 1st.
    let dates_of = |name: &str| -> BTreeSet<i64> {
        shifts.iter().filter(|worked| worked.person == name).map(|worked| worked.day + 1).collect()
    };
    assert!(dates_of("Hugo").last() <= Some(&20) && (11..=16).contains(&dates_of("Hugo").len()));
    assert!(dates_of("Noor").first() >= Some(&8) && dates_of("Noor").range(8..=21).count() >= 8);
    for day in 0..31 {
        let on = |shift: &'static str| shifts.iter().filter(move |worked| worked.day == day && worked.shift == shift);
        for (shift, nurses, assistants) in [("E", 3, 2), ("L", 3, 2), ("N", 2, 1)] {
            let counted = || on(shift).filter(|worked| worked.person != "Noor" || day + 1 > 21);
            let working_as = |post: &str| counted().filter(|worked| worked.post == post).count();
            assert!(working_as("Nurses") >= nurses && working_as("Assistants") >= assistants, "{shift} on day {day}");
            assert!(
                on(shift).any(|worked| worked.is_by(&IN_CHARGE) && worked.post == "Nurses"),
                "{shift} on day {day}"
            );
        }
        let mut night_breaks: Vec<&Range<i64>> = on("N").flat_map(|worked| &worked.breaks).collect();
        night_breaks.sort_by_key(|pause| pause.start);
        assert!(night_breaks.len() >= 3 && night_breaks.windows(2).all(|two| two[0].end <= two[1].start), "day {day}");
        let called: Vec<&Worked> = on("C").collect();
        assert!(called.len() == 1 && called[0].is_by(&ON_CALL), "{called:?}");
        assert!(on("N").all(|worked| worked.person != called[0].person), "no one is on call through their own night");
    }
    let of_shift = |shift: &'static str| shifts.iter().filter(move |worked| worked.shift == shift);
    let turns = ON_CALL.map(|name| of_shift("C").filter(|worked| worked.person == name).count());
    assert!(turns.iter().all(|turns| (7..=8).contains(turns)), "{turns:?}");
    let studies: BTreeSet<(&str, i64)> =
        of_shift("SD").map(|worked| (worked.person.as_str(), worked.day + 1)).collect();
    assert_eq!(studies, [("Ines", 9), ("Ines", 23), ("Rosa", 16)].into());
    let bank_hours: f64 = shifts.iter().filter(|worked| worked.is_by(&BANK)).map(Worked::hours).sum();
    assert!(bank_hours > 0.0, "the assistants cannot do without them");
    assert_is_capped(&sandbox, "6000", bank_hours * 30.0);
    live_through(&sandbox, date(2027, 3, 1), date(2027, 3, 31), "Assistants");
}
