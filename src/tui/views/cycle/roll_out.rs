//! The dialog that rolls the cycle out into the rota.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::state::State;
use super::{section_of, shown_or_refusal};
use crate::cycle::Design;
use crate::cycle::rollout::{RollOut, USUAL_PRICE};
use crate::rules::Kind;
use crate::scenario::{Money, Roster};
use crate::tui::dialog::{Answers, Form, Reader};
use crate::tui::{App, Outcome, ViewId, typed};
use crate::values::typed::Context;

const FROM: &str = "From";
const UNTIL: &str = "Until";
const PRICE: &str = "Price of a day moved";
const USUAL_WEEKS: u16 = 13;

pub fn ask(app: &mut App) -> Outcome {
    let design: Option<&Design> = shown_or_refusal(app)?.design.as_ref();
    // A valid cycle holds still, so there is no need to wait for the search.
    let design: &Design = design
        .filter(|it| it.score.rank.holds() || app.states.get::<State>().solution.is_some())
        .ok_or("the cycle is still being planned")?;
    let warning: &str =
        if design.score.rank.holds() { "" } else { "This cycle breaks its rules or misses its demand. " };
    let intro: String = format!(
        "{warning}Each row's people follow it over these dates, and the rota's plan is replaced. Leave, rules and \
         dated demand stay. A row with places left takes the rota's other people, then new ones."
    );
    let today: Date = crate::values::today();
    let roster: Option<&Roster> = app.roster();
    let from: Date = roster.map_or_else(|| today.nth_weekday(1, Weekday::Monday).unwrap_or(today), |it| it.starts);
    // With no year, a first date is in the year to come, or in the month just gone.
    let near: Date = roster.map_or(today.saturating_add(5.months()), |roster| roster.starts);
    let price: Option<Money> =
        roster.and_then(|roster| roster.rules.iter().find(|it| matches!(it.kind, Kind::KeepPattern(_)))?.cost);
    let until: String =
        roster.filter(|_| price.is_some()).map_or(format!("{USUAL_WEEKS} weeks"), |it| typed::shown(it.ends()));
    app.open(
        Form::new("Roll out", apply)
            .within(Context::near(near))
            .intro(intro)
            .text(FROM, typed::shown(from))
            .read_by(Reader::of::<Date>())
            .help("The first day, such as 1 Jun.")
            .text(UNTIL, until)
            .read_by(Reader::by(|text, answers| last_day(text, answers.parse(FROM)?)))
            .help("The last day, such as 31 Aug, or a number of weeks. A year at most.")
            .text(PRICE, price.unwrap_or(USUAL_PRICE).to_string())
            .read_by(Reader::of::<Money>())
            .help("In points, for each day on which someone does not work their row's shift."),
    );
    Ok(())
}

/// A date, or a length such as `13 weeks` or `3 months`.
fn last_day(written: &str, from: Date) -> Outcome<Date> {
    match written.trim_end_matches("weeks").trim_end_matches("week").trim().parse::<u16>() {
        Ok(weeks) => Ok(from.saturating_add((7 * i32::from(weeks) - 1).days())),
        Err(_) => match typed::days_from(from, written) {
            Ok(days) => Ok(from.saturating_add((i32::from(days) - 1).days())),
            Err(_) => Ok(typed::date(written, from.saturating_add(182.days()))?),
        },
    }
}

fn apply(app: &mut App, answers: &Answers) -> Outcome {
    let from: Date = answers.parse(FROM)?;
    let roll_out: RollOut = RollOut { from, until: last_day(answers.text(UNTIL), from)?, price: answers.parse(PRICE)? };
    app.edit("roll out the cycle", |scenario| {
        let roster: Option<Roster> = scenario.roster.take();
        scenario.roster = Some(roll_out.apply(section_of(scenario)?, roster)?);
        Ok(())
    })?;
    app.view = ViewId::Rota;
    app.say(format!("Rolled out to {}. Enter leave, and the pattern bends around it", typed::shown(roll_out.until)));
    Ok(())
}
