//! Small seeded rosters that between them use every rule, and the brute force that judges them.

use std::sync::Arc;

use crate::roster::model::{Model, Pinned};
use crate::roster::score::score;
use crate::roster::solver::random::RandomGenerator;
use crate::roster::{Duty, Plan, Rank};

/// Each is left open, for a price or none.
pub const ROW_RULES: &[&str] = &[
    "Shifts(min: 2, max: 3,",
    "Shifts(max: 1, of: [\"N\"],",
    "Shifts(max: 0, of: [\"N\"],",
    "Shifts(min: 2, max: 4, per: Week,",
    "Shifts(min: 1, max: 2, per: Days(3),",
    "Hours(min: 15, max: 30,",
    "Hours(min: 10, max: 22.5, per: Week,",
    "Hours(max: 17, per: Days(4),",
    "ContractHours(within: 4, per: Week, with_balance: true,",
    "AverageHours(max: 24, weeks: 1,",
    "Overtime(after: 16, percent: 25,",
    "Premium(between: \"21:00-05:00\", percent: 10,",
    "DaysInARow(min: 2, max: 3,",
    "DaysInARow(max: 1, of: [\"N\"],",
    "DaysOffInARow(min: 2, max: 3,",
    "NeverAfter(first: [\"N\"], next: [\"D\"],",
    "AlwaysAfter(first: [\"D\"], next: [\"N\"], or_off: true,",
    "SameShift(",
    "RestAfterNights(days: 2,",
    "RestAfterNights(days: 2, run: 2,",
    "Rest(min: \"11h\",",
    "Rest(min: \"40h\",",
    "WeeklyRest(min: \"50h\",",
    "BreakAfter(hours: 6,",
    "DaysOff(min: 3, per: Week,",
    "DaysOff(min: 2, per: Days(4), together: true,",
    "Weekends(max: 1,",
    "WeekendsOff(off: 1, every: 2,",
    "WholeWeekends(",
    "Stretches(",
    "StartBand(within: \"1h\", per: Days(3),",
    "StartChange(max: \"1h\",",
    "KeepPattern(",
    r#"Shifts(min: 1, max: 1, on: ["Fri-Mon"], per: Week,"#,
    r#"Shifts(min: 3, max: 3, weights: {"Dark": 1.5}, per: Month,"#,
    r#"Shifts(max: 0, of: ["Dark"], on: ["Sat", "Tue"], per: Week,"#,
    r#"Hours(min: 12, max: 20, on: ["Sun-Thu"], weights: {"N": 1.25}, per: Weeks(2),"#,
    r#"Premium(of: ["D"], on: ["Weekend"], percent: 50,"#,
    "DaysInARow(min: 3, at_edges: true,",
    "DaysOffInARow(min: 2, max: 2, at_edges: true,",
    r#"Never(days: [["N"], ["-"], ["D", "-"]],"#,
    r#"Never(days: [["*"], ["-"]], from: "Fri-Sun","#,
    r#"After(days: [["Dark"], ["Dark"]], then: [["N", "-"], ["-"]],"#,
    r#"After(days: [["-"]], then: [["-"], ["-"]], from: "Sat","#,
    r#"NeverAfter(first: ["D"], next: ["N"], on: ["Sat-Tue"],"#,
    r#"SameShift(on: ["Sat-Mon"],"#,
    r#"RestAfterNights(days: 1, of: ["D"],"#,
    r#"Rest(min: "30h", after: ["N"],"#,
    r#"BreakAfter(hours: 3, min: "2h", of: ["N"], on: ["Sun-Wed"],"#,
    r#"DaysOff(min: 2, on: ["Sat-Mon"], per: Month,"#,
    "DaysOff(min: 3, together: true,",
    r#"Weekends(max: 0, on: ["Fri-Sun"],"#,
    r#"Weekends(max: 0, on: ["Sun"],"#,
    r#"WeekendsOff(off: 2, every: 2, on: ["Sat-Mon"],"#,
    "WeekendsInARow(min: 2, max: 2, at_edges: true,",
    r#"WeekendsInARow(max: 1, on: ["Sat", "Mon-Tue"],"#,
    r#"WholeWeekends(of: ["N"], on: ["Sat-Mon"],"#,
    r#"Stretches(of: ["N"],"#,
    r#"StartBand(within: "2h", on: ["Sun-Thu"],"#,
    r#"StartChange(max: "3h", on: ["Sat-Wed"],"#,
    r#"KeepPattern(on: ["Sat-Mon"],"#,
    "Overtime(per: Day, percent: 50,",
    "Overtime(percent: 25, higher_after: 22, higher_percent: 50,",
    r#"Span(max: "7h30","#,
    r#"Span(max: "4h", of: ["D"], on: ["Sat-Tue"],"#,
    "SplitDays(max: 1, per: Days(3),",
    r#"SplitDays(max: 0, on: ["Sat-Tue"],"#,
    "NightLength(max: 7.5,",
    r#"WeeklyRest(min: "50h", overrun: 11,"#,
    r#"WeeklyRest(min: "42h", overrun: 22,"#,
    "Hours(min: 10, max: 22.5, per: Week, worked_only: true,",
    "AverageHours(max: 12, weeks: 2, whole_period: true,",
    "AverageHours(max: 15, weeks: 2, whole_period: true, without_leave: true,",
    "AverageHours(max: 24, weeks: 1, without_leave: true,",
    r#"Curfew(between: "22:00-05:00","#,
    r#"Curfew(between: "06:00-07:00", on: ["Sat-Tue"],"#,
    "ContractHours(within: 0, per: Week, or_fewer: true,",
];

pub const SHARED_RULES: &[&str] = &[
    "FairShare(",
    "SimilarLoad(within: 1,",
    "Balance(of: Nights,",
    "Balance(of: Hours, within: 2,",
    "Balance(of: Weekends,",
    "Balance(of: StandIns,",
    "Together(who: [\"P0\"], with: [\"P1\"],",
    "Apart(who: [\"P0\", \"P1\"],",
    "PartTimeShare(max: 50,",
    r#"SimilarLoad(within: 1, of: ["N"],"#,
    r#"Balance(of: Shifts, shifts: ["Dark"], on: ["Sat-Tue"], brought_forward: {"P1": 1},"#,
    r#"Balance(of: Hours, on: ["Sat-Mon"],"#,
    r#"Balance(of: Weekends, on: ["Sun-Mon"],"#,
    r#"Together(of: ["N"], on: ["Sat-Tue"], except: ["Senior"], with: ["Senior"],"#,
    r#"Apart(of: ["D"], on: ["Sat-Tue"],"#,
    "Budget(max: 20, per: Week,",
    r#"Budget(max: 9.5, per: Days(3), except: ["P1"],"#,
    r#"PartTimeShare(max: 0, of: ["D"], on: ["Sat-Mon"],"#,
];

pub struct Shape {
    pub people: usize,
    pub days: usize,
    /// Gives the day shift several starts, lengths and breaks, and demand as a curve.
    pub is_flexible: bool,
    /// Adds starters, leavers, a bank, kinds of absence, guaranteed hours, opening hours, an allowance and demand for a tag.
    pub comes_and_goes: bool,
}

pub fn parse(text: &str) -> Model {
    let options = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    let roster = options.from_str(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    Model::new(&roster).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// A roster with these rules, each hard or priced at random. It starts on the Saturday before the
/// clocks go forward in Paris, or on the Monday before that.
pub fn roster(shape: &Shape, rules: &[&str], rng: &mut RandomGenerator) -> String {
    let first: usize = [27, 22][rng.below(2)];
    let date = |day: i32| format!("\"{}\"", jiff::civil::date(2027, 3, first as i8) + jiff::Span::new().days(day));
    let close = |rule: &&str, rng: &mut RandomGenerator| {
        let is_price = ["Stretches", "Overtime", "Premium"].iter().any(|name| rule.starts_with(name));
        if is_price || rng.below(2) == 0 {
            let is_pay = is_price && !rule.starts_with("Stretches");
            format!("{rule} cost: {}, squared: {}),", 1 + rng.below(9), !is_pay && rng.below(3) == 0)
        } else {
            format!("{rule}),")
        }
    };
    let rules: String = rules.iter().map(|rule| close(rule, rng)).collect();
    let figures = |most: usize, rng: &mut RandomGenerator| {
        format!("{:?}", (0..5).map(|_| rng.below(most + 1)).collect::<Vec<usize>>())
    };
    let (day_shift, day_demand): (&str, &str) = match shape.is_flexible {
        true => (
            r#"start: "05:00", end: "11:00", length: ("4h", "5h"), breaks: [(length: "1h")]"#,
            r#"Curve(from: "05:00","#,
        ),
        false => (r#"start: "05:00", end: "12:00""#, r#"Shift(shift: "D","#),
    };
    let required = figures(rng.below(2), rng);
    let is_squared = rng.below(4) == 0;
    let demand: String = format!(
        r#"{day_demand} required: {required}, desired: [1, 2, 1, 1, 2], under_cost: 12, over_cost: 2.5, squared: {is_squared}),
        Shift(shift: "N", desired: {}, most: [2], under_cost: 7, over_cost: 1)"#,
        figures(2, rng)
    );
    let of_a_tag = r#", Window(time: "06:00-08:30", who: ["Senior"], desired: 1, under_cost: 5, over_cost: 1),
        Shift(shift: "N", who: ["Senior"], required: [0, 1, 0])"#;
    let demand = demand + if shape.comes_and_goes { of_a_tag } else { "" };
    let (mut staff, mut wishes, mut pins, mut worked): (String, String, String, String) = Default::default();
    for person in 0..shape.people {
        let some_day = |rng: &mut RandomGenerator| date(rng.below(shape.days) as i32);
        let away =
            [String::new(), format!("unavailable: [{}],", some_day(rng)), format!("leave: [{}],", some_day(rng))]
                [rng.below(3)]
            .clone();
        let away = match shape.comes_and_goes {
            true => {
                let (first, last) =
                    (rng.below(shape.days / 2) as i32 - 1, (shape.days - rng.below(shape.days / 2)) as i32 - 1);
                let (kind, on) = (["Sick", "Unpaid"][rng.below(2)], some_day(rng));
                let bank = person == 2;
                format!(
                    r#"{away} bank: {bank}, joins: {}, leaves: {}, absences: [(kind: "{kind}", on: {on})],"#,
                    date(first),
                    date(last)
                )
            }
            false => away,
        };
        let (contract, nights): (&str, usize) = (["Full", "Half"][person % 2], rng.below(3));
        let tags = if person == 0 { "\"Senior\"" } else { "" };
        staff += &format!(
            r#"(name: "P{person}", contract: "{contract}", tags: [{tags}], {away} brought_forward: (nights: {nights}, balance: -{nights}), pattern: (from: {}, days: ["D", "N", "-"])),"#,
            some_day(rng)
        );
        wishes += &format!(
            r#"For(person: "P{person}", on: {}, shift: "N", cost: 3), Against(person: "P{person}", on: {}, cost: 2),"#,
            some_day(rng),
            some_day(rng)
        );
        if rng.below(4) == 0 {
            pins +=
                &format!(r#"(person: "P{person}", on: {}, {}),"#, some_day(rng), ["", "shift: \"D\""][rng.below(2)]);
        }
        for day in -2..0 {
            worked += &format!(r#"(person: "P{person}", on: {}, shift: "N"),"#, date(day)).repeat(rng.below(2));
        }
    }
    let history = format!("history: (days: 2, worked: [{worked}]),").repeat(rng.below(2));
    let [opening, night, contract] = [
        r#"opening: [(on: "Wed-Mon", hours: ["21:00-12:00"]), (on: "Thu", hours: ["06:00-12:00"])],"#,
        "allowance: 2, counts_percent: 75,",
        if history.is_empty() { "guaranteed: true, averaged_over: 2," } else { "guaranteed: true," },
    ]
    .map(|fields| if shape.comes_and_goes { fields } else { "" });
    format!(
        r#"(starts: {}, days: {}, period: "1h", time_zone: "Europe/Paris", {history} {opening}
        shifts: [(id: "D", {day_shift}), (id: "N", {night} tags: ["Dark"], start: "21:00", end: "{}")],
        contracts: [(name: "Full", hours: 30, {contract} wage: {}), (name: "Half", hours: 15, part_time: true)],
        demand: [{demand}], rules: [{rules}], staff: [{staff}], wishes: [{wishes}], pins: [{pins}])"#,
        date(0),
        shape.days,
        ["05:00", "06:00"][rng.below(2)],
        rng.below(2)
    )
}

/// The same with on-call, two shifts in a day, a second site, a supernumerary, premiums, and terms that change.
pub fn in_full(roster: &str, rng: &mut RandomGenerator) -> String {
    let mut date = || format!("\"2027-03-{}\"", 23 + rng.below(9));
    let more = r#"shifts_a_day: 2, sites: [(name: "A"), (name: "B")], shifts: [
(id: "C", start: "17:00", end: "04:00", alongside: true, counts_percent: 20, allowance: 3, tags: ["Dark"]),
(id: "L", start: "12:00", end: "15:00", site: "B", hourly_cost: 1),"#;
    let demand = r#"demand: [Shift(shift: "C", desired: [1], under_cost: 9),
Window(time: "13:00-15:00", site: "B", desired: 1, under_cost: 4),"#;
    let first = format!(
        r#""P0", sites: ["A", "B"], changes: [(from: {}, contract: "Half", wage: 2), (from: {}, loses: ["Senior"])],"#,
        date(),
        date()
    );
    let second =
        format!(r#""P1", sites: ["B", "A"], changes: [(from: {}, gains: ["Senior"], contract: "Full")],"#, date());
    let pay = r#"rules: [Overtime(after: 12, percent: 50), Premium(of: ["N"], percent: 25),"#;
    let text = roster
        .replacen("shifts: [(id", &format!("{more}(id"), 1)
        .replacen("demand: [", demand, 1)
        .replacen("rules: [", pay, 1);
    let text = text.replacen("name: \"P0\",", &format!("name: {first}"), 1).replacen(
        "name: \"P1\",",
        &format!("name: {second}"),
        1,
    );
    text.replacen("name: \"P2\",", &format!("name: \"P2\", supernumerary_until: {},", date()), 1)
}

pub fn some_rules(count: usize, from: &[&'static str], rng: &mut RandomGenerator) -> Vec<&'static str> {
    (0..count).map(|_| from[rng.below(from.len())]).collect()
}

/// Visits every way of taking one item from each list.
pub fn each_combination<T: Clone>(lists: &[Vec<T>], mut visit: impl FnMut(&[T])) {
    let mut picked: Vec<T> = lists.iter().map(|list| list[0].clone()).collect();
    for number in 0..lists.iter().map(Vec::len).product() {
        let mut rest = number;
        for (item, list) in picked.iter_mut().zip(lists) {
            *item = list[rest % list.len()].clone();
            rest /= list.len();
        }
        visit(&picked);
    }
}

/// Visits every plan that keeps to availability and pins.
pub fn each_plan(model: &Model, mut visit: impl FnMut(&Plan)) {
    let open_cells = |(person, day): (usize, usize)| -> Vec<Option<Arc<Duty>>> {
        let duties = model.forms().iter().filter(|duty| model.can_work(person, day, duty)).cloned().map(Some);
        let is_allowed = |cell: &Option<Arc<Duty>>| {
            model.pin(person, day).is_none_or(|pin: &Pinned| pin.allows(model, cell.as_deref()))
        };
        duties.chain([None]).filter(is_allowed).collect()
    };
    let cells = (0..model.people.len()).flat_map(|person| (0..model.days()).map(move |day| (person, day)));
    each_combination(&cells.map(open_cells).collect::<Vec<_>>(), |picked| {
        visit(&Plan { rows: picked.chunks(model.days()).map(<[_]>::to_vec).collect() });
    });
}

pub fn every_rank(model: &Model) -> Vec<Rank> {
    let mut ranks = Vec::new();
    each_plan(model, |plan| ranks.push(score(model, plan).rank));
    ranks
}
