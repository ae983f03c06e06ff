//! Demand as Rota and Day both show it, and the edits of a whole day's demand.

use jiff::civil::Date;

use super::cells::Cells;
use crate::jobs::Rota;
use crate::roster::edit::{DemandDay, Figure};
use crate::roster::model::Slot;
use crate::scenario::{Days, Demand, Percent};
use crate::tui::dialog::{Form, Reader};
use crate::tui::{App, Outcome, Role, typed};
use crate::values::field::Word;
use crate::values::typed::Context;

/// One slot, counting those still at work from the night before the plan.
#[derive(Clone, Copy)]
pub struct Staffing {
    pub present: u32,
    pub required: u32,
    pub desired: u32,
    pub most: Option<u32>,
    /// Taken off `required` and `desired` on purpose.
    pub left_open: u32,
}

impl Staffing {
    pub fn of(rota: &Rota, index: usize) -> Self {
        let slot: &Slot = &rota.model.slots[index];
        let gross = |net: u32| net.saturating_add(slot.carried);
        let most: Option<u32> = slot.asked().1.filter(|&most| gross(most) < Demand::NO_CAP).map(gross);
        Self {
            present: gross(rota.score.cover[index]),
            required: gross(slot.asked().0),
            desired: gross(slot.desired),
            most,
            left_open: slot.left_open,
        }
    }

    /// Where no one is asked for.
    pub fn unasked(present: u32) -> Self {
        Self { present, required: 0, desired: 0, most: None, left_open: 0 }
    }

    /// As the user typed it, before any shift was left open.
    fn asked(self) -> Self {
        Self { required: self.required + self.left_open, desired: self.desired + self.left_open, ..self }
    }

    pub fn figure(self, figure: Figure) -> Option<u32> {
        match figure {
            Figure::Required | Figure::Work => Some(self.asked().required),
            Figure::Desired => Some(self.asked().desired),
            Figure::Most => self.most,
        }
    }

    /// A sign for cover that is not as desired.
    pub fn mark(self) -> Option<(char, Role)> {
        match self.present {
            present if present < self.required || self.most.is_some_and(|most| present > most) => {
                Some(('!', Role::Bad))
            }
            present if present < self.desired => Some(('-', Role::Warning)),
            present if present < self.asked().required => Some((super::open::LEFT_OPEN, Role::Muted)),
            present if present > self.asked().desired => Some(('+', Role::Muted)),
            _ => None,
        }
    }

    pub fn words(self) -> String {
        let most: String = self.most.map(|most| format!(", {most} at most")).unwrap_or_default();
        let Self { present, required, desired, left_open, .. } = self.asked();
        let left: String = if left_open > 0 { format!(", {left_open} left open") } else { String::new() };
        format!("{present} at work; {required} required, {desired} desired{most}{left}")
    }
}

pub fn figure_name(figure: Figure) -> &'static str {
    match figure {
        Figure::Required | Figure::Work => "required",
        Figure::Desired => "desired",
        Figure::Most => "at most",
    }
}

/// An empty cell asks for no one, or lifts the cap.
pub fn read_figure(figure: Figure, typed: &str) -> Outcome<u32> {
    match typed {
        "" if figure == Figure::Most => Ok(Demand::NO_CAP),
        "" => Ok(0),
        _ => Ok(u32::read(typed)?),
    }
}

pub fn ask_copy(app: &mut App) -> Outcome {
    let source: Date = app.rota_or_refusal()?.model.calendar.date(app.cursor_day() as i32);
    let mut targets: Vec<Days> =
        app.settings().week_starts.weekday().cycle_forward().take(7).map(Days::Every).collect();
    targets.push(Days::Holiday);
    let options: Vec<(String, bool)> = targets.iter().map(|days| (days.to_string(), false)).collect();
    let title: String = source.strftime("Repeat the demand of %A %-d %b").to_string();
    let form: Form = Form::new(title, move |app, answers| {
        let ticked: Vec<&str> = answers.ticked("To every");
        let mut chosen: Vec<Days> =
            targets.iter().copied().filter(|days| ticked.contains(&days.to_string().as_str())).collect();
        chosen.extend(answers.read("To dates", |text| Ok(typed::each_of_days(text, source)?))?);
        if chosen.is_empty() {
            return Err("no day is chosen; press Space to tick some, or type a date".into());
        }
        app.edit_roster("repeat a day's demand", |roster| {
            chosen.iter().for_each(|&days| roster.copy_demand(source, days));
            Ok(())
        })
    });
    let form: Form = form.many("To every", options).help("Tick the day's own weekday to repeat its demand every week.");
    app.open(
        form.within(Context::near(source))
            .text("To dates", "")
            .read_by(Reader::list::<Days>())
            .help("Between commas: 14 Jan, 21 Jan to 24 Jan, Mon-Fri, holidays."),
    );
    Ok(())
}

pub fn ask_scale(app: &mut App) -> Outcome {
    let (first, last): (Date, Date) = Cells::selected(app)?.dates();
    let until: String = if first == last { String::new() } else { last.strftime(" to %A %-d %b").to_string() };
    let form: Form =
        Form::new(format!("Scale the demand of {}{until}", first.strftime("%A %-d %b")), move |app, answers| {
            let (percent, weekly): (Percent, bool) = (answers.parse("Percent of now")?, answers.is_on("Every week"));
            app.edit_roster(&format!("scale demand to {percent}"), |roster| {
                let dates: Vec<Date> = roster.dates_named(Days::spanning(first, last));
                for &date in dates.iter().take(if weekly { 7 } else { dates.len() }) {
                    roster.scale_demand(DemandDay { date, weekly }, percent);
                }
                Ok(())
            })
        });
    app.open(
        form.text("Percent of now", "110")
            .read_by(Reader::of::<Percent>())
            .help("110 adds a tenth; 50 halves it.")
            .toggle("Every week", false),
    );
    Ok(())
}
