//! Two people exchange shifts, or a shift goes to another person or day.

use std::sync::Arc;

use super::offer::Edit;
use super::{Answer, Case, Line, Offer};

/// A person and a day.
pub type Place = (usize, usize);

/// The two cells change places. Where two people each have a shift on a different day, each takes the other's day.
fn edits(case: &Case, from: Place, to: Place) -> Vec<Edit> {
    let is_worked = |(person, day): Place| case.plan.duty(person, day).is_some();
    let pairs = match from.0 != to.0 && from.1 != to.1 && is_worked(from) && is_worked(to) {
        true => vec![(from, (to.0, from.1)), (to, (from.0, to.1))],
        false => vec![(from, to)],
    };
    let take =
        |(person, day): Place, other: Place| Edit { person, day, cell: case.plan.rows[other.0][other.1].clone() };
    let all = pairs.into_iter().flat_map(|(one, other)| [take(other, one), take(one, other)]);
    all.filter(|edit| edit.cell != case.plan.rows[edit.person][edit.day]).collect()
}

/// What would come of it, to be read before it is taken.
pub fn propose(case: &Case, from: Place, to: Place) -> Result<Answer, String> {
    let edits = edits(case, from, to);
    if edits.is_empty() {
        return Err("those two cells are the same, so nothing would change".to_owned());
    }
    for &Edit { person, day, ref cell } in &edits {
        let (name, date) = (case.name(person), case.day_name(day));
        if case.model.is_fact(person, day) {
            return Err(format!("{name}'s {date} is over; type what was worked into its cell"));
        }
        if let Some(duty) = cell.as_ref().filter(|duty| !case.model.people[person].can_attend_all(day, duty)) {
            return Err(format!("{name}, {date}: {}; choose another cell", case.away_words(person, day, duty.span)));
        }
    }
    let is_a_move = edits.iter().filter(|edit| edit.cell.is_some()).count() == 1;
    let action = if is_a_move { "Move the shift" } else { "Swap the shifts" };
    let offer = Offer::new(action.to_owned(), case, Arc::new(case.clone()), edits);
    let mut answer = Answer::new(format!("{action}?"));
    let moves = offer
        .moves
        .iter()
        .map(|it| format!("{}, {}: {} → {}", it.person, it.date.strftime("%a %-d %b"), it.from, it.to));
    answer.lines.extend(moves.map(Line::Point));
    if offer.violations.is_empty() {
        answer.text("This breaks no rule, and leaves nothing short.");
    }
    answer.lines.push(Line::from(&offer));
    Ok(answer)
}
