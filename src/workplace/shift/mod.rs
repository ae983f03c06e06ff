//! The kinds of shift that people can work.

mod code;
mod forms;

use serde::{Deserialize, Serialize};

use crate::values::{Clock, Days, Minutes, Money, Name, Percent, ShiftId, Span, TimeRange, is_default};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shift {
    pub id: ShiftId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// Words by which rules can pick out several shifts, such as `"Dark"`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tags: Vec<ShiftId>,
    /// With no clock times, the shift needs a `length` whose two ends are equal.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<Clock>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub end: Option<Clock>,
    /// Makes the shift flexible: any stretch this long, breaks included, from `start` to `end`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub length: Option<(Minutes, Minutes)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub breaks: Vec<Break>,
    /// Shortest and longest stretch of work around the breaks.
    #[serde(default, skip_serializing_if = "is_default")]
    pub block: Option<(Minutes, Minutes)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hourly_cost: Money,
    /// Left out, a shift is a night if it has three hours or more between midnight and 06:00.
    #[serde(default, skip_serializing_if = "is_default")]
    pub night: Option<bool>,
    /// Lets a person change skill within the shift, after at least this long on each.
    #[serde(default, skip_serializing_if = "is_default")]
    pub least_on_skill: Option<Minutes>,
    /// The earliest and latest start of a flexible shift.
    #[serde(default, skip_serializing_if = "is_default")]
    pub starts: Option<(Clock, Clock)>,
    /// The days on which it exists; with none, every day.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on: Vec<Days>,
    /// If not, it meets no demand but that for the shift itself, and can be worked while the business is closed.
    #[serde(default = "yes", skip_serializing_if = "Clone::clone")]
    pub covers: bool,
    /// No solver gives it, but where it is pinned.
    #[serde(default, skip_serializing_if = "is_default")]
    pub by_hand: bool,
    /// Whoever works it is on one of the skills that demand asks of it, from its start to its end.
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs_post: bool,
    /// The share of its length that counts, and is paid, as hours.
    #[serde(default, skip_serializing_if = "is_default")]
    pub counts_percent: Option<Percent>,
    /// Paid for each one worked, whatever its length.
    #[serde(default, skip_serializing_if = "is_default")]
    pub allowance: Money,
    /// Held on top of the day's work or of a day off, as on-call is. Rests and runs do not see it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub alongside: bool,
    /// With none, the first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub site: Option<Name>,
    /// For a combination, which no file holds: its shifts, with any that is held alongside last.
    #[serde(skip)]
    pub parts: Vec<usize>,
}

fn yes() -> bool {
    true
}

impl Default for Shift {
    fn default() -> Self {
        Self {
            id: ShiftId::default(),
            name: String::new(),
            tags: Vec::new(),
            start: None,
            end: None,
            length: None,
            breaks: Vec::new(),
            block: None,
            hourly_cost: Money::ZERO,
            night: None,
            least_on_skill: None,
            starts: None,
            on: Vec::new(),
            covers: true,
            by_hand: false,
            needs_post: false,
            counts_percent: None,
            allowance: Money::ZERO,
            alongside: false,
            site: None,
            parts: Vec::new(),
        }
    }
}

impl Shift {
    /// In one roster, with their combinations: a set of shifts is one bit for each.
    pub const MOST: usize = 64;

    /// What so long at work counts for, rounded down to a minute.
    pub fn counted(&self, time: Minutes) -> Minutes {
        let part = |share: Percent| time.0 * share.basis_points() as i32 / Percent::WHOLE.basis_points() as i32;
        self.counts_percent.map_or(time, |share| Minutes(part(share)))
    }

    /// The name, or failing that the id.
    pub fn label(&self) -> &str {
        if self.name.is_empty() { self.id.as_str() } else { &self.name }
    }

    /// Unless the shift says, three hours between midnight and 06:00 make a night.
    pub fn is_night_at(&self, time: Option<Span>) -> bool {
        let small_hours: Span = Span { start: Minutes::ZERO, end: Minutes::hours(6) };
        let by_the_clock = |span: Span| {
            let parts = [small_hours, small_hours.later(Minutes::DAY)].into_iter().filter_map(|hours| hours.meet(span));
            parts.map(Span::length).sum::<Minutes>() >= Minutes::hours(3)
        };
        self.night.unwrap_or_else(|| time.is_some_and(by_the_clock))
    }

    /// What people call it: "Lunch" for "Lunch 2", "Lunch 11-15" and "Lunch long" as well.
    pub fn family(&self) -> &str {
        let is_a_variant =
            |(_, last): &(&str, &str)| *last == "long" || last.starts_with(|it: char| it.is_ascii_digit());
        self.label().rsplit_once(' ').filter(is_a_variant).map_or(self.label(), |(family, _)| family)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Break {
    pub length: Minutes,
    /// A paid break counts as hours worked. No break covers demand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub paid: bool,
    /// Earliest and latest start, counted from the start of the shift.
    #[serde(default, skip_serializing_if = "is_default")]
    pub after: Option<(Minutes, Minutes)>,
    /// The whole break falls between these times.
    #[serde(default, skip_serializing_if = "is_default")]
    pub between: Option<TimeRange>,
}
