//! How many people are needed, and when.

use serde::{Deserialize, Serialize};

use super::{Clock, Days, Minutes, Money, Name, Percent, Seconds, ShiftId, Span, TimeRange, is_default};

/// One figure a day or a period. A list shorter than what it describes repeats; an empty one is
/// not given.
pub type Figures = Vec<u32>;

/// Entries for one shift and skill, or curves for one skill, replace each other on a day: the one
/// whose `on` is the narrowest holds. An entry with no `skill` counts everyone. `shrinkage_percent` is the
/// share of those planned who are not expected to be there, so more are planned than the work needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Demand {
    /// People on a shift. Seven figures are Monday to Sunday.
    Shift {
        shift: ShiftId,
        /// One person for each so much of the day's expected sales, where that is more than `required`.
        #[serde(default, skip_serializing_if = "is_default")]
        per_sales: Option<Money>,
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        #[serde(default, skip_serializing_if = "is_default")]
        required: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        shrinkage_percent: Percent,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        who: Vec<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        site: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
        /// Charges the square of how many are short or spare.
        #[serde(default, skip_serializing_if = "is_default")]
        squared: bool,
    },
    /// People at work in each period from `from`.
    Curve {
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        from: Clock,
        #[serde(default, skip_serializing_if = "is_default")]
        required: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        shrinkage_percent: Percent,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        who: Vec<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        site: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
        /// Charges the square of how many are short or spare.
        #[serde(default, skip_serializing_if = "is_default")]
        squared: bool,
    },
    /// People at work through `time`, with one figure in each list. It replaces other entries only for its own time.
    Window {
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        time: TimeRange,
        /// One person for each so much of the day's expected sales, where that is more than `required`.
        #[serde(default, skip_serializing_if = "is_default")]
        per_sales: Option<Money>,
        #[serde(default, skip_serializing_if = "is_default", with = "one_figure")]
        required: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        shrinkage_percent: Percent,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        who: Vec<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        site: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default", with = "one_figure")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default", with = "one_figure")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
        /// Charges the square of how many are short or spare.
        #[serde(default, skip_serializing_if = "is_default")]
        squared: bool,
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
        who: Vec<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        site: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
        /// Charges the square of how many are short or spare.
        #[serde(default, skip_serializing_if = "is_default")]
        squared: bool,
    },
    /// A curve whose `required` is `units` of work over `per_person`, rounded up.
    Workload {
        #[serde(default, skip_serializing_if = "is_default")]
        on: Option<Days>,
        from: Clock,
        units: Figures,
        per_person: u32,
        #[serde(default, skip_serializing_if = "is_default")]
        shrinkage_percent: Percent,
        #[serde(default, skip_serializing_if = "is_default")]
        skill: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        who: Vec<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        site: Option<Name>,
        #[serde(default, skip_serializing_if = "is_default")]
        desired: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        most: Figures,
        #[serde(default, skip_serializing_if = "is_default")]
        under_cost: Money,
        #[serde(default, skip_serializing_if = "is_default")]
        over_cost: Money,
        /// Charges the square of how many are short or spare.
        #[serde(default, skip_serializing_if = "is_default")]
        squared: bool,
    },
}

/// The shift, the skill, the people and the site: entries replace each other only where all are the same.
pub type Subject<'a> = (Option<&'a ShiftId>, Option<&'a Name>, &'a [Name], Option<&'a Name>);

/// What every kind of entry says about its slots.
#[derive(Clone, Copy, Debug)]
pub struct Cover<'a> {
    pub on: Option<Days>,
    pub skill: Option<&'a Name>,
    /// Counts only these people, whatever post they work; with none, everyone.
    pub who: &'a [Name],
    /// With none, the first.
    pub site: Option<&'a Name>,
    pub desired: &'a [u32],
    pub most: &'a [u32],
    pub under_cost: Money,
    pub over_cost: Money,
    pub squared: bool,
    pub shrinkage: Percent,
}

/// The same but for its figures, to change it.
pub struct CoverMut<'a> {
    pub on: &'a mut Option<Days>,
    pub skill: &'a mut Option<Name>,
    pub who: &'a mut Vec<Name>,
    pub site: &'a mut Option<Name>,
    pub under_cost: &'a mut Money,
    pub over_cost: &'a mut Money,
    pub squared: &'a mut bool,
    pub shrinkage: &'a mut Percent,
}

impl Demand {
    /// In `most`, leaves one slot without a cap.
    pub const NO_CAP: u32 = 9999;

    pub fn cover_mut(&mut self) -> CoverMut<'_> {
        let (Self::Shift { on, skill, who, site, under_cost, over_cost, squared, shrinkage_percent, .. }
        | Self::Curve { on, skill, who, site, under_cost, over_cost, squared, shrinkage_percent, .. }
        | Self::Window { on, skill, who, site, under_cost, over_cost, squared, shrinkage_percent, .. }
        | Self::Calls { on, skill, who, site, under_cost, over_cost, squared, shrinkage_percent, .. }
        | Self::Workload { on, skill, who, site, under_cost, over_cost, squared, shrinkage_percent, .. }) = self;
        CoverMut { on, skill, who, site, under_cost, over_cost, squared, shrinkage: shrinkage_percent }
    }

    pub fn subject(&self) -> Subject<'_> {
        let Cover { skill, who, site, .. } = self.cover();
        (self.shift(), skill, who, site)
    }

    /// The day's sales that call for one person.
    pub fn per_sales(&self) -> Option<Money> {
        match *self {
            Self::Shift { per_sales, .. } | Self::Window { per_sales, .. } => per_sales,
            Self::Curve { .. } | Self::Calls { .. } | Self::Workload { .. } => None,
        }
    }

    pub fn cover(&self) -> Cover<'_> {
        let (Self::Shift {
            on,
            skill,
            who,
            site,
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent,
            ..
        }
        | Self::Curve {
            on,
            skill,
            who,
            site,
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent,
            ..
        }
        | Self::Window {
            on,
            skill,
            who,
            site,
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent,
            ..
        }
        | Self::Calls {
            on,
            skill,
            who,
            site,
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent,
            ..
        }
        | Self::Workload {
            on,
            skill,
            who,
            site,
            desired,
            most,
            under_cost,
            over_cost,
            squared,
            shrinkage_percent,
            ..
        }) = self;
        Cover {
            on: *on,
            skill: skill.as_ref(),
            who,
            site: site.as_ref(),
            desired,
            most,
            under_cost: *under_cost,
            over_cost: *over_cost,
            squared: *squared,
            shrinkage: *shrinkage_percent,
        }
    }

    /// The shift that the entry counts; `None` for a curve.
    pub fn shift(&self) -> Option<&ShiftId> {
        match self {
            Self::Shift { shift, .. } => Some(shift),
            _ => None,
        }
    }

    /// The time that a window or a curve spans, counted from midnight.
    pub fn span(&self, period: Minutes) -> Option<Span> {
        if let Self::Window { time, .. } = self {
            return Some(time.next_from(Minutes::ZERO));
        }
        let (from, count) = self.periods()?;
        Some(Span { start: from.since_midnight(), end: from.since_midnight() + period * count as i32 })
    }

    /// Whether its figures of work are people, and not calls or units. Its `desired` then shrinks as they do.
    pub fn counts_people(&self) -> bool {
        matches!(self, Self::Shift { .. } | Self::Curve { .. } | Self::Window { .. })
    }

    pub fn is_window(&self) -> bool {
        matches!(self, Self::Window { .. })
    }

    /// A curve's first time and its number of periods.
    pub fn periods(&self) -> Option<(Clock, usize)> {
        match self {
            Self::Shift { .. } | Self::Window { .. } => None,
            Self::Curve { from, required, desired, most, .. } => {
                Some((*from, required.len().max(desired.len()).max(most.len())))
            }
            Self::Calls { from, calls, past, .. } => Some((*from, past.first().unwrap_or(calls).len())),
            Self::Workload { from, units, .. } => Some((*from, units.len())),
        }
    }

    /// The calls expected in each period: as given, or the past days' mean or nearest-rank percentile.
    pub fn expected_calls(&self) -> Vec<f64> {
        let Self::Calls { calls, past, percentile, .. } = self else { return Vec::new() };
        let Some(first) = past.first() else { return calls.iter().copied().map(f64::from).collect() };
        let of_period = |period: usize| -> f64 {
            let mut seen: Vec<u32> = past.iter().filter_map(|day| day.get(period).copied()).collect();
            seen.sort_unstable();
            match percentile {
                None => seen.iter().copied().map(f64::from).sum::<f64>() / seen.len() as f64,
                Some(share) => {
                    let whole: usize = Percent::WHOLE.basis_points() as usize;
                    let rank: usize = (share.basis_points() as usize * seen.len()).div_ceil(whole);
                    f64::from(seen[rank.clamp(1, seen.len()) - 1])
                }
            }
        };
        (0..first.len()).map(of_period).collect()
    }
}

/// A list of one figure, written as the figure alone.
mod one_figure {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(figures: &[u32], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u32(figures.first().copied().unwrap_or(0))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<super::Figures, D::Error> {
        u32::deserialize(from).map(|figure| vec![figure])
    }
}
