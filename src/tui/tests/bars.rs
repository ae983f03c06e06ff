//! The week as a Gantt chart, the zooms, and a person's page.

use crossterm::event::{MouseButton, MouseEventKind};

use super::{Harness, VANS};
use crate::files::examples::EXAMPLES;
use crate::tui::{Role, Spot, ViewId};

/// The day runs from 08:00 to 24:00, and nothing is left to the planner.
const INN: &str = r#"(version: 2, name: "Inn", roster: (
    starts: "2027-01-04", days: 7, period: "1h",
    skills: [(name: "Cuisine"), (name: "Café")],
    shifts: [(id: "F", name: "Flexible", start: "08:00", end: "00:00", length: ("2h", "14h"))],
    contracts: [(name: "Half", hours: 20)],
    staff: [(name: "Ana", contract: "Half", skills: ["Cuisine", "Café"]), (name: "Bo", leave: ["2027-01-05"], unavailable: ["Wed 08:00-12:00"])],
    pins: [(person: "Ana", on: "Mon", shift: "F", time: "12:00-20:00"),
           (person: "Ana", on: "Tue", shift: "F", time: "10:00-23:00", breaks: ["15:00-18:00"])],
))"#;

fn inn() -> Harness {
    let mut planner = Harness::of_ron(INN);
    planner.with_bars().resize(216, 12);
    planner
}

/// The columns of a day, which are sixteen hours.
fn day(planner: &Harness, column: usize) -> std::ops::Range<u16> {
    let is_in = |&x: &u16| planner.app.grids.column_under("week", x).is_some_and(|it| it.0 == column);
    let columns = Vec::from_iter((0..planner.buffer.area.width).filter(is_in));
    columns[0]..columns[columns.len() - 1] + 1
}

fn cell(planner: &Harness, name: &str, column: usize) -> String {
    let y = planner.find(name).1;
    day(planner, column).map(|x| planner.buffer[(x, y)].symbol()).collect()
}

fn hours(planner: &Harness, day: usize) -> String {
    crate::tui::rota::duties::written(planner.app.rota().unwrap(), 0, day)
}

#[test]
fn bars_are_to_scale_and_show_their_hours_gaps_and_absences() {
    let planner = inn();
    assert_eq!(day(&planner, 0).len(), 20);
    assert_eq!(cell(&planner, "Ana", 0), "     █12-20████•    ");
    assert_eq!(cell(&planner, "Ana", 1), "  ▐10-15█╌╌╌▐18-23█•");
    assert_eq!(cell(&planner, "Bo ", 1), "░░░░░░ leave ░░░░░░░");
    assert_eq!(cell(&planner, "Bo ", 2), "░░░░░               ");
}

#[test]
fn a_bar_moves_and_stretches_by_key_at_either_end() {
    let mut planner = inn();
    assert_eq!(hours(planner.press("> + +"), 0), "F 13:00-23:00");
    planner.press("'").shows("now change the start at 13:00");
    assert_eq!(hours(planner.press("+ + -"), 0), "F 12:00-23:00");
    assert_eq!(hours(planner.press("u u u u u u"), 0), "F 12:00-20:00");
}

#[test]
fn a_bar_is_dragged_by_its_middle_or_an_end_and_to_another_person() {
    let mut planner = inn();
    let (left, (x, y)) = (MouseButton::Left, (day(&planner, 0).start, planner.find("Ana").1));
    let drag = |planner: &mut Harness, from: (u16, u16), to: (u16, u16)| {
        planner.mouse(MouseEventKind::Down(left), from).mouse(MouseEventKind::Drag(left), to);
        planner.mouse(MouseEventKind::Up(left), to);
    };
    drag(&mut planner, (x + 14, y), (x + 17, y));
    assert_eq!(hours(&planner, 0), "F 12:00-22:00");
    drag(&mut planner, (x + 10, y), (x + 5, y));
    assert_eq!(hours(&planner, 0), "F 08:00-18:00");
    drag(&mut planner, (x + 5, y), (x + 5, y + 1));
    assert_eq!(hours(planner.press("Enter"), 0), "off");
    assert!(cell(&planner, "Bo ", 0).contains("8-18"));
}

#[test]
fn one_key_goes_round_the_month_the_week_and_the_day_and_keeps_the_date() {
    let mut planner = Harness::of_ron(&VANS.replace("days: 7", "days: 28"));
    planner.with_bars().shows("[Rota: month]").press("] Right d").shows("[Rota: week]").shows("11 to 17 Jan 2027");
    planner.shows("█").lacks("Mon 18").press("]").shows("Mon 18").press("End").shows("Mon 18");
    assert!(planner.line("Ana").ends_with(" 56"), "{}", planner.screen());
    planner.press("Home Right d").shows("Tuesday 5 January").press("d").shows("[Rota: month]").shows("Tue 5 Jan");
}

#[test]
fn the_table_is_one_key_away_and_is_remembered() {
    let mut planner = inn();
    planner.press("~").lacks("█").shows("10-15/18-23").resize(80, 24).lacks("10-15").lacks("//");
}

#[test]
fn weekends_are_shaded_and_today_is_marked() {
    let mut planner = inn();
    planner.app.theme = crate::tui::theme::Theme::named("dark", false).into();
    planner.app.today = Box::new(|| jiff::civil::date(2027, 1, 7));
    planner.settle().shows("Thu 7 today▾");
    let behind = |column: usize| Some(planner.buffer[(day(&planner, column).start, planner.find("Bo ").1)].bg);
    assert_eq!(
        [3, 5, 6].map(behind),
        [Role::Today, Role::Weekend, Role::Weekend].map(|it| planner.app.theme.style(it).bg)
    );
    assert_ne!(behind(4), behind(5));
}

#[test]
fn a_wider_terminal_never_takes_a_word_from_a_cell() {
    let long_names = VANS.replace(r#"id: "D""#, r#"id: "D", name: "Deliveries""#);
    for text in [long_names.as_str(), INN] {
        let mut planner = Harness::of_ron(text);
        let (mut had_hours, mut had_name, mut had_totals) = (false, false, 0);
        for width in 80..260 {
            let cell = cell(planner.resize(width, 24), "Ana", 0);
            let (has_hours, has_name) = (cell.contains('-'), cell.contains("Deliveries"));
            let totals =
                ["Shifts", "Hours", "Pay"].map(|it| usize::from(planner.line("Mon 4").contains(it))).iter().sum();
            assert!(has_hours >= had_hours && has_name >= had_name && totals >= had_totals, "{}", planner.screen());
            (had_hours, had_name, had_totals) = (has_hours, has_name, totals);
        }
        assert!(had_hours && had_name == (text != INN));
    }
}

#[test]
fn posts_that_start_alike_are_told_apart() {
    let posts = r#"time: "12:00-20:00", posts: [("12:00", "Cuisine"), ("19:00", "Café")])"#;
    let mut planner = Harness::of_ron(&INN.replace(r#"time: "12:00-20:00")"#, posts));
    assert!(planner.press("d").line("Ana").contains("Cuisine"));
    assert!(planner.line("Ana").contains("Ca"));
}

#[test]
fn a_persons_hours_are_the_same_in_the_rota_in_staff_and_on_their_page() {
    let mut planner =
        Harness::of_ron(&INN.replace(r#"contract: "Half","#, r#"contract: "Half", leave: ["2027-01-07"],"#));
    assert!(planner.resize(160, 40).line("Ana").contains("22/20"));
    planner.app.view = ViewId::Staff;
    assert!(planner.settle().line("Ana").contains("22/20"));
    planner
        .press("s")
        .shows("22h of the contract's 20h, with 4h of paid absence")
        .shows("Level before this plan, and 2h ahead after it");
    assert!(planner.line("4 Jan").contains("22/20 +2"));
    planner.shows("The shortest is 14h, before Tue 5 Jan").press("Right Enter");
    assert_eq!((planner.app.view, planner.app.grids.cursor("week")), (ViewId::Rota, Spot::new(1, 0)));
}

#[test]
fn the_weeks_of_a_page_add_up_to_the_scorers_totals() {
    let ward = EXAMPLES.iter().find(|example| example.id == "ward").unwrap().open().unwrap().scenario;
    let planner = Harness::with_work(ward, 200);
    let rota = planner.app.rota().unwrap();
    for (person, cells) in rota.plan.rows.iter().enumerate() {
        let row = crate::workplace::Row::new(&rota.model, person, cells);
        let weeks = (0..4).map(|week| crate::pay::AgainstContract::of(row, week * 7..week * 7 + 7));
        let (done, due): (Vec<_>, Vec<_>) = weeks.map(|week| (week.done, week.due.unwrap())).unzip();
        let whole = rota.score.totals[person].against_contract();
        assert_eq!((whole.done, whole.due), (done.into_iter().sum(), Some(due.into_iter().sum())));
    }
}

#[test]
fn an_offer_is_drawn_beside_what_there_is_now() {
    let mut planner = Harness::of_ron(VANS);
    planner.with_bars().press("Space Space Ctrl-T Esc").resize(200, 12);
    assert!(cell(&planner, "Bilal", 0).contains("8-16›off") && cell(&planner, "Ana ", 0).contains("›8-16"));
    assert!(cell(planner.resize(200, 40), "Bilal ", 0).contains("█D█"), "{}", planner.screen());
}

#[test]
fn the_palette_finds_the_chart_and_the_timeline() {
    let mut planner = Harness::of_ron(&VANS.replace("days: 7", "days: 28"));
    planner.with_bars().command("gantt").shows("[Rota: week]").shows("█").command("timeline").shows("So far");
}

#[test]
fn an_offer_shows_the_hours_that_change_in_a_day_of_two_shifts() {
    let inn = |dinner: &str| {
        Harness::of_ron(&format!(
            r#"(version: 2, name: "Inn", roster: (starts: "2027-01-04", days: 7, shifts_a_day: 2, skills: [(name: "Bar")],
            shifts: [(id: "L", start: "10:00", end: "15:00", length: ("4h", "5h")), (id: "D", start: "18:00", end: "23:00", length: ("4h", "5h"))],
            staff: [(name: "Ana", skills: ["Bar"])],
            plan: [(person: "Ana", on: "2027-01-04", shift: "L", time: "10:30-14:30", posts: [("10:30", "Bar")]),
                (person: "Ana", on: "2027-01-04", shift: "D", time: "18:00-{dinner}", posts: [("18:00", "Bar")])]))"#
        ))
    };
    let (mut planner, later) = (inn("22:00"), inn("23:00").app.rota().unwrap().clone());
    let now = planner.app.rota().unwrap().clone();
    let plan = crate::roster::Plan::clone(&later.plan);
    let offer = crate::jobs::Rota::new(&now.basis, &now.model, plan, later.score.clone(), Some(now.plan.clone()));
    (planner.app.live.offer, planner.app.live.is_offer_drawn) = (Some(offer.into()), Some(true));
    planner.with_bars().resize(80, 14).shows("›18-23").lacks("L+D›L+D");
    planner.resize(200, 14).shows("· Bar").lacks("Bar · Bar");
}
