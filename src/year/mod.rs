//! The year as one plan with the roster: months that follow it, their costs, their hires, their rosters and their leave.

mod costs;
mod follow;
mod hires;
pub mod leave;
mod month;
#[cfg(test)]
pub mod tests;

pub use costs::{Proposal, proposed_costs};
pub use follow::{follow, roll_on, season_for, start_following, year_of};
pub use hires::put_hires_on_staff;
pub use month::{MonthRoster, month_as_roster};

use crate::scenario::{Headcount, Invalid};
use crate::sizing::Roles;

/// The roster's role that some months are for; `None` for the whole team.
fn role_of(section: &Headcount, roles: &Roles) -> Result<Option<usize>, Invalid> {
    let Some(name) = &section.role else { return Ok(None) };
    let remedy: String = format!("its roles are {}", crate::values::words::listed(&roles.names, "and"));
    roles
        .named(name)
        .map(Some)
        .ok_or_else(|| Invalid::new("headcount.role", format!("the rota has no role called {name}"), remedy))
}

fn dates_of(section: &Headcount, month: usize) -> Result<(jiff::civil::Date, jiff::civil::Date), Invalid> {
    section.dates(month).ok_or_else(|| {
        let cause: String = format!("{} has no date, so it cannot follow the rota", section.months[month].name);
        Invalid::new(
            format!("headcount.months[{month}].from"),
            cause,
            "name it like \"Mar 2027\", or give it a first day",
        )
    })
}
