//! The forms for a person's availability and wishes.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use crate::jobs::default_change_cost;
use crate::roster::model::CellWish;
use crate::scenario::{Absence, Days, Money, Name, ShiftId, TimeOff, TimeRange, Wish};
use crate::tui::dialog::{Answers, Form, Reader};
use crate::tui::rota::cells::Cells;
use crate::tui::views::day;
use crate::tui::views::staff::absence;
use crate::tui::{App, Outcome, ViewId, typed};
use crate::values::field::Value;

const WISHES: [&str; 3] = ["not to work", "to work", "no wish"];
const ANY_SHIFT: &str = "any";

fn with_days(form: Form, cells: &Cells) -> Form {
    let (first, last): (Date, Date) = cells.dates();
    let reader = Reader::in_words(move |text, answers| Ok(days(answers, first)?.0.reading(text)));
    form.text("From", typed::shown(first))
        .read_by(reader.clone())
        .help("A date, or days of every week, such as Mon-Fri or weekends.")
        .text("Until", if first == last { String::new() } else { typed::shown(last) })
        .read_by(reader)
        .help("The last day, such as 14 Jan. Leave it empty for one day.")
        .toggle("Every week", false)
        .help("The same weekdays in every week, in this plan and the next.")
}

/// The days that the form names, and how to say them.
fn days(answers: &Answers, near: Date) -> Outcome<(Vec<Days>, String)> {
    let named = typed::each_of_days(answers.text("From"), near).ok();
    if let Some(days) = named.filter(|days| !days.is_empty() && days.iter().all(|it| it.dates().is_none())) {
        return match answers.text("Until") {
            "" => Ok(every(days)),
            _ => Err("Until goes with a date, and weekdays come round every week; empty it".into()),
        };
    }
    let first: Date = typed::date(answers.text("From"), near)?;
    let last: Date = if answers.text("Until").is_empty() { first } else { typed::date(answers.text("Until"), first)? };
    if last < first {
        return Err("Until is before From; put the earlier date first".into());
    }
    if !answers.is_on("Every week") {
        let until: String = if first == last { String::new() } else { format!(" to {}", typed::shown(last)) };
        return Ok((vec![Days::spanning(first, last)], typed::shown(first) + &until));
    }
    let weekdays: Vec<Weekday> =
        first.series(1.day()).take(7).filter(|&date| date <= last).map(Date::weekday).collect();
    Ok(every(weekdays.into_iter().map(Days::Every).collect()))
}

fn every(days: Vec<Days>) -> (Vec<Days>, String) {
    let words = format!("every {}", days.iter().map(Days::to_string).collect::<Vec<String>>().join(", "));
    (days, words)
}

/// In Day, it starts from the selected hours.
pub fn ask_availability(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let time: Option<TimeRange> =
        day::selected_time(app).filter(|_| app.view == ViewId::Day).map(|it| it.on_the_clock());
    absence::ask(app, cells.names(), TimeOff::new(absence::UNAVAILABLE, Absence { days: cells.on(), time }))
}

pub fn ask_wish(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let model = &cells.rota.model;
    let held: Option<&CellWish> = model.people[cells.first().0].wishes_on(*cells.days.start()).first();
    let shifts = [ANY_SHIFT].into_iter().chain(model.own_shifts().iter().map(|shift| shift.label()));
    // Worth several moved cells, or the repair would pass it over.
    let usual: Money = cells.rota.basis.roster.change_cost.unwrap_or_else(|| default_change_cost(model)) * 5;
    let weight: Option<Money> = held.map_or(Some(usual.max(Money::whole(5))), |wish| wish.cost);
    let own: Cells = cells.clone();
    let form: Form = Form::new(format!("A wish: {}", cells.who()), move |app, answers| set_wish(app, &own, answers))
        .choice("Wish", WISHES, usize::from(held.is_some_and(|wish| wish.is_for)))
        .choice("Shift", shifts, held.and_then(|wish| wish.shift).map_or(0, |shift| shift + 1))
        .text("Price", weight.map(|cost| cost.to_string()).unwrap_or_default()).read_by(Reader::of::<Money>())
        .help("The points that it costs on each day that the wish is not granted. Leave it empty for a wish that must be granted.");
    app.open(with_days(form, &cells));
    Ok(())
}

fn set_wish(app: &mut App, cells: &Cells, answers: &Answers) -> Outcome {
    let (days, when): (Vec<Days>, String) = days(answers, cells.dates().0)?;
    let cost: Option<Money> = answers.optional("Price")?;
    let shift: Option<ShiftId> =
        answers.chosen("Shift").checked_sub(1).map(|shift| cells.rota.model.shifts[shift].id.clone());
    let kind: usize = answers.chosen("Wish");
    let what: String = format!("{}, {when}: {}{}", cells.who(), if kind < 2 { "wishes " } else { "" }, WISHES[kind]);
    cells.edit(app, &what, |roster, name| {
        for &on in &days {
            let (person, shift): (Name, Option<ShiftId>) = (name.clone(), shift.clone());
            match kind {
                0 => roster.add_wish(Wish::Against { person, on, shift, cost }),
                1 => roster.add_wish(Wish::For { person, on, shift, cost }),
                _ => roster.clear_wishes(name, on),
            }
        }
        None
    })
}
