//! How many people are needed, and when.

use serde::{Deserialize, Serialize};

use super::{Clock, Days, Money, Name, Percent, Seconds, ShiftId, is_default};

/// One figure a day or a period. A list shorter than what it describes repeats; an empty one is
/// not given.
pub type Figures = Vec<u32>;

/// Entries for one shift and skill, or curves for one skill, replace each other on a day: the one
/// whose `on` is the narrowest holds. An entry with no `skill` counts everyone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Demand {
    /// People on a shift. Seven figures are Monday to Sunday.
    Shift {
        shift: ShiftId,
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        #[serde(default, skip_serializing_if = "is_default")]
        required: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
    },
    /// People at work in each period from `from`.
    Curve {
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        from: Clock,
        #[serde(default, skip_serializing_if = "is_default")]
        required: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
    },
    /// A curve whose `required` comes from calls, by Erlang C.
    Calls {
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        from: Clock,
        #[serde(default, skip_serializing_if = "is_default")]
        calls: Figures,
        /// Past days' calls, in place of `calls`: each period takes their mean, or `percentile`.
        #[serde(default, skip_serializing_if = "is_default")]
        past: Vec<Figures>,
        #[serde(default, skip_serializing_if = "is_default")]
        percentile: Option<Percent>,
        handle_time: Seconds,
        answer_percent: Percent,
        answer_within: Seconds,
        #[serde(default, skip_serializing_if = "is_default")]
        shrinkage_percent: Percent,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
    },
    /// A curve whose `required` is `units` of work over `per_person`, rounded up.
    Workload {
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        from: Clock,
        units: Figures,
        per_person: u32,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
    },
}
