//! Entries of demand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Names, at_most, each, in_order, require, within};
use crate::scenario::{Cover, Days, Demand, Invalid, Minutes, Money, Name, Percent, Roster, Seconds, Span, Subject};

const MOST_SLOTS: usize = 1_000_000;
const MOST_IN_A_SLOT: u32 = 100_000;
const MOST_ERLANGS: f64 = 10_000.0;

impl Roster {
    pub(super) fn check_demand(&self, names: &Names) -> Checked {
        let mut taken: FxHashMap<(Subject, Option<Days>), Vec<Span>> = FxHashMap::default();
        let mut slots: usize = 0;
        each(".demand", &self.demand, |entry| {
            let Cover { on, skill, who, site, desired, most, shrinkage, .. } = entry.cover();
            within(".shrinkage_percent", shrinkage, Percent::default()..=Percent::whole(90))?;
            entry.shift().map_or(Ok(()), |id| names.shifts.has(".shift", id.as_str()))?;
            skill.map_or(Ok(()), |name| names.skills.has(".skill", name.as_str()))?;
            names.anyone.has_all(".who", who.iter().map(Name::as_str))?;
            site.map_or(Ok(()), |name| names.sites.has(".site", name.as_str()))?;
            let (cause, remedy) = ("a shift is at one site already", "leave this out, and give the shift its site");
            require(site.is_none() || entry.shift().is_none(), ".site", cause, remedy)?;
            if let Some(each) = entry.per_sales() {
                let most = self.sales.iter().map(|sales| sales.amount).max().unwrap_or_default();
                let is_sound = each > Money::ZERO && most <= each * MOST_IN_A_SLOT.into();
                let cause = format_args!("one person for each {each} of sales is too many people");
                require(is_sound, ".per_sales", cause, "give the sales that one person can serve, such as 400")?;
            }
            check_people(".desired", desired)?;
            check_people(".most", most)?;
            if let Demand::Window { required, .. } = entry {
                let is_single = [required, desired, most].iter().all(|figures| figures.len() <= 1);
                require(
                    is_single,
                    "",
                    "it has several figures for one time",
                    "give one, and add an entry for each other time",
                )?;
            }
            let time: Span = self.time_of(entry)?;
            self.check_work(entry)?;
            let others: &mut Vec<Span> = taken.entry((entry.subject(), on)).or_default();
            let cause: &str = "an earlier entry gives the demand for the same days, times and skill";
            require(
                !others.iter().any(|other| other.overlaps(time)),
                "",
                cause,
                "keep one of them, or give each its own days",
            )?;
            others.push(time);
            slots += self.days_at_most(on) * entry.shift().map_or((time.length().0 / self.period.0) as usize, |_| 1);
            Ok(())
        })?;
        let audiences: FxHashSet<_> = self.demand.iter().map(|it| (it.cover().who, it.cover().site)).collect();
        at_most(".demand", audiences.len(), Self::MOST_AUDIENCES, "different sites and lists of whom an entry counts")?;
        at_most(".demand", slots, MOST_SLOTS, "figures of demand over all days")
    }

    /// What a curve or a window spans; the whole day for a shift.
    fn time_of(&self, entry: &Demand) -> Result<Span, Invalid> {
        let count = entry.periods().map_or(0, |(_, count)| count);
        let (period, fit): (Minutes, usize) = (self.period, (Minutes::DAY.0 / self.period.0) as usize);
        let cause = format_args!("{count} periods of {period} are more than a day");
        require(count <= fit, "", cause, format_args!("keep {fit} figures at most, or shorten the period"))?;
        Ok(entry.span(period).unwrap_or(Span { start: Minutes::ZERO, end: Minutes::DAY }))
    }

    fn check_work(&self, entry: &Demand) -> Checked {
        match entry {
            Demand::Shift { required, most, .. }
            | Demand::Curve { required, most, .. }
            | Demand::Window { required, most, .. } => {
                check_people(".required", required)?;
                let is_aligned: bool = required.len() == most.len() || required.len() == 1 || most.len() == 1;
                let pairs = required.iter().cycle().zip(most.iter().cycle()).take(required.len().max(most.len()));
                pairs.filter(|_| is_aligned).try_for_each(|(&required, &most)| {
                    in_order(".most", required, most)?;
                    let planned: u32 = entry.cover().shrinkage.before_loss(required);
                    let cause =
                        format_args!("with shrinkage, {required} needed are {planned} to plan, and the most is {most}");
                    require(
                        planned <= most || most == Demand::NO_CAP,
                        ".most",
                        cause,
                        "raise the most, or lower the shrinkage",
                    )
                })
            }
            Demand::Workload { units, per_person, .. } => {
                require(
                    *per_person > 0,
                    ".per_person",
                    "a person does no work",
                    "give the units that one does in a period",
                )?;
                each(".units", units, |units| {
                    within("", u64::from(*units), 0..=u64::from(*per_person) * u64::from(MOST_IN_A_SLOT))
                })
            }
            Demand::Calls { calls, past, percentile, handle_time, answer_percent, .. } => {
                require(
                    calls.is_empty() || past.is_empty(),
                    ".past",
                    "there are both calls and past days",
                    "keep one of the two",
                )?;
                each(".past", past, |day| {
                    let cause = format_args!("this day has {} figures, and the first has {}", day.len(), past[0].len());
                    require(day.len() == past[0].len(), "", cause, "give every day the same periods")
                })?;
                require(
                    percentile.is_none() || !past.is_empty(),
                    ".percentile",
                    "there are no past days to take it from",
                    "add them, or leave it out",
                )?;
                within(".percentile", percentile.unwrap_or_default(), Percent::default()..=Percent::WHOLE)?;
                within(".handle_time", *handle_time, Seconds(1)..=Seconds(86_400))?;
                require(
                    *answer_percent < Percent::WHOLE,
                    ".answer_percent",
                    "no number of agents answers every call in time",
                    "use less than 100",
                )?;
                let busiest: f64 = entry.expected_calls().into_iter().fold(0.0, f64::max);
                let erlangs: f64 = busiest * f64::from(handle_time.0) / f64::from(self.period.0 * 60);
                let cause = format_args!("the calls keep {erlangs:.0} agents busy, and the limit is {MOST_ERLANGS}");
                require(erlangs <= MOST_ERLANGS, "", cause, "check the calls and the handle time")
            }
        }
    }
}

fn check_people(path: &str, figures: &[u32]) -> Checked {
    each(path, figures, |&people| within("", people, 0..=MOST_IN_A_SLOT))
}
