//! Seven jobs that a manager new to the planner must be able to do, on a small screen and on a large one.
//! `ROTAPLAN_BINARY` runs them on an installed copy.

use super::terminal::Planner;
use super::{ends_cleanly, row};
use crate::support::Sandbox;

const SIZES: [(u16, u16); 2] = [(80, 24), (200, 60)];

/// Starts with no file, in an empty folder.
fn on_each_screen(job: impl Fn(&mut Planner, &Sandbox)) {
    for (columns, rows) in SIZES {
        let sandbox: Sandbox = Sandbox::new();
        let mut planner: Planner = Planner::start(&sandbox.path(""), &[], columns, rows);
        job(planner.shows("What would you like to plan?"), &sandbox);
    }
}

/// Waits until the plan on screen holds still and nothing in it has given way.
#[track_caller]
fn holds(planner: &mut Planner) -> &mut Planner {
    planner.until(|screen| {
        let status: &str = screen.lines().next().unwrap_or("");
        let is_still: bool =
            ["best possible", "searching", "best found", "b: better"].iter().any(|it| status.contains(it));
        // Such as "! 2 short", beside the cost.
        let gave_way: bool = screen.split(" ! ").skip(1).any(|rest| rest.starts_with(|it: char| it.is_ascii_digit()));
        is_still && ["Cost ", "Pay ", "Penalty points "].iter().any(|total| screen.contains(total)) && !gave_way
    })
}

/// Waits for words in the rightmost panel, wherever its lines break.
#[track_caller]
fn says<'a>(planner: &'a mut Planner, words: &str) -> &'a mut Planner {
    planner.until(|screen| {
        let panel = screen.lines().filter_map(|line| line.rsplit('│').next()).flat_map(str::split_whitespace);
        panel.collect::<Vec<&str>>().join(" ").contains(words)
    })
}

/// The keys of the first job, up to the rota on screen.
const CAFE: &str = "<Enter><Enter>Café<Tab>Ana, Ben, Chloé, Dev<Tab>Eli, Fay<Enter>";
const CAFE_STAFF: [&str; 6] = ["Ana", "Ben", "Chloé", "Dev", "Eli", "Fay"];

fn make_cafe(planner: &mut Planner) -> &mut Planner {
    holds(planner.send(CAFE).shows("Here is a first rota"))
}

/// "E", "L", "·" or the sign for away, for each day of the week's chart.
fn week_of(screen: &str, name: &str) -> Vec<String> {
    let line =
        |name: &str| Vec::from_iter(screen.lines().find(|it| it.trim_start().starts_with(name)).unwrap().chars());
    let (ruled, own) = (line("Short"), line(name));
    let ends = Vec::from_iter((0..ruled.len()).filter(|&column| ruled[column] == '┊'));
    let day = |&end: &usize| own[end + 1 - (ends[1] - ends[0])..end].iter().find(|it| "EL·░".contains(**it));
    ends.iter().map(|end| day(end).unwrap().to_string()).collect()
}

#[test]
fn make_next_weeks_rota_for_a_cafe_of_six_and_print_it() {
    on_each_screen(|planner, sandbox| {
        let screen: String = make_cafe(planner).text();
        assert!(row(&screen, "Dev").contains("/35") && row(&screen, "Eli").contains("/20"), "{screen}");
        let shifts: usize = CAFE_STAFF.iter().flat_map(|name| week_of(&screen, name)).filter(|it| it != "·").count();
        assert_eq!(shifts, 14, "{screen}");
        planner.send("<Ctrl-P>").shows("Save as").send("<Enter>").shows("Wrote Café-plan.html");
        let page: String = sandbox.read("Café-plan.html");
        assert!(CAFE_STAFF.iter().all(|name| page.contains(name)), "{page}");
        ends_cleanly(planner.send("<Ctrl-S>").shows("café.ron").send("<Enter>").shows("Saved").send("q"));
    });
}

#[test]
fn cover_a_sick_call_on_thursday_and_tell_those_affected_in_under_ten_keys() {
    on_each_screen(|planner, _| {
        let before: String = make_cafe(planner).text();
        let works = |name: &&str| week_of(&before, name)[3] != "·";
        let sick: &str = CAFE_STAFF.into_iter().rfind(works).unwrap();
        let initial: String = sick[..1].to_lowercase();
        let keys: [(&str, &str); 9] = [
            ("/", "Find"),
            (&initial, ""),
            ("<Enter>", ""),
            ("<Right>", ""),
            ("<Right>", ""),
            ("<Right>", &format!("{sick}, Thu")),
            ("c", "can, the best first"),
            ("<Enter>", "t tells those affected"),
            ("t", "Copy these messages"),
        ];
        for (key, answer) in keys {
            planner.send(key).shows(answer);
        }
        let told: String = planner.shows("Esc back").text();
        let after: String = holds(planner.send("<Esc>").shows("? help")).text();
        let moved = |name: &str| {
            week_of(&before, name).iter().zip(week_of(&after, name)).filter(|(was, is)| *was != is).count()
        };
        assert!(week_of(&after, sick)[3].starts_with('░'), "{after}");
        assert_eq!(CAFE_STAFF.map(moved).iter().sum::<usize>(), 2, "{before}\n{after}");
        for name in CAFE_STAFF {
            assert_eq!(told.contains(&format!("│ {name} ")), moved(name) > 0, "{name}:\n{told}");
        }
        assert!(told.contains("off (was "), "{told}");
    });
}

#[test]
fn plan_a_years_headcount_and_find_the_shortage_cost_at_which_hiring_pays() {
    on_each_screen(|planner, _| {
        planner.send("<Enter>head<Enter>").shows("A new monthly plan");
        planner.send("Jan 2027<Tab>4<Tab>4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5<Tab>700<Tab>50<Enter>");
        says(planner, "Cost 350.00").send("<Shift-Tab>").shows("[What-if]").send("<Down>");
        // One hire costs 700, and spares seven months of one person missing.
        planner.shows("▲50").shows("Hiring pays").shows("over 100");
    });
}

#[test]
fn bring_in_leave_plan_a_wards_month_and_start_the_month_after() {
    on_each_screen(|planner, sandbox| {
        sandbox.write("leave.csv", "Name,From,To\nAmara,2027-03-02,2027-03-05\nDara,2027-03-30,2027-04-02\n");
        planner.send("<Enter><Enter>Ward<Tab>Amara, Bruno, Céline, Dara, Emeka, Farah<Tab><Tab>Day 8-16, Night 22-6");
        planner.send("<Tab><Tab><Tab>2027-03-01<Tab>1 month<Enter>").shows("March 2027");
        planner.send("ileave<Enter>").shows("leave.csv").send("<Enter>").shows("What will change");
        holds(planner.send("<Enter>").shows("Imported leave.csv"));
        planner.until(|screen| row(screen, "Amara").matches("lv").count() == 4);
        planner.send(":next month<Enter>").shows("Save first?").send("<Enter>").shows("ward.ron").send("<Enter>");
        planner.shows("It starts on Thursday 1 April").send("<Enter>").shows("balances are carried over");
        holds(planner.shows("April 2027")).until(|screen| row(screen, "Dara").starts_with("Dara lv lv"));
        planner.send("<Ctrl-S>").shows("Save as").send("april<Enter>").shows("Saved april.ron");
        let april: String = sandbox.read("april.ron");
        assert!(["days: 30", "history:", "brought_forward:"].iter().all(|part| april.contains(part)), "{april}");
        assert!(sandbox.read("ward.ron").contains("days: 31"));
    });
}

#[test]
fn turn_a_days_calls_into_shifts_with_breaks_and_learn_how_many_the_week_needs() {
    on_each_screen(|planner, _| {
        planner.send("<Enter>volumes<Enter>Help line<Tab>8<Tab><Tab>9-16<Tab>10 20 20 20 20 20 10<Enter>");
        holds(planner.shows("Here is a first rota")).send("d").shows("In time %");
        planner.until(|screen| row(screen, "Calls").starts_with("Calls 5 5 10 10"));
        // By Erlang C, 10 calls of four minutes in half an hour take three people, and 5 take two.
        planner.until(|screen| row(screen, "Required").starts_with("Required 2 2 3 3"));
        holds(planner.send("L").shows("set by hand")).send("<Down>");
        planner.until(|screen| row(screen, "Person 1").contains('▒'));
        planner.send("z").shows("Smallest team: ").shows("Present team: 8 people");
    });
}

#[test]
fn ask_for_something_impossible_understand_why_and_fix_it() {
    on_each_screen(|planner, _| {
        make_cafe(planner).send("/early<Enter>7<Enter>").shows("! 2 short");
        says(planner, "only 6 people are available");
        planner.shows("! fix").send("!").shows("These cannot all be met").shows("Monday needs 7 on Early");
        holds(planner.shows("Require 2 fewer").send("<Enter>").shows("u undoes it"));
        planner.until(|screen| row(screen, "Early required").replace('─', "").starts_with("Early required 5/5"));
    });
}

#[test]
fn design_a_five_team_cycle_and_roll_it_out_over_the_summer() {
    on_each_screen(|planner, sandbox| {
        planner.send("<Enter>cycle<Enter>").shows("Five-team").send("<Enter>").shows("Row 5").shows("best possible");
        planner.send("o").shows("Until").send("1 Jun 2027<Tab>31 Aug<Enter>").shows("Rolled out").shows("June 2027");
        holds(planner).send("g31 Aug<Enter>").shows("Tue 31 Aug");
        planner.send("<Ctrl-S>").shows("Save as").send("summer<Enter>").shows("Saved summer.ron");
        assert_eq!(sandbox.run(&["check", "summer.ron"]).status, 0);
    });
}
