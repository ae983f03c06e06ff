//! Recording what the staff have been told.

use jiff::civil::Date;

use super::changes::{in_full, revisions};
use super::rota::Rota;
use crate::roster::model::Model;
use crate::scenario::{Absence, AbsenceKind, Days, Hours, Invalid, Publication, Published, Roster, Settings, TimeOff};

/// Records the roster's plan as published `on` a date, up to `until` or to its end. A day that was published stays so.
pub fn publish(roster: &mut Roster, settings: &Settings, on: Date, until: Option<Date>) -> Result<(), Invalid> {
    let (rota, ends) = (Rota::of(roster, settings)?, roster.ends());
    let earlier = roster.published.as_ref();
    let last = until.unwrap_or(ends).max(earlier.map_or(Date::MIN, |it| it.until.unwrap_or(ends))).min(ends);
    let mut record = earlier.map(|it| it.publications(ends)).unwrap_or_default();
    let changes = earlier.map(|it| revisions(&rota, it)).unwrap_or_default();
    if !changes.is_empty() || record.last().is_none_or(|latest| latest.until != last) {
        record.push(Publication { on, until: last, changes });
    }
    let planned = rota.model.plan_as_listed(&roster.as_planned(&rota.model.assignments(&rota.plan)));
    let mut plan = in_full(&rota.model, &planned);
    plan.retain(|shift| shift.on <= last);
    let (before, on) = (rota.model, record.last().map_or(on, |latest| latest.on));
    roster.published = Some(Published { on, until: (last < ends).then_some(last), plan, record });
    keep_sick_hours(roster, &before)
}

/// Sickness counts the published shift, and a new publication no longer has that shift.
fn keep_sick_hours(roster: &mut Roster, before: &Model) -> Result<(), Invalid> {
    let (after, days) = (Model::new(roster)?, 0..before.days() as i32);
    for (was, is) in before.people.iter().zip(&after.people) {
        let both = was.credits(days.clone()).iter().zip(is.credits(days.clone()));
        for (old, _) in both.filter(|(old, new)| old.kind.as_str() == AbsenceKind::SICK && old.counts != new.counts) {
            let on = Absence { days: Days::On(roster.date(old.day)), time: old.time };
            roster.set_time_off(
                &was.name,
                TimeOff { hours: Some(Hours(old.counts)), ..TimeOff::new(AbsenceKind::SICK, on) },
            );
        }
    }
    Ok(())
}
