//! The rules of a roster, each with its exact meaning.
//!
//! A rule applies to `who` (people, pools or contracts; default everyone). With a `cost`, each unit
//! of breach is charged; without one it is hard. An empty `of` means every shift. The *known* days
//! are the history and the plan. Rules read the history, but a unit of breach counts only if it
//! falls on a day of the plan, and nothing is assumed of days that are not known.

mod wording;

use serde::{Deserialize, Serialize};

use super::{Days, Hours, Minutes, Money, Name, Percent, ShiftId, TimeRange, is_default};

/// The stretches of days over which a rule counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Per {
    /// The days of the plan, without the history.
    #[default]
    Plan,
    /// Each day of the plan.
    Day,
    /// Each Monday to Sunday that touches the plan, cut to the known days. In a cut week a `min`
    /// is pro rata, rounded down to a whole shift, day or hour.
    Week,
    /// Every run of so many known days that ends in the plan. If fewer days are known, all of
    /// them, cut like a week.
    Days(u16),
}

/// What a `Balance` rule shares out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Tally {
    #[default]
    Shifts,
    /// Hours worked and hours of paid leave.
    Hours,
    Nights,
    /// Weekends with a shift on a Saturday or a Sunday of the plan.
    Weekends,
    /// Shifts on public holidays.
    Holidays,
    /// Shifts on days that the person's pattern has off.
    StandIns,
}

macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident { $($field:ident: $type:ty),* })*) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub enum Rule {
            $($(#[$doc])* $rule {
                $(#[serde(default, skip_serializing_if = "is_default")] $field: $type,)*
                #[serde(default, skip_serializing_if = "is_default")]
                who: Vec<Name>,
                #[serde(default, skip_serializing_if = "is_default")]
                cost: Option<Money>,
            },)*
        }

        impl Rule {
            pub fn who(&self) -> &[Name] {
                match self { $(Self::$rule { who, .. })|* => who }
            }

            pub fn who_mut(&mut self) -> &mut Vec<Name> {
                match self { $(Self::$rule { who, .. })|* => who }
            }

            /// The rule's name in a file.
            pub fn kind(&self) -> &'static str {
                match self { $(Self::$rule { .. } => stringify!($rule),)* }
            }

            pub fn cost(&self) -> Option<Money> {
                match self { $(Self::$rule { cost, .. })|* => *cost }
            }
        }
    };
}

rules! {
    /// Unit: a shift below `min` or above `max`, in each stretch.
    Shifts { min: Option<u32>, max: Option<u32>, of: Vec<ShiftId>, per: Per }
    /// Unit: an hour, charged by the minute. With no `of`, paid leave counts toward `min`, and
    /// toward `max` too, as far as `max` itself.
    Hours { min: Option<Hours>, max: Option<Hours>, of: Vec<ShiftId>, per: Per }
    /// `Hours` with both ends at the contract's weekly hours, less and plus `within`. The contract's
    /// hours are scaled to the days of the stretch; if these are not whole weeks, the lower end is
    /// rounded down and the upper end up to whole days of the contract. Skips people with no contract.
    ContractHours { within: Hours, per: Per }
    /// Over each stretch of `Days(7 × weeks)`, hours worked average at most `max` a week: the limit is
    /// `max` × days ÷ 7, rounded down to a minute, and never under `max`. Unit: an hour.
    AverageHours { max: Hours, weeks: u16 }
    /// A price, not a limit: each hour in a `Week` beyond `after` (default: the contract's hours;
    /// leave counts as in `Hours`) costs `cost` plus `percent` of the person's wage.
    Overtime { after: Option<Hours>, percent: Percent }
    /// A price, not a limit: each hour worked on a shift in `of` that belongs to a day in `on`
    /// (default: any), by the clock inside `between` (default: all day), costs `cost` plus `percent`
    /// of the wage and the shift's hourly cost.
    Premium { of: Vec<ShiftId>, on: Vec<Days>, between: Option<TimeRange>, percent: Percent }
    /// Runs of days on shifts in `of`. Unit: each day beyond `max`; and each day by which a run falls
    /// short of `min`, on the day after it. A run that starts on the first known day, or reaches the
    /// last, is never short.
    DaysInARow { min: Option<u16>, max: Option<u16>, of: Vec<ShiftId> }
    /// The same for runs of days with no shift.
    DaysOffInARow { min: Option<u16>, max: Option<u16> }
    /// Unit: a shift in `next` on the day after a shift in `first`.
    NeverAfter { first: Vec<ShiftId>, next: Vec<ShiftId> }
    /// Unit: a day after a shift in `first` that has no shift in `next`; `or_off` allows a day off.
    AlwaysAfter { first: Vec<ShiftId>, next: Vec<ShiftId>, or_off: bool }
    /// Unit: a shift that differs from the one worked the day before.
    SameShift {}
    /// Unit: a shift that is not a night, within `days` days after a night.
    RestAfterNights { days: u16 }
    /// Unit: a shift that starts less than `min` after the person's previous one ends. Shifts with no
    /// clock times are passed over.
    Rest { min: Minutes }
    /// Unit: a wholly known Monday to Sunday, ending in the plan, with no unbroken rest of `min`
    /// between its two midnights. A shift with no clock times fills its day.
    WeeklyRest { min: Minutes }
    /// Days with no shift. Unit: a day short of `min` in each stretch. With `together` it is the
    /// longest run of days off inside the stretch that counts, and cut stretches are passed over.
    DaysOff { min: u16, per: Per, together: bool }
    /// Unit: a weekend beyond `max` with a shift on a Saturday or a Sunday of the plan.
    Weekends { max: u16 }
    /// In any `every` weekends running, at most `every` − `off` are worked. Unit: a worked weekend
    /// (counted on its first day worked) that follows at least `every` − `off` known worked ones among
    /// the `every` − 1 before it.
    WeekendsOff { off: u8, every: u8 }
    /// Unit: a Sunday that is worked where its known Saturday is not, or the reverse.
    WholeWeekends {}
    /// Unit: a shift on a day after one that is off or not known.
    Stretches {}
    /// Unit: each hour, charged by the minute, by which a person's earliest and latest start in a
    /// stretch are more than `within` apart. Only the plan's days count.
    StartBand { within: Minutes, per: Per }
    /// Unit: a shift that starts more than `max` earlier or later than one on the day before.
    StartChange { max: Minutes }
    /// Unit: a day on which a person with a pattern departs from it. Being off is no departure
    /// where an absence bars the pattern's shift.
    KeepPattern {}
    /// Unit: a day short of φ (all `required` shifts over the number of `who`, rounded down), or of
    /// the days that the person can work if those are fewer. A shift that is asked for both with
    /// and without skills requires the larger of the two totals.
    FairShare {}
    /// Unit: for two people whose days available differ by at most `within`, each day by which their
    /// days worked differ by more than `within`.
    SimilarLoad { within: u16 }
    /// Each person's tally, with what they bring forward, is their share of the group's: in proportion
    /// to contract hours, where a person with no contract counts as the group's longest. Unit: each one
    /// (or hour) below the share rounded down or above it rounded up. Hours round to whole hours.
    /// `within` gives so many more of leeway each way.
    Balance { of: Tally, within: u16 }
    /// Unit: a shift of one of `who` for which none of `with` is on the same shift that day, from its
    /// start to its end. With no `with`, the rest of `who` serve.
    Together { with: Vec<Name> }
    /// Unit: a pair of `who` whose shifts on one day overlap; or are the same, with no clock times.
    Apart {}
    /// Unit: on each day, a part-timer at work beyond `max` of those of `who` at work, rounded down.
    PartTimeShare { max: Percent }
}

impl Rule {
    /// The fields that name shifts.
    pub fn shift_lists(&mut self) -> Vec<(&'static str, &mut Vec<ShiftId>)> {
        match self {
            Self::Shifts { of, .. }
            | Self::Hours { of, .. }
            | Self::Premium { of, .. }
            | Self::DaysInARow { of, .. } => {
                vec![("of", of)]
            }
            Self::NeverAfter { first, next, .. } | Self::AlwaysAfter { first, next, .. } => {
                vec![("first", first), ("next", next)]
            }
            _ => Vec::new(),
        }
    }

    /// The fields that name people.
    pub fn name_lists(&mut self) -> Vec<(&'static str, &mut Vec<Name>)> {
        match self {
            Self::Together { who, with, .. } => vec![("who", who), ("with", with)],
            _ => vec![("who", self.who_mut())],
        }
    }

    /// Whether, when hard, it gives way before `required` cover does.
    pub fn spans_people(&self) -> bool {
        matches!(
            self,
            Self::FairShare { .. }
                | Self::SimilarLoad { .. }
                | Self::Balance { .. }
                | Self::Together { .. }
                | Self::Apart { .. }
                | Self::PartTimeShare { .. }
        )
    }
}
