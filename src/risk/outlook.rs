//! A plan's risk, day by day, and what it would take to cover it.

use jiff::civil::Date;
use serde::Serialize;

use super::simulation::needing;
use super::{Chance, MARGIN, Needed, Odds};
use crate::explain::Case;
use crate::explain::cover::Calls;
use crate::roster::model::{Model, SlotKind};
use crate::scenario::absence::USUAL_AGENCY_EXTRA;
use crate::scenario::{Minutes, Money, Name, Percent, Rate};
use crate::sizing::Roles;
use crate::solving::Budget;

/// Of the pay for a shift, where nothing says what standing by is paid.
const USUAL_STANDBY: Percent = Percent::whole(25);

/// A day's chance of needing each number of stand-bys, and the number that it is given.
type Need = (Vec<f64>, usize);

#[derive(Clone, Debug, Serialize)]
pub struct Outlook {
    #[serde(skip)]
    pub rate: Rate,
    pub absence_percent: Percent,
    pub confidence_percent: Percent,
    pub days: Vec<Day>,
    /// The fewest stand-bys on every day that cover that share of days, and the share that they do cover.
    pub floaters: usize,
    pub days_covered: f64,
    pub days_covered_margin: f64,
    /// Over the plan, where each day has as many as it needs to reach the confidence by itself.
    pub standby_shifts: usize,
    /// The shifts that are expected to need someone.
    pub expected_gaps: f64,
    /// `None` in a plan with no wages.
    pub costs: Option<Costs>,
    pub sole_cover: Vec<SoleCover>,
    /// The shifts that the time did not reach.
    pub not_tried: usize,
}

#[derive(Clone, Debug, Serialize)]
pub struct Day {
    pub day: usize,
    pub date: Date,
    #[serde(flatten)]
    pub chance: Chance,
    pub standbys: usize,
    /// Empty on a day that is over, or needs no one.
    pub posts: Vec<Post>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Post {
    pub post: String,
    #[serde(flatten)]
    pub chance: Chance,
}

/// Three ways to fill the gaps, over the whole plan. The first two leave what they do not reach to the agency.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Costs {
    pub floaters: Money,
    pub standby_shifts: Money,
    pub agency: Money,
    /// For one shift of average length.
    pub own_shift: Money,
    pub agency_shift: Money,
    pub standby_pay: Money,
}

/// A shift that would be missed, and for which the cover search finds one stand-in or none.
#[derive(Clone, Debug, Serialize)]
pub struct SoleCover {
    pub person: Name,
    pub day: usize,
    pub date: Date,
    pub shift: String,
    pub only: Option<Name>,
}

impl Odds<'_> {
    /// Each post of a day, by name.
    pub fn by_post(&self, day: usize) -> Vec<Post> {
        let post = |slots: Vec<usize>| Post { post: post(self.model, slots[0]), chance: self.chance(&slots) };
        self.posts_on(day).into_iter().map(post).collect()
    }
}

impl Outlook {
    /// The budget bounds only the search for stand-ins.
    pub fn of(case: &Case, budget: &Budget) -> Self {
        let (rate, confidence): (Rate, Percent) = (case.roster.sickness(), case.roster.risk.confidence());
        let (model, needed) = (&case.model, &Needed::of(&case.roster));
        let odds = Odds {
            model,
            plan: &case.plan,
            cover: &case.score.cover,
            needed,
            rate: rate.percent.share(),
            seed: budget.seed,
        };
        let (mut days, mut needs, mut estimates): (Vec<Day>, Vec<Need>, usize) = Default::default();
        for day in 0..model.days() {
            let slots: Vec<usize> = odds.slots_on(day);
            let (need, is_exact): (Vec<f64>, bool) = odds.stand_bys(&slots);
            let (date, standbys) = (model.calendar.date(day as i32), fewest(&[&need], confidence));
            days.push(Day { day, date, chance: odds.chance(&slots), standbys, posts: odds.by_post(day) });
            needs.extend((!slots.is_empty()).then_some((need, standbys)));
            estimates += usize::from(!is_exact);
        }
        let all: Vec<&[f64]> = needs.iter().map(|(need, _)| &need[..]).collect();
        let floaters: usize = fewest(&all, confidence);
        let days_covered: f64 = covered(&all, floaters);
        let spread: f64 = days_covered * (1.0 - days_covered) * estimates as f64 / super::exposure::DRAWS as f64;
        let (sole_cover, not_tried) = sole_cover(case, budget);
        Self {
            rate,
            absence_percent: rate.percent,
            confidence_percent: confidence,
            floaters,
            days_covered,
            days_covered_margin: MARGIN * spread.max(0.0).sqrt() / all.len().max(1) as f64,
            standby_shifts: days.iter().map(|day| day.standbys).sum(),
            expected_gaps: all.iter().map(|need| beyond(need, 0)).fold(0.0, |sum, gaps| sum + gaps),
            costs: Costs::of(case, &needs, floaters),
            days,
            sole_cover,
            not_tried,
        }
    }
}

/// The share of days on which so many stand-bys are enough.
fn covered(days: &[&[f64]], people: usize) -> f64 {
    1.0 - days.iter().flat_map(|need| need.iter().skip(people + 1)).sum::<f64>() / days.len().max(1) as f64
}

/// Certainty takes as many as could ever be needed, however unlikely that is.
fn fewest(days: &[&[f64]], confidence: Percent) -> usize {
    let most: usize = days.iter().map(|need| need.len() - 1).max().unwrap_or(0);
    let is_enough = |&people: &usize| confidence < Percent::WHOLE && covered(days, people) >= confidence.share() - 1e-9;
    (0..most).find(is_enough).unwrap_or(most)
}

/// The gaps that so many stand-bys are expected to leave.
fn beyond(need: &[f64], people: usize) -> f64 {
    need.iter().skip(people).zip(0..).map(|(chance, gaps)| chance * f64::from(gaps)).sum()
}

impl Costs {
    /// `needs` has each day that needs anyone.
    fn of(case: &Case, needs: &[Need], floaters: usize) -> Option<Self> {
        let (roster, roles) = (&case.roster, Roles::of(&case.roster));
        let people = case.model.people.iter().zip(&case.score.totals);
        let team = || people.clone().filter(|(worker, _)| !roles.is_casual(&roster.staff[worker.entry])).map(|it| it.1);
        let shifts: f64 = Some(team().map(|totals| totals.shifts).sum::<u32>()).filter(|&it| it > 0)?.into();
        let own: f64 =
            Some(team().map(|totals| totals.wages).sum::<Money>().to_f64() / shifts).filter(|&it| it > 0.0)?;
        let hours: f64 =
            team().map(|totals| f64::from(totals.worked.0)).sum::<f64>() / f64::from(Minutes::hours(1).0) / shifts;
        let agency: f64 = roles
            .agency_wage(roster, None)
            .map_or(own * (1.0 + USUAL_AGENCY_EXTRA.share()), |wage| wage.to_f64() * hours);
        let on_call = roster
            .shifts
            .iter()
            .filter(|shift| shift.alongside && shift.allowance > Money::ZERO)
            .map(|it| it.allowance)
            .min();
        let standby: f64 = roster.risk.standby_pay.or(on_call).map_or(own * USUAL_STANDBY.share(), Money::to_f64);
        let total = |of_day: &dyn Fn(&[f64], usize) -> f64| {
            Money::about(needs.iter().map(|(need, own)| of_day(need, *own)).sum())
        };
        Some(Self {
            floaters: total(&|need, _| floaters as f64 * own + beyond(need, floaters) * agency),
            standby_shifts: total(&|need, people| {
                people as f64 * standby + (beyond(need, 0) - beyond(need, people)) * own + beyond(need, people) * agency
            }),
            agency: total(&|need, _| beyond(need, 0) * agency),
            own_shift: Money::about(own),
            agency_shift: Money::about(agency),
            standby_pay: Money::about(standby),
        })
    }
}

/// With how many shifts were not tried.
fn sole_cover(case: &Case, budget: &Budget) -> (Vec<SoleCover>, usize) {
    let (model, mut calls): (_, Calls) = (&case.model, needing(case));
    let (mut found, mut not_tried): (Vec<SoleCover>, usize) = (Vec::new(), 0);
    for (person, day) in
        (model.days_over..model.days()).flat_map(|day| (0..model.people.len()).map(move |it| (it, day)))
    {
        let Some(duty) = case.plan.duty(person, day).filter(|_| !model.is_fact(person, day)) else { continue };
        if budget.is_spent(0) {
            not_tried += 1;
        } else if let Some(able) = calls.who_could((person, day), 2).filter(|able| able.len() < 2) {
            let name = |&person: &usize| model.people[person].name.clone();
            let (date, shift) = (model.calendar.date(day as i32), case.cell_words(Some(duty)));
            found.push(SoleCover { person: name(&person), day, date, shift, only: able.first().map(name) });
        }
    }
    (found, not_tried)
}

/// "Early RN", "Kitchen", or "Everyone".
fn post(model: &Model, slot: usize) -> String {
    let slot = &model.slots[slot];
    let shift = if let SlotKind::Shift(shift) = slot.kind { Some(model.shifts[shift].label()) } else { None };
    let words: Vec<&str> = shift.into_iter().chain(model.whom(slot).into_iter().map(Name::as_str)).collect();
    if words.is_empty() { "Everyone".to_owned() } else { words.join(" ") }
}
